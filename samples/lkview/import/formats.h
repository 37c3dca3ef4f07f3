/* From a file to a model. */
#ifndef LKVIEW_IMPORT_FORMATS_H
#define LKVIEW_IMPORT_FORMATS_H

#include "import/text/source.h"

/* Picks the reader by the file's extension. On failure *model is untouched. Textures are found but not decoded. */
bool model_read(Model *model, const char *path, Report *report);

/* The readers behind it. Each fills an empty model, which the caller frees whether or not it succeeds. */
bool obj_read(Model *model, const char *path, Report *report);
bool assimp_read(Model *model, const char *path, Report *report);
bool gltf_read(Model *model, SourceFile *source);
bool ply_read(Model *model, SourceFile *source);
bool stl_read(Model *model, SourceFile *source);

/* Their SourceChecks. */
bool gltf_check_start(SourceFile *start, uint64_t file_size);
bool ply_check_start(SourceFile *start, uint64_t file_size);
bool stl_check_start(SourceFile *start, uint64_t file_size);

#endif
