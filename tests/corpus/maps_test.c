/* The classifier on real maps. */
#include "base/file.h"
#include "base/memory.h"
#include "check.h"
#include "import/image/decode.h"

#include <stdlib.h>

static lk_image load(const char *name) {
    char path[4096];
    snprintf(path, sizeof path, "%s/models/%s", getenv("CORPUS"), name);
    check_context("%s", name);
    uint8_t *bytes = NULL;
    size_t size = 0;
    Report report = {0};
    lk_image decoded = {0};
    CHECK(file_read(&bytes, &size, path, IMAGE_MAX_FILE_SIZE, &report) &&
          image_decode(&decoded, bytes, size, path, &report));
    memory_free(bytes);
    return decoded;
}

static void check_kinds(const char *name, lk_map_kind as_it_is, lk_map_kind with_green_inverted) {
    const lk_image pixels = load(name);
    lk_map_guess guess = {0};
    CHECK(lk_image_classify(&guess, &pixels) == LK_OK && guess.kind == as_it_is && !guess.lacks_z);
    CHECK(lk_image_flip_green(&pixels) == LK_OK);
    CHECK(lk_image_classify(&guess, &pixels) == LK_OK && guess.kind == with_green_inverted);
    memory_free(pixels.pixels);
}

TEST(real_normal_maps_are_y_up_and_y_down_once_inverted) {
    check_kinds("brick-cube/cube-normal.png", LK_MAP_Y_UP, LK_MAP_Y_DOWN);
    check_kinds("cobble/cobble-normal.png", LK_MAP_Y_UP, LK_MAP_Y_DOWN);
}

TEST(real_colour_maps_are_not_normal_maps_either_way) {
    const char *const names[] = {"brick-cube/cube-diffuse.jpg", "cobble/cobble-diffuse.png", "spot/spot_texture.png"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        check_kinds(names[i], LK_MAP_NOT_A_NORMAL_MAP, LK_MAP_NOT_A_NORMAL_MAP);
}
