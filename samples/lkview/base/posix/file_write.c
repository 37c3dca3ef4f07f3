#include "base/posix/features.h"

#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, MOST_TEMPORARY_NAMES = 100 };

/* These functions return false with the cause in errno. */

static bool fail_with(int cause) {
    errno = cause;
    return false;
}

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
    return fail_with(cause);
}

static bool write_new(const char *path, const void *bytes, size_t size) {
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    return descriptor >= 0 && (write_and_close(descriptor, bytes, size) || discard(path));
}

/* Replaces the last name in `path`, or all of it if `name` is absolute. */
static bool replace_name(char path[PATH_SIZE], const char *name) {
    const char *slash = strrchr(path, '/');
    const size_t kept = slash && name[0] != '/' ? (size_t)(slash + 1 - path) : 0, length = strlen(name);
    if (kept + length >= PATH_SIZE) return fail_with(ENAMETOOLONG);
    memcpy(path + kept, name, length + 1);
    return true;
}

/* A link such as /dev/stdout stands for an open stream, even if that leads to a regular file. */
static bool names_a_stream(const char *link) {
    const bool is_the_systems = strncmp(link, "/dev/", 5) == 0 || strncmp(link, "/proc/", 6) == 0;
    return strncmp(link, "/dev/std", 8) == 0 || (is_the_systems && strncmp(path_name(link) - 4, "/fd/", 4) == 0);
}

/* Unlike realpath, this also reaches a file that does not exist yet. */
static bool follow_links(char target[PATH_SIZE], const char *path) {
    target[0] = '\0';
    if (!replace_name(target, path)) return false;
    for (int followed = 0; followed < MOST_LINKS; followed++) {
        char next[PATH_SIZE];
        const ssize_t length = readlink(target, next, sizeof next - 1);
        if (length < 0 || names_a_stream(target)) return true;
        next[length] = '\0';
        if (!replace_name(target, next)) return false;
    }
    return fail_with(ELOOP);
}

/* Where a write ends up. */
typedef struct Target {
    char path[PATH_SIZE];
    bool exists, is_stream;
    struct stat status; /* of the file, or of its folder while it does not exist */
} Target;

static bool look_at_folder(struct stat *status, const Target *target) {
    char folder[PATH_SIZE];
    memcpy(folder, target->path, strlen(target->path) + 1);
    return replace_name(folder, ".") && stat(folder, status) == 0;
}

static bool find_target(Target *target, const char *path) {
    if (!follow_links(target->path, path)) return false;
    target->exists = stat(target->path, &target->status) == 0;
    target->is_stream = target->exists && (!S_ISREG(target->status.st_mode) || names_a_stream(target->path));
    return target->exists || (errno == ENOENT && look_at_folder(&target->status, target));
}

static bool may_write(const Target *target) { return faccessat(AT_FDCWD, target->path, W_OK, AT_EACCESS) == 0; }

/* In a folder with the sticky bit, such as /tmp, only an owner may replace a file. */
static bool may_replace(const Target *target) {
    struct stat folder;
    const uid_t user = geteuid();
    if (!may_write(target) || !look_at_folder(&folder, target)) return false;
    return !(folder.st_mode & S_ISVTX) || user == 0 || user == folder.st_uid || user == target->status.st_uid ||
           fail_with(EPERM);
}

/* Writes a new file beside the target, if that is one that it could then replace. */
static bool write_temporary(char temporary[PATH_SIZE], const Target *target, const void *bytes, size_t size) {
    if (target->exists && !may_replace(target)) return false;
    memcpy(temporary, target->path, strlen(target->path) + 1);
    for (int attempt = 0;; attempt++) {
        char name[64];
        (void)snprintf(name, sizeof name, ".lkview-%ld-%d.tmp", (long)getpid(), attempt);
        if (replace_name(temporary, name) && write_new(temporary, bytes, size)) return true;
        if (errno != EEXIST || attempt == MOST_TEMPORARY_NAMES) return false;
    }
}

/* By renaming, so that the target is always the old file or the whole new one. */
static bool write_over(const char *path, const void *bytes, size_t size) {
    Target target;
    char temporary[PATH_SIZE];
    if (!find_target(&target, path)) return false;
    if (target.is_stream)
        return write_and_close(open(target.path, O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC), bytes, size);
    if (!write_temporary(temporary, &target, bytes, size)) return false;
    if (target.exists) (void)chmod(temporary, target.status.st_mode & 0777);
    return rename(temporary, target.path) == 0 || discard(temporary);
}

/* A pipe is not opened, because closing it again would end its reader's input. */
static bool try_writing_over(const char *path) {
    Target target;
    char temporary[PATH_SIZE];
    if (!find_target(&target, path)) return false;
    if (!target.is_stream) return write_temporary(temporary, &target, "", 0) && unlink(temporary) == 0;
    return S_ISDIR(target.status.st_mode) ? fail_with(EISDIR) : may_write(&target);
}

bool file_write(const char *path, const void *bytes, size_t size, FileExisting existing, Report *report) {
    const bool written = existing == FILE_KEEP ? write_new(path, bytes, size) : write_over(path, bytes, size);
    return written || report_system_error(report, path, "write");
}

bool file_check_writable(const char *path, Report *report) {
    return try_writing_over(path) || report_system_error(report, path, "write");
}

bool file_is_stream(const char *path) {
    Target target;
    return find_target(&target, path) && target.is_stream;
}

bool file_is_same(const char *first, const char *second) {
    Target a, b;
    return find_target(&a, first) && find_target(&b, second) && a.exists == b.exists &&
           a.status.st_dev == b.status.st_dev && a.status.st_ino == b.status.st_ino &&
           (a.exists || strcmp(path_name(a.path), path_name(b.path)) == 0);
}
