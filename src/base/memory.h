/* Memory: every allocation goes through here, to malloc or to the allocator that the user has defined. */

#ifdef LIGHTKIT_IMPLEMENTATION

/* An array of this size stays in the cache, and prefetching it would be wasted work. */
#define LK_PRIVATE_CACHED_BYTES 524288u

#endif /* LIGHTKIT_IMPLEMENTATION */
