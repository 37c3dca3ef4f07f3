/* Progress never runs backwards, and a bake tells it often, whatever takes the time. */
#include "faults.h"
#include "unit/support/bake_support.h"
#include "unit/support/work.h"

#include <stdlib.h>

typedef struct watch {
    size_t calls, cancels_at; /* the second: 0 for never */
    size_t work, longest_gap;
    float done;
} watch;

static bool note(void *user, float done) {
    watch *seen = user;
    CHECK(done >= seen->done && done <= 1 && (seen->cancels_at == 0 || seen->calls < seen->cancels_at));
    if (work_done - seen->work > seen->longest_gap) seen->longest_gap = work_done - seen->work;
    seen->work = work_done;
    seen->done = done;
    return ++seen->calls != seen->cancels_at;
}

static lk_jobs watched(watch *seen, size_t cancels_at) {
    *seen = (watch){.cancels_at = cancels_at, .work = work_done};
    return (lk_jobs){NULL, note, seen};
}

/* ---------- Every function that takes jobs ---------- */

enum { MESH_FUNCTIONS = 14, BAKE_FUNCTIONS = 4, SKY_FUNCTIONS = 2 };

/* The mesh's triangles stand for faces too, and `output` has a vector for each of its corners. */
static lk_result call_on_mesh(int which, lk_vec4 *output, lk_mesh *mesh, lk_faces faces, lk_jobs jobs) {
    const lk_mesh_options both = {.normals = {.jobs = jobs}, .tangents = {.jobs = jobs}};
    const lk_geometry full = lk_mesh_geometry(mesh);
    lk_geometry bare = full;
    bare.normals.data = NULL;
    lk_split split = {0};
    lk_mesh made = {0};
    lk_bvh bvh = {.bytes = 0};
    lk_mesh_report report;
    lk_result result = LK_OK;
    switch (which) {
    case 0: result = lk_mesh_from_faces(&made, &bare, faces, &both); break;
    case 1: result = lk_mesh_from_geometry(&made, &bare, &both); break;
    case 2: result = lk_generate_normals((lk_vec3 *)(void *)output, &bare, &both.normals); break;
    case 3: result = lk_generate_tangents(output, &full, &both.tangents); break;
    case 4: result = lk_generate_face_tangents(output, &full, faces, &both.tangents); break;
    case 5: result = lk_split_normals(&split, &bare, &both.normals); break;
    case 6: result = lk_split_tangents(&split, &full, &both.tangents); break;
    case 7: result = lk_split_face_tangents(&split, &full, faces, &both.tangents); break;
    case 8: result = lk_split_cut_face_tangents(&split, &full, faces, &both.tangents); break;
    case 9: result = lk_mesh_generate_normals(mesh, &both.normals); break;
    case 10: result = lk_mesh_generate_tangents(mesh, &both.tangents); break;
    case 11: result = lk_bvh_build(&bvh, &full, &(lk_bvh_options){jobs}); break;
    case 12: result = lk_mesh_check(&report, mesh, &both.tangents); break;
    default: result = lk_average_tangents(output, NULL, &full, &both.tangents); break;
    }
    lk_split_free(&split);
    lk_mesh_free(&made);
    lk_bvh_free(&bvh);
    return result;
}

static lk_result call_to_bake(int which, lk_vec4 *output, const lk_mesh *mesh, lk_jobs jobs) {
    static baked maps;
    const lk_bake_maps images = maps_of(&maps);
    const lk_bake_options options = {.cage = 0.1f, .occlusion_rays = 1, .jobs = jobs};
    lk_low_mesh low = {.geometry = lk_mesh_geometry(mesh)};
    low.geometry.normals.data = NULL;
    if (which == 0) return lk_bake(&images, NULL, &low, &low.geometry, &options);
    if (which == 1) return lk_bake_vertex_occlusion(&output->x, &low.geometry, &options);
    return which == 2 ? lk_image_tangent_to_object(&images.object_normals, &images.normals, &low, &options)
                      : lk_image_object_to_tangent(&images.normals, &images.object_normals, &low, &options);
}

static lk_result call_on_sky(int which, lk_jobs jobs) {
    float grey[4][8][3];
    for (size_t i = 0; i < 4 * 8 * 3; i++) grey[i / 24][i / 3 % 8][i % 3] = 0.5f;
    const lk_image sky = {grey, 8, 4, 3, 32, 0};
    const lk_environment_options options = {.size = 32, .jobs = jobs};
    lk_environment made = {.light_count = 0};
    const lk_result result =
        which ? lk_environment_prepare(&made, &sky, &options) : lk_cube_map_from_sky(&made.specular, &sky, &options);
    lk_environment_free(&made);
    return result;
}

/* The mesh is large enough for a bake to pass on the progress of its normals, tangents and trees. */
TEST(progress_never_runs_backwards_and_any_call_of_it_can_cancel) {
    enum { SIDE = 53, TRIANGLES = 2 * SIDE * SIDE };
    static lk_vec4 output[3 * TRIANGLES];
    static uint32_t sizes[TRIANGLES];
    for (size_t i = 0; i < TRIANGLES; i++) sizes[i] = 3;
    lk_mesh mesh;
    REQUIRE(lk_mesh_plane(&mesh, &(lk_shape_options){.segments = SIDE}) == LK_OK);
    const size_t live = faults_live_bytes();
    for (int which = 0; which < MESH_FUNCTIONS + BAKE_FUNCTIONS + SKY_FUNCTIONS; which++) {
        watch seen = {.calls = 1};
        for (size_t stop = 1; seen.calls >= seen.cancels_at; stop++) {
            const lk_jobs jobs = watched(&seen, stop);
            const int later = which - MESH_FUNCTIONS;
            check_context("function %d, cancelled by call %u", which, (unsigned)stop);
            const lk_result result = later < 0 ? call_on_mesh(which, output, &mesh, (lk_faces){sizes, TRIANGLES}, jobs)
                                     : later < BAKE_FUNCTIONS ? call_to_bake(later, output, &mesh, jobs)
                                                              : call_on_sky(later - BAKE_FUNCTIONS, jobs);
            CHECK_EQUAL(result, seen.calls == stop ? LK_ERROR_CANCELLED : LK_OK);
            CHECK_EQUAL(faults_live_bytes(), live);
        }
    }
    lk_mesh_free(&mesh);
}

TEST(the_steps_of_making_a_mesh_each_run_on_the_callers_threads) {
    lk_mesh grid, made;
    REQUIRE(lk_mesh_plane(&grid, &(lk_shape_options){.segments = 128}) == LK_OK);
    lk_geometry bare = lk_mesh_geometry(&grid);
    bare.normals.data = NULL;
    job_log normals = {.steps_left = SIZE_MAX}, tangents = normals;
    const lk_mesh_options options = {{.jobs = backward_jobs(&normals)}, {.jobs = backward_jobs(&tangents)}};
    REQUIRE(lk_mesh_from_geometry(&made, &bare, &options) == LK_OK);
    CHECK(normals.pieces > 8 && tangents.pieces > 8 && normals.done <= 0.5f && tangents.done > 0.5f);
    lk_mesh_free(&grid);
    lk_mesh_free(&made);
}

/* ---------- How often ---------- */

/* Returns the most work that was done without a call, which includes that after the last. */
static size_t longest_gap_of(const lk_bake_maps *maps, const lk_mesh *low, const lk_mesh *high,
                             lk_bake_options options) {
    watch seen;
    const lk_low_mesh wearer = as_low_mesh(low);
    const lk_geometry detail = lk_mesh_geometry(high);
    options.jobs = watched(&seen, 0);
    CHECK_EQUAL(lk_bake(maps, NULL, &wearer, high ? &detail : NULL, &options), LK_OK);
    note(&seen, 1);
    return seen.longest_gap;
}

enum { MOST_RAYS = 80000 };

TEST(a_bake_tells_its_progress_after_so_many_rays_however_many_a_texel_has) {
    uint8_t pixels[16 * 16];
    float at_vertices[16 * 16];
    lk_mesh card = mesh_card(), grid;
    CHECK(longest_gap_of(&(lk_bake_maps){.occlusion = {pixels, 16, 16, 1, 8, 0}}, &card, NULL,
                         (lk_bake_options){.occlusion_rays = 1024}) < MOST_RAYS);
    REQUIRE(lk_mesh_plane(&grid, &(lk_shape_options){.segments = 15}) == LK_OK);
    watch seen;
    const lk_geometry geometry = lk_mesh_geometry(&grid);
    const lk_bake_options options = {.occlusion_rays = 1024, .jobs = watched(&seen, 0)};
    CHECK_EQUAL(lk_bake_vertex_occlusion(at_vertices, &geometry, &options), LK_OK);
    CHECK(note(&seen, 1) && seen.longest_gap < MOST_RAYS);
    lk_mesh_free(&card);
    lk_mesh_free(&grid);
}

/* 20,000 points cast three rays each. */
TEST(measuring_a_cage_tells_its_progress) {
    uint8_t pixel;
    lk_mesh card = mesh_card(), high = sloping_sheet(0.1f, 0, 0, 5);
    CHECK(longest_gap_of(&(lk_bake_maps){.heights = {&pixel, 1, 1, 1, 8, 0}}, &card, &high,
                         (lk_bake_options){.cage = 0}) < 20000);
    lk_mesh_free(&card);
    lk_mesh_free(&high);
}

static bool stop_in_the_margins(void *user, float done) { return (void)user, done < 0.92f; }

/* Nothing is baked, so the work is that of the rows which are swept, twice each. */
TEST(the_margins_of_a_large_map_tell_their_progress_and_can_be_cancelled) {
    enum { WIDTH = 2048, HEIGHT = 1024 };
    const lk_bake_maps maps = {.heights = {malloc((size_t)WIDTH * HEIGHT), WIDTH, HEIGHT, 1, 8, 0}};
    lk_mesh card = mapped_card(0, 0, 0, 0);
    CHECK(longest_gap_of(&maps, &card, NULL, (lk_bake_options){.cage = 0}) < HEIGHT);
    const lk_low_mesh wearer = as_low_mesh(&card);
    const lk_bake_options options = {.jobs = {.progress = stop_in_the_margins}};
    CHECK_EQUAL(lk_bake(&maps, NULL, &wearer, NULL, &options), LK_ERROR_CANCELLED);
    free(maps.heights.pixels);
    lk_mesh_free(&card);
}

/* A small mesh's normals make two calls, and its tree three. */
TEST(a_large_mesh_tells_its_progress_while_its_normals_and_its_tree_are_made) {
    lk_mesh mesh;
    REQUIRE(lk_mesh_plane(&mesh, &(lk_shape_options){.segments = 363}) == LK_OK && mesh.index_count / 3 > 1 << 18);
    const lk_geometry geometry = lk_mesh_geometry(&mesh);
    lk_vec3 *normals = malloc(mesh.index_count * sizeof *normals);
    watch seen;
    lk_bvh bvh;
    CHECK_EQUAL(lk_generate_normals(normals, &geometry, &(lk_normal_options){.jobs = watched(&seen, 0)}), LK_OK);
    CHECK(seen.calls == 4 && normals[0].y == 1 && normals[mesh.index_count - 1].y == 1);
    CHECK_EQUAL(lk_generate_normals(normals, &geometry, &(lk_normal_options){.jobs = watched(&seen, 2)}),
                LK_ERROR_CANCELLED);
    CHECK_EQUAL(lk_bvh_build(&bvh, &geometry, &(lk_bvh_options){watched(&seen, 1)}), LK_ERROR_CANCELLED);
    CHECK(seen.done < 0.1f);
    free(normals);
    lk_mesh_free(&mesh);
}
