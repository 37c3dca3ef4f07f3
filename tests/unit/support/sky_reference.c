#include "sky_reference.h"

#define PI 3.14159265358979323846

typedef struct patch {
    double x, y, z, solid_angle, light[3]; /* the light is times the solid angle */
} patch;

typedef struct patches {
    patch *items;
    size_t count;
    double mean_luminance, harmonics[9][3];
} patches;

static double luminance(const double light[3]) { return 0.2126 * light[0] + 0.7152 * light[1] + 0.0722 * light[2]; }

static double harmonic(int index, double x, double y, double z) {
    const double values[9] = {0.282095,
                              0.488603 * y,
                              0.488603 * z,
                              0.488603 * x,
                              1.092548 * x * y,
                              1.092548 * y * z,
                              0.315392 * (3 * z * z - 1),
                              1.092548 * x * z,
                              0.546274 * (x * x - y * y)};
    return values[index];
}

static void add_texel(patch *to, const lk_image *sky, uint32_t x, uint32_t y) {
    const float *texel = (const float *)sky->pixels + 3 * ((size_t)y * sky->width + x);
    const lk_vec3 direction = sky_texel_direction(sky, x, y);
    const double solid_angle = sky_texel_solid_angle(sky, y);
    double light[3];
    for (int k = 0; k < 3; k++) to->light[k] += light[k] = fmax(texel[k], 0) * solid_angle;
    const double weight = luminance(light) + 1e-20;
    to->x += weight * direction.x;
    to->y += weight * direction.y;
    to->z += weight * direction.z;
    to->solid_angle += solid_angle;
}

static patches patches_of(const lk_image *sky, uint32_t block) {
    const size_t columns = sky->width / block;
    patches all = {calloc(columns * (sky->height / block), sizeof(patch)), columns * (sky->height / block), 0, {{0}}};
    if (!all.items) abort();
    for (uint32_t y = 0; y < sky->height; y++)
        for (uint32_t x = 0; x < sky->width; x++) add_texel(&all.items[y / block * columns + x / block], sky, x, y);
    for (patch *p = all.items; p < all.items + all.count; p++) {
        const double length = sqrt(p->x * p->x + p->y * p->y + p->z * p->z);
        p->x /= length, p->y /= length, p->z /= length;
        all.mean_luminance += luminance(p->light) / (4 * PI);
        for (int i = 0; i < 27; i++) all.harmonics[i / 3][i % 3] += p->light[i % 3] * harmonic(i / 3, p->x, p->y, p->z);
    }
    return all;
}

/* The mean of the sky, weighted by GGX times the cosine, or for an alpha of 0 by the cosine alone. */
static void full_sum(double mean[3], const patches *sky, lk_vec3 n, lk_vec3 v, double alpha) {
    const double a2 = alpha * alpha, n_v = lk_vec3_dot(n, v), masked_view = sqrt(a2 + (1 - a2) * n_v * n_v);
    double red = 0, green = 0, blue = 0, total = 0;
    for (const patch *p = sky->items; p < sky->items + sky->count; p++) {
        const double n_l = n.x * p->x + n.y * p->y + n.z * p->z;
        if (n_l <= 0) continue;
        const double n_h2 = (n_l + n_v) * (n_l + n_v) / (2 + 2 * (v.x * p->x + v.y * p->y + v.z * p->z));
        const double spread = n_h2 * (a2 - 1) + 1;
        const double weight =
            alpha == 0 ? n_l : n_l / (spread * spread * (n_v * sqrt(a2 + (1 - a2) * n_l * n_l) + n_l * masked_view));
        red += weight * p->light[0], green += weight * p->light[1], blue += weight * p->light[2];
        total += weight * p->solid_angle;
    }
    mean[0] = red / total, mean[1] = green / total, mean[2] = blue / total;
}

static void usual_method(double mean[3], const patches *sky, lk_vec3 n, lk_vec3 v, double alpha) {
    const lk_vec3 mirror = lk_vec3_reflect(lk_vec3_negate(v), n);
    const lk_vec3 dominant =
        lk_vec3_normalize(lk_vec3_lerp(n, mirror, (float)((1 - alpha) * (sqrt(1 - alpha) + alpha))));
    mean[0] = mean[1] = mean[2] = 0;
    if (alpha > 0) full_sum(mean, sky, dominant, dominant, alpha);
    for (int i = 0; alpha == 0 && i < 27; i++)
        mean[i % 3] += (i < 3    ? 1
                        : i < 12 ? 2.0 / 3
                                 : 0.25) *
                       sky->harmonics[i / 3][i % 3] * harmonic(i / 3, n.x, n.y, n.z);
}

static double mean_difference(const double a[3], const double b[3], double scale) {
    double sum = 0;
    for (int k = 0; k < 3; k++)
        sum += fabsf(lk_linear_to_srgb((float)(a[k] * scale)) - lk_linear_to_srgb((float)(b[k] * scale)));
    return 255 * sum / 3;
}

static void add_pixel(ball_errors *errors, const patches *sky, const lk_environment *environment, lk_vec3 n) {
    const lk_vec3 v = {0, 0, 1};
    for (int i = 0; i < BALL_SURFACES; i++) {
        lk_material white = lk_material_make(lk_vec3_splat(1));
        white.shading = i == 0 ? LK_SHADING_LAMBERT : LK_SHADING_GGX;
        white.metallic = 1;
        white.roughness = 0.3f * (float)i;
        const lk_vec3 shaded = lk_terms_sum(lk_shade_environment(white, environment, n, n, v, lk_vec4_splat(1)));
        double right[3], usual[3], ours[3] = {shaded.x, shaded.y, shaded.z};
        full_sum(right, sky, n, v, 0.09 * i * i);
        usual_method(usual, sky, n, v, 0.09 * i * i);
        errors->ours[i] += mean_difference(ours, right, 0.3 / sky->mean_luminance);
        errors->usual[i] += mean_difference(usual, right, 0.3 / sky->mean_luminance);
    }
}

ball_errors sky_ball_errors(const lk_image *sky, const lk_environment *environment, int side, uint32_t block) {
    const patches all = patches_of(sky, block);
    ball_errors errors = {{0}, {0}};
    int count = 0;
    for (int i = 0; i < side * side; i++) {
        const int column = i % side, row = i / side;
        const float x = (float)(2 * column + 1) / (float)side - 1, y = (float)(2 * row + 1) / (float)side - 1;
        if (x * x + y * y >= 1) continue;
        add_pixel(&errors, &all, environment, lk_vec3_make(x, y, sqrtf(1 - x * x - y * y)));
        count++;
    }
    for (int i = 0; i < BALL_SURFACES; i++) errors.ours[i] /= count, errors.usual[i] /= count;
    free(all.items);
    return errors;
}
