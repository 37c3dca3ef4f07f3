#include "import/text/source.h"

#include "base/file.h"
#include "base/memory.h"
#include "import/text/encoding.h"

#include <stdarg.h>

enum { START_SIZE = 16384 };

const SourceLimits source_default_limits = {.file_bytes = (uint64_t)16 << 30,
                                            .vertices = 600000000,
                                            .triangles = 200000000,
                                            .face_corners = 1000000,
                                            .placements = 10000000};

static size_t line_at(const SourceFile *source, const char *at) {
    size_t line = 1;
    for (const char *c = source->bytes; c < at; c++) line += *c == '\n' || (*c == '\r' && c[1] != '\n');
    return line;
}

bool source_error(const SourceFile *source, const char *at, const char *format, ...) {
    char cause[REPORT_LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (!at) return report_error(source->report, "%s: %s", source->path, cause);
    return report_error(source->report, "%s:%zu: %s", source->path, line_at(source, at), cause);
}

bool source_out_of_memory(const SourceFile *source) { return report_out_of_memory(source->report, source->path); }

void source_warn_of(const SourceFile *source, size_t count, const char *what) {
    if (count > 0) report_warning(source->report, "%s: %s: %zu", source->path, what, count);
}

bool source_check_limit(const SourceFile *source, uint64_t count, size_t limit, const char *things) {
    return count <= limit || source_error(source, NULL, "it has more %s than the limit of %zu", things, limit);
}

bool source_check_repeats(const SourceFile *source, size_t visits, size_t node_count) {
    return visits <= node_count + MOST_REPEATS ||
           source_error(source, NULL, "its nodes form a circle, or are used again more often than the limit of %d",
                        MOST_REPEATS);
}

bool source_decode_text(SourceFile *source) {
    const TextEncoding encoding = text_detect_encoding((const uint8_t *)source->bytes, source->size);
    if (encoding.unit > 1) {
        char *narrow = memory_allocate(source->size + 1, 2);
        if (!narrow) return source_out_of_memory(source);
        source->size = text_from_wide(narrow, (const uint8_t *)source->bytes, source->size, encoding);
        narrow[source->size] = '\0';
        memory_free(source->bytes);
        source->bytes = narrow;
    }
    if (strncmp(source->bytes, "\xef\xbb\xbf", 3) == 0) {
        source->size -= 3;
        memmove(source->bytes, source->bytes + 3, source->size + 1);
    }
    return true;
}

/* Returns how many of the elements it has replaced. */
static size_t replace_not_finite(void *elements, size_t count, size_t width, float replacement) {
    size_t replaced = 0;
    for (size_t i = 0; elements && i < count; i++) {
        float *numbers = (float *)elements + i * width;
        bool is_finite = true;
        for (size_t k = 0; k < width; k++) is_finite &= lk_is_finite(numbers[k]);
        for (size_t k = 0; !is_finite && k < width; k++) numbers[k] = replacement;
        replaced += !is_finite;
    }
    return replaced;
}

void source_repair_mesh(SourceFile *source, ModelMesh *mesh) {
    const size_t count = mesh->vertex_count;
    replace_not_finite(mesh->positions, count, 3, 0);
    source->repaired_count +=
        replace_not_finite(mesh->normals, count, 3, 0) + replace_not_finite(mesh->tangents, count, 4, 0) +
        replace_not_finite(mesh->uvs, count, 2, 0) + replace_not_finite(mesh->second_uvs, count, 2, 0) +
        replace_not_finite(mesh->colors, count, 4, 1);
    for (size_t i = 0; mesh->colors && i < count; i++)
        mesh->colors[i] = lk_vec4_min(lk_vec4_max(mesh->colors[i], lk_vec4_splat(0)), lk_vec4_splat(1));
}

static bool report_omissions(const Model *model, const SourceFile *source) {
    const char *path = source->path;
    const size_t points = source->point_count, lines = source->line_count;
    if (model->placement_count == 0 && points + lines > 0)
        return source_error(source, NULL, "there are no faces to draw; it holds %zu points and %zu lines", points,
                            lines);
    if (model->placement_count == 0)
        return source_error(source, NULL, "there are no faces to draw; its scene has no meshes");
    if (points + lines > 0)
        report_warning(source->report, "%s: %zu points and %zu lines are not drawn", path, points, lines);
    if (source->repaired_count > 0)
        report_warning(source->report, "%s: %zu normals, UVs, tangents or colours are not finite, and are replaced",
                       path, source->repaired_count);
    if (source->dropped_map_count > 0)
        report_warning(source->report, "%s: %zu maps are left out, because a material is drawn with two sets of UVs",
                       path, source->dropped_map_count);
    return true;
}

bool source_run(Model *model, SourceFile *source, SourceReader reader) {
    if (source->size == 0) return source_error(source, NULL, "the file is empty");
    if (strncmp(source->bytes, "version https://git-lfs", 23) == 0)
        return source_error(source, NULL, "this is a Git LFS pointer, not the model; run `git lfs pull`");
    if (!model_add_file(model, source->path)) return source_out_of_memory(source);
    return reader(model, source) && report_omissions(model, source);
}

bool source_check_start(const char *path, SourceCheck check, const SourceLimits *limits, Report *report) {
    char bytes[START_SIZE + 1];
    SourceFile start = {.path = path, .bytes = bytes, .size = START_SIZE, .limits = *limits, .report = report};
    uint64_t size = 0;
    FILE *stream = file_open(path, &size, report);
    if (!stream) return false;
    const bool is_read = file_check_size(size, limits->file_bytes, path, report) &&
                         file_read_some(bytes, &start.size, stream, path, report);
    (void)fclose(stream);
    bytes[start.size] = '\0';
    return is_read && (size <= START_SIZE || check(&start, size));
}

bool source_read(Model *model, const char *path, SourceReader reader, const SourceLimits *limits, Report *report) {
    SourceFile source = {.path = path, .limits = *limits, .report = report};
    uint8_t *bytes = NULL;
    report_progress(report, "reading", 0);
    if (!file_read(&bytes, &source.size, path, limits->file_bytes, report)) return false;
    source.bytes = (char *)bytes;
    const bool done = source_run(model, &source, reader);
    memory_free(source.bytes);
    return done;
}
