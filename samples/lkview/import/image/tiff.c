#include "import/image/codecs.h"

#ifdef HAVE_TIFF
#include "base/memory.h"
#include "import/image/image.h"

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

/* ---------- Pixels ---------- */

/* The image is cut into strips or tiles, which hold all samples of a pixel or one plane each. */
typedef struct Layout {
    uint32_t width, height, block_width, block_height;
    uint16_t bits, samples, format, planes, colors, orientation;
} Layout;

static Layout read_layout(TIFF *tiff) {
    Layout layout = {0};
    uint16_t arrangement = 0;
    TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &layout.width);
    TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &layout.height);
    TIFFGetField(tiff, TIFFTAG_PHOTOMETRIC, &layout.colors);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_BITSPERSAMPLE, &layout.bits);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLESPERPIXEL, &layout.samples);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLEFORMAT, &layout.format);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_ORIENTATION, &layout.orientation);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_PLANARCONFIG, &arrangement);
    TIFFGetFieldDefaulted(tiff, TIFFIsTiled(tiff) ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, &layout.block_height);
    layout.block_width = layout.width;
    if (TIFFIsTiled(tiff)) TIFFGetField(tiff, TIFFTAG_TILEWIDTH, &layout.block_width);
    layout.planes = arrangement == PLANARCONFIG_SEPARATE ? layout.samples : 1;
    return layout;
}

/* libtiff's own conversion would cut these to 8 bits, multiply them by alpha, or refuse them. */
static bool is_plain(const Layout *layout) {
    const bool is_whole = layout->format == SAMPLEFORMAT_UINT && (layout->bits == 8 || layout->bits == 16);
    const bool is_float = layout->format == SAMPLEFORMAT_IEEEFP && (layout->bits == 16 || layout->bits == 32);
    const bool is_grey = layout->colors == PHOTOMETRIC_MINISBLACK && layout->samples <= 2;
    const bool is_rgb = layout->colors == PHOTOMETRIC_RGB && layout->samples >= 3;
    return (is_whole || is_float) && (is_grey || is_rgb) && layout->orientation == ORIENTATION_TOPLEFT &&
           layout->block_width > 0 && layout->block_height > 0;
}

static void copy_sample(const lk_image *image, size_t to, const Layout *layout, const void *block, size_t from) {
    if (layout->bits == 8) {
        ((uint8_t *)image->pixels)[to] = ((const uint8_t *)block)[from];
    } else if (layout->format == SAMPLEFORMAT_UINT) {
        ((uint16_t *)image->pixels)[to] = ((const uint16_t *)block)[from];
    } else {
        const float value =
            layout->bits == 32 ? ((const float *)block)[from] : lk_unpack_half(((const uint16_t *)block)[from]);
        ((uint16_t *)image->pixels)[to] = (uint16_t)(value > 0 ? lk_min(value, 1) * UINT16_MAX + 0.5f : 0);
    }
}

static bool copy_block(const lk_image *image, TIFF *tiff, const Layout *layout, void *block, uint32_t left,
                       uint32_t top, uint16_t plane) {
    const tmsize_t size = TIFFIsTiled(tiff) ? TIFFReadTile(tiff, block, left, top, 0, plane)
                                            : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, top, plane), block, -1);
    const size_t samples = (size_t)layout->samples / layout->planes, channels = (size_t)image->channels;
    for (size_t y = 0; size > 0 && y < layout->block_height && top + y < layout->height; y++)
        for (size_t x = 0; x < layout->block_width && left + x < layout->width; x++)
            for (size_t k = 0; k < samples && plane + k < channels; k++)
                copy_sample(image, ((top + y) * layout->width + left + x) * channels + plane + k, layout, block,
                            (y * layout->block_width + x) * samples + k);
    return size > 0;
}

static bool read_plain(const lk_image *image, TIFF *tiff, const Layout *layout, const char *name, Report *report) {
    const tmsize_t size = TIFFIsTiled(tiff) ? TIFFTileSize(tiff) : TIFFStripSize(tiff);
    if (size <= 0 || size > IMAGE_MAX_FILE_SIZE) return false;
    void *block = memory_allocate_zeroed((size_t)size, 1);
    if (!block) return report_out_of_memory(report, name);
    bool done = true;
    for (uint16_t plane = 0; plane < layout->planes && plane < image->channels; plane++)
        for (uint64_t top = 0; done && top < layout->height; top += layout->block_height)
            for (uint64_t left = 0; done && left < layout->width; left += layout->block_width)
                done = copy_block(image, tiff, layout, block, (uint32_t)left, (uint32_t)top, plane);
    memory_free(block);
    return done;
}

/* Palettes, YCbCr, CMYK, turned images and the like. Each pixel comes as one number. */
static bool read_converted(const lk_image *image, TIFF *tiff) {
    uint32_t *words = image->pixels;
    if (!TIFFReadRGBAImageOriented(tiff, image->width, image->height, words, ORIENTATION_TOPLEFT, 1)) return false;
    for (size_t i = 0; i < (size_t)image->width * image->height; i++) {
        const uint8_t rgba[] = {(uint8_t)TIFFGetR(words[i]), (uint8_t)TIFFGetG(words[i]), (uint8_t)TIFFGetB(words[i]),
                                (uint8_t)TIFFGetA(words[i])};
        memcpy(&words[i], rgba, sizeof rgba);
    }
    return true;
}

static bool read_pixels(lk_image *image, TIFF *tiff, const char *name, Report *report) {
    const Layout layout = read_layout(tiff);
    if (!is_plain(&layout))
        return image_allocate(image, layout.width, layout.height, 4, 8, name, report) && read_converted(image, tiff);
    return image_allocate(image, layout.width, layout.height, layout.samples < 4 ? layout.samples : 4,
                          layout.bits == 8 ? 8 : 16, name, report) &&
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
    return report_error(report, "%s: the image cannot be decoded: %s", name,
                        stream.failure[0] ? stream.failure : "it is damaged");
}
#else
const bool tiff_is_built_in = false;

bool tiff_decode(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report) {
    (void)decoded, (void)bytes, (void)size;
    return report_error(report, "%s: this lkview was built without TIFF; install libtiff-dev and build again", name);
}
#endif
