#include "render/shaders.h"

static const uint32_t mesh_vert[] =
#include "shaders/lkview/mesh.vert.inc"
    ;
static const uint32_t mesh_frag[] =
#include "shaders/lkview/mesh.frag.inc"
    ;
static const uint32_t lines_vert[] =
#include "shaders/lkview/lines.vert.inc"
    ;
static const uint32_t marker_vert[] =
#include "shaders/lkview/marker.vert.inc"
    ;
static const uint32_t plain_frag[] =
#include "shaders/lkview/plain.frag.inc"
    ;
static const uint32_t screen_vert[] =
#include "shaders/lkview/screen.vert.inc"
    ;
static const uint32_t encode_frag[] =
#include "shaders/lkview/encode.frag.inc"
    ;
static const uint32_t overlay_vert[] =
#include "shaders/lkview/overlay.vert.inc"
    ;
static const uint32_t overlay_frag[] =
#include "shaders/lkview/overlay.frag.inc"
    ;

static const struct {
    const char *name;
    const uint32_t *words;
    size_t size;
} shaders[SHADER_COUNT] = {
    [SHADER_MESH_VERT] = {"mesh.vert", mesh_vert, sizeof mesh_vert},
    [SHADER_MESH_FRAG] = {"mesh.frag", mesh_frag, sizeof mesh_frag},
    [SHADER_LINES_VERT] = {"lines.vert", lines_vert, sizeof lines_vert},
    [SHADER_MARKER_VERT] = {"marker.vert", marker_vert, sizeof marker_vert},
    [SHADER_PLAIN_FRAG] = {"plain.frag", plain_frag, sizeof plain_frag},
    [SHADER_SCREEN_VERT] = {"screen.vert", screen_vert, sizeof screen_vert},
    [SHADER_ENCODE_FRAG] = {"encode.frag", encode_frag, sizeof encode_frag},
    [SHADER_OVERLAY_VERT] = {"overlay.vert", overlay_vert, sizeof overlay_vert},
    [SHADER_OVERLAY_FRAG] = {"overlay.frag", overlay_frag, sizeof overlay_frag},
};

bool gpu_shader_create(VkShaderModule *made, const GpuDevice *device, ShaderKind kind) {
    const VkShaderModuleCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                           .codeSize = shaders[kind].size,
                                           .pCode = shaders[kind].words};
    if (!VULKAN_CREATE(device->report, *made, vkCreateShaderModule(device->handle, &info, NULL, made), "load a shader"))
        return false;
    GPU_NAME(device, SHADER_MODULE, *made, shaders[kind].name);
    return true;
}
