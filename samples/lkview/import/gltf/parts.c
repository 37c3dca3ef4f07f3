/* Which meshes the model needs. What a file spells the same way, in the same pose, is read once. */
#include "import/gltf/gltf.h"

#include "base/memory.h"

#include <stdio.h>

/* Another pose or material takes a copy of a primitive, for which the file needs only a few bytes. So it may have one
 * triangle for each of its bytes, and MOST_COPIED more. Any mesh takes the memory of LEAST_COST triangles. */
enum { MOST_COPIED = 10000000, LEAST_COST = 32 };

/* Sets *index to that of the first thing with the same key: a prefix and the spelling of two values. */
static bool find_first(size_t *index, TextTable *table, const char *prefix, Json first, Json second) {
    size_t lengths[] = {strlen(prefix), 0, 0}, used = 0;
    const char *const pieces[] = {prefix, json_spelling(&lengths[1], first), json_spelling(&lengths[2], second)};
    char *key = memory_allocate(lengths[0] + lengths[1] + lengths[2] + 1, 1);
    if (!key) return false;
    for (size_t i = 0; i < 3; used += lengths[i++]) memcpy(key + used, pieces[i], lengths[i]);
    key[used] = '\0';
    const TextEntry *entry = text_table_add(table, key, *index);
    memory_free(key);
    if (entry) *index = entry->value;
    return entry != NULL;
}

/* Draco can pack many triangles into a byte, so the first primitive in a view is no copy. */
static bool count_triangles(GltfParts *parts, Json primitive) {
    Gltf *gltf = parts->gltf;
    const Json packed = json_member(gltf_extension(primitive, "KHR_draco_mesh_compression"), "bufferView");
    GltfItem *view = json_exists(packed) ? gltf_item(gltf, GLTF_VIEW, packed) : NULL;
    size_t triangles = 0;
    if ((json_exists(packed) && !view) || !gltf_foresee_triangles(&triangles, gltf, primitive)) return false;
    parts->triangle_count += triangles;
    if (!view || view->is_counted) parts->cost += triangles > LEAST_COST ? triangles : LEAST_COST;
    if (view) view->is_counted = true;
    const uint64_t held = gltf->source->size + gltf->data_size;
    return source_check_limit(gltf->source, parts->triangle_count, gltf->source->limits.triangles, "triangles") &&
           source_check_limit(gltf->source, parts->cost > held ? parts->cost - held : 0, MOST_COPIED,
                              "triangles without data of their own");
}

static bool add_part(GltfParts *parts, TextTable *listed, GltfPart part) {
    size_t index = parts->count;
    if ((listed && !find_first(&index, listed, "", part.json, (Json){0})) ||
        !memory_reserve(&parts->at, &parts->capacity, index + 1, sizeof part))
        return source_out_of_memory(parts->gltf->source);
    const bool is_new = index == parts->count;
    if (is_new) parts->at[parts->count++] = part;
    parts->at[index].listings++;
    return !is_new || count_triangles(parts, part.json);
}

static bool add_parts(PartRange *range, GltfParts *parts, Json mesh, GltfPose pose, const Transform *world) {
    const Json primitives = json_member(mesh, "primitives");
    if (!json_exists(pose.weights)) pose.weights = json_member(mesh, "weights");
    TextTable listed = {0};
    bool added = true;
    range->first = (uint32_t)parts->count;
    for (Json primitive = json_first(primitives); added && json_exists(primitive); primitive = json_next(primitive))
        added = add_part(parts, json_count(primitives) > 1 ? &listed : NULL,
                         (GltfPart){.json = primitive, .pose = pose, .world = *world, .mesh = NO_MESH});
    range->count = (uint32_t)parts->count - range->first;
    text_table_free(&listed);
    return added;
}

static bool identify_mesh(GltfParts *parts, GltfItem *mesh) {
    const Json primitives = json_member(mesh->json, "primitives");
    JSON_FOR_EACH (primitive, primitives) mesh->mesh.has_targets |= json_count(json_member(primitive, "targets")) > 0;
    size_t original = (size_t)(mesh - parts->gltf->items[GLTF_MESH]);
    mesh->done = find_first(&original, &parts->meshes, "", primitives, json_member(mesh->json, "weights"));
    mesh->mesh.original = (uint32_t)original;
    return mesh->done || source_out_of_memory(parts->gltf->source);
}

/* Where the parts of a mesh in a pose are noted; their count is 0 until they are listed. NULL if memory runs out. */
static PartRange *find_range(GltfParts *parts, GltfItem *mesh, GltfPose pose) {
    if (!pose.bones && !json_exists(pose.weights)) return &mesh->mesh.parts;
    char prefix[64];
    (void)snprintf(prefix, sizeof prefix, "%u %p ", mesh->mesh.original, (const void *)pose.bones);
    const size_t count = parts->poses.count;
    size_t index = count;
    if (!memory_reserve(&parts->posed, &parts->posed_capacity, count + 1, sizeof *parts->posed) ||
        !find_first(&index, &parts->poses, prefix, pose.weights, (Json){0}))
        return NULL;
    parts->posed[count] = (PartRange){0};
    return &parts->posed[index];
}

bool gltf_find_parts(PartRange *range, GltfParts *parts, GltfItem *mesh, GltfPose pose, const Transform *world) {
    if (!mesh->done && (!gltf_read_name(parts->gltf, mesh) || !identify_mesh(parts, mesh))) return false;
    if (!mesh->mesh.has_targets) pose.weights = (Json){0};
    PartRange *known = find_range(parts, &parts->gltf->items[GLTF_MESH][mesh->mesh.original], pose);
    if (!known) return source_out_of_memory(parts->gltf->source);
    if (known->count == 0 && !add_parts(known, parts, mesh->json, pose, world)) return false;
    *range = *known;
    return true;
}

bool gltf_read_parts(GltfParts *parts) {
    for (size_t i = 0; i < parts->count; i++) {
        if (!gltf_read_part(parts->gltf, &parts->at[i])) return false;
        report_progress(parts->gltf->source->report, "reading", (double)(i + 1) / (double)parts->count);
    }
    return true;
}

void gltf_free_parts(GltfParts *parts) {
    memory_free(parts->at);
    memory_free(parts->posed);
    text_table_free(&parts->meshes);
    text_table_free(&parts->poses);
}
