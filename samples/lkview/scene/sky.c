#include "scene/sky.h"

#include "base/memory.h"
#include "import/image/sky_file.h"
#include "scene/jobs.h"

enum { STUDIO_WIDTH = 512, LARGEST_LIGHT_CUBE = 512, LARGEST_BACKDROP = 1024 };

/* Four faces go around the picture. */
static uint32_t cube_size(const lk_image *picture, uint32_t largest) {
    uint32_t size = STUDIO_WIDTH / 4;
    while (size < largest && 6 * size <= picture->width) size *= 2;
    return size;
}

static bool draw_studio(lk_image *picture, Report *report) {
    *picture = (lk_image){memory_allocate(STUDIO_WIDTH * STUDIO_WIDTH / 2, sizeof(lk_vec3)), STUDIO_WIDTH,
                          STUDIO_WIDTH / 2, .channels = 3, .bits = 32};
    return lk_image_studio(picture) == LK_OK || report_out_of_memory(report, "the studio");
}

bool sky_load(Sky *sky, const char *path, bool with_backdrop, Report *report) {
    lk_image picture = {0};
    report_progress(report, "reading the environment", 0);
    if (path ? !sky_file_read(&picture, path, report) : !draw_studio(&picture, report)) return false;
    Sky made = {0};
    Stage stage = {"preparing the environment", report};
    const lk_jobs jobs = jobs_on_all_cores(&stage);
    const lk_environment_options light = {.size = cube_size(&picture, LARGEST_LIGHT_CUBE), .jobs = jobs};
    const lk_environment_options backdrop = {.size = cube_size(&picture, LARGEST_BACKDROP), .jobs = jobs};
    const bool prepared = lk_environment_prepare(&made.light, &picture, &light) == LK_OK &&
                          (!with_backdrop || lk_cube_map_from_sky(&made.backdrop, &picture, &backdrop) == LK_OK);
    memory_free(picture.pixels);
    if (prepared) *sky = made;
    if (!prepared) sky_free(&made);
    return prepared || report_out_of_memory(report, path ? path : "the studio");
}

void sky_free(Sky *sky) {
    lk_environment_free(&sky->light);
    lk_cube_map_free(&sky->backdrop);
}
