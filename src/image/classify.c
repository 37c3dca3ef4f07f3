#include "image/classify.h"

#include "math/vectors.h"

/* ---------- Which way green points ---------- */

/* A normal map's slopes are the gradient of a surface, so they have no curl: the X slope changes along Y just as the
 * Y slope changes along X. With green the other way, the two changes are opposite.
 *
 * Summed over a whole atlas, that comparison is decided by the jumps at island borders. So here no pixel weighs more
 * than 1, however steep; small patches vote one each; and the vote must be nearly unanimous. A patch whose evidence
 * lies along a line may hold a true crease or a border, so those are counted apart and trusted less. */
enum { lki_patch_cells = 8, lki_most_patches = 16384, lki_coarsest_cell = 8 };

typedef struct lki_votes {
    uint32_t up, down;
} lki_votes;

typedef struct lki_ballot {
    lki_votes areas, lines;
} lki_ballot;

/* The slope of the mean normal in a square of pixels. */
static lk_vec2 lki_mean_slope(const lk_image *map, size_t left, size_t top, size_t side, bool use_blue) {
    lk_vec3 sum = {0, 0, 0};
    for (size_t y = top; y < top + side; y++) {
        for (size_t x = left; x < left + side; x++) {
            const float red = lki_read_channel(map, x, y, 0), green = lki_read_channel(map, x, y, 1);
            const float blue = use_blue ? lki_read_channel(map, x, y, 2) : lki_unit_z(red, green);
            const bool is_unused = fabsf(red) > 0.9f && fabsf(green) > 0.9f;
            sum = lk_vec3_add(sum, is_unused ? lk_vec3_make(0, 0, 1) : lk_vec3_make(red, green, lk_max(blue, 0.25f)));
        }
    }
    return lk_vec2_make(sum.x / sum.z, sum.y / sum.z);
}

static void lki_patch_vote(lki_ballot *ballot, const lk_image *map, lki_pixel corner, size_t cell, bool use_blue) {
    lk_vec2 slopes[lki_patch_cells + 1][lki_patch_cells + 1];
    for (size_t y = 0; y <= lki_patch_cells; y++)
        for (size_t x = 0; x <= lki_patch_cells; x++)
            slopes[y][x] = lki_mean_slope(map, corner.x + x * cell, corner.y + y * cell, cell, use_blue);

    const float rounding_noise = 0.02f;
    float agreement = 0, weight = 0, total_size = 0, total_square = 0;
    for (size_t y = 0; y < lki_patch_cells; y++) {
        for (size_t x = 0; x < lki_patch_cells; x++) {
            const lk_vec2 *upper = &slopes[y][x], *lower = &slopes[y + 1][x];
            const float x_along_y = upper[0].x + upper[1].x - lower[0].x - lower[1].x;
            const float y_along_x = upper[1].y + lower[1].y - upper[0].y - lower[0].y;
            const float square = x_along_y * x_along_y + y_along_x * y_along_x;
            const float scale = 1 / (square + rounding_noise * rounding_noise);
            agreement += 2 * x_along_y * y_along_x * scale;
            weight += square * scale;
            total_size += sqrtf(square);
            total_square += square;
        }
    }
    /* The ratio of the two sides is how many of the 64 cells share the evidence. A line touches far fewer than half. */
    const bool is_area = total_size * total_size > 34 * total_square;
    if (weight < 6 || fabsf(agreement) < (is_area ? 0.55f : 0.95f) * weight) return;
    lki_votes *votes = is_area ? &ballot->areas : &ballot->lines;
    ++*(agreement > 0 ? &votes->up : &votes->down);
}

static void lki_count_votes(lki_ballot *ballot, const lk_image *map, uint32_t cell, bool use_blue) {
    const uint32_t side = (lki_patch_cells + 1) * cell, spacing = lki_patch_cells / 2 * cell;
    if (map->width < side || map->height < side) return;
    const uint32_t columns = (map->width - side) / spacing + 1, rows = (map->height - side) / spacing + 1;
    const uint32_t count = lki_sample_count(columns, rows, lki_most_patches / cell);
    for (uint32_t i = 0; i < count; i++) {
        const lki_pixel at = lki_sample(i, count, columns, rows), corner = {at.x * spacing, at.y * spacing};
        lki_patch_vote(ballot, map, corner, cell, use_blue);
    }
}

static lk_map_kind lki_winner(lki_votes votes, uint32_t margin, uint32_t odds) {
    if (votes.up >= margin + odds * votes.down) return LK_MAP_Y_UP;
    return votes.down >= margin + odds * votes.up ? LK_MAP_Y_DOWN : LK_MAP_UNDECIDED;
}

/* Fine cells see sharp detail; coarse ones see gentle shapes, and through noise and compression. */
static lk_map_kind lki_guess_green(const lk_image *map, bool use_blue) {
    lki_ballot ballot = {{0, 0}, {0, 0}};
    for (uint32_t cell = 1; cell <= lki_coarsest_cell && lki_winner(ballot.areas, 1000, 50) == LK_MAP_UNDECIDED;
         cell *= 2)
        lki_count_votes(&ballot, map, cell, use_blue);
    const lk_map_kind by_areas = lki_winner(ballot.areas, 12, 6);
    const lki_votes all = {ballot.areas.up + ballot.lines.up, ballot.areas.down + ballot.lines.down};
    return by_areas != LK_MAP_UNDECIDED ? by_areas : lki_winner(all, 16, 20);
}

/* ---------- Kinds of map ---------- */

/* What a sample of an image's pixels looks like when read as vectors: shares from 0 to 1, and means. After the first
 * three fields, the unused part of an atlas is left out: grey, black and white, also with their green inverted. */
typedef struct lki_palette {
    float colored, tint; /* noise cancels out of the tint: the mean colour of the pixels that have some */
    bool constant;
    float unit, nearly_unit, in_disc, backward, blue_empty, blue_full;
    lk_vec3 mean;
    float red_with_green, blue_with_both; /* correlations, which are high where all channels brighten together */
} lki_palette;

static lk_vec3 lki_read_vector(const lk_image *image, lki_pixel at) {
    return lk_vec3_make(lki_read_channel(image, at.x, at.y, 0), lki_read_channel(image, at.x, at.y, 1),
                        image->channels > 2 ? lki_read_channel(image, at.x, at.y, 2) : -1);
}

static float lki_chroma(lk_vec3 v) { return lk_max(v.x, lk_max(v.y, v.z)) - lk_min(v.x, lk_min(v.y, v.z)); }

/* The allowance, 10 levels, is for the colour noise of compression. */
static bool lki_is_grey(lk_vec3 v) { return lki_chroma(v) < 0.08f; }

static bool lki_is_saturated(lk_vec3 v) { return lk_min(fabsf(v.x), lk_min(fabsf(v.y), fabsf(v.z))) > 0.9f; }

/* Sums from which the correlation of two quantities follows. */
typedef struct lki_moments {
    double a, b, aa, bb, ab;
} lki_moments;

static void lki_add_moments(lki_moments *sums, double a, double b) {
    sums->a += a;
    sums->b += b;
    sums->aa += a * a;
    sums->bb += b * b;
    sums->ab += a * b;
}

/* A quantity that hardly varies is correlated with nothing. */
static float lki_correlation(lki_moments sums, double count) {
    const double a = sums.a / count, b = sums.b / count, least_variance = 1e-3;
    const double variances =
        fmax(sums.aa / count - a * a, least_variance) * fmax(sums.bb / count - b * b, least_variance);
    return (float)((sums.ab / count - a * b) / sqrt(variances));
}

static lki_palette lki_measure_palette(const lk_image *image) {
    const uint32_t count = lki_sample_count(image->width, image->height, 32768);
    const lki_pixel origin = {0, 0};
    const lk_vec3 first = lki_read_vector(image, origin);
    uint32_t colored = 0, changed = 0, used = 0;
    uint32_t unit = 0, nearly_unit = 0, in_disc = 0, backward = 0, empty = 0, full = 0;
    lk_vec2 tint = {0, 0};
    lki_moments red_green = {0, 0, 0, 0, 0}, blue_both = red_green;
    for (uint32_t i = 0; i < count; i++) {
        const lk_vec3 v = lki_read_vector(image, lki_sample(i, count, image->width, image->height));
        changed += lk_vec3_distance(v, first) > 1e-5f;
        colored += !lki_is_grey(v);
        if (lki_chroma(v) > 0.025f) tint = lk_vec2_add(tint, lk_vec2_make(v.x - v.y, v.z - v.y));
        if (lki_is_grey(v) || lki_is_saturated(v)) continue;
        const float length_error = fabsf(lk_vec3_length(v) - 1);
        used++;
        unit += length_error < 0.025f;
        nearly_unit += length_error < 0.15f;
        in_disc += v.x * v.x + v.y * v.y < 1.1f;
        backward += v.z < -0.1f;
        empty += v.z < -0.85f;
        full += v.z > 0.995f;
        lki_add_moments(&red_green, (double)v.x, (double)v.y);
        lki_add_moments(&blue_both, (double)v.z, (double)(v.x + v.y));
    }
    const float total = lk_max((float)used, 0.01f * (float)count);
    lki_palette palette;
    palette.colored = (float)colored / (float)count;
    palette.tint = lk_vec2_length(tint) / (float)count;
    palette.constant = changed == 0;
    palette.unit = (float)unit / total;
    palette.nearly_unit = (float)nearly_unit / total;
    palette.in_disc = (float)in_disc / total;
    palette.backward = (float)backward / total;
    palette.blue_empty = (float)empty / total;
    palette.blue_full = (float)full / total;
    palette.mean = lk_vec3_make((float)red_green.a / total, (float)red_green.b / total, (float)blue_both.a / total);
    palette.red_with_green = lki_correlation(red_green, (double)total);
    palette.blue_with_both = lki_correlation(blue_both, (double)total);
    return palette;
}

/* A surface's slopes cancel out, more or less; a picture's tint does not. */
static bool lki_is_level(const lki_palette *palette) {
    return fabsf(palette->mean.x) < 0.15f && fabsf(palette->mean.y) < 0.15f;
}

static bool lki_is_two_channel(const lki_palette *palette) {
    return palette->blue_empty > 0.98f && palette->in_disc > 0.95f && lki_is_level(palette) &&
           palette->red_with_green < 0.8f;
}

/* Blue and forward, but not like a bluish picture, whose channels brighten together. */
static bool lki_may_be_tangent_space(const lki_palette *palette) {
    const lk_vec3 mean = palette->mean;
    return palette->backward < 0.1f && mean.z > 0.4f && mean.z > lk_max(fabsf(mean.x), fabsf(mean.y)) &&
           lk_min(palette->red_with_green, palette->blue_with_both) < 0.5f;
}

/* Compression, resizing and painting leave many maps far from unit length. */
static bool lki_is_tangent_space(const lki_palette *palette) {
    if (palette->backward < 0.02f && palette->mean.z > 0.45f && palette->unit > 0.9f) return true;
    if (!lki_is_level(palette)) return false;
    if (palette->backward < 0.02f && palette->unit > 0.5f && palette->nearly_unit > 0.98f) return true;
    return lki_may_be_tangent_space(palette) && (palette->nearly_unit > 0.4f || palette->mean.z > 0.8f);
}

/* Brown and brick red are nearly unit vectors too, but all point one way. */
static bool lki_is_object_space(const lki_palette *palette) {
    const float agreement = lk_vec3_length(palette->mean);
    if (palette->unit > 0.9f) return agreement < 0.97f && palette->mean.z < 0.7f;
    return palette->nearly_unit > 0.9f && palette->backward > 0.1f && agreement < 0.7f;
}

/* One colour is a flat normal map if it can be one, however far it tilts. */
static bool lki_is_one_normal(lk_vec3 v) {
    const float allowance = lki_is_grey(v) ? 0.01f : 0.3f;
    return v.z > -0.01f && fabsf(lk_vec3_length(v) - 1) < allowance;
}

static lk_map_guess lki_guess_map(const lk_image *image) {
    lk_map_guess guess = {LK_MAP_HEIGHT, false};
    if (image->channels == 1) return guess;
    const lki_palette palette = lki_measure_palette(image);
    const lki_pixel origin = {0, 0};

    if (lki_is_two_channel(&palette) || image->channels == 2) {
        guess.kind = lki_guess_green(image, false);
        guess.lacks_z = true;
    } else if (palette.constant && lki_is_one_normal(lki_read_vector(image, origin))) {
        guess.kind = LK_MAP_UNDECIDED;
    } else if (palette.colored < 0.01f && palette.tint < 0.005f) {
        guess.kind = LK_MAP_HEIGHT;
    } else if (lki_is_tangent_space(&palette)) {
        guess.kind = lki_guess_green(image, true);
        /* A few plain colours with full blue may be meant as they are; a whole surface's are not. */
        guess.lacks_z = guess.kind != LK_MAP_UNDECIDED && palette.blue_full > 0.999f && palette.unit < 0.99f &&
                        palette.in_disc > 0.999f;
    } else if (lki_is_object_space(&palette)) {
        guess.kind = LK_MAP_OBJECT_SPACE;
    } else {
        /* A map that was saved through a gamma curve has the wrong colours, but still the shapes of a surface. */
        guess.kind = lki_may_be_tangent_space(&palette) ? lki_guess_green(image, true) : LK_MAP_UNDECIDED;
        if (guess.kind == LK_MAP_UNDECIDED) guess.kind = LK_MAP_NOT_A_NORMAL_MAP;
    }
    return guess;
}

LK_API lk_result lk_image_classify(lk_map_guess *guess, const lk_image *image) {
    lk_image checked;
    const lk_result result = guess ? lki_check_image(&checked, image, 1) : LK_ERROR_ARGUMENT;
    if (result == LK_OK) *guess = lki_guess_map(&checked);
    return result;
}

LK_API const char *lk_map_kind_name(lk_map_kind kind) {
    switch (kind) {
    case LK_MAP_UNDECIDED: return "undecided";
    case LK_MAP_Y_UP: return "y-up";
    case LK_MAP_Y_DOWN: return "y-down";
    case LK_MAP_HEIGHT: return "height";
    case LK_MAP_OBJECT_SPACE: return "object-space";
    case LK_MAP_NOT_A_NORMAL_MAP: return "not-a-normal-map";
    }
    return "unknown";
}
