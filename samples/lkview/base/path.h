/* The parts of a path. Paths are UTF-8, and a slash separates folders on every system. */
#ifndef LKVIEW_BASE_PATH_H
#define LKVIEW_BASE_PATH_H

#include <stdbool.h>

enum { PATH_SIZE = 4096 };

/* The slash, and whatever else ends a folder's name on this system. */
extern const char path_separators[];

/* What follows the last separator; and what follows the last dot in that, or "". */
const char *path_name(const char *path);
const char *path_extension(const char *path);

/* `extension` is in lower case and has no dot. The path's may be in any case. */
bool path_has_extension(const char *path, const char *extension);

#endif
