/* glTF's tree of nodes, as placements. */
#include "import/gltf/gltf.h"

#include "base/memory.h"
#include "import/text/number.h"

/* A node should have one parent, but some exporters share it among several. */
enum { MOST_REPEATED_VISITS = 1 << 20 };

typedef enum Showing { SHOWN, HIDDEN, OUTSIDE_SCENE } Showing;

typedef struct Visit {
    const GltfItem *node;
    Transform world;
    size_t depth;
    Showing showing;
} Visit;

typedef struct Walk {
    Gltf *gltf;
    Visit *visits; /* parents come before their children */
    size_t count, capacity, expanded;
    Placer placer;
} Walk;

/* ---------- Walking ---------- */

static bool read_numbers(double *numbers, size_t count, Json node, const char *member) {
    const Json array = json_member(node, member);
    return !json_exists(array) || json_numbers(numbers, count, array) ||
           json_error(array, "expected %zu numbers in the range of a float", count);
}

static Transform from_columns(const double columns[16]) {
    Transform transform;
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++) transform.rows[row][column] = columns[4 * column + row];
    return transform;
}

static bool read_transform(Transform *local, Json node) {
    double columns[16] = {0}, translation[3] = {0, 0, 0}, rotation[4] = {0, 0, 0, 1}, scale[3] = {1, 1, 1};
    if (!read_numbers(columns, 16, node, "matrix") || !read_numbers(translation, 3, node, "translation") ||
        !read_numbers(rotation, 4, node, "rotation") || !read_numbers(scale, 3, node, "scale"))
        return false;
    *local =
        json_exists(json_member(node, "matrix")) ? from_columns(columns) : transform_make(translation, rotation, scale);
    return true;
}

static bool add_visit(Walk *walk, GltfItem *node, Visit parent) {
    Transform local;
    if (!node || !read_transform(&local, node->json)) return false;
    const size_t node_count = walk->gltf->counts[GLTF_NODE];
    if (parent.depth == node_count || walk->count > node_count + MOST_REPEATED_VISITS)
        return json_error(node->json, "its ancestors form a circle, or use it a million times");
    if (!memory_reserve(&walk->visits, &walk->capacity, walk->count + 1, sizeof *walk->visits))
        return source_out_of_memory(walk->gltf->source);
    if (!node->done) node->node.first_visit = (uint32_t)walk->count;
    node->done = true;
    const bool hides = json_is_false(json_member(gltf_extension(node->json, "KHR_node_visibility"), "visible"));
    walk->visits[walk->count++] = (Visit){node, transform_compose(&parent.world, &local), parent.depth + 1,
                                          hides && parent.showing == SHOWN ? HIDDEN : parent.showing};
    return true;
}

static bool add_descendants(Walk *walk) {
    for (; walk->expanded < walk->count; walk->expanded++)
        JSON_FOR_EACH (child, json_member(walk->visits[walk->expanded].node->json, "children"))
            if (!add_visit(walk, gltf_item(walk->gltf, GLTF_NODE, child), walk->visits[walk->expanded])) return false;
    return true;
}

/* Those that have not been visited. */
static bool add_all_roots(Walk *walk, Showing showing) {
    const Gltf *gltf = walk->gltf;
    GltfItem *nodes = gltf->items[GLTF_NODE];
    const size_t count = gltf->counts[GLTF_NODE];
    for (size_t i = 0; i < count; i++) {
        JSON_FOR_EACH (child, json_member(nodes[i].json, "children")) {
            GltfItem *found = gltf_item(gltf, GLTF_NODE, child);
            if (!found) return false;
            found->node.has_parent = true;
        }
    }
    for (size_t i = 0; i < count; i++)
        if (!nodes[i].done && !nodes[i].node.has_parent &&
            !add_visit(walk, &nodes[i], (Visit){.world = transform_identity, .showing = showing}))
            return false;
    return add_descendants(walk);
}

/* A file without scenes is drawn whole. The joints of a skin may lie outside the scene. */
static bool visit_nodes(Walk *walk) {
    const Gltf *gltf = walk->gltf;
    if (gltf->counts[GLTF_SCENE] == 0) return add_all_roots(walk, SHOWN);
    const Json chosen = json_member(json_root(&gltf->document), "scene");
    const GltfItem *scene = json_exists(chosen) ? gltf_item(gltf, GLTF_SCENE, chosen) : gltf->items[GLTF_SCENE];
    if (!scene) return false;
    JSON_FOR_EACH (root, json_member(scene->json, "nodes"))
        if (!add_visit(walk, gltf_item(gltf, GLTF_NODE, root), (Visit){.world = transform_identity})) return false;
    return add_descendants(walk) && (gltf->counts[GLTF_SKIN] == 0 || add_all_roots(walk, OUTSIDE_SCENE));
}

/* ---------- Skins and instances ---------- */

static void read_element(double *numbers, size_t width, const Accessor *accessor, uint32_t element) {
    float floats[16];
    if (!json_exists(accessor->json)) return;
    accessor_read(floats, width, width, accessor, (Selection){&element, 1});
    for (size_t i = 0; i < width; i++) numbers[i] = (double)floats[i];
}

static bool find_bones(const Walk *walk, GltfItem *skin) {
    const Json joints = json_member(skin->json, "joints");
    Accessor inverses;
    if (!gltf_accessor(&inverses, walk->gltf, json_member(skin->json, "inverseBindMatrices"), 16)) return false;
    if (json_exists(inverses.json) && inverses.count < json_count(joints))
        return json_error(skin->json, "it has %zu joints, but %zu inverse bind matrices", json_count(joints),
                          inverses.count);
    Transform *bones = skin->owned = memory_allocate(json_count(joints), sizeof *bones);
    if (!bones) return source_out_of_memory(walk->gltf->source);
    uint32_t index = 0;
    JSON_FOR_EACH (reference, joints) {
        const GltfItem *joint = gltf_item(walk->gltf, GLTF_NODE, reference);
        if (!joint) return false;
        if (!joint->done) return json_error(joint->json, "its ancestors form a circle");
        double columns[16] = {[0] = 1, [5] = 1, [10] = 1};
        read_element(columns, 16, &inverses, index);
        const Transform inverse = from_columns(columns);
        bones[index] = transform_compose(&walk->visits[joint->node.first_visit].world, &inverse);
        if (!transform_fits_floats(&bones[index++]))
            return json_error(reference, "this joint's transform is not finite");
    }
    return true;
}

enum { TRANSLATION, ROTATION, SCALE, COLOR, INSTANCE_ATTRIBUTE_COUNT };

typedef struct Instances {
    Accessor attributes[INSTANCE_ATTRIBUTE_COUNT];
    size_t count;
} Instances;

/* A node without any has one, in its own place. */
static bool find_instances(Instances *instances, Gltf *gltf, Json node) {
    static const char *const names[] = {"TRANSLATION", "ROTATION", "SCALE", "_COLOR_0"};
    const Json attributes = json_member(gltf_extension(node, "EXT_mesh_gpu_instancing"), "attributes");
    bool has_any = false;
    instances->count = 1;
    for (size_t i = 0; i < INSTANCE_ATTRIBUTE_COUNT; i++) {
        Accessor *accessor = &instances->attributes[i];
        if (!gltf_accessor(accessor, gltf, json_member(attributes, names[i]), i == ROTATION ? 4 : 3)) return false;
        if (!json_exists(accessor->json)) continue;
        if (has_any && accessor->count != instances->count)
            return json_error(attributes, "they do not agree on the number of instances");
        instances->count = accessor->count;
        has_any = true;
    }
    return true;
}

static bool place_instances(Walk *walk, uint32_t mesh, const Transform *world, const Instances *instances, Json node) {
    const SourceFile *source = walk->gltf->source;
    if (!source_check_limit(source, walk->gltf->model->placement_count + instances->count, source->limits.placements,
                            "placed meshes"))
        return false;
    for (uint32_t i = 0; i < instances->count; i++) {
        double values[INSTANCE_ATTRIBUTE_COUNT][4] = {{0, 0, 0}, {0, 0, 0, 1}, {1, 1, 1}, {1, 1, 1}};
        for (size_t k = 0; k < INSTANCE_ATTRIBUTE_COUNT; k++) read_element(values[k], 4, &instances->attributes[k], i);
        const Transform local = transform_make(values[TRANSLATION], values[ROTATION], values[SCALE]);
        const Transform placed = transform_compose(world, &local);
        if (!transform_fits_floats(&placed)) return json_error(node, "its transform is not finite");
        Placement *added = placer_add(&walk->placer, mesh, &placed);
        if (!added) return source_out_of_memory(source);
        for (size_t k = 0; k < 3; k++) values[COLOR][k] = fmin(fmax(values[COLOR][k], 0), 1);
        added->color = number_narrow(values[COLOR]);
    }
    return true;
}

/* ---------- Placing ---------- */

static bool read_use(GltfUse *use, const Walk *walk, Json node, Json mesh) {
    const Json weights = json_member(node, "weights"), skin_reference = json_member(node, "skin");
    *use = (GltfUse){.weights = json_exists(weights) ? weights : json_member(mesh, "weights")};
    if (!json_exists(skin_reference)) return true;
    GltfItem *skin = gltf_item(walk->gltf, GLTF_SKIN, skin_reference);
    if (!skin || (!skin->owned && !find_bones(walk, skin))) return false;
    use->bones = skin->owned;
    use->bone_count = json_count(json_member(skin->json, "joints"));
    return true;
}

/* Nodes share a mesh, unless they give it a pose of their own. */
static bool place_mesh(Walk *walk, const Visit *visit, GltfItem *mesh) {
    Gltf *gltf = walk->gltf;
    const Json node = visit->node->json;
    GltfUse use;
    Instances instances;
    if (!read_use(&use, walk, node, mesh->json) || !find_instances(&instances, gltf, node)) return false;
    if (instances.count == 0) return true;
    const bool is_shared = !use.bones && !json_exists(json_member(node, "weights"));
    if (is_shared && mesh->done) {
        for (uint32_t i = 0; i < mesh->meshes.count; i++)
            if (!place_instances(walk, mesh->meshes.first + i, &visit->world, &instances, node)) return false;
        return true;
    }
    if (!transform_fits_floats(&visit->world)) return json_error(node, "its transform is not finite");
    const uint32_t first = (uint32_t)gltf->model->mesh_count;
    JSON_FOR_EACH (primitive, json_member(mesh->json, "primitives")) {
        const uint32_t next = (uint32_t)gltf->model->mesh_count;
        Transform world = visit->world;
        if (!gltf_add_primitive(gltf, primitive, &use, &world)) return false;
        if (gltf->model->mesh_count > next && !place_instances(walk, next, &world, &instances, node)) return false;
    }
    if (is_shared) mesh->meshes = (MeshRange){first, (uint32_t)gltf->model->mesh_count - first};
    mesh->done |= is_shared;
    return true;
}

static bool place_meshes(Walk *walk) {
    Gltf *gltf = walk->gltf;
    for (size_t i = 0; i < walk->count; i++) {
        const Visit *visit = &walk->visits[i];
        const Json reference = json_member(visit->node->json, "mesh");
        gltf->hidden_count += json_exists(reference) && visit->showing == HIDDEN;
        if (!json_exists(reference) || visit->showing != SHOWN) continue;
        GltfItem *mesh = gltf_item(gltf, GLTF_MESH, reference);
        if (!mesh || !place_mesh(walk, visit, mesh)) return false;
        report_progress(gltf->source->report, "reading", (double)(i + 1) / (double)walk->count);
    }
    return true;
}

bool gltf_place_scene(Gltf *gltf) {
    Walk walk = {.gltf = gltf, .placer = {.model = gltf->model}};
    const bool placed = visit_nodes(&walk) && place_meshes(&walk);
    placer_finish(&walk.placer);
    memory_free(walk.visits);
    return placed;
}
