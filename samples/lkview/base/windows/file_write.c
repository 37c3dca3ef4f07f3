#include "base/windows/win32.h"

#include "base/file.h"

#include <errno.h>
#include <wchar.h>

enum { MOST_BYTES_AT_ONCE = 1 << 30, MOST_TEMPORARY_NAMES = 100, TEMPORARY_NAME_SIZE = 64 };

/* These functions return false with the cause in errno. */

static bool write_and_close(HANDLE handle, const uint8_t *bytes, size_t size) {
    if (!handle) return false;
    bool written = true;
    for (DWORD count = 0; written && size > 0; bytes += count, size -= count)
        written =
            WriteFile(handle, bytes, size < MOST_BYTES_AT_ONCE ? (DWORD)size : MOST_BYTES_AT_ONCE, &count, NULL) ||
            win32_fail();
    return (CloseHandle(handle) || win32_fail()) && written;
}

static bool discard(const wchar_t *path) {
    (void)DeleteFileW(path);
    return false;
}

static bool write_new(const wchar_t *path, const void *bytes, size_t size) {
    HANDLE handle = CreateFileW(path, GENERIC_WRITE, 0, NULL, CREATE_NEW, FILE_ATTRIBUTE_NORMAL, NULL);
    if (handle == INVALID_HANDLE_VALUE) return win32_fail();
    return write_and_close(handle, bytes, size) || discard(path);
}

/* Opening the old file shows that it may be written, and where a link leads. Not every volume can tell the latter, and
 * none can for a link that leads nowhere, so that is a failure. */
static bool find_target(wchar_t target[PATH_SIZE], const wchar_t *path) {
    const DWORD attributes = GetFileAttributesW(path);
    wcscpy(target, path);
    if (attributes == INVALID_FILE_ATTRIBUTES) return win32_fail() || errno == ENOENT;
    if (attributes & FILE_ATTRIBUTE_DIRECTORY) {
        errno = EISDIR;
        return false;
    }
    HANDLE old = win32_open(path, GENERIC_WRITE);
    if (!old) return false;
    const DWORD length = GetFinalPathNameByHandleW(old, target, PATH_SIZE, FILE_NAME_NORMALIZED);
    (void)CloseHandle(old);
    if (length == 0 || length >= PATH_SIZE) wcscpy(target, path);
    return true;
}

/* Writes a new file beside the target. */
static bool write_temporary(wchar_t temporary[PATH_SIZE + TEMPORARY_NAME_SIZE], const wchar_t *target,
                            const void *bytes, size_t size) {
    wcscpy(temporary, target);
    wchar_t *name = wcsrchr(temporary, L'\\') + 1;
    for (int attempt = 0;; attempt++) {
        (void)swprintf(name, TEMPORARY_NAME_SIZE, L".lkview-%lu-%d.tmp", GetCurrentProcessId(), attempt);
        if (write_new(temporary, bytes, size)) return true;
        if (errno != EEXIST || attempt == MOST_TEMPORARY_NAMES) return false;
    }
}

/* By renaming, so that the target is always the old file or the whole new one. */
static bool write_over(const wchar_t *path, const void *bytes, size_t size) {
    wchar_t target[PATH_SIZE], temporary[PATH_SIZE + TEMPORARY_NAME_SIZE];
    if (win32_is_device(path)) return write_and_close(win32_open(path, GENERIC_WRITE), bytes, size);
    return find_target(target, path) && write_temporary(temporary, target, bytes, size) &&
           (MoveFileExW(temporary, target, MOVEFILE_REPLACE_EXISTING) || win32_fail() || discard(temporary));
}

/* A pipe is not opened, because closing it again would end its reader's input. */
static bool try_writing_over(const wchar_t *path) {
    wchar_t target[PATH_SIZE], temporary[PATH_SIZE + TEMPORARY_NAME_SIZE];
    return win32_is_device(path) || (find_target(target, path) && write_temporary(temporary, target, "", 0) &&
                                     (DeleteFileW(temporary) || win32_fail()));
}

bool file_write(const char *path, const void *bytes, size_t size, FileExisting existing, Report *report) {
    wchar_t wide[PATH_SIZE];
    const bool written = win32_path(wide, path) &&
                         (existing == FILE_KEEP ? write_new(wide, bytes, size) : write_over(wide, bytes, size));
    return written || report_system_error(report, path, "write");
}

bool file_check_writable(const char *path, Report *report) {
    wchar_t wide[PATH_SIZE];
    return (win32_path(wide, path) && try_writing_over(wide)) || report_system_error(report, path, "write");
}

bool file_is_stream(const char *path) {
    wchar_t wide[PATH_SIZE];
    return win32_path(wide, path) && win32_is_device(wide);
}
