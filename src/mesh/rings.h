/* Rings: for each vertex, the list of all its corners. */
#pragma once

#include "base/compiler.h"

#ifdef LIGHTKIT_IMPLEMENTATION

#include "base/jobs.h"
#include "base/lanes.h"
#include "mesh/geometry.h"
#include "mesh/wedges.h"

/* The longest ring that is done in lanes, where every corner is compared with every other. */
#define LK_PRIVATE_LANE_VALENCE 16

/* Vertices with the same number of corners, one in each column, and for each corner the other two vertices of its
 * triangle. Columns past `count` repeat the first. */
typedef struct lki_ring_batch {
    size_t count, valence;
    uint32_t vertices[LK_PRIVATE_BATCH];
    uint32_t corners[LK_PRIVATE_LANE_VALENCE + 1][LK_PRIVATE_BATCH];
    uint32_t next[LK_PRIVATE_LANE_VALENCE][LK_PRIVATE_BATCH], previous[LK_PRIVATE_LANE_VALENCE][LK_PRIVATE_BATCH];
} lki_ring_batch;

/* Normals and tangents are both sums over a fan: corners at one vertex that are joined by edges. A vertex's ring is
 * the list of all its corners. Until a corner has its result, its place in the output holds these words. */
typedef enum lki_field {
    lki_link,     /* the next corner of the ring; once paired, the corner to copy if no fan takes this one */
    lki_leaving,  /* the vertex at the end of the edge that leaves the corner; once paired, the corner across it */
    lki_arriving, /* likewise for the edge that arrives */
    lki_across    /* with faces: the vertex at the other end of the quad's diagonal, if the corner is on it */
} lki_field;

/* One byte for each triangle. Bit k of the lowest three is set while corner k waits for a fan. */
enum {
    lki_any_waiting = 7,
    lki_classified = 8,
    lki_collapsed = 16,    /* two positions are equal, so it joins nothing */
    lki_contributes = 32,  /* it has a direction of its own */
    lki_right_handed = 64, /* its UV area is positive, or that of the first fan to reach it */
    lki_left_handed = 128
};

/* Where the geometry has faces, rings are listed by the corners of those, which is all that the lanes need. A ring
 * that goes the general way is then listed again by the corners of triangles. A triangle has the number of its face's
 * first corner, and the second half of a quad the next number, so some numbers are unused.
 *
 * One byte for each corner of a face. The lowest two bits count the corners of a triangle or quad. */
enum {
    lki_place_bits = 3,
    lki_in_quad = 4,
    lki_along_1_3 = 8,  /* its quad is cut there */
    lki_relisted = 16,  /* its ring has gone the general way */
    lki_overruled = 32, /* the triangle with its number has the other half's handedness, against its own */
    lki_twisted = 64    /* its quad's halves may differ in handedness */
};

/* The valence of a ring that must go the general way. */
enum { lki_declined = UINT8_MAX };

typedef struct lki_rings {
    lk_geometry geometry;
    char *output;
    size_t output_stride, triangle_count;
    uint32_t *first_equal; /* per vertex; once the rings are listed, lki_pair_corners works in it */
    uint32_t *heads;       /* per vertex: its last corner, where its ring starts */
    uint8_t *valences;     /* per vertex: how many triangles its ring has, modulo 256; or lki_declined */
    uint8_t *triangles;
    uint8_t *face_corners; /* NULL without faces */
    char *diagonals;       /* stands in for the output at the two corners that a quad's second half shares */
    bool is_cancelled;     /* while they were listed */
} lki_rings;

static const uint8_t *lki_half_of(uint8_t face_corner, size_t half);

static char *lki_face_cell(const lki_rings *rings, size_t corner);

/* Where the corner of a triangle has its fields, and later its result. */
LK_PRIVATE_INLINE char *lki_cell(const lki_rings *rings, size_t corner) {
    return rings->face_corners ? lki_face_cell(rings, corner) : rings->output + corner * rings->output_stride;
}

LK_PRIVATE_INLINE uint32_t lki_read_word(const char *cell, lki_field field) {
    uint32_t word;
    memcpy(&word, cell + (size_t)field * sizeof word, sizeof word);
    return word;
}

LK_PRIVATE_INLINE void lki_write_word(char *cell, lki_field field, uint32_t word) {
    memcpy(cell + (size_t)field * sizeof word, &word, sizeof word);
}

LK_PRIVATE_INLINE uint32_t lki_field_get(const lki_rings *rings, size_t corner, lki_field field) {
    return lki_read_word(lki_cell(rings, corner), field);
}

LK_PRIVATE_INLINE void lki_field_set(const lki_rings *rings, size_t corner, lki_field field, uint32_t word) {
    lki_write_word(lki_cell(rings, corner), field, word);
}

/* Welds the vertices. The lists will take the hash table's place in the scratch. */
static lki_rings lki_rings_make(void *output, size_t output_stride, void *scratch, const lk_geometry *geometry,
                                lki_attributes compared, size_t triangle_count, const lk_jobs *jobs);

static void lki_empty_rings(const lki_rings *rings);

LK_PRIVATE_INLINE uint32_t lki_welded_vertex(const lki_rings *rings, size_t corner) {
    return rings->first_equal[lki_corner_vertex(&rings->geometry, corner)];
}

LK_PRIVATE_INLINE void lki_list_corner(const lki_rings *rings, size_t corner, uint32_t vertex, uint32_t next,
                                       uint32_t previous) {
    char *cell = rings->output + corner * rings->output_stride;
    lki_write_word(cell, lki_link, rings->heads[vertex]);
    lki_write_word(cell, lki_arriving, previous);
    rings->heads[vertex] = (uint32_t)corner;
    lki_write_word(cell, lki_leaving, next);
}

LK_PRIVATE_INLINE void lki_list_triangle(const lki_rings *rings, size_t corner, uint32_t a, uint32_t b, uint32_t c) {
    lki_list_corner(rings, corner, a, b, c);
    lki_list_corner(rings, corner + 1, b, c, a);
    lki_list_corner(rings, corner + 2, c, a, b);
    rings->valences[a]++;
    rings->valences[b]++;
    rings->valences[c]++;
}

static lki_rings lki_triangle_rings_make(void *output, size_t output_stride, void *scratch, const lk_geometry *geometry,
                                         lki_attributes compared, const lk_jobs *jobs);

/* Lists a ring again by the corners of triangles, still from the last to the first, and returns its new head. */
static uint32_t lki_relist_ring(const lki_rings *rings, uint32_t given);

/* lki_wedge_at for rings with or without faces. */
LK_PRIVATE_APART lki_wedge lki_ring_wedge(const lki_rings *rings, size_t corner);

#endif /* LIGHTKIT_IMPLEMENTATION */
