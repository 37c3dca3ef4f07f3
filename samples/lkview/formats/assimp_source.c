#include "formats/assimp_source.h"

#include "base/file.h"
#include "base/memory.h"
#include "formats/assimp_import.h"
#include "formats/path.h"
#include "formats/text_encoding.h"
#include "formats/text_words.h"

#include <strings.h>

static const char *const extensions[] = {[FORMAT_GLTF] = "gltf", [FORMAT_GLB] = "glb", [FORMAT_FBX] = "fbx",
                                         [FORMAT_PLY] = "ply",   [FORMAT_STL] = "stl", [FORMAT_COLLADA] = "dae"};

const char *source_extension(const source_file *source) { return extensions[source->format]; }

size_t source_line_at(const source_file *source, const char *at) {
    size_t line = 1;
    for (const char *c = source->bytes; c < at; c++) line += *c == '\n' || (*c == '\r' && c[1] != '\n');
    return line;
}

uint32_t source_read_uint32(const source_file *source, size_t offset) {
    const uint8_t *bytes = (const uint8_t *)source->bytes + offset;
    return (uint32_t)bytes[3] << 24 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[1] << 8 | bytes[0];
}

static bool choose_format(source_file *source, report *to) {
    for (source_format format = FORMAT_GLTF; format <= FORMAT_COLLADA; format++) {
        source->format = format;
        if (strcasecmp(path_extension(source->path), extensions[format]) == 0) return true;
    }
    return report_error(to, "%s: not a format that is read through Assimp", source->path);
}

/* The header of a binary STL is free text, or zeros, so only its size tells. */
static bool is_binary_stl(const source_file *source) {
    return source->format == FORMAT_STL && source->size >= 84 &&
           84 + 50 * (uint64_t)source_read_uint32(source, 80) <= source->size;
}

static bool convert_to_utf8(source_file *source, report *to) {
    const text_encoding encoding = text_detect_encoding((const uint8_t *)source->bytes, source->size);
    if (encoding.unit > 1) {
        char *narrow = memory_allocate(source->size + 1, 2);
        if (!narrow) return report_out_of_memory(to, source->path);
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

/* Assimp refuses a number that does not follow its tag at once, so "<color> 1" becomes "<color >1". */
static void move_blanks_into_tags(char *text) {
    for (char *tag = strchr(text, '<'); tag; tag = strchr(tag + 1, '<')) {
        char *end = tag + 1 + strcspn(tag + 1, "<>");
        if (*end != '>' || strchr("/!?", tag[1]) || end[-1] == '/') continue;
        const size_t blanks = (size_t)(text_skip_blanks(end + 1) - (end + 1));
        if (end[blanks + 1] == '<') continue;
        memmove(end, end + 1, blanks);
        end[blanks] = '>';
    }
}

static bool check_collada(const source_file *source, report *to) {
    move_blanks_into_tags(source->bytes);
    if (!strstr(source->bytes, "<COLLADA"))
        return report_error(to, "%s: not a COLLADA file: it has no <COLLADA> element", source->path);
    return strstr(source->bytes, "</COLLADA") ||
           report_error(to, "%s:%zu: the file is cut short: it ends before </COLLADA>", source->path,
                        source_line_at(source, source->bytes + source->size));
}

bool source_load(source_file *source, const char *path, report *to) {
    *source = (source_file){.path = path};
    uint8_t *bytes = NULL;
    if (!choose_format(source, to) || !file_read(&bytes, &source->size, path, ASSIMP_MAX_FILE_SIZE, to)) return false;
    source->bytes = (char *)bytes;
    if (!is_binary_stl(source) && !convert_to_utf8(source, to)) return false;
    if (source->size == 0) return report_error(to, "%s: the file is empty", path);
    if (strncmp(source->bytes, "version https://git-lfs", 23) == 0)
        return report_error(to, "%s: this is a Git LFS pointer, not the model; run `git lfs pull`", path);
    if (source_is_gltf(source)) return source_check_gltf(source, to);
    if (source->format == FORMAT_PLY) return source_check_ply(source, to);
    if (source->format == FORMAT_STL) return source_check_stl(source, to);
    return source->format == FORMAT_FBX || check_collada(source, to);
}

void source_free(source_file *unused) {
    memory_free(unused->bytes);
    memory_free(unused->corner_uvs);
    memory_free(unused->texture_name);
    *unused = (source_file){0};
}
