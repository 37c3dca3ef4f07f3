/* How work tells its caller about errors, warnings and progress. Nothing below the application prints. */
#ifndef LKVIEW_BASE_REPORT_H
#define LKVIEW_BASE_REPORT_H

#include "base/compiler.h"

#include <stdbool.h>
#include <stddef.h>

enum { REPORT_LINE_SIZE = 2048 };

/* All zero is a report that keeps the error and drops the rest. One thread uses a report at a time. */
typedef struct Report {
    char error[REPORT_LINE_SIZE]; /* the first failure, as one escaped line; empty if there is none */
    bool out_of_memory;           /* the cause of that failure */
    size_t warning_count;
    const char *stage_prefix; /* tells a second run of the same stages from the first; may be NULL */
    void (*on_warning)(void *user, const char *line);
    void (*on_progress)(void *user, const char *stage, double fraction);
    void *user;
} Report;

/* Records why work failed, unless a cause is already there. Returns false, for `return report_error(...)`. */
bool report_error(Report *report, const char *format, ...) PRINTF_LIKE(2);
bool report_out_of_memory(Report *report, const char *subject);
/* "PATH: cannot ACTION: " and the cause in errno, which it leaves as it was. */
bool report_system_error(Report *report, const char *path, const char *action);
void report_warning(Report *report, const char *format, ...) PRINTF_LIKE(2);
void report_progress(Report *report, const char *stage, double fraction);

/* Copies text with control characters and bytes that are not UTF-8 written as \xNN, cut to fit. Errors and warnings
 * pass through this, so a name from a file cannot act on the terminal. */
void escape_text(char *escaped, size_t size, const char *text);

#endif
