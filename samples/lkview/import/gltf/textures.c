/* glTF's images, and how a material samples them. */
#include "import/gltf/gltf.h"

#include "base/memory.h"
#include "import/image/codecs.h"
#include "import/text/words.h"

#include <stdio.h>

enum { NEAREST = 9728, CLAMP_TO_EDGE = 33071, MIRRORED_REPEAT = 33648 };

/* ---------- Images ---------- */

/* Tools that make KTX2 files leave the originals beside them. */
static char *find_original(Gltf *gltf, char *path) {
    static const char *const extensions[] = {"png", "jpg", "jpeg"};
    for (size_t i = 0; path && path_has_extension(path, "ktx2") && i < sizeof extensions / sizeof *extensions; i++) {
        char name[PATH_SIZE];
        (void)snprintf(name, sizeof name, "%.*s%s", (int)(strlen(path_name(path)) - 4), path_name(path), extensions[i]);
        char *original = path_finder_find(&gltf->finder, path, name);
        const bool is_better = !original || file_is_regular(original);
        memory_free(is_better ? path : original);
        if (is_better) return original;
    }
    return path;
}

static bool add_file(Gltf *gltf, const char *uri) {
    char *path = find_original(gltf, path_finder_find_uri(&gltf->finder, gltf->source->path, uri));
    const bool added = path && model_add_texture(gltf->model, uri, path);
    memory_free(path);
    return added || source_out_of_memory(gltf->source);
}

static Texture *add_embedded(Gltf *gltf, const GltfItem *image) {
    char label[REPORT_LINE_SIZE], number[32], *name = json_copy_text(json_member(image->json, "name"));
    if (!name) return NULL;
    (void)snprintf(number, sizeof number, "%zu", (size_t)(image - gltf->items[GLTF_IMAGE]));
    (void)snprintf(label, sizeof label, "%s#%s", path_name(gltf->source->path), name[0] ? name : number);
    memory_free(name);
    return model_add_texture(gltf->model, label, NULL);
}

static bool add_data_uri(Gltf *gltf, const GltfItem *image, const char *uri) {
    Texture *added = add_embedded(gltf, image);
    return added ? gltf_decode_data_uri(&added->encoded, &added->encoded_size, gltf, image->json, uri)
                 : source_out_of_memory(gltf->source);
}

/* A range of a buffer, and the image that it was copied for. */
typedef struct Copied {
    Bytes bytes;
    const GltfItem *image;
} Copied;

/* The range's entry in a hash table, which the first image owns, or the empty one where it belongs. */
static Copied *find_copied(Gltf *gltf, Bytes bytes) {
    const size_t count = 2 * gltf->counts[GLTF_IMAGE];
    GltfItem *owner = gltf->items[GLTF_IMAGE];
    if (!owner->owned) owner->owned = memory_allocate_zeroed(count, sizeof(Copied));
    Copied *table = owner->owned;
    if (!table) return NULL;
    size_t at = (size_t)(((uintptr_t)bytes.at + ((uint64_t)bytes.size << 20)) * 0x9e3779b97f4a7c15U >> 32) % count;
    while (table[at].image && (table[at].bytes.at != bytes.at || table[at].bytes.size != bytes.size))
        at = (at + 1) % count;
    return &table[at];
}

/* Any number of images and views may name the same bytes. */
static bool add_view(Gltf *gltf, GltfItem *image) {
    Bytes bytes = {0};
    if (json_exists(json_member(image->json, "bufferView")) && !gltf_view(&bytes, gltf, image->json)) return false;
    Copied *copied = find_copied(gltf, bytes);
    if (copied && copied->image) {
        image->texture = copied->image->texture;
        return true;
    }
    Texture *added = copied ? add_embedded(gltf, image) : NULL;
    if (!added) return source_out_of_memory(gltf->source);
    *copied = (Copied){bytes, image};
    added->encoded_size = bytes.size;
    added->encoded = memory_copy(bytes.at, bytes.size, 1);
    return added->encoded || source_out_of_memory(gltf->source);
}

static bool add_image(Gltf *gltf, GltfItem *image) {
    image->done = true;
    image->texture = (int32_t)gltf->model->texture_count;
    char *uri = json_copy_text(json_member(image->json, "uri"));
    if (!uri) return source_out_of_memory(gltf->source);
    const bool added = !uri[0]                           ? add_view(gltf, image)
                       : text_after_prefix(uri, "data:") ? add_data_uri(gltf, image, uri)
                                                         : add_file(gltf, uri);
    memory_free(uri);
    return added;
}

/* The best image that can be read; or else one that cannot, so that its warning says why. */
static Json choose_source(Json texture) {
    const Json webp = gltf_extension(texture, "EXT_texture_webp");
    const Json offers[] = {webp_is_built_in ? webp : (Json){0},         texture,
                           gltf_extension(texture, "MSFT_texture_dds"), gltf_extension(texture, "KHR_texture_basisu"),
                           gltf_extension(texture, "EXT_texture_avif"), webp};
    for (size_t i = 0; i < sizeof offers / sizeof *offers; i++)
        if (json_exists(json_member(offers[i], "source"))) return json_member(offers[i], "source");
    return (Json){0};
}

/* ---------- Sampling ---------- */

static WrapMode wrap_mode(Json code) {
    const double number = json_number(code, 0);
    return number == CLAMP_TO_EDGE ? WRAP_CLAMP : number == MIRRORED_REPEAT ? WRAP_MIRROR : WRAP_REPEAT;
}

static bool read_sampler(Map *map, const Gltf *gltf, Json reference) {
    if (!json_exists(reference)) return true;
    const GltfItem *sampler = gltf_item(gltf, GLTF_SAMPLER, reference);
    if (!sampler) return false;
    map->wrap_u = wrap_mode(json_member(sampler->json, "wrapS"));
    map->wrap_v = wrap_mode(json_member(sampler->json, "wrapT"));
    const double minifying = json_number(json_member(sampler->json, "minFilter"), 0);
    if (json_number(json_member(sampler->json, "magFilter"), minifying) == NEAREST)
        map->filter = minifying == NEAREST ? FILTER_NEAREST : FILTER_BLOCKY;
    return true;
}

/* It scales, then turns, then moves. */
static void read_transform(Map *map, Json transform) {
    double offset[2] = {0, 0}, scale[2] = {1, 1};
    json_numbers(offset, 2, json_member(transform, "offset"));
    json_numbers(scale, 2, json_member(transform, "scale"));
    const double angle = json_number(json_member(transform, "rotation"), 0);
    map->axis_u = lk_vec2_make((float)(scale[0] * cos(angle)), (float)(-scale[0] * sin(angle)));
    map->axis_v = lk_vec2_make((float)(scale[1] * sin(angle)), (float)(scale[1] * cos(angle)));
    map->offset = lk_vec2_make((float)offset[0], (float)offset[1]);
}

bool gltf_read_map(Map *map, Gltf *gltf, Json info, UvSets *uv_sets) {
    if (!json_exists(json_member(info, "index"))) return true;
    const GltfItem *texture = gltf_required_item(gltf, GLTF_TEXTURE, info, "index");
    const Json transform = gltf_extension(info, "KHR_texture_transform");
    size_t uv_set = 0;
    if (!texture || !gltf_size(&uv_set, info, "texCoord") || !gltf_size(&uv_set, transform, "texCoord")) return false;
    if (!uv_sets_assign(uv_sets, map, (uint32_t)uv_set)) {
        gltf->source->dropped_map_count++;
        map->is_lost = true;
        return true;
    }
    const Json source = choose_source(texture->json);
    if (!json_exists(source)) {
        report_warning(gltf->source->report, "%s: textures[%zu] has no image; a neutral stand-in takes its place",
                       gltf->source->path, (size_t)(texture - gltf->items[GLTF_TEXTURE]));
        map->is_lost = true;
        return true;
    }
    GltfItem *image = gltf_item(gltf, GLTF_IMAGE, source);
    if (!image || (!image->done && !add_image(gltf, image))) return false;
    map->texture = image->texture;
    read_transform(map, transform);
    return read_sampler(map, gltf, json_member(texture->json, "sampler"));
}
