/* What GCC, Clang and MSVC spell differently. */
#ifndef LKVIEW_BASE_COMPILER_H
#define LKVIEW_BASE_COMPILER_H

#include <stdint.h>

/* To MinGW's GCC, "printf" means that of Windows XP, without %zu. */
#if defined(__MINGW32__) && !defined(__clang__)
#define PRINTF_FORMAT(format_index, first_index) __attribute__((format(gnu_printf, format_index, first_index)))
#elif defined(__GNUC__)
#define PRINTF_FORMAT(format_index, first_index) __attribute__((format(printf, format_index, first_index)))
#else
#define PRINTF_FORMAT(format_index, first_index)
#endif
#define PRINTF_LIKE(format_index) PRINTF_FORMAT(format_index, (format_index) + 1)

#ifdef __GNUC__
#define THREAD_LOCAL _Thread_local
#define ALWAYS_INLINE __attribute__((always_inline)) inline
#define PREFETCH(address) __builtin_prefetch(address)
#else
#define THREAD_LOCAL __declspec(thread)
#define ALWAYS_INLINE __forceinline
#define PREFETCH(address) (void)(address)
#endif

static inline uint64_t from_little_endian(uint64_t word) {
#if defined(__GNUC__) && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    return __builtin_bswap64(word);
#else
    return word;
#endif
}

/* `bits` must not be 0. */
static inline unsigned count_trailing_zeros(uint64_t bits) {
#ifdef __GNUC__
    return (unsigned)__builtin_ctzll(bits);
#else
    unsigned count = 0;
    while (!(bits >> count & 1)) count++;
    return count;
#endif
}

#endif
