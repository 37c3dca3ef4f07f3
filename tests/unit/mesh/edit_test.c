/* Transforming, flipping and merging meshes. */
#include "faults.h"
#include "unit/support/mesh_support.h"

TEST(a_transform_carries_frames_through_stretches_shears_and_mirrors) {
    for (int i = 0; i < 16; i++) {
        check_context("matrix %d", i);
        lk_mesh before = mesh_lumpy(), after = mesh_clone(&before);
        lk_trs parent = any_trs(0.4f);
        const float unit = i % 4 ? 1 : i % 8 ? 1e-15f : 1e15f;
        parent.scale = lk_vec3_scale(parent.scale, unit);
        parent.translation = lk_vec3_scale(parent.translation, unit);
        const lk_mat4 model = lk_mat4_mul(lk_mat4_from_trs(parent), lk_mat4_from_quat(any_rotation()));
        const exact_matrix matrix = exact_from_mat4(model), normal_matrix = exact_normal_matrix(model);
        const double growth = (double)parent.scale.x * parent.scale.y * parent.scale.z;
        REQUIRE(lk_mesh_transform(&after, model) == LK_OK);
        check_mesh_frames(&after);
        CHECK_NEAR(mesh_volume(&after) / mesh_volume(&before) / fabs(growth), 1, 1e-4);
        for (size_t k = 0; k < before.vertex_count; k++) {
            const lk_vertex *from = &before.vertices[k], *to = &after.vertices[k];
            CHECK_EXACT3(to->position, exact_apply(matrix, from->position, 1), 1e-5 * unit);
            CHECK_EXACT3(to->normal, exact3_unit(exact_apply(normal_matrix, from->normal, 0)), 1e-5);
            CHECK_EXACT3(lk_vec3_from_vec4(to->tangent),
                         exact3_unit(exact_apply(matrix, lk_vec3_from_vec4(from->tangent), 0)), 1e-5);
            CHECK(to->tangent.w == (growth < 0 ? -from->tangent.w : from->tangent.w) && to->uv.x == from->uv.x);
        }
        lk_mesh_free(&before);
        lk_mesh_free(&after);
    }
}

TEST(flattening_or_overflowing_a_mesh_leaves_finite_vertices_with_frames) {
    const lk_vec3 scales[] = {{1, 0, 1}, {0, 0, 1}, {0, 0, 0}, {1e-30f, 1e30f, 1}, {3e38f, 3e38f, -3e38f}};
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        check_context("scale %d", (int)i);
        lk_mesh mesh;
        REQUIRE(lk_mesh_cube(&mesh, &(lk_shape_options){.radius = 2}) == LK_OK);
        CHECK(lk_mesh_transform(&mesh, lk_mat4_scale(scales[i])) == LK_OK || scales[i].x > 1);
        check_mesh_frames(&mesh);
        lk_mesh_free(&mesh);
    }
}

TEST(a_matrix_that_is_not_finite_is_refused) {
    lk_mesh mesh = mesh_card(), before = mesh_card();
    CHECK(lk_mesh_transform(&mesh, lk_mat4_scale(lk_vec3_make(1, not_a_number(), 1))) == LK_ERROR_ARGUMENT);
    CHECK(lk_mesh_transform(&mesh, lk_mat4_translate(lk_vec3_make(0, 0, infinite()))) == LK_ERROR_ARGUMENT);
    CHECK(meshes_are_identical(&mesh, &before));
    lk_mesh_free(&mesh);
    lk_mesh_free(&before);
}

TEST(flipping_turns_a_mesh_inside_out_and_keeps_its_bitangents) {
    lk_mesh before = mesh_lumpy(), after = mesh_clone(&before);
    REQUIRE(lk_mesh_flip(&after) == LK_OK);
    check_mesh_mapping(&after);
    CHECK_NEAR(mesh_volume(&after), -mesh_volume(&before), 1e-9);
    for (size_t i = 0; i < before.vertex_count; i++)
        CHECK_VEC3(lk_bitangent(after.vertices[i].normal, after.vertices[i].tangent),
                   lk_bitangent(before.vertices[i].normal, before.vertices[i].tangent), 1e-7);
    CHECK(lk_mesh_flip(&after) == LK_OK && meshes_are_identical(&after, &before));
    lk_mesh_free(&before);
    lk_mesh_free(&after);
}

TEST(merging_appends_another_mesh_or_the_mesh_itself) {
    lk_mesh all = {0}, card = mesh_card(), lumpy = mesh_lumpy();
    REQUIRE(lk_mesh_merge(&all, &card) == LK_OK && lk_mesh_merge(&all, &lumpy) == LK_OK &&
            lk_mesh_merge(&all, &all) == LK_OK);
    const size_t half = 6 + lumpy.index_count;
    REQUIRE(all.index_count == 2 * half && all.vertex_count == 2 * (4 + lumpy.vertex_count));
    for (size_t i = 0; i < all.index_count; i++) {
        const size_t k = i < half ? i : i - half;
        CHECK_EQUAL(vertex_distance(mesh_corner(&all, i), k < 6 ? mesh_corner(&card, k) : mesh_corner(&lumpy, k - 6)),
                    0);
        CHECK_EQUAL(all.indices[i] >= all.vertex_count / 2, i >= half);
    }
    lk_mesh_free(&all);
    lk_mesh_free(&card);
    lk_mesh_free(&lumpy);
}

TEST(joining_gives_what_merging_one_by_one_would) {
    lk_mesh meshes[3] = {mesh_lumpy(), {0}, mesh_card()}, merged = {0}, joined;
    for (size_t i = 0; i < 3; i++) CHECK(lk_mesh_merge(&merged, &meshes[i]) == LK_OK);
    REQUIRE(lk_mesh_join(&joined, meshes, 3) == LK_OK);
    CHECK(meshes_are_identical(&joined, &merged));
    lk_mesh_free(&joined);
    CHECK(lk_mesh_join(&joined, NULL, 0) == LK_OK && joined.vertex_count == 0 && joined.index_count == 0);
    lk_mesh_free(&joined);
    CHECK_EQUAL(lk_mesh_join(&joined, NULL, 1), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_mesh_join(&meshes[2], meshes, 3), LK_ERROR_ARGUMENT);
    meshes[2].indices[0] = 4;
    CHECK_EQUAL(lk_mesh_join(&joined, meshes, 3), LK_ERROR_INDEX);
    for (size_t i = 0; i < 3; i++) lk_mesh_free(&meshes[i]);
    lk_mesh_free(&merged);
}
