/* The scene that lkview shows without a model. */
#ifndef TESTS_GPU_BUILT_IN_H
#define TESTS_GPU_BUILT_IN_H

#include "support.h"

enum { BUILT_IN_WIDTH = 1280, BUILT_IN_HEIGHT = 720, BUILT_IN_BYTES = 220000000 };

/* Gives a renderer the scene and its sky, and makes the frame that lkview draws at that size. */
bool show_built_in_scene(Renderer *renderer, Frame *frame);

#endif
