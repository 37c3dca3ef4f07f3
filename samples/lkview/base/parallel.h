/* Independent jobs on all cores. */
#ifndef LKVIEW_BASE_PARALLEL_H
#define LKVIEW_BASE_PARALLEL_H

#include <stddef.h>

typedef void (*ParallelJob)(void *context, size_t index);

/* Calls the job once for each index below `count` and waits for all. It cannot fail: without threads, the calling
 * thread does the work. */
void parallel_for(size_t count, ParallelJob job, void *context);

#endif
