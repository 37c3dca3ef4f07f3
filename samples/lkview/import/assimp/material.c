/* Assimp's material properties, as a material. */
#include "import/assimp/convert.h"

#ifdef HAVE_ASSIMP
#include <assimp/GltfMaterial.h>
#include <assimp/material.h>
#include <assimp/scene.h>

typedef struct MaterialCopy {
    Conversion *conversion;
    const struct aiMaterial *from;
    const struct aiMesh *mesh; /* the first that uses it */
    Material *material;
    bool is_gltf;
} MaterialCopy;

/* ---------- Properties: each takes the three arguments that an AI_MATKEY macro stands for ---------- */

static bool has(const MaterialCopy *copy, const char *key, unsigned type, unsigned index) {
    const struct aiMaterialProperty *property = NULL;
    return aiGetMaterialProperty(copy->from, key, type, index, &property) == aiReturn_SUCCESS;
}

static float number_or(float fallback, const MaterialCopy *copy, const char *key, unsigned type, unsigned index) {
    ai_real value = 0;
    const bool found = aiGetMaterialFloatArray(copy->from, key, type, index, &value, NULL) == aiReturn_SUCCESS;
    return found && lk_is_finite(value) ? value : fallback;
}

static float share_or(float fallback, const MaterialCopy *copy, const char *key, unsigned type, unsigned index) {
    return lk_clamp(number_or(fallback, copy, key, type, index), 0, 1);
}

static int integer(const MaterialCopy *copy, const char *key, unsigned type, unsigned index) {
    int value = 0;
    (void)aiGetMaterialIntegerArray(copy->from, key, type, index, &value, NULL);
    return value;
}

static lk_vec3 color_or(lk_vec3 fallback, const MaterialCopy *copy, const char *key, unsigned type, unsigned index) {
    struct aiColor4D color = {0};
    const bool found = aiGetMaterialColor(copy->from, key, type, index, &color) == aiReturn_SUCCESS;
    if (!found || !lk_is_finite(color.r + color.g + color.b)) return fallback;
    return lk_vec3_max(lk_vec3_make(color.r, color.g, color.b), lk_vec3_splat(0));
}

/* ---------- Maps ---------- */

/* Where each slot's map may be, best first. The first map that is found chooses the set of UVs. */
static const struct {
    MapSlot slot;
    enum aiTextureType type;
} map_sources[] = {{MAP_COLOR, aiTextureType_DIFFUSE},
                   {MAP_COLOR, aiTextureType_BASE_COLOR},
                   {MAP_NORMAL, aiTextureType_NORMALS},
                   {MAP_NORMAL, aiTextureType_NORMAL_CAMERA},
                   {MAP_NORMAL, aiTextureType_HEIGHT},
                   {MAP_SPECULAR, aiTextureType_SPECULAR},
                   {MAP_METALLIC, aiTextureType_METALNESS},
                   {MAP_ROUGHNESS, aiTextureType_DIFFUSE_ROUGHNESS},
                   {MAP_EMISSIVE, aiTextureType_EMISSIVE},
                   {MAP_EMISSIVE, aiTextureType_EMISSION_COLOR},
                   {MAP_OCCLUSION, aiTextureType_AMBIENT_OCCLUSION},
                   {MAP_OCCLUSION, aiTextureType_LIGHTMAP},
                   {MAP_OPACITY, aiTextureType_OPACITY}};

static WrapMode wrap_from(int mode) {
    if (mode == aiTextureMapMode_Mirror) return WRAP_MIRROR;
    return mode == aiTextureMapMode_Wrap ? WRAP_REPEAT : WRAP_CLAMP;
}

/* Assimp restates KHR_texture_transform for a flipped V and a rotation about the image's centre. This undoes that. */
static void set_gltf_transform(Map *map, lk_vec2 translation, lk_vec2 scale, float rotation) {
    const float cosine = cosf(-rotation), sine = sinf(-rotation);
    map->axis_u = lk_vec2_make(scale.x * cosine, -scale.x * sine);
    map->axis_v = lk_vec2_make(scale.y * sine, scale.y * cosine);
    map->offset = lk_vec2_make(translation.x - scale.x / 2 * (sine - cosine + 1),
                               scale.y / 2 * (sine + cosine - 1) + 1 - scale.y - translation.y);
}

static void copy_transform(Map *map, const MaterialCopy *copy, enum aiTextureType type) {
    ai_real values[5] = {0};
    unsigned count = 5;
    if (aiGetMaterialFloatArray(copy->from, AI_MATKEY_UVTRANSFORM(type, 0), values, &count) != aiReturn_SUCCESS) return;
    for (unsigned i = 0; i < count; i++)
        if (!(fabsf(values[i]) < 1e30f)) return;
    const lk_vec2 translation = {values[0], values[1]}, scale = {values[2], values[3]};
    if (copy->is_gltf) {
        set_gltf_transform(map, translation, scale, values[4]);
        return;
    }
    map->axis_u.x = scale.x;
    map->axis_v.y = scale.y;
    map->offset = lk_vec2_make(translation.x, 1 - scale.y - translation.y);
    if (values[4] != 0)
        report_warning(copy->conversion->report, "%s: a map of material '%s' is drawn without its rotation",
                       copy->conversion->source->path, copy->material->name);
}

static bool copy_map(const MaterialCopy *copy, MapSlot slot, enum aiTextureType type, const char *name) {
    Map *map = &copy->material->maps[slot];
    map->texture = assimp_convert_texture(copy->conversion, name);
    map->wrap_u = wrap_from(integer(copy, AI_MATKEY_MAPPINGMODE_U(type, 0)));
    map->wrap_v = wrap_from(integer(copy, AI_MATKEY_MAPPINGMODE_V(type, 0)));
    copy_transform(map, copy, type);
    if (slot == MAP_NORMAL) map->strength = number_or(1, copy, AI_MATKEY_GLTF_TEXTURE_SCALE(type, 0));
    if (slot == MAP_OCCLUSION) map->strength = share_or(1, copy, AI_MATKEY_GLTF_TEXTURE_STRENGTH(type, 0));
    if (copy->is_gltf && slot == MAP_METALLIC) map->channel = CHANNEL_BLUE;
    if (copy->is_gltf && slot == MAP_ROUGHNESS) map->channel = CHANNEL_GREEN;
    return map->texture != NO_TEXTURE;
}

/* For COLLADA, Assimp guesses the set from a digit in its name, and may guess one that is not there. */
static unsigned uv_set_of(const MaterialCopy *copy, enum aiTextureType type) {
    const unsigned set = (unsigned)integer(copy, AI_MATKEY_UVWSRC(type, 0));
    return set < AI_MAX_NUMBER_OF_TEXTURECOORDS && copy->mesh->mTextureCoords[set] ? set : 0;
}

static bool have_same_uvs(const struct aiMesh *mesh, unsigned set, unsigned other) {
    const struct aiVector3D *a = mesh->mTextureCoords[set], *b = mesh->mTextureCoords[other];
    for (size_t i = 0; set != other && i < mesh->mNumVertices; i++)
        if (!a || !b || a[i].x != b[i].x || a[i].y != b[i].y) return false;
    return true;
}

static bool copy_maps(unsigned *uv_set, const MaterialCopy *copy) {
    bool is_first = true;
    for (size_t i = 0; i < sizeof map_sources / sizeof *map_sources; i++) {
        const MapSlot slot = map_sources[i].slot;
        const enum aiTextureType type = map_sources[i].type;
        struct aiString name = {0};
        (void)aiGetMaterialString(copy->from, AI_MATKEY_TEXTURE(type, 0), &name);
        if (name.length == 0 || copy->material->maps[slot].texture != NO_TEXTURE) continue;
        if (is_first) *uv_set = uv_set_of(copy, type);
        is_first = false;
        if (!have_same_uvs(copy->mesh, *uv_set, uv_set_of(copy, type))) {
            copy->conversion->dropped_map_count++;
        } else if (!copy_map(copy, slot, type, name.data)) {
            return false;
        }
    }
    const char *ply_texture = copy->conversion->source->texture_name;
    return !ply_texture || copy_map(copy, MAP_COLOR, aiTextureType_DIFFUSE, ply_texture);
}

static bool has_map(const MaterialCopy *copy, MapSlot slot) { return copy->material->maps[slot].texture != NO_TEXTURE; }

/* ---------- Surfaces ---------- */

/* A material is blended if it has an opacity map or an opacity below 1. */
static void copy_gltf_alpha(const MaterialCopy *copy) {
    Material *material = copy->material;
    struct aiString mode = {0};
    (void)aiGetMaterialString(copy->from, AI_MATKEY_GLTF_ALPHAMODE, &mode);
    const float opacity = share_or(1, copy, AI_MATKEY_OPACITY);
    if (strcmp(mode.data, "MASK") == 0) {
        material->alpha_cutoff = lk_max(number_or(0.5f, copy, AI_MATKEY_GLTF_ALPHACUTOFF), 0);
        if (material->alpha_cutoff > 0) material->opacity = opacity;
    } else if (strcmp(mode.data, "BLEND") == 0) {
        material->opacity = copy->mesh->mColors[0] ? lk_min(opacity, nextafterf(1, 0)) : opacity;
        material->maps[MAP_OPACITY] = material->maps[MAP_COLOR];
        material->maps[MAP_OPACITY].channel = CHANNEL_ALPHA;
    }
}

/* Exporters disagree on whether 0 or 1 is opaque, and nobody means an invisible material. */
static void copy_classic_alpha(const MaterialCopy *copy) {
    Material *material = copy->material;
    const float opacity = share_or(1, copy, AI_MATKEY_OPACITY);
    if (has_map(copy, MAP_OPACITY)) {
        material->alpha_cutoff = 0.5f;
        if (material->maps[MAP_OPACITY].texture == material->maps[MAP_COLOR].texture)
            material->maps[MAP_OPACITY].channel = CHANNEL_ALPHA;
    } else if (opacity > 0) {
        material->opacity = opacity;
    }
}

static void copy_gltf_surface(const MaterialCopy *copy) {
    lk_material *surface = &copy->material->surface;
    surface->metallic = share_or(1, copy, AI_MATKEY_METALLIC_FACTOR);
    surface->roughness = share_or(1, copy, AI_MATKEY_ROUGHNESS_FACTOR);
    surface->shading = LK_SHADING_GGX;
    if (has(copy, AI_MATKEY_GLOSSINESS_FACTOR)) {
        /* KHR_materials_pbrSpecularGlossiness. Its map's alpha, the gloss, is not used, so it is drawn as a dielectric. */
        surface->metallic = 0;
        surface->roughness =
            lk_max(1 - share_or(1, copy, AI_MATKEY_GLOSSINESS_FACTOR), has_map(copy, MAP_SPECULAR) ? 0.5f : 0);
    }
    copy_gltf_alpha(copy);
}

/* In FBX and COLLADA a map takes the place of its colour. */
static void copy_classic_surface(const MaterialCopy *copy) {
    Material *material = copy->material;
    lk_material *surface = &material->surface;
    const lk_vec3 white = lk_vec3_splat(1), specular = color_or(surface->specular, copy, AI_MATKEY_COLOR_SPECULAR);
    const float shininess = number_or(surface->shininess, copy, AI_MATKEY_SHININESS);
    const bool is_matte = shininess <= 0 || integer(copy, AI_MATKEY_SHADING_MODEL) == aiShadingMode_Gouraud;
    surface->specular = lk_vec3_scale(has_map(copy, MAP_SPECULAR) ? white : specular,
                                      is_matte ? 0 : share_or(1, copy, AI_MATKEY_SHININESS_STRENGTH));
    if (shininess > 0) surface->shininess = shininess;
    if (has_map(copy, MAP_COLOR)) surface->albedo = white;
    if (has_map(copy, MAP_EMISSIVE)) surface->emissive = white;
    if (has_map(copy, MAP_METALLIC) || has_map(copy, MAP_ROUGHNESS)) {
        surface->shading = LK_SHADING_GGX;
        surface->metallic = has_map(copy, MAP_METALLIC) ? 1 : share_or(0, copy, AI_MATKEY_METALLIC_FACTOR);
        surface->roughness = has_map(copy, MAP_ROUGHNESS) ? 1 : share_or(0.5f, copy, AI_MATKEY_ROUGHNESS_FACTOR);
    }
    copy_classic_alpha(copy);
}

/* Assimp appends glTF's default material to the file's own, and makes one up for PLY and STL, which have none. */
static bool is_stand_in(const Conversion *conversion, const struct aiMesh *mesh, const char *name) {
    const SourceFormat format = conversion->source->format;
    if (source_is_gltf(conversion->source))
        return name[0] == '\0' && mesh->mMaterialIndex + 1 == conversion->scene->mNumMaterials;
    return format == FORMAT_PLY || format == FORMAT_STL || strcmp(name, AI_DEFAULT_MATERIAL_NAME) == 0;
}

static void copy_surface(const MaterialCopy *copy) {
    Material *material = copy->material;
    material->double_sided = integer(copy, AI_MATKEY_TWOSIDED) != 0 || copy->conversion->source->format == FORMAT_STL;
    if (material->is_default && !copy->is_gltf) {
        if (copy->mesh->mColors[0] || has_map(copy, MAP_COLOR)) material->surface.albedo = lk_vec3_splat(1);
        return;
    }
    material->surface.albedo = color_or(material->surface.albedo, copy, AI_MATKEY_COLOR_DIFFUSE);
    material->surface.emissive = color_or(material->surface.emissive, copy, AI_MATKEY_COLOR_EMISSIVE);
    if (has(copy, AI_MATKEY_GLTF_ALPHAMODE)) {
        copy_gltf_surface(copy);
    } else {
        copy_classic_surface(copy);
    }
}

const ConvertedMaterial *assimp_convert_material(Conversion *conversion, const struct aiMesh *mesh) {
    if (mesh->mMaterialIndex >= conversion->scene->mNumMaterials) {
        report_error(conversion->report, "%s: a mesh uses a material that the file does not have",
                     conversion->source->path);
        return NULL;
    }
    ConvertedMaterial *converted = &conversion->materials[mesh->mMaterialIndex];
    if (converted->done) return converted;
    MaterialCopy copy = {conversion, conversion->scene->mMaterials[mesh->mMaterialIndex], mesh, NULL,
                         source_is_gltf(conversion->source)};
    struct aiString name = {0};
    (void)aiGetMaterialString(copy.from, AI_MATKEY_NAME, &name);
    *converted = (ConvertedMaterial){.done = true, .index = (uint32_t)conversion->loaded->material_count};
    copy.material = model_add_material(conversion->loaded, name.data);
    if (!copy.material || !copy_maps(&converted->uv_set, &copy)) {
        report_out_of_memory(conversion->report, conversion->source->path);
        return NULL;
    }
    copy.material->is_default = is_stand_in(conversion, mesh, name.data);
    copy_surface(&copy);
    return converted;
}
#endif
