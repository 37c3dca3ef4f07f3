#include "scene/bake.h"

#include "base/memory.h"
#include "scene/jobs.h"
#include "scene/own_axes.h"
#include "scene/task.h"

const SceneMesh *scene_first_with_uvs(const Scene *scene) {
    for (size_t i = 0; i < scene->mesh_count; i++)
        if (scene->meshes[i].has_uvs) return &scene->meshes[i];
    return NULL;
}

/* ---------- All meshes as one, in world space ---------- */

static bool is_identity(lk_mat4 matrix) {
    const lk_mat4 identity = lk_mat4_identity();
    for (size_t i = 0; i < 4; i++)
        if (lk_vec3_distance(lk_vec3_from_vec4(matrix.col[i]), lk_vec3_from_vec4(identity.col[i])) > 0) return false;
    return true;
}

static lk_vec3 translation_of(const Placement *placement) { return lk_vec3_from_vec4(placement->matrix.col[3]); }

static bool all_stand_nearer_to(lk_vec3 point, const SceneMesh *meshes, size_t count) {
    for (const SceneMesh *mesh = meshes; mesh < meshes + count; mesh++) {
        for (size_t i = 0; i < mesh->placement_count; i++) {
            const lk_vec3 place = translation_of(&mesh->placements[i]);
            if (lk_vec3_distance(place, point) > lk_vec3_length(place)) return false;
        }
    }
    return true;
}

/* Small meshes that their nodes have moved far away would lose their shape to rounding there. */
static lk_vec3 choose_origin(const Scene *scene) {
    const lk_vec3 first = translation_of(scene_first_with_uvs(scene)->placements);
    const bool is_better = all_stand_nearer_to(first, scene->meshes, scene->mesh_count) &&
                           all_stand_nearer_to(first, scene->high_meshes, scene->high_count);
    return is_better ? first : lk_vec3_splat(0);
}

static lk_result copy_placed(lk_mesh *copy, const SceneMesh *mesh, size_t placement, lk_vec3 origin) {
    const lk_mat4 matrix = lk_mat4_mul(lk_mat4_translate(lk_vec3_negate(origin)), mesh->placements[placement].matrix);
    lk_result result = lk_mesh_copy(copy, &mesh->triangles);
    if (result == LK_OK && !is_identity(matrix)) result = lk_mesh_transform(copy, matrix);
    if (result != LK_OK) return result;
    /* The shader interpolates normals before it stretches them, which comes to the same if they keep their lengths. */
    const lk_mat3 normal_matrix = lk_normal_matrix(matrix);
    for (size_t i = matrix_keeps_angles(matrix) ? 0 : copy->vertex_count; i-- > 0;)
        copy->vertices[i].normal = lk_mat3_mul_vec3(normal_matrix, mesh->triangles.vertices[i].normal);
    /* A copy that is not to be baked onto still casts its shadow, so it only loses its UVs. */
    for (size_t i = 0; (placement > 0 || !mesh->has_uvs) && i < copy->vertex_count; i++) copy->vertices[i].uv.x = NAN;
    return LK_OK;
}

static lk_result join_placed(lk_mesh *joined, const SceneMesh *meshes, size_t count, lk_vec3 origin) {
    size_t total = 0, made = 0;
    for (size_t i = 0; i < count; i++) total += meshes[i].placement_count;
    if (total == 1) return copy_placed(joined, meshes, 0, origin);
    lk_mesh *copies = memory_allocate_zeroed(total, sizeof *copies);
    lk_result result = copies ? LK_OK : LK_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; result == LK_OK && k < meshes[i].placement_count; k++)
            result = copy_placed(&copies[made++], &meshes[i], k, origin);
    if (result == LK_OK) result = lk_mesh_join(joined, copies, total);
    for (size_t i = 0; i < made; i++) lk_mesh_free(&copies[i]);
    memory_free(copies);
    return result;
}

/* ---------- Baking ---------- */

static bool keeps_axes(lk_mat4 matrix) {
    matrix.col[3] = lk_vec4_make(0, 0, 0, 1);
    return is_identity(matrix);
}

static bool holds_for_all_baked(bool (*holds)(lk_mat4 matrix), const Scene *scene) {
    for (size_t i = 0; i < scene->mesh_count; i++)
        if (scene->meshes[i].has_uvs && !holds(scene->meshes[i].placements[0].matrix)) return false;
    return true;
}

static void write_levels(const lk_image *image, const lk_vec3 *levels) {
    for (size_t i = 0, at = 0; i < (size_t)image->width * image->height; i++) {
        const float channels[4] = {levels[i].x, levels[i].y, levels[i].z, 1};
        for (int k = 0; k < image->channels; k++, at++) {
            if (image->bits == 8) ((uint8_t *)image->pixels)[at] = (uint8_t)(channels[k] * UINT8_MAX + 0.5f);
            if (image->bits == 16) ((uint16_t *)image->pixels)[at] = (uint16_t)(channels[k] * UINT16_MAX + 0.5f);
        }
    }
}

/* The shader bends a normal in the mesh's own axes, and places it afterwards. So a map from world space is right as it
 * is only if the placements keep those axes, or for tangent space, their angles. Any other is converted. */
static lk_result bake_joined(const lk_bake_maps *maps, lk_bake_report *report, const Scene *scene, lk_mesh *low,
                             const lk_geometry *high, lk_bake_options options) {
    const lk_low_mesh wearer = low_mesh_of(low);
    const bool converts_tangent = maps->normals.pixels && !holds_for_all_baked(matrix_keeps_angles, scene);
    const bool converts_object = maps->object_normals.pixels && !holds_for_all_baked(keeps_axes, scene);
    if (!converts_tangent && !converts_object) return lk_bake(maps, report, &wearer, high, &options);

    const lk_image *size = converts_object ? &maps->object_normals : &maps->normals;
    const lk_image normals = {
        memory_allocate((size_t)size->width * size->height, sizeof(lk_vec3)), size->width, size->height, 3, 32, 0};
    if (!normals.pixels) return LK_ERROR_MEMORY;
    lk_bake_maps in_world = *maps;
    in_world.object_normals = normals;
    if (converts_tangent) in_world.normals.pixels = NULL;

    JobShare share = {.whole = options.jobs};
    options.jobs = jobs_next_share(&share, 0.8f);
    lk_result result = lk_bake(&in_world, report, &wearer, high, &options);
    options.jobs = jobs_next_share(&share, 0.9f);
    if (result == LK_OK) result = normals_to_own_axes(&normals, low, scene, &options);
    options.jobs = jobs_next_share(&share, 1);
    if (result == LK_OK && converts_object) write_levels(&maps->object_normals, normals.pixels);
    if (result == LK_OK && converts_tangent)
        result = lk_image_object_to_tangent(&maps->normals, &normals, &wearer, &options);
    memory_free(normals.pixels);
    return result;
}

lk_result scene_bake(const lk_bake_maps *maps, lk_bake_report *report, const Scene *scene, lk_bake_options options) {
    if (!scene_first_with_uvs(scene)) return LK_ERROR_ARGUMENT;
    const lk_vec3 origin = choose_origin(scene);
    /* The detailed mesh may be huge, and usually needs no copy. The origin then is the scene's own. */
    const bool is_in_place = scene->high_count == 1 && scene_mesh_is_in_place(scene->high_meshes);
    lk_mesh low = {0}, high = {0};
    lk_result result = join_placed(&low, scene->meshes, scene->mesh_count, origin);
    if (result == LK_OK && !is_in_place) result = join_placed(&high, scene->high_meshes, scene->high_count, origin);
    const lk_geometry detail = lk_mesh_geometry(is_in_place ? &scene->high_meshes->triangles : &high);
    if (result == LK_OK)
        result = bake_joined(maps, report, scene, &low, scene->high_count > 0 ? &detail : NULL, options);
    lk_mesh_free(&low);
    lk_mesh_free(&high);
    return result;
}
