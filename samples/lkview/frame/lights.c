#include "frame/lights.h"

#include "loading/assets.h"
#include "model/position.h"

static const DVec3 warm_white = {1, 0.9, 0.76};
static const float spot_inner_degrees = 20, spot_outer_degrees = 30;

/* A key light, above the camera and to its right: in scene radii, along the camera's axes. The built-in scene leaves
 * room for one so near that its marker is in the picture from the start. */
static lk_vec3 key_light_offset(const Settings *settings) {
    return assets_are_built_in(settings) ? lk_vec3_make(0.72f, 0.42f, 0.66f) : lk_vec3_make(0.8f, 0.75f, 1.5f);
}

static lk_vec3 orbit_start(const Settings *settings, const Arrangement *arrangement) {
    if (IS_GIVEN(settings, light_start)) return dvec3_to_vec3(settings->light_start);
    return lk_mat3_mul_vec3(camera_axes(arrangement->camera), key_light_offset(settings));
}

/* Takes the start to where the light is now. It sinks on the far side, which brings its marker into the picture. */
static lk_mat4 orbit_matrix(const Settings *settings) {
    const float angle = 2 * LK_PI * (float)fmod(settings->time / LIGHT_ORBIT_SECONDS, 1);
    const lk_mat4 sink = lk_mat4_scale(lk_vec3_make(1, 0.75f + 0.25f * cosf(angle), 1));
    return lk_mat4_mul(lk_mat4_rotate(lk_vec3_make(0, 1, 0), angle), sink);
}

static DVec3 spot_aim(const Settings *settings, const Arrangement *arrangement) {
    return IS_GIVEN(settings, aim) ? settings->aim : arrangement->camera.target;
}

bool lights_orbit(const Settings *settings) {
    return settings->light_count == 0 && settings->environment.kind != ENVIRONMENT_FILE;
}

DVec3 lights_color(const Settings *settings) {
    const bool is_default = settings->light_count == 0 && !IS_GIVEN(settings, light_color);
    return is_default ? warm_white : settings->light_color;
}

DVec3 lights_position(const Settings *settings, const Arrangement *arrangement, size_t index) {
    if (index < settings->light_count && settings->lights[index].kind != LK_LIGHT_DIRECTIONAL)
        return settings->lights[index].position;
    const lk_vec3 in_radii = index < settings->light_count
                                 ? lk_vec3_normalize(dvec3_to_vec3(settings->lights[index].position))
                                 : lk_mat4_mul_point(orbit_matrix(settings), orbit_start(settings, arrangement));
    return position_moved(arrangement_center(arrangement), lk_vec3_scale(in_radii, arrangement->radius));
}

/* Chosen so that a white surface near the middle is close to white at any scale. GGX divides by pi; the others don't. */
static float orbit_power(const Settings *settings, const Arrangement *arrangement, lk_shading shading) {
    const float typical_distance = (assets_are_built_in(settings) ? 0.85f : 0.73f) *
                                   lk_vec3_length(key_light_offset(settings)) * arrangement->radius;
    const bool fades = settings->falloff == LK_FALLOFF_SQUARE;
    const float beside_studio = settings->environment.kind == ENVIRONMENT_STUDIO ? 0.6f : 1;
    return beside_studio * (fades ? typical_distance * typical_distance : 1) * (shading == LK_SHADING_GGX ? LK_PI : 1);
}

static lk_light make_fixed(const FixedLight *given, const Settings *settings, const Arrangement *arrangement) {
    const lk_vec3 position = position_offset(arrangement->origin, given->position), color = dvec3_to_vec3(given->color);
    switch (given->kind) {
    case LK_LIGHT_DIRECTIONAL: return lk_light_directional(lk_vec3_negate(dvec3_to_vec3(given->position)), color, 1);
    case LK_LIGHT_SPOT:
        return lk_light_spot(position, position_offset(given->position, spot_aim(settings, arrangement)), color, 1,
                             lk_radians(spot_inner_degrees), lk_radians(spot_outer_degrees));
    default: return lk_light_point(position, color, 1);
    }
}

size_t lights_make(lk_light *lights, const Settings *settings, const Arrangement *arrangement, lk_shading shading) {
    size_t count = 0;
    for (; count < settings->light_count; count++)
        lights[count] = make_fixed(&settings->lights[count], settings, arrangement);
    if (lights_orbit(settings))
        lights[count++] =
            lk_light_point(position_offset(arrangement->origin, lights_position(settings, arrangement, 0)),
                           lk_vec3_splat(1), orbit_power(settings, arrangement, shading));
    const lk_vec3 tint = dvec3_to_vec3(lights_color(settings));
    for (size_t i = 0; i < count; i++) {
        lights[i].color = lk_vec3_mul(lights[i].color, tint);
        lights[i].power *= (float)settings->light_power;
        lights[i].falloff = settings->falloff;
    }
    return count;
}

static DVec3 rounded_radii(lk_vec3 in_radii) { return position_rounded(dvec3_from_vec3(in_radii), 1); }

void lights_move(Settings *settings, const Arrangement *arrangement, size_t index, lk_vec3 offset) {
    const DVec3 moved = position_moved(lights_position(settings, arrangement, index), offset);
    const lk_vec3 in_radii =
        lk_vec3_scale(position_offset(arrangement_center(arrangement), moved), 1 / arrangement->radius);
    if (index >= settings->light_count) {
        lk_mat4 to_start;
        if (lk_mat4_inverse_affine(&to_start, orbit_matrix(settings)))
            flag_set_triple(settings, SETTING(light_start), rounded_radii(lk_mat4_mul_point(to_start, in_radii)));
    } else if (settings->lights[index].kind == LK_LIGHT_DIRECTIONAL) {
        settings->lights[index].position = rounded_radii(lk_vec3_normalize_or(in_radii, lk_vec3_make(0, 1, 0)));
    } else {
        settings->lights[index].position = position_rounded(moved, arrangement->radius);
    }
}

void lights_pin(Settings *settings, const Arrangement *arrangement) {
    if (lights_orbit(settings) && !IS_GIVEN(settings, light_start))
        flag_set_triple(settings, SETTING(light_start), rounded_radii(orbit_start(settings, arrangement)));
    for (size_t i = 0; i < settings->light_count; i++)
        if (settings->lights[i].kind == LK_LIGHT_SPOT)
            flag_set_triple(settings, SETTING(aim), spot_aim(settings, arrangement));
}
