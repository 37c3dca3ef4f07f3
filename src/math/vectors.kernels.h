#pragma once

#include "math/vectors.h"

#include "base/lanes.kernels.h"

/* ---------- Vectors ---------- */

/* One vector in each lane. */
typedef struct lki_lanes2 {
    lki_lanes x, y;
} lki_lanes2;

#if lki_width == 1
typedef lk_vec3 lki_lanes3; /* which old tcc can return */
#else
typedef struct lki_lanes3 {
    lki_lanes x, y, z;
} lki_lanes3;
#endif

typedef struct lki_lanes4 {
    lki_lanes x, y, z, w;
} lki_lanes4;

LK_PRIVATE_INLINE lki_lanes3 lki_make3(lki_lanes x, lki_lanes y, lki_lanes z) {
    const lki_lanes3 v = {x, y, z};
    return v;
}

LK_PRIVATE_INLINE lki_lanes4 lki_make4(lki_lanes x, lki_lanes y, lki_lanes z, lki_lanes w) {
    const lki_lanes4 v = {x, y, z, w};
    return v;
}

LK_PRIVATE_INLINE lki_lanes3 lki_splat3(lk_vec3 v) { return lki_make3(lki_splat(v.x), lki_splat(v.y), lki_splat(v.z)); }

LK_PRIVATE_INLINE lki_lanes3 lki_add3(lki_lanes3 a, lki_lanes3 b) {
    return lki_make3(lki_add(a.x, b.x), lki_add(a.y, b.y), lki_add(a.z, b.z));
}

LK_PRIVATE_INLINE lki_lanes3 lki_sub3(lki_lanes3 a, lki_lanes3 b) {
    return lki_make3(lki_sub(a.x, b.x), lki_sub(a.y, b.y), lki_sub(a.z, b.z));
}

LK_PRIVATE_INLINE lki_lanes3 lki_scale3(lki_lanes3 v, lki_lanes s) {
    return lki_make3(lki_mul(v.x, s), lki_mul(v.y, s), lki_mul(v.z, s));
}

LK_PRIVATE_INLINE lki_lanes2 lki_sub2(lki_lanes2 a, lki_lanes2 b) {
    const lki_lanes2 v = {lki_sub(a.x, b.x), lki_sub(a.y, b.y)};
    return v;
}

/* v * s + offset */
LK_PRIVATE_INLINE lki_lanes3 lki_madd3(lki_lanes3 v, lki_lanes s, lki_lanes3 offset) {
    return lki_make3(lki_madd(v.x, s, offset.x), lki_madd(v.y, s, offset.y), lki_madd(v.z, s, offset.z));
}

LK_PRIVATE_INLINE lki_lanes lki_dot3(lki_lanes3 a, lki_lanes3 b) {
    return lki_madd(a.z, b.z, lki_madd(a.y, b.y, lki_mul(a.x, b.x)));
}

LK_PRIVATE_INLINE lki_lanes3 lki_cross3(lki_lanes3 a, lki_lanes3 b) {
    return lki_make3(lki_sub(lki_mul(a.y, b.z), lki_mul(a.z, b.y)), lki_sub(lki_mul(a.z, b.x), lki_mul(a.x, b.z)),
                     lki_sub(lki_mul(a.x, b.y), lki_mul(a.y, b.x)));
}

/* ---------- Memory ---------- */

/* These move between rows in memory, one for each lane, and lanes. Shuffles stay within groups of four lanes, so
 * lanes 4 to 7 of AVX2 do in the upper half of a register what lanes 0 to 3 do in the lower. */
#if lki_width > 1
LK_PRIVATE_INLINE lki_lanes4 lki_transpose(lki_lanes a, lki_lanes b, lki_lanes c, lki_lanes d) {
    const lki_lanes ab_low = lki_zip_low(a, b), ab_high = lki_zip_high(a, b);
    const lki_lanes cd_low = lki_zip_low(c, d), cd_high = lki_zip_high(c, d);
    return lki_make4(lki_pick(ab_low, cd_low, 0, 1, 0, 1), lki_pick(ab_low, cd_low, 2, 3, 2, 3),
                     lki_pick(ab_high, cd_high, 0, 1, 0, 1), lki_pick(ab_high, cd_high, 2, 3, 2, 3));
}

/* The upper four lanes, where there are any, go `gap` floats after the lower four. */
LK_PRIVATE_INLINE void lki_store_fours(float *to, size_t gap, lki_lanes a) {
#if lki_width == 8
    _mm_storeu_ps(to, _mm256_castps256_ps128(a));
    _mm_storeu_ps(to + gap, _mm256_extractf128_ps(a, 1));
#else
    (void)gap;
    lki_store(to, a);
#endif
}

/* Four floats from each of lki_width rows that start `step` floats apart. */
LK_PRIVATE_INLINE lki_lanes4 lki_load_rows(const float *from, size_t step) {
    return lki_transpose(lki_load_fours(from, from + 4 * step), lki_load_fours(from + step, from + 5 * step),
                         lki_load_fours(from + 2 * step, from + 6 * step),
                         lki_load_fours(from + 3 * step, from + 7 * step));
}

LK_PRIVATE_INLINE void lki_store_rows(float *to, size_t step, lki_lanes4 v) {
    const lki_lanes4 rows = lki_transpose(v.x, v.y, v.z, v.w);
    lki_store_fours(to, 4 * step, rows.x);
    lki_store_fours(to + step, 4 * step, rows.y);
    lki_store_fours(to + 2 * step, 4 * step, rows.z);
    lki_store_fours(to + 3 * step, 4 * step, rows.w);
}

/* lki_width tightly packed vectors of three floats. */
LK_PRIVATE_INLINE lki_lanes3 lki_load_packed3(const float *from) {
    const lki_lanes xyzx = lki_load_fours(from, from + 12), yzxy = lki_load_fours(from + 4, from + 16);
    const lki_lanes zxyz = lki_load_fours(from + 8, from + 20);
    const lki_lanes yzyz = lki_pick(xyzx, yzxy, 1, 2, 0, 1), xyxy = lki_pick(yzxy, zxyz, 2, 3, 1, 2);
    return lki_make3(lki_pick(xyzx, xyxy, 0, 3, 0, 2), lki_pick(yzyz, xyxy, 0, 2, 1, 3),
                     lki_pick(yzyz, zxyz, 1, 3, 0, 3));
}

LK_PRIVATE_INLINE void lki_store_packed3(float *to, lki_lanes3 v) {
    const lki_lanes xxyy = lki_pick(v.x, v.y, 0, 2, 0, 2), yyzz = lki_pick(v.y, v.z, 1, 3, 1, 3);
    const lki_lanes zzxx = lki_pick(v.z, v.x, 0, 2, 1, 3);
    lki_store_fours(to, 12, lki_pick(xxyy, zzxx, 0, 2, 0, 2));
    lki_store_fours(to + 4, 12, lki_pick(yyzz, xxyy, 0, 2, 1, 3));
    lki_store_fours(to + 8, 12, lki_pick(zzxx, yyzz, 1, 3, 1, 3));
}
#else
LK_PRIVATE_INLINE lki_lanes4 lki_load_rows(const float *from, size_t step) {
    (void)step;
    return lki_make4(from[0], from[1], from[2], from[3]);
}

LK_PRIVATE_INLINE void lki_store_rows(float *to, size_t step, lki_lanes4 v) {
    (void)step;
    memcpy(to, &v, sizeof v);
}

LK_PRIVATE_INLINE lki_lanes3 lki_load_packed3(const float *from) { return lki_make3(from[0], from[1], from[2]); }
LK_PRIVATE_INLINE void lki_store_packed3(float *to, lki_lanes3 v) { memcpy(to, &v, sizeof v); }
#endif

/* Gathers read the vertices ids[0], ids[step], ... and no float more than they return: the next may lie past the end
 * of the stream, or be another thread's. */
#define lki_gathered(lane) lki_stream_at(stream, ids[(lane)*step])
#if lki_width > 1
#ifdef LK_PRIVATE_NEON
#define lki_join_twos(a, b) vcombine_f32(vld1_f32(a), vld1_f32(b))
#else
#define lki_join_twos(a, b)                                                                                            \
    _mm_loadh_pi(_mm_loadl_pi(_mm_setzero_ps(), (const __m64 *)(const void *)(a)), (const __m64 *)(const void *)(b))
#endif
#if lki_width == 8
#define lki_load_twos(a, b, c, d)                                                                                      \
    _mm256_insertf128_ps(_mm256_castps128_ps256(lki_join_twos(a, b)), lki_join_twos(c, d), 1)
#else
#define lki_load_twos(a, b, c, d) lki_join_twos(a, b)
#endif

LK_PRIVATE_INLINE lki_lanes2 lki_gather2(lk_stream stream, const uint32_t *ids, size_t step, size_t first_float) {
    stream.data += first_float;
    const lki_lanes low = lki_load_twos(lki_gathered(0), lki_gathered(1), lki_gathered(4), lki_gathered(5));
    const lki_lanes high = lki_load_twos(lki_gathered(2), lki_gathered(3), lki_gathered(6), lki_gathered(7));
    const lki_lanes2 v = {lki_pick(low, high, 0, 2, 0, 2), lki_pick(low, high, 1, 3, 1, 3)};
    return v;
}

LK_PRIVATE_INLINE lki_lanes4 lki_gather4(lk_stream stream, const uint32_t *ids, size_t step) {
    return lki_transpose(
        lki_load_fours(lki_gathered(0), lki_gathered(4)), lki_load_fours(lki_gathered(1), lki_gathered(5)),
        lki_load_fours(lki_gathered(2), lki_gathered(6)), lki_load_fours(lki_gathered(3), lki_gathered(7)));
}
#else
LK_PRIVATE_INLINE lki_lanes2 lki_gather2(lk_stream stream, const uint32_t *ids, size_t step, size_t first_float) {
    lki_lanes2 v;
    memcpy(&v, lki_gathered(0) + first_float, sizeof v);
    return v;
}

LK_PRIVATE_INLINE lki_lanes4 lki_gather4(lk_stream stream, const uint32_t *ids, size_t step) {
    return lki_load_rows(lki_gathered(0), step);
}
#endif

LK_PRIVATE_INLINE lki_lanes3 lki_gather3(lk_stream stream, const uint32_t *ids, size_t step) {
    const lki_lanes2 xy = lki_gather2(stream, ids, step, 0);
    return lki_make3(xy.x, xy.y, lki_gather2(stream, ids, step, 1).y);
}

LK_PRIVATE_INLINE lki_lanes3 lki_xyz(lki_lanes4 v) { return lki_make3(v.x, v.y, v.z); }

LK_PRIVATE_INLINE lki_lanes4 lki_with_w(lki_lanes3 v, lki_lanes w) { return lki_make4(v.x, v.y, v.z, w); }

LK_PRIVATE_RARE void lki_gather_with_last(lki_lanes3 *v, lk_stream stream, const uint32_t *ids) {
    *v = lki_gather3(stream, ids, 1);
}

/* lki_gather3 from a stream that nobody writes. Four floats are quicker to fetch, and only the last vertex lacks them. */
LK_PRIVATE_INLINE lki_lanes3 lki_gather_vectors(lk_stream stream, size_t vertex_count, const uint32_t *ids) {
    if (lki_mask_bits(lki_ints_equal(lki_ints_load(ids), lki_ints_splat((int32_t)(vertex_count - 1)))) == 0)
        return lki_xyz(lki_gather4(stream, ids, 1));
    lki_lanes3 v;
    lki_gather_with_last(&v, stream, ids);
    return v;
}

/* How many vectors lki_load_stream3 may read. From a strided stream it takes four floats, which the last lacks. */
LK_PRIVATE_INLINE size_t lki_loadable(lk_stream stream, size_t count) {
    return count - (lki_width > 1 && stream.stride != sizeof(lk_vec3));
}

LK_PRIVATE_INLINE lki_lanes3 lki_load_stream3(lk_stream stream, size_t first) {
    const float *from = lki_stream_at(stream, first);
    if (lki_width == 1 || stream.stride == sizeof(lk_vec3)) return lki_load_packed3(from);
    const lki_lanes4 v = lki_load_rows(from, stream.stride / sizeof(float));
    return lki_make3(v.x, v.y, v.z);
}

LK_PRIVATE_RARE void lki_copy_last_rows(float *rows, lk_stream stream, size_t floats, size_t first,
                                        size_t vertex_count) {
    memset(rows, 0, 4 * sizeof(lki_lanes));
    for (size_t lane = 0; lane < lki_width && first + lane < vertex_count; lane++)
        memcpy(rows + 4 * lane, lki_stream_at(stream, first + lane), floats * sizeof(float));
}

/* Four floats from each of lki_width vertices in a row, of which only `floats` may exist near the stream's end. */
LK_PRIVATE_INLINE lki_lanes4 lki_load_run(lk_stream stream, size_t floats, size_t first, size_t vertex_count) {
    float rows[4 * lki_width];
    if (first + lki_width + 3 <= vertex_count)
        return lki_load_rows(lki_stream_at(stream, first), stream.stride / sizeof(float));
    lki_copy_last_rows(rows, stream, floats, first, vertex_count);
    return lki_load_rows(rows, 4);
}

LK_PRIVATE_INLINE lki_lanes lki_size3(lki_lanes3 v) {
    return lki_add(lki_add(lki_abs(v.x), lki_abs(v.y)), lki_abs(v.z));
}
