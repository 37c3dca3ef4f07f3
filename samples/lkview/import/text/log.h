/* Messages about one text file, as `file:line: cause`. Repeated warnings are counted, not repeated. */
#ifndef LKVIEW_TEXT_LOG_H
#define LKVIEW_TEXT_LOG_H

#include "base/report.h"

#include <stdint.h>

enum { TEXT_WARNING_KINDS = 16, TEXT_MESSAGE_SIZE = 512 };

typedef struct TextTally {
    const char *format; /* warnings with the same format are of one kind */
    size_t line, count;
    char message[TEXT_MESSAGE_SIZE]; /* the first of them */
} TextTally;

typedef struct TextLog {
    const char *path;
    Report *report;
    uint64_t file_bytes;
    size_t line; /* the one that new messages are about, from 1 */
    TextTally tallies[TEXT_WARNING_KINDS];
    size_t tally_count;
} TextLog;

/* Both return false. */
bool text_error(TextLog *log, const char *format, ...) PRINTF_LIKE(2);
bool text_out_of_memory(TextLog *log);

/* Warnings wait for text_flush_warnings, so a file that is refused gets its one error and nothing else. */
void text_warning(TextLog *log, const char *format, ...) PRINTF_LIKE(2);
void text_flush_warnings(TextLog *log);

#endif
