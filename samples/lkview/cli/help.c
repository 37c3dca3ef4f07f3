#include "cli/help.h"

#include <stdarg.h>

static PRINTF_LIKE(2) void append(char *text, const char *format, ...) {
    const size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text + used, DESCRIPTION_SIZE - used, format, arguments);
    va_end(arguments);
}

static void append_choices(char *text, const Flag *flag) {
    const size_t count = flag_choice_count(flag);
    for (size_t i = 0; i < count; i++)
        append(text, "%s%s", i == 0 ? "" : i + 1 < count ? ", " : " or ", flag_choice(flag, i));
    if (flag->kind == VALUE_SHAPE) append(text, "[:LEVEL]");
}

void help_describe_value(char *text, const Flag *flag) {
    text[0] = '\0';
    switch (flag->kind) {
    case VALUE_NONE: append(text, "no value"); return;
    case VALUE_PATH: append(text, "%s, the name of a file", flag->argument); return;
    case VALUE_CHOICE: append_choices(text, flag); return;
    case VALUE_CHOICE_OR_PATH:
        append(text, "the name of a file, ");
        append_choices(text, flag);
        return;
    case VALUE_LIGHT:
        append(text, "%s with no negative colour, where KIND is ", flag->argument);
        append_choices(text, flag);
        return;
    case VALUE_BAKE:
        append(text, "%s, where KIND is ", flag->argument);
        append_choices(text, flag);
        return;
    case VALUE_SHAPE:
        append_choices(text, flag);
        append(text, ", with LEVEL");
        break;
    case VALUE_WHOLE: append(text, "a whole number"); break;
    case VALUE_NUMBER: append(text, "a number"); break;
    case VALUE_TRIPLE: append(text, "%s, three numbers", flag->argument); break;
    case VALUE_SIZE: append(text, "%s, two whole numbers", flag->argument); break;
    }
    append(text, " from %.10g to %.10g", flag->lowest, flag->highest);
}

static void print_flag_help(FILE *stream, const Flag *flag) {
    enum { USAGE_WIDTH = 27 };
    char usage[DESCRIPTION_SIZE] = "", choices[DESCRIPTION_SIZE] = "";
    append(usage, "%s %s", flag->name, flag->argument);
    append_choices(choices, flag);

    if (flag->heading) (void)fprintf(stream, "\n%s:\n", flag->heading);
    (void)fprintf(stream, "  %-*s %s", USAGE_WIDTH, usage, flag->help);
    if (flag->kind == VALUE_NUMBER && flag->initial[0] != 0) (void)fprintf(stream, "; default %g", flag->initial[0]);
    (void)fputc('\n', stream);
    if (choices[0]) (void)fprintf(stream, "  %-*s   %s\n", USAGE_WIDTH, "", choices);
}

void help_print(FILE *stream) {
    (void)fputs("Usage: lkview [MODEL] [options]\n\n"
                "Shows an OBJ, glTF, GLB, FBX, PLY, STL or COLLADA model, or without one a built-in scene.\n"
                "Positions are in the file's own coordinates, with +Y up. In the window, H lists the keys.\n",
                stream);
    for (const Flag *flag = flag_table; flag->name; flag++) print_flag_help(stream, flag);
    (void)fputs("\nExit status: 0 for success, 1 for a failure, 2 for a usage error.\n", stream);
}
