#include "light/sky_spots.h"

/* A spot is what stands above a ceiling within 8 degrees of a point. The ceiling follows the light around that, so a
 * window or a cloud is no spot. */
#define LK_PRIVATE_SPOT_CHORD 0.14f

static void lki_visit_spot(lki_spot *spot, lki_panorama sky, lki_spot_job job) {
    const float inner = LK_PRIVATE_SPOT_CHORD * LK_PRIVATE_SPOT_CHORD, outer = 2.25f * inner;
    const lki_turn step = lki_turn_by(1.0 / (double)sky.width);
    const double turns = atan2((double)spot->center.z, (double)spot->center.x) / LK_PRIVATE_TURN + 1.5;
    const float center_sine = lk_vec2_length(lk_vec2_make(spot->center.x, spot->center.z));
    lki_double3 excess = {0, 0, 0}, moment = {0, 0, 0};
    double weight = 0, surround = 0, area = 0;
    for (size_t y = 0; y < sky.width / 2; y++) {
        const lki_turn polar = lki_row_turn(y, sky.width / 2);
        const double least_cosine = (1.0 - 0.5 * (double)outer - polar.cosine * (double)spot->center.y) /
                                    (polar.sine * (double)lk_max(center_sine, 1e-6f));
        if (least_cosine >= 1.0) continue;
        const double reach = acos(fmax(least_cosine, -1)) / LK_PRIVATE_TURN;
        const size_t first = (size_t)((turns - reach) * (double)sky.width),
                     count = (size_t)(2 * reach * (double)sky.width);
        lki_turn around = lki_column_turn(first, sky.width);
        lk_vec4 *row = lki_panorama_row(sky, y);
        for (size_t x = first; x < first + count; x++, around = lki_turn_add(around, step)) {
            lk_vec4 *texel = row + (x & (sky.width - 1));
            const lki_double3 direction = {polar.sine * around.cosine, polar.cosine, polar.sine * around.sine};
            const float luminance = lki_luminance(*texel), allowed = spot->ceiling * texel->w;
            if (2.0 - 2.0 * lki_double3_dot(direction, lki_widen(spot->center)) > (double)inner) {
                surround += (double)luminance;
                area += (double)texel->w;
            } else if (luminance > allowed) {
                const lk_vec3 light = lk_vec3_from_vec4(*texel), kept = lk_vec3_scale(light, allowed / luminance);
                excess = lki_double3_add(excess, lki_widen(lk_vec3_sub(light, kept)));
                moment = lki_double3_add(moment, lki_double3_scale(direction, (double)(luminance - allowed)));
                weight += (double)(luminance - allowed);
                if (job == lki_remove_spot) *texel = lk_vec4_from_vec3(kept, texel->w);
            }
        }
        if (job == lki_remove_spot) lki_close_row(row, sky.width);
    }
    spot->excess = lk_vec4_from_vec3(lki_narrow3(excess), 0);
    spot->direction = weight > 0.0 ? lki_narrow3(lki_double3_scale(moment, 1.0 / weight)) : spot->center;
    spot->surround = (float)(surround / area);
}

static bool lki_is_apart(lk_vec3 direction, const lki_spot *spots, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (lk_vec3_distance(direction, spots[i].center) <= 2.02f * LK_PRIVATE_SPOT_CHORD) return false;
    return true;
}

/* Centres a spot on the brightest texel that is apart from the earlier ones, and returns that texel's luminance. */
static float lki_brightest_texel(lki_spot *spots, size_t earlier, lki_panorama sky) {
    float brightest = 0;
    for (size_t y = 0; y < sky.width / 2; y++) {
        const lk_vec4 *row = lki_panorama_row(sky, y);
        for (size_t x = 0; x < sky.width; x++) {
            if (lki_luminance(row[x]) <= brightest * row[x].w) continue;
            const lk_vec3 direction = lki_sky_direction(lki_row_turn(y, sky.width / 2), lki_column_turn(x, sky.width));
            if (!lki_is_apart(direction, spots, earlier)) continue;
            brightest = lki_luminance(row[x]) / row[x].w;
            spots[earlier].center = direction;
        }
    }
    return brightest;
}

static float lki_total_luminance(lki_panorama sky) {
    float total = 0;
    for (size_t y = 0; y < sky.width / 2; y++)
        for (size_t x = 0; x < sky.width; x++) total += lki_luminance(lki_panorama_row(sky, y)[x]);
    return total;
}

static size_t lki_find_spots(lki_spot found[LK_MAX_SKY_LIGHTS], const lki_pyramid *pyramid) {
    enum { most_tries = 6 };
    const float total = lki_total_luminance(pyramid->levels[pyramid->count - 1]), mean = total / (4.0f * LK_PI);
    lki_spot tried[most_tries];
    size_t count = 0;
    for (size_t i = 0; i < most_tries; i++) {
        const float brightest = lki_brightest_texel(tried, i, pyramid->levels[pyramid->count - 3]);
        if (brightest <= 3.0f * mean) break;
        lki_spot *spot = &tried[i];
        spot->ceiling = 0.25f * brightest;
        lki_visit_spot(spot, pyramid->levels[0], lki_measure_spot);
        if (lki_is_apart(lk_vec3_normalize(spot->direction), tried, i))
            spot->center = lk_vec3_normalize(spot->direction);
        lki_visit_spot(spot, pyramid->levels[0], lki_measure_spot);
        spot->ceiling = 2.0f * spot->surround;
        lki_visit_spot(spot, pyramid->levels[0], lki_measure_spot);
        if (lki_luminance(spot->excess) < 0.02f * total) continue;
        size_t place = count;
        for (; place > 0 && lki_luminance(found[place - 1].excess) < lki_luminance(spot->excess); place--)
            if (place < LK_MAX_SKY_LIGHTS) found[place] = found[place - 1];
        if (place < LK_MAX_SKY_LIGHTS) found[place] = *spot;
        if (count < LK_MAX_SKY_LIGHTS) count++;
    }
    return count;
}
