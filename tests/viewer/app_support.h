/* What the tests of lkview's application layer share. */
#ifndef TESTS_APP_SUPPORT_H
#define TESTS_APP_SUPPORT_H

#include "window/viewer.h"

/* Parses a command line whose words are separated by single spaces. */
bool parse_words(Settings *parsed, const char *line, Report *report);

/* The same for a line that must be right. */
Settings settings_from(const char *line);

/* The stats of a solid box of 1000 triangles around its origin. */
ModelStats box_stats(lk_vec3 half_size);

/* An 800 by 700 window on a box from -1 to 1. */
void open_viewer(Viewer *viewer, const char *line);

/* The line that command_line_print gives. It lasts until the next call. */
const char *printed_command(const Settings *settings);

#endif
