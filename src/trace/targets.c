#include "trace/targets.h"

#include "base/memory.h"
#include "mesh/normals.h"
#include "trace/bvh_build.h"
#include "trace/progress.h"

/* Rings of equal area on a disc, a golden angle apart, lifted onto the hemisphere: each direction brings equal light. */
static void lki_spread_directions(lk_vec3 *directions, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        const double squared = (i + 0.5) / count, angle = 2.399963229728653 * i;
        directions[i] = lk_vec3_make((float)(sqrt(squared) * cos(angle)), (float)(sqrt(squared) * sin(angle)),
                                     (float)sqrt(1 - squared));
    }
}

static lk_result lki_target_prepare(lki_target *target, const lk_geometry *geometry, const lk_bake_options *options,
                                    lki_stage *stage) {
    lk_result result = lki_check_geometry(&target->geometry, geometry, lki_positions_only);
    if (result != LK_OK) return result;
    if (!lki_is_absent_or_valid(geometry->normals, 3)) return LK_ERROR_ARGUMENT;
    target->direction_count = options->occlusion_rays;
    target->occlusion_distance = options->occlusion_distance;
    target->directions = (lk_vec3 *)lki_allocate(target->direction_count, sizeof(lk_vec3));
    if (!target->directions) return LK_ERROR_MEMORY;
    lki_spread_directions(target->directions, target->direction_count);
    lk_normal_options smooth;
    memset(&smooth, 0, sizeof smooth);
    smooth.jobs = lki_next_jobs(stage, 0.06f, lki_corner_count(geometry));
    if (!geometry->normals.data) {
        target->corner_normals = (lk_vec3 *)lki_allocate(lki_corner_count(geometry), sizeof(lk_vec3));
        result =
            target->corner_normals ? lk_generate_normals(target->corner_normals, geometry, &smooth) : LK_ERROR_MEMORY;
    }
    const lk_bvh_options tree = {lki_next_jobs(stage, 0.15f, lki_corner_count(geometry))};
    return result == LK_OK ? lk_bvh_build(&target->bvh, geometry, &tree) : result;
}

static void lki_target_free(lki_target *target) {
    lk_bvh_free(&target->bvh);
    lki_free(target->corner_normals);
    lki_free(target->directions);
}

static lk_vec3 lki_flat_normal(const lki_target *target, uint32_t triangle) {
    lk_vec3 corners[3];
    lki_fetch_corners(corners, &target->geometry, target->geometry.positions, triangle);
    return lk_triangle_normal(corners[0], corners[1], corners[2]);
}

static lk_vec3 lki_smooth_normal(const lki_target *target, lk_hit at) {
    lk_vec3 normals[3];
    if (target->corner_normals)
        memcpy(normals, target->corner_normals + 3 * (size_t)at.triangle, sizeof normals);
    else
        lki_fetch_corners(normals, &target->geometry, target->geometry.normals, at.triangle);
    const lk_vec3 mixed = lki_mix_corners(normals[0], normals[1], normals[2], at.u, at.v);
    const float squared = lk_vec3_length_squared(mixed);
    return lki_is_ordinary(squared) ? lk_vec3_scale(mixed, 1 / sqrtf(squared)) : lki_flat_normal(target, at.triangle);
}

static void lki_count_open_rays(uint32_t counts[2], const lki_target *target, lk_hit at, lki_share share) {
    lk_vec3 corners[3];
    lki_fetch_corners(corners, &target->geometry, target->geometry.positions, at.triangle);
    const lk_vec3 normal = lki_smooth_normal(target, at), flat = lki_flat_normal(target, at.triangle);
    const lk_vec3 up = lk_vec3_dot(flat, normal) < 0.0f ? lk_vec3_negate(flat) : flat;
    const lk_bounds box =
        lk_bounds_add_point(lk_bounds_add_point(lk_bounds_make(corners[0], corners[0]), corners[1]), corners[2]);
    const lk_vec3 origin = lk_vec3_add(lki_mix_corners(corners[0], corners[1], corners[2], at.u, at.v),
                                       lk_vec3_scale(up, 2e-6f * lki_largest_coordinate(box)));

    const uint32_t mixed = share.seed * 0x9e3779b1u;
    const float angle = (float)((mixed ^ mixed >> 15) * 0x85ebca6bu >> 8) * (2 * LK_PI / 16777216);
    const lk_vec3 side = lk_vec3_perpendicular(normal);
    const lk_vec3 turned =
        lk_vec3_add(lk_vec3_scale(side, cosf(angle)), lk_vec3_scale(lk_vec3_cross(normal, side), sinf(angle)));
    const lk_mat3 frame = lk_mat3_make(turned, lk_vec3_cross(normal, turned), normal);
    for (uint32_t i = share.first; i < target->direction_count; i += share.step, counts[0]++) {
        const lk_vec3 direction = lk_mat3_mul_vec3(frame, target->directions[i]);
        const lk_vec3 above = lk_vec3_sub(direction, lk_vec3_scale(up, 2 * lk_min(lk_vec3_dot(direction, up), 0)));
        counts[1] += !lk_bvh_any(&target->bvh, lk_ray_make(origin, above), target->occlusion_distance);
    }
}

static float lki_open_share(const uint32_t counts[2]) {
    return counts[0] > 0 ? (float)counts[1] / (float)counts[0] : 1.0f;
}
