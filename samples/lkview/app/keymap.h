/* The table of keys, which both acts and explains itself. */
#ifndef LKVIEW_APP_KEYMAP_H
#define LKVIEW_APP_KEYMAP_H

#include "app/viewer.h"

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

void keymap_press(Viewer *viewer, const Input *input);

#endif
