/* One of Assimp's meshes, as one of the model's. */
#include "import/assimp/convert.h"

#ifdef HAVE_ASSIMP
#include "base/memory.h"
#include "model/faces.h"

#include <assimp/scene.h>

static bool count_faces(FaceCounts *counts, SourceFile *file, const struct aiMesh *mesh) {
    for (size_t i = 0; mesh->mFaces && i < mesh->mNumFaces; i++) {
        const struct aiFace *face = &mesh->mFaces[i];
        file->point_count += face->mNumIndices == 1;
        file->line_count += face->mNumIndices == 2;
        if (face->mNumIndices < 3) continue;
        for (size_t k = 0; k < face->mNumIndices; k++)
            if (face->mIndices[k] >= mesh->mNumVertices || !mesh->mVertices)
                return source_error(file, NULL, "face %zu uses vertex %d, but there are %u", i, (int)face->mIndices[k],
                                    mesh->mNumVertices);
        face_counts_add(counts, face->mNumIndices);
    }
    return true;
}

static bool copy_faces(ModelMesh *made, const struct aiMesh *mesh, FaceCounts counts) {
    lk_vec3 *outline = memory_allocate(counts.longest, sizeof *outline);
    bool copied = outline && mesh_reserve_faces(made, counts);
    for (const struct aiFace *face = mesh->mFaces; copied && face < mesh->mFaces + mesh->mNumFaces; face++)
        copied = face->mNumIndices < 3 || mesh_add_face(made, face->mIndices, face->mNumIndices, outline);
    memory_free(outline);
    return copied;
}

static bool check_positions(const SourceFile *file, const ModelMesh *made) {
    for (size_t i = 0; i < made->index_count; i++)
        if (!lk_vec3_is_finite(made->positions[made->indices[i]]))
            return source_error(file, NULL, "triangle %zu uses vertex %u, whose position is not finite", i / 3,
                                made->indices[i]);
    return true;
}

/* ---------- Attributes: each is false if memory runs out ---------- */

static bool copy_vectors(lk_vec3 **copy, const struct aiVector3D *from, size_t count) {
    if (!from) return true;
    *copy = memory_allocate(count, sizeof **copy);
    for (size_t i = 0; *copy && i < count; i++) (*copy)[i] = lk_vec3_make(from[i].x, from[i].y, from[i].z);
    return *copy != NULL;
}

/* For COLLADA, Assimp guesses a map's set from a digit in its name, and from 5.4.3 on it leaves gaps between sets. */
unsigned assimp_uv_set(const struct aiMesh *mesh, unsigned wanted) {
    if (wanted < AI_MAX_NUMBER_OF_TEXTURECOORDS && mesh->mTextureCoords[wanted]) return wanted;
    for (unsigned set = 0; set < AI_MAX_NUMBER_OF_TEXTURECOORDS; set++)
        if (mesh->mTextureCoords[set]) return set;
    return 0;
}

/* Assimp's UVs start at the bottom left in every format. */
static bool copy_uvs(lk_vec2 **copy, const struct aiMesh *mesh, unsigned set) {
    const struct aiVector3D *from = mesh->mTextureCoords[assimp_uv_set(mesh, set)];
    if (!from) return true;
    *copy = memory_allocate(mesh->mNumVertices, sizeof **copy);
    for (size_t i = 0; *copy && i < mesh->mNumVertices; i++) (*copy)[i] = lk_vec2_make(from[i].x, 1 - from[i].y);
    return *copy != NULL;
}

/* Beside a colour map, colours are a coarse copy of it or a mask for some other shader. */
static bool copy_colors(ModelMesh *made, const Model *model, const struct aiMesh *mesh) {
    const struct aiColor4D *from = NULL;
    for (unsigned set = 0; !from && set < AI_MAX_NUMBER_OF_COLOR_SETS; set++) from = mesh->mColors[set];
    if (!from || (made->uvs && model_has_color_map(model, made->material))) return true;
    made->colors = memory_allocate(made->vertex_count, sizeof *made->colors);
    for (size_t i = 0; made->colors && i < made->vertex_count; i++)
        made->colors[i] = lk_vec4_from_vec3(lk_color_from_srgb(lk_vec3_make(from[i].r, from[i].g, from[i].b)), 1);
    return made->colors != NULL;
}

static bool copy_vertices(ModelMesh *made, const Model *model, const struct aiMesh *mesh, UvSets sets) {
    made->vertex_count = mesh->mNumVertices;
    made->crease_angle = GUESSED_CREASE_ANGLE;
    return copy_vectors(&made->positions, mesh->mVertices, made->vertex_count) &&
           copy_vectors(&made->normals, mesh->mNormals, made->vertex_count) &&
           copy_uvs(&made->uvs, mesh, sets.in_file[0]) &&
           (sets.count < 2 || copy_uvs(&made->second_uvs, mesh, sets.in_file[1])) && copy_colors(made, model, mesh);
}

bool assimp_convert_mesh(Conversion *conversion, const struct aiMesh *mesh, const PlacedNode *node, Transform *world) {
    SourceFile *file = conversion->source->file;
    FaceCounts counts = {0};
    if (!count_faces(&counts, file, mesh)) return false;
    if (counts.triangles == 0) return true;
    conversion->triangle_count += counts.triangles;
    if (!source_check_limit(file, conversion->triangle_count, file->limits.triangles, "triangles")) return false;
    const ConvertedMaterial *material = assimp_convert_material(conversion, mesh);
    if (!material) return false;
    ModelMesh *made = model_add_mesh(conversion->model, material->index);
    if (!made || !copy_vertices(made, conversion->model, mesh, material->uv_sets) || !copy_faces(made, mesh, counts) ||
        !assimp_pose_mesh(made, world, conversion, mesh, node))
        return source_out_of_memory(file);
    if (!check_positions(file, made)) return false;
    source_repair_mesh(file, made);
    return true;
}
#endif
