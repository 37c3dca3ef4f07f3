#include "unit/support/reference.h"

static double linear_of(double encoded) {
    return encoded <= 0.04045 ? encoded / 12.92 : pow((encoded + 0.055) / 1.055, 2.4);
}

static double srgb_of(double linear) {
    return linear <= 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055;
}

/* How much of pixel `small`, of `small_side` along a side, is pixel `large` of `large_side`. */
static double share_of(uint32_t small, uint32_t small_side, uint32_t large, uint32_t large_side) {
    const double scale = (double)small_side / large_side;
    return fmax(fmin(small + 1.0, (large + 1) * scale) - fmax(small, large * scale), 0);
}

/* Of one channel of an 8-bit image, from 0 to 1. */
static double mean_over(const lk_image *image, const lk_image *smaller, uint32_t pixel, int channel, bool srgb) {
    double sum = 0;
    for (uint32_t i = 0; i < image->width * image->height; i++) {
        const double level = ((const uint8_t *)image->pixels)[(int)i * image->channels + channel] / 255.0;
        sum += share_of(pixel % smaller->width, smaller->width, i % image->width, image->width) *
               share_of(pixel / smaller->width, smaller->height, i / image->width, image->height) *
               (srgb ? linear_of(level) : level);
    }
    return srgb ? srgb_of(sum) : sum;
}

TEST(a_mip_chain_ends_at_one_pixel) {
    CHECK(lk_mip_count(1, 1) == 1 && lk_mip_count(2, 1) == 2 && lk_mip_count(3, 3) == 2);
    CHECK(lk_mip_count(4, 1023) == 10 && lk_mip_count(1024, 4) == 11 && lk_mip_count(UINT32_MAX, 1) == 32);
}

TEST(each_smaller_pixel_is_the_mean_of_its_area_in_linear_light) {
    uint8_t pixels[12 * 12 * 4], bytes[12 * 12 * 4];
    uint16_t words[12 * 12 * 4];
    float floats[12 * 12 * 4];
    for (int round = 0; round < 200; round++) {
        for (size_t i = 0; i < sizeof pixels; i++) pixels[i] = (uint8_t)random_below(round % 3 ? 256 : 12);
        const lk_image image = {pixels, 1 + random_below(12), 1 + random_below(12), 1 + round / 2 % 4, 8, 0};
        const uint32_t width = 1 + random_below(image.width), height = 1 + random_below(image.height);
        const lk_image smaller[3] = {{bytes, width, height, image.channels, 8, 0},
                                     {words, width, height, image.channels, 16, 0},
                                     {floats, width, height, image.channels, 32, 0}};
        const lk_downsample_options options = {.encoding = round % 2 ? LK_ENCODING_SRGB : LK_ENCODING_LINEAR};
        check_context("round %d", round);
        for (int k = 0; k < 3; k++) REQUIRE(lk_image_downsample(&smaller[k], &image, &options) == LK_OK);
        for (int i = 0; i < (int)(width * height) * image.channels; i++) {
            const int channel = i % image.channels;
            const double mean = mean_over(&image, smaller, (uint32_t)(i / image.channels), channel,
                                          options.encoding == LK_ENCODING_SRGB && channel < 3);
            CHECK_NEAR(bytes[i], 255 * mean, 0.501);
            CHECK_NEAR(words[i], 65535 * mean, 0.6);
            CHECK_NEAR(floats[i], mean, 2e-6);
        }
    }
}

TEST(a_plain_srgb_colour_keeps_its_bytes_through_floats_and_back) {
    uint8_t pixels[256][2], back[256];
    float floats[256];
    for (int i = 0; i < 256; i++) pixels[i][0] = pixels[i][1] = (uint8_t)i;
    const lk_image image = {pixels, 2, 256, 1, 8, 0}, middle = {floats, 1, 256, 1, 32, 0};
    const lk_downsample_options srgb = {.encoding = LK_ENCODING_SRGB};
    REQUIRE(lk_image_downsample(&middle, &image, &srgb) == LK_OK);
    REQUIRE(lk_image_downsample(&(lk_image){back, 1, 256, 1, 8, 0}, &middle, &srgb) == LK_OK);
    for (int i = 0; i < 256; i++) CHECK_EQUAL(back[i], i);
}

TEST(a_hidden_colour_leaves_no_fringe_and_survives_where_nothing_shows) {
    uint8_t pixels[4][4] = {{255, 0, 0, 255}, {0, 255, 0, 0}, {0, 0, 200, 0}, {0, 0, 200, 0}}, half[2][4];
    const lk_image image = {pixels, 4, 1, 4, 8, 0}, smaller = {half, 2, 1, 4, 8, 0};
    const uint8_t weighted[2][4] = {{255, 0, 0, 128}, {0, 0, 200, 0}}, plain[4] = {188, 188, 0, 128};
    REQUIRE(lk_image_downsample(&smaller, &image, &(lk_downsample_options){LK_ENCODING_SRGB, true}) == LK_OK);
    CHECK(same_bytes(half, weighted, sizeof half));
    REQUIRE(lk_image_downsample(&smaller, &image, &(lk_downsample_options){LK_ENCODING_SRGB, false}) == LK_OK);
    CHECK(same_bytes(half, plain, sizeof plain));
}

TEST(averaged_normals_are_unit_vectors_again) {
    const lk_downsample_options normals = {.encoding = LK_ENCODING_NORMALS};
    /* (0.8, 0, 0.6) and (0, -0.8, 0.6), then +X and -X, which cancel. */
    float pixels[4][3] = {{0.9f, 0.5f, 0.8f}, {0.5f, 0.1f, 0.8f}, {1, 0.5f, 0.5f}, {0, 0.5f, 0.5f}};
    lk_vec3 half[2];
    const exact3 mean = exact3_mix(0.5, exact3_unit(exact3_make(0.8, -0.8, 1.2)), 0.5, exact3_make(1, 1, 1));
    REQUIRE(lk_image_downsample(&(lk_image){half, 2, 1, 3, 32, 0}, &(lk_image){pixels, 4, 1, 3, 32, 0}, &normals) ==
            LK_OK);
    CHECK_EXACT3(half[0], mean, 1e-6);
    CHECK_XYZ(half[1], 0.5, 0.5, 1, 0);
    const lk_image red_and_green = {pixels, 1, 2, 2, 32, sizeof *pixels};
    half[0].x = half[0].y = 0;
    REQUIRE(lk_image_downsample(&(lk_image){half, 1, 1, 2, 32, 0}, &red_and_green, &normals) == LK_OK);
    CHECK_EXACT3(half[0], mean, 1e-6);
}

TEST(float_pixels_keep_their_range_and_those_that_are_not_finite_count_as_zero) {
    float pixels[6] = {50000, -10, not_a_number(), 8, infinite(), 2}, half[3];
    uint8_t bytes[3];
    const lk_image image = {pixels, 6, 1, 1, 32, 0};
    REQUIRE(lk_image_downsample(&(lk_image){half, 3, 1, 1, 32, 0}, &image, NULL) == LK_OK);
    CHECK(half[0] == 24995 && half[1] == 4 && half[2] == 1);
    pixels[0] = -7;
    REQUIRE(lk_image_downsample(&(lk_image){bytes, 3, 1, 1, 8, 0}, &image, NULL) == LK_OK);
    CHECK(bytes[0] == 0 && bytes[1] == 255 && bytes[2] == 255);
}

TEST(downsampling_refuses_images_that_do_not_fit_before_it_writes) {
    uint8_t pixels[16] = {9, 9, 9, 9}, out[32] = {0};
    const lk_image image = {pixels, 2, 2, 4, 8, 0}, smaller = {out, 1, 1, 4, 8, 0};
    const lk_image bad[] = {{out, 3, 2, 4, 8, 0}, {out, 2, 3, 4, 8, 0}, {out, 1, 1, 3, 8, 0}, {pixels, 1, 1, 4, 8, 0}};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        CHECK_EQUAL(lk_image_downsample(&bad[i], &image, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_image_downsample(NULL, &image, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_image_downsample(&smaller, NULL, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_image_downsample(&smaller, &image, &(lk_downsample_options){(lk_encoding)3, false}),
                LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_image_downsample(&(lk_image){out, 1, 1, 1, 8, 0}, &(lk_image){pixels, 2, 2, 1, 8, 0},
                                    &(lk_downsample_options){.encoding = LK_ENCODING_NORMALS}),
                LK_ERROR_ARGUMENT);
    CHECK(out[0] == 0 && pixels[0] == 9);
}
