/* Telling kinds of map apart, and the direction of the green channel. */
#include "unit/support/image_maps.h"

static test_map map;

static lk_map_guess guess_of(const lk_image *image) {
    lk_map_guess guess = {LK_MAP_NOT_A_NORMAL_MAP, true};
    CHECK_EQUAL(lk_image_classify(&guess, image), LK_OK);
    return guess;
}

static lk_map_kind kind_of_map(void) {
    const lk_image view = view_of(&map);
    return guess_of(&view).kind;
}

static lk_map_kind kind_with_green_inverted(void) {
    for (int y = 0; y < MAP_SIDE; y++)
        for (int x = 0; x < MAP_SIDE; x++) map.pixels[y][x][1] = (uint8_t)(255 - map.pixels[y][x][1]);
    return kind_of_map();
}

static void check_up_then_down(void) {
    CHECK_EQUAL(kind_of_map(), LK_MAP_Y_UP);
    CHECK_EQUAL(kind_with_green_inverted(), LK_MAP_Y_DOWN);
}

static void check_undecided_both_ways(void) {
    CHECK_EQUAL(kind_of_map(), LK_MAP_UNDECIDED);
    CHECK_EQUAL(kind_with_green_inverted(), LK_MAP_UNDECIDED);
}

static void fill_blue(uint8_t blue) {
    for (int y = 0; y < MAP_SIDE; y++)
        for (int x = 0; x < MAP_SIDE; x++) map.pixels[y][x][2] = blue;
}

/* ---------- Which way green points ---------- */

TEST(tiling_maps_are_decided_from_gentle_to_steep_and_from_broad_to_fine) {
    const uint32_t periods[] = {3, 12, 40};
    const double steepness[] = {0.04, 0.8};
    for (int i = 0; i < 6; i++) {
        check_context("up to %d periods, steepness %g", (int)periods[i / 2], steepness[i % 2]);
        draw_tiling_map(&map, periods[i / 2], steepness[i % 2]);
        check_up_then_down();
    }
}

TEST(noise_and_compression_blocks_do_not_hide_the_direction) {
    draw_tiling_map(&map, 8, 0.3);
    add_noise(&map, 12, 0);
    check_up_then_down();
    draw_tiling_map(&map, 8, 0.2);
    add_noise(&map, 3, 6);
    check_up_then_down();
}

TEST(a_converted_height_map_is_y_up) {
    static test_map heights;
    draw_picture(&heights, 128, 128, 128);
    const lk_image from = view_of(&heights), to = view_of(&map);
    CHECK_EQUAL(guess_of(&from).kind, LK_MAP_HEIGHT);
    REQUIRE(lk_image_height_to_normal(&to, &from, NULL) == LK_OK);
    check_up_then_down();
}

static double stud_height(int shape, int x, int y) {
    const double across = fabs((x + 32) % 32 - 15.5), along = fabs((y + 32) % 32 - 15.5),
                 edge = across > along ? across : along;
    if (shape == 0) return -0.6 * edge;
    if (shape == 1) return edge < 10 ? -10 : -edge;
    return sqrt(fmax(144 - across * across - along * along, 0));
}

TEST(pyramids_bevelled_tiles_and_domes_are_decided_by_their_creases) {
    for (int shape = 0; shape < 3; shape++) {
        check_context("shape %d", shape);
        for (int y = 0; y < MAP_SIDE; y++)
            for (int x = 0; x < MAP_SIDE; x++)
                set_direction(map.pixels[y][x], stud_height(shape, x - 1, y) - stud_height(shape, x + 1, y),
                              stud_height(shape, x, y + 1) - stud_height(shape, x, y - 1), 2);
        check_up_then_down();
    }
}

TEST(a_large_map_is_decided_from_a_sample) {
    enum { SIDE = 5 * MAP_SIDE };
    static uint8_t large[SIDE][SIDE][3];
    draw_tiling_map(&map, 20, 0.3);
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x += MAP_SIDE) memcpy(large[y][x], map.pixels[y % MAP_SIDE], sizeof map.pixels[0]);
    const lk_image image = {large, SIDE, SIDE, 3, 8, 0};
    CHECK_EQUAL(guess_of(&image).kind, LK_MAP_Y_UP);
}

TEST(maps_that_hold_no_evidence_are_undecided) {
    draw_tiling_map(&map, 4, 0);
    check_undecided_both_ways();
    add_noise(&map, 20, 5);
    check_undecided_both_ways();
    /* Ribs along one axis, and a sum of ribs along both: flipped, each is another true surface. */
    for (int both = 0; both < 2; both++) {
        for (int y = 0; y < MAP_SIDE; y++)
            for (int x = 0; x < MAP_SIDE; x++) set_direction(map.pixels[y][x], both * sin(x * 0.3), sin(y * 0.2), 1);
        check_undecided_both_ways();
    }
}

/* The sum that the classifier does not use: positive for Y up. */
static double plain_correlation(void) {
    double sum = 0;
    for (int y = 1; y + 1 < MAP_SIDE; y++)
        for (int x = 1; x + 1 < MAP_SIDE; x++)
            sum += (map.pixels[y - 1][x][0] - map.pixels[y + 1][x][0]) *
                   (map.pixels[y][x + 1][1] - map.pixels[y][x - 1][1]);
    return sum;
}

TEST(a_baked_atlas_is_decided_by_its_islands_and_not_by_their_borders) {
    const atlas_style styles[] = {{0.08, 0, 0, {128, 128, 255}},
                                  {0.08, 3, 0, {128, 128, 255}},
                                  {0.08, 0, 0, {0, 0, 0}},
                                  {0.2, 2, 0, {255, 255, 255}},
                                  {0.2, 3, 0, {128, 128, 128}}};
    for (int i = 0; i < 5; i++) {
        check_context("style %d", i);
        draw_atlas(&map, &styles[i]);
        if (i < 2) CHECK(plain_correlation() < 0);
        check_up_then_down();
    }
}

TEST(an_atlas_with_only_borders_or_with_islands_that_disagree_is_undecided) {
    const atlas_style styles[] = {{0, 0, 0, {128, 128, 255}},
                                  {0, 3, 0, {128, 128, 255}},
                                  {0, 3, 0, {0, 0, 0}},
                                  {0.2, 2, 4, {128, 128, 255}},
                                  {0.2, 2, 6, {128, 128, 255}}};
    for (int i = 0; i < 5; i++) {
        check_context("style %d", i);
        draw_atlas(&map, &styles[i]);
        check_undecided_both_ways();
    }
}

/* ---------- Kinds ---------- */

TEST(a_two_channel_map_lacks_z_whether_its_blue_is_empty_full_or_absent) {
    static uint8_t pairs[MAP_SIDE][MAP_SIDE][2];
    const lk_image view = view_of(&map), without_blue = {pairs, MAP_SIDE, MAP_SIDE, 2, 8, 0};
    for (int blue = 0; blue <= 255; blue += 255) {
        draw_tiling_map(&map, 10, 0.3);
        CHECK(!guess_of(&view).lacks_z);
        fill_blue((uint8_t)blue);
        CHECK(guess_of(&view).lacks_z);
        check_up_then_down();
    }
    for (int y = 0; y < MAP_SIDE; y++)
        for (int x = 0; x < MAP_SIDE; x++) memcpy(pairs[y][x], map.pixels[y][x], 2);
    const lk_map_guess guess = guess_of(&without_blue);
    CHECK(guess.kind == LK_MAP_Y_DOWN && guess.lacks_z);
}

TEST(one_normal_at_any_tilt_is_left_as_it_is) {
    uint8_t pixels[16][3];
    const lk_image four_by_four = {pixels, 4, 4, 3, 8, 0}, single = {pixels, 1, 1, 3, 8, 0};
    for (int i = 0; i < 500; i++) {
        const double x = (double)random_between(-1, 1), y = (double)random_between(-1, 1),
                     z = (double)random_between(0, 1);
        set_direction(pixels[0], i == 0 ? 1 : x, i == 0 ? 1 : y, i == 0 ? 1 : z);
        if (i == 1) set_color(pixels[0], 200, 100, 255);
        for (int k = 1; k < 16; k++) memcpy(pixels[k], pixels[0], 3);
        check_context("%d %d %d", pixels[0][0], pixels[0][1], pixels[0][2]);
        const lk_map_guess guess = guess_of(i % 2 ? &single : &four_by_four);
        CHECK(guess.kind == LK_MAP_UNDECIDED && !guess.lacks_z);
    }
}

TEST(grey_images_are_height_maps_also_with_colour_noise) {
    const lk_image one_channel = {map.pixels, MAP_SIDE, MAP_SIDE, 1, 8, 0};
    draw_picture(&map, 100, 100, 100);
    add_noise(&map, 2, 2);
    CHECK_EQUAL(kind_of_map(), LK_MAP_HEIGHT);
    CHECK_EQUAL(guess_of(&one_channel).kind, LK_MAP_HEIGHT);
    memset(&map, 128, sizeof map);
    CHECK_EQUAL(kind_of_map(), LK_MAP_HEIGHT);
}

TEST(bakes_of_a_globe_and_of_a_terrain_in_object_space_are_recognised) {
    for (int y = 0; y < MAP_SIDE; y++) {
        const double latitude = FULL_TURN / 2 * ((y + 0.5) / (double)MAP_SIDE - 0.5);
        for (int x = 0; x < MAP_SIDE; x++) {
            const double longitude = FULL_TURN * x / 100;
            set_direction(map.pixels[y][x], cos(latitude) * sin(longitude), sin(latitude),
                          cos(latitude) * cos(longitude));
            if (x >= 100) set_color(map.pixels[y][x], 0, 0, 0);
        }
    }
    CHECK_EQUAL(kind_of_map(), LK_MAP_OBJECT_SPACE);
    add_noise(&map, 3, 2);
    CHECK_EQUAL(kind_with_green_inverted(), LK_MAP_OBJECT_SPACE);
    for (int y = 0; y < MAP_SIDE; y++)
        for (int x = 0; x < MAP_SIDE; x++) set_direction(map.pixels[y][x], 0.5 * sin(x * 0.2), 1, 0.5 * sin(y * 0.3));
    CHECK_EQUAL(kind_of_map(), LK_MAP_OBJECT_SPACE);
}

TEST(pictures_are_not_normal_maps_even_when_bluish_or_of_unit_length) {
    const double colors[][3] = {{135, 206, 235}, {100, 140, 220}, {120, 125, 205}, {20, 60, 140},
                                {200, 60, 50},   {128, 128, 0},   {60, 160, 60},   {104, 102, 98}};
    for (int i = 0; i < 8; i++) {
        check_context("colour %d", i);
        draw_picture(&map, colors[i][0], colors[i][1], colors[i][2]);
        CHECK_EQUAL(kind_of_map(), LK_MAP_NOT_A_NORMAL_MAP);
    }
    uint8_t red[3] = {255, 0, 0};
    const lk_image plain = {red, 1, 1, 3, 8, 0};
    CHECK_EQUAL(guess_of(&plain).kind, LK_MAP_NOT_A_NORMAL_MAP);
}

TEST(a_map_saved_through_a_gamma_curve_is_still_a_normal_map) {
    draw_tiling_map(&map, 10, 0.2);
    uint8_t *values = (uint8_t *)&map;
    for (size_t i = 0; i < sizeof map; i++) values[i] = to_byte(255 * pow(values[i] / 255.0, 1 / 2.2));
    check_up_then_down();
}

TEST(each_kind_of_map_has_the_name_that_info_prints) {
    const char *const names[] = {"undecided",        "y-up",   "y-down", "height", "object-space",
                                 "not-a-normal-map", "unknown"};
    for (int i = 0; i < 7; i++) CHECK(strcmp(lk_map_kind_name((lk_map_kind)i), names[i]) == 0);
}
