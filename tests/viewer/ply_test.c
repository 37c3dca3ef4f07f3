#include "viewer/import_support.h"

TEST(a_ply_card_is_the_same_however_it_is_spelled) {
    const char *const edits[][2] = {{"ply\n", "\xef\xbb\xbfPLY\r\n"},
                                    {"float y\n", "float32 y\ncomment between properties\n\nobj_info a\n"},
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

TEST(an_unknown_line_of_a_ply_header_is_named) {
    check_card(import_text("card.ply", edited(ply_card, "end_header", "elment edge 1\nend_header")));
    CHECK_CONTAINS(said.warnings, "a line of the header starts with 'elment', and is ignored");
}

TEST(ply_faces_that_share_a_vertex_keep_their_own_uvs) {
    const char *two_faces = edited(ply_card, "face 1", "face 2");
    REQUIRE(import_text("card.ply", edited(two_faces, "4 0 1 2 3 8 0 0 1 0 1 1 0 1",
                                           "3 0 1 2 6 0 0 1 0 1 1\n3 0 2 3 6 0.5 0.25 1 1 0 1")));
    const ModelMesh *card = &loaded.meshes[0];
    CHECK(card->uvs[card->indices[0]].x == 0 && card->uvs[card->indices[3]].x == 0.5f &&
          card->uvs[card->indices[3]].y == 0.75f);
}

TEST(ply_colours_are_srgb_and_a_missing_point_that_no_face_uses_does_no_harm) {
    REQUIRE(import_text(
        "colors.ply", "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
                      "property uchar red\nproperty uchar green\nproperty uchar blue\nelement face 1\n"
                      "property list uchar uint vertex_index\nend_header\n"
                      "0 0 0 255 188 0\n1 0 0 0 0 0\n0 1 0 0 0 0\nnan nan nan 0 0 0\n3 0 1 2\n"));
    CHECK_NEAR(loaded.meshes[0].colors[0].y, pow((188 / 255.0 + 0.055) / 1.055, 2.4), 1e-6);
    CHECK(loaded.meshes[0].positions[3].x == 0 && loaded.materials[0].surface.albedo.x == 1 &&
          loaded.materials[0].is_default);
}

TEST(binary_ply_is_read_in_both_byte_orders_and_after_both_line_ends) {
    char bytes[SAMPLE_SIZE];
    for (int i = 0; i < 4; i++) {
        check_context("variant %d", i);
        check_card(
            import_path(temporary_file("card.ply", bytes, binary_ply_card(bytes, i % 2, i / 2 ? "\r\n" : "\n"))));
    }
}

TEST(the_last_line_of_a_ply_header_may_end_otherwise_than_the_rest) {
    char bytes[SAMPLE_SIZE];
    check_card(import_path(temporary_file("card.ply", bytes, binary_ply_card(bytes, false, "\r"))));
    const size_t size = binary_ply_card(bytes, false, "\n");
    char *end = strstr(bytes, "end_header") + strlen("end_header");
    memmove(end + 1, end, size - (size_t)(end - bytes));
    *end = '\r';
    check_card(import_path(temporary_file("card.ply", bytes, size + 1)));
}

#define HEADER "ply\nformat ascii 1.0\n"
#define XYZ "property float x\nproperty float y\nproperty float z\n"
#define CORNERS "property list uchar int vertex_indices\n"
#define RGB(type) "property " type " red\nproperty " type " green\nproperty " type " blue\n"

TEST(ply_normals_and_uvs_of_vertices_are_read) {
    check_card(import_text(
        "card.ply",
        HEADER "element vertex 4\n" XYZ "property float nx\nproperty float ny\nproperty float nz\n"
               "property float s\nproperty float t\nproperty float x\nelement face 1\n" CORNERS
               "property list int char other\nend_header\n"
               "-1 -1 0 0 0 1 0 0 9\n1 -1 0 0 0 1 1 0 9\n1 1 0 0 3 4 1 1 9\n-1 1 0 0 0 1 0 1 9\n4 0 1 2 3 2 -7 7\n"));
    REQUIRE(loaded.mesh_count == 1 && loaded.meshes[0].uvs && loaded.meshes[0].normals);
    CHECK_VEC3(loaded.meshes[0].normals[2], 0, 3, 4);
}

TEST(ply_colours_run_to_1_to_255_or_to_65535) {
    const char *const files[] = {RGB("float") "element face 1\n" CORNERS "end_header\n0 0 0 1 0.2 0\n",
                                 RGB("float") "element face 1\n" CORNERS "end_header\n0 0 0 255 51 0\n",
                                 RGB("ushort") "element face 1\n" CORNERS "end_header\n0 0 0 65535 13107 0\n"};
    for (size_t i = 0; i < COUNT(files); i++) {
        char text[SAMPLE_SIZE];
        snprintf(text, sizeof text, HEADER "element vertex 3\n" XYZ "%s1 0 0 0 0 0\n0 1 0 0 0 0\n3 0 1 2\n", files[i]);
        REQUIRE(import_text("colors.ply", text));
        CHECK_VEC3(lk_vec3_from_vec4(loaded.meshes[0].colors[0]), 1, powf(0.255f / 1.055f, 2.4f), 0);
    }
}

TEST(ply_face_colours_are_flat_and_give_way_only_to_vertex_colours_that_were_painted) {
    const char *text = HEADER "element vertex 4\n" XYZ RGB("uchar") "element face 2\n" CORNERS RGB(
        "uchar") "property uchar alpha\nend_header\n"
                 "-1 -1 0 0 255 0\n1 -1 0 0 255 0\n1 1 0 0 255 0\n-1 1 0 0 255 0\n3 0 1 2 255 0 0 255\n3 0 2 3 0 0 255 0\n";
    check_card(import_text("faces.ply", text));
    REQUIRE(loaded.mesh_count == 1 && said.report.warning_count == 0);
    for (size_t i = 0; i < 6; i++)
        CHECK_VEC3(lk_vec3_from_vec4(loaded.meshes[0].colors[loaded.meshes[0].indices[i]]), i < 3, 0, i >= 3);
    REQUIRE(
        import_text("faces.ply", edited(edited(text, "\n1 1 0 0 255 0", "\n1 1 0 9 9 9"), "0 0 255\n3", "0 0 128\n3")));
    CHECK_VEC3(lk_vec3_from_vec4(loaded.meshes[0].colors[0]), 0, 1, 0);
    CHECK_CONTAINS(said.warnings, "its face colours are not drawn");
    CHECK_CONTAINS(said.warnings, "colours with alpha are drawn opaque: 1");
}

TEST(ply_faces_choose_among_several_textures_and_colours_show_only_where_there_is_none) {
    temporary_text("scan/first one.png", "");
    REQUIRE(import_text(
        "scan/scan.ply", HEADER
        "comment TextureFile first one.png \ncomment TextureFile\ncomment TextureFile lost.png\nelement vertex 3\n" XYZ RGB(
            "uchar") "element face 5\n" CORNERS
                     "property list uchar float texcoord\nproperty int texnumber\nend_header\n0 0 0 9 9 9\n1 0 0 9 9 9\n0 1 0 9 9 9\n"
                     "3 0 1 2 6 0.5 0 1 0 0 1 1\n3 0 1 2 6 0.25 0 1 0 0 1 0\n3 0 1 2 6 0 0 1 0 0 1 -1\n3 0 1 2 6 0 0 1 0 0 1 2\n3 0 1 2 0 0\n"));
    REQUIRE(loaded.mesh_count == 3 && loaded.texture_count == 2);
    const ModelMesh *meshes = loaded.meshes;
    CHECK(meshes[0].uvs[0].x == 0.25f && !meshes[0].colors && meshes[1].uvs[0].x == 0.5f && meshes[1].colors);
    CHECK(meshes[2].index_count == 9 && !meshes[2].uvs && meshes[2].colors);
    for (size_t i = 0; i < 3; i++)
        CHECK_EQUAL(loaded.materials[meshes[i].material].maps[MAP_COLOR].texture, i < 2 ? (int)i : NO_TEXTURE);
    CHECK_CONTAINS(loaded.textures[0].path, "scan/first one.png");
    CHECK_CONTAINS(said.warnings, "1 faces use a texture that the header does not name");
}

TEST(a_ply_in_survey_coordinates_keeps_its_millimetres_as_text_and_as_doubles) {
    const double corners[3][3] = {
        {612345.130, 5123456.370, 12}, {612345.131, 5123456.370, 12}, {612345.130, 5123456.372, 12}};
    const char *text =
        HEADER "element vertex 3\nproperty double x\nproperty double y\nproperty double z\nelement face 1\n"
               "property list char uchar vertex_indices\nend_header\n";
    for (int is_binary = 0; is_binary < 2; is_binary++) {
        char bytes[SAMPLE_SIZE];
        size_t size = (size_t)sprintf(bytes, "%s", is_binary ? edited(text, "ascii", "binary_little_endian") : text);
        for (size_t i = 0; i < 9; i++) {
            memcpy(bytes + size, &corners[i / 3][i % 3], 8);
            size +=
                is_binary ? 8 : (size_t)sprintf(bytes + size, "%.3f%c", corners[i / 3][i % 3], i % 3 == 2 ? '\n' : ' ');
        }
        memcpy(bytes + size, is_binary ? "\3\0\1\2   " : "3 0 1 2", 8);
        REQUIRE(import_path(temporary_file("survey.ply", bytes, size + 7)));
        for (size_t i = 0; i < 3; i++) {
            CHECK_NEAR(loaded.origin.x + loaded.meshes[0].positions[i].x, corners[i][0], 1e-8);
            CHECK_NEAR(loaded.origin.y + loaded.meshes[0].positions[i].y, corners[i][1], 1e-8);
        }
    }
}

TEST(ply_numbers_of_64_bits_serve_as_coordinates_lengths_and_indices_in_every_encoding) {
    const char *const encodings[] = {"ascii", "binary_little_endian", "binary_big_endian"};
    const int64_t far = -((int64_t)1 << 40) - 1, values[] = {-1, far, 0, -1, far + 2, 0, -1, far, 3, 3, 2, 0, 1};
    for (size_t encoding = 0; encoding < COUNT(encodings); encoding++) {
        char bytes[SAMPLE_SIZE];
        char *at = bytes +
                   sprintf(bytes,
                           "ply\nformat %s 1.0\nelement vertex 3\nproperty uint64 stamp\nproperty int64 x\n"
                           "property uint64 y\nelement face 1\nproperty list uint64 int64 vertex_indices\nend_header\n",
                           encodings[encoding]);
        for (size_t i = 0; i < COUNT(values); i++) {
            if (encoding == 0 && values[i] == -1) at += sprintf(at, "\n18446744073709551615 ");
            if (encoding == 0 && values[i] != -1) at += sprintf(at, "%s%.0f ", i == 9 ? "\n" : "", (double)values[i]);
            for (size_t k = 0; encoding > 0 && k < 8; k++)
                *at++ = (char)((uint64_t)values[i] >> 8 * (encoding == 1 ? k : 7 - k));
        }
        check_context("%s", encodings[encoding]);
        REQUIRE(import_path(temporary_file("long.ply", bytes, (size_t)(at - bytes))) && said.report.warning_count == 0);
        const ModelMesh *mesh = loaded.meshes;
        CHECK(mesh->index_count == 3 && mesh->indices[0] == 2 && mesh->positions[2].y == 3);
        CHECK_EQUAL(loaded.origin.x + mesh->positions[1].x, (double)(far + 2));
        if (encoding == 0) continue;
        memset(at - 32, 0xff, 8);
        check_refused(import_path(temporary_file("long.ply", bytes, (size_t)(at - bytes))), "cut short");
    }
}

TEST(ply_rows_that_the_header_does_not_count_are_read_with_one_warning) {
    const char *text = HEADER "element vertex 4\n" XYZ "element face 2\n" CORNERS "element edge 0\nend_header\n"
                              "-1 -1 0\n1 -1 0\n1 1 0\n-1 1 0\n3 0 1 2\n3 0 2 3\n";
    const char *const edits[][3] = {{"face 2", "face 1", "read too: 1"},
                                    {"face 2", "face 0", "read too: 2"},
                                    {"vertex 4", "vertex 2", "read too: 2"},
                                    {"2 3\n", "2 3\n3 0 2 4\n", "the last 9 bytes are ignored"},
                                    {"2 3\n", "2 3\nthe end", "the last 8 bytes are ignored"}};
    for (size_t i = 0; i < COUNT(edits); i++) {
        check_card(import_text("card.ply", edited(text, edits[i][0], edits[i][1])));
        CHECK_EQUAL(said.report.warning_count, 1);
        CHECK_CONTAINS(said.warnings, edits[i][2]);
    }
    check_card(import_text("card.ply", edited(edited(text, "face 2", "face 3"), "3 0 1 2", "2 0 1\n3 0 1 2")));
    CHECK(said.report.warning_count == 1 && strstr(said.warnings, "1 lines are not drawn"));

    char bytes[SAMPLE_SIZE];
    const size_t size = binary_ply_card(bytes, true, "\n");
    strstr(bytes, "face 1")[5] = '0';
    check_card(import_path(temporary_file("card.ply", bytes, size)));
    CHECK_CONTAINS(said.warnings, "read too: 1");
}

TEST(ply_strips_give_the_card_and_other_elements_are_named) {
    check_card(import_text(
        "strips.ply", HEADER
        "element vertex 4\n" XYZ "element tristrips 1\n" CORNERS
        "element edge 1\nproperty int vertex1\nelement material 1\nproperty float shine\nelement cell 1\nproperty int size\nend_header\n"
        "-1 -1 0\n1 -1 0\n1 1 0\n-1 1 0\n10 0 0 -1 0 1 3 2 2 -1 1\n0\n0.5\n1\n"));
    CHECK_CONTAINS(said.warnings, "0 points and 1 lines are not drawn");
    CHECK_CONTAINS(said.warnings, "these elements are not drawn: material, cell");
}

TEST(a_broken_ply_is_refused_with_its_line_and_cause) {
    const char *const edits[][3] = {{"ply\n", "plywood\n", "not a PLY file"},
                                    {"ascii", "morse", "card.ply:2: the format is not"},
                                    {"format ascii 1.0\n", "", "no format line"},
                                    {"element vertex 4\n", "", "before any element"},
                                    {"vertex 4", "vertex -4", "card.ply:4: an element needs a count"},
                                    {"vertex 4", "vertex 4000000000", "cut short"},
                                    {"element vertex 4", "element face 1\nend_header", "its scene has no meshes"},
                                    {"\n1 1 0", "\n1 1e39 0", "face 0 uses vertex 2, whose position is not finite"},
                                    {"4 0 1", "4 -1 1", "face 0 uses vertex -1"},
                                    {"element face 1", "element other 1", "it holds 4 points"},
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
