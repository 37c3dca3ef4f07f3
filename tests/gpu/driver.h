/* The test program defines some Vulkan functions itself and passes them on to the loader. In between it can count
 * them, fail them, and pretend to have other devices. */
#ifndef TESTS_GPU_DRIVER_H
#define TESTS_GPU_DRIVER_H

#include <stdbool.h>
#include <stddef.h>
#include <vulkan/vulkan_core.h>

enum { MAX_PRETENDED_DEVICES = 4 };

/* Apart from the real kind, device-local memory cannot be mapped, and cached memory is stale until it is invalidated. */
typedef enum pretended_memory { REAL_MEMORY, SEPARATE_MEMORY, SEPARATE_AND_CACHED_MEMORY } pretended_memory;

/* The real device under another description. It refuses what that does not allow. */
typedef struct pretended_device {
    const char *name;
    VkPhysicalDeviceType type;
    bool only_vulkan_1_2, is_portability_subset;
    bool lacks_scalar_layout, lacks_wireframe, lacks_anisotropy, lacks_cube_arrays;
    bool magnifies_exactly; /* its samplers drop anisotropy, with which lavapipe magnifies raggedly */
    pretended_memory memory;
    VkFormat missing_formats[2], single_sampled_format;

    /* 0 = the real one */
    VkDeviceSize max_allocation_size, uniform_alignment;
    VkSampleCountFlags depth_sample_counts;
    uint32_t max_image_size, max_anisotropy;
} pretended_device;

typedef struct driver_state {
    /* Set by tests. */
    pretended_device devices[MAX_PRETENDED_DEVICES]; /* up to the first without a name; none shows the real ones */
    bool weaken_barriers;

    /* Counted. */
    size_t created, live; /* objects and memory */
    size_t allocations, pipelines, draws;
    size_t subset_devices, stale_mappings;
} driver_state;

extern driver_state driver;

/* Lets `successes` calls that can fail through, and fails the next one with `error`. */
void driver_arm(size_t successes, VkResult error);

/* Stops that, and gives the name of the function that was failed, or NULL. */
const char *driver_disarm(void);

/* For a definition of a Vulkan function: the error that it is to return now, or VK_SUCCESS. */
VkResult driver_fault(const char *name);

#endif
