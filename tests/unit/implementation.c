/* The header's implementation, on the allocator that counts and fails, and with its assertions. */
#include "faults.h"
#include "unit/support/work.h"

#include <assert.h>

size_t work_done;

#define LK_ASSERT(condition) (work_done++, assert(condition))
#define LK_MALLOC(size) faults_realloc(NULL, size)
#define LK_REALLOC(pointer, size) faults_realloc(pointer, size)
#define LK_FREE(pointer) faults_free(pointer)
#define LIGHTKIT_IMPLEMENTATION
#include "lightkit.h"
