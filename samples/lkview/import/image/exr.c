/* OpenEXR files, through that library's two interfaces for C. The older one reads every kind of file, but only to half
 * floats, which a sun can overflow. The newer one keeps full floats, but in Debian 12 lacks the DWA compressions, which
 * hold no more than halves. */
#include "import/image/exr.h"

#ifndef HAVE_OPENEXR

const bool exr_is_built_in = false;

bool exr_read(lk_image *decoded, const char *path, Report *report) {
    (void)decoded;
    return report_error(report, "%s: this lkview was built without OpenEXR; install it and build again, or use .hdr",
                        path);
}

#else

#include "base/memory.h"
#include "import/image/image.h"

#include <ImfCRgbaFile.h>
#include <openexr.h>

const bool exr_is_built_in = true;

typedef struct ExrFile {
    const char *path;
    Report *report;
    exr_context_t context;
    exr_attr_box2i_t window;
    lk_image image;
} ExrFile;

static bool refuse(const ExrFile *file, const char *cause) {
    return report_error(file->report, "%s: the OpenEXR file cannot be decoded: %s", file->path, cause);
}

static bool check(const ExrFile *file, exr_result_t result) {
    if (result == EXR_ERR_OUT_OF_MEMORY) return report_out_of_memory(file->report, file->path);
    return result == EXR_ERR_SUCCESS || refuse(file, exr_get_default_error_message(result));
}

/* Without a handler, the library prints. */
static void ignore_message(exr_const_context_t context, exr_result_t result, const char *message) {
    (void)context, (void)result, (void)message;
}

/* 0 to 2 for red, green and blue, and -1 for any other. */
static int color_index(const char *name) {
    const char *const colors = "RGB", *found = name[0] && !name[1] ? strchr(colors, name[0]) : NULL;
    return found ? (int)(found - colors) : -1;
}

/* Decodes the chunk whose top left pixel is (x, y) of the image. */
static bool read_chunk(const ExrFile *file, const exr_chunk_info_t *chunk, size_t x, size_t y) {
    if (x + (size_t)chunk->width > file->image.width || y + (size_t)chunk->height > file->image.height)
        return refuse(file, "a block lies outside the picture");
    exr_decode_pipeline_t decoder = {0};
    bool ok = check(file, exr_decoding_initialize(file->context, 0, chunk, &decoder));
    for (int i = 0; ok && i < decoder.channel_count; i++) {
        exr_coding_channel_info_t *channel = &decoder.channels[i];
        const int color = color_index(channel->channel_name);
        float *first = (float *)file->image.pixels + 3 * (y * file->image.width + x);
        channel->decode_to_ptr = color < 0 ? NULL : (uint8_t *)(first + color);
        channel->user_data_type = EXR_PIXEL_FLOAT;
        channel->user_bytes_per_element = sizeof(float);
        channel->user_pixel_stride = 3 * sizeof(float);
        channel->user_line_stride = (int32_t)(3 * sizeof(float) * file->image.width);
    }
    ok = ok && check(file, exr_decoding_choose_default_routines(file->context, 0, &decoder)) &&
         check(file, exr_decoding_run(file->context, 0, &decoder));
    (void)exr_decoding_destroy(file->context, &decoder);
    return ok;
}

static bool read_floats(const ExrFile *file, bool tiled) {
    int32_t width = (int32_t)file->image.width, height = 1;
    bool ok = check(file, tiled ? exr_get_tile_sizes(file->context, 0, 0, 0, &width, &height)
                                : exr_get_scanlines_per_chunk(file->context, 0, &height));
    for (int32_t y = 0; ok && y < (int32_t)file->image.height; y += height) {
        for (int32_t x = 0; ok && x < (int32_t)file->image.width; x += width) {
            exr_chunk_info_t chunk;
            ok = check(file, tiled ? exr_read_tile_chunk_info(file->context, 0, x / width, y / height, 0, 0, &chunk)
                                   : exr_read_scanline_chunk_info(file->context, 0, file->window.min.y + y, &chunk)) &&
                 read_chunk(file, &chunk, (size_t)x, (size_t)y);
        }
    }
    return ok;
}

static bool read_halves(const ExrFile *file) {
    const size_t width = file->image.width;
    ImfRgba *row = memory_allocate(width, sizeof *row);
    if (!row) return report_out_of_memory(file->report, file->path);
    /* The library wants the address of column 0, wherever the picture starts. NOLINTNEXTLINE(performance-no-int-to-ptr) */
    ImfRgba *base = (ImfRgba *)((uintptr_t)row - (uintptr_t)(intptr_t)file->window.min.x * sizeof *row);
    ImfInputFile *input = ImfOpenInputFile(file->path);
    bool ok = input && ImfInputSetFrameBuffer(input, base, 1, 0);
    lk_vec3 *pixel = file->image.pixels;
    for (int y = file->window.min.y; ok && y <= file->window.max.y; y++) {
        ok = ImfInputReadPixels(input, y, y);
        for (size_t x = 0; ok && x < width; x++)
            *pixel++ = lk_vec3_make(lk_unpack_half(row[x].r), lk_unpack_half(row[x].g), lk_unpack_half(row[x].b));
    }
    if (!ok) refuse(file, ImfErrorMessage());
    if (input) (void)ImfCloseInputFile(input);
    memory_free(row);
    return ok;
}

static bool read_pixels(ExrFile *file) {
    const exr_attr_chlist_t *channels = NULL;
    exr_compression_t compression = EXR_COMPRESSION_NONE;
    exr_storage_t storage = EXR_STORAGE_SCANLINE;
    if (!check(file, exr_get_data_window(file->context, 0, &file->window)) ||
        !check(file, exr_get_channels(file->context, 0, &channels)) ||
        !check(file, exr_get_compression(file->context, 0, &compression)) ||
        !check(file, exr_get_storage(file->context, 0, &storage)))
        return false;
    int colors = 0, floats = 0;
    for (const exr_attr_chlist_entry_t *at = channels->entries; at < channels->entries + channels->num_channels; at++) {
        const bool is_color = color_index(at->name.str) >= 0;
        colors += is_color || strcmp(at->name.str, "Y") == 0;
        floats += is_color && at->pixel_type == EXR_PIXEL_FLOAT && at->x_sampling == 1 && at->y_sampling == 1;
    }
    if (colors == 0) return refuse(file, "it has no channel called R, G, B or Y; save it as a single layer");
    if (storage != EXR_STORAGE_SCANLINE && storage != EXR_STORAGE_TILED) return refuse(file, "it is a deep image");

    const uint64_t width = (uint64_t)((int64_t)file->window.max.x - file->window.min.x + 1);
    const uint64_t height = (uint64_t)((int64_t)file->window.max.y - file->window.min.y + 1);
    if (!image_check_size(width, height, file->path, file->report)) return false;
    if (width > INT32_MAX / sizeof(lk_vec3)) return refuse(file, "its rows are too long");
    file->image = (lk_image){memory_allocate((size_t)(width * height), sizeof(lk_vec3)), (uint32_t)width,
                             (uint32_t)height, .channels = 3, .bits = 32};
    if (!file->image.pixels) return report_out_of_memory(file->report, file->path);
    const bool has_floats = floats == 3 && compression != EXR_COMPRESSION_DWAA && compression != EXR_COMPRESSION_DWAB;
    return has_floats ? read_floats(file, storage == EXR_STORAGE_TILED) : read_halves(file);
}

bool exr_read(lk_image *decoded, const char *path, Report *report) {
    ExrFile file = {.path = path, .report = report};
    exr_context_initializer_t options = EXR_DEFAULT_CONTEXT_INITIALIZER;
    options.error_handler_fn = ignore_message;
    const bool ok = check(&file, exr_start_read(&file.context, path, &options)) && read_pixels(&file);
    if (file.context) (void)exr_finish(&file.context);
    if (ok) *decoded = file.image;
    if (!ok) memory_free(file.image.pixels);
    return ok;
}

#endif
