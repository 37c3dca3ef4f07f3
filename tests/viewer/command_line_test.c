#include "app_support.h"
#include "check.h"
#include "cli/command_line.h"
#include "settings/rig.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

TEST(no_flags_give_the_documented_defaults) {
    const Settings settings = settings_from("");
    CHECK(settings.look.environment_power == 1 && settings.look.background == BACKGROUND_PLAIN &&
          !settings.look.ground);
    CHECK_EQUAL(settings.look.diffuse, 1);
    CHECK_EQUAL(settings.falloff, LK_FALLOFF_SQUARE);
    CHECK_EQUAL(settings.look.green, GREEN_UP);
    CHECK_EQUAL(settings.geometry.tangents, TANGENTS_EXACT);
    CHECK(strcmp(printed_command(&settings), "lkview\n") == 0);
}

static bool has_rig(const char *line, EnvironmentKind environment, float ambient, bool is_studio) {
    const Settings settings = settings_from(line);
    const Look look = settings.look;
    check_context("%s", line);
    return settings.environment.kind == (int)environment && look.ambient == ambient && look.shadows == is_studio &&
           look.specular_aa == is_studio && look.tone_curve == (is_studio ? LK_TONE_NEUTRAL : LK_TONE_NONE);
}

TEST(whoever_sets_the_light_gets_the_classic_rig_and_everyone_else_the_studio) {
    static const char *const classic[] = {
        "--light sun:0,1,0",   "--aim 0,0,0", "--falloff square", "--light-color 1,1,1", "--light-power 1",
        "--light-start 0,1,0", "--time 0",    "--ambient 0.1",    "--rig classic"};
    for (size_t i = 0; i < COUNT(classic); i++) CHECK(has_rig(classic[i], ENVIRONMENT_NONE, 0.1f, false));
    CHECK(has_rig("", ENVIRONMENT_STUDIO, 0, true));
    CHECK(has_rig("--no-markers --exposure 2 --diffuse 0", ENVIRONMENT_STUDIO, 0, true));
    CHECK(has_rig("--ambient 0.5 --rig studio", ENVIRONMENT_STUDIO, 0.5f, true));
}

TEST(a_flag_that_switches_the_rig_is_named_unless_the_rig_is_given) {
    static const char *const cases[][2] = {{"--time 1", "--time selects"},
                                           {"--exposure 2 --ambient 1", "--ambient selects"},
                                           {"--time 1 --rig classic", NULL},
                                           {"--time 1 --rig studio", NULL},
                                           {"--no-markers", NULL}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        char note[RIG_NOTE_SIZE] = "";
        const Settings settings = settings_from(cases[i][0]);
        CHECK(rig_explain(note, &settings) == (cases[i][1] != NULL));
        if (cases[i][1]) CHECK(strstr(note, cases[i][1]) && strstr(note, "--rig studio"));
    }
}

TEST(a_rig_only_sets_defaults) {
    CHECK(has_rig("--environment none", ENVIRONMENT_NONE, 0.1f, true));
    CHECK(has_rig("--environment none.hdr --time 1", ENVIRONMENT_FILE, 0, false));
    CHECK(has_rig("--environment studio:1.hdr", ENVIRONMENT_FILE, 0, true));
    CHECK(has_rig("--shadows off --specular-aa off --tone-curve none", ENVIRONMENT_STUDIO, 0, false));
    CHECK(has_rig("--rig classic --shadows on --specular-aa on --tone-curve neutral", ENVIRONMENT_NONE, 0.1f, true));
    CHECK(settings_from("--time 0 --ground").look.shadows && !settings_from("--ground --shadows off").look.shadows);
    CHECK_EQUAL(settings_from("--tone-curve agx --tone-map").look.tone_curve, LK_TONE_REINHARD);
    CHECK_EQUAL(settings_from("--tone-map --tone-curve agx").look.tone_curve, LK_TONE_AGX);
}

TEST(the_printed_command_line_names_the_rig_once_the_window_has_set_the_light) {
    Settings settings = settings_from("--environment a.hdr --environment ./studio --tone-map");
    CHECK_CONTAINS(printed_command(&settings), "lkview --environment ./studio --tone-curve reinhard\n");
    flag_set(&settings, SETTING(time), 0, 2);
    CHECK_CONTAINS(printed_command(&settings), "lkview --time 2 --rig studio --environment");
}

TEST(values_follow_a_space_or_an_equals_sign_and_may_be_negative) {
    const Settings settings = settings_from("--eye -1,+2.5,-.5e1 --time=-3 --shape=icosphere:2 --size 30x20 --time -4");
    const DVec3 eye = settings.eye;
    CHECK(eye.x == -1 && eye.y == 2.5 && eye.z == -5);
    CHECK_EQUAL(settings.time, -4);
    CHECK(settings.shape.kind == SHAPE_ICOSPHERE && settings.shape.level == 2);
    CHECK(settings.size.width == 30 && settings.size.height == 20);
}

TEST(lights_are_white_unless_given_a_colour_and_stop_at_sixteen) {
    Settings settings = settings_from("--light sun:0,1,0 --light spot:1,2,3:4,5,6");
    REQUIRE(settings.light_count == 2);
    CHECK(settings.lights[0].kind == LK_LIGHT_DIRECTIONAL && settings.lights[0].color.x == 1 &&
          settings.lights[0].color.z == 1);
    CHECK(settings.lights[1].kind == LK_LIGHT_SPOT && settings.lights[1].position.z == 3 &&
          settings.lights[1].color.y == 5);

    char line[1024] = "";
    Report report = {0};
    for (size_t i = 1; i <= MAX_LIGHTS + 1; i++) {
        (void)snprintf(line + strlen(line), sizeof line - strlen(line), "--light point:1,2,3 ");
        CHECK(parse_words(&settings, line, &report) == (i <= 16));
    }
    CHECK_CONTAINS(report.error, "at most 16");
}

TEST(two_dashes_end_the_flags) {
    const Settings settings = settings_from("--info -- --help");
    CHECK(strcmp(settings.model, "--help") == 0 && !settings.help);
    CHECK_CONTAINS(printed_command(&settings), " ./--help");
}

TEST(a_usage_error_names_the_flag_and_what_it_takes) {
    static const char *const cases[][2] = {
        {"--fov 180", "--fov takes a number from 0.001 to 179.9, not '180'"},
        {"--fov 4,5", "--fov takes a number"},
        {"--fov 45deg", "--fov takes a number"},
        {"--fov 0x20", "--fov takes a number"},
        {"--ambient nan", "--ambient takes a number"},
        {"--time 1e999", "--time takes a number"},
        {"--time=", "--time takes a number"},
        {"--instances 0", "--instances takes a whole number from 1 to 1000"},
        {"--instances 2.5", "--instances takes a whole number"},
        {"--instances 99999999999999999999", "--instances takes a whole number"},
        {"--size 640x", "--size takes WxH"},
        {"--size -1x5", "--size takes WxH"},
        {"--eye 1,2", "--eye takes X,Y,Z, three numbers"},
        {"--eye 1,2,3,4", "--eye takes X,Y,Z"},
        {"--msaa 3", "--msaa takes 1, 2, 4, 8, 16, 32 or 64"},
        {"--view normal", "--view takes lit, ambient,"},
        {"--shape cube:2", "--shape takes cube, plane,"},
        {"--shape icosphere:11", "LEVEL from 0 to 10"},
        {"--light lamp:1,2,3", "KIND is point, sun or spot"},
        {"--light point:1,2,3:1,-1,1", "--light takes"},
        {"--light sun:0,0,0", "cannot be 0,0,0"},
        {"--texture", "--texture needs a value"},
        {"--texture --info", "--texture needs a value"},
        {"--texture=", "--texture takes FILE"},
        {"--environment=", "--environment takes the name of a file, none or studio"},
        {"--info=1", "--info takes no value"},
        {"--inf", "unknown flag '--inf'"},
        {"a.obj b.obj", "one model"},
        {"a.obj --shape cube", "--shape stands in place of a file"},
        {"--eye 1,2,3 --target 1,2,3", "different points"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        Settings settings;
        Report report = {0};
        check_context("%s", cases[i][0]);
        CHECK(!parse_words(&settings, cases[i][0], &report));
        CHECK_CONTAINS(report.error, cases[i][1]);
    }
}

static void set_at_random(Settings *settings, const Flag *flag) {
    if (flag->kind == VALUE_NONE) flag_set_given(settings, flag->setting, true);
    if (flag->kind != VALUE_LIGHT && flag_choice_count(flag) > 0) {
        flag_set(settings, flag->setting, 0, random_below((uint32_t)flag_choice_count(flag)));
        return;
    }
    for (size_t i = 0; i < flag_number_count(flag); i++)
        flag_set(settings, flag->setting, i,
                 flag->lowest + (flag->highest - flag->lowest) * pow(random_between(0, 1), 9));
}

TEST(the_printed_command_line_reads_back_as_exactly_the_same_settings) {
    for (int round = 0; round < 30; round++) {
        Settings all =
            settings_from("--rig studio --texture a.png --normal-map b.png --light spot:612345.13,1e-9,0.1:3,2,1");
        for (const Flag *flag = flag_table; flag->name; flag++)
            if (!flag->unprinted && flag->setting != SETTING(target) && random_below(2)) set_at_random(&all, flag);
        rig_set_defaults(&all);
        const Settings again = settings_from(printed_command(&all) + strlen("lkview"));
        for (const Flag *flag = flag_table; flag->name; flag++) {
            check_context("%s", flag->name);
            CHECK(flag_is_given(&again, flag->setting) == flag_is_given(&all, flag->setting));
            for (size_t i = 0; i < flag_number_count(flag); i++)
                CHECK_EQUAL(flag_get(&again, flag->setting, i), flag_get(&all, flag->setting, i));
        }
        CHECK(strcmp(again.texture, "a.png") == 0 && strcmp(again.normal_map, "b.png") == 0);
        CHECK(again.light_count == 1 && again.lights[0].position.x == 612345.13 && again.lights[0].color.x == 3);
    }
}

TEST(numbers_are_printed_as_they_were_typed_and_flags_about_running_are_left_out) {
    const Settings settings = settings_from("--fly --frames 2 --panel hide --ui-scale 2 --validate --device 1 "
                                            "--eye 0.1,612345.13,-3 --ambient 0.3 --color 0.1,0.25,1 --size 1280x720");
    CHECK_CONTAINS(printed_command(&settings), "lkview --eye 0.1,612345.13,-3 --ambient 0.3 --color 0.1,0.25,1 "
                                               "--size 1280x720 --device 1\n");
    const Settings large = settings_from("--device 10000000");
    CHECK_CONTAINS(printed_command(&large), "--device 10000000\n");
}

/* A row whose kind of value is too large for its member would spill into the next. */
TEST(a_flag_changes_no_setting_but_its_own) {
    const Settings plain = settings_from("");
    for (const Flag *flag = flag_table; flag->name; flag++) {
        Settings changed = plain;
        flag_set_given(&changed, flag->setting, true);
        for (size_t i = 0; i < flag_number_count(flag); i++)
            flag_set(&changed, flag->setting, i, flag->initial[i] == 1 ? 0 : 1);
        check_context("%s", flag->name);
        for (const Flag *other = flag_table; other->name; other++)
            CHECK(other == flag || !flag_differs(&plain, &changed, other->setting));
    }
}

TEST(flags_fill_the_block_that_the_shaders_read) {
    const Look look =
        settings_from(
            "--view uv --exposure 2 --wireframe --shading ggx --color 0.25,0.5,1 --metallic 0 --normal-format srgb")
            .look;
    CHECK(look.view == VIEW_UV && look.exposure == 2 && look.wireframe == 1 && look.normal_map_as_srgb == 1);
    CHECK(look.shading.set && look.shading.value == LK_SHADING_GGX && look.metallic.set && look.metallic.value == 0);
    CHECK(look.color.set && look.color.value.x == 0.25f && look.color.value.y == 0.5f && look.color.value.z == 1);
    CHECK(!look.roughness.set && !look.model_matrix_for_normals && look.normal_strength == 1);
}

TEST(names_in_the_printed_command_line_are_quoted_for_a_shell) {
    static const char *const cases[][2] = {{"dir/a-1_b.obj", "lkview dir/a-1_b.obj\n"},
                                           {"my model;$HOME.obj", "lkview 'my model;$HOME.obj'\n"},
                                           {"it's.obj", "lkview 'it'\\''s.obj'\n"},
                                           {"caf\xc3\xa9.obj", "lkview 'caf\xc3\xa9.obj'\n"},
                                           {"a\033[2J\n'.obj", "lkview $'a\\033[2J\\012\\047.obj'\n"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        Settings settings;
        Report report = {0};
        REQUIRE(command_line_parse(&settings, 1, cases[i], &report));
        CHECK_CONTAINS(printed_command(&settings), cases[i][1]);
    }
}
