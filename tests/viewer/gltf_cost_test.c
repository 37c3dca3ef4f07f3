/* Small glTF files that stand for a great deal: each is read or refused in little memory. */
#include "faults.h"
#include "viewer/import_support.h"

enum { VERTICES = 30000, MEGABYTE = 1 << 20 };

static char text[MEGABYTE];
static size_t text_size;

/* Appends `count` times, with commas between. Each %d is the number of the round. */
static void repeat(int count, const char *piece) {
    for (int i = 0; i < count; i++) {
        if (i > 0) text[text_size++] = ',';
        for (const char *at = piece; *at; at++) {
            if (*at == '%') text_size += (size_t)sprintf(text + text_size, "%d", i);
            at += *at == '%' ? 2 : 0;
            text[text_size++] = (char)(*at == '\'' ? '"' : *at);
        }
    }
}

static void list(const char *before, int count, const char *piece, const char *after) {
    repeat(1, before);
    repeat(count, piece);
    repeat(1, after);
}

/* Accessor 0 has 10,000 triangles at the origin, but for vertex 1 at (1, 0, 0). Accessor 1 has three of its vertices.
 * Accessors 2 and 3 have no data. The list of accessors is left open. */
static void begin(void) {
    static const float positions[VERTICES][3] = {[1] = {1, 0, 0}};
    temporary_file("cost.bin", positions, sizeof positions);
    text_size = 0;
    repeat(
        1,
        "{'asset':{'version':'2.0'},'buffers':[{'uri':'cost.bin'},{'uri':'cost.bin'}],"
        "'bufferViews':[{'buffer':0,'byteLength':360000},{'buffer':1,'byteLength':360000}],'accessors':["
        "{'bufferView':0,'componentType':5126,'count':30000,'type':'VEC3'},"
        "{'bufferView':1,'componentType':5126,'count':3,'type':'VEC3'},"
        "{'componentType':5125,'count':3000000,'type':'SCALAR'},{'componentType':5126,'count':3000000,'type':'VEC3'}");
}

static bool finish(size_t most_megabytes) {
    repeat(1, "}");
    model_free(&loaded);
    const size_t live = faults_live_bytes();
    faults_take_peak_bytes();
    const bool imported = import_path(temporary_file("cost.gltf", text, text_size));
    CHECK(faults_take_peak_bytes() - live < most_megabytes * MEGABYTE);
    return imported;
}

#define LARGE "{'attributes':{'POSITION':0}"
#define SMALL "{'attributes':{'POSITION':1}"
#define ONE_NODE "'nodes':[{'mesh':0}]"

/* Each replaces element 0 with (1, 0, 0). */
#define SPARSE(count)                                                                                                  \
    "{'componentType':5126,'count':" #count ",'type':'VEC3','sparse':{'count':1,"                                      \
    "'indices':{'bufferView':0,'componentType':5125},'values':{'bufferView':0,'byteOffset':12}}}"

TEST(sparse_morph_targets_cost_only_their_own_values) {
    begin();
    list(",", 504, SPARSE(30000), "],");
    list("'meshes':[{'weights':[0,0,0,0,", 500, "0.25", "],");
    list("'primitives':[" LARGE ",'targets':[", 504, "{'POSITION':%d}", "]}]}]," ONE_NODE);
    REQUIRE(finish(4));
    CHECK(loaded.meshes[0].positions[0].x == 125 && loaded.meshes[0].positions[1].x == 1);
}

TEST(gltf_counts_without_data_are_refused_with_the_limit) {
    const char *const files[] = {
        "],'meshes':[{'primitives':[" SMALL ",'indices':2}]}]," ONE_NODE,
        "," SPARSE(3000000) "],'meshes':[{'primitives':[{'attributes':{'POSITION':4}}]}]," ONE_NODE,
        "],'meshes':[{'primitives':[" SMALL
        "}]}],'nodes':[{'mesh':0,'extensions':{'EXT_mesh_gpu_instancing':{'attributes':{'SCALE':3}}}}]"};
    for (size_t i = 0; i < COUNT(files); i++) {
        begin();
        repeat(1, files[i]);
        check_refused(finish(2), "it counts 3000000 elements, but has no data for them, and the limit");
    }
    begin();
    repeat(1, "," SPARSE(500000000) "],'meshes':[{'primitives':[{'attributes':{'POSITION':1,'NORMAL':4}}]}]," ONE_NODE);
    CHECK(finish(2) && !loaded.meshes[0].normals);
}

TEST(what_a_gltf_file_repeats_in_the_same_pose_is_read_once) {
    begin();
    list("],'meshes':[", 100, "{'name':'%d','primitives':[" LARGE "}," LARGE "}," SMALL "}]}", "],");
    list("'nodes':[", 100, "{'mesh':%d,'weights':[%d]}", "]");
    REQUIRE(finish(4));
    CHECK(loaded.mesh_count == 2 && loaded.placement_count == 300 && loaded.file_count == 2);

    begin();
    list("],'meshes':[{'primitives':[" LARGE ",'targets':[{'POSITION':0}]}]}],'nodes':[", 100,
         "{'mesh':0,'weights':[1]},{'mesh':0,'weights':[2]}", "]");
    REQUIRE(finish(4) && loaded.mesh_count == 2 && loaded.placement_count == 200);
    CHECK(placed_corner(198, 1).x == 2 && placed_corner(199, 1).x == 3);
}

TEST(a_gltf_file_past_a_limit_is_refused_before_its_meshes_are_read) {
    begin();
    list("],'meshes':[{'primitives':[" LARGE ",'targets':[{'POSITION':0}]}]}],'nodes':[", 1100,
         "{'mesh':0,'weights':[%d]}", "]");
    check_refused(finish(4), "more triangles without data of their own than the limit of 10000000");

    begin();
    list("],'meshes':[{'primitives':[", 3200, SMALL "}", "]}],");
    list("'nodes':[", 3200, "{'mesh':0}", "]");
    check_refused(finish(4), "more placed meshes than the limit of 10000000");

    begin();
    list("],'meshes':[{'primitives':[", 1000, SMALL "}", "]}],");
    list("'nodes':[{'mesh':0},{'children':[", 1002, "0", "]}]");
    check_refused(finish(4), "more meshes placed again by nodes with several parents than the limit of 1000000");
}
