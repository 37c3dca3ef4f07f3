#include "base/posix/features.h"

#include "base/file.h"

#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#ifdef __APPLE__
#define st_ctim st_ctimespec
#endif

const char path_separators[] = "/";

static bool require_regular(const struct stat *status, const char *path, Report *report) {
    if (S_ISREG(status->st_mode)) return true;
    return report_error(report, "%s: is %s, not a regular file", path,
                        S_ISDIR(status->st_mode) ? "a folder" : "a pipe, socket or device");
}

FILE *file_open(const char *path, uint64_t *size, Report *report) {
    /* Merely opening a device can act on it, so look first; and look again after, in case the file was swapped. */
    struct stat status;
    if (stat(path, &status) == 0 && !require_regular(&status, path, report)) return NULL;
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    FILE *stream = descriptor >= 0 && fstat(descriptor, &status) == 0 ? fdopen(descriptor, "rb") : NULL;
    if (!stream) {
        report_system_error(report, path, "open");
        if (descriptor >= 0) (void)close(descriptor);
        return NULL;
    }
    if (!require_regular(&status, path, report)) {
        (void)fclose(stream);
        return NULL;
    }
    if (size) *size = (uint64_t)status.st_size;
    return stream;
}

bool file_seek(FILE *stream, uint64_t offset) { return fseeko(stream, (off_t)offset, SEEK_SET) == 0; }

bool file_exists(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0;
}

bool file_is_regular(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

static FileTime file_time_of(struct timespec time) { return (FileTime)time.tv_sec * 1000000 + time.tv_nsec / 1000; }

FileTime file_time_now(void) {
    struct timespec now;
    (void)clock_gettime(CLOCK_REALTIME, &now);
    return file_time_of(now);
}

FileStamp file_stamp(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) return (FileStamp){0};
    return (FileStamp){file_time_of(status.st_ctim), (uint64_t)status.st_size, (uint64_t)status.st_ino};
}

bool folder_list(const char *path, FolderVisitor visit, void *context) {
    DIR *listing = opendir(path);
    if (!listing) return false;
    for (const struct dirent *entry; (entry = readdir(listing));) visit(context, entry->d_name);
    (void)closedir(listing);
    return true;
}
