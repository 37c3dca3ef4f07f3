/* Each file here includes this first. With -std=c11 the C library shows only ISO C unless it is asked for more, and
 * asking for _POSIX_C_SOURCE would make macOS and the BSDs hide what they add, such as _SC_NPROCESSORS_ONLN. */
#ifndef LKVIEW_BASE_POSIX_FEATURES_H
#define LKVIEW_BASE_POSIX_FEATURES_H

#undef _GNU_SOURCE
#undef _DARWIN_C_SOURCE
#undef _FILE_OFFSET_BITS
#define _GNU_SOURCE 1
#define _DARWIN_C_SOURCE 1
#define _FILE_OFFSET_BITS 64

#endif
