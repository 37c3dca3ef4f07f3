#include "import/assimp/import.h"

#include "import/assimp/convert.h"
#include "import/assimp/files.h"

#ifdef HAVE_ASSIMP
#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <assimp/config.h>

const bool assimp_is_built_in = true;

/* No post-processing: triangles, normals and tangents come from lightkit, as they do for OBJ. */
static const struct aiScene *run_assimp(AssimpFiles *files) {
    struct aiFileIO callbacks = assimp_file_callbacks(files);
    struct aiPropertyStore *settings = aiCreatePropertyStore();
    aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
    aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_FBX_READ_ANIMATIONS, 0);
    const struct aiScene *scene = aiImportFileExWithProperties(files->source_name, 0, &callbacks, settings);
    aiReleasePropertyStore(settings);
    return scene;
}

static bool check_import(const struct aiScene *scene, const AssimpFiles *files) {
    if (files->out_of_memory) return source_out_of_memory(files->source);
    if (!scene && files->failure.error[0])
        return source_error(files->source, NULL, "a file that it needs is missing: %s", files->failure.error);
    return scene || source_error(files->source, NULL, "Assimp cannot read it, so it may be damaged or cut short: %s",
                                 aiGetErrorString());
}

static bool list_side_files(Model *model, const AssimpFiles *files) {
    for (size_t i = 0; i < files->opened.count; i++)
        if (!model_add_file(model, files->opened.entries[i].name)) return source_out_of_memory(files->source);
    return true;
}

static bool import_source(Model *model, const AssimpSource *source) {
    const char *gltf = strncmp(source->file->bytes, "glTF", 4) == 0 ? "glb" : "gltf";
    AssimpFiles files = {.source = source->file};
    (void)snprintf(files.source_name, sizeof files.source_name, "model.%s",
                   source->format == FORMAT_GLTF_1 ? gltf
                   : source->format == FORMAT_FBX  ? "fbx"
                                                   : "dae");
    const struct aiScene *scene = run_assimp(&files);
    const bool imported =
        check_import(scene, &files) && list_side_files(model, &files) && assimp_convert_scene(model, scene, source);
    aiReleaseImport(scene);
    path_finder_free(&files.finder);
    text_table_free(&files.opened);
    return imported;
}

static bool read_source(Model *model, SourceFile *file) {
    AssimpSource source = {.file = file, .format = FORMAT_GLTF_1};
    if (path_has_extension(file->path, "fbx")) source.format = FORMAT_FBX;
    if (path_has_extension(file->path, "dae")) source.format = FORMAT_COLLADA;
    const bool imported = source_decode_text(file) &&
                          (source.format != FORMAT_FBX || fbx_read_outline(&source.fbx, file)) &&
                          (source.format != FORMAT_COLLADA || collada_read_outline(&source.collada, file)) &&
                          import_source(model, &source);
    fbx_free_outline(&source.fbx);
    collada_free_outline(&source.collada);
    return imported;
}

bool assimp_import(Model *model, const char *path, Report *report) {
    SourceLimits limits = source_default_limits;
    limits.file_bytes = ASSIMP_MAX_SIZE;
    return source_read(model, path, read_source, &limits, report);
}
#else
const bool assimp_is_built_in = false;

bool assimp_import(Model *model, const char *path, Report *report) {
    (void)model;
    return report_error(report,
                        "%s: this lkview was built without Assimp, which reads FBX, COLLADA and glTF 1; install "
                        "libassimp-dev (`make deps` does) and build again",
                        path);
}
#endif
