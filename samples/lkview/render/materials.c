#include "render/materials.h"

#include "base/memory.h"
#include "render/mipmaps.h"

typedef struct MaterialLoader {
    GpuMaterials *made;
    GpuUpload *upload;
    const GpuBindings *bindings;
    const Model *source;
    VkDeviceSize maps_stride;
    MipmapTables tables[ENCODING_COUNT];
} MaterialLoader;

static bool upload_levels(GpuUpload *upload, VkImage target, const Image *base, const MipmapTables *tables) {
    const uint32_t level_count = mipmap_level_count(base);
    Image level = *base;
    bool ok = true;
    for (uint32_t i = 0; ok && i < level_count; i++) {
        Image next = {0};
        ok = gpu_upload_texels(upload, target, i, (VkExtent2D){level.width, level.height}, level.pixels, 4);
        if (ok && i + 1 < level_count)
            ok = mipmap_halve(&next, &level, tables) || report_out_of_memory(upload->device->report, "making mipmaps");
        if (i > 0) memory_free(level.pixels);
        level = next;
    }
    return ok;
}

static bool upload_image(MaterialLoader *loader, GpuImage *image, const Image *base, TexelEncoding encoding,
                         const char *name) {
    const GpuDevice *device = loader->upload->device;
    const ImageOptions options = {.name = name,
                                  .extent = {base->width, base->height},
                                  .format =
                                      encoding == ENCODING_SRGB ? VK_FORMAT_R8G8B8A8_SRGB : VK_FORMAT_R8G8B8A8_UNORM,
                                  .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
                                  .levels = mipmap_level_count(base),
                                  .arena = &loader->made->arena};
    if (!gpu_image_create(image, device, &options)) return false;
    gpu_image_start(loader->upload->commands, image->handle, USE_COPY_TO);
    if (!upload_levels(loader->upload, image->handle, base, &loader->tables[encoding])) return false;
    gpu_image_pass_on(loader->upload->commands, image->handle, USE_COPY_TO, USE_SAMPLED);
    return true;
}

static GpuImage *stand_in(const GpuMaterials *materials) { return &materials->images[materials->image_count - 1]; }

/* The texture in a slot, or NULL if it has none that can be drawn. */
static const Texture *texture_in(const Model *model, const Material *material, MapSlot slot) {
    const Map *used = &material->maps[slot];
    if (used->texture == NO_TEXTURE || !model->textures[used->texture].image.pixels) return NULL;
    return &model->textures[used->texture];
}

/* Files often name the colour map again for its alpha, which must not count twice. */
static bool repeats_color_alpha(const Material *material, MapSlot slot) {
    const Map *used = &material->maps[slot];
    return slot == MAP_OPACITY && used->channel == CHANNEL_ALPHA && used->texture == material->maps[MAP_COLOR].texture;
}

/* A texture that is used both as colour and as data is uploaded twice, because its mipmaps differ. */
static bool bind_texture(MaterialLoader *loader, VkDescriptorImageInfo *binding, const Map *used, MapSlot slot) {
    const TexelEncoding encoding = map_table[slot].encoding == LK_ENCODING_SRGB ? ENCODING_SRGB : ENCODING_UNORM;
    const Texture *pixels = &loader->source->textures[used->texture];
    GpuImage *uploaded = &loader->made->images[(size_t)used->texture * ENCODING_COUNT + encoding];
    if (!uploaded->handle && !upload_image(loader, uploaded, &pixels->image, encoding, pixels->name)) return false;
    binding->sampler = loader->bindings->map_samplers[used->wrap_u][used->wrap_v];
    binding->imageView = uploaded->view;
    return true;
}

static GpuMaterial describe(const Model *model, const Material *material) {
    const bool see_through = material->opacity < 1 || texture_in(model, material, MAP_OPACITY);
    GpuMaterial described = {.double_sided = material->double_sided,
                             .blended = see_through && material->alpha_cutoff <= 0};
    escape_text(described.name, sizeof described.name, material->name && *material->name ? material->name : "material");
    return described;
}

static bool load_material(MaterialLoader *loader, size_t index) {
    const Material *material = &loader->source->materials[index];
    GpuMaterial *loaded = &loader->made->items[index];
    *loaded = describe(loader->source, material);

    const Texture *normal_map = texture_in(loader->source, material, MAP_NORMAL);
    MaterialBlock block = {.surface = material->surface,
                           .opacity = material->opacity,
                           .alpha_cutoff = material->alpha_cutoff,
                           .double_sided = material->double_sided,
                           .looks_y_down = normal_map && normal_map->kind == LK_MAP_Y_DOWN};
    VkDescriptorImageInfo images[MAP_SLOT_COUNT];
    for (MapSlot slot = 0; slot < MAP_SLOT_COUNT; slot++) {
        const Map *used = &material->maps[slot];
        block.maps[slot] = (MapBlock){used->axis_u,           used->axis_v,   used->offset,
                                      (int32_t)used->channel, used->strength, map_table[slot].stand_in};
        images[slot] = (VkDescriptorImageInfo){loader->bindings->plain_sampler, stand_in(loader->made)->view,
                                               VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
        if (!texture_in(loader->source, material, slot) || repeats_color_alpha(material, slot)) continue;
        if (!bind_texture(loader, &images[slot], used, slot)) return false;
        loaded->map_mask |= 1u << slot;
    }
    const VkDescriptorBufferInfo range = {loader->made->maps.handle, index * loader->maps_stride, sizeof block};
    return gpu_upload_bytes(loader->upload, range.buffer, range.offset, &block, sizeof block) &&
           gpu_material_set_create(&loaded->set, loader->bindings, loader->made->pool, range, images);
}

/* The shaders never read the stand-in, but every descriptor that they name must be valid. */
static bool create_shared(MaterialLoader *loader) {
    GpuMaterials *materials = loader->made;
    uint8_t white[4] = {255, 255, 255, 255};
    const BufferOptions options = {.name = "map transforms",
                                   .size = materials->count * loader->maps_stride,
                                   .usage = VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    return gpu_buffer_create(&materials->maps, loader->upload->device, &options) &&
           gpu_material_pool_create(&materials->pool, loader->bindings, (uint32_t)materials->count) &&
           upload_image(loader, stand_in(materials), &(Image){white, 1, 1}, ENCODING_UNORM, "no map");
}

bool gpu_materials_create(GpuMaterials *materials, GpuUpload *upload, const GpuBindings *bindings, const Model *model) {
    if (model->material_count == 0) return true;
    const GpuDevice *device = upload->device;
    const size_t image_count = model->texture_count * ENCODING_COUNT + 1;
    materials->items = memory_allocate(model->material_count, sizeof *materials->items);
    materials->images = memory_allocate_zeroed(image_count, sizeof *materials->images);
    if (!materials->items || !materials->images) return report_out_of_memory(device->report, "uploading materials");
    materials->count = model->material_count;
    materials->image_count = image_count;

    const VkDeviceSize alignment = device->properties.limits.minUniformBufferOffsetAlignment;
    MaterialLoader loader = {.made = materials,
                             .upload = upload,
                             .bindings = bindings,
                             .source = model,
                             .maps_stride = align_up(sizeof(MaterialBlock), alignment)};
    for (TexelEncoding encoding = 0; encoding < ENCODING_COUNT; encoding++)
        mipmap_tables_fill(&loader.tables[encoding], encoding);
    if (!create_shared(&loader)) return false;
    for (size_t i = 0; i < materials->count; i++) {
        report_progress(device->report, "uploading materials", (double)i / (double)materials->count);
        if (!load_material(&loader, i)) return false;
    }
    return true;
}

void gpu_materials_destroy(GpuMaterials *materials, const GpuDevice *device) {
    vkDestroyDescriptorPool(device->handle, materials->pool, NULL);
    gpu_buffer_destroy(&materials->maps, device);
    for (size_t i = 0; i < materials->image_count; i++) gpu_image_destroy(&materials->images[i], device);
    gpu_arena_free(&materials->arena, device);
    memory_free(materials->images);
    memory_free(materials->items);
    *materials = (GpuMaterials){0};
}
