/* Keeps the renderer up to date with the settings and the files: it loads, reloads when a file changes on disk, and
 * takes dropped files. */
#ifndef LKVIEW_WINDOW_RELOADER_H
#define LKVIEW_WINDOW_RELOADER_H

#include "loading/loader.h"
#include "render/renderer.h"
#include "window/picking.h"
#include "window/viewer.h"

/* ---------- Watching files ---------- */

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

/* ---------- Loading ---------- */

enum { MAX_WAITING_IMAGES = 4 };

/* All zero, apart from the loader's `wake`, has nothing loaded. Times are clock_seconds. */
typedef struct Reloader {
    Loader loader;
    double started;
    bool is_reload;
    Model model; /* on show, and kept for building other geometry from */
    Pickable pickable;
    Watcher watcher;
    double next_poll;
    char images[MAX_WAITING_IMAGES][PATH_SIZE]; /* dropped, and not yet loaded */
    size_t image_count;
} Reloader;

void reloader_drop(Reloader *reloader, Viewer *viewer, const char *path);

/* Starts and finishes work without waiting for it. `report` is the renderer's. It fails only if the first model
 * does: after that, a failure keeps the old scene and becomes a message. */
bool reloader_update(Reloader *reloader, Viewer *viewer, Renderer *renderer, Report *report);

/* Moves an error that the window outlives from the report to the terminal and the viewer. */
void reloader_show_failure(Viewer *viewer, Report *report);

/* Empty unless work has proved slow. */
Progress reloader_progress(Reloader *reloader);

/* How long reloader_update can wait if nothing else happens; it may be infinite. */
double reloader_idle_seconds(const Reloader *reloader);

/* The loader must not be busy. */
void reloader_free(Reloader *reloader);

#endif
