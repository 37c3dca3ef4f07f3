#include "model/model.h"

#include "base/memory.h"

map map_default(void) { return (map){.texture = NO_TEXTURE, .axis_u = {1, 0}, .axis_v = {0, 1}, .strength = 1}; }

part *model_add_part(model *to, uint32_t material_index) {
    if (!memory_reserve(&to->parts, &to->part_capacity, to->part_count + 1, sizeof *to->parts)) return NULL;
    to->parts[to->part_count] = (part){.material = material_index};
    return &to->parts[to->part_count++];
}

placement *model_add_placement(model *to, uint32_t part_index) {
    if (!memory_reserve(&to->placements, &to->placement_capacity, to->placement_count + 1, sizeof *to->placements))
        return NULL;
    to->placements[to->placement_count] =
        (placement){.part = part_index, .matrix = lk_mat4_identity(), .color = {1, 1, 1}};
    return &to->placements[to->placement_count++];
}

material *model_add_material(model *to, const char *name) {
    if (!memory_reserve(&to->materials, &to->material_capacity, to->material_count + 1, sizeof *to->materials))
        return NULL;
    material added = {
        .name = memory_copy_text(name, strlen(name)), .surface = lk_material_make(lk_vec3_splat(0.8f)), .opacity = 1};
    if (!added.name) return NULL;
    for (size_t slot = 0; slot < MAP_SLOT_COUNT; slot++) added.maps[slot] = map_default();
    to->materials[to->material_count] = added;
    return &to->materials[to->material_count++];
}

texture *model_add_texture(model *to, const char *name, const char *path) {
    if (!memory_reserve(&to->textures, &to->texture_capacity, to->texture_count + 1, sizeof *to->textures)) return NULL;
    const texture added = {.name = memory_copy_text(name, strlen(name)),
                           .path = path ? memory_copy_text(path, strlen(path)) : NULL};
    if (!added.name || (path && !added.path)) {
        memory_free(added.name);
        memory_free(added.path);
        return NULL;
    }
    to->textures[to->texture_count] = added;
    return &to->textures[to->texture_count++];
}

bool model_add_file(model *to, const char *path) {
    if (!memory_reserve(&to->files, &to->file_capacity, to->file_count + 1, sizeof *to->files)) return false;
    to->files[to->file_count] = memory_copy_text(path, strlen(path));
    if (!to->files[to->file_count]) return false;
    to->file_count++;
    return true;
}

static void part_free(part *unused) {
    memory_free(unused->positions);
    memory_free(unused->normals);
    memory_free(unused->uvs);
    memory_free(unused->tangents);
    memory_free(unused->colors);
    memory_free(unused->indices);
    memory_free(unused->smoothing_groups);
}

static void texture_free(texture *unused) {
    memory_free(unused->name);
    memory_free(unused->path);
    memory_free(unused->encoded);
    memory_free(unused->image.pixels);
}

void model_free(model *unused) {
    for (size_t i = 0; i < unused->part_count; i++) part_free(&unused->parts[i]);
    for (size_t i = 0; i < unused->material_count; i++) memory_free(unused->materials[i].name);
    for (size_t i = 0; i < unused->texture_count; i++) texture_free(&unused->textures[i]);
    for (size_t i = 0; i < unused->file_count; i++) memory_free(unused->files[i]);
    memory_free(unused->parts);
    memory_free(unused->placements);
    memory_free(unused->materials);
    memory_free(unused->textures);
    memory_free(unused->files);
    *unused = (model){0};
}
