/* Views in meshopt compression, where meshoptimizer was found. */
#include "import/gltf/gltf.h"

#ifdef HAVE_MESHOPT
#include "base/memory.h"

#include <meshoptimizer.h>

const bool meshopt_is_built_in = true;

/* No stream shrinks its data by more than MOST_GROWTH, so a small file cannot ask for much memory. */
enum { LARGEST_STRIDE = 256, MOST_GROWTH = 1024, FIRST_VERTEX_FORMAT = 0xa0 };

typedef struct Filter {
    const char *name;
    void (*undo)(void *elements, size_t count, size_t stride);
    size_t least_stride, most_stride;
} Filter;

static const Filter filters[] = {{"NONE", NULL, 2, LARGEST_STRIDE},
                                 {"OCTAHEDRAL", meshopt_decodeFilterOct, 4, 8},
                                 {"QUATERNION", meshopt_decodeFilterQuat, 8, 8},
                                 {"EXPONENTIAL", meshopt_decodeFilterExp, 4, LARGEST_STRIDE},
#if MESHOPTIMIZER_VERSION >= 250
                                 {"COLOR", meshopt_decodeFilterColor, 4, 8}
#endif
};

static const Filter *filter_of(Json compression) {
    const Json name = json_member(compression, "filter");
    for (size_t i = 0; i < sizeof filters / sizeof *filters; i++)
        if (!json_exists(name) || json_is_text(name, filters[i].name)) return &filters[i];
    return NULL;
}

bool gltf_meshopt_can_decode(Json compression, Bytes packed) {
    const bool is_newer = packed.size > 0 && packed.at[0] == FIRST_VERTEX_FORMAT + 1 && MESHOPTIMIZER_VERSION < 230;
    return !is_newer && filter_of(compression);
}

typedef int (*Decoder)(void *elements, size_t count, size_t stride, const unsigned char *packed, size_t size);

/* meshoptimizer asserts these rules, so they are checked first. NULL if one is broken. */
static Decoder decoder_for(Json mode, const Filter *filter, size_t count, size_t stride) {
    if (stride < filter->least_stride || stride > filter->most_stride) return NULL;
    if (json_is_text(mode, "ATTRIBUTES")) return stride % 4 == 0 ? meshopt_decodeVertexBuffer : NULL;
    if (filter->undo || (stride != 2 && stride != 4)) return NULL;
    if (json_is_text(mode, "TRIANGLES")) return count % 3 == 0 ? meshopt_decodeIndexBuffer : NULL;
    return json_is_text(mode, "INDICES") ? meshopt_decodeIndexSequence : NULL;
}

bool gltf_meshopt_decode(GltfItem *view, const Gltf *gltf, Json compression, Bytes packed) {
    if (!gltf_meshopt_can_decode(compression, packed))
        return json_error(compression,
                          "this kind of compression is newer than lkview's meshoptimizer, 0.%d; pack the file with "
                          "`gltfpack -cc`, or build with a later one",
                          MESHOPTIMIZER_VERSION / 10);
    size_t count = 0, stride = 0;
    if (!gltf_size(&count, compression, "count") || !gltf_size(&stride, compression, "byteStride")) return false;
    const Filter *filter = filter_of(compression);
    const Decoder decode = decoder_for(json_member(compression, "mode"), filter, count, stride);
    if (!decode) return json_error(compression, "its mode, filter, count and stride do not go together");
    if (count / MOST_GROWTH <= packed.size / stride) {
        view->owned = memory_allocate(count, stride);
        if (!view->owned) return source_out_of_memory(gltf->source);
    }
    if (!view->owned || decode(view->owned, count, stride, packed.at, packed.size) != 0)
        return json_error(compression, "its compressed data is damaged or cut short");
    if (filter->undo) filter->undo(view->owned, count, stride);
    view->bytes = (Bytes){view->owned, count * stride};
    return true;
}
#else
const bool meshopt_is_built_in = false;

bool gltf_meshopt_can_decode(Json compression, Bytes packed) {
    (void)compression, (void)packed;
    return false;
}

bool gltf_meshopt_decode(GltfItem *view, const Gltf *gltf, Json compression, Bytes packed) {
    (void)view, (void)gltf, (void)packed;
    return json_error(compression, "this lkview was built without meshoptimizer; install libmeshoptimizer-dev "
                                   "(`make deps` does) and build again");
}
#endif
