#include "base/memory.h"
#include "check.h"
#include "faults.h"
#include "scene/info.h"
#include "scene_support.h"

static char printed[4096];

static bool print_to_text(const Model *model, const Scene *scene, Report *report) {
    printed[0] = '\0';
    FILE *stream = fmemopen(printed, sizeof printed, "w");
    if (!stream) return false;
    const bool done = info_print(stream, model, scene, report);
    return fclose(stream) == 0 && done;
}

/* What --info prints for a model, which is freed. */
static const char *describe(Model *model) {
    Scene scene = {0};
    Report report = {0};
    CHECK(scene_build(&scene, model, &(SceneOptions){0}, &report) && print_to_text(model, &scene, &report));
    scene_free(&scene);
    model_free(model);
    return printed;
}

TEST(a_closed_box_of_six_materials_without_uvs_has_no_faults_and_one_remark) {
    Model model = {0};
    add_box(&model, 6);
    CHECK(strcmp(describe(&model), "triangles: 12\nvertices: 8\nmaterials: 6\nbounds: 0 0 0 1 1 1\narea: 6\n"
                                   "drawn-vertices: 24\ndraws: 6\nuvs: none, so no map can be applied\n") == 0);
}

TEST(info_counts_and_measures_everything_as_placed) {
    Model model = {0};
    add_box(&model, 2);
    for (uint32_t i = 0; i < 6; i++) {
        REQUIRE(model_add_placement(&model, i));
        last_placement(&model)->matrix = lk_mat4_scale(lk_vec3_make(-2, 3, 1));
    }
    CHECK_CONTAINS(describe(&model), "triangles: 24\nvertices: 16\nmaterials: 2\nbounds: -2 0 0 1 3 1\narea: 28\n");
    CHECK(!strstr(printed, lk_fault_name(LK_FAULT_OPEN_EDGE)));
}

static lk_vec3 random_point(float size) {
    return lk_vec3_make(random_between(-size, size), random_between(-size, size), random_between(-size, size));
}

/* The placements are turned, scaled evenly, stretched like the one before, stretched anew, or flattened. */
TEST(a_forest_measures_the_same_as_all_its_placed_triangles) {
    enum { CORNERS = 600, TREES = 100 };
    static lk_vertex vertices[CORNERS];
    static uint32_t indices[CORNERS];
    static Placement placements[TREES];
    for (uint32_t i = 0; i < CORNERS; i++)
        vertices[indices[i] = i].position = i % 8 ? random_point(1) : lk_vec3_splat(1);
    const lk_vec3 center = {1, 2, 3};
    lk_bounds right = lk_bounds_empty();
    double right_area = 0, area = 0;
    float right_reach = 0;
    for (size_t i = 0; i < TREES; i++) {
        const lk_vec3 scales[] = {{1, 1, 1},       {-2, 2, 2}, {1, 2, 0.5f}, {0.5f, 1, 0.25f},
                                  random_point(2), {1, 0, 2},  {0, 0, 1}};
        const lk_quat turn = lk_quat_from_axis_angle(lk_vec3_normalize(random_point(1)), random_between(0, 6));
        placements[i].matrix = lk_mat4_from_trs((lk_trs){random_point(0.5f), turn, scales[i % 7]});
        lk_vec3 placed[CORNERS];
        for (size_t k = 0; k < CORNERS; k++) {
            placed[k] = lk_mat4_mul_point(placements[i].matrix, vertices[k].position);
            right = lk_bounds_add_point(right, placed[k]);
            right_reach = lk_max(right_reach, lk_vec3_distance(placed[k], center));
        }
        for (const lk_vec3 *at = placed; at < placed + CORNERS; at += 3)
            right_area += lk_vec3_length(lk_vec3_cross(lk_vec3_sub(at[1], at[0]), lk_vec3_sub(at[2], at[0]))) / 2;
    }
    const SceneMesh forest = {
        .triangles = {.vertices = vertices, .vertex_count = CORNERS, .indices = indices, .index_count = CORNERS},
        .placements = placements,
        .placement_count = TREES};
    lk_bounds bounds;
    REQUIRE(scene_mesh_bounds(&bounds, &forest) == LK_OK && scene_mesh_area(&area, &forest) == LK_OK);
    CHECK(lk_vec3_distance(bounds.lower, right.lower) < 1e-6f && lk_vec3_distance(bounds.upper, right.upper) < 1e-6f);
    CHECK_NEAR(scene_mesh_reach(&forest, center), right_reach, 1e-6);
    CHECK_NEAR(area / right_area, 1, 1e-6);
    placements[TREES - 1].matrix.col[0].x = placements[TREES - 1].matrix.col[1].x = 3e38f;
    CHECK_EQUAL(scene_mesh_bounds(&bounds, &forest), LK_ERROR_ARGUMENT);
}

TEST(a_forest_takes_no_allocation_for_each_tree) {
    Model model = {0};
    add_card(&model, 0);
    for (int i = 1; i < 1000; i++) model_add_placement(&model, 0)->matrix = lk_mat4_scale(lk_vec3_make((float)i, 1, 1));
    const size_t before = faults_allocation_count();
    CHECK_CONTAINS(describe(&model), "bounds: 0 0 0 999 1 0\narea: 499501\n");
    CHECK(faults_allocation_count() - before < 100);
}

TEST(unused_and_default_materials_are_not_counted) {
    Model model = {0};
    add_card(&model, 0);
    add_card(&model, 2);
    add_quad(&model, 2, lk_vec3_splat(3), lk_vec3_make(1, 0, 0), lk_vec3_make(0, 1, 0));
    model.materials[0].is_default = true;
    CHECK_CONTAINS(describe(&model), "materials: 1\n");
    CHECK_CONTAINS(printed, "uvs: missing on 2 of 6 triangles");
}

TEST(bounds_keep_millimetres_in_survey_coordinates_and_invent_no_digits) {
    Model model = {.origin = {612345.13, 5123456.37, 0}};
    add_quad(&model, 0, lk_vec3_make(0, 0, 548.8f), lk_vec3_make(10.001f, 0, 0), lk_vec3_make(0, 2000.002f, 0));
    CHECK_CONTAINS(describe(&model), "bounds: 612345.13 5123456.37 548.8 612355.131 5125456.372 548.8\n");
}

TEST(each_normal_map_is_listed_once_with_its_kind_and_an_escaped_name) {
    Model model = {0};
    for (uint32_t i = 0; i < 7; i++) add_card(&model, i);
    add_normal_map(&model, 0, "a b.png", LK_MAP_Y_UP);
    add_normal_map(&model, 1, "\033[2J\n", LK_MAP_Y_DOWN);
    add_normal_map(&model, 2, "c", LK_MAP_UNDECIDED);
    add_normal_map(&model, 3, "d", LK_MAP_HEIGHT);
    add_normal_map(&model, 4, "e", LK_MAP_OBJECT_SPACE);
    add_normal_map(&model, 6, "f", LK_MAP_NOT_A_NORMAL_MAP);
    model.materials[5].maps[MAP_NORMAL].texture = 0;
    CHECK_CONTAINS(describe(&model),
                   "normal-map: y-up a b.png\nnormal-map: y-down \\x1b[2J\\x0a\nnormal-map: undecided c\n"
                   "normal-map: height d\nnormal-map: object-space e\nnormal-map: not-a-normal-map f\n");
}

TEST(a_finding_gives_its_count_first_example_and_remedy) {
    Model model = {.origin = {100, 0, 0}};
    add_box(&model, 1);
    add_quad(&model, 1, lk_vec3_splat(5), lk_vec3_make(1, 0, 0), lk_vec3_make(0, 1, 0));
    model.materials[1].name[0] = '\a';
    CHECK_CONTAINS(describe(&model), "open-edges: 4 (first: triangle 0 of material \"\\x07aint\", at 105 5 5). ");
    CHECK_CONTAINS(printed, lk_fault_remedy(LK_FAULT_OPEN_EDGE));
}

TEST(a_box_of_several_materials_is_found_inside_out_once) {
    Model model = {0};
    add_box(&model, 3);
    for (size_t i = 0; i < 6; i++)
        memcpy(model.meshes[i].indices, (uint32_t[]){0, 2, 1, 0, 3, 2}, 6 * sizeof(uint32_t));
    char expected[64];
    (void)snprintf(expected, sizeof expected, "%s: 1 (", lk_fault_name(LK_FAULT_INSIDE_OUT));
    CHECK_CONTAINS(describe(&model), expected);
}

TEST(the_files_non_unit_normals_are_found_although_the_scene_mends_them) {
    Model model = {0};
    add_card(&model, 0)->normals[3].z = 2;
    char expected[128];
    (void)snprintf(expected, sizeof expected, "%s: 1 (first: triangle 1 of material \"paint\", at 0 1 0)",
                   lk_fault_name(LK_FAULT_NON_UNIT));
    CHECK_CONTAINS(describe(&model), expected);
}

TEST(the_files_wrong_tangents_are_found_but_those_made_for_a_turned_map_are_not) {
    const lk_vec4 backwards[] = {{-1, 0, 0, 1}, {-1, 0, 0, 1}, {-1, 0, 0, 1}, {-1, 0, 0, 1}};
    for (int turned = 0; turned < 2; turned++) {
        Model model = {0};
        add_card(&model, 0);
        add_card(&model, 0)->tangents = memory_copy(backwards, 4, sizeof *backwards);
        add_normal_map(&model, 0, "bumps", LK_MAP_Y_UP)->axis_u.x = turned ? -1 : 1;
        CHECK_EQUAL(strstr(describe(&model), lk_fault_name(LK_FAULT_WRONG_TANGENT)) != NULL, !turned);
    }
}

TEST(info_that_cannot_be_written_is_an_error) {
    Model model = {0};
    add_card(&model, 0);
    Scene scene = {0};
    Report report = {0};
    FILE *read_only = fmemopen(printed, sizeof printed, "r");
    REQUIRE(read_only);
    CHECK(scene_build(&scene, &model, &(SceneOptions){0}, &report));
    CHECK(!info_print(read_only, &model, &scene, &report));
    CHECK_CONTAINS(report.error, "cannot write");
    (void)fclose(read_only);
    scene_free(&scene);
    model_free(&model);
}

TEST(info_survives_every_failed_allocation_and_then_prints_nothing) {
    Model model = {0};
    add_box(&model, 2);
    last_placement(&model)->matrix = lk_mat4_scale(lk_vec3_make(1, 2, 1));
    Scene scene = {0};
    CHECK(scene_build(&scene, &model, &(SceneOptions){0}, &(Report){0}));
    const size_t live = faults_live_bytes();
    for (size_t successes = 0, failed = 1; failed; successes++) {
        check_context("allocation %zu", successes);
        Report report = {0};
        faults_arm(successes);
        const bool done = print_to_text(&model, &scene, &report);
        failed = faults_disarm();
        CHECK(done || (failed && printed[0] == '\0'));
        CHECK_CONTAINS(done ? printed : report.error, done ? "triangles: 12\n" : "out of memory");
        CHECK_EQUAL(faults_live_bytes(), live);
    }
    scene_free(&scene);
    model_free(&model);
}
