#include "app/content.h"

#include "import/formats.h"
#include "import/image/textures.h"
#include "scene/generated.h"

#include <string.h>

enum { FACING_SAMPLES = 1024 };

static const FlagId geometry_flags[] = {FLAG_REFINE, FLAG_TANGENTS, FLAG_NORMALS};
static const PathId content_paths[] = {PATH_MODEL, PATH_TEXTURE, PATH_NORMAL_MAP};

static bool differs(const Settings *a, const Settings *b, FlagId id, size_t component) {
    return setting_whole(a, id, component) != setting_whole(b, id, component);
}

bool content_is_same_model(const Settings *a, const Settings *b) {
    return setting_given(a, FLAG_SHAPE) == setting_given(b, FLAG_SHAPE) && !differs(a, b, FLAG_SHAPE, 0) &&
           strcmp(a->paths[PATH_MODEL], b->paths[PATH_MODEL]) == 0;
}

ContentWork content_work_between(const Settings *before, const Settings *after) {
    if (!content_is_same_model(before, after) || differs(before, after, FLAG_SHAPE, 1)) return WORK_EVERYTHING;
    for (size_t i = 0; i < sizeof content_paths / sizeof *content_paths; i++)
        if (strcmp(before->paths[content_paths[i]], after->paths[content_paths[i]]) != 0) return WORK_EVERYTHING;
    for (size_t i = 0; i < sizeof geometry_flags / sizeof *geometry_flags; i++)
        if (differs(before, after, geometry_flags[i], 0)) return WORK_GEOMETRY;
    return WORK_NONE;
}

void content_copy_settings(Settings *to, const Settings *from) {
    to->values[FLAG_SHAPE] = from->values[FLAG_SHAPE];
    for (size_t i = 0; i < sizeof content_paths / sizeof *content_paths; i++)
        memcpy(to->paths[content_paths[i]], from->paths[content_paths[i]], PATH_SIZE);
    for (size_t i = 0; i < sizeof geometry_flags / sizeof *geometry_flags; i++)
        to->values[geometry_flags[i]] = from->values[geometry_flags[i]];
}

static bool make_model(Model *model, const Settings *wanted, Report *report) {
    if (setting_given(wanted, FLAG_SHAPE))
        return model_from_shape(model, (ShapeKind)setting_whole(wanted, FLAG_SHAPE, 0),
                                setting_whole(wanted, FLAG_SHAPE, 1), report);
    return content_is_built_in(wanted) ? model_showcase(model, report)
                                       : model_read(model, wanted->paths[PATH_MODEL], report);
}

static void hint_about_green(const Model *model, Report *report) {
    for (size_t i = 0; i < model->texture_count; i++) {
        if (model->textures[i].kind != LK_MAP_Y_DOWN) continue;
        report_warning(report, "%s looks like a Y-down normal map; if bumps look dented, use --normal-y down or auto",
                       model->textures[i].name);
    }
}

static bool prepare_textures(Model *model, const Settings *wanted, uint32_t max_image_size, Report *report) {
    const char *color = wanted->paths[PATH_TEXTURE], *normal = wanted->paths[PATH_NORMAL_MAP];
    const TextureOptions options = {.max_size = max_image_size, .normal_maps_only = content_is_only_described(wanted)};
    if (color[0] && !textures_replace(model, MAP_COLOR, color, report)) return false;
    if (normal[0] && !textures_replace(model, MAP_NORMAL, normal, report)) return false;
    if (!textures_decode(model, &options, report)) return false;
    if (setting_whole(wanted, FLAG_NORMAL_Y, 0) == GREEN_UP) hint_about_green(model, report);
    return true;
}

bool content_build(Scene *scene, const Model *model, const Settings *wanted, Report *report) {
    const SceneOptions options = {.tangents = (TangentMode)setting_whole(wanted, FLAG_TANGENTS, 0),
                                  .normals = (NormalMode)setting_whole(wanted, FLAG_NORMALS, 0),
                                  .refinement = setting_whole(wanted, FLAG_REFINE, 0)};
    return scene_build(scene, model, &options, report);
}

bool content_load(Content *loaded, const Settings *wanted, uint32_t max_image_size, Report *report) {
    Content made = {0};
    if (!make_model(&made.source, wanted, report) || !prepare_textures(&made.source, wanted, max_image_size, report) ||
        !content_build(&made.geometry, &made.source, wanted, report)) {
        content_free(&made);
        return false;
    }
    *loaded = made;
    return true;
}

bool content_classify_image(PathId *slot, const char *path, Report *to) {
    Model holder = {0};
    Report quiet = {0};
    const TextureOptions options = {0};
    const bool decoded = model_add_material(&holder, "") && textures_replace(&holder, MAP_NORMAL, path, &quiet) &&
                         textures_decode(&holder, &options, &quiet) && holder.textures[0].image.pixels;
    if (decoded) {
        const lk_map_kind kind = holder.textures[0].kind;
        const bool is_normal_map = kind == LK_MAP_Y_UP || kind == LK_MAP_Y_DOWN || kind == LK_MAP_UNDECIDED;
        *slot = is_normal_map ? PATH_NORMAL_MAP : PATH_TEXTURE;
    }
    model_free(&holder);
    return decoded || report_error(to, "%s: cannot be read as an image", path);
}

bool content_is_built_in(const Settings *settings) {
    return !setting_given(settings, FLAG_SHAPE) && !settings->paths[PATH_MODEL][0];
}

bool content_is_only_described(const Settings *settings) {
    return setting_given(settings, FLAG_INFO) && !setting_given(settings, FLAG_SCREENSHOT);
}

const char *content_name(const Settings *settings) {
    if (setting_given(settings, FLAG_SHAPE))
        return flag_choice(FLAG_SHAPE, (size_t)setting_whole(settings, FLAG_SHAPE, 0));
    return content_is_built_in(settings) ? "built-in scene" : path_name(settings->paths[PATH_MODEL]);
}

/* A sample is enough to choose a side to look from. */
static lk_vec3 mean_normal(const SceneMesh *drawn) {
    const size_t step = drawn->triangles.vertex_count / FACING_SAMPLES + 1;
    lk_vec3 sum = {0};
    float count = 0;
    for (size_t i = 0; i < drawn->triangles.vertex_count; i += step) {
        sum = lk_vec3_add(sum, drawn->triangles.vertices[i].normal);
        count++;
    }
    const lk_vec3 direction = lk_normal_transform(lk_normal_matrix(drawn->placements[0].matrix), sum);
    return lk_vec3_scale(direction, lk_vec3_length(sum) / lk_max(count, 1));
}

static float farthest_from(lk_vec3 center, const SceneMesh *drawn) {
    float farthest = 0;
    for (size_t p = 0; p < drawn->placement_count; p++) {
        for (size_t i = 0; i < drawn->triangles.vertex_count; i++) {
            const lk_vec3 placed =
                lk_mat4_mul_point(drawn->placements[p].matrix, drawn->triangles.vertices[i].position);
            farthest = lk_max(farthest, lk_vec3_distance(placed, center));
        }
    }
    return farthest;
}

Outline content_outline(const Model *model, const Scene *geometry) {
    Outline outline = {.origin = model->origin,
                       .bounds = geometry->bounds,
                       .triangle_count = geometry->triangle_count,
                       .surface = lk_material_make(lk_vec3_splat(1))};
    float largest_share = 0;
    for (size_t i = 0; i < geometry->mesh_count; i++) {
        const SceneMesh *drawn = &geometry->meshes[i];
        const float share = (float)drawn->triangles.index_count / (3 * (float)geometry->triangle_count);
        outline.reach = lk_max(outline.reach, farthest_from(lk_bounds_center(outline.bounds), drawn));
        outline.facing = lk_vec3_add(outline.facing, lk_vec3_scale(mean_normal(drawn), share));
        if (share > largest_share) outline.surface = model->materials[drawn->material].surface;
        largest_share = lk_max(largest_share, share);
    }
    return outline;
}

lk_shading content_shading(const Settings *settings, const Outline *outline) {
    return setting_given(settings, FLAG_SHADING) ? (lk_shading)setting_whole(settings, FLAG_SHADING, 0)
                                                 : outline->surface.shading;
}

void content_free(Content *content) {
    scene_free(&content->geometry);
    model_free(&content->source);
}
