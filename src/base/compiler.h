/* Linkage: the standard headers that lightkit needs, and how its functions are declared. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Marks the functions that need the implementation. LK_STATIC makes them static. */
#if defined(LK_STATIC) && (defined(__GNUC__) || defined(__clang__)) && !defined(__TINYC__)
#define LK_API static __attribute__((unused))
#elif defined(LK_STATIC)
#define LK_API static
#elif defined(__cplusplus)
#define LK_API extern "C"
#else
#define LK_API extern
#endif

/* A private function is always inlined, kept apart from its callers, or kept apart as a rare case. */
#if (defined(__GNUC__) || defined(__clang__)) && !defined(__TINYC__)
#define LK_PRIVATE_GNU
/* Without optimisation, inlining only slows the compiler. MinGW needs it: it misaligns 32-byte arguments. */
#if defined(__OPTIMIZE__) || defined(_WIN32)
#define LK_PRIVATE_INLINE static inline __attribute__((always_inline, unused))
#else
#define LK_PRIVATE_INLINE static inline __attribute__((unused))
#endif
#define LK_PRIVATE_APART static __attribute__((noinline, unused))
#define LK_PRIVATE_RARE static __attribute__((noinline, cold, unused))
#elif defined(_MSC_VER)
#define LK_PRIVATE_INLINE static __forceinline
#define LK_PRIVATE_APART static inline __declspec(noinline)
#define LK_PRIVATE_RARE static inline __declspec(noinline)
#else
#define LK_PRIVATE_INLINE static inline
#define LK_PRIVATE_APART static inline
#define LK_PRIVATE_RARE static inline
#endif

#if defined(LK_NO_SIMD) || defined(__TINYC__)
/* Plain C. */
#elif defined(__SSE2__) || (defined(_MSC_VER) && !defined(__clang__) && defined(_M_X64) && !defined(_M_ARM64EC))
#define LK_PRIVATE_SSE2
#elif defined(__aarch64__) && defined(__ARM_NEON)
#define LK_PRIVATE_NEON
#endif

/* For GCC and Clang: picks lanes of two vectors by number. `ints` is the integer vector of the same shape. */
#if defined(__clang__) || __GNUC__ >= 12
#define lki_shuffle(ints, a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define lki_shuffle(ints, a, b, ...) __builtin_shuffle(a, b, __extension__(ints){__VA_ARGS__})
#endif

#ifdef LIGHTKIT_IMPLEMENTATION

/* Only a fault in lightkit itself can fail an assertion. Bad input is an error, with or without them. */
#ifndef LK_ASSERT
#define LK_ASSERT(condition) ((void)0)
#endif

#ifdef __cplusplus
#define LK_PRIVATE_C_LINKAGE extern "C"
#else
#define LK_PRIVATE_C_LINKAGE extern
#endif

/* At -O2 a short loop over lanes stays a loop, with its lanes in memory, unless it is asked for. */
#if defined(__clang__) || (defined(LK_PRIVATE_GNU) && __GNUC__ >= 8)
#define LK_PRIVATE_UNROLL _Pragma("GCC unroll 8")
#else
#define LK_PRIVATE_UNROLL
#endif

#ifdef LK_PRIVATE_GNU
#define lki_prefetch(address) __builtin_prefetch(address)
#else
#define lki_prefetch(address) ((void)(address))
#endif

#endif /* LIGHTKIT_IMPLEMENTATION */
