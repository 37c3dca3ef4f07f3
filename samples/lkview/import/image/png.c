/* libpng and libspng compress only with zlib, which is slower than libdeflate, and Debian has neither for MinGW. */
#include "import/image/png.h"

#include "base/memory.h"
#include "import/image/image.h"

#include <errno.h>

/* `pack` writes a zlib stream, and returns its size, or 0 if memory runs out. */
#ifdef HAVE_DEFLATE

#include <libdeflate.h>

static size_t most_packed_size(size_t size) { return libdeflate_zlib_compress_bound(NULL, size); }
static uint32_t checksum(const uint8_t *bytes, size_t size) { return libdeflate_crc32(0, bytes, size); }

static size_t pack(uint8_t *to, const uint8_t *bytes, size_t size) {
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(1);
    if (!compressor) return 0;
    const size_t packed_size = libdeflate_zlib_compress(compressor, bytes, size, to, most_packed_size(size));
    libdeflate_free_compressor(compressor);
    return packed_size;
}

#else

#include <zlib.h>

static size_t most_packed_size(size_t size) { return compressBound((uLong)size); }
static uint32_t checksum(const uint8_t *bytes, size_t size) { return (uint32_t)crc32(0, bytes, (uInt)size); }

static size_t pack(uint8_t *to, const uint8_t *bytes, size_t size) {
    uLongf packed_size = (uLongf)most_packed_size(size);
    return compress2(to, &packed_size, bytes, (uLong)size, Z_BEST_SPEED) == Z_OK ? packed_size : 0;
}

#endif

enum { FILTER_UP = 2, SIGNATURE_SIZE = 8, HEADER_SIZE = 13, CHUNK_START = 8, CHUNK_FRAME = CHUNK_START + 4 };
enum { MOST_BYTES = 2000000000 }; /* a chunk holds under 2 GiB */

/* Each row is its filter's number, and then how it differs from the one above, with the high bytes first. */
static void filter_rows(uint8_t *to, const lk_image *image, size_t pixel_size) {
    const size_t row_size = image->width * pixel_size, swap = image->bits == 16 && *(const uint8_t *)&(uint16_t){1};
    for (size_t y = 0; y < image->height; y++) {
        const uint8_t *row = (const uint8_t *)image->pixels + y * row_size, *above = y > 0 ? row - row_size : NULL;
        *to++ = FILTER_UP;
        for (size_t i = 0; i < row_size; i++) to[i ^ swap] = (uint8_t)(row[i] - (above ? above[i] : 0));
        to += row_size;
    }
}

static uint8_t *put_number(uint8_t *to, uint32_t number) {
    for (int shift = 24; shift >= 0; shift -= 8) *to++ = (uint8_t)(number >> shift);
    return to;
}

/* Puts a chunk's length, name and checksum around its data, which is at `chunk + CHUNK_START`. Returns its end. */
static uint8_t *frame_chunk(uint8_t *chunk, const char name[4], size_t size) {
    const uint8_t *named = memcpy(put_number(chunk, (uint32_t)size), name, 4);
    return put_number(chunk + CHUNK_START + size, checksum(named, 4 + size));
}

/* Returns the file's size, or 0 if memory runs out. */
static size_t encode(uint8_t *file, const lk_image *image, size_t pixel_size, size_t filtered_size) {
    static const uint8_t signature[SIGNATURE_SIZE] = {0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'},
                         color_types[] = {0, 0, 4, 2, 6};
    uint8_t header[HEADER_SIZE] = {[8] = image->bits == 16 ? 16 : 8, color_types[image->channels]};
    put_number(put_number(header, image->width), image->height);
    memcpy(file, signature, SIGNATURE_SIZE);
    memcpy(file + SIGNATURE_SIZE + CHUNK_START, header, HEADER_SIZE);
    uint8_t *chunk = frame_chunk(file + SIGNATURE_SIZE, "IHDR", HEADER_SIZE);

    uint8_t *filtered = memory_allocate(filtered_size, 1);
    if (!filtered) return 0;
    filter_rows(filtered, image, pixel_size);
    const size_t packed_size = pack(chunk + CHUNK_START, filtered, filtered_size);
    memory_free(filtered);
    if (packed_size == 0) return 0;
    chunk = frame_chunk(chunk, "IDAT", packed_size);
    return (size_t)(frame_chunk(chunk, "IEND", 0) - file);
}

bool png_write_map(const char *path, const lk_image *image, FileExisting existing, Report *report) {
    const size_t pixel_size = (size_t)image->channels * (image->bits == 16 ? 2 : 1);
    const uint64_t filtered_size = ((uint64_t)image->width * pixel_size + 1) * image->height;
    if (image->width == 0 || image->height == 0 || filtered_size > MOST_BYTES)
        return report_error(report, "%s: cannot write a picture of %ux%u pixels", path, image->width, image->height);
    uint8_t *file =
        memory_allocate(SIGNATURE_SIZE + 3 * CHUNK_FRAME + HEADER_SIZE + most_packed_size((size_t)filtered_size), 1);
    const size_t size = file ? encode(file, image, pixel_size, (size_t)filtered_size) : 0;
    const bool written = size > 0 ? file_write(path, file, size, existing, report) : report_out_of_memory(report, path);
    const int cause = errno;
    memory_free(file);
    errno = cause;
    return written;
}

bool png_write(const char *path, const Image *image, FileExisting existing, Report *report) {
    const lk_image view = image_view(image);
    return png_write_map(path, &view, existing, report);
}
