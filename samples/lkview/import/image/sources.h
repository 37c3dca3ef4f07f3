/* The bytes that textures are decoded from. */
#ifndef LKVIEW_IMAGE_SOURCES_H
#define LKVIEW_IMAGE_SOURCES_H

#include "model/model.h"

typedef struct ImageSource {
    const uint8_t *bytes;
    size_t size;
    uint8_t *owned; /* release it with memory_free */
} ImageSource;

/* The texture's file, or its embedded image. */
bool image_source_read(ImageSource *source, const Texture *texture, Report *report);

/* Where textures have the same bytes, under whatever names, it points all their maps at the first. False if memory runs
 * out. */
bool image_sources_merge(Model *model, bool normal_maps_only);

#endif
