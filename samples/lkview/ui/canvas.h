/* Rectangles and text, as the overlay quads that the renderer draws. Every edge lands on a whole pixel. */
#ifndef LKVIEW_UI_CANVAS_H
#define LKVIEW_UI_CANVAS_H

#include "render/frame.h"
#include "ui/box.h"
#include "ui/font.h"

/* sRGB and alpha, as 0xRRGGBBAA. */
typedef uint32_t Color;

#define COLOR_PANEL 0x262a32f7u
#define COLOR_FIELD 0x373d49ffu
#define COLOR_HOVER 0x464e5dffu
#define COLOR_ACCENT 0x3569a8ffu
#define COLOR_MUTED 0x505868ffu
#define COLOR_MISTAKE 0xa8502cffu
#define COLOR_TEXT 0xeef1f6ffu
#define COLOR_FAINT 0xa9b2c1ffu
#define COLOR_HEADING 0x86b7f2ffu

enum { LINE_HEIGHT = 17 };

typedef enum Alignment { ALIGN_LEFT, ALIGN_CENTER, ALIGN_RIGHT } Alignment;

typedef struct Canvas {
    Font font;
    Box clip;
    OverlayQuad *quads; /* MAX_OVERLAY_QUADS of them; more are dropped */
    size_t quad_count;
} Canvas;

/* Only these two touch memory; free it after a failure too. `scale` is pixels to a point. */
bool canvas_create(Canvas *canvas, const char *const *font_paths, float scale, Report *report);
void canvas_free(Canvas *canvas);

void canvas_fill(Canvas *canvas, Box area, Color color);
void canvas_fill_rounded(Canvas *canvas, Box area, Color color);

/* Text is UTF-8. */
float canvas_text_width(const Canvas *canvas, const char *text);

/* One line, centred vertically, and cut off at the sides of the area. */
void canvas_text(Canvas *canvas, Box area, Alignment align, Color color, const char *text);

/* Breaks text into lines as wide as the area, and returns their height. With a colour of 0 it only measures. */
float canvas_paragraph(Canvas *canvas, Box area, Color color, const char *text);

#endif
