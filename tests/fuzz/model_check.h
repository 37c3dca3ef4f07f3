/* What every reader promises of its result. A broken promise aborts. */
#ifndef TESTS_FUZZ_MODEL_CHECK_H
#define TESTS_FUZZ_MODEL_CHECK_H

#include "model/model.h"

#include <stdlib.h>

static inline void require(bool holds) {
    if (!holds) abort();
}

static inline void require_finite(const void *floats, size_t bytes) {
    for (size_t i = 0; floats && i < bytes / sizeof(float); i++) require(lk_is_finite(((const float *)floats)[i]));
}

static inline void check_mesh(const Model *model, const ModelMesh *checked) {
    require(checked->material < model->material_count && checked->index_count > 0 && checked->index_count % 3 == 0);
    for (size_t i = 0; i < checked->index_count; i++) require(checked->indices[i] < checked->vertex_count);
    require_finite(checked->positions, checked->vertex_count * sizeof *checked->positions);
    require_finite(checked->normals, checked->vertex_count * sizeof *checked->normals);
    require_finite(checked->uvs, checked->vertex_count * sizeof *checked->uvs);
    require_finite(checked->second_uvs, checked->vertex_count * sizeof *checked->second_uvs);
    require_finite(checked->tangents, checked->vertex_count * sizeof *checked->tangents);
    require_finite(checked->colors, checked->vertex_count * sizeof *checked->colors);
}

/* The parts follow each other through the triangles or through the placements, and leave none out. */
static inline void check_parts(const Model *model, const ModelMesh *checked, size_t placement_count) {
    size_t covered = 0;
    const size_t triangle_count = checked->index_count / 3;
    for (size_t i = 0; i < checked->part_count; i++) {
        const Part *part = &checked->parts[i];
        require(part->first_placement * triangle_count + part->first_triangle == covered);
        require(part->names.outer <= model->names.size && part->names.inner <= model->names.size);
        covered += (size_t)part->triangle_count * part->placement_count;
    }
    require(checked->part_count == 0 || covered == triangle_count * placement_count);
}

static inline void check_material(const Model *model, const Material *checked) {
    const lk_material *surface = &checked->surface;
    require(lk_vec3_is_finite(surface->albedo) && lk_vec3_is_finite(surface->specular) &&
            lk_vec3_is_finite(surface->emissive));
    require(lk_is_finite(surface->shininess) && surface->metallic <= 1 && surface->roughness <= 1);
    require(checked->opacity >= 0 && checked->opacity <= 1 && lk_is_finite(checked->alpha_cutoff));
    for (const Map *used = checked->maps; used < checked->maps + MAP_SLOT_COUNT; used++) {
        const float numbers[] = {used->axis_u.x, used->axis_v.y, used->offset.x, used->offset.y, used->strength};
        require_finite(numbers, sizeof numbers);
        require(used->texture == NO_TEXTURE || (size_t)used->texture < model->texture_count);
    }
}

static inline void check_model(const Model *model, bool was_read, const Report *report) {
    require(was_read == (report->error[0] == '\0'));
    if (!was_read) return;
    require(model->mesh_count > 0 && isfinite(model->origin.x + model->origin.y + model->origin.z));
    for (size_t i = 0; i < model->mesh_count; i++) check_mesh(model, &model->meshes[i]);
    for (size_t i = 0; i < model->material_count; i++) check_material(model, &model->materials[i]);
    size_t *uses = calloc(model->mesh_count, sizeof *uses);
    require(uses != NULL);
    for (size_t i = 0; i < model->placement_count; i++) {
        require(model->placements[i].mesh < model->mesh_count);
        require_finite(&model->placements[i].matrix, sizeof(lk_mat4));
        uses[model->placements[i].mesh]++;
    }
    for (size_t i = 0; i < model->mesh_count; i++) check_parts(model, &model->meshes[i], uses[i]);
    free(uses);
}

#endif
