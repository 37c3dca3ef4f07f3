#include "app/picture.h"

#include "app/lights.h"
#include "app/position.h"
#include "base/memory.h"
#include "formats/png.h"

static optional_float optional(const settings *all, flag_id id) {
    return (optional_float){.set = setting_given(all, id), .value = setting_number(all, id)};
}

static material_overrides overrides_of(const settings *all) {
    return (material_overrides){.has_shading = setting_given(all, FLAG_SHADING),
                                .shading = (lk_shading)setting_whole(all, FLAG_SHADING, 0),
                                .has_color = setting_given(all, FLAG_COLOR),
                                .color = dvec3_to_vec3(setting_triple(all, FLAG_COLOR)),
                                .specular = optional(all, FLAG_SPECULAR),
                                .shininess = optional(all, FLAG_SHININESS),
                                .metallic = optional(all, FLAG_METALLIC),
                                .roughness = optional(all, FLAG_ROUGHNESS)};
}

/* Reversed Z in floats keeps its precision however near this is, so it can be near enough to walk on a terrain. */
static float near_plane(const stage *set, camera viewer) {
    const float distance = camera_distance(viewer);
    return 1e-5f * (distance > 0 ? lk_min(distance, set->radius) : set->radius);
}

/* About half an edge long, so that lines stay apart on a fine mesh and can be seen on a coarse one. */
static float line_length(const stage *set, const outline *subject) {
    const float share = lk_clamp(1.5f / sqrtf((float)subject->triangle_count + 1), 0.01f, 0.15f);
    return share * lk_bounds_radius(lk_bounds_transform(subject->bounds, set->transform));
}

frame picture_frame(const settings *all, const outline *subject) {
    const stage set = stage_make(all, subject);
    const camera viewer = stage_camera(&set, all);
    frame made = {
        .eye = position_offset(set.origin, viewer.eye),
        .view_projection = camera_view_projection(viewer, near_plane(&set, viewer)),
        .marker_radius = setting_given(all, FLAG_NO_MARKERS) ? 0 : 0.02f * lk_min(set.radius, camera_distance(viewer)),
        .ambient = setting_number(all, FLAG_AMBIENT),
        .diffuse = setting_number(all, FLAG_DIFFUSE),
        .overrides = overrides_of(all),
        .view = (view_kind)setting_whole(all, FLAG_VIEW, 0),
        .exposure = setting_number(all, FLAG_EXPOSURE),
        .tone_map = setting_given(all, FLAG_TONE_MAP),
        .normal_strength = setting_given(all, FLAG_NO_NORMAL_MAP) ? 0 : setting_number(all, FLAG_NORMAL_STRENGTH),
        .green = (green_mode)setting_whole(all, FLAG_NORMAL_Y, 0),
        .normal_map_as_srgb = setting_whole(all, FLAG_NORMAL_FORMAT, 0) == NORMAL_FORMAT_SRGB,
        .model_matrix_for_normals = setting_whole(all, FLAG_NORMAL_MATRIX, 0) == NORMAL_MATRIX_MODEL,
        .wireframe = setting_given(all, FLAG_WIREFRAME),
        .normal_lines = setting_given(all, FLAG_NORMAL_LINES),
        .tangent_lines = setting_given(all, FLAG_TANGENT_LINES),
        .bitangent_lines = setting_given(all, FLAG_BITANGENT_LINES),
        .line_length = line_length(&set, subject)};
    made.light_count = lights_make(made.lights, all, &set, content_shading(all, subject));
    return made;
}

renderer_options picture_renderer_options(const settings *all) {
    return (renderer_options){.choose_device = setting_given(all, FLAG_DEVICE),
                              .device = (uint32_t)setting_whole(all, FLAG_DEVICE, 0),
                              .samples =
                                  setting_given(all, FLAG_MSAA) ? 1u << (unsigned)setting_whole(all, FLAG_MSAA, 0) : 0,
                              .validate = setting_given(all, FLAG_VALIDATE)};
}

bool picture_place_instances(renderer *gpu, const settings *all, const outline *subject, report *to) {
    const stage set = stage_make(all, subject);
    const size_t count = (size_t)set.grid * (size_t)set.grid;
    instance *instances = memory_allocate(count, sizeof *instances);
    if (!instances) return report_out_of_memory(to, "--instances");
    for (size_t i = 0; i < count; i++) instances[i] = stage_instance(&set, i);
    const bool placed = renderer_set_instances(gpu, instances, count);
    memory_free(instances);
    return placed;
}

bool picture_prepare_canvas(canvas *overlay, renderer *gpu, float scale, report *to) {
    canvas_free(overlay);
    return canvas_create(overlay, font_system_paths, scale, to) &&
           renderer_set_atlas(gpu, overlay->face.coverage, overlay->face.width, overlay->face.height);
}

bool picture_save(renderer *gpu, const frame *picture, const settings *all, const char *path, file_existing existing,
                  report *to) {
    image captured = {0};
    const bool saved = renderer_capture(gpu, &captured, picture, (uint32_t)setting_whole(all, FLAG_SIZE, 0),
                                        (uint32_t)setting_whole(all, FLAG_SIZE, 1)) &&
                       png_write(path, &captured, existing, to);
    memory_free(captured.pixels);
    return saved;
}

bool picture_close_renderer(renderer *gpu, report *to) {
    const size_t count = renderer_destroy(gpu);
    return count == 0 || report_error(to, "--validate: the validation layer reported %zu problems", count);
}
