#include "cli/command_line.h"

#include "settings/flags.h"
#include "settings/rig.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* The fewest digits that are stored as the same number again. Starting at six keeps 1280 from becoming 1.28e+03, and a
 * whole number must have no exponent at all. */
static void print_number(FILE *stream, const char *before, double number, Storage storage) {
    char digits[48];
    for (int precision = storage == STORED_INTS ? DBL_DIG : 6; precision <= DBL_DECIMAL_DIG; precision++) {
        (void)snprintf(digits, sizeof digits, "%.*g", precision, number);
        const double again = strtod(digits, NULL);
        if (storage == STORED_FLOATS ? (float)again == (float)number : again == number) break;
    }
    (void)fprintf(stream, "%s%s", before, digits);
}

static bool is_printable(const char *text) {
    char escaped[PATH_SIZE + 4];
    escape_text(escaped, sizeof escaped, text);
    return strcmp(escaped, text) == 0;
}

/* $'...' is the only quoting that can spell a control character without sending it to the terminal. */
static void print_escaped(FILE *stream, const char *word) {
    (void)fputs("$'", stream);
    for (const unsigned char *at = (const unsigned char *)word; *at; at++) {
        const bool plain = *at >= ' ' && *at <= '~' && *at != '\'' && *at != '\\';
        (void)fprintf(stream, plain ? "%c" : "\\%03o", *at);
    }
    (void)fputc('\'', stream);
}

static void print_quoted(FILE *stream, const char *word) {
    static const char safe[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+,-./:@_";
    if (word[strspn(word, safe)] == '\0') {
        (void)fputs(word, stream);
    } else if (is_printable(word)) {
        (void)fputc('\'', stream);
        for (const char *at = word; *at; at++) (void)(*at == '\'' ? fputs("'\\''", stream) : fputc(*at, stream));
        (void)fputc('\'', stream);
    } else {
        print_escaped(stream, word);
    }
}

static void print_path(FILE *stream, const char *path) {
    (void)fputs(path[0] == '-' ? " ./" : " ", stream);
    print_quoted(stream, path);
}

static void print_light(FILE *stream, const Flag *flag, const FixedLight *light) {
    const DVec3 at = light->position, color = light->color;
    const double numbers[] = {at.x, at.y, at.z, color.x, color.y, color.z};
    (void)fprintf(stream, " %s %s", flag->name, flag_choice(flag, light->kind));
    for (size_t i = 0; i < 6; i++) print_number(stream, i % 3 == 0 ? ":" : ",", numbers[i], STORED_DOUBLES);
}

static void print_value(FILE *stream, const Flag *flag, const Settings *settings) {
    if (flag_means_path(settings, flag->setting)) {
        print_path(stream, flag_path(settings, flag->setting));
    } else if (flag_choice_count(flag) > 0) {
        (void)fprintf(stream, " %s", flag_choice(flag, (size_t)flag_get(settings, flag->setting, 0)));
        if (flag->kind == VALUE_SHAPE && settings->shape.kind == SHAPE_ICOSPHERE)
            (void)fprintf(stream, ":%d", settings->shape.level);
    } else {
        const char *between = flag->kind == VALUE_SIZE ? "x" : ",";
        for (size_t i = 0; i < flag_number_count(flag); i++)
            print_number(stream, i == 0 ? " " : between, flag_get(settings, flag->setting, i), flag->storage);
    }
}

static bool is_printed(const Flag *flag, const Settings *settings) {
    if (flag->setting == SETTING(rig) && settings->rig != rig_implied(settings)) return true;
    return !flag->unprinted && flag_is_given(settings, flag->setting);
}

void command_line_print(FILE *stream, const char *program, const Settings *settings) {
    print_quoted(stream, program);
    if (settings->model[0] && !IS_GIVEN(settings, shape)) print_path(stream, settings->model);
    for (const Flag *flag = flag_table; flag->name; flag++) {
        if (flag->kind == VALUE_LIGHT) {
            for (size_t i = 0; i < settings->light_count; i++) print_light(stream, flag, &settings->lights[i]);
        } else if (is_printed(flag, settings)) {
            (void)fprintf(stream, " %s", flag->name);
            print_value(stream, flag, settings);
        }
    }
    (void)fputc('\n', stream);
}
