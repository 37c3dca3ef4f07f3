#include "support.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PATH_SIZE = 4096 };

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

static void remove_tree(const char *path) { /* NOLINT(misc-no-recursion) */
    if (unlink(path) == 0) return;
    DIR *listing = opendir(path);
    if (!listing) return;
    for (const struct dirent *entry; (entry = readdir(listing));) {
        char inside[PATH_SIZE];
        if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0) continue;
        if (snprintf(inside, sizeof inside, "%s/%s", path, entry->d_name) < PATH_SIZE) remove_tree(inside);
    }
    (void)closedir(listing);
    (void)rmdir(path);
}

static void remove_root(void) { remove_tree(root); }

static void make_root(void) {
    const char *parent = getenv("TMPDIR");
    (void)snprintf(root, sizeof root, "%s/lkview-test-XXXXXX", parent && *parent ? parent : "/tmp");
    require(mkdtemp(root) && atexit(remove_root) == 0, root);
}

static const char *keep_path(const char *name) {
    const size_t root_length = strlen(root), size = root_length + strlen(name) + 2;
    if (kept_paths && strcmp(kept_paths->text + root_length + 1, name) == 0) return kept_paths->text;
    kept_path *path = malloc(sizeof *path + size);
    require(path != NULL, name);
    (void)snprintf(path->text, size, "%s/%s", root, name);
    for (char *slash = path->text + root_length; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        (void)mkdir(path->text, 0700);
        *slash = '/';
    }
    path->next = kept_paths;
    kept_paths = path;
    return path->text;
}

const char *temporary_path(const char *name) {
    if (!root[0]) make_root();
    return keep_path(name);
}

const char *temporary_file(const char *name, const void *bytes, size_t size) {
    const char *path = temporary_path(name);
    /* Some file systems flush a file that is emptied and written again, but not a new one. */
    (void)unlink(path);
    FILE *stream = fopen(path, "wb");
    require(stream && (size == 0 || fwrite(bytes, 1, size, stream) == size) && fclose(stream) == 0, path);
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
