/* lkview with a window: the loop that joins input, loading and drawing. */
#ifndef LKVIEW_INTERACTIVE_H
#define LKVIEW_INTERACTIVE_H

#include "app/settings.h"

/* Returns when the user quits, or after --frames. `program` begins the command line that a key prints. */
bool interactive_run(const Settings *settings, const char *program, Report *report);

#endif
