/* A draw makes one copy of its mesh for each pair of an instance and a placement. The pair is joined here, so that
 * memory grows with the sum of their counts and not with the product. */
#include "blocks.glsl"

layout(set = SET_SHARED, binding = BINDING_INSTANCES, scalar) readonly buffer instance_block {
    TransformBlock instances[];
};
layout(set = SET_SHARED, binding = BINDING_PLACEMENTS, scalar) readonly buffer placement_block {
    TransformBlock placements[];
};

/* `condition ? a : b` without a branch. Lavapipe 22.3 recompiles a vertex shader that branches on a uniform for every
 * draw, and never frees the copies. */
mat3 choose(bool condition, mat3 a, mat3 b) {
    bvec3 first = bvec3(condition);
    return mat3(mix(b[0], a[0], first), mix(b[1], a[1], first), mix(b[2], a[2], first));
}

/* The model matrix of the result leads to positions relative to the eye. */
TransformBlock copy_transform(uint copy) {
    TransformBlock outer = instances[copy / draw.placement_count];
    TransformBlock inner = placements[draw.first_placement + copy % draw.placement_count];
    /* The eye is taken from the large translation before anything small is added, which would be rounded away. */
    precise vec3 from_outer = outer.model[3].xyz - frame.eye;
    precise vec3 translation = from_outer + mat3(outer.model) * inner.model[3].xyz;
    mat4 model = mat4(mat3(outer.model) * mat3(inner.model));
    model[3].xyz = translation;
    mat3 normal_matrix = outer.normal_matrix * inner.normal_matrix;
    return TransformBlock(model, choose(frame.look.model_matrix_for_normals, mat3(model), normal_matrix),
                          outer.color * inner.color, outer.orientation * inner.orientation);
}

vec3 copy_position(TransformBlock copy, vec3 position) {
    precise vec3 from_eye = mat3(copy.model) * position + copy.model[3].xyz;
    return from_eye;
}
