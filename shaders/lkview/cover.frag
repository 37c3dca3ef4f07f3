#version 450
#define LIST_ACCESS
#include "blocks.glsl"
#include "lists.glsl"
#include "maps.glsl"

layout(early_fragment_tests) in;

layout(location = 5) flat in float orientation;

layout(location = 0) out vec4 result;

void main() {
    float opacity = clamp(mapped_opacity(mapped_tint()), 0.0, 1.0);
    bool is_back = gl_FrontFacing != (orientation > 0.0);
    if ((is_back && !material.double_sided) || opacity < LEAST_OPACITY) opacity = 0.0;
    if (opacity > 0.0) {
        uint index = atomicAdd(item_count, 1);
        if (index < frame.list_capacity)
            items[index] = ListItem(gl_FragCoord.z, mesh_order() << 16 | packUnorm2x16(vec2(opacity, 0.0)),
                                    gl_SampleMaskIn[0], atomicExchange(heads[pixel_index()], index + 1));
    }
    result = vec4(0.0, 0.0, 0.0, opacity);
}
