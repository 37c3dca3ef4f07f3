#include "import/formats.h"

#include "base/file.h"

typedef struct Format {
    const char *extension;
    bool (*read)(Model *model, const char *path, Report *report);
    SourceReader read_whole; /* in its place, for a file that is loaded first */
    SourceCheck check_start; /* before that */
    const char *advice;      /* for a file that is not read */
} Format;

static const char unpack[] = "unpack it first";
static const char export_it[] = "export it as glTF or OBJ from the program that made it";
static const char use_as_map[] = "it is an image: give it with --texture or --normal-map";

static const Format formats[] = {
    {"obj", .read = obj_read},
    {"gltf", .read_whole = gltf_read, .check_start = gltf_check_start},
    {"glb", .read_whole = gltf_read, .check_start = gltf_check_start},
    {"ply", .read_whole = ply_read, .check_start = ply_check_start},
    {"stl", .read_whole = stl_read, .check_start = stl_check_start},
    {"fbx", .read = assimp_read},
    {"dae", .read = assimp_read},
    {"mtl", .advice = "it is a material library: open the .obj file that uses it"},
    {"zip", .advice = unpack},
    {"gz", .advice = unpack},
    {"7z", .advice = unpack},
    {"rar", .advice = unpack},
    {"blend", .advice = export_it},
    {"max", .advice = export_it},
    {"ma", .advice = export_it},
    {"mb", .advice = export_it},
    {"skp", .advice = export_it},
    {"png", .advice = use_as_map},
    {"jpg", .advice = use_as_map},
    {"jpeg", .advice = use_as_map},
};

static Format format_of(const char *path) {
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
        if (path_has_extension(path, formats[i].extension)) return formats[i];
    return (Format){.advice = "the name must end in .obj, .gltf, .glb, .fbx, .ply, .stl or .dae"};
}

/* That a file is missing, or is a folder, says more than its name does. */
static bool refuse(const char *path, const char *advice, Report *report) {
    return file_check_readable(path, NULL, report) &&
           report_error(report, "%s: not a model format that lkview reads; %s", path, advice);
}

bool model_read(Model *model, const char *path, Report *report) {
    const Format format = format_of(path);
    if (format.advice) return refuse(path, format.advice, report);
    Model fresh = {0};
    const bool done = format.read ? format.read(&fresh, path, report)
                                  : source_check_start(path, format.check_start, &source_default_limits, report) &&
                                        source_read(&fresh, path, format.read_whole, &source_default_limits, report);
    if (!done) {
        model_free(&fresh);
        return false;
    }
    *model = fresh;
    return true;
}
