#include "import/assimp/source.h"

#include "base/file.h"
#include "base/memory.h"
#include "import/text/encoding.h"

static const char *const extensions[] = {[FORMAT_GLTF] = "gltf", [FORMAT_GLB] = "glb", [FORMAT_FBX] = "fbx",
                                         [FORMAT_PLY] = "ply",   [FORMAT_STL] = "stl", [FORMAT_COLLADA] = "dae"};

const char *source_extension(const SourceFile *source_file) { return extensions[source_file->format]; }

size_t source_line_at(const SourceFile *source_file, const char *at) {
    size_t line = 1;
    for (const char *c = source_file->bytes; c < at; c++) line += *c == '\n' || (*c == '\r' && c[1] != '\n');
    return line;
}

uint32_t source_read_uint32(const SourceFile *source_file, size_t offset) {
    const uint8_t *bytes = (const uint8_t *)source_file->bytes + offset;
    return (uint32_t)bytes[3] << 24 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[1] << 8 | bytes[0];
}

static bool choose_format(SourceFile *source_file, Report *report) {
    for (SourceFormat format = FORMAT_GLTF; format <= FORMAT_COLLADA; format++) {
        source_file->format = format;
        if (path_has_extension(source_file->path, extensions[format])) return true;
    }
    return report_error(report, "%s: not a format that is read through Assimp", source_file->path);
}

/* The header of a binary STL is free text, or zeros, so only its size tells. */
static bool is_binary_stl(const SourceFile *source_file) {
    return source_file->format == FORMAT_STL && source_file->size >= 84 &&
           84 + 50 * (uint64_t)source_read_uint32(source_file, 80) <= source_file->size;
}

static bool convert_to_utf8(SourceFile *source_file, Report *report) {
    const TextEncoding encoding = text_detect_encoding((const uint8_t *)source_file->bytes, source_file->size);
    if (encoding.unit > 1) {
        char *narrow = memory_allocate(source_file->size + 1, 2);
        if (!narrow) return report_out_of_memory(report, source_file->path);
        source_file->size = text_from_wide(narrow, (const uint8_t *)source_file->bytes, source_file->size, encoding);
        narrow[source_file->size] = '\0';
        memory_free(source_file->bytes);
        source_file->bytes = narrow;
    }
    if (strncmp(source_file->bytes, "\xef\xbb\xbf", 3) == 0) {
        source_file->size -= 3;
        memmove(source_file->bytes, source_file->bytes + 3, source_file->size + 1);
    }
    return true;
}

bool source_load(SourceFile *source_file, const char *path, Report *report) {
    *source_file = (SourceFile){.path = path};
    uint8_t *bytes = NULL;
    if (!choose_format(source_file, report) || !file_read(&bytes, &source_file->size, path, SOURCE_MAX_SIZE, report))
        return false;
    source_file->bytes = (char *)bytes;
    if (!is_binary_stl(source_file) && !convert_to_utf8(source_file, report)) return false;
    if (source_file->size == 0) return report_error(report, "%s: the file is empty", path);
    if (strncmp(source_file->bytes, "version https://git-lfs", 23) == 0)
        return report_error(report, "%s: this is a Git LFS pointer, not the model; run `git lfs pull`", path);
    if (source_is_gltf(source_file)) return source_check_gltf(source_file, report);
    if (source_file->format == FORMAT_PLY) return source_check_ply(source_file, report);
    if (source_file->format == FORMAT_STL) return source_check_stl(source_file, report);
    return source_file->format == FORMAT_FBX || source_check_collada(source_file, report);
}

void source_free(SourceFile *source_file) {
    memory_free(source_file->bytes);
    memory_free(source_file->corner_uvs);
    memory_free(source_file->texture_name);
    *source_file = (SourceFile){0};
}
