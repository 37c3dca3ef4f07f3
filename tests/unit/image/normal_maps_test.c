/* Converting normal and height maps. */
#include "unit/support/image_maps.h"

static test_map map;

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
