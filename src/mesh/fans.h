/* Fans: splits each ring into the runs of corners that soft edges join, and gives each run one normal or tangent. */
#pragma once

#include "base/compiler.h"

#ifdef LIGHTKIT_IMPLEMENTATION

#include "mesh/rings.h"
#include "mesh/wedges.h"

typedef struct lki_fan {
    lki_weighted_sum sum;
    uint32_t members; /* a list through lki_link */
} lki_fan;

static lki_fan lki_fan_empty(void);

static bool lki_is_waiting(const lki_rings *rings, uint32_t corner);

static void lki_fan_take(lki_fan *fan, const lki_rings *rings, uint32_t corner);

/* What differs between normals and tangents. `job` is the caller's own. */
typedef struct lki_fan_rules {
    uint32_t (*try_batch)(const void *job, const lki_ring_batch *batch);
    void (*finish_ring)(const void *job, uint32_t head); /* NULL: pair its corners, and use the rest of these */
    uint8_t (*classify)(const lki_rings *rings, size_t triangle);
    bool (*may_pair)(const void *job, uint32_t a, uint32_t b); /* NULL: always */
    void (*finish_fan)(const void *job, uint32_t seed);
    void (*finish_alone)(const void *job, uint32_t corner); /* no corner of its ring contributes */
    const void *job;
} lki_fan_rules;

static bool lki_any_declined(const lki_rings *rings);

/* Gives every corner its result: in lanes where they are sure of it, and otherwise the general way. */
static lk_result lki_finish_rings(const lki_rings *rings, const lki_fan_rules *rules, const lk_jobs *jobs);

#endif /* LIGHTKIT_IMPLEMENTATION */
