/* Loading what the settings name, up to the point where it can be drawn. */
#ifndef LKVIEW_APP_CONTENT_H
#define LKVIEW_APP_CONTENT_H

#include "app/flag_values.h"
#include "scene/sky.h"

typedef struct Content {
    Model model;
    Scene scene;
    Sky sky;
} Content;

/* The same file or kind of shape, whatever its maps and refinement. */
bool content_is_same_model(const Settings *a, const Settings *b);
bool content_is_built_in(const Settings *settings);

/* True for --info and --bake alone, which draw nothing, and so need no summary and no textures but normal maps. */
bool content_is_only_described(const Settings *settings);

/* The file's name without its folder, the shape's name, or words for the built-in scene. */
const char *content_name(const Settings *settings);

LoadWork content_work_between(const Settings *before, const Settings *after);

/* Copies the settings that content depends on. */
void content_copy_settings(Settings *to, const Settings *from);

/* The model and its scene. Larger images are scaled down; 0 is no limit. It fails if an output would overwrite
 * one of their files. On failure *content is untouched. */
bool content_load(Content *content, const Settings *settings, uint32_t max_image_size, Report *report);
bool content_build_scene(Scene *scene, const Model *model, const Settings *settings, Report *report);
bool content_load_sky(Sky *sky, const Settings *settings, Report *report);
void content_free(Content *content);

/* Decodes an image file to see whether it belongs in SETTING(normal_map) or in SETTING(texture). */
bool content_classify_image(SettingId *setting, const char *path, Report *report);

#endif
