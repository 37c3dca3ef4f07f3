/* glTF's nodes, instances and poses. */
#include "faults.h"
#include "model/pose.h"
#include "viewer/import_support.h"

TEST(nested_nodes_share_a_mesh_and_keep_millimetres_far_from_the_origin) {
    REQUIRE(import_gltf((gltf_card){.nodes = "{'translation':[600000,0,-5000000],'scale':[2,2,2],'children':[1,2]},"
                                             "{'mesh':0},{'mesh':0,'translation':[0.001,3,0],'scale':[-1,1,1]}"}));
    REQUIRE(loaded.mesh_count == 1 && loaded.placement_count == 2);
    const lk_mat4 mirrored = loaded.placements[1].matrix;
    CHECK(mirrored.col[0].x == -2 && mirrored.col[1].y == 2 && mirrored.col[3].y == 6 && mirrored.col[3].z == 0);
    CHECK_NEAR(loaded.origin.x + (double)mirrored.col[3].x, 600000.002, 1e-6);
    CHECK_EQUAL(loaded.origin.z, -5000000);
}

TEST(a_gltf_node_scales_then_turns_then_moves_or_has_a_matrix) {
    const char *const nodes[] = {"{'mesh':0,'scale':[2,3,1],'rotation':[0,0,3,3],'translation':[10,0,5]}",
                                 "{'mesh':0,'matrix':[0,2,0,0,-3,0,0,0,0,0,1,0,10,0,5,1]}"};
    for (size_t i = 0; i < COUNT(nodes); i++) {
        REQUIRE(import_gltf((gltf_card){.nodes = nodes[i]}));
        CHECK_VEC3(placed_corner(0, 1), 13, 2, 5);
    }
}

TEST(a_hidden_gltf_node_hides_its_descendants_and_one_outside_the_scene_is_not_drawn) {
    check_card(import_gltf((gltf_card){
        .nodes =
            "{'mesh':0,'children':[1]},{'mesh':0,'children':[2],'extensions':{'KHR_node_visibility':{'visible':false}}},{'mesh':0},{'mesh':0}"}));
    CHECK_CONTAINS(said.warnings, "meshes of hidden nodes are not drawn: 2");
}

TEST(gltf_instances_are_placed_inside_their_node) {
    const float numbers[] = {
        0, 0, 0,    4, 0, 0, /* turns */ 0, 0, 0, 1, 0, 0, 1, 1, /* scales */ 1, 1, 1, 3, 1, 1, /* colours */ 1,
        1, 1, 0.5f, 9, -1};
    const gltf_card card = {
        DATA(numbers),
        .nodes =
            "{'mesh':0,'scale':[2,2,2],'extensions':{'EXT_mesh_gpu_instancing':{'attributes':{'TRANSLATION':11,'ROTATION':12,'SCALE':13,'_COLOR_0':14}}}}",
        .accessors = ACCESSOR(0, 5126, 2, VEC3, "") ACCESSOR(24, 5126, 2, VEC4, "") ACCESSOR(56, 5126, 2, VEC3, "")
            ACCESSOR(80, 5126, 2, VEC3, "")};
    check_bounds(import_gltf(card), (lk_vec3){-2, -6, 0}, (lk_vec3){10, 6, 0});
    REQUIRE(loaded.mesh_count == 1 && loaded.placement_count == 2 && said.report.warning_count == 0);
    CHECK_VEC3(placed_corner(1, 1), 10, 6, 0);
    CHECK_VEC3(loaded.placements[1].color, 0.5f, 1, 0);
    check_bounds(import_edited_gltf(card, "'ROTATION':12,", ""), (lk_vec3){-2, -2, 0}, (lk_vec3){14, 2, 0});
    check_refused(import_edited_gltf(card, "'SCALE':13", "'SCALE':0"), "they do not agree on the number of instances");
    check_refused(import_edited_gltf(card, "'ROTATION':12", "'ROTATION':11"), "must have 4 numbers");
    check_refused(import_edited_gltf(card, "[2,2,2]", "[3e38,2,2]"), "its transform is not finite");
}

/* Target 0 adds the positions to themselves and the tangents to the normals; target 1 adds the normals. */
TEST(default_morph_weights_apply_and_a_nodes_own_replace_those_of_its_mesh) {
    const gltf_card card = {.attributes = ",'NORMAL':1,'TANGENT':3",
                            .mesh = "'weights':[0.5,0],",
                            .indices = "'indices':9,'targets':[{'POSITION':0,'NORMAL':3,'TANGENT':3},{'POSITION':1}]",
                            .nodes = "{'mesh':0,'children':[1,2]},{'mesh':0,'weights':[1,-3]},{'mesh':0}"};
    REQUIRE(import_gltf(card) && loaded.mesh_count == 2 && loaded.placement_count == 3);
    CHECK_VEC3(placed_corner(0, 2), 1.5f, 1.5f, 0);
    CHECK_VEC3(placed_corner(1, 2), 2, 2, -3);
    CHECK_VEC3(placed_corner(2, 2), 1.5f, 1.5f, 0);
    CHECK_VEC3(loaded.meshes[1].normals[0], 0.70711f, 0, 0.70711f);
    check_refused(import_edited_gltf(card, "{'POSITION':1}", "{'POSITION':2}"), "targets[1].POSITION");
}

TEST(colours_morph_in_any_type_and_only_four_numbers_change_their_alpha) {
    const struct {
        float rgb[4][3];
        int8_t rgba[4][4];
        uint32_t place;
        int16_t sparse[4];
    } offsets[] = {{{{-0.5f, 0, 1}, {4, 0, 0}}, {{0, 0, 0, -127}}, 2, {32767, 0, -32767}}};
    REQUIRE(import_gltf((gltf_card){
        DATA(offsets), .attributes = ",'COLOR_0':6", .mesh = "'weights':[0.5,0.25,0.75],",
        .indices = "'indices':9,'targets':[{'COLOR_0':11},{'COLOR_0':12},{'COLOR_0':13}]",
        .accessors = ACCESSOR(0, 5126, 4, VEC3, "") ACCESSOR(
            48, 5120, 4, VEC4,
            ",'normalized':true") ",{'componentType':5122,'count':4,'type':'VEC3','normalized':true,'sparse':{'count':1,"
                                  "'indices':{'bufferView':10,'byteOffset':64,'componentType':5125},'values':{'bufferView':10,'byteOffset':68}}}"}));
    const lk_vec4 right[] = {{0.25f, 0, 0.5f, 0.75f}, {1, 1, 0, 1}, {0.75f, 0, 0.25f, 1}, {1, 1, 1, 1}};
    CHECK(memcmp(loaded.meshes[0].colors, right, sizeof right) == 0);
}

/* Corner 1 is at (1, 1) in the first set, and at (0, 1) in the second. */
TEST(each_set_of_uvs_morphs_by_its_own_targets_and_a_stand_in_by_those_of_the_first) {
    const gltf_card card = {.attributes = ",'TEXCOORD_0':2,'TEXCOORD_1':4",
                            .mesh = "'weights':[0.5,2],",
                            .indices = "'indices':9,'targets':[{'TEXCOORD_0':7},{'TEXCOORD_1':2,'COLOR_0':6}]",
                            .material = "'normalTexture':{'index':1},'emissiveTexture':{'index':0,'texCoord':1}"};
    REQUIRE(import_gltf(card) && loaded.meshes[0].second_uvs && !loaded.meshes[0].colors);
    CHECK(loaded.meshes[0].uvs[1].x == 1.5f && loaded.meshes[0].uvs[1].y == 1.5f);
    CHECK(loaded.meshes[0].second_uvs[1].x == 2 && loaded.meshes[0].second_uvs[1].y == 3);
    REQUIRE(import_edited_gltf(card, ",'TEXCOORD_1':4", ""));
    CHECK_EQUAL(loaded.meshes[0].second_uvs[1].x, 1.5f);
    REQUIRE(import_edited_gltf(card, "{'TEXCOORD_0':7},{", "{'TEXCOORD_0':7},{'TEXCOORD_0':7,"));
    CHECK_EQUAL(loaded.meshes[0].uvs[1].x, 3.5f);
}

/* The triangle is vertices 0, 2 and 3. The target is the normals, but for its values for vertices 3 and 1. */
TEST(a_sparse_target_over_other_data_moves_the_vertices_that_a_primitive_uses) {
    const float sparse[] = {3, 1, 0, 5, 0, 7, 7, 7};
    REQUIRE(import_gltf((gltf_card){
        DATA(sparse), .mesh = "'weights':[2],", .indices = "'indices':11,'targets':[{'POSITION':12}]",
        .accessors = ",{'bufferView':9,'byteOffset':6,'componentType':5123,'count':3,'type':'SCALAR'},"
                     "{'bufferView':1,'componentType':5126,'count':4,'type':'VEC3','sparse':{'count':2,"
                     "'indices':{'bufferView':10,'componentType':5126},'values':{'bufferView':10,'byteOffset':8}}}"}));
    CHECK_VEC3(placed_corner(0, 0), -1, -1, 2);
    CHECK_VEC3(placed_corner(0, 1), 1, 1, 2);
    CHECK_VEC3(placed_corner(0, 2), -1, 11, 0);
}

/* The lower corners follow joint 0. Corner 2 follows joint 1, and corner 3 both, by a second set. */
static gltf_card skinned_card(const char *nodes) {
    static const struct {
        uint8_t joints[2][4][4], weights[2][4][4];
        float inverses[2][16];
    } skin[] = {
        {{{{0}, {0}, {9, 1}, {0}}, {{0}, {0}, {0}, {1}}},
         {{{255}, {255}, {0, 255}, {100}}, {{0}, {0}, {0}, {100}}},
         {{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}, {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -1, 0, 1}}}};
    return (gltf_card){DATA(skin), .nodes = nodes, .more = "'skins':[{'joints':[1,2],'inverseBindMatrices':15}],",
                       .attributes = ",'NORMAL':1,'JOINTS_0':11,'JOINTS_1':12,'WEIGHTS_0':13,'WEIGHTS_1':14",
                       .accessors = ACCESSOR(0, 5121, 4, VEC4, "") ACCESSOR(16, 5121, 4, VEC4, "") ACCESSOR(
                           32, 5121, 4, VEC4, "") ACCESSOR(48, 5121, 4, VEC4, "") ACCESSOR(64, 5126, 2, MAT4, "")};
}

TEST(a_skinned_mesh_stands_where_its_joints_put_it_and_not_where_its_node_is) {
    const gltf_card card = skinned_card(
        "{'mesh':0,'skin':0,'scale':[9,9,9]},{'children':[2],'translation':[7,0,0]},{'translation':[0,3,0]}");
    REQUIRE(import_gltf(card) && said.report.warning_count == 0);
    CHECK_VEC3(placed_corner(0, 0), 6, -1, 0);
    CHECK_VEC3(placed_corner(0, 2), 8, 3, 0);
    CHECK_VEC3(placed_corner(0, 5), 6, 2, 0);
    check_bounds(import_edited_gltf(card, ",'inverseBindMatrices':15", ""), (lk_vec3){6, -1, 0}, (lk_vec3){8, 4, 0});
    check_bounds(import_edited_gltf(card, "'WEIGHTS_0':13,", ""), (lk_vec3){-9, -9, 0}, (lk_vec3){9, 9, 0});
    check_bounds(import_edited_gltf(card, "[1,2]", "[1]"), (lk_vec3){6, -1, 0}, (lk_vec3){9, 9, 0});
    CHECK_CONTAINS(said.warnings, "weights for joints that the skin does not have are ignored: 2");
}

TEST(a_skin_turns_normals_and_a_mirrored_skeleton_mirrors_the_placement) {
    REQUIRE(import_gltf(skinned_card(
        "{'mesh':0,'skin':0},{'children':[2],'rotation':[0,1,0,1],'scale':[-1,1,1]},{'translation':[0,1,0]}")));
    CHECK(lk_mat4_is_mirrored(loaded.placements[0].matrix));
    CHECK_VEC3(placed_corner(0, 2), 0, 1, 1);
    CHECK_VEC3(lk_normal_transform(lk_normal_matrix(loaded.placements[0].matrix), loaded.meshes[0].normals[2]), 1, 0,
               0);
}

TEST(nodes_on_one_skin_share_a_mesh_and_a_node_without_it_does_not) {
    REQUIRE(import_gltf(skinned_card("{'mesh':0,'skin':0,'children':[3,4]},{'children':[2],'translation':[7,0,0]},"
                                     "{'translation':[0,3,0]},{'mesh':0,'skin':0,'scale':[9,9,9]},{'mesh':0}")));
    REQUIRE(loaded.mesh_count == 2 && loaded.placement_count == 3);
    CHECK_VEC3(placed_corner(1, 2), 8, 3, 0);
    CHECK_VEC3(placed_corner(2, 2), 1, 1, 0);
}

TEST(a_small_mesh_takes_no_memory_for_the_bones_that_it_does_not_use) {
    enum { BONES = 1000 };
    static Transform bones[BONES];
    for (size_t i = 0; i < BONES; i++) bones[i] = (Transform){{{1, 0, 0, (double)i}, {0, 1, 0, 0}, {0, 0, 1, 0}}};
    lk_vec3 positions[3] = {{0, 0, 0}};
    uint32_t joints[] = {900, 100, 900, 900, BONES, 7};
    float weights[] = {0.75f, 0.25f, 0.5f, 0.5f, 1, 0};
    Transform world = bones[33];
    faults_take_peak_bytes();
    REQUIRE(mesh_skin(&(ModelMesh){.positions = positions, .vertex_count = 3}, &world,
                      &(Skin){bones, BONES, joints, weights, 2}));
    CHECK(faults_take_peak_bytes() - faults_live_bytes() < 2000);
    const double right[] = {700, 900, 33};
    for (size_t i = 0; i < 3; i++) CHECK_NEAR(world.rows[0][3] + positions[i].x, right[i], 1e-3);
}

TEST(a_broken_skin_is_refused) {
    const gltf_card card = skinned_card("{'mesh':0,'skin':0},{'children':[2]},{}");
    check_refused(import_edited_gltf(card, "[1,2]", "[1,2,0]"),
                  "skins[0]: it has 3 joints, but 2 inverse bind matrices");
    check_refused(import_edited_gltf(card, "[1,2]", "[1,5]"), "skins[0].joints[1]: it refers to nodes[5]");
    check_refused(import_edited_gltf(card, "[2]},{}", "[2]},{'children':[1]}"), "its ancestors form a circle");
    check_refused(import_edited_gltf(card, "[2]},{}", "[2],'scale':[1e30,1,1]},{'scale':[1e30,1,1]}"),
                  "this joint's transform is not finite");
    check_refused(import_edited_gltf(card, "'JOINTS_1':12", "'JOINTS_1':0"), "must have 4 numbers");
    check_refused(import_edited_gltf(card, "Matrices':15", "Matrices':3"), "must have 16 numbers");
}

TEST(equal_vertices_are_still_equal_to_the_bit_when_they_are_posed) {
    enum { VERTICES = 21 };
    for (int round = 0; round < 20; round++) {
        const lk_vec3 position = {random_between(-1, 1), random_between(-1, 1), random_between(-1, 1)};
        lk_vec3 positions[VERTICES], normals[VERTICES];
        uint32_t joints[2 * VERTICES];
        float weights[2 * VERTICES];
        for (size_t i = 0; i < VERTICES; i++) positions[i] = normals[i] = position;
        for (uint32_t i = 0; i < 2 * VERTICES; i++) weights[i] = (joints[i] = i % 2) ? 0.3f : 0.6f;
        const double numbers[] = {0.1, 0.7, 1.3, 0.4, 0.9};
        const Transform bones[] = {transform_make(numbers, numbers, numbers + 2),
                                   transform_make(numbers, numbers + 1, numbers + 1)};
        ModelMesh mesh = {.positions = positions, .normals = normals, .vertex_count = VERTICES};
        Transform world = transform_identity;
        REQUIRE(mesh_skin(&mesh, &world, &(Skin){bones, 2, joints, weights, 2}));
        CHECK(memcmp(positions, positions + 1, sizeof positions - sizeof position) == 0);
        CHECK(memcmp(normals, normals + 1, sizeof normals - sizeof position) == 0);
    }
}
