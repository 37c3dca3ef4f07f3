#include "viewer/import_image_support.h"

/* With an exponent of 136, a pixel's bytes are its values. */
static void write_two_pixels(const char *header, const char *pixel) {
    image_file_size = 0;
    put_format("%s", header);
    put_hex(pixel), put_hex(pixel);
}

TEST(radiance_scan_lines_may_run_in_any_of_eight_orders) {
    /* Where the second pixel of the first line is, and the first of the second. */
    static const struct {
        const char *resolution;
        size_t along[2], across[2];
    } orders[] = {{"-Y 2 +X 4", {1, 0}, {0, 1}}, {"-Y 2 -X 4", {2, 0}, {3, 1}}, {"+Y 2 +X 4", {1, 1}, {0, 0}},
                  {"+Y 2 -X 4", {2, 1}, {3, 0}}, {"+X 4 -Y 2", {0, 1}, {1, 0}}, {"+X 4 +Y 2", {0, 0}, {1, 1}},
                  {"-X 4 -Y 2", {3, 1}, {2, 0}}, {"-X 4 +Y 2", {3, 0}, {2, 1}}};
    for (size_t i = 0; i < COUNT(orders); i++) {
        check_context("%s", orders[i].resolution);
        image_file_size = 0;
        put_format("#?RADIANCE\n\n%s\n", orders[i].resolution);
        const uint8_t length = i < 4 ? 4 : 2;
        for (uint8_t k = 0; k < 8; k++) put_bytes((uint8_t[]){200, k / length, k % length, 136}, 4);
        CHECK(read_sky());
        check_sky_pixel(orders[i].along[0], orders[i].along[1], lk_vec3_make(200, 0, 1), 0);
        check_sky_pixel(orders[i].across[0], orders[i].across[1], lk_vec3_make(200, 1, 0), 0);
    }
}

TEST(radiance_headers_may_start_with_anything_and_lack_a_format) {
    static const char *const headers[] = {"#?RGBE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 2\n",
                                          "#?AUTOPANO\n\n-Y 1 +X 2\n",
                                          "pfilt -x 2\nFORMAT= 32-bit_rle_rgbe \n\n-Y  1  +X  2\n",
                                          "\n-Y 1 +X 2\n",
                                          "#?RADIANCE\r\nFORMAT=32-bit_rle_rgbe\r\n\r\n-Y 1 +X 2\r\n",
                                          "#?RADIANCE\nEXPOSURE=0.5\n\tFORMAT=ascii\n-x\n+X 3\n\n-Y 1 +X 2\n",
                                          "#?RADIANCE\nPRIMARIES=0 0 0 0 0 0 0 0\n\n-Y 1 +X 2\n",
                                          "#?RADIANCE\nPRIMARIES=1e99 0 0 1 0 0 .3 .3\nPRIMARIES=1\n\n-Y 1 +X 2\n"};
    for (size_t i = 0; i < COUNT(headers); i++) {
        check_context("header %zu", i);
        write_two_pixels(headers[i], "80402089");
        CHECK(read_sky());
        check_sky_pixel(1, 0, lk_vec3_make(256, 128, 64), 0);
    }
}

/* The first columns of the matrices to Rec. 709 in ITU-R BT.2407 and IEC 61966-2-1. */
TEST(radiance_colours_in_other_primaries_or_xyz_are_converted) {
    write_two_pixels("#?RADIANCE\nPRIMARIES= .708 .292 .170 .797 .131 .046 .3127 .3290\n\n-Y 1 +X 2\n", "80000081");
    CHECK(read_sky());
    check_sky_pixel(0, 0, lk_vec3_make(1.6605f, -0.1246f, -0.0182f), 1e-3);
    write_two_pixels("#?RADIANCE\nFORMAT=32-bit_rle_xyze\n\n-Y 1 +X 2\n", "80000081");
    CHECK(read_sky());
    check_sky_pixel(0, 0, lk_vec3_make(3.2406f, -0.9689f, 0.0557f), 1e-3);
}

/* 1 + 2 + 256 pixels and one more, then a line that goes on with the last. */
TEST(old_radiance_runs_repeat_the_pixel_before_and_join_to_longer_counts) {
    image_file_size = 0;
    put_format("#?RADIANCE\n\n-Y 2 +X 260\n");
    put_hex("ff000081"
            "01010102"
            "01010101"
            "00ff0081"
            "01010104"
            "01010101");
    REQUIRE(decode_first(image_file_size));
    for (size_t i = 0; i < 2 * 260; i++) CHECK_EQUAL(image_found.pixels[4 * i + 1], i < 259 ? 0 : 255);
    check_cuts_and_failed_allocations(image_file_size);
}

/* As a texture, a quarter becomes 0.25^(1 / 2.2), which is 88. */
TEST(new_radiance_runs_pack_each_channel_apart) {
    image_file_size = 0;
    put_format("#?RADIANCE\n\n-Y 1 +X 8\n");
    put_hex("02020008"
            "8880"
            "0220008620"
            "8800"
            "8881");
    check_pixels("ff8800ffff0000ffff8800ff", 0);
    check_cuts_and_failed_allocations(image_file_size);
    image_file[image_file_size - 2]++;
    check_refused_cheaply("a run is longer than its scan line");
}

TEST(radiance_files_that_cannot_be_read_are_refused_with_the_cause) {
    write_two_pixels("#?RADIANCE\nFORMAT=Radiance_spectra\n\n-Y 1 +X 2\n", "80808080");
    check_refused_cheaply("other than RGBE and XYZE are not read");
    write_two_pixels("#?RADIANCE\n\n-Y 1 +Y 2\n", "80808080");
    check_refused_cheaply("it ends before a line like");
    write_two_pixels("#?RADIANCE\n\n-Y 1 +X 2\n", "01010101");
    check_refused_cheaply("a run is longer than its scan line");
    write_two_pixels("#?RADIANCE\n\n-Y 2 +X 1\n", "80808080");
    check_refused(read_sky(), "twice as wide as high (2:1), not 1x2");
}
