/* Face, averaged and generated normals. What they share with tangents is in tangents_contract_test.c. */
#include "check.h"
#include "unit/support/tangents_oracle.h"

static const float rounding_degrees = 0.002f;

static lk_vec3 *generate(const sample *mesh, const lk_normal_options *options) {
    const lk_geometry geometry = sample_geometry(mesh);
    lk_vec3 *normals = (lk_vec3 *)sample_allocate(mesh->corner_count, sizeof *normals);
    CHECK(lk_generate_normals(normals, &geometry, options) == LK_OK);
    return normals;
}

static void check_against_the_rules(const sample *mesh, const lk_normal_options *options, float degrees) {
    lk_vec3 *actual = generate(mesh, options);
    lk_vec4 *expected = oracle_normals(mesh, options);
    size_t pinned = 0;
    float worst = 0;
    for (size_t i = 0; i < mesh->corner_count; i++) {
        if (expected[i].w != 0) worst = lk_max(worst, degrees_apart(actual[i], lk_vec3_from_vec4(expected[i])));
        pinned += expected[i].w != 0;
    }
    CHECK(pinned > mesh->corner_count / 2);
    CHECK_NEAR(worst, 0, degrees);
    free(actual);
    free(expected);
}

static lk_vec3 face_normal(const sample *mesh, size_t triangle) {
    return lk_triangle_normal(sample_corner(mesh, 3 * triangle)->position,
                              sample_corner(mesh, 3 * triangle + 1)->position,
                              sample_corner(mesh, 3 * triangle + 2)->position);
}

static void check_flat(const sample *mesh, const lk_normal_options *options) {
    lk_vec3 *normals = generate(mesh, options);
    float worst = 0;
    for (size_t i = 0; i < mesh->corner_count; i++)
        worst = lk_max(worst, degrees_apart(normals[i], face_normal(mesh, i / 3)));
    CHECK_NEAR(worst, 0, rounding_degrees);
    free(normals);
}

TEST(normals_follow_the_rules_for_every_weighting_crease_angle_and_smoothing_group) {
    uint32_t groups[128];
    for (uint32_t i = 0; i < 72; i++) {
        const uint32_t seed = random_below(1000000);
        const lk_normal_options options = {.crease_angle = i / 3 % 2 ? random_between(0.05f, 1.2f) : 0,
                                           .weighting = (lk_weighting)(i % 3),
                                           .smoothing_groups = i / 6 % 2 ? groups : NULL};
        sample mesh = i < 24 ? sample_irregular(8, seed) : i < 36 ? sample_torus(8) : sample_fan(3 + seed % 30);
        check_context("case %u, seed %u", (unsigned)i, (unsigned)seed);
        for (size_t k = 0; k < 128; k++) groups[k] = random_below(4) ? 0x80000001u : random_below(3);
        sample_shuffle_triangles(&mesh, seed);
        check_against_the_rules(&mesh, &options, rounding_degrees);
        sample_free(&mesh);
    }
}

TEST(smooth_normals_blend_all_the_faces_at_a_position_of_a_damaged_mesh) {
    for (uint32_t i = 0; i < 30; i++) {
        const lk_normal_options options = {.weighting = (lk_weighting)(i % 3)};
        sample mesh = sample_damaged(random_below(1000000));
        check_against_the_rules(&mesh, &options, 0.02f);
        sample_free(&mesh);
    }
}

TEST(a_cube_has_the_same_normals_however_its_faces_are_cut) {
    const lk_normal_options sharp = {.crease_angle = lk_radians(89.9f)};
    const lk_normal_options smooth[3] = {{.crease_angle = 0}, {.crease_angle = LK_PI / 2}, {.crease_angle = 4}};
    for (unsigned diagonals = 0; diagonals < 64; diagonals++) {
        sample cube = sample_cube(diagonals);
        const lk_geometry geometry = sample_geometry(&cube);
        lk_vec3 averaged[8], *normals = generate(&cube, diagonals ? &smooth[diagonals % 3] : NULL);
        CHECK(lk_average_normals(averaged, &geometry, NULL) == LK_OK);
        for (size_t i = 0; i < 36; i++) {
            const lk_vec3 outward = lk_vec3_normalize(sample_corner(&cube, i)->position);
            CHECK_NEAR(lk_vec3_distance(normals[i], outward), 0, 5e-7);
            CHECK_NEAR(lk_vec3_distance(averaged[cube.indices[i]], outward), 0, 5e-7);
        }
        check_flat(&cube, &sharp);
        free(normals);
        sample_free(&cube);
    }
}

TEST(flat_normals_and_smoothing_group_zero_give_each_corner_its_face_normal) {
    static const uint32_t groups[72] = {0};
    const lk_normal_options flat = {.flat = true}, ungrouped = {.smoothing_groups = groups};
    sample mesh = sample_torus(6);
    check_flat(&mesh, &flat);
    check_flat(&mesh, &ungrouped);
    sample_free(&mesh);
}

TEST(generated_normals_are_smooth_across_a_uv_seam_and_averaged_ones_are_not) {
    sample torus = sample_torus(8);
    const lk_geometry geometry = sample_geometry(&torus);
    lk_vec3 averaged[81], *generated = generate(&torus, NULL);
    CHECK(lk_average_normals(averaged, &geometry, NULL) == LK_OK);
    CHECK_NEAR(degrees_apart(generated[0], lk_vec3_make(1, 0, 0)), 0, rounding_degrees);
    CHECK(degrees_apart(averaged[0], lk_vec3_make(1, 0, 0)) > 10);
    free(generated);
    sample_free(&torus);
}

TEST(averaged_normals_follow_the_rules_and_unused_vertices_get_plus_z) {
    for (int weighting = 0; weighting < 3; weighting++) {
        const lk_normal_options options = {.weighting = (lk_weighting)weighting};
        sample mesh = sample_irregular(6, random_below(1000));
        mesh.corner_count -= 6;
        const lk_geometry geometry = sample_geometry(&mesh);
        lk_vec3 normals[49];
        lk_vec4 *expected = oracle_normals(&mesh, &options);
        CHECK(lk_average_normals(normals, &geometry, &options) == LK_OK);
        for (size_t i = 0; i < mesh.corner_count; i++)
            CHECK_NEAR(degrees_apart(normals[mesh.indices[i]], lk_vec3_from_vec4(expected[i])), 0, rounding_degrees);
        CHECK(vectors_equal(normals[48], lk_vec3_make(0, 0, 1)));
        free(expected);
        sample_free(&mesh);
    }
}

/* Each triangle is followed by its reverse, or the other way round. */
static sample make_two_sided(const sample *sheet) {
    const sample mesh = sample_copies(sheet, 2);
    for (size_t i = 0; i < sheet->corner_count; i++) {
        const size_t pair = 6 * (i / 3), front = i / 3 % 3 ? 0 : 3;
        mesh.indices[pair + front + i % 3] = sheet->indices[i];
        mesh.indices[pair + 3 - front + sample_turned_corner(i % 3, true)] = sheet->indices[i];
    }
    return mesh;
}

TEST(a_two_sided_sheet_keeps_its_sides_apart) {
    const lk_normal_options creased = {.crease_angle = 1.5f};
    sample sheet = sample_grid(4), mesh = make_two_sided(&sheet);
    lk_vec3 *one_side = generate(&sheet, NULL), *both = generate(&mesh, &creased);
    for (size_t i = 0; i < sheet.corner_count; i++)
        CHECK_NEAR(degrees_apart(both[6 * (i / 3) + (i / 3 % 3 ? 0 : 3) + i % 3], one_side[i]), 0, rounding_degrees);
    check_flat(&mesh, NULL);
    free(one_side);
    free(both);
    sample_free(&mesh);
    sample_free(&sheet);
}

TEST(a_sliver_without_area_neither_makes_a_crease_nor_hides_one) {
    /* Triangle 1 lies along the X axis and closes a T-junction between a face in the XY plane and a tilted one. */
    static const uint32_t indices[9] = {0, 1, 3, 0, 2, 1, 0, 4, 2};
    static const lk_vec3 positions[5] = {{0, 0, 0}, {2, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, -1, -1}};
    const lk_geometry geometry = {{&positions->x, 0}, {NULL, 0}, {NULL, 0}, 5, indices, 9};
    const lk_normal_options soft = {.crease_angle = 1}, sharp = {.crease_angle = 0.5f};
    const lk_vec3 up = {0, 0, 1}, tilted = lk_vec3_normalize(lk_vec3_make(0, -1, 1));
    lk_vec3 normals[9];
    CHECK(lk_generate_normals(normals, &geometry, &soft) == LK_OK);
    for (size_t i = 0; i < 9; i += 3)
        CHECK_NEAR(degrees_apart(normals[i], lk_vec3_add(up, tilted)), 0, rounding_degrees);
    CHECK(lk_generate_normals(normals, &geometry, &sharp) == LK_OK);
    CHECK_NEAR(degrees_apart(normals[0], up), 0, rounding_degrees);
    CHECK_NEAR(degrees_apart(normals[6], tilted), 0, rounding_degrees);
}

TEST(many_sharp_pages_on_one_edge_stay_flat) {
    const lk_normal_options options = {.crease_angle = 0.01f};
    sample book = sample_fan(41);
    for (size_t i = 0; i < 41; i++) {
        book.indices[3 * i + 1 + i % 2] = (uint32_t)i + 1;
        book.indices[3 * i + 2 - i % 2] = 41;
    }
    book.vertices[41].position = lk_vec3_make(0, 0, -1);
    book.corner_count -= 3;
    check_flat(&book, &options);
    sample_free(&book);
}

TEST(face_normals_hold_at_any_scale_and_are_plus_z_without_area) {
    for (int exponent = -120; exponent <= 120; exponent += 60) {
        sample cube = sample_cube(0);
        const lk_geometry geometry = sample_geometry(&cube);
        lk_vec3 normals[12];
        sample_scale(&cube, exponent, 0);
        cube.indices[1] = cube.indices[2];
        CHECK(lk_compute_face_normals(normals, &geometry) == LK_OK);
        CHECK(vectors_equal(normals[0], lk_vec3_make(0, 0, 1)));
        for (size_t i = 1; i < 12; i++) {
            const float sign = i / 2 % 2 ? 1 : -1;
            CHECK_NEAR(lk_vec3_distance(normals[i],
                                        lk_vec3_make(i < 4 ? sign : 0, i >= 4 && i < 8 ? sign : 0, i >= 8 ? sign : 0)),
                       0, 1e-7);
        }
        CHECK_EQUAL(lk_compute_face_normals(NULL, &geometry), LK_ERROR_ARGUMENT);
        cube.indices[35] = 8;
        CHECK_EQUAL(lk_compute_face_normals(normals, &geometry), LK_ERROR_INDEX);
        sample_free(&cube);
    }
}
