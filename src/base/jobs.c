static bool lki_is_worth_sharing(const lk_jobs *jobs, size_t vertex_count) {
    return jobs->run && vertex_count >= lki_least_to_share;
}

static size_t lki_block_end(size_t first, size_t size, size_t count) {
    return count - first > size ? first + size : count;
}

LK_PRIVATE_APART void lki_run(const lk_jobs *jobs, size_t count, void (*piece)(void *work, size_t index), void *work) {
    if (jobs->run) jobs->run(jobs->user, count, piece, work);
    for (size_t i = 0; !jobs->run && i < count; i++) piece(work, i);
}

static void lki_stage_run(void *user, size_t count, void (*piece)(void *work, size_t index), void *work) {
    lki_run(&((const lki_stage *)user)->whole, count, piece, work);
}

/* For a function that takes its own work for the whole. */
static lk_jobs lki_stage_jobs(lki_stage *stage) {
    const lk_jobs jobs = {stage->whole.run ? lki_stage_run : NULL, stage->whole.progress ? lki_stage_tell : NULL,
                          stage};
    return jobs;
}
