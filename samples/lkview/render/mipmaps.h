/* Mipmap levels, made on the CPU: a linear blit skips texels where a side is odd, so thin details would flicker. */
#ifndef LKVIEW_GPU_MIPMAPS_H
#define LKVIEW_GPU_MIPMAPS_H

#include "model/model.h"

typedef enum TexelEncoding { ENCODING_UNORM, ENCODING_SRGB, ENCODING_COUNT } TexelEncoding;

/* So many that the steepest part of the sRGB curve moves by less than half a byte value from one to the next. */
enum { LINEAR_STEPS = 8192 };

/* Between the bytes of one encoding and linear values from 0 to LINEAR_STEPS. */
typedef struct MipmapTables {
    float to_linear[256];
    uint8_t to_byte[LINEAR_STEPS + 1];
} MipmapTables;

void mipmap_tables_fill(MipmapTables *tables, TexelEncoding encoding);

uint32_t mipmap_level_count(const Image *base);

/* Makes the next level: each texel is the mean, in linear light, of the area that it covers. Alpha is always linear.
 * Release the pixels with memory_free. False if memory runs out. */
bool mipmap_halve(Image *half, const Image *whole, const MipmapTables *tables);

#endif
