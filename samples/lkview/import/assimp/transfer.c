#include "import/assimp/transfer.h"

#include "base/memory.h"

void transfer_bytes(PipeEnd *end, void *bytes, size_t size) {
    if (end->failed) return;
    end->failed = (end->receiving ? fread(bytes, 1, size, end->stream) : fwrite(bytes, 1, size, end->stream)) != size;
}

/* A pointer that arrives inside a struct says only whether an array follows. This returns the one to keep in its
 * place: NULL after any failure, so that a half-received model can be freed. */
static void *transfer_array(PipeEnd *end, void *array, size_t count, size_t size) {
    if (!end->receiving) {
        if (array) transfer_bytes(end, array, count * size);
        return array;
    }
    if (!array || end->failed) return NULL;
    void *received = memory_allocate(count, size);
    if (!received) end->failed = end->out_of_memory = true;
    transfer_bytes(end, received, count * size);
    if (!end->failed) return received;
    memory_free(received);
    return NULL;
}

static char *transfer_text(PipeEnd *end, char *text) {
    size_t size = text && !end->receiving ? strlen(text) + 1 : 0;
    transfer_bytes(end, &size, sizeof size);
    return transfer_array(end, text, size, 1);
}

static void *transfer_list(PipeEnd *end, void *list, size_t *count, size_t *capacity, size_t size) {
    void *kept = transfer_array(end, list, *count, size);
    if (!kept) *count = 0;
    *capacity = *count;
    return kept;
}

static void transfer_mesh(PipeEnd *end, ModelMesh *mesh) {
    mesh->positions = transfer_array(end, mesh->positions, mesh->vertex_count, sizeof *mesh->positions);
    mesh->normals = transfer_array(end, mesh->normals, mesh->vertex_count, sizeof *mesh->normals);
    mesh->uvs = transfer_array(end, mesh->uvs, mesh->vertex_count, sizeof *mesh->uvs);
    mesh->second_uvs = transfer_array(end, mesh->second_uvs, mesh->vertex_count, sizeof *mesh->second_uvs);
    mesh->tangents = transfer_array(end, mesh->tangents, mesh->vertex_count, sizeof *mesh->tangents);
    mesh->colors = transfer_array(end, mesh->colors, mesh->vertex_count, sizeof *mesh->colors);
    mesh->indices = transfer_array(end, mesh->indices, mesh->index_count, sizeof *mesh->indices);
    mesh->face_sizes = transfer_array(end, mesh->face_sizes, mesh->face_count, sizeof *mesh->face_sizes);
    mesh->smoothing_groups =
        transfer_array(end, mesh->smoothing_groups, mesh->index_count / 3, sizeof *mesh->smoothing_groups);
    mesh->parts = transfer_array(end, mesh->parts, mesh->part_count, sizeof *mesh->parts);
}

static void transfer_texture(PipeEnd *end, Texture *texture) {
    texture->name = transfer_text(end, texture->name);
    texture->path = transfer_text(end, texture->path);
    texture->encoded = transfer_array(end, texture->encoded, texture->encoded_size, 1);
    texture->image.pixels =
        transfer_array(end, texture->image.pixels, (size_t)texture->image.width * texture->image.height, 4);
}

void transfer_model(PipeEnd *end, Model *model) {
    transfer_bytes(end, model, sizeof *model);
    model->meshes = transfer_list(end, model->meshes, &model->mesh_count, &model->mesh_capacity, sizeof *model->meshes);
    model->placements = transfer_list(end, model->placements, &model->placement_count, &model->placement_capacity,
                                      sizeof *model->placements);
    model->materials = transfer_list(end, model->materials, &model->material_count, &model->material_capacity,
                                     sizeof *model->materials);
    model->textures =
        transfer_list(end, model->textures, &model->texture_count, &model->texture_capacity, sizeof *model->textures);
    model->files = transfer_list(end, model->files, &model->file_count, &model->file_capacity, sizeof *model->files);
    model->names.text = transfer_list(end, model->names.text, &model->names.size, &model->names.capacity, 1);
    for (size_t i = 0; i < model->mesh_count; i++) transfer_mesh(end, &model->meshes[i]);
    for (size_t i = 0; i < model->material_count; i++)
        model->materials[i].name = transfer_text(end, model->materials[i].name);
    for (size_t i = 0; i < model->texture_count; i++) transfer_texture(end, &model->textures[i]);
    for (size_t i = 0; i < model->file_count; i++) model->files[i] = transfer_text(end, model->files[i]);
}
