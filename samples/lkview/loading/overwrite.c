#include "loading/overwrite.h"

#include "base/file.h"
#include "import/image/textures.h"

#include <string.h>

typedef struct Output {
    const char *flag, *path;
    const BakeFile *bake; /* NULL if it may replace no map, like the screenshot */
} Output;

typedef struct Outputs {
    Output at[MAX_BAKE_FILES + 1];
    size_t count;
} Outputs;

static Outputs list_outputs(const Settings *settings) {
    Outputs outputs = {0};
    for (const BakeFile *file = settings->bake_files; file < settings->bake_files + settings->bake_file_count; file++)
        outputs.at[outputs.count++] = (Output){"--bake", file->path, file};
    if (settings->screenshot[0]) outputs.at[outputs.count++] = (Output){"--screenshot", settings->screenshot, NULL};
    return outputs;
}

/* ---------- Inputs ---------- */

static bool refuse(const Output *output, const char *role, const char *path, Report *report) {
    return report_error(report, "%s: %s would overwrite %s, %s; choose another name", output->path, output->flag, role,
                        path);
}

static bool spare_file(const Output *output, const char *role, const char *path, Report *report) {
    return !path[0] || !file_is_same(output->path, path) || refuse(output, role, path, report);
}

/* The slot for normals holds three kinds of map. Exporters use one keyword for them all, so the pixels decide. Returns
 * the kind in words if it is plainly not the one that is baked, and otherwise NULL. */
static const char *other_normal_kind(BakeKind baked, const char *path, bool object_normals) {
    lk_map_kind kind;
    if (!textures_guess_kind(&kind, path)) return NULL;
    if (kind == LK_MAP_HEIGHT) return baked == BAKE_HEIGHT ? NULL : "height";
    if (kind == LK_MAP_OBJECT_SPACE || object_normals)
        return baked == BAKE_OBJECT_NORMAL ? NULL : "object-space normal";
    return baked == BAKE_NORMAL || !textures_kind_is_tangent_space(kind) ? NULL : "tangent-space normal";
}

/* `path` is the output itself, in one slot of a material. */
static bool check_kind(const Output *output, const char *owner, MapSlot slot, const char *path,
                       const Settings *settings, Report *report) {
    const char *kind = map_table[slot].name;
    if (output->bake && slot == (output->bake->kind == BAKE_OCCLUSION ? MAP_OCCLUSION : MAP_NORMAL))
        kind = slot == MAP_NORMAL ? other_normal_kind(output->bake->kind, path, settings->look.object_normals) : NULL;
    if (!kind) return true;
    char role[64];
    (void)snprintf(role, sizeof role, "%s %s map", owner, kind);
    return refuse(output, role, path, report);
}

/* A missing texture has nothing to lose, so its name is free. */
static bool may_be_an_input(const Output *output) { return file_is_regular(output->path); }

static bool spare_flags(const Output *output, const Settings *settings, Report *report) {
    if (!may_be_an_input(output)) return true;
    const char *sky = settings->environment.kind == ENVIRONMENT_FILE ? settings->environment.path : "";
    const char *normals = settings->normal_map;
    return spare_file(output, "the model", settings->model, report) &&
           spare_file(output, "the --high mesh", settings->high, report) &&
           spare_file(output, "the --texture", settings->texture, report) &&
           spare_file(output, "the --environment", sky, report) &&
           (!normals[0] || !file_is_same(output->path, normals) ||
            check_kind(output, "the model's", MAP_NORMAL, normals, settings, report));
}

/* The path of the first map in that slot that is the output, or NULL. */
static const char *find_map(const Output *output, const Model *model, MapSlot slot) {
    for (size_t i = 0; i < model->material_count; i++) {
        const int32_t index = model->materials[i].maps[slot].texture;
        const char *path = index == NO_TEXTURE ? NULL : model->textures[index].path;
        if (path && file_is_same(output->path, path)) return path;
    }
    return NULL;
}

static bool spare_model(const Output *output, const char *owner, const Model *model, const Settings *settings,
                        Report *report) {
    if (!may_be_an_input(output)) return true;
    char role[64];
    (void)snprintf(role, sizeof role, "one of %s files", owner);
    for (size_t i = 0; i < model->file_count; i++)
        if (!spare_file(output, role, model->files[i], report)) return false;
    for (MapSlot slot = 0; slot < MAP_SLOT_COUNT; slot++) {
        const char *path = find_map(output, model, slot);
        if (path && !check_kind(output, owner, slot, path, settings, report)) return false;
    }
    return true;
}

static bool is_a_texture(const char *path, const Model *model) {
    for (size_t i = 0; i < model->texture_count; i++)
        if (model->textures[i].path && file_is_same(path, model->textures[i].path)) return true;
    return false;
}

bool overwrite_check_model(const Settings *settings, const Model *model, Report *report) {
    const Outputs outputs = list_outputs(settings);
    for (size_t i = 0; i < outputs.count; i++)
        if (!spare_model(&outputs.at[i], "the model's", model, settings, report)) return false;
    return true;
}

bool overwrite_check_high(const Settings *settings, const Model *high, const Model *model, Report *report) {
    Outputs outputs = list_outputs(settings);
    for (Output *output = outputs.at; output < outputs.at + outputs.count; output++) {
        if (!is_a_texture(output->path, model)) output->bake = NULL;
        if (!spare_model(output, "the --high mesh's", high, settings, report)) return false;
    }
    return true;
}

/* ---------- Destinations ---------- */

/* A stream takes one picture after the other, and loses neither. */
static bool spare_earlier_outputs(const Output *output, const Output *first, Report *report) {
    for (const Output *other = first; other < output; other++) {
        const bool are_streams = file_is_stream(output->path) && file_is_stream(other->path);
        if (!are_streams && !spare_file(output, "another output", other->path, report)) return false;
    }
    return true;
}

static bool check_format(const Output *output, Report *report) {
    static const uint8_t png_signature[] = {0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};
    if (!file_is_regular(output->path) || file_is_stream(output->path)) return true;
    FILE *stream = file_open(output->path, NULL, report);
    if (!stream) return false;
    uint8_t start[sizeof png_signature] = {0};
    size_t size = sizeof start;
    const bool was_read = file_read_some(start, &size, stream, output->path, report);
    (void)fclose(stream);
    return was_read && (size == 0 || memcmp(start, png_signature, sizeof start) == 0 ||
                        report_error(report, "%s: %s would overwrite a file that is not a PNG; choose another name",
                                     output->path, output->flag));
}

bool overwrite_check(const Settings *settings, Report *report) {
    const Outputs outputs = list_outputs(settings);
    for (const Output *output = outputs.at; output < outputs.at + outputs.count; output++)
        if (!spare_flags(output, settings, report) || !spare_earlier_outputs(output, outputs.at, report) ||
            !check_format(output, report) || !file_check_writable(output->path, report))
            return false;
    return true;
}

bool overwrite_name_snapshot(char name[SNAPSHOT_NAME_SIZE], const Model *model, Report *report) {
    unsigned number = 1;
    do (void)snprintf(name, SNAPSHOT_NAME_SIZE, "lkview-%03u.png", number++);
    while (file_exists(name) || is_a_texture(name, model));
    return file_check_writable(name, report);
}
