#include "render/mipmaps.h"

#include "base/memory.h"
#include "base/parallel.h"

enum { TEXELS_PER_JOB = 1 << 16 };

void mipmap_tables_fill(MipmapTables *tables, TexelEncoding encoding) {
    for (int i = 0; i < 256; i++) {
        const float stored = (float)i / 255;
        tables->to_linear[i] = LINEAR_STEPS * (encoding == ENCODING_SRGB ? lk_srgb_to_linear(stored) : stored);
    }
    for (int i = 0; i <= LINEAR_STEPS; i++) {
        const float linear = (float)i / LINEAR_STEPS;
        tables->to_byte[i] = (uint8_t)lroundf(255 * (encoding == ENCODING_SRGB ? lk_linear_to_srgb(linear) : linear));
    }
}

uint32_t mipmap_level_count(const Image *base) {
    uint32_t count = 1;
    for (uint32_t side = base->width | base->height; side > 1; side /= 2) count++;
    return count;
}

/* The texels along one side that texel i of the next level covers, from 2 * i on, and its share of each. */
typedef struct Footprint {
    uint32_t count;
    float shares[3];
} Footprint;

static Footprint footprint_of(uint32_t i, uint32_t side) {
    if (side == 1) return (Footprint){1, {1}};
    if (side % 2 == 0) return (Footprint){2, {0.5f, 0.5f}};
    const uint32_t half = side / 2;
    const float unit = 1 / (float)side;
    return (Footprint){3, {(float)(half - i) * unit, (float)half * unit, (float)(i + 1) * unit}};
}

typedef struct Halving {
    const Image *whole, *half;
    const MipmapTables *tables;
    uint32_t rows_per_job;
} Halving;

static void average_texel(const Halving *work, size_t x, size_t y, Footprint across, Footprint down) {
    const float *to_linear = work->tables->to_linear;
    lk_vec4 sum = lk_vec4_splat(0.5f); /* so that truncation rounds */
    for (size_t row = 0; row < down.count; row++) {
        const uint8_t *from = work->whole->pixels + 4 * ((2 * y + row) * work->whole->width + 2 * x);
        for (size_t column = 0; column < across.count; column++, from += 4) {
            const lk_vec4 texel = {to_linear[from[0]], to_linear[from[1]], to_linear[from[2]], from[3]};
            sum = lk_vec4_add(sum, lk_vec4_scale(texel, down.shares[row] * across.shares[column]));
        }
    }
    uint8_t *to = work->half->pixels + 4 * (y * work->half->width + x);
    to[0] = work->tables->to_byte[(int)sum.x];
    to[1] = work->tables->to_byte[(int)sum.y];
    to[2] = work->tables->to_byte[(int)sum.z];
    to[3] = (uint8_t)sum.w;
}

static void average_rows(void *context, size_t job) {
    const Halving *work = context;
    const uint32_t first = (uint32_t)job * work->rows_per_job;
    for (uint32_t y = first; y < first + work->rows_per_job && y < work->half->height; y++) {
        const Footprint down = footprint_of(y, work->whole->height);
        for (uint32_t x = 0; x < work->half->width; x++)
            average_texel(work, x, y, footprint_of(x, work->whole->width), down);
    }
}

bool mipmap_halve(Image *half, const Image *whole, const MipmapTables *tables) {
    half->width = whole->width > 1 ? whole->width / 2 : 1;
    half->height = whole->height > 1 ? whole->height / 2 : 1;
    half->pixels = memory_allocate((size_t)half->width * half->height, 4);
    if (!half->pixels) return false;
    Halving work = {whole, half, tables, TEXELS_PER_JOB / half->width + 1};
    parallel_for((half->height - 1) / work.rows_per_job + 1, average_rows, &work);
    return true;
}
