/* Files and folders. */
#ifndef LKVIEW_BASE_FILE_H
#define LKVIEW_BASE_FILE_H

#include "base/path.h"
#include "base/report.h"

#include <stdint.h>
#include <stdio.h>

/* Opens a regular file for reading; a folder, pipe or device is an error, and never blocks. `size` may be NULL. */
FILE *file_open(const char *path, uint64_t *size, Report *report);

/* The same, but it closes the file again. */
bool file_check_readable(const char *path, uint64_t *size, Report *report);

/* Goes to `offset` bytes from the start, which may be more than fseek can count. */
bool file_seek(FILE *stream, uint64_t offset);

/* An error if `size` is above `limit`. */
bool file_check_size(uint64_t size, uint64_t limit, const char *path, Report *report);

/* Reads up to *size bytes, and sets *size to how many there were: fewer only at the end of the file. */
bool file_read_some(void *bytes, size_t *size, FILE *stream, const char *path, Report *report);

/* Reads a regular file of at most `limit` bytes, and puts a zero byte after it. Release it with memory_free. */
bool file_read(uint8_t **bytes, size_t *size, const char *path, uint64_t limit, Report *report);

typedef enum FileExisting { FILE_REPLACE, FILE_KEEP } FileExisting;

/* Writes all of the file or nothing: a failure leaves an existing file whole. With FILE_KEEP, an existing file is a
 * failure with errno set to EEXIST. A link is followed and stays a link; a device or pipe is written in place. */
bool file_write(const char *path, const void *bytes, size_t size, FileExisting existing, Report *report);

/* Fails as file_write with FILE_REPLACE would, as far as that can be told beforehand, and changes no file. */
bool file_check_writable(const char *path, Report *report);

/* Whether file_write adds to what is there, as it does with a device, a pipe or an open stream such as /dev/stdout. */
bool file_is_stream(const char *path);

/* Whether two paths lead to one file, through whatever links. One that does not exist yet is its folder and name. */
bool file_is_same(const char *first, const char *second);

/* Whether anything has this name, even a broken link; and whether it leads to a regular file. */
bool file_exists(const char *path);
bool file_is_regular(const char *path);

/* Microseconds on the clock that dates files. */
typedef int64_t FileTime;
FileTime file_time_now(void);

/* What tells one version of a file from the next. All zero for a missing file. */
typedef struct FileStamp {
    FileTime changed; /* unlike the modification time, it moves even when a copy keeps its original's dates */
    uint64_t size;
    uint64_t identity; /* tells of a file that was replaced by renaming */
} FileStamp;
FileStamp file_stamp(const char *path);

/* Visits each name in a folder, in any order; "." and ".." may be among them. False if it cannot be listed. */
typedef void (*FolderVisitor)(void *context, const char *name);
bool folder_list(const char *path, FolderVisitor visit, void *context);

#endif
