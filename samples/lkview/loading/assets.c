#include "loading/assets.h"

#include "import/formats.h"
#include "import/image/textures.h"
#include "loading/baking.h"
#include "loading/model_stats.h"
#include "loading/overwrite.h"

#include <string.h>

bool assets_have_same_model(const Settings *a, const Settings *b) {
    return IS_GIVEN(a, shape) == IS_GIVEN(b, shape) && a->shape.kind == b->shape.kind &&
           strcmp(a->model, b->model) == 0;
}

bool assets_are_built_in(const Settings *settings) { return !IS_GIVEN(settings, shape) && !settings->model[0]; }

bool assets_are_only_described(const Settings *settings) {
    return (settings->info || settings->bake_file_count > 0) && !settings->screenshot[0];
}

const char *assets_name(const Settings *settings) {
    if (IS_GIVEN(settings, shape)) return shape_name(settings->shape.kind);
    return assets_are_built_in(settings) ? "built-in scene" : path_name(settings->model);
}

static bool needs_backdrop(const Settings *settings) { return settings->look.background == BACKGROUND_SHARP; }

LoadWork assets_work_between(const Settings *before, const Settings *after) {
    const bool has_new_materials = assets_are_built_in(after) && before->rig != after->rig;
    LoadWork work = assets_have_same_model(before, after) && !has_new_materials ? WORK_NONE : WORK_MODEL;
    for (const Flag *flag = flag_table; flag->name; flag++)
        if (flag->work != WORK_NONE && flag_differs(before, after, flag->setting)) work |= flag->work;
    /* A baked map follows the frames and the green that it is drawn with. */
    if (after->high[0] && (work_includes(work, WORK_GEOMETRY) || before->look.green != after->look.green))
        work |= WORK_MODEL;
    return needs_backdrop(after) && !needs_backdrop(before) ? work | WORK_SKY : work;
}

void assets_copy_settings(Settings *to, const Settings *from) {
    memcpy(to->model, from->model, sizeof to->model);
    for (const Flag *flag = flag_table; flag->name; flag++)
        if (flag->work != WORK_NONE) flag_copy(to, from, flag->setting);
    if (from->high[0]) flag_copy(to, from, SETTING(look.green));
}

static bool make_model(Model *model, const Settings *settings, Report *report) {
    if (IS_GIVEN(settings, shape)) return model_from_shape(model, settings->shape.kind, settings->shape.level, report);
    return assets_are_built_in(settings) ? model_showcase(model, settings->rig == RIG_STUDIO, report)
                                         : model_read(model, settings->model, report);
}

static void hint_about_green(const Model *model, Report *report) {
    for (size_t i = 0; i < model->texture_count; i++) {
        if (model->textures[i].kind != LK_MAP_Y_DOWN) continue;
        report_warning(report, "%s looks like a Y-down normal map; if bumps look dented, use --normal-y down or auto",
                       model->textures[i].name);
    }
}

static bool bakes_normal_map(const Settings *settings) { return settings->high[0] && !settings->normal_map[0]; }

static bool prepare_textures(Model *model, const Settings *settings, uint32_t max_image_size, Report *report) {
    const char *color = settings->texture, *normal = settings->normal_map;
    const TextureOptions options = {.max_size = max_image_size,
                                    .normal_maps_only = assets_are_only_described(settings),
                                    .object_normals = settings->look.object_normals};
    for (size_t i = 0; bakes_normal_map(settings) && i < model->material_count; i++)
        model->materials[i].maps[MAP_NORMAL] = map_default();
    if (color[0] && !textures_replace(model, MAP_COLOR, color, report)) return false;
    if (normal[0] && !textures_replace(model, MAP_NORMAL, normal, report)) return false;
    if (!textures_decode(model, &options, report)) return false;
    if (settings->look.green == GREEN_UP) hint_about_green(model, report);
    return true;
}

bool assets_build_scene(Scene *scene, const Model *model, const Settings *settings, Report *report) {
    SceneOptions options = settings->geometry;
    options.keeps_object_space = settings->look.object_normals || settings->high[0] || settings->bake_file_count > 0;
    return scene_build(scene, model, &options, report);
}

/* Reads the detailed mesh into the model's scene, and adds its files to the model's. */
static bool load_high(Scene *scene, Model *model, const Settings *settings, Report *report) {
    Model high = {0};
    report->stage_prefix = "high mesh: ";
    bool loaded = model_read(&high, settings->high, report) && overwrite_check_high(settings, &high, model, report);
    for (size_t i = 0; loaded && i < high.file_count; i++)
        loaded = model_add_file(model, high.files[i]) || report_out_of_memory(report, settings->high);
    loaded = loaded && scene_add_high(scene, model->origin, model_stats_main_material(scene), &high, report);
    report->stage_prefix = NULL;
    model_free(&high);
    return loaded;
}

static bool add_high(Assets *assets, const Settings *settings, uint32_t max_image_size, Report *report) {
    if (settings->high[0])
        return load_high(&assets->scene, &assets->model, settings, report) &&
               (!bakes_normal_map(settings) || assets_are_only_described(settings) ||
                baking_give_normal_map(&assets->model, &assets->scene, settings, max_image_size, report));
    if (settings->look.shows_high || settings->look.view == VIEW_ANGLE || IS_GIVEN(settings, cage))
        report_warning(report, "--show high, --view angle and --cage need a --high mesh");
    return true;
}

bool assets_load(Assets *assets, const Settings *settings, uint32_t max_image_size, Report *report) {
    Assets loaded = {0};
    if (!make_model(&loaded.model, settings, report) || !overwrite_check_model(settings, &loaded.model, report) ||
        !prepare_textures(&loaded.model, settings, max_image_size, report) ||
        !assets_build_scene(&loaded.scene, &loaded.model, settings, report) ||
        !add_high(&loaded, settings, max_image_size, report)) {
        assets_free(&loaded);
        return false;
    }
    *assets = loaded;
    return true;
}

bool assets_load_sky(Sky *sky, const Settings *settings, Report *report) {
    const ChoiceOrPath *environment = &settings->environment;
    if (assets_are_only_described(settings)) return true;
    if (environment->kind != ENVIRONMENT_NONE)
        return sky_load(sky, environment->kind == ENVIRONMENT_FILE ? environment->path : NULL, needs_backdrop(settings),
                        report);
    if (needs_backdrop(settings) || settings->look.background == BACKGROUND_BLURRED)
        report_warning(report, "there is no --environment to show as the --background");
    return true;
}

void assets_free(Assets *assets) {
    sky_free(&assets->sky);
    scene_free(&assets->scene);
    model_free(&assets->model);
}
