/* Skies: the equirectangular HDR images from which image-based lighting (IBL) is prepared. */

/* A sky is an equirectangular image, twice as wide as high: +Y on top, +X in the middle, and +Z to the right of that.
 * Floats are linear light, and 8 or 16 bits are sRGB. Negative and NaN values count as 0, and infinity as the last
 * finite value in its row. */
LK_API bool lk_image_is_sky(const lk_image *image);

typedef struct lk_environment_options {
    uint32_t size;  /* of a cube's face: a power of two from 32 to 1024; 0 = 256 */
    bool no_lights; /* leave the brightest spots in the cube maps */
    lk_jobs jobs;
} lk_environment_options;

#ifdef LIGHTKIT_IMPLEMENTATION

/* A sky to work on. Its width is a power of two. A texel holds light times solid angle, and in w the solid angle, so
 * that any weighted sum of texels divided by its own w is a true mean. Each row repeats its first texels at its end. */
typedef struct lki_panorama {
    lk_vec4 *texels;
    size_t width;
} lki_panorama;

enum { lki_row_overlap = 8, lki_largest_cube = 1024 };

LK_PRIVATE_INLINE lk_vec4 *lki_panorama_row(lki_panorama panorama, size_t y) {
    return panorama.texels + y * (panorama.width + lki_row_overlap);
}

/* Two neighbours of a row. Past a pole lies the same row, half a turn on. */
LK_PRIVATE_INLINE lki_four lki_panorama_pair(lki_panorama panorama, size_t x, size_t y_plus_one, float share) {
    const size_t height = panorama.width / 2;
    const size_t y = y_plus_one == 0 ? 0 : y_plus_one > height ? height - 1 : y_plus_one - 1;
    const lk_vec4 *pair =
        lki_panorama_row(panorama, y) + ((y + 1 == y_plus_one ? x : x + height) & (panorama.width - 1));
    const lki_four left = lki_four_load(pair);
    return lki_four_madd(lki_four_sub(lki_four_load(pair + 1), left), lki_four_splat(share), left);
}

/* Bilinear, with u and v from 0 to 1. */
LK_PRIVATE_INLINE lki_four lki_panorama_sample(lki_panorama panorama, float u, float v) {
    const float width = (float)(int32_t)panorama.width, x = u * width + 0.5f, y = 0.5f * v * width + 0.5f;
    const int32_t column = (int32_t)x, row = (int32_t)y;
    const lki_four upper = lki_panorama_pair(panorama, (size_t)column - 1, (size_t)row, x - (float)column);
    const lki_four lower = lki_panorama_pair(panorama, (size_t)column - 1, (size_t)row + 1, x - (float)column);
    return lki_four_madd(lki_four_sub(lower, upper), lki_four_splat(y - (float)row), upper);
}

#endif /* LIGHTKIT_IMPLEMENTATION */
