/* The table of everything that can be set. The parser, the help, the panel and the printed command line all read it. */
#ifndef LKVIEW_FLAGS_H
#define LKVIEW_FLAGS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

/* In the order of the help. */
typedef enum FlagId {
    FLAG_SHAPE,
    FLAG_REFINE,
    FLAG_SCALE,
    FLAG_ROTATE,
    FLAG_INSTANCES,

    FLAG_EYE,
    FLAG_TARGET,
    FLAG_FOV,

    FLAG_LIGHT,
    FLAG_FALLOFF,
    FLAG_LIGHT_COLOR,
    FLAG_LIGHT_POWER,
    FLAG_LIGHT_START,
    FLAG_TIME,
    FLAG_AIM,
    FLAG_NO_MARKERS,

    FLAG_SHADING,
    FLAG_AMBIENT,
    FLAG_DIFFUSE,
    FLAG_SPECULAR,
    FLAG_SHININESS,
    FLAG_METALLIC,
    FLAG_ROUGHNESS,
    FLAG_COLOR,
    FLAG_TEXTURE,
    FLAG_NORMAL_MAP,
    FLAG_NORMAL_STRENGTH,

    FLAG_NO_NORMAL_MAP,
    FLAG_NORMAL_Y,
    FLAG_NORMAL_FORMAT,
    FLAG_TANGENTS,
    FLAG_NORMALS,
    FLAG_NORMAL_MATRIX,

    FLAG_VIEW,
    FLAG_WIREFRAME,
    FLAG_NORMAL_LINES,
    FLAG_TANGENT_LINES,
    FLAG_BITANGENT_LINES,
    FLAG_EXPOSURE,
    FLAG_TONE_MAP,
    FLAG_SIZE,
    FLAG_MSAA,

    FLAG_SCREENSHOT, /* from here on, flags do not change the picture of the scene */
    FLAG_INFO,
    FLAG_FRAMES,
    FLAG_FLY,
    FLAG_PANEL,
    FLAG_UI_SCALE,
    FLAG_DEVICE,
    FLAG_VALIDATE,
    FLAG_HELP,
    FLAG_VERSION,
    FLAG_COUNT
} FlagId;

enum { PICTURE_FLAG_COUNT = FLAG_SCREENSHOT };

typedef enum ValueKind {
    VALUE_NONE,
    VALUE_WHOLE,
    VALUE_NUMBER,
    VALUE_TRIPLE,
    VALUE_SIZE,
    VALUE_CHOICE,
    VALUE_SHAPE, /* a choice, then the icosphere's level */
    VALUE_LIGHT, /* a choice of kind, then two triples */
    VALUE_PATH
} ValueKind;

/* The choices that no lower layer has an enumeration for. */
enum { NORMAL_FORMAT_UNORM, NORMAL_FORMAT_SRGB };
enum { NORMAL_MATRIX_INVERSE_TRANSPOSE, NORMAL_MATRIX_MODEL };
enum { PANEL_SHOWN, PANEL_HIDDEN };

typedef struct Flag {
    const char *name;
    ValueKind kind;
    const char *argument, *help;
    double lowest, highest; /* of each number */
    double initial[3];
    const char *const *choices; /* ends with NULL; read it through flag_choice */
    const char *heading;        /* of the group that this flag begins */
} Flag;

const Flag *flag_get(FlagId id);

/* The flag with the first `length` bytes of `name` as its name, or FLAG_COUNT. */
FlagId flag_find(const char *name, size_t length);

size_t flag_choice_count(FlagId id);
const char *flag_choice(FlagId id, size_t index);

/* What the flag takes, as words that can follow "takes". */
void flag_describe_value(char *text, size_t size, FlagId id);

void flags_print_help(FILE *stream);

#endif
