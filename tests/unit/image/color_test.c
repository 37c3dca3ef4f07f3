/* Between sRGB and linear light. */
#include "unit/support/reference.h"

TEST(srgb_follows_the_standard_curve_both_ways_for_every_byte) {
    for (int byte = 0; byte < 256; byte++) {
        const double encoded = byte / 255.0,
                     linear = byte <= 10 ? encoded / 12.92 : pow((encoded + 0.055) / 1.055, 2.4);
        CHECK_NEAR(lk_srgb_to_linear((float)encoded), linear, 1e-6 * linear);
        CHECK_NEAR(lk_linear_to_srgb((float)linear), encoded, 1e-6);
    }
    CHECK_XYZ(lk_color_from_srgb(lk_vec3_make(0, 0.5f, 1)), 0, pow(0.555 / 1.055, 2.4), 1, 1e-6);
    CHECK_XYZ(lk_color_to_srgb(lk_vec3_make(-3, 0.001f, 1e30f)), 0, 0.01292, 1, 1e-8);
}
