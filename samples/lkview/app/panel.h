/* Where the panel's widgets are, and what the pointer does to them. It asks for edits, and changes no setting. */
#ifndef LKVIEW_PANEL_H
#define LKVIEW_PANEL_H

#include "app/box.h"
#include "app/input.h"
#include "app/widgets.h"

enum { PANEL_WIDTH = 288, PANEL_HEADER_HEIGHT = 46, PANEL_MARGIN = 10 };

typedef struct Panel {
    Box sheet, body;         /* all of it, and the part that scrolls */
    Box boxes[WIDGET_COUNT]; /* empty while folded away */
    bool folded[WIDGET_COUNT];
    float scroll, content_height;
    bool holds_scroll_bar;
    int hovered, dragged, open_menu; /* widgets, or NO_WIDGET */
    int hovered_option;              /* of the open menu or the hovered segments; negative for none */
    double dragged_value;
} Panel;

void panel_init(Panel *controls);

/* Call it again when the window's size, in points, changes. */
void panel_layout(Panel *controls, const Settings *settings, lk_vec2 window);

/* Where an option of segments, or of the open menu, is. */
Box panel_option_box(const Panel *controls, const Settings *settings, int index, int option);

/* The part of a line of segments or a menu that its label leaves free. */
Box panel_field_box(const Panel *controls, int index);

/* Takes pointer input. False if it is not the panel's, and so is the camera's. */
bool panel_handle(Panel *controls, Edit *wanted, const Settings *settings, const Input *event);

/* Closes the menu and ends any drag. */
void panel_let_go(Panel *controls);

#endif
