#include "cli/command_line.h"

#include "cli/help.h"
#include "settings/flags.h"
#include "settings/rig.h"

#include <stdlib.h>
#include <string.h>

static bool text_is(const char *text, size_t length, const char *word) {
    return strlen(word) == length && memcmp(text, word, length) == 0;
}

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

static bool take_choice(double *index, const char **at, const Flag *flag) {
    const size_t length = strcspn(*at, ":");
    for (size_t i = 0; i < flag_choice_count(flag); i++) {
        if (!text_is(*at, length, flag_choice(flag, i))) continue;
        *index = (double)i;
        *at += length;
        return true;
    }
    return false;
}

static bool take_light(FixedLight *light, const char **at, const Flag *flag) {
    double kind = 0, position[3], color[3] = {1, 1, 1};
    if (!take_choice(&kind, at, flag) || !take_character(at, ':')) return false;
    if (!take_triple(position, at, flag->lowest, flag->highest)) return false;
    if (take_character(at, ':') && !take_triple(color, at, 0, flag->highest * flag->highest)) return false;
    *light = (FixedLight){(lk_light_kind)kind, {position[0], position[1], position[2]}, {color[0], color[1], color[2]}};
    return true;
}

static bool take_numbers(double numbers[3], const char **at, const Flag *flag) {
    switch (flag->kind) {
    case VALUE_WHOLE: return take_number(numbers, at, true, flag->lowest, flag->highest);
    case VALUE_NUMBER: return take_number(numbers, at, false, flag->lowest, flag->highest);
    case VALUE_TRIPLE: return take_triple(numbers, at, flag->lowest, flag->highest);
    case VALUE_CHOICE:
    case VALUE_CHOICE_OR_PATH: return take_choice(numbers, at, flag);
    case VALUE_SIZE:
        return take_number(&numbers[0], at, true, flag->lowest, flag->highest) && take_character(at, 'x') &&
               take_number(&numbers[1], at, true, flag->lowest, flag->highest);
    case VALUE_SHAPE:
        if (!take_choice(&numbers[0], at, flag)) return false;
        if ((int)numbers[0] != SHAPE_ICOSPHERE || !take_character(at, ':')) return true;
        return take_number(&numbers[1], at, true, flag->lowest, flag->highest);
    default: return false;
    }
}

static bool take_value(Settings *settings, const char **at, const Flag *flag) {
    if (flag->kind == VALUE_LIGHT) return take_light(&settings->lights[settings->light_count++], at, flag);
    double numbers[3];
    memcpy(numbers, flag->initial, sizeof numbers);
    if (!take_numbers(numbers, at, flag)) return false;
    for (size_t i = 0; i < flag_number_count(flag); i++) flag_set(settings, flag->setting, i, numbers[i]);
    return true;
}

static bool refuse_value(const Flag *flag, const char *value, Report *report) {
    char wanted[DESCRIPTION_SIZE];
    help_describe_value(wanted, flag);
    if (!value) return report_error(report, "%s needs a value: it takes %s", flag->name, wanted);
    return report_error(report, "%s takes %s, not '%s'", flag->name, wanted, value);
}

static bool is_path(const Flag *flag, const char *value) {
    double index = 0;
    if (flag->kind == VALUE_CHOICE_OR_PATH) return value[0] && !(take_choice(&index, &value, flag) && *value == '\0');
    return value[0] && flag->kind == VALUE_PATH;
}

/* Whoever asks for out.jpg should not get a PNG. A longer ending, as in shot.2024-01-01, need not be an extension. */
static bool names_another_format(const char *path) {
    const char *dot = strrchr(path_name(path), '.');
    return dot && strlen(dot) <= strlen(".gltf") && !path_has_extension(path, "png");
}

static bool add_bake_file(Settings *settings, const Flag *flag, const char *value, Report *report) {
    double kind = 0;
    const char *path = value;
    if (!take_choice(&kind, &path, flag) || !take_character(&path, ':') || !path[0] || names_another_format(path) ||
        strlen(path) >= PATH_SIZE)
        return refuse_value(flag, value, report);
    if (settings->bake_file_count == MAX_BAKE_FILES)
        return report_error(report, "--bake can be given at most %d times", MAX_BAKE_FILES);
    for (size_t i = 0; i < settings->bake_file_count; i++)
        if (strcmp(settings->bake_files[i].path, path) == 0)
            return report_error(report, "--bake names '%s' twice", path);
    BakeFile *added = &settings->bake_files[settings->bake_file_count++];
    added->kind = (BakeKind)kind;
    memcpy(added->path, path, strlen(path) + 1);
    return true;
}

/* `value` is NULL if there is none. */
static bool apply_flag(Settings *settings, const Flag *flag, const char *value, Report *report) {
    flag_set_given(settings, flag->setting, true);
    if (flag->setting == SETTING(tone_map)) flag_set(settings, SETTING(look.tone_curve), 0, LK_TONE_REINHARD);
    if (!value) return flag->kind == VALUE_NONE || refuse_value(flag, NULL, report);
    if (flag->kind == VALUE_BAKE) return add_bake_file(settings, flag, value, report);
    if (is_path(flag, value)) return flag_set_path(settings, flag->setting, value, report);
    if (flag->kind == VALUE_LIGHT && settings->light_count == MAX_LIGHTS)
        return report_error(report, "--light can be given at most %d times", MAX_LIGHTS);
    const char *at = value;
    return (take_value(settings, &at, flag) && *at == '\0') || refuse_value(flag, value, report);
}

static bool apply_model(Settings *settings, const char *path, Report *report) {
    const char *earlier = settings->model;
    if (!path[0]) return report_error(report, "the model's name is empty");
    if (earlier[0]) return report_error(report, "give one model, not both '%s' and '%s'", earlier, path);
    return flag_set_path(settings, SETTING(model), path, report);
}

static bool same_point(DVec3 a, DVec3 b) { return a.x == b.x && a.y == b.y && a.z == b.z; }

static bool check_combination(const Settings *settings, Report *report) {
    if (IS_GIVEN(settings, shape) && settings->model[0])
        return report_error(report, "--shape stands in place of a file: give it or '%s'", settings->model);
    if (IS_GIVEN(settings, eye) && IS_GIVEN(settings, target) && same_point(settings->eye, settings->target))
        return report_error(report, "--eye and --target must be different points");
    if (names_another_format(settings->screenshot))
        return report_error(report, "--screenshot takes FILE.png, not '%s'", settings->screenshot);
    if ((settings->high[0] || settings->bake_file_count > 0) && !settings->model[0] && !IS_GIVEN(settings, shape))
        return report_error(report, "there is nothing to bake onto: give a model, or a --shape");
    for (const BakeFile *file = settings->bake_files; file < settings->bake_files + settings->bake_file_count; file++)
        if (!settings->high[0] && (file->kind == BAKE_NORMAL || file->kind == BAKE_HEIGHT))
            return report_error(report, "--bake %s needs the detailed mesh: give --high FILE",
                                flag_choice(flag_of(SETTING(bake_files)), file->kind));
    for (size_t i = 0; i < settings->light_count; i++) {
        if (settings->lights[i].kind == LK_LIGHT_DIRECTIONAL && same_point(settings->lights[i].position, (DVec3){0}))
            return report_error(report, "--light sun takes the direction toward the sun, which cannot be 0,0,0");
    }
    return true;
}

/* Reads the flag at arguments[*index], and the next argument too if that is its value. */
static bool parse_flag(Settings *settings, size_t *index, size_t count, const char *const *arguments, Report *report) {
    const char *word = arguments[*index];
    const size_t length = strcspn(word, "=");
    const Flag *flag = flag_table;
    while (flag->name && !text_is(word, length, flag->name)) flag++;
    if (strcmp(word, "-h") == 0) flag = flag_of(SETTING(help));
    if (!flag->name) return report_error(report, "unknown flag '%.*s'; --help lists the flags", (int)length, word);
    if (word[length] == '=') return apply_flag(settings, flag, word + length + 1, report);
    const bool value_follows =
        flag->kind != VALUE_NONE && *index + 1 < count && strncmp(arguments[*index + 1], "--", 2) != 0;
    return apply_flag(settings, flag, value_follows ? arguments[++*index] : NULL, report);
}

bool command_line_parse(Settings *settings, size_t count, const char *const *arguments, Report *report) {
    flag_reset_all(settings);
    bool flags_ended = false;
    for (size_t i = 0; i < count; i++) {
        if (flags_ended || arguments[i][0] != '-') {
            if (!apply_model(settings, arguments[i], report)) return false;
        } else if (strcmp(arguments[i], "--") == 0) {
            flags_ended = true;
        } else if (!parse_flag(settings, &i, count, arguments, report)) {
            return false;
        }
    }
    flag_set_default(settings, SETTING(rig), rig_implied(settings));
    rig_set_defaults(settings);
    return check_combination(settings, report);
}
