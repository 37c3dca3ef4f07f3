/* Keeps the renderer supplied with what the workbench asks for: it loads, reloads, and takes dropped files. */
#ifndef LKVIEW_SUPPLY_H
#define LKVIEW_SUPPLY_H

#include "app/loader.h"
#include "app/overlay.h"
#include "app/watcher.h"
#include "gpu/renderer.h"

enum { MAX_WAITING_IMAGES = 4 };

/* All zero, apart from the loader's callbacks, has nothing loaded. Times are clock_seconds. */
typedef struct supply {
    loader worker;
    double started;
    bool is_reload;
    model source; /* on show, and kept for building other geometry from */
    watcher guard;
    double next_poll;
    char images[MAX_WAITING_IMAGES][PATH_SIZE]; /* dropped, and not yet loaded */
    size_t image_count;
    setting placed_scale, placed_grid; /* what the renderer's instances were made from */
} supply;

void supply_drop(supply *stock, workbench *bench, const char *path);

/* Starts and finishes work without waiting for it. `to` is the renderer's report. It fails only if the first model
 * does: after that, a failure keeps the old scene and becomes a message. */
bool supply_update(supply *stock, workbench *bench, renderer *gpu, report *to);

/* The part of supply_update that brings the renderer's instances up to date. */
bool supply_place_instances(supply *stock, const workbench *bench, renderer *gpu, report *to);

/* Moves an error that the window outlives from the report to the terminal and the workbench. */
void supply_show_failure(workbench *bench, report *to);

/* Fills in the progress of work that has proved slow. True if that changed it. */
bool supply_describe(supply *stock, activity *now);

/* How long supply_update can wait if nothing else happens; it may be infinite. */
double supply_patience(const supply *stock);

/* The loader must not be busy. */
void supply_free(supply *unused);

#endif
