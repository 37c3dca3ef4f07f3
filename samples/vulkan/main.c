/* Normal-mapped spheres under an orbiting light, with lightkit, SDL2 and Vulkan 1.3. Read it from the top: parts 1
 * and 2 are where lightkit does most of its work, and the rest is the Vulkan that any mesh needs.
 *
 *     vulkan_sample [NORMAL_MAP] [--frames N] [--time SECONDS]
 */
#define LK_STATIC /* for a program of one file: the compiler drops what is unused */
#define LIGHTKIT_IMPLEMENTATION
#include "lightkit.h"
#define STB_IMAGE_IMPLEMENTATION
#define STBI_WINDOWS_UTF8 /* SDL gives main its arguments in UTF-8 */
#include <stb_image.h>

#include <SDL.h>
#include <SDL_vulkan.h>
#include <stdio.h>
#include <stdlib.h>
#include <vulkan/vulkan.h>

/* Every error ends the program with a message. */
#define FAIL(...) (fprintf(stderr, "vulkan_sample: " __VA_ARGS__), fputs("\n", stderr), exit(EXIT_FAILURE))
#define CHECK_LK(call) check_lk(call, #call)
#define CHECK_VK(call) check_vk(call, #call)

static void check_lk(lk_result result, const char *call) {
    if (result != LK_OK) FAIL("%s failed: %s", call, lk_result_string(result));
}

static void check_vk(VkResult result, const char *call) {
    if (result == VK_ERROR_INCOMPATIBLE_DRIVER) FAIL("no Vulkan driver is installed");
    if (result == VK_ERROR_OUT_OF_DEVICE_MEMORY) FAIL("%s failed: the device is out of memory", call);
    if (result < 0) FAIL("%s failed with VkResult %d", call, (int)result);
}

/* ---------- 1. The mesh and its normal map ---------- */

static lk_mesh make_sphere(void) {
    lk_mesh mesh;
    CHECK_LK(lk_mesh_icosahedron(&mesh));
    for (int level = 0; level < 5; level++) {
        CHECK_LK(lk_mesh_refine(&mesh)); /* each triangle becomes four */
        CHECK_LK(lk_mesh_spherize(&mesh));
    }
    CHECK_LK(lk_mesh_map_sphere(&mesh)); /* UVs and tangents; a mesh that has UVs takes lk_mesh_generate_tangents */
    return mesh;
}

/* Falls from 1 to 0 as t rises from 0 to 1, gently at first. */
static float shoulder(float t) { return 1 - lk_clamp(t, 0, 1) * lk_clamp(t, 0, 1); }

/* A bevelled tile with a round stud; x and y run from -0.5 to 0.5. */
static float tile_height(float x, float y) {
    const float bevel = shoulder((lk_max(fabsf(x), fabsf(y)) - 0.38f) / 0.12f), stud = shoulder(hypotf(x, y) / 0.28f);
    return 0.3f * bevel + 0.7f * stud;
}

/* Four by four tiles. */
static lk_image make_normal_map(void) {
    enum { TILE = 128, SIZE = 4 * TILE };
    static float values[SIZE][SIZE];
    for (int y = 0; y < SIZE; y++)
        for (int x = 0; x < SIZE; x++)
            values[y][x] = tile_height((float)(x % TILE) / TILE - 0.5f, (float)(y % TILE) / TILE - 0.5f);
    const lk_image heights = {.pixels = values, .width = SIZE, .height = SIZE, .channels = 1, .bits = 32};
    const lk_image map = {.pixels = malloc(SIZE * SIZE * 4), .width = SIZE, .height = SIZE, .channels = 4};
    if (!map.pixels) FAIL("out of memory");
    CHECK_LK(lk_image_height_to_normal(&map, &heights, &(lk_height_options){.depth = 26}));
    return map;
}

/* The first row is the top, where lightkit has v = 0, so nothing is flipped. These pixels come from malloc too. */
static lk_image load_normal_map(const char *path) {
    int width, height;
    void *pixels = stbi_load(path, &width, &height, NULL, 4);
    if (!pixels || !width || !height) FAIL("cannot read %s: %s", path, pixels ? "no pixels" : stbi_failure_reason());
    return (lk_image){.pixels = pixels, .width = (uint32_t)width, .height = (uint32_t)height, .channels = 4};
}

/* ---------- 2. The scene, as the shaders see it ---------- */

/* A uniform block pads each vec3, and each column of a mat3, to four floats. */
typedef struct Instance {
    lk_mat4 model, normal_matrix;
    lk_vec3 albedo;
    float glow;
} Instance;

typedef struct Scene {
    lk_mat4 view_projection;
    lk_vec4 eye, light_position;
    Instance instances[4];
} Scene;

static Instance place(lk_vec3 position, lk_vec3 scale, lk_vec3 albedo, float glow) {
    const lk_quat tilt = lk_quat_from_axis_angle(lk_vec3_make(0, 0, 1), -0.3f);
    const lk_mat4 model = lk_mat4_from_trs(lk_trs_make(position, tilt, scale));
    /* Normals need a matrix of their own: the model matrix would lean them the wrong way on a stretched shape. */
    return (Instance){model, lk_mat4_from_mat3(lk_normal_matrix(model), lk_vec3_splat(0)), albedo, glow};
}

static Scene scene_at(float seconds, float aspect) {
    const lk_vec3 eye = {0, 1.5f, 9}, up = {0, 1, 0}, left = {-2.5f, 0, 0}, middle = {0, 0, 0}, right = {2.5f, 0, 0};
    const lk_vec3 plain = {1, 1, 1}, stretched = {0.8f, 1.5f, 0.8f}, mirrored = {-1, 1, 1};
    const lk_vec3 red = {0.5f, 0.04f, 0.02f}, gold = {0.5f, 0.27f, 0.04f}, blue = {0, 0.2f, 0.5f}, white = {1, 1, 1};
    const lk_vec3 light = {3.4f * sinf(0.7f * seconds), 1.6f, 3.4f * cosf(0.7f * seconds)};
    const lk_mat4 projection = lk_mat4_perspective(lk_radians(27), aspect, 1, 30, LK_CLIP_VULKAN);
    return (Scene){.view_projection = lk_mat4_mul(projection, lk_mat4_look_at(eye, middle, up)),
                   .eye = {eye.x, eye.y, eye.z, 1},
                   .light_position = {light.x, light.y, light.z, 1},
                   .instances = {place(left, plain, red, 0), place(middle, stretched, gold, 0),
                                 place(right, mirrored, blue, 0), place(light, lk_vec3_splat(0.05f), white, 50)}};
}

/* ---------- 3. The device ---------- */

static SDL_Window *window;
static VkInstance instance;
static VkSurfaceKHR surface;
static VkPhysicalDevice gpu;
static uint32_t queue_family;
static VkDevice device;
static VkQueue queue;
static VkCommandPool command_pool;
static VkCommandBuffer commands;

/* Asks a device, or the instance if `owner` is null. */
static bool has_extension(VkPhysicalDevice owner, const char *name) {
    static VkExtensionProperties offered[1024];
    uint32_t count = SDL_arraysize(offered);
    CHECK_VK(owner ? vkEnumerateDeviceExtensionProperties(owner, NULL, &count, offered)
                   : vkEnumerateInstanceExtensionProperties(NULL, &count, offered));
    for (uint32_t i = 0; i < count; i++)
        if (strcmp(offered[i].extensionName, name) == 0) return true;
    return false;
}

static void open_window(void) {
    const Uint32 flags = SDL_WINDOW_VULKAN | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI;
    if (SDL_Init(SDL_INIT_VIDEO) == 0)
        window = SDL_CreateWindow("lightkit", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, 960, 540, flags);
    const char *extensions[16];
    unsigned count = SDL_arraysize(extensions) - 1;
    if (!window || !SDL_Vulkan_GetInstanceExtensions(window, &count, extensions))
        FAIL("cannot open a window, which needs a display and a Vulkan driver: %s", SDL_GetError());

    /* MoltenVK, the driver on macOS, is listed only to those who ask. */
    extensions[count] = VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME;
    const bool portability = has_extension(NULL, extensions[count]);
    const VkApplicationInfo program = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_3};
    const VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                       .flags = portability ? VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR : 0,
                                       .pApplicationInfo = &program,
                                       .enabledExtensionCount = portability ? count + 1 : count,
                                       .ppEnabledExtensionNames = extensions};
    CHECK_VK(vkCreateInstance(&info, NULL, &instance));
    if (!SDL_Vulkan_CreateSurface(window, instance, &surface)) FAIL("cannot draw to the window: %s", SDL_GetError());
}

/* Takes the first device with a queue that can draw to the window, unless a later one is a discrete GPU. */
static void choose_gpu(void) {
    VkPhysicalDevice gpus[16];
    VkQueueFamilyProperties families[16];
    uint32_t gpu_count = SDL_arraysize(gpus);
    CHECK_VK(vkEnumeratePhysicalDevices(instance, &gpu_count, gpus));
    for (uint32_t i = 0; i < gpu_count; i++) {
        VkPhysicalDeviceProperties about;
        vkGetPhysicalDeviceProperties(gpus[i], &about);
        if (about.apiVersion < VK_API_VERSION_1_3) continue;
        if (gpu && about.deviceType != VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU) continue;
        uint32_t family_count = SDL_arraysize(families);
        vkGetPhysicalDeviceQueueFamilyProperties(gpus[i], &family_count, families);
        for (uint32_t family = 0; family < family_count && gpu != gpus[i]; family++) {
            VkBool32 presents;
            CHECK_VK(vkGetPhysicalDeviceSurfaceSupportKHR(gpus[i], family, surface, &presents));
            if (!presents || !(families[family].queueFlags & VK_QUEUE_GRAPHICS_BIT)) continue;
            gpu = gpus[i];
            queue_family = family;
        }
    }
    if (!gpu) FAIL("no device has Vulkan 1.3 and can draw to this window; macOS needs MoltenVK 1.3 or later");
}

static void create_device(void) {
    /* A device that offers the second extension, as MoltenVK does, must have it enabled. */
    const char *const extensions[] = {VK_KHR_SWAPCHAIN_EXTENSION_NAME, "VK_KHR_portability_subset"};
    const VkPhysicalDeviceVulkan13Features features = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
                                                       .dynamicRendering = VK_TRUE};
    const VkDeviceQueueCreateInfo queues = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                            .queueFamilyIndex = queue_family,
                                            .queueCount = 1,
                                            .pQueuePriorities = &(float){1}};
    const VkDeviceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                     .pNext = &features,
                                     .queueCreateInfoCount = 1,
                                     .pQueueCreateInfos = &queues,
                                     .enabledExtensionCount = has_extension(gpu, extensions[1]) ? 2 : 1,
                                     .ppEnabledExtensionNames = extensions};
    CHECK_VK(vkCreateDevice(gpu, &info, NULL, &device));
    vkGetDeviceQueue(device, queue_family, 0, &queue);

    const VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                          .queueFamilyIndex = queue_family};
    CHECK_VK(vkCreateCommandPool(device, &pool, NULL, &command_pool));
    const VkCommandBufferAllocateInfo buffer = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, .commandPool = command_pool, .commandBufferCount = 1};
    CHECK_VK(vkAllocateCommandBuffers(device, &buffer, &commands));
}

static void begin_commands(void) {
    const VkCommandBufferBeginInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    CHECK_VK(vkResetCommandPool(device, command_pool, 0));
    CHECK_VK(vkBeginCommandBuffer(commands, &info));
}

/* Waiting for the commands keeps this program simple: it needs one of each buffer, and no semaphores. */
static void run_commands(void) {
    const VkSubmitInfo info = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands};
    CHECK_VK(vkEndCommandBuffer(commands));
    CHECK_VK(vkQueueSubmit(queue, 1, &info, VK_NULL_HANDLE));
    CHECK_VK(vkQueueWaitIdle(queue));
}

/* ---------- 4. Buffers and images ---------- */

/* Shading gives linear colours, which an sRGB format encodes as they are written. */
static const VkFormat color_format = VK_FORMAT_B8G8R8A8_SRGB, depth_format = VK_FORMAT_D16_UNORM;
static const VkSampleCountFlagBits sample_count = VK_SAMPLE_COUNT_4_BIT;

typedef struct Buffer {
    VkBuffer handle;
    VkDeviceMemory memory;
    void *mapped;
} Buffer;

typedef struct Image {
    VkImage handle;
    VkDeviceMemory memory;
    VkImageView view;
    VkImageSubresourceRange range;
} Image;

static VkDeviceMemory allocate_memory(VkMemoryRequirements needs, VkMemoryPropertyFlags flags) {
    VkPhysicalDeviceMemoryProperties offered;
    vkGetPhysicalDeviceMemoryProperties(gpu, &offered);
    for (uint32_t i = 0; i < offered.memoryTypeCount; i++) {
        if (!(needs.memoryTypeBits & (1u << i)) || (offered.memoryTypes[i].propertyFlags & flags) != flags) continue;
        const VkMemoryAllocateInfo info = {
            .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, .allocationSize = needs.size, .memoryTypeIndex = i};
        VkDeviceMemory memory;
        CHECK_VK(vkAllocateMemory(device, &info, NULL, &memory));
        return memory;
    }
    FAIL("the device has no suitable memory");
}

/* In memory that the CPU can write, which is fast enough for a small mesh. */
static Buffer create_buffer(VkBufferUsageFlags usage, const void *contents, size_t size) {
    Buffer buffer;
    const VkBufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size, .usage = usage};
    CHECK_VK(vkCreateBuffer(device, &info, NULL, &buffer.handle));
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(device, buffer.handle, &needs);
    buffer.memory = allocate_memory(needs, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
    CHECK_VK(vkBindBufferMemory(device, buffer.handle, buffer.memory, 0));
    CHECK_VK(vkMapMemory(device, buffer.memory, 0, size, 0, &buffer.mapped));
    if (contents) memcpy(buffer.mapped, contents, size);
    return buffer;
}

static void destroy_buffer(Buffer buffer) {
    vkDestroyBuffer(device, buffer.handle, NULL);
    vkFreeMemory(device, buffer.memory, NULL);
}

static void create_view(Image *image, VkFormat format) {
    image->range.aspectMask = format == depth_format ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
    const VkImageViewCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                        .image = image->handle,
                                        .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                        .format = format,
                                        .subresourceRange = image->range};
    CHECK_VK(vkCreateImageView(device, &info, NULL, &image->view));
}

/* A texture has one sample for each pixel, and an image to draw into has several. */
static Image create_image(VkExtent2D size, uint32_t level_count, VkFormat format, VkImageUsageFlags usage) {
    Image image = {.range = {.levelCount = level_count, .layerCount = 1}};
    const VkImageCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                    .imageType = VK_IMAGE_TYPE_2D,
                                    .format = format,
                                    .extent = {size.width, size.height, 1},
                                    .mipLevels = level_count,
                                    .arrayLayers = 1,
                                    .samples =
                                        usage & VK_IMAGE_USAGE_SAMPLED_BIT ? VK_SAMPLE_COUNT_1_BIT : sample_count,
                                    .usage = usage};
    CHECK_VK(vkCreateImage(device, &info, NULL, &image.handle));
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(device, image.handle, &needs);
    image.memory = allocate_memory(needs, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    CHECK_VK(vkBindImageMemory(device, image.handle, image.memory, 0));
    create_view(&image, format);
    return image;
}

static void destroy_image(Image image) {
    vkDestroyImageView(device, image.view, NULL);
    vkDestroyImage(device, image.handle, NULL);
    vkFreeMemory(device, image.memory, NULL);
}

/* All later commands wait for all earlier ones: blunt, but always right. */
static void change_layout(Image image, VkImageLayout from, VkImageLayout to) {
    const VkImageMemoryBarrier barrier = {.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                          .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
                                          .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
                                          .oldLayout = from,
                                          .newLayout = to,
                                          .image = image.handle,
                                          .subresourceRange = image.range};
    const VkPipelineStageFlags all = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    vkCmdPipelineBarrier(commands, all, all, 0, 0, NULL, 0, NULL, 1, &barrier);
}

/* The format is UNORM because the pixels are directions: decoding them as sRGB would bend them all. */
static Image upload_normal_map(lk_image map) {
    VkPhysicalDeviceProperties about;
    vkGetPhysicalDeviceProperties(gpu, &about);
    const uint32_t limit = about.limits.maxImageDimension2D, level_count = lk_mip_count(map.width, map.height);
    if (map.width > limit || map.height > limit) FAIL("this device takes no image over %u pixels a side", limit);
    const Image image = create_image((VkExtent2D){map.width, map.height}, level_count, VK_FORMAT_R8G8B8A8_UNORM,
                                     VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT);
    const Buffer staging = create_buffer(VK_BUFFER_USAGE_TRANSFER_SRC_BIT, NULL, (size_t)map.width * map.height * 4);
    const VkImageLayout writable = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    for (uint32_t i = 0; i < level_count; i++) {
        const uint32_t width = SDL_max(map.width >> i, 1), height = SDL_max(map.height >> i, 1);
        const lk_image level = {.pixels = staging.mapped, .width = width, .height = height, .channels = 4};
        CHECK_LK(lk_image_downsample(&level, &map, &(lk_downsample_options){.encoding = LK_ENCODING_NORMALS}));
        const VkImageSubresourceLayers part = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .mipLevel = i, .layerCount = 1};
        const VkBufferImageCopy copy = {.imageSubresource = part, .imageExtent = {width, height, 1}};
        begin_commands();
        if (i == 0) change_layout(image, VK_IMAGE_LAYOUT_UNDEFINED, writable);
        vkCmdCopyBufferToImage(commands, staging.handle, image.handle, writable, 1, &copy);
        if (i == level_count - 1) change_layout(image, writable, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
        run_commands();
    }
    destroy_buffer(staging);
    return image;
}

/* ---------- 5. The swapchain, and all else that has the window's size ---------- */

static struct {
    VkSwapchainKHR handle; /* null while there is none */
    VkExtent2D size;
    VkFence acquired;
    Image color, depth, images[16];
    uint32_t image_count;
} swapchain;

/* Returns false while the window has no area. */
static bool create_swapchain(void) {
    VkSurfaceCapabilitiesKHR limits;
    CHECK_VK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface, &limits));
    int width, height;
    SDL_Vulkan_GetDrawableSize(window, &width, &height);
    swapchain.size = limits.currentExtent; /* which Wayland leaves to us */
    if (swapchain.size.width == UINT32_MAX) swapchain.size = (VkExtent2D){(uint32_t)width, (uint32_t)height};
    if (swapchain.size.width == 0 || swapchain.size.height == 0) return false;
    VkSurfaceFormatKHR formats[256];
    uint32_t format_count = SDL_arraysize(formats), found = 0;
    CHECK_VK(vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, &format_count, formats));
    while (found < format_count && formats[found].format != color_format) found++;
    if (found == format_count) FAIL("the window does not offer 8-bit sRGB pixels");

    const VkSwapchainCreateInfoKHR info = {.sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
                                           .surface = surface,
                                           .minImageCount = limits.minImageCount,
                                           .imageFormat = color_format,
                                           .imageExtent = swapchain.size,
                                           .imageArrayLayers = 1,
                                           .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                                           .preTransform = limits.currentTransform,
                                           .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
                                           .presentMode = VK_PRESENT_MODE_FIFO_KHR};
    CHECK_VK(vkCreateSwapchainKHR(device, &info, NULL, &swapchain.handle));
    VkImage handles[SDL_arraysize(swapchain.images)];
    CHECK_VK(vkGetSwapchainImagesKHR(device, swapchain.handle, &swapchain.image_count, NULL));
    if (swapchain.image_count > SDL_arraysize(handles)) FAIL("the swapchain has too many images");
    CHECK_VK(vkGetSwapchainImagesKHR(device, swapchain.handle, &swapchain.image_count, handles));
    for (uint32_t i = 0; i < swapchain.image_count; i++) {
        swapchain.images[i] = (Image){.handle = handles[i], .range = {.levelCount = 1, .layerCount = 1}};
        create_view(&swapchain.images[i], color_format);
    }
    swapchain.color = create_image(swapchain.size, 1, color_format, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    swapchain.depth = create_image(swapchain.size, 1, depth_format, VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT);
    const VkFenceCreateInfo fence = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    CHECK_VK(vkCreateFence(device, &fence, NULL, &swapchain.acquired));
    return true;
}

/* Harmless when there is none: Vulkan ignores null handles. */
static void destroy_swapchain(void) {
    CHECK_VK(vkDeviceWaitIdle(device));
    vkDestroyFence(device, swapchain.acquired, NULL);
    destroy_image(swapchain.color);
    destroy_image(swapchain.depth);
    for (uint32_t i = 0; i < swapchain.image_count; i++) vkDestroyImageView(device, swapchain.images[i].view, NULL);
    vkDestroySwapchainKHR(device, swapchain.handle, NULL);
    memset(&swapchain, 0, sizeof swapchain);
}

/* ---------- 6. The pipeline, and what it reads ---------- */

/* glslc -mfmt=num writes a shader's SPIR-V as a list of numbers. */
static const uint32_t vertex_code[] = {
#include "mesh.vert.inc"
};
static const uint32_t fragment_code[] = {
#include "mesh.frag.inc"
};

static Buffer vertices, indices, uniforms;
static uint32_t index_count;
static Image normal_map;
static VkSampler sampler;
static VkDescriptorSetLayout set_layout;
static VkDescriptorPool descriptor_pool;
static VkDescriptorSet set;
static VkPipelineLayout pipeline_layout;
static VkPipeline pipeline;

static void upload(lk_mesh mesh, lk_image map) {
    vertices = create_buffer(VK_BUFFER_USAGE_VERTEX_BUFFER_BIT, mesh.vertices, mesh.vertex_count * sizeof(lk_vertex));
    indices = create_buffer(VK_BUFFER_USAGE_INDEX_BUFFER_BIT, mesh.indices, mesh.index_count * sizeof(uint32_t));
    index_count = (uint32_t)mesh.index_count;
    uniforms = create_buffer(VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT, NULL, sizeof(Scene));
    normal_map = upload_normal_map(map);
    const VkSamplerCreateInfo repeating = {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                                           .magFilter = VK_FILTER_LINEAR,
                                           .minFilter = VK_FILTER_LINEAR,
                                           .mipmapMode = VK_SAMPLER_MIPMAP_MODE_LINEAR,
                                           .maxLod = VK_LOD_CLAMP_NONE};
    CHECK_VK(vkCreateSampler(device, &repeating, NULL, &sampler));
}

/* Binding 0 is the Scene, and binding 1 the normal map. */
static void create_descriptors(void) {
    const VkDescriptorType types[] = {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER};
    const VkDescriptorSetLayoutBinding bindings[] = {
        {.binding = 0, .descriptorType = types[0], .descriptorCount = 1, .stageFlags = VK_SHADER_STAGE_ALL_GRAPHICS},
        {.binding = 1, .descriptorType = types[1], .descriptorCount = 1, .stageFlags = VK_SHADER_STAGE_FRAGMENT_BIT}};
    const VkDescriptorSetLayoutCreateInfo layout = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .bindingCount = 2, .pBindings = bindings};
    CHECK_VK(vkCreateDescriptorSetLayout(device, &layout, NULL, &set_layout));

    const VkDescriptorPoolSize sizes[] = {{types[0], 1}, {types[1], 1}};
    const VkDescriptorPoolCreateInfo pool = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, .maxSets = 1, .poolSizeCount = 2, .pPoolSizes = sizes};
    CHECK_VK(vkCreateDescriptorPool(device, &pool, NULL, &descriptor_pool));
    const VkDescriptorSetAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                              .descriptorPool = descriptor_pool,
                                              .descriptorSetCount = 1,
                                              .pSetLayouts = &set_layout};
    CHECK_VK(vkAllocateDescriptorSets(device, &info, &set));

    const VkDescriptorBufferInfo buffer = {.buffer = uniforms.handle, .range = sizeof(Scene)};
    const VkDescriptorImageInfo image = {
        .sampler = sampler, .imageView = normal_map.view, .imageLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    for (uint32_t i = 0; i < 2; i++) { /* of the buffer and the image, Vulkan reads the one that suits the type */
        const VkWriteDescriptorSet write = {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                            .dstSet = set,
                                            .dstBinding = i,
                                            .descriptorCount = 1,
                                            .descriptorType = types[i],
                                            .pImageInfo = &image,
                                            .pBufferInfo = &buffer};
        vkUpdateDescriptorSets(device, 1, &write, 0, NULL);
    }
}

static VkShaderModule create_shader(const uint32_t *code, size_t size) {
    const VkShaderModuleCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = size, .pCode = code};
    VkShaderModule shader;
    CHECK_VK(vkCreateShaderModule(device, &info, NULL, &shader));
    return shader;
}

static void create_pipeline(void) {
    const VkPipelineLayoutCreateInfo layout = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, .setLayoutCount = 1, .pSetLayouts = &set_layout};
    CHECK_VK(vkCreatePipelineLayout(device, &layout, NULL, &pipeline_layout));

    VkShaderModule vertex = create_shader(vertex_code, sizeof vertex_code);
    VkShaderModule fragment = create_shader(fragment_code, sizeof fragment_code);
    const VkStructureType stage = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO;
    const VkPipelineShaderStageCreateInfo stages[] = {
        {.sType = stage, .stage = VK_SHADER_STAGE_VERTEX_BIT, .module = vertex, .pName = "main"},
        {.sType = stage, .stage = VK_SHADER_STAGE_FRAGMENT_BIT, .module = fragment, .pName = "main"}};
    const VkVertexInputAttributeDescription attributes[] = {
        {.location = 0, .format = VK_FORMAT_R32G32B32_SFLOAT, .offset = offsetof(lk_vertex, position)},
        {.location = 1, .format = VK_FORMAT_R32G32B32_SFLOAT, .offset = offsetof(lk_vertex, normal)},
        {.location = 2, .format = VK_FORMAT_R32G32_SFLOAT, .offset = offsetof(lk_vertex, uv)},
        {.location = 3, .format = VK_FORMAT_R32G32B32A32_SFLOAT, .offset = offsetof(lk_vertex, tangent)}};
    const VkPipelineVertexInputStateCreateInfo input = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = 1,
        .pVertexBindingDescriptions = &(VkVertexInputBindingDescription){.stride = sizeof(lk_vertex)},
        .vertexAttributeDescriptionCount = SDL_arraysize(attributes),
        .pVertexAttributeDescriptions = attributes};
    const VkPipelineInputAssemblyStateCreateInfo assembly = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    const VkPipelineViewportStateCreateInfo viewport = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, .viewportCount = 1, .scissorCount = 1};
    const VkPipelineRasterizationStateCreateInfo raster = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .cullMode = VK_CULL_MODE_BACK_BIT,
        .lineWidth = 1};
    const VkPipelineMultisampleStateCreateInfo samples = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO, .rasterizationSamples = sample_count};
    const VkPipelineDepthStencilStateCreateInfo z = {.sType =
                                                         VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
                                                     .depthTestEnable = VK_TRUE,
                                                     .depthWriteEnable = VK_TRUE,
                                                     .depthCompareOp = VK_COMPARE_OP_LESS};
    const VkPipelineColorBlendStateCreateInfo blend = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &(VkPipelineColorBlendAttachmentState){.colorWriteMask = 0xF /* RGBA */}};
    const VkDynamicState states[] = {VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR, VK_DYNAMIC_STATE_FRONT_FACE};
    const VkPipelineDynamicStateCreateInfo dynamic = {.sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
                                                      .dynamicStateCount = 3,
                                                      .pDynamicStates = states};
    const VkPipelineRenderingCreateInfo targets = {.sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                                   .colorAttachmentCount = 1,
                                                   .pColorAttachmentFormats = &color_format,
                                                   .depthAttachmentFormat = depth_format};
    const VkGraphicsPipelineCreateInfo info = {.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                               .pNext = &targets,
                                               .stageCount = 2,
                                               .pStages = stages,
                                               .pVertexInputState = &input,
                                               .pInputAssemblyState = &assembly,
                                               .pViewportState = &viewport,
                                               .pRasterizationState = &raster,
                                               .pMultisampleState = &samples,
                                               .pDepthStencilState = &z,
                                               .pColorBlendState = &blend,
                                               .pDynamicState = &dynamic,
                                               .layout = pipeline_layout};
    CHECK_VK(vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
    vkDestroyShaderModule(device, vertex, NULL);
    vkDestroyShaderModule(device, fragment, NULL);
}

/* ---------- 7. A frame ---------- */

/* Drawing goes to the multisampled images, and the mean of each pixel's samples to `target`. */
static void begin_rendering(Image target) {
    change_layout(target, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL);
    change_layout(swapchain.color, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL);
    change_layout(swapchain.depth, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL);
    const VkRenderingAttachmentInfo color = {.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                             .imageView = swapchain.color.view,
                                             .imageLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
                                             .resolveMode = VK_RESOLVE_MODE_AVERAGE_BIT,
                                             .resolveImageView = target.view,
                                             .resolveImageLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
                                             .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                             .clearValue.color.float32 = {0.008f, 0.01f, 0.016f, 1}};
    const VkRenderingAttachmentInfo depth = {.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                             .imageView = swapchain.depth.view,
                                             .imageLayout = VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
                                             .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                             .clearValue.depthStencil.depth = 1};
    const VkRenderingInfo info = {.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                                  .renderArea.extent = swapchain.size,
                                  .layerCount = 1,
                                  .colorAttachmentCount = 1,
                                  .pColorAttachments = &color,
                                  .pDepthAttachment = &depth};
    vkCmdBeginRendering(commands, &info);
    vkCmdSetScissor(commands, 0, 1, &info.renderArea);
}

static void draw_scene(float seconds) {
    const float width = (float)swapchain.size.width, height = (float)swapchain.size.height;
    const Scene scene = scene_at(seconds, width / height);
    memcpy(uniforms.mapped, &scene, sizeof scene);
    vkCmdSetViewport(commands, 0, 1, &(VkViewport){.width = width, .height = height, .maxDepth = 1});
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_layout, 0, 1, &set, 0, NULL);
    vkCmdBindVertexBuffers(commands, 0, 1, &vertices.handle, &(VkDeviceSize){0});
    vkCmdBindIndexBuffer(commands, indices.handle, 0, VK_INDEX_TYPE_UINT32);
    for (uint32_t i = 0; i < SDL_arraysize(scene.instances); i++) {
        const bool mirrored = lk_mat4_is_mirrored(scene.instances[i].model); /* then its triangles wind the other way */
        vkCmdSetFrontFace(commands, mirrored ? VK_FRONT_FACE_CLOCKWISE : VK_FRONT_FACE_COUNTER_CLOCKWISE);
        vkCmdDrawIndexed(commands, index_count, 1, 0, 0, i);
    }
}

/* The result may say that the swapchain no longer fits the window. */
static VkResult show_frame(float seconds) {
    uint32_t index;
    const VkResult result =
        vkAcquireNextImageKHR(device, swapchain.handle, UINT64_MAX, VK_NULL_HANDLE, swapchain.acquired, &index);
    if (result < 0) return result;
    CHECK_VK(vkWaitForFences(device, 1, &swapchain.acquired, VK_TRUE, UINT64_MAX));
    CHECK_VK(vkResetFences(device, 1, &swapchain.acquired));

    begin_commands();
    begin_rendering(swapchain.images[index]);
    draw_scene(seconds);
    vkCmdEndRendering(commands);
    change_layout(swapchain.images[index], VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    run_commands();

    const VkPresentInfoKHR info = {.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                   .swapchainCount = 1,
                                   .pSwapchains = &swapchain.handle,
                                   .pImageIndices = &index};
    return vkQueuePresentKHR(queue, &info);
}

/* ---------- 8. The program ---------- */

/* A negative frame count means until the window is closed, and a negative time means by the clock. */
static void run(long frame_count, long fixed_time) {
    while (frame_count != 0) {
        for (SDL_Event event; SDL_PollEvent(&event);) {
            if (event.type == SDL_QUIT || (event.type == SDL_KEYDOWN && event.key.keysym.sym == SDLK_ESCAPE)) return;
            if (event.type == SDL_WINDOWEVENT && event.window.event == SDL_WINDOWEVENT_SIZE_CHANGED)
                destroy_swapchain();
        }
        if ((SDL_GetWindowFlags(window) & SDL_WINDOW_MINIMIZED) || (!swapchain.handle && !create_swapchain())) {
            SDL_WaitEvent(NULL);
            continue;
        }
        const VkResult result = show_frame(fixed_time < 0 ? (float)SDL_GetTicks() / 1000 : (float)fixed_time);
        if (result == VK_ERROR_OUT_OF_DATE_KHR || result == VK_SUBOPTIMAL_KHR) destroy_swapchain();
        if (result != VK_ERROR_OUT_OF_DATE_KHR) check_vk(result, "showing a frame");
        if (result >= 0 && frame_count > 0) frame_count--;
    }
}

static void clean_up(void) {
    destroy_swapchain();
    vkDestroyPipeline(device, pipeline, NULL);
    vkDestroyPipelineLayout(device, pipeline_layout, NULL);
    vkDestroyDescriptorPool(device, descriptor_pool, NULL);
    vkDestroyDescriptorSetLayout(device, set_layout, NULL);
    vkDestroySampler(device, sampler, NULL);
    destroy_image(normal_map);
    destroy_buffer(uniforms);
    destroy_buffer(indices);
    destroy_buffer(vertices);
    vkDestroyCommandPool(device, command_pool, NULL);
    vkDestroyDevice(device, NULL);
    vkDestroySurfaceKHR(instance, surface, NULL);
    vkDestroyInstance(instance, NULL);
    SDL_Quit();
}

static long parse_count(const char *flag, const char *text) {
    char *end;
    const long count = strtol(text, &end, 10);
    if (end == text || *end || count < 0) FAIL("%s takes a whole number from 0 up, not '%s'", flag, text);
    return count;
}

int main(int argc, char *argv[]) {
    const char *path = NULL;
    long frame_count = -1, fixed_time = -1;
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--frames") == 0 && i + 1 < argc)
            frame_count = parse_count("--frames", argv[++i]);
        else if (strcmp(argv[i], "--time") == 0 && i + 1 < argc)
            fixed_time = parse_count("--time", argv[++i]);
        else if (argv[i][0] != '-' && !path)
            path = argv[i];
        else
            FAIL("cannot use '%s': the arguments are [NORMAL_MAP] [--frames N] [--time SECONDS]", argv[i]);
    }
    const lk_image map = path ? load_normal_map(path) : make_normal_map();
    lk_mesh mesh = make_sphere();

    open_window();
    choose_gpu();
    create_device();
    upload(mesh, map);
    lk_mesh_free(&mesh);
    free(map.pixels);
    create_descriptors();
    create_pipeline();
    run(frame_count, fixed_time);
    clean_up();
    return EXIT_SUCCESS;
}
