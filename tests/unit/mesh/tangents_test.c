/* lk_generate_tangents. What it shares with the other generators is in tangents_contract_test.c. */
#include "check.h"
#include "unit/support/tangents_oracle.h"

static const float bakers_degrees = 0.02f, rounding_degrees = 0.002f;

static lk_vec4 *generate_for(const sample *mesh, lk_uv_origin origin) {
    const lk_geometry geometry = sample_geometry(mesh);
    const lk_tangent_options options = {.uv_origin = origin};
    lk_vec4 *tangents = (lk_vec4 *)sample_allocate(mesh->corner_count, sizeof *tangents);
    CHECK(lk_generate_tangents(tangents, &geometry, &options) == LK_OK);
    return tangents;
}

static lk_vec4 *generate(const sample *mesh) { return generate_for(mesh, LK_UV_BOTTOM_LEFT); }

static void check_tangents(const sample *mesh, const lk_vec4 *expected, float degrees) {
    lk_vec4 *actual = generate(mesh);
    CHECK_NEAR(worst_tangent_degrees(actual, expected, mesh->corner_count), 0, degrees);
    CHECK_EQUAL(count_invalid_tangents(actual, mesh), 0);
    free(actual);
}

/* Frees the mesh. */
static void check_against_the_rules(sample mesh) {
    lk_vec4 *expected = oracle_tangents(&mesh);
    size_t pinned = 0;
    for (size_t i = 0; i < mesh.corner_count; i++) pinned += expected[i].w != 0;
    CHECK(pinned > mesh.corner_count / 3);
    check_tangents(&mesh, expected, bakers_degrees);
    free(expected);
    sample_free(&mesh);
}

TEST(tangents_and_their_oracle_match_mikktspace_on_the_reference_meshes) {
    static const char *const names[] = {"bowtie", "cone", "degenerate", "mirrored", "mirrored-unindexed", "sheared"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        sample mesh;
        check_context("%s", names[i]);
        lk_vec4 *reference = reference_load(&mesh, "tests/unit/data", names[i]);
        REQUIRE(reference != NULL);
        lk_vec4 *oracle = oracle_tangents(&mesh);
        check_tangents(&mesh, reference, bakers_degrees);
        CHECK_NEAR(worst_tangent_degrees(oracle, reference, mesh.corner_count), 0, rounding_degrees);
        free(oracle);
        free(reference);
        sample_free(&mesh);
    }
}

TEST(tangents_follow_the_rules_on_smooth_mirrored_and_faceted_meshes) {
    sample irregular = sample_irregular(12, random_below(1000));
    check_against_the_rules(sample_faceted(&irregular));
    check_against_the_rules(irregular);
    check_against_the_rules(sample_grid(12));
    check_against_the_rules(sample_torus(12));
}

TEST(tangents_follow_the_rules_at_every_valence) {
    static const size_t valences[] = {3, 4, 5, 7, 9, 15, 16, 17, 255, 256, 257};
    for (size_t i = 0; i < sizeof valences / sizeof *valences; i++) {
        check_context("valence %u", (unsigned)valences[i]);
        sample fan = sample_fan(valences[i]);
        sample_shuffle_triangles(&fan, random_below(1000));
        check_against_the_rules(fan);
    }
}

TEST(tangents_follow_the_rules_on_damaged_meshes) {
    for (int i = 0; i < 150; i++) {
        const uint32_t seed = random_below(1000000);
        check_context("seed %u", (unsigned)seed);
        sample mesh = sample_damaged(seed);
        if (i % 2) sample_shuffle_triangles(&mesh, seed);
        check_against_the_rules(mesh);
    }
}

TEST(two_closed_fans_on_one_vertex_keep_their_own_tangents) {
    sample fan = sample_fan(4), both = sample_copies(&fan, 2);
    both.vertices[5] = both.vertices[0];
    for (size_t i = 6; i < 10; i++) {
        const lk_vec3 rim = both.vertices[i - 5].position;
        both.vertices[i].position = lk_vec3_make(-rim.y, rim.x, 1);
    }
    lk_vec4 *tangents = generate(&both);
    CHECK_NEAR(degrees_apart(lk_vec3_from_vec4(tangents[0]), lk_vec3_make(1, 0, 0)), 0, rounding_degrees);
    CHECK_NEAR(degrees_apart(lk_vec3_from_vec4(tangents[12]), lk_vec3_make(0, 1, 0)), 0, rounding_degrees);
    free(tangents);
    sample_free(&both);
    sample_free(&fan);
}

TEST(mirrored_uv_seam_gets_two_tangents) {
    sample card = sample_mirrored_card();
    lk_vec4 expected[24];
    for (size_t i = 0; i < 24; i++) expected[i] = i / 6 % 2 ? lk_vec4_make(-1, 0, 0, -1) : lk_vec4_make(1, 0, 0, 1);
    check_tangents(&card, expected, rounding_degrees);
    sample_free(&card);
}

TEST(the_uv_origin_changes_only_the_sign_of_w_and_is_top_left_by_default) {
    sample mesh = sample_damaged(random_below(1000));
    const lk_geometry geometry = sample_geometry(&mesh);
    lk_vec4 *top = generate_for(&mesh, LK_UV_TOP_LEFT), *other = generate(&mesh);
    for (size_t i = 0; i < mesh.corner_count; i++) other[i].w = -other[i].w;
    CHECK_EQUAL(worst_tangent_degrees(top, other, mesh.corner_count), 0);
    CHECK(lk_generate_tangents(other, &geometry, NULL) == LK_OK);
    CHECK_EQUAL(worst_tangent_degrees(top, other, mesh.corner_count), 0);
    free(top);
    free(other);
    sample_free(&mesh);
}

TEST(a_triangle_whose_uvs_lie_on_a_line_adds_nothing_even_with_fused_products) {
    for (int i = 0; i < 50; i++) {
        sample card = sample_mirrored_card();
        card.corner_count = 6;
        /* The second triangle is 0, 4, 3. Its UVs go on the diagonal, where both products of its area are equal. */
        card.vertices[0].uv = lk_vec2_splat(random_between(0.01f, 0.02f));
        card.vertices[4].uv = lk_vec2_splat(random_between(0.7f, 0.9f));
        card.vertices[3].uv = lk_vec2_splat(random_between(0.3f, 0.5f));
        lk_vec4 *tangents = generate(&card);
        CHECK_NEAR(worst_tangent_degrees(tangents + 3, tangents, 1), 0, 0);
        CHECK_NEAR(worst_tangent_degrees(tangents + 1, tangents, 1), 0, rounding_degrees);
        free(tangents);
        sample_free(&card);
    }
}

TEST(a_corner_whose_edge_runs_along_the_normal_counts_as_a_right_angle) {
    sample card = sample_mirrored_card();
    card.corner_count = 6;
    card.vertices[3].position = lk_vec3_make(0, 0, 1);
    /* At vertex 0 one triangle gives +X over 45 degrees, and the other the diagonal. */
    const lk_vec4 expected = {1 + sqrtf(2), sqrtf(2), 0, 1};
    lk_vec4 *tangents = generate(&card);
    CHECK_NEAR(worst_tangent_degrees(tangents, &expected, 1), 0, rounding_degrees);
    free(tangents);
    sample_free(&card);
}

TEST(tangents_do_not_depend_on_the_length_of_the_normals) {
    sample mesh = sample_irregular(8, random_below(1000));
    lk_vec4 *expected = generate(&mesh);
    for (size_t i = 0; i < mesh.vertex_count; i++)
        mesh.vertices[i].normal = lk_vec3_scale(mesh.vertices[i].normal, ldexpf(1.3f, (int)random_below(160) - 80));
    check_tangents(&mesh, expected, rounding_degrees);
    free(expected);
    sample_free(&mesh);
}

TEST(without_normals_the_tangent_lies_in_the_face) {
    sample card = sample_mirrored_card();
    lk_vec4 *expected = generate(&card);
    for (size_t i = 0; i < card.vertex_count; i++) card.vertices[i].normal = lk_vec3_splat(0);
    check_tangents(&card, expected, rounding_degrees);
    free(expected);
    sample_free(&card);
}

TEST(without_uvs_the_tangent_is_the_normals_perpendicular) {
    sample mesh = sample_damaged(random_below(1000));
    lk_vec4 *expected = (lk_vec4 *)sample_allocate(mesh.corner_count, sizeof *expected);
    for (size_t i = 0; i < mesh.corner_count; i++) {
        sample_corner(&mesh, i)->uv = lk_vec2_splat(0);
        expected[i] = lk_vec4_from_vec3(lk_vec3_perpendicular(sample_corner(&mesh, i)->normal), -1);
    }
    check_tangents(&mesh, expected, rounding_degrees);
    free(expected);
    sample_free(&mesh);
}

TEST(tangents_that_cancel_around_a_vertex_still_give_a_frame) {
    /* The UVs go twice around the tip, so opposite triangles have opposite tangents. */
    static const lk_vec2 uvs[6] = {{1, 0}, {-0.5f, 0.8f}, {-0.5f, -0.8f}, {1, 0}, {-0.5f, 0.8f}, {-0.5f, -0.8f}};
    sample fan = sample_fan(6);
    for (size_t i = 0; i < 6; i++) fan.vertices[i + 1].uv = uvs[i];
    lk_vec4 *expected = oracle_tangents(&fan);
    CHECK_EQUAL(expected[0].w, 0);
    check_tangents(&fan, expected, bakers_degrees);
    free(expected);
    sample_free(&fan);
}

TEST(the_tip_of_a_fan_of_twenty_thousand_triangles_gets_the_tangent_of_its_plane) {
    sample fan = sample_fan(20000);
    const lk_vec4 expected = {1, 0, 0, 1};
    sample_shuffle_triangles(&fan, 1);
    lk_vec4 *tangents = generate(&fan);
    float worst = 0;
    for (size_t i = 0; i < fan.corner_count; i += 3)
        worst = lk_max(worst, worst_tangent_degrees(tangents + i, &expected, 1));
    CHECK_NEAR(worst, 0, bakers_degrees);
    CHECK_EQUAL(count_invalid_tangents(tangents, &fan), 0);
    free(tangents);
    sample_free(&fan);
}
