/* One of Assimp's meshes, as one of the model's. */
#include "import/assimp/convert.h"

#ifdef HAVE_ASSIMP
#include "base/memory.h"

#include <assimp/scene.h>

typedef struct MeshCopy {
    Conversion *work;
    const struct aiMesh *mesh;
    ModelMesh *made;
    uint32_t *corner_vertices; /* when each corner has its own UV: the mesh's vertex behind each of ours */
} MeshCopy;

static size_t source_vertex(const MeshCopy *copy, size_t vertex) {
    return copy->corner_vertices ? copy->corner_vertices[vertex] : vertex;
}

static lk_vec3 vector_from(struct aiVector3D v) { return lk_vec3_make(v.x, v.y, v.z); }

static lk_vec3 finite_or(lk_vec3 v, float replacement, Conversion *work) {
    if (lk_vec3_is_finite(v)) return v;
    work->repaired_count++;
    return lk_vec3_splat(replacement);
}

/* ---------- Faces ---------- */

typedef struct FaceCounts {
    size_t triangles, quads, corners, longest;
} FaceCounts;

static bool check_faces(FaceCounts *counts, Conversion *work, const struct aiMesh *mesh) {
    const char *path = work->source->path;
    for (size_t i = 0; i < mesh->mNumFaces; i++) {
        const struct aiFace *face = &mesh->mFaces[i];
        work->point_count += face->mNumIndices == 1;
        work->line_count += face->mNumIndices == 2;
        if (face->mNumIndices < 3) continue;
        for (size_t k = 0; k < face->mNumIndices; k++) {
            const unsigned vertex = face->mIndices[k];
            if (vertex >= mesh->mNumVertices || !mesh->mVertices)
                return report_error(work->report, "%s: face %zu uses vertex %d, but there are %u", path, i, (int)vertex,
                                    mesh->mNumVertices);
            if (!lk_vec3_is_finite(vector_from(mesh->mVertices[vertex])))
                return report_error(work->report, "%s: face %zu uses vertex %u, whose position is not finite", path, i,
                                    vertex);
        }
        counts->triangles += face->mNumIndices - 2;
        counts->quads += face->mNumIndices == 4;
        counts->corners += face->mNumIndices;
        if (face->mNumIndices > counts->longest) counts->longest = face->mNumIndices;
    }
    return counts->triangles < UINT32_MAX / 3 || report_error(work->report, "%s: a mesh has too many triangles", path);
}

/* Writes corner numbers. `outline` has room for the face's positions. */
static bool triangulate(uint32_t *triangles, lk_vec3 *outline, const struct aiMesh *mesh, const struct aiFace *face) {
    if (face->mNumIndices == 3) {
        for (uint32_t k = 0; k < 3; k++) triangles[k] = k;
        return true;
    }
    for (size_t k = 0; k < face->mNumIndices; k++) outline[k] = vector_from(mesh->mVertices[face->mIndices[k]]);
    return lk_triangulate_polygon(triangles, (lk_stream){.data = &outline->x}, face->mNumIndices) == LK_OK;
}

static bool copy_faces(const MeshCopy *copy, FaceCounts counts) {
    uint32_t *next = copy->made->indices = memory_allocate(counts.triangles, 3 * sizeof *next);
    lk_vec3 *outline = memory_allocate(counts.longest, sizeof *outline);
    uint32_t *sizes = counts.quads > 0 ? memory_allocate(copy->mesh->mNumFaces, sizeof *sizes) : NULL;
    copy->made->face_sizes = sizes;
    bool copied = next && outline && (sizes || counts.quads == 0);
    uint32_t first_corner = 0;
    for (size_t i = 0; copied && i < copy->mesh->mNumFaces; i++) {
        const struct aiFace *face = &copy->mesh->mFaces[i];
        if (face->mNumIndices < 3) continue;
        if (sizes) sizes[copy->made->face_count++] = face->mNumIndices;
        copied = triangulate(next, outline, copy->mesh, face);
        for (const uint32_t *end = next + 3 * ((size_t)face->mNumIndices - 2); copied && next < end; next++)
            *next = copy->corner_vertices ? first_corner + *next : face->mIndices[*next];
        if (copy->corner_vertices)
            memcpy(copy->corner_vertices + first_corner, face->mIndices, face->mNumIndices * sizeof(uint32_t));
        first_corner += face->mNumIndices;
    }
    memory_free(outline);
    copy->made->index_count = 3 * counts.triangles;
    return copied;
}

/* ---------- Attributes ---------- */

/* Only a vertex that no face uses can still be without a finite position. */
static bool copy_positions(const MeshCopy *copy) {
    lk_vec3 *positions = copy->made->positions = memory_allocate(copy->made->vertex_count, sizeof *positions);
    for (size_t i = 0; positions && i < copy->made->vertex_count; i++) {
        positions[i] = vector_from(copy->mesh->mVertices[source_vertex(copy, i)]);
        if (!lk_vec3_is_finite(positions[i])) positions[i] = lk_vec3_splat(0);
    }
    return positions != NULL;
}

/* STL's normals are per facet at best, and often zero or stale. glTF asks for flat normals where it has none. */
static bool copy_normals(const MeshCopy *copy) {
    ModelMesh *made = copy->made;
    const bool is_stl = copy->work->source->format == FORMAT_STL;
    made->crease_angle = lk_radians(is_stl ? 25 : 58);
    if (!copy->mesh->mNormals && source_is_gltf(copy->work->source)) {
        made->smoothing_groups = memory_allocate_zeroed(made->index_count / 3, sizeof *made->smoothing_groups);
        return made->smoothing_groups != NULL;
    }
    if (!copy->mesh->mNormals || is_stl) return true;
    made->normals = memory_allocate(made->vertex_count, sizeof *made->normals);
    for (size_t i = 0; made->normals && i < made->vertex_count; i++)
        made->normals[i] = finite_or(vector_from(copy->mesh->mNormals[source_vertex(copy, i)]), 0, copy->work);
    return made->normals != NULL;
}

static uint32_t bits_of(float x) {
    uint32_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

/* Assimp copies glTF's 8-bit and 16-bit UVs without converting them, so both numbers land in the bits of u, and v is
 * the same everywhere. Returns their width, or 0 for UVs that are floats. */
static unsigned packed_uv_bits(const struct aiVector3D *uvs, size_t count) {
    bool implausible = false;
    uint32_t all_bits = 0;
    for (size_t i = 0; i < count; i++) {
        if (uvs[i].y != 1) return 0;
        const float size = fabsf(uvs[i].x);
        implausible = implausible || (bits_of(size) != 0 && !(size > 1e-10f && size < 1e6f));
        all_bits |= bits_of(uvs[i].x);
    }
    if (!implausible) return 0;
    return all_bits > UINT16_MAX ? 16 : 8;
}

static lk_vec2 unpack_uv(float packed, unsigned width) {
    const uint32_t bits = bits_of(packed), largest = (1u << width) - 1;
    return lk_vec2_make((float)(bits & largest) / (float)largest, (float)(bits >> width) / (float)largest);
}

/* Assimp's UVs start at the bottom left in every format: it flips those of glTF, and this flips them back. */
static bool copy_uvs(const MeshCopy *copy, unsigned set) {
    const struct aiVector3D *from = copy->mesh->mTextureCoords[copy->mesh->mTextureCoords[set] ? set : 0];
    if (!from && !copy->corner_vertices) return true;
    const size_t count = copy->made->vertex_count;
    const unsigned packed = from && source_is_gltf(copy->work->source) ? packed_uv_bits(from, count) : 0;
    lk_vec2 *uvs = copy->made->uvs = memory_allocate(count, sizeof *uvs);
    for (size_t i = 0; uvs && i < count; i++) {
        const lk_vec2 uv =
            copy->corner_vertices ? copy->work->source->corner_uvs[i] : lk_vec2_make(from[i].x, from[i].y);
        if (packed) {
            uvs[i] = unpack_uv(uv.x, packed);
        } else {
            const lk_vec3 flipped = finite_or(lk_vec3_make(uv.x, 1 - uv.y, 0), 0, copy->work);
            uvs[i] = lk_vec2_make(flipped.x, flipped.y);
        }
    }
    return uvs != NULL;
}

/* Only glTF says what its tangents mean, and it means what lightkit does. Assimp turns their w into the bitangent
 * w * cross(normal, tangent), and leaves both alone when it flips V. */
static bool copy_tangents(const MeshCopy *copy) {
    const struct aiMesh *mesh = copy->mesh;
    ModelMesh *made = copy->made;
    if (!source_is_gltf(copy->work->source) || !mesh->mTangents || !mesh->mBitangents || !made->normals) return true;
    made->tangents = memory_allocate(made->vertex_count, sizeof *made->tangents);
    for (size_t i = 0; made->tangents && i < made->vertex_count; i++) {
        const lk_vec3 tangent = finite_or(vector_from(mesh->mTangents[i]), 0, copy->work);
        const float side = lk_vec3_dot(lk_vec3_cross(made->normals[i], tangent), vector_from(mesh->mBitangents[i]));
        made->tangents[i] = lk_vec4_from_vec3(tangent, side < 0 ? -1 : 1);
    }
    return made->tangents != NULL;
}

/* Assimp gives glTF's RGB colours an alpha of 0. */
static bool has_alpha(const struct aiColor4D *colors, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (colors[i].a > 0) return true;
    return false;
}

/* glTF's colours are linear and multiply the colour map. Elsewhere they are sRGB, and beside a colour map they are a
 * coarse copy of it or a mask for some other shader. */
static bool copy_colors(const MeshCopy *copy) {
    const struct aiColor4D *from = copy->mesh->mColors[0];
    const bool is_gltf = source_is_gltf(copy->work->source);
    const bool is_textured =
        copy->made->uvs && copy->work->loaded->materials[copy->made->material].maps[MAP_COLOR].texture != NO_TEXTURE;
    if (!from || (!is_gltf && is_textured)) return true;
    const bool keeps_alpha = is_gltf && has_alpha(from, copy->mesh->mNumVertices);
    lk_vec4 *colors = copy->made->colors = memory_allocate(copy->made->vertex_count, sizeof *colors);
    for (size_t i = 0; colors && i < copy->made->vertex_count; i++) {
        const struct aiColor4D read = from[source_vertex(copy, i)];
        const lk_vec3 finite = finite_or(lk_vec3_make(read.r, read.g, read.b), 1, copy->work);
        const lk_vec3 color = lk_vec3_min(lk_vec3_max(finite, lk_vec3_splat(0)), lk_vec3_splat(1));
        colors[i] =
            lk_vec4_from_vec3(is_gltf ? color : lk_color_from_srgb(color), keeps_alpha ? lk_clamp(read.a, 0, 1) : 1);
    }
    return colors != NULL;
}

bool assimp_convert_mesh(Conversion *work, const struct aiMesh *mesh) {
    FaceCounts counts = {0};
    if (!mesh->mFaces) return true;
    if (!check_faces(&counts, work, mesh)) return false;
    if (counts.triangles == 0) return true;
    const ConvertedMaterial *surface = assimp_convert_material(work, mesh);
    if (!surface) return false;

    MeshCopy copy = {work, mesh, model_add_mesh(work->loaded, surface->index), NULL};
    const bool per_corner = work->source->corner_uv_count == counts.corners;
    if (copy.made) copy.made->vertex_count = per_corner ? counts.corners : mesh->mNumVertices;
    if (per_corner) copy.corner_vertices = memory_allocate(counts.corners, sizeof *copy.corner_vertices);
    const bool copied = copy.made && (!per_corner || copy.corner_vertices) && copy_faces(&copy, counts) &&
                        copy_positions(&copy) && copy_normals(&copy) && copy_uvs(&copy, surface->uv_set) &&
                        copy_tangents(&copy) && copy_colors(&copy);
    memory_free(copy.corner_vertices);
    return copied || report_out_of_memory(work->report, work->source->path);
}
#endif
