/* Presenting, to a window system that this file imitates, so that it can misbehave on request and needs no display. */
#include "built_in.h"
#include "card.h"

#include "base/memory.h"
#include "faults.h"
#include "viewer/support.h"
#include "vk/buffer.h"
#include "vk/commands.h"

enum { IMAGE_COUNT = 3 };

typedef struct imitated_chain {
    VkExtent2D extent;
    GpuImage images[IMAGE_COUNT];
    VkSemaphore waiting[IMAGE_COUNT]; /* in use by the image's presentation until the image is acquired again */
    uint32_t next;
} imitated_chain;

static struct {
    VkSurfaceFormatKHR offered[2];
    VkExtent2D size;
    VkResult next_acquire, next_present;

    GpuDevice device;
    imitated_chain chains[2];
    size_t chain_count, present_count;
    VkFormat format;
    GpuImage shown;
} screen;

static imitated_chain *chain_of(VkSwapchainKHR handle) { return (imitated_chain *)(void *)handle; }

static VkResult take_result(VkResult *next, const char *name) {
    const VkResult result = *next;
    *next = VK_SUCCESS;
    return result ? result : driver_fault(name);
}

/* Straight to the device, so that the imitation's own work is never the call that fails. */
static void submit(const VkSubmitInfo *info) {
    const PFN_vkQueueSubmit direct = (PFN_vkQueueSubmit)vkGetDeviceProcAddr(screen.device.handle, "vkQueueSubmit");
    CHECK(direct(screen.device.queue, 1, info, VK_NULL_HANDLE) == VK_SUCCESS);
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */

VkResult vkGetPhysicalDeviceSurfaceSupportKHR(VkPhysicalDevice physical, uint32_t family, VkSurfaceKHR surface,
                                              VkBool32 *supported) {
    (void)surface;
    screen.device.physical = physical;
    screen.device.queue_family = family;
    *supported = VK_TRUE;
    return VK_SUCCESS;
}

VkResult vkGetPhysicalDeviceSurfaceFormatsKHR(VkPhysicalDevice physical, VkSurfaceKHR surface, uint32_t *count,
                                              VkSurfaceFormatKHR *formats) {
    (void)physical, (void)surface;
    *count = 2;
    if (formats) memcpy(formats, screen.offered, sizeof screen.offered);
    return driver_fault(__func__);
}

VkResult vkGetPhysicalDeviceSurfaceCapabilitiesKHR(VkPhysicalDevice physical, VkSurfaceKHR surface,
                                                   VkSurfaceCapabilitiesKHR *abilities) {
    (void)physical, (void)surface;
    *abilities = (VkSurfaceCapabilitiesKHR){.minImageCount = IMAGE_COUNT,
                                            .maxImageCount = IMAGE_COUNT,
                                            .currentExtent = screen.size,
                                            .minImageExtent = {1, 1},
                                            .maxImageExtent = {PICTURE_SIZE, PICTURE_SIZE},
                                            .supportedTransforms = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
                                            .supportedCompositeAlpha = VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR};
    return driver_fault(__func__);
}

void vkDestroySurfaceKHR(VkInstance vulkan, VkSurfaceKHR surface, const VkAllocationCallbacks *host) {
    (void)vulkan, (void)surface, (void)host;
    CHECK(!screen.chains[0].images[0].handle && !screen.chains[1].images[0].handle);
}

void vkDestroySwapchainKHR(VkDevice device, VkSwapchainKHR unused, const VkAllocationCallbacks *host) {
    (void)device, (void)host;
    for (int i = 0; unused && i < IMAGE_COUNT; i++) gpu_image_destroy(&chain_of(unused)->images[i], &screen.device);
}

VkResult vkCreateSwapchainKHR(VkDevice device, const VkSwapchainCreateInfoKHR *info, const VkAllocationCallbacks *host,
                              VkSwapchainKHR *made) {
    CHECK(info->minImageCount == IMAGE_COUNT && info->compositeAlpha == VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR);
    screen.device.handle = device;
    screen.device.max_allocation_size = VK_WHOLE_SIZE;
    vkGetPhysicalDeviceProperties(screen.device.physical, &screen.device.properties);
    vkGetPhysicalDeviceMemoryProperties(screen.device.physical, &screen.device.memory);
    vkGetDeviceQueue(device, screen.device.queue_family, 0, &screen.device.queue);
    screen.format = info->imageFormat;
    screen.chain_count++;

    imitated_chain *chain = &screen.chains[chain_of(info->oldSwapchain) == screen.chains];
    *chain = (imitated_chain){.extent = info->imageExtent};
    *made = (VkSwapchainKHR)(void *)chain;
    const ImageOptions options = {.name = "an imitated window",
                                  .extent = info->imageExtent,
                                  .format = info->imageFormat,
                                  .usage = info->imageUsage | VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
    for (int i = 0; i < IMAGE_COUNT; i++) {
        if (gpu_image_create(&chain->images[i], &screen.device, &options)) continue;
        vkDestroySwapchainKHR(device, *made, host);
        return VK_ERROR_DEVICE_LOST;
    }
    return VK_SUCCESS;
}

VkResult vkGetSwapchainImagesKHR(VkDevice device, VkSwapchainKHR handle, uint32_t *count, VkImage *images) {
    (void)device;
    *count = IMAGE_COUNT;
    for (int i = 0; images && i < IMAGE_COUNT; i++) images[i] = chain_of(handle)->images[i].handle;
    return driver_fault(__func__);
}

VkResult vkAcquireNextImageKHR(VkDevice device, VkSwapchainKHR handle, uint64_t timeout, VkSemaphore acquired,
                               VkFence fence, uint32_t *index) {
    (void)device, (void)timeout, (void)fence;
    const VkResult result = take_result(&screen.next_acquire, __func__);
    if (result != VK_SUCCESS && result != VK_SUBOPTIMAL_KHR) return result;
    imitated_chain *chain = chain_of(handle);
    *index = chain->next = (chain->next + 1 + random_below(IMAGE_COUNT - 1)) % IMAGE_COUNT;
    chain->waiting[*index] = VK_NULL_HANDLE;
    submit(&(VkSubmitInfo){
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .signalSemaphoreCount = 1, .pSignalSemaphores = &acquired});
    return result;
}

VkResult vkQueuePresentKHR(VkQueue queue, const VkPresentInfoKHR *info) {
    (void)queue;
    imitated_chain *chain = chain_of(info->pSwapchains[0]);
    for (int i = 0; i < IMAGE_COUNT; i++) CHECK(chain->waiting[i] != info->pWaitSemaphores[0]);
    chain->waiting[info->pImageIndices[0]] = info->pWaitSemaphores[0];
    const VkPipelineStageFlags everything = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    submit(&(VkSubmitInfo){.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                           .waitSemaphoreCount = 1,
                           .pWaitSemaphores = info->pWaitSemaphores,
                           .pWaitDstStageMask = &everything});
    screen.shown = chain->images[info->pImageIndices[0]];
    screen.shown.use = USE_PRESENT;
    screen.present_count++;
    return take_result(&screen.next_present, __func__);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

/* ---------- Using the imitation ---------- */

static bool create_surface(VkSurfaceKHR *surface, VkInstance vulkan, void *user, Report *report) {
    (void)vulkan, (void)report;
    *surface = (VkSurfaceKHR)user;
    return true;
}

static const VkSurfaceFormatKHR linear_offer = {VK_FORMAT_B8G8R8A8_UNORM, VK_COLOR_SPACE_EXTENDED_SRGB_LINEAR_EXT};

static Renderer *open_window(test_report *log, VkFormat format, VkSurfaceFormatKHR first_offer) {
    static Report imitation_report;
    memset(&screen, 0, sizeof screen);
    screen.device.report = &imitation_report;
    screen.offered[0] = first_offer;
    screen.offered[1] = (VkSurfaceFormatKHR){format, VK_COLOR_SPACE_SRGB_NONLINEAR_KHR};
    screen.size = (VkExtent2D){PICTURE_SIZE, PICTURE_SIZE};
    const char *const extension = VK_KHR_SURFACE_EXTENSION_NAME;
    const RendererOptions options = {.gpu.validate = true,
                                     .gpu.instance_extensions = &extension,
                                     .gpu.instance_extension_count = 1,
                                     .gpu.create_surface = create_surface,
                                     .gpu.user = &screen};
    return renderer_create(&options, test_report_start(log));
}

static void close_window(Renderer *renderer, const test_report *log) {
    CHECK_EQUAL(renderer_destroy(renderer), 0);
    check_context("%s", log->warnings);
    CHECK_EQUAL(log->report.warning_count, 0);
}

static PresentResult present(Renderer *renderer, const Frame *frame) {
    return renderer_present(renderer, frame, screen.size.width, screen.size.height);
}

static void convert_to_rgba(uint8_t pixel[4], VkFormat format) {
    uint32_t packed;
    memcpy(&packed, pixel, 4);
    if (format == VK_FORMAT_B8G8R8A8_UNORM || format == VK_FORMAT_B8G8R8A8_SRGB)
        memcpy(pixel, (uint8_t[]){pixel[2], pixel[1], pixel[0]}, 3);
    for (int i = 0; i < 3 && format == VK_FORMAT_A2B10G10R10_UNORM_PACK32; i++)
        pixel[i] = (uint8_t)(((packed >> 10 * i & 1023) * 255 + 511) / 1023);
}

static snapshot read_screen(void) {
    snapshot taken = {0};
    GpuCommands commands = {0};
    GpuBuffer readback = {0};
    const BufferOptions options = {"the screen", sizeof taken, VK_BUFFER_USAGE_TRANSFER_DST_BIT, MEMORY_READBACK, NULL};
    if (CHECK(gpu_commands_create(&commands, &screen.device) &&
              gpu_buffer_create(&readback, &screen.device, &options) && gpu_commands_begin(&commands))) {
        gpu_image_copy_out(&commands, readback.handle, &screen.shown);
        CHECK(gpu_commands_finish(&commands) && gpu_buffer_read(&taken, sizeof taken, &readback, &screen.device));
    }
    gpu_buffer_destroy(&readback, &screen.device);
    gpu_commands_destroy(&commands);
    for (int i = 0; i < PICTURE_SIZE * PICTURE_SIZE; i++)
        convert_to_rgba(taken.pixels[i / PICTURE_SIZE][i % PICTURE_SIZE], screen.format);
    return taken;
}

TEST(window_takes_the_better_of_two_formats_and_shows_in_each_what_a_capture_holds) {
    const VkColorSpaceKHR usual = VK_COLOR_SPACE_SRGB_NONLINEAR_KHR;
    const struct {
        VkFormat better;
        VkSurfaceFormatKHR worse;
        float tolerance; /* a device rounds sRGB and ten bits its own way */
    } cases[] = {{VK_FORMAT_B8G8R8A8_UNORM, {VK_FORMAT_B8G8R8A8_SRGB, usual}, 0},
                 {VK_FORMAT_R8G8B8A8_UNORM, {VK_FORMAT_R8G8B8A8_SRGB, usual}, 0},
                 {VK_FORMAT_B8G8R8A8_SRGB, {VK_FORMAT_A2B10G10R10_UNORM_PACK32, usual}, 1},
                 {VK_FORMAT_R8G8B8A8_SRGB, linear_offer, 1},
                 {VK_FORMAT_A8B8G8R8_SRGB_PACK32, linear_offer, 1},
                 {VK_FORMAT_A2B10G10R10_UNORM_PACK32, linear_offer, 1}};
    const card subject = card_with_normal_map();
    const uint8_t covered = 255;
    REQUIRE(check_rendered(renderer_set_atlas(shared_renderer(), &covered, 1, 1)));
    Frame frame = card_frame();
    frame.overlay = &(OverlayQuad){{0, 0, 4, 4}, {0, 0, 1, 1}, {200, 100, 50, 255}};
    frame.overlay_count = 1;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        check_context("format %d", cases[i].better);
        test_report log;
        Renderer *renderer = open_window(&log, cases[i].better, cases[i].worse);
        REQUIRE(renderer && card_upload(renderer, &subject));
        for (frame.look.view = VIEW_LIT; frame.look.view <= VIEW_NORMALS; frame.look.view += VIEW_NORMALS) {
            REQUIRE(present(renderer, &frame) == PRESENT_DONE);
            const snapshot shown = read_screen(), captured = card_snapshot(&subject, &frame);
            CHECK_NEAR(snapshot_difference(&shown, &captured), 0, cases[i].tolerance);
        }
        CHECK(screen.format == cases[i].better);
        close_window(renderer, &log);
    }
}

static void check_swapchain_events(Renderer *renderer, const Frame *frame) {
    check_context("resized, with the size fixed by the window system and then left to the swapchain");
    screen.size = (VkExtent2D){20, 30};
    CHECK(present(renderer, frame) == PRESENT_DONE && screen.chains[1].extent.height == 30);
    screen.size = (VkExtent2D){UINT32_MAX, UINT32_MAX};
    CHECK(renderer_present(renderer, frame, 10, 500) == PRESENT_DONE);
    CHECK(screen.chains[0].extent.width == 10 && screen.chains[0].extent.height == PICTURE_SIZE);

    check_context("minimised, whether or not the caller knows");
    screen.size = (VkExtent2D){0, 0};
    CHECK(present(renderer, frame) == PRESENT_TRY_AGAIN &&
          renderer_present(renderer, frame, 9, 9) == PRESENT_TRY_AGAIN);
    screen.size = (VkExtent2D){9, 9};
    CHECK(present(renderer, frame) == PRESENT_DONE);

    const VkResult events[] = {VK_ERROR_OUT_OF_DATE_KHR, VK_SUBOPTIMAL_KHR, VK_ERROR_OUT_OF_DATE_KHR, VK_SUBOPTIMAL_KHR,
                               VK_TIMEOUT};
    for (int i = 0; i < 5; i++) {
        check_context("event %d", i);
        const size_t chains = screen.chain_count;
        *(i < 2 ? &screen.next_present : &screen.next_acquire) = events[i];
        CHECK(present(renderer, frame) == (events[i] == VK_SUBOPTIMAL_KHR ? PRESENT_DONE : PRESENT_TRY_AGAIN));
        CHECK(present(renderer, frame) == PRESENT_DONE);
        CHECK_EQUAL(screen.chain_count - chains, events[i] != VK_TIMEOUT);
    }
}

TEST(window_survives_resizing_minimising_an_out_of_date_swapchain_and_each_failure) {
    const size_t objects = driver.live, bytes = faults_live_bytes();
    test_report log;
    Renderer *renderer = open_window(&log, VK_FORMAT_B8G8R8A8_UNORM, linear_offer);
    const Frame frame = card_frame();
    REQUIRE(renderer && present(renderer, &frame) == PRESENT_DONE);
    check_swapchain_events(renderer, &frame);
    CHECK(log.report.error[0] == '\0');

    const char *failed = "";
    for (size_t successes = 0; failed; successes++) {
        screen.size.width = 16 + successes % 2;
        driver_arm(successes, VK_ERROR_DEVICE_LOST);
        const PresentResult result = present(renderer, &frame);
        failed = driver_disarm();
        check_context("%s failed", failed ? failed : "nothing");
        CHECK(result == (failed ? PRESENT_FAILED : PRESENT_DONE));
        if (failed) CHECK_CONTAINS(log.report.error, "the device was lost");
        log.report.error[0] = '\0';
        CHECK(present(renderer, &frame) == PRESENT_DONE);
    }
    close_window(renderer, &log);
    CHECK(driver.live == objects && faults_live_bytes() == bytes);
}

TEST(frames_of_ten_thousand_instances_are_one_draw_and_allocate_nothing) {
    enum { SIDE = 100, FRAMES = 8 };
    static Instance grid[SIDE * SIDE];
    for (int i = 0; i < SIDE * SIDE; i++) {
        const lk_vec3 at = {(float)(3 * (i % SIDE)), (float)(3 * (i - i % SIDE)) / SIDE, 0};
        grid[i] = (Instance){lk_mat4_from_mat3(lk_mat3_scale(lk_vec3_make(i % 2 ? -1.0f : 1.0f, 1, 1)), at), {1, 1, 1}};
    }
    test_report log;
    Renderer *renderer = open_window(&log, VK_FORMAT_B8G8R8A8_UNORM, linear_offer);
    const card subject = card_with_normal_map();
    Frame frame = card_frame();
    REQUIRE(renderer && card_upload(renderer, &subject) && renderer_set_instances(renderer, grid, SIDE * SIDE));
    REQUIRE(present(renderer, &frame) == PRESENT_DONE);

    const size_t created = driver.created, allocations = faults_allocation_count();
    driver.draws = 0;
    for (int i = 0; i < FRAMES; i++) {
        frame.eye.x += 1;
        CHECK(present(renderer, &frame) == PRESENT_DONE);
    }
    CHECK_EQUAL(driver.created, created);
    CHECK_EQUAL(faults_allocation_count(), allocations);
    CHECK_EQUAL(driver.draws, FRAMES);
    CHECK_EQUAL(screen.present_count, 1 + FRAMES);
    close_window(renderer, &log);
}

TEST(built_in_scene_takes_at_most_220_mb_in_a_window_with_drafts_another_light_a_reload_and_a_screenshot) {
    driver.devices[0] = (pretended_device){.name = "counting"};
    driver.most_bytes = 0;
    test_report log;
    Renderer *renderer = open_window(&log, VK_FORMAT_B8G8R8A8_UNORM, linear_offer);
    screen.size = (VkExtent2D){BUILT_IN_WIDTH, BUILT_IN_HEIGHT};
    Frame frame;
    REQUIRE(renderer && show_built_in_scene(renderer, &frame));
    Frame draft = frame;
    draft.draft.scale = 1;
    Image captured = {0};
    CHECK(present(renderer, &draft) == PRESENT_DONE && present(renderer, &frame) == PRESENT_DONE);
    frame.lights[frame.light_count++] = lk_light_directional(lk_vec3_make(1, -1, 0), lk_vec3_splat(1), 1);
    CHECK(present(renderer, &frame) == PRESENT_DONE && show_built_in_scene(renderer, &frame));
    CHECK(present(renderer, &frame) == PRESENT_DONE);
    CHECK(renderer_capture(renderer, &captured, &frame, BUILT_IN_WIDTH, BUILT_IN_HEIGHT));
    CHECK(driver.most_bytes <= BUILT_IN_BYTES);
    memory_free(captured.pixels);
    close_window(renderer, &log);
    driver.devices[0] = (pretended_device){0};
}
