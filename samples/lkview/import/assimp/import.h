/* Reading FBX, COLLADA and glTF 1 with Assimp, in this process. */
#ifndef LKVIEW_ASSIMP_IMPORT_H
#define LKVIEW_ASSIMP_IMPORT_H

#include "model/model.h"

/* Assimp counts bytes in 32 bits. */
#define ASSIMP_MAX_SIZE UINT32_MAX

/* If not, assimp_import says what to install. */
extern const bool assimp_is_built_in;

/* Assimp aborts or spins on some damaged files, so main gives this to isolated_serve. */
bool assimp_import(Model *model, const char *path, Report *report);

#endif
