/* SIMD: the array and mesh functions work on several elements at once, one in each lane of a register. */

/* The instruction set that they and the mesh functions use on this machine: "AVX2", "SSE2", "NEON" or "C". */
LK_API const char *lk_simd_name(void);

#ifdef LIGHTKIT_IMPLEMENTATION

/* Kernels take up to 32 items at a time, and most return a bit for each one that they leave to the general code. */
#define LK_PRIVATE_BATCH 32

/* The lane layer and the kernels on it are compiled once for the target's own instruction set. On x86 without
 * -mavx2 -mfma they are compiled again for AVX2, by including this file a second time. LK_PRIVATE_PASS gives each
 * pass its own names. */
#if defined(LK_PRIVATE_SSE2)
/* The whole of immintrin.h is an eighth of GCC's time without optimisation. These versions of it accept the parts that
 * are needed, as long as its include guard is set. */
#if defined(__GNUC__) && __GNUC__ >= 10 && __GNUC__ <= 14 && !defined(__clang__) && !defined(__EDG__) &&               \
    !defined(_IMMINTRIN_H_INCLUDED)
#include <smmintrin.h>
#define _IMMINTRIN_H_INCLUDED
#include <avxintrin.h>

#include <avx2intrin.h>
#include <fmaintrin.h>
#undef _IMMINTRIN_H_INCLUDED
#else
#include <immintrin.h>
#endif
#if defined(__AVX2__) && (defined(__FMA__) || !defined(LK_PRIVATE_GNU))
#define LK_PRIVATE_AVX2
#endif
#elif defined(LK_PRIVATE_NEON)
#include <arm_neon.h>
#endif
#define LK_PRIVATE_PASS(name) name##_base

#endif /* LIGHTKIT_IMPLEMENTATION */
