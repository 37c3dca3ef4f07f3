/* glTF's accessors and primitives, plain and compressed. */
#include "import/gltf/gltf.h"
#include "viewer/import_support.h"

TEST(a_gltf_card_keeps_its_uvs_whether_they_are_floats_shorts_or_bytes) {
    const char *const attributes[] = {",'TEXCOORD_0':2", ",'TEXCOORD_0':7", ",'TEXCOORD_0':8"};
    for (int i = 0; i < 3; i++) {
        check_context("%s", attributes[i]);
        check_card(import_gltf((gltf_card){.attributes = attributes[i]}));
        REQUIRE(loaded.mesh_count == 1 && loaded.meshes[0].uvs && loaded.meshes[0].smoothing_groups);
        CHECK(!loaded.meshes[0].normals && loaded.meshes[0].smoothing_groups[1] == 0);
    }
    REQUIRE(loaded.file_count == 2);
    CHECK_CONTAINS(loaded.files[1], "cards/card.bin");
}

TEST(float_uvs_along_the_top_edge_are_not_taken_for_packed_ones) {
    const char *path = write_gltf_card((gltf_card){0});
    card_buffer data = card_data();
    data.uvs[0][1] = data.uvs[1][1] = 0;
    temporary_file("cards/card.bin", &data, sizeof data);
    REQUIRE(import_path(path));
    CHECK(loaded.meshes[0].uvs[1].x == 1 && loaded.meshes[0].uvs[1].y == 0);
}

TEST(gltf_tangents_arrive_with_the_sign_that_the_file_gave_them) {
    REQUIRE(import_gltf((gltf_card){.attributes = ",'NORMAL':1,'TEXCOORD_0':2,'TANGENT':3"}));
    CHECK(loaded.meshes[0].tangents[2].x == 1 && loaded.meshes[0].tangents[2].w == 1);
    REQUIRE(import_gltf((gltf_card){.attributes = ",'NORMAL':1,'TEXCOORD_0':4,'TANGENT':5"}));
    CHECK(loaded.meshes[0].tangents[2].x == -1 && loaded.meshes[0].tangents[2].w == -1);
}

TEST(gltf_rgb_colours_are_linear_and_opaque_and_rgba_ones_keep_their_alpha) {
    REQUIRE(import_gltf((gltf_card){.attributes = ",'COLOR_0':6"}));
    CHECK(loaded.meshes[0].colors[0].x == 0.5f && loaded.meshes[0].colors[0].w == 1);
    const char *path = write_gltf_card((gltf_card){.attributes = ",'COLOR_0':3", .material = "'alphaMode':'BLEND'"});
    card_buffer data = card_data();
    data.tangents[1][3] = 0.25f;
    temporary_file("cards/card.bin", &data, sizeof data);
    REQUIRE(import_path(path));
    CHECK(loaded.meshes[0].colors[1].w == 0.25f && loaded.materials[0].alpha == ALPHA_BLENDS);
}

TEST(quantized_positions_and_normals_are_read_in_every_type) {
    const int8_t bytes[4][4] = {{-128, -127}, {127, -127}, {127, 127}, {-127, 127}};
    const int16_t shorts[4][3] = {{-32767, -32768}, {32767, -32767}, {32767, 32767}, {-32767, 32767}};
    const uint16_t steps[4][3] = {{0, 0}, {512, 0}, {512, 512}, {0, 512}};
    const int32_t ints[4][3] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}};
    const gltf_card cards[] = {
        {DATA(bytes), .views = ",{'buffer':1,'byteLength':15,'byteStride':4}",
         .accessors = ",{'bufferView':11,'componentType':5120,'count':4,'type':'VEC3','normalized':true}"},
        {DATA(shorts), .accessors = ACCESSOR(0, 5122, 4, VEC3, ",'normalized':true")},
        {DATA(steps), .accessors = ACCESSOR(0, 5123, 4, VEC3, ""),
         .nodes = "{'mesh':0,'translation':[-1,-1,0],'scale':[0.00390625,0.00390625,1]}"},
        {DATA(ints), .accessors = ACCESSOR(0, 5124, 4, VEC3, "")}};
    for (size_t i = 0; i < COUNT(cards); i++) {
        check_context("type %zu", i);
        check_card(import_edited_gltf(cards[i], "'POSITION':0,'NORMAL':1", "'POSITION':11,'NORMAL':11"));
        CHECK(loaded.mesh_count == 1 && loaded.meshes[0].normals[2].x == loaded.meshes[0].positions[2].x);
    }
}

TEST(whole_uvs_are_taken_as_they_are_only_where_the_file_says_that_it_is_quantized) {
    const uint16_t uvs[4][2] = {{0, 4095}, {4095, 4095}, {4095, 0}, {0, 0}};
    gltf_card card = {DATA(uvs), .attributes = ",'TEXCOORD_0':11", .accessors = ACCESSOR(0, 5123, 4, VEC2, "")};
    REQUIRE(import_gltf(card));
    CHECK_NEAR(loaded.meshes[0].uvs[1].x, 4095 / 65535.0, 1e-7);
    for (int is_required = 0; is_required < 2; is_required++) {
        card.more = is_required ? "'extensionsRequired':['KHR_mesh_quantization'],"
                                : "'extensionsUsed':['KHR_mesh_quantization'],";
        REQUIRE(import_gltf(card));
        CHECK(loaded.meshes[0].uvs[1].x == 4095 && said.report.warning_count == 0);
    }
}

TEST(gltf_indices_of_every_type_and_strips_and_fans_give_the_card) {
    const uint8_t bytes[] = {0, 1, 2, 0, 2, 3}, strip[] = {0, 1, 3, 2}, left_over[] = {0, 1, 2, 0, 2, 3, 1, 1};
    const uint32_t ints[] = {0, 1, 2, 0, 2, 3};
    check_card(import_gltf(
        (gltf_card){DATA(bytes), .indices = "'indices':11", .accessors = ACCESSOR(0, 5121, 6, SCALAR, "")}));
    check_card(
        import_gltf((gltf_card){DATA(ints), .indices = "'indices':11", .accessors = ACCESSOR(0, 5125, 6, SCALAR, "")}));
    check_card(import_gltf(
        (gltf_card){DATA(strip), .indices = "'indices':11,'mode':5", .accessors = ACCESSOR(0, 5121, 4, SCALAR, "")}));
    check_card(import_gltf((gltf_card){.indices = "'mode':6"}));
    check_card(import_gltf(
        (gltf_card){DATA(left_over), .indices = "'indices':11", .accessors = ACCESSOR(0, 5121, 8, SCALAR, "")}));
    CHECK_CONTAINS(said.warnings, "corners that make no whole triangle are ignored: 2");
    const float fractions[] = {0, 1, 2.5f};
    check_refused(import_gltf((gltf_card){DATA(fractions), .indices = "'indices':11",
                                          .accessors = ACCESSOR(0, 5126, 3, SCALAR, "")}),
                  "face 0 uses vertex");
}

TEST(a_primitive_keeps_only_the_vertices_that_it_uses) {
    REQUIRE(import_gltf((gltf_card){
        .primitives =
            ",{'attributes':{'POSITION':0,'TEXCOORD_0':2},'indices':11},{'attributes':{'POSITION':0},'indices':11}",
        .accessors = ",{'bufferView':9,'byteOffset':6,'componentType':5123,'count':3,'type':'SCALAR'}"}));
    REQUIRE(loaded.mesh_count == 3 && loaded.meshes[1].vertex_count == 3 && loaded.meshes[2].vertex_count == 3);
    CHECK_VEC3(placed_corner(1, 1), 1, 1, 0);
    CHECK_VEC3(placed_corner(2, 2), -1, 1, 0);
    CHECK(loaded.meshes[1].uvs[1].x == 1 && loaded.meshes[1].uvs[1].y == 0);
}

#define SPARSE(count)                                                                                                  \
    ",'sparse':{'count':" #count                                                                                       \
    ",'indices':{'bufferView':10,'componentType':5125},'values':{'bufferView':10,'byteOffset':8}}"

TEST(a_sparse_accessor_replaces_elements_of_a_strided_one_or_of_zeros) {
    const struct {
        uint32_t places[2];
        float values[2][3];
    } sparse[] = {{{1, 3}, {{5, 6, 7}, {-2, 8, 9}}}};
    /* The tangents are four floats apart, and (1, 0, 0). */
    gltf_card card = {DATA(sparse), .attributes = ",'NORMAL':11,'COLOR_0':11",
                      .accessors = ",{'bufferView':3,'componentType':5126,'count':4,'type':'VEC3'" SPARSE(2) "}"};
    for (int has_base = 0; has_base < 2; has_base++) {
        REQUIRE(has_base ? import_gltf(card)
                         : import_edited_gltf(card, "{'bufferView':3,'componentType':5126,'count':4,'type':'VEC3'",
                                              "{'componentType':5126,'count':4,'type':'VEC3'"));
        CHECK_VEC3(loaded.meshes[0].normals[1], 5, 6, 7);
        CHECK_VEC3(loaded.meshes[0].normals[2], (float)has_base, 0, 0);
        CHECK_VEC3(loaded.meshes[0].normals[3], -2, 8, 9);
    }
    check_refused(import_edited_gltf(card, "4,'type':'VEC3','sparse'", "3,'type':'VEC3','sparse'"),
                  "sparse: it replaces element 3, but there are 3");
    check_refused(import_edited_gltf(card, "'values'", "'other'"), "it needs both");
    check_refused(import_edited_gltf(card, "'count':2", "'count':3"),
                  "sparse.values: it has 3 elements, but its view has room for 2");
    check_refused(import_edited_gltf(card, "'count':2", "'count':30"), "sparse.indices: it has 30 elements");
    check_refused(import_edited_gltf(card, "5125", "1"), "sparse.indices: its \"componentType\"");
}

TEST(indices_may_be_sparse) {
    const uint8_t sparse[] = {1, 2, 4, 5, 1, 2, 2, 3};
    check_card(import_gltf((gltf_card){
        DATA(sparse), .indices = "'indices':11",
        .accessors = ",{'componentType':5121,'count':6,'type':'SCALAR','sparse':{'count':4,"
                     "'indices':{'bufferView':10,'componentType':5121},'values':{'bufferView':10,'byteOffset':4}}}"}));
}

TEST(gltf_attributes_without_data_are_zero_and_those_of_another_length_are_named) {
    check_card(import_gltf((gltf_card){
        .attributes = ",'NORMAL':11,'TEXCOORD_0':12",
        .primitives = ",{'attributes':{}},{'attributes':{'POSITION':11}}",
        .accessors =
            ",{'componentType':5126,'count':4,'type':'VEC3'},{'bufferView':2,'componentType':5126,'count':3,'type':'VEC2'}"}));
    CHECK(loaded.mesh_count == 1 && !loaded.meshes[0].uvs && loaded.meshes[0].normals[3].z == 0);
    CHECK_CONTAINS(said.warnings, "do not match their mesh's vertex count are ignored: 1");
    CHECK_CONTAINS(said.warnings, "primitives without positions are not drawn: 2");
}

TEST(points_and_lines_are_counted_in_one_warning_and_a_missing_material_is_the_default) {
    REQUIRE(import_gltf((gltf_card){
        .primitives =
            ",{'attributes':{'POSITION':0},'mode':0},{'attributes':{'POSITION':0},'mode':1},"
            "{'attributes':{'POSITION':0},'mode':2},{'attributes':{'POSITION':0},'mode':3},{'attributes':{'POSITION':0},'mode':6}"}));
    CHECK_CONTAINS(said.warnings, "4 points and 9 lines are not drawn");
    REQUIRE(loaded.mesh_count == 2 && loaded.material_count == 2);
    CHECK(!loaded.materials[0].is_default && loaded.materials[1].is_default && loaded.meshes[1].index_count == 6);
}

TEST(numbers_that_are_not_finite_are_replaced_in_attributes_and_refused_in_positions) {
    const char *path = write_gltf_card((gltf_card){0});
    card_buffer data = card_data();
    data.normals[1][2] = NAN;
    data.uvs[3][1] = INFINITY;
    temporary_file("cards/card.bin", &data, sizeof data);
    REQUIRE(import_path(path));
    CHECK_CONTAINS(said.warnings, "2 normals, UVs, tangents or colours are not finite");
    CHECK(loaded.meshes[0].normals[1].z == 0 && loaded.meshes[0].uvs[3].y == 0);
    data.positions[3][0] = NAN;
    temporary_file("cards/card.bin", &data, sizeof data);
    check_refused(import_path(path), "face 1 uses vertex 3, whose position is not finite");
    data.indices[5] = 4;
    temporary_file("cards/card.bin", &data, sizeof data);
    check_refused(import_path(path), "face 1 uses vertex 4, but there are 4");
    check_refused(import_gltf((gltf_card){
                      .nodes = "{'scale':[1e30,1,1],'children':[1]},{'name':'vast','mesh':0,'scale':[1e30,1,1]}"}),
                  "nodes[1]: its transform is not finite");
}

/* ---------- Compression. The bytes are the card's, from meshoptimizer's and Draco's own encoders ---------- */

#define PACKED_VIEW(offset, length, more)                                                                              \
    ",{'buffer':2,'extensions':{'EXT_meshopt_compression':{'buffer':1,'byteOffset':" #offset                           \
    ",'byteLength':" #length more "}}}"

static gltf_card meshopt_card(void) {
    static uint8_t packed[135];
    from_hex(
        packed,
        "a0000133000000100f01210000000000010c0000001001080000000000000000000000000000000000000000000000000000000000fcfff600fcfff6000000f6"
        "e1f000007687566778a9866589689801690000"
        "d100040406080400000000"
        "a000000000000000000000000000000000000000000000000000000000000000000000db36ff7f0000");
    return (gltf_card){
        DATA(packed), .indices = "'indices':12", .attributes = ",'NORMAL':14",
        .views = PACKED_VIEW(0, 64, ",'count':4,'byteStride':12,'mode':'ATTRIBUTES','filter':'EXPONENTIAL'")
            PACKED_VIEW(64, 19, ",'count':6,'byteStride':2,'mode':'TRIANGLES'") PACKED_VIEW(
                83, 11,
                ",'count':6,'byteStride':4,'mode':'INDICES','filter':'NONE'") ",{'buffer':2,'byteStride':8,'extensions':{'KHR_meshopt_compression':{'buffer':1,'byteOffset':94,'byteLength':41,"
                                                                              "'count':4,'byteStride':8,'mode':'ATTRIBUTES','filter':'OCTAHEDRAL'}}}",
        .accessors = ",{'bufferView':11,'componentType':5126,'count':4,'type':'VEC3'}"
                     ",{'bufferView':12,'componentType':5123,'count':6,'type':'SCALAR'}"
                     ",{'bufferView':13,'componentType':5125,'count':6,'type':'SCALAR'}"
                     ",{'bufferView':14,'componentType':5122,'count':4,'type':'VEC3','normalized':true}"};
}

TEST_IF(meshopt_is_built_in, "built without meshoptimizer", each_mode_of_meshopt_compression_gives_the_card) {
    gltf_card card = meshopt_card();
    for (int i = 0; i < 2; i++) {
        card.indices = i ? "'indices':13" : "'indices':12";
        check_card(import_edited_gltf(card, "'POSITION':0", "'POSITION':11"));
        REQUIRE(loaded.mesh_count == 1 && said.report.warning_count == 0);
        CHECK_VEC3(loaded.meshes[0].normals[3], 0, 0.6f, 0.8f);
    }
}

TEST_IF(meshopt_is_built_in, "built without meshoptimizer",
        wrong_meshopt_compression_is_refused_before_the_library_can_abort) {
    const char *const edits[][3] = {
        {"'count':6,'byteStride':2", "'count':5,'byteStride':2", "do not go together"},
        {"'byteStride':2,", "'byteStride':3,", "do not go together"},
        {"'byteStride':2,", "'byteStride':0,", "do not go together"},
        {"'count':4,'byteStride':8", "'count':4,'byteStride':12", "do not go together"},
        {"'count':4,'byteStride':8", "'count':4,'byteStride':6", "do not go together"},
        {"'ATTRIBUTES','filter':'OCT", "'INDICES','filter':'OCT", "do not go together"},
        {"TRIANGLES", "QUADS", "do not go together"},
        {"'count':6,'byteStride':2", "'count':6e9,'byteStride':2", "damaged or cut short"},
        {"'byteLength':19", "'byteLength':9",
         "bufferViews[12].extensions.EXT_meshopt_compression: its compressed data is damaged"},
        {"'byteLength':41", "'byteLength':42", "its data is cut short"},
        {"OCTAHEDRAL", "FUTURE", "newer than lkview's meshoptimizer"}};
    for (size_t i = 0; i < COUNT(edits); i++) {
        check_context("%s", edits[i][1]);
        check_refused(import_edited_gltf(meshopt_card(), edits[i][0], edits[i][1]), edits[i][2]);
    }
}

TEST(a_view_in_unknown_compression_falls_back_to_its_plain_copy) {
    check_card(import_edited_gltf((gltf_card){0}, "'byteStride':12",
                                  "'extensions':{'EXT_meshopt_compression':{'buffer':1,'filter':'FUTURE'}}"));
}

TEST(draco_compression_gives_the_card_or_says_what_to_install) {
    uint8_t packed[256];
    const gltf_card card = {
        .data = packed,
        .data_size = from_hex(
            packed,
            "445241434f02020101000000040201020000011fff0111ff011102ff00000000000100090300000001030902000100000080bf000080bf"
            "000000000000803f0000803f00000000000080bf0000803f000000000000803f000080bf00000000000000000000803f0000803f"
            "0000000000000000000000000000803f0000803f"),
        .attributes = ",'TEXCOORD_0':2",
        .indices =
            "'extensions':{'KHR_draco_mesh_compression':{'bufferView':10,'attributes':{'POSITION':0,'TEXCOORD_0':1}}},'indices':9"};
    check_card(import_gltf(card));
    const bool imported = import_edited_gltf(card, "[{'bufferView':0,", "[{");
    SKIP_UNLESS(!strstr(said.report.error, "install libdraco-dev"), "built without Draco");
    check_card(imported);
    check_refused(import_edited_gltf(card, "'TEXCOORD_0':1", "'TEXCOORD_0':5"),
                  "TEXCOORD_0: the compressed data has no such attribute");
    for (gltf_card cut = card; cut.data_size-- > 0;)
        check_refused(import_gltf(cut), "its compressed data is damaged or cut short");
}
