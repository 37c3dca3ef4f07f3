/* A model on its way through a pipe. Both ends call the same functions, so they cannot disagree about the layout. */
#ifndef LKVIEW_ASSIMP_TRANSFER_H
#define LKVIEW_ASSIMP_TRANSFER_H

#include "model/model.h"

#include <stdio.h>

typedef struct PipeEnd {
    FILE *stream;
    bool receiving, failed, out_of_memory;
} PipeEnd;

/* Each sends or receives, and does nothing after a failure. A model that was half received can be freed. */
void transfer_bytes(PipeEnd *end, void *bytes, size_t size);
void transfer_model(PipeEnd *end, Model *model);

#endif
