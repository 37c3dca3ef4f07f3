#include "faults.h"
#include "unit/support/mesh_support.h"
#include "unit/support/work.h"

TEST(welding_undoes_unwelding_and_can_ignore_attributes) {
    lk_mesh cube, mesh;
    REQUIRE(lk_mesh_cube(&cube, NULL) == LK_OK && lk_mesh_copy(&mesh, &cube) == LK_OK &&
            meshes_are_identical(&mesh, &cube));
    REQUIRE(lk_mesh_unweld(&mesh) == LK_OK && mesh.vertex_count == 36);
    for (size_t i = 0; i < 36; i++) CHECK_EQUAL(mesh.indices[i], i);
    REQUIRE(lk_mesh_weld(&mesh, NULL) == LK_OK && mesh.vertex_count == 24);
    for (size_t i = 0; i < 36; i++) CHECK_EQUAL(vertex_distance(mesh_corner(&mesh, i), mesh_corner(&cube, i)), 0);
    CHECK(lk_mesh_weld(&mesh, &(lk_weld_options){.positions_only = true}) == LK_OK && mesh.vertex_count == 8);
    CHECK(mesh_is_closed(&mesh, BY_INDEX));
    lk_mesh_free(&cube);
    lk_mesh_free(&mesh);
}

/* Sets one of the twelve floats of a copy of vertex 0. */
static size_t welded_count(size_t component, float value, lk_weld_options options) {
    lk_mesh mesh = mesh_card();
    CHECK(lk_mesh_unweld(&mesh) == LK_OK);
    memcpy((char *)&mesh.vertices[3] + component * sizeof value, &value, sizeof value);
    CHECK(lk_mesh_weld(&mesh, &options) == LK_OK && mesh.index_count == 6);
    const size_t count = mesh.vertex_count;
    lk_mesh_free(&mesh);
    return count;
}

TEST(every_component_counts_in_welding_within_its_own_tolerance) {
    const float original[] = {0, 0, 0, 0, 0, 1, 0, 1, 1, 0, 0, 1};
    for (size_t i = 0; i < COUNT_OF(original); i++) {
        check_context("component %d", (int)i);
        const float moved = original[i] + 0.125f;
        CHECK_EQUAL(welded_count(i, original[i] == 0 ? -0.0f : 1, (lk_weld_options){0, 0, false}), 4);
        CHECK_EQUAL(welded_count(i, moved, (lk_weld_options){0, 0, false}), 5);
        CHECK_EQUAL(welded_count(i, moved, (lk_weld_options){0.125f, 0.1f, false}), i < 3 ? 4 : 5);
        CHECK_EQUAL(welded_count(i, moved, (lk_weld_options){0, 0.125f, false}), i < 3 ? 5 : 4);
        CHECK_EQUAL(welded_count(i, moved, (lk_weld_options){0.1f, 0, true}), i < 3 ? 5 : 4);
        CHECK_EQUAL(welded_count(i, not_a_number(), (lk_weld_options){0.1f, 0.1f, false}), 5);
    }
}

static bool is_within(lk_vec3 a, lk_vec3 b, float tolerance) {
    return fabs((double)a.x - b.x) <= tolerance && fabs((double)a.y - b.y) <= tolerance &&
           fabs((double)a.z - b.z) <= tolerance;
}

/* Points on a lattice of sixteenths, so that differences are exact and many equal the tolerance. */
TEST(welding_with_a_tolerance_agrees_with_comparing_every_pair) {
    enum { COUNT = 300 };
    const float tolerances[] = {0, 1e-30f, 0.0625f, 0.15f, 0.25f, 1e30f}, offsets[] = {0, -1000, 500000};
    static lk_vertex vertices[COUNT];
    uint32_t indices[COUNT], kept[COUNT];
    for (size_t trial = 0; trial < COUNT_OF(tolerances) * COUNT_OF(offsets); trial++) {
        check_context("trial %d", (int)trial);
        const float tolerance = tolerances[trial / 3];
        for (uint32_t i = 0; i < COUNT; i++) {
            const lk_vec3 p = any_point(6);
            vertices[i].position =
                lk_vec3_make(floorf(p.x) / 16 + offsets[trial % 3], floorf(p.y) / 16, floorf(p.z) / 16);
            indices[i] = i;
        }
        lk_mesh mesh = mesh_of(vertices, COUNT, indices, COUNT);
        REQUIRE(lk_mesh_weld(&mesh, &(lk_weld_options){.position_tolerance = tolerance}) == LK_OK);
        size_t kept_count = 0;
        for (uint32_t i = 0; i < COUNT; i++) {
            size_t match = 0;
            while (match < kept_count && !is_within(vertices[kept[match]].position, vertices[i].position, tolerance))
                match++;
            if (match == kept_count) kept[kept_count++] = i;
            CHECK_VEC3(mesh_corner(&mesh, i)->position, vertices[kept[match]].position, 0);
        }
        CHECK_EQUAL(mesh.vertex_count, kept_count);
        lk_mesh_free(&mesh);
    }
}

TEST(welding_drops_unused_vertices_and_refuses_senseless_tolerances) {
    lk_mesh mesh = mesh_card();
    mesh.index_count = 3;
    mesh.indices[0] = 3;
    CHECK(lk_mesh_weld(&mesh, &(lk_weld_options){.position_tolerance = -1}) == LK_ERROR_ARGUMENT);
    CHECK(lk_mesh_weld(&mesh, &(lk_weld_options){.attribute_tolerance = not_a_number()}) == LK_ERROR_ARGUMENT);
    CHECK(mesh.vertex_count == 4 && lk_mesh_weld(&mesh, NULL) == LK_OK && mesh.vertex_count == 3);
    CHECK_XYZ(mesh_corner(&mesh, 0)->position, 0, 1, 0, 0);
    lk_mesh_free(&mesh);
}

TEST(welding_with_a_tolerance_never_tears_a_closed_mesh) {
    static const float tolerances[][2] = {{0.027f, 0.05f}, {0.04f, 0}, {0.01f, 0.02f}, {0.1f, 1}};
    for (size_t i = 0; i < COUNT_OF(tolerances); i++) {
        lk_mesh mesh;
        lk_mesh_report report;
        check_context("tolerances %d", (int)i);
        REQUIRE(lk_mesh_sphere(&mesh, &(lk_shape_options){.segments = 200, .rings = 100}) == LK_OK);
        REQUIRE(lk_mesh_weld(&mesh, &(lk_weld_options){tolerances[i][0], tolerances[i][1], false}) == LK_OK);
        REQUIRE(lk_mesh_check(&report, &mesh, NULL) == LK_OK);
        CHECK_EQUAL(report.faults[LK_FAULT_OPEN_EDGE].count, 0);
        CHECK(report.faults[LK_FAULT_DEGENERATE].count > 0);
        lk_mesh_free(&mesh);
    }
}

TEST(welding_closes_a_crack_along_a_seam_and_keeps_the_seam) {
    lk_mesh cube, mesh;
    REQUIRE(lk_mesh_cube(&cube, NULL) == LK_OK && lk_mesh_copy(&mesh, &cube) == LK_OK);
    for (size_t i = 0; i < mesh.vertex_count; i++)
        mesh.vertices[i].position = lk_vec3_add(mesh.vertices[i].position, lk_vec3_splat(1e-6f * (float)i));
    CHECK_EQUAL(count_edges(&mesh, BY_POSITION).open, 24);
    REQUIRE(lk_mesh_weld(&mesh, &(lk_weld_options){.position_tolerance = 1e-4f}) == LK_OK);
    CHECK(mesh_is_closed(&mesh, BY_POSITION) && mesh.vertex_count == 24);
    for (size_t i = 0; i < 36; i++) CHECK_NEAR(vertex_distance(mesh_corner(&mesh, i), mesh_corner(&cube, i)), 0, 5e-5);
    lk_mesh_free(&cube);
    lk_mesh_free(&mesh);
}

/* ---------- The caller's own buffers ---------- */

enum { SKINNED_COUNT = 400, EXTRA_COUNT = 20 };

typedef struct skinned_vertex {
    lk_vec3 position;
    lk_vec2 uv;
    float extras[EXTRA_COUNT];
    uint8_t joints[4];
} skinned_vertex;

/* Few values, so that many vertices match. Joint 128 has the bits of the float -0. */
static skinned_vertex any_skinned_vertex(void) {
    skinned_vertex vertex = {{(float)random_below(6) / 16, 0, 0}, {(float)random_below(3) / 8, 0}, {0}, {0}};
    vertex.extras[random_below(2) * (EXTRA_COUNT - 1)] = (float)random_below(3) / 4;
    vertex.joints[3] = (uint8_t)(128 * random_below(2));
    return vertex;
}

static bool attributes_match(const skinned_vertex *a, const skinned_vertex *b, float uv_tolerance, float tolerance) {
    for (size_t k = 0; k < EXTRA_COUNT; k++)
        if (fabsf(a->extras[k] - b->extras[k]) > tolerance) return false;
    return fabsf(a->uv.x - b->uv.x) <= uv_tolerance && a->joints[3] == b->joints[3];
}

static void check_remap(const lk_remap *remap, const skinned_vertex *vertices, lk_weld_options options,
                        float tolerance) {
    uint32_t anchors[SKINNED_COUNT], kept[SKINNED_COUNT], kept_count = 0;
    CHECK_EQUAL(remap->numbers[0], LK_UNUSED_VERTEX);
    for (uint32_t i = 1; i < SKINNED_COUNT; i++) {
        uint32_t anchor = 1, match = 0;
        while (anchor < i && (anchors[anchor] != anchor ||
                              !is_within(vertices[anchor].position, vertices[i].position, options.position_tolerance)))
            anchor++;
        anchors[i] = anchor;
        while (match < kept_count &&
               (anchors[kept[match]] != anchor ||
                !attributes_match(&vertices[kept[match]], &vertices[i], options.attribute_tolerance, tolerance)))
            match++;
        if (match == kept_count) kept[kept_count++] = i;
        REQUIRE(remap->numbers[i] == match && remap->sources[match] == kept[match]);
        CHECK_VEC3(remap->positions[match], vertices[anchor].position, 0);
    }
    CHECK_EQUAL(remap->vertex_count, kept_count);
}

TEST(a_remap_table_keeps_apart_what_differs_in_any_attribute_of_the_callers) {
    static skinned_vertex vertices[SKINNED_COUNT];
    uint32_t indices[SKINNED_COUNT - 1];
    for (uint32_t i = 0; i < SKINNED_COUNT; i++) vertices[i] = any_skinned_vertex();
    for (uint32_t i = 1; i < SKINNED_COUNT; i++) indices[i - 1] = SKINNED_COUNT - i;
    const lk_geometry geometry = {{&vertices->position.x, sizeof *vertices},
                                  {NULL, 0},
                                  {&vertices->uv.x, sizeof *vertices},
                                  SKINNED_COUNT,
                                  indices,
                                  SKINNED_COUNT - 1};
    const size_t live = faults_live_bytes();
    for (int trial = 0; trial < 8; trial++) {
        const lk_weld_options options = {trial & 1 ? 0.07f : 0, trial & 2 ? 0.125f : 0, false};
        const lk_attribute rest = {vertices->extras, sizeof *vertices, EXTRA_COUNT, 4, trial & 4 ? 0.25f : 0};
        for (size_t successes = 0, failed = 1; failed; successes++) {
            lk_remap remap = {0};
            check_context("trial %d, allocation %d", trial, (int)successes);
            faults_arm(successes);
            const lk_result result = lk_weld_vertices(&remap, &geometry, &rest, 1, &options);
            failed = faults_disarm();
            REQUIRE(result == (failed ? LK_ERROR_MEMORY : LK_OK) && (remap.numbers == NULL) == failed);
            if (!failed) check_remap(&remap, vertices, options, rest.tolerance);
            lk_remap_free(&remap);
            CHECK_EQUAL(faults_live_bytes(), live);
        }
    }
}

/* They differ in three of their floats: the position, the last, or some between. Each float before those may cost a
 * few comparisons, but the size of the crowd may not. */
TEST(a_crowd_is_welded_with_few_comparisons_whichever_floats_it_differs_in) {
    enum { COUNT = 1500, FLOATS = 23 };
    static float crowd[COUNT][FLOATS];
    for (size_t first = 0; first < FLOATS; first += 10) {
        memset(crowd, 0, sizeof crowd);
        for (size_t i = 0; i < 3 * COUNT; i++) crowd[i / 3][first + i % 3] = (float)random_below(64) / 4;
        const lk_geometry geometry = {.positions = {crowd[0], sizeof *crowd}, .vertex_count = COUNT};
        const lk_attribute rest = {crowd[0] + 3, sizeof *crowd, FLOATS - 3, 0, 1};
        const size_t before = work_done;
        lk_remap remap;
        check_context("from float %u on", (unsigned)first);
        REQUIRE(lk_weld_vertices(&remap, &geometry, &rest, 1, &(lk_weld_options){.position_tolerance = 1}) == LK_OK);
        CHECK(work_done - before < (40 + 4 * first) * COUNT);
        static lk_vec3 kept[COUNT];
        size_t kept_count = 0, wrong = 0;
        for (size_t i = 0; i < COUNT; i++) {
            const lk_vec3 own = {crowd[i][first], crowd[i][first + 1], crowd[i][first + 2]};
            size_t match = 0;
            while (match < kept_count && !is_within(kept[match], own, 1)) match++;
            if (match == kept_count) kept[kept_count++] = own;
            wrong += remap.numbers[i] != match;
        }
        CHECK(wrong == 0 && kept_count > 400);
        lk_remap_free(&remap);
    }
}

TEST(packed_bytes_of_unindexed_vertices_weld_and_bad_attributes_are_refused) {
    static const lk_vec3 positions[4] = {{1, 2, 3}, {1, 2, 3}, {1, 2, 3}, {1, 2, 3}};
    static const uint8_t colors[4][3] = {{1, 2, 3}, {1, 2, 4}, {1, 2, 3}, {1, 2, 4}};
    lk_geometry geometry = {{&positions->x, 0}, {NULL, 0}, {NULL, 0}, 4, NULL, 0};
    const lk_attribute color = {colors, 0, 0, 3, 0};
    const lk_attribute bad[] = {{NULL, 0, 0, 3, 0},       {colors, 2, 0, 3, 0},        {positions, 6, 1, 0, 0},
                                {positions, 0, 1, 0, -1}, {colors, 0, SIZE_MAX, 0, 0}, {colors, 0, 0, SIZE_MAX, 0}};
    lk_remap remap;
    REQUIRE(lk_weld_vertices(&remap, &geometry, &color, 1, NULL) == LK_OK);
    CHECK(remap.vertex_count == 2 && same_bytes(remap.numbers, (const uint32_t[]){0, 1, 0, 1}, 16));
    lk_remap_free(&remap);
    lk_remap_free(NULL);
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        CHECK_EQUAL(lk_weld_vertices(&remap, &geometry, &bad[i], 1, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_weld_vertices(NULL, &geometry, NULL, 0, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_weld_vertices(&remap, NULL, NULL, 0, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_weld_vertices(&remap, &geometry, NULL, 1, NULL), LK_ERROR_ARGUMENT);
    geometry.indices = (const uint32_t[]){0, 4};
    geometry.index_count = 2;
    CHECK_EQUAL(lk_weld_vertices(&remap, &geometry, NULL, 0, NULL), LK_ERROR_INDEX);
    CHECK(remap.numbers == NULL);
}
