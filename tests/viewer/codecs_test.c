/* DDS, TIFF and WebP. The test writes the first two itself, from their specifications. */
#include "base/memory.h"
#include "import/image/codecs.h"
#include "import/image/decode.h"
#include "viewer/import_image_support.h"

/* ---------- DDS ---------- */

typedef struct dds_sample {
    const char *code; /* or NULL, with these */
    uint32_t flags, bits, masks[4];
    uint32_t dxgi;
    const char *data, *expected;
    uint32_t alpha_mode;
} dds_sample;

static void write_dds(dds_sample sample, uint32_t width, uint32_t height) {
    uint32_t words[37] = {[1] = 124,
                          [3] = height,
                          width,
                          [19] = 32,
                          sample.code ? 4 : sample.flags,
                          [22] = sample.bits,
                          [32] = sample.dxgi,
                          [36] = sample.alpha_mode};
    memcpy(words, (const char[]){'D', 'D', 'S', ' '}, 4);
    if (sample.code) memcpy(&words[21], sample.code, 4);
    memcpy(&words[23], sample.masks, sizeof sample.masks);
    memcpy(image_file, words, sizeof words);
    const size_t start = sample.dxgi ? 148 : 128;
    image_file_size = start + from_hex(image_file + start, sample.data);
}

/* The first row of each block takes choices 0, 1, 2 and 3 of its colours, and 0, 1, 2 and 7 of a single channel. */
#define RED_TO_BLUE "00f81f00e4000000"
#define BLUE_TO_RED "1f0000f8e4000000"
#define FALLING "e000880e00000000"
#define RISING "0064880e00000000"

TEST(each_kind_of_dds_block_gives_the_colours_of_its_specification) {
    static const dds_sample samples[] = {
        {"DXT1", .data = RED_TO_BLUE, "ff0000ff0000ffffaa0055ff5500aaff"},
        {"DXT1", .data = BLUE_TO_RED, "0000ffffff0000ff800080ff00000000"},
        {"DXT3", .data = "0f84000000000000" BLUE_TO_RED, "0000ffffff0000005500aa44aa005588"},
        {"DXT5", .data = FALLING RED_TO_BLUE, "ff0000e00000ff00aa0055c05500aa20"},
        {"ATI1", .data = RISING, "000000ff646464ff141414ffffffffff"},
        {"ATI2", .data = FALLING RISING, "e00000ff006400ffc01400ff20ff00ff"},
        {"DX10", .dxgi = 72, RED_TO_BLUE, "ff0000ff0000ffffaa0055ff5500aaff"},
        {"DX10", .dxgi = 84,
         "7f81880e00000000"
         "8000880e00000000",
         "ff0000ff008000ffdb1a00ff24ff00ff"}};
    for (size_t i = 0; i < COUNT(samples); i++) {
        check_context("sample %zu", i);
        write_dds(samples[i], 4, 4);
        check_pixels(samples[i].expected, 0);
    }
    check_cuts_and_failed_allocations(image_file_size);
}

TEST(dds_blocks_run_along_rows_and_are_cut_at_the_edges) {
    write_dds((dds_sample){"BC4U", .data = "0100000000000000"
                                           "0200000000000000"
                                           "0300000000000000"
                                           "0400000000000000"},
              5, 6);
    REQUIRE(decode_first(image_file_size) && image_found.width == 5 && image_found.height == 6);
    for (size_t i = 0; i < 30; i++) CHECK_EQUAL(image_found.pixels[4 * i], 1 + (i % 5 == 4) + 2 * (i >= 20));
}

static void check_dds_samples(const dds_sample *samples, size_t count) {
    for (size_t i = 0; i < count; i++) {
        check_context("sample %zu", i);
        write_dds(samples[i], 1, 1);
        check_pixels(samples[i].expected, 0);
    }
}

TEST(plain_dds_pixels_follow_their_masks) {
    static const dds_sample samples[] = {
        {NULL, 0x41, 32, {0xff0000, 0xff00, 0xff, 0xff000000}, .data = "10203040", "30201040"},
        {NULL, 0x40, 24, {0xff, 0xff00, 0xff0000, 0xff000000}, .data = "102030", "102030ff"},
        {NULL, 0x40, 16, {0xf800, 0x7e0, 0x1f}, .data = "1f04", "0082ffff"},
        {NULL, 0x20001, 16, {0xff, 0xff, 0xff, 0xff00}, .data = "1080", "10101080"},
        {NULL, 2, 8, {0, 0, 0, 0xff}, .data = "70", "707070ff"},
        {NULL, 0x80000, 16, {0xff, 0xff00}, .data = "7f81", "ff0000ff"},
        {"\x24\0\0", .data = "00000080ffff1111", "0080ff11"},
        {"DX10", .dxgi = 28, "10203040", "10203040"},
        {"DX10", .dxgi = 49, "1020", "102000ff"}};
    check_dds_samples(samples, COUNT(samples));
}

/* As halves, 3400 is a quarter, 3a00 three quarters, 3c00 one, 4000 two and bc00 minus one. */
TEST(dds_in_floats_signed_numbers_and_integers_is_read_up_to_sixteen_bits) {
    static const dds_sample samples[] = {{"\x71\0\0", .data = "0034004000bc003a", "40ff00bf"},
                                         {"\x70\0\0", .data = "0034003c", "40ff00ff"},
                                         {"\x6f\0\0", .data = "0034", "404040ff"},
                                         {"DX10", .dxgi = 10, "0034004000bc003a", "40ff00bf"},
                                         {"DX10", .dxgi = 34, "0034003c", "40ff00ff"},
                                         {"DX10", .dxgi = 54, "003a", "bfbfbfff"},
                                         {"DX10", .dxgi = 26, "40031d78", "40bfffff"},
                                         {"DX10", .dxgi = 67, "40800184", "40bfffff"},
                                         {"DX10", .dxgi = 63, "7f", "ffffffff"},
                                         {"DX10", .dxgi = 63, "00", "808080ff"},
                                         {"DX10", .dxgi = 63, "80", "000000ff"},
                                         {"DX10", .dxgi = 58, "00c0", "404040ff"},
                                         {"DX10", .dxgi = 30, "10203040", "10203040"},
                                         {"DX10", .dxgi = 191, "3412", "11223344"}};
    check_dds_samples(samples, COUNT(samples));
    write_dds((dds_sample){"DX10", .dxgi = 10, "0034004000bc003a0000000000000000"}, 2, 1);
    check_cuts_and_failed_allocations(image_file_size);
    CHECK(read_sky());
    check_sky_pixel(0, 0, lk_vec3_make(0.25f, 2, -1), 0);
}

/* The blocks are a third as red as can be, and a third opaque. In sRGB, a fifth of white's light is 7c. */
TEST(premultiplied_dds_gets_its_colours_back) {
    static const dds_sample samples[] = {
        {"DXT2",
         .data = "5555555555555555"
                 "00f80000ffffffff",
         "ff000055"},
        {"DXT4",
         .data = "5555000000000000"
                 "00f80000ffffffff",
         "ff000055"},
        {"DXT5",
         .data = "5555000000000000"
                 "00f80000ffffffff",
         "55000055"},
        {"DX10", .dxgi = 77,
         "5555000000000000"
         "00f80000ffffffff",
         "ff000055", .alpha_mode = 2},
        {NULL, 0x8041, 32, {0xff, 0xff00, 0xff0000, 0xff000000}, .data = "33110033", "ff550033"},
        {"DX10", .dxgi = 28, "33110033", "33110033", .alpha_mode = 1},
        {"DX10", .dxgi = 28, "33110033", "ff550033", .alpha_mode = 2},
        {"DX10", .dxgi = 28, "33110000", "33110000", .alpha_mode = 2},
        {"DX10", .dxgi = 29, "7c000033", "ff000033", .alpha_mode = 2},
        {"DX10", .dxgi = 29, "33000033", "71000033", .alpha_mode = 2},
        {"DX10", .dxgi = 28, "33110033", "331100ff", .alpha_mode = 3}};
    check_dds_samples(samples, COUNT(samples));
}

TEST(other_kinds_of_dds_are_refused_by_name) {
    static const dds_sample samples[] = {
        {"DX10", .dxgi = 98, "", "in BC7 are not read"}, {"DX10", .dxgi = 95, "", "in BC6H"},
        {"DX10", .dxgi = 2, "", "DXGI format 2 "},       {"ETC1", .data = "", "in 'ETC1'"},
        {"\x74\0\0", .data = "", "Direct3D format 116"}, {NULL, 0x20, 8, .data = "", "with a palette"},
        {NULL, 0x40, 64, .data = "", "are not read"}};
    for (size_t i = 0; i < COUNT(samples); i++) {
        write_dds(samples[i], 4, 4);
        check_refused(decode_first(image_file_size), samples[i].expected);
    }
    write_dds((dds_sample){"DXT1", .data = ""}, 1 << 30, 1 << 30);
    check_refused(decode_first(image_file_size), "is too large");
}

/* ---------- TIFF ---------- */

/* Unless it says otherwise, two pixels side by side. Separate planes lie one after the other; a tile is 16 by 16. */
typedef struct tiff_sample {
    uint16_t bits, samples, colors, format;
    const char *data, *expected;
    bool is_planar, is_tiled;
    uint16_t orientation, alpha, compression, width, height;
} tiff_sample;

static void add_tag(uint16_t tag, uint16_t count, uint32_t value) {
    const uint16_t entry[] = {tag, 3, count, 0, (uint16_t)value, (uint16_t)(value >> 16)};
    memcpy(image_file + 10 + sizeof entry * image_file[8]++, entry, sizeof entry);
}

static void write_tiff(tiff_sample sample) {
    enum { START = 256 };
    memset(image_file, 0, sizeof image_file);
    from_hex(image_file, "49492a0008000000");
    const uint32_t written = (uint32_t)from_hex(image_file + START, sample.data), half = written / 2;
    const uint32_t size = sample.is_tiled ? 32u * sample.bits * sample.samples : written;
    image_file_size = START + size;
    add_tag(256, 1, sample.width ? sample.width : 2), add_tag(257, 1, sample.height ? sample.height : 1);
    add_tag(258, 1, sample.bits), add_tag(259, 1, sample.compression ? sample.compression : 1);
    add_tag(262, 1, sample.colors);
    if (!sample.is_tiled) add_tag(273, 1 + sample.is_planar, START | (START + half) << 16);
    add_tag(274, 1, sample.orientation ? sample.orientation : 1), add_tag(277, 1, sample.samples);
    if (!sample.is_tiled) add_tag(279, 1 + sample.is_planar, sample.is_planar ? half | half << 16 : size);
    add_tag(284, 1, sample.is_planar ? 2 : 1);
    if (sample.is_tiled) add_tag(322, 1, 16), add_tag(323, 1, 16), add_tag(324, 1, START), add_tag(325, 1, size);
    if (sample.alpha) add_tag(338, 1, sample.alpha);
    add_tag(339, 1, sample.format);
}

TEST_IF(tiff_is_built_in, "built without libtiff",
        tiff_pixels_are_read_in_each_depth_and_arrangement_without_alpha_darkening_them) {
    static const tiff_sample samples[] = {
        {8, 4, 2, 1, "ff80401010203000", .expected = "ff80401010203000"},
        {8, 5, 2, 1, "01020304ff05060708ff", .expected = "0102030405060708"},
        {16, 1, 1, 1, "8080ffff", .expected = "808080ffffffffff"},
        {16, 1, 1, 3, "0034003c", .expected = "404040ffffffffff"},
        {32, 1, 1, 3, "000080bf00000040", .expected = "000000ffffffffff"},
        {8, 2, 1, 1, "10203040", "1010103020202040", .is_planar = true},
        {8, 1, 1, 1, "1020", "101010ff202020ff", .is_tiled = true},
        {8, 1, 1, 1, "1020", "202020ff101010ff", .orientation = 2},
        {8, 4, 2, 1, "3311003310203000", "ff55003310203000", .alpha = 1},
        {16, 2, 1, 1, "11113333ffffffff", "55555533ffffffff", .alpha = 1},
        {8, 4, 2, 1, "ff804010ff000033", "ff000033ff804010", .orientation = 3, .alpha = 2},
        {8, 2, 0, 1, "0033ff40", "ffffff3300000040", .alpha = 2},
        {8, 1, 1, 2, "807f", .expected = "000000ffffffffff"},
        {16, 1, 1, 2, "00c00000", .expected = "404040ff808080ff"},
        {32, 1, 1, 2, "000000c0ffffff7f", .expected = "404040ffffffffff"},
        {32, 1, 1, 1, "00000040ffffffff", .expected = "404040ffffffffff"},
        {8, 1, 1, 4, "1020", .expected = "101010ff202020ff"},
        {8, 4, 5, 1, "ff000000000000ff", .expected = "00ffffff000000ff"},
        {1, 1, 0, 1, "80", .expected = "000000ffffffffff"},
        {8, 3, 2, 1, "102030405060", .expected = "102030ff405060ff"}};
    for (size_t i = 0; i < COUNT(samples); i++) {
        check_context("sample %zu", i);
        write_tiff(samples[i]);
        check_pixels(samples[i].expected, 0);
    }
    check_cuts_and_failed_allocations(image_file_size);
}

/* The file has rows 1 2 3 and 4 5 6. With 4 bits, libtiff converts it. */
TEST_IF(tiff_is_built_in, "built without libtiff", each_orientation_of_a_tiff_is_turned_upright) {
    static const char *const pictures[] = {"123456", "321654", "654321", "456123",
                                           "142536", "415263", "635241", "362514"};
    for (uint16_t i = 0; i < 16; i++) {
        check_context("orientation %d, %d bits", i % 8 + 1, i < 8 ? 8 : 4);
        write_tiff((tiff_sample){i < 8 ? 8 : 4, 1, 1, 1, i < 8 ? "112233445566" : "12304560", .orientation = i % 8 + 1,
                                 .width = 3, .height = 2});
        REQUIRE(decode_first(image_file_size) && image_found.width == (i % 8 < 4 ? 3 : 2));
        for (size_t k = 0; k < 6; k++) CHECK_EQUAL(image_found.pixels[4 * k], 0x11 * (pictures[i % 8][k] - '0'));
    }
    check_cuts_and_failed_allocations(image_file_size);
}

/* A quarter, then 1024. In LogL, 2^n is nearly 256 * (n + 64). */
TEST_IF(tiff_is_built_in, "built without libtiff", a_float_tiff_is_a_sky_of_linear_light_with_no_upper_limit) {
    static const tiff_sample samples[] = {{16, 1, 1, 3, .data = "00340064"},
                                          {16, 3, 2, 3, .data = "003400340034006400640064"},
                                          {32, 1, 1, 3, "0000803e00008044", .is_tiled = true},
                                          {32, 1, 1, 3, "000080440000803e", .orientation = 3},
                                          {32, 1, 1, 3, "0000803e00008044", .orientation = 5, .width = 1, .height = 2},
                                          {16, 2, 1, 3, "00340064003c003c", .is_planar = true},
                                          {64, 1, 1, 3, .data = "000000000000d03f0000000000009040"},
                                          {16, 1, 32844, 2, "023e4a020000", .compression = 34676}};
    for (size_t i = 0; i < COUNT(samples); i++) {
        check_context("sample %zu", i);
        write_tiff(samples[i]);
        CHECK(read_sky());
        check_sky_pixel(0, 0, lk_vec3_splat(0.25f), samples[i].compression ? 0.001 : 0);
        check_sky_pixel(1, 0, lk_vec3_splat(1024), samples[i].compression ? 2 : 0);
    }
}

/* Luminance as in LogL, then u' and v' times 410: these are nearly those of D65. */
TEST_IF(tiff_is_built_in, "built without libtiff", a_logluv_tiff_is_a_sky_in_rgb) {
    write_tiff((tiff_sample){16, 3, 32845, 2,
                             "804a80008051"
                             "80c0",
                             .compression = 34676});
    CHECK(read_sky());
    check_sky_pixel(1, 0, lk_vec3_splat(1024), 30);
}

TEST_IF(tiff_is_built_in, "built without libtiff", a_tiff_whose_packed_data_is_broken_is_refused) {
    for (uint16_t bits = 4; bits <= 8; bits += 4) {
        write_tiff((tiff_sample){bits, 1, 1, 1, "ffffffff", .compression = 8});
        check_refused(decode_first(image_file_size), "the image cannot be decoded");
    }
}

TEST_IF(tiff_is_built_in, "built without libtiff", other_kinds_of_tiff_are_refused_by_name) {
    static const tiff_sample samples[] = {{12, 1, 1, 1, "000000", .expected = "12-bit samples) are not read"},
                                          {64, 1, 1, 1, "00", .expected = "64-bit samples) are not read"},
                                          {8, 1, 1, 3, "00", .expected = "8-bit samples) are not read"},
                                          {24, 1, 1, 3, "000000000000", .expected = "24-bit samples) are not read"},
                                          {8, 4, 5, 2, "0000000000000000", .expected = "signed"},
                                          {8, 1, 1, 1, "0000", "in compression 34712 are not", .compression = 34712}};
    for (size_t i = 0; i < COUNT(samples); i++) {
        write_tiff(samples[i]);
        check_refused_cheaply(samples[i].expected);
    }
}

TEST_IF(tiff_is_built_in, "built without libtiff", a_tiff_that_claims_pixels_without_data_costs_nothing) {
    static const uint16_t compressions[] = {1, 3, 4, 5, 7, 8, 32773};
    for (size_t i = 0; i < COUNT(compressions); i++) {
        check_context("compression %d", compressions[i]);
        write_tiff((tiff_sample){i == 1 || i == 2 ? 1 : 8, 1, 1, 1, "ffffffff", .compression = compressions[i],
                                 .width = 16384, .height = 16384});
        check_refused_cheaply("cut short");
    }
    write_tiff((tiff_sample){32, 4, 2, 3, "00", .compression = 8, .width = 16384, .height = 16384});
    check_refused_cheaply("the limit is 2 GiB");
}

TEST_IF(tiff_is_built_in, "built without libtiff", a_tiff_height_map_keeps_its_sixteen_bits) {
    write_tiff((tiff_sample){16, 1, 1, 1, .data = "01800280"});
    lk_image decoded = {0};
    REQUIRE(image_decode(&decoded, image_file, image_file_size, "map", test_report_start(&said)));
    CHECK(decoded.bits == 16 && decoded.channels == 1 && ((const uint16_t *)decoded.pixels)[1] == 0x8002);
    memory_free(decoded.pixels);
}

/* ---------- WebP, from cwebp ---------- */

TEST_IF(webp_is_built_in, "built without libwebp", lossy_and_lossless_webp_give_their_pixels) {
    image_file_size = from_hex(
        image_file,
        "524946463e000000574542505650382032000000d001009d012a0800080000c01225a00274ba01f80003b000feda26ffeef37ed3d7b4"
        "f5fd4cfff8ca9f203fe32a7fc5cc0000");
    check_pixels("c86432ff", 2);
    image_file_size = from_hex(
        image_file,
        "524946463a000000574542505650384c2e0000002f014000101f20104852d91f720d8100c181ff5902018223ff7304028474ca05deb2"
        "5409250102a0282311fd0f06");
    check_pixels("ff0000ff00ff00800000ffff10203000", 0);
    check_cuts_and_failed_allocations(image_file_size);
    image_file[20] = 0;
    check_refused(decode_first(image_file_size), "it is damaged");
}

TEST_IF(webp_is_built_in, "built without libwebp", an_animated_webp_is_refused_by_name) {
    image_file_size = from_hex(image_file, "524946462400000057454250565038580a00000002000000ff3f00ff3f00"
                                           "414e494d06000000000000000000");
    check_refused_cheaply("animated WebP files are not read");
}
