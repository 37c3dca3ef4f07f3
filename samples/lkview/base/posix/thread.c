#include "base/posix/features.h"

#include "base/thread.h"

#include <math.h>
#include <pthread.h>
#include <string.h>
#include <time.h>

_Static_assert(sizeof(pthread_t) <= sizeof(void *), "a Thread's handle must hold a pthread_t");

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t flag_was_set = PTHREAD_COND_INITIALIZER;

static void *enter(void *argument) {
    const Thread *thread = argument;
    thread->run(thread->context);
    return NULL;
}

bool thread_start(Thread *thread, void (*run)(void *context), void *context) {
    *thread = (Thread){.run = run, .context = context};
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) return false;
    (void)pthread_attr_setstacksize(&attributes, THREAD_STACK_SIZE);
    pthread_t handle;
    const bool started = pthread_create(&handle, &attributes, enter, thread) == 0;
    if (started) memcpy(&thread->handle, &handle, sizeof handle);
    (void)pthread_attr_destroy(&attributes);
    return started;
}

void thread_join(Thread *thread) {
    pthread_t handle;
    memcpy(&handle, &thread->handle, sizeof handle);
    (void)pthread_join(handle, NULL);
}

void thread_lock(void) { (void)pthread_mutex_lock(&lock); }
void thread_unlock(void) { (void)pthread_mutex_unlock(&lock); }

void thread_set_flag(bool *flag) {
    thread_lock();
    *flag = true;
    (void)pthread_cond_broadcast(&flag_was_set);
    thread_unlock();
}

/* By the wall clock, because macOS has no pthread_condattr_setclock. */
static struct timespec from_now(double seconds) {
    const long second = 1000000000;
    struct timespec now;
    (void)clock_gettime(CLOCK_REALTIME, &now);
    const long long nanoseconds = now.tv_nsec + llround(seconds * (double)second);
    return (struct timespec){.tv_sec = now.tv_sec + (time_t)(nanoseconds / second),
                             .tv_nsec = (long)(nanoseconds % second)};
}

bool thread_await_flag(const bool *flag, double seconds) {
    const struct timespec deadline = from_now(seconds);
    thread_lock();
    while (!*flag && pthread_cond_timedwait(&flag_was_set, &lock, &deadline) == 0) continue;
    const bool is_set = *flag;
    thread_unlock();
    return is_set;
}
