/* Scratch memory: lets normals and tangents be generated without an allocation. */

/* Working memory of your own, aligned like a float, for one call at a time. With NULL data the call makes one
 * allocation instead. Less than lk_scratch_size may give LK_ERROR_ARGUMENT. */
typedef struct lk_scratch {
    void *data;
    size_t size;
} lk_scratch;

/* Bytes that are enough for the `scratch` of either kind of options. Reads only the geometry's counts. */
LK_API size_t lk_scratch_size(const lk_geometry *geometry);
