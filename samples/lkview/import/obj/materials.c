/* From the names after `mtllib` and `usemtl` to the model's materials. */
#include "import/obj/mtl.h"
#include "import/obj/obj.h"
#include "import/text/encoding.h"
#include "import/text/words.h"

#include <stdio.h>

typedef struct Resolver {
    Model *model;
    ObjFile *file;
    TextTable library_paths;
    MtlLibrary library;
    MtlTextures textures;
    TextTable loose_names; /* the value is the number of the definition */
    TextTable added;       /* the value is the number in the model */
    bool lacks_a_library;
} Resolver;

/* A library that cannot be read costs the model its colours, not its shape. */
static bool read_library(Resolver *resolver, const char *path) {
    ObjFile *file = resolver->file;
    if (text_table_find(&resolver->library_paths, path)) return true;
    if (resolver->library_paths.count == file->limits.materials)
        return text_error(&file->log, "more material libraries than the limit of %zu", file->limits.materials);
    const TextEntry *kept = text_table_add(&resolver->library_paths, path, 0);
    if (!kept || !model_add_file(resolver->model, path)) return false;
    const MtlOutcome outcome =
        mtl_read(&resolver->library, kept->name, file->limits.text, file->limits.materials, &file->log);
    resolver->lacks_a_library |= outcome == MTL_UNREADABLE;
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

static bool read_listed_libraries(Resolver *resolver, const char *at) {
    bool has_extensions = true;
    do {
        const char *end = end_of_library_name(at, &has_extensions);
        char *name = memory_copy_text(at, (size_t)(end - at));
        char *path = name ? path_finder_find(&resolver->textures.finder, resolver->file->log.path, name) : NULL;
        const bool done = path && read_library(resolver, path);
        memory_free(name);
        memory_free(path);
        if (!done) return false;
        at = text_skip_blanks(end);
    } while (!text_ends_data(*at));
    return true;
}

/* That there is no such file is not a failure. */
static bool read_library_if_present(Resolver *resolver, bool *found, const char *name) {
    char *path = mtl_find_file(&resolver->textures.finder, resolver->file->log.path, name);
    *found = path && file_is_regular(path);
    const bool done = path && (!*found || read_library(resolver, path));
    memory_free(path);
    return done;
}

/* Renaming a pair of files leaves the old name after mtllib. */
static bool read_namesake_library(Resolver *resolver) {
    const char *name = path_name(resolver->file->log.path);
    const size_t stem = strlen(name) - strlen(path_extension(name));
    char namesake[PATH_SIZE];
    (void)snprintf(namesake, sizeof namesake, "%.*smtl", (int)stem, name);
    bool found = false;
    return read_library_if_present(resolver, &found, namesake);
}

static bool read_libraries(Resolver *resolver) {
    ObjFile *file = resolver->file;
    for (size_t i = 0; i < file->libraries.count; i++) {
        const TextEntry *names = &file->libraries.entries[i];
        file->log.line = names->value;
        bool is_one_name = false;
        if (!read_library_if_present(resolver, &is_one_name, names->name)) return false;
        if (!is_one_name && !read_listed_libraries(resolver, names->name)) return false;
    }
    const bool wants_materials = file->libraries.count > 0 || file->materials.count > 1;
    return resolver->library.names.count > 0 || !wants_materials || read_namesake_library(resolver);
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

static bool list_loose_names(Resolver *resolver) {
    for (size_t i = 0; i < resolver->library.names.count; i++) {
        char *loose = loose_name(resolver->library.names.entries[i].name);
        const bool added = loose && text_table_add(&resolver->loose_names, loose, i);
        memory_free(loose);
        if (!added) return false;
    }
    return true;
}

/* Sets *found to the entry in the library's names, or NULL. A file with no usemtl at all takes its library's only one. */
static bool find_definition(const Resolver *resolver, const TextEntry **found, const char *written) {
    const TextTable *names = &resolver->library.names;
    char *name = text_to_utf8(written), *loose = loose_name(written);
    const bool has_memory = name && loose;
    if (has_memory) {
        const TextEntry *similar = text_table_find(&resolver->loose_names, loose);
        *found = text_table_find(names, name);
        if (!*found && similar) *found = &names->entries[similar->value];
        if (resolver->file->materials.count == 1 && names->count == 1) *found = names->entries;
    }
    memory_free(name);
    memory_free(loose);
    return has_memory;
}

/* Blender writes (null) or None for faces without a material. */
static void warn_of_undefined(Resolver *resolver, const TextEntry *used) {
    if (resolver->lacks_a_library || !used->name[0] || strcmp(used->name, "(null)") == 0 ||
        strcmp(used->name, "None") == 0)
        return;
    resolver->file->log.line = used->value;
    text_warning(&resolver->file->log, "material '%s' is not in any material library; using a plain one", used->name);
}

/* A name that no library defines still gets a plain material of its own, so the model keeps its structure. */
static bool add_material(Resolver *resolver, uint32_t *index, const TextEntry *used) {
    const TextEntry *defined = NULL;
    if (!find_definition(resolver, &defined, used->name)) return false;
    const char *name = defined ? defined->name : used->name;
    const TextEntry *entry = text_table_add(&resolver->added, name, resolver->model->material_count);
    if (!entry) return false;
    *index = (uint32_t)entry->value;
    if (entry->value < resolver->model->material_count) return true;
    if (defined)
        return mtl_add_material(resolver->model, &resolver->textures, name,
                                &resolver->library.definitions[defined->value]);
    warn_of_undefined(resolver, used);
    char *shown = text_to_utf8(name[0] ? name : "default");
    Material *plain = shown ? model_add_material(resolver->model, shown) : NULL;
    memory_free(shown);
    if (plain) plain->is_default = !name[0];
    return plain != NULL;
}

static bool add_used_materials(Resolver *resolver) {
    ObjFile *file = resolver->file;
    uint32_t *indices = memory_allocate(file->materials.count, sizeof *indices);
    if (!indices) return false;
    for (size_t i = 0; i < file->materials.count; i++) indices[i] = OBJ_ABSENT;
    bool good = true;
    for (size_t i = 0; good && i < file->runs.count; i++) {
        uint32_t *used = &file->runs.at[i].material;
        if (indices[*used] == OBJ_ABSENT)
            good = add_material(resolver, &indices[*used], &file->materials.entries[*used]);
        *used = indices[*used];
    }
    memory_free(indices);
    return good;
}

bool obj_load_materials(Model *model, ObjFile *file) {
    Resolver resolver = {.model = model, .file = file, .textures = {.model_path = file->log.path}};
    const bool done = read_libraries(&resolver) && list_loose_names(&resolver) && add_used_materials(&resolver);
    text_table_free(&resolver.library_paths);
    mtl_library_free(&resolver.library);
    path_finder_free(&resolver.textures.finder);
    text_table_free(&resolver.textures.paths);
    text_table_free(&resolver.loose_names);
    text_table_free(&resolver.added);
    return done || text_out_of_memory(&file->log);
}
