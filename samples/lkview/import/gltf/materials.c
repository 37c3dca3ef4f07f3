/* glTF's materials. */
#include "import/gltf/gltf.h"

#include "base/memory.h"

static float share(Json object, const char *member, double fallback) {
    return lk_clamp((float)json_number(json_member(object, member), fallback), 0, 1);
}

static void read_factor(Material *material, MapSlot slot, Json factor) {
    const lk_vec3 initial = material_factor(material, slot);
    double numbers[3] = {initial.x, initial.y, initial.z};
    if (parameter_is_color(slot)) {
        json_numbers(numbers, 3, factor);
    } else {
        numbers[0] = json_number(factor, initial.x);
    }
    material_set_factor(material, slot, lk_vec3_make((float)numbers[0], (float)numbers[1], (float)numbers[2]));
}

static Json glossy_model(Json json) { return gltf_extension(json, "KHR_materials_pbrSpecularGlossiness"); }

/* The object in a material's JSON that has a parameter's factor and map. */
static Json holder(const Material *material, Json json, MapSlot slot) {
    const Parameter *row = &map_table[slot];
    if (row->gltf.extension) return material->unlit ? (Json){0} : gltf_extension(json, row->gltf.extension);
    return row->gltf.object ? json_member(json, row->gltf.object) : json;
}

static Json map_info(const Material *material, Json json, MapSlot slot) {
    const Json glossy = glossy_model(json), diffuse = json_member(glossy, "diffuseTexture");
    if (slot == MAP_COLOR && json_exists(diffuse)) return diffuse;
    if (slot == MAP_METALLIC && (material->unlit || json_exists(glossy))) return (Json){0};
    return json_member(holder(material, json, slot), map_table[slot].gltf.map);
}

/* The first map chooses the first set of UVs, and the later ones are those that a third set costs. */
static bool read_maps(Material *material, Gltf *gltf, Json json, UvSets *uv_sets) {
    for (MapSlot slot = 0; slot < MAP_SLOT_COUNT; slot++) {
        if (!map_table[slot].gltf.map) continue;
        Map *map = &material->maps[slot];
        const Json info = map_info(material, json, slot);
        if (slot == MAP_ROUGHNESS) {
            *map = material->maps[MAP_METALLIC]; /* they are one in the file, and so get one warning */
        } else if (!gltf_read_map(map, gltf, info, uv_sets)) {
            return false;
        }
        map->channel = map_table[slot].gltf.channel;
        if (map_table[slot].encoding == LK_ENCODING_NORMALS)
            map->strength = (float)json_number(json_member(info, "scale"), 1);
        if (slot == MAP_OCCLUSION) map->strength = share(info, "strength", 1);
    }
    return true;
}

static void read_alpha(Material *material, Json json, Json base_color) {
    double numbers[4] = {1, 1, 1, 1};
    json_numbers(numbers, 4, base_color);
    const Json mode = json_member(json, "alphaMode");
    if (json_is_text(mode, "BLEND")) material->alpha = ALPHA_BLENDS;
    if (json_is_text(mode, "MASK"))
        material->alpha_cutoff = lk_max((float)json_number(json_member(json, "alphaCutoff"), 0.5), 0);
    if (material->alpha == ALPHA_BLENDS || material->alpha_cutoff > 0)
        material->opacity = lk_clamp((float)numbers[3], 0, 1);
}

static void read_factors(Material *material, Json json) {
    lk_material *surface = &material->surface;
    surface->shading = LK_SHADING_GGX;
    surface->albedo = lk_vec3_splat(1);
    surface->metallic = surface->roughness = 1;
    for (MapSlot slot = 0; slot < MAP_SLOT_COUNT; slot++) {
        const char *name = map_table[slot].gltf.factor;
        if (name) read_factor(material, slot, json_member(holder(material, json, slot), name));
    }
    const Json glossy = glossy_model(json);
    Json base_color = json_member(holder(material, json, MAP_COLOR), map_table[MAP_COLOR].gltf.factor);
    if (json_exists(glossy)) {
        /* It is drawn as a dielectric. Without the gloss from its map, a polished one would be the worse guess. */
        const bool has_map = json_exists(json_member(glossy, "specularGlossinessTexture"));
        base_color = json_member(glossy, "diffuseFactor");
        surface->albedo = lk_vec3_splat(1);
        read_factor(material, MAP_COLOR, base_color);
        surface->metallic = 0;
        surface->roughness = lk_max(1 - share(glossy, "glossinessFactor", 1), has_map ? 0.5f : 0);
    }
    read_alpha(material, json, base_color);
    const Json strength = json_member(gltf_extension(json, "KHR_materials_emissive_strength"), "emissiveStrength");
    const lk_vec3 emitted = lk_vec3_scale(surface->emissive, lk_max((float)json_number(strength, 1), 0));
    surface->emissive = lk_vec3_min(emitted, lk_vec3_splat(1e30f));
}

const GltfItem *gltf_material(Gltf *gltf, Json reference) {
    GltfItem *item = json_exists(reference) ? gltf_item(gltf, GLTF_MATERIAL, reference) : &gltf->default_material;
    if (!item || item->done) return item;
    item->done = true;
    item->material.index = (uint32_t)gltf->model->material_count;
    char *name = json_copy_text(json_member(item->json, "name"));
    Material *material = name ? model_add_material(gltf->model, name) : NULL;
    memory_free(name);
    if (!material) {
        source_out_of_memory(gltf->source);
        return NULL;
    }
    material->is_default = !json_exists(reference);
    material->double_sided = json_is_true(json_member(item->json, "doubleSided"));
    material->unlit = json_exists(gltf_extension(item->json, "KHR_materials_unlit"));
    read_factors(material, item->json);
    return read_maps(material, gltf, item->json, &item->material.uv_sets) ? item : NULL;
}
