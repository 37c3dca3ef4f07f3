/* Which files --screenshot, --bake and the P key may replace. */
#include "app_support.h"
#include "file_support.h"
#include "import/image/png.h"
#include "loading/assets.h"
#include "loading/overwrite.h"

#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

static void write_png(const char *name, uint8_t red, uint8_t green, uint8_t blue) {
    uint8_t pixel[] = {red, green, blue, 255};
    CHECK(png_write(name, &(Image){pixel, 1, 1}, FILE_REPLACE, &(Report){0}));
}

static void write_card(const char *name, const char *library) {
    char text[256];
    (void)snprintf(text, sizeof text,
                   "mtllib %s\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3\n", library);
    CHECK(write_text(name, text, FILE_REPLACE));
}

static void write_files(void) {
    static const char *const greys[] = {"color.png", "ao.png", "packed.png", "bump.png", "high.png", "old.png"};
    static const char *const texts[][2] = {
        {"low.mtl", "newmtl a\nmap_Kd color.png\nmap_ao ao.png\nmap_Bump normal.png\nmap_Ke absent.png\n"},
        {"bumpy.mtl", "newmtl a\nbump bump.png\nmap_ao packed.png\nmap_Pr hard-packed.png\n"},
        {"high.mtl", "newmtl a\nmap_ao high.png\n"},
        {"library", ""},
        {"empty", ""},
        {"scene.blend", "BLENDER-v304"},
        {"photo.png", "\xff\xd8\xff\xe0 a JPEG"},
        {"short.png", "\x89PNG"}};
    for (size_t i = 0; i < COUNT(greys); i++) write_png(greys[i], 90, 90, 90);
    for (size_t i = 0; i < COUNT(texts); i++) CHECK(write_text(texts[i][0], texts[i][1], FILE_REPLACE));
    write_png("normal.png", 128, 128, 255);
    write_card("low.obj", "low.mtl");
    write_card("twin.obj", "low.mtl");
    write_card("bumpy.obj", "bumpy.mtl");
    write_card("high.obj", "high.mtl");
    write_card("bare.obj", "library");
    CHECK(make_folder("sub") && symlink(".", "here") == 0 && symlink("new.png", "dangling.png") == 0);
    CHECK(symlink("color.png", "soft.png") == 0 && symlink("low.obj", "model.png") == 0);
    CHECK(link("color.png", "hard.png") == 0 && link("packed.png", "hard-packed.png") == 0);
}

/* Returns the folder to go back to. */
static const char *enter_folder(void) {
    static char before[PATH_SIZE];
    CHECK(getcwd(before, sizeof before) && chdir(temporary_path("outputs/.")) == 0);
    if (!file_exists("low.obj")) write_files();
    return before;
}

/* Each case is a command line, and a part of its error or NULL. */
static void check_cases(const char *const cases[][2], size_t count) {
    const char *before = enter_folder();
    for (size_t i = 0; i < count; i++) {
        check_context("%s", cases[i][0]);
        Settings settings = settings_from(cases[i][0]);
        settings.bake_size = 4;
        Assets assets = {0};
        Report *report = test_report_start(&said);
        const bool allowed = overwrite_check(&settings, report) && assets_load(&assets, &settings, 0, report);
        check_true(allowed == !cases[i][1], report->error, __FILE__, __LINE__);
        if (cases[i][1]) CHECK_CONTAINS(report->error, cases[i][1]);
        assets_free(&assets);
    }
    CHECK(chdir(before) == 0);
}

TEST(an_output_is_no_input_by_any_path) {
    static const char *const cases[][2] = {
        {"low.obj --screenshot model.png", "the model, low.obj"},
        {"bare.obj --screenshot library", "one of the model's files, library"},
        {"low.obj --bake occlusion:color.png", "the model's color map, color.png"},
        {"low.obj --bake occlusion:soft.png", "color map"},
        {"low.obj --bake occlusion:hard.png", "color map"},
        {"low.obj --bake occlusion:sub/../here/color.png", "color map"},
        {"low.obj --screenshot ao.png", "occlusion map"},
        {"low.obj --screenshot absent.png", NULL},
        {"low.obj --texture old.png --screenshot color.png", "color map"},
        {"low.obj --high high.obj --screenshot normal.png", "normal map"},
        {"low.obj --texture old.png --bake occlusion:./old.png", "the --texture"},
        {"low.obj --normal-map old.png --screenshot ./old.png", "normal map"},
        {"low.obj --environment old.png --bake occlusion:./old.png", "the --environment"},
        {"high.obj --high low.obj --bake normal:model.png", "the --high mesh, low.obj"},
        {"low.obj --high bare.obj --bake normal:library", "one of the --high mesh's files"},
        {"low.obj --high high.obj --bake occlusion:high.png", "the --high mesh's occlusion map"}};
    check_cases(cases, COUNT(cases));
}

TEST(a_bake_replaces_only_the_models_map_of_its_own_kind) {
    static const char *const cases[][2] = {
        {"low.obj --bake occlusion:ao.png", NULL},
        {"low.obj --high high.obj --bake normal:normal.png", NULL},
        {"low.obj --high twin.obj --bake normal:normal.png --bake occlusion:ao.png", NULL},
        {"bumpy.obj --high high.obj --normal-map normal.png --bake normal:normal.png", NULL},
        {"bumpy.obj --high high.obj --bake height:bump.png", NULL},
        {"low.obj --normal-space object --bake object-normal:normal.png", NULL},
        {"low.obj --bake object-normal:normal.png", "tangent-space normal map"},
        {"low.obj --high high.obj --normal-space object --bake normal:normal.png", "object-space normal map"},
        {"low.obj --high high.obj --bake height:normal.png", "tangent-space normal map"},
        {"bumpy.obj --high high.obj --bake normal:bump.png", "height map"},
        {"low.obj --high high.obj --bake height:ao.png", "occlusion map"},
        {"low.obj --bake occlusion:normal.png", "normal map"},
        {"bumpy.obj --bake occlusion:packed.png", "roughness map"}};
    check_cases(cases, COUNT(cases));
}

TEST(two_outputs_are_two_files_unless_they_are_a_stream) {
    static const char *const cases[][2] = {
        {"--shape plane --bake occlusion:new.png --screenshot new.png", "another output"},
        {"--shape plane --bake occlusion:new.png --bake object-normal:here/sub/../new.png", "another output"},
        {"--shape plane --bake occlusion:dangling.png --screenshot new.png", "another output"},
        {"--shape plane --bake occlusion:hard.png --screenshot soft.png", "another output"},
        {"--shape plane --bake occlusion:new.png --screenshot sub/new.png", NULL},
        {"--shape plane --bake occlusion:/dev/null --screenshot /dev/null", NULL}};
    check_cases(cases, COUNT(cases));
}

TEST(a_file_that_exists_is_replaced_only_if_it_is_a_png_or_empty) {
    static const char *const cases[][2] = {{"--shape plane --screenshot scene.blend", "not a PNG"},
                                           {"--shape plane --bake occlusion:photo.png", "not a PNG"},
                                           {"--shape plane --screenshot short.png", "not a PNG"},
                                           {"--shape plane --screenshot model.png", "not a PNG"},
                                           {"--shape plane --screenshot old.png", NULL},
                                           {"--shape plane --screenshot empty", NULL},
                                           {"--shape plane --screenshot new", NULL},
                                           {"--shape plane --screenshot shot.2024-01-01", NULL}};
    check_cases(cases, COUNT(cases));
}

TEST(a_destination_is_checked_before_the_model_is_read) {
    static const char *const cases[][2] = {
        {"missing.obj --screenshot nowhere/a.png", "nowhere/a.png: cannot write: No such file"},
        {"missing.obj --bake occlusion:new.png --bake object-normal:sub", "sub: cannot write: Is a directory"},
        {"missing.obj --screenshot old.png/a.png", "cannot write: Not a directory"}};
    check_cases(cases, COUNT(cases));
}

TEST(the_screenshot_key_passes_over_files_and_the_names_of_missing_textures) {
    const char *before = enter_folder();
    Model model = {0};
    char name[SNAPSHOT_NAME_SIZE];
    CHECK(write_text("lkview-001.png", "", FILE_REPLACE) && model_add_texture(&model, "", "here/lkview-002.png"));
    CHECK(overwrite_name_snapshot(name, &model, test_report_start(&said)) && strcmp(name, "lkview-003.png") == 0);
    model_free(&model);
    CHECK(chdir(before) == 0);
}
