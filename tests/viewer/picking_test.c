/* The double click. Five units from a 90 degree lens, the 700 points of the window span ten units. */
#include "app_support.h"
#include "bake_support.h"
#include "check.h"
#include "loading/assets.h"
#include "loading/model_stats.h"
#include "window/picking.h"

#include <stdio.h>

static Viewer viewer;

/* At the place where x and y of the plane z = 0 are seen from the front. */
static bool pick_at(const char *model, const char *more, float x, float y) {
    char line[2048];
    (void)snprintf(line, sizeof line, "%s --eye 0,0,5 --target 0,0,0 --fov 90 %s", model, more);
    const Settings settings = settings_from(line);
    Assets assets = {0};
    if (!CHECK(assets_load(&assets, &settings, 0, &(Report){0}))) return false;
    const ModelStats stats = model_stats_make(&assets.model, &assets.scene);
    viewer_init(&viewer, &settings);
    viewer_accept(&viewer, &settings, &stats);
    viewer_resize(&viewer, (PixelSize){800, 700}, 1);
    viewer.pointer = lk_vec2_make(400 + 70 * x, 350 - 70 * y);
    Pickable pickable = {.scene = assets.scene};
    assets.scene = (Scene){0};
    const bool found = picking_center(&viewer, &pickable, &assets.model);
    pickable_free(&pickable);
    assets_free(&assets);
    return found;
}

static void check_target(double x, double y, double z) {
    const Camera camera = viewer_arrangement(&viewer).camera;
    CHECK_NEAR(fabs(camera.target.x - x) + fabs(camera.target.y - y) + fabs(camera.target.z - z), 0, 1e-4);
    CHECK(camera.eye.x == 0 && camera.eye.y == 0 && camera.eye.z == 5);
}

TEST(a_double_click_centres_the_orbit_and_describes_the_point) {
    CHECK(pick_at(low_card(), "", -0.5f, 0.75f));
    check_target(-0.5, 0.75, 0);
    CHECK_CONTAINS(
        viewer.message.text,
        "triangle 1 of the default material, at -0.5 0.75 0: normal 0.000 0.000 1.000, uv 0.2500 0.1250, tangent 1.000 0.000 0.000 +1");
    CHECK(!pick_at(low_card(), "", 1.5f, 0));
    CHECK_CONTAINS(viewer.message.text, "nothing is under the pointer");
    check_target(0, 0, 0);
}

/* A margin of 140 points moves the picture right by 70, which is one unit. */
TEST(a_double_click_allows_for_the_margin) {
    CHECK(pick_at(low_card(), "--left-margin 140", 1.5f, 0.25f));
    check_target(0.5, 0.25, 0);
}

TEST(a_picked_point_is_told_in_the_files_coordinates_however_the_model_is_placed) {
    CHECK(pick_at(low_card(), "--scale -2,1,1 --rotate 0,0,90", 0.5f, 1.5f));
    check_target(0.5, 1.5, 0);
    CHECK_CONTAINS(viewer.message.text, "at -0.75 -0.5 0:");
}

TEST(picking_passes_through_faces_that_are_not_drawn_and_names_the_material) {
    temporary_text("bake/layers.mtl", "newmtl away\nKd 1 0 0\nnewmtl near\nKd 0 1 0\nnewmtl far\nKd 0 0 1\n");
    const char *layers = temporary_text(
        "bake/layers.obj",
        "mtllib layers.mtl\nv -1 -1 2\nv 1 -1 2\nv 0 1 2\nv -1 -1 1\nv 1 -1 1\nv 0 1 1\nv -1 -1 0\nv 1 -1 0\nv 0 1 0\n"
        "usemtl far\nf 7 8 9\nusemtl near\nf 4 5 6\nusemtl away\nf 3 2 1\n");
    CHECK(pick_at(layers, "", 0, 0));
    check_target(0, 0, 1);
    CHECK_CONTAINS(viewer.message.text, "of material \"near\"");
    CHECK_CONTAINS(viewer.message.text, "no UVs");
}

TEST(the_mesh_that_is_shown_is_the_one_that_is_picked) {
    char more[1024];
    (void)snprintf(more, sizeof more, "--bake-size 4 --cage 1 --show high --high %s", high_slope());
    CHECK(pick_at(low_card(), more, -1.5f, 0));
    check_target(-1.5, 0, 0);
    CHECK_CONTAINS(viewer.message.text, "of the high mesh");
}

TEST(a_double_click_prints_the_names_of_the_part_with_control_characters_escaped) {
    const char *cards =
        placed_cards("'name':'left\\u001b[2J','translation':[-2,0,0]", "'name':'right','translation':[2,0,0]");
    CHECK(pick_at(cards, "", -2, 0.5f));
    CHECK_CONTAINS(viewer.message.text, "of the default material, in node \"left\\x1b[2J\", at -2 0.5 0:");
    CHECK(pick_at(cards, "", 2, 0.5f));
    CHECK_CONTAINS(viewer.message.text, ", in node \"right\", at ");

    char more[1024];
    (void)snprintf(more, sizeof more, "--bake-size 4 --cage 1 --show high --high %s",
                   temporary_text("bake/named.obj", "o lid_high\ng top\nv -3 -3 0\nv 3 -3 0\nv 0 3 0\nf 1 2 3\n"));
    CHECK(pick_at(cards, more, 0, 0));
    CHECK_CONTAINS(viewer.message.text, "triangle 0 of the high mesh, in object \"lid_high\", group \"top\", at ");
}
