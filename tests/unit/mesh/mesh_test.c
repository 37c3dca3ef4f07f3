/* Making and measuring meshes. */
#include "faults.h"
#include "unit/support/mesh_support.h"

TEST(a_mesh_is_built_from_interleaved_streams) {
    const float data[3][9] = {{0, 0, 0, 9, 0, 0, 5, 0, 0}, {2, 0, 0, 9, 0, 0, 5, 1, 0}, {0, 2, 0, 9, 0, 0, 5, 0, 1}};
    const lk_geometry geometry = {{data[0], 36}, {data[0] + 4, 36}, {data[0] + 7, 36}, 3, NULL, 0};
    for (int origin = LK_UV_TOP_LEFT; origin <= LK_UV_BOTTOM_LEFT; origin++) {
        lk_mesh mesh;
        lk_mesh_options options = {0};
        options.tangents.uv_origin = (lk_uv_origin)origin;
        REQUIRE(lk_mesh_from_geometry(&mesh, &geometry, &options) == LK_OK && mesh.index_count == 3);
        const lk_vertex expected = {{2, 0, 0}, {0, 0, 1}, {1, 0}, {1, 0, 0, origin == LK_UV_TOP_LEFT ? -1 : 1}};
        CHECK_NEAR(vertex_distance(mesh_corner(&mesh, 1), &expected), 0, 1e-6);
        lk_mesh_free(&mesh);
    }
}

TEST(positions_alone_make_a_complete_mesh_with_the_asked_creases) {
    lk_mesh source;
    REQUIRE(lk_mesh_icosahedron(&source) == LK_OK);
    lk_geometry geometry = lk_mesh_geometry(&source);
    geometry.normals.data = geometry.uvs.data = NULL;
    lk_mesh_options creased = {0};
    creased.normals.crease_angle = lk_radians(30);
    for (int sharp = 0; sharp < 2; sharp++) {
        lk_mesh mesh;
        REQUIRE(lk_mesh_from_geometry(&mesh, &geometry, sharp ? &creased : NULL) == LK_OK);
        CHECK_EQUAL(mesh.vertex_count, sharp ? 60 : 12);
        check_mesh_frames(&mesh);
        for (size_t i = 0; i < mesh.index_count; i++) {
            const lk_vertex *vertex = mesh_corner(&mesh, i);
            CHECK_EXACT3(vertex->normal,
                         sharp ? exact3_unit(mesh_area_vector(&source, i / 3)) : exact3_from(vertex->position), 1e-4);
            CHECK(vertex->uv.x == 0 && vertex->uv.y == 0);
        }
        lk_mesh_free(&mesh);
    }
    lk_mesh_free(&source);
}

TEST(normals_in_the_streams_are_normalised_or_replaced_whichever_allocation_fails) {
    lk_mesh card = mesh_card();
    card.vertices[0].normal = lk_vec3_make(3e30f, 0, 4e30f);
    card.vertices[1].normal = lk_vec3_splat(0);
    card.vertices[2].normal = lk_vec3_make(0, not_a_number(), 1);
    card.vertices[3].normal = lk_vec3_make(0, 3, 4);
    const lk_geometry geometry = lk_mesh_geometry(&card);
    const size_t live = faults_live_bytes();
    for (size_t successes = 0, failed = 1; failed; successes++) {
        lk_mesh mesh = {0};
        faults_arm(successes);
        const lk_result result = lk_mesh_from_geometry(&mesh, &geometry, NULL);
        failed = faults_disarm();
        CHECK(result == LK_OK || (failed && result == LK_ERROR_MEMORY && !mesh.vertices));
        check_mesh_frames(&mesh);
        const exact3 expected[4] = {{0.6, 0, 0.8}, {0, 0, 1}, {0, 0, 1}, {0, 0.6, 0.8}};
        for (size_t i = 0; result == LK_OK && i < 4; i++) CHECK_EXACT3(mesh.vertices[i].normal, expected[i], 1e-6);
        lk_mesh_free(&mesh);
        CHECK_EQUAL(faults_live_bytes(), live);
    }
    lk_mesh_free(&card);
}

TEST(scratch_sized_for_the_geometry_is_enough_although_flat_normals_add_vertices) {
    static float scratch[256];
    lk_mesh source, mesh;
    REQUIRE(lk_mesh_icosahedron(&source) == LK_OK);
    lk_geometry geometry = lk_mesh_geometry(&source);
    geometry.normals.data = NULL;
    lk_mesh_options options = {0};
    options.normals.flat = true;
    options.normals.scratch = options.tangents.scratch = (lk_scratch){scratch, lk_scratch_size(&geometry)};
    REQUIRE(options.normals.scratch.size <= sizeof scratch);
    REQUIRE(lk_mesh_from_geometry(&mesh, &geometry, &options) == LK_OK);
    CHECK_EQUAL(mesh.vertex_count, 60);
    lk_mesh_free(&mesh);
    lk_mesh_free(&source);
}

TEST(bad_streams_make_no_mesh) {
    lk_mesh card = mesh_card(), mesh = {0};
    lk_geometry bad[5];
    for (size_t i = 0; i < COUNT_OF(bad); i++) bad[i] = lk_mesh_geometry(&card);
    bad[0].positions.data = NULL;
    bad[1].normals.stride = 8;
    bad[2].uvs.stride = 10;
    bad[3].indices = NULL;
    bad[4].vertex_count = 3;
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        CHECK_EQUAL(lk_mesh_from_geometry(&mesh, &bad[i], NULL), i == 4 ? LK_ERROR_INDEX : LK_ERROR_ARGUMENT);
    CHECK(lk_mesh_from_geometry(&mesh, NULL, NULL) == LK_ERROR_ARGUMENT && !mesh.vertices);
    lk_mesh_free(&card);
}

TEST(bounds_and_area_leave_out_unused_and_non_finite_vertices) {
    lk_mesh mesh = mesh_card();
    lk_bounds bounds;
    double area = 0;
    mesh.vertices[0].position = lk_vec3_make(-3, 0, 0);
    mesh.vertices[3].position = lk_vec3_make(50, not_a_number(), 50);
    for (int i = 0; i < 2; i++) {
        REQUIRE(lk_mesh_bounds(&bounds, &mesh) == LK_OK && lk_mesh_area(&area, &mesh) == LK_OK);
        CHECK_XYZ(bounds.lower, -3, 0, 0, 0);
        CHECK_XYZ(bounds.upper, 1, 1, 0, 0);
        CHECK_EQUAL(area, 2);
        mesh.vertices[3].position.y = 50;
        mesh.index_count = 3;
    }
    mesh.index_count = 0;
    REQUIRE(lk_mesh_bounds(&bounds, &mesh) == LK_OK && lk_mesh_area(&area, &mesh) == LK_OK);
    CHECK(area == 0 && lk_bounds_radius(bounds) == 0 && bounds.lower.x == 0);
    lk_mesh_free(&mesh);
}

TEST(sixteen_bit_indices_stop_short_of_the_restart_value) {
    uint32_t indices[] = {0, 65534, 7};
    const lk_mesh mesh = {faults_calloc(70000, sizeof(lk_vertex)), 70000, indices, 3};
    uint16_t narrow[4] = {9, 9, 9, 9};
    indices[2] = 65535;
    CHECK(lk_mesh_indices16(narrow, &mesh) == LK_ERROR_TOO_LARGE && narrow[0] == 9);
    indices[2] = 7;
    CHECK(lk_mesh_indices16(narrow, &mesh) == LK_OK);
    CHECK(narrow[0] == 0 && narrow[1] == 65534 && narrow[2] == 7 && narrow[3] == 9);
    faults_free(mesh.vertices);
}
