#include "app/stage.h"

#include "app/position.h"

static const float smallest_radius = 1e-18f, largest_coordinate = 1e18f;

static void turn_in_plane(double *a, double *b, double degrees) {
    const double angle = fmod(degrees, 360) * (acos(-1) / 180), first = *a;
    *a = first * cos(angle) - *b * sin(angle);
    *b = first * sin(angle) + *b * cos(angle);
}

/* A float matrix would move a survey origin by decimetres. */
static DVec3 transform_in_double(DVec3 point, const Settings *settings) {
    const DVec3 scale = setting_triple(settings, FLAG_SCALE), degrees = setting_triple(settings, FLAG_ROTATE);
    DVec3 moved = {point.x * scale.x, point.y * scale.y, point.z * scale.z};
    turn_in_plane(&moved.y, &moved.z, degrees.x);
    turn_in_plane(&moved.z, &moved.x, degrees.y);
    turn_in_plane(&moved.x, &moved.y, degrees.z);
    return moved;
}

/* Its columns come from the same function as the origin, so the two agree. */
static lk_mat4 model_matrix(const Settings *settings) {
    const DVec3 axes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    lk_mat3 linear;
    for (size_t i = 0; i < 3; i++) linear.col[i] = dvec3_to_vec3(transform_in_double(axes[i], settings));
    return lk_mat4_from_mat3(linear, lk_vec3_splat(0));
}

static float largest_scale(const Settings *settings) {
    const DVec3 scale = setting_triple(settings, FLAG_SCALE);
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

static float aspect_of(const Settings *settings) {
    return (float)setting_whole(settings, FLAG_SIZE, 0) / (float)setting_whole(settings, FLAG_SIZE, 1);
}

/* The built-in scene is a low heap on a round floor, so the top of its bounds and of its ball are nearly empty. */
static Outline part_to_frame(const Settings *settings, Outline whole) {
    if (!content_is_built_in(settings)) return whole;
    whole.bounds.upper.y = lk_lerp(whole.bounds.lower.y, whole.bounds.upper.y, 0.5f);
    whole.reach *= lk_clamp(1 / aspect_of(settings), 0.86f, 1);
    return whole;
}

Stage stage_make(const Settings *settings, const Outline *subject) {
    const Outline framed = part_to_frame(settings, *subject);
    Stage stage = {.origin = transform_in_double(subject->origin, settings),
                   .transform = model_matrix(settings),
                   .grid = setting_whole(settings, FLAG_INSTANCES, 0)};
    const lk_bounds one = within_range(lk_bounds_transform(framed.bounds, stage.transform));
    const lk_vec3 size = lk_vec3_sub(one.upper, one.lower);
    stage.spacing = 1.4f * lk_max(lk_max(size.x, size.z), size.y / 2);
    const float half_grid = stage.spacing * (float)(stage.grid - 1) / 2;
    const lk_vec3 to_corner_copy = {half_grid, 0, half_grid};
    stage.bounds = within_range(bounds_grown(one, to_corner_copy));
    stage.reach = framed.reach * largest_scale(settings) + lk_vec3_length(to_corner_copy);
    if (lk_bounds_radius(stage.bounds) < smallest_radius) {
        stage.bounds = bounds_grown(stage.bounds, lk_vec3_splat(1));
        stage.reach = 1;
    }
    stage.radius = lk_bounds_radius(stage.bounds);
    stage.backward = best_side(subject->facing, stage.grid);
    return stage;
}

DVec3 stage_center(const Stage *stage) { return position_moved(stage->origin, lk_bounds_center(stage->bounds)); }

/* Pale hues a golden angle apart, so that neighbours differ and the model's own colours still show. */
static lk_vec3 tint(size_t index) {
    const float hue = (float)fmod((double)index * 0.381966, 1) * 2 * LK_PI, third = 2 * LK_PI / 3;
    const lk_vec3 wheel = {cosf(hue), cosf(hue - third), cosf(hue + third)};
    return lk_vec3_add(lk_vec3_splat(0.8f), lk_vec3_scale(wheel, 0.2f));
}

Instance stage_instance(const Stage *stage, size_t index) {
    if (stage->grid == 1) return (Instance){.matrix = stage->transform, .color = {1, 1, 1}};
    const size_t column = index % (size_t)stage->grid, row = index / (size_t)stage->grid;
    const float middle = (float)(stage->grid - 1) / 2;
    const lk_vec3 cell = lk_vec3_scale(lk_vec3_make((float)column - middle, 0, (float)row - middle), stage->spacing);
    return (Instance){.matrix = lk_mat4_mul(lk_mat4_translate(cell), stage->transform), .color = tint(index)};
}

static Camera frame_around_target(const Stage *stage, Camera from, lk_vec3 backward) {
    const lk_mat4 to_target = lk_mat4_translate(position_offset(from.target, stage->origin));
    const lk_bounds around_target = lk_bounds_transform(stage->bounds, to_target);
    return camera_frame(from, backward, around_target, stage->reach + lk_vec3_length(lk_bounds_center(around_target)));
}

Camera stage_camera(const Stage *stage, const Settings *settings) {
    const Camera given = {.eye = setting_triple(settings, FLAG_EYE),
                          .target = setting_given(settings, FLAG_TARGET) ? setting_triple(settings, FLAG_TARGET)
                                                                         : stage_center(stage),
                          .fov = lk_radians(setting_number(settings, FLAG_FOV)),
                          .aspect = aspect_of(settings)};
    return setting_given(settings, FLAG_EYE) ? given : frame_around_target(stage, given, stage->backward);
}

Camera stage_frame(const Stage *stage, Camera from) {
    const lk_vec3 backward = camera_axes(from).col[2];
    from.target = stage_center(stage);
    return frame_around_target(stage, from, backward);
}
