/* Compares the sample's window with lk_shade. It uses no mesh and no texture: it casts a ray through each pixel at
 * exact ellipsoids, and takes their tangents and bumps from formulas.
 *
 *     compare WIDTH HEIGHT SECONDS tiles|quarters|flat plain|stretched|mirrored <PIXELS
 *
 * PIXELS is a screen SCREEN_WIDTH wide, in blue, green, red and a spare byte, with the window at its top left. */
#include "lightkit.h"

#include <stdio.h>
#include <stdlib.h>

enum { SCREEN_WIDTH = 960, SCREEN_HEIGHT = 540, FEWEST_PIXELS = 500 };

typedef struct Ellipsoid {
    const char *name;
    lk_vec3 centre, scale, albedo;
} Ellipsoid;

static const Ellipsoid ellipsoids[] = {{"plain", {-2.5f, 0, 0}, {1, 1, 1}, {0.5f, 0.04f, 0.02f}},
                                       {"stretched", {0, 0, 0}, {0.8f, 1.5f, 0.8f}, {0.5f, 0.27f, 0.04f}},
                                       {"mirrored", {2.5f, 0, 0}, {-1, 1, 1}, {0, 0.2f, 0.5f}}};
static const lk_vec3 eye = {0, 1.5f, 9}, z_axis = {0, 0, 1};
static const float tilt = -0.3f;

static float fraction(float x) { return x - floorf(x); }
static lk_vec3 turned(lk_vec3 v, float angle) { return lk_quat_mul_vec3(lk_quat_from_axis_angle(z_axis, angle), v); }
static lk_vec3 divided(lk_vec3 a, lk_vec3 b) { return lk_vec3_make(a.x / b.x, a.y / b.y, a.z / b.z); }

/* The tangent-space normal at a point of the unit sphere. False near a crease, where filtering decides the colour. */
static bool bump_at(lk_vec3 *bump, const char *map, lk_vec3 point) {
    const float u = 4 * (0.5f + atan2f(point.x, point.z) / (2 * LK_PI)), v = 2 * acosf(point.y) / LK_PI;
    *bump = z_axis;
    if (strcmp(map, "quarters") == 0) { /* as sample_test.sh writes it */
        const float right = fraction(u) < 0.5f ? 191 : 96, up = fraction(v) < 0.5f ? 175 : 64;
        *bump = lk_vec3_make(right / 127.5f - 1, up / 127.5f - 1, 224 / 127.5f - 1);
        return fabsf(fraction(2 * u) - 0.5f) < 0.4f && fabsf(fraction(2 * v) - 0.5f) < 0.4f;
    }
    if (strcmp(map, "tiles") == 0) { /* a stud is 0.7 (1 - r^2 / 0.28^2) of 26 texels high, on a tile of 128 */
        const float x = fraction(4 * u - 0.5f / 128) - 0.5f, y = fraction(4 * v - 0.5f / 128) - 0.5f;
        const float slope = 2 * 0.7f / (0.28f * 0.28f) * 26 / 128;
        *bump = lk_vec3_normalize(lk_vec3_make(slope * x, -slope * y, 1));
        return hypotf(x, y) < 0.28f - 16.0f / 128; /* mip level 3 reaches 16 texels */
    }
    return true;
}

/* Where a ray from the eye meets the unit sphere that the ellipsoid was made from. False if it misses, or if the map
 * is seen at such a slant, or so near a pole, that it is blurred. */
static bool cast(lk_vec3 *point, const Ellipsoid *shape, lk_vec3 direction) {
    const lk_vec3 from = divided(turned(lk_vec3_sub(eye, shape->centre), -tilt), shape->scale);
    const lk_vec3 along = lk_vec3_normalize(divided(turned(direction, -tilt), shape->scale));
    const float to_nearest = -lk_vec3_dot(from, along), facing2 = 1 - lk_vec3_dot(from, from) + to_nearest * to_nearest;
    if (facing2 < 0.5f) return false;
    *point = lk_vec3_add(from, lk_vec3_scale(along, to_nearest - sqrtf(facing2)));
    return fabsf(point->y) < 0.7f;
}

/* In sRGB, from 0 to 255. */
static lk_vec3 color_at(const Ellipsoid *shape, lk_vec3 point, lk_vec3 bump, float seconds) {
    const lk_vec3 east = lk_vec3_normalize(lk_vec3_make(point.z, 0, -point.x)), north = lk_vec3_cross(point, east);
    const lk_vec3 bent = lk_mat3_mul_vec3(lk_mat3_make(east, north, point), bump);
    const lk_vec3 normal = lk_vec3_normalize(turned(divided(bent, shape->scale), tilt));
    const lk_vec3 position = lk_vec3_add(shape->centre, turned(lk_vec3_mul(point, shape->scale), tilt));

    lk_material material = lk_material_make(shape->albedo);
    material.shading = LK_SHADING_GGX;
    material.roughness = 0.4f;
    material.metallic = 0.6f;
    material.ambient = 0.03f;
    const lk_vec3 lamp = {3.4f * sinf(0.7f * seconds), 1.6f, 3.4f * cosf(0.7f * seconds)};
    const lk_light lights[] = {lk_light_point(lamp, lk_vec3_make(1, 0.95f, 0.85f), 90),
                               lk_light_directional(lk_vec3_make(1, 0.3f, -0.4f), lk_vec3_make(0.5f, 0.7f, 1), 1)};
    return lk_vec3_scale(lk_color_to_srgb(lk_tone_map(lk_shade(material, lights, 2, position, normal, eye))), 255);
}

static float difference(lk_vec3 a, lk_vec3 b) {
    return lk_max(fabsf(a.x - b.x), lk_max(fabsf(a.y - b.y), fabsf(a.z - b.z)));
}

/* The colour is rounded to 8 bits, and so is the map, twice: on a highlight, one step of the map is several of the
 * colour. */
static float rounding_error(const Ellipsoid *shape, lk_vec3 point, lk_vec3 bump, float seconds) {
    const float step = 2.0f / 255;
    const lk_vec3 color = color_at(shape, point, bump, seconds);
    return 1 + difference(color, color_at(shape, point, lk_vec3_add(bump, lk_vec3_make(step, 0, 0)), seconds)) +
           difference(color, color_at(shape, point, lk_vec3_add(bump, lk_vec3_make(0, step, 0)), seconds));
}

static lk_vec3 ray_through(int x, int y, float width, float height) {
    const lk_vec3 forward = lk_vec3_normalize(lk_vec3_scale(eye, -1)), right = {1, 0, 0};
    const float pixel = 2 * tanf(lk_radians(27) / 2) / height;
    const lk_vec3 offset = {pixel * ((float)x + 0.5f - width / 2), pixel * (height / 2 - (float)y - 0.5f), 1};
    return lk_mat3_mul_vec3(lk_mat3_make(right, lk_vec3_cross(right, forward), forward), offset);
}

int main(int argc, char **argv) {
    static unsigned char screen[SCREEN_HEIGHT][SCREEN_WIDTH][4];
    const Ellipsoid *shape = NULL;
    for (size_t i = 0; argc == 6 && i < sizeof ellipsoids / sizeof *ellipsoids; i++)
        if (strcmp(argv[5], ellipsoids[i].name) == 0) shape = &ellipsoids[i];
    if (!shape || fread(screen, sizeof screen, 1, stdin) != 1) {
        fputs("compare: wrong arguments, or too few pixels\n", stderr);
        return EXIT_FAILURE;
    }

    const float width = strtof(argv[1], NULL), height = strtof(argv[2], NULL), seconds = strtof(argv[3], NULL);
    int count = 0, wrong = 0;
    float worst = 0, sum = 0;
    for (int y = 0; y < SCREEN_HEIGHT && (float)y < height; y++) {
        for (int x = 0; x < SCREEN_WIDTH && (float)x < width; x++) {
            lk_vec3 point, bump;
            if (!cast(&point, shape, ray_through(x, y, width, height)) || !bump_at(&bump, argv[4], point)) continue;
            const lk_vec3 seen = {screen[y][x][2], screen[y][x][1], screen[y][x][0]};
            const float error = difference(seen, color_at(shape, point, bump, seconds));
            wrong += error > rounding_error(shape, point, bump, seconds);
            worst = lk_max(worst, error);
            sum += error;
            count++;
        }
    }
    printf("%s: %d pixels, %d wrong, off by %.2f on average and %.2f at most\n", shape->name, count, wrong,
           (double)(sum / (float)count), (double)worst);
    return count >= FEWEST_PIXELS && wrong == 0 && sum <= (float)count ? EXIT_SUCCESS : EXIT_FAILURE;
}
