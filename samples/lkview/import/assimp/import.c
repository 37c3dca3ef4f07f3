#include "base/posix/features.h"

#include "import/assimp/import.h"

#ifdef HAVE_ASSIMP
#include "base/file.h"
#include "base/memory.h"
#include "import/assimp/convert.h"

#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <assimp/config.h>

/* Assimp opens files through this: the model from memory, under a plain name, and only regular files beside it. */
typedef struct Import {
    Model *loaded;
    const SourceFile *source;
    Report *report;
    char name[16];
    PathFinder finder;
    TextTable side_files;
    Report side_file_failure;
    bool out_of_memory, dropped_faces, dropped_attributes;
} Import;

typedef struct OpenFile {
    struct aiFile interface;
    FILE *stream;
    size_t size;
} OpenFile;

static FILE *stream_of(struct aiFile *file) { return ((OpenFile *)file)->stream; }
static size_t size_of(struct aiFile *file) { return ((OpenFile *)file)->size; }
static size_t tell(struct aiFile *file) { return (size_t)ftello(stream_of(file)); }

static size_t read_items(struct aiFile *file, char *items, size_t size, size_t count) {
    return fread(items, size, count, stream_of(file));
}

static enum aiReturn seek(struct aiFile *file, size_t offset, enum aiOrigin origin) {
    static const int origins[] = {[aiOrigin_SET] = SEEK_SET, [aiOrigin_CUR] = SEEK_CUR, [aiOrigin_END] = SEEK_END};
    return fseeko(stream_of(file), (off_t)offset, origins[origin]) == 0 ? aiReturn_SUCCESS : aiReturn_FAILURE;
}

static FILE *open_side_file(uint64_t *size, Import *work, const char *name) {
    char *path = assimp_find_file(&work->finder, work->source, name);
    FILE *stream = path ? file_open(path, size, &work->side_file_failure) : NULL;
    if (!path || (stream && !text_table_add(&work->side_files, path, 0))) work->out_of_memory = true;
    if (stream) work->side_file_failure.error[0] = '\0';
    memory_free(path);
    return stream;
}

static struct aiFile *open_named(struct aiFileIO *files, const char *name, const char *mode) {
    Import *work = (Import *)(void *)files->UserData;
    OpenFile *file = memory_allocate(1, sizeof *file);
    if (!file) {
        work->out_of_memory = true;
        return NULL;
    }
    uint64_t size = work->source->size;
    FILE *stream = strcmp(name, work->name) == 0 ? fmemopen(work->source->bytes, work->source->size, mode)
                                                 : open_side_file(&size, work, name);
    *file = (OpenFile){
        {.ReadProc = read_items, .TellProc = tell, .FileSizeProc = size_of, .SeekProc = seek}, stream, (size_t)size};
    if (stream) return &file->interface;
    memory_free(file);
    return NULL;
}

static void close_file(struct aiFileIO *files, struct aiFile *file) {
    (void)files;
    (void)fclose(stream_of(file));
    memory_free(file);
}

/* Assimp's log is the only place where it admits to leaving data out. */
static void read_log(const char *line, char *user) {
    Import *work = (Import *)(void *)user;
    if (strstr(line, "faces had out-of-range indices")) work->dropped_faces = true;
    if (strstr(line, "does not match the vertex count")) work->dropped_attributes = true;
}

/* No post-processing: triangles, normals and tangents come from lightkit, as they do for OBJ. */
static const struct aiScene *run_assimp(Import *work) {
    struct aiFileIO files = {.OpenProc = open_named, .CloseProc = close_file, .UserData = (char *)work};
    struct aiPropertyStore *settings = aiCreatePropertyStore();
    aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
    aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_FBX_READ_ANIMATIONS, 0);
    aiAttachLogStream(&(struct aiLogStream){.callback = read_log, .user = (char *)work});
    const struct aiScene *scene = aiImportFileExWithProperties(work->name, 0, &files, settings);
    aiDetachAllLogStreams();
    aiReleasePropertyStore(settings);
    return scene;
}

static bool check_import(const Import *work, const struct aiScene *scene) {
    const char *path = work->source->path;
    if (work->out_of_memory) return report_out_of_memory(work->report, path);
    if (!scene && work->side_file_failure.error[0])
        return report_error(work->report, "%s: a file that it needs is missing: %s", path,
                            work->side_file_failure.error);
    if (!scene)
        return report_error(work->report, "%s: Assimp cannot read it, so it may be damaged or cut short: %s", path,
                            aiGetErrorString());
    if (work->dropped_faces)
        return report_error(work->report, "%s: a face uses a vertex that its mesh does not have", path);
    if (work->dropped_attributes)
        report_warning(work->report, "%s: attributes that do not match their mesh's vertex count are ignored", path);
    return true;
}

static bool list_files(const Import *work) {
    bool listed = model_add_file(work->loaded, work->source->path);
    for (size_t i = 0; listed && i < work->side_files.count; i++)
        listed = model_add_file(work->loaded, work->side_files.entries[i].name);
    return listed || report_out_of_memory(work->report, work->source->path);
}

static bool import_source(Model *model, const SourceFile *source_file, Report *report) {
    Import work = {.loaded = model, .source = source_file, .report = report};
    (void)snprintf(work.name, sizeof work.name, "model.%s", source_extension(source_file));
    const struct aiScene *scene = run_assimp(&work);
    const bool imported =
        check_import(&work, scene) && list_files(&work) && assimp_convert_scene(model, scene, source_file, report);
    aiReleaseImport(scene);
    path_finder_free(&work.finder);
    text_table_free(&work.side_files);
    return imported;
}

bool assimp_import(Model *model, const char *path, Report *report) {
    SourceFile source_file;
    const bool imported = source_load(&source_file, path, report) && import_source(model, &source_file, report);
    source_free(&source_file);
    return imported;
}
#endif
