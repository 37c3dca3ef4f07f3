#include "window/picking.h"

#include "model/position.h"

#include <stdio.h>

/* From the eye, where the instances' matrices lead. */
static lk_ray pointer_ray(const Viewer *viewer, const Arrangement *arrangement) {
    lk_ray ray = {{0, 0, 0}, {0, 0, 0}};
    (void)lk_ray_from_pixel(&ray, viewer->pointer, lk_mat4_identity(), camera_view_projection(arrangement->camera, 1),
                            lk_vec4_make(0, 0, viewer->window.x, viewer->window.y), LK_CLIP_VULKAN);
    return lk_ray_make(position_offset(arrangement->origin, arrangement->camera.eye), ray.direction);
}

static bool cast_at_copies(Pick *pick, Pickable *pickable, const Model *model, bool at_high,
                           const Arrangement *arrangement, lk_ray ray) {
    const Scene *scene = &pickable->scene;
    const lk_bounds bounds = at_high ? scene->high_bounds : scene->bounds;
    for (size_t i = 0; i < (size_t)arrangement->grid * (size_t)arrangement->grid; i++) {
        lk_mat4 inverse;
        float t = 0;
        if (!lk_mat4_inverse_affine(&inverse, arrangement_instance(arrangement, i).matrix)) continue;
        const lk_ray local = lk_ray_transform(ray, inverse);
        if (!lk_ray_hits_bounds(&t, local, bounds, pick->mesh ? pick->hit.t : INFINITY)) continue;
        if (at_high ? !picker_cast(pick, &pickable->high, scene->high_meshes, scene->high_count, model, local)
                    : !picker_cast(pick, &pickable->low, scene->meshes, scene->mesh_count, model, local))
            return false;
    }
    return true;
}

/* In the file's coordinates. */
static void describe(Viewer *viewer, const Pick *pick, const Model *model, const Scene *scene, bool is_high) {
    const lk_vertex *point = &pick->point;
    const DVec3 at =
        position_rounded(position_moved(model->origin, point->position), 10 * lk_bounds_radius(viewer->stats.bounds));
    const Material *material = &model->materials[pick->mesh->material];
    char owner[256] = "the high mesh", part[512], frame[256] = "no UVs";
    if (!is_high)
        (void)snprintf(owner, sizeof owner, material->is_default ? "the default material" : "material \"%.200s\"",
                       material->name);
    names_describe(part, sizeof part, is_high ? &scene->high_names : &model->names,
                   scene_mesh_names_at(pick->mesh, pick->hit.triangle, pick->placement));
    if (pick->mesh->has_uvs)
        (void)snprintf(frame, sizeof frame, "uv %.4f %.4f, tangent %.3f %.3f %.3f %+.0f", (double)point->uv.x,
                       (double)point->uv.y, (double)point->tangent.x, (double)point->tangent.y,
                       (double)point->tangent.z, (double)point->tangent.w);
    viewer_notify(viewer, MESSAGE_NEWS, "triangle %u of %s%s%s, at %.15g %.15g %.15g: normal %.3f %.3f %.3f, %s",
                  pick->hit.triangle, owner, part[0] ? ", in " : "", part, at.x, at.y, at.z, (double)point->normal.x,
                  (double)point->normal.y, (double)point->normal.z, frame);
}

bool picking_center(Viewer *viewer, Pickable *pickable, const Model *model) {
    const Arrangement arrangement = viewer_arrangement(viewer);
    const lk_ray ray = pointer_ray(viewer, &arrangement);
    const bool at_high = pickable->scene.high_count > 0 && look_shows_high(&viewer->settings.look);
    Pick pick = {0};
    const bool has_memory = cast_at_copies(&pick, pickable, model, at_high, &arrangement, ray);
    if (!has_memory || !pick.mesh || pick.hit.t == 0) {
        viewer_notify(viewer, MESSAGE_NEWS, "%s", has_memory ? "nothing is under the pointer" : "out of memory");
        return false;
    }
    Camera camera = arrangement.camera;
    camera.target = position_moved(camera.eye, lk_vec3_scale(ray.direction, pick.hit.t));
    viewer_set_camera(viewer, camera);
    describe(viewer, &pick, model, &pickable->scene, at_high);
    return true;
}

void pickable_free(Pickable *pickable) {
    picker_free(&pickable->low);
    picker_free(&pickable->high);
    scene_free(&pickable->scene);
}
