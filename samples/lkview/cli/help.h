/* The flags in words: --help, and what a usage error says that a flag takes. */
#ifndef LKVIEW_CLI_HELP_H
#define LKVIEW_CLI_HELP_H

#include "settings/flags.h"

#include <stdio.h>

enum { DESCRIPTION_SIZE = 256 };

/* Writes at most DESCRIPTION_SIZE bytes, as words that can follow "takes". */
void help_describe_value(char *text, const Flag *flag);

void help_print(FILE *stream);

#endif
