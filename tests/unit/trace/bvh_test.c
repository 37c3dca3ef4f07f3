#include "faults.h"
#include "unit/support/bake_support.h"
#include "unit/support/work.h"

#include <stdlib.h>

enum { SOUP = 200 };

static lk_geometry soup_geometry(const lk_vec3 *corners, size_t triangles) {
    return (lk_geometry){.positions = {&corners->x, 0}, .vertex_count = 3 * triangles};
}

static lk_bvh tree_of(lk_geometry geometry) {
    lk_bvh bvh = {.bytes = 0};
    CHECK_EQUAL(lk_bvh_build(&bvh, &geometry, NULL), LK_OK);
    return bvh;
}

/* Large and small triangles, within about `scale` of `center`. */
static void make_soup(lk_vec3 *corners, size_t triangles, lk_vec3 center, float scale) {
    for (size_t i = 0; i < triangles; i++) {
        const lk_vec3 middle = any_point(1);
        for (size_t k = 0; k < 3; k++)
            corners[3 * i + k] =
                lk_vec3_add(center, lk_vec3_scale(lk_vec3_add(middle, any_point(i % 16 ? 0.25f : 1)), scale));
    }
}

/* ---------- Against every triangle in double precision ---------- */

typedef struct exact_hit {
    double t, inside; /* the least of the three weights */
} exact_hit;

/* By Cramer's rule. A ray that runs nearly in the triangle's plane is said to pass along its edge. */
static exact_hit meet(const lk_vec3 corners[3], lk_ray ray) {
    const exact3 a = exact3_from(corners[0]), d = exact3_from(ray.direction);
    const exact3 b = exact3_mix(1, exact3_from(corners[1]), -1, a), c = exact3_mix(1, exact3_from(corners[2]), -1, a);
    const exact3 from = exact3_mix(1, exact3_from(ray.origin), -1, a), normal = exact3_cross(b, c);
    const double volume = -exact3_dot(d, normal);
    if (volume == 0) return (exact_hit){-1, -1};
    const double u = -exact3_dot(d, exact3_cross(from, c)) / volume, v = -exact3_dot(d, exact3_cross(b, from)) / volume;
    const double inside = fmin(fmin(u, v), 1 - u - v);
    const bool grazes = fabs(exact3_dot(exact3_unit(d), exact3_unit(normal))) < 0.02;
    return (exact_hit){exact3_dot(from, normal) / volume, grazes ? fmin(inside, 0) : inside};
}

/* Rays are about as long as the soup is wide, so t is about 1 at every scale. */
static bool check_ray(const lk_bvh *bvh, const lk_vec3 *corners, size_t triangles, lk_ray ray, float t_max) {
    const double slack = 1e-3;
    double sure = 1e30;
    for (size_t i = 0; i < triangles; i++) {
        if (!lk_vec3_is_finite(corners[3 * i]) || !lk_vec3_is_finite(corners[3 * i + 1]) ||
            !lk_vec3_is_finite(corners[3 * i + 2]))
            continue;
        const exact_hit met = meet(corners + 3 * i, ray);
        if (met.inside > slack && met.t > slack && met.t < (double)t_max - slack) sure = fmin(sure, met.t);
    }
    lk_hit hit = {-1, 0, 0, 0};
    const bool has_hit = lk_bvh_closest(&hit, bvh, ray, t_max);
    CHECK(has_hit == lk_bvh_any(bvh, ray, t_max));
    if (!has_hit) return !CHECK(sure == (double)1e30 && hit.t == -1);
    if (!CHECK(hit.triangle < triangles && hit.t >= 0 && hit.t <= t_max && (double)hit.t <= sure + 1e-4)) return true;
    const lk_vec3 *own = corners + 3 * (size_t)hit.triangle;
    const double u = (double)hit.u, v = (double)hit.v;
    const exact3 on_triangle =
        exact3_mix(1 - u - v, exact3_from(own[0]), 1, exact3_mix(u, exact3_from(own[1]), v, exact3_from(own[2])));
    const exact3 on_ray = exact3_mix(1, exact3_from(ray.origin), (double)hit.t, exact3_from(ray.direction));
    CHECK(u >= 0 && v >= 0 && u + v <= 1 + 1e-6);
    CHECK_NEAR(exact3_distance(on_triangle, on_ray) / exact3_distance(exact3_from(ray.direction), exact3_make(0, 0, 0)),
               0, 1e-5);
    return true;
}

/* Every fourth ray runs along an axis, and every third is cut short. */
static void check_soup(const lk_vec3 *corners, size_t triangles, lk_vec3 center, float scale) {
    lk_bvh bvh = tree_of(soup_geometry(corners, triangles));
    int hits = 0;
    for (int i = 0; i < 150; i++) {
        const lk_vec3 direction = i % 4 ? any_direction() : lk_vec3_make(i % 8 ? -0.0f : -1, 0, i % 8 ? 1 : 0);
        const lk_ray ray = {lk_vec3_add(center, lk_vec3_scale(any_point(1), scale)), lk_vec3_scale(direction, scale)};
        hits += check_ray(&bvh, corners, triangles, ray, i % 3 ? 100 : random_between(0, 1));
    }
    CHECK(hits < 150 && (hits > 10 || triangles < SOUP));
    lk_bvh_free(&bvh);
}

TEST(a_tree_finds_what_trying_every_triangle_finds_at_any_scale) {
    const float scales[] = {1, 1e-25f, 1e-11f, 1e-4f, 1e6f, 3e11f, 1e19f, 1e36f};
    lk_vec3 corners[3 * SOUP];
    for (size_t i = 0; i < 2 * COUNT_OF(scales); i++) {
        const float scale = scales[i / 2];
        const lk_vec3 center = lk_vec3_scale(lk_vec3_make(50, -20, 90), i % 2 ? scale : 0);
        check_context("scale %g, %s the origin", (double)scale, i % 2 ? "off" : "at");
        make_soup(corners, SOUP, center, scale);
        check_soup(corners, SOUP, center, scale);
    }
}

TEST(a_tree_of_few_triangles_finds_them) {
    lk_vec3 corners[3 * 70];
    for (size_t count = 1; count <= 70; count += count < 18 ? 1 : 13) {
        check_context("%u triangles", (unsigned)count);
        make_soup(corners, count, lk_vec3_splat(0), 1);
        check_soup(corners, count, lk_vec3_splat(0), 1);
    }
}

TEST(degenerate_repeated_and_non_finite_triangles_hide_no_others) {
    lk_vec3 corners[3 * SOUP];
    make_soup(corners, SOUP, lk_vec3_splat(0), 1);
    for (lk_vec3 *own = corners + 3; own < corners + COUNT_OF(corners); own += 3) {
        const uint32_t fate = random_below(10), corner = random_below(3);
        if (fate == 0) own[corner].y = not_a_number();
        if (fate == 1) own[corner].x = -infinite();
        if (fate == 2) own[corner] = own[(corner + 1) % 3];
        if (fate == 3) own[0] = own[1] = own[2];
        if (fate == 4) memcpy(own, corners, 3 * sizeof *own);
    }
    check_soup(corners, SOUP, lk_vec3_splat(0), 1);
    corners[0] = corners[1] = corners[2] = lk_vec3_splat(3e38f);
    check_soup(corners, SOUP, lk_vec3_splat(0), 1);
}

/* ---------- Stray vertices ---------- */

/* Each ray's hit is compared with lk_ray_hits_triangle's on every triangle. Returns the work of the rays. */
static size_t work_of_rays(const lk_mesh *mesh) {
    lk_bvh bvh = tree_of(lk_mesh_geometry(mesh));
    const size_t before = work_done;
    for (int i = 0; i < 60; i++) {
        const lk_ray ray = {any_point(1.5f), i % 4 ? any_direction() : lk_vec3_make(0, -1, 0)};
        lk_hit found = {-1, 0, 0, 0}, nearest = {3.4e38f, 0, 0, 0};
        bool hits = false;
        for (size_t k = 0; k < mesh->index_count; k += 3)
            hits |=
                lk_ray_hits_triangle(&nearest, ray, mesh_corner(mesh, k)->position, mesh_corner(mesh, k + 1)->position,
                                     mesh_corner(mesh, k + 2)->position, nearest.t);
        CHECK(lk_bvh_closest(&found, &bvh, ray, infinite()) == hits && lk_bvh_any(&bvh, ray, infinite()) == hits);
        if (hits) CHECK_NEAR(found.t, nearest.t, 1e-5 * (1 + (double)nearest.t));
    }
    lk_bvh_free(&bvh);
    return work_done - before;
}

TEST(a_few_stray_vertices_cost_rays_less_than_ten_times_and_change_no_hit) {
    const float distances[] = {1e7f, 1e10f, 1e30f, 3e38f};
    lk_mesh mesh;
    REQUIRE(lk_mesh_icosphere(&mesh, 3) == LK_OK);
    const size_t usual = work_of_rays(&mesh);
    for (size_t i = 0; i < COUNT_OF(distances); i++) {
        for (size_t k = 0; k <= i; k++) mesh.vertices[100 * k].position = lk_vec3_scale(any_point(1), distances[i]);
        check_context("%g away", (double)distances[i]);
        CHECK(work_of_rays(&mesh) < 10 * usual);
    }
    lk_mesh_free(&mesh);
}

TEST(a_ray_along_an_axis_hits_a_small_triangle_however_far_away) {
    const float distances[] = {1e13f, 1e30f, 3.4e38f};
    for (size_t i = 0; i < COUNT_OF(distances); i++) {
        const lk_vec3 corners[3] = {{distances[i], 0, 0}, {distances[i], 1, 0}, {distances[i], 0, 1}};
        lk_bvh bvh = tree_of(soup_geometry(corners, 1));
        lk_hit hit;
        CHECK(lk_bvh_closest(&hit, &bvh, (lk_ray){{0, 0.25f, 0.5f}, {1, 0, 0}}, infinite()) && hit.t == distances[i] &&
              hit.u == 0.25f);
        CHECK(!lk_bvh_any(&bvh, (lk_ray){{0, 0.75f, 0.5f}, {1, 0, 0}}, infinite()));
        lk_bvh_free(&bvh);
    }
}

/* ---------- Watertight ---------- */

TEST(no_ray_leaves_a_closed_mesh_through_a_vertex_or_an_edge) {
    const float scales[] = {1, 1e-9f, 1e9f, 1e20f};
    for (size_t i = 0; i < 2 * COUNT_OF(scales); i++) {
        lk_mesh mesh;
        const lk_vec3 center = lk_vec3_scale(lk_vec3_make(300, 1, -77), i < 4 ? 0 : scales[i % 4]);
        REQUIRE((i % 2 ? lk_mesh_icosphere(&mesh, 2) : lk_mesh_cube(&mesh, &(lk_shape_options){.segments = 4})) ==
                LK_OK);
        for (lk_vertex *vertex = mesh.vertices; vertex < mesh.vertices + mesh.vertex_count; vertex++)
            vertex->position = lk_vec3_add(center, lk_vec3_scale(vertex->position, scales[i % 4]));
        lk_bvh bvh = tree_of(lk_mesh_geometry(&mesh));
        size_t leaks = 0;
        for (size_t corner = 0; corner < 2 * mesh.index_count; corner++) {
            const size_t own = corner / 2, next = own / 3 * 3 + (own + 1) % 3;
            const lk_vec3 aim = lk_vec3_lerp(mesh_corner(&mesh, own)->position, mesh_corner(&mesh, next)->position,
                                             corner % 2 ? 0.5f : 0);
            const lk_vec3 origin = lk_vec3_add(center, lk_vec3_scale(any_point(0.5f), own % 2 ? scales[i % 4] : 0));
            const lk_ray ray = {origin, lk_vec3_sub(aim, origin)};
            lk_hit hit = {0, 0, 0, 0};
            leaks += !lk_bvh_any(&bvh, ray, 2) || !lk_bvh_closest(&hit, &bvh, ray, 2) || fabsf(hit.t - 1) > 1e-3f;
        }
        check_context("case %u", (unsigned)i);
        CHECK_EQUAL(leaks, 0);
        lk_bvh_free(&bvh);
        lk_mesh_free(&mesh);
    }
}

/* ---------- Trees that would be deep or large ---------- */

/* Cards across the Z axis: all in one place, at doubling distances with doubling sizes, and evenly spaced. A ray along
 * the axis enters every box, which fills the stack as far as it can be. */
TEST(any_arrangement_keeps_the_stack_and_the_memory_bounded) {
    enum { COUNT = 6000 };
    lk_vec3 *corners = malloc(sizeof *corners * 3 * COUNT);
    if (!corners) abort();
    for (int kind = 0; kind < 3; kind++) {
        for (size_t i = 0; i < COUNT; i++) {
            const float size = kind == 1 ? ldexpf(1, (int)(i % 70) - 32) : 1, z = kind == 2 ? (float)(i + 1) : size;
            corners[3 * i] = lk_vec3_make(-size, -size, z);
            corners[3 * i + 1] = lk_vec3_make(size, -size, z);
            corners[3 * i + 2] = lk_vec3_make(size, size / 2, z);
        }
        check_context("kind %d", kind);
        const size_t live = faults_live_bytes();
        (void)faults_take_peak_bytes();
        lk_bvh bvh = tree_of(soup_geometry(corners, COUNT));
        CHECK(faults_take_peak_bytes() - live <= (size_t)72 * COUNT + 512 && faults_live_bytes() - live == bvh.bytes);
        CHECK(!lk_bvh_any(&bvh, lk_ray_make(lk_vec3_splat(0), lk_vec3_make(0, 0, 1)), infinite()));
        lk_hit hit;
        const lk_ray through = {{kind == 1 ? 0 : 0.5f, 0, 0}, {kind == 1 ? 0.5f : 0, -0.5f, 1}};
        CHECK(lk_bvh_closest(&hit, &bvh, through, infinite()) && hit.t == (kind == 1 ? ldexpf(1, -32) : 1));
        lk_bvh_free(&bvh);
    }
    free(corners);
}

TEST(a_tree_is_the_same_whatever_order_its_jobs_run_in) {
    lk_mesh mesh;
    REQUIRE(lk_mesh_icosphere(&mesh, 5) == LK_OK);
    const lk_geometry geometry = lk_mesh_geometry(&mesh);
    job_log log = {.steps_left = SIZE_MAX};
    lk_bvh plain = tree_of(geometry), shared;
    REQUIRE(lk_bvh_build(&shared, &geometry, &(lk_bvh_options){backward_jobs(&log)}) == LK_OK);
    CHECK(log.pieces > 8 && shared.bytes == plain.bytes && shared.bytes < 60 * mesh.index_count / 3);
    for (int i = 0; i < 500; i++) {
        const lk_ray ray = {any_point(0.5f), any_direction()};
        lk_hit a, b;
        CHECK(lk_bvh_closest(&a, &plain, ray, 2) && lk_bvh_closest(&b, &shared, ray, 2) &&
              same_bytes(&a, &b, sizeof a));
    }
    lk_bvh_free(&shared);
    log = (job_log){.steps_left = 0};
    CHECK_EQUAL(lk_bvh_build(&shared, &geometry, &(lk_bvh_options){backward_jobs(&log)}), LK_ERROR_CANCELLED);
    lk_bvh_free(&plain);
    lk_mesh_free(&mesh);
}

/* ---------- Limits and bad input ---------- */

TEST(a_ray_hits_either_side_from_0_to_t_max_and_a_bad_ray_hits_nothing) {
    lk_mesh card = mesh_card();
    lk_bvh bvh = tree_of(lk_mesh_geometry(&card));
    const lk_vec3 above = {0.75f, 0.25f, 4}, down = {0, 0, -2};
    lk_hit hit;
    CHECK(lk_bvh_closest(&hit, &bvh, lk_ray_make(above, down), infinite()));
    CHECK(hit.t == 2 && hit.triangle == 0 && fabsf(hit.u - 0.5f) < 1e-6f && fabsf(hit.v - 0.25f) < 1e-6f);
    CHECK(lk_bvh_closest(NULL, &bvh, lk_ray_make(lk_vec3_make(0.2f, 0.7f, -1), lk_vec3_negate(down)), 1));
    CHECK(lk_bvh_any(&bvh, lk_ray_make(above, down), 2) && !lk_bvh_any(&bvh, lk_ray_make(above, down), 1.999f));
    CHECK(lk_bvh_any(&bvh, lk_ray_make(lk_vec3_make(0.75f, 0.25f, 0), down), 0));
    CHECK(!lk_bvh_any(&bvh, lk_ray_make(above, lk_vec3_negate(down)), infinite()));
    CHECK(!lk_bvh_any(&bvh, lk_ray_make(above, down), -1) && !lk_bvh_any(&bvh, lk_ray_make(above, down), -infinite()));
    const lk_vec3 bad[] = {{0, 0, 0}, {0, not_a_number(), -1}, {0, 0, -infinite()}};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        CHECK(!lk_bvh_any(&bvh, lk_ray_make(above, bad[i]), 100));
        CHECK(i == 0 || !lk_bvh_any(&bvh, lk_ray_make(lk_vec3_add(above, bad[i]), down), 100));
    }
    CHECK(bvh.bounds.upper.x == 1 && bvh.bounds.upper.z == 0 && bvh.bounds.lower.y == 0);
    lk_bvh_free(&bvh);
    CHECK(!lk_bvh_any(&bvh, lk_ray_make(above, down), 100) && !lk_bvh_any(NULL, lk_ray_make(above, down), 100));
    lk_bvh_free(&bvh);
    lk_bvh_free(NULL);
    lk_mesh_free(&card);
}

TEST(building_refuses_bad_geometry_and_survives_every_failed_allocation) {
    lk_mesh mesh = mesh_lumpy();
    lk_geometry geometry = lk_mesh_geometry(&mesh);
    const size_t live = faults_live_bytes();
    lk_bvh bvh = {.bytes = 99};
    size_t step = 0;
    for (bool failed = true; failed; step++) {
        faults_arm(step);
        const lk_result result = lk_bvh_build(&bvh, &geometry, NULL);
        failed = faults_disarm();
        CHECK(result == LK_OK || (failed && result == LK_ERROR_MEMORY && bvh.bytes == 99));
        if (result == LK_OK) lk_bvh_free(&bvh);
        bvh.bytes = 99;
        CHECK_EQUAL(faults_live_bytes(), live);
    }
    CHECK(step > 2);
    CHECK(lk_bvh_build(NULL, &geometry, NULL) == LK_ERROR_ARGUMENT &&
          lk_bvh_build(&bvh, NULL, NULL) == LK_ERROR_ARGUMENT);
    geometry.vertex_count = 2;
    CHECK(lk_bvh_build(&bvh, &geometry, NULL) == LK_ERROR_INDEX && bvh.bytes == 99);
    bvh = tree_of((lk_geometry){.vertex_count = 0});
    CHECK(!lk_bvh_any(&bvh, lk_ray_make(lk_vec3_splat(0), lk_vec3_splat(1)), 1));
    lk_bvh_free(&bvh);
    lk_mesh_free(&mesh);
}
