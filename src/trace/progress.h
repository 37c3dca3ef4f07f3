/* The progress of a bake: its stages, and the portions of work between two reports. */
#pragma once

#include "base/compiler.h"

#ifdef LIGHTKIT_IMPLEMENTATION

#include "base/jobs.h"

/* A bake tells its progress after about so many rays, or so many small steps, such as a texel visited. */
enum { lki_slice_rays = 1 << 16, lki_slice_steps = 1 << 20 };

static void lki_stage_advance(lki_stage *stage, float to) {
    stage->from = stage->to;
    stage->to = to;
}

/* The jobs of the next stage, which works on so many corners. With few it is not worth a word. */
static lk_jobs lki_next_jobs(lki_stage *stage, float to, size_t corner_count) {
    lki_stage_advance(stage, to);
    lk_jobs jobs = lki_stage_jobs(stage);
    if (corner_count < lki_least_to_share) jobs.progress = NULL;
    return jobs;
}

static bool lki_stage_is_at(lki_stage *stage, size_t done, size_t all) {
    return lki_stage_tell(stage, (float)((double)done / (double)all));
}

/* Counts some steps, and tells the progress if that is due. False to cancel. */
LK_PRIVATE_INLINE bool lki_stage_steps(lki_stage *stage, size_t steps, size_t done, size_t all) {
    stage->work += steps;
    return stage->work < lki_slice_steps || lki_stage_is_at(stage, done, all);
}

/* How many texels or vertices make a job, and how many are baked between two calls of progress. */
typedef struct lki_portions {
    size_t piece, slice;
} lki_portions;

enum { lki_most_in_a_piece = 128 };

static lki_portions lki_portions_for(size_t rays_each) {
    const size_t slice = lki_slice_rays / rays_each + 3, piece = lki_block_end(0, slice / 256 + 1, lki_most_in_a_piece);
    const lki_portions portions = {piece, slice};
    return portions;
}

#endif /* LIGHTKIT_IMPLEMENTATION */
