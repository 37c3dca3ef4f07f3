#include "render/environment.h"

static const VkImageUsageFlags usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;

static bool upload_cube(GpuImage *image, GpuUpload *upload, const lk_cube_map *given, const char *name) {
    uint16_t zeros[6 * 4] = {0};
    const lk_cube_map black = {.texels = zeros, .size = 1, .level_count = 1}, *cube = given->texels ? given : &black;
    const ImageOptions options = {.name = name,
                                  .extent = {cube->size, cube->size},
                                  .format = VK_FORMAT_R16G16B16A16_SFLOAT,
                                  .usage = usage,
                                  .levels = cube->level_count,
                                  .cube = true};
    bool ok = gpu_image_create(image, upload->device, &options);
    for (uint32_t i = 0; ok && i < 6 * cube->level_count; i++)
        ok = gpu_upload_texels(upload, image, i / 6, i % 6, (const uint8_t *)lk_cube_map_face(cube, i / 6, i % 6), 8);
    if (ok) gpu_image_transition(upload->commands, image, USE_SAMPLED);
    return ok;
}

static bool upload_table(GpuImage *image, GpuUpload *upload, const uint16_t *table) {
    const ImageOptions options = {.name = "the BRDF table",
                                  .extent = {LK_BRDF_TABLE_SIZE, LK_BRDF_TABLE_SIZE},
                                  .format = VK_FORMAT_R16G16_SFLOAT,
                                  .usage = usage};
    if (!gpu_image_create(image, upload->device, &options) ||
        !gpu_upload_texels(upload, image, 0, 0, (const uint8_t *)table, 4))
        return false;
    gpu_image_transition(upload->commands, image, USE_SAMPLED);
    return true;
}

bool gpu_environment_create(GpuEnvironment *environment, GpuUpload *upload, const Sky *sky) {
    const lk_environment *light = &sky->light;
    *environment =
        (GpuEnvironment){.is_present = light->specular.texels != NULL,
                         .backdrop_scale = sky->backdrop.texels ? sky->backdrop.scale : light->specular.scale,
                         .uniforms = light->uniforms};
    memcpy(environment->lights, light->lights, sizeof environment->lights);
    return upload_cube(&environment->specular, upload, &light->specular, "the environment's reflections") &&
           upload_cube(&environment->diffuse, upload, &light->diffuse, "the environment's diffuse light") &&
           upload_table(&environment->brdf_table, upload, light->brdf_table) &&
           (!sky->backdrop.texels || upload_cube(&environment->backdrop, upload, &sky->backdrop, "the background"));
}

void gpu_environment_bind(const GpuEnvironment *environment, const GpuBindings *bindings) {
    const GpuImage *backdrop = environment->backdrop.handle ? &environment->backdrop : &environment->specular;
    gpu_set_image(bindings, bindings->shared, BINDING_SPECULAR, 0, &environment->specular, bindings->plain_sampler);
    gpu_set_image(bindings, bindings->shared, BINDING_DIFFUSE, 0, &environment->diffuse, bindings->plain_sampler);
    gpu_set_image(bindings, bindings->shared, BINDING_BRDF_TABLE, 0, &environment->brdf_table, bindings->plain_sampler);
    gpu_set_image(bindings, bindings->shared, BINDING_BACKDROP, 0, backdrop, bindings->plain_sampler);
}

void gpu_environment_destroy(GpuEnvironment *environment, const GpuDevice *device) {
    gpu_image_destroy(&environment->specular, device);
    gpu_image_destroy(&environment->diffuse, device);
    gpu_image_destroy(&environment->brdf_table, device);
    gpu_image_destroy(&environment->backdrop, device);
}
