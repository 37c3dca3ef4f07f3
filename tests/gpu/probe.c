#define DEFINE_tests_gpu
#include "probe.h"

void draw_fill(VkCommandBuffer commands, VkPipelineLayout layout, float x, float y) {
    vkCmdPushConstants(commands, layout, BOTH_STAGES, 0, sizeof(lk_vec2), &(lk_vec2){x, y});
    vkCmdDraw(commands, 3, 1, 0, 0);
}

lk_vec3 probed(const snapshot *taken, uint32_t layer, uint32_t band, uint32_t column) {
    return lk_vec3_scale(snapshot_at(taken, (int)(8 * layer + column), (int)(16 * band + 8)), 1.0f / 255);
}
