/* What a file in one of stb_image's formats holds, found without decoding it. stb makes up whatever a short file lacks,
 * at any cost, and either misreads the variants that it does not know or calls them corrupt. */
#ifndef LKVIEW_IMAGE_OUTLINE_H
#define LKVIEW_IMAGE_OUTLINE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct ImageOutline {
    uint64_t width, height;
    bool has_size;      /* the file goes on for long enough to give them */
    bool is_whole;      /* all its parts are there, with enough data for that many pixels */
    const char *unread; /* names a variant that stb does not read; or NULL */
    bool is_wide_rgba;  /* it decodes to 8 bytes a pixel */
    bool needs_alpha;   /* stb must be asked for four channels */
    bool is_mirrored, is_premultiplied;
} ImageOutline;

/* False if the file is not a PNG, JPEG, GIF, BMP, PSD, PIC or TGA. */
bool image_outline(ImageOutline *outline, const uint8_t *bytes, size_t size);

#endif
