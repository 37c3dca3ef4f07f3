#include "mesh/rings.h"

#include "mesh/equal.h"
#include "mesh/scratch.h"

static const uint8_t *lki_half_of(uint8_t face_corner, size_t half) {
    return lki_halves[(face_corner & lki_along_1_3) != 0][half];
}

static bool lki_is_on_diagonal(uint8_t face_corner, size_t place) {
    return (face_corner & lki_in_quad) && place % 2 == ((face_corner & lki_along_1_3) != 0);
}

/* Where the corner of a triangle is among the geometry's corners. */
LK_PRIVATE_INLINE size_t lki_given_corner(const lki_rings *rings, size_t corner) {
    if (!rings->face_corners) return corner;
    const uint8_t bits = rings->face_corners[corner / 3];
    const size_t half = bits & lki_place_bits;
    return corner / 3 - half + lki_half_of(bits, half)[corner % 3];
}

static char *lki_face_cell(const lki_rings *rings, size_t corner) {
    const uint8_t bits = rings->face_corners[corner / 3];
    const size_t half = bits & lki_place_bits, first = corner / 3 - half, place = lki_half_of(bits, half)[corner % 3];
    if (half == 1 && lki_is_on_diagonal(bits, place))
        return rings->diagonals + (first / 2 + place / 2) * sizeof(lk_vec4);
    return rings->output + (first + place) * sizeof(lk_vec4);
}

static lki_rings lki_rings_make(void *output, size_t output_stride, void *scratch, const lk_geometry *geometry,
                                lki_attributes compared, size_t triangle_count, const lk_jobs *jobs) {
    const size_t vertex_count = geometry->vertex_count, float_counts[3] = {3, 3, 2};
    const lk_stream streams[3] = {geometry->positions, geometry->normals, geometry->uvs};
    const lki_vertex_key key =
        lki_vertex_key_make(streams, float_counts, compared == lki_all_attributes ? 3 : 1, vertex_count);
    uint32_t *const words = (uint32_t *)scratch;
    uint8_t *const bytes = (uint8_t *)(words + 2 * vertex_count);
    const lki_rings rings = {
        *geometry, (char *)output,       output_stride, triangle_count, words, words + vertex_count,
        bytes,     bytes + vertex_count, NULL,          NULL,           false};
    lki_match_vertices(rings.first_equal, rings.heads, (size_t)lki_ring_slots(geometry, compared), &key, jobs);
    memset(rings.triangles, 0, triangle_count);
    return rings;
}

static void lki_empty_rings(const lki_rings *rings) {
    memset(rings->heads, 0xff, rings->geometry.vertex_count * sizeof *rings->heads);
    memset(rings->valences, 0, rings->geometry.vertex_count);
}

/* Takes its rings by value: otherwise every store could have changed them, and they would be loaded again. */
LK_PRIVATE_APART void lki_list_triangles(lki_rings rings, size_t first, size_t end) {
    const uint32_t *indices = rings.geometry.indices, *welded = rings.first_equal;
    for (size_t i = 3 * first; indices && i < 3 * end; i += 3)
        lki_list_triangle(&rings, i, welded[indices[i]], welded[indices[i + 1]], welded[indices[i + 2]]);
    for (size_t i = 3 * first; !indices && i < 3 * end; i += 3)
        lki_list_triangle(&rings, i, welded[i], welded[i + 1], welded[i + 2]);
}

/* Two threads each list half of the triangles, in rings of their own, and then join those of half of the vertices. One
 * thread's first half is all of them. */
typedef struct lki_lister {
    lki_rings halves[2];
    size_t starts[3], done; /* the second: how many triangles of each half */
} lki_lister;

static void lki_list_stretch(void *work, size_t half) {
    const lki_lister *lister = (const lki_lister *)work;
    const size_t first = lister->starts[half] + lister->done, end = lister->starts[half + 1];
    if (lister->done == 0) lki_empty_rings(&lister->halves[half]);
    lki_list_triangles(lister->halves[half], first, lki_block_end(first, lki_triangles_at_once, end));
}

static void lki_join_half(void *work, size_t half) {
    const lki_rings earlier = ((const lki_rings *)work)[0], later = ((const lki_rings *)work)[1];
    const size_t middle = earlier.geometry.vertex_count / 2, end = half ? earlier.geometry.vertex_count : middle;
    for (size_t vertex = half * middle; vertex < end; vertex++) {
        const uint32_t own = earlier.heads[vertex], head = later.heads[vertex];
        if (own != LK_PRIVATE_NONE && head != LK_PRIVATE_NONE) {
            uint32_t last = head;
            while (lki_field_get(&later, last, lki_link) != LK_PRIVATE_NONE)
                last = lki_field_get(&later, last, lki_link);
            lki_field_set(&later, last, lki_link, own);
        }
        earlier.heads[vertex] = head != LK_PRIVATE_NONE ? head : own;
        earlier.valences[vertex] = (uint8_t)(earlier.valences[vertex] + later.valences[vertex]);
    }
}

static lki_rings lki_triangle_rings_make(void *output, size_t output_stride, void *scratch, const lk_geometry *geometry,
                                         lki_attributes compared, const lk_jobs *jobs) {
    const size_t vertex_count = geometry->vertex_count, triangle_count = lki_corner_count(geometry) / 3;
    const bool is_shared = lki_is_worth_sharing(jobs, vertex_count);
    const lki_rings made = lki_rings_make(output, output_stride, scratch, geometry, compared, triangle_count, jobs);
    const size_t longer = is_shared ? triangle_count - triangle_count / 2 : triangle_count;
    lki_lister lister = {{made, made}, {0, is_shared ? triangle_count / 2 : triangle_count, triangle_count}, 0};
    lki_rings *halves = lister.halves;
    if (is_shared) {
        halves[1].valences = made.triangles + triangle_count;
        halves[1].heads = made.heads + vertex_count + (2 * vertex_count + triangle_count + 3) / 4;
        LK_ASSERT((size_t)((char *)(halves[1].heads + vertex_count) - (char *)scratch) <= lki_ring_bytes(geometry));
    }
    for (; lister.done < longer; lister.done += lki_triangles_at_once) {
        halves[0].is_cancelled =
            longer > lki_triangles_at_once && !lki_goes_on(jobs, 0.15f + 0.15f * (float)lister.done / (float)longer);
        if (halves[0].is_cancelled) return halves[0];
        lki_run(is_shared ? jobs : &lki_no_jobs, is_shared ? 2 : 1, lki_list_stretch, &lister);
    }
    if (is_shared) lki_run(jobs, 2, lki_join_half, halves);
    return halves[0];
}

static uint32_t lki_relist_ring(const lki_rings *rings, uint32_t given) {
    uint32_t head = LK_PRIVATE_NONE;
    char *last = (char *)&head; /* whose link is its first word */
    while (given != LK_PRIVATE_NONE) {
        uint32_t listed[4];
        memcpy(listed, rings->output + given * sizeof listed, sizeof listed);
        const uint8_t bits = rings->face_corners[given] |= lki_relisted;
        const uint32_t place = bits & lki_place_bits, opposite = bits & lki_in_quad ? place ^ 2 : LK_PRIVATE_NONE;
        for (uint32_t i = bits & lki_in_quad ? 6 : 3; i-- > 0;) {
            const uint8_t *half = lki_half_of(bits, i / 3);
            if (half[i % 3] != place) continue;
            const uint32_t corner = 3 * (given - place) + i;
            lki_write_word(last, lki_link, corner);
            last = lki_face_cell(rings, corner);
            lki_write_word(last, lki_leaving, listed[half[(i + 1) % 3] == opposite ? lki_across : lki_leaving]);
            lki_write_word(last, lki_arriving, listed[half[(i + 2) % 3] == opposite ? lki_across : lki_arriving]);
        }
        given = listed[lki_link];
    }
    lki_write_word(last, lki_link, LK_PRIVATE_NONE);
    return head;
}

LK_PRIVATE_APART lki_wedge lki_ring_wedge(const lki_rings *rings, size_t corner) {
    if (!rings->face_corners) return lki_wedge_at(&rings->geometry, corner);
    uint32_t vertices[3];
    for (size_t k = 0; k < 3; k++)
        vertices[k] =
            lki_corner_vertex(&rings->geometry, lki_given_corner(rings, corner - corner % 3 + (corner + k) % 3));
    const lki_wedge wedge = {vertices[0], vertices[1], vertices[2]};
    return wedge;
}
