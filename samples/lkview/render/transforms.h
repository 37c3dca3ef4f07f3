/* Instances and placements on the device: a model matrix, a normal matrix and a colour for each. */
#ifndef LKVIEW_GPU_TRANSFORMS_H
#define LKVIEW_GPU_TRANSFORMS_H

#include "model/model.h"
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

/* Appends transforms, and notes their orientations in *found. */
bool gpu_transforms_add_instances(GpuTransforms *to, Orientations *found, GpuUpload *upload, const Instance *instances,
                                  size_t count);
bool gpu_transforms_add_placements(GpuTransforms *to, Orientations *found, GpuUpload *upload,
                                   const Placement *placements, size_t count);

#endif
