/* Finding the files that a model names. */
#ifndef LKVIEW_PATH_H
#define LKVIEW_PATH_H

/* The path of the regular file that `name`, found in the file `referrer`, stands for. It forgives backslashes, quotes,
 * wrong letter case and another machine's folders. If there is no such file, it is the path where one was expected.
 * NULL only if memory runs out. Release it with memory_free. */
char *path_find(const char *referrer, const char *name);

#endif
