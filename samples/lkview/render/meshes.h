/* What the passes that draw the scene's meshes share. */
#ifndef LKVIEW_RENDER_MESHES_H
#define LKVIEW_RENDER_MESHES_H

#include "render/pass.h"

extern const VertexInput mesh_input;

/* Those that surface.glsl follows. */
enum {
    SURFACE_FEATURES = FEATURE_ENVIRONMENT | FEATURE_SHADOWS | FEATURE_SPECULAR_AA | FEATURE_OBJECT_NORMALS |
                       FEATURE_ANGLE | FEATURE_DRAFT
};

/* Calls `draw` for each mesh, in order: either those of the detailed mesh or the others. */
void meshes_for_each(Drawing *drawing,
                     void (*draw)(Drawing *drawing, const GpuMesh *mesh, const GpuMaterial *material));

/* Binds one of the pass's pipelines for the mesh's material, and the mesh. Returns how many copies of it there are. */
uint32_t mesh_bind(Drawing *drawing, uint32_t pipeline, const GpuMesh *mesh, const GpuMaterial *material);

/* Draws the faces that the material shows, with the pass's first pipeline. */
void mesh_draw(Drawing *drawing, const GpuMesh *mesh, const GpuMaterial *material);

/* A blend of two directions would mean nothing, so only colour views blend. */
static inline bool material_blends(const GpuMaterial *material, const Frame *frame) {
    return material->blended && VIEW_IS_COLOR(frame->look.view);
}

/* For the passes of blended meshes. */
static inline bool blends_anything(const Drawing *drawing) {
    return drawing->content->materials.any_blends && VIEW_IS_COLOR(drawing->frame->look.view);
}
void blended_meshes_draw(Drawing *drawing);

#endif
