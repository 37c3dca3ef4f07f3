/* What a ray finds for a texel, and how it is stored. */
#include "faults.h"
#include "unit/support/bake_support.h"

#include <stdlib.h>

static baked maps, other;

static const lk_bake_options defaults = {.cage = 0}, wide = {.cage = 1};

static double center_of(int texel) { return (texel + 0.5) / BAKED_SIDE; }

/* ---------- Closed forms ---------- */

TEST(a_slope_over_a_card_gives_its_normal_and_height_in_either_green_and_uv_origin) {
    lk_mesh high = sloping_sheet(0.05f, 0.1f, -0.2f, 2);
    const exact3 normal = exact3_unit(exact3_make(-0.1, 0.2, 1));
    for (int kind = 0; kind < 4; kind++) {
        lk_mesh low = kind & 1 ? mapped_card(0, 1, 1, 0) : mapped_card(0, 0, 1, 1);
        const lk_bake_options options = {
            .uv_origin = (lk_uv_origin)(kind & 1), .green = (lk_green)(kind >> 1), .occlusion_rays = 2};
        const lk_bake_maps images = maps_of(&maps);
        const lk_geometry detail = lk_mesh_geometry(&high);
        check_context("kind %d", kind);
        REQUIRE(lk_bake(&images, &maps.report, &(lk_low_mesh){.geometry = lk_mesh_geometry(&low)}, &detail, &options) ==
                LK_OK);
        for (int y = 0; y < BAKED_SIDE; y += 5) {
            for (int x = 0; x < BAKED_SIDE; x += 3) {
                CHECK_NEAR(exact3_distance(decoded(maps.object_normals[y][x]), normal), 0, 1e-6);
                CHECK_NEAR(exact3_distance(decoded(maps.normals[y][x]),
                                           exact3_make(normal.x, kind >> 1 ? -normal.y : normal.y, normal.z)),
                           0, 1e-6);
                CHECK_NEAR(height_at(&maps, x, y), 0.05 + 0.1 * center_of(x) - 0.2 * (1 - center_of(y)), 1e-6);
                CHECK(maps.texels[y][x] == LK_TEXEL_COVERED && maps.occlusion[y][x] == 1);
            }
        }
        CHECK(maps.report.covered == BAKED_TEXELS && !maps.report.is_apart);
        CHECK_NEAR(maps.report.height_range, 0.15 - 0.3 * center_of(0), 1e-6);
        CHECK(maps.report.cage > 0.14f && maps.report.cage < 0.23f);
        lk_mesh_free(&low);
    }
    lk_mesh_free(&high);
}

/* The low mesh's vertex at a texel's centre, by the weights of the triangle that has it. */
static bool vertex_at(lk_vertex *mixed, const lk_mesh *mesh, int x, int y) {
    const lk_vec2 at = {(float)center_of(x), (float)center_of(y)};
    for (size_t first = 0; first < mesh->index_count; first += 3) {
        float weights[3], sum = 0;
        for (size_t i = 0; i < 3; i++) {
            const lk_vec2 a = lk_vec2_sub(mesh_corner(mesh, first + (i + 1) % 3)->uv, at),
                          b = lk_vec2_sub(mesh_corner(mesh, first + (i + 2) % 3)->uv, at);
            sum += weights[i] = a.x * b.y - a.y * b.x;
        }
        if (sum == 0 || weights[0] / sum < 0 || weights[1] / sum < 0 || weights[2] / sum < 0) continue;
        memset(mixed, 0, sizeof *mixed);
        for (size_t i = 0; i < 3; i++) {
            const lk_vertex *corner = mesh_corner(mesh, first + i);
            mixed->position = lk_vec3_add(mixed->position, lk_vec3_scale(corner->position, weights[i] / sum));
            mixed->normal = lk_vec3_add(mixed->normal, lk_vec3_scale(corner->normal, weights[i] / sum));
            mixed->tangent = lk_vec4_add(mixed->tangent, lk_vec4_scale(corner->tangent, weights[i] / sum));
        }
        return true;
    }
    return false;
}

/* The high sphere is off centre, so the ray along the interpolated normal meets it where another normal is. */
TEST(a_coarse_sphere_that_wears_its_map_has_the_normals_of_the_fine_one_at_any_scale) {
    const float scales[] = {1, 1e-6f, 1e7f};
    const exact3 center = {0.1, -0.05, 0};
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        lk_mesh low, high = {0}, ball;
        REQUIRE(lk_mesh_sphere(&low, &(lk_shape_options){.radius = scales[i], .segments = 7, .rings = 4}) == LK_OK);
        REQUIRE(lk_mesh_sphere(&ball, &(lk_shape_options){.radius = scales[i], .segments = 80, .rings = 40}) == LK_OK);
        add_moved(&high, ball, lk_vec3_scale(lk_vec3_make(0.1f, -0.05f, 0), scales[i]));
        check_context("scale %g", (double)scales[i]);
        bake_into(&maps, &low, &high, defaults);
        size_t covered = 0;
        for (int texel = 0; texel < BAKED_TEXELS; texel++) {
            const int x = texel % BAKED_SIDE, y = texel / BAKED_SIDE;
            lk_vertex at;
            if (!vertex_at(&at, &low, x, y)) continue;
            covered++;
            const exact3 from = exact3_mix(1 / (double)scales[i], exact3_from(at.position), -1, center),
                         along = exact3_unit(exact3_from(at.normal));
            const double b = exact3_dot(from, along), t = sqrt(b * b - exact3_dot(from, from) + 1) - b;
            const lk_vec3 worn = lk_normal_map_apply(lk_mat3_identity(), at.normal, at.tangent,
                                                     lk_normal_map_decode(maps.normals[y][x], 1, LK_GREEN_UP));
            CHECK_EXACT3(worn, exact3_mix(1, from, t, along), 1.5e-3);
            CHECK_EXACT3(worn, decoded(maps.object_normals[y][x]), 1e-5);
            CHECK_NEAR(height_at(&maps, x, y) / (double)scales[i], t, 2e-3);
        }
        CHECK_NEAR(maps.report.covered, covered, 8);
        CHECK(covered > 700 && maps.report.missed + maps.report.inside + maps.report.overlapped == 0);
        lk_mesh_free(&low);
        lk_mesh_free(&high);
    }
}

TEST(the_callers_own_tangents_are_used_as_they_are) {
    lk_mesh low = mesh_card(), high = sloping_sheet(0, 0.1f, -0.2f, 2);
    const float lengths[] = {2, 0.05f, 20};
    for (size_t k = 0; k < COUNT_OF(lengths); k++) {
        const double length = (double)lengths[k];
        for (size_t i = 0; i < low.vertex_count; i++) low.vertices[i].tangent = lk_vec4_make(0, lengths[k], 0, -1);
        bake_into(&maps, &low, &high, wide);
        CHECK_NEAR(
            exact3_distance(decoded(maps.normals[9][20]), exact3_unit(exact3_make(0.2 / length, -0.1 / length, 1))), 0,
            1e-6);
    }
    lk_mesh_free(&low);
    lk_mesh_free(&high);
}

TEST(quads_are_baked_with_the_tangents_and_triangles_that_draw_them) {
    const uint32_t size = 4, corners[] = {0, 1, 2, 3};
    lk_mesh quad = mesh_card(), drawn, high = sloping_sheet(0, 0.3f, -0.2f, 2);
    quad.vertices[1].position = lk_vec3_make(1.3f, 0.2f, 0.2f);
    quad.vertices[3].uv = lk_vec2_make(0.3f, 0.2f);
    lk_low_mesh low = {.geometry = lk_mesh_geometry(&quad), .faces = {&size, 1}};
    low.geometry.indices = corners;
    low.geometry.index_count = 4;
    REQUIRE(lk_mesh_from_faces(&drawn, &low.geometry, low.faces, NULL) == LK_OK && drawn.vertex_count == 4);
    bake_into(&other, &drawn, &high, wide);
    const lk_bake_maps images = maps_of(&maps);
    const lk_geometry detail = lk_mesh_geometry(&high);
    for (int own_tangents = 0; own_tangents < 2; own_tangents++) {
        if (own_tangents) low.tangents = as_low_mesh(&drawn).tangents;
        CHECK_EQUAL(lk_bake(&images, NULL, &low, &detail, &(lk_bake_options){.cage = 1, .occlusion_rays = 1}), LK_OK);
        CHECK(same_bytes(maps.normals, other.normals, sizeof maps.normals));
    }
    REQUIRE(lk_mesh_generate_tangents(&quad, NULL) == LK_OK);
    bake_into(&other, &quad, &high, wide);
    CHECK(!same_bytes(maps.normals, other.normals, sizeof maps.normals));
    lk_mesh_free(&quad);
    lk_mesh_free(&drawn);
    lk_mesh_free(&high);
}

TEST(a_high_mesh_without_usable_normals_gets_its_own) {
    lk_mesh low = mesh_card(), high = sloping_sheet(0, 0.75f, 0, 2);
    const lk_bake_maps images = maps_of(&maps);
    const lk_low_mesh wearer = as_low_mesh(&low);
    for (int kind = 0; kind < 3; kind++) {
        for (size_t i = 0; i < high.vertex_count; i++)
            high.vertices[i].normal = lk_vec3_splat(kind ? 0 : not_a_number());
        lk_geometry detail = lk_mesh_geometry(&high);
        if (kind == 2) detail.normals.data = NULL;
        CHECK_EQUAL(lk_bake(&images, NULL, &wearer, &detail, &(lk_bake_options){.cage = 1, .occlusion_rays = 1}),
                    LK_OK);
        CHECK_NEAR(exact3_distance(decoded(maps.normals[3][4]), exact3_make(-0.6, 0, 0.8)), 0, 1e-6);
    }
    lk_mesh_free(&low);
    lk_mesh_free(&high);
}

TEST(maps_take_8_or_16_bits_any_channels_and_a_stride) {
    lk_mesh low = mesh_card(), high = sloping_sheet(0.25f, 0.75f, 0, 2);
    uint8_t two[3][11], grey[3][5][3];
    uint16_t four[3][5][4];
    memset(two, 7, sizeof two);
    const lk_bake_maps images = {
        .normals = {two, 5, 3, 2, 8, 11}, .object_normals = {four, 5, 3, 4, 16, 0}, .heights = {grey, 5, 3, 3, 8, 0}};
    const lk_low_mesh wearer = as_low_mesh(&low);
    const lk_geometry detail = lk_mesh_geometry(&high);
    REQUIRE(lk_bake(&images, NULL, &wearer, &detail, &(lk_bake_options){.cage = 2, .height_range = 0.5f}) == LK_OK);
    CHECK(two[2][8] == 51 && two[2][9] / 2 == 64 && two[0][10] == 7 && two[2][10] == 7);
    CHECK(four[2][4][0] == 13107 && abs(four[2][4][2] - 58982) <= 1 && four[2][4][3] == 65535);
    CHECK(grey[1][0][0] == 210 && grey[1][0][2] == 210 && grey[1][4][1] == 255);
    lk_mesh_free(&low);
    lk_mesh_free(&high);
}

/* A step a quarter of the way across a texel. */
TEST(several_samples_weigh_what_a_texel_holds) {
    lk_mesh low = mesh_card(), high = sloping_sheet(0, 0, 0, 2);
    add_moved(&high, sloping_sheet(0.1f, 0, 0, 2), lk_vec3_make(2 + 10.25f / BAKED_SIDE, 0, 0));
    bake_into(&maps, &low, &high, defaults);
    CHECK_NEAR(height_at(&maps, 10, 7), 0.1, 1e-6);
    bake_into(&maps, &low, &high, (lk_bake_options){.samples = 8});
    CHECK_NEAR(height_at(&maps, 10, 7), 0.075, 1e-6);
    CHECK_NEAR(height_at(&maps, 9, 7), 0, 1e-6);
    CHECK(maps.report.covered == BAKED_TEXELS && maps.report.overlapped == 0);
    lk_mesh_free(&low);
    lk_mesh_free(&high);
}

/* ---------- Cages ---------- */

/* Rays along the faces' normals see only the middle of each face of the larger cube. */
TEST(a_smoothed_cage_leaves_no_gap_at_hard_edges) {
    lk_mesh low, high;
    REQUIRE(lk_mesh_cube(&low, NULL) == LK_OK && lk_mesh_cube(&high, &(lk_shape_options){.radius = 1.25f}) == LK_OK);
    for (lk_vertex *vertex = high.vertices; vertex < high.vertices + high.vertex_count; vertex++)
        vertex->normal = vertex->position;
    for (int split = 0; split < 2; split++) {
        bake_into(&maps, &low, &high, (lk_bake_options){.split_cage = split});
        const exact3 at_edge = decoded(maps.normals[BAKED_SIDE / 2][0]);
        CHECK_NEAR(-at_edge.x / at_edge.z, (1 - 2 * center_of(0)) / (split ? 1.25 : 1), 1e-5);
        CHECK(maps.report.missed == 0 && maps.report.inside == 0);
    }
    lk_mesh_free(&low);
    lk_mesh_free(&high);
}

/* Two plates face each other, as two fingers do. */
TEST(the_measured_cage_clears_the_detail_and_stops_short_of_the_next_part) {
    lk_mesh low = mapped_card(0, 0, 0.5f, 1), high = sloping_sheet(0.03f, 0, 0, 2);
    lk_mesh upper_low = mapped_card(0.5f, 0, 1, 1), upper_high = sloping_sheet(-0.05f, 0, 0, 2);
    REQUIRE(lk_mesh_flip(&upper_low) == LK_OK && lk_mesh_flip(&upper_high) == LK_OK);
    add_moved(&low, upper_low, lk_vec3_make(0, 0, 0.11f));
    add_moved(&high, upper_high, lk_vec3_make(0, 0, 0.11f));
    bake_into(&maps, &low, &high, defaults);
    CHECK(maps.report.cage > 0.05f && maps.report.cage < 0.06f && maps.report.inside == 0);
    CHECK_NEAR(height_at(&maps, 4, 4), 0.03, 1e-6);
    CHECK_NEAR(height_at(&maps, 24, 4), 0.05, 1e-6);
    bake_into(&maps, &low, &high, (lk_bake_options){.cage = 0.07f});
    CHECK(maps.report.cage == (float)0.07f && maps.report.inside == BAKED_TEXELS / 2 &&
          maps.texels[4][4] & LK_TEXEL_INSIDE);
    lk_mesh_free(&low);
    lk_mesh_free(&high);
}

TEST(texels_whose_rays_miss_are_counted_marked_and_flat) {
    lk_mesh low = mesh_card(), high = {0};
    add_moved(&high, sloping_sheet(-0.1f, 0, 0.01f, 2), lk_vec3_make(2.25f, 0, 0));
    bake_into(&maps, &low, &high, defaults);
    CHECK(maps.report.missed == BAKED_TEXELS / 4 && !maps.report.is_apart);
    CHECK(maps.texels[5][7] == (LK_TEXEL_COVERED | LK_TEXEL_MISSED) && maps.texels[5][8] == LK_TEXEL_COVERED);
    CHECK_EXACT3(maps.normals[5][7], exact3_make(0.5, 0.5, 1), 0);
    CHECK_EXACT3(maps.object_normals[5][7], exact3_make(0.5, 0.5, 1), 0);
    CHECK(maps.heights[5][7] == 0.5f && maps.occlusion[5][7] == 1);
    bake_into(&maps, &low, &high, (lk_bake_options){.depth = 0.05f});
    CHECK_EQUAL(maps.report.missed, BAKED_TEXELS);
    REQUIRE(lk_mesh_transform(&high, lk_mat4_translate(lk_vec3_make(0, 0, -50))) == LK_OK);
    bake_into(&maps, &low, &high, defaults);
    CHECK(maps.report.is_apart);
    lk_mesh_free(&low);
    lk_mesh_free(&high);
}

/* ---------- Between the two spaces ---------- */

TEST(converting_a_map_gives_what_baking_in_the_other_space_gives) {
    lk_mesh low = mesh_lumpy(), high = mesh_clone(&low);
    for (lk_vertex *vertex = high.vertices; vertex < high.vertices + high.vertex_count; vertex++)
        vertex->normal = lk_vec3_add(vertex->normal, any_point(0.3f));
    const lk_low_mesh wearer = as_low_mesh(&low);
    for (int green = 0; green < 2; green++) {
        const lk_bake_options options = {.green = (lk_green)green, .cage = 1e-3f};
        bake_into(&maps, &low, &high, options);
        other = maps;
        const lk_bake_maps from = maps_of(&maps), to = maps_of(&other);
        CHECK_EQUAL(lk_image_tangent_to_object(&to.normals, &to.normals, &wearer, &options), LK_OK);
        CHECK_EQUAL(lk_image_object_to_tangent(&to.object_normals, &from.object_normals, &wearer, &options), LK_OK);
        for (int texel = 0; texel < BAKED_TEXELS; texel++) {
            const int x = texel % BAKED_SIDE, y = texel / BAKED_SIDE;
            CHECK_EXACT3(other.normals[y][x], exact3_from(maps.object_normals[y][x]), 1e-4);
            CHECK_EXACT3(other.object_normals[y][x], exact3_from(maps.normals[y][x]), 1e-4);
        }
    }
    lk_mesh_free(&low);
    lk_mesh_free(&high);
}

TEST(a_map_of_two_channels_is_converted_with_its_z) {
    lk_mesh low = mapped_card(1, 0, 0, 1);
    float flat[2] = {0.8f, 0.5f};
    lk_vec3 object;
    const lk_low_mesh wearer = as_low_mesh(&low);
    const lk_image two = {flat, 1, 1, 2, 32, 0}, three = {&object, 1, 1, 3, 32, 0};
    CHECK_EQUAL(lk_image_tangent_to_object(&three, &two, &wearer, NULL), LK_OK);
    CHECK_NEAR(exact3_distance(decoded(object), exact3_make(-0.6, 0, 0.8)), 0, 1e-6);
    CHECK_EQUAL(lk_image_object_to_tangent(&three, &two, &wearer, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_image_object_to_tangent(NULL, &three, &wearer, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_image_object_to_tangent(&three, NULL, &wearer, NULL), LK_ERROR_ARGUMENT);
    lk_mesh_free(&low);
}

/* ---------- Jobs and failures ---------- */

TEST(a_bake_is_the_same_whatever_order_its_jobs_run_in_and_can_be_cancelled) {
    lk_mesh low = mesh_lumpy();
    job_log log = {.steps_left = SIZE_MAX};
    bake_into(&maps, &low, &low, (lk_bake_options){.cage = 0.01f, .samples = 2, .occlusion_rays = 4});
    bake_into(&other, &low, &low,
              (lk_bake_options){.cage = 0.01f, .samples = 2, .occlusion_rays = 4, .jobs = backward_jobs(&log)});
    CHECK(log.pieces >= 8 && same_bytes(&maps, &other, offsetof(baked, report)));
    const lk_bake_maps images = maps_of(&maps);
    const lk_low_mesh wearer = as_low_mesh(&low);
    const size_t live = faults_live_bytes();
    log = (job_log){.steps_left = 0};
    CHECK_EQUAL(lk_bake(&images, NULL, &wearer, NULL, &(lk_bake_options){.jobs = backward_jobs(&log)}),
                LK_ERROR_CANCELLED);
    CHECK_EQUAL(faults_live_bytes(), live);
    lk_mesh_free(&low);
}

TEST(a_failed_allocation_leaves_the_maps_alone) {
    lk_mesh low = mesh_card();
    const uint32_t sizes[] = {3, 3};
    lk_low_mesh wearer = as_low_mesh(&low);
    lk_geometry detail = wearer.geometry;
    detail.normals.data = NULL;
    lk_bake_maps images = maps_of(&maps);
    images.texels = NULL;
    const lk_bake_options options = {.cage = 0.1f, .occlusion_rays = 1};
    memset(&other, 0, sizeof other);
    for (int kind = 0; kind < 4; kind++) {
        if (kind == 1) wearer.faces = (lk_faces){sizes, 2};
        if (kind == 2) wearer.tangents.data = NULL;
        const size_t live = faults_live_bytes();
        size_t step = 0;
        for (bool failed = true; failed; step++) {
            maps = other;
            faults_arm(step);
            const lk_result result = kind < 3 ? lk_bake(&images, &maps.report, &wearer, &detail, &options)
                                              : lk_bake_vertex_occlusion(maps.occlusion[0], &detail, &options);
            failed = faults_disarm();
            check_context("kind %d, step %u", kind, (unsigned)step);
            CHECK(result == LK_OK || (failed && result == LK_ERROR_MEMORY && same_bytes(&maps, &other, sizeof maps)));
            CHECK_EQUAL(faults_live_bytes(), live);
        }
        CHECK(step > 5);
    }
    lk_mesh_free(&low);
}

TEST(baking_refuses_bad_arguments) {
    lk_mesh low = mesh_card();
    const lk_low_mesh wearer = as_low_mesh(&low);
    const lk_bake_maps images = maps_of(&maps);
    const lk_bake_options bad[] = {{.cage = -1},
                                   {.cage = infinite()},
                                   {.depth = not_a_number()},
                                   {.samples = 257},
                                   {.occlusion_rays = 65537},
                                   {.height_range = -1},
                                   {.height_range = infinite()},
                                   {.occlusion_distance = -1},
                                   {.green = (lk_green)2},
                                   {.uv_origin = (lk_uv_origin)2}};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        CHECK_EQUAL(lk_bake(&images, NULL, &wearer, NULL, &bad[i]), LK_ERROR_ARGUMENT);
    lk_bake_maps unfit[3];
    unfit[1] = unfit[2] = images;
    memset(&unfit[0], 0, sizeof unfit[0]);
    unfit[1].normals.channels = 1;
    unfit[2].heights.width = 8;
    for (size_t i = 0; i < COUNT_OF(unfit); i++)
        CHECK_EQUAL(lk_bake(&unfit[i], NULL, &wearer, NULL, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_bake(&(lk_bake_maps){.heights = {maps.heights, 32769, 1, 1, 8, 0}}, NULL, &wearer, NULL, NULL),
                LK_ERROR_TOO_LARGE);
    CHECK(lk_bake(NULL, NULL, &wearer, NULL, NULL) == LK_ERROR_ARGUMENT &&
          lk_bake(&images, NULL, NULL, NULL, NULL) == LK_ERROR_ARGUMENT);
    lk_low_mesh broken[3];
    broken[0] = broken[1] = broken[2] = wearer;
    broken[0].geometry.uvs.data = NULL;
    broken[1].tangents.stride = 6;
    broken[2].geometry.normals.stride = 6;
    for (size_t i = 0; i < COUNT_OF(broken); i++)
        CHECK_EQUAL(lk_bake(&images, NULL, &broken[i], NULL, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_bake(&images, NULL, &wearer, &broken[2].geometry, NULL), LK_ERROR_ARGUMENT);
    broken[0].geometry.vertex_count = 2;
    CHECK_EQUAL(lk_bake(&images, NULL, &wearer, &broken[0].geometry, NULL), LK_ERROR_INDEX);
    lk_mesh_free(&low);
}
