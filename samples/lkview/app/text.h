/* Small operations on text in fixed buffers. */
#ifndef LKVIEW_APP_TEXT_H
#define LKVIEW_APP_TEXT_H

#include "base/report.h"

/* Adds to the text that is there, cut to fit. */
void text_append(char *text, size_t size, const char *format, ...) PRINTF_LIKE(3);

/* True if the first `length` bytes of `text` are all of `word`. */
bool text_is(const char *text, size_t length, const char *word);

#endif
