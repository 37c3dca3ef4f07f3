/* Assimp opens files through this: the model from memory, under a plain name, and only regular files beside it. */
#ifndef LKVIEW_ASSIMP_FILES_H
#define LKVIEW_ASSIMP_FILES_H

#include "import/text/finder.h"
#include "import/text/source.h"

typedef struct AssimpFiles {
    const SourceFile *source;
    char source_name[16];
    PathFinder finder;
    TextTable opened; /* the paths of the other files */
    Report failure;   /* why the last of them could not be opened */
    bool out_of_memory;
} AssimpFiles;

/* It exists only with HAVE_ASSIMP. */
struct aiFileIO assimp_file_callbacks(AssimpFiles *files);

#endif
