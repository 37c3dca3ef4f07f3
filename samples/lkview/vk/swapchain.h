/* The window's images. */
#ifndef LKVIEW_VK_SWAPCHAIN_H
#define LKVIEW_VK_SWAPCHAIN_H

#include "vk/image.h"

typedef enum PresentResult { PRESENT_DONE, PRESENT_TRY_AGAIN, PRESENT_FAILED } PresentResult;

typedef struct SwapchainImage {
    GpuImage image;
    /* One for each image: only acquiring the image again shows that its last presentation has stopped waiting. */
    VkSemaphore drawn;
} SwapchainImage;

typedef struct GpuSwapchain {
    const GpuDevice *device;
    VkSurfaceKHR surface;
    VkSurfaceFormatKHR format;
    VkSwapchainKHR handle;
    VkExtent2D extent, window_size; /* the images' size, and the size that they were made for */
    bool up_to_date;
    SwapchainImage *images;
    uint32_t image_count;
    VkSemaphore acquired;
} GpuSwapchain;

/* Chooses the format. The images are made by the first gpu_swapchain_acquire. */
bool gpu_swapchain_create(GpuSwapchain *swapchain, const GpuDevice *device, VkSurfaceKHR surface);
void gpu_swapchain_destroy(GpuSwapchain *swapchain);

/* Gives the number of the image to draw to, after rebuilding the swapchain if it has to. The commands that last waited
 * for `acquired` must have finished. */
PresentResult gpu_swapchain_acquire(GpuSwapchain *swapchain, uint32_t *index, VkExtent2D window_size);
PresentResult gpu_swapchain_present(GpuSwapchain *swapchain, uint32_t index);

#endif
