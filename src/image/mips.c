#include "image/mips.h"

#include "image/color.h"
#include "math/fours.h"

/* ---------- Smaller images ---------- */

LK_API uint32_t lk_mip_count(uint32_t width, uint32_t height) {
    uint32_t count = 1;
    for (uint32_t side = width | height; side > 1; side /= 2) count++;
    return count;
}

typedef struct lki_downsampler {
    lk_image to, from;
    lk_downsample_options options;
    const lki_byte_tables *tables;
} lki_downsampler;

/* Pixels that do not show still count this much, so that an area where none shows keeps its mean colour. */
#define LK_PRIVATE_LEAST_OPACITY 1e-12f

LK_PRIVATE_INLINE float lki_decode_channel(const lki_downsampler *job, size_t x, size_t y, int channel) {
    if (channel >= job->from.channels) return 0;
    if (job->from.bits == 8) return job->tables->decoded[*lki_channel_address(&job->from, x, y, channel)];
    return lki_decode_level(lki_read_level(&job->from, x, y, channel), job->options.encoding);
}

/* A pixel in the form that can be averaged. */
LK_PRIVATE_INLINE lki_four lki_decode_pixel(const lki_downsampler *job, size_t x, size_t y) {
    const float red = lki_decode_channel(job, x, y, 0), green = lki_decode_channel(job, x, y, 1);
    const bool lacks_z = job->from.channels == 2 && job->options.encoding == LK_ENCODING_NORMALS;
    const float blue = lacks_z ? lki_unit_z(red, green) : lki_decode_channel(job, x, y, 2);
    const float alpha = job->from.channels == 4 ? lki_read_level(&job->from, x, y, 3) : 1.0f;
    if (!job->options.alpha_is_opacity) return lki_four_make(red, green, blue, alpha);
    const float opacity = (job->from.bits == 32 ? lk_clamp(alpha, 0, 1) : alpha) + LK_PRIVATE_LEAST_OPACITY;
    return lki_four_mul(lki_four_make(red, green, blue, 1), lki_four_splat(opacity));
}

LK_PRIVATE_INLINE void lki_encode_pixel(const lki_downsampler *job, size_t x, size_t y, lk_vec4 mean) {
    const lk_encoding encoding = job->options.encoding;
    lk_vec3 color = lk_vec3_scale(lk_vec3_from_vec4(mean), job->options.alpha_is_opacity ? 1 / mean.w : 1);
    if (encoding == LK_ENCODING_NORMALS)
        color = lk_vec3_lerp(lk_vec3_normalize_or(color, lk_vec3_make(0, 0, 1)), lk_vec3_splat(1), 0.5f);
    const float values[4] = {color.x, color.y, color.z, mean.w};
    LK_PRIVATE_UNROLL for (int k = 0; k < job->to.channels; k++) {
        if (k == 3 || encoding != LK_ENCODING_SRGB)
            lki_write_level(&job->to, x, y, k, values[k]);
        else if (job->to.bits == 8)
            *lki_channel_address(&job->to, x, y, k) = lki_srgb_byte(job->tables, lk_clamp(values[k], 0, 1));
        else
            lki_write_level(&job->to, x, y, k, lk_linear_to_srgb(values[k]));
    }
}

LK_PRIVATE_INLINE void lki_downsample(const lki_downsampler *job) {
    for (size_t y = 0; y < job->to.height; y++) {
        const lki_footprint down = lki_footprint_of(y, job->to.height, job->from.height);
        for (size_t x = 0; x < job->to.width; x++) {
            const lki_footprint across = lki_footprint_of(x, job->to.width, job->from.width);
            lki_four mean = lki_four_splat(0);
            for (size_t row = down.first; row <= down.last; row++) {
                lki_four row_mean = lki_four_splat(0);
                for (size_t column = across.first; column <= across.last; column++)
                    row_mean = lki_four_madd(lki_decode_pixel(job, column, row),
                                             lki_four_splat(lki_footprint_share(across, column)), row_mean);
                mean = lki_four_madd(row_mean, lki_four_splat(lki_footprint_share(down, row)), mean);
            }
            lki_encode_pixel(job, x, y, lki_four_vector(mean));
        }
    }
}

/* Spelling out the usual layout gives it a loop of its own, in which that is constant. */
static void lki_downsample_rgba8(lki_downsampler job) {
    job.from.bits = job.to.bits = 8;
    job.from.channels = job.to.channels = 4;
    lki_downsample(&job);
}

LK_API lk_result lk_image_downsample(const lk_image *smaller, const lk_image *image,
                                     const lk_downsample_options *options) {
    const lk_downsample_options defaults = {LK_ENCODING_LINEAR, false};
    lki_byte_tables tables;
    lki_downsampler job;
    job.options = options ? *options : defaults;
    job.tables = &tables;
    lk_result result = lki_check_image(&job.from, image, job.options.encoding == LK_ENCODING_NORMALS ? 2 : 1);
    if (result == LK_OK) result = lki_check_image(&job.to, smaller, 1);
    if (result != LK_OK) return result;
    if (job.to.width > job.from.width || job.to.height > job.from.height || job.to.channels != job.from.channels ||
        job.to.pixels == job.from.pixels || (unsigned)job.options.encoding > LK_ENCODING_NORMALS)
        return LK_ERROR_ARGUMENT;
    lki_byte_tables_fill(&tables, job.options.encoding);
    if (job.from.bits == 8 && job.to.bits == 8 && job.from.channels == 4)
        lki_downsample_rgba8(job);
    else
        lki_downsample(&job);
    return LK_OK;
}

/* ---------- Roughness levels ---------- */

/* GGX's alpha^2 is like a variance of normals, and variances add. Unit normals vary by 1 - |mean|^2, of which half
 * counts, as in lk_material_antialias. */
LK_PRIVATE_INLINE float lki_folded_roughness(const lki_downsampler *normals, const lk_image *roughness, int channel,
                                             lki_footprint across, lki_footprint down) {
    lk_vec3 mean = {0, 0, 0};
    float variance = 0, square = 0;
    for (size_t y = down.first; y <= down.last; y++) {
        for (size_t x = across.first; x <= across.last; x++) {
            const float share = lki_footprint_share(across, x) * lki_footprint_share(down, y);
            const lk_vec3 normal = lk_vec3_from_vec4(lki_four_vector(lki_decode_pixel(normals, x, y)));
            const lk_vec3 unit = lk_vec3_normalize_or(normal, lk_vec3_make(0, 0, 1));
            const float own = roughness ? lk_clamp(lki_read_level(roughness, x, y, channel), 0, 1) : 0.0f;
            mean = lk_vec3_add(mean, lk_vec3_scale(unit, share));
            variance += share * (own * own) * (own * own);
            square += share * lk_vec3_dot(unit, unit);
        }
    }
    const float rounding = 1e-6f;
    return sqrtf(sqrtf(lk_min(variance + 0.5f * lk_max(square - lk_vec3_dot(mean, mean) - rounding, 0), 1)));
}

LK_API lk_result lk_image_downsample_roughness(const lk_image *smaller, const lk_image *roughness,
                                               const lk_image *normals, int channel) {
    lki_byte_tables tables;
    lki_downsampler job;
    job.options.encoding = LK_ENCODING_NORMALS;
    job.options.alpha_is_opacity = false;
    job.tables = &tables;
    lk_result result = channel >= 0 && channel < 4 ? lki_check_image(&job.from, normals, 2) : LK_ERROR_ARGUMENT;
    if (result == LK_OK) result = lki_check_image(&job.to, smaller, channel + 1);
    if (result != LK_OK) return result;
    lk_image before = job.from;
    if (roughness) result = lki_check_image(&before, roughness, channel + 1);
    if (result != LK_OK) return result;
    if (before.width != job.from.width || before.height != job.from.height || job.to.width > before.width ||
        job.to.height > before.height || job.to.pixels == before.pixels || job.to.pixels == job.from.pixels)
        return LK_ERROR_ARGUMENT;
    lki_byte_tables_fill(&tables, LK_ENCODING_NORMALS);
    for (size_t y = 0; y < job.to.height; y++) {
        const lki_footprint down = lki_footprint_of(y, job.to.height, before.height);
        for (size_t x = 0; x < job.to.width; x++) {
            const lki_footprint across = lki_footprint_of(x, job.to.width, before.width);
            lki_write_level(&job.to, x, y, channel,
                            lki_folded_roughness(&job, roughness ? &before : NULL, channel, across, down));
        }
    }
    return LK_OK;
}
