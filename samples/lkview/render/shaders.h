/* The viewer's shader stages, compiled by glslc and embedded. */
#ifndef LKVIEW_GPU_SHADERS_H
#define LKVIEW_GPU_SHADERS_H

#include "vk/device.h"

typedef enum ShaderKind {
    SHADER_MESH_VERT,
    SHADER_MESH_FRAG,
    SHADER_LINES_VERT,
    SHADER_MARKER_VERT,
    SHADER_PLAIN_FRAG,
    SHADER_SCREEN_VERT,
    SHADER_ENCODE_FRAG,
    SHADER_OVERLAY_VERT,
    SHADER_OVERLAY_FRAG,
    SHADER_COUNT
} ShaderKind;

bool gpu_shader_create(VkShaderModule *made, const GpuDevice *device, ShaderKind kind);

#endif
