#include "math/regions.h"

static double lki_wide_distance(lki_wide_plane plane, lki_double3 point) {
    return lki_double3_dot(plane.normal, point) + plane.offset;
}

static lki_wide_plane lki_plane_sum(lki_wide_plane a, double s, lki_wide_plane b, double t) {
    const lki_wide_plane sum = {lki_double3_add(lki_double3_scale(a.normal, s), lki_double3_scale(b.normal, t)),
                                a.offset * s + b.offset * t};
    return sum;
}

static void lki_region_cut(lki_region *region, lki_wide_plane plane) {
    const double length = lki_double3_length(plane.normal);
    if (length > 0.0) region->planes[region->count++] = lki_plane_sum(plane, 1.0 / length, plane, 0);
}

static lki_region lki_box_region(lk_bounds box, lk_vec3 origin) {
    const lki_double3 lower = lki_double3_sub(lki_widen(box.lower), lki_widen(origin));
    const lki_double3 upper = lki_double3_sub(lki_widen(box.upper), lki_widen(origin));
    const lki_wide_plane sides[6] = {{{1, 0, 0}, -lower.x}, {{0, 1, 0}, -lower.y}, {{0, 0, 1}, -lower.z},
                                     {{-1, 0, 0}, upper.x}, {{0, -1, 0}, upper.y}, {{0, 0, -1}, upper.z}};
    lki_region region;
    region.count = 0;
    for (int i = 0; i < 6; i++) lki_region_cut(&region, sides[i]);
    return region;
}

static bool lki_region_holds(const lki_region *region, lki_double3 point) {
    const double size = fabs(point.x) + fabs(point.y) + fabs(point.z);
    for (size_t i = 0; i < region->count; i++)
        if (lki_wide_distance(region->planes[i], point) < -1e-11 * (size + fabs(region->planes[i].offset)))
            return false;
    return true;
}

static bool lki_region_extent(lki_extent *extent, const lki_region *region, const lki_lens *lens) {
    bool found = false;
    memset(extent, 0, sizeof *extent);
    for (size_t a = 2; a < region->count; a++) {
        for (size_t b = 1; b < a; b++) {
            for (size_t c = 0; c < b; c++) {
                lki_double3 corner;
                if (!lki_meet(&corner, region->planes[a], region->planes[b], region->planes[c]) ||
                    !lki_region_holds(region, corner))
                    continue;
                const double w = fmax(lki_wide_distance(lens->w, corner), 1e-100);
                const double seen[3] = {lki_wide_distance(lens->x, corner) / w, lki_wide_distance(lens->y, corner) / w,
                                        lki_wide_distance(lens->depth, corner)};
                for (int i = 0; i < 3; i++) {
                    extent->lower[i] = found ? fmin(extent->lower[i], seen[i]) : seen[i];
                    extent->upper[i] = found ? fmax(extent->upper[i], seen[i]) : seen[i];
                }
                found = true;
            }
        }
    }
    return found;
}
