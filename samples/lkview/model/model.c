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
    *model = (Model){0};
}
