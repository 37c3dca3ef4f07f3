/* From a PLY file's arrays to one mesh for each of its textures, and one for the faces that have none. */
#include "import/ply/ply.h"

#include "base/memory.h"
#include "import/text/encoding.h"
#include "import/text/finder.h"
#include "import/text/number.h"
#include "import/text/words.h"
#include "model/faces.h"
#include "model/placing.h"

/* What becomes one mesh. The last has no UVs. */
typedef struct Bucket {
    FaceCounts counts;
    size_t mesh;
} Bucket;

typedef struct Builder {
    Model *model;
    PlyFile *file;
    Bucket *buckets;
    size_t bare_bucket, longest_face;
    bool per_corner; /* each corner is a vertex of its own, because faces do not agree on their attributes */
    PathFinder finder;
} Builder;

/* ---------- Colours ---------- */

/* Whatever their type, they run to 1, to 255 or to 65535. */
static void make_linear(PlyColors *colors) {
    float largest = 0;
    for (size_t i = 0; i < colors->values.count; i++) {
        const lk_vec3 color = colors->values.at[i];
        if (lk_vec3_is_finite(color)) largest = lk_max(largest, lk_max(color.x, lk_max(color.y, color.z)));
    }
    const float white = largest >= 256 ? 65535.0f : colors->are_floats && largest < 2 ? 1.0f : 255.0f;
    for (size_t i = 0; i < colors->values.count; i++)
        colors->values.at[i] = lk_color_from_srgb(lk_vec3_div(colors->values.at[i], lk_vec3_splat(white)));
}

static bool varies(const PlyColors *colors) {
    for (size_t i = 1; i < colors->values.count; i++)
        if (memcmp(&colors->values.at[i], colors->values.at, sizeof(lk_vec3)) != 0) return true;
    return false;
}

/* MeshLab fills the kind of colour that was not painted with one value. */
static void choose_colors(PlyFile *file) {
    PlyColors *vertices = &file->vertex_colors, *faces = &file->face_colors;
    if (vertices->values.count > 0 && varies(vertices) && varies(faces))
        report_warning(file->source->report, "%s: its face colours are not drawn, because it has vertex colours too",
                       file->source->path);
    if (vertices->values.count > 0) (varies(faces) && !varies(vertices) ? vertices : faces)->values.count = 0;
    make_linear(vertices);
    make_linear(faces);
}

/* ---------- Meshes ---------- */

static size_t bucket_of(const Builder *builder, PlyFace face) {
    const bool has_uvs = builder->file->uvs.count + builder->file->corner_uvs.count > 0;
    if (!has_uvs || face.texture == NO_TEXTURE) return builder->bare_bucket;
    if (builder->file->texture_names.count == 0) return 0;
    return (size_t)face.texture < builder->bare_bucket ? (size_t)face.texture : builder->bare_bucket;
}

static bool sort_faces(Builder *builder) {
    const PlyFile *file = builder->file;
    DBounds used = dbounds_empty();
    size_t lost = 0;
    const uint32_t *corner = file->corners.at;
    for (size_t i = 0; i < file->faces.count; i++) {
        const PlyFace face = file->faces.at[i];
        for (const uint32_t *end = corner + face.size; corner < end; corner++) {
            const DVec3 position = file->positions.at[*corner];
            if (!number_all_fit_float((const double[]){position.x, position.y, position.z}))
                return source_error(file->source, NULL, "face %zu uses vertex %u, whose position is not finite", i,
                                    *corner);
            dbounds_add(&used, position);
        }
        face_counts_add(&builder->buckets[bucket_of(builder, face)].counts, face.size);
        if (face.size > builder->longest_face) builder->longest_face = face.size;
        builder->per_corner |= bucket_of(builder, face) != bucket_of(builder, file->faces.at[0]);
        lost += file->texture_names.count > 0 && face.texture >= (int64_t)file->texture_names.count;
    }
    if (file->has_doubles) builder->model->origin = dbounds_origin(used);
    if (lost > 0)
        report_warning(file->source->report, "%s: %zu faces use a texture that the header does not name, and get none",
                       file->source->path, lost);
    return true;
}

static bool add_texture(Builder *builder, Material *material, const char *line) {
    size_t length = strcspn(line, "\r\n");
    while (text_is_blank(line[length - 1])) length--;
    char *written = memory_copy_text(line, length), *name = written ? text_to_utf8(written) : NULL;
    char *path = name ? path_finder_find_uri(&builder->finder, builder->file->source->path, written) : NULL;
    material->maps[MAP_COLOR].texture = (int32_t)builder->model->texture_count;
    const bool added = path && model_add_texture(builder->model, name, path);
    memory_free(written);
    memory_free(name);
    memory_free(path);
    return added;
}

/* Beside a colour map, colours are a coarse copy of it. */
static bool add_mesh(Builder *builder, size_t bucket_number) {
    const PlyFile *file = builder->file;
    Model *model = builder->model;
    Bucket *bucket = &builder->buckets[bucket_number];
    const uint32_t index = (uint32_t)(bucket->mesh = model->mesh_count);
    const bool has_uvs = bucket_number != builder->bare_bucket;
    /* A file without UVs still names its texture, so that the user learns why none shows. */
    const size_t texture = has_uvs || file->uvs.count + file->corner_uvs.count > 0 ? bucket_number : 0;
    const bool has_texture = texture < file->texture_names.count;
    Material *material = model_add_material(model, "");
    if (!material || (has_texture && !add_texture(builder, material, file->texture_names.at[texture]))) return false;
    const bool has_colors = file->vertex_colors.values.count + file->face_colors.values.count > 0 &&
                            !(has_uvs && model_has_color_map(model, index));
    material->is_default = material->double_sided = true;
    if (has_colors || has_texture) material->surface.albedo = lk_vec3_splat(1);

    ModelMesh *mesh = model_add_placement(model, index) ? model_add_mesh(model, index) : NULL;
    if (!mesh) return false;
    const size_t count = builder->per_corner ? bucket->counts.corners : file->positions.count;
    mesh->crease_angle = GUESSED_CREASE_ANGLE;
    return mesh_reserve_faces(mesh, bucket->counts) && (mesh->positions = memory_allocate(count, sizeof(lk_vec3))) &&
           (file->normals.count == 0 || (mesh->normals = memory_allocate(count, sizeof(lk_vec3)))) &&
           (!has_uvs || (mesh->uvs = memory_allocate(count, sizeof(lk_vec2)))) &&
           (!has_colors || (mesh->colors = memory_allocate(count, sizeof(lk_vec4))));
}

/* The face and the corner matter only if the file has attributes for them. */
static uint32_t add_vertex(const Builder *builder, ModelMesh *mesh, size_t vertex, size_t face, size_t corner) {
    const PlyFile *file = builder->file;
    const size_t next = mesh->vertex_count++;
    mesh->positions[next] = dvec3_offset(file->positions.at[vertex], builder->model->origin);
    if (mesh->normals) mesh->normals[next] = file->normals.at[vertex];
    if (mesh->uvs) mesh->uvs[next] = file->corner_uvs.count > 0 ? file->corner_uvs.at[corner] : file->uvs.at[vertex];
    if (mesh->colors)
        mesh->colors[next] =
            lk_vec4_from_vec3(file->face_colors.values.count > 0 ? file->face_colors.values.at[face]
                                                                 : file->vertex_colors.values.at[vertex],
                              1);
    return (uint32_t)next;
}

static bool fill_meshes(const Builder *builder) {
    const PlyFile *file = builder->file;
    ModelMesh *meshes = builder->model->meshes;
    for (size_t i = 0; !builder->per_corner && i < file->positions.count; i++) add_vertex(builder, meshes, i, 0, 0);
    lk_vec3 *outline = memory_allocate(builder->longest_face, sizeof *outline);
    bool filled = outline != NULL;
    for (size_t i = 0, first = 0; filled && i < file->faces.count; first += file->faces.at[i++].size) {
        const PlyFace face = file->faces.at[i];
        ModelMesh *mesh = &meshes[builder->buckets[bucket_of(builder, face)].mesh];
        for (size_t k = first; builder->per_corner && k < first + face.size; k++)
            file->corners.at[k] = add_vertex(builder, mesh, file->corners.at[k], i, k);
        filled = mesh_add_face(mesh, &file->corners.at[first], face.size, outline);
    }
    memory_free(outline);
    for (size_t i = 0; filled && i < builder->model->mesh_count; i++) source_repair_mesh(file->source, &meshes[i]);
    return filled;
}

static bool build(Builder *builder) {
    for (size_t i = 0; i <= builder->bare_bucket; i++)
        if (builder->buckets[i].counts.faces > 0 && !add_mesh(builder, i)) return false;
    return fill_meshes(builder);
}

bool ply_build_meshes(Model *model, PlyFile *file) {
    if (file->faces.count == 0) {
        if (file->source->point_count + file->source->line_count == 0)
            file->source->point_count = file->positions.count;
        return true;
    }
    choose_colors(file);
    Builder builder = {.model = model,
                       .file = file,
                       .bare_bucket = file->texture_names.count > 0 ? file->texture_names.count : 1,
                       .per_corner = file->corner_uvs.count + file->face_colors.values.count > 0};
    builder.buckets = memory_allocate_zeroed(builder.bare_bucket + 1, sizeof *builder.buckets);
    if (!builder.buckets) return source_out_of_memory(file->source);
    const bool built = sort_faces(&builder) && (build(&builder) || source_out_of_memory(file->source));
    memory_free(builder.buckets);
    path_finder_free(&builder.finder);
    return built;
}
