#include "ui/panel_draw.h"

#include <stdio.h>

enum { TEXT_PADDING = 6 };

static Box padded(Box area) { return box_inset(area, TEXT_PADDING, 0); }
static Color field_color(bool hovered) { return hovered ? COLOR_HOVER : COLOR_FIELD; }

/* A small triangle at the right of the area, pointing down or right. */
static void draw_arrow(Canvas *canvas, Box area, bool down) {
    const float x = area.right - 10, y = (area.top + area.bottom) / 2;
    for (int i = 0; i < 4; i++) {
        const float along = (float)i - 2, half = 4 - (float)i;
        canvas_fill(canvas,
                    down ? box_sized(x - half, y + along, 2 * half, 1) : box_sized(x + along, y - half, 1, 2 * half),
                    COLOR_FAINT);
    }
}

static void draw_heading(Canvas *canvas, const Panel *panel, int index, const Widget *heading) {
    Box area = panel->boxes[index];
    area.top += 3;
    canvas_text(canvas, area, ALIGN_LEFT, panel->hovered == index ? COLOR_TEXT : COLOR_HEADING, heading->label);
    draw_arrow(canvas, area, !panel->folded[index]);
}

static void format_value(char *text, size_t size, const Widget *slider, double value) {
    if (slider->is_grid) {
        (void)snprintf(text, size, "%.0fx%.0f", value, value);
    } else if (fabs(value) >= 1e4) {
        (void)snprintf(text, size, "%.2g", value);
    } else {
        (void)snprintf(text, size, "%.*f", slider->steps == 1 ? 0 : slider->steps == 10 ? 1 : 2, value);
    }
}

/* The bar grows from zero, so that a negative scale looks like one. */
static void draw_slider(Canvas *canvas, const Panel *panel, int index, const Widget *slider) {
    const Box track = panel->boxes[index], clip = canvas->clip;
    const double value = panel->dragged == index ? panel->dragged_value : slider->value;
    const float zero = panel_slider_share(slider, 0), share = panel_slider_share(slider, value);
    const Color text_color = slider->greyed ? COLOR_FAINT : COLOR_TEXT;

    canvas_fill_rounded(canvas, track, field_color(panel->hovered == index));
    canvas->clip = box_intersect(clip, box_slice(track, lk_min(zero, share), lk_max(zero, share)));
    canvas_fill_rounded(canvas, track, slider->greyed ? COLOR_MUTED : COLOR_ACCENT);
    canvas->clip = clip;

    char number[32];
    format_value(number, sizeof number, slider, value);
    Box label = padded(track);
    canvas_text(canvas, label, ALIGN_RIGHT, text_color, number);
    label.right -= canvas_text_width(canvas, number) + 2;
    canvas_text(canvas, label, ALIGN_LEFT, text_color, slider->label);
}

static void draw_toggle(Canvas *canvas, const Panel *panel, int index, const Widget *toggle) {
    const Box area = panel->boxes[index];
    const bool lit = toggle->value != 0;
    canvas_fill_rounded(canvas, area, lit ? COLOR_ACCENT : field_color(panel->hovered == index));
    canvas_text(canvas, area, ALIGN_CENTER, lit ? COLOR_TEXT : COLOR_FAINT, toggle->label);
}

static void draw_options(Canvas *canvas, const Panel *panel, int index, const Widget *chooser) {
    const bool in_menu = chooser->kind == WIDGET_MENU;
    const int current = (int)chooser->value;
    for (int option = 0; option < chooser->option_count; option++) {
        const Box area = panel_option_box(panel, index, option);
        if (option == current) {
            canvas_fill_rounded(canvas, area, option > 0 && option == chooser->mistake ? COLOR_MISTAKE : COLOR_ACCENT);
        } else if (panel->hovered == index && panel->hovered_option == option) {
            canvas_fill_rounded(canvas, area, COLOR_HOVER);
        }
        canvas_text(canvas, padded(area), in_menu ? ALIGN_LEFT : ALIGN_CENTER,
                    in_menu || option == current ? COLOR_TEXT : COLOR_FAINT, chooser->options[option]);
    }
}

static void draw_chooser(Canvas *canvas, const Panel *panel, int index, const Widget *chooser) {
    const Box field = panel_field_box(panel, index);
    const bool is_menu = chooser->kind == WIDGET_MENU;
    canvas_text(canvas, padded(panel->boxes[index]), ALIGN_LEFT, COLOR_TEXT, chooser->label);
    canvas_fill_rounded(canvas, field, field_color(is_menu && panel->hovered == index));
    if (is_menu) {
        canvas_text(canvas, padded(field), ALIGN_LEFT, COLOR_TEXT, chooser->options[(int)chooser->value]);
        draw_arrow(canvas, field, true);
    } else {
        draw_options(canvas, panel, index, chooser);
    }
}

static void draw_widget(Canvas *canvas, const Panel *panel, int index) {
    const Widget *widget = &panel->widgets[index];
    switch (widget->kind) {
    case WIDGET_HEADING: draw_heading(canvas, panel, index, widget); break;
    case WIDGET_SLIDER: draw_slider(canvas, panel, index, widget); break;
    case WIDGET_TOGGLE: draw_toggle(canvas, panel, index, widget); break;
    case WIDGET_SEGMENTS:
    case WIDGET_MENU: draw_chooser(canvas, panel, index, widget); break;
    }
}

static void draw_open_menu(Canvas *canvas, const Panel *panel, int index) {
    const Widget *menu = &panel->widgets[index];
    const Box first = panel_option_box(panel, index, 0);
    Box list = first;
    for (int option = 1; option < menu->option_count; option++) {
        const Box area = panel_option_box(panel, index, option);
        list = (Box){first.left, first.top, area.right, lk_max(list.bottom, area.bottom)};
    }
    canvas_fill_rounded(canvas, box_inset(list, -4, -4), COLOR_FAINT);
    canvas_fill_rounded(canvas, box_inset(list, -3, -3), COLOR_FIELD);
    draw_options(canvas, panel, index, menu);
}

static void draw_scroll_bar(Canvas *canvas, const Panel *panel) {
    const Box body = panel->body;
    const float shown = box_height(body) / panel->content_height;
    if (shown >= 1) return;
    canvas_fill(canvas, box_sized(body.right - 6, body.top + shown * panel->scroll, 3, shown * box_height(body)),
                COLOR_FAINT);
}

void panel_draw(Canvas *canvas, const Panel *panel, const char *title, const char *statistics) {
    const Box clip = canvas->clip, header = box_inset(panel->bounds, PANEL_MARGIN, 0);
    canvas_fill(canvas, panel->bounds, COLOR_PANEL);
    canvas_text(canvas, (Box){header.left, 6, header.right, 6 + LINE_HEIGHT}, ALIGN_LEFT, COLOR_TEXT, title);
    canvas_text(canvas, (Box){header.left, 23, header.right, 23 + LINE_HEIGHT}, ALIGN_LEFT, COLOR_FAINT, statistics);
    canvas_fill(canvas, (Box){0, panel->body.top - 1, panel->body.right, panel->body.top}, COLOR_FIELD);

    canvas->clip = box_intersect(clip, panel->body);
    for (int i = 0; i < panel->widget_count; i++)
        if (!box_is_empty(box_intersect(panel->boxes[i], canvas->clip))) draw_widget(canvas, panel, i);
    draw_scroll_bar(canvas, panel);
    canvas->clip = clip;
    if (panel->open_menu != NO_WIDGET) draw_open_menu(canvas, panel, panel->open_menu);
}
