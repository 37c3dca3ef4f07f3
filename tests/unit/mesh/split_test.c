#include "check.h"
#include "faults.h"
#include "unit/support/tangents_samples.h"

static const float same_value_degrees = 0.006f;

/* With options, splits for normals; without, for tangents. */
static lk_result split_sample(lk_split *split, const sample *mesh, const lk_normal_options *options) {
    const lk_geometry geometry = sample_geometry(mesh);
    return options ? lk_split_normals(split, &geometry, options) : lk_split_tangents(split, &geometry, NULL);
}

static lk_vec4 *generate(const sample *mesh, const lk_normal_options *options) {
    const lk_geometry geometry = sample_geometry(mesh);
    lk_vec4 *values = (lk_vec4 *)sample_allocate(mesh->corner_count, sizeof *values);
    lk_vec3 *normals = (lk_vec3 *)sample_allocate(mesh->corner_count, sizeof *normals);
    CHECK((options ? lk_generate_normals(normals, &geometry, options)
                   : lk_generate_tangents(values, &geometry, NULL)) == LK_OK);
    for (size_t i = 0; options && i < mesh->corner_count; i++) values[i] = lk_vec4_from_vec3(normals[i], 1);
    free(normals);
    return values;
}

/* Checks that the split describes the same triangles with the generator's values, and returns its vertex count. */
static size_t check_split(const sample *mesh, const lk_normal_options *options) {
    lk_split split;
    if (!CHECK(split_sample(&split, mesh, options) == LK_OK)) return 0;
    lk_vec4 *expected = generate(mesh, options);
    size_t wrong = 0;
    CHECK_EQUAL(split.index_count, mesh->corner_count);
    CHECK(options ? !split.tangents : !split.normals);
    for (size_t i = 0; i < mesh->vertex_count; i++) wrong += split.sources[i] != i;
    for (size_t i = 0; i < split.vertex_count; i++)
        wrong += options ? !is_unit_vector(split.normals[i])
                         : !is_valid_tangent(split.tangents[i], mesh->vertices[split.sources[i]].normal);
    for (size_t i = 0; i < split.index_count; i++) {
        const uint32_t vertex = split.indices[i];
        const lk_vec4 value = options ? lk_vec4_from_vec3(split.normals[vertex], 1) : split.tangents[vertex];
        wrong += vertex >= split.vertex_count || &mesh->vertices[split.sources[vertex]] != sample_corner(mesh, i);
        wrong += worst_tangent_degrees(&value, &expected[i], 1) > same_value_degrees;
    }
    CHECK_EQUAL(wrong, 0);
    const size_t count = split.vertex_count;
    free(expected);
    lk_split_free(&split);
    CHECK(!split.indices && split.vertex_count == 0);
    return count;
}

TEST(splitting_repeats_only_the_vertices_on_a_mirror_seam) {
    sample card = sample_mirrored_card(), torus = sample_torus(10), unindexed = sample_unindexed(&card);
    CHECK_EQUAL(check_split(&card, NULL), 9 + 3);
    CHECK_EQUAL(check_split(&torus, NULL), torus.vertex_count);
    CHECK_EQUAL(check_split(&unindexed, NULL), 24);
    sample_free(&card);
    sample_free(&torus);
    sample_free(&unindexed);
}

TEST(a_sharp_cube_splits_into_24_vertices_and_a_smooth_one_keeps_8) {
    const lk_normal_options sharp = {.crease_angle = 1}, smooth = {.crease_angle = 2};
    sample cube = sample_cube(random_below(64));
    CHECK_EQUAL(check_split(&cube, &sharp), 24);
    CHECK_EQUAL(check_split(&cube, &smooth), 8);
    sample_free(&cube);
}

TEST(rounding_noise_splits_no_vertex_of_a_tilted_plane) {
    const lk_normal_options flat = {.flat = true};
    sample plane = sample_irregular(10, random_below(1000));
    for (size_t i = 0; i < plane.vertex_count; i++) plane.vertices[i].position.z = 0;
    sample_turn(&plane, lk_mat3_from_quat(lk_quat_from_euler(lk_vec3_make(0.3f, 0.8f, 1.9f))), false);
    CHECK_EQUAL(check_split(&plane, &flat), plane.vertex_count);
    sample_free(&plane);
}

TEST(splits_of_damaged_meshes_carry_the_generated_values) {
    const lk_normal_options creased = {.crease_angle = 0.4f};
    for (int i = 0; i < 30; i++) {
        sample mesh = sample_damaged(random_below(1000000));
        CHECK(check_split(&mesh, i % 2 ? &creased : NULL) >= mesh.vertex_count);
        sample_free(&mesh);
    }
}

/* A cone of 40 faces, each drawn a second time after all the others. */
static sample make_repeated_cone(void) {
    sample cone = sample_fan(40), twice = sample_copies(&cone, 2);
    memcpy(twice.indices + cone.corner_count, cone.indices, cone.corner_count * sizeof *cone.indices);
    twice.vertex_count = cone.vertex_count;
    sample_free(&cone);
    return twice;
}

TEST(a_vertex_with_many_values_gets_one_copy_for_each) {
    const lk_normal_options flat = {.flat = true};
    sample cone = make_repeated_cone();
    CHECK_EQUAL(check_split(&cone, &flat), 3 * 40);
    sample_free(&cone);
}

TEST(splitting_an_empty_geometry_gives_an_empty_split) {
    const lk_geometry empty = {{NULL, 0}, {NULL, 0}, {NULL, 0}, 0, NULL, 0};
    lk_split split;
    CHECK_EQUAL(lk_split_tangents(NULL, &empty, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_split_normals(NULL, &empty, NULL), LK_ERROR_ARGUMENT);
    REQUIRE(lk_split_tangents(&split, &empty, NULL) == LK_OK);
    CHECK(split.vertex_count == 0 && split.index_count == 0);
    lk_split_free(&split);
    lk_split_free(&split);
    lk_split_free(NULL);
}

static void check_every_failure(sample *mesh, const lk_normal_options *options) {
    const size_t live = faults_live_bytes();
    lk_split split = {NULL, 77, NULL, NULL, NULL, 77};
    size_t successes = 0;
    for (;; successes++) {
        faults_arm(successes);
        const lk_result result = split_sample(&split, mesh, options);
        if (!faults_disarm()) break;
        CHECK_EQUAL(result, LK_ERROR_MEMORY);
        CHECK(split.vertex_count == 77 && !split.indices && faults_live_bytes() == live);
    }
    CHECK(successes > 0 && split.index_count == mesh->corner_count);
    lk_split_free(&split);
    mesh->indices[0] = (uint32_t)mesh->vertex_count;
    CHECK_EQUAL(split_sample(&split, mesh, options), LK_ERROR_INDEX);
    CHECK(!split.indices && faults_live_bytes() == live);
}

TEST(a_split_that_fails_writes_nothing_and_leaks_nothing) {
    const lk_normal_options flat = {.flat = true};
    sample cone = make_repeated_cone(), card = sample_mirrored_card();
    check_every_failure(&cone, &flat);
    check_every_failure(&card, NULL);
    sample_free(&cone);
    sample_free(&card);
}
