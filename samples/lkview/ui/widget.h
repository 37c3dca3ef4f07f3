/* One control of the panel, as plain data. */
#ifndef LKVIEW_UI_WIDGET_H
#define LKVIEW_UI_WIDGET_H

#include <stdbool.h>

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

#endif
