/* The window's images. */
#ifndef LKVIEW_GPU_SWAPCHAIN_H
#define LKVIEW_GPU_SWAPCHAIN_H

#include "gpu/device.h"

typedef struct swapchain_image {
    VkImage handle;
    VkImageView view;
    /* One for each image: only acquiring the image again shows that its last presentation has stopped waiting. */
    VkSemaphore drawn;
} swapchain_image;

typedef struct gpu_swapchain {
    const gpu_device *device;
    VkSurfaceKHR surface;
    VkSurfaceFormatKHR format;
    VkSwapchainKHR handle;
    VkExtent2D extent, window_size; /* the images' size, and the size that they were made for */
    bool up_to_date;
    swapchain_image *images;
    uint32_t image_count;
    VkSemaphore acquired;
} gpu_swapchain;

/* Chooses the format. The images are made by the first gpu_swapchain_acquire. */
bool gpu_swapchain_create(gpu_swapchain *made, const gpu_device *device, VkSurfaceKHR surface);
void gpu_swapchain_destroy(gpu_swapchain *unused);

/* Gives the number of the image to draw to, after rebuilding the swapchain if it has to. The commands that last waited
 * for `acquired` must have finished. */
present_result gpu_swapchain_acquire(gpu_swapchain *chain, uint32_t *index, VkExtent2D window_size);
present_result gpu_swapchain_present(gpu_swapchain *chain, uint32_t index);

#endif
