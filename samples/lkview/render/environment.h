/* A prepared sky on the device. */
#ifndef LKVIEW_RENDER_ENVIRONMENT_H
#define LKVIEW_RENDER_ENVIRONMENT_H

#include "render/bindings.h"
#include "scene/sky.h"
#include "vk/upload.h"

typedef struct GpuEnvironment {
    bool is_present; /* if not, the images are black, since every descriptor must be valid */
    GpuImage specular, diffuse, brdf_table, backdrop;
    float backdrop_scale;
    lk_environment_uniforms uniforms;
    lk_light lights[LK_MAX_SKY_LIGHTS];
} GpuEnvironment;

bool gpu_environment_create(GpuEnvironment *environment, GpuUpload *upload, const Sky *sky);
void gpu_environment_bind(const GpuEnvironment *environment, const GpuBindings *bindings);
void gpu_environment_destroy(GpuEnvironment *environment, const GpuDevice *device);

#endif
