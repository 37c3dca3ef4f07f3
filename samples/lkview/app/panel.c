#include "app/panel.h"

enum { WIDGET_HEIGHT = 20, GAP = 3, LABEL_WIDTH = 90, MENU_COLUMNS = 2, SCROLL_STEP = 46, NO_OPTION = -1 };

void panel_let_go(Panel *controls) {
    controls->hovered = controls->dragged = controls->open_menu = NO_WIDGET;
    controls->hovered_option = NO_OPTION;
    controls->holds_scroll_bar = false;
}

void panel_init(Panel *controls) {
    *controls = (Panel){0};
    panel_let_go(controls);
}

/* Fills lines from left to right, and returns the height that they take. */
static float place_widgets(Panel *controls, const Settings *settings) {
    const float pitch = (box_width(controls->body) - 2 * PANEL_MARGIN + GAP) / LINE_COLUMNS;
    float height = 0;
    int column = 0;
    bool folded = false;
    for (int i = 0; i < WIDGET_COUNT; i++) {
        const Widget placed = widget_get(i, settings);
        controls->boxes[i] = (Box){0};
        if (placed.kind == WIDGET_HEADING) {
            folded = controls->folded[i];
        } else if (folded) {
            continue;
        }
        controls->boxes[i] =
            box_sized(PANEL_MARGIN + pitch * (float)column, controls->body.top + height - controls->scroll,
                      pitch * (float)placed.columns - GAP, WIDGET_HEIGHT);
        column = (column + placed.columns) % LINE_COLUMNS;
        if (column == 0) height += WIDGET_HEIGHT + GAP;
    }
    return height + PANEL_MARGIN - GAP;
}

void panel_layout(Panel *controls, const Settings *settings, lk_vec2 window) {
    controls->sheet = box_sized(0, 0, lk_min(PANEL_WIDTH, window.x), window.y);
    controls->body = controls->sheet;
    controls->body.top = PANEL_HEADER_HEIGHT;
    controls->content_height = place_widgets(controls, settings);
    controls->scroll = lk_max(lk_min(controls->scroll, controls->content_height - box_height(controls->body)), 0);
    (void)place_widgets(controls, settings);
}

static void lay_out_again(Panel *controls, const Settings *settings) {
    panel_layout(controls, settings, lk_vec2_make(controls->sheet.right, controls->sheet.bottom));
}

Box panel_field_box(const Panel *controls, int index) {
    Box field = controls->boxes[index];
    field.left += LABEL_WIDTH;
    return field;
}

Box panel_option_box(const Panel *controls, const Settings *settings, int index, int option) {
    const Widget chooser = widget_get(index, settings);
    const int count = widget_option_count(&chooser);
    if (chooser.kind == WIDGET_SEGMENTS)
        return box_slice(panel_field_box(controls, index), (float)option / (float)count,
                         (float)(option + 1) / (float)count);

    /* A menu opens below its line, and is pushed up as far as a short window needs. */
    const Box line = controls->boxes[index];
    const int rows = (count + MENU_COLUMNS - 1) / MENU_COLUMNS, row = option % rows, column = option / rows;
    const float lowest_top = controls->sheet.bottom - (float)(rows * WIDGET_HEIGHT + GAP);
    const float top = lk_max(lk_min(line.bottom + 2 * GAP, lowest_top), 0), width = box_width(line) / MENU_COLUMNS;
    return box_sized(line.left + width * (float)column, top + (float)(row * WIDGET_HEIGHT), width, WIDGET_HEIGHT);
}

static int widget_at(const Panel *controls, lk_vec2 pointer) {
    for (int i = 0; i < WIDGET_COUNT; i++)
        if (box_contains(box_intersect(controls->boxes[i], controls->body), pointer)) return i;
    return NO_WIDGET;
}

static int option_at(const Panel *controls, const Settings *settings, int index, lk_vec2 pointer) {
    if (index == NO_WIDGET) return NO_OPTION;
    const Widget chooser = widget_get(index, settings);
    if (chooser.kind != WIDGET_SEGMENTS && index != controls->open_menu) return NO_OPTION;
    for (int option = 0; option < widget_option_count(&chooser); option++)
        if (box_contains(panel_option_box(controls, settings, index, option), pointer)) return option;
    return NO_OPTION;
}

static void hover(Panel *controls, const Settings *settings, lk_vec2 pointer) {
    controls->hovered = controls->open_menu != NO_WIDGET ? controls->open_menu : widget_at(controls, pointer);
    controls->hovered_option = option_at(controls, settings, controls->hovered, pointer);
}

static Edit drag_slider(Panel *controls, const Settings *settings, const Input *event) {
    const Widget slider = widget_get(controls->dragged, settings);
    const Box track = controls->boxes[controls->dragged];
    const bool released = event->kind == INPUT_RELEASE;
    controls->dragged_value = widget_value_at(&slider, (event->pointer.x - track.left) / box_width(track));
    if (released) controls->dragged = NO_WIDGET;
    if (slider.on_release && !released) return (Edit){0};
    return (Edit){EDIT_SET, slider.flag, slider.component, controls->dragged_value};
}

/* The right button puts a setting back to its default. */
static Edit press_hovered(Panel *controls, const Settings *settings, const Input *event) {
    const int index = controls->hovered, option = controls->hovered_option;
    const Widget pressed = widget_get(index, settings);
    if (pressed.kind == WIDGET_HEADING) {
        controls->folded[index] = !controls->folded[index];
        lay_out_again(controls, settings);
    } else if (controls->open_menu != NO_WIDGET) {
        controls->open_menu = NO_WIDGET;
        if (option != NO_OPTION) return widget_choose(&pressed, option);
    } else if (event->button != BUTTON_LEFT) {
        if (event->button == BUTTON_RIGHT) return widget_reset(&pressed);
    } else if (pressed.kind == WIDGET_SLIDER) {
        controls->dragged = index;
        return drag_slider(controls, settings, event);
    } else if (pressed.kind == WIDGET_TOGGLE) {
        return (Edit){.kind = EDIT_TOGGLE, .flag = pressed.flag};
    } else if (pressed.kind == WIDGET_MENU) {
        controls->open_menu = index;
    } else if (option != NO_OPTION) {
        return widget_choose(&pressed, option);
    }
    return (Edit){0};
}

/* The bar is in the right margin, and its middle follows the pointer. False if the event is not the bar's. */
static bool drag_scroll_bar(Panel *controls, const Settings *settings, const Input *event) {
    Box margin = controls->body;
    margin.left = margin.right - PANEL_MARGIN;
    if (event->kind == INPUT_PRESS)
        controls->holds_scroll_bar = controls->open_menu == NO_WIDGET && box_contains(margin, event->pointer);
    if (!controls->holds_scroll_bar) return false;
    const float share = (event->pointer.y - margin.top) / box_height(margin);
    controls->scroll = share * controls->content_height - box_height(margin) / 2;
    controls->holds_scroll_bar = event->kind != INPUT_RELEASE;
    lay_out_again(controls, settings);
    return true;
}

bool panel_handle(Panel *controls, Edit *wanted, const Settings *settings, const Input *event) {
    *wanted = (Edit){0};
    if (controls->dragged != NO_WIDGET) {
        if (event->kind == INPUT_MOVE || event->kind == INPUT_RELEASE) *wanted = drag_slider(controls, settings, event);
        return true;
    }
    if (drag_scroll_bar(controls, settings, event)) return true;
    const bool is_ours = controls->open_menu != NO_WIDGET || box_contains(controls->sheet, event->pointer);
    if (is_ours && event->kind == INPUT_WHEEL) {
        controls->open_menu = NO_WIDGET;
        controls->scroll -= event->wheel * SCROLL_STEP;
        lay_out_again(controls, settings);
    }
    hover(controls, settings, event->pointer);
    if (event->kind == INPUT_PRESS && controls->hovered != NO_WIDGET) {
        *wanted = press_hovered(controls, settings, event);
        hover(controls, settings, event->pointer);
    }
    return is_ours;
}
