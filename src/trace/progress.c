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

static lki_portions lki_portions_for(size_t rays_each) {
    const size_t slice = lki_slice_rays / rays_each + 3, piece = lki_block_end(0, slice / 256 + 1, lki_most_in_a_piece);
    const lki_portions portions = {piece, slice};
    return portions;
}
