#include "unit/support/reference.h"

static lk_vec3 grey_through(lk_tone_curve curve, double level) {
    return lk_tone_curve_apply(curve, lk_vec3_splat((float)level));
}

TEST(every_tone_curve_rises_from_black_and_stays_within_the_display) {
    for (int i = LK_TONE_NONE; i <= LK_TONE_ACES; i++) {
        const lk_tone_curve curve = (lk_tone_curve)i;
        check_context("curve %d", i);
        CHECK_XYZ(grey_through(curve, -1), 0, 0, 0, 1e-6);
        CHECK_XYZ(grey_through(curve, 3e38), 1, 1, 1, 1e-3);
        for (int step = -30; step < 30; step++) {
            const lk_vec3 color = lk_tone_curve_apply(curve, any_point((float)exp2(step)));
            CHECK(lk_bounds_contains(lk_bounds_make(lk_vec3_splat(0), lk_vec3_splat(1)), color));
            CHECK(grey_through(curve, exp2(step / 3.0)).y <= grey_through(curve, exp2((step + 1) / 3.0)).y);
        }
    }
    CHECK_XYZ(lk_tone_curve_apply(LK_TONE_NONE, lk_vec3_make(2, 0.5f, 0.25f)), 1, 0.5, 0.25, 0);
    CHECK_XYZ(lk_tone_curve_apply(LK_TONE_REINHARD, lk_vec3_make(3, 1, 0)), 0.75, 0.25, 0, 1e-7);
}

/* By the specification, (2, 1, 0.5) has p = 1.96, pn = 0.96 and g = 1 / 1.15. */
TEST(neutral_curve_only_takes_off_the_fresnel_share_until_it_compresses_a_highlight) {
    CHECK_XYZ(lk_tone_curve_apply(LK_TONE_NEUTRAL, lk_vec3_make(0.8f, 0.3f, 0.08f)), 0.76, 0.26, 0.04, 1e-6);
    CHECK_XYZ(lk_tone_curve_apply(LK_TONE_NEUTRAL, lk_vec3_make(0.5f, 0.04f, 0.1f)), 0.47, 0.01, 0.07, 1e-6);
    const double kept = 0.96 / 1.96 / 1.15, added = 0.96 * (1 - 1 / 1.15);
    CHECK_XYZ(lk_tone_curve_apply(LK_TONE_NEUTRAL, lk_vec3_make(2, 1, 0.5f)), 0.96, 0.96 * kept + added,
              0.46 * kept + added, 1e-6);
}

/* The values are those of AgX's own table, at each ninth of its 16.5 stops. */
TEST(agx_follows_its_published_table_and_mixes_its_primaries) {
    static const double table[] = {0,         0.0094135, 0.0302774, 0.0810636, 0.2000341,
                                   0.3992467, 0.6209258, 0.8224253, 0.9467863, 1};
    for (int i = 0; i < 10; i++)
        CHECK_NEAR(pow(grey_through(LK_TONE_AGX, 0.18 * exp2(16.5 * i / 9 - 10)).y, 1 / 2.2), table[i], 2e-4);
    const lk_vec3 red = lk_tone_curve_apply(LK_TONE_AGX, lk_vec3_make(1, 0, 0));
    CHECK_NEAR(red.x, grey_through(LK_TONE_AGX, 0.842479).y, 1e-4);
    CHECK_NEAR(red.y, grey_through(LK_TONE_AGX, 0.042328).y, 1e-4);
}

/* ACES shows middle grey at 4.8 of 48 cd/m2. The colour is the fit, worked out in double precision. */
TEST(aces_puts_middle_grey_near_a_tenth) {
    CHECK_XYZ(grey_through(LK_TONE_ACES, 0.18), 0.1, 0.1, 0.1, 0.01);
    CHECK_XYZ(lk_tone_curve_apply(LK_TONE_ACES, lk_vec3_make(1, 0.5f, 0.1f)), 0.638871, 0.383867, 0.082200, 1e-5);
}
