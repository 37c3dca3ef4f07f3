#include "import/assimp/source.h"

#include "base/file.h"
#include "base/memory.h"
#include "import/text/encoding.h"

static const char *const extensions[] = {[FORMAT_GLTF] = "gltf", [FORMAT_GLB] = "glb", [FORMAT_FBX] = "fbx",
                                         [FORMAT_PLY] = "ply",   [FORMAT_STL] = "stl", [FORMAT_COLLADA] = "dae"};

const char *source_extension(const SourceFile *source) { return extensions[source->format]; }

size_t source_line_at(const SourceFile *source, const char *at) {
    size_t line = 1;
    for (const char *c = source->bytes; c < at; c++) line += *c == '\n' || (*c == '\r' && c[1] != '\n');
    return line;
}

uint32_t source_read_uint32(const SourceFile *source, size_t offset) {
    const uint8_t *bytes = (const uint8_t *)source->bytes + offset;
    return (uint32_t)bytes[3] << 24 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[1] << 8 | bytes[0];
}

static bool choose_format(SourceFile *source, Report *report) {
    for (SourceFormat format = FORMAT_GLTF; format <= FORMAT_COLLADA; format++) {
        source->format = format;
        if (path_has_extension(source->path, extensions[format])) return true;
    }
    return report_error(report, "%s: not a format that is read through Assimp", source->path);
}

/* The header of a binary STL is free text, or zeros, so only its size tells. */
static bool is_binary_stl(const SourceFile *source) {
    return source->format == FORMAT_STL && source->size >= 84 &&
           84 + 50 * (uint64_t)source_read_uint32(source, 80) <= source->size;
}

static bool convert_to_utf8(SourceFile *source, Report *report) {
    const TextEncoding encoding = text_detect_encoding((const uint8_t *)source->bytes, source->size);
    if (encoding.unit > 1) {
        char *narrow = memory_allocate(source->size + 1, 2);
        if (!narrow) return report_out_of_memory(report, source->path);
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

bool source_load(SourceFile *source, const char *path, Report *report) {
    *source = (SourceFile){.path = path};
    uint8_t *bytes = NULL;
    if (!choose_format(source, report) || !file_read(&bytes, &source->size, path, SOURCE_MAX_SIZE, report))
        return false;
    source->bytes = (char *)bytes;
    if (!is_binary_stl(source) && !convert_to_utf8(source, report)) return false;
    if (source->size == 0) return report_error(report, "%s: the file is empty", path);
    if (strncmp(source->bytes, "version https://git-lfs", 23) == 0)
        return report_error(report, "%s: this is a Git LFS pointer, not the model; run `git lfs pull`", path);
    if (source_is_gltf(source)) return source_check_gltf(source, report);
    if (source->format == FORMAT_PLY) return source_check_ply(source, report);
    if (source->format == FORMAT_STL) return source_check_stl(source, report);
    return source->format == FORMAT_FBX || source_check_collada(source, report);
}

void source_free(SourceFile *source) {
    memory_free(source->bytes);
    memory_free(source->corner_uvs);
    memory_free(source->texture_name);
    *source = (SourceFile){0};
}
