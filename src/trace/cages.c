#include "trace/cages.h"

#include "base/memory.h"
#include "image/pixels.h"
#include "mesh/equal.h"
#include "mesh/geometry.h"
#include "mesh/normals.h"
#include "mesh/split.h"
#include "mesh/wedges.h"
#include "trace/bvh.h"
#include "trace/bvh_build.h"
#include "trace/progress.h"

/* ---------- Cages ---------- */

static lk_result lki_copy_with_tangents(lk_mesh *mesh, const lk_low_mesh *low) {
    lk_geometry triangles;
    uint32_t *indices = NULL;
    lk_result result = low->faces.count > 0
                           ? lki_check_faces(&triangles, &low->geometry, low->faces, lki_all_attributes)
                           : lki_check_geometry(&triangles, &low->geometry, lki_all_attributes);
    if (result == LK_OK && !lki_stream_is_valid(low->tangents, 4)) result = LK_ERROR_ARGUMENT;
    if (result == LK_OK && low->faces.count > 0) result = lki_cut_faces(&triangles, &indices, low->faces);
    if (result == LK_OK) result = lki_mesh_allocate(mesh, triangles.vertex_count, lki_corner_count(&triangles));
    for (size_t i = 0; result == LK_OK && i < mesh->index_count; i++)
        mesh->indices[i] = lki_corner_vertex(&triangles, i);
    for (size_t i = 0; result == LK_OK && i < mesh->vertex_count; i++) {
        const float *tangent = lki_stream_at(lki_stream_resolve(low->tangents, 4), i);
        const lk_vertex vertex = {lki_stream_vec3(triangles.positions, i),
                                  lki_stream_vec3(triangles.normals, i),
                                  lki_stream_vec2(triangles.uvs, i),
                                  {tangent[0], tangent[1], tangent[2], tangent[3]}};
        mesh->vertices[i] = vertex;
    }
    lki_free(indices);
    return result;
}

static lk_result lki_make_low_mesh(lk_mesh *mesh, const lk_low_mesh *low, lk_uv_origin origin, lki_stage *stage) {
    if (!low || (low->geometry.vertex_count > 0 && !low->geometry.uvs.data)) return LK_ERROR_ARGUMENT;
    if (low->tangents.data) return lki_copy_with_tangents(mesh, low);
    lk_mesh_options options;
    memset(&options, 0, sizeof options);
    options.tangents.uv_origin = origin;
    options.normals.jobs = options.tangents.jobs = lki_next_jobs(stage, 0.02f, lki_corner_count(&low->geometry));
    return low->faces.count > 0 ? lk_mesh_from_faces(mesh, &low->geometry, low->faces, &options)
                                : lk_mesh_from_geometry(mesh, &low->geometry, &options);
}

static lk_result lki_find_directions(lki_cage *cage, bool is_split, lki_stage *stage) {
    lki_stage_advance(stage, 0.04f);
    const lk_mesh *mesh = &cage->mesh;
    const lk_geometry geometry = lk_mesh_geometry(mesh);
    const size_t floats = 3;
    cage->directions = (lk_vec3 *)lki_allocate(mesh->vertex_count, sizeof(lk_vec3));
    uint32_t *first = (uint32_t *)lki_allocate(mesh->vertex_count, sizeof *first);
    lk_result result = cage->directions && first ? LK_OK : LK_ERROR_MEMORY;
    if (result == LK_OK && mesh->vertex_count > 0)
        result = lki_find_equal_vertices(first, &geometry.positions, &floats, 1, mesh->vertex_count);
    if (result == LK_OK) memset(cage->directions, 0, mesh->vertex_count * sizeof(lk_vec3));
    for (size_t i = 0; result == LK_OK && !is_split && i < mesh->index_count; i++) {
        lk_vec3 *sum = cage->directions + first[mesh->indices[i]];
        const lk_vec3 normal = lk_vec3_normalize_or(mesh->vertices[mesh->indices[i]].normal, lk_vec3_splat(0));
        *sum = lk_vec3_add(*sum,
                           lk_vec3_scale(normal, (float)lki_face_weight(lki_face_at(&geometry, i), LK_WEIGHT_ANGLE)));
        if (!lki_stage_steps(stage, 4, i, mesh->index_count)) result = LK_ERROR_CANCELLED;
    }
    /* Backwards, because a position's sum is at its first vertex. */
    for (size_t i = mesh->vertex_count; result == LK_OK && i-- > 0;) {
        const lk_vec3 own = lk_vec3_normalize_or(mesh->vertices[i].normal, lk_vec3_make(0, 0, 1)),
                      sum = cage->directions[first[i]];
        const bool has_mean = lk_vec3_dot(sum, own) > 0.01f;
        cage->directions[i] = has_mean ? lk_vec3_normalize(sum) : own;
    }
    lki_free(first);
    return result;
}

/* ---------- Measuring a cage ---------- */

/* Points of the low mesh vote. Each owns the space above it, half-way to the next part of the low mesh. It wants the
 * cage above all of the high mesh in that space, and below whatever begins beyond it. */
enum { lki_cage_voters = 20000, lki_cage_choices = 96, lki_choices_an_octave = 8, lki_most_polls = 8 };
enum { lki_voters_at_once = 5000 };

/* Of some of the voters, so that each thread has its own. */
typedef struct lki_poll {
    const lki_cage *cage;
    const lki_target *high;
    double area; /* of the low mesh */
    size_t voters, first_voter, voter_end;
    uint32_t triangle; /* where the search for the next voter begins */
    double passed;     /* the area before it */
    lk_bvh low;
    float largest;                            /* of the choices */
    int32_t complaints[lki_cage_choices + 1]; /* how many more there are against each than against the one before */
    bool has_found_high;
} lki_poll;

/* The first that is at least so large. */
static size_t lki_choice_from(const lki_poll *poll, float distance) {
    const float octaves = log2f(lk_clamp(distance / poll->largest, 1e-9f, 2));
    return lki_ceiling(lki_cage_choices - 1 + (int)lki_choices_an_octave * (double)octaves, 0, lki_cage_choices);
}

static bool lki_faces_along(const lki_target *target, lk_hit hit, lk_vec3 direction) {
    return lk_vec3_dot(lki_smooth_normal(target, hit), direction) > 0.0f;
}

/* Casts at the high mesh. The spike to a stray vertex is no detail that a cage could hold, so it counts as a miss. */
static bool lki_finds_detail(lk_hit *hit, const lki_poll *poll, lk_ray ray, float t_max) {
    if (!lk_bvh_closest(hit, &poll->high->bvh, ray, t_max)) return false;
    lk_vec3 corners[3];
    lki_fetch_corners(corners, &poll->high->geometry, poll->high->geometry.positions, hit->triangle);
    float shortest = LK_PRIVATE_FLOAT_MAX, longest = 0;
    for (size_t i = 0; i < 3; i++) {
        const lk_vec3 half = lk_vec3_sub(lk_vec3_scale(corners[i], 0.5f), lk_vec3_scale(corners[(i + 1) % 3], 0.5f));
        const float length = lki_largest(lk_vec3_max(half, lk_vec3_negate(half)));
        shortest = lk_min(shortest, length);
        longest = lk_max(longest, length);
    }
    return longest / 4096 <= lk_max(shortest, poll->largest);
}

static void lki_vote_on_cage(lki_poll *poll, lk_ray outward) {
    lk_hit hit;
    const lk_ray lifted = lk_ray_make(lk_ray_at(outward, 1e-3f * poll->largest), outward.direction);
    const float owned = lk_bvh_closest(&hit, &poll->low, lifted, 2 * poll->largest) ? 0.5f * hit.t : poll->largest;
    float needed = 0;
    if (lki_finds_detail(&hit, poll, lki_inward_ray(outward, owned), owned + poll->largest) &&
        lki_faces_along(poll->high, hit, outward.direction)) {
        needed = owned - hit.t;
        poll->has_found_high = true;
    }
    if (lki_finds_detail(&hit, poll, lk_ray_make(lk_ray_at(outward, owned), outward.direction),
                         poll->largest - owned)) {
        if (lki_faces_along(poll->high, hit, outward.direction))
            needed = owned + hit.t;
        else
            poll->complaints[lki_choice_from(poll, owned + hit.t)]++;
    }
    poll->complaints[0]++;
    poll->complaints[lki_choice_from(poll, needed)]--;
}

/* Voters are spread evenly by area, and within a triangle by the R2 sequence. */
static void lki_collect_votes(void *polls, size_t index) {
    lki_poll *poll = (lki_poll *)polls + index;
    const lk_mesh *mesh = &poll->cage->mesh;
    for (size_t voter = poll->first_voter; poll->area > 0 && poll->triangle < mesh->index_count / 3; poll->triangle++) {
        const double passed = poll->passed + 0.5 * lki_double3_length(lki_mesh_triangle(mesh, poll->triangle).normal);
        for (; (double)voter + 0.5 < passed / poll->area * (double)poll->voters; voter++) {
            if (voter >= poll->voter_end) return;
            const lki_pixel place = lki_sample((uint32_t)voter, 0, 4096, 4096);
            const float u = ((float)place.x + 0.5f) / 4096, v = ((float)place.y + 0.5f) / 4096;
            const lki_claim at = {poll->triangle, u + v > 1 ? 1 - u : u, u + v > 1 ? 1 - v : v, 0};
            lki_vote_on_cage(poll, lki_outward_ray(poll->cage, at));
        }
        poll->passed = passed;
    }
}

/* False if it was cancelled. */
static bool lki_hold_poll(lki_poll *whole, lki_stage *stage) {
    const size_t count = stage->whole.run ? lki_most_polls : 1;
    lki_poll polls[lki_most_polls];
    for (size_t i = 0; i < count; i++) polls[i] = *whole;
    lki_stage_advance(stage, 0.2f);
    for (size_t first = 0, end = 0; first < whole->voters; first = end) {
        if (!lki_stage_is_at(stage, first, whole->voters)) return false;
        end = lki_block_end(first, lki_voters_at_once, whole->voters);
        for (size_t i = 0; i < count; i++) {
            polls[i].first_voter = first + (end - first) * i / count;
            polls[i].voter_end = first + (end - first) * (i + 1) / count;
        }
        lki_run(&stage->whole, count, lki_collect_votes, polls);
    }
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k <= lki_cage_choices; k++) whole->complaints[k] += polls[i].complaints[k];
        whole->has_found_high |= polls[i].has_found_high;
    }
    return true;
}

/* The smallest with the fewest complaints, and up to a third more for the peaks between voters, if nobody minds. */
static float lki_elect_cage(lki_poll *poll) {
    int32_t *complaints = poll->complaints;
    size_t best = 0;
    for (size_t i = 1; i < lki_cage_choices; i++) {
        complaints[i] += complaints[i - 1];
        if (complaints[i] < complaints[best]) best = i;
    }
    for (const size_t last = best + 3;
         best < last && best + 1 < lki_cage_choices && complaints[best + 1] == complaints[best];)
        best++;
    return poll->largest * exp2f((float)((int)best + 1 - lki_cage_choices) / (float)lki_choices_an_octave);
}

/* That of a triangle's largest coordinate; the last one if it is not finite. */
static size_t lki_triangle_octave(const lk_mesh *mesh, size_t first) {
    uint32_t largest = 0;
    for (size_t i = first; i < first + 3; i++) {
        const uint32_t bits = lki_largest_bits(mesh->vertices[mesh->indices[i]].position);
        largest = bits > largest ? bits : largest;
    }
    return largest >> 23;
}

/* A stray vertex would give its triangles all the votes, and make every choice too large. So those are left out that
 * lie beyond the rest by more octaves than the choices span. Returns how many indices it has written. */
static size_t lki_leave_out_strays(uint32_t *indices, const lk_mesh *mesh) {
    uint32_t octaves[lki_octave_count] = {0};
    for (size_t first = 0; first < mesh->index_count; first += 3) octaves[lki_triangle_octave(mesh, first)]++;
    octaves[0] = octaves[lki_octave_count - 1] = 0;
    size_t last = lki_median_octave(octaves), count = 0;
    for (size_t i = last; i < lki_octave_count && i <= last + lki_cage_choices / lki_choices_an_octave; i++)
        if (octaves[i] > 0) last = i;
    for (size_t first = 0; first < mesh->index_count; first += 3) {
        memcpy(indices + count, mesh->indices + first, 3 * sizeof *indices);
        if (lki_triangle_octave(mesh, first) <= last) count += 3;
    }
    return count;
}

static lk_result lki_measure_cage(lk_bake_report *report, lk_bounds *bounds, const lki_cage *whole,
                                  const lki_target *high, lki_stage *stage) {
    lki_cage cage = *whole;
    cage.mesh.indices = (uint32_t *)lki_allocate(whole->mesh.index_count, sizeof(uint32_t));
    if (!cage.mesh.indices) return LK_ERROR_MEMORY;
    cage.mesh.index_count = lki_leave_out_strays(cage.mesh.indices, &whole->mesh);
    lki_poll poll;
    memset(&poll, 0, sizeof poll);
    const lk_geometry low = lk_mesh_geometry(&cage.mesh);
    const lk_bvh_options tree = {lki_next_jobs(stage, 0.17f, low.index_count)};
    lk_result result = lk_bvh_build(&poll.low, &low, &tree);
    *bounds = poll.low.bounds;
    poll.high = high;
    poll.largest = lk_clamp(lk_max(lk_bounds_radius(*bounds), report->cage), 1e-30f, 1e37f);
    poll.cage = &cage;
    (void)lk_mesh_area(&poll.area, &cage.mesh);
    poll.voters = report->cage > 0.0f ? lki_cage_voters / 10 : lki_cage_voters;
    if (result == LK_OK && !lki_hold_poll(&poll, stage)) result = LK_ERROR_CANCELLED;
    report->is_apart = !poll.has_found_high;
    if (report->cage == 0.0f) report->cage = lk_max(lki_elect_cage(&poll), 4e-6f * lki_largest_coordinate(*bounds));
    lk_bvh_free(&poll.low);
    lki_free(cage.mesh.indices);
    return result;
}
