#include "app/flag_values.h"

#include <string.h>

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
