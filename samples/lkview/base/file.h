/* Whole files in and out. */
#ifndef LKVIEW_FILE_H
#define LKVIEW_FILE_H

#include "base/report.h"

#include <stdint.h>
#include <stdio.h>

/* Opens a regular file for reading; a folder, pipe or device is an error, and never blocks. `size` may be NULL. */
FILE *file_open(const char *path, uint64_t *size, report *to);

/* Reads a regular file of at most `limit` bytes, and puts a zero byte after it. Release it with memory_free. */
bool file_read(uint8_t **bytes, size_t *size, const char *path, uint64_t limit, report *to);

typedef enum file_existing { FILE_REPLACE, FILE_KEEP } file_existing;

/* Writes all of the file or nothing: a failure leaves an existing file whole. With FILE_KEEP, an existing file is a
 * failure with errno set to EEXIST. */
bool file_write(const char *path, const void *bytes, size_t size, file_existing existing, report *to);

#endif
