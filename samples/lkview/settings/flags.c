#include "settings/flags.h"

#include <assert.h>
#include <string.h>

/* ---------- The table ---------- */

/* Beyond this, squared distances would leave the range of a float. */
#define LARGEST 1e18

static const char *const light_kinds[] = {
    [LK_LIGHT_POINT] = "point", [LK_LIGHT_DIRECTIONAL] = "sun", [LK_LIGHT_SPOT] = "spot", NULL};
static const char *const falloffs[] = {[LK_FALLOFF_SQUARE] = "square", [LK_FALLOFF_NONE] = "none", NULL};
static const char *const shadings[] = {[LK_SHADING_BLINN_PHONG] = "blinn-phong",
                                       [LK_SHADING_LAMBERT] = "lambert",
                                       [LK_SHADING_PHONG] = "phong",
                                       [LK_SHADING_GGX] = "ggx",
                                       NULL};
static const char *const greens[] = {[GREEN_UP] = "up", [GREEN_DOWN] = "down", [GREEN_AUTO] = "auto", NULL};
static const char *const formats[] = {[false] = "unorm", [true] = "srgb", NULL};
static const char *const tangent_modes[] = {[TANGENTS_EXACT] = "exact", [TANGENTS_AVERAGED] = "averaged", NULL};
static const char *const normal_modes[] = {
    [NORMALS_FILE] = "file", [NORMALS_SMOOTH] = "smooth", [NORMALS_FLAT] = "flat", NULL};
static const char *const matrices[] = {[false] = "normal", [true] = "model", NULL};
static const char *const panel_states[] = {[false] = "show", [true] = "hide", NULL};
static const char *const states[] = {[false] = "off", [true] = "on", NULL};
static const char *const up_axes[] = {[UP_AUTO] = "auto", [UP_Y] = "y", [UP_Z] = "z", NULL};
static const char *const spaces[] = {[false] = "tangent", [true] = "object", NULL};
static const char *const details[] = {[false] = "low", [true] = "high", NULL};
static const char *const depths[] = {[false] = "8", [true] = "16", NULL};
static const char *const bake_kinds[] = {[BAKE_NORMAL] = "normal",
                                         [BAKE_OBJECT_NORMAL] = "object-normal",
                                         [BAKE_HEIGHT] = "height",
                                         [BAKE_OCCLUSION] = "occlusion",
                                         NULL};
static const char *const rigs[] = {[RIG_CLASSIC] = "classic", [RIG_STUDIO] = "studio", NULL};
static const char *const environments[] = {[ENVIRONMENT_NONE] = "none", [ENVIRONMENT_STUDIO] = "studio", NULL};
static const char *const backgrounds[] = {[BACKGROUND_PLAIN] = "plain",
                                          [BACKGROUND_SHARP] = "sharp",
                                          [BACKGROUND_BLURRED] = "blurred",
                                          [BACKGROUND_CLEAR] = "clear",
                                          NULL};
static const char *const tone_curves[] = {
    [LK_TONE_NONE] = "none", [LK_TONE_REINHARD] = "reinhard", [LK_TONE_NEUTRAL] = "neutral",
    [LK_TONE_AGX] = "agx",   [LK_TONE_ACES] = "aces",         NULL};
static const char *const sample_counts[] = {"1", "2", "4", "8", "16", "32", "64", NULL};
static const char *const views[VIEW_COUNT + 1] = {[VIEW_LIT] = "lit",
                                                  [VIEW_AMBIENT] = "ambient",
                                                  [VIEW_DIFFUSE] = "diffuse",
                                                  [VIEW_SPECULAR] = "specular",
                                                  [VIEW_ENVIRONMENT_DIFFUSE] = "environment-diffuse",
                                                  [VIEW_ENVIRONMENT_SPECULAR] = "environment-specular",
                                                  [VIEW_ALBEDO] = "albedo",
                                                  [VIEW_SHADOW] = "shadow",
                                                  [VIEW_NORMALS] = "normals",
                                                  [VIEW_VERTEX_NORMALS] = "vertex-normals",
                                                  [VIEW_TANGENTS] = "tangents",
                                                  [VIEW_BITANGENTS] = "bitangents",
                                                  [VIEW_HANDEDNESS] = "handedness",
                                                  [VIEW_UV] = "uv",
                                                  [VIEW_ANGLE] = "angle"};

/* A row finds out from its member's type how to store a value. A type that is not listed here does not compile. */
/* clang-format off */
#define STORAGE_OF(member) _Generic(((Settings *)NULL)->member,                                                        \
    int: STORED_INTS, unsigned: STORED_INTS, OptionalInt: STORED_INTS,                                                 \
    ShapeSetting: STORED_INTS, PixelSize: STORED_INTS, ChoiceOrPath: STORED_INTS,                                      \
    float: STORED_FLOATS, lk_vec3: STORED_FLOATS, OptionalFloat: STORED_FLOATS, OptionalVec3: STORED_FLOATS,           \
    double: STORED_DOUBLES, DVec3: STORED_DOUBLES, char *: STORED_OTHERWISE, FixedLight *: STORED_OTHERWISE,          \
    BakeFile *: STORED_OTHERWISE)
#define IS_OPTIONAL(member) _Generic(((Settings *)NULL)->member,                                                       \
    OptionalInt: true, OptionalFloat: true, OptionalVec3: true, default: false)
/* clang-format on */

#define TAKES(flag, member, value, shown, text)                                                                        \
    .name = (flag), .setting = SETTING(member), .storage = STORAGE_OF(member), .is_optional = IS_OPTIONAL(member),     \
    .kind = VALUE_##value, .argument = (shown), .help = (text)
#define RANGE(from, to) .lowest = (from), .highest = (to)
#define SWITCH(flag, member, text) TAKES(flag, member, NONE, "", text)
#define CHOICE(flag, member, names, text) TAKES(flag, member, CHOICE, "NAME", text), .choices = (names)
#define POINT(flag, member, text) TAKES(flag, member, TRIPLE, "X,Y,Z", text), RANGE(-LARGEST, LARGEST)
#define FACTOR(flag, member, to, text) TAKES(flag, member, NUMBER, "F", text), RANGE(0, to)

const Flag flag_table[] = {
    {TAKES("--shape", shape, SHAPE, "NAME", "a generated mesh in place of a file"), RANGE(0, MAX_ICOSPHERE_LEVEL),
     .initial = {0, DEFAULT_ICOSPHERE_LEVEL}, .heading = "Model", .work = WORK_MODEL},
    {TAKES("--refine", geometry.refinement, WHOLE, "N", "split every triangle into four, N times"), RANGE(0, 12),
     .work = WORK_GEOMETRY},
    {POINT("--scale", scale, "scale about the file's origin; negative mirrors"), .initial = {1, 1, 1}},
    {CHOICE("--up", up, up_axes, "the model's up axis, after --scale; auto follows the file")},
    {POINT("--rotate", rotate, "rotate after --up, in degrees about X, then Y, then Z")},
    {TAKES("--instances", instances, WHOLE, "N", "draw an N by N grid of copies"), RANGE(1, 1000), .initial = {1}},

    {POINT("--eye", eye, "where the camera is; by default it frames the model"), .heading = "Camera"},
    {POINT("--target", target, "what it looks at; by default the model's centre")},
    {TAKES("--fov", fov, NUMBER, "DEGREES", "vertical field of view"), RANGE(0.001, 179.9), .initial = {40}},

    {TAKES("--light", lights, LIGHT, "KIND:X,Y,Z[:R,G,B]", "up to 16 fixed lights, in place of the orbiting one"),
     RANGE(-LARGEST, LARGEST), .choices = light_kinds, .heading = "Lights", .sets_light = true},
    {CHOICE("--falloff", falloff, falloffs, "how point and spot lights fade with distance"), .sets_light = true},
    {TAKES("--light-color", light_color, TRIPLE, "R,G,B", "colour of the orbiting light; tints fixed ones"),
     RANGE(0, 1), .initial = {1, 1, 1}, .sets_light = true},
    {FACTOR("--light-power", light_power, 1e6, "multiplies the power of every light"), .initial = {1},
     .sets_light = true},
    {POINT("--light-start", light_start, "where the orbit starts, in scene radii from the centre"), .sets_light = true},
    {TAKES("--time", time, NUMBER, "SECONDS", "pause the orbiting light at this time"), RANGE(-1e12, 1e12),
     .sets_light = true},
    {POINT("--aim", aim, "where spot lights point; by default at the target"), .sets_light = true},
    {SWITCH("--no-markers", no_markers, "hide the balls that mark the lights")},

    {CHOICE("--rig", rig, rigs, "lighting preset; classic if --ambient or a light flag is given"),
     .heading = "Environment and shadows"},
    {TAKES("--environment", environment, CHOICE_OR_PATH, "FILE|NAME",
           "image-based lighting (IBL) from a 2:1 .hdr, .exr or sRGB image"),
     .choices = environments, .work = WORK_SKY},
    {FACTOR("--environment-power", look.environment_power, 1e6, "multiplies the environment"), .initial = {1}},
    {TAKES("--environment-turn", look.environment_turn, NUMBER, "DEGREES", "turns the environment about +Y"),
     RANGE(-1e6, 1e6)},
    {CHOICE("--background", look.background, backgrounds, "what is behind the model; clear gives a screenshot alpha")},
    {CHOICE("--shadows", look.shadows, states, "shadow maps for every light, the environment's included")},
    {SWITCH("--ground", look.ground, "a floor under the model that shows only its shadow")},

    {CHOICE("--shading", look.shading, shadings, "shading model; by default each material's own"),
     .heading = "Materials"},
    {FACTOR("--ambient", look.ambient, 1e6, "constant ambient light; default 0 with an environment, else 0.1"),
     .sets_light = true},
    {FACTOR("--diffuse", look.diffuse, 1e6, "weight of the diffuse term; not for ggx"), .initial = {1}},
    {FACTOR("--specular", look.specular, 1e6, "weight of the highlight, for phong and blinn-phong")},
    {FACTOR("--shininess", look.shininess, 1e6, "exponent of the highlight, for phong and blinn-phong")},
    {FACTOR("--metallic", look.metallic, 1, "for ggx: 0 is a dielectric, 1 a metal")},
    {FACTOR("--roughness", look.roughness, 1, "for ggx: 0 is polished, 1 matt")},
    {TAKES("--color", look.color, TRIPLE, "R,G,B", "linear albedo of every material"), RANGE(0, 1)},
    {TAKES("--texture", texture, PATH, "FILE", "colour map of every material"), .work = WORK_MODEL},
    {TAKES("--normal-map", normal_map, PATH, "FILE", "normal or height map of every material"), .work = WORK_MODEL},
    {CHOICE("--normal-space", look.object_normals, spaces, "which space normal maps are in"), .work = WORK_MODEL},
    {FACTOR("--normal-strength", look.normal_strength, 100, "multiplies the slope of normal maps"), .initial = {1}},

    {TAKES("--high", high, PATH, "FILE", "a high-poly mesh, whose normals are baked onto the model"),
     .heading = "Baking", .work = WORK_MODEL},
    {CHOICE("--show", look.shows_high, details, "which of the two meshes is drawn")},
    {TAKES("--bake", bake_files, BAKE, "KIND:FILE.png", "write a map and exit; may be repeated; needs no device"),
     .choices = bake_kinds, .unprinted = true},
    {TAKES("--bake-size", bake_size, WHOLE, "N", "texels along each side; default 1024"), RANGE(1, 16384),
     .initial = {1024}, .work = WORK_MODEL},
    {TAKES("--bake-bits", bakes_16_bits, CHOICE, "N", "bits per channel in the baked files"), .choices = depths,
     .unprinted = true},
    {TAKES("--bake-samples", bake_samples, WHOLE, "N", "rays for each texel; by default one, at its centre"),
     RANGE(1, 256), .initial = {1}, .work = WORK_MODEL},
    {TAKES("--cage", cage, NUMBER, "DISTANCE", "how far outside the model rays start; automatic by default"),
     RANGE(0, LARGEST), .work = WORK_MODEL},

    {SWITCH("--no-normal-map", look.no_normal_map, "light the mesh without its normal maps"),
     .heading = "Reproducing lighting faults"},
    {CHOICE("--normal-y", look.green, greens, "normal maps' green: up is OpenGL's, down is DirectX's")},
    {CHOICE("--normal-format", look.normal_map_as_srgb, formats, "how normal maps are read; srgb is the mistake")},
    {CHOICE("--tangents", geometry.tangents, tangent_modes, "averaged tangents break where UVs mirror"),
     .work = WORK_GEOMETRY},
    {CHOICE("--normals", geometry.normals, normal_modes, "keep the file's normals, or make new ones"),
     .work = WORK_GEOMETRY},
    {CHOICE("--normal-matrix", look.model_matrix_for_normals, matrices,
            "the matrix for normals; model is the mistake")},

    {CHOICE("--view", look.view, views, "what the surface shows"), .heading = "Picture"},
    {SWITCH("--wireframe", look.wireframe, "draw the edges of the triangles")},
    {SWITCH("--normal-lines", look.normal_lines, "draw each vertex's normal")},
    {SWITCH("--tangent-lines", look.tangent_lines, "draw each vertex's tangent")},
    {SWITCH("--bitangent-lines", look.bitangent_lines, "draw each vertex's bitangent")},
    {FACTOR("--exposure", look.exposure, 1e6, "multiplies the lit views"), .initial = {1}},
    {CHOICE("--tone-curve", look.tone_curve, tone_curves, "tone mapping; none clamps bright colours")},
    {SWITCH("--tone-map", tone_map, "the same as --tone-curve reinhard"), .unprinted = true},
    {CHOICE("--specular-aa", look.specular_aa, states, "specular anti-aliasing, for highlights smaller than a pixel")},
    {TAKES("--size", size, SIZE, "WxH", "size of the window or screenshot, in pixels"), RANGE(1, 32768),
     .initial = {1280, 720}},
    {TAKES("--left-margin", left_margin, WHOLE, "N",
           "centre and frame the model right of N pixels, as beside the panel"),
     RANGE(0, 32768)},
    {TAKES("--msaa", msaa, CHOICE, "N", "samples per pixel, if the device offers them; default 4"),
     .choices = sample_counts},
    {CHOICE("--drafts", drafts, states, "on a software device, lower the quality while the picture moves"),
     .initial = {1}, .unprinted = true},

    {TAKES("--screenshot", screenshot, PATH, "FILE.png", "write one frame and exit; needs no display"),
     .heading = "Running", .unprinted = true},
    {SWITCH("--info", info, "print facts about the model and exit; needs no device"), .unprinted = true},
    {TAKES("--frames", frames, WHOLE, "N", "open the window and exit after N frames"), RANGE(1, 1e9),
     .unprinted = true},
    {SWITCH("--fly", fly, "start with the fly camera: dragging looks around"), .unprinted = true},
    {CHOICE("--panel", panel_hidden, panel_states, "by default the window has a panel, and screenshots do not"),
     .unprinted = true},
    {TAKES("--ui-scale", ui_scale, NUMBER, "F", "size of the panel; by default it follows the display"), RANGE(0.5, 4),
     .unprinted = true},
    {TAKES("--device", device, WHOLE, "N", "Vulkan device, from 0; by default a discrete GPU"), RANGE(0, 1e9)},
    {SWITCH("--validate", validate, "exit with 1 on any message from the validation layer"), .unprinted = true},
    {SWITCH("--help", help, "print this"), .unprinted = true},
    {SWITCH("--version", version, "print the version"), .unprinted = true},
    {0},
};

_Static_assert(sizeof flag_table / sizeof *flag_table <= MAX_FLAGS, "raise MAX_FLAGS");

const Flag *flag_of(SettingId setting) {
    const Flag *flag = flag_table;
    while (flag->name && flag->setting != setting) flag++;
    assert(flag->name);
    return flag;
}

size_t flag_number_count(const Flag *flag) {
    if (flag->kind == VALUE_NONE || flag->storage == STORED_OTHERWISE) return 0;
    if (flag->kind == VALUE_SIZE || flag->kind == VALUE_SHAPE) return 2;
    return flag->kind == VALUE_TRIPLE ? 3 : 1;
}

size_t flag_choice_count(const Flag *flag) {
    if (flag->kind == VALUE_SHAPE) return SHAPE_COUNT;
    size_t count = 0;
    while (flag->choices && flag->choices[count]) count++;
    return count;
}

const char *flag_choice(const Flag *flag, size_t index) {
    return flag->kind == VALUE_SHAPE ? shape_name((ShapeKind)index) : flag->choices[index];
}

/* ---------- Values ---------- */

static void *member_at(Settings *settings, size_t offset) { return (char *)settings + offset; }

/* An Optional has its value after a Bool32. */
static size_t value_offset(const Flag *flag) { return flag->setting + (flag->is_optional ? sizeof(Bool32) : 0); }

static bool has_path(const Flag *flag) { return flag->kind == VALUE_PATH || flag->kind == VALUE_CHOICE_OR_PATH; }

static size_t path_offset(SettingId setting) {
    const bool follows_choice = setting != SETTING(model) && flag_of(setting)->kind == VALUE_CHOICE_OR_PATH;
    return setting + (follows_choice ? offsetof(ChoiceOrPath, path) : 0);
}

static void store(Settings *settings, const Flag *flag, size_t component, double value) {
    void *numbers = member_at(settings, value_offset(flag));
    if (flag->storage == STORED_INTS) ((int *)numbers)[component] = (int)value;
    if (flag->storage == STORED_FLOATS) ((float *)numbers)[component] = (float)value;
    if (flag->storage == STORED_DOUBLES) ((double *)numbers)[component] = value;
}

double flag_get(const Settings *settings, SettingId setting, size_t component) {
    const Flag *flag = flag_of(setting);
    const void *numbers = (const char *)settings + value_offset(flag);
    if (flag->storage == STORED_INTS) return ((const int *)numbers)[component];
    return flag->storage == STORED_FLOATS ? (double)((const float *)numbers)[component]
                                          : ((const double *)numbers)[component];
}

bool flag_is_given(const Settings *settings, SettingId setting) {
    return settings->given[flag_of(setting) - flag_table];
}

void flag_set_given(Settings *settings, SettingId setting, bool given) {
    const Flag *flag = flag_of(setting);
    settings->given[flag - flag_table] = given;
    if (flag->kind == VALUE_NONE || flag->is_optional) *(Bool32 *)member_at(settings, setting) = given;
}

/* Staying in range means that the printed command line is always one that the parser takes. */
void flag_set(Settings *settings, SettingId setting, size_t component, double value) {
    const Flag *flag = flag_of(setting);
    const bool has_range = flag->lowest < flag->highest && flag->kind != VALUE_SHAPE;
    store(settings, flag, component, has_range ? fmin(fmax(value, flag->lowest), flag->highest) : value);
    flag_set_given(settings, setting, true);
}

void flag_set_default(Settings *settings, SettingId setting, double value) {
    if (!flag_is_given(settings, setting)) store(settings, flag_of(setting), 0, value);
}

void flag_set_triple(Settings *settings, SettingId setting, DVec3 value) {
    flag_set(settings, setting, 0, value.x);
    flag_set(settings, setting, 1, value.y);
    flag_set(settings, setting, 2, value.z);
}

void flag_reset(Settings *settings, SettingId setting) {
    const Flag *flag = flag_of(setting);
    flag_set_given(settings, setting, false);
    for (size_t i = 0; i < flag_number_count(flag); i++) store(settings, flag, i, flag->initial[i]);
    if (flag->kind == VALUE_PATH) *(char *)member_at(settings, setting) = '\0';
}

void flag_reset_all(Settings *settings) {
    memset(settings, 0, sizeof *settings);
    for (const Flag *flag = flag_table; flag->name; flag++) flag_reset(settings, flag->setting);
}

bool flag_means_path(const Settings *settings, SettingId setting) {
    const Flag *flag = flag_of(setting);
    if (flag->kind != VALUE_CHOICE_OR_PATH) return flag->kind == VALUE_PATH;
    return flag_get(settings, setting, 0) == (double)flag_choice_count(flag);
}

const char *flag_path(const Settings *settings, SettingId setting) {
    return (const char *)settings + path_offset(setting);
}

bool flag_set_path(Settings *settings, SettingId setting, const char *path, Report *report) {
    const size_t length = strlen(path);
    if (length >= PATH_SIZE)
        return report_error(report, "%.60s...: a file name must be under %d bytes", path, PATH_SIZE);
    memmove(member_at(settings, path_offset(setting)), path, length + 1);
    if (setting == SETTING(model)) return true;
    const Flag *flag = flag_of(setting);
    store(settings, flag, 0, (double)flag_choice_count(flag));
    flag_set_given(settings, setting, true);
    return true;
}

bool flag_differs(const Settings *a, const Settings *b, SettingId setting) {
    const Flag *flag = flag_of(setting);
    if (has_path(flag) && strcmp(flag_path(a, setting), flag_path(b, setting)) != 0) return true;
    for (size_t i = 0; i < flag_number_count(flag); i++)
        if (flag_get(a, setting, i) != flag_get(b, setting, i)) return true;
    return (flag->kind == VALUE_NONE || flag->is_optional) && flag_is_given(a, setting) != flag_is_given(b, setting);
}

void flag_copy(Settings *to, const Settings *from, SettingId setting) {
    const Flag *flag = flag_of(setting);
    flag_set_given(to, setting, flag_is_given(from, setting));
    for (size_t i = 0; i < flag_number_count(flag); i++) store(to, flag, i, flag_get(from, setting, i));
    if (has_path(flag)) memcpy(member_at(to, path_offset(setting)), flag_path(from, setting), PATH_SIZE);
}
