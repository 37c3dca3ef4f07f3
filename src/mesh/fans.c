#include "mesh/fans.h"

#include "base/memory.h"
#include "mesh/geometry.h"
#include "mesh/rings.kernels.h"

/* ---------- Fans of any ring ---------- */

/* The general way, in double precision, one corner at a time: for any valence, any topology and any numbers. */

/* How many corners on one edge are tried as partners. More would make a crowded edge cost quadratic time. */
#define LK_PRIVATE_PARTNERS_TRIED 8

static lki_fan lki_fan_empty(void) {
    const lki_fan fan = {{{0, 0, 0}, 0}, LK_PRIVATE_NONE};
    return fan;
}

static bool lki_is_waiting(const lki_rings *rings, uint32_t corner) {
    return corner != LK_PRIVATE_NONE && (rings->triangles[corner / 3] >> corner % 3 & 1);
}

static void lki_fan_take(lki_fan *fan, const lki_rings *rings, uint32_t corner) {
    LK_ASSERT(lki_is_waiting(rings, corner));
    rings->triangles[corner / 3] &= (uint8_t) ~(1u << corner % 3);
    lki_field_set(rings, corner, lki_link, fan->members);
    fan->members = corner;
}

/* Makes a ring's corners wait for a fan, and returns the first that contributes. */
static uint32_t lki_open_ring(const lki_rings *rings, uint32_t head, const lki_fan_rules *rules) {
    uint32_t donor = LK_PRIVATE_NONE;
    for (uint32_t corner = head; corner != LK_PRIVATE_NONE; corner = lki_field_get(rings, corner, lki_link)) {
        uint8_t *state = &rings->triangles[corner / 3];
        if (!(*state & lki_classified)) *state = (uint8_t)(rules->classify(rings, corner / 3) | lki_classified);
        *state |= (uint8_t)(1u << corner % 3);
        if (*state & lki_contributes) donor = corner;
        rings->first_equal[lki_field_get(rings, corner, lki_leaving)] = LK_PRIVATE_NONE;
        rings->first_equal[lki_field_get(rings, corner, lki_arriving)] = LK_PRIVATE_NONE;
    }
    return donor;
}

/* Stacks the corners by the vertex that they leave for, lowest on top, and returns the ring in rising order. A table
 * with a place for every vertex needs no hashing and no search. */
static uint32_t lki_stack_leaving_edges(const lki_rings *rings, uint32_t head) {
    uint32_t reversed = LK_PRIVATE_NONE;
    while (head != LK_PRIVATE_NONE) {
        const uint32_t corner = head;
        uint32_t *top = &rings->first_equal[lki_field_get(rings, corner, lki_leaving)];
        head = lki_field_get(rings, corner, lki_link);
        lki_field_set(rings, corner, lki_link, reversed);
        lki_field_set(rings, corner, lki_leaving, *top);
        if (!(rings->triangles[corner / 3] & lki_collapsed)) *top = corner;
        reversed = corner;
    }
    return reversed;
}

/* Takes the first stacked corner that leaves along the edge on which this one arrives. */
static uint32_t lki_take_partner(const lki_rings *rings, uint32_t corner, const lki_fan_rules *rules) {
    if (rings->triangles[corner / 3] & lki_collapsed) return LK_PRIVATE_NONE;
    uint32_t *top = &rings->first_equal[lki_field_get(rings, corner, lki_arriving)];
    uint32_t above = LK_PRIVATE_NONE, partner = *top;
    for (int tried = 0; tried < LK_PRIVATE_PARTNERS_TRIED && partner != LK_PRIVATE_NONE; tried++) {
        const uint32_t below = lki_field_get(rings, partner, lki_leaving);
        if (!rules->may_pair || rules->may_pair(rules->job, corner, partner)) {
            if (above == LK_PRIVATE_NONE)
                *top = below;
            else
                lki_field_set(rings, above, lki_leaving, below);
            lki_field_set(rings, partner, lki_leaving, corner);
            return partner;
        }
        above = partner;
        partner = below;
    }
    return LK_PRIVATE_NONE;
}

/* Gives each corner of a ring at most one partner across each of its edges. Where more than two triangles share an
 * edge they pair off in order, as in MikkTSpace. */
static void lki_pair_corners(const lki_rings *rings, uint32_t head, const lki_fan_rules *rules) {
    const uint32_t donor = lki_open_ring(rings, head, rules), first = lki_stack_leaving_edges(rings, head);
    for (uint32_t corner = first; corner != LK_PRIVATE_NONE; corner = lki_field_get(rings, corner, lki_link))
        lki_field_set(rings, corner, lki_arriving, lki_take_partner(rings, corner, rules));
    for (uint32_t corner = first, following; corner != LK_PRIVATE_NONE; corner = following) {
        /* A corner that nobody took still points into its stack. */
        const uint32_t across = lki_field_get(rings, corner, lki_leaving);
        if (across != LK_PRIVATE_NONE && lki_field_get(rings, across, lki_arriving) != corner)
            lki_field_set(rings, corner, lki_leaving, LK_PRIVATE_NONE);
        following = lki_field_get(rings, corner, lki_link);
        lki_field_set(rings, corner, lki_link, donor);
    }
}

/* The corner stays marked as waiting, which tells afterwards that no fan took it. */
static void lki_finish_leftover(const lki_rings *rings, uint32_t corner, const lki_fan_rules *rules) {
    const uint32_t donor = lki_field_get(rings, corner, lki_link);
    LK_ASSERT(!lki_is_waiting(rings, donor));
    if (donor == LK_PRIVATE_NONE)
        rules->finish_alone(rules->job, corner);
    else
        memcpy(lki_cell(rings, corner), lki_cell(rings, donor), rings->output_stride);
}

/* The first triangle from this one on that has a waiting corner, or else their count. Most have none. */
static uint32_t lki_find_waiting(const lki_rings *rings, uint32_t triangle) {
    for (uint64_t eight; rings->triangle_count - triangle >= sizeof eight; triangle += (uint32_t)sizeof eight) {
        memcpy(&eight, rings->triangles + triangle, sizeof eight);
        if (eight & lki_any_waiting * 0x0101010101010101u) break;
    }
    while (triangle < rings->triangle_count && !(rings->triangles[triangle] & lki_any_waiting)) triangle++;
    return triangle;
}

/* Fans start in the order of the corners, so the numbering of the vertices never decides which one is first. */
static void lki_finish_paired_corners(const lki_rings *rings, const lki_fan_rules *rules) {
    const uint32_t count = (uint32_t)rings->triangle_count;
    for (uint32_t triangle = 0; (triangle = lki_find_waiting(rings, triangle)) < count; triangle++) {
        if (!(rings->triangles[triangle] & lki_contributes)) continue;
        for (uint32_t corner = 3 * triangle; corner < 3 * triangle + 3; corner++)
            if (lki_is_waiting(rings, corner)) rules->finish_fan(rules->job, corner);
    }
    for (uint32_t triangle = 0; (triangle = lki_find_waiting(rings, triangle)) < count; triangle++)
        for (uint32_t corner = 3 * triangle; corner < 3 * triangle + 3; corner++)
            if (lki_is_waiting(rings, corner)) lki_finish_leftover(rings, corner, rules);
}

/* ---------- Batches of rings ---------- */

#define LK_PRIVATE_QUEUED_AT_ONCE 512

/* Vertices wait in one queue for each valence. A full queue becomes a batch, which goes to a kernel only when the
 * next one has been read: by then its vertices are in the cache. */
typedef struct lki_ring_queues {
    const lki_rings *rings;
    const lki_fan_rules *rules;
    const lki_ring_batch *waiting;
    size_t fetched_bytes; /* of the output */
    uint32_t counts[LK_PRIVATE_LANE_VALENCE + 1], vertices[LK_PRIVATE_LANE_VALENCE + 1][LK_PRIVATE_BATCH];
    lki_ring_batch batches[2];
} lki_ring_queues;

static void lki_finish_waiting_batch(lki_ring_queues *queues) {
    const lki_ring_batch *batch = queues->waiting;
    if (!batch) return;
    const uint32_t declined = queues->rules->try_batch(queues->rules->job, batch);
    for (size_t i = 0; i < batch->count && declined >> i != 0; i++)
        if (declined >> i & 1) queues->rings->valences[batch->vertices[i]] = lki_declined;
}

/* Positions stand for all the attributes: interleaved, they share a cache line, and apart they are dense. */
LK_PRIVATE_INLINE void lki_prefetch_batch(const lki_ring_batch *batch, const lk_geometry *geometry) {
    if (geometry->vertex_count * geometry->positions.stride <= LK_PRIVATE_CACHED_BYTES) return;
    for (size_t i = 0; i < batch->valence; i++) {
        LK_PRIVATE_UNROLL
        for (size_t column = 0; column < LK_PRIVATE_BATCH; column++)
            lki_prefetch(lki_stream_at(geometry->positions, batch->next[i][column]));
    }
}

static void lki_flush_queue(lki_ring_queues *queues, size_t valence) {
    const lki_rings *rings = queues->rings;
    const lk_stream cells = {(const float *)(const void *)rings->output, rings->output_stride};
    lki_ring_batch *batch = &queues->batches[queues->waiting == queues->batches];
    LK_ASSERT(batch != queues->waiting);
    batch->count = queues->counts[valence];
    batch->valence = valence;
    queues->counts[valence] = 0;
    for (size_t i = batch->count; i < LK_PRIVATE_BATCH; i++)
        queues->vertices[valence][i] = queues->vertices[valence][0];
    memcpy(batch->vertices, queues->vertices[valence], sizeof batch->vertices);
    const uint32_t *heads = rings->heads;
    LK_PRIVATE_UNROLL for (size_t i = 0; i < LK_PRIVATE_BATCH; i++) batch->corners[0][i] = heads[batch->vertices[i]];
    if (rings->face_corners)
        lki_kernel(lki_read_face_rings)(batch, cells);
    else
        lki_kernel(lki_read_rings)(batch, cells);
    if (batch->count == LK_PRIVATE_BATCH) lki_prefetch_batch(batch, &rings->geometry);
    lki_finish_waiting_batch(queues);
    queues->waiting = batch;
}

/* In most meshes the rings move through the output roughly in order, but too unevenly for the processor to see it. */
static void lki_prefetch_cells(lki_ring_queues *queues, const uint32_t *vertices, size_t count) {
    const lki_rings *rings = queues->rings;
    uint32_t furthest = 0;
    if (lki_corner_count(&rings->geometry) * rings->output_stride <= LK_PRIVATE_CACHED_BYTES) return;
    for (size_t i = 0; i < count; i++)
        furthest = rings->heads[vertices[i]] > furthest ? rings->heads[vertices[i]] : furthest;
    const size_t end = furthest * rings->output_stride;
    if (end <= queues->fetched_bytes) return;
    if (end - queues->fetched_bytes <= LK_PRIVATE_CACHED_BYTES)
        for (size_t byte = queues->fetched_bytes; byte < end; byte += 64) lki_prefetch(rings->output + byte);
    queues->fetched_bytes = end;
}

/* In a faceted mesh most rings are a single corner, and each would wait for the one before to update their queue's
 * count in memory. This queues them in bulk, and leaves the other vertices at the start of the list. */
static size_t lki_queue_lone_corners(lki_ring_queues *queues, uint32_t *vertices, size_t count) {
    const uint8_t *valences = queues->rings->valences;
    uint32_t lone[LK_PRIVATE_QUEUED_AT_ONCE];
    size_t lone_count = 0;
    LK_PRIVATE_UNROLL for (size_t i = 0; i < count; i++) {
        const uint32_t vertex = vertices[i];
        lone[lone_count] = vertices[i - lone_count] = vertex;
        lone_count += valences[vertex] == 1;
    }
    for (size_t i = 0, end; i < lone_count; i = end) {
        end = lki_block_end(i, LK_PRIVATE_BATCH - queues->counts[1], lone_count);
        memcpy(queues->vertices[1] + queues->counts[1], lone + i, (end - i) * sizeof *lone);
        queues->counts[1] += (uint32_t)(end - i);
        if (queues->counts[1] == LK_PRIVATE_BATCH) lki_flush_queue(queues, 1);
    }
    return count - lone_count;
}

/* Most vertices of an unindexed mesh are copies, with no ring. They are left out without a branch to mispredict. */
static void lki_queue_rings(lki_ring_queues *queues, size_t first, size_t end) {
    const uint8_t *valences = queues->rings->valences;
    const uint32_t *heads = queues->rings->heads;
    /* The lanes need the top bit of a vertex number for themselves. */
    const size_t longest = queues->rings->geometry.vertex_count <= INT32_MAX ? LK_PRIVATE_LANE_VALENCE : 0;
    uint32_t used[LK_PRIVATE_QUEUED_AT_ONCE];
    size_t used_count = 0;
    LK_PRIVATE_UNROLL
    for (size_t vertex = first; vertex < end; vertex++) {
        used[used_count] = (uint32_t)vertex;
        used_count += heads[vertex] != LK_PRIVATE_NONE;
    }
    lki_prefetch_cells(queues, used, used_count);
    if (longest > 0 && used_count > 0 && valences[used[0]] == 1)
        used_count = lki_queue_lone_corners(queues, used, used_count);
    for (size_t i = 0; i < used_count; i++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.ArraySubscript): it cannot count without branches */
        const size_t valence = valences[used[i]];
        if (valence - 1 >= longest) {
            queues->rings->valences[used[i]] = lki_declined;
            continue;
        }
        const uint32_t place = queues->counts[valence]++;
        queues->vertices[valence][place] = used[i];
        if (place + 1 == LK_PRIVATE_BATCH) lki_flush_queue(queues, valence);
    }
}

/* A piece takes a range of vertices, and writes only to the corners of their rings. */
enum { lki_most_ring_pieces = 64 };

typedef struct lki_ring_pieces {
    const lki_rings *rings;
    const lki_fan_rules *rules;
    size_t share;
} lki_ring_pieces;

static void lki_try_rings(void *work, size_t index) {
    const lki_ring_pieces *pieces = (const lki_ring_pieces *)work;
    const size_t end = lki_block_end(index * pieces->share, pieces->share, pieces->rings->geometry.vertex_count);
    lki_ring_queues queues;
    memset(&queues, 0, offsetof(lki_ring_queues, vertices));
    queues.rings = pieces->rings;
    queues.rules = pieces->rules;
    for (size_t first = index * pieces->share, following; first < end; first = following) {
        following = lki_block_end(first, LK_PRIVATE_QUEUED_AT_ONCE, end);
        lki_queue_rings(&queues, first, following);
    }
    for (size_t valence = 1; valence <= LK_PRIVATE_LANE_VALENCE; valence++)
        if (queues.counts[valence] > 0) lki_flush_queue(&queues, valence);
    lki_finish_waiting_batch(&queues);
}

/* The first vertex from this one on whose ring must go the general way, or else their count. */
static size_t lki_find_declined(const lki_rings *rings, size_t vertex) {
    const size_t count = rings->geometry.vertex_count;
    const uint8_t *found = (const uint8_t *)memchr(rings->valences + vertex, lki_declined, count - vertex);
    return found ? (size_t)(found - rings->valences) : count;
}

static bool lki_any_declined(const lki_rings *rings) {
    return lki_find_declined(rings, 0) < rings->geometry.vertex_count;
}

static void lki_finish_declined_rings(const lki_rings *rings, const lki_fan_rules *rules) {
    for (size_t vertex = 0; (vertex = lki_find_declined(rings, vertex)) < rings->geometry.vertex_count; vertex++) {
        const uint32_t listed = rings->heads[vertex];
        const uint32_t head = rings->face_corners ? lki_relist_ring(rings, listed) : listed;
        if (rules->finish_ring)
            rules->finish_ring(rules->job, head);
        else
            lki_pair_corners(rings, head, rules);
    }
    if (!rules->finish_ring) lki_finish_paired_corners(rings, rules);
}

static lk_result lki_finish_rings(const lki_rings *rings, const lki_fan_rules *rules, const lk_jobs *jobs) {
    const size_t count = rings->geometry.vertex_count;
    const bool is_shared = lki_is_worth_sharing(jobs, count);
    const size_t share = is_shared ? count / lki_most_ring_pieces + lki_least_to_share / 4 : count;
    const size_t piece_count = (count - 1) / share + 1;
    lki_ring_pieces pieces = {rings, rules, share};
    LK_ASSERT(count > 0 && piece_count <= lki_most_ring_pieces);
    if (rings->is_cancelled || !lki_goes_on(jobs, 0.35f)) return LK_ERROR_CANCELLED;
    lki_run(is_shared ? jobs : &lki_no_jobs, piece_count, lki_try_rings, &pieces);
    if (!lki_goes_on(jobs, 0.95f)) return LK_ERROR_CANCELLED;
    if (lki_any_declined(rings)) lki_finish_declined_rings(rings, rules);
    return LK_OK;
}
