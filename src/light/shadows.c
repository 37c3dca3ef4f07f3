#include "light/shadows.h"

#include "math/frusta.h"
#include "math/regions.h"

/* One direction in which a light looks. */
typedef struct lki_shadow_face {
    lki_lens lens;
    lki_region seen; /* what the camera sees through it */
    lki_extent casters;
} lki_shadow_face;

typedef struct lki_shadow_fitter {
    lk_shadow_options options;
    lk_light light;
    lk_clip_space clip;
    lki_region scene, casters, seen;
    lki_wide_plane camera_depth;
    double reach; /* of the scene from the origin, and from a light that has a position */
} lki_shadow_fitter;

/* Room for the filter and its bias on each side of a map. */
enum { lki_shadow_margin = 6 };

static bool lki_has_fine_depth(const lki_shadow_fitter *fitter) {
    return fitter->options.reversed && fitter->clip != LK_CLIP_OPENGL;
}

static lki_lens lki_light_lens(const lki_shadow_fitter *fitter, lk_vec3 forward) {
    const lk_mat3 view = lk_mat3_from_mat4(lk_mat4_look_at(lk_vec3_splat(0), forward, lk_vec3_make(0, 1, 0)));
    const lk_mat3 axes = lk_mat3_transpose(view);
    const bool is_sun = fitter->light.kind == LK_LIGHT_DIRECTIONAL;
    const lki_double3 back = lki_double3_sub(lki_widen(fitter->options.origin),
                                             lki_widen(is_sun ? lk_vec3_splat(0) : fitter->light.position));
    const lki_double3 x = lki_widen(axes.col[0]), y = lki_widen(axes.col[1]),
                      z = lki_widen(lk_vec3_negate(axes.col[2]));
    const lki_wide_plane one = {{0, 0, 0}, 1}, depth = {z, lki_double3_dot(z, back)};
    const lki_lens lens = {{x, lki_double3_dot(x, back)}, {y, lki_double3_dot(y, back)}, depth, is_sun ? one : depth};
    return lens;
}

/* A pyramid whose sides have a slope, without the tip that depth is too coarse for. */
static void lki_cut_to_face(lki_region *region, const lki_shadow_fitter *fitter, const lki_lens *lens, double slope) {
    if (fitter->light.kind == LK_LIGHT_DIRECTIONAL) return;
    lki_wide_plane tip = lens->depth;
    tip.offset -= fitter->reach * (lki_has_fine_depth(fitter) ? 1e-6 : 1e-3);
    lki_region_cut(region, tip);
    for (int side = 0; side < 4; side++)
        lki_region_cut(region, lki_plane_sum(lens->w, slope, side < 2 ? lens->x : lens->y, side % 2 ? -1 : 1));
}

/* False if no shadow that the camera sees can lie that way. */
static bool lki_make_face(lki_shadow_face *face, const lki_shadow_fitter *fitter, lk_vec3 forward, double slope) {
    lki_region casters = fitter->casters;
    lki_extent seen;
    face->lens = lki_light_lens(fitter, forward);
    face->seen = fitter->seen;
    lki_cut_to_face(&face->seen, fitter, &face->lens, slope);
    lki_cut_to_face(&casters, fitter, &face->lens, slope);
    return lki_region_extent(&face->casters, &casters, &face->lens) &&
           lki_region_extent(&seen, &face->seen, &face->lens);
}

static bool lki_one_face_will_do(const lki_shadow_fitter *fitter, lk_vec3 forward, double slope) {
    const lki_lens lens = lki_light_lens(fitter, forward);
    lki_extent all;
    return lki_region_extent(&all, &fitter->casters, &lens) && all.lower[2] > 0.0 &&
           fmax(fmax(-all.lower[0], all.upper[0]), fmax(-all.lower[1], all.upper[1])) < slope;
}

static size_t lki_make_faces(lki_shadow_face faces[6], const lki_shadow_fitter *fitter, lk_bounds casters) {
    const lk_light light = fitter->light;
    const lk_vec3 to_casters = lk_vec3_sub(lk_bounds_center(casters), light.position);
    const double widest = 1.5;
    if (light.kind == LK_LIGHT_DIRECTIONAL) return lki_make_face(faces, fitter, light.direction, 0);
    if (light.kind == LK_LIGHT_SPOT && light.cos_outer > 0.55f)
        return lki_make_face(faces, fitter, light.direction, tan(acos(fmin((double)light.cos_outer, 1))) + 1e-3);
    if (lki_one_face_will_do(fitter, to_casters, widest)) return lki_make_face(faces, fitter, to_casters, widest);
    size_t count = 0;
    const lk_vec3 axes[6] = {{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}};
    for (size_t i = 0; i < 6; i++) count += lki_make_face(&faces[count], fitter, axes[i], 1);
    return count;
}

/* A map's rectangle in a lens. */
typedef struct lki_shadow_window {
    double center[2], texel[2];
} lki_shadow_window;

/* Its texels are those that would just cover the casters, halved while they still cover what is seen of them, and lie
 * on a grid that only the casters and the light decide. False if none of them is seen. */
static bool lki_make_window(lki_shadow_window *window, const lki_extent *casters, const lki_extent *seen, double size) {
    const double usable = size - 2.0 * (lki_shadow_margin + 1);
    const double longest = fmax(casters->upper[0] - casters->lower[0], casters->upper[1] - casters->lower[1]);
    for (int i = 0; i < 2; i++) {
        const double lower = fmax(casters->lower[i], seen->lower[i]), upper = fmin(casters->upper[i], seen->upper[i]);
        if (lower > upper || longest <= 0.0) return false;
        double texel = fmax(casters->upper[i] - casters->lower[i], 1e-3 * longest) / usable;
        for (int halvings = 0; halvings < 16 && 0.5 * texel * usable >= upper - lower; halvings++) texel *= 0.5;
        window->texel[i] = texel;
        window->center[i] =
            casters->lower[i] + texel * floor((0.5 * (lower + upper) - casters->lower[i]) / texel + 0.5);
    }
    return true;
}

/* Clip space's z. For a light with a position there is no far plane. */
static lki_wide_plane lki_shadow_depth(const lki_shadow_fitter *fitter, const lki_shadow_face *face) {
    const lki_wide_plane one = {{0, 0, 0}, 1}, w = face->lens.w;
    /* A window can reach past its face's pyramid, to less than twice the slope, where casters are that much nearer. */
    lki_wide_plane nearness = lki_plane_sum(one, 0.5 * face->casters.lower[2], one, 0);
    lki_extent all;
    if (fitter->light.kind == LK_LIGHT_DIRECTIONAL && lki_region_extent(&all, &fitter->scene, &face->lens)) {
        const double spare = 1e-2 * (all.upper[2] - all.lower[2]) + 1e-4 * fitter->reach;
        const double range = all.upper[2] - all.lower[2] + 2.0 * spare;
        nearness = lki_plane_sum(one, (all.upper[2] + spare) / range, face->lens.depth, -1.0 / range);
    }
    const double lowest = (double)lki_clip_lowest_depth(fitter->clip);
    return fitter->options.reversed ? lki_plane_sum(w, lowest, nearness, 1.0 - lowest)
                                    : lki_plane_sum(w, 1, nearness, lowest - 1.0);
}

static lk_vec4 lki_plane_row(lki_wide_plane plane) {
    return lk_vec4_from_vec3(lki_narrow3(plane.normal), lki_narrow(plane.offset));
}

static lk_shadow_map lki_make_shadow_map(const lki_shadow_fitter *fitter, const lki_shadow_face *face,
                                         lki_shadow_window window) {
    const lki_lens *lens = &face->lens;
    const double half = 0.5 * fitter->options.size;
    const double x = 1.0 / (half * window.texel[0]), y = (double)lki_clip_up(fitter->clip) / (half * window.texel[1]);
    const lk_mat4 rows = lk_mat4_make(lki_plane_row(lki_plane_sum(lens->x, x, lens->w, -x * window.center[0])),
                                      lki_plane_row(lki_plane_sum(lens->y, y, lens->w, -y * window.center[1])),
                                      lki_plane_row(lki_shadow_depth(fitter, face)), lki_plane_row(lens->w));
    const bool is_coarse = fitter->light.kind != LK_LIGHT_DIRECTIONAL && !lki_has_fine_depth(fitter);
    const lk_shadow_map map = {lk_mat4_transpose(rows), lki_narrow3(lki_double3_scale(lens->x.normal, window.texel[0])),
                               lki_narrow(1e-6 * fitter->reach),
                               lki_narrow3(lki_double3_scale(lens->y.normal, window.texel[1])),
                               is_coarse ? lki_narrow(3e-7 / face->casters.lower[2]) : 0.0f};
    return map;
}

/* Each cascade covers all that is nearer too, so one that is no finer than the next gives way to it. */
static size_t lki_fit_cascades(lk_shadow_map *maps, size_t capacity, const lki_shadow_fitter *fitter,
                               const lki_shadow_face *face) {
    const lki_wide_plane one = {{0, 0, 0}, 1};
    const lki_lens camera = {one, one, fitter->camera_depth, one};
    lki_extent seen;
    if (!lki_region_extent(&seen, &face->seen, &camera) || seen.upper[2] <= 0.0) return 0;
    const double farthest = seen.upper[2];
    const double ratio = farthest / fmax(fmax(seen.lower[2], (double)fitter->options.nearest), 1e-5 * farthest);
    const size_t cascades = (size_t)fmin(fmax(ceil(log(ratio) / log(2.5)), 1), (double)capacity);
    lki_shadow_window window, last = {{0, 0}, {0, 0}};
    size_t count = 0;
    for (size_t i = 1; i <= cascades; i++) {
        lki_region nearer = face->seen;
        const double end = farthest * pow(ratio, (double)i / (double)cascades - 1.0);
        if (i < cascades) lki_region_cut(&nearer, lki_plane_sum(one, end, fitter->camera_depth, -1));
        if (!lki_region_extent(&seen, &nearer, &face->lens) ||
            !lki_make_window(&window, &face->casters, &seen, fitter->options.size))
            continue;
        if (window.texel[0] != last.texel[0] || window.texel[1] != last.texel[1]) count++;
        maps[count - 1] = lki_make_shadow_map(fitter, face, window);
        last = window;
    }
    return count;
}

static double lki_farthest_corner(lk_bounds box, lk_vec3 from) {
    return lki_double3_length(lki_double3_sub(lki_widen(lk_bounds_center(box)), lki_widen(from))) +
           (double)lk_bounds_radius(box);
}

static bool lki_is_finite_box(lk_bounds box) { return lk_vec3_is_finite(box.lower) && lk_vec3_is_finite(box.upper); }

LK_API lk_result lk_shadow_fit(lk_shadow_map *maps, size_t *count, size_t capacity, lk_light light, lk_bounds casters,
                               lk_mat4 view_projection, lk_clip_space clip, const lk_shadow_options *options) {
    const lk_shadow_options defaults = {0, false, NULL, 0, {0, 0, 0}};
    lki_shadow_fitter fitter;
    fitter.options = options ? *options : defaults;
    if (fitter.options.size == 0) fitter.options.size = 2048;
    const lk_bounds receivers = fitter.options.receivers ? *fitter.options.receivers : casters;
    const lk_vec3 origin = fitter.options.origin;
    bool is_finite = lki_is_finite_box(casters) && lki_is_finite_box(receivers) && lk_vec3_is_finite(light.position) &&
                     lk_vec3_is_finite(light.direction) && lk_vec3_is_finite(origin) &&
                     lk_is_finite(fitter.options.nearest);
    for (int i = 0; i < 4; i++)
        is_finite &=
            lk_vec3_is_finite(lk_vec3_from_vec4(view_projection.col[i])) && lk_is_finite(view_projection.col[i].w);
    if (!maps || !count || fitter.options.size < 64 || !is_finite) return LK_ERROR_ARGUMENT;
    const lk_bounds scene = lk_bounds_merge(casters, receivers);
    fitter.light = light;
    fitter.clip = clip;
    fitter.reach = fmax(lki_farthest_corner(scene, origin),
                        light.kind == LK_LIGHT_DIRECTIONAL ? 0.0 : lki_farthest_corner(scene, light.position));
    fitter.scene = lki_box_region(scene, origin);
    fitter.casters = lki_box_region(casters, origin);
    fitter.seen = lki_box_region(receivers, origin);
    fitter.camera_depth = lki_clip_plane(view_projection, 3, 0);
    const lk_frustum frustum = lk_frustum_from_mat4(view_projection, clip);
    for (int i = 0; i < 6; i++) {
        const lki_wide_plane side = {lki_widen(frustum.planes[i].normal), (double)frustum.planes[i].offset};
        lki_region_cut(&fitter.seen, side);
    }

    lki_shadow_face faces[6];
    const size_t face_count = lki_make_faces(faces, &fitter, casters);
    if (capacity < face_count) return LK_ERROR_TOO_LARGE;
    *count = 0;
    for (size_t i = 0; i < face_count; i++)
        *count += lki_fit_cascades(maps + *count, (capacity - *count) / (face_count - i), &fitter, &faces[i]);
    return LK_OK;
}
