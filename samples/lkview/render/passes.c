#include "render/passes.h"

#include "base/memory.h"

#include <string.h>

#define PASS(name) extern const Pass name##_pass;
#include "render/pass_list.h"
#undef PASS

static const Pass *const viewer_passes[] = {
#define PASS(name) &name##_pass,
#include "render/pass_list.h"
    NULL};

static const Target *first_target(const Pass *pass) { return pass->colors[0] ? pass->colors[0] : pass->depth; }

/* ---------- Pipelines ---------- */

static bool is_srgb(VkFormat format) {
    return format == VK_FORMAT_B8G8R8A8_SRGB || format == VK_FORMAT_R8G8B8A8_SRGB ||
           format == VK_FORMAT_A8B8G8R8_SRGB_PACK32 || format == VK_FORMAT_B8G8R8_SRGB ||
           format == VK_FORMAT_R8G8B8_SRGB;
}

static PipelineOptions pipeline_options(GpuPasses *passes, const GpuPass *item, MapPlaces maps,
                                        VkFormat output_format) {
    const Pass *pass = item->description;
    GpuTargets *targets = &passes->targets;
    PipelineOptions options = {.name = pass->name, .layout = item->layout.handle};
    for (size_t i = 0; i < MAX_COLOR_ATTACHMENTS && pass->colors[i]; i++)
        options.color_formats[i] = pass->colors[i] == &output_target ? output_format : pass->colors[i]->image.format;
    if (pass->depth) options.depth_format = gpu_targets_find(targets, pass->depth)->options.format;
    if (first_target(pass)) options.samples = gpu_targets_find(targets, first_target(pass))->options.samples;
    options.constants[CONSTANT_MAP_ROOM] = passes->bindings->map_room;
    for (MapSlot slot = 0; slot < MAP_SLOT_COUNT; slot++) options.constants[CONSTANT_PLACES + slot] = maps.of[slot];
    options.constants[CONSTANT_FEATURES] = passes->features & pass->features;
    options.constants[CONSTANT_SAMPLES] = targets->samples;
    options.constants[CONSTANT_ANISOTROPIC] = passes->bindings->device->features.samplerAnisotropy;
    options.constants[CONSTANT_SRGB_TARGET] = is_srgb(options.color_formats[0]);
    return options;
}

static bool add_variants(GpuPasses *passes, GpuPass *item, MapPlaces maps, VkFormat output_format) {
    const GpuDevice *device = passes->bindings->device;
    const PipelineOptions options = pipeline_options(passes, item, maps, output_format);
    for (uint32_t i = 0; i < MAX_PASS_PIPELINES && item->description->pipelines[i].vertex; i++) {
        const PipelineDescription *description = &item->description->pipelines[i];
        if (description->primitive == PRIMITIVE_EDGES && !device->features.fillModeNonSolid) item->unsupported = true;
        Variant variant = {i, options.constants[CONSTANT_FEATURES], maps, options.color_formats[0], VK_NULL_HANDLE};
        if (item->unsupported || pass_find_variant(item, variant)) continue;
        if (!memory_reserve(&item->variants, &item->variant_capacity, item->variant_count + 1, sizeof variant))
            return report_out_of_memory(device->report, "making pipelines");
        if (!gpu_pipeline_create(&variant.handle, device, description, &options)) return false;
        item->variants[item->variant_count++] = variant;
    }
    return true;
}

static bool prepare_pass(GpuPasses *passes, GpuPass *item, MapPlaces maps) {
    return add_variants(passes, item, maps, CAPTURE_FORMAT) &&
           (!passes->window_format || add_variants(passes, item, maps, passes->window_format));
}

bool gpu_passes_prepare(GpuPasses *passes, const GpuGeometry *geometry, const GpuMaterials *materials) {
    for (GpuPass *item = passes->items; item < passes->items + passes->count; item++) {
        const Pass *pass = item->description;
        if (!pass->maps && !prepare_pass(passes, item, (MapPlaces){0})) return false;
        for (size_t i = 0; pass->maps && i < geometry->mesh_count; i++) {
            const GpuMesh *mesh = &geometry->meshes[i];
            const GpuMaterial *material = &materials->items[mesh->material];
            if (pass->maps(material) != NOT_DRAWN && !prepare_pass(passes, item, pass_maps(pass, mesh, material)))
                return false;
        }
    }
    return true;
}

/* ---------- Life ---------- */

static void use_targets(GpuPasses *passes, size_t pass, const Target *const *list, size_t most,
                        VkImageUsageFlags usage) {
    for (size_t i = 0; i < most && list[i]; i++) {
        GpuTarget *target = gpu_targets_find(&passes->targets, list[i]);
        target->options.usage |= usage;
        target->last_pass = pass;
    }
}

uint32_t passes_most_mesh_inputs(const Pass *const *list) {
    uint32_t most = 0;
    for (const Pass *const *pass = list ? list : viewer_passes; *pass; pass++)
        if ((*pass)->draws_meshes && pass_input_count(*pass) > most) most = pass_input_count(*pass);
    return most;
}

bool gpu_passes_create(GpuPasses *passes, const GpuBindings *bindings, const Pass *const *list, uint32_t samples,
                       VkFormat window_format) {
    if (!list) list = viewer_passes;
    size_t count = 0;
    while (list[count]) count++;
    *passes = (GpuPasses){
        .bindings = bindings, .items = memory_allocate_zeroed(count, sizeof(GpuPass)), .window_format = window_format};
    if (!passes->items) return report_out_of_memory(bindings->device->report, "making pipelines");
    passes->count = count;
    gpu_targets_find(&passes->targets, &output_target);
    for (size_t i = 0; i < count; i++) {
        passes->items[i].description = list[i];
        use_targets(passes, i, list[i]->colors, MAX_COLOR_ATTACHMENTS, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
        use_targets(passes, i, &list[i]->depth, 1, VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT);
        use_targets(passes, i, list[i]->inputs, MAX_PASS_INPUTS, VK_IMAGE_USAGE_SAMPLED_BIT);
    }
    bool ok = gpu_targets_prepare(&passes->targets, bindings->device, samples);
    for (size_t i = 0; ok && i < count; i++)
        ok = gpu_layout_create(&passes->items[i].layout, bindings, pass_input_count(list[i]), list[i]->draws_meshes);
    return ok;
}

void gpu_passes_destroy(GpuPasses *passes) {
    if (!passes->items) return;
    const GpuDevice *device = passes->bindings->device;
    for (GpuPass *item = passes->items; item < passes->items + passes->count; item++) {
        for (size_t i = 0; i < item->variant_count; i++)
            vkDestroyPipeline(device->handle, item->variants[i].handle, NULL);
        memory_free(item->variants);
        gpu_layout_destroy(&item->layout, device);
    }
    gpu_targets_destroy(&passes->targets, device);
    memory_free(passes->items);
}

static void bind_inputs(GpuPasses *passes) {
    for (const GpuPass *item = passes->items; item < passes->items + passes->count; item++) {
        for (uint32_t i = 0; i < pass_input_count(item->description); i++) {
            const GpuTarget *input = gpu_targets_find(&passes->targets, item->description->inputs[i]);
            gpu_set_image(passes->bindings, item->layout.inputs, i, 0, &input->image, input->sampler);
        }
    }
}

bool gpu_passes_have_size(const GpuPasses *passes, VkExtent2D extent) {
    return extent.width > 0 && same_extent(passes->targets.extent, extent) &&
           passes->targets.features == (passes->features & TARGET_FEATURES);
}

bool gpu_passes_resize(GpuPasses *passes, VkExtent2D extent) {
    passes->holds_scene = false;
    if (!gpu_targets_resize(&passes->targets, passes->bindings->device, extent, passes->features & TARGET_FEATURES))
        return false;
    bind_inputs(passes);
    return true;
}

void gpu_passes_release(GpuPasses *passes) {
    passes->holds_scene = false;
    gpu_targets_release(&passes->targets, passes->bindings->device);
}

/* It keeps layers that it has too many of, since their number changes as the camera moves. */
bool gpu_passes_resize_target(GpuPasses *passes, const GpuDevice *device, const Target *target, uint32_t side,
                              uint32_t layers) {
    GpuTarget *found = gpu_targets_find(&passes->targets, target);
    if (found->image.extent.width != side || found->image.layers < layers) {
        ImageOptions options = found->options;
        options.extent = (VkExtent2D){side, side};
        options.array_length = layers ? layers : 1;
        passes->holds_scene = false;
        gpu_image_destroy(&found->image, device);
        if (!gpu_image_create(&found->image, device, &options)) {
            gpu_image_destroy(&found->image, device);
            return false;
        }
        bind_inputs(passes);
    }
    found->unused_layers = found->image.layers - layers;
    return true;
}

/* ---------- Frames ---------- */

static bool is_drawn(GpuPass *item, const Drawing *drawing) {
    if (item->description->is_wanted && !item->description->is_wanted(drawing)) return false;
    if (item->unsupported && !item->warned)
        report_warning(drawing->device->report,
                       "the device cannot draw a %s (no fillModeNonSolid); try another --device",
                       item->description->name);
    item->warned = true;
    return !item->unsupported;
}

static bool can_join(const Pass *first, GpuPass *next, const Drawing *drawing) {
    const Pass *pass = next->description;
    if (!is_drawn(next, drawing)) return true;
    return memcmp(first->colors, pass->colors, sizeof first->colors) == 0 && first->depth == pass->depth &&
           !pass->waits;
}

static Attachment attach(GpuPasses *passes, const GpuCommands *commands, const Target *target, ImageUse use,
                         size_t end) {
    if (!target) return (Attachment){0};
    GpuTarget *found = gpu_targets_find(&passes->targets, target);
    const Attachment attachment = {&found->image, .clear = found->image.use == USE_NONE,
                                   .discard = found->last_pass < end && target != &output_target};
    gpu_image_transition(commands, &found->image, use);
    return attachment;
}

static void ready_inputs(GpuPasses *passes, const GpuCommands *commands, const Pass *pass) {
    for (uint32_t i = 0; i < pass_input_count(pass); i++) {
        GpuImage *image = &gpu_targets_find(&passes->targets, pass->inputs[i])->image;
        if (image->use != USE_SAMPLED) gpu_image_transition(commands, image, USE_SAMPLED);
    }
}

static void draw_pass(Drawing *drawing, const GpuPass *item) {
    drawing->pass = item;
    drawing->layout = item->layout.handle;
    gpu_label_begin(drawing->device, drawing->commands, item->description->name);
    vkCmdSetCullMode(drawing->commands, VK_CULL_MODE_NONE);
    if (item->description->inputs[0]) pass_bind_set(drawing, item->layout.inputs);
    item->description->draw(drawing);
    gpu_label_end(drawing->device, drawing->commands);
}

static uint32_t layers_to_draw(GpuPasses *passes, const Pass *pass, const Drawing *drawing) {
    if (!first_target(pass)) return pass->rounds(drawing);
    const GpuTarget *target = gpu_targets_find(&passes->targets, first_target(pass));
    return target->image.layers - target->unused_layers;
}

/* Neighbours that draw to the same targets are one rendering, so that a tiled device stores them only once. */
static void record_neighbours(GpuPasses *passes, const GpuCommands *commands, Drawing *drawing, size_t first,
                              size_t end) {
    const Pass *drawn = NULL;
    for (size_t i = first; i < end; i++) {
        if (!is_drawn(&passes->items[i], drawing)) continue;
        drawn = passes->items[i].description;
        ready_inputs(passes, commands, drawn);
    }
    if (!drawn) return;
    Attachments attachments = {.depth = attach(passes, commands, drawn->depth, USE_DEPTH, end),
                               .extent = passes->targets.extent};
    for (size_t i = 0; i < MAX_COLOR_ATTACHMENTS; i++)
        attachments.colors[i] = attach(passes, commands, drawn->colors[i], USE_COLOR, end);
    const GpuImage *color = attachments.colors[0].image;
    drawing->format = color ? color->format : VK_FORMAT_UNDEFINED;
    const uint32_t layers = layers_to_draw(passes, drawn, drawing);
    for (drawing->layer = 0; drawing->layer < layers; drawing->layer++) {
        if (passes->items[first].description->waits) gpu_commands_barrier(commands);
        gpu_rendering_begin(commands, &attachments, 0, drawing->layer);
        for (size_t i = first; i < end; i++)
            if (is_drawn(&passes->items[i], drawing)) draw_pass(drawing, &passes->items[i]);
        vkCmdEndRendering(commands->handle);
    }
}

void gpu_passes_record(GpuPasses *passes, const GpuCommands *commands, const GpuContent *content, const Frame *frame,
                       GpuImage *output) {
    GpuTargets *targets = &passes->targets;
    targets->items[0].image = *output;
    const bool keeps_scene = frame->repeats_scene && passes->holds_scene;
    for (size_t i = 0; i < (keeps_scene ? 1 : targets->count); i++) targets->items[i].image.use = USE_NONE;
    Drawing drawing = {.device = commands->device,
                       .commands = commands->handle,
                       .layout = passes->items[0].layout.handle,
                       .content = content,
                       .frame = frame,
                       .samples = targets->samples,
                       .features = passes->features};
    pass_bind_set(&drawing, passes->bindings->shared);
    for (size_t first = 0, end = 0; first < passes->count; first = end) {
        end = first + 1;
        while (end < passes->count && can_join(passes->items[first].description, &passes->items[end], &drawing)) end++;
        if (!keeps_scene || passes->items[first].description->colors[0] == &output_target)
            record_neighbours(passes, commands, &drawing, first, end);
    }
    passes->holds_scene = false; /* until the window shows it */
    output->use = targets->items[0].image.use;
}
