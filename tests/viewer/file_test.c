#include "base/file.h"
#include "base/memory.h"
#include "faults.h"
#include "import/text/path.h"
#include "obj_support.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static bool holds_text(const char *path, const char *text) {
    uint8_t *bytes = NULL;
    size_t size = 0;
    Report report = {0};
    const bool same =
        file_read(&bytes, &size, path, 100, &report) && size == strlen(text) && strcmp((char *)bytes, text) == 0;
    memory_free(bytes);
    return same;
}

static bool write_text(const char *path, const char *text, FileExisting existing) {
    return file_write(path, text, strlen(text), existing, test_report_start(&obj.said));
}

TEST(only_regular_files_within_the_limit_are_read) {
    const char *pipe_path = temporary_path("files/pipe"), *text = temporary_text("files/text", "12345");
    REQUIRE(mkfifo(pipe_path, 0600) == 0);
    const char *const cases[][2] = {{pipe_path, "is a pipe, socket or device"},
                                    {temporary_path("files"), "is a folder"},
                                    {temporary_path("files/none"), "cannot open: No such file"},
                                    {text, "is too large: 5 bytes, and the limit is 4"}};
    uint8_t *bytes = NULL;
    size_t size = 0;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        CHECK(!file_read(&bytes, &size, cases[i][0], 4, test_report_start(&obj.said)) && !bytes);
        CHECK_CONTAINS(obj.said.report.error, cases[i][1]);
    }
    faults_arm(0);
    CHECK(!file_read(&bytes, &size, text, 5, test_report_start(&obj.said)));
    CHECK(faults_disarm() && holds_text(text, "12345"));
}

TEST(a_file_is_replaced_with_its_permissions_unless_it_is_to_be_kept) {
    const char *path = temporary_path("files/picture");
    REQUIRE(write_text(path, "first", FILE_KEEP) && chmod(path, 0640) == 0);
    CHECK(!write_text(path, "second", FILE_KEEP) && errno == EEXIST && holds_text(path, "first"));
    struct stat status;
    CHECK(write_text(path, "3rd", FILE_REPLACE) && holds_text(path, "3rd") && stat(path, &status) == 0 &&
          (status.st_mode & 0777) == 0640);
}

TEST(a_write_that_fails_midway_leaves_the_old_file_and_nothing_else) {
    const char *path = temporary_text("full/picture", "old"), *fresh = temporary_path("full/fresh");
    struct rlimit usual;
    REQUIRE(getrlimit(RLIMIT_FSIZE, &usual) == 0);
    void (*const handler)(int) = signal(SIGXFSZ, SIG_IGN);
    REQUIRE(setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max}) == 0);
    const bool written = write_text(fresh, "too long", FILE_KEEP) || write_text(path, "too long", FILE_REPLACE);
    CHECK(setrlimit(RLIMIT_FSIZE, &usual) == 0 && signal(SIGXFSZ, handler) != SIG_ERR);
    CHECK(!written && holds_text(path, "old"));
    CHECK_CONTAINS(obj.said.report.error, "picture: cannot write: File too large");
    CHECK(unlink(path) == 0 && rmdir(temporary_path("full")) == 0);
    CHECK(!write_text(path, "new", FILE_REPLACE));
    CHECK_CONTAINS(obj.said.report.error, "cannot write: No such file");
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

static bool finds(const char *name, const char *expected) {
    char *found = path_find(temporary_path("paths/scene/model.mtl"), name);
    check_context("%s gave %s", name, found);
    const bool same = strcmp(found, temporary_path(expected)) == 0;
    memory_free(found);
    return same;
}

TEST(a_path_is_found_despite_backslashes_case_quotes_encoding_and_foreign_folders) {
    static const char *const cases[][2] = {{"Maps\\Old Wood.png", "paths/scene/Maps/Old Wood.png"},
                                           {"\"maps\\\\OLD WOOD.PNG\"", "paths/scene/Maps/Old Wood.png"},
                                           {"C:\\Users\\a\\maps\\old wood.png", "paths/scene/Maps/Old Wood.png"},
                                           {"'/home/nobody/brick.png'", "paths/scene/brick.png"},
                                           {"..\\..\\gone\\Brick.png", "paths/scene/brick.png"},
                                           {"../shared.png", "paths/scene/../shared.png"},
                                           {"D:/art/tile.png", "paths/scene/Textures/tile.png"},
                                           {"CAF\xc9.png", "paths/scene/caf\xc3\xa9.png"},
                                           {"\xd0\x81\xd0\x96.png", "paths/scene/\xd1\x91\xd0\xb6.png"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        temporary_text(cases[i][1], "");
        CHECK(finds(cases[i][0], cases[i][1]));
    }
    CHECK(finds(temporary_text("paths/elsewhere/brick.png", ""), "paths/elsewhere/brick.png"));
}

TEST(the_exact_name_wins_and_only_regular_files_count) {
    temporary_text("paths/scene/SKY.png", "");
    temporary_text("paths/scene/sky.png", "");
    CHECK(finds("sky.png", "paths/scene/sky.png") && finds("SKY.png", "paths/scene/SKY.png") &&
          finds("Sky.png", "paths/scene/SKY.png"));
    temporary_text("paths/scene/old/sky.png/inside", "");
    CHECK(finds("old/sky.png", "paths/scene/sky.png"));
}

TEST(a_file_that_is_nowhere_is_expected_beside_its_referrer) {
    CHECK(finds("sub\\none.png", "paths/scene/sub/none.png") && finds("C:\\a\\none.png", "paths/scene/none.png"));
    static char endless[6000];
    memset(endless, 'a', sizeof endless - 1);
    char *found = path_find("folder/model.mtl", endless);
    CHECK(found && !file_is_regular(found));
    memory_free(found);
}

TEST(a_file_of_another_kind_is_refused_with_advice) {
    static const char *const cases[][2] = {{"kinds/a.MTL", "open the .obj file"},
                                           {"kinds/a.obj.gz", "unpack it"},
                                           {"kinds/a.blend", "export it"},
                                           {"kinds/a.objx", "must end in .obj"},
                                           {"kinds/a.obj/b", "must end in .obj"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        CHECK(!obj_load_path(temporary_text(cases[i][0], THREE_VERTICES "f 1 2 3\n")));
        CHECK_CONTAINS(obj.said.report.error, cases[i][1]);
    }
    CHECK(!obj_load_path(temporary_path("kinds")));
    CHECK_CONTAINS(obj.said.report.error, "is a folder");
}
