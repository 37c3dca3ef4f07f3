#include "model/placing.h"

#include "base/memory.h"

#include <float.h>

const Transform transform_identity = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};

Transform transform_make(const double translation[3], const double rotation[4], const double scale[3]) {
    const double x = rotation[0], y = rotation[1], z = rotation[2], w = rotation[3];
    const double squared = x * x + y * y + z * z + w * w, s = squared > 0 ? 2 / squared : 0;
    Transform made = {{{1 - s * (y * y + z * z), s * (x * y - z * w), s * (x * z + y * w), translation[0]},
                       {s * (x * y + z * w), 1 - s * (x * x + z * z), s * (y * z - x * w), translation[1]},
                       {s * (x * z - y * w), s * (y * z + x * w), 1 - s * (x * x + y * y), translation[2]}}};
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++) made.rows[row][column] *= scale[column];
    return made;
}

Transform transform_compose(const Transform *parent, const Transform *child) {
    Transform product = {0};
    for (int row = 0; row < 3; row++) {
        product.rows[row][3] = parent->rows[row][3];
        for (int column = 0; column < 4; column++)
            for (int k = 0; k < 3; k++) product.rows[row][column] += parent->rows[row][k] * child->rows[k][column];
    }
    return product;
}

bool transform_fits_floats(const Transform *transform) {
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++)
            if (!(fabs(transform->rows[row][column]) <= FLT_MAX)) return false;
    return true;
}

static DVec3 column_of(const Transform *transform, int column) {
    return (DVec3){transform->rows[0][column], transform->rows[1][column], transform->rows[2][column]};
}

lk_mat4 transform_narrow(const Transform *transform, DVec3 origin) {
    lk_mat3 linear;
    for (int i = 0; i < 3; i++) linear.col[i] = dvec3_offset(column_of(transform, i), (DVec3){0});
    return lk_mat4_from_mat3(linear, dvec3_offset(column_of(transform, 3), origin));
}

Transform transform_widen(lk_mat4 matrix) {
    const lk_vec4 a = matrix.col[0], b = matrix.col[1], c = matrix.col[2], d = matrix.col[3];
    return (Transform){{{a.x, b.x, c.x, d.x}, {a.y, b.y, c.y, d.y}, {a.z, b.z, c.z, d.z}}};
}

DVec3 dbounds_origin(DBounds bounds) {
    const DVec3 lower = bounds.lower, upper = bounds.upper;
    const double size = fmax(upper.x - lower.x, fmax(upper.y - lower.y, upper.z - lower.z));
    const DVec3 middle = {(lower.x + upper.x) / 2, (lower.y + upper.y) / 2, (lower.z + upper.z) / 2};
    return (DVec3){fabs(middle.x) > size ? middle.x : 0, fabs(middle.y) > size ? middle.y : 0,
                   fabs(middle.z) > size ? middle.z : 0};
}

Placement *placer_add(Placer *placer, uint32_t mesh_index, const Transform *world) {
    const size_t index = placer->model->placement_count;
    if (!memory_reserve(&placer->translations, &placer->capacity, index + 1, sizeof(DVec3))) return NULL;
    placer->translations[index] = column_of(world, 3);
    Placement *added = model_add_placement(placer->model, mesh_index);
    if (added) added->matrix = transform_narrow(world, (DVec3){0});
    return added;
}

/* The point of the range that is nearest to zero, if floats are coarse there. No translation grows. */
static double origin_between(double lower, double upper) {
    const double nearest = fmin(fmax(0, lower), upper);
    return fabs(nearest) >= 1024 ? nearest : 0;
}

void placer_finish(Placer *placer) {
    Model *model = placer->model;
    DBounds bounds = dbounds_empty();
    for (size_t i = 0; i < model->placement_count; i++) dbounds_add(&bounds, placer->translations[i]);
    if (model->placement_count > 0)
        model->origin =
            (DVec3){origin_between(bounds.lower.x, bounds.upper.x), origin_between(bounds.lower.y, bounds.upper.y),
                    origin_between(bounds.lower.z, bounds.upper.z)};
    for (size_t i = 0; i < model->placement_count; i++)
        model->placements[i].matrix.col[3] = lk_vec4_from_vec3(dvec3_offset(placer->translations[i], model->origin), 1);
    memory_free(placer->translations);
    *placer = (Placer){0};
}
