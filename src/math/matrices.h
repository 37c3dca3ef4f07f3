/* Matrices: column-major, for column vectors. They are packed floats from &m.col[0].x on. */
#pragma once

#include "math/fours.h"

/* clang-format off */
typedef struct lk_mat3 { lk_vec3 col[3]; } lk_mat3;
typedef struct lk_mat4 { lk_vec4 col[4]; } lk_mat4;
/* clang-format on */

/* From columns. */
static inline lk_mat3 lk_mat3_make(lk_vec3 col0, lk_vec3 col1, lk_vec3 col2) {
    const lk_mat3 m = {{col0, col1, col2}};
    return m;
}

static inline lk_mat4 lk_mat4_make(lk_vec4 col0, lk_vec4 col1, lk_vec4 col2, lk_vec4 col3) {
    const lk_mat4 m = {{col0, col1, col2, col3}};
    return m;
}

/* Column by column, as OpenGL, Vulkan, glTF, cglm and GLM store them. */
static inline lk_mat4 lk_mat4_from_floats(const float floats[16]) {
    lk_mat4 m;
    memcpy(&m, floats, sizeof m);
    return m;
}
static inline void lk_mat4_to_floats(float floats[16], lk_mat4 m) { memcpy(floats, &m, sizeof m); }

/* A scale along the three axes. */
static inline lk_mat3 lk_mat3_scale(lk_vec3 scale) {
    return lk_mat3_make(lk_vec3_make(scale.x, 0, 0), lk_vec3_make(0, scale.y, 0), lk_vec3_make(0, 0, scale.z));
}

/* The upper left 3x3. */
static inline lk_mat3 lk_mat3_from_mat4(lk_mat4 m) {
    return lk_mat3_make(lk_vec3_from_vec4(m.col[0]), lk_vec3_from_vec4(m.col[1]), lk_vec3_from_vec4(m.col[2]));
}

/* The affine matrix that applies m and then the translation. */
static inline lk_mat4 lk_mat4_from_mat3(lk_mat3 m, lk_vec3 translation) {
    return lk_mat4_make(lk_vec4_from_vec3(m.col[0], 0), lk_vec4_from_vec3(m.col[1], 0), lk_vec4_from_vec3(m.col[2], 0),
                        lk_vec4_from_vec3(translation, 1));
}

/* The identity, a translation, and a scale. */
static inline lk_mat3 lk_mat3_identity(void) { return lk_mat3_scale(lk_vec3_splat(1)); }
static inline lk_mat4 lk_mat4_identity(void) { return lk_mat4_from_mat3(lk_mat3_identity(), lk_vec3_splat(0)); }
static inline lk_mat4 lk_mat4_translate(lk_vec3 offset) { return lk_mat4_from_mat3(lk_mat3_identity(), offset); }
static inline lk_mat4 lk_mat4_scale(lk_vec3 scale) { return lk_mat4_from_mat3(lk_mat3_scale(scale), lk_vec3_splat(0)); }

/* The transpose. */
static inline lk_mat3 lk_mat3_transpose(lk_mat3 m) {
    const lk_vec3 a = m.col[0], b = m.col[1], c = m.col[2];
    return lk_mat3_make(lk_vec3_make(a.x, b.x, c.x), lk_vec3_make(a.y, b.y, c.y), lk_vec3_make(a.z, b.z, c.z));
}

static inline lk_mat4 lk_mat4_transpose(lk_mat4 m) {
    const lk_vec4 a = m.col[0], b = m.col[1], c = m.col[2], d = m.col[3];
    return lk_mat4_make(lk_vec4_make(a.x, b.x, c.x, d.x), lk_vec4_make(a.y, b.y, c.y, d.y),
                        lk_vec4_make(a.z, b.z, c.z, d.z), lk_vec4_make(a.w, b.w, c.w, d.w));
}

/* A matrix times a column vector, or times another matrix. */
static inline lk_vec3 lk_mat3_mul_vec3(lk_mat3 m, lk_vec3 v) {
    return lk_vec3_add(lk_vec3_add(lk_vec3_scale(m.col[0], v.x), lk_vec3_scale(m.col[1], v.y)),
                       lk_vec3_scale(m.col[2], v.z));
}

static inline lk_mat3 lk_mat3_mul(lk_mat3 a, lk_mat3 b) {
    return lk_mat3_make(lk_mat3_mul_vec3(a, b.col[0]), lk_mat3_mul_vec3(a, b.col[1]), lk_mat3_mul_vec3(a, b.col[2]));
}

LK_PRIVATE_INLINE lk_mat4 lki_mat4_from_fours(lki_four a, lki_four b, lki_four c, lki_four d) {
    lk_mat4 m;
    lki_four_store(&m.col[0], a);
    lki_four_store(&m.col[1], b);
    lki_four_store(&m.col[2], c);
    lki_four_store(&m.col[3], d);
    return m;
}

static inline lk_vec4 lk_mat4_mul_vec4(lk_mat4 m, lk_vec4 v) {
    const lki_four x = {v.x, v.x, v.x, v.x}, y = {v.y, v.y, v.y, v.y}, z = {v.z, v.z, v.z, v.z},
                   w = {v.w, v.w, v.w, v.w};
    const lki_four sum = lki_four_madd(lki_four_load(&m.col[2]), z, lki_four_mul(lki_four_load(&m.col[3]), w));
    lki_four_store(&v, lki_four_madd(lki_four_load(&m.col[0]), x, lki_four_madd(lki_four_load(&m.col[1]), y, sum)));
    return v;
}

/* A matrix, as its left and right halves, times two columns. Using each half both ways round takes fewer shuffles
 * than repeating each of its columns. */
LK_PRIVATE_INLINE lki_pair lki_mat4_mul_pair(lki_pair left, lki_pair right, lki_pair columns) {
    lki_pair sum = lki_pair_mul(left, lki_pair_spread(columns, 0, 1));
    sum = lki_pair_plus(sum, right, lki_pair_spread(columns, 2, 3));
    sum = lki_pair_plus(sum, lki_pair_swap(left), lki_pair_spread(columns, 1, 0));
    return lki_pair_plus(sum, lki_pair_swap(right), lki_pair_spread(columns, 3, 2));
}

/* The product that applies b first, then a. */
LK_PRIVATE_INLINE lk_mat4 lk_mat4_mul(lk_mat4 a, lk_mat4 b) {
    const lki_pair left = lki_pair_load(&a.col[0]), right = lki_pair_load(&a.col[2]);
    lk_mat4 product;
    lki_pair_store(&product.col[0], lki_mat4_mul_pair(left, right, lki_pair_load(&b.col[0])));
    lki_pair_store(&product.col[2], lki_mat4_mul_pair(left, right, lki_pair_load(&b.col[2])));
    return product;
}

/* Points are translated and directions are not. Neither is divided by w: for that, see lk_project. */
static inline lk_vec3 lk_mat4_mul_point(lk_mat4 m, lk_vec3 point) {
    return lk_vec3_from_vec4(lk_mat4_mul_vec4(m, lk_vec4_from_vec3(point, 1)));
}
static inline lk_vec3 lk_mat4_mul_direction(lk_mat4 m, lk_vec3 direction) {
    return lk_mat3_mul_vec3(lk_mat3_from_mat4(m), direction);
}
