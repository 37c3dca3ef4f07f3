/* Meshes in Draco compression, where that library was found. It has no C interface, so this is one. */
#ifndef LKVIEW_GLTF_DRACO_H
#define LKVIEW_GLTF_DRACO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct DracoMesh DracoMesh;

/* Tightly packed. It lasts as long as its mesh. */
typedef struct DracoArray {
    const uint8_t *data;
    size_t count, width;
    int type; /* a NumberType */
} DracoArray;

typedef enum DracoResult { DRACO_OK, DRACO_DAMAGED, DRACO_NO_MEMORY, DRACO_NOT_BUILT_IN } DracoResult;

#ifdef HAVE_DRACO
DracoResult draco_decode(DracoMesh **mesh, const uint8_t *bytes, size_t size);
void draco_free(DracoMesh *mesh);
DracoArray draco_indices(const DracoMesh *mesh);

/* By its unique id. Its width is 0 if there is none. */
DracoArray draco_attribute(const DracoMesh *mesh, size_t id);
#else
#define draco_decode(mesh, bytes, size) DRACO_NOT_BUILT_IN
#define draco_free(mesh) (void)(mesh)
#define draco_indices(mesh) ((DracoArray){0})
#define draco_attribute(mesh, id) ((DracoArray){0})
#endif

#ifdef __cplusplus
}
#endif

#endif
