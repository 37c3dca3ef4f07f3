#include "app_support.h"
#include "check.h"
#include "faults.h"
#include "support.h"
#include "window/reloader.h"

static const FileTime long_ago = 0, far_ahead = INT64_MAX;

static bool watch_two_files(Watcher *watcher, const char *file, const char *image_file, FileTime read_at) {
    Model model = {0};
    Report report = {0};
    const bool watching = model_add_file(&model, file) && model_add_texture(&model, "embedded", NULL) &&
                          model_add_texture(&model, "image", image_file) &&
                          watcher_watch(watcher, &model, read_at, &report);
    model_free(&model);
    return watching;
}

static void check_one_report_once_settled(Watcher *watcher) {
    CHECK(!watcher_poll(watcher));
    CHECK(watcher_poll(watcher));
    CHECK(!watcher_poll(watcher));
}

TEST(a_change_is_reported_once_and_only_when_the_writing_has_stopped) {
    Watcher watcher = {0};
    const char *file = temporary_text("watched.obj", "a");
    REQUIRE(watch_two_files(&watcher, file, temporary_path("late.png"), far_ahead));
    CHECK(!watcher_poll(&watcher) && !watcher_poll(&watcher));
    (void)temporary_text("watched.obj", "ab");
    CHECK(!watcher_poll(&watcher));
    (void)temporary_text("watched.obj", "abc");
    check_one_report_once_settled(&watcher);

    REQUIRE(rename(temporary_text("saved.tmp", "xyz"), file) == 0);
    check_one_report_once_settled(&watcher);
    (void)temporary_text("late.png", "a");
    check_one_report_once_settled(&watcher);
    REQUIRE(remove(file) == 0);
    check_one_report_once_settled(&watcher);
    watcher_free(&watcher);
}

TEST(a_file_that_changed_while_it_was_read_counts_as_changed) {
    Watcher watcher = {0};
    REQUIRE(watch_two_files(&watcher, temporary_text("raced.obj", "a"), temporary_path("none.png"), long_ago));
    CHECK(watcher_poll(&watcher));
    watcher_free(&watcher);
}

TEST(a_watcher_without_memory_keeps_what_it_had) {
    Watcher watcher = {0};
    const char *file = temporary_text("kept.obj", "a");
    REQUIRE(watch_two_files(&watcher, file, file, far_ahead));
    const size_t live = faults_live_bytes();
    for (size_t successes = 0, failed = true; failed; successes++) {
        faults_arm(successes);
        const bool watching = watch_two_files(&watcher, file, file, far_ahead);
        failed = faults_disarm();
        CHECK(watching == !failed && watcher.count == 2 && faults_live_bytes() == live);
    }
    watcher_free(&watcher);
}

static bool load(Loader *loader, const char *line, const char *dropped_image) {
    loader->job = (LoadJob){.work = WORK_EVERYTHING, .settings = settings_from(line)};
    (void)snprintf(loader->job.image, PATH_SIZE, "%s", dropped_image);
    loader_start(loader);
    while (!loader_finish(loader, 1)) continue;
    assets_free(&loader->job.assets);
    warnings_free(&loader->job.warnings);
    return loader->job.succeeded;
}

/* Returns the warnings that are then kept, with a bar after the first letters of each. */
static const char *warnings_after(Warnings *kept, LoadWork work, const char *line) {
    static char starts[256];
    Loader loader = {.job = {.work = work, .settings = settings_from(line)}};
    loader_start(&loader);
    while (!loader_finish(&loader, 1)) continue;
    warnings_renew(kept, work, &loader.job.warnings);
    warnings_free(&loader.job.warnings);
    assets_free(&loader.job.assets);
    starts[0] = '\0';
    for (size_t i = 0; i < kept->count; i++) (void)snprintf(starts + 6 * i, 7, "%.5s|", kept->at[i].text);
    return starts;
}

TEST(a_warning_is_kept_until_what_it_is_about_is_loaded_again) {
    const char *faulty = "--shape plane --texture a.png --normal-map b.png --rig classic --background sharp";
    Warnings kept = {0};
    warnings_add(&kept, "device");
    warnings_add(&kept, "device");
    CHECK(strcmp(warnings_after(&kept, WORK_EVERYTHING, faulty), "devic|a.png|b.png|there|") == 0);
    CHECK(strcmp(warnings_after(&kept, WORK_EVERYTHING, faulty), "devic|a.png|b.png|there|") == 0);
    warnings_renew(&kept, WORK_GEOMETRY, &(Warnings){0});
    CHECK(strcmp(warnings_after(&kept, WORK_SKY, "--rig classic"), "devic|a.png|b.png|") == 0);
    CHECK(strcmp(warnings_after(&kept, WORK_MODEL, "--shape cube --texture c.png"), "devic|c.png|") == 0);
    warnings_free(&kept);
}

TEST(the_loader_measures_a_model_or_says_why_it_cannot) {
    Loader loader = {0};
    CHECK(load(&loader, temporary_text("outlined.obj", "v -3 -4 0\nv 3 -4 0\nv 3 4 0\nf 3 2 1\n"), ""));
    CHECK_EQUAL(loader.job.stats.triangle_count, 1);
    CHECK_NEAR(loader.job.stats.reach, 5, 1e-6);
    CHECK_NEAR(loader.job.stats.facing.z, -1, 1e-6);
    CHECK(!load(&loader, temporary_text("broken.obj", "v 0 0 0\nf 1 2 3\n"), ""));
    CHECK_CONTAINS(loader.job.report.error, "broken.obj:2: ");
    CHECK(!loader_finish(&loader, 0));
}

TEST(a_dropped_image_becomes_the_map_that_it_looks_like) {
    Loader loader = {0};
    const Settings *used = &loader.job.settings;
    CHECK(load(&loader, "--shape plane", temporary_text("blue.ppm", "P6 2 1 255\n\x80\x80\xff\x90\x80\xfe")));
    CHECK(used->normal_map[0] && !used->texture[0]);
    CHECK(load(&loader, "--shape plane", temporary_text("brown.ppm", "P6 2 1 255\n\x90\x60\x50\x80\x70\x60")));
    CHECK(!used->normal_map[0] && used->texture[0]);
    CHECK(!load(&loader, "--shape plane", temporary_text("words.png", "not an image")));
    CHECK_CONTAINS(loader.job.report.error, "words.png");
}

TEST(a_dropped_model_gets_a_fresh_camera_unless_it_fails_to_load) {
    Viewer viewer;
    open_viewer(&viewer, "a.obj --refine 1 --eye 1,2,3 --texture a.png");
    viewer_open(&viewer, "b.obj");
    Settings settings = viewer.settings;
    viewer_reject(&viewer, &settings);
    CHECK_CONTAINS(printed_command(&viewer.settings), "lkview a.obj --refine 1 --eye 1,2,3 --texture a.png --size");
    viewer_open(&viewer, "c.obj");
    settings = viewer.settings;
    viewer_accept(&viewer, &settings, &viewer.stats);
    CHECK_CONTAINS(printed_command(&viewer.settings), "lkview c.obj --size");
}

TEST(a_dropped_sky_takes_the_place_of_the_flat_light_unless_it_fails_to_load) {
    static Reloader reloader;
    Viewer viewer;
    open_viewer(&viewer, "a.obj --rig classic");
    reloader_drop(&reloader, &viewer, "noon.EXR");
    const Settings settings = viewer.settings;
    CHECK_CONTAINS(printed_command(&settings), "lkview a.obj --rig classic --environment noon.EXR");
    CHECK(settings.look.ambient == 0 && assets_work_between(&viewer.loaded, &settings) == WORK_SKY);
    viewer_reject(&viewer, &settings);
    CHECK(viewer.settings.environment.kind == ENVIRONMENT_NONE && viewer.settings.look.ambient > 0);
}

TEST(the_sharp_background_and_the_built_in_scenes_materials_are_loaded_when_they_are_first_needed) {
    const Settings plain = settings_from(""), sharp = settings_from("--background sharp");
    const Settings classic = settings_from("--rig classic --environment studio");
    CHECK(assets_work_between(&plain, &sharp) == WORK_SKY && assets_work_between(&sharp, &plain) == WORK_NONE);
    CHECK_EQUAL(assets_work_between(&plain, &classic), WORK_MODEL);
}

TEST(only_flags_that_change_the_assets_ask_for_loading) {
    static const struct {
        const char *line;
        LoadWork work;
    } cases[] = {
        {"--shape icosphere --rig studio --ambient 1 --environment-turn 9 --scale 2,2,2 --normal-y down", WORK_NONE},
        {"--shape icosphere --refine 0 --normals file", WORK_NONE},
        {"--shape icosphere --refine 1", WORK_GEOMETRY},
        {"--shape icosphere --tangents averaged", WORK_GEOMETRY},
        {"--shape icosphere --normals flat", WORK_GEOMETRY},
        {"--shape icosphere:1 --refine 1", WORK_MODEL},
        {"--shape icosphere --texture a.png", WORK_MODEL},
        {"--shape icosphere --normal-map a.png", WORK_MODEL},
        {"--shape icosphere --environment a.hdr", WORK_SKY},
        {"--shape icosphere --environment none --refine 1", WORK_SKY | WORK_GEOMETRY},
        {"a.obj", WORK_MODEL}};
    const Settings before = settings_from("--shape icosphere");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Settings after = settings_from(cases[i].line);
        check_context("%s", cases[i].line);
        CHECK_EQUAL(assets_work_between(&before, &after), cases[i].work);
        assets_copy_settings(&after, &before);
        CHECK_EQUAL(assets_work_between(&before, &after), WORK_NONE);
    }
}
