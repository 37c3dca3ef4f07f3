/* lightkit.glsl: the colour, tangent-space, unpacking and lighting functions of lightkit.h, under the same names and
 * with the same arguments, and the look-up in its shadow maps. MIT licence, as lightkit.h.
 *
 * It is valid as Vulkan GLSL, OpenGL 3.3 and GLSL ES 3.00. Include or paste it after your #version and #extension
 * lines. It declares no inputs, outputs or uniforms. Enumerations are ints, and colours are linear.
 */
#ifndef LIGHTKIT_GLSL
#define LIGHTKIT_GLSL

#ifdef GL_ES
precision highp float;
precision highp int;
#define LK_PRIVATE_HIGHP highp
#else
#define LK_PRIVATE_HIGHP
#endif

/* The length of the array that lk_shade and lk_shade_terms take. Define it before the include for another. */
#ifndef LK_MAX_LIGHTS
#define LK_MAX_LIGHTS 16
#endif

/* ---------- Types ---------- */

const float LK_PI = 3.14159265358979;

const int LK_GREEN_UP = 0, LK_GREEN_DOWN = 1;
const int LK_LIGHT_POINT = 0, LK_LIGHT_DIRECTIONAL = 1, LK_LIGHT_SPOT = 2;
const int LK_FALLOFF_SQUARE = 0, LK_FALLOFF_NONE = 1;
const int LK_SHADING_BLINN_PHONG = 0, LK_SHADING_LAMBERT = 1, LK_SHADING_PHONG = 2, LK_SHADING_GGX = 3;
const int LK_TONE_NONE = 0, LK_TONE_REINHARD = 1, LK_TONE_NEUTRAL = 2, LK_TONE_AGX = 3, LK_TONE_ACES = 4;
const int LK_CLIP_VULKAN = 0, LK_CLIP_OPENGL = 1, LK_CLIP_DIRECT3D = 2;
const int LK_MAX_SKY_LIGHTS = 3, LK_BRDF_TABLE_SIZE = 32;

/* These have the header's fields in the header's order, but in a uniform block each vec3 starts at a multiple of 16
 * bytes, so the C structs cannot be copied there as they are. */
struct lk_light {
    int kind;
    int falloff;    /* point and spot */
    vec3 position;  /* point and spot */
    vec3 direction; /* directional and spot: the unit vector along which the light travels */
    vec3 color;
    float power;
    float cos_inner, cos_outer; /* spot: cosines of the angles from the axis where the edge begins and ends */
};

struct lk_material {
    int shading;
    vec3 albedo, emissive;
    float ambient;
    float diffuse;             /* Lambert, Phong and Blinn-Phong */
    vec3 specular;             /* Phong and Blinn-Phong */
    float shininess;           /* Phong and Blinn-Phong */
    float metallic, roughness; /* GGX */
};

/* A unit normal, and a unit tangent with its handedness in w. */
struct lk_frame {
    vec3 normal;
    vec4 tangent;
};

/* The light that arrives at one point. */
struct lk_incident {
    vec3 to_light, radiance;
};

/* The parts of a shaded colour. */
struct lk_terms {
    vec3 ambient, diffuse, specular, emissive;
};

/* These two can be copied from C into any kind of uniform block as they are. */
struct lk_environment_uniforms {
    vec4 to_light[LK_MAX_SKY_LIGHTS], radiance[LK_MAX_SKY_LIGHTS];
    float scale, size;
    int light_count, unused;
};

struct lk_shadow_map {
    mat4 view_projection;
    vec3 texel_x;
    float rounding;
    vec3 texel_y;
    float depth_rounding;
};

/* ---------- Vectors ---------- */

float lki_largest(vec3 v) { return max(max(v.x, v.y), v.z); }

/* The power of two that brings v's largest component near 1, which changes none of its digits. */
float lki_unit_scale(vec3 v) {
    int exponent = floatBitsToInt(lki_largest(abs(v))) >> 23;
    return intBitsToFloat((254 - clamp(exponent, 1, 253)) << 23);
}

/* The unit vector along v, however short or long, or the fallback if v is zero or not finite. */
vec3 lk_vec3_normalize_or(vec3 v, vec3 fallback) {
    vec3 scaled = v * lki_unit_scale(v);
    float square = dot(scaled, scaled);
    return square > 0.0 && square < 64.0 ? scaled * inversesqrt(square) : fallback;
}

/* Unlike the built-in normalize, it gives zero for zero. */
vec3 lk_vec3_normalize(vec3 v) { return lk_vec3_normalize_or(v, vec3(0.0)); }

/* ---------- Normal matrices ---------- */

mat3 lki_cofactors(mat3 m) { return mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])); }
vec3 lki_column_scales(mat3 m) { return vec3(lki_unit_scale(m[0]), lki_unit_scale(m[1]), lki_unit_scale(m[2])); }
mat3 lki_scale_columns(mat3 m, vec3 scales) { return mat3(m[0] * scales.x, m[1] * scales.y, m[2] * scales.z); }
mat3 lki_scale_rows(mat3 m, vec3 scales) { return mat3(m[0] * scales, m[1] * scales, m[2] * scales); }

float lki_sum_of_products(mat3 a, mat3 b) {
    return dot(abs(a[0]), abs(b[0])) + dot(abs(a[1]), abs(b[1])) + dot(abs(a[2]), abs(b[2]));
}

/* True if a matrix is as flat as a few roundings of its largest entries. */
bool lki_is_flat(mat3 m) {
    m *= lki_unit_scale(max(max(abs(m[0]), abs(m[1])), abs(m[2])));
    mat3 cofactors = lki_cofactors(m);
    float limit = 1e-6 * sqrt(lki_sum_of_products(m, m) * lki_sum_of_products(cofactors, cofactors));
    return abs(dot(m[0], cofactors[0])) <= limit;
}

/* The inverse transpose of the upper 3x3, mirrored or not, for scales from 1e-15 to 1e15. For a matrix that is
 * singular, exactly or but for rounding, it is the cofactor matrix, so a flattened model still has normals. */
mat3 lk_normal_matrix(mat4 model) {
    /* Bringing the columns and then the rows near 1 keeps the determinant in range. */
    vec3 column_scales = lki_column_scales(mat3(model));
    mat3 balanced = lki_scale_columns(mat3(model), column_scales);
    vec3 row_scales = lki_column_scales(transpose(balanced));
    balanced = lki_scale_rows(balanced, row_scales);

    mat3 cofactors = lki_cofactors(balanced);
    float volume = dot(balanced[0], cofactors[0]);
    /* A matrix that is merely thin along an axis has cancelled nothing. */
    bool has_cancelled = abs(volume) <= 1e-4 * lki_sum_of_products(balanced, cofactors);
    if (volume == 0.0 || (has_cancelled && lki_is_flat(mat3(model)))) return lki_cofactors(mat3(model));
    return lki_scale_columns(lki_scale_rows(cofactors / volume, row_scales), column_scales);
}

/* ---------- Colour ---------- */

float lk_srgb_to_linear(float encoded) {
    return encoded <= 0.04045 ? encoded / 12.92 : pow((encoded + 0.055) / 1.055, 2.4);
}

/* Clamps to 0..1 first. */
float lk_linear_to_srgb(float linear) {
    if (linear >= 1.0) return 1.0;
    return linear > 0.0031308 ? 1.055 * pow(linear, 1.0 / 2.4) - 0.055 : 12.92 * max(linear, 0.0);
}

vec3 lk_color_from_srgb(vec3 encoded) {
    return vec3(lk_srgb_to_linear(encoded.x), lk_srgb_to_linear(encoded.y), lk_srgb_to_linear(encoded.z));
}

vec3 lk_color_to_srgb(vec3 linear) {
    return vec3(lk_linear_to_srgb(linear.x), lk_linear_to_srgb(linear.y), lk_linear_to_srgb(linear.z));
}

/* Brings any brightness below 1 and keeps the hue: Reinhard's curve on the brightest channel. */
vec3 lk_tone_map(vec3 color) { return color / (1.0 + max(lki_largest(color), 0.0)); }

vec3 lki_tone_neutral(vec3 color) {
    const float knee = 0.76;
    float least = min(min(color.x, color.y), color.z);
    color -= least < 0.08 ? least - 6.25 * least * least : 0.04;
    float peak = lki_largest(color);
    if (peak <= knee) return color;
    float lowered = 1.0 - (1.0 - knee) * (1.0 - knee) / (peak + 1.0 - 2.0 * knee);
    return mix(vec3(lowered), color * (lowered / peak), 1.0 / (0.15 * (peak - lowered) + 1.0));
}

vec3 lki_tone_agx(vec3 color) {
    const mat3 inset = mat3(0.8424791, 0.0423282, 0.0423757, 0.0784336, 0.8784686, 0.0784336, 0.0792237, 0.0791661,
                            0.8791430);
    vec3 rise = clamp(log2(max(inset * color, 1e-10) / 0.18), -10.0, 6.5) * (2.0 / 16.5), is_high = step(0.0, rise);
    vec3 power = mix(vec3(3.0), vec3(3.25), is_high), scale = mix(vec3(0.51227), vec3(0.54142), is_high);
    return pow(max(0.5 + rise / pow(1.0 + pow(abs(rise) / scale, power), 1.0 / power), 0.0), vec3(2.2));
}

vec3 lki_tone_aces(vec3 color) {
    const mat3 to_aces = mat3(0.59719, 0.076, 0.0284, 0.35458, 0.90834, 0.13383, 0.04823, 0.01566, 0.83777);
    const mat3 to_srgb = mat3(1.60475, -0.10208, -0.00327, -0.53108, 1.10813, -0.07276, -0.07367, -0.00605, 1.07602);
    vec3 x = to_aces * color;
    return to_srgb * ((x * (x + 0.0245786) - 0.000090537) / (x * (0.983729 * x + 0.432951) + 0.238081));
}

/* From linear light of any brightness to linear colour from 0 to 1, ready for lk_color_to_srgb. */
vec3 lk_tone_curve_apply(int curve, vec3 color) {
    color = clamp(color, 0.0, 1e18);
    if (curve == LK_TONE_REINHARD) color = lk_tone_map(color);
    if (curve == LK_TONE_NEUTRAL) color = lki_tone_neutral(color);
    if (curve == LK_TONE_AGX) color = lki_tone_agx(color);
    if (curve == LK_TONE_ACES) color = lki_tone_aces(color);
    return clamp(color, 0.0, 1.0);
}

/* ---------- Tangent space ---------- */

vec3 lk_bitangent(vec3 normal, vec4 tangent) { return cross(normal, tangent.xyz) * (tangent.w < 0.0 ? -1.0 : 1.0); }

/* Tangent, bitangent and normal as columns. Pass them as interpolated, without normalising: bakers assume that. */
mat3 lk_tbn_matrix(vec3 normal, vec4 tangent) { return mat3(tangent.xyz, lk_bitangent(normal, tangent), normal); }

vec3 lk_from_tangent_space(mat3 tbn, vec3 v) { return tbn * v; }

/* Undoes lk_from_tangent_space exactly, also for an interpolated frame, whose transpose is not its inverse. */
vec3 lk_to_tangent_space(mat3 tbn, vec3 v) { return v * lk_normal_matrix(mat4(tbn)); }

/* From a texel, read as UNORM and never as sRGB, to a tangent-space vector. Strength scales its X and Y. */
vec3 lk_normal_map_decode(vec3 texel, float strength, int green) {
    return (2.0 * texel - 1.0) * vec3(strength, green == LK_GREEN_DOWN ? -strength : strength, 1.0);
}

/* The unit normal after a transform. One that a singular matrix erases is kept as it was. */
vec3 lk_normal_transform(mat3 normal_matrix, vec3 normal) {
    vec3 unit = lk_vec3_normalize_or(normal, vec3(0.0, 0.0, 1.0));
    return lk_vec3_normalize_or(normal_matrix * unit, unit);
}

/* The unit world-space normal for a decoded texel, from the interpolated model-space normal and tangent. Bending
 * first and transforming afterwards is exact under non-uniform and mirroring transforms. */
vec3 lk_normal_map_apply(mat3 normal_matrix, vec3 normal, vec4 tangent, vec3 decoded) {
    vec3 bent = lk_from_tangent_space(lk_tbn_matrix(normal, tangent), decoded);
    return lk_normal_transform(normal_matrix, lk_vec3_normalize_or(bent, normal));
}

/* ---------- Unpacking ---------- */

/* Each reads the low bits of a word and ignores the others. */

/* OpenGL 3.3 has no unpackHalf2x16. */
float lk_unpack_half(uint word) {
    uint size = word & 0x7fffu;
    uint bits = size < 0x400u ? floatBitsToUint(float(size) / 16777216.0)
                              : (size << 13) + ((size < 0x7c00u ? 112u : 224u) << 23);
    return uintBitsToFloat((word & 0x8000u) << 16 | bits);
}

uint lki_low_bits(int count) { return (1u << count) - 1u; }

float lki_snorm_steps(uint word, int bits) {
    uint steps = lki_low_bits(bits - 1);
    return max(float(word & steps) - float(word & (steps + 1u)), -float(steps));
}

float lk_unpack_unorm(uint word, int bits) { return float(word & lki_low_bits(bits)) / float(lki_low_bits(bits)); }
float lk_unpack_snorm(uint word, int bits) { return lki_snorm_steps(word, bits) / float(lki_low_bits(bits - 1)); }

/* It counts whole steps, so every device finds the same sign for z. */
vec3 lk_unpack_octahedral(uint word, int bits) {
    vec2 xy = vec2(lki_snorm_steps(word, bits), lki_snorm_steps(word >> bits, bits));
    float size = float(lki_low_bits(bits - 1)), z = size - abs(xy.x) - abs(xy.y);
    if (z < 0.0) xy = (size - abs(xy.yx)) * vec2(xy.x < 0.0 ? -1.0 : 1.0, xy.y < 0.0 ? -1.0 : 1.0);
    return normalize(vec3(xy, z));
}

/* Unpack in the vertex shader: a word cannot be interpolated. */
lk_frame lk_unpack_frame(uint word) {
    vec3 n = lk_unpack_octahedral(word, 11);
    float share = n.x / (1.0 + abs(n.z));
    vec3 axis = vec3(1.0 - n.x * share, -n.y * share, n.z < 0.0 ? n.x : -n.x);
    float angle = (float(word >> 22 & 255u) - float(word >> 22 & 256u)) * (LK_PI / 256.0);
    return lk_frame(n, vec4(axis * cos(angle) + cross(n, axis) * sin(angle), word >> 31 != 0u ? -1.0 : 1.0));
}

/* ---------- Lights ---------- */

/* A point on top of a light is lit as if from this far away, so that its colour stays finite. */
const float lki_nearest_light = 1e-9;

/* Has square falloff; set `falloff` for none. */
lk_light lk_light_point(vec3 position, vec3 color, float power) {
    return lk_light(LK_LIGHT_POINT, LK_FALLOFF_SQUARE, position, vec3(0.0, 0.0, -1.0), color, power, -1.0, -1.0);
}

/* The direction is the way the light travels: (0, -1, 0) shines down. */
lk_light lk_light_directional(vec3 direction, vec3 color, float power) {
    lk_light light = lk_light_point(vec3(0.0), color, power);
    light.kind = LK_LIGHT_DIRECTIONAL;
    light.direction = lk_vec3_normalize_or(direction, light.direction);
    return light;
}

/* Full power up to inner_angle from the axis, fading to nothing at outer_angle. */
lk_light lk_light_spot(vec3 position, vec3 direction, vec3 color, float power, float inner_angle, float outer_angle) {
    lk_light light = lk_light_directional(direction, color, power);
    light.kind = LK_LIGHT_SPOT;
    light.position = position;
    light.cos_inner = cos(inner_angle);
    light.cos_outer = cos(outer_angle);
    return light;
}

/* The unit vector from a point to the light, and the radiance that arrives from there. */
lk_incident lk_light_incident(lk_light light, vec3 position) {
    if (light.kind == LK_LIGHT_DIRECTIONAL) return lk_incident(-light.direction, light.color * light.power);
    vec3 offset = light.position - position, to_light = lk_vec3_normalize(offset);
    float share = 1.0;
    if (light.falloff == LK_FALLOFF_SQUARE) share /= max(dot(offset, offset), lki_nearest_light * lki_nearest_light);
    if (light.kind == LK_LIGHT_SPOT) {
        float inside = -dot(to_light, light.direction) - light.cos_outer;
        share *= smoothstep(0.0, max(light.cos_inner - light.cos_outer, 1e-6), inside);
    }
    return lk_incident(to_light, light.color * light.power * share);
}

/* ---------- Shading ---------- */

/* GGX is singular at zero roughness, so smoother surfaces are shaded with this much. */
const float LK_MIN_ROUGHNESS = 0.03;

/* Blinn-Phong with ambient 0.1, diffuse 1, specular 0.5 and shininess 32; for GGX, metallic 0 and roughness 0.5. */
lk_material lk_material_make(vec3 albedo) {
    return lk_material(LK_SHADING_BLINN_PHONG, albedo, vec3(0.0), 0.1, 1.0, vec3(0.5), 32.0, 0.0, 0.5);
}

/* The classic terms, from unit vectors. Each is 0 where the light is behind the surface. */
float lk_lambert(vec3 normal, vec3 to_light) { return max(dot(normal, to_light), 0.0); }

/* GLSL leaves pow(0, 0) undefined; C makes it 1. */
float lki_highlight(float cosine, float shininess) {
    if (shininess <= 0.0) return 1.0;
    return cosine > 0.0 ? pow(min(cosine, 1.0), shininess) : 0.0;
}

float lk_phong(vec3 normal, vec3 to_light, vec3 to_eye, float shininess) {
    if (dot(normal, to_light) <= 0.0) return 0.0;
    return lki_highlight(dot(reflect(-to_light, normal), to_eye), shininess);
}

float lk_blinn_phong(vec3 normal, vec3 to_light, vec3 to_eye, float shininess) {
    if (dot(normal, to_light) <= 0.0) return 0.0;
    return lki_highlight(dot(normal, lk_vec3_normalize(to_light + to_eye)), shininess);
}

/* The specular BRDF of the glTF 2.0 specification, appendix B, before Fresnel: the GGX distribution times the
 * height-correlated Smith visibility. */
float lk_ggx(vec3 normal, vec3 to_light, vec3 to_eye, float roughness) {
    vec3 halfway = lk_vec3_normalize(to_light + to_eye), across = cross(normal, halfway);
    float n_l = dot(normal, to_light), n_v = abs(dot(normal, to_eye)), n_h = dot(normal, halfway);
    if (n_l <= 0.0 || n_h <= 0.0) return 0.0;
    float clamped = clamp(roughness, LK_MIN_ROUGHNESS, 1.0), alpha = clamped * clamped, a2 = alpha * alpha;
    /* The cross product gives 1 - n_h^2 without the cancellation that would ruin a sharp highlight. */
    float spread = dot(across, across) + a2 * n_h * n_h;
    float masking = n_v * sqrt(a2 + (1.0 - a2) * n_l * n_l) + n_l * sqrt(a2 + (1.0 - a2) * n_v * n_v);
    return a2 / (2.0 * LK_PI * spread * spread * max(masking, 1e-12));
}

/* Specular anti-aliasing: widens the highlight by the normals that one pixel covers. Pass dFdx and dFdy of the unit
 * normal, and what lk_image_downsample_roughness says that the normal map's level has lost, or 0. */
lk_material lk_material_antialias(lk_material material, vec3 normal_dx, vec3 normal_dy, float lost_roughness) {
    float curved = 0.04 * (dot(normal_dx, normal_dx) + dot(normal_dy, normal_dy));
    float lost = lost_roughness * lost_roughness, added = min(curved, 0.1) + lost * lost;
    float alpha = material.roughness * material.roughness;
    material.roughness = sqrt(sqrt(min(alpha * alpha + added, 1.0)));
    float widening = 1.0 + added * material.shininess * (material.shading == LK_SHADING_PHONG ? 2.0 : 0.5);
    material.shininess /= widening;
    material.specular /= widening;
    return material;
}

/* What a surface shows with no light on it: the ambient and emissive terms. */
lk_terms lk_shade_ambient(lk_material material) {
    return lk_terms(material.albedo * material.ambient, vec3(0.0), vec3(0.0), material.emissive);
}

/* What one light adds: the diffuse and specular terms. `normal` and `to_eye` are unit vectors. */
lk_terms lk_shade_light(lk_material material, lk_incident incident, vec3 normal, vec3 to_eye) {
    vec3 to_light = incident.to_light, specular = vec3(0.0);
    float n_l = lk_lambert(normal, to_light), diffuse = material.diffuse * n_l;
    if (material.shading == LK_SHADING_PHONG) {
        specular = material.specular * lk_phong(normal, to_light, to_eye, material.shininess);
    } else if (material.shading == LK_SHADING_BLINN_PHONG) {
        specular = material.specular * lk_blinn_phong(normal, to_light, to_eye, material.shininess);
    } else if (material.shading == LK_SHADING_GGX) {
        float metallic = clamp(material.metallic, 0.0, 1.0);
        float away = 1.0 - 0.5 * length(to_light + to_eye); /* 1 - v.h */
        float grazing = away * away * away * away * away;
        vec3 head_on = mix(vec3(0.04), material.albedo, metallic);
        diffuse = (1.0 - metallic) * 0.96 * (1.0 - grazing) * n_l / LK_PI;
        specular = mix(head_on, vec3(1.0), grazing) * (lk_ggx(normal, to_light, to_eye, material.roughness) * n_l);
    }
    vec3 radiance = incident.radiance;
    return lk_terms(vec3(0.0), radiance * (material.albedo * diffuse), radiance * specular, vec3(0.0));
}

lk_terms lk_terms_add(lk_terms a, lk_terms b) {
    return lk_terms(a.ambient + b.ambient, a.diffuse + b.diffuse, a.specular + b.specular, a.emissive + b.emissive);
}

vec3 lk_terms_sum(lk_terms terms) { return (terms.ambient + terms.emissive) + (terms.diffuse + terms.specular); }

/* A point with a unit normal under the first light_count lights, seen from the point `eye`, term by term. */
lk_terms lk_shade_terms(lk_material material, lk_light lights[LK_MAX_LIGHTS], int light_count, vec3 position,
                        vec3 normal, vec3 eye) {
    vec3 to_eye = lk_vec3_normalize(eye - position);
    lk_terms terms = lk_shade_ambient(material);
    for (int i = 0; i < min(light_count, LK_MAX_LIGHTS); i++)
        terms = lk_terms_add(terms, lk_shade_light(material, lk_light_incident(lights[i], position), normal, to_eye));
    return terms;
}

/* The same as one linear, unclamped colour. */
vec3 lk_shade(lk_material material, lk_light lights[LK_MAX_LIGHTS], int light_count, vec3 position, vec3 normal,
              vec3 eye) {
    return lk_terms_sum(lk_shade_terms(material, lights, light_count, position, normal, eye));
}

/* ---------- Environments ---------- */

/* lightkit.h explains these. */
struct lki_lobes {
    vec3 lean, level, weight;
    float diffuse_weight;
};

lki_lobes lki_lobes_of(float n_v, float roughness, float size) {
    const mat3x4 leans =
        mat3x4(1.454, -6.467, -1.246, 6.639, 2.410, -2.430, -2.294, 2.701, 4.518, 0.069, -4.624, -0.861);
    const mat3x4 log_widths =
        mat3x4(-2.630, 3.391, -1.300, -0.070, -1.436, 1.354, 0.120, -0.068, 0.956, -0.296, -2.883, 1.695);
    const mat3x4 log_weights =
        mat3x4(2.131, -0.846, -4.406, 1.968, -1.236, 4.873, 2.666, -7.449, 0.0, 0.0, 0.0, 0.0);
    const vec4 log_diffuse_weight = vec4(2.167, -3.367, 1.244, 3.103);
    vec4 at = vec4(1.0, n_v, roughness, n_v * roughness);
    float alpha = roughness * roughness;
    vec4 weights = vec4(exp(at * log_weights), alpha * alpha * exp(dot(at, log_diffuse_weight)));
    weights /= dot(weights, vec4(1.0));
    vec3 levels = log2(1.0 + 0.25 * size * alpha * exp(at * log_widths));
    return lki_lobes(alpha * (at * leans), levels, weights.xyz, weights.w);
}

struct lki_response {
    vec3 diffuse, specular, highlight;
    float roughness;
};

lki_response lki_ggx_response(lk_material material, LK_PRIVATE_HIGHP sampler2D brdf_table, float n_v) {
    const float size = float(LK_BRDF_TABLE_SIZE);
    float roughness = clamp(material.roughness, LK_MIN_ROUGHNESS, 1.0), metallic = clamp(material.metallic, 0.0, 1.0);
    vec2 table = textureLod(brdf_table, (vec2(sqrt(n_v), roughness) * (size - 1.0) + 0.5) / size, 0.0).xy;
    vec4 head_on = vec4(material.albedo, 0.04); /* of the metal, and of the coat */
    vec4 reflected = mix(head_on, vec4(1.0), table.y) * mix(vec4(table.x), vec4(1.0), head_on);
    vec3 specular = mix(reflected.www, reflected.xyz, metallic);
    vec3 one_bounce = mix(mix(head_on.www, head_on.xyz, metallic), vec3(1.0), table.y) * table.x;
    return lki_response(material.albedo * ((1.0 - metallic) * (1.0 - reflected.w)), specular,
                        specular / max(one_bounce, 1e-9), roughness);
}

lki_response lki_classic_response(lk_material material, float n_v) {
    bool is_phong = material.shading == LK_SHADING_PHONG;
    float power = max(material.shininess, 0.0), alpha = inversesqrt((is_phong ? 4.0 : 1.0) * power + 1.0);
    float phong = 2.0 / (power + 1.0) * mix(1.0, 0.5 + 0.5 * n_v, sqrt(alpha));
    float blinn = 8.0 / (power + 2.0) * (1.0 - exp2(-0.5 * power - 1.0)) * mix(n_v, 1.0, alpha);
    float share = is_phong ? phong : material.shading == LK_SHADING_LAMBERT ? 0.0 : blinn;
    return lki_response(material.albedo * material.diffuse, material.specular * share, vec3(1.0 / LK_PI), sqrt(alpha));
}

/* What an environment adds to a surface, its own lights included: the diffuse and specular terms. The four parts of an
 * lk_environment stand in its place. `normal` is the unit normal after any normal map, and `surface_normal` the one
 * before it. `visibility` is 1 where nothing is in the way: x, y and z are the shadows of the lights, and w is the
 * ambient occlusion of the rest. */
lk_terms lk_shade_environment(lk_material material, lk_environment_uniforms uniforms,
                              LK_PRIVATE_HIGHP samplerCube specular_map, LK_PRIVATE_HIGHP samplerCube diffuse_map,
                              LK_PRIVATE_HIGHP sampler2D brdf_table, vec3 normal, vec3 surface_normal, vec3 to_eye,
                              vec4 visibility) {
    float n_v = min(abs(dot(normal, to_eye)), 1.0);
    lki_response response = lki_classic_response(material, n_v);
    if (material.shading == LK_SHADING_GGX) response = lki_ggx_response(material, brdf_table, n_v);
    lki_lobes lobes = lki_lobes_of(n_v, response.roughness, uniforms.size);

    float most_gain = 1.0 + 8.0 * length(cross(normal, surface_normal));
    vec3 above = textureLod(diffuse_map, surface_normal, 0.0).rgb * most_gain;
    vec3 diffuse = min(textureLod(diffuse_map, normal, 0.0).rgb, above), specular = diffuse * lobes.diffuse_weight;
    vec3 mirror = reflect(-to_eye, normal);
    for (int i = 0; i < 3; i++) {
        vec3 direction = mix(mirror, normal, lobes.lean[i]);
        direction -= 2.0 * min(dot(direction, surface_normal), 0.0) * surface_normal;
        specular += textureLod(specular_map, direction, lobes.level[i]).rgb * lobes.weight[i];
    }
    diffuse *= uniforms.scale * visibility.w;
    specular *= response.specular * (uniforms.scale * visibility.w);

    for (int k = 0; k < min(uniforms.light_count, LK_MAX_SKY_LIGHTS); k++) {
        vec3 to_light = uniforms.to_light[k].xyz;
        float n_l = lk_lambert(normal, to_light);
        float share = min(most_gain * lk_lambert(surface_normal, to_light) / max(n_l, 1e-9), 1.0) * visibility[k];
        lk_incident incident = lk_incident(to_light, uniforms.radiance[k].rgb * share);
        float missing =
            lobes.diffuse_weight + dot(lobes.weight, clamp(lobes.level + 1.0 - uniforms.to_light[k].w, 0.0, 1.0));
        diffuse += incident.radiance * (n_l / LK_PI);
        float least = (exp2(uniforms.to_light[k].w) - 1.0) * 4.0 / uniforms.size;
        float alpha = response.roughness * response.roughness, added = max(least * least - alpha * alpha, 0.0);
        lk_material widened = lk_material_antialias(material, vec3(0.0), vec3(0.0), sqrt(sqrt(added)));
        specular += lk_shade_light(widened, incident, normal, to_eye).specular * response.highlight *
                    (missing * uniforms.radiance[k].w);
    }
    return lk_terms(vec3(0.0), diffuse * response.diffuse, specular, vec3(0.0));
}

/* ---------- Shadows ---------- */

/* Of a light's maps, use the first that covers a point. If none does, the point is lit. */
bool lk_shadow_covers(lk_shadow_map map, LK_PRIVATE_HIGHP sampler2DArrayShadow maps, int clip, vec3 position) {
    vec4 clipped = map.view_projection * vec4(position, 1.0);
    float inside = 1.0 - 8.0 / float(textureSize(maps, 0).x), lowest = clip == LK_CLIP_OPENGL ? -1.0 : 0.0;
    return max(abs(clipped.x), abs(clipped.y)) < inside * clipped.w && clipped.z >= lowest * clipped.w &&
           clipped.z <= clipped.w;
}

/* Where a point is in a map: u and v in texels, and depth. */
vec3 lki_shadow_place(lk_shadow_map map, float size, int clip, vec3 position) {
    vec4 clipped = map.view_projection * vec4(position, 1.0);
    vec3 at = clipped.xyz / clipped.w;
    vec2 uv = 0.5 + 0.5 * vec2(at.x, clip == LK_CLIP_DIRECT3D ? -at.y : at.y);
    return vec3(uv * size, clamp(clip == LK_CLIP_OPENGL ? 0.5 + 0.5 * at.z : at.z, 0.0, 1.0));
}

float lki_shadow_tap(LK_PRIVATE_HIGHP sampler2DArrayShadow maps, int layer, vec3 place) {
    vec2 uv = place.xy / float(textureSize(maps, 0).x);
    return textureGrad(maps, vec4(uv, float(layer), place.z), vec2(0.0), vec2(0.0));
}

/* The plain mean of the four texels around a place. */
float lki_shadow_block(LK_PRIVATE_HIGHP sampler2DArrayShadow maps, int layer, vec3 place) {
    return lki_shadow_tap(maps, layer, vec3(round(place.xy), place.z));
}

/* How much of a light reaches a point, filtered over 3 by 3 texels. The sampler filters linearly, and gives 1 where
 * the reference is at least as near to the light. `face_normal` is the unit normal of the triangle itself. */
float lk_shadow_sample(lk_shadow_map map, LK_PRIVATE_HIGHP sampler2DArrayShadow maps, int layer, int clip,
                       vec3 position, vec3 face_normal, vec3 to_light) {
    /* The filter reaches a texel and a half each way, over which the triangle's plane rises by `height`. The point
     * gets above that by moving towards the light, which shifts no edge, and in grazing light also sideways.
     * One texel more allows for a neighbouring triangle that bends upwards. */
    const float reach = 1.6;
    float w = (map.view_projection * vec4(position, 1.0)).w, cosine = max(dot(face_normal, to_light), 0.0);
    vec2 rises = vec2(dot(face_normal, map.texel_x), dot(face_normal, map.texel_y));
    float height = abs(rises.x) + abs(rises.y), rounding = map.rounding + map.depth_rounding * w * w;
    vec2 uphill = lk_vec3_normalize(vec3(rises, 0.0)).xy;
    vec3 sideways = (uphill.x * map.texel_x + uphill.y * map.texel_y) * (abs(uphill.x) + abs(uphill.y));
    float bend = 0.5 * (length(map.texel_x) + length(map.texel_y));
    vec3 offset = to_light * (height / max(cosine, 0.35) + bend) + sideways * max(1.0 - cosine / 0.35, 0.0);
    position += offset * (reach * w) + (face_normal + to_light) * rounding;

    vec3 place = lki_shadow_place(map, float(textureSize(maps, 0).x), clip, position);
    float sum = 0.0;
    for (int i = 0; i < 4; i++) sum += lki_shadow_tap(maps, layer, place + vec3(vec2(i % 2, i / 2) - 0.5, 0.0));
    return 0.25 * sum;
}

/* As much of a path as stays inside a map. */
vec3 lki_shadow_path_inside(lk_shadow_map map, float size, vec3 start, vec3 path) {
    vec4 from = map.view_projection * vec4(start, 1.0), along = map.view_projection * vec4(path, 0.0);
    float inside = 1.0 - 4.0 / size;
    vec4 spans = (vec4(along.xy, -along.xy) - inside * along.w) / max(inside * from.w - vec4(from.xy, -from.xy), 1e-30);
    return path / max(lki_largest(spans.xyz), max(spans.w, 1.0));
}

/* 1 where the light is even around a place, and 0 where any side of it is dark. The steps are whole texels, so the
 * dithered shadow of glass counts as even. */
float lki_shadow_evenness(LK_PRIVATE_HIGHP sampler2DArrayShadow maps, int layer, vec3 place, mat2x3 steps) {
    float middle = 0.5 * float(textureSize(maps, 0).x), least = 1.0, most = 1e-9;
    for (int i = 0; i < 4; i++) {
        vec3 side = place + steps * (2.0 * vec2(i % 2, i / 2) - 1.0);
        bool is_in_map = all(lessThan(abs(side.xy - middle), vec2(middle - 0.5)));
        float tap = is_in_map ? lki_shadow_tap(maps, layer, side) : 1.0;
        least = min(least, tap);
        most = max(most, tap);
    }
    return least / most;
}

/* The same without light leaks, for a point that is seen from `eye`. With MSAA, `pixel` is the width of a pixel at the
 * point's distance, and otherwise 0. */
float lk_shadow_sample(lk_shadow_map map, LK_PRIVATE_HIGHP sampler2DArrayShadow maps, int layer, int clip,
                       vec3 position, vec3 face_normal, vec3 to_light, vec3 eye, float pixel) {
    /* The bias and the filter reach through a thin wall, but the line of sight stays on the point's side of it. So in
     * doubt, a point keeps its light only if a place on that line, just clear of the triangle, is lit on all sides. */
    float lit = lk_shadow_sample(map, maps, layer, clip, position, face_normal, to_light);
    if (lit == 0.0) return lit;
    float size = float(textureSize(maps, 0).x), w = (map.view_projection * vec4(position, 1.0)).w;
    mat2x3 texel = mat2x3(map.texel_x, map.texel_y) * w;
    vec2 widths = vec2(length(texel[0]), length(texel[1])), rises = face_normal * texel;
    vec2 radii = 1.0 + round(0.5 * pixel / widths);
    float cosine = max(dot(face_normal, to_light), 0.0);
    float lift = dot(abs(rises), 1.1 + radii * max(1.0 - cosine / 0.35, 0.0)) + 0.5 * (widths.x + widths.y) +
                 map.rounding + map.depth_rounding * w * w;
    vec3 sight = lki_shadow_path_inside(map, size, position, 0.25 * (eye - position));
    float height = max(dot(face_normal, sight), 1e-30), clear = lift / height;

    /* There is doubt where the line runs in shade, as in a room, or starts right behind a caster. */
    vec3 start = position + sight * min(4.0 * clear, 1.0), beyond = start + to_light * (24.0 * lift);
    bool is_in_doubt = lki_shadow_block(maps, layer, lki_shadow_place(map, size, clip, position + sight)) < 1.0 ||
                       lki_shadow_block(maps, layer, lki_shadow_place(map, size, clip, start)) <
                           0.5 * lki_shadow_block(maps, layer, lki_shadow_place(map, size, clip, beyond));
    if (!is_in_doubt) return lit;

    /* The steps follow the triangle's plane, as far as grazing light allows. */
    mat2x3 steps;
    vec3 here = lki_shadow_place(map, size, clip, position);
    for (int i = 0; i < 2; i++) {
        vec3 along = (texel[i] - to_light * (rises[i] / max(cosine, 0.35))) * radii[i];
        vec3 moved = lki_shadow_place(map, size, clip, position + along) - here;
        steps[i] = vec3(round(moved.xy), moved.z);
    }
    /* The second place is also clear of a lit wall beside the point. */
    position += face_normal * max(lift - height, 0.0);
    float kept = 0.0, share = clear;
    do {
        vec3 place = lki_shadow_place(map, size, clip, position + sight * min(share, 1.0));
        kept = max(kept, lki_shadow_evenness(maps, layer, place, steps));
        share *= 4.0;
    } while (kept < lit && share < 5.0 * min(clear, 1.0));
    return min(lit, kept);
}

/* On a smooth mesh, a triangle that faces away from a light can still be shaded as lit, and would show a jagged shadow.
 * This moves its points out to the curved surface. `plane` is vec4(normal, dot(normal, position)) from each vertex,
 * interpolated and not normalised. */
vec3 lk_shadow_position(vec3 position, vec4 plane, vec3 face_normal, vec3 to_light) {
    plane *= lki_unit_scale(plane.xyz);
    float height = max(plane.w - dot(plane.xyz, position), 0.0) / max(dot(plane.xyz, plane.xyz), 0.25);
    return position + plane.xyz * (height * (1.0 - smoothstep(0.0, 0.05, dot(face_normal, to_light))));
}

/* The same for MSAA, which shades a pixel's centre even where that lies past the triangle's edge, behind a wall. This
 * brings the point back along the line of sight, to half a pixel above the triangle. */
vec3 lk_shadow_position(vec3 position, vec4 plane, vec3 face_normal, vec3 to_light, vec3 eye, float pixel) {
    vec3 sight = eye - position;
    float share = 0.5 * pixel / max(abs(dot(face_normal, sight)), 1e-30);
    return lk_shadow_position(position + sight * min(share, 0.25), plane, face_normal, to_light);
}

#endif
