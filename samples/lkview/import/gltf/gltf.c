/* A glTF file from the outside: its container, its version, and the warnings about what is left out. */
#include "import/gltf/gltf.h"

#include "base/memory.h"
#include "import/formats.h"
#include "import/text/number.h"
#include "import/text/words.h"

#include <stdio.h>

enum { GLB_HEADER_SIZE = 12, CHUNK_HEADER_SIZE = 8, JSON_START = GLB_HEADER_SIZE + CHUNK_HEADER_SIZE };
enum { OLD_MOST_GROWTH = 32 };

static bool check_size(const SourceFile *source, uint64_t needed) {
    return needed <= source->size || source_error(source, NULL, "the file is cut short: it has %zu of %llu bytes",
                                                  source->size, (unsigned long long)needed);
}

static bool split_glb(Bytes *json, Gltf *gltf) {
    const SourceFile *source = gltf->source;
    const uint8_t *bytes = (const uint8_t *)source->bytes;
    if (!check_size(source, JSON_START) || !check_size(source, bytes_uint32(bytes + 8))) return false;
    *json = (Bytes){bytes + JSON_START, bytes_uint32(bytes + GLB_HEADER_SIZE)};
    if (!check_size(source, JSON_START + (uint64_t)json->size)) return false;
    /* The chunk's length should count its padding, but does not in every file. */
    const size_t ends[] = {JSON_START + json->size, JSON_START + (json->size + 3) / 4 * 4};
    for (size_t i = 0; i < 2 && !gltf->binary_chunk.at; i++) {
        if (ends[i] + CHUNK_HEADER_SIZE > source->size || memcmp(bytes + ends[i] + 4, "BIN", 4) != 0) continue;
        gltf->binary_chunk = (Bytes){bytes + ends[i] + CHUNK_HEADER_SIZE, bytes_uint32(bytes + ends[i])};
        return check_size(source, ends[i] + CHUNK_HEADER_SIZE + (uint64_t)gltf->binary_chunk.size);
    }
    return true;
}

static bool parse(Gltf *gltf) {
    SourceFile *source = gltf->source;
    const bool is_glb = strncmp(source->bytes, "glTF", 4) == 0;
    if (!is_glb && !source_decode_text(source)) return false;
    Bytes json = {(const uint8_t *)source->bytes, source->size};
    if (is_glb && !split_glb(&json, gltf)) return false;
    const char *text = (const char *)json.at, *first = text_skip_blanks(text);
    if (*first != '{' || (size_t)(first - text) >= json.size)
        return source_error(source, NULL, "not a glTF file: it starts with neither JSON nor 'glTF'");
    if (!json_parse(&gltf->document, source, text, json.size)) return false;
    return json_exists(json_member(json_root(&gltf->document), "asset")) ||
           source_error(source, NULL, "not a glTF file: its JSON has no \"asset\"");
}

bool gltf_check_start(SourceFile *start, uint64_t file_size) {
    const bool is_glb = start->size >= JSON_START && strncmp(start->bytes, "glTF", 4) == 0;
    return json_check_size(start, is_glb ? bytes_uint32(start->bytes + GLB_HEADER_SIZE) : file_size);
}

/* "2.1" is 2.1, and so is "2.1.3". The first exporters wrote it without quotes, or left it out. */
static bool read_version(double *version, const Gltf *gltf, Json written) {
    char *text = json_copy_text(written);
    if (!text) return source_out_of_memory(gltf->source);
    const size_t major = strspn(text, "0123456789");
    text[text[major] == '.' ? major + 1 + strspn(text + major + 1, "0123456789") : major] = '\0';
    const char *cursor = text;
    if (number_read(version, 1, &cursor) != 1) *version = json_number(written, 2);
    memory_free(text);
    return true;
}

/* A later minor version only adds what may be ignored, unless "minVersion" says otherwise. */
static bool check_version(double *version, const Gltf *gltf) {
    const Json asset = json_member(json_root(&gltf->document), "asset");
    const Json written = json_member(asset, "version"), least_written = json_member(asset, "minVersion");
    double least = 0;
    if (!read_version(version, gltf, written) || !read_version(&least, gltf, least_written)) return false;
    if (least > 2) return json_error(least_written, "it needs a reader of a later glTF than 2.0");
    return *version < 3 || json_error(written, "only glTF 1 and 2 are read");
}

/* ---------- What is left out ---------- */

static bool is_drawn(Json extension) {
    static const char *const names[] = {"KHR_draco_mesh_compression",
                                        "KHR_materials_emissive_strength",
                                        "KHR_materials_unlit",
                                        "KHR_mesh_quantization",
                                        "KHR_meshopt_compression",
                                        "KHR_node_visibility",
                                        "KHR_texture_transform",
                                        "EXT_mesh_gpu_instancing",
                                        "EXT_meshopt_compression",
                                        "EXT_texture_webp",
                                        "MSFT_texture_dds"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (json_is_text(extension, names[i])) return true;
    for (const Parameter *row = map_table; row < map_table + MAP_SLOT_COUNT; row++)
        if (row->gltf.extension && json_is_text(extension, row->gltf.extension)) return true;
    return false;
}

static bool collect_extensions(TextTable *left_out, Json names) {
    bool has_memory = true;
    JSON_FOR_EACH (extension, names) {
        if (is_drawn(extension)) continue;
        char *name = json_copy_text(extension);
        has_memory = has_memory && name && text_table_add(left_out, name, 0);
        memory_free(name);
    }
    return has_memory;
}

/* Not every exporter declares what it uses. */
static bool name_other_extensions(const Gltf *gltf) {
    const Json root = json_root(&gltf->document);
    TextTable left_out = {0};
    bool has_memory = collect_extensions(&left_out, json_member(root, "extensionsRequired")) &&
                      collect_extensions(&left_out, json_member(root, "extensionsUsed"));
    for (Json used = root; has_memory && json_exists(used = json_search(used, "extensions"));)
        has_memory = collect_extensions(&left_out, used);
    char names[REPORT_LINE_SIZE] = "";
    for (size_t i = 0; i < left_out.count; i++) {
        const char *name = left_out.entries[i].name;
        const size_t used = strlen(names);
        const bool in_part = strcmp(name, "KHR_materials_pbrSpecularGlossiness") == 0;
        (void)snprintf(names + used, sizeof names - used, "%s%s%s", used ? ", " : "",
                       in_part ? "the specular colour and map of " : "", name);
    }
    if (has_memory && names[0])
        report_warning(gltf->source->report, "%s: these extensions are not drawn: %s", gltf->source->path, names);
    text_table_free(&left_out);
    return has_memory || source_out_of_memory(gltf->source);
}

static void report_omissions(const Gltf *gltf) {
    const size_t scenes = gltf->counts[GLTF_SCENE];
    source_warn_of(gltf->source, gltf->mismatch_count,
                   "attributes that do not match their mesh's vertex count are ignored");
    source_warn_of(gltf->source, gltf->leftover_count, "corners that make no whole triangle are ignored");
    source_warn_of(gltf->source, gltf->empty_count, "primitives without positions are not drawn");
    source_warn_of(gltf->source, gltf->lost_joint_count, "weights for joints that the skin does not have are ignored");
    source_warn_of(gltf->source, gltf->hidden_count, "meshes of hidden nodes are not drawn");
    source_warn_of(gltf->source, scenes - (scenes > 0), "scenes other than the default one are not drawn");
    source_warn_of(gltf->source, json_count(json_member(json_root(&gltf->document), "animations")),
                   "animations are not played");
}

static bool declares(const Gltf *gltf, const char *list, const char *extension) {
    JSON_FOR_EACH (name, json_member(json_root(&gltf->document), list))
        if (json_is_text(name, extension)) return true;
    return false;
}

static bool read_model(Gltf *gltf) {
    gltf->is_quantized = declares(gltf, "extensionsUsed", "KHR_mesh_quantization") ||
                         declares(gltf, "extensionsRequired", "KHR_mesh_quantization");
    if (!name_other_extensions(gltf) || !gltf_list_items(gltf) || !gltf_place_scene(gltf)) return false;
    report_omissions(gltf);
    return true;
}

/* Assimp takes memory for whatever an accessor of glTF 1 counts. A compressed buffer may be far shorter than that. */
static bool check_old_counts(const Gltf *gltf) {
    const Json root = json_root(&gltf->document);
    double longest = 0;
    for (Json length = root; json_exists(length = json_search(length, "byteLength"));)
        longest = fmax(longest, json_number(length, 0));
    for (Json count = root; longest > 0 && json_exists(count = json_search(count, "count"));)
        if (json_number(count, 0) > OLD_MOST_GROWTH * longest)
            return json_error(count, "it counts more elements than any buffer has room for");
    return true;
}

bool gltf_read(Model *model, SourceFile *source) {
    Gltf gltf = {.model = model, .source = source};
    double version = 0;
    const bool done =
        parse(&gltf) && check_version(&version, &gltf) && (version < 2 ? check_old_counts(&gltf) : read_model(&gltf));
    gltf_free_items(&gltf);
    json_free(&gltf.document);
    path_finder_free(&gltf.finder);
    text_table_free(&gltf.side_files);
    memory_free(gltf.renumbered);
    if (!done || version >= 2) return done;
    /* glTF 1 is another format under the same name. */
    model_free(model);
    return assimp_read(model, source->path, source->report);
}
