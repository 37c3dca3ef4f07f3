#include "base/path.h"

#include <ctype.h>
#include <string.h>

const char *path_name(const char *path) {
    for (const char *separator; (separator = strpbrk(path, path_separators));) path = separator + 1;
    return path;
}

const char *path_extension(const char *path) {
    const char *dot = strrchr(path_name(path), '.');
    return dot ? dot + 1 : "";
}

bool path_has_extension(const char *path, const char *extension) {
    for (const char *own = path_extension(path); tolower((unsigned char)*own) == *extension; own++, extension++)
        if (!*own) return true;
    return false;
}
