#include "import/ply/ply.h"

#include "base/memory.h"
#include "import/formats.h"
#include "import/text/words.h"

#include <stdio.h>

/* MeshLab saves its view as a camera, which is nothing to draw. */
static void name_other_elements(const PlyFile *file) {
    char names[256] = "";
    for (size_t i = 0; i < file->elements.count; i++) {
        const PlyElement *element = &file->elements.at[i];
        const bool has_data = element->count > 0 && element->property_count > 0;
        if (element->kind != PLY_OTHER || !has_data || text_after_word(element->name, "camera")) continue;
        const size_t used = strlen(names);
        (void)snprintf(names + used, sizeof names - used, "%s%.*s", used ? ", " : "", text_quoted_length(element->name),
                       element->name);
    }
    if (names[0])
        report_warning(file->source->report, "%s: these elements are not drawn: %s", file->source->path, names);
}

static void report_surplus(const PlyFile *file) {
    const SourceFile *source = file->source;
    source_warn_of(source, file->uncounted_rows, "it has more rows than its header says; these were read too");
    if (ply_has_data_left(file))
        report_warning(source->report,
                       "%s: it has more data than its header says, so the counts there may be wrong; "
                       "the last %zu bytes are ignored",
                       source->path, (size_t)(file->end - file->at));
}

static void free_file(const PlyFile *file) {
    void *const arrays[] = {file->elements.at,          file->properties.at,
                            file->texture_names.at,     file->positions.at,
                            file->normals.at,           file->uvs.at,
                            file->corner_uvs.at,        file->faces.at,
                            file->corners.at,           file->vertex_colors.values.at,
                            file->face_colors.values.at};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) memory_free(arrays[i]);
}

/* A header that is damaged, or counts more rows than the file has bytes, is for the reader to report. */
bool ply_check_start(SourceFile *start, uint64_t file_size) {
    SourceFile quiet = *start;
    quiet.report = &(Report){0};
    PlyFile file = {.source = &quiet, .at = start->bytes, .end = start->bytes + start->size};
    uint64_t rows[PLY_EDGES + 1] = {0};
    (void)ply_read_header(&file);
    for (size_t i = 0; i < file.elements.count; i++)
        if (file.elements.at[i].count <= file_size) rows[file.elements.at[i].kind] += file.elements.at[i].count;
    free_file(&file);
    return source_check_limit(start, rows[PLY_VERTICES], start->limits.vertices, "vertices") &&
           source_check_limit(start, rows[PLY_FACES], start->limits.triangles, "triangles");
}

bool ply_read(Model *model, SourceFile *source) {
    if (!source_decode_text(source)) return false;
    PlyFile file = {.source = source, .at = source->bytes, .end = source->bytes + source->size};
    const bool has_rows = ply_read_header(&file) && ply_read_rows(&file);
    if (has_rows) report_surplus(&file);
    const bool done = has_rows && ply_build_meshes(model, &file);
    if (done && model->mesh_count > 0) {
        name_other_elements(&file);
        source_warn_of(source, file.translucent_count, "colours with alpha are drawn opaque");
    }
    free_file(&file);
    return done;
}
