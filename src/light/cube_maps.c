#include "light/cube_maps.h"

#include "base/memory.h"
#include "math/packing.h"

/* The direction through a face's point (s, t), each from -1 to 1. */
LK_PRIVATE_INLINE lk_vec3 lki_face_direction(uint32_t face, float s, float t) {
    const float sign = face % 2 ? -1.0f : 1.0f;
    if (face < 2) return lk_vec3_make(sign, -t, -sign * s);
    return face < 4 ? lk_vec3_make(s, sign, sign * t) : lk_vec3_make(sign * s, -t, sign);
}

/* The reverse. */
static uint32_t lki_direction_face(lk_vec2 *point, lk_vec3 d) {
    const float x = fabsf(d.x), y = fabsf(d.y), z = fabsf(d.z);
    if (x > y && x > z) {
        *point = lk_vec2_make(-d.z / d.x, -d.y / x);
        return d.x < 0.0f ? 1 : 0;
    }
    *point = y > z ? lk_vec2_make(d.x / y, d.z / d.y) : lk_vec2_make(d.x / d.z, -d.y / z);
    return y > z ? (d.y < 0.0f ? 3 : 2) : (d.z < 0.0f ? 5 : 4);
}

LK_PRIVATE_INLINE float lki_face_coordinate(int32_t texel, uint32_t size) {
    return (float)(2 * texel + 1) / (float)size - 1.0f;
}

static size_t lki_face_offset(uint32_t size, uint32_t level, uint32_t face) {
    const size_t whole = (size_t)size * size, own = whole >> 2 * level;
    return 4 * (8 * (whole - own) + face * own);
}

LK_API const uint16_t *lk_cube_map_face(const lk_cube_map *cube, uint32_t level, uint32_t face) {
    return cube->texels + lki_face_offset(cube->size, level, face);
}

static bool lki_cube_map_allocate(lk_cube_map *cube, uint32_t size, uint32_t level_count) {
    cube->texels = (uint16_t *)lki_allocate(lki_face_offset(size, level_count, 0), sizeof(uint16_t));
    cube->size = size;
    cube->level_count = level_count;
    return cube->texels != NULL;
}

LK_API void lk_cube_map_free(lk_cube_map *cube) {
    if (!cube) return;
    lki_free(cube->texels);
    memset(cube, 0, sizeof *cube);
}

/* One past an edge is the next face's texel. */
static lk_vec3 lki_cube_texel(const lk_cube_map *cube, uint32_t level, uint32_t face, int32_t x, int32_t y) {
    const uint32_t size = cube->size >> level;
    lk_vec2 point;
    face = lki_direction_face(&point,
                              lki_face_direction(face, lki_face_coordinate(x, size), lki_face_coordinate(y, size)));
    const size_t column = (size_t)lk_min((0.5f * point.x + 0.5f) * (float)size, (float)size - 1);
    const size_t row = (size_t)lk_min((0.5f * point.y + 0.5f) * (float)size, (float)size - 1);
    const uint16_t *texel = lk_cube_map_face(cube, level, face) + 4 * (row * size + column);
    return lk_vec3_make(lk_unpack_half(texel[0]), lk_unpack_half(texel[1]), lk_unpack_half(texel[2]));
}

static lk_vec3 lki_cube_level_sample(const lk_cube_map *cube, uint32_t level, uint32_t face, lk_vec2 point) {
    const float size = (float)(cube->size >> level);
    const float x = (0.5f * point.x + 0.5f) * size + 0.5f, y = (0.5f * point.y + 0.5f) * size + 0.5f;
    const int32_t right = (int32_t)x, lower = (int32_t)y;
    lk_vec3 rows[2];
    for (int32_t i = 0; i < 2; i++)
        rows[i] = lk_vec3_lerp(lki_cube_texel(cube, level, face, right - 1, lower - 1 + i),
                               lki_cube_texel(cube, level, face, right, lower - 1 + i), x - (float)right);
    return lk_vec3_lerp(rows[0], rows[1], y - (float)lower);
}

LK_API lk_vec3 lk_cube_map_sample(const lk_cube_map *cube, lk_vec3 direction, float level) {
    lk_vec2 point;
    const uint32_t face = lki_direction_face(&point, lk_vec3_normalize_or(direction, lk_vec3_make(0, 1, 0)));
    level = lk_is_finite(level) ? lk_clamp(level, 0, (float)(cube->level_count - 1)) : 0.0f;
    const uint32_t sharper = (uint32_t)level, rougher = sharper + 1 < cube->level_count ? sharper + 1 : sharper;
    return lk_vec3_scale(lk_vec3_lerp(lki_cube_level_sample(cube, sharper, face, point),
                                      lki_cube_level_sample(cube, rougher, face, point), level - (float)sharper),
                         cube->scale);
}

/* atan2(y, x) in turns, for x and y from 0 up and not both 0. It is within 2e-6 (Abramowitz and Stegun, 4.4.47). */
LK_PRIVATE_INLINE float lki_quadrant_turns(float y, float x) {
    const float t = lk_min(x, y) / lk_max(x, y), t2 = t * t;
    const float angle = t * (0.999866f + t2 * (-0.3302995f + t2 * (0.180141f + t2 * (-0.085133f + t2 * 0.0208351f))));
    return y > x ? 0.25f - angle * (0.5f / LK_PI) : angle * (0.5f / LK_PI);
}

typedef struct lki_cube_filler {
    lk_cube_map cube;
    uint32_t level;
    lki_panorama from;
} lki_cube_filler;

static void lki_fill_cube_row(void *work, size_t index) {
    const lki_cube_filler *job = (const lki_cube_filler *)work;
    const uint32_t size = job->cube.size >> job->level, face = (uint32_t)(index / size);
    const float t = lki_face_coordinate((int32_t)(index % size), size), unscale = 1.0f / job->cube.scale;
    uint16_t *texel = job->cube.texels + lki_face_offset(job->cube.size, job->level, 0) + 4 * index * size;
    for (uint32_t x = 0; x < size; x++, texel += 4) {
        const lk_vec3 d = lki_face_direction(face, lki_face_coordinate((int32_t)x, size), t);
        const float from_x = lki_quadrant_turns(fabsf(d.z), fabsf(d.x)), around = d.x < 0.0f ? 0.5f - from_x : from_x;
        const float up = 2.0f * lki_quadrant_turns(fabsf(d.y), sqrtf(d.x * d.x + d.z * d.z));
        const lk_vec4 sum = lki_four_vector(lki_panorama_sample(job->from, d.z < 0.0f ? 0.5f - around : 0.5f + around,
                                                                d.y < 0.0f ? 0.5f + up : 0.5f - up));
        const float inverse = 1.0f / sum.w;
        texel[0] = lk_pack_half(sum.x * inverse * unscale);
        texel[1] = lk_pack_half(sum.y * inverse * unscale);
        texel[2] = lk_pack_half(sum.z * inverse * unscale);
        texel[3] = lk_pack_half(1);
    }
}

static void lki_fill_cube_level(lk_cube_map cube, uint32_t level, lki_panorama from, const lk_jobs *jobs) {
    lki_cube_filler job = {cube, level, from};
    lki_run(jobs, 6 * (size_t)(cube.size >> level), lki_fill_cube_row, &job);
}

LK_API lk_result lk_cube_map_from_sky(lk_cube_map *cube, const lk_image *sky, const lk_environment_options *options) {
    lk_image image;
    lk_environment_options chosen;
    lk_result result = cube ? lki_check_sky(&image, &chosen, sky, options) : LK_ERROR_ARGUMENT;
    if (result != LK_OK) return result;
    const size_t width = 4 * (size_t)chosen.size;
    const lki_panorama panorama = {(lk_vec4 *)lki_allocate(lki_panorama_size(width), sizeof(lk_vec4)), width};
    lk_cube_map made;
    result = lki_cube_map_allocate(&made, chosen.size, 1) && panorama.texels ? LK_OK : LK_ERROR_MEMORY;
    if (result == LK_OK) lki_read_sky(panorama, &image, &chosen.jobs);
    if (result == LK_OK && !lki_goes_on(&chosen.jobs, 0.5f)) result = LK_ERROR_CANCELLED;
    if (result == LK_OK) {
        made.scale = lki_panorama_scale(panorama);
        lki_fill_cube_level(made, 0, panorama, &chosen.jobs);
        *cube = made;
    } else {
        lk_cube_map_free(&made);
    }
    lki_free(panorama.texels);
    return result;
}
