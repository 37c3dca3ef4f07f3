#include "app/console.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

double clock_seconds(void) {
    struct timespec now;
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void show_progress(void *user, const char *stage, double fraction) {
    console *progress = user;
    const double now = clock_seconds();
    if (now - progress->started < PROGRESS_DELAY_SECONDS || now - progress->last_shown < 1) return;
    progress->last_shown = now;
    char escaped[REPORT_LINE_SIZE];
    escape_text(escaped, sizeof escaped, stage);
    (void)fprintf(stderr, "lkview: loading: %s, %.0f%%\n", escaped, 100 * fraction);
}

report console_report(console *progress) {
    *progress = (console){.started = clock_seconds()};
    return (report){.on_warning = console_warning, .on_progress = show_progress, .user = progress};
}

void console_line(const char *line) { (void)fprintf(stderr, "lkview: %s\n", line); }

void console_warning(void *unused, const char *line) {
    (void)unused;
    (void)fprintf(stderr, "lkview: warning: %s\n", line);
}

bool console_flush(report *to) {
    if (fflush(stdout) != 0) return report_error(to, "cannot write to standard output: %s", strerror(errno));
    return !ferror(stdout) || report_error(to, "cannot write to standard output");
}
