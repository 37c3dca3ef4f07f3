#include "gpu/materials.h"

#include "base/memory.h"
#include "gpu/blocks.h"
#include "gpu/mipmaps.h"

typedef struct material_loader {
    gpu_materials *made;
    gpu_upload *upload;
    const gpu_bindings *bindings;
    const model *source;
    VkDeviceSize maps_stride;
    mipmap_tables tables[ENCODING_COUNT];
} material_loader;

static bool upload_levels(gpu_upload *upload, VkImage target, const image *base, const mipmap_tables *tables) {
    const uint32_t level_count = mipmap_level_count(base);
    image level = *base;
    bool ok = true;
    for (uint32_t i = 0; ok && i < level_count; i++) {
        image next = {0};
        ok = gpu_upload_texels(upload, target, i, (VkExtent2D){level.width, level.height}, level.pixels, 4);
        if (ok && i + 1 < level_count)
            ok = mipmap_halve(&next, &level, tables) || report_out_of_memory(upload->device->to, "making mipmaps");
        if (i > 0) memory_free(level.pixels);
        level = next;
    }
    return ok;
}

static bool upload_image(material_loader *loader, gpu_image *made, const image *base, texel_encoding encoding,
                         const char *name) {
    const gpu_device *device = loader->upload->device;
    const image_options options = {.name = name,
                                   .extent = {base->width, base->height},
                                   .format =
                                       encoding == ENCODING_SRGB ? VK_FORMAT_R8G8B8A8_SRGB : VK_FORMAT_R8G8B8A8_UNORM,
                                   .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
                                   .levels = mipmap_level_count(base),
                                   .arena = &loader->made->arena};
    if (!gpu_image_create(made, device, &options)) return false;
    gpu_image_start(loader->upload->commands, made->handle, USE_COPY_TO);
    if (!upload_levels(loader->upload, made->handle, base, &loader->tables[encoding])) return false;
    gpu_image_pass_on(loader->upload->commands, made->handle, USE_COPY_TO, USE_SAMPLED);
    return true;
}

static gpu_image *stand_in(const gpu_materials *materials) { return &materials->images[materials->image_count - 1]; }

/* The texture in a slot, or NULL if it has none that can be drawn. */
static const texture *texture_in(const model *source, const material *subject, map_slot slot) {
    const map *used = &subject->maps[slot];
    if (used->texture == NO_TEXTURE || !source->textures[used->texture].image.pixels) return NULL;
    return &source->textures[used->texture];
}

/* Files often name the colour map again for its alpha, which must not count twice. */
static bool repeats_color_alpha(const material *subject, map_slot slot) {
    const map *used = &subject->maps[slot];
    return slot == MAP_OPACITY && used->channel == CHANNEL_ALPHA && used->texture == subject->maps[MAP_COLOR].texture;
}

/* A texture that is used both as colour and as data is uploaded twice, because its mipmaps differ. */
static bool bind_texture(material_loader *loader, VkDescriptorImageInfo *binding, const map *used, map_slot slot) {
    const bool is_color = slot == MAP_COLOR || slot == MAP_SPECULAR || slot == MAP_EMISSIVE;
    const texel_encoding encoding = is_color ? ENCODING_SRGB : ENCODING_UNORM;
    const texture *pixels = &loader->source->textures[used->texture];
    gpu_image *uploaded = &loader->made->images[(size_t)used->texture * ENCODING_COUNT + encoding];
    if (!uploaded->handle && !upload_image(loader, uploaded, &pixels->image, encoding, pixels->name)) return false;
    binding->sampler = loader->bindings->map_samplers[used->wrap_u][used->wrap_v];
    binding->imageView = uploaded->view;
    return true;
}

static gpu_material describe(const model *source, const material *subject) {
    const texture *normal_map = texture_in(source, subject, MAP_NORMAL);
    const bool see_through = subject->opacity < 1 || texture_in(source, subject, MAP_OPACITY);
    gpu_material described = {.surface = subject->surface,
                              .opacity = subject->opacity,
                              .alpha_cutoff = subject->alpha_cutoff,
                              .normal_strength = subject->maps[MAP_NORMAL].strength,
                              .double_sided = subject->double_sided,
                              .blended = see_through && subject->alpha_cutoff <= 0,
                              .looks_y_down = normal_map && normal_map->kind == LK_MAP_Y_DOWN};
    escape_text(described.name, sizeof described.name, subject->name && *subject->name ? subject->name : "material");
    return described;
}

static bool load_material(material_loader *loader, size_t index) {
    const material *subject = &loader->source->materials[index];
    gpu_material *loaded = &loader->made->items[index];
    *loaded = describe(loader->source, subject);

    map_block maps[MAP_SLOT_COUNT];
    VkDescriptorImageInfo images[MAP_SLOT_COUNT];
    for (map_slot slot = 0; slot < MAP_SLOT_COUNT; slot++) {
        const map *used = &subject->maps[slot];
        maps[slot] = (map_block){used->axis_u, used->axis_v, used->offset, (int32_t)used->channel, used->strength};
        images[slot] = (VkDescriptorImageInfo){loader->bindings->plain_sampler, stand_in(loader->made)->view,
                                               VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
        if (!texture_in(loader->source, subject, slot) || repeats_color_alpha(subject, slot)) continue;
        if (!bind_texture(loader, &images[slot], used, slot)) return false;
        loaded->map_mask |= 1u << slot;
    }
    const VkDescriptorBufferInfo range = {loader->made->maps.handle, index * loader->maps_stride, sizeof maps};
    return gpu_upload_bytes(loader->upload, range.buffer, range.offset, maps, sizeof maps) &&
           gpu_material_set_create(&loaded->set, loader->bindings, loader->made->pool, range, images);
}

/* The shaders never read the stand-in, but every descriptor that they name must be valid. */
static bool create_shared(material_loader *loader) {
    gpu_materials *made = loader->made;
    uint8_t white[4] = {255, 255, 255, 255};
    const buffer_options options = {.name = "map transforms",
                                    .size = made->count * loader->maps_stride,
                                    .usage = VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    return gpu_buffer_create(&made->maps, loader->upload->device, &options) &&
           gpu_material_pool_create(&made->pool, loader->bindings, (uint32_t)made->count) &&
           upload_image(loader, stand_in(made), &(image){white, 1, 1}, ENCODING_UNORM, "no map");
}

bool gpu_materials_create(gpu_materials *made, gpu_upload *upload, const gpu_bindings *bindings, const model *source) {
    if (source->material_count == 0) return true;
    const gpu_device *device = upload->device;
    const size_t image_count = source->texture_count * ENCODING_COUNT + 1;
    made->items = memory_allocate(source->material_count, sizeof *made->items);
    made->images = memory_allocate_zeroed(image_count, sizeof *made->images);
    if (!made->items || !made->images) return report_out_of_memory(device->to, "uploading materials");
    made->count = source->material_count;
    made->image_count = image_count;

    const VkDeviceSize alignment = device->properties.limits.minUniformBufferOffsetAlignment;
    material_loader loader = {.made = made,
                              .upload = upload,
                              .bindings = bindings,
                              .source = source,
                              .maps_stride = align_up(MAP_SLOT_COUNT * sizeof(map_block), alignment)};
    for (texel_encoding encoding = 0; encoding < ENCODING_COUNT; encoding++)
        mipmap_tables_fill(&loader.tables[encoding], encoding);
    if (!create_shared(&loader)) return false;
    for (size_t i = 0; i < made->count; i++) {
        report_progress(device->to, "uploading materials", (double)i / (double)made->count);
        if (!load_material(&loader, i)) return false;
    }
    return true;
}

void gpu_materials_destroy(gpu_materials *unused, const gpu_device *device) {
    vkDestroyDescriptorPool(device->handle, unused->pool, NULL);
    gpu_buffer_destroy(&unused->maps, device);
    for (size_t i = 0; i < unused->image_count; i++) gpu_image_destroy(&unused->images[i], device);
    gpu_arena_free(&unused->arena, device);
    memory_free(unused->images);
    memory_free(unused->items);
    *unused = (gpu_materials){0};
}
