/* stb_image, on the viewer's allocator: its results are released with memory_free. */
#ifndef LKVIEW_STB_H
#define LKVIEW_STB_H

#include <stdbool.h>

#define STBI_NO_STDIO
#include <stb/stb_image.h>

/* stb names a failure only in words, which are passed on to the user and never read. So its allocator is watched: this is
 * true if one of stb's allocations has failed on this thread since the last call. */
bool stb_ran_out_of_memory(void);

#endif
