/* PNM, and the formats of stb_image. The files are written out from their specifications. */
#include "viewer/import_image_support.h"

typedef struct sample {
    const char *text, *hex, *expected;
} sample;

static void write_sample(const sample *samples, size_t i) {
    check_context("sample %zu", i);
    image_file_size = 0;
    put_format("%s", samples[i].text);
    put_hex(samples[i].hex);
}

static void check_all_refused(const sample *samples, size_t count) {
    for (size_t i = 0; i < count; i++) {
        write_sample(samples, i);
        check_refused_cheaply(samples[i].expected);
    }
}

/* ---------- PNM ---------- */

TEST(a_pnm_files_maximum_is_white_in_bytes_and_in_text) {
    static const sample samples[] = {{"P5 3 1 15\n", "0f0510", "ffffffff555555ffffffffff"},
                                     {"P6 1 1 1023\n", "03ff01550000", "ff5500ff"},
                                     {"P5 2 1 256\n", "01000040", "ffffffff404040ff"},
                                     {"P5#a\n2#b\r 1\n#c\n255#d\n", "0a20", "0a0a0aff202020ff"},
                                     {"P5\r\n2 1\r\n255\r\n", "1020", "101010ff202020ff"},
                                     {"P5 2 1 255\r", "0a20", "0a0a0aff202020ff"},
                                     {"P4 2 2\n", "8040", "000000ffffffffffffffffff000000ff"},
                                     {"P1 3 1\n10 1", "", "000000ffffffffff000000ff"},
                                     {"P2 2 1 3\n1 # a third\n3", "", "555555ffffffffff"},
                                     {"P3\r\n1 1\r\n1000\r\n1000 200 0\r\n", "", "ff3300ff"}};
    for (size_t i = 0; i < COUNT(samples); i++) {
        write_sample(samples, i);
        check_pixels(samples[i].expected, 0);
    }
    write_sample(samples, 1);
    check_cuts_and_failed_allocations(image_file_size);
}

TEST(a_broken_pnm_file_is_refused_with_its_fault) {
    static const sample samples[] = {{"P5 1 1 0\n", "00", "its maximum"},
                                     {"P5 1 1 65536\n", "0000", "its maximum"},
                                     {"P5 one 1 255\n", "00", "in the place of a whole number"},
                                     {"P2 2 1 9\n1 x", "", "in the place of a whole number"},
                                     {"P2 2 1 9\n1  ", "", "cut short"}};
    check_all_refused(samples, COUNT(samples));
}

/* ---------- stb_image's formats ---------- */

/* The starts of files, in hex. `size` is the width and height, or the reverse, as the format spells them. */
#define PNG(size, depth_and_type)                                                                                      \
    "89504e470d0a1a0a0000000d49484452" size depth_and_type "00000000000000"                                            \
    "0000000d494441547801010200fdff0040"                                                                               \
    "000000000000000000000000"                                                                                         \
    "49454e44"
#define JPEG(marker, depth, size, components) "ffd8ff" marker "0011" depth size components "ffda0008010100003f0000ffd9"
#define THREE "03011100021100031100"
#define GIF(screen, frame) "474946383961" screen "800000ff00000000ff21fe0141002c00000000" frame "0002024c0100"
#define BMP(offset, header, size, bits, compression)                                                                   \
    "424d0000000000000000" offset "000000" header "000000" size "0100" bits "00" compression "000000"                  \
    "0000000000000000000000000000000000000000"
#define PSD(version, channels, size, depth, mode, compression)                                                         \
    "3842505300" version "00000000000000" channels size "00" depth "00" mode "00000000000000000000000000" compression
#define PIC(size, packet) "5380f63400000000" ZEROS_40 ZEROS_40 "50494354" size "3f80000000030000" packet
#define TGA(kind, palette, size, bits, flags) "00" kind palette "00000000" size bits flags
#define ZEROS_40 "00000000000000000000000000000000000000000000000000000000000000000000000000000000"
#define ONE "0000000100000001"
#define ONE_LITTLE "0100000001000000"

TEST(a_whole_file_of_each_format_is_read_and_every_shorter_one_is_refused) {
    static const sample samples[] = {
        {"", PNG(ONE, "0800") "00000000", "404040ff"},
        {"", GIF("01000100", "01000100"), "0000ffff"},
        {"", BMP("36", "28", ONE_LITTLE, "18", "00") "302010", "102030ff"},
        {"", BMP("36", "28", "01000000feffffff", "18", "00") "30201000605040", "102030ff405060ff"},
        {"", BMP("42", "28", ONE_LITTLE, "10", "03") "00f80000e00700001f0000001f00", "0000ffff"},
        {"", BMP("3a", "28", ONE_LITTLE, "08", "00") "3020100000", "102030ff"},
        {"",
         BMP("7a", "6c", ONE_LITTLE, "20", "03") "0000ff0000ff0000ff000000000000ff" ZEROS_40
                                                 "00000000000000000000000030201040",
         "10203040"},
        {"", "424d00000000000000001a0000000c0000000100010001001800302010", "102030ff"},
        {"", PSD("01", "03", ONE, "08", "03", "00") "102030", "102030ff"},
        {"", PSD("01", "03", "0000000100000002", "08", "03", "01") "000200030002ff10012021ff30", "102030ff102130ff"},
        {"", PIC("00010001", "000800e0") "102030", "102030ff"},
        {"", PIC("00020001", "010801e000080010") "021020304050", "1020304010203050"},
        {"", PIC("00050001", "000802e0") "0010203081405060800002708090", "102030ff405060ff405060ff708090ff708090ff"},
        {"", TGA("000b", "0000000000", "03000100", "08", "20") "81100020", "101010ff101010ff202020ff"},
        {"", TGA("0101", "0000020018", "01000100", "08", "20") "00000030201001", "102030ff"},
        {"", TGA("0003", "0000000000", "03000100", "08", "30") "102030", "303030ff202020ff101010ff"}};
    for (size_t i = 0; i < COUNT(samples); i++) {
        write_sample(samples, i);
        check_pixels(samples[i].expected, 0);
        check_cuts_and_failed_allocations(image_file_size - (i == 0 ? 4 : 0)); /* stb ignores a PNG's checksums */
    }
}

/* One block of mid grey: each Huffman table has one code, for no change and for the end of the block. */
TEST(a_baseline_jpeg_is_read_and_every_shorter_one_is_refused) {
    image_file_size = 0;
    put_hex("ffd8ffdb004300");
    for (size_t i = 0; i < 64; i++) put_hex("01");
    put_hex("ffc0000b080001000101011100");
    for (int table = 0; table < 2; table++)
        put_hex(table ? "ffc4001410" : "ffc4001400"), put_hex("0100000000000000000000000000000000");
    put_hex("ffda0008010100003f003fffffd9");
    check_pixels("808080ff", 0);
    check_cuts_and_failed_allocations(image_file_size);
}

TEST(a_whole_file_whose_data_is_broken_is_refused) {
    static const sample samples[] = {{"", PNG(ONE, "0802") "00000000", "Corrupt PNG"},
                                     {"", PIC("00010001", "000802e0") "85102030", "map: the image cannot be decoded"}};
    for (size_t i = 0; i < COUNT(samples); i++) {
        write_sample(samples, i);
        check_refused(decode_first(image_file_size), samples[i].expected);
    }
}

TEST(a_tga_that_says_it_is_premultiplied_gets_its_colours_back) {
    image_file_size = 0;
    put_hex(TGA("0002", "0000000000", "01000100", "20", "28") "00113333ef01");
    for (size_t i = 2; i < 494; i++) put_hex("00");
    put_hex("041600000000000000"), put_format("TRUEVISION-XFILE."), put_hex("00");
    check_pixels("ff550033", 0);
    image_file[22 + 494] = 3;
    check_pixels("33110033", 0);
}

TEST(a_valid_variant_that_is_not_read_is_named_and_not_called_damaged) {
    static const sample samples[] = {
        {"", JPEG("c9", "08", "00010001", THREE), "JPEG files with arithmetic coding are not read"},
        {"", JPEG("c1", "0c", "00010001", THREE), "JPEG files with 12 bits"},
        {"", JPEG("c3", "10", "00010001", THREE), "lossless JPEG"},
        {"", JPEG("de", "08", "00010001", THREE), "hierarchical JPEG"},
        {"", JPEG("f7", "08", "00010001", THREE), "JPEG-LS"},
        {"", JPEG("c0", "08", "00000001", THREE), "their height at the end"},
        {"", JPEG("c0", "08", "00010001", "02011100021100000000"), "two components"},
        {"", JPEG("c0", "08", "00010001", "03013100022100031100"), "fractional subsampling"},
        {"", JPEG("c5", "08", "00010001", THREE), "hierarchical JPEG"},
        {"", JPEG("c0", "08", "00010001", "03011300021200031100"), "fractional subsampling"},
        {"", GIF("00400040", "01000100"), "whose first frame leaves"},
        {"", BMP("36", "28", ONE_LITTLE, "08", "01"), "BMP files with RLE"},
        {"", BMP("36", "28", ONE_LITTLE, "00", "05"), "BMP files with JPEG, PNG"},
        {"", BMP("36", "28", ONE_LITTLE, "04", "02"), "BMP files with RLE"},
        {"", BMP("36", "28", ONE_LITTLE, "02", "00"), "2 or 64 bits"},
        {"", BMP("36", "28", ONE_LITTLE, "40", "00"), "64 bits a pixel"},
        {"", BMP("42", "28", ONE_LITTLE, "20", "03") "0000f03f00fc0f00ff030000", "without 1 to 8 bits"},
        {"", BMP("4e", "40", ONE_LITTLE, "18", "00") ZEROS_40, "OS/2 2"},
        {"", BMP("46", "38", ONE_LITTLE, "20", "03") ZEROS_40, "V3 header"},
        {"", BMP("3a", "28", ONE_LITTLE, "18", "00") ZEROS_40, "a gap before their pixels"},
        {"", "424d0000000000000000200000000c0000000100010001000100" ZEROS_40, "OS/2 BMP files with a palette"},
        {"", PSD("01", "04", ONE, "08", "04", "00"), "CMYK PSD"},
        {"", PSD("01", "01", ONE, "08", "01", "00"), "greyscale PSD"},
        {"", PSD("01", "03", ONE, "08", "09", "00"), "Lab"},
        {"", PSD("02", "03", ONE, "08", "03", "00"), "PSB files"},
        {"", PSD("01", "03", ONE, "20", "03", "00"), "PSD files with 32 bits"},
        {"", PSD("01", "20", ONE, "08", "03", "00"), "more than 16 channels"},
        {"", PSD("01", "03", ONE, "08", "03", "02"), "ZIP compression"},
        {"", PSD("01", "03", ONE, "10", "03", "01"), "compressed PSD files with 16 bits"},
        {"", PIC("00010001", "001000e0"), "PIC files with more than 8 bits"},
        {"", TGA("0003", "0000000000", "01000100", "01", "20"), "TGA files with 1 bit"},
        {"", TGA("0102", "0000010018", "01000100", "18", "20"), "a palette that they do not use"},
        {"", TGA("0101", "0100010018", "01000100", "08", "20"), "does not start at 0"},
        {"P7\nWIDTH 1\n", "", "PAM files"},
        {"", "0000000c6a5020200d0a870a", "JPEG 2000 files"},
        {"v/1", "0102000000", "OpenEXR files"},
        {"qoif", ONE "0300", "not a PNG"}};
    check_all_refused(samples, COUNT(samples));
}

TEST(a_header_that_claims_pixels_without_data_costs_nothing) {
    static const sample samples[] = {{"", PNG("0000400000004000", "0806"), "cut short"},
                                     {"", JPEG("c0", "08", "40004000", THREE), "cut short"},
                                     {"", JPEG("c2", "08", "40004000", THREE), "cut short"},
                                     {"", GIF("00400040", "00400040"), "cut short"},
                                     {"", BMP("36", "28", "0040000000400000", "20", "00"), "cut short"},
                                     {"", PSD("01", "04", "0000400000004000", "08", "03", "00"), "cut short"},
                                     {"", PSD("01", "04", "0000000400400000", "08", "03", "01") ZEROS_40, "cut short"},
                                     {"", PIC("40004000", "000802e0") "804000102030", "cut short"},
                                     {"", TGA("0002", "0000000000", "00400040", "20", "20"), "cut short"},
                                     {"", TGA("000a", "0000000000", "00400040", "18", "00") "ff808080", "cut short"},
                                     {"P6 16384 16384 65535\n", "00", "cut short"},
                                     {"P3 16384 16384 255\n0 0 0", "", "cut short"},
                                     {"#?RADIANCE\n\n-Y 16384 +X 16384\n", "80808080010101ff0101013f", "cut short"}};
    check_all_refused(samples, COUNT(samples));
}

TEST(an_image_past_a_limit_names_the_limit) {
    static const sample samples[] = {{"", PNG("0000400000004000", "1006"), "the limit is 2 GiB"},
                                     {"", PNG("0200000000000001", "0800"), "the limit is 16777216 a side"},
                                     {"", PNG("ffffffffffffffff", "0800"), "the limit is as many pixels as"},
                                     {"", JPEG("c0", "08", "ffffffff", THREE), "the limit is as many pixels as"},
                                     {"P5 99999999999999999999 2 255\n", "", "the limit is as many pixels as"},
                                     {"#?\n\n-Y 4294967296 +X 4294967296\n", "", "the limit is as many pixels as"}};
    check_all_refused(samples, COUNT(samples));
}
