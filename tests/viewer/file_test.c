#include "faults.h"
#include "file_support.h"

TEST(only_regular_files_within_the_limit_are_read) {
    const char *text = temporary_text("files/text", "12345");
    const char *const cases[][2] = {{ON_WINDOWS ? "NUL" : "/dev/null", "is a pipe, socket or device"},
                                    {temporary_path("files"), "is a folder"},
                                    {temporary_path("files/none"), "cannot open: No such file"},
                                    {text, "is too large: 5 bytes, and the limit is 4"}};
    uint8_t *bytes = NULL;
    size_t size = 0;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        CHECK(!file_read(&bytes, &size, cases[i][0], 4, test_report_start(&said)) && !bytes);
        CHECK_CONTAINS(said.report.error, cases[i][1]);
    }
    faults_arm(0);
    CHECK(!file_read(&bytes, &size, text, 5, test_report_start(&said)));
    CHECK(faults_disarm() && holds_text(text, "12345"));
}

TEST(a_file_is_replaced_unless_it_is_to_be_kept) {
    const char *path = temporary_path("files/picture");
    REQUIRE(write_text(path, "first\r\n\x1a\n", FILE_KEEP));
    CHECK(!write_text(path, "second", FILE_KEEP) && errno == EEXIST && holds_text(path, "first\r\n\x1a\n"));
    CHECK(write_text(path, "3rd", FILE_REPLACE) && holds_text(path, "3rd"));
    CHECK(remove_entry(path) && !file_exists(path) && write_text(path, "4th", FILE_REPLACE) && holds_text(path, "4th"));
    CHECK(!write_text(temporary_path("files"), "never", FILE_REPLACE) && holds_text(path, "4th"));
}

typedef struct Search {
    const char *name;
    int found, others;
} Search;

static void count_name(void *context, const char *name) {
    Search *search = context;
    search->found += strcmp(name, search->name) == 0;
    search->others += strcmp(name, search->name) != 0 && strcmp(name, ".") != 0 && strcmp(name, "..") != 0;
}

TEST(a_file_is_the_same_by_any_path_even_before_it_exists) {
    const char *path = temporary_text("same/a", "text"), *hard = temporary_path("same/hard");
    const char *fresh = temporary_path("same/new");
    REQUIRE(make_hard_link(path, hard));
    CHECK(file_is_same(path, hard) && file_is_same(path, temporary_path("same/sub/../a")));
    CHECK(!file_is_same(path, temporary_text("same/b", "text")) && !file_is_same(path, fresh));
    CHECK(file_is_same(fresh, temporary_path("same/sub/../new")) && !file_is_same(fresh, temporary_path("same")));
    CHECK(!file_is_same(fresh, temporary_path("same/sub/new")) && !file_is_same(fresh, temporary_path("same/newer")));
    CHECK(file_is_same(fresh, temporary_path("same/NEW")) == ON_WINDOWS);
}

TEST(checking_a_destination_changes_nothing) {
    const char *path = temporary_text("checked/old", "old"), *device = ON_WINDOWS ? "NUL" : "/dev/null";
    Search search = {.name = "old"};
    Report *report = test_report_start(&said);
    CHECK(file_check_writable(path, report) && file_check_writable(temporary_path("checked/new"), report));
    CHECK(file_check_writable(device, report) && file_is_stream(device) && !file_is_stream(path));
    CHECK(folder_list(temporary_path("checked"), count_name, &search) && search.others == 0 && holds_text(path, "old"));
    CHECK(!file_check_writable(temporary_path("checked"), report) && errno == EISDIR);
    const char *astray = temporary_path("checked/gone/new");
    CHECK(remove_entry(temporary_path("checked/gone")) && !file_check_writable(astray, report) && errno == ENOENT);
}

TEST(a_name_outside_ascii_is_written_read_and_listed_as_it_is) {
    Search search = {.name = "\xd0\x96 \xe6\x9c\xa8 \xf0\x9f\x8c\x8d.png"};
    const char *path = temporary_text("\xce\xa9/\xd0\x96 \xe6\x9c\xa8 \xf0\x9f\x8c\x8d.png", "old");
    CHECK(write_text(path, "new", FILE_REPLACE) && holds_text(path, "new") && file_is_regular(path));
    CHECK(folder_list(temporary_path("\xce\xa9"), count_name, &search) && search.found == 1 && search.others == 0);
    CHECK(!folder_list(temporary_path("no folder"), count_name, &search));
}

TEST(a_path_may_be_longer_than_260_characters) {
    char name[512] = "";
    for (size_t i = 0; i < 500; i++) name[i] = i % 100 == 50 ? '/' : 'a';
    const char *path = temporary_text(name, "old");
    CHECK(write_text(path, "far", FILE_REPLACE) && holds_text(path, "far") && file_stamp(path).size == 3);
}

TEST(a_stamp_tells_of_a_file_that_was_replaced_or_is_gone) {
    const FileTime before = file_time_now(), second = 1000000;
    const char *path = temporary_text("files/stamped", "a"), *other = temporary_text("files/other", "bc");
    const FileStamp first = file_stamp(path);
    CHECK(first.size == 1 && first.changed > before - 2 * second && first.changed < file_time_now() + 2 * second);
    REQUIRE(rename_over(other, path));
    CHECK(file_stamp(path).size == 2 && file_stamp(path).identity != first.identity);
    const FileStamp gone = file_stamp(other);
    CHECK(gone.changed == 0 && gone.size == 0 && gone.identity == 0);
}

TEST(a_stream_can_be_moved_past_4_gib) {
    FILE *stream = file_open(temporary_text("files/short", "abcdef"), NULL, test_report_start(&said));
    REQUIRE(stream != NULL);
    CHECK(file_seek(stream, ((uint64_t)1 << 32) + 2) && fgetc(stream) == EOF);
    CHECK(file_seek(stream, 2) && fgetc(stream) == 'c' && fclose(stream) == 0);
}

TEST(a_name_and_its_extension_follow_the_last_separator) {
    CHECK(strcmp(path_name("a.b/c/d.tar.GZ"), "d.tar.GZ") == 0 && strcmp(path_name("a/"), "") == 0);
    CHECK(strcmp(path_name("a\\b"), ON_WINDOWS ? "b" : "a\\b") == 0 && strcmp(path_extension("a.b/c"), "") == 0);
    CHECK(path_has_extension("d.tar.GZ", "gz") && !path_has_extension("d.gzip", "gz") &&
          !path_has_extension("d.g", "gz"));
}
