/* A white ball under real skies, against the full sum and the usual method. */
#include "base/file.h"
#include "base/memory.h"
#include "check.h"
#include "import/image/exr.h"
#include "import/image/sky_file.h"
#include "unit/support/sky_reference.h"

static const char blender_skies[] = "/usr/share/blender/datafiles/studiolights/world";

static void check_sky(ball_errors *total, const char *folder, const char *name, double most) {
    char path[PATH_SIZE];
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    lk_image sky = {0};
    lk_environment environment;
    check_context("%s", name);
    REQUIRE(sky_file_read(&sky, path, &(Report){0}) && lk_environment_prepare(&environment, &sky, NULL) == LK_OK);
    const ball_errors errors = sky_ball_errors(&sky, &environment, 14, 8);
    for (int i = 0; i < BALL_SURFACES; i++) {
        CHECK_NEAR(errors.ours[i], 0, fmin(most, errors.usual[i] + 0.5));
        total->ours[i] += errors.ours[i], total->usual[i] += errors.usual[i];
    }
    lk_environment_free(&environment);
    memory_free(sky.pixels);
}

static void check_half_the_usual_error(const ball_errors *total) {
    for (int i = 0; i < BALL_SURFACES; i++) CHECK_NEAR(total->ours[i], 0, total->usual[i] / 2);
}

TEST(white_ball_under_the_sunny_skies_is_within_two_and_a_half_of_255) {
    ball_errors total = {{0}, {0}};
    check_sky(&total, getenv("CORPUS"), "environments/chinese_garden_1k.hdr", 2.5);
    check_sky(&total, getenv("CORPUS"), "environments/qwantani_afternoon_puresky_1k.hdr", 2.5);
    check_half_the_usual_error(&total);
}

TEST_IF(exr_is_built_in &&file_exists(blender_skies), "blender-data or OpenEXR is not installed",
        white_ball_under_blenders_skies_has_half_the_usual_methods_error) {
    static const char *const names[] = {"city.exr",  "courtyard.exr", "forest.exr",  "interior.exr",
                                        "night.exr", "studio.exr",    "sunrise.exr", "sunset.exr"};
    ball_errors total = {{0}, {0}};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) check_sky(&total, blender_skies, names[i], 255);
    check_half_the_usual_error(&total);
}
