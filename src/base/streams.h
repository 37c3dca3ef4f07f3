/* Streams: how lightkit reads a vertex attribute in any layout, without copying it. */

/* One attribute in your own buffer. The stride is in bytes, a multiple of 4; 0 means tightly packed. */
typedef struct lk_stream {
    const float *data;
    size_t stride;
} lk_stream;

#ifdef LIGHTKIT_IMPLEMENTATION

/* The same stream with its stride spelled out, as the functions below need it. */
LK_PRIVATE_INLINE lk_stream lki_stream_resolve(lk_stream stream, size_t floats) {
    if (stream.stride == 0) stream.stride = floats * sizeof(float);
    return stream;
}

LK_PRIVATE_INLINE const float *lki_stream_at(lk_stream stream, size_t i) {
    return (const float *)(const void *)((const char *)stream.data + i * stream.stride);
}

LK_PRIVATE_INLINE float *lki_floats(void *array) { return (float *)array; }

#endif /* LIGHTKIT_IMPLEMENTATION */
