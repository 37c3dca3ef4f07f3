/* OpenEXR files, which the test writes from their specification, and loading a sky. */
#include "base/memory.h"
#include "faults.h"
#include "import/image/exr.h"
#include "scene/sky.h"
#include "viewer/import_image_support.h"

#include <stdio.h>

#define EXR_TEST(name) TEST_IF(exr_is_built_in, "built without OpenEXR", name)

enum { WIDTH = 16, HEIGHT = 8, LEFT = -4, TOP = 6, B44 = 6, B44A = 7, DWAA = 8 };
enum { HALF = 1, FLOAT = 2, IS_TILED = 0x200, IS_DEEP = 0x800, HAS_PARTS = 0x1000 };

/* Its data window starts at (LEFT, TOP). A chunk is stored as it is, whatever the compression, and with one that packs
 * several rows, or with tiles of 4 rows, it holds them all. */
typedef struct exr_part {
    const char *channels; /* sorted, with blanks between them. RY and BY have a sample for 2 by 2 pixels */
    int type;
    const char *name, *color_space;
    uint8_t compression;
    bool is_tiled, is_bottom_up, is_deep;
    int32_t margins[4]; /* of the display window around the data: left, top, right, bottom */
    const float *primaries;
    float scale; /* of all values; 0 means 1 */
} exr_part;

static void put_text(const char *text) { put_bytes(text, strlen(text) + 1); }

static void put_attribute(const char *name, const char *type, const void *value, size_t size) {
    put_text(name), put_text(type), PUT_WORDS((int32_t)size), put_bytes(value, size);
}

static void put_string(const char *name, const char *text) { put_attribute(name, "string", text, strlen(text)); }

static bool next_channel(char name[64], const char **cursor) {
    int length = 0;
    const bool found = sscanf(*cursor, "%63s%n", name, &length) == 1;
    *cursor += length;
    return found;
}

static int32_t sampling_of(const char *channel) {
    return strcmp(channel, "RY") == 0 || strcmp(channel, "BY") == 0 ? 2 : 1;
}
static int rows_in_chunk(const exr_part *part) { return part->is_tiled ? 4 : part->compression >= 3 ? HEIGHT : 1; }

/* Red is beyond half floats, green and blue are the column and the row, and those of a layer with "pass" are 7. */
static float value_of(const char *channel, int x, int y) {
    const char *suffix = strrchr(channel, '.') ? strrchr(channel, '.') + 1 : channel;
    if (strstr(channel, "pass")) return 7;
    if (sampling_of(channel) == 2) return channel[0] == 'R' ? 1 : -0.5f;
    return (suffix[0] | 32) == 'r' ? 1e5f : (float)((suffix[0] | 32) == 'g' ? x : y);
}

/* Overwrites the word at `at` with the number of bytes that have been written since. */
static void close_block(size_t at) { memcpy(image_file + at, &(int32_t){(int32_t)(image_file_size - at - 4)}, 4); }

static void put_header(const exr_part *part) {
    put_text("channels"), put_text("chlist"), PUT_WORDS(0);
    const size_t size_at = image_file_size - 4;
    char name[64];
    for (const char *at = part->channels; next_channel(name, &at);)
        put_text(name), PUT_WORDS(part->type, 0, sampling_of(name), sampling_of(name));
    put_text(""), close_block(size_at);
    const int32_t data[] = {LEFT, TOP, LEFT + WIDTH - 1, TOP + HEIGHT - 1}, *margins = part->margins;
    const int32_t display[] = {LEFT - margins[0], TOP - margins[1], data[2] + margins[2], data[3] + margins[3]};
    put_attribute("compression", "compression", &part->compression, 1);
    put_attribute("lineOrder", "lineOrder", &part->is_bottom_up, 1);
    put_attribute("dataWindow", "box2i", data, 16), put_attribute("displayWindow", "box2i", display, 16);
    put_attribute("pixelAspectRatio", "float", &(float){1}, 4),
        put_attribute("screenWindowWidth", "float", &(float){1}, 4);
    put_attribute("screenWindowCenter", "v2f", (float[]){0, 0}, 8);
    if (part->is_tiled) put_attribute("tiles", "tiledesc", (int32_t[]){WIDTH, 4, 0}, 9);
    if (part->primaries) put_attribute("chromaticities", "chromaticities", part->primaries, 32);
    if (part->color_space) put_string("colorInteropID", part->color_space);
    if (part->is_deep) put_attribute("version", "int", &(int32_t){1}, 4);
    if (part->name) {
        put_string("name", part->name), put_string("type", part->is_deep ? "deepscanline" : "scanlineimage");
        put_attribute("chunkCount", "int", &(int32_t){HEIGHT / rows_in_chunk(part)}, 4);
    }
    put_text("");
}

static void put_chunk(const exr_part *part, int number) {
    const int rows = rows_in_chunk(part);
    if (part->is_tiled) PUT_WORDS(0, number, 0, 0, 0);
    if (!part->is_tiled) PUT_WORDS(TOP + number * rows, 0);
    const size_t size_at = image_file_size - 4;
    char name[64];
    for (int y = number * rows; y < (number + 1) * rows; y++) {
        for (const char *at = part->channels; next_channel(name, &at);) {
            for (int x = 0; x < WIDTH && y % sampling_of(name) == 0; x += sampling_of(name)) {
                const float value = value_of(name, x, y) * (part->scale != 0 ? part->scale : 1);
                if (part->type == HALF) put_bytes(&(uint16_t){lk_pack_half(lk_min(value, 6e4f))}, 2);
                if (part->type != HALF)
                    put_bytes(part->type == FLOAT ? (const void *)&value : &(uint32_t){(uint32_t)value}, 4);
            }
        }
    }
    close_block(size_at);
}

static void write_parts(const exr_part *parts, int count) {
    image_file_size = 0;
    PUT_WORDS(20000630, 2 | (count > 1 ? HAS_PARTS : parts->is_deep ? IS_DEEP : parts->is_tiled ? IS_TILED : 0));
    for (int i = 0; i < count; i++) put_header(&parts[i]);
    if (count > 1) put_text("");
    uint8_t *table = image_file + image_file_size;
    for (int i = 0; i < count; i++) image_file_size += 8 * (size_t)(HEIGHT / rows_in_chunk(&parts[i]));
    for (int i = 0; i < count; i++) {
        const int chunks = HEIGHT / rows_in_chunk(&parts[i]);
        for (int k = 0; k < chunks; k++) {
            const int number = parts[i].is_bottom_up ? chunks - 1 - k : k;
            memcpy(table + 8 * number, &(uint64_t){image_file_size}, 8);
            if (count > 1) PUT_WORDS(i);
            put_chunk(&parts[i], number);
        }
        table += 8 * chunks;
    }
}

static bool read_part(exr_part part) {
    write_parts(&part, 1);
    return read_sky();
}

/* That the picture has the data's pixel (x, y) at (x + left, y + top). */
static void check_data(int left, int top, float red) {
    CHECK_CONTAINS("", said.report.error);
    REQUIRE(sky_found.pixels);
    for (int y = -top; y < (int)sky_found.height - top; y++) {
        for (int x = -left; x < (int)sky_found.width - left; x++) {
            const bool is_stored = x >= 0 && x < WIDTH && y >= 0 && y < HEIGHT;
            check_sky_pixel((size_t)x + (size_t)left, (size_t)y + (size_t)top,
                            is_stored ? lk_vec3_make(red, (float)x, (float)y) : lk_vec3_splat(0), 0);
        }
    }
}

EXR_TEST(exr_keeps_a_sun_beyond_half_floats_in_every_arrangement) {
    static const exr_part parts[] = {{"B G R", .type = FLOAT},
                                     {"A B G R Z", FLOAT, .is_tiled = true},
                                     {"A B G R", .type = HALF},
                                     {"B G R", .type = 0},
                                     {"B G R", FLOAT, .is_bottom_up = true},
                                     {"B G R", FLOAT, .compression = B44},
                                     {"B G R", FLOAT, .compression = B44A, .is_tiled = true}};
    for (size_t i = 0; i < COUNT(parts); i++) {
        check_context("part %zu", i);
        CHECK(read_part(parts[i]) && sky_found.width == WIDTH && said.report.warning_count == 0);
        check_data(0, 0, parts[i].type == HALF ? 6e4f : 1e5f);
    }
}

EXR_TEST(an_exr_sky_is_its_display_window_whether_the_data_is_cropped_or_overscanned) {
    static const int32_t margins[][4] = {{3, 1, 1, 1}, {-1, -2, -3, 0}, {-5, 2, 5, -2}, {20, 0, -20, 0}, {0, 9, 0, -9}};
    for (size_t i = 0; i < COUNT(margins); i++) {
        check_context("margins %zu", i);
        exr_part part = {"B G R", FLOAT, .is_tiled = i % 2};
        memcpy(part.margins, margins[i], sizeof part.margins);
        CHECK(read_part(part) && (int32_t)sky_found.width == WIDTH + margins[i][0] + margins[i][2]);
        check_data(margins[i][0], margins[i][1], 1e5f);
    }
}

EXR_TEST(of_an_exr_files_layers_and_parts_the_finished_picture_is_the_sky) {
    static const char *const layers[] = {
        "View.AOpass.B View.AOpass.G View.AOpass.R View.Combined.B View.Combined.G View.Combined.R",
        "B Dpass.B Dpass.G Dpass.R G R", "apass.R sky.blue sky.green sky.red"};
    for (size_t i = 0; i < COUNT(layers); i++) {
        check_context("%s", layers[i]);
        CHECK(read_part((exr_part){layers[i], .type = FLOAT}));
        check_data(0, 0, 1e5f);
        CHECK_CONTAINS(said.warnings, i == 0 ? "only 'View.Combined' is used" : "of its 2 layers with colour");
    }
    CHECK(read_part((exr_part){"Npass.X Npass.Y Npass.Z sky.B sky.G sky.R", .type = FLOAT}) && !said.warnings[0]);
    check_data(0, 0, 1e5f);
    write_parts((exr_part[]){{"Z", FLOAT, .name = "depth"},
                             {"B G R", HALF, "diffuse", .scale = 2},
                             {"B G R", FLOAT, .name = "rgba"}},
                3);
    CHECK(read_sky());
    check_data(0, 0, 1e5f);
    CHECK_CONTAINS(said.warnings, "only 'rgba' is used");
}

/* R = 2 Y and B = Y / 2, and G makes up Rec. 709's luminance. */
EXR_TEST(exr_luminance_is_grey_and_with_chroma_colour) {
    CHECK(read_part((exr_part){"Y", FLOAT, .scale = 1e5f}));
    check_sky_pixel(WIDTH - 1, HEIGHT - 1, lk_vec3_splat(7e5f), 0);
    CHECK(read_part((exr_part){"BY RY Y", HALF, .compression = 3}));
    check_sky_pixel(WIDTH - 1, HEIGHT - 1, lk_vec3_make(14, 7 * (1 - 2 * 0.2126f - 0.0722f / 2) / 0.7152f, 3.5f), 2e-3);
}

/* The top left pixel is pure red. ACEScg's is the first column of its usual matrix to Rec. 709, with Bradford. */
EXR_TEST(exr_colours_are_converted_from_their_primaries_and_white_stays_white) {
    static const float acescg[] = {0.713f, 0.293f, 0.165f, 0.83f, 0.128f, 0.044f, 0.32168f, 0.33767f};
    static const float warm[] = {0.64f, 0.33f, 0.3f, 0.6f, 0.15f, 0.06f, 0.4476f, 0.4074f};
    for (int by_name = 0; by_name < 2; by_name++) {
        CHECK(read_part((exr_part){"B G R", FLOAT, .color_space = by_name ? "lin_ap1_scene" : NULL,
                                   .primaries = by_name ? NULL : acescg, .margins = {2, 1, 2, 1}, .scale = 1e-5f}));
        check_sky_pixel(2, 1, lk_vec3_make(1.70505f, -0.13026f, -0.024f), 1e-3);
        check_sky_pixel(2, HEIGHT, lk_vec3_make(1.70505f, -0.13026f, -0.024f), 1e-3);
    }
    CHECK(read_part((exr_part){"pass.B pass.G pass.R", HALF, .primaries = warm}));
    check_sky_pixel(0, 0, lk_vec3_splat(7), 1e-3);
}

EXR_TEST(exr_primaries_leave_an_overflowed_sun_alone_and_are_ignored_if_they_span_no_colours) {
    static const float wide[] = {0.7f, 0.3f, 0.2f, 0.8f, 0.1f, 0, 0.3f, 0.3f}, flat[8] = {[6] = 0.3f, 0.3f};
    REQUIRE(read_part((exr_part){"B G R", FLOAT, .primaries = wide, .scale = 1e36f}));
    CHECK(((const float *)sky_found.pixels)[0] == INFINITY && ((const float *)sky_found.pixels)[1] == 0);
    CHECK(read_part((exr_part){"B G R", FLOAT, .primaries = flat}));
    check_data(0, 0, 1e5f);
}

/* DWA deflates channels that it has no rule for. This chunk has no rules, and planes of 1, 2 and 4 in 768 bytes. */
EXR_TEST(an_exr_layer_in_dwa_compression_is_read) {
    write_parts(&(exr_part){"sky.B sky.G sky.R", HALF, .compression = DWAA}, 1);
    const size_t size_at = image_file_size - 3 * 2 * WIDTH * HEIGHT - 4;
    image_file_size = size_at + 4;
    PUT_WORDS(2, 0, 768, 0, 19, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    put_hex("0200"), put_hex("789c63b06118d9d061844397910d010b346001"), close_block(size_at);
    CHECK(read_sky());
    check_sky_pixel(WIDTH - 1, HEIGHT - 1, lk_vec3_make(4, 2, 1), 0);
}

EXR_TEST(an_exr_that_cannot_be_read_is_refused_with_the_cause) {
    check_refused(read_part((exr_part){"N.X N.Y Z", .type = FLOAT}), "no channel called R, G, B or Y");
    check_refused(read_part((exr_part){"B G R", FLOAT, "deep", .is_deep = true}), "deep OpenEXR files are not read");
    check_refused(read_part((exr_part){"B G R", FLOAT, .compression = 99}), "its compression is not read");
    check_refused(read_part((exr_part){"B G R", FLOAT, .margins = {40000, 20000}}), "the limit is");
    write_parts(&(exr_part){"B G R", .type = FLOAT}, 1);
    const size_t live = faults_live_bytes();
    for (image_file_size--; image_file_size > 23; image_file_size -= 23) {
        check_context("%zu bytes", image_file_size);
        check_refused(read_sky(), "sky: the OpenEXR file");
        CHECK_EQUAL(faults_live_bytes(), live);
    }
}

EXR_TEST(an_exr_that_claims_pixels_without_data_costs_nothing) {
    write_parts(&(exr_part){"B G R", FLOAT, .compression = 3, .margins = {0, 0, 16000000}}, 1);
    uint8_t *window = image_file;
    while (memcmp(window, "dataWindow", 10) != 0) window++;
    memcpy(window + sizeof "dataWindow box2i" + 12, &(int32_t){8000000}, 4);
    faults_take_peak_bytes();
    check_refused(read_sky(), "too short for its pixels");
    CHECK(faults_take_peak_bytes() - faults_live_bytes() < 1000000);
}

#ifdef HAVE_OPENEXR
#include <ImfCRgbaFile.h>

/* The library writes these, in one colour. */
TEST(an_exr_in_each_compression_keeps_its_colour_and_its_windows) {
    enum { SIDE = 64 };
    ImfRgba row[SIDE];
    for (size_t x = 0; x < SIDE; x++) row[x] = (ImfRgba){lk_pack_half(2), lk_pack_half(1), lk_pack_half(0.5f), 0};
    for (int i = 0; i < 20; i++) {
        check_context("compression %d, %s", i / 2, i % 2 ? "luminance and chroma" : "RGB");
        ImfHeader *header = ImfNewHeader();
        ImfHeaderSetDataWindow(header, 0, 0, SIDE - 1, SIDE - 1);
        ImfHeaderSetDisplayWindow(header, -SIDE, 0, SIDE - 1, SIDE - 1);
        ImfHeaderSetCompression(header, i / 2);
        const char *path = temporary_path("packed.exr");
        ImfOutputFile *output = ImfOpenOutputFile(path, header, i % 2 ? IMF_WRITE_YC : IMF_WRITE_RGB);
        REQUIRE(output && ImfOutputSetFrameBuffer(output, row, 1, 0) && ImfOutputWritePixels(output, SIDE));
        CHECK(ImfCloseOutputFile(output));
        ImfDeleteHeader(header);
        memory_free(sky_found.pixels);
        sky_found = (lk_image){0};
        CHECK(exr_read(&sky_found, path, test_report_start(&said)));
        check_sky_pixel(SIDE - 1, 0, lk_vec3_splat(0), 0);
        check_sky_pixel(2 * SIDE - 1, SIDE - 1, lk_vec3_make(2, 1, 0.5f), i % 2 || i / 2 >= DWAA ? 0.05 : 0);
    }
}
#endif

TEST_IF(!exr_is_built_in, "built with OpenEXR", exr_is_refused_with_the_library_that_it_needs) {
    check_refused(read_part((exr_part){"B G R", .type = FLOAT}), "built without OpenEXR");
}

TEST(each_failed_allocation_while_loading_a_sky_is_one_message_and_leaks_nothing) {
    write_parts(&(exr_part){"B G R", HALF, .compression = 3}, 1);
    const char *const paths[] = {NULL, temporary_text("b.hdr", "#?RADIANCE\n\n-Y 1 +X 2\nabc\x80zyx\x80"),
                                 temporary_file("b.exr", image_file, image_file_size)};
    const size_t live = faults_live_bytes();
    for (size_t i = 0; i < (exr_is_built_in ? 3u : 2u); i++) {
        bool failed = true;
        for (size_t successes = 0; failed; successes++) {
            Sky sky = {0};
            faults_arm(successes);
            const bool is_loaded = sky_load(&sky, paths[i], i == 0, test_report_start(&said));
            failed = faults_disarm();
            CHECK(is_loaded != failed && said.report.out_of_memory == failed &&
                  (sky.light.specular.texels != NULL) == is_loaded);
            sky_free(&sky);
            CHECK_EQUAL(faults_live_bytes(), live);
        }
    }
}
