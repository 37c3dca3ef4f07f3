/* An allocator that counts, and fails on request. The header and the viewer run on it in the tests. */
#ifndef TESTS_FAULTS_H
#define TESTS_FAULTS_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

void *faults_realloc(void *block, size_t size);
void *faults_calloc(size_t count, size_t size);
void faults_free(void *block);

/* Lets `successes` allocations through and fails the next one. */
void faults_arm(size_t successes);

/* Stops that, and says whether an allocation was failed. */
bool faults_disarm(void);

size_t faults_allocation_count(void); /* since the program started */
size_t faults_live_bytes(void);
size_t faults_take_peak_bytes(void); /* the most that was live since the last call */

#ifdef __cplusplus
}
#endif

#endif
