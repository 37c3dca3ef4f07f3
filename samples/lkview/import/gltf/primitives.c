/* One of glTF's primitives, as one of the model's meshes. */
#include "import/gltf/gltf.h"

#include "base/memory.h"
#include "import/gltf/draco.h"

#include <stdio.h>

typedef enum Mode {
    MODE_POINTS,
    MODE_LINES,
    MODE_LINE_LOOP,
    MODE_LINE_STRIP,
    MODE_TRIANGLES,
    MODE_STRIP,
    MODE_FAN
} Mode;

/* ---------- Triangles ---------- */

static bool read_mode(Mode *mode, Json primitive) {
    size_t number = MODE_TRIANGLES;
    if (!gltf_size(&number, primitive, "mode")) return false;
    if (number > MODE_FAN) return json_error(primitive, "its \"mode\" is not one from 0 to 6");
    *mode = (Mode)number;
    return true;
}

static size_t count_triangles(Mode mode, size_t corners) {
    if (mode < MODE_TRIANGLES || corners < 3) return 0;
    return mode == MODE_TRIANGLES ? corners / 3 : corners - 2;
}

static void count_omissions(Gltf *gltf, Mode mode, size_t corners) {
    if (mode == MODE_POINTS) gltf->source->point_count += corners;
    if (mode == MODE_LINES) gltf->source->line_count += corners / 2;
    if (mode == MODE_LINE_LOOP) gltf->source->line_count += corners;
    if (mode == MODE_LINE_STRIP) gltf->source->line_count += corners - (corners > 0);
    if (mode == MODE_TRIANGLES || (mode > MODE_TRIANGLES && corners < 3)) gltf->leftover_count += corners % 3;
}

bool gltf_foresee_triangles(size_t *triangles, Gltf *gltf, Json primitive) {
    Json reference = json_member(primitive, "indices");
    if (!json_exists(reference)) reference = json_member(json_member(primitive, "attributes"), "POSITION");
    Accessor corners;
    Mode mode = MODE_TRIANGLES;
    if (!read_mode(&mode, primitive) || !gltf_accessor(&corners, gltf, reference, 1)) return false;
    *triangles = count_triangles(mode, corners.count);
    return true;
}

/* Where in a strip or a fan a corner of its triangles is. It is never later than the corner itself. */
static size_t place_of(Mode mode, size_t corner) {
    const size_t triangle = corner / 3, k = corner % 3;
    if (mode == MODE_FAN) return k == 0 ? 0 : triangle + k;
    return triangle + (triangle % 2 == 1 && k < 2 ? 1 - k : k);
}

static bool read_indices(const GltfPrimitive *primitive, const Accessor *indices, Mode mode) {
    ModelMesh *mesh = primitive->mesh;
    mesh->indices = memory_allocate(mesh->index_count, sizeof *mesh->indices);
    if (!mesh->indices) return source_out_of_memory(primitive->gltf->source);
    const size_t listed = mode == MODE_TRIANGLES ? mesh->index_count : mesh->index_count / 3 + 2;
    if (json_exists(indices->json)) accessor_read_wholes(mesh->indices, 1, 1, indices, (Selection){.count = listed});
    for (size_t i = 0; !json_exists(indices->json) && i < listed; i++) mesh->indices[i] = (uint32_t)i;
    for (size_t corner = mesh->index_count; mode != MODE_TRIANGLES && corner-- > 0;)
        mesh->indices[corner] = mesh->indices[place_of(mode, corner)];
    for (size_t corner = 0; corner < mesh->index_count; corner++)
        if (mesh->indices[corner] >= primitive->vertex_count)
            return json_error(primitive->json, "face %zu uses vertex %u, but there are %zu", corner / 3,
                              mesh->indices[corner], primitive->vertex_count);
    return true;
}

/* Many primitives may share one large array of vertices, and each must cost only what it uses. Returns the vertices of
 * the file that the mesh keeps, or NULL if memory runs out. */
static uint32_t *keep_used_vertices(GltfPrimitive *primitive) {
    Gltf *gltf = primitive->gltf;
    ModelMesh *mesh = primitive->mesh;
    if (gltf->renumbered_count < primitive->vertex_count) {
        memory_free(gltf->renumbered);
        gltf->renumbered = memory_allocate_zeroed(primitive->vertex_count, sizeof *gltf->renumbered);
        gltf->renumbered_count = primitive->vertex_count;
    }
    uint32_t *used = gltf->renumbered ? memory_allocate(mesh->index_count, sizeof *used) : NULL, count = 0;
    for (size_t i = 0; used && i < mesh->index_count; i++) {
        uint32_t *number = &gltf->renumbered[mesh->indices[i]];
        if (*number == 0) {
            used[count] = mesh->indices[i];
            *number = ++count;
        }
        mesh->indices[i] = *number - 1;
    }
    primitive->vertices = (Selection){used, gltf->renumbered, count};
    return used;
}

/* ---------- Attributes ---------- */

/* glTF asks for flat normals where there are none, and then for its tangents to be ignored. */
static bool read_frames(const GltfPrimitive *primitive) {
    ModelMesh *mesh = primitive->mesh;
    Accessor normals, tangents;
    if (!gltf_attribute(&normals, primitive, "NORMAL", 3)) return false;
    if (json_exists(normals.json))
        return gltf_read_attribute(&mesh->normals, primitive, &normals, 3) &&
               gltf_attribute(&tangents, primitive, "TANGENT", 3) &&
               gltf_read_attribute(&mesh->tangents, primitive, &tangents, 4);
    mesh->smoothing_groups = memory_allocate_zeroed(mesh->index_count / 3, sizeof *mesh->smoothing_groups);
    return mesh->smoothing_groups || source_out_of_memory(primitive->gltf->source);
}

/* A set that is missing gives way to the first. Without quantization, whole numbers can only be meant as fractions. */
static bool read_uvs(lk_vec2 **uvs, const GltfPrimitive *primitive, uint32_t set) {
    char name[32];
    (void)snprintf(name, sizeof name, "TEXCOORD_%u", set);
    Accessor accessor;
    if (!gltf_attribute(&accessor, primitive, name, 2)) return false;
    if (!json_exists(accessor.json) && set > 0) {
        (void)snprintf(name, sizeof name, "TEXCOORD_0");
        if (!gltf_attribute(&accessor, primitive, name, 2)) return false;
    }
    if (!json_exists(accessor.json)) return true;
    const bool are_fractions = !primitive->gltf->is_quantized;
    accessor.normalized |= are_fractions;
    return gltf_read_attribute(uvs, primitive, &accessor, 2) && gltf_morph(uvs, 2, primitive, name, are_fractions);
}

static bool read_surface(const GltfPrimitive *primitive, UvSets sets) {
    ModelMesh *mesh = primitive->mesh;
    Accessor colors;
    if (!read_uvs(&mesh->uvs, primitive, sets.in_file[0]) ||
        (sets.count > 1 && !read_uvs(mesh->uvs ? &mesh->second_uvs : &mesh->uvs, primitive, sets.in_file[1])) ||
        !gltf_attribute(&colors, primitive, "COLOR_0", 3))
        return false;
    colors.normalized = true;
    return !json_exists(colors.json) || (gltf_read_attribute(&mesh->colors, primitive, &colors, 4) &&
                                         gltf_morph(&mesh->colors, 4, primitive, "COLOR_0", true));
}

static bool check_positions(const GltfPrimitive *primitive) {
    const ModelMesh *mesh = primitive->mesh;
    for (size_t corner = 0; corner < mesh->index_count; corner++) {
        const uint32_t vertex = mesh->indices[corner];
        if (!lk_vec3_is_finite(mesh->positions[vertex]))
            return json_error(primitive->json, "face %zu uses vertex %u, whose position is not finite", corner / 3,
                              primitive->vertices.numbers ? primitive->vertices.numbers[vertex] : vertex);
    }
    return true;
}

static bool read_vertices(GltfPrimitive *primitive, const Accessor *positions, UvSets sets) {
    ModelMesh *mesh = primitive->mesh;
    primitive->vertices = (Selection){.count = primitive->vertex_count};
    const bool has_unused = primitive->vertex_count > mesh->index_count;
    uint32_t *used = has_unused ? keep_used_vertices(primitive) : NULL;
    if (has_unused && !used) return source_out_of_memory(primitive->gltf->source);
    mesh->vertex_count = primitive->vertices.count;
    const bool done = gltf_read_attribute(&mesh->positions, primitive, positions, 3) && read_frames(primitive) &&
                      read_surface(primitive, sets) && gltf_pose(primitive) && check_positions(primitive);
    for (size_t i = 0; used && i < mesh->vertex_count; i++) primitive->gltf->renumbered[used[i]] = 0;
    memory_free(used);
    if (done) source_repair_mesh(primitive->gltf->source, mesh);
    return done;
}

static bool add_mesh(GltfPrimitive *primitive) {
    Gltf *gltf = primitive->gltf;
    Accessor positions, indices;
    Mode mode = MODE_TRIANGLES;
    if (!read_mode(&mode, primitive->json) || !gltf_attribute(&positions, primitive, "POSITION", 3)) return false;
    if (!positions.data && positions.sparse.count == 0) {
        gltf->empty_count++;
        return true;
    }
    if (!gltf_indices(&indices, primitive)) return false;
    /* Draco gives a list of triangles, whatever the mode was. */
    if (primitive->draco) mode = MODE_TRIANGLES;
    primitive->vertex_count = positions.count;
    const size_t corners = json_exists(indices.json) ? indices.count : positions.count;
    const size_t triangles = count_triangles(mode, corners);
    count_omissions(gltf, mode, corners);
    if (triangles == 0) return true;
    if (!gltf_count_zeros(gltf, &positions) || !gltf_count_zeros(gltf, &indices)) return false;
    /* Only now is it known how many Draco's data holds. */
    gltf->triangle_count += triangles;
    if (!source_check_limit(gltf->source, gltf->triangle_count, gltf->source->limits.triangles, "triangles"))
        return false;

    const GltfItem *material = gltf_material(gltf, json_member(primitive->json, "material"));
    if (!material) return false;
    primitive->mesh = model_add_mesh(gltf->model, material->material.index);
    if (!primitive->mesh) return source_out_of_memory(gltf->source);
    primitive->part->mesh = (uint32_t)gltf->model->mesh_count - 1;
    primitive->mesh->index_count = 3 * triangles;
    return read_indices(primitive, &indices, mode) && read_vertices(primitive, &positions, material->material.uv_sets);
}

bool gltf_read_part(Gltf *gltf, GltfPart *part) {
    GltfPrimitive primitive = {.gltf = gltf, .json = part->json, .part = part};
    const bool added = gltf_open_draco(&primitive) && add_mesh(&primitive);
    draco_free(primitive.draco);
    return added;
}
