#include "base/memory.h"
#include "check.h"
#include "faults.h"
#include "import/image/decode.h"
#include "import/image/png.h"
#include "import/image/textures.h"
#include "viewer/support.h"

#include <errno.h>

static Model subject;
static test_report said;

static const char *write_png(const char *name, const void *rgba, uint32_t width, uint32_t height) {
    const char *path = temporary_path(name);
    CHECK(png_write(path, &(Image){(uint8_t *)rgba, width, height}, FILE_REPLACE, test_report_start(&said)));
    return path;
}

static void start_model(void) {
    model_free(&subject);
    CHECK(model_add_material(&subject, "only") != NULL);
}

static void use(MapSlot slot, const char *path) {
    CHECK(textures_replace(&subject, slot, path, test_report_start(&said)));
}
static bool decode(uint32_t max_size) {
    return textures_decode(&subject, &(TextureOptions){.max_size = max_size}, test_report_start(&said));
}
static const Texture *in_slot(MapSlot slot) { return &subject.textures[subject.materials[0].maps[slot].texture]; }

static bool decode_one(MapSlot slot, const char *path, uint32_t max_size) {
    start_model();
    use(slot, path);
    return decode(max_size);
}

static bool has_pixels(MapSlot slot, const void *expected, uint32_t width, uint32_t height) {
    const Image *found = &in_slot(slot)->image;
    return found->width == width && found->height == height &&
           memcmp(found->pixels, expected, 4 * (size_t)width * height) == 0;
}

#define BYTES(literal) literal, sizeof(literal) - 1

TEST(a_png_of_odd_size_comes_back_as_it_was_written) {
    uint8_t pixels[3 * 5 * 4];
    for (size_t i = 0; i < sizeof pixels; i++) pixels[i] = (uint8_t)random_below(255);
    const char *path = write_png("odd.png", pixels, 3, 5);
    REQUIRE(decode_one(MAP_COLOR, path, 0));
    CHECK(has_pixels(MAP_COLOR, pixels, 3, 5) && in_slot(MAP_COLOR)->has_alpha &&
          subject.materials[0].surface.albedo.x == 1);
    CHECK(!png_write(path, &(Image){pixels, 1, 1}, FILE_KEEP, test_report_start(&said)) && errno == EEXIST);
    CHECK(!png_write(path, &(Image){pixels, 30000, 30000}, FILE_REPLACE, test_report_start(&said)));
    CHECK_CONTAINS(said.report.error, "30000x30000");
}

TEST(grey_sixteen_bit_and_grey_with_alpha_images_become_rgba) {
    REQUIRE(decode_one(MAP_SPECULAR, temporary_file("grey.pgm", BYTES("P5 2 1 255\n\x10\x20")), 0));
    CHECK(has_pixels(MAP_SPECULAR, "\x10\x10\x10\xff\x20\x20\x20\xff", 2, 1) && !in_slot(MAP_SPECULAR)->has_alpha);
    REQUIRE(decode_one(MAP_EMISSIVE, temporary_file("deep.ppm", BYTES("P6 1 1 65535\n\x10\x01\x80\xf0\xff\xff")), 0));
    CHECK(has_pixels(MAP_EMISSIVE, "\x10\x80\xff\xff", 1, 1));
    REQUIRE(decode_one(MAP_OPACITY,
                       temporary_file("alpha.tga", BYTES("\0\0\3\0\0\0\0\0\0\0\0\0\1\0\1\0\x10\x08\x30\x40")), 0));
    CHECK(has_pixels(MAP_OPACITY, "\x30\x30\x30\x40", 1, 1) &&
          subject.materials[0].maps[MAP_OPACITY].channel == CHANNEL_ALPHA);
}

TEST(a_large_image_is_scaled_down_with_a_warning_and_colours_are_averaged_as_light) {
    const char *path = temporary_file("stripes.pgm", BYTES("P5 4 1 255\n\0\xff\0\xff"));
    REQUIRE(decode_one(MAP_COLOR, path, 2));
    CHECK(has_pixels(MAP_COLOR, "\xbc\xbc\xbc\xff\xbc\xbc\xbc\xff", 2, 1));
    CHECK_CONTAINS(said.warnings, "4x1 is larger than the device allows; scaled down to 2x1");
    REQUIRE(decode_one(MAP_ROUGHNESS, temporary_file("tall.pgm", BYTES("P5 1 3 255\n\0\x30\x60")), 1));
    CHECK(has_pixels(MAP_ROUGHNESS, "\x30\x30\x30\xff", 1, 1));
    REQUIRE(decode_one(MAP_METALLIC, path, 4));
    CHECK_EQUAL(said.report.warning_count, 0);
}

TEST(a_scaled_down_normal_map_holds_unit_normals) {
    /* Leaning 37 degrees left and right. The plain mean of their blue would be 0xe6. */
    REQUIRE(decode_one(MAP_NORMAL, write_png("ridge.png", "\x33\x80\xe6\xff\xcd\x80\xe6\xff", 2, 1), 1));
    CHECK(has_pixels(MAP_NORMAL, "\x80\x80\xff\xff", 1, 1));
}

TEST(hidden_colours_count_in_a_scaled_down_map_only_if_its_material_shows_them) {
    const char *path = write_png("leaf.png", "\xff\0\0\xff\0\xff\0\0", 2, 1);
    REQUIRE(decode_one(MAP_COLOR, path, 1));
    CHECK(has_pixels(MAP_COLOR, "\xbc\xbc\0\x80", 1, 1));
    start_model();
    use(MAP_COLOR, path);
    subject.materials[0].alpha_cutoff = 0.5f;
    REQUIRE(decode(1));
    CHECK(has_pixels(MAP_COLOR, "\xff\0\0\x80", 1, 1));
}

TEST(a_missing_texture_is_a_warning_whatever_words_are_in_its_name) {
    CHECK(decode_one(MAP_COLOR, temporary_path("sign: out of memory.png"), 0));
    CHECK(said.report.warning_count == 1 && !said.report.out_of_memory);
}

TEST(textures_that_cannot_be_used_are_warnings_in_their_own_order) {
    const char *const paths[] = {
        temporary_path("0.png"),
        temporary_text("1.png", ""),
        temporary_text("2.ktx2", "\xabKTX 20"),
        temporary_text("3.png", "<html>"),
        temporary_file("4.png", BYTES("\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x40\1\0\0\x40\0\x08\6\0\0\0")),
        temporary_text("5.pgm", "P5 0 0 255\n")};
    const char *const causes[] = {"0.png",
                                  "1.png: the file is empty",
                                  "2.ktx2: KTX files are not read",
                                  "3.png: not a PNG",
                                  "4.png: 16385x16384 is too large",
                                  "5.pgm: the image has no pixels"};
    start_model();
    for (MapSlot slot = 0; slot < 6; slot++) use(slot, paths[slot]);
    faults_take_peak_bytes();
    REQUIRE(decode(0));
    CHECK(faults_take_peak_bytes() - faults_live_bytes() < 1000000 && said.report.warning_count == 6);
    const char *rest = said.warnings;
    for (MapSlot slot = 0; slot < 6 && CHECK_CONTAINS(rest, causes[slot]); slot++) {
        rest = strstr(rest, causes[slot]);
        CHECK(!in_slot(slot)->image.pixels);
    }
}

static void check_each_cut(const uint8_t *bytes, size_t full_size, const uint8_t *expected) {
    for (size_t size = 0; size <= full_size; size++) {
        check_context("starting with %d, %zu bytes", bytes[0], size);
        lk_image decoded = {0};
        Image picture = {0};
        if (!image_decode(&decoded, bytes, size, "cut", test_report_start(&said))) {
            CHECK(size < full_size && strncmp(said.report.error, "cut: ", 5) == 0);
            continue;
        }
        if (CHECK(image_adopt(&picture, &decoded))) CHECK(memcmp(picture.pixels, expected, 4 * 64) == 0);
        memory_free(picture.pixels);
    }
}

TEST(an_image_cut_at_any_byte_is_refused_or_still_whole) {
    static const struct {
        const char *bytes;
        size_t size;
    } headers[] = {{BYTES("P6 64 1 255\n")},
                   {BYTES("\0\0\2\0\0\0\0\0\0\0\0\0\x40\0\1\0\x18\0")},
                   {BYTES("BM\xf6\0\0\0\0\0\0\0\x36\0\0\0\x28\0\0\0\x40\0\0\0\1\0\0\0\1\0\x18\0"
                          "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0")}};
    uint8_t rgba[4 * 64], file[54 + 3 * 64], *png = NULL;
    for (size_t i = 0; i < 64; i++) {
        memset(rgba + 4 * i, (int)(1 + random_below(255)), 3);
        rgba[4 * i + 3] = 255;
    }
    for (size_t i = 0; i < 3; i++) {
        memcpy(file, headers[i].bytes, headers[i].size);
        for (size_t k = 0; k < 64; k++) memcpy(file + headers[i].size + 3 * k, rgba + 4 * k, 3);
        check_each_cut(file, headers[i].size + 3 * 64, rgba);
    }
    size_t png_size = 0;
    REQUIRE(file_read(&png, &png_size, write_png("whole.png", rgba, 64, 1), 1000, test_report_start(&said)));
    check_each_cut(png, png_size, rgba);
    memory_free(png);
}

TEST(a_height_map_is_converted_for_its_bump_role_and_left_alone_for_the_others) {
    start_model();
    use(MAP_COLOR, temporary_file("ramp.pgm", BYTES("P5 3 1 255\n\0\x55\xaa")));
    Map *maps = subject.materials[0].maps;
    maps[MAP_NORMAL] = maps[MAP_COLOR];
    maps[MAP_NORMAL].wrap_u = WRAP_CLAMP;
    for (int pass = 0; pass < 2; pass++) {
        REQUIRE(decode(0) && subject.texture_count == 2);
        CHECK(has_pixels(MAP_COLOR, "\0\0\0\xff\x55\x55\x55\xff\xaa\xaa\xaa\xff", 3, 1) &&
              in_slot(MAP_NORMAL)->kind == LK_MAP_HEIGHT);
        /* A third of the range for each pixel, at a depth of 0.3 pixels. */
        for (size_t x = 0; x < 3; x++)
            CHECK_NEAR(in_slot(MAP_NORMAL)->image.pixels[4 * x], 127.5 * (1 - 0.1 / sqrt(1.01)), 0.51);
    }
}

TEST(a_normal_map_of_one_texel_is_kept_exactly_and_one_without_blue_gets_its_z) {
    const char *const texels[] = {"\xcc\x80\xe6\xff", "\xc9\xc9\xc9\xff", "\xff\x80\x80\xff", "\xc8\x64\xff\xff",
                                  "\x80\x80\0\xff"};
    for (size_t i = 0; i < 5; i++) {
        REQUIRE(decode_one(MAP_NORMAL, write_png("texel.png", texels[i], 1, 1), 0));
        CHECK(has_pixels(MAP_NORMAL, i < 4 ? texels[i] : "\x80\x80\xff\xff", 1, 1) && said.report.warning_count == 0);
    }
}

TEST(object_space_maps_and_colour_images_are_drawn_as_they_are_with_a_warning) {
    const char *const axes = "\xff\x80\x80\xff\0\x80\x80\xff\x80\x80\0\xff\x80\xff\x80\xff", *const brown =
                                                                                                 "\x40\x20\x10\xff";
    REQUIRE(decode_one(MAP_NORMAL, write_png("axes.png", axes, 2, 2), 0));
    CHECK(has_pixels(MAP_NORMAL, axes, 2, 2));
    CHECK_CONTAINS(said.warnings, "axes.png: this looks like an object-space normal map");
    REQUIRE(decode_one(MAP_NORMAL, write_png("brown.png", brown, 1, 1), 0));
    CHECK_CONTAINS(said.warnings, "brown.png: this is used as a normal map but looks like a colour image");
}

static float cutoff_after_decoding(const uint8_t alphas[8], AlphaUse use_of_alpha, float opacity) {
    uint8_t pixels[8][4] = {{0}};
    for (size_t i = 0; i < 8; i++) pixels[i][3] = alphas[i];
    start_model();
    use(MAP_COLOR, write_png("leaf.png", pixels, 8, 1));
    subject.materials[0].alpha = use_of_alpha;
    subject.materials[0].opacity = opacity;
    CHECK(decode(0));
    return subject.materials[0].alpha_cutoff;
}

TEST(only_a_colour_map_whose_alpha_is_an_outline_cuts_holes_and_only_where_the_file_does_not_say) {
    const uint8_t leaf[8] = {0, 0, 0, 128, 255, 255, 255, 255}, gloss[8] = {0, 30, 60, 90, 120, 180, 200, 255};
    const uint8_t unused[8] = {0}, nearly_solid[8] = {255, 255, 254, 255, 255, 250, 255, 255};
    CHECK_EQUAL(cutoff_after_decoding(leaf, ALPHA_UNSTATED, 1), 0.5);
    CHECK_EQUAL(cutoff_after_decoding(leaf, ALPHA_UNUSED, 1), 0);
    CHECK_EQUAL(cutoff_after_decoding(leaf, ALPHA_BLENDS, 1), 0);
    CHECK_EQUAL(cutoff_after_decoding(leaf, ALPHA_UNSTATED, 0.25f), 0);
    CHECK_EQUAL(cutoff_after_decoding(gloss, ALPHA_UNSTATED, 1), 0);
    CHECK_EQUAL(cutoff_after_decoding(unused, ALPHA_UNSTATED, 1), 0);
    CHECK_EQUAL(cutoff_after_decoding(nearly_solid, ALPHA_UNSTATED, 1), 0);
}

/* The normals (0.6, 0, 0.8) and (-0.6, 0, 0.8), with red white, black, or a copy of green. */
TEST(a_normal_map_with_x_in_its_alpha_is_put_in_order_and_one_with_height_there_is_not) {
    const char *const swizzled[] = {"\xff\x80\xff\xcc\xff\x80\xff\x33", "\0\x80\0\xcc\0\x80\0\x33",
                                    "\x80\x80\x80\xcc\x80\x80\x80\x33"};
    for (size_t i = 0; i < 3; i++) {
        REQUIRE(decode_one(MAP_NORMAL, write_png("swizzled.png", swizzled[i], 2, 1), 0));
        const uint8_t *pixels = in_slot(MAP_NORMAL)->image.pixels;
        CHECK(pixels[0] == 0xcc && pixels[4] == 0x33 && pixels[1] == 0x80 && said.report.warning_count == 0);
        CHECK_NEAR(pixels[2], 127.5 * 1.8, 0.51);
    }
    const char *const with_height = "\xcc\x80\xe6\x70\x33\x80\xe6\x90";
    REQUIRE(decode_one(MAP_NORMAL, write_png("height.png", with_height, 2, 1), 0));
    CHECK(has_pixels(MAP_NORMAL, with_height, 2, 1));
}

TEST(for_info_only_normal_maps_are_decoded) {
    start_model();
    use(MAP_COLOR, temporary_path("absent.png"));
    use(MAP_NORMAL, temporary_text("flat.pgm", "P5 1 1 255\nx"));
    REQUIRE(textures_decode(&subject, &(TextureOptions){.normal_maps_only = true}, test_report_start(&said)));
    CHECK(said.report.warning_count == 0 && in_slot(MAP_NORMAL)->kind == LK_MAP_HEIGHT);
    CHECK(textures_is_image_name("a.b/c.JPeG") && !textures_is_image_name("png") &&
          !textures_is_image_name("a.png.obj"));
}

/* A file by two names, a copy of it, the same embedded, and two others of that size. */
TEST(an_image_is_decoded_once_however_many_textures_hold_it) {
    const char *const text = "P5 2 1 255\nab", *file = temporary_text("once/a.pgm", text);
    const char *const paths[] = {NULL,
                                 file,
                                 temporary_path("once/./a.pgm"),
                                 temporary_text("once/b.pgm", text),
                                 NULL,
                                 temporary_text("once/c.pgm", "P5 2 1 255\nac"),
                                 NULL};
    const int32_t expected[] = {0, 0, 0, 0, 0, 5, 6};
    model_free(&subject);
    for (int32_t i = 0; i < 7; i++) {
        Material *user = model_add_material(&subject, "user");
        Texture *texture = model_add_texture(&subject, "source", paths[i]);
        REQUIRE(user && texture);
        user->maps[MAP_COLOR].texture = i;
        if (!paths[i]) texture->encoded = memory_copy(i < 6 ? text : "P5 2 1 255\nbb", texture->encoded_size = 13, 1);
    }
    REQUIRE(decode(0));
    for (int32_t i = 0; i < 7; i++) {
        CHECK_EQUAL(subject.materials[i].maps[MAP_COLOR].texture, expected[i]);
        CHECK_EQUAL(subject.textures[i].image.pixels != NULL, expected[i] == i);
    }
}

/* A file, an embedded image and raw pixels, each shared between roles, and a missing file. */
static void start_model_of_every_source(const char *path, const char *missing) {
    model_free(&subject);
    for (int32_t i = 0; i < 4; i++) {
        Material *user = model_add_material(&subject, "user");
        Texture *texture = model_add_texture(&subject, "source", i == 0 ? path : i == 3 ? missing : NULL);
        REQUIRE(user && texture);
        user->maps[MAP_COLOR].texture = user->maps[MAP_NORMAL].texture = i;
        if (i == 1) texture->encoded = memory_copy("P5 2 1 255\nab", texture->encoded_size = 13, 1);
        if (i == 2) texture->image = (Image){memory_copy("aaaabbbb", 8, 1), 2, 1};
    }
}

TEST(each_failed_allocation_in_decoding_is_an_error_and_leaks_nothing) {
    const char *path = write_png("grey.png", "aaaabbbb", 2, 1), *missing = temporary_path("absent.png");
    model_free(&subject);
    const size_t live = faults_live_bytes();
    for (size_t successes = 0;; successes++) {
        check_context("allocation %zu", successes);
        start_model_of_every_source(path, missing);
        faults_arm(successes);
        const bool decoded = textures_replace(&subject, MAP_SPECULAR, path, test_report_start(&said)) && decode(1),
                   failed = faults_disarm();
        CHECK(decoded != failed);
        CHECK(said.report.out_of_memory == failed);
        if (failed) CHECK_CONTAINS(said.report.error, "out of memory");
        model_free(&subject);
        CHECK_EQUAL(faults_live_bytes(), live);
        if (!failed) break;
    }
}

TEST(each_failed_allocation_in_writing_a_png_is_an_error_and_leaks_nothing) {
    uint8_t pixels[] = "some pixels, some pixels, and more";
    const size_t live = faults_live_bytes();
    for (size_t successes = 0;; successes++) {
        faults_arm(successes);
        const bool written =
            png_write(temporary_path("faults.png"), &(Image){pixels, 4, 2}, FILE_REPLACE, test_report_start(&said));
        CHECK(written != faults_disarm() && faults_live_bytes() == live);
        if (written) break;
        CHECK_CONTAINS(said.report.error, "out of memory");
    }
}
