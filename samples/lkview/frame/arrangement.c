#include "frame/arrangement.h"

#include "loading/assets.h"
#include "model/position.h"

static const float smallest_radius = 1e-18f, largest_coordinate = 1e18f;

static void turn_in_plane(double *a, double *b, double degrees) {
    const double angle = fmod(degrees, 360) * (acos(-1) / 180), first = *a;
    *a = first * cos(angle) - *b * sin(angle);
    *b = first * sin(angle) + *b * cos(angle);
}

/* A float matrix would move a survey origin by decimetres. */
static DVec3 transform_in_double(DVec3 point, const Settings *settings, bool is_z_up) {
    const DVec3 scale = settings->scale, degrees = settings->rotate;
    DVec3 moved = {point.x * scale.x, point.y * scale.y, point.z * scale.z};
    if (is_z_up) moved = (DVec3){moved.x, moved.z, -moved.y};
    turn_in_plane(&moved.y, &moved.z, degrees.x);
    turn_in_plane(&moved.z, &moved.x, degrees.y);
    turn_in_plane(&moved.x, &moved.y, degrees.z);
    return moved;
}

/* Its columns come from the same function as the origin, so the two agree. */
static lk_mat4 model_matrix(const Settings *settings, bool is_z_up) {
    const DVec3 axes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    lk_mat3 linear;
    for (size_t i = 0; i < 3; i++) linear.col[i] = dvec3_to_vec3(transform_in_double(axes[i], settings, is_z_up));
    return lk_mat4_from_mat3(linear, lk_vec3_splat(0));
}

static float largest_scale(const Settings *settings) {
    const DVec3 scale = settings->scale;
    return (float)fmax(fabs(scale.x), fmax(fabs(scale.y), fabs(scale.z)));
}

static lk_bounds bounds_grown(lk_bounds box, lk_vec3 margin) {
    return lk_bounds_make(lk_vec3_sub(box.lower, margin), lk_vec3_add(box.upper, margin));
}

/* Keeps squared distances, and so the light's power, finite. */
static lk_bounds within_range(lk_bounds box) {
    const lk_vec3 upper = lk_vec3_splat(largest_coordinate), lower = lk_vec3_negate(upper);
    return lk_bounds_make(lk_vec3_min(lk_vec3_max(box.lower, lower), upper),
                          lk_vec3_min(lk_vec3_max(box.upper, lower), upper));
}

/* Three-quarters from the front, unless that would show a one-sided model from behind or edge on. */
static lk_vec3 best_side(lk_vec3 facing, int grid) {
    const lk_vec3 usual = lk_vec3_normalize(lk_vec3_make(0.45f, grid > 1 ? 0.8f : 0.4f, 1));
    if (lk_vec3_length(facing) < 0.6f) return usual;
    const lk_vec3 front = lk_vec3_normalize(facing);
    const lk_vec3 side = lk_vec3_dot(usual, front) < 0 ? lk_vec3_reflect(usual, front) : usual;
    return lk_vec3_normalize(lk_vec3_add(side, lk_vec3_scale(front, 0.5f)));
}

/* A margin that leaves next to nothing is ignored. */
static Camera lens_of(const Settings *settings) {
    const float width = (float)settings->size.width, margin = (float)settings->left_margin / width;
    return (Camera){.fov = lk_radians((float)settings->fov),
                    .aspect = width / (float)settings->size.height,
                    .margin = margin <= 0.9f ? margin : 0};
}

/* The built-in scene is a low heap on a round floor, so the top of its bounds and of its ball are nearly empty. In
 * the studio the heap fills the picture, and the floor may run out of it. */
static ModelStats part_to_frame(const Settings *settings, ModelStats whole) {
    if (!assets_are_built_in(settings)) return whole;
    whole.bounds.upper.y = lk_lerp(whole.bounds.lower.y, whole.bounds.upper.y, 0.5f);
    whole.reach *= lk_clamp(1 / camera_free_aspect(lens_of(settings)), settings->rig == RIG_STUDIO ? 0.6f : 0.86f, 1);
    return whole;
}

DVec3 arrangement_center(const Arrangement *arrangement) {
    return position_moved(arrangement->origin, lk_bounds_center(arrangement->bounds));
}

static Camera frame_around_target(const Arrangement *arrangement, Camera from, lk_vec3 backward) {
    const lk_mat4 to_target = lk_mat4_translate(position_offset(from.target, arrangement->origin));
    const lk_bounds around_target = lk_bounds_transform(arrangement->bounds, to_target);
    return camera_frame(from, backward, around_target,
                        arrangement->reach + lk_vec3_length(lk_bounds_center(around_target)));
}

static Camera make_camera(const Arrangement *arrangement, const Settings *settings, lk_vec3 facing) {
    Camera given = lens_of(settings);
    given.eye = settings->eye;
    given.target = IS_GIVEN(settings, target) ? settings->target : arrangement_center(arrangement);
    return IS_GIVEN(settings, eye) ? given
                                   : frame_around_target(arrangement, given, best_side(facing, arrangement->grid));
}

Arrangement arrangement_make(const Settings *settings, const ModelStats *stats) {
    const ModelStats framed = part_to_frame(settings, *stats);
    const bool is_z_up = model_stats_stands_z_up(stats, settings);
    Arrangement arrangement = {.origin = transform_in_double(stats->origin, settings, is_z_up),
                               .transform = model_matrix(settings, is_z_up),
                               .grid = settings->instances};
    const lk_bounds one = within_range(lk_bounds_transform(framed.bounds, arrangement.transform));
    const lk_vec3 size = lk_vec3_sub(one.upper, one.lower);
    arrangement.spacing = 1.4f * lk_max(lk_max(size.x, size.z), size.y / 2);
    const float half_grid = arrangement.spacing * (float)(arrangement.grid - 1) / 2;
    const lk_vec3 to_corner_copy = {half_grid, 0, half_grid};
    arrangement.bounds = within_range(bounds_grown(one, to_corner_copy));
    arrangement.whole =
        within_range(bounds_grown(lk_bounds_transform(stats->bounds, arrangement.transform), to_corner_copy));
    arrangement.reach = framed.reach * largest_scale(settings) + lk_vec3_length(to_corner_copy);
    if (lk_bounds_radius(arrangement.bounds) < smallest_radius) {
        arrangement.bounds = bounds_grown(arrangement.bounds, lk_vec3_splat(1));
        arrangement.reach = 1;
    }
    arrangement.radius = lk_bounds_radius(arrangement.bounds);
    const lk_vec3 facing = stats->facing;
    arrangement.camera =
        make_camera(&arrangement, settings, is_z_up ? lk_vec3_make(facing.x, facing.z, -facing.y) : facing);
    return arrangement;
}

/* Pale hues a golden angle apart, so that neighbours differ and the model's own colours still show. */
static lk_vec3 tint(size_t index) {
    const float hue = (float)fmod((double)index * 0.381966, 1) * 2 * LK_PI, third = 2 * LK_PI / 3;
    const lk_vec3 wheel = {cosf(hue), cosf(hue - third), cosf(hue + third)};
    return lk_vec3_add(lk_vec3_splat(0.8f), lk_vec3_scale(wheel, 0.2f));
}

Instance arrangement_instance(const Arrangement *arrangement, size_t index) {
    if (arrangement->grid == 1) return (Instance){.matrix = arrangement->transform, .color = {1, 1, 1}};
    const size_t column = index % (size_t)arrangement->grid, row = index / (size_t)arrangement->grid;
    const float middle = (float)(arrangement->grid - 1) / 2;
    const lk_vec3 cell =
        lk_vec3_scale(lk_vec3_make((float)column - middle, 0, (float)row - middle), arrangement->spacing);
    return (Instance){.matrix = lk_mat4_mul(lk_mat4_translate(cell), arrangement->transform), .color = tint(index)};
}

Camera arrangement_frame(const Arrangement *arrangement) {
    Camera camera = arrangement->camera;
    camera.target = arrangement_center(arrangement);
    return frame_around_target(arrangement, camera, camera_axes(arrangement->camera).col[2]);
}
