/* Where the panel's widgets are, and what the pointer does to them. It reports actions, and changes no value. */
#ifndef LKVIEW_UI_PANEL_H
#define LKVIEW_UI_PANEL_H

#include "ui/box.h"
#include "ui/input.h"
#include "ui/widget.h"

enum { PANEL_WIDTH = 288, PANEL_HEADER_HEIGHT = 46, PANEL_MARGIN = 10, MAX_WIDGETS = 96, NO_WIDGET = -1 };

typedef struct Panel {
    Widget widgets[MAX_WIDGETS]; /* the caller keeps these two up to date */
    int widget_count;

    Box bounds, body;       /* all of it, and the part that scrolls */
    Box boxes[MAX_WIDGETS]; /* empty while folded away */
    bool folded[MAX_WIDGETS];
    float scroll, content_height;
    bool holds_scroll_bar;
    int hovered, dragged, open_menu; /* widgets, or NO_WIDGET */
    int hovered_option;              /* of the open menu or the hovered segments; negative for none */
    double dragged_value;
} Panel;

typedef enum EditKind { EDIT_NONE, EDIT_SET, EDIT_TOGGLE, EDIT_RESET } EditKind;

/* What the user did to a widget. */
typedef struct WidgetEdit {
    EditKind kind;
    int widget;
    double value; /* for EDIT_SET */
} WidgetEdit;

void panel_init(Panel *panel);

/* Call it again when the window's size, in points, changes. */
void panel_layout(Panel *panel, lk_vec2 window);

/* Where an option of segments, or of the open menu, is. */
Box panel_option_box(const Panel *panel, int index, int option);

/* The part of a line of segments or a menu that its label leaves free. */
Box panel_field_box(const Panel *panel, int index);

/* How far along a slider a value is, from 0 to 1. */
float panel_slider_share(const Widget *slider, double value);

/* Takes pointer input. False if it is not the panel's. */
bool panel_handle(Panel *panel, WidgetEdit *edit, const Input *input);

/* Closes the menu and ends any drag. */
void panel_release(Panel *panel);

#endif
