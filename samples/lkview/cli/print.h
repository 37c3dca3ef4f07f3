/* From settings back to a command line. */
#ifndef LKVIEW_CLI_PRINT_H
#define LKVIEW_CLI_PRINT_H

#include "app/settings.h"

#include <stdio.h>

/* Prints one line, quoted for a shell, that draws exactly the picture that these settings draw. */
void print_command_line(FILE *stream, const char *program, const Settings *settings);

#endif
