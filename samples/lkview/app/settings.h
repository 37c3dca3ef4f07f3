/* The value of every flag. A picture depends on these and on the files that they name, and on nothing else. */
#ifndef LKVIEW_SETTINGS_H
#define LKVIEW_SETTINGS_H

#include "app/flags.h"
#include "base/path.h"
#include "model/model.h"
#include "render/frame.h"

typedef enum PathId { PATH_MODEL, PATH_TEXTURE, PATH_NORMAL_MAP, PATH_SCREENSHOT, PATH_COUNT } PathId;

typedef struct Setting {
    bool given;        /* all there is to a switch */
    double numbers[3]; /* a choice is its index */
} Setting;

typedef struct FixedLight {
    lk_light_kind kind;
    DVec3 position; /* for a sun, the direction toward it */
    DVec3 color;    /* times power */
} FixedLight;

/* Plain data: a copy is independent. */
typedef struct Settings {
    Setting values[FLAG_COUNT];
    char paths[PATH_COUNT][PATH_SIZE]; /* empty if there is none */
    FixedLight lights[MAX_LIGHTS];
    size_t light_count;
} Settings;

void settings_init(Settings *settings);

bool setting_given(const Settings *settings, FlagId id);
float setting_number(const Settings *settings, FlagId id);
int setting_whole(const Settings *settings, FlagId id, size_t component);
DVec3 setting_triple(const Settings *settings, FlagId id);

/* Where a flag of kind VALUE_PATH keeps its value. */
PathId setting_path_id(FlagId id);

void setting_set(Settings *settings, FlagId id, size_t component, double value);
void setting_set_triple(Settings *settings, FlagId id, DVec3 value);
void setting_reset(Settings *settings, FlagId id);
void setting_toggle(Settings *settings, FlagId id);

/* Fails, and changes nothing, if the path is too long. */
bool settings_set_path(Settings *settings, PathId id, const char *path, Report *report);

#endif
