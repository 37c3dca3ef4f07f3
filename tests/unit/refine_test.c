/* The midpoint cache, refinement, icospheres and sphere mapping. */
#include "faults.h"
#include "mesh_support.h"

/* ---------- The midpoint cache ---------- */

/* A table of every pair is the reference. With few vertices, each has many edges, as the hub of a fan does. */
TEST(each_edge_gets_one_midpoint_in_order_of_first_request) {
    enum { VERTICES = 60 };
    for (size_t expected_edges = 0; expected_edges <= 4000; expected_edges += 2000) {
        uint32_t table[VERTICES][VERTICES] = {{0}}, next = VERTICES;
        lk_midpoint_cache cache;
        REQUIRE(lk_midpoint_cache_init(&cache, VERTICES, expected_edges) == LK_OK);
        for (int i = 0; i < 5000; i++) {
            const uint32_t a = random_below(VERTICES), b = random_below(VERTICES);
            if (table[a][b] == 0) table[a][b] = table[b][a] = next++;
            uint32_t midpoint = 0;
            REQUIRE(lk_midpoint_cache_get(&midpoint, &cache, a, b) == LK_OK && midpoint == table[a][b]);
            const lk_edge edge = cache.edges[midpoint - VERTICES];
            CHECK((edge.a == a && edge.b == b) || (edge.a == b && edge.b == a));
        }
        CHECK(cache.vertex_count == VERTICES && cache.edge_count == next - VERTICES);
        lk_midpoint_cache_free(&cache);
        lk_midpoint_cache_free(&cache);
    }
}

TEST(a_cache_stays_whole_and_usable_after_any_failed_allocation) {
    const size_t live = faults_live_bytes();
    for (size_t successes = 0, failed = 1; failed; successes++) {
        lk_midpoint_cache cache;
        faults_arm(successes);
        if (lk_midpoint_cache_init(&cache, 200, 0) == LK_OK) {
            for (uint32_t i = 0; i < 400; i++) {
                uint32_t midpoint = 0;
                const lk_result result = lk_midpoint_cache_get(&midpoint, &cache, i % 200 / 100, 100 + i % 100);
                if (result != LK_OK) {
                    CHECK(result == LK_ERROR_MEMORY && midpoint == 0 && cache.edge_count == i);
                    CHECK(lk_midpoint_cache_get(&midpoint, &cache, i % 200 / 100, 100 + i % 100) == LK_OK);
                }
                CHECK_EQUAL(midpoint, 200 + i % 200);
            }
            lk_midpoint_cache_free(&cache);
        }
        failed = faults_disarm();
        CHECK_EQUAL(faults_live_bytes(), live);
    }
}

enum { FAN_CORNERS = 3 * 90 };

static void make_fan(uint32_t *indices) {
    for (uint32_t i = 0; i < FAN_CORNERS; i++) indices[i] = i % 3 == 0 ? 0 : i / 3 + i % 3;
}

TEST(refining_indices_changes_nothing_when_an_allocation_fails) {
    uint32_t fan[FAN_CORNERS], refined[4 * FAN_CORNERS], midpoint = 0;
    make_fan(fan);
    for (size_t successes = 0, failed = 1; failed; successes++) {
        check_context("allocation %d", (int)successes);
        lk_midpoint_cache cache;
        REQUIRE(lk_midpoint_cache_init(&cache, 100, 0) == LK_OK &&
                lk_midpoint_cache_get(&midpoint, &cache, 0, 1) == LK_OK);
        refined[0] = 777;
        faults_arm(successes);
        const lk_result result = lk_refine_indices(refined, &cache, fan, FAN_CORNERS);
        failed = faults_disarm();
        if (result != LK_OK) {
            CHECK(result == LK_ERROR_MEMORY && failed);
            CHECK(cache.edge_count == 1 && refined[0] == 777);
            CHECK(lk_refine_indices(refined, &cache, fan, FAN_CORNERS) == LK_OK);
        }
        CHECK_EQUAL(cache.edge_count, 91 + 90);
        lk_midpoint_cache_free(&cache);
    }
}

TEST(the_cache_refuses_bad_arguments_before_changing_anything) {
    lk_midpoint_cache cache;
    uint32_t midpoint = 7, refined[24] = {0};
    const uint32_t indices[] = {0, 1, 2, 0, 2, 4};
    CHECK(lk_midpoint_cache_init(NULL, 4, 0) == LK_ERROR_ARGUMENT);
    CHECK(lk_midpoint_cache_init(&cache, SIZE_MAX, 0) == LK_ERROR_TOO_LARGE);
    CHECK(lk_midpoint_cache_init(&cache, 4, SIZE_MAX) == LK_ERROR_TOO_LARGE);
    REQUIRE(lk_midpoint_cache_init(&cache, 4, 0) == LK_OK);
    CHECK(lk_midpoint_cache_get(&midpoint, &cache, 4, 0) == LK_ERROR_INDEX);
    CHECK(lk_midpoint_cache_get(&midpoint, &cache, 0, 4) == LK_ERROR_INDEX);
    CHECK(lk_midpoint_cache_get(NULL, &cache, 0, 1) == LK_ERROR_ARGUMENT);
    CHECK(lk_midpoint_cache_get(&midpoint, NULL, 0, 1) == LK_ERROR_ARGUMENT);
    CHECK(lk_refine_indices(refined, &cache, indices, 6) == LK_ERROR_INDEX);
    CHECK(lk_refine_indices(refined, &cache, indices, 4) == LK_ERROR_ARGUMENT);
    CHECK(lk_refine_indices(NULL, &cache, indices, 3) == LK_ERROR_ARGUMENT);
    CHECK(lk_refine_indices(refined, NULL, indices, 3) == LK_ERROR_ARGUMENT);
    CHECK(lk_refine_indices(refined, &cache, NULL, 3) == LK_ERROR_ARGUMENT);
    CHECK(lk_refine_indices(NULL, &cache, NULL, 0) == LK_OK);
    CHECK(midpoint == 7 && cache.edge_count == 0 && refined[1] == 0);
    CHECK(lk_refine_indices(refined, &cache, indices, (size_t)3 << 29) == LK_ERROR_TOO_LARGE);
    lk_midpoint_cache_free(&cache);
    CHECK(lk_midpoint_cache_get(&midpoint, &cache, 0, 1) == LK_ERROR_ARGUMENT);
    CHECK(lk_refine_indices(refined, &cache, indices, 3) == LK_ERROR_ARGUMENT);
    lk_midpoint_cache_free(NULL);
}

/* ---------- Refinement ---------- */

TEST(refinement_quarters_each_triangle_and_numbers_midpoints_as_the_cache_does) {
    lk_mesh coarse = mesh_lumpy(), fine = mesh_clone(&coarse);
    uint32_t refined[4 * 6 * 12 * 8];
    lk_midpoint_cache cache;
    REQUIRE(4 * coarse.index_count <= COUNT_OF(refined) &&
            lk_midpoint_cache_init(&cache, coarse.vertex_count, 0) == LK_OK);
    REQUIRE(lk_mesh_refine(&fine) == LK_OK &&
            lk_refine_indices(refined, &cache, coarse.indices, coarse.index_count) == LK_OK);
    REQUIRE(fine.index_count == 4 * coarse.index_count && fine.vertex_count == coarse.vertex_count + cache.edge_count);
    CHECK(same_bytes(fine.indices, refined, fine.index_count * sizeof *refined));
    CHECK(same_bytes(fine.vertices, coarse.vertices, coarse.vertex_count * sizeof *fine.vertices));
    for (size_t i = 0; i < fine.index_count / 3; i++)
        CHECK_NEAR(exact3_distance(exact3_mix(4, mesh_area_vector(&fine, i), -1, mesh_area_vector(&coarse, i / 4)),
                                   exact3_make(0, 0, 0)),
                   0, 2e-6);
    for (size_t i = 0; i < cache.edge_count; i++) {
        const lk_vertex a = coarse.vertices[cache.edges[i].a], b = coarse.vertices[cache.edges[i].b];
        const lk_vertex middle = fine.vertices[coarse.vertex_count + i];
        const exact3 normal = exact3_unit(exact3_mix(1, exact3_from(a.normal), 1, exact3_from(b.normal)));
        const exact3 sum = exact3_from(lk_vec3_from_vec4(lk_vec4_add(a.tangent, b.tangent)));
        CHECK_EXACT3(middle.position, exact3_mix(0.5, exact3_from(a.position), 0.5, exact3_from(b.position)), 5e-7);
        CHECK_NEAR(lk_vec2_distance(middle.uv, lk_vec2_lerp(a.uv, b.uv, 0.5f)), 0, 1e-7);
        CHECK_EXACT3(middle.normal, normal, 1e-6);
        CHECK_EXACT3(lk_vec3_from_vec4(middle.tangent),
                     exact3_unit(exact3_mix(1, sum, -exact3_dot(sum, normal), normal)), 1e-6);
    }
    check_mesh_mapping(&fine);
    lk_midpoint_cache_free(&cache);
    lk_mesh_free(&coarse);
    lk_mesh_free(&fine);
}

TEST(midpoints_are_valid_between_opposite_frames_and_at_the_edge_of_the_range) {
    lk_mesh mesh = mesh_card();
    mesh.vertices[1].normal.z = -1;
    mesh.vertices[2].tangent = lk_vec4_make(-1, 0, 0, -1);
    mesh.vertices[3].normal = lk_vec3_make(1, 0, 0);
    mesh.vertices[3].tangent = lk_vec4_make(0, 0, 1, 1);
    mesh.vertices[0].position.x = mesh.vertices[1].position.x = mesh.vertices[0].uv.y = mesh.vertices[1].uv.y = 3e38f;
    mesh.vertices[2].position.x = -3e38f;
    CHECK(lk_mesh_refine(&mesh) == LK_OK && mesh.vertex_count == 9);
    check_mesh_frames(&mesh);
    lk_mesh_free(&mesh);
}

TEST(refinement_takes_collapsed_repeated_and_non_manifold_triangles) {
    lk_mesh card = mesh_card();
    const uint32_t indices[] = {0, 1, 2, 0, 1, 2, 1, 0, 3, 3, 3, 2, 1, 1, 1};
    lk_mesh mesh = mesh_of(card.vertices, 4, indices, COUNT_OF(indices));
    REQUIRE(lk_mesh_refine(&mesh) == LK_OK && mesh.index_count == 4 * COUNT_OF(indices));
    for (size_t i = 0; i < 20; i++) CHECK_EQUAL(mesh_triangle_area(&mesh, i), i < 12 ? 0.125 : 0);
    check_mesh_frames(&mesh);
    lk_mesh_free(&mesh);
    lk_mesh_free(&card);
}

/* ---------- Icospheres ---------- */

static double area_ratio(const lk_mesh *mesh) {
    double smallest = 1e9, largest = 0;
    for (size_t i = 0; i < mesh->index_count / 3; i++) {
        smallest = fmin(smallest, mesh_triangle_area(mesh, i));
        largest = fmax(largest, mesh_triangle_area(mesh, i));
    }
    return largest / smallest;
}

TEST(the_icosahedron_is_regular) {
    lk_mesh mesh;
    REQUIRE(lk_mesh_icosahedron(&mesh) == LK_OK && mesh.vertex_count == 12 && mesh.index_count == 60);
    for (size_t i = 0; i < 60; i++)
        CHECK_NEAR(
            lk_vec3_distance(mesh_corner(&mesh, i)->position, mesh_corner(&mesh, i / 3 * 3 + (i + 1) % 3)->position),
            1 / sin(0.4 * PI), 3e-7);
    lk_mesh_free(&mesh);
}

#ifndef HIGHEST_ICOSPHERE
#define HIGHEST_ICOSPHERE 5 /* define it as 10 for a thorough run, which needs gigabytes */
#endif

TEST(icospheres_are_closed_outward_and_on_the_unit_sphere) {
    for (int level = 0; level <= HIGHEST_ICOSPHERE; level++) {
        check_context("level %d", level);
        lk_mesh mesh;
        REQUIRE(lk_mesh_icosphere(&mesh, level) == LK_OK);
        CHECK_EQUAL(mesh.vertex_count, 10 * pow(4, level) + 2);
        CHECK_EQUAL(mesh.index_count, 60 * pow(4, level));
        check_mesh_frames(&mesh);
        CHECK(mesh_is_closed(&mesh, BY_INDEX));
        for (size_t i = 0; i < mesh.vertex_count; i++)
            CHECK_VEC3(mesh.vertices[i].normal, mesh.vertices[i].position, 3e-7);
        for (size_t i = 0; i < mesh.index_count / 3; i++)
            CHECK(exact3_dot(exact3_unit(mesh_area_vector(&mesh, i)),
                             exact3_from(mesh_corner(&mesh, 3 * i)->position)) > 0.79);
        CHECK_NEAR(mesh_volume(&mesh), 4 * PI / 3, 2.5 / pow(4, level) + 1e-6);
        CHECK(area_ratio(&mesh) < 1.305);
        lk_mesh_free(&mesh);
    }
}

TEST(projecting_at_every_level_is_more_even_than_projecting_once) {
    lk_mesh once, stepwise, direct;
    REQUIRE(lk_mesh_icosahedron(&once) == LK_OK && lk_mesh_icosahedron(&stepwise) == LK_OK &&
            lk_mesh_icosphere(&direct, 4) == LK_OK);
    for (int level = 0; level < 4; level++)
        REQUIRE(lk_mesh_refine(&once) == LK_OK && lk_mesh_refine(&stepwise) == LK_OK &&
                lk_mesh_spherize(&stepwise) == LK_OK);
    CHECK(lk_mesh_spherize(&once) == LK_OK);
    check_mesh_frames(&once);
    /* A face's middle is nearer the centre than its corners, and its area grows with the cube of that ratio. */
    CHECK(area_ratio(&once) > 1.8 && area_ratio(&once) < pow(0.79465, -3));
    CHECK_NEAR(area_ratio(&direct), 1.30, 0.005);
    CHECK_NEAR(mesh_volume(&direct), mesh_volume(&stepwise), 1e-6);
    lk_mesh_free(&once);
    lk_mesh_free(&stepwise);
    lk_mesh_free(&direct);
}

TEST(impossible_icosphere_levels_are_refused_before_any_allocation) {
    lk_mesh mesh = {NULL, 7, NULL, 7};
    const size_t before = faults_allocation_count();
    CHECK(lk_mesh_icosphere(&mesh, -1) == LK_ERROR_ARGUMENT &&
          lk_mesh_icosphere(&mesh, INT32_MIN) == LK_ERROR_ARGUMENT);
    CHECK(lk_mesh_icosphere(&mesh, LK_MAX_ICOSPHERE_LEVEL + 1) == LK_ERROR_TOO_LARGE);
    CHECK(lk_mesh_icosphere(&mesh, INT32_MAX) == LK_ERROR_TOO_LARGE && lk_mesh_icosphere(NULL, 1) == LK_ERROR_ARGUMENT);
    CHECK(faults_allocation_count() == before && mesh.vertex_count == 7);
}

TEST(spherizing_finds_a_place_for_a_vertex_at_the_centre_or_far_away) {
    lk_mesh mesh = mesh_card();
    mesh.vertices[2].position = lk_vec3_make(3e38f, 3e38f, 0);
    REQUIRE(lk_mesh_spherize(&mesh) == LK_OK);
    check_mesh_frames(&mesh);
    for (size_t i = 0; i < 4; i++) CHECK_VEC3(mesh.vertices[i].position, mesh.vertices[i].normal, 3e-7);
    CHECK_XYZ(mesh.vertices[2].position, sqrt(0.5), sqrt(0.5), 0, 3e-7);
    lk_mesh_free(&mesh);
}

/* ---------- Sphere mapping ---------- */

static void check_equirectangular(const lk_mesh *mesh, double widest) {
    check_mesh_frames(mesh);
    CHECK(mesh_is_closed(mesh, BY_POSITION));
    for (size_t i = 0; i < mesh->index_count; i++) {
        const lk_vertex *vertex = mesh_corner(mesh, i);
        const double east = 2 * PI * (vertex->uv.x - 0.5), down = PI * vertex->uv.y;
        CHECK_EXACT3(lk_vec3_normalize(vertex->position),
                     exact3_make(sin(down) * sin(east), cos(down), sin(down) * cos(east)), 1e-5);
        CHECK_XYZ(lk_vec3_from_vec4(vertex->tangent), cos(east), 0, -sin(east), 1e-5);
        CHECK_EQUAL(vertex->tangent.w, 1);
        CHECK_NEAR(vertex->uv.x, mesh_corner(mesh, i / 3 * 3 + (i + 1) % 3)->uv.x, widest);
    }
}

TEST(a_mapped_sphere_has_no_triangle_across_the_seam_and_no_pinched_pole) {
    for (int level = 0; level <= 3; level++) {
        check_context("level %d", level);
        lk_mesh mesh;
        REQUIRE(lk_mesh_icosphere(&mesh, level) == LK_OK && lk_mesh_map_sphere(&mesh) == LK_OK);
        check_equirectangular(&mesh, 0.26);
        check_mesh_mapping(&mesh);
        const size_t vertex_count = mesh.vertex_count;
        CHECK(vertex_count <= 10 * (1u << 2 * level) + 2 + 8 * (1u << level) + 12);
        CHECK(lk_mesh_map_sphere(&mesh) == LK_OK && mesh.vertex_count == vertex_count);
        check_equirectangular(&mesh, 0.26);
        lk_mesh_free(&mesh);
    }
}

/* A triangle that holds a pole inside it cannot be mapped without cutting it, so those two are left out. */
TEST(a_sphere_of_any_size_and_attitude_is_mapped_without_a_seam) {
    for (int i = 0; i < 12; i++) {
        check_context("sphere %d", i);
        lk_mesh mesh;
        const lk_trs trs =
            lk_trs_make(lk_vec3_splat(0), any_rotation(), lk_vec3_splat(powf(10, (float)(i % 3 - 1) * 20)));
        REQUIRE(lk_mesh_icosphere(&mesh, 2) == LK_OK && lk_mesh_transform(&mesh, lk_mat4_from_trs(trs)) == LK_OK);
        REQUIRE(lk_mesh_map_sphere(&mesh) == LK_OK);
        check_equirectangular(&mesh, 1);
        size_t wide = 0;
        for (size_t k = 0; k < mesh.index_count; k += 3) {
            const float a = mesh_corner(&mesh, k)->uv.x, b = mesh_corner(&mesh, k + 1)->uv.x,
                        c = mesh_corner(&mesh, k + 2)->uv.x;
            wide += lk_max(a, lk_max(b, c)) - lk_min(a, lk_min(b, c)) > 0.5f;
        }
        CHECK(wide <= 2);
        lk_mesh_free(&mesh);
    }
}

TEST(triangles_along_the_axis_and_through_the_centre_are_mapped_too) {
    lk_mesh mesh = mesh_card();
    mesh.vertices[1].position = lk_vec3_make(0, -1, 0);
    mesh.vertices[2].position = lk_vec3_make(0, 2, 0);
    CHECK(lk_mesh_map_sphere(&mesh) == LK_OK);
    check_mesh_frames(&mesh);
    CHECK_NEAR(mesh_corner(&mesh, 1)->uv.y - mesh_corner(&mesh, 2)->uv.y, 1, 1e-6);
    lk_mesh_free(&mesh);
}

TEST(the_uv_sphere_is_mapped_as_sphere_mapping_would) {
    lk_mesh mesh;
    REQUIRE(lk_mesh_sphere(&mesh, &(lk_shape_options){.segments = 12, .rings = 6}) == LK_OK);
    check_equirectangular(&mesh, 1.001 / 12);
    CHECK(lk_mesh_map_sphere(&mesh) == LK_OK);
    check_equirectangular(&mesh, 1.001 / 12);
    lk_mesh_free(&mesh);
}
