/* Loads assets on a thread of its own, one job at a time, so that the window keeps answering. Warnings go to the
 * terminal as they come, and are kept for as long as what they are about is on show. */
#ifndef LKVIEW_LOADING_LOADER_H
#define LKVIEW_LOADING_LOADER_H

#include "base/file.h"
#include "base/thread.h"
#include "loading/assets.h"
#include "loading/model_stats.h"

/* ---------- Warnings ---------- */

typedef struct Warning {
    char *text;
    LoadWork subject; /* the work that would give it again; WORK_NONE for one about the device or the window */
} Warning;

/* All zero is empty. */
typedef struct Warnings {
    Warning *at;
    size_t count, capacity;
    LoadWork subject; /* of those that are added next */
} Warnings;

/* Without memory the line is dropped; the terminal has it too. */
void warnings_add(Warnings *warnings, const char *line);

/* Drops the warnings about what `work` makes anew, and adds those in `fresh`. */
void warnings_renew(Warnings *warnings, LoadWork work, const Warnings *fresh);

void warnings_free(Warnings *warnings);

/* ---------- Jobs ---------- */

/* The loader's thread has it from loader_start until loader_finish returns true. */
typedef struct LoadJob {
    LoadWork work;
    Settings settings;
    uint32_t max_image_size;
    const Model *model;    /* for geometry without WORK_MODEL */
    char image[PATH_SIZE]; /* if not empty: first find which map it is, and put it into `settings` */

    bool succeeded;
    Assets assets; /* the parts that `work` names; the caller takes it over */
    ModelStats stats;
    lk_bake_report baked;    /* of the files that the settings name */
    SettingId image_setting; /* where `image` went */
    FileTime read_at;
    Report report;
    Warnings warnings; /* the caller frees them */
} LoadJob;

/* Work that takes less than this shows no progress. */
#define PROGRESS_DELAY_SECONDS 0.5

typedef struct Progress {
    char step[128]; /* empty while there is nothing to show */
    double fraction;
} Progress;

typedef struct Loader {
    LoadJob job;
    void (*wake)(void); /* called on the loader's thread when a job is done */
    bool busy, has_thread;
    Thread thread;

    bool finished; /* this and what follows are under thread_lock */
    Progress progress;
} Loader;

/* Starts `job`, whose first five fields the caller has filled in. The loader must not be busy. */
void loader_start(Loader *loader);

/* True once for each job, when it is done. It waits for that for at most `seconds`. */
bool loader_finish(Loader *loader, double seconds);

/* How far the running job has come. */
Progress loader_progress(Loader *loader);

#endif
