#include "check.h"
#include "faults.h"
#include "scene/generated.h"
#include "scene/patterns.h"
#include "scene/survey.h"

static bool survey_shape(Survey *facts, ShapeKind kind, int level, int refinement) {
    Model model = {0};
    Scene scene = {0};
    Report report = {0};
    const bool done = model_from_shape(&model, kind, level, &report) &&
                      scene_build(&scene, &model, &(SceneOptions){.refinement = refinement}, &report) &&
                      survey_scene(facts, &model, &scene) == LK_OK;
    scene_free(&scene);
    model_free(&model);
    return done;
}

TEST(every_named_shape_has_its_area_and_no_fault) {
    const double pi = acos(-1.0);
    const struct {
        const char *name;
        double area;
    } expected[SHAPE_COUNT] = {{"cube", 24},
                               {"plane", 4},
                               {"disc", pi},
                               {"sphere", 4 * pi},
                               {"cylinder", 6 * pi},
                               {"cone", pi + pi * sqrt(5.0)},
                               {"capsule", 2 * pi},
                               {"torus", 1.6 * pi * pi},
                               {"icosahedron", 5 * sqrt(3.0) / pow(sin(0.4 * pi), 2)},
                               {"icosphere", 4 * pi}};
    for (ShapeKind kind = 0; kind < SHAPE_COUNT; kind++) {
        check_context("%s", expected[kind].name);
        Survey facts;
        REQUIRE(survey_shape(&facts, kind, 3, 0));
        CHECK(strcmp(shape_name(kind), expected[kind].name) == 0);
        CHECK_NEAR(facts.area / expected[kind].area, 1, 0.01);
        for (lk_fault fault = 0; fault < LK_FAULT_COUNT; fault++)
            CHECK_EQUAL(facts.findings[fault].count > 0,
                        fault == LK_FAULT_OPEN_EDGE && (kind == SHAPE_PLANE || kind == SHAPE_DISC));
    }
}

TEST(a_refined_icosahedron_becomes_an_icosphere_and_a_refined_cube_stays_a_cube) {
    Survey refined, direct, cube;
    REQUIRE(survey_shape(&refined, SHAPE_ICOSAHEDRON, 0, 2) && survey_shape(&direct, SHAPE_ICOSPHERE, 2, 0));
    CHECK_EQUAL(refined.position_count, 162);
    CHECK_NEAR(refined.area, direct.area, 1e-5);
    for (lk_fault fault = 0; fault < LK_FAULT_COUNT; fault++) CHECK_EQUAL(refined.findings[fault].count, 0);
    REQUIRE(survey_shape(&cube, SHAPE_CUBE, 0, 2));
    CHECK_EQUAL(cube.position_count, 5 * 5 * 5 - 3 * 3 * 3);
    CHECK_NEAR(cube.area, 24, 1e-6);
}

TEST(an_icosphere_level_out_of_range_is_refused_with_the_range) {
    for (int level = -1; level <= 11; level += 12) {
        Model model = {0};
        Report report = {0};
        CHECK(!model_from_shape(&model, SHAPE_ICOSPHERE, level, &report));
        CHECK_CONTAINS(report.error, "from 0 to 10");
    }
}

static lk_vec3 texel(const Image *from, size_t x, size_t y) {
    const uint8_t *pixel = from->pixels + 4 * (y * from->width + x % from->width);
    return lk_vec3_scale(lk_vec3_make(pixel[0], pixel[1], pixel[2]), 1.0f / 255);
}

/* How much the image changes from a column to the next. */
static double column_step(const Image *from, size_t x) {
    double sum = 0;
    for (size_t y = 0; y < from->height; y++) sum += lk_vec3_distance(texel(from, x, y), texel(from, x + 1, y));
    return sum;
}

/* Slopes that come from heights have no curl, if green is read the right way. */
static double curl(const Image *normals, lk_green green) {
    double sum = 0;
    for (size_t y = normals->height * 2 / 5; y < normals->height * 3 / 5; y += 3) {
        for (size_t x = 1; x < normals->width; x += 3) {
            const lk_vec3 left = lk_normal_map_decode(texel(normals, x - 1, y), 1, green);
            const lk_vec3 right = lk_normal_map_decode(texel(normals, x + 1, y), 1, green);
            const lk_vec3 above = lk_normal_map_decode(texel(normals, x, y - 1), 1, green);
            const lk_vec3 below = lk_normal_map_decode(texel(normals, x, y + 1), 1, green);
            sum += fabsf((right.y / right.z - left.y / left.z) - (above.x / above.z - below.x / below.z));
        }
    }
    return sum;
}

static void check_showcase(const Model *model) {
    for (size_t i = 0; i < PATTERN_COUNT; i++) {
        const Material *painted = &model->materials[model->material_count - PATTERN_COUNT + i];
        check_context("%s", painted->name);
        for (MapSlot slot = MAP_COLOR; slot <= MAP_NORMAL; slot++) {
            const Image *picture = &model->textures[painted->maps[slot].texture].image;
            const size_t last = picture->width - 1;
            CHECK(column_step(picture, last) <= 1.5 * fmax(column_step(picture, last - 1), column_step(picture, 0)) ||
                  i == PATTERN_PAVING /* a joint lies there */);
            if (slot == MAP_NORMAL) CHECK(curl(picture, LK_GREEN_UP) < curl(picture, LK_GREEN_DOWN) / 2);
        }
    }
    size_t mirrored = 0, squashed = 0;
    for (size_t i = 0; i < model->placement_count; i++) {
        const lk_mat4 matrix = model->placements[i].matrix;
        mirrored += lk_mat4_is_mirrored(matrix);
        squashed += matrix.col[1].y != matrix.col[2].z;
    }
    CHECK(mirrored > 0 && squashed > 0);
}

/* Painting the maps is slow under sanitizers, so the one model that gets made is the one that is examined. */
TEST(the_showcase_survives_every_failed_allocation_and_has_seamless_y_up_maps) {
    const size_t live = faults_live_bytes();
    for (size_t successes = 0, failed = 1; failed; successes++) {
        check_context("allocation %zu", successes);
        Model model = {0};
        Report report = {0};
        faults_arm(successes);
        const bool made = model_showcase(&model, true, &report);
        failed = faults_disarm();
        CHECK(made != (bool)failed);
        if (made) check_showcase(&model);
        if (!made) CHECK_CONTAINS(report.error, "out of memory");
        CHECK_EQUAL(model.mesh_count > 0, made);
        model_free(&model);
        CHECK_EQUAL(faults_live_bytes(), live);
    }
}

TEST(making_and_refining_a_shape_survives_every_failed_allocation) {
    const size_t live = faults_live_bytes();
    for (ShapeKind kind = SHAPE_CUBE; kind <= SHAPE_ICOSAHEDRON; kind += SHAPE_ICOSAHEDRON) {
        for (size_t successes = 0, failed = 1; failed; successes++) {
            Survey facts;
            faults_arm(successes);
            const bool done = survey_shape(&facts, kind, 0, 1);
            failed = faults_disarm();
            CHECK(done || failed);
            CHECK_EQUAL(faults_live_bytes(), live);
        }
    }
}
