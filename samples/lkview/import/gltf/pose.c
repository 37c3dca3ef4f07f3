/* A primitive's morph targets at their default weights, and then its skin. */
#include "import/gltf/gltf.h"

#include "base/memory.h"

#include <stdio.h>

enum { FRAME_ATTRIBUTE_COUNT = 3, SET_WIDTH = 4 };

/* ---------- Morph targets ---------- */

/* Gives each accessor the weights of all the targets that use it, so that it is read once. */
static bool weigh_accessors(const GltfPrimitive *primitive, Json targets, const char *name) {
    Json target = json_first(targets), weight = json_first(primitive->part->pose.weights);
    for (; json_exists(target) && json_exists(weight); target = json_next(target), weight = json_next(weight)) {
        const Json reference = json_member(target, name);
        if (!json_exists(reference) || json_number(weight, 0) == 0) continue;
        GltfItem *item = gltf_item(primitive->gltf, GLTF_ACCESSOR, reference);
        if (!item) return false;
        item->weight += (float)json_number(weight, 0);
    }
    return true;
}

bool gltf_morph(void *floats, size_t width, const GltfPrimitive *primitive, const char *name, bool are_fractions) {
    if (!json_exists(primitive->part->pose.weights)) return true;
    const Json targets = json_member(primitive->json, "targets");
    float *sums = NULL;
    memcpy(&sums, floats, sizeof sums);
    if (!weigh_accessors(primitive, targets, name)) return false;
    Json target = json_first(targets), weight = json_first(primitive->part->pose.weights);
    for (; json_exists(target) && json_exists(weight); target = json_next(target), weight = json_next(weight)) {
        const Json reference = json_member(target, name);
        if (!json_exists(reference) || json_number(weight, 0) == 0) continue;
        GltfItem *item = gltf_item(primitive->gltf, GLTF_ACCESSOR, reference);
        Accessor offsets;
        if (item->weight == 0) continue;
        if (!gltf_target_attribute(&offsets, primitive, reference, width < 3 ? width : 3)) return false;
        if (!sums) sums = memory_allocate_zeroed(primitive->vertices.count, width * sizeof *sums);
        if (!sums) return source_out_of_memory(primitive->gltf->source);
        memcpy(floats, &sums, sizeof sums);
        offsets.normalized |= are_fractions;
        accessor_add(sums, width, item->weight, &offsets, primitive->vertices);
        item->weight = 0;
    }
    return true;
}

static bool morph_frames(const GltfPrimitive *primitive) {
    static const char *const names[FRAME_ATTRIBUTE_COUNT] = {"POSITION", "NORMAL", "TANGENT"};
    float *sums[FRAME_ATTRIBUTE_COUNT] = {0};
    bool done = true;
    for (size_t i = 0; done && i < FRAME_ATTRIBUTE_COUNT; i++)
        done = gltf_morph(&sums[i], 3, primitive, names[i], false);
    if (done) mesh_morph(primitive->mesh, sums[0], sums[1], sums[2]);
    for (size_t i = 0; i < FRAME_ATTRIBUTE_COUNT; i++) memory_free(sums[i]);
    return done;
}

/* ---------- Skins ---------- */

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
    accessor_read_wholes(skin->joints + first, SET_WIDTH, skin->influences, &set->joints, vertices);
    for (size_t i = 0; i < vertices.count; i++)
        for (size_t k = 0, at = i * skin->influences + first; k < SET_WIDTH; k++, at++)
            primitive->gltf->lost_joint_count += skin->weights[at] > 0 && skin->joints[at] >= skin->bone_count;
}

static bool apply_skin(const GltfPrimitive *primitive) {
    GltfPart *part = primitive->part;
    InfluenceSet sets[MAX_INFLUENCES / SET_WIDTH];
    size_t set_count = 0;
    if (!find_sets(sets, &set_count, primitive)) return false;
    if (set_count == 0) return true;
    const size_t influences = set_count * SET_WIDTH;
    const Skin skin = {part->pose.bones, part->pose.bone_count,
                       memory_allocate(primitive->vertices.count, influences * sizeof *skin.joints),
                       memory_allocate(primitive->vertices.count, influences * sizeof *skin.weights), influences};
    bool has_memory = skin.joints && skin.weights;
    for (size_t i = 0; has_memory && i < set_count; i++) read_set(&skin, i * SET_WIDTH, &sets[i], primitive);
    has_memory = has_memory && mesh_skin(primitive->mesh, &part->world, &skin);
    part->is_skinned = true;
    memory_free(skin.joints);
    memory_free(skin.weights);
    return has_memory || source_out_of_memory(primitive->gltf->source);
}

bool gltf_pose(const GltfPrimitive *primitive) {
    return morph_frames(primitive) && (!primitive->part->pose.bones || apply_skin(primitive));
}
