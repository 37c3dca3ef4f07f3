#include "render/mipmaps.h"

#include "base/memory.h"
#include "base/parallel.h"

enum { TEXELS_PER_BAND = 1 << 16 };

/* An even side can be cut between any two texels of the smaller level, and an odd one nowhere. */
typedef struct Halving {
    lk_image smaller, larger;
    lk_downsample_options meaning;
    bool by_rows;
    uint32_t side, band_size; /* of the smaller level, along the side that is cut */
} Halving;

static lk_image band_of(lk_image image, bool by_rows, uint32_t first, uint32_t count) {
    image.pixels = (uint8_t *)image.pixels + first * (by_rows ? image.stride : 4);
    *(by_rows ? &image.height : &image.width) = count;
    return image;
}

static void halve_band(void *context, size_t index) {
    const Halving *job = context;
    const uint32_t first = (uint32_t)index * job->band_size;
    const uint32_t count = job->side - first < job->band_size ? job->side - first : job->band_size;
    const lk_image smaller = band_of(job->smaller, job->by_rows, first, count);
    const lk_image larger = count == job->side ? job->larger : band_of(job->larger, job->by_rows, 2 * first, 2 * count);
    (void)lk_image_downsample(&smaller, &larger, &job->meaning);
    if (job->meaning.encoding == LK_ENCODING_NORMALS)
        (void)lk_image_downsample_roughness(&smaller, &larger, &larger, CHANNEL_ALPHA);
}

static void halve(lk_image smaller, lk_image larger, lk_downsample_options meaning) {
    const bool by_rows = larger.height % 2 == 0, can_cut = by_rows || larger.width % 2 == 0;
    const uint32_t side = by_rows ? smaller.height : smaller.width, length = by_rows ? smaller.width : smaller.height;
    Halving job = {smaller, larger, meaning, by_rows, side, can_cut ? TEXELS_PER_BAND / length + 1 : side};
    parallel_for((side - 1) / job.band_size + 1, halve_band, &job);
}

static lk_image rgba_image(void *pixels, VkExtent2D extent) {
    return (lk_image){pixels, extent.width, extent.height, .channels = 4, .stride = 4 * (size_t)extent.width};
}

static uint8_t *copy_without_alpha(const Image *image) {
    const size_t count = (size_t)image->width * image->height;
    uint8_t *pixels = memory_copy(image->pixels, count, 4);
    for (size_t i = 0; pixels && i < count; i++) pixels[4 * i + CHANNEL_ALPHA] = 0;
    return pixels;
}

bool mipmaps_upload(GpuImage *image, GpuUpload *upload, const Image *pixels, lk_downsample_options meaning,
                    GpuArena *arena, const char *name) {
    const ImageOptions options = {.name = name,
                                  .extent = {pixels->width, pixels->height},
                                  .format = meaning.encoding == LK_ENCODING_SRGB ? VK_FORMAT_R8G8B8A8_SRGB
                                                                                 : VK_FORMAT_R8G8B8A8_UNORM,
                                  .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
                                  .levels = lk_mip_count(pixels->width, pixels->height),
                                  .arena = arena};
    if (!gpu_image_create(image, upload->device, &options)) return false;
    lk_image level = rgba_image(meaning.encoding == LK_ENCODING_NORMALS ? copy_without_alpha(pixels) : pixels->pixels,
                                options.extent);
    if (!level.pixels) return report_out_of_memory(upload->device->report, "making mipmaps");
    bool ok = gpu_upload_texels(upload, image, 0, 0, level.pixels, 4);
    for (uint32_t i = 1; ok && i < options.levels; i++) {
        const VkExtent2D extent = gpu_level_extent(options.extent, i);
        const lk_image next = rgba_image(memory_allocate((size_t)extent.width * extent.height, 4), extent);
        if (next.pixels) halve(next, level, meaning);
        ok = next.pixels ? gpu_upload_texels(upload, image, i, 0, next.pixels, 4)
                         : report_out_of_memory(upload->device->report, "making mipmaps");
        if (level.pixels != pixels->pixels) memory_free(level.pixels);
        level = next;
    }
    if (level.pixels != pixels->pixels) memory_free(level.pixels);
    if (ok) gpu_image_transition(upload->commands, image, USE_SAMPLED);
    return ok;
}
