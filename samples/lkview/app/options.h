/* From a command line to settings, and back. */
#ifndef LKVIEW_OPTIONS_H
#define LKVIEW_OPTIONS_H

#include "app/settings.h"

/* `arguments` leaves out the program's name. Any failure is a usage error. Numbers always have a decimal point,
 * because lkview stays in the C locale. */
bool options_parse(Settings *parsed, size_t count, const char *const *arguments, Report *report);

/* Prints one line, quoted for a shell, that draws exactly the picture that these settings draw. */
void options_print(FILE *stream, const char *program, const Settings *settings);

#endif
