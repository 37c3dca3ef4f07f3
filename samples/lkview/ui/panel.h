/* The panel's widgets as plain data, where they are, and what the pointer does to them. It changes no value. */
#ifndef LKVIEW_UI_PANEL_H
#define LKVIEW_UI_PANEL_H

#include "ui/box.h"
#include "ui/input.h"

typedef enum WidgetKind {
    WIDGET_HEADING, /* folds the widgets that follow it */
    WIDGET_SLIDER,
    WIDGET_TOGGLE,
    WIDGET_SEGMENTS, /* a few options side by side */
    WIDGET_MENU
} WidgetKind;

enum { LINE_COLUMNS = 6, MAX_OPTIONS = 24 };

typedef struct Widget {
    WidgetKind kind;
    const char *label;
    int columns;  /* of the LINE_COLUMNS that make a line */
    double value; /* a slider's number, 1 for a lit toggle, or the index of the chosen option */

    double lowest, highest; /* a slider's ends */
    double curve;           /* above 1, it gives more room to small values */
    int steps;              /* that it stops at, in each unit */
    bool on_release;        /* the values on the way would be slow to show */
    bool is_grid;           /* 3 is shown as 3x3 */
    bool greyed;

    const char *options[MAX_OPTIONS];
    int option_count;
    int mistake; /* the segment that shows a classic mistake, or 0 */
} Widget;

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

/* Call it when the window's size, in points, changes. */
void panel_layout(Panel *panel, lk_vec2 window);

/* Where an option of segments, or of the open menu, is. */
Box panel_option_box(const Panel *panel, int index, int option);

/* The part of a line of segments or a menu that its label leaves free. */
Box panel_field_box(const Panel *panel, int index);

/* How far along a slider a value is, from 0 to 1. */
float panel_slider_share(const Widget *slider, double value);

/* Takes pointer input. False if it is not the panel's. */
bool panel_handle(Panel *panel, WidgetEdit *edit, const Input *input);

/* Closes the menu and ends any drag. A panel starts as all zero, and then this. */
void panel_release(Panel *panel);

#endif
