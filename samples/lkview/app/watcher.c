#include "app/watcher.h"

#include "base/memory.h"

#include <sys/stat.h>

#ifdef __APPLE__
#define CHANGE_TIME(status) ((struct timespec){(status).st_ctime, (status).st_ctimensec})
#else
#define CHANGE_TIME(status) ((status).st_ctim)
#endif

/* The inode tells of a file that was replaced by renaming; unlike the modification time, the change time moves even
 * when a copy keeps its original's dates. All zero for a missing file. */
typedef struct stamp {
    struct timespec changed;
    off_t size;
    ino_t inode;
} stamp;

struct watched_file {
    char *path;
    stamp seen;
};

static stamp stamp_of(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) return (stamp){0};
    return (stamp){CHANGE_TIME(status), status.st_size, status.st_ino};
}

static bool is_before(struct timespec a, struct timespec b) {
    return a.tv_sec < b.tv_sec || (a.tv_sec == b.tv_sec && a.tv_nsec < b.tv_nsec);
}

static bool stamps_differ(stamp a, stamp b) {
    return a.changed.tv_sec != b.changed.tv_sec || a.changed.tv_nsec != b.changed.tv_nsec || a.size != b.size ||
           a.inode != b.inode;
}

static bool add_file(watcher *guard, const char *path, struct timespec read_at) {
    if (!path) return true;
    const watched_file added = {memory_copy_text(path, strlen(path)), stamp_of(path)};
    if (!added.path) return false;
    guard->files[guard->count++] = added;

    /* A date in the future is a server's clock running ahead, and would reload for ever. */
    struct timespec now;
    (void)clock_gettime(CLOCK_REALTIME, &now);
    if (is_before(read_at, added.seen.changed) && is_before(added.seen.changed, now)) guard->unsettled = true;
    return true;
}

bool watcher_watch(watcher *guard, const model *source, struct timespec read_at, report *to) {
    watcher fresh = {.files = memory_allocate(source->file_count + source->texture_count, sizeof *fresh.files)};
    bool added = fresh.files != NULL;
    for (size_t i = 0; added && i < source->file_count; i++) added = add_file(&fresh, source->files[i], read_at);
    for (size_t i = 0; added && i < source->texture_count; i++)
        added = add_file(&fresh, source->textures[i].path, read_at);
    watcher_free(added ? guard : &fresh);
    if (!added) return report_out_of_memory(to, "watching files");
    *guard = fresh;
    return true;
}

bool watcher_poll(watcher *guard) {
    bool changed = false;
    for (size_t i = 0; i < guard->count; i++) {
        const stamp now = stamp_of(guard->files[i].path);
        changed = changed || stamps_differ(now, guard->files[i].seen);
        guard->files[i].seen = now;
    }
    const bool settled = guard->unsettled && !changed;
    guard->unsettled = changed;
    return settled;
}

void watcher_free(watcher *unused) {
    for (size_t i = 0; i < unused->count; i++) memory_free(unused->files[i].path);
    memory_free(unused->files);
    *unused = (watcher){0};
}
