#include "import/text/finder.h"

#include "base/file.h"
#include "base/memory.h"
#include "import/text/encoding.h"
#include "import/text/words.h"

#include <stdio.h>
#include <string.h>

/* Folders here are empty or end in a slash. False, with `path` unchanged, if the result is too long. */
static bool join(char path[PATH_SIZE], const char *folder, const char *name) {
    const size_t folder_length = strlen(folder), name_length = strlen(name);
    if (folder_length + name_length >= PATH_SIZE) return false;
    memcpy(path, folder, folder_length + 1);
    memcpy(path + folder_length, name, name_length + 1);
    return true;
}

static bool join_folded(char path[PATH_SIZE], PathFinder *finder, const char *folder, const char *name) {
    char *folded = text_fold(name);
    finder->out_of_memory |= !folded;
    const bool joined = folded && join(path, folder, folded);
    memory_free(folded);
    return joined;
}

typedef struct Listing {
    PathFinder *finder;
    const char *folder;
} Listing;

static void remember_entry(void *context, const char *name) {
    PathFinder *finder = ((Listing *)context)->finder;
    const char *folder = ((Listing *)context)->folder;
    char path[PATH_SIZE], key[PATH_SIZE];
    if (!join(path, folder, name) || !join_folded(key, finder, folder, name)) return;
    const size_t number = finder->paths.count;
    TextEntry *entry = text_table_add(&finder->paths, path, 0) ? text_table_add(&finder->folded, key, number) : NULL;
    finder->out_of_memory |= !entry;
    /* Of names that differ only in case, the same one wins whatever order the folder lists them in. */
    if (entry && strcmp(path, finder->paths.entries[entry->value].name) < 0) entry->value = number;
}

static void list_folder_once(PathFinder *finder, const char *folder) {
    if (text_table_find(&finder->folders, folder)) return;
    if (folder_list(folder[0] ? folder : ".", remember_entry, &(Listing){finder, folder}))
        finder->out_of_memory |= !text_table_add(&finder->folders, folder, 0);
}

/* Appends the entry of the folder `path` that is called `name`, in any case or encoding. */
static bool descend(char path[PATH_SIZE], PathFinder *finder, const char *name) {
    char candidate[PATH_SIZE];
    if (join(candidate, path, name) && file_exists(candidate)) return join(path, candidate, "");
    list_folder_once(finder, path);
    const TextEntry *entry =
        join_folded(candidate, finder, path, name) ? text_table_find(&finder->folded, candidate) : NULL;
    return entry && join(path, finder->paths.entries[entry->value].name, "");
}

static bool find_below(char path[PATH_SIZE], PathFinder *finder, const char *folder, const char *relative) {
    (void)join(path, folder, "");
    for (;;) {
        char name[PATH_SIZE];
        const size_t length = strcspn(relative, "/");
        memcpy(name, relative, length);
        name[length] = '\0';
        const bool moves = length > 0 && strcmp(name, ".") != 0;
        if (moves && !descend(path, finder, name)) return false;
        if (!relative[length]) return file_is_regular(path);
        const size_t used = strlen(path);
        if (used + 1 >= PATH_SIZE) return false;
        if (moves) memcpy(path + used, "/", 2);
        relative += length + 1;
    }
}

/* On any system that the model may have come from. */
static bool is_absolute(const char *name) { return name[0] == '/' || (name[0] && name[1] == ':'); }

/* Tries the name as it is, then without one leading folder after another, then in the folders where textures are kept. */
static bool search(char path[PATH_SIZE], PathFinder *finder, const char *folder, const char *name) {
    static const char *const usual_folders[] = {"textures/", "texture/", "tex/", "maps/", "images/", "../textures/"};
    const bool names_a_server = name[0] == '/' && name[1] == '/'; /* to which Windows would connect, and log in */
    if (is_absolute(name) && !names_a_server && file_is_regular(name)) return join(path, name, "");
    for (const char *tail = name; tail; tail = strchr(tail, '/')) {
        tail += strspn(tail, "/");
        if (find_below(path, finder, folder, tail)) return true;
    }
    for (size_t i = 0; i < sizeof usual_folders / sizeof *usual_folders; i++) {
        char relative[PATH_SIZE];
        if (join(relative, usual_folders[i], path_name(name)) && find_below(path, finder, folder, relative))
            return true;
    }
    return false;
}

static void tidy_name(char tidy[PATH_SIZE], const char *name) {
    size_t length = strlen(name);
    if (length >= 2 && (name[0] == '"' || name[0] == '\'') && name[length - 1] == name[0]) {
        name++;
        length -= 2;
    }
    if (length >= PATH_SIZE) length = PATH_SIZE - 1;
    for (size_t i = 0; i < length; i++) tidy[i] = (char)(name[i] == '\\' ? '/' : name[i]);
    tidy[length] = '\0';
}

char *path_finder_find(PathFinder *finder, const char *referrer, const char *name) {
    char folder[PATH_SIZE], tidy[PATH_SIZE], path[PATH_SIZE];
    (void)snprintf(folder, sizeof folder, "%.*s", (int)(path_name(referrer) - referrer), referrer);
    tidy_name(tidy, name);
    if (!search(path, finder, folder, tidy) && !join(path, folder, is_absolute(tidy) ? path_name(tidy) : tidy))
        (void)join(path, "", tidy);
    return finder->out_of_memory ? NULL : memory_copy_text(path, strlen(path));
}

static void decode_uri(char *text) {
    for (const char *from = text; *from; from++) {
        const int high = *from == '%' ? text_hex_digit(from[1]) : -1;
        const int low = high < 0 ? -1 : text_hex_digit(from[2]);
        *text++ = (char)(low < 0 ? *from : 16 * high + low);
        if (low >= 0) from += 2;
    }
    *text = '\0';
}

char *path_finder_find_uri(PathFinder *finder, const char *referrer, const char *name) {
    char *path = path_finder_find(finder, referrer, name);
    if (!path || !strchr(name, '%') || file_is_regular(path)) return path;
    memory_free(path);
    char *decoded = memory_copy_text(name, strlen(name));
    if (!decoded) return NULL;
    decode_uri(decoded);
    path = path_finder_find(finder, referrer, decoded);
    memory_free(decoded);
    return path;
}

void path_finder_free(PathFinder *finder) {
    text_table_free(&finder->folders);
    text_table_free(&finder->paths);
    text_table_free(&finder->folded);
}
