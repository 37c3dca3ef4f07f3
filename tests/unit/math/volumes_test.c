/* Boxes, spheres and planes. */
#include "unit/support/mesh_support.h"

static const lk_bounds unit_box = {{0, 0, 0}, {1, 1, 1}};

static bool same_box(lk_bounds a, lk_vec3 lower, lk_vec3 upper) {
    return lk_vec3_distance(a.lower, lower) == 0 && lk_vec3_distance(a.upper, upper) == 0;
}

TEST(an_empty_box_holds_nothing_and_stays_empty_until_it_gets_a_point) {
    const lk_bounds empty = lk_bounds_empty();
    const lk_vec3 point = {1, -2, 3};
    float t = 7;
    CHECK(lk_bounds_is_empty(empty) && lk_bounds_is_empty(lk_bounds_grow(empty, 3e38f)));
    CHECK(lk_bounds_is_empty(lk_bounds_transform(empty, lk_mat4_from_trs(any_trs(1)))));
    CHECK(!lk_bounds_contains(empty, point) && !lk_bounds_overlaps(empty, unit_box));
    CHECK(!lk_sphere_overlaps_bounds(lk_sphere_make(point, infinite()), empty));
    CHECK(!lk_ray_hits_bounds(&t, lk_ray_make(point, point), empty, infinite()));
    CHECK_XYZ(lk_bounds_size(empty), 0, 0, 0, 0);
    CHECK(same_box(lk_bounds_add_point(empty, point), point, point));
    CHECK(same_box(lk_bounds_merge(empty, unit_box), unit_box.lower, unit_box.upper));
}

TEST(boxes_grow_shrink_and_overlap_where_they_touch) {
    CHECK(same_box(lk_bounds_grow(unit_box, 2), lk_vec3_splat(-2), lk_vec3_splat(3)));
    CHECK(lk_bounds_is_empty(lk_bounds_grow(lk_bounds_grow(unit_box, -0.6f), 5)));
    CHECK_XYZ(lk_bounds_size(lk_bounds_add_point(unit_box, lk_vec3_make(-2, 0.5f, 4))), 3, 1, 4, 0);
    for (int axis = 0; axis < 3; axis++) {
        const lk_vec3 step = lk_mat3_identity().col[axis];
        const lk_bounds touching = lk_bounds_transform(unit_box, lk_mat4_translate(step));
        CHECK(lk_bounds_overlaps(unit_box, touching) &&
              !lk_bounds_overlaps(unit_box, lk_bounds_grow(touching, -0.01f)));
        CHECK(same_box(lk_bounds_intersect(unit_box, touching), step, unit_box.upper));
        CHECK(lk_bounds_contains(unit_box, step) && !lk_bounds_contains(unit_box, lk_vec3_scale(step, 1.001f)));
    }
    CHECK(!lk_bounds_contains(unit_box, lk_vec3_make(0, not_a_number(), 0)));
}

TEST(a_transformed_box_is_the_box_around_its_transformed_corners) {
    const lk_bounds box = lk_bounds_make(lk_vec3_make(-1, 2, 3), lk_vec3_make(3, 8, 15));
    CHECK_XYZ(lk_bounds_center(box), 1, 5, 9, 0);
    CHECK_NEAR(lk_bounds_radius(box), 7, 1e-6);
    for (int i = 0; i < 20; i++) {
        const lk_mat4 model = lk_mat4_from_trs(any_trs(0.5f));
        lk_bounds expected = lk_bounds_make(lk_vec3_splat(1e9f), lk_vec3_splat(-1e9f));
        for (int k = 0; k < 8; k++) {
            const lk_vec3 corner =
                lk_mat4_mul_point(model, lk_vec3_make(k & 1 ? -1 : 3, k & 2 ? 2 : 8, k & 4 ? 3 : 15));
            expected = lk_bounds_merge(expected, lk_bounds_make(corner, corner));
        }
        CHECK_VEC3(lk_bounds_transform(box, model).lower, expected.lower, 2e-5);
        CHECK_VEC3(lk_bounds_transform(box, model).upper, expected.upper, 2e-5);
    }
}

TEST(spheres_overlap_by_their_true_distance) {
    const lk_vec3 center = {4, 5, 0.5f};
    CHECK(lk_sphere_overlaps_bounds(lk_sphere_make(center, 5), unit_box));
    CHECK(!lk_sphere_overlaps_bounds(lk_sphere_make(center, 4.99f), unit_box));
    CHECK(lk_sphere_overlaps(lk_sphere_make(center, 3), lk_sphere_make(lk_vec3_make(1, 1, 0.5f), 2)));
    CHECK(!lk_sphere_overlaps(lk_sphere_make(center, 3), lk_sphere_make(lk_vec3_make(1, 1, 0.5f), 1.99f)));
}

TEST(a_transformed_sphere_holds_its_points_and_is_tight_without_shear) {
    for (int i = 0; i < 300; i++) {
        const lk_trs trs = any_trs(1);
        const lk_mat4 model =
            lk_mat4_mul(lk_mat4_from_trs(trs), lk_mat4_from_quat(i % 2 ? any_rotation() : lk_quat_identity()));
        const lk_sphere sphere = lk_sphere_make(any_point(2), 3), moved = lk_sphere_transform(sphere, model);
        const float stretch = lk_max(fabsf(trs.scale.x), lk_max(fabsf(trs.scale.y), fabsf(trs.scale.z)));
        CHECK(moved.radius > 2.99999f * stretch && moved.radius < (i % 2 ? 3.6f : 3.00001f) * stretch);
        CHECK_VEC3(moved.center, lk_mat4_mul_point(model, sphere.center), 0);
    }
}

TEST(a_plane_faces_the_front_of_its_triangle_and_measures_true_distances) {
    const lk_plane plane = lk_plane_from_triangle(lk_vec3_make(0, 3, 0), lk_vec3_make(0, 3, 9), lk_vec3_make(9, 3, 0));
    CHECK_EQUAL(lk_plane_distance(plane, lk_vec3_make(7, 5, -4)), 2);
    CHECK_NEAR(lk_plane_distance(lk_plane_from_point(lk_vec3_make(3, 4, 9), lk_vec3_make(30, 40, 0)), lk_vec3_splat(0)),
               -5, 1e-6);
}

TEST(bounds_and_spheres_of_a_stream_skip_what_is_not_finite) {
    const lk_vec4 points[4] = {{infinite(), 0, 0, 0}, {1, 2, 3, 99}, {0, not_a_number(), 0, 0}, {-5, 2, 11, 99}};
    const lk_stream stream = {&points->x, sizeof *points};
    lk_bounds box;
    lk_sphere sphere;
    REQUIRE(lk_compute_bounds(&box, stream, 4) == LK_OK && lk_compute_sphere(&sphere, stream, 4) == LK_OK);
    CHECK(same_box(box, lk_vec3_make(-5, 2, 3), lk_vec3_make(1, 2, 11)));
    CHECK_XYZ(sphere.center, -2, 2, 7, 0);
    CHECK_NEAR(sphere.radius, 5, 3e-6);
    REQUIRE(lk_compute_bounds(&box, stream, 1) == LK_OK && lk_compute_sphere(&sphere, stream, 1) == LK_OK);
    CHECK(lk_bounds_is_empty(box) && sphere.radius == 0);
    const lk_stream none = {NULL, 0};
    CHECK(lk_compute_bounds(&box, none, 0) == LK_OK && lk_compute_sphere(&sphere, none, 0) == LK_OK);
    CHECK(lk_compute_bounds(&box, none, 1) == LK_ERROR_ARGUMENT &&
          lk_compute_bounds(NULL, stream, 1) == LK_ERROR_ARGUMENT);
    CHECK(lk_compute_sphere(&sphere, none, 1) == LK_ERROR_ARGUMENT &&
          lk_compute_sphere(NULL, stream, 1) == LK_ERROR_ARGUMENT);
}

/* Two to four points on a sphere that surround its centre leave no smaller one. The rest lie inside it or on it. */
TEST(the_sphere_around_points_is_the_smallest_at_any_size) {
    enum { COUNT = 200 };
    static const lk_vec3 supports[3][4] = {
        {{1, 0, 0}, {-1, 0, 0}, {1, 0, 0}, {-1, 0, 0}},
        {{1, 0, 0}, {-0.6f, 0.8f, 0}, {-0.6f, -0.8f, 0}, {1, 0, 0}},
        {{0, 0, 1}, {0.8f, 0, -0.6f}, {-0.48f, 0.64f, -0.6f}, {-0.48f, -0.64f, -0.6f}}};
    for (int i = 0; i < 180; i++) {
        const float radius = powf(10, (float)(i % 5 * 15 - 30));
        const lk_mat4 model = lk_mat4_from_trs(
            lk_trs_make(any_point(3 * radius), i % 7 ? any_rotation() : lk_quat_identity(), lk_vec3_splat(radius)));
        lk_vec3 points[COUNT];
        for (int k = 0; k < COUNT; k++) {
            const lk_vec3 other =
                lk_vec3_normalize(lk_vec3_mul(any_direction(), lk_vec3_make(1, 1, i % 3 == 1 ? 0 : 1)));
            points[k] = lk_mat4_mul_point(model, k % 50 == 7 ? supports[i % 3][k / 50]
                                                             : lk_vec3_scale(other, i % 2 ? 1 : random_between(0, 1)));
        }
        lk_sphere sphere;
        check_context("set %d", i);
        REQUIRE(lk_compute_sphere(&sphere, (lk_stream){&points->x, 0}, COUNT) == LK_OK);
        CHECK_NEAR(sphere.radius / radius, 1, 3e-6);
        for (int k = 0; k < COUNT; k++) CHECK(lk_sphere_contains(sphere, points[k]));
    }
}
