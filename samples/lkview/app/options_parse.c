#include "app/options.h"

#include "app/text.h"
#include "scene/generated.h"

#include <stdlib.h>
#include <string.h>

/* Each take_ function reads from *at and moves it past what it read. */
static bool take_character(const char **at, char expected) {
    if (**at != expected) return false;
    ++*at;
    return true;
}

/* Checking the characters first keeps out what else strtod knows: spaces, hexadecimal, "inf" and "nan". */
static bool take_number(double *number, const char **at, bool whole, double lowest, double highest) {
    char digits[128] = "", *end = NULL;
    const size_t length = strspn(*at, whole ? "+-0123456789" : "+-0123456789.eE");
    if (length == 0 || length >= sizeof digits) return false;
    memcpy(digits, *at, length);
    *number = strtod(digits, &end);
    *at += length;
    return *end == '\0' && *number >= lowest && *number <= highest;
}

static bool take_triple(double numbers[3], const char **at, double lowest, double highest) {
    for (size_t i = 0; i < 3; i++) {
        if (i > 0 && !take_character(at, ',')) return false;
        if (!take_number(&numbers[i], at, false, lowest, highest)) return false;
    }
    return true;
}

static bool take_choice(double *index, const char **at, FlagId id) {
    const size_t length = strcspn(*at, ":");
    for (size_t i = 0; i < flag_choice_count(id); i++) {
        if (!text_is(*at, length, flag_choice(id, i))) continue;
        *index = (double)i;
        *at += length;
        return true;
    }
    return false;
}

static bool take_light(FixedLight *light, const char **at) {
    const Flag *about = flag_get(FLAG_LIGHT);
    double kind = 0, position[3], color[3] = {1, 1, 1};
    if (!take_choice(&kind, at, FLAG_LIGHT) || !take_character(at, ':')) return false;
    if (!take_triple(position, at, about->lowest, about->highest)) return false;
    if (take_character(at, ':') && !take_triple(color, at, 0, about->highest * about->highest)) return false;
    *light = (FixedLight){(lk_light_kind)kind, {position[0], position[1], position[2]}, {color[0], color[1], color[2]}};
    return true;
}

static bool take_value(Settings *parsed, const char **at, FlagId id) {
    const Flag *about = flag_get(id);
    double *numbers = parsed->values[id].numbers;
    switch (about->kind) {
    case VALUE_WHOLE: return take_number(numbers, at, true, about->lowest, about->highest);
    case VALUE_NUMBER: return take_number(numbers, at, false, about->lowest, about->highest);
    case VALUE_TRIPLE: return take_triple(numbers, at, about->lowest, about->highest);
    case VALUE_CHOICE: return take_choice(numbers, at, id);
    case VALUE_LIGHT: return take_light(&parsed->lights[parsed->light_count++], at);
    case VALUE_SIZE:
        return take_number(&numbers[0], at, true, about->lowest, about->highest) && take_character(at, 'x') &&
               take_number(&numbers[1], at, true, about->lowest, about->highest);
    case VALUE_SHAPE:
        if (!take_choice(&numbers[0], at, id)) return false;
        if ((int)numbers[0] != SHAPE_ICOSPHERE || !take_character(at, ':')) return true;
        return take_number(&numbers[1], at, true, about->lowest, about->highest);
    default: return false;
    }
}

static bool refuse_value(FlagId id, const char *value, Report *report) {
    char wanted[256];
    flag_describe_value(wanted, sizeof wanted, id);
    if (!value) return report_error(report, "%s needs a value: it takes %s", flag_get(id)->name, wanted);
    return report_error(report, "%s takes %s, not '%s'", flag_get(id)->name, wanted, value);
}

/* `value` is NULL if there is none. */
static bool apply_flag(Settings *parsed, FlagId id, const char *value, Report *report) {
    const ValueKind kind = flag_get(id)->kind;
    setting_reset(parsed, id);
    parsed->values[id].given = true;
    if (!value) return kind == VALUE_NONE || refuse_value(id, NULL, report);
    if (kind == VALUE_PATH && value[0]) return settings_set_path(parsed, setting_path_id(id), value, report);
    if (kind == VALUE_LIGHT && parsed->light_count == MAX_LIGHTS)
        return report_error(report, "--light can be given at most %d times", MAX_LIGHTS);
    const char *at = value;
    return (take_value(parsed, &at, id) && *at == '\0') || refuse_value(id, value, report);
}

static bool apply_model(Settings *parsed, const char *path, Report *report) {
    const char *earlier = parsed->paths[PATH_MODEL];
    if (!path[0]) return report_error(report, "the model's name is empty");
    if (earlier[0]) return report_error(report, "give one model, not both '%s' and '%s'", earlier, path);
    return settings_set_path(parsed, PATH_MODEL, path, report);
}

static bool same_point(DVec3 a, DVec3 b) { return a.x == b.x && a.y == b.y && a.z == b.z; }

/* `lkview --screenshot model.obj` is an easy slip, and must not replace the model with a picture. */
static bool names_another_format(const char *path) {
    const char *dot = strrchr(path_name(path), '.');
    return dot && strlen(dot) <= strlen(".gltf") && !path_has_extension(path, "png");
}

static bool check_combination(const Settings *parsed, Report *report) {
    if (setting_given(parsed, FLAG_SHAPE) && parsed->paths[PATH_MODEL][0])
        return report_error(report, "--shape stands in place of a file: give it or '%s'", parsed->paths[PATH_MODEL]);
    if (setting_given(parsed, FLAG_EYE) && setting_given(parsed, FLAG_TARGET) &&
        same_point(setting_triple(parsed, FLAG_EYE), setting_triple(parsed, FLAG_TARGET)))
        return report_error(report, "--eye and --target must be different points");
    if (names_another_format(parsed->paths[PATH_SCREENSHOT]))
        return report_error(report, "--screenshot takes FILE.png, not '%s'", parsed->paths[PATH_SCREENSHOT]);
    for (size_t i = 0; i < parsed->light_count; i++) {
        if (parsed->lights[i].kind == LK_LIGHT_DIRECTIONAL && same_point(parsed->lights[i].position, (DVec3){0}))
            return report_error(report, "--light sun takes the direction toward the sun, which cannot be 0,0,0");
    }
    return true;
}

/* Reads the flag at arguments[*index], and the next argument too if that is its value. */
static bool parse_flag(Settings *parsed, size_t *index, size_t count, const char *const *arguments, Report *report) {
    const char *word = arguments[*index];
    const size_t length = strcspn(word, "=");
    const FlagId id = strcmp(word, "-h") == 0 ? FLAG_HELP : flag_find(word, length);
    if (id == FLAG_COUNT) return report_error(report, "unknown flag '%.*s'; --help lists the flags", (int)length, word);
    if (word[length] == '=') return apply_flag(parsed, id, word + length + 1, report);
    const bool value_follows =
        flag_get(id)->kind != VALUE_NONE && *index + 1 < count && strncmp(arguments[*index + 1], "--", 2) != 0;
    return apply_flag(parsed, id, value_follows ? arguments[++*index] : NULL, report);
}

bool options_parse(Settings *parsed, size_t count, const char *const *arguments, Report *report) {
    settings_init(parsed);
    bool flags_ended = false;
    for (size_t i = 0; i < count; i++) {
        if (flags_ended || arguments[i][0] != '-') {
            if (!apply_model(parsed, arguments[i], report)) return false;
        } else if (strcmp(arguments[i], "--") == 0) {
            flags_ended = true;
        } else if (!parse_flag(parsed, &i, count, arguments, report)) {
            return false;
        }
    }
    return check_combination(parsed, report);
}
