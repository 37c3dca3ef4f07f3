/* What the tests ask of the system, beyond what the viewer does. Paths are UTF-8. */
#ifndef TESTS_SYSTEM_SUPPORT_H
#define TESTS_SYSTEM_SUPPORT_H

#include "base/path.h"

#include <stdint.h>

#ifdef _WIN32
#define ON_WINDOWS true
#else
#define ON_WINDOWS false
#endif

bool make_temporary_folder(char path[PATH_SIZE]);
bool make_folder(const char *path);

/* A file, a link or an empty folder. */
bool remove_entry(const char *path);
bool rename_over(const char *from, const char *to);
bool make_hard_link(const char *existing, const char *added);

/* Adds zeros that take no room on the disk. */
bool lengthen_sparsely(const char *path, uint64_t size);

/* Leaves a file open that a child process would inherit, and returns a number by which the child can ask for it. */
long leak_open_file(void);
bool is_open_file(long number);

#endif
