#include "import/image/codecs.h"

#ifdef HAVE_TIFF
#include "base/memory.h"
#include "import/image/image.h"
#include "import/image/pixels.h"
#include "import/image/primaries.h"
#include "import/image/refusal.h"

#include <stdio.h>
#include <tiffio.h>

const bool tiff_is_built_in = true;

/* ---------- A file in memory, for libtiff ---------- */

typedef struct Stream {
    const uint8_t *bytes;
    toff_t size, position;
    char failure[256]; /* libtiff's first error */
} Stream;

static tmsize_t read_stream(thandle_t handle, void *bytes, tmsize_t wanted) {
    Stream *stream = handle;
    if (stream->position >= stream->size) return 0;
    const toff_t left = stream->size - stream->position, given = (toff_t)wanted < left ? (toff_t)wanted : left;
    memcpy(bytes, stream->bytes + stream->position, (size_t)given);
    stream->position += given;
    return (tmsize_t)given;
}

static toff_t seek_stream(thandle_t handle, toff_t offset, int origin) {
    Stream *stream = handle;
    return stream->position = offset + (origin == SEEK_CUR ? stream->position : origin == SEEK_END ? stream->size : 0);
}

static toff_t size_of_stream(thandle_t handle) { return ((Stream *)handle)->size; }
static int close_stream(thandle_t handle) { return (void)handle, 0; }

/* Without a stream it drops the message: warnings are about tags that do not matter here. */
PRINTF_FORMAT(4, 0)
static int keep_message(TIFF *tiff, void *user, const char *module, const char *format, va_list arguments) {
    (void)tiff, (void)module;
    Stream *stream = user;
    if (stream && !stream->failure[0]) (void)vsnprintf(stream->failure, sizeof stream->failure, format, arguments);
    return 1;
}

static TIFF *open_stream(Stream *stream) {
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    if (!options) return NULL;
    TIFFOpenOptionsSetErrorHandlerExtR(options, keep_message, stream);
    TIFFOpenOptionsSetWarningHandlerExtR(options, keep_message, NULL);
    TIFFOpenOptionsSetMaxSingleMemAlloc(options, IMAGE_MAX_FILE_SIZE);
    /* It is opened for reading and without mapping, so nothing is ever written. */
    TIFF *tiff = TIFFClientOpenExt("TIFF", "rm", stream, read_stream, read_stream, seek_stream, close_stream,
                                   size_of_stream, NULL, NULL, options);
    TIFFOpenOptionsFree(options);
    return tiff;
}

/* ---------- What it holds ---------- */

/* The scan lines are cut into strips or tiles, which hold all samples of a pixel or one plane each. */
typedef struct Layout {
    uint32_t length, line_count, block_length, block_lines;
    uint16_t bits, samples, format, planes, colors, compression;
    uint16_t color_count, alpha; /* alpha is a sample's number, or 0 */
    bool is_premultiplied;
    ScanOrder order;
} Layout;

/* The first extra sample that is declared as alpha, or else the first of all. */
static void find_alpha(Layout *layout, TIFF *tiff) {
    uint16_t count = 0, *meanings = NULL;
    TIFFGetFieldDefaulted(tiff, TIFFTAG_EXTRASAMPLES, &count, &meanings);
    layout->alpha = layout->samples > layout->color_count ? layout->color_count : 0;
    for (int i = 0; i < count && count <= layout->samples - layout->color_count; i++) {
        if (meanings[i] == EXTRASAMPLE_UNSPECIFIED) continue;
        layout->alpha = (uint16_t)(layout->samples - count + i);
        layout->is_premultiplied = meanings[i] == EXTRASAMPLE_ASSOCALPHA;
        return;
    }
}

static ScanOrder read_order(TIFF *tiff) {
    uint16_t orientation = ORIENTATION_TOPLEFT;
    TIFFGetFieldDefaulted(tiff, TIFFTAG_ORIENTATION, &orientation);
    const int corner = (orientation - 1) % 4; /* of the first pixel, clockwise from the top left */
    return (ScanOrder){orientation >= ORIENTATION_LEFTTOP, corner == 1 || corner == 2, corner >= 2};
}

static Layout read_layout(TIFF *tiff) {
    Layout layout = {.colors = PHOTOMETRIC_MASK, .order = read_order(tiff)};
    uint16_t arrangement = 0;
    TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &layout.length);
    TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &layout.line_count);
    TIFFGetField(tiff, TIFFTAG_PHOTOMETRIC, &layout.colors);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_COMPRESSION, &layout.compression);
    if (layout.compression == COMPRESSION_SGILOG || layout.compression == COMPRESSION_SGILOG24)
        TIFFSetField(tiff, TIFFTAG_SGILOGDATAFMT, SGILOGDATAFMT_FLOAT);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_BITSPERSAMPLE, &layout.bits);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLESPERPIXEL, &layout.samples);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLEFORMAT, &layout.format);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_PLANARCONFIG, &arrangement);
    TIFFGetFieldDefaulted(tiff, TIFFIsTiled(tiff) ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, &layout.block_lines);
    layout.block_length = layout.length;
    if (TIFFIsTiled(tiff)) TIFFGetField(tiff, TIFFTAG_TILEWIDTH, &layout.block_length);
    layout.planes = arrangement == PLANARCONFIG_SEPARATE ? layout.samples : 1;
    layout.color_count = layout.colors == PHOTOMETRIC_RGB || layout.colors == PHOTOMETRIC_LOGLUV ? 3 : 1;
    find_alpha(&layout, tiff);
    return layout;
}

static bool holds_integers(const Layout *layout) {
    return layout->format == SAMPLEFORMAT_UINT || layout->format == SAMPLEFORMAT_INT ||
           layout->format == SAMPLEFORMAT_VOID;
}

/* libtiff's own conversion would cut these to 8 bits, multiply them by alpha, or refuse them. */
static bool is_plain(const Layout *layout) {
    const bool is_float = layout->format == SAMPLEFORMAT_IEEEFP;
    const bool has_numbers = layout->bits == 16 || layout->bits == 32 ? is_float || holds_integers(layout)
                             : layout->bits == 64                     ? is_float
                                                                      : layout->bits == 8 && holds_integers(layout);
    const bool has_colors =
        layout->colors <= PHOTOMETRIC_RGB || layout->colors == PHOTOMETRIC_LOGL || layout->colors == PHOTOMETRIC_LOGLUV;
    return has_numbers && has_colors && layout->samples >= layout->color_count;
}

static bool check_variant(const Layout *layout, TIFF *tiff, const char *name, Report *report) {
    char variant[1100], cause[1024];
    if (!TIFFIsCODECConfigured(layout->compression)) {
        (void)snprintf(variant, sizeof variant, "TIFF files in compression %u", layout->compression);
        return refuse_variant(variant, name, report);
    }
    if (is_plain(layout)) return true;
    TIFFRGBAImage converter;
    if (layout->format != SAMPLEFORMAT_UINT && layout->format != SAMPLEFORMAT_VOID) {
        (void)snprintf(cause, sizeof cause, "signed, floating-point or complex %u-bit samples", layout->bits);
    } else if (TIFFRGBAImageBegin(&converter, tiff, 1, cause)) {
        TIFFRGBAImageEnd(&converter);
        return true;
    }
    (void)snprintf(variant, sizeof variant, "TIFF files of this kind (%s)", cause);
    return refuse_variant(variant, name, report);
}

/* The fewest bytes that could hold a block. Some of libtiff's decoders make up what is missing, and others clear it. */
static uint64_t least_block_size(const Layout *layout, TIFF *tiff, uint32_t lines) {
    const uint64_t size = TIFFIsTiled(tiff) ? TIFFTileSize64(tiff) : TIFFVStripSize64(tiff, lines);
    switch (layout->compression) {
    case COMPRESSION_NONE: return size;
    case COMPRESSION_CCITTFAX4: return lines / 8;
    case COMPRESSION_LERC:
    case COMPRESSION_JBIG:
    case COMPRESSION_WEBP: return 1;
    case COMPRESSION_LZMA:
    case COMPRESSION_ZSTD: return size / 32768;
    default: return size / 2048;
    }
}

static bool check_blocks(const Layout *layout, TIFF *tiff, const char *name, Report *report) {
    const bool is_tiled = TIFFIsTiled(tiff);
    if ((is_tiled ? TIFFTileSize64(tiff) : TIFFStripSize64(tiff)) > IMAGE_MAX_FILE_SIZE)
        return report_error(report, "%s: a strip or tile is too large; the limit is 2 GiB", name);
    const uint64_t file_size = size_of_stream(TIFFClientdata(tiff));
    const uint32_t count = is_tiled ? TIFFNumberOfTiles(tiff) : TIFFNumberOfStrips(tiff);
    if (count < layout->planes || layout->block_length == 0 || layout->block_lines == 0) return false;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t left = layout->line_count - (is_tiled ? 0 : i % (count / layout->planes) * layout->block_lines);
        const uint64_t least = least_block_size(layout, tiff, left < layout->block_lines ? left : layout->block_lines);
        const uint64_t start = TIFFGetStrileOffset(tiff, i), size = TIFFGetStrileByteCount(tiff, i);
        if (start == 0 && size == 0 && count > 1)
            return refuse_variant("TIFF files with empty strips or tiles", name, report);
        if (start >= file_size || size < least || file_size - start < least) return refuse_cut_short(name, report);
    }
    return true;
}

/* ---------- Pixels ---------- */

/* White is 1. The lowest signed integer is black. */
static float sample_value(const Layout *layout, const void *block, size_t index) {
    if (layout->format == SAMPLEFORMAT_IEEEFP) {
        if (layout->bits == 16) return lk_unpack_half(((const uint16_t *)block)[index]);
        return layout->bits == 32 ? ((const float *)block)[index] : (float)((const double *)block)[index];
    }
    const uint32_t largest = UINT32_MAX >> (32 - layout->bits);
    const uint32_t stored = layout->bits == 8    ? ((const uint8_t *)block)[index]
                            : layout->bits == 16 ? ((const uint16_t *)block)[index]
                                                 : ((const uint32_t *)block)[index];
    return (float)(layout->format == SAMPLEFORMAT_INT ? stored ^ (largest / 2 + 1) : stored) / (float)largest;
}

/* A block as it is decoded, and where it starts. */
typedef struct Block {
    void *samples;
    uint32_t along, line;
    uint16_t plane;
} Block;

static void copy_channel(const lk_image *image, size_t channel, const Layout *layout, const Block *block) {
    const size_t sample = channel < layout->color_count ? channel : layout->alpha;
    if (layout->planes > 1 && sample != block->plane) return;
    const size_t step = (size_t)layout->samples / layout->planes, first = sample - block->plane;
    const bool is_negative = layout->colors == PHOTOMETRIC_MINISWHITE && channel == 0;
    for (size_t y = 0; y < layout->block_lines && block->line + y < layout->line_count; y++) {
        for (size_t x = 0; x < layout->block_length && block->along + x < layout->length; x++) {
            const size_t pixel = pixels_locate(image, layout->order, block->line + y, block->along + x);
            const float value = sample_value(layout, block->samples, (y * layout->block_length + x) * step + first);
            pixels_set(image, pixel * (size_t)image->channels + channel, is_negative ? 1 - value : value);
        }
    }
}

static bool copy_block(const lk_image *image, TIFF *tiff, const Layout *layout, const Block *block) {
    const tmsize_t size =
        TIFFIsTiled(tiff)
            ? TIFFReadTile(tiff, block->samples, block->along, block->line, 0, block->plane)
            : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, block->line, block->plane), block->samples, -1);
    for (size_t channel = 0; size > 0 && channel < (size_t)image->channels; channel++)
        copy_channel(image, channel, layout, block);
    return size > 0;
}

static bool read_plain(const lk_image *image, TIFF *tiff, const Layout *layout, const char *name, Report *report) {
    const tmsize_t size = TIFFIsTiled(tiff) ? TIFFTileSize(tiff) : TIFFStripSize(tiff);
    if (size <= 0) return false;
    void *samples = memory_allocate_zeroed((size_t)size, 1);
    if (!samples) return report_out_of_memory(report, name);
    bool done = true;
    for (uint16_t plane = 0; plane < layout->planes && (plane < layout->color_count || plane <= layout->alpha); plane++)
        for (uint64_t line = 0; done && line < layout->line_count; line += layout->block_lines)
            for (uint64_t along = 0; done && along < layout->length; along += layout->block_length)
                done = copy_block(image, tiff, layout, &(Block){samples, (uint32_t)along, (uint32_t)line, plane});
    memory_free(samples);
    if (done && layout->is_premultiplied) pixels_unpremultiply(image, false);
    if (done && layout->colors == PHOTOMETRIC_LOGLUV && image->bits == 32 && image->channels == 3)
        primaries_convert(image, &primaries_xyz);
    return done;
}

/* Palettes, YCbCr, CMYK and the like. Each pixel comes as one number. libtiff does not turn columns into rows, so it is
 * asked for the file's own order. */
static bool read_converted(const lk_image *image, TIFF *tiff, const Layout *layout, const char *name, Report *report) {
    uint16_t orientation = ORIENTATION_TOPLEFT;
    TIFFGetFieldDefaulted(tiff, TIFFTAG_ORIENTATION, &orientation);
    uint32_t *words =
        orientation == ORIENTATION_TOPLEFT ? image->pixels : memory_allocate(pixels_count(image), sizeof *words);
    if (!words) return report_out_of_memory(report, name);
    const bool done = TIFFReadRGBAImageOriented(tiff, layout->length, layout->line_count, words, orientation, 1);
    for (size_t y = 0; done && y < layout->line_count; y++) {
        for (size_t x = 0; x < layout->length; x++) {
            const uint32_t word = words[y * layout->length + x];
            const uint8_t rgba[] = {(uint8_t)TIFFGetR(word), (uint8_t)TIFFGetG(word), (uint8_t)TIFFGetB(word),
                                    (uint8_t)TIFFGetA(word)};
            memcpy((uint32_t *)image->pixels + pixels_locate(image, layout->order, y, x), rgba, sizeof rgba);
        }
    }
    if (words != image->pixels) memory_free(words);
    return done;
}

static bool read_pixels(lk_image *image, TIFF *tiff, const char *name, Report *report) {
    const Layout layout = read_layout(tiff);
    const uint32_t width = layout.order.in_columns ? layout.line_count : layout.length;
    const uint32_t height = layout.order.in_columns ? layout.length : layout.line_count;
    if (!image_check_size(width, height, name, report) || !check_variant(&layout, tiff, name, report) ||
        !check_blocks(&layout, tiff, name, report))
        return false;
    if (!is_plain(&layout))
        return image_allocate(image, width, height, 4, 8, name, report) &&
               read_converted(image, tiff, &layout, name, report);
    const int bits = layout.format == SAMPLEFORMAT_IEEEFP ? 32 : layout.bits == 8 ? 8 : 16;
    return image_allocate(image, width, height, layout.color_count + (layout.alpha != 0), bits, name, report) &&
           read_plain(image, tiff, &layout, name, report);
}

bool tiff_decode(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report) {
    Stream stream = {.bytes = bytes, .size = size};
    TIFF *tiff = open_stream(&stream);
    lk_image image = {0};
    const bool done = tiff && read_pixels(&image, tiff, name, report);
    if (tiff) TIFFClose(tiff);
    if (done) {
        *decoded = image;
        return true;
    }
    memory_free(image.pixels);
    return refuse_broken(stream.failure[0] ? stream.failure : "it is damaged", name, report);
}
#else
const bool tiff_is_built_in = false;

bool tiff_decode(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report) {
    (void)decoded, (void)bytes, (void)size;
    return report_error(report, "%s: this lkview was built without TIFF; install libtiff-dev and build again", name);
}
#endif
