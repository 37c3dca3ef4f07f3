#include "app/picture.h"

#include "app/lights.h"
#include "app/position.h"

/* Reversed Z in floats keeps its precision however near this is, so it can be near enough to walk on a terrain. */
static float near_plane(const Arrangement *arrangement) {
    const float distance = camera_distance(arrangement->camera);
    return 1e-5f * (distance > 0 ? lk_min(distance, arrangement->radius) : arrangement->radius);
}

/* About half an edge long, so that lines stay apart on a fine mesh and can be seen on a coarse one. */
static float line_length(const Arrangement *arrangement, const ModelSummary *summary) {
    const float share = lk_clamp(1.5f / sqrtf((float)summary->triangle_count + 1), 0.01f, 0.15f);
    return share * lk_bounds_radius(lk_bounds_transform(summary->bounds, arrangement->transform));
}

static Ground ground_under(lk_bounds bounds, lk_shading shading) {
    const lk_vec3 center = lk_bounds_center(bounds);
    return (Ground){
        {center.x, bounds.lower.y, center.z}, 6 * lk_bounds_radius(bounds), shading == LK_SHADING_GGX ? 1 / LK_PI : 1};
}

Frame picture_frame(const Settings *settings, const ModelSummary *summary) {
    const Arrangement arrangement = arrangement_make(settings, summary);
    const Camera camera = arrangement.camera;
    const lk_shading shading = summary_shading(summary, settings);
    Frame frame = {.eye = position_offset(arrangement.origin, camera.eye),
                   .view_projection = camera_view_projection(camera, near_plane(&arrangement)),
                   .marker_radius =
                       settings->no_markers ? 0 : 0.02f * lk_min(arrangement.radius, camera_distance(camera)),
                   .look = settings->look,
                   .line_length = line_length(&arrangement, summary),
                   .bounds = arrangement.whole,
                   .focus = camera_distance(camera),
                   .ground = ground_under(arrangement.whole, shading)};
    if (settings->look.shows_high) {
        const lk_vec3 excess = lk_vec3_splat(summary->high_excess);
        frame.bounds = lk_bounds_grow(
            frame.bounds,
            lk_bounds_radius(lk_bounds_transform((lk_bounds){lk_vec3_negate(excess), excess}, arrangement.transform)));
    }
    frame.light_count = lights_make(frame.lights, settings, &arrangement, shading);
    return frame;
}

#define SAME(member) (memcmp(&a->member, &b->member, sizeof a->member) == 0)

/* NOLINTBEGIN(bugprone-suspicious-memory-comparison): floats whose bits differ only cost a frame */
bool picture_is_same(const Frame *a, const Frame *b) {
    return SAME(eye) && SAME(view_projection) && SAME(light_count) && SAME(lights) && SAME(marker_radius) &&
           SAME(line_length) && SAME(look) && SAME(bounds) && SAME(focus) && SAME(ground);
}
/* NOLINTEND(bugprone-suspicious-memory-comparison) */
