#ifndef BENCH_MESH_SCRATCH_H
#define BENCH_MESH_SCRATCH_H

/* Prints the time and the peak scratch memory of each function on an lk_mesh. */
void print_scratch_table(void);

#endif
