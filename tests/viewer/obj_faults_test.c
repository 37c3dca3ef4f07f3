#include "faults.h"
#include "import/obj/obj.h"
#include "obj_support.h"
#include "system_support.h"

#include <stdio.h>

static const char sample[] = "\xef\xbb\xbfmtllib gone.mtl Sample.MTL\r\n"
                             "v 0 0 0 1 0.5 0\nv 4.5 0 0\nv 2 1e-1 \\\n0\nv 2 4 0\n#MRGB ff102030\n"
                             "vt 0 1\nvn 0 0 1\nf 1 2 3\nusemtl caf\xc3\xa9 # one\ns 1\nf 1/1/1 3/1/1 2/1/1 4/1/1\n"
                             "usemtl missing\nf -1//1 -2//1 -3//2\nl 1 2\n";
static const char sample_library[] =
    "newmtl caf\xe9\nKd 0.5 0.25 1\nNs 10\nd 0.5\nmap_Kd -s 2 2 -clamp on Maps\\A.png # wood\n"
    "bump \"b c.png\" -bm 2\nnorm a.png\n";

static void check_each_allocation_failure(const char *path, size_t triangles) {
    obj_forget();
    const size_t live = faults_live_bytes();
    for (size_t successes = 0;; successes++) {
        faults_arm(successes);
        const bool loaded = obj_load_path(path), failed = faults_disarm();
        check_context("allocation %zu", successes);
        CHECK(loaded != failed);
        CHECK_EQUAL(obj_triangle_count(), failed ? 0 : triangles);
        if (failed) CHECK_CONTAINS(obj.said.report.error, "out of memory");
        obj_forget();
        CHECK_EQUAL(faults_live_bytes(), live);
        if (!failed) return;
    }
}

TEST(every_failed_allocation_in_the_obj_reader_is_an_error_and_leaks_nothing) {
    temporary_text("faults/sample.mtl", sample_library);
    temporary_text("faults/maps/a.png", "");
    check_each_allocation_failure(temporary_text("faults/model.obj", sample), 4);

    /* UTF-16, a face too large for the stack, and a library that is found by the model's name. */
    char text[1024] = "usemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf", wide[2048] = "";
    for (int i = 0; i < 70; i++) snprintf(text + strlen(text), 8, " %d", i % 3 + 1);
    for (size_t i = 0; text[i]; i++) wide[2 * i] = text[i];
    check_each_allocation_failure(temporary_file("faults/sample.obj", wide, 2 * strlen(text)), 68);
}

TEST(an_obj_file_cut_at_any_byte_loads_what_is_whole_or_names_a_cause) {
    temporary_text("cut/sample.mtl", sample_library);
    const size_t first_face_end = (size_t)(strstr(sample, "\nusemtl") - sample);
    for (size_t size = 0; size < sizeof sample; size++) {
        check_context("%zu bytes", size);
        if (obj_load_path(temporary_file("cut/model.obj", sample, size))) {
            CHECK(size >= first_face_end && obj_triangle_count() <= 4 && obj_area() >= 4.5 * 0.1 / 2 - 1e-6 &&
                  obj_area() < 20);
        } else {
            CHECK_CONTAINS(obj.said.report.error, "model.obj:");
            CHECK(size < first_face_end || strstr(obj.said.report.error, "face corner '-'"));
        }
    }
}

TEST(a_library_cut_at_any_byte_leaves_the_geometry_whole) {
    const char *path = temporary_text("cut/model.obj", sample);
    for (size_t size = 0; size < sizeof sample_library; size++) {
        check_context("%zu bytes", size);
        temporary_file("cut/sample.mtl", sample_library, size);
        CHECK(obj_load_path(path) && obj_triangle_count() == 4);
    }
}

static bool load_within(const char *text, ObjLimits limits) {
    obj_forget();
    return obj_read_within(&obj.read, temporary_text("limits/model.obj", text), &limits, test_report_start(&obj.said));
}

TEST(a_file_at_a_limit_loads_and_one_past_it_is_refused_by_name) {
    const ObjLimits tight = {{1 << 20, 100}, .elements = 3, .triangles = 3, .face_corners = 4, .materials = 1};
    static const char at_limits[] =
        THREE_VERTICES "vt 0\nvt 0\nvt 0\nvn 0 0 1\nvn 0 0 1\nvn 0 0 1\nmtllib a\nusemtl a\nf 1 2 3 1\nf 1 2 3\n";
    static const char *const cases[][2] = {{"v 0 0 0", "more vertices than the limit of 3"},
                                           {"vt 0 0", "more texture coordinates than the limit of 3"},
                                           {"vn 0 0 1", "more normals than the limit of 3"},
                                           {"f 1 2 3", "more triangles than the limit of 3"},
                                           {"f 1 2 3 1 2", "the face has more corners than the limit of 4"},
                                           {"usemtl b", "more materials than the limit of 1"},
                                           {"mtllib b", "more material libraries than the limit of 1"}};
    temporary_text("limits/a", "newmtl a\nnewmtl b\n");
    CHECK(load_within(at_limits, tight));
    CHECK_CONTAINS(obj.said.warnings, "a:2: more materials than the limit of 1");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char text[256];
        snprintf(text, sizeof text, "%s%s", at_limits, cases[i][0]);
        CHECK(!load_within(text, tight));
        CHECK_CONTAINS(obj.said.report.error, "model.obj:14: ");
        CHECK_CONTAINS(obj.said.report.error, cases[i][1]);
    }

    static char endless[1 << 18] = "\n";
    memset(endless + 1, '#', sizeof endless - 2);
    CHECK(!load_within(endless, tight));
    CHECK_CONTAINS(obj.said.report.error, "model.obj:2: the line is longer than the limit of 100 bytes");
}

TEST(a_file_past_the_size_limit_is_refused_unread) {
    const char *path = temporary_text("limits/sparse.obj", THREE_VERTICES "f 1 2 3\n");
    REQUIRE(lengthen_sparsely(path, obj_default_limits.text.file_bytes + 1));
    CHECK(!obj_load_path(path));
    CHECK_CONTAINS(obj.said.report.error, "sparse.obj: is too large: 17179869185 bytes");
}

typedef struct progress_record {
    size_t calls;
    double latest;
} progress_record;

static void record_progress(void *user, const char *stage, double fraction) {
    progress_record *record = user;
    if (strcmp(stage, "reading") != 0) return;
    CHECK(fraction >= record->latest && fraction <= 1);
    *record = (progress_record){record->calls + 1, fraction};
}

TEST(progress_rises_to_one_while_a_long_file_is_read) {
    static char text[300000] = THREE_VERTICES "f 1 2 3";
    memset(text + strlen(text), '\n', sizeof text - strlen(text) - 1);
    progress_record record = {0, 0};
    Report report = {.on_progress = record_progress, .user = &record};
    obj_forget();
    CHECK(model_read(&obj.read, temporary_text("obj/long.obj", text), &report) && record.calls >= 3 &&
          record.latest == 1);
    obj_forget();
}
