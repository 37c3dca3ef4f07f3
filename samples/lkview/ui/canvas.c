#include "ui/canvas.h"

#include "base/memory.h"

bool canvas_create(Canvas *canvas, const char *const *font_paths, float scale, Report *report) {
    *canvas = (Canvas){.quads = memory_allocate(MAX_OVERLAY_QUADS, sizeof *canvas->quads)};
    return canvas->quads ? font_create(&canvas->font, font_paths, scale, report)
                         : report_out_of_memory(report, "the panel");
}

void canvas_free(Canvas *canvas) {
    font_free(&canvas->font);
    memory_free(canvas->quads);
    *canvas = (Canvas){0};
}

static Box to_pixels(const Canvas *canvas, Box area) {
    const float scale = canvas->font.scale;
    return (Box){roundf(area.left * scale), roundf(area.top * scale), roundf(area.right * scale),
                 roundf(area.bottom * scale)};
}

static lk_vec2 cell_corner(const Font *font, unsigned code) {
    const unsigned column = code % ATLAS_COLUMNS, row = code / ATLAS_COLUMNS;
    return lk_vec2_scale(lk_vec2_make((float)column, (float)row), (float)font->cell);
}

/* Shows the atlas from `texel` on, with `step` texels to a pixel: 1 copies it, and 0 spreads one texel. */
static void add_quad(Canvas *canvas, Box pixels, lk_vec2 texel, float step, Color color) {
    const Box shown = box_intersect(pixels, to_pixels(canvas, canvas->clip));
    if (box_is_empty(shown) || color == 0 || canvas->quad_count == MAX_OVERLAY_QUADS) return;
    const float width = (float)canvas->font.width, height = (float)canvas->font.height;
    const Box source = box_sized(texel.x + step * (shown.left - pixels.left), texel.y + step * (shown.top - pixels.top),
                                 step * box_width(shown), step * box_height(shown));
    canvas->quads[canvas->quad_count++] =
        (OverlayQuad){.rectangle = {shown.left, shown.top, shown.right, shown.bottom},
                      .uv = {source.left / width, source.top / height, source.right / width, source.bottom / height},
                      .color = {(uint8_t)(color >> 24), (uint8_t)(color >> 16), (uint8_t)(color >> 8), (uint8_t)color}};
}

static void add_solid(Canvas *canvas, Box pixels, Color color) {
    add_quad(canvas, pixels, lk_vec2_add(cell_corner(&canvas->font, GLYPH_SOLID), lk_vec2_splat(1.5f)), 0, color);
}

void canvas_fill(Canvas *canvas, Box area, Color color) { add_solid(canvas, to_pixels(canvas, area), color); }

void canvas_fill_rounded(Canvas *canvas, Box area, Color color) {
    const float radius = (float)canvas->font.corner_radius;
    const Box outer = to_pixels(canvas, area), inner = box_inset(outer, radius, radius);
    if (box_is_empty(inner)) {
        add_solid(canvas, outer, color);
        return;
    }
    add_solid(canvas, (Box){inner.left, outer.top, inner.right, inner.top}, color);
    add_solid(canvas, box_inset(outer, 0, radius), color);
    add_solid(canvas, (Box){inner.left, inner.bottom, inner.right, outer.bottom}, color);
    for (unsigned corner = 0; corner < 4; corner++) {
        const bool right = corner & 1, bottom = corner & 2;
        const lk_vec2 quarter = {right ? radius : 0, bottom ? radius : 0};
        add_quad(canvas, box_sized(right ? inner.right : outer.left, bottom ? inner.bottom : outer.top, radius, radius),
                 lk_vec2_add(cell_corner(&canvas->font, GLYPH_DISC), quarter), 1, color);
    }
}

/* Reads one character, and gives '?' for any that the atlas lacks. Those that it has take at most two bytes. */
static unsigned next_glyph(const Font *font, const char **at) {
    const unsigned char *bytes = (const unsigned char *)*at;
    size_t length = 1;
    while ((bytes[length] & 0xc0) == 0x80) length++;
    *at += length;
    const unsigned code = length == 1 && bytes[0] < 0x80 ? bytes[0]
                          : length == 2                  ? (bytes[0] & 0x3fu) << 6 | (bytes[1] & 0x3fu)
                                                         : GLYPH_COUNT;
    return code < GLYPH_COUNT && font->advances[code] > 0 ? code : '?';
}

float canvas_text_width(const Canvas *canvas, const char *text) {
    float pixels = 0;
    while (*text) pixels += canvas->font.advances[next_glyph(&canvas->font, &text)];
    return pixels / canvas->font.scale;
}

static void add_glyphs(Canvas *canvas, Box line, Color color, const char *text, const char *end) {
    const Font *font = &canvas->font;
    const Box pixels = to_pixels(canvas, line);
    const float cell = (float)font->cell, top = floorf((pixels.top + pixels.bottom - cell) / 2);
    float left = pixels.left - (float)font->inset;
    while (text < end) {
        const unsigned code = next_glyph(font, &text);
        if (code != ' ') add_quad(canvas, box_sized(left, top, cell, cell), cell_corner(font, code), 1, color);
        left += font->advances[code];
    }
}

void canvas_text(Canvas *canvas, Box area, Alignment align, Color color, const char *text) {
    const Box clip = canvas->clip;
    canvas->clip = box_intersect(clip, box_inset(area, -1, -1));
    const float spare = lk_max(box_width(area) - canvas_text_width(canvas, text), 0);
    area.left += align == ALIGN_LEFT ? 0 : align == ALIGN_CENTER ? spare / 2 : spare;
    add_glyphs(canvas, area, color, text, text + strlen(text));
    canvas->clip = clip;
}

/* After the last space that fits, or else after the last character that does; never before the first. */
static const char *line_end(const Font *font, const char *text, float width) {
    const char *after_space = NULL;
    float used = 0;
    for (const char *at = text; *at;) {
        const char *before = at;
        const unsigned code = next_glyph(font, &at);
        used += font->advances[code] / font->scale;
        if (code == ' ') {
            after_space = at;
        } else if (used > width + 0.5f && before > text) {
            return after_space ? after_space : before;
        }
    }
    return text + strlen(text);
}

float canvas_paragraph(Canvas *canvas, Box area, Color color, const char *text) {
    float height = 0;
    while (*text) {
        const char *end = line_end(&canvas->font, text, box_width(area));
        add_glyphs(canvas, box_sized(area.left, area.top + height, box_width(area), LINE_HEIGHT), color, text, end);
        height += LINE_HEIGHT;
        text = end;
    }
    return height;
}
