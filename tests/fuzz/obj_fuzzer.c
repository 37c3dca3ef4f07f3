/* The input is an OBJ file and, after the first "@@", its material library. */
#include "import/formats.h"
#include "model_check.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static char folder[] = "/tmp/lkview-fuzz-XXXXXX", obj_path[64], mtl_path[64];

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
    check_model(&model, done, &report);
    for (size_t i = 0; done && i < model.material_count; i++)
        require(model.materials[i].opacity > model.materials[i].alpha_cutoff);
    model_free(&model);
    return 0;
}
