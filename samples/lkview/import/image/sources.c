#include "import/image/sources.h"

#include "base/bytes.h"
#include "base/file.h"
#include "base/memory.h"
#include "import/image/image.h"

#include <stdlib.h>

bool image_source_read(ImageSource *source, const Texture *texture, Report *report) {
    *source = (ImageSource){.bytes = texture->encoded, .size = texture->encoded_size};
    if (!texture->path) return true;
    if (!file_read(&source->owned, &source->size, texture->path, IMAGE_MAX_FILE_SIZE, report)) return false;
    source->bytes = source->owned;
    return true;
}

/* A texture that is in use and not yet decoded. */
typedef struct Candidate {
    const Texture *texture;
    FileStamp stamp; /* an embedded image has only the size */
    uint64_t hash;   /* 0 if no other has its size */
} Candidate;

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

/* Equal ones end up side by side: first the names of one file, and once there are hashes, all with the same bytes. */
static int compare(const void *first, const void *second) {
    const Candidate *a = first, *b = second;
    if (a->stamp.size != b->stamp.size) return ORDER(a->stamp.size, b->stamp.size);
    if (a->hash != b->hash) return ORDER(a->hash, b->hash);
    if (a->stamp.identity != b->stamp.identity) return ORDER(a->stamp.identity, b->stamp.identity);
    return ORDER(a->texture, b->texture);
}

static bool are_one_file(const Candidate *a, const Candidate *b) {
    return a->stamp.identity != 0 && a->stamp.identity == b->stamp.identity && a->stamp.size == b->stamp.size &&
           a->stamp.changed == b->stamp.changed;
}

static uint64_t hash_of(const Texture *texture, Report *report) {
    ImageSource source;
    if (!image_source_read(&source, texture, report)) return 0;
    uint64_t hash = 0;
    for (size_t at = 0; at < source.size; at += sizeof hash) {
        const bool is_last = source.size - at < sizeof hash;
        uint64_t word = is_last ? 0 : bytes_uint64(source.bytes + at);
        if (is_last) memcpy(&word, source.bytes + at, source.size - at);
        hash = (hash ^ hash >> 32 ^ word) * 0x9e3779b97f4a7c15U;
    }
    memory_free(source.owned);
    return hash | 1;
}

static bool have_same_bytes(const Candidate *a, const Candidate *b, Report *report) {
    if (are_one_file(a, b)) return true;
    ImageSource first = {0}, second = {0};
    const bool are_same = a->hash != 0 && a->hash == b->hash && image_source_read(&first, a->texture, report) &&
                          image_source_read(&second, b->texture, report) && first.size == second.size &&
                          memcmp(first.bytes, second.bytes, first.size) == 0;
    memory_free(first.owned);
    memory_free(second.owned);
    return are_same;
}

/* Sets the entry in `originals` of each that it lists to its own number. */
static size_t list_candidates(Candidate *list, int32_t *originals, const Model *model, bool normal_maps_only) {
    size_t count = 0;
    for (size_t i = 0; i < model->texture_count; i++) originals[i] = NO_TEXTURE;
    for (size_t i = 0; i < model->material_count; i++) {
        for (MapSlot slot = 0; slot < MAP_SLOT_COUNT; slot++) {
            const int32_t index = model->materials[i].maps[slot].texture;
            if (index == NO_TEXTURE || originals[index] != NO_TEXTURE || (normal_maps_only && slot != MAP_NORMAL))
                continue;
            originals[index] = index;
            const Texture *texture = &model->textures[index];
            const FileStamp stamp =
                texture->path ? file_stamp(texture->path) : (FileStamp){.size = texture->encoded_size};
            if (stamp.size > 0 && !texture->image.pixels) list[count++] = (Candidate){texture, stamp, 0};
        }
    }
    return count;
}

static void find_originals(int32_t *originals, Candidate *list, size_t count, const Model *model, Report *report) {
    qsort(list, count, sizeof *list, compare);
    for (size_t i = 0; i < count; i++) {
        const uint64_t size = list[i].stamp.size;
        if (i > 0 && are_one_file(&list[i - 1], &list[i])) {
            list[i].hash = list[i - 1].hash;
        } else if ((i > 0 && list[i - 1].stamp.size == size) || (i + 1 < count && list[i + 1].stamp.size == size)) {
            list[i].hash = hash_of(list[i].texture, report);
        }
    }
    qsort(list, count, sizeof *list, compare);
    for (size_t start = 0, end = 0; start < count; start = end) {
        const Texture *first = list[start].texture;
        for (end = start + 1; end < count && have_same_bytes(&list[end - 1], &list[end], report); end++)
            if (list[end].texture < first) first = list[end].texture;
        for (size_t i = start; i < end; i++)
            originals[list[i].texture - model->textures] = (int32_t)(first - model->textures);
    }
}

bool image_sources_merge(Model *model, bool normal_maps_only) {
    Candidate *list = memory_allocate(model->texture_count, sizeof *list);
    int32_t *originals = memory_allocate(model->texture_count, sizeof *originals);
    /* A file that cannot be read gets its warning when it is decoded. */
    Report failure = {.out_of_memory = !list || !originals};
    if (list && originals) {
        find_originals(originals, list, list_candidates(list, originals, model, normal_maps_only), model, &failure);
        for (size_t i = 0; i < model->material_count; i++)
            for (Map *map = model->materials[i].maps; map < model->materials[i].maps + MAP_SLOT_COUNT; map++)
                if (map->texture != NO_TEXTURE && originals[map->texture] != NO_TEXTURE)
                    map->texture = originals[map->texture];
    }
    memory_free(list);
    memory_free(originals);
    return !failure.out_of_memory;
}
