/* Culling and skinning, beside loops over cglm. */
#define LIGHTKIT_IMPLEMENTATION
#include "lightkit.h"

#include "bench.h"
#include "jobs.h"

#include <stdio.h>

enum { BONE_COUNT = 64 };

static void *allocate(size_t count, size_t size) {
    const size_t bytes = (count * size / 64 + 1) * 64;
    void *memory = aligned_alloc(64, bytes);
    bench_require(memory != NULL, "there is enough memory");
    return memset(memory, 0, bytes);
}

static lk_vec3 random_point(float reach) {
    const float x = bench_random_signed(), y = bench_random_signed();
    return lk_vec3_scale(lk_vec3_make(x, y, bench_random_signed()), reach);
}

static void race(const char *name, size_t count, contender ours, contender peer) {
    contender turns[2] = {ours, peer};
    char work[80];
    snprintf(work, sizeof work, "%s, %zu", name, count);
    bench_measure(turns, 2, 0.4);
    bench_print_row(work, &turns[0], &turns[1], count);
}

/* ---------- Culling ---------- */

static void our_cull(void *job) {
    const cull_job *j = job;
    const lk_frustum frustum = lk_frustum_from_mat4(lk_mat4_from_floats(j->view_projection), LK_CLIP_OPENGL);
    bench_require(lk_cull_bounds(j->visible, (const lk_bounds *)j->boxes, j->count, frustum) == LK_OK,
                  "boxes are culled");
}

/* cglm stops at the first plane that culls a box, so boxes that are all left of the picture are its best case. */
static void race_culling(const char *name, size_t count, lk_vec3 middle, float reach) {
    const lk_mat4 camera = lk_mat4_perspective(1, 1.5f, 0.1f, 100, LK_CLIP_OPENGL);
    lk_bounds *boxes = allocate(count, sizeof *boxes);
    for (size_t i = 0; i < count; i++) {
        const lk_vec3 center = lk_vec3_add(middle, random_point(reach));
        boxes[i] = lk_bounds_grow(lk_bounds_make(center, center), 1.5f + bench_random_signed());
    }
    cull_job ours = {&camera.col[0].x, &boxes->lower.x, allocate(count, sizeof(bool)), count}, theirs = ours;
    theirs.visible = allocate(count, sizeof(bool));
    race(name, count, (contender){.run = our_cull, .context = &ours},
         (contender){.name = "cglm", .run = cglm_cull, .context = &theirs});
    size_t different = 0;
    for (size_t i = 0; i < count; i++) different += ours.visible[i] != theirs.visible[i];
    bench_require(different <= count / 10000, "both sides keep the same boxes, but for those that touch a plane");
    free(boxes);
    free(ours.visible);
    free(theirs.visible);
}

/* ---------- Skinning ---------- */

static void our_skin(void *job) {
    const skin_job *j = job;
    const skinned_vertex *v = j->vertices;
    lk_morph morphs[MORPH_COUNT];
    for (size_t k = 0; k < MORPH_COUNT; k++)
        morphs[k] = (lk_morph){{j->position_offsets[k], 0}, {j->normal_offsets[k], 0}, {NULL, 0}, j->morph_weight};
    const lk_pose pose = {.positions = {v->position, sizeof *v},
                          .normals = {v->normal, sizeof *v},
                          .tangents = {v->tangent, sizeof *v},
                          .vertex_count = j->count,
                          .morphs = morphs,
                          .morph_count = j->morph_weight != 0 ? MORPH_COUNT : 0,
                          .skin = {.bones = (const lk_mat4 *)j->bones,
                                   .bone_count = j->bone_count,
                                   .joints = v->joints,
                                   .joint_stride = sizeof *v,
                                   .weights = {v->weights, sizeof *v}}};
    bench_require(lk_pose_vertices((lk_vec3 *)j->positions, (lk_vec3 *)j->normals, (lk_vec4 *)j->tangents, &pose) ==
                      LK_OK,
                  "vertices are posed");
}

static skinned_vertex random_vertex(size_t number) {
    skinned_vertex vertex = {.weights = {0.4f, 0.3f, 0.2f, 0.1f}};
    const lk_vec3 position = random_point(1), normal = lk_vec3_normalize(random_point(1));
    const lk_vec4 tangent = lk_vec4_from_vec3(lk_vec3_perpendicular(normal), 1);
    memcpy(vertex.position, &position, sizeof position);
    memcpy(vertex.normal, &normal, sizeof normal);
    memcpy(vertex.tangent, &tangent, sizeof tangent);
    for (size_t k = 0; k < 4; k++) vertex.joints[k] = (uint16_t)((number / 5 + 7 * k) % BONE_COUNT);
    return vertex;
}

static skin_job with_outputs(skin_job job) {
    job.positions = allocate(job.count, 10 * sizeof(float));
    job.normals = job.positions + 3 * job.count;
    job.tangents = job.normals + 3 * job.count;
    return job;
}

static void race_skinning(const char *name, size_t count, float morph_weight, bool rigidly) {
    lk_mat4 *bones = allocate(BONE_COUNT, sizeof *bones);
    skinned_vertex *vertices = allocate(count, sizeof *vertices);
    lk_vec3 *offsets = allocate(4 * count, sizeof *offsets);
    for (size_t i = 0; i < BONE_COUNT; i++)
        bones[i] = lk_mat4_from_trs(
            lk_trs_make(random_point(1), lk_quat_from_axis_angle(random_point(1), 0.5f), lk_vec3_make(-1, 2, 1)));
    for (size_t i = 0; i < count; i++) vertices[i] = random_vertex(i);
    for (size_t i = 0; i < 4 * count; i++) offsets[i] = random_point(0.1f);
    const skin_job job = {vertices,
                          &bones->col[0].x,
                          {&offsets->x, &offsets[count].x},
                          {&offsets[2 * count].x, &offsets[3 * count].x},
                          morph_weight,
                          .count = count,
                          .bone_count = BONE_COUNT};
    skin_job ours = with_outputs(job), theirs = with_outputs(job);
    race(name, count, (contender){.run = our_skin, .context = &ours},
         (contender){.name = rigidly ? "cglm, wrong normals" : "cglm",
                     .run = rigidly ? cglm_skin_rigidly : cglm_skin,
                     .context = &theirs});
    /* The peer does not turn a morphed tangent back across its normal. */
    for (size_t i = 0; i < (rigidly ? 3 : morph_weight != 0 ? 6 : 10) * count; i++)
        bench_require(fabsf(ours.positions[i] - theirs.positions[i]) < 1e-4f, "both sides give the same vertices");
    free(bones);
    free(vertices);
    free(offsets);
    free(ours.positions);
    free(theirs.positions);
}

int main(void) {
    static const size_t counts[] = {1000, 1000000};
    bench_keep_memory_warm();
    bench_print_heading("Culling boxes", "box");
    for (size_t i = 0; i < 2; i++) {
        race_culling("all around the camera", counts[i], lk_vec3_splat(0), 100);
        race_culling("all in view", counts[i], lk_vec3_make(0, 0, -70), 20);
        race_culling("all beyond the first plane", counts[i], lk_vec3_make(-100, 0, 0), 20);
    }
    bench_print_heading("Skinning positions, normals and tangents with four bones", "vertex");
    for (size_t i = 0; i < 2; i++) {
        race_skinning("skin", counts[i], 0, false);
        race_skinning("skin", counts[i], 0, true);
        race_skinning("skin and two morphs", counts[i], 0.5f, false);
    }
    return 0;
}
