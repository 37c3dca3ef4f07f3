/* Which point of the low mesh a texel shows. Over the sheet z = x / 100, a texel's height tells that point's x. */
#include "unit/support/bake_support.h"
#include "unit/support/work.h"

#include <stdlib.h>

static baked maps;

/* Releases the mesh. */
static void bake_places(lk_mesh low, int margin) {
    lk_mesh high = sloping_sheet(0, 0.01f, 0, 20);
    bake_into(&maps, &low, &high, (lk_bake_options){.cage = 1, .margin = margin});
    lk_mesh_free(&low);
    lk_mesh_free(&high);
}

#define CHECK_SHOWS(x, y, place) CHECK_NEAR(100 * height_at(&maps, x, y), place, 1e-3)

static const double half_texel = 0.5 / BAKED_SIDE;

TEST(triangles_that_share_edges_through_texel_centres_cover_each_once) {
    lk_mesh grid;
    REQUIRE(lk_mesh_plane(&grid, &(lk_shape_options){.segments = 2 * BAKED_SIDE}) == LK_OK);
    for (uint32_t samples = 1; samples <= 3; samples += 2) {
        bake_into(&maps, &grid, NULL, (lk_bake_options){.samples = samples});
        CHECK(maps.report.covered == BAKED_TEXELS && maps.report.overlapped == 0 && maps.report.cage == 0);
        CHECK_EXACT3(maps.normals[7][30], exact3_make(0.5, 0.5, 1), 1e-6);
        CHECK_EXACT3(maps.object_normals[7][30], exact3_make(0.5, 1, 0.5), 1e-6);
    }
    lk_mesh_free(&grid);
}

TEST(a_mirrored_island_holds_the_normal_in_its_own_frame) {
    bake_places(mapped_card(1, 0, 0, 1), 0);
    CHECK_SHOWS(0, 3, 1 - half_texel);
    CHECK_NEAR(exact3_distance(decoded(maps.normals[3][0]), exact3_unit(exact3_make(0.01, 0, 1))), 0, 1e-6);
}

TEST(of_overlapping_islands_one_within_the_map_wins_then_an_unmirrored_one_then_the_first) {
    const struct {
        float left, right;
        bool second_wins;
    } firsts[] = {{0, 0.5f, false}, {0.5f, 0, true}, {1, 1.5f, true}, {-3, -2.5f, true}};
    for (size_t i = 0; i < COUNT_OF(firsts); i++) {
        lk_mesh low = mapped_card(firsts[i].left, 0, firsts[i].right, 1);
        add_moved(&low, i < 2 ? mapped_card(0, 0, 0.5f, 0.25f) : mapped_card(0.5f, 0, 0, 0.25f), lk_vec3_make(5, 0, 0));
        bake_places(low, 0);
        check_context("case %u", (unsigned)i);
        CHECK_NEAR(100 * height_at(&maps, 8, 2), firsts[i].second_wins ? 5.5 : 0.5, 0.04);
        CHECK(maps.report.overlapped == BAKED_TEXELS / 8 && maps.report.covered == BAKED_TEXELS / 2);
        CHECK(maps.texels[7][15] & LK_TEXEL_OVERLAPPED && maps.texels[8][15] == LK_TEXEL_COVERED);
    }
}

/* Two cards overlap on the left half of a column of texels, and a third lies under all of it. */
TEST(a_texel_that_is_overlapped_still_takes_claims_on_its_other_samples) {
    lk_mesh low = mapped_card(0, 0, (float)half_texel, 1), high = sloping_sheet(0, 0.01f, 0, 20);
    add_moved(&low, mesh_clone(&low), lk_vec3_make(2, 0, 0));
    add_moved(&low, mapped_card(0, 0, 1.0f / BAKED_SIDE, 1), lk_vec3_make(10, 0, 0));
    bake_into(&maps, &low, &high, (lk_bake_options){.cage = 1, .samples = 4});
    CHECK_SHOWS(0, 5, (0.25 + 0.75 + 10.625 + 10.875) / 4);
    CHECK_EQUAL(maps.report.overlapped, BAKED_SIDE);
    lk_mesh_free(&low);
    lk_mesh_free(&high);
}

TEST(uvs_outside_the_map_repeat_it) {
    bake_places(mapped_card(6.75f, -0.25f, 7.25f, 0.25f), -1);
    CHECK(maps.report.covered == BAKED_TEXELS / 4 && maps.report.overlapped == 0);
    CHECK_SHOWS(24, 0, 2 * half_texel);
    CHECK_SHOWS(7, 31, 1 - 2 * half_texel);
    bake_places(mapped_card(0, 0, 1e6f, 1), 0);
    CHECK(maps.report.covered == BAKED_TEXELS && maps.report.overlapped == BAKED_TEXELS);
}

/* Returns the work of a bake of so many cards, each with its UVs moved a little further. The first lies at x = 0. */
static size_t work_of_cards(size_t count, lk_mesh card, float uv_step) {
    lk_mesh low = {0}, high = sloping_sheet(0, 0.01f, 0, 20);
    for (size_t i = 0; i < count; i++) {
        add_moved(&low, mesh_clone(&card), lk_vec3_make(i > 0 ? 5 : 0, 0, 0));
        for (size_t k = 0; k < card.vertex_count; k++) card.vertices[k].uv.x += uv_step;
    }
    const size_t before = work_done;
    bake_into(&maps, &low, &high, (lk_bake_options){.cage = 1, .margin = -1});
    lk_mesh_free(&card);
    lk_mesh_free(&low);
    lk_mesh_free(&high);
    return work_done - before;
}

/* A bake of one card is about 12,000. */
TEST(cards_that_tile_the_map_cost_nothing_once_it_is_covered_twice) {
    CHECK(work_of_cards(200, mapped_card(0, 0, 4, 4), 4) < 25000);
    CHECK(maps.report.covered == BAKED_TEXELS && maps.report.overlapped == BAKED_TEXELS);
    CHECK_SHOWS(0, 3, half_texel / 4);
}

TEST(overlapping_cards_cost_their_rows_and_not_their_texels_and_equal_ones_not_even_those) {
    for (int are_equal = 0; are_equal < 2; are_equal++) {
        const size_t work = work_of_cards(200, mapped_card(0, 0, 0.75f, 1), are_equal ? 0 : 1e-5f);
        CHECK(work < 25000 + (are_equal ? 0 : 200 * 8 * BAKED_SIDE));
        CHECK(maps.report.covered == BAKED_TEXELS * 3 / 4 && maps.report.overlapped == maps.report.covered);
        CHECK_SHOWS(0, 3, half_texel / 0.75);
    }
}

TEST(a_texel_compares_only_the_first_few_of_the_slivers_that_cross_it) {
    CHECK(work_of_cards(200, mapped_card(-1, 0.3f, 2, 0.3f), 1e-3f) < 25000);
    CHECK(maps.report.covered == 0 && maps.texels[9][20] == LK_TEXEL_TOUCHED && maps.texels[10][20] == 0);
}

TEST(triangles_that_are_not_finite_are_left_out) {
    lk_mesh low = mapped_card(0, 0, 1, 1);
    for (int kind = 0; kind < 3; kind++) {
        lk_mesh bad = mapped_card(0, 0, 1, 1);
        if (kind < 2) bad.vertices[0].uv.x = kind ? not_a_number() : 1e30f;
        add_moved(&low, bad, lk_vec3_make(kind < 2 ? 3 : infinite(), 0, 0));
    }
    bake_places(low, 0);
    CHECK(maps.report.covered == BAKED_TEXELS && maps.report.overlapped == 0);
    CHECK_SHOWS(0, 0, half_texel);
}

TEST(a_sliver_that_covers_no_centre_gets_the_texels_that_it_crosses) {
    for (int width = 0; width < 2; width++) {
        lk_mesh low = mapped_card(0, 0, 0.25f, 1);
        add_moved(&low, mapped_card(0, 20.1f / BAKED_SIDE, 1, (20.1f + 0.2f * (float)width) / BAKED_SIDE),
                  lk_vec3_make(5, 0, 0));
        bake_places(low, -1);
        CHECK(maps.texels[20][16] == LK_TEXEL_TOUCHED && maps.texels[19][16] == 0 && maps.texels[21][16] == 0);
        CHECK_SHOWS(16, 20, 5.5 + half_texel);
        CHECK_SHOWS(0, 20, 4 * half_texel);
        CHECK(maps.report.covered == BAKED_TEXELS / 4 && maps.report.overlapped == 0);
    }
}

TEST(the_rim_of_an_island_does_not_see_around_a_hard_edge) {
    lk_mesh cube;
    REQUIRE(lk_mesh_cube(&cube, NULL) == LK_OK && lk_mesh_transform(&cube, lk_mat4_from_quat(any_rotation())) == LK_OK);
    for (lk_vertex *vertex = cube.vertices; vertex < cube.vertices + cube.vertex_count; vertex++)
        vertex->uv = lk_vec2_add(lk_vec2_splat(8.7f / BAKED_SIDE), lk_vec2_scale(vertex->uv, 14.6f / BAKED_SIDE));
    bake_into(&maps, &cube, &cube, (lk_bake_options){.cage = 0.1f});
    CHECK_EQUAL(maps.texels[8][12], LK_TEXEL_TOUCHED);
    for (int texel = 0; texel < BAKED_TEXELS; texel++)
        CHECK_EXACT3(maps.normals[texel / BAKED_SIDE][texel % BAKED_SIDE], exact3_make(0.5, 0.5, 1), 1e-5);
    lk_mesh_free(&cube);
}

TEST(a_margin_repeats_the_nearest_texel_as_far_as_asked) {
    const int margins[] = {-1, 3, 0};
    for (size_t i = 0; i < COUNT_OF(margins); i++) {
        bake_places(mapped_card(0.25f, 0.25f, 0.5f, 0.5f), margins[i]);
        for (int texel = 0; texel < BAKED_TEXELS; texel++) {
            const int x = texel % BAKED_SIDE, y = texel / BAKED_SIDE;
            const int near_x = x < 8 ? 8 : x > 15 ? 15 : x, near_y = y < 8 ? 8 : y > 15 ? 15 : y;
            const int squared = (x - near_x) * (x - near_x) + (y - near_y) * (y - near_y);
            const bool is_reached = margins[i] == 0 || squared <= (margins[i] > 0 ? 9 : 0);
            check_context("margin %d at %d, %d", margins[i], x, y);
            CHECK_SHOWS(x, y, is_reached ? (near_x - 7.5) / 8 : 0);
            CHECK((maps.texels[y][x] != 0) == (squared == 0) && (maps.normals[y][x].x < 0.5f) == is_reached);
        }
    }
}

TEST(the_default_margin_keeps_every_mip_level_of_an_island_clean) {
    bake_places(mapped_card(0.3f, 0.3f, 0.4f, 0.45f), 0);
    exact3 sum = {0, 0, 0};
    for (int texel = 0; texel < BAKED_TEXELS; texel++)
        sum = exact3_mix(1, sum, 1.0 / BAKED_TEXELS, decoded(maps.normals[texel / BAKED_SIDE][texel % BAKED_SIDE]));
    CHECK_NEAR(exact3_distance(sum, exact3_unit(exact3_make(-0.01, 0, 1))), 0, 1e-6);
}

/* More samples than are held at once. */
TEST(a_large_map_has_no_seams_between_its_bands) {
    enum { WIDTH = 3000, HEIGHT = 100 };
    lk_mesh low = mapped_card(0.99f, 0, 1, 1), high = sloping_sheet(0, 0, 1, 2);
    uint8_t *heights = malloc((size_t)WIDTH * HEIGHT);
    if (!heights) abort();
    const lk_low_mesh wearer = as_low_mesh(&low);
    const lk_geometry detail = lk_mesh_geometry(&high);
    lk_bake_report report = {.covered = 0};
    CHECK_EQUAL(lk_bake(&(lk_bake_maps){.heights = {heights, WIDTH, HEIGHT, 1, 8, 0}}, &report, &wearer, &detail,
                        &(lk_bake_options){.cage = 2, .height_range = 1}),
                LK_OK);
    CHECK_EQUAL(report.covered, 30 * HEIGHT);
    for (size_t y = 0; y < HEIGHT; y++)
        CHECK_NEAR(heights[y * WIDTH + y], 255 - 127.5 * ((double)y + 0.5) / HEIGHT, 0.501);
    free(heights);
    lk_mesh_free(&low);
    lk_mesh_free(&high);
}
