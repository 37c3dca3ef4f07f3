/* Notices when a model's files change on disk. */
#ifndef LKVIEW_APP_WATCHER_H
#define LKVIEW_APP_WATCHER_H

#include "base/file.h"
#include "model/model.h"

typedef struct WatchedFile {
    char *path;
    FileStamp seen;
} WatchedFile;

/* All zero watches nothing. */
typedef struct Watcher {
    WatchedFile *files;
    size_t count;
    bool unsettled; /* something has changed, and may still be changing */
} Watcher;

/* Watches the model's files and textures, missing ones too, in place of what it watched before. Those that changed
 * after `read_at` count as changed already. On failure it keeps what it had. */
bool watcher_watch(Watcher *watcher, const Model *model, FileTime read_at, Report *report);

/* True once for each change, at the first poll that finds the files still again: a half-written file is left alone. */
bool watcher_poll(Watcher *watcher);

void watcher_free(Watcher *watcher);

#endif
