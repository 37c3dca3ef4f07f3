#include "vk/swapchain.h"

#include "base/memory.h"
#include "vk/resources.h"

/* A hidden window may get no image for a long time, and the caller has events to attend to. */
static const uint64_t acquire_timeout_nanoseconds = 250000000;

static const char *const building = "prepare the window";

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
    if (!vulkan_check(device->report, vkGetPhysicalDeviceSurfaceFormatsKHR(device->physical, surface, &count, NULL),
                      building))
        return false;
    VkSurfaceFormatKHR *offered = memory_allocate(count, sizeof *offered);
    if (!offered) return report_out_of_memory(device->report, "the window");
    const bool listed = vulkan_check(
        device->report, vkGetPhysicalDeviceSurfaceFormatsKHR(device->physical, surface, &count, offered), building);
    for (uint32_t i = 0; listed && i < count; i++)
        if (i == 0 || preference(offered[i]) > preference(swapchain->format)) swapchain->format = offered[i];
    memory_free(offered);
    return listed;
}

static void release_images(GpuSwapchain *chain) {
    VkDevice device = chain->device->handle;
    for (uint32_t i = 0; i < chain->image_count; i++) {
        vkDestroyImageView(device, chain->images[i].view, NULL);
        vkDestroySemaphore(device, chain->images[i].drawn, NULL);
    }
    vkDestroySemaphore(device, chain->acquired, NULL);
    memory_free(chain->images);
    chain->acquired = VK_NULL_HANDLE;
    chain->images = NULL;
    chain->image_count = 0;
}

void gpu_swapchain_destroy(GpuSwapchain *swapchain) {
    if (!swapchain->device) return;
    vkDestroySwapchainKHR(swapchain->device->handle, swapchain->handle, NULL);
    release_images(swapchain);
}

static bool create_semaphore(VkSemaphore *made, const GpuDevice *device, const char *name) {
    const VkSemaphoreCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    if (!VULKAN_CREATE(device->report, *made, vkCreateSemaphore(device->handle, &info, NULL, made), building))
        return false;
    GPU_NAME(device, SEMAPHORE, *made, name);
    return true;
}

static bool adopt_image(GpuSwapchain *chain, VkImage handle) {
    SwapchainImage *adopted = &chain->images[chain->image_count++];
    *adopted = (SwapchainImage){.handle = handle};
    GPU_NAME(chain->device, IMAGE, handle, "the window");
    return gpu_view_create(&adopted->view, chain->device, handle, chain->format.format, VK_IMAGE_ASPECT_COLOR_BIT) &&
           create_semaphore(&adopted->drawn, chain->device, "image drawn");
}

static bool adopt_images(GpuSwapchain *chain) {
    const GpuDevice *device = chain->device;
    uint32_t count = 0;
    if (!vulkan_check(device->report, vkGetSwapchainImagesKHR(device->handle, chain->handle, &count, NULL), building))
        return false;
    VkImage *handles = memory_allocate(count, sizeof(VkImage));
    chain->images = memory_allocate(count, sizeof *chain->images);
    bool ok = handles && chain->images;
    if (!ok) report_out_of_memory(device->report, "the window");
    ok = ok && vulkan_check(device->report, vkGetSwapchainImagesKHR(device->handle, chain->handle, &count, handles),
                            building);
    for (uint32_t i = 0; ok && i < count; i++) ok = adopt_image(chain, handles[i]);
    memory_free((void *)handles);
    return ok && create_semaphore(&chain->acquired, device, "image acquired");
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

static VkResult replace_handle(GpuSwapchain *chain, const VkSurfaceCapabilitiesKHR *surface) {
    const bool can_stay_upright = surface->supportedTransforms & VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    /* The lowest bit is "opaque". Pictures have an alpha of 1, so any other mode looks the same. */
    const VkCompositeAlphaFlagsKHR alpha_modes = surface->supportedCompositeAlpha;
    const VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = chain->surface,
        .minImageCount = surface->minImageCount + (surface->maxImageCount != surface->minImageCount),
        .imageFormat = chain->format.format,
        .imageColorSpace = chain->format.colorSpace,
        .imageExtent = chain->extent,
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
        .preTransform = can_stay_upright ? VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR : surface->currentTransform,
        .compositeAlpha = (VkCompositeAlphaFlagBitsKHR)(alpha_modes & (~alpha_modes + 1)),
        .presentMode = VK_PRESENT_MODE_FIFO_KHR,
        .clipped = VK_TRUE,
        .oldSwapchain = chain->handle};
    VkSwapchainKHR replacement = VK_NULL_HANDLE;
    const VkResult result = vkCreateSwapchainKHR(chain->device->handle, &info, NULL, &replacement);
    /* The old one is retired even by a failure. */
    gpu_swapchain_destroy(chain);
    chain->handle = result == VK_SUCCESS ? replacement : VK_NULL_HANDLE;
    return result;
}

/* An out-of-date swapchain is no failure, and a suboptimal one still shows this frame. */
static PresentResult outcome(GpuSwapchain *chain, VkResult result, const char *action) {
    if (result == VK_TIMEOUT || result == VK_NOT_READY) return PRESENT_TRY_AGAIN;
    if (result != VK_SUCCESS) chain->up_to_date = false;
    if (result == VK_ERROR_OUT_OF_DATE_KHR) return PRESENT_TRY_AGAIN;
    return vulkan_check(chain->device->report, result, action) ? PRESENT_DONE : PRESENT_FAILED;
}

static PresentResult rebuild(GpuSwapchain *chain, VkExtent2D window_size) {
    const GpuDevice *device = chain->device;
    chain->up_to_date = false;
    VkSurfaceCapabilitiesKHR surface;
    if (!vulkan_check(device->report, vkDeviceWaitIdle(device->handle), building) ||
        !vulkan_check(device->report,
                      vkGetPhysicalDeviceSurfaceCapabilitiesKHR(device->physical, chain->surface, &surface), building))
        return PRESENT_FAILED;
    chain->extent = choose_extent(&surface, window_size);
    if (chain->extent.width == 0 || chain->extent.height == 0) return PRESENT_TRY_AGAIN;

    const PresentResult replaced = outcome(chain, replace_handle(chain, &surface), building);
    if (replaced != PRESENT_DONE) return replaced;
    if (!adopt_images(chain)) return PRESENT_FAILED;
    chain->window_size = window_size;
    chain->up_to_date = true;
    return PRESENT_DONE;
}

PresentResult gpu_swapchain_acquire(GpuSwapchain *chain, uint32_t *index, VkExtent2D window_size) {
    if (window_size.width == 0 || window_size.height == 0) return PRESENT_TRY_AGAIN;
    if (!chain->up_to_date || !same_extent(window_size, chain->window_size)) {
        const PresentResult rebuilt = rebuild(chain, window_size);
        if (rebuilt != PRESENT_DONE) return rebuilt;
    }
    const VkResult result = vkAcquireNextImageKHR(chain->device->handle, chain->handle, acquire_timeout_nanoseconds,
                                                  chain->acquired, VK_NULL_HANDLE, index);
    return outcome(chain, result, "draw to the window");
}

PresentResult gpu_swapchain_present(GpuSwapchain *chain, uint32_t index) {
    const VkPresentInfoKHR info = {.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                   .waitSemaphoreCount = 1,
                                   .pWaitSemaphores = &chain->images[index].drawn,
                                   .swapchainCount = 1,
                                   .pSwapchains = &chain->handle,
                                   .pImageIndices = &index};
    return outcome(chain, vkQueuePresentKHR(chain->device->queue, &info), "show the picture");
}
