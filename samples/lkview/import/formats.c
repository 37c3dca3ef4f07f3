#include "import/formats.h"

#include "base/file.h"

typedef struct Format {
    const char *extension;
    bool (*read)(Model *model, const char *path, Report *report);
    const char *advice; /* for a file that is not read */
} Format;

static const char unpack[] = "unpack it first";
static const char export_it[] = "export it as glTF or OBJ from the program that made it";
static const char use_as_map[] = "it is an image: give it with --texture or --normal-map";

static const Format formats[] = {
    {"obj", obj_read, NULL},    {"gltf", assimp_read, NULL},
    {"glb", assimp_read, NULL}, {"fbx", assimp_read, NULL},
    {"ply", assimp_read, NULL}, {"stl", assimp_read, NULL},
    {"dae", assimp_read, NULL}, {"mtl", NULL, "it is a material library: open the .obj file that uses it"},
    {"zip", NULL, unpack},      {"gz", NULL, unpack},
    {"7z", NULL, unpack},       {"rar", NULL, unpack},
    {"blend", NULL, export_it}, {"max", NULL, export_it},
    {"ma", NULL, export_it},    {"mb", NULL, export_it},
    {"skp", NULL, export_it},   {"png", NULL, use_as_map},
    {"jpg", NULL, use_as_map},  {"jpeg", NULL, use_as_map},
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
    if (!format.read) return refuse(path, format.advice, report);
    Model fresh = {0};
    if (!format.read(&fresh, path, report)) {
        model_free(&fresh);
        return false;
    }
    *model = fresh;
    return true;
}
