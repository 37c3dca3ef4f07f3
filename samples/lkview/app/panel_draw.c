#include "app/panel_draw.h"

#include <stdio.h>

enum { TEXT_PADDING = 6 };

typedef struct painter {
    canvas *on;
    const panel *controls;
    const settings *all;
    const outline *subject;
} painter;

static box padded(box area) { return box_inset(area, TEXT_PADDING, 0); }
static ink well_ink(bool hovered) { return hovered ? INK_HOVER : INK_WELL; }

/* A small triangle at the right of the area, pointing down or right. */
static void draw_arrow(canvas *on, box area, bool down) {
    const float x = area.right - 10, y = (area.top + area.bottom) / 2;
    for (int i = 0; i < 4; i++) {
        const float along = (float)i - 2, half = 4 - (float)i;
        canvas_fill(on,
                    down ? box_sized(x - half, y + along, 2 * half, 1) : box_sized(x + along, y - half, 1, 2 * half),
                    INK_FAINT);
    }
}

static void draw_heading(const painter *with, int index, const widget *heading) {
    box area = with->controls->boxes[index];
    area.top += 3;
    canvas_text(with->on, area, ALIGN_LEFT, with->controls->hovered == index ? INK_TEXT : INK_HEADING, heading->label);
    draw_arrow(with->on, area, !with->controls->folded[index]);
}

static void format_value(char *text, size_t size, const widget *slider, double value) {
    if (slider->flag == FLAG_INSTANCES) {
        (void)snprintf(text, size, "%.0fx%.0f", value, value);
    } else if (fabs(value) >= 1e4) {
        (void)snprintf(text, size, "%.2g", value);
    } else {
        (void)snprintf(text, size, "%.*f", slider->steps == 1 ? 0 : slider->steps == 10 ? 1 : 2, value);
    }
}

/* The bar grows from zero, so that a negative scale looks like one. */
static void draw_slider(const painter *with, int index, const widget *slider) {
    canvas *on = with->on;
    const box track = with->controls->boxes[index], clip = on->clip;
    const double value = with->controls->dragged == index ? with->controls->dragged_value
                                                          : widget_value(slider, with->all, with->subject);
    const float zero = widget_share_at(slider, 0), share = widget_share_at(slider, value);
    const bool has_effect = widget_has_effect(slider, with->all, with->subject);

    canvas_fill_rounded(on, track, well_ink(with->controls->hovered == index));
    on->clip = box_intersect(clip, box_slice(track, lk_min(zero, share), lk_max(zero, share)));
    canvas_fill_rounded(on, track, has_effect ? INK_ACCENT : INK_MUTED);
    on->clip = clip;

    char number[32];
    format_value(number, sizeof number, slider, value);
    box label = padded(track);
    canvas_text(on, label, ALIGN_RIGHT, has_effect ? INK_TEXT : INK_FAINT, number);
    label.right -= canvas_text_width(on, number) + 2;
    canvas_text(on, label, ALIGN_LEFT, has_effect ? INK_TEXT : INK_FAINT, slider->label);
}

static void draw_toggle(const painter *with, int index, const widget *toggle) {
    const box area = with->controls->boxes[index];
    const bool lit = setting_given(with->all, toggle->flag) != toggle->inverted;
    canvas_fill_rounded(with->on, area, lit ? INK_ACCENT : well_ink(with->controls->hovered == index));
    canvas_text(with->on, area, ALIGN_CENTER, lit ? INK_TEXT : INK_FAINT, toggle->label);
}

static void draw_options(const painter *with, int index, const widget *chooser) {
    const bool in_menu = chooser->kind == WIDGET_MENU;
    const int current = widget_current_option(chooser, with->all);
    for (int option = 0; option < widget_option_count(chooser); option++) {
        const box area = panel_option_box(with->controls, with->all, index, option);
        if (option == current) {
            canvas_fill_rounded(with->on, area, option > 0 && option == chooser->mistake ? INK_MISTAKE : INK_ACCENT);
        } else if (with->controls->hovered == index && with->controls->hovered_option == option) {
            canvas_fill_rounded(with->on, area, INK_HOVER);
        }
        canvas_text(with->on, padded(area), in_menu ? ALIGN_LEFT : ALIGN_CENTER,
                    in_menu || option == current ? INK_TEXT : INK_FAINT,
                    widget_option_name(chooser, with->all, option));
    }
}

static void draw_chooser(const painter *with, int index, const widget *chooser) {
    const box field = panel_field_box(with->controls, index);
    const bool is_menu = chooser->kind == WIDGET_MENU;
    canvas_text(with->on, padded(with->controls->boxes[index]), ALIGN_LEFT, INK_TEXT, chooser->label);
    canvas_fill_rounded(with->on, field, well_ink(is_menu && with->controls->hovered == index));
    if (is_menu) {
        canvas_text(with->on, padded(field), ALIGN_LEFT, INK_TEXT,
                    widget_option_name(chooser, with->all, widget_current_option(chooser, with->all)));
        draw_arrow(with->on, field, true);
    } else {
        draw_options(with, index, chooser);
    }
}

static void draw_widget(const painter *with, int index) {
    const widget drawn = widget_get(index, with->all);
    switch (drawn.kind) {
    case WIDGET_HEADING: draw_heading(with, index, &drawn); break;
    case WIDGET_SLIDER: draw_slider(with, index, &drawn); break;
    case WIDGET_TOGGLE: draw_toggle(with, index, &drawn); break;
    case WIDGET_SEGMENTS:
    case WIDGET_MENU: draw_chooser(with, index, &drawn); break;
    }
}

static void draw_open_menu(const painter *with, int index) {
    const widget menu = widget_get(index, with->all);
    const box first = panel_option_box(with->controls, with->all, index, 0);
    box list = first;
    for (int option = 1; option < widget_option_count(&menu); option++) {
        const box area = panel_option_box(with->controls, with->all, index, option);
        list = (box){first.left, first.top, area.right, lk_max(list.bottom, area.bottom)};
    }
    canvas_fill_rounded(with->on, box_inset(list, -4, -4), INK_FAINT);
    canvas_fill_rounded(with->on, box_inset(list, -3, -3), INK_WELL);
    draw_options(with, index, &menu);
}

static void draw_scroll_bar(canvas *on, const panel *controls) {
    const box body = controls->body;
    const float shown = box_height(body) / controls->content_height;
    if (shown >= 1) return;
    canvas_fill(on, box_sized(body.right - 6, body.top + shown * controls->scroll, 3, shown * box_height(body)),
                INK_FAINT);
}

void panel_draw(canvas *on, const panel *controls, const settings *all, const outline *subject, const char *title,
                const char *statistics) {
    const painter with = {on, controls, all, subject};
    const box clip = on->clip, header = box_inset(controls->sheet, PANEL_MARGIN, 0);
    canvas_fill(on, controls->sheet, INK_SHEET);
    canvas_text(on, (box){header.left, 6, header.right, 6 + LINE_HEIGHT}, ALIGN_LEFT, INK_TEXT, title);
    canvas_text(on, (box){header.left, 23, header.right, 23 + LINE_HEIGHT}, ALIGN_LEFT, INK_FAINT, statistics);
    canvas_fill(on, (box){0, controls->body.top - 1, controls->body.right, controls->body.top}, INK_WELL);

    on->clip = box_intersect(clip, controls->body);
    for (int i = 0; i < WIDGET_COUNT; i++)
        if (!box_is_empty(box_intersect(controls->boxes[i], on->clip))) draw_widget(&with, i);
    draw_scroll_bar(on, controls);
    on->clip = clip;
    if (controls->open_menu != NO_WIDGET) draw_open_menu(&with, controls->open_menu);
}
