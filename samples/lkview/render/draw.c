#include "render/draw.h"

#include <string.h>

enum { LINE_VERTICES_PER_COPY = 6 };

/* The context, the parts of it that every command needs, and the pipeline that was bound last. */
typedef struct Recorder {
    const DrawContext *context;
    const GpuDevice *device;
    const Frame *picture;
    VkCommandBuffer commands;
    VkPipeline bound;
} Recorder;

/* ---------- What the shaders are told ---------- */

static uint32_t light_count(const Frame *picture) {
    return picture->light_count < MAX_LIGHTS ? (uint32_t)picture->light_count : MAX_LIGHTS;
}

static FrameBlock describe_frame(const Frame *picture, VkExtent2D extent) {
    FrameBlock block = {.view_projection = picture->view_projection,
                        .eye = picture->eye,
                        .look = picture->look,
                        .marker_radius = picture->marker_radius,
                        .line_length = picture->line_length,
                        .light_count = (int32_t)light_count(picture),
                        .size = {(float)extent.width, (float)extent.height}};
    for (int32_t i = 0; i < block.light_count; i++) {
        block.lights[i] = picture->lights[i];
        block.lights[i].position = lk_vec3_sub(picture->lights[i].position, picture->eye);
    }
    return block;
}

/* ---------- Meshes ---------- */

static bool bind_pipeline(Recorder *to, PipelineKind kind, uint32_t variant) {
    VkPipeline pipeline = gpu_pipeline(to->context->pipelines, kind, variant);
    if (!pipeline) return false;
    if (pipeline != to->bound) vkCmdBindPipeline(to->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    to->bound = pipeline;
    return true;
}

/* One draw has one cull mode. Where plain and mirrored copies share it, the fragment shader drops the backs. */
static VkCullModeFlags back_faces(Orientations placed, Orientations instanced) {
    if ((placed.plain && placed.mirrored) || (instanced.plain && instanced.mirrored)) return VK_CULL_MODE_NONE;
    return placed.mirrored == instanced.mirrored ? VK_CULL_MODE_BACK_BIT : VK_CULL_MODE_FRONT_BIT;
}

static void draw_triangles(const Recorder *to, const GpuMesh *mesh, uint32_t copies, VkCullModeFlags culled) {
    vkCmdSetCullMode(to->commands, culled);
    vkCmdDrawIndexed(to->commands, mesh->index_count, copies, 0, 0, 0);
}

static void bind_mesh(const Recorder *to, const GpuMesh *mesh, const GpuMaterial *look) {
    VkPipelineLayout layout = to->context->bindings->layout;
    const DrawBlock block = {mesh->first_placement, mesh->placement_count, mesh->color_offset != 0};
    vkCmdPushConstants(to->commands, layout, BOTH_STAGES, 0, sizeof block, &block);
    vkCmdBindDescriptorSets(to->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout, SET_MATERIAL, 1, &look->set, 0,
                            NULL);
    /* A mesh without colours offers its vertices in their place, and the shader ignores them. */
    const VkBuffer buffers[] = {mesh->buffer.handle, mesh->buffer.handle};
    const VkDeviceSize offsets[] = {0, mesh->color_offset};
    vkCmdBindVertexBuffers(to->commands, 0, COUNT_OF(buffers), buffers, offsets);
    vkCmdBindIndexBuffer(to->commands, mesh->buffer.handle, mesh->index_offset, VK_INDEX_TYPE_UINT32);
}

static bool draw_mesh(Recorder *to, const GpuMesh *mesh, const GpuMaterial *look, PipelineKind kind) {
    const uint64_t copies = (uint64_t)to->context->content->instances.count * mesh->placement_count;
    if (copies > INT32_MAX / LINE_VERTICES_PER_COPY)
        return report_error(to->device->report, "%.0f copies of one mesh are too many to draw; use fewer --instances",
                            (double)copies);
    const bool uses_maps = mesh->has_uvs && (kind == PIPELINE_OPAQUE || kind == PIPELINE_BLENDED);
    if (!bind_pipeline(to, kind, uses_maps ? look->map_mask : 0)) return false;
    gpu_label_begin(to->device, to->commands, look->name);
    bind_mesh(to, mesh, look);
    const VkCullModeFlags backs = back_faces(mesh->placed, to->context->content->instanced);
    if (kind == PIPELINE_LINES) {
        vkCmdSetCullMode(to->commands, VK_CULL_MODE_NONE);
        vkCmdDraw(to->commands, LINE_VERTICES_PER_COPY * (uint32_t)copies, mesh->vertex_count, 0, 0);
    } else if (kind == PIPELINE_BLENDED && look->double_sided && backs != VK_CULL_MODE_NONE) {
        /* Backs before fronts puts a convex mesh in the right order without sorting it. */
        draw_triangles(to, mesh, (uint32_t)copies, backs ^ VK_CULL_MODE_FRONT_AND_BACK);
        draw_triangles(to, mesh, (uint32_t)copies, backs);
    } else {
        draw_triangles(to, mesh, (uint32_t)copies, look->double_sided ? VK_CULL_MODE_NONE : backs);
    }
    gpu_label_end(to->device, to->commands);
    return true;
}

/* A blend of two directions would mean nothing, so only colour views blend. */
static bool belongs_to(PipelineKind kind, const GpuMaterial *look, ViewKind view) {
    const bool blended = look->blended && VIEW_IS_COLOR(view);
    return blended ? kind != PIPELINE_OPAQUE : kind != PIPELINE_BLENDED;
}

static bool draw_meshes(Recorder *to, PipelineKind kind, const char *label) {
    const GpuContent *content = to->context->content;
    bool ok = true;
    gpu_label_begin(to->device, to->commands, label);
    for (size_t i = 0; ok && i < content->geometry.mesh_count; i++) {
        const GpuMesh *mesh = &content->geometry.meshes[i];
        const GpuMaterial *look = &content->materials.items[mesh->material];
        if (belongs_to(kind, look, to->picture->look.view)) ok = draw_mesh(to, mesh, look, kind);
    }
    gpu_label_end(to->device, to->commands);
    return ok;
}

/* ---------- Passes ---------- */

static bool draw_unculled(Recorder *to, PipelineKind kind, uint32_t variant, uint32_t vertex_count, uint32_t copies) {
    if (copies == 0) return true;
    if (!bind_pipeline(to, kind, variant)) return false;
    vkCmdSetCullMode(to->commands, VK_CULL_MODE_NONE);
    vkCmdDraw(to->commands, vertex_count, copies, 0, 0);
    return true;
}

static bool draw_scene(Recorder *to) {
    const Frame *picture = to->picture;
    const uint32_t markers = picture->marker_radius > 0 && VIEW_IS_LIT(picture->look.view) ? light_count(picture) : 0;
    const bool wireframe = picture->look.wireframe && to->device->features.fillModeNonSolid;
    return draw_meshes(to, PIPELINE_OPAQUE, "opaque meshes") &&
           draw_unculled(to, PIPELINE_MARKERS, 0, 3 * MARKER_SEGMENTS, markers) &&
           draw_meshes(to, PIPELINE_BLENDED, "blended meshes") &&
           (!wireframe || draw_meshes(to, PIPELINE_WIREFRAME, "wireframe")) &&
           (!(picture->look.normal_lines || picture->look.tangent_lines || picture->look.bitangent_lines) ||
            draw_meshes(to, PIPELINE_LINES, "tangent frames"));
}

static bool draw_overlay(Recorder *to, OutputKind output) {
    const GpuContent *content = to->context->content;
    const size_t count =
        to->picture->overlay_count < MAX_OVERLAY_QUADS ? to->picture->overlay_count : MAX_OVERLAY_QUADS;
    if (count == 0) return true;
    memcpy(content->overlay_quads.mapped, to->picture->overlay, count * sizeof(OverlayQuad));
    const VkDeviceSize start = 0;
    vkCmdBindVertexBuffers(to->commands, 0, 1, &content->overlay_quads.handle, &start);
    return draw_unculled(to, PIPELINE_OVERLAY, output, 4, (uint32_t)count);
}

static void begin_pass(const Recorder *to, const char *label, const VkRenderingAttachmentInfo *color,
                       const VkRenderingAttachmentInfo *depth) {
    const VkRect2D area = {.extent = to->context->targets->extent};
    const VkViewport viewport = {.width = (float)area.extent.width, .height = (float)area.extent.height, .maxDepth = 1};
    const VkRenderingInfo info = {.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                                  .renderArea = area,
                                  .layerCount = 1,
                                  .colorAttachmentCount = 1,
                                  .pColorAttachments = color,
                                  .pDepthAttachment = depth};
    gpu_label_begin(to->device, to->commands, label);
    vkCmdBeginRendering(to->commands, &info);
    vkCmdSetViewport(to->commands, 0, 1, &viewport);
    vkCmdSetScissor(to->commands, 0, 1, &area);
}

static void end_pass(const Recorder *to) {
    vkCmdEndRendering(to->commands);
    gpu_label_end(to->device, to->commands);
}

static VkRenderingAttachmentInfo color_attachment(VkImageView view, VkAttachmentLoadOp load) {
    return (VkRenderingAttachmentInfo){.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                       .imageView = view,
                                       .imageLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
                                       .loadOp = load,
                                       .storeOp = VK_ATTACHMENT_STORE_OP_STORE};
}

static bool record_scene_pass(Recorder *to) {
    const GpuTargets *targets = to->context->targets;
    gpu_image_start(to->context->commands, targets->color.handle, USE_COLOR);
    gpu_image_start(to->context->commands, targets->depth.handle, USE_DEPTH);
    VkRenderingAttachmentInfo color = color_attachment(targets->color.view, VK_ATTACHMENT_LOAD_OP_CLEAR);
    if (VIEW_IS_COLOR(to->picture->look.view))
        color.clearValue.color = (VkClearColorValue){{BACKGROUND.x, BACKGROUND.y, BACKGROUND.z, 1}};
    if (targets->samples > 1) {
        gpu_image_start(to->context->commands, targets->multisampled.handle, USE_COLOR);
        color.resolveMode = VK_RESOLVE_MODE_AVERAGE_BIT;
        color.resolveImageView = color.imageView;
        color.resolveImageLayout = color.imageLayout;
        color.imageView = targets->multisampled.view;
        color.storeOp = VK_ATTACHMENT_STORE_OP_DONT_CARE;
    }
    const VkRenderingAttachmentInfo depth = {.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                             .imageView = targets->depth.view,
                                             .imageLayout = VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
                                             .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                             .storeOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
                                             .clearValue.depthStencil.depth = 0};
    begin_pass(to, "scene", &color, &depth);
    const bool drawn = draw_scene(to);
    end_pass(to);
    return drawn;
}

static bool record_output_pass(Recorder *to, DrawOutput output) {
    gpu_image_pass_on(to->context->commands, to->context->targets->color.handle, USE_COLOR, USE_SAMPLED);
    gpu_image_start(to->context->commands, output.image, USE_COLOR);
    const VkRenderingAttachmentInfo color = color_attachment(output.view, VK_ATTACHMENT_LOAD_OP_DONT_CARE);
    begin_pass(to, "encoding and overlay", &color, NULL);
    const bool drawn = draw_unculled(to, PIPELINE_ENCODE, output.kind, 3, 1) && draw_overlay(to, output.kind);
    end_pass(to);
    return drawn;
}

bool gpu_draw_frame(const DrawContext *context, DrawOutput output) {
    Recorder to = {context, context->commands->device, context->picture, context->commands->handle, VK_NULL_HANDLE};
    const FrameBlock block = describe_frame(context->picture, context->targets->extent);
    memcpy(context->content->frame_block.mapped, &block, sizeof block);
    vkCmdBindDescriptorSets(to.commands, VK_PIPELINE_BIND_POINT_GRAPHICS, context->bindings->layout, SET_SHARED, 1,
                            &context->bindings->shared, 0, NULL);
    return record_scene_pass(&to) && record_output_pass(&to, output);
}
