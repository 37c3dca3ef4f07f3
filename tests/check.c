#include "check.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FAILURES_SHOWN = 5 };

static check_test *first, **last = &first;
static const char *running, *skip_reason;
static unsigned long checks, failures;
static char context[256];
static uint64_t random_state;

void (*check_prepare)(int *count, char ***arguments);

void check_skip(const char *reason) { skip_reason = reason; }

void check_register(check_test *test) {
    *last = test;
    last = &test->next;
}

void check_context(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
}

/* Counts a check, and starts its failure line if one is to be shown. */
static bool show_failure(bool holds, const char *file, int line) {
    checks++;
    if (holds || ++failures > FAILURES_SHOWN) return false;
    printf("%s:%d: %s%s%s: ", file, line, running, context[0] ? ", " : "", context);
    return true;
}

bool check_true(bool holds, const char *text, const char *file, int line) {
    if (show_failure(holds, file, line)) printf("%s is false\n", text);
    return holds;
}

/* By the bits, so that it holds under -ffast-math. */
static bool is_nan(double x) {
    uint64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    return bits << 1 > 0xffe0000000000000u;
}

bool check_near(double actual, double expected, double tolerance, const char *text, const char *file, int line) {
    const double error = fabs(actual - expected);
    const bool holds = !is_nan(error) && !is_nan(tolerance) && error <= tolerance;
    if (show_failure(holds, file, line)) printf("%s is %.9g, not %.9g within %g\n", text, actual, expected, tolerance);
    return holds;
}

bool check_contains(const char *actual, const char *expected, const char *text, const char *file, int line) {
    const bool holds = actual && strstr(actual, expected);
    if (show_failure(holds, file, line))
        printf("%s lacks \"%s\": \"%s\"\n", text, expected, actual ? actual : "(null)");
    return holds;
}

uint32_t random_below(uint32_t limit) {
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(((random_state >> 32) * limit) >> 32);
}

float random_between(float lower, float upper) {
    return lower + (upper - lower) * ((float)random_below(1u << 24) / (float)(1u << 24));
}

static bool is_wanted(const char *name, int argc, char **argv) {
    for (int i = 1; i < argc; i++)
        if (strstr(name, argv[i])) return true;
    return argc < 2;
}

typedef enum outcome { PASSED, FAILED, SKIPPED, OUTCOME_COUNT } outcome;

static outcome run_test(const check_test *test) {
    const char *seed = getenv("LK_TEST_SEED");
    running = test->name;
    skip_reason = NULL;
    checks = failures = 0;
    context[0] = '\0';
    random_state = seed ? strtoull(seed, NULL, 10) : 1;
    test->run();
    if (failures == 0 && skip_reason) {
        printf("SKIPPED %s: %s\n", test->name, skip_reason);
        return SKIPPED;
    }
    if (failures == 0 && checks > 0) return PASSED;
    printf("FAILED %s: %lu of %lu checks\n", test->name, failures, checks);
    return FAILED;
}

int main(int argc, char **argv) {
    if (check_prepare) check_prepare(&argc, &argv);
    unsigned counts[OUTCOME_COUNT] = {0};
    for (const check_test *test = first; test; test = test->next) {
        counts[is_wanted(test->name, argc, argv) ? run_test(test) : SKIPPED]++;
        (void)fflush(stdout);
    }
    printf("%u passed, %u failed", counts[PASSED], counts[FAILED]);
    if (counts[SKIPPED] > 0) printf(", %u skipped", counts[SKIPPED]);
    printf("\n");
    return counts[FAILED] > 0 || !first;
}
