/* Generated maps whose kind is known, because they are made from surfaces in double precision. */
#ifndef TESTS_IMAGE_MAPS_H
#define TESTS_IMAGE_MAPS_H

#include "check.h"
#include "lightkit.h"

enum { MAP_SIDE = 128, WAVE_COUNT = 6 };

typedef struct test_map {
    uint8_t pixels[MAP_SIDE][MAP_SIDE][3];
} test_map;

static const double FULL_TURN = 6.283185307179586;

static inline lk_image view_of(test_map *map) {
    const lk_image view = {map->pixels, MAP_SIDE, MAP_SIDE, 3, 8, 0};
    return view;
}

static inline uint8_t to_byte(double level) { return (uint8_t)(level < 0 ? 0 : level > 255 ? 255 : level + 0.5); }

static inline void set_color(uint8_t *pixel, double red, double green, double blue) {
    pixel[0] = to_byte(red);
    pixel[1] = to_byte(green);
    pixel[2] = to_byte(blue);
}

static inline void set_direction(uint8_t *pixel, double x, double y, double z) {
    const double scale = 127.5 / sqrt(x * x + y * y + z * z);
    set_color(pixel, 127.5 + scale * x, 127.5 + scale * y, 127.5 + scale * z);
}

/* A sum of waves that tiles. Y points to the top of the image. */
typedef struct surface {
    double along_x[WAVE_COUNT], along_y[WAVE_COUNT], phase[WAVE_COUNT], amplitude[WAVE_COUNT];
} surface;

static surface random_surface(uint32_t most_periods, double steepness) {
    surface made;
    for (int i = 0; i < WAVE_COUNT; i++) {
        made.along_x[i] = FULL_TURN / (double)MAP_SIDE * (1 + random_below(most_periods)) * (i % 2 ? 1 : -1);
        made.along_y[i] = FULL_TURN / (double)MAP_SIDE * (1 + random_below(most_periods));
        made.phase[i] = (double)random_between(0, 6);
        made.amplitude[i] = steepness / sqrt(made.along_x[i] * made.along_x[i] + made.along_y[i] * made.along_y[i]);
    }
    return made;
}

typedef struct surface_point {
    double height, slope_x, slope_y;
} surface_point;

static surface_point surface_at(const surface *waves, double x, double y) {
    surface_point point = {0, 0, 0};
    for (int i = 0; i < WAVE_COUNT; i++) {
        const double angle = waves->along_x[i] * x + waves->along_y[i] * y + waves->phase[i];
        const double rise = waves->amplitude[i] * cos(angle);
        point.height += waves->amplitude[i] * sin(angle);
        point.slope_x += rise * waves->along_x[i];
        point.slope_y += rise * waves->along_y[i];
    }
    return point;
}

static inline void draw_tiling_map(test_map *map, uint32_t most_periods, double steepness) {
    const surface waves = random_surface(most_periods, steepness);
    for (int y = 0; y < MAP_SIDE; y++) {
        for (int x = 0; x < MAP_SIDE; x++) {
            const surface_point point = surface_at(&waves, x, -y);
            set_direction(map->pixels[y][x], -point.slope_x, -point.slope_y, 1);
        }
    }
}

typedef struct atlas_style {
    double detail;     /* the steepness of the bumps on the islands */
    double padding;    /* pixels by which each island's rim is smeared outwards */
    int wrong_islands; /* of 9: those whose green is flipped, as by a baker that ignores mirroring */
    uint8_t unused[3];
} atlas_style;

/* One diamond-shaped island, turned and maybe mirrored. Its tilt, from the low-polygon normals, is such that the jump at
 * its border looks like a Y-down surface's: that is what misleads a plain correlation. */
static inline void draw_island(test_map *map, int number, const atlas_style *style) {
    const surface waves = random_surface(14, style->detail);
    const double turn = (double)random_between(0, 6), mirror = number % 2 ? -1 : 1, radius = 17;
    const double c = cos(turn), s = sin(turn), green_sign = number < style->wrong_islands ? -1 : 1;
    for (int row = -20; row <= 20; row++) {
        for (int column = -20; column <= 20; column++) {
            const double distance = fabs((double)row) + fabs((double)column);
            if (distance > radius + style->padding) continue;
            const double inwards = distance > radius ? radius / distance : 1, x = column * inwards, y = -row * inwards;
            const surface_point point = surface_at(&waves, mirror * (c * x - s * y), s * x + c * y);
            const double slope_x = mirror * c * point.slope_x + s * point.slope_y + 0.04 * x;
            const double slope_y = -mirror * s * point.slope_x + c * point.slope_y - 0.04 * y;
            set_direction(map->pixels[22 + 42 * (number / 3) + row][22 + 42 * (number % 3) + column], -slope_x,
                          -green_sign * slope_y, 1);
        }
    }
}

static inline void draw_atlas(test_map *map, const atlas_style *style) {
    for (int y = 0; y < MAP_SIDE; y++)
        for (int x = 0; x < MAP_SIDE; x++) memcpy(map->pixels[y][x], style->unused, 3);
    for (int number = 0; number < 9; number++) draw_island(map, number, style);
}

/* Noise in each pixel, and an error that a whole 8x8 block shares, as JPEG leaves. */
static inline void add_noise(test_map *map, float per_pixel, float per_block) {
    for (int block = 0; block < MAP_SIDE * MAP_SIDE / 64 * 3; block++) {
        const int channel = block % 3, left = block / 3 % (MAP_SIDE / 8) * 8, top = block / 3 / (MAP_SIDE / 8) * 8;
        const float shared = random_between(-per_block, per_block);
        for (int i = 0; i < 64; i++) {
            uint8_t *value = &map->pixels[top + i / 8][left + i % 8][channel];
            *value = to_byte((double)((float)*value + shared + random_between(-per_pixel, per_pixel)));
        }
    }
}

/* Light and shade over one colour. */
static inline void draw_picture(test_map *map, double red, double green, double blue) {
    const surface waves = random_surface(5, 0.025);
    for (int y = 0; y < MAP_SIDE; y++) {
        for (int x = 0; x < MAP_SIDE; x++) {
            const double light = 1 + surface_at(&waves, x, y).height / 2;
            set_color(map->pixels[y][x], red * light, green * light, blue * light);
        }
    }
}

#endif
