/* Loading what the settings name, up to the point where it can be drawn. */
#ifndef LKVIEW_CONTENT_H
#define LKVIEW_CONTENT_H

#include "app/settings.h"
#include "scene/scene.h"

/* What the camera, the lights and the panel need to know of a model. */
typedef struct Outline {
    DVec3 origin;
    lk_bounds bounds; /* relative to the origin */
    float reach;      /* of the farthest vertex from the centre of the bounds */
    lk_vec3 facing;   /* the mean normal: near zero for a solid, near unit length for a card or a terrain */
    size_t triangle_count;
    lk_material surface; /* of the material with the most triangles */
} Outline;

typedef struct Content {
    Model source;
    Scene geometry;
} Content;

/* How much must be done again when settings change. */
typedef enum ContentWork { WORK_NONE, WORK_GEOMETRY, WORK_EVERYTHING } ContentWork;

/* The same file or kind of shape, whatever its maps and refinement. */
bool content_is_same_model(const Settings *a, const Settings *b);

ContentWork content_work_between(const Settings *before, const Settings *after);

/* Copies the settings that content depends on. */
void content_copy_settings(Settings *to, const Settings *from);

/* Larger images are scaled down; 0 is no limit. On failure *loaded is untouched. */
bool content_load(Content *content, const Settings *wanted, uint32_t max_image_size, Report *report);

/* The geometry alone, from a model that is already loaded. */
bool content_build(Scene *scene, const Model *model, const Settings *wanted, Report *report);

/* Decodes an image file to see whether it belongs in PATH_NORMAL_MAP or in PATH_TEXTURE. */
bool content_classify_image(PathId *slot, const char *path, Report *report);

bool content_is_built_in(const Settings *settings);

/* True for --info alone, which draws nothing, and so needs no outline and no textures but normal maps. */
bool content_is_only_described(const Settings *settings);

/* The file's name without its folder, the shape's name, or words for the built-in scene. */
const char *content_name(const Settings *settings);

Outline content_outline(const Model *model, const Scene *geometry);

/* The shading of most of the model. */
lk_shading content_shading(const Settings *settings, const Outline *outline);
void content_free(Content *content);

#endif
