/* Where each input goes, and the table of keys that both acts and explains itself. */
#ifndef LKVIEW_KEYMAP_H
#define LKVIEW_KEYMAP_H

#include "app/workbench.h"

typedef enum KeyAction {
    ACTION_NONE, /* only explains the pointer or the motion keys */
    ACTION_TOGGLE,
    ACTION_CYCLE,
    ACTION_REQUEST,
    ACTION_FRAME,
    ACTION_RESET_CAMERA,
    ACTION_SHOW_KEYS,
    ACTION_DISMISS
} KeyAction;

typedef struct Shortcut {
    const char *name, *help;
    int key;
    KeyAction action;
    FlagId flag;      /* to toggle or cycle */
    unsigned request; /* to make */
} Shortcut;

/* It ends with one that has no name. */
extern const Shortcut keymap[];

void keymap_handle(Workbench *workbench, const Input *event);

#endif
