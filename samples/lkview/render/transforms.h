/* Instances and placements on the device: a model matrix, a normal matrix and a colour for each. */
#ifndef LKVIEW_RENDER_TRANSFORMS_H
#define LKVIEW_RENDER_TRANSFORMS_H

#include "render/frame.h"
#include "vk/upload.h"

/* Which kinds of matrix a run of transforms holds. */
typedef struct Orientations {
    bool plain, mirrored;
} Orientations;

typedef struct GpuTransforms {
    GpuBuffer buffer;
    uint32_t count; /* appended so far */
} GpuTransforms;

/* `name` says what they are, in the plural. */
bool gpu_transforms_create(GpuTransforms *transforms, const GpuDevice *device, size_t capacity, const char *name);

/* Reads one element of an array of instances or placements. */
typedef Instance (*TransformReader)(const void *array, size_t index);

/* Appends transforms, and notes their orientations in *found. */
bool gpu_transforms_add(GpuTransforms *transforms, Orientations *found, GpuUpload *upload, const void *array,
                        size_t count, TransformReader read);

#endif
