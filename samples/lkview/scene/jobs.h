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

/* For several calls that make up one job. Start with `whole` alone. */
typedef struct JobShare {
    lk_jobs whole;
    float from, to;
} JobShare;

/* Jobs whose progress runs from the end of the share before to `to`. The share must outlast them. */
lk_jobs jobs_next_share(JobShare *share, float to);

#endif
