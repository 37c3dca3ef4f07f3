#include "render/materials.h"

#include "base/memory.h"
#include "render/mipmaps.h"

#include <stdio.h>
#include <string.h>

/* A texture is uploaded once for each meaning that it has, because its mip levels differ. */
enum { MEANINGS_PER_TEXTURE = 2 * (LK_ENCODING_NORMALS + 1) };

enum { OPACITY_MAPS = 1 << MAP_COLOR | 1 << MAP_OPACITY, GLASS_MAPS = 1 << MAP_METALLIC | 1 << MAP_TRANSMISSION };

/* blended.frag uses four storage buffers and a colour attachment, which is one more than Vulkan promises. */
enum { BLENDED_OUTPUTS = 5 };

typedef struct MaterialLoader {
    GpuMaterials *materials;
    GpuUpload *upload;
    const GpuBindings *bindings;
    const Model *model;
    VkDeviceSize stride; /* from one block to the next */
} MaterialLoader;

/* It fills the room that a material's maps leave. Shaders never read it, but each element of their array must be valid. */
static GpuImage *placeholder(const GpuMaterials *materials) { return &materials->images[materials->image_count - 1]; }

/* ---------- Which maps are drawn ---------- */

/* Files often name the colour map again for its alpha, which must not count twice. */
static bool repeats_color_alpha(const Material *material, MapSlot slot) {
    const Map *map = &material->maps[slot];
    return slot == MAP_OPACITY && map->channel == CHANNEL_ALPHA && map->texture == material->maps[MAP_COLOR].texture;
}

static bool same_vec2(lk_vec2 a, lk_vec2 b) { return a.x == b.x && a.y == b.y; }

static bool are_read_alike(const Material *material, MapSlot first, MapSlot second) {
    const Map *a = &material->maps[first], *b = &material->maps[second];
    return map_table[first].encoding == map_table[second].encoding &&
           map_table[first].alpha_is_opacity == map_table[second].alpha_is_opacity && a->texture == b->texture &&
           a->wrap_u == b->wrap_u && a->wrap_v == b->wrap_v && a->filter == b->filter &&
           a->on_second_uvs == b->on_second_uvs && same_vec2(a->axis_u, b->axis_u) && same_vec2(a->axis_v, b->axis_v) &&
           same_vec2(a->offset, b->offset);
}

/* That of a map which is read alike, or else the first that is free. */
static uint32_t place_for(const Material *material, const MapPlaces *places, MapSlot slot) {
    uint32_t last = 0;
    for (MapSlot other = 0; other < MAP_SLOT_COUNT; other++) {
        if (places->of[other] && are_read_alike(material, slot, other)) return places->of[other];
        if (places->of[other] > last) last = places->of[other];
    }
    return last + 1;
}

/* The most important maps choose first. One that has no pixels, or finds no room, is lost to the material. */
static void place_maps(GpuMaterial *loaded, Material *material, const MaterialLoader *loader) {
    const uint32_t room = loader->bindings->map_room;
    char crowded_out[REPORT_LINE_SIZE] = "";
    for (int importance = MOST_IMPORTANT; importance >= 0; importance--) {
        for (MapSlot slot = 0; slot < MAP_SLOT_COUNT; slot++) {
            Map *map = &material->maps[slot];
            if (map_table[slot].importance != importance || map->texture == NO_TEXTURE) continue;
            const bool has_pixels = loader->model->textures[map->texture].image.pixels != NULL;
            const uint32_t place = repeats_color_alpha(material, slot) ? 0 : place_for(material, &loaded->places, slot);
            if (has_pixels && place <= room) {
                loaded->places.of[slot] = (uint8_t)place;
                continue;
            }
            *map = (Map){.texture = NO_TEXTURE, .is_lost = true};
            const size_t used = strlen(crowded_out);
            if (has_pixels)
                (void)snprintf(crowded_out + used, sizeof crowded_out - used, "%s%s", used ? ", " : "",
                               map_table[slot].name);
        }
    }
    if (crowded_out[0])
        report_warning(loader->upload->device->report,
                       "material '%s' has more maps than the %u that the device allows; these are not drawn: %s",
                       loaded->name, room, crowded_out);
}

/* ---------- Uploading ---------- */

static bool alpha_blends(const Material *material) {
    return material->alpha_cutoff <= 0 && (material->alpha == ALPHA_BLENDS || material->opacity < 1 ||
                                           material->maps[MAP_OPACITY].texture != NO_TEXTURE);
}

static bool load_map(const MaterialLoader *loader, const GpuMaterial *loaded, const Material *material, MapSlot slot) {
    const Map *map = &material->maps[slot];
    const Texture *texture = &loader->model->textures[map->texture];
    const bool uses_alpha = alpha_blends(material) || loaded->has_cutoff;
    const lk_downsample_options meaning = {map_table[slot].encoding,
                                           map_table[slot].alpha_is_opacity && uses_alpha && texture->has_alpha};
    GpuImage *image =
        &loader->materials
             ->images[(size_t)map->texture * MEANINGS_PER_TEXTURE + 2 * meaning.encoding + meaning.alpha_is_opacity];
    char name[REPORT_LINE_SIZE];
    (void)snprintf(name, sizeof name, "the %s map %s", map_table[slot].name, texture->name);
    GpuArena *arena = &loader->materials->arena;
    if (!image->handle && !mipmaps_upload(image, loader->upload, &texture->image, meaning, arena, name)) return false;
    gpu_set_image(loader->bindings, loaded->set, BINDING_MAPS, loaded->places.of[slot] - 1u, image,
                  loader->bindings->map_samplers[map->filter][map->wrap_u][map->wrap_v]);
    return true;
}

static bool load_maps(const MaterialLoader *loader, const GpuMaterial *loaded, const Material *material) {
    const GpuBindings *bindings = loader->bindings;
    for (uint32_t i = 0; i < bindings->map_room; i++)
        gpu_set_image(bindings, loaded->set, BINDING_MAPS, i, placeholder(loader->materials), bindings->plain_sampler);
    for (MapSlot slot = 0; slot < MAP_SLOT_COUNT; slot++)
        if (loaded->places.of[slot] && !load_map(loader, loaded, material, slot)) return false;
    return true;
}

static MaterialBlock material_block(const Model *model, const Material *material) {
    const int32_t normal_map = material->maps[MAP_NORMAL].texture;
    MaterialBlock block = {.surface = material->surface,
                           .alpha_cutoff = material->alpha_cutoff,
                           .double_sided = material->double_sided,
                           .alpha_blends = alpha_blends(material),
                           .unlit = material->unlit,
                           .looks_y_down =
                               normal_map != NO_TEXTURE && model->textures[normal_map].kind == LK_MAP_Y_DOWN};
    for (MapSlot slot = 0; slot < MAP_SLOT_COUNT; slot++) {
        const Map *map = &material->maps[slot];
        block.maps[slot] = (MapBlock){.factor = material_factor(material, slot),
                                      .factor_without_map = material_factor_without_map(material, slot),
                                      .axis_u = map->axis_u,
                                      .axis_v = map->axis_v,
                                      .offset = map->offset,
                                      .channel = (int32_t)map->channel,
                                      .strength = map->strength,
                                      .on_second_uvs = map->on_second_uvs};
    }
    return block;
}

static bool load_material(const MaterialLoader *loader, size_t index) {
    Material material = loader->model->materials[index];
    const bool is_glass = material_factor(&material, MAP_TRANSMISSION).x > 0;
    GpuMaterial *loaded = &loader->materials->items[index];
    *loaded = (GpuMaterial){.double_sided = material.double_sided,
                            .cover_maps = OPACITY_MAPS | (is_glass ? GLASS_MAPS : 0),
                            .has_cutoff = material.alpha_cutoff > 0};
    escape_text(loaded->name, sizeof loaded->name, material.name && *material.name ? material.name : "material");
    place_maps(loaded, &material, loader);
    loaded->blended = is_glass || alpha_blends(&material);
    loader->materials->any_blends |= loaded->blended;
    if (!gpu_material_set_create(&loaded->set, loader->bindings, loader->materials->pool) ||
        !load_maps(loader, loaded, &material))
        return false;

    const MaterialBlock block = material_block(loader->model, &material);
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
              gpu_material_pool_create(&materials->pool, bindings, (uint32_t)materials->count) &&
              mipmaps_upload(placeholder(materials), upload, &(Image){texel, 1, 1}, (lk_downsample_options){0},
                             &materials->arena, "no map");
    for (size_t i = 0; ok && i < materials->count; i++) {
        report_progress(device->report, "uploading materials", (double)i / (double)materials->count);
        ok = load_material(&loader, i);
    }
    if (ok && materials->any_blends && device->properties.limits.maxFragmentCombinedOutputResources < BLENDED_OUTPUTS)
        return report_error(device->report,
                            "the device offers a shader too few buffers to blend; try another --device");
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
