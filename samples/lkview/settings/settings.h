/* The value of every flag. A picture depends on these and on the files that they name, and on nothing else. */
#ifndef LKVIEW_SETTINGS_SETTINGS_H
#define LKVIEW_SETTINGS_SETTINGS_H

#include "base/path.h"
#include "scene/generated.h"
#include "scene/scene.h"

enum { MAX_FLAGS = 128, MAX_BAKE_FILES = 8 };

typedef struct ShapeSetting {
    ShapeKind kind;
    int level; /* of the icosphere */
} ShapeSetting;

typedef enum UpAxis { UP_AUTO, UP_Y, UP_Z } UpAxis;
typedef enum Rig { RIG_CLASSIC, RIG_STUDIO } Rig;
typedef enum EnvironmentKind { ENVIRONMENT_NONE, ENVIRONMENT_STUDIO, ENVIRONMENT_FILE } EnvironmentKind;

/* The kind after the last choice stands for the path, which is kept while another is chosen. */
typedef struct ChoiceOrPath {
    int kind;
    char path[PATH_SIZE];
} ChoiceOrPath;

typedef struct PixelSize {
    uint32_t width, height;
} PixelSize;

typedef struct FixedLight {
    lk_light_kind kind;
    DVec3 position; /* for a sun, the direction toward it */
    DVec3 color;    /* times power */
} FixedLight;

typedef enum BakeKind { BAKE_NORMAL, BAKE_OBJECT_NORMAL, BAKE_HEIGHT, BAKE_OCCLUSION, BAKE_KIND_COUNT } BakeKind;

typedef struct BakeFile {
    BakeKind kind;
    char path[PATH_SIZE];
} BakeFile;

/* Plain data: a copy is independent. Read members directly, and change them through flags.h, which keeps them in
 * range and notes that they were given. A choice is its index, and a path is empty if there is none. */
typedef struct Settings {
    char model[PATH_SIZE], texture[PATH_SIZE], normal_map[PATH_SIZE];
    ShapeSetting shape;
    SceneOptions geometry;
    DVec3 scale, rotate;
    UpAxis up;
    bool is_up_pinned; /* `up` was given only to keep the model as it stood when the camera first moved */
    int instances;

    DVec3 eye, target;
    double fov;

    FixedLight lights[MAX_LIGHTS];
    size_t light_count;
    lk_falloff falloff;
    DVec3 light_color, light_start, aim;
    double light_power, time; /* the light is paused while the time counts as given */
    Bool32 no_markers;

    Rig rig;
    ChoiceOrPath environment; /* an EnvironmentKind */
    Bool32 tone_map;          /* only on its way to look.tone_curve */

    char high[PATH_SIZE];
    BakeFile bake_files[MAX_BAKE_FILES];
    size_t bake_file_count;
    uint32_t bake_size, bake_samples;
    Bool32 bakes_16_bits;
    double cage;

    Look look; /* goes to the shaders as it is */
    PixelSize size;
    uint32_t left_margin; /* in pixels */
    unsigned msaa;        /* the power of two */

    char screenshot[PATH_SIZE];
    int frames;
    uint32_t device;
    double ui_scale;
    Bool32 drafts, info, fly, panel_hidden, validate, help, version;

    bool given[MAX_FLAGS]; /* by row of the flag table */
} Settings;

/* A member of Settings, named by its offset: SETTING(fov), SETTING(look.view). */
typedef size_t SettingId;
#define SETTING(member) offsetof(Settings, member)

#endif
