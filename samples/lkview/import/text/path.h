/* Finding the files that a model names. */
#ifndef LKVIEW_PATH_H
#define LKVIEW_PATH_H

#include "base/file.h"
#include "import/text/table.h"

/* The path of the regular file that `name`, found in the file `referrer`, stands for. It forgives backslashes, quotes,
 * wrong letter case and another machine's folders. If there is no such file, it is the path where one was expected.
 * NULL only if memory runs out. Release it with memory_free. */
char *path_find(const char *referrer, const char *name);

/* Remembers what is in the folders that were searched, so that many names cost one listing. Start from all zero. */
typedef struct PathFinder {
    TextTable folders; /* those that have been listed */
    TextTable paths;   /* of everything in them */
    TextTable folded;  /* the same with the last name folded; the value is the number in `paths` */
    bool out_of_memory;
} PathFinder;

/* As path_find. */
char *path_finder_find(PathFinder *finder, const char *referrer, const char *name);
void path_finder_free(PathFinder *path_finder);

#endif
