/* libpng and libspng compress only with zlib, which is slower than libdeflate, and Debian has neither for MinGW. */
#include "import/image/png.h"

#include "base/compiler.h"
#include "base/memory.h"
#include "import/image/image.h"

#include <errno.h>
#include <limits.h>
#include <setjmp.h>

/* stb's compressor cannot survive a failed allocation, so a failure jumps out of the encoder. Its blocks are chained,
 * to be released afterwards. */
typedef struct Block {
    struct Block *previous, *next;
} Block;

static THREAD_LOCAL Block *newest;
static THREAD_LOCAL jmp_buf out_of_memory;

static void *encoder_resize(void *data, size_t size) {
    Block *resized = memory_resize(data ? (Block *)data - 1 : NULL, 1, sizeof(Block) + size);
    if (!resized) longjmp(out_of_memory, 1);
    if (!data) *resized = (Block){.previous = newest};
    if (resized->previous) resized->previous->next = resized;
    *(resized->next ? &resized->next->previous : &newest) = resized;
    return resized + 1;
}

static void encoder_free(void *data) {
    if (!data) return;
    Block *block = (Block *)data - 1;
    if (block->previous) block->previous->next = block->next;
    *(block->next ? &block->next->previous : &newest) = block->previous;
    memory_free(block);
}

#ifdef HAVE_DEFLATE

#include <libdeflate.h>

enum { MOST_BYTES = 2000000000 }; /* a chunk holds under 2 GiB */

static uint8_t *compress(size_t *packed_size, uint8_t *bytes, size_t size) {
    const size_t most = libdeflate_zlib_compress_bound(NULL, size);
    uint8_t *packed = encoder_resize(NULL, most);
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(1);
    if (!compressor) longjmp(out_of_memory, 1);
    *packed_size = libdeflate_zlib_compress(compressor, bytes, size, packed, most);
    libdeflate_free_compressor(compressor);
    return packed;
}

#else

#define STBIW_MALLOC(size) encoder_resize(NULL, (size_t)(size))
#define STBIW_REALLOC(data, size) encoder_resize(data, (size_t)(size))
#define STBIW_FREE(data) encoder_free(data)
#define STBI_WRITE_NO_STDIO
#define STB_IMAGE_WRITE_IMPLEMENTATION
#include <stb/stb_image_write.h>

enum { MOST_BYTES = INT_MAX / 7 * 4 }; /* stb counts bytes in an int, and doubles its buffer as it goes */

static uint8_t *compress(size_t *packed_size, uint8_t *bytes, size_t size) {
    enum { FASTEST_QUALITY = 5 };
    int count = 0;
    uint8_t *packed = stbi_zlib_compress(bytes, (int)size, &count, FASTEST_QUALITY);
    *packed_size = (size_t)count;
    return packed;
}

#endif

/* ---------- The file, which stb cannot write with 16 bits ---------- */

enum { FILTER_UP = 2, CHUNK_FRAME = 12, HEADER_SIZE = 13, SIGNATURE_SIZE = 8 };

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

static uint32_t checksum(const uint8_t *bytes, size_t size) {
    uint32_t table[256], sum = UINT32_MAX;
    for (uint32_t i = 0; i < 256; i++) {
        table[i] = i;
        for (int bit = 0; bit < 8; bit++) table[i] = table[i] >> 1 ^ (table[i] & 1 ? 0xedb88320 : 0);
    }
    for (size_t i = 0; i < size; i++) sum = table[(sum ^ bytes[i]) & 0xff] ^ sum >> 8;
    return ~sum;
}

static uint8_t *put_chunk(uint8_t *to, const char name[4], const uint8_t *data, size_t size) {
    to = put_number(to, (uint32_t)size);
    memcpy(to, name, 4);
    memcpy(to + 4, data, size);
    return put_number(to + 4 + size, checksum(to, 4 + size));
}

/* Returns the file's size. */
static size_t encode(uint8_t **file, const lk_image *image, size_t pixel_size, size_t filtered_size) {
    static const uint8_t signature[SIGNATURE_SIZE] = {0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'},
                         color_types[] = {0, 0, 4, 2, 6};
    uint8_t *filtered = encoder_resize(NULL, filtered_size);
    filter_rows(filtered, image, pixel_size);
    size_t packed_size = 0;
    uint8_t *packed = compress(&packed_size, filtered, filtered_size);
    encoder_free(filtered);

    uint8_t header[HEADER_SIZE] = {[8] = image->bits == 16 ? 16 : 8, color_types[image->channels]};
    put_number(put_number(header, image->width), image->height);
    const size_t size = SIGNATURE_SIZE + 3 * CHUNK_FRAME + HEADER_SIZE + packed_size;
    *file = memcpy(encoder_resize(NULL, size), signature, SIGNATURE_SIZE);
    uint8_t *next = put_chunk(*file + SIGNATURE_SIZE, "IHDR", header, HEADER_SIZE);
    put_chunk(put_chunk(next, "IDAT", packed, packed_size), "IEND", header, 0);
    encoder_free(packed);
    return size;
}

bool png_write_map(const char *path, const lk_image *image, FileExisting existing, Report *report) {
    const size_t pixel_size = (size_t)image->channels * (image->bits == 16 ? 2 : 1);
    const uint64_t filtered_size = ((uint64_t)image->width * pixel_size + 1) * image->height;
    if (image->width == 0 || image->height == 0 || filtered_size > MOST_BYTES)
        return report_error(report, "%s: cannot write a picture of %ux%u pixels", path, image->width, image->height);
    if (setjmp(out_of_memory) != 0) {
        while (newest) encoder_free(newest + 1);
        return report_out_of_memory(report, path);
    }
    uint8_t *file = NULL;
    const size_t size = encode(&file, image, pixel_size, (size_t)filtered_size);
    const bool written = file_write(path, file, size, existing, report);
    const int cause = errno;
    encoder_free(file);
    errno = cause;
    return written;
}

bool png_write(const char *path, const Image *image, FileExisting existing, Report *report) {
    const lk_image view = image_view(image);
    return png_write_map(path, &view, existing, report);
}
