#include "probe.h"

static const uint32_t fill_vert[] =
#include "tests/gpu/fill.vert.inc"
    ;
static const uint32_t fill_frag[] =
#include "tests/gpu/fill.frag.inc"
    ;
static const uint32_t probe_array_frag[] =
#include "tests/gpu/probe_array.frag.inc"
    ;
static const uint32_t probe_cube_frag[] =
#include "tests/gpu/probe_cube.frag.inc"
    ;
static const uint32_t probe_cubes_frag[] =
#include "tests/gpu/probe_cubes.frag.inc"
    ;
static const uint32_t probe_shadow_frag[] =
#include "tests/gpu/probe_shadow.frag.inc"
    ;
const Shader fill_vertex_shader = SHADER(fill_vert), fill_fragment_shader = SHADER(fill_frag);
const Shader array_probe = SHADER(probe_array_frag), cube_probe = SHADER(probe_cube_frag);
const Shader cubes_probe = SHADER(probe_cubes_frag), shadow_probe = SHADER(probe_shadow_frag);

void draw_fill(VkCommandBuffer commands, VkPipelineLayout layout, float x, float y) {
    vkCmdPushConstants(commands, layout, BOTH_STAGES, 0, sizeof(lk_vec2), &(lk_vec2){x, y});
    vkCmdDraw(commands, 3, 1, 0, 0);
}

lk_vec3 probed(const snapshot *taken, uint32_t layer, uint32_t band, uint32_t column) {
    return lk_vec3_scale(snapshot_at(taken, (int)(8 * layer + column), (int)(16 * band + 8)), 1.0f / 255);
}
