/* glTF's tree of nodes, as placements. */
#include "import/gltf/gltf.h"

#include "base/memory.h"

typedef enum Showing { SHOWN, HIDDEN, OUTSIDE_SCENE } Showing;

typedef struct Visit {
    GltfItem *node;
    Transform world;
    uint32_t depth;
    Showing showing;
    PartNames names; /* a node without a name has its parent's */
} Visit;

typedef struct Walk {
    Gltf *gltf;
    Visit *visits; /* parents come before their children */
    size_t count, capacity, expanded;
    uint64_t placement_count, repeat_count; /* foreseen */
    GltfParts parts;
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

/* A node should have one parent, but some exporters share it among several. */
static bool add_visit(Walk *walk, GltfItem *node, Visit parent) {
    Transform local;
    if (!node || !read_transform(&local, node->json)) return false;
    const size_t node_count = walk->gltf->counts[GLTF_NODE];
    if (parent.depth == node_count) return json_error(node->json, "its ancestors form a circle");
    if (!source_check_repeats(walk->gltf->source, walk->count + 1, node_count)) return false;
    if (!memory_reserve(&walk->visits, &walk->capacity, walk->count + 1, sizeof *walk->visits))
        return source_out_of_memory(walk->gltf->source);
    if (!node->done && !gltf_read_name(walk->gltf, node)) return false;
    if (!node->done) node->node.first_visit = (uint32_t)walk->count;
    node->done = true;
    const bool hides = json_is_false(json_member(gltf_extension(node->json, "KHR_node_visibility"), "visible"));
    walk->visits[walk->count++] = (Visit){node,
                                          transform_compose(&parent.world, &local),
                                          parent.depth + 1,
                                          hides && parent.showing == SHOWN ? HIDDEN : parent.showing,
                                          {.outer = node->name ? node->name : parent.names.outer}};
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

/* ---------- Skins ---------- */

static bool place_bones(Transform *bones, const Walk *walk, Json joints, const float *inverses) {
    JSON_FOR_EACH (reference, joints) {
        const GltfItem *joint = gltf_item(walk->gltf, GLTF_NODE, reference);
        if (!joint) return false;
        if (!joint->done) return json_error(joint->json, "its ancestors form a circle");
        double columns[16] = {[0] = 1, [5] = 1, [10] = 1};
        for (size_t i = 0; inverses && i < 16; i++) columns[i] = (double)*inverses++;
        const Transform inverse = from_columns(columns);
        *bones = transform_compose(&walk->visits[joint->node.first_visit].world, &inverse);
        if (!transform_fits_floats(bones++)) return json_error(reference, "this joint's transform is not finite");
    }
    return true;
}

static bool find_bones(const Walk *walk, GltfItem *skin) {
    const Json joints = json_member(skin->json, "joints");
    const size_t count = json_count(joints);
    Accessor accessor;
    if (!gltf_accessor(&accessor, walk->gltf, json_member(skin->json, "inverseBindMatrices"), 16)) return false;
    if (json_exists(accessor.json) && accessor.count < count)
        return json_error(skin->json, "it has %zu joints, but %zu inverse bind matrices", count, accessor.count);
    skin->owned = memory_allocate(count, sizeof(Transform));
    if (!skin->owned) return source_out_of_memory(walk->gltf->source);
    float *inverses = NULL;
    const bool found = gltf_read_array(&inverses, walk->gltf, &accessor, 16, (Selection){.count = count}) &&
                       place_bones(skin->owned, walk, joints, inverses);
    memory_free(inverses);
    return found;
}

static bool read_pose(GltfPose *pose, const Walk *walk, Json node) {
    const Json reference = json_member(node, "skin");
    *pose = (GltfPose){.weights = json_member(node, "weights")};
    if (!json_exists(reference)) return true;
    GltfItem *skin = gltf_item(walk->gltf, GLTF_SKIN, reference);
    if (!skin || (!skin->owned && !find_bones(walk, skin))) return false;
    pose->bones = skin->owned;
    pose->bone_count = json_count(json_member(skin->json, "joints"));
    return true;
}

/* ---------- Placing: all is counted first, so that a file past a limit takes no memory ---------- */

static bool foresee_placements(Walk *walk, const Visit *visit, GltfItem *mesh) {
    Gltf *gltf = walk->gltf;
    GltfItem *node = visit->node;
    size_t instances = 0;
    if (!gltf_count_instances(&instances, gltf, node->json)) return false;
    const uint64_t count = (uint64_t)instances * json_count(json_member(mesh->json, "primitives"));
    if (count == 0) return true;
    walk->placement_count += count;
    walk->repeat_count += node->node.parts.count > 0 ? count : 0;
    if (!source_check_limit(gltf->source, walk->placement_count, gltf->source->limits.placements, "placed meshes") ||
        !source_check_limit(gltf->source, walk->repeat_count, MOST_REPEATS,
                            "meshes placed again by nodes with several parents"))
        return false;
    if (!transform_fits_floats(&visit->world)) return json_error(node->json, "its transform is not finite");
    GltfPose pose;
    return node->node.parts.count > 0 || (read_pose(&pose, walk, node->json) &&
                                          gltf_find_parts(&node->node.parts, &walk->parts, mesh, pose, &visit->world));
}

static bool foresee_meshes(Walk *walk) {
    Gltf *gltf = walk->gltf;
    for (size_t i = 0; i < walk->count; i++) {
        Visit *visit = &walk->visits[i];
        const Json reference = json_member(visit->node->json, "mesh");
        gltf->hidden_count += json_exists(reference) && visit->showing == HIDDEN;
        if (!json_exists(reference) || visit->showing != SHOWN) continue;
        GltfItem *mesh = gltf_item(gltf, GLTF_MESH, reference);
        if (!mesh || !foresee_placements(walk, visit, mesh)) return false;
        visit->names.inner = mesh->name;
    }
    return true;
}

static bool place_part(Walk *walk, const Visit *visit, const GltfPart *part, const GltfInstances *instances) {
    for (size_t i = 0; i < part->listings; i++)
        if (!gltf_place_instances(&walk->placer, instances, part->mesh,
                                  part->is_skinned ? &part->world : &visit->world))
            return false;
    return mesh_name_placements(&walk->gltf->model->meshes[part->mesh], part->listings * instances->count,
                                visit->names) ||
           source_out_of_memory(walk->gltf->source);
}

static bool place_parts(Walk *walk, const Visit *visit) {
    const PartRange range = visit->node->node.parts;
    if (range.count == 0 || visit->showing != SHOWN) return true;
    GltfInstances instances;
    bool placed = gltf_read_instances(&instances, walk->gltf, visit->node->json);
    for (const GltfPart *part = walk->parts.at + range.first, *end = part + range.count; part < end; part++)
        placed = placed && (part->mesh == NO_MESH || place_part(walk, visit, part, &instances));
    gltf_free_instances(&instances);
    return placed;
}

bool gltf_place_scene(Gltf *gltf) {
    Walk walk = {.gltf = gltf, .parts = {.gltf = gltf}, .placer = {.model = gltf->model}};
    bool placed = visit_nodes(&walk) && foresee_meshes(&walk) && gltf_read_parts(&walk.parts);
    for (size_t i = 0; placed && i < walk.count; i++) placed = place_parts(&walk, &walk.visits[i]);
    placer_finish(&walk.placer);
    gltf_free_parts(&walk.parts);
    memory_free(walk.visits);
    return placed;
}
