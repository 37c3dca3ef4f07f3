#include "import/image/primaries.h"

const Primaries primaries_rec709 = {{0.64f, 0.33f}, {0.3f, 0.6f}, {0.15f, 0.06f}, {0.3127f, 0.329f}};
const Primaries primaries_xyz = {{1, 0}, {0, 1}, {0, 0}, {1.0f / 3, 1.0f / 3}};

static lk_vec3 with_z(lk_vec2 xy) { return lk_vec3_make(xy.x, xy.y, 1 - xy.x - xy.y); }
static lk_vec3 white_of(const Primaries *primaries) {
    return lk_vec3_scale(with_z(primaries->white), 1 / primaries->white.y);
}

/* Each primary is scaled so that the three add up to white. */
static bool find_xyz_from_rgb(lk_mat3 *matrix, const Primaries *primaries) {
    const lk_mat3 unscaled = lk_mat3_make(with_z(primaries->red), with_z(primaries->green), with_z(primaries->blue));
    lk_mat3 inverse;
    if (!(primaries->white.y > 0.01f && primaries->white.y < 1 && fabsf(primaries->white.x) < 1) ||
        !lk_mat3_inverse(&inverse, unscaled))
        return false;
    *matrix = lk_mat3_mul(unscaled, lk_mat3_scale(lk_mat3_mul_vec3(inverse, white_of(primaries))));
    return true;
}

static lk_mat3 inverted(lk_mat3 matrix) {
    (void)lk_mat3_inverse(&matrix, matrix);
    return matrix;
}

/* Bradford's chromatic adaptation, in XYZ: each cone's response is scaled from one white to the other. */
static lk_mat3 adaptation(lk_vec3 from, lk_vec3 to) {
    const lk_mat3 cones =
        lk_mat3_make(lk_vec3_make(0.8951f, -0.7502f, 0.0389f), lk_vec3_make(0.2664f, 1.7135f, -0.0685f),
                     lk_vec3_make(-0.1614f, 0.0367f, 1.0296f));
    const lk_vec3 gains = lk_vec3_div(lk_mat3_mul_vec3(cones, to), lk_mat3_mul_vec3(cones, from));
    return lk_mat3_mul(inverted(cones), lk_mat3_mul(lk_mat3_scale(gains), cones));
}

static bool are_alike(const Primaries *a, const Primaries *b) {
    return lk_vec2_distance(a->red, b->red) + lk_vec2_distance(a->green, b->green) +
               lk_vec2_distance(a->blue, b->blue) + lk_vec2_distance(a->white, b->white) <
           1e-3f;
}

lk_vec3 primaries_luminance(const Primaries *primaries) {
    lk_mat3 matrix = lk_mat3_identity();
    if (!find_xyz_from_rgb(&matrix, primaries)) (void)find_xyz_from_rgb(&matrix, &primaries_rec709);
    return lk_mat3_mul_vec3(lk_mat3_transpose(matrix), lk_vec3_make(0, 1, 0));
}

void primaries_convert(const lk_image *image, const Primaries *from) {
    lk_mat3 theirs, ours;
    if (are_alike(from, &primaries_rec709) || !find_xyz_from_rgb(&theirs, from) ||
        !find_xyz_from_rgb(&ours, &primaries_rec709))
        return;
    if (!are_alike(from, &primaries_xyz))
        theirs = lk_mat3_mul(adaptation(white_of(from), white_of(&primaries_rec709)), theirs);
    const lk_mat3 matrix = lk_mat3_mul(inverted(ours), theirs);
    const size_t stride = image->stride ? image->stride / sizeof(lk_vec3) : image->width;
    for (size_t y = 0; y < image->height; y++) {
        lk_vec3 *row = (lk_vec3 *)image->pixels + y * stride;
        /* A sun that has overflowed would turn to NaN, which is black. */
        for (size_t x = 0; x < image->width; x++)
            if (lk_is_finite(row[x].x + row[x].y + row[x].z)) row[x] = lk_mat3_mul_vec3(matrix, row[x]);
    }
}
