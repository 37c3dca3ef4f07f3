/* A primitive's morph targets at their default weights, and then its skin. */
#include "import/gltf/gltf.h"

#include "base/memory.h"

#include <stdio.h>

enum { MORPHED_COUNT = 3, SET_WIDTH = 4 };

/* Adds a target's share to the sums, so that a face with a hundred targets costs the memory of one. */
static bool add_target(float *sums[MORPHED_COUNT], const GltfPrimitive *primitive, Json target, float weight) {
    static const char *const names[MORPHED_COUNT] = {"POSITION", "NORMAL", "TANGENT"};
    const size_t count = 3 * primitive->vertices.count;
    for (size_t i = 0; i < MORPHED_COUNT; i++) {
        Accessor accessor;
        float *offsets = NULL;
        if (!gltf_target_attribute(&accessor, primitive, target, names[i]) ||
            !gltf_read_attribute(&offsets, primitive, &accessor, 3))
            return false;
        if (!offsets) continue;
        if (!sums[i]) sums[i] = memory_allocate_zeroed(count, sizeof(float));
        for (size_t k = 0; sums[i] && k < count; k++) sums[i][k] += weight * offsets[k];
        memory_free(offsets);
        if (!sums[i]) return source_out_of_memory(primitive->gltf->source);
    }
    return true;
}

static bool apply_morphs(const GltfPrimitive *primitive, Json weights) {
    float *sums[MORPHED_COUNT] = {0};
    bool done = true;
    Json target = json_first(json_member(primitive->json, "targets")), weight = json_first(weights);
    for (; done && json_exists(target) && json_exists(weight); target = json_next(target), weight = json_next(weight)) {
        const float share = (float)json_number(weight, 0);
        done = share == 0 || add_target(sums, primitive, target, share);
    }
    if (done) mesh_morph(primitive->mesh, sums[0], sums[1], sums[2]);
    for (size_t i = 0; i < MORPHED_COUNT; i++) memory_free(sums[i]);
    return done;
}

typedef struct InfluenceSet {
    Accessor joints, weights;
} InfluenceSet;

static bool find_sets(InfluenceSet *sets, size_t *count, const GltfPrimitive *primitive) {
    for (*count = 0; *count < MAX_INFLUENCES / SET_WIDTH; (*count)++) {
        InfluenceSet *set = &sets[*count];
        char joints[32], weights[32];
        (void)snprintf(joints, sizeof joints, "JOINTS_%zu", *count);
        (void)snprintf(weights, sizeof weights, "WEIGHTS_%zu", *count);
        if (!gltf_attribute(&set->joints, primitive, joints, SET_WIDTH) ||
            !gltf_attribute(&set->weights, primitive, weights, SET_WIDTH))
            return false;
        if (!json_exists(set->joints.json) || !json_exists(set->weights.json)) break;
        set->weights.normalized = true;
    }
    return true;
}

static void read_set(const Skin *skin, size_t first, const InfluenceSet *set, const GltfPrimitive *primitive) {
    const Selection vertices = primitive->vertices;
    accessor_read(skin->weights + first, SET_WIDTH, skin->influences, &set->weights, vertices);
    for (size_t i = 0; i < vertices.count; i++) {
        for (size_t k = 0, at = i * skin->influences + first; k < SET_WIDTH; k++, at++) {
            skin->joints[at] = accessor_whole(&set->joints, vertices.numbers ? vertices.numbers[i] : i, k);
            primitive->gltf->lost_joint_count += skin->weights[at] > 0 && skin->joints[at] >= skin->bone_count;
        }
    }
}

static bool apply_skin(const GltfPrimitive *primitive, const GltfUse *use, Transform *world) {
    InfluenceSet sets[MAX_INFLUENCES / SET_WIDTH];
    size_t set_count = 0;
    if (!find_sets(sets, &set_count, primitive)) return false;
    if (set_count == 0) return true;
    const size_t influences = set_count * SET_WIDTH;
    const Skin skin = {use->bones, use->bone_count,
                       memory_allocate(primitive->vertices.count, influences * sizeof *skin.joints),
                       memory_allocate(primitive->vertices.count, influences * sizeof *skin.weights), influences};
    bool has_memory = skin.joints && skin.weights;
    for (size_t i = 0; has_memory && i < set_count; i++) read_set(&skin, i * SET_WIDTH, &sets[i], primitive);
    has_memory = has_memory && mesh_skin(primitive->mesh, world, &skin);
    memory_free(skin.joints);
    memory_free(skin.weights);
    return has_memory || source_out_of_memory(primitive->gltf->source);
}

bool gltf_pose(const GltfPrimitive *primitive, const GltfUse *use, Transform *world) {
    return apply_morphs(primitive, use->weights) && (!use->bones || apply_skin(primitive, use, world));
}
