#include "base/memory.h"
#include "check.h"
#include "faults.h"
#include "scene/info.h"
#include "scene_support.h"

static char printed[4096];

static bool print_to_text(const model *source, const scene *built, report *to) {
    printed[0] = '\0';
    FILE *stream = fmemopen(printed, sizeof printed, "w");
    if (!stream) return false;
    const bool done = info_print(stream, source, built, to);
    return fclose(stream) == 0 && done;
}

/* What --info prints for a model, which is freed. */
static const char *describe(model *source) {
    scene built = {0};
    report to = {0};
    CHECK(scene_build(&built, source, &(scene_options){0}, &to) && print_to_text(source, &built, &to));
    scene_free(&built);
    model_free(source);
    return printed;
}

TEST(a_closed_box_of_six_materials_without_uvs_has_no_faults_and_one_remark) {
    model source = {0};
    add_box(&source, 6);
    CHECK(strcmp(describe(&source), "triangles: 12\nvertices: 8\nmaterials: 6\nbounds: 0 0 0 1 1 1\narea: 6\n"
                                    "drawn-vertices: 24\ndraws: 6\nuvs: none, so no map can be applied\n") == 0);
}

TEST(info_counts_and_measures_everything_as_placed) {
    model source = {0};
    add_box(&source, 2);
    for (uint32_t i = 0; i < 6; i++) {
        REQUIRE(model_add_placement(&source, i));
        last_placement(&source)->matrix = lk_mat4_scale(lk_vec3_make(-2, 3, 1));
    }
    CHECK_CONTAINS(describe(&source), "triangles: 24\nvertices: 16\nmaterials: 2\nbounds: -2 0 0 1 3 1\narea: 28\n");
    CHECK(!strstr(printed, lk_fault_name(LK_FAULT_OPEN_EDGE)));
}

TEST(unused_and_default_materials_are_not_counted) {
    model source = {0};
    add_card(&source, 0);
    add_card(&source, 2);
    add_quad(&source, 2, lk_vec3_splat(3), lk_vec3_make(1, 0, 0), lk_vec3_make(0, 1, 0));
    source.materials[0].is_default = true;
    CHECK_CONTAINS(describe(&source), "materials: 1\n");
    CHECK_CONTAINS(printed, "uvs: missing on 2 of 6 triangles");
}

TEST(bounds_keep_millimetres_in_survey_coordinates_and_invent_no_digits) {
    model source = {.origin = {612345.13, 5123456.37, 0}};
    add_quad(&source, 0, lk_vec3_make(0, 0, 548.8f), lk_vec3_make(10.001f, 0, 0), lk_vec3_make(0, 2000.002f, 0));
    CHECK_CONTAINS(describe(&source), "bounds: 612345.13 5123456.37 548.8 612355.131 5125456.372 548.8\n");
}

TEST(each_normal_map_is_listed_once_with_its_kind_and_an_escaped_name) {
    model source = {0};
    for (uint32_t i = 0; i < 7; i++) add_card(&source, i);
    add_normal_map(&source, 0, "a b.png", LK_MAP_Y_UP);
    add_normal_map(&source, 1, "\033[2J\n", LK_MAP_Y_DOWN);
    add_normal_map(&source, 2, "c", LK_MAP_UNDECIDED);
    add_normal_map(&source, 3, "d", LK_MAP_HEIGHT);
    add_normal_map(&source, 4, "e", LK_MAP_OBJECT_SPACE);
    add_normal_map(&source, 6, "f", LK_MAP_NOT_A_NORMAL_MAP);
    source.materials[5].maps[MAP_NORMAL].texture = 0;
    CHECK_CONTAINS(describe(&source),
                   "normal-map: y-up a b.png\nnormal-map: y-down \\x1b[2J\\x0a\nnormal-map: undecided c\n"
                   "normal-map: height d\nnormal-map: object-space e\nnormal-map: not-a-normal-map f\n");
}

TEST(a_finding_gives_its_count_first_example_and_remedy) {
    model source = {.origin = {100, 0, 0}};
    add_box(&source, 1);
    add_quad(&source, 1, lk_vec3_splat(5), lk_vec3_make(1, 0, 0), lk_vec3_make(0, 1, 0));
    source.materials[1].name[0] = '\a';
    CHECK_CONTAINS(describe(&source), "open-edges: 4 (first: triangle 0 of material \"\\x07aint\", at 105 5 5). ");
    CHECK_CONTAINS(printed, lk_fault_remedy(LK_FAULT_OPEN_EDGE));
}

TEST(a_box_of_several_materials_is_found_inside_out_once) {
    model source = {0};
    add_box(&source, 3);
    for (size_t i = 0; i < 6; i++)
        memcpy(source.parts[i].indices, (uint32_t[]){0, 2, 1, 0, 3, 2}, 6 * sizeof(uint32_t));
    char expected[64];
    (void)snprintf(expected, sizeof expected, "%s: 1 (", lk_fault_name(LK_FAULT_INSIDE_OUT));
    CHECK_CONTAINS(describe(&source), expected);
}

TEST(the_files_non_unit_normals_are_found_although_the_scene_mends_them) {
    model source = {0};
    add_card(&source, 0)->normals[3].z = 2;
    char expected[128];
    (void)snprintf(expected, sizeof expected, "%s: 1 (first: triangle 1 of material \"paint\", at 0 1 0)",
                   lk_fault_name(LK_FAULT_NON_UNIT));
    CHECK_CONTAINS(describe(&source), expected);
}

TEST(the_files_wrong_tangents_are_found_but_those_made_for_a_turned_map_are_not) {
    const lk_vec4 backwards[] = {{-1, 0, 0, 1}, {-1, 0, 0, 1}, {-1, 0, 0, 1}, {-1, 0, 0, 1}};
    for (int turned = 0; turned < 2; turned++) {
        model source = {0};
        add_card(&source, 0);
        add_card(&source, 0)->tangents = memory_copy(backwards, 4, sizeof *backwards);
        add_normal_map(&source, 0, "bumps", LK_MAP_Y_UP)->axis_u.x = turned ? -1 : 1;
        CHECK_EQUAL(strstr(describe(&source), lk_fault_name(LK_FAULT_WRONG_TANGENT)) != NULL, !turned);
    }
}

TEST(info_that_cannot_be_written_is_an_error) {
    model source = {0};
    add_card(&source, 0);
    scene built = {0};
    report to = {0};
    FILE *read_only = fmemopen(printed, sizeof printed, "r");
    REQUIRE(read_only);
    CHECK(scene_build(&built, &source, &(scene_options){0}, &to));
    CHECK(!info_print(read_only, &source, &built, &to));
    CHECK_CONTAINS(to.error, "cannot write");
    (void)fclose(read_only);
    scene_free(&built);
    model_free(&source);
}

TEST(info_survives_every_failed_allocation_and_then_prints_nothing) {
    model source = {0};
    add_box(&source, 2);
    last_placement(&source)->matrix = lk_mat4_scale(lk_vec3_make(1, 2, 1));
    scene built = {0};
    CHECK(scene_build(&built, &source, &(scene_options){0}, &(report){0}));
    const size_t live = faults_live_bytes();
    for (size_t successes = 0, failed = 1; failed; successes++) {
        check_context("allocation %zu", successes);
        report to = {0};
        faults_arm(successes);
        const bool done = print_to_text(&source, &built, &to);
        failed = faults_disarm();
        CHECK(done || (failed && printed[0] == '\0'));
        CHECK_CONTAINS(done ? printed : to.error, done ? "triangles: 12\n" : "out of memory");
        CHECK_EQUAL(faults_live_bytes(), live);
    }
    scene_free(&built);
    model_free(&source);
}
