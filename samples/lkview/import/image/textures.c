#include "import/image/textures.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "import/image/decode.h"
#include "import/image/sources.h"

bool textures_is_image_name(const char *path) {
    static const char *const extensions[] = {"png", "jpg", "jpeg", "tga", "bmp",  "gif", "psd",  "hdr",
                                             "pic", "pgm", "ppm",  "pnm", "webp", "tif", "tiff", "dds"};
    for (size_t i = 0; i < sizeof extensions / sizeof *extensions; i++)
        if (path_has_extension(path, extensions[i])) return true;
    return false;
}

bool textures_replace(Model *model, MapSlot slot, const char *path, Report *report) {
    if (!model_add_texture(model, path, path)) return report_out_of_memory(report, path);
    for (size_t i = 0; i < model->material_count; i++) {
        Material *material = &model->materials[i];
        /* An opacity that came from the old colour map goes with it. */
        if (slot == MAP_COLOR && material->maps[MAP_OPACITY].texture == material->maps[slot].texture)
            material->maps[MAP_OPACITY] = map_default();
        material->maps[slot] = map_default();
        material->maps[slot].texture = (int32_t)(model->texture_count - 1);
        material_set_factor(material, slot, lk_vec3_splat(1)); /* so that the map shows */
    }
    return true;
}

/* What one texture is used for, and what became of it. Threads only write here; warnings are given afterwards, so
 * that their order is that of the textures. */
typedef struct Job {
    bool is_used;
    lk_encoding encoding;
    bool ignores_alpha; /* somewhere its colour shows even where its alpha is 0 */
    bool guesses_alpha; /* the same, unless it is a cut-out */
    bool clamped;       /* as a normal map, it does not tile */
    int32_t normal_use; /* the texture that stands for this one as a normal map; 0 until that is a copy */
    uint32_t full_width, full_height;
    char *problem;
    bool out_of_memory;
} Job;

typedef struct Work {
    Model *model;
    const TextureOptions *options;
    Job *jobs;
} Work;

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

static void note_use(Job *job, const Material *material, MapSlot slot) {
    const bool is_see_through = material->alpha == ALPHA_BLENDS || material->opacity < 1 ||
                                material->alpha_cutoff > 0 || material->maps[MAP_OPACITY].texture != NO_TEXTURE;
    job->is_used = true;
    if (map_table[slot].encoding != LK_ENCODING_LINEAR) job->encoding = map_table[slot].encoding;
    if (slot == MAP_OPACITY || (map_table[slot].alpha_is_opacity && is_see_through)) return;
    *(slot == MAP_COLOR && material->alpha == ALPHA_UNSTATED ? &job->guesses_alpha : &job->ignores_alpha) = true;
}

/* A normal map's pixels may be rewritten, so an image that has other uses too gets a copy for that one. */
static bool note_normal_use(Job *jobs, Model *model, Map *map) {
    Job *shared = &jobs[map->texture];
    if (shared->is_used && shared->encoding != LK_ENCODING_NORMALS) {
        if (shared->normal_use == 0) {
            if (!copy_texture(model, (size_t)map->texture)) return false;
            shared->normal_use = (int32_t)(model->texture_count - 1);
        }
        map->texture = shared->normal_use;
    }
    jobs[map->texture] = (Job){.is_used = true,
                               .encoding = LK_ENCODING_NORMALS,
                               .ignores_alpha = true,
                               .clamped = map->wrap_u != WRAP_REPEAT || map->wrap_v != WRAP_REPEAT};
    return true;
}

static bool assign_jobs(Job *jobs, Model *model) {
    for (size_t i = 0; i < model->material_count; i++) {
        for (MapSlot slot = 0; slot < MAP_SLOT_COUNT; slot++) {
            const int32_t index = model->materials[i].maps[slot].texture;
            if (index != NO_TEXTURE && map_table[slot].encoding != LK_ENCODING_NORMALS)
                note_use(&jobs[index], &model->materials[i], slot);
        }
    }
    for (size_t i = 0; i < model->material_count; i++) {
        for (MapSlot slot = 0; slot < MAP_SLOT_COUNT; slot++) {
            Map *map = &model->materials[i].maps[slot];
            const bool holds_normals = map->texture != NO_TEXTURE && map_table[slot].encoding == LK_ENCODING_NORMALS;
            if (holds_normals && !note_normal_use(jobs, model, map)) return false;
        }
    }
    return true;
}

static bool decode_source(lk_image *decoded, const Texture *texture, Report *report) {
    ImageSource source = {0};
    const bool done = image_source_read(&source, texture, report) &&
                      image_decode(decoded, source.bytes, source.size, label(texture), report);
    memory_free(source.owned);
    return done;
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
    image_unswizzle_normals(pixels);
    (void)lk_image_classify(&guess, pixels);
    if (guess.kind == LK_MAP_HEIGHT && !convert_heights(pixels, clamped)) return false;
    if (guess.lacks_z) (void)lk_image_reconstruct_z(pixels);
    *kind = guess.kind;
    return true;
}

/* False if memory runs out. */
static bool prepare(Texture *texture, Job *job, const TextureOptions *options) {
    const uint32_t max_size = options->max_size;
    lk_image pixels = image_view(&texture->image);
    texture->image = (Image){0};
    Report failure = {0};
    if (!pixels.pixels && !decode_source(&pixels, texture, &failure)) {
        if (!failure.out_of_memory) job->problem = memory_copy_text(failure.error, strlen(failure.error));
        return job->problem != NULL;
    }
    const bool unclassified =
        job->encoding == LK_ENCODING_NORMALS && texture->kind == LK_MAP_UNDECIDED && !options->object_normals;
    const bool prepared = !unclassified || prepare_normal_map(&texture->kind, &pixels, job->clamped);
    if (!image_adopt(&texture->image, &pixels)) memory_free(pixels.pixels);
    if (!prepared || !texture->image.pixels) return false;
    if (job->encoding == LK_ENCODING_NORMALS && options->object_normals) texture->kind = LK_MAP_OBJECT_SPACE;

    texture->has_alpha = image_has_alpha(&texture->image);
    texture->is_cut_out = texture->has_alpha && job->guesses_alpha && image_is_cut_out(&texture->image);
    if (job->guesses_alpha && !texture->is_cut_out) job->ignores_alpha = true;
    job->full_width = texture->image.width;
    job->full_height = texture->image.height;
    if (max_size == 0 || (job->full_width <= max_size && job->full_height <= max_size)) return true;
    const lk_downsample_options averaging = {.encoding = job->encoding, .alpha_is_opacity = !job->ignores_alpha};
    return image_shrink(&texture->image, max_size, &averaging);
}

static void run_job(void *context, size_t index) {
    const Work *work = context;
    Job *job = &work->jobs[index];
    if (work->options->normal_maps_only && job->encoding != LK_ENCODING_NORMALS) job->is_used = false;
    if (job->is_used) job->out_of_memory = !prepare(&work->model->textures[index], job, work->options);
}

static void warn(const Texture *texture, const Job *job, bool object_normals, Report *report) {
    if (job->problem) {
        report_warning(report, "%s; a neutral stand-in takes this texture's place", job->problem);
        return;
    }
    if (job->full_width != texture->image.width || job->full_height != texture->image.height)
        report_warning(report, "%s: %ux%u is larger than the device allows; scaled down to %ux%u", label(texture),
                       job->full_width, job->full_height, texture->image.width, texture->image.height);
    if (texture->kind == LK_MAP_OBJECT_SPACE && !object_normals)
        report_warning(
            report,
            "%s: this looks like an object-space normal map, and will be lit wrongly without --normal-space object",
            label(texture));
    if (texture->kind == LK_MAP_NOT_A_NORMAL_MAP)
        report_warning(report,
                       "%s: this is used as a normal map but looks like a colour image, and will be lit wrongly",
                       label(texture));
}

/* An opacity map that has alpha means its alpha. Without one, a colour map that is a cut-out serves. */
static void settle_opacity(Material *material, const Texture *textures) {
    Map *opacity = &material->maps[MAP_OPACITY];
    const int32_t color = material->maps[MAP_COLOR].texture;
    if (opacity->texture != NO_TEXTURE) {
        if (textures[opacity->texture].has_alpha && opacity->channel == CHANNEL_RED) opacity->channel = CHANNEL_ALPHA;
    } else if (material->alpha == ALPHA_UNSTATED && material->opacity == 1 && color != NO_TEXTURE &&
               textures[color].is_cut_out) {
        material->alpha_cutoff = 0.5f;
    }
}

bool textures_decode(Model *model, const TextureOptions *options, Report *report) {
    Work work = {model, options, memory_allocate_zeroed(2 * model->texture_count, sizeof(Job))};
    if (!work.jobs || !image_sources_merge(model, options->normal_maps_only) || !assign_jobs(work.jobs, model)) {
        memory_free(work.jobs);
        return report_out_of_memory(report, "textures");
    }
    report_progress(report, "decoding textures", 0);
    parallel_for(model->texture_count, run_job, &work);

    bool succeeded = true;
    for (size_t i = 0; i < model->texture_count; i++) {
        const Job *job = &work.jobs[i];
        if (job->out_of_memory) succeeded = report_out_of_memory(report, label(&model->textures[i]));
        if (succeeded && job->is_used) warn(&model->textures[i], job, options->object_normals, report);
        memory_free(job->problem);
    }
    memory_free(work.jobs);
    for (size_t i = 0; i < model->material_count; i++) settle_opacity(&model->materials[i], model->textures);
    return succeeded;
}

bool textures_guess_kind(lk_map_kind *kind, const char *path) {
    Model holder = {0};
    Report quiet = {0};
    const TextureOptions options = {0};
    const bool decoded = model_add_material(&holder, "") && textures_replace(&holder, MAP_NORMAL, path, &quiet) &&
                         textures_decode(&holder, &options, &quiet) && holder.textures[0].image.pixels;
    if (decoded) *kind = holder.textures[0].kind;
    model_free(&holder);
    return decoded;
}
