#include "scene/bake.h"

#include "base/memory.h"

const SceneMesh *scene_first_with_uvs(const Scene *scene) {
    for (size_t i = 0; i < scene->mesh_count; i++)
        if (scene->meshes[i].has_uvs) return &scene->meshes[i];
    return NULL;
}

typedef struct Space {
    lk_mat4 to_scene, from_scene;
} Space;

static bool is_at_origin(const Space *space, const Placement *placement) {
    return memcmp(&placement->matrix, &space->to_scene, sizeof(lk_mat4)) == 0;
}

/* A copy that is not to be baked onto still casts its shadow, so it only loses its UVs. */
static lk_result copy_placed(lk_mesh *copy, const SceneMesh *mesh, size_t placement, const Space *space) {
    const Placement *placed = &mesh->placements[placement];
    lk_result result = lk_mesh_copy(copy, &mesh->triangles);
    if (result == LK_OK && !is_at_origin(space, placed))
        result = lk_mesh_transform(copy, lk_mat4_mul(space->from_scene, placed->matrix));
    for (size_t i = 0; result == LK_OK && (placement > 0 || !mesh->has_uvs) && i < copy->vertex_count; i++)
        copy->vertices[i].uv.x = NAN;
    return result;
}

/* A view of all the placed meshes as one. Unless there is just one that needs no moving, it is of *joined. */
static lk_result join_placed(lk_mesh *view, lk_mesh *joined, const SceneMesh *meshes, size_t count,
                             const Space *space) {
    size_t total = 0, made = 0;
    for (size_t i = 0; i < count; i++) total += meshes[i].placement_count;
    if (total == 1 && is_at_origin(space, meshes->placements)) {
        *view = meshes->triangles;
        return LK_OK;
    }
    lk_mesh *copies = memory_allocate_zeroed(total, sizeof *copies);
    lk_result result = copies ? LK_OK : LK_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; result == LK_OK && k < meshes[i].placement_count; k++)
            result = copy_placed(&copies[made++], &meshes[i], k, space);
    if (result == LK_OK) result = lk_mesh_join(joined, copies, total);
    for (size_t i = 0; i < made; i++) lk_mesh_free(&copies[i]);
    memory_free(copies);
    *view = *joined;
    return result;
}

/* A normal map bends a normal before any placement, so baking before it too is exact even where that stretches. */
lk_result scene_bake(const lk_bake_maps *maps, lk_bake_report *report, const Scene *scene, lk_bake_options options) {
    const SceneMesh *first = scene_first_with_uvs(scene);
    if (!first) return LK_ERROR_ARGUMENT;
    Space space = {.to_scene = first->placements[0].matrix};
    if (!lk_mat4_inverse_affine(&space.from_scene, space.to_scene))
        space = (Space){lk_mat4_identity(), lk_mat4_identity()};
    float scale = 1;
    for (size_t i = 0; i < 3; i++) scale *= cbrtf(lk_vec3_length(lk_vec3_from_vec4(space.to_scene.col[i])));
    options.cage /= scale;

    lk_mesh low = {0}, high = {0}, joined_low = {0}, joined_high = {0};
    lk_result result = join_placed(&low, &joined_low, scene->meshes, scene->mesh_count, &space);
    if (result == LK_OK) result = join_placed(&high, &joined_high, scene->high_meshes, scene->high_count, &space);
    if (result == LK_OK) {
        const lk_low_mesh wearer = {.geometry = lk_mesh_geometry(&low),
                                    .tangents = {&low.vertices->tangent.x, sizeof(lk_vertex)}};
        const lk_geometry detail = lk_mesh_geometry(&high);
        result = lk_bake(maps, report, &wearer, scene->high_count > 0 ? &detail : NULL, &options);
    }
    if (result == LK_OK) {
        report->cage *= scale;
        report->height_range *= scale;
    }
    lk_mesh_free(&joined_low);
    lk_mesh_free(&joined_high);
    return result;
}
