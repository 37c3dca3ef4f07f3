/* glTF's materials. */
#include "import/gltf/gltf.h"

#include "base/memory.h"

/* The objects that describe one material. Those of extensions may be absent. */
typedef struct Parts {
    Json material, metallic_roughness, specular_glossiness, transmission;
} Parts;

static float share(Json object, const char *member, double fallback) {
    return lk_clamp((float)json_number(json_member(object, member), fallback), 0, 1);
}

static lk_vec3 color(Json array, double fallback) {
    double numbers[3] = {fallback, fallback, fallback};
    json_numbers(numbers, 3, array);
    return lk_vec3_max(lk_vec3_make((float)numbers[0], (float)numbers[1], (float)numbers[2]), lk_vec3_splat(0));
}

/* The first map chooses the first set of UVs, and the later ones are those that a third set costs. */
static bool read_maps(Material *material, Gltf *gltf, const Parts *parts, UvSets *uv_sets) {
    const bool is_glossy = json_exists(parts->specular_glossiness), is_lit = !material->unlit;
    const Json normal = json_member(parts->material, "normalTexture");
    const Json occlusion = json_member(parts->material, "occlusionTexture");
    const Json diffuse = json_member(parts->specular_glossiness, "diffuseTexture");
    const struct {
        Json info;
        MapSlot slot;
        bool is_used;
    } sources[] = {
        {json_exists(diffuse) ? diffuse : json_member(parts->metallic_roughness, "baseColorTexture"), MAP_COLOR, true},
        {normal, MAP_NORMAL, true},
        {json_member(parts->metallic_roughness, "metallicRoughnessTexture"), MAP_METALLIC, is_lit && !is_glossy},
        {json_member(parts->material, "emissiveTexture"), MAP_EMISSIVE, true},
        {json_member(parts->transmission, "transmissionTexture"), MAP_TRANSMISSION, is_lit},
        {occlusion, MAP_OCCLUSION, true}};
    Map *maps = material->maps;
    for (size_t i = 0; i < sizeof sources / sizeof *sources; i++)
        if (sources[i].is_used && !gltf_read_map(&maps[sources[i].slot], gltf, sources[i].info, uv_sets)) return false;
    maps[MAP_ROUGHNESS] = maps[MAP_METALLIC];
    maps[MAP_METALLIC].channel = CHANNEL_BLUE;
    maps[MAP_ROUGHNESS].channel = CHANNEL_GREEN;
    maps[MAP_NORMAL].strength = (float)json_number(json_member(normal, "scale"), 1);
    maps[MAP_OCCLUSION].strength = share(occlusion, "strength", 1);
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

static void read_factors(Material *material, const Parts *parts) {
    lk_material *surface = &material->surface;
    Json base_color = json_member(parts->metallic_roughness, "baseColorFactor");
    surface->shading = LK_SHADING_GGX;
    surface->metallic = share(parts->metallic_roughness, "metallicFactor", 1);
    surface->roughness = share(parts->metallic_roughness, "roughnessFactor", 1);
    if (json_exists(parts->specular_glossiness)) {
        /* It is drawn as a dielectric. Without the gloss from its map, a polished one would be the worse guess. */
        const bool has_map = json_exists(json_member(parts->specular_glossiness, "specularGlossinessTexture"));
        base_color = json_member(parts->specular_glossiness, "diffuseFactor");
        surface->metallic = 0;
        surface->roughness = lk_max(1 - share(parts->specular_glossiness, "glossinessFactor", 1), has_map ? 0.5f : 0);
    }
    surface->albedo = color(base_color, 1);
    read_alpha(material, parts->material, base_color);
    const Json strength =
        json_member(gltf_extension(parts->material, "KHR_materials_emissive_strength"), "emissiveStrength");
    const lk_vec3 emitted = lk_vec3_scale(color(json_member(parts->material, "emissiveFactor"), 0),
                                          lk_max((float)json_number(strength, 1), 0));
    surface->emissive = lk_vec3_min(emitted, lk_vec3_splat(1e30f));
    material->transmission = material->unlit ? 0 : share(parts->transmission, "transmissionFactor", 0);
}

const GltfItem *gltf_material(Gltf *gltf, Json reference) {
    GltfItem *item = json_exists(reference) ? gltf_item(gltf, GLTF_MATERIAL, reference) : &gltf->default_material;
    if (!item || item->done) return item;
    const Parts parts = {item->json, json_member(item->json, "pbrMetallicRoughness"),
                         gltf_extension(item->json, "KHR_materials_pbrSpecularGlossiness"),
                         gltf_extension(item->json, "KHR_materials_transmission")};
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
    read_factors(material, &parts);
    return read_maps(material, gltf, &parts, &item->material.uv_sets) ? item : NULL;
}
