/* Does one piece of loading at a time on a thread of its own, so that the window keeps answering. */
#ifndef LKVIEW_LOADER_H
#define LKVIEW_LOADER_H

#include "app/content.h"
#include "base/file.h"
#include "base/thread.h"

/* The loader's thread has it from loader_start until loader_finish returns true. */
typedef struct LoadJob {
    ContentWork work;
    Settings wanted;
    uint32_t max_image_size;
    const Model *source;   /* for WORK_GEOMETRY */
    char image[PATH_SIZE]; /* if not empty: first find its slot, and put it into `wanted` */

    bool succeeded;
    Content loaded; /* for WORK_GEOMETRY, without a model; the caller takes it over */
    Outline subject;
    FileTime read_at;
    Report log;
    char first_warning[REPORT_LINE_SIZE];
} LoadJob;

enum { STAGE_SIZE = 128 };

typedef struct Loader {
    LoadJob job;
    void (*wake)(void);                               /* called on the loader's thread when a job is done */
    void (*on_warning)(void *user, const char *line); /* likewise for each warning, with no user */
    bool busy, has_thread;
    Thread thread;

    bool finished; /* this and what follows are under thread_lock */
    char stage[STAGE_SIZE];
    double fraction;
} Loader;

/* Starts `job`, whose first five fields the caller has filled in. The loader must not be busy. */
void loader_start(Loader *worker);

/* True once for each job, when it is done. It waits for that for at most `seconds`. */
bool loader_finish(Loader *worker, double seconds);

/* How far the running job has come. `stage` takes STAGE_SIZE bytes. */
double loader_progress(Loader *worker, char *stage);

#endif
