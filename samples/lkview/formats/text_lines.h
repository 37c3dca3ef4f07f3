/* A text file of any size, encoding and line ending, as lines of UTF-8 or of the file's own code page. */
#ifndef LKVIEW_TEXT_LINES_H
#define LKVIEW_TEXT_LINES_H

#include "formats/text_log.h"

#include <stdint.h>

typedef struct text_limits {
    uint64_t file_bytes;
    size_t line_bytes;
} text_limits;

/* Gets a line that is not empty, without blanks at either end, and with continued lines joined. False stops reading. */
typedef bool (*text_line_reader)(void *context, const char *line);

/* Reads the file log->path a block at a time, keeping log->line up to date and reporting progress. */
bool text_read_lines(text_log *log, text_limits limits, text_line_reader read_line, void *context);

#endif
