#include "scene/patterns.h"

#include "base/memory.h"
#include "base/parallel.h"

#include <stdio.h>

/* A pattern at one point. Colour and gloss are sRGB; height is in sphere radii, or in widths of a flat image. */
typedef struct Sample {
    lk_vec3 color;
    float height, gloss;
} Sample;

/* ---------- Noise and cells ---------- */

/* 0 up to `from`, 1 beyond `to`, and smooth between. */
static float ramp(float from, float to, float x) {
    const float t = lk_clamp((x - from) / (to - from), 0, 1);
    return t * t * (3 - 2 * t);
}

/* From 0 to 1, with no pattern between neighbouring keys. */
static float scatter(uint32_t key) {
    key = (key ^ key >> 15) * 0x9e3779b1u;
    key = (key ^ key >> 13) * 0x85ebca6bu;
    return (float)(key >> 8) * 0x1p-24f;
}

/* Random values on a lattice, blended. Coordinates are above -256. */
static float noise(lk_vec3 point) {
    const uint32_t step_y = 1031, step_z = 1031 * 1031;
    const lk_vec3 at = lk_vec3_add(point, lk_vec3_splat(256));
    const uint32_t x = (uint32_t)at.x, y = (uint32_t)at.y, z = (uint32_t)at.z;
    const lk_vec3 t = {ramp(0, 1, at.x - (float)x), ramp(0, 1, at.y - (float)y), ramp(0, 1, at.z - (float)z)};
    float edges[4];
    for (uint32_t i = 0; i < 4; i++) {
        const uint32_t key = x + (y + i % 2) * step_y + (z + i / 2) * step_z;
        edges[i] = lk_lerp(scatter(key), scatter(key + 1), t.x);
    }
    return lk_lerp(lk_lerp(edges[0], edges[1], t.y), lk_lerp(edges[2], edges[3], t.y), t.z);
}

/* Noise at ever finer scales, around 0. Turning the point between them hides the lattice. */
static float rough_noise(lk_vec3 point, int octaves) {
    const lk_mat3 turn_and_double = {{{1.33f, 1.33f, -0.67f}, {-0.67f, 1.33f, 1.33f}, {1.33f, -0.67f, 1.33f}}};
    float sum = 0, weight = 1;
    for (int i = 0; i < octaves; i++) {
        sum += weight * (noise(point) - 0.5f);
        point = lk_mat3_mul_vec3(turn_and_double, point);
        weight *= 0.52f;
    }
    return sum;
}

enum { SITE_COUNT = 180, SITE_REACH = 24 };

/* Points spread evenly over the sphere, from the top down, each a golden angle further round. */
static void spread_sites(lk_vec3 *sites) {
    for (int i = 0; i < SITE_COUNT; i++) {
        const float y = 1 - (2 * (float)i + 1) / SITE_COUNT, radius = sqrtf(1 - y * y), angle = 2.3999632f * (float)i;
        sites[i] = lk_vec3_make(radius * cosf(angle), y, radius * sinf(angle));
    }
}

typedef struct Cell {
    uint32_t site;
    float to_site, to_border;
} Cell;

/* Sites are sorted by height, so only those at about the point's height can be the nearest two. */
static Cell find_cell(lk_vec3 point, const lk_vec3 *sites) {
    const int level = (int)((1 - point.y) * SITE_COUNT / 2);
    int nearest = 0;
    float best = -1, second = -1;
    for (int i = level < SITE_REACH ? 0 : level - SITE_REACH; i <= level + SITE_REACH && i < SITE_COUNT; i++) {
        const float cosine = lk_vec3_dot(point, sites[i]);
        second = lk_max(second, lk_min(best, cosine));
        if (cosine > best) nearest = i;
        best = lk_max(best, cosine);
    }
    const float distance = lk_vec3_distance(point, sites[nearest]);
    return (Cell){(uint32_t)nearest, distance, (sqrtf(2 - 2 * second) - distance) / 2};
}

/* ---------- The patterns ---------- */

typedef struct Spot {
    lk_vec2 uv;
    lk_vec3 point; /* on the unit sphere */
    const lk_vec3 *sites;
} Spot;

static lk_vec3 blend(lk_vec3 color, float red, float green, float blue, float share) {
    return lk_vec3_lerp(color, lk_vec3_make(red, green, blue), share);
}

static Sample paint_planet(Spot at) {
    const float altitude = rough_noise(lk_vec3_scale(at.point, 2.1f), 7) + 0.05f, land = ramp(0, 0.012f, altitude);
    const float ice = ramp(0.98f, 1.04f, fabsf(at.point.y) + 0.6f * lk_max(altitude, -0.05f) + 0.08f);
    lk_vec3 color = blend(lk_vec3_make(0.07f, 0.24f, 0.56f), 0.16f, 0.62f, 0.78f, ramp(-0.2f, 0.03f, altitude));
    color = blend(color, 0.89f, 0.81f, 0.58f, land);
    color = blend(color, 0.33f, 0.58f, 0.24f, ramp(0.01f, 0.06f, altitude));
    color = blend(color, 0.62f, 0.50f, 0.36f, ramp(0.14f, 0.32f, altitude));
    color = blend(color, 0.96f, 0.97f, 1, lk_max(ice, ramp(0.38f, 0.46f, altitude)));
    return (Sample){color, 0.16f * lk_max(altitude, 0), lk_lerp(0.9f, 0.15f, lk_max(land, ice))};
}

static Sample paint_dimples(Spot at) {
    const float dent = 1 - ramp(0, 0.125f, find_cell(at.point, at.sites).to_site);
    return (Sample){blend(lk_vec3_make(0.96f, 0.74f, 0.30f), 0.88f, 0.56f, 0.16f, dent), -0.03f * dent, 1};
}

static Sample paint_scales(Spot at) {
    const Cell scale = find_cell(at.point, at.sites);
    const float glaze = ramp(0.004f, 0.016f, scale.to_border);
    const lk_vec3 tint = blend(lk_vec3_make(0.05f, 0.52f, 0.60f), 0.36f, 0.84f, 0.72f, scatter(scale.site + 1));
    const float height = 0.014f * ramp(0, 0.045f, scale.to_border) - 0.7f * scale.to_site * scale.to_site;
    return (Sample){lk_vec3_lerp(lk_vec3_make(0.10f, 0.16f, 0.20f), tint, glaze), height, 0.9f * glaze};
}

/* It twists one way, so a mirrored copy is easy to tell. */
static Sample paint_spiral(Spot at) {
    const float phase = 2 * LK_PI * (7 * at.uv.x + 5 * at.uv.y);
    const float cap = ramp(0.975f, 0.985f, fabsf(at.point.y)), girth = 1 - at.point.y * at.point.y;
    const lk_vec3 stripes =
        blend(lk_vec3_make(0.86f, 0.18f, 0.20f), 0.97f, 0.93f, 0.86f, ramp(-0.1f, 0.1f, sinf(phase)));
    return (Sample){blend(stripes, 0.97f, 0.93f, 0.86f, cap), 0.05f * girth * sqrtf(sinf(phase) * sinf(phase) + 0.02f),
                    0.8f};
}

/* Slabs in a running bond. */
static Sample paint_paving(Spot at) {
    enum { ROWS = 8, COLUMNS = 4 };
    const uint32_t row = (uint32_t)(at.uv.y * ROWS);
    const float x = at.uv.x * COLUMNS + 0.5f * (float)(row % 2), y = at.uv.y * ROWS;
    const float across = x - floorf(x), down = y - floorf(y);
    const float to_joint = lk_min(lk_min(across, 1 - across) / COLUMNS, lk_min(down, 1 - down) / ROWS);
    const float shade = scatter(1 + row * COLUMNS + (uint32_t)x % COLUMNS), slab = ramp(0.001f, 0.009f, to_joint);
    const float grain = rough_noise(lk_vec3_make(across * 6, down * 3, shade * 9), 3);
    const lk_vec3 stone = blend(lk_vec3_make(0.46f, 0.47f, 0.53f), 0.60f, 0.57f, 0.56f, shade + 0.5f * grain);
    return (Sample){lk_vec3_lerp(lk_vec3_splat(0.26f), stone, slab), slab * (0.004f + 0.003f * grain), 0.5f * slab};
}

typedef struct Pattern {
    const char *name;
    Sample (*paint)(Spot at);
    uint32_t width, height; /* twice as wide as high if it wraps a sphere */
    float shininess;
} Pattern;

static const Pattern PATTERNS[PATTERN_COUNT] = {
    [PATTERN_PLANET] = {"planet", paint_planet, 1024, 512, 90},
    [PATTERN_DIMPLES] = {"dimples", paint_dimples, 512, 256, 40},
    [PATTERN_SCALES] = {"scales", paint_scales, 512, 256, 120},
    [PATTERN_SPIRAL] = {"spiral", paint_spiral, 512, 256, 70},
    [PATTERN_PAVING] = {"paving", paint_paving, 384, 384, 30},
};

/* ---------- From patterns to images ---------- */

typedef struct Canvas {
    const Pattern *pattern;
    const lk_vec3 *sites;
    float *heights;
    uint8_t *colors, *normals, *gloss;
} Canvas;

static void put_pixel(uint8_t *pixels, size_t index, lk_vec3 color) {
    const float channels[] = {color.x, color.y, color.z, 1};
    for (size_t i = 0; i < 4; i++) pixels[4 * index + i] = (uint8_t)(lk_clamp(channels[i], 0, 1) * 255 + 0.5f);
}

static void paint_row(void *context, size_t row) {
    const Canvas *canvas = context;
    const size_t width = canvas->pattern->width;
    const float v = ((float)row + 0.5f) / (float)canvas->pattern->height, radius = sinf(LK_PI * v), y = cosf(LK_PI * v);
    for (size_t column = 0; column < width; column++) {
        const float u = ((float)column + 0.5f) / (float)width;
        const lk_vec3 point = {-radius * sinf(2 * LK_PI * u), y, -radius * cosf(2 * LK_PI * u)};
        const Sample painted = canvas->pattern->paint((Spot){{u, v}, point, canvas->sites});
        put_pixel(canvas->colors, row * width + column, painted.color);
        put_pixel(canvas->gloss, row * width + column, lk_vec3_splat(painted.gloss));
        canvas->heights[row * width + column] = painted.height;
    }
}

static void make_normal_map(void *context, size_t index) {
    const Canvas *canvas = (const Canvas *)context + index;
    const uint32_t width = canvas->pattern->width, height = canvas->pattern->height;
    const bool sphere = width > height;
    const lk_height_options options = {.depth = (float)height / (sphere ? LK_PI : 1), .sharp = true, .sphere = sphere};
    (void)lk_image_height_to_normal(&(lk_image){canvas->normals, width, height, 4, 8, 0},
                                    &(lk_image){canvas->heights, width, height, 1, 32, 0}, &options);
}

/* Puts a blank image into a slot of the newest material, and returns its pixels. */
static uint8_t *add_map(Model *model, const Pattern *from, MapSlot slot, const char *suffix) {
    char name[64];
    (void)snprintf(name, sizeof name, "%s-%s", from->name, suffix);
    Texture *added = model_add_texture(model, name, NULL);
    if (!added) return NULL;
    added->image = (Image){memory_allocate((size_t)from->width * from->height, 4), from->width, from->height};
    if (slot == MAP_NORMAL) added->kind = LK_MAP_Y_UP;
    model->materials[model->material_count - 1].maps[slot].texture = (int32_t)model->texture_count - 1;
    return added->image.pixels;
}

static bool add_blank_material(Canvas *canvas, Model *model) {
    Material *added = model_add_material(model, canvas->pattern->name);
    if (!added) return false;
    added->surface.albedo = lk_vec3_splat(1);
    added->surface.specular = lk_vec3_splat(0.7f);
    added->surface.shininess = canvas->pattern->shininess;
    canvas->colors = add_map(model, canvas->pattern, MAP_COLOR, "color");
    canvas->normals = add_map(model, canvas->pattern, MAP_NORMAL, "normal");
    canvas->gloss = add_map(model, canvas->pattern, MAP_SPECULAR, "specular");
    canvas->heights =
        memory_allocate((size_t)canvas->pattern->width * canvas->pattern->height, sizeof *canvas->heights);
    return canvas->colors && canvas->normals && canvas->gloss && canvas->heights;
}

bool patterns_add_materials(Model *model) {
    lk_vec3 sites[SITE_COUNT];
    spread_sites(sites);
    Canvas canvases[PATTERN_COUNT];
    bool ready = true;
    for (size_t i = 0; i < PATTERN_COUNT; i++) {
        canvases[i] = (Canvas){.pattern = &PATTERNS[i], .sites = sites};
        ready = ready && add_blank_material(&canvases[i], model);
    }
    for (size_t i = 0; ready && i < PATTERN_COUNT; i++) parallel_for(PATTERNS[i].height, paint_row, &canvases[i]);
    if (ready) parallel_for(PATTERN_COUNT, make_normal_map, canvases);
    for (size_t i = 0; i < PATTERN_COUNT; i++) memory_free(canvases[i].heights);
    return ready;
}
