#include "render/materials.h"

#include "base/memory.h"
#include "render/mipmaps.h"

#include <assert.h>
#include <stdio.h>

static_assert((int)MAP_SLOT_COUNT < (int)PACKED_MAPS, "a set of maps is two bits for each slot");

/* A texture is uploaded once for each meaning that it has, because its mip levels differ. */
enum { MEANINGS_PER_TEXTURE = 2 * (LK_ENCODING_NORMALS + 1) };

enum { OPACITY_MAPS = 1 << MAP_COLOR | 1 << MAP_OPACITY, GLASS_MAPS = 1 << MAP_METALLIC | 1 << MAP_TRANSMISSION };

typedef struct MaterialLoader {
    GpuMaterials *materials;
    GpuUpload *upload;
    const GpuBindings *bindings;
    const Model *model;
    VkDeviceSize stride; /* from one block to the next */
} MaterialLoader;

/* Shaders never read it, but every descriptor that they name must be valid. */
static GpuImage *placeholder(const GpuMaterials *materials) { return &materials->images[materials->image_count - 1]; }

/* The texture in a slot, or NULL if it has none that can be drawn. */
static const Texture *texture_in(const Model *model, const Material *material, MapSlot slot) {
    const int32_t index = material->maps[slot].texture;
    return index != NO_TEXTURE && model->textures[index].image.pixels ? &model->textures[index] : NULL;
}

static bool alpha_blends(const Model *model, const Material *material) {
    return material->alpha_cutoff <= 0 &&
           (material->alpha == ALPHA_BLENDS || material->opacity < 1 || texture_in(model, material, MAP_OPACITY));
}

/* Files often name the colour map again for its alpha, which must not count twice. */
static bool repeats_color_alpha(const Material *material, MapSlot slot) {
    const Map *map = &material->maps[slot];
    return slot == MAP_OPACITY && map->channel == CHANNEL_ALPHA && map->texture == material->maps[MAP_COLOR].texture;
}

static bool same_vec2(lk_vec2 a, lk_vec2 b) { return a.x == b.x && a.y == b.y; }

static bool is_packed(const Material *material, MapSlot slot) {
    const Map *a = &material->maps[slot], *b = &material->maps[MAP_ROUGHNESS];
    return map_table[slot].encoding == map_table[MAP_ROUGHNESS].encoding && a->texture == b->texture &&
           a->wrap_u == b->wrap_u && a->wrap_v == b->wrap_v && a->filter == b->filter &&
           a->on_second_uvs == b->on_second_uvs && same_vec2(a->axis_u, b->axis_u) && same_vec2(a->axis_v, b->axis_v) &&
           same_vec2(a->offset, b->offset);
}

static bool load_map(const MaterialLoader *loader, GpuMaterial *loaded, const Material *material, MapSlot slot) {
    const Map *map = &material->maps[slot];
    const Texture *texture = texture_in(loader->model, material, slot);
    GpuImage *image = placeholder(loader->materials);
    if (texture && !repeats_color_alpha(material, slot)) {
        const bool uses_alpha = alpha_blends(loader->model, material) || loaded->has_cutoff;
        const lk_downsample_options meaning = {map_table[slot].encoding,
                                               map_table[slot].alpha_is_opacity && uses_alpha && texture->has_alpha};
        image = &loader->materials->images[(size_t)map->texture * MEANINGS_PER_TEXTURE + 2 * meaning.encoding +
                                           meaning.alpha_is_opacity];
        char name[REPORT_LINE_SIZE];
        (void)snprintf(name, sizeof name, "the %s map %s", map_table[slot].name, texture->name);
        GpuArena *arena = &loader->materials->arena;
        if (!image->handle && !mipmaps_upload(image, loader->upload, &texture->image, meaning, arena, name))
            return false;
        loaded->maps |= 1u << slot | (uint32_t)is_packed(material, slot) << (PACKED_MAPS + slot);
    }
    gpu_set_image(loader->bindings, loaded->set, BINDING_MAPS, slot, image,
                  loader->bindings->map_samplers[map->filter][map->wrap_u][map->wrap_v]);
    return true;
}

static bool load_material(const MaterialLoader *loader, size_t index) {
    const Material *material = &loader->model->materials[index];
    const Texture *normal_map = texture_in(loader->model, material, MAP_NORMAL);
    const bool is_glass = material->transmission > 0;
    GpuMaterial *loaded = &loader->materials->items[index];
    *loaded = (GpuMaterial){.double_sided = material->double_sided,
                            .blended = is_glass || alpha_blends(loader->model, material),
                            .cover_maps = OPACITY_MAPS | (is_glass ? GLASS_MAPS : 0),
                            .has_cutoff = material->alpha_cutoff > 0};
    loader->materials->any_blends |= loaded->blended;
    escape_text(loaded->name, sizeof loaded->name, material->name && *material->name ? material->name : "material");
    if (!gpu_set_create(&loaded->set, loader->bindings, SET_MATERIAL, loader->materials->pool)) return false;

    MaterialBlock block = {.surface = material->surface,
                           .without_maps = material_without_maps(material),
                           .opacity = material->opacity,
                           .alpha_cutoff = material->alpha_cutoff,
                           .double_sided = loaded->double_sided,
                           .alpha_blends = alpha_blends(loader->model, material),
                           .unlit = material->unlit,
                           .transmission = material->transmission,
                           .looks_y_down = normal_map && normal_map->kind == LK_MAP_Y_DOWN};
    for (MapSlot slot = 0; slot < MAP_SLOT_COUNT; slot++) {
        const Map *map = &material->maps[slot];
        block.maps[slot] = (MapBlock){map->axis_u,
                                      map->axis_v,
                                      map->offset,
                                      (int32_t)map->channel,
                                      map->strength,
                                      map->on_second_uvs,
                                      map_table[slot].stand_in};
        if (!load_map(loader, loaded, material, slot)) return false;
    }
    VkBuffer buffer = loader->materials->blocks.handle;
    gpu_set_buffer(loader->bindings, loaded->set, BINDING_MATERIAL, buffer, index * loader->stride, sizeof block);
    return gpu_upload_bytes(loader->upload, buffer, index * loader->stride, &block, sizeof block);
}

bool gpu_materials_create(GpuMaterials *materials, GpuUpload *upload, const GpuBindings *bindings, const Model *model) {
    if (model->material_count == 0) return true;
    const GpuDevice *device = upload->device;
    const size_t image_count = model->texture_count * MEANINGS_PER_TEXTURE + 1;
    materials->items = memory_allocate(model->material_count, sizeof *materials->items);
    materials->images = memory_allocate_zeroed(image_count, sizeof *materials->images);
    if (!materials->items || !materials->images) return report_out_of_memory(device->report, "uploading materials");
    materials->count = model->material_count;
    materials->image_count = image_count;

    const VkDeviceSize stride =
        align_up(sizeof(MaterialBlock), device->properties.limits.minUniformBufferOffsetAlignment);
    const MaterialLoader loader = {materials, upload, bindings, model, stride};
    const BufferOptions blocks = {.name = "materials",
                                  .size = materials->count * stride,
                                  .usage = VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    uint8_t texel[4] = {0};
    bool ok = gpu_buffer_create(&materials->blocks, device, &blocks) &&
              gpu_set_pool_create(&materials->pool, bindings, SET_MATERIAL, (uint32_t)materials->count) &&
              mipmaps_upload(placeholder(materials), upload, &(Image){texel, 1, 1}, (lk_downsample_options){0},
                             &materials->arena, "no map");
    for (size_t i = 0; ok && i < materials->count; i++) {
        report_progress(device->report, "uploading materials", (double)i / (double)materials->count);
        ok = load_material(&loader, i);
    }
    return ok;
}

void gpu_materials_destroy(GpuMaterials *materials, const GpuDevice *device) {
    vkDestroyDescriptorPool(device->handle, materials->pool, NULL);
    gpu_buffer_destroy(&materials->blocks, device);
    for (size_t i = 0; i < materials->image_count; i++) gpu_image_destroy(&materials->images[i], device);
    gpu_arena_free(&materials->arena, device);
    memory_free(materials->images);
    memory_free(materials->items);
    *materials = (GpuMaterials){0};
}
