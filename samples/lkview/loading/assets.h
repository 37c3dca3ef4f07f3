/* The model, its scene and the sky that the settings name, loaded up to the point where they can be drawn. */
#ifndef LKVIEW_LOADING_ASSETS_H
#define LKVIEW_LOADING_ASSETS_H

#include "scene/sky.h"
#include "settings/flags.h"

typedef struct Assets {
    Model model;
    Scene scene;
    Sky sky;
} Assets;

/* The same file or kind of shape, whatever its maps and refinement. */
bool assets_have_same_model(const Settings *a, const Settings *b);
bool assets_are_built_in(const Settings *settings);

/* True for --info and --bake alone, which draw nothing, and so need no ModelStats and no textures but normal maps. */
bool assets_are_only_described(const Settings *settings);

/* The file's name without its folder, the shape's name, or words for the built-in scene. */
const char *assets_name(const Settings *settings);

LoadWork assets_work_between(const Settings *before, const Settings *after);

/* Copies the settings that the assets depend on. */
void assets_copy_settings(Settings *to, const Settings *from);

/* The model and its scene. Larger images are scaled down; 0 is no limit. It fails if an output would overwrite
 * one of their files. On failure *assets is untouched. */
bool assets_load(Assets *assets, const Settings *settings, uint32_t max_image_size, Report *report);
bool assets_build_scene(Scene *scene, const Model *model, const Settings *settings, Report *report);
bool assets_load_sky(Sky *sky, const Settings *settings, Report *report);
void assets_free(Assets *assets);

#endif
