/* A user's translation unit, valid as C and as C++: it reaches the inline maths, a kernel and the allocator. */
#include "check.h"
#include "lightkit.h"

#include <stdlib.h>

TEST(a_matrix_times_its_inverse_moves_nothing) {
    const lk_mat4 stretch = lk_mat4_scale(lk_vec3_make(-2, 4, 8));
    const lk_mat4 model = lk_mat4_mul(lk_mat4_translate(lk_vec3_make(1, 2, 3)), stretch);
    lk_mat4 inverse = stretch;
    REQUIRE(lk_mat4_inverse(&inverse, model));
    const lk_vec3 point = lk_mat4_mul_point(lk_mat4_mul(model, inverse), lk_vec3_make(5, 6, 7));
    CHECK_NEAR(point.x, 5, 1e-5);
    CHECK_NEAR(point.y, 6, 1e-5);
    CHECK_NEAR(point.z, 7, 1e-5);
}

TEST(an_array_kernel_scales_every_point) {
    enum { COUNT = 19 }; /* whole registers of any width, and a remainder */
    lk_vec3 points[COUNT], scaled[COUNT];
    for (int i = 0; i < COUNT; i++) points[i] = lk_vec3_make((float)i, 1, (float)-i);
    const lk_stream stream = {&points[0].x, 0};
    REQUIRE(lk_transform_points(scaled, stream, COUNT, lk_mat4_scale(lk_vec3_make(2, 3, 4))) == LK_OK);
    for (int i = 0; i < COUNT; i++) {
        CHECK_EQUAL(scaled[i].x, 2 * i);
        CHECK_EQUAL(scaled[i].y, 3);
        CHECK_EQUAL(scaled[i].z, -4 * i);
    }
}

TEST(a_generated_sphere_gets_unit_tangents_in_its_surface) {
    lk_mesh mesh = {NULL, 0, NULL, 0};
    CHECK(lk_mesh_icosphere(&mesh, 2) == LK_OK);
    CHECK_EQUAL(mesh.vertex_count, 162);
    CHECK(lk_mesh_map_sphere(&mesh) == LK_OK);
    CHECK(lk_mesh_generate_tangents(&mesh, NULL) == LK_OK);
    for (size_t i = 0; i < mesh.vertex_count; i++) {
        const lk_vec3 tangent = lk_vec3_from_vec4(mesh.vertices[i].tangent);
        CHECK_NEAR(lk_vec3_length(tangent), 1, 1e-5);
        CHECK_NEAR(lk_vec3_dot(tangent, mesh.vertices[i].position), 0, 1e-5);
    }
    lk_mesh_free(&mesh);
}

/* Without this, a target that fell back to plain C would pass as a test of its SIMD. The variable may list several. */
TEST(the_kernels_use_the_instruction_set_that_the_run_is_meant_to_test) {
    const char *expected = getenv("LK_EXPECTED_SIMD");
    REQUIRE(expected != NULL);
    check_context("%s", lk_simd_name());
    CHECK_CONTAINS(expected, lk_simd_name());
}
