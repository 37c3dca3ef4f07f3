#include "viewer/import_support.h"

TEST(an_stl_card_is_the_same_however_it_is_spelled_and_its_normals_are_not_used) {
    const char *const edits[][2] = {{"solid card", "\r\n SOLID vertex of a facet, \xc3\xa9"},
                                    {"normal 0 0 1", "NORMAL\t-1.#IND00e+000 nan nan"},
                                    {"card\nfacet", "card facet"},
                                    {"endloop\nendfacet", "end loop\nend facet"},
                                    {"endloop\nendfacet", "END_LOOP End-Facet"},
                                    {"endloop\nendfacet", "end\nend"},
                                    {"endfacet\nendsolid card", "end \tfacet\nend solid vertex"},
                                    {"facet normal 0 0 1\nouter loop", "facetnormal 0 0 1\nouterloop"},
                                    {"solid card\n", ""},
                                    {"card\n", "card\n# facets: 2\n"},
                                    {"endsolid card\n", "endsolid\nsolid empty\nendsolid\n"}};
    for (size_t i = 0; i < sizeof edits / sizeof *edits; i++) {
        check_context("edit %zu", i);
        check_card(import_text("card.stl", edited(stl_card, edits[i][0], edits[i][1])));
        CHECK(loaded.mesh_count == 1 && !loaded.meshes[0].normals && said.report.warning_count == 0);
    }
    char bytes[SAMPLE_SIZE] = "\xff\xfe";
    for (size_t i = 0; stl_card[i]; i++) bytes[2 + 2 * i] = stl_card[i];
    check_card(import_path(temporary_file("wide.stl", bytes, 2 + 2 * strlen(stl_card))));
    check_card(import_path(temporary_file("card.stl", bytes, binary_stl_card(bytes, "solid, but binary"))));
    check_card(import_path(temporary_file("card.stl", bytes, binary_stl_card(bytes, "") + 2)));
    check_card(import_path(temporary_file("card.stl", bytes, binary_stl_card(bytes, "\xff\xfe") + 60)));
    CHECK_CONTAINS(said.warnings, "the data after them is ignored");
    check_refused(import_text("card.stl", edited(stl_card, "vertex 1 1 0\n", "")),
                  "card.stl:7: a facet has 2 vertices");
}

TEST(a_text_stl_may_be_utf_32_or_pad_its_name_with_zeros) {
    char bytes[SAMPLE_SIZE] = "";
    for (size_t i = 0; stl_card[i]; i++) bytes[4 * i] = stl_card[i];
    check_card(import_path(temporary_file("wide.stl", bytes, sizeof bytes)));
    memcpy(bytes, stl_card, strlen(stl_card));
    bytes[8] = bytes[9] = '\0';
    check_card(import_path(temporary_file("padded.stl", bytes, strlen(stl_card))));
}

TEST(a_binary_stl_with_a_wrong_count_gives_the_facets_that_it_holds_and_one_warning) {
    const uint32_t counts[] = {0, 1, 3, 2 << 24, 0x20202020, UINT32_MAX};
    const char *const titles[] = {"", "solid part", "p"};
    for (size_t i = 0; i < COUNT(counts) * COUNT(titles); i++) {
        for (size_t padding = 0; padding <= 60; padding += 30) {
            char bytes[SAMPLE_SIZE];
            const size_t size = binary_stl_card(bytes, titles[i % 3]);
            if (counts[i / 3] == 3 && padding == 60) continue;
            memcpy(bytes + 80, &counts[i / 3], 4);
            check_context("count %u, title '%s', padding %zu", counts[i / 3], titles[i % 3], padding);
            check_card(import_path(temporary_file("card.stl", bytes, size + padding)));
            CHECK_EQUAL(said.report.warning_count, 1);
            CHECK_CONTAINS(said.warnings, "but the file holds 2");
        }
    }
}

TEST(notes_and_other_data_are_not_taken_for_stl_facets) {
    char bytes[SAMPLE_SIZE];
    const size_t size = binary_stl_card(bytes, "");
    for (int is_text = 0; is_text < 2; is_text++) {
        for (size_t i = 0; i < 100; i++) bytes[size + i] = (char)(is_text ? '0' + i % 10 : 0xe0 + i % 10);
        check_card(import_path(temporary_file("card.stl", bytes, size + 100)));
        CHECK_CONTAINS(said.warnings, "the data after them is ignored");
    }
    bytes[80] = 9;
    check_refused(import_path(temporary_file("card.stl", bytes, size + 100)), "it has room for 4 of 9 triangles");
    check_refused(import_text("card.stl", collada_card), "not an STL file");
    bytes[80] = 0;
    check_refused(import_path(temporary_file("card.stl", bytes, 84)), "it holds no facets");
}

TEST(a_broken_stl_is_refused_with_its_line_and_cause) {
    const char *const edits[][3] = {
        {"vertex 1 1 0", "vertex 1 one 0", "card.stl:6: a vertex needs three numbers, and 'one' is none"},
        {"vertex 1 1 0", "vertex 1 1e39 0", "card.stl:6: a vertex's position is not finite"},
        {"endloop\nendfacet", "vertex 0 0 0", "a facet has 4 vertices"},
        {"vertex -1 1 0\nendloop\nendfacet", "", "a facet has 2 vertices"}};
    for (size_t i = 0; i < COUNT(edits); i++)
        check_refused(import_text("card.stl", edited(stl_card, edits[i][0], edits[i][1])), edits[i][2]);
    check_refused(import_text("card.stl", "solid\nendsolid\n"), "it holds no facets");
    char bytes[SAMPLE_SIZE];
    const size_t size = binary_stl_card(bytes, "");
    memset(bytes + 150, 0xff, 4);
    check_refused(import_path(temporary_file("card.stl", bytes, size)),
                  "facet 1 has a vertex whose position is not finite");
}

TEST(a_text_stl_in_survey_coordinates_keeps_its_millimetres) {
    REQUIRE(import_text(
        "far.stl",
        "solid\nfacet vertex 612345.130 0 0 vertex 612345.131 0 0 vertex 612345.130 0.001 0 endfacet endsolid"));
    CHECK_NEAR(loaded.origin.x + loaded.meshes[0].positions[1].x, 612345.131, 1e-8);
}

TEST(stl_facet_colours_are_read_in_both_conventions) {
    static const struct {
        const char *title;
        uint16_t first_facet, second_facet;
        lk_vec3 first, second;
    } cases[] = {{"VisCAM", 0x8000 | 31 << 10, 0x8000 | 31, {1, 0, 0}, {0, 0, 1}},
                 {"COLOR=\xff\1\xff\xff", 31, 0x8000, {1, 0, 0}, {1, 0.0003f, 1}},
                 {"COLOR=\xff\1\xff\xff", 0x8000, 0xffff, {1, 0.0003f, 1}, {1, 0.0003f, 1}},
                 {"plain", 0, 0x2020, {0.8f, 0.8f, 0.8f}, {0.8f, 0.8f, 0.8f}}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        char bytes[SAMPLE_SIZE];
        const size_t size = binary_stl_card(bytes, cases[i].title);
        memcpy(bytes + 132, &cases[i].first_facet, 2);
        memcpy(bytes + 182, &cases[i].second_facet, 2);
        REQUIRE(import_path(temporary_file("card.stl", bytes, size)));
        for (size_t k = 0; k < 6; k++) {
            const lk_vec4 *colors = loaded.meshes[0].colors;
            const lk_vec3 tint = colors ? lk_vec3_from_vec4(colors[k]) : lk_vec3_splat(1),
                          right = k < 3 ? cases[i].first : cases[i].second;
            CHECK_VEC3(lk_vec3_mul(loaded.materials[0].surface.albedo, tint), right.x, right.y, right.z);
        }
    }
}
