/* DDS, TIFF and WebP. The test writes the first two itself, from their specifications. */
#include "base/memory.h"
#include "faults.h"
#include "import/image/codecs.h"
#include "import/image/decode.h"
#include "viewer/import_support.h"

static uint8_t file[1024];
static size_t file_size;
static Image picture;

static bool decode_first(size_t size) {
    memory_free(picture.pixels);
    picture = (Image){0};
    lk_image decoded = {0};
    uint8_t *exact = memory_copy(file, size, 1);
    const bool done = exact ? image_decode(&decoded, exact, size, "map", test_report_start(&said))
                            : report_out_of_memory(test_report_start(&said), "copy");
    memory_free(exact);
    if (!done || image_adopt(&picture, &decoded)) return done;
    memory_free(decoded.pixels);
    return report_out_of_memory(&said.report, "map");
}

/* Two hex digits for each channel of each pixel, from the first. */
static void check_pixels(const char *expected, int tolerance) {
    uint8_t bytes[64];
    const size_t count = from_hex(bytes, expected);
    const bool decoded = decode_first(file_size);
    CHECK_CONTAINS("", said.report.error);
    REQUIRE(decoded && count <= (size_t)4 * picture.width * picture.height);
    for (size_t i = 0; i < count; i++) CHECK_NEAR(picture.pixels[i], bytes[i], tolerance);
}

static void check_cuts_and_failed_allocations(void) {
    for (size_t size = 0; size < file_size; size++) check_refused(decode_first(size), "map: ");
    const size_t live = faults_live_bytes();
    for (size_t successes = 0;; successes++) {
        faults_arm(successes);
        const bool decoded = decode_first(file_size), failed = faults_disarm();
        CHECK(decoded != failed && said.report.out_of_memory == failed);
        if (!failed) return;
        CHECK_EQUAL(faults_live_bytes(), live);
    }
}

/* ---------- DDS ---------- */

typedef struct dds_sample {
    const char *code; /* or NULL, with these */
    uint32_t flags, bits, masks[4];
    uint32_t dxgi;
    const char *data, *expected;
} dds_sample;

static void write_dds(dds_sample sample, uint32_t width, uint32_t height) {
    uint32_t words[37] = {[1] = 124,          [3] = height,      width, [19] = 32, sample.code ? 4 : sample.flags,
                          [22] = sample.bits, [32] = sample.dxgi};
    memcpy(words, (const char[]){'D', 'D', 'S', ' '}, 4);
    if (sample.code) memcpy(&words[21], sample.code, 4);
    memcpy(&words[23], sample.masks, sizeof sample.masks);
    memcpy(file, words, sizeof words);
    const size_t start = sample.dxgi ? 148 : 128;
    file_size = start + from_hex(file + start, sample.data);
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
    check_cuts_and_failed_allocations();
}

TEST(dds_blocks_run_along_rows_and_are_cut_at_the_edges) {
    write_dds((dds_sample){"BC4U", .data = "0100000000000000"
                                           "0200000000000000"
                                           "0300000000000000"
                                           "0400000000000000"},
              5, 6);
    REQUIRE(decode_first(file_size) && picture.width == 5 && picture.height == 6);
    for (size_t i = 0; i < 30; i++) CHECK_EQUAL(picture.pixels[4 * i], 1 + (i % 5 == 4) + 2 * (i >= 20));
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
    for (size_t i = 0; i < COUNT(samples); i++) {
        check_context("sample %zu", i);
        write_dds(samples[i], 1, 1);
        check_pixels(samples[i].expected, 0);
    }
}

TEST(other_kinds_of_dds_are_refused_by_name) {
    static const dds_sample samples[] = {
        {"DX10", .dxgi = 98, "", "in BC7 are not read"}, {"DX10", .dxgi = 95, "", "in BC6H"},
        {"DX10", .dxgi = 2, "", "DXGI format 2 "},       {"ETC1", .data = "", "in 'ETC1'"},
        {"\x71\0\0", .data = "", "Direct3D format 113"}, {NULL, 0x20, 8, .data = "", "with a palette"},
        {NULL, 0x40, 64, .data = "", "are not read"}};
    for (size_t i = 0; i < COUNT(samples); i++) {
        write_dds(samples[i], 4, 4);
        check_refused(decode_first(file_size), samples[i].expected);
    }
    write_dds((dds_sample){"DXT1", .data = ""}, 1 << 30, 1 << 30);
    check_refused(decode_first(file_size), "is too large");
}

/* ---------- TIFF ---------- */

/* Two pixels side by side. Separate planes lie one after the other; a tile is 16 by 16. */
typedef struct tiff_sample {
    uint16_t bits, samples, colors, format;
    const char *data, *expected;
    bool is_planar, is_tiled, is_mirrored;
} tiff_sample;

static void add_tag(uint16_t tag, uint16_t count, uint32_t value) {
    const uint16_t entry[] = {tag, 3, count, 0, (uint16_t)value, (uint16_t)(value >> 16)};
    memcpy(file + 10 + sizeof entry * file[8]++, entry, sizeof entry);
}

static void write_tiff(tiff_sample sample) {
    enum { START = 256 };
    memset(file, 0, sizeof file);
    from_hex(file, "49492a0008000000");
    const uint32_t size = (uint32_t)from_hex(file + START, sample.data), half = size / 2;
    file_size = START + (sample.is_tiled ? 256 : size);
    add_tag(256, 1, 2), add_tag(257, 1, 1), add_tag(258, 1, sample.bits), add_tag(262, 1, sample.colors);
    if (!sample.is_tiled) add_tag(273, 1 + sample.is_planar, START | (START + half) << 16);
    add_tag(274, 1, sample.is_mirrored ? 2 : 1), add_tag(277, 1, sample.samples);
    if (!sample.is_tiled) add_tag(279, 1 + sample.is_planar, sample.is_planar ? half | half << 16 : size);
    add_tag(284, 1, sample.is_planar ? 2 : 1);
    if (sample.is_tiled) add_tag(322, 1, 16), add_tag(323, 1, 16), add_tag(324, 1, START), add_tag(325, 1, 256);
    add_tag(339, 1, sample.format);
}

TEST_IF(tiff_is_built_in, "built without libtiff",
        tiff_pixels_are_read_in_each_depth_and_arrangement_without_alpha_darkening_them) {
    static const tiff_sample samples[] = {{8, 4, 2, 1, "ff80401010203000", .expected = "ff80401010203000"},
                                          {8, 5, 2, 1, "01020304ff05060708ff", .expected = "0102030405060708"},
                                          {16, 1, 1, 1, "8080ffff", .expected = "808080ffffffffff"},
                                          {16, 1, 1, 3, "0034003c", .expected = "404040ffffffffff"},
                                          {32, 1, 1, 3, "000080bf00000040", .expected = "000000ffffffffff"},
                                          {8, 2, 1, 1, "10203040", "1010103020202040", .is_planar = true},
                                          {8, 1, 1, 1, "1020", "101010ff202020ff", .is_tiled = true},
                                          {8, 1, 1, 1, "1020", "202020ff101010ff", .is_mirrored = true},
                                          {1, 1, 0, 1, "80", .expected = "000000ffffffffff"},
                                          {8, 3, 2, 1, "102030405060", .expected = "102030ff405060ff"}};
    for (size_t i = 0; i < COUNT(samples); i++) {
        check_context("sample %zu", i);
        write_tiff(samples[i]);
        check_pixels(samples[i].expected, 0);
    }
    check_cuts_and_failed_allocations();
    write_tiff((tiff_sample){64, 1, 1, 3, .data = "00000000000000000000000000000000"});
    check_refused(decode_first(file_size), "64-bit samples");
}

TEST_IF(tiff_is_built_in, "built without libtiff", a_tiff_height_map_keeps_its_sixteen_bits) {
    write_tiff((tiff_sample){16, 1, 1, 1, .data = "01800280"});
    lk_image decoded = {0};
    REQUIRE(image_decode(&decoded, file, file_size, "map", test_report_start(&said)));
    CHECK(decoded.bits == 16 && decoded.channels == 1 && ((const uint16_t *)decoded.pixels)[1] == 0x8002);
    memory_free(decoded.pixels);
}

/* ---------- WebP, from cwebp ---------- */

TEST_IF(webp_is_built_in, "built without libwebp", lossy_and_lossless_webp_give_their_pixels) {
    file_size = from_hex(
        file,
        "524946463e000000574542505650382032000000d001009d012a0800080000c01225a00274ba01f80003b000feda26ffeef37ed3d7b4"
        "f5fd4cfff8ca9f203fe32a7fc5cc0000");
    check_pixels("c86432ff", 2);
    file_size = from_hex(
        file,
        "524946463a000000574542505650384c2e0000002f014000101f20104852d91f720d8100c181ff5902018223ff7304028474ca05deb2"
        "5409250102a0282311fd0f06");
    check_pixels("ff0000ff00ff00800000ffff10203000", 0);
    check_cuts_and_failed_allocations();
    file[20] = 0;
    check_refused(decode_first(file_size), "it is damaged");
}
