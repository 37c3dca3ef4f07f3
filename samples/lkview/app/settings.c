#include "app/settings.h"

#include <string.h>

void settings_init(settings *all) {
    memset(all, 0, sizeof *all);
    for (flag_id id = 0; id < FLAG_COUNT; id++) setting_reset(all, id);
}

bool setting_given(const settings *all, flag_id id) { return all->values[id].given; }
float setting_number(const settings *all, flag_id id) { return (float)all->values[id].numbers[0]; }
int setting_whole(const settings *all, flag_id id, size_t component) { return (int)all->values[id].numbers[component]; }

dvec3 setting_triple(const settings *all, flag_id id) {
    const double *numbers = all->values[id].numbers;
    return (dvec3){numbers[0], numbers[1], numbers[2]};
}

path_id setting_path_id(flag_id id) {
    switch (id) {
    case FLAG_TEXTURE: return PATH_TEXTURE;
    case FLAG_NORMAL_MAP: return PATH_NORMAL_MAP;
    default: return PATH_SCREENSHOT;
    }
}

/* Staying in range means that the printed command line is always one that the parser takes. */
void setting_set(settings *all, flag_id id, size_t component, double value) {
    const flag *about = flag_get(id);
    const bool has_range = about->lowest < about->highest && about->kind != VALUE_SHAPE;
    all->values[id].given = true;
    all->values[id].numbers[component] = has_range ? fmin(fmax(value, about->lowest), about->highest) : value;
}

void setting_set_triple(settings *all, flag_id id, dvec3 value) {
    setting_set(all, id, 0, value.x);
    setting_set(all, id, 1, value.y);
    setting_set(all, id, 2, value.z);
}

void setting_reset(settings *all, flag_id id) {
    all->values[id].given = false;
    memcpy(all->values[id].numbers, flag_get(id)->initial, sizeof all->values[id].numbers);
}

void setting_toggle(settings *all, flag_id id) { all->values[id].given = !all->values[id].given; }

bool settings_set_path(settings *all, path_id id, const char *path, report *to) {
    const size_t length = strlen(path);
    if (length >= PATH_SIZE) return report_error(to, "%.60s...: a file name must be under %d bytes", path, PATH_SIZE);
    memmove(all->paths[id], path, length + 1);
    return true;
}
