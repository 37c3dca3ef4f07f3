/* Normals and tangents in pieces, as on several threads. */
#include "check.h"
#include "faults.h"
#include "unit/support/jobs_support.h"
#include "unit/support/tangents_samples.h"

typedef enum generator { TANGENTS, FACE_TANGENTS, CREASED_NORMALS, SMOOTH_NORMALS, GENERATOR_COUNT } generator;

static lk_result generate(lk_vec4 *output, int which, const sample *mesh, lk_jobs jobs) {
    const lk_geometry geometry = sample_geometry(mesh);
    lk_tangent_options tangents = {0};
    lk_normal_options normals = {0};
    tangents.jobs = normals.jobs = jobs;
    normals.crease_angle = which == CREASED_NORMALS ? 0.3f : 0;
    if (which == TANGENTS) return lk_generate_tangents(output, &geometry, &tangents);
    if (which != FACE_TANGENTS) return lk_generate_normals((lk_vec3 *)(void *)output, &geometry, &normals);
    const lk_faces faces = sample_equal_faces(mesh->corner_count / 3, 3);
    const lk_result result = lk_generate_face_tangents(output, &geometry, faces, &tangents);
    free((void *)faces.sizes);
    return result;
}

static void check_pieces_change_nothing(sample mesh) {
    const size_t bytes = mesh.corner_count * sizeof(lk_vec4);
    lk_vec4 *whole = (lk_vec4 *)sample_allocate(bytes, 1), *pieced = (lk_vec4 *)sample_allocate(bytes, 1);
    for (int which = 0; which < GENERATOR_COUNT; which++) {
        const lk_jobs none = {NULL, NULL, NULL};
        job_log log = {.steps_left = 1000};
        check_context("generator %d", which);
        CHECK_EQUAL(generate((lk_vec4 *)memset(whole, 0, bytes), which, &mesh, none), LK_OK);
        CHECK_EQUAL(generate((lk_vec4 *)memset(pieced, 0, bytes), which, &mesh, backward_jobs(&log)), LK_OK);
        CHECK(log.pieces > 8 && memcmp(whole, pieced, bytes) == 0);
    }
    free(whole);
    free(pieced);
    sample_free(&mesh);
}

TEST(pieces_in_any_order_give_the_same_normals_and_tangents_bit_for_bit) {
    sample damaged = sample_damaged(3), irregular = sample_irregular(56, 4);
    sample shuffled = sample_copies(&damaged, 17000 / damaged.vertex_count + 1);
    sample_shuffle_triangles(&shuffled, 5);
    sample_shuffle_vertices(&shuffled, 6);
    check_pieces_change_nothing(shuffled);
    check_pieces_change_nothing(sample_unindexed(&irregular));
    check_pieces_change_nothing(sample_fan(17000));
    sample_free(&damaged);
    sample_free(&irregular);
}

TEST(normals_and_tangents_can_be_cancelled_at_each_step_and_leak_nothing) {
    sample mesh = sample_torus(4);
    lk_vec4 output[4 * 4 * 6];
    const size_t live = faults_live_bytes();
    for (int which = 0; which < GENERATOR_COUNT; which++) {
        for (size_t steps = 0; steps <= 2; steps++) {
            job_log log = {.steps_left = steps};
            CHECK_EQUAL(generate(output, which, &mesh, backward_jobs(&log)), steps < 2 ? LK_ERROR_CANCELLED : LK_OK);
        }
    }
    CHECK_EQUAL(faults_live_bytes(), live);
    sample_free(&mesh);
}

TEST(a_cancelled_mesh_is_as_it_was) {
    lk_mesh mesh, copy = {0};
    job_log log = {0};
    lk_mesh_options options = {0};
    options.normals.jobs = options.tangents.jobs = backward_jobs(&log);
    REQUIRE(lk_mesh_icosphere(&mesh, 1) == LK_OK && lk_mesh_copy(&copy, &mesh) == LK_OK);
    CHECK_EQUAL(lk_mesh_generate_normals(&mesh, &options.normals), LK_ERROR_CANCELLED);
    log.steps_left = 0;
    CHECK_EQUAL(lk_mesh_generate_tangents(&mesh, &options.tangents), LK_ERROR_CANCELLED);
    CHECK(mesh.vertex_count == copy.vertex_count &&
          memcmp(mesh.vertices, copy.vertices, copy.vertex_count * sizeof(lk_vertex)) == 0);
    lk_mesh_free(&mesh);
    lk_mesh_free(&copy);
}

/* A byte counts the triangles at a vertex. These cones are regular, so by symmetry the tip's normal is their axis. */
TEST(a_vertex_with_just_over_256_triangles_blends_them_all) {
    for (uint32_t count = 254; count <= 274; count++) {
        lk_vec3 positions[275] = {{0, 0, 1}}, normals[3 * 274];
        uint32_t indices[3 * 274];
        for (size_t i = 0; i < count; i++) {
            const float angle = 2 * LK_PI * (float)i / (float)count;
            positions[1 + i] = lk_vec3_make(cosf(angle), sinf(angle), 0);
            indices[3 * i] = 0, indices[3 * i + 1] = 1 + (uint32_t)i,
                        indices[3 * i + 2] = 1 + (uint32_t)(i + 1) % count;
        }
        const lk_geometry cone = {{&positions->x, 0}, {NULL, 0}, {NULL, 0}, 1 + count, indices, 3 * (size_t)count};
        REQUIRE(lk_generate_normals(normals, &cone, NULL) == LK_OK);
        for (size_t i = 0; i < count; i++) CHECK(degrees_apart(normals[3 * i], lk_vec3_make(0, 0, 1)) < 0.01f);
    }
}
