/* A model file on its way to Assimp. Assimp takes many files that are cut short for whole ones, names no cause for
 * others, and misreads some harmless differences in spelling. So each file is checked and tidied in memory first. */
#ifndef LKVIEW_ASSIMP_SOURCE_H
#define LKVIEW_ASSIMP_SOURCE_H

#include "model/model.h"

/* Assimp counts bytes in 32 bits. */
#define SOURCE_MAX_SIZE UINT32_MAX

typedef enum SourceFormat { FORMAT_GLTF, FORMAT_GLB, FORMAT_FBX, FORMAT_PLY, FORMAT_STL, FORMAT_COLLADA } SourceFormat;

typedef struct SourceFile {
    const char *path;
    SourceFormat format;
    char *bytes; /* with a zero byte after them */
    size_t size;
    lk_vec2 *corner_uvs; /* PLY: the faces' own UVs, which Assimp would mix up where faces share a vertex */
    size_t corner_uv_count;
    char *texture_name; /* PLY: from its TextureFile comment, or NULL */
} SourceFile;

/* The caller frees the source whether or not this succeeds. */
bool source_load(SourceFile *source, const char *path, Report *report);
void source_free(SourceFile *source);

/* The extension by which Assimp knows the source's format. */
const char *source_extension(const SourceFile *source);

static inline bool source_is_gltf(const SourceFile *source) {
    return source->format == FORMAT_GLTF || source->format == FORMAT_GLB;
}

/* For the checks of each format. */
bool source_check_gltf(SourceFile *source, Report *report);
bool source_check_ply(SourceFile *source, Report *report);
bool source_check_stl(SourceFile *source, Report *report);
bool source_check_collada(const SourceFile *source, Report *report);
size_t source_line_at(const SourceFile *source, const char *at);
uint32_t source_read_uint32(const SourceFile *source, size_t offset); /* little-endian */

#endif
