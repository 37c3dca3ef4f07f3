/* Does one piece of loading at a time on a thread of its own, so that the window keeps answering. */
#ifndef LKVIEW_LOADER_H
#define LKVIEW_LOADER_H

#include "app/content.h"

#include <pthread.h>
#include <time.h>

/* The loader's thread has it from loader_start until loader_finish returns true. */
typedef struct load_job {
    content_work work;
    settings wanted;
    uint32_t max_image_size;
    const model *source;   /* for WORK_GEOMETRY */
    char image[PATH_SIZE]; /* if not empty: first find its slot, and put it into `wanted` */

    bool succeeded;
    content loaded; /* for WORK_GEOMETRY, without a model; the caller takes it over */
    outline subject;
    struct timespec read_at;
    report log;
    char first_warning[REPORT_LINE_SIZE];
} load_job;

enum { STAGE_SIZE = 128 };

typedef struct loader {
    load_job job;
    void (*wake)(void);                               /* called on the loader's thread when a job is done */
    void (*on_warning)(void *user, const char *line); /* likewise for each warning, with no user */
    bool busy, has_thread;
    pthread_t thread;

    pthread_mutex_t lock; /* for what follows */
    pthread_cond_t has_finished;
    bool finished;
    char stage[STAGE_SIZE];
    double fraction;
} loader;

/* Starts `job`, whose first five fields the caller has filled in. The loader must not be busy. */
void loader_start(loader *worker);

/* True once for each job, when it is done. It waits for that for at most `seconds`. */
bool loader_finish(loader *worker, double seconds);

/* How far the running job has come. `stage` takes STAGE_SIZE bytes. */
double loader_progress(loader *worker, char *stage);

#endif
