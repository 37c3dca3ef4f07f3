/* Why an image is not decoded, in the same words for every format. Each returns false. */
#ifndef LKVIEW_IMAGE_REFUSAL_H
#define LKVIEW_IMAGE_REFUSAL_H

#include "base/report.h"

/* For a file that breaks its format's rules. */
static inline bool refuse_broken(const char *cause, const char *name, Report *report) {
    return report_error(report, "%s: the image cannot be decoded: %s", name, cause);
}

static inline bool refuse_cut_short(const char *name, Report *report) {
    return refuse_broken("the file is cut short", name, report);
}

/* For a file that may be sound. `variant` is like "JPEG files with 12 bits". */
static inline bool refuse_variant(const char *variant, const char *name, Report *report) {
    return report_error(report, "%s: %s are not read; convert it to PNG, or a sky to .hdr", name, variant);
}

#endif
