#include "base/memory.h"
#include "check.h"
#include "faults.h"
#include "import/assimp/isolated.h"
#include "viewer/support.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>

static const lk_vec3 corners[3] = {{0, 0, 0}, {1, 0, 0}, {0, 2, 0}};
static const uint32_t indices[3] = {2, 0, 1};

static bool read_triangle(Model *model, const char *path, Report *report) {
    faults_disarm();
    report_warning(report, "first");
    report_warning(report, "second \x1b");
    ModelMesh *triangle = model_add_mesh(model, 0);
    Texture *dot = model_add_texture(model, "dot", NULL);
    *triangle = (ModelMesh){.positions = memory_copy(corners, 3, sizeof *corners),
                            .vertex_count = 3,
                            .indices = memory_copy(indices, 3, sizeof *indices),
                            .index_count = 3};
    dot->image = (Image){memory_copy("rgba", 4, 1), 1, 1};
    model->origin.y = 5123456.37;
    return model_add_placement(model, 0) && model_add_material(model, "paint") && model_add_file(model, path);
}

static bool misbehave(Model *model, const char *path, Report *report) {
    (void)model;
    if (strcmp(path, "aborts") == 0) abort();
    if (strcmp(path, "is killed") == 0) raise(SIGKILL);
    for (volatile bool spins = strcmp(path, "spins") == 0; spins;) continue;
    return report_error(report, "%s: no", path);
}

TEST(a_model_and_its_warnings_cross_from_the_child_whole_or_not_at_all) {
    const size_t live = faults_live_bytes();
    test_report said;
    for (size_t successes = 0;; successes++) {
        Model model = {0};
        faults_arm(successes);
        const bool received = isolated_read(&model, "a.ply", read_triangle, 10, test_report_start(&said));
        CHECK(received != faults_disarm());
        CHECK_CONTAINS(said.warnings, "first\nsecond \\x1b");
        if (received) {
            CHECK(model.meshes[0].positions[2].y == 2 && memcmp(model.meshes[0].indices, indices, sizeof indices) == 0);
            CHECK(!model.meshes[0].normals && !model.textures[0].path &&
                  memcmp(model.textures[0].image.pixels, "rgba", 4) == 0);
            CHECK(strcmp(model.materials[0].name, "paint") == 0 && strcmp(model.files[0], "a.ply") == 0);
            CHECK(model.origin.y == 5123456.37 && model.placement_count == 1 && model_add_file(&model, "more"));
        } else {
            CHECK_CONTAINS(said.report.error, "a.ply: out of memory");
        }
        model_free(&model);
        CHECK_EQUAL(faults_live_bytes(), live);
        if (received) break;
    }
}

TEST(a_reader_that_fails_aborts_or_spins_costs_only_a_message) {
    const char *const cases[][2] = {{"fails", "fails: no"},
                                    {"aborts", "aborts: the reader crashed"},
                                    {"is killed", "lack of memory"},
                                    {"spins", "spins: the reader had not finished after 1 s"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Model model = {0};
        Report report = {0};
        CHECK(!isolated_read(&model, cases[i][0], misbehave, 1, &report));
        CHECK_CONTAINS(report.error, cases[i][1]);
    }
}

TEST(a_process_that_cannot_be_started_is_an_error) {
    struct rlimit limit;
    Model model = {0};
    Report report = {0};
    REQUIRE(getrlimit(RLIMIT_NOFILE, &limit) == 0 &&
            setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, limit.rlim_max}) == 0);
    const bool received = isolated_read(&model, "a.ply", read_triangle, 1, &report);
    CHECK(setrlimit(RLIMIT_NOFILE, &limit) == 0 && !received);
    CHECK_CONTAINS(report.error, "a.ply: cannot start a process");
}
