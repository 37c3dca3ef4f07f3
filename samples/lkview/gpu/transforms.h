/* Instances and placements on the device: a model matrix, a normal matrix and a colour for each. */
#ifndef LKVIEW_GPU_TRANSFORMS_H
#define LKVIEW_GPU_TRANSFORMS_H

#include "gpu/upload.h"

/* Which kinds of matrix a run of transforms holds. */
typedef struct orientations {
    bool plain, mirrored;
} orientations;

typedef struct gpu_transforms {
    gpu_buffer buffer;
    uint32_t count; /* appended so far */
} gpu_transforms;

/* `name` says what they are, in the plural. */
bool gpu_transforms_create(gpu_transforms *made, const gpu_device *device, size_t capacity, const char *name);

/* Appends transforms, and notes their orientations in *found. */
bool gpu_transforms_add_instances(gpu_transforms *to, orientations *found, gpu_upload *upload,
                                  const instance *instances, size_t count);
bool gpu_transforms_add_placements(gpu_transforms *to, orientations *found, gpu_upload *upload,
                                   const placement *placements, size_t count);

#endif
