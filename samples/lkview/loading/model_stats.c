#include "loading/model_stats.h"

#include "settings/flags.h"

enum { FACING_SAMPLES = 1024 };

/* A sample is enough to choose a side to look from. */
static lk_vec3 mean_normal(const SceneMesh *mesh) {
    const size_t step = mesh->triangles.vertex_count / FACING_SAMPLES + 1;
    lk_vec3 sum = {0};
    float count = 0;
    for (size_t i = 0; i < mesh->triangles.vertex_count; i += step) {
        sum = lk_vec3_add(sum, mesh->triangles.vertices[i].normal);
        count++;
    }
    const lk_vec3 direction = lk_normal_transform(lk_normal_matrix(mesh->placements[0].matrix), sum);
    return lk_vec3_scale(direction, lk_vec3_length(sum) / lk_max(count, 1));
}

uint32_t model_stats_main_material(const Scene *scene) {
    const SceneMesh *largest = scene->meshes;
    for (size_t i = 1; i < scene->mesh_count; i++)
        if (scene->meshes[i].triangles.index_count > largest->triangles.index_count) largest = &scene->meshes[i];
    return largest->material;
}

static float excess_over(lk_bounds outer, lk_bounds inner) {
    const lk_vec3 excess = lk_vec3_max(lk_vec3_sub(outer.upper, inner.upper), lk_vec3_sub(inner.lower, outer.lower));
    return lk_max(lk_max(excess.x, excess.y), lk_max(excess.z, 0));
}

ModelStats model_stats_make(const Model *model, const Scene *scene) {
    ModelStats stats = {.origin = model->origin,
                        .is_z_up = model->is_z_up,
                        .bounds = scene->bounds,
                        .triangle_count = scene->triangle_count,
                        .surface = lk_material_make(lk_vec3_splat(1)),
                        .high_triangle_count = scene->high_triangle_count};
    if (scene->mesh_count > 0) stats.surface = model->materials[model_stats_main_material(scene)].surface;
    if (scene->high_count > 0) stats.high_excess = excess_over(scene->high_bounds, scene->bounds);
    for (size_t i = 0; i < scene->mesh_count; i++) {
        const SceneMesh *mesh = &scene->meshes[i];
        const float share = (float)mesh->triangles.index_count / (3 * (float)scene->triangle_count);
        stats.reach = lk_max(stats.reach, scene_mesh_reach(mesh, lk_bounds_center(stats.bounds)));
        stats.facing = lk_vec3_add(stats.facing, lk_vec3_scale(mean_normal(mesh), share));
    }
    return stats;
}

bool model_stats_stands_z_up(const ModelStats *stats, const Settings *settings) {
    if (settings->up != UP_AUTO) return settings->up == UP_Z;
    return stats->is_z_up && !IS_GIVEN(settings, rotate) && !IS_GIVEN(settings, eye) && !IS_GIVEN(settings, target) &&
           settings->light_count == 0;
}

lk_shading model_stats_shading(const ModelStats *stats, const Settings *settings) {
    return settings->look.shading.set ? (lk_shading)settings->look.shading.value : stats->surface.shading;
}
