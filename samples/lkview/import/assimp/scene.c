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

enum { MESH_UNSEEN, MESH_EMPTY, MESH_FIRST };

typedef struct Tree {
    Conversion *conversion;
    PlacedNode *nodes;
    size_t node_count, node_capacity;
    TextTable names;      /* the value is the index in `nodes` */
    size_t *mesh_numbers; /* for each of Assimp's: MESH_FIRST plus its index in the model, or one of the other two */
    DVec3 *translations;  /* one per placement */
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

static bool add_node(Tree *tree, const struct aiNode *node, Transform world) {
    if (!memory_reserve(&tree->nodes, &tree->node_capacity, tree->node_count + 1, sizeof(PlacedNode)) ||
        !text_table_add(&tree->names, node->mName.data, tree->node_count))
        return false;
    tree->nodes[tree->node_count++] = (PlacedNode){node, world};
    return true;
}

/* The root of an FBX or COLLADA scene has no transform of its own; Assimp puts its change of units and axes there. */
static bool list_nodes(Tree *tree) {
    const Transform identity = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};
    const struct aiNode *root = tree->conversion->scene->mRootNode;
    if (!root) return true;
    if (!add_node(tree, root,
                  source_is_gltf(tree->conversion->source) ? compose(&identity, &root->mTransformation) : identity))
        return false;
    for (size_t i = 0; i < tree->node_count; i++) {
        const PlacedNode parent = tree->nodes[i];
        for (unsigned k = 0; k < parent.node->mNumChildren; k++) {
            const struct aiNode *child = parent.node->mChildren[k];
            if (!add_node(tree, child, compose(&parent.world, &child->mTransformation))) return false;
        }
    }
    return true;
}

/* glTF places a skinned mesh by its joints, not by its node. In the bind pose every joint gives the same answer. */
static Transform mesh_transform(const Tree *tree, const PlacedNode *placed, const struct aiMesh *mesh) {
    if (!source_is_gltf(tree->conversion->source) || mesh->mNumBones == 0) return placed->world;
    const struct aiBone *heaviest = mesh->mBones[0];
    for (unsigned i = 1; i < mesh->mNumBones; i++)
        if (mesh->mBones[i]->mNumWeights > heaviest->mNumWeights) heaviest = mesh->mBones[i];
    const TextEntry *joint = text_table_find(&tree->names, heaviest->mName.data);
    return joint ? compose(&tree->nodes[joint->value].world, &heaviest->mOffsetMatrix) : placed->world;
}

static bool fits_floats(const Transform *world) {
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++)
            if (!lk_is_finite((float)world->rows[row][column])) return false;
    return true;
}

static bool place_mesh(Tree *tree, const PlacedNode *placed, unsigned mesh_index) {
    Conversion *conversion = tree->conversion;
    Model *model = conversion->loaded;
    const struct aiMesh *mesh = conversion->scene->mMeshes[mesh_index];
    size_t *number = &tree->mesh_numbers[mesh_index];
    if (*number == MESH_UNSEEN) {
        const size_t next = model->mesh_count;
        if (!assimp_convert_mesh(conversion, mesh)) return false;
        *number = model->mesh_count > next ? MESH_FIRST + next : MESH_EMPTY;
    }
    if (*number == MESH_EMPTY) return true;

    const Transform world = mesh_transform(tree, placed, mesh);
    if (!fits_floats(&world))
        return report_error(conversion->report, "%s: the transform of node '%s' is not finite",
                            conversion->source->path, placed->node->mName.data);
    Placement *added = model_add_placement(model, (uint32_t)(*number - MESH_FIRST));
    if (!added ||
        !memory_reserve(&tree->translations, &tree->translation_capacity, model->placement_count, sizeof(DVec3)))
        return report_out_of_memory(conversion->report, conversion->source->path);
    for (int i = 0; i < 3; i++)
        added->matrix.col[i] =
            lk_vec4_make((float)world.rows[0][i], (float)world.rows[1][i], (float)world.rows[2][i], 0);
    tree->translations[model->placement_count - 1] = (DVec3){world.rows[0][3], world.rows[1][3], world.rows[2][3]};
    return true;
}

static bool place_meshes(Tree *tree) {
    for (size_t i = 0; i < tree->node_count; i++) {
        const PlacedNode *placed = &tree->nodes[i];
        for (unsigned k = 0; k < placed->node->mNumMeshes; k++)
            if (!place_mesh(tree, placed, placed->node->mMeshes[k])) return false;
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

static bool report_omissions(const Conversion *conversion) {
    const char *path = conversion->source->path;
    const bool has_others = conversion->point_count + conversion->line_count > 0;
    if (conversion->loaded->mesh_count == 0 && has_others)
        return report_error(conversion->report, "%s: there are no faces to draw; it holds %zu points and %zu lines",
                            path, conversion->point_count, conversion->line_count);
    if (conversion->loaded->mesh_count == 0)
        return report_error(conversion->report, "%s: there are no faces to draw; its scene has no meshes", path);
    if (has_others)
        report_warning(conversion->report, "%s: %zu points and %zu lines are not drawn", path, conversion->point_count,
                       conversion->line_count);
    if (conversion->repaired_count > 0)
        report_warning(conversion->report, "%s: %zu normals, UVs, tangents or colours are not finite, and are replaced",
                       path, conversion->repaired_count);
    if (conversion->dropped_map_count > 0)
        report_warning(conversion->report,
                       "%s: %zu maps are left out, because each material is drawn with one set of UVs", path,
                       conversion->dropped_map_count);
    return true;
}

bool assimp_convert_scene(Model *model, const struct aiScene *scene, const SourceFile *source, Report *report) {
    Conversion conversion = {.loaded = model, .scene = scene, .source = source, .report = report};
    conversion.materials = memory_allocate_zeroed(scene->mNumMaterials, sizeof *conversion.materials);
    Tree tree = {.conversion = &conversion, .mesh_numbers = memory_allocate_zeroed(scene->mNumMeshes, sizeof(size_t))};
    const bool listed = conversion.materials && tree.mesh_numbers && list_nodes(&tree);
    const bool converted =
        listed ? place_meshes(&tree) && report_omissions(&conversion) : report_out_of_memory(report, source->path);
    if (converted && tree.translations) translate_placements(model, tree.translations);
    memory_free(tree.nodes);
    memory_free(tree.mesh_numbers);
    memory_free(tree.translations);
    text_table_free(&tree.names);
    memory_free(conversion.materials);
    text_table_free(&conversion.textures);
    path_finder_free(&conversion.finder);
    return converted;
}
#endif
