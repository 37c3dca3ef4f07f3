/* The test program defines some Vulkan functions itself and passes them on to the loader. In between it can count
 * them, fail them, and pretend to have other devices. */
#ifndef TESTS_GPU_DRIVER_H
#define TESTS_GPU_DRIVER_H

#include <stdbool.h>
#include <stddef.h>
#include <vulkan/vulkan_core.h>

enum { MAX_PRETENDED_DEVICES = 4 };

/* The real device under another description. */
typedef struct pretended_device {
    const char *name;
    VkPhysicalDeviceType type;
    VkDeviceSize max_allocation_size; /* 0 = the real one */
    bool only_vulkan_1_2, lacks_wireframe, is_portability_subset;
} pretended_device;

typedef struct driver_state {
    /* Set by tests. */
    pretended_device devices[MAX_PRETENDED_DEVICES]; /* up to the first without a name; none shows the real ones */
    bool weaken_barriers;

    /* Counted. */
    size_t created, live; /* objects and memory */
    size_t allocations, draws;
    size_t anisotropic_samplers, subset_devices;
} driver_state;

extern driver_state driver;

/* Lets `successes` calls that can fail through, and fails the next one with `error`. */
void driver_arm(size_t successes, VkResult error);

/* Stops that, and gives the name of the function that was failed, or NULL. */
const char *driver_disarm(void);

/* For a definition of a Vulkan function: the error that it is to return now, or VK_SUCCESS. */
VkResult driver_fault(const char *name);

#endif
