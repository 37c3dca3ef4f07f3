/* Jobs for the tests of long calls. */
#ifndef TESTS_JOBS_SUPPORT_H
#define TESTS_JOBS_SUPPORT_H

#include "lightkit.h"

typedef struct job_log {
    size_t pieces, steps_left; /* progress cancels when there are none left */
    float done;
} job_log;

/* Runs the last piece first, and checks that progress only grows. */
lk_jobs backward_jobs(job_log *log);

#endif
