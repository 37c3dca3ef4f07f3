#include "app/settings.h"

#include <string.h>

void settings_init(Settings *settings) {
    memset(settings, 0, sizeof *settings);
    for (FlagId id = 0; id < FLAG_COUNT; id++) setting_reset(settings, id);
}

bool setting_given(const Settings *settings, FlagId id) { return settings->values[id].given; }
float setting_number(const Settings *settings, FlagId id) { return (float)settings->values[id].numbers[0]; }
int setting_whole(const Settings *settings, FlagId id, size_t component) {
    return (int)settings->values[id].numbers[component];
}

DVec3 setting_triple(const Settings *settings, FlagId id) {
    const double *numbers = settings->values[id].numbers;
    return (DVec3){numbers[0], numbers[1], numbers[2]};
}

PathId setting_path_id(FlagId id) {
    switch (id) {
    case FLAG_TEXTURE: return PATH_TEXTURE;
    case FLAG_NORMAL_MAP: return PATH_NORMAL_MAP;
    default: return PATH_SCREENSHOT;
    }
}

/* Staying in range means that the printed command line is always one that the parser takes. */
void setting_set(Settings *settings, FlagId id, size_t component, double value) {
    const Flag *about = flag_get(id);
    const bool has_range = about->lowest < about->highest && about->kind != VALUE_SHAPE;
    settings->values[id].given = true;
    settings->values[id].numbers[component] = has_range ? fmin(fmax(value, about->lowest), about->highest) : value;
}

void setting_set_triple(Settings *settings, FlagId id, DVec3 value) {
    setting_set(settings, id, 0, value.x);
    setting_set(settings, id, 1, value.y);
    setting_set(settings, id, 2, value.z);
}

void setting_reset(Settings *settings, FlagId id) {
    settings->values[id].given = false;
    memcpy(settings->values[id].numbers, flag_get(id)->initial, sizeof settings->values[id].numbers);
}

void setting_toggle(Settings *settings, FlagId id) { settings->values[id].given = !settings->values[id].given; }

bool settings_set_path(Settings *settings, PathId id, const char *path, Report *report) {
    const size_t length = strlen(path);
    if (length >= PATH_SIZE)
        return report_error(report, "%.60s...: a file name must be under %d bytes", path, PATH_SIZE);
    memmove(settings->paths[id], path, length + 1);
    return true;
}
