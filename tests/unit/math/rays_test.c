/* Rays against planes, spheres, boxes and triangles. */
#include "unit/support/mesh_support.h"

static const lk_bounds unit_box = {{0, 0, 0}, {1, 1, 1}};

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
