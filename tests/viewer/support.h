/* What the viewer's tests share: temporary files, and a report that keeps its warnings. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include "base/report.h"

/* The path of `name` in a folder that is removed when the program ends. Folders in the name are made. Paths last until
 * the program ends, and take nothing from the counted allocator. Any failure ends the program. */
const char *temporary_path(const char *name);

/* These write the file, replacing one of that name, and return its path. */
const char *temporary_file(const char *name, const void *bytes, size_t size);
const char *temporary_text(const char *name, const char *text);

typedef struct test_report {
    Report report;
    char warnings[8192]; /* one a line, as many as fit */
} test_report;

/* Empties it, and returns the report to pass on. */
Report *test_report_start(test_report *collected);

#endif
