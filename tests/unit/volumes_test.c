/* Boxes, spheres and planes, and rays against them and against triangles. */
#include "mesh_support.h"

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

/* ---------- Around points ---------- */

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

/* ---------- Rays ---------- */

TEST(a_ray_hits_a_plane_from_either_side_within_its_reach) {
    const lk_plane plane = lk_plane_make(lk_vec3_make(0, 1, 0), -3);
    const lk_ray up = {{9, -1, 9}, {5, 2, 0}}, down = {{9, 4, 9}, {0, -4, 0}}, level = {{0, 3, 0}, {1, 0, 0}};
    float t = 0;
    CHECK(lk_ray_hits_plane(&t, down, plane, infinite()) && t == 0.25f);
    CHECK(lk_ray_hits_plane(&t, up, plane, 2) && t == 2);
    CHECK_XYZ(lk_ray_at(up, t), 19, 3, 9, 0);
    CHECK(!lk_ray_hits_plane(&t, up, plane, 1.9f) && !lk_ray_hits_plane(&t, level, plane, 9));
    CHECK(!lk_ray_hits_plane(&t, lk_ray_make(down.origin, up.direction), plane, 9));
    CHECK(!lk_ray_hits_plane(&t, lk_ray_make(up.origin, lk_vec3_make(1, 1e-38f, 0)), plane, infinite()) && t == 2);
}

TEST(a_ray_hits_a_sphere_however_distant_or_huge_and_from_inside_at_once) {
    const lk_ray ray = {{0, 0.6f, 0}, {2, 0, 0}};
    float t = 7;
    CHECK(lk_ray_hits_sphere(&t, ray, lk_sphere_make(lk_vec3_splat(0), 1), 9) && t == 0);
    CHECK(lk_ray_hits_sphere(&t, ray, lk_sphere_make(lk_vec3_make(100000, 0, 0), 1), infinite()));
    CHECK_NEAR(t, (100000 - 0.8) / 2, 0.004);
    CHECK(!lk_ray_hits_sphere(&t, ray, lk_sphere_make(lk_vec3_make(1e9f, 0, 0), 0.59f), infinite()));
    CHECK(!lk_ray_hits_sphere(&t, ray, lk_sphere_make(lk_vec3_make(-5, 0, 0), 1), infinite()));
    CHECK(!lk_ray_hits_sphere(&t, ray, lk_sphere_make(lk_vec3_make(5, 0, 0), 1), 2));
    CHECK(lk_ray_hits_sphere(&t, lk_ray_make(ray.origin, lk_vec3_make(0, -1, 0)),
                             lk_sphere_make(lk_vec3_make(0, -6e6f, 0), 6e6f), 9));
    CHECK_NEAR(t, 0.6, 1e-6);
}

TEST(a_ray_hits_a_box_along_its_faces_at_its_corners_and_when_it_is_flat) {
    float t = 7;
    CHECK(lk_ray_hits_bounds(&t, lk_ray_make(lk_vec3_splat(0.5f), lk_vec3_splat(0)), unit_box, 9) && t == 0);
    CHECK(lk_ray_hits_bounds(&t, lk_ray_make(lk_vec3_make(1, 0, 5), lk_vec3_make(0, -0.0f, -2)), unit_box, 9) &&
          t == 2);
    CHECK(lk_ray_hits_bounds(&t, lk_ray_make(lk_vec3_make(-3, 4, 4), lk_vec3_make(3, -3, -4)), unit_box, 9) && t == 1);
    CHECK(lk_ray_hits_bounds(&t, lk_ray_make(lk_vec3_make(0, 0, 3), lk_vec3_make(0.1f, 0.1f, -1)),
                             lk_bounds_make(unit_box.lower, lk_vec3_make(1, 1, 0)), 9) &&
          t == 3);
    const lk_ray misses[] = {{{1.001f, 0, 5}, {0, 0, -1}}, {{0, -0.001f, 5}, {0, 0, -1}},
                             {{0, 0, 5}, {0, 0, 1}},       {{0, 0, 5}, {1, 0, -1}},
                             {{0, 0, 50}, {0, 0, -1}},     {{not_a_number(), 0, 5}, {1, 0, -1}}};
    for (size_t i = 0; i < COUNT_OF(misses); i++) CHECK(!lk_ray_hits_bounds(&t, misses[i], unit_box, 9) && t == 3);
}

TEST(a_ray_finds_the_weights_of_the_point_that_it_was_aimed_at) {
    for (int i = 0; i < 600; i++) {
        const lk_mat4 model = lk_mat4_mul(lk_mat4_scale(lk_vec3_splat(powf(10, (float)(i % 5 * 15 - 30)))),
                                          lk_mat4_from_quat(any_rotation()));
        const lk_vec3 a = lk_mat4_mul_point(model, lk_vec3_splat(0)), b = lk_vec3_from_vec4(model.col[0]),
                      c = lk_vec3_from_vec4(model.col[1]);
        const lk_vec3 aim = {random_between(-0.3f, 1), random_between(-0.3f, 1), 0};
        const lk_vec3 origin = {random_between(-2, 2), random_between(-2, 2), i % 2 ? 2 : -2};
        const lk_ray ray = lk_ray_transform(lk_ray_make(origin, lk_vec3_scale(lk_vec3_sub(aim, origin), 0.25f)), model);
        const float inside = lk_min(lk_min(aim.x, aim.y), 1 - aim.x - aim.y);
        lk_hit hit = {9, 9, 9, 9};
        check_context("ray %d", i);
        CHECK(!lk_ray_hits_triangle(&hit, ray, a, b, c, 3.9f) && !lk_ray_hits_triangle(&hit, ray, a, b, b, 9));
        CHECK(!lk_ray_hits_triangle(&hit, lk_ray_make(ray.origin, lk_vec3_negate(ray.direction)), a, b, c, 9));
        CHECK(!lk_ray_hits_triangle(&hit, ray, a, b, lk_vec3_make(c.x, i % 2 ? infinite() : not_a_number(), c.z), 9) &&
              hit.u == 9);
        const bool hits = lk_ray_hits_triangle(&hit, ray, a, b, c, infinite());
        CHECK((hits == (inside > 0) || fabsf(inside) < 1e-5f) && hit.triangle == 9);
        if (hits) CHECK_XYZ(lk_vec3_make(hit.u, hit.v, hit.t), aim.x, aim.y, 4, 1e-5);
    }
}

TEST(no_ray_slips_out_of_a_closed_mesh_through_an_edge_or_a_corner) {
    lk_mesh mesh;
    REQUIRE(lk_mesh_icosphere(&mesh, 1) == LK_OK);
    const lk_vec3 center = any_point(100);
    REQUIRE(lk_mesh_transform(&mesh, lk_mat4_from_trs(lk_trs_make(center, any_rotation(), lk_vec3_make(1, 3, 7)))) ==
            LK_OK);
    size_t escaped = 0;
    for (size_t i = 0; i < 3000; i++) {
        const size_t first = 3 * (size_t)random_below(80);
        const lk_vec3 origin = lk_vec3_add(center, any_point(0.4f));
        const lk_vec3 aim =
            lk_vec3_lerp(mesh_corner(&mesh, first)->position, mesh_corner(&mesh, first + 1 + i % 2)->position,
                         i % 3 ? random_between(0, 1) : 0);
        const lk_ray ray = lk_ray_make(origin, lk_vec3_sub(aim, origin));
        lk_hit hit;
        size_t k = 0;
        while (k < mesh.index_count &&
               !lk_ray_hits_triangle(&hit, ray, mesh_corner(&mesh, k)->position, mesh_corner(&mesh, k + 1)->position,
                                     mesh_corner(&mesh, k + 2)->position, 2))
            k += 3;
        escaped += k == mesh.index_count;
    }
    CHECK_EQUAL(escaped, 0);
    lk_mesh_free(&mesh);
}
