/* Uploads an image with all its mip levels. They are made here, because a device's blits skip texels where a size is
 * odd, and know nothing of opacity or normals. */
#ifndef LKVIEW_RENDER_MIPMAPS_H
#define LKVIEW_RENDER_MIPMAPS_H

#include "model/model.h"
#include "vk/upload.h"

/* Creates *image in the arena, and leaves it in USE_SAMPLED. The alpha of normals becomes the roughness that each
 * level has lost. */
bool mipmaps_upload(GpuImage *image, GpuUpload *upload, const Image *pixels, lk_downsample_options meaning,
                    GpuArena *arena, const char *name);

#endif
