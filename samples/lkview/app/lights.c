#include "app/lights.h"

#include "app/position.h"

static const setting warm_white = {.numbers = {1, 0.9, 0.76}};
static const float spot_inner_degrees = 20, spot_outer_degrees = 30;

/* A key light, above the camera and to its right: in stage radii, along the camera's axes. The built-in scene leaves
 * room for one so near that its marker is in the picture from the start. */
static lk_vec3 key_light_offset(const settings *all) {
    return content_is_built_in(all) ? lk_vec3_make(0.72f, 0.42f, 0.66f) : lk_vec3_make(0.8f, 0.75f, 1.5f);
}

static lk_vec3 orbit_start(const settings *all, const stage *set) {
    if (setting_given(all, FLAG_LIGHT_START)) return dvec3_to_vec3(setting_triple(all, FLAG_LIGHT_START));
    return lk_mat3_mul_vec3(camera_axes(stage_camera(set, all)), key_light_offset(all));
}

/* Takes the start to where the light is now. It sinks on the far side, which brings its marker into the picture. */
static lk_mat4 orbit_matrix(const settings *all) {
    const float angle = 2 * LK_PI * (float)fmod(all->values[FLAG_TIME].numbers[0] / LIGHT_ORBIT_SECONDS, 1);
    const lk_mat4 sink = lk_mat4_scale(lk_vec3_make(1, 0.75f + 0.25f * cosf(angle), 1));
    return lk_mat4_mul(lk_mat4_rotate(lk_vec3_make(0, 1, 0), angle), sink);
}

static dvec3 spot_aim(const settings *all, const stage *set) {
    return setting_given(all, FLAG_AIM) ? setting_triple(all, FLAG_AIM) : stage_camera(set, all).target;
}

setting lights_color(const settings *all) {
    const bool is_default = all->light_count == 0 && !setting_given(all, FLAG_LIGHT_COLOR);
    return is_default ? warm_white : all->values[FLAG_LIGHT_COLOR];
}

dvec3 lights_position(const settings *all, const stage *set, size_t index) {
    if (index < all->light_count && all->lights[index].kind != LK_LIGHT_DIRECTIONAL) return all->lights[index].position;
    const lk_vec3 in_radii = index < all->light_count ? lk_vec3_normalize(dvec3_to_vec3(all->lights[index].position))
                                                      : lk_mat4_mul_point(orbit_matrix(all), orbit_start(all, set));
    return position_moved(stage_center(set), lk_vec3_scale(in_radii, set->radius));
}

/* Chosen so that a white surface near the middle is close to white at any scale. GGX divides by pi; the others don't. */
static float orbit_power(const settings *all, const stage *set, lk_shading shading) {
    const float typical_distance =
        (content_is_built_in(all) ? 0.85f : 0.73f) * lk_vec3_length(key_light_offset(all)) * set->radius;
    const bool fades = setting_whole(all, FLAG_FALLOFF, 0) == LK_FALLOFF_SQUARE;
    return (fades ? typical_distance * typical_distance : 1) * (shading == LK_SHADING_GGX ? LK_PI : 1);
}

static lk_light make_fixed(const fixed_light *given, const settings *all, const stage *set) {
    const lk_vec3 position = position_offset(set->origin, given->position), color = dvec3_to_vec3(given->color);
    switch (given->kind) {
    case LK_LIGHT_DIRECTIONAL: return lk_light_directional(lk_vec3_negate(dvec3_to_vec3(given->position)), color, 1);
    case LK_LIGHT_SPOT:
        return lk_light_spot(position, position_offset(given->position, spot_aim(all, set)), color, 1,
                             lk_radians(spot_inner_degrees), lk_radians(spot_outer_degrees));
    default: return lk_light_point(position, color, 1);
    }
}

size_t lights_make(lk_light *lights, const settings *all, const stage *set, lk_shading shading) {
    size_t count = 0;
    for (; count < all->light_count; count++) lights[count] = make_fixed(&all->lights[count], all, set);
    if (count == 0)
        lights[count++] = lk_light_point(position_offset(set->origin, lights_position(all, set, 0)), lk_vec3_splat(1),
                                         orbit_power(all, set, shading));
    const setting color = lights_color(all);
    const lk_vec3 tint = {(float)color.numbers[0], (float)color.numbers[1], (float)color.numbers[2]};
    for (size_t i = 0; i < count; i++) {
        lights[i].color = lk_vec3_mul(lights[i].color, tint);
        lights[i].power *= setting_number(all, FLAG_LIGHT_POWER);
        lights[i].falloff = (lk_falloff)setting_whole(all, FLAG_FALLOFF, 0);
    }
    return count;
}

static dvec3 rounded_radii(lk_vec3 in_radii) { return position_rounded(dvec3_from_vec3(in_radii), 1); }

void lights_move(settings *all, const stage *set, size_t index, lk_vec3 offset) {
    const dvec3 moved = position_moved(lights_position(all, set, index), offset);
    const lk_vec3 in_radii = lk_vec3_scale(position_offset(stage_center(set), moved), 1 / set->radius);
    if (index >= all->light_count) {
        lk_mat4 to_start;
        if (lk_mat4_inverse_affine(&to_start, orbit_matrix(all)))
            setting_set_triple(all, FLAG_LIGHT_START, rounded_radii(lk_mat4_mul_point(to_start, in_radii)));
    } else if (all->lights[index].kind == LK_LIGHT_DIRECTIONAL) {
        all->lights[index].position = rounded_radii(lk_vec3_normalize_or(in_radii, lk_vec3_make(0, 1, 0)));
    } else {
        all->lights[index].position = position_rounded(moved, set->radius);
    }
}

void lights_pin(settings *all, const stage *set) {
    if (all->light_count == 0 && !setting_given(all, FLAG_LIGHT_START))
        setting_set_triple(all, FLAG_LIGHT_START, rounded_radii(orbit_start(all, set)));
    for (size_t i = 0; i < all->light_count; i++)
        if (all->lights[i].kind == LK_LIGHT_SPOT) setting_set_triple(all, FLAG_AIM, spot_aim(all, set));
}
