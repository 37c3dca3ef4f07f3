#include "app_support.h"

#include "check.h"
#include "cli/command_line.h"

bool parse_words(Settings *parsed, const char *line, Report *report) {
    char text[4096], *rest = NULL;
    const char *words[256];
    size_t count = 0;
    (void)snprintf(text, sizeof text, "%s", line);
    for (char *word = strtok_r(text, " \n", &rest); word; word = strtok_r(NULL, " \n", &rest)) words[count++] = word;
    return command_line_parse(parsed, count, words, report);
}

Settings settings_from(const char *line) {
    Settings parsed;
    Report report = {0};
    check_true(parse_words(&parsed, line, &report), report.error, __FILE__, __LINE__);
    return parsed;
}

ModelStats box_stats(lk_vec3 half_size) {
    return (ModelStats){.bounds = {lk_vec3_negate(half_size), half_size},
                        .reach = lk_vec3_length(half_size),
                        .triangle_count = 1000,
                        .surface = lk_material_make(lk_vec3_splat(1))};
}

void open_viewer(Viewer *viewer, const char *line) {
    const Settings settings = settings_from(line);
    const ModelStats stats = box_stats(lk_vec3_splat(1));
    viewer_init(viewer, &settings);
    viewer_accept(viewer, &settings, &stats);
    viewer_resize(viewer, (PixelSize){800, 700}, 1);
    viewer->requests = 0;
    viewer->instances_changed = false;
}

const char *printed_command(const Settings *settings) {
    static char line[4096];
    FILE *stream = fmemopen(line, sizeof line, "w");
    if (!stream) return "";
    command_line_print(stream, "lkview", settings);
    (void)fclose(stream);
    return line;
}
