/* From triangles with three indices a corner to the model's meshes, which have one. */
#include "import/obj/obj.h"

#include "base/compiler.h"
#include "model/faces.h"
#include "model/placing.h"

/* Looking further back for an equal vertex would make a huge fan quadratic, and a repeated vertex does no harm. */
enum { MOST_LOOKS = 32, PREFETCH_DISTANCE = 24 };

/* Consecutive triangles of one mesh and run. */
typedef struct Span {
    uint32_t first_corner, end_corner, run, next;
} Span;

/* What becomes one mesh. */
typedef struct Bucket {
    uint32_t first_span, last_span;
    size_t corner_count, first_vertex;
} Bucket;

typedef struct Vertex {
    ObjCorner corner;
    uint32_t earlier; /* 1 plus the number of the previous vertex at this position, or 0 */
} Vertex;

typedef struct Builder {
    ObjFile *file;
    Bucket *buckets; /* two for each material: with UVs, and without */
    size_t bucket_count;
    OBJ_ARRAY(Span) spans;
    OBJ_ARRAY(Vertex) vertices; /* of one mesh after another */
    uint32_t *latest;           /* for each position, as `earlier` */
    float color_scale;
} Builder;

static bool lacks_uvs(const ObjCorner triangle[3]) {
    return triangle[0].index[OBJ_UV] == OBJ_ABSENT || triangle[1].index[OBJ_UV] == OBJ_ABSENT ||
           triangle[2].index[OBJ_UV] == OBJ_ABSENT;
}

static bool add_span(Builder *builder, Bucket *bucket, Span added) {
    if (!memory_reserve(&builder->spans.at, &builder->spans.capacity, builder->spans.count + 1, sizeof added))
        return false;
    *(bucket->corner_count ? &builder->spans.at[bucket->last_span].next : &bucket->first_span) =
        (uint32_t)builder->spans.count;
    bucket->last_span = (uint32_t)builder->spans.count;
    bucket->corner_count += added.end_corner - added.first_corner;
    builder->spans.at[builder->spans.count++] = added;
    return true;
}

static bool sort_into_buckets(Builder *builder) {
    const ObjFile *file = builder->file;
    for (size_t i = 0; i < file->runs.count; i++) {
        const ObjRun run = file->runs.at[i];
        const size_t run_end = obj_run_end(file, i);
        for (uint32_t start = run.first_corner, end = start; start < run_end; start = end) {
            const bool bare = lacks_uvs(&file->corners.at[start]);
            while (end < run_end && lacks_uvs(&file->corners.at[end]) == bare) end += 3;
            const Span found = {start, end, (uint32_t)i, OBJ_ABSENT};
            if (!add_span(builder, &builder->buckets[2 * (size_t)run.material + bare], found)) return false;
        }
    }
    return true;
}

/* Faces mostly use nearby positions, so a short list for each position is far kinder to the cache than a hash table.
 * There must be room for one more vertex. */
static inline size_t find_or_add_vertex(Builder *builder, size_t first_vertex, ObjCorner corner) {
    uint32_t *latest = &builder->latest[corner.index[OBJ_POSITION]];
    size_t link = *latest;
    for (int looks = 0; link > first_vertex && looks < MOST_LOOKS; looks++) {
        const Vertex *seen = &builder->vertices.at[link - 1];
        if (seen->corner.index[OBJ_UV] == corner.index[OBJ_UV] &&
            seen->corner.index[OBJ_NORMAL] == corner.index[OBJ_NORMAL])
            return link - 1;
        link = seen->earlier;
    }
    builder->vertices.at[builder->vertices.count] = (Vertex){corner, *latest};
    *latest = (uint32_t)++builder->vertices.count;
    return *latest - 1;
}

/* Scanners write faces in no order, and then both steps of a search miss the cache unless they are asked for early. */
static ALWAYS_INLINE void prefetch_search(const Builder *builder, const ObjCorner *current) {
    PREFETCH(&builder->latest[current[2 * PREFETCH_DISTANCE].index[OBJ_POSITION]]);
    const uint32_t link = builder->latest[current[PREFETCH_DISTANCE].index[OBJ_POSITION]];
    PREFETCH(&builder->vertices.at[link - (link > 0)]);
}

static bool index_span(Builder *builder, ModelMesh *mesh, size_t first_vertex, Span triangles) {
    const size_t count = triangles.end_corner - triangles.first_corner;
    const ObjCorner *corners = &builder->file->corners.at[triangles.first_corner];
    const ObjRun *run = &builder->file->runs.at[triangles.run];
    uint32_t *indices = mesh->indices + mesh->index_count;
    for (size_t i = 0; i < count; i++) {
        if (builder->vertices.count == builder->vertices.capacity &&
            !memory_reserve(&builder->vertices.at, &builder->vertices.capacity, builder->vertices.count + 1,
                            sizeof(Vertex)))
            return false;
        if (i + 2 * PREFETCH_DISTANCE < count) prefetch_search(builder, &corners[i]);
        indices[i] = (uint32_t)(find_or_add_vertex(builder, first_vertex, corners[i]) - first_vertex);
    }
    for (size_t i = 0; mesh->smoothing_groups && i < count / 3; i++)
        mesh->smoothing_groups[mesh->index_count / 3 + i] = run->smoothing_group;
    for (size_t next = triangles.first_corner / 3, end = triangles.end_corner / 3; mesh->face_sizes && next < end;) {
        const bool is_quad = next + 1 < end && obj_starts_quad(builder->file, next);
        mesh->face_sizes[mesh->face_count++] = is_quad ? 4 : 3;
        next += is_quad ? 2 : 1;
    }
    mesh->index_count += count;
    return mesh_name_triangles(mesh, count / 3, run->names);
}

static bool index_mesh(Builder *builder, Model *model, size_t bucket_number) {
    Bucket *bucket = &builder->buckets[bucket_number];
    ModelMesh *mesh = model_add_mesh(model, (uint32_t)(bucket_number / 2));
    if (!mesh || !model_add_placement(model, (uint32_t)model->mesh_count - 1)) return false;
    mesh->indices = memory_allocate(bucket->corner_count, sizeof *mesh->indices);
    if (!mesh->indices) return false;
    if (builder->file->quad_starts.count > 0) {
        mesh->face_sizes = memory_allocate(bucket->corner_count / 3, sizeof *mesh->face_sizes);
        if (!mesh->face_sizes) return false;
    }
    if (builder->file->has_smoothing) {
        mesh->smoothing_groups = memory_allocate(bucket->corner_count / 3, sizeof *mesh->smoothing_groups);
        if (!mesh->smoothing_groups) return false;
    } else {
        mesh->crease_angle = GUESSED_CREASE_ANGLE;
    }
    bucket->first_vertex = builder->vertices.count;
    for (uint32_t next = bucket->first_span; next != OBJ_ABSENT; next = builder->spans.at[next].next) {
        if (!index_span(builder, mesh, bucket->first_vertex, builder->spans.at[next])) return false;
    }
    mesh->vertex_count = builder->vertices.count - bucket->first_vertex;
    return true;
}

static DVec3 choose_origin(const Builder *builder) {
    DBounds used = dbounds_empty();
    for (size_t i = 0; i < builder->file->positions.count; i++)
        if (builder->latest[i] != 0) dbounds_add(&used, builder->file->positions.at[i]);
    return dbounds_origin(used);
}

/* Colours run to 1 or to 255. Some painted ones pass 1 a little. */
static float choose_color_scale(const ObjFile *file) {
    for (size_t i = 0; i < file->colors.count; i++) {
        const lk_vec3 color = file->colors.at[i];
        if (color.x >= 2 || color.y >= 2 || color.z >= 2) return 1.0F / 255;
    }
    return 1;
}

static bool has_color(const ObjFile *file, uint32_t position) {
    return position < file->colors.count && file->colors.at[position].x >= 0;
}

static lk_vec4 linear_color(const Builder *builder, uint32_t position) {
    if (!has_color(builder->file, position)) return lk_vec4_splat(1);
    const lk_vec3 encoded =
        lk_vec3_min(lk_vec3_scale(builder->file->colors.at[position], builder->color_scale), lk_vec3_splat(1));
    return lk_vec4_from_vec3(lk_color_from_srgb(encoded), 1);
}

/* Beside a colour map, a scan's vertex colours are a coarse copy of it. */
static bool allocate_attributes(const ObjFile *file, const Model *model, ModelMesh *mesh, const Vertex *vertices,
                                bool has_uvs) {
    bool has_normals = false, has_colors = false;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        has_normals |= vertices[i].corner.index[OBJ_NORMAL] != OBJ_ABSENT;
        has_colors |= has_color(file, vertices[i].corner.index[OBJ_POSITION]);
    }
    has_colors = has_colors && !(has_uvs && model_has_color_map(model, mesh->material));
    mesh->positions = memory_allocate(mesh->vertex_count, sizeof *mesh->positions);
    if (has_uvs) mesh->uvs = memory_allocate(mesh->vertex_count, sizeof *mesh->uvs);
    if (has_normals) mesh->normals = memory_allocate(mesh->vertex_count, sizeof *mesh->normals);
    if (has_colors) mesh->colors = memory_allocate(mesh->vertex_count, sizeof *mesh->colors);
    return mesh->positions && (mesh->uvs || !has_uvs) && (mesh->normals || !has_normals) &&
           (mesh->colors || !has_colors);
}

static bool fill_mesh(const Builder *builder, Model *model, ModelMesh *mesh, size_t bucket_number) {
    const ObjFile *file = builder->file;
    const Vertex *vertices = &builder->vertices.at[builder->buckets[bucket_number].first_vertex];
    if (!allocate_attributes(file, model, mesh, vertices, bucket_number % 2 == 0)) return false;
    const DVec3 origin = model->origin;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        const uint32_t *index = vertices[i].corner.index;
        mesh->positions[i] = dvec3_offset(file->positions.at[index[OBJ_POSITION]], origin);
        if (mesh->uvs) mesh->uvs[i] = file->uvs.at[index[OBJ_UV]];
        if (mesh->normals)
            mesh->normals[i] = index[OBJ_NORMAL] == OBJ_ABSENT ? lk_vec3_splat(0) : file->normals.at[index[OBJ_NORMAL]];
        if (mesh->colors) mesh->colors[i] = linear_color(builder, index[OBJ_POSITION]);
    }
    /* The stand-in material must not dim what was painted. */
    Material *used = &model->materials[mesh->material];
    if (mesh->colors && used->is_default) used->surface.albedo = lk_vec3_splat(1);
    return true;
}

static bool build(Builder *builder, Model *model) {
    if (!builder->buckets || !builder->latest || !builder->spans.at || !sort_into_buckets(builder)) return false;
    const size_t expected = builder->file->positions.count + builder->file->positions.count / 2;
    if (!memory_reserve(&builder->vertices.at, &builder->vertices.capacity, expected, sizeof(Vertex))) return false;
    for (size_t i = 0; i < builder->bucket_count; i++) {
        if (builder->buckets[i].corner_count > 0 && !index_mesh(builder, model, i)) return false;
    }
    /* The largest array goes before the attributes come. */
    memory_free(builder->file->corners.at);
    builder->file->corners.at = NULL;
    model->origin = choose_origin(builder);
    ModelMesh *next = model->meshes;
    for (size_t i = 0; i < builder->bucket_count; i++) {
        if (builder->buckets[i].corner_count > 0 && !fill_mesh(builder, model, next++, i)) return false;
    }
    return true;
}

bool obj_build_meshes(Model *model, ObjFile *file) {
    Builder builder = {.file = file,
                       .buckets = memory_allocate_zeroed(2 * model->material_count, sizeof *builder.buckets),
                       .bucket_count = 2 * model->material_count,
                       .spans = {memory_allocate(file->runs.count, sizeof(Span)), 0, file->runs.count},
                       .latest = memory_allocate_zeroed(file->positions.count, sizeof *builder.latest),
                       .color_scale = choose_color_scale(file)};
    const bool built = build(&builder, model);
    memory_free(builder.buckets);
    memory_free(builder.spans.at);
    memory_free(builder.vertices.at);
    memory_free(builder.latest);
    return built || text_out_of_memory(&file->log);
}
