#include "app/options.h"
#include "app/text.h"
#include "app_support.h"
#include "check.h"
#include "scene/generated.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

TEST(no_flags_give_the_documented_defaults) {
    const Settings settings = settings_from("");
    CHECK_NEAR(setting_number(&settings, FLAG_AMBIENT), 0.1, 1e-7);
    CHECK_EQUAL(setting_number(&settings, FLAG_DIFFUSE), 1);
    CHECK_EQUAL(setting_whole(&settings, FLAG_FALLOFF, 0), LK_FALLOFF_SQUARE);
    CHECK_EQUAL(setting_whole(&settings, FLAG_NORMAL_Y, 0), GREEN_UP);
    CHECK_EQUAL(setting_whole(&settings, FLAG_TANGENTS, 0), TANGENTS_EXACT);
    CHECK(strcmp(printed_command(&settings), "lkview\n") == 0);
}

TEST(values_follow_a_space_or_an_equals_sign_and_may_be_negative) {
    const Settings settings = settings_from("--eye -1,+2.5,-.5e1 --time=-3 --shape=icosphere:2 --size 30x20 --time -4");
    const DVec3 eye = setting_triple(&settings, FLAG_EYE);
    CHECK(eye.x == -1 && eye.y == 2.5 && eye.z == -5);
    CHECK_EQUAL(setting_number(&settings, FLAG_TIME), -4);
    CHECK(setting_whole(&settings, FLAG_SHAPE, 0) == SHAPE_ICOSPHERE && setting_whole(&settings, FLAG_SHAPE, 1) == 2);
    CHECK(setting_whole(&settings, FLAG_SIZE, 0) == 30 && setting_whole(&settings, FLAG_SIZE, 1) == 20);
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
        text_append(line, sizeof line, "--light point:1,2,3 ");
        CHECK(parse_words(&settings, line, &report) == (i <= 16));
    }
    CHECK_CONTAINS(report.error, "at most 16");
}

TEST(two_dashes_end_the_flags) {
    const Settings settings = settings_from("--info -- --help");
    CHECK(strcmp(settings.paths[PATH_MODEL], "--help") == 0 && !setting_given(&settings, FLAG_HELP));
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

static void set_at_random(Settings *settings, FlagId id) {
    const Flag *about = flag_get(id);
    const size_t counts[] = {
        [VALUE_WHOLE] = 1, [VALUE_NUMBER] = 1, [VALUE_TRIPLE] = 3, [VALUE_SIZE] = 2, [VALUE_PATH] = 0};
    for (size_t i = 0; i < counts[about->kind]; i++) {
        const double value = about->lowest + (about->highest - about->lowest) * pow(random_between(0, 1), 9);
        setting_set(settings, id, i, about->kind == VALUE_WHOLE || about->kind == VALUE_SIZE ? round(value) : value);
    }
    if (about->kind == VALUE_NONE) setting_toggle(settings, id);
    if (about->kind == VALUE_CHOICE || about->kind == VALUE_SHAPE)
        setting_set(settings, id, 0, random_below((uint32_t)flag_choice_count(id)));
}

TEST(the_printed_command_line_reads_back_as_exactly_the_same_settings) {
    for (int round = 0; round < 30; round++) {
        Settings all = settings_from("--texture a.png --normal-map b.png --light spot:612345.13,1e-9,0.1:3,2,1");
        for (FlagId id = 0; id < (FlagId)PICTURE_FLAG_COUNT; id++)
            if (id != FLAG_TARGET && random_below(2)) set_at_random(&all, id);
        const Settings again = settings_from(printed_command(&all) + strlen("lkview"));
        for (FlagId id = 0; id < FLAG_COUNT; id++) {
            check_context("%s", flag_get(id)->name);
            CHECK(again.values[id].given == all.values[id].given);
            for (size_t i = 0; i < 3; i++) CHECK_EQUAL(again.values[id].numbers[i], all.values[id].numbers[i]);
        }
        CHECK(memcmp(again.paths, all.paths, sizeof all.paths) == 0);
        CHECK(again.light_count == 1 && again.lights[0].position.x == 612345.13 && again.lights[0].color.x == 3);
    }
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
        REQUIRE(options_parse(&settings, 1, cases[i], &report));
        CHECK_CONTAINS(printed_command(&settings), cases[i][1]);
    }
}
