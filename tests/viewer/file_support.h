/* Whole files as text, for the tests of base/file.h. */
#ifndef TESTS_FILE_SUPPORT_H
#define TESTS_FILE_SUPPORT_H

#include "base/file.h"
#include "base/memory.h"
#include "check.h"
#include "support.h"
#include "system_support.h"

#include <errno.h>
#include <string.h>

static test_report said;

static inline bool holds_text(const char *path, const char *text) {
    uint8_t *bytes = NULL;
    size_t size = 0;
    Report report = {0};
    const bool same =
        file_read(&bytes, &size, path, 100, &report) && size == strlen(text) && strcmp((char *)bytes, text) == 0;
    memory_free(bytes);
    return same;
}

static inline bool write_text(const char *path, const char *text, FileExisting existing) {
    return file_write(path, text, strlen(text), existing, test_report_start(&said));
}

#endif
