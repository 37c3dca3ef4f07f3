/* A file's quads get a quad's tangents, and are still drawn along 0-2.
 *
 * The card's UVs are (0, 0), (1, 0), (2, 3) and (0, 1), so their shorter diagonal is 1-3. Corner 0 then has the dP/du
 * of the triangle 0 1 3 alone, (2, 0), and corner 2 that of 1 2 3, (1.5, -1). Cut along 0-2 first, each would be a mean
 * of (2, 0) and (1, -2). */
#include "scene/scene.h"
#include "viewer/cards.h"
#include "viewer/obj_support.h"

#define CARD_VERTICES "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 2 3\nvt 0 1\n"
#define CARD_FACE "f 1/1 2/2 3/3 4/4\n"

/* Other faces stand apart from the card, at z = 5. */
#define OTHER_VERTICES "v 0 0 5\nv 1 0 5\nv 2 1 5\nv 1 2 5\nv 0 1 5\n"

/* How many triangle corners stand at (x, y, 0). Each must have this tangent. */
static size_t check_corner(const Scene *scene, float x, float y, lk_vec3 tangent) {
    size_t count = 0;
    for (size_t m = 0; m < scene->mesh_count; m++) {
        const lk_mesh *mesh = &scene->meshes[m].triangles;
        for (size_t i = 0; i < mesh->index_count; i++) {
            const lk_vertex *vertex = &mesh->vertices[mesh->indices[i]];
            if (!is_near(vertex->position, x, y, 0)) continue;
            CHECK_NEAR(lk_degrees(lk_vec3_angle(lk_vec3_from_vec4(vertex->tangent), tangent)), 0, 0.02);
            count++;
        }
    }
    return count;
}

static void check_quad(const Model *model) {
    Scene scene;
    Report report = {0};
    REQUIRE(scene_build(&scene, model, &(SceneOptions){0}, &report));
    CHECK_EQUAL(check_corner(&scene, -1, -1, lk_vec3_make(2, 0, 0)), 2);
    CHECK_EQUAL(check_corner(&scene, 1, 1, lk_vec3_make(1.5f, -1, 0)), 2);
    scene_free(&scene);
}

static void check_file(const char *name, const char *text) {
    Model model = {0};
    test_report said;
    check_context("%s", text);
    REQUIRE(model_read(&model, temporary_text(name, text), test_report_start(&said)));
    check_quad(&model);
    model_free(&model);
}

TEST(an_obj_quad_keeps_its_tangents_among_other_faces) {
    check_file("quad.obj", CARD_VERTICES CARD_FACE);
    check_file("quad.obj", CARD_VERTICES OTHER_VERTICES "f 5/1 6/2 7/3\nf 5/1 6/2 7/3 8/4 9/1\n" CARD_FACE
                                                        "f 5/1 6/2 7/3 8/4\nf 7/1 8/2 9/3\n");
    check_file("quad.obj", CARD_VERTICES OTHER_VERTICES "usemtl a\nf 5/1 6/2 7/3\nusemtl b\nf 5/1 6/2 7/3 8/4\n"
                                                        "usemtl a\ns 1\n" CARD_FACE "f 5 6 7 8\n");
}

TEST(an_obj_quad_may_come_before_its_vertices) {
    check_file("quad.obj", "f 5/1 6/2 7/3\n" CARD_FACE CARD_VERTICES OTHER_VERTICES "f 5/1 6/2 7/3 8/4\n");
}

TEST(an_obj_quad_outlasts_faces_that_are_dropped_in_whole_or_part) {
    const char *const damaged[] = {"f 10/1 6/2 7/3\n", "f 5/1 10/2 7/3 8/4\n", "f 5/1 6/2 7/3 10/4\n",
                                   "f 10/1 6/2 7/3 8/4\n"};
    for (size_t i = 0; i < sizeof damaged / sizeof *damaged; i++) {
        char text[SAMPLE_SIZE];
        snprintf(text, sizeof text, CARD_VERTICES OTHER_VERTICES "v nan 0 0\n%s" CARD_FACE "%s", damaged[i],
                 damaged[i]);
        check_file("quad.obj", text);
    }
}

TEST(two_obj_triangles_are_not_taken_for_a_quad) {
    REQUIRE(obj_load_quietly(CARD_VERTICES "f 1/1 2/2 3/3\nf 1/1 3/3 4/4\n"));
    Scene scene;
    REQUIRE(scene_build(&scene, &obj.read, &(SceneOptions){0}, &obj.said.report));
    const lk_vec3 mean = lk_vec3_add(lk_vec3_make(1, 0, 0), lk_vec3_normalize(lk_vec3_make(1, -2, 0)));
    CHECK_EQUAL(check_corner(&scene, -1, -1, mean), 2);
    scene_free(&scene);
    obj_forget();
}

TEST(a_ply_quad_keeps_its_tangents) {
    check_file("quad.ply", edited(ply_card, "8 0 0 1 0 1 1 0 1", "8 0 0 1 0 2 3 0 1"));
}

ASSIMP_TEST(collada_and_fbx_quads_keep_their_tangents) {
    check_file("quad.dae", edited(collada_card, ">0 0 1 0 1 1 0 1<", ">0 0 1 0 2 3 0 1<"));
    check_file("quad.fbx", edited(fbx_card, "a: 0,0,1,0,1,1,0,1", "a: 0,0,1,0,2,3,0,1"));
}
