#include "app/keymap.h"
#include "app/lights.h"
#include "app/navigation.h"
#include "app/overlay.h"
#include "app/picture.h"
#include "app/position.h"
#include "app_support.h"
#include "check.h"
#include "faults.h"

static const char *const no_fonts[] = {"/nonexistent.ttf", "LICENSE", NULL};

static int widget_named(const workbench *bench, const char *label) {
    int index = WIDGET_COUNT - 1;
    while (index > 0 && strcmp(widget_get(index, &bench->wanted).label, label) != 0) index--;
    return index;
}

static lk_vec2 point_in(box area, float share) {
    return lk_vec2_make(lk_lerp(area.left, area.right, share), (area.top + area.bottom) / 2);
}

static void send(workbench *bench, input event) { keymap_handle(bench, &event); }
static void press_key(workbench *bench, int key) { send(bench, (input){.kind = INPUT_KEY_DOWN, .key = key}); }

static void drag(workbench *bench, button held, lk_vec2 from, lk_vec2 to) {
    send(bench, (input){.kind = INPUT_PRESS, .pointer = from, .button = held});
    send(bench, (input){.kind = INPUT_MOVE, .pointer = to});
    send(bench, (input){.kind = INPUT_RELEASE, .pointer = to, .button = held});
}

static void click(workbench *bench, button held, box area) {
    drag(bench, held, point_in(area, 0.5f), point_in(area, 0.5f));
}
static box box_named(const workbench *bench, const char *label) {
    return bench->controls.boxes[widget_named(bench, label)];
}

static void slide(workbench *bench, const char *label, float share) {
    drag(bench, BUTTON_LEFT, point_in(box_named(bench, label), 0.5f), point_in(box_named(bench, label), share));
}

TEST(every_slider_reaches_both_ends_and_gives_a_command_line_that_parses) {
    for (int i = 0; i < WIDGET_COUNT; i++) {
        workbench bench;
        open_workbench(&bench, "");
        bench.subject.triangle_count = 2;
        const widget slider = widget_get(i, &bench.wanted);
        for (int end = 0; end < 2 && slider.kind == WIDGET_SLIDER; end++) {
            check_context("%s", slider.label);
            drag(&bench, BUTTON_LEFT, point_in(bench.controls.boxes[i], 0.5f), lk_vec2_make(end ? 999 : -99, 0));
            const settings again = settings_from(printed_command(&bench.wanted) + strlen("lkview"));
            CHECK_EQUAL(again.values[slider.flag].numbers[slider.component], end ? slider.highest : slider.lowest);
        }
    }
}

TEST(scale_passes_through_zero_to_a_mirror_while_the_camera_stays) {
    workbench bench;
    open_workbench(&bench, "");
    const dvec3 eye = workbench_camera(&bench).eye;
    slide(&bench, "Y", 0.5f);
    CHECK_CONTAINS(printed_command(&bench.wanted), "--scale 1,0,1 ");
    slide(&bench, "Scale X", 0.25f);
    click(&bench, BUTTON_RIGHT, box_named(&bench, "Y"));
    CHECK_CONTAINS(printed_command(&bench.wanted), "--scale -1,1,1 ");
    CHECK_NEAR(lk_vec3_length(position_offset(eye, workbench_camera(&bench).eye)), 0, 1e-5);
}

TEST(menus_segments_and_toggles_set_their_flags) {
    workbench bench;
    open_workbench(&bench, "a.obj --refine 1");
    click(&bench, BUTTON_LEFT, box_named(&bench, "Markers"));
    click(&bench, BUTTON_LEFT, panel_option_box(&bench.controls, &bench.wanted, widget_named(&bench, "Matrix"), 1));
    const int shapes = widget_named(&bench, "Shape");
    click(&bench, BUTTON_LEFT, bench.controls.boxes[shapes]);
    click(&bench, BUTTON_LEFT, panel_option_box(&bench.controls, &bench.wanted, shapes, 10));
    slide(&bench, "Sphere level", 0.2f);
    CHECK_CONTAINS(printed_command(&bench.wanted),
                   "lkview --shape icosphere:2 --no-markers --normal-matrix model --size");
    click(&bench, BUTTON_RIGHT, bench.controls.boxes[shapes]);
    CHECK_CONTAINS(printed_command(&bench.wanted), "lkview a.obj --no-markers");
}

/* 1000 triangles refined 8 times are 65,536,000. */
TEST(too_much_refinement_is_refused_with_a_message_and_nothing_on_the_way_is_loaded) {
    workbench bench;
    open_workbench(&bench, "");
    slide(&bench, "Refinement", 1);
    CHECK(content_work_between(&bench.shown, &bench.wanted) == WORK_NONE);
    CHECK_CONTAINS(bench.message.text, "66 million triangles");
    slide(&bench, "Refinement", 0.25f);
    CHECK(content_work_between(&bench.shown, &bench.wanted) == WORK_GEOMETRY);
}

TEST(a_short_window_scrolls_and_folds_to_reach_every_widget) {
    workbench bench;
    open_workbench(&bench, "");
    workbench_resize(&bench, 400, 400, 2);
    const box first = box_named(&bench, "Material");
    click(&bench, BUTTON_LEFT, box_named(&bench, "View"));
    CHECK(box_is_empty(box_named(&bench, "Exposure")) && box_named(&bench, "Material").top < first.top);
    send(&bench, (input){.kind = INPUT_WHEEL, .pointer = {50, 100}, .wheel = -100});
    const box last = bench.controls.boxes[WIDGET_COUNT - 1];
    CHECK(last.top > 150 && last.bottom <= 200 && last.right <= 200);
    drag(&bench, BUTTON_LEFT, lk_vec2_make(195, 190), lk_vec2_make(195, 0));
    CHECK(bench.controls.scroll == 0 && !setting_given(&bench.wanted, FLAG_EYE));
}

TEST(a_pointer_passing_over_a_paused_picture_asks_for_nothing) {
    workbench bench;
    open_workbench(&bench, "--time 1");
    send(&bench, (input){.kind = INPUT_MOVE, .pointer = {500, 300}});
    navigation_advance(&bench, 10);
    CHECK(bench.requests == 0 && !navigation_is_moving(&bench) && isinf(workbench_message_seconds(&bench)));
    press_key(&bench, ' ');
    navigation_advance(&bench, 2);
    CHECK_EQUAL(setting_number(&bench.wanted, FLAG_TIME), 3);
}

TEST(flying_covers_the_same_ground_at_any_frame_rate) {
    for (int frames = 1; frames <= 100; frames *= 10) {
        workbench bench;
        open_workbench(&bench, "a.obj --eye 0,0,5 --target 0,0,0 --fly");
        send(&bench, (input){.kind = INPUT_KEY_DOWN, .motion = MOTION_FORWARD});
        for (int i = 0; i < frames; i++) navigation_advance(&bench, 2.0 / frames);
        send(&bench, (input){.kind = INPUT_FOCUS_LOST});
        navigation_advance(&bench, 1);
        CHECK_NEAR(workbench_camera(&bench).eye.z, 5 - 2 * (double)bench.fly_speed * sqrt(3), 1e-4);
    }
}

TEST(moving_the_camera_leaves_the_lights_where_they_are) {
    for (int spot = 0; spot < 2; spot++) {
        workbench bench;
        open_workbench(&bench, spot ? "--light spot:0,9,0" : "");
        const frame before = picture_frame(&bench.wanted, &bench.subject);
        drag(&bench, BUTTON_LEFT, lk_vec2_make(400, 600), lk_vec2_make(100, 500));
        drag(&bench, BUTTON_RIGHT, lk_vec2_make(400, 600), lk_vec2_make(500, 500));
        const frame after = picture_frame(&bench.wanted, &bench.subject);
        CHECK(lk_vec3_distance(before.eye, after.eye) > 1 && !setting_given(&bench.wanted, FLAG_EXPOSURE));
        CHECK_NEAR(lk_vec3_distance(before.lights[0].position, after.lights[0].position), 0, 1e-5);
        CHECK_NEAR(lk_vec3_distance(before.lights[0].direction, after.lights[0].direction), 0, 1e-5);
    }
}

/* Five units from a 90 degree lens, the 700 points of the window span ten units. */
TEST(a_marker_is_dragged_by_the_pointer) {
    workbench bench;
    open_workbench(&bench, "--eye 0,0,5 --target 0,0,0 --fov 90 --light point:-1,0,0 --light point:1,2,0");
    drag(&bench, BUTTON_LEFT, lk_vec2_make(470, 210), lk_vec2_make(540, 350));
    CHECK_CONTAINS(printed_command(&bench.wanted), "--light point:-1,0,0:1,1,1 --light point:2,0,0:1,1,1");
}

TEST(every_key_does_something_and_no_two_are_the_same) {
    for (const shortcut *bound = keymap; bound->name; bound++) {
        if (bound->action == ACTION_NONE) continue;
        for (const shortcut *other = keymap; other < bound; other++) CHECK(other->key != bound->key);
        workbench bench;
        open_workbench(&bench, "");
        press_key(&bench, bound->key);
        check_context("%s", bound->name);
        if (bound->action == ACTION_TOGGLE) CHECK(setting_given(&bench.wanted, bound->flag));
        if (bound->action == ACTION_CYCLE) CHECK_EQUAL(setting_whole(&bench.wanted, bound->flag, 0), 1);
        if (bound->action == ACTION_REQUEST) CHECK(bench.requests & bound->request);
    }
}

TEST(escape_closes_what_is_open_before_it_quits) {
    workbench bench;
    open_workbench(&bench, "");
    press_key(&bench, 'h');
    CHECK(bench.keys_shown);
    press_key(&bench, KEY_ESCAPE);
    CHECK(!bench.keys_shown && !(bench.requests & REQUEST_QUIT));
    press_key(&bench, KEY_ESCAPE);
    CHECK(bench.requests & REQUEST_QUIT);
}

static void check_quad(const overlay_quad *quad, const font *face, float width, float height) {
    const lk_vec4 pixels = quad->rectangle;
    const float texels = (quad->uv.z - quad->uv.x) * (float)face->width;
    CHECK(pixels.x >= 0 && pixels.y >= 0 && pixels.z <= width && pixels.w <= height);
    CHECK(pixels.x == roundf(pixels.x) && pixels.y == roundf(pixels.y));
    if (texels > 0) CHECK_NEAR(texels, pixels.z - pixels.x, 1e-3);
}

TEST(the_overlay_maps_texels_to_whole_pixels_and_a_frame_allocates_nothing) {
    const float scales[] = {0.5f, 1, 1.25f, 2};
    for (uint32_t i = 0; i < 8; i++) {
        workbench bench;
        canvas overlay;
        report to = {0};
        const uint32_t width = i < 4 ? 1200 : 90, height = i < 4 ? 900 : 50;
        open_workbench(&bench, "caf\xc3\xa9\xff\xe6\x97\xa5.obj");
        REQUIRE(canvas_create(&overlay, i % 2 ? font_system_paths : no_fonts, scales[i % 4], &to));
        workbench_resize(&bench, width, height, scales[i % 4]);
        workbench_notify(&bench, NOTICE_FAILURE, "%01000d", 0);
        bench.keys_shown = true;
        bench.controls.open_menu = 1;

        const size_t allocations = faults_allocation_count();
        frame picture = picture_frame(&bench.wanted, &bench.subject);
        overlay_draw(&picture, &overlay, &bench, &(activity){0.01, "reading", 0.5});
        CHECK_EQUAL(faults_allocation_count(), allocations);
        CHECK(picture.overlay_count > 10 && picture.overlay_count < MAX_OVERLAY_QUADS);
        for (size_t q = 0; q < picture.overlay_count; q++)
            check_quad(&picture.overlay[q], &overlay.face, (float)width, (float)height);
        CHECK(canvas_text_width(&overlay, "mmm") > canvas_text_width(&overlay, "iii"));
        canvas_free(&overlay);
    }
}
