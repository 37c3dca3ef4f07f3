/* The header's long jobs, on all cores. */
#ifndef LKVIEW_SCENE_JOBS_H
#define LKVIEW_SCENE_JOBS_H

#include "base/report.h"
#include "lightkit.h"

typedef struct Stage {
    const char *name;
    Report *report;
} Stage;

/* They tell their progress under the stage's name. The stage must outlast them. */
lk_jobs jobs_on_all_cores(Stage *stage);

#endif
