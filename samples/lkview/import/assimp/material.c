/* Assimp's material properties, as a material. */
#include "import/assimp/convert.h"

#ifdef HAVE_ASSIMP
#include <assimp/material.h>
#include <assimp/scene.h>

typedef struct MaterialCopy {
    Conversion *conversion;
    const struct aiMaterial *from;
    const struct aiMesh *mesh; /* the first that uses it */
    Material *material;
} MaterialCopy;

enum { MAX_TEXTURE_TYPES = 3 };

/* Where Assimp keeps a parameter. */
typedef struct Source {
    struct {
        const char *key; /* NULL = nowhere */
        unsigned type, index;
    } factor;
    enum aiTextureType maps[MAX_TEXTURE_TYPES]; /* best first */
} Source;

#define FIELDS(...) __VA_ARGS__
#define PARAMETER(slot, number, row, assimp) [slot] = {FIELDS assimp},
static const Source sources[MAP_SLOT_COUNT] = {
#include "shaders/lkview/parameters.h"
};

/* ---------- Properties: each takes the three arguments that an AI_MATKEY macro stands for ---------- */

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
    return lk_vec3_make(color.r, color.g, color.b);
}

/* ---------- Maps ---------- */

static WrapMode wrap_from(int mode) {
    if (mode == aiTextureMapMode_Mirror) return WRAP_MIRROR;
    return mode == aiTextureMapMode_Wrap ? WRAP_REPEAT : WRAP_CLAMP;
}

static void copy_transform(Map *map, const MaterialCopy *copy, enum aiTextureType type) {
    ai_real values[5] = {0};
    unsigned count = 5;
    if (aiGetMaterialFloatArray(copy->from, AI_MATKEY_UVTRANSFORM(type, 0), values, &count) != aiReturn_SUCCESS) return;
    for (unsigned i = 0; i < count; i++)
        if (!(fabsf(values[i]) < 1e30f)) return;
    const lk_vec2 translation = {values[0], values[1]}, scale = {values[2], values[3]};
    map->axis_u.x = scale.x;
    map->axis_v.y = scale.y;
    map->offset = lk_vec2_make(translation.x, 1 - scale.y - translation.y);
    if (values[4] != 0)
        report_warning(copy->conversion->source->file->report,
                       "%s: a map of material '%s' is drawn without its rotation", copy->conversion->source->file->path,
                       copy->material->name);
}

static bool copy_map(const MaterialCopy *copy, MapSlot slot, enum aiTextureType type, const char *name) {
    Map *map = &copy->material->maps[slot];
    map->texture = assimp_convert_texture(copy->conversion, name);
    map->wrap_u = wrap_from(integer(copy, AI_MATKEY_MAPPINGMODE_U(type, 0)));
    map->wrap_v = wrap_from(integer(copy, AI_MATKEY_MAPPINGMODE_V(type, 0)));
    copy_transform(map, copy, type);
    return map->texture != NO_TEXTURE;
}

static bool copy_best_map(UvSets *uv_sets, const MaterialCopy *copy, MapSlot slot) {
    for (size_t i = 0; i < MAX_TEXTURE_TYPES && sources[slot].maps[i] != aiTextureType_NONE; i++) {
        const enum aiTextureType type = sources[slot].maps[i];
        Map *map = &copy->material->maps[slot];
        struct aiString name = {0};
        (void)aiGetMaterialString(copy->from, AI_MATKEY_TEXTURE(type, 0), &name);
        if (name.length == 0 || map->texture != NO_TEXTURE) continue;
        if (!uv_sets_assign(uv_sets, map,
                            assimp_uv_set(copy->mesh, (unsigned)integer(copy, AI_MATKEY_UVWSRC(type, 0))))) {
            copy->conversion->source->file->dropped_map_count++;
        } else if (!copy_map(copy, slot, type, name.data)) {
            return false;
        }
    }
    return true;
}

static bool copy_maps(UvSets *uv_sets, const MaterialCopy *copy) {
    for (MapSlot slot = 0; slot < MAP_SLOT_COUNT; slot++)
        if (!copy_best_map(uv_sets, copy, slot)) return false;
    return true;
}

static bool has_map(const MaterialCopy *copy, MapSlot slot) { return copy->material->maps[slot].texture != NO_TEXTURE; }

/* ---------- Surfaces ---------- */

/* Exporters disagree on whether 0 or 1 is opaque, and nobody means an invisible material. */
static void copy_alpha(const MaterialCopy *copy) {
    Material *material = copy->material;
    const float opacity = share_or(1, copy, AI_MATKEY_OPACITY);
    material->alpha = ALPHA_UNSTATED;
    if (has_map(copy, MAP_OPACITY)) {
        material->alpha_cutoff = 0.5f;
        if (material->maps[MAP_OPACITY].texture == material->maps[MAP_COLOR].texture)
            material->maps[MAP_OPACITY].channel = CHANNEL_ALPHA;
    } else if (opacity > 0) {
        material->opacity = opacity;
    }
}

/* In FBX and COLLADA a map takes the place of its colour. */
static lk_vec3 factor(const MaterialCopy *copy, MapSlot slot) {
    const lk_vec3 initial = material_factor(copy->material, slot);
    const Source *source = &sources[slot];
    if (has_map(copy, slot)) return lk_vec3_splat(1);
    if (!source->factor.key) return initial;
    return parameter_is_color(slot)
               ? color_or(initial, copy, source->factor.key, source->factor.type, source->factor.index)
               : lk_vec3_splat(
                     number_or(initial.x, copy, source->factor.key, source->factor.type, source->factor.index));
}

static void copy_factors(const MaterialCopy *copy) {
    lk_material *surface = &copy->material->surface;
    if (has_map(copy, MAP_METALLIC) || has_map(copy, MAP_ROUGHNESS)) surface->shading = LK_SHADING_GGX;
    for (MapSlot slot = 0; slot < MAP_SLOT_COUNT; slot++)
        if (surface->shading == LK_SHADING_GGX || (slot != MAP_METALLIC && slot != MAP_ROUGHNESS))
            material_set_factor(copy->material, slot, factor(copy, slot));
    const float shininess = number_or(surface->shininess, copy, AI_MATKEY_SHININESS);
    const bool is_matte = shininess <= 0 || integer(copy, AI_MATKEY_SHADING_MODEL) == aiShadingMode_Gouraud;
    surface->specular =
        lk_vec3_scale(surface->specular, is_matte ? 0 : share_or(1, copy, AI_MATKEY_SHININESS_STRENGTH));
    if (shininess > 0) surface->shininess = shininess;
    copy_alpha(copy);
}

static void copy_surface(const MaterialCopy *copy) {
    Material *material = copy->material;
    material->double_sided = integer(copy, AI_MATKEY_TWOSIDED) != 0;
    if (material->is_default) {
        if (copy->mesh->mColors[0]) material->surface.albedo = lk_vec3_splat(1);
        return;
    }
    copy_factors(copy);
}

const ConvertedMaterial *assimp_convert_material(Conversion *conversion, const struct aiMesh *mesh) {
    if (mesh->mMaterialIndex >= conversion->scene->mNumMaterials) {
        source_error(conversion->source->file, NULL, "a mesh uses a material that the file does not have");
        return NULL;
    }
    ConvertedMaterial *converted = &conversion->materials[mesh->mMaterialIndex];
    if (converted->done) return converted;
    MaterialCopy copy = {conversion, conversion->scene->mMaterials[mesh->mMaterialIndex], mesh, NULL};
    struct aiString name = {0};
    (void)aiGetMaterialString(copy.from, AI_MATKEY_NAME, &name);
    *converted = (ConvertedMaterial){.done = true, .index = (uint32_t)conversion->model->material_count};
    copy.material = model_add_material(conversion->model, name.data);
    if (!copy.material || !copy_maps(&converted->uv_sets, &copy)) {
        source_out_of_memory(conversion->source->file);
        return NULL;
    }
    copy.material->is_default = strcmp(name.data, AI_DEFAULT_MATERIAL_NAME) == 0;
    copy_surface(&copy);
    return converted;
}
#endif
