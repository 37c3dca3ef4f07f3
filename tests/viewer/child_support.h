/* A test program is its own child process, as lkview is. Its reader is Assimp, apart from these names.
 * With `--read NAME` it runs no test, and only has its child read that. */
#ifndef TESTS_CHILD_SUPPORT_H
#define TESTS_CHILD_SUPPORT_H

/* Two warnings, and the triangle (0,0,0) (1,0,0) (0,2,0), indexed 2 0 1, with a material, a pixel and a far origin.
 * The rest of the name is kept as the model's file. */
#define READS_A_TRIANGLE "test: triangle "

/* Fails with "open" or "closed", for the number from leak_open_file that follows. */
#define LOOKS_FOR_OPEN_FILE "test: file "

#define FAILS "test: fails"
#define RUNS_OUT_OF_MEMORY "test: starves"
#define ABORTS "test: aborts"
#define IS_KILLED "test: is killed"
#define SPINS "test: spins"

#endif
