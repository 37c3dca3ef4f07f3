#include "scene/pick.h"

#include "base/memory.h"
#include "scene/jobs.h"

enum { MOST_HIDDEN_FACES = 256 };

static const lk_vertex *corner_of(const SceneMesh *mesh, lk_hit hit, size_t corner) {
    return &mesh->triangles.vertices[mesh->triangles.indices[3 * (size_t)hit.triangle + corner]];
}

/* Goes on from just behind each face that it sees from the back. */
static bool find_visible(lk_hit *hit, const lk_bvh *tree, const SceneMesh *mesh, bool shows_backs, lk_ray ray,
                         float t_max) {
    const float step = 1e-5f * lk_bounds_radius(tree->bounds) / lk_vec3_length(ray.direction);
    float passed = 0;
    for (int i = 0; i < MOST_HIDDEN_FACES; i++) {
        if (!lk_bvh_closest(hit, tree, lk_ray_make(lk_ray_at(ray, passed), ray.direction), t_max - passed))
            return false;
        hit->t += passed;
        const lk_vec3 normal = lk_triangle_normal(
            corner_of(mesh, *hit, 0)->position, corner_of(mesh, *hit, 1)->position, corner_of(mesh, *hit, 2)->position);
        if (shows_backs || lk_vec3_dot(normal, ray.direction) < 0) return true;
        passed = hit->t * (1 + 1e-6f) + step;
    }
    return false;
}

static lk_vertex point_at(const SceneMesh *mesh, lk_hit hit, lk_mat4 matrix) {
    const float weights[] = {1 - hit.u - hit.v, hit.u, hit.v};
    lk_vertex sum = {0};
    for (size_t i = 0; i < 3; i++) {
        const lk_vertex *corner = corner_of(mesh, hit, i);
        sum.position = lk_vec3_add(sum.position, lk_vec3_scale(corner->position, weights[i]));
        sum.normal = lk_vec3_add(sum.normal, lk_vec3_scale(corner->normal, weights[i]));
        sum.uv = lk_vec2_add(sum.uv, lk_vec2_scale(corner->uv, weights[i]));
        sum.tangent = lk_vec4_add(sum.tangent, lk_vec4_scale(corner->tangent, weights[i]));
    }
    const lk_vec3 tangent = lk_vec3_normalize(lk_mat4_mul_direction(matrix, lk_vec3_from_vec4(sum.tangent)));
    return (lk_vertex){lk_mat4_mul_point(matrix, sum.position),
                       lk_normal_transform(lk_normal_matrix(matrix), sum.normal), sum.uv,
                       lk_vec4_from_vec3(tangent, (sum.tangent.w < 0) != lk_mat4_is_mirrored(matrix) ? -1.0f : 1.0f)};
}

static bool build_tree(lk_bvh *tree, const SceneMesh *mesh) {
    Report quiet = {0};
    Stage stage = {"", &quiet};
    const lk_geometry geometry = lk_mesh_geometry(&mesh->triangles);
    return lk_bvh_build(tree, &geometry, &(lk_bvh_options){jobs_on_all_cores(&stage)}) == LK_OK;
}

bool picker_cast(Pick *pick, Picker *picker, const SceneMesh *meshes, size_t count, const Model *model, lk_ray ray) {
    if (!picker->trees) *picker = (Picker){memory_allocate_zeroed(count, sizeof(lk_bvh)), count};
    for (size_t i = 0; picker->trees && i < count; i++) {
        const SceneMesh *mesh = &meshes[i];
        lk_bvh *tree = &picker->trees[i];
        if (tree->bytes == 0 && !build_tree(tree, mesh)) return false;
        for (const Placement *placed = mesh->placements; placed < mesh->placements + mesh->placement_count; placed++) {
            lk_mat4 inverse;
            lk_hit hit;
            if (lk_mat4_inverse_affine(&inverse, placed->matrix) &&
                find_visible(&hit, tree, mesh, model->materials[mesh->material].double_sided,
                             lk_ray_transform(ray, inverse), pick->mesh ? pick->hit.t : INFINITY))
                *pick = (Pick){mesh, (size_t)(placed - mesh->placements), hit, point_at(mesh, hit, placed->matrix)};
        }
    }
    return picker->trees != NULL;
}

void picker_free(Picker *picker) {
    for (size_t i = 0; picker->trees && i < picker->count; i++) lk_bvh_free(&picker->trees[i]);
    memory_free(picker->trees);
    *picker = (Picker){0};
}
