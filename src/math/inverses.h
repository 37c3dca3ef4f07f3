/* Inverses and normal matrices: accurate at any scale, and safe for singular matrices. */
#pragma once

#include "math/matrices.h"

/* Each function tries float first, and keeps the result if the matrix is not too skewed for it. Skew is the squared
 * ratio of the columns' lengths, multiplied, to the determinant: 1 for perpendicular columns of any length, and
 * infinite for a singular matrix. Rounding errors grow with its root, and an overflow or underflow on the way puts it
 * out of range too. The rest, which is rare, is done again in double. */
#define LK_PRIVATE_NORMAL_SKEW 8 /* as powers of two */
#define LK_PRIVATE_INVERSE_SKEW 30

/* `box` is the product of the columns' squared lengths. A float's bits are nearly its logarithm, so the ratio takes
 * only integer operations, which run beside the float ones. Doubling the determinant's bits also drops its sign. */
LK_PRIVATE_INLINE bool lki_is_well_conditioned(float box, float determinant, uint32_t most_skew) {
    const uint32_t skew_times_four = lki_bits(box) + (129u << 23) - 2 * lki_bits(determinant);
    return lki_is_ordinary(box) && skew_times_four < (most_skew + 2) << 23;
}

/* A determinant below this share of the summed sizes of its terms is rounding error of a double, that is, zero. */
#define LK_PRIVATE_SINGULAR 2e-15

/* What the determinant would be if none of its terms cancelled. */
static inline double lki_permanent3(lki_double3 a, lki_double3 b, lki_double3 c) {
    const lki_double3 p = lki_double3_abs(b), q = lki_double3_abs(c);
    return lki_double3_dot(lki_double3_abs(a),
                           lki_double3_make(p.y * q.z + p.z * q.y, p.z * q.x + p.x * q.z, p.x * q.y + p.y * q.x));
}

/* Writes the columns of the cofactor matrix and returns the determinant. */
static inline double lki_cofactors3(lki_double3 cofactors[3], lk_mat3 m) {
    const lki_double3 a = lki_widen(m.col[0]), b = lki_widen(m.col[1]), c = lki_widen(m.col[2]);
    cofactors[0] = lki_double3_cross(b, c);
    cofactors[1] = lki_double3_cross(c, a);
    cofactors[2] = lki_double3_cross(a, b);
    const double determinant = lki_double3_dot(a, cofactors[0]);
    return fabs(determinant) <= LK_PRIVATE_SINGULAR * lki_permanent3(a, b, c) ? 0.0 : determinant;
}

/* The same for a 4x4. Taking the other rows or columns of i in the order i^1, i^2, i^3 is always an even permutation,
 * so no cofactor needs a sign. */
static inline double lki_cofactors4(double cofactors[4][4], lk_mat4 m) {
    float entry[4][4];
    memcpy(entry, &m, sizeof entry);
    double determinant = 0, permanent = 0;
    for (int row = 0; row < 4; row++) {
        lki_double3 rest[4];
        for (int i = 0; i < 4; i++)
            rest[i] = lki_widen(lk_vec3_make(entry[i][row ^ 1], entry[i][row ^ 2], entry[i][row ^ 3]));
        for (int i = 0; i < 4; i++)
            cofactors[i][row] = lki_double3_dot(rest[i ^ 1], lki_double3_cross(rest[i ^ 2], rest[i ^ 3]));
        determinant += (double)entry[0][row] * cofactors[0][row];
        permanent += fabs((double)entry[0][row]) * lki_permanent3(rest[1], rest[2], rest[3]);
    }
    return fabs(determinant) <= LK_PRIVATE_SINGULAR * permanent ? 0.0 : determinant;
}

/* Worked out in double precision. */
static inline float lk_mat3_determinant(lk_mat3 m) {
    lki_double3 cofactors[3];
    return lki_narrow(lki_cofactors3(cofactors, m));
}

static inline float lk_mat4_determinant(lk_mat4 m) {
    double cofactors[4][4];
    return lki_narrow(lki_cofactors4(cofactors, m));
}

/* lki_cofactors3 for a matrix that is itself a rounded product, as under a flattened parent. Its determinant counts as
 * zero if the matrix is as flat as a few roundings of its largest entries, and has got there by cancelling. One that
 * is merely thin along an axis has cancelled nothing. */
static inline double lki_model_cofactors(lki_double3 cofactors[3], lk_mat3 m) {
    const double determinant = lki_cofactors3(cofactors, m);
    double entry_squares = 0, cofactor_squares = 0, terms = 0;
    for (int i = 0; i < 3; i++) {
        const lki_double3 column = lki_widen(m.col[i]);
        entry_squares += lki_double3_dot(column, column);
        cofactor_squares += lki_double3_dot(cofactors[i], cofactors[i]);
        terms += lki_double3_dot(lki_double3_abs(column), lki_double3_abs(cofactors[i]));
    }
    const bool is_flat = determinant * determinant <= 1e-12 * entry_squares * cofactor_squares;
    return is_flat && fabs(determinant) <= 1e-4 * terms ? 0.0 : determinant;
}

/* True if a model matrix turns a mesh inside out, so that its front faces are clockwise. Holds at any scale. A matrix
 * that is singular but for rounding is no mirror. */
static inline bool lk_mat4_is_mirrored(lk_mat4 model) {
    lki_double3 cofactors[3];
    return lki_model_cofactors(cofactors, lk_mat3_from_mat4(model)) < 0.0;
}

/* The rare paths take what the usual path has in registers anyway, so that it need not save the matrix. Here that is
 * the four rows, with neighbouring lanes exchanged. */
LK_PRIVATE_RARE bool lki_exact_inverse(lk_mat4 *inverse, lki_four a, lki_four b, lki_four c, lki_four d) {
    double cofactors[4][4];
    float entry[4][4];
    const lk_mat4 m = lk_mat4_transpose(lki_mat4_from_fours(a, b, c, d));
    const double determinant = lki_cofactors4(cofactors, lk_mat4_make(m.col[1], m.col[0], m.col[3], m.col[2]));
    if (determinant == 0.0) return false;
    for (int column = 0; column < 4; column++) {
        for (int row = 0; row < 4; row++) {
            entry[column][row] = (float)(cofactors[row][column] / determinant);
            if (!lk_is_finite(entry[column][row])) return false;
        }
    }
    memcpy(inverse, entry, sizeof entry);
    return true;
}

LK_PRIVATE_INLINE bool lki_invert_rows(lk_mat4 *inverse, lki_pair even, lki_pair odd) {
    return lki_exact_inverse(inverse, lki_pair_half(even, 0), lki_pair_half(odd, 0), lki_pair_half(even, 1),
                             lki_pair_half(odd, 1));
}

/* The three inverses return false, and write nothing, if m is singular or its inverse is not finite. */
LK_PRIVATE_INLINE bool lk_mat4_inverse(lk_mat4 *inverse, lk_mat4 m) {
    /* lki_cofactors4 with one column to a lane. p holds the rows 0 and 2, and q the rows 1 and 3; the digit says that
     * lane i has the entry of column i^1, i^2 or i^3. */
    const lki_pair left = lki_pair_regroup(lki_pair_load(&m.col[0])),
                   right = lki_pair_regroup(lki_pair_load(&m.col[2]));
    const lki_pair p1 = lki_pair_pick(left, right, 2, 0, 2, 0), q1 = lki_pair_pick(left, right, 3, 1, 3, 1);
    const lki_pair squares = lki_pair_plus(lki_pair_mul(p1, p1), q1, q1);
    lki_four box = lki_four_add(lki_pair_half(squares, 0), lki_pair_half(squares, 1));
    box = lki_four_mul(box, lki_four_swizzle(box, 1, 0, 3, 2));
    box = lki_four_mul(box, lki_four_swizzle(box, 2, 3, 0, 1));
    if (!lki_is_ordinary(lki_four_first(box))) return lki_invert_rows(inverse, p1, q1);

    /* The 2x2 minors of the other two rows. The first is negated, so that each sum starts with a plus. */
    const lki_pair p2 = lki_pair_swizzle(p1, 3, 2, 1, 0), q2 = lki_pair_swizzle(q1, 3, 2, 1, 0);
    const lki_pair p3 = lki_pair_swizzle(p1, 2, 3, 0, 1), q3 = lki_pair_swizzle(q1, 2, 3, 0, 1);
    const lki_pair minor1 = lki_pair_swap(lki_pair_minor(p3, q2, p2, q3, 1));
    const lki_pair minor2 = lki_pair_swap(lki_pair_minor(p3, q1, p1, q3, 2));
    const lki_pair minor3 = lki_pair_swap(lki_pair_minor(p1, q2, p2, q1, 3));
    lki_pair even = lki_pair_mul(q3, minor3), odd = lki_pair_mul(p3, minor3);
    even = lki_pair_plus(even, q2, minor2);
    odd = lki_pair_plus(odd, p2, minor2);
    even = lki_pair_minus(even, q1, minor1);
    odd = lki_pair_sub(lki_pair_mul(p1, minor1), odd);

    const lki_four row = lki_pair_half(p1, 0);
    lki_four determinant = lki_four_mul(lki_four_swizzle(row, 1, 0, 3, 2), lki_pair_half(even, 0));
    determinant = lki_four_add(determinant, lki_four_swizzle(determinant, 1, 0, 3, 2));
    determinant = lki_four_add(determinant, lki_four_swizzle(determinant, 2, 3, 0, 1));
    if (!lki_is_well_conditioned(lki_four_first(box), lki_four_first(determinant), LK_PRIVATE_INVERSE_SKEW))
        return lki_invert_rows(inverse, p1, q1);
    const lki_pair columns02 = lki_pair_over(even, determinant), columns13 = lki_pair_over(odd, determinant);
    lki_four_store(&inverse->col[0], lki_pair_half(columns02, 0));
    lki_four_store(&inverse->col[1], lki_pair_half(columns13, 0));
    lki_four_store(&inverse->col[2], lki_pair_half(columns02, 1));
    lki_four_store(&inverse->col[3], lki_pair_half(columns13, 1));
    return true;
}

static inline bool lk_mat3_inverse(lk_mat3 *inverse, lk_mat3 m) {
    lk_mat4 whole;
    if (!lk_mat4_inverse(&whole, lk_mat4_from_mat3(m, lk_vec3_splat(0)))) return false;
    *inverse = lk_mat3_from_mat4(whole);
    return true;
}

static inline lk_mat4 lki_affine_part(lk_mat4 m) {
    return lk_mat4_from_mat3(lk_mat3_from_mat4(m), lk_vec3_from_vec4(m.col[3]));
}

/* Takes the bottom row of m as 0 0 0 1, and gives exactly that row back. */
static inline bool lk_mat4_inverse_affine(lk_mat4 *inverse, lk_mat4 m) {
    lk_mat4 whole;
    if (!lk_mat4_inverse(&whole, lki_affine_part(m))) return false;
    *inverse = lki_affine_part(whole);
    return true;
}

LK_PRIVATE_RARE void lki_exact_normal_matrix(float *entries, lki_four a, lki_four b, lki_four c) {
    lki_double3 cofactors[3];
    const double determinant = lki_model_cofactors(cofactors, lk_mat3_from_mat4(lki_mat4_from_fours(a, b, c, c)));
    double scale = determinant == 0.0 ? 1.0 : 1.0 / determinant, longest = 0;
    for (int i = 0; i < 3; i++) {
        const double square = lki_double3_dot(cofactors[i], cofactors[i]) * scale * scale;
        longest = square > longest ? square : longest;
    }
    /* Only directions matter, so a result that no float can hold is brought into range. */
    if (longest > 1e74 || (longest > 0.0 && longest < 1e-74)) scale /= sqrt(longest);
    for (size_t i = 0; i < 3; i++) {
        const lk_vec3 column = lki_narrow3(lki_double3_scale(cofactors[i], scale));
        memcpy(entries + 3 * i, &column, sizeof column);
    }
}

/* The matrix that carries normals through a model matrix: the inverse transpose of its upper 3x3, mirrored or not,
 * for scales from 1e-15 to 1e15. For a matrix that is singular, exactly or but for rounding, it is the cofactor
 * matrix, so a model flattened to a plane still has normals. Normalise what it gives you. */
LK_PRIVATE_INLINE lk_mat3 lk_normal_matrix(lk_mat4 model) {
    const lki_four a = lki_four_load(&model.col[0]), b = lki_four_load(&model.col[1]), c = lki_four_load(&model.col[2]);
    /* Cross products with one shuffle a column come out in the order z, x, y. */
    const lki_four a_next = lki_four_swizzle(a, 1, 2, 0, 0), b_next = lki_four_swizzle(b, 1, 2, 0, 0),
                   c_next = lki_four_swizzle(c, 1, 2, 0, 0);
    const lki_four bc = lki_four_minor(b, c_next, b_next, c), ca = lki_four_minor(c, a_next, c_next, a),
                   ab = lki_four_minor(a, b_next, a_next, b);
    const lki_four bc_z_ca_x = lki_four_pick(bc, ca, 0, 0, 1, 1);

    const lki_four dots = lki_four_sums3(lki_four_mul(lki_four_swizzle(a, 2, 0, 1, 1), bc), lki_four_mul(a, a),
                                         lki_four_mul(b, b), lki_four_mul(c, c));
    const lki_four scale = lki_four_reciprocal(lki_four_swizzle(dots, 0, 0, 0, 0));
    const float box = lki_four_first(lki_four_swizzle(dots, 1, 1, 1, 1)) *
                      lki_four_first(lki_four_swizzle(dots, 2, 2, 2, 2)) *
                      lki_four_first(lki_four_swizzle(dots, 3, 3, 3, 3));

    lki_four first = lki_four_mul(lki_four_pick(bc, bc_z_ca_x, 1, 2, 0, 2), scale),
             second = lki_four_mul(lki_four_pick(ca, ab, 2, 0, 1, 2), scale);
    float last = lki_four_first(ab) * lki_four_first(scale);
    if (!lki_is_well_conditioned(box, lki_four_first(dots), LK_PRIVATE_NORMAL_SKEW)) {
        float exact[9];
        lki_exact_normal_matrix(exact, a, b, c);
        first = lki_four_load(exact);
        second = lki_four_load(exact + 4);
        last = exact[8];
    }
    lk_mat3 result;
    lki_four_store(&result, first);
    lki_four_store((char *)&result + sizeof first, second);
    result.col[2].z = last;
    return result;
}
