#include "import/assimp/import.h"

#include "import/assimp/convert.h"
#include "import/assimp/files.h"

#ifdef HAVE_ASSIMP
#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <assimp/config.h>

const bool assimp_is_built_in = true;

typedef struct Omissions {
    bool faces, attributes;
} Omissions;

/* Assimp admits to leaving data out only in the words of its log, so this is the one place in the viewer that reads a
 * message. The tests of damaged glTF files fail if a new Assimp changes these words. */
static void read_log(const char *line, char *user) {
    Omissions *omissions = (Omissions *)(void *)user;
    if (strstr(line, "faces had out-of-range indices")) omissions->faces = true;
    if (strstr(line, "does not match the vertex count")) omissions->attributes = true;
}

/* No post-processing: triangles, normals and tangents come from lightkit, as they do for OBJ. */
static const struct aiScene *run_assimp(Omissions *omissions, AssimpFiles *files) {
    struct aiFileIO callbacks = assimp_file_callbacks(files);
    struct aiPropertyStore *settings = aiCreatePropertyStore();
    aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
    aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_FBX_READ_ANIMATIONS, 0);
    aiAttachLogStream(&(struct aiLogStream){.callback = read_log, .user = (char *)omissions});
    const struct aiScene *scene = aiImportFileExWithProperties(files->source_name, 0, &callbacks, settings);
    aiDetachAllLogStreams();
    aiReleasePropertyStore(settings);
    return scene;
}

static bool check_import(const struct aiScene *scene, const AssimpFiles *files, Omissions omissions, Report *report) {
    const char *path = files->source->path;
    if (files->out_of_memory) return report_out_of_memory(report, path);
    if (!scene && files->failure.error[0])
        return report_error(report, "%s: a file that it needs is missing: %s", path, files->failure.error);
    if (!scene)
        return report_error(report, "%s: Assimp cannot read it, so it may be damaged or cut short: %s", path,
                            aiGetErrorString());
    if (omissions.faces) return report_error(report, "%s: a face uses a vertex that its mesh does not have", path);
    if (omissions.attributes)
        report_warning(report, "%s: attributes that do not match their mesh's vertex count are ignored", path);
    return true;
}

static bool list_files(Model *model, const AssimpFiles *files, Report *report) {
    bool listed = model_add_file(model, files->source->path);
    for (size_t i = 0; listed && i < files->opened.count; i++)
        listed = model_add_file(model, files->opened.entries[i].name);
    return listed || report_out_of_memory(report, files->source->path);
}

static bool import_source(Model *model, const SourceFile *source, Report *report) {
    AssimpFiles files = {.source = source};
    Omissions omissions = {0};
    (void)snprintf(files.source_name, sizeof files.source_name, "model.%s", source_extension(source));
    const struct aiScene *scene = run_assimp(&omissions, &files);
    const bool imported = check_import(scene, &files, omissions, report) && list_files(model, &files, report) &&
                          assimp_convert_scene(model, scene, source, report);
    aiReleaseImport(scene);
    path_finder_free(&files.finder);
    text_table_free(&files.opened);
    return imported;
}

bool assimp_import(Model *model, const char *path, Report *report) {
    SourceFile source;
    const bool imported = source_load(&source, path, report) && import_source(model, &source, report);
    source_free(&source);
    return imported;
}
#else
const bool assimp_is_built_in = false;

bool assimp_import(Model *model, const char *path, Report *report) {
    (void)model;
    return report_error(report,
                        "%s: this lkview was built without Assimp, which reads .%s files; install libassimp-dev "
                        "(`make deps` does) and build again",
                        path, path_extension(path));
}
#endif
