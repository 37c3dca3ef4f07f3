#include "app/content.h"

#include "app/text.h"
#include "formats/formats.h"
#include "formats/textures.h"
#include "scene/generated.h"

#include <string.h>

enum { FACING_SAMPLES = 1024 };

static const flag_id geometry_flags[] = {FLAG_REFINE, FLAG_TANGENTS, FLAG_NORMALS};
static const path_id content_paths[] = {PATH_MODEL, PATH_TEXTURE, PATH_NORMAL_MAP};

static bool differs(const settings *a, const settings *b, flag_id id, size_t component) {
    return setting_whole(a, id, component) != setting_whole(b, id, component);
}

bool content_is_same_model(const settings *a, const settings *b) {
    return setting_given(a, FLAG_SHAPE) == setting_given(b, FLAG_SHAPE) && !differs(a, b, FLAG_SHAPE, 0) &&
           strcmp(a->paths[PATH_MODEL], b->paths[PATH_MODEL]) == 0;
}

content_work content_work_between(const settings *before, const settings *after) {
    if (!content_is_same_model(before, after) || differs(before, after, FLAG_SHAPE, 1)) return WORK_EVERYTHING;
    for (size_t i = 0; i < sizeof content_paths / sizeof *content_paths; i++)
        if (strcmp(before->paths[content_paths[i]], after->paths[content_paths[i]]) != 0) return WORK_EVERYTHING;
    for (size_t i = 0; i < sizeof geometry_flags / sizeof *geometry_flags; i++)
        if (differs(before, after, geometry_flags[i], 0)) return WORK_GEOMETRY;
    return WORK_NONE;
}

void content_copy_settings(settings *to, const settings *from) {
    to->values[FLAG_SHAPE] = from->values[FLAG_SHAPE];
    for (size_t i = 0; i < sizeof content_paths / sizeof *content_paths; i++)
        memcpy(to->paths[content_paths[i]], from->paths[content_paths[i]], PATH_SIZE);
    for (size_t i = 0; i < sizeof geometry_flags / sizeof *geometry_flags; i++)
        to->values[geometry_flags[i]] = from->values[geometry_flags[i]];
}

static bool make_model(model *made, const settings *wanted, report *to) {
    if (setting_given(wanted, FLAG_SHAPE))
        return model_from_shape(made, (shape_kind)setting_whole(wanted, FLAG_SHAPE, 0),
                                setting_whole(wanted, FLAG_SHAPE, 1), to);
    return content_is_built_in(wanted) ? model_showcase(made, to) : model_read(made, wanted->paths[PATH_MODEL], to);
}

static void hint_about_green(const model *source, report *to) {
    for (size_t i = 0; i < source->texture_count; i++) {
        if (source->textures[i].kind != LK_MAP_Y_DOWN) continue;
        report_warning(to, "%s looks like a Y-down normal map; if bumps look dented, use --normal-y down or auto",
                       source->textures[i].name);
    }
}

static bool prepare_textures(model *source, const settings *wanted, uint32_t max_image_size, report *to) {
    const char *color = wanted->paths[PATH_TEXTURE], *normal = wanted->paths[PATH_NORMAL_MAP];
    const texture_options options = {.max_size = max_image_size, .normal_maps_only = content_is_only_described(wanted)};
    if (color[0] && !textures_replace(source, MAP_COLOR, color, to)) return false;
    if (normal[0] && !textures_replace(source, MAP_NORMAL, normal, to)) return false;
    if (!textures_decode(source, &options, to)) return false;
    if (setting_whole(wanted, FLAG_NORMAL_Y, 0) == GREEN_UP) hint_about_green(source, to);
    return true;
}

bool content_build(scene *built, const model *source, const settings *wanted, report *to) {
    const scene_options options = {.tangents = (tangent_mode)setting_whole(wanted, FLAG_TANGENTS, 0),
                                   .normals = (normal_mode)setting_whole(wanted, FLAG_NORMALS, 0),
                                   .refinement = setting_whole(wanted, FLAG_REFINE, 0)};
    return scene_build(built, source, &options, to);
}

bool content_load(content *loaded, const settings *wanted, uint32_t max_image_size, report *to) {
    content made = {0};
    if (!make_model(&made.source, wanted, to) || !prepare_textures(&made.source, wanted, max_image_size, to) ||
        !content_build(&made.geometry, &made.source, wanted, to)) {
        content_free(&made);
        return false;
    }
    *loaded = made;
    return true;
}

bool content_classify_image(path_id *slot, const char *path, report *to) {
    model holder = {0};
    report quiet = {0};
    const texture_options options = {0};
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

bool content_is_built_in(const settings *all) { return !setting_given(all, FLAG_SHAPE) && !all->paths[PATH_MODEL][0]; }

bool content_is_only_described(const settings *all) {
    return setting_given(all, FLAG_INFO) && !setting_given(all, FLAG_SCREENSHOT);
}

const char *content_name(const settings *shown) {
    if (setting_given(shown, FLAG_SHAPE)) return flag_choice(FLAG_SHAPE, (size_t)setting_whole(shown, FLAG_SHAPE, 0));
    return content_is_built_in(shown) ? "built-in scene" : text_file_name(shown->paths[PATH_MODEL]);
}

/* A sample is enough to choose a side to look from. */
static lk_vec3 mean_normal(const batch *drawn) {
    const size_t step = drawn->mesh.vertex_count / FACING_SAMPLES + 1;
    lk_vec3 sum = {0};
    float count = 0;
    for (size_t i = 0; i < drawn->mesh.vertex_count; i += step) {
        sum = lk_vec3_add(sum, drawn->mesh.vertices[i].normal);
        count++;
    }
    const lk_vec3 direction = lk_normal_transform(lk_normal_matrix(drawn->placements[0].matrix), sum);
    return lk_vec3_scale(direction, lk_vec3_length(sum) / lk_max(count, 1));
}

static float farthest_from(lk_vec3 center, const batch *drawn) {
    float farthest = 0;
    for (size_t p = 0; p < drawn->placement_count; p++) {
        for (size_t i = 0; i < drawn->mesh.vertex_count; i++) {
            const lk_vec3 placed = lk_mat4_mul_point(drawn->placements[p].matrix, drawn->mesh.vertices[i].position);
            farthest = lk_max(farthest, lk_vec3_distance(placed, center));
        }
    }
    return farthest;
}

outline content_outline(const model *source, const scene *geometry) {
    outline made = {.origin = source->origin,
                    .bounds = geometry->bounds,
                    .triangle_count = geometry->triangle_count,
                    .surface = lk_material_make(lk_vec3_splat(1))};
    float largest_share = 0;
    for (size_t i = 0; i < geometry->batch_count; i++) {
        const batch *drawn = &geometry->batches[i];
        const float share = (float)drawn->mesh.index_count / (3 * (float)geometry->triangle_count);
        made.reach = lk_max(made.reach, farthest_from(lk_bounds_center(made.bounds), drawn));
        made.facing = lk_vec3_add(made.facing, lk_vec3_scale(mean_normal(drawn), share));
        if (share > largest_share) made.surface = source->materials[drawn->material].surface;
        largest_share = lk_max(largest_share, share);
    }
    return made;
}

lk_shading content_shading(const settings *all, const outline *subject) {
    return setting_given(all, FLAG_SHADING) ? (lk_shading)setting_whole(all, FLAG_SHADING, 0)
                                            : subject->surface.shading;
}

void content_free(content *unused) {
    scene_free(&unused->geometry);
    model_free(&unused->source);
}
