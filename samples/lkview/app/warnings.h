/* Warnings, kept for as long as what they are about is on show. */
#ifndef LKVIEW_APP_WARNINGS_H
#define LKVIEW_APP_WARNINGS_H

#include "app/flags.h"

typedef struct Warning {
    char *text;
    LoadWork subject; /* the work that would give it again; WORK_NONE for one about the device or the window */
} Warning;

/* All zero is empty. */
typedef struct Warnings {
    Warning *at;
    size_t count, capacity;
    LoadWork subject; /* of those that are added next */
} Warnings;

/* Without memory the line is dropped; the terminal has it too. */
void warnings_add(Warnings *warnings, const char *line);

/* Drops the warnings about what `work` makes anew, and adds those in `fresh`. */
void warnings_renew(Warnings *warnings, LoadWork work, const Warnings *fresh);

void warnings_free(Warnings *warnings);

#endif
