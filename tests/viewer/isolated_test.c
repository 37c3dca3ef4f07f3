#include "check.h"
#include "child_support.h"
#include "faults.h"
#include "import/assimp/isolated.h"
#include "support.h"
#include "system_support.h"

#include <stdio.h>

static const uint32_t indices[3] = {2, 0, 1};

TEST(a_model_and_its_warnings_cross_from_the_child_whole_or_not_at_all) {
    const size_t live = faults_live_bytes();
    test_report said;
    for (size_t successes = 0;; successes++) {
        Model model = {0};
        faults_arm(successes);
        const bool received = isolated_read(&model, READS_A_TRIANGLE "a.ply", 10, test_report_start(&said));
        CHECK(received != faults_disarm());
        CHECK_CONTAINS(said.warnings, "first\nsecond \\x1b");
        if (received) {
            CHECK(model.meshes[0].positions[2].y == 2 && memcmp(model.meshes[0].indices, indices, sizeof indices) == 0);
            CHECK(!model.meshes[0].normals && !model.textures[0].path &&
                  memcmp(model.textures[0].image.pixels, "\r\n\x1a\n", 4) == 0);
            CHECK(strcmp(model.materials[0].name, "paint") == 0 && strcmp(model.files[0], "a.ply") == 0);
            CHECK(strcmp(names_text(&model.names, model.meshes[0].parts[0].names.outer), "sail") == 0);
            CHECK(model.origin.y == 5123456.37 && model.placement_count == 1 && model_add_file(&model, "more"));
        } else {
            CHECK_CONTAINS(said.report.error, "a.ply: out of memory");
        }
        model_free(&model);
        CHECK_EQUAL(faults_live_bytes(), live);
        if (received) break;
    }
}

TEST(any_name_reaches_the_child_as_it_is) {
    const char *const names[] = {"",
                                 "two  blanks\t",
                                 "\"quoted\"",
                                 "C:\\a b\\",
                                 "a\\\\\"b\\c",
                                 "%PATH% $HOME *",
                                 "\xe6\x9c\xa8 \xf0\x9f\x8c\x8d"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        char path[64];
        Model model = {0};
        check_context("%s", names[i]);
        snprintf(path, sizeof path, READS_A_TRIANGLE "%s", names[i]);
        CHECK(isolated_read(&model, path, 10, &(Report){0}) && strcmp(model.files[0], names[i]) == 0);
        model_free(&model);
    }
}

static Report failure_of(const char *path, unsigned seconds) {
    Model model = {0};
    Report report = {0};
    CHECK(!isolated_read(&model, path, seconds, &report));
    return report;
}

static void check_failure(const char *path, unsigned seconds, const char *message) {
    const Report report = failure_of(path, seconds);
    CHECK_CONTAINS(report.error, message);
}

TEST(a_reader_that_fails_aborts_or_spins_costs_only_a_message) {
    check_failure(FAILS, 10, "fails: out of memory, it says");
    check_failure(ABORTS, 10, "aborts: the reader crashed");
    check_failure(SPINS, 1, "spins: the reader had not finished after 1 s");
}

TEST_IF(!ON_WINDOWS, "needs POSIX", a_reader_that_is_killed_is_told_from_one_that_crashes) {
    check_failure(IS_KILLED, 10, "killed, probably for lack of memory");
}

TEST(a_lack_of_memory_crosses_from_the_child_as_a_cause_and_not_as_words) {
    CHECK(failure_of(RUNS_OUT_OF_MEMORY, 10).out_of_memory);
    CHECK(!failure_of(FAILS, 10).out_of_memory);
}

TEST(the_child_does_not_inherit_an_open_file) {
    const long number = leak_open_file();
    REQUIRE(is_open_file(number));
    char path[64];
    snprintf(path, sizeof path, LOOKS_FOR_OPEN_FILE "%ld", number);
    check_failure(path, 10, "closed");
}
