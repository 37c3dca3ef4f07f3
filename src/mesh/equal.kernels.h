#pragma once

#include "mesh/equal.h"

#include "math/vectors.kernels.h"

/* Whole numbers and grids differ only in the upper bits of a float, which a product alone would never bring down. */
LK_PRIVATE_INLINE lki_ints lki_stir(lki_ints hash) {
    const lki_ints product = lki_ints_mul(hash, lki_ints_splat(0x2c1b3c6d));
    return lki_ints_xor(product, lki_ints_upper_half(product));
}

LK_PRIVATE_INLINE lki_ints lki_hash_float(lki_ints hash, lki_lanes x) {
    const lki_ints bits = lki_as_ints(x), negative_zero = lki_ints_splat(INT32_MIN);
    return lki_stir(lki_ints_xor(lki_ints_xor(bits, lki_ints_where(lki_ints_equal(bits, negative_zero), bits)), hash));
}

/* Hashes LK_PRIVATE_BATCH vertices. The groups advance together, which hides the latency of the products. */
static void lki_hash_vertices(uint32_t *hashes, const lki_vertex_key *key, size_t first) {
    for (size_t i = 0; i < LK_PRIVATE_BATCH; i += lki_width) lki_ints_store(hashes + i, lki_ints_splat(key->seed));
    for (size_t p = 0; p < key->part_count; p++) {
        const lk_stream part = key->parts[p];
        const size_t floats = key->floats[p], vertex_count = key->vertex_count;
        for (size_t i = 0; i < LK_PRIVATE_BATCH; i += lki_width) {
            const lki_lanes4 v = lki_load_run(part, floats, first + i, vertex_count);
            lki_ints hash = lki_hash_float(lki_ints_load(hashes + i), v.x);
            if (floats > 1) hash = lki_hash_float(hash, v.y);
            if (floats > 2) hash = lki_hash_float(hash, v.z);
            lki_ints_store(hashes + i, floats > 3 ? lki_hash_float(hash, v.w) : hash);
        }
    }
    for (size_t i = 0; i < LK_PRIVATE_BATCH; i += lki_width)
        lki_ints_store(hashes + i, lki_stir(lki_ints_load(hashes + i)));
}

#define lki_differing_bits(a, b) lki_ints_xor(lki_as_ints(a), lki_as_ints(b))

/* A bit for each of LK_PRIVATE_BATCH vertices whose bits differ from those of its guess. None may be among the last
 * three vertices. */
static uint32_t lki_check_guesses(const uint32_t *guesses, const lki_vertex_key *key, size_t first) {
    LK_ASSERT(first + LK_PRIVATE_BATCH + 3 <= key->vertex_count);
    uint32_t wrong = 0, any_repeat = 0;
    for (uint32_t i = 0; i < LK_PRIVATE_BATCH; i++) any_repeat |= guesses[i] ^ ((uint32_t)first + i);
    if (!any_repeat) return 0;
    for (size_t p = 0; p < key->part_count; p++) {
        const lk_stream part = key->parts[p];
        const size_t floats = key->floats[p];
        for (size_t i = 0; i < LK_PRIVATE_BATCH; i += lki_width) {
            const lki_lanes4 own = lki_load_rows(lki_stream_at(part, first + i), part.stride / sizeof(float));
            const lki_lanes4 guess = lki_gather4(part, guesses + i, 1);
            lki_ints different = lki_differing_bits(own.x, guess.x);
            if (floats > 1) different = lki_ints_or(different, lki_differing_bits(own.y, guess.y));
            if (floats > 2) different = lki_ints_or(different, lki_differing_bits(own.z, guess.z));
            if (floats > 3) different = lki_ints_or(different, lki_differing_bits(own.w, guess.w));
            wrong |= (lki_mask_bits(lki_ints_are_zero(different)) ^ lki_all_lanes) << i;
        }
    }
    return wrong;
}
