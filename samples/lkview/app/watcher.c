#include "app/watcher.h"

#include "base/memory.h"

static bool stamps_differ(FileStamp a, FileStamp b) {
    return a.changed != b.changed || a.size != b.size || a.identity != b.identity;
}

static bool add_file(Watcher *watcher, const char *path, FileTime read_at) {
    if (!path) return true;
    const WatchedFile added = {memory_copy_text(path, strlen(path)), file_stamp(path)};
    if (!added.path) return false;
    watcher->files[watcher->count++] = added;

    /* A date in the future is a server's clock running ahead, and would reload for ever. */
    if (read_at < added.seen.changed && added.seen.changed <= file_time_now()) watcher->unsettled = true;
    return true;
}

bool watcher_watch(Watcher *watcher, const Model *model, FileTime read_at, Report *report) {
    Watcher fresh = {.files = memory_allocate(model->file_count + model->texture_count, sizeof *fresh.files)};
    bool added = fresh.files != NULL;
    for (size_t i = 0; added && i < model->file_count; i++) added = add_file(&fresh, model->files[i], read_at);
    for (size_t i = 0; added && i < model->texture_count; i++)
        added = add_file(&fresh, model->textures[i].path, read_at);
    watcher_free(added ? watcher : &fresh);
    if (!added) return report_out_of_memory(report, "watching files");
    *watcher = fresh;
    return true;
}

bool watcher_poll(Watcher *watcher) {
    bool changed = false;
    for (size_t i = 0; i < watcher->count; i++) {
        const FileStamp now = file_stamp(watcher->files[i].path);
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
