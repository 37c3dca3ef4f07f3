#include "support.h"

#include "base/file.h"
#include "system_support.h"

#include <stdlib.h>
#include <string.h>

typedef struct kept_path {
    struct kept_path *next;
    char text[];
} kept_path;

static char root[PATH_SIZE];
static kept_path *kept_paths;

static void require(bool holds, const char *path) {
    if (holds) return;
    perror(path);
    exit(1);
}

static void remove_inside(void *folder, const char *name) {
    char path[PATH_SIZE];
    if (strcmp(name, ".") == 0 || strcmp(name, "..") == 0) return;
    if (snprintf(path, sizeof path, "%s/%s", (const char *)folder, name) >= PATH_SIZE || remove_entry(path)) return;
    (void)folder_list(path, remove_inside, path);
    (void)remove_entry(path);
}

static void remove_root(void) {
    (void)folder_list(root, remove_inside, root);
    (void)remove_entry(root);
}

static const char *keep_path(const char *name) {
    const size_t root_length = strlen(root), size = root_length + strlen(name) + 2;
    if (kept_paths && strcmp(kept_paths->text + root_length + 1, name) == 0) return kept_paths->text;
    kept_path *path = malloc(sizeof *path + size);
    require(path != NULL, name);
    (void)snprintf(path->text, size, "%s/%s", root, name);
    for (char *slash = path->text + root_length; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        (void)make_folder(path->text);
        *slash = '/';
    }
    path->next = kept_paths;
    kept_paths = path;
    return path->text;
}

const char *temporary_path(const char *name) {
    if (!root[0]) require(make_temporary_folder(root) && atexit(remove_root) == 0, root);
    return keep_path(name);
}

const char *temporary_file(const char *name, const void *bytes, size_t size) {
    const char *path = temporary_path(name);
    (void)remove_entry(path);
    require(file_write(path, bytes, size, FILE_KEEP, &(Report){0}), path);
    return path;
}

const char *temporary_text(const char *name, const char *text) { return temporary_file(name, text, strlen(text)); }

static void collect_warning(void *user, const char *line) {
    test_report *collected = user;
    const size_t used = strlen(collected->warnings);
    (void)snprintf(collected->warnings + used, sizeof collected->warnings - used, "%s\n", line);
}

Report *test_report_start(test_report *collected) {
    *collected = (test_report){.report = {.on_warning = collect_warning, .user = collected}};
    return &collected->report;
}
