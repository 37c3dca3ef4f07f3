/* The test harness. A TEST registers itself; check.c runs them all, or those whose names contain an argument,
 * and counts the rest as skipped. */
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__MINGW32__) && !defined(__clang__)
#define CHECK_PRINTF gnu_printf
#else
#define CHECK_PRINTF printf
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct check_test {
    const char *name;
    void (*run)(void);
    struct check_test *next;
} check_test;

void check_register(check_test *test);
bool check_true(bool holds, const char *text, const char *file, int line);
bool check_near(double actual, double expected, double tolerance, const char *text, const char *file, int line);
bool check_contains(const char *actual, const char *expected, const char *text, const char *file, int line);

void check_skip(const char *reason);

/* If a constructor sets it, it is called first with what main was given. */
extern void (*check_prepare)(int *count, char ***arguments);

/* Says which case a loop is in; shown with any failure until the next call or the end of the test. */
void check_context(const char *format, ...) __attribute__((format(CHECK_PRINTF, 1, 2)));

/* Seeded random numbers. Every test starts from the same seed, or from LK_TEST_SEED in the environment. */
uint32_t random_below(uint32_t limit);
float random_between(float lower, float upper);

#ifdef __cplusplus
}
#endif

/* glibc defines __attribute__ away for tcc, which understands the short spelling too. */
#define TEST(name)                                                                                                     \
    static void name(void);                                                                                            \
    __attribute((constructor)) static void register_##name(void) {                                                     \
        static check_test test = {#name, name, NULL};                                                                  \
        check_register(&test);                                                                                         \
    }                                                                                                                  \
    static void name(void)

/* A test that cannot run in every build or on every machine says so with one of these, never with #if, and is then
 * counted as skipped. */
#define SKIP_UNLESS(condition, reason)                                                                                 \
    do {                                                                                                               \
        if (condition) break;                                                                                          \
        check_skip(reason);                                                                                            \
        return;                                                                                                        \
    } while (0)

#define TEST_IF(condition, reason, name)                                                                               \
    static void run_##name(void);                                                                                      \
    TEST(name) {                                                                                                       \
        SKIP_UNLESS(condition, reason);                                                                                \
        run_##name();                                                                                                  \
    }                                                                                                                  \
    static void run_##name(void)

/* A failed CHECK goes on; a failed REQUIRE leaves the function. A test that checks nothing fails. */
#define CHECK(condition) check_true((condition), #condition, __FILE__, __LINE__)
#define CHECK_NEAR(actual, expected, tolerance)                                                                        \
    check_near((double)(actual), (double)(expected), (double)(tolerance), #actual, __FILE__, __LINE__)
#define CHECK_EQUAL(actual, expected) CHECK_NEAR(actual, expected, 0)
#define CHECK_CONTAINS(actual, expected) check_contains(actual, expected, #actual, __FILE__, __LINE__)
#define REQUIRE(condition)                                                                                             \
    do {                                                                                                               \
        const bool required = (condition);                                                                             \
        check_true(required, #condition, __FILE__, __LINE__);                                                          \
        if (!required) return;                                                                                         \
    } while (0)

#endif
