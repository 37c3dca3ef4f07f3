#include "bench.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

static const double shortest_turn = 5e-4;
static clockid_t clock_used = CLOCK_THREAD_CPUTIME_ID;

void bench_use_wall_clock(void) { clock_used = CLOCK_MONOTONIC; }

void bench_keep_memory_warm(void) {
#ifdef __GLIBC__
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, -1);
#endif
}

void bench_keep_memory_fresh(void) {
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 128 * 1024);
#endif
}

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(clock_used, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double take_turn(const contender *runner, size_t repeats) {
    if (runner->prepare) {
        runner->prepare(runner->context);
        repeats = 1;
    }
    const double start = seconds_now();
    for (size_t i = 0; i < repeats; i++) runner->run(runner->context);
    return (seconds_now() - start) / (double)repeats;
}

void bench_measure(contender *contenders, size_t count, double budget) {
    const double end = seconds_now() + budget;
    for (size_t i = 0; i < count; i++) contenders[i].seconds = take_turn(&contenders[i], 1);
    for (int round = 1; round < 3 || seconds_now() < end; round++) {
        for (size_t i = 0; i < count; i++) {
            const size_t repeats = (size_t)(shortest_turn / fmax(contenders[i].seconds, 1e-8)) + 1;
            contenders[i].seconds = fmin(contenders[i].seconds, take_turn(&contenders[i], repeats));
        }
    }
}

void bench_print_heading(const char *title, const char *item) {
    printf("\n### %s\n\n| work | lightkit, ns per %s | peer | peer, ns | speed ratio |\n", title, item);
    printf("| --- | ---: | --- | ---: | ---: |\n");
}

void bench_print_row(const char *work, const contender *ours, const contender *peer, size_t items) {
    const double scale = 1e9 / (double)items;
    printf("| %s | %.2f | %s | %.2f | %.2f |\n", work, ours->seconds * scale, peer->name, peer->seconds * scale,
           peer->seconds / ours->seconds);
    (void)fflush(stdout);
}

float bench_random_signed(void) {
    static uint32_t state = 1;
    state = state * 1664525u + 1013904223u;
    return (float)(state >> 8) / (float)(1 << 23) - 1.0f;
}

void bench_stop(const char *what) {
    (void)fprintf(stderr, "benchmark stopped, this does not hold: %s\n", what);
    exit(1);
}
