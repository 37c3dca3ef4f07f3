/* stb_image, on the viewer's allocator: its results are released with memory_free. */
#ifndef LKVIEW_IMAGE_STB_H
#define LKVIEW_IMAGE_STB_H

#include <stdbool.h>

#define STBI_NO_STDIO
#include <stb/stb_image.h>

/* True if one of stb's allocations has failed on this thread since the last call. stb itself names a failure only in
 * words, which are shown to the user and decide nothing. */
bool stb_ran_out_of_memory(void);

#endif
