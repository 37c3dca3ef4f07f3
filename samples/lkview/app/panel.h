/* Where the panel's widgets are, and what the pointer does to them. It asks for edits, and changes no setting. */
#ifndef LKVIEW_PANEL_H
#define LKVIEW_PANEL_H

#include "app/box.h"
#include "app/input.h"
#include "app/widgets.h"

enum { PANEL_WIDTH = 288, PANEL_HEADER_HEIGHT = 46, PANEL_MARGIN = 10 };

typedef struct panel {
    box sheet, body;         /* all of it, and the part that scrolls */
    box boxes[WIDGET_COUNT]; /* empty while folded away */
    bool folded[WIDGET_COUNT];
    float scroll, content_height;
    bool holds_scroll_bar;
    int hovered, dragged, open_menu; /* widgets, or NO_WIDGET */
    int hovered_option;              /* of the open menu or the hovered segments; negative for none */
    double dragged_value;
} panel;

void panel_init(panel *controls);

/* Call it again when the window's size, in points, changes. */
void panel_layout(panel *controls, const settings *all, lk_vec2 window);

/* Where an option of segments, or of the open menu, is. */
box panel_option_box(const panel *controls, const settings *all, int index, int option);

/* The part of a line of segments or a menu that its label leaves free. */
box panel_field_box(const panel *controls, int index);

/* Takes pointer input. False if it is not the panel's, and so is the camera's. */
bool panel_handle(panel *controls, edit *wanted, const settings *all, const input *event);

/* Closes the menu and ends any drag. */
void panel_let_go(panel *controls);

#endif
