/* The panel's glyphs, drawn at the display's own resolution so that they stay sharp. */
#ifndef LKVIEW_UI_FONT_H
#define LKVIEW_UI_FONT_H

#include "base/report.h"

#include <stdint.h>

/* The atlas is a grid of square cells, one for each code point up to the end of Latin Extended-A. Two of the control
 * characters' cells hold shapes. */
enum { GLYPH_COUNT = 0x180, GLYPH_SOLID = 0, GLYPH_DISC = 1, ATLAS_COLUMNS = 24 };

/* Sizes are in pixels. */
typedef struct Font {
    float scale; /* pixels to a point */
    uint8_t *coverage;
    uint32_t width, height;
    int cell;
    int inset;                   /* from a cell's left edge to its glyph's origin; glyphs are centred vertically */
    int corner_radius;           /* of the disc, which sits in the top left of its cell */
    float advances[GLYPH_COUNT]; /* 0 for a glyph that the font lacks */
} Font;

/* Uses the first of `paths` that is a font, or else a small built-in one. */
bool font_create(Font *font, const char *const *paths, float scale, Report *report);
void font_free(Font *font);

#endif
