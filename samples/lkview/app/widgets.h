/* What is on the panel, and how each widget maps to a setting. */
#ifndef LKVIEW_WIDGETS_H
#define LKVIEW_WIDGETS_H

#include "app/content.h"

typedef enum WidgetKind {
    WIDGET_HEADING, /* folds the widgets that follow it */
    WIDGET_SLIDER,
    WIDGET_TOGGLE,
    WIDGET_SEGMENTS, /* a few options side by side */
    WIDGET_MENU
} WidgetKind;

enum { WIDGET_COUNT = 41, NO_WIDGET = -1, LINE_COLUMNS = 6 };

typedef struct Widget {
    WidgetKind kind;
    const char *label;
    int columns; /* of the LINE_COLUMNS that make a line */
    FlagId flag;
    size_t component;

    double lowest, highest; /* a slider's ends */
    double curve;           /* above 1, it gives more room to small values */
    int steps;              /* that it stops at, in each unit */
    bool on_release;        /* the values on the way would be slow to show */

    bool inverted;      /* a toggle that is lit while its flag is absent */
    const char *absent; /* a menu's first option, which stands for leaving the flag out */
    int mistake;        /* the segment that shows a classic mistake, or 0 */
} Widget;

/* A change to one setting. */
typedef enum EditKind { EDIT_NONE, EDIT_SET, EDIT_TOGGLE, EDIT_RESET } EditKind;

typedef struct Edit {
    EditKind kind;
    FlagId flag;
    size_t component;
    double value;
} Edit;

/* The refinement slider sets the level when the shape is the icosphere, so a widget depends on the settings. */
Widget widget_get(int index, const Settings *settings);

/* A slider's value; while nothing overrides the materials, that of the model's main one. */
double widget_value(const Widget *slider, const Settings *settings, const Outline *outline);

/* Between a slider's value and its share of the way from left to right. */
double widget_value_at(const Widget *slider, float share);
float widget_share_at(const Widget *slider, double value);

/* False for a slider that the current shading does not read. */
bool widget_has_effect(const Widget *slider, const Settings *settings, const Outline *outline);

/* For segments and menus. */
int widget_option_count(const Widget *chooser);
int widget_current_option(const Widget *chooser, const Settings *settings);
const char *widget_option_name(const Widget *chooser, const Settings *settings, int option);
Edit widget_choose(const Widget *chooser, int option);

Edit widget_reset(const Widget *any);

#endif
