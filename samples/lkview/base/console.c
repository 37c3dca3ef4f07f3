#include "base/console.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

void console_line(const char *line) {
    (void)fprintf(stderr, "lkview: %s\n", line);
    (void)fflush(stderr);
}

void console_note(const char *line) {
    (void)fprintf(stderr, "lkview: note: %s\n", line);
    (void)fflush(stderr);
}

void console_warning(void *unused, const char *line) {
    (void)unused;
    (void)fprintf(stderr, "lkview: warning: %s\n", line);
    (void)fflush(stderr);
}

bool console_flush(Report *report) {
    if (fflush(stdout) != 0) return report_error(report, "cannot write to standard output: %s", strerror(errno));
    return !ferror(stdout) || report_error(report, "cannot write to standard output");
}
