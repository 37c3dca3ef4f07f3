/* Block compression: BC1 to BC5, which keep 4 by 4 texels in 8 or 16 bytes. */
#ifndef LKVIEW_IMAGE_BLOCKS_H
#define LKVIEW_IMAGE_BLOCKS_H

#include "lightkit.h"

typedef enum BlockKind { BLOCKS_NONE, BLOCKS_BC1, BLOCKS_BC2, BLOCKS_BC3, BLOCKS_BC4, BLOCKS_BC5 } BlockKind;

uint64_t blocks_size(BlockKind kind, uint32_t width, uint32_t height);

/* BC4 is grey, and BC5 is red and green with a blue of 0. */
static inline int blocks_channels(BlockKind kind) { return kind == BLOCKS_BC4 ? 1 : kind == BLOCKS_BC5 ? 3 : 4; }

/* Into a tightly packed image of 8 bits. Signed BC4 and BC5 have their -1 at black. */
void blocks_decode(const lk_image *image, const uint8_t *blocks, BlockKind kind, bool is_signed);

#endif
