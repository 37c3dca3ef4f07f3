#include "app_support.h"
#include "check.h"
#include "frame/from_settings.h"
#include "frame/lights.h"
#include "model/position.h"

static const Camera head_on = {.eye = {0, 0, 5}, .fov = LK_PI / 2, .aspect = 2};

static void check_point(DVec3 actual, double x, double y, double z, double tolerance) {
    CHECK_NEAR(actual.x, x, tolerance);
    CHECK_NEAR(actual.y, y, tolerance);
    CHECK_NEAR(actual.z, z, tolerance);
}

/* How near the farthest corner comes to the frame's edge, which is at 1. */
static float share_filled(const Frame *frame, lk_vec3 half_size) {
    float filled = 0;
    for (unsigned i = 0; i < 8; i++) {
        const lk_vec3 corner = lk_vec3_mul(half_size, lk_vec3_make(i & 1 ? 1 : -1, i & 2 ? 1 : -1, i & 4 ? 1 : -1));
        const lk_vec4 clip =
            lk_mat4_mul_vec4(frame->view_projection, lk_vec4_from_vec3(lk_vec3_sub(corner, frame->eye), 1));
        CHECK(clip.z > 0 && clip.z < clip.w);
        filled = lk_max(filled, lk_max(fabsf(clip.x), fabsf(clip.y)) / clip.w);
    }
    return filled;
}

TEST(the_default_camera_and_light_suit_any_size_and_aspect_ratio) {
    static const char *const lines[] = {"a.obj", "a.obj --size 100x1000", "a.obj --size 2000x100", "a.obj --fov 5"};
    for (int round = 0; round < 60; round++) {
        Settings settings = settings_from(lines[round % 4]);
        settings.environment.kind = ENVIRONMENT_NONE;
        const lk_vec3 shape = {random_between(0.1f, 1), random_between(0, 1), random_between(0, 1)};
        const lk_vec3 half_size = lk_vec3_scale(shape, powf(10, random_between(-9, 9)));
        const ModelStats stats = box_stats(half_size);
        const Frame frame = frame_from_settings(&settings, &stats);
        CHECK_NEAR(share_filled(&frame, half_size), 0.85, 0.1);

        const lk_incident light = lk_light_incident(frame.lights[0], lk_vec3_splat(0));
        CHECK_NEAR(light.radiance.x, 0.75, 0.25);
        CHECK(lk_vec3_angle(light.to_light, frame.eye) < lk_radians(45) && light.to_light.y > 0);
    }
}

TEST(a_skys_file_is_the_only_light_unless_others_are_given) {
    const ModelStats stats = box_stats(lk_vec3_splat(1));
    const Settings alone = settings_from("--environment a.hdr"), studio = settings_from("--environment studio");
    const Settings with_sun = settings_from("--environment a.hdr --light sun:0,1,0");
    CHECK_EQUAL(frame_from_settings(&alone, &stats).light_count, 0);
    CHECK_EQUAL(frame_from_settings(&studio, &stats).light_count, 1);
    CHECK_EQUAL(frame_from_settings(&with_sun, &stats).light_count, 1);
}

TEST(a_one_sided_model_is_seen_from_its_front) {
    const Settings settings = settings_from("a.obj");
    for (int round = 0; round < 50; round++) {
        ModelStats stats = box_stats(lk_vec3_splat(1));
        stats.facing =
            lk_vec3_normalize(lk_vec3_make(random_between(-1, 1), random_between(-1, 1), random_between(-1, 1)));
        CHECK(lk_vec3_angle(frame_from_settings(&settings, &stats).eye, stats.facing) < lk_radians(65));
    }
}

TEST(extreme_scales_give_a_finite_frame) {
    static const char *const lines[] = {"--scale 0,0,0", "--scale 1e18,1e18,-1e18 --instances 1000", "--eye 0,0,0",
                                        "--scale 1e-300,0,0", "--eye 0,5,0"};
    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++) {
        const Settings settings = settings_from(lines[i]);
        const ModelStats stats = box_stats(lk_vec3_splat(1000));
        const Frame frame = frame_from_settings(&settings, &stats);
        check_context("%s", lines[i]);
        CHECK(lk_vec3_is_finite(frame.eye) && lk_vec3_is_finite(frame.lights[0].position));
        CHECK(lk_is_finite(frame.lights[0].power) && lk_is_finite(lk_mat4_determinant(frame.view_projection)));
    }
}

/* Doubling X, and a quarter turn about X and then about Y, take (x, y, z) to (y, -z, -2x). */
TEST(scale_and_rotation_are_about_the_files_origin_and_keep_millimetres) {
    const Settings settings = settings_from("a.obj --scale 2,1,1 --rotate 90,90,0 --eye 5123456.371,-100,-1224690.26 "
                                            "--light point:5123456.37,-100.002,-1224690.26:2,3,4");
    ModelStats stats = box_stats(lk_vec3_splat(1));
    stats.origin = (DVec3){612345.13, 5123456.37, 100};
    const Frame frame = frame_from_settings(&settings, &stats);
    const Arrangement arrangement = arrangement_make(&settings, &stats);
    const Instance only = arrangement_instance(&arrangement, 0);
    check_point(dvec3_from_vec3(frame.eye), 0.001, 0, 0, 1e-6);
    check_point(dvec3_from_vec3(frame.lights[0].position), 0, -0.002, 0, 1e-6);
    check_point(dvec3_from_vec3(lk_vec3_scale(frame.lights[0].color, frame.lights[0].power)), 2, 3, 4, 0);
    check_point(dvec3_from_vec3(lk_mat4_mul_point(only.matrix, lk_vec3_make(1, 2, 3))), 2, -3, -2, 1e-6);
    check_point(dvec3_from_vec3(only.color), 1, 1, 1, 0);
}

TEST(a_model_that_declares_z_up_stands_upright_unless_the_flags_use_its_own_coordinates) {
    static const struct {
        const char *line;
        bool declares_z_up, is_turned;
    } cases[] = {{"", true, true},
                 {"", false, false},
                 {"--up y", true, false},
                 {"--up z", false, true},
                 {"--eye 0,0,5", true, false},
                 {"--target 0,0,1", true, false},
                 {"--rotate 0,0,0", true, false},
                 {"--light sun:0,1,0", true, false},
                 {"--up z --eye 0,0,5", true, true},
                 {"--up auto --scale 1,1,1", true, true}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        check_context("%s", cases[i].line);
        const Settings settings = settings_from(cases[i].line);
        ModelStats stats = box_stats(lk_vec3_splat(1));
        stats.is_z_up = cases[i].declares_z_up;
        const lk_vec3 point = lk_mat4_mul_point(arrangement_make(&settings, &stats).transform, lk_vec3_make(1, 2, 3));
        check_point(dvec3_from_vec3(point), 1, cases[i].is_turned ? 3 : 2, cases[i].is_turned ? -2 : 3, 0);
    }
}

TEST(a_sun_shines_from_its_direction_and_a_spot_at_the_target) {
    const Settings settings = settings_from("--light sun:0,7,0 --light spot:4,1,1 --target 1,1,1 --falloff none");
    const ModelStats stats = box_stats(lk_vec3_splat(1));
    const Frame frame = frame_from_settings(&settings, &stats);
    REQUIRE(frame.light_count == 2);
    check_point(dvec3_from_vec3(frame.lights[0].direction), 0, -1, 0, 1e-6);
    check_point(dvec3_from_vec3(frame.lights[1].direction), -1, 0, 0, 1e-6);
    CHECK_NEAR(lk_light_incident(frame.lights[1], lk_vec3_splat(1)).radiance.y, 1, 1e-6);
}

TEST(copies_in_a_grid_stay_apart_and_inside_the_stage) {
    const Settings settings = settings_from("a.obj --instances 3");
    const ModelStats stats = box_stats(lk_vec3_make(1, 1, 2));
    const Arrangement arrangement = arrangement_make(&settings, &stats);
    for (size_t i = 0; i < 9; i++) {
        const lk_vec3 place = lk_vec3_from_vec4(arrangement_instance(&arrangement, i).matrix.col[3]);
        CHECK(fabsf(place.x) + 1 <= arrangement.bounds.upper.x && fabsf(place.z) + 2 <= arrangement.bounds.upper.z);
        for (size_t j = 0; j < i; j++)
            CHECK(lk_vec3_distance(place, lk_vec3_from_vec4(arrangement_instance(&arrangement, j).matrix.col[3])) > 4);
    }
}

TEST(orbiting_keeps_the_target_and_looking_keeps_the_eye) {
    const lk_vec2 right = {LK_PI / 2, 0};
    check_point(camera_orbit(head_on, right).eye, -5, 0, 0, 1e-5);
    check_point(camera_orbit(head_on, lk_vec2_make(0, LK_PI / 6)).eye, 0, 2.5, 2.5 * sqrt(3), 1e-5);
    check_point(camera_look(head_on, right).target, 5, 0, 5, 1e-5);
    check_point(camera_dolly(head_on, 2).eye, 0, 0, 2, 1e-6);
}

TEST(orbiting_stops_short_of_the_poles) {
    const Camera high = camera_orbit(camera_orbit(head_on, lk_vec2_make(0, 3)), lk_vec2_make(0, 3));
    CHECK(high.eye.y > 4.99 && high.eye.z > 0);
}

/* Under a 90 degree lens the frame is twice as high as a point is far. */
TEST(a_dragged_point_stays_under_the_pointer) {
    const lk_vec3 offset = camera_drag_offset(head_on, (DVec3){7, 0, 2}, lk_vec2_make(0.5f, 0.25f));
    check_point(dvec3_from_vec3(offset), 3, -1.5, 0, 1e-5);
}

TEST(the_orbiting_light_can_be_moved_at_any_time_and_comes_round_again) {
    Settings settings = settings_from("--time 4.5");
    const ModelStats stats = box_stats(lk_vec3_splat(1));
    const Arrangement arrangement = arrangement_make(&settings, &stats);
    const DVec3 before = lights_position(&settings, &arrangement, 0);
    lights_move(&settings, &arrangement, 0, lk_vec3_make(1, 2, 3));
    flag_set(&settings, SETTING(time), 0, 4.5 + LIGHT_ORBIT_SECONDS);
    check_point(lights_position(&settings, &arrangement, 0), before.x + 1, before.y + 2, before.z + 3, 1e-4);
}
