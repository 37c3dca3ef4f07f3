/* Results: what a function that can fail returns. */

typedef enum lk_result {
    LK_OK,
    LK_ERROR_ARGUMENT,
    LK_ERROR_INDEX,
    LK_ERROR_TOO_LARGE,
    LK_ERROR_MEMORY,
    LK_ERROR_CANCELLED
} lk_result;

/* One line that says what went wrong. Never NULL. */
LK_API const char *lk_result_string(lk_result result);
