/* Linear colours in other primaries than the viewer's, which are those of sRGB and Rec. 709. */
#ifndef LKVIEW_IMAGE_PRIMARIES_H
#define LKVIEW_IMAGE_PRIMARIES_H

#include "lightkit.h"

/* CIE x and y of each. */
typedef struct Primaries {
    lk_vec2 red, green, blue, white;
} Primaries;

extern const Primaries primaries_rec709, primaries_xyz;

/* What red, green and blue each add to luminance. Here and below, primaries that span no colours count as Rec. 709:
 * some programs write zeros. */
lk_vec3 primaries_luminance(const Primaries *primaries);

/* Converts an image of three floats a pixel to Rec. 709. Its white stays white, but XYZ is taken as measured. */
void primaries_convert(const lk_image *image, const Primaries *from);

#endif
