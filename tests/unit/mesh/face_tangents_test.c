/* Tangents of quads and larger polygons, and the way from faces to triangles. The references are Blender 3.4's. */
#include "faults.h"
#include "unit/support/mesh_support.h"
#include "unit/support/tangents_oracle.h"

static const lk_tangent_options bottom_left = {.uv_origin = LK_UV_BOTTOM_LEFT};
static const float bakers_degrees = 0.02f;

typedef struct face_mesh {
    sample corners;
    lk_faces faces;
    lk_vec4 *reference;
} face_mesh;

/* The last three have diagonals that only rounding tells apart, collapsed halves, and halves without UV area. */
static const char *const references[] = {"quads-ball", "quads-crumpled",  "quads-folded",
                                         "quads-ties", "quads-collapsed", "quads-neutral"};

static face_mesh load(size_t which) {
    face_mesh mesh;
    check_context("%s", references[which]);
    mesh.reference = reference_load_faces(&mesh.corners, &mesh.faces, "tests/unit/data", references[which]);
    if (!mesh.reference) abort();
    return mesh;
}

static void face_mesh_free(face_mesh *mesh) {
    sample_free(&mesh->corners);
    free((void *)mesh->faces.sizes);
    free(mesh->reference);
}

static lk_vec4 *generate(const sample *corners, lk_faces faces) {
    const lk_geometry geometry = sample_geometry(corners);
    lk_vec4 *tangents = (lk_vec4 *)sample_allocate(corners->corner_count, sizeof *tangents);
    CHECK(lk_generate_face_tangents(tangents, &geometry, faces, &bottom_left) == LK_OK);
    return tangents;
}

static void check_tangents(const sample *corners, lk_faces faces, const lk_vec4 *expected, float degrees) {
    lk_vec4 *tangents = generate(corners, faces);
    CHECK_NEAR(worst_tangent_degrees(tangents, expected, corners->corner_count), 0, degrees);
    free(tangents);
}

/* Every tangent is valid for its own normal, or in a quad for that of a neighbour at the same position. */
static size_t count_invalid(const lk_vec4 *tangents, const sample *corners, lk_faces faces) {
    size_t invalid = 0;
    for (size_t face = 0, first = 0; face < faces.count; first += faces.sizes[face++]) {
        for (size_t k = 0; k < faces.sizes[face]; k++) {
            const sample_vertex *own = sample_corner(corners, first + k);
            bool valid = is_valid_tangent(tangents[first + k], own->normal);
            for (size_t step = 1; faces.sizes[face] == 4 && step < 4; step += 2) {
                const sample_vertex *other = sample_corner(corners, first + (k + step) % 4);
                valid |= vectors_equal(own->position, other->position) &&
                         is_valid_tangent(tangents[first + k], other->normal);
            }
            invalid += !valid;
        }
    }
    return invalid;
}

/* ---------- The rules ---------- */

TEST(quad_tangents_match_the_bakers_whatever_the_indexing_and_the_units) {
    static const int exponents[][2] = {{40, 20}, {-40, -20}, {100, -90}, {-90, 100}};
    for (size_t i = 0; i < COUNT_OF(references); i++) {
        face_mesh mesh = load(i);
        check_tangents(&mesh.corners, mesh.faces, mesh.reference, bakers_degrees);
        lk_vec4 *tangents = generate(&mesh.corners, mesh.faces);
        CHECK_EQUAL(count_invalid(tangents, &mesh.corners, mesh.faces), 0);
        sample_shuffle_vertices(&mesh.corners, random_below(1000));
        check_tangents(&mesh.corners, mesh.faces, tangents, 0);
        for (size_t k = 0; k <= COUNT_OF(exponents); k++) {
            sample unindexed = sample_unindexed(&mesh.corners);
            if (k > 0) sample_scale(&unindexed, exponents[k - 1][0], exponents[k - 1][1]);
            check_tangents(&unindexed, mesh.faces, tangents, k > 0 ? bakers_degrees : 0);
            sample_free(&unindexed);
        }
        free(tangents);
        face_mesh_free(&mesh);
    }
}

TEST(faces_that_are_all_triangles_get_the_tangents_of_triangles) {
    for (int round = 0; round < 30; round++) {
        sample mesh = sample_damaged(random_below(100000));
        const lk_faces faces = sample_equal_faces(mesh.corner_count / 3, 3);
        const lk_geometry geometry = sample_geometry(&mesh);
        lk_vec4 *expected = (lk_vec4 *)sample_allocate(mesh.corner_count, sizeof *expected);
        CHECK(lk_generate_tangents(expected, &geometry, &bottom_left) == LK_OK);
        check_tangents(&mesh, faces, expected, 0);
        free(expected);
        free((void *)faces.sizes);
        sample_free(&mesh);
    }
}

/* A quad in the plane z = 0 has the tangents of these two triangles. */
static void check_cut(const lk_vec2 positions[4], const lk_vec2 uvs[4], const uint32_t halves[6]) {
    sample quad = sample_make(4, 4), cut = sample_make(4, 6);
    for (uint32_t k = 0; k < 4; k++) {
        const sample_vertex vertex = {{positions[k].x, positions[k].y, 0}, {0, 0, 1}, uvs[k]};
        quad.vertices[k] = cut.vertices[k] = vertex;
        quad.indices[k] = k;
    }
    memcpy(cut.indices, halves, 6 * sizeof *halves);
    lk_vec4 *of_halves = oracle_tangents(&cut), expected[4];
    for (size_t i = 0; i < 6; i++) expected[halves[i]] = of_halves[i];
    for (size_t k = 0; k < 4; k++) CHECK(expected[k].w == 1);
    check_tangents(&quad, (lk_faces){&(uint32_t){4}, 1}, expected, 0.002f);
    free(of_halves);
    sample_free(&quad);
    sample_free(&cut);
}

TEST(a_quad_is_cut_where_it_is_shorter_on_the_image_then_in_space_then_along_0_2) {
    static const uint32_t along_0_2[6] = {0, 1, 2, 0, 2, 3}, along_1_3[6] = {0, 1, 3, 1, 2, 3};
    static const lk_vec2 square[4] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}}, trapezium[4] = {{0, 0}, {1, -1}, {1, 2}, {0, 1}},
                         long_0_2[4] = {{0, 0}, {1, 0}, {2, 3}, {0, 1}},
                         long_1_3[4] = {{0, 0}, {3, -1}, {1, 1}, {0, 1}};
    check_cut(long_1_3, long_0_2, along_1_3);
    check_cut(long_0_2, long_1_3, along_0_2);
    check_cut(long_0_2, square, along_1_3);
    check_cut(long_1_3, square, along_0_2);
    check_cut(trapezium, square, along_0_2);
}

TEST(halves_that_differ_in_handedness_take_the_larger_ones_and_keep_their_directions) {
    static const float heights[3] = {-1, -2, -4}; /* of corner 3 on the image, where corner 1 has -2 */
    for (size_t i = 0; i < 3; i++) {
        sample_vertex vertices[4] = {{{0, 0, 0}, {0, 0, 1}, {0, 0}},
                                     {{0, -1, 0}, {0, 0, 1}, {-3, -2}},
                                     {{1, 0, 0}, {0, 0, 1}, {1, 0}},
                                     {{0, 1, 0}, {0, 0, 1}, {3, heights[i]}}};
        const sample quad = {vertices, 4, NULL, 4};
        const float w = i < 2 ? 1 : -1;
        const lk_vec4 expected[4] = {{1, 0, 0, w}, {1, 0, 0, w}, {1, 0, 0, w}, {1, 0, 0, w}};
        check_context("height %g", (double)heights[i]);
        check_tangents(&quad, (lk_faces){&(uint32_t){4}, 1}, expected, 0.002f);
    }
}

/* ---------- Larger polygons ---------- */

/* A comb with corners in line, whose u runs along (0.6, 0.8), mirrored or not. */
static sample comb(size_t teeth, float mirror) {
    const sample mesh = sample_make(3 * teeth + 2, 3 * teeth + 2);
    for (uint32_t i = 0; i < mesh.corner_count; i++) {
        const lk_vec2 p = i < 3 * teeth ? lk_vec2_make((float)i, i % 3 == 1 ? 0 : 2 + (float)(i % 2))
                                        : lk_vec2_make(i == 3 * teeth ? (float)i - 1 : 0, 5);
        const sample_vertex vertex = {
            {p.x, p.y, 0}, {0, 0, 1}, {0.6f * p.x + 0.8f * p.y, mirror * (0.6f * p.y - 0.8f * p.x)}};
        mesh.vertices[i] = vertex;
        mesh.indices[i] = i;
    }
    return mesh;
}

TEST(every_corner_of_a_concave_polygon_follows_its_uvs) {
    for (int mirror = -1; mirror <= 1; mirror += 2) {
        sample mesh = comb(30, (float)mirror);
        const uint32_t size = (uint32_t)mesh.corner_count;
        lk_vec4 expected[92];
        for (size_t i = 0; i < size; i++) expected[i] = lk_vec4_make(0.6f, 0.8f, 0, (float)mirror);
        check_tangents(&mesh, (lk_faces){&size, 1}, expected, 0.002f);
        sample_free(&mesh);
    }
}

TEST(a_larger_polygon_leaves_no_seam_and_changes_no_other_face) {
    sample grid = sample_grid(3), mesh = sample_make(grid.vertex_count, 14);
    static const uint32_t corners[14] = {0, 1, 5, 4, 4, 5, 9, 8, 1, 2, 6, 10, 9, 5}, sizes[3] = {4, 4, 6};
    memcpy(mesh.vertices, grid.vertices, grid.vertex_count * sizeof *grid.vertices);
    memcpy(mesh.indices, corners, sizeof corners);
    lk_vec4 *all = generate(&mesh, (lk_faces){sizes, 3});
    CHECK_EQUAL(count_invalid_tangents(all, &mesh), 0);
    CHECK(same_bytes(&all[8], &all[1], sizeof *all) && same_bytes(&all[13], &all[2], sizeof *all));
    mesh.corner_count = 8;
    check_tangents(&mesh, (lk_faces){sizes, 2}, all, 0);
    free(all);
    sample_free(&mesh);
    sample_free(&grid);
}

/* ---------- The promises of lk_generate_tangents ---------- */

/* Deals the corners out again, at random, to faces of three to seven. */
static void regroup(face_mesh *mesh) {
    uint32_t *sizes = (uint32_t *)sample_allocate(mesh->corners.corner_count, sizeof *sizes);
    free((void *)mesh->faces.sizes);
    mesh->faces = (lk_faces){sizes, 0};
    for (uint32_t left = (uint32_t)mesh->corners.corner_count; left > 0; left -= sizes[mesh->faces.count++])
        sizes[mesh->faces.count] = left < 8 ? left : random_below(2) ? 4 : 3 + random_below(3);
}

TEST(any_faces_and_any_numbers_give_valid_tangents) {
    static const uint32_t extremes[] = {0,           1,           0x007fffffu, 0x00800000u, 0x1e800000u,
                                        0x3f800000u, 0x5f000000u, 0x7f7fffffu, 0x7f800000u, 0x7fc00000u};
    for (uint32_t round = 0; round < 120; round++) {
        face_mesh mesh = load(round % COUNT_OF(references));
        if (random_below(2)) regroup(&mesh);
        for (uint32_t i = random_below(300); i > 0; i--) {
            const uint32_t bits = extremes[random_below(round < 60 ? 8 : 10)] | random_below(2) << 31;
            memcpy((char *)mesh.corners.vertices + 4 * (size_t)random_below(8 * (uint32_t)mesh.corners.vertex_count),
                   &bits, sizeof bits);
        }
        lk_vec4 *tangents = generate(&mesh.corners, mesh.faces);
        CHECK_EQUAL(count_invalid(tangents, &mesh.corners, mesh.faces), 0);
        free(tangents);
        face_mesh_free(&mesh);
    }
}

TEST(a_vertex_that_is_not_finite_changes_only_the_vertices_of_its_faces) {
    for (int round = 0; round < 40; round++) {
        face_mesh mesh = load(1);
        const uint32_t bad = random_below((uint32_t)mesh.corners.vertex_count), *indices = mesh.corners.indices;
        lk_vec4 *expected = generate(&mesh.corners, mesh.faces);
        for (size_t i = 0; i < mesh.corners.corner_count; i++)
            for (size_t k = 0; indices[i] == bad && k < 4 * mesh.corners.corner_count; k++)
                if (indices[k / 4] == indices[i - i % 4 + k % 4]) expected[k / 4].w = 0;
        const float value = round % 2 ? not_a_number() : infinite();
        memcpy((char *)&mesh.corners.vertices[bad] + 4 * (size_t)random_below(8), &value, sizeof value);
        check_tangents(&mesh.corners, mesh.faces, expected, 1e-4f);
        free(expected);
        face_mesh_free(&mesh);
    }
}

TEST(face_tangents_make_one_allocation_or_work_in_the_callers_scratch) {
    for (size_t i = 0; i < 2 * COUNT_OF(references); i++) {
        face_mesh mesh = load(i / 2);
        sample unindexed = sample_unindexed(&mesh.corners);
        const lk_geometry geometry = sample_geometry(i % 2 ? &unindexed : &mesh.corners);
        const size_t size = lk_scratch_size(&geometry), allocations = faults_allocation_count();
        const lk_tangent_options options = {.uv_origin = LK_UV_BOTTOM_LEFT,
                                            .scratch = {memset(sample_allocate(size, 1), 0xa5, size), size}};
        CHECK(lk_generate_face_tangents(mesh.reference, &geometry, mesh.faces, &options) == LK_OK);
        CHECK_EQUAL(faults_allocation_count(), allocations);
        check_tangents(&mesh.corners, mesh.faces, mesh.reference, 0);
        CHECK_EQUAL(faults_allocation_count(), allocations + 1);
        free(options.scratch.data);
        sample_free(&unindexed);
        face_mesh_free(&mesh);
    }
}

static void check_refusal(const lk_geometry *geometry, lk_faces faces, lk_result expected) {
    lk_vec4 output[8] = {{0, 0, 0, 0}}, zeros[8] = {{0, 0, 0, 0}};
    lk_split split = {.vertex_count = 7};
    lk_mesh mesh = {.vertex_count = 7};
    CHECK_EQUAL(lk_generate_face_tangents(output, geometry, faces, NULL), expected);
    CHECK_EQUAL(lk_split_face_tangents(&split, geometry, faces, NULL), expected);
    CHECK_EQUAL(lk_mesh_from_faces(&mesh, geometry, faces, NULL), expected);
    CHECK(same_bytes(output, zeros, sizeof zeros) && split.vertex_count == 7 && mesh.vertex_count == 7);
}

TEST(faces_that_do_not_fit_their_geometry_are_refused_before_anything_is_written) {
    sample mesh = sample_make(8, 8);
    lk_geometry geometry = sample_geometry(&mesh);
    const lk_faces good = {(const uint32_t[]){4, 4}, 2};
    check_refusal(&geometry, (lk_faces){good.sizes, 1}, LK_ERROR_ARGUMENT);
    check_refusal(&geometry, (lk_faces){NULL, 2}, LK_ERROR_ARGUMENT);
    check_refusal(&geometry, (lk_faces){(const uint32_t[]){6, 2}, 2}, LK_ERROR_ARGUMENT);
    check_refusal(&geometry, (lk_faces){(const uint32_t[]){UINT32_MAX, 9}, 2}, LK_ERROR_ARGUMENT);
    check_refusal(NULL, good, LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_generate_face_tangents(NULL, &geometry, good, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_split_face_tangents(NULL, &geometry, good, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_mesh_from_faces(NULL, &geometry, good, NULL), LK_ERROR_ARGUMENT);
    mesh.indices[7] = 8;
    check_refusal(&geometry, good, LK_ERROR_INDEX);
    geometry.index_count = UINT32_MAX / 3;
    check_refusal(&geometry, good, LK_ERROR_TOO_LARGE);
    geometry.index_count = 6;
    lk_split split;
    CHECK_EQUAL(lk_split_cut_face_tangents(&split, &geometry, good, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_split_cut_face_tangents(&split, &geometry, (lk_faces){NULL, 1}, NULL), LK_ERROR_ARGUMENT);
    geometry.index_count = 0;
    CHECK_EQUAL(lk_generate_face_tangents(NULL, &geometry, (lk_faces){NULL, 0}, NULL), LK_OK);
    CHECK(lk_split_face_tangents(&split, &geometry, (lk_faces){NULL, 0}, NULL) == LK_OK && split.index_count == 0);
    lk_split_free(&split);
    sample_free(&mesh);
}

/* ---------- From faces to triangles ---------- */

static exact3 cross_at(const sample *corners, size_t first, size_t a, size_t b) {
    const exact3 origin = exact3_from(sample_corner(corners, first)->position);
    return exact3_cross(exact3_mix(1, exact3_from(sample_corner(corners, first + a)->position), -1, origin),
                        exact3_mix(1, exact3_from(sample_corner(corners, first + b)->position), -1, origin));
}

/* Returns how many quads are folded along 0-2. */
static size_t check_split(const face_mesh *mesh, const lk_split *split, const lk_mesh *whole) {
    static const size_t cuts[2][6] = {{0, 1, 2, 0, 2, 3}, {0, 1, 3, 1, 2, 3}};
    size_t corner = 0, folded_count = 0;
    for (size_t face = 0, first = 0; face < mesh->faces.count; first += mesh->faces.sizes[face++]) {
        const size_t size = mesh->faces.sizes[face];
        const bool folded =
            size == 4 && exact3_dot(cross_at(&mesh->corners, first, 1, 2), cross_at(&mesh->corners, first, 2, 3)) < 0;
        folded_count += folded;
        for (size_t k = 0; k < 3 * (size - 2); k++, corner++) {
            const size_t given = first + cuts[folded][k];
            const lk_vertex *vertex = mesh_corner(whole, corner);
            CHECK_EQUAL(split->sources[split->indices[corner]], mesh->corners.indices[given]);
            CHECK(vectors_equal(vertex->position, sample_corner(&mesh->corners, given)->position));
            CHECK_NEAR(worst_tangent_degrees(&split->tangents[split->indices[corner]], mesh->reference + given, 1), 0,
                       bakers_degrees);
            CHECK_NEAR(worst_tangent_degrees(&vertex->tangent, mesh->reference + given, 1), 0, bakers_degrees);
        }
    }
    CHECK(corner == split->index_count && corner == whole->index_count);
    return folded_count;
}

TEST(one_call_gives_the_bakers_triangles_with_the_tangents_of_their_quads) {
    size_t folded_count = 0;
    for (size_t i = 0; i < COUNT_OF(references); i++) {
        face_mesh mesh = load(i);
        const lk_geometry geometry = sample_geometry(&mesh.corners);
        lk_split split;
        lk_mesh whole;
        REQUIRE(lk_split_face_tangents(&split, &geometry, mesh.faces, &bottom_left) == LK_OK);
        REQUIRE(lk_mesh_from_faces(&whole, &geometry, mesh.faces, &(lk_mesh_options){.tangents = bottom_left}) ==
                LK_OK);
        folded_count += check_split(&mesh, &split, &whole);
        lk_split_free(&split);
        lk_mesh_free(&whole);
        face_mesh_free(&mesh);
    }
    CHECK(folded_count > 0);
}

TEST(a_mesh_from_faces_gets_normals_by_the_smoothing_groups_of_its_faces) {
    /* A quad facing +Z, a pentagon facing +X and a triangle facing -Y, all at vertex 0. */
    static const lk_vec3 positions[8] = {{0, 0, 0},  {0, 1, 0},  {-1, 1, 0}, {-1, 0, 0},
                                         {0, 0, -1}, {0, 1, -2}, {0, 2, -1}, {0, 0, 0}};
    static const uint32_t corners[12] = {0, 1, 2, 3, 0, 4, 5, 6, 1, 7, 3, 4}, sizes[3] = {4, 5, 3};
    const lk_geometry geometry = {{&positions->x, 0}, {NULL, 0}, {NULL, 0}, 8, corners, 12};
    const lk_mesh_options options = {.normals = {.smoothing_groups = (const uint32_t[]){1, 2, 2}}};
    lk_mesh mesh;
    REQUIRE(lk_mesh_from_faces(&mesh, &geometry, (lk_faces){sizes, 3}, &options) == LK_OK && mesh.index_count == 18);
    check_mesh_frames(&mesh);
    for (size_t i = 0; i < 6; i++) CHECK_XYZ(mesh_corner(&mesh, i)->normal, 0, 0, 1, 1e-6);
    CHECK_XYZ(mesh_corner(&mesh, 6)->normal, sqrt(0.5), -sqrt(0.5), 0, 1e-6);
    lk_mesh_free(&mesh);
}

TEST(a_quad_that_its_normals_have_parted_counts_as_two_triangles) {
    face_mesh mesh = load(1);
    lk_geometry geometry = sample_geometry(&mesh.corners);
    geometry.normals.data = NULL;
    lk_mesh faceted, expected;
    const lk_result made =
        lk_mesh_from_faces(&faceted, &geometry, mesh.faces, &(lk_mesh_options){.normals.flat = true});
    face_mesh_free(&mesh);
    REQUIRE(made == LK_OK);
    REQUIRE(lk_mesh_copy(&expected, &faceted) == LK_OK && lk_mesh_generate_tangents(&expected, NULL) == LK_OK);
    for (size_t i = 0; i < faceted.index_count; i++)
        CHECK_NEAR(vertex_distance(mesh_corner(&faceted, i), mesh_corner(&expected, i)), 0, 2e-4);
    lk_mesh_free(&faceted);
    lk_mesh_free(&expected);
}

TEST(the_way_from_faces_to_triangles_survives_every_failed_allocation) {
    sample mesh = comb(30, 1);
    lk_geometry geometry = sample_geometry(&mesh), bare = geometry;
    const lk_faces faces = {(const uint32_t[]){4, 88}, 2};
    const lk_mesh_options options = {.normals = {.smoothing_groups = (const uint32_t[]){1, 2}}};
    const size_t live = faults_live_bytes();
    bare.normals.data = NULL;
    for (size_t successes = 0, failed = 1; failed; successes++) {
        lk_split split = {0};
        lk_mesh made = {0};
        faults_arm(successes);
        lk_result result = lk_split_face_tangents(&split, &geometry, faces, NULL);
        if (result == LK_OK) result = lk_mesh_from_faces(&made, &bare, faces, &options);
        failed = faults_disarm();
        CHECK(result == (failed ? LK_ERROR_MEMORY : LK_OK) && made.index_count == (failed ? 0 : 3 * 88));
        lk_split_free(&split);
        lk_mesh_free(&made);
        CHECK_EQUAL(faults_live_bytes(), live);
    }
    sample_free(&mesh);
}
