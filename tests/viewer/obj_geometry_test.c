#include "obj_support.h"

#include <stdio.h>

static lk_vec3 normal_at(const ModelMesh *read, size_t corner) { return read->normals[read->indices[corner]]; }

TEST(all_four_face_forms_mix_and_faces_without_uvs_get_a_part_of_their_own) {
    REQUIRE(obj_load_quietly(THREE_VERTICES "vt 0.25 0.125\nvn 0 0 2\n"
                                            "f 1 2 3\nf 1/1 2/1 3/1\nf 1//1 2//1 3//1\nf 1/1/1 2/1/1 3/1/1\n"));
    REQUIRE(obj.read.mesh_count == 2 && obj.read.placement_count == 2 && obj.read.material_count == 1);
    const ModelMesh *mapped = &obj.read.meshes[0], *bare = &obj.read.meshes[1];
    REQUIRE(mapped->uvs && !bare->uvs && mapped->index_count == 6 && bare->index_count == 6);
    CHECK(mapped->uvs[0].x == 0.25F && mapped->uvs[0].y == 0.875F);
    CHECK(is_near(normal_at(mapped, 0), 0, 0, 0) && is_near(normal_at(mapped, 3), 0, 0, 2));
    CHECK(is_near(normal_at(bare, 0), 0, 0, 0) && is_near(normal_at(bare, 3), 0, 0, 2));
    CHECK(obj.read.materials[0].is_default && !mapped->colors);
}

TEST(corners_with_the_same_indices_share_a_vertex) {
    REQUIRE(obj_load_quietly(THREE_VERTICES "v 1 1 0\nv 9 9 9\nvt 0 0\nvt 1 1\nf 1/1 2/1 3/1\nf 3/1 2/2 4/1\n"));
    static const uint32_t expected[] = {0, 1, 2, 2, 3, 4};
    CHECK(obj.read.meshes[0].vertex_count == 5 && memcmp(obj.read.meshes[0].indices, expected, sizeof expected) == 0);
}

TEST(a_fan_with_a_normal_for_each_face_keeps_every_normal) {
    char text[8192] = THREE_VERTICES;
    for (int i = 1; i <= 100; i++) snprintf(text + strlen(text), 64, "vn %d 0 0\nf 1//-1 2//-1 3//-1\n", i);
    REQUIRE(obj_load_quietly(text) && obj_triangle_count() == 100);
    for (size_t i = 0; i < 100; i++) CHECK_EQUAL(normal_at(obj.read.meshes, 3 * i).x, i + 1);
}

TEST(relative_indices_count_back_from_their_own_line) {
    REQUIRE(obj_load_quietly(THREE_VERTICES
                             "vt 0 0\nf -3/-1 -2/-1 -1/-1\nv 0 4 0\nvt 0.5 0\nf 1/-1 -3/-1 -1/-2\nv 7 7 7\n"));
    CHECK_NEAR(obj_area(), 0.5 + 2, 1e-6);
    CHECK_EQUAL(obj.read.meshes[0].uvs[obj.read.meshes[0].indices[3]].x, 0.5);
}

TEST(faces_may_come_before_their_vertices) {
    REQUIRE(obj_load_quietly("f 1/1/1 2/1/1 4/1/1 3/1/1\n" THREE_VERTICES "v 1 1 0\nvt 0 0\nvn 0 0 1\n"));
    CHECK_NEAR(obj_area(), 1, 1e-6);
    CHECK(obj.read.meshes[0].uvs && obj.read.meshes[0].normals);
}

TEST(texture_coordinates_have_one_to_three_numbers) {
    REQUIRE(obj_load_quietly(THREE_VERTICES "vt 0.5\nvt 0.25 1\nvt 2 -1 9\nf 1/1 2/2 3/3\n"));
    static const lk_vec2 expected[] = {{0.5F, 1}, {0.25F, 0}, {2, 2}};
    for (size_t i = 0; i < 3; i++) CHECK_EQUAL(lk_vec2_distance(obj.read.meshes[0].uvs[i], expected[i]), 0);
}

TEST(the_weight_of_a_vertex_does_not_move_it) {
    REQUIRE(obj_load_quietly("v 0 0 0 1\nv 1 0 0 0.5\nv 0 1 0 2\nf 1 2 3\n"));
    CHECK(obj_area() == 0.5 && !obj.read.meshes[0].colors);
}

TEST(vertex_colours_are_srgb_in_every_notation_and_white_where_missing) {
    static const char *const files[] = {
        "v 0 0 0\nv 1 0 0 1 0.2 0\nv 0 1 0\nf 1 2 3\n",
        "v 0 0 0\nv 1 0 0 255 51 0\nv 0 1 0\nf 1 2 3\n",
        "v 0 0 0 1 1 1 1\nv 1 0 0 1.02 0.2 -0.1 1\nv 0 1 0 nan nan nan\nf 1 2 3\n",
        "v 0 0 0\nv 1 0 0 1 1 0.2 0 1\nv 0 1 0\nf 1 2 3\n",
        "v 0 0 0\nv 1 0 0\nv 0 1 0\n#MRGB ffffffff\n#MRGB 00FF3300ffffffffff123456\nf 1 2 3\n",
    };
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        check_context("file %zu", i);
        REQUIRE(obj_load_quietly(files[i]) && obj.read.meshes[0].colors);
        const lk_vec4 *colors = obj.read.meshes[0].colors;
        CHECK(is_near(lk_vec3_from_vec4(colors[1]), 1, pow(0.255 / 1.055, 2.4), 0) && colors[1].w == 1);
        CHECK(is_near(lk_vec3_from_vec4(colors[0]), 1, 1, 1) && is_near(lk_vec3_from_vec4(colors[2]), 1, 1, 1));
        CHECK(is_near(obj.read.materials[0].surface.albedo, 1, 1, 1));
    }
}

TEST(vertex_colours_do_not_darken_a_colour_map_but_stand_in_for_one_that_is_missing) {
    const char *scan =
        "mtllib scan.mtl\nusemtl scan\nv 0 0 0 0.5 0.5 0.5\nv 1 0 0 1 0 0\nv 0 1 0 1 0 0\nvt 0 0\nf 1/1 2/1 3/1\n";
    temporary_text("obj/scan.mtl", "newmtl scan\nmap_Kd scan.png\n");
    CHECK(obj_load(scan) && obj.read.meshes[0].colors);
    temporary_text("obj/scan.png", "");
    CHECK(obj_load(scan) && !obj.read.meshes[0].colors);
}

TEST(a_small_concave_face_at_survey_coordinates_keeps_its_millimetres) {
    REQUIRE(obj_load_quietly("v 0 0 0\nv 612345.130 5123456.370 12\nv 612345.132 5123456.371 12\n"
                             "v 612345.134 5123456.370 12\nv 612345.132 5123456.374 12\nf 2 3 4 5\n"));
    CHECK_NEAR(obj_area(), (0.004 * 0.004 - 0.004 * 0.001) / 2, 1e-10);
    const ModelMesh *read = obj.read.meshes;
    for (size_t i = 0; i < read->vertex_count; i++) {
        CHECK_NEAR(remainder(read->positions[i].x + obj.read.origin.x, 0.001), 0, 1e-8);
        CHECK_NEAR(remainder(read->positions[i].y + obj.read.origin.y, 0.001), 0, 1e-8);
        CHECK_NEAR(read->positions[i].y + obj.read.origin.y, 5123456.372, 0.00201);
        CHECK_EQUAL(read->positions[i].z + obj.read.origin.z, 12);
    }
}

TEST(a_model_around_the_origin_keeps_its_coordinates_however_large_or_small) {
    REQUIRE(obj_load_quietly("v -3e38 0 0.1\nv 3e38 1e-30 0\nv 3e38 3e38 0\nv 0 3e38 0\nf 1 2 3 4\n"));
    CHECK(obj.read.origin.x == 0 && obj.read.origin.y == 0 && obj.read.origin.z == 0);
    const lk_vec3 *positions = obj.read.meshes[0].positions;
    CHECK(positions[0].x == -3e38F && positions[0].z == 0.1F && positions[1].y == 1e-30F);
}

TEST(smoothing_groups_follow_their_triangles_and_start_off) {
    REQUIRE(obj_load_quietly(THREE_VERTICES "f 1 2 3\ns 7\nf 1 2 3 1\ns off\nf 1 2 3\ns on\nf 1 2 3\ns 0\nf 1 2 3\n"
                                            "s 4294967296\nf 1 2 3\ns\nf 1 2 3\n"));
    static const uint32_t expected[] = {0, 7, 7, 0, 1, 0, 1, 0};
    CHECK(memcmp(obj.read.meshes[0].smoothing_groups, expected, sizeof expected) == 0);
    CHECK_EQUAL(obj.read.meshes[0].crease_angle, 0);
}

TEST(without_smoothing_groups_a_hexagonal_prism_is_sharp_and_an_octagonal_one_smooth) {
    REQUIRE(obj_load_quietly(THREE_VERTICES "f 1 2 3\n"));
    const ModelMesh *read = obj.read.meshes;
    CHECK(!read->smoothing_groups && !read->normals);
    CHECK(read->crease_angle > lk_radians(45) && read->crease_angle < lk_radians(60));
}

TEST(a_bad_uv_or_normal_is_one_counted_warning_and_the_face_does_without) {
    static const char *const cases[][2] = {
        {"f 1/5 2/5 3/5\n", ":4: texture coordinate (UV) index 5 is out of range: the file has 0"},
        {"vt 0 0\nf 1/1 2/-2 3/1\n", ":5: texture coordinate (UV) index -2 is out of range"},
        {"f 1//0 2//0 3//0\n", ":4: normal index 0 is out of range"},
        {"f 1//9 2//9 3//9\nf 1//8 2//8 3//8\nvn 0 0 1\n",
         ":4: normal index 9 is out of range: the file has 1; the normal is regenerated (and 5 more like it)"},
        {"f 1//4294967297 2 3\n", ":4: normal index 4294967297 is out of range"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char text[256];
        snprintf(text, sizeof text, THREE_VERTICES "%s", cases[i][0]);
        REQUIRE(obj_load(text));
        CHECK_CONTAINS(obj.said.warnings, cases[i][1]);
        CHECK(obj.said.report.warning_count == 1 && !obj.read.meshes[0].uvs && !obj.read.meshes[0].normals);
    }
}

TEST(unusable_uvs_and_normals_keep_their_place_in_the_numbering) {
    REQUIRE(obj_load(THREE_VERTICES
                     "vt nan 0\nvt\nvt 1 x\nvt 1 1\nvn -1.#IND00 0 0\nvn 1 0\nvn 0 1 0\nf 1/1/1 2/3/2 3/4/3\n"));
    const ModelMesh *read = obj.read.meshes;
    CHECK(read->uvs[0].x == 0 && read->uvs[1].x == 0 && read->uvs[2].x == 1);
    CHECK(is_near(read->normals[0], 0, 0, 0) && is_near(read->normals[1], 0, 0, 0) &&
          is_near(read->normals[2], 0, 1, 0));
    CHECK_CONTAINS(obj.said.warnings, ":4: a texture coordinate is not made of finite numbers; using 0 0 (and 2 more");
    CHECK_CONTAINS(obj.said.warnings, ":8: a normal is not 3 finite numbers");
}

TEST(triangles_on_a_vertex_that_is_not_finite_are_skipped_with_a_warning) {
    REQUIRE(obj_load(THREE_VERTICES "v 0 nan 0\nv 0 0 1e39\ns 1\nf 1 2 4\ns 2\nf 1 2 5\nf 1 2 3\n"));
    CHECK(obj_area() == 0.5 && obj_triangle_count() == 1 && obj.read.meshes[0].smoothing_groups[0] == 2);
    CHECK_CONTAINS(obj.said.warnings, ":4: a vertex coordinate is not finite");
}

TEST(points_lines_and_curves_are_skipped_with_one_warning) {
    REQUIRE(obj_load(THREE_VERTICES
                     "f 1 2 3\np 1\nl 1 2\nl 2 3\ncstype bezier\ndeg 2\ncurv 0 1 1 2 3\nparm u 0 1\nend\nsurf 0 1\n"));
    CHECK_EQUAL(obj.said.report.warning_count, 1);
    CHECK_CONTAINS(obj.said.warnings, ":5: skipped 1 point, 2 lines, 2 free-form curves or surfaces");
}

TEST(short_faces_stray_words_and_unknown_statements_are_warnings) {
    REQUIRE(obj_load(THREE_VERTICES "v 1 1 1 mm\nf 1 2\nf\ncsh ls\nvx 1\nf 1 2 3\n"));
    CHECK(obj_triangle_count() == 1 && obj.said.report.warning_count == 3);
    CHECK_CONTAINS(obj.said.warnings, ":4: ignored 'mm' after a vertex");
    CHECK_CONTAINS(obj.said.warnings, ":5: skipped a face with fewer than 3 corners (and 1 more");
    CHECK_CONTAINS(obj.said.warnings, ":7: ignored the unknown statement 'csh' (and 1 more");
}

TEST(indices_of_every_length_are_read_exactly) {
    for (int length = 1; length <= 10; length++) {
        char text[64], expected[64];
        snprintf(text, sizeof text, "f %.*s/1 1 1", length, "1987654302");
        snprintf(expected, sizeof expected, "vertex index %.*s is out of range", length, "1987654302");
        CHECK(!obj_load(text));
        CHECK_CONTAINS(obj.said.report.error, expected);
    }
}

TEST(a_broken_file_is_refused_with_its_line_and_cause) {
    static const char *const cases[][2] = {
        {THREE_VERTICES "f 1 2 3\nf 1 2 4\nf 1 2 5\n", "model.obj:5: vertex index 4 is out of range: the file has 3"},
        {THREE_VERTICES "f 0 1 2\n", ":4: vertex index 0 is out of range: indices start at 1"},
        {THREE_VERTICES "f -1 -2 -4\nv 1 1 1\n", ":4: vertex index -4 is out of range: the lines before it have 3"},
        {THREE_VERTICES "f 1 2 4294967299\n", ":4: vertex index 4294967299 is out of range"},
        {THREE_VERTICES "f 1 2 18446744073709551619\n", ":4: face corner '18446744073709551619' is not"},
        {THREE_VERTICES "f 1 2 /3\n", ":4: face corner '/3' is not"},
        {THREE_VERTICES "f 1 2 3.5\n", ":4: face corner '3.5' is not"},
        {THREE_VERTICES "f 1 2 3/1/1/1\n", ":4: face corner '3/1/1/1' is not"},
        {"v 1 2\n", ":1: a vertex needs 3 coordinates, and this has 2"},
        {"\nv 1 two 3\n", ":2: vertex coordinate 'two' is not a number"},
        {"v 1 2 \x9b\x7f\n", "'\\x9b\\x7f' is not a number"},
        {"v 0 0 0\nv inf 0 0\nf 1 2 1\n", ":2: a vertex coordinate is not finite"},
        {THREE_VERTICES, "no faces to draw; it holds 3 vertices"},
        {THREE_VERTICES "l 1 2 3\nf 1 2\n", "it holds 3 vertices, 1 line, 1 face with fewer than 3 corners"},
        {"", "no faces to draw; it is empty"},
        {"mtllib a.mtl\n", "it holds only the names of materials"},
        {"<!DOCTYPE html>\n<html>\n", "text that is not OBJ, such as '<!DOCTYPE'"},
        {"version 1\noid sha256:00\n", "Git LFS pointer"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        CHECK(!obj_load(cases[i][0]) && obj.read.mesh_count == 0 && obj.said.report.warning_count == 0);
        CHECK_CONTAINS(obj.said.report.error, cases[i][1]);
    }
}
