#include "app_support.h"
#include "base/system.h"
#include "check.h"
#include "faults.h"
#include "frame/from_settings.h"
#include "frame/lights.h"
#include "model/position.h"
#include "ui/overlay.h"
#include "window/hud.h"
#include "window/input.h"
#include "window/navigation.h"

static const char *const no_fonts[] = {"/nonexistent.ttf", "LICENSE", NULL};

static int widget_named(const Viewer *viewer, const char *label) {
    int index = viewer->panel.widget_count - 1;
    while (index > 0 && strcmp(viewer->panel.widgets[index].label, label) != 0) index--;
    return index;
}

static lk_vec2 point_in(Box area, float share) {
    return lk_vec2_make(lk_lerp(area.left, area.right, share), (area.top + area.bottom) / 2);
}

static void send(Viewer *viewer, Input input) { input_dispatch(viewer, &input); }
static void press_key(Viewer *viewer, int key) { send(viewer, (Input){.kind = INPUT_KEY_DOWN, .key = key}); }

static void drag(Viewer *viewer, Button button, lk_vec2 from, lk_vec2 to) {
    send(viewer, (Input){.kind = INPUT_PRESS, .pointer = from, .button = button});
    send(viewer, (Input){.kind = INPUT_MOVE, .pointer = to});
    send(viewer, (Input){.kind = INPUT_RELEASE, .pointer = to, .button = button});
}

static void click(Viewer *viewer, Button button, Box area) {
    drag(viewer, button, point_in(area, 0.5f), point_in(area, 0.5f));
}
static Box box_named(const Viewer *viewer, const char *label) {
    return viewer->panel.boxes[widget_named(viewer, label)];
}

static void slide(Viewer *viewer, const char *label, float share) {
    drag(viewer, BUTTON_LEFT, point_in(box_named(viewer, label), 0.5f), point_in(box_named(viewer, label), share));
}

TEST(every_slider_reaches_both_ends_and_gives_a_command_line_that_parses) {
    Viewer viewer;
    open_viewer(&viewer, "");
    for (int i = 0; i < viewer.panel.widget_count; i++) {
        open_viewer(&viewer, "");
        viewer.stats.triangle_count = 2;
        const Widget slider = viewer.panel.widgets[i];
        for (int end = 0; end < 2 && slider.kind == WIDGET_SLIDER; end++) {
            check_context("%s", slider.label);
            drag(&viewer, BUTTON_LEFT, point_in(viewer.panel.boxes[i], 0.5f), lk_vec2_make(end ? 999 : -99, 0));
            const Settings again = settings_from(printed_command(&viewer.settings) + strlen("lkview"));
            const Edit edit = panel_controls_translate((WidgetEdit){.kind = EDIT_SET, .widget = i}, &again);
            CHECK_EQUAL(flag_get(&again, edit.setting, edit.component), end ? slider.highest : slider.lowest);
        }
    }
}

TEST(scale_passes_through_zero_to_a_mirror_while_the_camera_stays) {
    Viewer viewer;
    open_viewer(&viewer, "");
    const DVec3 eye = viewer_arrangement(&viewer).camera.eye;
    slide(&viewer, "Y", 0.5f);
    CHECK_CONTAINS(printed_command(&viewer.settings), "--scale 1,0,1 ");
    CHECK(viewer.instances_changed);
    slide(&viewer, "Scale X", 0.25f);
    click(&viewer, BUTTON_RIGHT, box_named(&viewer, "Y"));
    CHECK_CONTAINS(printed_command(&viewer.settings), "--scale -1,1,1 ");
    CHECK_NEAR(lk_vec3_length(position_offset(eye, viewer_arrangement(&viewer).camera.eye)), 0, 1e-5);
}

TEST(menus_segments_and_toggles_set_their_flags) {
    Viewer viewer;
    open_viewer(&viewer, "a.obj --refine 1");
    click(&viewer, BUTTON_LEFT, box_named(&viewer, "Markers"));
    click(&viewer, BUTTON_LEFT, box_named(&viewer, "Environment and shadows"));
    click(&viewer, BUTTON_LEFT, panel_option_box(&viewer.panel, widget_named(&viewer, "Matrix"), 1));
    const int shapes = widget_named(&viewer, "Shape");
    click(&viewer, BUTTON_LEFT, viewer.panel.boxes[shapes]);
    click(&viewer, BUTTON_LEFT, panel_option_box(&viewer.panel, shapes, 10));
    slide(&viewer, "Sphere level", 0.2f);
    CHECK_CONTAINS(printed_command(&viewer.settings),
                   "lkview --shape icosphere:2 --no-markers --normal-matrix model --size");
    click(&viewer, BUTTON_RIGHT, viewer.panel.boxes[shapes]);
    CHECK_CONTAINS(printed_command(&viewer.settings), "lkview a.obj --no-markers");
}

static void choose(Viewer *viewer, const char *label, int option) {
    const int widget = widget_named(viewer, label);
    if (viewer->panel.widgets[widget].kind == WIDGET_MENU) click(viewer, BUTTON_LEFT, viewer->panel.boxes[widget]);
    click(viewer, BUTTON_LEFT, panel_option_box(&viewer->panel, widget, option));
}

TEST(the_panel_changes_the_rig_and_goes_back_to_a_skys_file) {
    Viewer viewer;
    open_viewer(&viewer, "a.obj --environment a.hdr");
    choose(&viewer, "Rig", RIG_CLASSIC);
    CHECK(!viewer.settings.look.shadows && assets_work_between(&viewer.loaded, &viewer.settings) == WORK_NONE);
    choose(&viewer, "Environment", ENVIRONMENT_NONE);
    CHECK(viewer.settings.look.ambient > 0 && assets_work_between(&viewer.loaded, &viewer.settings) == WORK_SKY);
    choose(&viewer, "Environment", ENVIRONMENT_FILE);
    choose(&viewer, "Background", BACKGROUND_BLURRED);
    choose(&viewer, "Shadows", true);
    choose(&viewer, "Tone curve", LK_TONE_AGX);
    choose(&viewer, "Specular AA", true);
    click(&viewer, BUTTON_LEFT, box_named(&viewer, "Ground"));
    CHECK_CONTAINS(printed_command(&viewer.settings), "--rig classic --environment a.hdr --background blurred "
                                                      "--shadows on --ground --tone-curve agx --specular-aa on");
}

static const Widget *widget_for(const Viewer *viewer, const char *label) {
    return &viewer->panel.widgets[widget_named(viewer, label)];
}

TEST(widgets_show_the_flags_and_otherwise_the_main_material) {
    Viewer viewer;
    open_viewer(&viewer, "a.obj --shading ggx --metallic 0.25 --no-markers --normals flat");
    viewer.stats.surface.roughness = 0.75f;
    panel_controls_update(&viewer.panel, &viewer.settings, &viewer.stats);
    CHECK(widget_for(&viewer, "Metallic")->value == 0.25 && widget_for(&viewer, "Roughness")->value == 0.75);
    CHECK(widget_for(&viewer, "Shininess")->greyed && !widget_for(&viewer, "Metallic")->greyed);
    CHECK(widget_for(&viewer, "Markers")->value == 0 && widget_for(&viewer, "Normal map")->value == 1);
    static const char *const chosen[][2] = {{"Shading", "ggx"}, {"Shape", "model file"}, {"Normals", "flat"}};
    for (size_t i = 0; i < sizeof chosen / sizeof *chosen; i++) {
        const Widget *chooser = widget_for(&viewer, chosen[i][0]);
        CHECK_CONTAINS(chooser->options[(int)chooser->value], chosen[i][1]);
    }
}

/* 1000 triangles refined 8 times are 65,536,000. */
TEST(too_much_refinement_is_refused_with_a_message_and_nothing_on_the_way_is_loaded) {
    Viewer viewer;
    open_viewer(&viewer, "");
    slide(&viewer, "Refinement", 1);
    CHECK(assets_work_between(&viewer.loaded, &viewer.settings) == WORK_NONE);
    CHECK_CONTAINS(viewer.message.text, "66 million triangles");
    slide(&viewer, "Refinement", 0.25f);
    CHECK(assets_work_between(&viewer.loaded, &viewer.settings) == WORK_GEOMETRY);
}

TEST(a_short_window_scrolls_and_folds_to_reach_every_widget) {
    Viewer viewer;
    open_viewer(&viewer, "");
    viewer_resize(&viewer, (PixelSize){400, 400}, 2);
    const Box first = box_named(&viewer, "Material");
    click(&viewer, BUTTON_LEFT, box_named(&viewer, "View"));
    CHECK(box_is_empty(box_named(&viewer, "Exposure")) && box_named(&viewer, "Material").top < first.top);
    send(&viewer, (Input){.kind = INPUT_WHEEL, .pointer = {50, 100}, .wheel = -100});
    const Box last = viewer.panel.boxes[viewer.panel.widget_count - 1];
    CHECK(last.top > 150 && last.bottom <= 200 && last.right <= 200);
    drag(&viewer, BUTTON_LEFT, lk_vec2_make(195, 190), lk_vec2_make(195, 0));
    CHECK(viewer.panel.scroll == 0 && !IS_GIVEN(&viewer.settings, eye));
}

TEST(a_pointer_passing_over_a_paused_picture_asks_for_nothing) {
    Viewer viewer;
    open_viewer(&viewer, "--time 1");
    send(&viewer, (Input){.kind = INPUT_MOVE, .pointer = {500, 300}});
    navigation_advance(&viewer, 10);
    CHECK(viewer.requests == 0 && !navigation_is_moving(&viewer) && isinf(viewer_message_seconds(&viewer)));
    press_key(&viewer, ' ');
    navigation_advance(&viewer, 2);
    CHECK_EQUAL(viewer.settings.time, 3);
}

TEST(flying_covers_the_same_ground_at_any_frame_rate) {
    for (int frames = 1; frames <= 100; frames *= 10) {
        Viewer viewer;
        open_viewer(&viewer, "a.obj --eye 0,0,5 --target 0,0,0 --fly");
        send(&viewer, (Input){.kind = INPUT_KEY_DOWN, .motion = MOTION_FORWARD});
        for (int i = 0; i < frames; i++) navigation_advance(&viewer, 2.0 / frames);
        send(&viewer, (Input){.kind = INPUT_FOCUS_LOST});
        navigation_advance(&viewer, 1);
        CHECK_NEAR(viewer_arrangement(&viewer).camera.eye.z, 5 - 2 * (double)viewer.fly_speed * sqrt(3), 1e-4);
    }
}

TEST(moving_the_camera_leaves_the_lights_where_they_are) {
    for (int spot = 0; spot < 2; spot++) {
        Viewer viewer;
        open_viewer(&viewer, spot ? "--light spot:0,9,0" : "");
        const Frame before = frame_from_settings(&viewer.settings, &viewer.stats);
        drag(&viewer, BUTTON_LEFT, lk_vec2_make(400, 600), lk_vec2_make(100, 500));
        drag(&viewer, BUTTON_RIGHT, lk_vec2_make(400, 600), lk_vec2_make(500, 500));
        const Frame after = frame_from_settings(&viewer.settings, &viewer.stats);
        CHECK(lk_vec3_distance(before.eye, after.eye) > 1 && !IS_GIVEN(&viewer.settings, look.exposure));
        CHECK_NEAR(lk_vec3_distance(before.lights[0].position, after.lights[0].position), 0, 1e-5);
        CHECK_NEAR(lk_vec3_distance(before.lights[0].direction, after.lights[0].direction), 0, 1e-5);
    }
}

TEST(an_upright_model_stays_so_when_the_camera_moves_and_the_next_one_decides_for_itself) {
    Viewer viewer;
    open_viewer(&viewer, "a.dae");
    viewer.stats.is_z_up = true;
    drag(&viewer, BUTTON_LEFT, lk_vec2_make(400, 600), lk_vec2_make(100, 500));
    const Settings again = settings_from(printed_command(&viewer.settings) + strlen("lkview"));
    CHECK(IS_GIVEN(&again, eye) && model_stats_stands_z_up(&viewer.stats, &again));
    const Settings next = settings_from("b.obj");
    const ModelStats stats = box_stats(lk_vec3_splat(1));
    viewer_accept(&viewer, &next, &stats);
    CHECK(!model_stats_stands_z_up(&viewer.stats, &viewer.settings));
}

/* Five units from a 90 degree lens, the 700 points of the window span ten units. */
TEST(a_marker_is_dragged_by_the_pointer) {
    Viewer viewer;
    open_viewer(&viewer, "--eye 0,0,5 --target 0,0,0 --fov 90 --light point:-1,0,0 --light point:1,2,0");
    drag(&viewer, BUTTON_LEFT, lk_vec2_make(470, 210), lk_vec2_make(540, 350));
    CHECK_CONTAINS(printed_command(&viewer.settings), "--light point:-1,0,0:1,1,1 --light point:2,0,0:1,1,1");
}

/* In points, across the window. */
static float seen_at(const Viewer *viewer, lk_vec3 point) {
    const Frame frame = frame_from_settings(&viewer->settings, &viewer->stats);
    const lk_vec4 clip = lk_mat4_mul_vec4(frame.view_projection, lk_vec4_from_vec3(lk_vec3_sub(point, frame.eye), 1));
    return (clip.x / clip.w + 1) / 2 * viewer->window.x;
}

static void check_framed_right_of(const Viewer *viewer, float left) {
    const float middle = (left + viewer->window.x) / 2;
    float farthest = 0;
    for (unsigned i = 0; i < 8; i++)
        farthest = lk_max(
            farthest, fabsf(seen_at(viewer, lk_vec3_make(i & 1 ? 1 : -1, i & 2 ? 1 : -1, i & 4 ? 1 : -1)) - middle));
    CHECK_NEAR(seen_at(viewer, lk_vec3_splat(0)), middle, 0.01);
    CHECK_NEAR(farthest / (middle - left), 0.8, 0.2);
}

TEST(the_model_is_framed_beside_the_panel_at_any_scale_and_orbits_there) {
    Viewer viewer;
    open_viewer(&viewer, "a.obj");
    check_framed_right_of(&viewer, PANEL_WIDTH);
    viewer_resize(&viewer, (PixelSize){1000, 1400}, 2);
    check_framed_right_of(&viewer, PANEL_WIDTH);
    press_key(&viewer, KEY_TAB);
    check_framed_right_of(&viewer, 0);
    press_key(&viewer, KEY_TAB);
    drag(&viewer, BUTTON_LEFT, lk_vec2_make(400, 600), lk_vec2_make(300, 500));
    CHECK_NEAR(seen_at(&viewer, lk_vec3_splat(0)), (PANEL_WIDTH + 500) / 2.0, 0.01);
    viewer_resize(&viewer, (PixelSize){200, 400}, 1);
    press_key(&viewer, KEY_HOME);
    check_framed_right_of(&viewer, 0);
}

TEST(a_given_camera_looks_through_the_middle_until_a_key_frames_the_model) {
    for (int home = 0; home < 2; home++) {
        Viewer viewer;
        open_viewer(&viewer, "a.obj --eye 3,2,9");
        CHECK_NEAR(seen_at(&viewer, lk_vec3_splat(0)), 400, 0.01);
        press_key(&viewer, home ? KEY_HOME : 'f');
        check_framed_right_of(&viewer, PANEL_WIDTH);
        const Settings again = settings_from(printed_command(&viewer.settings) + strlen("lkview"));
        const Frame shown = frame_from_settings(&viewer.settings, &viewer.stats),
                    printed = frame_from_settings(&again, &viewer.stats);
        CHECK(frame_is_same(&shown, &printed));
    }
}

TEST(a_marker_is_dragged_beside_a_margin_too) {
    Viewer viewer;
    open_viewer(&viewer, "--eye 0,0,5 --target 0,0,0 --fov 90 --left-margin 200 --light point:1,2,0");
    drag(&viewer, BUTTON_LEFT, lk_vec2_make(570, 210), lk_vec2_make(640, 350));
    CHECK_CONTAINS(printed_command(&viewer.settings), "--light point:2,0,0:1,1,1");
}

TEST(the_list_of_warnings_opens_by_key_or_click_and_scrolls_to_the_last) {
    Viewer viewer;
    Canvas canvas;
    Frame frame = {0};
    char line[REPORT_LINE_SIZE];
    open_viewer(&viewer, "");
    viewer_resize(&viewer, (PixelSize){4000, 3000}, 1);
    REQUIRE(canvas_create(&canvas, system_font_paths(), 1, &(Report){0}));
    for (int i = 0; i < 100; i++) {
        (void)snprintf(line, sizeof line, "%0900d", i);
        warnings_add(&viewer.warnings, line);
    }
    click(&viewer, BUTTON_LEFT, overlay_badge_box(viewer.window));
    hud_draw(&frame, &canvas, &viewer, &(Progress){0}, 0);
    CHECK(frame.overlay_count > 3000 && frame.overlay_count < MAX_OVERLAY_QUADS);
    send(&viewer, (Input){.kind = INPUT_WHEEL, .pointer = {500, 100}, .wheel = -500});
    CHECK(viewer.first_warning_shown == 99 && !IS_GIVEN(&viewer.settings, eye));
    press_key(&viewer, KEY_ESCAPE);
    CHECK(!viewer.warnings_shown && !(viewer.requests & REQUEST_QUIT));
    press_key(&viewer, KEY_F2);
    CHECK(viewer.warnings_shown && viewer.first_warning_shown == 0);
    canvas_free(&canvas);
    warnings_free(&viewer.warnings);
}

TEST(every_key_does_something_and_no_two_are_the_same) {
    for (const Shortcut *shortcut = keymap; shortcut->name; shortcut++) {
        if (shortcut->action == ACTION_NONE) continue;
        for (const Shortcut *other = keymap; other < shortcut; other++) CHECK(other->key != shortcut->key);
        Viewer viewer;
        open_viewer(&viewer, "model.obj --high detail.obj");
        press_key(&viewer, shortcut->key);
        check_context("%s", shortcut->name);
        if (shortcut->action == ACTION_TOGGLE) CHECK(flag_is_given(&viewer.settings, shortcut->setting));
        if (shortcut->action == ACTION_CYCLE) CHECK_EQUAL(flag_get(&viewer.settings, shortcut->setting, 0), 1);
        if (shortcut->action == ACTION_REQUEST) CHECK(viewer.requests & shortcut->request);
    }
}

TEST(escape_closes_what_is_open_before_it_quits) {
    Viewer viewer;
    open_viewer(&viewer, "");
    press_key(&viewer, 'h');
    CHECK(viewer.keys_shown);
    press_key(&viewer, KEY_ESCAPE);
    CHECK(!viewer.keys_shown && !(viewer.requests & REQUEST_QUIT));
    press_key(&viewer, KEY_ESCAPE);
    CHECK(viewer.requests & REQUEST_QUIT);
}

static void check_quad(const OverlayQuad *quad, const Font *font, float width, float height) {
    const lk_vec4 pixels = quad->rectangle;
    const float texels = (quad->uv.z - quad->uv.x) * (float)font->width;
    CHECK(pixels.x >= 0 && pixels.y >= 0 && pixels.z <= width && pixels.w <= height);
    CHECK(pixels.x == roundf(pixels.x) && pixels.y == roundf(pixels.y));
    if (texels > 0) CHECK_NEAR(texels, pixels.z - pixels.x, 1e-3);
}

TEST(the_overlay_maps_texels_to_whole_pixels_and_a_frame_allocates_nothing) {
    const float scales[] = {0.5f, 1, 1.25f, 2};
    for (uint32_t i = 0; i < 8; i++) {
        Viewer viewer;
        Canvas canvas;
        Report report = {0};
        const uint32_t width = i < 4 ? 1200 : 90, height = i < 4 ? 900 : 50;
        open_viewer(&viewer, "caf\xc3\xa9\xff\xe6\x97\xa5.obj");
        REQUIRE(canvas_create(&canvas, i % 2 ? system_font_paths() : no_fonts, scales[i % 4], &report));
        viewer_resize(&viewer, (PixelSize){width, height}, scales[i % 4]);
        viewer_notify(&viewer, MESSAGE_FAILURE, "%01000d", 0);
        viewer.keys_shown = true;
        viewer.panel.open_menu = 1;

        const size_t allocations = faults_allocation_count();
        Frame frame = frame_from_settings(&viewer.settings, &viewer.stats);
        hud_draw(&frame, &canvas, &viewer, &(Progress){"reading", 0.5}, 0.01);
        CHECK_EQUAL(faults_allocation_count(), allocations);
        CHECK(frame.overlay_count > 10 && frame.overlay_count < MAX_OVERLAY_QUADS);
        for (size_t q = 0; q < frame.overlay_count; q++)
            check_quad(&frame.overlay[q], &canvas.font, (float)width, (float)height);
        CHECK(canvas_text_width(&canvas, "mmm") > canvas_text_width(&canvas, "iii"));
        canvas_free(&canvas);
    }
}
