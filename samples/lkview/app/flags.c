#include "app/flags.h"

#include "app/text.h"
#include "render/frame.h"
#include "scene/generated.h"
#include "scene/scene.h"

#include <string.h>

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
static const char *const formats[] = {[NORMAL_FORMAT_UNORM] = "unorm", [NORMAL_FORMAT_SRGB] = "srgb", NULL};
static const char *const tangent_modes[] = {[TANGENTS_EXACT] = "exact", [TANGENTS_AVERAGED] = "averaged", NULL};
static const char *const normal_modes[] = {
    [NORMALS_FILE] = "file", [NORMALS_SMOOTH] = "smooth", [NORMALS_FLAT] = "flat", NULL};
static const char *const matrices[] = {
    [NORMAL_MATRIX_INVERSE_TRANSPOSE] = "normal", [NORMAL_MATRIX_MODEL] = "model", NULL};
static const char *const panel_states[] = {[PANEL_SHOWN] = "show", [PANEL_HIDDEN] = "hide", NULL};
static const char *const sample_counts[] = {"1", "2", "4", "8", "16", "32", "64", NULL};
static const char *const views[VIEW_COUNT + 1] = {[VIEW_LIT] = "lit",
                                                  [VIEW_AMBIENT] = "ambient",
                                                  [VIEW_DIFFUSE] = "diffuse",
                                                  [VIEW_SPECULAR] = "specular",
                                                  [VIEW_ALBEDO] = "albedo",
                                                  [VIEW_NORMALS] = "normals",
                                                  [VIEW_VERTEX_NORMALS] = "vertex-normals",
                                                  [VIEW_TANGENTS] = "tangents",
                                                  [VIEW_BITANGENTS] = "bitangents",
                                                  [VIEW_HANDEDNESS] = "handedness",
                                                  [VIEW_UV] = "uv"};

#define SWITCH(flag_name, text) .name = (flag_name), .help = (text)
#define TAKES(flag_name, value, shown, text) SWITCH(flag_name, text), .kind = VALUE_##value, .argument = (shown)
#define RANGE(from, to) .lowest = (from), .highest = (to)
#define CHOICE(flag_name, names, text) TAKES(flag_name, CHOICE, "NAME", text), .choices = (names)
#define POINT(flag_name, text) TAKES(flag_name, TRIPLE, "X,Y,Z", text), RANGE(-LARGEST, LARGEST)
#define FACTOR(flag_name, to, text) TAKES(flag_name, NUMBER, "F", text), RANGE(0, to)

static const Flag flags[FLAG_COUNT] = {
    [FLAG_SHAPE] = {TAKES("--shape", SHAPE, "NAME", "a generated mesh in place of a file"),
                    RANGE(0, MAX_ICOSPHERE_LEVEL), .initial = {0, DEFAULT_ICOSPHERE_LEVEL}, .heading = "Model"},
    [FLAG_REFINE] = {TAKES("--refine", WHOLE, "N", "split every triangle into four, N times"), RANGE(0, 12)},
    [FLAG_SCALE] = {POINT("--scale", "scale about the file's origin; negative mirrors"), .initial = {1, 1, 1}},
    [FLAG_ROTATE] = {POINT("--rotate", "then turn, in degrees about X, then Y, then Z")},
    [FLAG_INSTANCES] = {TAKES("--instances", WHOLE, "N", "draw an N by N grid of copies"), RANGE(1, 1000),
                        .initial = {1}},

    [FLAG_EYE] = {POINT("--eye", "where the camera is; by default it frames the model"), .heading = "Camera"},
    [FLAG_TARGET] = {POINT("--target", "what it looks at; by default the model's centre")},
    [FLAG_FOV] = {TAKES("--fov", NUMBER, "DEGREES", "vertical field of view"), RANGE(0.001, 179.9), .initial = {40}},

    [FLAG_LIGHT] = {TAKES("--light", LIGHT, "KIND:X,Y,Z[:R,G,B]",
                          "up to 16 fixed lights, in place of the orbiting one"),
                    RANGE(-LARGEST, LARGEST), .choices = light_kinds, .heading = "Lights"},
    [FLAG_FALLOFF] = {CHOICE("--falloff", falloffs, "how point and spot lights fade with distance")},
    [FLAG_LIGHT_COLOR] = {TAKES("--light-color", TRIPLE, "R,G,B", "colour of the orbiting light; tints fixed ones"),
                          RANGE(0, 1), .initial = {1, 1, 1}},
    [FLAG_LIGHT_POWER] = {FACTOR("--light-power", 1e6, "multiplies the power of every light"), .initial = {1}},
    [FLAG_LIGHT_START] = {POINT("--light-start", "where the orbit starts, in scene radii from the centre")},
    [FLAG_TIME] = {TAKES("--time", NUMBER, "SECONDS", "pause the orbiting light at this time"), RANGE(-1e12, 1e12)},
    [FLAG_AIM] = {POINT("--aim", "where spot lights point; by default at the target")},
    [FLAG_NO_MARKERS] = {SWITCH("--no-markers", "hide the balls that mark the lights")},

    [FLAG_SHADING] = {CHOICE("--shading", shadings, "shading model; by default each material's own"),
                      .heading = "Materials"},
    [FLAG_AMBIENT] = {FACTOR("--ambient", 1e6, "light that reaches every surface"), .initial = {0.1}},
    [FLAG_DIFFUSE] = {FACTOR("--diffuse", 1e6, "weight of the diffuse term; not for ggx"), .initial = {1}},
    [FLAG_SPECULAR] = {FACTOR("--specular", 1e6, "weight of the highlight, for phong and blinn-phong")},
    [FLAG_SHININESS] = {FACTOR("--shininess", 1e6, "exponent of the highlight, for phong and blinn-phong")},
    [FLAG_METALLIC] = {FACTOR("--metallic", 1, "for ggx: 0 is a dielectric, 1 a metal")},
    [FLAG_ROUGHNESS] = {FACTOR("--roughness", 1, "for ggx: 0 is polished, 1 matt")},
    [FLAG_COLOR] = {TAKES("--color", TRIPLE, "R,G,B", "linear albedo of every material"), RANGE(0, 1)},
    [FLAG_TEXTURE] = {TAKES("--texture", PATH, "FILE", "colour map of every material")},
    [FLAG_NORMAL_MAP] = {TAKES("--normal-map", PATH, "FILE", "normal or height map of every material")},
    [FLAG_NORMAL_STRENGTH] = {FACTOR("--normal-strength", 100, "multiplies the slope of normal maps"), .initial = {1}},

    [FLAG_NO_NORMAL_MAP] = {SWITCH("--no-normal-map", "light the mesh without its normal maps"),
                            .heading = "The right way and the classic mistake"},
    [FLAG_NORMAL_Y] = {CHOICE("--normal-y", greens, "where green points in normal maps")},
    [FLAG_NORMAL_FORMAT] = {CHOICE("--normal-format", formats, "how normal maps are read; srgb is the mistake")},
    [FLAG_TANGENTS] = {CHOICE("--tangents", tangent_modes, "averaged tangents break where UVs mirror")},
    [FLAG_NORMALS] = {CHOICE("--normals", normal_modes, "keep the file's normals, or make new ones")},
    [FLAG_NORMAL_MATRIX] = {CHOICE("--normal-matrix", matrices, "the matrix for normals; model is the mistake")},

    [FLAG_VIEW] = {CHOICE("--view", views, "what the surface shows"), .heading = "Picture"},
    [FLAG_WIREFRAME] = {SWITCH("--wireframe", "draw the edges of the triangles")},
    [FLAG_NORMAL_LINES] = {SWITCH("--normal-lines", "draw each vertex's normal")},
    [FLAG_TANGENT_LINES] = {SWITCH("--tangent-lines", "draw each vertex's tangent")},
    [FLAG_BITANGENT_LINES] = {SWITCH("--bitangent-lines", "draw each vertex's bitangent")},
    [FLAG_EXPOSURE] = {FACTOR("--exposure", 1e6, "multiplies the lit views"), .initial = {1}},
    [FLAG_TONE_MAP] = {SWITCH("--tone-map", "compress bright colours rather than clamp them")},
    [FLAG_SIZE] = {TAKES("--size", SIZE, "WxH", "of the window or screenshot"), RANGE(1, 32768),
                   .initial = {1280, 720}},
    [FLAG_MSAA] = {TAKES("--msaa", CHOICE, "N", "samples per pixel, if the device offers them; default 4"),
                   .choices = sample_counts},

    [FLAG_SCREENSHOT] = {TAKES("--screenshot", PATH, "FILE.png", "write one frame and exit; needs no display"),
                         .heading = "Running"},
    [FLAG_INFO] = {SWITCH("--info", "print facts about the model and exit; needs no device")},
    [FLAG_FRAMES] = {TAKES("--frames", WHOLE, "N", "open the window and exit after N frames"), RANGE(1, 1e9)},
    [FLAG_FLY] = {SWITCH("--fly", "dragging looks around, rather than orbits")},
    [FLAG_PANEL] = {CHOICE("--panel", panel_states, "by default the window has a panel, and screenshots do not")},
    [FLAG_UI_SCALE] = {TAKES("--ui-scale", NUMBER, "F", "size of the panel; by default it follows the display"),
                       RANGE(0.5, 4)},
    [FLAG_DEVICE] = {TAKES("--device", WHOLE, "N", "Vulkan device, from 0; by default a discrete GPU"), RANGE(0, 1e9)},
    [FLAG_VALIDATE] = {SWITCH("--validate", "exit with 1 on any message from the validation layer")},
    [FLAG_HELP] = {SWITCH("--help", "print this")},
    [FLAG_VERSION] = {SWITCH("--version", "print the version")},
};

const Flag *flag_get(FlagId id) { return &flags[id]; }

FlagId flag_find(const char *name, size_t length) {
    FlagId id = 0;
    while (id < FLAG_COUNT && !text_is(name, length, flags[id].name)) id++;
    return id;
}

size_t flag_choice_count(FlagId id) {
    if (flags[id].kind == VALUE_SHAPE) return SHAPE_COUNT;
    size_t count = 0;
    while (flags[id].choices && flags[id].choices[count]) count++;
    return count;
}

const char *flag_choice(FlagId id, size_t index) {
    return flags[id].kind == VALUE_SHAPE ? shape_name((ShapeKind)index) : flags[id].choices[index];
}

static void append_choices(char *text, size_t size, FlagId id) {
    const size_t count = flag_choice_count(id);
    for (size_t i = 0; i < count; i++)
        text_append(text, size, "%s%s", i == 0 ? "" : i + 1 < count ? ", " : " or ", flag_choice(id, i));
    if (flags[id].kind == VALUE_SHAPE) text_append(text, size, "[:LEVEL]");
}

void flag_describe_value(char *text, size_t size, FlagId id) {
    const Flag *about = &flags[id];
    text[0] = '\0';
    switch (about->kind) {
    case VALUE_NONE: text_append(text, size, "no value"); return;
    case VALUE_PATH: text_append(text, size, "%s, the name of a file", about->argument); return;
    case VALUE_CHOICE: append_choices(text, size, id); return;
    case VALUE_LIGHT:
        text_append(text, size, "%s with no negative colour, where KIND is ", about->argument);
        append_choices(text, size, id);
        return;
    case VALUE_SHAPE:
        append_choices(text, size, id);
        text_append(text, size, ", with LEVEL");
        break;
    case VALUE_WHOLE: text_append(text, size, "a whole number"); break;
    case VALUE_NUMBER: text_append(text, size, "a number"); break;
    case VALUE_TRIPLE: text_append(text, size, "%s, three numbers", about->argument); break;
    case VALUE_SIZE: text_append(text, size, "%s, two whole numbers", about->argument); break;
    }
    text_append(text, size, " from %.10g to %.10g", about->lowest, about->highest);
}

static void print_flag_help(FILE *stream, FlagId id) {
    enum { USAGE_WIDTH = 27 };
    const Flag *about = &flags[id];
    char usage[64] = "", choices[256] = "";
    text_append(usage, sizeof usage, "%s %s", about->name, about->argument ? about->argument : "");
    append_choices(choices, sizeof choices, id);

    if (about->heading) (void)fprintf(stream, "\n%s:\n", about->heading);
    (void)fprintf(stream, "  %-*s %s", USAGE_WIDTH, usage, about->help);
    if (about->kind == VALUE_NUMBER && about->initial[0] != 0) (void)fprintf(stream, "; default %g", about->initial[0]);
    (void)fputc('\n', stream);
    if (choices[0]) (void)fprintf(stream, "  %-*s   %s\n", USAGE_WIDTH, "", choices);
}

void flags_print_help(FILE *stream) {
    (void)fputs("Usage: lkview [MODEL] [options]\n\n"
                "Shows an OBJ, glTF, GLB, FBX, PLY, STL or COLLADA model, or without one a built-in scene.\n"
                "Positions are in the file's own coordinates, with +Y up. In the window, H lists the keys.\n",
                stream);
    for (FlagId id = 0; id < FLAG_COUNT; id++) print_flag_help(stream, id);
    (void)fputs("\nExit status: 0 for success, 1 for a failure, 2 for a usage error.\n", stream);
}
