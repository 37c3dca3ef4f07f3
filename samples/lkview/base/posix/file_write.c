#include "base/posix/features.h"

#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, MOST_TEMPORARY_NAMES = 100 };

/* These functions return false with the cause in errno. */

static bool write_and_close(int descriptor, const uint8_t *bytes, size_t size) {
    if (descriptor < 0) return false;
    while (size > 0) {
        const ssize_t written = write(descriptor, bytes, size);
        if (written < 0 && errno == EINTR) continue;
        if (written < 0) break;
        bytes += written;
        size -= (size_t)written;
    }
    const int cause = errno;
    if (close(descriptor) != 0) return false;
    errno = cause;
    return size == 0;
}

static bool discard(const char *path) {
    const int cause = errno;
    (void)unlink(path);
    errno = cause;
    return false;
}

static bool write_new(const char *path, const void *bytes, size_t size) {
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    return descriptor >= 0 && (write_and_close(descriptor, bytes, size) || discard(path));
}

/* Replaces the last name in `path`, or all of it if `name` is absolute. */
static bool replace_name(char path[PATH_SIZE], const char *name) {
    const char *slash = strrchr(path, '/');
    const size_t kept = slash && name[0] != '/' ? (size_t)(slash + 1 - path) : 0, length = strlen(name);
    if (kept + length >= PATH_SIZE) {
        errno = ENAMETOOLONG;
        return false;
    }
    memcpy(path + kept, name, length + 1);
    return true;
}

/* A link such as /dev/stdout stands for an open stream, even if that leads to a regular file. */
static bool names_a_stream(const char *link) {
    return strncmp(link, "/dev/std", 8) == 0 || strncmp(link, "/dev/fd/", 8) == 0 || strncmp(link, "/proc/", 6) == 0;
}

/* Unlike realpath, this also reaches a file that does not exist yet. */
static bool follow_links(char path[PATH_SIZE]) {
    for (int followed = 0; followed < MOST_LINKS; followed++) {
        char target[PATH_SIZE];
        const ssize_t length = readlink(path, target, sizeof target - 1);
        if (length < 0 || names_a_stream(path)) return true;
        target[length] = '\0';
        if (!replace_name(path, target)) return false;
    }
    errno = ELOOP;
    return false;
}

/* Writes a file beside the target and renames it, so that the target is always the old file or the whole new one. */
static bool write_by_renaming(const char *target, const struct stat *old, const void *bytes, size_t size) {
    char temporary[PATH_SIZE], name[64];
    memcpy(temporary, target, strlen(target) + 1);
    for (int attempt = 0;; attempt++) {
        (void)snprintf(name, sizeof name, ".lkview-%ld-%d.tmp", (long)getpid(), attempt);
        if (replace_name(temporary, name) && write_new(temporary, bytes, size)) break;
        if (errno != EEXIST || attempt == MOST_TEMPORARY_NAMES) return false;
    }
    if (old) (void)chmod(temporary, old->st_mode & 0777);
    return rename(temporary, target) == 0 || discard(temporary);
}

static bool write_over(const char *path, const void *bytes, size_t size) {
    char target[PATH_SIZE] = "";
    if (!replace_name(target, path) || !follow_links(target)) return false;
    struct stat old;
    if (stat(target, &old) != 0) return write_by_renaming(target, NULL, bytes, size);
    if (!S_ISREG(old.st_mode) || names_a_stream(target))
        return write_and_close(open(target, O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC), bytes, size);
    return access(target, W_OK) == 0 && write_by_renaming(target, &old, bytes, size);
}

bool file_write(const char *path, const void *bytes, size_t size, FileExisting existing, Report *report) {
    const bool written = existing == FILE_KEEP ? write_new(path, bytes, size) : write_over(path, bytes, size);
    return written || report_system_error(report, path, "write");
}
