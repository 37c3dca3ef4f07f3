#include "formats/obj.h"

#include "formats/formats.h"

#include <stdio.h>

const obj_limits obj_default_limits = {.text = {.file_bytes = (uint64_t)16 << 30, .line_bytes = 64 << 20},
                                       .elements = 600000000,
                                       .triangles = 200000000,
                                       .face_corners = 1000000,
                                       .materials = 100000};

/* Every move of a large array costs fresh pages. So once an array is clearly one of the file's main ones, it gets room
 * for half the file's size, which takes no memory until it is used. */
bool obj_grow(obj_file *file, void *array_address, size_t *capacity, size_t needed, size_t size) {
    const uint64_t roomy = file->log.file_bytes / 2 / size;
    const bool is_main = needed > (256 << 10) / size && needed < roomy && roomy <= SIZE_MAX;
    return (is_main && memory_reserve(array_address, capacity, (size_t)roomy, size)) ||
           memory_reserve(array_address, capacity, needed, size) || text_out_of_memory(&file->log);
}

typedef struct inventory {
    char text[256];
} inventory;

static void list(inventory *listed, size_t count, const char *one, const char *several) {
    if (count == 0) return;
    const size_t used = strlen(listed->text);
    (void)snprintf(listed->text + used, sizeof listed->text - used, "%s%zu %s", used ? ", " : "", count,
                   count == 1 ? one : several);
}

static void list_skipped(inventory *listed, const obj_file *file) {
    list(listed, file->point_count, "point", "points");
    list(listed, file->line_count, "line", "lines");
    list(listed, file->curve_count, "free-form curve or surface", "free-form curves or surfaces");
}

static bool require_faces(const obj_file *file) {
    if (file->corners.count > 0) return true;
    inventory listed = {""};
    list(&listed, file->positions.count, "vertex", "vertices");
    list_skipped(&listed, file);
    list(&listed, file->short_face_count, "face with fewer than 3 corners", "faces with fewer than 3 corners");
    if (listed.text[0])
        return report_error(file->log.to, "%s: no faces to draw; it holds %s", file->log.path, listed.text);
    if (strcmp(file->first_unknown, "version") == 0)
        return report_error(file->log.to, "%s: no faces to draw; it looks like a Git LFS pointer: run git lfs pull",
                            file->log.path);
    if (file->first_unknown[0])
        return report_error(file->log.to, "%s: no faces to draw; it holds text that is not OBJ, such as '%s'",
                            file->log.path, file->first_unknown);
    const bool names_materials = file->libraries.count > 0 || file->materials.count > 1;
    return report_error(file->log.to, "%s: no faces to draw; it %s", file->log.path,
                        names_materials ? "holds only the names of materials" : "is empty of geometry");
}

static void report_warnings(obj_file *file) {
    inventory listed = {""};
    list_skipped(&listed, file);
    file->log.line = file->first_skipped_line;
    if (listed.text[0]) text_warning(&file->log, "skipped %s: only faces are drawn", listed.text);
    text_flush_warnings(&file->log);
}

static void obj_file_free(obj_file *unused) {
    memory_free(unused->positions.at);
    memory_free(unused->colors.at);
    memory_free(unused->uvs.at);
    memory_free(unused->normals.at);
    memory_free(unused->corners.at);
    memory_free(unused->outline.at);
    memory_free(unused->cut.at);
    memory_free(unused->early_faces.at);
    memory_free(unused->runs.at);
    text_table_free(&unused->materials);
    text_table_free(&unused->libraries);
}

bool obj_read_within(model *loaded, const char *path, const obj_limits *limits, report *to) {
    obj_file file = {.log = {.path = path, .to = to}, .limits = *limits};
    const bool done = (model_add_file(loaded, path) || report_out_of_memory(to, path)) && obj_parse(&file) &&
                      require_faces(&file) && obj_finish_faces(&file) && obj_load_materials(loaded, &file) &&
                      obj_build_parts(loaded, &file);
    if (done) report_warnings(&file);
    obj_file_free(&file);
    return done;
}

bool obj_read(model *loaded, const char *path, report *to) {
    return obj_read_within(loaded, path, &obj_default_limits, to);
}
