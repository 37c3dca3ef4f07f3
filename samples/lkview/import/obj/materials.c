/* From the names after `mtllib` and `usemtl` to the model's materials. */
#include "import/obj/mtl.h"
#include "import/obj/obj.h"
#include "import/text/encoding.h"
#include "import/text/words.h"

#include <stdio.h>

typedef struct Resolver {
    Model *loaded;
    ObjFile *file;
    TextTable library_paths;
    MtlLibrary library;
    MtlTextures textures;
    TextTable loose_names; /* the value is the number of the definition */
    TextTable added;       /* the value is the number in the model */
    bool lacks_a_library;
} Resolver;

/* A library that cannot be read costs the model its colours, not its shape. */
static bool read_library(Resolver *work, const char *path) {
    ObjFile *file = work->file;
    if (text_table_find(&work->library_paths, path)) return true;
    if (work->library_paths.count == file->limits.materials)
        return text_error(&file->log, "more material libraries than the limit of %zu", file->limits.materials);
    const TextEntry *kept = text_table_add(&work->library_paths, path, 0);
    if (!kept || !model_add_file(work->loaded, path)) return false;
    const MtlOutcome outcome =
        mtl_read(&work->library, kept->name, file->limits.text, file->limits.materials, &file->log);
    work->lacks_a_library |= outcome == MTL_UNREADABLE;
    return outcome != MTL_OUT_OF_MEMORY;
}

/* Names may have blanks in them, so a list breaks only after .mtl for as long as it has any. */
static const char *end_of_library_name(const char *name, bool *has_extensions) {
    const char *quote = *name == '"' ? strchr(name + 1, '"') : NULL;
    if (quote) return quote + 1;
    for (const char *at = name; *has_extensions && *at; at++) {
        if (text_after_word(at, ".mtl")) return at + strlen(".mtl");
    }
    *has_extensions = false;
    return text_skip_word(name);
}

static bool read_listed_libraries(Resolver *work, const char *at) {
    bool has_extensions = true;
    do {
        const char *end = end_of_library_name(at, &has_extensions);
        char *name = memory_copy_text(at, (size_t)(end - at));
        char *path = name ? path_finder_find(&work->textures.finder, work->file->log.path, name) : NULL;
        const bool done = path && read_library(work, path);
        memory_free(name);
        memory_free(path);
        if (!done) return false;
        at = text_skip_blanks(end);
    } while (!text_ends_data(*at));
    return true;
}

/* That there is no such file is not a failure. */
static bool read_library_if_present(Resolver *work, bool *found, const char *name) {
    char *path = mtl_find_file(&work->textures.finder, work->file->log.path, name);
    *found = path && file_is_regular(path);
    const bool done = path && (!*found || read_library(work, path));
    memory_free(path);
    return done;
}

/* Renaming a pair of files leaves the old name after mtllib. */
static bool read_namesake_library(Resolver *work) {
    const char *name = path_name(work->file->log.path);
    const size_t stem = strlen(name) - strlen(path_extension(name));
    char namesake[FILENAME_MAX];
    (void)snprintf(namesake, sizeof namesake, "%.*smtl", (int)stem, name);
    bool found = false;
    return read_library_if_present(work, &found, namesake);
}

static bool read_libraries(Resolver *work) {
    ObjFile *file = work->file;
    for (size_t i = 0; i < file->libraries.count; i++) {
        const TextEntry *names = &file->libraries.entries[i];
        file->log.line = names->value;
        bool is_one_name = false;
        if (!read_library_if_present(work, &is_one_name, names->name)) return false;
        if (!is_one_name && !read_listed_libraries(work, names->name)) return false;
    }
    const bool wants_materials = file->libraries.count > 0 || file->materials.count > 1;
    return work->library.names.count > 0 || !wants_materials || read_namesake_library(work);
}

/* Without comment, quotes and letter case, and with underscores for blanks. */
static char *loose_name(const char *name) {
    char *loose = text_fold(name), *to = loose;
    if (!loose) return NULL;
    for (const char *at = loose, *end = at + text_length_before_comment(at); at < end; at++) {
        if (*at != '"') *to++ = (char)(text_is_blank(*at) ? '_' : *at);
    }
    *to = '\0';
    return loose;
}

static bool list_loose_names(Resolver *work) {
    for (size_t i = 0; i < work->library.names.count; i++) {
        char *loose = loose_name(work->library.names.entries[i].name);
        const bool added = loose && text_table_add(&work->loose_names, loose, i);
        memory_free(loose);
        if (!added) return false;
    }
    return true;
}

/* Sets *found to the entry in the library's names, or NULL. A file with no usemtl at all takes its library's only one. */
static bool find_definition(const Resolver *work, const TextEntry **found, const char *written) {
    const TextTable *names = &work->library.names;
    char *name = text_to_utf8(written), *loose = loose_name(written);
    const bool has_memory = name && loose;
    if (has_memory) {
        const TextEntry *similar = text_table_find(&work->loose_names, loose);
        *found = text_table_find(names, name);
        if (!*found && similar) *found = &names->entries[similar->value];
        if (work->file->materials.count == 1 && names->count == 1) *found = names->entries;
    }
    memory_free(name);
    memory_free(loose);
    return has_memory;
}

/* Blender writes (null) or None for faces without a material. */
static void warn_of_undefined(Resolver *work, const TextEntry *used) {
    if (work->lacks_a_library || !used->name[0] || strcmp(used->name, "(null)") == 0 || strcmp(used->name, "None") == 0)
        return;
    work->file->log.line = used->value;
    text_warning(&work->file->log, "material '%s' is not in any material library; using a plain one", used->name);
}

/* A name that no library defines still gets a plain material of its own, so the model keeps its structure. */
static bool add_material(Resolver *work, uint32_t *index, const TextEntry *used) {
    const TextEntry *defined = NULL;
    if (!find_definition(work, &defined, used->name)) return false;
    const char *name = defined ? defined->name : used->name;
    const TextEntry *entry = text_table_add(&work->added, name, work->loaded->material_count);
    if (!entry) return false;
    *index = (uint32_t)entry->value;
    if (entry->value < work->loaded->material_count) return true;
    if (defined)
        return mtl_add_material(work->loaded, &work->textures, name, &work->library.definitions[defined->value]);
    warn_of_undefined(work, used);
    char *shown = text_to_utf8(name[0] ? name : "default");
    Material *plain = shown ? model_add_material(work->loaded, shown) : NULL;
    memory_free(shown);
    if (plain) plain->is_default = !name[0];
    return plain != NULL;
}

static bool add_used_materials(Resolver *work) {
    ObjFile *file = work->file;
    uint32_t *indices = memory_allocate(file->materials.count, sizeof *indices);
    if (!indices) return false;
    for (size_t i = 0; i < file->materials.count; i++) indices[i] = OBJ_ABSENT;
    bool good = true;
    for (size_t i = 0; good && i < file->runs.count; i++) {
        uint32_t *used = &file->runs.at[i].material;
        if (indices[*used] == OBJ_ABSENT) good = add_material(work, &indices[*used], &file->materials.entries[*used]);
        *used = indices[*used];
    }
    memory_free(indices);
    return good;
}

bool obj_load_materials(Model *model, ObjFile *file) {
    Resolver work = {.loaded = model, .file = file, .textures = {.model_path = file->log.path}};
    const bool done = read_libraries(&work) && list_loose_names(&work) && add_used_materials(&work);
    text_table_free(&work.library_paths);
    mtl_library_free(&work.library);
    path_finder_free(&work.textures.finder);
    text_table_free(&work.textures.paths);
    text_table_free(&work.loose_names);
    text_table_free(&work.added);
    return done || text_out_of_memory(&file->log);
}
