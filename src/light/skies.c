#include "light/skies.h"

#include "image/color.h"

/* ---------- Panoramas ---------- */

LK_PRIVATE_APART lki_turn lki_row_turn(size_t y, size_t height) {
    return lki_turn_by(((double)y + 0.5) / (2.0 * (double)height));
}

static lk_vec3 lki_sky_direction(lki_turn row, lki_turn column) {
    return lki_narrow3(lki_double3_make(row.sine * column.cosine, row.cosine, row.sine * column.sine));
}

static void lki_panorama_halve(lki_panorama smaller, lki_panorama larger) {
    for (size_t y = 0; y < smaller.width / 2; y++) {
        const lk_vec4 *upper = lki_panorama_row(larger, 2 * y), *lower = lki_panorama_row(larger, 2 * y + 1);
        lk_vec4 *row = lki_panorama_row(smaller, y);
        for (size_t x = 0; x < smaller.width; x++)
            lki_four_store(row + x,
                           lki_four_add(lki_four_add(lki_four_load(upper + 2 * x), lki_four_load(upper + 2 * x + 1)),
                                        lki_four_add(lki_four_load(lower + 2 * x), lki_four_load(lower + 2 * x + 1))));
        lki_close_row(row, smaller.width);
    }
}

static float lki_panorama_scale(lki_panorama panorama) {
    float brightest = 1e-20f;
    for (size_t y = 0; y < panorama.width / 2; y++) {
        const lk_vec4 *row = lki_panorama_row(panorama, y);
        float most = 0;
        for (size_t x = 0; x < panorama.width; x++) most = lk_max(most, lki_largest(lk_vec3_from_vec4(row[x])));
        brightest = lk_max(brightest, most / row[0].w);
    }
    return lki_from_bits(lki_plain_bits(brightest) & 0x7f800000u) / 16384.0f;
}

/* ---------- Reading skies ---------- */

typedef struct lki_sky_reader {
    lki_panorama to;
    lk_image from;
    lki_byte_tables tables;
} lki_sky_reader;

/* `last` is the channel's last finite value in this row: a sun that overflowed is at least as bright as its rim. */
LK_PRIVATE_INLINE float lki_sky_channel(const lki_sky_reader *reader, size_t x, size_t y, int channel, float *last) {
    const uint8_t *address = lki_channel_address(&reader->from, x, y, channel);
    if (reader->from.bits == 8) return reader->tables.decoded[*address];
    if (reader->from.bits == 16) return lk_srgb_to_linear(lki_read_level(&reader->from, x, y, channel));
    const uint32_t infinity = 0x7f800000u;
    uint32_t bits;
    memcpy(&bits, address, sizeof bits);
    if (bits < infinity) *last = lk_min(lki_from_bits(bits), 1e30f);
    return bits <= infinity ? *last : 0.0f;
}

static void lki_add_sky_row(lk_vec4 *sums, const lki_sky_reader *reader, size_t y, float weight) {
    const int green = reader->from.channels < 3 ? 0 : 1, blue = 2 * green;
    lk_vec3 last = {0, 0, 0};
    for (size_t x = 0; x < reader->to.width; x++) {
        const lki_footprint same = {x, x, 1, 1, 1};
        const lki_footprint across =
            reader->to.width == reader->from.width ? same : lki_footprint_of(x, reader->to.width, reader->from.width);
        lki_four sum = lki_four_load(sums + x);
        for (size_t column = across.first; column <= across.last; column++) {
            const lki_four light = lki_four_make(lki_sky_channel(reader, column, y, 0, &last.x),
                                                 lki_sky_channel(reader, column, y, green, &last.y),
                                                 lki_sky_channel(reader, column, y, blue, &last.z), 1);
            sum = lki_four_madd(light, lki_four_splat(weight * lki_footprint_share(across, column)), sum);
        }
        lki_four_store(sums + x, sum);
    }
}

static void lki_read_sky_row(void *work, size_t y) {
    const lki_sky_reader *reader = (const lki_sky_reader *)work;
    const size_t width = reader->to.width;
    const lki_footprint down = lki_footprint_of(y, width / 2, reader->from.height);
    lk_vec4 *row = lki_panorama_row(reader->to, y);
    memset(row, 0, width * sizeof *row);
    for (size_t from = down.first; from <= down.last; from++)
        lki_add_sky_row(row, reader, from,
                        lki_footprint_share(down, from) * (float)lki_row_turn(from, reader->from.height).sine);
    const double step = LK_PRIVATE_TURN / (double)width;
    const float solid_angle = (float)(step * step * lki_row_turn(y, width / 2).sine);
    for (size_t x = 0; x < width; x++)
        lki_four_store(row + x, lki_four_mul(lki_four_load(row + x), lki_four_splat(solid_angle / row[x].w)));
    lki_close_row(row, width);
}

LK_API bool lk_image_is_sky(const lk_image *image) {
    lk_image checked;
    return lki_check_image(&checked, image, 1) == LK_OK && image->channels != 2 &&
           fabs(2.0 * image->height - image->width) <= 0.01 * image->width;
}

static lk_result lki_check_sky(lk_image *checked, lk_environment_options *chosen, const lk_image *sky,
                               const lk_environment_options *options) {
    const lk_environment_options defaults = {0, false, {NULL, NULL, NULL}};
    *chosen = options ? *options : defaults;
    if (chosen->size == 0) chosen->size = 256;
    const lk_result result = lki_check_image(checked, sky, 1);
    if (result != LK_OK) return result;
    const bool size_fits =
        chosen->size >= 32 && chosen->size <= lki_largest_cube && !(chosen->size & (chosen->size - 1));
    return lk_image_is_sky(sky) && size_fits ? LK_OK : LK_ERROR_ARGUMENT;
}

static void lki_read_sky(lki_panorama to, const lk_image *sky, const lk_jobs *jobs) {
    lki_sky_reader reader;
    reader.to = to;
    reader.from = *sky;
    lki_byte_tables_fill(&reader.tables, LK_ENCODING_SRGB);
    lki_run(jobs, to.width / 2, lki_read_sky_row, &reader);
}
