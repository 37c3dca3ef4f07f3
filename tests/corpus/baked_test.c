/* Maps that Blender baked on quads: how lkview draws them, and how near its own come. */
#include "base/file.h"
#include "base/memory.h"
#include "check.h"
#include "cli/command_line.h"
#include "cli/headless.h"
#include "import/image/decode.h"
#include "loading/assets.h"
#include "scene/bake.h"
#include "viewer/support.h"

#include <stdlib.h>

enum { SIDE = 600 };

static const char *baked_file(char path[PATH_SIZE], const char *name) {
    snprintf(path, PATH_SIZE, "%s/baked/suzanne/%s", getenv("CORPUS"), name);
    return path;
}

static lk_image read_picture(const char *path) {
    Report report = {0};
    uint8_t *bytes = NULL;
    size_t size = 0;
    lk_image picture = {0};
    CHECK(file_read(&bytes, &size, path, IMAGE_MAX_FILE_SIZE, &report) &&
          image_decode(&picture, bytes, size, path, &report));
    memory_free(bytes);
    return picture;
}

static lk_image draw(const char *map_flag, const char *map_name, const char *view) {
    char model[PATH_SIZE], map[PATH_SIZE];
    const char *path = temporary_path("baked.png");
    const char *const arguments[] = {baked_file(model, "low.obj"),
                                     map_flag,
                                     baked_file(map, map_name),
                                     "--view",
                                     view,
                                     "--color",
                                     "1,1,1",
                                     "--eye",
                                     "0.6,-4,2",
                                     "--target",
                                     "0,0,0",
                                     "--size",
                                     "600x600",
                                     "--msaa",
                                     "1",
                                     "--screenshot",
                                     path};
    static Settings settings;
    Report report = {0};
    CHECK(command_line_parse(&settings, sizeof arguments / sizeof *arguments, arguments, &report) &&
          headless_run(&settings, &report));
    return read_picture(path);
}

static lk_vec3 normal_at(const lk_image *picture, size_t pixel) {
    const uint8_t *color = (const uint8_t *)picture->pixels + pixel * (size_t)picture->channels;
    return lk_vec3_sub(lk_vec3_make(color[0], color[1], color[2]), lk_vec3_splat(127.5f));
}

/* The reference's own tangents leave 3.1%, from the maps' rounding and filtering. Those of triangles leave 7.6%. */
TEST(a_map_baked_on_quads_is_drawn_as_its_object_space_twin) {
    const lk_image drawn = draw("--normal-map", "tangent.png", "normals"),
                   baked = draw("--texture", "object.png", "albedo");
    REQUIRE(drawn.width == SIDE && drawn.height == SIDE && baked.width == SIDE && baked.height == SIDE);
    size_t covered = 0, wrong = 0;
    for (size_t i = 0; i < (size_t)SIDE * SIDE; i++) {
        if (lk_vec3_distance(normal_at(&baked, i), normal_at(&baked, 0)) == 0) continue;
        covered++;
        wrong += lk_vec3_angle(normal_at(&drawn, i), normal_at(&baked, i)) > lk_radians(1);
    }
    CHECK(covered > SIDE * SIDE / 10);
    CHECK_NEAR(100.0 * (double)wrong / (double)covered, 0, 3.25);
    memory_free(drawn.pixels);
    memory_free(baked.pixels);
}

/* Blender's cage was 0.15; 0 is a measured one. */
TEST(our_own_bake_is_within_two_degrees_of_blenders) {
    enum { MAP_SIDE = 1024, TEXELS = MAP_SIDE * MAP_SIDE };
    static uint8_t pixels[2][TEXELS][3], texels[TEXELS];
    static Settings settings;
    char low[PATH_SIZE], high[PATH_SIZE];
    const char *const arguments[] = {baked_file(low, "low.obj"), "--high", baked_file(high, "high.obj"), "--info"};
    Report report = {0};
    Assets assets;
    REQUIRE(command_line_parse(&settings, 4, arguments, &report) && assets_load(&assets, &settings, 0, &report));
    const lk_bake_maps maps = {.normals = {pixels[0], MAP_SIDE, MAP_SIDE, 3, 8, 0},
                               .object_normals = {pixels[1], MAP_SIDE, MAP_SIDE, 3, 8, 0},
                               .texels = texels};
    const lk_image theirs[] = {read_picture(baked_file(low, "tangent.png")),
                               read_picture(baked_file(low, "object.png"))};
    REQUIRE(theirs[0].width == MAP_SIDE && theirs[1].width == MAP_SIDE);
    for (int is_measured = 0; is_measured < 2; is_measured++) {
        lk_bake_report facts = {0};
        CHECK_EQUAL(scene_bake(&maps, &facts, &assets.scene, (lk_bake_options){.cage = is_measured ? 0 : 0.15f}),
                    LK_OK);
        CHECK(facts.covered > TEXELS / 2 && facts.missed == 0);
        for (size_t space = 0; space < 2; space++) {
            size_t near = 0;
            for (size_t i = 0; i < TEXELS; i++)
                near += texels[i] & LK_TEXEL_COVERED &&
                        lk_vec3_angle(normal_at(space ? &maps.object_normals : &maps.normals, i),
                                      normal_at(&theirs[space], i)) <= lk_radians(2);
            CHECK_NEAR(100.0 * (double)near / (double)facts.covered, 100, is_measured ? 3 : 0.5);
        }
    }
    memory_free(theirs[0].pixels);
    memory_free(theirs[1].pixels);
    assets_free(&assets);
}
