/* Point, directional and spot lights. */
#include "unit/support/reference.h"

static const lk_vec3 ORIGIN = {0, 0, 0}, UP = {0, 1, 0}, WHITE = {1, 1, 1};

TEST(lights_arrive_with_their_direction_and_falloff) {
    const lk_vec3 color = {1, 0.5f, 0.25f}, point = {1, 1, 1};
    lk_light bulb = lk_light_point(lk_vec3_make(1, 4, 5), color, 100);
    CHECK_XYZ(lk_light_incident(bulb, point).to_light, 0, 0.6, 0.8, 3e-7);
    CHECK_XYZ(lk_light_incident(bulb, point).radiance, 4, 2, 1, 1e-6);
    bulb.falloff = LK_FALLOFF_NONE;
    CHECK_XYZ(lk_light_incident(bulb, point).radiance, 100, 50, 25, 0);
    const lk_incident sun = lk_light_incident(lk_light_directional(lk_vec3_make(0, -9, 0), color, 2), point);
    CHECK_XYZ(sun.to_light, 0, 1, 0, 3e-7);
    CHECK_XYZ(sun.radiance, 2, 1, 0.5, 0);
}

static float spot_share(float inner, float outer, float angle) {
    const lk_light spot = lk_light_spot(ORIGIN, UP, WHITE, 1, inner, outer);
    return lk_light_incident(spot, lk_vec3_make(sinf(angle), cosf(angle), 0)).radiance.x;
}

TEST(a_spot_fades_steadily_between_its_two_angles) {
    CHECK_NEAR(spot_share(0.3f, 0.6f, 0.29f), 1, 1e-6);
    for (int step = 30; step < 60; step++)
        CHECK(spot_share(0.3f, 0.6f, 0.01f * (float)step) > spot_share(0.3f, 0.6f, 0.01f * (float)(step + 1)));
    CHECK(spot_share(0.3f, 0.6f, 0.61f) == 0 && spot_share(0.3f, 0.6f, 3) == 0);
    CHECK_NEAR(spot_share(0.5f, 0.5f, 0.49f), 1, 1e-6);
    CHECK_EQUAL(spot_share(0.5f, 0.5f, 0.51f), 0);
}
