#include "app/panel_draw.h"

#include <stdio.h>

enum { TEXT_PADDING = 6 };

typedef struct Painter {
    Canvas *on;
    const Panel *controls;
    const Settings *all;
    const Outline *subject;
} Painter;

static Box padded(Box area) { return box_inset(area, TEXT_PADDING, 0); }
static Ink well_ink(bool hovered) { return hovered ? INK_HOVER : INK_WELL; }

/* A small triangle at the right of the area, pointing down or right. */
static void draw_arrow(Canvas *canvas, Box area, bool down) {
    const float x = area.right - 10, y = (area.top + area.bottom) / 2;
    for (int i = 0; i < 4; i++) {
        const float along = (float)i - 2, half = 4 - (float)i;
        canvas_fill(canvas,
                    down ? box_sized(x - half, y + along, 2 * half, 1) : box_sized(x + along, y - half, 1, 2 * half),
                    INK_FAINT);
    }
}

static void draw_heading(const Painter *painter, int index, const Widget *heading) {
    Box area = painter->controls->boxes[index];
    area.top += 3;
    canvas_text(painter->on, area, ALIGN_LEFT, painter->controls->hovered == index ? INK_TEXT : INK_HEADING,
                heading->label);
    draw_arrow(painter->on, area, !painter->controls->folded[index]);
}

static void format_value(char *text, size_t size, const Widget *slider, double value) {
    if (slider->flag == FLAG_INSTANCES) {
        (void)snprintf(text, size, "%.0fx%.0f", value, value);
    } else if (fabs(value) >= 1e4) {
        (void)snprintf(text, size, "%.2g", value);
    } else {
        (void)snprintf(text, size, "%.*f", slider->steps == 1 ? 0 : slider->steps == 10 ? 1 : 2, value);
    }
}

/* The bar grows from zero, so that a negative scale looks like one. */
static void draw_slider(const Painter *painter, int index, const Widget *slider) {
    Canvas *canvas = painter->on;
    const Box track = painter->controls->boxes[index], clip = canvas->clip;
    const double value = painter->controls->dragged == index ? painter->controls->dragged_value
                                                             : widget_value(slider, painter->all, painter->subject);
    const float zero = widget_share_at(slider, 0), share = widget_share_at(slider, value);
    const bool has_effect = widget_has_effect(slider, painter->all, painter->subject);

    canvas_fill_rounded(canvas, track, well_ink(painter->controls->hovered == index));
    canvas->clip = box_intersect(clip, box_slice(track, lk_min(zero, share), lk_max(zero, share)));
    canvas_fill_rounded(canvas, track, has_effect ? INK_ACCENT : INK_MUTED);
    canvas->clip = clip;

    char number[32];
    format_value(number, sizeof number, slider, value);
    Box label = padded(track);
    canvas_text(canvas, label, ALIGN_RIGHT, has_effect ? INK_TEXT : INK_FAINT, number);
    label.right -= canvas_text_width(canvas, number) + 2;
    canvas_text(canvas, label, ALIGN_LEFT, has_effect ? INK_TEXT : INK_FAINT, slider->label);
}

static void draw_toggle(const Painter *painter, int index, const Widget *toggle) {
    const Box area = painter->controls->boxes[index];
    const bool lit = setting_given(painter->all, toggle->flag) != toggle->inverted;
    canvas_fill_rounded(painter->on, area, lit ? INK_ACCENT : well_ink(painter->controls->hovered == index));
    canvas_text(painter->on, area, ALIGN_CENTER, lit ? INK_TEXT : INK_FAINT, toggle->label);
}

static void draw_options(const Painter *painter, int index, const Widget *chooser) {
    const bool in_menu = chooser->kind == WIDGET_MENU;
    const int current = widget_current_option(chooser, painter->all);
    for (int option = 0; option < widget_option_count(chooser); option++) {
        const Box area = panel_option_box(painter->controls, painter->all, index, option);
        if (option == current) {
            canvas_fill_rounded(painter->on, area, option > 0 && option == chooser->mistake ? INK_MISTAKE : INK_ACCENT);
        } else if (painter->controls->hovered == index && painter->controls->hovered_option == option) {
            canvas_fill_rounded(painter->on, area, INK_HOVER);
        }
        canvas_text(painter->on, padded(area), in_menu ? ALIGN_LEFT : ALIGN_CENTER,
                    in_menu || option == current ? INK_TEXT : INK_FAINT,
                    widget_option_name(chooser, painter->all, option));
    }
}

static void draw_chooser(const Painter *painter, int index, const Widget *chooser) {
    const Box field = panel_field_box(painter->controls, index);
    const bool is_menu = chooser->kind == WIDGET_MENU;
    canvas_text(painter->on, padded(painter->controls->boxes[index]), ALIGN_LEFT, INK_TEXT, chooser->label);
    canvas_fill_rounded(painter->on, field, well_ink(is_menu && painter->controls->hovered == index));
    if (is_menu) {
        canvas_text(painter->on, padded(field), ALIGN_LEFT, INK_TEXT,
                    widget_option_name(chooser, painter->all, widget_current_option(chooser, painter->all)));
        draw_arrow(painter->on, field, true);
    } else {
        draw_options(painter, index, chooser);
    }
}

static void draw_widget(const Painter *painter, int index) {
    const Widget drawn = widget_get(index, painter->all);
    switch (drawn.kind) {
    case WIDGET_HEADING: draw_heading(painter, index, &drawn); break;
    case WIDGET_SLIDER: draw_slider(painter, index, &drawn); break;
    case WIDGET_TOGGLE: draw_toggle(painter, index, &drawn); break;
    case WIDGET_SEGMENTS:
    case WIDGET_MENU: draw_chooser(painter, index, &drawn); break;
    }
}

static void draw_open_menu(const Painter *painter, int index) {
    const Widget menu = widget_get(index, painter->all);
    const Box first = panel_option_box(painter->controls, painter->all, index, 0);
    Box list = first;
    for (int option = 1; option < widget_option_count(&menu); option++) {
        const Box area = panel_option_box(painter->controls, painter->all, index, option);
        list = (Box){first.left, first.top, area.right, lk_max(list.bottom, area.bottom)};
    }
    canvas_fill_rounded(painter->on, box_inset(list, -4, -4), INK_FAINT);
    canvas_fill_rounded(painter->on, box_inset(list, -3, -3), INK_WELL);
    draw_options(painter, index, &menu);
}

static void draw_scroll_bar(Canvas *canvas, const Panel *controls) {
    const Box body = controls->body;
    const float shown = box_height(body) / controls->content_height;
    if (shown >= 1) return;
    canvas_fill(canvas, box_sized(body.right - 6, body.top + shown * controls->scroll, 3, shown * box_height(body)),
                INK_FAINT);
}

void panel_draw(Canvas *canvas, const Panel *controls, const Settings *settings, const Outline *outline,
                const char *title, const char *statistics) {
    const Painter painter = {canvas, controls, settings, outline};
    const Box clip = canvas->clip, header = box_inset(controls->sheet, PANEL_MARGIN, 0);
    canvas_fill(canvas, controls->sheet, INK_SHEET);
    canvas_text(canvas, (Box){header.left, 6, header.right, 6 + LINE_HEIGHT}, ALIGN_LEFT, INK_TEXT, title);
    canvas_text(canvas, (Box){header.left, 23, header.right, 23 + LINE_HEIGHT}, ALIGN_LEFT, INK_FAINT, statistics);
    canvas_fill(canvas, (Box){0, controls->body.top - 1, controls->body.right, controls->body.top}, INK_WELL);

    canvas->clip = box_intersect(clip, controls->body);
    for (int i = 0; i < WIDGET_COUNT; i++)
        if (!box_is_empty(box_intersect(controls->boxes[i], canvas->clip))) draw_widget(&painter, i);
    draw_scroll_bar(canvas, controls);
    canvas->clip = clip;
    if (controls->open_menu != NO_WIDGET) draw_open_menu(&painter, controls->open_menu);
}
