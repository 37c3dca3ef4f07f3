/* A mesh's blend shapes at the weights in its file, and then its skin. */
#include "import/assimp/convert.h"

#ifdef HAVE_ASSIMP
#include "base/memory.h"
#include "model/pose.h"

#include <assimp/scene.h>
#include <assimp/version.h>

/* ---------- FBX's blend shapes ---------- */

/* Assimp's own weights are 1 nearly everywhere. */
static float weight_of(const AssimpSource *source, const struct aiMesh *mesh, const PlacedNode *node, unsigned shape) {
    if (!source->fbx.has_morphs || !node->object) return 0;
    const char *name = mesh->mAnimMeshes[shape]->mName.data;
    size_t repeat = 0;
    for (unsigned i = 0; i < shape; i++) repeat += strcmp(mesh->mAnimMeshes[i]->mName.data, name) == 0;
    return fbx_shape_weight(&source->fbx, node->object, name, repeat);
}

/* A shape holds whole vertices. */
static void add_shape(lk_vec3 *offsets, const struct aiVector3D *shape, const lk_vec3 *rest, size_t count,
                      float weight) {
    for (size_t i = 0; shape && i < count; i++) {
        const lk_vec3 offset = lk_vec3_sub(lk_vec3_make(shape[i].x, shape[i].y, shape[i].z), rest[i]);
        offsets[i] = lk_vec3_add(offsets[i], lk_vec3_scale(offset, weight));
    }
}

static bool apply_shapes(ModelMesh *made, Conversion *conversion, const struct aiMesh *mesh, const PlacedNode *node) {
    const size_t count = made->vertex_count;
    lk_vec3 *offsets = NULL; /* of positions, and then of normals */
    for (unsigned i = 0; i < mesh->mNumAnimMeshes; i++) {
        const struct aiAnimMesh *shape = mesh->mAnimMeshes[i];
        const float weight = weight_of(conversion->source, mesh, node, i);
        conversion->unposed_count += weight != 0 && shape->mNumVertices != count;
        if (weight == 0 || shape->mNumVertices != count) continue;
        if (!offsets) offsets = memory_allocate_zeroed(2 * count, sizeof *offsets);
        if (!offsets) return false;
        add_shape(offsets, shape->mVertices, made->positions, count, weight);
        if (made->normals) add_shape(offsets + count, shape->mNormals, made->normals, count, weight);
    }
    if (offsets) mesh_morph(made, &offsets->x, made->normals ? &offsets[count].x : NULL, NULL);
    memory_free(offsets);
    return true;
}

/* ---------- Skins ---------- */

/* Assimp lists the vertices of each bone. With no arrays in the skin, this only counts each vertex's bones. */
static void sort_by_vertex(Skin *skin, uint16_t *counts, const struct aiMesh *mesh) {
    memset(counts, 0, mesh->mNumVertices * sizeof *counts);
    for (unsigned bone = 0; bone < mesh->mNumBones; bone++) {
        for (unsigned i = 0; i < mesh->mBones[bone]->mNumWeights; i++) {
            const struct aiVertexWeight entry = mesh->mBones[bone]->mWeights[i];
            if (entry.mVertexId >= mesh->mNumVertices || counts[entry.mVertexId] == MAX_INFLUENCES) continue;
            const size_t place = counts[entry.mVertexId]++;
            if (place == skin->influences) skin->influences++;
            if (!skin->joints) continue;
            skin->joints[entry.mVertexId * skin->influences + place] = bone;
            skin->weights[entry.mVertexId * skin->influences + place] = entry.mWeight;
        }
    }
}

/* The vertices of a bone that is not in the scene stay with the mesh's node. Before 5.4, Assimp leaves the geometric
 * transform out of a bone's offset. */
static void find_bones(Transform *bones, Conversion *conversion, const struct aiMesh *mesh, const PlacedNode *node) {
    const bool is_left_out = aiGetVersionMajor() == 5 && aiGetVersionMinor() < 4;
    const Transform geometric = is_left_out ? assimp_geometric_transform(node->node) : transform_identity;
    for (unsigned i = 0; i < mesh->mNumBones; i++) {
        const TextEntry *joint = text_table_find(&conversion->node_names, mesh->mBones[i]->mName.data);
        const Transform given = assimp_transform(&mesh->mBones[i]->mOffsetMatrix),
                        offset = transform_compose(&given, &geometric);
        if (joint) bones[i] = transform_compose(&conversion->nodes[joint->value].world, &offset);
        if (joint && transform_fits_floats(&bones[i])) continue;
        bones[i] = node->world;
        conversion->unposed_count++;
    }
}

static bool apply_skin(ModelMesh *made, Transform *world, Conversion *conversion, const struct aiMesh *mesh,
                       const PlacedNode *node) {
    Transform *bones = memory_allocate(mesh->mNumBones, sizeof *bones);
    uint16_t *counts = memory_allocate(made->vertex_count, sizeof *counts);
    Skin skin = {.bones = bones, .bone_count = mesh->mNumBones, .influences = 1};
    bool has_memory = bones && counts;
    if (has_memory) {
        find_bones(bones, conversion, mesh, node);
        sort_by_vertex(&skin, counts, mesh);
        skin.joints = memory_allocate_zeroed(made->vertex_count, skin.influences * sizeof *skin.joints);
        skin.weights = memory_allocate_zeroed(made->vertex_count, skin.influences * sizeof *skin.weights);
        has_memory = skin.joints && skin.weights;
    }
    if (has_memory) sort_by_vertex(&skin, counts, mesh);
    has_memory = has_memory && mesh_skin(made, world, &skin);
    memory_free(bones);
    memory_free(counts);
    memory_free(skin.joints);
    memory_free(skin.weights);
    return has_memory;
}

bool assimp_pose_mesh(ModelMesh *made, Transform *world, Conversion *conversion, const struct aiMesh *mesh,
                      const PlacedNode *node) {
    return apply_shapes(made, conversion, mesh, node) &&
           (mesh->mNumBones == 0 || apply_skin(made, world, conversion, mesh, node));
}
#endif
