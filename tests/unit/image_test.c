#include "image_maps.h"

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

/* ---------- Conversions ---------- */

TEST(a_ramp_becomes_the_normal_of_its_plane) {
    uint8_t heights[5][7], normals[5][7][4];
    for (int y = 0; y < 5; y++)
        for (int x = 0; x < 7; x++) heights[y][x] = (uint8_t)(10 * x + 20 * y);
    const lk_image from = {heights, 7, 5, 1, 0, 0}, to = {normals, 7, 5, 4, 0, 0};
    for (int down = 0; down < 2; down++) {
        const lk_height_options options = {.depth = 12.75f, .clamp = true, .green = down ? LK_GREEN_DOWN : LK_GREEN_UP};
        REQUIRE(lk_image_height_to_normal(&to, &from, &options) == LK_OK);
        /* It rises by 1/2 to the right and by 1 downwards, so its normal leans left and up: (-1, 2, 2) / 3. */
        for (int i = 0; i < 35; i++) {
            const uint8_t *pixel = normals[i / 7][i % 7];
            CHECK_NEAR(pixel[0], 127.5 * (1 - 1.0 / 3), 0.51);
            CHECK_NEAR(pixel[1], 127.5 * (1 + (down ? -2.0 : 2.0) / 3), 0.51);
            CHECK_NEAR(pixel[2], 127.5 * (1 + 2.0 / 3), 0.51);
            CHECK_EQUAL(pixel[3], 255);
        }
    }
}

TEST(a_tiling_height_map_has_no_seam_and_sixteen_bits_have_no_steps) {
    uint16_t heights[64], normals[64][3];
    for (int x = 0; x < 64; x++) heights[x] = (uint16_t)(32768.5 + 100 * sin(FULL_TURN * x / 64));
    const lk_image from = {heights, 64, 1, 1, 16, 0}, to = {normals, 64, 1, 3, 16, 0};
    const lk_height_options options = {.depth = 655.35f};
    REQUIRE(lk_image_height_to_normal(&to, &from, &options) == LK_OK);
    for (int x = 0; x < 64; x++) {
        const double slope = FULL_TURN / 64 * cos(FULL_TURN * x / 64);
        /* Rounding the heights moves a slope by up to 0.005. */
        CHECK_NEAR(normals[x][0] / 32767.5 - 1, -slope / sqrt(1 + slope * slope), 0.006);
    }
}

TEST(sharp_float_heights_keep_a_peak_to_its_own_row_and_column) {
    float heights[3][3] = {{0, 0, 0}, {0, 3e-8f, 0}, {0, 0, 0}}, normals[3][3][3];
    const lk_image from = {heights, 3, 3, 1, 32, 0}, to = {normals, 3, 3, 3, 32, 0};
    REQUIRE(lk_image_height_to_normal(&to, &from, &(lk_height_options){.depth = 5e7f, .sharp = true}) == LK_OK);
    /* Left of the peak the slope is 1.5 over two pixels, so the normal is (-0.6, 0, 0.8). */
    CHECK_NEAR(normals[1][0][0], 0.2, 1e-6);
    CHECK_NEAR(normals[1][0][2], 0.9, 1e-6);
    CHECK_NEAR(normals[0][1][1], 0.8, 1e-6);
    CHECK(normals[0][0][0] == 0.5f && normals[0][0][1] == 0.5f);
    REQUIRE(lk_image_flip_green(&to) == LK_OK);
    CHECK_NEAR(normals[0][1][1], 0.2, 1e-6);
}

TEST(heights_on_a_sphere_have_their_true_slope_up_to_the_poles) {
    enum { ROWS = 32, COLUMNS = 96 };
    static float heights[ROWS][COLUMNS], normals[ROWS][COLUMNS][3];
    for (int i = 0; i < ROWS * COLUMNS; i++) {
        const int y = i / COLUMNS, x = i % COLUMNS;
        heights[y][x] = (float)(0.5 * sin(FULL_TURN * (y + 0.5) / (2 * ROWS)) * cos(FULL_TURN * x / COLUMNS));
    }
    const lk_image from = {heights, COLUMNS, ROWS, 1, 32, 0}, to = {normals, COLUMNS, ROWS, 3, 32, 0};
    for (int sharp = 0; sharp < 2; sharp++) {
        /* A depth of one radius. The height is half a coordinate of the sphere, so its slopes are known. */
        const lk_height_options options = {.depth = ROWS / LK_PI, .clamp = true, .sharp = sharp, .sphere = true};
        REQUIRE(lk_image_height_to_normal(&to, &from, &options) == LK_OK);
        for (int i = 0; i < ROWS * COLUMNS; i++) {
            const int y = i / COLUMNS, x = i % COLUMNS;
            const double down = FULL_TURN * (y + 0.5) / (2 * ROWS), around = FULL_TURN * x / COLUMNS;
            const double z = (double)normals[y][x][2] - 0.5;
            check_context("sharp %d, column %d, row %d", sharp, x, y);
            CHECK_NEAR(((double)normals[y][x][0] - 0.5) / z, 0.5 * sin(around), 0.003);
            CHECK_NEAR(((double)normals[y][x][1] - 0.5) / z, 0.5 * cos(down) * cos(around), 0.003);
        }
    }
}

static double typical_slope_at_natural_depth(int periods, double contrast) {
    static uint8_t heights[MAP_SIDE][MAP_SIDE];
    for (int y = 0; y < MAP_SIDE; y++)
        for (int x = 0; x < MAP_SIDE; x++)
            heights[y][x] = to_byte(127.5 + contrast * 127.5 * sin(FULL_TURN * periods * x / (double)MAP_SIDE));
    const lk_image from = {heights, MAP_SIDE, MAP_SIDE, 1, 8, 0}, to = view_of(&map);
    CHECK_EQUAL(lk_image_height_to_normal(&to, &from, NULL), LK_OK);
    double squares = 0;
    for (int x = 0; x < MAP_SIDE; x++) squares += pow((map.pixels[9][x][0] - 127.5) / (map.pixels[9][x][2] - 127.5), 2);
    return sqrt(squares / (double)MAP_SIDE);
}

TEST(the_natural_depth_is_a_tenth_of_the_side_unless_that_is_too_steep) {
    CHECK_NEAR(typical_slope_at_natural_depth(1, 1), 0.1 * FULL_TURN / 2 / sqrt(2), 0.005);
    CHECK_NEAR(typical_slope_at_natural_depth(1, 0.5), 0.1 * FULL_TURN / 4 / sqrt(2), 0.005);
    CHECK_NEAR(typical_slope_at_natural_depth(16, 1), tan(FULL_TURN / 18), 0.01);
    CHECK_NEAR(typical_slope_at_natural_depth(1, 0), 0, 0.005);
}

TEST(any_finite_depth_gives_unit_normals) {
    uint8_t heights[2] = {0, 255}, normals[2][3];
    const lk_image from = {heights, 2, 1, 1, 8, 0}, to = {normals, 2, 1, 3, 8, 0};
    const lk_height_options options = {.depth = -3e38f, .clamp = true};
    REQUIRE(lk_image_height_to_normal(&to, &from, &options) == LK_OK);
    CHECK(normals[0][0] == 255 && normals[0][1] == 128 && normals[0][2] == 128);
}

TEST(flipping_green_is_exact_and_leaves_other_channels_and_padding_alone) {
    uint8_t narrow[256][4];
    static uint16_t wide[65536][2];
    for (int i = 0; i < 1024; i++) narrow[i / 4][i % 4] = (uint8_t)(i / 4);
    for (int32_t i = 0; i < 65536; i++) wide[i][0] = wide[i][1] = (uint16_t)i;
    const lk_image padded = {narrow, 1, 256, 3, 8, 4}, two_channels = {wide, 256, 256, 2, 16, 0};
    REQUIRE(lk_image_flip_green(&padded) == LK_OK && lk_image_flip_green(&two_channels) == LK_OK);
    for (int i = 0; i < 1024; i++) CHECK(narrow[i / 4][i % 4] == (i % 4 == 1 ? 255 - i / 4 : i / 4));
    int32_t wrong = 0;
    for (int32_t i = 0; i < 65536; i++) wrong += wide[i][0] != i || wide[i][1] != 65535 - i;
    CHECK_EQUAL(wrong, 0);
}

TEST(reconstructed_z_completes_a_unit_vector_and_is_zero_outside_the_disc) {
    uint8_t pixels[3][3] = {{204, 128, 0}, {128, 128, 7}, {255, 255, 255}};
    const lk_image image = {pixels, 3, 1, 3, 8, 0};
    REQUIRE(lk_image_reconstruct_z(&image) == LK_OK);
    CHECK_NEAR(pixels[0][2], 127.5 * 1.8, 0.51);
    CHECK(pixels[0][0] == 204 && pixels[0][1] == 128 && pixels[1][2] == 255 && pixels[2][2] == 128);
}

TEST(an_invalid_image_is_refused_before_anything_is_written) {
    uint8_t pixels[16] = {0}, others[16] = {0};
    const uint8_t zeros[16] = {0};
    const lk_image good = {others, 2, 2, 4, 8, 0}, same = {pixels, 2, 2, 4, 8, 0};
    const lk_image bad[] = {{NULL, 2, 2, 4, 8, 0},   {pixels, 0, 2, 4, 8, 0}, {pixels, 2, 0, 4, 8, 0},
                            {pixels, 2, 2, 0, 8, 0}, {pixels, 2, 2, 5, 8, 0}, {pixels, 2, 2, 4, 12, 0},
                            {pixels, 2, 2, 4, 8, 7}};
    lk_map_guess guess = {LK_MAP_Y_DOWN, true};
    for (size_t i = 0; i <= sizeof bad / sizeof *bad; i++) {
        const lk_image *image = i < sizeof bad / sizeof *bad ? &bad[i] : NULL;
        check_context("image %d", (int)i);
        CHECK_EQUAL(lk_image_flip_green(image), LK_ERROR_ARGUMENT);
        CHECK_EQUAL(lk_image_reconstruct_z(image), LK_ERROR_ARGUMENT);
        CHECK_EQUAL(lk_image_classify(&guess, image), LK_ERROR_ARGUMENT);
        CHECK_EQUAL(lk_image_height_to_normal(image, &good, NULL), LK_ERROR_ARGUMENT);
        CHECK_EQUAL(lk_image_height_to_normal(&same, image, NULL), LK_ERROR_ARGUMENT);
    }
    const lk_image narrower = {pixels, 1, 2, 4, 8, 0}, lower = {pixels, 2, 1, 4, 8, 0}, grey = {pixels, 2, 2, 1, 8, 0};
    const lk_image huge = {pixels, UINT32_MAX, UINT32_MAX, 4, 16, 0};
    const uint32_t infinity = 0x7f800000;
    lk_height_options endless = {0};
    memcpy(&endless.depth, &infinity, sizeof infinity);
    CHECK_EQUAL(lk_image_height_to_normal(&narrower, &good, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_image_height_to_normal(&lower, &good, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_image_height_to_normal(&same, &same, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_image_height_to_normal(&same, &good, &endless), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_image_flip_green(&grey), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_image_flip_green(&huge), LK_ERROR_TOO_LARGE);
    CHECK_EQUAL(lk_image_classify(NULL, &good), LK_ERROR_ARGUMENT);
    CHECK(memcmp(pixels, zeros, sizeof zeros) == 0 && guess.kind == LK_MAP_Y_DOWN);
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
