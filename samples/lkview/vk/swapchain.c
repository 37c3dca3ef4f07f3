#include "vk/swapchain.h"

#include "base/memory.h"

/* A hidden window may get no image for a long time, and the caller has events to attend to. */
static const uint64_t acquire_timeout_nanoseconds = 250000000;

static const char *const action = "prepare the window";

/* The shaders encode sRGB themselves, so 8-bit UNORM shows exactly what a capture holds. */
static int preference(VkSurfaceFormatKHR offered) {
    if (offered.colorSpace != VK_COLOR_SPACE_SRGB_NONLINEAR_KHR) return 0;
    if (offered.format == VK_FORMAT_B8G8R8A8_UNORM || offered.format == VK_FORMAT_R8G8B8A8_UNORM) return 3;
    return offered.format == VK_FORMAT_B8G8R8A8_SRGB || offered.format == VK_FORMAT_R8G8B8A8_SRGB ? 2 : 1;
}

bool gpu_swapchain_create(GpuSwapchain *swapchain, const GpuDevice *device, VkSurfaceKHR surface) {
    swapchain->device = device;
    swapchain->surface = surface;
    uint32_t count = 0;
    if (!gpu_check(device, vkGetPhysicalDeviceSurfaceFormatsKHR(device->physical, surface, &count, NULL), action))
        return false;
    VkSurfaceFormatKHR *offered = memory_allocate(count, sizeof *offered);
    if (!offered) return report_out_of_memory(device->report, "the window");
    const bool listed =
        gpu_check(device, vkGetPhysicalDeviceSurfaceFormatsKHR(device->physical, surface, &count, offered), action);
    for (uint32_t i = 0; listed && i < count; i++)
        if (i == 0 || preference(offered[i]) > preference(swapchain->format)) swapchain->format = offered[i];
    memory_free(offered);
    return listed;
}

static void release_images(GpuSwapchain *swapchain) {
    VkDevice device = swapchain->device->handle;
    for (uint32_t i = 0; i < swapchain->image_count; i++) {
        gpu_image_unwrap(&swapchain->images[i].image, swapchain->device);
        vkDestroySemaphore(device, swapchain->images[i].drawn, NULL);
    }
    vkDestroySemaphore(device, swapchain->acquired, NULL);
    memory_free(swapchain->images);
    swapchain->acquired = VK_NULL_HANDLE;
    swapchain->images = NULL;
    swapchain->image_count = 0;
}

void gpu_swapchain_destroy(GpuSwapchain *swapchain) {
    if (!swapchain->device) return;
    vkDestroySwapchainKHR(swapchain->device->handle, swapchain->handle, NULL);
    release_images(swapchain);
}

static bool create_semaphore(VkSemaphore *semaphore, const GpuDevice *device, const char *name) {
    const VkSemaphoreCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    if (!GPU_CREATE(device, vkCreateSemaphore, &info, semaphore, action)) return false;
    GPU_NAME(device, SEMAPHORE, *semaphore, name);
    return true;
}

static bool adopt_image(GpuSwapchain *swapchain, VkImage handle) {
    SwapchainImage *adopted = &swapchain->images[swapchain->image_count++];
    const ImageOptions options = {.name = "the window",
                                  .extent = swapchain->extent,
                                  .format = swapchain->format.format,
                                  .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
    return gpu_image_wrap(&adopted->image, swapchain->device, handle, &options) &&
           create_semaphore(&adopted->drawn, swapchain->device, "image drawn");
}

static bool adopt_images(GpuSwapchain *swapchain) {
    const GpuDevice *device = swapchain->device;
    uint32_t count = 0;
    if (!gpu_check(device, vkGetSwapchainImagesKHR(device->handle, swapchain->handle, &count, NULL), action))
        return false;
    VkImage *handles = memory_allocate(count, sizeof(VkImage));
    swapchain->images = memory_allocate_zeroed(count, sizeof *swapchain->images);
    bool ok = handles && swapchain->images;
    if (!ok) report_out_of_memory(device->report, "the window");
    ok = ok && gpu_check(device, vkGetSwapchainImagesKHR(device->handle, swapchain->handle, &count, handles), action);
    for (uint32_t i = 0; ok && i < count; i++) ok = adopt_image(swapchain, handles[i]);
    memory_free((void *)handles);
    return ok && create_semaphore(&swapchain->acquired, device, "image acquired");
}

static uint32_t clamp_side(uint32_t side, uint32_t lowest, uint32_t highest) {
    if (side < lowest) return lowest;
    return side > highest ? highest : side;
}

/* Some window systems fix the size, and others take it from the swapchain. */
static VkExtent2D choose_extent(const VkSurfaceCapabilitiesKHR *surface, VkExtent2D window_size) {
    if (surface->currentExtent.width != UINT32_MAX) return surface->currentExtent;
    return (VkExtent2D){clamp_side(window_size.width, surface->minImageExtent.width, surface->maxImageExtent.width),
                        clamp_side(window_size.height, surface->minImageExtent.height, surface->maxImageExtent.height)};
}

static VkResult replace_handle(GpuSwapchain *swapchain, const VkSurfaceCapabilitiesKHR *surface) {
    const bool can_stay_upright = surface->supportedTransforms & VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    /* The lowest bit is "opaque". Pictures have an alpha of 1, so any other mode looks the same. */
    const VkCompositeAlphaFlagsKHR alpha_modes = surface->supportedCompositeAlpha;
    const VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = swapchain->surface,
        .minImageCount = surface->minImageCount + (surface->maxImageCount != surface->minImageCount),
        .imageFormat = swapchain->format.format,
        .imageColorSpace = swapchain->format.colorSpace,
        .imageExtent = swapchain->extent,
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
        .preTransform = can_stay_upright ? VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR : surface->currentTransform,
        .compositeAlpha = (VkCompositeAlphaFlagBitsKHR)(alpha_modes & (~alpha_modes + 1)),
        .presentMode = VK_PRESENT_MODE_FIFO_KHR,
        .clipped = VK_TRUE,
        .oldSwapchain = swapchain->handle};
    VkSwapchainKHR replacement = VK_NULL_HANDLE;
    const VkResult result = vkCreateSwapchainKHR(swapchain->device->handle, &info, NULL, &replacement);
    /* The old one is retired even by a failure. */
    gpu_swapchain_destroy(swapchain);
    swapchain->handle = result == VK_SUCCESS ? replacement : VK_NULL_HANDLE;
    return result;
}

/* An out-of-date swapchain is no failure, and a suboptimal one still shows this frame. */
static PresentResult outcome(GpuSwapchain *swapchain, VkResult result, const char *failed_action) {
    if (result == VK_TIMEOUT || result == VK_NOT_READY) return PRESENT_TRY_AGAIN;
    if (result != VK_SUCCESS) swapchain->up_to_date = false;
    if (result == VK_ERROR_OUT_OF_DATE_KHR) return PRESENT_TRY_AGAIN;
    return gpu_check(swapchain->device, result, failed_action) ? PRESENT_DONE : PRESENT_FAILED;
}

static PresentResult rebuild(GpuSwapchain *swapchain, VkExtent2D window_size) {
    const GpuDevice *device = swapchain->device;
    swapchain->up_to_date = false;
    VkSurfaceCapabilitiesKHR surface;
    if (!gpu_check(device, vkDeviceWaitIdle(device->handle), action) ||
        !gpu_check(device, vkGetPhysicalDeviceSurfaceCapabilitiesKHR(device->physical, swapchain->surface, &surface),
                   action))
        return PRESENT_FAILED;
    swapchain->extent = choose_extent(&surface, window_size);
    if (swapchain->extent.width == 0 || swapchain->extent.height == 0) return PRESENT_TRY_AGAIN;

    const PresentResult replaced = outcome(swapchain, replace_handle(swapchain, &surface), action);
    if (replaced != PRESENT_DONE) return replaced;
    if (!adopt_images(swapchain)) return PRESENT_FAILED;
    swapchain->window_size = window_size;
    swapchain->up_to_date = true;
    return PRESENT_DONE;
}

PresentResult gpu_swapchain_acquire(GpuSwapchain *swapchain, uint32_t *index, VkExtent2D window_size) {
    if (window_size.width == 0 || window_size.height == 0) return PRESENT_TRY_AGAIN;
    if (!swapchain->up_to_date || !same_extent(window_size, swapchain->window_size)) {
        const PresentResult rebuilt = rebuild(swapchain, window_size);
        if (rebuilt != PRESENT_DONE) return rebuilt;
    }
    const VkResult result =
        vkAcquireNextImageKHR(swapchain->device->handle, swapchain->handle, acquire_timeout_nanoseconds,
                              swapchain->acquired, VK_NULL_HANDLE, index);
    return outcome(swapchain, result, "draw to the window");
}

PresentResult gpu_swapchain_present(GpuSwapchain *swapchain, uint32_t index) {
    const VkPresentInfoKHR info = {.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                   .waitSemaphoreCount = 1,
                                   .pWaitSemaphores = &swapchain->images[index].drawn,
                                   .swapchainCount = 1,
                                   .pSwapchains = &swapchain->handle,
                                   .pImageIndices = &index};
    return outcome(swapchain, vkQueuePresentKHR(swapchain->device->queue, &info), "show the picture");
}
