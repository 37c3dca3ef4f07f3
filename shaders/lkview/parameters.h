/* The parameters of a material. Each is a factor and a map that multiplies it, and is one row:
 *
 *     PARAMETER(its MapSlot, its number, (its Parameter of model/material.h), (its Source of import/assimp/material.c))
 *
 * Readers take the maps in the order of their numbers, and the first that they find chooses the first set of UVs. */
/* clang-format off */
PARAMETER(MAP_COLOR, 0,
    (.name = "color", .importance = 9, .encoding = LK_ENCODING_SRGB, .alpha_is_opacity = true,
     .member = MEMBER(surface.albedo), .initial = 0.8f,
     .gltf = {.object = "pbrMetallicRoughness", .factor = "baseColorFactor", .map = "baseColorTexture"},
     .mtl = {.factor = "kd", .maps = {"map_kd"}}),
    (.factor = {AI_MATKEY_COLOR_DIFFUSE}, .maps = {aiTextureType_DIFFUSE, aiTextureType_BASE_COLOR}))

PARAMETER(MAP_NORMAL, 1,
    (.name = "normal", .importance = 7, .encoding = LK_ENCODING_NORMALS,
     .gltf = {.map = "normalTexture"},
     .mtl = {.maps = {"norm", "map_norm", "map_kn", "map_normal"}}),
    (.maps = {aiTextureType_NORMALS, aiTextureType_NORMAL_CAMERA, aiTextureType_HEIGHT}))

PARAMETER(MAP_SPECULAR, 2,
    (.name = "specular", .importance = 3, .encoding = LK_ENCODING_SRGB,
     .member = MEMBER(surface.specular), .initial = 0.5f, .if_lost = {REPLACE_ONE, 0},
     .mtl = {.factor = "ks", .maps = {"map_ks"}}),
    (.factor = {AI_MATKEY_COLOR_SPECULAR}, .maps = {aiTextureType_SPECULAR}))

PARAMETER(MAP_METALLIC, 3,
    (.name = "metallic", .importance = 6, .encoding = LK_ENCODING_LINEAR,
     .member = MEMBER(surface.metallic), .most = 1, .if_lost = {REPLACE_ONE, 0},
     .gltf = {.object = "pbrMetallicRoughness", .factor = "metallicFactor", .map = "metallicRoughnessTexture",
              .channel = CHANNEL_BLUE},
     .mtl = {.factor = "pm", .maps = {"map_pm"}}),
    (.factor = {AI_MATKEY_METALLIC_FACTOR}, .maps = {aiTextureType_METALNESS}))

PARAMETER(MAP_ROUGHNESS, 4,
    (.name = "roughness", .importance = 6, .encoding = LK_ENCODING_LINEAR,
     .member = MEMBER(surface.roughness), .initial = 0.5f, .most = 1, .if_lost = {REPLACE_ONE, 0.5f},
     .gltf = {.object = "pbrMetallicRoughness", .factor = "roughnessFactor", .map = "metallicRoughnessTexture",
              .channel = CHANNEL_GREEN},
     .mtl = {.factor = "pr", .maps = {"map_pr"}}),
    (.factor = {AI_MATKEY_ROUGHNESS_FACTOR}, .maps = {aiTextureType_DIFFUSE_ROUGHNESS}))

/* Its map is black nearly everywhere, whatever the factor. */
PARAMETER(MAP_EMISSIVE, 5,
    (.name = "emissive", .importance = 5, .encoding = LK_ENCODING_SRGB,
     .member = MEMBER(surface.emissive), .if_lost = {REPLACE_ANY, 0},
     .gltf = {.factor = "emissiveFactor", .map = "emissiveTexture"},
     .mtl = {.factor = "ke", .maps = {"map_ke"}}),
    (.factor = {AI_MATKEY_COLOR_EMISSIVE}, .maps = {aiTextureType_EMISSIVE, aiTextureType_EMISSION_COLOR}))

/* The share of the diffuse light that passes through instead, as through thin glass. */
PARAMETER(MAP_TRANSMISSION, 6,
    (.name = "transmission", .importance = 4, .encoding = LK_ENCODING_LINEAR, .most = 1,
     .gltf = {.extension = "KHR_materials_transmission", .factor = "transmissionFactor", .map = "transmissionTexture"}),
    (.maps = {aiTextureType_NONE}))

PARAMETER(MAP_OCCLUSION, 7,
    (.name = "occlusion", .importance = 2, .encoding = LK_ENCODING_LINEAR,
     .gltf = {.map = "occlusionTexture"},
     .mtl = {.maps = {"map_ao"}}),
    (.maps = {aiTextureType_AMBIENT_OCCLUSION, aiTextureType_LIGHTMAP}))

/* Each format has rules of its own for the factor. */
PARAMETER(MAP_OPACITY, 8,
    (.name = "opacity", .importance = 8, .encoding = LK_ENCODING_LINEAR,
     .member = MEMBER(opacity), .initial = 1, .most = 1,
     .mtl = {.maps = {"map_d", "map_opacity"}}),
    (.maps = {aiTextureType_OPACITY}))
/* clang-format on */
