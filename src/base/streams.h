/* Streams: how lightkit reads a vertex attribute in any layout, without copying it. */
#pragma once

#include "base/compiler.h"

/* One attribute in your own buffer. The stride is in bytes, a multiple of 4; 0 means tightly packed. */
typedef struct lk_stream {
    const float *data;
    size_t stride;
} lk_stream;

#ifdef LIGHTKIT_IMPLEMENTATION

static bool lki_stream_is_valid(lk_stream stream, size_t floats) {
    return stream.data && stream.stride % sizeof(float) == 0 &&
           (stream.stride == 0 || stream.stride >= floats * sizeof(float));
}

static bool lki_is_absent_or_valid(lk_stream stream, size_t floats) {
    return !stream.data || lki_stream_is_valid(stream, floats);
}

/* The same stream with its stride spelled out, as the functions below need it. */
LK_PRIVATE_INLINE lk_stream lki_stream_resolve(lk_stream stream, size_t floats) {
    if (stream.stride == 0) stream.stride = floats * sizeof(float);
    return stream;
}

LK_PRIVATE_INLINE const float *lki_stream_at(lk_stream stream, size_t i) {
    return (const float *)(const void *)((const char *)stream.data + i * stream.stride);
}

LK_PRIVATE_INLINE float *lki_floats(void *array) { return (float *)array; }

static lk_stream lki_stream_from(lk_stream stream, size_t first) {
    stream.data = lki_stream_at(stream, first);
    return stream;
}

#endif /* LIGHTKIT_IMPLEMENTATION */
