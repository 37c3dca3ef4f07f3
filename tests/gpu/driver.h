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
    bool only_vulkan_1_2;
    bool is_portability_subset; /* of whose features it has mutableComparisonSamplers alone, or with the next, none */
    bool lacks_comparison_samplers;
    bool lacks_scalar_layout, lacks_wireframe, lacks_anisotropy, lacks_cube_arrays;
    bool
        has_least_bindings; /* its limits on descriptors and push constants are Vulkan's minimums, but for those below */
    bool magnifies_exactly; /* its samplers drop anisotropy, with which lavapipe magnifies raggedly */
    pretended_memory memory;
    bool images_can_be_in_host_memory;
    VkFormat missing_formats[2], single_sampled_format;

    /* 0 = the real one */
    VkDeviceSize heap_size, host_heap_size; /* with separate memory, the host's types are in the second */
    VkDeviceSize max_allocation_size, uniform_alignment;
    VkSampleCountFlags depth_sample_counts;
    uint32_t max_image_size, max_anisotropy;
    uint32_t stage_samplers, stage_images, stage_resources, layout_samplers, layout_images, fragment_outputs;
} pretended_device;

typedef struct driver_state {
    /* Set by tests. */
    pretended_device devices[MAX_PRETENDED_DEVICES]; /* up to the first without a name; none shows the real ones */
    bool weaken_barriers;
    VkDeviceSize taken_by_others; /* of the first heap of a device with a heap_size */

    /* Counted. */
    size_t created, live; /* objects and memory */
    size_t allocations, pipelines, draws;
    size_t subset_devices, stale_mappings;
    size_t subset_violations;          /* uses of a feature that a portability subset has not enabled */
    size_t refused_allocations;        /* for want of room */
    VkDeviceSize bytes[2], most_bytes; /* on pretended devices: in each heap, and the peak of their sum */
    uint32_t shadow_side;              /* of the last depth image that can be sampled */
} driver_state;

extern driver_state driver;

/* Lets `successes` calls that can fail through, and fails the next one with `error`. A device that has run out of
 * memory stays so. */
void driver_arm(size_t successes, VkResult error);

/* Stops that, and gives the name of the function that was failed, or NULL. */
const char *driver_disarm(void);

/* For a definition of a Vulkan function: the error that it is to return now, or VK_SUCCESS. */
VkResult driver_fault(const char *name);

#endif
