/* The names of nodes, meshes, objects, groups and solids, from a file to the triangle that a ray meets. */
#include "import/formats.h"
#include "scene/pick.h"
#include "viewer/import_support.h"

static Scene scene;

static bool build(bool imported, SceneOptions options) {
    scene_free(&scene);
    CHECK_CONTAINS("", said.report.error);
    return imported && scene_build(&scene, &loaded, &options, &(Report){0});
}

/* Of the surface at x and y, seen from +Z; that of the high mesh if there is one. */
static void check_names(float x, float y, const char *expected) {
    const bool is_high = scene.high_count > 0;
    Pick pick = {0};
    Picker picker = {0};
    const lk_vec3 eye = {x - (float)loaded.origin.x, y - (float)loaded.origin.y, 100};
    CHECK(picker_cast(&pick, &picker, is_high ? scene.high_meshes : scene.meshes,
                      is_high ? scene.high_count : scene.mesh_count, &loaded,
                      lk_ray_make(eye, lk_vec3_make(0, 0, -1))));
    picker_free(&picker);
    check_context("at %g %g", (double)x, (double)y);
    REQUIRE(pick.mesh);
    char text[512];
    names_describe(text, sizeof text, is_high ? &scene.high_names : &loaded.names,
                   scene_mesh_names_at(pick.mesh, pick.hit.triangle, pick.placement));
    CHECK_CONTAINS(text, expected);
    CHECK_CONTAINS(expected, text);
}

/* ---------- OBJ and STL ---------- */

/* Square i lies from 2i to 2i + 1 along x, and follows statements[i]. Those with an even number have UVs. */
static const char *obj_squares(const char *const *statements, size_t count) {
    char text[SAMPLE_SIZE] = "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n";
    for (size_t i = 0; i < count; i++)
        snprintf(strchr(text, 0), 400, "%s\nv %zu 0 0\nv %zu 0 0\nv %zu 1 0\nv %zu 1 0\nf %s\n", statements[i], 2 * i,
                 2 * i + 1, 2 * i + 1, 2 * i, i % 2 ? "-4 -3 -2 -1" : "-4/1 -3/2 -2/3 -1/4");
    return temporary_text("names/squares.obj", text);
}

/* Near each corner, so that the first and the last triangle are met. */
static void check_square(size_t number, const char *expected) {
    for (int corner = 0; corner < 4; corner++)
        check_names(2 * (float)number + (corner % 2 ? 0.98f : 0.03f), corner / 2 ? 0.99f : 0.04f, expected);
}

static const char *const statements[] = {"",
                                         "o Lid  # a comment",
                                         "g left hinge",
                                         "usemtl metal",
                                         "O Box #25",
                                         "g early\no Caf\xe9",
                                         "g # none",
                                         "o\ng alone\nv nan 0 0\nf -1 1 2\nf 1 2 -1",
                                         "g lost\nf 1 2 29\ng\no Lid"};
static const char *const square_names[] = {"",
                                           "object \"Lid\"",
                                           "object \"Lid\", group \"left hinge\"",
                                           "object \"Lid\", group \"left hinge\"",
                                           "object \"Box #25\"",
                                           "object \"Caf\xc3\xa9\", group \"early\"",
                                           "object \"Caf\xc3\xa9\"",
                                           "group \"alone\"",
                                           "object \"Lid\""};

TEST(obj_objects_and_groups_outlast_materials_dropped_triangles_new_normals_and_refinement) {
    for (int refinement = 0; refinement < 3; refinement++) {
        REQUIRE(
            build(import_path(obj_squares(statements, COUNT(statements))), (SceneOptions){.refinement = refinement}));
        CHECK_EQUAL(scene.mesh_count, 4);
        for (size_t i = 0; i < COUNT(statements); i++) check_square(i, square_names[i]);
    }
    scene_free(&scene);
    check_each_allocation_failure(obj_squares(statements, COUNT(statements)));
}

TEST(a_name_that_is_repeated_before_every_face_is_kept_once_and_makes_one_part) {
    REQUIRE(
        import_text("names/again.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\ng a\nf 1 2 3\ng a\ns 1\nf 1 2 3\ng a\nf 1 2 3\n"));
    CHECK(loaded.names.size == sizeof "a" && loaded.meshes[0].part_count == 1);
    CHECK_EQUAL(loaded.meshes[0].parts[0].triangle_count, 3);
}

TEST(the_high_mesh_keeps_its_own_names_after_its_model_is_freed) {
    REQUIRE(build(import_text("names/card.stl", stl_card), (SceneOptions){0}));
    Model high = {0};
    REQUIRE(model_read(&high, obj_squares(statements, COUNT(statements)), &(Report){0}));
    CHECK(scene_add_high(&scene, loaded.origin, 0, &high, &(Report){0}));
    model_free(&high);
    CHECK_EQUAL(scene.high_count, 2);
    for (size_t i = 0; i < COUNT(statements); i++) check_square(i, square_names[i]);
    scene_free(&scene);
}

#define FACET(x)                                                                                                       \
    "facet normal 0 0 1 outer loop vertex " #x " 0 0 vertex " #x ".9 0 0 vertex " #x " 1 0 endloop endfacet\n"

TEST(each_solid_of_a_text_stl_has_its_own_name) {
    const char *path = temporary_text("names/solids.stl",
                                      "solid  left wing \r\n" FACET(0)
                                          FACET(1) "endsolid other\nsolid empty\nendsolid\n"
                                                   "solid\n" FACET(2) "endsolid\nSOLID \xe9 " FACET(3) "endsolid\n");
    REQUIRE(build(import_path(path), (SceneOptions){0}));
    check_names(0.1f, 0.1f, "solid \"left wing\"");
    check_names(1.1f, 0.1f, "solid \"left wing\"");
    check_names(2.1f, 0.1f, "");
    check_names(3.1f, 0.1f, "solid \"\xc3\xa9\"");
    scene_free(&scene);
    check_each_allocation_failure(path);
}

TEST(a_mesh_from_a_format_without_names_is_one_part) {
    REQUIRE(build(import_text("names/card.ply", ply_card), (SceneOptions){.refinement = 1}));
    REQUIRE(scene.meshes[0].part_count == 1);
    const Part expected = {.triangle_count = 8, .placement_count = 1};
    CHECK(memcmp(scene.meshes[0].parts, &expected, sizeof expected) == 0);
    scene_free(&scene);
}

/* ---------- glTF ---------- */

/* Ends the card's mesh, and adds one more with the same primitive, or with these attributes. */
#define NEXT_MESH(name, attributes)                                                                                    \
    "]},{'name':'" name "','primitives':[{'attributes':{'POSITION':" attributes "},'indices':9,'material':0}"
#define LIKE_THE_CARD "0,'NORMAL':1,'TEXCOORD_0':2"

TEST(gltf_nodes_keep_their_names_and_those_of_meshes_that_are_shared_or_written_alike) {
    const gltf_card card = {
        .mesh = "'name':'first',",
        .primitives = NEXT_MESH("twin", LIKE_THE_CARD),
        .nodes = "{'name':'root','children':[1,2,3]},{'name':'a\\n\\u00e9','mesh':0},"
                 "{'name':'b','mesh':1,'translation':[3,0,0]},{'name':7,'mesh':0,'translation':[6,0,0]}"};
    REQUIRE(build(import_gltf(card), (SceneOptions){0}));
    CHECK(loaded.mesh_count == 1 && scene.mesh_count == 1);
    check_names(0, 0.5f, "node \"a\n\xc3\xa9\", mesh \"first\"");
    check_names(3, 0.5f, "node \"b\", mesh \"twin\"");
    check_names(6, 0.5f, "node \"root\", mesh \"first\"");
    scene_free(&scene);
    check_each_allocation_failure(write_gltf_card(card));
}

/* Its second mesh is the card, three units higher. */
static const float raised[] = {-1, 2, 0, 1, 2, 0, 1, 4, 0, -1, 4, 0, /* instances */ 0, 0, 0, 3, 0, 0};
#define RAISED_CARD(...)                                                                                               \
    (gltf_card) {                                                                                                      \
        DATA(raised), .primitives = NEXT_MESH("upper", "11,'NORMAL':1,'TEXCOORD_0':2"),                                \
                      .accessors = ACCESSOR(0, 5126, 4, VEC3, "") ACCESSOR(48, 5126, 2, VEC3, ""), __VA_ARGS__         \
    }
#define TWO_INSTANCES "'extensions':{'EXT_mesh_gpu_instancing':{'attributes':{'TRANSLATION':12}}}"

TEST(meshes_that_are_moved_into_place_and_joined_keep_their_names) {
    const gltf_card card = RAISED_CARD(.nodes = "{'children':[1,2]},{'name':'a','mesh':0,'translation':[5,0,0]},"
                                                "{'name':'b','mesh':1,'scale':[-1,1,1]}");
    REQUIRE(build(import_gltf(card), (SceneOptions){.refinement = 1}));
    CHECK(scene.mesh_count == 1 && scene.meshes[0].placement_count == 1);
    check_names(5, 0.5f, "node \"a\"");
    check_names(0, 3.5f, "node \"b\", mesh \"upper\"");
    scene_free(&scene);
}

TEST(meshes_that_are_joined_because_they_stand_in_the_same_places_keep_the_names_of_each_place) {
    const gltf_card card =
        RAISED_CARD(.nodes = "{'children':[1,2,3,4,5]},{'name':'a','mesh':0},{'name':'row','mesh':1," TWO_INSTANCES "},"
                             "{'name':'b','mesh':0,'translation':[3,0,0]},{'mesh':0,'translation':[6,0,0]},"
                             "{'name':'c','mesh':1,'translation':[6,0,0]}");
    REQUIRE(build(import_gltf(card), (SceneOptions){0}));
    CHECK(scene.mesh_count == 1 && scene.meshes[0].placement_count == 3 && scene.meshes[0].part_count == 5);
    check_names(0, 0.5f, "node \"a\"");
    check_names(3, 0.5f, "node \"b\"");
    check_names(6, 0.5f, "");
    check_names(0, 3.5f, "node \"row\", mesh \"upper\"");
    check_names(3, 3.5f, "node \"row\", mesh \"upper\"");
    check_names(6, 3.5f, "node \"c\", mesh \"upper\"");
    scene_free(&scene);
}

TEST(a_primitive_that_is_listed_twice_and_a_node_with_two_parents_are_named_in_every_place) {
    const gltf_card card = {.mesh = "'name':'m',",
                            .primitives = ",{'attributes':{'POSITION':" LIKE_THE_CARD "},'indices':9,'material':0}",
                            .nodes =
                                "{'children':[1,2,3]},{'name':'n','mesh':0},{'children':[1],'translation':[3,0,0]},"
                                "{'name':'o','mesh':0,'translation':[6,0,0]}"};
    REQUIRE(build(import_gltf(card), (SceneOptions){0}));
    CHECK(loaded.placement_count == 6 && loaded.names.size == 3 * sizeof "m");
    check_names(0, 0.5f, "node \"n\", mesh \"m\"");
    check_names(3, 0.5f, "node \"n\", mesh \"m\"");
    check_names(6, 0.5f, "node \"o\", mesh \"m\"");
    scene_free(&scene);
}

TEST(a_very_long_name_is_cut) {
    char name[2 * LONGEST_NAME] = "", text[3 * LONGEST_NAME];
    memset(name, 'x', sizeof name - 1);
    snprintf(text, sizeof text, "{'mesh':0,'name':'%s'}", name);
    REQUIRE(import_gltf((gltf_card){.nodes = text}));
    CHECK_EQUAL(strlen(names_text(&loaded.names, loaded.meshes[0].parts[0].names.outer)), LONGEST_NAME);
    snprintf(text, sizeof text, "o %s\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", name);
    REQUIRE(import_text("names/long.obj", text));
    CHECK_EQUAL(strlen(names_text(&loaded.names, loaded.meshes[0].parts[0].names.outer)), LONGEST_NAME);
}

/* ---------- Through Assimp: model_read runs it in a child process ---------- */

static bool import_in_child(const char *name, const char *text) {
    model_free(&loaded);
    return model_read(&loaded, temporary_text(name, text), test_report_start(&said));
}

#define MODEL(id, name, x, more)                                                                                       \
    "Model: " #id ", \"Model::" name "\", \"Mesh\" {\nProperties70: {\n"                                               \
    "P: \"Lcl Translation\", \"Lcl Translation\", \"\", \"A\"," #x ",0,0\n" more "}\n}\n"

ASSIMP_TEST(fbx_nodes_keep_their_names_when_two_are_alike_or_have_pivots) {
    char text[SAMPLE_SIZE];
    snprintf(
        text, sizeof text, "%s",
        edited(edited(fbx_card, "}\nConnections: {\n",
                      MODEL(6, "card", 3, "") MODEL(
                          7, "rig:door", 5,
                          "P: \"GeometricTranslation\", \"Vector3D\", \"Vector\", \"\",1,0,0\n") "}\nConnections: {\n"),
               "C: \"OO\",1,2\n", "C: \"OO\",1,2\nC: \"OO\",6,0\nC: \"OO\",1,6\nC: \"OO\",7,0\nC: \"OO\",1,7\n"));
    REQUIRE(
        build(import_in_child("names/a.fbx", edited(text, "Geometry::card", "Geometry::shape")), (SceneOptions){0}));
    check_names(0, 0.5f, "node \"card\", mesh \"shape\"");
    check_names(3, 0.5f, "node \"card\", mesh \"shape\"");
    check_names(6, 0.5f, "node \"rig:door\", mesh \"shape\"");
    REQUIRE(build(import_text("names/a.fbx", edited(text, "Geometry::card", "Geometry::")), (SceneOptions){0}));
    check_names(6, 0.5f, "node \"rig:door\"");
    scene_free(&scene);
}

#define DAE_AT(x) "<translate>" #x " 0 0</translate>"
#define DAE_CARD "<instance_geometry url='#g'/>"

ASSIMP_TEST(collada_nodes_and_geometries_go_by_their_names_and_else_by_their_ids) {
    char text[SAMPLE_SIZE];
    snprintf(text, sizeof text, "%s",
             edited(collada_card, "<library_visual_scenes><visual_scene id='w'>",
                    "<library_nodes><node id='part' name='bolt'>" DAE_AT(3) DAE_CARD "<node name='nut'>" DAE_AT(3)
                        DAE_CARD "</node></node></library_nodes>"
                                 "<library_visual_scenes><visual_scene id='w' name='Scene'><node/><node name='empty'/>"
                                 "<node id='Cube_001' name='Cube.001'>" DAE_AT(3) DAE_CARD
                    "</node>"
                    "<node name='#1 &lt;R&amp;D&gt; &#233;&#x20ac;'>" DAE_AT(6) DAE_CARD
                    "</node>"
                    "<node id='bare'>" DAE_AT(9) "<instance_node url='#part'/><node>" DAE_CARD "</node></node>"));
    const char *path = temporary_text("names/a.dae", edited(text, "<geometry id='g'", "<geometry id='g' name='Plane'"));
    REQUIRE(build(import_path(path), (SceneOptions){0}));
    check_names(0, 0.5f, "mesh \"Plane\"");
    check_names(3, 0.5f, "node \"Cube.001\", mesh \"Plane\"");
    check_names(6, 0.5f, "node \"#1 <R&D> \xc3\xa9\xe2\x82\xac\", mesh \"Plane\"");
    check_names(9, 0.5f, "node \"bare\", mesh \"Plane\"");
    check_names(12, 0.5f, "node \"bolt\", mesh \"Plane\"");
    check_names(15, 0.5f, "node \"nut\", mesh \"Plane\"");
    REQUIRE(build(import_in_child("names/b.dae", text), (SceneOptions){0}));
    check_names(3, 0.5f, "node \"Cube.001\", mesh \"g\"");
    scene_free(&scene);
    check_each_allocation_failure(path);
}
