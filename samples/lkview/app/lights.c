#include "app/lights.h"

#include "app/position.h"

static const Setting warm_white = {.numbers = {1, 0.9, 0.76}};
static const float spot_inner_degrees = 20, spot_outer_degrees = 30;

/* A key light, above the camera and to its right: in stage radii, along the camera's axes. The built-in scene leaves
 * room for one so near that its marker is in the picture from the start. */
static lk_vec3 key_light_offset(const Settings *settings) {
    return content_is_built_in(settings) ? lk_vec3_make(0.72f, 0.42f, 0.66f) : lk_vec3_make(0.8f, 0.75f, 1.5f);
}

static lk_vec3 orbit_start(const Settings *settings, const Stage *stage) {
    if (setting_given(settings, FLAG_LIGHT_START)) return dvec3_to_vec3(setting_triple(settings, FLAG_LIGHT_START));
    return lk_mat3_mul_vec3(camera_axes(stage_camera(stage, settings)), key_light_offset(settings));
}

/* Takes the start to where the light is now. It sinks on the far side, which brings its marker into the picture. */
static lk_mat4 orbit_matrix(const Settings *settings) {
    const float angle = 2 * LK_PI * (float)fmod(settings->values[FLAG_TIME].numbers[0] / LIGHT_ORBIT_SECONDS, 1);
    const lk_mat4 sink = lk_mat4_scale(lk_vec3_make(1, 0.75f + 0.25f * cosf(angle), 1));
    return lk_mat4_mul(lk_mat4_rotate(lk_vec3_make(0, 1, 0), angle), sink);
}

static DVec3 spot_aim(const Settings *settings, const Stage *stage) {
    return setting_given(settings, FLAG_AIM) ? setting_triple(settings, FLAG_AIM)
                                             : stage_camera(stage, settings).target;
}

Setting lights_color(const Settings *settings) {
    const bool is_default = settings->light_count == 0 && !setting_given(settings, FLAG_LIGHT_COLOR);
    return is_default ? warm_white : settings->values[FLAG_LIGHT_COLOR];
}

DVec3 lights_position(const Settings *settings, const Stage *stage, size_t index) {
    if (index < settings->light_count && settings->lights[index].kind != LK_LIGHT_DIRECTIONAL)
        return settings->lights[index].position;
    const lk_vec3 in_radii = index < settings->light_count
                                 ? lk_vec3_normalize(dvec3_to_vec3(settings->lights[index].position))
                                 : lk_mat4_mul_point(orbit_matrix(settings), orbit_start(settings, stage));
    return position_moved(stage_center(stage), lk_vec3_scale(in_radii, stage->radius));
}

/* Chosen so that a white surface near the middle is close to white at any scale. GGX divides by pi; the others don't. */
static float orbit_power(const Settings *settings, const Stage *stage, lk_shading shading) {
    const float typical_distance =
        (content_is_built_in(settings) ? 0.85f : 0.73f) * lk_vec3_length(key_light_offset(settings)) * stage->radius;
    const bool fades = setting_whole(settings, FLAG_FALLOFF, 0) == LK_FALLOFF_SQUARE;
    return (fades ? typical_distance * typical_distance : 1) * (shading == LK_SHADING_GGX ? LK_PI : 1);
}

static lk_light make_fixed(const FixedLight *given, const Settings *settings, const Stage *stage) {
    const lk_vec3 position = position_offset(stage->origin, given->position), color = dvec3_to_vec3(given->color);
    switch (given->kind) {
    case LK_LIGHT_DIRECTIONAL: return lk_light_directional(lk_vec3_negate(dvec3_to_vec3(given->position)), color, 1);
    case LK_LIGHT_SPOT:
        return lk_light_spot(position, position_offset(given->position, spot_aim(settings, stage)), color, 1,
                             lk_radians(spot_inner_degrees), lk_radians(spot_outer_degrees));
    default: return lk_light_point(position, color, 1);
    }
}

size_t lights_make(lk_light *lights, const Settings *settings, const Stage *stage, lk_shading shading) {
    size_t count = 0;
    for (; count < settings->light_count; count++)
        lights[count] = make_fixed(&settings->lights[count], settings, stage);
    if (count == 0)
        lights[count++] = lk_light_point(position_offset(stage->origin, lights_position(settings, stage, 0)),
                                         lk_vec3_splat(1), orbit_power(settings, stage, shading));
    const Setting color = lights_color(settings);
    const lk_vec3 tint = {(float)color.numbers[0], (float)color.numbers[1], (float)color.numbers[2]};
    for (size_t i = 0; i < count; i++) {
        lights[i].color = lk_vec3_mul(lights[i].color, tint);
        lights[i].power *= setting_number(settings, FLAG_LIGHT_POWER);
        lights[i].falloff = (lk_falloff)setting_whole(settings, FLAG_FALLOFF, 0);
    }
    return count;
}

static DVec3 rounded_radii(lk_vec3 in_radii) { return position_rounded(dvec3_from_vec3(in_radii), 1); }

void lights_move(Settings *settings, const Stage *stage, size_t index, lk_vec3 offset) {
    const DVec3 moved = position_moved(lights_position(settings, stage, index), offset);
    const lk_vec3 in_radii = lk_vec3_scale(position_offset(stage_center(stage), moved), 1 / stage->radius);
    if (index >= settings->light_count) {
        lk_mat4 to_start;
        if (lk_mat4_inverse_affine(&to_start, orbit_matrix(settings)))
            setting_set_triple(settings, FLAG_LIGHT_START, rounded_radii(lk_mat4_mul_point(to_start, in_radii)));
    } else if (settings->lights[index].kind == LK_LIGHT_DIRECTIONAL) {
        settings->lights[index].position = rounded_radii(lk_vec3_normalize_or(in_radii, lk_vec3_make(0, 1, 0)));
    } else {
        settings->lights[index].position = position_rounded(moved, stage->radius);
    }
}

void lights_pin(Settings *settings, const Stage *stage) {
    if (settings->light_count == 0 && !setting_given(settings, FLAG_LIGHT_START))
        setting_set_triple(settings, FLAG_LIGHT_START, rounded_radii(orbit_start(settings, stage)));
    for (size_t i = 0; i < settings->light_count; i++)
        if (settings->lights[i].kind == LK_LIGHT_SPOT)
            setting_set_triple(settings, FLAG_AIM, spot_aim(settings, stage));
}
