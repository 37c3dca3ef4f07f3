/* Threads, and one lock for the little that they share. */
#ifndef LKVIEW_BASE_THREAD_H
#define LKVIEW_BASE_THREAD_H

#include <stdbool.h>

/* The readers recurse and keep paths on the stack. Left alone, macOS would give 512 KB and Windows 1 MB. */
enum { THREAD_STACK_SIZE = 8 << 20 };

typedef struct Thread {
    void (*run)(void *context);
    void *context;
    void *handle;
} Thread;

/* Calls `run` on a new thread. If that can be started, *thread must stay where it is until thread_join. */
bool thread_start(Thread *thread, void (*run)(void *context), void *context);
void thread_join(Thread *thread);

/* The whole program has this one lock: hold it only to copy a few values, and never twice. */
void thread_lock(void);
void thread_unlock(void);

/* One thread sets a flag, and another waits for that for at most `seconds`. Both take the lock themselves. */
void thread_set_flag(bool *flag);
bool thread_await_flag(const bool *flag, double seconds);

#endif
