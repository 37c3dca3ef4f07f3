/* SIMD: the array and mesh functions work on several elements at once, one in each lane of a register. */
#pragma once

#include "base/compiler.h"

/* The instruction set that they use on this machine: "AVX2", "SSE2", "NEON" or "C". */
LK_API const char *lk_simd_name(void);

#ifdef LIGHTKIT_IMPLEMENTATION

/* Kernels take up to 32 items at a time, and most return a bit for each one that they leave to the general code. */
#define LK_PRIVATE_BATCH 32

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

/* Kernels are compiled for the target's own instruction set. On x86 without -mavx2 -mfma, lightkit.h has them a second
 * time, for AVX2, and lki_kernel(name) picks one for this CPU. Two compilers cannot do that: GCC misaligns 32-byte values
 * on the Windows stack, and Clang in MSVC mode declares AVX2 only when the whole file is compiled for it. */
#if !defined(LK_PRIVATE_SSE2) || defined(LK_PRIVATE_AVX2) || defined(LK_PRIVATE_NO_DISPATCH)
#elif (defined(_WIN32) || defined(__CYGWIN__)) && defined(__GNUC__) && !defined(__clang__)
#elif defined(LK_PRIVATE_GNU) != defined(_MSC_VER)
#define LK_PRIVATE_DISPATCH
#endif

#ifdef LK_PRIVATE_DISPATCH
#define lki_kernel(name) (lki_has_avx2() ? name##_avx2 : name)
#else
#define lki_kernel(name) name
#endif

static bool lki_has_avx2(void);

/* An array function lets its kernel run until it stops, gives the elements up to this one to the inline function, and
 * goes on. */
static size_t lki_group_end(size_t first, size_t count);

#endif /* LIGHTKIT_IMPLEMENTATION */
