/* What holds for every mesh function: how it fails, and the invariants that it keeps on random meshes. */
#include "faults.h"
#include "unit/support/mesh_support.h"

/* ---------- Every function that takes a mesh, in one form ---------- */

static lk_result replace(lk_mesh *mesh, lk_mesh *made, lk_result result) {
    if (result != LK_OK) return result;
    lk_mesh_free(mesh);
    *mesh = *made;
    return LK_OK;
}

static lk_result copy(lk_mesh *mesh) {
    lk_mesh made;
    return replace(mesh, &made, lk_mesh_copy(&made, mesh));
}

static lk_result rebuild(lk_mesh *mesh) {
    lk_mesh made;
    lk_geometry geometry = lk_mesh_geometry(mesh);
    geometry.normals.data = NULL;
    return replace(mesh, &made, lk_mesh_from_geometry(&made, &geometry, NULL));
}

static lk_result smooth(lk_mesh *mesh) { return lk_mesh_generate_normals(mesh, NULL); }
static lk_result facet(lk_mesh *mesh) { return lk_mesh_generate_normals(mesh, &(lk_normal_options){.flat = true}); }
static lk_result add_tangents(lk_mesh *mesh) { return lk_mesh_generate_tangents(mesh, NULL); }
static lk_result mirror(lk_mesh *mesh) { return lk_mesh_transform(mesh, lk_mat4_scale(lk_vec3_make(-2, 1, 0.5f))); }
static lk_result weld(lk_mesh *mesh) { return lk_mesh_weld(mesh, NULL); }
static lk_result weld_loosely(lk_mesh *mesh) { return lk_mesh_weld(mesh, &(lk_weld_options){1e-6f, 0.1f, false}); }
static lk_result merge_with_itself(lk_mesh *mesh) { return lk_mesh_merge(mesh, mesh); }
static lk_result bound(lk_mesh *mesh) { return lk_mesh_bounds(&(lk_bounds){{0, 0, 0}, {0, 0, 0}}, mesh); }
static lk_result measure(lk_mesh *mesh) { return lk_mesh_area(&(double){0}, mesh); }

static lk_result inspect(lk_mesh *mesh) {
    lk_mesh_report report;
    return lk_mesh_check(&report, mesh, NULL);
}

static lk_result narrow(lk_mesh *mesh) {
    uint16_t indices[1024];
    return lk_mesh_indices16(indices, mesh);
}

enum { KEEP_CLOSED = 11 }; /* the first so many keep a closed mesh closed */

static lk_result (*const OPERATIONS[])(lk_mesh *mesh) = {copy,
                                                         smooth,
                                                         facet,
                                                         add_tangents,
                                                         mirror,
                                                         weld,
                                                         weld_loosely,
                                                         lk_mesh_unweld,
                                                         lk_mesh_flip,
                                                         lk_mesh_refine,
                                                         lk_mesh_map_sphere,
                                                         lk_mesh_spherize,
                                                         merge_with_itself,
                                                         bound,
                                                         measure,
                                                         inspect,
                                                         narrow,
                                                         rebuild};

/* ---------- Failures ---------- */

TEST(a_failed_allocation_leaves_the_mesh_as_it_was_and_leaks_nothing) {
    lk_mesh original = mesh_lumpy();
    REQUIRE(lk_mesh_weld(&original, &(lk_weld_options){.positions_only = true}) == LK_OK);
    for (size_t i = 0; i < COUNT_OF(OPERATIONS); i++) {
        lk_mesh expected = mesh_clone(&original);
        CHECK(OPERATIONS[i](&expected) == LK_OK);
        const size_t live = faults_live_bytes();
        for (size_t successes = 0, failed = 1; failed; successes++) {
            check_context("operation %d, allocation %d", (int)i, (int)successes);
            lk_mesh mesh = mesh_clone(&original);
            faults_arm(successes);
            const lk_result result = OPERATIONS[i](&mesh);
            failed = faults_disarm();
            CHECK(result == LK_OK || (failed && result == LK_ERROR_MEMORY));
            CHECK(meshes_are_identical(&mesh, result == LK_OK ? &expected : &original));
            lk_mesh_free(&mesh);
            CHECK_EQUAL(faults_live_bytes(), live);
        }
        lk_mesh_free(&expected);
    }
    lk_mesh_free(&original);
}

TEST(an_icosphere_survives_every_failed_allocation) {
    const size_t live = faults_live_bytes();
    for (size_t successes = 0, failed = 1; failed; successes++) {
        lk_mesh mesh = {NULL, 7, NULL, 7};
        faults_arm(successes);
        const lk_result result = lk_mesh_icosphere(&mesh, 2);
        failed = faults_disarm();
        CHECK(result == (failed ? LK_ERROR_MEMORY : LK_OK) && mesh.vertex_count == (failed ? 7 : 162));
        lk_mesh_free(&mesh);
        CHECK_EQUAL(faults_live_bytes(), live);
    }
}

TEST(broken_meshes_are_refused_untouched_and_empty_ones_accepted) {
    lk_mesh card = mesh_card(), before = mesh_card();
    card.indices[5] = before.indices[5] = 4;
    for (size_t i = 0; i < COUNT_OF(OPERATIONS); i++) {
        check_context("operation %d", (int)i);
        if (OPERATIONS[i] == rebuild) continue; /* it is given streams, which are tested by themselves */
        lk_mesh empty = {0}, ragged = {card.vertices, 4, card.indices, 4};
        lk_mesh no_vertices = {NULL, 4, card.indices, 3}, no_indices = {card.vertices, 4, NULL, 3};
        lk_mesh enormous = {card.vertices, UINT32_MAX, card.indices, 3};
        CHECK_EQUAL(OPERATIONS[i](&card), LK_ERROR_INDEX);
        CHECK_EQUAL(OPERATIONS[i](&ragged), LK_ERROR_ARGUMENT);
        CHECK_EQUAL(OPERATIONS[i](&no_vertices), LK_ERROR_ARGUMENT);
        CHECK_EQUAL(OPERATIONS[i](&no_indices), LK_ERROR_ARGUMENT);
        CHECK_EQUAL(OPERATIONS[i](&enormous), LK_ERROR_TOO_LARGE);
        CHECK_EQUAL(OPERATIONS[i](NULL), LK_ERROR_ARGUMENT);
        CHECK(meshes_are_identical(&card, &before));
        CHECK(OPERATIONS[i](&empty) == LK_OK && empty.vertex_count == 0 && empty.index_count == 0);
        lk_mesh_free(&empty);
    }
    lk_mesh_free(&card);
    lk_mesh_free(&before);
    lk_mesh_free(NULL);
    CHECK(!card.vertices && !card.indices && card.vertex_count == 0 && card.index_count == 0);
}

TEST(results_with_more_corners_than_indices_can_number_are_refused_at_once) {
    lk_mesh card = mesh_card(), crowded = {card.vertices, UINT32_MAX - 2, card.indices, 6};
    lk_mesh long_list = {card.vertices, 4, card.indices, (size_t)3 << 29},
            endless = {card.vertices, 4, card.indices, UINT32_MAX};
    CHECK(lk_mesh_refine(&long_list) == LK_ERROR_TOO_LARGE && lk_mesh_flip(&endless) == LK_ERROR_TOO_LARGE);
    CHECK(lk_mesh_merge(&crowded, &card) == LK_ERROR_TOO_LARGE && lk_mesh_map_sphere(&crowded) == LK_ERROR_TOO_LARGE);
    CHECK(lk_mesh_refine(&crowded) == LK_ERROR_TOO_LARGE);
    lk_mesh_free(&card);
}

TEST(missing_outputs_are_refused) {
    lk_mesh card = mesh_card();
    const lk_geometry geometry = lk_mesh_geometry(&card);
    CHECK(lk_mesh_copy(NULL, &card) == LK_ERROR_ARGUMENT &&
          lk_mesh_from_geometry(NULL, &geometry, NULL) == LK_ERROR_ARGUMENT);
    CHECK(lk_mesh_bounds(NULL, &card) == LK_ERROR_ARGUMENT && lk_mesh_area(NULL, &card) == LK_ERROR_ARGUMENT);
    CHECK(lk_mesh_indices16(NULL, &card) == LK_ERROR_ARGUMENT && lk_mesh_check(NULL, &card, NULL) == LK_ERROR_ARGUMENT);
    CHECK(lk_mesh_copy(&card, &card) == LK_ERROR_ARGUMENT); /* it would leak the original */
    CHECK(lk_mesh_merge(&card, NULL) == LK_ERROR_ARGUMENT && lk_mesh_merge(NULL, &card) == LK_ERROR_ARGUMENT);
    lk_mesh_free(&card);
}

/* With no index array, a view of the mesh could be taken for unindexed triangles. */
TEST(vertices_without_triangles_do_not_become_triangles) {
    for (size_t i = 0; i < COUNT_OF(OPERATIONS); i++) {
        check_context("operation %d", (int)i);
        lk_mesh mesh = mesh_card();
        faults_free(mesh.indices);
        mesh = (lk_mesh){mesh.vertices, 3 + i % 2, NULL, 0};
        CHECK(OPERATIONS[i](&mesh) == LK_OK && mesh.index_count == 0);
        lk_mesh_free(&mesh);
    }
}

/* ---------- Invariants ---------- */

TEST(any_sequence_of_edits_keeps_a_mesh_closed_with_unit_perpendicular_frames) {
    for (int trial = 0; trial < 20; trial++) {
        lk_mesh mesh = mesh_lumpy();
        for (int step = 0; step < 5 && mesh.index_count < 2000; step++) {
            const uint32_t chosen = random_below(KEEP_CLOSED);
            check_context("trial %d, operation %d", trial, (int)chosen);
            CHECK(OPERATIONS[chosen](&mesh) == LK_OK);
            check_mesh_frames(&mesh);
        }
        CHECK(mesh_is_closed(&mesh, BY_POSITION));
        lk_mesh_free(&mesh);
    }
}

static void regenerate(lk_mesh *mesh, int trial) {
    const lk_normal_options options = {.weighting = (lk_weighting)(trial % 3)};
    CHECK(lk_mesh_generate_normals(mesh, &options) == LK_OK && lk_mesh_generate_tangents(mesh, NULL) == LK_OK);
}

static const double FRAME_TOLERANCE = 0.02 * PI / 180;

TEST(frames_do_not_depend_on_the_order_of_vertices_or_triangles_or_on_indexing) {
    for (int trial = 0; trial < 12; trial++) {
        check_context("trial %d", trial);
        lk_mesh original = mesh_lumpy(), shuffled = mesh_clone(&original);
        const size_t triangles = original.index_count / 3;
        const size_t start = random_below((uint32_t)triangles), turn = random_below(3);
        size_t sources[1024] = {0};
        REQUIRE(original.index_count <= COUNT_OF(sources));
        for (size_t i = 0; i < original.index_count; i++) {
            sources[i] = (start + i / 3 * 37) % triangles * 3 + (i + i / 3 + turn) % 3; /* 37 divides no count here */
            shuffled.indices[i] = original.indices[sources[i]];
        }
        CHECK(lk_mesh_unweld(&shuffled) == LK_OK && (trial % 2 || lk_mesh_weld(&shuffled, NULL) == LK_OK));
        regenerate(&original, trial);
        regenerate(&shuffled, trial);
        for (size_t i = 0; i < original.index_count; i++)
            CHECK_NEAR(vertex_distance(mesh_corner(&shuffled, i), mesh_corner(&original, sources[i])), 0,
                       FRAME_TOLERANCE);
        lk_mesh_free(&original);
        lk_mesh_free(&shuffled);
    }
}

TEST(transforming_then_generating_equals_generating_then_transforming) {
    for (int trial = 0; trial < 12; trial++) {
        check_context("trial %d", trial);
        lk_mesh first = mesh_lumpy(), second = mesh_clone(&first);
        const lk_mat4 model = lk_mat4_from_trs(any_trs(0)); /* a rotation, mirrored or not */
        CHECK(lk_mesh_transform(&first, model) == LK_OK);
        regenerate(&first, trial);
        regenerate(&second, trial);
        CHECK(lk_mesh_transform(&second, model) == LK_OK);
        for (size_t i = 0; i < first.index_count; i++)
            CHECK_NEAR(vertex_distance(mesh_corner(&first, i), mesh_corner(&second, i)), 0, FRAME_TOLERANCE);
        lk_mesh_free(&first);
        lk_mesh_free(&second);
    }
}
