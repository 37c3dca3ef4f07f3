#include "base/memory.h"
#include "import/text/encoding.h"
#include "import/text/number.h"
#include "obj_support.h"

#include <stdio.h>
#include <stdlib.h>

enum { BLOCK = 1 << 16 };

TEST(every_way_of_typing_one_triangle_gives_that_triangle) {
    static const char *const spellings[] = {
        "v 0 0 0\nv 1.5 0 0\nv 0 2 0\nf 1 2 3\n",
        "v 0 0 0\r\nv 1.5 0 0\r\nv 0 2 0\r\nf 1 2 3\r\n",
        "v 0 0 0\rv 1.5 0 0\rv 0 2 0\rf 1 2 3\r",
        "v 0 0 0\r\r\nv 1.5 0 0\n\rv 0 2 0\nf 1 2 3",
        "\xef\xbb\xbfv 0 0 0\nv 1.5 0 0\n\xef\xbb\xbfv 0 2 0\nf 1 2 3\n\x1a",
        "  v\t0 \t0 0  \n\n\tv 1.5 0 0\t\nv  0  2  0\nf 1\t2 3 \n   ",
        "v 0 0 \\\n0\nv 1.5\\ \r\n0\\\r0\nv\\\n0 2 0\nf 1 \\\n\\\n2 3 \\",
        "# from C:\\models\\\nv 0 0 0 # a \\\ng C:\\models\\\nv 1.5 0 0#b\nv 0 2 0\nf 1 2 3# c",
        "O thing\nV 0 0 0\nV 1.5 0 0\nV 0 2 0\nVT 0\nVn 0 0 1\nS OFF\nF 1/1/1 2/1/1 3/1/1\n",
        "v 0,0 0,000 -0,0\nv 1,5 0 0\nv 0 2,0E+00 ,0\nfo 1 2 3\n",
        "v 0, 0, 0\nv 1.5, 0.0, 0\nv 0, 2., 0,\nf +1 +2 +3\n",
        "v .0 -.0 0e99999999999\nv +15E-01 0 0\nv 0 0.2D1 1e-999\nf 001 2// 3/\n",
    };
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++) {
        check_context("spelling %zu", i);
        REQUIRE(obj_load_quietly(spellings[i]) && obj_triangle_count() == 1);
        const lk_vec3 *positions = obj.read.meshes[0].positions;
        CHECK(is_near(positions[0], 0, 0, 0) && is_near(positions[1], 1.5, 0, 0) && is_near(positions[2], 0, 2, 0));
    }
}

static size_t put_unit(uint8_t *bytes, size_t size, uint32_t value, TextEncoding encoding) {
    for (size_t i = 0; i < encoding.unit; i++)
        bytes[size + (encoding.big_endian ? encoding.unit - 1 - i : i)] = (uint8_t)(value >> 8 * i);
    return size + encoding.unit;
}

static size_t put_ascii(uint8_t *bytes, size_t size, const char *text, TextEncoding encoding) {
    for (; *text; text++) size = put_unit(bytes, size, (uint32_t)*text, encoding);
    return size;
}

TEST(utf_16_and_32_are_read_with_or_without_a_mark_even_where_a_pair_spans_two_blocks) {
    static uint8_t bytes[BLOCK + 256];
    for (unsigned form = 0; form < 8; form++) {
        const TextEncoding encoding = {form & 1 ? 4 : 2, (form & 2) != 0};
        size_t size = put_ascii(bytes, form & 4 ? put_unit(bytes, 0, 0xfeff, encoding) : 0, THREE_VERTICES, encoding);
        while (size < BLOCK - 9 * encoding.unit) size = put_unit(bytes, size, ' ', encoding);
        size = put_unit(bytes, put_ascii(bytes, size, "usemtl ", encoding), 0xe9, encoding);
        size = encoding.unit == 4 ? put_unit(bytes, size, 0x1f600, encoding)
                                  : put_unit(bytes, put_unit(bytes, size, 0xd83d, encoding), 0xde00, encoding);
        size = put_ascii(bytes, put_unit(bytes, size, 0xd800, encoding), "\r\nf 1 2 3", encoding);
        check_context("form %u", form);
        REQUIRE(obj_load_bytes(bytes, size));
        CHECK(strcmp(obj.read.materials[0].name, "\xc3\xa9\xf0\x9f\x98\x80\xef\xbf\xbd") == 0);
        CHECK_NEAR(obj_area(), 0.5, 0);
    }
}

TEST(names_that_are_not_utf_8_are_windows_1252) {
    static const char *const pairs[][2] = {{"caf\xe9 \x80", "caf\xc3\xa9 \xe2\x82\xac"},
                                           {"\xc3\xa9\xe2\x82\xac", "\xc3\xa9\xe2\x82\xac"},
                                           {"\xc0\xa9\xfc", "\xc3\x80\xc2\xa9\xc3\xbc"},
                                           {"\xed\xa0\xa0", "\xc3\xad\xc2\xa0\xc2\xa0"}};
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) {
        char *converted = text_to_utf8(pairs[i][0]);
        CHECK(strcmp(converted, pairs[i][1]) == 0);
        memory_free(converted);
    }
}

TEST(line_numbers_hold_across_blocks_line_endings_and_continued_lines) {
    static char text[BLOCK + 64];
    for (size_t shift = 0; shift < 12; shift++) {
        memset(text, ' ', BLOCK);
        snprintf(text + BLOCK - shift, 64, "\r\nv 0 \\\r\n0 0\rf 1 \\\n1 x\n");
        check_context("shift %zu", shift);
        CHECK(!obj_load(text));
        CHECK_CONTAINS(obj.said.report.error, "model.obj:4: face corner 'x'");
    }
}

TEST(zero_bytes_but_a_closing_one_are_a_warning_and_a_binary_file_is_refused) {
    static const char padded[200] = THREE_VERTICES "f 1 2 3\n";
    CHECK(obj_load_bytes(padded, strlen(padded) + 1) && obj.said.report.warning_count == 0);
    static const char then_a_line_end[] = THREE_VERTICES "f 1 2 3\r\n\0\r\n";
    CHECK(obj_load_bytes(then_a_line_end, sizeof then_a_line_end - 1) && obj.said.report.warning_count == 0);
    CHECK(obj_load_bytes(padded, sizeof padded) && obj_triangle_count() == 1);
    CHECK_CONTAINS(obj.said.warnings, "model.obj:5: zero bytes");

    static const char compiled[] = "\x64\x86\x03\0\0\0\0\0\x10\x01\0\0\x09\0\0\0\0\0\0\0.text";
    CHECK(!obj_load_bytes(compiled, sizeof compiled));
    CHECK_CONTAINS(obj.said.report.error, "model.obj: is not text");
}

static void write_random_number(char *text) {
    const uint32_t whole = random_below(random_below(4) ? 5 : 30), fraction = random_below(random_below(4) ? 10 : 45);
    const uint32_t zeros = random_below(4) ? 0 : random_below(40);
    if (random_below(2)) *text++ = random_below(2) ? '-' : '+';
    for (uint32_t i = 0; i < whole + fraction + 1; i++) {
        if (i == whole) *text++ = '.';
        *text++ = (char)('0' + (i < zeros ? 0 : random_below(10)));
    }
    *text = '\0';
    if (random_below(3) == 0) snprintf(text, 8, random_below(2) ? "e%d" : "E%+04d", (int)random_below(120) - 60);
}

TEST(numbers_agree_with_strtod_to_a_few_units_in_the_last_place_of_a_double) {
    for (int i = 0; i < 20000; i++) {
        char text[96];
        write_random_number(text);
        const char *cursor = text;
        double value = 0;
        const double expected = strtod(text, NULL);
        check_context("%s", text);
        REQUIRE(number_read(&value, 1, &cursor) == 1 && *cursor == '\0');
        REQUIRE(fabs(value - expected) <= 4 * DBL_EPSILON * fabs(expected));
    }
}

TEST(every_power_of_ten_is_read_and_those_beyond_a_double_are_zero_or_infinite) {
    for (int exponent = -400; exponent <= 400; exponent++) {
        char text[16];
        snprintf(text, sizeof text, "7e%d", exponent);
        const char *cursor = text;
        double value = 0;
        const double expected = strtod(text, NULL);
        check_context("%s", text);
        REQUIRE(number_read(&value, 1, &cursor) == 1);
        CHECK(exponent > 307 ? value > DBL_MAX : fabs(value - expected) <= fmax(4 * DBL_EPSILON * expected, DBL_MIN));
    }
}

TEST(what_is_not_quite_a_number_is_not_read_as_one) {
    static const char *const words[] = {"-",       ".",    "e5",  "1e",  "1e+",  "1.2.3", "1,2,3", "1,234.5",
                                        "1.234,5", "0x10", "1-2", "--1", "12mm", "info",  "#1"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        const char *cursor = words[i];
        double value = 0;
        check_context("%s", words[i]);
        CHECK(number_read(&value, 1, &cursor) == 0 && cursor == words[i]);
    }
}

TEST(each_c_library_s_spelling_of_nan_and_infinity_is_known) {
    const char *cursor = "nan -NaN -nan(ind) inf +Infinity -1.#IND00 1.#QNAN0 1.#INF 1e999 7";
    double values[10];
    REQUIRE(number_read(values, 10, &cursor) == 10);
    for (size_t i = 0; i < 9; i++) CHECK(!number_fits_float(values[i]));
    CHECK_EQUAL(values[9], 7);
}
