#include "frame/from_settings.h"

#include "base/memory.h"
#include "frame/lights.h"
#include "import/image/png.h"
#include "model/position.h"
#include "settings/flags.h"

/* ---------- The renderer ---------- */

Renderer *renderer_from_settings(const Settings *settings, GpuOptions gpu, Report *report) {
    gpu.choose_device = IS_GIVEN(settings, device);
    gpu.device = settings->device;
    gpu.validate = settings->validate;
    const RendererOptions options = {.gpu = gpu, .samples = IS_GIVEN(settings, msaa) ? 1u << settings->msaa : 0};
    return renderer_create(&options, report);
}

bool renderer_close(Renderer *renderer, Report *report) {
    const size_t count = renderer_destroy(renderer);
    return count == 0 || report_error(report, "--validate: the validation layer reported %zu problems", count);
}

bool instances_from_settings(Renderer *renderer, const Settings *settings, const ModelStats *stats, Report *report) {
    const Arrangement arrangement = arrangement_make(settings, stats);
    const size_t count = (size_t)arrangement.grid * (size_t)arrangement.grid;
    Instance *instances = memory_allocate(count, sizeof *instances);
    if (!instances) return report_out_of_memory(report, "--instances");
    for (size_t i = 0; i < count; i++) instances[i] = arrangement_instance(&arrangement, i);
    const bool placed = renderer_set_instances(renderer, instances, count);
    memory_free(instances);
    return placed;
}

/* ---------- Frames ---------- */

/* Reversed Z in floats keeps its precision however near this is, so it can be near enough to walk on a terrain. */
static float near_plane(const Arrangement *arrangement) {
    const float distance = camera_distance(arrangement->camera);
    return 1e-5f * (distance > 0 ? lk_min(distance, arrangement->radius) : arrangement->radius);
}

/* About half an edge long, so that lines stay apart on a fine mesh and can be seen on a coarse one. */
static float line_length(const Arrangement *arrangement, const ModelStats *stats) {
    const float share = lk_clamp(1.5f / sqrtf((float)stats->triangle_count + 1), 0.01f, 0.15f);
    return share * lk_bounds_radius(lk_bounds_transform(stats->bounds, arrangement->transform));
}

static Ground ground_under(lk_bounds bounds, lk_shading shading) {
    const lk_vec3 center = lk_bounds_center(bounds);
    return (Ground){
        {center.x, bounds.lower.y, center.z}, 6 * lk_bounds_radius(bounds), shading == LK_SHADING_GGX ? 1 / LK_PI : 1};
}

Frame frame_from_settings(const Settings *settings, const ModelStats *stats) {
    const Arrangement arrangement = arrangement_make(settings, stats);
    const Camera camera = arrangement.camera;
    const lk_shading shading = model_stats_shading(stats, settings);
    Frame frame = {.eye = position_offset(arrangement.origin, camera.eye),
                   .view_projection = camera_view_projection(camera, near_plane(&arrangement)),
                   .marker_radius =
                       settings->no_markers ? 0 : 0.02f * lk_min(arrangement.radius, camera_distance(camera)),
                   .look = settings->look,
                   .line_length = line_length(&arrangement, stats),
                   .bounds = arrangement.whole,
                   .focus = camera_distance(camera),
                   .ground = ground_under(arrangement.whole, shading)};
    if (settings->look.shows_high) {
        const lk_vec3 excess = lk_vec3_splat(stats->high_excess);
        frame.bounds = lk_bounds_grow(
            frame.bounds,
            lk_bounds_radius(lk_bounds_transform((lk_bounds){lk_vec3_negate(excess), excess}, arrangement.transform)));
    }
    frame.light_count = lights_make(frame.lights, settings, &arrangement, shading);
    return frame;
}

#define SAME(member) (memcmp(&a->member, &b->member, sizeof a->member) == 0)

/* NOLINTBEGIN(bugprone-suspicious-memory-comparison): floats whose bits differ only cost a frame */
bool frame_is_same(const Frame *a, const Frame *b) {
    return SAME(eye) && SAME(view_projection) && SAME(light_count) && SAME(lights) && SAME(marker_radius) &&
           SAME(line_length) && SAME(look) && SAME(bounds) && SAME(focus) && SAME(ground);
}
/* NOLINTEND(bugprone-suspicious-memory-comparison) */

bool frame_save_png(Renderer *renderer, const Frame *frame, PixelSize size, const char *path, FileExisting existing,
                    Report *report) {
    Image captured = {0};
    const bool saved = renderer_capture(renderer, &captured, frame, size.width, size.height) &&
                       png_write(path, &captured, existing, report);
    memory_free(captured.pixels);
    return saved;
}
