/* The node tree, as placements. */
#include "import/assimp/convert.h"

#ifdef HAVE_ASSIMP
#include "base/memory.h"

#include <assimp/scene.h>

/* The top three rows of a matrix. Nodes are composed in double precision, so that a small offset under a large one
 * is not lost before the origin has been taken out. */
typedef struct Transform {
    double rows[3][4];
} Transform;

typedef struct PlacedNode {
    const struct aiNode *node;
    Transform world;
} PlacedNode;

enum { PART_UNSEEN, PART_EMPTY, PART_FIRST };

typedef struct Tree {
    Conversion *work;
    PlacedNode *nodes;
    size_t node_count, node_capacity;
    TextTable names;     /* the value is the index in `nodes` */
    size_t *mesh_parts;  /* for each mesh: PART_FIRST plus the index of its part, or one of the other two */
    DVec3 *translations; /* one per placement */
    size_t translation_capacity;
} Tree;

static Transform compose(const Transform *parent, const struct aiMatrix4x4 *m) {
    const ai_real child[3][4] = {
        {m->a1, m->a2, m->a3, m->a4}, {m->b1, m->b2, m->b3, m->b4}, {m->c1, m->c2, m->c3, m->c4}};
    Transform product = {0};
    for (int row = 0; row < 3; row++) {
        product.rows[row][3] = parent->rows[row][3];
        for (int column = 0; column < 4; column++)
            for (int k = 0; k < 3; k++) product.rows[row][column] += parent->rows[row][k] * (double)child[k][column];
    }
    return product;
}

static bool add_node(Tree *nodes, const struct aiNode *node, Transform world) {
    if (!memory_reserve(&nodes->nodes, &nodes->node_capacity, nodes->node_count + 1, sizeof(PlacedNode)) ||
        !text_table_add(&nodes->names, node->mName.data, nodes->node_count))
        return false;
    nodes->nodes[nodes->node_count++] = (PlacedNode){node, world};
    return true;
}

/* The root of an FBX or COLLADA scene has no transform of its own; Assimp puts its change of units and axes there. */
static bool list_nodes(Tree *nodes) {
    const Transform identity = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};
    const struct aiNode *root = nodes->work->scene->mRootNode;
    if (!root) return true;
    if (!add_node(nodes, root,
                  source_is_gltf(nodes->work->source) ? compose(&identity, &root->mTransformation) : identity))
        return false;
    for (size_t i = 0; i < nodes->node_count; i++) {
        const PlacedNode parent = nodes->nodes[i];
        for (unsigned k = 0; k < parent.node->mNumChildren; k++) {
            const struct aiNode *child = parent.node->mChildren[k];
            if (!add_node(nodes, child, compose(&parent.world, &child->mTransformation))) return false;
        }
    }
    return true;
}

/* glTF places a skinned mesh by its joints, not by its node. In the bind pose every joint gives the same answer. */
static Transform mesh_transform(const Tree *nodes, const PlacedNode *placed_node, const struct aiMesh *mesh) {
    if (!source_is_gltf(nodes->work->source) || mesh->mNumBones == 0) return placed_node->world;
    const struct aiBone *heaviest = mesh->mBones[0];
    for (unsigned i = 1; i < mesh->mNumBones; i++)
        if (mesh->mBones[i]->mNumWeights > heaviest->mNumWeights) heaviest = mesh->mBones[i];
    const TextEntry *joint = text_table_find(&nodes->names, heaviest->mName.data);
    return joint ? compose(&nodes->nodes[joint->value].world, &heaviest->mOffsetMatrix) : placed_node->world;
}

static bool fits_floats(const Transform *world) {
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++)
            if (!lk_is_finite((float)world->rows[row][column])) return false;
    return true;
}

static bool place_mesh(Tree *nodes, const PlacedNode *placed_node, unsigned mesh_index) {
    Conversion *work = nodes->work;
    Model *model = work->loaded;
    const struct aiMesh *mesh = work->scene->mMeshes[mesh_index];
    size_t *mesh_part = &nodes->mesh_parts[mesh_index];
    if (*mesh_part == PART_UNSEEN) {
        const size_t next = model->mesh_count;
        if (!assimp_convert_mesh(work, mesh)) return false;
        *mesh_part = model->mesh_count > next ? PART_FIRST + next : PART_EMPTY;
    }
    if (*mesh_part == PART_EMPTY) return true;

    const Transform world = mesh_transform(nodes, placed_node, mesh);
    if (!fits_floats(&world))
        return report_error(work->report, "%s: the transform of node '%s' is not finite", work->source->path,
                            placed_node->node->mName.data);
    Placement *added = model_add_placement(model, (uint32_t)(*mesh_part - PART_FIRST));
    if (!added ||
        !memory_reserve(&nodes->translations, &nodes->translation_capacity, model->placement_count, sizeof(DVec3)))
        return report_out_of_memory(work->report, work->source->path);
    for (int i = 0; i < 3; i++)
        added->matrix.col[i] =
            lk_vec4_make((float)world.rows[0][i], (float)world.rows[1][i], (float)world.rows[2][i], 0);
    nodes->translations[model->placement_count - 1] = (DVec3){world.rows[0][3], world.rows[1][3], world.rows[2][3]};
    return true;
}

static bool place_meshes(Tree *nodes) {
    for (size_t i = 0; i < nodes->node_count; i++) {
        const PlacedNode *placed_node = &nodes->nodes[i];
        for (unsigned k = 0; k < placed_node->node->mNumMeshes; k++)
            if (!place_mesh(nodes, placed_node, placed_node->node->mMeshes[k])) return false;
    }
    return true;
}

/* The point of the translations' bounds that is nearest to zero, if floats are coarse there. No translation grows. */
static double origin_between(double lower, double upper) {
    const double nearest = fmin(fmax(0, lower), upper);
    return fabs(nearest) >= 1024 ? nearest : 0;
}

static void translate_placements(Model *model, const DVec3 *translations) {
    DVec3 lower = {HUGE_VAL, HUGE_VAL, HUGE_VAL}, upper = {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
    for (size_t i = 0; i < model->placement_count; i++) {
        const DVec3 t = translations[i];
        lower = (DVec3){fmin(lower.x, t.x), fmin(lower.y, t.y), fmin(lower.z, t.z)};
        upper = (DVec3){fmax(upper.x, t.x), fmax(upper.y, t.y), fmax(upper.z, t.z)};
    }
    const DVec3 origin = {origin_between(lower.x, upper.x), origin_between(lower.y, upper.y),
                          origin_between(lower.z, upper.z)};
    for (size_t i = 0; i < model->placement_count; i++) {
        const DVec3 t = translations[i];
        model->placements[i].matrix.col[3] =
            lk_vec4_make((float)(t.x - origin.x), (float)(t.y - origin.y), (float)(t.z - origin.z), 1);
    }
    model->origin = origin;
}

static bool report_omissions(const Conversion *work) {
    const char *path = work->source->path;
    const bool has_others = work->point_count + work->line_count > 0;
    if (work->loaded->mesh_count == 0 && has_others)
        return report_error(work->report, "%s: there are no faces to draw; it holds %zu points and %zu lines", path,
                            work->point_count, work->line_count);
    if (work->loaded->mesh_count == 0)
        return report_error(work->report, "%s: there are no faces to draw; its scene has no meshes", path);
    if (has_others)
        report_warning(work->report, "%s: %zu points and %zu lines are not drawn", path, work->point_count,
                       work->line_count);
    if (work->repaired_count > 0)
        report_warning(work->report, "%s: %zu normals, UVs, tangents or colours are not finite, and are replaced", path,
                       work->repaired_count);
    if (work->dropped_map_count > 0)
        report_warning(work->report, "%s: %zu maps are left out, because each material is drawn with one set of UVs",
                       path, work->dropped_map_count);
    return true;
}

bool assimp_convert_scene(Model *model, const struct aiScene *scene, const SourceFile *source_file, Report *report) {
    Conversion work = {.loaded = model, .scene = scene, .source = source_file, .report = report};
    work.materials = memory_allocate_zeroed(scene->mNumMaterials, sizeof *work.materials);
    Tree nodes = {.work = &work, .mesh_parts = memory_allocate_zeroed(scene->mNumMeshes, sizeof(size_t))};
    const bool listed = work.materials && nodes.mesh_parts && list_nodes(&nodes);
    const bool converted =
        listed ? place_meshes(&nodes) && report_omissions(&work) : report_out_of_memory(report, source_file->path);
    if (converted && nodes.translations) translate_placements(model, nodes.translations);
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
