#include "base/parallel.h"

#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

enum { MAX_EXTRA_THREADS = 63 };

typedef struct Queue {
    ParallelJob job;
    void *context;
    size_t count;
    atomic_size_t next;
} Queue;

static void *drain(void *argument) {
    Queue *jobs = argument;
    for (size_t i = atomic_fetch_add(&jobs->next, 1); i < jobs->count; i = atomic_fetch_add(&jobs->next, 1))
        jobs->job(jobs->context, i);
    return NULL;
}

void parallel_for(size_t count, ParallelJob job, void *context) {
    Queue jobs = {.job = job, .context = context, .count = count};
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    pthread_t threads[MAX_EXTRA_THREADS];
    size_t started = 0;
    while (started < MAX_EXTRA_THREADS && started + 1 < count && (long)started + 1 < cores &&
           pthread_create(&threads[started], NULL, drain, &jobs) == 0)
        started++;
    drain(&jobs);
    for (size_t i = 0; i < started; i++) pthread_join(threads[i], NULL);
}
