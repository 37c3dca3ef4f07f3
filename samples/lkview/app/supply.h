/* Keeps the renderer supplied with what the workbench asks for: it loads, reloads, and takes dropped files. */
#ifndef LKVIEW_SUPPLY_H
#define LKVIEW_SUPPLY_H

#include "app/loader.h"
#include "app/overlay.h"
#include "app/watcher.h"
#include "render/renderer.h"

enum { MAX_WAITING_IMAGES = 4 };

/* All zero, apart from the loader's callbacks, has nothing loaded. Times are clock_seconds. */
typedef struct Supply {
    Loader worker;
    double started;
    bool is_reload;
    Model source; /* on show, and kept for building other geometry from */
    Watcher guard;
    double next_poll;
    char images[MAX_WAITING_IMAGES][PATH_SIZE]; /* dropped, and not yet loaded */
    size_t image_count;
    Setting placed_scale, placed_grid; /* what the renderer's instances were made from */
} Supply;

void supply_drop(Supply *supply, Workbench *workbench, const char *path);

/* Starts and finishes work without waiting for it. `to` is the renderer's report. It fails only if the first model
 * does: after that, a failure keeps the old scene and becomes a message. */
bool supply_update(Supply *supply, Workbench *workbench, Renderer *renderer, Report *report);

/* The part of supply_update that brings the renderer's instances up to date. */
bool supply_place_instances(Supply *supply, const Workbench *workbench, Renderer *renderer, Report *report);

/* Moves an error that the window outlives from the report to the terminal and the workbench. */
void supply_show_failure(Workbench *workbench, Report *report);

/* Fills in the progress of work that has proved slow. True if that changed it. */
bool supply_describe(Supply *supply, Activity *now);

/* How long supply_update can wait if nothing else happens; it may be infinite. */
double supply_patience(const Supply *supply);

/* The loader must not be busy. */
void supply_free(Supply *supply);

#endif
