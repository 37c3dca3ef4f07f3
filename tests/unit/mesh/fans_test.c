/* What holds for all five generators of normals and tangents. */
#include "check.h"
#include "faults.h"
#include "unit/support/tangents_samples.h"

typedef enum generator {
    EXACT_TANGENTS,
    CREASED_NORMALS,
    SMOOTH_NORMALS,
    AVERAGED_TANGENTS,
    AVERAGED_NORMALS,
    GENERATOR_COUNT
} generator;

static const lk_scratch no_scratch = {NULL, 0};
static const float rounding_degrees = 0.002f;

static bool gives_tangents(int which) { return which == EXACT_TANGENTS || which == AVERAGED_TANGENTS; }
static bool is_per_vertex(int which) { return which >= AVERAGED_TANGENTS; }

static lk_result call(int which, void *output, const lk_geometry *geometry, lk_scratch scratch) {
    const lk_tangent_options tangents = {.scratch = scratch};
    const lk_normal_options normals = {.crease_angle = which == CREASED_NORMALS ? 0.5f : 0, .scratch = scratch};
    switch (which) {
    case EXACT_TANGENTS: return lk_generate_tangents((lk_vec4 *)output, geometry, &tangents);
    case AVERAGED_TANGENTS: return lk_average_tangents((lk_vec4 *)output, NULL, geometry, &tangents);
    case AVERAGED_NORMALS: return lk_average_normals((lk_vec3 *)output, geometry, &normals);
    default: return lk_generate_normals((lk_vec3 *)output, geometry, &normals);
    }
}

/* The result at each corner, whatever the generator; normals get w = 1. */
static lk_vec4 *run_on(int which, const lk_geometry *geometry, size_t corner_count, lk_scratch scratch) {
    const size_t floats = gives_tangents(which) ? 4 : 3;
    float *output =
        (float *)sample_allocate(is_per_vertex(which) ? geometry->vertex_count : corner_count, floats * sizeof(float));
    lk_vec4 *results = (lk_vec4 *)sample_allocate(corner_count, sizeof *results);
    CHECK(call(which, output, geometry, scratch) == LK_OK);
    for (size_t i = 0; i < corner_count; i++) {
        const float *v = output + floats * (is_per_vertex(which) && geometry->indices ? geometry->indices[i] : i);
        results[i] = lk_vec4_make(v[0], v[1], v[2], floats == 4 ? v[3] : 1);
    }
    free(output);
    return results;
}

static lk_vec4 *run(int which, const sample *mesh) {
    const lk_geometry geometry = sample_geometry(mesh);
    return run_on(which, &geometry, mesh->corner_count, no_scratch);
}

/* Checks that every result is valid, and near the expected one if there are any. */
static void check_run(int which, const sample *mesh, const lk_vec4 *expected, float degrees) {
    lk_vec4 *results = run(which, mesh);
    size_t invalid = gives_tangents(which) ? count_invalid_tangents(results, mesh) : 0;
    for (size_t i = 0; i < mesh->corner_count; i++) invalid += !is_unit_vector(lk_vec3_from_vec4(results[i]));
    CHECK_EQUAL(invalid, 0);
    if (expected) CHECK_NEAR(worst_tangent_degrees(results, expected, mesh->corner_count), 0, degrees);
    free(results);
}

/* Runs a property on each generator, `rounds` times with different seeds. */
static void for_each_generator(int end, int rounds, void (*property)(int which, uint32_t seed)) {
    for (int i = 0; i < rounds * end; i++) {
        const uint32_t seed = random_below(1000000);
        check_context("generator %d, seed %u", i % end, (unsigned)seed);
        property(i % end, seed);
    }
}

static void is_independent_of_indexing(int which, uint32_t seed) {
    sample mesh = sample_damaged(seed), unindexed = sample_unindexed(&mesh);
    lk_vec4 *expected = run(which, &mesh);
    sample_shuffle_vertices(&mesh, seed);
    check_run(which, &mesh, expected, 0);
    check_run(which, &unindexed, expected, 0);
    free(expected);
    sample_free(&mesh);
    sample_free(&unindexed);
}

TEST(per_corner_results_do_not_depend_on_vertex_order_or_indexing) {
    for_each_generator(AVERAGED_TANGENTS, 30, is_independent_of_indexing);
}

static void treats_both_zeros_alike(int which, uint32_t seed) {
    sample grid = sample_irregular(8, seed);
    for (size_t i = 0; i < grid.vertex_count; i += 2) grid.vertices[i].position.z = grid.vertices[i].normal.x = 0;
    sample mesh = sample_unindexed(&grid);
    lk_vec4 *expected = run(which, &grid);
    const uint32_t negative_zero = 0x80000000u;
    for (size_t i = 0; i < mesh.vertex_count; i++) {
        if (grid.indices[i] % 2 == 0 && random_below(2)) memcpy(&mesh.vertices[i].position.z, &negative_zero, 4);
        if (grid.indices[i] % 2 == 0 && random_below(2)) memcpy(&mesh.vertices[i].normal.x, &negative_zero, 4);
    }
    check_run(which, &mesh, expected, rounding_degrees);
    free(expected);
    sample_free(&mesh);
    sample_free(&grid);
}

TEST(vertices_that_differ_only_in_the_sign_of_a_zero_are_one) {
    for_each_generator(AVERAGED_TANGENTS, 2, treats_both_zeros_alike);
}

/* With this many vertices, some that differ share a place and a tag in the hash table. */
TEST(a_large_unindexed_mesh_welds_to_the_same_tangents) {
    sample grid = sample_irregular(400, 1), mesh = sample_unindexed(&grid);
    lk_vec4 *expected = run(EXACT_TANGENTS, &grid), *actual = run(EXACT_TANGENTS, &mesh);
    CHECK(memcmp((const void *)actual, (const void *)expected, mesh.corner_count * sizeof *actual) == 0);
    free(expected);
    free(actual);
    sample_free(&mesh);
    sample_free(&grid);
}

static void is_independent_of_units(int which, uint32_t seed) {
    static const int exponents[][2] = {{40, 20}, {40, -20}, {-40, 20}, {-40, -20}, {100, -90}, {-90, 100}};
    for (size_t i = 0; i < sizeof exponents / sizeof *exponents; i++) {
        /* A plain average of slopes that no float can hold has lost their weights. */
        if (which == AVERAGED_TANGENTS && abs(exponents[i][0]) > 40) continue;
        sample mesh = sample_damaged(seed);
        lk_vec4 *expected = run(which, &mesh);
        sample_scale(&mesh, exponents[i][0], exponents[i][1]);
        check_run(which, &mesh, expected, abs(exponents[i][0]) > 40 ? 0.02f : rounding_degrees);
        free(expected);
        sample_free(&mesh);
    }
}

TEST(normals_and_tangents_do_not_depend_on_units) { for_each_generator(GENERATOR_COUNT, 3, is_independent_of_units); }

static void commutes_with_turning(int which, uint32_t seed) {
    const bool mirrors = seed % 2;
    const lk_vec3 axis = {random_between(-1, 1), random_between(-1, 1), 1};
    const lk_mat3 matrix = lk_mat3_mul(lk_mat3_from_quat(lk_quat_from_axis_angle(axis, random_between(0, 6))),
                                       lk_mat3_scale(lk_vec3_make(mirrors ? -1 : 1, 1, 1)));
    /* No edge of this torus is near the crease angle, where the rounding of the turn could decide. */
    sample mesh = which == CREASED_NORMALS ? sample_torus(9) : sample_irregular(7, seed);
    lk_vec4 *before = run(which, &mesh), *expected = (lk_vec4 *)sample_allocate(mesh.corner_count, sizeof *expected);
    for (size_t i = 0; i < mesh.corner_count; i++) {
        const float w = mirrors && gives_tangents(which) ? -before[i].w : before[i].w;
        expected[sample_turned_corner(i, mirrors)] =
            lk_vec4_from_vec3(lk_mat3_mul_vec3(matrix, lk_vec3_from_vec4(before[i])), w);
    }
    sample_turn(&mesh, matrix, mirrors);
    check_run(which, &mesh, expected, 0.02f);
    free(before);
    free(expected);
    sample_free(&mesh);
}

TEST(generating_after_a_rotation_or_mirror_equals_transforming_the_result) {
    for_each_generator(GENERATOR_COUNT, 8, commutes_with_turning);
}

static void set_bits(sample_vertex *vertex, size_t component, uint32_t bits) {
    memcpy((char *)vertex + 4 * component, &bits, sizeof bits);
}

static void contains_a_bad_vertex(int which, uint32_t seed) {
    static const uint32_t not_finite[3] = {0x7fc00000u, 0x7f800000u, 0xff800000u};
    sample mesh = sample_irregular(6, seed);
    const uint32_t bad = random_below((uint32_t)mesh.vertex_count);
    lk_vec4 *expected = run(which, &mesh);
    bool touched[49] = {false};
    for (size_t i = 0; i < mesh.corner_count; i++)
        for (size_t k = 0; k < 3 && mesh.indices[i] == bad; k++) touched[mesh.indices[i - i % 3 + k]] = true;
    for (size_t i = 0; i < mesh.corner_count; i++)
        if (touched[mesh.indices[i]]) expected[i].w = 0;
    set_bits(&mesh.vertices[bad], random_below(8), not_finite[random_below(3)]);
    check_run(which, &mesh, expected, 1e-4f);
    free(expected);
    sample_free(&mesh);
}

TEST(a_vertex_that_is_not_finite_changes_only_the_vertices_of_its_triangles) {
    for_each_generator(GENERATOR_COUNT, 40, contains_a_bad_vertex);
}

static void survives_extreme_numbers(int which, uint32_t seed) {
    static const uint32_t extremes[] = {0,           1,           0x007fffffu, 0x00800000u, 0x1e800000u,
                                        0x3f800000u, 0x5f000000u, 0x7f7fffffu, 0x7f800000u, 0x7fc00000u};
    sample mesh = sample_damaged(seed);
    sample_scale(&mesh, seed % 3 ? 0 : (int)random_below(250) - 126, seed % 5 ? 0 : (int)random_below(250) - 126);
    for (uint32_t i = random_below(4 * (uint32_t)mesh.vertex_count); i > 0; i--)
        set_bits(&mesh.vertices[random_below((uint32_t)mesh.vertex_count)], random_below(8),
                 extremes[random_below(seed % 2 ? 10 : 8)] | random_below(2) << 31);
    check_run(which, &mesh, NULL, 0);
    sample_free(&mesh);
}

TEST(any_numbers_give_unit_normals_and_perpendicular_tangents) {
    for_each_generator(GENERATOR_COUNT, 60, survives_extreme_numbers);
}

static void reads_packed_streams(int which, uint32_t seed) {
    sample mesh = sample_irregular(7, seed);
    lk_vec3 *positions = (lk_vec3 *)sample_allocate(mesh.vertex_count, sizeof *positions);
    lk_vec3 *normals = (lk_vec3 *)sample_allocate(mesh.vertex_count, sizeof *normals);
    lk_vec2 *uvs = (lk_vec2 *)sample_allocate(mesh.vertex_count, sizeof *uvs);
    for (size_t i = 0; i < mesh.vertex_count; i++) {
        positions[i] = mesh.vertices[i].position;
        normals[i] = mesh.vertices[i].normal;
        uvs[i] = mesh.vertices[i].uv;
    }
    const lk_geometry packed = {{&positions->x, 0},
                                {gives_tangents(which) ? &normals->x : NULL, 0},
                                {gives_tangents(which) ? &uvs->x : NULL, 0},
                                mesh.vertex_count,
                                mesh.indices,
                                mesh.corner_count};
    lk_vec4 *expected = run_on(which, &packed, mesh.corner_count, no_scratch);
    check_run(which, &mesh, expected, 0);
    free(expected);
    free(positions);
    free(normals);
    free(uvs);
    sample_free(&mesh);
}

TEST(packed_and_interleaved_streams_give_the_same_results) {
    for_each_generator(GENERATOR_COUNT, 2, reads_packed_streams);
}

static void check_refusal(int which, const lk_geometry *geometry, lk_scratch scratch, lk_result expected) {
    lk_vec4 output[24];
    unsigned char untouched[sizeof output];
    memset(output, 0x5a, sizeof output);
    memset(untouched, 0x5a, sizeof untouched);
    CHECK_EQUAL(call(which, output, geometry, scratch), expected);
    CHECK(memcmp((const void *)output, untouched, sizeof output) == 0);
}

static void refuses_bad_geometry(int which, uint32_t seed) {
    sample card = sample_mirrored_card();
    const lk_geometry good = sample_geometry(&card), empty = {{NULL, 0}, {NULL, 0}, {NULL, 0}, 0, NULL, 0};
    lk_geometry bad[4] = {good, good, good, good};
    bad[0].index_count--;
    bad[1].positions.data = NULL;
    bad[2].positions.stride = 6;
    (gives_tangents(which) ? &bad[3].uvs : &bad[3].positions)->stride = 4;
    for (size_t i = 0; i < 4; i++) check_refusal(which, &bad[i], no_scratch, LK_ERROR_ARGUMENT);
    check_refusal(which, NULL, no_scratch, LK_ERROR_ARGUMENT);
    CHECK_EQUAL(call(which, NULL, &good, no_scratch), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(call(which, NULL, &empty, no_scratch), LK_OK);
    bad[0] = good;
    bad[0].vertex_count = UINT32_MAX;
    check_refusal(which, &bad[0], no_scratch, LK_ERROR_TOO_LARGE);
    card.indices[seed % 24] = 9;
    check_refusal(which, &good, no_scratch, LK_ERROR_INDEX);
    sample_free(&card);
}

TEST(bad_geometry_is_refused_before_any_normal_or_tangent_is_written) {
    for_each_generator(GENERATOR_COUNT, 3, refuses_bad_geometry);
}

TEST(bad_options_for_normals_and_tangents_are_refused) {
    sample card = sample_mirrored_card();
    const lk_geometry geometry = sample_geometry(&card);
    const lk_tangent_options origin = {.uv_origin = (lk_uv_origin)2};
    lk_normal_options options[3] = {{.crease_angle = -1}, {.weighting = (lk_weighting)3}, {.flat = false}};
    const uint32_t not_a_number = 0x7fc00000u;
    memcpy(&options[2].crease_angle, &not_a_number, sizeof not_a_number);
    lk_vec4 tangents[24];
    lk_vec3 normals[24];
    CHECK_EQUAL(lk_generate_tangents(tangents, &geometry, &origin), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_average_tangents(tangents, NULL, &geometry, &origin), LK_ERROR_ARGUMENT);
    for (size_t i = 0; i < 3; i++) CHECK_EQUAL(lk_generate_normals(normals, &geometry, &options[i]), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_average_normals(normals, &geometry, &options[1]), LK_ERROR_ARGUMENT);
    sample_free(&card);
}

TEST(without_memory_no_normal_or_tangent_is_written) {
    sample card = sample_mirrored_card();
    const lk_geometry geometry = sample_geometry(&card);
    for (int which = 0; which < GENERATOR_COUNT; which++) {
        faults_arm(0);
        check_refusal(which, &geometry, no_scratch, LK_ERROR_MEMORY);
        CHECK(faults_disarm());
    }
    sample_free(&card);
}

static void works_in_the_callers_scratch(int which, uint32_t seed) {
    sample mesh = seed % 2 ? sample_damaged(seed) : sample_torus(9), card = sample_mirrored_card();
    const lk_geometry geometry = sample_geometry(&mesh), card_geometry = sample_geometry(&card);
    const size_t size = lk_scratch_size(&geometry), allocations = faults_allocation_count();
    char *memory = (char *)memset(sample_allocate(size, 1), (int)(seed % 256), size);
    const lk_scratch enough = {memory, size}, too_little = {memory, 16}, misaligned = {memory + 1, size - 1};
    lk_vec4 *results = run_on(which, &geometry, mesh.corner_count, enough);
    CHECK_EQUAL(faults_allocation_count(), allocations);
    check_run(which, &mesh, results, 0);
    CHECK_EQUAL(faults_allocation_count(), allocations + 1);
    check_refusal(which, &card_geometry, too_little, LK_ERROR_ARGUMENT);
    check_refusal(which, &card_geometry, misaligned, LK_ERROR_ARGUMENT);
    free(results);
    free(memory);
    sample_free(&mesh);
    sample_free(&card);
}

TEST(the_callers_scratch_replaces_the_one_allocation) {
    for_each_generator(AVERAGED_NORMALS, 4, works_in_the_callers_scratch);
}

TEST(scratch_stays_under_64_bytes_a_triangle_however_few_vertices_are_shared) {
    lk_geometry geometry = {{NULL, 0}, {NULL, 0}, {NULL, 0}, 0, &(const uint32_t){0}, 3000};
    for (geometry.vertex_count = 100; geometry.vertex_count <= 3000; geometry.vertex_count += 100)
        CHECK(lk_scratch_size(&geometry) < 64 * 1000);
    geometry.vertex_count = UINT32_MAX;
    CHECK(lk_scratch_size(&geometry) == SIZE_MAX);
    CHECK_EQUAL(lk_scratch_size(NULL), 0);
}
