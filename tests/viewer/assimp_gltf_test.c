#include "check.h"
#include "viewer/assimp_support.h"

ASSIMP_TEST(a_gltf_card_keeps_its_uvs_whether_they_are_floats_shorts_or_bytes) {
    const char *const attributes[] = {",\"TEXCOORD_0\":2", ",\"TEXCOORD_0\":7", ",\"TEXCOORD_0\":8"};
    for (int i = 0; i < 3; i++) {
        check_context("%s", attributes[i]);
        check_card(import_gltf((gltf_card){.attributes = attributes[i]}));
        REQUIRE(loaded.mesh_count == 1 && loaded.meshes[0].uvs && loaded.meshes[0].smoothing_groups);
        CHECK(!loaded.meshes[0].normals && loaded.meshes[0].smoothing_groups[1] == 0);
    }
    REQUIRE(loaded.file_count == 2);
    CHECK_CONTAINS(loaded.files[1], "cards/card.bin");
}

ASSIMP_TEST(float_uvs_along_the_top_edge_are_not_taken_for_packed_ones) {
    const char *path = write_gltf_card((gltf_card){0});
    card_buffer data = card_data();
    data.uvs[0][1] = data.uvs[1][1] = 0;
    temporary_file("cards/card.bin", &data, sizeof data);
    REQUIRE(import_path(path));
    CHECK(loaded.meshes[0].uvs[1].x == 1 && loaded.meshes[0].uvs[1].y == 0);
}

ASSIMP_TEST(gltf_tangents_arrive_with_the_sign_that_the_file_gave_them) {
    REQUIRE(import_gltf((gltf_card){.attributes = ",\"NORMAL\":1,\"TEXCOORD_0\":2,\"TANGENT\":3"}));
    CHECK(loaded.meshes[0].tangents[2].x == 1 && loaded.meshes[0].tangents[2].w == 1);
    REQUIRE(import_gltf((gltf_card){.attributes = ",\"NORMAL\":1,\"TEXCOORD_0\":4,\"TANGENT\":5"}));
    CHECK(loaded.meshes[0].tangents[2].x == -1 && loaded.meshes[0].tangents[2].w == -1);
}

ASSIMP_TEST(gltf_rgb_colours_are_linear_and_opaque_and_rgba_ones_keep_their_alpha) {
    REQUIRE(import_gltf((gltf_card){.attributes = ",\"COLOR_0\":6"}));
    CHECK(loaded.meshes[0].colors[0].x == 0.5f && loaded.meshes[0].colors[0].w == 1);
    const char *path =
        write_gltf_card((gltf_card){.attributes = ",\"COLOR_0\":3", .material = "\"alphaMode\":\"BLEND\""});
    card_buffer data = card_data();
    data.tangents[1][3] = 0.25f;
    temporary_file("cards/card.bin", &data, sizeof data);
    REQUIRE(import_path(path));
    CHECK(loaded.meshes[0].colors[1].w == 0.25f && loaded.materials[0].opacity < 1);
}

ASSIMP_TEST(a_gltf_material_has_its_factors_channels_strengths_and_wrap_modes) {
    temporary_text("cards/card color.png", "");
    REQUIRE(import_gltf((gltf_card){
        .material =
            "\"name\":\"paint\",\"doubleSided\":true,\"emissiveFactor\":[0,0.5,0],\"emissiveTexture\":{\"index\":0},"
            "\"normalTexture\":{\"index\":1,\"scale\":2},\"occlusionTexture\":{\"index\":0,\"strength\":0.25},"
            "\"pbrMetallicRoughness\":{\"baseColorFactor\":[0.25,0.5,1,0.5],\"metallicFactor\":0.75,\"roughnessFactor\":0.125,"
            "\"baseColorTexture\":{\"index\":2},\"metallicRoughnessTexture\":{\"index\":0}}"}));
    REQUIRE(loaded.material_count == 1 && loaded.texture_count == 2);
    const Material *paint = &loaded.materials[0];
    const Map *maps = paint->maps;
    CHECK(strcmp(paint->name, "paint") == 0 && paint->double_sided && !paint->is_default);
    CHECK(paint->surface.shading == LK_SHADING_GGX && paint->surface.albedo.x == 0.25f &&
          paint->surface.emissive.y == 0.5f);
    CHECK(paint->surface.metallic == 0.75f && paint->surface.roughness == 0.125f);
    CHECK(paint->opacity == 1 && paint->alpha_cutoff == 0 && maps[MAP_OPACITY].texture == NO_TEXTURE);
    CHECK(maps[MAP_METALLIC].channel == CHANNEL_BLUE && maps[MAP_ROUGHNESS].channel == CHANNEL_GREEN);
    CHECK(maps[MAP_NORMAL].strength == 2 && maps[MAP_OCCLUSION].strength == 0.25f && maps[MAP_EMISSIVE].texture == 0);
    CHECK(maps[MAP_COLOR].wrap_u == WRAP_CLAMP && maps[MAP_COLOR].wrap_v == WRAP_MIRROR &&
          maps[MAP_NORMAL].wrap_u == WRAP_REPEAT);
    CHECK_CONTAINS(loaded.textures[0].path, "cards/card color.png");
}

ASSIMP_TEST(gltf_alpha_modes_become_a_cut_out_or_an_opacity_map) {
    const char *text =
        "\"alphaMode\":\"MASK\",\"alphaCutoff\":0.25,\"pbrMetallicRoughness\":{\"baseColorFactor\":[1,1,1,0.5],\"baseColorTexture\":{\"index\":0}}";
    REQUIRE(import_gltf((gltf_card){.material = text}));
    CHECK(loaded.materials[0].opacity == 0.5f && loaded.materials[0].alpha_cutoff == 0.25f);
    REQUIRE(import_gltf((gltf_card){.material = edited(text, "0.25", "0")}));
    CHECK(loaded.materials[0].opacity == 1 && loaded.materials[0].alpha_cutoff == 0);
    REQUIRE(import_gltf((gltf_card){.material = edited(text, "MASK", "BLEND")}));
    const Material *glass = &loaded.materials[0];
    CHECK(glass->opacity == 0.5f && glass->alpha_cutoff == 0);
    CHECK(glass->maps[MAP_OPACITY].texture == 0 && glass->maps[MAP_OPACITY].channel == CHANNEL_ALPHA);
}

ASSIMP_TEST(a_specular_glossiness_material_is_drawn_as_a_dielectric_of_its_diffuse_colour) {
    REQUIRE(import_gltf((gltf_card){
        .more = "\"extensionsUsed\":[\"KHR_materials_pbrSpecularGlossiness\"],",
        .material =
            "\"extensions\":{\"KHR_materials_pbrSpecularGlossiness\":{\"diffuseFactor\":[0.5,0,0,1],\"glossinessFactor\":0.75}}"}));
    const lk_material surface = loaded.materials[0].surface;
    CHECK(surface.albedo.x == 0.5f && surface.metallic == 0 && surface.roughness == 0.25f);
}

ASSIMP_TEST(material_numbers_beyond_a_float_give_way_to_defaults) {
    REQUIRE(import_gltf((gltf_card){
        .more = "\"extensionsUsed\":[\"KHR_texture_transform\"],",
        .material =
            "\"emissiveFactor\":[1e40,0,0],\"normalTexture\":{\"index\":1,\"scale\":1e40,\"extensions\":{\"KHR_texture_transform\":{\"scale\":[1e40,2]}}}"}));
    const Map bumps = loaded.materials[0].maps[MAP_NORMAL];
    CHECK(loaded.materials[0].surface.emissive.x == 0 && bumps.strength == 1 && bumps.axis_u.x == 1 &&
          bumps.offset.y == 0);
}

ASSIMP_TEST(a_texture_transform_scales_then_turns_then_moves_as_its_specification_says) {
    REQUIRE(import_gltf((gltf_card){
        .more = "\"extensionsUsed\":[\"KHR_texture_transform\"],",
        .material =
            "\"normalTexture\":{\"index\":1,\"extensions\":{\"KHR_texture_transform\":{\"offset\":[0.25,-5e-1],\"rotation\":0.3,\"scale\":[2,3E+0]}}}"}));
    const Map moved = loaded.materials[0].maps[MAP_NORMAL];
    CHECK_NEAR(moved.axis_u.x, 2 * cos(0.3), 1e-6);
    CHECK_NEAR(moved.axis_u.y, -2 * sin(0.3), 1e-6);
    CHECK_NEAR(moved.axis_v.x, 3 * sin(0.3), 1e-6);
    CHECK_NEAR(moved.axis_v.y, 3 * cos(0.3), 1e-6);
    CHECK_NEAR(moved.offset.x, 0.25, 1e-6);
    CHECK_NEAR(moved.offset.y, -0.5, 1e-6);
}

ASSIMP_TEST(the_colour_map_chooses_the_uv_set_and_maps_on_another_are_left_out_with_a_warning) {
    const char *text =
        "\"pbrMetallicRoughness\":{\"baseColorTexture\":{\"index\":0,\"texCoord\":1}},\"occlusionTexture\":{\"index\":1}";
    check_card(import_gltf((gltf_card){.attributes = ",\"TEXCOORD_0\":4,\"TEXCOORD_1\":2", .material = text}));
    CHECK_CONTAINS(said.warnings, "1 maps are left out");
    check_card(import_gltf((gltf_card){.attributes = ",\"TEXCOORD_0\":2,\"TEXCOORD_1\":2", .material = text}));
    CHECK(said.report.warning_count == 0 && loaded.texture_count == 2);
}

ASSIMP_TEST(an_embedded_image_is_kept_encoded_and_a_glb_is_known_by_its_content) {
    char bytes[2 * SAMPLE_SIZE];
    const gltf_card card = {
        .material = "\"normalTexture\":{\"index\":1},\"emissiveTexture\":{\"index\":0}",
        .images =
            "{\"uri\":\"data:image/png;base64,YWJj\"},{\"name\":\"bumps\",\"bufferView\":9,\"mimeType\":\"image/png\"}"};
    check_card(import_path(temporary_file("cards/misnamed.gltf", bytes, glb_card_bytes(bytes, card))));
    REQUIRE(loaded.texture_count == 2);
    CHECK(strcmp(loaded.textures[0].name, "misnamed.gltf#bumps") == 0 && !loaded.textures[0].path);
    CHECK(loaded.textures[0].encoded_size == 12 && memcmp(loaded.textures[0].encoded, card_data().indices, 12) == 0);
    CHECK(loaded.textures[1].encoded_size == 3 && memcmp(loaded.textures[1].encoded, "abc", 3) == 0);
}

ASSIMP_TEST(nested_nodes_share_a_part_and_keep_millimetres_far_from_the_origin) {
    REQUIRE(
        import_gltf((gltf_card){.nodes = "{\"translation\":[600000,0,-5000000],\"scale\":[2,2,2],\"children\":[1,2]},"
                                         "{\"mesh\":0},{\"mesh\":0,\"translation\":[0.001,3,0],\"scale\":[-1,1,1]}"}));
    REQUIRE(loaded.mesh_count == 1 && loaded.placement_count == 2);
    const lk_mat4 mirrored = loaded.placements[1].matrix;
    CHECK(mirrored.col[0].x == -2 && mirrored.col[1].y == 2 && mirrored.col[3].y == 6 && mirrored.col[3].z == 0);
    CHECK_NEAR(loaded.origin.x + (double)mirrored.col[3].x, 600000.002, 1e-6);
    CHECK_EQUAL(loaded.origin.z, -5000000);
}

ASSIMP_TEST(a_skinned_mesh_stands_where_its_joints_put_it_and_not_where_its_node_is) {
    const char *path = write_gltf_card((gltf_card){
        .more = "\"skins\":[{\"joints\":[2],\"inverseBindMatrices\":10}],",
        .nodes =
            "{\"children\":[1,2]},{\"mesh\":0,\"skin\":0,\"scale\":[9,9,9]},{\"name\":\"hip\",\"translation\":[0,5,0]}"});
    card_buffer data = card_data();
    const lk_mat4 inverse_bind = lk_mat4_translate(lk_vec3_make(0, -5, 0));
    memcpy(data.tangents, &inverse_bind, sizeof inverse_bind);
    temporary_file("cards/card.bin", &data, sizeof data);
    check_card(import_path(path));
}

ASSIMP_TEST(extras_of_any_type_and_a_skin_without_inverse_bind_matrices_are_valid) {
    check_card(import_gltf((gltf_card){.nodes = "{\"mesh\":0,\"extras\":\"text\"}", .material = "\"extras\":[3]"}));
    check_card(import_gltf((gltf_card){.more = "\"skins\":[{\"joints\":[2]}],",
                                       .nodes = "{\"children\":[1,2]},{\"mesh\":0,\"skin\":0},{}"}));
}

ASSIMP_TEST(points_and_lines_are_counted_in_one_warning_and_a_missing_material_is_the_default) {
    REQUIRE(import_gltf((gltf_card){
        .primitives = ",{\"attributes\":{\"POSITION\":0},\"mode\":0},{\"attributes\":{\"POSITION\":0},\"mode\":1},"
                      "{\"attributes\":{\"POSITION\":0},\"mode\":6}"}));
    CHECK_CONTAINS(said.warnings, "4 points and 2 lines are not drawn");
    REQUIRE(loaded.mesh_count == 2 && loaded.material_count == 2);
    CHECK(!loaded.materials[0].is_default && loaded.materials[1].is_default && loaded.meshes[1].index_count == 6);
}

ASSIMP_TEST(numbers_that_are_not_finite_are_replaced_in_attributes_and_refused_in_positions) {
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
    check_refused(import_path(path), "a face uses a vertex that its mesh does not have");
    check_refused(
        import_gltf((gltf_card){
            .nodes = "{\"scale\":[1e30,1,1],\"children\":[1]},{\"name\":\"vast\",\"mesh\":0,\"scale\":[1e30,1,1]}"}),
        "node 'vast' is not finite");
}

ASSIMP_TEST(a_broken_gltf_is_refused_with_its_line_and_cause) {
    check_refused(import_gltf((gltf_card){.buffer = "\"uri\":\"lost%2Ebin\","}), "cards/lost.bin");
    check_refused(import_gltf((gltf_card){.nodes = "{\"mesh\":0,}"}),
                  "card.gltf:2: not valid JSON: expected a name in quotes");
    check_refused(import_gltf((gltf_card){.nodes = "{\"mesh\" 0}"}), "expected a colon");
    check_refused(import_gltf((gltf_card){.nodes = "{\"mesh\":NaN}"}), "expected a value, found 'NaN");
    check_refused(import_gltf((gltf_card){.nodes = "{\"mesh\":0]"}), "expected a comma or a closing bracket");
    check_refused(import_gltf((gltf_card){.nodes = "{\"name\":\"a\\\"\nb\"}"}), "expected a closing quote");
    check_refused(import_gltf((gltf_card){.nodes = "{\"mesh\":7}"}), "Assimp cannot read it");
    check_refused(import_gltf((gltf_card){.nodes = "{\"extras\":{\"a\":null}}"}), "its scene has no meshes");
    check_refused(import_text("other.gltf", "{\"a\":[]} x"), "expected the end");
    check_refused(import_text("other.gltf", "{\"a\":[]}"), "has no \"asset\"");
    check_refused(import_text("other.glb", "<html>"), "not a glTF file");
    check_refused(import_text("other.glb", "version https://git-lfs.github.com/spec/v1\n"), "git lfs pull");
    char deep[600] = "{\"a\":";
    memset(deep + 5, '[', 500);
    check_refused(import_text("other.gltf", deep), "expected less nesting");
}

ASSIMP_TEST(extensions_that_change_the_data_are_refused_and_those_that_add_to_it_are_named) {
    check_refused(import_gltf((gltf_card){.more = "\"extensionsRequired\": [ \"KHR_mesh_quantization\" ],"}),
                  "it needs KHR_mesh_quantization");
    check_card(import_gltf(
        (gltf_card){.more = "\"extensionsUsed\":[\"EXT_meshopt_compression\", \"EXT_mesh_gpu_instancing\"],"}));
    CHECK_EQUAL(said.report.warning_count, 1);
    CHECK_CONTAINS(said.warnings, "EXT_mesh_gpu_instancing is not read");
}
