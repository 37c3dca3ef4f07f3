/* Icospheres, and sphere mapping. */
#include "faults.h"
#include "unit/support/mesh_support.h"

/* ---------- Icospheres ---------- */

static double area_ratio(const lk_mesh *mesh) {
    double smallest = 1e9, largest = 0;
    for (size_t i = 0; i < mesh->index_count / 3; i++) {
        smallest = fmin(smallest, mesh_triangle_area(mesh, i));
        largest = fmax(largest, mesh_triangle_area(mesh, i));
    }
    return largest / smallest;
}

TEST(the_icosahedron_is_regular) {
    lk_mesh mesh;
    REQUIRE(lk_mesh_icosahedron(&mesh) == LK_OK && mesh.vertex_count == 12 && mesh.index_count == 60);
    for (size_t i = 0; i < 60; i++)
        CHECK_NEAR(
            lk_vec3_distance(mesh_corner(&mesh, i)->position, mesh_corner(&mesh, i / 3 * 3 + (i + 1) % 3)->position),
            1 / sin(0.4 * PI), 3e-7);
    lk_mesh_free(&mesh);
}

#ifndef HIGHEST_ICOSPHERE
#define HIGHEST_ICOSPHERE 5 /* define it as 10 for a thorough run, which needs gigabytes */
#endif

TEST(icospheres_are_closed_outward_and_on_the_unit_sphere) {
    for (int level = 0; level <= HIGHEST_ICOSPHERE; level++) {
        check_context("level %d", level);
        lk_mesh mesh;
        REQUIRE(lk_mesh_icosphere(&mesh, level) == LK_OK);
        CHECK_EQUAL(mesh.vertex_count, 10 * pow(4, level) + 2);
        CHECK_EQUAL(mesh.index_count, 60 * pow(4, level));
        check_mesh_frames(&mesh);
        CHECK(mesh_is_closed(&mesh, BY_INDEX));
        for (size_t i = 0; i < mesh.vertex_count; i++)
            CHECK_VEC3(mesh.vertices[i].normal, mesh.vertices[i].position, 3e-7);
        for (size_t i = 0; i < mesh.index_count / 3; i++)
            CHECK(exact3_dot(exact3_unit(mesh_area_vector(&mesh, i)),
                             exact3_from(mesh_corner(&mesh, 3 * i)->position)) > 0.79);
        CHECK_NEAR(mesh_volume(&mesh), 4 * PI / 3, 2.5 / pow(4, level) + 1e-6);
        CHECK(area_ratio(&mesh) < 1.305);
        lk_mesh_free(&mesh);
    }
}

TEST(projecting_at_every_level_is_more_even_than_projecting_once) {
    lk_mesh once, stepwise, direct;
    REQUIRE(lk_mesh_icosahedron(&once) == LK_OK && lk_mesh_icosahedron(&stepwise) == LK_OK &&
            lk_mesh_icosphere(&direct, 4) == LK_OK);
    for (int level = 0; level < 4; level++)
        REQUIRE(lk_mesh_refine(&once) == LK_OK && lk_mesh_refine(&stepwise) == LK_OK &&
                lk_mesh_spherize(&stepwise) == LK_OK);
    CHECK(lk_mesh_spherize(&once) == LK_OK);
    check_mesh_frames(&once);
    /* A face's middle is nearer the centre than its corners, and its area grows with the cube of that ratio. */
    CHECK(area_ratio(&once) > 1.8 && area_ratio(&once) < pow(0.79465, -3));
    CHECK_NEAR(area_ratio(&direct), 1.30, 0.005);
    CHECK_NEAR(mesh_volume(&direct), mesh_volume(&stepwise), 1e-6);
    lk_mesh_free(&once);
    lk_mesh_free(&stepwise);
    lk_mesh_free(&direct);
}

TEST(impossible_icosphere_levels_are_refused_before_any_allocation) {
    lk_mesh mesh = {NULL, 7, NULL, 7};
    const size_t before = faults_allocation_count();
    CHECK(lk_mesh_icosphere(&mesh, -1) == LK_ERROR_ARGUMENT &&
          lk_mesh_icosphere(&mesh, INT32_MIN) == LK_ERROR_ARGUMENT);
    CHECK(lk_mesh_icosphere(&mesh, LK_MAX_ICOSPHERE_LEVEL + 1) == LK_ERROR_TOO_LARGE);
    CHECK(lk_mesh_icosphere(&mesh, INT32_MAX) == LK_ERROR_TOO_LARGE && lk_mesh_icosphere(NULL, 1) == LK_ERROR_ARGUMENT);
    CHECK(faults_allocation_count() == before && mesh.vertex_count == 7);
}

TEST(spherizing_finds_a_place_for_a_vertex_at_the_centre_or_far_away) {
    lk_mesh mesh = mesh_card();
    mesh.vertices[2].position = lk_vec3_make(3e38f, 3e38f, 0);
    REQUIRE(lk_mesh_spherize(&mesh) == LK_OK);
    check_mesh_frames(&mesh);
    for (size_t i = 0; i < 4; i++) CHECK_VEC3(mesh.vertices[i].position, mesh.vertices[i].normal, 3e-7);
    CHECK_XYZ(mesh.vertices[2].position, sqrt(0.5), sqrt(0.5), 0, 3e-7);
    lk_mesh_free(&mesh);
}

/* ---------- Sphere mapping ---------- */

static void check_equirectangular(const lk_mesh *mesh, double widest) {
    check_mesh_frames(mesh);
    CHECK(mesh_is_closed(mesh, BY_POSITION));
    for (size_t i = 0; i < mesh->index_count; i++) {
        const lk_vertex *vertex = mesh_corner(mesh, i);
        const double east = 2 * PI * (vertex->uv.x - 0.5), down = PI * vertex->uv.y;
        CHECK_EXACT3(lk_vec3_normalize(vertex->position),
                     exact3_make(sin(down) * sin(east), cos(down), sin(down) * cos(east)), 1e-5);
        CHECK_XYZ(lk_vec3_from_vec4(vertex->tangent), cos(east), 0, -sin(east), 1e-5);
        CHECK_EQUAL(vertex->tangent.w, 1);
        CHECK_NEAR(vertex->uv.x, mesh_corner(mesh, i / 3 * 3 + (i + 1) % 3)->uv.x, widest);
    }
}

TEST(a_mapped_sphere_has_no_triangle_across_the_seam_and_no_pinched_pole) {
    for (int level = 0; level <= 3; level++) {
        check_context("level %d", level);
        lk_mesh mesh;
        REQUIRE(lk_mesh_icosphere(&mesh, level) == LK_OK && lk_mesh_map_sphere(&mesh) == LK_OK);
        check_equirectangular(&mesh, 0.26);
        check_mesh_mapping(&mesh);
        const size_t vertex_count = mesh.vertex_count;
        CHECK(vertex_count <= 10 * (1u << 2 * level) + 2 + 8 * (1u << level) + 12);
        CHECK(lk_mesh_map_sphere(&mesh) == LK_OK && mesh.vertex_count == vertex_count);
        check_equirectangular(&mesh, 0.26);
        lk_mesh_free(&mesh);
    }
}

/* A triangle that holds a pole inside it cannot be mapped without cutting it, so those two are left out. */
TEST(a_sphere_of_any_size_and_attitude_is_mapped_without_a_seam) {
    for (int i = 0; i < 12; i++) {
        check_context("sphere %d", i);
        lk_mesh mesh;
        const lk_trs trs =
            lk_trs_make(lk_vec3_splat(0), any_rotation(), lk_vec3_splat(powf(10, (float)(i % 3 - 1) * 20)));
        REQUIRE(lk_mesh_icosphere(&mesh, 2) == LK_OK && lk_mesh_transform(&mesh, lk_mat4_from_trs(trs)) == LK_OK);
        REQUIRE(lk_mesh_map_sphere(&mesh) == LK_OK);
        check_equirectangular(&mesh, 1);
        size_t wide = 0;
        for (size_t k = 0; k < mesh.index_count; k += 3) {
            const float a = mesh_corner(&mesh, k)->uv.x, b = mesh_corner(&mesh, k + 1)->uv.x,
                        c = mesh_corner(&mesh, k + 2)->uv.x;
            wide += lk_max(a, lk_max(b, c)) - lk_min(a, lk_min(b, c)) > 0.5f;
        }
        CHECK(wide <= 2);
        lk_mesh_free(&mesh);
    }
}

TEST(triangles_along_the_axis_and_through_the_centre_are_mapped_too) {
    lk_mesh mesh = mesh_card();
    mesh.vertices[1].position = lk_vec3_make(0, -1, 0);
    mesh.vertices[2].position = lk_vec3_make(0, 2, 0);
    CHECK(lk_mesh_map_sphere(&mesh) == LK_OK);
    check_mesh_frames(&mesh);
    CHECK_NEAR(mesh_corner(&mesh, 1)->uv.y - mesh_corner(&mesh, 2)->uv.y, 1, 1e-6);
    lk_mesh_free(&mesh);
}

TEST(the_uv_sphere_is_mapped_as_sphere_mapping_would) {
    lk_mesh mesh;
    REQUIRE(lk_mesh_sphere(&mesh, &(lk_shape_options){.segments = 12, .rings = 6}) == LK_OK);
    check_equirectangular(&mesh, 1.001 / 12);
    CHECK(lk_mesh_map_sphere(&mesh) == LK_OK);
    check_equirectangular(&mesh, 1.001 / 12);
    lk_mesh_free(&mesh);
}
