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
typedef struct Stamp {
    struct timespec changed;
    off_t size;
    ino_t inode;
} Stamp;

struct WatchedFile {
    char *path;
    Stamp seen;
};

static Stamp stamp_of(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) return (Stamp){0};
    return (Stamp){CHANGE_TIME(status), status.st_size, status.st_ino};
}

static bool is_before(struct timespec a, struct timespec b) {
    return a.tv_sec < b.tv_sec || (a.tv_sec == b.tv_sec && a.tv_nsec < b.tv_nsec);
}

static bool stamps_differ(Stamp a, Stamp b) {
    return a.changed.tv_sec != b.changed.tv_sec || a.changed.tv_nsec != b.changed.tv_nsec || a.size != b.size ||
           a.inode != b.inode;
}

static bool add_file(Watcher *watcher, const char *path, struct timespec read_at) {
    if (!path) return true;
    const WatchedFile added = {memory_copy_text(path, strlen(path)), stamp_of(path)};
    if (!added.path) return false;
    watcher->files[watcher->count++] = added;

    /* A date in the future is a server's clock running ahead, and would reload for ever. */
    struct timespec now;
    (void)clock_gettime(CLOCK_REALTIME, &now);
    if (is_before(read_at, added.seen.changed) && is_before(added.seen.changed, now)) watcher->unsettled = true;
    return true;
}

bool watcher_watch(Watcher *guard, const Model *model, struct timespec read_at, Report *report) {
    Watcher fresh = {.files = memory_allocate(model->file_count + model->texture_count, sizeof *fresh.files)};
    bool added = fresh.files != NULL;
    for (size_t i = 0; added && i < model->file_count; i++) added = add_file(&fresh, model->files[i], read_at);
    for (size_t i = 0; added && i < model->texture_count; i++)
        added = add_file(&fresh, model->textures[i].path, read_at);
    watcher_free(added ? guard : &fresh);
    if (!added) return report_out_of_memory(report, "watching files");
    *guard = fresh;
    return true;
}

bool watcher_poll(Watcher *watcher) {
    bool changed = false;
    for (size_t i = 0; i < watcher->count; i++) {
        const Stamp now = stamp_of(watcher->files[i].path);
        changed = changed || stamps_differ(now, watcher->files[i].seen);
        watcher->files[i].seen = now;
    }
    const bool settled = watcher->unsettled && !changed;
    watcher->unsettled = changed;
    return settled;
}

void watcher_free(Watcher *watcher) {
    for (size_t i = 0; i < watcher->count; i++) memory_free(watcher->files[i].path);
    memory_free(watcher->files);
    *watcher = (Watcher){0};
}
