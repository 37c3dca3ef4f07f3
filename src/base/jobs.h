/* Jobs: lightkit starts no threads, but long calls can use yours, report progress, and be cancelled. */

/* How a long job uses your threads and tells how far it is. Either function may be NULL. `run` calls piece(work, i)
 * once for each i below count, on any threads, and returns when all are done; results do not depend on how. `progress`
 * is called on the caller's thread, with 0 to 1 and never less than before, and returns false to cancel. */
typedef struct lk_jobs {
    void (*run)(void *user, size_t count, void (*piece)(void *work, size_t index), void *work);
    bool (*progress)(void *user, float done);
    void *user;
} lk_jobs;

#ifdef LIGHTKIT_IMPLEMENTATION

/* Fewer vertices or triangles than this are done before another thread would have woken. */
enum { lki_least_to_share = 16384 };

/* A pass over more triangles than this tells its progress on the way. */
enum { lki_triangles_at_once = 1 << 18 };

static const lk_jobs lki_no_jobs = {NULL, NULL, NULL};

static inline bool lki_goes_on(const lk_jobs *jobs, float done) {
    return !jobs->progress || jobs->progress(jobs->user, done);
}

/* One of several steps of a call, with its share of the progress. */
typedef struct lki_stage {
    lk_jobs whole;
    float from, to;
    size_t work; /* since progress was told */
} lki_stage;

static bool lki_stage_tell(void *user, float done) {
    lki_stage *stage = (lki_stage *)user;
    stage->work = 0;
    return lki_goes_on(&stage->whole, lk_min(stage->from + (stage->to - stage->from) * done, stage->to));
}

#endif /* LIGHTKIT_IMPLEMENTATION */
