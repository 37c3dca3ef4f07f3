#include "math/frusta.kernels.h"

LK_API lk_result lk_cull_bounds(bool *visible, const lk_bounds *boxes, size_t count, lk_frustum frustum) {
    if (count == 0) return LK_OK;
    if (!visible || !boxes) return LK_ERROR_ARGUMENT;
    for (size_t i = lki_kernel(lki_cull_bounds)(visible, boxes, count, &frustum); i < count; i++)
        visible[i] = lk_frustum_overlaps_bounds(frustum, boxes[i]);
    return LK_OK;
}
