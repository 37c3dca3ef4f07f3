/* Version: LK_VERSION is one number to compare with, such as 10100 for 1.1.0. */
#pragma once

#define LK_VERSION_MAJOR 1
#define LK_VERSION_MINOR 1
#define LK_VERSION_PATCH 0
#define LK_VERSION_STRING "1.1.0"
#define LK_VERSION (LK_VERSION_MAJOR * 10000 + LK_VERSION_MINOR * 100 + LK_VERSION_PATCH)
