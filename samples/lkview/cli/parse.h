/* From a command line to settings. */
#ifndef LKVIEW_CLI_PARSE_H
#define LKVIEW_CLI_PARSE_H

#include "app/settings.h"

/* `arguments` leaves out the program's name. Any failure is a usage error. Numbers always have a decimal point,
 * because lkview stays in the C locale. */
bool parse_command_line(Settings *settings, size_t count, const char *const *arguments, Report *report);

#endif
