#include "import/text/encoding.h"

#include "base/memory.h"

#include <string.h>

enum { REPLACEMENT = 0xfffd, LAST_CODE = 0x10ffff, BYTE_ORDER_MARK = 0xfeff };

static uint32_t read_unit(const uint8_t *bytes, TextEncoding encoding) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.unit; i++)
        unit = unit << 8 | bytes[encoding.big_endian ? i : encoding.unit - 1 - i];
    return unit;
}

static bool is_plain_ascii(uint32_t code) { return (code >= ' ' && code <= '~') || (code >= '\t' && code <= '\r'); }

TextEncoding text_detect_encoding(const uint8_t *start, size_t size) {
    static const TextEncoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < sizeof wide / sizeof *wide; i++) {
        if (size < wide[i].unit) continue;
        const uint32_t first = read_unit(start, wide[i]);
        if (first == BYTE_ORDER_MARK || is_plain_ascii(first)) return wide[i];
    }
    return (TextEncoding){.unit = 1};
}

static char *put_utf8(char *to, uint32_t code) {
    static const uint8_t lead[] = {0, 0xc0, 0xe0, 0xf0};
    int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *to++ = (char)(lead[following] | code >> 6 * following);
    while (following-- > 0) *to++ = (char)(0x80 | (code >> 6 * following & 0x3f));
    return to;
}

static bool is_high_surrogate(uint32_t code) { return code >> 10 == 0xd800 >> 10; }
static bool is_low_surrogate(uint32_t code) { return code >> 10 == 0xdc00 >> 10; }
static bool is_character(uint32_t code) { return code <= LAST_CODE && code >> 11 != 0xd800 >> 11; }

size_t text_from_wide(char *utf8, const uint8_t *wide, size_t size, TextEncoding encoding) {
    char *to = utf8;
    for (size_t at = 0; at + encoding.unit <= size; at += encoding.unit) {
        uint32_t code = read_unit(wide + at, encoding);
        if (is_high_surrogate(code) && at + 2 * encoding.unit <= size) {
            const uint32_t low = read_unit(wide + at + encoding.unit, encoding);
            if (is_low_surrogate(low)) {
                code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
                at += encoding.unit;
            }
        }
        to = put_utf8(to, is_character(code) ? code : REPLACEMENT);
    }
    return (size_t)(to - utf8);
}

bool text_ends_in_half_a_pair(const uint8_t *wide, size_t size, TextEncoding encoding) {
    return encoding.unit == 2 && size >= 2 && is_high_surrogate(read_unit(wide + size - 2, encoding));
}

static uint32_t from_windows_1252(uint8_t byte) {
    static const uint16_t unlike_latin_1[32] = {0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021,
                                                0x2c6,  0x2030, 0x160,  0x2039, 0x152,  0x8d,   0x17d,  0x8f,
                                                0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014,
                                                0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
    return byte >= 0x80 && byte < 0xa0 ? unlike_latin_1[byte - 0x80] : byte;
}

static uint32_t take_character(const uint8_t **cursor) {
    static const uint32_t lowest[] = {0, 0x80, 0x800, 0x10000};
    const uint8_t *at = (*cursor)++;
    if (at[0] < 0xc0 || at[0] >= 0xf8) return from_windows_1252(at[0]);
    const int following = 1 + (at[0] >= 0xe0) + (at[0] >= 0xf0);
    uint32_t code = at[0] & (0x3fU >> following);
    for (int i = 1; i <= following; i++) {
        if ((at[i] & 0xc0) != 0x80) return from_windows_1252(at[0]);
        code = code << 6 | (at[i] & 0x3fU);
    }
    if (code < lowest[following] || !is_character(code)) return from_windows_1252(at[0]);
    *cursor += following;
    return code;
}

/* ASCII, Latin-1, Greek and Cyrillic, without asking the locale. */
static uint32_t lower_case(uint32_t code) {
    static const struct {
        uint16_t first, last, distance;
    } capitals[] = {{'A', 'Z', 32},     {0xc0, 0xd6, 32},   {0xd8, 0xde, 32},
                    {0x391, 0x3ab, 32}, {0x400, 0x40f, 80}, {0x410, 0x42f, 32}};
    for (size_t i = 0; i < sizeof capitals / sizeof *capitals; i++) {
        if (code >= capitals[i].first && code <= capitals[i].last) return code + capitals[i].distance;
    }
    return code;
}

static char *convert(const char *name, bool fold) {
    char *converted = memory_allocate(strlen(name) + 1, 3), *to = converted;
    if (!converted) return NULL;
    for (const uint8_t *at = (const uint8_t *)name; *at;) {
        const uint32_t code = take_character(&at);
        to = put_utf8(to, fold ? lower_case(code) : code);
    }
    *to = '\0';
    return converted;
}

char *text_to_utf8(const char *name) { return convert(name, false); }
char *text_fold(const char *name) { return convert(name, true); }
