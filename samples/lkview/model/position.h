/* Positions in a file's own coordinates are doubles, so that survey data keeps its millimetres. The offsets between
 * them are small enough for floats, and so for lightkit.h. */
#ifndef LKVIEW_MODEL_POSITION_H
#define LKVIEW_MODEL_POSITION_H

#include "model/model.h"

static inline DVec3 position_moved(DVec3 from, lk_vec3 offset) {
    return (DVec3){from.x + (double)offset.x, from.y + (double)offset.y, from.z + (double)offset.z};
}

static inline lk_vec3 position_offset(DVec3 from, DVec3 to) {
    return lk_vec3_make((float)(to.x - from.x), (float)(to.y - from.y), (float)(to.z - from.z));
}

static inline DVec3 dvec3_from_vec3(lk_vec3 v) { return position_moved((DVec3){0}, v); }
static inline lk_vec3 dvec3_to_vec3(DVec3 v) { return position_offset((DVec3){0}, v); }

/* Drops the decimals beyond a millionth of `extent`, which keeps the printed command line short. */
static inline DVec3 position_rounded(DVec3 exact, float extent) {
    if (extent <= 0) return exact;
    const double unit = pow(10, fmax(0, 6 - floor(log10((double)extent))));
    return (DVec3){round(exact.x * unit) / unit, round(exact.y * unit) / unit, round(exact.z * unit) / unit};
}

#endif
