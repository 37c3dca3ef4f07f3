/* Loading what the settings name, up to the point where it can be drawn. */
#ifndef LKVIEW_CONTENT_H
#define LKVIEW_CONTENT_H

#include "app/settings.h"
#include "scene/scene.h"

/* What the camera, the lights and the panel need to know of a model. */
typedef struct outline {
    dvec3 origin;
    lk_bounds bounds; /* relative to the origin */
    float reach;      /* of the farthest vertex from the centre of the bounds */
    lk_vec3 facing;   /* the mean normal: near zero for a solid, near unit length for a card or a terrain */
    size_t triangle_count;
    lk_material surface; /* of the material with the most triangles */
} outline;

typedef struct content {
    model source;
    scene geometry;
} content;

/* How much must be done again when settings change. */
typedef enum content_work { WORK_NONE, WORK_GEOMETRY, WORK_EVERYTHING } content_work;

/* The same file or kind of shape, whatever its maps and refinement. */
bool content_is_same_model(const settings *a, const settings *b);

content_work content_work_between(const settings *before, const settings *after);

/* Copies the settings that content depends on. */
void content_copy_settings(settings *to, const settings *from);

/* Larger images are scaled down; 0 is no limit. On failure *loaded is untouched. */
bool content_load(content *loaded, const settings *wanted, uint32_t max_image_size, report *to);

/* The geometry alone, from a model that is already loaded. */
bool content_build(scene *built, const model *source, const settings *wanted, report *to);

/* Decodes an image file to see whether it belongs in PATH_NORMAL_MAP or in PATH_TEXTURE. */
bool content_classify_image(path_id *slot, const char *path, report *to);

bool content_is_built_in(const settings *all);

/* True for --info alone, which draws nothing, and so needs no outline and no textures but normal maps. */
bool content_is_only_described(const settings *all);

/* The file's name without its folder, the shape's name, or words for the built-in scene. */
const char *content_name(const settings *shown);

outline content_outline(const model *source, const scene *geometry);

/* The shading of most of the model. */
lk_shading content_shading(const settings *all, const outline *subject);
void content_free(content *unused);

#endif
