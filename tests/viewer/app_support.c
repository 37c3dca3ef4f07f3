#include "app_support.h"

#include "app/options.h"
#include "check.h"

bool parse_words(settings *parsed, const char *line, report *to) {
    char text[4096], *rest = NULL;
    const char *words[256];
    size_t count = 0;
    (void)snprintf(text, sizeof text, "%s", line);
    for (char *word = strtok_r(text, " \n", &rest); word; word = strtok_r(NULL, " \n", &rest)) words[count++] = word;
    return options_parse(parsed, count, words, to);
}

settings settings_from(const char *line) {
    settings parsed;
    report to = {0};
    check_true(parse_words(&parsed, line, &to), to.error, __FILE__, __LINE__);
    return parsed;
}

outline box_outline(lk_vec3 half_size) {
    return (outline){.bounds = {lk_vec3_negate(half_size), half_size},
                     .reach = lk_vec3_length(half_size),
                     .triangle_count = 1000,
                     .surface = lk_material_make(lk_vec3_splat(1))};
}

void open_workbench(workbench *bench, const char *line) {
    const settings all = settings_from(line);
    const outline subject = box_outline(lk_vec3_splat(1));
    workbench_init(bench, &all);
    workbench_accept(bench, &all, &subject);
    workbench_resize(bench, 800, 700, 1);
    bench->requests = 0;
}

const char *printed_command(const settings *all) {
    static char line[4096];
    FILE *stream = fmemopen(line, sizeof line, "w");
    if (!stream) return "";
    options_print(stream, "lkview", all);
    (void)fclose(stream);
    return line;
}
