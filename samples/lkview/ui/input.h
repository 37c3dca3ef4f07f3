/* What the user does, free of any window system. */
#ifndef LKVIEW_UI_INPUT_H
#define LKVIEW_UI_INPUT_H

#include "lightkit.h"

typedef enum InputKind {
    INPUT_PRESS,
    INPUT_RELEASE,
    INPUT_MOVE,
    INPUT_WHEEL,
    INPUT_KEY_DOWN,
    INPUT_KEY_UP,
    INPUT_FOCUS_LOST
} InputKind;

typedef enum Button { BUTTON_LEFT, BUTTON_MIDDLE, BUTTON_RIGHT } Button;

/* Other keys are their ASCII character, in lower case. */
enum { KEY_TAB = '\t', KEY_ESCAPE = 27, KEY_HOME = 128, KEY_F2 };

/* The keys that sit where W, A, S, D, Q and E do on a US keyboard. */
typedef enum Motion {
    MOTION_NONE,
    MOTION_FORWARD,
    MOTION_LEFT,
    MOTION_BACK,
    MOTION_RIGHT,
    MOTION_DOWN,
    MOTION_UP,
    MOTION_COUNT
} Motion;

typedef struct Input {
    InputKind kind;
    lk_vec2 pointer; /* in points from the top left */
    Button button;
    bool is_double; /* the second press of a double click */
    float wheel;    /* in notches, away from the user */
    int key;
    Motion motion;
    bool shift;
} Input;

#endif
