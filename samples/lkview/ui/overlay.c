#include "ui/overlay.h"

#include "ui/panel_draw.h"

enum { PADDING = 10, NARROWEST_AREA = 220, WIDEST_NOTE = 640, KEY_NAME_WIDTH = 78, KEY_COLUMN_WIDTH = 270 };
enum { BADGE_WIDTH = 140, BADGE_HEIGHT = LINE_HEIGHT + PADDING };

/* Draws text in a box at the bottom left of the area, and takes that room from the area. */
static Box draw_note(Canvas *canvas, Box *area, Color background, const char *text) {
    const float width = lk_min(canvas_text_width(canvas, text), lk_min(box_width(*area), WIDEST_NOTE) - 2 * PADDING);
    const float height = canvas_paragraph(canvas, box_sized(0, 0, width, 0), 0, text);
    const float top = lk_max(area->bottom - height - PADDING, area->top);
    const Box note = box_sized(area->left, top, width + 2 * PADDING, height + PADDING);
    canvas_fill_rounded(canvas, note, background);
    (void)canvas_paragraph(canvas, box_inset(note, PADDING, PADDING / 2.0f), COLOR_TEXT, text);
    area->bottom = note.top - PADDING / 2.0f;
    return note;
}

static void draw_progress(Canvas *canvas, Box *area, const char *text, float fraction) {
    Box bar = box_inset(draw_note(canvas, area, COLOR_PANEL, text), 3, 0);
    bar.top = bar.bottom - 3;
    canvas_fill(canvas, box_slice(bar, 0, lk_clamp(fraction, 0, 1)), COLOR_HEADING);
}

/* In two columns where they fit, and in more where a short window needs them. */
static void draw_keys(Canvas *canvas, Box window, const KeyHelp *keys, int count) {
    const int fitting = (int)lk_max((box_width(window) - PADDING) / KEY_COLUMN_WIDTH, 1);
    const int needed = (int)ceilf((float)(count * LINE_HEIGHT) / lk_max(box_height(window) - 2 * PADDING, 1));
    const int wanted = needed > 2 ? needed : 2, columns = wanted < fitting ? wanted : fitting;
    const int rows = (count + columns - 1) / columns;
    const float pitch = lk_min(LINE_HEIGHT + 2, (box_height(window) - PADDING) / (float)rows);
    const float width = (float)(columns * KEY_COLUMN_WIDTH), height = (float)rows * pitch;
    const Box list = box_sized(lk_max((window.left + window.right - width) / 2, PADDING),
                               (window.top + window.bottom - height) / 2, width, height);
    canvas_fill_rounded(canvas, box_inset(list, -2 * PADDING, -PADDING), COLOR_FIELD);
    for (int i = 0; i < count; i++) {
        const int column = i / rows, row = i % rows;
        Box line = box_sized(list.left + (float)(column * KEY_COLUMN_WIDTH), list.top + (float)row * pitch,
                             KEY_COLUMN_WIDTH, pitch);
        canvas_text(canvas, line, ALIGN_LEFT, COLOR_HEADING, keys[i].name);
        line.left += KEY_NAME_WIDTH;
        canvas_text(canvas, line, ALIGN_LEFT, COLOR_TEXT, keys[i].help);
    }
}

Box overlay_badge_box(lk_vec2 window) {
    return box_sized(window.x - PADDING - BADGE_WIDTH, PADDING, BADGE_WIDTH, BADGE_HEIGHT);
}

/* Returns the height that they take. With a colour of 0 it only measures. */
static float draw_listed(Canvas *canvas, Box area, Color color, const Overlay *overlay) {
    Box rest = area;
    rest.top += canvas_paragraph(canvas, rest, color ? COLOR_HEADING : 0, overlay->list_heading);
    for (int i = 0; i < overlay->listed_count && rest.top < rest.bottom; i++) {
        rest.top += PADDING / 2.0f;
        rest.top += canvas_paragraph(canvas, rest, color, overlay->listed[i]);
    }
    return rest.top - area.top;
}

/* Under the badge. Its size is limited so that its glyphs never use up the quads. */
static void draw_warnings(Canvas *canvas, Box area, const Overlay *overlay) {
    area.left = lk_max(area.left, area.right - WIDEST_NOTE);
    area.top += BADGE_HEIGHT + PADDING / 2.0f;
    Box text = box_inset(area, PADDING, PADDING);
    text.bottom = lk_min(text.bottom, text.top + MAX_LISTED * LINE_HEIGHT);
    text.bottom = lk_min(text.bottom, text.top + draw_listed(canvas, text, 0, overlay));
    canvas_fill_rounded(canvas, box_inset(text, -PADDING, -PADDING), COLOR_FIELD);
    const Box clip = canvas->clip;
    canvas->clip = box_intersect(clip, box_inset(text, -PADDING, 0));
    (void)draw_listed(canvas, text, COLOR_TEXT, overlay);
    canvas->clip = clip;
}

void overlay_draw(Canvas *canvas, const Overlay *overlay) {
    const Box window = box_sized(0, 0, overlay->window.x, overlay->window.y);
    Box area = box_inset(window, PADDING, PADDING);
    canvas->quad_count = 0;
    canvas->clip = window;
    if (overlay->panel) panel_draw(canvas, overlay->panel, overlay->title, overlay->statistics);
    if (overlay->panel && box_width(area) - PANEL_WIDTH >= NARROWEST_AREA) {
        area.left += PANEL_WIDTH;
        (void)draw_note(canvas, &area, COLOR_PANEL, overlay->hint);
    }
    const Box list_area = {area.left, area.top, area.right, window.bottom - PADDING};
    if (overlay->note) (void)draw_note(canvas, &area, COLOR_ACCENT, overlay->note);
    if (overlay->progress) draw_progress(canvas, &area, overlay->progress, overlay->progress_fraction);
    if (overlay->message)
        (void)draw_note(canvas, &area, overlay->message_is_problem ? COLOR_MISTAKE : COLOR_ACCENT, overlay->message);
    if (overlay->badge) {
        canvas_fill_rounded(canvas, overlay_badge_box(overlay->window), COLOR_MISTAKE);
        canvas_text(canvas, overlay_badge_box(overlay->window), ALIGN_CENTER, COLOR_TEXT, overlay->badge);
    }
    if (overlay->list_heading) draw_warnings(canvas, list_area, overlay);
    if (overlay->keys) draw_keys(canvas, window, overlay->keys, overlay->key_count);
}
