/* The value of every flag. A picture depends on these and on the files that they name, and on nothing else. */
#ifndef LKVIEW_SETTINGS_H
#define LKVIEW_SETTINGS_H

#include "app/flags.h"
#include "gpu/frame.h"
#include "model/model.h"

enum { PATH_SIZE = 4096 };

typedef enum path_id { PATH_MODEL, PATH_TEXTURE, PATH_NORMAL_MAP, PATH_SCREENSHOT, PATH_COUNT } path_id;

typedef struct setting {
    bool given;        /* all there is to a switch */
    double numbers[3]; /* a choice is its index */
} setting;

typedef struct fixed_light {
    lk_light_kind kind;
    dvec3 position; /* for a sun, the direction toward it */
    dvec3 color;    /* times power */
} fixed_light;

/* Plain data: a copy is independent. */
typedef struct settings {
    setting values[FLAG_COUNT];
    char paths[PATH_COUNT][PATH_SIZE]; /* empty if there is none */
    fixed_light lights[MAX_LIGHTS];
    size_t light_count;
} settings;

void settings_init(settings *all);

bool setting_given(const settings *all, flag_id id);
float setting_number(const settings *all, flag_id id);
int setting_whole(const settings *all, flag_id id, size_t component);
dvec3 setting_triple(const settings *all, flag_id id);

/* Where a flag of kind VALUE_PATH keeps its value. */
path_id setting_path_id(flag_id id);

void setting_set(settings *all, flag_id id, size_t component, double value);
void setting_set_triple(settings *all, flag_id id, dvec3 value);
void setting_reset(settings *all, flag_id id);
void setting_toggle(settings *all, flag_id id);

/* Fails, and changes nothing, if the path is too long. */
bool settings_set_path(settings *all, path_id id, const char *path, report *to);

#endif
