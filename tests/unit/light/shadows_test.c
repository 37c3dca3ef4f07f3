#include "unit/support/reference.h"

enum { CAPACITY = 12, SIDE = 512 };

static const lk_vec3 up = {0, 1, 0}, white = {1, 1, 1};
static const lk_bounds yard = {{-50, 0, -50}, {50, 4, 50}};

typedef struct fitted {
    lk_shadow_map maps[CAPACITY];
    size_t count;
} fitted;

static lk_mat4 camera_at(lk_vec3 eye, lk_vec3 target, float z_near, lk_clip_space clip) {
    return lk_mat4_mul(lk_mat4_perspective_infinite(0.8f, 1.5f, z_near, clip), lk_mat4_look_at(eye, target, up));
}

static fitted fit(lk_light light, lk_bounds casters, lk_mat4 camera, lk_clip_space clip, lk_shadow_options options) {
    fitted result = {.count = 0};
    options.size = SIDE;
    CHECK_EQUAL(lk_shadow_fit(result.maps, &result.count, CAPACITY, light, casters, camera, clip, &options), LK_OK);
    return result;
}

/* In clip space, after the division. False if a filter there would leave the map. */
static bool covers(lk_vec3 *at, const lk_shadow_map *map, lk_vec3 point, lk_clip_space clip) {
    const lk_vec4 clipped = lk_mat4_mul_vec4(map->view_projection, lk_vec4_from_vec3(point, 1));
    if (clipped.w <= 0) return false;
    *at = lk_vec3_scale(lk_vec3_from_vec4(clipped), 1 / clipped.w);
    return lk_max(fabsf(at->x), fabsf(at->y)) < 1 - 8.0f / SIDE && at->z <= 1 &&
           at->z >= (clip == LK_CLIP_OPENGL ? -1.0f : 0.0f);
}

static const lk_shadow_map *first_that_covers(const fitted *all, lk_vec3 point, lk_clip_space clip) {
    lk_vec3 at;
    for (size_t i = 0; i < all->count; i++)
        if (covers(&at, &all->maps[i], point, clip)) return &all->maps[i];
    return NULL;
}

static lk_vec3 any_point_in(lk_bounds box) {
    return lk_vec3_add(lk_bounds_center(box), lk_vec3_mul(any_point(0.5f), lk_bounds_size(box)));
}

/* A caster between the point and the light has the same place in the map and a nearer depth, and a step of one texel
 * is one texel. */
static void check_shadow_of(lk_vec3 point, lk_vec3 caster, const lk_shadow_map *map, lk_clip_space clip,
                            bool reversed) {
    lk_vec3 at = {0, 0, 0}, blocked = {0, 0, 0};
    covers(&at, map, point, clip);
    covers(&blocked, map, caster, clip);
    CHECK_NEAR(lk_vec2_distance(lk_vec2_make(at.x, at.y), lk_vec2_make(blocked.x, blocked.y)), 0, 1.0 / SIDE);
    CHECK(reversed ? blocked.z > at.z && blocked.z <= 1
                   : blocked.z < at.z && blocked.z >= (clip == LK_CLIP_OPENGL ? -1.0f : 0.0f));
    const lk_vec4 x = lk_mat4_mul_vec4(map->view_projection, lk_vec4_from_vec3(map->texel_x, 0));
    const lk_vec4 y = lk_mat4_mul_vec4(map->view_projection, lk_vec4_from_vec3(map->texel_y, 0));
    CHECK_NEAR(x.x * SIDE, 2, 1e-3);
    CHECK_NEAR(y.y * SIDE, clip == LK_CLIP_VULKAN ? -2 : 2, 1e-3);
}

TEST(every_shadow_that_the_camera_sees_is_in_a_map_for_each_light_clip_space_and_scale) {
    int shadows = 0;
    for (int round = 0; round < 180; round++) {
        const lk_clip_space clip = (lk_clip_space)(round % 3);
        const float scale = powf(10, random_between(-3, 4));
        const lk_bounds casters = {lk_vec3_scale(lk_vec3_make(-1, -0.3f, -0.6f), scale), lk_vec3_splat(scale)};
        const lk_bounds receivers = lk_bounds_grow(casters, round % 5 ? 0 : scale);
        const lk_vec3 lamp = any_point(2 * scale), eye = any_point(3 * scale),
                      aim = lk_vec3_sub(any_point(scale), lamp);
        lk_light lights[3];
        lights[0] = lk_light_directional(aim, white, 1);
        lights[1] = lk_light_point(lamp, white, 1);
        lights[2] = lk_light_spot(lamp, aim, white, 1, 0.1f, random_between(0.2f, 2));
        const lk_light light = lights[round / 3 % 3];
        const lk_shadow_options options = {
            .reversed = round / 9 % 2, .receivers = round % 5 ? NULL : &receivers, .origin = eye};
        const lk_mat4 camera = camera_at(lk_vec3_splat(0), lk_vec3_sub(any_point(scale), eye), 0.01f * scale, clip);
        const fitted all = fit(light, casters, camera, clip, options);
        const lk_frustum seen = lk_frustum_from_mat4(camera, clip);
        check_context("round %d", round);
        for (int i = 0; i < 60; i++) {
            const lk_vec3 point = any_point_in(receivers);
            const lk_incident incident = lk_light_incident(light, point);
            const float distance = light.kind == LK_LIGHT_DIRECTIONAL ? 2 * scale : lk_vec3_distance(lamp, point);
            const lk_vec3 caster =
                lk_vec3_add(point, lk_vec3_scale(incident.to_light, distance * random_between(0.1f, 0.8f)));
            if (!lk_frustum_contains(seen, lk_vec3_sub(point, eye)) || incident.radiance.x == 0 ||
                !lk_bounds_contains(casters, caster) || distance < 0.1f * scale)
                continue;
            const lk_shadow_map *map = first_that_covers(&all, lk_vec3_sub(point, eye), clip);
            if (CHECK(map != NULL))
                check_shadow_of(lk_vec3_sub(point, eye), lk_vec3_sub(caster, eye), map, clip, options.reversed);
            shadows++;
        }
    }
    CHECK(shadows > 500);
}

TEST(cascades_keep_texels_in_step_with_the_distance_from_the_camera) {
    const lk_light sun = lk_light_directional(lk_vec3_make(1, -2, 0.5f), white, 1);
    const lk_mat4 camera = camera_at(lk_vec3_make(0, 1, 45), lk_vec3_make(0, 0, 40), 0.1f, LK_CLIP_VULKAN);
    const fitted all = fit(sun, yard, camera, LK_CLIP_VULKAN, (lk_shadow_options){.nearest = 2});
    CHECK(all.count >= 3);
    for (int step = 1; step < 7; step++) {
        const float distance = (float)(1 << step);
        const lk_shadow_map *map = first_that_covers(&all, lk_vec3_make(0, 0.3f, 45 - distance), LK_CLIP_VULKAN);
        REQUIRE(map != NULL);
        CHECK(lk_max(lk_vec3_length(map->texel_x), lk_vec3_length(map->texel_y)) * SIDE < 8 * distance);
    }
}

/* Where a fixed point lies within its texel says where the grid is. */
TEST(texels_stay_in_place_while_the_camera_moves_and_turns) {
    lk_light lights[2];
    lights[0] = lk_light_directional(lk_vec3_make(1, -2, 0.5f), white, 1);
    lights[1] = lk_light_point(lk_vec3_make(9, 90, 3), white, 1);
    for (size_t kind = 0; kind < COUNT_OF(lights); kind++) {
        float texel = 0, first = 0;
        int same_size = 0;
        for (int step = 0; step < 100; step++) {
            const lk_vec3 eye = {0.0137f * (float)step, 2, 8 - 0.0071f * (float)step};
            const lk_vec3 forward = {0.003f * (float)step - 0.2f, -0.3f, -1},
                          point = lk_vec3_sub(lk_vec3_make(0.3f, 0, 1), eye);
            const fitted all = fit(lights[kind], yard, camera_at(lk_vec3_splat(0), forward, 0.1f, LK_CLIP_VULKAN),
                                   LK_CLIP_VULKAN, (lk_shadow_options){.nearest = 4, .origin = eye});
            const lk_shadow_map *map = first_that_covers(&all, point, LK_CLIP_VULKAN);
            lk_vec3 at = {0, 0, 0};
            REQUIRE(map != NULL && covers(&at, map, point, LK_CLIP_VULKAN));
            const float size = lk_vec3_length(map->texel_x), place = at.x * SIDE / 2;
            if (step > 0) CHECK_NEAR(remainderf(log2f(size / texel), 1), 0, 1e-4);
            if (size == texel) CHECK_NEAR(remainderf(place - first, 1), 0, 0.002);
            same_size += size == texel;
            if (size != texel) texel = size, first = place;
        }
        CHECK(same_size > 90);
    }
}

TEST(a_model_seen_whole_needs_one_map_and_a_lamp_inside_it_six) {
    const lk_bounds model = {{-1, -1, -1}, {1, 1, 1}};
    const lk_mat4 camera = camera_at(lk_vec3_make(2, 2, 6), lk_vec3_splat(0), 0.1f, LK_CLIP_OPENGL);
    const lk_mat4 flat = lk_mat4_orthographic(-3, 3, -3, 3, -9, 9, LK_CLIP_OPENGL);
    const lk_light inside = lk_light_point(lk_vec3_make(0.1f, 0.2f, 0), white, 1);
    const lk_shadow_options plain = {0};
    CHECK_EQUAL(fit(lk_light_directional(lk_vec3_make(0, -1, 0), white, 1), model, flat, LK_CLIP_OPENGL, plain).count,
                1);
    CHECK_EQUAL(fit(lk_light_point(lk_vec3_make(2, 2, 2), white, 1), model, camera, LK_CLIP_OPENGL, plain).count, 1);
    CHECK_EQUAL(fit(inside, model, camera, LK_CLIP_OPENGL, plain).count, 6);

    lk_shadow_map maps[6];
    size_t count = 99;
    CHECK_EQUAL(lk_shadow_fit(maps, &count, 5, inside, model, camera, LK_CLIP_OPENGL, NULL), LK_ERROR_TOO_LARGE);
    CHECK_EQUAL(count, 99);
}

TEST(no_map_is_made_where_no_shadow_can_be_seen) {
    const lk_mat4 toward = camera_at(lk_vec3_make(0, 9, 99), lk_vec3_splat(0), 0.1f, LK_CLIP_VULKAN);
    const lk_mat4 away = camera_at(lk_vec3_make(0, 9, 99), lk_vec3_make(0, 9, 200), 0.1f, LK_CLIP_VULKAN);
    const lk_light sun = lk_light_directional(lk_vec3_make(0, -1, 0), white, 1);
    const lk_bounds dot = {{1, 1, 1}, {1, 1, 1}}, aside = {{200, 0, 0}, {201, 1, 1}};
    const lk_shadow_options on_yard = {.receivers = &yard};
    CHECK_EQUAL(fit(sun, yard, away, LK_CLIP_VULKAN, on_yard).count, 0);
    CHECK_EQUAL(fit(sun, lk_bounds_empty(), toward, LK_CLIP_VULKAN, on_yard).count, 0);
    CHECK_EQUAL(fit(sun, dot, toward, LK_CLIP_VULKAN, on_yard).count, 0);
    CHECK_EQUAL(fit(sun, aside, toward, LK_CLIP_VULKAN, on_yard).count, 0);
    CHECK_EQUAL(
        fit(lk_light_spot(lk_vec3_make(0, 9, 0), up, white, 1, 0.1f, 0.3f), yard, toward, LK_CLIP_VULKAN, on_yard)
            .count,
        0);
}

TEST(fitting_refuses_missing_outputs_tiny_maps_and_numbers_that_are_not_finite) {
    const lk_light sun = lk_light_directional(up, white, 1);
    const lk_vec3 bad = {0, not_a_number(), 0};
    const lk_bounds bad_box = {{0, 0, 0}, {infinite(), 1, 1}};
    const lk_mat4 camera = lk_mat4_identity();
    const lk_shadow_options options[] = {{.size = 8}, {.receivers = &bad_box}, {.origin = bad}, {.nearest = bad.y}};
    lk_shadow_map map;
    size_t count;
    for (size_t i = 0; i < COUNT_OF(options); i++)
        CHECK_EQUAL(lk_shadow_fit(&map, &count, 1, sun, yard, camera, LK_CLIP_VULKAN, &options[i]), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_shadow_fit(NULL, &count, 1, sun, yard, camera, LK_CLIP_VULKAN, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_shadow_fit(&map, NULL, 1, sun, yard, camera, LK_CLIP_VULKAN, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_shadow_fit(&map, &count, 1, sun, bad_box, camera, LK_CLIP_VULKAN, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_shadow_fit(&map, &count, 1, lk_light_point(bad, white, 1), yard, camera, LK_CLIP_VULKAN, NULL),
                LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_shadow_fit(&map, &count, 1, sun, yard, lk_mat4_scale(bad), LK_CLIP_VULKAN, NULL), LK_ERROR_ARGUMENT);
}
