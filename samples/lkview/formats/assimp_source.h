/* A model file on its way to Assimp. Assimp takes many files that are cut short for whole ones, names no cause for
 * others, and misreads some harmless differences in spelling. So each file is checked and tidied in memory first. */
#ifndef LKVIEW_ASSIMP_SOURCE_H
#define LKVIEW_ASSIMP_SOURCE_H

#include "model/model.h"

typedef enum source_format {
    FORMAT_GLTF,
    FORMAT_GLB,
    FORMAT_FBX,
    FORMAT_PLY,
    FORMAT_STL,
    FORMAT_COLLADA
} source_format;

typedef struct source_file {
    const char *path;
    source_format format;
    char *bytes; /* with a zero byte after them */
    size_t size;
    lk_vec2 *corner_uvs; /* PLY: the faces' own UVs, which Assimp would mix up where faces share a vertex */
    size_t corner_uv_count;
    char *texture_name; /* PLY: from its TextureFile comment, or NULL */
} source_file;

/* The caller frees the source whether or not this succeeds. */
bool source_load(source_file *source, const char *path, report *to);
void source_free(source_file *unused);

/* The extension by which Assimp knows the source's format. */
const char *source_extension(const source_file *source);

static inline bool source_is_gltf(const source_file *source) {
    return source->format == FORMAT_GLTF || source->format == FORMAT_GLB;
}

/* For the checks of each format. */
bool source_check_gltf(source_file *source, report *to);
bool source_check_ply(source_file *source, report *to);
bool source_check_stl(source_file *source, report *to);
size_t source_line_at(const source_file *source, const char *at);
uint32_t source_read_uint32(const source_file *source, size_t offset); /* little-endian */

#endif
