/* What --high and --normal-space draw. */
#include "gpu/support.h"
#include "loading/assets.h"
#include "viewer/app_support.h"
#include "viewer/bake_support.h"

#include <stdio.h>

/* The card fills the middle of the picture; on its right quarter the high mesh is missing. */
enum { ON_BOTH = MIDDLE - 8, ON_LOW_ALONE = MIDDLE + 15, ON_HIGH_ALONE = 4 };

static snapshot draw_meshes(const char *low, const char *high, const char *more, lk_mat4 matrix) {
    char line[2048];
    (void)snprintf(line, sizeof line, "%s --high %s --bake-size 32 %s", low, high, more);
    const Settings settings = settings_from(line);
    Assets assets = {0};
    Frame frame = frame_looking_at(lk_vec3_make(0, 0, 4), lk_vec3_splat(0));
    frame.look = settings.look;
    CHECK(assets_load(&assets, &settings, 0, &(Report){0}) && show_model(&assets.model, matrix));
    check_rendered(renderer_set_scene(shared_renderer(), &assets.scene, &assets.model));
    assets_free(&assets);
    return take_snapshot(&frame);
}

static snapshot draw_pair(const char *more, lk_mat4 matrix) {
    return draw_meshes(low_card(), high_slope(), more, matrix);
}

static void check_normal(const snapshot *taken, int x, lk_vec3 normal) {
    const lk_vec3 color = lk_vec3_add(lk_vec3_scale(lk_vec3_normalize(normal), 127.5f), lk_vec3_splat(127.5f));
    CHECK_NEAR(color_difference(snapshot_at(taken, x, MIDDLE), color), 0, 2);
}

TEST(the_low_mesh_shows_the_high_ones_normals_in_either_space_and_green_and_under_a_mirroring_stretch) {
    const char *const kinds[] = {"--view normals", "--view normals --normal-y down",
                                 "--view normals --normal-space object", "--view normals --show high"};
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        check_context("%s", kinds[i]);
        snapshot taken = draw_pair(kinds[i], lk_mat4_identity());
        check_normal(&taken, ON_BOTH, lk_vec3_make(0, 0.6f, 0.8f));
        check_normal(&taken, i < 3 ? ON_LOW_ALONE : ON_HIGH_ALONE, lk_vec3_make(0, i < 3 ? 0 : 0.75f, 1));
        CHECK_EQUAL(lk_vec3_length(snapshot_at(&taken, i < 3 ? ON_HIGH_ALONE : ON_LOW_ALONE, MIDDLE)), 0);
        taken = draw_pair(kinds[i], lk_mat4_scale(lk_vec3_make(1, -2, 1)));
        check_normal(&taken, ON_BOTH, lk_vec3_make(0, -0.3f, 0.8f));
    }
}

TEST(meshes_that_their_nodes_stretch_turn_and_mirror_unlike_each_other_show_the_high_ones_normals) {
    const char *const kinds[] = {"--view normals", "--view normals --normal-y down --bake-samples 4",
                                 "--view normals --normal-space object"};
    const char *const rights[] = {
        "'translation':[0.5,0,0],'rotation':[0,0,0.70710678,0.70710678],'scale':[-0.8,0.5,0.7]",
        "'translation':[0.5,0,0],'scale':[-0.5,0.5,0.5]"};
    const char *const lefts[] = {"'translation':[-0.5,0,0],'scale':[0.5,1,0.4]",
                                 "'translation':[-0.5,0,0],'rotation':[0,0,1,0],'scale':[0.5,0.5,0.5]"};
    for (size_t i = 0; i < 6; i++) {
        check_context("%s, %s", kinds[i / 2], rights[i % 2]);
        const snapshot taken =
            draw_meshes(placed_cards(lefts[i % 2], rights[i % 2]), wide_slope(), kinds[i / 2], lk_mat4_identity());
        check_normal(&taken, MIDDLE - 8, lk_vec3_make(0, 0.6f, 0.8f));
        check_normal(&taken, MIDDLE + 12, lk_vec3_make(0, 0.6f, 0.8f));
    }
}

TEST(the_angle_view_is_green_where_the_two_agree_and_blue_where_there_is_no_high_mesh) {
    snapshot taken = draw_pair("--view angle", lk_mat4_identity());
    CHECK_NEAR(color_difference(snapshot_at(&taken, ON_BOTH, MIDDLE), lk_vec3_make(0, 255, 0)), 0, 4);
    CHECK_NEAR(color_difference(snapshot_at(&taken, ON_LOW_ALONE, MIDDLE), lk_vec3_make(0, 0, 255)), 0, 0);
    taken = draw_pair("--view angle --no-normal-map --show high", lk_mat4_scale(lk_vec3_make(1, 2, 1)));
    const float red = 255 * lk_degrees(atanf(0.375f)) / LARGEST_ANGLE;
    CHECK_NEAR(color_difference(snapshot_at(&taken, ON_BOTH, MIDDLE), lk_vec3_make(red, 255 - red, 0)), 0, 1.5);
}
