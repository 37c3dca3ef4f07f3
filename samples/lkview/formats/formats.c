#include "formats/formats.h"

#include "base/file.h"
#include "formats/path.h"
#include "formats/text_words.h"

typedef struct format {
    const char *extension;
    bool (*read)(model *loaded, const char *path, report *to);
    const char *advice; /* for a file that is not read */
} format;

static const char unpack[] = "unpack it first";
static const char export_it[] = "export it as glTF or OBJ from the program that made it";
static const char use_as_map[] = "it is an image: give it with --texture or --normal-map";

static const format formats[] = {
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

static format format_of(const char *path) {
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        const char *rest = text_after_prefix(path_extension(path), formats[i].extension);
        if (rest && !*rest) return formats[i];
    }
    return (format){.advice = "the name must end in .obj, .gltf, .glb, .fbx, .ply, .stl or .dae"};
}

/* That a file is missing, or is a folder, says more than its name does. */
static bool refuse(const char *path, const char *advice, report *to) {
    FILE *stream = file_open(path, NULL, to);
    if (!stream) return false;
    (void)fclose(stream);
    return report_error(to, "%s: not a model format that lkview reads; %s", path, advice);
}

bool model_read(model *loaded, const char *path, report *to) {
    const format chosen = format_of(path);
    if (!chosen.read) return refuse(path, chosen.advice, to);
    model fresh = {0};
    if (!chosen.read(&fresh, path, to)) {
        model_free(&fresh);
        return false;
    }
    *loaded = fresh;
    return true;
}
