#include "base/memory.h"
#include "check.h"
#include "faults.h"
#include "import/image/decode.h"
#include "import/image/exr.h"
#include "import/image/sky_file.h"
#include "scene/sky.h"
#include "support.h"

#include <stdio.h>

enum { WIDTH = 16, HEIGHT = 8 };

typedef struct bytes {
    uint8_t at[8192];
    size_t size;
} bytes;

static void put(bytes *file, const void *data, size_t size) {
    memcpy(file->at + file->size, data, size);
    file->size += size;
}

static void put_text(bytes *file, const char *text) { put(file, text, strlen(text) + 1); }
#define PUT_WORDS(file, ...) put(file, (int32_t[]){__VA_ARGS__}, sizeof((int32_t[]){__VA_ARGS__}))

/* Every pixel is (1, 0.5, 0.25) times 2 to the power of its row, in runs. */
static bytes radiance_file(int width) {
    bytes file = {.size = 0};
    file.size = (size_t)sprintf((char *)file.at, "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y %d +X %d\n", HEIGHT, width);
    const uint8_t run = (uint8_t)(128 + width);
    for (int y = 0; y < HEIGHT; y++)
        put(&file, (uint8_t[]){2, 2, 0, (uint8_t)width, run, 128, run, 64, run, 32, run, (uint8_t)(129 + y)}, 12);
    return file;
}

static void put_attribute(bytes *file, const char *name, const char *type, int32_t size) {
    put_text(file, name);
    put_text(file, type);
    PUT_WORDS(file, size);
}

static float exr_value(char channel, int x, int y) { return channel == 'R' ? 1e5f : (float)(channel == 'G' ? x : y); }

/* Uncompressed, with a letter for each channel, and its top left at (-3, 5). In a tiled file each row is a tile. */
static bytes exr_file(const char *channels, int bits, bool tiled) {
    const int32_t count = (int32_t)strlen(channels), row_size = count * WIDTH * bits / 8, one = 0x3f800000;
    bytes file = {.size = 0};
    PUT_WORDS(&file, 20000630, tiled ? 0x202 : 2);
    put_attribute(&file, "channels", "chlist", 18 * count + 1);
    for (int i = 0; i < count; i++) put(&file, (char[]){channels[i], 0}, 2), PUT_WORDS(&file, bits / 16, 0, 1, 1);
    put_text(&file, "");
    put_attribute(&file, "compression", "compression", 1), put_text(&file, "");
    put_attribute(&file, "lineOrder", "lineOrder", 1), put_text(&file, "");
    put_attribute(&file, "dataWindow", "box2i", 16), PUT_WORDS(&file, -3, 5, WIDTH - 4, HEIGHT + 4);
    put_attribute(&file, "displayWindow", "box2i", 16), PUT_WORDS(&file, -3, 5, WIDTH - 4, HEIGHT + 4);
    put_attribute(&file, "pixelAspectRatio", "float", 4), PUT_WORDS(&file, one);
    put_attribute(&file, "screenWindowCenter", "v2f", 8), PUT_WORDS(&file, 0, 0);
    put_attribute(&file, "screenWindowWidth", "float", 4), PUT_WORDS(&file, one);
    if (tiled) put_attribute(&file, "tiles", "tiledesc", 9), PUT_WORDS(&file, WIDTH, 1), put_text(&file, "");
    put_text(&file, "");
    const int32_t first_row = (int32_t)file.size + 8 * HEIGHT;
    for (int y = 0; y < HEIGHT; y++) PUT_WORDS(&file, first_row + y * (row_size + (tiled ? 20 : 8)), 0);
    for (int y = 0; y < HEIGHT; y++) {
        if (tiled) PUT_WORDS(&file, 0, y, 0, 0, row_size);
        if (!tiled) PUT_WORDS(&file, 5 + y, row_size);
        for (int i = 0; i < count * WIDTH; i++) {
            const float value = exr_value(channels[i / WIDTH], i % WIDTH, y);
            const uint16_t half = lk_pack_half(lk_min(value, 6e4f));
            put(&file, bits == 32 ? (const void *)&value : &half, (size_t)bits / 8);
        }
    }
    return file;
}

static test_report said;

static bool read_back(lk_image *sky, const char *name, const bytes *file) {
    return sky_file_read(sky, temporary_file(name, file->at, file->size), test_report_start(&said));
}

static bool last_pixel_is(const char *name, bytes file, lk_vec3 expected) {
    lk_image sky = {0};
    const bool is_right = read_back(&sky, name, &file) && sky.width == WIDTH && sky.height == HEIGHT &&
                          sky.bits == 32 &&
                          lk_vec3_distance(((lk_vec3 *)sky.pixels)[WIDTH * HEIGHT - 1], expected) == 0;
    check_context("%s", said.report.error);
    memory_free(sky.pixels);
    return is_right;
}

static void check_every_cut_is_refused(const char *name, bytes file, size_t step) {
    const size_t live = faults_live_bytes();
    for (size_t cut = 1; cut <= file.size; cut += step) {
        bytes shorter = file;
        shorter.size -= cut;
        lk_image sky = {0};
        check_context("%zu bytes", shorter.size);
        CHECK(!read_back(&sky, name, &shorter) && faults_live_bytes() == live);
        CHECK_CONTAINS(said.report.error, name);
    }
}

TEST(radiance_file_gives_floats_and_one_that_is_cut_short_is_refused_also_as_a_texture) {
    const bytes file = radiance_file(WIDTH);
    CHECK(last_pixel_is("a.hdr", file, lk_vec3_make(128, 64, 32)));
    check_every_cut_is_refused("cut.hdr", file, 1);
    for (size_t size = 60; size < file.size; size += 12)
        CHECK(!image_decode(&(lk_image){0}, file.at, size, "cut.hdr", test_report_start(&said)));
}

TEST(picture_that_is_not_twice_as_wide_as_high_is_refused_with_its_size) {
    const bytes file = radiance_file(12);
    CHECK(!read_back(&(lk_image){0}, "a.hdr", &file));
    CHECK_CONTAINS(said.report.error, "twice as wide as high (2:1), not 12x8");
}

TEST_IF(exr_is_built_in, "built without OpenEXR", exr_keeps_a_sun_beyond_half_floats_in_rows_or_tiles_with_any_window) {
    for (int tiled = 0; tiled < 2; tiled++) {
        CHECK(last_pixel_is("a.exr", exr_file("BGR", 32, tiled), lk_vec3_make(1e5f, WIDTH - 1, HEIGHT - 1)));
        CHECK(last_pixel_is("a.EXR", exr_file("ABGRZ", 32, tiled), lk_vec3_make(1e5f, WIDTH - 1, HEIGHT - 1)));
        CHECK(last_pixel_is("a.exr", exr_file("ABGR", 16, tiled), lk_vec3_make(6e4f, WIDTH - 1, HEIGHT - 1)));
    }
    CHECK(last_pixel_is("a.exr", exr_file("Y", 32, false), lk_vec3_splat(HEIGHT - 1)));
}

TEST_IF(exr_is_built_in, "built without OpenEXR", exr_that_is_cut_short_or_has_no_colour_is_refused) {
    check_every_cut_is_refused("cut.exr", exr_file("BGR", 32, false), 23);
    check_every_cut_is_refused("cut.exr", exr_file("BGR", 16, false), 23);
    const bytes depth = exr_file("Z", 32, false);
    CHECK(!read_back(&(lk_image){0}, "depth.exr", &depth));
    CHECK_CONTAINS(said.report.error, "no channel called R, G, B or Y");
}

TEST_IF(!exr_is_built_in, "built with OpenEXR", exr_is_refused_with_the_library_that_it_needs) {
    const bytes file = exr_file("BGR", 32, false);
    CHECK(!read_back(&(lk_image){0}, "a.exr", &file));
    CHECK_CONTAINS(said.report.error, "built without OpenEXR");
}

TEST(each_failed_allocation_while_loading_a_sky_is_one_message_and_leaks_nothing) {
    const bytes radiance = radiance_file(WIDTH), halves = exr_file("BGR", 16, false);
    const char *const paths[] = {NULL, temporary_file("b.hdr", radiance.at, radiance.size),
                                 temporary_file("b.exr", halves.at, halves.size)};
    const size_t live = faults_live_bytes();
    for (size_t i = 0; i < (exr_is_built_in ? 3u : 2u); i++) {
        bool failed = true;
        for (size_t successes = 0; failed; successes++) {
            Sky sky = {0};
            faults_arm(successes);
            const bool loaded = sky_load(&sky, paths[i], i == 0, test_report_start(&said));
            failed = faults_disarm();
            CHECK(loaded != failed && said.report.out_of_memory == failed &&
                  (sky.light.specular.texels != NULL) == loaded);
            sky_free(&sky);
            CHECK_EQUAL(faults_live_bytes(), live);
        }
    }
}
