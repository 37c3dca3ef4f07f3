/* Generated shapes and parametric surfaces. */
#include "faults.h"
#include "unit/support/mesh_support.h"

typedef lk_result (*shape_maker)(lk_mesh *mesh, const lk_shape_options *options);

/* What a smooth shape measures. A flat one has no volume. */
typedef struct ideal {
    double area, volume, half_width, half_height;
} ideal;

enum { CUBE, PLANE, DISC, SPHERE, CYLINDER, CONE, CAPSULE, TORUS, SHAPE_COUNT };

static const shape_maker MAKERS[SHAPE_COUNT] = {lk_mesh_cube,     lk_mesh_plane, lk_mesh_disc,    lk_mesh_sphere,
                                                lk_mesh_cylinder, lk_mesh_cone,  lk_mesh_capsule, lk_mesh_torus};

static ideal ideal_shape(int shape, double r, double h, double tube) {
    const ideal all[SHAPE_COUNT] = {{24 * r * r, 8 * r * r * r, r, r},
                                    {4 * r * r, 0, r, 0},
                                    {PI * r * r, 0, r, 0},
                                    {4 * PI * r * r, 4 * PI * r * r * r / 3, r, r},
                                    {2 * PI * r * (r + h), PI * r * r * h, r, h / 2},
                                    {PI * r * (r + hypot(r, h)), PI * r * r * h / 3, r, h / 2},
                                    {2 * PI * r * (2 * r + h), PI * r * r * (4 * r / 3 + h), r, r + h / 2},
                                    {4 * PI * PI * r * tube, 2 * PI * PI * r * tube * tube, r + tube, tube}};
    return all[shape];
}

static void check_surface(const lk_mesh *mesh, bool closed) {
    check_mesh_mapping(mesh);
    const edge_census edges = count_edges(mesh, BY_POSITION);
    CHECK(edges.same_way == 0 && edges.crowded == 0 && (edges.open == 0) == closed);
    lk_mesh_report report;
    REQUIRE(lk_mesh_check(&report, mesh, NULL) == LK_OK);
    for (int fault = 0; fault < LK_FAULT_COUNT; fault++)
        CHECK_EQUAL(report.faults[fault].count, fault == LK_FAULT_OPEN_EDGE ? edges.open : 0);
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        const lk_vertex *vertex = &mesh->vertices[i];
        CHECK(vertex->tangent.w == 1 && fabsf(vertex->uv.x - 0.5f) <= 0.5f && fabsf(vertex->uv.y - 0.5f) <= 0.5f);
    }
}

static void check_shape(int shape, const lk_shape_options *options, ideal expected) {
    lk_mesh mesh;
    lk_bounds bounds;
    double area = 0;
    REQUIRE(MAKERS[shape](&mesh, options) == LK_OK && lk_mesh_bounds(&bounds, &mesh) == LK_OK &&
            lk_mesh_area(&area, &mesh) == LK_OK);
    check_surface(&mesh, expected.volume > 0);
    CHECK_NEAR(area / expected.area, 1, 0.01);
    CHECK_NEAR(mesh_volume(&mesh), expected.volume, 0.02 * expected.volume);
    CHECK_XYZ(bounds.upper, expected.half_width, expected.half_height, expected.half_width, 1e-6 * expected.half_width);
    CHECK_VEC3(lk_vec3_negate(bounds.lower), bounds.upper, 1e-6 * expected.half_width);
    if (expected.volume == 0) CHECK_XYZ(mesh_corner(&mesh, 0)->normal, 0, 1, 0, 1e-6);
    lk_mesh_free(&mesh);
}

TEST(default_shapes_are_sound_and_have_their_documented_size) {
    for (int shape = 0; shape < SHAPE_COUNT; shape++) {
        check_context("shape %d", shape);
        check_shape(shape, NULL, shape == CAPSULE ? ideal_shape(shape, 0.5, 1, 0) : ideal_shape(shape, 1, 2, 0.4));
    }
}

TEST(shapes_follow_their_options_in_any_unit) {
    for (int shape = 0; shape < SHAPE_COUNT; shape++) {
        check_context("shape %d", shape);
        for (int power = -25; power <= 25; power += 50) {
            const float unit = powf(10, (float)power);
            const lk_shape_options options = {3 * unit, 5 * unit, unit, shape <= PLANE ? 3 : 40,
                                              shape == SPHERE || shape == TORUS ? 24 : 10};
            check_shape(shape, &options, ideal_shape(shape, options.radius, options.height, options.tube_radius));
        }
    }
}

TEST(coarse_shapes_are_sound_too) {
    for (int i = 0; i < 4 * SHAPE_COUNT; i++) {
        const int shape = i / 4, fewest_rings = shape == TORUS ? 3 : shape == SPHERE ? 2 : 1;
        check_context("shape %d, step %d", shape, i % 4);
        lk_mesh mesh;
        REQUIRE(MAKERS[shape](&mesh, &(lk_shape_options){.segments = 3 + i % 4, .rings = fewest_rings + i % 4}) ==
                LK_OK);
        check_surface(&mesh, shape != PLANE && shape != DISC);
        CHECK(mesh_volume(&mesh) >= 0);
        lk_mesh_free(&mesh);
    }
}

/* On the cone's side, away from its tip, on the cylinder's side and everywhere on the others. */
static exact3 smooth_normal(int shape, exact3 p) {
    const exact3 out = exact3_unit(exact3_make(p.x, 0, p.z));
    if (shape == CYLINDER) return out;
    if (shape == CONE) return exact3_unit(exact3_make(2 * out.x, 1, 2 * out.z));
    if (shape == TORUS) return exact3_unit(exact3_mix(1, p, -1, out));
    return exact3_unit(exact3_make(p.x, p.y - (shape == CAPSULE ? fmin(fmax(p.y, -0.5), 0.5) : 0), p.z));
}

TEST(round_shapes_have_the_normals_of_the_smooth_surface) {
    for (int shape = SPHERE; shape < SHAPE_COUNT; shape++) {
        check_context("shape %d", shape);
        lk_mesh mesh;
        REQUIRE(MAKERS[shape](&mesh, &(lk_shape_options){.segments = 7, .rings = 5}) == LK_OK);
        for (size_t i = 0; i < mesh.vertex_count; i++) {
            const lk_vertex *vertex = &mesh.vertices[i];
            const bool on_cap = (shape == CYLINDER || shape == CONE) && fabsf(vertex->normal.y) > 0.99f;
            if (on_cap) CHECK_VEC3(vertex->normal, lk_vec3_make(0, vertex->position.y, 0), 1e-6);
            if (on_cap || hypotf(vertex->position.x, vertex->position.z) < 1e-6f) continue;
            CHECK_EXACT3(vertex->normal, smooth_normal(shape, exact3_from(vertex->position)), 2e-6);
        }
        lk_mesh_free(&mesh);
    }
}

TEST(bad_shape_options_are_refused_before_any_allocation) {
    const struct {
        int shape;
        lk_result result;
        lk_shape_options options;
    } cases[] = {{CUBE, LK_ERROR_ARGUMENT, {.radius = -1}},
                 {PLANE, LK_ERROR_ARGUMENT, {.segments = -1}},
                 {DISC, LK_ERROR_ARGUMENT, {.segments = 2}},
                 {SPHERE, LK_ERROR_ARGUMENT, {.rings = 1}},
                 {SPHERE, LK_ERROR_ARGUMENT, {.radius = not_a_number()}},
                 {CYLINDER, LK_ERROR_ARGUMENT, {.height = -1}},
                 {CONE, LK_ERROR_ARGUMENT, {.height = infinite()}},
                 {CAPSULE, LK_ERROR_ARGUMENT, {.rings = -1}},
                 {TORUS, LK_ERROR_ARGUMENT, {.rings = 2}},
                 {TORUS, LK_ERROR_ARGUMENT, {.tube_radius = -1}}};
    lk_mesh mesh = {NULL, 7, NULL, 7};
    const size_t before = faults_allocation_count();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        check_context("case %d", (int)i);
        CHECK_EQUAL(MAKERS[cases[i].shape](&mesh, &cases[i].options), cases[i].result);
    }
    for (int shape = 0; shape < SHAPE_COUNT; shape++) {
        check_context("shape %d", shape);
        CHECK(MAKERS[shape](NULL, NULL) == LK_ERROR_ARGUMENT);
        CHECK(MAKERS[shape](&mesh, &(lk_shape_options){.segments = INT32_MAX, .rings = INT32_MAX}) ==
              LK_ERROR_TOO_LARGE);
        CHECK(MAKERS[shape](&mesh, &(lk_shape_options){.segments = 65536, .rings = 65536}) == LK_ERROR_TOO_LARGE);
    }
    CHECK(lk_mesh_plane(&mesh, &(lk_shape_options){.segments = 30000}) == LK_ERROR_TOO_LARGE);
    CHECK(lk_mesh_cube(&mesh, &(lk_shape_options){.segments = 70000}) == LK_ERROR_TOO_LARGE);
    CHECK(mesh.vertex_count == 7 && faults_allocation_count() == before);
}

TEST(shapes_at_the_edge_of_the_float_range_are_finite_or_refused) {
    for (int shape = 0; shape < SHAPE_COUNT; shape++) {
        check_context("shape %d", shape);
        lk_mesh mesh = {0};
        const lk_result result = MAKERS[shape](&mesh, &(lk_shape_options){3e38f, 3e38f, 3e38f, 4, 4});
        CHECK(result != LK_ERROR_MEMORY);
        check_mesh_frames(&mesh);
        lk_mesh_free(&mesh);
    }
}

TEST(shapes_survive_every_failed_allocation) {
    const size_t live = faults_live_bytes();
    for (int shape = 0; shape < SHAPE_COUNT; shape++) {
        for (size_t successes = 0, failed = 1; failed; successes++) {
            lk_mesh mesh = {NULL, 7, NULL, 7};
            faults_arm(successes);
            const lk_result result = MAKERS[shape](&mesh, &(lk_shape_options){.segments = 4, .rings = 3});
            failed = faults_disarm();
            CHECK(result == LK_OK || (failed && result == LK_ERROR_MEMORY && !mesh.vertices && mesh.index_count == 7));
            lk_mesh_free(&mesh);
            CHECK_EQUAL(faults_live_bytes(), live);
        }
    }
}

/* ---------- Parametric surfaces ---------- */

static lk_vec3 saddle(lk_vec2 uv, void *user) { return lk_vec3_make(uv.x, -uv.y, *(const float *)user * uv.x * uv.y); }

static lk_vec3 globe(lk_vec2 uv, void *user) {
    const float east = 2 * LK_PI * uv.x, down = LK_PI * uv.y;
    return lk_vec3_scale(lk_vec3_make(sinf(down) * sinf(east), cosf(down), sinf(down) * cosf(east)),
                         *(const float *)user);
}

/* The same sphere with its poles at the ends of u. */
static lk_vec3 globe_on_its_side(lk_vec2 uv, void *user) { return globe(lk_vec2_make(1 - uv.y, uv.x), user); }

static lk_vec3 doughnut(lk_vec2 uv, void *user) {
    const float east = 2 * LK_PI * uv.x, down = 2 * LK_PI * uv.y, reach = 2 + sinf(down);
    return lk_vec3_scale(lk_vec3_make(reach * sinf(east), cosf(down), reach * cosf(east)), *(const float *)user);
}

TEST(an_open_surface_is_sampled_on_its_grid_with_the_surface_normals) {
    float bend = 0.5f;
    lk_mesh mesh;
    REQUIRE(lk_mesh_surface(&mesh, saddle, &bend, NULL) == LK_OK);
    CHECK(mesh.vertex_count == 49 * 25 && mesh.index_count == 6 * 48 * 24);
    check_surface(&mesh, false);
    for (size_t i = 0; i < mesh.vertex_count; i++) {
        const lk_vertex *vertex = &mesh.vertices[i];
        CHECK_VEC3(vertex->position, saddle(vertex->uv, &bend), 1e-7);
        CHECK_EXACT3(vertex->normal, exact3_unit(exact3_make(-bend * vertex->uv.y, bend * vertex->uv.x, 1)), 0.02);
    }
    lk_mesh_free(&mesh);
}

TEST(surfaces_whose_borders_meet_are_closed_and_smooth_at_any_size) {
    const lk_surface_function functions[] = {globe, globe_on_its_side, doughnut};
    for (int i = 0; i < 9; i++) {
        check_context("surface %d", i);
        float size = powf(10, (float)(i % 3 - 1) * 12);
        lk_mesh mesh;
        REQUIRE(lk_mesh_surface(&mesh, functions[i / 3], &size, &(lk_shape_options){.segments = 16, .rings = 12}) ==
                LK_OK);
        check_surface(&mesh, true);
        CHECK(mesh_volume(&mesh) > 0);
        for (size_t k = 0; k < mesh.vertex_count && functions[i / 3] != doughnut; k++)
            CHECK_VEC3(mesh.vertices[k].normal, lk_vec3_normalize(mesh.vertices[k].position), 0.03);
        lk_mesh_free(&mesh);
    }
}

TEST(a_surface_that_is_missing_or_not_finite_is_refused) {
    float bend = infinite();
    lk_mesh mesh = {0};
    const size_t live = faults_live_bytes();
    CHECK(lk_mesh_surface(&mesh, saddle, &bend, NULL) == LK_ERROR_ARGUMENT);
    CHECK(lk_mesh_surface(&mesh, NULL, NULL, NULL) == LK_ERROR_ARGUMENT);
    CHECK(lk_mesh_surface(NULL, saddle, &bend, NULL) == LK_ERROR_ARGUMENT);
    CHECK(lk_mesh_surface(&mesh, saddle, &bend, &(lk_shape_options){.rings = -1}) == LK_ERROR_ARGUMENT);
    CHECK(!mesh.vertices && faults_live_bytes() == live);
}

TEST(a_surface_survives_every_failed_allocation_and_shrinking_to_a_point) {
    const size_t live = faults_live_bytes();
    for (int i = 0; i < 2; i++) {
        float size = (float)i;
        for (size_t successes = 0, failed = 1; failed; successes++) {
            lk_mesh mesh = {0};
            faults_arm(successes);
            const lk_result result =
                lk_mesh_surface(&mesh, globe, &size, &(lk_shape_options){.segments = 4, .rings = 3});
            failed = faults_disarm();
            CHECK(result == LK_OK || (failed && result == LK_ERROR_MEMORY && !mesh.vertices));
            check_mesh_frames(&mesh);
            lk_mesh_free(&mesh);
            CHECK_EQUAL(faults_live_bytes(), live);
        }
    }
}
