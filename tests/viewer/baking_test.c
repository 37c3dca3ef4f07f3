/* --bake, from the command line to the files. */
#include "app_support.h"
#include "bake_support.h"
#include "base/file.h"
#include "base/memory.h"
#include "check.h"
#include "faults.h"
#include "import/image/decode.h"
#include "loading/assets.h"
#include "loading/baking.h"

#include <stdio.h>

enum { SIDE = 16 };

static test_report said;
static lk_bake_report facts;

static bool bake_files(const char *model, const char *high, const char *kind, const char *more) {
    char line[2048];
    (void)snprintf(line, sizeof line, "%s %s %s --bake-size %d --bake %s:%s %s", model, high ? "--high" : "",
                   high ? high : "", SIDE, kind, temporary_path("bake/map.png"), more);
    const Settings settings = settings_from(line);
    Assets assets = {0};
    Report *report = test_report_start(&said);
    const bool done = assets_load(&assets, &settings, 0, report) &&
                      baking_write_files(&facts, &assets.model, &assets.scene, &settings, report);
    assets_free(&assets);
    return done;
}

/* As the reader of textures finds it. */
static lk_image read_map(void) {
    Report report = {0};
    uint8_t *bytes = NULL;
    size_t size = 0;
    lk_image image = {0};
    CHECK(file_read(&bytes, &size, temporary_path("bake/map.png"), IMAGE_MAX_FILE_SIZE, &report) &&
          image_decode(&image, bytes, size, "map.png", &report));
    memory_free(bytes);
    return image;
}

/* Each channel is the nearest level to the one given. */
static void check_texel(int bits, size_t x, size_t y, lk_vec3 levels) {
    const lk_image image = read_map();
    REQUIRE(image.pixels && image.width == SIDE && image.height == SIDE);
    CHECK_EQUAL(image.bits, bits);
    const float expected[] = {levels.x, levels.y, levels.z};
    for (int i = 0; i < 3 && i < image.channels; i++) {
        const size_t at = (y * SIDE + x) * (size_t)image.channels + (size_t)i;
        const int stored =
            image.bits == 16 ? ((const uint16_t *)image.pixels)[at] : ((const uint8_t *)image.pixels)[at];
        CHECK_NEAR(stored, expected[i] * (bits == 16 ? 65535.0f : 255.0f), 0.52);
    }
    memory_free(image.pixels);
}

TEST(each_kind_of_map_is_written_with_8_or_16_bits) {
    for (int bits = 8; bits <= 16; bits += 8) {
        const char *more = bits == 8 ? "--bake-samples 2" : "--bake-bits 16";
        CHECK(bake_files(low_card(), high_slope(), "normal", more));
        check_texel(bits, 3, 5, lk_vec3_make(0.5f, 0.8f, 0.9f));
        check_texel(bits, 13, 5, lk_vec3_make(0.5f, 0.5f, 1));
        CHECK(bake_files(low_card(), high_slope(), "object-normal", more));
        check_texel(bits, 3, 15, lk_vec3_make(0.5f, 0.8f, 0.9f));
        CHECK(bake_files(low_card(), high_slope(), "height", more));
        check_texel(bits, 3, 9, lk_vec3_splat(0.6f));
        CHECK_NEAR(facts.height_range, 0.75 * 15 / 16, 1e-6);
        CHECK(bake_files(low_card(), NULL, "occlusion", more));
        check_texel(bits, 3, 9, lk_vec3_splat(1));
    }
    CHECK(bake_files(low_card(), high_slope(), "normal", "--normal-y down"));
    check_texel(8, 3, 5, lk_vec3_make(0.5f, 0.2f, 0.9f));
}

TEST(texels_that_miss_overlap_or_start_inside_are_counted_and_placed) {
    CHECK(bake_files(low_card(), high_slope(), "normal", ""));
    CHECK(facts.covered == (size_t)SIDE * SIDE && facts.missed == (size_t)4 * SIDE && facts.overlapped == 0);
    CHECK_CONTAINS(said.warnings, "64 texels, the first at column 12 and row 0, missed the high mesh");
    CHECK(bake_files("--shape cube", NULL, "object-normal", ""));
    CHECK_CONTAINS(said.warnings, "256 texels, the first at column 0 and row 0, lie under several triangles");
    const char *slab = temporary_text(
        "bake/slab.obj", "v -9 -9 .5\nv 9 -9 .5\nv 0 9 .5\nv -9 -9 -.5\nv 9 -9 -.5\nv 0 9 -.5\nf 1 2 3\nf 6 5 4\n");
    CHECK(bake_files(low_card(), slab, "normal", "--cage 0.25"));
    CHECK_CONTAINS(said.warnings, "hit the high mesh from behind; try another --cage");
    CHECK(bake_files(low_card(), slab, "normal", "") && said.report.warning_count == 0 && facts.cage > 0.5f);
}

TEST(meshes_far_from_the_origin_meet_where_their_files_put_them) {
    const char *low = temporary_text(
        "bake/far.obj",
        "v 5000000 0 7000000\nv 5000002 0 7000000\nv 5000000 2 7000000\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3\n");
    const char *high = temporary_text(
        "bake/far-high.obj", "v 4999990 -9 7000000.03\nv 5000030 -9 7000000.03\nv 4999990 30 7000000.03\nf 1 2 3\n");
    CHECK(bake_files(low, high, "height", ""));
    CHECK_NEAR(facts.height_range, 0.03, 1e-5);
}

/* ---------- Meshes that their nodes stretch, turn and mirror ---------- */

/* From x = -4 to -1, and from 1 to 4 after a quarter turn and a mirror. */
static const char *unlike_cards(void) {
    return placed_cards("'translation':[-2.5,0,0],'scale':[1.5,0.5,2]",
                        "'translation':[2.5,0,0],'rotation':[0,0,0.70710678,0.70710678],'scale':[-0.25,1.5,1]");
}

static lk_vec3 levels_of(lk_vec3 direction) {
    return lk_vec3_add(lk_vec3_scale(lk_vec3_normalize(direction), 0.5f), lk_vec3_splat(0.5f));
}

/* A normal goes back through a matrix by its transpose. */
TEST(an_object_space_map_is_in_each_meshs_own_axes) {
    for (int bits = 8; bits <= 16; bits += 8) {
        CHECK(bake_files(unlike_cards(), wide_slope(), "object-normal", bits == 8 ? "" : "--bake-bits 16"));
        check_texel(bits, 3, 5, levels_of(lk_vec3_make(0, 0.5f * 0.6f, 2 * 0.8f)));
        check_texel(bits, 12, 5, levels_of(lk_vec3_make(-0.25f * 0.6f, 0, 0.8f)));
    }
}

/* Column 5 is at x = 0.375 of its card, where the normal is 0.225, 0, 0.8 and the tangent 0.8, 0, -0.225. */
TEST(a_tangent_space_map_is_bent_before_the_stretch_and_is_flat_where_it_misses) {
    const float squared = 0.225f * 0.225f + 0.8f * 0.8f;
    CHECK(bake_files(unlike_cards(), wide_slope(), "normal", ""));
    check_texel(8, 5, 5, levels_of(lk_vec3_make(-0.225f * 1.6f / squared, 0.3f / squared, 0.8f * 1.6f / squared)));
    const char *right_only = temporary_text("bake/right.obj", "v 0 -9 0\nv 19 0 0\nv 0 9 0\nf 1 2 3\n");
    CHECK(bake_files(unlike_cards(), right_only, "normal", "") && facts.missed == (size_t)SIDE * SIDE / 2);
    check_texel(8, 5, 5, lk_vec3_make(0.5f, 0.5f, 1));
}

TEST(a_flattened_mesh_gets_the_normal_of_its_plane) {
    const char *cards = placed_cards("'scale':[1,1,0]", "'translation':[3,0,0]");
    CHECK(bake_files(cards, wide_slope(), "object-normal", ""));
    check_texel(8, 3, 5, lk_vec3_make(0.5f, 0.5f, 1));
    check_texel(8, 12, 5, lk_vec3_make(0.5f, 0.8f, 0.9f));
}

/* Scaled to a tenth along x and z alike, the normals are as they were, and the outer rays lean the most. */
TEST(heights_are_in_the_worlds_units) {
    const char *cards = placed_cards("'scale':[0.1,2,0.1]", "'translation':[3,0,0],'scale':[0.1,1,0.1]");
    CHECK(bake_files(cards, wide_slope(), "height", ""));
    CHECK_NEAR(facts.height_range, 0.75 * 2 * 15 / 16 * hypot(0.6 * 7 / 8, 0.8) / 0.8, 1e-5);
}

/* A square ceiling as wide as twice its height hides 0.554 of the sky from the point below its middle. */
TEST(occlusion_is_that_of_the_world_however_the_floor_is_stretched) {
    const char *cards = placed_cards("'scale':[0.001,0.002,1e-6]", "'translation':[0,0,1]");
    CHECK(bake_files(cards, NULL, "occlusion", ""));
    lk_image image = read_map();
    REQUIRE(image.pixels);
    double open = 0;
    for (size_t i = 0; i < (size_t)SIDE * SIDE; i++)
        if (i % SIDE < SIDE / 2) open += ((const uint8_t *)image.pixels)[i * (size_t)image.channels] / 255.0;
    CHECK_NEAR(open / (0.5 * SIDE * SIDE), 1 - 0.554, 0.005);
    memory_free(image.pixels);
}

TEST(small_meshes_that_their_nodes_move_far_away_keep_their_shape) {
    const char *cards = placed_cards("'translation':[4e6,0,0],'scale':[0.01,0.01,0.01]",
                                     "'translation':[4e6,0,0.01],'scale':[0.01,0.01,0.01]");
    CHECK(bake_files(cards, NULL, "occlusion", ""));
    lk_image image = read_map();
    CHECK(image.pixels && ((const uint8_t *)image.pixels)[(8 * SIDE + 4) * image.channels] < 140);
    memory_free(image.pixels);
}

/* How far each stage has come, by its name. */
typedef struct stage_log {
    char names[16][64];
    double fractions[16];
    size_t count;
} stage_log;

static void note_progress(void *user, const char *stage, double fraction) {
    stage_log *log = user;
    size_t i = 0;
    while (i < log->count && strcmp(log->names[i], stage) != 0) i++;
    REQUIRE(i < 16);
    if (i == log->count) (void)snprintf(log->names[log->count++], sizeof *log->names, "%s", stage);
    check_context("%s", stage);
    CHECK(fraction >= log->fractions[i] && fraction <= 1);
    log->fractions[i] = fraction;
}

TEST(no_stage_of_loading_two_meshes_and_baking_them_twice_runs_backwards) {
    char line[2048];
    (void)snprintf(line, sizeof line, "%s --high %s --bake-size 16 --bake normal:%s --screenshot %s", unlike_cards(),
                   wide_slope(), temporary_path("bake/shown.png"), temporary_path("bake/shot.png"));
    const Settings settings = settings_from(line);
    Assets assets = {0};
    stage_log log = {0};
    Report report = {.on_progress = note_progress, .user = &log};
    CHECK(assets_load(&assets, &settings, 0, &report) &&
          baking_write_files(&facts, &assets.model, &assets.scene, &settings, &report));
    CHECK(log.count >= 7);
    assets_free(&assets);
}

/* ---------- Failures ---------- */

static bool old_file_is_whole(void) {
    uint8_t *bytes = NULL;
    size_t size = 0;
    const bool is_whole = file_read(&bytes, &size, temporary_path("bake/map.png"), 100, &(Report){0}) && size == 8;
    memory_free(bytes);
    return is_whole;
}

TEST(a_pair_that_cannot_be_baked_is_named_and_leaves_the_old_file) {
    temporary_text("bake/map.png", "precious");
    CHECK(!bake_files(high_slope(), low_card(), "normal", ""));
    CHECK_CONTAINS(said.report.error, "high.obj has no UVs");
    CHECK(!bake_files(low_card(), temporary_text("bake/away.obj", "v 100 0 0\nv 101 0 0\nv 100 1 0\nf 1 2 3\n"),
                      "normal", ""));
    CHECK_CONTAINS(said.report.error, "away.obj do not overlap");
    CHECK(!bake_files(low_card(), temporary_text("bake/broken.obj", "v 0 0 0\nf 1 2 3\n"), "normal", ""));
    CHECK_CONTAINS(said.report.error, "broken.obj:2: ");
    CHECK(old_file_is_whole());
}

TEST(a_bake_survives_every_failed_allocation) {
    const char *low = unlike_cards(), *high = wide_slope();
    const size_t live = faults_live_bytes();
    size_t step = 0;
    for (bool failed = true; failed; step++) {
        temporary_text("bake/map.png", "precious");
        faults_arm(step);
        const bool done = bake_files(low, high, "normal", "--cage 1");
        failed = faults_disarm();
        check_context("step %zu: %s", step, said.report.error);
        CHECK(done || (failed && strstr(said.report.error, "out of memory") && old_file_is_whole()));
        CHECK_EQUAL(faults_live_bytes(), live);
    }
    CHECK(step > 30);
}

TEST(flags_for_baking_that_cannot_work_are_refused) {
    const char *const cases[][2] = {{"a.obj --bake normal:n.png", "needs the detailed mesh"},
                                    {"--high b.obj", "nothing to bake onto"},
                                    {"a.obj --bake occlusion:a.obj", "--bake"},
                                    {"a.obj --bake colour:n.png", "--bake"},
                                    {"a.obj --bake occlusion:", "--bake"},
                                    {"a.obj --bake occlusion:n.png --bake object-normal:n.png", "twice"},
                                    {"a.obj --bake-bits 12", "--bake-bits"},
                                    {"a.obj --bake-size 0", "--bake-size"},
                                    {"a.obj --cage -1", "--cage"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Settings settings;
        check_context("%s", cases[i][0]);
        CHECK(!parse_words(&settings, cases[i][0], test_report_start(&said)));
        CHECK_CONTAINS(said.report.error, cases[i][1]);
    }
}

TEST(a_baked_map_is_made_again_when_its_frames_or_its_green_change) {
    const Settings plain = settings_from("a.obj --high b.obj");
    const char *const changes[] = {"--tangents averaged", "--normal-y down", "--cage 1", "--normal-space object",
                                   "--show high"};
    for (size_t i = 0; i < sizeof changes / sizeof *changes; i++) {
        char line[128];
        (void)snprintf(line, sizeof line, "a.obj --high b.obj %s", changes[i]);
        const Settings changed = settings_from(line);
        CHECK(work_includes(assets_work_between(&plain, &changed), WORK_MODEL) == (i < 4));
    }
}
