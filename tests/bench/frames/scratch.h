#ifndef BENCH_FRAMES_SCRATCH_H
#define BENCH_FRAMES_SCRATCH_H

/* Prints what each generator allocates at its peak, apart from the result that it returns. */
void report_scratch(void);

#endif
