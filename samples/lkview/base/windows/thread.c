#include "base/windows/win32.h"

#include "base/system.h"
#include "base/thread.h"

#include <math.h>
#include <process.h>

static SRWLOCK lock = SRWLOCK_INIT;
static CONDITION_VARIABLE flag_was_set = CONDITION_VARIABLE_INIT;

static unsigned __stdcall enter(void *argument) {
    const Thread *thread = argument;
    thread->run(thread->context);
    return 0;
}

bool thread_start(Thread *thread, void (*run)(void *context), void *context) {
    *thread = (Thread){.run = run, .context = context};
    const uintptr_t handle =
        _beginthreadex(NULL, THREAD_STACK_SIZE, enter, thread, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    thread->handle = (HANDLE)handle; /* NOLINT(performance-no-int-to-ptr): the C library's type for a handle */
    return handle != 0;
}

void thread_join(Thread *thread) {
    (void)WaitForSingleObject(thread->handle, INFINITE);
    (void)CloseHandle(thread->handle);
}

void thread_lock(void) { AcquireSRWLockExclusive(&lock); }
void thread_unlock(void) { ReleaseSRWLockExclusive(&lock); }

void thread_set_flag(bool *flag) {
    thread_lock();
    *flag = true;
    WakeAllConditionVariable(&flag_was_set);
    thread_unlock();
}

bool thread_await_flag(const bool *flag, double seconds) {
    const double deadline = clock_seconds() + seconds;
    thread_lock();
    while (!*flag && seconds > 0) {
        (void)SleepConditionVariableSRW(&flag_was_set, &lock, (DWORD)ceil(1000 * seconds), 0);
        seconds = deadline - clock_seconds();
    }
    const bool is_set = *flag;
    thread_unlock();
    return is_set;
}
