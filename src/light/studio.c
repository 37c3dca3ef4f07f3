#include "light/studio.h"

#include "light/skies.h"
#include "math/cameras.h"

typedef struct lki_softbox {
    lk_vec3 toward, light;
    lk_vec2 half_size; /* at a distance of 1 */
} lki_softbox;

static lk_vec3 lki_softbox_light(const lki_softbox *box, const lk_mat3 *to_box, lk_vec3 direction) {
    if (lk_vec3_dot(direction, box->toward) <= 0.0f) return lk_vec3_splat(0);
    const lk_vec3 seen = lk_mat3_mul_vec3(*to_box, direction);
    const float x = fabsf(seen.x) / box->half_size.x, y = fabsf(seen.y) / box->half_size.y, depth = -seen.z;
    if (x >= depth || y >= depth) return lk_vec3_splat(0);
    const float edges = lk_smoothstep(1, 0.8f, x / depth) * lk_smoothstep(1, 0.8f, y / depth);
    return lk_vec3_scale(box->light, edges * (1.0f - 0.2f * (x * x + y * y) / (depth * depth)));
}

LK_API lk_result lk_image_studio(const lk_image *sky) {
    enum { box_count = 5 };
    /* The first is small enough to become a light, and so casts a shadow. */
    static const lki_softbox boxes[box_count] = {{{-0.42f, 1, 0.3f}, {52, 51, 49}, {0.09f, 0.09f}},
                                                 {{-0.8f, 0.35f, 0.6f}, {2.6f, 2.55f, 2.45f}, {0.36f, 0.3f}},
                                                 {{1, 0.2f, 0.1f}, {1.9f, 2, 2.2f}, {0.18f, 0.5f}},
                                                 {{-0.45f, 0.25f, -1}, {2.2f, 2.2f, 2.3f}, {0.6f, 0.16f}},
                                                 {{0.45f, 1, -0.5f}, {1, 1, 1}, {0.35f, 0.35f}}};
    lk_image to;
    const lk_result result = lki_check_image(&to, sky, 3);
    if (result != LK_OK || to.bits != 32) return result != LK_OK ? result : LK_ERROR_ARGUMENT;
    lk_mat3 to_box[box_count];
    for (int i = 0; i < box_count; i++)
        to_box[i] = lk_mat3_from_mat4(lk_mat4_look_at(lk_vec3_splat(0), boxes[i].toward, lk_vec3_make(0, 1, 0)));
    const lki_turn step = lki_turn_by(1.0 / to.width);
    for (size_t y = 0; y < to.height; y++) {
        const lki_turn polar = lki_row_turn(y, to.height);
        const float up = (float)polar.cosine, floor_light = 0.08f + 0.1f * lk_smoothstep(0, -1, up);
        const float room =
            lk_lerp(floor_light, 0.32f - 0.22f * lk_smoothstep(0, 0.8f, up), lk_smoothstep(-0.1f, 0.1f, up));
        lki_turn around = lki_column_turn(0, to.width);
        for (size_t x = 0; x < to.width; x++, around = lki_turn_add(around, step)) {
            const lk_vec3 direction = lki_sky_direction(polar, around);
            lk_vec3 light = lk_vec3_splat(room);
            for (int i = 0; i < box_count; i++)
                light = lk_vec3_add(light, lki_softbox_light(&boxes[i], &to_box[i], direction));
            const float values[4] = {light.x, light.y, light.z, 1};
            for (int channel = 0; channel < to.channels; channel++)
                lki_write_level(&to, x, y, channel, values[channel]);
        }
    }
    return LK_OK;
}
