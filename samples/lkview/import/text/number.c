#include "import/text/number.h"

#include "import/text/words.h"

#include <stdint.h>

enum { EXACT_DIGITS = 19, LAST_EXACT_POWER = 22, HUGE_EXPONENT = 100000000 };

/* digits * 10^exponent. Rounding the digits, and then one or two operations with a power of ten, stays within four
 * units in the last place of a double; with up to 15 digits and an exact power it is what strtod gives. */
typedef struct Decimal {
    uint64_t digits;
    ptrdiff_t exponent;
} Decimal;

static double decimal_value(Decimal number) {
    static const double powers[LAST_EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                        1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                        1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    const double digits = (double)number.digits;
    if (number.exponent <= 0 && number.exponent >= -LAST_EXACT_POWER) return digits / powers[-number.exponent];
    /* Not pow, which some C libraries get wrong by several units. */
    static const double steps[] = {1e0,   1e22,  1e44,  1e66,  1e88,  1e110, 1e132, 1e154,
                                   1e176, 1e198, 1e220, 1e242, 1e264, 1e286, 1e308};
    const size_t size = (size_t)(number.exponent < 0 ? -number.exponent : number.exponent),
                 step = size / LAST_EXACT_POWER;
    const double rest = powers[size % LAST_EXACT_POWER];
    if (step >= sizeof steps / sizeof *steps) return number.exponent > 0 && number.digits ? HUGE_VAL : 0;
    return number.exponent < 0 ? digits / rest / steps[step] : digits * rest * steps[step];
}

static inline const char *add_digits(uint64_t *digits, const char *at) {
    uint64_t sum = *digits;
    /* Unrolled, each place has a branch of its own, and a file with a fixed number of decimals never misleads one. */
#ifdef __GNUC__
#pragma GCC unroll 8
#endif
    for (int place = 0; place < 8; place++, at++) {
        const uint64_t digit = (uint64_t)(unsigned char)*at - '0';
        if (digit > 9) break;
        sum = sum * 10 + digit;
    }
    for (; text_is_digit(*at); at++) sum = sum * 10 + (uint64_t)(*at - '0');
    *digits = sum;
    return at;
}

/* Starts again on digits that overflowed, keeping the leading ones. */
static Decimal leading_digits(const char *at, const char *end, ptrdiff_t exponent) {
    Decimal number = {0, exponent};
    for (; at < end; at++) {
        if (!text_is_digit(*at)) continue;
        if (number.digits < UINT64_MAX / 10) {
            number.digits = number.digits * 10 + (uint64_t)(*at - '0');
        } else {
            number.exponent++;
        }
    }
    return number;
}

/* Fortran writes D for E. */
static const char *add_exponent(ptrdiff_t *exponent, const char *at) {
    if (text_lower(*at) != 'e' && text_lower(*at) != 'd') return at;
    const bool negative = at[1] == '-';
    const char *digit = at + 1 + (negative || at[1] == '+');
    if (!text_is_digit(*digit)) return at;
    ptrdiff_t value = 0;
    for (; text_is_digit(*digit); digit++) value = value < HUGE_EXPONENT ? value * 10 + (*digit - '0') : value;
    *exponent += negative ? -value : value;
    return digit;
}

static const char *read_not_finite(double *value, const char *at) {
    static const char *const spellings[] = {"nan(ind)", "nan(snan)", "nan",   "infinity", "inf",  "1.#ind", "1.#qnan",
                                            "1.#snan",  "1.#inf",    "1.#io", "1.#qo",    "1.#j", "1.#r"};
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++) {
        const char *end = text_after_prefix(at, spellings[i]);
        if (!end) continue;
        while (*end == '0') end++;
        *value = NAN;
        return text_ends_word(*end) ? end : NULL;
    }
    return NULL;
}

/* What may follow the digits, apart from a blank. Returns the end of the word, or NULL if it is not a number. */
static const char *read_suffix(Decimal *number, const char *at) {
    at = add_exponent(&number->exponent, at);
    if (*at == ',') at++;
    return text_ends_word(*at) ? at : NULL;
}

static const char *read_unsigned(double *value, const char *start) {
    Decimal number = {0, 0};
    const char *at = add_digits(&number.digits, start);
    ptrdiff_t count = at - start;
    if (*at == '.' || *at == ',') {
        const char *fraction = at + 1;
        at = add_digits(&number.digits, fraction);
        number.exponent = fraction - at;
        count += at - fraction;
    }
    if (count == 0) return read_not_finite(value, start);
    if (count > EXACT_DIGITS) number = leading_digits(start, at, number.exponent);
    if ((unsigned char)*at > ' ') {
        const char *not_finite = read_not_finite(value, start);
        if (not_finite) return not_finite;
        at = read_suffix(&number, at);
    }
    *value = decimal_value(number);
    return at;
}

size_t number_read(double *values, size_t most, const char **cursor) {
    /* Signs are as good as random, so a table beats a branch. */
    static const double signs[] = {1, -1};
    const char *at = text_skip_blanks(*cursor);
    size_t count = 0;
    for (; count < most && *at; count++) {
        const bool negative = *at == '-';
        double size = 0;
        const char *end = read_unsigned(&size, at + (negative | (*at == '+')));
        if (!end) break;
        values[count] = size * signs[negative];
        at = text_skip_blanks(end);
    }
    *cursor = at;
    return count;
}
