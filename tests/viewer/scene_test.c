#include "base/memory.h"
#include "check.h"
#include "faults.h"
#include "scene/scene.h"
#include "scene_support.h"

#define CHECK_AT(actual, x, y, z) CHECK_NEAR(lk_vec3_distance(actual, lk_vec3_make(x, y, z)), 0, 1e-5)

static const float HALF_ROOT = 0.70710678f;
static const SceneOptions DEFAULTS = {0};

/* The scene of a model, which is freed: a scene must not need it any more. Empty on failure. */
static Scene consume(Model *model, SceneOptions options) {
    Scene scene = {0};
    Report report = {0};
    CHECK(scene_build(&scene, model, &options, &report));
    model_free(model);
    return scene;
}

static const lk_vertex *corner_of(const SceneMesh *mesh, size_t corner) {
    return &mesh->triangles.vertices[mesh->triangles.indices[corner]];
}

/* Two squares at right angles that meet along the Y axis. The first faces +Z and the second +X. */
static Model corner_model(uint32_t second_material) {
    Model model = {0};
    add_quad(&model, 0, lk_vec3_make(-1, 0, 0), lk_vec3_make(1, 0, 0), lk_vec3_make(0, 1, 0));
    add_quad(&model, second_material, lk_vec3_splat(0), lk_vec3_make(0, 0, -1), lk_vec3_make(0, 1, 0));
    return model;
}

/* Corner 1 of the first square is on the shared edge. */
static void check_shared_edge(Model *model, SceneOptions options, bool smooth) {
    Scene scene = consume(model, options);
    REQUIRE(scene.mesh_count > 0);
    CHECK_AT(corner_of(&scene.meshes[0], 1)->normal, smooth ? HALF_ROOT : 0, 0, smooth ? HALF_ROOT : 1);
    CHECK_AT(corner_of(&scene.meshes[0], 0)->normal, 0, 0, 1);
    scene_free(&scene);
}

TEST(generated_normals_are_smooth_across_meshes_and_materials) {
    for (uint32_t second_material = 0; second_material < 2; second_material++) {
        Model model = corner_model(second_material);
        check_shared_edge(&model, DEFAULTS, true);
    }
}

TEST(crease_angles_keep_edges_sharp_unless_smooth_normals_are_asked_for) {
    for (NormalMode mode = NORMALS_FILE; mode <= NORMALS_SMOOTH; mode++) {
        Model model = corner_model(1);
        model.meshes[0].crease_angle = model.meshes[1].crease_angle = lk_radians(60);
        check_shared_edge(&model, (SceneOptions){.normals = mode}, mode == NORMALS_SMOOTH);
    }
}

TEST(only_equal_smoothing_groups_blend_across_meshes) {
    for (uint32_t group = 5; group <= 6; group++) {
        Model model = corner_model(1);
        model.meshes[0].smoothing_groups = memory_copy((uint32_t[]){5, 5}, 2, sizeof(uint32_t));
        model.meshes[1].smoothing_groups = memory_copy((uint32_t[]){group, group}, 2, sizeof(uint32_t));
        check_shared_edge(&model, DEFAULTS, group == 5);
    }
}

TEST(flat_normals_keep_every_edge_sharp) {
    Model model = corner_model(0);
    check_shared_edge(&model, (SceneOptions){.normals = NORMALS_FLAT}, false);
}

TEST(meshes_that_stand_apart_do_not_smooth_each_other) {
    Model model = corner_model(1);
    last_placement(&model)->matrix = lk_mat4_translate(lk_vec3_make(5, 0, 0));
    check_shared_edge(&model, DEFAULTS, false);
}

TEST(a_zero_normal_is_generated_and_its_neighbours_keep_their_own) {
    Model model = {0};
    ModelMesh *card = add_card(&model, 0);
    card->normals[0] = lk_vec3_splat(0);
    card->normals[1] = lk_vec3_make(30, 0, 40);
    Scene scene = consume(&model, DEFAULTS);
    REQUIRE(scene.mesh_count == 1);
    CHECK_AT(corner_of(scene.meshes, 0)->normal, 0, 0, 1);
    CHECK_AT(corner_of(scene.meshes, 1)->normal, 0.6f, 0, 0.8f);
    scene_free(&scene);
}

/* The tangent that a card ends with, when its file says that it is (0, -2, 0). */
static lk_vec4 card_tangent(SceneOptions options, lk_vec4 last_in_file) {
    Model model = {0};
    const lk_vec4 tangents[] = {{0, -2, 0, -1}, {0, -2, 0, -1}, {0, -2, 0, -1}, last_in_file};
    add_card(&model, 0)->tangents = memory_copy(tangents, 4, sizeof *tangents);
    Scene scene = consume(&model, options);
    const lk_vec4 tangent = scene.mesh_count ? corner_of(scene.meshes, 0)->tangent : lk_vec4_splat(0);
    scene_free(&scene);
    return tangent;
}

TEST(the_files_tangents_are_kept_only_while_they_belong_to_its_normals) {
    const lk_vec4 usable = {0, -2, 0, -1}, from_file = {0, -1, 0, -1}, from_uvs = {1, 0, 0, 1};
    CHECK_NEAR(lk_vec4_distance(card_tangent(DEFAULTS, usable), from_file), 0, 1e-6);
    CHECK_NEAR(lk_vec4_distance(card_tangent(DEFAULTS, lk_vec4_make(0, 0, 1, 1)), from_uvs), 0, 1e-6);
    CHECK_NEAR(lk_vec4_distance(card_tangent((SceneOptions){.normals = NORMALS_FLAT}, usable), from_uvs), 0, 1e-6);
    CHECK_NEAR(lk_vec4_distance(card_tangent((SceneOptions){.tangents = TANGENTS_AVERAGED}, usable), from_uvs), 0,
               1e-6);
}

TEST(tangents_follow_a_mirrored_or_rotated_normal_map) {
    /* On the card u runs along +X and v along -Y. The image's right and top are where its own u grows and v falls. */
    static const struct {
        lk_vec2 axis_u, axis_v, right, top;
    } cases[] = {{{3, 0}, {0, 2}, {1, 0}, {0, 1}},
                 {{-1, 0}, {0, 1}, {-1, 0}, {0, 1}},
                 {{1, 0}, {0, -1}, {1, 0}, {0, -1}},
                 {{0, 1}, {-1, 0}, {0, 1}, {-1, 0}}};
    for (size_t i = 0; i < 2 * (sizeof cases / sizeof *cases); i++) {
        check_context("case %zu", i);
        Model model = {0};
        add_card(&model, 0);
        Map *normals = add_normal_map(&model, 0, "bumps", LK_MAP_Y_UP);
        normals->axis_u = cases[i / 2].axis_u;
        normals->axis_v = cases[i / 2].axis_v;
        Scene scene = consume(&model, (SceneOptions){.tangents = i % 2 ? TANGENTS_AVERAGED : TANGENTS_EXACT});
        REQUIRE(scene.mesh_count == 1);
        const lk_vertex *vertex = corner_of(scene.meshes, 1);
        CHECK_AT(lk_vec3_from_vec4(vertex->tangent), cases[i / 2].right.x, cases[i / 2].right.y, 0);
        CHECK_AT(lk_bitangent(vertex->normal, vertex->tangent), cases[i / 2].top.x, cases[i / 2].top.y, 0);
        CHECK(vertex->uv.x == 1 && vertex->uv.y == 1);
        scene_free(&scene);
    }
}

/* A coloured card whose image is mirrored across its diagonal, and which is folded there. */
static void add_folded_card(Model *model, uint32_t material_index) {
    ModelMesh *card = add_card(model, material_index);
    card->uvs[3] = card->uvs[1];
    card->positions[3].z = 1;
    color_by_position(card);
}

TEST(colours_follow_their_vertices_through_splitting_and_refinement) {
    for (int i = 0; i < 6; i++) {
        check_context("case %d", i);
        Model model = {0};
        add_folded_card(&model, 0);
        Scene scene =
            consume(&model, (SceneOptions){.normals = i % 2 ? NORMALS_FLAT : NORMALS_FILE, .refinement = i / 2});
        REQUIRE(scene.mesh_count == 1);
        const SceneMesh *only = scene.meshes;
        const size_t side = (1u << i / 2) + 1;
        CHECK_EQUAL(scene.triangle_count, 2u << 2 * (i / 2));
        CHECK_EQUAL(only->triangles.vertex_count, side * (side + 1));
        for (size_t k = 0; k < only->triangles.vertex_count; k++)
            CHECK_NEAR(
                lk_vec4_distance(only->extras[k].color, lk_vec4_from_vec3(only->triangles.vertices[k].position, 1)), 0,
                1e-6);
        CHECK_EQUAL(corner_of(only, 0)->tangent.w, 1);
        CHECK_EQUAL(corner_of(only, only->triangles.index_count - 1)->tangent.w, -1);
        scene_free(&scene);
    }
}

/* The second set is the first turned by a quarter: its u runs up the card. */
TEST(tangents_come_from_the_set_of_uvs_that_the_normal_map_is_on) {
    for (int on_second = 0; on_second < 2; on_second++) {
        Model model = {0};
        ModelMesh *card = add_card(&model, 0);
        card->second_uvs = memory_allocate(card->vertex_count, sizeof *card->second_uvs);
        for (size_t i = 0; i < card->vertex_count; i++)
            card->second_uvs[i] = lk_vec2_make(card->positions[i].y, card->positions[i].x);
        add_normal_map(&model, 0, "bumps", LK_MAP_Y_UP)->on_second_uvs = on_second;
        Scene scene = consume(&model, (SceneOptions){.refinement = 1});
        REQUIRE(scene.mesh_count == 1 && scene.meshes->extras);
        for (size_t i = 0; i < scene.meshes->triangles.vertex_count; i++) {
            const lk_vertex *vertex = &scene.meshes->triangles.vertices[i];
            CHECK_AT(lk_vec3_from_vec4(vertex->tangent), on_second ? 0 : 1, on_second ? 1 : 0, 0);
            CHECK(vertex->tangent.w == 1 && scene.meshes->extras[i].second_uv.x == vertex->position.y);
        }
        scene_free(&scene);
    }
}

TEST(rigid_uniform_and_mirrored_placements_are_baked_into_one_draw) {
    Model model = {0};
    const lk_mat4 matrices[] = {lk_mat4_translate(lk_vec3_make(4, 0, 0)),
                                lk_mat4_rotate(lk_vec3_make(0, 1, 0), LK_PI / 2),
                                lk_mat4_scale(lk_vec3_make(-3, 3, 3))};
    for (size_t i = 0; i < 3; i++) {
        ModelMesh *card = add_card(&model, 0);
        if (i == 1) color_by_position(card);
        last_placement(&model)->matrix = matrices[i];
    }
    Scene scene = consume(&model, DEFAULTS);
    REQUIRE(scene.mesh_count == 1 && scene.meshes->extras);
    const SceneMesh *only = scene.meshes;
    CHECK(scene_mesh_is_in_place(only));
    CHECK_AT(scene.bounds.lower, -3, 0, -1);
    CHECK_AT(scene.bounds.upper, 5, 3, 0);
    CHECK_AT(corner_of(only, 6)->normal, 1, 0, 0);
    CHECK_AT(
        lk_triangle_normal(corner_of(only, 12)->position, corner_of(only, 13)->position, corner_of(only, 14)->position),
        0, 0, 1);
    CHECK_AT(lk_bitangent(corner_of(only, 12)->normal, corner_of(only, 12)->tangent), 0, 1, 0);
    CHECK_AT(lk_vec3_from_vec4(only->extras[0].color), 1, 1, 1);
    CHECK_AT(lk_vec3_from_vec4(only->extras[5].color), 1, 0, 0);
    scene_free(&scene);
}

TEST(stretched_sheared_flattened_and_distant_placements_stay_placements) {
    lk_mat4 sheared = lk_mat4_identity();
    sheared.col[1] = lk_vec4_make(0.6f, 0.8f, 0, 0);
    const lk_mat4 matrices[] = {lk_mat4_scale(lk_vec3_make(1, 1, 2)), sheared, lk_mat4_scale(lk_vec3_splat(0)),
                                lk_mat4_translate(lk_vec3_make(1e6f, 0, 0))};
    for (size_t i = 0; i < 4; i++) {
        check_context("case %zu", i);
        Model model = {0};
        add_card(&model, 0);
        last_placement(&model)->matrix = matrices[i];
        Scene scene = consume(&model, DEFAULTS);
        REQUIRE(scene.mesh_count == 1);
        CHECK(!scene_mesh_is_in_place(scene.meshes));
        CHECK_AT(corner_of(scene.meshes, 2)->position, 1, 1, 0);
        scene_free(&scene);
    }
}

TEST(a_repeated_mesh_is_stored_once_and_bounded_exactly) {
    Model model = {0};
    add_card(&model, 0)->index_count = 3;
    REQUIRE(model_add_placement(&model, 0));
    last_placement(&model)->matrix = lk_mat4_rotate(lk_vec3_make(0, 0, 1), LK_PI / 4);
    Scene scene = consume(&model, DEFAULTS);
    REQUIRE(scene.mesh_count == 1);
    CHECK_EQUAL(scene.meshes->placement_count, 2);
    CHECK_EQUAL(scene.triangle_count, 2);
    CHECK_AT(scene.bounds.lower, 0, 0, 0);
    CHECK_AT(scene.bounds.upper, 1, 2 * HALF_ROOT, 0);
    scene_free(&scene);
}

TEST(meshes_with_another_tint_or_without_uvs_get_their_own_draw) {
    Model model = corner_model(0);
    add_card(&model, 0);
    add_card(&model, 0);
    last_placement(&model)->color = lk_vec3_make(1, 0, 0);
    add_card(&model, 0)->index_count = 0;
    Scene scene = consume(&model, DEFAULTS);
    REQUIRE(scene.mesh_count == 3);
    CHECK(scene.meshes[0].has_uvs && scene.meshes[1].has_uvs && !scene.meshes[2].has_uvs);
    CHECK_EQUAL(scene.triangle_count, 8);
    const lk_vertex *plain = corner_of(&scene.meshes[2], 1);
    CHECK_NEAR(lk_vec3_length(lk_bitangent(plain->normal, plain->tangent)), 1, 1e-6);
    scene_free(&scene);
}

TEST(ten_thousand_materials_give_one_draw_each_in_order) {
    enum { MATERIALS = 10000 };
    Model model = {0};
    for (uint32_t i = 0; i < MATERIALS + 100; i++)
        add_quad(&model, i * 7 % MATERIALS, lk_vec3_make((float)i, 0, 0), lk_vec3_make(1, 0, 0), lk_vec3_make(0, 1, 0));
    Scene scene = consume(&model, DEFAULTS);
    REQUIRE(scene.mesh_count == MATERIALS);
    for (size_t i = 0; i < MATERIALS; i++) CHECK_EQUAL(scene.meshes[i].material, i);
    CHECK_EQUAL(scene.triangle_count, 2 * (MATERIALS + 100));
    scene_free(&scene);
}

static void check_refusal(const Model *model, int refinement, const char *cause) {
    Scene scene = {.triangle_count = 77};
    Report report = {0};
    CHECK(!scene_build(&scene, model, &(SceneOptions){.refinement = refinement}, &report));
    CHECK_CONTAINS(report.error, cause);
    CHECK_EQUAL(scene.triangle_count, 77);
}

TEST(scenes_that_cannot_be_built_are_refused_with_the_cause) {
    Model model = {0};
    ModelMesh *card = add_card(&model, 0);
    check_refusal(&model, 13, "use level 12 or lower"); /* 2 * 4^12 is 33,554,432 */
    check_refusal(&model, INT32_MAX, "use level 12 or lower");
    check_refusal(&model, -1, "negative");
    card->positions[2].x = 1e30f;
    last_placement(&model)->matrix = lk_mat4_scale(lk_vec3_splat(1e30f));
    check_refusal(&model, 0, "beyond the range of a float");
    card->indices[5] = 4;
    check_refusal(&model, 0, "index");
    model_free(&model);
}

TEST(building_a_scene_survives_every_failed_allocation) {
    Model model = corner_model(1);
    add_folded_card(&model, 0);
    add_folded_card(&model, 0);
    last_placement(&model)->matrix = lk_mat4_scale(lk_vec3_make(-2, 2, 2));
    add_normal_map(&model, 0, "bumps", LK_MAP_Y_UP)->axis_u.x = -1;
    const SceneOptions options[] = {{.refinement = 1}, {.tangents = TANGENTS_AVERAGED, .normals = NORMALS_FLAT}};
    const size_t live = faults_live_bytes();
    for (size_t i = 0; i < 2; i++) {
        for (size_t successes = 0, failed = 1; failed; successes++) {
            check_context("options %zu, allocation %zu", i, successes);
            Scene scene = {0};
            Report report = {0};
            faults_arm(successes);
            const bool made = scene_build(&scene, &model, &options[i], &report);
            failed = faults_disarm();
            CHECK(made || failed);
            CHECK_EQUAL(scene.triangle_count, made ? 8 << 2 * options[i].refinement : 0);
            if (!made) CHECK_CONTAINS(report.error, "out of memory");
            scene_free(&scene);
            CHECK_EQUAL(faults_live_bytes(), live);
        }
    }
    model_free(&model);
}
