/* OpenEXR files, through that library's Core, which in Debian 12 leaves the DWA compressions to its C++ side. */
#include "import/image/exr.h"

#ifndef HAVE_OPENEXR

const bool exr_is_built_in = false;

bool exr_read(lk_image *decoded, const char *path, Report *report) {
    (void)decoded;
    return report_error(report, "%s: this lkview was built without OpenEXR; install it and build again, or use .hdr",
                        path);
}

#else

#include "base/bytes.h"
#include "base/memory.h"
#include "import/image/exr_layer.h"
#include "import/image/exr_rows.h"
#include "import/image/image.h"

#include <stdio.h>

const bool exr_is_built_in = true;

/* ---------- The file ---------- */

typedef struct ExrFile {
    const char *path;
    Report *report;
    exr_context_t context;
    ExrLayer layer;
    const exr_attr_chlist_t *channels;
    exr_compression_t compression;
    bool is_tiled, lacks_decoder;
    exr_attr_box2i_t data, display; /* the pixels that are stored, and those of the picture */
    lk_image image;                 /* of the display window */
} ExrFile;

static THREAD_LOCAL char first_message[256];

/* Without a handler, the library prints. */
static void keep_message(exr_const_context_t context, exr_result_t result, const char *message) {
    (void)context, (void)result;
    if (!first_message[0]) (void)snprintf(first_message, sizeof first_message, "%s", message);
}

static bool refuse(const ExrFile *file, const char *cause) {
    return report_error(file->report, "%s: the OpenEXR file cannot be decoded: %s", file->path, cause);
}

/* The decoders also return EXR_ERR_OUT_OF_MEMORY for data that ends early, so allocations are watched instead. */
static THREAD_LOCAL bool allocation_failed;

static void *allocate(size_t size) {
    void *block = memory_allocate_zeroed(size, 1);
    if (!block) allocation_failed = true;
    return block;
}

static bool check(const ExrFile *file, exr_result_t result) {
    if (allocation_failed) return report_out_of_memory(file->report, file->path);
    if (result == EXR_ERR_SUCCESS) return first_message[0] = '\0', true;
    const char *cause = first_message[0] ? first_message : exr_get_default_error_message(result);
    if (!file->context) return refuse(file, cause); /* its header may only be too new */
    return report_error(file->report, "%s: the OpenEXR file is cut short or damaged: %s", file->path, cause);
}

static int64_t width_of(exr_attr_box2i_t box) { return (int64_t)box.max.x - box.min.x + 1; }
static int64_t height_of(exr_attr_box2i_t box) { return (int64_t)box.max.y - box.min.y + 1; }

/* The pixel at the file's (x, y), or NULL if that is outside the picture. */
static float *pixel_at(const ExrFile *file, int64_t x, int64_t y) {
    const exr_attr_box2i_t box = file->display;
    if (x < box.min.x || x > box.max.x || y < box.min.y || y > box.max.y) return NULL;
    return (float *)file->image.pixels + 3 * ((y - box.min.y) * file->image.width + (x - box.min.x));
}

/* ---------- Pixels ---------- */

static float sample_value(const uint8_t *at, uint16_t type) {
    return type == EXR_PIXEL_HALF    ? lk_unpack_half(bytes_uint16(at))
           : type == EXR_PIXEL_FLOAT ? bytes_float(at)
                                     : (float)bytes_uint32(at);
}

/* A subsampled channel's values each cover several pixels. */
static void copy_row(const ExrFile *file, size_t color, const exr_coding_channel_info_t *channel, const uint8_t *row,
                     int64_t left, int64_t top) {
    for (int64_t y = top; y < top + channel->y_samples && y <= file->data.max.y; y++) {
        for (int64_t i = 0, x = left; i < channel->width; i++) {
            const float value = sample_value(row + i * channel->bytes_per_element, channel->data_type);
            for (const int64_t end = x + channel->x_samples; x < end; x++) {
                float *pixel = pixel_at(file, x, y);
                if (pixel) pixel[color] = value;
            }
        }
    }
}

/* An unpacked chunk has each channel of its first row, then each of the next. */
static bool copy_chunk(const ExrFile *file, const exr_decode_pipeline_t *decoder, int64_t left, int64_t top) {
    uint64_t offset = 0;
    for (int64_t y = top; y < top + decoder->chunk.height; y++) {
        for (int i = 0; i < decoder->channel_count; i++) {
            const exr_coding_channel_info_t *channel = &decoder->channels[i];
            if (y % channel->y_samples != 0) continue;
            const uint64_t start = offset;
            offset += (uint64_t)channel->width * (uint64_t)channel->bytes_per_element;
            if (offset > decoder->chunk.unpacked_size) return refuse(file, "a block is too short for its pixels");
            for (size_t color = 0; color < 3; color++)
                if (file->layer.channels[color] == i)
                    copy_row(file, color, channel, (const uint8_t *)decoder->unpacked_buffer + start, left, y);
        }
    }
    return true;
}

typedef bool ChunkVisitor(ExrFile *file, const exr_chunk_info_t *chunk, int64_t left, int64_t top);

static bool read_chunk(ExrFile *file, const exr_chunk_info_t *chunk, int64_t left, int64_t top) {
    const int part = file->layer.part;
    exr_decode_pipeline_t decoder = {0};
    bool ok = check(file, exr_decoding_initialize(file->context, part, chunk, &decoder)) &&
              check(file, exr_decoding_choose_default_routines(file->context, part, &decoder));
    /* A chunk that packing would not shrink is stored as it is. Core 3.1 overlooks that in B44, where floats always are. */
    if (chunk->packed_size == chunk->unpacked_size) decoder.decompress_fn = NULL;
    decoder.unpack_and_convert_fn = NULL;
    const exr_result_t result = ok ? exr_decoding_run(file->context, part, &decoder) : EXR_ERR_SUCCESS;
    file->lacks_decoder = result == EXR_ERR_FEATURE_NOT_IMPLEMENTED;
    ok = ok && !file->lacks_decoder && check(file, result) && copy_chunk(file, &decoder, left, top);
    (void)exr_decoding_destroy(file->context, &decoder);
    return ok;
}

/* How far data can shrink: 1,032 times by deflate, twice by dropping bits of floats, and in DWA 64 times more. */
static uint64_t best_ratio(exr_compression_t compression) {
    if (compression == EXR_COMPRESSION_NONE) return 1;
    return compression <= EXR_COMPRESSION_B44A   ? 2 * 1032
           : compression <= EXR_COMPRESSION_DWAB ? 2 * 1032 * 64
                                                 : UINT64_MAX;
}

static bool check_chunk(ExrFile *file, const exr_chunk_info_t *chunk, int64_t left, int64_t top) {
    (void)left, (void)top;
    return (chunk->packed_size > 0 && chunk->packed_size >= chunk->unpacked_size / best_ratio(file->compression)) ||
           refuse(file, "a block is too short for its pixels");
}

/* Those of the largest level, in any line order. */
static bool visit_chunks(ExrFile *file, ChunkVisitor *visit) {
    const int part = file->layer.part;
    int32_t width = (int32_t)width_of(file->data), height = 1;
    bool ok = check(file, file->is_tiled ? exr_get_tile_sizes(file->context, part, 0, 0, &width, &height)
                                         : exr_get_scanlines_per_chunk(file->context, part, &height));
    int row = 0;
    for (int64_t top = file->data.min.y; ok && top <= file->data.max.y; top += height, row++) {
        int column = 0;
        for (int64_t left = file->data.min.x; ok && left <= file->data.max.x; left += width, column++) {
            exr_chunk_info_t chunk;
            ok = check(file, file->is_tiled ? exr_read_tile_chunk_info(file->context, part, column, row, 0, 0, &chunk)
                                            : exr_read_scanline_chunk_info(file->context, part, (int)top, &chunk)) &&
                 visit(file, &chunk, left, top);
        }
    }
    return ok;
}

static void take_row(void *user, size_t color, int y, const float *samples) {
    const ExrFile *file = user;
    const exr_attr_chlist_entry_t *entry = &file->channels->entries[file->layer.channels[color]];
    const exr_coding_channel_info_t channel = {.width = (int32_t)width_of(file->data) / entry->x_sampling,
                                               .x_samples = entry->x_sampling,
                                               .y_samples = entry->y_sampling,
                                               .bytes_per_element = sizeof *samples,
                                               .data_type = EXR_PIXEL_FLOAT};
    copy_row(file, color, &channel, (const uint8_t *)samples, file->data.min.x, y);
}

static bool read_without_core(ExrFile *file) {
    if (!check(file, exr_get_channels(file->context, file->layer.part, &file->channels))) return false;
    ExrRows rows = {file->path, file->layer.part, .take = take_row, .user = file};
    for (size_t i = 0; i < 3; i++)
        if (file->layer.channels[i] >= 0) rows.channels[i] = file->channels->entries[file->layer.channels[i]].name.str;
    if (exr_read_rows(&rows)) return true;
    return rows.failure[0] ? refuse(file, rows.failure) : report_out_of_memory(file->report, file->path);
}

/* ---------- Colours ---------- */

/* RY is (R - Y) / Y, and BY likewise. Without them both are 0, which is grey. */
static lk_vec3 color_of_luminance(lk_vec3 stored, lk_vec3 weights) {
    if (stored.x == 0 && stored.z == 0) return lk_vec3_splat(stored.y);
    const float red = (stored.x + 1) * stored.y, blue = (stored.z + 1) * stored.y;
    return lk_vec3_make(red, (stored.y - red * weights.x - blue * weights.z) / weights.y, blue);
}

static int64_t larger(int64_t a, int64_t b) { return a > b ? a : b; }
static int64_t smaller(int64_t a, int64_t b) { return a < b ? a : b; }

/* Only where the windows meet: the rest is black, and takes no memory until it is written. */
static void convert_colors(const ExrFile *file) {
    const exr_attr_box2i_t data = file->data, display = file->display;
    const int64_t left = larger(data.min.x, display.min.x), top = larger(data.min.y, display.min.y);
    const int64_t width = smaller(data.max.x, display.max.x) - left + 1;
    const int64_t height = smaller(data.max.y, display.max.y) - top + 1;
    if (width <= 0 || height <= 0) return;
    const Primaries primaries = exr_part_primaries(file->context, file->layer.part);
    const lk_vec3 weights = primaries_luminance(&primaries);
    for (int64_t y = top; file->layer.is_luminance && y < top + height; y++) {
        lk_vec3 *row = (lk_vec3 *)pixel_at(file, left, y);
        for (int64_t x = 0; x < width; x++) row[x] = color_of_luminance(row[x], weights);
    }
    const size_t stride = file->image.width * sizeof(lk_vec3);
    primaries_convert(&(lk_image){pixel_at(file, left, top), (uint32_t)width, (uint32_t)height, 3, 32, stride},
                      &primaries);
}

/* ---------- Reading ---------- */

/* The library takes a compression that is newer than itself for ZIP, and says so only in words. */
static bool open_file(ExrFile *file) {
    exr_context_initializer_t options = EXR_DEFAULT_CONTEXT_INITIALIZER;
    options.error_handler_fn = keep_message;
    options.alloc_fn = allocate;
    options.free_fn = memory_free;
    first_message[0] = '\0';
    allocation_failed = false;
    const exr_result_t result = exr_start_read(&file->context, file->path, &options);
    if (!strstr(first_message, "'compression'): Invalid value")) return check(file, result);
    return report_error(file->report, "%s: its compression is not read with this version of OpenEXR; save it with ZIP",
                        file->path);
}

static bool choose_layer(ExrFile *file) {
    const size_t count = exr_choose_layer(&file->layer, file->context);
    if (count == 0 && exr_part_is_deep(file->context, 0))
        return report_error(file->report, "%s: deep OpenEXR files are not read; flatten it", file->path);
    if (count == 0)
        return report_error(file->report, "%s: it has no channel called R, G, B or Y in any layer", file->path);
    if (count > 1 && file->layer.name_length > 0)
        report_warning(file->report, "%s: of its %zu layers with colour, only '%.*s' is used", file->path, count,
                       file->layer.name_length, file->layer.name);
    if (count > 1 && file->layer.name_length == 0)
        report_warning(file->report, "%s: of its %zu layers with colour, only the one without a name is used",
                       file->path, count);
    first_message[0] = '\0';
    return true;
}

static bool check_window(const ExrFile *file, exr_attr_box2i_t box) {
    return image_check_size((uint64_t)width_of(box), (uint64_t)height_of(box), file->path, file->report);
}

static bool read_picture(ExrFile *file) {
    const int part = file->layer.part;
    exr_storage_t storage = EXR_STORAGE_SCANLINE;
    if (!check(file, exr_get_data_window(file->context, part, &file->data)) ||
        !check(file, exr_get_display_window(file->context, part, &file->display)) ||
        !check(file, exr_get_compression(file->context, part, &file->compression)) ||
        !check(file, exr_get_storage(file->context, part, &storage)))
        return false;
    file->is_tiled = storage == EXR_STORAGE_TILED;
    if (!check_window(file, file->display) || !check_window(file, file->data) || !visit_chunks(file, check_chunk))
        return false;
    const uint32_t width = (uint32_t)width_of(file->display), height = (uint32_t)height_of(file->display);
    file->image = (lk_image){memory_allocate_zeroed((size_t)width * height, sizeof(lk_vec3)), width, height,
                             .channels = 3, .bits = 32};
    if (!file->image.pixels) return report_out_of_memory(file->report, file->path);
    if (!visit_chunks(file, read_chunk) && !(file->lacks_decoder && read_without_core(file))) return false;
    convert_colors(file);
    return true;
}

bool exr_read(lk_image *decoded, const char *path, Report *report) {
    ExrFile file = {.path = path, .report = report};
    const bool ok = open_file(&file) && choose_layer(&file) && read_picture(&file);
    if (file.context) (void)exr_finish(&file.context);
    if (ok) *decoded = file.image;
    if (!ok) memory_free(file.image.pixels);
    return ok;
}

#endif
