#include "mesh/equal.kernels.h"

#include "base/memory.h"

static lki_vertex_key lki_vertex_key_make(const lk_stream *streams, const size_t *float_counts, size_t stream_count,
                                          size_t vertex_count) {
    lki_vertex_key key;
    memset(&key, 0, sizeof key);
    /* An address differs from run to run, so no file can be made to collide. Results do not depend on it. */
    key.seed = (int32_t)((uint32_t)(uintptr_t)streams * 0x9e3779b1u >> 1);
    key.vertex_count = vertex_count;
    for (size_t s = 0; s < stream_count && vertex_count > 0; s++) {
        const lk_stream stream = streams[s];
        size_t floats = float_counts[s];
        /* Streams that lie side by side are one, which may take fewer parts. */
        while (s + 1 < stream_count && streams[s + 1].data == stream.data + floats &&
               streams[s + 1].stride == stream.stride)
            floats += float_counts[++s];
        for (size_t done = 0; done < floats; done += 4, key.part_count++) {
            LK_ASSERT(key.part_count < sizeof key.parts / sizeof *key.parts);
            key.parts[key.part_count].data = stream.data + done;
            key.parts[key.part_count].stride = stream.stride;
            key.floats[key.part_count] = lki_block_end(done, 4, floats) - done;
        }
    }
    return key;
}

static bool lki_keys_match(const lki_vertex_key *key, size_t first, size_t second) {
    for (size_t p = 0; p < key->part_count; p++) {
        for (size_t i = 0; i < key->floats[p]; i++) {
            uint32_t a, b;
            memcpy(&a, lki_stream_at(key->parts[p], first) + i, sizeof a);
            memcpy(&b, lki_stream_at(key->parts[p], second) + i, sizeof b);
            if (a != b && (a | b) << 1 != 0) return false;
        }
    }
    return true;
}

/* An open hash table of vertices. The bits that their numbers leave free hold a tag, more of the hash, so that the
 * first entry with a vertex's tag is nearly always equal to it. */
typedef struct lki_vertex_table {
    uint32_t *slots;
    uint32_t slot_count, number_mask;
} lki_vertex_table;

LK_PRIVATE_INLINE size_t lki_home_slot(lki_vertex_table table, uint32_t hash) {
    return (size_t)((uint64_t)hash * table.slot_count >> 32);
}

/* Returns the first entry with the vertex's tag, and with its key if one is given, or else enters the vertex. */
LK_PRIVATE_INLINE uint32_t lki_find_or_enter(lki_vertex_table table, const lki_vertex_key *key, uint32_t vertex,
                                             uint32_t hash) {
    LK_ASSERT(vertex < table.number_mask); /* so that no entry looks like an empty slot */
    const uint32_t tag = hash * (table.number_mask + 1);
    size_t slot = lki_home_slot(table, hash);
    for (; table.slots[slot] != LK_PRIVATE_NONE; slot = slot + 1 < table.slot_count ? slot + 1 : 0) {
        const uint32_t other = table.slots[slot] ^ tag;
        if (other <= table.number_mask && (!key || lki_keys_match(key, vertex, other))) return other;
    }
    table.slots[slot] = tag | vertex;
    return vertex;
}

/* Vertices go through three stages a block at a time: hashing, a guess by tag alone, and a check of the guess. In each
 * round, piece 0 guesses for one block, while the helpers hash the block after it and check the one before. In between,
 * a vertex's place in first_equal holds its hash, and LK_PRIVATE_NONE if its guess was wrong. */
enum { lki_most_helpers = 6, lki_cached_block = 1024 };

typedef struct lki_matcher {
    uint32_t *first_equal;
    lki_vertex_table table;
    const lki_vertex_key *key;
    size_t helpers, share; /* a block is a share for each helper */
    size_t round;
    bool found_wrong[lki_most_helpers];
} lki_matcher;

typedef struct lki_stretch {
    size_t first, end;
} lki_stretch;

/* Some shares of the block that was hashed `age` rounds ago. */
static lki_stretch lki_matcher_stretch(const lki_matcher *matcher, size_t age, size_t first_share, size_t share_count) {
    const size_t count = matcher->key->vertex_count;
    const uint64_t first = ((uint64_t)(matcher->round - age) * matcher->helpers + first_share) * matcher->share;
    lki_stretch stretch = {0, 0};
    if (matcher->round < age || first >= count) return stretch;
    stretch.first = (size_t)first;
    stretch.end = lki_block_end(stretch.first, share_count * matcher->share, count);
    return stretch;
}

static void lki_hash_stretch(uint32_t *hashes, const lki_vertex_key *key, lki_stretch stretch) {
    uint32_t last[LK_PRIVATE_BATCH];
    size_t first = stretch.first;
    for (; stretch.end - first >= LK_PRIVATE_BATCH; first += LK_PRIVATE_BATCH)
        lki_kernel(lki_hash_vertices)(hashes + first, key, first);
    if (first == stretch.end) return;
    lki_kernel(lki_hash_vertices)(last, key, first);
    memcpy(hashes + first, last, (stretch.end - first) * sizeof *last);
}

/* While it waits for the slots of a large table, the vertices that this thread hashes next can arrive too. Kept out
 * of line, its loops have the registers to themselves. */
LK_PRIVATE_APART void lki_guess_by_tag(uint32_t *first_equal, lki_vertex_table table, lki_stretch stretch,
                                       const lki_vertex_key *key) {
    const size_t ahead = 48, lead = lki_block_end(stretch.end, lki_cached_block, key->vertex_count) - stretch.end;
    const bool hashes_next = stretch.end - stretch.first <= lki_cached_block;
    const lk_stream source = {key->parts[0].data, hashes_next ? key->parts[0].stride : 0};
    size_t v = stretch.first;
    if (table.slot_count > LK_PRIVATE_CACHED_BYTES / sizeof *table.slots) {
        for (size_t i = v; i < lki_block_end(v, ahead, stretch.end); i++)
            lki_prefetch(table.slots + lki_home_slot(table, first_equal[i]));
        for (; stretch.end - v > ahead; v++) {
            lki_prefetch(table.slots + lki_home_slot(table, first_equal[v + ahead]));
            lki_prefetch(lki_stream_at(source, v + lead));
            first_equal[v] = lki_find_or_enter(table, NULL, (uint32_t)v, first_equal[v]);
        }
    }
    for (; v < stretch.end; v++) first_equal[v] = lki_find_or_enter(table, NULL, (uint32_t)v, first_equal[v]);
}

/* Returns whether any guess was wrong. */
static bool lki_check_stretch(uint32_t *first_equal, const lki_vertex_key *key, lki_stretch stretch) {
    bool found_wrong = false;
    for (size_t first = stretch.first, end; first < stretch.end; first = end) {
        end = lki_block_end(first, LK_PRIVATE_BATCH, stretch.end);
        uint32_t doubtful =
            key->vertex_count - end >= 3 ? lki_kernel(lki_check_guesses)(first_equal + first, key, first) : UINT32_MAX;
        for (size_t v = first; v < end && doubtful != 0; v++, doubtful >>= 1) {
            if (!(doubtful & 1) || lki_keys_match(key, v, first_equal[v])) continue;
            first_equal[v] = LK_PRIVATE_NONE;
            found_wrong = true;
        }
    }
    return found_wrong;
}

static void lki_match_piece(void *work, size_t index) {
    lki_matcher *matcher = (lki_matcher *)work;
    if (index == 0) {
        if (matcher->round == 0) memset(matcher->table.slots, 0xff, matcher->table.slot_count * sizeof(uint32_t));
        lki_guess_by_tag(matcher->first_equal, matcher->table, lki_matcher_stretch(matcher, 1, 0, matcher->helpers),
                         matcher->key);
        return;
    }
    matcher->found_wrong[index - 1] =
        lki_check_stretch(matcher->first_equal, matcher->key, lki_matcher_stretch(matcher, 2, index - 1, 1));
    lki_hash_stretch(matcher->first_equal, matcher->key, lki_matcher_stretch(matcher, 0, index - 1, 1));
}

/* Vertices that are equal have made the same wrong guess, so the lowest of them is the first to come here. */
static void lki_mend_guesses(const lki_matcher *matcher, lki_stretch stretch) {
    uint32_t hashes[LK_PRIVATE_BATCH];
    for (size_t v = stretch.first, hashed_end = 0; v < stretch.end; v++) {
        if (matcher->first_equal[v] != LK_PRIVATE_NONE) continue;
        if (v >= hashed_end) {
            lki_kernel(lki_hash_vertices)(hashes, matcher->key, v);
            hashed_end = v + LK_PRIVATE_BATCH;
        }
        const uint32_t hash = hashes[v + LK_PRIVATE_BATCH - hashed_end];
        matcher->first_equal[v] = lki_find_or_enter(matcher->table, matcher->key, (uint32_t)v, hash);
        LK_ASSERT(matcher->first_equal[v] <= v);
    }
}

static void lki_match_vertices(uint32_t *first_equal, uint32_t *slots, size_t slot_count, const lki_vertex_key *key,
                               const lk_jobs *jobs) {
    LK_ASSERT(slot_count > key->vertex_count || key->vertex_count == 0);
    const bool is_shared = lki_is_worth_sharing(jobs, key->vertex_count);
    lki_matcher matcher;
    memset(&matcher, 0, sizeof matcher);
    matcher.first_equal = first_equal;
    matcher.table.slots = slots;
    matcher.table.slot_count = slot_count < LK_PRIVATE_NONE ? (uint32_t)slot_count : LK_PRIVATE_NONE;
    while (matcher.table.number_mask < key->vertex_count) matcher.table.number_mask = 2 * matcher.table.number_mask + 1;
    matcher.key = key;
    matcher.helpers = is_shared ? lki_most_helpers : 1;
    matcher.share = is_shared ? (key->vertex_count / (8 * lki_most_helpers * LK_PRIVATE_BATCH) + 1) * LK_PRIVATE_BATCH
                              : (size_t)lki_cached_block;
    const uint64_t block = (uint64_t)matcher.helpers * matcher.share;
    for (; matcher.round * block < key->vertex_count + 2 * block; matcher.round++) {
        lki_run(is_shared ? jobs : &lki_no_jobs, 1 + matcher.helpers, lki_match_piece, &matcher);
        for (size_t i = 0; i < matcher.helpers; i++)
            if (matcher.found_wrong[i]) lki_mend_guesses(&matcher, lki_matcher_stretch(&matcher, 2, i, 1));
    }
}

static lk_result lki_find_equal_vertices(uint32_t *first_equal, const lk_stream *streams, const size_t *float_counts,
                                         size_t stream_count, size_t vertex_count) {
    const lki_vertex_key key = lki_vertex_key_make(streams, float_counts, stream_count, vertex_count);
    uint32_t *slots = (uint32_t *)lki_allocate(vertex_count, 2 * sizeof *slots);
    if (!slots) return LK_ERROR_MEMORY;
    lki_match_vertices(first_equal, slots, 2 * vertex_count, &key, &lki_no_jobs);
    lki_free(slots);
    return LK_OK;
}
