/* Reading a file with Assimp, in this process. It exists only with HAVE_ASSIMP. */
#ifndef LKVIEW_ASSIMP_IMPORT_H
#define LKVIEW_ASSIMP_IMPORT_H

#include "model/model.h"

/* Assimp counts bytes in 32 bits. */
#define ASSIMP_MAX_FILE_SIZE UINT32_MAX

/* Assimp aborts or spins on some damaged files, so assimp_read calls this through isolated_read. */
bool assimp_import(Model *model, const char *path, Report *report);

#endif
