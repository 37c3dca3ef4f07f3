#include "ui/font.h"

#include "base/file.h"
#include "base/memory.h"
#include "lightkit.h"

#include <stb/stb_easy_font.h>
#include <stb/stb_truetype.h>

enum { TEXT_POINTS = 12, CELL_POINTS = 18, CORNER_POINTS = 3, LARGEST_FONT_FILE = 64 << 20 };

static uint8_t *cell_pixel(const Font *font, int code, int x, int y) {
    const int row = code / ATLAS_COLUMNS * font->cell + y, column = code % ATLAS_COLUMNS * font->cell + x;
    return font->coverage + (size_t)row * font->width + (size_t)column;
}

static void fill(const Font *font, int code, int left, int top, int right, int bottom) {
    for (int y = top; y < bottom && y < font->cell; y++)
        for (int x = left; x < right && x < font->cell; x++) *cell_pixel(font, code, x, y) = UINT8_MAX;
}

static void draw_shapes(const Font *font) {
    fill(font, GLYPH_SOLID, 0, 0, font->cell, font->cell);
    const float radius = (float)font->corner_radius;
    for (int y = 0; y < 2 * font->corner_radius; y++) {
        for (int x = 0; x < 2 * font->corner_radius; x++) {
            const float distance = lk_vec2_distance(lk_vec2_make((float)x, (float)y), lk_vec2_splat(radius - 0.5f));
            *cell_pixel(font, GLYPH_DISC, x, y) = (uint8_t)(UINT8_MAX * lk_clamp(radius + 0.5f - distance, 0, 1));
        }
    }
}

static void draw_truetype_glyphs(Font *font, const stbtt_fontinfo *outlines) {
    const float size = TEXT_POINTS * font->scale, unit = stbtt_ScaleForMappingEmToPixels(outlines, size);
    const int baseline = (int)roundf((float)font->cell / 2 + 0.35f * size);
    for (int code = ' '; code < GLYPH_COUNT; code++) {
        int advance = 0, left = 0, top = 0, right = 0, bottom = 0;
        stbtt_GetCodepointHMetrics(outlines, code, &advance, NULL);
        stbtt_GetCodepointBitmapBox(outlines, code, unit, unit, &left, &top, &right, &bottom);
        const int x = font->inset + left, y = baseline + top, width = right - left, height = bottom - top;
        const bool fits = x >= 0 && y >= 0 && x + width <= font->cell && y + height <= font->cell;
        if (!fits || stbtt_FindGlyphIndex(outlines, code) == 0) continue;
        stbtt_MakeCodepointBitmap(outlines, cell_pixel(font, code, x, y), width, height, (int)font->width, unit, unit,
                                  code);
        font->advances[code] = roundf((float)advance * unit);
    }
}

static bool draw_font_file(Font *font, const char *path) {
    enum { SHORTEST_HEADER = 16 };
    Report quiet = {0};
    uint8_t *bytes = NULL;
    size_t size = 0;
    if (!file_read(&bytes, &size, path, LARGEST_FONT_FILE, &quiet)) return false;
    stbtt_fontinfo outlines;
    const int offset = size >= SHORTEST_HEADER ? stbtt_GetFontOffsetForIndex(bytes, 0) : -1;
    const bool is_font = offset >= 0 && stbtt_InitFont(&outlines, bytes, offset);
    if (is_font) draw_truetype_glyphs(font, &outlines);
    memory_free(bytes);
    return is_font;
}

/* stb_easy_font gives each ASCII character as a few rectangles on a grid, which stay sharp at a whole zoom. */
static void draw_built_in_glyphs(Font *font) {
    enum { CAPITAL_HEIGHT = 7, MOST_RECTANGLES = 32 };
    const int zoom = (int)lk_max(font->scale + 0.25f, 1), left = font->inset;
    const int top = font->cell > CAPITAL_HEIGHT * zoom ? (font->cell - CAPITAL_HEIGHT * zoom) / 2 : 0;
    for (int code = ' '; code <= '~'; code++) {
        char text[] = {(char)code, '\0'};
        lk_vec4 corners[MOST_RECTANGLES][4];
        const int count = stb_easy_font_print(0, 0, text, NULL, corners, sizeof corners);
        for (int i = 0; i < count; i++)
            fill(font, code, left + zoom * (int)corners[i][0].x, top + zoom * (int)corners[i][0].y,
                 left + zoom * (int)corners[i][2].x, top + zoom * (int)corners[i][2].y);
        font->advances[code] = (float)(zoom * stb_easy_font_width(text));
    }
}

bool font_create(Font *font, const char *const *paths, float scale, Report *report) {
    *font = (Font){.scale = scale,
                   .cell = (int)ceilf(CELL_POINTS * scale),
                   .inset = (int)ceilf(2 * scale),
                   .corner_radius = (int)roundf(CORNER_POINTS * scale)};
    font->width = (uint32_t)(font->cell * ATLAS_COLUMNS);
    font->height = (uint32_t)(font->cell * (GLYPH_COUNT / ATLAS_COLUMNS));
    font->coverage = memory_allocate_zeroed(font->width, font->height);
    if (!font->coverage) return report_out_of_memory(report, "the panel's font");
    draw_shapes(font);
    while (*paths && !draw_font_file(font, *paths)) paths++;
    if (!*paths) draw_built_in_glyphs(font);
    return true;
}

void font_free(Font *font) {
    memory_free(font->coverage);
    *font = (Font){0};
}
