#include "base/lanes.kernels.h"

/* Both tests read what the C runtime found at start-up. */
#if !defined(LK_PRIVATE_DISPATCH)
static bool lki_has_avx2(void) { return lki_width == 8; }
#elif defined(LK_PRIVATE_GNU)
static bool lki_has_avx2(void) { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"); }
#else
LK_PRIVATE_C_LINKAGE int __isa_available;
static bool lki_has_avx2(void) { return __isa_available >= 5; }
#endif

LK_API const char *lk_simd_name(void) {
#if defined(LK_PRIVATE_SSE2)
    const char *baseline = "SSE2";
#elif defined(LK_PRIVATE_NEON)
    const char *baseline = "NEON";
#else
    const char *baseline = "C";
#endif
    return lki_has_avx2() ? "AVX2" : baseline;
}

static size_t lki_group_end(size_t first, size_t count) {
    return count - first < lki_width ? count : first + lki_width;
}
