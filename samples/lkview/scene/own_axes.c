#include "scene/own_axes.h"

#include "base/memory.h"

/* ---------- Which mesh a texel belongs to ---------- */

/* Each mesh's number is written as a direction, and given to its vertices as a normal. A map of those normals then
 * follows the bake's own rules for overlaps, rims and margins. 16 bits tell this many slopes apart, along x and y. */
enum { LABEL_BASE = 2048 };

static lk_vec3 label_of(size_t mesh) {
    const size_t column = mesh % LABEL_BASE, row = mesh / LABEL_BASE;
    return lk_vec3_make((float)column, (float)row, LABEL_BASE);
}

static size_t mesh_of_label(const uint16_t texel[3], size_t mesh_count) {
    const float zero = 0.5f * UINT16_MAX, scale = LABEL_BASE / ((float)texel[2] - zero);
    const long column = lroundf(((float)texel[0] - zero) * scale), row = lroundf(((float)texel[1] - zero) * scale);
    const size_t mesh = (size_t)row * LABEL_BASE + (size_t)column;
    return mesh < mesh_count ? mesh : 0;
}

static void set_frames(lk_mesh *low, const Scene *scene, bool as_labels) {
    lk_vertex *first = low->vertices;
    for (size_t i = 0; i < scene->mesh_count; i++) {
        const lk_mesh *own = &scene->meshes[i].triangles;
        for (size_t k = 0; k < own->vertex_count; k++) {
            first[k].normal = as_labels ? label_of(i) : own->vertices[k].normal;
            first[k].tangent = as_labels ? lk_vec4_make(0, 0, 0, 1) : own->vertices[k].tangent;
        }
        first += own->vertex_count * scene->meshes[i].placement_count;
    }
}

/* Without tangents, any texel that points outward comes back as the normal. */
static lk_result draw_labels(const lk_image *labels, lk_mesh *low, const Scene *scene, const lk_bake_options *options) {
    memset(labels->pixels, 0xff, (size_t)labels->width * labels->height * 3 * sizeof(uint16_t));
    set_frames(low, scene, true);
    const lk_low_mesh labelled = low_mesh_of(low);
    return lk_image_tangent_to_object(labels, labels, &labelled, options);
}

/* ---------- Turning the normals ---------- */

/* Undoes the normal matrix. A flattened mesh shows its plane's normal whatever its map holds, so it gets that one. */
static lk_mat3 undo_normal_matrix(lk_mat4 placement) {
    lk_mat4 inverse;
    return lk_mat3_transpose(lk_mat4_inverse_affine(&inverse, placement) ? lk_mat3_from_mat4(placement)
                                                                         : lk_normal_matrix(placement));
}

/* Without labels, all texels belong to the first mesh. */
static void turn_normals(const lk_image *map, const uint16_t *labels, const Scene *scene) {
    lk_vec3 *texels = map->pixels;
    lk_mat3 to_own = lk_mat3_identity();
    for (size_t i = 0, latest = SIZE_MAX; i < (size_t)map->width * map->height; i++) {
        const size_t mesh = labels ? mesh_of_label(labels + 3 * i, scene->mesh_count) : 0;
        if (mesh != latest) to_own = undo_normal_matrix(scene->meshes[mesh].placements[0].matrix);
        latest = mesh;
        const lk_vec3 own = lk_normal_transform(to_own, lk_normal_map_decode(texels[i], 1, LK_GREEN_UP));
        texels[i] = lk_vec3_add(lk_vec3_scale(own, 0.5f), lk_vec3_splat(0.5f));
    }
}

lk_result normals_to_own_axes(const lk_image *world, lk_mesh *low, const Scene *scene, const lk_bake_options *options) {
    lk_image labels = {NULL, world->width, world->height, 3, 16, 0};
    lk_result result = LK_OK;
    if (scene->mesh_count > 1) {
        labels.pixels = memory_allocate((size_t)world->width * world->height, 3 * sizeof(uint16_t));
        result = labels.pixels ? draw_labels(&labels, low, scene, options) : LK_ERROR_MEMORY;
    }
    if (result == LK_OK) turn_normals(world, labels.pixels, scene);
    set_frames(low, scene, false);
    memory_free(labels.pixels);
    return result;
}
