/* Permissions, links, named pipes and limits, as POSIX has them. */
#include "child_support.h"
#include "file_support.h"
#include "import/assimp/isolated.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

TEST(a_named_pipe_is_refused_without_waiting_for_a_writer) {
    const char *path = temporary_path("files/pipe");
    REQUIRE(mkfifo(path, 0600) == 0);
    CHECK(!file_open(path, NULL, test_report_start(&said)));
    CHECK_CONTAINS(said.report.error, "is a pipe, socket or device");
}

TEST(a_file_that_is_replaced_keeps_its_permissions) {
    const char *path = temporary_text("files/private", "old");
    struct stat status;
    REQUIRE(chmod(path, 0640) == 0 && write_text(path, "new", FILE_REPLACE));
    CHECK(stat(path, &status) == 0 && (status.st_mode & 0777) == 0640);
}

TEST(a_write_that_fails_midway_leaves_the_old_file_and_nothing_else) {
    const char *path = temporary_text("full/picture", "old"), *fresh = temporary_path("full/fresh");
    struct rlimit usual;
    REQUIRE(getrlimit(RLIMIT_FSIZE, &usual) == 0);
    REQUIRE(setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max}) == 0);
    const bool written = write_text(fresh, "too long", FILE_KEEP) || write_text(path, "too long", FILE_REPLACE);
    CHECK(setrlimit(RLIMIT_FSIZE, &usual) == 0);
    CHECK(!written && holds_text(path, "old"));
    CHECK_CONTAINS(said.report.error, "picture: cannot write: File too large");
    CHECK(unlink(path) == 0 && rmdir(temporary_path("full")) == 0);
    CHECK(!write_text(path, "new", FILE_REPLACE));
    CHECK_CONTAINS(said.report.error, "cannot write: No such file");
}

TEST(writing_through_a_link_keeps_the_link) {
    const char *link_path = temporary_path("links/latest"), *target = temporary_path("links/shots/a"),
               *loop = temporary_path("links/loop");
    REQUIRE(symlink("shots/a", link_path) == 0 && symlink(loop, loop) == 0);
    CHECK(write_text(link_path, "made", FILE_REPLACE) && holds_text(target, "made"));
    CHECK(write_text(link_path, "replaced", FILE_REPLACE) && holds_text(target, "replaced"));
    CHECK(!write_text(loop, "never", FILE_REPLACE) && errno == ELOOP);
}

TEST(pipes_and_open_streams_are_written_in_place) {
    const char *paths[] = {temporary_path("streams/pipe"), temporary_text("streams/redirected", "")};
    REQUIRE(mkfifo(paths[0], 0600) == 0);
    for (size_t i = 0; i < 2; i++) {
        const int reader = open(paths[i], O_RDONLY | O_NONBLOCK);
        char stream_path[32], received[8] = "";
        snprintf(stream_path, sizeof stream_path, "/dev/fd/%d", reader);
        CHECK(write_text(i == 0 ? paths[i] : stream_path, "image", FILE_REPLACE));
        CHECK(read(reader, received, sizeof received - 1) == 5 && strcmp(received, "image") == 0 && close(reader) == 0);
    }
}

/* Root may write anywhere, so it stands back for a moment. */
TEST(a_destination_without_permission_is_found_beforehand) {
    const char *locked = temporary_text("rights/open/locked", "old"),
               *inside = temporary_text("rights/shut/free", "old");
    const char *fresh = temporary_path("rights/open/new"), *shut = temporary_path("rights/shut");
    const uid_t user = geteuid(), nobody = 65534;
    REQUIRE(chmod(temporary_path("."), 0711) == 0 && chmod(temporary_path("rights"), 0711) == 0);
    REQUIRE(chmod(temporary_path("rights/open"), 0777) == 0 && chmod(locked, 0444) == 0);
    REQUIRE(chmod(inside, 0666) == 0 && chmod(shut, 0555) == 0);
    REQUIRE(user != 0 || seteuid(nobody) == 0);
    Report *report = test_report_start(&said);
    CHECK(file_check_writable(fresh, report));
    CHECK(!file_check_writable(locked, report) && errno == EACCES);
    CHECK(!file_check_writable(inside, report) && errno == EACCES);
    CHECK(seteuid(user) == 0 && chmod(shut, 0755) == 0);
}

TEST(a_process_that_cannot_be_started_is_an_error) {
    struct rlimit limit;
    Model model = {0};
    REQUIRE(getrlimit(RLIMIT_NOFILE, &limit) == 0 &&
            setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, limit.rlim_max}) == 0);
    const bool received = isolated_read(&model, READS_A_TRIANGLE, 1, test_report_start(&said));
    CHECK(setrlimit(RLIMIT_NOFILE, &limit) == 0 && !received);
    CHECK_CONTAINS(said.report.error, "cannot start a process to read it: Too many open files");
}
