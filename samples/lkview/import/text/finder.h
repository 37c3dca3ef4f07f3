/* Finding the files that a model names. */
#ifndef LKVIEW_TEXT_FINDER_H
#define LKVIEW_TEXT_FINDER_H

#include "base/file.h"
#include "import/text/table.h"

/* Remembers what is in the folders that were searched, so that many names cost one listing. Start from all zero. */
typedef struct PathFinder {
    TextTable folders; /* those that have been listed */
    TextTable paths;   /* of everything in them */
    TextTable folded;  /* the same with the last name folded; the value is the number in `paths` */
    bool out_of_memory;
} PathFinder;

/* The path of the regular file that `name`, found in the file `referrer`, stands for. It forgives backslashes, quotes,
 * wrong letter case and another machine's folders. If there is no such file, it is the path where one was expected.
 * NULL only if memory runs out. Release it with memory_free. */
char *path_finder_find(PathFinder *finder, const char *referrer, const char *name);

/* The same for a name that should be a URI, where a space is %20. Not every exporter knows that. */
char *path_finder_find_uri(PathFinder *finder, const char *referrer, const char *name);

void path_finder_free(PathFinder *finder);

#endif
