#include "trace/bake.h"

#include "base/memory.h"
#include "mesh/mesh.h"
#include "mesh/wedges.h"
#include "trace/bvh.h"
#include "trace/cages.h"
#include "trace/heights.h"
#include "trace/margins.h"
#include "trace/progress.h"
#include "trace/targets.h"
#include "trace/texels.h"

/* ---------- Baking ---------- */

/* A band has about so many samples. */
enum { lki_band_samples = 1 << 18 };

/* A texel while it is baked. A piece's texels take each step together, so that the processor can overlap their work. */
typedef struct lki_probe {
    size_t x, y;
    const lki_claim *claims;
    lk_ray outward; /* this and the next two: of one sample */
    lk_hit hit;
    bool has_hit, is_inside, has_relief;
    lk_vec3 normal, object_normal; /* from here on: sums over the samples that have hit */
    float height;
    uint32_t hits, rays[2];
} lki_probe;

typedef struct lki_baker {
    lk_bake_options options; /* with the defaults spelled out */
    lk_bake_maps maps;
    lk_bake_report report;
    lki_stage stage;
    lki_cage cage;
    lk_bounds bounds; /* of the low mesh, if there is a high one */
    lki_target target;
    bool has_high;
    lk_image source; /* when a map is converted */
    void (*bake_texels)(const struct lki_baker *baker, lki_probe *probes, size_t count);
    lki_band band;
    lki_portions portions;
    size_t first, end; /* of the slice, among the band's texels */
    float *heights;
    float relief; /* the greatest height or depth that is more than rounding */
    uint32_t *nearest;
} lki_baker;

/* False for a negative number and NaN. */
static bool lki_is_length(float x) { return lki_bits(x) <= 0x7f800000u || lki_bits(x) == 0x80000000u; }

static float lki_limit_of(float length) {
    return length > 0.0f && lk_is_finite(length) ? length : LK_PRIVATE_FLOAT_MAX;
}

static lk_result lki_check_bake_options(lk_bake_options *checked, const lk_bake_options *options) {
    memset(checked, 0, sizeof *checked);
    if (options) *checked = *options;
    const lk_bake_options given = *checked;
    if ((unsigned)given.uv_origin > LK_UV_BOTTOM_LEFT || (unsigned)given.green > LK_GREEN_DOWN || given.samples > 256 ||
        given.occlusion_rays > 65536 || !lki_is_length(given.cage) || !lki_is_length(given.depth) ||
        !lki_is_length(given.height_range) || !lki_is_length(given.occlusion_distance) || !lk_is_finite(given.cage) ||
        !lk_is_finite(given.height_range))
        return LK_ERROR_ARGUMENT;
    checked->samples = given.samples > 0 ? given.samples : 1;
    checked->occlusion_rays = given.occlusion_rays > 0 ? given.occlusion_rays : 64;
    checked->depth = lki_limit_of(given.depth);
    checked->occlusion_distance = lki_limit_of(given.occlusion_distance);
    return LK_OK;
}

/* The first image that has pixels sets the size. */
static lk_result lki_check_map(lk_image *checked, lki_band *band, const lk_image *image, int fewest_channels) {
    if (!image->pixels) return LK_OK;
    if (band->width > 0 && (image->width != band->width || image->height != band->height)) return LK_ERROR_ARGUMENT;
    band->width = image->width;
    band->height = image->height;
    return image->width > 32768 || image->height > 32768 ? LK_ERROR_TOO_LARGE
                                                         : lki_check_image(checked, image, fewest_channels);
}

/* Release the baker whether or not this succeeds. */
static lk_result lki_baker_begin(lki_baker *baker, const lk_bake_maps *maps, const lk_low_mesh *low,
                                 const lk_bake_options *options) {
    memset(baker, 0, sizeof *baker);
    lki_band *band = &baker->band;
    lk_result result = maps ? lki_check_bake_options(&baker->options, options) : LK_ERROR_ARGUMENT;
    if (result == LK_OK) result = lki_check_map(&baker->maps.normals, band, &maps->normals, 2);
    if (result == LK_OK) result = lki_check_map(&baker->maps.object_normals, band, &maps->object_normals, 3);
    if (result == LK_OK) result = lki_check_map(&baker->maps.heights, band, &maps->heights, 1);
    if (result == LK_OK) result = lki_check_map(&baker->maps.occlusion, band, &maps->occlusion, 1);
    if (result == LK_OK && band->width == 0) result = LK_ERROR_ARGUMENT;
    baker->stage.whole = baker->options.jobs;
    if (result == LK_OK) result = lki_make_low_mesh(&baker->cage.mesh, low, baker->options.uv_origin, &baker->stage);
    if (result != LK_OK) return result;

    const size_t texels = band->width * band->height, row = band->width * baker->options.samples;
    band->samples = baker->options.samples;
    band->rows = lki_block_end(0, lki_band_samples / row + 1, band->height);
    band->claims = (lki_claim *)lki_allocate(band->rows * row, sizeof *band->claims);
    band->gates = (lki_gate *)lki_allocate(band->rows * (band->width + 1), sizeof *band->gates);
    band->piles = (lki_pile *)lki_allocate(lki_pile_count, sizeof *band->piles);
    baker->portions = lki_portions_for(band->samples + (maps->occlusion.pixels ? baker->options.occlusion_rays : 0));
    baker->maps.texels = maps->texels;
    band->texels = maps->texels ? maps->texels : (uint8_t *)lki_allocate(texels, 1);
    baker->nearest = (uint32_t *)lki_allocate(texels, sizeof *baker->nearest);
    baker->heights = (float *)lki_allocate(maps->heights.pixels ? texels : 0, sizeof *baker->heights);
    return band->claims && band->gates && band->piles && band->texels && baker->nearest && baker->heights
               ? LK_OK
               : LK_ERROR_MEMORY;
}

static void lki_baker_free(lki_baker *baker) {
    lk_mesh_free(&baker->cage.mesh);
    lki_free(baker->cage.directions);
    lki_target_free(&baker->target);
    lki_free(baker->band.claims);
    lki_free(baker->band.gates);
    lki_free(baker->band.piles);
    if (!baker->maps.texels) lki_free(baker->band.texels);
    lki_free(baker->nearest);
    lki_free(baker->heights);
}

static void lki_write_normal(const lk_image *image, size_t x, size_t y, lk_vec3 direction, lk_green green) {
    if (!image->pixels) return;
    const lk_vec3 normal = lk_vec3_normalize_or(direction, lk_vec3_make(0, 0, 1));
    lki_write_texel(image, x, y,
                    lk_vec3_make(0.5f + 0.5f * normal.x, 0.5f + (green == LK_GREEN_DOWN ? -0.5f : 0.5f) * normal.y,
                                 0.5f + 0.5f * normal.z));
}

/* A ray most likely ends about where its neighbour did, and a short one is quicker. */
static void lki_cast_probes(const lki_baker *baker, lki_probe *probes, size_t count, size_t sample) {
    const float cage = baker->report.cage, t_max = lki_narrow((double)cage + (double)baker->options.depth);
    const lk_bvh *high = &baker->target.bvh;
    for (lki_probe *probe = probes; probe < probes + count; probe++) {
        const lki_claim at = probe->claims[sample];
        const lk_hit itself = {cage, at.u, at.v, at.triangle};
        probe->hit = itself;
        probe->has_hit = at.triangle != LK_PRIVATE_NONE;
        if (probe->has_hit) probe->outward = lki_outward_ray(&baker->cage, at);
    }
    float guess = t_max;
    for (lki_probe *probe = probes; baker->has_high && probe < probes + count; probe++) {
        if (!probe->has_hit) continue;
        const lk_ray ray = lki_inward_ray(probe->outward, cage);
        probe->has_hit = lk_bvh_closest(&probe->hit, high, ray, guess) ||
                         (guess < t_max && lk_bvh_closest(&probe->hit, high, ray, t_max));
        guess = probe->has_hit ? lk_min(1.05f * probe->hit.t, t_max) : t_max;
    }
}

/* The samples that lie on the low mesh share a texel's occlusion rays. */
static lki_share lki_share_of(const lki_band *band, const lki_probe *probe, size_t sample) {
    lki_share share = {0, 0, (uint32_t)(probe->y * band->width + probe->x)};
    for (size_t i = 0; i < band->samples; i++) {
        share.step += probe->claims[i].triangle != LK_PRIVATE_NONE;
        share.first += probe->claims[i].triangle != LK_PRIVATE_NONE && i < sample;
    }
    return share;
}

/* The direction of lk_to_tangent_space, whose care for any matrix a sound frame does not need. */
LK_PRIVATE_INLINE lk_vec3 lki_direction_in_frame(lk_mat3 frame, lk_vec3 v) {
    const lk_vec3 across = lk_vec3_cross(frame.col[1], frame.col[2]), turned = lk_vec3_cross(frame.col[0], v);
    const float volume = lk_vec3_dot(frame.col[0], across);
    const lk_vec3 scaled = {lk_vec3_dot(across, v), lk_vec3_dot(turned, frame.col[2]),
                            -lk_vec3_dot(turned, frame.col[1])};
    return lk_vec3_normalize_or(fabsf(volume) > 0.01f && fabsf(volume) < 100.0f ? lk_vec3_scale(scaled, volume)
                                                                                : lk_to_tangent_space(frame, v),
                                lk_vec3_make(0, 0, 1));
}

static void lki_add_sample(const lki_baker *baker, lki_probe *probe, size_t sample) {
    const lk_vec3 normal = lki_smooth_normal(&baker->target, probe->hit);
    probe->hits++;
    probe->is_inside |= baker->has_high && lk_vec3_dot(normal, probe->outward.direction) < 0.0f;
    if (baker->maps.heights.pixels && baker->has_high) {
        const lki_height height =
            lki_measure_height(&baker->cage.mesh, baker->bounds, probe->claims[sample], &baker->target, probe->hit,
                               probe->outward.direction, baker->report.cage - probe->hit.t);
        probe->height += height.above;
        probe->has_relief |= height.is_relief;
    }
    probe->object_normal = lk_vec3_add(probe->object_normal, normal);
    if (baker->maps.normals.pixels) {
        const lk_mat3 frame = lki_frame_at(&baker->cage.mesh, probe->claims[sample]);
        probe->normal = lk_vec3_add(probe->normal, lki_direction_in_frame(frame, normal));
    }
    if (baker->maps.occlusion.pixels)
        lki_count_open_rays(probe->rays, &baker->target, probe->hit, lki_share_of(&baker->band, probe, sample));
}

static void lki_write_probe(const lki_baker *baker, lki_probe *probe) {
    const size_t x = probe->x, y = probe->y, index = y * baker->band.width + x;
    for (size_t i = 0; probe->hits == 0 && i < baker->band.samples; i++)
        if (probe->claims[i].triangle != LK_PRIVATE_NONE)
            probe->object_normal = lki_frame_at(&baker->cage.mesh, probe->claims[i]).col[2];
    baker->band.texels[index] |=
        (uint8_t)((probe->hits == 0 ? LK_TEXEL_MISSED : 0) | (probe->is_inside ? LK_TEXEL_INSIDE : 0) |
                  (probe->has_relief ? lki_texel_relief : 0));
    lki_write_normal(&baker->maps.normals, x, y, probe->normal, baker->options.green);
    lki_write_normal(&baker->maps.object_normals, x, y, probe->object_normal, LK_GREEN_UP);
    if (baker->maps.heights.pixels) baker->heights[index] = probe->hits > 0 ? probe->height / (float)probe->hits : 0;
    if (baker->maps.occlusion.pixels)
        lki_write_texel(&baker->maps.occlusion, x, y, lk_vec3_splat(lki_open_share(probe->rays)));
}

static void lki_bake_texels(const lki_baker *baker, lki_probe *probes, size_t count) {
    for (size_t sample = 0; sample < baker->band.samples; sample++) {
        lki_cast_probes(baker, probes, count, sample);
        for (size_t i = 0; i < count; i++)
            if (probes[i].has_hit) lki_add_sample(baker, probes + i, sample);
    }
    for (size_t i = 0; i < count; i++) lki_write_probe(baker, probes + i);
}

static void lki_bake_piece(void *work, size_t piece) {
    const lki_baker *baker = (const lki_baker *)work;
    const lki_band *band = &baker->band;
    const size_t size = baker->portions.piece, first = baker->first + piece * size;
    size_t x = first % band->width, y = band->top + first / band->width, count = 0;
    lki_probe probes[lki_most_in_a_piece];
    memset(probes, 0, size * sizeof *probes);
    for (size_t i = first, end = lki_block_end(first, size, baker->end); i < end; i++) {
        probes[count].x = x;
        probes[count].y = y;
        probes[count].claims = band->claims + i * band->samples;
        count += band->texels[y * band->width + x] != 0;
        if (++x == band->width) x = 0, y++;
    }
    baker->bake_texels(baker, probes, count);
}

/* False if it was cancelled. */
static bool lki_bake_bands(lki_baker *baker) {
    lki_band *band = &baker->band;
    lki_stage *stage = &baker->stage;
    lki_stage_advance(stage, 0.91f);
    for (band->top = 0; band->top < band->height; band->top += band->rows) {
        band->rows = lki_block_end(band->top, band->rows, band->height) - band->top;
        if (!lki_claim_band(band, &baker->cage.mesh, baker->options.uv_origin, stage)) return false;
        for (baker->first = 0; baker->first < band->rows * band->width; baker->first = baker->end) {
            if (!lki_stage_is_at(stage, band->top * band->width + baker->first, band->width * band->height))
                return false;
            baker->end = lki_block_end(baker->first, baker->portions.slice, band->rows * band->width);
            lki_run(&stage->whole, (baker->end - baker->first - 1) / baker->portions.piece + 1, lki_bake_piece, baker);
        }
    }
    return true;
}

/* A ray that hit from behind has gone astray, so it does not widen the range of heights. */
static void lki_survey_row(lki_baker *baker, size_t y) {
    const lki_band *map = &baker->band;
    lk_bake_report *report = &baker->report;
    for (size_t i = y * map->width; i < (y + 1) * map->width; i++) {
        const unsigned texel = map->texels[i], covered = texel & LK_TEXEL_COVERED ? texel : 0;
        report->covered += covered != 0;
        report->overlapped += (covered & LK_TEXEL_OVERLAPPED) != 0;
        report->missed += (covered & LK_TEXEL_MISSED) != 0;
        report->inside += (covered & LK_TEXEL_INSIDE) != 0;
        if (texel & lki_texel_relief && !(texel & LK_TEXEL_INSIDE))
            baker->relief = lk_max(baker->relief, fabsf(baker->heights[i]));
    }
    lki_sweep_down(baker->nearest, map, y);
}

/* Without relief, any range will do that is well above rounding. */
static float lki_height_range(const lki_baker *baker) {
    if (baker->options.height_range > 0.0f) return baker->options.height_range;
    const lk_bounds bounds = baker->has_high ? baker->bounds : baker->target.bvh.bounds;
    return lk_max(baker->relief > 0.0f ? baker->relief : 1e-3f * lki_largest_coordinate(bounds), 1e-30f);
}

/* Surfaces that differ by rounding alone are evenly grey, unless the caller has asked for a range. */
static void lki_finish_row(lki_baker *baker, size_t from_bottom) {
    const lki_band *map = &baker->band;
    const size_t y = map->height - 1 - from_bottom;
    const bool is_flat = baker->relief == 0.0f && baker->options.height_range == 0.0f;
    for (size_t x = 0, i = y * map->width; baker->maps.heights.pixels && x < map->width; x++, i++) {
        if (!map->texels[i]) continue;
        const double height = is_flat && !(map->texels[i] & lki_texel_relief) ? 0 : (double)baker->heights[i];
        const double level = 0.5 + 0.5 * height / (double)baker->report.height_range;
        lki_write_texel(&baker->maps.heights, x, y, lk_vec3_splat(lki_narrow(level)));
        map->texels[i] &= (uint8_t)~lki_texel_relief;
    }
    lki_sweep_up(baker->nearest, map, y);
}

static void lki_fill_margins(lki_baker *baker, size_t y) {
    const lk_bake_maps *maps = &baker->maps;
    const lk_vec3 flat = {0.5f, 0.5f, 1};
    lki_fill_margin(&maps->normals, &baker->band, y, baker->nearest, baker->options.margin, flat);
    lki_fill_margin(&maps->object_normals, &baker->band, y, baker->nearest, baker->options.margin, flat);
    lki_fill_margin(&maps->heights, &baker->band, y, baker->nearest, baker->options.margin, lk_vec3_splat(0.5f));
    lki_fill_margin(&maps->occlusion, &baker->band, y, baker->nearest, baker->options.margin, lk_vec3_splat(1));
}

/* A stage that goes over the whole map. False if it was cancelled. */
static bool lki_for_each_row(lki_baker *baker, float to, void (*work)(lki_baker *baker, size_t row)) {
    lki_stage_advance(&baker->stage, to);
    for (size_t row = 0; row < baker->band.height; row++) {
        if (!lki_stage_steps(&baker->stage, baker->band.width, row, baker->band.height)) return false;
        work(baker, row);
    }
    return true;
}

static lk_result lki_fill_maps(lki_baker *baker) {
    if (!lki_bake_bands(baker) || !lki_for_each_row(baker, 0.94f, lki_survey_row)) return LK_ERROR_CANCELLED;
    if (baker->maps.heights.pixels) baker->report.height_range = lki_height_range(baker);
    return lki_for_each_row(baker, 0.97f, lki_finish_row) && lki_for_each_row(baker, 1, lki_fill_margins)
               ? LK_OK
               : LK_ERROR_CANCELLED;
}

LK_API lk_result lk_bake(const lk_bake_maps *maps, lk_bake_report *report, const lk_low_mesh *low,
                         const lk_geometry *high, const lk_bake_options *options) {
    lki_baker baker;
    lk_result result = lki_baker_begin(&baker, maps, low, options);
    const lk_geometry alone = lk_mesh_geometry(&baker.cage.mesh);
    baker.has_high = high != NULL;
    baker.bake_texels = lki_bake_texels;
    baker.report.cage = high ? baker.options.cage : 0;
    if (result == LK_OK) result = lki_find_directions(&baker.cage, baker.options.split_cage, &baker.stage);
    if (result == LK_OK) result = lki_target_prepare(&baker.target, high ? high : &alone, &baker.options, &baker.stage);
    if (result == LK_OK && high)
        result = lki_measure_cage(&baker.report, &baker.bounds, &baker.cage, &baker.target, &baker.stage);
    if (result == LK_OK) result = lki_fill_maps(&baker);
    if (result == LK_OK && report) *report = baker.report;
    lki_baker_free(&baker);
    return result;
}

/* ---------- Between tangent and object space ---------- */

static void lki_convert_texels(const lki_baker *baker, lki_probe *probes, size_t count) {
    const lk_image *source = &baker->source;
    for (lki_probe *probe = probes; probe < probes + count; probe++) {
        const size_t x = probe->x, y = probe->y;
        const lk_mat3 frame = lki_frame_at(&baker->cage.mesh, probe->claims[0]);
        lk_vec3 read = {lki_read_channel(source, x, y, 0), lki_read_channel(source, x, y, 1), 0};
        read.z = source->channels > 2 ? lki_read_channel(source, x, y, 2) : lki_unit_z(read.x, read.y);
        lki_write_normal(&baker->maps.normals, x, y, lk_to_tangent_space(frame, read), baker->options.green);
        if (baker->options.green == LK_GREEN_DOWN) read.y = -read.y;
        lki_write_normal(&baker->maps.object_normals, x, y, lk_from_tangent_space(frame, read), LK_GREEN_UP);
    }
}

static lk_result lki_convert_map(const lk_image *converted, const lk_image *source, bool to_object,
                                 const lk_low_mesh *mesh, const lk_bake_options *options) {
    if (!converted || !source || !source->pixels) return LK_ERROR_ARGUMENT;
    lk_bake_maps maps;
    lk_bake_options chosen;
    memset(&maps, 0, sizeof maps);
    memset(&chosen, 0, sizeof chosen);
    *(to_object ? &maps.object_normals : &maps.normals) = *converted;
    if (options) chosen = *options;
    chosen.samples = 1;
    lki_baker baker;
    lk_result result = lki_baker_begin(&baker, &maps, mesh, &chosen);
    baker.bake_texels = lki_convert_texels;
    if (result == LK_OK) result = lki_check_map(&baker.source, &baker.band, source, to_object ? 2 : 3);
    if (result == LK_OK) result = lki_fill_maps(&baker);
    lki_baker_free(&baker);
    return result;
}

LK_API lk_result lk_image_tangent_to_object(const lk_image *object_normals, const lk_image *normals,
                                            const lk_low_mesh *mesh, const lk_bake_options *options) {
    return lki_convert_map(object_normals, normals, true, mesh, options);
}

LK_API lk_result lk_image_object_to_tangent(const lk_image *normals, const lk_image *object_normals,
                                            const lk_low_mesh *mesh, const lk_bake_options *options) {
    return lki_convert_map(normals, object_normals, false, mesh, options);
}

/* ---------- Occlusion at vertices ---------- */

/* A vertex lies in the plane of every triangle that it touches, so its corners cast its rays, from just inside theirs. */
typedef struct lki_vertex_baker {
    lki_target target;
    uint32_t *starts, *corners; /* a vertex's corners are those from its start to the next one's */
    float *results;
    lki_portions portions;
    size_t first, end;
} lki_vertex_baker;

static lk_result lki_list_corners(lki_vertex_baker *baker) {
    const lk_geometry *geometry = &baker->target.geometry;
    const size_t count = lki_corner_count(geometry);
    uint32_t *starts = baker->starts = (uint32_t *)lki_allocate(geometry->vertex_count + 1, sizeof *starts);
    baker->corners = (uint32_t *)lki_allocate(count, sizeof *baker->corners);
    if (!starts || !baker->corners) return LK_ERROR_MEMORY;
    memset(starts, 0, (geometry->vertex_count + 1) * sizeof *starts);
    for (size_t i = 0; i < count; i++) starts[lki_corner_vertex(geometry, i)]++;
    for (size_t i = 0; i < geometry->vertex_count; i++) starts[i + 1] += starts[i];
    for (size_t i = count; i-- > 0;) baker->corners[--starts[lki_corner_vertex(geometry, i)]] = (uint32_t)i;
    return LK_OK;
}

static void lki_occlude_vertices(void *work, size_t piece) {
    const lki_vertex_baker *baker = (const lki_vertex_baker *)work;
    const size_t size = baker->portions.piece, first = baker->first + piece * size;
    for (size_t vertex = first, end = lki_block_end(first, size, baker->end); vertex < end; vertex++) {
        uint32_t rays[2] = {0, 0};
        lki_share share = {0, baker->starts[vertex + 1] - baker->starts[vertex], (uint32_t)vertex};
        for (; share.first < share.step; share.first++) {
            const uint32_t corner = baker->corners[baker->starts[vertex] + share.first];
            const lk_hit at = {0, corner % 3 == 1 ? 0.998f : 0.001f, corner % 3 == 2 ? 0.998f : 0.001f, corner / 3};
            if (lki_face_at(&baker->target.geometry, corner).sine != 0.0)
                lki_count_open_rays(rays, &baker->target, at, share);
        }
        baker->results[vertex] = lki_open_share(rays);
    }
}

LK_API lk_result lk_bake_vertex_occlusion(float *per_vertex, const lk_geometry *geometry,
                                          const lk_bake_options *options) {
    lk_bake_options chosen;
    lki_vertex_baker baker;
    memset(&baker, 0, sizeof baker);
    baker.results = per_vertex;
    lk_result result = lki_check_bake_options(&chosen, options);
    lki_stage stage = {chosen.jobs, 0, 0, 0};
    if (result == LK_OK) result = lki_target_prepare(&baker.target, geometry, &chosen, &stage);
    const size_t count = baker.target.geometry.vertex_count;
    if (result == LK_OK) result = per_vertex || count == 0 ? lki_list_corners(&baker) : LK_ERROR_ARGUMENT;
    if (result == LK_OK) baker.portions = lki_portions_for(chosen.occlusion_rays + 1);
    lki_stage_advance(&stage, 1);
    for (; result == LK_OK && baker.first < count; baker.first = baker.end) {
        baker.end = lki_block_end(baker.first, baker.portions.slice, count);
        if (lki_stage_is_at(&stage, baker.first, count))
            lki_run(&chosen.jobs, (baker.end - baker.first - 1) / baker.portions.piece + 1, lki_occlude_vertices,
                    &baker);
        else
            result = LK_ERROR_CANCELLED;
    }
    lki_target_free(&baker.target);
    lki_free(baker.starts);
    lki_free(baker.corners);
    return result;
}
