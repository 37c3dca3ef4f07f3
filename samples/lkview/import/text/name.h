/* The name of a part in a text file that does not say what its encoding is. */
#ifndef LKVIEW_TEXT_NAME_H
#define LKVIEW_TEXT_NAME_H

#include "model/names.h"

/* As names_add, but what is not UTF-8 is read as Windows-1252. If *name has this very text already, it stays, so a file
 * that repeats a name before every face still has one part. */
bool text_set_name(Name *name, Names *names, const char *text, size_t length);

#endif
