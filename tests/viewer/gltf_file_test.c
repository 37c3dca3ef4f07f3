/* A glTF file from the outside: JSON, the binary container, buffers, versions and extensions. */
#include "viewer/import_support.h"

TEST(gltf_json_may_be_spelled_in_any_valid_way) {
    const char *const edits[][2] = {{"{", "\xef\xbb\xbf \r\n{"},
                                    {"'indices':9", "'indices' :\t9.0"},
                                    {"'count':6", "'count':0.6e1"},
                                    {"'componentType':5123,'count':6", "'componentType':5123.0,'count':6"},
                                    {"'mesh':0", "'extras':{'mesh':[[],{},'}',-1E+400,false]},'skin':null,'mesh':0"},
                                    {"'mesh':0", "'mesh':0,'extras':'text'"},
                                    {"'version':'2.0'", "'version':2"},
                                    {"'version':'2.0'", "'generator':'none'"},
                                    {"'version':'2.0'", "'version':'2.1','minVersion':'2.0'"},
                                    {"'asset':{'version':'2.0'", "'\\u0061sset':{'version':'\\u0032.0'"},
                                    {"'POSITION':0", "'POSITION\\u0000':9,'\\tOSITION':9,'P\\u004FSITIO\\u004e':0"},
                                    {"'VEC3'", "'VEC\\u0033'"},
                                    {"'scene':0,", "'scene':0,'extensionsUsed':['KHR\\u005fmaterials_unlit'],"},
                                    {"'scene':0,", ""},
                                    {"'scene':0,'scenes':[{'nodes':[0]}],", ""},
                                    {"card.bin", ".\\/c\\u0061rd%2Ebin"}};
    for (size_t i = 0; i < COUNT(edits); i++) {
        check_context("%s", edits[i][1]);
        check_card(import_edited_gltf((gltf_card){0}, edits[i][0], edits[i][1]));
        CHECK_EQUAL(said.report.warning_count, 0);
    }
}

TEST(escapes_in_a_gltf_name_become_utf_8) {
    REQUIRE(import_gltf((gltf_card){.material = "'name':'a\\t\\\\\\u00e9\\ud83d\\ude00'"}));
    CHECK(strcmp(loaded.materials[0].name, "a\t\\\xc3\xa9\xf0\x9f\x98\x80") == 0);
}

TEST(broken_json_is_refused_with_its_line_and_cause) {
    const char *const cases[][2] = {{"{'mesh':0,}", "card.gltf:2: not valid JSON: expected a name in quotes"},
                                    {"{'mesh':0,[]}", "expected a name in quotes, found '[]"},
                                    {"{'mesh' 0}", "expected a colon"},
                                    {"{'mesh'}", "expected a colon"},
                                    {"{'mesh':NaN}", "expected a value, found 'NaN"},
                                    {"{'mesh':nothing}", "expected a value, found 'nothing"},
                                    {"{'mesh':0 'skin':1}", "expected a comma or a closing bracket"},
                                    {"{'mesh':0]", "expected a comma or a closing bracket"},
                                    {"{'mesh':0},", "expected a value"},
                                    {"{'a':['b':1]}", "not valid JSON"}};
    for (size_t i = 0; i < COUNT(cases); i++)
        check_refused(import_gltf((gltf_card){.nodes = cases[i][0]}), cases[i][1]);
    check_refused(import_text("other.gltf", "{\"a\":[]} x"), "expected the end");
    check_refused(import_text("other.gltf", "{\"a\":[]} {}"), "expected the end");
    check_refused(import_text("other.gltf", "{\"a\":[]}"), "has no \"asset\"");
    check_refused(import_text("other.glb", "<html>"), "not a glTF file");
    check_refused(import_text("other.glb", "version https://git-lfs.github.com/spec/v1\n"), "git lfs pull");
    char deep[700] = "{\"a\":";
    memset(deep + 5, '[', 600);
    check_refused(import_text("other.gltf", deep), "nested too deeply");
}

TEST(a_wrong_gltf_member_is_refused_with_its_line_its_path_and_the_cause) {
    const char *const edits[][3] = {
        {"'2.0'", "'3.0'", "card.gltf:1: asset.version: only glTF 1 and 2"},
        {"'2.0'", "'10.0'", "only glTF 1 and 2"},
        {"'2.0'", "'2.1','minVersion':'2.1'", "asset.minVersion: it needs a reader of a later glTF than 2.0"},
        {"'2.0'", "'2.0','minVersion':'3.0.1'", "asset.minVersion"},
        {"'mesh':0", "'m\\u0065sh':7", "nodes[0].mesh: it refers to"},
        {"'scene':0", "'scene':1", "scene: it refers to scenes[1], but there are 1"},
        {"'mesh':0", "'mesh':7", "card.gltf:2: nodes[0].mesh: it refers to meshes[7], but there are 1"},
        {"'mesh':0", "'mesh':0.5", "expected a whole number"},
        {"'mesh':0", "'mesh':-1", "expected a whole number"},
        {"'mesh':0", "'mesh':1e30", "expected a whole number"},
        {"'mesh':0", "'name':'empty'", "its scene has no meshes"},
        {"'mesh':0", "'scale':[1,1]", "nodes[0].scale: expected 3 numbers"},
        {"'mesh':0", "'rotation':[0,0,1e40,0]", "expected 4 numbers"},
        {"'mesh':0", "'translation':'here'", "expected 3 numbers"},
        {"'mesh':0", "'matrix':[1]", "expected 16 numbers"},
        {"'mesh':0", "'children':[0]", "its ancestors form a circle"},
        {"'mesh':0", "'children':[3]", "nodes[0].children[0]: it refers to nodes[3]"},
        {"'mesh':0", "'mesh':0,'skin':0", "it refers to skins[0], but there are 0"},
        {"'indices':9", "'indices':9,'mode':7", "meshes[0].primitives[0]: its \"mode\""},
        {"'indices':9", "'indices':99", "accessors[99]"},
        {"'material':0", "'material':1", "materials[1]"},
        {"'NORMAL':1", "'NORMAL':2", "attributes.NORMAL: the \"type\" of its accessor must have 3 numbers"},
        {"'TEXCOORD_0':2", "'TEXCOORD_0':9", "must have 2 numbers"},
        {"'NORMAL':1", "'COLOR_0':2", "must have 3 numbers"},
        {"'type':'VEC3'", "'type':'MAT3'", "must have 3 numbers"},
        {"5126", "5127", "accessors[0]: its \"componentType\""},
        {"5126", "5", "accessors[0]: its \"componentType\""},
        {"'count':6", "'count':7", "accessors[9]: it has 7 elements, but its view has room for 6"},
        {"'count':6", "'count':6,'byteOffset':400", "room for 0"},
        {"'byteStride':12", "'byteStride':8", "its elements of 12 bytes are only 8 apart"},
        {"'byteLength':48", "'byteLength':4800", "bufferViews[0]: its data is cut short"},
        {"{'buffer':0,", "{", "bufferViews[0]: it has no \"buffer\""},
        {"{'buffer':0,", "{'buffer':2,", "buffers[2]: it has no \"uri\""},
        {"'uri':'card.bin',", "", "is not the binary chunk"},
        {"card.bin", "lost%2Ebin", "cards/lost.bin"},
        {"card.bin", "pointer.bin", "pointer.bin is a Git LFS pointer"},
        {"card.bin", "data:text/plain,abc", "must be in base64"},
        {"card.bin", "data:,", "must be in base64"},
        {"card.bin", "data:;base64,ab*c", "'*' is no character of base64"},
        {"'index':2", "'index':9", "materials[0].normalTexture.index: it refers to textures[9]"},
        {"'index':2", "'index':2,'texCoord':-1", "expected a whole number"},
        {"'source':0,'sampler':0", "'source':9", "images[9]"},
        {"'sampler':0", "'sampler':9", "samplers[9]"},
        {"'uri':'card%20color.png'", "'bufferView':99", "bufferViews[99]"}};
    temporary_text("cards/pointer.bin", "version https://git-lfs.github.com/spec/v1\n");
    for (size_t i = 0; i < COUNT(edits); i++) {
        check_context("%s", edits[i][1]);
        check_refused(
            import_edited_gltf((gltf_card){.material = "'normalTexture':{'index':2}"}, edits[i][0], edits[i][1]),
            edits[i][2]);
    }
}

TEST(a_data_uri_may_have_blanks_and_the_alphabet_for_urls) {
    REQUIRE(import_gltf((gltf_card){.material = "'normalTexture':{'index':0}",
                                    .images = "{'uri':'DATA:image/png;base64,+/-_\\n AA=='}"}));
    CHECK(loaded.textures[0].encoded_size == 4 && memcmp(loaded.textures[0].encoded, "\xfb\xff\xbf", 4) == 0);
}

TEST(a_glb_whose_json_length_leaves_out_its_padding_is_read) {
    char bytes[2 * SAMPLE_SIZE];
    for (size_t blanks = 0; blanks < 4; blanks++) {
        const size_t size = glb_card_bytes(bytes, (gltf_card){.more = &"   "[blanks]});
        uint32_t length = 0;
        memcpy(&length, bytes + 12, 4);
        while (bytes[19 + length] == ' ') length--;
        memcpy(bytes + 12, &length, 4);
        check_card(import_path(temporary_file("card.glb", bytes, size)));
    }
}

TEST(gltf_extensions_that_are_not_drawn_are_named_once_in_one_warning_even_if_undeclared) {
    check_card(import_gltf((gltf_card){
        .more =
            "'extensionsRequired':['KHR_lights_punctual'],'extensionsUsed':['KHR_materials_unlit','KHR_lights_punctual','KHR_materials_sheen'],",
        .material = "'extensions':{'KHR_materials_sheen':{},'KHR_materials_clearcoat':{}}"}));
    CHECK_EQUAL(said.report.warning_count, 1);
    CHECK_CONTAINS(said.warnings, "not drawn: KHR_lights_punctual, KHR_materials_sheen, KHR_materials_clearcoat\n");
}

TEST(other_gltf_scenes_and_animations_are_named) {
    check_card(import_edited_gltf((gltf_card){.more = "'animations':[{},{}],"}, "'scene':0,'scenes':[",
                                  "'scene':1,'scenes':[{},"));
    CHECK_CONTAINS(said.warnings, "scenes other than the default one are not drawn: 1");
    CHECK_CONTAINS(said.warnings, "animations are not played: 2");
}

ASSIMP_TEST(gltf_1_is_read_through_assimp) {
    char text[] =
        "{'asset':{'version':'1.0'},'scene':'s','scenes':{'s':{'nodes':['n']}},'nodes':{'n':{'meshes':['m']}},"
        "'meshes':{'m':{'primitives':[{'attributes':{'POSITION':'p'},'indices':'i','mode':4}]}},"
        "'buffers':{'b':{'uri':'card.bin','byteLength':380}},"
        "'bufferViews':{'v':{'buffer':'b','byteOffset':0,'byteLength':380}},"
        "'accessors':{'p':{'bufferView':'v','byteOffset':0,'componentType':5126,'count':4,'type':'VEC3'},"
        "'i':{'bufferView':'v','byteOffset':368,'componentType':5123,'count':6,'type':'SCALAR'}}}";
    for (char *quote = text; (quote = strchr(quote, '\''));) *quote = '"';
    write_gltf_card((gltf_card){0});
    check_card(import_text("cards/old.gltf", text));
    check_refused(import_text("cards/vast.gltf", edited(text, "\"count\":4", "\"count\":4e8")),
                  "accessors.p.count: it counts more elements than any buffer has room for");
    model_free(&loaded);
    check_card(assimp_import(&loaded, temporary_path("cards/old.gltf"), test_report_start(&said)));
    char names[64];
    names_describe(names, sizeof names, &loaded.names, loaded.meshes[0].parts[0].names);
    CHECK_CONTAINS(names, "node \"n\", mesh \"m\"");
    CHECK(loaded.file_count == 2 && strstr(loaded.files[1], "card.bin"));
    model_free(&loaded);
    check_refused(assimp_import(&loaded, temporary_text("old.gltf", text), test_report_start(&said)),
                  "a file that it needs is missing");
}
