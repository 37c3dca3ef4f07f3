/* A text file of any size, encoding and line ending, as lines of UTF-8 or of the file's own code page. */
#ifndef LKVIEW_TEXT_LINES_H
#define LKVIEW_TEXT_LINES_H

#include "import/text/log.h"

#include <stdint.h>
#include <string.h>

typedef struct TextLimits {
    uint64_t file_bytes;
    size_t line_bytes;
} TextLimits;

/* Gets a line that is not empty, without blanks at either end, and with continued lines joined. False stops reading. */
typedef bool (*TextLineReader)(void *context, const char *line);

/* The first is the lowest. This may start anywhere in such a line, up to its closing zero. */
static inline uint64_t text_eight_bytes(const char *at) {
    uint64_t word = 0;
    memcpy(&word, at, sizeof word);
    return from_little_endian(word);
}

/* Reads the file log->path a block at a time, keeping log->line up to date and reporting progress. */
bool text_read_lines(TextLog *log, TextLimits limits, TextLineReader read_line, void *context);

#endif
