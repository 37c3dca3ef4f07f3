#include "import/image/png.h"

#include "base/compiler.h"
#include "base/memory.h"

#include <limits.h>
#include <setjmp.h>

/* stb's compressor cannot survive a failed allocation, so a failure jumps out of it. Its blocks are chained, to be
 * released afterwards. */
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

#define STBIW_MALLOC(size) encoder_resize(NULL, (size_t)(size))
#define STBIW_REALLOC(data, size) encoder_resize(data, (size_t)(size))
#define STBIW_FREE(data) encoder_free(data)
#define STBI_WRITE_NO_STDIO
#define STB_IMAGE_WRITE_IMPLEMENTATION
#include <stb/stb_image_write.h>

typedef struct Destination {
    const char *path;
    FileExisting existing;
    Report *report;
    bool written;
} Destination;

static void write_encoded(void *user, void *bytes, int size) {
    Destination *file = user;
    file->written = file_write(file->path, bytes, (size_t)size, file->existing, file->report);
}

bool png_write(const char *path, const Image *image, FileExisting existing, Report *report) {
    const uint64_t pixel_count = (uint64_t)image->width * image->height;
    if (pixel_count == 0 || pixel_count > INT_MAX / 7)
        return report_error(report, "%s: cannot write a picture of %ux%u pixels", path, image->width, image->height);
    if (setjmp(out_of_memory) != 0) {
        while (newest) encoder_free(newest + 1);
        return report_out_of_memory(report, path);
    }
    Destination file = {.path = path, .existing = existing, .report = report};
    stbi_write_png_to_func(write_encoded, &file, (int)image->width, (int)image->height, 4, image->pixels, 0);
    return file.written;
}
