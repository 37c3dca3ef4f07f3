/* The node tree, as placements. */
#include "formats/assimp_convert.h"

#ifdef HAVE_ASSIMP
#include "base/memory.h"

#include <assimp/scene.h>

/* The top three rows of a matrix. Nodes are composed in double precision, so that a small offset under a large one
 * is not lost before the origin has been taken out. */
typedef struct transform {
    double rows[3][4];
} transform;

typedef struct placed_node {
    const struct aiNode *node;
    transform world;
} placed_node;

enum { PART_UNSEEN, PART_EMPTY, PART_FIRST };

typedef struct tree {
    conversion *work;
    placed_node *nodes;
    size_t node_count, node_capacity;
    text_table names;    /* the value is the index in `nodes` */
    size_t *mesh_parts;  /* for each mesh: PART_FIRST plus the index of its part, or one of the other two */
    dvec3 *translations; /* one per placement */
    size_t translation_capacity;
} tree;

static transform compose(const transform *parent, const struct aiMatrix4x4 *m) {
    const ai_real child[3][4] = {
        {m->a1, m->a2, m->a3, m->a4}, {m->b1, m->b2, m->b3, m->b4}, {m->c1, m->c2, m->c3, m->c4}};
    transform product = {0};
    for (int row = 0; row < 3; row++) {
        product.rows[row][3] = parent->rows[row][3];
        for (int column = 0; column < 4; column++)
            for (int k = 0; k < 3; k++) product.rows[row][column] += parent->rows[row][k] * (double)child[k][column];
    }
    return product;
}

static bool add_node(tree *nodes, const struct aiNode *node, transform world) {
    if (!memory_reserve(&nodes->nodes, &nodes->node_capacity, nodes->node_count + 1, sizeof(placed_node)) ||
        !text_table_add(&nodes->names, node->mName.data, nodes->node_count))
        return false;
    nodes->nodes[nodes->node_count++] = (placed_node){node, world};
    return true;
}

/* The root of an FBX or COLLADA scene has no transform of its own; Assimp puts its change of units and axes there. */
static bool list_nodes(tree *nodes) {
    const transform identity = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};
    const struct aiNode *root = nodes->work->scene->mRootNode;
    if (!root) return true;
    if (!add_node(nodes, root,
                  source_is_gltf(nodes->work->source) ? compose(&identity, &root->mTransformation) : identity))
        return false;
    for (size_t i = 0; i < nodes->node_count; i++) {
        const placed_node parent = nodes->nodes[i];
        for (unsigned k = 0; k < parent.node->mNumChildren; k++) {
            const struct aiNode *child = parent.node->mChildren[k];
            if (!add_node(nodes, child, compose(&parent.world, &child->mTransformation))) return false;
        }
    }
    return true;
}

/* glTF places a skinned mesh by its joints, not by its node. In the bind pose every joint gives the same answer. */
static transform mesh_transform(const tree *nodes, const placed_node *owner, const struct aiMesh *mesh) {
    if (!source_is_gltf(nodes->work->source) || mesh->mNumBones == 0) return owner->world;
    const struct aiBone *heaviest = mesh->mBones[0];
    for (unsigned i = 1; i < mesh->mNumBones; i++)
        if (mesh->mBones[i]->mNumWeights > heaviest->mNumWeights) heaviest = mesh->mBones[i];
    const text_entry *joint = text_table_find(&nodes->names, heaviest->mName.data);
    return joint ? compose(&nodes->nodes[joint->value].world, &heaviest->mOffsetMatrix) : owner->world;
}

static bool fits_floats(const transform *world) {
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++)
            if (!lk_is_finite((float)world->rows[row][column])) return false;
    return true;
}

static bool place_mesh(tree *nodes, const placed_node *owner, unsigned mesh_index) {
    conversion *work = nodes->work;
    model *loaded = work->loaded;
    const struct aiMesh *mesh = work->scene->mMeshes[mesh_index];
    size_t *mesh_part = &nodes->mesh_parts[mesh_index];
    if (*mesh_part == PART_UNSEEN) {
        const size_t next = loaded->part_count;
        if (!assimp_convert_mesh(work, mesh)) return false;
        *mesh_part = loaded->part_count > next ? PART_FIRST + next : PART_EMPTY;
    }
    if (*mesh_part == PART_EMPTY) return true;

    const transform world = mesh_transform(nodes, owner, mesh);
    if (!fits_floats(&world))
        return report_error(work->to, "%s: the transform of node '%s' is not finite", work->source->path,
                            owner->node->mName.data);
    placement *added = model_add_placement(loaded, (uint32_t)(*mesh_part - PART_FIRST));
    if (!added ||
        !memory_reserve(&nodes->translations, &nodes->translation_capacity, loaded->placement_count, sizeof(dvec3)))
        return report_out_of_memory(work->to, work->source->path);
    for (int i = 0; i < 3; i++)
        added->matrix.col[i] =
            lk_vec4_make((float)world.rows[0][i], (float)world.rows[1][i], (float)world.rows[2][i], 0);
    nodes->translations[loaded->placement_count - 1] = (dvec3){world.rows[0][3], world.rows[1][3], world.rows[2][3]};
    return true;
}

static bool place_meshes(tree *nodes) {
    for (size_t i = 0; i < nodes->node_count; i++) {
        const placed_node *owner = &nodes->nodes[i];
        for (unsigned k = 0; k < owner->node->mNumMeshes; k++)
            if (!place_mesh(nodes, owner, owner->node->mMeshes[k])) return false;
    }
    return true;
}

/* The point of the translations' bounds that is nearest to zero, if floats are coarse there. No translation grows. */
static double origin_between(double lower, double upper) {
    const double nearest = fmin(fmax(0, lower), upper);
    return fabs(nearest) >= 1024 ? nearest : 0;
}

static void translate_placements(model *loaded, const dvec3 *translations) {
    dvec3 lower = {HUGE_VAL, HUGE_VAL, HUGE_VAL}, upper = {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
    for (size_t i = 0; i < loaded->placement_count; i++) {
        const dvec3 t = translations[i];
        lower = (dvec3){fmin(lower.x, t.x), fmin(lower.y, t.y), fmin(lower.z, t.z)};
        upper = (dvec3){fmax(upper.x, t.x), fmax(upper.y, t.y), fmax(upper.z, t.z)};
    }
    const dvec3 origin = {origin_between(lower.x, upper.x), origin_between(lower.y, upper.y),
                          origin_between(lower.z, upper.z)};
    for (size_t i = 0; i < loaded->placement_count; i++) {
        const dvec3 t = translations[i];
        loaded->placements[i].matrix.col[3] =
            lk_vec4_make((float)(t.x - origin.x), (float)(t.y - origin.y), (float)(t.z - origin.z), 1);
    }
    loaded->origin = origin;
}

static bool report_omissions(const conversion *work) {
    const char *path = work->source->path;
    const bool has_others = work->point_count + work->line_count > 0;
    if (work->loaded->part_count == 0 && has_others)
        return report_error(work->to, "%s: there are no faces to draw; it holds %zu points and %zu lines", path,
                            work->point_count, work->line_count);
    if (work->loaded->part_count == 0)
        return report_error(work->to, "%s: there are no faces to draw; its scene has no meshes", path);
    if (has_others)
        report_warning(work->to, "%s: %zu points and %zu lines are not drawn", path, work->point_count,
                       work->line_count);
    if (work->repaired_count > 0)
        report_warning(work->to, "%s: %zu normals, UVs, tangents or colours are not finite, and are replaced", path,
                       work->repaired_count);
    if (work->dropped_map_count > 0)
        report_warning(work->to, "%s: %zu maps are left out, because each material is drawn with one set of UVs", path,
                       work->dropped_map_count);
    return true;
}

bool assimp_convert_scene(model *loaded, const struct aiScene *scene, const source_file *source, report *to) {
    conversion work = {.loaded = loaded, .scene = scene, .source = source, .to = to};
    work.materials = memory_allocate_zeroed(scene->mNumMaterials, sizeof *work.materials);
    tree nodes = {.work = &work, .mesh_parts = memory_allocate_zeroed(scene->mNumMeshes, sizeof(size_t))};
    const bool listed = work.materials && nodes.mesh_parts && list_nodes(&nodes);
    const bool converted =
        listed ? place_meshes(&nodes) && report_omissions(&work) : report_out_of_memory(to, source->path);
    if (converted && nodes.translations) translate_placements(loaded, nodes.translations);
    memory_free(nodes.nodes);
    memory_free(nodes.mesh_parts);
    memory_free(nodes.translations);
    text_table_free(&nodes.names);
    memory_free(work.materials);
    text_table_free(&work.textures);
    path_finder_free(&work.finder);
    return converted;
}
#endif
