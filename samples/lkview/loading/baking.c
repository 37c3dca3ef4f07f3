#include "loading/baking.h"

#include "base/memory.h"
#include "import/image/image.h"
#include "import/image/png.h"
#include "model/position.h"
#include "scene/bake.h"
#include "scene/jobs.h"

static const char *low_name(const Settings *settings) {
    return settings->model[0] ? settings->model : shape_name(settings->shape.kind);
}

/* ---------- What went wrong ---------- */

static bool refuse_apart(const Model *model, const Scene *scene, const Settings *settings, Report *report) {
    const DVec3 low = position_moved(model->origin, lk_bounds_center(scene->bounds));
    const DVec3 high = position_moved(model->origin, lk_bounds_center(scene->high_bounds));
    return report_error(
        report,
        "%s and %s do not overlap, or one is inside out: the first has a radius of %.3g around %.7g %.7g %.7g, and "
        "the second %.3g around %.7g %.7g %.7g",
        low_name(settings), settings->high, (double)lk_bounds_radius(scene->bounds), low.x, low.y, low.z,
        (double)lk_bounds_radius(scene->high_bounds), high.x, high.y, high.z);
}

static void warn_of_texels(const uint8_t *texels, uint32_t side, unsigned kind, size_t count, const char *what,
                           Report *report) {
    size_t first = 0;
    if (count == 0) return;
    while (!(texels[first] & kind) || !(texels[first] & LK_TEXEL_COVERED)) first++;
    report_warning(report, "%zu texels, the first at column %zu and row %zu, %s", count, first % side, first / side,
                   what);
}

static void warn_of_bare_meshes(const Scene *scene, Report *report) {
    size_t bare = 0;
    for (const SceneMesh *mesh = scene->meshes; mesh < scene->meshes + scene->mesh_count; mesh++)
        bare += mesh->has_uvs ? 0 : mesh->triangles.index_count / 3;
    if (bare > 0) report_warning(report, "%zu triangles have no UVs, so nothing is baked onto them", bare);
}

/* Where two parts of a model touch, a few rays always start inside the other. */
static void warn(const lk_bake_maps *maps, uint32_t side, const lk_bake_report *facts, Report *report) {
    warn_of_texels(maps->texels, side, LK_TEXEL_OVERLAPPED, facts->overlapped,
                   "lie under several triangles' UVs, and are right for only one", report);
    warn_of_texels(maps->texels, side, LK_TEXEL_MISSED, facts->missed, "missed the high mesh, and show the low one",
                   report);
    warn_of_texels(maps->texels, side, LK_TEXEL_INSIDE, facts->inside > facts->covered / 50 ? facts->inside : 0,
                   "hit the high mesh from behind; try another --cage", report);
}

/* ---------- Baking ---------- */

static bool bake(lk_bake_maps maps, uint32_t side, lk_bake_report *facts, const Model *model, const Scene *scene,
                 const Settings *settings, Stage stage) {
    Report *report = stage.report;
    if (!scene_first_with_uvs(scene))
        return report_error(report, "%s has no UVs, so no map can be baked for it; unwrap it first",
                            low_name(settings));
    const lk_bake_options options = {.green = settings->look.green == GREEN_DOWN ? LK_GREEN_DOWN : LK_GREEN_UP,
                                     .cage = (float)settings->cage,
                                     .samples = settings->bake_samples,
                                     .jobs = jobs_on_all_cores(&stage)};
    report_progress(report, stage.name, 0);
    maps.texels = memory_allocate(side, side);
    const lk_result result = maps.texels ? scene_bake(&maps, facts, scene, options) : LK_ERROR_MEMORY;
    const bool has_missed =
        result == LK_OK && (facts->is_apart || (facts->covered > 0 && facts->missed == facts->covered));
    if (result == LK_OK && !has_missed) {
        warn_of_bare_meshes(scene, report);
        warn(&maps, side, facts, report);
        if (facts->covered == 0) report_warning(report, "the UVs of %s cover no texel", low_name(settings));
    }
    memory_free(maps.texels);
    if (result == LK_ERROR_MEMORY) return report_out_of_memory(report, stage.name);
    if (result != LK_OK) return report_error(report, "baking: %s", lk_result_string(result));
    return !has_missed || refuse_apart(model, scene, settings, report);
}

bool baking_give_normal_map(Model *model, const Scene *scene, const Settings *settings, uint32_t max_size,
                            Report *report) {
    const uint32_t side = max_size > 0 && max_size < settings->bake_size ? max_size : settings->bake_size;
    if (side < settings->bake_size)
        report_warning(report, "the device cannot show a map that large; it is baked at %u", side);
    Texture *texture = model_add_texture(model, "baked", NULL);
    if (!texture) return report_out_of_memory(report, "baking");
    lk_bake_maps maps = {0};
    lk_image *image = settings->look.object_normals ? &maps.object_normals : &maps.normals;
    if (!image_allocate(image, side, side, 4, 8, "baking", report)) return false;
    texture->image = (Image){image->pixels, side, side};
    for (size_t i = 0; i < model->material_count; i++)
        model->materials[i].maps[MAP_NORMAL].texture = (int32_t)model->texture_count - 1;
    return bake(maps, side, &(lk_bake_report){0}, model, scene, settings,
                (Stage){"baking the normal map to show", report});
}

bool baking_write_files(lk_bake_report *facts, const Model *model, const Scene *scene, const Settings *settings,
                        Report *report) {
    lk_bake_maps maps = {0};
    lk_image *const images[BAKE_KIND_COUNT] = {&maps.normals, &maps.object_normals, &maps.heights, &maps.occlusion};
    const BakeFile *files = settings->bake_files, *end = files + settings->bake_file_count;
    const uint32_t side = settings->bake_size;
    bool done = true;
    for (const BakeFile *file = files; done && file < end; file++)
        done = images[file->kind]->pixels ||
               image_allocate(images[file->kind], side, side, file->kind < BAKE_HEIGHT ? 3 : 1,
                              settings->bakes_16_bits ? 16 : 8, file->path, report);
    done = done && bake(maps, side, facts, model, scene, settings, (Stage){"baking", report});
    for (const BakeFile *file = files; done && file < end; file++) {
        report_progress(report, "writing", (double)(file - files) / (double)settings->bake_file_count);
        done = png_write_map(file->path, images[file->kind], FILE_REPLACE, report);
    }
    for (size_t i = 0; i < BAKE_KIND_COUNT; i++) memory_free(images[i]->pixels);
    return done;
}
