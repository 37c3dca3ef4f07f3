/* What lkview writes to the terminal. */
#ifndef LKVIEW_BASE_CONSOLE_H
#define LKVIEW_BASE_CONSOLE_H

#include "base/report.h"

void console_line(const char *line);
void console_note(const char *line);
void console_warning(void *unused, const char *line);

/* Fails if anything that was written to stdout was lost. */
bool console_flush(Report *report);

#endif
