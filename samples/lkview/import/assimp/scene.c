/* The meshes of Assimp's nodes, as placements. */
#include "import/assimp/convert.h"

#ifdef HAVE_ASSIMP
#include "base/memory.h"

#include <assimp/scene.h>

/* What became of one of Assimp's meshes, when it was first met. */
typedef struct ConvertedMesh {
    const PlacedNode *node; /* NULL until then */
    Transform world;
    uint32_t index; /* in the model */
    Name name;
    bool is_empty;
} ConvertedMesh;

typedef struct Placing {
    Conversion *conversion;
    Placer placer;
    ConvertedMesh *meshes;
} Placing;

/* FBX poses a skin once, and each further node carries that pose as it would a rigid mesh. */
static Transform place_of_copy(const ConvertedMesh *first, const Transform *world) {
    const DVec3 origin = {first->node->world.rows[0][3], first->node->world.rows[1][3], first->node->world.rows[2][3]};
    lk_mat4 inverse;
    if (!lk_mat4_inverse(&inverse, transform_narrow(&first->node->world, origin))) return first->world;
    Transform posed = first->world;
    posed.rows[0][3] -= origin.x;
    posed.rows[1][3] -= origin.y;
    posed.rows[2][3] -= origin.z;
    const Transform undo = transform_widen(inverse), local = transform_compose(&undo, &posed);
    return transform_compose(world, &local);
}

static bool place_mesh(Placing *placing, const PlacedNode *placed, unsigned mesh_index) {
    Conversion *conversion = placing->conversion;
    const SourceFile *file = conversion->source->file;
    const struct aiMesh *mesh = conversion->scene->mMeshes[mesh_index];
    ConvertedMesh *converted = &placing->meshes[mesh_index];
    Transform world = placed->world;
    if (converted->node && mesh->mNumBones > 0) {
        world = conversion->source->format == FORMAT_FBX ? place_of_copy(converted, &world) : converted->world;
    } else if (!converted->node && transform_fits_floats(&world)) {
        const size_t next = conversion->model->mesh_count;
        if (!assimp_convert_mesh(conversion, mesh, placed, &world)) return false;
        *converted = (ConvertedMesh){placed, world, (uint32_t)next, NO_NAME, conversion->model->mesh_count == next};
        if (!assimp_name_mesh(&converted->name, conversion, mesh, placed)) return source_out_of_memory(file);
    }
    if (!transform_fits_floats(&world))
        return source_error(file, NULL, "the transform of node '%s' is not finite", placed->node->mName.data);
    if (converted->is_empty) return true;
    ModelMesh *made = &conversion->model->meshes[converted->index];
    return (placer_add(&placing->placer, converted->index, &world) &&
            mesh_name_placements(made, 1, (PartNames){placed->name, converted->name})) ||
           source_out_of_memory(file);
}

/* A file in which everything is hidden is still meant to be looked at. */
static bool place_meshes(Placing *placing) {
    const Conversion *conversion = placing->conversion;
    const AssimpSource *source = conversion->source;
    size_t shown = 0, hidden = 0, coarse = 0;
    for (const PlacedNode *at = conversion->nodes; at < conversion->nodes + conversion->node_count; at++)
        *(at->is_coarse ? &coarse : at->is_hidden ? &hidden : &shown) += at->node->mNumMeshes;
    if (!source_check_limit(source->file, shown > 0 ? shown : hidden, source->file->limits.placements, "placed meshes"))
        return false;
    for (const PlacedNode *at = conversion->nodes; at < conversion->nodes + conversion->node_count; at++)
        for (unsigned i = 0; i < at->node->mNumMeshes && !at->is_coarse && (!at->is_hidden || shown == 0); i++)
            if (!place_mesh(placing, at, at->node->mMeshes[i])) return false;
    source_warn_of(source->file, hidden,
                   shown > 0 ? "meshes of hidden nodes are not drawn"
                             : "hidden meshes are drawn, since there are no others");
    source_warn_of(source->file, coarse, "meshes of coarser levels of detail are not drawn");
    source_warn_of(source->file, conversion->unposed_count,
                   "bones and blend shapes that do not fit their mesh are not applied");
    source_warn_of(source->file, source->fbx.dual_quaternion_count,
                   "skins for dual quaternions are posed by blending matrices");
    if (source->fbx.is_animated || source->collada.is_animated || conversion->scene->mNumAnimations > 0)
        report_warning(source->file->report, "%s: animations are not played", source->file->path);
    return true;
}

bool assimp_convert_scene(Model *model, const struct aiScene *scene, const AssimpSource *source) {
    Conversion conversion = {.model = model, .scene = scene, .source = source};
    conversion.materials = memory_allocate_zeroed(scene->mNumMaterials, sizeof *conversion.materials);
    Placing placing = {&conversion, {.model = model}, memory_allocate_zeroed(scene->mNumMeshes, sizeof(ConvertedMesh))};
    const bool listed =
        conversion.materials && placing.meshes && assimp_list_nodes(&conversion) && assimp_name_nodes(&conversion);
    const bool converted =
        listed ? conversion.node_count == 0 || place_meshes(&placing) : source_out_of_memory(source->file);
    placer_finish(&placing.placer);
    model->is_z_up = source->fbx.is_z_up || source->collada.is_z_up;
    memory_free(placing.meshes);
    memory_free(conversion.nodes);
    text_table_free(&conversion.node_names);
    dae_free_names(&conversion.collada_names);
    memory_free(conversion.materials);
    text_table_free(&conversion.textures);
    path_finder_free(&conversion.finder);
    return converted;
}
#endif
