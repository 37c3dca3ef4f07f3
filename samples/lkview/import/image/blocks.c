#include "import/image/blocks.h"

#include "base/bytes.h"

enum { SIDE = 4, TEXELS = SIDE * SIDE, HALF_BLOCK = 8, ALPHA = 3 };

typedef uint8_t Texels[TEXELS][4];

static size_t block_size(BlockKind kind) {
    return kind == BLOCKS_BC1 || kind == BLOCKS_BC4 ? HALF_BLOCK : 2 * HALF_BLOCK;
}

uint64_t blocks_size(BlockKind kind, uint32_t width, uint32_t height) {
    return ((uint64_t)width + SIDE - 1) / SIDE * (((uint64_t)height + SIDE - 1) / SIDE) * block_size(kind);
}

static uint8_t blend(float from, float to, float share) { return (uint8_t)(255 * lk_lerp(from, to, share) + 0.5f); }

/* Two ends of 5, 6 and 5 bits, and two bits a texel. In BC1, ends in rising order mean that choice 3 is a hole. */
static void decode_colors(Texels texels, const uint8_t *block, bool may_have_holes) {
    static const unsigned shifts[] = {11, 5, 0}, masks[] = {31, 63, 31};
    const unsigned first = bytes_uint16(block), second = bytes_uint16(block + 2);
    const bool has_holes = may_have_holes && first <= second;
    const float shares[] = {0, 1, has_holes ? 0.5f : 1.0f / 3, 2.0f / 3};
    uint8_t palette[4][4] = {{0}};
    for (size_t i = 0; i < (has_holes ? 3 : 4); i++) {
        for (size_t k = 0; k < 3; k++)
            palette[i][k] = blend((float)(first >> shifts[k] & masks[k]) / (float)masks[k],
                                  (float)(second >> shifts[k] & masks[k]) / (float)masks[k], shares[i]);
        palette[i][ALPHA] = 255;
    }
    for (size_t i = 0; i < TEXELS; i++) memcpy(texels[i], palette[bytes_uint32(block + 4) >> 2 * i & 3], 4);
}

/* Two ends of 8 bits, and three bits a texel. With the ends in rising order, choices 6 and 7 are black and white. */
static void decode_channel(Texels texels, size_t channel, const uint8_t *block, bool is_signed) {
    float ends[2];
    for (size_t i = 0; i < 2; i++) ends[i] = (float)bytes_number(block + i, is_signed ? NUMBER_INT8 : NUMBER_UINT8);
    const size_t steps = ends[0] > ends[1] ? 7 : 5;
    for (size_t i = 0; i < 2; i++) ends[i] = is_signed ? lk_max(ends[i] + 127, 0) / 254 : ends[i] / 255;
    uint8_t palette[8] = {blend(ends[0], ends[1], 0), blend(ends[0], ends[1], 1), [7] = 255};
    for (size_t i = 1; i < steps; i++) palette[i + 1] = blend(ends[0], ends[1], (float)i / (float)steps);
    for (size_t i = 0; i < TEXELS; i++) texels[i][channel] = palette[bytes_uint64(block) >> (16 + 3 * i) & 7];
}

static void decode_block(Texels texels, const uint8_t *block, BlockKind kind, bool is_signed) {
    if (kind <= BLOCKS_BC3) decode_colors(texels, kind == BLOCKS_BC1 ? block : block + HALF_BLOCK, kind == BLOCKS_BC1);
    for (size_t i = 0; kind == BLOCKS_BC2 && i < TEXELS; i++)
        texels[i][ALPHA] = (uint8_t)(17 * (bytes_uint64(block) >> 4 * i & 15));
    if (kind >= BLOCKS_BC3) decode_channel(texels, kind == BLOCKS_BC3 ? ALPHA : 0, block, is_signed);
    if (kind == BLOCKS_BC5) decode_channel(texels, 1, block + HALF_BLOCK, is_signed);
}

void blocks_decode(const lk_image *image, const uint8_t *blocks, BlockKind kind, bool is_signed) {
    const size_t channels = (size_t)image->channels;
    Texels texels = {{0}};
    for (size_t top = 0; top < image->height; top += SIDE) {
        for (size_t left = 0; left < image->width; left += SIDE, blocks += block_size(kind)) {
            decode_block(texels, blocks, kind, is_signed);
            for (size_t i = 0; i < TEXELS; i++) {
                const size_t x = left + i % SIDE, y = top + i / SIDE;
                for (size_t k = 0; k < channels && x < image->width && y < image->height; k++)
                    ((uint8_t *)image->pixels)[(y * image->width + x) * channels + k] = texels[i][k];
            }
        }
    }
}
