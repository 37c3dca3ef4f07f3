/* The progress of a bake: its stages, and the portions of work between two reports. */

#ifdef LIGHTKIT_IMPLEMENTATION

/* A bake tells its progress after about so many rays, or so many small steps, such as a texel visited. */
enum { lki_slice_rays = 1 << 16, lki_slice_steps = 1 << 20 };

static bool lki_stage_is_at(lki_stage *stage, size_t done, size_t all) {
    return lki_stage_tell(stage, (float)((double)done / (double)all));
}

/* Counts some steps, and tells the progress if that is due. Like the above, it returns false to cancel. */
LK_PRIVATE_INLINE bool lki_stage_steps(lki_stage *stage, size_t steps, size_t done, size_t all) {
    stage->work += steps;
    return stage->work < lki_slice_steps || lki_stage_is_at(stage, done, all);
}

/* How many texels or vertices make a job, and how many are baked between two calls of progress. */
typedef struct lki_portions {
    size_t piece, slice;
} lki_portions;

enum { lki_most_in_a_piece = 128 };

#endif /* LIGHTKIT_IMPLEMENTATION */
