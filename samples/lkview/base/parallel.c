#include "base/parallel.h"

#include "base/system.h"
#include "base/thread.h"

enum { MAX_EXTRA_THREADS = 63 };

typedef struct Queue {
    ParallelJob job;
    void *context;
    size_t count, next;
} Queue;

static size_t take_index(Queue *queue) {
    thread_lock();
    const size_t index = queue->next++;
    thread_unlock();
    return index;
}

static void drain(void *argument) {
    Queue *queue = argument;
    for (size_t i = take_index(queue); i < queue->count; i = take_index(queue)) queue->job(queue->context, i);
}

void parallel_for(size_t count, ParallelJob job, void *context) {
    Queue queue = {.job = job, .context = context, .count = count};
    const size_t cores = system_core_count();
    Thread threads[MAX_EXTRA_THREADS];
    size_t started = 0;
    while (started < MAX_EXTRA_THREADS && started + 1 < count && started + 1 < cores &&
           thread_start(&threads[started], drain, &queue))
        started++;
    drain(&queue);
    for (size_t i = 0; i < started; i++) thread_join(&threads[i]);
}
