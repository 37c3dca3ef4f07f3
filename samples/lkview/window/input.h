/* What each input does: the table of keys, which both acts and explains itself, and who gets the pointer. */
#ifndef LKVIEW_WINDOW_INPUT_H
#define LKVIEW_WINDOW_INPUT_H

#include "window/viewer.h"

typedef enum KeyAction {
    ACTION_NONE, /* only explains the pointer or the motion keys */
    ACTION_TOGGLE,
    ACTION_CYCLE,
    ACTION_REQUEST,
    ACTION_FRAME,
    ACTION_RESET_CAMERA,
    ACTION_SHOW_KEYS,
    ACTION_SHOW_WARNINGS,
    ACTION_DISMISS
} KeyAction;

typedef struct Shortcut {
    const char *name, *help;
    int key;
    KeyAction action;
    SettingId setting; /* to toggle or cycle */
    unsigned request;  /* to make */
} Shortcut;

enum { MAX_SHORTCUTS = 64 };

/* It ends with one that has no name. */
extern const Shortcut keymap[];

/* Sends it to the list of warnings, the panel, the keys or the camera. */
void input_dispatch(Viewer *viewer, const Input *input);

#endif
