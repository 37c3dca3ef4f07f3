/* From a Vulkan result to one line that names the cause and what to do. */
#ifndef LKVIEW_VK_RESULT_H
#define LKVIEW_VK_RESULT_H

#include "base/report.h"

#include <vulkan/vulkan_core.h>

#define COUNT_OF(array) ((uint32_t)(sizeof(array) / sizeof((array)[0])))

/* True unless the result is an error. `action` completes "cannot ...". */
bool vulkan_check(Report *report, VkResult result, const char *action);

/* vulkan_check for a call that makes `output`. A failed call leaves that undefined, so it is cleared for destruction. */
#define VULKAN_CREATE(report, output, call, action)                                                                    \
    (vulkan_check(report, call, action) || ((output) = VK_NULL_HANDLE, false))

#endif
