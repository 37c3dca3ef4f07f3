/* Linkage: the standard headers that lightkit needs, and how its functions are declared. */

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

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
#define LK_PRIVATE_UNUSED __attribute__((unused))
#elif defined(_MSC_VER)
#define LK_PRIVATE_INLINE static __forceinline
#define LK_PRIVATE_APART static inline __declspec(noinline)
#define LK_PRIVATE_RARE static inline __declspec(noinline)
#define LK_PRIVATE_UNUSED
#else
#define LK_PRIVATE_INLINE static inline
#define LK_PRIVATE_APART static inline
#define LK_PRIVATE_RARE static inline
#define LK_PRIVATE_UNUSED
#endif

#if defined(LK_NO_SIMD) || defined(__TINYC__)
/* Plain C. */
#elif defined(__SSE2__) || (defined(_MSC_VER) && !defined(__clang__) && defined(_M_X64) && !defined(_M_ARM64EC))
#define LK_PRIVATE_SSE2
#elif defined(__aarch64__) && defined(__ARM_NEON)
#define LK_PRIVATE_NEON
#endif

#if defined(__TINYC__) && __TINYC__ <= 927 && defined(__x86_64__) && !defined(_WIN32)
/* This tcc stores a returned 12-byte struct as 16 bytes, over a neighbouring variable. A struct that holds a long
 * double is returned through memory instead, and this one's size wraps around to 0, so lk_vec3 keeps its layout. */
#define LK_PRIVATE_OLD_TCC
#pragma pack(push, 1)
typedef struct lki_in_memory {
    long double x87;
    float sse;
    char half[0x7ffffff6], other_half[0x7ffffff6];
} lki_in_memory;
#pragma pack(pop)
#endif

#ifdef __cplusplus
#define LK_PRIVATE_C_LINKAGE extern "C"
#else
#define LK_PRIVATE_C_LINKAGE extern
#endif

#ifdef LK_STATIC
#define LK_API static LK_PRIVATE_UNUSED
#else
#define LK_API LK_PRIVATE_C_LINKAGE
#endif

#ifdef LIGHTKIT_IMPLEMENTATION

/* Only a fault in lightkit itself can fail an assertion. Bad input is an error, with or without them. */
#ifndef LK_ASSERT
#define LK_ASSERT(condition) ((void)0)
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
