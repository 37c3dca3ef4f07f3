/* lk_mesh_check: each fault is planted in a sound mesh, and must be the only thing found. */
#include "unit/support/mesh_support.h"

typedef struct tally {
    size_t counts[LK_FAULT_COUNT];
} tally;

/* Compares all counts, frees the mesh, and returns the report for a look at its examples. */
static lk_mesh_report expect(lk_mesh *mesh, tally expected) {
    lk_mesh_report report;
    memset(&report, 0xff, sizeof report);
    CHECK(lk_mesh_check(&report, mesh, NULL) == LK_OK);
    for (int fault = 0; fault < LK_FAULT_COUNT; fault++) {
        check_context("%s", lk_fault_name((lk_fault)fault));
        CHECK_EQUAL(report.faults[fault].count, expected.counts[fault]);
    }
    lk_mesh_free(mesh);
    return report;
}

static lk_mesh sound_cube(void) {
    lk_mesh mesh = {0};
    CHECK(lk_mesh_cube(&mesh, NULL) == LK_OK);
    return mesh;
}

TEST(seams_are_not_open_edges_but_the_rim_of_a_hole_is) {
    lk_mesh mesh = sound_cube();
    REQUIRE(lk_mesh_unweld(&mesh) == LK_OK);
    expect(&mesh, (tally){{0}});
    mesh = sound_cube();
    mesh.index_count -= 3;
    expect(&mesh, (tally){{[LK_FAULT_OPEN_EDGE] = 3}});
    mesh = mesh_card();
    const lk_finding first = expect(&mesh, (tally){{[LK_FAULT_OPEN_EDGE] = 4}}).faults[LK_FAULT_OPEN_EDGE];
    CHECK(first.triangle == 0 && first.vertex == 0);
}

TEST(collapsed_triangles_are_degenerate_and_open_nothing) {
    lk_mesh cube = sound_cube(),
            extra = mesh_of(cube.vertices, cube.vertex_count, (const uint32_t[]){0, 1, 1, 1, 1, 0, 1, 0, 1}, 9);
    REQUIRE(lk_mesh_merge(&cube, &extra) == LK_OK);
    CHECK_EQUAL(expect(&cube, (tally){{[LK_FAULT_DEGENERATE] = 3}}).faults[LK_FAULT_DEGENERATE].triangle, 12);
    lk_mesh_free(&extra);
}

TEST(three_points_on_a_line_are_degenerate_but_a_tiny_triangle_is_not) {
    lk_mesh mesh = mesh_card();
    mesh.vertices[3].position = lk_vec3_make(3, 3, 0);
    expect(&mesh, (tally){{[LK_FAULT_DEGENERATE] = 1, [LK_FAULT_OPEN_EDGE] = 4}});
    mesh = sound_cube();
    for (size_t i = 0; i < mesh.vertex_count; i++) {
        mesh.vertices[i].position = lk_vec3_scale(mesh.vertices[i].position, 1e-30f);
        mesh.vertices[i].uv = lk_vec2_scale(mesh.vertices[i].uv, 1e-30f);
    }
    expect(&mesh, (tally){{0}});
}

TEST(flat_and_mirrored_uvs_are_found) {
    lk_mesh mesh = mesh_card();
    mesh.vertices[3].uv = lk_vec2_splat(0.5f);
    CHECK_EQUAL(expect(&mesh, (tally){{[LK_FAULT_NO_UV_AREA] = 1, [LK_FAULT_OPEN_EDGE] = 4}})
                    .faults[LK_FAULT_NO_UV_AREA]
                    .triangle,
                1);
    mesh = mesh_card();
    mesh.vertices[3].uv = mesh.vertices[1].uv;
    REQUIRE(lk_mesh_generate_tangents(&mesh, NULL) == LK_OK);
    CHECK_EQUAL(expect(&mesh, (tally){{[LK_FAULT_MIRRORED_UV] = 1, [LK_FAULT_OPEN_EDGE] = 4}})
                    .faults[LK_FAULT_MIRRORED_UV]
                    .triangle,
                1);
}

TEST(the_uv_origin_decides_what_is_mirrored_and_which_handedness_is_right) {
    lk_mesh mesh = sound_cube();
    for (size_t i = 0; i < mesh.vertex_count; i++) mesh.vertices[i].uv.y = 1 - mesh.vertices[i].uv.y;
    lk_mesh_report report;
    REQUIRE(lk_mesh_check(&report, &mesh, &(lk_tangent_options){.uv_origin = LK_UV_BOTTOM_LEFT}) == LK_OK);
    for (int fault = 0; fault < LK_FAULT_COUNT; fault++) CHECK_EQUAL(report.faults[fault].count, 0);
    CHECK(lk_mesh_check(&report, &mesh, &(lk_tangent_options){.uv_origin = (lk_uv_origin)2}) == LK_ERROR_ARGUMENT);
    expect(&mesh, (tally){{[LK_FAULT_MIRRORED_UV] = 12, [LK_FAULT_WRONG_TANGENT] = 12}});
}

TEST(normals_that_point_behind_their_triangles_are_found) {
    lk_mesh mesh = mesh_card();
    for (size_t i = 0; i < 4; i++) mesh.vertices[i].normal.z = -1;
    lk_mesh_report report;
    REQUIRE(lk_mesh_check(&report, &mesh, NULL) == LK_OK);
    CHECK_EQUAL(report.faults[LK_FAULT_OPPOSED_NORMAL].count, 2);
    lk_mesh_free(&mesh);
}

TEST(a_flipped_closed_mesh_is_inside_out_wherever_it_stands_and_an_open_one_is_not) {
    for (int i = 0; i < 4; i++) {
        lk_mesh mesh = sound_cube();
        REQUIRE(lk_mesh_transform(&mesh, lk_mat4_translate(lk_vec3_splat(i == 0 ? 0 : 4000000))) == LK_OK);
        if (i == 3) {
            expect(&mesh, (tally){{0}});
            continue;
        }
        REQUIRE(lk_mesh_flip(&mesh) == LK_OK);
        if (i == 2) mesh.index_count -= 3;
        expect(&mesh, i == 2 ? (tally){{[LK_FAULT_OPEN_EDGE] = 3, [LK_FAULT_MIRRORED_UV] = 11}}
                             : (tally){{[LK_FAULT_INSIDE_OUT] = 1, [LK_FAULT_MIRRORED_UV] = 12}});
    }
}

TEST(one_reversed_triangle_gives_three_inconsistent_edges_and_no_verdict_on_the_inside) {
    lk_mesh mesh = sound_cube();
    lk_mesh first = {mesh.vertices, mesh.vertex_count, mesh.indices, 3};
    lk_mesh_report report;
    REQUIRE(lk_mesh_flip(&mesh) == LK_OK && lk_mesh_flip(&first) == LK_OK &&
            lk_mesh_check(&report, &mesh, NULL) == LK_OK);
    CHECK(report.faults[LK_FAULT_INCONSISTENT_WINDING].count == 3 && report.faults[LK_FAULT_INSIDE_OUT].count == 0);
    CHECK_EQUAL(report.faults[LK_FAULT_INCONSISTENT_WINDING].triangle, 0);
    lk_mesh_free(&mesh);
}

TEST(a_two_sided_sheet_is_not_inside_out_at_any_attitude) {
    for (int i = 0; i < 30; i++) {
        lk_mesh front = mesh_card();
        front.index_count = 3;
        lk_mesh back = mesh_clone(&front);
        lk_mesh_report report;
        REQUIRE(lk_mesh_flip(&back) == LK_OK && lk_mesh_merge(&front, &back) == LK_OK);
        REQUIRE(lk_mesh_transform(&front, lk_mat4_from_trs(any_trs(1))) == LK_OK && lk_mesh_refine(&front) == LK_OK);
        CHECK(lk_mesh_check(&report, &front, NULL) == LK_OK && report.faults[LK_FAULT_INSIDE_OUT].count == 0);
        lk_mesh_free(&front);
        lk_mesh_free(&back);
    }
}

TEST(faulty_attributes_are_found_at_their_vertex_unless_it_is_unused) {
    for (int i = 0; i < 9; i++) {
        lk_mesh mesh = mesh_card();
        lk_vertex *vertex = &mesh.vertices[3];
        float *const fields[] = {&vertex->normal.z,   &vertex->tangent.x, &vertex->tangent.w,
                                 &vertex->position.y, &vertex->normal.x,  &vertex->uv.y,
                                 &vertex->tangent.w,  &vertex->tangent.x, &vertex->tangent.w};
        const lk_fault fault = i < 3 ? LK_FAULT_NON_UNIT : i < 7 ? LK_FAULT_NON_FINITE : LK_FAULT_WRONG_TANGENT;
        *fields[i] = i < 3 ? 1.1f : i >= 7 ? -1 : i % 2 ? not_a_number() : infinite();
        check_context("field %d", i);
        lk_mesh_report report;
        REQUIRE(lk_mesh_check(&report, &mesh, NULL) == LK_OK);
        CHECK(report.faults[fault].count == 1 && report.faults[fault].triangle == 1 &&
              report.faults[fault].vertex == 3);
        mesh.index_count = 3;
        expect(&mesh, (tally){{[LK_FAULT_OPEN_EDGE] = 3}});
    }
}

TEST(a_shared_faulty_vertex_counts_once) {
    lk_mesh mesh = mesh_card();
    mesh.vertices[2].normal.z = 2;
    expect(&mesh, (tally){{[LK_FAULT_NON_UNIT] = 1, [LK_FAULT_OPEN_EDGE] = 4}});
}

TEST(tangents_that_run_along_v_are_wrong) {
    lk_mesh mesh = mesh_card();
    for (size_t i = 0; i < 4; i++) mesh.vertices[i].tangent = lk_vec4_make(0, 1, 0, 1);
    expect(&mesh, (tally){{[LK_FAULT_WRONG_TANGENT] = 2, [LK_FAULT_OPEN_EDGE] = 4}});
}

TEST(edge_faults_of_random_triangles_match_a_count_by_sorting) {
    for (int trial = 0; trial < 40; trial++) {
        lk_mesh mesh;
        REQUIRE(lk_mesh_icosphere(&mesh, 1) == LK_OK);
        for (int damage = 0; damage < trial; damage++) {
            uint32_t *triangle = mesh.indices + 3 * random_below(80);
            const uint32_t other = damage % 2 ? triangle[1] : random_below(42);
            if (damage % 2) triangle[1] = triangle[0];
            if (other != triangle[1] && other != triangle[2]) triangle[0] = other;
        }
        const edge_census expected = count_edges(&mesh, BY_INDEX);
        lk_mesh_report report;
        REQUIRE((trial % 2 || lk_mesh_unweld(&mesh) == LK_OK) && lk_mesh_check(&report, &mesh, NULL) == LK_OK);
        CHECK_EQUAL(report.faults[LK_FAULT_OPEN_EDGE].count, expected.open);
        CHECK_EQUAL(report.faults[LK_FAULT_INCONSISTENT_WINDING].count, expected.same_way);
        CHECK_EQUAL(report.faults[LK_FAULT_NON_MANIFOLD_EDGE].count, expected.crowded);
        lk_mesh_free(&mesh);
    }
}

TEST(every_fault_and_result_has_words_of_its_own) {
    for (int a = 0; a <= LK_FAULT_COUNT; a++) {
        CHECK(strlen(lk_fault_name((lk_fault)a)) > 0 && strlen(lk_fault_remedy((lk_fault)a)) > 0);
        for (int b = 0; b < a; b++) {
            CHECK(strcmp(lk_fault_name((lk_fault)a), lk_fault_name((lk_fault)b)) != 0);
            CHECK(strcmp(lk_fault_remedy((lk_fault)a), lk_fault_remedy((lk_fault)b)) != 0);
            if (a <= LK_ERROR_MEMORY + 1)
                CHECK(strcmp(lk_result_string((lk_result)a), lk_result_string((lk_result)b)) != 0);
        }
    }
    CHECK_CONTAINS(lk_result_string(LK_ERROR_MEMORY), "memory");
}
