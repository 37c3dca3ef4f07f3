/* The midpoint cache, and refinement. */
#include "faults.h"
#include "unit/support/mesh_support.h"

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
