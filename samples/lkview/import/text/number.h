/* Numbers as exporters write them, read the same in any locale. */
#ifndef LKVIEW_TEXT_NUMBER_H
#define LKVIEW_TEXT_NUMBER_H

#include "lightkit.h"

#include <float.h>

/* Reads up to `most` numbers that blanks separate, and returns how many. Moves *cursor to the first word that it did
 * not read. A comma may be the decimal point, or follow a number. Every spelling of NaN and infinity gives NaN. */
size_t number_read(double *values, size_t most, const char **cursor);

static inline bool number_fits_float(double value) { return fabs(value) <= FLT_MAX; }

static inline bool number_all_fit_float(const double values[3]) {
    return number_fits_float(values[0]) && number_fits_float(values[1]) && number_fits_float(values[2]);
}

static inline lk_vec3 number_narrow(const double values[3]) {
    return lk_vec3_make((float)values[0], (float)values[1], (float)values[2]);
}

#endif
