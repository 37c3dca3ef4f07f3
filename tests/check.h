/* The test harness. A TEST registers itself; check.c runs them all, or those whose names contain an argument. */
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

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

/* Says which case a loop is in; shown with any failure until the next call or the end of the test. */
void check_context(const char *format, ...) __attribute__((format(printf, 1, 2)));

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
