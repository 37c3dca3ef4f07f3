/* lkview with a window: the loop that joins input, loading and drawing. */
#ifndef LKVIEW_WINDOW_MAIN_LOOP_H
#define LKVIEW_WINDOW_MAIN_LOOP_H

#include "settings/settings.h"

#include <stdio.h>

/* Writes the command line, beginning with `program`, that draws what the settings do. */
typedef void (*CommandPrinter)(FILE *stream, const char *program, const Settings *settings);

/* Returns when the user quits, or after --frames. */
bool main_loop_run(const Settings *settings, const char *program, CommandPrinter print, Report *report);

#endif
