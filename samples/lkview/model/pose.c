#include "model/pose.h"

#include "base/memory.h"

#include <stdlib.h>

static lk_stream stream_from(const float *floats, size_t first) {
    return (lk_stream){floats ? floats + first : NULL, 0};
}

/* Vertices go one by one, so that those which meet at a seam stay equal to the bit, and can be welded. The arguments
 * are right by construction, and the header allocates nothing for this. */
static void pose_vertex(ModelMesh *mesh, size_t i, lk_pose pose) {
    lk_vec3 *normal = mesh->normals ? &mesh->normals[i] : NULL;
    lk_vec4 *tangent = mesh->tangents ? &mesh->tangents[i] : NULL;
    pose.positions.data = &mesh->positions[i].x;
    pose.normals.data = (const float *)normal;
    pose.tangents.data = (const float *)tangent;
    pose.vertex_count = 1;
    (void)lk_pose_vertices(&mesh->positions[i], normal, tangent, &pose);
}

void mesh_morph(ModelMesh *mesh, const float *positions, const float *normals, const float *tangents) {
    for (size_t i = 0; (positions || normals || tangents) && i < mesh->vertex_count; i++) {
        const lk_morph morph = {stream_from(positions, 3 * i), stream_from(normals, 3 * i),
                                stream_from(tangents, 3 * i), 1};
        pose_vertex(mesh, i, (lk_pose){.morphs = &morph, .morph_count = 1});
    }
}

/* Gives vertices without weights to the bone after the skin's last, and adds up each bone's weights. */
static void tidy_weights(double *totals, const Skin *skin, size_t vertex_count) {
    for (size_t first = 0; first < vertex_count * skin->influences; first += skin->influences) {
        bool has_weight = false;
        for (size_t i = first; i < first + skin->influences; i++) {
            const bool counts = skin->weights[i] > 0 && skin->joints[i] < skin->bone_count;
            skin->weights[i] = counts ? lk_min(skin->weights[i], 1e30f) : 0;
            if (counts) totals[skin->joints[i]] += (double)skin->weights[i];
            has_weight |= counts;
        }
        if (has_weight) continue;
        skin->joints[first] = (uint32_t)skin->bone_count;
        skin->weights[first] = 1;
        totals[skin->bone_count]++;
    }
}

/* The mesh is placed at its heaviest bone, which keeps its vertices small. If that bone mirrors, so does the placement,
 * which turns the faces the right way out. */
static void choose_place(lk_mat4 *bones, Transform *world, const double *totals, const Skin *skin) {
    size_t heaviest = 0;
    for (size_t i = 1; i <= skin->bone_count; i++)
        if (totals[i] > totals[heaviest]) heaviest = i;
    const Transform node = *world, *anchor = heaviest < skin->bone_count ? &skin->bones[heaviest] : &node;
    const DVec3 origin = {anchor->rows[0][3], anchor->rows[1][3], anchor->rows[2][3]};
    const float side = lk_mat4_is_mirrored(transform_narrow(anchor, origin)) ? -1 : 1;
    *world = (Transform){{{side, 0, 0, origin.x}, {0, 1, 0, origin.y}, {0, 0, 1, origin.z}}};
    for (size_t i = 0; i <= skin->bone_count; i++)
        bones[i] = lk_mat4_mul(lk_mat4_scale(lk_vec3_make(side, 1, 1)),
                               transform_narrow(i < skin->bone_count ? &skin->bones[i] : &node, origin));
}

static bool blend_bones(ModelMesh *mesh, Transform *world, const Skin *skin) {
    lk_mat4 *bones = memory_allocate(skin->bone_count + 1, sizeof *bones);
    double *totals = memory_allocate_zeroed(skin->bone_count + 1, sizeof *totals);
    const bool has_memory = bones && totals;
    if (has_memory) {
        tidy_weights(totals, skin, mesh->vertex_count);
        choose_place(bones, world, totals, skin);
        lk_skin one = {
            .bones = bones, .bone_count = skin->bone_count + 1, .joint_bits = 32, .influences = skin->influences};
        for (size_t i = 0; i < mesh->vertex_count; i++) {
            one.joints = skin->joints + i * skin->influences;
            one.weights.data = skin->weights + i * skin->influences;
            pose_vertex(mesh, i, (lk_pose){.skin = one});
        }
    }
    memory_free(bones);
    memory_free(totals);
    return has_memory;
}

static int by_number(const void *first, const void *second) {
    const uint32_t a = *(const uint32_t *)first, b = *(const uint32_t *)second;
    return (a > b) - (a < b);
}

/* Makes `few` a skin of only the bones that the joints name, in their order. `used` has room for all the joints. */
static void keep_used_bones(Skin *few, Transform *bones, uint32_t *used, size_t joint_count) {
    size_t count = 0;
    memcpy(used, few->joints, joint_count * sizeof *used);
    qsort(used, joint_count, sizeof *used, by_number);
    for (size_t i = 0; i < joint_count && used[i] < few->bone_count; i++) {
        if (count > 0 && used[i] == used[count - 1]) continue;
        bones[count] = few->bones[used[i]];
        used[count++] = used[i];
    }
    for (uint32_t *joint = few->joints; joint < few->joints + joint_count; joint++) {
        const uint32_t *found = bsearch(joint, used, count, sizeof *used, by_number);
        *joint = found ? (uint32_t)(found - used) : UINT32_MAX;
    }
    few->bones = bones;
    few->bone_count = count;
}

/* Many small meshes may share one large skeleton, and each must cost only what it uses. */
bool mesh_skin(ModelMesh *mesh, Transform *world, const Skin *skin) {
    const size_t joint_count = mesh->vertex_count * skin->influences;
    if (skin->bone_count <= joint_count) return blend_bones(mesh, world, skin);
    Transform *bones = memory_allocate(joint_count, sizeof *bones);
    uint32_t *used = memory_allocate(joint_count, sizeof *used);
    Skin few = *skin;
    if (bones && used) keep_used_bones(&few, bones, used, joint_count);
    const bool has_memory = bones && used && blend_bones(mesh, world, &few);
    memory_free(bones);
    memory_free(used);
    return has_memory;
}
