/* Where each input goes, and the table of keys that both acts and explains itself. */
#ifndef LKVIEW_KEYMAP_H
#define LKVIEW_KEYMAP_H

#include "app/workbench.h"

typedef enum key_action {
    ACTION_NONE, /* only explains the pointer or the motion keys */
    ACTION_TOGGLE,
    ACTION_CYCLE,
    ACTION_REQUEST,
    ACTION_FRAME,
    ACTION_RESET_CAMERA,
    ACTION_SHOW_KEYS,
    ACTION_DISMISS
} key_action;

typedef struct shortcut {
    const char *name, *help;
    int key;
    key_action action;
    flag_id flag;     /* to toggle or cycle */
    unsigned request; /* to make */
} shortcut;

/* It ends with one that has no name. */
extern const shortcut keymap[];

void keymap_handle(workbench *bench, const input *event);

#endif
