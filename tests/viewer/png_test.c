/* What strict readers check in a PNG file, and stb_image does not. */
#include "base/memory.h"
#include "check.h"
#include "import/image/png.h"
#include "viewer/support.h"

static uint32_t number_at(const uint8_t *at) {
    return (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 | at[3];
}

/* The specification's polynomial division, one bit at a time. */
static uint32_t crc_of(const uint8_t *bytes, size_t size) {
    uint32_t crc = UINT32_MAX;
    for (size_t bit = 0; bit < 8 * size; bit++)
        crc = crc >> 1 ^ ((crc ^ (uint32_t)bytes[bit / 8] >> bit % 8) & 1 ? 0xedb88320 : 0);
    return ~crc;
}

TEST(a_written_png_is_three_chunks_with_right_checksums_even_if_its_pixels_do_not_compress) {
    enum { SIDE = 151, SIGNATURE_SIZE = 8, CHUNK_FRAME = 12 };
    static const char *const names[] = {"IHDR", "IDAT", "IEND"};
    static uint8_t noise[SIDE * SIDE * 4];
    for (size_t i = 0; i < sizeof noise; i++) noise[i] = (uint8_t)random_below(256);
    const char *path = temporary_path("noise.png");
    uint8_t *file = NULL;
    size_t size = 0, at = SIGNATURE_SIZE;
    REQUIRE(png_write(path, &(Image){noise, SIDE, SIDE}, FILE_REPLACE, &(Report){0}));
    REQUIRE(file_read(&file, &size, path, 2 * sizeof noise, &(Report){0}));
    for (size_t i = 0; i < 3; i++) {
        REQUIRE(at + CHUNK_FRAME <= size && number_at(file + at) <= size - at - CHUNK_FRAME);
        const size_t length = number_at(file + at);
        const uint8_t *name = file + at + 4;
        CHECK(memcmp(name, names[i], 4) == 0 && number_at(name + 4 + length) == crc_of(name, 4 + length));
        at += CHUNK_FRAME + length;
    }
    CHECK(at == size && size > sizeof noise);
    memory_free(file);
}
