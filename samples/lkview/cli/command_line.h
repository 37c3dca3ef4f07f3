/* From a command line to settings, in parse.c, and back, in print.c. */
#ifndef LKVIEW_CLI_COMMAND_LINE_H
#define LKVIEW_CLI_COMMAND_LINE_H

#include "settings/settings.h"

#include <stdio.h>

/* `arguments` leaves out the program's name. Any failure is a usage error. Numbers always have a decimal point,
 * because lkview stays in the C locale. */
bool command_line_parse(Settings *settings, size_t count, const char *const *arguments, Report *report);

/* Prints one line, quoted for a shell, that draws exactly the picture that these settings draw. */
void command_line_print(FILE *stream, const char *program, const Settings *settings);

#endif
