#include "base/results.h"

LK_API const char *lk_result_string(lk_result result) {
    switch (result) {
    case LK_OK: return "no error";
    case LK_ERROR_ARGUMENT: return "an argument is missing or invalid";
    case LK_ERROR_INDEX: return "an index is not below the vertex count";
    case LK_ERROR_TOO_LARGE: return "too large for the index type or the address space";
    case LK_ERROR_MEMORY: return "out of memory";
    case LK_ERROR_CANCELLED: return "cancelled";
    }
    return "unknown result";
}
