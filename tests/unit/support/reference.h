/* Double-precision maths that shares no code with the header, and random input for it. */
#ifndef TESTS_REFERENCE_H
#define TESTS_REFERENCE_H

#include "check.h"
#include "lightkit.h"

#define PI 3.14159265358979323846
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

typedef struct exact3 {
    double x, y, z;
} exact3;

typedef struct exact_matrix {
    double at[4][4]; /* column, then row */
} exact_matrix;

exact3 exact3_make(double x, double y, double z);
exact3 exact3_from(lk_vec3 v);
exact3 exact3_mix(double s, exact3 a, double t, exact3 b); /* s * a + t * b */
exact3 exact3_cross(exact3 a, exact3 b);
exact3 exact3_unit(exact3 v);
double exact3_dot(exact3 a, exact3 b);
double exact3_distance(exact3 a, exact3 b);

/* Rodrigues' formula. */
exact3 exact3_rotate(exact3 v, exact3 axis, double angle);

exact_matrix exact_from_mat4(lk_mat4 m);
exact_matrix exact_from_mat3(lk_mat3 m);
exact_matrix exact_product(exact_matrix a, exact_matrix b);
exact_matrix exact_inverse(exact_matrix m);
exact_matrix exact_normal_matrix(lk_mat4 model);
exact3 exact_apply(exact_matrix m, lk_vec3 v, double w);

/* The largest difference between entries of the upper size x size, over the largest expected entry there. */
double matrix_error(exact_matrix actual, exact_matrix expected, int size);

/* The same for each of three columns by itself, so that a short column cannot hide behind a long one. */
double column_error(lk_mat3 actual, exact_matrix expected);

/* One light by the documented formulas; for GGX, those of the glTF 2.0 specification, appendix B. */
lk_terms exact_shade(lk_material material, lk_light light, lk_vec3 position, lk_vec3 normal, lk_vec3 eye);

lk_vec3 any_point(float reach);
lk_vec3 any_direction(void);
lk_quat any_rotation(void);
lk_vec3 any_scale(float decades); /* each axis has either sign, and a size within that many powers of ten of 1 */
lk_trs any_trs(float decades);
lk_material any_material(lk_shading shading);
lk_light any_light(void);

/* NaN and infinity, made from their bits so that -ffast-math cannot remove them. */
float not_a_number(void);
float infinite(void);

/* Equality that NaN and -0 cannot blur. */
bool same_bytes(const void *a, const void *b, size_t size);

#define CHECK_EXACT3(actual, expected, tolerance)                                                                      \
    CHECK_NEAR(exact3_distance(exact3_from(actual), expected), 0, tolerance)
#define CHECK_VEC3(actual, expected, tolerance) CHECK_EXACT3(actual, exact3_from(expected), tolerance)
#define CHECK_XYZ(actual, x, y, z, tolerance) CHECK_EXACT3(actual, exact3_make(x, y, z), tolerance)
#define CHECK_MAT4(actual, expected, tolerance)                                                                        \
    CHECK_NEAR(matrix_error(exact_from_mat4(actual), expected, 4), 0, tolerance)

#endif
