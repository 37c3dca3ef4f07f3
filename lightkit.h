/* lightkit.h: maths, meshes, tangents and lighting for renderers written in C. MIT licence, see the end of the file.
 *
 * SETTING UP
 *
 *   Include this file wherever you need it. In exactly one .c or .cpp file, ask for the implementation first:
 *
 *       #define LIGHTKIT_IMPLEMENTATION
 *       #include "lightkit.h"
 *
 *   It is C99 and C++11, and needs only libc and libm. Vectors, matrices, cameras and lighting are inline and work
 *   without the implementation.
 *
 * A COMPLETE PROGRAM
 *
 *       #define LIGHTKIT_IMPLEMENTATION
 *       #include "lightkit.h"
 *       #include <stdio.h>
 *
 *       int main(void) {
 *           // 1. Make a mesh with normals, UVs and tangents.
 *           lk_mesh mesh = {0};
 *           lk_result result = lk_mesh_icosphere(&mesh, 3);
 *           if (result == LK_OK) result = lk_mesh_map_sphere(&mesh);
 *           if (result != LK_OK) {
 *               fprintf(stderr, "%s\n", lk_result_string(result));
 *               lk_mesh_free(&mesh);
 *               return 1;
 *           }
 *
 *           // 2. Place it: stretched and mirrored, which is where lighting usually breaks.
 *           lk_mat4 model = lk_mat4_scale(lk_vec3_make(-2, 1, 1));
 *           lk_mat3 normal_matrix = lk_normal_matrix(model);
 *
 *           // 3. Bend the normal of one vertex by a normal-map texel.
 *           lk_vertex vertex = mesh.vertices[0];
 *           lk_vec3 bump = lk_normal_map_decode(lk_vec3_make(0.6f, 0.5f, 0.99f), 1, LK_GREEN_UP);
 *           lk_vec3 normal = lk_normal_map_apply(normal_matrix, vertex.normal, vertex.tangent, bump);
 *           lk_vec3 position = lk_mat4_mul_point(model, vertex.position);
 *
 *           // 4. Light it.
 *           lk_material material = lk_material_make(lk_vec3_make(0.8f, 0.3f, 0.2f));
 *           lk_light light = lk_light_point(lk_vec3_make(2, 4, 3), lk_vec3_make(1, 1, 1), 20);
 *           lk_vec3 color = lk_shade(material, &light, 1, position, normal, lk_vec3_make(0, 0, 5));
 *           printf("linear colour: %.3f %.3f %.3f\n", color.x, color.y, color.z);
 *
 *           lk_mesh_free(&mesh);
 *           return 0;
 *       }
 *
 * WHAT IS HERE
 *
 *   Inline       lk_vec2/3/4_*, lk_quat_*, lk_mat3/4_*, lk_normal_matrix, cameras, tangent space, sRGB, lk_shade.
 *                shaders/lightkit.glsl has the shading functions under the same names.
 *   Your buffers Arrays of points and matrices, normals, MikkTSpace tangents, vertex splitting, edge midpoints,
 *                polygon triangulation. They read any vertex layout through lk_stream.
 *   lk_mesh      An owned, indexed mesh: shapes, refinement, welding, transforms, and lk_mesh_check.
 *   lk_image     Height maps to normal maps, green flipping, and a guess at what kind of map an image is.
 *
 * CONVENTIONS
 *
 *   Right-handed, +Y up, the camera looks down -Z. Matrices are column-major and multiply column vectors, so
 *   lk_mat4_mul(a, b) applies b first. Angles are radians, colours are linear, counter-clockwise is front.
 *   The bitangent is w * cross(normal, tangent) and points to the top of the image, so a Y-up normal map is used as
 *   it is. The UV origin is top left unless an option says otherwise. No type needs more than float alignment.
 *
 *   Outputs come first, options last. Options are structs whose zero value is the default, and NULL means the same.
 *   A call that can fail returns lk_result (inline maths: bool), and then has changed nothing and leaked nothing.
 *   Finite input never gives NaN, infinity, or a zero normal or tangent. There is no global state, so threads may
 *   work on different outputs at once.
 *
 * CONFIGURATION, defined before the include
 *
 *   LK_MALLOC(size), LK_REALLOC(pointer, size), LK_FREE(pointer)    your allocator: define all three or none
 *   LK_NO_SIMD                                                      plain C only
 *   LK_STATIC                                                       makes the implementation static
 *
 *   On x86 the array and mesh kernels choose AVX2 at run time. For that the implementation includes this file a
 *   second time; pasted into another file, it uses the instruction set that it is compiled for.
 */
#ifndef LIGHTKIT_H
#define LIGHTKIT_H

#define LK_VERSION_MAJOR 1
#define LK_VERSION_MINOR 0
#define LK_VERSION_PATCH 0
#define LK_VERSION_STRING "1.0.0"
#define LK_VERSION (LK_VERSION_MAJOR * 10000 + LK_VERSION_MINOR * 100 + LK_VERSION_PATCH)

/* ---------- Compiler and target ---------- */

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if (defined(__GNUC__) || defined(__clang__)) && !defined(__TINYC__)
#define LK_PRIVATE_GNU
#define LK_PRIVATE_INLINE static inline __attribute__((always_inline, unused))
#define LK_PRIVATE_RARE static __attribute__((noinline, cold, unused))
#define LK_PRIVATE_UNUSED __attribute__((unused))
#elif defined(_MSC_VER)
#define LK_PRIVATE_INLINE static __forceinline
#define LK_PRIVATE_RARE static inline __declspec(noinline)
#define LK_PRIVATE_UNUSED
#else
#define LK_PRIVATE_INLINE static inline
#define LK_PRIVATE_RARE static inline
#define LK_PRIVATE_UNUSED
#endif

#if defined(LK_NO_SIMD) || defined(__TINYC__)
/* Plain C. */
#elif defined(__SSE2__) || (defined(_MSC_VER) && !defined(__clang__) && defined(_M_X64) && !defined(_M_ARM64EC))
#define LK_PRIVATE_SSE2
#elif defined(__aarch64__) && defined(__ARM_NEON)
#define LK_PRIVATE_NEON
#endif

#ifdef LK_STATIC
#define LK_API static LK_PRIVATE_UNUSED
#elif defined(__cplusplus)
#define LK_API extern "C"
#else
#define LK_API extern
#endif

/* ---------- Types ---------- */

#define LK_PI 3.14159265358979323846f

/* clang-format off */
typedef struct lk_vec2 { float x, y; } lk_vec2;
typedef struct lk_vec3 { float x, y, z; } lk_vec3;
typedef struct lk_vec4 { float x, y, z, w; } lk_vec4;
typedef struct lk_quat { float x, y, z, w; } lk_quat;
typedef struct lk_mat3 { lk_vec3 col[3]; } lk_mat3;
typedef struct lk_mat4 { lk_vec4 col[4]; } lk_mat4;
/* clang-format on */

/* Scales, then rotates, then translates. */
typedef struct lk_trs {
    lk_vec3 translation;
    lk_quat rotation;
    lk_vec3 scale;
} lk_trs;

typedef struct lk_bounds {
    lk_vec3 lower, upper;
} lk_bounds;

typedef enum lk_result { LK_OK, LK_ERROR_ARGUMENT, LK_ERROR_INDEX, LK_ERROR_TOO_LARGE, LK_ERROR_MEMORY } lk_result;

typedef enum lk_clip_space {
    LK_CLIP_VULKAN,  /* Y down, depth 0 to 1 */
    LK_CLIP_OPENGL,  /* Y up, depth -1 to 1 */
    LK_CLIP_DIRECT3D /* Y up, depth 0 to 1; also Metal, WebGPU, and OpenGL under glClipControl */
} lk_clip_space;

/* Where (0, 0) is on the image: top left in Vulkan, Direct3D and glTF, bottom left in OpenGL and OBJ. */
typedef enum lk_uv_origin { LK_UV_TOP_LEFT, LK_UV_BOTTOM_LEFT } lk_uv_origin;

/* Where a normal map's green channel points: up for glTF, Blender and Unity, down for Unreal and 3ds Max. */
typedef enum lk_green { LK_GREEN_UP, LK_GREEN_DOWN } lk_green;

/* One attribute in your own buffer. The stride is in bytes, a multiple of 4; 0 means tightly packed. */
typedef struct lk_stream {
    const float *data;
    size_t stride;
} lk_stream;

/* A view of your triangles. Positions and normals are three floats each, UVs two. With NULL indices every three
 * vertices are a triangle. A "corner" is one use of a vertex by a triangle: one per index. */
typedef struct lk_geometry {
    lk_stream positions, normals, uvs;
    size_t vertex_count;
    const uint32_t *indices;
    size_t index_count;
} lk_geometry;

typedef struct lk_vertex {
    lk_vec3 position, normal;
    lk_vec2 uv;
    lk_vec4 tangent;
} lk_vertex;

/* An indexed triangle mesh that owns its two arrays, which come from LK_MALLOC. All zero is an empty mesh. */
typedef struct lk_mesh {
    lk_vertex *vertices;
    size_t vertex_count;
    uint32_t *indices;
    size_t index_count;
} lk_mesh;

typedef enum lk_light_kind { LK_LIGHT_POINT, LK_LIGHT_DIRECTIONAL, LK_LIGHT_SPOT } lk_light_kind;
typedef enum lk_falloff { LK_FALLOFF_SQUARE, LK_FALLOFF_NONE } lk_falloff;
typedef enum lk_shading { LK_SHADING_BLINN_PHONG, LK_SHADING_LAMBERT, LK_SHADING_PHONG, LK_SHADING_GGX } lk_shading;

/* Made by lk_light_point, lk_light_directional or lk_light_spot. */
typedef struct lk_light {
    lk_light_kind kind;
    lk_falloff falloff; /* point and spot */
    lk_vec3 position;   /* point and spot */
    lk_vec3 direction;  /* directional and spot: the unit vector along which the light travels */
    lk_vec3 color;
    float power;
    float cos_inner, cos_outer; /* spot: cosines of the angles from the axis where the edge begins and ends */
} lk_light;

/* Made by lk_material_make. */
typedef struct lk_material {
    lk_shading shading;
    lk_vec3 albedo, emissive;
    float ambient;
    float diffuse;             /* Lambert, Phong and Blinn-Phong */
    lk_vec3 specular;          /* Phong and Blinn-Phong */
    float shininess;           /* Phong and Blinn-Phong */
    float metallic, roughness; /* GGX */
} lk_material;

/* The light that arrives at one point. */
typedef struct lk_incident {
    lk_vec3 to_light, radiance;
} lk_incident;

/* The parts of a shaded colour. */
typedef struct lk_terms {
    lk_vec3 ambient, diffuse, specular, emissive;
} lk_terms;

/* ---------- Scalars ---------- */

#define LK_PRIVATE_FLOAT_MAX 3.402823466e+38f

static inline float lk_radians(float degrees) { return degrees * (LK_PI / 180.0f); }
static inline float lk_degrees(float radians) { return radians * (180.0f / LK_PI); }
static inline float lk_min(float a, float b) { return a < b ? a : b; }
static inline float lk_max(float a, float b) { return a > b ? a : b; }
static inline float lk_clamp(float x, float lower, float upper) { return lk_min(lk_max(x, lower), upper); }
static inline float lk_lerp(float a, float b, float t) { return a * (1.0f - t) + b * t; }

/* Range checks read the bits, because -ffast-math lets a compiler drop any float comparison that is there for NaN. */
LK_PRIVATE_INLINE uint32_t lki_bits(float x) {
    uint32_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

static inline bool lk_is_finite(float x) { return (lki_bits(x) & 0x7fffffffu) < 0x7f800000u; }

/* True from 2^-100 to 2^100: a square in that range has lost nothing to overflow or underflow. */
LK_PRIVATE_INLINE bool lki_is_ordinary(float square) { return lki_bits(square) - (27u << 23) < (200u << 23); }

/* The nearest finite float. */
static inline float lki_narrow(double x) {
    const double limit = (double)LK_PRIVATE_FLOAT_MAX;
    return (float)(x > limit ? limit : x < -limit ? -limit : x);
}

/* ---------- Vectors ---------- */

static inline lk_vec2 lk_vec2_make(float x, float y) {
    const lk_vec2 v = {x, y};
    return v;
}

static inline lk_vec3 lk_vec3_make(float x, float y, float z) {
    const lk_vec3 v = {x, y, z};
    return v;
}

static inline lk_vec4 lk_vec4_make(float x, float y, float z, float w) {
    const lk_vec4 v = {x, y, z, w};
    return v;
}

static inline lk_vec2 lk_vec2_splat(float s) { return lk_vec2_make(s, s); }
static inline lk_vec3 lk_vec3_splat(float s) { return lk_vec3_make(s, s, s); }
static inline lk_vec4 lk_vec4_splat(float s) { return lk_vec4_make(s, s, s, s); }
static inline lk_vec3 lk_vec3_from_vec4(lk_vec4 v) { return lk_vec3_make(v.x, v.y, v.z); }
static inline lk_vec4 lk_vec4_from_vec3(lk_vec3 v, float w) { return lk_vec4_make(v.x, v.y, v.z, w); }

/* Arithmetic, component by component. */
static inline lk_vec2 lk_vec2_add(lk_vec2 a, lk_vec2 b) { return lk_vec2_make(a.x + b.x, a.y + b.y); }
static inline lk_vec2 lk_vec2_sub(lk_vec2 a, lk_vec2 b) { return lk_vec2_make(a.x - b.x, a.y - b.y); }
static inline lk_vec2 lk_vec2_mul(lk_vec2 a, lk_vec2 b) { return lk_vec2_make(a.x * b.x, a.y * b.y); }
static inline lk_vec2 lk_vec2_div(lk_vec2 a, lk_vec2 b) { return lk_vec2_make(a.x / b.x, a.y / b.y); }
static inline lk_vec2 lk_vec2_scale(lk_vec2 v, float s) { return lk_vec2_make(v.x * s, v.y * s); }
static inline lk_vec2 lk_vec2_negate(lk_vec2 v) { return lk_vec2_make(-v.x, -v.y); }
static inline lk_vec2 lk_vec2_min(lk_vec2 a, lk_vec2 b) { return lk_vec2_make(lk_min(a.x, b.x), lk_min(a.y, b.y)); }
static inline lk_vec2 lk_vec2_max(lk_vec2 a, lk_vec2 b) { return lk_vec2_make(lk_max(a.x, b.x), lk_max(a.y, b.y)); }
static inline lk_vec2 lk_vec2_lerp(lk_vec2 a, lk_vec2 b, float t) {
    return lk_vec2_make(lk_lerp(a.x, b.x, t), lk_lerp(a.y, b.y, t));
}
static inline float lk_vec2_dot(lk_vec2 a, lk_vec2 b) { return a.x * b.x + a.y * b.y; }

static inline lk_vec3 lk_vec3_add(lk_vec3 a, lk_vec3 b) { return lk_vec3_make(a.x + b.x, a.y + b.y, a.z + b.z); }
static inline lk_vec3 lk_vec3_sub(lk_vec3 a, lk_vec3 b) { return lk_vec3_make(a.x - b.x, a.y - b.y, a.z - b.z); }
static inline lk_vec3 lk_vec3_mul(lk_vec3 a, lk_vec3 b) { return lk_vec3_make(a.x * b.x, a.y * b.y, a.z * b.z); }
static inline lk_vec3 lk_vec3_div(lk_vec3 a, lk_vec3 b) { return lk_vec3_make(a.x / b.x, a.y / b.y, a.z / b.z); }
static inline lk_vec3 lk_vec3_scale(lk_vec3 v, float s) { return lk_vec3_make(v.x * s, v.y * s, v.z * s); }
static inline lk_vec3 lk_vec3_negate(lk_vec3 v) { return lk_vec3_make(-v.x, -v.y, -v.z); }
static inline lk_vec3 lk_vec3_min(lk_vec3 a, lk_vec3 b) {
    return lk_vec3_make(lk_min(a.x, b.x), lk_min(a.y, b.y), lk_min(a.z, b.z));
}
static inline lk_vec3 lk_vec3_max(lk_vec3 a, lk_vec3 b) {
    return lk_vec3_make(lk_max(a.x, b.x), lk_max(a.y, b.y), lk_max(a.z, b.z));
}
static inline lk_vec3 lk_vec3_lerp(lk_vec3 a, lk_vec3 b, float t) {
    return lk_vec3_make(lk_lerp(a.x, b.x, t), lk_lerp(a.y, b.y, t), lk_lerp(a.z, b.z, t));
}
static inline float lk_vec3_dot(lk_vec3 a, lk_vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

static inline lk_vec4 lk_vec4_add(lk_vec4 a, lk_vec4 b) {
    return lk_vec4_make(a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w);
}
static inline lk_vec4 lk_vec4_sub(lk_vec4 a, lk_vec4 b) {
    return lk_vec4_make(a.x - b.x, a.y - b.y, a.z - b.z, a.w - b.w);
}
static inline lk_vec4 lk_vec4_mul(lk_vec4 a, lk_vec4 b) {
    return lk_vec4_make(a.x * b.x, a.y * b.y, a.z * b.z, a.w * b.w);
}
static inline lk_vec4 lk_vec4_div(lk_vec4 a, lk_vec4 b) {
    return lk_vec4_make(a.x / b.x, a.y / b.y, a.z / b.z, a.w / b.w);
}
static inline lk_vec4 lk_vec4_scale(lk_vec4 v, float s) { return lk_vec4_make(v.x * s, v.y * s, v.z * s, v.w * s); }
static inline lk_vec4 lk_vec4_negate(lk_vec4 v) { return lk_vec4_make(-v.x, -v.y, -v.z, -v.w); }
static inline lk_vec4 lk_vec4_min(lk_vec4 a, lk_vec4 b) {
    return lk_vec4_make(lk_min(a.x, b.x), lk_min(a.y, b.y), lk_min(a.z, b.z), lk_min(a.w, b.w));
}
static inline lk_vec4 lk_vec4_max(lk_vec4 a, lk_vec4 b) {
    return lk_vec4_make(lk_max(a.x, b.x), lk_max(a.y, b.y), lk_max(a.z, b.z), lk_max(a.w, b.w));
}
static inline lk_vec4 lk_vec4_lerp(lk_vec4 a, lk_vec4 b, float t) {
    return lk_vec4_make(lk_lerp(a.x, b.x, t), lk_lerp(a.y, b.y, t), lk_lerp(a.z, b.z, t), lk_lerp(a.w, b.w, t));
}
static inline float lk_vec4_dot(lk_vec4 a, lk_vec4 b) { return a.x * b.x + a.y * b.y + a.z * b.z + a.w * b.w; }

static inline float lk_vec2_cross(lk_vec2 a, lk_vec2 b) { return a.x * b.y - a.y * b.x; }

static inline lk_vec3 lk_vec3_cross(lk_vec3 a, lk_vec3 b) {
    return lk_vec3_make(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

static inline bool lk_vec3_is_finite(lk_vec3 v) { return lk_is_finite(v.x) && lk_is_finite(v.y) && lk_is_finite(v.z); }

/* Products of a few floats neither overflow nor vanish in double, so rare and extreme cases are worked out there. */
typedef struct lki_double3 {
    double x, y, z;
} lki_double3;

static inline lki_double3 lki_double3_make(double x, double y, double z) {
    const lki_double3 v = {x, y, z};
    return v;
}

static inline lki_double3 lki_widen(lk_vec3 v) { return lki_double3_make((double)v.x, (double)v.y, (double)v.z); }
static inline lki_double3 lki_double3_add(lki_double3 a, lki_double3 b) {
    return lki_double3_make(a.x + b.x, a.y + b.y, a.z + b.z);
}
static inline lki_double3 lki_double3_sub(lki_double3 a, lki_double3 b) {
    return lki_double3_make(a.x - b.x, a.y - b.y, a.z - b.z);
}
static inline lki_double3 lki_double3_scale(lki_double3 v, double s) {
    return lki_double3_make(v.x * s, v.y * s, v.z * s);
}
static inline double lki_double3_dot(lki_double3 a, lki_double3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline double lki_double3_length(lki_double3 v) { return sqrt(lki_double3_dot(v, v)); }

static inline lki_double3 lki_double3_cross(lki_double3 a, lki_double3 b) {
    return lki_double3_make(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

static inline lk_vec3 lki_narrow3(lki_double3 v) {
    return lk_vec3_make(lki_narrow(v.x), lki_narrow(v.y), lki_narrow(v.z));
}

/* v must be finite. */
static inline lk_vec3 lki_double3_direction(lki_double3 v, lk_vec3 fallback) {
    const double length = lki_double3_length(v);
    return length > 0.0 ? lki_narrow3(lki_double3_scale(v, 1.0 / length)) : fallback;
}

LK_PRIVATE_RARE double lki_extreme_length(float x, float y, float z, float w) {
    const lki_double3 v = lki_double3_make((double)x, (double)y, (double)z);
    return sqrt(lki_double3_dot(v, v) + (double)w * (double)w);
}

LK_PRIVATE_RARE lk_vec4 lki_extreme_direction(lk_vec4 v, lk_vec4 fallback) {
    if (!lk_vec3_is_finite(lk_vec3_from_vec4(v)) || !lk_is_finite(v.w)) return fallback;
    const double length = lki_extreme_length(v.x, v.y, v.z, v.w);
    if (length <= 0.0) return fallback;
    return lk_vec4_from_vec3(lki_narrow3(lki_double3_scale(lki_widen(lk_vec3_from_vec4(v)), 1.0 / length)),
                             (float)((double)v.w / length));
}

/* Lengths and directions are right for any finite vector, however short or long. */
static inline float lk_vec2_length(lk_vec2 v) {
    const float square = lk_vec2_dot(v, v);
    return lki_is_ordinary(square) ? sqrtf(square) : lki_narrow(lki_extreme_length(v.x, v.y, 0, 0));
}

static inline float lk_vec3_length(lk_vec3 v) {
    const float square = lk_vec3_dot(v, v);
    return lki_is_ordinary(square) ? sqrtf(square) : lki_narrow(lki_extreme_length(v.x, v.y, v.z, 0));
}

static inline float lk_vec4_length(lk_vec4 v) {
    const float square = lk_vec4_dot(v, v);
    return lki_is_ordinary(square) ? sqrtf(square) : lki_narrow(lki_extreme_length(v.x, v.y, v.z, v.w));
}

static inline float lk_vec2_distance(lk_vec2 a, lk_vec2 b) { return lk_vec2_length(lk_vec2_sub(a, b)); }
static inline float lk_vec3_distance(lk_vec3 a, lk_vec3 b) { return lk_vec3_length(lk_vec3_sub(a, b)); }
static inline float lk_vec4_distance(lk_vec4 a, lk_vec4 b) { return lk_vec4_length(lk_vec4_sub(a, b)); }

/* The unit vector along v, or the fallback if v is zero or not finite. */
static inline lk_vec3 lk_vec3_normalize_or(lk_vec3 v, lk_vec3 fallback) {
    const float square = lk_vec3_dot(v, v);
    if (lki_is_ordinary(square)) return lk_vec3_scale(v, 1.0f / sqrtf(square));
    return lk_vec3_from_vec4(lki_extreme_direction(lk_vec4_from_vec3(v, 0), lk_vec4_from_vec3(fallback, 0)));
}

/* The unit vector along v, or zero if v is zero or not finite. */
static inline lk_vec3 lk_vec3_normalize(lk_vec3 v) { return lk_vec3_normalize_or(v, lk_vec3_splat(0)); }

static inline lk_vec2 lk_vec2_normalize(lk_vec2 v) {
    const lk_vec3 unit = lk_vec3_normalize(lk_vec3_make(v.x, v.y, 0));
    return lk_vec2_make(unit.x, unit.y);
}

static inline lk_vec4 lk_vec4_normalize(lk_vec4 v) {
    const float square = lk_vec4_dot(v, v);
    return lki_is_ordinary(square) ? lk_vec4_scale(v, 1.0f / sqrtf(square))
                                   : lki_extreme_direction(v, lk_vec4_splat(0));
}

/* Some unit vector at right angles to v, even if v is zero. */
static inline lk_vec3 lk_vec3_perpendicular(lk_vec3 v) {
    const lk_vec3 across = fabsf(v.y) > fabsf(v.x) ? lk_vec3_make(0, -v.z, v.y) : lk_vec3_make(v.z, 0, -v.x);
    return lk_vec3_normalize_or(across, lk_vec3_make(1, 0, 0));
}

/* The angle between two vectors of any length, from 0 to pi; 0 if either is zero. */
static inline float lk_vec3_angle(lk_vec3 a, lk_vec3 b) {
    const double sine = lki_double3_length(lki_double3_cross(lki_widen(a), lki_widen(b)));
    const double cosine = lki_double3_dot(lki_widen(a), lki_widen(b));
    return sine > 0.0 || cosine < 0.0 ? (float)atan2(sine, cosine) : 0.0f;
}

/* As in GLSL: the incident vector points at the surface and the normal is a unit vector. */
static inline lk_vec3 lk_vec3_reflect(lk_vec3 incident, lk_vec3 normal) {
    return lk_vec3_sub(incident, lk_vec3_scale(normal, 2.0f * lk_vec3_dot(incident, normal)));
}

/* As in GLSL: unit vectors, eta is the ratio of refractive indices, and total internal reflection gives zero. */
static inline lk_vec3 lk_vec3_refract(lk_vec3 incident, lk_vec3 normal, float eta) {
    const float cosine = lk_vec3_dot(incident, normal);
    const float cosine_out_squared = 1.0f - eta * eta * (1.0f - cosine * cosine);
    if (cosine_out_squared < 0.0f) return lk_vec3_splat(0);
    return lk_vec3_sub(lk_vec3_scale(incident, eta), lk_vec3_scale(normal, eta * cosine + sqrtf(cosine_out_squared)));
}

/* The unit normal of a counter-clockwise triangle of any size, or zero if it has no area. */
static inline lk_vec3 lk_triangle_normal(lk_vec3 a, lk_vec3 b, lk_vec3 c) {
    if (!lk_vec3_is_finite(a) || !lk_vec3_is_finite(b) || !lk_vec3_is_finite(c)) return lk_vec3_splat(0);
    const lki_double3 ab = lki_double3_sub(lki_widen(b), lki_widen(a)),
                      ac = lki_double3_sub(lki_widen(c), lki_widen(a));
    return lki_double3_direction(lki_double3_cross(ab, ac), lk_vec3_splat(0));
}

/* ---------- Quads: four floats in one register, for single matrices ---------- */

/* lki_quad_pick(a, b, i, j, k, l) is (a[i], a[j], b[k], b[l]). GCC and Clang need no intrinsics header for this,
 * which keeps the include cheap. lki_quad_at_least is true if a >= b in every lane. */
#if defined(LK_PRIVATE_GNU) && (defined(LK_PRIVATE_SSE2) || defined(LK_PRIVATE_NEON))
typedef float lki_quad __attribute__((vector_size(16)));
typedef int32_t lki_quad_ints __attribute__((vector_size(16)));
LK_PRIVATE_INLINE lki_quad lki_quad_add(lki_quad a, lki_quad b) { return a + b; }
LK_PRIVATE_INLINE lki_quad lki_quad_sub(lki_quad a, lki_quad b) { return a - b; }
LK_PRIVATE_INLINE lki_quad lki_quad_mul(lki_quad a, lki_quad b) { return a * b; }
#define lki_quad_pick(a, b, i, j, k, l) __builtin_shufflevector(a, b, i, j, (k) + 4, (l) + 4)
#else
typedef struct lki_quad {
    float lane[4];
} lki_quad;
#endif

/* ---------- Matrices ---------- */

static inline lk_mat3 lk_mat3_make(lk_vec3 col0, lk_vec3 col1, lk_vec3 col2) {
    const lk_mat3 m = {{col0, col1, col2}};
    return m;
}

static inline lk_mat4 lk_mat4_make(lk_vec4 col0, lk_vec4 col1, lk_vec4 col2, lk_vec4 col3) {
    const lk_mat4 m = {{col0, col1, col2, col3}};
    return m;
}

static inline lk_mat3 lk_mat3_scale(lk_vec3 scale) {
    return lk_mat3_make(lk_vec3_make(scale.x, 0, 0), lk_vec3_make(0, scale.y, 0), lk_vec3_make(0, 0, scale.z));
}

/* The upper left 3x3. */
static inline lk_mat3 lk_mat3_from_mat4(lk_mat4 m) {
    return lk_mat3_make(lk_vec3_from_vec4(m.col[0]), lk_vec3_from_vec4(m.col[1]), lk_vec3_from_vec4(m.col[2]));
}

static inline lk_mat4 lk_mat4_from_mat3(lk_mat3 m, lk_vec3 translation) {
    return lk_mat4_make(lk_vec4_from_vec3(m.col[0], 0), lk_vec4_from_vec3(m.col[1], 0), lk_vec4_from_vec3(m.col[2], 0),
                        lk_vec4_from_vec3(translation, 1));
}

static inline lk_mat3 lk_mat3_identity(void) { return lk_mat3_scale(lk_vec3_splat(1)); }
static inline lk_mat4 lk_mat4_identity(void) { return lk_mat4_from_mat3(lk_mat3_identity(), lk_vec3_splat(0)); }
static inline lk_mat4 lk_mat4_translate(lk_vec3 offset) { return lk_mat4_from_mat3(lk_mat3_identity(), offset); }
static inline lk_mat4 lk_mat4_scale(lk_vec3 scale) { return lk_mat4_from_mat3(lk_mat3_scale(scale), lk_vec3_splat(0)); }

static inline lk_mat3 lk_mat3_transpose(lk_mat3 m) {
    const lk_vec3 a = m.col[0], b = m.col[1], c = m.col[2];
    return lk_mat3_make(lk_vec3_make(a.x, b.x, c.x), lk_vec3_make(a.y, b.y, c.y), lk_vec3_make(a.z, b.z, c.z));
}

static inline lk_mat4 lk_mat4_transpose(lk_mat4 m) {
    const lk_vec4 a = m.col[0], b = m.col[1], c = m.col[2], d = m.col[3];
    return lk_mat4_make(lk_vec4_make(a.x, b.x, c.x, d.x), lk_vec4_make(a.y, b.y, c.y, d.y),
                        lk_vec4_make(a.z, b.z, c.z, d.z), lk_vec4_make(a.w, b.w, c.w, d.w));
}

static inline lk_vec3 lk_mat3_mul_vec3(lk_mat3 m, lk_vec3 v) {
    return lk_vec3_add(lk_vec3_add(lk_vec3_scale(m.col[0], v.x), lk_vec3_scale(m.col[1], v.y)),
                       lk_vec3_scale(m.col[2], v.z));
}

static inline lk_mat3 lk_mat3_mul(lk_mat3 a, lk_mat3 b) {
    return lk_mat3_make(lk_mat3_mul_vec3(a, b.col[0]), lk_mat3_mul_vec3(a, b.col[1]), lk_mat3_mul_vec3(a, b.col[2]));
}

static inline lk_vec4 lk_mat4_mul_vec4(lk_mat4 m, lk_vec4 v) {
    return lk_vec4_add(lk_vec4_add(lk_vec4_scale(m.col[0], v.x), lk_vec4_scale(m.col[1], v.y)),
                       lk_vec4_add(lk_vec4_scale(m.col[2], v.z), lk_vec4_scale(m.col[3], v.w)));
}

/* The product that applies b first, then a. */
static inline lk_mat4 lk_mat4_mul(lk_mat4 a, lk_mat4 b) {
    return lk_mat4_make(lk_mat4_mul_vec4(a, b.col[0]), lk_mat4_mul_vec4(a, b.col[1]), lk_mat4_mul_vec4(a, b.col[2]),
                        lk_mat4_mul_vec4(a, b.col[3]));
}

/* Points are translated and directions are not. Neither is divided by w: for that, see lk_project. */
static inline lk_vec3 lk_mat4_mul_point(lk_mat4 m, lk_vec3 point) {
    return lk_vec3_from_vec4(lk_mat4_mul_vec4(m, lk_vec4_from_vec3(point, 1)));
}
static inline lk_vec3 lk_mat4_mul_direction(lk_mat4 m, lk_vec3 direction) {
    return lk_mat3_mul_vec3(lk_mat3_from_mat4(m), direction);
}

/* ---------- Inverses and normal matrices ---------- */

/* A determinant below this share of the summed sizes of its terms is rounding error of a double, that is, zero. */
#define LK_PRIVATE_SINGULAR 2e-15

static inline lki_double3 lki_double3_abs(lki_double3 v) { return lki_double3_make(fabs(v.x), fabs(v.y), fabs(v.z)); }

/* What the determinant would be if none of its terms cancelled. */
static inline double lki_permanent3(lki_double3 a, lki_double3 b, lki_double3 c) {
    const lki_double3 p = lki_double3_abs(b), q = lki_double3_abs(c);
    return lki_double3_dot(lki_double3_abs(a),
                           lki_double3_make(p.y * q.z + p.z * q.y, p.z * q.x + p.x * q.z, p.x * q.y + p.y * q.x));
}

/* Writes the columns of the cofactor matrix and returns the determinant. */
static inline double lki_cofactors3(lki_double3 cofactors[3], lk_mat3 m) {
    const lki_double3 a = lki_widen(m.col[0]), b = lki_widen(m.col[1]), c = lki_widen(m.col[2]);
    cofactors[0] = lki_double3_cross(b, c);
    cofactors[1] = lki_double3_cross(c, a);
    cofactors[2] = lki_double3_cross(a, b);
    const double determinant = lki_double3_dot(a, cofactors[0]);
    return fabs(determinant) <= LK_PRIVATE_SINGULAR * lki_permanent3(a, b, c) ? 0.0 : determinant;
}

/* The same for a 4x4. */
static inline double lki_cofactors4(double cofactors[4][4], lk_mat4 m) {
    float entry[4][4];
    memcpy(entry, &m, sizeof entry);
    double determinant = 0, permanent = 0;
    for (int column = 0; column < 4; column++) {
        for (int row = 0; row < 4; row++) {
            lki_double3 minor[3];
            for (int i = 0; i < 3; i++) {
                const float *from = entry[i + (i >= column)];
                minor[i] = lki_widen(lk_vec3_make(from[row == 0], from[1 + (row <= 1)], from[2 + (row <= 2)]));
            }
            const double value = lki_double3_dot(minor[0], lki_double3_cross(minor[1], minor[2]));
            cofactors[column][row] = (column + row) % 2 ? -value : value;
            if (column > 0) continue;
            determinant += (double)entry[0][row] * cofactors[0][row];
            permanent += fabs((double)entry[0][row]) * lki_permanent3(minor[0], minor[1], minor[2]);
        }
    }
    return fabs(determinant) <= LK_PRIVATE_SINGULAR * permanent ? 0.0 : determinant;
}

static inline float lk_mat3_determinant(lk_mat3 m) {
    lki_double3 cofactors[3];
    return lki_narrow(lki_cofactors3(cofactors, m));
}

static inline float lk_mat4_determinant(lk_mat4 m) {
    double cofactors[4][4];
    return lki_narrow(lki_cofactors4(cofactors, m));
}

/* True if a model matrix turns a mesh inside out, so that its front faces are clockwise. Holds at any scale. */
static inline bool lk_mat4_is_mirrored(lk_mat4 model) {
    lki_double3 cofactors[3];
    return lki_cofactors3(cofactors, lk_mat3_from_mat4(model)) < 0.0;
}

LK_PRIVATE_RARE bool lki_exact_inverse(lk_mat4 *inverse, const lk_mat4 *m) {
    double cofactors[4][4];
    float entry[4][4];
    const double determinant = lki_cofactors4(cofactors, *m);
    if (determinant == 0.0) return false;
    for (int column = 0; column < 4; column++) {
        for (int row = 0; row < 4; row++) {
            entry[column][row] = (float)(cofactors[row][column] / determinant);
            if (!lk_is_finite(entry[column][row])) return false;
        }
    }
    memcpy(inverse, entry, sizeof entry);
    return true;
}

/* The three inverses return false, and write nothing, if m is singular or its inverse is not finite. */
static inline bool lk_mat4_inverse(lk_mat4 *inverse, lk_mat4 m) { return lki_exact_inverse(inverse, &m); }

static inline bool lk_mat3_inverse(lk_mat3 *inverse, lk_mat3 m) {
    lk_mat4 whole;
    if (!lk_mat4_inverse(&whole, lk_mat4_from_mat3(m, lk_vec3_splat(0)))) return false;
    *inverse = lk_mat3_from_mat4(whole);
    return true;
}

/* Takes the bottom row of m as 0 0 0 1, and gives exactly that row back. */
static inline bool lk_mat4_inverse_affine(lk_mat4 *inverse, lk_mat4 m) {
    lk_mat3 linear;
    if (!lk_mat3_inverse(&linear, lk_mat3_from_mat4(m))) return false;
    const lk_vec3 translation = lk_vec3_negate(lk_mat3_mul_vec3(linear, lk_vec3_from_vec4(m.col[3])));
    if (!lk_vec3_is_finite(translation)) return false;
    *inverse = lk_mat4_from_mat3(linear, translation);
    return true;
}

LK_PRIVATE_RARE void lki_exact_normal_matrix(lk_mat3 *normal_matrix, const lk_mat4 *model) {
    lki_double3 cofactors[3];
    const double determinant = lki_cofactors3(cofactors, lk_mat3_from_mat4(*model));
    double scale = determinant == 0.0 ? 1.0 : 1.0 / determinant, longest = 0;
    for (int i = 0; i < 3; i++) longest = fmax(longest, lki_double3_length(cofactors[i]) * fabs(scale));
    /* Only directions matter, so a result that no float can hold is brought into range. */
    if (longest > 1e37 || (longest > 0.0 && longest < 1e-37)) scale /= longest;
    for (int i = 0; i < 3; i++) normal_matrix->col[i] = lki_narrow3(lki_double3_scale(cofactors[i], scale));
}

/* The matrix that carries normals through a model matrix: the inverse transpose of its upper 3x3, mirrored or not,
 * for scales from 1e-15 to 1e15. For a singular matrix it is the cofactor matrix, so a model flattened to a plane
 * still has normals. Normalise what it gives you. */
static inline lk_mat3 lk_normal_matrix(lk_mat4 model) {
    lk_mat3 result;
    lki_exact_normal_matrix(&result, &model);
    return result;
}

/* ---------- Rotations ---------- */

static inline lk_quat lk_quat_make(float x, float y, float z, float w) {
    const lk_quat q = {x, y, z, w};
    return q;
}

static inline lk_vec4 lki_quat_vector(lk_quat q) { return lk_vec4_make(q.x, q.y, q.z, q.w); }
static inline lk_quat lk_quat_identity(void) { return lk_quat_make(0, 0, 0, 1); }
static inline float lk_quat_dot(lk_quat a, lk_quat b) { return lk_vec4_dot(lki_quat_vector(a), lki_quat_vector(b)); }

/* For a unit quaternion, the opposite rotation. */
static inline lk_quat lk_quat_conjugate(lk_quat q) { return lk_quat_make(-q.x, -q.y, -q.z, q.w); }

/* Zero becomes the identity. The functions below take and give unit quaternions. */
static inline lk_quat lk_quat_normalize(lk_quat q) {
    const lk_vec4 v = lk_vec4_normalize(lki_quat_vector(q));
    return lk_vec4_dot(v, v) > 0.5f ? lk_quat_make(v.x, v.y, v.z, v.w) : lk_quat_identity();
}

/* The rotation that applies b first, then a. */
static inline lk_quat lk_quat_mul(lk_quat a, lk_quat b) {
    return lk_quat_make(a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y, a.w * b.y + a.y * b.w + a.z * b.x - a.x * b.z,
                        a.w * b.z + a.z * b.w + a.x * b.y - a.y * b.x, a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z);
}

static inline lk_vec3 lk_quat_mul_vec3(lk_quat q, lk_vec3 v) {
    const lk_vec3 axis = lk_vec3_make(q.x, q.y, q.z), across = lk_vec3_scale(lk_vec3_cross(axis, v), 2);
    return lk_vec3_add(lk_vec3_add(v, lk_vec3_scale(across, q.w)), lk_vec3_cross(axis, across));
}

/* Counter-clockwise when the axis points at you. The axis may have any length; a zero axis gives the identity. */
static inline lk_quat lk_quat_from_axis_angle(lk_vec3 axis, float angle) {
    const lk_vec3 v = lk_vec3_scale(lk_vec3_normalize(axis), sinf(0.5f * angle));
    return lk_quat_normalize(lk_quat_make(v.x, v.y, v.z, cosf(0.5f * angle)));
}

/* Rotates about the fixed X axis, then Y, then Z. */
static inline lk_quat lk_quat_from_euler(lk_vec3 angles) {
    const lk_quat x = lk_quat_from_axis_angle(lk_vec3_make(1, 0, 0), angles.x);
    const lk_quat y = lk_quat_from_axis_angle(lk_vec3_make(0, 1, 0), angles.y);
    const lk_quat z = lk_quat_from_axis_angle(lk_vec3_make(0, 0, 1), angles.z);
    return lk_quat_mul(z, lk_quat_mul(y, x));
}

/* The shortest rotation from one direction to another, opposite ones included. They may have any length. */
static inline lk_quat lk_quat_from_vectors(lk_vec3 from, lk_vec3 to) {
    const lk_vec3 axis =
        lki_double3_direction(lki_double3_cross(lki_widen(from), lki_widen(to)), lk_vec3_perpendicular(from));
    return lk_quat_from_axis_angle(axis, lk_vec3_angle(from, to));
}

/* m must be a pure rotation; lk_trs_from_mat4 takes one with scale. */
static inline lk_quat lk_quat_from_mat3(lk_mat3 m) {
    const lk_vec3 a = m.col[0], b = m.col[1], c = m.col[2];
    /* Each candidate is the answer times one of its own components; these tests pick a large one. */
    if (c.z < 0.0f) {
        if (a.x > b.y) return lk_quat_normalize(lk_quat_make(1.0f + a.x - b.y - c.z, a.y + b.x, c.x + a.z, b.z - c.y));
        return lk_quat_normalize(lk_quat_make(a.y + b.x, 1.0f - a.x + b.y - c.z, b.z + c.y, c.x - a.z));
    }
    if (a.x < -b.y) return lk_quat_normalize(lk_quat_make(c.x + a.z, b.z + c.y, 1.0f - a.x - b.y + c.z, a.y - b.x));
    return lk_quat_normalize(lk_quat_make(b.z - c.y, c.x - a.z, a.y - b.x, 1.0f + a.x + b.y + c.z));
}

/* Turns from a to b at constant speed, the short way round. */
static inline lk_quat lk_quat_slerp(lk_quat a, lk_quat b, float t) {
    const lk_vec4 from = lki_quat_vector(a),
                  to = lk_vec4_scale(lki_quat_vector(b), lk_quat_dot(a, b) < 0.0f ? -1.0f : 1.0f);
    /* The chord gives small angles accurately, which the arc cosine of the dot product does not. */
    const float angle = 2.0f * asinf(lk_min(0.5f * lk_vec4_distance(from, to), 1));
    const lk_vec4 v =
        angle < 1e-4f ? lk_vec4_lerp(from, to, t)
                      : lk_vec4_add(lk_vec4_scale(from, sinf((1.0f - t) * angle)), lk_vec4_scale(to, sinf(t * angle)));
    return lk_quat_normalize(lk_quat_make(v.x, v.y, v.z, v.w));
}

static inline lk_mat3 lk_mat3_from_quat(lk_quat q) {
    const float x = 2.0f * q.x, y = 2.0f * q.y, z = 2.0f * q.z;
    return lk_mat3_make(lk_vec3_make(1.0f - y * q.y - z * q.z, x * q.y + z * q.w, x * q.z - y * q.w),
                        lk_vec3_make(x * q.y - z * q.w, 1.0f - x * q.x - z * q.z, y * q.z + x * q.w),
                        lk_vec3_make(x * q.z + y * q.w, y * q.z - x * q.w, 1.0f - x * q.x - y * q.y));
}

static inline lk_mat4 lk_mat4_from_quat(lk_quat q) { return lk_mat4_from_mat3(lk_mat3_from_quat(q), lk_vec3_splat(0)); }
static inline lk_mat4 lk_mat4_rotate(lk_vec3 axis, float angle) {
    return lk_mat4_from_quat(lk_quat_from_axis_angle(axis, angle));
}

/* ---------- Translation, rotation and scale ---------- */

static inline lk_trs lk_trs_make(lk_vec3 translation, lk_quat rotation, lk_vec3 scale) {
    const lk_trs trs = {translation, rotation, scale};
    return trs;
}

static inline lk_trs lk_trs_identity(void) {
    return lk_trs_make(lk_vec3_splat(0), lk_quat_identity(), lk_vec3_splat(1));
}

static inline lk_mat4 lk_mat4_from_trs(lk_trs trs) {
    const lk_mat3 r = lk_mat3_from_quat(trs.rotation);
    return lk_mat4_from_mat3(lk_mat3_make(lk_vec3_scale(r.col[0], trs.scale.x), lk_vec3_scale(r.col[1], trs.scale.y),
                                          lk_vec3_scale(r.col[2], trs.scale.z)),
                             trs.translation);
}

/* The part of v at right angles to a unit axis, as a unit vector; any such vector if v lies along the axis. */
static inline lk_vec3 lki_orthonormalize(lk_vec3 v, lk_vec3 axis) {
    const lki_double3 across = lki_double3_cross(lki_widen(axis), lki_widen(lk_vec3_normalize(v)));
    const lki_double3 rejected = lki_double3_cross(across, lki_widen(axis));
    return lki_double3_dot(across, across) > 1e-12 ? lki_double3_direction(rejected, axis)
                                                   : lk_vec3_perpendicular(axis);
}

/* Takes a model matrix apart. A mirror comes back as a negative X scale; zero scales are fine; shear is lost. */
static inline lk_trs lk_trs_from_mat4(lk_mat4 m) {
    const lk_mat3 linear = lk_mat3_from_mat4(m);
    const float mirror = lk_mat4_is_mirrored(m) ? -1.0f : 1.0f;
    const lk_vec3 x = lk_vec3_normalize(lk_vec3_scale(linear.col[0], mirror));
    const lk_vec3 y = lk_vec3_normalize(linear.col[1]), z = lk_vec3_normalize(linear.col[2]);
    /* An axis with zero scale has no direction of its own, so it is rebuilt from the others. */
    const lk_vec3 free_x = lk_vec3_normalize_or(lk_vec3_cross(y, z), lk_vec3_perpendicular(lk_vec3_add(y, z)));
    const lk_vec3 axis_x = lk_vec3_normalize_or(x, free_x);
    const lk_vec3 axis_y = lki_orthonormalize(lk_vec3_normalize_or(y, lk_vec3_cross(z, axis_x)), axis_x);
    const lk_quat rotation = lk_quat_from_mat3(lk_mat3_make(axis_x, axis_y, lk_vec3_cross(axis_x, axis_y)));
    const lk_vec3 scale = lk_vec3_make(mirror * lk_vec3_length(linear.col[0]), lk_vec3_length(linear.col[1]),
                                       lk_vec3_length(linear.col[2]));
    return lk_trs_make(lk_vec3_from_vec4(m.col[3]), rotation, scale);
}

/* ---------- Bounds ---------- */

static inline lk_bounds lk_bounds_make(lk_vec3 lower, lk_vec3 upper) {
    const lk_bounds bounds = {lower, upper};
    return bounds;
}

static inline lk_vec3 lk_bounds_center(lk_bounds bounds) { return lk_vec3_lerp(bounds.lower, bounds.upper, 0.5f); }
static inline float lk_bounds_radius(lk_bounds bounds) {
    return lk_vec3_distance(lk_bounds_center(bounds), bounds.upper);
}
static inline lk_bounds lk_bounds_merge(lk_bounds a, lk_bounds b) {
    return lk_bounds_make(lk_vec3_min(a.lower, b.lower), lk_vec3_max(a.upper, b.upper));
}

/* The smallest box around the transformed box. */
static inline lk_bounds lk_bounds_transform(lk_bounds bounds, lk_mat4 model) {
    const lk_mat3 linear = lk_mat3_from_mat4(model);
    const lk_mat3 a = lk_mat3_mul(linear, lk_mat3_scale(bounds.lower)),
                  b = lk_mat3_mul(linear, lk_mat3_scale(bounds.upper));
    lk_bounds result = lk_bounds_make(lk_vec3_from_vec4(model.col[3]), lk_vec3_from_vec4(model.col[3]));
    for (int i = 0; i < 3; i++) {
        result.lower = lk_vec3_add(result.lower, lk_vec3_min(a.col[i], b.col[i]));
        result.upper = lk_vec3_add(result.upper, lk_vec3_max(a.col[i], b.col[i]));
    }
    return result;
}

/* ---------- Cameras ---------- */

/* A view matrix. It is a rigid transform even when the camera looks along `up` or sits on its target. */
static inline lk_mat4 lk_mat4_look_at(lk_vec3 eye, lk_vec3 target, lk_vec3 up) {
    const lk_vec3 back =
        lki_double3_direction(lki_double3_sub(lki_widen(eye), lki_widen(target)), lk_vec3_make(0, 0, 1));
    const lk_vec3 side = lki_narrow3(lki_double3_cross(lki_widen(lk_vec3_normalize(up)), lki_widen(back)));
    const lk_vec3 right = lki_orthonormalize(lk_vec3_dot(side, side) > 1e-12f ? side : lk_vec3_make(1, 0, 0), back);
    const lk_mat3 rotation = lk_mat3_transpose(lk_mat3_make(right, lk_vec3_cross(back, right), back));
    return lk_mat4_from_mat3(rotation, lk_vec3_negate(lk_mat3_mul_vec3(rotation, eye)));
}

static inline float lki_clip_up(lk_clip_space clip) { return clip == LK_CLIP_VULKAN ? -1.0f : 1.0f; }
static inline float lki_clip_lowest_depth(lk_clip_space clip) { return clip == LK_CLIP_OPENGL ? -1.0f : 0.0f; }

/* Depth after the division is at_infinity + slope / distance. */
static inline lk_mat4 lki_perspective(float fov_y, float aspect, float at_infinity, float slope, lk_clip_space clip) {
    const float zoom = 1.0f / tanf(0.5f * fov_y);
    return lk_mat4_make(lk_vec4_make(zoom / aspect, 0, 0, 0), lk_vec4_make(0, zoom * lki_clip_up(clip), 0, 0),
                        lk_vec4_make(0, 0, -at_infinity, -1), lk_vec4_make(0, 0, slope, 0));
}

/* fov_y is the whole vertical angle, aspect is width / height, and z_near and z_far are positive, different
 * distances. Counter-clockwise stays front in every clip space, with no flipped viewport. */
static inline lk_mat4 lk_mat4_perspective(float fov_y, float aspect, float z_near, float z_far, lk_clip_space clip) {
    const float lowest = lki_clip_lowest_depth(clip), span = (1.0f - lowest) * (z_far / (z_far - z_near));
    return lki_perspective(fov_y, aspect, lowest + span, -span * z_near, clip);
}

/* Infinite reversed-Z: depth is 1 at z_near and falls to the clip space's lowest value at infinity. Clear depth to 0
 * and test with GREATER. */
static inline lk_mat4 lk_mat4_perspective_reversed(float fov_y, float aspect, float z_near, lk_clip_space clip) {
    const float lowest = lki_clip_lowest_depth(clip);
    return lki_perspective(fov_y, aspect, lowest, (1.0f - lowest) * z_near, clip);
}

static inline lk_mat4 lk_mat4_orthographic(float left, float right, float bottom, float top, float z_near, float z_far,
                                           lk_clip_space clip) {
    const float lowest = lki_clip_lowest_depth(clip);
    const lk_vec3 scale = lk_vec3_make(2.0f / (right - left), 2.0f * lki_clip_up(clip) / (top - bottom),
                                       (lowest - 1.0f) / (z_far - z_near));
    const lk_vec3 offset =
        lk_vec3_make(-0.5f * (left + right) * scale.x, -0.5f * (bottom + top) * scale.y, lowest + z_near * scale.z);
    return lk_mat4_from_mat3(lk_mat3_scale(scale), offset);
}

/* Maps clip space, after the division, to a viewport (x, y, width, height) and a depth from 0 to 1. */
static inline lk_mat4 lki_viewport(lk_vec4 viewport, lk_clip_space clip) {
    const float lowest = lki_clip_lowest_depth(clip), flip = clip == LK_CLIP_DIRECT3D ? -1.0f : 1.0f;
    const lk_vec3 half = lk_vec3_make(0.5f * viewport.z, 0.5f * viewport.w, 1.0f / (1.0f - lowest));
    return lk_mat4_from_mat3(lk_mat3_scale(lk_vec3_make(half.x, half.y * flip, half.z)),
                             lk_vec3_make(viewport.x + half.x, viewport.y + half.y, -lowest * half.z));
}

static inline bool lki_divide_by_w(lk_vec3 *point, lk_vec4 v) {
    if (v.w == 0.0f) return false;
    const lk_vec3 result = lk_vec3_make(v.x / v.w, v.y / v.w, v.z / v.w);
    if (!lk_vec3_is_finite(result)) return false;
    *point = result;
    return true;
}

/* From a point to its pixel and its depth from 0 to 1. The viewport is (x, y, width, height). Pixels count from the
 * top left, in OpenGL from the bottom left. False if the point is not in front of the eye. */
static inline bool lk_project(lk_vec3 *pixel, lk_vec3 point, lk_mat4 view_projection, lk_vec4 viewport,
                              lk_clip_space clip) {
    const lk_vec4 projected = lk_mat4_mul_vec4(view_projection, lk_vec4_from_vec3(point, 1));
    return projected.w > 0.0f && lki_divide_by_w(pixel, lk_mat4_mul_vec4(lki_viewport(viewport, clip), projected));
}

/* The reverse of lk_project. False if the matrix is singular, the viewport is empty or the point is at infinity. */
static inline bool lk_unproject(lk_vec3 *point, lk_vec3 pixel, lk_mat4 view_projection, lk_vec4 viewport,
                                lk_clip_space clip) {
    lk_mat4 to_clip, to_world;
    if (!lk_mat4_inverse_affine(&to_clip, lki_viewport(viewport, clip))) return false;
    if (!lki_exact_inverse(&to_world, &view_projection)) return false;
    return lki_divide_by_w(point, lk_mat4_mul_vec4(to_world, lk_mat4_mul_vec4(to_clip, lk_vec4_from_vec3(pixel, 1))));
}

/* ---------- Colour ---------- */

static inline float lk_srgb_to_linear(float encoded) {
    return encoded <= 0.04045f ? encoded / 12.92f : powf((encoded + 0.055f) / 1.055f, 2.4f);
}

/* Clamps to 0..1 first. */
static inline float lk_linear_to_srgb(float linear) {
    if (linear >= 1.0f) return 1;
    return linear > 0.0031308f ? 1.055f * powf(linear, 1.0f / 2.4f) - 0.055f : 12.92f * lk_max(linear, 0);
}

static inline lk_vec3 lk_color_from_srgb(lk_vec3 encoded) {
    return lk_vec3_make(lk_srgb_to_linear(encoded.x), lk_srgb_to_linear(encoded.y), lk_srgb_to_linear(encoded.z));
}
static inline lk_vec3 lk_color_to_srgb(lk_vec3 linear) {
    return lk_vec3_make(lk_linear_to_srgb(linear.x), lk_linear_to_srgb(linear.y), lk_linear_to_srgb(linear.z));
}

/* Brings any brightness below 1 and keeps the hue: Reinhard's curve on the brightest channel. */
static inline lk_vec3 lk_tone_map(lk_vec3 color) {
    return lk_vec3_scale(color, 1.0f / (1.0f + lk_max(lk_max(color.x, color.y), lk_max(color.z, 0))));
}

/* ---------- Tangent space ---------- */

static inline lk_vec3 lk_bitangent(lk_vec3 normal, lk_vec4 tangent) {
    return lk_vec3_scale(lk_vec3_cross(normal, lk_vec3_from_vec4(tangent)), tangent.w < 0.0f ? -1.0f : 1.0f);
}

/* Tangent, bitangent and normal as columns. Pass them as interpolated, without normalising: bakers assume that. */
static inline lk_mat3 lk_tbn_matrix(lk_vec3 normal, lk_vec4 tangent) {
    return lk_mat3_make(lk_vec3_from_vec4(tangent), lk_bitangent(normal, tangent), normal);
}

static inline lk_vec3 lk_from_tangent_space(lk_mat3 tbn, lk_vec3 v) { return lk_mat3_mul_vec3(tbn, v); }

/* Undoes lk_from_tangent_space exactly, also for an interpolated frame, whose transpose is not its inverse. */
static inline lk_vec3 lk_to_tangent_space(lk_mat3 tbn, lk_vec3 v) {
    return lk_mat3_mul_vec3(lk_mat3_transpose(lk_normal_matrix(lk_mat4_from_mat3(tbn, lk_vec3_splat(0)))), v);
}

/* From a texel, read as UNORM and never as sRGB, to a tangent-space vector. Strength scales its X and Y. */
static inline lk_vec3 lk_normal_map_decode(lk_vec3 texel, float strength, lk_green green) {
    const lk_vec3 m = lk_vec3_sub(lk_vec3_scale(texel, 2), lk_vec3_splat(1));
    return lk_vec3_mul(m, lk_vec3_make(strength, green == LK_GREEN_DOWN ? -strength : strength, 1));
}

/* The unit normal after a transform. One that a singular matrix erases is kept as it was. */
static inline lk_vec3 lk_normal_transform(lk_mat3 normal_matrix, lk_vec3 normal) {
    const lk_vec3 unit = lk_vec3_normalize_or(normal, lk_vec3_make(0, 0, 1));
    return lk_vec3_normalize_or(lk_mat3_mul_vec3(normal_matrix, unit), unit);
}

/* The unit world-space normal for a decoded texel, from the interpolated model-space normal and tangent. Bending
 * first and transforming afterwards is exact under non-uniform and mirroring transforms. */
static inline lk_vec3 lk_normal_map_apply(lk_mat3 normal_matrix, lk_vec3 normal, lk_vec4 tangent, lk_vec3 decoded) {
    const lk_vec3 bent = lk_from_tangent_space(lk_tbn_matrix(normal, tangent), decoded);
    return lk_normal_transform(normal_matrix, lk_vec3_normalize_or(bent, normal));
}

/* ---------- Lights ---------- */

/* A point on top of a light is lit as if from this far away, so that its colour stays finite. */
#define LK_PRIVATE_NEAREST_LIGHT 1e-9f

/* Has square falloff; set `falloff` for none. */
static inline lk_light lk_light_point(lk_vec3 position, lk_vec3 color, float power) {
    const lk_light light = {LK_LIGHT_POINT, LK_FALLOFF_SQUARE, position, {0, 0, -1}, color, power, -1, -1};
    return light;
}

/* The direction is the way the light travels: (0, -1, 0) shines down. */
static inline lk_light lk_light_directional(lk_vec3 direction, lk_vec3 color, float power) {
    lk_light light = lk_light_point(lk_vec3_splat(0), color, power);
    light.kind = LK_LIGHT_DIRECTIONAL;
    light.direction = lk_vec3_normalize_or(direction, light.direction);
    return light;
}

/* Full power up to inner_angle from the axis, fading to nothing at outer_angle. */
static inline lk_light lk_light_spot(lk_vec3 position, lk_vec3 direction, lk_vec3 color, float power, float inner_angle,
                                     float outer_angle) {
    lk_light light = lk_light_directional(direction, color, power);
    light.kind = LK_LIGHT_SPOT;
    light.position = position;
    light.cos_inner = cosf(inner_angle);
    light.cos_outer = cosf(outer_angle);
    return light;
}

static inline float lki_spot_edge_width(lk_light light) { return lk_max(light.cos_inner - light.cos_outer, 1e-6f); }

/* The unit vector from a point to the light, and the radiance that arrives from there. */
static inline lk_incident lk_light_incident(lk_light light, lk_vec3 position) {
    lk_incident incident = {lk_vec3_negate(light.direction), lk_vec3_scale(light.color, light.power)};
    if (light.kind == LK_LIGHT_DIRECTIONAL) return incident;
    const lk_vec3 offset = lk_vec3_sub(light.position, position);
    incident.to_light = lk_vec3_normalize(offset);
    float share = 1;
    if (light.falloff == LK_FALLOFF_SQUARE)
        share /= lk_max(lk_vec3_dot(offset, offset), LK_PRIVATE_NEAREST_LIGHT * LK_PRIVATE_NEAREST_LIGHT);
    if (light.kind == LK_LIGHT_SPOT) {
        const float inside = -lk_vec3_dot(incident.to_light, light.direction) - light.cos_outer;
        const float t = lk_clamp(inside / lki_spot_edge_width(light), 0, 1);
        share *= t * t * (3.0f - 2.0f * t);
    }
    incident.radiance = lk_vec3_scale(incident.radiance, share);
    return incident;
}

/* ---------- Shading ---------- */

/* GGX is singular at zero roughness, so smoother surfaces are shaded with this much. */
#define LK_MIN_ROUGHNESS 0.03f

/* Blinn-Phong with ambient 0.1, diffuse 1, specular 0.5 and shininess 32; for GGX, metallic 0 and roughness 0.5. */
static inline lk_material lk_material_make(lk_vec3 albedo) {
    const lk_material material = {LK_SHADING_BLINN_PHONG, albedo, {0, 0, 0}, 0.1f, 1, {0.5f, 0.5f, 0.5f}, 32, 0, 0.5f};
    return material;
}

/* The classic terms, from unit vectors. Each is 0 where the light is behind the surface. */
static inline float lk_lambert(lk_vec3 normal, lk_vec3 to_light) { return lk_max(lk_vec3_dot(normal, to_light), 0); }

static inline float lki_highlight(float cosine, float shininess) {
    return powf(lk_clamp(cosine, 0, 1), lk_max(shininess, 0));
}

static inline float lk_phong(lk_vec3 normal, lk_vec3 to_light, lk_vec3 to_eye, float shininess) {
    if (lk_vec3_dot(normal, to_light) <= 0.0f) return 0;
    return lki_highlight(lk_vec3_dot(lk_vec3_reflect(lk_vec3_negate(to_light), normal), to_eye), shininess);
}

static inline float lk_blinn_phong(lk_vec3 normal, lk_vec3 to_light, lk_vec3 to_eye, float shininess) {
    if (lk_vec3_dot(normal, to_light) <= 0.0f) return 0;
    return lki_highlight(lk_vec3_dot(normal, lk_vec3_normalize(lk_vec3_add(to_light, to_eye))), shininess);
}

static inline float lki_ggx_alpha_squared(float roughness) {
    const float clamped = lk_clamp(roughness, LK_MIN_ROUGHNESS, 1), alpha = clamped * clamped;
    return alpha * alpha;
}

/* The specular BRDF of the glTF 2.0 specification, appendix B, before Fresnel: the GGX distribution times the
 * height-correlated Smith visibility. */
static inline float lk_ggx(lk_vec3 normal, lk_vec3 to_light, lk_vec3 to_eye, float roughness) {
    const lk_vec3 halfway = lk_vec3_normalize(lk_vec3_add(to_light, to_eye)), across = lk_vec3_cross(normal, halfway);
    const float n_l = lk_vec3_dot(normal, to_light), n_v = fabsf(lk_vec3_dot(normal, to_eye));
    const float n_h = lk_vec3_dot(normal, halfway), a2 = lki_ggx_alpha_squared(roughness);
    if (n_l <= 0.0f || n_h <= 0.0f) return 0;
    /* The cross product gives 1 - n_h^2 without the cancellation that would ruin a sharp highlight. */
    const float spread = lk_vec3_dot(across, across) + a2 * n_h * n_h;
    const float masking = n_v * sqrtf(a2 + (1.0f - a2) * n_l * n_l) + n_l * sqrtf(a2 + (1.0f - a2) * n_v * n_v);
    return a2 / (2.0f * LK_PI * spread * spread * lk_max(masking, 1e-12f));
}

/* What a surface shows with no light on it: the ambient and emissive terms. */
static inline lk_terms lk_shade_ambient(lk_material material) {
    const lk_terms terms = {lk_vec3_scale(material.albedo, material.ambient), {0, 0, 0}, {0, 0, 0}, material.emissive};
    return terms;
}

/* What one light adds: the diffuse and specular terms. `normal` and `to_eye` are unit vectors. */
static inline lk_terms lk_shade_light(lk_material material, lk_incident incident, lk_vec3 normal, lk_vec3 to_eye) {
    const lk_vec3 to_light = incident.to_light;
    const float n_l = lk_lambert(normal, to_light);
    lk_vec3 specular = lk_vec3_splat(0);
    float diffuse = material.diffuse * n_l;
    if (material.shading == LK_SHADING_PHONG) {
        specular = lk_vec3_scale(material.specular, lk_phong(normal, to_light, to_eye, material.shininess));
    } else if (material.shading == LK_SHADING_BLINN_PHONG) {
        specular = lk_vec3_scale(material.specular, lk_blinn_phong(normal, to_light, to_eye, material.shininess));
    } else if (material.shading == LK_SHADING_GGX) {
        const float metallic = lk_clamp(material.metallic, 0, 1);
        const float away = 1.0f - 0.5f * lk_vec3_length(lk_vec3_add(to_light, to_eye)); /* 1 - v.h */
        const float grazing = away * away * away * away * away;
        const lk_vec3 head_on = lk_vec3_lerp(lk_vec3_splat(0.04f), material.albedo, metallic);
        diffuse = (1.0f - metallic) * 0.96f * (1.0f - grazing) * n_l / LK_PI;
        specular = lk_vec3_scale(lk_vec3_lerp(head_on, lk_vec3_splat(1), grazing),
                                 lk_ggx(normal, to_light, to_eye, material.roughness) * n_l);
    }
    const lk_terms terms = {{0, 0, 0},
                            lk_vec3_mul(incident.radiance, lk_vec3_scale(material.albedo, diffuse)),
                            lk_vec3_mul(incident.radiance, specular),
                            {0, 0, 0}};
    return terms;
}

static inline lk_terms lk_terms_add(lk_terms a, lk_terms b) {
    const lk_terms sum = {lk_vec3_add(a.ambient, b.ambient), lk_vec3_add(a.diffuse, b.diffuse),
                          lk_vec3_add(a.specular, b.specular), lk_vec3_add(a.emissive, b.emissive)};
    return sum;
}

static inline lk_vec3 lk_terms_sum(lk_terms terms) {
    return lk_vec3_add(lk_vec3_add(terms.ambient, terms.emissive), lk_vec3_add(terms.diffuse, terms.specular));
}

/* A point with a unit normal under any number of lights, seen from the point `eye`, term by term. */
static inline lk_terms lk_shade_terms(lk_material material, const lk_light *lights, size_t light_count,
                                      lk_vec3 position, lk_vec3 normal, lk_vec3 eye) {
    const lk_vec3 to_eye = lk_vec3_normalize(lk_vec3_sub(eye, position));
    lk_terms terms = lk_shade_ambient(material);
    for (size_t i = 0; i < light_count; i++)
        terms = lk_terms_add(terms, lk_shade_light(material, lk_light_incident(lights[i], position), normal, to_eye));
    return terms;
}

/* The same as one linear, unclamped colour. */
static inline lk_vec3 lk_shade(lk_material material, const lk_light *lights, size_t light_count, lk_vec3 position,
                               lk_vec3 normal, lk_vec3 eye) {
    return lk_terms_sum(lk_shade_terms(material, lights, light_count, position, normal, eye));
}

/* ---------- C++ operators ---------- */

#ifdef __cplusplus
/* A vector times a vector goes component by component; every other product is the matching lk_*_mul. */
#define LK_PRIVATE_VECTOR_OPERATORS(T)                                                                                 \
    static inline T operator+(T a, T b) { return T##_add(a, b); }                                                      \
    static inline T operator-(T a, T b) { return T##_sub(a, b); }                                                      \
    static inline T operator*(T a, T b) { return T##_mul(a, b); }                                                      \
    static inline T operator/(T a, T b) { return T##_div(a, b); }                                                      \
    static inline T operator-(T v) { return T##_negate(v); }                                                           \
    static inline T operator*(T v, float s) { return T##_scale(v, s); }                                                \
    static inline T operator*(float s, T v) { return T##_scale(v, s); }                                                \
    static inline T operator/(T v, float s) { return T##_div(v, T##_splat(s)); }                                       \
    static inline T &operator+=(T &a, T b) { return a = a + b; }                                                       \
    static inline T &operator-=(T &a, T b) { return a = a - b; }                                                       \
    static inline T &operator*=(T &v, float s) { return v = v * s; }                                                   \
    static inline T &operator/=(T &v, float s) { return v = v / s; }

extern "C++" {
LK_PRIVATE_VECTOR_OPERATORS(lk_vec2)
LK_PRIVATE_VECTOR_OPERATORS(lk_vec3)
LK_PRIVATE_VECTOR_OPERATORS(lk_vec4)
static inline lk_quat operator*(lk_quat a, lk_quat b) { return lk_quat_mul(a, b); }
static inline lk_vec3 operator*(lk_quat q, lk_vec3 v) { return lk_quat_mul_vec3(q, v); }
static inline lk_mat3 operator*(lk_mat3 a, lk_mat3 b) { return lk_mat3_mul(a, b); }
static inline lk_vec3 operator*(lk_mat3 m, lk_vec3 v) { return lk_mat3_mul_vec3(m, v); }
static inline lk_mat4 operator*(lk_mat4 a, lk_mat4 b) { return lk_mat4_mul(a, b); }
static inline lk_vec4 operator*(lk_mat4 m, lk_vec4 v) { return lk_mat4_mul_vec4(m, v); }
}
#endif

/* ---------- Declarations: results ---------- */

/* One line that says what went wrong. Never NULL. */
LK_API const char *lk_result_string(lk_result result);

/* ---------- Declarations: arrays ---------- */

/* These do what a loop over the inline function would, several elements at a time. Each output has `count` elements.
 * A tightly packed input may be its own output; no other overlap is allowed. */

/* The instruction set that they and the mesh functions use on this machine: "AVX2", "SSE2", "NEON" or "C". */
LK_API const char *lk_simd_name(void);

/* lk_mat4_mul_point for each point. */
LK_API lk_result lk_transform_points(lk_vec3 *transformed, lk_stream points, size_t count, lk_mat4 model);

/* lk_normal_transform for each normal. */
LK_API lk_result lk_transform_normals(lk_vec3 *transformed, lk_stream normals, size_t count, lk_mat3 normal_matrix);

/* lk_normal_matrix for each model matrix. */
LK_API lk_result lk_compute_normal_matrices(lk_mat3 *normal_matrices, const lk_mat4 *models, size_t count);

/* lk_mat4_from_trs and its normal matrix for each transform. normal_matrices may be NULL. */
LK_API lk_result lk_compose_matrices(lk_mat4 *models, lk_mat3 *normal_matrices, const lk_trs *transforms, size_t count);

/* lk_shade for each position and unit normal. */
LK_API lk_result lk_shade_points(lk_vec3 *colors, lk_material material, const lk_light *lights, size_t light_count,
                                 lk_stream positions, lk_stream normals, size_t count, lk_vec3 eye);

/* ---------- Declarations: normals and tangents ---------- */

typedef enum lk_weighting { LK_WEIGHT_ANGLE, LK_WEIGHT_AREA, LK_WEIGHT_NONE } lk_weighting;

typedef struct lk_normal_options {
    float crease_angle;               /* an edge whose faces differ by more than this stays sharp; 0 = no limit */
    bool flat;                        /* every edge stays sharp */
    lk_weighting weighting;           /* how much each face counts */
    const uint32_t *smoothing_groups; /* one per triangle, or NULL; only equal groups blend, and group 0 is flat */
} lk_normal_options;

typedef struct lk_tangent_options {
    lk_uv_origin uv_origin;
} lk_tangent_options;

/* One unit normal per triangle, from positions. A triangle without area gets +Z. */
LK_API lk_result lk_compute_face_normals(lk_vec3 *per_triangle, const lk_geometry *geometry);

/* One smooth normal per vertex, from the faces that use its index. Reads only `weighting` of the options. */
LK_API lk_result lk_average_normals(lk_vec3 *per_vertex, const lk_geometry *geometry, const lk_normal_options *options);

/* One normal per corner, from positions. Equal positions count as one vertex, so UV seams stay smooth. */
LK_API lk_result lk_generate_normals(lk_vec3 *per_corner, const lk_geometry *geometry,
                                     const lk_normal_options *options);

/* The quick way: one tangent per vertex, averaged over its triangles. bitangents may be NULL. */
LK_API lk_result lk_average_tangents(lk_vec4 *tangents, lk_vec3 *bitangents, const lk_geometry *geometry,
                                     const lk_tangent_options *options);

/* The exact way: one MikkTSpace tangent per corner, from positions, normals and UVs. */
LK_API lk_result lk_generate_tangents(lk_vec4 *per_corner, const lk_geometry *geometry,
                                      const lk_tangent_options *options);

/* ---------- Declarations: splitting your own vertices ---------- */

/* Per-corner results as an indexed mesh. The old vertices keep their numbers; a vertex that needs a second value is
 * repeated after them. Build your new vertex buffer by copying old vertex sources[i] to place i. */
typedef struct lk_split {
    uint32_t *indices; /* one per corner */
    size_t index_count;
    uint32_t *sources; /* one per new vertex */
    lk_vec3 *normals;  /* one per new vertex, from lk_split_normals; otherwise NULL */
    lk_vec4 *tangents; /* one per new vertex, from lk_split_tangents; otherwise NULL */
    size_t vertex_count;
} lk_split;

/* lk_generate_normals and lk_generate_tangents, splitting only the vertices that need it. They overwrite *split
 * without reading it; release it with lk_split_free. */
LK_API lk_result lk_split_normals(lk_split *split, const lk_geometry *geometry, const lk_normal_options *options);
LK_API lk_result lk_split_tangents(lk_split *split, const lk_geometry *geometry, const lk_tangent_options *options);
LK_API void lk_split_free(lk_split *split);

/* ---------- Declarations: refining your own vertices ---------- */

typedef struct lk_edge {
    uint32_t a, b;
} lk_edge;

/* Gives each edge one new vertex number, however many triangles ask for it and in whichever direction. New vertex
 * vertex_count + i lies halfway along edges[i]. Read the first three fields; the rest belong to the cache. */
typedef struct lk_midpoint_cache {
    size_t vertex_count;
    lk_edge *edges;
    size_t edge_count;
    size_t lki_capacity, lki_crowd_count, lki_crowd_slots;
    uint32_t *lki_first, *lki_next, *lki_crowd;
} lk_midpoint_cache;

/* Starts a cache for a mesh with vertex_count vertices. It grows past expected_edges as needed. */
LK_API lk_result lk_midpoint_cache_init(lk_midpoint_cache *cache, size_t vertex_count, size_t expected_edges);

/* The number of the vertex halfway between the old vertices a and b. */
LK_API lk_result lk_midpoint_cache_get(uint32_t *midpoint, lk_midpoint_cache *cache, uint32_t a, uint32_t b);
LK_API void lk_midpoint_cache_free(lk_midpoint_cache *cache);

/* Writes 4 * index_count indices: four triangles for each one. Then make a vertex for each of the cache's edges. */
LK_API lk_result lk_refine_indices(uint32_t *refined, lk_midpoint_cache *cache, const uint32_t *indices,
                                   size_t index_count);

/* ---------- Declarations: polygons ---------- */

/* Cuts a polygon of 3 or more corners, concave or not, into corner_count - 2 triangles inside its outline and with its
 * winding. Writes three corner numbers for each. */
LK_API lk_result lk_triangulate_polygon(uint32_t *triangles, lk_stream positions, size_t corner_count);

/* ---------- Declarations: making meshes ---------- */

/* Functions that make a mesh overwrite *mesh without reading it. Release it with lk_mesh_free. */
LK_API void lk_mesh_free(lk_mesh *mesh);
LK_API lk_result lk_mesh_copy(lk_mesh *copy, const lk_mesh *mesh);

/* A view of a mesh for the functions above. It lasts until the mesh changes. */
LK_API lk_geometry lk_mesh_geometry(const lk_mesh *mesh);

/* Both store their result in the mesh, and split only the vertices that need two values. After new normals,
 * generate the tangents again: until then they are merely kept perpendicular. */
LK_API lk_result lk_mesh_generate_normals(lk_mesh *mesh, const lk_normal_options *options);
LK_API lk_result lk_mesh_generate_tangents(lk_mesh *mesh, const lk_tangent_options *options);

typedef struct lk_mesh_options {
    lk_normal_options normals; /* used if the geometry has none */
    lk_tangent_options tangents;
} lk_mesh_options;

/* Copies your streams. Missing normals are generated, missing UVs are zero, and tangents are generated. */
LK_API lk_result lk_mesh_from_geometry(lk_mesh *mesh, const lk_geometry *geometry, const lk_mesh_options *options);

/* ---------- Declarations: measuring meshes ---------- */

/* The box around the finite vertices that triangles use; all zero if there are none. */
LK_API lk_result lk_mesh_bounds(lk_bounds *bounds, const lk_mesh *mesh);

/* The summed area of the finite triangles. */
LK_API lk_result lk_mesh_area(double *area, const lk_mesh *mesh);

/* Writes index_count 16-bit indices, or gives LK_ERROR_TOO_LARGE if one is 65535 (primitive restart) or more. */
LK_API lk_result lk_mesh_indices16(uint16_t *indices, const lk_mesh *mesh);

/* ---------- Declarations: editing meshes ---------- */

/* Applies an affine matrix. Normals follow the normal matrix and tangents the surface; a mirror also reverses the
 * winding and the handedness, so the outside stays outside and normal maps stay right. */
LK_API lk_result lk_mesh_transform(lk_mesh *mesh, lk_mat4 model);

/* Turns a mesh inside out: winding, normals and handedness are reversed, and the bitangents stay. */
LK_API lk_result lk_mesh_flip(lk_mesh *mesh);

/* Appends a copy of `other`, which may be the mesh itself. */
LK_API lk_result lk_mesh_merge(lk_mesh *mesh, const lk_mesh *other);

/* Tolerances are the largest difference in any one component. The default is exact, with -0 equal to 0. */
typedef struct lk_weld_options {
    float position_tolerance;
    float attribute_tolerance; /* for normals, UVs and tangents */
    bool positions_only;       /* ignore the other attributes */
} lk_weld_options;

/* Replaces each vertex by the first kept one that matches it, and drops unused vertices. All triangles stay. */
LK_API lk_result lk_mesh_weld(lk_mesh *mesh, const lk_weld_options *options);

/* Gives every corner a vertex of its own. */
LK_API lk_result lk_mesh_unweld(lk_mesh *mesh);

/* Splits every triangle into four and interpolates all attributes. Triangles that share an edge share its midpoint,
 * so a closed mesh stays closed. The old vertices keep their numbers. */
LK_API lk_result lk_mesh_refine(lk_mesh *mesh);

/* ---------- Declarations: spheres ---------- */

#define LK_MAX_ICOSPHERE_LEVEL 13

/* Unit, closed, with 10 * 4^level + 2 vertices; the icosahedron is level 0. Each level is projected onto the sphere
 * before the next, which is more even than projecting once. UVs are zero until lk_mesh_map_sphere. A negative level
 * is LK_ERROR_ARGUMENT, and one above LK_MAX_ICOSPHERE_LEVEL is LK_ERROR_TOO_LARGE. */
LK_API lk_result lk_mesh_icosahedron(lk_mesh *mesh);
LK_API lk_result lk_mesh_icosphere(lk_mesh *mesh, int level);

/* Moves every vertex onto the unit sphere around the origin, and gives it the sphere's normal. */
LK_API lk_result lk_mesh_spherize(lk_mesh *mesh);

/* Wraps an equirectangular image around the origin, with tangents: v is 0 at +Y, and u grows eastwards from the seam
 * at -Z. Vertices at the seam and the poles are repeated, so u can pass 1: sample with repeat. */
LK_API lk_result lk_mesh_map_sphere(lk_mesh *mesh);

/* ---------- Declarations: shapes ---------- */

/* Shapes are centred on the origin, face outward, and have normals, UVs and tangents. Round ones stand on the Y axis;
 * the plane and the disc face +Y. Copies of a vertex along a seam have exactly the same position. Each reads the
 * fields that apply to it; zero is the default, and a negative size or count is LK_ERROR_ARGUMENT. */
typedef struct lk_shape_options {
    float radius;      /* 1; capsule 0.5. Torus: to the middle of the tube. Cube and plane: half the side. */
    float height;      /* 2; capsule 1, for the straight part */
    float tube_radius; /* torus: 0.4 * radius */
    int segments;      /* around, at least 3: 48. Cube and plane: along each side, 1. Surface: along u, 48. */
    int rings;         /* sphere (at least 2), torus (at least 3), surface: 24. Capsule: 12 a cap. Others: 1. */
} lk_shape_options;

LK_API lk_result lk_mesh_cube(lk_mesh *mesh, const lk_shape_options *options);
LK_API lk_result lk_mesh_plane(lk_mesh *mesh, const lk_shape_options *options);
LK_API lk_result lk_mesh_disc(lk_mesh *mesh, const lk_shape_options *options);
LK_API lk_result lk_mesh_sphere(lk_mesh *mesh, const lk_shape_options *options);
LK_API lk_result lk_mesh_cylinder(lk_mesh *mesh, const lk_shape_options *options);
LK_API lk_result lk_mesh_cone(lk_mesh *mesh, const lk_shape_options *options);
LK_API lk_result lk_mesh_capsule(lk_mesh *mesh, const lk_shape_options *options);
LK_API lk_result lk_mesh_torus(lk_mesh *mesh, const lk_shape_options *options);

/* The point at (u, v), both from 0 to 1. From the front, u runs to the right and v runs down, as on the image. */
typedef lk_vec3 (*lk_surface_function)(lk_vec2 uv, void *user);

/* Samples a surface on a grid. Borders that meet, to within rounding, are closed and shaded smoothly. A point that is
 * not finite is LK_ERROR_ARGUMENT. */
LK_API lk_result lk_mesh_surface(lk_mesh *mesh, lk_surface_function function, void *user,
                                 const lk_shape_options *options);

/* ---------- Declarations: checking meshes ---------- */

/* What can make lighting look wrong. Some are often intended, such as mirrored UVs and open edges. Edges are compared
 * by position, so UV seams are not open. */
typedef enum lk_fault {
    LK_FAULT_DEGENERATE,           /* triangles without area */
    LK_FAULT_NO_UV_AREA,           /* triangles */
    LK_FAULT_MIRRORED_UV,          /* triangles */
    LK_FAULT_OPPOSED_NORMAL,       /* triangles whose normals point behind them */
    LK_FAULT_INCONSISTENT_WINDING, /* edges that two triangles run in the same direction */
    LK_FAULT_INSIDE_OUT,           /* 1 if the mesh is closed and faces inward */
    LK_FAULT_OPEN_EDGE,            /* edges with one triangle */
    LK_FAULT_NON_MANIFOLD_EDGE,    /* edges with more than two */
    LK_FAULT_NON_UNIT,             /* vertices whose normal, tangent or w is not of length 1 */
    LK_FAULT_NON_FINITE,           /* vertices */
    LK_FAULT_WRONG_TANGENT,        /* triangles whose tangents or handedness disagree with their UVs */
    LK_FAULT_COUNT
} lk_fault;

typedef struct lk_finding {
    size_t count;
    size_t triangle, vertex; /* the first example: a triangle, and its vertex that is at fault or starts the edge */
} lk_finding;

typedef struct lk_mesh_report {
    lk_finding faults[LK_FAULT_COUNT];
} lk_mesh_report;

/* Looks at every triangle, and the vertices that they use. The options say how the tangents were made. */
LK_API lk_result lk_mesh_check(lk_mesh_report *report, const lk_mesh *mesh, const lk_tangent_options *options);

/* A short name such as "open-edges", and a sentence with the usual remedy. Never NULL. */
LK_API const char *lk_fault_name(lk_fault fault);
LK_API const char *lk_fault_remedy(lk_fault fault);

/* ---------- Declarations: images ---------- */

typedef enum lk_map_kind {
    LK_MAP_UNDECIDED, /* a tangent-space normal map whose green direction cannot be told */
    LK_MAP_Y_UP,
    LK_MAP_Y_DOWN,
    LK_MAP_HEIGHT,
    LK_MAP_OBJECT_SPACE,
    LK_MAP_NOT_A_NORMAL_MAP
} lk_map_kind;

/* ---------- End of the interface ---------- */

#endif /* LIGHTKIT_H */

#if defined(LIGHTKIT_IMPLEMENTATION) && !defined(LK_PRIVATE_IMPLEMENTED)
#ifndef LK_PRIVATE_SECOND_PASS

/* ---------- Implementation: results and memory ---------- */

#if !defined(LK_MALLOC) && !defined(LK_REALLOC) && !defined(LK_FREE)
#include <stdlib.h>
#define LK_MALLOC(size) malloc(size)
#define LK_REALLOC(pointer, size) realloc(pointer, size)
#define LK_FREE(pointer) free(pointer)
#elif !defined(LK_MALLOC) || !defined(LK_REALLOC) || !defined(LK_FREE)
#error "lightkit.h: define all of LK_MALLOC, LK_REALLOC and LK_FREE, or none of them"
#endif

/* No vertex, corner or edge has this number, and no count reaches it. */
#define LK_PRIVATE_NONE 0xffffffffu

LK_API const char *lk_result_string(lk_result result) {
    switch (result) {
    case LK_OK: return "no error";
    case LK_ERROR_ARGUMENT: return "an argument is missing or invalid";
    case LK_ERROR_INDEX: return "an index is not below the vertex count";
    case LK_ERROR_TOO_LARGE: return "too large for the index type or the address space";
    case LK_ERROR_MEMORY: return "out of memory";
    }
    return "unknown result";
}

/* Resizes an array, or makes one from NULL. An empty array takes one byte, so NULL always means failure. */
static void *lki_reallocate(void *array, size_t count, size_t size) {
    if (count > SIZE_MAX / 2 / size) return NULL;
    const size_t bytes = count ? count * size : 1;
    return array ? LK_REALLOC(array, bytes) : LK_MALLOC(bytes);
}

static void *lki_allocate(size_t count, size_t size) { return lki_reallocate(NULL, count, size); }

static void lki_free(void *array) {
    if (array) LK_FREE(array);
}

/* ---------- Implementation: streams ---------- */

static bool lki_stream_is_valid(lk_stream stream, size_t floats) {
    return stream.data && stream.stride % sizeof(float) == 0 &&
           (stream.stride == 0 || stream.stride >= floats * sizeof(float));
}

/* The same stream with its stride spelled out, as the functions below need it. */
static lk_stream lki_stream_resolve(lk_stream stream, size_t floats) {
    if (stream.stride == 0) stream.stride = floats * sizeof(float);
    return stream;
}

LK_PRIVATE_INLINE const float *lki_stream_at(lk_stream stream, size_t i) {
    return (const float *)(const void *)((const char *)stream.data + i * stream.stride);
}

LK_PRIVATE_INLINE lk_vec2 lki_stream_vec2(lk_stream stream, size_t i) {
    const float *v = lki_stream_at(stream, i);
    return lk_vec2_make(v[0], v[1]);
}

LK_PRIVATE_INLINE lk_vec3 lki_stream_vec3(lk_stream stream, size_t i) {
    const float *v = lki_stream_at(stream, i);
    return lk_vec3_make(v[0], v[1], v[2]);
}

static size_t lki_corner_count(const lk_geometry *geometry) {
    return geometry->indices ? geometry->index_count : geometry->vertex_count;
}

LK_PRIVATE_INLINE uint32_t lki_corner_vertex(const lk_geometry *geometry, size_t corner) {
    return geometry->indices ? geometry->indices[corner] : (uint32_t)corner;
}

/* ---------- Implementation: first pass begins ---------- */

/* The lane layer and the kernels on it are compiled once for the target's own instruction set. On x86 without
 * -mavx2 -mfma they are compiled again for AVX2, by including this file a second time. LK_PRIVATE_PASS gives each
 * pass its own names. */
#if defined(LK_PRIVATE_SSE2)
#include <immintrin.h>
#if defined(__AVX2__) && (defined(__FMA__) || !defined(LK_PRIVATE_GNU))
#define LK_PRIVATE_AVX2
#endif
#elif defined(LK_PRIVATE_NEON)
#include <arm_neon.h>
#endif
#define LK_PRIVATE_PASS(name) name##_base
#endif /* LK_PRIVATE_SECOND_PASS */

/* ---------- Lanes: instruction sets ---------- */

/* lki_lanes holds lki_width floats, lki_ints as many 32-bit integers, and lki_mask as many truth values. lki_madd is
 * a * b + c, fused or not. Comparisons with NaN are undefined, as under -ffast-math: test with lki_in_range. */
#undef lki_width
#define lki_lanes LK_PRIVATE_PASS(lki_lanes)
#define lki_ints LK_PRIVATE_PASS(lki_ints)
#define lki_mask LK_PRIVATE_PASS(lki_mask)
#define lki_lanes3 LK_PRIVATE_PASS(lki_lanes3)
#define lki_lanes4 LK_PRIVATE_PASS(lki_lanes4)

#if defined(LK_PRIVATE_SSE2)
#undef lki_x86
#undef lki_x86_bits
#undef lki_madd
#undef lki_less
#undef lki_equal
#undef lki_select
#undef lki_as_lanes
#undef lki_load_quads
#ifdef LK_PRIVATE_AVX2
#define lki_width 8
typedef __m256 lki_lanes, lki_mask;
typedef __m256i lki_ints;
#define lki_x86(name) _mm256_##name
#define lki_x86_bits(name) _mm256_##name##_si256
#define lki_madd(a, b, c) _mm256_fmadd_ps(a, b, c)
#define lki_less(a, b) _mm256_cmp_ps(a, b, _CMP_LT_OQ)
#define lki_equal(a, b) _mm256_cmp_ps(a, b, _CMP_EQ_OQ)
#define lki_select(mask, a, b) _mm256_blendv_ps(b, a, mask)
#define lki_as_lanes(i) _mm256_castsi256_ps(i)
#define lki_load_quads(low, high) _mm256_insertf128_ps(_mm256_castps128_ps256(_mm_loadu_ps(low)), _mm_loadu_ps(high), 1)
#else
#define lki_width 4
typedef __m128 lki_lanes, lki_mask;
typedef __m128i lki_ints;
#define lki_x86(name) _mm_##name
#define lki_x86_bits(name) _mm_##name##_si128
#define lki_madd(a, b, c) _mm_add_ps(_mm_mul_ps(a, b), c)
#define lki_less(a, b) _mm_cmplt_ps(a, b)
#define lki_equal(a, b) _mm_cmpeq_ps(a, b)
#define lki_select(mask, a, b) _mm_or_ps(_mm_and_ps(mask, a), _mm_andnot_ps(mask, b))
#define lki_as_lanes(i) _mm_castsi128_ps(i)
#define lki_load_quads(low, high) _mm_loadu_ps(low)
#endif
#define lki_splat(x) lki_x86(set1_ps)(x)
#define lki_load(from) lki_x86(loadu_ps)(from)
#define lki_store(to, a) lki_x86(storeu_ps)(to, a)
#define lki_add(a, b) lki_x86(add_ps)(a, b)
#define lki_sub(a, b) lki_x86(sub_ps)(a, b)
#define lki_mul(a, b) lki_x86(mul_ps)(a, b)
#define lki_div(a, b) lki_x86(div_ps)(a, b)
#define lki_sqrt(a) lki_x86(sqrt_ps)(a)
#define lki_min(a, b) lki_x86(min_ps)(a, b)
#define lki_max(a, b) lki_x86(max_ps)(a, b)
#define lki_abs(a) lki_x86(and_ps)(a, lki_as_lanes(lki_ints_splat(0x7fffffff)))
#define lki_both(a, b) lki_x86(and_ps)(a, b)
#define lki_either(a, b) lki_x86(or_ps)(a, b)
#define lki_mask_bits(mask) ((unsigned)lki_x86(movemask_ps)(mask))
#define lki_as_ints(a) lki_x86_bits(castps)(a)
#define lki_truncate(a) lki_x86(cvttps_epi32)(a)
#define lki_convert(i) lki_x86(cvtepi32_ps)(i)
#define lki_ints_splat(x) lki_x86(set1_epi32)(x)
#define lki_ints_add(a, b) lki_x86(add_epi32)(a, b)
#define lki_ints_and(a, b) lki_x86_bits (and)(a, b)
#define lki_ints_less(a, b) lki_as_lanes(lki_x86(cmpgt_epi32)(b, a))
#define lki_ints_shift_left(a, n) lki_x86(slli_epi32)(a, n)
#define lki_ints_shift_right(a, n) lki_x86(srai_epi32)(a, n)
#define lki_pick(a, b, i, j, k, l) lki_x86(shuffle_ps)(a, b, _MM_SHUFFLE(l, k, j, i))
#define lki_zip_low(a, b) lki_x86(unpacklo_ps)(a, b)
#define lki_zip_high(a, b) lki_x86(unpackhi_ps)(a, b)

#elif defined(LK_PRIVATE_NEON)
#define lki_width 4
typedef float32x4_t lki_lanes;
typedef int32x4_t lki_ints;
typedef uint32x4_t lki_mask;
#define lki_splat(x) vdupq_n_f32(x)
#define lki_load(from) vld1q_f32(from)
#define lki_store(to, a) vst1q_f32(to, a)
#define lki_add(a, b) vaddq_f32(a, b)
#define lki_sub(a, b) vsubq_f32(a, b)
#define lki_mul(a, b) vmulq_f32(a, b)
#define lki_div(a, b) vdivq_f32(a, b)
#define lki_madd(a, b, c) vfmaq_f32(c, a, b)
#define lki_sqrt(a) vsqrtq_f32(a)
#define lki_min(a, b) vminnmq_f32(a, b)
#define lki_max(a, b) vmaxnmq_f32(a, b)
#define lki_abs(a) vabsq_f32(a)
#define lki_less(a, b) vcltq_f32(a, b)
#define lki_equal(a, b) vceqq_f32(a, b)
#define lki_both(a, b) vandq_u32(a, b)
#define lki_either(a, b) vorrq_u32(a, b)
#define lki_select(mask, a, b) vbslq_f32(mask, a, b)
#define lki_as_ints(a) vreinterpretq_s32_f32(a)
#define lki_as_lanes(i) vreinterpretq_f32_s32(i)
#define lki_truncate(a) vcvtq_s32_f32(a)
#define lki_convert(i) vcvtq_f32_s32(i)
#define lki_ints_splat(x) vdupq_n_s32(x)
#define lki_ints_add(a, b) vreinterpretq_s32_u32(vaddq_u32(vreinterpretq_u32_s32(a), vreinterpretq_u32_s32(b)))
#define lki_ints_and(a, b) vandq_s32(a, b)
#define lki_ints_less(a, b) vcltq_s32(a, b)
#define lki_ints_shift_left(a, n) vshlq_n_s32(a, n)
#define lki_ints_shift_right(a, n) vshrq_n_s32(a, n)
#define lki_pick(a, b, i, j, k, l) lki_quad_pick(a, b, i, j, k, l)
#define lki_zip_low(a, b) vzip1q_f32(a, b)
#define lki_zip_high(a, b) vzip2q_f32(a, b)
#define lki_load_quads(low, high) vld1q_f32(low)
LK_PRIVATE_INLINE unsigned lki_mask_bits(lki_mask mask) {
    const uint32_t weights[4] = {1, 2, 4, 8};
    return vaddvq_u32(vandq_u32(mask, vld1q_u32(weights)));
}

#else
#define lki_width 1
typedef float lki_lanes;
typedef int32_t lki_ints;
typedef bool lki_mask;
#define lki_splat(x) ((float)(x))
#define lki_load(from) (*(from))
#define lki_store(to, a) (*(to) = (a))
#define lki_add(a, b) ((a) + (b))
#define lki_sub(a, b) ((a) - (b))
#define lki_mul(a, b) ((a) * (b))
#define lki_div(a, b) ((a) / (b))
#define lki_madd(a, b, c) ((a) * (b) + (c))
#define lki_sqrt(a) sqrtf(a)
#define lki_min(a, b) lk_min(a, b)
#define lki_max(a, b) lk_max(a, b)
#define lki_abs(a) fabsf(a)
#define lki_less(a, b) ((a) < (b))
#define lki_equal(a, b) ((a) == (b))
#define lki_both(a, b) ((a) && (b))
#define lki_either(a, b) ((a) || (b))
#define lki_select(mask, a, b) ((mask) ? (a) : (b))
#define lki_mask_bits(mask) ((unsigned)(mask))
#define lki_as_ints(a) ((int32_t)lki_bits(a))
#define lki_truncate(a) ((int32_t)(a))
#define lki_convert(i) ((float)(i))
#define lki_ints_splat(x) ((int32_t)(x))
#define lki_ints_add(a, b) ((int32_t)((uint32_t)(a) + (uint32_t)(b)))
#define lki_ints_and(a, b) ((a) & (b))
#define lki_ints_less(a, b) ((a) < (b))
#define lki_ints_shift_left(a, n) ((int32_t)((uint32_t)(a) << (n)))
#define lki_ints_shift_right(a, n) ((a) >> (n))
LK_PRIVATE_INLINE float lki_as_lanes(int32_t bits) {
    float x;
    memcpy(&x, &bits, sizeof x);
    return x;
}
#endif

#define lki_all_lanes ((1u << lki_width) - 1u)

/* ---------- Lanes: vectors ---------- */

/* One vector in each lane. */
typedef struct lki_lanes3 {
    lki_lanes x, y, z;
} lki_lanes3;

typedef struct lki_lanes4 {
    lki_lanes x, y, z, w;
} lki_lanes4;

/* True where lower <= a < upper, for positive bounds. It reads the bits, so NaN is never in range. */
#define lki_in_range LK_PRIVATE_PASS(lki_in_range)
LK_PRIVATE_INLINE lki_mask lki_in_range(lki_lanes a, float lower, float upper) {
    const uint32_t shift = 0x80000000u - lki_bits(lower);
    return lki_ints_less(lki_ints_add(lki_as_ints(a), lki_ints_splat((int32_t)shift)),
                         lki_ints_splat((int32_t)(lki_bits(upper) + shift)));
}

#define lki_make3 LK_PRIVATE_PASS(lki_make3)
LK_PRIVATE_INLINE lki_lanes3 lki_make3(lki_lanes x, lki_lanes y, lki_lanes z) {
    const lki_lanes3 v = {x, y, z};
    return v;
}

#define lki_make4 LK_PRIVATE_PASS(lki_make4)
LK_PRIVATE_INLINE lki_lanes4 lki_make4(lki_lanes x, lki_lanes y, lki_lanes z, lki_lanes w) {
    const lki_lanes4 v = {x, y, z, w};
    return v;
}

#define lki_splat3 LK_PRIVATE_PASS(lki_splat3)
LK_PRIVATE_INLINE lki_lanes3 lki_splat3(lk_vec3 v) { return lki_make3(lki_splat(v.x), lki_splat(v.y), lki_splat(v.z)); }

#define lki_add3 LK_PRIVATE_PASS(lki_add3)
LK_PRIVATE_INLINE lki_lanes3 lki_add3(lki_lanes3 a, lki_lanes3 b) {
    return lki_make3(lki_add(a.x, b.x), lki_add(a.y, b.y), lki_add(a.z, b.z));
}

#define lki_sub3 LK_PRIVATE_PASS(lki_sub3)
LK_PRIVATE_INLINE lki_lanes3 lki_sub3(lki_lanes3 a, lki_lanes3 b) {
    return lki_make3(lki_sub(a.x, b.x), lki_sub(a.y, b.y), lki_sub(a.z, b.z));
}

#define lki_scale3 LK_PRIVATE_PASS(lki_scale3)
LK_PRIVATE_INLINE lki_lanes3 lki_scale3(lki_lanes3 v, lki_lanes s) {
    return lki_make3(lki_mul(v.x, s), lki_mul(v.y, s), lki_mul(v.z, s));
}

/* v * s + offset */
#define lki_madd3 LK_PRIVATE_PASS(lki_madd3)
LK_PRIVATE_INLINE lki_lanes3 lki_madd3(lki_lanes3 v, lki_lanes s, lki_lanes3 offset) {
    return lki_make3(lki_madd(v.x, s, offset.x), lki_madd(v.y, s, offset.y), lki_madd(v.z, s, offset.z));
}

#define lki_dot3 LK_PRIVATE_PASS(lki_dot3)
LK_PRIVATE_INLINE lki_lanes lki_dot3(lki_lanes3 a, lki_lanes3 b) {
    return lki_madd(a.z, b.z, lki_madd(a.y, b.y, lki_mul(a.x, b.x)));
}

#define lki_cross3 LK_PRIVATE_PASS(lki_cross3)
LK_PRIVATE_INLINE lki_lanes3 lki_cross3(lki_lanes3 a, lki_lanes3 b) {
    return lki_make3(lki_sub(lki_mul(a.y, b.z), lki_mul(a.z, b.y)), lki_sub(lki_mul(a.z, b.x), lki_mul(a.x, b.z)),
                     lki_sub(lki_mul(a.x, b.y), lki_mul(a.y, b.x)));
}

/* ---------- Lanes: memory ---------- */

/* These move between rows in memory, one for each lane, and lanes. Shuffles stay within groups of four lanes, so
 * lanes 4 to 7 of AVX2 do in the upper half of a register what lanes 0 to 3 do in the lower. */
#define lki_transpose LK_PRIVATE_PASS(lki_transpose)
#define lki_store_quads LK_PRIVATE_PASS(lki_store_quads)
#define lki_load_rows LK_PRIVATE_PASS(lki_load_rows)
#define lki_store_rows LK_PRIVATE_PASS(lki_store_rows)
#define lki_load_packed3 LK_PRIVATE_PASS(lki_load_packed3)
#define lki_store_packed3 LK_PRIVATE_PASS(lki_store_packed3)

#if lki_width > 1
LK_PRIVATE_INLINE lki_lanes4 lki_transpose(lki_lanes a, lki_lanes b, lki_lanes c, lki_lanes d) {
    const lki_lanes ab_low = lki_zip_low(a, b), ab_high = lki_zip_high(a, b);
    const lki_lanes cd_low = lki_zip_low(c, d), cd_high = lki_zip_high(c, d);
    return lki_make4(lki_pick(ab_low, cd_low, 0, 1, 0, 1), lki_pick(ab_low, cd_low, 2, 3, 2, 3),
                     lki_pick(ab_high, cd_high, 0, 1, 0, 1), lki_pick(ab_high, cd_high, 2, 3, 2, 3));
}

/* The upper four lanes, where there are any, go `gap` floats after the lower four. */
LK_PRIVATE_INLINE void lki_store_quads(float *to, size_t gap, lki_lanes a) {
#if lki_width == 8
    _mm_storeu_ps(to, _mm256_castps256_ps128(a));
    _mm_storeu_ps(to + gap, _mm256_extractf128_ps(a, 1));
#else
    (void)gap;
    lki_store(to, a);
#endif
}

/* Four floats from each of lki_width rows that start `step` floats apart. */
LK_PRIVATE_INLINE lki_lanes4 lki_load_rows(const float *from, size_t step) {
    return lki_transpose(lki_load_quads(from, from + 4 * step), lki_load_quads(from + step, from + 5 * step),
                         lki_load_quads(from + 2 * step, from + 6 * step),
                         lki_load_quads(from + 3 * step, from + 7 * step));
}

LK_PRIVATE_INLINE void lki_store_rows(float *to, size_t step, lki_lanes4 v) {
    const lki_lanes4 rows = lki_transpose(v.x, v.y, v.z, v.w);
    lki_store_quads(to, 4 * step, rows.x);
    lki_store_quads(to + step, 4 * step, rows.y);
    lki_store_quads(to + 2 * step, 4 * step, rows.z);
    lki_store_quads(to + 3 * step, 4 * step, rows.w);
}

/* lki_width tightly packed vectors of three floats. */
LK_PRIVATE_INLINE lki_lanes3 lki_load_packed3(const float *from) {
    const lki_lanes xyzx = lki_load_quads(from, from + 12), yzxy = lki_load_quads(from + 4, from + 16);
    const lki_lanes zxyz = lki_load_quads(from + 8, from + 20);
    const lki_lanes yzyz = lki_pick(xyzx, yzxy, 1, 2, 0, 1), xyxy = lki_pick(yzxy, zxyz, 2, 3, 1, 2);
    return lki_make3(lki_pick(xyzx, xyxy, 0, 3, 0, 2), lki_pick(yzyz, xyxy, 0, 2, 1, 3),
                     lki_pick(yzyz, zxyz, 1, 3, 0, 3));
}

LK_PRIVATE_INLINE void lki_store_packed3(float *to, lki_lanes3 v) {
    const lki_lanes xxyy = lki_pick(v.x, v.y, 0, 2, 0, 2), yyzz = lki_pick(v.y, v.z, 1, 3, 1, 3);
    const lki_lanes zzxx = lki_pick(v.z, v.x, 0, 2, 1, 3);
    lki_store_quads(to, 12, lki_pick(xxyy, zzxx, 0, 2, 0, 2));
    lki_store_quads(to + 4, 12, lki_pick(yyzz, xxyy, 0, 2, 1, 3));
    lki_store_quads(to + 8, 12, lki_pick(zzxx, yyzz, 1, 3, 1, 3));
}
#else
LK_PRIVATE_INLINE lki_lanes4 lki_load_rows(const float *from, size_t step) {
    (void)step;
    return lki_make4(from[0], from[1], from[2], from[3]);
}

LK_PRIVATE_INLINE void lki_store_rows(float *to, size_t step, lki_lanes4 v) {
    (void)step;
    memcpy(to, &v, sizeof v);
}

LK_PRIVATE_INLINE lki_lanes3 lki_load_packed3(const float *from) { return lki_make3(from[0], from[1], from[2]); }
LK_PRIVATE_INLINE void lki_store_packed3(float *to, lki_lanes3 v) { memcpy(to, &v, sizeof v); }
#endif

/* ---------- Kernels: arrays ---------- */

/* ---------- Kernels: normals and tangents ---------- */

/* ---------- Implementation: second pass and dispatch ---------- */

#ifndef LK_PRIVATE_SECOND_PASS
#if defined(LK_PRIVATE_SSE2) && !defined(LK_PRIVATE_AVX2) && defined(__has_include)
#if defined(__FILE_NAME__) && __INCLUDE_LEVEL__ > 0
#define LK_PRIVATE_THIS_FILE __FILE_NAME__
#elif !defined(__FILE_NAME__) && __has_include("lightkit.h")
#define LK_PRIVATE_THIS_FILE "lightkit.h"
#endif
#endif

#ifdef LK_PRIVATE_THIS_FILE
#define LK_PRIVATE_SECOND_PASS
#define LK_PRIVATE_AVX2
#undef LK_PRIVATE_PASS
#define LK_PRIVATE_PASS(name) name##_avx2
#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#include LK_PRIVATE_THIS_FILE
#pragma clang attribute pop
#elif defined(__GNUC__)
#pragma GCC push_options
#pragma GCC target("avx2,fma")
#include LK_PRIVATE_THIS_FILE
#pragma GCC pop_options
#else
#include LK_PRIVATE_THIS_FILE
#endif
#undef LK_PRIVATE_SECOND_PASS
#endif

/* lki_kernel(name) is the best compiled version of a kernel for this CPU. */
#if defined(LK_PRIVATE_THIS_FILE) && lki_width == 8
static bool lki_has_avx2(void) { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"); }
#define lki_kernel(name) (lki_has_avx2() ? name##_avx2 : name##_base)
#else
#define lki_kernel(name) name##_base
#endif

/* ---------- Implementation: checking geometry ---------- */

static lk_result lki_check_indices(const uint32_t *indices, size_t index_count, size_t vertex_count) {
    if (vertex_count >= LK_PRIVATE_NONE || index_count >= LK_PRIVATE_NONE) return LK_ERROR_TOO_LARGE;
    if (index_count % 3 != 0) return LK_ERROR_ARGUMENT;
    if (!indices) return LK_OK;
    const uint32_t limit = (uint32_t)vertex_count;
    uint32_t beyond[8] = {0};
    size_t i = 0;
    /* Compilers turn a fixed block without branches into SIMD even at -O2. */
    for (; index_count - i >= 8; i += 8)
        for (size_t k = 0; k < 8; k++) beyond[k] |= indices[i + k] >= limit;
    for (; i < index_count; i++) beyond[0] |= indices[i] >= limit;
    for (size_t k = 0; k < 8; k++)
        if (beyond[k]) return LK_ERROR_INDEX;
    return LK_OK;
}

typedef enum lki_attributes { lki_positions_only, lki_all_attributes } lki_attributes;

/* Checks a caller's geometry, and copies it with its strides spelled out. */
static lk_result lki_check_geometry(lk_geometry *checked, const lk_geometry *geometry, lki_attributes needed) {
    if (!geometry) return LK_ERROR_ARGUMENT;
    if (geometry->vertex_count > 0) {
        if (!lki_stream_is_valid(geometry->positions, 3)) return LK_ERROR_ARGUMENT;
        if (needed == lki_all_attributes &&
            !(lki_stream_is_valid(geometry->normals, 3) && lki_stream_is_valid(geometry->uvs, 2)))
            return LK_ERROR_ARGUMENT;
    }
    *checked = *geometry;
    checked->positions = lki_stream_resolve(geometry->positions, 3);
    checked->normals = lki_stream_resolve(geometry->normals, 3);
    checked->uvs = lki_stream_resolve(geometry->uvs, 2);
    return lki_check_indices(geometry->indices, lki_corner_count(geometry), geometry->vertex_count);
}

/* ---------- Implementation: arrays ---------- */

/* ---------- Implementation: equal vertices ---------- */

/* ---------- Implementation: normals ---------- */

/* ---------- Implementation: tangents ---------- */

/* ---------- Implementation: splitting your own vertices ---------- */

/* ---------- Implementation: refining your own vertices ---------- */

/* ---------- Implementation: polygons ---------- */

/* ---------- Implementation: making meshes ---------- */

/* ---------- Implementation: images ---------- */

/* ---------- End of the implementation ---------- */

#define LK_PRIVATE_IMPLEMENTED
#endif /* LK_PRIVATE_SECOND_PASS */
#endif /* LIGHTKIT_IMPLEMENTATION */

/*
 * MIT License
 *
 * Copyright (c) 2026 the lightkit authors
 *
 * Permission is hereby granted, free of charge, to any person obtaining a copy of this software and associated
 * documentation files (the "Software"), to deal in the Software without restriction, including without limitation the
 * rights to use, copy, modify, merge, publish, distribute, sublicense, and/or sell copies of the Software, and to permit
 * persons to whom the Software is furnished to do so, subject to the following conditions:
 *
 * The above copyright notice and this permission notice shall be included in all copies or substantial portions of the
 * Software.
 *
 * THE SOFTWARE IS PROVIDED "AS IS", WITHOUT WARRANTY OF ANY KIND, EXPRESS OR IMPLIED, INCLUDING BUT NOT LIMITED TO THE
 * WARRANTIES OF MERCHANTABILITY, FITNESS FOR A PARTICULAR PURPOSE AND NONINFRINGEMENT. IN NO EVENT SHALL THE AUTHORS OR
 * COPYRIGHT HOLDERS BE LIABLE FOR ANY CLAIM, DAMAGES OR OTHER LIABILITY, WHETHER IN AN ACTION OF CONTRACT, TORT OR
 * OTHERWISE, ARISING FROM, OUT OF OR IN CONNECTION WITH THE SOFTWARE OR THE USE OR OTHER DEALINGS IN THE SOFTWARE.
 */
