#include "import/image/textures.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "import/image/image.h"

bool textures_is_image_name(const char *path) {
    static const char *const extensions[] = {"png", "jpg", "jpeg", "tga", "bmp", "gif",
                                             "psd", "hdr", "pic",  "pgm", "ppm", "pnm"};
    for (size_t i = 0; i < sizeof extensions / sizeof *extensions; i++)
        if (path_has_extension(path, extensions[i])) return true;
    return false;
}

static void let_map_show(Material *user, MapSlot slot) {
    const lk_vec3 white = lk_vec3_splat(1);
    if (slot == MAP_COLOR) user->surface.albedo = white;
    if (slot == MAP_SPECULAR) user->surface.specular = white;
    if (slot == MAP_EMISSIVE) user->surface.emissive = white;
    if (slot == MAP_METALLIC) user->surface.metallic = 1;
    if (slot == MAP_ROUGHNESS) user->surface.roughness = 1;
}

bool textures_replace(Model *model, MapSlot slot, const char *path, Report *report) {
    if (!model_add_texture(model, path, path)) return report_out_of_memory(report, path);
    for (size_t i = 0; i < model->material_count; i++) {
        Material *user = &model->materials[i];
        /* An opacity that came from the old colour map goes with it. */
        if (slot == MAP_COLOR && user->maps[MAP_OPACITY].texture == user->maps[slot].texture)
            user->maps[MAP_OPACITY] = map_default();
        user->maps[slot] = map_default();
        user->maps[slot].texture = (int32_t)(model->texture_count - 1);
        let_map_show(user, slot);
    }
    return true;
}

/* What one texture is used for, and what became of it. Threads only write here; warnings are given afterwards, so
 * that their order is that of the textures. */
typedef struct Job {
    unsigned slots;     /* one bit for each map_slot */
    bool clamped;       /* as a normal map, it does not tile */
    int32_t normal_use; /* the texture that stands for this one as a normal map; 0 until that is a copy */
    uint32_t full_width, full_height;
    char *problem;
    bool out_of_memory;
} Job;

typedef struct Work {
    Model *subject;
    const TextureOptions *options;
    Job *jobs;
} Work;

enum { NORMAL_SLOTS = 1 << MAP_NORMAL, SRGB_SLOTS = 1 << MAP_COLOR | 1 << MAP_SPECULAR | 1 << MAP_EMISSIVE };

static const char *label(const Texture *texture) { return texture->path ? texture->path : texture->name; }

static bool copy_texture(Model *model, size_t index) {
    const Texture source = model->textures[index];
    Texture *copy = model_add_texture(model, source.name, source.path);
    if (!copy) return false;
    if (source.image.pixels) {
        copy->image = source.image;
        copy->image.pixels = memory_copy(source.image.pixels, (size_t)source.image.width * source.image.height, 4);
        return copy->image.pixels != NULL;
    }
    if (!source.encoded) return true;
    copy->encoded = memory_copy(source.encoded, source.encoded_size, 1);
    copy->encoded_size = source.encoded_size;
    return copy->encoded != NULL;
}

/* A normal map's pixels may be rewritten, so an image that has other uses too gets a copy for that one. */
static bool assign_jobs(Job *jobs, Model *model) {
    for (size_t i = 0; i < model->material_count; i++) {
        for (unsigned slot = 0; slot < MAP_SLOT_COUNT; slot++) {
            const int32_t index = model->materials[i].maps[slot].texture;
            if (index != NO_TEXTURE && slot != MAP_NORMAL) jobs[index].slots |= 1u << slot;
        }
    }
    for (size_t i = 0; i < model->material_count; i++) {
        Map *bumps = &model->materials[i].maps[MAP_NORMAL];
        if (bumps->texture == NO_TEXTURE) continue;
        Job *shared = &jobs[bumps->texture];
        if (shared->slots & ~(unsigned)NORMAL_SLOTS) {
            if (shared->normal_use == 0) {
                if (!copy_texture(model, (size_t)bumps->texture)) return false;
                shared->normal_use = (int32_t)(model->texture_count - 1);
            }
            bumps->texture = shared->normal_use;
        }
        jobs[bumps->texture].slots = NORMAL_SLOTS;
        jobs[bumps->texture].clamped = bumps->wrap_u != WRAP_REPEAT || bumps->wrap_v != WRAP_REPEAT;
    }
    return true;
}

static ImageResult decode_source(lk_image *decoded, const Texture *texture, Report *report) {
    if (!texture->path) return image_decode(decoded, texture->encoded, texture->encoded_size, texture->name, report);
    uint8_t *bytes = NULL;
    size_t size = 0;
    if (!file_read(&bytes, &size, texture->path, IMAGE_MAX_FILE_SIZE, report))
        return strstr(report->error, ": out of memory") ? IMAGE_OUT_OF_MEMORY : IMAGE_UNUSABLE;
    const ImageResult result = image_decode(decoded, bytes, size, texture->path, report);
    memory_free(bytes);
    return result;
}

static bool convert_heights(lk_image *pixels, bool clamped) {
    Image normals = {.width = pixels->width, .height = pixels->height};
    normals.pixels = memory_allocate((size_t)normals.width * normals.height, 4);
    if (!normals.pixels) return false;
    const lk_image converted = image_view(&normals);
    (void)lk_image_height_to_normal(&converted, pixels, &(lk_height_options){.clamp = clamped});
    memory_free(pixels->pixels);
    *pixels = converted;
    return true;
}

/* This runs at the file's own precision, so that the slopes of a 16-bit height map have no steps. */
static bool prepare_normal_map(lk_map_kind *kind, lk_image *pixels, bool clamped) {
    lk_map_guess guess = {0};
    (void)lk_image_classify(&guess, pixels);
    if (guess.kind == LK_MAP_HEIGHT && !convert_heights(pixels, clamped)) return false;
    if (guess.lacks_z) (void)lk_image_reconstruct_z(pixels);
    *kind = guess.kind;
    return true;
}

/* False if memory runs out. */
static bool prepare(Texture *texture, Job *task, uint32_t max_size) {
    lk_image pixels = image_view(&texture->image);
    texture->image = (Image){0};
    if (!pixels.pixels) {
        Report cause = {0};
        const ImageResult result = decode_source(&pixels, texture, &cause);
        if (result == IMAGE_UNUSABLE) task->problem = memory_copy_text(cause.error, strlen(cause.error));
        if (result != IMAGE_DECODED) return task->problem != NULL;
    }
    const bool unclassified = task->slots == NORMAL_SLOTS && texture->kind == LK_MAP_UNDECIDED;
    const bool prepared = !unclassified || prepare_normal_map(&texture->kind, &pixels, task->clamped);
    if (!image_adopt(&texture->image, &pixels)) memory_free(pixels.pixels);
    if (!prepared || !texture->image.pixels) return false;

    texture->has_alpha = image_has_alpha(&texture->image);
    task->full_width = texture->image.width;
    task->full_height = texture->image.height;
    if (max_size == 0 || (task->full_width <= max_size && task->full_height <= max_size)) return true;
    return image_shrink(&texture->image, max_size, task->slots & SRGB_SLOTS ? IMAGE_SRGB : IMAGE_LINEAR);
}

static void run_job(void *context, size_t index) {
    const Work *work = context;
    Job *task = &work->jobs[index];
    if (work->options->normal_maps_only) task->slots &= NORMAL_SLOTS;
    if (task->slots) task->out_of_memory = !prepare(&work->subject->textures[index], task, work->options->max_size);
}

static void warn(const Texture *texture, const Job *task, Report *report) {
    if (task->problem) {
        report_warning(report, "%s; a neutral stand-in takes this texture's place", task->problem);
        return;
    }
    if (task->full_width != texture->image.width || task->full_height != texture->image.height)
        report_warning(report, "%s: %ux%u is larger than the device allows; scaled down to %ux%u", label(texture),
                       task->full_width, task->full_height, texture->image.width, texture->image.height);
    if (texture->kind == LK_MAP_OBJECT_SPACE)
        report_warning(
            report, "%s: this looks like an object-space normal map, and will be lit wrongly; bake it in tangent space",
            label(texture));
    if (texture->kind == LK_MAP_NOT_A_NORMAL_MAP)
        report_warning(report,
                       "%s: this is used as a normal map but looks like a colour image, and will be lit wrongly",
                       label(texture));
}

/* An opacity map that has alpha means its alpha. */
static void choose_opacity_channels(Model *model) {
    for (size_t i = 0; i < model->material_count; i++) {
        Map *opacity = &model->materials[i].maps[MAP_OPACITY];
        if (opacity->texture == NO_TEXTURE || !model->textures[opacity->texture].has_alpha) continue;
        if (opacity->channel == CHANNEL_RED) opacity->channel = CHANNEL_ALPHA;
    }
}

bool textures_decode(Model *model, const TextureOptions *options, Report *report) {
    Work work = {model, options, memory_allocate_zeroed(2 * model->texture_count, sizeof(Job))};
    if (!work.jobs || !assign_jobs(work.jobs, model)) {
        memory_free(work.jobs);
        return report_out_of_memory(report, "textures");
    }
    report_progress(report, "decoding textures", 0);
    parallel_for(model->texture_count, run_job, &work);

    bool succeeded = true;
    for (size_t i = 0; i < model->texture_count; i++) {
        const Job *task = &work.jobs[i];
        if (task->out_of_memory) succeeded = report_out_of_memory(report, label(&model->textures[i]));
        if (succeeded && task->slots) warn(&model->textures[i], task, report);
        memory_free(task->problem);
    }
    memory_free(work.jobs);
    choose_opacity_channels(model);
    return succeeded;
}
