#include "app/keymap.h"
#include "app/lights.h"
#include "app/navigation.h"
#include "app/overlay.h"
#include "app/picture.h"
#include "app/position.h"
#include "app_support.h"
#include "base/system.h"
#include "check.h"
#include "faults.h"

static const char *const no_fonts[] = {"/nonexistent.ttf", "LICENSE", NULL};

static int widget_named(const Workbench *workbench, const char *label) {
    int index = WIDGET_COUNT - 1;
    while (index > 0 && strcmp(widget_get(index, &workbench->wanted).label, label) != 0) index--;
    return index;
}

static lk_vec2 point_in(Box area, float share) {
    return lk_vec2_make(lk_lerp(area.left, area.right, share), (area.top + area.bottom) / 2);
}

static void send(Workbench *workbench, Input event) { keymap_handle(workbench, &event); }
static void press_key(Workbench *workbench, int key) { send(workbench, (Input){.kind = INPUT_KEY_DOWN, .key = key}); }

static void drag(Workbench *workbench, Button button, lk_vec2 from, lk_vec2 to) {
    send(workbench, (Input){.kind = INPUT_PRESS, .pointer = from, .button = button});
    send(workbench, (Input){.kind = INPUT_MOVE, .pointer = to});
    send(workbench, (Input){.kind = INPUT_RELEASE, .pointer = to, .button = button});
}

static void click(Workbench *workbench, Button button, Box area) {
    drag(workbench, button, point_in(area, 0.5f), point_in(area, 0.5f));
}
static Box box_named(const Workbench *workbench, const char *label) {
    return workbench->controls.boxes[widget_named(workbench, label)];
}

static void slide(Workbench *workbench, const char *label, float share) {
    drag(workbench, BUTTON_LEFT, point_in(box_named(workbench, label), 0.5f),
         point_in(box_named(workbench, label), share));
}

TEST(every_slider_reaches_both_ends_and_gives_a_command_line_that_parses) {
    for (int i = 0; i < WIDGET_COUNT; i++) {
        Workbench workbench;
        open_workbench(&workbench, "");
        workbench.subject.triangle_count = 2;
        const Widget slider = widget_get(i, &workbench.wanted);
        for (int end = 0; end < 2 && slider.kind == WIDGET_SLIDER; end++) {
            check_context("%s", slider.label);
            drag(&workbench, BUTTON_LEFT, point_in(workbench.controls.boxes[i], 0.5f),
                 lk_vec2_make(end ? 999 : -99, 0));
            const Settings again = settings_from(printed_command(&workbench.wanted) + strlen("lkview"));
            CHECK_EQUAL(again.values[slider.flag].numbers[slider.component], end ? slider.highest : slider.lowest);
        }
    }
}

TEST(scale_passes_through_zero_to_a_mirror_while_the_camera_stays) {
    Workbench workbench;
    open_workbench(&workbench, "");
    const DVec3 eye = workbench_camera(&workbench).eye;
    slide(&workbench, "Y", 0.5f);
    CHECK_CONTAINS(printed_command(&workbench.wanted), "--scale 1,0,1 ");
    slide(&workbench, "Scale X", 0.25f);
    click(&workbench, BUTTON_RIGHT, box_named(&workbench, "Y"));
    CHECK_CONTAINS(printed_command(&workbench.wanted), "--scale -1,1,1 ");
    CHECK_NEAR(lk_vec3_length(position_offset(eye, workbench_camera(&workbench).eye)), 0, 1e-5);
}

TEST(menus_segments_and_toggles_set_their_flags) {
    Workbench workbench;
    open_workbench(&workbench, "a.obj --refine 1");
    click(&workbench, BUTTON_LEFT, box_named(&workbench, "Markers"));
    click(&workbench, BUTTON_LEFT,
          panel_option_box(&workbench.controls, &workbench.wanted, widget_named(&workbench, "Matrix"), 1));
    const int shapes = widget_named(&workbench, "Shape");
    click(&workbench, BUTTON_LEFT, workbench.controls.boxes[shapes]);
    click(&workbench, BUTTON_LEFT, panel_option_box(&workbench.controls, &workbench.wanted, shapes, 10));
    slide(&workbench, "Sphere level", 0.2f);
    CHECK_CONTAINS(printed_command(&workbench.wanted),
                   "lkview --shape icosphere:2 --no-markers --normal-matrix model --size");
    click(&workbench, BUTTON_RIGHT, workbench.controls.boxes[shapes]);
    CHECK_CONTAINS(printed_command(&workbench.wanted), "lkview a.obj --no-markers");
}

/* 1000 triangles refined 8 times are 65,536,000. */
TEST(too_much_refinement_is_refused_with_a_message_and_nothing_on_the_way_is_loaded) {
    Workbench workbench;
    open_workbench(&workbench, "");
    slide(&workbench, "Refinement", 1);
    CHECK(content_work_between(&workbench.shown, &workbench.wanted) == WORK_NONE);
    CHECK_CONTAINS(workbench.message.text, "66 million triangles");
    slide(&workbench, "Refinement", 0.25f);
    CHECK(content_work_between(&workbench.shown, &workbench.wanted) == WORK_GEOMETRY);
}

TEST(a_short_window_scrolls_and_folds_to_reach_every_widget) {
    Workbench workbench;
    open_workbench(&workbench, "");
    workbench_resize(&workbench, 400, 400, 2);
    const Box first = box_named(&workbench, "Material");
    click(&workbench, BUTTON_LEFT, box_named(&workbench, "View"));
    CHECK(box_is_empty(box_named(&workbench, "Exposure")) && box_named(&workbench, "Material").top < first.top);
    send(&workbench, (Input){.kind = INPUT_WHEEL, .pointer = {50, 100}, .wheel = -100});
    const Box last = workbench.controls.boxes[WIDGET_COUNT - 1];
    CHECK(last.top > 150 && last.bottom <= 200 && last.right <= 200);
    drag(&workbench, BUTTON_LEFT, lk_vec2_make(195, 190), lk_vec2_make(195, 0));
    CHECK(workbench.controls.scroll == 0 && !setting_given(&workbench.wanted, FLAG_EYE));
}

TEST(a_pointer_passing_over_a_paused_picture_asks_for_nothing) {
    Workbench workbench;
    open_workbench(&workbench, "--time 1");
    send(&workbench, (Input){.kind = INPUT_MOVE, .pointer = {500, 300}});
    navigation_advance(&workbench, 10);
    CHECK(workbench.requests == 0 && !navigation_is_moving(&workbench) && isinf(workbench_message_seconds(&workbench)));
    press_key(&workbench, ' ');
    navigation_advance(&workbench, 2);
    CHECK_EQUAL(setting_number(&workbench.wanted, FLAG_TIME), 3);
}

TEST(flying_covers_the_same_ground_at_any_frame_rate) {
    for (int frames = 1; frames <= 100; frames *= 10) {
        Workbench workbench;
        open_workbench(&workbench, "a.obj --eye 0,0,5 --target 0,0,0 --fly");
        send(&workbench, (Input){.kind = INPUT_KEY_DOWN, .motion = MOTION_FORWARD});
        for (int i = 0; i < frames; i++) navigation_advance(&workbench, 2.0 / frames);
        send(&workbench, (Input){.kind = INPUT_FOCUS_LOST});
        navigation_advance(&workbench, 1);
        CHECK_NEAR(workbench_camera(&workbench).eye.z, 5 - 2 * (double)workbench.fly_speed * sqrt(3), 1e-4);
    }
}

TEST(moving_the_camera_leaves_the_lights_where_they_are) {
    for (int spot = 0; spot < 2; spot++) {
        Workbench workbench;
        open_workbench(&workbench, spot ? "--light spot:0,9,0" : "");
        const Frame before = picture_frame(&workbench.wanted, &workbench.subject);
        drag(&workbench, BUTTON_LEFT, lk_vec2_make(400, 600), lk_vec2_make(100, 500));
        drag(&workbench, BUTTON_RIGHT, lk_vec2_make(400, 600), lk_vec2_make(500, 500));
        const Frame after = picture_frame(&workbench.wanted, &workbench.subject);
        CHECK(lk_vec3_distance(before.eye, after.eye) > 1 && !setting_given(&workbench.wanted, FLAG_EXPOSURE));
        CHECK_NEAR(lk_vec3_distance(before.lights[0].position, after.lights[0].position), 0, 1e-5);
        CHECK_NEAR(lk_vec3_distance(before.lights[0].direction, after.lights[0].direction), 0, 1e-5);
    }
}

/* Five units from a 90 degree lens, the 700 points of the window span ten units. */
TEST(a_marker_is_dragged_by_the_pointer) {
    Workbench workbench;
    open_workbench(&workbench, "--eye 0,0,5 --target 0,0,0 --fov 90 --light point:-1,0,0 --light point:1,2,0");
    drag(&workbench, BUTTON_LEFT, lk_vec2_make(470, 210), lk_vec2_make(540, 350));
    CHECK_CONTAINS(printed_command(&workbench.wanted), "--light point:-1,0,0:1,1,1 --light point:2,0,0:1,1,1");
}

TEST(every_key_does_something_and_no_two_are_the_same) {
    for (const Shortcut *bound = keymap; bound->name; bound++) {
        if (bound->action == ACTION_NONE) continue;
        for (const Shortcut *other = keymap; other < bound; other++) CHECK(other->key != bound->key);
        Workbench workbench;
        open_workbench(&workbench, "");
        press_key(&workbench, bound->key);
        check_context("%s", bound->name);
        if (bound->action == ACTION_TOGGLE) CHECK(setting_given(&workbench.wanted, bound->flag));
        if (bound->action == ACTION_CYCLE) CHECK_EQUAL(setting_whole(&workbench.wanted, bound->flag, 0), 1);
        if (bound->action == ACTION_REQUEST) CHECK(workbench.requests & bound->request);
    }
}

TEST(escape_closes_what_is_open_before_it_quits) {
    Workbench workbench;
    open_workbench(&workbench, "");
    press_key(&workbench, 'h');
    CHECK(workbench.keys_shown);
    press_key(&workbench, KEY_ESCAPE);
    CHECK(!workbench.keys_shown && !(workbench.requests & REQUEST_QUIT));
    press_key(&workbench, KEY_ESCAPE);
    CHECK(workbench.requests & REQUEST_QUIT);
}

static void check_quad(const OverlayQuad *quad, const Font *face, float width, float height) {
    const lk_vec4 pixels = quad->rectangle;
    const float texels = (quad->uv.z - quad->uv.x) * (float)face->width;
    CHECK(pixels.x >= 0 && pixels.y >= 0 && pixels.z <= width && pixels.w <= height);
    CHECK(pixels.x == roundf(pixels.x) && pixels.y == roundf(pixels.y));
    if (texels > 0) CHECK_NEAR(texels, pixels.z - pixels.x, 1e-3);
}

TEST(the_overlay_maps_texels_to_whole_pixels_and_a_frame_allocates_nothing) {
    const float scales[] = {0.5f, 1, 1.25f, 2};
    for (uint32_t i = 0; i < 8; i++) {
        Workbench workbench;
        Canvas overlay;
        Report report = {0};
        const uint32_t width = i < 4 ? 1200 : 90, height = i < 4 ? 900 : 50;
        open_workbench(&workbench, "caf\xc3\xa9\xff\xe6\x97\xa5.obj");
        REQUIRE(canvas_create(&overlay, i % 2 ? system_font_paths() : no_fonts, scales[i % 4], &report));
        workbench_resize(&workbench, width, height, scales[i % 4]);
        workbench_notify(&workbench, NOTICE_FAILURE, "%01000d", 0);
        workbench.keys_shown = true;
        workbench.controls.open_menu = 1;

        const size_t allocations = faults_allocation_count();
        Frame picture = picture_frame(&workbench.wanted, &workbench.subject);
        overlay_draw(&picture, &overlay, &workbench, &(Activity){0.01, "reading", 0.5});
        CHECK_EQUAL(faults_allocation_count(), allocations);
        CHECK(picture.overlay_count > 10 && picture.overlay_count < MAX_OVERLAY_QUADS);
        for (size_t q = 0; q < picture.overlay_count; q++)
            check_quad(&picture.overlay[q], &overlay.face, (float)width, (float)height);
        CHECK(canvas_text_width(&overlay, "mmm") > canvas_text_width(&overlay, "iii"));
        canvas_free(&overlay);
    }
}
