/* A measure of the header's work that is the same on any machine: how many assertions it has passed. There is one for
 * each ray, triangle tried exactly, pair of vertices compared, and row or texel claimed or swept. */
#ifndef TESTS_WORK_H
#define TESTS_WORK_H

#include <stddef.h>

extern size_t work_done;

#endif
