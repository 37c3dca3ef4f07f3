/* glTF's materials, and their maps. */
#include "import/image/codecs.h"
#include "viewer/import_support.h"

TEST(a_gltf_material_has_its_factors_channels_strengths_and_wrap_modes) {
    temporary_text("cards/card color.png", "");
    REQUIRE(import_gltf((gltf_card){
        .material =
            "'name':'paint','doubleSided':true,'emissiveFactor':[0,0.5,0],'emissiveTexture':{'index':0},"
            "'normalTexture':{'index':1,'scale':2},'occlusionTexture':{'index':0,'strength':0.25},"
            "'pbrMetallicRoughness':{'baseColorFactor':[0.25,0.5,1,0.5],'metallicFactor':0.75,'roughnessFactor':0.125,"
            "'baseColorTexture':{'index':2},'metallicRoughnessTexture':{'index':0}}"}));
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

TEST(gltf_alpha_modes_become_a_cut_out_or_a_blend) {
    const char *text =
        "'alphaMode':'MASK','alphaCutoff':0.25,'pbrMetallicRoughness':{'baseColorFactor':[1,1,1,0.5],'baseColorTexture':{'index':0}}";
    REQUIRE(import_gltf((gltf_card){.material = text}));
    CHECK(loaded.materials[0].opacity == 0.5f && loaded.materials[0].alpha_cutoff == 0.25f);
    REQUIRE(import_gltf((gltf_card){.material = edited(text, "0.25", "0")}));
    CHECK(loaded.materials[0].opacity == 1 && loaded.materials[0].alpha_cutoff == 0);
    REQUIRE(import_gltf((gltf_card){.material = edited(text, "MASK", "BLEND")}));
    const Material *glass = &loaded.materials[0];
    CHECK(glass->opacity == 0.5f && glass->alpha_cutoff == 0);
    CHECK(glass->alpha == ALPHA_BLENDS && glass->maps[MAP_COLOR].texture == 0);
}

TEST(a_specular_glossiness_material_is_drawn_as_a_dielectric_of_its_diffuse_colour) {
    REQUIRE(import_gltf((gltf_card){
        .more = "'extensionsUsed':['KHR_materials_pbrSpecularGlossiness'],",
        .material =
            "'extensions':{'KHR_materials_pbrSpecularGlossiness':{'diffuseFactor':[0.5,0,0,1],'glossinessFactor':0.75}}"}));
    const lk_material surface = loaded.materials[0].surface;
    CHECK(surface.albedo.x == 0.5f && surface.metallic == 0 && surface.roughness == 0.25f);
    CHECK_CONTAINS(said.warnings, "not drawn: the specular colour and map of KHR_materials_pbrSpecularGlossiness");
    REQUIRE(import_gltf((gltf_card){
        .material =
            "'extensions':{'KHR_materials_pbrSpecularGlossiness':{'diffuseTexture':{'index':0},'specularGlossinessTexture':{'index':1}}}"}));
    CHECK(loaded.texture_count == 1 && loaded.materials[0].maps[MAP_COLOR].texture == 0 &&
          loaded.materials[0].surface.roughness == 0.5f);
}

TEST(material_numbers_beyond_a_float_give_way_to_defaults) {
    REQUIRE(import_gltf((gltf_card){
        .more = "'extensionsUsed':['KHR_texture_transform'],",
        .material =
            "'emissiveFactor':[1e40,0,0],'normalTexture':{'index':1,'scale':1e40,'extensions':{'KHR_texture_transform':{'scale':[1e40,2]}}}"}));
    const Map bumps = loaded.materials[0].maps[MAP_NORMAL];
    CHECK(loaded.materials[0].surface.emissive.x == 0 && bumps.strength == 1 && bumps.axis_u.x == 1 &&
          bumps.offset.y == 0);
}

TEST(a_texture_transform_scales_then_turns_then_moves_as_its_specification_says) {
    REQUIRE(import_gltf((gltf_card){
        .more = "'extensionsUsed':['KHR_texture_transform'],",
        .material =
            "'normalTexture':{'index':1,'extensions':{'KHR_texture_transform':{'offset':[0.25,-5e-1],'rotation':0.3,'scale':[2,3E+0]}}}"}));
    const Map moved = loaded.materials[0].maps[MAP_NORMAL];
    CHECK_NEAR(moved.axis_u.x, 2 * cos(0.3), 1e-6);
    CHECK_NEAR(moved.axis_u.y, -2 * sin(0.3), 1e-6);
    CHECK_NEAR(moved.axis_v.x, 3 * sin(0.3), 1e-6);
    CHECK_NEAR(moved.axis_v.y, 3 * cos(0.3), 1e-6);
    CHECK_NEAR(moved.offset.x, 0.25, 1e-6);
    CHECK_NEAR(moved.offset.y, -0.5, 1e-6);
}

TEST(gltf_emissive_strength_unlit_and_transmission_are_read_without_a_warning) {
    const char *text =
        "'emissiveFactor':[0.5,0.25,0],'extensions':{'KHR_materials_emissive_strength':{'emissiveStrength':8},"
        "'KHR_materials_transmission':{'transmissionFactor':0.75,'transmissionTexture':{'index':1}}}";
    REQUIRE(import_gltf((gltf_card){.material = text}));
    CHECK_VEC3(loaded.materials[0].surface.emissive, 4, 2, 0);
    CHECK(loaded.materials[0].factors[MAP_TRANSMISSION].x == 0.75f &&
          loaded.materials[0].maps[MAP_TRANSMISSION].texture == 0);
    CHECK(!loaded.materials[0].unlit && said.report.warning_count == 0);
    REQUIRE(import_gltf(
        (gltf_card){.material = edited(text, "'extensions':{", "'extensions':{'KHR_materials_unlit':{},")}));
    CHECK(loaded.materials[0].unlit && loaded.materials[0].factors[MAP_TRANSMISSION].x == 0 &&
          said.report.warning_count == 0);
}

TEST(any_gltf_map_may_be_on_a_second_set_of_uvs_and_one_on_a_third_is_left_out_with_a_warning) {
    gltf_card card = {
        .attributes = ",'TEXCOORD_0':4,'TEXCOORD_1':2,'TEXCOORD_2':4",
        .material =
            "'pbrMetallicRoughness':{'baseColorTexture':{'index':0,'texCoord':1}},'occlusionTexture':{'index':1}"};
    check_card(import_gltf(card));
    REQUIRE(loaded.mesh_count == 1 && loaded.meshes[0].second_uvs && said.report.warning_count == 0);
    CHECK(loaded.meshes[0].second_uvs[0].x == 1 && loaded.materials[0].maps[MAP_OCCLUSION].on_second_uvs);
    CHECK(!loaded.materials[0].maps[MAP_COLOR].on_second_uvs);
    check_card(
        import_edited_gltf(card, "'texCoord':1", "'texCoord':2,'extensions':{'KHR_texture_transform':{'texCoord':1}}"));
    check_card(import_edited_gltf(card, "'occlusion", "'normalTexture':{'index':1,'texCoord':2},'occlusion"));
    CHECK_CONTAINS(said.warnings, "1 maps are left out");
    CHECK(loaded.materials[0].maps[MAP_OCCLUSION].texture == NO_TEXTURE &&
          loaded.materials[0].maps[MAP_NORMAL].on_second_uvs);
    card.attributes = ",'TEXCOORD_0':2";
    check_card(import_gltf(card));
    CHECK(loaded.mesh_count == 1 && loaded.meshes[0].uvs);
}

TEST(a_gltf_sampler_chooses_between_smooth_blocky_and_nearest) {
    static const struct {
        const char *sampler;
        MapFilter filter;
    } cases[] = {{",{}", FILTER_SMOOTH},
                 {",{'magFilter':9729,'minFilter':9728}", FILTER_SMOOTH},
                 {",{'magFilter':9728,'minFilter':9986}", FILTER_BLOCKY},
                 {",{'magFilter':9728}", FILTER_BLOCKY},
                 {",{'magFilter':9728.0,'minFilter':9728}", FILTER_NEAREST}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        REQUIRE(import_gltf((gltf_card){.material = "'normalTexture':{'index':3}",
                                        .textures = ",{'source':0,'sampler':1}",
                                        .samplers = cases[i].sampler}));
        CHECK_EQUAL(loaded.materials[0].maps[MAP_NORMAL].filter, cases[i].filter);
    }
}

static const char *image_chosen_from(const char *texture) {
    const gltf_card card = {.material = "'emissiveFactor':[1,1,1],'emissiveTexture':{'index':3}",
                            .textures = texture,
                            .images =
                                "{'uri':'plain.png'},{'uri':'small.webp'},{'uri':'packed.ktx2'},{'uri':'alone.ktx2'}"};
    return CHECK(import_gltf(card)) && loaded.texture_count == 1 ? loaded.textures[0].path : "none";
}

TEST(a_gltf_texture_takes_the_best_image_that_can_be_read) {
    temporary_text("cards/packed.ktx2", "");
    temporary_text("cards/packed.jpg", "");
    CHECK_CONTAINS(image_chosen_from(",{'source':0,'extensions':{'EXT_texture_webp':{'source':1}}}"),
                   webp_is_built_in ? "small.webp" : "plain.png");
    CHECK_CONTAINS(image_chosen_from(",{'source':0,'extensions':{'KHR_texture_basisu':{'source':2}}}"), "plain.png");
    CHECK_CONTAINS(image_chosen_from(",{'extensions':{'KHR_texture_basisu':{'source':2}}}"), "packed.jpg");
    CHECK_CONTAINS(image_chosen_from(",{'extensions':{'KHR_texture_basisu':{'source':3}}}"), "alone.ktx2");
    CHECK_CONTAINS(image_chosen_from(",{}"), "none");
    CHECK_CONTAINS(said.warnings, "textures[3] has no image");
    CHECK_VEC3(material_factor_without_map(&loaded.materials[0], MAP_EMISSIVE), 0, 0, 0);
}

TEST(an_embedded_image_is_kept_encoded_and_a_glb_is_known_by_its_content) {
    char bytes[2 * SAMPLE_SIZE];
    const gltf_card card = {
        .material = "'normalTexture':{'index':1},'emissiveTexture':{'index':0}",
        .images = "{'uri':'data:image/png;base64,YWJj'},{'name':'bumps','bufferView':9,'mimeType':'image/png'}"};
    check_card(import_path(temporary_file("cards/misnamed.gltf", bytes, glb_card_bytes(bytes, card))));
    REQUIRE(loaded.texture_count == 2);
    CHECK(strcmp(loaded.textures[0].name, "misnamed.gltf#bumps") == 0 && !loaded.textures[0].path);
    CHECK(loaded.textures[0].encoded_size == 12 && memcmp(loaded.textures[0].encoded, card_data().indices, 12) == 0);
    CHECK(loaded.textures[1].encoded_size == 3 && memcmp(loaded.textures[1].encoded, "abc", 3) == 0);
}
