#include "viewer/import_support.h"

TEST(an_stl_card_is_the_same_however_it_is_spelled_and_its_normals_are_not_used) {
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
    check_card(import_path(temporary_file("wide.stl", bytes, 2 + 2 * strlen(stl_card))));
    check_card(import_path(temporary_file("card.stl", bytes, binary_stl_card(bytes, "solid, but binary"))));
    check_card(import_path(temporary_file("card.stl", bytes, binary_stl_card(bytes, "") + 2)));
    check_card(import_path(temporary_file("card.stl", bytes, binary_stl_card(bytes, "\xff\xfe") + 60)));
    CHECK_CONTAINS(said.warnings, "the data after them is ignored");
    check_refused(import_text("card.stl", edited(stl_card, "vertex 1 1 0\n", "")),
                  "card.stl:7: a facet has 2 vertices");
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
