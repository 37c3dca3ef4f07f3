/* The benchmark harness: contenders take turns in one run, and each one's best time counts. */
#ifndef TESTS_BENCH_H
#define TESTS_BENCH_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct contender {
    const char *name;
    void (*run)(void *context); /* one whole job; keep it in another translation unit or store its results */
    void *context;
    double seconds;                 /* the result: the time of one job */
    void (*prepare)(void *context); /* optional: runs before each job, outside the timing */
} contender;

/* Makes glibc's malloc keep what is freed, so that no side pays for the first touch of fresh pages. On some virtual
 * machines that cost is many times the work, and would hide it. */
void bench_keep_memory_warm(void);

/* The opposite: each large block comes from the system, and goes back to it. */
void bench_keep_memory_fresh(void);

/* From then on, time is that on the wall, and not the calling thread's user and system time. */
void bench_use_wall_clock(void);

/* Runs the contenders in turn, for at least three rounds and about `budget` seconds, repeating short jobs. */
void bench_measure(contender *contenders, size_t count, double budget);

/* Prints one row of a Markdown table: our time and the peer's in ns for each item, and how many times as fast we are. */
void bench_print_heading(const char *title, const char *item);
void bench_print_row(const char *work, const contender *ours, const contender *peer, size_t items);

/* From -1 to 1, the same in every run. */
float bench_random_signed(void);

__attribute__((noreturn)) void bench_stop(const char *what);

/* Ends the program if the two sides did not compute the same thing. */
static inline void bench_require(bool holds, const char *what) {
    if (!holds) bench_stop(what);
}

#ifdef __cplusplus
}
#endif

#endif
