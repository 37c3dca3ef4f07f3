#include "app/options.h"

#include "app/text.h"
#include "scene/generated.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum { VALUE_SIZE_LIMIT = 256 };

/* The fewest digits that read back as the same double. Starting at six keeps 1280 from becoming 1.28e+03. */
static void append_number(char *text, double number) {
    char digits[32];
    for (int precision = 6; precision <= DBL_DECIMAL_DIG; precision++) {
        (void)snprintf(digits, sizeof digits, "%.*g", precision, number);
        if (strtod(digits, NULL) == number) break;
    }
    text_append(text, VALUE_SIZE_LIMIT, "%s", digits);
}

static void append_triple(char *text, const char *before, DVec3 triple) {
    const double numbers[] = {triple.x, triple.y, triple.z};
    for (size_t i = 0; i < 3; i++) {
        text_append(text, VALUE_SIZE_LIMIT, "%s", i == 0 ? before : ",");
        append_number(text, numbers[i]);
    }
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

static void print_light(FILE *stream, const FixedLight *light) {
    char value[VALUE_SIZE_LIMIT] = "";
    append_triple(value, ":", light->position);
    append_triple(value, ":", light->color);
    (void)fprintf(stream, " %s %s%s", flag_get(FLAG_LIGHT)->name, flag_choice(FLAG_LIGHT, light->kind), value);
}

static void format_value(char *value, const Settings *settings, FlagId id) {
    const ValueKind kind = flag_get(id)->kind;
    if (kind == VALUE_NUMBER || kind == VALUE_WHOLE) {
        append_number(value, settings->values[id].numbers[0]);
    } else if (kind == VALUE_TRIPLE) {
        append_triple(value, "", setting_triple(settings, id));
    } else if (kind == VALUE_SIZE) {
        text_append(value, VALUE_SIZE_LIMIT, "%dx%d", setting_whole(settings, id, 0), setting_whole(settings, id, 1));
    } else if (kind == VALUE_CHOICE || kind == VALUE_SHAPE) {
        text_append(value, VALUE_SIZE_LIMIT, "%s", flag_choice(id, (size_t)setting_whole(settings, id, 0)));
        if (kind == VALUE_SHAPE && setting_whole(settings, id, 0) == SHAPE_ICOSPHERE)
            text_append(value, VALUE_SIZE_LIMIT, ":%d", setting_whole(settings, id, 1));
    }
}

static void print_flag(FILE *stream, const Settings *settings, FlagId id) {
    const Flag *about = flag_get(id);
    if (about->kind == VALUE_LIGHT) {
        for (size_t i = 0; i < settings->light_count; i++) print_light(stream, &settings->lights[i]);
    } else if (about->kind == VALUE_PATH) {
        const char *path = settings->paths[setting_path_id(id)];
        if (!path[0]) return;
        (void)fprintf(stream, " %s", about->name);
        print_path(stream, path);
    } else if (setting_given(settings, id)) {
        char value[VALUE_SIZE_LIMIT] = "";
        format_value(value, settings, id);
        (void)fprintf(stream, " %s%s%s", about->name, value[0] ? " " : "", value);
    }
}

void options_print(FILE *stream, const char *program, const Settings *settings) {
    print_quoted(stream, program);
    if (settings->paths[PATH_MODEL][0] && !setting_given(settings, FLAG_SHAPE))
        print_path(stream, settings->paths[PATH_MODEL]);
    for (FlagId id = 0; id < (FlagId)PICTURE_FLAG_COUNT; id++) print_flag(stream, settings, id);
    print_flag(stream, settings, FLAG_DEVICE);
    (void)fputc('\n', stream);
}
