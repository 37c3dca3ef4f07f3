/* Shaders that fill the layers of an image and that show them: see fill.vert and probe.glsl. */
#ifndef TESTS_GPU_PROBE_H
#define TESTS_GPU_PROBE_H

#include "support.h"

#include "render/pass.h"
#include "tests/gpu/stages.h"

void draw_fill(VkCommandBuffer commands, VkPipelineLayout layout, float x, float y);

/* The stored values, from 0 to 1, of one of the eight columns of a layer in a band. */
lk_vec3 probed(const snapshot *taken, uint32_t layer, uint32_t band, uint32_t column);

#endif
