/* Ambient occlusion against closed forms. */
#include "unit/support/bake_support.h"

#include <stdlib.h>

static baked maps;

/* A ball that is wholly above the horizon hides (r / d)^2 cos(angle) of the light. */
static double open_beside_ball(exact3 point, exact3 center, double radius) {
    const double distance = exact3_distance(point, center);
    return 1 - radius * radius * (center.z - point.z) / (distance * distance * distance);
}

static lk_mesh with_ball(lk_mesh floor) {
    lk_mesh ball;
    CHECK_EQUAL(lk_mesh_sphere(&ball, &(lk_shape_options){.radius = 0.3f}), LK_OK);
    for (size_t i = 0; i < ball.vertex_count; i++) ball.vertices[i].uv.x = not_a_number();
    add_moved(&floor, ball, lk_vec3_make(0.1f, 0.1f, 0.4f));
    return floor;
}

TEST(a_ball_darkens_the_floor_as_its_form_factor_says) {
    lk_mesh low = mapped_card(0, 0, 0.25f, 0.25f), alone = with_ball(mesh_clone(&low)),
            high = with_ball(sloping_sheet(0, 0, 0, 2));
    for (int kind = 0; kind < 3; kind++) {
        const lk_bake_options options = {.cage = 0.01f, .samples = kind == 2 ? 3 : 1, .occlusion_rays = 512};
        bake_into(&maps, kind ? &low : &alone, kind ? &high : NULL, options);
        double bias = 0;
        for (int texel = 0; texel < 64; texel++) {
            const int x = texel % 8, y = texel / 8;
            const double expected =
                open_beside_ball(exact3_make((x + 0.5) / 8, (7.5 - y) / 8, 0), exact3_make(0.1, 0.1, 0.4), 0.3);
            check_context("kind %d at %d, %d", kind, x, y);
            CHECK_NEAR(maps.occlusion[y][x], expected, 0.02);
            bias += ((double)maps.occlusion[y][x] - expected) / 64;
        }
        CHECK_NEAR(bias, 0, 0.002);
    }
    lk_mesh_free(&low);
    lk_mesh_free(&alone);
    lk_mesh_free(&high);
}

/* Within a distance r, a ceiling at height h leaves open the directions whose cosine is below h / r. */
TEST(a_ceiling_occludes_only_within_the_distance) {
    lk_mesh low = mapped_card(0, 0, 0.1f, 0.1f), high = sloping_sheet(0, 0, 0, 2);
    add_moved(&high, sloping_sheet(1, 0, 0, 1000), lk_vec3_splat(0));
    const float distances[] = {0.9f, 2, 0};
    const double expected[] = {1, 0.25, 0};
    for (size_t i = 0; i < COUNT_OF(distances); i++) {
        bake_into(&maps, &low, &high,
                  (lk_bake_options){.cage = 0.1f, .occlusion_rays = 64, .occlusion_distance = distances[i]});
        CHECK_EQUAL(maps.occlusion[1][1], expected[i]);
    }
    lk_mesh_free(&low);
    lk_mesh_free(&high);
}

static float least_at_vertices(const lk_mesh *mesh) {
    float *values = malloc(mesh->vertex_count * sizeof *values), least = 2;
    if (!values) abort();
    const lk_geometry geometry = lk_mesh_geometry(mesh);
    CHECK_EQUAL(lk_bake_vertex_occlusion(values, &geometry, NULL), LK_OK);
    for (size_t i = 0; i < mesh->vertex_count; i++) least = lk_min(least, values[i]);
    free(values);
    return least;
}

TEST(a_convex_mesh_does_not_shade_itself_however_coarse_or_far_out) {
    for (int kind = 0; kind < 4; kind++) {
        lk_mesh mesh;
        REQUIRE((kind % 2 ? lk_mesh_cube(&mesh, NULL) : lk_mesh_icosahedron(&mesh)) == LK_OK);
        REQUIRE(kind % 2 || lk_mesh_map_sphere(&mesh) == LK_OK);
        REQUIRE(lk_mesh_transform(&mesh, lk_mat4_mul(lk_mat4_translate(lk_vec3_splat(kind < 2 ? 0 : 1000)),
                                                     lk_mat4_from_quat(any_rotation()))) == LK_OK);
        check_context("kind %d", kind);
        CHECK_EQUAL(least_at_vertices(&mesh), 1);
        bake_into(&maps, &mesh, NULL, (lk_bake_options){.occlusion_rays = 16});
        size_t shaded = 0;
        for (int texel = 0; texel < BAKED_TEXELS; texel++)
            shaded += maps.occlusion[texel / BAKED_SIDE][texel % BAKED_SIDE] < 1;
        CHECK_EQUAL(shaded, 0);
        REQUIRE(lk_mesh_flip(&mesh) == LK_OK);
        CHECK_EQUAL(least_at_vertices(&mesh), 0);
        lk_mesh_free(&mesh);
    }
}

TEST(a_vertex_at_the_foot_of_a_wall_gets_half_the_light) {
    const lk_vec3 positions[] = {{0, 0, 0},     {1, -1, 0},   {1, 1, 0}, {0, -1000, -1},
                                 {0, 1000, -1}, {0, 0, 1000}, {7, 7, 7}};
    const uint32_t indices[] = {0, 1, 2, 3, 4, 5, 0, 0, 1};
    const lk_geometry geometry = {
        .positions = {&positions->x, 0}, .vertex_count = 7, .indices = indices, .index_count = 9};
    float values[7];
    job_log log = {.steps_left = 1};
    const lk_bake_options options = {.occlusion_rays = 1024, .jobs = backward_jobs(&log)};
    CHECK_EQUAL(lk_bake_vertex_occlusion(values, &geometry, &options), LK_OK);
    CHECK_NEAR(values[0], 0.5, 0.005);
    CHECK_EQUAL(values[6], 1);
    CHECK_EQUAL(lk_bake_vertex_occlusion(values, &geometry, &options), LK_ERROR_CANCELLED);
    CHECK_EQUAL(lk_bake_vertex_occlusion(NULL, &geometry, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_bake_vertex_occlusion(values, NULL, NULL), LK_ERROR_ARGUMENT);
}
