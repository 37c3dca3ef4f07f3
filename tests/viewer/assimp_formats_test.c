#include "check.h"
#include "faults.h"
#include "import/formats.h"
#include "viewer/assimp_support.h"

/* Assimp leaks when it gives up on a file, which in the viewer ends with the child process. What the readers allocate
 * is counted by faults_live_bytes. */
const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void) { return "leak:libassimp.so"; }

/* ---------- FBX and COLLADA ---------- */

ASSIMP_TEST(fbx_and_collada_cards_keep_their_own_units_and_axes_and_a_map_replaces_its_colour) {
    temporary_text("cards/card color.png", "");
    for (int i = 0; i < 2; i++) {
        check_context("%s", i ? "FBX" : "COLLADA");
        check_card(i ? import_text("cards/card.FBX", fbx_card) : import_text("cards/card.dae", collada_card));
        REQUIRE(loaded.material_count == 1 && loaded.texture_count == 2 && loaded.meshes[0].uvs);
        const Material *paint = &loaded.materials[0];
        CHECK(paint->surface.albedo.x == 1 && paint->surface.specular.x == 0.25f && paint->surface.shininess == 20);
        CHECK(paint->surface.shading == LK_SHADING_BLINN_PHONG && paint->opacity == 1 &&
              paint->maps[MAP_NORMAL].texture == 1);
        CHECK_CONTAINS(loaded.textures[0].path, "cards/card color.png");
    }
}

ASSIMP_TEST(fbx_maps_are_moved_from_the_bottom_left_and_embedded_ones_are_found_by_name) {
    const char *moved = edited(
        fbx_card, "normal.png\"\n}\n",
        "normal.png\"\nModelUVTranslation: 0.25,0.5\nModelUVScaling: 2,3\n}\n"
        "Video: 6, \"Video::n\", \"Clip\" {\nType: \"Clip\"\nRelativeFilename: \"card-normal.png\"\nContent: \"YWJj\"\n}\n");
    REQUIRE(import_text("card.fbx", edited(moved, "C: \"OO\",2,0\n", "C: \"OO\",2,0\nC: \"OO\",6,5\n")));
    const Map bumps = loaded.materials[0].maps[MAP_NORMAL];
    /* The bottom edge, v = 1 from the top, is sampled 0.5 above the image's bottom. */
    CHECK(bumps.axis_u.x == 2 && bumps.offset.x == 0.25f && bumps.axis_v.y == 3 &&
          bumps.axis_v.y + bumps.offset.y == 0.5f);
    CHECK(loaded.textures[1].encoded_size == 3 && !loaded.textures[1].path);
}

ASSIMP_TEST(each_kind_of_fbx_map_takes_effect) {
    REQUIRE(import_text("card.fbx", edited(fbx_card, "5,3, \"NormalMap", "4,3, \"TransparentColor")));
    CHECK(loaded.materials[0].alpha_cutoff == 0.5f && loaded.materials[0].maps[MAP_OPACITY].channel == CHANNEL_ALPHA);
    REQUIRE(import_text("card.fbx", edited(fbx_card, "NormalMap", "EmissiveColor")));
    CHECK_EQUAL(loaded.materials[0].surface.emissive.x, 1);
    REQUIRE(import_text("card.fbx", edited(fbx_card, "NormalMap", "SpecularColor")));
    CHECK_EQUAL(loaded.materials[0].surface.specular.x, 0.5);
    REQUIRE(import_text("card.fbx", edited(fbx_card, "NormalMap", "Maya|TEX_metallic_map")));
    CHECK(loaded.materials[0].surface.shading == LK_SHADING_GGX && loaded.materials[0].surface.metallic == 1);
    REQUIRE(import_text("card.fbx", edited(fbx_card, "NormalMap", "Maya|TEX_roughness_map")));
    CHECK(loaded.materials[0].surface.roughness == 1 && loaded.materials[0].surface.metallic == 0);
    REQUIRE(import_text("card.fbx", edited(fbx_card, "C: \"OO\",3,2\n", "")));
    CHECK(loaded.materials[0].is_default);
}

ASSIMP_TEST(collada_numbers_may_stand_apart_from_their_tags) {
    check_card(import_text("card.dae", edited(collada_card, "<color>0.25", "<!-- a > b --> <color>\n  0.25")));
    CHECK(loaded.material_count == 1 && loaded.materials[0].surface.specular.x == 0.25f);
}

ASSIMP_TEST(a_collada_lambert_material_is_matte_and_a_fully_transparent_one_is_taken_as_opaque) {
    REQUIRE(import_text("card.dae", edited(edited(collada_card, "<blinn>", "<lambert>"), "</blinn>", "</lambert>")));
    CHECK_EQUAL(loaded.materials[0].surface.specular.x, 0);
    const char *glass = edited(
        collada_card, "</blinn>",
        "<transparent><color>1 1 1 1</color></transparent><transparency><float>0.75</float></transparency></blinn>");
    REQUIRE(import_text("card.dae", glass));
    CHECK_EQUAL(loaded.materials[0].opacity, 0.75);
    REQUIRE(import_text("card.dae", edited(glass, "0.75", "0")));
    CHECK_EQUAL(loaded.materials[0].opacity, 1);
}

/* ---------- PLY ---------- */

ASSIMP_TEST(a_ply_card_is_the_same_however_it_is_spelled) {
    const char *const edits[][2] = {{"ply\n", "\xef\xbb\xbfPLY\r\n"},
                                    {"float y\n", "float32 y\ncomment between properties\n\n"},
                                    {"end_header\n", "end_header \r\n\r\n  "},
                                    {"1 0 1\n", "1 0 1"},
                                    {"-1 -1 0\n", "-1,0\t-1E+00 +0 255\n\n"},
                                    {"4 0 1", "4 0.0 1"},
                                    {"element face", "element nothing 3\nelement face"}};
    for (size_t i = 0; i < sizeof edits / sizeof *edits; i++) {
        check_context("edit %zu", i);
        check_card(import_text("card.ply", edited(ply_card, edits[i][0], edits[i][1])));
        CHECK(loaded.mesh_count == 1 && loaded.meshes[0].uvs && loaded.texture_count == 1 &&
              said.report.warning_count == 0);
    }
    const char *with_camera =
        edited(ply_card, "element vertex", "element camera 1\nproperty float focus\nelement vertex");
    check_card(import_text("card.ply", edited(with_camera, "end_header\n", "end_header\n35.5\n")));
}

ASSIMP_TEST(ply_faces_that_share_a_vertex_keep_their_own_uvs) {
    const char *two_faces = edited(ply_card, "face 1", "face 2");
    REQUIRE(import_text("card.ply", edited(two_faces, "4 0 1 2 3 8 0 0 1 0 1 1 0 1",
                                           "3 0 1 2 6 0 0 1 0 1 1\n3 0 2 3 6 0.5 0.25 1 1 0 1")));
    const ModelMesh *card = &loaded.meshes[0];
    CHECK(card->uvs[card->indices[0]].x == 0 && card->uvs[card->indices[3]].x == 0.5f &&
          card->uvs[card->indices[3]].y == 0.75f);
}

ASSIMP_TEST(ply_colours_are_srgb_and_a_missing_point_that_no_face_uses_does_no_harm) {
    REQUIRE(import_text(
        "colors.ply", "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
                      "property uchar red\nproperty uchar green\nproperty uchar blue\nelement face 1\n"
                      "property list uchar uint vertex_index\nend_header\n"
                      "0 0 0 255 188 0\n1 0 0 0 0 0\n0 1 0 0 0 0\nnan nan nan 0 0 0\n3 0 1 2\n"));
    CHECK_NEAR(loaded.meshes[0].colors[0].y, pow((188 / 255.0 + 0.055) / 1.055, 2.4), 1e-6);
    CHECK(loaded.meshes[0].positions[3].x == 0 && loaded.materials[0].surface.albedo.x == 1 &&
          loaded.materials[0].is_default);
}

/* Its first data byte is a line feed, which Assimp alone would drop. */
static size_t binary_ply_card(char *bytes, bool big_endian, const char *newline) {
    const char *const lines[] = {"ply",
                                 big_endian ? "format binary_big_endian 1.0" : "format binary_little_endian 1.0",
                                 "element vertex 4",
                                 "property uchar flags",
                                 "property double x",
                                 "property float y",
                                 "property short z",
                                 "element face 1",
                                 "property list uchar ushort vertex_indices",
                                 "end_header"};
    size_t size = 0;
    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++)
        size += (size_t)sprintf(bytes + size, "%s%s", lines[i], newline);
    memset(bytes + size, 0, 4 * 15 + 9);
    for (size_t i = 0; i < 4; i++, size += 15) {
        bytes[size] = '\n';
        bytes[size + (big_endian ? 1 : 8)] = (char)(i == 1 || i == 2 ? 0x3f : 0xbf);
        bytes[size + (big_endian ? 2 : 7)] = (char)0xf0;
        bytes[size + (big_endian ? 9 : 12)] = (char)(i >= 2 ? 0x3f : 0xbf);
        bytes[size + (big_endian ? 10 : 11)] = (char)0x80;
    }
    bytes[size] = 4;
    for (size_t i = 0; i < 4; i++) bytes[size + 1 + 2 * i + big_endian] = (char)i;
    return size + 9;
}

ASSIMP_TEST(binary_ply_is_read_in_both_byte_orders_and_after_both_line_ends) {
    char bytes[SAMPLE_SIZE];
    for (int i = 0; i < 4; i++) {
        check_context("variant %d", i);
        check_card(
            import_path(temporary_file("card.ply", bytes, binary_ply_card(bytes, i % 2, i / 2 ? "\r\n" : "\n"))));
    }
}

ASSIMP_TEST(a_broken_ply_is_refused_with_its_line_and_cause) {
    const char *const edits[][3] = {{"ply\n", "plywood\n", "not a PLY file"},
                                    {"ascii", "morse", "card.ply:2: the format is not"},
                                    {"format ascii 1.0\n", "", "no format line"},
                                    {"element vertex 4\n", "", "before any element"},
                                    {"vertex 4", "vertex -4", "card.ply:4: an element needs a count"},
                                    {"vertex 4", "vertex 4000000000", "cut short"},
                                    {"face 1", "tristrips 1", "triangle strips"},
                                    {"face 1", "face 0", "it holds 4 points"},
                                    {"float y", "real y", "card.ply:6: a property has an unknown type"},
                                    {"list uchar int", "list float int", "unknown type"},
                                    {"\n1 1 0", "\n1 one 0", "card.ply:14: 'one' is not a value of type float"},
                                    {"4 0 1", "4 0.5 1", "'0.5' is not a value of type int"},
                                    {"4 0 1", "-4 0 1", "negative length"},
                                    {"4 0 1", "4 9 1", "face 0 uses vertex 9, but there are 4"},
                                    {"4 0 1 2 3", "2 0 1", "it holds 0 points and 1 lines"}};
    for (size_t i = 0; i < sizeof edits / sizeof *edits; i++)
        check_refused(import_text("card.ply", edited(ply_card, edits[i][0], edits[i][1])), edits[i][2]);
}

/* ---------- STL ---------- */

static size_t binary_stl_card(char *bytes, const char *header) {
    const card_buffer data = card_data();
    memset(bytes, 0, 300);
    snprintf(bytes, 80, "%s", header);
    bytes[80] = 2;
    for (size_t i = 0; i < 6; i++)
        memcpy(bytes + 96 + 50 * (i / 3) + 12 * (i % 3), data.positions[data.indices[i]], 12);
    return 184;
}

ASSIMP_TEST(an_stl_card_is_the_same_however_it_is_spelled_and_its_normals_are_not_used) {
    const char *const edits[][2] = {{"solid card", "\r\n SOLID vertex of a facet, \xc3\xa9"},
                                    {"normal 0 0 1", "NORMAL\t-1.#IND00e+000 nan nan"},
                                    {"card\nfacet", "card facet"},
                                    {"endsolid card\n", "endsolid\nsolid empty\nendsolid\n"}};
    for (size_t i = 0; i < sizeof edits / sizeof *edits; i++) {
        check_context("edit %zu", i);
        check_card(import_text("card.stl", edited(stl_card, edits[i][0], edits[i][1])));
        CHECK(loaded.mesh_count == 1 && !loaded.meshes[0].normals && said.report.warning_count == 0);
    }
    char bytes[SAMPLE_SIZE] = "\xff\xfe";
    for (size_t i = 0; stl_card[i]; i++) bytes[2 + 2 * i] = stl_card[i];
    check_card(import_path(temporary_file("wide.stl", bytes, 2 * sizeof stl_card)));
    check_card(import_path(temporary_file("card.stl", bytes, binary_stl_card(bytes, "solid, but binary"))));
    check_card(import_path(temporary_file("card.stl", bytes, binary_stl_card(bytes, "") + 2)));
    check_card(import_path(temporary_file("card.stl", bytes, binary_stl_card(bytes, "\xff\xfe") + 60)));
    CHECK_CONTAINS(said.warnings, "the data after them is ignored");
    check_refused(import_text("card.stl", edited(stl_card, "vertex 1 1 0\n", "")),
                  "card.stl:7: a facet has 2 vertices");
}

/* ---------- Every format ---------- */

typedef struct sample {
    const char *name;
    char bytes[2 * SAMPLE_SIZE];
    size_t size;
} sample;

enum { SAMPLE_COUNT = 8 };

static const sample *sample_number(size_t number) {
    static const char *const names[SAMPLE_COUNT] = {"cards/a.ply", "cards/a.stl", "cards/a.dae",  "cards/a.fbx",
                                                    "cards/b.ply", "cards/b.stl", "cards/a.gltf", "cards/a.glb"};
    const char *const texts[] = {ply_card, stl_card, collada_card, fbx_card};
    const gltf_card card = {.attributes = ",\"NORMAL\":1,\"TEXCOORD_0\":2,\"TANGENT\":3,\"COLOR_0\":6",
                            .material = "\"normalTexture\":{\"index\":1},\"emissiveTexture\":{\"index\":0}",
                            .images = "{\"uri\":\"data:image/png;base64,YWJj\"},{\"uri\":\"lost%20one.png\"}"};
    static sample made;
    made.name = names[number];
    write_gltf_card(card);
    if (number < 4) made.size = (size_t)sprintf(made.bytes, "%s", texts[number]);
    if (number == 4) made.size = binary_ply_card(made.bytes, false, "\n");
    if (number == 5) made.size = binary_stl_card(made.bytes, "solid");
    if (number == 6) made.size = gltf_card_text(made.bytes, card);
    if (number == 7) made.size = glb_card_bytes(made.bytes, card);
    return &made;
}

/* FBX has no check before Assimp, and is slow to try, so it is cut at every 16th byte. */
ASSIMP_TEST(a_file_cut_at_any_byte_is_refused_by_name_unless_nothing_or_only_its_ending_is_lost) {
    for (size_t number = 0; number < SAMPLE_COUNT; number++) {
        const sample *whole = sample_number(number);
        for (size_t size = 0; size < whole->size; size += number == 3 ? 16 : 1) {
            check_context("%s, %zu bytes", whole->name, size);
            if (!import_path(temporary_file(whole->name, whole->bytes, size))) {
                CHECK_CONTAINS(said.report.error, whole->name);
            } else if (said.report.warning_count > 0) {
                CHECK_CONTAINS(said.warnings, "may be cut short");
            } else {
                check_card(true);
            }
        }
    }
}

ASSIMP_TEST(each_failed_allocation_of_an_import_is_an_error_and_leaks_nothing) {
    for (size_t number = 0; number < SAMPLE_COUNT; number++) {
        const sample *whole = sample_number(number);
        const char *path = temporary_file(whole->name, whole->bytes, whole->size);
        model_free(&loaded);
        const size_t live = faults_live_bytes();
        for (size_t successes = 0;; successes++) {
            check_context("%s, allocation %zu", whole->name, successes);
            faults_arm(successes);
            const bool imported = import_path(path), failed = faults_disarm();
            if (failed) check_refused(imported, "out of memory");
            if (!failed) check_card(imported);
            model_free(&loaded);
            CHECK_EQUAL(faults_live_bytes(), live);
            if (!failed) break;
        }
    }
}

ASSIMP_TEST(every_format_reaches_the_viewer_through_the_child_process) {
    for (size_t number = 0; number < SAMPLE_COUNT; number++) {
        const sample *whole = sample_number(number);
        check_context("%s", whole->name);
        model_free(&loaded);
        check_card(
            model_read(&loaded, temporary_file(whole->name, whole->bytes, whole->size), test_report_start(&said)));
    }
    model_free(&loaded);
    check_refused(model_read(&loaded, temporary_path("absent.glb"), test_report_start(&said)), "absent.glb");
    check_refused(import_text("card.3ds", "x"), "not a format that is read through Assimp");
}

TEST_IF(!assimp_is_built_in, "built with Assimp", without_assimp_its_formats_are_refused_with_what_to_install) {
    Model model = {0};
    Report report = {0};
    CHECK(!model_read(&model, temporary_text("card.gltf", "{}"), &report));
    CHECK_CONTAINS(report.error, "install libassimp-dev");
}
