/* Results: what a function that can fail returns. */
#pragma once

#include "base/compiler.h"

typedef enum lk_result {
    LK_OK,
    LK_ERROR_ARGUMENT,  /* a NULL pointer, a bad stride or count, or an option out of range */
    LK_ERROR_INDEX,     /* an index is not below the vertex count, or a joint not below the bone count */
    LK_ERROR_TOO_LARGE, /* for 32-bit indices, the address space, or a limit that the function states */
    LK_ERROR_MEMORY,    /* an allocation failed */
    LK_ERROR_CANCELLED  /* the `progress` function of an lk_jobs returned false */
} lk_result;

/* One line that says what went wrong. Never NULL. */
LK_API const char *lk_result_string(lk_result result);
