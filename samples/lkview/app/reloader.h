/* Keeps the renderer up to date with the settings and the files: it loads, reloads, and takes dropped files. */
#ifndef LKVIEW_APP_RELOADER_H
#define LKVIEW_APP_RELOADER_H

#include "app/loader.h"
#include "app/picking.h"
#include "app/viewer.h"
#include "app/watcher.h"
#include "render/renderer.h"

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
