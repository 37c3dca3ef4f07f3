/* Skinning and morphing. */
#include "faults.h"
#include "unit/support/reference.h"

enum { MOST = 45, BONE_COUNT = 12, MOST_INFLUENCES = 8 };

typedef struct rig {
    lk_vertex rest[MOST];
    lk_vec3 offsets[3][MOST];
    float weights[MOST][MOST_INFLUENCES];
    uint32_t joints[MOST][MOST_INFLUENCES];
    unsigned char packed_joints[MOST * MOST_INFLUENCES * 4];
    lk_mat4 bones[BONE_COUNT];
    lk_morph morphs[3];
    lk_pose pose;
} rig;

static rig subject;
static lk_vec3 positions[MOST + 1], normals[MOST + 1];
static lk_vec4 tangents[MOST + 1];

static void pack_joints(void) {
    const lk_skin skin = subject.pose.skin;
    const size_t size = (size_t)skin.joint_bits / 8;
    for (size_t i = 0; i < MOST * skin.influences; i++) {
        const uint32_t wide = subject.joints[i / skin.influences][i % skin.influences];
        const uint16_t middle = (uint16_t)wide;
        const uint8_t narrow = (uint8_t)wide;
        memcpy(subject.packed_joints + i * size,
               size == 1   ? (const void *)&narrow
               : size == 2 ? (const void *)&middle
                           : &wide,
               size);
    }
}

/* The first half of the bones are stretched, the second half mirrored too. A vertex follows bones of one half. */
static void make_rig(size_t count, size_t influences, int joint_bits, size_t morph_count) {
    const lk_quat turn = any_rotation();
    for (size_t i = 0; i < BONE_COUNT; i++) {
        const lk_vec3 scale = {random_between(0.5f, 2) * (i < BONE_COUNT / 2 ? 1.0f : -1.0f), random_between(0.5f, 2),
                               3};
        subject.bones[i] = lk_mat4_from_trs(
            lk_trs_make(any_point(3), lk_quat_mul(turn, lk_quat_from_axis_angle(any_direction(), 0.6f)), scale));
    }
    for (size_t i = 0; i < MOST; i++) {
        const lk_vec3 normal = any_direction();
        const lk_vertex vertex = {
            any_point(2), normal, {0, 0}, lk_vec4_from_vec3(lk_vec3_perpendicular(normal), i % 3 ? 1 : -1)};
        subject.rest[i] = vertex;
        for (size_t k = 0; k < 3; k++) subject.offsets[k][i] = any_point(0.2f);
        for (size_t k = 0; k < MOST_INFLUENCES; k++) {
            subject.weights[i][k] = k > 0 && random_below(3) == 0 ? 0 : random_between(0.1f, 1);
            subject.joints[i][k] = random_below(BONE_COUNT / 2) + (i % 2 ? BONE_COUNT / 2 : 0);
        }
    }
    const lk_stream a = {&subject.offsets[0]->x, 0}, b = {&subject.offsets[1]->x, 0}, c = {&subject.offsets[2]->x, 0},
                    none = {NULL, 0};
    const lk_morph morphs[3] = {{a, b, c, 0.7f}, {b, b, b, 0}, {c, none, none, -0.4f}};
    memcpy(subject.morphs, morphs, sizeof morphs);
    const lk_pose pose = {{&subject.rest->position.x, sizeof(lk_vertex)},
                          {&subject.rest->normal.x, sizeof(lk_vertex)},
                          {&subject.rest->tangent.x, sizeof(lk_vertex)},
                          count,
                          subject.morphs,
                          morph_count,
                          {subject.bones,
                           influences ? BONE_COUNT : 0,
                           subject.packed_joints,
                           0,
                           joint_bits,
                           {subject.weights[0], sizeof *subject.weights},
                           influences}};
    subject.pose = pose;
    pack_joints();
}

static lk_mat4 blend_of(size_t vertex) {
    double sums[16] = {0}, total = 0;
    float floats[16];
    for (size_t k = 0; k < subject.pose.skin.influences; k++) {
        const double weight = subject.weights[vertex][k];
        if (weight == 0) continue;
        lk_mat4_to_floats(floats, subject.bones[subject.joints[vertex][k]]);
        for (size_t i = 0; i < 16; i++) sums[i] += weight * floats[i];
        total += weight;
    }
    if (total == 0) return lk_mat4_identity();
    for (size_t i = 0; i < 16; i++) floats[i] = (float)(sums[i] / total);
    return lk_mat4_from_floats(floats);
}

/* The normal must be that of the moved surface: across two directions that lay in it, and on its outside. */
static void check_vertex(size_t i) {
    lk_vertex rest = subject.rest[i];
    lk_vec3 tangent = lk_vec3_from_vec4(rest.tangent);
    if (subject.pose.morph_count > 0) {
        rest.position = lk_vec3_add(rest.position, lk_vec3_sub(lk_vec3_scale(subject.offsets[0][i], 0.7f),
                                                               lk_vec3_scale(subject.offsets[2][i], 0.4f)));
        rest.normal = lk_vec3_add(rest.normal, lk_vec3_scale(subject.offsets[1][i], 0.7f));
        tangent = lk_vec3_add(tangent, lk_vec3_scale(subject.offsets[2][i], 0.7f));
    }
    const exact_matrix blend = exact_from_mat4(blend_of(i));
    const lk_vec3 u = lk_vec3_perpendicular(rest.normal), v = lk_vec3_cross(rest.normal, u);
    const exact3 across = exact3_unit(exact3_cross(exact_apply(blend, u, 0), exact_apply(blend, v, 0)));
    const double mirror = exact3_dot(across, exact_apply(blend, rest.normal, 0)) < 0 ? -1 : 1;
    const exact3 moved = exact_apply(blend, tangent, 0);
    CHECK_EXACT3(positions[i], exact_apply(blend, rest.position, 1), 5e-6);
    CHECK_EXACT3(normals[i], exact3_mix(mirror, across, 0, across), 5e-6);
    CHECK_EXACT3(lk_vec3_from_vec4(tangents[i]), exact3_unit(exact3_mix(1, moved, -exact3_dot(moved, across), across)),
                 5e-6);
    CHECK_EQUAL(tangents[i].w, mirror * rest.tangent.w);
}

static void check_pose(void) {
    const size_t count = subject.pose.vertex_count, allocations = faults_allocation_count();
    positions[count].x = normals[count].x = tangents[count].x = 77;
    REQUIRE(lk_pose_vertices(positions, normals, tangents, &subject.pose) == LK_OK);
    for (size_t i = 0; i < count; i++) check_vertex(i);
    CHECK(positions[count].x == 77 && normals[count].x == 77 && tangents[count].x == 77);
    CHECK_EQUAL(faults_allocation_count(), allocations);
}

TEST(posed_frames_are_those_of_the_moved_surface_under_stretched_and_mirrored_bones) {
    static const size_t influences[] = {4, 4, 0, 1, 8};
    for (size_t i = 0; i < 4 * MOST; i++) {
        check_context("rig %d", (int)i);
        make_rig(i / 4 + 1, influences[i % 5], 8 << i % 3, i % 2 ? 3 : 0);
        check_pose();
    }
}

TEST(unweighted_vertices_stay_and_unweighted_joints_may_be_anything) {
    for (int bits = 8; bits <= 32; bits *= 2) {
        make_rig(MOST, 4, bits, 0);
        memset(subject.weights[3], 0, sizeof *subject.weights);
        subject.weights[20][2] = 0;
        subject.joints[20][2] = subject.joints[3][0] = UINT32_MAX;
        pack_joints();
        check_pose();
        subject.weights[20][2] = 0.1f;
        positions[0].x = 77;
        CHECK(lk_pose_vertices(positions, normals, tangents, &subject.pose) == LK_ERROR_INDEX && positions[0].x == 77);
    }
}

TEST(bones_that_flatten_cancel_or_vanish_still_give_orthonormal_frames) {
    for (int round = 0; round < 20; round++) {
        make_rig(MOST, 4, 16, 0);
        static const lk_vec3 scales[5] = {{1, 0, 1}, {0, 0, 0}, {1e-20f, 1e-20f, 1e-20f}, {1e20f, 1, -1}, {1, 1, 1}};
        const lk_mat4 bone = lk_mat4_mul(subject.bones[0], lk_mat4_scale(scales[round % 5]));
        for (size_t i = 0; i < BONE_COUNT; i++)
            subject.bones[i] =
                round % 5 == 4 && i % 2 ? lk_mat4_mul(bone, lk_mat4_scale(lk_vec3_make(-1, 1, 1))) : bone;
        subject.rest[11].normal = lk_vec3_splat(0);
        subject.rest[30].tangent = lk_vec4_from_vec3(subject.rest[30].normal, 1);
        REQUIRE(lk_pose_vertices(positions, normals, tangents, &subject.pose) == LK_OK);
        for (size_t i = 0; i < MOST; i++) {
            const lk_vec3 t = lk_vec3_from_vec4(tangents[i]);
            check_context("round %d, vertex %d", round, (int)i);
            CHECK_XYZ(lk_vec3_make(lk_vec3_length(normals[i]), lk_vec3_length(t), lk_vec3_dot(normals[i], t)), 1, 1, 0,
                      1e-5);
            CHECK(lk_vec3_is_finite(positions[i]) && fabsf(tangents[i].w) == 1);
        }
    }
}

TEST(posing_works_in_place_with_default_options_and_without_frames) {
    make_rig(MOST, 4, 16, 3);
    lk_pose pose = subject.pose;
    pose.skin.influences = 0;
    pose.skin.joint_bits = 0;
    pose.positions = (lk_stream){&positions->x, 0};
    pose.normals = (lk_stream){&normals->x, 0};
    pose.tangents = (lk_stream){&tangents->x, 0};
    for (size_t i = 0; i < MOST; i++) {
        positions[i] = subject.rest[i].position;
        normals[i] = subject.rest[i].normal;
        tangents[i] = subject.rest[i].tangent;
    }
    REQUIRE(lk_pose_vertices(positions, normals, tangents, &pose) == LK_OK);
    for (size_t i = 0; i < MOST; i++) check_vertex(i);
    for (int with_normals = 0; with_normals < 2; with_normals++) {
        memset(positions, 0, sizeof positions);
        if (with_normals) memset(normals, 0, sizeof normals);
        subject.pose.tangents.data = NULL;
        REQUIRE(lk_pose_vertices(positions, with_normals ? normals : NULL, NULL, &subject.pose) == LK_OK);
        for (size_t i = 0; i < MOST; i++) check_vertex(i);
    }
}

TEST(a_pose_that_lacks_something_is_refused) {
    make_rig(9, 4, 16, 1);
    lk_pose bad[14];
    const lk_stream odd = {&positions->x, 6}, none = {NULL, 0};
    const lk_morph morphs[4] = {
        {odd, none, none, 1}, {none, odd, none, 1}, {none, none, odd, 1}, {none, none, none, infinite()}};
    for (size_t i = 0; i < COUNT_OF(bad); i++) bad[i] = subject.pose;
    for (size_t i = 0; i < 4; i++) bad[i].morphs = &morphs[i];
    bad[4].positions = bad[5].normals = bad[6].tangents = bad[7].skin.weights = none;
    bad[8].morphs = NULL;
    bad[9].skin.bones = NULL;
    bad[10].skin.joints = NULL;
    bad[11].skin.joint_bits = 12;
    bad[12].skin.joint_stride = 7;
    bad[13].skin.influences = 257;
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        CHECK_EQUAL(lk_pose_vertices(positions, normals, tangents, &bad[i]), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_pose_vertices(NULL, normals, tangents, &subject.pose), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_pose_vertices(positions, NULL, tangents, &subject.pose), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_pose_vertices(positions, normals, tangents, NULL), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_pose_vertices(NULL, NULL, NULL, &(lk_pose){.vertex_count = 0}), LK_OK);
}
