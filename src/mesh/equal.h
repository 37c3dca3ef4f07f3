/* Equal vertices: for each vertex, the first one that has the same bits. */

#ifdef LIGHTKIT_IMPLEMENTATION

/* The floats that make two vertices equal, up to 12, in parts of up to four. */
typedef struct lki_vertex_key {
    lk_stream parts[12];
    size_t floats[12], part_count, vertex_count;
    int32_t seed; /* of the hash */
} lki_vertex_key;

#endif /* LIGHTKIT_IMPLEMENTATION */
