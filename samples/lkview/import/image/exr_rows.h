/* A C interface to OpenEXR's C++ library, for what an old Core cannot decode. It exists only with HAVE_OPENEXR. */
#ifndef LKVIEW_IMAGE_EXR_ROWS_H
#define LKVIEW_IMAGE_EXR_ROWS_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ExrRows {
    const char *path;
    int part;
    const char *channels[3]; /* their names, or NULL */
    /* Gets each row of each channel's samples, from the left of the data window. */
    void (*take)(void *user, size_t channel, int y, const float *samples);
    void *user;
    char failure[256]; /* empty if memory ran out */
} ExrRows;

bool exr_read_rows(ExrRows *rows);

#ifdef __cplusplus
}
#endif

#endif
