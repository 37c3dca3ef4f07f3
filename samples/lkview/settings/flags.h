/* The table of flags, and reading and changing any setting through its row. The parser, the help, the panel and the
 * printed command line all use it. */
#ifndef LKVIEW_SETTINGS_FLAGS_H
#define LKVIEW_SETTINGS_FLAGS_H

#include "settings/settings.h"

/* ---------- The table ---------- */

/* How a value is written on the command line. */
typedef enum ValueKind {
    VALUE_NONE,
    VALUE_WHOLE,
    VALUE_NUMBER,
    VALUE_TRIPLE,
    VALUE_SIZE,
    VALUE_CHOICE,
    VALUE_SHAPE, /* a choice, then the icosphere's level */
    VALUE_LIGHT, /* a choice of kind, then two triples; each use adds to a list */
    VALUE_BAKE,  /* a choice of kind, then a path; likewise */
    VALUE_PATH,
    VALUE_CHOICE_OR_PATH
} ValueKind;

/* What a member of Settings is made of. */
typedef enum Storage { STORED_INTS, STORED_FLOATS, STORED_DOUBLES, STORED_OTHERWISE } Storage;

/* What must be loaded again when a setting changes, as bits. A new model needs new geometry too. */
typedef enum LoadWork { WORK_NONE = 0, WORK_GEOMETRY = 1, WORK_MODEL = 3, WORK_SKY = 4, WORK_EVERYTHING = 7 } LoadWork;

static inline bool work_includes(LoadWork work, LoadWork part) { return (work & part) == part; }

typedef struct Flag {
    const char *name, *argument, *help;
    const char *heading; /* of the group that this flag begins */
    ValueKind kind;
    double lowest, highest; /* of each number */
    double initial[3];
    const char *const *choices; /* ends with NULL; read it through flag_choice */
    LoadWork work;
    bool sets_light; /* on a command line, it makes the classic rig the default */
    bool unprinted;  /* it does not change the picture of the scene, so the printed command line leaves it out */

    SettingId setting;
    Storage storage;
    bool is_optional; /* the member is one of Look's Optional types */
} Flag;

/* In the order of the help. It ends with a row that has no name. */
extern const Flag flag_table[];

/* The setting must have a row. */
const Flag *flag_of(SettingId setting);

/* How many numbers its member holds. */
size_t flag_number_count(const Flag *flag);

size_t flag_choice_count(const Flag *flag);
const char *flag_choice(const Flag *flag, size_t index);

/* ---------- Values ---------- */

/* Every flag absent, and at its default. */
void flag_reset_all(Settings *settings);
void flag_reset(Settings *settings, SettingId setting);

/* Whether it was on the command line or has been set since. That is all there is to a switch. */
bool flag_is_given(const Settings *settings, SettingId setting);
void flag_set_given(Settings *settings, SettingId setting, bool given);
#define IS_GIVEN(settings, member) flag_is_given(settings, SETTING(member))

/* One of its numbers. Setting one gives the flag. */
double flag_get(const Settings *settings, SettingId setting, size_t component);
void flag_set(Settings *settings, SettingId setting, size_t component, double value);
void flag_set_triple(Settings *settings, SettingId setting, DVec3 value);

/* Changes only a flag that is not given, and does not give it. */
void flag_set_default(Settings *settings, SettingId setting, double value);

/* True for a path, and where the path is chosen. */
bool flag_means_path(const Settings *settings, SettingId setting);

/* For the model's path too. Setting fails, and changes nothing, if the path is too long. */
const char *flag_path(const Settings *settings, SettingId setting);
bool flag_set_path(Settings *settings, SettingId setting, const char *path, Report *report);

/* For any kind of value but a list. */
bool flag_differs(const Settings *a, const Settings *b, SettingId setting);
void flag_copy(Settings *to, const Settings *from, SettingId setting);

#endif
