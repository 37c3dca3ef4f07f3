/* The TBN matrix, and normal maps at one point. */
#include "unit/support/reference.h"

static const lk_vec3 ORIGIN = {0, 0, 0}, UP = {0, 1, 0}, WHITE = {1, 1, 1};

TEST(the_bitangent_is_w_times_normal_cross_tangent) {
    const lk_vec3 normal = {0, 0, 1};
    CHECK_XYZ(lk_bitangent(normal, lk_vec4_make(1, 0, 0, 1)), 0, 1, 0, 0);
    CHECK_XYZ(lk_bitangent(normal, lk_vec4_make(1, 0, 0, -1)), 0, -1, 0, 0);
    CHECK_XYZ(lk_from_tangent_space(lk_tbn_matrix(normal, lk_vec4_make(0, 1, 0, 1)), lk_vec3_make(2, 3, 4)), -3, 2, 4,
              0);
}

TEST(going_into_tangent_space_undoes_coming_out_even_for_a_skewed_frame) {
    for (int i = 0; i < 100; i++) {
        const lk_vec3 normal = lk_vec3_scale(any_direction(), 0.8f), v = any_direction();
        const lk_vec3 tangent = lk_vec3_add(lk_vec3_perpendicular(normal), any_point(0.3f));
        const lk_mat3 tbn = lk_tbn_matrix(normal, lk_vec4_from_vec3(tangent, i % 2 ? 1 : -1));
        CHECK_VEC3(lk_to_tangent_space(tbn, lk_from_tangent_space(tbn, v)), v, 3e-6);
    }
}

TEST(texels_decode_with_strength_and_green_direction) {
    const lk_vec3 texel = {0.75f, 0.625f, 1};
    CHECK_XYZ(lk_normal_map_decode(texel, 1, LK_GREEN_UP), 0.5, 0.25, 1, 0);
    CHECK_XYZ(lk_normal_map_decode(texel, 2, LK_GREEN_DOWN), 1, -0.5, 1, 0);
    CHECK_XYZ(lk_normal_map_decode(texel, 0, LK_GREEN_UP), 0, 0, 1, 0);
}

/* The texel stands for a facet. Its two slopes are carried through the model matrix as plain directions, so the
 * expected normal owes nothing to an inverse transpose. */
TEST(a_mapped_normal_is_that_of_the_transformed_facet) {
    for (int i = 0; i < 200; i++) {
        const lk_vec3 normal = any_direction(), tangent = lk_vec3_perpendicular(normal), tilt = any_point(0.7f);
        const float w = i % 2 ? 1 : -1;
        const lk_vec3 bitangent = lk_vec3_scale(lk_vec3_cross(normal, tangent), w);
        const lk_mat4 model = lk_mat4_from_trs(any_trs(0.5f));
        const exact_matrix matrix = exact_from_mat4(model);
        const exact3 outward = exact_apply(matrix, normal, 0);
        const exact3 along_u = exact3_mix(1, exact_apply(matrix, tangent, 0), -tilt.x, outward);
        const exact3 along_v = exact3_mix(1, exact_apply(matrix, bitangent, 0), -tilt.y, outward);
        const exact3 facet = exact3_unit(exact3_cross(along_u, along_v));
        const lk_vec3 mapped = lk_normal_map_apply(lk_normal_matrix(model), normal, lk_vec4_from_vec3(tangent, w),
                                                   lk_vec3_make(tilt.x, tilt.y, 1));
        CHECK_EXACT3(mapped, exact3_mix(exact3_dot(facet, outward) > 0 ? 1 : -1, facet, 0, facet), 1e-5);
    }
}

TEST(a_grey_texel_or_an_empty_frame_still_gives_a_unit_normal) {
    const lk_vec4 tangent = {1, 0, 0, 1};
    CHECK_XYZ(lk_normal_map_apply(lk_mat3_identity(), UP, tangent, ORIGIN), 0, 1, 0, 3e-7);
    CHECK_NEAR(lk_vec3_length(lk_normal_map_apply(lk_mat3_identity(), ORIGIN, lk_vec4_splat(0), WHITE)), 1, 3e-7);
}
