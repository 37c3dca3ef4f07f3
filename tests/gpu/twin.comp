#version 450
#define LK_MAX_LIGHTS 2
#include "lightkit.glsl"

/* Calls every function of lightkit.glsl on each case, in the order of evaluate() in twin_test.c. Those that read
 * textures are tested in pictures. */
layout(local_size_x = 1) in;

struct twin_case {
    mat4 model;
    lk_material material;
    lk_light lights[LK_MAX_LIGHTS];
    vec4 tangent;
    vec3 normal, to_light, to_eye, position, eye, color;
    float strength;
    int green;
    uint word;
    int bits;
    vec4 results[96];
};

layout(binding = 0, std430) buffer case_block { twin_case cases[]; };

#define given cases[gl_WorkGroupID.x]

int result_count = 0;

void put(vec3 v) { given.results[result_count++].xyz = v; }
void put(float x) { put(vec3(x)); }
void put(mat3 m) { put(m[0]), put(m[1]), put(m[2]); }
void put(lk_terms terms) { put(terms.ambient), put(terms.diffuse), put(terms.specular), put(terms.emissive); }

void put(lk_frame frame) { put(frame.normal), put(frame.tangent.xyz), put(frame.tangent.w); }

void put(lk_light light) {
    put(vec3(light.kind, light.falloff, light.power)), put(light.position), put(light.direction), put(light.color);
    put(vec3(light.cos_inner, light.cos_outer, 1.0));
}

void put(lk_material material) {
    put(vec3(material.shading, material.ambient, material.diffuse)), put(material.albedo), put(material.emissive);
    put(material.specular), put(vec3(material.shininess, material.metallic, material.roughness));
}

void main() {
    vec3 n = given.normal, l = given.to_light, v = given.to_eye, color = given.color;
    lk_material material = given.material;
    mat3 normal_matrix = lk_normal_matrix(given.model), tbn = lk_tbn_matrix(n, given.tangent);
    vec3 decoded = lk_normal_map_decode(color, given.strength, given.green);
    lk_incident incident = lk_light_incident(given.lights[0], given.position);
    lk_terms ambient = lk_shade_ambient(material), lit = lk_shade_light(material, incident, n, v);

    put(lk_vec3_normalize(given.position));
    put(lk_vec3_normalize_or(given.position, color));
    put(normal_matrix);
    put(lk_srgb_to_linear(color.x));
    put(lk_linear_to_srgb(color.y));
    put(lk_color_from_srgb(color));
    put(lk_color_to_srgb(color));
    put(lk_tone_map(color));
    for (int curve = 0; curve <= LK_TONE_ACES; curve++) put(lk_tone_curve_apply(curve, color * given.strength) + 0.01);
    put(lk_bitangent(n, given.tangent));
    put(tbn);
    put(lk_from_tangent_space(tbn, l));
    put(lk_to_tangent_space(tbn, l));
    put(decoded);
    put(lk_normal_transform(normal_matrix, n));
    put(lk_normal_map_apply(normal_matrix, n, given.tangent, decoded));
    put(lk_unpack_half(given.word));
    put(lk_unpack_unorm(given.word, given.bits));
    put(lk_unpack_snorm(given.word, given.bits));
    put(lk_unpack_octahedral(given.word, given.bits));
    put(lk_unpack_frame(given.word));
    put(lk_light_point(given.position, color, given.strength));
    put(lk_light_directional(given.position, color, given.strength));
    put(lk_light_spot(given.eye, given.position, color, given.strength, material.metallic, material.roughness));
    put(incident.to_light);
    put(incident.radiance);
    put(lk_material_make(color));
    put(lk_material_antialias(material, l * material.metallic, v * 0.1, material.ambient));
    put(lk_lambert(n, l));
    put(lk_phong(n, l, v, material.shininess));
    put(lk_blinn_phong(n, l, v, material.shininess));
    put(lk_ggx(n, l, v, material.roughness));
    put(ambient);
    put(lit);
    put(lk_terms_sum(lk_terms_add(ambient, lit)));
    put(lk_shade_terms(material, given.lights, 1, given.position, n, given.eye));
    put(lk_shade(material, given.lights, 2, given.position, n, given.eye));
}
