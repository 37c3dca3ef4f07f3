#include "ui/panel.h"

enum { WIDGET_HEIGHT = 20, GAP = 3, LABEL_WIDTH = 90, MENU_COLUMNS = 2, SCROLL_STEP = 46, NO_OPTION = -1 };

void panel_release(Panel *panel) {
    panel->hovered = panel->dragged = panel->open_menu = NO_WIDGET;
    panel->hovered_option = NO_OPTION;
    panel->holds_scroll_bar = false;
}

/* Fills lines from left to right, and returns the height that they take. */
static float place_widgets(Panel *panel) {
    const float pitch = (box_width(panel->body) - 2 * PANEL_MARGIN + GAP) / LINE_COLUMNS;
    float height = 0;
    int column = 0;
    bool folded = false;
    for (int i = 0; i < panel->widget_count; i++) {
        const Widget *widget = &panel->widgets[i];
        panel->boxes[i] = (Box){0};
        if (widget->kind == WIDGET_HEADING) {
            folded = panel->folded[i];
        } else if (folded) {
            continue;
        }
        panel->boxes[i] = box_sized(PANEL_MARGIN + pitch * (float)column, panel->body.top + height - panel->scroll,
                                    pitch * (float)widget->columns - GAP, WIDGET_HEIGHT);
        column = (column + widget->columns) % LINE_COLUMNS;
        if (column == 0) height += WIDGET_HEIGHT + GAP;
    }
    return height + PANEL_MARGIN - GAP;
}

static void lay_out(Panel *panel) {
    panel->content_height = place_widgets(panel);
    panel->scroll = lk_max(lk_min(panel->scroll, panel->content_height - box_height(panel->body)), 0);
    (void)place_widgets(panel);
}

void panel_layout(Panel *panel, lk_vec2 window) {
    panel->bounds = box_sized(0, 0, lk_min(PANEL_WIDTH, window.x), window.y);
    panel->body = (Box){0, PANEL_HEADER_HEIGHT, panel->bounds.right, panel->bounds.bottom};
    lay_out(panel);
}

Box panel_field_box(const Panel *panel, int index) {
    Box field = panel->boxes[index];
    field.left += LABEL_WIDTH;
    return field;
}

Box panel_option_box(const Panel *panel, int index, int option) {
    const Widget *chooser = &panel->widgets[index];
    const int count = chooser->option_count;
    if (chooser->kind == WIDGET_SEGMENTS)
        return box_slice(panel_field_box(panel, index), (float)option / (float)count,
                         (float)(option + 1) / (float)count);

    /* A menu opens below its line, and is pushed up as far as a short window needs. */
    const Box line = panel->boxes[index];
    const int rows = (count + MENU_COLUMNS - 1) / MENU_COLUMNS, row = option % rows, column = option / rows;
    const float lowest_top = panel->bounds.bottom - (float)(rows * WIDGET_HEIGHT + GAP);
    const float top = lk_max(lk_min(line.bottom + 2 * GAP, lowest_top), 0), width = box_width(line) / MENU_COLUMNS;
    return box_sized(line.left + width * (float)column, top + (float)(row * WIDGET_HEIGHT), width, WIDGET_HEIGHT);
}

static int widget_at(const Panel *panel, lk_vec2 pointer) {
    for (int i = 0; i < panel->widget_count; i++)
        if (box_contains(box_intersect(panel->boxes[i], panel->body), pointer)) return i;
    return NO_WIDGET;
}

static int option_at(const Panel *panel, int index, lk_vec2 pointer) {
    if (index == NO_WIDGET) return NO_OPTION;
    const Widget *chooser = &panel->widgets[index];
    if (chooser->kind != WIDGET_SEGMENTS && index != panel->open_menu) return NO_OPTION;
    for (int option = 0; option < chooser->option_count; option++)
        if (box_contains(panel_option_box(panel, index, option), pointer)) return option;
    return NO_OPTION;
}

static void hover(Panel *panel, lk_vec2 pointer) {
    panel->hovered = panel->open_menu != NO_WIDGET ? panel->open_menu : widget_at(panel, pointer);
    panel->hovered_option = option_at(panel, panel->hovered, pointer);
}

static double slider_value(const Widget *slider, float share) {
    const double bent = pow((double)lk_clamp(share, 0, 1), slider->curve);
    const double stop = round((slider->lowest + bent * (slider->highest - slider->lowest)) * slider->steps);
    return stop == 0 ? 0 : stop / slider->steps; /* never -0 */
}

float panel_slider_share(const Widget *slider, double value) {
    const float straight = lk_clamp((float)((value - slider->lowest) / (slider->highest - slider->lowest)), 0, 1);
    return powf(straight, 1 / (float)slider->curve);
}

static WidgetEdit drag_slider(Panel *panel, const Input *input) {
    const int index = panel->dragged;
    const Widget *slider = &panel->widgets[index];
    const Box track = panel->boxes[index];
    const bool released = input->kind == INPUT_RELEASE;
    panel->dragged_value = slider_value(slider, (input->pointer.x - track.left) / box_width(track));
    if (released) panel->dragged = NO_WIDGET;
    if (slider->on_release && !released) return (WidgetEdit){0};
    return (WidgetEdit){EDIT_SET, index, panel->dragged_value};
}

/* The right button puts a value back to its default. */
static WidgetEdit press_hovered(Panel *panel, const Input *input) {
    const int index = panel->hovered, option = panel->hovered_option;
    const Widget *widget = &panel->widgets[index];
    if (widget->kind == WIDGET_HEADING) {
        panel->folded[index] = !panel->folded[index];
        lay_out(panel);
    } else if (panel->open_menu != NO_WIDGET) {
        panel->open_menu = NO_WIDGET;
        if (option != NO_OPTION) return (WidgetEdit){EDIT_SET, index, option};
    } else if (input->button != BUTTON_LEFT) {
        if (input->button == BUTTON_RIGHT) return (WidgetEdit){.kind = EDIT_RESET, .widget = index};
    } else if (widget->kind == WIDGET_SLIDER) {
        panel->dragged = index;
        return drag_slider(panel, input);
    } else if (widget->kind == WIDGET_TOGGLE) {
        return (WidgetEdit){.kind = EDIT_TOGGLE, .widget = index};
    } else if (widget->kind == WIDGET_MENU) {
        panel->open_menu = index;
    } else if (option != NO_OPTION) {
        return (WidgetEdit){EDIT_SET, index, option};
    }
    return (WidgetEdit){0};
}

/* The bar is in the right margin, and its middle follows the pointer. False if the input is not the bar's. */
static bool drag_scroll_bar(Panel *panel, const Input *input) {
    Box margin = panel->body;
    margin.left = margin.right - PANEL_MARGIN;
    if (input->kind == INPUT_PRESS)
        panel->holds_scroll_bar = panel->open_menu == NO_WIDGET && box_contains(margin, input->pointer);
    if (!panel->holds_scroll_bar) return false;
    const float share = (input->pointer.y - margin.top) / box_height(margin);
    panel->scroll = share * panel->content_height - box_height(margin) / 2;
    panel->holds_scroll_bar = input->kind != INPUT_RELEASE;
    lay_out(panel);
    return true;
}

bool panel_handle(Panel *panel, WidgetEdit *edit, const Input *input) {
    *edit = (WidgetEdit){0};
    if (panel->dragged != NO_WIDGET) {
        if (input->kind == INPUT_MOVE || input->kind == INPUT_RELEASE) *edit = drag_slider(panel, input);
        return true;
    }
    if (drag_scroll_bar(panel, input)) return true;
    const bool is_ours = panel->open_menu != NO_WIDGET || box_contains(panel->bounds, input->pointer);
    if (is_ours && input->kind == INPUT_WHEEL) {
        panel->open_menu = NO_WIDGET;
        panel->scroll -= input->wheel * SCROLL_STEP;
        lay_out(panel);
    }
    hover(panel, input->pointer);
    if (input->kind == INPUT_PRESS && panel->hovered != NO_WIDGET) {
        *edit = press_hovered(panel, input);
        hover(panel, input->pointer);
    }
    return is_ours;
}
