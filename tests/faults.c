#include "faults.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Each block starts with its size, padded to keep malloc's alignment. */
enum { PREFIX = 16 };

static size_t allocations, failing = SIZE_MAX, live, peak;

#ifdef __TINYC__
static void lock(void) {}
static void unlock(void) {}
#else
static char busy;
static void lock(void) {
    while (__atomic_test_and_set(&busy, __ATOMIC_ACQUIRE)) continue;
}
static void unlock(void) { __atomic_clear(&busy, __ATOMIC_RELEASE); }
#endif

static size_t size_of(const void *block) {
    size_t size = 0;
    if (block) memcpy(&size, (const char *)block - PREFIX, sizeof size);
    return size;
}

static void account(size_t added, size_t removed) {
    lock();
    live = live + added - removed;
    if (live > peak) peak = live;
    unlock();
}

void *faults_realloc(void *block, size_t size) {
    lock();
    const bool fails = allocations++ == failing;
    unlock();
    if (fails || size > SIZE_MAX / 2 - PREFIX) return NULL;
    const size_t old_size = size_of(block);
    char *start = (char *)realloc(block ? (char *)block - PREFIX : NULL, size + PREFIX);
    if (!start) return NULL;
    memcpy(start, &size, sizeof size);
    account(size, old_size);
    return start + PREFIX;
}

void *faults_calloc(size_t count, size_t size) {
    void *block = size != 0 && count > SIZE_MAX / size ? NULL : faults_realloc(NULL, count * size);
    return block ? memset(block, 0, count * size) : NULL;
}

void faults_free(void *block) {
    if (!block) return;
    account(0, size_of(block));
    free((char *)block - PREFIX);
}

void faults_arm(size_t successes) { failing = allocations + successes; }

bool faults_disarm(void) {
    const bool fired = allocations > failing;
    failing = SIZE_MAX;
    return fired;
}

size_t faults_allocation_count(void) { return allocations; }
size_t faults_live_bytes(void) { return live; }

size_t faults_take_peak_bytes(void) {
    const size_t result = peak;
    peak = live;
    return result;
}
