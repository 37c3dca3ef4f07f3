#include "app/picture.h"

#include "app/lights.h"
#include "app/position.h"
#include "base/memory.h"
#include "base/system.h"
#include "import/image/png.h"

static OptionalFloat optional(const Settings *settings, FlagId id) {
    return (OptionalFloat){.set = setting_given(settings, id), .value = setting_number(settings, id)};
}

static Look look_of(const Settings *settings) {
    return (Look){.view = (ViewKind)setting_whole(settings, FLAG_VIEW, 0),
                  .exposure = setting_number(settings, FLAG_EXPOSURE),
                  .tone_map = setting_given(settings, FLAG_TONE_MAP),
                  .ambient = setting_number(settings, FLAG_AMBIENT),
                  .diffuse = setting_number(settings, FLAG_DIFFUSE),
                  .shading = {setting_given(settings, FLAG_SHADING), setting_whole(settings, FLAG_SHADING, 0)},
                  .color = {setting_given(settings, FLAG_COLOR), dvec3_to_vec3(setting_triple(settings, FLAG_COLOR))},
                  .specular = optional(settings, FLAG_SPECULAR),
                  .shininess = optional(settings, FLAG_SHININESS),
                  .metallic = optional(settings, FLAG_METALLIC),
                  .roughness = optional(settings, FLAG_ROUGHNESS),
                  .no_normal_map = setting_given(settings, FLAG_NO_NORMAL_MAP),
                  .normal_strength = setting_number(settings, FLAG_NORMAL_STRENGTH),
                  .green = (GreenMode)setting_whole(settings, FLAG_NORMAL_Y, 0),
                  .normal_map_as_srgb = setting_whole(settings, FLAG_NORMAL_FORMAT, 0) == NORMAL_FORMAT_SRGB,
                  .model_matrix_for_normals = setting_whole(settings, FLAG_NORMAL_MATRIX, 0) == NORMAL_MATRIX_MODEL,
                  .wireframe = setting_given(settings, FLAG_WIREFRAME),
                  .normal_lines = setting_given(settings, FLAG_NORMAL_LINES),
                  .tangent_lines = setting_given(settings, FLAG_TANGENT_LINES),
                  .bitangent_lines = setting_given(settings, FLAG_BITANGENT_LINES)};
}

/* Reversed Z in floats keeps its precision however near this is, so it can be near enough to walk on a terrain. */
static float near_plane(const Stage *stage, Camera viewer) {
    const float distance = camera_distance(viewer);
    return 1e-5f * (distance > 0 ? lk_min(distance, stage->radius) : stage->radius);
}

/* About half an edge long, so that lines stay apart on a fine mesh and can be seen on a coarse one. */
static float line_length(const Stage *stage, const Outline *outline) {
    const float share = lk_clamp(1.5f / sqrtf((float)outline->triangle_count + 1), 0.01f, 0.15f);
    return share * lk_bounds_radius(lk_bounds_transform(outline->bounds, stage->transform));
}

Frame picture_frame(const Settings *settings, const Outline *outline) {
    const Stage stage = stage_make(settings, outline);
    const Camera viewer = stage_camera(&stage, settings);
    Frame frame = {.eye = position_offset(stage.origin, viewer.eye),
                   .view_projection = camera_view_projection(viewer, near_plane(&stage, viewer)),
                   .marker_radius = setting_given(settings, FLAG_NO_MARKERS)
                                        ? 0
                                        : 0.02f * lk_min(stage.radius, camera_distance(viewer)),
                   .look = look_of(settings),
                   .line_length = line_length(&stage, outline)};
    frame.light_count = lights_make(frame.lights, settings, &stage, content_shading(settings, outline));
    return frame;
}

RendererOptions picture_renderer_options(const Settings *settings) {
    return (RendererOptions){
        .gpu.choose_device = setting_given(settings, FLAG_DEVICE),
        .gpu.device = (uint32_t)setting_whole(settings, FLAG_DEVICE, 0),
        .samples = setting_given(settings, FLAG_MSAA) ? 1u << (unsigned)setting_whole(settings, FLAG_MSAA, 0) : 0,
        .gpu.validate = setting_given(settings, FLAG_VALIDATE)};
}

bool picture_place_instances(Renderer *renderer, const Settings *settings, const Outline *outline, Report *report) {
    const Stage stage = stage_make(settings, outline);
    const size_t count = (size_t)stage.grid * (size_t)stage.grid;
    Instance *instances = memory_allocate(count, sizeof *instances);
    if (!instances) return report_out_of_memory(report, "--instances");
    for (size_t i = 0; i < count; i++) instances[i] = stage_instance(&stage, i);
    const bool placed = renderer_set_instances(renderer, instances, count);
    memory_free(instances);
    return placed;
}

bool picture_prepare_canvas(Canvas *overlay, Renderer *renderer, float scale, Report *report) {
    canvas_free(overlay);
    return canvas_create(overlay, system_font_paths(), scale, report) &&
           renderer_set_atlas(renderer, overlay->face.coverage, overlay->face.width, overlay->face.height);
}

bool picture_save(Renderer *renderer, const Frame *picture, const Settings *settings, const char *path,
                  FileExisting existing, Report *report) {
    Image captured = {0};
    const bool saved = renderer_capture(renderer, &captured, picture, (uint32_t)setting_whole(settings, FLAG_SIZE, 0),
                                        (uint32_t)setting_whole(settings, FLAG_SIZE, 1)) &&
                       png_write(path, &captured, existing, report);
    memory_free(captured.pixels);
    return saved;
}

bool picture_close_renderer(Renderer *renderer, Report *report) {
    const size_t count = renderer_destroy(renderer);
    return count == 0 || report_error(report, "--validate: the validation layer reported %zu problems", count);
}
