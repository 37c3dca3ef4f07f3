#include "base/memory.h"
#include "import/text/finder.h"
#include "obj_support.h"
#include "system_support.h"

#include <stdio.h>

static char *path_find(const char *referrer, const char *name) {
    PathFinder finder = {0};
    char *path = path_finder_find(&finder, referrer, name);
    path_finder_free(&finder);
    return path;
}

static bool finds(const char *name, const char *expected) {
    char *found = path_find(temporary_path("paths/scene/model.mtl"), name);
    check_context("%s gave %s", name, found);
    /* Where the system ignores letter case, a name is found as it is written. */
    const FileStamp stamp = file_stamp(found);
    const bool same = strcmp(found, temporary_path(expected)) == 0 ||
                      (stamp.identity != 0 && stamp.identity == file_stamp(temporary_path(expected)).identity);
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

TEST(the_exact_name_wins) {
    temporary_text("paths/scene/SKY.png", "");
    SKIP_UNLESS(!file_exists(temporary_path("paths/scene/sky.png")), "the file system ignores letter case");
    temporary_text("paths/scene/sky.png", "");
    CHECK(finds("sky.png", "paths/scene/sky.png") && finds("SKY.png", "paths/scene/SKY.png") &&
          finds("Sky.png", "paths/scene/SKY.png"));
}

TEST(only_regular_files_count) {
    temporary_text("paths/scene/sea.png", "");
    temporary_text("paths/scene/old/sea.png/inside", "");
    CHECK(finds("old/sea.png", "paths/scene/sea.png"));
}

/* On POSIX the name with one more slash in front is the same local file, which shows whether it was tried. */
TEST_IF(!ON_WINDOWS, "needs POSIX", a_name_that_starts_like_a_servers_is_looked_for_only_beside_the_model) {
    char name[PATH_SIZE];
    snprintf(name, sizeof name, "/%s", temporary_text("paths/afar/moss.png", ""));
    CHECK(file_is_regular(name) && finds(name, "paths/scene/moss.png"));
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
