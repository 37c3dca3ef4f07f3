/* Where a glTF file's bytes are: in its binary chunk, in data URIs or in files beside it. */
#include "import/gltf/gltf.h"

#include "base/memory.h"
#include "import/text/words.h"

/* Its six bits, or -1. Some exporters use the alphabet for URLs. */
static int base64_value(char c) {
    if (c >= 'A' && c <= 'Z') return c - 'A';
    if (c >= 'a' && c <= 'z') return c - 'a' + 26;
    if (text_is_digit(c)) return c - '0' + 52;
    return c == '+' || c == '-' ? 62 : c == '/' || c == '_' ? 63 : -1;
}

bool gltf_decode_data_uri(uint8_t **bytes, size_t *size, Gltf *gltf, Json where, const char *uri) {
    const char *comma = strchr(uri, ',');
    if (!comma || comma - uri < 7 || !text_after_prefix(comma - 7, ";base64"))
        return json_error(where, "a data URI must be in base64");
    uint8_t *next = *bytes = memory_allocate(strlen(comma) / 4 + 1, 3);
    if (!next) return source_out_of_memory(gltf->source);
    uint32_t bits = 0, bit_count = 0;
    for (const char *at = comma + 1; *at && *at != '='; at++) {
        const int value = base64_value(*at);
        if (value < 0 && text_is_blank(*at)) continue;
        if (value < 0) return json_error(where, "'%c' is no character of base64", *at);
        bits = (bits & 0xff) << 6 | (uint32_t)value;
        bit_count += 6;
        if (bit_count < 8) continue;
        bit_count -= 8;
        *next++ = (uint8_t)(bits >> bit_count);
    }
    *size = (size_t)(next - *bytes);
    return true;
}

static bool read_side_file(Gltf *gltf, GltfItem *buffer, const char *path, const char *uri) {
    const SourceFile *source = gltf->source;
    uint8_t *bytes = NULL;
    Report failure = {.out_of_memory = !model_add_file(gltf->model, path)};
    const bool done =
        !failure.out_of_memory && file_read(&bytes, &buffer->bytes.size, path, source->limits.file_bytes, &failure);
    buffer->bytes.at = buffer->owned = bytes;
    if (failure.out_of_memory) return source_out_of_memory(source);
    if (!done)
        return source_error(source, NULL, "a file that it needs %s: %s",
                            file_is_regular(path) ? "cannot be read" : "is missing", failure.error);
    gltf->data_size += buffer->bytes.size;
    return strncmp((const char *)bytes, "version https://git-lfs", 23) != 0 ||
           source_error(source, NULL, "%s is a Git LFS pointer, not its data; run `git lfs pull`", uri);
}

/* Buffers that name the same file share its bytes. */
static bool load_side_file(Gltf *gltf, GltfItem *buffer, const char *uri) {
    char *path = path_finder_find_uri(&gltf->finder, gltf->source->path, uri);
    GltfItem *buffers = gltf->items[GLTF_BUFFER];
    const TextEntry *file = path ? text_table_add(&gltf->side_files, path, (size_t)(buffer - buffers)) : NULL;
    memory_free(path);
    if (!file) return source_out_of_memory(gltf->source);
    buffer->bytes = buffers[file->value].bytes;
    return buffer != &buffers[file->value] || read_side_file(gltf, buffer, file->name, uri);
}

static bool load_data_uri(Gltf *gltf, GltfItem *buffer, Json written, const char *uri) {
    uint8_t *bytes = NULL;
    const bool loaded = gltf_decode_data_uri(&bytes, &buffer->bytes.size, gltf, written, uri);
    buffer->bytes.at = buffer->owned = bytes;
    return loaded;
}

static bool load_buffer(Gltf *gltf, GltfItem *buffer) {
    const Json written = json_member(buffer->json, "uri");
    if (!json_exists(written)) {
        buffer->bytes = gltf->binary_chunk;
        return (buffer == gltf->items[GLTF_BUFFER] && buffer->bytes.at) ||
               json_error(buffer->json, "it has no \"uri\", and is not the binary chunk of a .glb file");
    }
    char *uri = json_copy_text(written);
    if (!uri) return source_out_of_memory(gltf->source);
    const bool loaded =
        text_after_prefix(uri, "data:") ? load_data_uri(gltf, buffer, written, uri) : load_side_file(gltf, buffer, uri);
    memory_free(uri);
    return loaded;
}

/* Views and their compressed forms both name a range in this way. */
static bool read_range(Bytes *bytes, Gltf *gltf, Json range) {
    size_t offset = 0, length = 0;
    GltfItem *buffer = gltf_required_item(gltf, GLTF_BUFFER, range, "buffer");
    if (!buffer || !gltf_size(&offset, range, "byteOffset") || !gltf_size(&length, range, "byteLength")) return false;
    if (!buffer->done && !load_buffer(gltf, buffer)) return false;
    buffer->done = true;
    if (offset + length > buffer->bytes.size)
        return json_error(range, "its data is cut short: it ends at byte %zu of a buffer that has %zu", offset + length,
                          buffer->bytes.size);
    *bytes = (Bytes){buffer->bytes.at + offset, length};
    return true;
}

static bool load_view(Gltf *gltf, GltfItem *view) {
    Json compression = gltf_extension(view->json, "EXT_meshopt_compression");
    if (!json_exists(compression)) compression = gltf_extension(view->json, "KHR_meshopt_compression");
    if (!json_exists(compression)) return read_range(&view->bytes, gltf, view->json);
    Bytes packed = {0};
    const GltfItem *fallback = gltf_required_item(gltf, GLTF_BUFFER, view->json, "buffer");
    if (!fallback || !read_range(&packed, gltf, compression)) return false;
    if (!gltf_meshopt_can_decode(compression, packed) && json_exists(json_member(fallback->json, "uri")))
        return read_range(&view->bytes, gltf, view->json);
    if (!gltf_meshopt_decode(view, gltf, compression, packed)) return false;
    gltf->data_size += view->bytes.size;
    return true;
}

bool gltf_view(Bytes *bytes, Gltf *gltf, Json object) {
    GltfItem *view = gltf_required_item(gltf, GLTF_VIEW, object, "bufferView");
    if (!view || (!view->done && !load_view(gltf, view))) return false;
    view->done = true;
    *bytes = view->bytes;
    return true;
}
