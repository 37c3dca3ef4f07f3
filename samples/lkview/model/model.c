#include "model/model.h"

#include "base/file.h"
#include "base/memory.h"

ModelMesh *model_add_mesh(Model *model, uint32_t material_index) {
    if (!memory_reserve(&model->meshes, &model->mesh_capacity, model->mesh_count + 1, sizeof *model->meshes))
        return NULL;
    model->meshes[model->mesh_count] = (ModelMesh){.material = material_index};
    return &model->meshes[model->mesh_count++];
}

Placement *model_add_placement(Model *model, uint32_t mesh_index) {
    if (!memory_reserve(&model->placements, &model->placement_capacity, model->placement_count + 1,
                        sizeof *model->placements))
        return NULL;
    model->placements[model->placement_count] =
        (Placement){.mesh = mesh_index, .matrix = lk_mat4_identity(), .color = {1, 1, 1}};
    return &model->placements[model->placement_count++];
}

Material *model_add_material(Model *model, const char *name) {
    if (!memory_reserve(&model->materials, &model->material_capacity, model->material_count + 1,
                        sizeof *model->materials))
        return NULL;
    Material added = material_default();
    added.name = memory_copy_text(name, strlen(name));
    if (!added.name) return NULL;
    model->materials[model->material_count] = added;
    return &model->materials[model->material_count++];
}

Texture *model_add_texture(Model *model, const char *name, const char *path) {
    if (!memory_reserve(&model->textures, &model->texture_capacity, model->texture_count + 1, sizeof *model->textures))
        return NULL;
    const Texture added = {.name = memory_copy_text(name, strlen(name)),
                           .path = path ? memory_copy_text(path, strlen(path)) : NULL};
    if (!added.name || (path && !added.path)) {
        memory_free(added.name);
        memory_free(added.path);
        return NULL;
    }
    model->textures[model->texture_count] = added;
    return &model->textures[model->texture_count++];
}

bool model_add_file(Model *model, const char *path) {
    if (!memory_reserve(&model->files, &model->file_capacity, model->file_count + 1, sizeof *model->files))
        return false;
    model->files[model->file_count] = memory_copy_text(path, strlen(path));
    if (!model->files[model->file_count]) return false;
    model->file_count++;
    return true;
}

static Part last_part(const ModelMesh *mesh) {
    return mesh->part_count ? mesh->parts[mesh->part_count - 1] : (Part){0};
}

/* The last part if it has the same names, or else `added` as a new one. NULL if memory runs out. Most meshes have one
 * part, so their room starts at that and doubles. */
static Part *open_part(ModelMesh *mesh, Part added) {
    const size_t count = mesh->part_count;
    if (count > 0 && part_names_equal(mesh->parts[count - 1].names, added.names)) return &mesh->parts[count - 1];
    const bool is_full = (count & (count - 1)) == 0;
    Part *parts = is_full ? memory_resize(mesh->parts, count ? 2 * count : 1, sizeof *parts) : mesh->parts;
    if (!parts) return NULL;
    mesh->parts = parts;
    parts[mesh->part_count++] = added;
    return &parts[count];
}

bool mesh_name_triangles(ModelMesh *mesh, size_t count, PartNames names) {
    const Part last = last_part(mesh);
    Part *part = open_part(
        mesh,
        (Part){.first_triangle = last.first_triangle + last.triangle_count, .placement_count = 1, .names = names});
    if (part) part->triangle_count += (uint32_t)count;
    return part != NULL;
}

bool mesh_name_placements(ModelMesh *mesh, size_t count, PartNames names) {
    const Part last = last_part(mesh);
    Part *part = open_part(mesh, (Part){.triangle_count = (uint32_t)(mesh->index_count / 3),
                                        .first_placement = last.first_placement + last.placement_count,
                                        .names = names});
    if (part) part->placement_count += (uint32_t)count;
    return part != NULL;
}

bool model_has_color_map(const Model *model, uint32_t material_index) {
    const int32_t index = model->materials[material_index].maps[MAP_COLOR].texture;
    return index != NO_TEXTURE && (!model->textures[index].path || file_is_regular(model->textures[index].path));
}

void mesh_keep_only_shape(ModelMesh *mesh) {
    memory_free(mesh->uvs);
    memory_free(mesh->second_uvs);
    memory_free(mesh->tangents);
    memory_free(mesh->colors);
    mesh->uvs = mesh->second_uvs = NULL;
    mesh->tangents = mesh->colors = NULL;
}

static void mesh_free(ModelMesh *mesh) {
    mesh_keep_only_shape(mesh);
    memory_free(mesh->positions);
    memory_free(mesh->normals);
    memory_free(mesh->indices);
    memory_free(mesh->face_sizes);
    memory_free(mesh->smoothing_groups);
    memory_free(mesh->parts);
}

static void texture_free(Texture *texture) {
    memory_free(texture->name);
    memory_free(texture->path);
    memory_free(texture->encoded);
    memory_free(texture->image.pixels);
}

void model_free(Model *model) {
    for (size_t i = 0; i < model->mesh_count; i++) mesh_free(&model->meshes[i]);
    for (size_t i = 0; i < model->material_count; i++) memory_free(model->materials[i].name);
    for (size_t i = 0; i < model->texture_count; i++) texture_free(&model->textures[i]);
    for (size_t i = 0; i < model->file_count; i++) memory_free(model->files[i]);
    memory_free(model->meshes);
    memory_free(model->placements);
    memory_free(model->materials);
    memory_free(model->textures);
    memory_free(model->files);
    memory_free(model->names.text);
    *model = (Model){0};
}
