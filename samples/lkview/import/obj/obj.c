#include "import/obj/obj.h"

#include "import/formats.h"

#include <stdio.h>

const ObjLimits obj_default_limits = {.text = {.file_bytes = (uint64_t)16 << 30, .line_bytes = 64 << 20},
                                      .elements = 600000000,
                                      .triangles = 200000000,
                                      .face_corners = 1000000,
                                      .materials = 100000};

/* Every move of a large array costs fresh pages. So once an array is clearly one of the file's main ones, it gets room
 * for half the file's size, which takes no memory until it is used. */
bool obj_grow(ObjFile *file, void *array_address, size_t *capacity, size_t needed, size_t size) {
    const uint64_t roomy = file->log.file_bytes / 2 / size;
    const bool is_main = needed > (256 << 10) / size && needed < roomy && roomy <= SIZE_MAX;
    return (is_main && memory_reserve(array_address, capacity, (size_t)roomy, size)) ||
           memory_reserve(array_address, capacity, needed, size) || text_out_of_memory(&file->log);
}

typedef struct Inventory {
    char text[256];
} Inventory;

static void list(Inventory *listed, size_t count, const char *one, const char *several) {
    if (count == 0) return;
    const size_t used = strlen(listed->text);
    (void)snprintf(listed->text + used, sizeof listed->text - used, "%s%zu %s", used ? ", " : "", count,
                   count == 1 ? one : several);
}

static void list_skipped(Inventory *listed, const ObjFile *file) {
    list(listed, file->point_count, "point", "points");
    list(listed, file->line_count, "line", "lines");
    list(listed, file->curve_count, "free-form curve or surface", "free-form curves or surfaces");
}

static bool require_faces(const ObjFile *file) {
    if (file->corners.count > 0) return true;
    Inventory listed = {""};
    list(&listed, file->positions.count, "vertex", "vertices");
    list_skipped(&listed, file);
    list(&listed, file->short_face_count, "face with fewer than 3 corners", "faces with fewer than 3 corners");
    if (listed.text[0])
        return report_error(file->log.report, "%s: no faces to draw; it holds %s", file->log.path, listed.text);
    if (strcmp(file->first_unknown, "version") == 0)
        return report_error(file->log.report, "%s: no faces to draw; it looks like a Git LFS pointer: run git lfs pull",
                            file->log.path);
    if (file->first_unknown[0])
        return report_error(file->log.report, "%s: no faces to draw; it holds text that is not OBJ, such as '%s'",
                            file->log.path, file->first_unknown);
    const bool names_materials = file->libraries.count > 0 || file->materials.count > 1;
    return report_error(file->log.report, "%s: no faces to draw; it %s", file->log.path,
                        names_materials ? "holds only the names of materials" : "is empty of geometry");
}

static void report_warnings(ObjFile *file) {
    Inventory listed = {""};
    list_skipped(&listed, file);
    file->log.line = file->first_skipped_line;
    if (listed.text[0]) text_warning(&file->log, "skipped %s: only faces are drawn", listed.text);
    text_flush_warnings(&file->log);
}

static void obj_file_free(ObjFile *file) {
    memory_free(file->positions.at);
    memory_free(file->colors.at);
    memory_free(file->uvs.at);
    memory_free(file->normals.at);
    memory_free(file->corners.at);
    memory_free(file->quad_starts.at);
    memory_free(file->outline.at);
    memory_free(file->cut.at);
    memory_free(file->early_faces.at);
    memory_free(file->runs.at);
    text_table_free(&file->materials);
    text_table_free(&file->libraries);
}

bool obj_read_within(Model *model, const char *path, const ObjLimits *limits, Report *report) {
    ObjFile file = {.log = {.path = path, .report = report}, .limits = *limits, .names = &model->names};
    model->names.kind = NAMES_OBJECT_AND_GROUP;
    const bool done = (model_add_file(model, path) || report_out_of_memory(report, path)) && obj_parse(&file) &&
                      require_faces(&file) && obj_finish_faces(&file) && obj_load_materials(model, &file) &&
                      obj_build_meshes(model, &file);
    if (done) report_warnings(&file);
    obj_file_free(&file);
    return done;
}

bool obj_read(Model *model, const char *path, Report *report) {
    return obj_read_within(model, path, &obj_default_limits, report);
}
