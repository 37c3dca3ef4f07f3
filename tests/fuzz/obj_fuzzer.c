/* The input is an OBJ file and, after the first "@@", its material library. */
#include "import/formats.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static char folder[] = "/tmp/lkview-fuzz-XXXXXX", obj_path[64], mtl_path[64];

static void require(bool holds) {
    if (!holds) abort();
}

static void remove_files(void) {
    (void)unlink(obj_path);
    (void)unlink(mtl_path);
    (void)rmdir(folder);
}

static void write_file(const char *path, const uint8_t *data, size_t size) {
    (void)unlink(path);
    FILE *stream = fopen(path, "wb");
    require(stream && fwrite(data, 1, size, stream) == size && fclose(stream) == 0);
}

static void require_finite(const void *floats, size_t bytes) {
    for (size_t i = 0; floats && i < bytes / sizeof(float); i++) require(lk_is_finite(((const float *)floats)[i]));
}

static void check_part(const Model *model, const ModelMesh *checked) {
    require(checked->material < model->material_count && checked->index_count > 0 && checked->index_count % 3 == 0);
    for (size_t i = 0; i < checked->index_count; i++) require(checked->indices[i] < checked->vertex_count);
    require_finite(checked->positions, checked->vertex_count * sizeof *checked->positions);
    require_finite(checked->normals, checked->vertex_count * sizeof *checked->normals);
    require_finite(checked->uvs, checked->vertex_count * sizeof *checked->uvs);
    require_finite(checked->colors, checked->vertex_count * sizeof *checked->colors);
}

static void check_material(const Model *model, const Material *checked) {
    const lk_material *surface = &checked->surface;
    require(lk_vec3_is_finite(surface->albedo) && lk_vec3_is_finite(surface->specular) &&
            lk_vec3_is_finite(surface->emissive));
    require(lk_is_finite(surface->shininess) && surface->metallic <= 1 && surface->roughness <= 1);
    require(checked->opacity > checked->alpha_cutoff && checked->opacity <= 1);
    for (const Map *used = checked->maps; used < checked->maps + MAP_SLOT_COUNT; used++) {
        const float numbers[] = {used->axis_u.x, used->axis_v.y, used->offset.x, used->offset.y, used->strength};
        require_finite(numbers, sizeof numbers);
        require(used->texture == NO_TEXTURE || (size_t)used->texture < model->texture_count);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!obj_path[0]) {
        require(mkdtemp(folder) && atexit(remove_files) == 0);
        snprintf(obj_path, sizeof obj_path, "%s/m.obj", folder);
        snprintf(mtl_path, sizeof mtl_path, "%s/m.mtl", folder);
    }
    size_t obj_size = 0;
    while (obj_size < size && !(obj_size + 1 < size && data[obj_size] == '@' && data[obj_size + 1] == '@')) obj_size++;
    const size_t mtl_start = obj_size < size ? obj_size + 2 : size;
    write_file(obj_path, data, obj_size);
    write_file(mtl_path, data + mtl_start, size - mtl_start);

    Model model = {0};
    Report report = {0};
    const bool done = obj_read(&model, obj_path, &report);
    require(done == (report.error[0] == '\0'));
    if (done) {
        require(model.mesh_count > 0 && isfinite(model.origin.x + model.origin.y + model.origin.z));
        for (size_t i = 0; i < model.mesh_count; i++) check_part(&model, &model.meshes[i]);
        for (size_t i = 0; i < model.material_count; i++) check_material(&model, &model.materials[i]);
    }
    model_free(&model);
    return 0;
}
