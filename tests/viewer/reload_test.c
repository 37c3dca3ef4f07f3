#include "app/loader.h"
#include "app/watcher.h"
#include "app_support.h"
#include "check.h"
#include "faults.h"
#include "support.h"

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

static bool load(Loader *worker, const char *line, const char *dropped_image) {
    worker->job = (LoadJob){.work = WORK_EVERYTHING, .wanted = settings_from(line)};
    (void)snprintf(worker->job.image, PATH_SIZE, "%s", dropped_image);
    loader_start(worker);
    while (!loader_finish(worker, 1)) continue;
    content_free(&worker->job.loaded);
    return worker->job.succeeded;
}

TEST(the_loader_outlines_a_model_or_says_why_it_cannot) {
    Loader worker = {0};
    CHECK(load(&worker, temporary_text("outlined.obj", "v -3 -4 0\nv 3 -4 0\nv 3 4 0\nf 3 2 1\n"), ""));
    CHECK_EQUAL(worker.job.subject.triangle_count, 1);
    CHECK_NEAR(worker.job.subject.reach, 5, 1e-6);
    CHECK_NEAR(worker.job.subject.facing.z, -1, 1e-6);
    CHECK(!load(&worker, temporary_text("broken.obj", "v 0 0 0\nf 1 2 3\n"), ""));
    CHECK_CONTAINS(worker.job.log.error, "broken.obj:2: ");
    CHECK(!loader_finish(&worker, 0));
}

TEST(a_dropped_image_becomes_the_map_that_it_looks_like) {
    Loader worker = {0};
    const Settings *used = &worker.job.wanted;
    CHECK(load(&worker, "--shape plane", temporary_text("blue.ppm", "P6 2 1 255\n\x80\x80\xff\x90\x80\xfe")));
    CHECK(used->paths[PATH_NORMAL_MAP][0] && !used->paths[PATH_TEXTURE][0]);
    CHECK(load(&worker, "--shape plane", temporary_text("brown.ppm", "P6 2 1 255\n\x90\x60\x50\x80\x70\x60")));
    CHECK(!used->paths[PATH_NORMAL_MAP][0] && used->paths[PATH_TEXTURE][0]);
    CHECK(!load(&worker, "--shape plane", temporary_text("words.png", "not an image")));
    CHECK_CONTAINS(worker.job.log.error, "words.png");
}

TEST(a_dropped_model_gets_a_fresh_camera_unless_it_fails_to_load) {
    Workbench workbench;
    open_workbench(&workbench, "a.obj --refine 1 --eye 1,2,3 --texture a.png");
    workbench_open(&workbench, "b.obj");
    Settings settings = workbench.wanted;
    workbench_reject(&workbench, &settings);
    CHECK_CONTAINS(printed_command(&workbench.wanted), "lkview a.obj --refine 1 --eye 1,2,3 --texture a.png --size");
    workbench_open(&workbench, "c.obj");
    settings = workbench.wanted;
    workbench_accept(&workbench, &settings, &workbench.subject);
    CHECK_CONTAINS(printed_command(&workbench.wanted), "lkview c.obj --size");
}
