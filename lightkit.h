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
 * YOUR OWN VERTEX FORMAT
 *
 *   Describe it with an lk_geometry: a pointer and a stride for each of positions, normals and UVs, and the indices.
 *   lk_split_tangents then gives exact tangents, new indices, and for each new vertex the old one to copy, bones and
 *   all. samples/skinned_tangents.c does that from start to finish. If your model has quads, keep them for
 *   lk_split_face_tangents: a map that was baked on quads needs their tangents.
 *
 * WHAT IS HERE
 *
 *   Inline       lk_vec2/3/4_*, lk_quat_*, lk_mat3/4_*, lk_normal_matrix, cameras, boxes, spheres, planes, frusta,
 *                rays, tangent space, packing, sRGB, tone curves, lk_shade. shaders/lightkit.glsl has the shading and
 *                unpacking functions under the same names.
 *   Your buffers Arrays of points and matrices, culling, skinning and morphing, normals, MikkTSpace tangents for
 *                triangles and quads, splitting and welding vertices, edge midpoints, polygon triangulation. They
 *                read any vertex layout through lk_stream.
 *   lk_mesh      An owned, indexed mesh: shapes, refinement, welding, transforms, and lk_mesh_check.
 *   lk_image     Height maps to normal maps, green flipping, mip levels, and a guess at what kind of map an image is.
 *   Scenes       Light from a whole sky: lk_environment_prepare and lk_shade_environment. Shadow maps: lk_shadow_fit.
 *   Baking       Rays against whole meshes: lk_bvh_*. Normal, height and occlusion maps from a detailed mesh: lk_bake.
 *
 * CONVENTIONS
 *
 *   Right-handed, +Y up, the camera looks down -Z. Matrices are column-major and multiply column vectors, so
 *   lk_mat4_mul(a, b) applies b first. Angles are radians, colours are linear, counter-clockwise is front.
 *   The bitangent is w * cross(normal, tangent) and points to the top of the image, so a Y-up normal map is used as
 *   it is. The UV origin is top left unless an option says otherwise. No type needs more than float alignment.
 *   Matrices are packed floats from &m.col[0].x on; a std140 or std430 block wants an lk_mat3 widened by
 *   lk_mat4_from_mat3. Where lk_mat4_is_mirrored(model) holds, draw with the other front face.
 *
 *   Outputs come first, options last. Options are structs whose zero value is the default, and NULL means the same.
 *   A call that can fail returns lk_result (inline maths: bool), and then has changed nothing and leaked nothing.
 *   From finite input, no mesh function gives NaN, infinity, or a zero normal or tangent. There is no global state,
 *   so threads may work on different outputs at once.
 *
 * CONFIGURATION, defined before the include
 *
 *   LK_MALLOC(size), LK_REALLOC(pointer, size), LK_FREE(pointer)    your allocator: define all three or none
 *   LK_NO_SIMD                                                      plain C only
 *   LK_STATIC                                                       makes the implementation static
 *   LK_NO_IMAGES, LK_NO_ENVIRONMENTS, LK_NO_BAKING                  leave a part out; the last one takes lk_bvh too
 *   LK_ASSERT(condition)                                            checks lightkit's own invariants; off by default
 *
 *   The default allocator is malloc; on Linux it also asks for huge pages for arrays of 4 MB and more.
 *
 *   On x86 the array and mesh kernels choose AVX2 at run time. For that the implementation includes this file a
 *   second time. Pasted into another file, it uses the instruction set that it is compiled for.
 */
#ifndef LIGHTKIT_H
#define LIGHTKIT_H

/* ========== src/base/version.h ========== */

/* Version: LK_VERSION is one number to compare with, such as 10100 for 1.1.0. */

#define LK_VERSION_MAJOR 1
#define LK_VERSION_MINOR 1
#define LK_VERSION_PATCH 0
#define LK_VERSION_STRING "1.1.0"
#define LK_VERSION (LK_VERSION_MAJOR * 10000 + LK_VERSION_MINOR * 100 + LK_VERSION_PATCH)

/* ========== src/base/compiler.h ========== */

/* Linkage: the standard headers that lightkit needs, and how its functions are declared. */

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if (defined(__GNUC__) || defined(__clang__)) && !defined(__TINYC__)
#define LK_PRIVATE_GNU
/* Without optimisation, inlining only slows the compiler. MinGW needs it: it misaligns 32-byte arguments. */
#if defined(__OPTIMIZE__) || defined(_WIN32)
#define LK_PRIVATE_INLINE static inline __attribute__((always_inline, unused))
#else
#define LK_PRIVATE_INLINE static inline __attribute__((unused))
#endif
#define LK_PRIVATE_APART static __attribute__((noinline, unused))
#define LK_PRIVATE_RARE static __attribute__((noinline, cold, unused))
#define LK_PRIVATE_UNUSED __attribute__((unused))
#elif defined(_MSC_VER)
#define LK_PRIVATE_INLINE static __forceinline
#define LK_PRIVATE_APART static inline __declspec(noinline)
#define LK_PRIVATE_RARE static inline __declspec(noinline)
#define LK_PRIVATE_UNUSED
#else
#define LK_PRIVATE_INLINE static inline
#define LK_PRIVATE_APART static inline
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

#if defined(__TINYC__) && __TINYC__ <= 927 && defined(__x86_64__) && !defined(_WIN32)
/* This tcc stores a returned 12-byte struct as 16 bytes, over a neighbouring variable. A struct that holds a long
 * double is returned through memory instead, and this one's size wraps around to 0, so lk_vec3 keeps its layout. */
#define LK_PRIVATE_OLD_TCC
#pragma pack(push, 1)
typedef struct lki_in_memory {
    long double x87;
    float sse;
    char half[0x7ffffff6], other_half[0x7ffffff6];
} lki_in_memory;
#pragma pack(pop)
#endif

#ifdef __cplusplus
#define LK_PRIVATE_C_LINKAGE extern "C"
#else
#define LK_PRIVATE_C_LINKAGE extern
#endif

#ifdef LK_STATIC
#define LK_API static LK_PRIVATE_UNUSED
#else
#define LK_API LK_PRIVATE_C_LINKAGE
#endif

/* ========== src/base/results.h ========== */

/* Results: what a function that can fail returns. */

typedef enum lk_result {
    LK_OK,
    LK_ERROR_ARGUMENT,
    LK_ERROR_INDEX,
    LK_ERROR_TOO_LARGE,
    LK_ERROR_MEMORY,
    LK_ERROR_CANCELLED
} lk_result;

/* One line that says what went wrong. Never NULL. */
LK_API const char *lk_result_string(lk_result result);

/* ========== src/base/scalars.h ========== */

/* Scalars: angles, limits and blends of single floats. */

#define LK_PI 3.14159265358979323846f

#define LK_PRIVATE_FLOAT_MAX 340282346638528859811704183484516925440.0f /* every digit, for x87 arithmetic */

static inline float lk_radians(float degrees) { return degrees * (LK_PI / 180.0f); }
static inline float lk_degrees(float radians) { return radians * (180.0f / LK_PI); }
static inline float lk_min(float a, float b) { return a < b ? a : b; }
static inline float lk_max(float a, float b) { return a > b ? a : b; }
static inline float lk_clamp(float x, float lower, float upper) { return lk_min(lk_max(x, lower), upper); }
static inline float lk_lerp(float a, float b, float t) { return a * (1.0f - t) + b * t; }

/* Eases from 0 at `from` to 1 at `to`, which may come in either order. If they are equal, it steps up there. */
static inline float lk_smoothstep(float from, float to, float x) {
    const float t = from != to ? lk_clamp((x - from) / (to - from), 0, 1) : x < from ? 0.0f : 1.0f;
    return t * t * (3.0f - 2.0f * t);
}

LK_PRIVATE_INLINE uint32_t lki_plain_bits(float x) {
    uint32_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

LK_PRIVATE_INLINE float lki_from_bits(uint32_t bits) {
    float x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* Range checks read the bits, because -ffast-math lets a compiler drop any float comparison that is there for NaN.
 * Clang sees through that too, unless it loses track of where the bits came from. */
LK_PRIVATE_INLINE uint32_t lki_bits(float x) {
    uint32_t bits = lki_plain_bits(x);
#if defined(LK_PRIVATE_GNU) && defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
    __asm__("" : "+r"(bits));
#endif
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

/* Rounds to a float's 24 bits, ties to even, but keeps a double's range. */
LK_PRIVATE_INLINE double lki_round_like_float(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    bits = (bits + 0x0fffffffu + (bits >> 29 & 1u)) >> 29 << 29;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* ========== src/base/memory.h ========== */

/* Memory: every allocation goes through here, to malloc or to the allocator that the user has defined. */

/* ========== src/base/jobs.h ========== */

/* Jobs: lightkit starts no threads, but long calls can use yours, report progress, and be cancelled. */

/* How a long job uses your threads and tells how far it is. Either function may be NULL. `run` calls piece(work, i)
 * once for each i below count, on any threads, and returns when all are done; results do not depend on how. `progress`
 * is called on the caller's thread, with 0 to 1 and never less than before, and returns false to cancel. */
typedef struct lk_jobs {
    void (*run)(void *user, size_t count, void (*piece)(void *work, size_t index), void *work);
    bool (*progress)(void *user, float done);
    void *user;
} lk_jobs;

/* ========== src/base/streams.h ========== */

/* Streams: how lightkit reads a vertex attribute in any layout, without copying it. */

/* One attribute in your own buffer. The stride is in bytes, a multiple of 4; 0 means tightly packed. */
typedef struct lk_stream {
    const float *data;
    size_t stride;
} lk_stream;

/* ========== src/base/lanes.h ========== */

/* SIMD: the array and mesh functions work on several elements at once, one in each lane of a register. */

/* The instruction set that they and the mesh functions use on this machine: "AVX2", "SSE2", "NEON" or "C". */
LK_API const char *lk_simd_name(void);

/* ========== src/math/vectors.h ========== */

/* Vectors: two, three or four floats, passed and returned by value. */

typedef struct lk_vec2 { float x, y; } lk_vec2;
#ifndef LK_PRIVATE_OLD_TCC
typedef struct lk_vec3 { float x, y, z; } lk_vec3;
#else
typedef struct lk_vec3 { float x, y; union { float z; lki_in_memory lki_unused; }; } lk_vec3;
#endif
typedef struct lk_vec4 { float x, y, z, w; } lk_vec4;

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

static inline float lk_vec2_length_squared(lk_vec2 v) { return lk_vec2_dot(v, v); }
static inline float lk_vec3_length_squared(lk_vec3 v) { return lk_vec3_dot(v, v); }
static inline float lk_vec4_length_squared(lk_vec4 v) { return lk_vec4_dot(v, v); }
static inline float lk_vec2_distance_squared(lk_vec2 a, lk_vec2 b) { return lk_vec2_length_squared(lk_vec2_sub(a, b)); }
static inline float lk_vec3_distance_squared(lk_vec3 a, lk_vec3 b) { return lk_vec3_length_squared(lk_vec3_sub(a, b)); }
static inline float lk_vec4_distance_squared(lk_vec4 a, lk_vec4 b) { return lk_vec4_length_squared(lk_vec4_sub(a, b)); }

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

/* Ask before narrowing, which hides infinity, and under -ffast-math NaN too. */
static inline bool lki_fits_floats(lki_double3 v) {
    return lk_vec3_is_finite(lk_vec3_make((float)v.x, (float)v.y, (float)v.z));
}

static inline lki_double3 lki_rows_times(const lki_double3 rows[3], lki_double3 v) {
    return lki_double3_make(lki_double3_dot(rows[0], v), lki_double3_dot(rows[1], v), lki_double3_dot(rows[2], v));
}

/* v must be finite. */
static inline lk_vec3 lki_double3_direction(lki_double3 v, lk_vec3 fallback) {
    const double length = lki_double3_length(v);
    if (!(length > 0.0)) return fallback;
    const lki_double3 unit = lki_double3_scale(v, 1.0 / length);
    return lk_vec3_make((float)unit.x, (float)unit.y, (float)unit.z);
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

LK_PRIVATE_RARE lk_vec3 lki_extreme_direction3(lk_vec3 v, lk_vec3 fallback) {
    return lk_vec3_from_vec4(lki_extreme_direction(lk_vec4_from_vec3(v, 0), lk_vec4_from_vec3(fallback, 0)));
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
    return lki_extreme_direction3(v, fallback);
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

static inline lki_double3 lki_double3_abs(lki_double3 v) { return lki_double3_make(fabs(v.x), fabs(v.y), fabs(v.z)); }

/* The part of v at right angles to a unit axis, as a unit vector; any such vector if v lies along the axis. */
static inline lk_vec3 lki_orthonormalize(lk_vec3 v, lk_vec3 axis) {
    const lki_double3 across = lki_double3_cross(lki_widen(axis), lki_widen(lk_vec3_normalize(v)));
    const lki_double3 rejected = lki_double3_cross(across, lki_widen(axis));
    return lki_double3_dot(across, across) > 1e-12 ? lki_double3_direction(rejected, axis)
                                                   : lk_vec3_perpendicular(axis);
}

static inline float lki_largest(lk_vec3 v) { return lk_max(lk_max(v.x, v.y), v.z); }

static inline lk_vec3 lki_clamp3(lk_vec3 v, float upper) {
    return lk_vec3_min(lk_vec3_max(v, lk_vec3_splat(0)), lk_vec3_splat(upper));
}

/* ========== src/math/fours.h ========== */

/* Fours: one vector or matrix column in one SIMD register, where lanes would hold one component of several. */

/* lki_four_pick(a, b, i, j, k, l) is (a[i], a[j], b[k], b[l]), and lki_four_swizzle is the same from a alone. GCC and
 * Clang need no intrinsics header for these, which keeps the include cheap. */
#if defined(LK_PRIVATE_GNU) && (defined(LK_PRIVATE_SSE2) || defined(LK_PRIVATE_NEON))
typedef float lki_four __attribute__((vector_size(16)));
typedef int32_t lki_four_ints __attribute__((vector_size(16)));
#if defined(__clang__) || __GNUC__ >= 12
#define lki_shuffle(ints, a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define lki_shuffle(ints, a, b, ...) __builtin_shuffle(a, b, __extension__(ints){__VA_ARGS__})
#endif
#define lki_four_pick(a, b, i, j, k, l) lki_shuffle(lki_four_ints, a, b, i, j, (k) + 4, (l) + 4)
/* As integers, because SSE2 can shuffle those without first copying the register. */
#define lki_four_swizzle(a, i, j, k, l)                                                                                \
    ((lki_four)lki_shuffle(lki_four_ints, (lki_four_ints)(a), (lki_four_ints)(a), i, j, k, l))
#define lki_four_add(a, b) ((a) + (b))
#define lki_four_sub(a, b) ((a) - (b))
#define lki_four_mul(a, b) ((a) * (b))
#define lki_four_div(a, b) ((a) / (b))
#define lki_four_first(a) ((a)[0])
#elif defined(LK_PRIVATE_SSE2)
#include <xmmintrin.h>
typedef __m128 lki_four;
#define lki_four_pick(a, b, i, j, k, l) _mm_shuffle_ps(a, b, _MM_SHUFFLE(l, k, j, i))
#define lki_four_swizzle(a, i, j, k, l) lki_four_pick(a, a, i, j, k, l)
#define lki_four_add(a, b) _mm_add_ps(a, b)
#define lki_four_sub(a, b) _mm_sub_ps(a, b)
#define lki_four_mul(a, b) _mm_mul_ps(a, b)
#define lki_four_div(a, b) _mm_div_ps(a, b)
#define lki_four_first(a) _mm_cvtss_f32(a)
#else
typedef lk_vec4 lki_four;
LK_PRIVATE_INLINE float lki_four_lane(lki_four a, int i) { return i == 0 ? a.x : i == 1 ? a.y : i == 2 ? a.z : a.w; }
LK_PRIVATE_INLINE lki_four lki_four_pick(lki_four a, lki_four b, int i, int j, int k, int l) {
    return lk_vec4_make(lki_four_lane(a, i), lki_four_lane(a, j), lki_four_lane(b, k), lki_four_lane(b, l));
}
#define lki_four_swizzle(a, i, j, k, l) lki_four_pick(a, a, i, j, k, l)
#define lki_four_add(a, b) lk_vec4_add(a, b)
#define lki_four_sub(a, b) lk_vec4_sub(a, b)
#define lki_four_mul(a, b) lk_vec4_mul(a, b)
#define lki_four_div(a, b) lk_vec4_div(a, b)
#define lki_four_first(a) ((a).x)
#endif

/* memcpy is what makes any address fine. */
LK_PRIVATE_INLINE lki_four lki_four_load(const void *from) {
    lki_four four;
    memcpy(&four, from, sizeof four);
    return four;
}

LK_PRIVATE_INLINE void lki_four_store(void *to, lki_four four) { memcpy(to, &four, sizeof four); }

LK_PRIVATE_INLINE lki_four lki_four_make(float x, float y, float z, float w) {
    const lki_four four = {x, y, z, w};
    return four;
}

LK_PRIVATE_INLINE lk_vec4 lki_four_vector(lki_four four) {
    lk_vec4 v;
    lki_four_store(&v, four);
    return v;
}

LK_PRIVATE_INLINE lki_four lki_four_splat(float s) { return lki_four_make(s, s, s, s); }
LK_PRIVATE_INLINE lki_four lki_four_reciprocal(lki_four a) { return lki_four_div(lki_four_splat(1), a); }

/* a * b + c, and a * b - c * d. Each is one expression, so that compilers may fuse it. */
LK_PRIVATE_INLINE lki_four lki_four_madd(lki_four a, lki_four b, lki_four c) {
    return lki_four_add(lki_four_mul(a, b), c);
}
LK_PRIVATE_INLINE lki_four lki_four_minor(lki_four a, lki_four b, lki_four c, lki_four d) {
    return lki_four_sub(lki_four_mul(a, b), lki_four_mul(c, d));
}

/* The sum of the first three lanes of each argument. */
LK_PRIVATE_INLINE lki_four lki_four_sums3(lki_four a, lki_four b, lki_four c, lki_four d) {
    const lki_four ab = lki_four_pick(a, b, 0, 1, 0, 1), cd = lki_four_pick(c, d, 0, 1, 0, 1);
    const lki_four z = lki_four_pick(lki_four_pick(a, b, 2, 2, 2, 2), lki_four_pick(c, d, 2, 2, 2, 2), 0, 2, 0, 2);
    return lki_four_add(lki_four_add(lki_four_pick(ab, cd, 0, 2, 0, 2), lki_four_pick(ab, cd, 1, 3, 1, 3)), z);
}

/* lki_pair_pick and lki_pair_swizzle work within each half. lki_pair_spread fills the low half with its lane i and the
 * high half with its lane j. lki_pair_regroup turns (a, b | c, d) into (a, c | b, d), where each letter is two floats.
 * lki_pair_minor is a * b - c * d where lane i of c * d equals lane i^k of a * b: without a fused multiply, a shuffle
 * is the cheaper way to get it. */
#if defined(LK_PRIVATE_GNU) && defined(LK_PRIVATE_SSE2) && defined(__AVX2__)
typedef float lki_pair __attribute__((vector_size(32)));
typedef int32_t lki_pair_ints __attribute__((vector_size(32)));
#define lki_pair_order(a, ...) lki_shuffle(lki_pair_ints, a, a, __VA_ARGS__)
#define lki_pair_pick(a, b, i, j, k, l)                                                                                \
    lki_shuffle(lki_pair_ints, a, b, i, j, (k) + 8, (l) + 8, (i) + 4, (j) + 4, (k) + 12, (l) + 12)
#define lki_pair_swizzle(a, i, j, k, l) lki_pair_order(a, i, j, k, l, (i) + 4, (j) + 4, (k) + 4, (l) + 4)
#define lki_pair_spread(a, i, j) lki_pair_order(a, i, i, i, i, (j) + 4, (j) + 4, (j) + 4, (j) + 4)
#define lki_pair_swap(a) lki_pair_order(a, 4, 5, 6, 7, 0, 1, 2, 3)
#define lki_pair_regroup(a) lki_pair_order(a, 0, 1, 4, 5, 2, 3, 6, 7)
#define lki_pair_add(a, b) ((a) + (b))
#define lki_pair_sub(a, b) ((a) - (b))
#define lki_pair_mul(a, b) ((a) * (b))
#define lki_pair_minor(a, b, c, d, k) ((a) * (b) - (c) * (d))
#define lki_pair_over(a, divisor) ((a) / lki_pair_make(divisor, divisor))
LK_PRIVATE_INLINE lki_four lki_pair_half(lki_pair a, int half) {
    return lki_four_load((const char *)&a + (half ? sizeof(lki_four) : 0));
}
LK_PRIVATE_INLINE lki_pair lki_pair_make(lki_four low, lki_four high) {
    const lki_pair pair = {low[0], low[1], low[2], low[3], high[0], high[1], high[2], high[3]};
    return pair;
}
LK_PRIVATE_INLINE lki_pair lki_pair_load(const lk_vec4 *from) {
    lki_pair pair;
    memcpy(&pair, from, sizeof pair);
    return pair;
}
LK_PRIVATE_INLINE void lki_pair_store(lk_vec4 *to, lki_pair pair) { memcpy(to, &pair, sizeof pair); }
#else
typedef struct lki_pair {
    lki_four low, high;
} lki_pair;
LK_PRIVATE_INLINE lki_pair lki_pair_make(lki_four low, lki_four high) {
    const lki_pair pair = {low, high};
    return pair;
}
#define lki_pair_pick(a, b, i, j, k, l)                                                                                \
    lki_pair_make(lki_four_pick((a).low, (b).low, i, j, k, l), lki_four_pick((a).high, (b).high, i, j, k, l))
#define lki_pair_spread(a, i, j)                                                                                       \
    lki_pair_make(lki_four_swizzle((a).low, i, i, i, i), lki_four_swizzle((a).high, j, j, j, j))
#define lki_pair_swizzle(a, i, j, k, l)                                                                                \
    lki_pair_make(lki_four_swizzle((a).low, i, j, k, l), lki_four_swizzle((a).high, i, j, k, l))
LK_PRIVATE_INLINE lki_pair lki_pair_swap(lki_pair a) { return lki_pair_make(a.high, a.low); }
LK_PRIVATE_INLINE lki_pair lki_pair_regroup(lki_pair a) {
    return lki_pair_make(lki_four_pick(a.low, a.high, 0, 1, 0, 1), lki_four_pick(a.low, a.high, 2, 3, 2, 3));
}
LK_PRIVATE_INLINE lki_pair lki_pair_add(lki_pair a, lki_pair b) {
    return lki_pair_make(lki_four_add(a.low, b.low), lki_four_add(a.high, b.high));
}
LK_PRIVATE_INLINE lki_pair lki_pair_sub(lki_pair a, lki_pair b) {
    return lki_pair_make(lki_four_sub(a.low, b.low), lki_four_sub(a.high, b.high));
}
LK_PRIVATE_INLINE lki_pair lki_pair_mul(lki_pair a, lki_pair b) {
    return lki_pair_make(lki_four_mul(a.low, b.low), lki_four_mul(a.high, b.high));
}
#define lki_pair_minor(a, b, c, d, k)                                                                                  \
    lki_pair_sub(lki_pair_mul(a, b), lki_pair_swizzle(lki_pair_mul(a, b), 0 ^ (k), 1 ^ (k), 2 ^ (k), 3 ^ (k)))
LK_PRIVATE_INLINE lki_pair lki_pair_over(lki_pair a, lki_four divisor) {
    return lki_pair_mul(a, lki_pair_make(lki_four_reciprocal(divisor), lki_four_reciprocal(divisor)));
}
LK_PRIVATE_INLINE lki_four lki_pair_half(lki_pair a, int half) { return half ? a.high : a.low; }
LK_PRIVATE_INLINE lki_pair lki_pair_load(const lk_vec4 *from) {
    return lki_pair_make(lki_four_load(from), lki_four_load(from + 1));
}
LK_PRIVATE_INLINE void lki_pair_store(lk_vec4 *to, lki_pair pair) {
    lki_four_store(to, pair.low);
    lki_four_store(to + 1, pair.high);
}
#endif

/* c + a * b, and c - a * b. */
LK_PRIVATE_INLINE lki_pair lki_pair_plus(lki_pair c, lki_pair a, lki_pair b) {
    return lki_pair_add(c, lki_pair_mul(a, b));
}
LK_PRIVATE_INLINE lki_pair lki_pair_minus(lki_pair c, lki_pair a, lki_pair b) {
    return lki_pair_sub(c, lki_pair_mul(a, b));
}

/* ========== src/math/matrices.h ========== */

/* Matrices: column-major, for column vectors. They are packed floats from &m.col[0].x on. */

typedef struct lk_mat3 { lk_vec3 col[3]; } lk_mat3;
typedef struct lk_mat4 { lk_vec4 col[4]; } lk_mat4;

static inline lk_mat3 lk_mat3_make(lk_vec3 col0, lk_vec3 col1, lk_vec3 col2) {
    const lk_mat3 m = {{col0, col1, col2}};
    return m;
}

static inline lk_mat4 lk_mat4_make(lk_vec4 col0, lk_vec4 col1, lk_vec4 col2, lk_vec4 col3) {
    const lk_mat4 m = {{col0, col1, col2, col3}};
    return m;
}

/* Column by column, as OpenGL, Vulkan, glTF, cglm and GLM store them. */
static inline lk_mat4 lk_mat4_from_floats(const float floats[16]) {
    lk_mat4 m;
    memcpy(&m, floats, sizeof m);
    return m;
}
static inline void lk_mat4_to_floats(float floats[16], lk_mat4 m) { memcpy(floats, &m, sizeof m); }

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

LK_PRIVATE_INLINE lk_mat4 lki_mat4_from_fours(lki_four a, lki_four b, lki_four c, lki_four d) {
    lk_mat4 m;
    lki_four_store(&m.col[0], a);
    lki_four_store(&m.col[1], b);
    lki_four_store(&m.col[2], c);
    lki_four_store(&m.col[3], d);
    return m;
}

static inline lk_vec4 lk_mat4_mul_vec4(lk_mat4 m, lk_vec4 v) {
    const lki_four x = {v.x, v.x, v.x, v.x}, y = {v.y, v.y, v.y, v.y}, z = {v.z, v.z, v.z, v.z},
                   w = {v.w, v.w, v.w, v.w};
    const lki_four sum = lki_four_madd(lki_four_load(&m.col[2]), z, lki_four_mul(lki_four_load(&m.col[3]), w));
    lki_four_store(&v, lki_four_madd(lki_four_load(&m.col[0]), x, lki_four_madd(lki_four_load(&m.col[1]), y, sum)));
    return v;
}

/* A matrix, as its left and right halves, times two columns. Using each half both ways round takes fewer shuffles
 * than repeating each of its columns. */
LK_PRIVATE_INLINE lki_pair lki_mat4_mul_pair(lki_pair left, lki_pair right, lki_pair columns) {
    lki_pair sum = lki_pair_mul(left, lki_pair_spread(columns, 0, 1));
    sum = lki_pair_plus(sum, right, lki_pair_spread(columns, 2, 3));
    sum = lki_pair_plus(sum, lki_pair_swap(left), lki_pair_spread(columns, 1, 0));
    return lki_pair_plus(sum, lki_pair_swap(right), lki_pair_spread(columns, 3, 2));
}

/* The product that applies b first, then a. */
LK_PRIVATE_INLINE lk_mat4 lk_mat4_mul(lk_mat4 a, lk_mat4 b) {
    const lki_pair left = lki_pair_load(&a.col[0]), right = lki_pair_load(&a.col[2]);
    lk_mat4 product;
    lki_pair_store(&product.col[0], lki_mat4_mul_pair(left, right, lki_pair_load(&b.col[0])));
    lki_pair_store(&product.col[2], lki_mat4_mul_pair(left, right, lki_pair_load(&b.col[2])));
    return product;
}

/* Points are translated and directions are not. Neither is divided by w: for that, see lk_project. */
static inline lk_vec3 lk_mat4_mul_point(lk_mat4 m, lk_vec3 point) {
    return lk_vec3_from_vec4(lk_mat4_mul_vec4(m, lk_vec4_from_vec3(point, 1)));
}
static inline lk_vec3 lk_mat4_mul_direction(lk_mat4 m, lk_vec3 direction) {
    return lk_mat3_mul_vec3(lk_mat3_from_mat4(m), direction);
}

/* ========== src/math/inverses.h ========== */

/* Inverses and normal matrices: accurate at any scale, and safe for singular matrices. */

/* Each function tries float first, and keeps the result if the matrix is not too skewed for it. Skew is the squared
 * ratio of the columns' lengths, multiplied, to the determinant: 1 for perpendicular columns of any length, and
 * infinite for a singular matrix. Rounding errors grow with its root, and an overflow or underflow on the way puts it
 * out of range too. The rest, which is rare, is done again in double. */
#define LK_PRIVATE_NORMAL_SKEW 8 /* as powers of two */
#define LK_PRIVATE_INVERSE_SKEW 30

/* `box` is the product of the columns' squared lengths. A float's bits are nearly its logarithm, so the ratio takes
 * only integer operations, which run beside the float ones. Doubling the determinant's bits also drops its sign. */
LK_PRIVATE_INLINE bool lki_is_well_conditioned(float box, float determinant, uint32_t most_skew) {
    const uint32_t skew_times_four = lki_bits(box) + (129u << 23) - 2 * lki_bits(determinant);
    return lki_is_ordinary(box) && skew_times_four < (most_skew + 2) << 23;
}

/* A determinant below this share of the summed sizes of its terms is rounding error of a double, that is, zero. */
#define LK_PRIVATE_SINGULAR 2e-15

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

/* The same for a 4x4. Taking the other rows or columns of i in the order i^1, i^2, i^3 is always an even permutation,
 * so no cofactor needs a sign. */
static inline double lki_cofactors4(double cofactors[4][4], lk_mat4 m) {
    float entry[4][4];
    memcpy(entry, &m, sizeof entry);
    double determinant = 0, permanent = 0;
    for (int row = 0; row < 4; row++) {
        lki_double3 rest[4];
        for (int i = 0; i < 4; i++)
            rest[i] = lki_widen(lk_vec3_make(entry[i][row ^ 1], entry[i][row ^ 2], entry[i][row ^ 3]));
        for (int i = 0; i < 4; i++)
            cofactors[i][row] = lki_double3_dot(rest[i ^ 1], lki_double3_cross(rest[i ^ 2], rest[i ^ 3]));
        determinant += (double)entry[0][row] * cofactors[0][row];
        permanent += fabs((double)entry[0][row]) * lki_permanent3(rest[1], rest[2], rest[3]);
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

/* lki_cofactors3 for a matrix that is itself a rounded product, as under a flattened parent. Its determinant counts as
 * zero if the matrix is as flat as a few roundings of its largest entries, and has got there by cancelling. One that
 * is merely thin along an axis has cancelled nothing. */
static inline double lki_model_cofactors(lki_double3 cofactors[3], lk_mat3 m) {
    const double determinant = lki_cofactors3(cofactors, m);
    double entry_squares = 0, cofactor_squares = 0, terms = 0;
    for (int i = 0; i < 3; i++) {
        const lki_double3 column = lki_widen(m.col[i]);
        entry_squares += lki_double3_dot(column, column);
        cofactor_squares += lki_double3_dot(cofactors[i], cofactors[i]);
        terms += lki_double3_dot(lki_double3_abs(column), lki_double3_abs(cofactors[i]));
    }
    const bool is_flat = determinant * determinant <= 1e-12 * entry_squares * cofactor_squares;
    return is_flat && fabs(determinant) <= 1e-4 * terms ? 0.0 : determinant;
}

/* True if a model matrix turns a mesh inside out, so that its front faces are clockwise. Holds at any scale. A matrix
 * that is singular but for rounding is no mirror. */
static inline bool lk_mat4_is_mirrored(lk_mat4 model) {
    lki_double3 cofactors[3];
    return lki_model_cofactors(cofactors, lk_mat3_from_mat4(model)) < 0.0;
}

/* The rare paths take what the usual path has in registers anyway, so that it need not save the matrix. Here that is
 * the four rows, with neighbouring lanes exchanged. */
LK_PRIVATE_RARE bool lki_exact_inverse(lk_mat4 *inverse, lki_four a, lki_four b, lki_four c, lki_four d) {
    double cofactors[4][4];
    float entry[4][4];
    const lk_mat4 m = lk_mat4_transpose(lki_mat4_from_fours(a, b, c, d));
    const double determinant = lki_cofactors4(cofactors, lk_mat4_make(m.col[1], m.col[0], m.col[3], m.col[2]));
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

LK_PRIVATE_INLINE bool lki_invert_rows(lk_mat4 *inverse, lki_pair even, lki_pair odd) {
    return lki_exact_inverse(inverse, lki_pair_half(even, 0), lki_pair_half(odd, 0), lki_pair_half(even, 1),
                             lki_pair_half(odd, 1));
}

/* The three inverses return false, and write nothing, if m is singular or its inverse is not finite. */
LK_PRIVATE_INLINE bool lk_mat4_inverse(lk_mat4 *inverse, lk_mat4 m) {
    /* lki_cofactors4 with one column to a lane. p holds the rows 0 and 2, and q the rows 1 and 3; the digit says that
     * lane i has the entry of column i^1, i^2 or i^3. */
    const lki_pair left = lki_pair_regroup(lki_pair_load(&m.col[0])),
                   right = lki_pair_regroup(lki_pair_load(&m.col[2]));
    const lki_pair p1 = lki_pair_pick(left, right, 2, 0, 2, 0), q1 = lki_pair_pick(left, right, 3, 1, 3, 1);
    const lki_pair squares = lki_pair_plus(lki_pair_mul(p1, p1), q1, q1);
    lki_four box = lki_four_add(lki_pair_half(squares, 0), lki_pair_half(squares, 1));
    box = lki_four_mul(box, lki_four_swizzle(box, 1, 0, 3, 2));
    box = lki_four_mul(box, lki_four_swizzle(box, 2, 3, 0, 1));
    if (!lki_is_ordinary(lki_four_first(box))) return lki_invert_rows(inverse, p1, q1);

    /* The 2x2 minors of the other two rows. The first is negated, so that each sum starts with a plus. */
    const lki_pair p2 = lki_pair_swizzle(p1, 3, 2, 1, 0), q2 = lki_pair_swizzle(q1, 3, 2, 1, 0);
    const lki_pair p3 = lki_pair_swizzle(p1, 2, 3, 0, 1), q3 = lki_pair_swizzle(q1, 2, 3, 0, 1);
    const lki_pair minor1 = lki_pair_swap(lki_pair_minor(p3, q2, p2, q3, 1));
    const lki_pair minor2 = lki_pair_swap(lki_pair_minor(p3, q1, p1, q3, 2));
    const lki_pair minor3 = lki_pair_swap(lki_pair_minor(p1, q2, p2, q1, 3));
    lki_pair even = lki_pair_mul(q3, minor3), odd = lki_pair_mul(p3, minor3);
    even = lki_pair_plus(even, q2, minor2);
    odd = lki_pair_plus(odd, p2, minor2);
    even = lki_pair_minus(even, q1, minor1);
    odd = lki_pair_sub(lki_pair_mul(p1, minor1), odd);

    const lki_four row = lki_pair_half(p1, 0);
    lki_four determinant = lki_four_mul(lki_four_swizzle(row, 1, 0, 3, 2), lki_pair_half(even, 0));
    determinant = lki_four_add(determinant, lki_four_swizzle(determinant, 1, 0, 3, 2));
    determinant = lki_four_add(determinant, lki_four_swizzle(determinant, 2, 3, 0, 1));
    if (!lki_is_well_conditioned(lki_four_first(box), lki_four_first(determinant), LK_PRIVATE_INVERSE_SKEW))
        return lki_invert_rows(inverse, p1, q1);
    const lki_pair columns02 = lki_pair_over(even, determinant), columns13 = lki_pair_over(odd, determinant);
    lki_four_store(&inverse->col[0], lki_pair_half(columns02, 0));
    lki_four_store(&inverse->col[1], lki_pair_half(columns13, 0));
    lki_four_store(&inverse->col[2], lki_pair_half(columns02, 1));
    lki_four_store(&inverse->col[3], lki_pair_half(columns13, 1));
    return true;
}

static inline bool lk_mat3_inverse(lk_mat3 *inverse, lk_mat3 m) {
    lk_mat4 whole;
    if (!lk_mat4_inverse(&whole, lk_mat4_from_mat3(m, lk_vec3_splat(0)))) return false;
    *inverse = lk_mat3_from_mat4(whole);
    return true;
}

static inline lk_mat4 lki_affine_part(lk_mat4 m) {
    return lk_mat4_from_mat3(lk_mat3_from_mat4(m), lk_vec3_from_vec4(m.col[3]));
}

/* Takes the bottom row of m as 0 0 0 1, and gives exactly that row back. */
static inline bool lk_mat4_inverse_affine(lk_mat4 *inverse, lk_mat4 m) {
    lk_mat4 whole;
    if (!lk_mat4_inverse(&whole, lki_affine_part(m))) return false;
    *inverse = lki_affine_part(whole);
    return true;
}

LK_PRIVATE_RARE void lki_exact_normal_matrix(float *entries, lki_four a, lki_four b, lki_four c) {
    lki_double3 cofactors[3];
    const double determinant = lki_model_cofactors(cofactors, lk_mat3_from_mat4(lki_mat4_from_fours(a, b, c, c)));
    double scale = determinant == 0.0 ? 1.0 : 1.0 / determinant, longest = 0;
    for (int i = 0; i < 3; i++) {
        const double square = lki_double3_dot(cofactors[i], cofactors[i]) * scale * scale;
        longest = square > longest ? square : longest;
    }
    /* Only directions matter, so a result that no float can hold is brought into range. */
    if (longest > 1e74 || (longest > 0.0 && longest < 1e-74)) scale /= sqrt(longest);
    for (size_t i = 0; i < 3; i++) {
        const lk_vec3 column = lki_narrow3(lki_double3_scale(cofactors[i], scale));
        memcpy(entries + 3 * i, &column, sizeof column);
    }
}

/* The matrix that carries normals through a model matrix: the inverse transpose of its upper 3x3, mirrored or not,
 * for scales from 1e-15 to 1e15. For a matrix that is singular, exactly or but for rounding, it is the cofactor
 * matrix, so a model flattened to a plane still has normals. Normalise what it gives you. */
LK_PRIVATE_INLINE lk_mat3 lk_normal_matrix(lk_mat4 model) {
    const lki_four a = lki_four_load(&model.col[0]), b = lki_four_load(&model.col[1]), c = lki_four_load(&model.col[2]);
    /* Cross products with one shuffle a column come out in the order z, x, y. */
    const lki_four a_next = lki_four_swizzle(a, 1, 2, 0, 0), b_next = lki_four_swizzle(b, 1, 2, 0, 0),
                   c_next = lki_four_swizzle(c, 1, 2, 0, 0);
    const lki_four bc = lki_four_minor(b, c_next, b_next, c), ca = lki_four_minor(c, a_next, c_next, a),
                   ab = lki_four_minor(a, b_next, a_next, b);
    const lki_four bc_z_ca_x = lki_four_pick(bc, ca, 0, 0, 1, 1);

    const lki_four dots = lki_four_sums3(lki_four_mul(lki_four_swizzle(a, 2, 0, 1, 1), bc), lki_four_mul(a, a),
                                         lki_four_mul(b, b), lki_four_mul(c, c));
    const lki_four scale = lki_four_reciprocal(lki_four_swizzle(dots, 0, 0, 0, 0));
    const float box = lki_four_first(lki_four_swizzle(dots, 1, 1, 1, 1)) *
                      lki_four_first(lki_four_swizzle(dots, 2, 2, 2, 2)) *
                      lki_four_first(lki_four_swizzle(dots, 3, 3, 3, 3));

    lki_four first = lki_four_mul(lki_four_pick(bc, bc_z_ca_x, 1, 2, 0, 2), scale),
             second = lki_four_mul(lki_four_pick(ca, ab, 2, 0, 1, 2), scale);
    float last = lki_four_first(ab) * lki_four_first(scale);
    if (!lki_is_well_conditioned(box, lki_four_first(dots), LK_PRIVATE_NORMAL_SKEW)) {
        float exact[9];
        lki_exact_normal_matrix(exact, a, b, c);
        first = lki_four_load(exact);
        second = lki_four_load(exact + 4);
        last = exact[8];
    }
    lk_mat3 result;
    lki_four_store(&result, first);
    lki_four_store((char *)&result + sizeof first, second);
    result.col[2].z = last;
    return result;
}

/* ========== src/math/rotations.h ========== */

/* Rotations: quaternions, with w last, and transforms of translation, rotation and scale (TRS). */

typedef struct lk_quat { float x, y, z, w; } lk_quat;

/* Scales, then rotates, then translates. */
typedef struct lk_trs {
    lk_vec3 translation;
    lk_quat rotation;
    lk_vec3 scale;
} lk_trs;

static inline lk_quat lk_quat_make(float x, float y, float z, float w) {
    const lk_quat q = {x, y, z, w};
    return q;
}

static inline lk_vec4 lki_quat_vector(lk_quat q) { return lk_vec4_make(q.x, q.y, q.z, q.w); }
static inline lk_quat lk_quat_identity(void) { return lk_quat_make(0, 0, 0, 1); }
static inline float lk_quat_dot(lk_quat a, lk_quat b) { return lk_vec4_dot(lki_quat_vector(a), lki_quat_vector(b)); }

/* For a unit quaternion, the opposite rotation. */
static inline lk_quat lk_quat_conjugate(lk_quat q) { return lk_quat_make(-q.x, -q.y, -q.z, q.w); }

/* The same for a quaternion of any length. Zero becomes the identity. */
static inline lk_quat lk_quat_inverse(lk_quat q) {
    const lk_vec4 v = lki_quat_vector(lk_quat_conjugate(q));
    const float length = lk_vec4_length(v);
    const lk_vec4 inverse = lk_vec4_div(lk_vec4_normalize(v), lk_vec4_splat(length > 0.0f ? length : 1.0f));
    return length > 0.0f ? lk_quat_make(inverse.x, inverse.y, inverse.z, inverse.w) : lk_quat_identity();
}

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

/* The reverse: a unit axis, which is +X for the identity, and an angle from 0 to pi. */
static inline lk_vec3 lk_quat_axis(lk_quat q) {
    return lk_vec3_normalize_or(lk_vec3_scale(lk_vec3_make(q.x, q.y, q.z), q.w < 0.0f ? -1.0f : 1.0f),
                                lk_vec3_make(1, 0, 0));
}
static inline float lk_quat_angle(lk_quat q) {
    return 2.0f * atan2f(lk_vec3_length(lk_vec3_make(q.x, q.y, q.z)), fabsf(q.w));
}

/* Rotates about the fixed X axis, then Y, then Z. */
static inline lk_quat lk_quat_from_euler(lk_vec3 angles) {
    const lk_quat x = lk_quat_from_axis_angle(lk_vec3_make(1, 0, 0), angles.x);
    const lk_quat y = lk_quat_from_axis_angle(lk_vec3_make(0, 1, 0), angles.y);
    const lk_quat z = lk_quat_from_axis_angle(lk_vec3_make(0, 0, 1), angles.z);
    return lk_quat_mul(z, lk_quat_mul(y, x));
}

static inline float lki_wrap_angle(double angle) { return (float)atan2(sin(angle), cos(angle)); }

/* The reverse: Y from -pi/2 to pi/2, and X and Z from -pi to pi. At either end of Y's range the other two turn about
 * one axis, and Z is 0. */
static inline lk_vec3 lk_quat_to_euler(lk_quat q) {
    /* Two plane vectors, at half the sum and half the difference of X and Z, whose lengths give Y. */
    const lki_double3 sum = lki_widen(lk_vec3_make(q.w - q.y, q.x + q.z, 0));
    const lki_double3 difference = lki_widen(lk_vec3_make(q.w + q.y, q.x - q.z, 0));
    const double sum_length = lki_double3_length(sum), difference_length = lki_double3_length(difference);
    double half_sum = atan2(sum.y, sum.x), half_difference = atan2(difference.y, difference.x);
    if (sum_length < 5e-7) half_sum = half_difference;
    if (difference_length < 5e-7) half_difference = half_sum;
    return lk_vec3_make(lki_wrap_angle(half_sum + half_difference),
                        (float)(2.0 * atan2(difference_length - sum_length, difference_length + sum_length)),
                        lki_wrap_angle(half_sum - half_difference));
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

/* The same way round, and cheaper, but a little faster in the middle. */
static inline lk_quat lk_quat_nlerp(lk_quat a, lk_quat b, float t) {
    const lk_vec4 to = lk_vec4_scale(lki_quat_vector(b), lk_quat_dot(a, b) < 0.0f ? -1.0f : 1.0f);
    const lk_vec4 v = lk_vec4_lerp(lki_quat_vector(a), to, t);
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

/* The same about one axis, whose own coordinate stays exactly as it is. */
static inline lk_mat4 lk_mat4_rotate_x(float angle) {
    const float c = cosf(angle), s = sinf(angle);
    return lk_mat4_from_mat3(lk_mat3_make(lk_vec3_make(1, 0, 0), lk_vec3_make(0, c, s), lk_vec3_make(0, -s, c)),
                             lk_vec3_splat(0));
}
static inline lk_mat4 lk_mat4_rotate_y(float angle) {
    const float c = cosf(angle), s = sinf(angle);
    return lk_mat4_from_mat3(lk_mat3_make(lk_vec3_make(c, 0, -s), lk_vec3_make(0, 1, 0), lk_vec3_make(s, 0, c)),
                             lk_vec3_splat(0));
}
static inline lk_mat4 lk_mat4_rotate_z(float angle) {
    const float c = cosf(angle), s = sinf(angle);
    return lk_mat4_from_mat3(lk_mat3_make(lk_vec3_make(c, s, 0), lk_vec3_make(-s, c, 0), lk_vec3_make(0, 0, 1)),
                             lk_vec3_splat(0));
}

static inline lk_trs lk_trs_make(lk_vec3 translation, lk_quat rotation, lk_vec3 scale) {
    const lk_trs trs = {translation, rotation, scale};
    return trs;
}

static inline lk_trs lk_trs_identity(void) {
    return lk_trs_make(lk_vec3_splat(0), lk_quat_identity(), lk_vec3_splat(1));
}

/* Blends two poses as glTF does: translation and scale in a straight line, and rotation by lk_quat_slerp. */
static inline lk_trs lk_trs_lerp(lk_trs a, lk_trs b, float t) {
    return lk_trs_make(lk_vec3_lerp(a.translation, b.translation, t), lk_quat_slerp(a.rotation, b.rotation, t),
                       lk_vec3_lerp(a.scale, b.scale, t));
}

static inline lk_mat4 lk_mat4_from_trs(lk_trs trs) {
    const lk_mat3 r = lk_mat3_from_quat(trs.rotation);
    return lk_mat4_from_mat3(lk_mat3_make(lk_vec3_scale(r.col[0], trs.scale.x), lk_vec3_scale(r.col[1], trs.scale.y),
                                          lk_vec3_scale(r.col[2], trs.scale.z)),
                             trs.translation);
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

/* ========== src/math/angles.h ========== */

/* Angles: sines and cosines in double precision, of angles that are counted in whole turns. */

/* ========== src/math/volumes.h ========== */

/* Bounding volumes: axis-aligned boxes (AABBs), spheres and planes. */

/* An axis-aligned box, with its surface. */
typedef struct lk_bounds {
    lk_vec3 lower, upper;
} lk_bounds;

typedef struct lk_sphere {
    lk_vec3 center;
    float radius;
} lk_sphere;

/* The points where dot(normal, point) + offset is zero. The normal is a unit vector. */
typedef struct lk_plane {
    lk_vec3 normal;
    float offset;
} lk_plane;

static inline lk_bounds lk_bounds_make(lk_vec3 lower, lk_vec3 upper) {
    const lk_bounds bounds = {lower, upper};
    return bounds;
}

/* The box to start from: it holds and overlaps nothing, and adds nothing to a merge. */
static inline lk_bounds lk_bounds_empty(void) {
    return lk_bounds_make(lk_vec3_splat(LK_PRIVATE_FLOAT_MAX), lk_vec3_splat(-LK_PRIVATE_FLOAT_MAX));
}
static inline bool lk_bounds_is_empty(lk_bounds b) {
    return b.lower.x > b.upper.x || b.lower.y > b.upper.y || b.lower.z > b.upper.z;
}
static inline lk_bounds lki_bounds_or_empty(lk_bounds b) { return lk_bounds_is_empty(b) ? lk_bounds_empty() : b; }

static inline lk_vec3 lk_bounds_size(lk_bounds bounds) {
    return lk_bounds_is_empty(bounds) ? lk_vec3_splat(0) : lk_vec3_sub(bounds.upper, bounds.lower);
}
static inline lk_vec3 lk_bounds_center(lk_bounds bounds) { return lk_vec3_lerp(bounds.lower, bounds.upper, 0.5f); }
static inline float lk_bounds_radius(lk_bounds bounds) {
    return lk_vec3_distance(lk_bounds_center(bounds), bounds.upper);
}
static inline lk_bounds lk_bounds_merge(lk_bounds a, lk_bounds b) {
    return lk_bounds_make(lk_vec3_min(a.lower, b.lower), lk_vec3_max(a.upper, b.upper));
}

static inline lk_bounds lk_bounds_add_point(lk_bounds bounds, lk_vec3 point) {
    return lk_bounds_merge(bounds, lk_bounds_make(point, point));
}

/* Moves every side outwards, or inwards for a negative margin. */
static inline lk_bounds lk_bounds_grow(lk_bounds bounds, float margin) {
    const lk_vec3 step = lk_vec3_splat(lk_bounds_is_empty(bounds) ? 0.0f : margin);
    return lki_bounds_or_empty(lk_bounds_make(lk_vec3_sub(bounds.lower, step), lk_vec3_add(bounds.upper, step)));
}

/* What two boxes share. Touching counts, here and in every other test. */
static inline lk_bounds lk_bounds_intersect(lk_bounds a, lk_bounds b) {
    return lki_bounds_or_empty(lk_bounds_make(lk_vec3_max(a.lower, b.lower), lk_vec3_min(a.upper, b.upper)));
}
static inline bool lk_bounds_overlaps(lk_bounds a, lk_bounds b) {
    return !lk_bounds_is_empty(lk_bounds_intersect(a, b));
}
static inline bool lk_bounds_contains(lk_bounds bounds, lk_vec3 point) {
    return lk_vec3_is_finite(point) && lk_bounds_overlaps(bounds, lk_bounds_make(point, point));
}

/* The smallest box around the transformed box. lk_bounds_empty stays empty. */
static inline lk_bounds lk_bounds_transform(lk_bounds bounds, lk_mat4 model) {
    if (bounds.lower.x == LK_PRIVATE_FLOAT_MAX && lk_bounds_is_empty(bounds)) return bounds;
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

static inline lk_sphere lk_sphere_make(lk_vec3 center, float radius) {
    const lk_sphere sphere = {center, radius};
    return sphere;
}

static inline bool lk_sphere_contains(lk_sphere sphere, lk_vec3 point) {
    return lk_vec3_distance(sphere.center, point) <= sphere.radius;
}
static inline bool lk_sphere_overlaps(lk_sphere a, lk_sphere b) {
    return lk_sphere_contains(lk_sphere_make(a.center, a.radius + b.radius), b.center);
}
static inline bool lk_sphere_overlaps_bounds(lk_sphere sphere, lk_bounds bounds) {
    const lk_vec3 nearest = lk_vec3_min(lk_vec3_max(sphere.center, bounds.lower), bounds.upper);
    return !lk_bounds_is_empty(bounds) && lk_sphere_contains(sphere, nearest);
}

/* A sphere around the transformed sphere: the smallest, unless the matrix has shear. */
static inline lk_sphere lk_sphere_transform(lk_sphere sphere, lk_mat4 model) {
    const lk_mat3 m = lk_mat3_from_mat4(model);
    double stretch_squared = 0; /* Gershgorin's limit on the eigenvalues of the transpose times the matrix */
    for (int i = 0; i < 3; i++) {
        double sum = 0;
        for (int k = 0; k < 3; k++) sum += fabs(lki_double3_dot(lki_widen(m.col[i]), lki_widen(m.col[k])));
        stretch_squared = sum > stretch_squared ? sum : stretch_squared;
    }
    return lk_sphere_make(lk_mat4_mul_point(model, sphere.center),
                          lki_narrow((double)sphere.radius * sqrt(stretch_squared)));
}

static inline lk_plane lk_plane_make(lk_vec3 normal, float offset) {
    const lk_plane plane = {normal, offset};
    return plane;
}

/* The normal may have any length. A zero one, or a triangle without area, gives a plane that no ray hits. */
static inline lk_plane lk_plane_from_point(lk_vec3 point, lk_vec3 normal) {
    const lk_vec3 unit = lk_vec3_normalize(normal);
    return lk_plane_make(unit, lki_narrow(-lki_double3_dot(lki_widen(unit), lki_widen(point))));
}
static inline lk_plane lk_plane_from_triangle(lk_vec3 a, lk_vec3 b, lk_vec3 c) {
    return lk_plane_from_point(a, lk_triangle_normal(a, b, c));
}

/* Positive on the side that the normal points to. */
static inline float lk_plane_distance(lk_plane plane, lk_vec3 point) {
    return lk_vec3_dot(plane.normal, point) + plane.offset;
}

/* A plane whose normal has any length. */
typedef struct lki_wide_plane {
    lki_double3 normal;
    double offset;
} lki_wide_plane;

/* The one point on three planes. False if there is none, or it is beyond the range of a float. */
LK_PRIVATE_APART bool lki_meet(lki_double3 *point, lki_wide_plane a, lki_wide_plane b, lki_wide_plane c) {
    const lki_double3 bc = lki_double3_cross(b.normal, c.normal), ca = lki_double3_cross(c.normal, a.normal),
                      ab = lki_double3_cross(a.normal, b.normal);
    const double determinant = lki_double3_dot(a.normal, bc);
    if (fabs(determinant) <= LK_PRIVATE_SINGULAR * lki_permanent3(a.normal, b.normal, c.normal)) return false;
    const lki_double3 sum =
        lki_double3_add(lki_double3_add(lki_double3_scale(bc, a.offset), lki_double3_scale(ca, b.offset)),
                        lki_double3_scale(ab, c.offset));
    *point = lki_double3_scale(sum, -1.0 / determinant);
    return lki_fits_floats(*point);
}

/* The smallest box, and the smallest sphere, around the finite points. With none, they are lk_bounds_empty and all
 * zero. The sphere takes a few passes, and lk_sphere_contains holds for every point. */
LK_API lk_result lk_compute_bounds(lk_bounds *bounds, lk_stream points, size_t count);
LK_API lk_result lk_compute_sphere(lk_sphere *sphere, lk_stream points, size_t count);

/* ========== src/math/rays.h ========== */

/* Rays: intersections with one plane, sphere, box or triangle. For whole meshes, see lk_bvh. */

/* The direction may have any length. A distance along the ray, t, counts such lengths. */
typedef struct lk_ray {
    lk_vec3 origin, direction;
} lk_ray;

/* u and v are the weights of the triangle's corners 1 and 2. */
typedef struct lk_hit {
    float t, u, v;
    uint32_t triangle;
} lk_hit;

static inline lk_ray lk_ray_make(lk_vec3 origin, lk_vec3 direction) {
    const lk_ray ray = {origin, direction};
    return ray;
}

static inline lk_vec3 lk_ray_at(lk_ray ray, float t) {
    return lk_vec3_add(ray.origin, lk_vec3_scale(ray.direction, t));
}

/* The direction is not normalised, so a t found in one space holds in the other. */
static inline lk_ray lk_ray_transform(lk_ray ray, lk_mat4 m) {
    return lk_ray_make(lk_mat4_mul_point(m, ray.origin), lk_mat4_mul_direction(m, ray.direction));
}

static inline bool lki_accept_hit(float *t, double distance, lk_ray ray, float t_max) {
    if (!lk_vec3_is_finite(ray.origin) || !lk_vec3_is_finite(ray.direction)) return false;
    if (!(distance >= 0.0 && distance <= (double)LK_PRIVATE_FLOAT_MAX)) return false;
    if (!lk_is_finite((float)distance) || (float)distance > t_max) return false;
    *t = (float)distance;
    return true;
}

/* Each finds the first hit with t from 0 to t_max, which may be infinite, and writes nothing if there is none. Planes
 * and triangles are hit from either side. Spheres and boxes are solid, so a ray that starts inside hits at 0. */
static inline bool lk_ray_hits_plane(float *t, lk_ray ray, lk_plane plane, float t_max) {
    const double height = lki_double3_dot(lki_widen(plane.normal), lki_widen(ray.origin)) + (double)plane.offset;
    const double descent = -lki_double3_dot(lki_widen(plane.normal), lki_widen(ray.direction));
    return descent != 0.0 && lki_accept_hit(t, height / descent, ray, t_max);
}

static inline bool lk_ray_hits_sphere(float *t, lk_ray ray, lk_sphere sphere, float t_max) {
    const lki_double3 to_center = lki_double3_sub(lki_widen(sphere.center), lki_widen(ray.origin));
    const lki_double3 direction = lki_widen(ray.direction), across = lki_double3_cross(to_center, direction);
    const double radius_squared = (double)sphere.radius * (double)sphere.radius;
    const double outside = lki_double3_dot(to_center, to_center) - radius_squared;
    if (outside <= 0.0) return lki_accept_hit(t, 0, ray, t_max);
    /* The nearer root, in the form that cancels neither for a distant sphere nor for a huge one. */
    const double along = lki_double3_dot(to_center, direction);
    const double discriminant =
        radius_squared * lki_double3_dot(direction, direction) - lki_double3_dot(across, across);
    return along > 0.0 && discriminant >= 0.0 && lki_accept_hit(t, outside / (along + sqrt(discriminant)), ray, t_max);
}

/* Narrows the span of t to where one coordinate lies between two sides, and says whether any is left. */
static inline bool lki_clip_to_slab(double span[2], float origin, float direction, float lower, float upper) {
    if (direction == 0.0f) return origin >= lower && origin <= upper;
    const double enter = ((double)(direction > 0.0f ? lower : upper) - (double)origin) / (double)direction;
    const double leave = ((double)(direction > 0.0f ? upper : lower) - (double)origin) / (double)direction;
    span[0] = enter > span[0] ? enter : span[0];
    span[1] = leave < span[1] ? leave : span[1];
    return span[0] <= span[1] * (1.0 + 1e-15); /* so that rounding loses no edge */
}

static inline bool lk_ray_hits_bounds(float *t, lk_ray ray, lk_bounds bounds, float t_max) {
    double span[2] = {0, (double)LK_PRIVATE_FLOAT_MAX};
    return lki_clip_to_slab(span, ray.origin.x, ray.direction.x, bounds.lower.x, bounds.upper.x) &&
           lki_clip_to_slab(span, ray.origin.y, ray.direction.y, bounds.lower.y, bounds.upper.y) &&
           lki_clip_to_slab(span, ray.origin.z, ray.direction.z, bounds.lower.z, bounds.upper.z) &&
           lki_accept_hit(t, span[0], ray, t_max);
}

/* The same vector, with the axis along which `direction` is longest as its z. */
static inline lki_double3 lki_longest_axis_last(lki_double3 v, lk_vec3 direction) {
    if (fabsf(direction.z) >= lk_max(fabsf(direction.x), fabsf(direction.y))) return v;
    return fabsf(direction.x) > fabsf(direction.y) ? lki_double3_make(v.y, v.z, v.x) : lki_double3_make(v.z, v.x, v.y);
}

/* A point in a sheared space where the ray is the z axis, as in Woop, Benthin and Wald, "Watertight Ray/Triangle
 * Intersection" (2013). Every product here and afterwards is of two 24-bit numbers, and so exact: a shared corner
 * lands in one place, and an edge has one sign, however the compiler fuses them. */
static inline lki_double3 lki_along_ray(lk_vec3 point, lk_ray ray) {
    const lki_double3 d = lki_longest_axis_last(lki_widen(ray.direction), ray.direction);
    const lki_double3 p =
        lki_longest_axis_last(lki_double3_sub(lki_widen(point), lki_widen(ray.origin)), ray.direction);
    const double z = lki_round_like_float(p.z);
    return lki_double3_make(lki_round_like_float(lki_round_like_float(p.x) * d.z - z * d.x),
                            lki_round_like_float(lki_round_like_float(p.y) * d.z - z * d.y), p.z);
}

/* Watertight: no ray slips between triangles that share an edge or a corner. hit->triangle is left as it is. */
static inline bool lk_ray_hits_triangle(lk_hit *hit, lk_ray ray, lk_vec3 a, lk_vec3 b, lk_vec3 c, float t_max) {
    const lki_double3 p = lki_along_ray(a, ray), q = lki_along_ray(b, ray), r = lki_along_ray(c, ray);
    const double w = q.x * r.y - q.y * r.x, u = r.x * p.y - r.y * p.x, v = p.x * q.y - p.y * q.x, sum = w + u + v;
    if (((w < 0.0 || u < 0.0 || v < 0.0) && (w > 0.0 || u > 0.0 || v > 0.0)) || sum == 0.0) return false;
    if (!lk_vec3_is_finite(a) || !lk_vec3_is_finite(b) || !lk_vec3_is_finite(c)) return false;
    const double speed = lki_longest_axis_last(lki_widen(ray.direction), ray.direction).z;
    if (!lki_accept_hit(&hit->t, (w * p.z + u * q.z + v * r.z) / (sum * speed), ray, t_max)) return false;
    hit->u = (float)(u / sum);
    hit->v = (float)(v / sum);
    return true;
}

/* ========== src/math/cameras.h ========== */

/* Cameras: view and projection matrices for each graphics API, and the way between points and pixels. */

typedef enum lk_clip_space {
    LK_CLIP_VULKAN,  /* Y down, depth 0 to 1 */
    LK_CLIP_OPENGL,  /* Y up, depth -1 to 1 */
    LK_CLIP_DIRECT3D /* Y up, depth 0 to 1; also Metal, WebGPU, and OpenGL under glClipControl */
} lk_clip_space;

/* A view matrix. It is a rigid transform even when the camera looks along `up` or sits on its target. */
static inline lk_mat4 lk_mat4_look_at(lk_vec3 eye, lk_vec3 target, lk_vec3 up) {
    const lk_vec3 back =
        lki_double3_direction(lki_double3_sub(lki_widen(eye), lki_widen(target)), lk_vec3_make(0, 0, 1));
    const lk_vec3 side = lki_narrow3(lki_double3_cross(lki_widen(lk_vec3_normalize(up)), lki_widen(back)));
    const lk_vec3 right = lki_orthonormalize(lk_vec3_dot(side, side) > 1e-12f ? side : lk_vec3_make(1, 0, 0), back);
    const lk_mat3 rotation = lk_mat3_transpose(lk_mat3_make(right, lk_vec3_cross(back, right), back));
    return lk_mat4_from_mat3(rotation, lk_vec3_negate(lk_mat3_mul_vec3(rotation, eye)));
}

/* The rotation that turns -Z to `forward`, and +Y as near to `up` as it can: a camera's, a light's or a model's. */
static inline lk_quat lk_quat_look_rotation(lk_vec3 forward, lk_vec3 up) {
    return lk_quat_conjugate(lk_quat_from_mat3(lk_mat3_from_mat4(lk_mat4_look_at(lk_vec3_splat(0), forward, up))));
}

static inline float lki_clip_up(lk_clip_space clip) { return clip == LK_CLIP_VULKAN ? -1.0f : 1.0f; }
static inline float lki_clip_lowest_depth(lk_clip_space clip) { return clip == LK_CLIP_OPENGL ? -1.0f : 0.0f; }

static inline double lki_nearness(float distance) { return lk_is_finite(distance) ? 1.0 / (double)distance : 0.0; }

/* Depth is linear in nearness, 1 / distance, which is finite for a plane at infinity too. `middle` is where the centre
 * of the picture lies at a distance of 1. */
static inline lk_mat4 lki_perspective(lk_vec2 zoom, lk_vec2 middle, double at_lowest_depth, double at_depth_1,
                                      lk_clip_space clip) {
    const double lowest = (double)lki_clip_lowest_depth(clip), span = at_lowest_depth - at_depth_1;
    const double share = at_depth_1 == 0.0 ? 1.0 : at_lowest_depth / span;
    const float x = zoom.x, y = zoom.y * lki_clip_up(clip);
    return lk_mat4_make(lk_vec4_make(x, 0, 0, 0), lk_vec4_make(0, y, 0, 0),
                        lk_vec4_make(x * middle.x, y * middle.y, (float)(-lowest - (1.0 - lowest) * share), -1),
                        lk_vec4_make(0, 0, lki_narrow((lowest - 1.0) / span), 0));
}

static inline lk_mat4 lki_centered_perspective(float fov_y, float aspect, double at_lowest_depth, double at_depth_1,
                                               lk_clip_space clip) {
    const float zoom = 1.0f / tanf(0.5f * fov_y);
    return lki_perspective(lk_vec2_make(zoom / aspect, zoom), lk_vec2_splat(0), at_lowest_depth, at_depth_1, clip);
}

/* fov_y is the whole vertical angle, aspect is width / height, and z_near and z_far are positive, different
 * distances. Either may be infinite, and exchanging them reverses the depth. Counter-clockwise stays front in every
 * clip space, with no flipped viewport. */
static inline lk_mat4 lk_mat4_perspective(float fov_y, float aspect, float z_near, float z_far, lk_clip_space clip) {
    return lki_centered_perspective(fov_y, aspect, lki_nearness(z_near), lki_nearness(z_far), clip);
}

/* With no far plane: depth rises from the clip space's lowest value at z_near to 1 at infinity. */
static inline lk_mat4 lk_mat4_perspective_infinite(float fov_y, float aspect, float z_near, lk_clip_space clip) {
    return lki_centered_perspective(fov_y, aspect, lki_nearness(z_near), 0, clip);
}

/* Reversed-Z: depth is 1 at z_near and falls to the clip space's lowest value at infinity, or at z_far. Clear depth to
 * 0 and test with GREATER. */
static inline lk_mat4 lk_mat4_perspective_reversed(float fov_y, float aspect, float z_near, lk_clip_space clip) {
    return lki_centered_perspective(fov_y, aspect, 0, lki_nearness(z_near), clip);
}
static inline lk_mat4 lk_mat4_perspective_reversed_finite(float fov_y, float aspect, float z_near, float z_far,
                                                          lk_clip_space clip) {
    return lki_centered_perspective(fov_y, aspect, lki_nearness(z_far), lki_nearness(z_near), clip);
}

/* For stereo, tiles and jitter. z_near and z_far are as for lk_mat4_perspective, and the four sides lie on the nearer. */
static inline lk_mat4 lk_mat4_perspective_off_center(float left, float right, float bottom, float top, float z_near,
                                                     float z_far, lk_clip_space clip) {
    const double first = lki_nearness(z_near), second = lki_nearness(z_far);
    const float twice_distance = 2.0f * (first > second ? z_near : z_far);
    return lki_perspective(lk_vec2_make(twice_distance / (right - left), twice_distance / (top - bottom)),
                           lk_vec2_make((left + right) / twice_distance, (bottom + top) / twice_distance), first,
                           second, clip);
}

/* Exchanging z_near and z_far reverses the depth. With an infinite one, everything has the depth of the other. */
static inline lk_mat4 lk_mat4_orthographic(float left, float right, float bottom, float top, float z_near, float z_far,
                                           lk_clip_space clip) {
    const bool has_near = lk_is_finite(z_near), has_far = lk_is_finite(z_far);
    const float lowest = lki_clip_lowest_depth(clip);
    const lk_vec3 scale = lk_vec3_make(2.0f / (right - left), 2.0f * lki_clip_up(clip) / (top - bottom),
                                       has_near && has_far ? (lowest - 1.0f) / (z_far - z_near) : 0.0f);
    const float depth_at_eye = has_near ? lowest + z_near * scale.z : has_far ? 1.0f : 0.5f * (lowest + 1.0f);
    const lk_vec3 offset =
        lk_vec3_make(-0.5f * (left + right) * scale.x, -0.5f * (bottom + top) * scale.y, depth_at_eye);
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

/* The reverse of lki_viewport. False if the viewport is empty. */
static inline bool lki_pixel_to_clip(lki_double3 *clipped, lk_vec3 pixel, lk_vec4 viewport, lk_clip_space clip) {
    if (viewport.z == 0.0f || viewport.w == 0.0f) return false;
    const double lowest = (double)lki_clip_lowest_depth(clip), flip = clip == LK_CLIP_DIRECT3D ? -1.0 : 1.0;
    *clipped = lki_double3_make(2.0 * ((double)pixel.x - (double)viewport.x) / (double)viewport.z - 1.0,
                                flip * (2.0 * ((double)pixel.y - (double)viewport.y) / (double)viewport.w - 1.0),
                                lowest + (1.0 - lowest) * (double)pixel.z);
    return true;
}

/* Where one coordinate of clip space has some value after the division. It faces the larger values. */
static inline lki_wide_plane lki_clip_plane(lk_mat4 projection, int axis, double value) {
    const lk_mat4 rows = lk_mat4_transpose(projection);
    const lki_double3 own = lki_widen(lk_vec3_from_vec4(rows.col[axis])), w = lki_widen(lk_vec3_from_vec4(rows.col[3]));
    const lki_wide_plane plane = {lki_double3_sub(own, lki_double3_scale(w, value)),
                                  (double)rows.col[axis].w - value * (double)rows.col[3].w};
    return plane;
}

/* The reverse of lk_project. False if the matrix is singular, the viewport is empty or the point is at infinity. */
static inline bool lk_unproject(lk_vec3 *point, lk_vec3 pixel, lk_mat4 view_projection, lk_vec4 viewport,
                                lk_clip_space clip) {
    lki_double3 clipped, found;
    if (!lki_pixel_to_clip(&clipped, pixel, viewport, clip) ||
        !lki_meet(&found, lki_clip_plane(view_projection, 0, clipped.x), lki_clip_plane(view_projection, 1, clipped.y),
                  lki_clip_plane(view_projection, 2, clipped.z)))
        return false;
    double cofactors[4][4];
    if (lki_cofactors4(cofactors, view_projection) == 0.0) return false;
    *point = lki_narrow3(found);
    return true;
}

/* Where a line of sight, in view space, meets the nearer of a projection's two planes; with neither, where z is 0. */
static inline bool lki_start_of_sight(lki_double3 *start, lki_wide_plane x, lki_wide_plane y, lk_mat4 projection,
                                      lk_clip_space clip) {
    const lki_wide_plane through_eye = {{0, 0, 1}, 0};
    bool found = false;
    for (int end = 0; end < 2; end++) {
        lki_double3 point;
        if (!lki_meet(&point, x, y, lki_clip_plane(projection, 2, end ? 1.0 : (double)lki_clip_lowest_depth(clip))))
            continue;
        if (lk_mat4_mul_vec4(projection, lk_vec4_from_vec3(lki_narrow3(point), 1)).w <= 0.0f) continue;
        if (!found || point.z > start->z) *start = point;
        found = true;
    }
    return found || lki_meet(start, x, y, through_eye);
}

/* The ray through a pixel, for picking: from the near plane, with a unit direction. Pixels count as for lk_project,
 * so the middle of the first is (0.5, 0.5). Keeping the two matrices apart makes it accurate far from the origin. False
 * if the view is singular or the viewport is empty. */
static inline bool lk_ray_from_pixel(lk_ray *ray, lk_vec2 pixel, lk_mat4 view, lk_mat4 projection, lk_vec4 viewport,
                                     lk_clip_space clip) {
    lki_double3 clipped, start = {0, 0, 0}, rows[3];
    const double determinant = lki_cofactors3(rows, lk_mat3_from_mat4(view));
    if (determinant == 0.0 || !lki_pixel_to_clip(&clipped, lk_vec3_make(pixel.x, pixel.y, 0), viewport, clip))
        return false;
    const lki_wide_plane x = lki_clip_plane(projection, 0, clipped.x), y = lki_clip_plane(projection, 1, clipped.y);
    if (!lki_start_of_sight(&start, x, y, projection, clip)) return false;
    const lki_double3 along = lki_double3_cross(x.normal, y.normal);
    const lki_double3 from = lki_double3_sub(start, lki_widen(lk_vec3_from_vec4(view.col[3])));
    const lki_double3 origin = lki_double3_scale(lki_rows_times(rows, from), 1.0 / determinant);
    if (!lki_fits_floats(origin)) return false;
    const lki_double3 forward =
        lki_double3_scale(lki_rows_times(rows, along), (along.z < 0.0 ? 1.0 : -1.0) / determinant);
    *ray = lk_ray_make(lki_narrow3(origin), lki_double3_direction(forward, lk_vec3_make(0, 0, -1)));
    return true;
}

/* ========== src/math/frusta.h ========== */

/* Frusta: what a camera sees, for view-frustum culling. */

/* Left, right, bottom, top, near and far, all facing inward. A plane at infinity has a zero normal. */
typedef struct lk_frustum {
    lk_plane planes[6];
} lk_frustum;

/* A side of clip space. Where its normal is only the rounding of the matrix, it lies at infinity. */
static inline lk_plane lki_frustum_plane(lk_mat4 m, int axis, float value, float facing) {
    const lki_wide_plane plane = lki_clip_plane(m, axis, (double)value);
    const double length = lki_double3_length(plane.normal);
    if (length <= 3e-7 * lki_double3_length(lki_clip_plane(m, axis, 0).normal))
        return lk_plane_make(lk_vec3_splat(0), LK_PRIVATE_FLOAT_MAX);
    return lk_plane_make(lki_narrow3(lki_double3_scale(plane.normal, (double)facing / length)),
                         lki_narrow(plane.offset * (double)facing / length));
}

/* What a projection shows, in the space that the matrix starts from. An orthographic matrix does not tell which way
 * it looks, so there "near" is the plane of lowest depth. */
static inline lk_frustum lk_frustum_from_mat4(lk_mat4 view_projection, lk_clip_space clip) {
    const lk_mat4 m = view_projection;
    const float up = lki_clip_up(clip);
    const lk_plane low = lki_frustum_plane(m, 2, lki_clip_lowest_depth(clip), 1), high = lki_frustum_plane(m, 2, 1, -1);
    const lk_vec3 forward = lk_vec3_make(m.col[0].w, m.col[1].w, m.col[2].w);
    const bool reversed = lk_vec3_dot(high.normal, forward) > lk_vec3_dot(low.normal, forward);
    const lk_frustum frustum = {{lki_frustum_plane(m, 0, -1, 1), lki_frustum_plane(m, 0, 1, -1),
                                 lki_frustum_plane(m, 1, -up, up), lki_frustum_plane(m, 1, up, -up),
                                 reversed ? high : low, reversed ? low : high}};
    return frustum;
}

/* Bits 0, 1 and 2 of a corner's number say right, top and far. False if a plane is at infinity: put one of your own in
 * its place first. */
static inline bool lk_frustum_corners(lk_vec3 corners[8], lk_frustum frustum) {
    lki_wide_plane planes[6];
    lki_double3 found[8];
    for (int i = 0; i < 6; i++) {
        planes[i].normal = lki_widen(frustum.planes[i].normal);
        planes[i].offset = (double)frustum.planes[i].offset;
    }
    for (int i = 0; i < 8; i++)
        if (!lki_meet(&found[i], planes[i % 2], planes[2 + i / 2 % 2], planes[4 + i / 4])) return false;
    for (int i = 0; i < 8; i++) corners[i] = lki_narrow3(found[i]);
    return true;
}

/* False just if the shape lies wholly outside one plane. So nothing that shows is culled, but something large just
 * beyond an edge may be kept. */
static inline bool lk_frustum_overlaps_sphere(lk_frustum frustum, lk_sphere sphere) {
    for (int i = 0; i < 6; i++)
        if (lk_plane_distance(frustum.planes[i], sphere.center) < -sphere.radius) return false;
    return true;
}

static inline bool lk_frustum_overlaps_bounds(lk_frustum frustum, lk_bounds b) {
    for (int i = 0; i < 6; i++) {
        const lk_vec3 n = frustum.planes[i].normal;
        const lk_vec3 furthest_in = lk_vec3_make(n.x < 0.0f ? b.lower.x : b.upper.x, n.y < 0.0f ? b.lower.y : b.upper.y,
                                                 n.z < 0.0f ? b.lower.z : b.upper.z);
        if (lk_plane_distance(frustum.planes[i], furthest_in) < 0.0f) return false;
    }
    return true;
}

static inline bool lk_frustum_contains(lk_frustum frustum, lk_vec3 point) {
    return lk_frustum_overlaps_sphere(frustum, lk_sphere_make(point, 0));
}

/* lk_frustum_overlaps_bounds for each box. */
LK_API lk_result lk_cull_bounds(bool *visible, const lk_bounds *boxes, size_t count, lk_frustum frustum);

/* ========== src/math/regions.h ========== */

/* Convex regions: what is left of a box once planes have cut it, and how far that reaches as seen from a light. */

/* ========== src/math/tangent_space.h ========== */

/* Tangent space: the TBN matrix, and applying a normal map at one point. */

/* Where (0, 0) is on the image: top left in Vulkan, Direct3D and glTF, bottom left in OpenGL and OBJ. */
typedef enum lk_uv_origin { LK_UV_TOP_LEFT, LK_UV_BOTTOM_LEFT } lk_uv_origin;

/* Where a normal map's green channel points: up for glTF, Blender and Unity, down for Unreal and 3ds Max. */
typedef enum lk_green { LK_GREEN_UP, LK_GREEN_DOWN } lk_green;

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

/* ========== src/math/packing.h ========== */

/* Packing: half floats, UNORM and SNORM, octahedral normals and whole tangent frames, for small vertices. */

/* A unit normal, and a unit tangent with its handedness in w. */
typedef struct lk_frame {
    lk_vec3 normal;
    lk_vec4 tangent;
} lk_frame;

/* Each result is in the low bits, and unpacking ignores the others, so values are combined by shifts. */

/* IEEE half precision, to the nearest: within 2^-11 of the value's size, or 2^-25 below 2^-14. From 65520 up it is
 * infinite. */
static inline uint16_t lk_pack_half(float x) {
    const uint32_t sign = lki_bits(x) >> 16 & 0x8000u, size = lki_bits(x) & 0x7fffffffu, exponent = size >> 23;
    if (exponent > 142) return (uint16_t)(sign | (size > 0x7f800000u ? 0x7e00u : 0x7c00u));
    if (exponent < 102) return (uint16_t)sign;
    const uint32_t digits = exponent > 112 ? size - (112u << 23) : (size & 0x7fffffu) | 0x800000u;
    const uint32_t dropped = exponent > 112 ? 13 : 126 - exponent;
    return (uint16_t)(sign | (digits + (1u << (dropped - 1)) - 1 + (digits >> dropped & 1)) >> dropped);
}

static inline float lk_unpack_half(uint32_t packed) {
    const uint32_t sign = (packed & 0x8000u) << 16, size = packed & 0x7fffu;
    if (size < 0x400u) return lki_from_bits(sign | lki_plain_bits((float)size / 16777216.0f));
    return lki_from_bits(sign | ((size << 13) + ((size < 0x7c00u ? 112u : 224u) << 23)));
}

/* The whole number nearest to x * steps, with x kept from `lowest` to 1. NaN gives 0. */
static inline int32_t lki_quantize(float x, float lowest, uint32_t steps) {
    if ((lki_bits(x) & 0x7fffffffu) > 0x7f800000u) return 0;
    const double scaled = (double)lk_clamp(x, lowest, 1) * steps;
    return (int32_t)(scaled < 0.0 ? scaled - 0.5 : scaled + 0.5);
}

static inline uint32_t lki_low_bits(int count) { return (1u << count) - 1; }

/* The GPU's UNORM and SNORM formats, of 2 to 24 bits: 0 to 1, and -1 to 1, within half a step. Other values are
 * clamped, and NaN becomes 0. */
static inline uint32_t lk_pack_unorm(float x, int bits) { return (uint32_t)lki_quantize(x, 0, lki_low_bits(bits)); }
static inline uint32_t lk_pack_snorm(float x, int bits) {
    return (uint32_t)lki_quantize(x, -1, lki_low_bits(bits - 1)) & lki_low_bits(bits);
}

static inline float lki_snorm_steps(uint32_t packed, int bits) {
    const uint32_t steps = lki_low_bits(bits - 1);
    return lk_max((float)(packed & steps) - (float)(packed & (steps + 1)), -(float)steps);
}

static inline float lk_unpack_unorm(uint32_t packed, int bits) {
    return (float)((double)(packed & lki_low_bits(bits)) / lki_low_bits(bits));
}
static inline float lk_unpack_snorm(uint32_t packed, int bits) {
    return (float)((double)lki_snorm_steps(packed, bits) / lki_low_bits(bits - 1));
}

/* Folds the lower half of an octahedron, whose corners are `size` from its middle, over the upper half, or back. */
static inline lk_vec2 lki_fold_octahedron(float x, float y, float size) {
    return lk_vec2_make((size - fabsf(y)) * (x < 0.0f ? -1.0f : 1.0f), (size - fabsf(x)) * (y < 0.0f ? -1.0f : 1.0f));
}

/* A direction as a point on an unfolded octahedron: two SNORMs of 2 to 16 bits each, x in the lower. It is within
 * 0.004 degrees at 16 bits and 0.96 at 8, and the axes are kept. Zero becomes +Z. */
static inline uint32_t lk_pack_octahedral(lk_vec3 direction, int bits) {
    const lk_vec3 n = lk_vec3_normalize_or(direction, lk_vec3_make(0, 0, 1));
    const float size = fabsf(n.x) + fabsf(n.y) + fabsf(n.z);
    const lk_vec2 flat = n.z < 0.0f ? lki_fold_octahedron(n.x, n.y, size) : lk_vec2_make(n.x, n.y);
    return lk_pack_snorm(flat.x / size, bits) | lk_pack_snorm(flat.y / size, bits) << bits;
}

/* It counts whole steps, so every device finds the same sign for z. */
static inline lk_vec3 lk_unpack_octahedral(uint32_t packed, int bits) {
    const float x = lki_snorm_steps(packed, bits), y = lki_snorm_steps(packed >> bits, bits);
    const float size = (float)lki_low_bits(bits - 1), z = size - fabsf(x) - fabsf(y);
    const lk_vec2 flat = z < 0.0f ? lki_fold_octahedron(x, y, size) : lk_vec2_make(x, y);
    return lk_vec3_normalize(lk_vec3_make(flat.x, flat.y, z));
}

/* Where the shortest turn from the nearer of +Z and -Z to a unit normal takes +X. */
static inline lk_vec3 lki_frame_axis(lk_vec3 n) {
    const float share = n.x / (1.0f + fabsf(n.z));
    return lk_vec3_make(1.0f - n.x * share, -n.y * share, n.z < 0.0f ? n.x : -n.x);
}

/* A whole frame: from the lowest bit, an octahedral normal in 22 bits, the tangent's angle around it in 9, and 1 for
 * a negative w. The normal is within 0.12 degrees, and the tangent within 0.38, at right angles to it. */
static inline uint32_t lk_pack_frame(lk_vec3 normal, lk_vec4 tangent) {
    const uint32_t packed = lk_pack_octahedral(normal, 11);
    const lk_vec3 n = lk_unpack_octahedral(packed, 11), axis = lki_frame_axis(n);
    const lk_vec3 t = lk_vec3_normalize_or(lk_vec3_from_vec4(tangent), axis);
    const float turns = atan2f(lk_vec3_dot(t, lk_vec3_cross(n, axis)), lk_vec3_dot(t, axis)) / (2.0f * LK_PI);
    return packed | ((uint32_t)lki_quantize(turns, -1, 512) & 511u) << 22 | (tangent.w < 0.0f ? 0x80000000u : 0u);
}

static inline lk_frame lk_unpack_frame(uint32_t packed) {
    const lk_vec3 n = lk_unpack_octahedral(packed, 11), axis = lki_frame_axis(n);
    const float angle = ((float)(packed >> 22 & 255u) - (float)(packed >> 22 & 256u)) * (LK_PI / 256.0f);
    const lk_vec3 t = lk_vec3_add(lk_vec3_scale(axis, cosf(angle)), lk_vec3_scale(lk_vec3_cross(n, axis), sinf(angle)));
    const lk_frame frame = {n, lk_vec4_from_vec3(t, packed >> 31 ? -1.0f : 1.0f)};
    return frame;
}

/* ========== src/math/arrays.h ========== */

/* Arrays: many points, normals or matrices in one call. */

/* These do what a loop over the inline function would, several elements at a time. Each output has `count` elements.
 * A tightly packed input may be its own output; no other overlap is allowed. */

/* lk_mat4_mul_point for each point. */
LK_API lk_result lk_transform_points(lk_vec3 *transformed, lk_stream points, size_t count, lk_mat4 model);

/* lk_normal_transform for each normal. */
LK_API lk_result lk_transform_normals(lk_vec3 *transformed, lk_stream normals, size_t count, lk_mat3 normal_matrix);

/* lk_normal_matrix for each model matrix. */
LK_API lk_result lk_compute_normal_matrices(lk_mat3 *normal_matrices, const lk_mat4 *models, size_t count);

/* lk_mat4_from_trs and its normal matrix for each transform. normal_matrices may be NULL. */
LK_API lk_result lk_compose_matrices(lk_mat4 *models, lk_mat3 *normal_matrices, const lk_trs *transforms, size_t count);

/* ========== src/math/operators.h ========== */

/* C++ operators: arithmetic on vectors, quaternions and matrices. */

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

/* ========== src/mesh/geometry.h ========== */

/* Geometry: a view of your own vertex and index buffers, which most mesh functions read. */

/* A view of your triangles. Positions and normals are three floats each, UVs two. With NULL indices every three
 * vertices are a triangle. A "corner" is one use of a vertex by a triangle: one per index. */
typedef struct lk_geometry {
    lk_stream positions, normals, uvs;
    size_t vertex_count;
    const uint32_t *indices;
    size_t index_count;
} lk_geometry;

/* Faces of three or more corners. With them, a geometry's indices (its vertices, if those are NULL) list the corners
 * of each face in turn, and the sizes must add up to that. */
typedef struct lk_faces {
    const uint32_t *sizes;
    size_t count;
} lk_faces;

/* ========== src/mesh/pose.h ========== */

/* Skinning and morphing: linear blend skinning and morph targets (blend shapes) on the CPU. */

/* Offsets for every vertex, three floats each, and how much of them to add. Any of the streams may be NULL. */
typedef struct lk_morph {
    lk_stream positions, normals, tangents;
    float weight;
} lk_morph;

/* Each vertex follows `influences` bones. Its weights count by their share of their sum; if that is 0 it stays where it
 * is. A joint whose weight is 0 may be any number. */
typedef struct lk_skin {
    const lk_mat4 *bones; /* affine, from the rest pose to this one: the joint's matrix times its inverse bind matrix */
    size_t bone_count;    /* 0: no skinning */
    const void *joints;   /* for each vertex, the numbers of its bones */
    size_t joint_stride;  /* in bytes; 0 means tightly packed */
    int joint_bits;       /* 8, 16 or 32; 0 means 16 */
    lk_stream weights;    /* for each vertex, a float for each of its bones */
    size_t influences;    /* up to 256; 0 means 4 */
} lk_skin;

/* Vertices at rest, and what moves them: first the morphs, then the skin. Tangents are four floats. */
typedef struct lk_pose {
    lk_stream positions, normals, tangents;
    size_t vertex_count;
    const lk_morph *morphs;
    size_t morph_count;
    lk_skin skin;
} lk_pose;

/* Moves each vertex as lk_mesh_transform would by its blend of bones: normals follow that blend's normal matrix,
 * tangents follow the surface, and w changes sign under a mirror, where front faces become clockwise. `tangents`, or
 * both it and `normals`, may be NULL. A tightly packed input may be its own output. It allocates nothing.
 * Equal vertices may come out a rounding error apart, unless each is posed by a call of its own. */
LK_API lk_result lk_pose_vertices(lk_vec3 *positions, lk_vec3 *normals, lk_vec4 *tangents, const lk_pose *pose);

/* ========== src/mesh/equal.h ========== */

/* Equal vertices: for each vertex, the first one that has the same bits. */

/* ========== src/mesh/polygons.h ========== */

/* Polygons: triangulating a face of any outline. */

/* Cuts a polygon of 3 or more corners, concave or not, into corner_count - 2 triangles inside its outline and with its
 * winding, and writes three corner numbers for each. A convex one becomes a fan: 0 1 2, 0 2 3, and so on. It may be
 * bent, repeat corners, and reach holes along doubled edges; one that crosses itself still gets as many triangles.
 * A quad is cut as Blender draws and bakes it: where 0 1 2, 0 2 3 would fold it, into 0 1 3, 1 2 3.
 * Time grows as n log n for any outline, and up to 64 corners need no allocation. */
LK_API lk_result lk_triangulate_polygon(uint32_t *triangles, lk_stream positions, size_t corner_count);

/* ========== src/mesh/scratch.h ========== */

/* Scratch memory: lets normals and tangents be generated without an allocation. */

/* Working memory of your own, aligned like a float, for one call at a time. With NULL data the call makes one
 * allocation instead. Less than lk_scratch_size may give LK_ERROR_ARGUMENT. */
typedef struct lk_scratch {
    void *data;
    size_t size;
} lk_scratch;

/* Bytes that are enough for the `scratch` of either kind of options. Reads only the geometry's counts. */
LK_API size_t lk_scratch_size(const lk_geometry *geometry);

/* ========== src/mesh/wedges.h ========== */

/* Wedges: a triangle as one of its corners sees it. Its edges, angle, normal and UV mapping are worked out in double
 * precision, for any numbers. */

/* ========== src/mesh/rings.h ========== */

/* Rings: for each vertex, the list of all its corners. */

/* ========== src/mesh/fans.h ========== */

/* Fans: splits each ring into the runs of corners that soft edges join, and gives each run one normal or tangent. */

/* ========== src/mesh/normals.h ========== */

/* Normals: smooth, flat, or with a crease angle or smoothing groups. */

/* Every result is a unit vector, whatever the input. A vertex that is not finite affects only the vertices of its own
 * triangles. Time is linear in vertices plus triangles. Outputs also serve as working memory, so they must not
 * overlap the input, and should not be write-combined GPU memory. The lk_generate_ functions, and all that are built on
 * them, use the options' `jobs`; after LK_ERROR_CANCELLED, a per-corner output holds nothing of use. */

typedef enum lk_weighting { LK_WEIGHT_ANGLE, LK_WEIGHT_AREA, LK_WEIGHT_NONE } lk_weighting;

typedef struct lk_normal_options {
    float crease_angle;               /* an edge whose faces differ by more than this stays sharp; 0 = no limit */
    bool flat;                        /* every edge stays sharp */
    lk_weighting weighting;           /* how much each face counts */
    const uint32_t *smoothing_groups; /* one per triangle, or NULL; only equal groups blend, and group 0 is flat */
    lk_scratch scratch;
    lk_jobs jobs;
} lk_normal_options;

/* One unit normal per triangle, from positions. A triangle without area gets +Z. */
LK_API lk_result lk_compute_face_normals(lk_vec3 *per_triangle, const lk_geometry *geometry);

/* One smooth normal per vertex, from the faces that use its index; +Z if there are none. Uses only the options'
 * `weighting`. */
LK_API lk_result lk_average_normals(lk_vec3 *per_vertex, const lk_geometry *geometry, const lk_normal_options *options);

/* One normal per corner, from positions. Equal positions count as one vertex, so UV seams stay smooth. By default all
 * the faces at a position blend; with a crease angle or smoothing groups, those that are joined by soft edges. */
LK_API lk_result lk_generate_normals(lk_vec3 *per_corner, const lk_geometry *geometry,
                                     const lk_normal_options *options);

/* ========== src/mesh/tangents.h ========== */

/* Tangents: MikkTSpace, the tangent space in which most normal maps are baked. */

typedef struct lk_tangent_options {
    lk_uv_origin uv_origin;
    lk_scratch scratch;
    lk_jobs jobs;
} lk_tangent_options;

/* The exact way: one MikkTSpace tangent per corner, from positions, normals and UVs. Vertices that are equal in all
 * three count as one, so the result does not depend on how the mesh is indexed. */
LK_API lk_result lk_generate_tangents(lk_vec4 *per_corner, const lk_geometry *geometry,
                                      const lk_tangent_options *options);

/* ========== src/mesh/face_tangents.h ========== */

/* Tangents of quads and polygons: MikkTSpace for meshes that are not all triangles. */

/* The same for faces, with MikkTSpace's own rules for quads, which a map that was baked on quads needs. By those
 * rules, a corner of a quad that lies on its neighbour copies that one's tangent, even if their normals differ. A larger
 * polygon changes no other face, and its corners follow it as a whole. At most 2^32 / 3 corners. */
LK_API lk_result lk_generate_face_tangents(lk_vec4 *per_corner, const lk_geometry *geometry, lk_faces faces,
                                           const lk_tangent_options *options);

/* ========== src/mesh/average_tangents.h ========== */

/* Averaged tangents: one for each vertex, where no vertex may be split. */

/* The quick way: one tangent per vertex, averaged over its triangles. bitangents may be NULL. The frame is always
 * orthonormal, but where mirrored UVs share a vertex it can be right for one side only. */
LK_API lk_result lk_average_tangents(lk_vec4 *tangents, lk_vec3 *bitangents, const lk_geometry *geometry,
                                     const lk_tangent_options *options);

/* ========== src/mesh/split.h ========== */

/* Splitting vertices: normals and tangents as an indexed mesh in your own vertex format. */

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

/* lk_generate_normals and lk_generate_tangents, splitting only the vertices that need it: values within 0.006 degrees
 * count as one. They overwrite *split without reading it; release it with lk_split_free. */
LK_API lk_result lk_split_normals(lk_split *split, const lk_geometry *geometry, const lk_normal_options *options);
LK_API lk_result lk_split_tangents(lk_split *split, const lk_geometry *geometry, const lk_tangent_options *options);
LK_API void lk_split_free(lk_split *split);

/* From faces to indexed triangles with the tangents of lk_generate_face_tangents. Each face in turn is cut by
 * lk_triangulate_polygon: a quad after its tangents are made, a larger polygon before. Scratch is not used. */
LK_API lk_result lk_split_face_tangents(lk_split *split, const lk_geometry *geometry, lk_faces faces,
                                        const lk_tangent_options *options);

/* The same for a geometry that holds those triangles already, as after lk_split_normals. A quad whose halves no longer
 * share two vertices counts as two triangles. */
LK_API lk_result lk_split_cut_face_tangents(lk_split *split, const lk_geometry *triangles, lk_faces faces,
                                            const lk_tangent_options *options);

/* ========== src/mesh/weld.h ========== */

/* Welding: merges vertices that are equal, or within a tolerance, in your own vertex format. */

/* Tolerances are the largest difference in any one component. The default is exact, with -0 equal to 0. */
typedef struct lk_weld_options {
    float position_tolerance;
    float attribute_tolerance; /* for normals, UVs and tangents */
    bool positions_only;       /* ignore the other attributes */
} lk_weld_options;

/* More of your vertex that must match: `floats` floats, within the tolerance, and after them `bytes` bytes, exactly. */
typedef struct lk_attribute {
    const void *data;
    size_t stride; /* in bytes, a multiple of 4 if there are floats; 0 means tightly packed */
    size_t floats, bytes;
    float tolerance;
} lk_attribute;

#define LK_UNUSED_VERTEX 0xffffffffu

/* Build your new vertex buffer by copying old vertex sources[i] to place i and giving it positions[i]. Then replace
 * each index by its entry in `numbers`. */
typedef struct lk_remap {
    uint32_t *numbers;  /* one per old vertex: its new number, or LK_UNUSED_VERTEX if no index names it */
    uint32_t *sources;  /* one per new vertex, in rising order */
    lk_vec3 *positions; /* one per new vertex */
    size_t vertex_count;
} lk_remap;

/* First each position moves onto the first kept one that is within tolerance, whatever else differs, so cracks close
 * and nothing tears. Then each vertex is replaced by the first kept one there that matches in the normals and UVs, if
 * the geometry has them, and in the other attributes. The indices may be those of any faces. It overwrites *remap
 * without reading it; release it with lk_remap_free. */
LK_API lk_result lk_weld_vertices(lk_remap *remap, const lk_geometry *geometry, const lk_attribute *others,
                                  size_t other_count, const lk_weld_options *options);
LK_API void lk_remap_free(lk_remap *remap);

/* ========== src/mesh/refine.h ========== */

/* Refining: midpoint subdivision of your own indices. */

typedef struct lk_edge {
    uint32_t a, b;
} lk_edge;

/* Gives each edge one new vertex number, however many triangles ask for it and in whichever direction. New vertex
 * vertex_count + i lies halfway along edges[i]. Read the first three fields; the rest belong to the cache. */
typedef struct lk_midpoint_cache {
    size_t vertex_count;
    lk_edge *edges;
    size_t edge_count;
    size_t lki_capacity;
    uint32_t *lki_roots, *lki_children;
} lk_midpoint_cache;

/* Starts a cache for a mesh with vertex_count vertices. It grows past expected_edges as needed. */
LK_API lk_result lk_midpoint_cache_init(lk_midpoint_cache *cache, size_t vertex_count, size_t expected_edges);

/* The number of the vertex halfway between the old vertices a and b. */
LK_API lk_result lk_midpoint_cache_get(uint32_t *midpoint, lk_midpoint_cache *cache, uint32_t a, uint32_t b);
LK_API void lk_midpoint_cache_free(lk_midpoint_cache *cache);

/* Writes 4 * index_count indices: four triangles for each one. Then make a vertex for each of the cache's edges. */
LK_API lk_result lk_refine_indices(uint32_t *refined, lk_midpoint_cache *cache, const uint32_t *indices,
                                   size_t index_count);

/* ========== src/mesh/mesh.h ========== */

/* Meshes: lk_mesh owns its vertices, in one fixed layout that is ready for a vertex buffer. */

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

/* Functions that make a mesh overwrite *mesh without reading it. Release it with lk_mesh_free. */
LK_API void lk_mesh_free(lk_mesh *mesh);
LK_API lk_result lk_mesh_copy(lk_mesh *copy, const lk_mesh *mesh);

/* One mesh with the vertices and triangles of `count` meshes, in their order. */
LK_API lk_result lk_mesh_join(lk_mesh *joined, const lk_mesh *meshes, size_t count);

/* A view of a mesh for the functions above. It lasts until the mesh changes. */
LK_API lk_geometry lk_mesh_geometry(const lk_mesh *mesh);

/* Both store their result in the mesh, and split only the vertices that need two values. After new normals,
 * generate the tangents again: until then they are merely kept perpendicular. */
LK_API lk_result lk_mesh_generate_normals(lk_mesh *mesh, const lk_normal_options *options);
LK_API lk_result lk_mesh_generate_tangents(lk_mesh *mesh, const lk_tangent_options *options);

typedef struct lk_mesh_options {
    lk_normal_options normals;   /* used if the geometry has none */
    lk_tangent_options tangents; /* its scratch is not used */
} lk_mesh_options;

/* Copies your streams. Missing normals are generated, missing UVs are zero, and tangents are generated. */
LK_API lk_result lk_mesh_from_geometry(lk_mesh *mesh, const lk_geometry *geometry, const lk_mesh_options *options);

/* The same from faces, as lk_split_face_tangents treats them. Smoothing groups are one per face, and no scratch is
 * used. */
LK_API lk_result lk_mesh_from_faces(lk_mesh *mesh, const lk_geometry *geometry, lk_faces faces,
                                    const lk_mesh_options *options);

/* The box around the finite vertices that triangles use; all zero if there are none. */
LK_API lk_result lk_mesh_bounds(lk_bounds *bounds, const lk_mesh *mesh);

/* The summed area of the finite triangles. */
LK_API lk_result lk_mesh_area(double *area, const lk_mesh *mesh);

/* Writes index_count 16-bit indices, or gives LK_ERROR_TOO_LARGE if one is 65535 (primitive restart) or more. */
LK_API lk_result lk_mesh_indices16(uint16_t *indices, const lk_mesh *mesh);

/* ========== src/mesh/edit.h ========== */

/* Editing meshes: each function changes an lk_mesh in place. */

/* Applies an affine matrix. Normals follow the normal matrix and tangents the surface; a mirror also reverses the
 * winding and the handedness, so the outside stays outside and normal maps stay right. */
LK_API lk_result lk_mesh_transform(lk_mesh *mesh, lk_mat4 model);

/* Turns a mesh inside out: winding, normals and handedness are reversed, and the bitangents stay. */
LK_API lk_result lk_mesh_flip(lk_mesh *mesh);

/* Appends a copy of `other`, which may be the mesh itself. For many meshes, lk_mesh_join copies each only once. */
LK_API lk_result lk_mesh_merge(lk_mesh *mesh, const lk_mesh *other);

/* Welds as lk_weld_vertices does, and drops unused vertices. All triangles stay. */
LK_API lk_result lk_mesh_weld(lk_mesh *mesh, const lk_weld_options *options);

/* Gives every corner a vertex of its own. */
LK_API lk_result lk_mesh_unweld(lk_mesh *mesh);

/* Splits every triangle into four and interpolates all attributes. Triangles that share an edge share its midpoint,
 * so a closed mesh stays closed. The old vertices keep their numbers; new ones are numbered as by lk_refine_indices. */
LK_API lk_result lk_mesh_refine(lk_mesh *mesh);

/* ========== src/mesh/spheres.h ========== */

/* Icospheres: the subdivided icosahedron, and spherical UV mapping. */

#define LK_MAX_ICOSPHERE_LEVEL 12

/* Unit, closed, with 10 * 4^level + 2 vertices; the icosahedron is level 0. Each level is projected onto the sphere
 * before the next, which is more even than projecting once. UVs are zero until lk_mesh_map_sphere. A negative level
 * is LK_ERROR_ARGUMENT, and one above LK_MAX_ICOSPHERE_LEVEL is LK_ERROR_TOO_LARGE. */
LK_API lk_result lk_mesh_icosahedron(lk_mesh *mesh);
LK_API lk_result lk_mesh_icosphere(lk_mesh *mesh, int level);

/* Moves every vertex onto the unit sphere around the origin, and gives it the sphere's normal. */
LK_API lk_result lk_mesh_spherize(lk_mesh *mesh);

/* Wraps an equirectangular image around the origin, with tangents: v is 0 at +Y, and u grows eastwards from the seam at
 * -Z. Vertices at the seam and the poles are repeated, so u can pass 1: sample with repeat. The tangents fit the
 * normals that the mesh has, so displace it and generate its normals first. A triangle that covers a pole cannot be
 * mapped well: give the mesh a vertex there, as the icospheres have. */
LK_API lk_result lk_mesh_map_sphere(lk_mesh *mesh);

/* ========== src/mesh/shapes.h ========== */

/* Shapes: the usual primitives, and parametric surfaces. */

/* Shapes are centred on the origin, face outward, and have normals, UVs and tangents. Round ones stand on the Y axis;
 * the plane and the disc face +Y. Copies of a vertex along a seam have exactly the same position. Each reads the
 * fields that apply to it; zero is the default, and a negative size or count is LK_ERROR_ARGUMENT. */
typedef struct lk_shape_options {
    float radius;      /* 1; capsule 0.5. Torus: to the middle of the tube. Cube and plane: half the side. */
    float height;      /* 2; capsule 1, for the straight part */
    float tube_radius; /* torus, less than its radius: 0.4 * radius */
    int segments;      /* around, at least 3: 48. Cube and plane: along each side, 1. Surface: along u, 48. */
    int rings; /* sphere (from 2), torus (from 3), surface: 24. Cone, and each end of a capsule: 12. Others: 1. */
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

/* ========== src/mesh/check.h ========== */

/* Checking meshes: finds the faults that make lighting look wrong. */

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

/* ========== src/image/color.h ========== */

/* Colour: between sRGB and linear light. */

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

/* ========== src/image/pixels.h ========== */

/* Images: a view of your own pixels. lightkit reads no image files. */

/* A view of your pixels, top row first. One channel is grey; two to four are red, green, blue and alpha. Floats have
 * black at 0 and white at 1, and may lie outside that; NaN and infinity are read as 0. */
typedef struct lk_image {
    void *pixels;
    uint32_t width, height;
    int channels;
    int bits;      /* of one channel: 8, 16 in the machine's byte order, or 32 for float; 0 means 8 */
    size_t stride; /* bytes from one row to the next; 0 means tightly packed */
} lk_image;

/* What the channels before alpha hold: plain numbers, sRGB colour, or a normal map. Alpha is always a plain number. */
typedef enum lk_encoding { LK_ENCODING_LINEAR, LK_ENCODING_SRGB, LK_ENCODING_NORMALS } lk_encoding;

/* ========== src/image/normal_maps.h ========== */

#ifndef LK_NO_IMAGES

/* Normal and height maps: converting and repairing them. */

typedef struct lk_height_options {
    float depth;    /* how far white stands above black, in pixels; 0 = a natural depth for this image */
    bool clamp;     /* the image does not tile, so its opposite edges are not neighbours */
    lk_green green; /* of the result */
    bool sharp;     /* for computed heights: leave out the slight blur that hides noise and 8-bit steps */
    bool sphere;    /* the image wraps a sphere, as lk_mesh_map_sphere maps it; depth counts rows; clamp is ignored */
} lk_height_options;

/* Turns the first channel of `heights` into a normal map: another image of the same size, with two or more channels.
 * Its alpha becomes opaque. */
LK_API lk_result lk_image_height_to_normal(const lk_image *normals, const lk_image *heights,
                                           const lk_height_options *options);

/* Turns a Y-up normal map into a Y-down one, or back, in place. */
LK_API lk_result lk_image_flip_green(const lk_image *image);

/* Writes the blue that makes each pixel's red and green a unit normal, in place. It needs three or more channels. */
LK_API lk_result lk_image_reconstruct_z(const lk_image *image);

#endif /* LK_NO_IMAGES */

/* ========== src/image/mips.h ========== */

#ifndef LK_NO_IMAGES

/* Mip levels: downsampling colour, normal and roughness maps. */

typedef struct lk_downsample_options {
    lk_encoding encoding;
    bool alpha_is_opacity; /* pixels count as much as they show, so hidden colours leave no fringe */
} lk_downsample_options;

/* How many mip levels an image has, itself included. Each is half as large as the last, rounded down, but at least 1. */
LK_API uint32_t lk_mip_count(uint32_t width, uint32_t height);

/* Fills another image of the same channels, of any bits and of any size up to this one's, such as its next mip level.
 * Each pixel is the mean of the area that it covers: in linear light for sRGB, and a unit vector again for normals. */
LK_API lk_result lk_image_downsample(const lk_image *smaller, const lk_image *image,
                                     const lk_downsample_options *options);

/* The next mip level of a roughness map, made rougher by the detail that the next level of a normal map loses. `normals`
 * and `roughness` are the levels before, and have one size; NULL roughness is 0. Only `channel` is read and written. */
LK_API lk_result lk_image_downsample_roughness(const lk_image *smaller, const lk_image *roughness,
                                               const lk_image *normals, int channel);

#endif /* LK_NO_IMAGES */

/* ========== src/image/classify.h ========== */

#ifndef LK_NO_IMAGES

/* Classifying maps: tells normal maps from height maps, and detects the direction of the green channel. */

typedef enum lk_map_kind {
    LK_MAP_UNDECIDED, /* a tangent-space normal map whose green direction cannot be told */
    LK_MAP_Y_UP,
    LK_MAP_Y_DOWN,
    LK_MAP_HEIGHT,
    LK_MAP_OBJECT_SPACE,
    LK_MAP_NOT_A_NORMAL_MAP
} lk_map_kind;

typedef struct lk_map_guess {
    lk_map_kind kind;
    bool lacks_z; /* a normal map in red and green alone: see lk_image_reconstruct_z */
} lk_map_guess;

/* Guesses what an image that was offered as a normal or bump map really is. It reads a bounded sample of the pixels,
 * ignores alpha and allocates nothing. */
LK_API lk_result lk_image_classify(lk_map_guess *guess, const lk_image *image);

/* "undecided", "y-up", "y-down", "height", "object-space" or "not-a-normal-map". Never NULL. */
LK_API const char *lk_map_kind_name(lk_map_kind kind);

#endif /* LK_NO_IMAGES */

/* ========== src/light/tone_curves.h ========== */

/* Tone mapping: from light of any brightness to what a display can show. */

typedef enum lk_tone_curve {
    LK_TONE_NONE,
    LK_TONE_REINHARD, /* lk_tone_map */
    LK_TONE_NEUTRAL,  /* Khronos PBR Neutral: keeps colours as they are, up to the highlights */
    LK_TONE_AGX,      /* Troy Sobotka's: 16.5 stops, and bright colours fade to white */
    LK_TONE_ACES      /* Stephen Hill's fit of the ACES 1.0 rendering for sRGB */
} lk_tone_curve;

/* Brings any brightness below 1 and keeps the hue: Reinhard's curve on the brightest channel. */
static inline lk_vec3 lk_tone_map(lk_vec3 color) {
    return lk_vec3_scale(color, 1.0f / (1.0f + lk_max(lki_largest(color), 0)));
}

static inline lk_vec3 lki_tone_neutral(lk_vec3 color) {
    const float least = lk_min(lk_min(color.x, color.y), color.z), knee = 0.76f;
    color = lk_vec3_sub(color, lk_vec3_splat(least < 0.08f ? least - 6.25f * least * least : 0.04f));
    const float peak = lki_largest(color);
    if (peak <= knee) return color;
    const float lowered = 1.0f - (1.0f - knee) * (1.0f - knee) / (peak + 1.0f - 2.0f * knee);
    return lk_vec3_lerp(lk_vec3_splat(lowered), lk_vec3_scale(color, lowered / peak),
                        1.0f / (0.15f * (peak - lowered) + 1.0f));
}

/* From 10 stops under middle grey to 6.5 over it, through a sigmoid of slope 2, to a display of gamma 2.2. */
static inline float lki_agx_channel(float linear) {
    const float stops = lk_clamp(log2f(lk_max(linear, 1e-10f) / 0.18f), -10, 6.5f), rise = stops * (2.0f / 16.5f);
    const float power = stops < 0.0f ? 3.0f : 3.25f, scale = stops < 0.0f ? 0.51227f : 0.54142f;
    return powf(lk_max(0.5f + rise / powf(1.0f + powf(fabsf(rise) / scale, power), 1.0f / power), 0), 2.2f);
}

static inline lk_vec3 lki_tone_agx(lk_vec3 color) {
    const lk_mat3 inset = {{{0.8424791f, 0.0423282f, 0.0423757f},
                            {0.0784336f, 0.8784686f, 0.0784336f},
                            {0.0792237f, 0.0791661f, 0.8791430f}}};
    color = lk_mat3_mul_vec3(inset, color);
    return lk_vec3_make(lki_agx_channel(color.x), lki_agx_channel(color.y), lki_agx_channel(color.z));
}

static inline float lki_aces_channel(float x) {
    return (x * (x + 0.0245786f) - 0.000090537f) / (x * (0.983729f * x + 0.432951f) + 0.238081f);
}

static inline lk_vec3 lki_tone_aces(lk_vec3 color) {
    const lk_mat3 to_aces = {
        {{0.59719f, 0.076f, 0.0284f}, {0.35458f, 0.90834f, 0.13383f}, {0.04823f, 0.01566f, 0.83777f}}};
    const lk_mat3 to_srgb = {
        {{1.60475f, -0.10208f, -0.00327f}, {-0.53108f, 1.10813f, -0.07276f}, {-0.07367f, -0.00605f, 1.07602f}}};
    color = lk_mat3_mul_vec3(to_aces, color);
    return lk_mat3_mul_vec3(
        to_srgb, lk_vec3_make(lki_aces_channel(color.x), lki_aces_channel(color.y), lki_aces_channel(color.z)));
}

/* From linear light of any brightness to linear colour from 0 to 1, ready for lk_color_to_srgb. */
static inline lk_vec3 lk_tone_curve_apply(lk_tone_curve curve, lk_vec3 color) {
    color = lki_clamp3(color, 1e18f);
    if (curve == LK_TONE_REINHARD) color = lk_tone_map(color);
    if (curve == LK_TONE_NEUTRAL) color = lki_tone_neutral(color);
    if (curve == LK_TONE_AGX) color = lki_tone_agx(color);
    if (curve == LK_TONE_ACES) color = lki_tone_aces(color);
    return lki_clamp3(color, 1);
}

/* ========== src/light/lights.h ========== */

/* Lights: point, directional and spot. */

typedef enum lk_light_kind { LK_LIGHT_POINT, LK_LIGHT_DIRECTIONAL, LK_LIGHT_SPOT } lk_light_kind;
typedef enum lk_falloff { LK_FALLOFF_SQUARE, LK_FALLOFF_NONE } lk_falloff;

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

/* The light that arrives at one point. */
typedef struct lk_incident {
    lk_vec3 to_light, radiance;
} lk_incident;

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

/* ========== src/light/shading.h ========== */

/* Shading: Lambert, Phong, Blinn-Phong, and the metallic-roughness GGX of glTF, under any number of lights. */

typedef enum lk_shading { LK_SHADING_BLINN_PHONG, LK_SHADING_LAMBERT, LK_SHADING_PHONG, LK_SHADING_GGX } lk_shading;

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

/* The parts of a shaded colour. */
typedef struct lk_terms {
    lk_vec3 ambient, diffuse, specular, emissive;
} lk_terms;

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

/* Specular anti-aliasing: widens the highlight by the normals that one pixel covers. Pass how the unit normal changes
 * from pixel to pixel, and what lk_image_downsample_roughness says that the normal map's level has lost, or 0. */
static inline lk_material lk_material_antialias(lk_material material, lk_vec3 normal_dx, lk_vec3 normal_dy,
                                                float lost_roughness) {
    /* A pixel's normals vary by a twelfth of this sum. GGX has longer tails than they, so half of that is enough. */
    const float curved = 0.04f * (lk_vec3_dot(normal_dx, normal_dx) + lk_vec3_dot(normal_dy, normal_dy));
    const float lost = lost_roughness * lost_roughness, added = lk_min(curved, 0.1f) + lost * lost;
    const float alpha = material.roughness * material.roughness;
    material.roughness = sqrtf(sqrtf(lk_min(alpha * alpha + added, 1)));
    /* A Blinn-Phong exponent s is as wide as alpha^2 = 2 / s, and Phong's as a quarter of that. */
    const float widening = 1.0f + added * material.shininess * (material.shading == LK_SHADING_PHONG ? 2.0f : 0.5f);
    material.shininess /= widening;
    material.specular = lk_vec3_scale(material.specular, 1.0f / widening);
    return material;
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

/* lk_shade for each position and unit normal. */
LK_API lk_result lk_shade_points(lk_vec3 *colors, lk_material material, const lk_light *lights, size_t light_count,
                                 lk_stream positions, lk_stream normals, size_t count, lk_vec3 eye);

/* ========== src/light/skies.h ========== */

#ifndef LK_NO_ENVIRONMENTS

/* Skies: the equirectangular HDR images from which image-based lighting (IBL) is prepared. */

/* A sky is an equirectangular image, twice as wide as high: +Y on top, +X in the middle, and +Z to the right of that.
 * Floats are linear light, and 8 or 16 bits are sRGB. Negative and NaN values count as 0, and infinity as the last
 * finite value in its row. */
LK_API bool lk_image_is_sky(const lk_image *image);

typedef struct lk_environment_options {
    uint32_t size;  /* of a cube's face: a power of two from 32 to 1024; 0 = 256 */
    bool no_lights; /* leave the brightest spots in the cube maps */
    lk_jobs jobs;
} lk_environment_options;

#endif /* LK_NO_ENVIRONMENTS */

/* ========== src/light/studio.h ========== */

#ifndef LK_NO_ENVIRONMENTS

/* The studio: a sky that needs no file. */

/* Draws a photographer's studio into a float sky of three or four channels. */
LK_API lk_result lk_image_studio(const lk_image *sky);

#endif /* LK_NO_ENVIRONMENTS */

/* ========== src/light/cube_maps.h ========== */

#ifndef LK_NO_ENVIRONMENTS

/* Cube maps: a sky in the form that a GPU samples. */

/* Half-float RGBA that owns its texels: each level in turn, with the faces +X, -X, +Y, -Y, +Z and -Z laid out as
 * Vulkan, OpenGL and Direct3D all take them. Halves have little range, so the light is a texel times `scale`. */
typedef struct lk_cube_map {
    uint16_t *texels;
    uint32_t size, level_count;
    float scale;
} lk_cube_map;

/* A whole sky as a cube map of one level, for a background. */
LK_API lk_result lk_cube_map_from_sky(lk_cube_map *cube, const lk_image *sky, const lk_environment_options *options);
LK_API void lk_cube_map_free(lk_cube_map *cube);

/* The (size >> level)^2 texels of one face. Those of the level's later faces follow them. */
LK_API const uint16_t *lk_cube_map_face(const lk_cube_map *cube, uint32_t level, uint32_t face);

/* The light from a direction, filtered as a GPU does it. */
LK_API lk_vec3 lk_cube_map_sample(const lk_cube_map *cube, lk_vec3 direction, float level);

#endif /* LK_NO_ENVIRONMENTS */

/* ========== src/light/sky_blur.h ========== */

#ifndef LK_NO_ENVIRONMENTS

/* Blurring skies: prefilters a panorama for each roughness, from a pyramid of ever smaller copies. */

#endif /* LK_NO_ENVIRONMENTS */

/* ========== src/light/sky_spots.h ========== */

#ifndef LK_NO_ENVIRONMENTS

/* The brightest spots of a sky: finds the sun and lamps in a panorama, so that they can become lights. */

#endif /* LK_NO_ENVIRONMENTS */

/* ========== src/light/environment.h ========== */

#ifndef LK_NO_ENVIRONMENTS

/* Environments: image-based lighting (IBL), with prefiltered cube maps, a BRDF table, and the sun as a light. */

enum { LK_MAX_SKY_LIGHTS = 3, LK_BRDF_TABLE_SIZE = 32 };

/* The numbers that a shader needs beside the textures. Its layout is the same in any kind of uniform block. */
typedef struct lk_environment_uniforms {
    lk_vec4 to_light[LK_MAX_SKY_LIGHTS]; /* w: the first specular level that no longer shows it */
    lk_vec4 radiance[LK_MAX_SKY_LIGHTS]; /* w: a factor on its highlight, which starts as 1 */
    float scale, size;                   /* of both cube maps; of the specular one */
    int32_t light_count, unused;
} lk_environment_uniforms;

/* A sky, ready to light with. Sample the three textures linearly, between levels too, and clamped to their edges. */
typedef struct lk_environment {
    lk_cube_map specular, diffuse;
    uint16_t brdf_table[2 * LK_BRDF_TABLE_SIZE * LK_BRDF_TABLE_SIZE]; /* half-float RG */
    lk_environment_uniforms uniforms;
    lk_light lights[LK_MAX_SKY_LIGHTS]; /* the brightest spots, strongest first, to cast shadows from */
    size_t light_count;
} lk_environment;

LK_API lk_result lk_environment_prepare(lk_environment *environment, const lk_image *sky,
                                        const lk_environment_options *options);
LK_API void lk_environment_free(lk_environment *environment);

/* What an environment adds to a surface, its own lights included: the diffuse and specular terms. `normal` is the unit
 * normal after any normal map, and `surface_normal` the one before it. `visibility` is 1 where nothing is in the way:
 * x, y and z are the shadows of the lights, and w is the ambient occlusion of the rest. */
LK_API lk_terms lk_shade_environment(lk_material material, const lk_environment *environment, lk_vec3 normal,
                                     lk_vec3 surface_normal, lk_vec3 to_eye, lk_vec4 visibility);

#endif /* LK_NO_ENVIRONMENTS */

/* ========== src/light/shadows.h ========== */

/* Shadow maps: fits cascades and cube faces to what a camera sees. lightkit.glsl has the look-up. */

/* Draw the casters' depth with view_projection, without culling or bias. lightkit.glsl reads the rest. Its layout is
 * the same in any kind of uniform block. */
typedef struct lk_shadow_map {
    lk_mat4 view_projection;
    lk_vec3 texel_x; /* this and texel_y: one texel's step in the world, for each unit of clip space's w */
    float rounding;  /* a distance that is lost to rounding is rounding + depth_rounding * w^2 */
    lk_vec3 texel_y;
    float depth_rounding;
} lk_shadow_map;

typedef struct lk_shadow_options {
    uint32_t size;              /* of a map's side, from 64 up; 0 = 2048 */
    bool reversed;              /* depth is 1 at the light, and the maps are floats: the more precise way */
    const lk_bounds *receivers; /* around what shadows fall on; NULL = the casters' bounds */
    float nearest;              /* the distance from the camera within which more cascades are not worth it; 0 = any */
    lk_vec3 origin;             /* the camera's matrix and the maps take positions relative to this */
} lk_shadow_options;

/* Fits up to `capacity` maps to the part of a light's shadow that a camera sees; a point that none covers is lit. There
 * are cascades where the view is deep, and up to six faces, for which there must be room, where a point or wide spot
 * light stands among the casters. Texels stay in place while the camera moves, and change size only by halves. */
LK_API lk_result lk_shadow_fit(lk_shadow_map *maps, size_t *count, size_t capacity, lk_light light, lk_bounds casters,
                               lk_mat4 view_projection, lk_clip_space clip, const lk_shadow_options *options);

/* ========== src/trace/bvh.h ========== */

#ifndef LK_NO_BAKING

/* Rays against meshes: a bounding volume hierarchy (BVH), for picking, visibility and baking. */

/* A tree of boxes with its own copy of a geometry's triangles. Any number of threads may cast rays at one. All zero is
 * an empty tree. */
typedef struct lk_bvh {
    lk_bounds bounds; /* around its triangles; all zero if it has none */
    size_t bytes; /* that it holds: about 50 a triangle; never over 512 plus 72 a triangle, even while it is built */
    void *lki_node_memory;
    struct lki_node *lki_nodes;
    float *lki_leaves;
    bool lki_is_tame;
} lk_bvh;

/* As lk_ray_hits_triangle with every triangle, and as watertight: the nearest hit, and whether there is any. A ray
 * is several times slower if a coordinate of its origin is beyond 10^12. */
LK_API bool lk_bvh_closest(lk_hit *hit, const lk_bvh *bvh, lk_ray ray, float t_max);
LK_API bool lk_bvh_any(const lk_bvh *bvh, lk_ray ray, float t_max);

#endif /* LK_NO_BAKING */

/* ========== src/trace/bvh_build.h ========== */

#ifndef LK_NO_BAKING

/* Building a BVH. */

typedef struct lk_bvh_options {
    lk_jobs jobs;
} lk_bvh_options;

/* Reads positions alone, of fewer than 2^28 triangles, and leaves out those that are not finite. It overwrites *bvh
 * without reading it; release it with lk_bvh_free. */
LK_API lk_result lk_bvh_build(lk_bvh *bvh, const lk_geometry *geometry, const lk_bvh_options *options);
LK_API void lk_bvh_free(lk_bvh *bvh);

#endif /* LK_NO_BAKING */

/* ========== src/trace/bake_types.h ========== */

#ifndef LK_NO_BAKING

/* What a bake takes and gives: the low-poly mesh, the maps, the options and the report. */

/* The mesh that wears the maps. It needs UVs; without normals it is smooth. */
typedef struct lk_low_mesh {
    lk_geometry geometry;
    lk_faces faces;     /* all zero for triangles */
    lk_stream tangents; /* four floats a vertex, beside normals; NULL = those of lk_mesh_from_faces */
} lk_low_mesh;

/* What happened at a texel, as bits. With none it lies between islands. */
typedef enum lk_texel {
    LK_TEXEL_COVERED = 1,    /* a triangle covers one of its samples */
    LK_TEXEL_TOUCHED = 2,    /* one only crosses it, as a sliver does; that one's nearest point is baked */
    LK_TEXEL_OVERLAPPED = 4, /* several cover one sample */
    LK_TEXEL_MISSED = 8,     /* no ray hit the high mesh, so it holds the low mesh's own surface */
    LK_TEXEL_INSIDE = 16     /* a ray hit the high mesh from behind: the cage is too small here, or too large */
} lk_texel;

/* Images of one size, up to 32,768 a side. Those without pixels are not baked. Alpha becomes opaque. */
typedef struct lk_bake_maps {
    lk_image normals;        /* in tangent space; two or more channels */
    lk_image object_normals; /* three or more */
    lk_image heights;        /* grey: 0.5 on the low mesh, and white height_range above it */
    lk_image occlusion;      /* grey: the share of an even sky's light that arrives */
    uint8_t *texels;         /* the lk_texel bits of each, tightly packed; may be NULL */
} lk_bake_maps;

typedef struct lk_bake_options {
    lk_uv_origin uv_origin;
    lk_green green;           /* of tangent-space maps */
    float cage;               /* how far outside the low mesh rays start; 0 = measured from the two meshes */
    float depth;              /* how far inside it they end; 0 = no limit */
    bool split_cage;          /* rays follow the normals at hard edges too: nothing leans, but the edges are missed */
    uint32_t samples;         /* in each texel, up to 256; 0 = one, at its centre */
    int margin;               /* how many texels the islands spread; 0 = until they meet, negative = none */
    float height_range;       /* 0 = the greatest height or depth that is baked, if that is more than rounding */
    uint32_t occlusion_rays;  /* from each texel or vertex, up to 65,536; 0 = 64 */
    float occlusion_distance; /* beyond which nothing occludes; 0 = no limit */
    lk_jobs jobs;
} lk_bake_options;

typedef struct lk_bake_report {
    size_t covered, overlapped, missed, inside; /* counts of texels; all of them are covered ones */
    float cage, height_range;                   /* as they were used */
    bool is_apart;                              /* the high mesh is nowhere near the low one, or faces the other way */
} lk_bake_report;

#endif /* LK_NO_BAKING */

/* ========== src/trace/progress.h ========== */

#ifndef LK_NO_BAKING

/* The progress of a bake: its stages, and the portions of work between two reports. */

#endif /* LK_NO_BAKING */

/* ========== src/trace/texels.h ========== */

#ifndef LK_NO_BAKING

/* From UVs to texels: finds the triangle, and the point on it, that each sample of a map stands for. */

#endif /* LK_NO_BAKING */

/* ========== src/trace/margins.h ========== */

#ifndef LK_NO_BAKING

/* Margins: spreads the islands of a baked map into the texels between them (dilation). */

#endif /* LK_NO_BAKING */

/* ========== src/trace/targets.h ========== */

#ifndef LK_NO_BAKING

/* Targets: a mesh that a bake casts rays at, with its tree and its normals, and the ambient occlusion on it. */

#endif /* LK_NO_BAKING */

/* ========== src/trace/cages.h ========== */

#ifndef LK_NO_BAKING

/* Cages: where a bake's rays start around the low mesh, and which way they go. */

#endif /* LK_NO_BAKING */

/* ========== src/trace/heights.h ========== */

#ifndef LK_NO_BAKING

/* Heights: how far the high mesh lies above the low one, and whether that is more than rounding. */

#endif /* LK_NO_BAKING */

/* ========== src/trace/bake.h ========== */

#ifndef LK_NO_BAKING

/* Baking: normal, height and ambient occlusion (AO) maps from a high-poly mesh, on the UVs of a low-poly one. */

/* Casts a ray at each texel from the cage inward, and stores what it hits first of `high`, which is smooth if it has no
 * normals. With NULL in its place the low mesh is baked alone. The maps repeat, so UVs may lie anywhere. Where islands
 * overlap, one within 0 to 1 wins, then one that is not mirrored, then the earlier triangle. `report` may be NULL.
 * After LK_ERROR_CANCELLED, here and below, the outputs are partly written. */
LK_API lk_result lk_bake(const lk_bake_maps *maps, lk_bake_report *report, const lk_low_mesh *low,
                         const lk_geometry *high, const lk_bake_options *options);

/* The same occlusion at each vertex of a mesh alone; 1 at those that no triangle uses. */
LK_API lk_result lk_bake_vertex_occlusion(float *per_vertex, const lk_geometry *geometry,
                                          const lk_bake_options *options);

/* A mesh's normal map in the other space, without rays. The two images have one size, and may be the same. Of the
 * options, these use uv_origin, green, margin and jobs. */
LK_API lk_result lk_image_tangent_to_object(const lk_image *object_normals, const lk_image *normals,
                                            const lk_low_mesh *mesh, const lk_bake_options *options);
LK_API lk_result lk_image_object_to_tangent(const lk_image *normals, const lk_image *object_normals,
                                            const lk_low_mesh *mesh, const lk_bake_options *options);

#endif /* LK_NO_BAKING */

#endif /* LIGHTKIT_H */

/* The second pass finds this file by its name. The number is this file's LK_VERSION: any other version stays out. */
#if (defined(LIGHTKIT_IMPLEMENTATION) && !defined(LK_PRIVATE_IMPLEMENTED)) ||                                          \
    (defined(LK_PRIVATE_SECOND_PASS) && LK_VERSION == 10100)
#ifndef LK_PRIVATE_SECOND_PASS
#define LK_PRIVATE_IMPLEMENTED

/* ========== src/base/compiler.h ========== */

/* Only a fault in lightkit itself can fail an assertion. Bad input is an error, with or without them. */
#ifndef LK_ASSERT
#define LK_ASSERT(condition) ((void)0)
#endif

/* At -O2 a short loop over lanes stays a loop, with its lanes in memory, unless it is asked for. */
#if defined(__clang__) || (defined(LK_PRIVATE_GNU) && __GNUC__ >= 8)
#define LK_PRIVATE_UNROLL _Pragma("GCC unroll 8")
#else
#define LK_PRIVATE_UNROLL
#endif

#ifdef LK_PRIVATE_GNU
#define lki_prefetch(address) __builtin_prefetch(address)
#else
#define lki_prefetch(address) ((void)(address))
#endif

/* ========== src/base/scalars.h ========== */

/* No vertex, corner or edge has this number, and no count reaches it. */
#define LK_PRIVATE_NONE 0xffffffffu

/* There must be one. */
LK_PRIVATE_INLINE size_t lki_lowest_bit(unsigned bits) {
#ifdef LK_PRIVATE_GNU
    return (size_t)__builtin_ctz(bits);
#else
    return (lki_bits((float)(bits & (0u - bits))) >> 23) - 127;
#endif
}

LK_PRIVATE_INLINE uint64_t lki_hash_more(uint64_t before, uint32_t value) {
    uint64_t hash = (before + value + 1) * 0x9e3779b97f4a7c15u;
    hash = (hash ^ hash >> 32) * 0xd6e8feb86659fd93u;
    return hash ^ hash >> 32;
}

/* ========== src/base/memory.h ========== */

/* An array of this size stays in the cache, and prefetching it would be wasted work. */
#define LK_PRIVATE_CACHED_BYTES 524288u

/* ========== src/base/jobs.h ========== */

/* Fewer vertices or triangles than this are done before another thread would have woken. */
enum { lki_least_to_share = 16384 };

/* A pass over more triangles than this tells its progress on the way. */
enum { lki_triangles_at_once = 1 << 18 };

static const lk_jobs lki_no_jobs = {NULL, NULL, NULL};

static inline bool lki_goes_on(const lk_jobs *jobs, float done) {
    return !jobs->progress || jobs->progress(jobs->user, done);
}

/* One of several steps of a call, with its share of the progress. */
typedef struct lki_stage {
    lk_jobs whole;
    float from, to;
    size_t work; /* since progress was told */
} lki_stage;

static bool lki_stage_tell(void *user, float done) {
    lki_stage *stage = (lki_stage *)user;
    stage->work = 0;
    return lki_goes_on(&stage->whole, lk_min(stage->from + (stage->to - stage->from) * done, stage->to));
}

/* ========== src/base/streams.h ========== */

/* The same stream with its stride spelled out, as the functions below need it. */
LK_PRIVATE_INLINE lk_stream lki_stream_resolve(lk_stream stream, size_t floats) {
    if (stream.stride == 0) stream.stride = floats * sizeof(float);
    return stream;
}

LK_PRIVATE_INLINE const float *lki_stream_at(lk_stream stream, size_t i) {
    return (const float *)(const void *)((const char *)stream.data + i * stream.stride);
}

LK_PRIVATE_INLINE float *lki_floats(void *array) { return (float *)array; }

/* ========== src/base/lanes.h ========== */

/* Kernels take up to 32 items at a time, and most return a bit for each one that they leave to the general code. */
#define LK_PRIVATE_BATCH 32

/* The lane layer and the kernels on it are compiled once for the target's own instruction set. On x86 without
 * -mavx2 -mfma they are compiled again for AVX2, by including this file a second time. LK_PRIVATE_PASS gives each
 * pass its own names. */
#if defined(LK_PRIVATE_SSE2)
/* The whole of immintrin.h is an eighth of GCC's time without optimisation. These versions of it accept the parts that
 * are needed, as long as its include guard is set. */
#if defined(__GNUC__) && __GNUC__ >= 10 && __GNUC__ <= 14 && !defined(__clang__) && !defined(__EDG__) &&               \
    !defined(_IMMINTRIN_H_INCLUDED)
#include <smmintrin.h>
#define _IMMINTRIN_H_INCLUDED
#include <avxintrin.h>

#include <avx2intrin.h>
#include <fmaintrin.h>
#undef _IMMINTRIN_H_INCLUDED
#else
#include <immintrin.h>
#endif
#if defined(__AVX2__) && (defined(__FMA__) || !defined(LK_PRIVATE_GNU))
#define LK_PRIVATE_AVX2
#endif
#elif defined(LK_PRIVATE_NEON)
#include <arm_neon.h>
#endif
#define LK_PRIVATE_PASS(name) name##_base

/* ========== src/math/vectors.h ========== */

LK_PRIVATE_INLINE lk_vec2 lki_stream_vec2(lk_stream stream, size_t i) {
    const float *v = lki_stream_at(stream, i);
    return lk_vec2_make(v[0], v[1]);
}

LK_PRIVATE_INLINE lk_vec3 lki_stream_vec3(lk_stream stream, size_t i) {
    const float *v = lki_stream_at(stream, i);
    return lk_vec3_make(v[0], v[1], v[2]);
}

LK_PRIVATE_INLINE double lki_double3_size(lki_double3 v) { return fabs(v.x) + fabs(v.y) + fabs(v.z); }

/* The bits of a vector's largest magnitude, which for NaN are above those of any number. */
LK_PRIVATE_INLINE uint32_t lki_largest_bits(lk_vec3 v) {
    const uint32_t x = lki_bits(v.x) << 1, y = lki_bits(v.y) << 1, z = lki_bits(v.z) << 1, most = x > y ? x : y;
    return (most > z ? most : z) >> 1;
}

/* ========== src/math/angles.h ========== */

#define LK_PRIVATE_TURN 6.28318530717958647692

typedef struct lki_turn {
    double sine, cosine;
} lki_turn;

static inline lki_turn lki_turn_add(lki_turn a, lki_turn b) {
    const lki_turn sum = {a.sine * b.cosine + a.cosine * b.sine, a.cosine * b.cosine - a.sine * b.sine};
    return sum;
}

/* ========== src/math/regions.h ========== */

/* What lies in front of all its planes, whose normals are unit vectors. */
enum { lki_most_planes = 18 };

typedef struct lki_region {
    lki_wide_plane planes[lki_most_planes];
    size_t count;
} lki_region;

/* How a light or a camera sees a point: x / w and y / w across, and depth. Each is the distance from a plane. */
typedef struct lki_lens {
    lki_wide_plane x, y, depth, w;
} lki_lens;

typedef struct lki_extent {
    double lower[3], upper[3];
} lki_extent;

/* ========== src/mesh/geometry.h ========== */

LK_PRIVATE_INLINE uint32_t lki_corner_vertex(const lk_geometry *geometry, size_t corner) {
    return geometry->indices ? geometry->indices[corner] : (uint32_t)corner;
}

typedef enum lki_attributes { lki_positions_only, lki_all_attributes } lki_attributes;

/* The corners of a quad's two halves, for the cuts along 0-2 and 1-3. A whole triangle is like the very first. */
static const uint8_t lki_halves[2][2][3] = {{{0, 1, 2}, {0, 2, 3}}, {{0, 1, 3}, {1, 2, 3}}};

/* ========== src/mesh/pose.h ========== */

LK_PRIVATE_INLINE uint32_t lki_joint(const lk_skin *skin, size_t vertex, size_t influence) {
    const char *joints = (const char *)skin->joints + vertex * skin->joint_stride;
    uint16_t narrow;
    uint32_t wide;
    if (skin->joint_bits == 8) return (uint8_t)joints[influence];
    if (skin->joint_bits == 16) {
        memcpy(&narrow, joints + influence * sizeof narrow, sizeof narrow);
        return narrow;
    }
    memcpy(&wide, joints + influence * sizeof wide, sizeof wide);
    return wide;
}

/* A joint out of range has no weight, so any bone will do for it. */
LK_PRIVATE_INLINE const lk_mat4 *lki_bone(const lk_skin *skin, size_t vertex, size_t influence) {
    const size_t joint = lki_joint(skin, vertex, influence);
    return skin->bones + (joint < skin->bone_count ? joint : 0);
}

/* The outputs of lk_pose_vertices. */
typedef struct lki_posed {
    lk_vec3 *positions, *normals;
    lk_vec4 *tangents;
} lki_posed;

/* ========== src/mesh/equal.h ========== */

/* The floats that make two vertices equal, up to 12, in parts of up to four. */
typedef struct lki_vertex_key {
    lk_stream parts[12];
    size_t floats[12], part_count, vertex_count;
    int32_t seed; /* of the hash */
} lki_vertex_key;

/* ========== src/mesh/wedges.h ========== */

/* The arc tangent of t from 0 to 1 is t times this polynomial in t^2, highest power first, to 5e-8 of its value. */
static const float lki_arc_tangent_terms[9] = {0.00276628346f, -0.015731249f, 0.0421376228f,
                                               -0.0745685473f, 0.106183708f,  -0.141977981f,
                                               0.199918717f,   -0.333330363f, 1.0f};

/* The same for a difference of two products in double precision, which a fused multiply-add leaves not quite zero. */
#define LK_PRIVATE_DOUBLE_NOISE 1e-14

/* A triangle, seen from one of its corners. */
typedef struct lki_wedge {
    uint32_t vertex, next, previous;
} lki_wedge;

LK_PRIVATE_INLINE lki_wedge lki_wedge_at(const lk_geometry *geometry, size_t corner) {
    const size_t place = corner % 3;
    const lki_wedge wedge = {lki_corner_vertex(geometry, corner),
                             lki_corner_vertex(geometry, place == 2 ? corner - 2 : corner + 1),
                             lki_corner_vertex(geometry, place == 0 ? corner + 2 : corner - 1)};
    return wedge;
}

LK_PRIVATE_INLINE lki_double3 lki_edge_vector(const lk_geometry *geometry, uint32_t from, uint32_t to) {
    return lki_double3_sub(lki_widen(lki_stream_vec3(geometry->positions, to)),
                           lki_widen(lki_stream_vec3(geometry->positions, from)));
}

/* For a triangle's two edges from one corner. */
LK_PRIVATE_INLINE bool lki_is_collapsed(lki_double3 a, lki_double3 b) {
    return lki_double3_size(a) == 0.0 || lki_double3_size(b) == 0.0 || (a.x == b.x && a.y == b.y && a.z == b.z);
}

/* atan2 for a sine that is not negative, to float precision and several times as fast. A right angle if both are
 * zero. */
LK_PRIVATE_INLINE double lki_corner_angle(double sine, double cosine) {
    const double half_turn = 3.14159265358979323846, size = fabs(cosine);
    if (size == 0.0) return 0.5 * half_turn;
    const double t = sine < size ? sine / size : size / sine, square = t * t;
    double series = (double)lki_arc_tangent_terms[0];
    LK_PRIVATE_UNROLL
    for (size_t i = 1; i < 9; i += 2)
        series = series * (square * square) +
                 ((double)lki_arc_tangent_terms[i] * square + (double)lki_arc_tangent_terms[i + 1]);
    const double acute = sine < size ? series * t : 0.5 * half_turn - series * t;
    return cosine < 0.0 ? half_turn - acute : acute;
}

typedef struct lki_weighted_sum {
    lki_double3 vector;
    double weight;
} lki_weighted_sum;

LK_PRIVATE_INLINE void lki_sum_add(lki_weighted_sum *sum, lki_double3 unit, double weight) {
    sum->vector = lki_double3_add(sum->vector, lki_double3_scale(unit, weight));
    sum->weight += weight;
}

typedef struct lki_face {
    lki_double3 normal;  /* a unit vector, if there is any area */
    double sine, cosine; /* of the corner's angle, times the lengths of its edges: the sine is twice the area */
} lki_face;

/* A wedge's two edges, in space and on the image. */
typedef struct lki_mapping {
    lki_double3 a, b;
    double a_u, a_v, b_u, b_v;
} lki_mapping;

/* Twice the signed UV area, rounded step by step as floats would be, at any scale and with or without fused
 * multiply-adds. */
static double lki_bakers_uv_area(lki_mapping m) {
    return lki_round_like_float(lki_round_like_float(lki_round_like_float(m.a_u) * lki_round_like_float(m.b_v)) -
                                lki_round_like_float(lki_round_like_float(m.a_v) * lki_round_like_float(m.b_u)));
}

/* The same without the rounding, except near zero, so that it is zero just where bakers find it zero. */
LK_PRIVATE_INLINE double lki_uv_area(lki_mapping m) {
    const double area = m.a_u * m.b_v - m.a_v * m.b_u;
    return fabs(area) > 1e-6 * fabs(m.a_u * m.b_v) ? area : lki_bakers_uv_area(m);
}

/* dP/du and dP/dv, times that area. */
LK_PRIVATE_INLINE lki_double3 lki_along_u(lki_mapping m) {
    return lki_double3_sub(lki_double3_scale(m.a, m.b_v), lki_double3_scale(m.b, m.a_v));
}
LK_PRIVATE_INLINE lki_double3 lki_along_v(lki_mapping m) {
    return lki_double3_sub(lki_double3_scale(m.b, m.a_u), lki_double3_scale(m.a, m.b_u));
}

/* ========== src/mesh/rings.h ========== */

/* The longest ring that is done in lanes, where every corner is compared with every other. */
#define LK_PRIVATE_LANE_VALENCE 16

/* Vertices with the same number of corners, one in each column, and for each corner the other two vertices of its
 * triangle. Columns past `count` repeat the first. */
typedef struct lki_ring_batch {
    size_t count, valence;
    uint32_t vertices[LK_PRIVATE_BATCH];
    uint32_t corners[LK_PRIVATE_LANE_VALENCE + 1][LK_PRIVATE_BATCH];
    uint32_t next[LK_PRIVATE_LANE_VALENCE][LK_PRIVATE_BATCH], previous[LK_PRIVATE_LANE_VALENCE][LK_PRIVATE_BATCH];
} lki_ring_batch;

/* Normals and tangents are both sums over a fan: corners at one vertex that are joined by edges. A vertex's ring is
 * the list of all its corners. Until a corner has its result, its place in the output holds these words. */
typedef enum lki_field {
    lki_link,     /* the next corner of the ring; once paired, the corner to copy if no fan takes this one */
    lki_leaving,  /* the vertex at the end of the edge that leaves the corner; once paired, the corner across it */
    lki_arriving, /* likewise for the edge that arrives */
    lki_across    /* with faces: the vertex at the other end of the quad's diagonal, if the corner is on it */
} lki_field;

/* One byte for each triangle. Bit k of the lowest three is set while corner k waits for a fan. */
enum {
    lki_any_waiting = 7,
    lki_classified = 8,
    lki_collapsed = 16,    /* two positions are equal, so it joins nothing */
    lki_contributes = 32,  /* it has a direction of its own */
    lki_right_handed = 64, /* its UV area is positive, or that of the first fan to reach it */
    lki_left_handed = 128
};

/* Where the geometry has faces, rings are listed by the corners of those, which is all that the lanes need. A ring
 * that goes the general way is then listed again by the corners of triangles. A triangle has the number of its face's
 * first corner, and the second half of a quad the next number, so some numbers are unused.
 *
 * One byte for each corner of a face. The lowest two bits count the corners of a triangle or quad. */
enum {
    lki_place_bits = 3,
    lki_in_quad = 4,
    lki_along_1_3 = 8,  /* its quad is cut there */
    lki_relisted = 16,  /* its ring has gone the general way */
    lki_overruled = 32, /* the triangle with its number has the other half's handedness, against its own */
    lki_twisted = 64    /* its quad's halves may differ in handedness */
};

/* The valence of a ring that must go the general way. */
enum { lki_declined = UINT8_MAX };

typedef struct lki_rings {
    lk_geometry geometry;
    char *output;
    size_t output_stride, triangle_count;
    uint32_t *first_equal; /* per vertex; once the rings are listed, lki_pair_corners works in it */
    uint32_t *heads;       /* per vertex: its last corner, where its ring starts */
    uint8_t *valences;     /* per vertex: how many triangles its ring has, modulo 256; or lki_declined */
    uint8_t *triangles;
    uint8_t *face_corners; /* NULL without faces */
    char *diagonals;       /* stands in for the output at the two corners that a quad's second half shares */
    bool is_cancelled;     /* while they were listed */
} lki_rings;

static const uint8_t *lki_half_of(uint8_t face_corner, size_t half) {
    return lki_halves[(face_corner & lki_along_1_3) != 0][half];
}

static bool lki_is_on_diagonal(uint8_t face_corner, size_t place) {
    return (face_corner & lki_in_quad) && place % 2 == ((face_corner & lki_along_1_3) != 0);
}

static char *lki_face_cell(const lki_rings *rings, size_t corner) {
    const uint8_t bits = rings->face_corners[corner / 3];
    const size_t half = bits & lki_place_bits, first = corner / 3 - half, place = lki_half_of(bits, half)[corner % 3];
    if (half == 1 && lki_is_on_diagonal(bits, place))
        return rings->diagonals + (first / 2 + place / 2) * sizeof(lk_vec4);
    return rings->output + (first + place) * sizeof(lk_vec4);
}

/* Where the corner of a triangle has its fields, and later its result. */
LK_PRIVATE_INLINE char *lki_cell(const lki_rings *rings, size_t corner) {
    return rings->face_corners ? lki_face_cell(rings, corner) : rings->output + corner * rings->output_stride;
}

LK_PRIVATE_INLINE uint32_t lki_read_word(const char *cell, lki_field field) {
    uint32_t word;
    memcpy(&word, cell + (size_t)field * sizeof word, sizeof word);
    return word;
}

LK_PRIVATE_INLINE void lki_write_word(char *cell, lki_field field, uint32_t word) {
    memcpy(cell + (size_t)field * sizeof word, &word, sizeof word);
}

LK_PRIVATE_INLINE uint32_t lki_field_get(const lki_rings *rings, size_t corner, lki_field field) {
    return lki_read_word(lki_cell(rings, corner), field);
}

LK_PRIVATE_INLINE void lki_field_set(const lki_rings *rings, size_t corner, lki_field field, uint32_t word) {
    lki_write_word(lki_cell(rings, corner), field, word);
}

LK_PRIVATE_INLINE uint32_t lki_welded_vertex(const lki_rings *rings, size_t corner) {
    return rings->first_equal[lki_corner_vertex(&rings->geometry, corner)];
}

LK_PRIVATE_INLINE void lki_list_corner(const lki_rings *rings, size_t corner, uint32_t vertex, uint32_t next,
                                       uint32_t previous) {
    char *cell = rings->output + corner * rings->output_stride;
    lki_write_word(cell, lki_link, rings->heads[vertex]);
    lki_write_word(cell, lki_arriving, previous);
    rings->heads[vertex] = (uint32_t)corner;
    lki_write_word(cell, lki_leaving, next);
}

LK_PRIVATE_INLINE void lki_list_triangle(const lki_rings *rings, size_t corner, uint32_t a, uint32_t b, uint32_t c) {
    lki_list_corner(rings, corner, a, b, c);
    lki_list_corner(rings, corner + 1, b, c, a);
    lki_list_corner(rings, corner + 2, c, a, b);
    rings->valences[a]++;
    rings->valences[b]++;
    rings->valences[c]++;
}

/* ========== src/mesh/fans.h ========== */

typedef struct lki_fan {
    lki_weighted_sum sum;
    uint32_t members; /* a list through lki_link */
} lki_fan;

/* What differs between normals and tangents. `job` is the caller's own. */
typedef struct lki_fan_rules {
    uint32_t (*try_batch)(const void *job, const lki_ring_batch *batch);
    void (*finish_ring)(const void *job, uint32_t head); /* NULL: pair its corners, and use the rest of these */
    uint8_t (*classify)(const lki_rings *rings, size_t triangle);
    bool (*may_pair)(const void *job, uint32_t a, uint32_t b); /* NULL: always */
    void (*finish_fan)(const void *job, uint32_t seed);
    void (*finish_alone)(const void *job, uint32_t corner); /* no corner of its ring contributes */
    const void *job;
} lki_fan_rules;

/* ========== src/mesh/normals.h ========== */

/* lk_normal_options, as the passes need them. */
typedef struct lki_smoothing {
    float longest_chord; /* between the unit normals at a soft edge; a cosine would blur small angles */
    const uint32_t *groups;
    lk_weighting weighting;
    bool whole_rings; /* nothing is sharp, so edges do not matter */
} lki_smoothing;

/* ========== src/mesh/tangents.h ========== */

typedef struct lki_tangent_job {
    lki_rings rings;
    lk_vec4 *tangents;
    float right_handed_w;
} lki_tangent_job;

/* ========== src/mesh/face_tangents.h ========== */

/* Quads, one in each column, and a bit for each that says what is to be done with it. */
typedef struct lki_quad_batch {
    size_t count;
    uint32_t vertices[4][LK_PRIVATE_BATCH];
    uint32_t along_1_3; /* it is cut there, and not along 0-2 */
    uint32_t twisted;   /* its halves may differ in handedness */
} lki_quad_batch;

/* ========== src/mesh/average_tangents.h ========== */

/* Slopes are kept between this and its inverse, which leaves room for their sums. */
#define LK_PRIVATE_LEAST_SLOPE 1e-28f

LK_PRIVATE_INLINE void lki_add_to_triangle(lk_vec4 *sums, const uint32_t vertices[3], const lk_vec4 *term) {
    const lki_four four = lki_four_load(term);
    lk_vec4 *a = sums + vertices[0], *b = sums + vertices[1], *c = sums + vertices[2];
    lki_four_store(a, lki_four_add(lki_four_load(a), four));
    lki_four_store(b, lki_four_add(lki_four_load(b), four));
    lki_four_store(c, lki_four_add(lki_four_load(c), four));
}

/* ========== src/mesh/refine.h ========== */

/* The edge's place in cache->edges. There must be room for one more. */
LK_PRIVATE_INLINE uint32_t lki_find_edge(lk_midpoint_cache *cache, uint32_t a, uint32_t b) {
    const lk_edge edge = {a < b ? a : b, a < b ? b : a};
    uint32_t *link = &cache->lki_roots[edge.a];
    for (uint32_t way = edge.b; *link; way >>= 1) {
        const size_t found = *link - 1;
        /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): links lead only to filled edges */
        if (cache->edges[found].b == edge.b) return (uint32_t)found;
        link = &cache->lki_children[2 * found + (way & 1)];
    }
    const size_t added = cache->edge_count++;
    cache->edges[added] = edge;
    cache->lki_children[2 * added] = cache->lki_children[2 * added + 1] = 0;
    *link = (uint32_t)added + 1;
    return (uint32_t)added;
}

/* ========== src/mesh/mesh.h ========== */

typedef struct lki_triangle {
    const lk_vertex *corner[3];
    bool is_finite;             /* its positions are; if not, the rest is zero */
    lki_double3 ab, ac, normal; /* the normal is twice as long as the area */
} lki_triangle;

/* ========== src/image/pixels.h ========== */

LK_PRIVATE_INLINE uint8_t *lki_channel_address(const lk_image *image, size_t x, size_t y, int channel) {
    const size_t index = x * (size_t)image->channels + (size_t)channel;
    return (uint8_t *)image->pixels + y * image->stride + index * ((size_t)image->bits / 8);
}

/* The limit on floats leaves room for sums. */
LK_PRIVATE_APART float lki_read_wide_level(const uint8_t *address, int bits) {
    uint16_t wide;
    float level;
    if (bits == 16) {
        memcpy(&wide, address, sizeof wide);
        return (float)wide * (1.0f / 65535);
    }
    memcpy(&level, address, sizeof level);
    return lk_is_finite(level) ? lk_clamp(level, -1e30f, 1e30f) : 0.0f;
}

LK_PRIVATE_APART void lki_write_wide_level(uint8_t *address, int bits, float level) {
    if (bits == 16) {
        const uint16_t wide = (uint16_t)(lk_clamp(level, 0, 1) * 65535 + 0.5f);
        memcpy(address, &wide, sizeof wide);
    } else {
        memcpy(address, &level, sizeof level);
    }
}

/* A channel as a level, with black at 0 and white at 1. */
LK_PRIVATE_INLINE float lki_read_level(const lk_image *image, size_t x, size_t y, int channel) {
    const uint8_t *address = lki_channel_address(image, x, y, channel);
    return image->bits == 8 ? (float)*address * (1.0f / 255) : lki_read_wide_level(address, image->bits);
}

LK_PRIVATE_INLINE void lki_write_level(const lk_image *image, size_t x, size_t y, int channel, float level) {
    uint8_t *address = lki_channel_address(image, x, y, channel);
    if (image->bits == 8)
        *address = (uint8_t)(lk_clamp(level, 0, 1) * 255 + 0.5f);
    else
        lki_write_wide_level(address, image->bits, level);
}

/* A channel as a component of a normal, from -1 to 1. */
LK_PRIVATE_INLINE float lki_read_channel(const lk_image *image, size_t x, size_t y, int channel) {
    return lk_clamp(2 * lki_read_level(image, x, y, channel) - 1, -1, 1);
}

LK_PRIVATE_INLINE void lki_write_channel(const lk_image *image, size_t x, size_t y, int channel, float value) {
    lki_write_level(image, x, y, channel, 0.5f * value + 0.5f);
}

static inline float lki_unit_z(float x, float y) { return sqrtf(lk_max(1 - x * x - y * y, 0)); }

/* A sample of at most `limit` pixels is every pixel of a small image, and otherwise the R2 sequence (Roberts, "The
 * Unreasonable Effectiveness of Quasirandom Sequences"), which a regular pattern cannot hide from as from a grid. */
typedef struct lki_pixel {
    size_t x, y;
} lki_pixel;

static inline uint32_t lki_sample_count(uint32_t width, uint32_t height, uint32_t limit) {
    return (uint64_t)width * height < limit ? width * height : limit;
}

static inline lki_pixel lki_sample(uint32_t index, uint32_t count, uint32_t width, uint32_t height) {
    lki_pixel at = {index % width, index / width};
    if (count == (uint64_t)width * height) return at;
    at.x = (size_t)(((uint64_t)index * 0xc13fa9a9u & 0xffffffffu) * width >> 32);
    at.y = (size_t)(((uint64_t)index * 0x91e10da5u & 0xffffffffu) * height >> 32);
    return at;
}

/* So many that no step holds more than one border between two sRGB bytes. */
enum { lki_srgb_steps = 4096 };

/* Bytes to what they stand for, and linear light to the nearest sRGB byte, without a power for each pixel. */
typedef struct lki_byte_tables {
    float decoded[256], next_border[256];
    uint8_t lowest_byte[lki_srgb_steps + 1];
} lki_byte_tables;

LK_PRIVATE_INLINE uint8_t lki_srgb_byte(const lki_byte_tables *tables, float linear) {
    const uint8_t byte = tables->lowest_byte[(int)(linear * (float)lki_srgb_steps)];
    return (uint8_t)(byte + (linear >= tables->next_border[byte]));
}

/* The pixels along one side that a pixel of the smaller image covers, and how much of it each makes up. */
typedef struct lki_footprint {
    size_t first, last;
    float first_share, share, last_share;
} lki_footprint;

LK_PRIVATE_APART lki_footprint lki_uneven_footprint(uint64_t pixel, uint64_t smaller_side, uint64_t side) {
    /* In units of which the whole side has side * smaller_side, so that every border is a whole number. */
    const uint64_t start = pixel * side, end = start + side;
    const uint64_t first = start / smaller_side, last = (end - 1) / smaller_side;
    const double unit = 1.0 / (double)side; /* in float, -ffast-math would only estimate this */
    const lki_footprint footprint = {
        (size_t)first, (size_t)last, (float)((double)((first + 1) * smaller_side - start) * unit),
        (float)((double)smaller_side * unit), (float)((double)(end - last * smaller_side) * unit)};
    return footprint;
}

LK_PRIVATE_INLINE lki_footprint lki_footprint_of(uint64_t pixel, uint64_t smaller_side, uint64_t side) {
    const lki_footprint pair = {(size_t)(2 * pixel), (size_t)(2 * pixel + 1), 0.5f, 0.5f, 0.5f};
    return side == 2 * smaller_side ? pair : lki_uneven_footprint(pixel, smaller_side, side);
}

LK_PRIVATE_INLINE float lki_footprint_share(lki_footprint footprint, size_t pixel) {
    if (pixel == footprint.first) return footprint.first_share;
    return pixel == footprint.last ? footprint.last_share : footprint.share;
}

/* ========== src/light/skies.h ========== */

#ifndef LK_NO_ENVIRONMENTS

/* A sky to work on. Its width is a power of two. A texel holds light times solid angle, and in w the solid angle, so
 * that any weighted sum of texels divided by its own w is a true mean. Each row repeats its first texels at its end. */
typedef struct lki_panorama {
    lk_vec4 *texels;
    size_t width;
} lki_panorama;

enum { lki_row_overlap = 8, lki_largest_cube = 1024 };

LK_PRIVATE_INLINE lk_vec4 *lki_panorama_row(lki_panorama panorama, size_t y) {
    return panorama.texels + y * (panorama.width + lki_row_overlap);
}

/* Two neighbours of a row. Past a pole lies the same row, half a turn on. */
LK_PRIVATE_INLINE lki_four lki_panorama_pair(lki_panorama panorama, size_t x, size_t y_plus_one, float share) {
    const size_t height = panorama.width / 2;
    const size_t y = y_plus_one == 0 ? 0 : y_plus_one > height ? height - 1 : y_plus_one - 1;
    const lk_vec4 *pair =
        lki_panorama_row(panorama, y) + ((y + 1 == y_plus_one ? x : x + height) & (panorama.width - 1));
    const lki_four left = lki_four_load(pair);
    return lki_four_madd(lki_four_sub(lki_four_load(pair + 1), left), lki_four_splat(share), left);
}

/* Bilinear, with u and v from 0 to 1. */
LK_PRIVATE_INLINE lki_four lki_panorama_sample(lki_panorama panorama, float u, float v) {
    const float width = (float)(int32_t)panorama.width, x = u * width + 0.5f, y = 0.5f * v * width + 0.5f;
    const int32_t column = (int32_t)x, row = (int32_t)y;
    const lki_four upper = lki_panorama_pair(panorama, (size_t)column - 1, (size_t)row, x - (float)column);
    const lki_four lower = lki_panorama_pair(panorama, (size_t)column - 1, (size_t)row + 1, x - (float)column);
    return lki_four_madd(lki_four_sub(lower, upper), lki_four_splat(y - (float)row), upper);
}

#endif /* LK_NO_ENVIRONMENTS */

/* ========== src/light/sky_blur.h ========== */

#ifndef LK_NO_ENVIRONMENTS

/* A round kernel has the same weights all along a row of a panorama, so a blur is made of sums of shifted rows, and
 * meets no seam. GGX has long tails, but they are smooth: the kernel is cut into rings, each twice as wide as the
 * last, and each ring reads a panorama half as large. Every texel counts, so there is no noise. */
enum { lki_coarsest_width = 32, lki_most_panoramas = 8, lki_ring_texels = 6 };

typedef struct lki_pyramid {
    lki_panorama levels[lki_most_panoramas]; /* the sky, halved again and again */
    lki_panorama blurs[lki_most_panoramas];  /* room for one of each size but the first */
    size_t count;
} lki_pyramid;

#endif /* LK_NO_ENVIRONMENTS */

/* ========== src/light/sky_spots.h ========== */

#ifndef LK_NO_ENVIRONMENTS

typedef struct lki_spot {
    lk_vec3 center;
    float ceiling;
    lk_vec4 excess;    /* light times solid angle */
    lk_vec3 direction; /* the mean of the excess's, which is the shorter the wider it is spread */
    float surround;    /* the mean luminance out to half as far again */
} lki_spot;

typedef enum lki_spot_job { lki_measure_spot, lki_remove_spot } lki_spot_job;

#endif /* LK_NO_ENVIRONMENTS */

/* ========== src/trace/bvh.h ========== */

#ifndef LK_NO_BAKING

/* Below lki_sah_depth, the builder halves what is left, so no tree is deeper than lki_tree_depth. */
enum { lki_node_width = 8, lki_leaf_size = 8, lki_leaf_rows = 10, lki_sah_depth = 20, lki_tree_depth = 30 };

/* A child is 16 times the number of a node, or 16 times that of a leaf's first triangle plus its count of them. A leaf
 * has a column for each triangle, with rows for x, y and z of each corner, and one for the triangle's number. The box of
 * a child that is not there is inside out. */
typedef struct lki_node {
    float sides[3][2][lki_node_width]; /* by axis; lower, then upper */
    uint32_t children[lki_node_width];
} lki_node;

/* With this bit, a triangle's number is an ordinary float too, which lanes may compute with at full speed. */
#define LK_PRIVATE_NUMBER_BIT 0x40000000u

/* Coordinates up to this overflow nothing in the kernel's triangles or in the builder's areas. */
#define LK_PRIVATE_TAME 1.1e12f

/* A ray on its way. Each hit lowers t_max. */
typedef struct lki_cast {
    lk_ray ray;
    float t_max;
    lk_hit hit;
    bool has_hit, wants_closest;
} lki_cast;

LK_PRIVATE_INLINE const float *lki_leaf_of(const lk_bvh *bvh, uint32_t child) {
    return bvh->lki_leaves + (size_t)(child >> 4) * lki_leaf_rows;
}

LK_PRIVATE_INLINE const char *lki_child_address(const lk_bvh *bvh, uint32_t child) {
    return child % 16 != 0 ? (const char *)lki_leaf_of(bvh, child) : (const char *)(bvh->lki_nodes + (child >> 4));
}

LK_PRIVATE_INLINE void lki_keep_hit(lki_cast *cast, const float *column, size_t count) {
    memcpy(&cast->hit.triangle, column + 9 * count, sizeof cast->hit.triangle);
    cast->hit.triangle ^= LK_PRIVATE_NUMBER_BIT;
    cast->t_max = cast->hit.t;
    cast->has_hit = true;
}

LK_PRIVATE_RARE void lki_try_exactly(lki_cast *cast, const float *column, size_t count) {
    LK_ASSERT(count >= 1 && count <= lki_leaf_size);
    lk_vec3 corners[3];
    for (size_t i = 0; i < 3; i++)
        corners[i] = lk_vec3_make(column[3 * i * count], column[(3 * i + 1) * count], column[(3 * i + 2) * count]);
    if (lk_ray_hits_triangle(&cast->hit, cast->ray, corners[0], corners[1], corners[2], cast->t_max))
        lki_keep_hit(cast, column, count);
}

#endif /* LK_NO_BAKING */

/* ========== src/trace/bvh_build.h ========== */

#ifndef LK_NO_BAKING

/* The octave of a finite magnitude is its float's exponent. */
enum { lki_octave_count = 256, lki_octave_of_one = 127 };

#endif /* LK_NO_BAKING */

/* ========== src/trace/progress.h ========== */

#ifndef LK_NO_BAKING

/* A bake tells its progress after about so many rays, or so many small steps, such as a texel visited. */
enum { lki_slice_rays = 1 << 16, lki_slice_steps = 1 << 20 };

static bool lki_stage_is_at(lki_stage *stage, size_t done, size_t all) {
    return lki_stage_tell(stage, (float)((double)done / (double)all));
}

/* Counts some steps, and tells the progress if that is due. Like the above, it returns false to cancel. */
LK_PRIVATE_INLINE bool lki_stage_steps(lki_stage *stage, size_t steps, size_t done, size_t all) {
    stage->work += steps;
    return stage->work < lki_slice_steps || lki_stage_is_at(stage, done, all);
}

/* How many texels or vertices make a job, and how many are baked between two calls of progress. */
typedef struct lki_portions {
    size_t piece, slice;
} lki_portions;

enum { lki_most_in_a_piece = 128 };

#endif /* LK_NO_BAKING */

/* ========== src/trace/texels.h ========== */

#ifndef LK_NO_BAKING

/* Which point of the low mesh a sample of a texel shows. */
typedef struct lki_claim {
    uint32_t triangle;
    float u, v;
    float distance; /* squared, plus the triangle's rank, if that only crosses the texel */
} lki_claim;

/* A texel is closed once no further triangle can change it, and from then on is skipped. So however many triangles lie
 * over it, it is visited only a few times. */
typedef struct lki_gate {
    uint16_t skip;   /* how many texels from this one on are known to be closed */
    uint16_t claims; /* that it has had */
} lki_gate;

typedef struct lki_point {
    double x, y;
} lki_point;

/* Triangles with the same corners on the map, as the leaves of a tree have. */
typedef struct lki_pile {
    lki_point corners[3];
    size_t count;
} lki_pile;

enum { lki_pile_count = 1024, lki_tall_rows = 8 };

/* Some rows of a map, with the claims on them: all the samples of a texel, then those of the next. */
typedef struct lki_band {
    size_t width, height, top, rows, samples;
    lki_claim *claims;
    lki_gate *gates; /* each row has one more, which stays open */
    lki_pile *piles; /* a cache of the latest tall ones */
    size_t open_count;
    size_t steps;    /* taken for the latest triangle */
    uint8_t *texels; /* of the whole map */
} lki_band;

#endif /* LK_NO_BAKING */

/* ========== src/trace/targets.h ========== */

#ifndef LK_NO_BAKING

/* A mesh with its tree, its normals, and the directions in which occlusion is sought. */
typedef struct lki_target {
    lk_geometry geometry;
    lk_bvh bvh;
    lk_vec3 *corner_normals; /* if the geometry has none */
    lk_vec3 *directions;     /* around +Z */
    uint32_t direction_count;
    float occlusion_distance;
} lki_target;

LK_PRIVATE_INLINE lk_vec3 lki_mix_corners(lk_vec3 a, lk_vec3 b, lk_vec3 c, float u, float v) {
    return lk_vec3_add(lk_vec3_scale(a, 1 - u - v), lk_vec3_add(lk_vec3_scale(b, u), lk_vec3_scale(c, v)));
}

LK_PRIVATE_INLINE void lki_fetch_corners(lk_vec3 corners[3], const lk_geometry *geometry, lk_stream stream,
                                         uint32_t triangle) {
    LK_PRIVATE_UNROLL for (size_t i = 0; i < 3; i++) corners[i] =
        lki_stream_vec3(stream, lki_corner_vertex(geometry, 3 * (size_t)triangle + i));
}

/* Several points may share the directions, each taking every step-th from `first` on. They turn them by one seed. */
typedef struct lki_share {
    uint32_t first, step, seed;
} lki_share;

#endif /* LK_NO_BAKING */

/* ========== src/trace/cages.h ========== */

#ifndef LK_NO_BAKING

/* The low mesh as triangles, with the direction in which each vertex moves to make the cage. */
typedef struct lki_cage {
    lk_mesh mesh;
    lk_vec3 *directions;
} lki_cage;

/* As a shader would interpolate it. */
LK_PRIVATE_INLINE lk_mat3 lki_frame_at(const lk_mesh *mesh, lki_claim at) {
    const uint32_t *corners = mesh->indices + 3 * (size_t)at.triangle;
    const lk_vertex *a = mesh->vertices + corners[0], *b = mesh->vertices + corners[1],
                    *c = mesh->vertices + corners[2];
    const lk_vec4 tangent = lk_vec4_add(lk_vec4_scale(a->tangent, 1 - at.u - at.v),
                                        lk_vec4_add(lk_vec4_scale(b->tangent, at.u), lk_vec4_scale(c->tangent, at.v)));
    return lk_tbn_matrix(lki_mix_corners(a->normal, b->normal, c->normal, at.u, at.v), tangent);
}

/* From a point of the low mesh toward the cage, with a unit direction. */
LK_PRIVATE_INLINE lk_ray lki_outward_ray(const lki_cage *cage, lki_claim at) {
    const uint32_t *corners = cage->mesh.indices + 3 * (size_t)at.triangle;
    const lk_vertex *vertices = cage->mesh.vertices;
    const lk_vec3 *directions = cage->directions;
    return lk_ray_make(lki_mix_corners(vertices[corners[0]].position, vertices[corners[1]].position,
                                       vertices[corners[2]].position, at.u, at.v),
                       lk_vec3_normalize_or(lki_mix_corners(directions[corners[0]], directions[corners[1]],
                                                            directions[corners[2]], at.u, at.v),
                                            directions[corners[0]]));
}

LK_PRIVATE_INLINE lk_ray lki_inward_ray(lk_ray outward, float distance) {
    return lk_ray_make(lk_ray_at(outward, distance), lk_vec3_negate(outward.direction));
}

#endif /* LK_NO_BAKING */

/* ========== src/trace/heights.h ========== */

#ifndef LK_NO_BAKING

/* A texel bit that lasts only while heights are baked: its height is more than rounding. */
enum { lki_texel_relief = 32 };

typedef struct lki_height {
    float above;
    bool is_relief;
} lki_height;

#endif /* LK_NO_BAKING */

#endif /* LK_PRIVATE_SECOND_PASS */

/* ========== src/base/lanes.kernels.h ========== */

/* ---------- Instruction sets ---------- */

/* lki_lanes holds lki_width floats, lki_ints as many 32-bit integers, and lki_mask as many truth values. lki_madd is
 * a * b + c, fused or not. Comparisons with NaN are undefined, as under -ffast-math: test with lki_in_range. */
#undef lki_width
#define lki_lanes LK_PRIVATE_PASS(lki_lanes)
#define lki_ints LK_PRIVATE_PASS(lki_ints)
#define lki_mask LK_PRIVATE_PASS(lki_mask)
#define lki_lanes2 LK_PRIVATE_PASS(lki_lanes2)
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
#undef lki_load_fours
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
#define lki_load_fours(low, high) _mm256_insertf128_ps(_mm256_castps128_ps256(_mm_loadu_ps(low)), _mm_loadu_ps(high), 1)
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
#define lki_load_fours(low, high) _mm_loadu_ps(low)
#endif
#define lki_load(from) lki_x86(loadu_ps)(from)
#define lki_store(to, a) lki_x86(storeu_ps)(to, a)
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
#define lki_ints_add(a, b) lki_x86(add_epi32)(a, b)
#define lki_ints_and(a, b) lki_x86_bits (and)(a, b)
#define lki_ints_less(a, b) lki_as_lanes(lki_x86(cmpgt_epi32)(b, a))
#define lki_ints_shift_left(a, n) lki_x86(slli_epi32)(a, n)
#define lki_ints_shift_right(a, n) lki_x86(srai_epi32)(a, n)
#define lki_pick(a, b, i, j, k, l) lki_x86(shuffle_ps)(a, b, _MM_SHUFFLE(l, k, j, i))
#define lki_zip_low(a, b) lki_x86(unpacklo_ps)(a, b)
#define lki_zip_high(a, b) lki_x86(unpackhi_ps)(a, b)

/* As macros, these long intrinsics would be spelled out at every use in a build without optimisation. */
#define lki_splat LK_PRIVATE_PASS(lki_splat)
#define lki_ints_splat LK_PRIVATE_PASS(lki_ints_splat)
LK_PRIVATE_INLINE lki_lanes lki_splat(float x) { return lki_x86(set1_ps)(x); }
LK_PRIVATE_INLINE lki_ints lki_ints_splat(int32_t x) { return lki_x86(set1_epi32)(x); }

#elif defined(LK_PRIVATE_NEON)
#define lki_width 4
typedef float32x4_t lki_lanes;
typedef int32x4_t lki_ints;
typedef uint32x4_t lki_mask;
#define lki_splat(x) vdupq_n_f32(x)
#define lki_load(from) vld1q_f32(from)
#define lki_store(to, a) vst1q_f32(to, a)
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
#define lki_pick(a, b, i, j, k, l) lki_four_pick(a, b, i, j, k, l)
#define lki_zip_low(a, b) vzip1q_f32(a, b)
#define lki_zip_high(a, b) vzip2q_f32(a, b)
#define lki_load_fours(low, high) vld1q_f32(low)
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
#define lki_as_lanes(i) lki_from_bits((uint32_t)(i))
#endif

/* Operators compile faster than intrinsics, each of which is a function to be inlined. */
#if defined(LK_PRIVATE_SSE2) && !defined(LK_PRIVATE_GNU)
#define lki_add(a, b) lki_x86(add_ps)(a, b)
#define lki_sub(a, b) lki_x86(sub_ps)(a, b)
#define lki_mul(a, b) lki_x86(mul_ps)(a, b)
#define lki_div(a, b) lki_x86(div_ps)(a, b)
#else
#define lki_add(a, b) ((lki_lanes)((a) + (b)))
#define lki_sub(a, b) ((lki_lanes)((a) - (b)))
#define lki_mul(a, b) ((lki_lanes)((a) * (b)))
#define lki_div(a, b) ((lki_lanes)((a) / (b)))
#endif

#define lki_all_lanes ((1u << lki_width) - 1u)
#define lki_group_count (LK_PRIVATE_BATCH / lki_width)

/* True where lower <= a < upper, for bounds from 0 up. It reads the bits, so NaN is never in range. */
#define lki_in_range LK_PRIVATE_PASS(lki_in_range)
LK_PRIVATE_INLINE lki_mask lki_in_range(lki_lanes a, float lower, float upper) {
    const uint32_t shift = 0x80000000u - lki_plain_bits(lower);
    return lki_ints_less(lki_ints_add(lki_as_ints(a), lki_ints_splat((int32_t)shift)),
                         lki_ints_splat((int32_t)(lki_plain_bits(upper) + shift)));
}

/* ---------- Bit sets and gathers ---------- */

/* lki_ints_where(mask, i) is i where the mask is true and zero elsewhere. Sums and products wrap. */
#if defined(LK_PRIVATE_SSE2)
#define lki_ints_or(a, b) lki_as_ints(lki_x86(or_ps)(lki_as_lanes(a), lki_as_lanes(b)))
#define lki_ints_xor(a, b) lki_as_ints(lki_x86(xor_ps)(lki_as_lanes(a), lki_as_lanes(b)))
#define lki_ints_equal(a, b) lki_as_lanes(lki_x86(cmpeq_epi32)(a, b))
#define lki_ints_where(mask, i) lki_ints_and(lki_as_ints(mask), i)
#define lki_ints_upper_half(a) lki_x86(srli_epi32)(a, 16)
#define lki_ints_mul LK_PRIVATE_PASS(lki_ints_mul)
LK_PRIVATE_INLINE lki_ints lki_ints_mul(lki_ints a, lki_ints b) {
#if lki_width == 8
    return _mm256_mullo_epi32(a, b);
#else
    const lki_lanes even = lki_as_lanes(_mm_mul_epu32(a, b));
    const lki_lanes odd = lki_as_lanes(_mm_mul_epu32(_mm_srli_epi64(a, 32), _mm_srli_epi64(b, 32)));
    return _mm_shuffle_epi32(lki_as_ints(lki_pick(even, odd, 0, 2, 0, 2)), _MM_SHUFFLE(3, 1, 2, 0));
#endif
}
#elif defined(LK_PRIVATE_NEON)
#define lki_ints_or(a, b) vorrq_s32(a, b)
#define lki_ints_xor(a, b) veorq_s32(a, b)
#define lki_ints_equal(a, b) vceqq_s32(a, b)
#define lki_ints_where(mask, i) vandq_s32(vreinterpretq_s32_u32(mask), i)
#define lki_ints_upper_half(a) vreinterpretq_s32_u32(vshrq_n_u32(vreinterpretq_u32_s32(a), 16))
#define lki_ints_mul(a, b) vreinterpretq_s32_u32(vmulq_u32(vreinterpretq_u32_s32(a), vreinterpretq_u32_s32(b)))
#else
#define lki_ints_or(a, b) ((a) | (b))
#define lki_ints_xor(a, b) ((a) ^ (b))
#define lki_ints_equal(a, b) ((a) == (b))
#define lki_ints_where(mask, i) (-(int32_t)(mask) & (i))
#define lki_ints_upper_half(a) ((int32_t)((uint32_t)(a) >> 16))
#define lki_ints_mul(a, b) ((int32_t)((uint32_t)(a) * (uint32_t)(b)))
#endif

#define lki_where(mask, a) lki_as_lanes(lki_ints_where(mask, lki_as_ints(a)))
#define lki_is_negative(a) lki_ints_less(lki_as_ints(a), lki_ints_splat(0))
#define lki_ints_are_zero(a) lki_ints_equal(a, lki_ints_splat(0))
#define lki_no_lanes lki_ints_are_zero(lki_ints_splat(1))
#if lki_width > 1
#define lki_ints_select(mask, a, b) lki_as_ints(lki_select(mask, lki_as_lanes(a), lki_as_lanes(b)))
#else
#define lki_ints_select(mask, a, b) ((mask) ? (a) : (b))
#endif

#define lki_flip_where_negative LK_PRIVATE_PASS(lki_flip_where_negative)
LK_PRIVATE_INLINE lki_lanes lki_flip_where_negative(lki_lanes a, lki_lanes sign) {
    return lki_as_lanes(lki_ints_xor(lki_as_ints(a), lki_ints_and(lki_as_ints(sign), lki_ints_splat(INT32_MIN))));
}

#define lki_ints_load LK_PRIVATE_PASS(lki_ints_load)
LK_PRIVATE_INLINE lki_ints lki_ints_load(const uint32_t *from) {
    lki_ints i;
    memcpy(&i, from, sizeof i);
    return i;
}

#define lki_ints_store LK_PRIVATE_PASS(lki_ints_store)
LK_PRIVATE_INLINE void lki_ints_store(uint32_t *to, lki_ints i) { memcpy(to, &i, sizeof i); }

#define lki_all_ordinary LK_PRIVATE_PASS(lki_all_ordinary)
LK_PRIVATE_INLINE bool lki_all_ordinary(lki_lanes square) {
    return lki_mask_bits(lki_in_range(square, 1e-30f, 1e30f)) == lki_all_lanes;
}

#define lki_reciprocal(a) lki_div(lki_splat(1.0f), a)

/* Asks for a later group of a long array. The processor's own prefetching loses track when a kernel jumps about within
 * several cache lines. */
#define lki_fetch_ahead LK_PRIVATE_PASS(lki_fetch_ahead)
LK_PRIVATE_INLINE void lki_fetch_ahead(const void *array, size_t size, size_t first, size_t count) {
    const size_t ahead = 64;
    if (count < 4096 || first + ahead + lki_width > count) return;
    LK_PRIVATE_UNROLL for (size_t line = 0; line < size * lki_width; line += 64)
        lki_prefetch((const char *)array + (first + ahead) * size + line);
}

#define lki_clamp01(a) lki_min(lki_max(a, lki_splat(0.0f)), lki_splat(1.0f))

/* Where `value` is more than a share of `size`, and neither is tiny, huge or NaN. */
#define lki_exceeds LK_PRIVATE_PASS(lki_exceeds)
LK_PRIVATE_INLINE unsigned lki_exceeds(lki_lanes value, float share, lki_lanes size) {
    return lki_mask_bits(lki_in_range(lki_madd(size, lki_splat(-share), value), 1e-35f, 1e35f));
}

/* The power of two that brings a positive size between 1 and 2. Scaling by it keeps squares in range without
 * changing any digit, so units do not matter. */
#define lki_unit_scale LK_PRIVATE_PASS(lki_unit_scale)
LK_PRIVATE_INLINE lki_lanes lki_unit_scale(lki_lanes size) {
    const lki_ints exponent = lki_ints_splat(0x7f800000);
    return lki_as_lanes(
        lki_ints_add(lki_ints_xor(lki_ints_and(lki_as_ints(size), exponent), exponent), lki_ints_splat(-0x00800000)));
}

/* A value that the compiler may neither fuse with the next operation nor keep in a wider register. */
#define lki_rounded LK_PRIVATE_PASS(lki_rounded)
LK_PRIVATE_INLINE lki_lanes lki_rounded(lki_lanes a) {
#if defined(LK_PRIVATE_GNU) && defined(LK_PRIVATE_SSE2)
    __asm__("" : "+x"(a));
    return a;
#else
    const volatile lki_lanes stored = a;
    return stored;
#endif
}

/* ========== src/math/vectors.kernels.h ========== */

/* ---------- Vectors ---------- */

/* One vector in each lane. */
typedef struct lki_lanes2 {
    lki_lanes x, y;
} lki_lanes2;

#if lki_width == 1
typedef lk_vec3 lki_lanes3; /* which old tcc can return */
#else
typedef struct lki_lanes3 {
    lki_lanes x, y, z;
} lki_lanes3;
#endif

typedef struct lki_lanes4 {
    lki_lanes x, y, z, w;
} lki_lanes4;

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

#define lki_sub2 LK_PRIVATE_PASS(lki_sub2)
LK_PRIVATE_INLINE lki_lanes2 lki_sub2(lki_lanes2 a, lki_lanes2 b) {
    const lki_lanes2 v = {lki_sub(a.x, b.x), lki_sub(a.y, b.y)};
    return v;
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

/* ---------- Memory ---------- */

/* These move between rows in memory, one for each lane, and lanes. Shuffles stay within groups of four lanes, so
 * lanes 4 to 7 of AVX2 do in the upper half of a register what lanes 0 to 3 do in the lower. */
#define lki_transpose LK_PRIVATE_PASS(lki_transpose)
#define lki_store_fours LK_PRIVATE_PASS(lki_store_fours)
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
LK_PRIVATE_INLINE void lki_store_fours(float *to, size_t gap, lki_lanes a) {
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
    return lki_transpose(lki_load_fours(from, from + 4 * step), lki_load_fours(from + step, from + 5 * step),
                         lki_load_fours(from + 2 * step, from + 6 * step),
                         lki_load_fours(from + 3 * step, from + 7 * step));
}

LK_PRIVATE_INLINE void lki_store_rows(float *to, size_t step, lki_lanes4 v) {
    const lki_lanes4 rows = lki_transpose(v.x, v.y, v.z, v.w);
    lki_store_fours(to, 4 * step, rows.x);
    lki_store_fours(to + step, 4 * step, rows.y);
    lki_store_fours(to + 2 * step, 4 * step, rows.z);
    lki_store_fours(to + 3 * step, 4 * step, rows.w);
}

/* lki_width tightly packed vectors of three floats. */
LK_PRIVATE_INLINE lki_lanes3 lki_load_packed3(const float *from) {
    const lki_lanes xyzx = lki_load_fours(from, from + 12), yzxy = lki_load_fours(from + 4, from + 16);
    const lki_lanes zxyz = lki_load_fours(from + 8, from + 20);
    const lki_lanes yzyz = lki_pick(xyzx, yzxy, 1, 2, 0, 1), xyxy = lki_pick(yzxy, zxyz, 2, 3, 1, 2);
    return lki_make3(lki_pick(xyzx, xyxy, 0, 3, 0, 2), lki_pick(yzyz, xyxy, 0, 2, 1, 3),
                     lki_pick(yzyz, zxyz, 1, 3, 0, 3));
}

LK_PRIVATE_INLINE void lki_store_packed3(float *to, lki_lanes3 v) {
    const lki_lanes xxyy = lki_pick(v.x, v.y, 0, 2, 0, 2), yyzz = lki_pick(v.y, v.z, 1, 3, 1, 3);
    const lki_lanes zzxx = lki_pick(v.z, v.x, 0, 2, 1, 3);
    lki_store_fours(to, 12, lki_pick(xxyy, zzxx, 0, 2, 0, 2));
    lki_store_fours(to + 4, 12, lki_pick(yyzz, xxyy, 0, 2, 1, 3));
    lki_store_fours(to + 8, 12, lki_pick(zzxx, yyzz, 1, 3, 1, 3));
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

/* Gathers read the vertices ids[0], ids[step], ... and no float more than they return: the next may lie past the end
 * of the stream, or be another thread's. */
#undef lki_load_twos
#define lki_gather2 LK_PRIVATE_PASS(lki_gather2)
#define lki_gather3 LK_PRIVATE_PASS(lki_gather3)
#define lki_gather4 LK_PRIVATE_PASS(lki_gather4)
#define lki_gathered(lane) lki_stream_at(stream, ids[(lane)*step])
#if lki_width > 1
#ifdef LK_PRIVATE_NEON
#define lki_join_twos(a, b) vcombine_f32(vld1_f32(a), vld1_f32(b))
#else
#define lki_join_twos(a, b)                                                                                            \
    _mm_loadh_pi(_mm_loadl_pi(_mm_setzero_ps(), (const __m64 *)(const void *)(a)), (const __m64 *)(const void *)(b))
#endif
#if lki_width == 8
#define lki_load_twos(a, b, c, d)                                                                                      \
    _mm256_insertf128_ps(_mm256_castps128_ps256(lki_join_twos(a, b)), lki_join_twos(c, d), 1)
#else
#define lki_load_twos(a, b, c, d) lki_join_twos(a, b)
#endif

LK_PRIVATE_INLINE lki_lanes2 lki_gather2(lk_stream stream, const uint32_t *ids, size_t step, size_t first_float) {
    stream.data += first_float;
    const lki_lanes low = lki_load_twos(lki_gathered(0), lki_gathered(1), lki_gathered(4), lki_gathered(5));
    const lki_lanes high = lki_load_twos(lki_gathered(2), lki_gathered(3), lki_gathered(6), lki_gathered(7));
    const lki_lanes2 v = {lki_pick(low, high, 0, 2, 0, 2), lki_pick(low, high, 1, 3, 1, 3)};
    return v;
}

LK_PRIVATE_INLINE lki_lanes4 lki_gather4(lk_stream stream, const uint32_t *ids, size_t step) {
    return lki_transpose(
        lki_load_fours(lki_gathered(0), lki_gathered(4)), lki_load_fours(lki_gathered(1), lki_gathered(5)),
        lki_load_fours(lki_gathered(2), lki_gathered(6)), lki_load_fours(lki_gathered(3), lki_gathered(7)));
}
#else
LK_PRIVATE_INLINE lki_lanes2 lki_gather2(lk_stream stream, const uint32_t *ids, size_t step, size_t first_float) {
    lki_lanes2 v;
    memcpy(&v, lki_gathered(0) + first_float, sizeof v);
    return v;
}

LK_PRIVATE_INLINE lki_lanes4 lki_gather4(lk_stream stream, const uint32_t *ids, size_t step) {
    return lki_load_rows(lki_gathered(0), step);
}
#endif

LK_PRIVATE_INLINE lki_lanes3 lki_gather3(lk_stream stream, const uint32_t *ids, size_t step) {
    const lki_lanes2 xy = lki_gather2(stream, ids, step, 0);
    return lki_make3(xy.x, xy.y, lki_gather2(stream, ids, step, 1).y);
}

#define lki_xyz LK_PRIVATE_PASS(lki_xyz)
LK_PRIVATE_INLINE lki_lanes3 lki_xyz(lki_lanes4 v) { return lki_make3(v.x, v.y, v.z); }

#define lki_with_w LK_PRIVATE_PASS(lki_with_w)
LK_PRIVATE_INLINE lki_lanes4 lki_with_w(lki_lanes3 v, lki_lanes w) { return lki_make4(v.x, v.y, v.z, w); }

#define lki_gather_with_last LK_PRIVATE_PASS(lki_gather_with_last)
LK_PRIVATE_RARE void lki_gather_with_last(lki_lanes3 *v, lk_stream stream, const uint32_t *ids) {
    *v = lki_gather3(stream, ids, 1);
}

/* lki_gather3 from a stream that nobody writes. Four floats are quicker to fetch, and only the last vertex lacks them. */
#define lki_gather_vectors LK_PRIVATE_PASS(lki_gather_vectors)
LK_PRIVATE_INLINE lki_lanes3 lki_gather_vectors(lk_stream stream, size_t vertex_count, const uint32_t *ids) {
    if (lki_mask_bits(lki_ints_equal(lki_ints_load(ids), lki_ints_splat((int32_t)(vertex_count - 1)))) == 0)
        return lki_xyz(lki_gather4(stream, ids, 1));
    lki_lanes3 v;
    lki_gather_with_last(&v, stream, ids);
    return v;
}

/* How many vectors lki_load_stream3 may read. From a strided stream it takes four floats, which the last lacks. */
#define lki_loadable LK_PRIVATE_PASS(lki_loadable)
LK_PRIVATE_INLINE size_t lki_loadable(lk_stream stream, size_t count) {
    return count - (lki_width > 1 && stream.stride != sizeof(lk_vec3));
}

#define lki_load_stream3 LK_PRIVATE_PASS(lki_load_stream3)
LK_PRIVATE_INLINE lki_lanes3 lki_load_stream3(lk_stream stream, size_t first) {
    const float *from = lki_stream_at(stream, first);
    if (lki_width == 1 || stream.stride == sizeof(lk_vec3)) return lki_load_packed3(from);
    const lki_lanes4 v = lki_load_rows(from, stream.stride / sizeof(float));
    return lki_make3(v.x, v.y, v.z);
}

#define lki_copy_last_rows LK_PRIVATE_PASS(lki_copy_last_rows)
LK_PRIVATE_RARE void lki_copy_last_rows(float *rows, lk_stream stream, size_t floats, size_t first,
                                        size_t vertex_count) {
    memset(rows, 0, 4 * sizeof(lki_lanes));
    for (size_t lane = 0; lane < lki_width && first + lane < vertex_count; lane++)
        memcpy(rows + 4 * lane, lki_stream_at(stream, first + lane), floats * sizeof(float));
}

/* Four floats from each of lki_width vertices in a row, of which only `floats` may exist near the stream's end. */
#define lki_load_run LK_PRIVATE_PASS(lki_load_run)
LK_PRIVATE_INLINE lki_lanes4 lki_load_run(lk_stream stream, size_t floats, size_t first, size_t vertex_count) {
    float rows[4 * lki_width];
    if (first + lki_width + 3 <= vertex_count)
        return lki_load_rows(lki_stream_at(stream, first), stream.stride / sizeof(float));
    lki_copy_last_rows(rows, stream, floats, first, vertex_count);
    return lki_load_rows(rows, 4);
}

#define lki_size3 LK_PRIVATE_PASS(lki_size3)
LK_PRIVATE_INLINE lki_lanes lki_size3(lki_lanes3 v) {
    return lki_add(lki_add(lki_abs(v.x), lki_abs(v.y)), lki_abs(v.z));
}

/* ========== src/math/frusta.kernels.h ========== */

/* Lowers each box's depth to how far its furthest corner is inside a plane, and says whether all are now outside.
 * `sides` has a row for each of the six numbers of a box, and in it a column for each box of a batch. */
#define lki_cull_by_plane LK_PRIVATE_PASS(lki_cull_by_plane)
LK_PRIVATE_INLINE bool lki_cull_by_plane(lki_lanes *depths, const lki_lanes *sides, const lk_plane *plane) {
    const lki_lanes *x = sides + (plane->normal.x < 0.0f ? 0 : 3) * lki_group_count,
                    *y = sides + (plane->normal.y < 0.0f ? 1 : 4) * lki_group_count,
                    *z = sides + (plane->normal.z < 0.0f ? 2 : 5) * lki_group_count;
    const lki_lanes3 normal = lki_splat3(plane->normal);
    const lki_lanes offset = lki_splat(plane->offset);
    lki_lanes deepest = lki_splat(-1.0f);
    LK_PRIVATE_UNROLL for (size_t g = 0; g < lki_group_count; g++) {
        depths[g] =
            lki_min(lki_madd(z[g], normal.z, lki_madd(y[g], normal.y, lki_madd(x[g], normal.x, offset))), depths[g]);
        deepest = lki_max(depths[g], deepest);
    }
    return lki_mask_bits(lki_less(deepest, lki_splat(0.0f))) == lki_all_lanes;
}

/* Does whole batches. */
static size_t LK_PRIVATE_PASS(lki_cull_bounds)(bool *visible, const lk_bounds *boxes, size_t count,
                                               const lk_frustum *frustum) {
    static const bool clear_bits[16][4] = {
        {1, 1, 1, 1}, {0, 1, 1, 1}, {1, 0, 1, 1}, {0, 0, 1, 1}, {1, 1, 0, 1}, {0, 1, 0, 1}, {1, 0, 0, 1}, {0, 0, 0, 1},
        {1, 1, 1, 0}, {0, 1, 1, 0}, {1, 0, 1, 0}, {0, 0, 1, 0}, {1, 1, 0, 0}, {0, 1, 0, 0}, {1, 0, 0, 0}, {0, 0, 0, 0}};
    const lk_frustum own = *frustum;
    const size_t step = lki_width > 1 ? 4 : 1;
    size_t i = 0;
    for (; i + LK_PRIVATE_BATCH <= count; i += LK_PRIVATE_BATCH) {
        lki_lanes sides[6 * lki_group_count], depths[lki_group_count];
        /* Out of cache, reading a batch in one burst outruns the processor's own prefetching. */
        const size_t ahead = count - i >= 5 * LK_PRIVATE_BATCH ? 6 * 4 * LK_PRIVATE_BATCH : 0;
        for (size_t g = 0; g < lki_group_count; g++) {
            const float *from = (const float *)(const void *)(boxes + i + g * lki_width);
            LK_PRIVATE_UNROLL for (size_t k = 0; k < 6 * lki_width; k += 16) lki_prefetch(from + ahead + k);
            const lki_lanes4 first = lki_load_rows(from, 6), last = lki_load_rows(from + 2, 6);
            const lki_lanes rows[6] = {first.x, first.y, first.z, first.w, last.z, last.w};
            LK_PRIVATE_UNROLL for (size_t row = 0; row < 6; row++) sides[row * lki_group_count + g] = rows[row];
            depths[g] = lki_splat(0.0f);
        }
        for (size_t p = 0; p < 6; p++)
            if (lki_cull_by_plane(depths, sides, &own.planes[p])) break;
        LK_PRIVATE_UNROLL for (size_t k = 0; k < LK_PRIVATE_BATCH; k += step) {
            const unsigned outside = lki_mask_bits(lki_less(depths[k / lki_width], lki_splat(0.0f))) >> k % lki_width;
            memcpy(visible + i + k, clear_bits[outside & 15], step * sizeof(bool));
        }
    }
    return i;
}

/* ========== src/math/arrays.kernels.h ========== */

/* Each kernel does the whole groups of lki_width elements and returns how many elements that was. It stops early at a
 * group that needs the care of the inline function. */

static size_t LK_PRIVATE_PASS(lki_transform_points)(lk_vec3 *out, lk_stream points, size_t count, const lk_mat4 *m) {
    const lki_lanes3 x = lki_splat3(lk_vec3_from_vec4(m->col[0])), y = lki_splat3(lk_vec3_from_vec4(m->col[1]));
    const lki_lanes3 z = lki_splat3(lk_vec3_from_vec4(m->col[2])), offset = lki_splat3(lk_vec3_from_vec4(m->col[3]));
    const size_t end = lki_loadable(points, count);
    size_t i = 0;
    for (; i + lki_width <= end; i += lki_width) {
        const lki_lanes3 p = lki_load_stream3(points, i);
        lki_store_packed3(lki_floats(out + i), lki_madd3(z, p.z, lki_madd3(y, p.y, lki_madd3(x, p.x, offset))));
    }
    return i;
}

static size_t LK_PRIVATE_PASS(lki_transform_normals)(lk_vec3 *out, lk_stream normals, size_t count, const lk_mat3 *m) {
    const lki_lanes3 x = lki_splat3(m->col[0]), y = lki_splat3(m->col[1]), z = lki_splat3(m->col[2]);
    const size_t end = lki_loadable(normals, count);
    size_t i = 0;
    for (; i + lki_width <= end; i += lki_width) {
        const lki_lanes3 n = lki_load_stream3(normals, i);
        const lki_lanes3 turned = lki_madd3(z, n.z, lki_madd3(y, n.y, lki_scale3(x, n.x)));
        const lki_lanes square = lki_dot3(turned, turned);
        if (!lki_all_ordinary(square)) break;
        lki_store_packed3(lki_floats(out + i), lki_scale3(turned, lki_reciprocal(lki_sqrt(square))));
    }
    return i;
}

#define lki_store_mat3s LK_PRIVATE_PASS(lki_store_mat3s)
LK_PRIVATE_INLINE void lki_store_mat3s(lk_mat3 *out, lki_lanes3 a, lki_lanes3 b, lki_lanes3 c) {
    float ninth[lki_width];
    lki_store(ninth, c.z);
    lki_store_rows(lki_floats(out), 9, lki_make4(a.x, a.y, a.z, b.x));
    lki_store_rows(lki_floats(out) + 4, 9, lki_make4(b.y, b.z, c.x, c.y));
    LK_PRIVATE_UNROLL for (size_t k = 0; k < lki_width; k++) out[k].col[2].z = ninth[k];
}

/* Writes the normal matrices of the columns a, b and c, if float is accurate enough: see lk_normal_matrix. */
#define lki_try_normal_matrices LK_PRIVATE_PASS(lki_try_normal_matrices)
LK_PRIVATE_INLINE bool lki_try_normal_matrices(lk_mat3 *out, lki_lanes3 a, lki_lanes3 b, lki_lanes3 c) {
    const lki_lanes3 bc = lki_cross3(b, c);
    const lki_lanes inverse = lki_reciprocal(lki_dot3(a, bc));
    const lki_lanes box = lki_mul(lki_mul(lki_dot3(a, a), lki_dot3(b, b)), lki_dot3(c, c));
    const lki_lanes skew = lki_mul(lki_mul(box, inverse), inverse);
    if (lki_mask_bits(lki_in_range(skew, 0.5f, 1 << LK_PRIVATE_NORMAL_SKEW)) != lki_all_lanes) return false;
    const lki_lanes3 scaled = lki_scale3(a, inverse);
    lki_store_mat3s(out, lki_scale3(bc, inverse), lki_cross3(c, scaled), lki_cross3(scaled, b));
    return true;
}

static size_t LK_PRIVATE_PASS(lki_compute_normal_matrices)(lk_mat3 *out, const lk_mat4 *models, size_t count) {
    size_t i = 0;
    for (; i + lki_width <= count; i += lki_width) {
        lki_fetch_ahead(models, sizeof *models, i, count);
        lki_fetch_ahead(out, sizeof *out, i, count);
        const float *from = (const float *)(const void *)(models + i);
        const lki_lanes4 a = lki_load_rows(from, 16), b = lki_load_rows(from + 4, 16), c = lki_load_rows(from + 8, 16);
        if (!lki_try_normal_matrices(out + i, lki_make3(a.x, a.y, a.z), lki_make3(b.x, b.y, b.z),
                                     lki_make3(c.x, c.y, c.z)))
            break;
    }
    return i;
}

static size_t LK_PRIVATE_PASS(lki_compose_matrices)(lk_mat4 *models, lk_mat3 *normal_matrices, const lk_trs *transforms,
                                                    size_t count) {
    const lki_lanes zero = lki_splat(0.0f), one = lki_splat(1.0f);
    size_t i = 0;
    for (; i + lki_width <= count; i += lki_width) {
        const float *from = (const float *)(const void *)(transforms + i);
        const lki_lanes4 q = lki_load_rows(from + 3, 10), scale = lki_load_rows(from + 6, 10); /* in y, z and w */
        const lki_lanes x = lki_add(q.x, q.x), y = lki_add(q.y, q.y), z = lki_add(q.z, q.z);
        const lki_lanes xx = lki_mul(x, q.x), yy = lki_mul(y, q.y), rest = lki_sub(one, lki_mul(z, q.z));
        const lki_lanes xy = lki_mul(x, q.y), xz = lki_mul(x, q.z), yz = lki_mul(y, q.z);
        const lki_lanes xw = lki_mul(x, q.w), yw = lki_mul(y, q.w), zw = lki_mul(z, q.w);
        const lki_lanes3 a = lki_scale3(lki_make3(lki_sub(rest, yy), lki_add(xy, zw), lki_sub(xz, yw)), scale.y);
        const lki_lanes3 b = lki_scale3(lki_make3(lki_sub(xy, zw), lki_sub(rest, xx), lki_add(yz, xw)), scale.z);
        const lki_lanes3 c =
            lki_scale3(lki_make3(lki_add(xz, yw), lki_sub(yz, xw), lki_sub(lki_sub(one, xx), yy)), scale.w);
        lki_store_rows(lki_floats(models + i), 16, lki_make4(a.x, a.y, a.z, zero));
        lki_store_rows(lki_floats(models + i) + 4, 16, lki_make4(b.x, b.y, b.z, zero));
        lki_store_rows(lki_floats(models + i) + 8, 16, lki_make4(c.x, c.y, c.z, zero));
        LK_PRIVATE_UNROLL for (size_t k = 0; k < lki_width; k++) models[i + k].col[3] =
            lk_vec4_from_vec3(transforms[i + k].translation, 1);
        if (normal_matrices && !lki_try_normal_matrices(normal_matrices + i, a, b, c)) break;
    }
    return i;
}

/* ========== src/mesh/pose.kernels.h ========== */

#define lki_lane_vertices LK_PRIVATE_PASS(lki_lane_vertices)
typedef struct lki_lane_vertices {
    lki_lanes3 position, normal, tangent;
    lki_lanes handedness;
} lki_lane_vertices;

#define lki_add_offsets LK_PRIVATE_PASS(lki_add_offsets)
LK_PRIVATE_INLINE lki_lanes3 lki_add_offsets(lki_lanes3 v, lk_stream offsets, float weight, size_t first) {
    return offsets.data ? lki_madd3(lki_load_stream3(lki_stream_resolve(offsets, 3), first), lki_splat(weight), v) : v;
}

/* What is not asked for gets a frame that cannot stop the kernel. */
#define lki_load_morphed LK_PRIVATE_PASS(lki_load_morphed)
LK_PRIVATE_INLINE lki_lane_vertices lki_load_morphed(const lki_posed *out, const lk_pose *pose, size_t first) {
    lki_lane_vertices v = {lki_load_stream3(pose->positions, first), lki_splat3(lk_vec3_make(0, 0, 1)),
                           lki_splat3(lk_vec3_make(1, 0, 0)), lki_splat(1.0f)};
    if (out->normals) v.normal = lki_load_stream3(pose->normals, first);
    if (out->tangents) {
        const lki_lanes4 t = lki_load_rows(lki_stream_at(pose->tangents, first), pose->tangents.stride / sizeof(float));
        v.tangent = lki_xyz(t);
        v.handedness = lki_select(lki_less(t.w, lki_splat(0.0f)), lki_splat(-1.0f), lki_splat(1.0f));
    }
    for (size_t i = 0; i < pose->morph_count; i++) {
        const lk_morph *morph = &pose->morphs[i];
        if (morph->weight == 0.0f) continue;
        v.position = lki_add_offsets(v.position, morph->positions, morph->weight, first);
        if (out->normals) v.normal = lki_add_offsets(v.normal, morph->normals, morph->weight, first);
        if (out->tangents) v.tangent = lki_add_offsets(v.tangent, morph->tangents, morph->weight, first);
    }
    return v;
}

/* Here the lanes hold one matrix, not one entry of several: blending needs no shuffle that way. */
#define lki_blend_bones LK_PRIVATE_PASS(lki_blend_bones)
LK_PRIVATE_INLINE void lki_blend_bones(float *blends, lk_skin skin, int joint_bits, size_t influences, size_t first) {
    skin.joint_bits = joint_bits;
    for (size_t lane = 0; lane < lki_width; lane++) {
        const float *weights = lki_stream_at(skin.weights, first + lane);
        lki_lanes sums[16 / lki_width];
        LK_PRIVATE_UNROLL for (size_t k = 0; k < 16 / lki_width; k++) sums[k] = lki_splat(0.0f);
        LK_PRIVATE_UNROLL for (size_t i = 0; i < influences; i++) {
            const float *bone = (const float *)(const void *)lki_bone(&skin, first + lane, i);
            LK_PRIVATE_UNROLL for (size_t k = 0; k < 16 / lki_width; k++) sums[k] =
                lki_madd(lki_load(bone + k * lki_width), lki_splat(weights[i]), sums[k]);
        }
        LK_PRIVATE_UNROLL for (size_t k = 0; k < 16 / lki_width; k++)
            lki_store(blends + 16 * lane + k * lki_width, sums[k]);
    }
}

/* False if a blend is too skewed for float, as in lki_try_normal_matrices. The last entry of a blend is the sum of its
 * weights. */
#define lki_try_skinning LK_PRIVATE_PASS(lki_try_skinning)
LK_PRIVATE_INLINE bool lki_try_skinning(lki_lane_vertices *v, const float *blends) {
    const lki_lanes3 a = lki_xyz(lki_load_rows(blends, 16)), b = lki_xyz(lki_load_rows(blends + 4, 16)),
                     c = lki_xyz(lki_load_rows(blends + 8, 16)), bc = lki_cross3(b, c);
    const lki_lanes4 offset = lki_load_rows(blends + 12, 16);
    const lki_lanes determinant = lki_dot3(a, bc), inverse = lki_reciprocal(determinant);
    const lki_lanes box = lki_mul(lki_mul(lki_dot3(a, a), lki_dot3(b, b)), lki_dot3(c, c));
    const lki_mask sure =
        lki_both(lki_in_range(lki_mul(lki_mul(box, inverse), inverse), 0.5f, 1 << LK_PRIVATE_NORMAL_SKEW),
                 lki_in_range(offset.w, 1e-6f, 1e6f));
    const lki_lanes3 p = v->position, n = v->normal, t = v->tangent;
    v->position =
        lki_scale3(lki_madd3(c, p.z, lki_madd3(b, p.y, lki_madd3(a, p.x, lki_xyz(offset)))), lki_reciprocal(offset.w));
    v->normal = lki_scale3(lki_madd3(bc, n.x, lki_cross3(a, lki_sub3(lki_scale3(b, n.z), lki_scale3(c, n.y)))),
                           lki_flip_where_negative(lki_splat(1.0f), determinant));
    v->tangent = lki_madd3(c, t.z, lki_madd3(b, t.y, lki_scale3(a, t.x)));
    v->handedness = lki_flip_where_negative(v->handedness, determinant);
    return lki_mask_bits(sure) == lki_all_lanes;
}

/* Writes nothing unless every frame is far from collapsing. */
#define lki_try_store_posed LK_PRIVATE_PASS(lki_try_store_posed)
LK_PRIVATE_INLINE bool lki_try_store_posed(const lki_posed *out, const lki_lane_vertices *v, size_t first) {
    if (out->normals) {
        const lki_lanes normal_square = lki_dot3(v->normal, v->normal);
        const lki_lanes3 normal = lki_scale3(v->normal, lki_reciprocal(lki_sqrt(normal_square)));
        if (!lki_all_ordinary(normal_square)) return false;
        if (out->tangents) {
            /* This does not wait for the root above. */
            const lki_lanes along = lki_dot3(v->normal, v->tangent), share = lki_div(along, normal_square);
            const lki_lanes3 tangent = lki_sub3(v->tangent, lki_scale3(v->normal, share));
            const lki_lanes square = lki_dot3(tangent, tangent);
            if (!lki_all_ordinary(lki_madd(lki_mul(along, share), lki_splat(-0.01f), square))) return false;
            lki_store_rows(lki_floats(out->tangents + first), 4,
                           lki_with_w(lki_scale3(tangent, lki_reciprocal(lki_sqrt(square))), v->handedness));
        }
        lki_store_packed3(lki_floats(out->normals + first), normal);
    }
    lki_store_packed3(lki_floats(out->positions + first), v->position);
    return true;
}

/* Goes on from `first`, and returns where it stopped: before the last vertex, which may lack a fourth float. */
static size_t LK_PRIVATE_PASS(lki_pose_vertices)(const lki_posed *out, const lk_pose *pose, size_t first) {
    const lk_skin skin = pose->skin;
    float blends[16 * lki_width];
    for (; first + lki_width < pose->vertex_count; first += lki_width) {
        if (skin.bone_count > 0 && skin.influences == 4 && skin.joint_bits == 16)
            lki_blend_bones(blends, skin, 16, 4, first);
        else if (skin.bone_count > 0 && skin.influences == 4 && skin.joint_bits == 8)
            lki_blend_bones(blends, skin, 8, 4, first);
        else if (skin.bone_count > 0)
            lki_blend_bones(blends, skin, skin.joint_bits, skin.influences, first);
        lki_lane_vertices v = lki_load_morphed(out, pose, first);
        if (skin.bone_count > 0 && !lki_try_skinning(&v, blends)) break;
        if (!lki_try_store_posed(out, &v, first)) break;
    }
    return first;
}

/* ========== src/mesh/equal.kernels.h ========== */

/* Whole numbers and grids differ only in the upper bits of a float, which a product alone would never bring down. */
#define lki_stir LK_PRIVATE_PASS(lki_stir)
LK_PRIVATE_INLINE lki_ints lki_stir(lki_ints hash) {
    const lki_ints product = lki_ints_mul(hash, lki_ints_splat(0x2c1b3c6d));
    return lki_ints_xor(product, lki_ints_upper_half(product));
}

#define lki_hash_float LK_PRIVATE_PASS(lki_hash_float)
LK_PRIVATE_INLINE lki_ints lki_hash_float(lki_ints hash, lki_lanes x) {
    const lki_ints bits = lki_as_ints(x), negative_zero = lki_ints_splat(INT32_MIN);
    return lki_stir(lki_ints_xor(lki_ints_xor(bits, lki_ints_where(lki_ints_equal(bits, negative_zero), bits)), hash));
}

/* Hashes LK_PRIVATE_BATCH vertices. The groups advance together, which hides the latency of the products. */
static void LK_PRIVATE_PASS(lki_hash_vertices)(uint32_t *hashes, const lki_vertex_key *key, size_t first) {
    for (size_t i = 0; i < LK_PRIVATE_BATCH; i += lki_width) lki_ints_store(hashes + i, lki_ints_splat(key->seed));
    for (size_t p = 0; p < key->part_count; p++) {
        const lk_stream part = key->parts[p];
        const size_t floats = key->floats[p], vertex_count = key->vertex_count;
        for (size_t i = 0; i < LK_PRIVATE_BATCH; i += lki_width) {
            const lki_lanes4 v = lki_load_run(part, floats, first + i, vertex_count);
            lki_ints hash = lki_hash_float(lki_ints_load(hashes + i), v.x);
            if (floats > 1) hash = lki_hash_float(hash, v.y);
            if (floats > 2) hash = lki_hash_float(hash, v.z);
            lki_ints_store(hashes + i, floats > 3 ? lki_hash_float(hash, v.w) : hash);
        }
    }
    for (size_t i = 0; i < LK_PRIVATE_BATCH; i += lki_width)
        lki_ints_store(hashes + i, lki_stir(lki_ints_load(hashes + i)));
}

#define lki_differing_bits(a, b) lki_ints_xor(lki_as_ints(a), lki_as_ints(b))

/* A bit for each of LK_PRIVATE_BATCH vertices whose bits differ from those of its guess. None may be among the last
 * three vertices. */
static uint32_t LK_PRIVATE_PASS(lki_check_guesses)(const uint32_t *guesses, const lki_vertex_key *key, size_t first) {
    LK_ASSERT(first + LK_PRIVATE_BATCH + 3 <= key->vertex_count);
    uint32_t wrong = 0, any_repeat = 0;
    for (uint32_t i = 0; i < LK_PRIVATE_BATCH; i++) any_repeat |= guesses[i] ^ ((uint32_t)first + i);
    if (!any_repeat) return 0;
    for (size_t p = 0; p < key->part_count; p++) {
        const lk_stream part = key->parts[p];
        const size_t floats = key->floats[p];
        for (size_t i = 0; i < LK_PRIVATE_BATCH; i += lki_width) {
            const lki_lanes4 own = lki_load_rows(lki_stream_at(part, first + i), part.stride / sizeof(float));
            const lki_lanes4 guess = lki_gather4(part, guesses + i, 1);
            lki_ints different = lki_differing_bits(own.x, guess.x);
            if (floats > 1) different = lki_ints_or(different, lki_differing_bits(own.y, guess.y));
            if (floats > 2) different = lki_ints_or(different, lki_differing_bits(own.z, guess.z));
            if (floats > 3) different = lki_ints_or(different, lki_differing_bits(own.w, guess.w));
            wrong |= (lki_mask_bits(lki_ints_are_zero(different)) ^ lki_all_lanes) << i;
        }
    }
    return wrong;
}

/* ========== src/mesh/wedges.kernels.h ========== */

/* lki_corner_angle, for a positive sine. The series is taken in pairs of terms, for a shorter chain of products. */
#define lki_angles LK_PRIVATE_PASS(lki_angles)
#define lki_arc_tangent_pair(square, i)                                                                                \
    lki_madd(lki_splat(lki_arc_tangent_terms[i]), square, lki_splat(lki_arc_tangent_terms[(i) + 1]))
LK_PRIVATE_INLINE lki_lanes lki_angles(lki_lanes sine, lki_lanes cosine) {
    const lki_lanes size = lki_abs(cosine), t = lki_div(lki_min(sine, size), lki_max(sine, size));
    const lki_lanes square = lki_mul(t, t), fourth = lki_mul(square, square);
    lki_lanes series = lki_madd(lki_splat(lki_arc_tangent_terms[0]), fourth, lki_arc_tangent_pair(square, 1));
    series = lki_madd(series, fourth, lki_arc_tangent_pair(square, 3));
    series = lki_madd(series, fourth, lki_arc_tangent_pair(square, 5));
    series = lki_madd(series, fourth, lki_arc_tangent_pair(square, 7));
    /* The arc tangent is measured from the nearest of 0, 90 and 180 degrees, forwards or backwards. */
    const lki_lanes slack = lki_sub(size, sine);
    const lki_lanes nearest = lki_select(lki_is_negative(slack), lki_splat(0.5f * LK_PI),
                                         lki_where(lki_is_negative(cosine), lki_splat(LK_PI)));
    return lki_madd(series, lki_flip_where_negative(lki_flip_where_negative(t, slack), cosine), nearest);
}

/* Of a triangle on the image: twice its signed area, and its width plus its height. */
#define lki_uv_extent LK_PRIVATE_PASS(lki_uv_extent)
typedef struct lki_uv_extent {
    lki_lanes area, size;
} lki_uv_extent;

/* From two of its edges. Sure where the area is so far above rounding that all three corners, and the general code,
 * agree on its sign. */
#define lki_measure_uvs LK_PRIVATE_PASS(lki_measure_uvs)
LK_PRIVATE_INLINE unsigned lki_measure_uvs(lki_uv_extent *extent, lki_lanes2 a, lki_lanes2 b) {
    const lki_lanes width = lki_add(lki_abs(a.x), lki_abs(b.x)), height = lki_add(lki_abs(a.y), lki_abs(b.y));
    extent->area = lki_sub(lki_mul(a.x, b.y), lki_mul(a.y, b.x));
    extent->size = lki_add(width, height);
    return lki_exceeds(lki_abs(extent->area), 2e-6f, lki_mul(width, height));
}

/* ========== src/mesh/rings.kernels.h ========== */

/* Follows the rings from their first corners. `cells` holds a link and two vertices for each corner. All the rings
 * advance together, so that in a badly ordered mesh their cache misses overlap. */
static void LK_PRIVATE_PASS(lki_read_rings)(lki_ring_batch *batch, lk_stream cells) {
    const size_t valence = batch->valence, count = batch->count;
    for (size_t i = 0; i < valence; i++) {
        for (size_t column = 0; column < count; column += lki_width) {
            const lki_lanes3 cell = lki_gather3(cells, &batch->corners[i][column], 1);
            lki_ints_store(&batch->corners[i + 1][column], lki_as_ints(cell.x));
            lki_ints_store(&batch->next[i][column], lki_as_ints(cell.y));
            lki_ints_store(&batch->previous[i][column], lki_as_ints(cell.z));
        }
    }
}

/* The same where corners belong to faces. A fourth word holds the vertex across a quad's diagonal, or is negative. A
 * corner on a diagonal is in two triangles, and so takes two rows. */
static void LK_PRIVATE_PASS(lki_read_face_rings)(lki_ring_batch *batch, lk_stream cells) {
    const size_t valence = batch->valence, count = batch->count;
    const lki_ints none = lki_ints_splat(-1);
    for (size_t i = 0; i < valence; i++) {
        for (size_t column = 0; column < count; column += lki_width) {
            const lki_lanes4 cell = lki_gather4(cells, &batch->corners[i][column], 1);
            const lki_ints corner = lki_ints_load(&batch->corners[i][column]), across = lki_as_ints(cell.w);
            const lki_mask second =
                lki_ints_equal(corner, i > 0 ? lki_ints_load(&batch->corners[i - 1][column]) : none);
            const lki_mask first = lki_ints_less(none, lki_ints_or(across, lki_ints_where(second, none)));
            lki_ints_store(&batch->corners[i + 1][column], lki_ints_select(first, corner, lki_as_ints(cell.x)));
            lki_ints_store(&batch->next[i][column], lki_ints_select(second, across, lki_as_ints(cell.y)));
            lki_ints_store(&batch->previous[i][column], lki_ints_select(first, across, lki_as_ints(cell.z)));
        }
    }
}

/* ========== src/mesh/fans.kernels.h ========== */

/* ---------- Fans ---------- */

/* Each lane works on the whole ring of one vertex. All the rings of a batch are equally long, so the loops are
 * predictable, and nothing is stored for a triangle. A lane is `sure` while float arithmetic is known to be enough. */

/* A smaller sine, or a sum that is a smaller share of its terms, has lost too many of a float's digits. */
#define LK_PRIVATE_LEAST_SINE (1.0f / 2048)
#define LK_PRIVATE_LEAST_SUM (1.0f / 128)

/* A ring as a graph: corner i leads from the vertex starts[i] to ends[i], and joins the corner that starts there. An
 * edge is cut by changing a number so that it no longer matches. Vertex numbers here are below 2^31. */
#define lki_arcs LK_PRIVATE_PASS(lki_arcs)
typedef struct lki_arcs {
    lki_ints starts[LK_PRIVATE_LANE_VALENCE], ends[LK_PRIVATE_LANE_VALENCE];
} lki_arcs;

/* Sure where no two corners share an edge in one direction. Elsewhere the order of the triangles pairs them. */
#define lki_read_arcs LK_PRIVATE_PASS(lki_read_arcs)
LK_PRIVATE_INLINE unsigned lki_read_arcs(lki_arcs *arcs, const lki_ring_batch *batch, size_t valence, size_t column) {
    lki_mask repeated = lki_no_lanes;
    for (size_t i = 0; i < valence; i++) {
        const lki_ints start = arcs->starts[i] = lki_ints_load(&batch->next[i][column]);
        const lki_ints end = arcs->ends[i] = lki_ints_load(&batch->previous[i][column]);
        for (size_t j = 0; j < i; j++)
            repeated = lki_either(
                repeated, lki_either(lki_ints_equal(arcs->starts[j], start), lki_ints_equal(arcs->ends[j], end)));
    }
    return lki_mask_bits(repeated) ^ lki_all_lanes;
}

/* The arcs from `first` to `end` that reach the start of arc k go on to its end. Returns where any did. */
#define lki_pass_through_arc LK_PRIVATE_PASS(lki_pass_through_arc)
LK_PRIVATE_INLINE unsigned lki_pass_through_arc(lki_arcs *arcs, size_t k, size_t first, size_t end) {
    const lki_ints start = arcs->starts[k], onward = arcs->ends[k];
    lki_mask is_reached = lki_no_lanes;
    for (size_t i = first; i < end; i++) {
        const lki_mask reaches = lki_ints_equal(arcs->ends[i], start);
        arcs->ends[i] = lki_ints_select(reaches, onward, arcs->ends[i]);
        is_reached = lki_either(is_reached, reaches);
    }
    return lki_mask_bits(is_reached);
}

/* Elimination, forwards and then backwards. Returns true if every ring is a single fan, as it is when later arcs reach
 * each earlier one. Otherwise two corners are afterwards in one fan, open or closed, just if their ends are equal. */
#define lki_join_arcs LK_PRIVATE_PASS(lki_join_arcs)
LK_PRIVATE_INLINE bool lki_join_arcs(lki_arcs *arcs, size_t valence) {
    unsigned all_reached = lki_all_lanes;
    for (size_t k = 0; k + 1 < valence; k++) all_reached &= lki_pass_through_arc(arcs, k, k + 1, valence);
    if (all_reached == lki_all_lanes) return true;
    for (size_t k = valence - 1; k > 0; k--) lki_pass_through_arc(arcs, k, 0, k);
    lki_ints different = lki_ints_splat(0);
    for (size_t i = 1; i < valence; i++) different = lki_ints_or(different, lki_ints_xor(arcs->ends[i], arcs->ends[0]));
    return lki_mask_bits(lki_ints_are_zero(different)) == lki_all_lanes;
}

/* ---------- Normals and tangents ---------- */

/* A batch on its way through the passes. Each pass is a short loop over all of it, because the processor overlaps
 * the long chains of divisions and roots only when many of them lie close together. */
#define lki_fan_work LK_PRIVATE_PASS(lki_fan_work)
typedef struct lki_fan_work {
    size_t groups, valence;
    /* Row group * valence + i is corner i of a group of lki_width rings. A term has its weight in w. */
    lki_lanes4 terms[lki_group_count * LK_PRIVATE_LANE_VALENCE], sums[lki_group_count * LK_PRIVATE_LANE_VALENCE];
    size_t sum_counts[lki_group_count]; /* one for each corner, or just one if all the group's rings are single fans */
    unsigned sure[lki_group_count];
} lki_fan_work;

#define lki_begin_fans LK_PRIVATE_PASS(lki_begin_fans)
LK_PRIVATE_INLINE void lki_begin_fans(lki_fan_work *work, const lki_ring_batch *batch) {
    LK_ASSERT(batch->count >= 1 && batch->count <= LK_PRIVATE_BATCH);
    LK_ASSERT(batch->valence >= 1 && batch->valence <= LK_PRIVATE_LANE_VALENCE);
    work->groups = (batch->count + lki_width - 1) / lki_width;
    work->valence = batch->valence;
    /* A ring that goes on after its last row has a valence that wrapped around. */
    for (size_t group = 0; group < work->groups; group++)
        work->sure[group] = lki_mask_bits(
            lki_ints_equal(lki_ints_load(&batch->corners[batch->valence][group * lki_width]), lki_ints_splat(-1)));
}

/* The sum of the terms of one corner's fan; without arcs, of the whole ring. */
#define lki_sum_fan LK_PRIVATE_PASS(lki_sum_fan)
LK_PRIVATE_INLINE lki_lanes4 lki_sum_fan(const lki_lanes4 *terms, const lki_arcs *arcs, size_t corner, size_t valence) {
    const lki_lanes zero = lki_splat(0.0f);
    lki_lanes4 sum = lki_make4(zero, zero, zero, zero);
    for (size_t j = 0; j < valence; j++) {
        const lki_lanes weight =
            arcs ? lki_where(lki_ints_equal(arcs->ends[j], arcs->ends[corner]), terms[j].w) : terms[j].w;
        const lki_lanes3 vector = lki_madd3(lki_xyz(terms[j]), weight, lki_xyz(sum));
        sum = lki_with_w(vector, lki_add(sum.w, weight));
    }
    return sum;
}

/* Without arcs, each ring is one fan. */
#define lki_sum_fans LK_PRIVATE_PASS(lki_sum_fans)
LK_PRIVATE_INLINE void lki_sum_fans(lki_fan_work *work, size_t group, lki_arcs *arcs) {
    const size_t valence = work->valence, first = group * valence;
    if (!arcs || lki_join_arcs(arcs, valence)) {
        work->sum_counts[group] = 1;
        work->sums[first] = lki_sum_fan(work->terms + first, NULL, 0, valence);
    } else {
        work->sum_counts[group] = valence;
        for (size_t i = 0; i < valence; i++) work->sums[first + i] = lki_sum_fan(work->terms + first, arcs, i, valence);
    }
}

#define lki_scatter_row LK_PRIVATE_PASS(lki_scatter_row)
LK_PRIVATE_INLINE void lki_scatter_row(void *output, size_t size, const char *results, const uint32_t *corners,
                                       unsigned lanes) {
    LK_PRIVATE_UNROLL
    for (size_t lane = 0; lane < lki_width; lane++)
        if (lanes >> lane & 1) memcpy((char *)output + corners[lane] * size, results + lane * sizeof(lk_vec4), size);
}

/* By now each sum has been replaced by a result of four floats for each lane. Writes `size` bytes of it to the
 * corners of the sure lanes, and returns the others. */
#define lki_scatter_results LK_PRIVATE_PASS(lki_scatter_results)
LK_PRIVATE_INLINE uint32_t lki_scatter_results(void *output, size_t size, const lki_fan_work *work,
                                               const lki_ring_batch *batch) {
    uint32_t declined = 0;
    for (size_t group = 0; group < work->groups; group++) {
        const size_t valence = work->valence, step = work->sum_counts[group] > 1 ? sizeof(lki_lanes4) : 0;
        const char *results = (const char *)&work->sums[group * valence];
        const unsigned sure = work->sure[group];
        for (size_t i = 0; i < valence; i++, results += step) {
            const uint32_t *corners = &batch->corners[i][group * lki_width];
            if (sure == lki_all_lanes)
                lki_scatter_row(output, size, results, corners, lki_all_lanes);
            else
                lki_scatter_row(output, size, results, corners, sure);
        }
        declined |= (uint32_t)(sure ^ lki_all_lanes) << group * lki_width;
    }
    return declined;
}

/* ========== src/mesh/normals.kernels.h ========== */

/* Each term becomes the cross product of the corner's edges, scaled to a size near 1. Its w is what the weight needs:
 * the dot product scaled likewise, or for areas the scale. */
#define lki_gather_faces LK_PRIVATE_PASS(lki_gather_faces)
LK_PRIVATE_INLINE unsigned lki_gather_faces(lki_lanes4 *terms, const lk_geometry *geometry, bool by_area,
                                            const lki_ring_batch *batch, size_t column) {
    const lk_stream positions = geometry->positions;
    const size_t count = geometry->vertex_count, valence = batch->valence;
    const uint32_t *vertices = batch->vertices + column;
    const lki_lanes3 position = lki_gather_vectors(positions, count, vertices);
    unsigned sure = lki_all_lanes;
    for (size_t i = 0; i < valence; i++) {
        const lki_lanes3 a = lki_sub3(lki_gather_vectors(positions, count, &batch->next[i][column]), position);
        const lki_lanes3 b = lki_sub3(lki_gather_vectors(positions, count, &batch->previous[i][column]), position);
        const lki_lanes3 across = lki_cross3(a, b);
        const lki_lanes size = lki_size3(across), cosine = lki_dot3(a, b), scale = lki_unit_scale(size);
        sure &= lki_exceeds(size, LK_PRIVATE_LEAST_SINE, lki_abs(cosine));
        terms[i] = lki_with_w(lki_scale3(across, scale), by_area ? scale : lki_mul(cosine, scale));
    }
    return sure;
}

/* Each term becomes the face's unit normal and its weight. */
#define lki_weigh_faces LK_PRIVATE_PASS(lki_weigh_faces)
LK_PRIVATE_INLINE void lki_weigh_faces(lki_lanes4 *terms, size_t count, lk_weighting weighting) {
    lki_lanes sines[lki_group_count * LK_PRIVATE_LANE_VALENCE];
    for (size_t i = 0; i < count; i++) {
        sines[i] = lki_sqrt(lki_dot3(lki_xyz(terms[i]), lki_xyz(terms[i])));
        terms[i] = lki_with_w(lki_scale3(lki_xyz(terms[i]), lki_reciprocal(sines[i])), terms[i].w);
    }
    for (size_t i = 0; i < count; i++) {
        if (weighting == LK_WEIGHT_ANGLE)
            terms[i].w = lki_angles(sines[i], terms[i].w);
        else
            terms[i].w = weighting == LK_WEIGHT_AREA ? lki_div(sines[i], terms[i].w) : lki_splat(1.0f);
    }
}

#define lki_cut_arc LK_PRIVATE_PASS(lki_cut_arc)
LK_PRIVATE_INLINE void lki_cut_arc(lki_arcs *arcs, size_t corner, lki_mask cut) {
    arcs->ends[corner] = lki_ints_or(arcs->ends[corner], lki_ints_where(cut, lki_ints_splat(INT32_MIN)));
}

/* True if every face is within half the limit of the first, so that no two can make a crease. */
#define lki_rings_are_gentle LK_PRIVATE_PASS(lki_rings_are_gentle)
LK_PRIVATE_INLINE bool lki_rings_are_gentle(const lki_lanes4 *faces, float longest_chord, size_t valence) {
    const lki_lanes limit = lki_splat(0.24f * longest_chord * longest_chord);
    for (size_t i = 1; i < valence; i++) {
        const lki_lanes3 chord = lki_sub3(lki_xyz(faces[i]), lki_xyz(faces[0]));
        if (lki_mask_bits(lki_less(lki_dot3(chord, chord), limit)) != lki_all_lanes) return false;
    }
    return true;
}

/* At most one corner starts where another ends, so a masked sum over all of them picks that one's normal. */
#define lki_cut_creases LK_PRIVATE_PASS(lki_cut_creases)
LK_PRIVATE_INLINE void lki_cut_creases(lki_arcs *arcs, const lki_lanes4 *faces, float longest_chord, size_t valence) {
    if (lki_rings_are_gentle(faces, longest_chord, valence)) return;
    for (size_t i = 0; i < valence; i++) {
        lki_lanes3 chord = lki_xyz(faces[i]);
        for (size_t j = 0; j < valence; j++)
            chord = lki_madd3(lki_xyz(faces[j]),
                              lki_where(lki_ints_equal(arcs->starts[j], arcs->ends[i]), lki_splat(-1.0f)), chord);
        lki_cut_arc(arcs, i, lki_less(lki_splat(longest_chord * longest_chord), lki_dot3(chord, chord)));
    }
}

#define lki_cut_between_groups LK_PRIVATE_PASS(lki_cut_between_groups)
LK_PRIVATE_INLINE void lki_cut_between_groups(lki_arcs *arcs, const uint32_t *smoothing_groups,
                                              const lki_ring_batch *batch, size_t column) {
    uint32_t groups[LK_PRIVATE_LANE_VALENCE][lki_width];
    for (size_t i = 0; i < batch->valence; i++)
        for (size_t lane = 0; lane < lki_width; lane++)
            groups[i][lane] = smoothing_groups[batch->corners[i][column + lane] / 3];
    for (size_t i = 0; i < batch->valence; i++) {
        const lki_ints own = lki_ints_load(groups[i]);
        lki_ints shared = lki_ints_splat(0);
        for (size_t j = 0; j < batch->valence; j++) {
            const lki_mask joined =
                lki_both(lki_ints_equal(arcs->starts[j], arcs->ends[i]), lki_ints_equal(lki_ints_load(groups[j]), own));
            shared = lki_ints_or(shared, lki_ints_where(joined, own));
        }
        lki_cut_arc(arcs, i, lki_ints_are_zero(shared));
    }
}

#define lki_sum_soft_fans LK_PRIVATE_PASS(lki_sum_soft_fans)
LK_PRIVATE_INLINE void lki_sum_soft_fans(lki_fan_work *work, size_t group, const lki_smoothing *smoothing,
                                         const lki_ring_batch *batch) {
    lki_arcs arcs;
    if (!smoothing->whole_rings) {
        work->sure[group] &= lki_read_arcs(&arcs, batch, work->valence, group * lki_width);
        lki_cut_creases(&arcs, work->terms + group * work->valence, smoothing->longest_chord, work->valence);
        if (smoothing->groups) lki_cut_between_groups(&arcs, smoothing->groups, batch, group * lki_width);
    }
    lki_sum_fans(work, group, smoothing->whole_rings ? NULL : &arcs);
}

#define lki_sums_to_normals LK_PRIVATE_PASS(lki_sums_to_normals)
LK_PRIVATE_INLINE unsigned lki_sums_to_normals(lki_lanes4 *sums, size_t count) {
    unsigned sure = lki_all_lanes;
    for (size_t i = 0; i < count; i++) {
        const lki_lanes scale = lki_unit_scale(sums[i].w);
        const lki_lanes3 scaled = lki_scale3(lki_xyz(sums[i]), scale);
        const lki_lanes square = lki_dot3(scaled, scaled);
        sure &= lki_mask_bits(lki_in_range(square, LK_PRIVATE_LEAST_SUM * LK_PRIVATE_LEAST_SUM, 8.0f));
        lki_store_rows(lki_floats(sums + i), 4,
                       lki_with_w(lki_scale3(scaled, lki_reciprocal(lki_sqrt(square))), scale));
    }
    return sure;
}

static uint32_t LK_PRIVATE_PASS(lki_normal_batch)(lk_vec3 *normals, const lk_geometry *geometry,
                                                  const lki_smoothing *smoothing, const lki_ring_batch *batch) {
    lki_fan_work work;
    lki_begin_fans(&work, batch);
    for (size_t group = 0; group < work.groups; group++)
        work.sure[group] &= lki_gather_faces(work.terms + group * work.valence, geometry,
                                             smoothing->weighting == LK_WEIGHT_AREA, batch, group * lki_width);
    lki_weigh_faces(work.terms, work.groups * work.valence, smoothing->weighting);
    for (size_t group = 0; group < work.groups; group++) lki_sum_soft_fans(&work, group, smoothing, batch);
    for (size_t group = 0; group < work.groups; group++)
        work.sure[group] &= lki_sums_to_normals(work.sums + group * work.valence, work.sum_counts[group]);
    return lki_scatter_results(normals, sizeof *normals, &work, batch);
}

/* ========== src/mesh/tangents.kernels.h ========== */

/* Two axes of equal length across a vertex normal. In them, projecting is two dot products, and the rest of the work
 * is two-dimensional. The first is lk_vec3_perpendicular's. */
#define lki_tangent_plane LK_PRIVATE_PASS(lki_tangent_plane)
typedef struct lki_tangent_plane {
    lki_lanes3 x, y;
} lki_tangent_plane;

#define lki_gather_plane LK_PRIVATE_PASS(lki_gather_plane)
LK_PRIVATE_INLINE unsigned lki_gather_plane(lki_tangent_plane *plane, const lk_geometry *geometry,
                                            const uint32_t *vertices) {
    const lki_lanes3 given = lki_gather_vectors(geometry->normals, geometry->vertex_count, vertices);
    const lki_lanes square = lki_dot3(given, given), zero = lki_splat(0.0f);
    const lki_lanes3 n = lki_scale3(given, lki_reciprocal(lki_sqrt(square)));
    const lki_mask steep = lki_less(lki_abs(given.x), lki_abs(given.y));
    plane->x = lki_make3(lki_select(steep, zero, n.z), lki_where(steep, lki_sub(zero, n.z)),
                         lki_select(steep, n.y, lki_sub(zero, n.x)));
    plane->y = lki_cross3(n, plane->x);
    return lki_mask_bits(lki_in_range(square, 1e-30f, 1e30f));
}

/* The term is dP/du in the plane, times the UV area; then the corner's sine there, with the sign of that area; then
 * its cosine. Collapsed triangles, and those seen edge-on, have too small a sine to be sure. */
#define lki_project_corner LK_PRIVATE_PASS(lki_project_corner)
LK_PRIVATE_INLINE unsigned lki_project_corner(lki_lanes4 *term, const lki_tangent_plane *plane, lki_lanes3 a,
                                              lki_lanes3 b, lki_lanes a_v, lki_lanes b_v, lki_lanes uv_area) {
    const lki_lanes a_x = lki_dot3(a, plane->x), a_y = lki_dot3(a, plane->y), b_x = lki_dot3(b, plane->x),
                    b_y = lki_dot3(b, plane->y);
    const lki_lanes sine = lki_abs(lki_sub(lki_mul(a_x, b_y), lki_mul(a_y, b_x)));
    *term = lki_make4(lki_sub(lki_mul(a_x, b_v), lki_mul(b_x, a_v)), lki_sub(lki_mul(a_y, b_v), lki_mul(b_y, a_v)),
                      lki_flip_where_negative(sine, uv_area), lki_madd(a_x, b_x, lki_mul(a_y, b_y)));
    return lki_exceeds(sine, LK_PRIVATE_LEAST_SINE, lki_mul(lki_size3(a), lki_size3(b)));
}

/* Meshes without UVs are common, so a ring that lies on one point of the image is given lki_any_tangent's answer. */
#define lki_fill_unmapped_rings LK_PRIVATE_PASS(lki_fill_unmapped_rings)
LK_PRIVATE_INLINE unsigned lki_fill_unmapped_rings(lki_lanes4 *terms, size_t valence, lki_mask unmapped) {
    const lki_lanes zero = lki_splat(0.0f), minus_one = lki_splat(-1.0f);
    for (size_t i = 0; lki_mask_bits(unmapped) != 0 && i < valence; i++)
        terms[i] = lki_make4(lki_select(unmapped, minus_one, terms[i].x), lki_select(unmapped, zero, terms[i].y),
                             lki_select(unmapped, minus_one, terms[i].z), lki_select(unmapped, zero, terms[i].w));
    return lki_mask_bits(unmapped);
}

#define lki_gather_corners LK_PRIVATE_PASS(lki_gather_corners)
LK_PRIVATE_INLINE unsigned lki_gather_corners(lki_lanes4 *terms, const lki_tangent_plane *plane,
                                              const lk_geometry *geometry, const lki_ring_batch *batch, size_t column) {
    const lk_stream positions = geometry->positions, uvs = geometry->uvs;
    const size_t count = geometry->vertex_count, valence = batch->valence;
    const uint32_t *vertices = batch->vertices + column;
    const lki_lanes3 position = lki_gather_vectors(positions, count, vertices);
    const lki_lanes2 uv = lki_gather2(uvs, vertices, 1, 0);
    lki_lanes3 mappings[LK_PRIVATE_LANE_VALENCE]; /* v along each edge, and the UV area */
    lki_ints uv_sizes = lki_ints_splat(0);
    unsigned sure = lki_all_lanes;
    /* With both kinds of gather in one loop, their addresses would not fit in the registers. */
    for (size_t i = 0; i < valence; i++) {
        const lki_lanes2 a = lki_sub2(lki_gather2(uvs, &batch->next[i][column], 1, 0), uv);
        const lki_lanes2 b = lki_sub2(lki_gather2(uvs, &batch->previous[i][column], 1, 0), uv);
        lki_uv_extent extent;
        sure &= lki_measure_uvs(&extent, a, b);
        uv_sizes = lki_ints_or(uv_sizes, lki_as_ints(extent.size));
        mappings[i] = lki_make3(a.y, b.y, extent.area);
    }
    for (size_t i = 0; i < valence; i++) {
        const lki_lanes3 a = lki_sub3(lki_gather_vectors(positions, count, &batch->next[i][column]), position);
        const lki_lanes3 b = lki_sub3(lki_gather_vectors(positions, count, &batch->previous[i][column]), position);
        sure &= lki_project_corner(terms + i, plane, a, b, mappings[i].x, mappings[i].y, mappings[i].z);
    }
    return sure | lki_fill_unmapped_rings(terms, valence, lki_ints_are_zero(uv_sizes));
}

/* Each term becomes the unit tangent in the plane, its handedness, and the corner's angle as its weight, which a
 * lone corner does not need. */
#define lki_weigh_corners LK_PRIVATE_PASS(lki_weigh_corners)
LK_PRIVATE_INLINE unsigned lki_weigh_corners(lki_lanes4 *terms, size_t valence) {
    unsigned sure = lki_all_lanes;
    for (size_t i = 0; i < valence; i++) {
        const lki_lanes4 term = terms[i];
        const lki_lanes size = lki_add(lki_abs(term.x), lki_abs(term.y)), scale = lki_unit_scale(size);
        const lki_lanes x = lki_mul(term.x, scale), y = lki_mul(term.y, scale),
                        hand = lki_flip_where_negative(lki_splat(1.0f), term.z);
        const lki_lanes inverse = lki_div(hand, lki_sqrt(lki_madd(x, x, lki_mul(y, y))));
        terms[i] = lki_make4(lki_mul(x, inverse), lki_mul(y, inverse), hand,
                             valence > 1 ? lki_angles(lki_abs(term.z), term.w) : lki_splat(1.0f));
        sure &= lki_mask_bits(lki_in_range(size, 1e-35f, 1e35f));
    }
    return sure;
}

/* Left-handed corners get numbers of their own, which cuts them off from the right-handed. */
#define lki_sum_one_handed_fans LK_PRIVATE_PASS(lki_sum_one_handed_fans)
LK_PRIVATE_INLINE void lki_sum_one_handed_fans(lki_fan_work *work, size_t group, const lki_ring_batch *batch) {
    lki_arcs arcs;
    work->sure[group] &= lki_read_arcs(&arcs, batch, work->valence, group * lki_width);
    for (size_t i = 0; i < work->valence; i++) {
        const lki_ints hand =
            lki_ints_and(lki_as_ints(work->terms[group * work->valence + i].z), lki_ints_splat(INT32_MIN));
        arcs.starts[i] = lki_ints_or(arcs.starts[i], hand);
        arcs.ends[i] = lki_ints_or(arcs.ends[i], hand);
    }
    lki_sum_fans(work, group, &arcs);
}

#define lki_sums_to_tangents LK_PRIVATE_PASS(lki_sums_to_tangents)
LK_PRIVATE_INLINE unsigned lki_sums_to_tangents(lki_lanes4 *sums, size_t count, const lki_tangent_plane *plane,
                                                float right_handed_w) {
    unsigned sure = lki_all_lanes;
    for (size_t i = 0; i < count; i++) {
        const lki_lanes3 along = lki_madd3(plane->x, sums[i].x, lki_scale3(plane->y, sums[i].y));
        const lki_lanes length = lki_sqrt(lki_dot3(along, along)),
                        w = lki_flip_where_negative(lki_splat(right_handed_w), sums[i].z);
        sure &= lki_exceeds(length, LK_PRIVATE_LEAST_SUM, sums[i].w);
        lki_store_rows(lki_floats(sums + i), 4, lki_with_w(lki_scale3(along, lki_reciprocal(length)), w));
    }
    return sure;
}

static uint32_t LK_PRIVATE_PASS(lki_tangent_batch)(lk_vec4 *tangents, const lk_geometry *geometry, float right_handed_w,
                                                   const lki_ring_batch *batch) {
    lki_tangent_plane planes[lki_group_count];
    lki_fan_work work;
    lki_begin_fans(&work, batch);
    for (size_t group = 0; group < work.groups; group++)
        work.sure[group] &= lki_gather_plane(planes + group, geometry, batch->vertices + group * lki_width);
    for (size_t group = 0; group < work.groups; group++)
        work.sure[group] &=
            lki_gather_corners(work.terms + group * work.valence, planes + group, geometry, batch, group * lki_width);
    for (size_t group = 0; group < work.groups; group++)
        work.sure[group] &= lki_weigh_corners(work.terms + group * work.valence, work.valence);
    for (size_t group = 0; group < work.groups; group++) lki_sum_one_handed_fans(&work, group, batch);
    for (size_t group = 0; group < work.groups; group++)
        work.sure[group] &= lki_sums_to_tangents(work.sums + group * work.valence, work.sum_counts[group],
                                                 planes + group, right_handed_w);
    return lki_scatter_results(tangents, sizeof *tangents, &work, batch);
}

/* ========== src/mesh/face_tangents.kernels.h ========== */

/* Many quads are nearly rectangles, where rounding decides which diagonal is shorter. So each step is rounded as a
 * baker rounds it. */
#define lki_rounded_square LK_PRIVATE_PASS(lki_rounded_square)
LK_PRIVATE_INLINE lki_lanes lki_rounded_square(lki_lanes a, lki_lanes scale) {
    const lki_lanes scaled = lki_rounded(lki_mul(lki_rounded(a), scale));
    return lki_rounded(lki_mul(scaled, scaled));
}

#define lki_rounded_length_squared LK_PRIVATE_PASS(lki_rounded_length_squared)
LK_PRIVATE_INLINE lki_lanes lki_rounded_length_squared(lki_lanes3 v, lki_lanes scale, bool has_z) {
    const lki_lanes flat = lki_rounded(lki_add(lki_rounded_square(v.x, scale), lki_rounded_square(v.y, scale)));
    return has_z ? lki_rounded(lki_add(flat, lki_rounded_square(v.z, scale))) : flat;
}

/* Positive where the even diagonal, 0-2, is the longer, and zero on a tie. */
#define lki_compare_diagonals LK_PRIVATE_PASS(lki_compare_diagonals)
LK_PRIVATE_INLINE lki_lanes lki_compare_diagonals(lki_lanes3 even, lki_lanes3 odd, bool has_z) {
    const lki_lanes scale = lki_unit_scale(has_z ? lki_size3(even) : lki_add(lki_abs(even.x), lki_abs(even.y)));
    return lki_sub(lki_rounded_length_squared(even, scale, has_z), lki_rounded_length_squared(odd, scale, has_z));
}

#define lki_select_uv LK_PRIVATE_PASS(lki_select_uv)
LK_PRIVATE_INLINE lki_lanes2 lki_select_uv(lki_mask mask, lki_lanes2 a, lki_lanes2 b) {
    const lki_lanes2 uv = {lki_select(mask, a.x, b.x), lki_select(mask, a.y, b.y)};
    return uv;
}

/* A quad that lies on one point of the image has no handedness to differ in. */
#define lki_find_twisted LK_PRIVATE_PASS(lki_find_twisted)
LK_PRIVATE_INLINE unsigned lki_find_twisted(const lki_lanes2 uvs[4], lki_mask along_1_3) {
    const lki_lanes2 start = lki_select_uv(along_1_3, uvs[1], uvs[0]);
    const lki_lanes2 diagonal = lki_sub2(lki_select_uv(along_1_3, uvs[3], uvs[2]), start);
    lki_uv_extent a, b;
    const unsigned sure = lki_measure_uvs(&a, lki_sub2(lki_select_uv(along_1_3, uvs[2], uvs[1]), start), diagonal) &
                          lki_measure_uvs(&b, diagonal, lki_sub2(lki_select_uv(along_1_3, uvs[0], uvs[3]), start));
    const unsigned opposite = lki_mask_bits(lki_is_negative(lki_flip_where_negative(a.area, b.area)));
    const unsigned unmapped = lki_mask_bits(lki_ints_are_zero(lki_as_ints(lki_add(a.size, b.size))));
    return ((sure & ~opposite) | unmapped) ^ lki_all_lanes;
}

static void LK_PRIVATE_PASS(lki_cut_quads)(lki_quad_batch *batch, const lk_geometry *geometry) {
    const lki_lanes zero = lki_splat(0.0f);
    batch->along_1_3 = batch->twisted = 0;
    for (size_t column = 0; column < batch->count; column += lki_width) {
        lki_lanes2 uvs[4];
        lki_lanes3 positions[4];
        for (size_t k = 0; k < 4; k++) uvs[k] = lki_gather2(geometry->uvs, &batch->vertices[k][column], 1, 0);
        const lki_lanes2 even = lki_sub2(uvs[2], uvs[0]), odd = lki_sub2(uvs[3], uvs[1]);
        lki_lanes excess = lki_compare_diagonals(lki_make3(even.x, even.y, zero), lki_make3(odd.x, odd.y, zero), false);
        const lki_mask tie = lki_ints_are_zero(lki_as_ints(lki_abs(excess)));
        if (lki_mask_bits(tie) != 0) {
            for (size_t k = 0; k < 4; k++)
                positions[k] = lki_gather3(geometry->positions, &batch->vertices[k][column], 1);
            excess = lki_select(
                tie,
                lki_compare_diagonals(lki_sub3(positions[2], positions[0]), lki_sub3(positions[3], positions[1]), true),
                excess);
        }
        const lki_mask along_1_3 = lki_less(zero, excess);
        batch->along_1_3 |= (uint32_t)lki_mask_bits(along_1_3) << column;
        batch->twisted |= (uint32_t)lki_find_twisted(uvs, along_1_3) << column;
    }
}

/* ========== src/mesh/average_tangents.kernels.h ========== */

#define lki_store_slopes LK_PRIVATE_PASS(lki_store_slopes)
LK_PRIVATE_INLINE unsigned lki_store_slopes(lk_vec4 *slopes, lki_lanes3 a, lki_lanes a_share, lki_lanes3 b,
                                            lki_lanes b_share) {
    const lki_lanes3 slope = lki_sub3(lki_scale3(a, a_share), lki_scale3(b, b_share));
    const lki_lanes size = lki_size3(slope);
    lki_store_rows(lki_floats(slopes), 4, lki_with_w(slope, size));
    return lki_mask_bits(lki_in_range(size, LK_PRIVATE_LEAST_SLOPE, 1.0f / LK_PRIVATE_LEAST_SLOPE));
}

/* dP/du and dP/dv of lki_width triangles, each with its size in w. */
#define lki_triangle_slopes LK_PRIVATE_PASS(lki_triangle_slopes)
LK_PRIVATE_INLINE unsigned lki_triangle_slopes(lk_vec4 *along_u, lk_vec4 *along_v, const lk_geometry *geometry,
                                               const uint32_t *ids) {
    const lki_lanes3 origin = lki_gather3(geometry->positions, ids, 3);
    const lki_lanes3 a = lki_sub3(lki_gather3(geometry->positions, ids + 1, 3), origin);
    const lki_lanes3 b = lki_sub3(lki_gather3(geometry->positions, ids + 2, 3), origin);
    const lki_lanes shortest = lki_min(lki_min(lki_size3(a), lki_size3(b)), lki_size3(lki_sub3(a, b)));
    const lki_lanes2 uv = lki_gather2(geometry->uvs, ids, 3, 0);
    const lki_lanes2 a_uv = lki_sub2(lki_gather2(geometry->uvs, ids + 1, 3, 0), uv);
    const lki_lanes2 b_uv = lki_sub2(lki_gather2(geometry->uvs, ids + 2, 3, 0), uv);
    lki_uv_extent extent;
    unsigned sure = lki_mask_bits(lki_in_range(shortest, 1e-35f, 1e35f)) & lki_measure_uvs(&extent, a_uv, b_uv);
    const lki_lanes inverse = lki_reciprocal(extent.area);
    sure &= lki_store_slopes(along_u, a, lki_mul(b_uv.y, inverse), b, lki_mul(a_uv.y, inverse));
    return sure & lki_store_slopes(along_v, b, lki_mul(a_uv.x, inverse), a, lki_mul(b_uv.x, inverse));
}

/* Adds the slopes of LK_PRIVATE_BATCH triangles to their vertices. */
static uint32_t LK_PRIVATE_PASS(lki_add_slopes)(lk_vec4 *sums_u, lk_vec4 *sums_v, const lk_geometry *geometry,
                                                const uint32_t *ids) {
    lk_vec4 along_u[LK_PRIVATE_BATCH], along_v[LK_PRIVATE_BATCH];
    uint32_t declined = 0;
    /* The sums arrive while the slopes are worked out. */
    for (size_t i = 0; i < 3 * LK_PRIVATE_BATCH; i += 4) {
        lki_prefetch(sums_u + ids[i]);
        lki_prefetch(sums_v + ids[i]);
    }
    for (size_t i = 0; i < LK_PRIVATE_BATCH; i += lki_width)
        declined |= (lki_triangle_slopes(along_u + i, along_v + i, geometry, ids + 3 * i) ^ lki_all_lanes) << i;
    for (size_t i = 0; i < LK_PRIVATE_BATCH; i++) {
        if (declined >> i & 1) continue;
        lki_add_to_triangle(sums_u, ids + 3 * i, &along_u[i]);
        lki_add_to_triangle(sums_v, ids + 3 * i, &along_v[i]);
    }
    return declined;
}

/* Turns the sums of LK_PRIVATE_BATCH vertices into frames. The sums of those that it declines are kept. */
static uint32_t LK_PRIVATE_PASS(lki_finish_slopes)(lk_vec4 *tangents, lk_vec3 *bitangents, const lk_vec4 *sums_v,
                                                   const lk_geometry *geometry, size_t first, float right_handed_w) {
    uint32_t declined = 0;
    for (size_t i = first; i < first + LK_PRIVATE_BATCH; i += lki_width) {
        const lki_lanes3 given = lki_xyz(lki_load_run(geometry->normals, 3, i, geometry->vertex_count));
        const lki_lanes4 u = lki_load_rows(lki_floats(tangents + i), 4), v = lki_load_rows(&sums_v[i].x, 4);
        const lki_lanes given_square = lki_dot3(given, given);
        const lki_lanes3 normal = lki_scale3(given, lki_reciprocal(lki_sqrt(given_square)));
        /* Two cross products leave the tangent perpendicular to rounding, however much of the sum is lost. */
        const lki_lanes3 across = lki_cross3(normal, lki_scale3(lki_xyz(u), lki_unit_scale(u.w)));
        const lki_lanes3 along = lki_cross3(across, normal);
        const lki_lanes square = lki_dot3(along, along), inverse = lki_reciprocal(lki_sqrt(square)),
                        side = lki_dot3(across, lki_xyz(v));
        const lki_lanes w = lki_flip_where_negative(lki_splat(right_handed_w), side);
        const lki_mask sure =
            lki_both(lki_both(lki_in_range(given_square, 1e-30f, 1e30f), lki_in_range(square, 1e-4f, 8.0f)),
                     lki_in_range(lki_mul(lki_abs(side), lki_unit_scale(v.w)), 1e-4f, 8.0f));
        const lki_lanes3 tangent = lki_scale3(along, inverse);
        lki_store_rows(lki_floats(tangents + i), 4,
                       lki_make4(lki_select(sure, tangent.x, u.x), lki_select(sure, tangent.y, u.y),
                                 lki_select(sure, tangent.z, u.z), lki_select(sure, w, u.w)));
        if (bitangents) lki_store_packed3(lki_floats(bitangents + i), lki_scale3(across, lki_mul(inverse, w)));
        declined |= (lki_mask_bits(sure) ^ lki_all_lanes) << (i - first);
    }
    return declined;
}

/* ========== src/mesh/mesh.kernels.h ========== */

#define lki_store_vertices LK_PRIVATE_PASS(lki_store_vertices)
LK_PRIVATE_INLINE void lki_store_vertices(lk_vertex *out, lki_lanes3 position, lki_lanes3 normal, lki_lanes u,
                                          lki_lanes v, lki_lanes3 tangent, lki_lanes w) {
    lki_store_rows(lki_floats(out), 12, lki_make4(position.x, position.y, position.z, normal.x));
    lki_store_rows(lki_floats(out) + 4, 12, lki_make4(normal.y, normal.z, u, v));
    lki_store_rows(lki_floats(out) + 8, 12, lki_make4(tangent.x, tangent.y, tangent.z, w));
}

/* ========== src/mesh/edit.kernels.h ========== */

/* The mean of four floats of the two vertices of each edge. */
#define lki_load_means LK_PRIVATE_PASS(lki_load_means)
LK_PRIVATE_INLINE lki_lanes4 lki_load_means(const lk_vertex *vertices, const lk_edge *edges, size_t offset) {
    const float *from = (const float *)(const void *)vertices + offset;
#if lki_width > 1
    lki_lanes rows[4];
    LK_PRIVATE_UNROLL for (size_t k = 0; k < 4; k++) {
        const lki_lanes a = lki_load_fours(from + 12 * (size_t)edges[k].a, from + 12 * (size_t)edges[k + 4].a);
        const lki_lanes b = lki_load_fours(from + 12 * (size_t)edges[k].b, from + 12 * (size_t)edges[k + 4].b);
        rows[k] = lki_mul(lki_add(a, b), lki_splat(0.5f));
    }
    return lki_transpose(rows[0], rows[1], rows[2], rows[3]);
#else
    const float *a = from + 12 * (size_t)edges->a, *b = from + 12 * (size_t)edges->b;
    return lki_make4(0.5f * (a[0] + b[0]), 0.5f * (a[1] + b[1]), 0.5f * (a[2] + b[2]), 0.5f * (a[3] + b[3]));
#endif
}

/* The vertices halfway along edges. It stops where frames nearly cancel or differ in handedness, or a sum overflows. */
static size_t LK_PRIVATE_PASS(lki_midpoints)(lk_vertex *out, const lk_vertex *vertices, const lk_edge *edges,
                                             size_t count) {
    size_t i = 0;
    for (; i + lki_width <= count; i += lki_width) {
        const lki_lanes4 first = lki_load_means(vertices, edges + i, 0),
                         second = lki_load_means(vertices, edges + i, 4);
        const lki_lanes4 third = lki_load_means(vertices, edges + i, 8);
        const lki_lanes3 normal = lki_make3(first.w, second.x, second.y);
        const lki_lanes3 tangent = lki_cross3(lki_cross3(normal, lki_make3(third.x, third.y, third.z)), normal);
        const lki_lanes normal_square = lki_dot3(normal, normal), tangent_square = lki_dot3(tangent, tangent);
        const lki_mask plain = lki_both(lki_in_range(normal_square, 1e-2f, 4), lki_in_range(tangent_square, 1e-4f, 64));
        const lki_lanes sum = lki_add(lki_add(lki_add(first.x, first.y), lki_add(first.z, second.z)), second.w);
        const lki_mask finite = lki_in_range(lki_abs(sum), 0, LK_PRIVATE_FLOAT_MAX),
                       one_hand = lki_in_range(lki_abs(third.w), 1, 1.0000001f);
        if (lki_mask_bits(lki_both(plain, lki_both(finite, one_hand))) != lki_all_lanes) break;
        lki_store_vertices(out + i, lki_make3(first.x, first.y, first.z),
                           lki_scale3(normal, lki_reciprocal(lki_sqrt(normal_square))), second.z, second.w,
                           lki_scale3(tangent, lki_reciprocal(lki_sqrt(tangent_square))), third.w);
    }
    return i;
}

/* ========== src/mesh/spheres.kernels.h ========== */

/* Points of the unit sphere away from its poles, from their weights on the three corners of a face. */
static size_t LK_PRIVATE_PASS(lki_sphere_vertices)(lk_vertex *out, const lk_vec3 *weights, size_t count,
                                                   const lk_mat3 *face) {
    if (count < lki_width) return 0;
    const lki_lanes3 a = lki_splat3(face->col[0]), b = lki_splat3(face->col[1]), c = lki_splat3(face->col[2]);
    const lki_lanes zero = lki_splat(0.0f);
    for (size_t next = 0; next < count; next += lki_width) {
        const size_t i = next + lki_width <= count ? next : count - lki_width; /* the last group overlaps */
        const lki_lanes3 w = lki_load_packed3((const float *)(const void *)(weights + i));
        const lki_lanes3 p = lki_madd3(c, w.z, lki_madd3(b, w.y, lki_scale3(a, w.x)));
        const lki_lanes scale = lki_reciprocal(lki_sqrt(lki_madd(p.x, p.x, lki_mul(p.z, p.z))));
        lki_store_vertices(out + i, p, p, zero, zero,
                           lki_make3(lki_mul(p.z, scale), zero, lki_mul(lki_sub(zero, p.x), scale)), lki_splat(1.0f));
    }
    return count;
}

/* ========== src/light/shading.kernels.h ========== */

/* x to the power y, for x from 0 to 1 and y from 0 up, as 2^(y log2 x). Both series are cut where their next term is
 * below the rounding of a float. */
#define lki_power LK_PRIVATE_PASS(lki_power)
LK_PRIVATE_INLINE lki_lanes lki_power(lki_lanes x, lki_lanes y) {
    /* x = 2^exponent * m with m from sqrt(1/2) to sqrt(2), and ln m = 2 atanh((m - 1) / (m + 1)). */
    const lki_ints shifted = lki_ints_add(lki_as_ints(x), lki_ints_splat(-0x3f3504f3));
    const lki_lanes m =
        lki_as_lanes(lki_ints_add(lki_ints_and(shifted, lki_ints_splat(0x7fffff)), lki_ints_splat(0x3f3504f3)));
    const lki_lanes t = lki_div(lki_sub(m, lki_splat(1.0f)), lki_add(m, lki_splat(1.0f))), t2 = lki_mul(t, t);
    const lki_lanes odd =
        lki_madd(lki_madd(lki_madd(lki_splat(0.41219858f), t2, lki_splat(0.57707802f)), t2, lki_splat(0.96179669f)), t2,
                 lki_splat(2.88539008f));
    const lki_lanes exponent =
        lki_select(lki_less(lki_splat(0.0f), x), lki_convert(lki_ints_shift_right(shifted, 23)), lki_splat(-1e9f));
    const lki_lanes power = lki_max(lki_mul(y, lki_madd(t, odd, exponent)), lki_splat(-100.0f));
    /* power = whole + f with f from -1/2 to 1/2. */
    const lki_ints whole = lki_truncate(lki_sub(power, lki_splat(0.5f)));
    const lki_lanes f = lki_sub(power, lki_convert(whole));
    lki_lanes sum =
        lki_madd(lki_madd(lki_splat(1.5403530e-4f), f, lki_splat(1.3333558e-3f)), f, lki_splat(9.6181291e-3f));
    sum = lki_madd(lki_madd(lki_madd(lki_madd(sum, f, lki_splat(5.5504109e-2f)), f, lki_splat(0.24022651f)), f,
                            lki_splat(0.69314718f)),
                   f, lki_splat(1.0f));
    const lki_lanes result = lki_as_lanes(lki_ints_add(lki_as_ints(sum), lki_ints_shift_left(whole, 23)));
    return lki_select(lki_less(lki_splat(-100.0f), power), result, lki_splat(0.0f));
}

/* Normalises, and clears *ordinary if some lane is too short or too long for that. */
#define lki_direction3 LK_PRIVATE_PASS(lki_direction3)
LK_PRIVATE_INLINE lki_lanes3 lki_direction3(lki_lanes3 v, bool *ordinary) {
    const lki_lanes square = lki_dot3(v, v);
    *ordinary &= lki_all_ordinary(square);
    return lki_scale3(v, lki_reciprocal(lki_sqrt(square)));
}

/* lk_light_incident: the direction in x, y and z, and in w the share of the light's power that arrives. */
#define lki_incident LK_PRIVATE_PASS(lki_incident)
LK_PRIVATE_INLINE lki_lanes4 lki_incident(const lk_light *light, lki_lanes3 position, bool *ordinary) {
    lki_lanes3 to_light = lki_splat3(lk_vec3_negate(light->direction));
    lki_lanes share = lki_splat(1.0f);
    if (light->kind != LK_LIGHT_DIRECTIONAL) {
        const lki_lanes3 axis = to_light, offset = lki_sub3(lki_splat3(light->position), position);
        to_light = lki_direction3(offset, ordinary);
        if (light->falloff == LK_FALLOFF_SQUARE)
            share = lki_reciprocal(
                lki_max(lki_dot3(offset, offset), lki_splat(LK_PRIVATE_NEAREST_LIGHT * LK_PRIVATE_NEAREST_LIGHT)));
        if (light->kind == LK_LIGHT_SPOT) {
            const lki_lanes inside = lki_sub(lki_dot3(to_light, axis), lki_splat(light->cos_outer));
            const lki_lanes t = lki_clamp01(lki_div(inside, lki_splat(lki_spot_edge_width(*light))));
            share = lki_mul(share, lki_mul(lki_mul(t, t), lki_madd(t, lki_splat(-2.0f), lki_splat(3.0f))));
        }
    }
    return lki_make4(to_light.x, to_light.y, to_light.z, share);
}

/* lk_ggx, where the light is in front of the surface. */
#define lki_ggx LK_PRIVATE_PASS(lki_ggx)
LK_PRIVATE_INLINE lki_lanes lki_ggx(lki_lanes3 normal, lki_lanes3 halfway, lki_lanes n_l, lki_lanes n_v,
                                    float roughness) {
    const float alpha_squared = lki_ggx_alpha_squared(roughness);
    const lki_lanes a2 = lki_splat(alpha_squared), rest = lki_splat(1.0f - alpha_squared),
                    n_h = lki_dot3(normal, halfway);
    const lki_lanes3 across = lki_cross3(normal, halfway);
    const lki_lanes spread = lki_madd(a2, lki_mul(n_h, n_h), lki_dot3(across, across));
    const lki_lanes masking = lki_madd(n_v, lki_sqrt(lki_madd(rest, lki_mul(n_l, n_l), a2)),
                                       lki_mul(n_l, lki_sqrt(lki_madd(rest, lki_mul(n_v, n_v), a2))));
    const lki_lanes value = lki_div(lki_splat(alpha_squared / (2.0f * LK_PI)),
                                    lki_mul(lki_mul(spread, spread), lki_max(masking, lki_splat(1e-12f))));
    return lki_select(lki_less(lki_splat(0.0f), n_h), value, lki_splat(0.0f));
}

/* lk_shade_light for unit radiance, where the light is in front of the surface. */
#define lki_reflected LK_PRIVATE_PASS(lki_reflected)
LK_PRIVATE_INLINE lki_lanes3 lki_reflected(const lk_material *material, lki_lanes3 normal, lki_lanes3 to_light,
                                           lki_lanes3 to_eye, lki_lanes n_l, bool *ordinary) {
    const lki_lanes3 albedo = lki_splat3(material->albedo), sum = lki_add3(to_light, to_eye);
    if (material->shading == LK_SHADING_GGX) {
        const float metallic = lk_clamp(material->metallic, 0, 1);
        const lki_lanes3 halfway = lki_direction3(sum, ordinary);
        const lki_lanes away = lki_sub(lki_splat(1.0f), lki_mul(lki_splat(0.5f), lki_dot3(sum, halfway))),
                        away2 = lki_mul(away, away);
        const lki_lanes grazing = lki_mul(lki_mul(away2, away2), away), facing = lki_sub(lki_splat(1.0f), grazing);
        const lki_lanes3 head_on = lki_splat3(lk_vec3_lerp(lk_vec3_splat(0.04f), material->albedo, metallic));
        const lki_lanes3 fresnel = lki_madd3(head_on, facing, lki_make3(grazing, grazing, grazing));
        const lki_lanes specular =
            lki_ggx(normal, halfway, n_l, lki_abs(lki_dot3(normal, to_eye)), material->roughness);
        const lki_lanes diffuse = lki_mul(lki_splat((1.0f - metallic) * 0.96f / LK_PI), facing);
        return lki_scale3(lki_madd3(fresnel, specular, lki_scale3(albedo, diffuse)), n_l);
    }
    const lki_lanes3 diffuse = lki_scale3(albedo, lki_mul(lki_splat(material->diffuse), n_l));
    if (material->shading != LK_SHADING_PHONG && material->shading != LK_SHADING_BLINN_PHONG) return diffuse;
    const lki_lanes cosine =
        material->shading == LK_SHADING_PHONG
            ? lki_sub(lki_mul(lki_add(n_l, n_l), lki_dot3(normal, to_eye)), lki_dot3(to_light, to_eye))
            : lki_dot3(normal, lki_direction3(sum, ordinary));
    return lki_madd3(lki_splat3(material->specular),
                     lki_power(lki_clamp01(cosine), lki_splat(lk_max(material->shininess, 0))), diffuse);
}

static size_t LK_PRIVATE_PASS(lki_shade_points)(lk_vec3 *out, const lk_material *material, const lk_light *lights,
                                                size_t light_count, lk_stream positions, lk_stream normals,
                                                size_t count, const lk_vec3 *eye) {
    const lk_vec3 unlit = lk_terms_sum(lk_shade_ambient(*material));
    size_t i = 0;
    for (; i + lki_width <= lki_loadable(positions, count) && i + lki_width <= lki_loadable(normals, count);
         i += lki_width) {
        bool ordinary = true;
        const lki_lanes3 position = lki_load_stream3(positions, i), normal = lki_load_stream3(normals, i);
        lki_lanes3 to_eye = lki_sub3(lki_splat3(*eye), position);
        if (material->shading != LK_SHADING_LAMBERT) to_eye = lki_direction3(to_eye, &ordinary);
        lki_lanes3 color = lki_splat3(unlit);
        for (size_t k = 0; k < light_count; k++) {
            const lki_lanes4 incident = lki_incident(&lights[k], position, &ordinary);
            const lki_lanes3 to_light = lki_make3(incident.x, incident.y, incident.z);
            const lki_lanes n_l = lki_max(lki_dot3(normal, to_light), lki_splat(0.0f));
            const lki_lanes share = lki_select(lki_less(lki_splat(0.0f), n_l), incident.w, lki_splat(0.0f));
            const lki_lanes3 radiance = lki_scale3(lki_splat3(lk_vec3_scale(lights[k].color, lights[k].power)), share);
            const lki_lanes3 reflected = lki_reflected(material, normal, to_light, to_eye, n_l, &ordinary);
            color = lki_make3(lki_madd(radiance.x, reflected.x, color.x), lki_madd(radiance.y, reflected.y, color.y),
                              lki_madd(radiance.z, reflected.z, color.z));
        }
        if (!ordinary) break;
        lki_store_packed3(lki_floats(out + i), color);
    }
    return i;
}

/* ========== src/light/sky_blur.kernels.h ========== */

#ifndef LK_NO_ENVIRONMENTS

/* Adds to each texel of a row those of another from `first` places on, each times its weight. The width is a power of
 * two, the other row wraps around, and its first eight texels are repeated after it. */
static void LK_PRIVATE_PASS(lki_blur_row)(lk_vec4 *sums, const lk_vec4 *row, size_t width, size_t first,
                                          const float *weights, size_t count) {
    for (size_t x = 0; x < width; x += 8) {
        float *to = lki_floats(sums + x);
        lki_lanes sum[32 / lki_width];
        LK_PRIVATE_UNROLL for (size_t k = 0; k < 32 / lki_width; k++) sum[k] = lki_load(to + k * lki_width);
        for (size_t i = 0; i < count; i++) {
            const float *from = (const float *)(const void *)(row + ((x + first + i) & (width - 1)));
            const lki_lanes weight = lki_splat(weights[i]);
            LK_PRIVATE_UNROLL for (size_t k = 0; k < 32 / lki_width; k++) sum[k] =
                lki_madd(lki_load(from + k * lki_width), weight, sum[k]);
        }
        LK_PRIVATE_UNROLL for (size_t k = 0; k < 32 / lki_width; k++) lki_store(to + k * lki_width, sum[k]);
    }
}

#endif /* LK_NO_ENVIRONMENTS */

/* ========== src/trace/bvh.kernels.h ========== */

#ifndef LK_NO_BAKING

/* A ray in lanes. Its axes are renamed so that it runs mostly along z, and distances are measured along that axis. */
#define lki_lane_ray LK_PRIVATE_PASS(lki_lane_ray)
typedef struct lki_lane_ray {
    lki_lanes origin[3], to_entry[3], to_exit[3], slope_x, slope_y;
    size_t axes[3], entries[3], exits[3]; /* the last two: which of a node's floats */
    float speed, inverse_z;
} lki_lane_ray;

/* Entries are a little early and exits a little late, by more than rounding here and in lk_ray_hits_triangle can lose.
 * The builder's padding covers the rest. */
#define lki_spread_ray LK_PRIVATE_PASS(lki_spread_ray)
LK_PRIVATE_INLINE void lki_spread_ray(lki_lane_ray *spread, const lk_ray *ray) {
    const float origin[3] = {ray->origin.x, ray->origin.y, ray->origin.z};
    const float direction[3] = {ray->direction.x, ray->direction.y, ray->direction.z};
    const float x = fabsf(direction[0]), y = fabsf(direction[1]), z = fabsf(direction[2]);
    const size_t longest = (size_t)(y > x) * (size_t)(y >= z) + 2 * (size_t)(z > lk_max(x, y));
    spread->speed = lk_max(lk_max(x, y), z);
    spread->inverse_z = 1.0f / direction[longest];
    LK_PRIVATE_UNROLL for (size_t k = 0; k < 3; k++) {
        const size_t axis = spread->axes[k] = (0x249u >> 2 * (longest + k)) & 3;
        const uint32_t sign = lki_plain_bits(direction[axis]) & 0x80000000u;
        const float steps = spread->speed / lk_max(fabsf(direction[axis]), 1e-18f * spread->speed);
        const lki_lanes signed_steps = lki_splat(lki_from_bits(lki_plain_bits(steps) | sign));
        spread->origin[k] = lki_splat(origin[axis]);
        spread->to_entry[k] = lki_mul(signed_steps, lki_splat(1.0f - 2e-6f));
        spread->to_exit[k] = lki_mul(signed_steps, lki_splat(1.0f + 2e-6f));
        spread->entries[k] = (2 * axis + (sign >> 31)) * lki_node_width;
        spread->exits[k] = spread->entries[k] ^ lki_node_width;
    }
    spread->slope_x = lki_splat(-direction[spread->axes[0]] * spread->inverse_z);
    spread->slope_y = lki_splat(-direction[spread->axes[1]] * spread->inverse_z);
}

/* Returns a bit for each child that the ray enters within `reach`. No distance is -0, so their bits sort as they do. */
#define lki_enter_boxes LK_PRIVATE_PASS(lki_enter_boxes)
LK_PRIVATE_INLINE unsigned lki_enter_boxes(float *distances, const lki_node *node, const lki_lane_ray *ray,
                                           float reach) {
    unsigned missed = 0;
    LK_PRIVATE_UNROLL for (size_t i = 0; i < lki_node_width; i += lki_width) {
        const float *sides = (const float *)(const void *)node + i;
        lki_lanes entries[3], exits[3];
        LK_PRIVATE_UNROLL for (size_t k = 0; k < 3; k++) {
            entries[k] = lki_mul(lki_sub(lki_load(sides + ray->entries[k]), ray->origin[k]), ray->to_entry[k]);
            exits[k] = lki_mul(lki_sub(lki_load(sides + ray->exits[k]), ray->origin[k]), ray->to_exit[k]);
        }
        const lki_lanes entry = lki_max(lki_max(entries[0], entries[1]), lki_max(entries[2], lki_splat(1e-37f)));
        const lki_lanes leaving = lki_min(lki_min(exits[0], exits[1]), lki_min(exits[2], lki_splat(reach)));
        lki_store(distances + i, entry);
        missed |= lki_mask_bits(lki_less(leaving, entry)) << i;
    }
    return ~missed & ((1u << lki_node_width) - 1);
}

#define lki_largest_of LK_PRIVATE_PASS(lki_largest_of)
LK_PRIVATE_INLINE lki_lanes lki_largest_of(lki_lanes a, lki_lanes b, lki_lanes c) {
    return lki_max(lki_max(lki_abs(a), lki_abs(b)), lki_abs(c));
}

/* Which side of an edge a ray passes depends only on the directions in which its origin sees the corners. `evens_out`
 * keeps those, and brings all corners to one distance. */
#define lki_shear_corners LK_PRIVATE_PASS(lki_shear_corners)
LK_PRIVATE_INLINE lki_lanes3 lki_shear_corners(const float *rows, size_t count, const lki_lane_ray *ray,
                                               bool evens_out) {
    lki_lanes3 p = lki_make3(lki_sub(lki_load(rows + ray->axes[0] * count), ray->origin[0]),
                             lki_sub(lki_load(rows + ray->axes[1] * count), ray->origin[1]),
                             lki_sub(lki_load(rows + ray->axes[2] * count), ray->origin[2]));
    if (evens_out) {
        const lki_lanes distance = lki_min(lki_max(lki_largest_of(p.x, p.y, p.z), lki_splat(1e-30f)), lki_splat(5e37f));
        const lki_lanes scale = lki_div(lki_splat(1.0f), distance);
        p = lki_make3(lki_mul(p.x, scale), lki_mul(p.y, scale), lki_mul(p.z, scale));
    }
    return lki_make3(lki_madd(p.z, ray->slope_x, p.x), lki_madd(p.z, ray->slope_y, p.y), p.z);
}

/* lk_ray_hits_triangle's weights in floats. One within `doubt` of zero could have the other sign there. */
#define lki_lane_weights LK_PRIVATE_PASS(lki_lane_weights)
typedef struct lki_lane_weights {
    lki_lanes w, u, v, depths[3], doubt;
    lki_lanes outside; /* positive by as much as the weights differ in sign, and negative by as much as they agree */
} lki_lane_weights;

/* Returns a bit for each triangle that may be hit. */
#define lki_find_weights LK_PRIVATE_PASS(lki_find_weights)
LK_PRIVATE_INLINE unsigned lki_find_weights(lki_lane_weights *weights, const float *column, size_t count,
                                            const lki_lane_ray *ray, bool evens_out) {
    const lki_lanes3 p = lki_shear_corners(column, count, ray, evens_out),
                     q = lki_shear_corners(column + 3 * count, count, ray, evens_out),
                     r = lki_shear_corners(column + 6 * count, count, ray, evens_out);
    const lki_lanes w = lki_sub(lki_mul(q.x, r.y), lki_mul(q.y, r.x)),
                    u = lki_sub(lki_mul(r.x, p.y), lki_mul(r.y, p.x)),
                    v = lki_sub(lki_mul(p.x, q.y), lki_mul(p.y, q.x));
    const lki_lanes size = lki_max(lki_largest_of(p.x, q.x, r.x), lki_largest_of(p.y, q.y, r.y));
    const lki_lanes shift = lki_mul(lki_add(lki_largest_of(p.z, q.z, r.z), size), lki_splat(2e-6f));
    const lki_lanes doubt = lki_madd(shift, lki_add(size, shift), lki_splat(1e-24f));
    const lki_lanes outside = lki_min(lki_max(lki_max(u, v), w), lki_sub(lki_splat(0.0f), lki_min(lki_min(u, v), w)));
    const lki_lane_weights found = {w, u, v, {p.z, q.z, r.z}, doubt, outside};
    *weights = found;
    return lki_mask_bits(lki_less(doubt, outside)) ^ lki_all_lanes;
}

/* For corners at any distance. A far one would otherwise overflow, or put its triangle in doubt for every ray. */
#define lki_try_doubtful LK_PRIVATE_PASS(lki_try_doubtful)
LK_PRIVATE_APART void lki_try_doubtful(lki_cast *cast, const float *column, size_t count, unsigned lanes) {
    lki_lane_ray ray;
    lki_lane_weights weights;
    lki_spread_ray(&ray, &cast->ray);
    for (lanes &= lki_find_weights(&weights, column, count, &ray, true); lanes != 0; lanes &= lanes - 1)
        lki_try_exactly(cast, column + lki_lowest_bit(lanes), count);
}

/* For the columns of a leaf from `first` on. What is in doubt is left to lk_ray_hits_triangle, so the two agree on every
 * hit. */
#define lki_try_triangles LK_PRIVATE_PASS(lki_try_triangles)
LK_PRIVATE_INLINE void lki_try_triangles(lki_cast *cast, const lk_bvh *bvh, uint32_t leaf, size_t first,
                                         const lki_lane_ray *ray) {
    const size_t count = leaf % 16;
    const float *column = lki_leaf_of(bvh, leaf) + first;
    unsigned close = (1u << (count - first)) - 1;
    if (bvh->lki_is_tame) {
        lki_lane_weights at;
        close &= lki_find_weights(&at, column, count, ray, false);
        if (close == 0) return;
        unsigned sure = close & lki_mask_bits(lki_less(lki_add(at.outside, at.doubt), lki_splat(0.0f)));
        float sums[lki_width], depths[lki_width], us[lki_width], vs[lki_width];
        lki_store(sums, lki_add(lki_add(at.u, at.v), at.w));
        lki_store(depths, lki_madd(at.w, at.depths[0], lki_madd(at.u, at.depths[1], lki_mul(at.v, at.depths[2]))));
        lki_store(us, at.u);
        lki_store(vs, at.v);
        for (close ^= sure; sure != 0; sure &= sure - 1) {
            const size_t lane = lki_width > 1 ? lki_lowest_bit(sure) : 0;
            const float t = depths[lane] / sums[lane] * ray->inverse_z;
            if (t < 0.0f || t > cast->t_max) continue;
            const lk_hit hit = {fabsf(t), us[lane] / sums[lane], vs[lane] / sums[lane], 0};
            cast->hit = hit;
            lki_keep_hit(cast, column + lane, count);
        }
    }
    if (close != 0) lki_try_doubtful(cast, column, count, close);
}

/* Also starts fetching it. */
#define lki_take_child LK_PRIVATE_PASS(lki_take_child)
LK_PRIVATE_INLINE uint32_t lki_take_child(const lk_bvh *bvh, const lki_node *node, size_t i) {
    const char *address = lki_child_address(bvh, node->children[i]);
    LK_PRIVATE_UNROLL for (size_t line = 0; line < 4; line++) lki_prefetch(address + 64 * line);
    return node->children[i];
}

/* The ray must be tame. A far box's distances may be infinite, but never NaN. What waits on the stack is a child below
 * its distance's bits, nearest on top. */
static void LK_PRIVATE_PASS(lki_cast_ray)(lki_cast *cast, const lk_bvh *bvh) {
    LK_ASSERT(cast->t_max >= 0.0f);
    lki_lane_ray ray;
    lki_spread_ray(&ray, &cast->ray);
    uint64_t stack[(lki_node_width - 1) * lki_tree_depth + 1];
    size_t top = 0;
    const float to_reach = ray.speed * (1.0f + 2e-6f), endless = 3.40282e38f / lk_max(to_reach, 1);
    float reach = lk_min(cast->t_max, endless) * to_reach + 1e-36f;
    for (uint32_t child = 0;; child = (uint32_t)stack[--top]) {
        while (child % 16 == 0) {
            const lki_node *node = bvh->lki_nodes + (child >> 4);
            float distances[lki_node_width];
            unsigned entered = lki_enter_boxes(distances, node, &ray, reach);
            if (entered == 0) break;
            size_t i = lki_lowest_bit(entered);
            child = lki_take_child(bvh, node, i);
            if ((entered &= entered - 1) == 0) continue;
            uint64_t nearest = (uint64_t)lki_plain_bits(distances[i]) << 32 | child;
            for (const size_t bottom = top; entered != 0; entered &= entered - 1) {
                i = lki_lowest_bit(entered);
                const uint64_t other = (uint64_t)lki_plain_bits(distances[i]) << 32 | lki_take_child(bvh, node, i);
                uint64_t waiting = other < nearest ? nearest : other;
                nearest = other < nearest ? other : nearest;
                for (size_t k = bottom; k < top; k++) {
                    const uint64_t earlier = stack[k];
                    stack[k] = earlier < waiting ? waiting : earlier;
                    waiting = earlier < waiting ? earlier : waiting;
                }
                LK_ASSERT(top < sizeof stack / sizeof *stack);
                stack[top++] = waiting;
            }
            child = (uint32_t)nearest;
        }
        for (size_t first = 0; first < child % 16; first += lki_width) lki_try_triangles(cast, bvh, child, first, &ray);
        if (cast->has_hit && !cast->wants_closest) return;
        reach = lk_min(cast->t_max, endless) * to_reach + 1e-36f;
        while (top > 0 && stack[top - 1] >> 32 > lki_plain_bits(reach)) top--;
        if (top == 0) return;
    }
}

#endif /* LK_NO_BAKING */

/* ---------- Implementation: second pass and dispatch ---------- */

#ifndef LK_PRIVATE_SECOND_PASS
/* No second pass where the compiler cannot do it: GCC misaligns 32-byte values on the Windows stack, and Clang in
 * MSVC mode declares AVX2 only when the whole file is compiled for it. */
#if defined(LK_PRIVATE_SSE2) && !defined(LK_PRIVATE_AVX2) && !defined(LK_PRIVATE_NO_DISPATCH) && defined(__has_include)
#if (defined(_WIN32) || defined(__CYGWIN__)) && defined(__GNUC__) && !defined(__clang__)
#elif defined(_MSC_VER) && defined(__clang__)
#elif defined(__FILE_NAME__) && __INCLUDE_LEVEL__ > 0
#if __has_include(__FILE_NAME__) /* after #line, it may name no file */
#define LK_PRIVATE_THIS_FILE __FILE_NAME__
#endif
#elif __has_include("lightkit.h")
#define LK_PRIVATE_THIS_FILE "lightkit.h"
#endif
#endif

#ifdef LK_PRIVATE_THIS_FILE
#define LK_PRIVATE_SECOND_PASS
#define LK_PRIVATE_AVX2
#undef LK_PRIVATE_PASS
#define LK_PRIVATE_PASS(name) name##_avx2
#if defined(__clang__)
#pragma clang diagnostic push
#pragma clang diagnostic ignored                                                                                       \
    "-Wpragma-clang-attribute" /* pasted into another file, there is nothing to apply it to */
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#include LK_PRIVATE_THIS_FILE
#pragma clang attribute pop
#pragma clang diagnostic pop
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

/* lki_kernel(name) is the best compiled version of a kernel for this CPU. Both tests read what the C runtime found at
 * start-up. */
#if defined(LK_PRIVATE_THIS_FILE) && lki_width == 8
#ifdef LK_PRIVATE_GNU
static bool lki_has_avx2(void) { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"); }
#else
LK_PRIVATE_C_LINKAGE int __isa_available;
static bool lki_has_avx2(void) { return __isa_available >= 5; }
#endif
#define lki_kernel(name) (lki_has_avx2() ? name##_avx2 : name##_base)
#else
static bool lki_has_avx2(void) { return lki_width == 8; }
#define lki_kernel(name) name##_base
#endif

LK_API const char *lk_simd_name(void) {
#if defined(LK_PRIVATE_SSE2)
    const char *baseline = "SSE2";
#elif defined(LK_PRIVATE_NEON)
    const char *baseline = "NEON";
#else
    const char *baseline = "C";
#endif
    return lki_has_avx2() ? "AVX2" : baseline;
}

/* ========== src/base/results.c ========== */

LK_API const char *lk_result_string(lk_result result) {
    switch (result) {
    case LK_OK: return "no error";
    case LK_ERROR_ARGUMENT: return "an argument is missing or invalid";
    case LK_ERROR_INDEX: return "an index is not below the vertex count";
    case LK_ERROR_TOO_LARGE: return "too large for the index type or the address space";
    case LK_ERROR_MEMORY: return "out of memory";
    case LK_ERROR_CANCELLED: return "cancelled";
    }
    return "unknown result";
}

/* ========== src/base/scalars.c ========== */

static bool lki_is_size(float x) { return lk_is_finite(x) && x >= 0.0f; }

static double lki_within(double x, double lower, double upper) { return x < lower ? lower : x > upper ? upper : x; }

/* ========== src/base/memory.c ========== */

#if !defined(LK_MALLOC) && !defined(LK_REALLOC) && !defined(LK_FREE)
#include <stdlib.h>
#define LK_MALLOC(size) malloc(size)
#define LK_REALLOC(pointer, size) realloc(pointer, size)
#define LK_FREE(pointer) free(pointer)
#define LK_PRIVATE_DEFAULT_ALLOCATOR
#elif !defined(LK_MALLOC) || !defined(LK_REALLOC) || !defined(LK_FREE)
#error "lightkit.h: define all of LK_MALLOC, LK_REALLOC and LK_FREE, or none of them"
#endif

#if defined(LK_PRIVATE_DEFAULT_ALLOCATOR) && defined(__linux__) && defined(LK_PRIVATE_GNU)
/* The first touch of fresh pages costs more than the arithmetic on them, so large arrays ask for huge pages. This is
 * madvise under a private name, because strict C hides its declaration. */
LK_PRIVATE_C_LINKAGE int lki_madvise(uintptr_t start, size_t size, int advice) __asm__("madvise");

static void lki_prefer_huge_pages(uintptr_t block, size_t size) {
    const int huge_page_advice = 14;
    if (block && size >= 4u << 20) lki_madvise(block - block % 4096, size + block % 4096, huge_page_advice);
}
#else
#define lki_prefer_huge_pages(block, size) ((void)0)
#endif

/* Resizes an array, or makes one from NULL. An empty array takes one byte, so NULL always means failure. */
LK_PRIVATE_APART void *lki_reallocate(void *array, size_t count, size_t size) {
    if (count > SIZE_MAX / 2 / size) return NULL;
    const size_t bytes = count ? count * size : 1;
    void *block = array ? LK_REALLOC(array, bytes) : LK_MALLOC(bytes);
    lki_prefer_huge_pages((uintptr_t)block, bytes);
    return block;
}

static void *lki_allocate(size_t count, size_t size) { return lki_reallocate(NULL, count, size); }

static void lki_free(void *array) {
    if (array) LK_FREE(array);
}

/* memcpy that allows NULL for an empty array. */
static void lki_copy(void *to, const void *from, size_t count, size_t size) {
    if (count > 0) memcpy(to, from, count * size);
}

/* ========== src/base/jobs.c ========== */

static bool lki_is_worth_sharing(const lk_jobs *jobs, size_t vertex_count) {
    return jobs->run && vertex_count >= lki_least_to_share;
}

static size_t lki_block_end(size_t first, size_t size, size_t count) {
    return count - first > size ? first + size : count;
}

LK_PRIVATE_APART void lki_run(const lk_jobs *jobs, size_t count, void (*piece)(void *work, size_t index), void *work) {
    if (jobs->run) jobs->run(jobs->user, count, piece, work);
    for (size_t i = 0; !jobs->run && i < count; i++) piece(work, i);
}

static void lki_stage_run(void *user, size_t count, void (*piece)(void *work, size_t index), void *work) {
    lki_run(&((const lki_stage *)user)->whole, count, piece, work);
}

/* For a function that takes its own work for the whole. */
static lk_jobs lki_stage_jobs(lki_stage *stage) {
    const lk_jobs jobs = {stage->whole.run ? lki_stage_run : NULL, stage->whole.progress ? lki_stage_tell : NULL,
                          stage};
    return jobs;
}

/* ========== src/base/streams.c ========== */

static bool lki_stream_is_valid(lk_stream stream, size_t floats) {
    return stream.data && stream.stride % sizeof(float) == 0 &&
           (stream.stride == 0 || stream.stride >= floats * sizeof(float));
}

static bool lki_is_absent_or_valid(lk_stream stream, size_t floats) {
    return !stream.data || lki_stream_is_valid(stream, floats);
}

static lk_stream lki_stream_from(lk_stream stream, size_t first) {
    stream.data = lki_stream_at(stream, first);
    return stream;
}

/* ========== src/base/lanes.c ========== */

/* Each function lets its kernel run until it stops, gives the next group to the inline function, and goes on. */
static size_t lki_group_end(size_t first, size_t count) {
    return count - first < lki_width ? count : first + lki_width;
}

/* ========== src/math/angles.c ========== */

/* Exact at every quarter turn, so that seams meet and poles lie on the axis. */
LK_PRIVATE_APART lki_turn lki_turn_by(double turns) {
    const double sine = sin(LK_PRIVATE_TURN * turns), cosine = cos(LK_PRIVATE_TURN * turns);
    const lki_turn turn = {fabs(sine) < 1e-12 ? 0.0 : sine, fabs(cosine) < 1e-12 ? 0.0 : cosine};
    return turn;
}

/* ========== src/math/volumes.c ========== */

LK_API lk_result lk_compute_bounds(lk_bounds *bounds, lk_stream points, size_t count) {
    if (!bounds || (count > 0 && !lki_stream_is_valid(points, 3))) return LK_ERROR_ARGUMENT;
    points = lki_stream_resolve(points, 3);
    lk_bounds box = lk_bounds_empty();
    for (size_t i = 0; i < count; i++)
        if (lk_vec3_is_finite(lki_stream_vec3(points, i))) box = lk_bounds_add_point(box, lki_stream_vec3(points, i));
    *bounds = box;
    return LK_OK;
}

/* The smallest sphere around a few points, and the one to four of them that it rests on. */
typedef struct lki_ball {
    lki_double3 center, support[4];
    double radius_squared;
    size_t support_count;
} lki_ball;

static double lki_distance_squared(lki_double3 a, lki_double3 b) {
    return lki_double3_dot(lki_double3_sub(a, b), lki_double3_sub(a, b));
}

/* The centre of the smallest sphere through two to four points. It lies on the planes halfway from the first to the
 * others, and in the plane of three. */
static bool lki_circumcenter(lki_double3 *center, const lki_double3 *points, size_t count) {
    lki_wide_plane planes[3] = {{{0, 0, 0}, 0}, {{0, 0, 0}, 0}, {{0, 0, 0}, 0}};
    for (size_t i = 1; i < count; i++) {
        planes[i - 1].normal = lki_double3_sub(points[i], points[0]);
        planes[i - 1].offset = -0.5 * lki_distance_squared(points[i], points[0]);
    }
    if (count == 3) planes[2].normal = lki_double3_cross(planes[0].normal, planes[1].normal);
    lki_double3 offset = lki_double3_scale(planes[0].normal, 0.5);
    if (count > 2 && !lki_meet(&offset, planes[0], planes[1], planes[2])) return false;
    *center = lki_double3_add(points[0], offset);
    return true;
}

/* The new sphere rests on the point outside, and on some of the old support: each choice is tried. */
static lki_ball lki_ball_with(const lki_ball *old, lki_double3 outside) {
    lki_ball best = *old;
    best.radius_squared = lki_distance_squared(old->center, outside);
    for (unsigned chosen = 1; chosen < 1u << old->support_count && chosen < 15; chosen++) {
        lki_ball ball = {outside, {outside, outside, outside, outside}, 0, 1};
        for (size_t i = 0; i < old->support_count; i++)
            if (chosen >> i & 1) ball.support[ball.support_count++] = old->support[i];
        if (!lki_circumcenter(&ball.center, ball.support, ball.support_count)) continue;
        ball.radius_squared = lki_distance_squared(ball.center, outside);
        for (size_t i = 0; i < old->support_count; i++)
            ball.radius_squared = fmax(ball.radius_squared, lki_distance_squared(ball.center, old->support[i]));
        if (ball.radius_squared < best.radius_squared) best = ball;
    }
    return best;
}

/* Returns the squared distance of the furthest finite point. There must be one. */
static double lki_find_furthest(lki_double3 *furthest, lk_stream points, size_t count, lki_double3 from) {
    double most = -1;
    for (size_t i = 0; i < count; i++) {
        const lk_vec3 point = lki_stream_vec3(points, i);
        const double square = lki_distance_squared(lki_widen(point), from);
        if (square <= most || !lk_vec3_is_finite(point)) continue;
        most = square;
        *furthest = lki_widen(point);
    }
    return most;
}

/* Takes in the furthest point until none is outside, as in Gaertner, "Fast and Robust Smallest Enclosing Balls"
 * (1999). The limit on passes is only for points that rounding would send round in circles. */
static lk_sphere lki_smallest_sphere(lk_stream points, size_t count, lki_double3 first) {
    lki_ball ball = {first, {first, first, first, first}, 0, 1};
    lki_double3 furthest = first;
    for (int pass = 0; pass < 64; pass++) {
        if (lki_find_furthest(&furthest, points, count, ball.center) <= ball.radius_squared * (1.0 + 1e-6)) break;
        ball = lki_ball_with(&ball, furthest);
    }
    /* The radius is measured from the rounded centre, with room for the rounding of a test in float. */
    const lk_vec3 center = lki_narrow3(ball.center);
    const double radius = sqrt(lki_find_furthest(&furthest, points, count, lki_widen(center)));
    return lk_sphere_make(center, lki_narrow(radius * (1.0 + 4e-7)));
}

LK_API lk_result lk_compute_sphere(lk_sphere *sphere, lk_stream points, size_t count) {
    if (!sphere || (count > 0 && !lki_stream_is_valid(points, 3))) return LK_ERROR_ARGUMENT;
    points = lki_stream_resolve(points, 3);
    size_t first = 0;
    while (first < count && !lk_vec3_is_finite(lki_stream_vec3(points, first))) first++;
    *sphere = first < count ? lki_smallest_sphere(points, count, lki_widen(lki_stream_vec3(points, first)))
                            : lk_sphere_make(lk_vec3_splat(0), 0);
    return LK_OK;
}

static float lki_largest_coordinate(lk_bounds bounds) {
    return lki_largest(lk_vec3_max(bounds.upper, lk_vec3_negate(bounds.lower)));
}

/* ========== src/math/frusta.c ========== */

LK_API lk_result lk_cull_bounds(bool *visible, const lk_bounds *boxes, size_t count, lk_frustum frustum) {
    if (count == 0) return LK_OK;
    if (!visible || !boxes) return LK_ERROR_ARGUMENT;
    for (size_t i = lki_kernel(lki_cull_bounds)(visible, boxes, count, &frustum); i < count; i++)
        visible[i] = lk_frustum_overlaps_bounds(frustum, boxes[i]);
    return LK_OK;
}

/* ========== src/math/regions.c ========== */

static double lki_wide_distance(lki_wide_plane plane, lki_double3 point) {
    return lki_double3_dot(plane.normal, point) + plane.offset;
}

/* a * s + b * t */
static lki_wide_plane lki_plane_sum(lki_wide_plane a, double s, lki_wide_plane b, double t) {
    const lki_wide_plane sum = {lki_double3_add(lki_double3_scale(a.normal, s), lki_double3_scale(b.normal, t)),
                                a.offset * s + b.offset * t};
    return sum;
}

/* A plane without a normal, which is at infinity, cuts nothing. */
static void lki_region_cut(lki_region *region, lki_wide_plane plane) {
    const double length = lki_double3_length(plane.normal);
    if (length > 0.0) region->planes[region->count++] = lki_plane_sum(plane, 1.0 / length, plane, 0);
}

/* A box, relative to an origin. */
static lki_region lki_box_region(lk_bounds box, lk_vec3 origin) {
    const lki_double3 lower = lki_double3_sub(lki_widen(box.lower), lki_widen(origin));
    const lki_double3 upper = lki_double3_sub(lki_widen(box.upper), lki_widen(origin));
    const lki_wide_plane sides[6] = {{{1, 0, 0}, -lower.x}, {{0, 1, 0}, -lower.y}, {{0, 0, 1}, -lower.z},
                                     {{-1, 0, 0}, upper.x}, {{0, -1, 0}, upper.y}, {{0, 0, -1}, upper.z}};
    lki_region region;
    region.count = 0;
    for (int i = 0; i < 6; i++) lki_region_cut(&region, sides[i]);
    return region;
}

static bool lki_region_holds(const lki_region *region, lki_double3 point) {
    const double size = fabs(point.x) + fabs(point.y) + fabs(point.z);
    for (size_t i = 0; i < region->count; i++)
        if (lki_wide_distance(region->planes[i], point) < -1e-11 * (size + fabs(region->planes[i].offset)))
            return false;
    return true;
}

/* Of a bounded region through a lens, from its corners. False if it is empty. */
static bool lki_region_extent(lki_extent *extent, const lki_region *region, const lki_lens *lens) {
    bool found = false;
    memset(extent, 0, sizeof *extent);
    for (size_t a = 2; a < region->count; a++) {
        for (size_t b = 1; b < a; b++) {
            for (size_t c = 0; c < b; c++) {
                lki_double3 corner;
                if (!lki_meet(&corner, region->planes[a], region->planes[b], region->planes[c]) ||
                    !lki_region_holds(region, corner))
                    continue;
                const double w = fmax(lki_wide_distance(lens->w, corner), 1e-100);
                const double seen[3] = {lki_wide_distance(lens->x, corner) / w, lki_wide_distance(lens->y, corner) / w,
                                        lki_wide_distance(lens->depth, corner)};
                for (int i = 0; i < 3; i++) {
                    extent->lower[i] = found ? fmin(extent->lower[i], seen[i]) : seen[i];
                    extent->upper[i] = found ? fmax(extent->upper[i], seen[i]) : seen[i];
                }
                found = true;
            }
        }
    }
    return found;
}

/* ========== src/math/arrays.c ========== */

LK_API lk_result lk_transform_points(lk_vec3 *transformed, lk_stream points, size_t count, lk_mat4 model) {
    if (count == 0) return LK_OK;
    if (!transformed || !lki_stream_is_valid(points, 3)) return LK_ERROR_ARGUMENT;
    points = lki_stream_resolve(points, 3);
    for (size_t i = lki_kernel(lki_transform_points)(transformed, points, count, &model); i < count; i++)
        transformed[i] = lk_mat4_mul_point(model, lki_stream_vec3(points, i));
    return LK_OK;
}

LK_API lk_result lk_transform_normals(lk_vec3 *transformed, lk_stream normals, size_t count, lk_mat3 normal_matrix) {
    if (count > 0 && (!transformed || !lki_stream_is_valid(normals, 3))) return LK_ERROR_ARGUMENT;
    normals = lki_stream_resolve(normals, 3);
    for (size_t i = 0; i < count;) {
        i += lki_kernel(lki_transform_normals)(transformed + i, lki_stream_from(normals, i), count - i, &normal_matrix);
        for (const size_t end = lki_group_end(i, count); i < end; i++)
            transformed[i] = lk_normal_transform(normal_matrix, lki_stream_vec3(normals, i));
    }
    return LK_OK;
}

LK_API lk_result lk_compute_normal_matrices(lk_mat3 *normal_matrices, const lk_mat4 *models, size_t count) {
    if (count > 0 && (!normal_matrices || !models)) return LK_ERROR_ARGUMENT;
    for (size_t i = 0; i < count;) {
        i += lki_kernel(lki_compute_normal_matrices)(normal_matrices + i, models + i, count - i);
        for (const size_t end = lki_group_end(i, count); i < end; i++) normal_matrices[i] = lk_normal_matrix(models[i]);
    }
    return LK_OK;
}

LK_API lk_result lk_compose_matrices(lk_mat4 *models, lk_mat3 *normal_matrices, const lk_trs *transforms,
                                     size_t count) {
    if (count > 0 && (!models || !transforms)) return LK_ERROR_ARGUMENT;
    for (size_t i = 0; i < count;) {
        i += lki_kernel(lki_compose_matrices)(models + i, normal_matrices ? normal_matrices + i : NULL, transforms + i,
                                              count - i);
        for (const size_t end = lki_group_end(i, count); i < end; i++) {
            models[i] = lk_mat4_from_trs(transforms[i]);
            if (normal_matrices) normal_matrices[i] = lk_normal_matrix(models[i]);
        }
    }
    return LK_OK;
}

/* ========== src/mesh/geometry.c ========== */

static size_t lki_corner_count(const lk_geometry *geometry) {
    return geometry->indices ? geometry->index_count : geometry->vertex_count;
}

static lk_result lki_check_corners(const uint32_t *indices, size_t index_count, size_t vertex_count,
                                   bool fill_their_faces) {
    if (vertex_count >= LK_PRIVATE_NONE || index_count >= LK_PRIVATE_NONE) return LK_ERROR_TOO_LARGE;
    if (!fill_their_faces) return LK_ERROR_ARGUMENT;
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

static lk_result lki_check_indices(const uint32_t *indices, size_t index_count, size_t vertex_count) {
    return lki_check_corners(indices, index_count, vertex_count, index_count % 3 == 0);
}

/* Checks the streams of a caller's geometry, and copies it with its strides spelled out. */
LK_PRIVATE_APART lk_result lki_check_streams(lk_geometry *checked, const lk_geometry *geometry, lki_attributes needed) {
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
    return LK_OK;
}

LK_PRIVATE_APART lk_result lki_check_geometry(lk_geometry *checked, const lk_geometry *geometry,
                                              lki_attributes needed) {
    const lk_result result = lki_check_streams(checked, geometry, needed);
    return result == LK_OK ? lki_check_indices(checked->indices, lki_corner_count(checked), checked->vertex_count)
                           : result;
}

/* The corners of all the faces, or UINT64_MAX if one has fewer than three. */
static uint64_t lki_count_face_corners(lk_faces faces) {
    if (faces.count >= LK_PRIVATE_NONE || (faces.count > 0 && !faces.sizes)) return UINT64_MAX;
    uint64_t count = 0;
    bool too_small = false;
    for (size_t i = 0; i < faces.count; i++) {
        count += faces.sizes[i];
        too_small |= faces.sizes[i] < 3;
    }
    return too_small ? UINT64_MAX : count;
}

/* The limit leaves room for three corners of triangles for each corner of a face. */
LK_PRIVATE_APART lk_result lki_check_faces(lk_geometry *checked, const lk_geometry *geometry, lk_faces faces,
                                           lki_attributes needed) {
    const lk_result result = lki_check_streams(checked, geometry, needed);
    if (result != LK_OK) return result;
    const size_t count = lki_corner_count(checked);
    if (count >= LK_PRIVATE_NONE / 3) return LK_ERROR_TOO_LARGE;
    return lki_check_corners(checked->indices, count, checked->vertex_count, lki_count_face_corners(faces) == count);
}

/* ========== src/mesh/pose.c ========== */

/* Without branches, for the usual case in which every joint is in range. */
LK_PRIVATE_INLINE uint32_t lki_highest_joint(lk_skin skin, int joint_bits, size_t vertex_count) {
    uint32_t highest[4] = {0, 0, 0, 0};
    skin.joint_bits = joint_bits;
    for (size_t vertex = 0; vertex < vertex_count; vertex++) {
        LK_PRIVATE_UNROLL for (size_t i = 0; i < 4; i++) {
            const uint32_t joint = lki_joint(&skin, vertex, i);
            highest[i] = joint > highest[i] ? joint : highest[i];
        }
    }
    for (size_t i = 1; i < 4; i++) highest[0] = highest[i] > highest[0] ? highest[i] : highest[0];
    return highest[0];
}

/* Checks a skin that has bones, and spells out its defaults. */
static lk_result lki_check_skin(lk_skin *skin, size_t vertex_count) {
    if (skin->influences == 0) skin->influences = 4;
    if (skin->joint_bits == 0) skin->joint_bits = 16;
    if (skin->joint_bits != 8 && skin->joint_bits != 16 && skin->joint_bits != 32) return LK_ERROR_ARGUMENT;
    if (!skin->bones || !skin->joints || skin->influences > 256) return LK_ERROR_ARGUMENT;
    const size_t joint_bytes = skin->influences * (size_t)skin->joint_bits / 8;
    if (skin->joint_stride == 0) skin->joint_stride = joint_bytes;
    if (skin->joint_stride < joint_bytes || !lki_stream_is_valid(skin->weights, skin->influences))
        return LK_ERROR_ARGUMENT;
    skin->weights = lki_stream_resolve(skin->weights, skin->influences);
    if (skin->influences == 4 && skin->joint_bits < 32 &&
        (skin->joint_bits == 8 ? lki_highest_joint(*skin, 8, vertex_count)
                               : lki_highest_joint(*skin, 16, vertex_count)) < skin->bone_count)
        return LK_OK;
    for (size_t vertex = 0; vertex < vertex_count; vertex++)
        for (size_t i = 0; i < skin->influences; i++)
            if (lki_joint(skin, vertex, i) >= skin->bone_count && lki_stream_at(skin->weights, vertex)[i] != 0.0f)
                return LK_ERROR_INDEX;
    return LK_OK;
}

/* Checks a pose that has vertices, and spells out its strides, apart from those of the morphs. */
static lk_result lki_check_pose(lk_pose *pose, const lki_posed *out) {
    if (!out->positions || !lki_stream_is_valid(pose->positions, 3)) return LK_ERROR_ARGUMENT;
    if (out->normals && !lki_stream_is_valid(pose->normals, 3)) return LK_ERROR_ARGUMENT;
    if (out->tangents && (!out->normals || !lki_stream_is_valid(pose->tangents, 4))) return LK_ERROR_ARGUMENT;
    if (pose->morph_count > 0 && !pose->morphs) return LK_ERROR_ARGUMENT;
    for (size_t i = 0; i < pose->morph_count; i++) {
        const lk_morph *morph = &pose->morphs[i];
        if (!lki_is_absent_or_valid(morph->positions, 3) || !lki_is_absent_or_valid(morph->normals, 3) ||
            !lki_is_absent_or_valid(morph->tangents, 3) || !lk_is_finite(morph->weight))
            return LK_ERROR_ARGUMENT;
    }
    pose->positions = lki_stream_resolve(pose->positions, 3);
    pose->normals = lki_stream_resolve(pose->normals, 3);
    pose->tangents = lki_stream_resolve(pose->tangents, 4);
    return pose->skin.bone_count > 0 ? lki_check_skin(&pose->skin, pose->vertex_count) : LK_OK;
}

static lk_vec3 lki_add_offset(lk_vec3 v, lk_stream offsets, float weight, size_t vertex) {
    if (!offsets.data || weight == 0.0f) return v;
    return lk_vec3_add(v, lk_vec3_scale(lki_stream_vec3(lki_stream_resolve(offsets, 3), vertex), weight));
}

static lk_mat4 lki_blended_bones(const lk_skin *skin, size_t vertex) {
    lk_mat4 blend = lk_mat4_make(lk_vec4_splat(0), lk_vec4_splat(0), lk_vec4_splat(0), lk_vec4_splat(0));
    for (size_t i = 0; skin->bone_count > 0 && i < skin->influences; i++) {
        const float weight = lki_stream_at(skin->weights, vertex)[i];
        for (size_t k = 0; weight != 0.0f && k < 4; k++)
            blend.col[k] = lk_vec4_add(blend.col[k], lk_vec4_scale(lki_bone(skin, vertex, i)->col[k], weight));
    }
    const lk_vec4 total = lk_vec4_splat(blend.col[3].w);
    for (size_t k = 0; total.w != 0.0f && k < 4; k++) blend.col[k] = lk_vec4_div(blend.col[k], total);
    return total.w != 0.0f ? blend : lk_mat4_identity();
}

static void lki_pose_vertex(const lki_posed *out, const lk_pose *pose, size_t i) {
    lk_vec3 position = lki_stream_vec3(pose->positions, i);
    lk_vec3 normal = out->normals ? lki_stream_vec3(pose->normals, i) : lk_vec3_splat(0);
    lk_vec3 tangent = out->tangents ? lki_stream_vec3(pose->tangents, i) : lk_vec3_splat(0);
    for (size_t k = 0; k < pose->morph_count; k++) {
        const lk_morph *morph = &pose->morphs[k];
        position = lki_add_offset(position, morph->positions, morph->weight, i);
        normal = lki_add_offset(normal, morph->normals, morph->weight, i);
        tangent = lki_add_offset(tangent, morph->tangents, morph->weight, i);
    }
    const lk_mat4 blend = lki_blended_bones(&pose->skin, i);
    out->positions[i] = lk_mat4_mul_point(blend, position);
    if (!out->normals) return;
    out->normals[i] = lk_normal_transform(lk_normal_matrix(blend), normal);
    if (!out->tangents) return;
    const bool is_negative = (lki_stream_at(pose->tangents, i)[3] < 0.0f) != lk_mat4_is_mirrored(blend);
    out->tangents[i] = lk_vec4_from_vec3(lki_orthonormalize(lk_mat4_mul_direction(blend, tangent), out->normals[i]),
                                         is_negative ? -1.0f : 1.0f);
}

LK_API lk_result lk_pose_vertices(lk_vec3 *positions, lk_vec3 *normals, lk_vec4 *tangents, const lk_pose *pose) {
    if (!pose) return LK_ERROR_ARGUMENT;
    const lki_posed out = {positions, normals, tangents};
    lk_pose checked = *pose;
    const lk_result result = pose->vertex_count > 0 ? lki_check_pose(&checked, &out) : LK_OK;
    for (size_t i = 0; result == LK_OK && i < pose->vertex_count;) {
        i = lki_kernel(lki_pose_vertices)(&out, &checked, i);
        for (const size_t end = lki_group_end(i, pose->vertex_count); i < end; i++) lki_pose_vertex(&out, &checked, i);
    }
    return result;
}

/* ========== src/mesh/equal.c ========== */

static lki_vertex_key lki_vertex_key_make(const lk_stream *streams, const size_t *float_counts, size_t stream_count,
                                          size_t vertex_count) {
    lki_vertex_key key;
    memset(&key, 0, sizeof key);
    /* An address differs from run to run, so no file can be made to collide. Results do not depend on it. */
    key.seed = (int32_t)((uint32_t)(uintptr_t)streams * 0x9e3779b1u >> 1);
    key.vertex_count = vertex_count;
    for (size_t s = 0; s < stream_count && vertex_count > 0; s++) {
        const lk_stream stream = streams[s];
        size_t floats = float_counts[s];
        /* Streams that lie side by side are one, which may take fewer parts. */
        while (s + 1 < stream_count && streams[s + 1].data == stream.data + floats &&
               streams[s + 1].stride == stream.stride)
            floats += float_counts[++s];
        for (size_t done = 0; done < floats; done += 4, key.part_count++) {
            LK_ASSERT(key.part_count < sizeof key.parts / sizeof *key.parts);
            key.parts[key.part_count].data = stream.data + done;
            key.parts[key.part_count].stride = stream.stride;
            key.floats[key.part_count] = lki_block_end(done, 4, floats) - done;
        }
    }
    return key;
}

static bool lki_keys_match(const lki_vertex_key *key, size_t first, size_t second) {
    for (size_t p = 0; p < key->part_count; p++) {
        for (size_t i = 0; i < key->floats[p]; i++) {
            uint32_t a, b;
            memcpy(&a, lki_stream_at(key->parts[p], first) + i, sizeof a);
            memcpy(&b, lki_stream_at(key->parts[p], second) + i, sizeof b);
            if (a != b && (a | b) << 1 != 0) return false;
        }
    }
    return true;
}

/* An open hash table of vertices. The bits that their numbers leave free hold a tag, more of the hash, so that the
 * first entry with a vertex's tag is nearly always equal to it. */
typedef struct lki_vertex_table {
    uint32_t *slots;
    uint32_t slot_count, number_mask;
} lki_vertex_table;

LK_PRIVATE_INLINE size_t lki_home_slot(lki_vertex_table table, uint32_t hash) {
    return (size_t)((uint64_t)hash * table.slot_count >> 32);
}

/* Returns the first entry with the vertex's tag, and with its key if one is given, or else enters the vertex. */
LK_PRIVATE_INLINE uint32_t lki_find_or_enter(lki_vertex_table table, const lki_vertex_key *key, uint32_t vertex,
                                             uint32_t hash) {
    LK_ASSERT(vertex < table.number_mask); /* so that no entry looks like an empty slot */
    const uint32_t tag = hash * (table.number_mask + 1);
    size_t slot = lki_home_slot(table, hash);
    for (; table.slots[slot] != LK_PRIVATE_NONE; slot = slot + 1 < table.slot_count ? slot + 1 : 0) {
        const uint32_t other = table.slots[slot] ^ tag;
        if (other <= table.number_mask && (!key || lki_keys_match(key, vertex, other))) return other;
    }
    table.slots[slot] = tag | vertex;
    return vertex;
}

/* Vertices go through three stages a block at a time: hashing, a guess by tag alone, and a check of the guess. In each
 * round, piece 0 guesses for one block, while the helpers hash the block after it and check the one before. In between,
 * a vertex's place in first_equal holds its hash, and LK_PRIVATE_NONE if its guess was wrong. */
enum { lki_most_helpers = 6, lki_cached_block = 1024 };

typedef struct lki_matcher {
    uint32_t *first_equal;
    lki_vertex_table table;
    const lki_vertex_key *key;
    size_t helpers, share; /* a block is a share for each helper */
    size_t round;
    bool found_wrong[lki_most_helpers];
} lki_matcher;

typedef struct lki_stretch {
    size_t first, end;
} lki_stretch;

/* Some shares of the block that was hashed `age` rounds ago. */
static lki_stretch lki_matcher_stretch(const lki_matcher *matcher, size_t age, size_t first_share, size_t share_count) {
    const size_t count = matcher->key->vertex_count;
    const uint64_t first = ((uint64_t)(matcher->round - age) * matcher->helpers + first_share) * matcher->share;
    lki_stretch stretch = {0, 0};
    if (matcher->round < age || first >= count) return stretch;
    stretch.first = (size_t)first;
    stretch.end = lki_block_end(stretch.first, share_count * matcher->share, count);
    return stretch;
}

static void lki_hash_stretch(uint32_t *hashes, const lki_vertex_key *key, lki_stretch stretch) {
    uint32_t last[LK_PRIVATE_BATCH];
    size_t first = stretch.first;
    for (; stretch.end - first >= LK_PRIVATE_BATCH; first += LK_PRIVATE_BATCH)
        lki_kernel(lki_hash_vertices)(hashes + first, key, first);
    if (first == stretch.end) return;
    lki_kernel(lki_hash_vertices)(last, key, first);
    memcpy(hashes + first, last, (stretch.end - first) * sizeof *last);
}

/* While it waits for the slots of a large table, the vertices that this thread hashes next can arrive too. Kept out
 * of line, its loops have the registers to themselves. */
LK_PRIVATE_APART void lki_guess_by_tag(uint32_t *first_equal, lki_vertex_table table, lki_stretch stretch,
                                       const lki_vertex_key *key) {
    const size_t ahead = 48, lead = lki_block_end(stretch.end, lki_cached_block, key->vertex_count) - stretch.end;
    const bool hashes_next = stretch.end - stretch.first <= lki_cached_block;
    const lk_stream source = {key->parts[0].data, hashes_next ? key->parts[0].stride : 0};
    size_t v = stretch.first;
    if (table.slot_count > LK_PRIVATE_CACHED_BYTES / sizeof *table.slots) {
        for (size_t i = v; i < lki_block_end(v, ahead, stretch.end); i++)
            lki_prefetch(table.slots + lki_home_slot(table, first_equal[i]));
        for (; stretch.end - v > ahead; v++) {
            lki_prefetch(table.slots + lki_home_slot(table, first_equal[v + ahead]));
            lki_prefetch(lki_stream_at(source, v + lead));
            first_equal[v] = lki_find_or_enter(table, NULL, (uint32_t)v, first_equal[v]);
        }
    }
    for (; v < stretch.end; v++) first_equal[v] = lki_find_or_enter(table, NULL, (uint32_t)v, first_equal[v]);
}

/* Returns whether any guess was wrong. */
static bool lki_check_stretch(uint32_t *first_equal, const lki_vertex_key *key, lki_stretch stretch) {
    bool found_wrong = false;
    for (size_t first = stretch.first, end; first < stretch.end; first = end) {
        end = lki_block_end(first, LK_PRIVATE_BATCH, stretch.end);
        uint32_t doubtful =
            key->vertex_count - end >= 3 ? lki_kernel(lki_check_guesses)(first_equal + first, key, first) : UINT32_MAX;
        for (size_t v = first; v < end && doubtful != 0; v++, doubtful >>= 1) {
            if (!(doubtful & 1) || lki_keys_match(key, v, first_equal[v])) continue;
            first_equal[v] = LK_PRIVATE_NONE;
            found_wrong = true;
        }
    }
    return found_wrong;
}

static void lki_match_piece(void *work, size_t index) {
    lki_matcher *matcher = (lki_matcher *)work;
    if (index == 0) {
        if (matcher->round == 0) memset(matcher->table.slots, 0xff, matcher->table.slot_count * sizeof(uint32_t));
        lki_guess_by_tag(matcher->first_equal, matcher->table, lki_matcher_stretch(matcher, 1, 0, matcher->helpers),
                         matcher->key);
        return;
    }
    matcher->found_wrong[index - 1] =
        lki_check_stretch(matcher->first_equal, matcher->key, lki_matcher_stretch(matcher, 2, index - 1, 1));
    lki_hash_stretch(matcher->first_equal, matcher->key, lki_matcher_stretch(matcher, 0, index - 1, 1));
}

/* Vertices that are equal have made the same wrong guess, so the lowest of them is the first to come here. */
static void lki_mend_guesses(const lki_matcher *matcher, lki_stretch stretch) {
    uint32_t hashes[LK_PRIVATE_BATCH];
    for (size_t v = stretch.first, hashed_end = 0; v < stretch.end; v++) {
        if (matcher->first_equal[v] != LK_PRIVATE_NONE) continue;
        if (v >= hashed_end) {
            lki_kernel(lki_hash_vertices)(hashes, matcher->key, v);
            hashed_end = v + LK_PRIVATE_BATCH;
        }
        const uint32_t hash = hashes[v + LK_PRIVATE_BATCH - hashed_end];
        matcher->first_equal[v] = lki_find_or_enter(matcher->table, matcher->key, (uint32_t)v, hash);
        LK_ASSERT(matcher->first_equal[v] <= v);
    }
}

/* On one thread, blocks are small enough to stay in the cache from stage to stage. */
static void lki_match_vertices(uint32_t *first_equal, uint32_t *slots, size_t slot_count, const lki_vertex_key *key,
                               const lk_jobs *jobs) {
    LK_ASSERT(slot_count > key->vertex_count || key->vertex_count == 0);
    const bool is_shared = lki_is_worth_sharing(jobs, key->vertex_count);
    lki_matcher matcher;
    memset(&matcher, 0, sizeof matcher);
    matcher.first_equal = first_equal;
    matcher.table.slots = slots;
    matcher.table.slot_count = slot_count < LK_PRIVATE_NONE ? (uint32_t)slot_count : LK_PRIVATE_NONE;
    while (matcher.table.number_mask < key->vertex_count) matcher.table.number_mask = 2 * matcher.table.number_mask + 1;
    matcher.key = key;
    matcher.helpers = is_shared ? lki_most_helpers : 1;
    matcher.share = is_shared ? (key->vertex_count / (8 * lki_most_helpers * LK_PRIVATE_BATCH) + 1) * LK_PRIVATE_BATCH
                              : (size_t)lki_cached_block;
    const uint64_t block = (uint64_t)matcher.helpers * matcher.share;
    for (; matcher.round * block < key->vertex_count + 2 * block; matcher.round++) {
        lki_run(is_shared ? jobs : &lki_no_jobs, 1 + matcher.helpers, lki_match_piece, &matcher);
        for (size_t i = 0; i < matcher.helpers; i++)
            if (matcher.found_wrong[i]) lki_mend_guesses(&matcher, lki_matcher_stretch(&matcher, 2, i, 1));
    }
}

/* first_equal[v] becomes the lowest vertex whose floats all have the same bits as v's, with -0 taken as 0. The
 * streams are resolved, and have up to 12 floats in all. */
static lk_result lki_find_equal_vertices(uint32_t *first_equal, const lk_stream *streams, const size_t *float_counts,
                                         size_t stream_count, size_t vertex_count) {
    const lki_vertex_key key = lki_vertex_key_make(streams, float_counts, stream_count, vertex_count);
    uint32_t *slots = (uint32_t *)lki_allocate(vertex_count, 2 * sizeof *slots);
    if (!slots) return LK_ERROR_MEMORY;
    lki_match_vertices(first_equal, slots, 2 * vertex_count, &key, &lki_no_jobs);
    lki_free(slots);
    return LK_OK;
}

/* ========== src/mesh/polygons.c ========== */

/* The plane sweep of Garey, Johnson, Preparata and Tarjan, "Triangulating a simple polygon" (1978), in one pass: a line
 * moves up through the corners, and each corner cuts off the triangles that it can see below it. The polygon is a loop
 * of linked nodes, and the line crosses its inside in "gaps", each between a left and a right edge. */

#define LK_PRIVATE_SMALL_POLYGON 64

/* On a grid of 2^30 steps, so that every turn is computed exactly. */
typedef struct lki_loop_point {
    int32_t x, y;
} lki_loop_point;

typedef struct lki_loop_node {
    lki_loop_point point;
    uint32_t corner, previous, next;
    uint32_t left_of, right_of; /* the gaps whose left and right edges end here */
    bool passed;
} lki_loop_node;

/* The gaps that the line now crosses form a treap, ordered from left to right. */
typedef struct lki_gap {
    lki_loop_point ends[2][2]; /* of the left and the right edge, bottom first: copies, so a search reads only gaps */
    uint32_t right_top;
    uint32_t latest; /* the last node that the line passed here */
    uint32_t parent, child[2];
} lki_gap;

typedef struct lki_sweep_event {
    uint64_t order;
    uint32_t node;
} lki_sweep_event;

/* For n corners: 2n events, 2n nodes and n / 2 gaps. */
typedef struct lki_sweep {
    lki_sweep_event *events;
    lki_loop_node *nodes;
    lki_gap *gaps;
    uint32_t node_count, gap_count, root;
    uint32_t *triangles;
    size_t triangle_count, most_triangles;
} lki_sweep;

LK_PRIVATE_INLINE lki_double3 lki_fan_normal(lk_stream positions, size_t corner) {
    const lki_double3 hub = lki_widen(lki_stream_vec3(positions, 0));
    return lki_double3_cross(lki_double3_sub(lki_widen(lki_stream_vec3(positions, corner)), hub),
                             lki_double3_sub(lki_widen(lki_stream_vec3(positions, corner + 1)), hub));
}

/* If every triangle of the fan faces the way that the polygon does, none can lie outside it. */
static bool lki_fan_is_inside(lk_stream positions, size_t count, lki_double3 normal) {
    for (size_t i = 1; i + 1 < count; i++) {
        if (lki_double3_dot(lki_fan_normal(positions, i), normal) <= 0.0) return false;
    }
    return true;
}

/* Drops the axis that the polygon faces most, leaving it counter-clockwise. */
static lk_vec2 lki_drop_axis(lk_vec3 point, lki_double3 normal) {
    const lki_double3 size = lki_double3_abs(normal);
    if (size.z >= size.x && size.z >= size.y) return lk_vec2_make(normal.z < 0.0 ? -point.x : point.x, point.y);
    if (size.y >= size.x) return lk_vec2_make(normal.y < 0.0 ? -point.z : point.z, point.x);
    return lk_vec2_make(normal.x < 0.0 ? -point.y : point.y, point.z);
}

static void lki_loop_make(lki_sweep *sweep, lk_stream positions, uint32_t count, lki_double3 normal) {
    lk_vec2 lower = lki_drop_axis(lki_stream_vec3(positions, 0), normal), upper = lower;
    for (uint32_t i = 1; i < count; i++) {
        lower = lk_vec2_min(lower, lki_drop_axis(lki_stream_vec3(positions, i), normal));
        upper = lk_vec2_max(upper, lki_drop_axis(lki_stream_vec3(positions, i), normal));
    }
    /* Powers of two keep corners that are in line exactly so. */
    int x_exponent = 0, y_exponent = 0;
    (void)frexp((double)upper.x - (double)lower.x, &x_exponent);
    (void)frexp((double)upper.y - (double)lower.y, &y_exponent);
    const double x_scale = ldexp(1.0, 30 - x_exponent), y_scale = ldexp(1.0, 30 - y_exponent);
    for (uint32_t i = 0; i < count; i++) {
        const lk_vec2 flat = lki_drop_axis(lki_stream_vec3(positions, i), normal);
        const lki_loop_node node = {{(int32_t)(((double)flat.x - (double)lower.x) * x_scale),
                                     (int32_t)(((double)flat.y - (double)lower.y) * y_scale)},
                                    i,
                                    (i + count - 1) % count,
                                    (i + 1) % count,
                                    0,
                                    0,
                                    false};
        sweep->nodes[i] = node;
    }
    sweep->node_count = count;
}

/* Positive if the way from a through b to c turns left. */
static int64_t lki_loop_turn(lki_loop_point a, lki_loop_point b, lki_loop_point c) {
    return (int64_t)(b.x - a.x) * (c.y - a.y) - (int64_t)(b.y - a.y) * (c.x - a.x);
}

static int64_t lki_loop_turn_at(const lki_loop_node *nodes, uint32_t at) {
    return lki_loop_turn(nodes[nodes[at].previous].point, nodes[at].point, nodes[nodes[at].next].point);
}

/* True at a repeated corner, and where the outline goes back the way it came. */
static bool lki_loop_folds_at(const lki_loop_node *nodes, uint32_t at) {
    const lki_loop_point a = nodes[nodes[at].previous].point, b = nodes[at].point, c = nodes[nodes[at].next].point;
    return lki_loop_turn(a, b, c) == 0 && (int64_t)(a.x - b.x) * (c.x - b.x) + (int64_t)(a.y - b.y) * (c.y - b.y) >= 0;
}

static bool lki_loop_is_spent(const lki_loop_node *nodes, uint32_t at) { return nodes[at].previous == nodes[at].next; }

static void lki_loop_link(lki_loop_node *nodes, uint32_t from, uint32_t to) {
    nodes[from].next = to;
    nodes[to].previous = from;
}

static void lki_loop_cut(lki_sweep *sweep, uint32_t at) {
    const lki_loop_node node = sweep->nodes[at];
    if (sweep->triangle_count < sweep->most_triangles) {
        uint32_t *triangle = sweep->triangles + 3 * sweep->triangle_count;
        triangle[0] = sweep->nodes[node.previous].corner;
        triangle[1] = node.corner;
        triangle[2] = sweep->nodes[node.next].corner;
    }
    sweep->triangle_count++;
    lki_loop_link(sweep->nodes, node.previous, node.next);
}

/* Folds have no inside to sweep, so they go first, as triangles without area. Returns a node that is left. */
static uint32_t lki_loop_cut_folds(lki_sweep *sweep) {
    uint32_t at = 0;
    for (size_t sound = 0; sound < sweep->node_count && !lki_loop_is_spent(sweep->nodes, at);) {
        const bool folds = lki_loop_folds_at(sweep->nodes, at);
        if (folds) lki_loop_cut(sweep, at);
        sound = folds ? 0 : sound + 1;
        at = folds ? sweep->nodes[at].previous : sweep->nodes[at].next;
    }
    return at;
}

/* Cuts off the convex corners on one side of a node, as far as the line has passed. */
static void lki_loop_cut_beside(lki_sweep *sweep, uint32_t from, bool forwards) {
    const lki_loop_node *nodes = sweep->nodes;
    while (!lki_loop_is_spent(nodes, from)) {
        const uint32_t at = forwards ? nodes[from].next : nodes[from].previous;
        if (!nodes[at].passed || !nodes[forwards ? nodes[at].next : nodes[at].previous].passed) return;
        if (lki_loop_turn_at(nodes, at) <= 0 && !lki_loop_folds_at(nodes, at)) return;
        lki_loop_cut(sweep, at);
    }
}

/* Cuts off every other corner, whatever its shape, until nothing is left. */
static void lki_loop_cut_all(lki_sweep *sweep, uint32_t at) {
    for (; !lki_loop_is_spent(sweep->nodes, at); at = sweep->nodes[at].next) lki_loop_cut(sweep, sweep->nodes[at].next);
}

/* From the bottom up, and from left to right. */
static uint64_t lki_loop_height(const lki_loop_node *node) {
    return (uint64_t)node->point.y << 31 | (uint64_t)node->point.x;
}

/* Where corners coincide, gaps must close before others open, and a gap must be split before one opens in the notch. */
static size_t lki_sweep_list_events(lki_sweep *sweep, uint32_t first) {
    const lki_loop_node *nodes = sweep->nodes;
    size_t count = 0;
    for (uint32_t at = first; count == 0 || at != first; at = nodes[at].next) {
        const uint64_t height = lki_loop_height(&nodes[at]);
        const unsigned rising = (unsigned)(lki_loop_height(&nodes[nodes[at].previous]) > height) +
                                (unsigned)(lki_loop_height(&nodes[nodes[at].next]) > height);
        sweep->events[count].order =
            height << 2 | (rising + (unsigned)(rising == 2 && lki_loop_turn_at(nodes, at) > 0));
        sweep->events[count++].node = at;
    }
    return count;
}

/* A merge sort between the two halves of the array. Returns the half that holds the result. */
static const lki_sweep_event *lki_sweep_sort(lki_sweep_event *from, size_t count) {
    lki_sweep_event *to = from + count;
    for (size_t width = 1; width < count; width *= 2) {
        for (size_t start = 0; start < count; start += 2 * width) {
            const size_t middle = start + width < count ? start + width : count;
            const size_t end = middle + width < count ? middle + width : count;
            for (size_t i = start, left = start, right = middle; i < end; i++)
                to[i] =
                    from[right == end || (left < middle && from[left].order <= from[right].order) ? left++ : right++];
        }
        lki_sweep_event *const sorted = to;
        to = from;
        from = sorted;
    }
    return from;
}

static uint32_t lki_gap_priority(uint32_t gap) {
    gap = (gap ^ gap >> 16) * 0x9e3779b1u;
    gap = (gap ^ gap >> 15) * 0x85ebca6bu;
    return gap ^ gap >> 13;
}

static uint32_t *lki_gap_link_to(lki_sweep *sweep, uint32_t gap) {
    const uint32_t parent = sweep->gaps[gap].parent;
    return parent == LK_PRIVATE_NONE ? &sweep->root : &sweep->gaps[parent].child[sweep->gaps[parent].child[1] == gap];
}

static void lki_gap_rotate_up(lki_sweep *sweep, uint32_t gap) {
    lki_gap *gaps = sweep->gaps;
    const uint32_t parent = gaps[gap].parent;
    const bool side = gaps[parent].child[1] == gap;
    const uint32_t inner = gaps[gap].child[!side];
    *lki_gap_link_to(sweep, parent) = gap;
    gaps[gap].parent = gaps[parent].parent;
    gaps[gap].child[!side] = parent;
    gaps[parent].parent = gap;
    gaps[parent].child[side] = inner;
    if (inner != LK_PRIVATE_NONE) gaps[inner].parent = parent;
}

static void lki_gap_remove(lki_sweep *sweep, uint32_t gap) {
    const uint32_t *child = sweep->gaps[gap].child;
    while (child[0] != LK_PRIVATE_NONE || child[1] != LK_PRIVATE_NONE) {
        const bool side = child[0] == LK_PRIVATE_NONE ||
                          (child[1] != LK_PRIVATE_NONE && lki_gap_priority(child[1]) > lki_gap_priority(child[0]));
        lki_gap_rotate_up(sweep, child[side]);
    }
    *lki_gap_link_to(sweep, gap) = LK_PRIVATE_NONE;
}

/* Positive if the node is to the left of the gap's left (0) or right (1) edge. */
static int64_t lki_gap_side(const lki_sweep *sweep, uint32_t gap, int edge, uint32_t node) {
    return lki_loop_turn(sweep->gaps[gap].ends[edge][0], sweep->gaps[gap].ends[edge][1], sweep->nodes[node].point);
}

/* Adds a gap whose left edge rises from `at`, and gives its left neighbour. A tie goes by where the new edge leads. */
static uint32_t lki_gap_insert(lki_sweep *sweep, uint32_t *neighbour, uint32_t at) {
    lki_gap *gaps = sweep->gaps;
    uint32_t parent = LK_PRIVATE_NONE, *link = &sweep->root;
    *neighbour = LK_PRIVATE_NONE;
    while (*link != LK_PRIVATE_NONE) {
        parent = *link;
        int64_t side = lki_gap_side(sweep, parent, 0, at);
        if (side == 0) side = lki_gap_side(sweep, parent, 0, sweep->nodes[at].previous);
        if (side <= 0) *neighbour = parent;
        link = &gaps[parent].child[side <= 0];
    }
    const uint32_t gap = *link = sweep->gap_count++;
    gaps[gap].parent = parent;
    gaps[gap].child[0] = gaps[gap].child[1] = LK_PRIVATE_NONE;
    while (gaps[gap].parent != LK_PRIVATE_NONE && lki_gap_priority(gap) > lki_gap_priority(gaps[gap].parent))
        lki_gap_rotate_up(sweep, gap);
    return gap;
}

static void lki_gap_set_edge(lki_sweep *sweep, uint32_t gap, int edge, lki_loop_point bottom, uint32_t top) {
    sweep->gaps[gap].ends[edge][0] = bottom;
    sweep->gaps[gap].ends[edge][1] = sweep->nodes[top].point;
    if (edge) sweep->gaps[gap].right_top = top;
    *(edge ? &sweep->nodes[top].right_of : &sweep->nodes[top].left_of) = gap;
}

/* The outline runs down a gap's left edge and up its right edge. */
static void lki_gap_advance(lki_sweep *sweep, uint32_t gap, int edge, uint32_t at) {
    lki_gap_set_edge(sweep, gap, edge, sweep->nodes[at].point,
                     edge ? sweep->nodes[at].next : sweep->nodes[at].previous);
    sweep->gaps[gap].latest = at;
    lki_loop_cut_beside(sweep, at, !edge);
}

/* A diagonal from the tip of a notch to the gap's latest node parts the loop in two, so both nodes get a twin. */
static void lki_gap_split(lki_sweep *sweep, uint32_t left, uint32_t right, uint32_t at) {
    lki_loop_node *nodes = sweep->nodes;
    const uint32_t below = sweep->gaps[left].latest, at_twin = sweep->node_count++, below_twin = sweep->node_count++;
    nodes[at_twin] = nodes[at];
    nodes[below_twin] = nodes[below];
    lki_loop_link(nodes, nodes[at].previous, at_twin);
    lki_loop_link(nodes, below_twin, nodes[below].next);
    lki_loop_link(nodes, at_twin, below_twin);
    lki_loop_link(nodes, below, at);
    lki_gap_set_edge(sweep, right, 1, sweep->gaps[left].ends[1][0], sweep->gaps[left].right_top);
    lki_gap_advance(sweep, left, 1, at);
    lki_gap_advance(sweep, right, 0, at_twin);
}

/* Both edges rise from here. Going by where the corner is, before how it turns, keeps the harm local where an outline
 * crosses itself. */
static void lki_sweep_open(lki_sweep *sweep, uint32_t at) {
    uint32_t left = LK_PRIVATE_NONE;
    const uint32_t gap = lki_gap_insert(sweep, &left, at);
    if (left != LK_PRIVATE_NONE) {
        const int64_t from_right = lki_gap_side(sweep, left, 1, at);
        const bool is_notch = lki_loop_turn_at(sweep->nodes, at) < 0;
        if (is_notch ? from_right >= 0 : from_right > 0 && lki_gap_side(sweep, left, 0, at) < 0) {
            lki_gap_split(sweep, left, gap, at);
            return;
        }
    }
    lki_gap_advance(sweep, gap, 0, at);
    lki_gap_advance(sweep, gap, 1, at);
}

/* Both edges end here: a gap closes, or two become one. */
static void lki_sweep_close(lki_sweep *sweep, uint32_t at) {
    const uint32_t left = sweep->nodes[at].right_of, right = sweep->nodes[at].left_of;
    lki_loop_cut_beside(sweep, at, false);
    lki_loop_cut_beside(sweep, at, true);
    if (left == right) {
        lki_loop_cut_all(sweep, at);
    } else {
        lki_gap_set_edge(sweep, left, 1, sweep->gaps[right].ends[1][0], sweep->gaps[right].right_top);
        sweep->gaps[left].latest = at;
    }
    lki_gap_remove(sweep, right);
}

static void lki_sweep_pass(lki_sweep *sweep, uint32_t at) {
    lki_loop_node *node = &sweep->nodes[at];
    const bool from_below = sweep->nodes[node->previous].passed, to_below = sweep->nodes[node->next].passed;
    node->passed = true;
    if (from_below && to_below) {
        lki_sweep_close(sweep, at);
    } else if (from_below || to_below) {
        lki_gap_advance(sweep, from_below ? node->right_of : node->left_of, from_below, at);
    } else {
        lki_sweep_open(sweep, at);
    }
}

static void lki_sweep_run(lki_sweep *sweep, lk_stream positions, uint32_t count, lki_double3 normal) {
    lki_loop_make(sweep, positions, count, normal);
    const uint32_t first = lki_loop_cut_folds(sweep);
    if (lki_loop_is_spent(sweep->nodes, first)) return;
    const size_t event_count = lki_sweep_list_events(sweep, first);
    const lki_sweep_event *events = lki_sweep_sort(sweep->events, event_count);
    for (size_t i = 0; i < event_count; i++) lki_sweep_pass(sweep, events[i].node);
    if (sweep->triangle_count == sweep->most_triangles) return;

    /* The outline is so tangled that the sweep joined it into a surface with handles. It has no inside to keep to. */
    sweep->triangle_count = 0;
    lki_loop_make(sweep, positions, count, normal);
    lki_loop_cut_all(sweep, 0);
}

static lk_result lki_sweep_polygon(uint32_t *triangles, lk_stream positions, uint32_t count, lki_double3 normal) {
    lki_sweep_event events[2 * LK_PRIVATE_SMALL_POLYGON];
    lki_loop_node nodes[2 * LK_PRIVATE_SMALL_POLYGON];
    lki_gap gaps[LK_PRIVATE_SMALL_POLYGON / 2];
    lki_sweep sweep = {events, nodes, gaps, 0, 0, LK_PRIVATE_NONE, NULL, 0, count - 2};
    sweep.triangles = triangles;
    void *block = NULL;
    if (count > LK_PRIVATE_SMALL_POLYGON) {
        block = lki_allocate(count, 2 * sizeof *events + 2 * sizeof *nodes + sizeof *gaps / 2);
        if (!block) return LK_ERROR_MEMORY;
        sweep.events = (lki_sweep_event *)block;
        sweep.nodes = (lki_loop_node *)(void *)(sweep.events + 2 * (size_t)count);
        sweep.gaps = (lki_gap *)(void *)(sweep.nodes + 2 * (size_t)count);
    }
    lki_sweep_run(&sweep, positions, count, normal);
    lki_free(block);
    return LK_OK;
}

/* A cut along 0-2 that gives a triangle without area is also avoided, if the other cut is sound. */
static bool lki_quad_folds_along_0_2(lk_stream positions) {
    const lki_double3 first = lki_fan_normal(positions, 1), second = lki_fan_normal(positions, 2);
    const double agreement = lki_double3_dot(first, second);
    if (agreement != 0.0) return agreement < 0.0;
    if (lki_double3_size(first) > 0.0 && lki_double3_size(second) > 0.0) return false;
    const lk_vec3 b = lki_stream_vec3(positions, 1), d = lki_stream_vec3(positions, 3);
    return lk_vec3_dot(lk_triangle_normal(lki_stream_vec3(positions, 0), b, d),
                       lk_triangle_normal(b, lki_stream_vec3(positions, 2), d)) > 0.0f;
}

LK_API lk_result lk_triangulate_polygon(uint32_t *triangles, lk_stream positions, size_t corner_count) {
    if (!triangles || !lki_stream_is_valid(positions, 3) || corner_count < 3) return LK_ERROR_ARGUMENT;
    if (corner_count > LK_PRIVATE_NONE / 4) return LK_ERROR_TOO_LARGE;
    positions = lki_stream_resolve(positions, 3);
    if (corner_count == 4 && lki_quad_folds_along_0_2(positions)) {
        for (size_t i = 0; i < 6; i++) triangles[i] = lki_halves[1][i / 3][i % 3];
        return LK_OK;
    }
    bool has_shape = corner_count > 4;
    for (size_t i = 0; has_shape && i < corner_count; i++) has_shape = lk_vec3_is_finite(lki_stream_vec3(positions, i));
    if (has_shape) {
        lki_double3 normal = lki_double3_make(0, 0, 0);
        for (size_t i = 1; i + 1 < corner_count; i++) normal = lki_double3_add(normal, lki_fan_normal(positions, i));
        if (!lki_fan_is_inside(positions, corner_count, normal))
            return lki_sweep_polygon(triangles, positions, (uint32_t)corner_count, normal);
    }
    for (uint32_t i = 1; i + 1 < corner_count; i++) {
        *triangles++ = 0;
        *triangles++ = i;
        *triangles++ = i + 1;
    }
    return LK_OK;
}

/* ========== src/mesh/scratch.c ========== */

/* The hash table that welds a geometry. An emptier one is faster, so it has four slots a vertex as long as it stays in
 * the cache or is small for each triangle. The lists of rings, up to ten bytes a vertex and one a triangle, later take its
 * place. Sizes are worked out in 64 bits, where counts below 2^32 cannot overflow. */
LK_PRIVATE_APART uint64_t lki_ring_slots(const lk_geometry *geometry, lki_attributes compared) {
    const uint64_t vertices = geometry->vertex_count, triangles = lki_corner_count(geometry) / 3;
    const uint64_t roomy =
        4 * (vertices < triangles || 16 * vertices <= LK_PRIVATE_CACHED_BYTES ? vertices : triangles);
    /* Faceted meshes repeat their positions but not their whole vertices, which therefore need more room. */
    const uint64_t least = vertices * (compared == lki_all_attributes ? 5 : 3) / 2 + triangles / 4 + 2;
    return roomy > least ? roomy : least;
}

static uint64_t lki_ring_bytes(const lk_geometry *geometry) {
    return sizeof(uint32_t) * (geometry->vertex_count + lki_ring_slots(geometry, lki_all_attributes));
}

/* With faces the lists also take two bytes for each corner, and two more results for each quad. */
static uint64_t lki_face_ring_bytes(const lk_geometry *geometry) {
    const uint64_t lists = 9 * (uint64_t)geometry->vertex_count + 10 * (uint64_t)lki_corner_count(geometry);
    const uint64_t welding = lki_ring_bytes(geometry);
    return lists > welding ? lists : welding;
}

static uint64_t lki_average_bytes(const lk_geometry *geometry) {
    return sizeof(lk_vec4) * (uint64_t)geometry->vertex_count;
}

LK_API size_t lk_scratch_size(const lk_geometry *geometry) {
    if (!geometry) return 0;
    if (geometry->vertex_count >= LK_PRIVATE_NONE) return SIZE_MAX;
    const uint64_t rings = lki_face_ring_bytes(geometry), average = lki_average_bytes(geometry);
    const uint64_t bytes = rings > average ? rings : average;
    return bytes > SIZE_MAX / 2 ? SIZE_MAX : (size_t)bytes;
}

static lk_result lki_scratch_acquire(void **memory, lk_scratch scratch, uint64_t bytes) {
    if (bytes > SIZE_MAX / 2) return LK_ERROR_TOO_LARGE;
    if (scratch.data && (scratch.size < bytes || (uintptr_t)scratch.data % sizeof(float) != 0))
        return LK_ERROR_ARGUMENT;
    *memory = scratch.data ? scratch.data : lki_allocate((size_t)bytes, 1);
    return *memory ? LK_OK : LK_ERROR_MEMORY;
}

static void lki_scratch_release(void *memory, lk_scratch scratch) {
    if (!scratch.data) lki_free(memory);
}

/* ========== src/mesh/wedges.c ========== */

/* A sum below this share of its terms has no direction: float input cannot place it. */
#define LK_PRIVATE_CANCELLED 1e-6

/* Adding one to an exponent carries into the sign bit only for infinity and NaN. */
LK_PRIVATE_APART bool lki_wedge_is_finite(lk_stream stream, size_t floats, lki_wedge wedge) {
    const float *a = lki_stream_at(stream, wedge.vertex), *b = lki_stream_at(stream, wedge.next),
                *c = lki_stream_at(stream, wedge.previous);
    const uint32_t exponent = 0x7f800000u, one = 0x00800000u;
    uint32_t carries = 0;
    LK_PRIVATE_UNROLL
    for (size_t i = 0; i < floats; i++)
        carries |= ((lki_bits(a[i]) & exponent) + one) | ((lki_bits(b[i]) & exponent) + one) |
                   ((lki_bits(c[i]) & exponent) + one);
    return carries >> 31 == 0;
}

static lk_vec3 lki_sum_direction(lki_weighted_sum sum, lk_vec3 if_cancelled) {
    const double length = lki_double3_length(sum.vector);
    return length > LK_PRIVATE_CANCELLED * sum.weight ? lki_narrow3(lki_double3_scale(sum.vector, 1.0 / length))
                                                      : if_cancelled;
}

static lki_face lki_face_of(const lk_geometry *geometry, lki_wedge wedge) {
    lki_face face = {{0, 0, 1}, 0, 0};
    if (!lki_wedge_is_finite(geometry->positions, 3, wedge)) return face;
    const lki_double3 a = lki_edge_vector(geometry, wedge.vertex, wedge.next),
                      b = lki_edge_vector(geometry, wedge.vertex, wedge.previous);
    const lki_double3 across = lki_double3_cross(a, b);
    const double sine = lki_double3_length(across);
    face.cosine = lki_double3_dot(a, b);
    if (sine <= LK_PRIVATE_DOUBLE_NOISE * fabs(face.cosine)) return face;
    face.normal = lki_double3_scale(across, 1.0 / sine);
    face.sine = sine;
    return face;
}

static lki_face lki_face_at(const lk_geometry *geometry, size_t corner) {
    return lki_face_of(geometry, lki_wedge_at(geometry, corner));
}

LK_PRIVATE_APART lki_mapping lki_mapping_at(const lk_geometry *geometry, lki_wedge wedge) {
    const lk_vec2 uv = lki_stream_vec2(geometry->uvs, wedge.vertex), next = lki_stream_vec2(geometry->uvs, wedge.next);
    const lk_vec2 previous = lki_stream_vec2(geometry->uvs, wedge.previous);
    const lki_mapping mapping = {lki_edge_vector(geometry, wedge.vertex, wedge.next),
                                 lki_edge_vector(geometry, wedge.vertex, wedge.previous),
                                 (double)next.x - (double)uv.x,
                                 (double)next.y - (double)uv.y,
                                 (double)previous.x - (double)uv.x,
                                 (double)previous.y - (double)uv.y};
    return mapping;
}

/* ========== src/mesh/rings.c ========== */

/* Where the corner of a triangle is among the geometry's corners. */
LK_PRIVATE_INLINE size_t lki_given_corner(const lki_rings *rings, size_t corner) {
    if (!rings->face_corners) return corner;
    const uint8_t bits = rings->face_corners[corner / 3];
    const size_t half = bits & lki_place_bits;
    return corner / 3 - half + lki_half_of(bits, half)[corner % 3];
}

/* Welds the vertices. The lists will take the hash table's place in the scratch. */
static lki_rings lki_rings_make(void *output, size_t output_stride, void *scratch, const lk_geometry *geometry,
                                lki_attributes compared, size_t triangle_count, const lk_jobs *jobs) {
    const size_t vertex_count = geometry->vertex_count, float_counts[3] = {3, 3, 2};
    const lk_stream streams[3] = {geometry->positions, geometry->normals, geometry->uvs};
    const lki_vertex_key key =
        lki_vertex_key_make(streams, float_counts, compared == lki_all_attributes ? 3 : 1, vertex_count);
    uint32_t *const words = (uint32_t *)scratch;
    uint8_t *const bytes = (uint8_t *)(words + 2 * vertex_count);
    const lki_rings rings = {
        *geometry, (char *)output,       output_stride, triangle_count, words, words + vertex_count,
        bytes,     bytes + vertex_count, NULL,          NULL,           false};
    lki_match_vertices(rings.first_equal, rings.heads, (size_t)lki_ring_slots(geometry, compared), &key, jobs);
    memset(rings.triangles, 0, triangle_count);
    return rings;
}

static void lki_empty_rings(const lki_rings *rings) {
    memset(rings->heads, 0xff, rings->geometry.vertex_count * sizeof *rings->heads);
    memset(rings->valences, 0, rings->geometry.vertex_count);
}

/* Takes its rings by value: otherwise every store could have changed them, and they would be loaded again. */
LK_PRIVATE_APART void lki_list_triangles(lki_rings rings, size_t first, size_t end) {
    const uint32_t *indices = rings.geometry.indices, *welded = rings.first_equal;
    for (size_t i = 3 * first; indices && i < 3 * end; i += 3)
        lki_list_triangle(&rings, i, welded[indices[i]], welded[indices[i + 1]], welded[indices[i + 2]]);
    for (size_t i = 3 * first; !indices && i < 3 * end; i += 3)
        lki_list_triangle(&rings, i, welded[i], welded[i + 1], welded[i + 2]);
}

/* Two threads each list half of the triangles, in rings of their own, and then join those of half of the vertices. One
 * thread's first half is all of them. */
typedef struct lki_lister {
    lki_rings halves[2];
    size_t starts[3], done; /* the second: how many triangles of each half */
} lki_lister;

static void lki_list_stretch(void *work, size_t half) {
    const lki_lister *lister = (const lki_lister *)work;
    const size_t first = lister->starts[half] + lister->done, end = lister->starts[half + 1];
    if (lister->done == 0) lki_empty_rings(&lister->halves[half]);
    lki_list_triangles(lister->halves[half], first, lki_block_end(first, lki_triangles_at_once, end));
}

static void lki_join_half(void *work, size_t half) {
    const lki_rings earlier = ((const lki_rings *)work)[0], later = ((const lki_rings *)work)[1];
    const size_t middle = earlier.geometry.vertex_count / 2, end = half ? earlier.geometry.vertex_count : middle;
    for (size_t vertex = half * middle; vertex < end; vertex++) {
        const uint32_t own = earlier.heads[vertex], head = later.heads[vertex];
        if (own != LK_PRIVATE_NONE && head != LK_PRIVATE_NONE) {
            uint32_t last = head;
            while (lki_field_get(&later, last, lki_link) != LK_PRIVATE_NONE)
                last = lki_field_get(&later, last, lki_link);
            lki_field_set(&later, last, lki_link, own);
        }
        earlier.heads[vertex] = head != LK_PRIVATE_NONE ? head : own;
        earlier.valences[vertex] = (uint8_t)(earlier.valences[vertex] + later.valences[vertex]);
    }
}

static lki_rings lki_triangle_rings_make(void *output, size_t output_stride, void *scratch, const lk_geometry *geometry,
                                         lki_attributes compared, const lk_jobs *jobs) {
    const size_t vertex_count = geometry->vertex_count, triangle_count = lki_corner_count(geometry) / 3;
    const bool is_shared = lki_is_worth_sharing(jobs, vertex_count);
    const lki_rings made = lki_rings_make(output, output_stride, scratch, geometry, compared, triangle_count, jobs);
    const size_t longer = is_shared ? triangle_count - triangle_count / 2 : triangle_count;
    lki_lister lister = {{made, made}, {0, is_shared ? triangle_count / 2 : triangle_count, triangle_count}, 0};
    lki_rings *halves = lister.halves;
    if (is_shared) {
        halves[1].valences = made.triangles + triangle_count;
        halves[1].heads = made.heads + vertex_count + (2 * vertex_count + triangle_count + 3) / 4;
        LK_ASSERT((size_t)((char *)(halves[1].heads + vertex_count) - (char *)scratch) <= lki_ring_bytes(geometry));
    }
    for (; lister.done < longer; lister.done += lki_triangles_at_once) {
        halves[0].is_cancelled =
            longer > lki_triangles_at_once && !lki_goes_on(jobs, 0.15f + 0.15f * (float)lister.done / (float)longer);
        if (halves[0].is_cancelled) return halves[0];
        lki_run(is_shared ? jobs : &lki_no_jobs, is_shared ? 2 : 1, lki_list_stretch, &lister);
    }
    if (is_shared) lki_run(jobs, 2, lki_join_half, halves);
    return halves[0];
}

/* Lists a ring again by the corners of triangles, still from the last to the first, and returns its new head. */
static uint32_t lki_relist_ring(const lki_rings *rings, uint32_t given) {
    uint32_t head = LK_PRIVATE_NONE;
    char *last = (char *)&head; /* whose link is its first word */
    while (given != LK_PRIVATE_NONE) {
        uint32_t listed[4];
        memcpy(listed, rings->output + given * sizeof listed, sizeof listed);
        const uint8_t bits = rings->face_corners[given] |= lki_relisted;
        const uint32_t place = bits & lki_place_bits, opposite = bits & lki_in_quad ? place ^ 2 : LK_PRIVATE_NONE;
        for (uint32_t i = bits & lki_in_quad ? 6 : 3; i-- > 0;) {
            const uint8_t *half = lki_half_of(bits, i / 3);
            if (half[i % 3] != place) continue;
            const uint32_t corner = 3 * (given - place) + i;
            lki_write_word(last, lki_link, corner);
            last = lki_face_cell(rings, corner);
            lki_write_word(last, lki_leaving, listed[half[(i + 1) % 3] == opposite ? lki_across : lki_leaving]);
            lki_write_word(last, lki_arriving, listed[half[(i + 2) % 3] == opposite ? lki_across : lki_arriving]);
        }
        given = listed[lki_link];
    }
    lki_write_word(last, lki_link, LK_PRIVATE_NONE);
    return head;
}

/* The same with or without faces. */
LK_PRIVATE_APART lki_wedge lki_ring_wedge(const lki_rings *rings, size_t corner) {
    if (!rings->face_corners) return lki_wedge_at(&rings->geometry, corner);
    uint32_t vertices[3];
    for (size_t k = 0; k < 3; k++)
        vertices[k] =
            lki_corner_vertex(&rings->geometry, lki_given_corner(rings, corner - corner % 3 + (corner + k) % 3));
    const lki_wedge wedge = {vertices[0], vertices[1], vertices[2]};
    return wedge;
}

/* ========== src/mesh/fans.c ========== */

/* ---------- Fans of any ring ---------- */

/* The general way, in double precision, one corner at a time: for any valence, any topology and any numbers. */

/* How many corners on one edge are tried as partners. More would make a crowded edge cost quadratic time. */
#define LK_PRIVATE_PARTNERS_TRIED 8

static lki_fan lki_fan_empty(void) {
    const lki_fan fan = {{{0, 0, 0}, 0}, LK_PRIVATE_NONE};
    return fan;
}

static bool lki_is_waiting(const lki_rings *rings, uint32_t corner) {
    return corner != LK_PRIVATE_NONE && (rings->triangles[corner / 3] >> corner % 3 & 1);
}

static void lki_fan_take(lki_fan *fan, const lki_rings *rings, uint32_t corner) {
    LK_ASSERT(lki_is_waiting(rings, corner));
    rings->triangles[corner / 3] &= (uint8_t) ~(1u << corner % 3);
    lki_field_set(rings, corner, lki_link, fan->members);
    fan->members = corner;
}

/* Makes a ring's corners wait for a fan, and returns the first that contributes. */
static uint32_t lki_open_ring(const lki_rings *rings, uint32_t head, const lki_fan_rules *rules) {
    uint32_t donor = LK_PRIVATE_NONE;
    for (uint32_t corner = head; corner != LK_PRIVATE_NONE; corner = lki_field_get(rings, corner, lki_link)) {
        uint8_t *state = &rings->triangles[corner / 3];
        if (!(*state & lki_classified)) *state = (uint8_t)(rules->classify(rings, corner / 3) | lki_classified);
        *state |= (uint8_t)(1u << corner % 3);
        if (*state & lki_contributes) donor = corner;
        rings->first_equal[lki_field_get(rings, corner, lki_leaving)] = LK_PRIVATE_NONE;
        rings->first_equal[lki_field_get(rings, corner, lki_arriving)] = LK_PRIVATE_NONE;
    }
    return donor;
}

/* Stacks the corners by the vertex that they leave for, lowest on top, and returns the ring in rising order. A table
 * with a place for every vertex needs no hashing and no search. */
static uint32_t lki_stack_leaving_edges(const lki_rings *rings, uint32_t head) {
    uint32_t reversed = LK_PRIVATE_NONE;
    while (head != LK_PRIVATE_NONE) {
        const uint32_t corner = head;
        uint32_t *top = &rings->first_equal[lki_field_get(rings, corner, lki_leaving)];
        head = lki_field_get(rings, corner, lki_link);
        lki_field_set(rings, corner, lki_link, reversed);
        lki_field_set(rings, corner, lki_leaving, *top);
        if (!(rings->triangles[corner / 3] & lki_collapsed)) *top = corner;
        reversed = corner;
    }
    return reversed;
}

/* Takes the first stacked corner that leaves along the edge on which this one arrives. */
static uint32_t lki_take_partner(const lki_rings *rings, uint32_t corner, const lki_fan_rules *rules) {
    if (rings->triangles[corner / 3] & lki_collapsed) return LK_PRIVATE_NONE;
    uint32_t *top = &rings->first_equal[lki_field_get(rings, corner, lki_arriving)];
    uint32_t above = LK_PRIVATE_NONE, partner = *top;
    for (int tried = 0; tried < LK_PRIVATE_PARTNERS_TRIED && partner != LK_PRIVATE_NONE; tried++) {
        const uint32_t below = lki_field_get(rings, partner, lki_leaving);
        if (!rules->may_pair || rules->may_pair(rules->job, corner, partner)) {
            if (above == LK_PRIVATE_NONE)
                *top = below;
            else
                lki_field_set(rings, above, lki_leaving, below);
            lki_field_set(rings, partner, lki_leaving, corner);
            return partner;
        }
        above = partner;
        partner = below;
    }
    return LK_PRIVATE_NONE;
}

/* Gives each corner of a ring at most one partner across each of its edges. Where more than two triangles share an
 * edge they pair off in order, as in MikkTSpace. */
static void lki_pair_corners(const lki_rings *rings, uint32_t head, const lki_fan_rules *rules) {
    const uint32_t donor = lki_open_ring(rings, head, rules), first = lki_stack_leaving_edges(rings, head);
    for (uint32_t corner = first; corner != LK_PRIVATE_NONE; corner = lki_field_get(rings, corner, lki_link))
        lki_field_set(rings, corner, lki_arriving, lki_take_partner(rings, corner, rules));
    for (uint32_t corner = first, following; corner != LK_PRIVATE_NONE; corner = following) {
        /* A corner that nobody took still points into its stack. */
        const uint32_t across = lki_field_get(rings, corner, lki_leaving);
        if (across != LK_PRIVATE_NONE && lki_field_get(rings, across, lki_arriving) != corner)
            lki_field_set(rings, corner, lki_leaving, LK_PRIVATE_NONE);
        following = lki_field_get(rings, corner, lki_link);
        lki_field_set(rings, corner, lki_link, donor);
    }
}

/* The corner stays marked as waiting, which tells afterwards that no fan took it. */
static void lki_finish_leftover(const lki_rings *rings, uint32_t corner, const lki_fan_rules *rules) {
    const uint32_t donor = lki_field_get(rings, corner, lki_link);
    LK_ASSERT(!lki_is_waiting(rings, donor));
    if (donor == LK_PRIVATE_NONE)
        rules->finish_alone(rules->job, corner);
    else
        memcpy(lki_cell(rings, corner), lki_cell(rings, donor), rings->output_stride);
}

/* The first triangle from this one on that has a waiting corner, or else their count. Most have none. */
static uint32_t lki_find_waiting(const lki_rings *rings, uint32_t triangle) {
    for (uint64_t eight; rings->triangle_count - triangle >= sizeof eight; triangle += (uint32_t)sizeof eight) {
        memcpy(&eight, rings->triangles + triangle, sizeof eight);
        if (eight & lki_any_waiting * 0x0101010101010101u) break;
    }
    while (triangle < rings->triangle_count && !(rings->triangles[triangle] & lki_any_waiting)) triangle++;
    return triangle;
}

/* Fans start in the order of the corners, so the numbering of the vertices never decides which one is first. */
static void lki_finish_paired_corners(const lki_rings *rings, const lki_fan_rules *rules) {
    const uint32_t count = (uint32_t)rings->triangle_count;
    for (uint32_t triangle = 0; (triangle = lki_find_waiting(rings, triangle)) < count; triangle++) {
        if (!(rings->triangles[triangle] & lki_contributes)) continue;
        for (uint32_t corner = 3 * triangle; corner < 3 * triangle + 3; corner++)
            if (lki_is_waiting(rings, corner)) rules->finish_fan(rules->job, corner);
    }
    for (uint32_t triangle = 0; (triangle = lki_find_waiting(rings, triangle)) < count; triangle++)
        for (uint32_t corner = 3 * triangle; corner < 3 * triangle + 3; corner++)
            if (lki_is_waiting(rings, corner)) lki_finish_leftover(rings, corner, rules);
}

/* ---------- Batches of rings ---------- */

#define LK_PRIVATE_QUEUED_AT_ONCE 512

/* Vertices wait in one queue for each valence. A full queue becomes a batch, which goes to a kernel only when the
 * next one has been read: by then its vertices are in the cache. */
typedef struct lki_ring_queues {
    const lki_rings *rings;
    const lki_fan_rules *rules;
    const lki_ring_batch *waiting;
    size_t fetched_bytes; /* of the output */
    uint32_t counts[LK_PRIVATE_LANE_VALENCE + 1], vertices[LK_PRIVATE_LANE_VALENCE + 1][LK_PRIVATE_BATCH];
    lki_ring_batch batches[2];
} lki_ring_queues;

static void lki_finish_waiting_batch(lki_ring_queues *queues) {
    const lki_ring_batch *batch = queues->waiting;
    if (!batch) return;
    const uint32_t declined = queues->rules->try_batch(queues->rules->job, batch);
    for (size_t i = 0; i < batch->count && declined >> i != 0; i++)
        if (declined >> i & 1) queues->rings->valences[batch->vertices[i]] = lki_declined;
}

/* Positions stand for all the attributes: interleaved, they share a cache line, and apart they are dense. */
LK_PRIVATE_INLINE void lki_prefetch_batch(const lki_ring_batch *batch, const lk_geometry *geometry) {
    if (geometry->vertex_count * geometry->positions.stride <= LK_PRIVATE_CACHED_BYTES) return;
    for (size_t i = 0; i < batch->valence; i++) {
        LK_PRIVATE_UNROLL
        for (size_t column = 0; column < LK_PRIVATE_BATCH; column++)
            lki_prefetch(lki_stream_at(geometry->positions, batch->next[i][column]));
    }
}

static void lki_flush_queue(lki_ring_queues *queues, size_t valence) {
    const lki_rings *rings = queues->rings;
    const lk_stream cells = {(const float *)(const void *)rings->output, rings->output_stride};
    lki_ring_batch *batch = &queues->batches[queues->waiting == queues->batches];
    LK_ASSERT(batch != queues->waiting);
    batch->count = queues->counts[valence];
    batch->valence = valence;
    queues->counts[valence] = 0;
    for (size_t i = batch->count; i < LK_PRIVATE_BATCH; i++)
        queues->vertices[valence][i] = queues->vertices[valence][0];
    memcpy(batch->vertices, queues->vertices[valence], sizeof batch->vertices);
    const uint32_t *heads = rings->heads;
    LK_PRIVATE_UNROLL for (size_t i = 0; i < LK_PRIVATE_BATCH; i++) batch->corners[0][i] = heads[batch->vertices[i]];
    if (rings->face_corners)
        lki_kernel(lki_read_face_rings)(batch, cells);
    else
        lki_kernel(lki_read_rings)(batch, cells);
    if (batch->count == LK_PRIVATE_BATCH) lki_prefetch_batch(batch, &rings->geometry);
    lki_finish_waiting_batch(queues);
    queues->waiting = batch;
}

/* In most meshes the rings move through the output roughly in order, but too unevenly for the processor to see it. */
static void lki_prefetch_cells(lki_ring_queues *queues, const uint32_t *vertices, size_t count) {
    const lki_rings *rings = queues->rings;
    uint32_t furthest = 0;
    if (lki_corner_count(&rings->geometry) * rings->output_stride <= LK_PRIVATE_CACHED_BYTES) return;
    for (size_t i = 0; i < count; i++)
        furthest = rings->heads[vertices[i]] > furthest ? rings->heads[vertices[i]] : furthest;
    const size_t end = furthest * rings->output_stride;
    if (end <= queues->fetched_bytes) return;
    if (end - queues->fetched_bytes <= LK_PRIVATE_CACHED_BYTES)
        for (size_t byte = queues->fetched_bytes; byte < end; byte += 64) lki_prefetch(rings->output + byte);
    queues->fetched_bytes = end;
}

/* In a faceted mesh most rings are a single corner, and each would wait for the one before to update their queue's
 * count in memory. This queues them in bulk, and leaves the other vertices at the start of the list. */
static size_t lki_queue_lone_corners(lki_ring_queues *queues, uint32_t *vertices, size_t count) {
    const uint8_t *valences = queues->rings->valences;
    uint32_t lone[LK_PRIVATE_QUEUED_AT_ONCE];
    size_t lone_count = 0;
    LK_PRIVATE_UNROLL for (size_t i = 0; i < count; i++) {
        const uint32_t vertex = vertices[i];
        lone[lone_count] = vertices[i - lone_count] = vertex;
        lone_count += valences[vertex] == 1;
    }
    for (size_t i = 0, end; i < lone_count; i = end) {
        end = lki_block_end(i, LK_PRIVATE_BATCH - queues->counts[1], lone_count);
        memcpy(queues->vertices[1] + queues->counts[1], lone + i, (end - i) * sizeof *lone);
        queues->counts[1] += (uint32_t)(end - i);
        if (queues->counts[1] == LK_PRIVATE_BATCH) lki_flush_queue(queues, 1);
    }
    return count - lone_count;
}

/* Most vertices of an unindexed mesh are copies, with no ring. They are left out without a branch to mispredict. */
static void lki_queue_rings(lki_ring_queues *queues, size_t first, size_t end) {
    const uint8_t *valences = queues->rings->valences;
    const uint32_t *heads = queues->rings->heads;
    /* The lanes need the top bit of a vertex number for themselves. */
    const size_t longest = queues->rings->geometry.vertex_count <= INT32_MAX ? LK_PRIVATE_LANE_VALENCE : 0;
    uint32_t used[LK_PRIVATE_QUEUED_AT_ONCE];
    size_t used_count = 0;
    LK_PRIVATE_UNROLL
    for (size_t vertex = first; vertex < end; vertex++) {
        used[used_count] = (uint32_t)vertex;
        used_count += heads[vertex] != LK_PRIVATE_NONE;
    }
    lki_prefetch_cells(queues, used, used_count);
    if (longest > 0 && used_count > 0 && valences[used[0]] == 1)
        used_count = lki_queue_lone_corners(queues, used, used_count);
    for (size_t i = 0; i < used_count; i++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.ArraySubscript): it cannot count without branches */
        const size_t valence = valences[used[i]];
        if (valence - 1 >= longest) {
            queues->rings->valences[used[i]] = lki_declined;
            continue;
        }
        const uint32_t place = queues->counts[valence]++;
        queues->vertices[valence][place] = used[i];
        if (place + 1 == LK_PRIVATE_BATCH) lki_flush_queue(queues, valence);
    }
}

/* A piece takes a range of vertices, and writes only to the corners of their rings. */
enum { lki_most_ring_pieces = 64 };

typedef struct lki_ring_pieces {
    const lki_rings *rings;
    const lki_fan_rules *rules;
    size_t share;
} lki_ring_pieces;

static void lki_try_rings(void *work, size_t index) {
    const lki_ring_pieces *pieces = (const lki_ring_pieces *)work;
    const size_t end = lki_block_end(index * pieces->share, pieces->share, pieces->rings->geometry.vertex_count);
    lki_ring_queues queues;
    memset(&queues, 0, offsetof(lki_ring_queues, vertices));
    queues.rings = pieces->rings;
    queues.rules = pieces->rules;
    for (size_t first = index * pieces->share, following; first < end; first = following) {
        following = lki_block_end(first, LK_PRIVATE_QUEUED_AT_ONCE, end);
        lki_queue_rings(&queues, first, following);
    }
    for (size_t valence = 1; valence <= LK_PRIVATE_LANE_VALENCE; valence++)
        if (queues.counts[valence] > 0) lki_flush_queue(&queues, valence);
    lki_finish_waiting_batch(&queues);
}

/* The first vertex from this one on whose ring must go the general way, or else their count. */
static size_t lki_find_declined(const lki_rings *rings, size_t vertex) {
    const size_t count = rings->geometry.vertex_count;
    const uint8_t *found = (const uint8_t *)memchr(rings->valences + vertex, lki_declined, count - vertex);
    return found ? (size_t)(found - rings->valences) : count;
}

static bool lki_any_declined(const lki_rings *rings) {
    return lki_find_declined(rings, 0) < rings->geometry.vertex_count;
}

static void lki_finish_declined_rings(const lki_rings *rings, const lki_fan_rules *rules) {
    for (size_t vertex = 0; (vertex = lki_find_declined(rings, vertex)) < rings->geometry.vertex_count; vertex++) {
        const uint32_t listed = rings->heads[vertex];
        const uint32_t head = rings->face_corners ? lki_relist_ring(rings, listed) : listed;
        if (rules->finish_ring)
            rules->finish_ring(rules->job, head);
        else
            lki_pair_corners(rings, head, rules);
    }
    if (!rules->finish_ring) lki_finish_paired_corners(rings, rules);
}

/* Gives every corner its result: in lanes where they are sure of it, and otherwise the general way. */
static lk_result lki_finish_rings(const lki_rings *rings, const lki_fan_rules *rules, const lk_jobs *jobs) {
    const size_t count = rings->geometry.vertex_count;
    const bool is_shared = lki_is_worth_sharing(jobs, count);
    const size_t share = is_shared ? count / lki_most_ring_pieces + lki_least_to_share / 4 : count;
    const size_t piece_count = (count - 1) / share + 1;
    lki_ring_pieces pieces = {rings, rules, share};
    LK_ASSERT(count > 0 && piece_count <= lki_most_ring_pieces);
    if (rings->is_cancelled || !lki_goes_on(jobs, 0.35f)) return LK_ERROR_CANCELLED;
    lki_run(is_shared ? jobs : &lki_no_jobs, piece_count, lki_try_rings, &pieces);
    if (!lki_goes_on(jobs, 0.95f)) return LK_ERROR_CANCELLED;
    if (lki_any_declined(rings)) lki_finish_declined_rings(rings, rules);
    return LK_OK;
}

/* ========== src/mesh/normals.c ========== */

static double lki_face_weight(lki_face face, lk_weighting weighting) {
    if (face.sine == 0.0 || weighting == LK_WEIGHT_AREA) return face.sine;
    return weighting == LK_WEIGHT_ANGLE ? lki_corner_angle(face.sine, face.cosine) : 1.0;
}

LK_API lk_result lk_compute_face_normals(lk_vec3 *per_triangle, const lk_geometry *geometry) {
    lk_geometry checked;
    const lk_result result = lki_check_geometry(&checked, geometry, lki_positions_only);
    if (result != LK_OK) return result;
    const size_t triangle_count = lki_corner_count(&checked) / 3;
    if (!per_triangle && triangle_count > 0) return LK_ERROR_ARGUMENT;
    for (size_t i = 0; i < triangle_count; i++) per_triangle[i] = lki_narrow3(lki_face_at(&checked, 3 * i).normal);
    return LK_OK;
}

static lk_result lki_check_normal_options(lk_normal_options *checked, const lk_normal_options *options) {
    memset(checked, 0, sizeof *checked);
    if (options) *checked = *options;
    if (!lk_is_finite(checked->crease_angle) || checked->crease_angle < 0.0f) return LK_ERROR_ARGUMENT;
    return (unsigned)checked->weighting <= LK_WEIGHT_NONE ? LK_OK : LK_ERROR_ARGUMENT;
}

/* Areas can lie outside the range of a float, so the sums are doubles. Scratch memory need not be aligned for them. */
static void lki_average_face_normals(lk_vec3 *per_vertex, char *sums, const lk_geometry *geometry,
                                     lk_weighting weighting) {
    lki_weighted_sum sum;
    memset(sums, 0, geometry->vertex_count * sizeof sum);
    for (size_t i = 0; i < geometry->vertex_count; i++) per_vertex[i] = lk_vec3_make(0, 0, 1);
    for (size_t corner = 0; corner < lki_corner_count(geometry); corner++) {
        const size_t vertex = lki_corner_vertex(geometry, corner);
        const lki_face face = lki_face_at(geometry, corner);
        memcpy(&sum, sums + vertex * sizeof sum, sizeof sum);
        /* The first face stands in if the sum cancels. */
        if (sum.weight == 0.0) per_vertex[vertex] = lki_narrow3(face.normal);
        lki_sum_add(&sum, face.normal, lki_face_weight(face, weighting));
        memcpy(sums + vertex * sizeof sum, &sum, sizeof sum);
    }
    for (size_t i = 0; i < geometry->vertex_count; i++) {
        memcpy(&sum, sums + i * sizeof sum, sizeof sum);
        per_vertex[i] = lki_sum_direction(sum, per_vertex[i]);
    }
}

LK_API lk_result lk_average_normals(lk_vec3 *per_vertex, const lk_geometry *geometry,
                                    const lk_normal_options *options) {
    lk_geometry checked;
    lk_normal_options chosen;
    lk_result result = lki_check_geometry(&checked, geometry, lki_positions_only);
    if (result == LK_OK) result = lki_check_normal_options(&chosen, options);
    if (result != LK_OK || checked.vertex_count == 0) return result;
    if (!per_vertex) return LK_ERROR_ARGUMENT;
    char *sums = (char *)lki_allocate(checked.vertex_count, sizeof(lki_weighted_sum));
    if (!sums) return LK_ERROR_MEMORY;
    lki_average_face_normals(per_vertex, sums, &checked, chosen.weighting);
    lki_free(sums);
    return LK_OK;
}

typedef struct lki_normal_job {
    lki_rings rings;
    lk_vec3 *normals;
    lki_smoothing smoothing;
} lki_normal_job;

static uint8_t lki_classify_face(const lki_rings *rings, size_t triangle) {
    const lk_geometry *geometry = &rings->geometry;
    const lki_wedge wedge = lki_wedge_at(geometry, 3 * triangle);
    if (lki_face_of(geometry, wedge).sine > 0.0) return lki_contributes;
    if (!lki_wedge_is_finite(geometry->positions, 3, wedge)) return 0;
    const lki_double3 a = lki_edge_vector(geometry, wedge.vertex, wedge.next),
                      b = lki_edge_vector(geometry, wedge.vertex, wedge.previous);
    return lki_is_collapsed(a, b) ? lki_collapsed : 0;
}

/* A face without area makes no crease: the faces on either side of it are compared instead. */
static bool lki_is_crease(const lki_smoothing *smoothing, lki_face a, lki_face b) {
    const lki_double3 chord = lki_double3_sub(a.normal, b.normal);
    const double longest = (double)smoothing->longest_chord;
    return a.sine > 0.0 && b.sine > 0.0 && lki_double3_dot(chord, chord) > longest * longest;
}

static bool lki_is_soft_edge(const void *context, uint32_t a, uint32_t b) {
    const lki_normal_job *job = (const lki_normal_job *)context;
    const uint32_t *groups = job->smoothing.groups;
    if (groups && (groups[a / 3] != groups[b / 3] || groups[a / 3] == 0)) return false;
    return !lki_is_crease(&job->smoothing, lki_face_at(&job->rings.geometry, a), lki_face_at(&job->rings.geometry, b));
}

static void lki_grow_normal_fan(lki_fan *fan, const lki_normal_job *job, uint32_t seed, lki_face last, lki_field side) {
    const lki_rings *rings = &job->rings;
    for (uint32_t corner = lki_field_get(rings, seed, side); lki_is_waiting(rings, corner);
         corner = lki_field_get(rings, corner, side)) {
        const lki_face face = lki_face_at(&rings->geometry, corner);
        if (lki_is_crease(&job->smoothing, last, face)) return;
        if (face.sine > 0.0) last = face;
        lki_fan_take(fan, rings, corner);
        lki_sum_add(&fan->sum, face.normal, lki_face_weight(face, job->smoothing.weighting));
    }
}

/* Where the faces cancel, as on a sheet with two sides, each keeps its own normal. */
static void lki_store_normal_fan(const lki_normal_job *job, lki_fan fan) {
    const lk_vec3 normal = lki_sum_direction(fan.sum, lk_vec3_splat(0));
    const bool cancelled = lk_vec3_dot(normal, normal) == 0.0f;
    for (uint32_t corner = fan.members, following; corner != LK_PRIVATE_NONE; corner = following) {
        following = lki_field_get(&job->rings, corner, lki_link);
        job->normals[corner] = cancelled ? lki_narrow3(lki_face_at(&job->rings.geometry, corner).normal) : normal;
    }
}

static void lki_finish_normal_fan(const void *context, uint32_t seed) {
    const lki_normal_job *job = (const lki_normal_job *)context;
    const lki_face face = lki_face_at(&job->rings.geometry, seed);
    lki_fan fan = lki_fan_empty();
    lki_fan_take(&fan, &job->rings, seed);
    lki_sum_add(&fan.sum, face.normal, lki_face_weight(face, job->smoothing.weighting));
    lki_grow_normal_fan(&fan, job, seed, face, lki_arriving);
    lki_grow_normal_fan(&fan, job, seed, face, lki_leaving);
    lki_store_normal_fan(job, fan);
}

static void lki_finish_lone_normal(const void *context, uint32_t corner) {
    ((const lki_normal_job *)context)->normals[corner] = lk_vec3_make(0, 0, 1);
}

/* With nothing to keep an edge sharp, the whole ring is one fan and needs no pairing. */
static void lki_blend_whole_ring(const void *context, uint32_t head) {
    const lki_normal_job *job = (const lki_normal_job *)context;
    lki_fan fan = lki_fan_empty();
    fan.members = head;
    for (uint32_t corner = head; corner != LK_PRIVATE_NONE; corner = lki_field_get(&job->rings, corner, lki_link)) {
        const lki_face face = lki_face_at(&job->rings.geometry, corner);
        lki_sum_add(&fan.sum, face.normal, lki_face_weight(face, job->smoothing.weighting));
    }
    lki_store_normal_fan(job, fan);
}

static uint32_t lki_try_normal_batch(const void *context, const lki_ring_batch *batch) {
    const lki_normal_job *job = (const lki_normal_job *)context;
    return lki_kernel(lki_normal_batch)(job->normals, &job->rings.geometry, &job->smoothing, batch);
}

static lki_smoothing lki_smoothing_make(const lk_normal_options *options) {
    const bool creases = options->crease_angle > 0.0f && options->crease_angle < LK_PI;
    /* The slack keeps edges at exactly the crease angle, such as a cube's at 90 degrees, from being decided by
     * rounding. */
    const float chord = creases ? 2.0f * sinf(0.5f * options->crease_angle) + 1e-5f : 3.0f;
    const lki_smoothing smoothing = {chord, options->smoothing_groups, options->weighting,
                                     !creases && !options->smoothing_groups};
    return smoothing;
}

static lk_result lki_smooth_normals(lk_vec3 *per_corner, void *scratch, const lk_geometry *geometry,
                                    const lk_normal_options *options) {
    const lki_normal_job job = {
        lki_triangle_rings_make(per_corner, sizeof *per_corner, scratch, geometry, lki_positions_only, &options->jobs),
        per_corner, lki_smoothing_make(options)};
    const lki_fan_rules rules = {lki_try_normal_batch,
                                 job.smoothing.whole_rings ? lki_blend_whole_ring : NULL,
                                 lki_classify_face,
                                 lki_is_soft_edge,
                                 lki_finish_normal_fan,
                                 lki_finish_lone_normal,
                                 &job};
    return lki_finish_rings(&job.rings, &rules, &options->jobs);
}

static void lki_flat_normals(lk_vec3 *per_corner, const lk_geometry *geometry) {
    for (size_t corner = 0; corner < lki_corner_count(geometry); corner += 3)
        per_corner[corner] = per_corner[corner + 1] = per_corner[corner + 2] =
            lki_narrow3(lki_face_at(geometry, corner).normal);
}

LK_API lk_result lk_generate_normals(lk_vec3 *per_corner, const lk_geometry *geometry,
                                     const lk_normal_options *options) {
    lk_geometry checked;
    lk_normal_options chosen;
    void *scratch;
    lk_result result = lki_check_geometry(&checked, geometry, lki_positions_only);
    if (result == LK_OK) result = lki_check_normal_options(&chosen, options);
    if (result != LK_OK || lki_corner_count(&checked) == 0) return result;
    if (!per_corner) return LK_ERROR_ARGUMENT;
    if (chosen.flat) {
        lki_flat_normals(per_corner, &checked);
        return LK_OK;
    }
    result = lki_scratch_acquire(&scratch, chosen.scratch, lki_ring_bytes(&checked));
    if (result != LK_OK) return result;
    result = lki_smooth_normals(per_corner, scratch, &checked, &chosen);
    lki_scratch_release(scratch, chosen.scratch);
    return result;
}

/* ========== src/mesh/tangents.c ========== */

/* The tangent space is that of Morten Mikkelsen, "Simulation of Wrinkled Surfaces Revisited", 2008. */

static uint8_t lki_classify_mapping(const lk_geometry *geometry, lki_wedge wedge) {
    if (!lki_wedge_is_finite(geometry->positions, 3, wedge)) return 0;
    const lki_mapping m = lki_mapping_at(geometry, wedge);
    if (lki_is_collapsed(m.a, m.b)) return lki_collapsed;
    if (!lki_wedge_is_finite(geometry->uvs, 2, wedge)) return 0;
    const double area = lki_uv_area(m), noise = LK_PRIVATE_DOUBLE_NOISE * lki_double3_size(m.a);
    if (area == 0.0 || lki_double3_size(lki_along_u(m)) <= noise * fabs(m.b_v) ||
        lki_double3_size(lki_along_v(m)) <= noise * fabs(m.b_u))
        return 0;
    return (uint8_t)(lki_contributes | (area > 0.0 ? lki_right_handed : lki_left_handed));
}

/* Whether a half of a quad that contributes must take the other half's handedness: that of the one with more UV area
 * wins, and the first one's on a tie or if the second is neutral. */
static bool lki_is_overruled(const lki_rings *rings, size_t triangle, bool is_first) {
    const lk_geometry *geometry = &rings->geometry;
    const lki_wedge wedge = lki_ring_wedge(rings, 3 * (is_first ? triangle + 1 : triangle - 1));
    const uint8_t state = lki_classify_mapping(geometry, wedge);
    if ((state & lki_collapsed) || (is_first && !(state & lki_contributes))) return false;
    if (!lki_wedge_is_finite(geometry->uvs, 2, wedge)) return false;
    const double own = lki_bakers_uv_area(lki_mapping_at(geometry, lki_ring_wedge(rings, 3 * triangle)));
    const double other = lki_bakers_uv_area(lki_mapping_at(geometry, wedge));
    return (own > 0.0) != (other > 0.0) && (is_first ? fabs(other) > fabs(own) : fabs(other) >= fabs(own));
}

static uint8_t lki_classify_tangents(const lki_rings *rings, size_t triangle) {
    const uint8_t state = lki_classify_mapping(&rings->geometry, lki_ring_wedge(rings, 3 * triangle));
    const uint8_t bits = rings->face_corners ? rings->face_corners[triangle] : 0;
    if (!(bits & lki_in_quad) || !(state & lki_contributes) ||
        !lki_is_overruled(rings, triangle, (bits & lki_place_bits) == 0))
        return state;
    rings->face_corners[triangle] |= lki_overruled;
    return state ^ (lki_right_handed | lki_left_handed);
}

/* Its directions are in the plane of the vertex normal: x and y along two axes there, and z zero. */
typedef struct lki_tangent_fan {
    lki_fan fan;
    lki_double3 x_axis, y_axis;
    lki_double3 first; /* stands in if the sum cancels */
    uint8_t handedness;
} lki_tangent_fan;

static lki_tangent_fan lki_tangent_fan_make(lki_double3 normal, uint8_t handedness) {
    const lki_double3 across = lki_double3_cross(normal, lki_widen(lk_vec3_perpendicular(lki_narrow3(normal))));
    const lki_double3 y_axis = lki_double3_scale(across, 1.0 / lki_double3_length(across));
    const lki_tangent_fan fan = {lki_fan_empty(), lki_double3_cross(y_axis, normal), y_axis, {1, 0, 0}, handedness};
    return fan;
}

/* Zero for a vector that is along the normal, to within rounding. */
LK_PRIVATE_INLINE lki_double3 lki_in_fan_plane(const lki_tangent_fan *fan, lki_double3 v) {
    const double x = lki_double3_dot(v, fan->x_axis), y = lki_double3_dot(v, fan->y_axis);
    return fabs(x) + fabs(y) > 1e-9 * lki_double3_size(v) ? lki_double3_make(x, y, 0) : lki_double3_make(0, 0, 0);
}

/* Adds the triangle's tangent, weighted by the corner's angle in the plane. */
static void lki_add_corner_tangent(lki_tangent_fan *fan, const lki_rings *rings, uint32_t corner) {
    const lki_mapping m = lki_mapping_at(&rings->geometry, lki_ring_wedge(rings, corner));
    const bool overruled = rings->face_corners && (rings->face_corners[corner / 3] & lki_overruled);
    const lki_double3 a = lki_in_fan_plane(fan, m.a), b = lki_in_fan_plane(fan, m.b),
                      along_u = lki_in_fan_plane(fan, lki_along_u(m));
    const double square = along_u.x * along_u.x + along_u.y * along_u.y;
    if (square == 0.0) return;
    const lki_double3 unit =
        lki_double3_scale(along_u, ((fan->handedness == lki_right_handed) != overruled ? 1.0 : -1.0) / sqrt(square));
    if (fan->fan.sum.weight == 0.0) fan->first = unit;
    lki_sum_add(&fan->fan.sum, unit, lki_corner_angle(fabs(a.x * b.y - a.y * b.x), a.x * b.x + a.y * b.y));
}

static void lki_grow_tangent_fan(lki_tangent_fan *fan, const lki_rings *rings, uint32_t corner, lki_field side) {
    for (; lki_is_waiting(rings, corner); corner = lki_field_get(rings, corner, side)) {
        uint8_t *state = &rings->triangles[corner / 3];
        if (*state & (lki_right_handed | lki_left_handed) & ~fan->handedness) return;
        *state |= fan->handedness;
        lki_fan_take(&fan->fan, rings, corner);
        if (*state & lki_contributes) lki_add_corner_tangent(fan, rings, corner);
    }
}

/* The vertex normal as a unit vector, or the face's if that is zero or not finite. */
static lki_double3 lki_usable_normal(const lk_geometry *geometry, lki_wedge wedge) {
    const lk_vec3 given = lki_stream_vec3(geometry->normals, wedge.vertex);
    const double length = lk_vec3_is_finite(given) ? lki_double3_length(lki_widen(given)) : 0.0;
    return length > 0.0 ? lki_double3_scale(lki_widen(given), 1.0 / length) : lki_face_of(geometry, wedge).normal;
}

static void lki_finish_tangent_fan(const void *context, uint32_t seed) {
    const lki_tangent_job *job = (const lki_tangent_job *)context;
    const lki_rings *rings = &job->rings;
    lki_tangent_fan fan =
        lki_tangent_fan_make(lki_usable_normal(&rings->geometry, lki_ring_wedge(rings, seed)),
                             (uint8_t)(rings->triangles[seed / 3] & (lki_right_handed | lki_left_handed)));
    lki_grow_tangent_fan(&fan, rings, seed, lki_arriving);
    lki_grow_tangent_fan(&fan, rings, lki_field_get(rings, seed, lki_leaving), lki_leaving);
    const lki_double3 flat = lki_widen(lki_sum_direction(fan.fan.sum, lki_narrow3(fan.first)));
    const lki_double3 direction =
        lki_double3_add(lki_double3_scale(fan.x_axis, flat.x), lki_double3_scale(fan.y_axis, flat.y));
    const lk_vec4 tangent = lk_vec4_from_vec3(
        lki_narrow3(direction), fan.handedness == lki_right_handed ? job->right_handed_w : -job->right_handed_w);
    for (uint32_t corner = fan.fan.members, following; corner != LK_PRIVATE_NONE; corner = following) {
        following = lki_field_get(rings, corner, lki_link);
        memcpy(lki_cell(rings, corner), &tangent, sizeof tangent);
    }
}

/* For a vertex to which the UVs give no direction. */
static lk_vec4 lki_any_tangent(const lk_geometry *geometry, size_t vertex, float right_handed_w) {
    return lk_vec4_from_vec3(lk_vec3_perpendicular(lki_stream_vec3(geometry->normals, vertex)), -right_handed_w);
}

static void lki_finish_lone_tangent(const void *context, uint32_t corner) {
    const lki_tangent_job *job = (const lki_tangent_job *)context;
    const lk_vec4 tangent =
        lki_any_tangent(&job->rings.geometry, lki_ring_wedge(&job->rings, corner).vertex, job->right_handed_w);
    memcpy(lki_cell(&job->rings, corner), &tangent, sizeof tangent);
}

static uint32_t lki_try_tangent_batch(const void *context, const lki_ring_batch *batch) {
    const lki_tangent_job *job = (const lki_tangent_job *)context;
    return lki_kernel(lki_tangent_batch)(job->tangents, &job->rings.geometry, job->right_handed_w, batch);
}

static float lki_right_handed_w(const lk_tangent_options *options) {
    return options && options->uv_origin == LK_UV_BOTTOM_LEFT ? 1.0f : -1.0f;
}

/* For a step whose geometry may be larger than the one that the caller's scratch was sized for. */
static lk_tangent_options lki_without_scratch(const lk_tangent_options *options) {
    lk_tangent_options plain;
    memset(&plain, 0, sizeof plain);
    if (options) plain = *options;
    plain.scratch.data = NULL;
    return plain;
}

static lk_result lki_check_tangent_options(lk_tangent_options *checked, const lk_tangent_options *options) {
    memset(checked, 0, sizeof *checked);
    if (options) *checked = *options;
    return (unsigned)checked->uv_origin <= LK_UV_BOTTOM_LEFT ? LK_OK : LK_ERROR_ARGUMENT;
}

static lk_result lki_finish_tangent_rings(const lki_tangent_job *job, const lk_jobs *jobs) {
    const lki_fan_rules rules = {lki_try_tangent_batch,   NULL, lki_classify_tangents, NULL, lki_finish_tangent_fan,
                                 lki_finish_lone_tangent, job};
    return lki_finish_rings(&job->rings, &rules, jobs);
}

LK_API lk_result lk_generate_tangents(lk_vec4 *per_corner, const lk_geometry *geometry,
                                      const lk_tangent_options *options) {
    lk_geometry checked;
    lk_tangent_options chosen;
    void *scratch;
    lk_result result = lki_check_geometry(&checked, geometry, lki_all_attributes);
    if (result == LK_OK) result = lki_check_tangent_options(&chosen, options);
    if (result != LK_OK || lki_corner_count(&checked) == 0) return result;
    if (!per_corner) return LK_ERROR_ARGUMENT;
    result = lki_scratch_acquire(&scratch, chosen.scratch, lki_ring_bytes(&checked));
    if (result != LK_OK) return result;
    const lki_tangent_job job = {
        lki_triangle_rings_make(per_corner, sizeof *per_corner, scratch, &checked, lki_all_attributes, &chosen.jobs),
        per_corner, lki_right_handed_w(&chosen)};
    result = lki_finish_tangent_rings(&job, &chosen.jobs);
    lki_scratch_release(scratch, chosen.scratch);
    return result;
}

/* ========== src/mesh/face_tangents.c ========== */

/* ---------- Rings of the corners of faces ---------- */

/* Collects the quads among some faces. Unused columns get vertex 0. */
LK_PRIVATE_INLINE void lki_collect_quads(lki_quad_batch *batch, const lk_geometry *geometry, lk_faces faces,
                                         size_t corner) {
    size_t count = 0;
    for (size_t face = 0; face < faces.count; corner += faces.sizes[face++]) {
        if (faces.sizes[face] != 4) continue;
        LK_PRIVATE_UNROLL
        for (size_t k = 0; k < 4; k++) batch->vertices[k][count] = lki_corner_vertex(geometry, corner + k);
        count++;
    }
    batch->count = count;
    for (; count % lki_width != 0; count++)
        for (size_t k = 0; k < 4; k++) batch->vertices[k][count] = 0;
}

/* In a badly ordered mesh every vertex misses the cache, and the kernel would wait for each. */
LK_PRIVATE_INLINE void lki_prefetch_later_quad(const lki_rings *rings, size_t corner) {
    const lk_geometry *geometry = &rings->geometry;
    const size_t later = corner + 4 * LK_PRIVATE_BATCH;
    if (!geometry->indices || later + 4 > geometry->index_count) return;
    LK_PRIVATE_UNROLL for (size_t k = 0; k < 4; k++) {
        lki_prefetch(lki_stream_at(geometry->uvs, geometry->indices[later + k]));
        lki_prefetch(rings->first_equal + geometry->indices[later + k]);
    }
}

LK_PRIVATE_INLINE void lki_list_quad(const lki_rings *rings, size_t corner, const lki_quad_batch *batch,
                                     size_t column) {
    const uint32_t along_1_3 = batch->along_1_3 >> column & 1;
    const uint32_t bits = lki_in_quad + along_1_3 * lki_along_1_3 + (batch->twisted >> column & 1) * lki_twisted;
    uint32_t vertices[4];
    LK_PRIVATE_UNROLL for (size_t k = 0; k < 4; k++) vertices[k] = rings->first_equal[batch->vertices[k][column]];
    LK_PRIVATE_UNROLL for (uint32_t k = 0; k < 4; k++) {
        const uint32_t alone = (k ^ along_1_3) & 1;
        lki_list_corner(rings, corner + k, vertices[k], vertices[(k + 1) % 4], vertices[(k + 3) % 4]);
        rings->valences[vertices[k]] = (uint8_t)(rings->valences[vertices[k]] + 2 - alone);
        lki_write_word(rings->output + (corner + k) * sizeof(lk_vec4), lki_across, vertices[k ^ 2] | (0 - alone));
        rings->face_corners[corner + k] = (uint8_t)(k + bits);
    }
}

/* One ring does not show what the other half of a twisted quad is like, so these all go the general way. */
static void lki_decline_twisted(const lki_rings *rings) {
    for (size_t corner = 0; corner < lki_corner_count(&rings->geometry); corner++)
        if (rings->face_corners[corner] & lki_twisted) rings->valences[lki_welded_vertex(rings, corner)] = lki_declined;
}

/* A larger polygon is in no ring. Its corners only note their vertices. */
LK_PRIVATE_INLINE void lki_list_other_face(const lki_rings *rings, size_t corner, uint32_t size) {
    if (size == 3)
        lki_list_triangle(rings, corner, lki_welded_vertex(rings, corner), lki_welded_vertex(rings, corner + 1),
                          lki_welded_vertex(rings, corner + 2));
    for (size_t k = 0; k < size; k++) {
        rings->face_corners[corner + k] = (uint8_t)(k % 3);
        lki_write_word(rings->output + (corner + k) * sizeof(lk_vec4), lki_across,
                       size == 3 ? LK_PRIVATE_NONE : lki_welded_vertex(rings, corner + k));
    }
}

/* Returns whether there is a polygon of five or more corners. */
LK_PRIVATE_APART bool lki_list_faces(lki_rings rings, lk_faces faces) {
    const size_t corner_count = lki_corner_count(&rings.geometry);
    const bool is_cached = rings.geometry.vertex_count * rings.geometry.uvs.stride <= 8 * LK_PRIVATE_CACHED_BYTES;
    bool any_polygon = false, any_twisted = false;
    lki_quad_batch batch;
    rings.output_stride = sizeof(lk_vec4);
    lki_empty_rings(&rings);
    for (size_t first = 0, corner = 0; first < faces.count; first += LK_PRIVATE_BATCH) {
        const lk_faces some = {faces.sizes + first, lki_block_end(first, LK_PRIVATE_BATCH, faces.count) - first};
        const lk_geometry geometry = rings.geometry;
        lki_collect_quads(&batch, &rings.geometry, some, corner);
        lki_kernel(lki_cut_quads)(&batch, &geometry);
        any_twisted |= batch.twisted != 0;
        for (size_t face = 0, column = 0; face < some.count; corner += some.sizes[face++]) {
            lki_prefetch(rings.output + lki_block_end(corner, 256, corner_count) * sizeof(lk_vec4));
            if (some.sizes[face] == 4) {
                if (!is_cached) lki_prefetch_later_quad(&rings, corner);
                lki_list_quad(&rings, corner, &batch, column++);
            } else {
                lki_list_other_face(&rings, corner, some.sizes[face]);
                any_polygon |= some.sizes[face] > 4;
            }
        }
    }
    const lki_rings listed = rings; /* passing the address of `rings` would keep it in memory above */
    if (any_twisted) lki_decline_twisted(&listed);
    return any_polygon;
}

/* ---------- Tangents of faces ---------- */

/* Where a corner of a quad is in one of its halves. */
static uint32_t lki_corner_in_half(uint8_t bits, size_t first, size_t half, size_t place) {
    const uint8_t *places = lki_half_of(bits, half);
    return (uint32_t)(3 * (first + half)) + (uint32_t)(places[1] == place) + 2 * (uint32_t)(places[2] == place);
}

/* Makes one result of the two that a corner on the diagonal has. One that no fan gave counts only for want of
 * another. In lanes both halves are always in one fan, so there is nothing to do. */
static void lki_join_halves(const lki_tangent_job *job, size_t first, size_t place) {
    const lki_rings *rings = &job->rings;
    const uint8_t bits = rings->face_corners[first + place];
    const uint32_t in_first = lki_corner_in_half(bits, first, 0, place),
                   in_second = lki_corner_in_half(bits, first, 1, place);
    if (!(bits & lki_relisted) || lki_is_waiting(rings, in_second)) return;
    lk_vec4 *tangent = &job->tangents[first + place], second;
    memcpy(&second, lki_face_cell(rings, in_second), sizeof second);
    if (!lki_is_waiting(rings, in_first) && memcmp(tangent, &second, sizeof second) != 0) {
        const lk_vec3 own = lk_vec3_from_vec4(second), sum = lk_vec3_add(lk_vec3_from_vec4(*tangent), own);
        const lk_vec3 normal = lki_narrow3(lki_usable_normal(&rings->geometry, lki_ring_wedge(rings, in_second)));
        second = lk_vec4_from_vec3(lki_orthonormalize(lk_vec3_dot(sum, sum) > 1e-10f ? sum : own, normal), second.w);
    }
    *tangent = second;
}

/* Where just one half is collapsed, the corner that it alone uses copies the one that it lies on. */
static void lki_fill_collapsed_half(const lki_tangent_job *job, size_t first, size_t place) {
    const lki_rings *rings = &job->rings;
    const size_t half = place / 2;
    if (!(rings->triangles[first + half] & lki_collapsed) || (rings->triangles[first + 1 - half] & lki_collapsed))
        return;
    for (size_t step = 1; step < 4; step += 2) {
        const size_t beside = first + (place + step) % 4;
        const lki_double3 edge = lki_edge_vector(&rings->geometry, lki_corner_vertex(&rings->geometry, first + place),
                                                 lki_corner_vertex(&rings->geometry, beside));
        if (lki_double3_size(edge) == 0.0) job->tangents[first + place] = job->tangents[beside];
    }
}

static void lki_finish_quads(const lki_tangent_job *job, lk_faces faces) {
    const uint8_t *triangles = job->rings.triangles;
    for (size_t face = 0, first = 0; face < faces.count; first += faces.sizes[face++]) {
        if (faces.sizes[face] != 4 || !(triangles[first] & triangles[first + 1] & lki_classified)) continue;
        const size_t diagonal = (job->rings.face_corners[first] & lki_along_1_3) != 0;
        for (size_t place = diagonal; place < 4; place += 2) lki_join_halves(job, first, place);
        for (size_t place = 1 - diagonal; place < 4; place += 2) lki_fill_collapsed_half(job, first, place);
    }
}

/* dP/du averaged over a polygon's UV area, as a unit vector with its w. The signed areas of a fan add up rightly for
 * any outline. Zero if the UVs give no direction. */
static lk_vec4 lki_polygon_tangent(const lki_tangent_job *job, size_t first, size_t size) {
    const lk_geometry *geometry = &job->rings.geometry;
    lki_double3 along_u = {0, 0, 0};
    double area = 0;
    for (size_t k = first + 1; k + 1 < first + size; k++) {
        const lki_wedge wedge = {lki_corner_vertex(geometry, first), lki_corner_vertex(geometry, k),
                                 lki_corner_vertex(geometry, k + 1)};
        if (!lki_wedge_is_finite(geometry->positions, 3, wedge) || !lki_wedge_is_finite(geometry->uvs, 2, wedge))
            continue;
        const lki_mapping m = lki_mapping_at(geometry, wedge);
        along_u = lki_double3_add(along_u, lki_along_u(m));
        area += lki_uv_area(m);
    }
    const float hand = area > 0.0 ? 1.0f : area < 0.0 ? -1.0f : 0.0f;
    return lk_vec4_from_vec3(lk_vec3_scale(lki_double3_direction(along_u, lk_vec3_splat(0)), hand),
                             hand * job->right_handed_w);
}

/* A corner takes the tangent that a triangle or quad has at its vertex, so that no seam shows, unless that goes
 * against the polygon's own. */
static void lki_finish_polygon(const lki_tangent_job *job, size_t first, size_t size) {
    const lki_rings *rings = &job->rings;
    const lk_vec4 whole = lki_polygon_tangent(job, first, size);
    const lk_vec3 direction = lk_vec3_from_vec4(whole);
    for (size_t corner = first; corner < first + size; corner++) {
        const uint32_t vertex = lki_read_word(rings->output + corner * sizeof whole, lki_across);
        const lk_vec3 normal = lk_vec3_normalize(lki_stream_vec3(rings->geometry.normals, vertex));
        lk_vec4 tangent = whole;
        if (lk_vec3_dot(direction, direction) == 0.0f)
            tangent = lki_any_tangent(&rings->geometry, vertex, job->right_handed_w);
        else if (lk_vec3_dot(normal, normal) > 0.0f)
            tangent = lk_vec4_from_vec3(lki_orthonormalize(direction, normal), whole.w);
        const lk_vec4 beside = rings->heads[vertex] != LK_PRIVATE_NONE ? job->tangents[rings->heads[vertex]] : tangent;
        const bool agrees = lk_vec3_dot(lk_vec3_from_vec4(beside), lk_vec3_from_vec4(tangent)) > 0.7f &&
                            fabsf(lk_vec3_dot(lk_vec3_from_vec4(beside), normal)) < 2e-6f;
        job->tangents[corner] = agrees && beside.w == tangent.w ? beside : tangent;
    }
}

static lk_result lki_face_tangents(lk_vec4 *per_corner, void *scratch, const lk_geometry *geometry, lk_faces faces,
                                   const lk_tangent_options *options) {
    const size_t corner_count = lki_corner_count(geometry);
    lki_tangent_job job = {lki_rings_make(per_corner, sizeof *per_corner, scratch, geometry, lki_all_attributes,
                                          corner_count, &options->jobs),
                           per_corner, lki_right_handed_w(options)};
    job.rings.face_corners = job.rings.triangles + corner_count;
    job.rings.diagonals = (char *)job.rings.face_corners + corner_count;
    LK_ASSERT((uint64_t)(job.rings.diagonals - (char *)scratch) + corner_count / 2 * sizeof(lk_vec4) <=
              lki_face_ring_bytes(geometry));
    const bool any_polygon = lki_list_faces(job.rings, faces);
    const lk_result result = lki_finish_tangent_rings(&job, &options->jobs);
    if (result != LK_OK) return result;
    if (lki_any_declined(&job.rings)) lki_finish_quads(&job, faces);
    for (size_t face = 0, first = 0; any_polygon && face < faces.count; first += faces.sizes[face++])
        if (faces.sizes[face] > 4) lki_finish_polygon(&job, first, faces.sizes[face]);
    return LK_OK;
}

LK_API lk_result lk_generate_face_tangents(lk_vec4 *per_corner, const lk_geometry *geometry, lk_faces faces,
                                           const lk_tangent_options *options) {
    lk_geometry checked;
    lk_tangent_options chosen;
    void *scratch;
    lk_result result = lki_check_faces(&checked, geometry, faces, lki_all_attributes);
    if (result == LK_OK) result = lki_check_tangent_options(&chosen, options);
    if (result != LK_OK || faces.count == 0) return result;
    if (!per_corner) return LK_ERROR_ARGUMENT;
    result = lki_scratch_acquire(&scratch, chosen.scratch, lki_face_ring_bytes(&checked));
    if (result != LK_OK) return result;
    result = lki_face_tangents(per_corner, scratch, &checked, faces, &chosen);
    lki_scratch_release(scratch, chosen.scratch);
    return result;
}

/* ========== src/mesh/average_tangents.c ========== */

/* Each vertex sums dP/du and dP/dv over its triangles. The fourth float sums their sizes, to tell when they cancel. */

/* A slope that no float can hold keeps its direction, and gets a size that leaves room for the sum. */
static lk_vec4 lki_slope_term(lki_double3 along, double area) {
    const double size = lki_double3_size(along), wanted = size / fabs(area);
    const double kept = fmin(fmax(wanted, (double)LK_PRIVATE_LEAST_SLOPE), 1.0 / (double)LK_PRIVATE_LEAST_SLOPE);
    return lk_vec4_from_vec3(lki_narrow3(lki_double3_scale(along, (area > 0.0 ? kept : -kept) / size)), (float)kept);
}

static void lki_add_triangle_slopes(lk_vec4 *along_u, lk_vec4 *along_v, const lk_geometry *geometry, size_t triangle) {
    const lki_wedge wedge = lki_wedge_at(geometry, 3 * triangle);
    if (!(lki_classify_mapping(geometry, wedge) & lki_contributes)) return;
    const lki_mapping m = lki_mapping_at(geometry, wedge);
    const lk_vec4 u = lki_slope_term(lki_along_u(m), lki_uv_area(m)),
                  v = lki_slope_term(lki_along_v(m), lki_uv_area(m));
    const uint32_t vertices[3] = {wedge.vertex, wedge.next, wedge.previous};
    lki_add_to_triangle(along_u, vertices, &u);
    lki_add_to_triangle(along_v, vertices, &v);
}

/* Zero if the sum has cancelled or lies along the normal. */
static lki_double3 lki_flatten_sum(lk_vec4 sum, lki_double3 normal) {
    const lki_double3 v = lki_widen(lk_vec3_from_vec4(sum));
    const lki_double3 flat = lki_double3_sub(v, lki_double3_scale(normal, lki_double3_dot(v, normal)));
    return lki_double3_size(flat) > 1e-5 * (double)sum.w ? flat : lki_double3_make(0, 0, 0);
}

/* Across a mirror seam one of the two sums cancels, and the frame is built on the other. */
static void lki_finish_averaged_frame(lk_vec4 *tangents, lk_vec3 *bitangents, const lk_vec4 *along_v,
                                      const lk_geometry *geometry, size_t vertex, float right_handed_w) {
    const lki_double3 sum_u = lki_widen(lk_vec3_from_vec4(tangents[vertex])),
                      sum_v = lki_widen(lk_vec3_from_vec4(along_v[vertex]));
    const lk_vec3 surface = lki_double3_direction(lki_double3_cross(sum_u, sum_v), lk_vec3_make(0, 0, 1));
    const lk_vec3 unit = lk_vec3_normalize_or(lki_stream_vec3(geometry->normals, vertex), surface);
    const lki_double3 normal = lki_widen(unit);
    const lki_double3 u = lki_flatten_sum(tangents[vertex], normal), v = lki_flatten_sum(along_v[vertex], normal);
    const lk_vec3 direction =
        lki_double3_direction(u, lki_double3_direction(lki_double3_cross(normal, v), lk_vec3_perpendicular(unit)));
    const lk_vec3 tangent = lki_orthonormalize(direction, unit);
    const bool right_handed = lki_double3_dot(lki_double3_cross(normal, lki_widen(tangent)), v) > 0.0;
    tangents[vertex] = lk_vec4_from_vec3(tangent, right_handed ? right_handed_w : -right_handed_w);
    if (bitangents) bitangents[vertex] = lk_bitangent(unit, tangents[vertex]);
}

static void lki_sum_slopes(lk_vec4 *along_u, lk_vec4 *along_v, const lk_geometry *geometry) {
    const size_t triangle_count = lki_corner_count(geometry) / 3;
    uint32_t counted[3 * LK_PRIVATE_BATCH];
    memset(along_u, 0, geometry->vertex_count * sizeof *along_u);
    memset(along_v, 0, geometry->vertex_count * sizeof *along_v);
    for (size_t first = 0; first < triangle_count; first += LK_PRIVATE_BATCH) {
        uint32_t declined = UINT32_MAX;
        if (triangle_count - first >= LK_PRIVATE_BATCH) {
            for (uint32_t i = 0; !geometry->indices && i < 3 * LK_PRIVATE_BATCH; i++)
                counted[i] = (uint32_t)(3 * first) + i;
            declined = lki_kernel(lki_add_slopes)(along_u, along_v, geometry,
                                                  geometry->indices ? geometry->indices + 3 * first : counted);
        }
        for (size_t i = first; declined != 0 && i < triangle_count; i++, declined >>= 1)
            if (declined & 1) lki_add_triangle_slopes(along_u, along_v, geometry, i);
    }
}

static void lki_finish_averaged_frames(lk_vec4 *tangents, lk_vec3 *bitangents, const lk_vec4 *along_v,
                                       const lk_geometry *geometry, float right_handed_w) {
    for (size_t first = 0; first < geometry->vertex_count; first += LK_PRIVATE_BATCH) {
        uint32_t declined = UINT32_MAX;
        if (geometry->vertex_count - first >= LK_PRIVATE_BATCH)
            declined = lki_kernel(lki_finish_slopes)(tangents, bitangents, along_v, geometry, first, right_handed_w);
        for (size_t i = first; declined != 0 && i < geometry->vertex_count; i++, declined >>= 1)
            if (declined & 1) lki_finish_averaged_frame(tangents, bitangents, along_v, geometry, i, right_handed_w);
    }
}

LK_API lk_result lk_average_tangents(lk_vec4 *tangents, lk_vec3 *bitangents, const lk_geometry *geometry,
                                     const lk_tangent_options *options) {
    lk_geometry checked;
    lk_tangent_options chosen;
    void *scratch;
    lk_result result = lki_check_geometry(&checked, geometry, lki_all_attributes);
    if (result == LK_OK) result = lki_check_tangent_options(&chosen, options);
    if (result != LK_OK || checked.vertex_count == 0) return result;
    if (!tangents) return LK_ERROR_ARGUMENT;
    result = lki_scratch_acquire(&scratch, chosen.scratch, lki_average_bytes(&checked));
    if (result != LK_OK) return result;
    lki_sum_slopes(tangents, (lk_vec4 *)scratch, &checked);
    lki_finish_averaged_frames(tangents, bitangents, (lk_vec4 *)scratch, &checked, lki_right_handed_w(&chosen));
    lki_scratch_release(scratch, chosen.scratch);
    return LK_OK;
}

/* ========== src/mesh/split.c ========== */

/* ---------- Splitting your own vertices ---------- */

/* Values closer than this differ only by rounding. */
#define LK_PRIVATE_SAME_VALUE 1e-4f

/* How many of a vertex's copies are searched. Past that, equal copies are merged afterwards by hashing. */
#define LK_PRIVATE_COPIES_TRIED 16

typedef struct lki_splitter {
    lk_split split;
    float *values; /* `floats` for each new vertex */
    size_t floats, capacity;
    uint32_t *older; /* per new vertex: the next copy to try, or itself while it has no value */
    bool crowded;
} lki_splitter;

LK_API void lk_split_free(lk_split *split) {
    if (!split) return;
    lki_free(split->indices);
    lki_free(split->sources);
    lki_free(split->normals);
    lki_free(split->tangents);
    memset(split, 0, sizeof *split);
}

static bool lki_splitter_reserve(lki_splitter *splitter, size_t capacity) {
    float *values = (float *)lki_reallocate(splitter->values, capacity, splitter->floats * sizeof(float));
    if (!values) return false;
    splitter->values = values;
    uint32_t *sources = (uint32_t *)lki_reallocate(splitter->split.sources, capacity, sizeof *sources);
    if (!sources) return false;
    splitter->split.sources = sources;
    uint32_t *older = (uint32_t *)lki_reallocate(splitter->older, capacity, sizeof *older);
    if (!older) return false;
    splitter->older = older;
    splitter->capacity = capacity;
    return true;
}

LK_PRIVATE_INLINE bool lki_is_same_value(const float *a, const float *b, size_t floats) {
    const lk_vec3 gap = lk_vec3_make(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
    return lk_vec3_dot(gap, gap) <= LK_PRIVATE_SAME_VALUE * LK_PRIVATE_SAME_VALUE && (floats == 3 || a[3] == b[3]);
}

LK_PRIVATE_INLINE void lki_copy_value(float *to, const float *from, size_t floats) {
    memcpy(to, from, sizeof(lk_vec3));
    if (floats == 4) to[3] = from[3];
}

LK_PRIVATE_INLINE uint32_t lki_find_copy(lki_splitter *splitter, uint32_t vertex, const float *value) {
    for (int tried = 0; tried < LK_PRIVATE_COPIES_TRIED; tried++) {
        if (lki_is_same_value(splitter->values + vertex * splitter->floats, value, splitter->floats)) return vertex;
        vertex = splitter->older[vertex];
        if (vertex == LK_PRIVATE_NONE) return vertex;
    }
    splitter->crowded = true;
    return LK_PRIVATE_NONE;
}

static lk_result lki_add_copy(uint32_t *copy, lki_splitter *splitter, uint32_t vertex, const float *value) {
    const size_t count = splitter->split.vertex_count;
    if (count + 1 >= LK_PRIVATE_NONE) return LK_ERROR_TOO_LARGE;
    if (count == splitter->capacity && !lki_splitter_reserve(splitter, count + count / 16 + 16)) return LK_ERROR_MEMORY;
    lki_copy_value(splitter->values + count * splitter->floats, value, splitter->floats);
    splitter->split.sources[count] = vertex;
    splitter->older[count] = splitter->older[vertex];
    *copy = splitter->older[vertex] = (uint32_t)splitter->split.vertex_count++;
    return LK_OK;
}

/* The corners' values are in the index array, and each is used before an index takes its place. */
static lk_result lki_assign_corners(lki_splitter *splitter, const lk_geometry *geometry) {
    const size_t floats = splitter->floats;
    uint32_t *const indices = splitter->split.indices;
    for (size_t corner = 0; corner < splitter->split.index_count; corner++) {
        const uint32_t vertex = lki_corner_vertex(geometry, corner);
        const float *value = (const float *)(const void *)indices + corner * floats;
        if (splitter->older[vertex] == vertex) {
            lki_copy_value(splitter->values + vertex * floats, value, floats);
            splitter->older[vertex] = LK_PRIVATE_NONE;
        }
        uint32_t copy = lki_find_copy(splitter, vertex, value);
        const lk_result result = copy == LK_PRIVATE_NONE ? lki_add_copy(&copy, splitter, vertex, value) : LK_OK;
        if (result != LK_OK) return result;
        memcpy(indices + corner, &copy, sizeof copy);
    }
    return LK_OK;
}

/* Merges copies with the same source and exactly the same value, which the limited search let through. */
static lk_result lki_merge_equal_copies(lki_splitter *splitter, size_t first_copy) {
    lk_split *split = &splitter->split;
    const size_t floats = splitter->floats, float_counts[2] = {floats, 1},
                 copy_count = split->vertex_count - first_copy;
    const lk_stream streams[2] = {{splitter->values + first_copy * floats, floats * sizeof(float)},
                                  {(const float *)(const void *)(split->sources + first_copy), sizeof(uint32_t)}};
    uint32_t *places = splitter->older + first_copy;
    const lk_result result = lki_find_equal_vertices(places, streams, float_counts, 2, copy_count);
    if (result != LK_OK) return result;
    split->vertex_count = first_copy;
    for (size_t i = 0; i < copy_count; i++) {
        places[i] = places[i] == i ? (uint32_t)split->vertex_count++ : places[places[i]];
        split->sources[places[i]] = split->sources[first_copy + i];
        memmove(splitter->values + places[i] * floats, splitter->values + (first_copy + i) * floats,
                floats * sizeof(float));
    }
    for (size_t corner = 0; corner < split->index_count; corner++)
        if (split->indices[corner] >= first_copy) split->indices[corner] = splitter->older[split->indices[corner]];
    return LK_OK;
}

static lk_result lki_split_corners(lki_splitter *splitter, const lk_geometry *geometry) {
    lk_split *split = &splitter->split;
    if (!lki_splitter_reserve(splitter, geometry->vertex_count)) return LK_ERROR_MEMORY;
    for (uint32_t i = 0; i < geometry->vertex_count; i++) split->sources[i] = splitter->older[i] = i;
    const lk_result result = lki_assign_corners(splitter, geometry);
    if (result != LK_OK) return result;
    uint32_t *shrunk = (uint32_t *)lki_reallocate(split->indices, split->index_count, sizeof *shrunk);
    if (!shrunk) return LK_ERROR_MEMORY;
    split->indices = shrunk;
    return splitter->crowded ? lki_merge_equal_copies(splitter, geometry->vertex_count) : LK_OK;
}

/* Leaves room in the index array for a value of `floats` floats at each corner. */
static lk_result lki_splitter_begin(lki_splitter *splitter, lk_geometry *checked, const lk_geometry *geometry,
                                    lki_attributes needed, size_t floats) {
    memset(splitter, 0, sizeof *splitter);
    const lk_result result = lki_check_geometry(checked, geometry, needed);
    if (result != LK_OK) return result;
    splitter->floats = floats;
    splitter->split.vertex_count = checked->vertex_count;
    splitter->split.index_count = lki_corner_count(checked);
    splitter->split.indices = (uint32_t *)lki_allocate(splitter->split.index_count, floats * sizeof(float));
    return splitter->split.indices ? LK_OK : LK_ERROR_MEMORY;
}

static lk_result lki_splitter_end(lk_split *split, lki_splitter *splitter, lk_result result) {
    lki_free(splitter->older);
    if (result == LK_OK)
        *split = splitter->split;
    else
        lk_split_free(&splitter->split);
    return result;
}

LK_API lk_result lk_split_normals(lk_split *split, const lk_geometry *geometry, const lk_normal_options *options) {
    lki_splitter splitter;
    lk_geometry checked;
    if (!split) return LK_ERROR_ARGUMENT;
    lk_result result = lki_splitter_begin(&splitter, &checked, geometry, lki_positions_only, 3);
    if (result == LK_OK) result = lk_generate_normals((lk_vec3 *)(void *)splitter.split.indices, &checked, options);
    if (result == LK_OK) result = lki_split_corners(&splitter, &checked);
    splitter.split.normals = (lk_vec3 *)(void *)splitter.values;
    for (size_t i = 0; result == LK_OK && i < checked.vertex_count; i++)
        if (splitter.older[i] == i) splitter.split.normals[i] = lk_vec3_make(0, 0, 1);
    return lki_splitter_end(split, &splitter, result);
}

/* Goes on from a tangent for each corner, unless `result` says that making them has failed. */
static lk_result lki_finish_tangent_split(lk_split *split, lki_splitter *splitter, const lk_geometry *geometry,
                                          const lk_tangent_options *options, lk_result result) {
    if (result == LK_OK) result = lki_split_corners(splitter, geometry);
    splitter->split.tangents = (lk_vec4 *)(void *)splitter->values;
    for (size_t i = 0; result == LK_OK && i < geometry->vertex_count; i++)
        if (splitter->older[i] == i)
            splitter->split.tangents[i] = lki_any_tangent(geometry, i, lki_right_handed_w(options));
    return lki_splitter_end(split, splitter, result);
}

LK_API lk_result lk_split_tangents(lk_split *split, const lk_geometry *geometry, const lk_tangent_options *options) {
    lki_splitter splitter;
    lk_geometry checked;
    if (!split) return LK_ERROR_ARGUMENT;
    lk_result result = lki_splitter_begin(&splitter, &checked, geometry, lki_all_attributes, 4);
    if (result == LK_OK) result = lk_generate_tangents((lk_vec4 *)(void *)splitter.split.indices, &checked, options);
    return lki_finish_tangent_split(split, &splitter, &checked, options, result);
}

/* ---------- From faces to triangles ---------- */

/* Gives a geometry of checked faces the indices of their triangles, which the caller then frees. */
static lk_result lki_cut_faces(lk_geometry *geometry, uint32_t **indices, lk_faces faces) {
    size_t longest = 0;
    for (size_t i = 0; i < faces.count; i++) longest = faces.sizes[i] > longest ? faces.sizes[i] : longest;
    const size_t index_count = 3 * (lki_corner_count(geometry) - 2 * faces.count);
    uint32_t *out = *indices = (uint32_t *)lki_allocate(index_count, sizeof *out);
    lk_vec3 *outline = (lk_vec3 *)lki_allocate(longest, sizeof *outline);
    const lk_stream positions = {lki_floats(outline), 0};
    lk_result result = out && outline ? LK_OK : LK_ERROR_MEMORY;
    for (size_t face = 0, first = 0; result == LK_OK && face < faces.count; first += faces.sizes[face++]) {
        const size_t size = faces.sizes[face];
        for (size_t k = 0; k < size; k++)
            outline[k] = lki_stream_vec3(geometry->positions, lki_corner_vertex(geometry, first + k));
        result = lk_triangulate_polygon(out, positions, size);
        for (size_t k = 0; result == LK_OK && k < 3 * (size - 2); k++, out++)
            *out = lki_corner_vertex(geometry, first + *out);
    }
    lki_free(outline);
    geometry->indices = *indices;
    geometry->index_count = index_count;
    return result;
}

/* Writes the corners of the quad that two triangles were cut from, and returns its row of lki_halves, or else 2. */
static size_t lki_rejoin_quad(uint32_t quad[4], const lk_geometry *triangles, size_t first) {
    uint32_t v[6];
    for (size_t k = 0; k < 6; k++) v[k] = lki_corner_vertex(triangles, first + k);
    const bool along_0_2 = v[3] == v[0] && v[4] == v[2], along_1_3 = v[3] == v[1] && v[5] == v[2];
    const uint32_t corners[4] = {v[0], v[1], v[4], v[5]};
    memcpy(quad, corners, sizeof corners);
    return along_0_2 ? 0 : along_1_3 ? 1 : 2;
}

/* Lists the quads that are still whole, and all the other triangles, as the faces of a geometry. */
static lk_faces lki_rejoin_quads(lk_geometry *geometry, uint32_t *corners, uint32_t *sizes, lk_faces faces) {
    lk_faces joined = {sizes, 0};
    size_t count = 0;
    for (size_t face = 0, first = 0; face < faces.count; face++) {
        const size_t end = first + 3 * ((size_t)faces.sizes[face] - 2);
        if (faces.sizes[face] == 4 && lki_rejoin_quad(corners + count, geometry, first) < 2) {
            count += sizes[joined.count++] = 4;
            first = end;
        }
        for (; first < end; first += 3) {
            for (size_t k = 0; k < 3; k++) corners[count++] = lki_corner_vertex(geometry, first + k);
            sizes[joined.count++] = 3;
        }
    }
    geometry->indices = corners;
    geometry->index_count = count;
    return joined;
}

/* From a tangent for each corner of the rejoined faces to one for each corner of the triangles: backwards, in place. */
static void lki_spread_over_triangles(lk_vec4 *tangents, size_t from, const lk_geometry *triangles, lk_faces joined) {
    for (size_t face = joined.count, to = lki_corner_count(triangles); face-- > 0;) {
        const size_t size = joined.sizes[face], count = 3 * (size - 2);
        lk_vec4 own[4];
        uint32_t quad[4];
        from -= size;
        to -= count;
        for (size_t k = 0; k < size; k++) own[k] = tangents[from + k];
        const size_t cut = size == 4 ? lki_rejoin_quad(quad, triangles, to) : 0;
        for (size_t k = 0; k < count; k++) tangents[to + k] = own[lki_halves[cut == 1][k / 3][k % 3]];
    }
}

static lk_result lki_cut_face_tangents(lk_vec4 *tangents, const lk_geometry *triangles, lk_faces faces,
                                       const lk_tangent_options *options) {
    const size_t corner_count = lki_corner_count(triangles);
    const uint64_t face_corners = lki_count_face_corners(faces);
    if (face_corners == UINT64_MAX || face_corners - 2 * faces.count != corner_count / 3) return LK_ERROR_ARGUMENT;
    uint32_t *lists = (uint32_t *)lki_allocate(corner_count / 3, 4 * sizeof *lists);
    if (!lists) return LK_ERROR_MEMORY;
    lk_geometry geometry = *triangles;
    const lk_faces joined = lki_rejoin_quads(&geometry, lists, lists + corner_count, faces);
    const lk_tangent_options chosen = lki_without_scratch(options);
    const lk_result result = lk_generate_face_tangents(tangents, &geometry, joined, &chosen);
    if (result == LK_OK) lki_spread_over_triangles(tangents, geometry.index_count, triangles, joined);
    lki_free(lists);
    return result;
}

LK_API lk_result lk_split_cut_face_tangents(lk_split *split, const lk_geometry *triangles, lk_faces faces,
                                            const lk_tangent_options *options) {
    lki_splitter splitter;
    lk_geometry checked;
    if (!split) return LK_ERROR_ARGUMENT;
    lk_result result = lki_splitter_begin(&splitter, &checked, triangles, lki_all_attributes, 4);
    if (result == LK_OK)
        result = lki_cut_face_tangents((lk_vec4 *)(void *)splitter.split.indices, &checked, faces, options);
    return lki_finish_tangent_split(split, &splitter, &checked, options, result);
}

LK_API lk_result lk_split_face_tangents(lk_split *split, const lk_geometry *geometry, lk_faces faces,
                                        const lk_tangent_options *options) {
    lk_geometry triangles;
    uint32_t *indices = NULL;
    lk_result result = lki_check_faces(&triangles, geometry, faces, lki_all_attributes);
    if (result == LK_OK) result = lki_cut_faces(&triangles, &indices, faces);
    if (result == LK_OK) result = lk_split_cut_face_tangents(split, &triangles, faces, options);
    lki_free(indices);
    return result;
}

/* ========== src/mesh/weld.c ========== */

/* ---------- Vertices that nearly match ---------- */

/* One float of a vertex, cut into cells. */
typedef struct lki_weld_axis {
    const lk_attribute *attribute;
    size_t component;
    double cells_per_unit;
} lki_weld_axis;

/* A cell along the first `depth` axes. */
typedef struct lki_weld_cell {
    uint64_t hash;
    size_t depth;
    bool is_own; /* the vertex that is sought lies in it, not just near it */
} lki_weld_cell;

/* Kept vertices are filed in a hash table of cells, which are at first so wide that few searches need a second one. A
 * full cell passes newcomers on to its slices along the next axis, each a tolerance wide. So a crowd, which may differ
 * in any of its floats, makes no long list. */
typedef struct lki_weld_grid {
    const lk_attribute *attributes; /* with their strides spelled out */
    size_t attribute_count;
    lki_weld_axis *axes; /* the wide ones first, which together make the first cells */
    size_t wide_count, axis_count;
    lki_weld_cell *waiting; /* to be searched */
    uint32_t *heads, *next;
    size_t mask;
} lki_weld_grid;

enum { lki_most_wide_axes = 3, lki_wide_cell_tolerances = 8, lki_full_cell = 4 };

LK_PRIVATE_INLINE const char *lki_attribute_at(const lk_attribute *attribute, size_t vertex) {
    return (const char *)attribute->data + vertex * attribute->stride;
}

LK_PRIVATE_INLINE float lki_attribute_float(const lk_attribute *attribute, size_t vertex, size_t k) {
    return ((const float *)(const void *)lki_attribute_at(attribute, vertex))[k];
}

LK_PRIVATE_INLINE uint32_t lki_bits_of_equals(float value) { return lki_bits(value) << 1 ? lki_bits(value) : 0; }

/* Of the floats and bytes that have no tolerance. */
LK_PRIVATE_INLINE uint64_t lki_hash_exact_parts(const lki_weld_grid *grid, uint32_t vertex) {
    uint64_t hash = 0;
    for (const lk_attribute *a = grid->attributes; a < grid->attributes + grid->attribute_count; a++) {
        const char *bytes = lki_attribute_at(a, vertex) + a->floats * sizeof(float);
        for (size_t k = 0; !(a->tolerance > 0.0f) && k < a->floats; k++)
            hash = lki_hash_more(hash, lki_bits_of_equals(lki_attribute_float(a, vertex, k)));
        for (size_t k = 0; k < a->bytes; k++) hash = lki_hash_more(hash, (uint8_t)bytes[k]);
    }
    return hash;
}

/* Returns the slice of a cell that a vertex lies in, and adds those beside it that are within tolerance to *waiting. */
LK_PRIVATE_INLINE lki_weld_cell lki_slice_cell(lki_weld_cell **waiting, const lki_weld_axis *axis, lki_weld_cell cell,
                                               uint32_t vertex) {
    const float value = lki_attribute_float(axis->attribute, vertex, axis->component);
    /* The odd offset keeps round numbers away from the borders. Far out, only equal floats are within tolerance. */
    const double place = (double)value * axis->cells_per_unit + 0.382;
    const double reach = 1.001 * (double)axis->attribute->tolerance * axis->cells_per_unit;
    const bool is_far = !lk_is_finite(value) || fabs(place) > 1e9;
    const int32_t own = is_far ? 0 : (int32_t)place - (place < 0.0);
    for (int32_t side = -1; !is_far && side <= 1; side += 2) {
        if ((side < 0 ? place - own : own + 1 - place) > reach) continue;
        const lki_weld_cell beside = {lki_hash_more(cell.hash, (uint32_t)(own + side)), cell.depth + 1, false};
        *(*waiting)++ = beside;
    }
    cell.hash = lki_hash_more(cell.hash, is_far ? lki_bits(value) : (uint32_t)own);
    cell.depth++;
    return cell;
}

/* What is not finite matches only its own bits. */
static bool lki_vertices_match(const lki_weld_grid *grid, uint32_t vertex, uint32_t other) {
    LK_ASSERT(other < vertex);
    for (const lk_attribute *a = grid->attributes; a < grid->attributes + grid->attribute_count; a++) {
        const size_t size = a->floats * sizeof(float);
        for (size_t k = 0; k < a->floats; k++) {
            const float x = lki_attribute_float(a, vertex, k), y = lki_attribute_float(a, other, k);
            if (lki_bits(x) == lki_bits(y)) continue;
            if (!lk_is_finite(x) || !lk_is_finite(y) || fabs((double)x - (double)y) > (double)a->tolerance)
                return false;
        }
        if (a->bytes > 0 &&
            memcmp(lki_attribute_at(a, vertex) + size, lki_attribute_at(a, other) + size, a->bytes) != 0)
            return false;
    }
    return true;
}

/* Lowers *first to a cell's earliest vertex that matches, and says whether the cell is full. */
LK_PRIVATE_INLINE bool lki_search_cell(uint32_t *first, const lki_weld_grid *grid, uint64_t hash, uint32_t vertex) {
    size_t count = 0;
    for (uint32_t other = grid->heads[hash & grid->mask]; other != LK_PRIVATE_NONE; other = grid->next[other], count++)
        if (other < *first && lki_vertices_match(grid, vertex, other)) *first = other;
    return count >= lki_full_cell;
}

/* The first kept vertex that matches this one; if there is none, it is kept itself. */
static uint32_t lki_find_or_keep(const lki_weld_grid *grid, uint32_t vertex) {
    lki_weld_cell cell = {lki_hash_exact_parts(grid, vertex), 0, true}, *waiting = grid->waiting;
    uint32_t first = vertex, *home = grid->heads;
    for (;; cell = *--waiting) {
        while ((cell.depth < grid->wide_count || lki_search_cell(&first, grid, cell.hash, vertex)) &&
               cell.depth < grid->axis_count)
            cell = lki_slice_cell(&waiting, grid->axes + cell.depth, cell, vertex);
        if (cell.is_own) home = grid->heads + (cell.hash & grid->mask);
        if (waiting == grid->waiting) break;
    }
    if (first != vertex) return first;
    grid->next[vertex] = *home;
    *home = vertex;
    return vertex;
}

/* Adds an axis for each float that has a tolerance, until there are `most`. Cells are that many tolerances wide. */
static void lki_add_weld_axes(lki_weld_grid *grid, size_t most, double width) {
    for (const lk_attribute *a = grid->attributes; a < grid->attributes + grid->attribute_count; a++) {
        for (size_t k = 0; a->tolerance > 0.0f && k < a->floats && grid->axis_count < most; k++) {
            const lki_weld_axis axis = {a, k, 1 / (width * (double)a->tolerance)};
            grid->axes[grid->axis_count++] = axis;
        }
    }
}

/* Each entry of `matches` that is not LK_PRIVATE_NONE becomes the kept vertex that stands for its own. */
static lk_result lki_match_near_vertices(uint32_t *matches, size_t vertex_count, const lk_attribute *attributes,
                                         size_t attribute_count) {
    lki_weld_grid grid = {attributes, attribute_count, NULL, 0, 0, NULL, NULL, NULL, 0};
    size_t wanted = 0, most_axes = lki_most_wide_axes;
    for (size_t i = 0; i < vertex_count; i++) wanted += matches[i] != LK_PRIVATE_NONE;
    if (wanted == 0) return LK_OK;
    for (size_t i = 0; i < attribute_count; i++) most_axes += attributes[i].floats;
    while (grid.mask / 2 < wanted) grid.mask = 2 * grid.mask + 1;
    grid.axes = (lki_weld_axis *)lki_allocate(most_axes, sizeof *grid.axes);
    grid.waiting = (lki_weld_cell *)lki_allocate(most_axes, 2 * sizeof *grid.waiting);
    grid.heads = (uint32_t *)lki_allocate(grid.mask + 1 + vertex_count, sizeof *grid.heads);
    const lk_result result = grid.axes && grid.waiting && grid.heads ? LK_OK : LK_ERROR_MEMORY;
    if (result == LK_OK) {
        lki_add_weld_axes(&grid, lki_most_wide_axes, lki_wide_cell_tolerances);
        grid.wide_count = grid.axis_count;
        lki_add_weld_axes(&grid, most_axes, 1.002);
        grid.next = grid.heads + grid.mask + 1;
        memset(grid.heads, 0xff, (grid.mask + 1) * sizeof *grid.heads);
        for (uint32_t i = 0; i < vertex_count; i++)
            if (matches[i] != LK_PRIVATE_NONE) matches[i] = lki_find_or_keep(&grid, i);
    }
    lki_free(grid.axes);
    lki_free(grid.waiting);
    lki_free(grid.heads);
    return result;
}

static lk_attribute lki_stream_attribute(lk_stream stream, size_t floats, float tolerance) {
    const lk_attribute attribute = {stream.data, stream.stride, floats, 0, tolerance};
    return attribute;
}

static lk_result lki_match_near_positions(uint32_t *matches, size_t vertex_count, lk_stream positions,
                                          float tolerance) {
    const lk_attribute attribute = lki_stream_attribute(positions, 3, tolerance);
    return lki_match_near_vertices(matches, vertex_count, &attribute, 1);
}

/* ---------- Welding ---------- */

typedef struct lki_welder {
    size_t vertex_count, attribute_count;
    lk_attribute *attributes; /* the positions first */
    uint32_t *anchors;        /* per vertex: the one whose position it takes, or LK_PRIVATE_NONE if it is unused */
    uint32_t *matches;        /* per used vertex: the lowest that it is welded to, which may be an unused one */
} lki_welder;

/* Spells out the stride too. */
static bool lki_check_attribute(lk_attribute *attribute) {
    if (attribute->floats > 65536 || attribute->bytes > 65536 || !attribute->data) return false;
    const size_t size = attribute->floats * sizeof(float) + attribute->bytes;
    if (attribute->stride == 0) attribute->stride = size;
    return attribute->stride >= size && (attribute->floats == 0 || attribute->stride % sizeof(float) == 0) &&
           lki_is_size(attribute->tolerance);
}

/* `attributes` has room for all of them. */
static lk_result lki_list_attributes(lki_welder *welder, const lk_geometry *geometry, const lk_attribute *others,
                                     size_t other_count, const lk_weld_options *options) {
    lk_attribute *next = welder->attributes;
    *next++ = lki_stream_attribute(geometry->positions, 3, options->position_tolerance);
    if (!options->positions_only) {
        if (geometry->normals.data) *next++ = lki_stream_attribute(geometry->normals, 3, options->attribute_tolerance);
        if (geometry->uvs.data) *next++ = lki_stream_attribute(geometry->uvs, 2, options->attribute_tolerance);
        for (size_t i = 0; i < other_count; i++) *next++ = others[i];
    }
    welder->attribute_count = (size_t)(next - welder->attributes);
    for (size_t i = 0; i < welder->attribute_count && welder->vertex_count > 0; i++)
        if (!lki_check_attribute(&welder->attributes[i])) return LK_ERROR_ARGUMENT;
    return LK_OK;
}

/* The quick way, for up to 12 floats that must all be equal. Returns false if there is more to it. */
static bool lki_try_exact_weld(lk_result *result, const lki_welder *welder) {
    lk_stream streams[12];
    size_t float_counts[12], total = 0;
    for (size_t i = 0; i < welder->attribute_count; i++) {
        const lk_attribute *attribute = &welder->attributes[i];
        total += attribute->floats;
        if (i == 12 || total > 12 || attribute->bytes > 0 || attribute->tolerance > 0.0f) return false;
        streams[i].data = (const float *)attribute->data;
        streams[i].stride = attribute->stride;
        float_counts[i] = attribute->floats;
    }
    *result =
        lki_find_equal_vertices(welder->matches, streams, float_counts, welder->attribute_count, welder->vertex_count);
    return true;
}

/* Positions come together first. Then a vertex's anchor stands in for its position, and only those that share one are
 * compared any further. */
static lk_result lki_weld_in_two_steps(lki_welder *welder, lk_stream positions, float tolerance) {
    const size_t count = welder->vertex_count;
    uint32_t *const anchors = welder->anchors, *const matches = welder->matches;
    lk_result result = lki_match_near_positions(anchors, count, positions, tolerance);
    for (size_t i = 0; result == LK_OK && i < count; i++) {
        matches[i] = LK_PRIVATE_NONE;
        if (anchors[i] < i && welder->attribute_count > 1) matches[i] = matches[anchors[i]] = 0;
    }
    const lk_attribute anchor = {anchors, sizeof *anchors, 0, sizeof *anchors, 0};
    welder->attributes[0] = anchor;
    if (result == LK_OK) result = lki_match_near_vertices(matches, count, welder->attributes, welder->attribute_count);
    for (size_t i = 0; result == LK_OK && i < count; i++)
        if (matches[i] == LK_PRIVATE_NONE) matches[i] = anchors[i];
    return result;
}

/* Numbers the first used vertex of each match, and then turns the matches into a table of those numbers. */
static lk_result lki_fill_remap(lk_remap *remap, const lki_welder *welder, lk_stream positions) {
    uint32_t *const matches = welder->matches, *const anchors = welder->anchors;
    size_t most = 0;
    for (size_t i = 0; i < welder->vertex_count; i++) most += matches[i] == i;
    remap->sources = (uint32_t *)lki_allocate(most, sizeof *remap->sources);
    remap->positions = (lk_vec3 *)lki_allocate(most, sizeof *remap->positions);
    if (!remap->sources || !remap->positions) return LK_ERROR_MEMORY;
    for (size_t i = 0; i < welder->vertex_count; i++) {
        /* A match comes no later than its vertices, so from here on its anchor's place can hold its number. */
        const uint32_t anchor = anchors[i];
        anchors[i] = LK_PRIVATE_NONE;
        if (anchor != LK_PRIVATE_NONE && anchors[matches[i]] == LK_PRIVATE_NONE) {
            anchors[matches[i]] = (uint32_t)remap->vertex_count;
            remap->sources[remap->vertex_count] = (uint32_t)i;
            remap->positions[remap->vertex_count++] = lki_stream_vec3(positions, anchor);
        }
        matches[i] = anchor != LK_PRIVATE_NONE ? anchors[matches[i]] : LK_UNUSED_VERTEX;
    }
    return LK_OK;
}

static lk_result lki_weld(lk_remap *remap, lki_welder *welder, const lk_geometry *geometry, float position_tolerance) {
    lk_result result = LK_OK;
    memset(welder->anchors, 0xff, welder->vertex_count * sizeof *welder->anchors);
    for (size_t corner = 0; corner < lki_corner_count(geometry); corner++)
        welder->anchors[lki_corner_vertex(geometry, corner)] = lki_corner_vertex(geometry, corner);
    if (!lki_try_exact_weld(&result, welder))
        result = lki_weld_in_two_steps(welder, geometry->positions, position_tolerance);
    return result == LK_OK ? lki_fill_remap(remap, welder, geometry->positions) : result;
}

LK_API void lk_remap_free(lk_remap *remap) {
    if (!remap) return;
    lki_free(remap->numbers);
    lki_free(remap->sources);
    lki_free(remap->positions);
    memset(remap, 0, sizeof *remap);
}

LK_API lk_result lk_weld_vertices(lk_remap *remap, const lk_geometry *geometry, const lk_attribute *others,
                                  size_t other_count, const lk_weld_options *options) {
    const lk_weld_options exact = {0, 0, false}, chosen = options ? *options : exact;
    if (!remap || (other_count > 0 && !others) || other_count > 65536) return LK_ERROR_ARGUMENT;
    if (!lki_is_size(chosen.position_tolerance) || !lki_is_size(chosen.attribute_tolerance)) return LK_ERROR_ARGUMENT;
    lk_geometry checked;
    lk_result result = lki_check_streams(&checked, geometry, lki_positions_only);
    if (result == LK_OK)
        result = lki_check_corners(checked.indices, lki_corner_count(&checked), checked.vertex_count, true);
    if (result != LK_OK) return result;

    lk_remap made = {(uint32_t *)lki_allocate(checked.vertex_count, sizeof(uint32_t)), NULL, NULL, 0};
    lki_welder welder = {checked.vertex_count, 0, (lk_attribute *)lki_allocate(3 + other_count, sizeof(lk_attribute)),
                         (uint32_t *)lki_allocate(checked.vertex_count, sizeof(uint32_t)), made.numbers};
    if (!welder.attributes || !welder.anchors || !welder.matches) result = LK_ERROR_MEMORY;
    if (result == LK_OK) result = lki_list_attributes(&welder, &checked, others, other_count, &chosen);
    if (result == LK_OK) result = lki_weld(&made, &welder, &checked, chosen.position_tolerance);
    lki_free(welder.attributes);
    lki_free(welder.anchors);
    if (result == LK_OK)
        *remap = made;
    else
        lk_remap_free(&made);
    return result;
}

/* ========== src/mesh/refine.c ========== */

/* No hashing: the edges whose lower vertex is v hang from roots[v] in a binary tree, and the bits of the higher vertex
 * pick the way down. A usual vertex has about three edges there, next to those of its neighbours in memory; at any
 * valence a search ends within 33 steps. Links hold an edge's number plus one, so that zero is empty. */

LK_API void lk_midpoint_cache_free(lk_midpoint_cache *cache) {
    if (!cache) return;
    lki_free(cache->edges);
    lki_free(cache->lki_roots);
    lki_free(cache->lki_children);
    memset(cache, 0, sizeof *cache);
}

static lk_result lki_reserve_edges(lk_midpoint_cache *cache, size_t more) {
    if (more >= LK_PRIVATE_NONE - cache->vertex_count - cache->edge_count) return LK_ERROR_TOO_LARGE;
    if (cache->edge_count + more <= cache->lki_capacity) return LK_OK;
    const size_t capacity = cache->edge_count + (more > cache->edge_count / 2 ? more : cache->edge_count / 2);
    uint32_t *children = (uint32_t *)lki_reallocate(cache->lki_children, capacity, 2 * sizeof *children);
    if (!children) return LK_ERROR_MEMORY;
    cache->lki_children = children;
    lk_edge *edges = (lk_edge *)lki_reallocate(cache->edges, capacity, sizeof *edges);
    if (!edges) return LK_ERROR_MEMORY;
    cache->edges = edges;
    cache->lki_capacity = capacity;
    return LK_OK;
}

LK_API lk_result lk_midpoint_cache_init(lk_midpoint_cache *cache, size_t vertex_count, size_t expected_edges) {
    if (!cache) return LK_ERROR_ARGUMENT;
    if (vertex_count >= LK_PRIVATE_NONE) return LK_ERROR_TOO_LARGE;
    lk_midpoint_cache made = {vertex_count, NULL, 0, 0, NULL, NULL};
    lk_result result = lki_reserve_edges(&made, expected_edges);
    if (result == LK_OK) made.lki_roots = (uint32_t *)lki_allocate(vertex_count, sizeof *made.lki_roots);
    if (!made.lki_roots) {
        lk_midpoint_cache_free(&made);
        return result == LK_OK ? LK_ERROR_MEMORY : result;
    }
    memset(made.lki_roots, 0, vertex_count * sizeof *made.lki_roots);
    *cache = made;
    return LK_OK;
}

LK_API lk_result lk_midpoint_cache_get(uint32_t *midpoint, lk_midpoint_cache *cache, uint32_t a, uint32_t b) {
    if (!midpoint || !cache || !cache->lki_roots) return LK_ERROR_ARGUMENT;
    if (a >= cache->vertex_count || b >= cache->vertex_count) return LK_ERROR_INDEX;
    const lk_result result = lki_reserve_edges(cache, 1);
    if (result == LK_OK) *midpoint = (uint32_t)cache->vertex_count + lki_find_edge(cache, a, b);
    return result;
}

/* In a badly ordered mesh both steps of a search miss the cache, unless they are asked for some triangles ahead. */
LK_PRIVATE_INLINE void lki_prefetch_edges(const lk_midpoint_cache *cache, const uint32_t *indices, size_t remaining) {
    const size_t ahead = 24;
    if (remaining < 2 * ahead + 3) return;
    LK_PRIVATE_UNROLL for (size_t k = 0; k < 3; k++) {
        lki_prefetch(cache->lki_roots + indices[2 * ahead + k]);
        const size_t link = cache->lki_roots[indices[ahead + k]];
        lki_prefetch(cache->edges + link);
        lki_prefetch(cache->lki_children + 2 * link);
    }
}

LK_API lk_result lk_refine_indices(uint32_t *refined, lk_midpoint_cache *cache, const uint32_t *indices,
                                   size_t index_count) {
    if (!cache || !cache->lki_roots || (index_count > 0 && (!refined || !indices))) return LK_ERROR_ARGUMENT;
    if (index_count > LK_PRIVATE_NONE / 4) return LK_ERROR_TOO_LARGE;
    lk_result result = lki_check_indices(indices, index_count, cache->vertex_count);
    if (result == LK_OK) result = lki_reserve_edges(cache, index_count);
    if (result != LK_OK) return result;
    lk_midpoint_cache local = *cache; /* so that its fields can stay in registers */
    const uint32_t first = (uint32_t)cache->vertex_count;
    for (size_t i = 0; i < index_count; i += 3) {
        lki_prefetch_edges(&local, indices + i, index_count - i);
        const uint32_t a = indices[i], b = indices[i + 1], c = indices[i + 2];
        const uint32_t ab = first + lki_find_edge(&local, a, b);
        const uint32_t bc = first + lki_find_edge(&local, b, c);
        const uint32_t ca = first + lki_find_edge(&local, c, a);
        const uint32_t triangles[12] = {a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca};
        memcpy(refined + 4 * i, triangles, sizeof triangles);
    }
    *cache = local;
    return LK_OK;
}

/* ========== src/mesh/mesh.c ========== */

/* ---------- Making meshes ---------- */

static lk_result lki_check_mesh(const lk_mesh *mesh) {
    if (!mesh || (mesh->vertex_count > 0 && !mesh->vertices) || (mesh->index_count > 0 && !mesh->indices))
        return LK_ERROR_ARGUMENT;
    return lki_check_indices(mesh->indices, mesh->index_count, mesh->vertex_count);
}

LK_API void lk_mesh_free(lk_mesh *mesh) {
    if (!mesh) return;
    lki_free(mesh->vertices);
    lki_free(mesh->indices);
    memset(mesh, 0, sizeof *mesh);
}

/* Overwrites *mesh with one whose arrays are yet to be filled; on failure, with an empty one. */
static lk_result lki_mesh_allocate(lk_mesh *mesh, uint64_t vertex_count, uint64_t index_count) {
    memset(mesh, 0, sizeof *mesh);
    if (vertex_count >= LK_PRIVATE_NONE || index_count >= LK_PRIVATE_NONE) return LK_ERROR_TOO_LARGE;
    mesh->vertex_count = (size_t)vertex_count;
    mesh->index_count = (size_t)index_count;
    mesh->vertices = (lk_vertex *)lki_allocate(mesh->vertex_count, sizeof *mesh->vertices);
    mesh->indices = (uint32_t *)lki_allocate(mesh->index_count, sizeof *mesh->indices);
    if (mesh->vertices && mesh->indices) return LK_OK;
    lk_mesh_free(mesh);
    return LK_ERROR_MEMORY;
}

/* Ends a function that makes a mesh: hands it over, or frees it after a failure. */
LK_PRIVATE_APART lk_result lki_mesh_deliver(lk_mesh *mesh, lk_mesh *made, lk_result result) {
    if (result == LK_OK) {
        *mesh = *made;
    } else {
        lk_mesh_free(made);
    }
    return result;
}

/* Adds unfilled vertices. It may move the array, so it must be the last step of a function that can fail. */
static lk_result lki_mesh_grow(lk_mesh *mesh, size_t more) {
    if (more == 0) return LK_OK;
    if (more >= LK_PRIVATE_NONE - mesh->vertex_count) return LK_ERROR_TOO_LARGE;
    lk_vertex *vertices = (lk_vertex *)lki_reallocate(mesh->vertices, mesh->vertex_count + more, sizeof *vertices);
    if (!vertices) return LK_ERROR_MEMORY;
    mesh->vertices = vertices;
    mesh->vertex_count += more;
    return LK_OK;
}

/* Ends a function that makes new indices: the mesh takes them, or they are freed after a failure. */
static lk_result lki_mesh_take_indices(lk_mesh *mesh, uint32_t *indices, size_t index_count, lk_result result) {
    lki_free(result == LK_OK ? mesh->indices : indices);
    if (result != LK_OK) return result;
    mesh->indices = indices;
    mesh->index_count = index_count;
    return LK_OK;
}

/* Gives a vertex a unit normal, and the unit tangent at right angles to it that is nearest to `tangent`. */
static void lki_set_frame(lk_vertex *vertex, lk_vec3 normal, lk_vec3 tangent, float handedness) {
    vertex->normal = normal;
    vertex->tangent = lk_vec4_from_vec3(lki_orthonormalize(tangent, normal), handedness < 0.0f ? -1.0f : 1.0f);
}

static void lki_set_normal(lk_vertex *vertex, lk_vec3 normal) {
    lki_set_frame(vertex, normal, lk_vec3_from_vec4(vertex->tangent), vertex->tangent.w);
}

LK_API lk_result lk_mesh_join(lk_mesh *joined, const lk_mesh *meshes, size_t count) {
    if (!joined || (count > 0 && !meshes)) return LK_ERROR_ARGUMENT;
    uint64_t vertex_count = 0, index_count = 0;
    for (size_t i = 0; i < count; i++) {
        const lk_result result = joined != &meshes[i] ? lki_check_mesh(&meshes[i]) : LK_ERROR_ARGUMENT;
        if (result != LK_OK) return result;
        vertex_count += meshes[i].vertex_count;
        index_count += meshes[i].index_count;
    }
    lk_mesh made;
    const lk_result result = lki_mesh_allocate(&made, vertex_count, index_count);
    for (size_t i = 0, vertex = 0, corner = 0; result == LK_OK && i < count; i++) {
        lki_copy(made.vertices + vertex, meshes[i].vertices, meshes[i].vertex_count, sizeof *made.vertices);
        for (size_t k = 0; k < meshes[i].index_count; k++)
            made.indices[corner++] = (uint32_t)vertex + meshes[i].indices[k];
        vertex += meshes[i].vertex_count;
    }
    return lki_mesh_deliver(joined, &made, result);
}

LK_API lk_result lk_mesh_copy(lk_mesh *copy, const lk_mesh *mesh) { return lk_mesh_join(copy, mesh, 1); }

LK_API lk_geometry lk_mesh_geometry(const lk_mesh *mesh) {
    /* NULL indices would mean that every three vertices are a triangle. */
    static const uint32_t no_indices[1] = {0};
    lk_geometry geometry = {
        {NULL, sizeof(lk_vertex)}, {NULL, sizeof(lk_vertex)}, {NULL, sizeof(lk_vertex)}, 0, no_indices, 0};
    if (!mesh || !mesh->vertices) return geometry;
    geometry.positions.data = &mesh->vertices->position.x;
    geometry.normals.data = &mesh->vertices->normal.x;
    geometry.uvs.data = &mesh->vertices->uv.x;
    geometry.vertex_count = mesh->vertex_count;
    if (!mesh->indices) return geometry;
    geometry.indices = mesh->indices;
    geometry.index_count = mesh->index_count;
    return geometry;
}

/* Stores a split in its mesh, and frees it. */
static lk_result lki_mesh_apply_split(lk_mesh *mesh, lk_split *split) {
    const size_t old_count = mesh->vertex_count;
    const lk_result result = lki_mesh_grow(mesh, split->vertex_count - old_count);
    if (result == LK_OK) {
        for (size_t i = old_count; i < split->vertex_count; i++) mesh->vertices[i] = mesh->vertices[split->sources[i]];
        for (size_t i = 0; i < split->vertex_count; i++) {
            if (split->normals) lki_set_normal(&mesh->vertices[i], split->normals[i]);
            if (split->tangents) mesh->vertices[i].tangent = split->tangents[i];
        }
        lki_copy(mesh->indices, split->indices, mesh->index_count, sizeof *mesh->indices);
    }
    lk_split_free(split);
    return result;
}

LK_API lk_result lk_mesh_generate_normals(lk_mesh *mesh, const lk_normal_options *options) {
    const lk_geometry geometry = lk_mesh_geometry(mesh);
    lk_split split;
    lk_result result = lki_check_mesh(mesh);
    if (result == LK_OK) result = lk_split_normals(&split, &geometry, options);
    return result == LK_OK ? lki_mesh_apply_split(mesh, &split) : result;
}

LK_API lk_result lk_mesh_generate_tangents(lk_mesh *mesh, const lk_tangent_options *options) {
    const lk_geometry geometry = lk_mesh_geometry(mesh);
    lk_split split;
    lk_result result = lki_check_mesh(mesh);
    if (result == LK_OK) result = lk_split_tangents(&split, &geometry, options);
    return result == LK_OK ? lki_mesh_apply_split(mesh, &split) : result;
}

static bool lki_is_zero(lk_vec3 v) { return v.x == 0.0f && v.y == 0.0f && v.z == 0.0f; }

/* Returns whether any normal is missing. Unit normals keep their bits. */
static bool lki_copy_streams(lk_mesh *mesh, const lk_geometry *geometry) {
    bool missing = false;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        lk_vertex vertex = {lki_stream_vec3(geometry->positions, i), {0, 0, 0}, {0, 0}, {1, 0, 0, 1}};
        if (geometry->uvs.data) vertex.uv = lki_stream_vec2(geometry->uvs, i);
        if (geometry->normals.data) vertex.normal = lki_stream_vec3(geometry->normals, i);
        const float square = lk_vec3_dot(vertex.normal, vertex.normal);
        if (!lk_is_finite(square) || fabsf(square - 1.0f) > 1e-6f) vertex.normal = lk_vec3_normalize(vertex.normal);
        missing = missing || lki_is_zero(vertex.normal);
        mesh->vertices[i] = vertex;
    }
    for (size_t i = 0; i < mesh->index_count; i++) mesh->indices[i] = lki_corner_vertex(geometry, i);
    return missing;
}

static lk_result lki_fill_zero_normals(lk_mesh *mesh, const lk_normal_options *options) {
    const lk_geometry geometry = lk_mesh_geometry(mesh);
    lk_vec3 *normals = (lk_vec3 *)lki_allocate(mesh->vertex_count, sizeof *normals);
    const lk_result result = normals ? lk_average_normals(normals, &geometry, options) : LK_ERROR_MEMORY;
    for (size_t i = 0; result == LK_OK && i < mesh->vertex_count; i++)
        if (lki_is_zero(mesh->vertices[i].normal)) mesh->vertices[i].normal = normals[i];
    lki_free(normals);
    return result;
}

/* Makes all of a mesh but its tangents, from checked triangles. */
static lk_result lki_mesh_with_normals(lk_mesh *mesh, const lk_geometry *source, const lk_normal_options *options) {
    if (!lki_is_absent_or_valid(source->normals, 3) || !lki_is_absent_or_valid(source->uvs, 2))
        return LK_ERROR_ARGUMENT;
    const lk_result result = lki_mesh_allocate(mesh, source->vertex_count, lki_corner_count(source));
    if (result != LK_OK || !lki_copy_streams(mesh, source)) return result;
    return source->normals.data ? lki_fill_zero_normals(mesh, options) : lk_mesh_generate_normals(mesh, options);
}

/* Normals are the first half of the progress and tangents the second. The stages must outlast the options. */
static lk_mesh_options lki_mesh_options_in_stages(lki_stage stages[2], const lk_mesh_options *options) {
    lk_mesh_options chosen;
    memset(&chosen, 0, sizeof chosen);
    if (options) chosen = *options;
    const lki_stage normals = {chosen.normals.jobs, 0, 0.5f, 0}, tangents = {chosen.tangents.jobs, 0.5f, 1, 0};
    stages[0] = normals;
    stages[1] = tangents;
    chosen.normals.jobs = lki_stage_jobs(&stages[0]);
    chosen.tangents = lki_without_scratch(&chosen.tangents);
    chosen.tangents.jobs = lki_stage_jobs(&stages[1]);
    return chosen;
}

LK_API lk_result lk_mesh_from_geometry(lk_mesh *mesh, const lk_geometry *geometry, const lk_mesh_options *options) {
    lki_stage stages[2];
    const lk_mesh_options chosen = lki_mesh_options_in_stages(stages, options);
    lk_geometry source;
    lk_mesh made = {NULL, 0, NULL, 0};
    lk_result result = mesh ? lki_check_geometry(&source, geometry, lki_positions_only) : LK_ERROR_ARGUMENT;
    if (result == LK_OK) result = lki_mesh_with_normals(&made, &source, &chosen.normals);
    if (result == LK_OK) result = lk_mesh_generate_tangents(&made, &chosen.tangents);
    return lki_mesh_deliver(mesh, &made, result);
}

/* The same as lki_mesh_with_normals, where the triangles were cut from faces, and the options speak of those. */
static lk_result lki_mesh_with_face_normals(lk_mesh *mesh, const lk_geometry *triangles, lk_faces faces,
                                            lk_normal_options options) {
    uint32_t *groups = NULL;
    if (options.smoothing_groups) {
        groups = (uint32_t *)lki_allocate(triangles->index_count / 3, sizeof *groups);
        if (!groups) return LK_ERROR_MEMORY;
        for (size_t face = 0, triangle = 0; face < faces.count; face++)
            for (size_t k = 2; k < faces.sizes[face]; k++) groups[triangle++] = options.smoothing_groups[face];
    }
    options.smoothing_groups = groups;
    options.scratch.data = NULL;
    const lk_result result = lki_mesh_with_normals(mesh, triangles, &options);
    lki_free(groups);
    return result;
}

LK_API lk_result lk_mesh_from_faces(lk_mesh *mesh, const lk_geometry *geometry, lk_faces faces,
                                    const lk_mesh_options *options) {
    lki_stage stages[2];
    const lk_mesh_options chosen = lki_mesh_options_in_stages(stages, options);
    lk_geometry triangles;
    lk_split split;
    lk_mesh made = {NULL, 0, NULL, 0};
    uint32_t *indices = NULL;
    lk_result result = mesh ? lki_check_faces(&triangles, geometry, faces, lki_positions_only) : LK_ERROR_ARGUMENT;
    if (result == LK_OK) result = lki_cut_faces(&triangles, &indices, faces);
    if (result == LK_OK) result = lki_mesh_with_face_normals(&made, &triangles, faces, chosen.normals);
    lki_free(indices);
    triangles = lk_mesh_geometry(&made);
    if (result == LK_OK) result = lk_split_cut_face_tangents(&split, &triangles, faces, &chosen.tangents);
    if (result == LK_OK) result = lki_mesh_apply_split(&made, &split);
    return lki_mesh_deliver(mesh, &made, result);
}

/* ---------- Measuring meshes ---------- */

LK_API lk_result lk_mesh_bounds(lk_bounds *bounds, const lk_mesh *mesh) {
    const lk_result result = bounds ? lki_check_mesh(mesh) : LK_ERROR_ARGUMENT;
    if (result != LK_OK) return result;
    lk_bounds box = lk_bounds_empty();
    for (size_t i = 0; i < mesh->index_count; i++) {
        const lk_vec3 position = mesh->vertices[mesh->indices[i]].position;
        if (lk_vec3_is_finite(position)) box = lk_bounds_add_point(box, position);
    }
    *bounds = lk_bounds_is_empty(box) ? lk_bounds_make(lk_vec3_splat(0), lk_vec3_splat(0)) : box;
    return LK_OK;
}

LK_PRIVATE_APART lki_triangle lki_mesh_triangle(const lk_mesh *mesh, size_t triangle) {
    const uint32_t *indices = mesh->indices + 3 * triangle;
    const lk_vertex *a = &mesh->vertices[indices[0]], *b = &mesh->vertices[indices[1]],
                    *c = &mesh->vertices[indices[2]];
    const bool is_finite =
        lk_vec3_is_finite(a->position) && lk_vec3_is_finite(b->position) && lk_vec3_is_finite(c->position);
    lki_triangle t = {{a, b, c}, is_finite, {0, 0, 0}, {0, 0, 0}, {0, 0, 0}};
    if (!t.is_finite) return t;
    t.ab = lki_double3_sub(lki_widen(t.corner[1]->position), lki_widen(t.corner[0]->position));
    t.ac = lki_double3_sub(lki_widen(t.corner[2]->position), lki_widen(t.corner[0]->position));
    t.normal = lki_double3_cross(t.ab, t.ac);
    return t;
}

LK_API lk_result lk_mesh_area(double *area, const lk_mesh *mesh) {
    const lk_result result = area ? lki_check_mesh(mesh) : LK_ERROR_ARGUMENT;
    if (result != LK_OK) return result;
    double sum = 0;
    for (size_t i = 0; i < mesh->index_count / 3; i++) sum += lki_double3_length(lki_mesh_triangle(mesh, i).normal);
    *area = 0.5 * sum;
    return LK_OK;
}

LK_API lk_result lk_mesh_indices16(uint16_t *indices, const lk_mesh *mesh) {
    const lk_result result = lki_check_mesh(mesh);
    if (result != LK_OK) return result;
    if (!indices && mesh->index_count > 0) return LK_ERROR_ARGUMENT;
    if (lki_check_indices(mesh->indices, mesh->index_count, UINT16_MAX) != LK_OK) return LK_ERROR_TOO_LARGE;
    for (size_t i = 0; i < mesh->index_count; i++) indices[i] = (uint16_t)mesh->indices[i];
    return LK_OK;
}

/* ========== src/mesh/edit.c ========== */

static void lki_reverse_winding(lk_mesh *mesh) {
    for (size_t i = 0; i < mesh->index_count; i += 3) {
        const uint32_t second = mesh->indices[i + 1];
        mesh->indices[i + 1] = mesh->indices[i + 2];
        mesh->indices[i + 2] = second;
    }
}

/* In double, where a finite matrix times a finite vector is finite. */
static lki_double3 lki_exact_direction(const lk_mat3 *m, lk_vec3 v) {
    const lki_double3 x = lki_double3_scale(lki_widen(m->col[0]), (double)v.x),
                      y = lki_double3_scale(lki_widen(m->col[1]), (double)v.y);
    return lki_double3_add(lki_double3_add(x, y), lki_double3_scale(lki_widen(m->col[2]), (double)v.z));
}

LK_API lk_result lk_mesh_transform(lk_mesh *mesh, lk_mat4 model) {
    const lk_result result = lki_check_mesh(mesh);
    if (result != LK_OK) return result;
    for (size_t i = 0; i < 4; i++)
        if (!lk_vec3_is_finite(lk_vec3_from_vec4(model.col[i]))) return LK_ERROR_ARGUMENT;
    const lk_mat3 linear = lk_mat3_from_mat4(model), normal_matrix = lk_normal_matrix(model);
    const lki_double3 translation = lki_widen(lk_vec3_from_vec4(model.col[3]));
    const bool mirrored = lk_mat4_is_mirrored(model);
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        lk_vertex *vertex = &mesh->vertices[i];
        const lk_vec3 tangent = lk_vec3_normalize(lk_vec3_from_vec4(vertex->tangent));
        vertex->position = lki_narrow3(lki_double3_add(lki_exact_direction(&linear, vertex->position), translation));
        lki_set_frame(vertex, lk_normal_transform(normal_matrix, vertex->normal),
                      lki_double3_direction(lki_exact_direction(&linear, tangent), tangent),
                      mirrored ? -vertex->tangent.w : vertex->tangent.w);
    }
    if (mirrored) lki_reverse_winding(mesh);
    return LK_OK;
}

LK_API lk_result lk_mesh_flip(lk_mesh *mesh) {
    const lk_result result = lki_check_mesh(mesh);
    if (result != LK_OK) return result;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        mesh->vertices[i].normal = lk_vec3_negate(mesh->vertices[i].normal);
        mesh->vertices[i].tangent.w = -mesh->vertices[i].tangent.w;
    }
    lki_reverse_winding(mesh);
    return LK_OK;
}

LK_API lk_result lk_mesh_merge(lk_mesh *mesh, const lk_mesh *other) {
    lk_result result = lki_check_mesh(mesh);
    if (result == LK_OK) result = lki_check_mesh(other);
    if (result != LK_OK) return result;
    if (other->index_count >= LK_PRIVATE_NONE - mesh->index_count) return LK_ERROR_TOO_LARGE;
    const size_t first = mesh->vertex_count, added = other->vertex_count,
                 index_count = mesh->index_count + other->index_count;
    uint32_t *indices = (uint32_t *)lki_allocate(index_count, sizeof *indices);
    result = indices ? lki_mesh_grow(mesh, added) : LK_ERROR_MEMORY;
    if (result == LK_OK) {
        if (added > 0) memcpy(mesh->vertices + first, other->vertices, added * sizeof *mesh->vertices);
        lki_copy(indices, mesh->indices, mesh->index_count, sizeof *indices);
        for (size_t i = 0; i < other->index_count; i++)
            indices[mesh->index_count + i] = (uint32_t)first + other->indices[i];
    }
    return lki_mesh_take_indices(mesh, indices, index_count, result);
}

LK_API lk_result lk_mesh_unweld(lk_mesh *mesh) {
    lk_mesh made;
    lk_result result = lki_check_mesh(mesh);
    if (result == LK_OK) result = lki_mesh_allocate(&made, mesh->index_count, mesh->index_count);
    if (result != LK_OK) return result;
    for (size_t i = 0; i < mesh->index_count; i++) {
        made.vertices[i] = mesh->vertices[mesh->indices[i]];
        made.indices[i] = (uint32_t)i;
    }
    lk_mesh_free(mesh);
    *mesh = made;
    return LK_OK;
}

static float lki_mean(float a, float b) { return lki_narrow(0.5 * ((double)a + (double)b)); }

/* Where normals or tangents cancel, or the handedness differs, the first vertex decides. */
static lk_vertex lki_midpoint(const lk_vertex *a, const lk_vertex *b) {
    lk_vertex middle = *a;
    middle.position = lk_vec3_make(lki_mean(a->position.x, b->position.x), lki_mean(a->position.y, b->position.y),
                                   lki_mean(a->position.z, b->position.z));
    middle.uv = lk_vec2_make(lki_mean(a->uv.x, b->uv.x), lki_mean(a->uv.y, b->uv.y));
    const lk_vec3 own_normal = lk_vec3_normalize_or(a->normal, lk_vec3_make(0, 0, 1)),
                  own_tangent = lk_vec3_from_vec4(a->tangent);
    const lk_vec3 tangent =
        lk_vec3_lerp(own_tangent, lk_vec3_from_vec4(b->tangent), a->tangent.w * b->tangent.w < 0.0f ? 0.0f : 0.5f);
    lki_set_frame(&middle, lk_vec3_normalize_or(lk_vec3_lerp(a->normal, b->normal, 0.5f), own_normal),
                  lk_vec3_normalize_or(tangent, own_tangent), a->tangent.w);
    return middle;
}

static void lki_fill_midpoints(lk_vertex *vertices, const lk_midpoint_cache *cache) {
    lk_vertex *out = vertices + cache->vertex_count;
    const lk_edge *edges = cache->edges;
    for (size_t i = 0; i < cache->edge_count;) {
        i += lki_kernel(lki_midpoints)(out + i, vertices, edges + i, cache->edge_count - i);
        for (const size_t end = lki_group_end(i, cache->edge_count); i < end; i++)
            out[i] = lki_midpoint(&vertices[edges[i].a], &vertices[edges[i].b]);
    }
}

LK_API lk_result lk_mesh_refine(lk_mesh *mesh) {
    if (mesh && mesh->index_count > LK_PRIVATE_NONE / 4) return LK_ERROR_TOO_LARGE;
    lk_midpoint_cache cache;
    lk_result result = lki_check_mesh(mesh);
    if (result != LK_OK || mesh->index_count == 0) return result;
    result = lk_midpoint_cache_init(&cache, mesh->vertex_count, mesh->index_count);
    if (result != LK_OK) return result;
    uint32_t *indices = (uint32_t *)lki_allocate(4 * mesh->index_count, sizeof *indices);
    result = indices ? lk_refine_indices(indices, &cache, mesh->indices, mesh->index_count) : LK_ERROR_MEMORY;
    if (result == LK_OK) result = lki_mesh_grow(mesh, cache.edge_count);
    if (result == LK_OK) lki_fill_midpoints(mesh->vertices, &cache);
    lk_midpoint_cache_free(&cache);
    return lki_mesh_take_indices(mesh, indices, 4 * mesh->index_count, result);
}

LK_API lk_result lk_mesh_weld(lk_mesh *mesh, const lk_weld_options *options) {
    lk_result result = lki_check_mesh(mesh);
    if (result != LK_OK) return result;
    const lk_geometry geometry = lk_mesh_geometry(mesh);
    const lk_attribute tangents = {mesh->vertex_count > 0 ? &mesh->vertices->tangent : NULL, sizeof(lk_vertex), 4, 0,
                                   options ? options->attribute_tolerance : 0.0f};
    lk_remap remap;
    result = lk_weld_vertices(&remap, &geometry, &tangents, 1, options);
    if (result != LK_OK) return result;
    for (size_t i = 0; i < remap.vertex_count; i++) {
        mesh->vertices[i] = mesh->vertices[remap.sources[i]];
        mesh->vertices[i].position = remap.positions[i];
    }
    for (size_t i = 0; i < mesh->index_count; i++) mesh->indices[i] = remap.numbers[mesh->indices[i]];
    mesh->vertex_count = remap.vertex_count;
    lk_remap_free(&remap);
    return LK_OK;
}

/* ========== src/mesh/spheres.c ========== */

/* ---------- Icospheres ---------- */

/* An icosphere is written out directly, with no search for midpoints. Each of the 20 faces is a triangular grid with
 * n = 2^level steps a side: row r has r + 1 points, and the corners are (0, 0), (n, 0) and (n, n). The faces are
 * congruent, so each point's three weights on its face's corners are worked out once for all of them. The vertices
 * are numbered: 12 corners, n - 1 for each of the 30 edges, then the inside of each face row by row. */
typedef struct lki_icosphere {
    lk_vertex *vertices;
    uint32_t *next_index;
    const lk_vec3 *weights;
    uint32_t n, vertex_count;
    uint32_t edge_start[12][12]; /* the first vertex along an edge from its lower corner; 0 until it is made */
} lki_icosphere;

static size_t lki_grid_point(size_t row, size_t column) { return row * (row + 1) / 2 + column; }

/* The weights of the point on the sphere halfway between two others. */
static lk_vec3 lki_weights_between(lk_vec3 a, lk_vec3 b) {
    const double twice_corner_cosine = 0.894427190999915879;
    const lki_double3 w = lki_double3_add(lki_widen(a), lki_widen(b));
    const double square = lki_double3_dot(w, w) + twice_corner_cosine * (w.x * w.y + w.y * w.z + w.z * w.x);
    return lki_narrow3(lki_double3_scale(w, 1.0 / sqrt(square)));
}

static void lki_subdivide_weights(lk_vec3 *weights, size_t n) {
    weights[0] = lk_vec3_make(1, 0, 0);
    weights[lki_grid_point(n, 0)] = lk_vec3_make(0, 1, 0);
    weights[lki_grid_point(n, n)] = lk_vec3_make(0, 0, 1);
    for (size_t half = n / 2; half > 0; half /= 2) {
        for (size_t row = 0; row < n; row += 2 * half) {
            const lk_vec3 *top = weights + lki_grid_point(row, 0);
            lk_vec3 *middle = weights + lki_grid_point(row + half, 0),
                    *bottom = weights + lki_grid_point(row + 2 * half, 0);
            for (size_t column = 0; column <= row; column += 2 * half) {
                middle[column] = lki_weights_between(top[column], bottom[column]);
                middle[column + half] = lki_weights_between(top[column], bottom[column + 2 * half]);
                bottom[column + half] = lki_weights_between(bottom[column], bottom[column + 2 * half]);
            }
        }
    }
}

/* The tangent points east. */
static lk_vertex lki_sphere_vertex(lk_vec3 point) {
    const lk_vec3 east = lk_vec3_normalize_or(lk_vec3_make(point.z, 0, -point.x), lk_vec3_make(1, 0, 0));
    const lk_vertex vertex = {point, point, {0, 0}, {east.x, east.y, east.z, 1}};
    return vertex;
}

static void lki_icosphere_add_edge(lki_icosphere *sphere, uint32_t a, uint32_t b) {
    const uint32_t lower = a < b ? a : b, upper = a < b ? b : a;
    if (sphere->edge_start[lower][upper]) return;
    sphere->edge_start[lower][upper] = sphere->vertex_count;
    const lk_mat3 ends =
        lk_mat3_make(sphere->vertices[lower].position, sphere->vertices[upper].position, lk_vec3_splat(0));
    for (size_t step = 1; step < sphere->n; step++)
        sphere->vertices[sphere->vertex_count++] =
            lki_sphere_vertex(lk_mat3_mul_vec3(ends, sphere->weights[lki_grid_point(step, 0)]));
}

static uint32_t lki_icosphere_edge_vertex(const lki_icosphere *sphere, uint32_t from, uint32_t to, uint32_t step) {
    if (step == sphere->n) return to;
    return from < to ? sphere->edge_start[from][to] + step - 1 : sphere->edge_start[to][from] + sphere->n - step - 1;
}

/* The vertex numbers along a row: its two ends, and between them inside + direction * column. */
typedef struct lki_icosphere_row {
    uint32_t length, left, right, inside, direction;
} lki_icosphere_row;

static lki_icosphere_row lki_icosphere_add_row(lki_icosphere *sphere, const uint32_t corner[3], uint32_t length) {
    lki_icosphere_row row = {length, lki_icosphere_edge_vertex(sphere, corner[0], corner[1], length),
                             lki_icosphere_edge_vertex(sphere, corner[0], corner[2], length), sphere->vertex_count - 1,
                             1};
    if (length == sphere->n) {
        row.direction = corner[1] < corner[2] ? 1 : UINT32_MAX;
        row.inside = lki_icosphere_edge_vertex(sphere, corner[1], corner[2], 1) - row.direction;
        return row;
    }
    const lk_mat3 face = lk_mat3_make(sphere->vertices[corner[0]].position, sphere->vertices[corner[1]].position,
                                      sphere->vertices[corner[2]].position);
    const lk_vec3 *weights = sphere->weights + lki_grid_point(length, 1);
    lk_vertex *out = sphere->vertices + sphere->vertex_count;
    for (size_t i = lki_kernel(lki_sphere_vertices)(out, weights, length - 1, &face); i < length - 1; i++)
        out[i] = lki_sphere_vertex(lk_mat3_mul_vec3(face, weights[i]));
    sphere->vertex_count += length - 1;
    return row;
}

static uint32_t lki_row_vertex(lki_icosphere_row row, uint32_t column) {
    return column == 0 ? row.left : column == row.length ? row.right : row.inside + row.direction * column;
}

/* The two triangles between a column and the one before it. */
static void lki_write_triangle_pair(uint32_t *out, lki_icosphere_row above, lki_icosphere_row below, uint32_t column) {
    out[0] = out[3] = lki_row_vertex(above, column - 1);
    out[1] = lki_row_vertex(below, column - 1);
    out[2] = out[4] = lki_row_vertex(below, column);
    out[5] = lki_row_vertex(above, column);
}

/* Away from the ends of the rows, two such pairs are the two before them plus a step, which compilers turn into SIMD. */
static void lki_icosphere_add_strip(lki_icosphere *sphere, lki_icosphere_row above, lki_icosphere_row below) {
    const uint32_t up = 2 * above.direction, down = 2 * below.direction;
    const uint32_t steps[12] = {up, down, down, up, down, up, up, down, down, up, down, up};
    uint32_t *out = sphere->next_index, column = 1, pairs[12];
    for (; column <= above.length && column <= 3; column++, out += 6)
        lki_write_triangle_pair(out, above, below, column);
    if (column > 3) memcpy(pairs, out - 12, sizeof pairs);
    for (; column + 1 < above.length; column += 2, out += 12) {
        LK_PRIVATE_UNROLL for (size_t k = 0; k < 12; k++) out[k] = pairs[k] += steps[k];
    }
    for (; column <= above.length; column++, out += 6) lki_write_triangle_pair(out, above, below, column);
    out[0] = above.right;
    out[1] = lki_row_vertex(below, above.length);
    out[2] = below.right;
    sphere->next_index = out + 3;
}

static void lki_icosphere_add_face(lki_icosphere *sphere, uint32_t a, uint32_t b, uint32_t c) {
    const uint32_t corner[3] = {a, b, c};
    for (size_t k = 0; k < 3; k++) lki_icosphere_add_edge(sphere, corner[k], corner[(k + 1) % 3]);
    lki_icosphere_row above = {0, a, a, 0, 0};
    for (uint32_t length = 1; length <= sphere->n; length++) {
        const lki_icosphere_row below = lki_icosphere_add_row(sphere, corner, length);
        lki_icosphere_add_strip(sphere, above, below);
        above = below;
    }
}

/* Corners 0 to 9 zigzag eastwards around the equator, even ones above it; 10 and 11 are the poles. */
static void lki_icosphere_fill(lk_mesh *mesh, const lk_vec3 *weights, uint32_t n) {
    lki_icosphere sphere = {mesh->vertices, mesh->indices, weights, n, 12, {{0}}};
    for (uint32_t i = 0; i < 10; i++) {
        const lki_turn turn = lki_turn_by(i / 10.0);
        mesh->vertices[i] = lki_sphere_vertex(
            lki_double3_direction(lki_double3_make(turn.sine, i % 2 ? -0.5 : 0.5, turn.cosine), lk_vec3_splat(0)));
    }
    mesh->vertices[10] = lki_sphere_vertex(lk_vec3_make(0, 1, 0));
    mesh->vertices[11] = lki_sphere_vertex(lk_vec3_make(0, -1, 0));
    for (uint32_t i = 0; i < 10; i += 2) {
        lki_icosphere_add_face(&sphere, 10, i, (i + 2) % 10);
        lki_icosphere_add_face(&sphere, i, i + 1, (i + 2) % 10);
        lki_icosphere_add_face(&sphere, (i + 2) % 10, i + 1, (i + 3) % 10);
        lki_icosphere_add_face(&sphere, 11, (i + 3) % 10, i + 1);
    }
    LK_ASSERT(sphere.vertex_count == mesh->vertex_count && sphere.next_index == mesh->indices + mesh->index_count);
}

LK_API lk_result lk_mesh_icosphere(lk_mesh *mesh, int level) {
    if (!mesh || level < 0) return LK_ERROR_ARGUMENT;
    if (level > LK_MAX_ICOSPHERE_LEVEL) return LK_ERROR_TOO_LARGE;
    const uint32_t n = 1u << level;
    lk_vec3 *weights = (lk_vec3 *)lki_allocate(lki_grid_point(n + 1, 0), sizeof *weights);
    if (!weights) return LK_ERROR_MEMORY;
    lk_mesh made;
    const lk_result result = lki_mesh_allocate(&made, (uint64_t)10 * n * n + 2, (uint64_t)60 * n * n);
    if (result == LK_OK) {
        lki_subdivide_weights(weights, n);
        lki_icosphere_fill(&made, weights, n);
    }
    lki_free(weights);
    return lki_mesh_deliver(mesh, &made, result);
}

LK_API lk_result lk_mesh_icosahedron(lk_mesh *mesh) { return lk_mesh_icosphere(mesh, 0); }

/* ---------- Projecting onto a sphere ---------- */

LK_API lk_result lk_mesh_spherize(lk_mesh *mesh) {
    const lk_result result = lki_check_mesh(mesh);
    for (size_t i = 0; result == LK_OK && i < mesh->vertex_count; i++) {
        lk_vertex *vertex = &mesh->vertices[i];
        vertex->position =
            lk_vec3_normalize_or(vertex->position, lk_vec3_normalize_or(vertex->normal, lk_vec3_make(0, 1, 0)));
        lki_set_normal(vertex, vertex->position);
    }
    return result;
}

/* Stands in for u at a pole, which has none of its own, and for a vertex that no triangle has asked for yet. */
#define LK_PRIVATE_NO_U (-1.0f)

static float lki_sphere_u(lk_vec3 position) {
    const lk_vec3 d = lk_vec3_normalize(position);
    if (d.x * d.x + d.z * d.z < 1e-12f) return LK_PRIVATE_NO_U;
    const float u = (float)(0.5 + atan2((double)d.x, (double)d.z) / LK_PRIVATE_TURN);
    return u < 1.0f ? u : 0.0f;
}

/* Moves corners one turn on where that makes the triangle narrowest, and puts a pole midway between the others. */
static void lki_unwrap_triangle(float u[3]) {
    float start = 0.5f, narrowest = 2;
    for (size_t first = 0; first < 3; first++) {
        float width = 0;
        for (size_t k = 0; k < 3; k++)
            if (u[k] >= 0.0f) width = lk_max(width, u[k] - u[first] + (u[k] < u[first] ? 1.0f : 0.0f));
        if (u[first] < 0.0f || width >= narrowest) continue;
        start = u[first];
        narrowest = width;
    }
    const float middle = narrowest < 2.0f ? start + 0.5f * narrowest : start;
    for (size_t k = 0; k < 3; k++) u[k] = u[k] < 0.0f ? middle : u[k] < start ? u[k] + 1.0f : u[k];
}

static void lki_map_vertex(lk_vertex *vertex, float u) {
    const lk_vec3 out = lk_vec3_normalize_or(vertex->position, lk_vec3_make(0, 1, 0)),
                  normal = lk_vec3_normalize_or(vertex->normal, out);
    const lki_turn turn = lki_turn_by((double)u - 0.5);
    const lk_vec3 east = lk_vec3_make((float)turn.cosine, 0, (float)-turn.sine);
    const float handedness = lk_vec3_dot(normal, out) < 0.0f ? -1.0f : 1.0f;
    /* Along u a surface moves east and outwards but never north, whether it is a sphere or not. */
    const lk_vec3 along_u = lk_vec3_scale(lk_vec3_cross(lk_vec3_cross(out, east), normal), handedness);
    vertex->uv = lk_vec2_make(u, lk_vec3_angle(out, lk_vec3_make(0, 1, 0)) / LK_PI);
    lki_set_frame(vertex, normal, lk_vec3_normalize_or(along_u, east), handedness);
}

/* One for each old vertex, then one for each copy. */
typedef struct lki_mapped {
    float own_u, u;
    uint32_t link; /* for an old vertex its latest copy, or itself; for a copy its old vertex */
} lki_mapped;

/* Gives every corner a vertex with the u that it needs, and returns the new vertex count. */
static size_t lki_split_seam(uint32_t *indices, lki_mapped *mapped, const lk_mesh *mesh) {
    uint32_t count = 0;
    for (; count < mesh->vertex_count; count++) {
        const lki_mapped unused = {lki_sphere_u(mesh->vertices[count].position), LK_PRIVATE_NO_U, count};
        mapped[count] = unused;
    }
    for (size_t i = 0; i < mesh->index_count; i += 3) {
        float u[3];
        for (size_t k = 0; k < 3; k++) u[k] = mapped[mesh->indices[i + k]].own_u;
        lki_unwrap_triangle(u);
        for (size_t k = 0; k < 3; k++) {
            const uint32_t vertex = mesh->indices[i + k];
            lki_mapped *old = &mapped[vertex];
            if (old->u < 0.0f) old->u = u[k];
            if (old->u != u[k] && mapped[old->link].u != u[k]) {
                const lki_mapped copy = {u[k], u[k], vertex};
                old->link = count++;
                mapped[old->link] = copy;
            }
            indices[i + k] = old->u == u[k] ? vertex : old->link;
        }
    }
    return count;
}

LK_API lk_result lk_mesh_map_sphere(lk_mesh *mesh) {
    lk_result result = lki_check_mesh(mesh);
    if (result != LK_OK) return result;
    const size_t old_count = mesh->vertex_count;
    if (mesh->index_count >= LK_PRIVATE_NONE - old_count) return LK_ERROR_TOO_LARGE;
    uint32_t *indices = (uint32_t *)lki_allocate(mesh->index_count, sizeof *indices);
    lki_mapped *mapped = (lki_mapped *)lki_allocate(old_count + mesh->index_count, sizeof *mapped);
    result =
        indices && mapped ? lki_mesh_grow(mesh, lki_split_seam(indices, mapped, mesh) - old_count) : LK_ERROR_MEMORY;
    if (result == LK_OK) {
        for (size_t i = old_count; i < mesh->vertex_count; i++) mesh->vertices[i] = mesh->vertices[mapped[i].link];
        for (size_t i = 0; i < mesh->vertex_count; i++)
            lki_map_vertex(&mesh->vertices[i], mapped[i].u < 0.0f ? lk_max(mapped[i].own_u, 0) : mapped[i].u);
    }
    lki_free(mapped);
    return lki_mesh_take_indices(mesh, indices, mesh->index_count, result);
}

/* ========== src/mesh/shapes.c ========== */

/* ---------- Grids ---------- */

/* A shape's options with the defaults filled in, and which part of it is being made. */
typedef struct lki_shape {
    double radius, height, tube_radius;
    uint32_t columns, rows;
    int side; /* a cube's face; a cap's direction, 1 or -1 */
    lk_surface_function function;
    void *user;
} lki_shape;

typedef lk_vertex (*lki_grid_function)(const lki_shape *shape, uint32_t column, uint32_t row);

static lk_result lki_shape_from_options(lki_shape *shape, const lk_shape_options *options, lk_shape_options defaults,
                                        int fewest_segments, int fewest_rings) {
    if (!options) options = &defaults;
    const int segments = options->segments ? options->segments : defaults.segments,
              rings = options->rings ? options->rings : defaults.rings;
    if (!lki_is_size(options->radius) || !lki_is_size(options->height) || !lki_is_size(options->tube_radius))
        return LK_ERROR_ARGUMENT;
    if (segments < fewest_segments || rings < fewest_rings) return LK_ERROR_ARGUMENT;
    if ((uint64_t)segments * (uint64_t)rings > LK_PRIVATE_NONE / 36) return LK_ERROR_TOO_LARGE;
    memset(shape, 0, sizeof *shape);
    shape->radius = (double)(options->radius > 0.0f ? options->radius : defaults.radius);
    shape->height = (double)(options->height > 0.0f ? options->height : defaults.height);
    shape->tube_radius = options->tube_radius > 0.0f ? (double)options->tube_radius : 0.4 * shape->radius;
    shape->columns = (uint32_t)segments;
    shape->rows = (uint32_t)rings;
    return LK_OK;
}

static lk_result lki_sample_grid(lk_mesh *grid, const lki_shape *shape, lki_grid_function function) {
    const uint64_t columns = shape->columns, rows = shape->rows;
    const lk_result result = lki_mesh_allocate(grid, (columns + 1) * (rows + 1),
                                               columns * rows > LK_PRIVATE_NONE ? LK_PRIVATE_NONE : 6 * columns * rows);
    lk_vertex *out = grid->vertices;
    for (uint32_t row = 0; result == LK_OK && row <= rows; row++) {
        for (uint32_t column = 0; column <= columns; column++, out++) {
            *out = function(shape, column, row);
            if (!lk_vec3_is_finite(out->position)) return LK_ERROR_ARGUMENT;
        }
    }
    return result;
}

static bool lki_same_point(lk_vec3 a, lk_vec3 b) { return a.x == b.x && a.y == b.y && a.z == b.z; }

/* Leaves out collapsed triangles, such as half of those at a pole. */
static void lki_add_grid_triangle(lk_mesh *grid, uint32_t a, uint32_t b, uint32_t c) {
    const lk_vec3 p = grid->vertices[a].position, q = grid->vertices[b].position, r = grid->vertices[c].position;
    if (lki_same_point(p, q) || lki_same_point(q, r) || lki_same_point(r, p)) return;
    const uint32_t triangle[3] = {a, b, c};
    memcpy(grid->indices + grid->index_count, triangle, sizeof triangle);
    grid->index_count += 3;
}

/* Seen from the front, columns run to the right and rows run down. */
static lk_result lki_connect_grid(lk_mesh *grid, const lki_shape *shape) {
    grid->index_count = 0;
    for (uint32_t row = 0; row < shape->rows; row++) {
        for (uint32_t column = 0; column < shape->columns; column++) {
            const uint32_t top = row * (shape->columns + 1) + column, bottom = top + shape->columns + 1;
            lki_add_grid_triangle(grid, top, bottom, bottom + 1);
            lki_add_grid_triangle(grid, top, bottom + 1, top + 1);
        }
    }
    return lk_mesh_weld(grid, NULL);
}

static lk_result lki_append_grid(lk_mesh *mesh, const lki_shape *shape, lki_grid_function function) {
    lk_mesh grid;
    lk_result result = lki_sample_grid(&grid, shape, function);
    if (result == LK_OK) result = lki_connect_grid(&grid, shape);
    if (!mesh->vertices) return lki_mesh_deliver(mesh, &grid, result);
    if (result == LK_OK) result = lk_mesh_merge(mesh, &grid);
    lk_mesh_free(&grid);
    return result;
}

static lk_vec2 lki_grid_uv(const lki_shape *shape, uint32_t column, uint32_t row) {
    return lk_vec2_make((float)((double)column / shape->columns), (float)((double)row / shape->rows));
}

/* ---------- Shapes ---------- */

/* Side 0 faces +Y. */
static lk_vertex lki_plane_vertex(const lki_shape *shape, uint32_t column, uint32_t row) {
    static const lk_vec3 normals[6] = {{0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {1, 0, 0}, {0, 0, -1}, {-1, 0, 0}};
    static const lk_vec3 rights[6] = {{1, 0, 0}, {1, 0, 0}, {1, 0, 0}, {0, 0, -1}, {-1, 0, 0}, {0, 0, 1}};
    const lk_vec3 normal = normals[shape->side], right = rights[shape->side], up = lk_vec3_cross(normal, right);
    /* Written so that opposite places give exactly opposite numbers, and the faces of a cube meet. */
    const double across = (2.0 * column - shape->columns) / shape->columns,
                 down = (2.0 * row - shape->rows) / shape->rows;
    const lk_vec3 position = lk_vec3_sub(lk_vec3_scale(right, (float)(across * shape->radius)),
                                         lk_vec3_scale(up, (float)(down * shape->radius)));
    const lk_vertex vertex = {position, normal, lki_grid_uv(shape, column, row), lk_vec4_from_vec3(right, 1)};
    return vertex;
}

static lk_vertex lki_cube_vertex(const lki_shape *shape, uint32_t column, uint32_t row) {
    lk_vertex vertex = lki_plane_vertex(shape, column, row);
    vertex.position = lk_vec3_add(vertex.position, lk_vec3_scale(vertex.normal, (float)shape->radius));
    return vertex;
}

static lk_result lki_make_flat_shape(lk_mesh *mesh, const lk_shape_options *options, lki_grid_function function,
                                     int sides) {
    const lk_shape_options defaults = {1, 0, 0, 1, 1};
    lk_mesh made = {NULL, 0, NULL, 0};
    lki_shape shape;
    lk_result result = mesh ? lki_shape_from_options(&shape, options, defaults, 1, 1) : LK_ERROR_ARGUMENT;
    if (result != LK_OK) return result;
    shape.rows = shape.columns;
    for (shape.side = 0; result == LK_OK && shape.side < sides; shape.side++)
        result = lki_append_grid(&made, &shape, function);
    return lki_mesh_deliver(mesh, &made, result);
}

LK_API lk_result lk_mesh_plane(lk_mesh *mesh, const lk_shape_options *options) {
    return lki_make_flat_shape(mesh, options, lki_plane_vertex, 1);
}
LK_API lk_result lk_mesh_cube(lk_mesh *mesh, const lk_shape_options *options) {
    return lki_make_flat_shape(mesh, options, lki_cube_vertex, 6);
}

/* One point of an outline that is turned about the Y axis, from the top down. */
typedef struct lki_profile_point {
    double radius, y, normal_out, normal_up, v;
} lki_profile_point;

static lk_vertex lki_turned_vertex(const lki_shape *shape, uint32_t column, lki_profile_point point) {
    /* On the axis, each triangle's vertex goes midway between its other two. */
    const double shift = point.radius > 0.0 ? 0.0 : point.v < 0.5 ? 0.5 : -0.5, u = (column + shift) / shape->columns;
    const lki_turn turn = lki_turn_by(u - 0.5);
    const lk_vertex vertex = {
        {(float)(point.radius * turn.sine), (float)point.y, (float)(point.radius * turn.cosine)},
        {(float)(point.normal_out * turn.sine), (float)point.normal_up, (float)(point.normal_out * turn.cosine)},
        {(float)u, (float)point.v},
        {(float)turn.cosine, 0, (float)-turn.sine, 1}};
    return vertex;
}

/* A flat cap, with the image laid over it rather than wrapped around. */
static lk_vertex lki_cap_vertex(const lki_shape *shape, uint32_t column, uint32_t row) {
    const double share = (double)(shape->side > 0 ? row : shape->rows - row) / shape->rows;
    const lki_profile_point point = {share * shape->radius, 0.5 * shape->side * shape->height, 0, (double)shape->side,
                                     0};
    lk_vertex vertex = lki_turned_vertex(shape, column, point);
    vertex.uv = lk_vec2_make((float)(0.5 + 0.5 * (double)vertex.position.x / shape->radius),
                             (float)(0.5 + 0.5 * shape->side * (double)vertex.position.z / shape->radius));
    vertex.tangent = lk_vec4_make(1, 0, 0, 1);
    return vertex;
}

static lk_vertex lki_disc_vertex(const lki_shape *shape, uint32_t column, uint32_t row) {
    lki_shape cap = *shape;
    cap.side = 1;
    cap.height = 0;
    return lki_cap_vertex(&cap, column, row);
}

static lk_vertex lki_globe_vertex(const lki_shape *shape, uint32_t column, uint32_t row) {
    const double v = (double)row / shape->rows;
    const lki_turn down = lki_turn_by(0.5 * v);
    const lki_profile_point point = {shape->radius * down.sine, shape->radius * down.cosine, down.sine, down.cosine, v};
    return lki_turned_vertex(shape, column, point);
}

static lk_vertex lki_cylinder_vertex(const lki_shape *shape, uint32_t column, uint32_t row) {
    const double v = (double)row / shape->rows;
    const lki_profile_point point = {shape->radius, (0.5 - v) * shape->height, 1, 0, v};
    return lki_turned_vertex(shape, column, point);
}

static lk_vertex lki_cone_vertex(const lki_shape *shape, uint32_t column, uint32_t row) {
    const double v = (double)row / shape->rows,
                 slant = sqrt(shape->radius * shape->radius + shape->height * shape->height);
    const lki_profile_point point = {v * shape->radius, (0.5 - v) * shape->height, shape->height / slant,
                                     shape->radius / slant, v};
    return lki_turned_vertex(shape, column, point);
}

/* The middle row of triangles is the straight part, and v follows the length of the outline. */
static lk_vertex lki_capsule_vertex(const lki_shape *shape, uint32_t column, uint32_t row) {
    const uint32_t lower = row > shape->rows / 2;
    const double share = (double)(row - lower) / (shape->rows - 1),
                 round_length = 0.5 * LK_PRIVATE_TURN * shape->radius;
    const lki_turn down = lki_turn_by(0.5 * share);
    const lki_profile_point point = {
        shape->radius * down.sine, shape->radius * down.cosine + (0.5 - lower) * shape->height, down.sine, down.cosine,
        (share * round_length + lower * shape->height) / (round_length + shape->height)};
    return lki_turned_vertex(shape, column, point);
}

/* v starts on the inside and goes over the top. */
static lk_vertex lki_torus_vertex(const lki_shape *shape, uint32_t column, uint32_t row) {
    const double v = (double)row / shape->rows;
    const lki_turn over = lki_turn_by(v);
    const lki_profile_point point = {shape->radius - shape->tube_radius * over.cosine, shape->tube_radius * over.sine,
                                     -over.cosine, over.sine, v};
    return lki_turned_vertex(shape, column, point);
}

typedef struct lki_round_shape {
    lki_grid_function function;
    lk_shape_options defaults;
    int fewest_rings;
    int caps; /* the bottom one, then the top one */
} lki_round_shape;

static lk_result lki_make_round_shape(lk_mesh *mesh, const lk_shape_options *options, lki_round_shape kind) {
    lk_mesh made = {NULL, 0, NULL, 0};
    lki_shape shape;
    lk_result result =
        mesh ? lki_shape_from_options(&shape, options, kind.defaults, 3, kind.fewest_rings) : LK_ERROR_ARGUMENT;
    if (result != LK_OK) return result;
    if (kind.function == lki_torus_vertex && shape.tube_radius >= shape.radius) return LK_ERROR_ARGUMENT;
    if (kind.function == lki_capsule_vertex) shape.rows = 2 * shape.rows + 1;
    result = lki_append_grid(&made, &shape, kind.function);
    for (int cap = 0; result == LK_OK && cap < kind.caps; cap++) {
        shape.side = 2 * cap - 1;
        result = lki_append_grid(&made, &shape, lki_cap_vertex);
    }
    return lki_mesh_deliver(mesh, &made, result);
}

LK_API lk_result lk_mesh_disc(lk_mesh *mesh, const lk_shape_options *options) {
    const lki_round_shape kind = {lki_disc_vertex, {1, 0, 0, 48, 1}, 1, 0};
    return lki_make_round_shape(mesh, options, kind);
}

LK_API lk_result lk_mesh_sphere(lk_mesh *mesh, const lk_shape_options *options) {
    const lki_round_shape kind = {lki_globe_vertex, {1, 0, 0, 48, 24}, 2, 0};
    return lki_make_round_shape(mesh, options, kind);
}

LK_API lk_result lk_mesh_cylinder(lk_mesh *mesh, const lk_shape_options *options) {
    const lki_round_shape kind = {lki_cylinder_vertex, {1, 2, 0, 48, 1}, 1, 2};
    return lki_make_round_shape(mesh, options, kind);
}

LK_API lk_result lk_mesh_cone(lk_mesh *mesh, const lk_shape_options *options) {
    const lki_round_shape kind = {lki_cone_vertex, {1, 2, 0, 48, 12}, 1, 1};
    return lki_make_round_shape(mesh, options, kind);
}

LK_API lk_result lk_mesh_capsule(lk_mesh *mesh, const lk_shape_options *options) {
    const lki_round_shape kind = {lki_capsule_vertex, {0.5f, 1, 0, 48, 12}, 1, 0};
    return lki_make_round_shape(mesh, options, kind);
}

LK_API lk_result lk_mesh_torus(lk_mesh *mesh, const lk_shape_options *options) {
    const lki_round_shape kind = {lki_torus_vertex, {1, 0, 0, 48, 24}, 3, 0};
    return lki_make_round_shape(mesh, options, kind);
}

/* ---------- Parametric surfaces ---------- */

static lk_vertex lki_surface_vertex(const lki_shape *shape, uint32_t column, uint32_t row) {
    const lk_vec2 uv = lki_grid_uv(shape, column, row);
    const lk_vertex vertex = {shape->function(uv, shape->user), {0, 0, 1}, uv, {1, 0, 0, 1}};
    return vertex;
}

/* Gives points of the border that meet exactly the same position. */
static lk_result lki_close_borders(lk_mesh *grid, const lki_shape *shape) {
    const lk_stream positions = lk_mesh_geometry(grid).positions;
    lk_bounds box = lk_bounds_empty();
    uint32_t *matches = (uint32_t *)lki_allocate(grid->vertex_count, sizeof *matches);
    if (!matches) return LK_ERROR_MEMORY;
    for (size_t i = 0; i < grid->vertex_count; i++) {
        const size_t row = i / (shape->columns + 1), column = i % (shape->columns + 1);
        matches[i] = row == 0 || row == shape->rows || column == 0 || column == shape->columns ? 0 : LK_PRIVATE_NONE;
        box = lk_bounds_add_point(box, grid->vertices[i].position);
    }
    /* What a few float operations and a sine near a whole turn can be off by, at this grid's size and place. */
    const float rounding = 4e-6f * lk_bounds_radius(box) + 2e-7f * lk_vec3_length(lk_bounds_center(box));
    const lk_result result = lki_match_near_positions(matches, grid->vertex_count, positions, rounding);
    for (size_t i = 0; result == LK_OK && i < grid->vertex_count; i++)
        if (matches[i] != LK_PRIVATE_NONE) grid->vertices[i].position = grid->vertices[matches[i]].position;
    lki_free(matches);
    return result;
}

LK_API lk_result lk_mesh_surface(lk_mesh *mesh, lk_surface_function function, void *user,
                                 const lk_shape_options *options) {
    const lk_shape_options defaults = {1, 0, 0, 48, 24};
    lki_shape shape;
    lk_mesh made;
    lk_result result = mesh && function ? lki_shape_from_options(&shape, options, defaults, 1, 1) : LK_ERROR_ARGUMENT;
    if (result != LK_OK) return result;
    shape.function = function;
    shape.user = user;
    result = lki_sample_grid(&made, &shape, lki_surface_vertex);
    if (result == LK_OK) result = lki_close_borders(&made, &shape);
    if (result == LK_OK) result = lki_connect_grid(&made, &shape);
    if (result == LK_OK) result = lk_mesh_generate_normals(&made, NULL);
    if (result == LK_OK) result = lk_mesh_generate_tangents(&made, NULL);
    return lki_mesh_deliver(mesh, &made, result);
}

/* ========== src/mesh/check.c ========== */

static void lki_note(lk_mesh_report *report, lk_fault fault, const lk_mesh *mesh, size_t corner) {
    lk_finding *finding = &report->faults[fault];
    if (finding->count++ > 0) return;
    finding->triangle = corner / 3;
    finding->vertex = mesh->indices[corner];
}

static bool lki_vertex_is_finite(const lk_vertex *vertex) {
    float values[sizeof *vertex / sizeof(float)];
    memcpy(values, vertex, sizeof values);
    for (size_t k = 0; k < sizeof values / sizeof *values; k++)
        if (!lk_is_finite(values[k])) return false;
    return true;
}

/* Loose enough for vectors that were printed with three decimals. */
static bool lki_is_about_one(float length) { return fabsf(length - 1.0f) <= 2e-3f; }

static void lki_check_vertices(lk_mesh_report *report, const lk_mesh *mesh, uint32_t *seen) {
    memset(seen, 0, mesh->vertex_count * sizeof *seen);
    for (size_t corner = 0; corner < mesh->index_count; corner++) {
        if (seen[mesh->indices[corner]]++) continue;
        const lk_vertex *vertex = &mesh->vertices[mesh->indices[corner]];
        if (!lki_vertex_is_finite(vertex)) {
            lki_note(report, LK_FAULT_NON_FINITE, mesh, corner);
        } else if (!lki_is_about_one(lk_vec3_length(vertex->normal)) ||
                   !lki_is_about_one(lk_vec3_length(lk_vec3_from_vec4(vertex->tangent))) ||
                   !lki_is_about_one(fabsf(vertex->tangent.w))) {
            lki_note(report, LK_FAULT_NON_UNIT, mesh, corner);
        }
    }
}

/* The corner whose tangent disagrees with the UVs, or 3. Smoothing turns a tangent a long way on a distorted mapping,
 * so it is wrong only if it is more than 60 degrees from both the triangle's own direction and the exact tangent. */
static size_t lki_wrong_tangent_corner(const lki_triangle *t, const lk_vec4 exact[3], lki_double3 along_u,
                                       bool mirrored) {
    for (size_t k = 0; k < 3; k++) {
        if ((t->corner[k]->tangent.w < 0.0f) != mirrored) return k;
        const lk_vec3 tangent = lk_vec3_normalize(lk_vec3_from_vec4(t->corner[k]->tangent));
        if (lk_vec3_dot(tangent, lk_vec3_from_vec4(exact[k])) >= 0.5f) continue;
        const lk_vec3 own = lki_double3_direction(along_u, lk_vec3_splat(0));
        if (lk_vec3_dot(tangent, lki_orthonormalize(own, lk_vec3_normalize(t->corner[k]->normal))) < 0.5f) return k;
    }
    return 3;
}

/* The corner whose normal points behind the triangle by more than rounding, or 3. */
static size_t lki_opposed_normal_corner(const lki_triangle *t) {
    for (size_t k = 0; k < 3; k++) {
        const lki_double3 normal = lki_widen(t->corner[k]->normal);
        const double along = lki_double3_dot(normal, t->normal);
        if (along < 0.0 && along < -1e-3 * lki_double3_length(normal) * lki_double3_length(t->normal)) return k;
    }
    return 3;
}

/* The vertices have been checked by now. */
static void lki_check_triangle(lk_mesh_report *report, const lk_mesh *mesh, const lk_vec4 *exact, size_t triangle,
                               lk_uv_origin uv_origin) {
    const lki_triangle t = lki_mesh_triangle(mesh, triangle);
    const size_t first = 3 * triangle;
    if (!t.is_finite) return;
    /* A triangle thinner than a float's rounding of its edges has no normal to speak of. */
    if (lki_double3_length(t.normal) <= 1e-7 * fmax(lki_double3_dot(t.ab, t.ab), lki_double3_dot(t.ac, t.ac))) {
        lki_note(report, LK_FAULT_DEGENERATE, mesh, first);
        return;
    }
    for (size_t k = 0; k < 3 && report->faults[LK_FAULT_NON_FINITE].count > 0; k++)
        if (!lki_vertex_is_finite(t.corner[k])) return;
    const size_t opposed = lki_opposed_normal_corner(&t);
    if (opposed < 3) lki_note(report, LK_FAULT_OPPOSED_NORMAL, mesh, first + opposed);

    const lk_geometry geometry = lk_mesh_geometry(mesh);
    const lki_mapping mapping = lki_mapping_at(&geometry, lki_wedge_at(&geometry, first));
    const double uv_area = lki_uv_area(mapping);
    if (uv_area == 0.0) {
        lki_note(report, LK_FAULT_NO_UV_AREA, mesh, first);
        return;
    }
    const bool mirrored = (uv_area > 0.0) == (uv_origin == LK_UV_TOP_LEFT);
    if (mirrored) lki_note(report, LK_FAULT_MIRRORED_UV, mesh, first);
    if (opposed < 3) return;
    const lki_double3 along_u = lki_double3_scale(lki_along_u(mapping), uv_area > 0.0 ? 1.0 : -1.0);
    const size_t wrong = lki_wrong_tangent_corner(&t, exact + first, along_u, mirrored);
    if (wrong < 3) lki_note(report, LK_FAULT_WRONG_TANGENT, mesh, first + wrong);
}

static lk_result lki_check_triangles(lk_mesh_report *report, const lk_mesh *mesh, const lk_tangent_options *options) {
    const lk_geometry geometry = lk_mesh_geometry(mesh);
    lk_vec4 *exact = (lk_vec4 *)lki_allocate(mesh->index_count, sizeof *exact);
    const lk_result result = exact ? lk_generate_tangents(exact, &geometry, options) : LK_ERROR_MEMORY;
    for (size_t i = 0; result == LK_OK && i < mesh->index_count / 3; i++)
        lki_check_triangle(report, mesh, exact, i, options->uv_origin);
    lki_free(exact);
    return result;
}

typedef struct lki_edge_uses {
    uint32_t first_corner, upward, downward; /* by the order of its two position numbers */
} lki_edge_uses;

static void lki_count_edge_uses(lki_edge_uses *uses, lk_midpoint_cache *edges, const lk_mesh *mesh,
                                const uint32_t *positions) {
    for (size_t i = 0; i < mesh->index_count; i += 3) {
        const uint32_t at[4] = {positions[mesh->indices[i]], positions[mesh->indices[i + 1]],
                                positions[mesh->indices[i + 2]], positions[mesh->indices[i]]};
        if (at[0] == at[1] || at[1] == at[2] || at[2] == at[0]) continue;
        for (size_t k = 0; k < 3; k++) {
            const size_t known = edges->edge_count, edge = lki_find_edge(edges, at[k], at[k + 1]);
            const lki_edge_uses unused = {(uint32_t)(i + k), 0, 0};
            if (edge == known) uses[edge] = unused;
            ++*(at[k] < at[k + 1] ? &uses[edge].upward : &uses[edge].downward);
        }
    }
}

static lk_result lki_check_edges(lk_mesh_report *report, const lk_mesh *mesh, uint32_t *positions) {
    lk_midpoint_cache edges;
    const lk_stream stream = lk_mesh_geometry(mesh).positions;
    const size_t floats = 3;
    lk_result result = lki_find_equal_vertices(positions, &stream, &floats, 1, mesh->vertex_count);
    if (result == LK_OK) result = lk_midpoint_cache_init(&edges, mesh->vertex_count, mesh->index_count);
    if (result != LK_OK) return result;
    lki_edge_uses *uses = (lki_edge_uses *)lki_allocate(mesh->index_count, sizeof *uses);
    if (uses) lki_count_edge_uses(uses, &edges, mesh, positions);
    for (size_t i = 0; uses && i < edges.edge_count; i++) {
        const uint32_t count = uses[i].upward + uses[i].downward;
        if (count == 2 && uses[i].upward == 1) continue;
        lki_note(report,
                 count == 1   ? LK_FAULT_OPEN_EDGE
                 : count == 2 ? LK_FAULT_INCONSISTENT_WINDING
                              : LK_FAULT_NON_MANIFOLD_EDGE,
                 mesh, uses[i].first_corner);
    }
    result = uses ? LK_OK : LK_ERROR_MEMORY;
    lki_free(uses);
    lk_midpoint_cache_free(&edges);
    return result;
}

static void lki_check_volume(lk_mesh_report *report, const lk_mesh *mesh) {
    const lk_finding *faults = report->faults;
    if (faults[LK_FAULT_OPEN_EDGE].count || faults[LK_FAULT_NON_MANIFOLD_EDGE].count ||
        faults[LK_FAULT_INCONSISTENT_WINDING].count)
        return;
    const lki_double3 apex = lki_widen(mesh->vertices[mesh->indices[0]].position);
    double volume = 0, noise = 0;
    for (size_t i = 0; i < mesh->index_count / 3; i++) {
        const lki_triangle t = lki_mesh_triangle(mesh, i);
        if (!t.is_finite) return;
        const lki_double3 arm = lki_double3_sub(lki_widen(t.corner[0]->position), apex);
        volume += lki_double3_dot(arm, t.normal);
        noise += 1e-9 * lki_double3_dot(lki_double3_abs(arm), lki_double3_abs(t.normal));
    }
    if (volume < -noise) lki_note(report, LK_FAULT_INSIDE_OUT, mesh, 0);
}

LK_API lk_result lk_mesh_check(lk_mesh_report *report, const lk_mesh *mesh, const lk_tangent_options *options) {
    lk_tangent_options chosen;
    lk_result result = report ? lki_check_tangent_options(&chosen, options) : LK_ERROR_ARGUMENT;
    if (result == LK_OK) result = lki_check_mesh(mesh);
    lk_mesh_report found;
    memset(&found, 0, sizeof found);
    if (result == LK_OK && mesh->index_count > 0) {
        uint32_t *per_vertex = (uint32_t *)lki_allocate(mesh->vertex_count, sizeof *per_vertex);
        result = per_vertex ? lki_check_edges(&found, mesh, per_vertex) : LK_ERROR_MEMORY;
        if (result == LK_OK) {
            lki_check_volume(&found, mesh);
            lki_check_vertices(&found, mesh, per_vertex);
            result = lki_check_triangles(&found, mesh, &chosen);
        }
        lki_free(per_vertex);
    }
    if (result == LK_OK) *report = found;
    return result;
}

typedef struct lki_fault_text {
    const char *name, *remedy;
} lki_fault_text;

static lki_fault_text lki_describe_fault(lk_fault fault) {
    static const lki_fault_text texts[LK_FAULT_COUNT + 1] = {
        {"degenerate-triangles", "They draw nothing and have no normal: remove them, or dissolve them before export."},
        {"triangles-without-uv-area", "A normal map has no direction on them: unwrap them."},
        {"mirrored-uv-triangles", "Often intended: use exact tangents, and multiply the bitangent by tangent.w."},
        {"normals-against-winding", "Generate the normals again with a crease angle, or reverse these faces."},
        {"inconsistent-winding-edges", "A face on one side is reversed: recalculate the faces' outside before export."},
        {"inside-out", "Flip the mesh; a negative scale was probably applied without reversing the faces."},
        {"open-edges", "Fine for a sheet; in a solid, weld with a tolerance or fill the holes."},
        {"non-manifold-edges", "Remove doubled and inner faces; smooth normals are ambiguous there."},
        {"non-unit-vertices", "Normalise normals and tangents, and keep tangent.w at 1 or -1."},
        {"non-finite-vertices",
         "Look for a division by zero in what made them, then generate normals and tangents again."},
        {"tangents-against-uvs", "Generate the tangents again after any change to the UVs, with the right UV origin."},
        {"unknown-fault", "This is not an lk_fault."}};
    return texts[(unsigned)fault < (unsigned)LK_FAULT_COUNT ? fault : LK_FAULT_COUNT];
}

LK_API const char *lk_fault_name(lk_fault fault) { return lki_describe_fault(fault).name; }
LK_API const char *lk_fault_remedy(lk_fault fault) { return lki_describe_fault(fault).remedy; }

/* ========== src/image/pixels.c ========== */

/* Images, environments and baking share these. It is no fault if one goes unused. */

/* Checks a caller's image, and copies it with its bits and stride spelled out. */
LK_PRIVATE_APART lk_result lki_check_image(lk_image *checked, const lk_image *image, int fewest_channels) {
    if (!image || !image->pixels || image->width == 0 || image->height == 0) return LK_ERROR_ARGUMENT;
    if (image->channels < fewest_channels || image->channels > 4) return LK_ERROR_ARGUMENT;
    if (image->bits != 0 && image->bits != 8 && image->bits != 16 && image->bits != 32) return LK_ERROR_ARGUMENT;
    *checked = *image;
    if (image->bits == 0) checked->bits = 8;
    const uint64_t row = (uint64_t)image->width * (uint64_t)(image->channels * checked->bits / 8);
    const uint64_t stride = image->stride ? image->stride : row;
    if (stride < row) return LK_ERROR_ARGUMENT;
    if (stride > SIZE_MAX / 2 / image->height) return LK_ERROR_TOO_LARGE;
    checked->stride = (size_t)stride;
    return LK_OK;
}

LK_PRIVATE_APART float lki_decode_level(float level, lk_encoding encoding) {
    if (encoding == LK_ENCODING_SRGB) return lk_srgb_to_linear(lk_min(level, 1));
    return encoding == LK_ENCODING_NORMALS ? 2 * level - 1 : level;
}

LK_PRIVATE_APART void lki_byte_tables_fill(lki_byte_tables *tables, lk_encoding encoding) {
    for (int byte = 0; byte < 256; byte++) tables->decoded[byte] = lki_decode_level((float)byte / 255, encoding);
    for (int byte = 0, step = 0; byte < 256 && encoding == LK_ENCODING_SRGB; byte++) {
        tables->next_border[byte] = lk_srgb_to_linear(((float)byte + 0.5f) / 255);
        for (; step <= lki_srgb_steps && (float)step < tables->next_border[byte] * (float)lki_srgb_steps; step++)
            tables->lowest_byte[step] = (uint8_t)byte;
    }
}

/* ========== src/image/normal_maps.c ========== */

#ifndef LK_NO_IMAGES

/* ---------- Channels of normal maps ---------- */

LK_API lk_result lk_image_flip_green(const lk_image *image) {
    lk_image map;
    const lk_result result = lki_check_image(&map, image, 2);
    if (result != LK_OK) return result;
    for (size_t y = 0; y < map.height; y++)
        for (size_t x = 0; x < map.width; x++) lki_write_channel(&map, x, y, 1, -lki_read_channel(&map, x, y, 1));
    return LK_OK;
}

LK_API lk_result lk_image_reconstruct_z(const lk_image *image) {
    lk_image map;
    const lk_result result = lki_check_image(&map, image, 3);
    if (result != LK_OK) return result;
    for (size_t y = 0; y < map.height; y++)
        for (size_t x = 0; x < map.width; x++)
            lki_write_channel(&map, x, y, 2,
                              lki_unit_z(lki_read_channel(&map, x, y, 0), lki_read_channel(&map, x, y, 1)));
    return LK_OK;
}

/* ---------- Height maps ---------- */

/* The pixels on either side of one, along one axis, and how far apart they are. */
typedef struct lki_neighbours {
    size_t before, after;
    float distance;
} lki_neighbours;

LK_PRIVATE_INLINE lki_neighbours lki_neighbours_of(size_t at, size_t count, bool clamp) {
    lki_neighbours around = {at - 1, at + 1, 2};
    if (at == 0) around.before = clamp ? at : count - 1;
    if (at + 1 == count) around.after = clamp ? at : 0;
    if (around.before == at || around.after == at) around.distance = 1;
    return around;
}

/* The rise per pixel, rightwards and downwards, where white is 1 above black: by Sobel's filter, or if it is to be
 * sharp, by that filter's middle row and column alone. */
LK_PRIVATE_APART lk_vec2 lki_height_gradient(const lk_image *heights, size_t x, size_t y,
                                             const lk_height_options *options) {
    const bool sphere = options->sphere;
    const lki_neighbours down = lki_neighbours_of(y, heights->height, options->clamp || sphere);
    const size_t rows[3] = {down.before, y, down.after};
    const float side = options->sharp ? 0.0f : 0.25f, middle = 1 - 2 * side;
    float rises[3], means[3];
    for (int i = 0; i < 3; i++) {
        /* Past a pole lies the same row, half a turn on. */
        const bool past_pole = sphere && i != 1 && rows[i] == y;
        const size_t column = past_pole ? (x + heights->width / 2) % heights->width : x;
        const lki_neighbours across = lki_neighbours_of(column, heights->width, options->clamp && !sphere);
        const float left = lki_read_level(heights, across.before, rows[i], 0);
        const float right = lki_read_level(heights, across.after, rows[i], 0);
        rises[i] = (right - left) / across.distance;
        means[i] = side * (left + right) + middle * lki_read_level(heights, column, rows[i], 0);
    }
    return lk_vec2_make(side * (rises[0] + rises[2]) + middle * rises[1],
                        (means[2] - means[0]) / (sphere ? 2.0f : down.distance));
}

/* How wide the pixels of a row are, where they are 1 high. On a sphere they narrow towards the poles. */
static double lki_pixel_width(const lk_image *image, size_t y, bool sphere) {
    if (!sphere) return 1;
    return 2.0 * image->height / image->width * lki_turn_by(((double)y + 0.5) / (2.0 * image->height)).sine;
}

/* A height map does not say how deep it is. This is a tenth of its longer side, unless that makes the typical slope
 * steeper than about 20 degrees, or shows the steps between 8-bit levels as terraces. */
static float lki_natural_depth(const lk_image *heights) {
    const uint32_t count = lki_sample_count(heights->width, heights->height, 16384);
    const lk_height_options untiled = {0, true, LK_GREEN_UP, false, false};
    double squares = 0;
    for (uint32_t i = 0; i < count; i++) {
        const lki_pixel at = lki_sample(i, count, heights->width, heights->height);
        const double rise = (double)lk_vec2_length(lki_height_gradient(heights, at.x, at.y, &untiled));
        squares += rise * rise;
    }
    const float typical_rise = (float)sqrt(squares / count), steepest = 0.36f, deepest_for_8_bits = 40;
    float depth = 0.1f * lk_max((float)heights->width, (float)heights->height);
    if (heights->bits == 8) depth = lk_min(depth, deepest_for_8_bits);
    return depth * typical_rise > steepest ? steepest / typical_rise : depth;
}

LK_API lk_result lk_image_height_to_normal(const lk_image *normals, const lk_image *heights,
                                           const lk_height_options *options) {
    const lk_height_options defaults = {0, false, LK_GREEN_UP, false, false}, chosen = options ? *options : defaults;
    lk_image to, from;
    lk_result result = lki_check_image(&to, normals, 2);
    if (result == LK_OK) result = lki_check_image(&from, heights, 1);
    if (result != LK_OK) return result;
    if (to.width != from.width || to.height != from.height || to.pixels == from.pixels || !lk_is_finite(chosen.depth))
        return LK_ERROR_ARGUMENT;

    const double depth = (double)(chosen.depth == 0.0f ? lki_natural_depth(&from) : chosen.depth);
    const double green_depth = chosen.green == LK_GREEN_DOWN ? -depth : depth;
    for (size_t y = 0; y < to.height; y++) {
        const double red_depth = -depth / lki_pixel_width(&from, y, chosen.sphere);
        for (size_t x = 0; x < to.width; x++) {
            const lk_vec2 gradient = lki_height_gradient(&from, x, y, &chosen);
            const lk_vec3 normal = lki_double3_direction(
                lki_double3_make(red_depth * (double)gradient.x, green_depth * (double)gradient.y, 1),
                lk_vec3_make(0, 0, 1));
            const float values[4] = {normal.x, normal.y, normal.z, 1};
            for (int channel = 0; channel < to.channels; channel++)
                lki_write_channel(&to, x, y, channel, values[channel]);
        }
    }
    return LK_OK;
}

#endif /* LK_NO_IMAGES */

/* ========== src/image/mips.c ========== */

#ifndef LK_NO_IMAGES

/* ---------- Smaller images ---------- */

LK_API uint32_t lk_mip_count(uint32_t width, uint32_t height) {
    uint32_t count = 1;
    for (uint32_t side = width | height; side > 1; side /= 2) count++;
    return count;
}

typedef struct lki_downsampler {
    lk_image to, from;
    lk_downsample_options options;
    const lki_byte_tables *tables;
} lki_downsampler;

/* Pixels that do not show still count this much, so that an area where none shows keeps its mean colour. */
#define LK_PRIVATE_LEAST_OPACITY 1e-12f

LK_PRIVATE_INLINE float lki_decode_channel(const lki_downsampler *job, size_t x, size_t y, int channel) {
    if (channel >= job->from.channels) return 0;
    if (job->from.bits == 8) return job->tables->decoded[*lki_channel_address(&job->from, x, y, channel)];
    return lki_decode_level(lki_read_level(&job->from, x, y, channel), job->options.encoding);
}

/* A pixel in the form that can be averaged. */
LK_PRIVATE_INLINE lki_four lki_decode_pixel(const lki_downsampler *job, size_t x, size_t y) {
    const float red = lki_decode_channel(job, x, y, 0), green = lki_decode_channel(job, x, y, 1);
    const bool lacks_z = job->from.channels == 2 && job->options.encoding == LK_ENCODING_NORMALS;
    const float blue = lacks_z ? lki_unit_z(red, green) : lki_decode_channel(job, x, y, 2);
    const float alpha = job->from.channels == 4 ? lki_read_level(&job->from, x, y, 3) : 1.0f;
    if (!job->options.alpha_is_opacity) return lki_four_make(red, green, blue, alpha);
    const float opacity = (job->from.bits == 32 ? lk_clamp(alpha, 0, 1) : alpha) + LK_PRIVATE_LEAST_OPACITY;
    return lki_four_mul(lki_four_make(red, green, blue, 1), lki_four_splat(opacity));
}

LK_PRIVATE_INLINE void lki_encode_pixel(const lki_downsampler *job, size_t x, size_t y, lk_vec4 mean) {
    const lk_encoding encoding = job->options.encoding;
    lk_vec3 color = lk_vec3_scale(lk_vec3_from_vec4(mean), job->options.alpha_is_opacity ? 1 / mean.w : 1);
    if (encoding == LK_ENCODING_NORMALS)
        color = lk_vec3_lerp(lk_vec3_normalize_or(color, lk_vec3_make(0, 0, 1)), lk_vec3_splat(1), 0.5f);
    const float values[4] = {color.x, color.y, color.z, mean.w};
    LK_PRIVATE_UNROLL for (int k = 0; k < job->to.channels; k++) {
        if (k == 3 || encoding != LK_ENCODING_SRGB)
            lki_write_level(&job->to, x, y, k, values[k]);
        else if (job->to.bits == 8)
            *lki_channel_address(&job->to, x, y, k) = lki_srgb_byte(job->tables, lk_clamp(values[k], 0, 1));
        else
            lki_write_level(&job->to, x, y, k, lk_linear_to_srgb(values[k]));
    }
}

LK_PRIVATE_INLINE void lki_downsample(const lki_downsampler *job) {
    for (size_t y = 0; y < job->to.height; y++) {
        const lki_footprint down = lki_footprint_of(y, job->to.height, job->from.height);
        for (size_t x = 0; x < job->to.width; x++) {
            const lki_footprint across = lki_footprint_of(x, job->to.width, job->from.width);
            lki_four mean = lki_four_splat(0);
            for (size_t row = down.first; row <= down.last; row++) {
                lki_four row_mean = lki_four_splat(0);
                for (size_t column = across.first; column <= across.last; column++)
                    row_mean = lki_four_madd(lki_decode_pixel(job, column, row),
                                             lki_four_splat(lki_footprint_share(across, column)), row_mean);
                mean = lki_four_madd(row_mean, lki_four_splat(lki_footprint_share(down, row)), mean);
            }
            lki_encode_pixel(job, x, y, lki_four_vector(mean));
        }
    }
}

/* Spelling out the usual layout gives it a loop of its own, in which that is constant. */
static void lki_downsample_rgba8(lki_downsampler job) {
    job.from.bits = job.to.bits = 8;
    job.from.channels = job.to.channels = 4;
    lki_downsample(&job);
}

LK_API lk_result lk_image_downsample(const lk_image *smaller, const lk_image *image,
                                     const lk_downsample_options *options) {
    const lk_downsample_options defaults = {LK_ENCODING_LINEAR, false};
    lki_byte_tables tables;
    lki_downsampler job;
    job.options = options ? *options : defaults;
    job.tables = &tables;
    lk_result result = lki_check_image(&job.from, image, job.options.encoding == LK_ENCODING_NORMALS ? 2 : 1);
    if (result == LK_OK) result = lki_check_image(&job.to, smaller, 1);
    if (result != LK_OK) return result;
    if (job.to.width > job.from.width || job.to.height > job.from.height || job.to.channels != job.from.channels ||
        job.to.pixels == job.from.pixels || (unsigned)job.options.encoding > LK_ENCODING_NORMALS)
        return LK_ERROR_ARGUMENT;
    lki_byte_tables_fill(&tables, job.options.encoding);
    if (job.from.bits == 8 && job.to.bits == 8 && job.from.channels == 4)
        lki_downsample_rgba8(job);
    else
        lki_downsample(&job);
    return LK_OK;
}

/* ---------- Roughness levels ---------- */

/* GGX's alpha^2 is like a variance of normals, and variances add. Unit normals vary by 1 - |mean|^2, of which half
 * counts, as in lk_material_antialias. */
LK_PRIVATE_INLINE float lki_folded_roughness(const lki_downsampler *normals, const lk_image *roughness, int channel,
                                             lki_footprint across, lki_footprint down) {
    lk_vec3 mean = {0, 0, 0};
    float variance = 0, square = 0;
    for (size_t y = down.first; y <= down.last; y++) {
        for (size_t x = across.first; x <= across.last; x++) {
            const float share = lki_footprint_share(across, x) * lki_footprint_share(down, y);
            const lk_vec3 normal = lk_vec3_from_vec4(lki_four_vector(lki_decode_pixel(normals, x, y)));
            const lk_vec3 unit = lk_vec3_normalize_or(normal, lk_vec3_make(0, 0, 1));
            const float own = roughness ? lk_clamp(lki_read_level(roughness, x, y, channel), 0, 1) : 0.0f;
            mean = lk_vec3_add(mean, lk_vec3_scale(unit, share));
            variance += share * (own * own) * (own * own);
            square += share * lk_vec3_dot(unit, unit);
        }
    }
    const float rounding = 1e-6f;
    return sqrtf(sqrtf(lk_min(variance + 0.5f * lk_max(square - lk_vec3_dot(mean, mean) - rounding, 0), 1)));
}

LK_API lk_result lk_image_downsample_roughness(const lk_image *smaller, const lk_image *roughness,
                                               const lk_image *normals, int channel) {
    lki_byte_tables tables;
    lki_downsampler job;
    job.options.encoding = LK_ENCODING_NORMALS;
    job.options.alpha_is_opacity = false;
    job.tables = &tables;
    lk_result result = channel >= 0 && channel < 4 ? lki_check_image(&job.from, normals, 2) : LK_ERROR_ARGUMENT;
    if (result == LK_OK) result = lki_check_image(&job.to, smaller, channel + 1);
    if (result != LK_OK) return result;
    lk_image before = job.from;
    if (roughness) result = lki_check_image(&before, roughness, channel + 1);
    if (result != LK_OK) return result;
    if (before.width != job.from.width || before.height != job.from.height || job.to.width > before.width ||
        job.to.height > before.height || job.to.pixels == before.pixels || job.to.pixels == job.from.pixels)
        return LK_ERROR_ARGUMENT;
    lki_byte_tables_fill(&tables, LK_ENCODING_NORMALS);
    for (size_t y = 0; y < job.to.height; y++) {
        const lki_footprint down = lki_footprint_of(y, job.to.height, before.height);
        for (size_t x = 0; x < job.to.width; x++) {
            const lki_footprint across = lki_footprint_of(x, job.to.width, before.width);
            lki_write_level(&job.to, x, y, channel,
                            lki_folded_roughness(&job, roughness ? &before : NULL, channel, across, down));
        }
    }
    return LK_OK;
}

#endif /* LK_NO_IMAGES */

/* ========== src/image/classify.c ========== */

#ifndef LK_NO_IMAGES

/* ---------- Which way green points ---------- */

/* A normal map's slopes are the gradient of a surface, so they have no curl: the X slope changes along Y just as the
 * Y slope changes along X. With green the other way, the two changes are opposite.
 *
 * Summed over a whole atlas, that comparison is decided by the jumps at island borders. So here no pixel weighs more
 * than 1, however steep; small patches vote one each; and the vote must be nearly unanimous. A patch whose evidence
 * lies along a line may hold a true crease or a border, so those are counted apart and trusted less. */
enum { lki_patch_cells = 8, lki_most_patches = 16384, lki_coarsest_cell = 8 };

typedef struct lki_votes {
    uint32_t up, down;
} lki_votes;

typedef struct lki_ballot {
    lki_votes areas, lines;
} lki_ballot;

/* The slope of the mean normal in a square of pixels. */
static lk_vec2 lki_mean_slope(const lk_image *map, size_t left, size_t top, size_t side, bool use_blue) {
    lk_vec3 sum = {0, 0, 0};
    for (size_t y = top; y < top + side; y++) {
        for (size_t x = left; x < left + side; x++) {
            const float red = lki_read_channel(map, x, y, 0), green = lki_read_channel(map, x, y, 1);
            const float blue = use_blue ? lki_read_channel(map, x, y, 2) : lki_unit_z(red, green);
            const bool is_unused = fabsf(red) > 0.9f && fabsf(green) > 0.9f;
            sum = lk_vec3_add(sum, is_unused ? lk_vec3_make(0, 0, 1) : lk_vec3_make(red, green, lk_max(blue, 0.25f)));
        }
    }
    return lk_vec2_make(sum.x / sum.z, sum.y / sum.z);
}

static void lki_patch_vote(lki_ballot *ballot, const lk_image *map, lki_pixel corner, size_t cell, bool use_blue) {
    lk_vec2 slopes[lki_patch_cells + 1][lki_patch_cells + 1];
    for (size_t y = 0; y <= lki_patch_cells; y++)
        for (size_t x = 0; x <= lki_patch_cells; x++)
            slopes[y][x] = lki_mean_slope(map, corner.x + x * cell, corner.y + y * cell, cell, use_blue);

    const float rounding_noise = 0.02f;
    float agreement = 0, weight = 0, total_size = 0, total_square = 0;
    for (size_t y = 0; y < lki_patch_cells; y++) {
        for (size_t x = 0; x < lki_patch_cells; x++) {
            const lk_vec2 *upper = &slopes[y][x], *lower = &slopes[y + 1][x];
            const float x_along_y = upper[0].x + upper[1].x - lower[0].x - lower[1].x;
            const float y_along_x = upper[1].y + lower[1].y - upper[0].y - lower[0].y;
            const float square = x_along_y * x_along_y + y_along_x * y_along_x;
            const float scale = 1 / (square + rounding_noise * rounding_noise);
            agreement += 2 * x_along_y * y_along_x * scale;
            weight += square * scale;
            total_size += sqrtf(square);
            total_square += square;
        }
    }
    /* The ratio of the two sides is how many of the 64 cells share the evidence. A line touches far fewer than half. */
    const bool is_area = total_size * total_size > 34 * total_square;
    if (weight < 6 || fabsf(agreement) < (is_area ? 0.55f : 0.95f) * weight) return;
    lki_votes *votes = is_area ? &ballot->areas : &ballot->lines;
    ++*(agreement > 0 ? &votes->up : &votes->down);
}

static void lki_count_votes(lki_ballot *ballot, const lk_image *map, uint32_t cell, bool use_blue) {
    const uint32_t side = (lki_patch_cells + 1) * cell, spacing = lki_patch_cells / 2 * cell;
    if (map->width < side || map->height < side) return;
    const uint32_t columns = (map->width - side) / spacing + 1, rows = (map->height - side) / spacing + 1;
    const uint32_t count = lki_sample_count(columns, rows, lki_most_patches / cell);
    for (uint32_t i = 0; i < count; i++) {
        const lki_pixel at = lki_sample(i, count, columns, rows), corner = {at.x * spacing, at.y * spacing};
        lki_patch_vote(ballot, map, corner, cell, use_blue);
    }
}

static lk_map_kind lki_winner(lki_votes votes, uint32_t margin, uint32_t odds) {
    if (votes.up >= margin + odds * votes.down) return LK_MAP_Y_UP;
    return votes.down >= margin + odds * votes.up ? LK_MAP_Y_DOWN : LK_MAP_UNDECIDED;
}

/* Fine cells see sharp detail; coarse ones see gentle shapes, and through noise and compression. */
static lk_map_kind lki_guess_green(const lk_image *map, bool use_blue) {
    lki_ballot ballot = {{0, 0}, {0, 0}};
    for (uint32_t cell = 1; cell <= lki_coarsest_cell && lki_winner(ballot.areas, 1000, 50) == LK_MAP_UNDECIDED;
         cell *= 2)
        lki_count_votes(&ballot, map, cell, use_blue);
    const lk_map_kind by_areas = lki_winner(ballot.areas, 12, 6);
    const lki_votes all = {ballot.areas.up + ballot.lines.up, ballot.areas.down + ballot.lines.down};
    return by_areas != LK_MAP_UNDECIDED ? by_areas : lki_winner(all, 16, 20);
}

/* ---------- Kinds of map ---------- */

/* What a sample of an image's pixels looks like when read as vectors: shares from 0 to 1, and means. After the first
 * three fields, the unused part of an atlas is left out: grey, black and white, also with their green inverted. */
typedef struct lki_palette {
    float colored, tint; /* noise cancels out of the tint: the mean colour of the pixels that have some */
    bool constant;
    float unit, nearly_unit, in_disc, backward, blue_empty, blue_full;
    lk_vec3 mean;
    float red_with_green, blue_with_both; /* correlations, which are high where all channels brighten together */
} lki_palette;

static lk_vec3 lki_read_vector(const lk_image *image, lki_pixel at) {
    return lk_vec3_make(lki_read_channel(image, at.x, at.y, 0), lki_read_channel(image, at.x, at.y, 1),
                        image->channels > 2 ? lki_read_channel(image, at.x, at.y, 2) : -1);
}

static float lki_chroma(lk_vec3 v) { return lk_max(v.x, lk_max(v.y, v.z)) - lk_min(v.x, lk_min(v.y, v.z)); }

/* The allowance, 10 levels, is for the colour noise of compression. */
static bool lki_is_grey(lk_vec3 v) { return lki_chroma(v) < 0.08f; }

static bool lki_is_saturated(lk_vec3 v) { return lk_min(fabsf(v.x), lk_min(fabsf(v.y), fabsf(v.z))) > 0.9f; }

/* Sums from which the correlation of two quantities follows. */
typedef struct lki_moments {
    double a, b, aa, bb, ab;
} lki_moments;

static void lki_add_moments(lki_moments *sums, double a, double b) {
    sums->a += a;
    sums->b += b;
    sums->aa += a * a;
    sums->bb += b * b;
    sums->ab += a * b;
}

/* A quantity that hardly varies is correlated with nothing. */
static float lki_correlation(lki_moments sums, double count) {
    const double a = sums.a / count, b = sums.b / count, least_variance = 1e-3;
    const double variances =
        fmax(sums.aa / count - a * a, least_variance) * fmax(sums.bb / count - b * b, least_variance);
    return (float)((sums.ab / count - a * b) / sqrt(variances));
}

static lki_palette lki_measure_palette(const lk_image *image) {
    const uint32_t count = lki_sample_count(image->width, image->height, 32768);
    const lki_pixel origin = {0, 0};
    const lk_vec3 first = lki_read_vector(image, origin);
    uint32_t colored = 0, changed = 0, used = 0;
    uint32_t unit = 0, nearly_unit = 0, in_disc = 0, backward = 0, empty = 0, full = 0;
    lk_vec2 tint = {0, 0};
    lki_moments red_green = {0, 0, 0, 0, 0}, blue_both = red_green;
    for (uint32_t i = 0; i < count; i++) {
        const lk_vec3 v = lki_read_vector(image, lki_sample(i, count, image->width, image->height));
        changed += lk_vec3_distance(v, first) > 1e-5f;
        colored += !lki_is_grey(v);
        if (lki_chroma(v) > 0.025f) tint = lk_vec2_add(tint, lk_vec2_make(v.x - v.y, v.z - v.y));
        if (lki_is_grey(v) || lki_is_saturated(v)) continue;
        const float length_error = fabsf(lk_vec3_length(v) - 1);
        used++;
        unit += length_error < 0.025f;
        nearly_unit += length_error < 0.15f;
        in_disc += v.x * v.x + v.y * v.y < 1.1f;
        backward += v.z < -0.1f;
        empty += v.z < -0.85f;
        full += v.z > 0.995f;
        lki_add_moments(&red_green, (double)v.x, (double)v.y);
        lki_add_moments(&blue_both, (double)v.z, (double)(v.x + v.y));
    }
    const float total = lk_max((float)used, 0.01f * (float)count);
    lki_palette palette;
    palette.colored = (float)colored / (float)count;
    palette.tint = lk_vec2_length(tint) / (float)count;
    palette.constant = changed == 0;
    palette.unit = (float)unit / total;
    palette.nearly_unit = (float)nearly_unit / total;
    palette.in_disc = (float)in_disc / total;
    palette.backward = (float)backward / total;
    palette.blue_empty = (float)empty / total;
    palette.blue_full = (float)full / total;
    palette.mean = lk_vec3_make((float)red_green.a / total, (float)red_green.b / total, (float)blue_both.a / total);
    palette.red_with_green = lki_correlation(red_green, (double)total);
    palette.blue_with_both = lki_correlation(blue_both, (double)total);
    return palette;
}

/* A surface's slopes cancel out, more or less; a picture's tint does not. */
static bool lki_is_level(const lki_palette *palette) {
    return fabsf(palette->mean.x) < 0.15f && fabsf(palette->mean.y) < 0.15f;
}

static bool lki_is_two_channel(const lki_palette *palette) {
    return palette->blue_empty > 0.98f && palette->in_disc > 0.95f && lki_is_level(palette) &&
           palette->red_with_green < 0.8f;
}

/* Blue and forward, but not like a bluish picture, whose channels brighten together. */
static bool lki_may_be_tangent_space(const lki_palette *palette) {
    const lk_vec3 mean = palette->mean;
    return palette->backward < 0.1f && mean.z > 0.4f && mean.z > lk_max(fabsf(mean.x), fabsf(mean.y)) &&
           lk_min(palette->red_with_green, palette->blue_with_both) < 0.5f;
}

/* Compression, resizing and painting leave many maps far from unit length. */
static bool lki_is_tangent_space(const lki_palette *palette) {
    if (palette->backward < 0.02f && palette->mean.z > 0.45f && palette->unit > 0.9f) return true;
    if (!lki_is_level(palette)) return false;
    if (palette->backward < 0.02f && palette->unit > 0.5f && palette->nearly_unit > 0.98f) return true;
    return lki_may_be_tangent_space(palette) && (palette->nearly_unit > 0.4f || palette->mean.z > 0.8f);
}

/* Brown and brick red are nearly unit vectors too, but all point one way. */
static bool lki_is_object_space(const lki_palette *palette) {
    const float agreement = lk_vec3_length(palette->mean);
    if (palette->unit > 0.9f) return agreement < 0.97f && palette->mean.z < 0.7f;
    return palette->nearly_unit > 0.9f && palette->backward > 0.1f && agreement < 0.7f;
}

/* One colour is a flat normal map if it can be one, however far it tilts. */
static bool lki_is_one_normal(lk_vec3 v) {
    const float allowance = lki_is_grey(v) ? 0.01f : 0.3f;
    return v.z > -0.01f && fabsf(lk_vec3_length(v) - 1) < allowance;
}

static lk_map_guess lki_guess_map(const lk_image *image) {
    lk_map_guess guess = {LK_MAP_HEIGHT, false};
    if (image->channels == 1) return guess;
    const lki_palette palette = lki_measure_palette(image);
    const lki_pixel origin = {0, 0};

    if (lki_is_two_channel(&palette) || image->channels == 2) {
        guess.kind = lki_guess_green(image, false);
        guess.lacks_z = true;
    } else if (palette.constant && lki_is_one_normal(lki_read_vector(image, origin))) {
        guess.kind = LK_MAP_UNDECIDED;
    } else if (palette.colored < 0.01f && palette.tint < 0.005f) {
        guess.kind = LK_MAP_HEIGHT;
    } else if (lki_is_tangent_space(&palette)) {
        guess.kind = lki_guess_green(image, true);
        /* A few plain colours with full blue may be meant as they are; a whole surface's are not. */
        guess.lacks_z = guess.kind != LK_MAP_UNDECIDED && palette.blue_full > 0.999f && palette.unit < 0.99f &&
                        palette.in_disc > 0.999f;
    } else if (lki_is_object_space(&palette)) {
        guess.kind = LK_MAP_OBJECT_SPACE;
    } else {
        /* A map that was saved through a gamma curve has the wrong colours, but still the shapes of a surface. */
        guess.kind = lki_may_be_tangent_space(&palette) ? lki_guess_green(image, true) : LK_MAP_UNDECIDED;
        if (guess.kind == LK_MAP_UNDECIDED) guess.kind = LK_MAP_NOT_A_NORMAL_MAP;
    }
    return guess;
}

LK_API lk_result lk_image_classify(lk_map_guess *guess, const lk_image *image) {
    lk_image checked;
    const lk_result result = guess ? lki_check_image(&checked, image, 1) : LK_ERROR_ARGUMENT;
    if (result == LK_OK) *guess = lki_guess_map(&checked);
    return result;
}

LK_API const char *lk_map_kind_name(lk_map_kind kind) {
    switch (kind) {
    case LK_MAP_UNDECIDED: return "undecided";
    case LK_MAP_Y_UP: return "y-up";
    case LK_MAP_Y_DOWN: return "y-down";
    case LK_MAP_HEIGHT: return "height";
    case LK_MAP_OBJECT_SPACE: return "object-space";
    case LK_MAP_NOT_A_NORMAL_MAP: return "not-a-normal-map";
    }
    return "unknown";
}

#endif /* LK_NO_IMAGES */

/* ========== src/light/shading.c ========== */

LK_API lk_result lk_shade_points(lk_vec3 *colors, lk_material material, const lk_light *lights, size_t light_count,
                                 lk_stream positions, lk_stream normals, size_t count, lk_vec3 eye) {
    if (count == 0) return LK_OK;
    if (!colors || (light_count > 0 && !lights)) return LK_ERROR_ARGUMENT;
    if (!lki_stream_is_valid(positions, 3) || !lki_stream_is_valid(normals, 3)) return LK_ERROR_ARGUMENT;
    positions = lki_stream_resolve(positions, 3);
    normals = lki_stream_resolve(normals, 3);
    for (size_t i = 0; i < count;) {
        i += lki_kernel(lki_shade_points)(colors + i, &material, lights, light_count, lki_stream_from(positions, i),
                                          lki_stream_from(normals, i), count - i, &eye);
        for (const size_t end = lki_group_end(i, count); i < end; i++)
            colors[i] = lk_shade(material, lights, light_count, lki_stream_vec3(positions, i),
                                 lki_stream_vec3(normals, i), eye);
    }
    return LK_OK;
}

/* ========== src/light/skies.c ========== */

#ifndef LK_NO_ENVIRONMENTS

/* ---------- Panoramas ---------- */

static size_t lki_panorama_size(size_t width) { return (width + lki_row_overlap) * (width / 2); }

static void lki_close_row(lk_vec4 *row, size_t width) { memcpy(row + width, row, lki_row_overlap * sizeof *row); }

/* The angle of a row from +Y, and of a column from +X towards +Z. */
LK_PRIVATE_APART lki_turn lki_row_turn(size_t y, size_t height) {
    return lki_turn_by(((double)y + 0.5) / (2.0 * (double)height));
}
static lki_turn lki_column_turn(size_t x, size_t width) { return lki_turn_by(((double)x + 0.5) / (double)width - 0.5); }

static lk_vec3 lki_sky_direction(lki_turn row, lki_turn column) {
    return lki_narrow3(lki_double3_make(row.sine * column.cosine, row.cosine, row.sine * column.sine));
}

static float lki_luminance(lk_vec4 light) { return 0.2126f * light.x + 0.7152f * light.y + 0.0722f * light.z; }

static void lki_panorama_halve(lki_panorama smaller, lki_panorama larger) {
    for (size_t y = 0; y < smaller.width / 2; y++) {
        const lk_vec4 *upper = lki_panorama_row(larger, 2 * y), *lower = lki_panorama_row(larger, 2 * y + 1);
        lk_vec4 *row = lki_panorama_row(smaller, y);
        for (size_t x = 0; x < smaller.width; x++)
            lki_four_store(row + x,
                           lki_four_add(lki_four_add(lki_four_load(upper + 2 * x), lki_four_load(upper + 2 * x + 1)),
                                        lki_four_add(lki_four_load(lower + 2 * x), lki_four_load(lower + 2 * x + 1))));
        lki_close_row(row, smaller.width);
    }
}

/* The power of two that brings the brightest texel just within the range of a half. */
static float lki_panorama_scale(lki_panorama panorama) {
    float brightest = 1e-20f;
    for (size_t y = 0; y < panorama.width / 2; y++) {
        const lk_vec4 *row = lki_panorama_row(panorama, y);
        float most = 0;
        for (size_t x = 0; x < panorama.width; x++) most = lk_max(most, lki_largest(lk_vec3_from_vec4(row[x])));
        brightest = lk_max(brightest, most / row[0].w);
    }
    return lki_from_bits(lki_plain_bits(brightest) & 0x7f800000u) / 16384.0f;
}

/* ---------- Reading skies ---------- */

typedef struct lki_sky_reader {
    lki_panorama to;
    lk_image from;
    lki_byte_tables tables;
} lki_sky_reader;

/* `last` is the channel's last finite value in this row: a sun that overflowed is at least as bright as its rim. */
LK_PRIVATE_INLINE float lki_sky_channel(const lki_sky_reader *reader, size_t x, size_t y, int channel, float *last) {
    const uint8_t *address = lki_channel_address(&reader->from, x, y, channel);
    if (reader->from.bits == 8) return reader->tables.decoded[*address];
    if (reader->from.bits == 16) return lk_srgb_to_linear(lki_read_level(&reader->from, x, y, channel));
    const uint32_t infinity = 0x7f800000u;
    uint32_t bits;
    memcpy(&bits, address, sizeof bits);
    if (bits < infinity) *last = lk_min(lki_from_bits(bits), 1e30f);
    return bits <= infinity ? *last : 0.0f;
}

static void lki_add_sky_row(lk_vec4 *sums, const lki_sky_reader *reader, size_t y, float weight) {
    const int green = reader->from.channels < 3 ? 0 : 1, blue = 2 * green;
    lk_vec3 last = {0, 0, 0};
    for (size_t x = 0; x < reader->to.width; x++) {
        const lki_footprint same = {x, x, 1, 1, 1};
        const lki_footprint across =
            reader->to.width == reader->from.width ? same : lki_footprint_of(x, reader->to.width, reader->from.width);
        lki_four sum = lki_four_load(sums + x);
        for (size_t column = across.first; column <= across.last; column++) {
            const lki_four light = lki_four_make(lki_sky_channel(reader, column, y, 0, &last.x),
                                                 lki_sky_channel(reader, column, y, green, &last.y),
                                                 lki_sky_channel(reader, column, y, blue, &last.z), 1);
            sum = lki_four_madd(light, lki_four_splat(weight * lki_footprint_share(across, column)), sum);
        }
        lki_four_store(sums + x, sum);
    }
}

static void lki_read_sky_row(void *work, size_t y) {
    const lki_sky_reader *reader = (const lki_sky_reader *)work;
    const size_t width = reader->to.width;
    const lki_footprint down = lki_footprint_of(y, width / 2, reader->from.height);
    lk_vec4 *row = lki_panorama_row(reader->to, y);
    memset(row, 0, width * sizeof *row);
    for (size_t from = down.first; from <= down.last; from++)
        lki_add_sky_row(row, reader, from,
                        lki_footprint_share(down, from) * (float)lki_row_turn(from, reader->from.height).sine);
    const double step = LK_PRIVATE_TURN / (double)width;
    const float solid_angle = (float)(step * step * lki_row_turn(y, width / 2).sine);
    for (size_t x = 0; x < width; x++)
        lki_four_store(row + x, lki_four_mul(lki_four_load(row + x), lki_four_splat(solid_angle / row[x].w)));
    lki_close_row(row, width);
}

LK_API bool lk_image_is_sky(const lk_image *image) {
    lk_image checked;
    return lki_check_image(&checked, image, 1) == LK_OK && image->channels != 2 &&
           fabs(2.0 * image->height - image->width) <= 0.01 * image->width;
}

/* Checks a caller's sky and options, and copies them with their defaults spelled out. */
static lk_result lki_check_sky(lk_image *checked, lk_environment_options *chosen, const lk_image *sky,
                               const lk_environment_options *options) {
    const lk_environment_options defaults = {0, false, {NULL, NULL, NULL}};
    *chosen = options ? *options : defaults;
    if (chosen->size == 0) chosen->size = 256;
    const lk_result result = lki_check_image(checked, sky, 1);
    if (result != LK_OK) return result;
    const bool size_fits =
        chosen->size >= 32 && chosen->size <= lki_largest_cube && !(chosen->size & (chosen->size - 1));
    return lk_image_is_sky(sky) && size_fits ? LK_OK : LK_ERROR_ARGUMENT;
}

static void lki_read_sky(lki_panorama to, const lk_image *sky, const lk_jobs *jobs) {
    lki_sky_reader reader;
    reader.to = to;
    reader.from = *sky;
    lki_byte_tables_fill(&reader.tables, LK_ENCODING_SRGB);
    lki_run(jobs, to.width / 2, lki_read_sky_row, &reader);
}

#endif /* LK_NO_ENVIRONMENTS */

/* ========== src/light/studio.c ========== */

#ifndef LK_NO_ENVIRONMENTS

typedef struct lki_softbox {
    lk_vec3 toward, light;
    lk_vec2 half_size; /* at a distance of 1 */
} lki_softbox;

static lk_vec3 lki_softbox_light(const lki_softbox *box, const lk_mat3 *to_box, lk_vec3 direction) {
    if (lk_vec3_dot(direction, box->toward) <= 0.0f) return lk_vec3_splat(0);
    const lk_vec3 seen = lk_mat3_mul_vec3(*to_box, direction);
    const float x = fabsf(seen.x) / box->half_size.x, y = fabsf(seen.y) / box->half_size.y, depth = -seen.z;
    if (x >= depth || y >= depth) return lk_vec3_splat(0);
    const float edges = lk_smoothstep(1, 0.8f, x / depth) * lk_smoothstep(1, 0.8f, y / depth);
    return lk_vec3_scale(box->light, edges * (1.0f - 0.2f * (x * x + y * y) / (depth * depth)));
}

LK_API lk_result lk_image_studio(const lk_image *sky) {
    enum { box_count = 5 };
    /* The first is small enough to become a light, and so casts a shadow. */
    static const lki_softbox boxes[box_count] = {{{-0.42f, 1, 0.3f}, {52, 51, 49}, {0.09f, 0.09f}},
                                                 {{-0.8f, 0.35f, 0.6f}, {2.6f, 2.55f, 2.45f}, {0.36f, 0.3f}},
                                                 {{1, 0.2f, 0.1f}, {1.9f, 2, 2.2f}, {0.18f, 0.5f}},
                                                 {{-0.45f, 0.25f, -1}, {2.2f, 2.2f, 2.3f}, {0.6f, 0.16f}},
                                                 {{0.45f, 1, -0.5f}, {1, 1, 1}, {0.35f, 0.35f}}};
    lk_image to;
    const lk_result result = lki_check_image(&to, sky, 3);
    if (result != LK_OK || to.bits != 32) return result != LK_OK ? result : LK_ERROR_ARGUMENT;
    lk_mat3 to_box[box_count];
    for (int i = 0; i < box_count; i++)
        to_box[i] = lk_mat3_from_mat4(lk_mat4_look_at(lk_vec3_splat(0), boxes[i].toward, lk_vec3_make(0, 1, 0)));
    const lki_turn step = lki_turn_by(1.0 / to.width);
    for (size_t y = 0; y < to.height; y++) {
        const lki_turn polar = lki_row_turn(y, to.height);
        const float up = (float)polar.cosine, floor_light = 0.08f + 0.1f * lk_smoothstep(0, -1, up);
        const float room =
            lk_lerp(floor_light, 0.32f - 0.22f * lk_smoothstep(0, 0.8f, up), lk_smoothstep(-0.1f, 0.1f, up));
        lki_turn around = lki_column_turn(0, to.width);
        for (size_t x = 0; x < to.width; x++, around = lki_turn_add(around, step)) {
            const lk_vec3 direction = lki_sky_direction(polar, around);
            lk_vec3 light = lk_vec3_splat(room);
            for (int i = 0; i < box_count; i++)
                light = lk_vec3_add(light, lki_softbox_light(&boxes[i], &to_box[i], direction));
            const float values[4] = {light.x, light.y, light.z, 1};
            for (int channel = 0; channel < to.channels; channel++)
                lki_write_level(&to, x, y, channel, values[channel]);
        }
    }
    return LK_OK;
}

#endif /* LK_NO_ENVIRONMENTS */

/* ========== src/light/cube_maps.c ========== */

#ifndef LK_NO_ENVIRONMENTS

/* The direction through a face's point (s, t), each from -1 to 1. */
LK_PRIVATE_INLINE lk_vec3 lki_face_direction(uint32_t face, float s, float t) {
    const float sign = face % 2 ? -1.0f : 1.0f;
    if (face < 2) return lk_vec3_make(sign, -t, -sign * s);
    return face < 4 ? lk_vec3_make(s, sign, sign * t) : lk_vec3_make(sign * s, -t, sign);
}

/* The reverse. */
static uint32_t lki_direction_face(lk_vec2 *point, lk_vec3 d) {
    const float x = fabsf(d.x), y = fabsf(d.y), z = fabsf(d.z);
    if (x > y && x > z) {
        *point = lk_vec2_make(-d.z / d.x, -d.y / x);
        return d.x < 0.0f ? 1 : 0;
    }
    *point = y > z ? lk_vec2_make(d.x / y, d.z / d.y) : lk_vec2_make(d.x / d.z, -d.y / z);
    return y > z ? (d.y < 0.0f ? 3 : 2) : (d.z < 0.0f ? 5 : 4);
}

LK_PRIVATE_INLINE float lki_face_coordinate(int32_t texel, uint32_t size) {
    return (float)(2 * texel + 1) / (float)size - 1.0f;
}

static size_t lki_face_offset(uint32_t size, uint32_t level, uint32_t face) {
    const size_t whole = (size_t)size * size, own = whole >> 2 * level;
    return 4 * (8 * (whole - own) + face * own);
}

LK_API const uint16_t *lk_cube_map_face(const lk_cube_map *cube, uint32_t level, uint32_t face) {
    return cube->texels + lki_face_offset(cube->size, level, face);
}

static bool lki_cube_map_allocate(lk_cube_map *cube, uint32_t size, uint32_t level_count) {
    cube->texels = (uint16_t *)lki_allocate(lki_face_offset(size, level_count, 0), sizeof(uint16_t));
    cube->size = size;
    cube->level_count = level_count;
    return cube->texels != NULL;
}

LK_API void lk_cube_map_free(lk_cube_map *cube) {
    if (!cube) return;
    lki_free(cube->texels);
    memset(cube, 0, sizeof *cube);
}

/* One past an edge is the next face's texel. */
static lk_vec3 lki_cube_texel(const lk_cube_map *cube, uint32_t level, uint32_t face, int32_t x, int32_t y) {
    const uint32_t size = cube->size >> level;
    lk_vec2 point;
    face = lki_direction_face(&point,
                              lki_face_direction(face, lki_face_coordinate(x, size), lki_face_coordinate(y, size)));
    const size_t column = (size_t)lk_min((0.5f * point.x + 0.5f) * (float)size, (float)size - 1);
    const size_t row = (size_t)lk_min((0.5f * point.y + 0.5f) * (float)size, (float)size - 1);
    const uint16_t *texel = lk_cube_map_face(cube, level, face) + 4 * (row * size + column);
    return lk_vec3_make(lk_unpack_half(texel[0]), lk_unpack_half(texel[1]), lk_unpack_half(texel[2]));
}

static lk_vec3 lki_cube_level_sample(const lk_cube_map *cube, uint32_t level, uint32_t face, lk_vec2 point) {
    const float size = (float)(cube->size >> level);
    const float x = (0.5f * point.x + 0.5f) * size + 0.5f, y = (0.5f * point.y + 0.5f) * size + 0.5f;
    const int32_t right = (int32_t)x, lower = (int32_t)y;
    lk_vec3 rows[2];
    for (int32_t i = 0; i < 2; i++)
        rows[i] = lk_vec3_lerp(lki_cube_texel(cube, level, face, right - 1, lower - 1 + i),
                               lki_cube_texel(cube, level, face, right, lower - 1 + i), x - (float)right);
    return lk_vec3_lerp(rows[0], rows[1], y - (float)lower);
}

LK_API lk_vec3 lk_cube_map_sample(const lk_cube_map *cube, lk_vec3 direction, float level) {
    lk_vec2 point;
    const uint32_t face = lki_direction_face(&point, lk_vec3_normalize_or(direction, lk_vec3_make(0, 1, 0)));
    level = lk_is_finite(level) ? lk_clamp(level, 0, (float)(cube->level_count - 1)) : 0.0f;
    const uint32_t sharper = (uint32_t)level, rougher = sharper + 1 < cube->level_count ? sharper + 1 : sharper;
    return lk_vec3_scale(lk_vec3_lerp(lki_cube_level_sample(cube, sharper, face, point),
                                      lki_cube_level_sample(cube, rougher, face, point), level - (float)sharper),
                         cube->scale);
}

/* atan2(y, x) in turns, for x and y from 0 up and not both 0. It is within 2e-6 (Abramowitz and Stegun, 4.4.47). */
LK_PRIVATE_INLINE float lki_quadrant_turns(float y, float x) {
    const float t = lk_min(x, y) / lk_max(x, y), t2 = t * t;
    const float angle = t * (0.999866f + t2 * (-0.3302995f + t2 * (0.180141f + t2 * (-0.085133f + t2 * 0.0208351f))));
    return y > x ? 0.25f - angle * (0.5f / LK_PI) : angle * (0.5f / LK_PI);
}

typedef struct lki_cube_filler {
    lk_cube_map cube;
    uint32_t level;
    lki_panorama from;
} lki_cube_filler;

static void lki_fill_cube_row(void *work, size_t index) {
    const lki_cube_filler *job = (const lki_cube_filler *)work;
    const uint32_t size = job->cube.size >> job->level, face = (uint32_t)(index / size);
    const float t = lki_face_coordinate((int32_t)(index % size), size), unscale = 1.0f / job->cube.scale;
    uint16_t *texel = job->cube.texels + lki_face_offset(job->cube.size, job->level, 0) + 4 * index * size;
    for (uint32_t x = 0; x < size; x++, texel += 4) {
        const lk_vec3 d = lki_face_direction(face, lki_face_coordinate((int32_t)x, size), t);
        const float from_x = lki_quadrant_turns(fabsf(d.z), fabsf(d.x)), around = d.x < 0.0f ? 0.5f - from_x : from_x;
        const float up = 2.0f * lki_quadrant_turns(fabsf(d.y), sqrtf(d.x * d.x + d.z * d.z));
        const lk_vec4 sum = lki_four_vector(lki_panorama_sample(job->from, d.z < 0.0f ? 0.5f - around : 0.5f + around,
                                                                d.y < 0.0f ? 0.5f + up : 0.5f - up));
        const float inverse = 1.0f / sum.w;
        texel[0] = lk_pack_half(sum.x * inverse * unscale);
        texel[1] = lk_pack_half(sum.y * inverse * unscale);
        texel[2] = lk_pack_half(sum.z * inverse * unscale);
        texel[3] = lk_pack_half(1);
    }
}

static void lki_fill_cube_level(lk_cube_map cube, uint32_t level, lki_panorama from, const lk_jobs *jobs) {
    lki_cube_filler job = {cube, level, from};
    lki_run(jobs, 6 * (size_t)(cube.size >> level), lki_fill_cube_row, &job);
}

LK_API lk_result lk_cube_map_from_sky(lk_cube_map *cube, const lk_image *sky, const lk_environment_options *options) {
    lk_image image;
    lk_environment_options chosen;
    lk_result result = cube ? lki_check_sky(&image, &chosen, sky, options) : LK_ERROR_ARGUMENT;
    if (result != LK_OK) return result;
    const size_t width = 4 * (size_t)chosen.size;
    const lki_panorama panorama = {(lk_vec4 *)lki_allocate(lki_panorama_size(width), sizeof(lk_vec4)), width};
    lk_cube_map made;
    result = lki_cube_map_allocate(&made, chosen.size, 1) && panorama.texels ? LK_OK : LK_ERROR_MEMORY;
    if (result == LK_OK) lki_read_sky(panorama, &image, &chosen.jobs);
    if (result == LK_OK && !lki_goes_on(&chosen.jobs, 0.5f)) result = LK_ERROR_CANCELLED;
    if (result == LK_OK) {
        made.scale = lki_panorama_scale(panorama);
        lki_fill_cube_level(made, 0, panorama, &chosen.jobs);
        *cube = made;
    } else {
        lk_cube_map_free(&made);
    }
    lki_free(panorama.texels);
    return result;
}

#endif /* LK_NO_ENVIRONMENTS */

/* ========== src/light/sky_blur.c ========== */

#ifndef LK_NO_ENVIRONMENTS

typedef struct lki_blur {
    lki_panorama to, from, outer; /* `outer` is the sum of the wider rings, or has no texels */
    float alpha;                  /* 0 for the cosine */
    bool is_innermost;
    float column_chords[lki_largest_cube + 1]; /* squared, between columns that are so many apart on the equator */
} lki_blur;

/* GGX's lobe times the cosine, as seen along the normal, with 1 in its middle. */
static float lki_blur_weight(float alpha, float chord_squared) {
    const float cosine = lk_max(1.0f - 0.5f * chord_squared, 0), a2 = alpha * alpha;
    if (alpha == 0.0f) return cosine;
    const float peak = a2 / (0.25f * chord_squared * (1.0f - a2) + a2);
    return peak * peak * 2.0f * cosine / (cosine + sqrtf(a2 + (1.0f - a2) * cosine * cosine));
}

static float lki_ring_reach(const lki_blur *blur) {
    return blur->outer.texels ? (float)lki_ring_texels * 2.0f * LK_PI / (float)blur->from.width : 1.4143f;
}

static float lki_ring_weight(const lki_blur *blur, float chord_squared) {
    const float texels = sqrtf(chord_squared) * (float)blur->from.width / (2.0f * LK_PI), reach = lki_ring_texels;
    const float inner = blur->is_innermost ? 1.0f : lk_smoothstep(0.25f * reach, 0.5f * reach, texels);
    const float outer = blur->outer.texels ? lk_smoothstep(0.5f * reach, reach, texels) : 0.0f;
    return (inner - outer) * lki_blur_weight(blur->alpha, chord_squared);
}

static void lki_blur_one_row(void *work, size_t y) {
    const lki_blur *blur = (const lki_blur *)work;
    const size_t width = blur->to.width, height = width / 2;
    lk_vec4 *sums = lki_panorama_row(blur->to, y);
    memset(sums, 0, width * sizeof *sums);
    for (size_t x = 0; blur->outer.texels && x < width; x++)
        lki_four_store(sums + x, lki_panorama_sample(blur->outer, ((float)(int32_t)x + 0.5f) / (float)width,
                                                     ((float)y + 0.5f) / (float)height));
    const float reach = lki_ring_reach(blur), sine = (float)lki_row_turn(y, height).sine;
    for (size_t other = 0; other < height; other++) {
        const float between_rows = blur->column_chords[other > y ? other - y : y - other];
        if (between_rows >= reach * reach) continue;
        const float narrowing = sine * (float)lki_row_turn(other, height).sine;
        float weights[2 * lki_largest_cube + 1], *middle = weights + lki_largest_cube;
        size_t side = 0;
        for (; side <= height && between_rows + narrowing * blur->column_chords[side] < reach * reach; side++)
            middle[side] = *(middle - side) =
                lki_ring_weight(blur, between_rows + narrowing * blur->column_chords[side]);
        lki_kernel(lki_blur_row)(sums, lki_panorama_row(blur->from, other), width, width - (side - 1),
                                 middle - (side - 1), side > height ? width : 2 * side - 1);
    }
    lki_close_row(sums, width);
}

/* The sky under a kernel, from the rings of the levels `finest` to `coarsest`. */
static lki_panorama lki_blur_sky(const lki_pyramid *pyramid, size_t finest, size_t coarsest, float alpha,
                                 const lk_jobs *jobs) {
    lki_blur blur;
    memset(&blur, 0, sizeof blur);
    blur.alpha = alpha;
    for (size_t level = coarsest + 1; level-- > finest;) {
        blur.outer = blur.to;
        blur.to = pyramid->blurs[level];
        blur.from = pyramid->levels[level];
        blur.is_innermost = level == finest;
        for (size_t i = 0; i <= blur.to.width / 2; i++)
            blur.column_chords[i] = (float)(2.0 - 2.0 * lki_turn_by((double)i / (double)blur.to.width).cosine);
        lki_run(jobs, blur.to.width / 2, lki_blur_one_row, &blur);
    }
    return blur.to;
}

/* It is one block, which starts with the first level. */
static bool lki_pyramid_allocate(lki_pyramid *pyramid, size_t width) {
    size_t total = lki_panorama_size(width);
    for (size_t smaller = width / 2; smaller >= lki_coarsest_width; smaller /= 2)
        total += 2 * lki_panorama_size(smaller);
    memset(pyramid, 0, sizeof *pyramid);
    lk_vec4 *next = (lk_vec4 *)lki_allocate(total, sizeof *next);
    for (size_t i = 0; next && width >> i >= lki_coarsest_width; i++, pyramid->count++) {
        const size_t size = lki_panorama_size(width >> i);
        const lki_panorama level = {next, width >> i}, blur = {next + size, width >> i};
        pyramid->levels[i] = level;
        if (i > 0) pyramid->blurs[i] = blur;
        next += i > 0 ? 2 * size : size;
    }
    return next != NULL;
}

static void lki_pyramid_update(const lki_pyramid *pyramid) {
    for (size_t i = 1; i < pyramid->count; i++) lki_panorama_halve(pyramid->levels[i], pyramid->levels[i - 1]);
}

#endif /* LK_NO_ENVIRONMENTS */

/* ========== src/light/sky_spots.c ========== */

#ifndef LK_NO_ENVIRONMENTS

/* A spot is what stands above a ceiling within 8 degrees of a point. The ceiling follows the light around that, so a
 * window or a cloud is no spot. */
#define LK_PRIVATE_SPOT_CHORD 0.14f

static void lki_visit_spot(lki_spot *spot, lki_panorama sky, lki_spot_job job) {
    const float inner = LK_PRIVATE_SPOT_CHORD * LK_PRIVATE_SPOT_CHORD, outer = 2.25f * inner;
    const lki_turn step = lki_turn_by(1.0 / (double)sky.width);
    const double turns = atan2((double)spot->center.z, (double)spot->center.x) / LK_PRIVATE_TURN + 1.5;
    const float center_sine = lk_vec2_length(lk_vec2_make(spot->center.x, spot->center.z));
    lki_double3 excess = {0, 0, 0}, moment = {0, 0, 0};
    double weight = 0, surround = 0, area = 0;
    for (size_t y = 0; y < sky.width / 2; y++) {
        const lki_turn polar = lki_row_turn(y, sky.width / 2);
        const double least_cosine = (1.0 - 0.5 * (double)outer - polar.cosine * (double)spot->center.y) /
                                    (polar.sine * (double)lk_max(center_sine, 1e-6f));
        if (least_cosine >= 1.0) continue;
        const double reach = acos(fmax(least_cosine, -1)) / LK_PRIVATE_TURN;
        const size_t first = (size_t)((turns - reach) * (double)sky.width),
                     count = (size_t)(2 * reach * (double)sky.width);
        lki_turn around = lki_column_turn(first, sky.width);
        lk_vec4 *row = lki_panorama_row(sky, y);
        for (size_t x = first; x < first + count; x++, around = lki_turn_add(around, step)) {
            lk_vec4 *texel = row + (x & (sky.width - 1));
            const lki_double3 direction = {polar.sine * around.cosine, polar.cosine, polar.sine * around.sine};
            const float luminance = lki_luminance(*texel), allowed = spot->ceiling * texel->w;
            if (2.0 - 2.0 * lki_double3_dot(direction, lki_widen(spot->center)) > (double)inner) {
                surround += (double)luminance;
                area += (double)texel->w;
            } else if (luminance > allowed) {
                const lk_vec3 light = lk_vec3_from_vec4(*texel), kept = lk_vec3_scale(light, allowed / luminance);
                excess = lki_double3_add(excess, lki_widen(lk_vec3_sub(light, kept)));
                moment = lki_double3_add(moment, lki_double3_scale(direction, (double)(luminance - allowed)));
                weight += (double)(luminance - allowed);
                if (job == lki_remove_spot) *texel = lk_vec4_from_vec3(kept, texel->w);
            }
        }
        if (job == lki_remove_spot) lki_close_row(row, sky.width);
    }
    spot->excess = lk_vec4_from_vec3(lki_narrow3(excess), 0);
    spot->direction = weight > 0.0 ? lki_narrow3(lki_double3_scale(moment, 1.0 / weight)) : spot->center;
    spot->surround = (float)(surround / area);
}

static bool lki_is_apart(lk_vec3 direction, const lki_spot *spots, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (lk_vec3_distance(direction, spots[i].center) <= 2.02f * LK_PRIVATE_SPOT_CHORD) return false;
    return true;
}

/* Centres a spot on the brightest texel that is apart from the earlier ones, and returns that texel's luminance. */
static float lki_brightest_texel(lki_spot *spots, size_t earlier, lki_panorama sky) {
    float brightest = 0;
    for (size_t y = 0; y < sky.width / 2; y++) {
        const lk_vec4 *row = lki_panorama_row(sky, y);
        for (size_t x = 0; x < sky.width; x++) {
            if (lki_luminance(row[x]) <= brightest * row[x].w) continue;
            const lk_vec3 direction = lki_sky_direction(lki_row_turn(y, sky.width / 2), lki_column_turn(x, sky.width));
            if (!lki_is_apart(direction, spots, earlier)) continue;
            brightest = lki_luminance(row[x]) / row[x].w;
            spots[earlier].center = direction;
        }
    }
    return brightest;
}

static float lki_total_luminance(lki_panorama sky) {
    float total = 0;
    for (size_t y = 0; y < sky.width / 2; y++)
        for (size_t x = 0; x < sky.width; x++) total += lki_luminance(lki_panorama_row(sky, y)[x]);
    return total;
}

/* The strongest spots that each have a fiftieth of the sky's light, strongest first. */
static size_t lki_find_spots(lki_spot found[LK_MAX_SKY_LIGHTS], const lki_pyramid *pyramid) {
    enum { most_tries = 6 };
    const float total = lki_total_luminance(pyramid->levels[pyramid->count - 1]), mean = total / (4.0f * LK_PI);
    lki_spot tried[most_tries];
    size_t count = 0;
    for (size_t i = 0; i < most_tries; i++) {
        const float brightest = lki_brightest_texel(tried, i, pyramid->levels[pyramid->count - 3]);
        if (brightest <= 3.0f * mean) break;
        lki_spot *spot = &tried[i];
        spot->ceiling = 0.25f * brightest;
        lki_visit_spot(spot, pyramid->levels[0], lki_measure_spot);
        if (lki_is_apart(lk_vec3_normalize(spot->direction), tried, i))
            spot->center = lk_vec3_normalize(spot->direction);
        lki_visit_spot(spot, pyramid->levels[0], lki_measure_spot);
        spot->ceiling = 2.0f * spot->surround;
        lki_visit_spot(spot, pyramid->levels[0], lki_measure_spot);
        if (lki_luminance(spot->excess) < 0.02f * total) continue;
        size_t place = count;
        for (; place > 0 && lki_luminance(found[place - 1].excess) < lki_luminance(spot->excess); place--)
            if (place < LK_MAX_SKY_LIGHTS) found[place] = found[place - 1];
        if (place < LK_MAX_SKY_LIGHTS) found[place] = *spot;
        if (count < LK_MAX_SKY_LIGHTS) count++;
    }
    return count;
}

#endif /* LK_NO_ENVIRONMENTS */

/* ========== src/light/environment.c ========== */

#ifndef LK_NO_ENVIRONMENTS

/* ---------- The BRDF table ---------- */

/* The share of light that lk_ggx reflects, and the mean of Schlick's (1 - v.h)^5 over that. The samples are visible
 * normals (Dupuy and Benyoub, "Sampling Visible GGX Normals with Spherical Caps"). */
static lk_vec2 lki_ggx_albedo(float n_v, float roughness, const lk_vec2 *turns, int count) {
    const float a2 = lki_ggx_alpha_squared(roughness), alpha = sqrtf(a2), side = sqrtf(1.0f - n_v * n_v);
    const float masked_view = sqrtf(a2 + (1.0f - a2) * n_v * n_v);
    const lk_vec2 stretched = lk_vec2_make(alpha * side / masked_view, n_v / masked_view);
    float total = 0, grazing = 0;
    for (int i = 0; i < count; i++) {
        const float z = 1.0f - (1.0f + stretched.y) * ((float)i + 0.5f) / (float)count, radius = sqrtf(1.0f - z * z);
        const lk_vec3 h = lk_vec3_normalize(
            lk_vec3_make(alpha * (radius * turns[i].x + stretched.x), alpha * radius * turns[i].y, z + stretched.y));
        const float v_h = side * h.x + n_v * h.z, n_l = lk_max(2.0f * v_h * h.z - n_v, 0), away = 1.0f - v_h;
        const float share = n_l * (n_v + masked_view) / (n_v * sqrtf(a2 + (1.0f - a2) * n_l * n_l) + n_l * masked_view);
        total += share;
        grazing += share * away * away * away * away * away;
    }
    return lk_vec2_make(total / (float)count, lk_max(grazing / total, 0));
}

/* Across it goes the square root of n.v, and down it roughness, each from 0 in the first texel to 1 in the last. */
static void lki_fill_brdf_table(uint16_t *table) {
    enum { count = 144, last = LK_BRDF_TABLE_SIZE - 1 };
    lk_vec2 turns[count];
    for (int i = 0; i < count; i++) {
        const lki_turn turn = lki_turn_by(0.5 * (i * 89 % count + 0.5) / (double)count); /* a Fibonacci lattice */
        turns[i] = lk_vec2_make((float)turn.cosine, (float)turn.sine);
    }
    for (int y = 0; y <= last; y++) {
        for (int x = 0; x <= last; x++) {
            const float n_v = lk_max((float)(x * x) / (float)(last * last), 1e-4f);
            const lk_vec2 albedo = lki_ggx_albedo(n_v, (float)y / (float)last, turns, count);
            *table++ = lk_pack_half(albedo.x);
            *table++ = lk_pack_half(albedo.y);
        }
    }
}

static lk_vec2 lki_brdf_table_sample(const uint16_t *table, float n_v, float roughness) {
    const float last = LK_BRDF_TABLE_SIZE - 1, x = sqrtf(n_v) * last, y = roughness * last;
    const size_t column = (size_t)lk_min(x, last - 1), row = (size_t)lk_min(y, last - 1);
    lk_vec2 rows[2];
    for (size_t i = 0; i < 2; i++) {
        const uint16_t *pair = table + 2 * ((row + i) * LK_BRDF_TABLE_SIZE + column);
        rows[i] = lk_vec2_lerp(lk_vec2_make(lk_unpack_half(pair[0]), lk_unpack_half(pair[1])),
                               lk_vec2_make(lk_unpack_half(pair[2]), lk_unpack_half(pair[3])), x - (float)column);
    }
    return lk_vec2_lerp(rows[0], rows[1], y - (float)row);
}

/* ---------- Preparing environments ---------- */

/* GGX's alpha doubles with the texels, which keeps each level's blur about two of them wide. The last has 8 by 8. */
static float lki_level_alpha(float size, float level) { return (exp2f(level) - 1.0f) * 4.0f / size; }
static float lki_alpha_level(float size, float alpha) { return log2f(1.0f + 0.25f * size * alpha); }

/* A light is a point. A spot that has a shape stays in the levels that are sharp enough to show it. */
static uint32_t lki_first_level_without(const lki_spot *spot, const lk_cube_map *specular) {
    const float spread = sqrtf(lk_max(1.0f - lk_vec3_length(spot->direction), 0)), sun_spread = 0.015f;
    if (spread < sun_spread) return 0;
    const float level = ceilf(lki_alpha_level((float)specular->size, 0.6f * spread));
    return (uint32_t)lk_min(level, (float)(specular->level_count - 1));
}

static void lki_add_sky_light(lk_environment *environment, const lki_spot *spot) {
    const lk_vec3 radiance = lk_vec3_from_vec4(spot->excess), to_light = lk_vec3_normalize(spot->direction);
    const float power = lki_largest(radiance);
    const size_t i = environment->light_count++;
    environment->lights[i] =
        lk_light_directional(lk_vec3_negate(to_light), lk_vec3_div(radiance, lk_vec3_splat(power)), power);
    environment->uniforms.to_light[i] =
        lk_vec4_from_vec3(to_light, (float)lki_first_level_without(spot, &environment->specular));
    environment->uniforms.radiance[i] = lk_vec4_from_vec3(radiance, 1);
    environment->uniforms.light_count++;
}

static void lki_remove_spots(lki_spot *spots, const lk_environment *environment, const lki_pyramid *pyramid,
                             uint32_t level) {
    bool changed = false;
    for (size_t i = 0; i < environment->light_count; i++) {
        if (environment->uniforms.to_light[i].w != (float)level) continue;
        lki_visit_spot(&spots[i], pyramid->levels[0], lki_remove_spot);
        changed = true;
    }
    if (changed) lki_pyramid_update(pyramid);
}

/* False if it was cancelled. */
static bool lki_fill_environment(lk_environment *made, const lki_pyramid *pyramid, const lk_image *sky,
                                 const lk_environment_options *options) {
    const lk_jobs *jobs = &options->jobs;
    lki_read_sky(pyramid->levels[0], sky, jobs);
    lki_pyramid_update(pyramid);
    lki_spot spots[LK_MAX_SKY_LIGHTS];
    const size_t spot_count = options->no_lights ? 0 : lki_find_spots(spots, pyramid);
    for (size_t i = 0; i < spot_count; i++) lki_add_sky_light(made, &spots[i]);

    for (uint32_t level = 0; level < made->specular.level_count; level++) {
        if (!lki_goes_on(jobs, 1.0f - 0.75f / (float)(1u << level))) return false;
        lki_remove_spots(spots, made, pyramid, level);
        if (level == 0) made->uniforms.scale = made->specular.scale = lki_panorama_scale(pyramid->levels[0]);
        /* Resampling and the GPU's filter blur too. */
        const float wanted = lki_level_alpha((float)options->size, (float)level),
                    texel = 2.0f / (float)(options->size >> level);
        const float alpha = sqrtf(lk_max(wanted * wanted - 0.25f * texel * texel, 0));
        const lki_panorama blurred =
            level == 0 ? pyramid->levels[0] : lki_blur_sky(pyramid, level, pyramid->count - 1, alpha, jobs);
        lki_fill_cube_level(made->specular, level, blurred, jobs);
    }
    made->diffuse.scale = made->specular.scale;
    lki_fill_cube_level(made->diffuse, 0, lki_blur_sky(pyramid, pyramid->count - 2, pyramid->count - 2, 0, jobs), jobs);
    lki_fill_brdf_table(made->brdf_table);
    made->uniforms.size = (float)options->size;
    return true;
}

LK_API lk_result lk_environment_prepare(lk_environment *environment, const lk_image *sky,
                                        const lk_environment_options *options) {
    lk_image image;
    lk_environment_options chosen;
    lk_result result = environment ? lki_check_sky(&image, &chosen, sky, options) : LK_ERROR_ARGUMENT;
    if (result != LK_OK) return result;
    lk_environment made;
    memset(&made, 0, sizeof made);
    lki_pyramid pyramid;
    if (!lki_pyramid_allocate(&pyramid, 4 * (size_t)chosen.size) ||
        !lki_cube_map_allocate(&made.specular, chosen.size, (uint32_t)pyramid.count) ||
        !lki_cube_map_allocate(&made.diffuse, 16, 1))
        result = LK_ERROR_MEMORY;
    if (result == LK_OK && !lki_fill_environment(&made, &pyramid, &image, &chosen)) result = LK_ERROR_CANCELLED;
    lki_free(pyramid.levels[0].texels);
    if (result == LK_OK)
        *environment = made;
    else
        lk_environment_free(&made);
    return result;
}

LK_API void lk_environment_free(lk_environment *environment) {
    if (!environment) return;
    lk_cube_map_free(&environment->specular);
    lk_cube_map_free(&environment->diffuse);
    memset(environment, 0, sizeof *environment);
}

/* ---------- Shading with environments ---------- */

/* GGX's lobe is stretched and cut off by the horizon, which no single round blur can show. Here it is the sum of three
 * blurs on the line from the mirror direction to the normal, and of the diffuse light. Each row below is one of their
 * numbers, as a function of (1, n.v, roughness, n.v * roughness); docs/fit_lobes.py finds them. */
typedef struct lki_lobes {
    float lean[3], level[3], weight[3], diffuse_weight;
} lki_lobes;

static lki_lobes lki_lobes_of(float n_v, float roughness, float size) {
    static const lk_vec4 leans[3] = {
        {1.454f, -6.467f, -1.246f, 6.639f}, {2.410f, -2.430f, -2.294f, 2.701f}, {4.518f, 0.069f, -4.624f, -0.861f}};
    static const lk_vec4 log_widths[3] = {
        {-2.630f, 3.391f, -1.300f, -0.070f}, {-1.436f, 1.354f, 0.120f, -0.068f}, {0.956f, -0.296f, -2.883f, 1.695f}};
    static const lk_vec4 log_weights[3] = {
        {2.131f, -0.846f, -4.406f, 1.968f}, {-1.236f, 4.873f, 2.666f, -7.449f}, {0.0f, 0.0f, 0.0f, 0.0f}};
    static const lk_vec4 log_diffuse_weight = {2.167f, -3.367f, 1.244f, 3.103f};
    const lk_vec4 at = {1, n_v, roughness, n_v * roughness};
    const float alpha = roughness * roughness;
    lki_lobes lobes;
    float total = lobes.diffuse_weight = alpha * alpha * expf(lk_vec4_dot(log_diffuse_weight, at));
    for (int i = 0; i < 3; i++) {
        lobes.lean[i] = alpha * lk_vec4_dot(leans[i], at);
        lobes.level[i] = lki_alpha_level(size, alpha * expf(lk_vec4_dot(log_widths[i], at)));
        total += lobes.weight[i] = expf(lk_vec4_dot(log_weights[i], at));
    }
    for (int i = 0; i < 3; i++) lobes.weight[i] /= total;
    lobes.diffuse_weight /= total;
    return lobes;
}

/* What a surface reflects of a uniform sky, and the factor that makes lk_shade_light's highlight agree with that. */
typedef struct lki_response {
    lk_vec3 diffuse, specular, highlight;
    float roughness;
} lki_response;

/* With the light that bounces between the facets (Turquin, "Practical multiple scattering compensation"). */
static float lki_ggx_reflectance(float head_on, lk_vec2 table) {
    return lk_lerp(head_on, 1, table.y) * lk_lerp(table.x, 1, head_on);
}

static lki_response lki_ggx_response(lk_material material, const uint16_t *brdf_table, float n_v) {
    const float roughness = lk_clamp(material.roughness, LK_MIN_ROUGHNESS, 1),
                metallic = lk_clamp(material.metallic, 0, 1);
    const lk_vec2 table = lki_brdf_table_sample(brdf_table, n_v, roughness);
    const lk_vec3 color = material.albedo, head_on = lk_vec3_lerp(lk_vec3_splat(0.04f), color, metallic);
    const lk_vec3 metal = lk_vec3_make(lki_ggx_reflectance(color.x, table), lki_ggx_reflectance(color.y, table),
                                       lki_ggx_reflectance(color.z, table));
    const float coat = lki_ggx_reflectance(0.04f, table);
    const lk_vec3 specular = lk_vec3_lerp(lk_vec3_splat(coat), metal, metallic);
    const lk_vec3 one_bounce = lk_vec3_scale(lk_vec3_lerp(head_on, lk_vec3_splat(1), table.y), table.x);
    const lki_response response = {lk_vec3_scale(color, (1.0f - metallic) * (1.0f - coat)), specular,
                                   lk_vec3_div(specular, lk_vec3_max(one_bounce, lk_vec3_splat(1e-9f))), roughness};
    return response;
}

/* As if each texel were a directional light, in the units of these models, which have no 1 / pi. */
static lki_response lki_classic_response(lk_material material, float n_v) {
    const bool is_phong = material.shading == LK_SHADING_PHONG;
    const float power = lk_max(material.shininess, 0), alpha = sqrtf(1.0f / ((is_phong ? 4.0f : 1.0f) * power + 1.0f));
    const float phong = 2.0f / (power + 1.0f) * lk_lerp(1, 0.5f + 0.5f * n_v, sqrtf(alpha));
    const float blinn = 8.0f / (power + 2.0f) * (1.0f - exp2f(-0.5f * power - 1.0f)) * lk_lerp(n_v, 1, alpha);
    const float share = is_phong ? phong : material.shading == LK_SHADING_LAMBERT ? 0.0f : blinn;
    const lki_response response = {lk_vec3_scale(material.albedo, material.diffuse),
                                   lk_vec3_scale(material.specular, share), lk_vec3_splat(1.0f / LK_PI), sqrtf(alpha)};
    return response;
}

/* Where a normal map sends a reflection into the surface, it bounces off it. */
static lk_vec3 lki_above_surface(lk_vec3 direction, lk_vec3 surface_normal) {
    return lk_vec3_dot(direction, surface_normal) < 0.0f ? lk_vec3_reflect(direction, surface_normal) : direction;
}

LK_API lk_terms lk_shade_environment(lk_material material, const lk_environment *environment, lk_vec3 normal,
                                     lk_vec3 surface_normal, lk_vec3 to_eye, lk_vec4 visibility) {
    const lk_environment_uniforms *uniforms = &environment->uniforms;
    const float cosine = lk_vec3_dot(normal, to_eye), n_v = lk_is_finite(cosine) ? lk_min(fabsf(cosine), 1) : 1.0f;
    const lki_response response = material.shading == LK_SHADING_GGX
                                      ? lki_ggx_response(material, environment->brdf_table, n_v)
                                      : lki_classic_response(material, n_v);
    const lki_lobes lobes = lki_lobes_of(n_v, response.roughness, uniforms->size);

    /* A bump can catch only so many times the light that falls on the surface from above. */
    const float most_gain = 1.0f + 8.0f * lk_vec3_length(lk_vec3_cross(normal, surface_normal));
    const lk_vec3 above = lk_vec3_scale(lk_cube_map_sample(&environment->diffuse, surface_normal, 0), most_gain);
    lk_vec3 diffuse = lk_vec3_min(lk_cube_map_sample(&environment->diffuse, normal, 0), above);
    lk_vec3 specular = lk_vec3_scale(diffuse, lobes.diffuse_weight);
    const lk_vec3 mirror = lk_vec3_reflect(lk_vec3_negate(to_eye), normal);
    for (int i = 0; i < 3; i++) {
        const lk_vec3 direction = lki_above_surface(lk_vec3_lerp(mirror, normal, lobes.lean[i]), surface_normal);
        const lk_vec3 blurred = lk_cube_map_sample(&environment->specular, direction, lobes.level[i]);
        specular = lk_vec3_add(specular, lk_vec3_scale(blurred, lobes.weight[i]));
    }
    diffuse = lk_vec3_scale(diffuse, visibility.w);
    specular = lk_vec3_scale(lk_vec3_mul(specular, response.specular), visibility.w);

    const float shadows[LK_MAX_SKY_LIGHTS] = {visibility.x, visibility.y, visibility.z};
    for (int32_t k = 0; k < uniforms->light_count && k < LK_MAX_SKY_LIGHTS; k++) {
        const lk_vec3 to_light = lk_vec3_from_vec4(uniforms->to_light[k]);
        const float n_l = lk_lambert(normal, to_light);
        const float share =
            lk_min(most_gain * lk_lambert(surface_normal, to_light) / lk_max(n_l, 1e-9f), 1) * shadows[k];
        const lk_incident incident = {to_light, lk_vec3_scale(lk_vec3_from_vec4(uniforms->radiance[k]), share)};
        float missing = lobes.diffuse_weight;
        for (int i = 0; i < 3; i++)
            missing += lobes.weight[i] * lk_clamp(lobes.level[i] + 1.0f - uniforms->to_light[k].w, 0, 1);
        /* The highlight is never sharper than the first level that has given the spot up. */
        const float least = lki_level_alpha(uniforms->size, uniforms->to_light[k].w),
                    alpha = response.roughness * response.roughness;
        const lk_vec3 flat = {0, 0, 0};
        const lk_material widened =
            lk_material_antialias(material, flat, flat, sqrtf(sqrtf(lk_max(least * least - alpha * alpha, 0))));
        const lk_vec3 highlight = lk_shade_light(widened, incident, normal, to_eye).specular;
        diffuse = lk_vec3_add(diffuse, lk_vec3_scale(incident.radiance, n_l / LK_PI));
        specular = lk_vec3_add(
            specular, lk_vec3_scale(lk_vec3_mul(highlight, response.highlight), missing * uniforms->radiance[k].w));
    }
    const lk_terms terms = {{0, 0, 0}, lk_vec3_mul(diffuse, response.diffuse), specular, {0, 0, 0}};
    return terms;
}

#endif /* LK_NO_ENVIRONMENTS */

/* ========== src/light/shadows.c ========== */

/* One direction in which a light looks. */
typedef struct lki_shadow_face {
    lki_lens lens;
    lki_region seen; /* what the camera sees through it */
    lki_extent casters;
} lki_shadow_face;

typedef struct lki_shadow_fitter {
    lk_shadow_options options;
    lk_light light;
    lk_clip_space clip;
    lki_region scene, casters, seen;
    lki_wide_plane camera_depth;
    double reach; /* of the scene from the origin, and from a light that has a position */
} lki_shadow_fitter;

/* Room for the filter and its bias on each side of a map. */
enum { lki_shadow_margin = 6 };

static bool lki_has_fine_depth(const lki_shadow_fitter *fitter) {
    return fitter->options.reversed && fitter->clip != LK_CLIP_OPENGL;
}

static lki_lens lki_light_lens(const lki_shadow_fitter *fitter, lk_vec3 forward) {
    const lk_mat3 view = lk_mat3_from_mat4(lk_mat4_look_at(lk_vec3_splat(0), forward, lk_vec3_make(0, 1, 0)));
    const lk_mat3 axes = lk_mat3_transpose(view);
    const bool is_sun = fitter->light.kind == LK_LIGHT_DIRECTIONAL;
    const lki_double3 back = lki_double3_sub(lki_widen(fitter->options.origin),
                                             lki_widen(is_sun ? lk_vec3_splat(0) : fitter->light.position));
    const lki_double3 x = lki_widen(axes.col[0]), y = lki_widen(axes.col[1]),
                      z = lki_widen(lk_vec3_negate(axes.col[2]));
    const lki_wide_plane one = {{0, 0, 0}, 1}, depth = {z, lki_double3_dot(z, back)};
    const lki_lens lens = {{x, lki_double3_dot(x, back)}, {y, lki_double3_dot(y, back)}, depth, is_sun ? one : depth};
    return lens;
}

/* A pyramid whose sides have a slope, without the tip that depth is too coarse for. */
static void lki_cut_to_face(lki_region *region, const lki_shadow_fitter *fitter, const lki_lens *lens, double slope) {
    if (fitter->light.kind == LK_LIGHT_DIRECTIONAL) return;
    lki_wide_plane tip = lens->depth;
    tip.offset -= fitter->reach * (lki_has_fine_depth(fitter) ? 1e-6 : 1e-3);
    lki_region_cut(region, tip);
    for (int side = 0; side < 4; side++)
        lki_region_cut(region, lki_plane_sum(lens->w, slope, side < 2 ? lens->x : lens->y, side % 2 ? -1 : 1));
}

/* False if no shadow that the camera sees can lie that way. */
static bool lki_make_face(lki_shadow_face *face, const lki_shadow_fitter *fitter, lk_vec3 forward, double slope) {
    lki_region casters = fitter->casters;
    lki_extent seen;
    face->lens = lki_light_lens(fitter, forward);
    face->seen = fitter->seen;
    lki_cut_to_face(&face->seen, fitter, &face->lens, slope);
    lki_cut_to_face(&casters, fitter, &face->lens, slope);
    return lki_region_extent(&face->casters, &casters, &face->lens) &&
           lki_region_extent(&seen, &face->seen, &face->lens);
}

static bool lki_one_face_will_do(const lki_shadow_fitter *fitter, lk_vec3 forward, double slope) {
    const lki_lens lens = lki_light_lens(fitter, forward);
    lki_extent all;
    return lki_region_extent(&all, &fitter->casters, &lens) && all.lower[2] > 0.0 &&
           fmax(fmax(-all.lower[0], all.upper[0]), fmax(-all.lower[1], all.upper[1])) < slope;
}

static size_t lki_make_faces(lki_shadow_face faces[6], const lki_shadow_fitter *fitter, lk_bounds casters) {
    const lk_light light = fitter->light;
    const lk_vec3 to_casters = lk_vec3_sub(lk_bounds_center(casters), light.position);
    const double widest = 1.5;
    if (light.kind == LK_LIGHT_DIRECTIONAL) return lki_make_face(faces, fitter, light.direction, 0);
    if (light.kind == LK_LIGHT_SPOT && light.cos_outer > 0.55f)
        return lki_make_face(faces, fitter, light.direction, tan(acos(fmin((double)light.cos_outer, 1))) + 1e-3);
    if (lki_one_face_will_do(fitter, to_casters, widest)) return lki_make_face(faces, fitter, to_casters, widest);
    size_t count = 0;
    const lk_vec3 axes[6] = {{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}};
    for (size_t i = 0; i < 6; i++) count += lki_make_face(&faces[count], fitter, axes[i], 1);
    return count;
}

/* A map's rectangle in a lens. */
typedef struct lki_shadow_window {
    double center[2], texel[2];
} lki_shadow_window;

/* Its texels are those that would just cover the casters, halved while they still cover what is seen of them, and lie
 * on a grid that only the casters and the light decide. False if none of them is seen. */
static bool lki_make_window(lki_shadow_window *window, const lki_extent *casters, const lki_extent *seen, double size) {
    const double usable = size - 2.0 * (lki_shadow_margin + 1);
    const double longest = fmax(casters->upper[0] - casters->lower[0], casters->upper[1] - casters->lower[1]);
    for (int i = 0; i < 2; i++) {
        const double lower = fmax(casters->lower[i], seen->lower[i]), upper = fmin(casters->upper[i], seen->upper[i]);
        if (lower > upper || longest <= 0.0) return false;
        double texel = fmax(casters->upper[i] - casters->lower[i], 1e-3 * longest) / usable;
        for (int halvings = 0; halvings < 16 && 0.5 * texel * usable >= upper - lower; halvings++) texel *= 0.5;
        window->texel[i] = texel;
        window->center[i] =
            casters->lower[i] + texel * floor((0.5 * (lower + upper) - casters->lower[i]) / texel + 0.5);
    }
    return true;
}

/* Clip space's z. For a light with a position there is no far plane. */
static lki_wide_plane lki_shadow_depth(const lki_shadow_fitter *fitter, const lki_shadow_face *face) {
    const lki_wide_plane one = {{0, 0, 0}, 1}, w = face->lens.w;
    lki_wide_plane nearness = lki_plane_sum(one, 0.9 * face->casters.lower[2], one, 0);
    lki_extent all;
    if (fitter->light.kind == LK_LIGHT_DIRECTIONAL && lki_region_extent(&all, &fitter->scene, &face->lens)) {
        const double spare = 1e-2 * (all.upper[2] - all.lower[2]) + 1e-4 * fitter->reach;
        const double range = all.upper[2] - all.lower[2] + 2.0 * spare;
        nearness = lki_plane_sum(one, (all.upper[2] + spare) / range, face->lens.depth, -1.0 / range);
    }
    const double lowest = (double)lki_clip_lowest_depth(fitter->clip);
    return fitter->options.reversed ? lki_plane_sum(w, lowest, nearness, 1.0 - lowest)
                                    : lki_plane_sum(w, 1, nearness, lowest - 1.0);
}

static lk_vec4 lki_plane_row(lki_wide_plane plane) {
    return lk_vec4_from_vec3(lki_narrow3(plane.normal), lki_narrow(plane.offset));
}

static lk_shadow_map lki_make_shadow_map(const lki_shadow_fitter *fitter, const lki_shadow_face *face,
                                         lki_shadow_window window) {
    const lki_lens *lens = &face->lens;
    const double half = 0.5 * fitter->options.size;
    const double x = 1.0 / (half * window.texel[0]), y = (double)lki_clip_up(fitter->clip) / (half * window.texel[1]);
    const lk_mat4 rows = lk_mat4_make(lki_plane_row(lki_plane_sum(lens->x, x, lens->w, -x * window.center[0])),
                                      lki_plane_row(lki_plane_sum(lens->y, y, lens->w, -y * window.center[1])),
                                      lki_plane_row(lki_shadow_depth(fitter, face)), lki_plane_row(lens->w));
    const bool is_coarse = fitter->light.kind != LK_LIGHT_DIRECTIONAL && !lki_has_fine_depth(fitter);
    const lk_shadow_map map = {lk_mat4_transpose(rows), lki_narrow3(lki_double3_scale(lens->x.normal, window.texel[0])),
                               lki_narrow(1e-6 * fitter->reach),
                               lki_narrow3(lki_double3_scale(lens->y.normal, window.texel[1])),
                               is_coarse ? lki_narrow(3e-7 / face->casters.lower[2]) : 0.0f};
    return map;
}

/* Each cascade covers all that is nearer too, so one that is no finer than the next gives way to it. */
static size_t lki_fit_cascades(lk_shadow_map *maps, size_t capacity, const lki_shadow_fitter *fitter,
                               const lki_shadow_face *face) {
    const lki_wide_plane one = {{0, 0, 0}, 1};
    const lki_lens camera = {one, one, fitter->camera_depth, one};
    lki_extent seen;
    if (!lki_region_extent(&seen, &face->seen, &camera) || seen.upper[2] <= 0.0) return 0;
    const double farthest = seen.upper[2];
    const double ratio = farthest / fmax(fmax(seen.lower[2], (double)fitter->options.nearest), 1e-5 * farthest);
    const size_t cascades = (size_t)fmin(fmax(ceil(log(ratio) / log(2.5)), 1), (double)capacity);
    lki_shadow_window window, last = {{0, 0}, {0, 0}};
    size_t count = 0;
    for (size_t i = 1; i <= cascades; i++) {
        lki_region nearer = face->seen;
        const double end = farthest * pow(ratio, (double)i / (double)cascades - 1.0);
        if (i < cascades) lki_region_cut(&nearer, lki_plane_sum(one, end, fitter->camera_depth, -1));
        if (!lki_region_extent(&seen, &nearer, &face->lens) ||
            !lki_make_window(&window, &face->casters, &seen, fitter->options.size))
            continue;
        if (window.texel[0] != last.texel[0] || window.texel[1] != last.texel[1]) count++;
        maps[count - 1] = lki_make_shadow_map(fitter, face, window);
        last = window;
    }
    return count;
}

static double lki_farthest_corner(lk_bounds box, lk_vec3 from) {
    return lki_double3_length(lki_double3_sub(lki_widen(lk_bounds_center(box)), lki_widen(from))) +
           (double)lk_bounds_radius(box);
}

static bool lki_is_finite_box(lk_bounds box) { return lk_vec3_is_finite(box.lower) && lk_vec3_is_finite(box.upper); }

LK_API lk_result lk_shadow_fit(lk_shadow_map *maps, size_t *count, size_t capacity, lk_light light, lk_bounds casters,
                               lk_mat4 view_projection, lk_clip_space clip, const lk_shadow_options *options) {
    const lk_shadow_options defaults = {0, false, NULL, 0, {0, 0, 0}};
    lki_shadow_fitter fitter;
    fitter.options = options ? *options : defaults;
    if (fitter.options.size == 0) fitter.options.size = 2048;
    const lk_bounds receivers = fitter.options.receivers ? *fitter.options.receivers : casters;
    const lk_vec3 origin = fitter.options.origin;
    bool is_finite = lki_is_finite_box(casters) && lki_is_finite_box(receivers) && lk_vec3_is_finite(light.position) &&
                     lk_vec3_is_finite(light.direction) && lk_vec3_is_finite(origin) &&
                     lk_is_finite(fitter.options.nearest);
    for (int i = 0; i < 4; i++)
        is_finite &=
            lk_vec3_is_finite(lk_vec3_from_vec4(view_projection.col[i])) && lk_is_finite(view_projection.col[i].w);
    if (!maps || !count || fitter.options.size < 64 || !is_finite) return LK_ERROR_ARGUMENT;
    const lk_bounds scene = lk_bounds_merge(casters, receivers);
    fitter.light = light;
    fitter.clip = clip;
    fitter.reach = fmax(lki_farthest_corner(scene, origin),
                        light.kind == LK_LIGHT_DIRECTIONAL ? 0.0 : lki_farthest_corner(scene, light.position));
    fitter.scene = lki_box_region(scene, origin);
    fitter.casters = lki_box_region(casters, origin);
    fitter.seen = lki_box_region(receivers, origin);
    fitter.camera_depth = lki_clip_plane(view_projection, 3, 0);
    const lk_frustum frustum = lk_frustum_from_mat4(view_projection, clip);
    for (int i = 0; i < 6; i++) {
        const lki_wide_plane side = {lki_widen(frustum.planes[i].normal), (double)frustum.planes[i].offset};
        lki_region_cut(&fitter.seen, side);
    }

    lki_shadow_face faces[6];
    const size_t face_count = lki_make_faces(faces, &fitter, casters);
    if (capacity < face_count) return LK_ERROR_TOO_LARGE;
    *count = 0;
    for (size_t i = 0; i < face_count; i++)
        *count += lki_fit_cascades(maps + *count, (capacity - *count) / (face_count - i), &fitter, &faces[i]);
    return LK_OK;
}

/* ========== src/trace/bvh.c ========== */

#ifndef LK_NO_BAKING

static lk_bounds lki_child_bounds(const lki_node *node, size_t i) {
    return lk_bounds_make(lk_vec3_make(node->sides[0][0][i], node->sides[1][0][i], node->sides[2][0][i]),
                          lk_vec3_make(node->sides[0][1][i], node->sides[1][1][i], node->sides[2][1][i]));
}

/* In double precision, for any numbers. Boxes grow by what rounding could move a corner at their distance. */
/* NOLINTNEXTLINE(misc-no-recursion): to lki_tree_depth */
static void lki_cast_wild_ray(lki_cast *cast, const lk_bvh *bvh, const lki_node *node) {
    const lk_vec3 origin = cast->ray.origin;
    for (size_t i = 0; i < lki_node_width && node->children[i] != 0 && (cast->wants_closest || !cast->has_hit); i++) {
        const uint32_t child = node->children[i];
        const lk_bounds box = lki_child_bounds(node, i);
        const lk_vec3 offset = lk_vec3_sub(lk_vec3_scale(box.lower, 1e-6f), lk_vec3_scale(origin, 1e-6f));
        const lk_bounds grown = lk_bounds_grow(box, lki_largest_coordinate(lk_bounds_make(offset, offset)));
        float t = 0;
        if (!lk_ray_hits_bounds(&t, cast->ray, grown, cast->t_max)) continue;
        if (child % 16 == 0) lki_cast_wild_ray(cast, bvh, bvh->lki_nodes + (child >> 4));
        for (size_t k = 0; k < child % 16; k++) lki_try_exactly(cast, lki_leaf_of(bvh, child) + k, child % 16);
    }
}

LK_PRIVATE_INLINE bool lki_cast_at(lki_cast *cast, const lk_bvh *bvh) {
    if (!bvh || !bvh->lki_nodes) return false;
    if (!lk_is_finite(cast->t_max)) cast->t_max = lki_bits(cast->t_max) == 0xff800000u ? -1 : LK_PRIVATE_FLOAT_MAX;
    const uint32_t tame = lki_plain_bits(LK_PRIVATE_TAME), speed = lki_largest_bits(cast->ray.direction);
    if (cast->t_max < 0.0f || speed == 0) return false;
    if (lki_largest_bits(cast->ray.origin) <= tame && speed <= tame && speed >= lki_plain_bits(1 / LK_PRIVATE_TAME))
        lki_kernel(lki_cast_ray)(cast, bvh);
    else
        lki_cast_wild_ray(cast, bvh, bvh->lki_nodes);
    return cast->has_hit;
}

LK_API bool lk_bvh_closest(lk_hit *hit, const lk_bvh *bvh, lk_ray ray, float t_max) {
    lki_cast cast = {ray, t_max, {0, 0, 0, 0}, false, true};
    if (lki_cast_at(&cast, bvh) && hit) *hit = cast.hit;
    return cast.has_hit;
}

LK_API bool lk_bvh_any(const lk_bvh *bvh, lk_ray ray, float t_max) {
    lki_cast cast = {ray, t_max, {0, 0, 0, 0}, false, false};
    return lki_cast_at(&cast, bvh);
}

#endif /* LK_NO_BAKING */

/* ========== src/trace/bvh_build.c ========== */

#ifndef LK_NO_BAKING

/* ---------- Choosing where to split a tree ---------- */

/* The surface area heuristic over bins, as in Wald, "On fast Construction of SAH-based Bounding Volume Hierarchies"
 * (2007). Until a triangle is in a leaf, its place among the leaves holds a box. */

#if defined(LK_PRIVATE_SSE2)
#define lki_four_min(a, b) _mm_min_ps(a, b)
#elif defined(LK_PRIVATE_NEON)
#define lki_four_min(a, b) vminq_f32(a, b)
#else
#define lki_four_min(a, b) lk_vec4_min(a, b)
#endif

/* The upper corner is negated, so that boxes merge by their least values alone. A triangle's box has its number in the
 * fourth float. */
typedef struct lki_box {
    lki_four lower, minus_upper;
} lki_box;

enum { lki_most_bins = 32, lki_split_sample = 1024 };

/* Triangles from `first` on, which become one child. */
typedef struct lki_range {
    uint32_t first, count;
    float area;
} lki_range;

LK_PRIVATE_INLINE lki_box lki_box_at(const float *leaves, size_t i) {
    const lki_box box = {lki_four_load(leaves + lki_leaf_rows * i), lki_four_load(leaves + lki_leaf_rows * i + 4)};
    return box;
}

LK_PRIVATE_INLINE void lki_box_store(float *leaves, size_t i, lki_box box) {
    lki_four_store(leaves + lki_leaf_rows * i, box.lower);
    lki_four_store(leaves + lki_leaf_rows * i + 4, box.minus_upper);
}

LK_PRIVATE_INLINE lki_box lki_box_empty(void) {
    const lki_box box = {lki_four_splat(LK_PRIVATE_TAME), lki_four_splat(LK_PRIVATE_TAME)};
    return box;
}

LK_PRIVATE_INLINE lki_box lki_box_merge(lki_box a, lki_box b) {
    const lki_box box = {lki_four_min(a.lower, b.lower), lki_four_min(a.minus_upper, b.minus_upper)};
    return box;
}

/* Twice the centre. */
LK_PRIVATE_INLINE lki_four lki_box_middle(lki_box box) { return lki_four_sub(box.lower, box.minus_upper); }

/* Half the surface of each of three boxes. */
LK_PRIVATE_INLINE lki_four lki_box_areas(const lki_box boxes[3]) {
    lki_four faces[3];
    LK_PRIVATE_UNROLL for (size_t i = 0; i < 3; i++) {
        const lki_four size = lki_four_add(boxes[i].lower, boxes[i].minus_upper);
        faces[i] = lki_four_mul(size, lki_four_swizzle(size, 1, 2, 0, 3));
    }
    return lki_four_sums3(faces[0], faces[1], faces[2], faces[2]);
}

/* For each of three axes, the triangles whose centres lie in each slice along it. */
typedef struct lki_bins {
    size_t count, step; /* every step-th triangle is in them */
    lk_vec4 start, scale;
    lki_box boxes[lki_most_bins][3];
    uint32_t sizes[lki_most_bins][3];
} lki_bins;

LK_PRIVATE_INLINE void lki_fill_bins(lki_bins *bins, const float *leaves, lki_range range) {
    const size_t end = (size_t)range.first + range.count, step = bins->step = range.count / lki_split_sample | 1;
    const size_t count = bins->count = range.count < 32 ? 8 : range.count < 200 ? 16 : lki_most_bins;
    lki_four least = lki_four_splat(4 * LK_PRIVATE_TAME), minus_most = least;
    for (size_t i = range.first; i < end; i += step) {
        const lki_box box = lki_box_at(leaves, i);
        least = lki_four_min(least, lki_box_middle(box));
        minus_most = lki_four_min(minus_most, lki_four_sub(box.minus_upper, box.lower));
    }
    const lki_four span = lki_four_min(lki_four_add(least, minus_most), lki_four_splat(-1e-30f));
    const lki_four scale = lki_four_div(lki_four_splat(-0.999f * (float)count), span);
    bins->start = lki_four_vector(least);
    bins->scale = lki_four_vector(scale);
    memset(bins->sizes, 0, sizeof bins->sizes);
    for (size_t i = 0; i < count; i++) bins->boxes[i][0] = bins->boxes[i][1] = bins->boxes[i][2] = lki_box_empty();
    for (size_t i = range.first; i < end; i += step) {
        const lki_box box = lki_box_at(leaves, i);
        float places[4];
        lki_four_store(places, lki_four_mul(lki_four_sub(lki_box_middle(box), least), scale));
        LK_PRIVATE_UNROLL for (size_t axis = 0; axis < 3; axis++) {
            const size_t bin = (size_t)(int32_t)places[axis] % lki_most_bins;
            bins->boxes[bin][axis] = lki_box_merge(bins->boxes[bin][axis], box);
            bins->sizes[bin][axis]++;
        }
    }
}

/* What lies on one side of a split, along each axis. */
typedef struct lki_side {
    float areas[4];
    uint32_t sizes[3];
} lki_side;

/* sides[i] gets the first i + 1 bins, from one end or the other. */
LK_PRIVATE_INLINE void lki_sum_bins(lki_side *sides, const lki_bins *bins, bool from_last) {
    lki_box boxes[3] = {lki_box_empty(), lki_box_empty(), lki_box_empty()};
    uint32_t sizes[3] = {0, 0, 0};
    for (size_t i = 0; i + 1 < bins->count; i++) {
        const size_t bin = from_last ? bins->count - 1 - i : i;
        LK_PRIVATE_UNROLL for (size_t axis = 0; axis < 3; axis++) {
            boxes[axis] = lki_box_merge(boxes[axis], bins->boxes[bin][axis]);
            sides[i].sizes[axis] = sizes[axis] += bins->sizes[bin][axis];
        }
        lki_four_store(sides[i].areas, lki_box_areas(boxes));
    }
}

/* A leaf costs the same however full it is. */
LK_PRIVATE_INLINE float lki_side_cost(const lki_side *side, size_t axis, size_t step) {
    const uint32_t leaves = (uint32_t)((side->sizes[axis] * step + lki_leaf_size - 1) / lki_leaf_size);
    return leaves > 0 ? side->areas[axis] * (float)(int32_t)leaves : 1e37f;
}

/* Moves the triangles whose middles lie below `limit` to the front, without a branch, and counts them. */
LK_PRIVATE_INLINE uint32_t lki_partition(float *leaves, lki_range range, size_t axis, float limit) {
    size_t next = range.first;
    for (size_t i = range.first; i < (size_t)range.first + range.count; i++) {
        const bool is_below = leaves[lki_leaf_rows * i + axis] - leaves[lki_leaf_rows * i + 4 + axis] < limit;
        const lki_box box = lki_box_at(leaves, i);
        lki_box_store(leaves, i, lki_box_at(leaves, next));
        lki_box_store(leaves, next, box);
        next += is_below;
    }
    return (uint32_t)next - range.first;
}

/* Leaves the first part in *range, and returns the second. Neither is empty. */
static lki_range lki_halve_range(lki_range *range) {
    const lki_range second = {range->first + range->count / 2, range->count - range->count / 2, range->area};
    range->count /= 2;
    return second;
}

LK_PRIVATE_APART lki_range lki_split_range(lki_range *range, float *leaves) {
    lki_bins bins;
    lki_side before[lki_most_bins], after[lki_most_bins];
    lki_fill_bins(&bins, leaves, *range);
    lki_sum_bins(before, &bins, false);
    lki_sum_bins(after, &bins, true);
    uint64_t best = UINT64_MAX; /* the bits of a cost, above its bin and axis */
    for (size_t i = 0; i + 1 < bins.count; i++) {
        LK_PRIVATE_UNROLL for (size_t axis = 0; axis < 3; axis++) {
            const float cost =
                lki_side_cost(&before[i], axis, bins.step) + lki_side_cost(&after[bins.count - 2 - i], axis, bins.step);
            const uint64_t choice = (uint64_t)lki_plain_bits(fabsf(cost)) << 32 | i << 2 | axis;
            best = choice < best ? choice : best;
        }
    }
    const size_t bin = (size_t)(best >> 2) % lki_most_bins, axis = (size_t)best % 4;
    const float limit = lki_floats(&bins.start)[axis] + (float)(bin + 1) / lki_floats(&bins.scale)[axis];
    const uint32_t count = lki_partition(leaves, *range, axis, limit);
    if (count == 0 || count == range->count) return lki_halve_range(range);
    const lki_range second = {range->first + count, range->count - count, after[bins.count - 2 - bin].areas[axis]};
    range->count = count;
    range->area = before[bin].areas[axis];
    return second;
}

/* ---------- Building trees ---------- */

/* A subtree that is still to be built. It has nodes of its own from `node` on, so that threads need not agree on any. */
typedef struct lki_subtree {
    lki_range range;
    uint32_t node, depth;
} lki_subtree;

typedef struct lki_tree_builder {
    lk_geometry geometry;
    lki_node *nodes;
    float *leaves;
    const lk_jobs *jobs;
    const lki_subtree *subtrees;
    lki_subtree *next_subtrees; /* lki_node_width for each of those; NULL to finish them */
} lki_tree_builder;

/* A node either is full or has only leaves, which then hold more triangles than one can. This follows by induction. */
static uint32_t lki_most_nodes(uint32_t triangles) { return triangles > lki_leaf_size ? (triangles - 2) / 7 : 0; }

LK_PRIVATE_INLINE lki_four lki_corner_four(const lk_geometry *geometry, size_t corner) {
    const float *position = lki_stream_at(geometry->positions, lki_corner_vertex(geometry, corner));
    return lki_four_make(position[0], position[1], position[2], 0);
}

LK_PRIVATE_INLINE lki_box lki_box_around(const lki_four corners[3]) {
    const lki_four zero = lki_four_splat(0);
    const lki_box box = {lki_four_min(lki_four_min(corners[0], corners[1]), corners[2]),
                         lki_four_min(lki_four_min(lki_four_sub(zero, corners[0]), lki_four_sub(zero, corners[1])),
                                      lki_four_sub(zero, corners[2]))};
    return box;
}

LK_PRIVATE_INLINE lk_bounds lki_box_bounds(lki_box box) {
    return lk_bounds_make(lk_vec3_from_vec4(lki_four_vector(box.lower)),
                          lk_vec3_negate(lk_vec3_from_vec4(lki_four_vector(box.minus_upper))));
}

static size_t lki_octave_of(float magnitude) { return lki_plain_bits(magnitude) >> 23 & 255; }

static size_t lki_median_octave(const uint32_t counts[lki_octave_count]) {
    uint32_t total = 0;
    size_t octave = 0;
    for (size_t i = 0; i < lki_octave_count; i++) total += counts[i];
    for (uint32_t passed = counts[0]; passed < total - total / 2;) passed += counts[++octave];
    return octave;
}

/* Boxes only guide the splits, so they may be scaled to a size at which areas neither overflow nor vanish. That follows
 * the usual box, and the few that lie far beyond it are cut short. */
static void lki_tame_boxes(float *leaves, uint32_t count) {
    uint32_t octaves[lki_octave_count] = {0};
    for (size_t i = 0; i < count; i++)
        octaves[lki_octave_of(lki_largest_coordinate(lki_box_bounds(lki_box_at(leaves, i))))]++;
    octaves[0] = 0; /* triangles that have shrunk to the origin */
    const double scale = ldexp(1, lki_octave_of_one - (int)lki_median_octave(octaves));
    for (float *box = leaves; box < leaves + (size_t)lki_leaf_rows * count; box += lki_leaf_rows)
        for (size_t k = 0; k < 7; k++)
            if (k != 3) box[k] = lk_clamp(lki_narrow((double)box[k] * scale), -LK_PRIVATE_TAME, LK_PRIVATE_TAME);
}

/* Returns how many triangles are finite, or LK_PRIVATE_NONE if it was cancelled. */
static uint32_t lki_list_boxes(lk_bounds *bounds, float *leaves, const lk_geometry *geometry, const lk_jobs *jobs) {
    lki_box all = {lki_four_splat(LK_PRIVATE_FLOAT_MAX), lki_four_splat(LK_PRIVATE_FLOAT_MAX)};
    uint32_t count = 0;
    for (size_t i = 0, triangles = lki_corner_count(geometry) / 3; i < triangles; i++) {
        if ((i + 1) % lki_triangles_at_once == 0 && !lki_goes_on(jobs, 0.09f * (float)i / (float)triangles))
            return LK_PRIVATE_NONE;
        lki_four corners[3];
        bool is_finite = true;
        LK_PRIVATE_UNROLL for (size_t k = 0; k < 3; k++) {
            is_finite &=
                lk_vec3_is_finite(lki_stream_vec3(geometry->positions, lki_corner_vertex(geometry, 3 * i + k)));
            corners[k] = lki_corner_four(geometry, 3 * i + k);
        }
        if (!is_finite) continue;
        all = lki_box_merge(all, lki_box_around(corners));
        lki_box_store(leaves, count, lki_box_around(corners));
        leaves[(size_t)lki_leaf_rows * count++ + 3] = lki_from_bits((uint32_t)i | LK_PRIVATE_NUMBER_BIT);
    }
    if (count > 0) *bounds = lki_box_bounds(all);
    const float largest = lki_largest_coordinate(*bounds);
    if (largest > LK_PRIVATE_TAME || largest < 1e-6f) lki_tame_boxes(leaves, count);
    return count;
}

/* lk_ray_hits_triangle rounds corners by a share of their triangle's size, so a box is larger by a share of its own.
 * And the kernel tilts a ray along an axis by 10^-18. */
static void lki_set_child(lki_node *node, size_t i, uint32_t child, lk_bounds bounds) {
    const float lower[3] = {bounds.lower.x, bounds.lower.y, bounds.lower.z},
                upper[3] = {bounds.upper.x, bounds.upper.y, bounds.upper.z};
    const double size =
        (double)lki_largest(lk_vec3_sub(lk_vec3_scale(bounds.upper, 0.5f), lk_vec3_scale(bounds.lower, 0.5f)));
    const double all_round = 2e-6 * size + 2e-18 * (double)lki_largest_coordinate(bounds) + 1e-36;
    for (size_t axis = 0; axis < 3; axis++) {
        const double padding = all_round + 1.2e-7 * (double)lk_max(upper[axis], -lower[axis]);
        node->sides[axis][0][i] = lki_narrow((double)lower[axis] - padding);
        node->sides[axis][1][i] = lki_narrow((double)upper[axis] + padding);
    }
    node->children[i] = child;
}

/* Replaces the boxes of a range by its triangles, and returns their bounds. */
static lk_bounds lki_fill_leaf(const lki_tree_builder *builder, lki_range range) {
    float *leaf = builder->leaves + (size_t)lki_leaf_rows * range.first, numbers[lki_leaf_size];
    const size_t count = range.count;
    LK_ASSERT(count >= 1 && count <= lki_leaf_size);
    for (size_t i = 0; i < count; i++) numbers[i] = leaf[lki_leaf_rows * i + 3];
    lki_box all = {lki_four_splat(LK_PRIVATE_FLOAT_MAX), lki_four_splat(LK_PRIVATE_FLOAT_MAX)};
    for (size_t i = 0; i < count; i++) {
        lki_four corners[3];
        LK_PRIVATE_UNROLL for (size_t k = 0; k < 3; k++) {
            corners[k] = lki_corner_four(&builder->geometry,
                                         3 * (size_t)(lki_plain_bits(numbers[i]) ^ LK_PRIVATE_NUMBER_BIT) + k);
            const lk_vec4 corner = lki_four_vector(corners[k]);
            leaf[3 * k * count + i] = corner.x;
            leaf[(3 * k + 1) * count + i] = corner.y;
            leaf[(3 * k + 2) * count + i] = corner.z;
        }
        leaf[9 * count + i] = numbers[i];
        all = lki_box_merge(all, lki_box_around(corners));
    }
    return lki_box_bounds(all);
}

/* Keeps splitting the largest of `count` parts that is too much for a leaf, up to `most`, and returns their number. */
static size_t lki_divide_parts(lki_range *parts, size_t count, size_t most, float *leaves, bool halves) {
    for (; count < most; count++) {
        lki_range *largest = NULL;
        for (lki_range *part = parts; part < parts + count; part++)
            if (part->count > lki_leaf_size &&
                (!largest || (halves ? part->count > largest->count : part->area > largest->area)))
                largest = part;
        if (!largest) break;
        parts[count] = halves ? lki_halve_range(largest) : lki_split_range(largest, leaves);
    }
    return count;
}

/* The root of a large tree is a good share of the work, so after its first split two threads take a side each. */
typedef struct lki_root_sides {
    float *leaves;
    lki_range parts[2][lki_node_width / 2];
    size_t counts[2];
} lki_root_sides;

static void lki_divide_side(void *work, size_t side) {
    lki_root_sides *root = (lki_root_sides *)work;
    root->counts[side] = lki_divide_parts(root->parts[side], 1, lki_node_width / 2, root->leaves, false);
}

static size_t lki_divide_subtree(lki_range parts[lki_node_width], const lki_tree_builder *builder,
                                 lki_subtree subtree) {
    size_t count = 1;
    parts[0] = subtree.range;
    if (subtree.depth == 0 && subtree.range.count >= lki_least_to_share) {
        lki_root_sides root;
        root.leaves = builder->leaves;
        root.parts[1][0] = lki_split_range(parts, builder->leaves);
        root.parts[0][0] = parts[0];
        lki_run(builder->jobs, 2, lki_divide_side, &root);
        memcpy(parts, root.parts[0], root.counts[0] * sizeof *parts);
        memcpy(parts + root.counts[0], root.parts[1], root.counts[1] * sizeof *parts);
        count = root.counts[0] + root.counts[1];
    }
    return lki_divide_parts(parts, count, lki_node_width, builder->leaves, subtree.depth >= lki_sah_depth);
}

/* With `later`, the subtrees below this node are only listed there. The boxes of nodes are left to lki_pack_nodes. */
/* NOLINTNEXTLINE(misc-no-recursion): to lki_tree_depth */
static void lki_build_subtree(const lki_tree_builder *builder, lki_subtree subtree, lki_subtree *later) {
    LK_ASSERT(subtree.depth < lki_tree_depth);
    lki_range parts[lki_node_width];
    const size_t count = lki_divide_subtree(parts, builder, subtree);
    lki_node *node = builder->nodes + subtree.node;
    uint32_t free_node = subtree.node + 1;
    for (size_t i = 0; i < lki_node_width; i++) {
        node->children[i] = i < count ? free_node << 4 : 0;
        for (size_t k = 0; i >= count && k < 6; k++) node->sides[k / 2][k % 2][i] = k % 2 ? -1e18f : 1e18f;
        if (i >= count) continue;
        const lki_subtree below = {parts[i], free_node, subtree.depth + 1};
        free_node += lki_most_nodes(parts[i].count);
        LK_ASSERT(count == 1 || free_node <= subtree.node + lki_most_nodes(subtree.range.count));
        if (parts[i].count <= lki_leaf_size)
            lki_set_child(node, i, parts[i].first << 4 | parts[i].count, lki_fill_leaf(builder, parts[i]));
        else if (later)
            later[i] = below;
        else
            lki_build_subtree(builder, below, NULL);
    }
}

static void lki_build_piece(void *work, size_t index) {
    const lki_tree_builder *builder = (const lki_tree_builder *)work;
    if (builder->subtrees[index].range.count == 0) return;
    lki_build_subtree(builder, builder->subtrees[index],
                      builder->next_subtrees ? builder->next_subtrees + lki_node_width * index : NULL);
}

/* The root, then its children side by side, then all that lies below each of theirs. Progress is told before each
 * batch of subtrees. False if it was cancelled. */
static bool lki_build_levels(lki_tree_builder *builder, uint32_t count) {
    static const float starts[4] = {0.1f, 0.2f, 0.35f, 0.95f};
    const lk_jobs *jobs = builder->jobs;
    const size_t batch = !jobs->progress ? SIZE_MAX : (size_t)(jobs->run ? 8 : 2) * lki_triangles_at_once;
    lki_subtree subtrees[1 + lki_node_width + lki_node_width * lki_node_width], *row = subtrees;
    memset(subtrees, 0, sizeof subtrees);
    subtrees[0].range.count = count;
    for (size_t level = 0, width = 1; level < 3; level++, row += width, width *= lki_node_width) {
        for (size_t first = 0, end = 0; first < width; first = end) {
            if (!lki_goes_on(jobs, starts[level] + (starts[level + 1] - starts[level]) * (float)first / (float)width))
                return false;
            for (size_t taken = 0; end < width && taken < batch;) taken += row[end++].range.count;
            builder->subtrees = row + first;
            builder->next_subtrees = level < 2 ? row + width + lki_node_width * first : NULL;
            lki_run(level > 0 && count > 4096 ? jobs : &lki_no_jobs, end - first, lki_build_piece, builder);
        }
    }
    return true;
}

/* Moves a node and those below it down to *count, which closes the gaps between subtrees, and returns its bounds. Nodes
 * lie in the order in which this visits them, so none is overwritten too early. */
/* NOLINTNEXTLINE(misc-no-recursion): to lki_tree_depth */
static lk_bounds lki_pack_nodes(lki_node *nodes, uint32_t from, uint32_t *count) {
    LK_ASSERT(*count <= from);
    lki_node *node = nodes + (*count)++;
    memmove(node, nodes + from, sizeof *node);
    lk_bounds all = lk_bounds_empty();
    for (size_t i = 0; i < lki_node_width && node->children[i] != 0; i++) {
        const uint32_t child = node->children[i], packed = *count << 4;
        if (child % 16 == 0) lki_set_child(node, i, packed, lki_pack_nodes(nodes, child >> 4, count));
        all = lk_bounds_merge(all, lki_child_bounds(node, i));
    }
    return all;
}

/* Makes the tree's memory hold that many nodes from a cache line's start on, and keeps the first `kept`. */
static bool lki_resize_nodes(lk_bvh *bvh, size_t count, size_t kept) {
    const size_t line = 64, old_start = kept > 0 ? (size_t)((char *)bvh->lki_nodes - (char *)bvh->lki_node_memory) : 0;
    char *memory = (char *)lki_reallocate(bvh->lki_node_memory, count + 1, sizeof(lki_node));
    if (!memory) return false;
    const size_t start = (line - (uintptr_t)memory % line) % line;
    if (start != old_start) memmove(memory + start, memory + old_start, kept * sizeof(lki_node));
    bvh->lki_node_memory = memory;
    bvh->lki_nodes = (lki_node *)(void *)(memory + start);
    return true;
}

static lk_result lki_build_tree(lk_bvh *bvh, const lk_geometry *geometry, const lk_jobs *jobs) {
    const size_t triangles = lki_corner_count(geometry) / 3, leaf_bytes = lki_leaf_rows * sizeof(float), spare = 4;
    if (triangles >= 1u << 28) return LK_ERROR_TOO_LARGE;
    bvh->lki_leaves = (float *)lki_allocate(triangles + spare, leaf_bytes);
    if (!bvh->lki_leaves) return LK_ERROR_MEMORY;
    const uint32_t count = lki_list_boxes(&bvh->bounds, bvh->lki_leaves, geometry, jobs);
    if (count == LK_PRIVATE_NONE) return LK_ERROR_CANCELLED;
    bvh->lki_is_tame = lki_largest_coordinate(bvh->bounds) <= LK_PRIVATE_TAME;
    bvh->bytes = (triangles + spare) * leaf_bytes;
    if (count == 0) return LK_OK;
    /* Lanes and prefetching reach past the last leaf. */
    memset(bvh->lki_leaves + (size_t)count * lki_leaf_rows, 0, leaf_bytes);
    if (!lki_resize_nodes(bvh, lki_most_nodes(count) + (count <= lki_leaf_size), 0)) return LK_ERROR_MEMORY;
    lki_tree_builder builder = {*geometry, bvh->lki_nodes, bvh->lki_leaves, jobs, NULL, NULL};
    if (!lki_build_levels(&builder, count)) return LK_ERROR_CANCELLED;
    uint32_t node_count = 0;
    lki_pack_nodes(bvh->lki_nodes, 0, &node_count);
    bvh->bytes += ((size_t)node_count + 1) * sizeof(lki_node);
    return lki_resize_nodes(bvh, node_count, node_count) ? LK_OK : LK_ERROR_MEMORY;
}

LK_API lk_result lk_bvh_build(lk_bvh *bvh, const lk_geometry *geometry, const lk_bvh_options *options) {
    lk_geometry checked;
    lk_bvh made;
    memset(&made, 0, sizeof made);
    lk_result result = bvh ? lki_check_geometry(&checked, geometry, lki_positions_only) : LK_ERROR_ARGUMENT;
    if (result == LK_OK) result = lki_build_tree(&made, &checked, options ? &options->jobs : &lki_no_jobs);
    if (result == LK_OK)
        *bvh = made;
    else
        lk_bvh_free(&made);
    return result;
}

LK_API void lk_bvh_free(lk_bvh *bvh) {
    if (!bvh) return;
    lki_free(bvh->lki_node_memory);
    lki_free(bvh->lki_leaves);
    memset(bvh, 0, sizeof *bvh);
}

#endif /* LK_NO_BAKING */

/* ========== src/trace/progress.c ========== */

#ifndef LK_NO_BAKING

static void lki_stage_advance(lki_stage *stage, float to) {
    stage->from = stage->to;
    stage->to = to;
}

/* The jobs of the next stage, which works on so many corners. With few it is not worth a word. */
static lk_jobs lki_next_jobs(lki_stage *stage, float to, size_t corner_count) {
    lki_stage_advance(stage, to);
    lk_jobs jobs = lki_stage_jobs(stage);
    if (corner_count < lki_least_to_share) jobs.progress = NULL;
    return jobs;
}

static lki_portions lki_portions_for(size_t rays_each) {
    const size_t slice = lki_slice_rays / rays_each + 3, piece = lki_block_end(0, slice / 256 + 1, lki_most_in_a_piece);
    const lki_portions portions = {piece, slice};
    return portions;
}

#endif /* LK_NO_BAKING */

/* ========== src/trace/texels.c ========== */

#ifndef LK_NO_BAKING

/* Of the triangles that cross a texel which none covers, so many are compared. */
enum { lki_most_crossings = 16 };

/* A triangle as it lies on one repeat of the map, in texels. */
typedef struct lki_outline {
    lki_point corners[3], sorted[3]; /* the second: from the top down */
    double area;
    uint32_t triangle;
    unsigned rank; /* the lowest wins: 2 if it is on a repeat, plus 1 if it is mirrored */
} lki_outline;

static double lki_point_cross(lki_point origin, lki_point a, lki_point b) {
    return (a.x - origin.x) * (b.y - origin.y) - (a.y - origin.y) * (b.x - origin.x);
}

/* The first whole number from x up, within a range. */
static size_t lki_ceiling(double x, size_t lower, size_t upper) {
    const double kept = lki_within(x, (double)lower, (double)upper);
    return (size_t)(int32_t)kept + ((double)(int32_t)kept < kept);
}

/* Where a line at that height enters and leaves the triangle. Neighbours compute their shared edge alike, from its
 * upper end, so each sample on it goes to exactly one of them. */
static void lki_span_at(double span[2], const lki_outline *outline, double y) {
    const lki_point *corners = outline->sorted;
    LK_ASSERT(corners[0].y <= corners[1].y && corners[1].y <= corners[2].y);
    double x[2];
    for (size_t i = 0; i < 2; i++) {
        const lki_point from = corners[i == 1 && y >= corners[1].y], to = corners[i == 1 && y < corners[1].y ? 1 : 2];
        x[i] = to.y > from.y ? from.x + (y - from.y) * (to.x - from.x) / (to.y - from.y) : from.x;
    }
    span[0] = x[0] < x[1] ? x[0] : x[1];
    span[1] = x[0] < x[1] ? x[1] : x[0];
}

/* Between two heights that it reaches, a triangle is widest at one of them or at one of its corners. */
LK_PRIVATE_INLINE void lki_span_between(double widest[2], const lki_outline *outline, double top, double bottom) {
    const lki_point *sorted = outline->sorted;
    widest[0] = (double)LK_PRIVATE_FLOAT_MAX;
    widest[1] = -(double)LK_PRIVATE_FLOAT_MAX;
    for (size_t i = 0; i < 3; i++) {
        double span[2] = {sorted[i].x, sorted[i].x};
        if (sorted[i].y < top || sorted[i].y > bottom) lki_span_at(span, outline, lki_within(sorted[i].y, top, bottom));
        widest[0] = span[0] < widest[0] ? span[0] : widest[0];
        widest[1] = span[1] > widest[1] ? span[1] : widest[1];
    }
}

/* A lattice whose mean is the texel's centre, and of which each sample has a column to itself. */
static lki_point lki_sample_offset(size_t sample, size_t count) {
    const double turns = 0.5 + 0.6180339887498949 * ((double)sample - 0.5 * (double)(count - 1));
    const lki_point offset = {((double)sample + 0.5) / (double)count, turns - floor(turns)};
    return offset;
}

static lki_gate *lki_gates_of(const lki_band *band, size_t y) {
    return band->gates + (y - band->top) * (band->width + 1);
}

/* The first open texel of a row from x on, or else its width. The way there is halved for the next time. */
LK_PRIVATE_INLINE size_t lki_next_open(lki_gate *gates, size_t x) {
    for (; gates[x].skip > 0; x += gates[x].skip)
        gates[x].skip = (uint16_t)(gates[x].skip + gates[x + gates[x].skip].skip);
    return x;
}

static void lki_close_texel(lki_band *band, lki_gate *gate) {
    gate->skip = 1;
    band->open_count--;
}

/* Opens the texels that no triangle covers, and closes the others. */
static void lki_open_uncovered(lki_band *band) {
    band->open_count = band->rows * band->width;
    memset(band->gates, 0, band->rows * (band->width + 1) * sizeof *band->gates);
    for (size_t y = band->top; y < band->top + band->rows; y++)
        for (size_t x = 0; x < band->width; x++)
            if (band->texels[y * band->width + x]) lki_close_texel(band, lki_gates_of(band, y) + x);
}

/* The first triangle to cover a sample keeps it. */
static void lki_claim_covered(lki_band *band, const lki_outline *outline, size_t sample) {
    const lki_point offset = lki_sample_offset(sample, band->samples), *corners = outline->corners;
    const size_t bottom = band->top + band->rows, end = lki_ceiling(outline->sorted[2].y - offset.y, band->top, bottom);
    const double scale = 1 / outline->area;
    for (size_t y = lki_ceiling(outline->sorted[0].y - offset.y, band->top, bottom); y < end; y++, band->steps++) {
        lki_gate *gates = lki_gates_of(band, y);
        if (lki_next_open(gates, 0) == band->width) continue;
        double span[2];
        lki_span_at(span, outline, (double)y + offset.y);
        const size_t right = lki_ceiling(span[1] - offset.x, 0, band->width);
        for (size_t x = lki_ceiling(span[0] - offset.x, 0, band->width); (x = lki_next_open(gates, x)) < right;
             x++, band->steps++) {
            lki_claim *claim = band->claims + ((y - band->top) * band->width + x) * band->samples + sample;
            uint8_t *texel = band->texels + y * band->width + x;
            LK_ASSERT(gates[x].claims <= band->samples);
            *texel |= claim->triangle == LK_PRIVATE_NONE ? LK_TEXEL_COVERED : LK_TEXEL_OVERLAPPED;
            if (claim->triangle == LK_PRIVATE_NONE) {
                const lki_point at = {(double)x + offset.x, (double)y + offset.y};
                const lki_claim made = {
                    outline->triangle, (float)lki_within(lki_point_cross(corners[0], at, corners[2]) * scale, 0, 1),
                    (float)lki_within(lki_point_cross(corners[0], corners[1], at) * scale, 0, 1), 0};
                *claim = made;
                gates[x].claims++;
            }
            if (*texel & LK_TEXEL_OVERLAPPED && gates[x].claims == band->samples) lki_close_texel(band, gates + x);
        }
    }
}

/* The point of a triangle's outline that is nearest to `at`, but just inside it: a ray at the very edge could as well
 * hit the face around the corner. */
static lki_claim lki_nearest_claim(const lki_outline *outline, lki_point at) {
    const float inset = 3e-4f;
    lki_claim nearest = {outline->triangle, 0, 0, LK_PRIVATE_FLOAT_MAX};
    for (size_t i = 0; i < 3; i++) {
        const lki_point from = outline->corners[i], to = outline->corners[(i + 1) % 3];
        const double dx = to.x - from.x, dy = to.y - from.y, x = at.x - from.x, y = at.y - from.y;
        const double share = dx * dx + dy * dy > 0 ? lki_within((x * dx + y * dy) / (dx * dx + dy * dy), 0, 1) : 0;
        const double squared = (x - share * dx) * (x - share * dx) + (y - share * dy) * (y - share * dy);
        float weights[3] = {inset, inset, inset};
        weights[i] += (1 - 3 * inset) * (float)(1 - share);
        weights[(i + 1) % 3] += (1 - 3 * inset) * (float)share;
        const lki_claim claim = {outline->triangle, weights[1], weights[2], (float)outline->rank + (float)squared};
        if (claim.distance < nearest.distance) nearest = claim;
    }
    return nearest;
}

static void lki_claim_touched(lki_band *band, const lki_outline *outline) {
    const lki_point *sorted = outline->sorted;
    const size_t bottom = band->top + band->rows, end = lki_ceiling(sorted[2].y, band->top, bottom);
    for (size_t y = lki_ceiling(floor(sorted[0].y), band->top, bottom); y < end; y++, band->steps++) {
        lki_gate *gates = lki_gates_of(band, y);
        if (lki_next_open(gates, 0) == band->width) continue;
        double span[2];
        lki_span_between(span, outline, (double)y, (double)y + 1);
        const size_t right = lki_ceiling(span[1], 0, band->width);
        for (size_t x = lki_ceiling(floor(span[0]), 0, band->width); (x = lki_next_open(gates, x)) < right;
             x++, band->steps++) {
            lki_claim *claim = band->claims + ((y - band->top) * band->width + x) * band->samples;
            LK_ASSERT(gates[x].claims < lki_most_crossings);
            const lki_point centre = {(double)x + 0.5, (double)y + 0.5};
            const lki_claim nearest = lki_nearest_claim(outline, centre);
            if (gates[x].claims == 0 || nearest.distance < claim->distance) *claim = nearest;
            band->texels[y * band->width + x] = LK_TEXEL_TOUCHED;
            if (++gates[x].claims == lki_most_crossings) lki_close_texel(band, gates + x);
        }
    }
}

/* `uvs` have their origin at the top left. */
static lki_outline lki_outline_make(const lki_band *band, const lki_point uvs[3], uint32_t triangle, int column,
                                    int row) {
    lki_outline made;
    for (size_t i = 0; i < 3; i++) {
        const lki_point corner = {(uvs[i].x - column) * (double)band->width, (uvs[i].y - row) * (double)band->height};
        size_t place = i;
        for (; place > 0 && made.sorted[place - 1].y > corner.y; place--) made.sorted[place] = made.sorted[place - 1];
        made.corners[i] = made.sorted[place] = corner;
    }
    made.area = lki_point_cross(made.corners[0], made.corners[1], made.corners[2]);
    made.triangle = triangle;
    made.rank = (column != 0 || row != 0 ? 2u : 0u) + (made.area > 0 ? 1u : 0u);
    return made;
}

/* The repeats of the map that three coordinates reach: at most three, as near to the first as can be. */
static void lki_repeats_of(int range[2], double a, double b, double c) {
    const double least = a < b ? (a < c ? a : c) : b < c ? b : c, most = a > b ? (a > c ? a : c) : b > c ? b : c;
    const double first = floor(least), last = ceil(most) - 1 > first ? ceil(most) - 1 : first;
    range[0] = (int)lki_within(-1, first, last - 2 > first ? last - 2 : first);
    range[1] = (int)lki_within(last, range[0], range[0] + 2);
}

/* Whether a tall outline is not worth going through row by row: it passes beside the band, or is the third of a pile,
 * which can neither win a texel nor show a new overlap. */
static bool lki_is_needless(const lki_band *band, const lki_outline *outline) {
    const lki_point *sorted = outline->sorted;
    if (sorted[2].y - sorted[0].y < (int)lki_tall_rows) return false;
    double span[2];
    lki_span_between(span, outline, (double)band->top, (double)(band->top + band->rows));
    if (span[1] < 0 || span[0] > (double)band->width) return true;
    uint64_t hash = 0;
    for (size_t i = 0; i < 3; i++)
        hash = lki_hash_more(lki_hash_more(hash, lki_bits((float)sorted[i].x)), lki_bits((float)sorted[i].y));
    lki_pile *pile = band->piles + hash % lki_pile_count;
    for (size_t i = 0; i < 3; i++) {
        if (pile->corners[i].x != sorted[i].x || pile->corners[i].y != sorted[i].y) pile->count = 0;
        pile->corners[i] = sorted[i];
    }
    return ++pile->count > 2;
}

/* Claims for those of a triangle's outlines that have this rank, and returns a bit for each rank in the band. */
static unsigned lki_claim_triangle(lki_band *band, const lk_mesh *mesh, lk_uv_origin origin, uint32_t triangle,
                                   lk_texel kind, unsigned rank) {
    lki_point uvs[3];
    for (size_t i = 0; i < 3; i++) {
        const lk_vertex *vertex = mesh->vertices + mesh->indices[3 * (size_t)triangle + i];
        if (!lk_vec3_is_finite(vertex->position) ||
            lki_largest_bits(lk_vec3_make(vertex->uv.x, vertex->uv.y, 0)) > lki_plain_bits(1e7f))
            return 0;
        uvs[i].x = (double)vertex->uv.x;
        uvs[i].y = origin == LK_UV_TOP_LEFT ? (double)vertex->uv.y : 1 - (double)vertex->uv.y;
    }
    int columns[2], rows[2];
    unsigned ranks = 0;
    lki_repeats_of(columns, uvs[0].x, uvs[1].x, uvs[2].x);
    lki_repeats_of(rows, uvs[0].y, uvs[1].y, uvs[2].y);
    for (int row = rows[0]; row <= rows[1]; row++) {
        for (int column = columns[0]; column <= columns[1]; column++) {
            const lki_outline outline = lki_outline_make(band, uvs, triangle, column, row);
            if (outline.sorted[2].y < (double)band->top || outline.sorted[0].y > (double)(band->top + band->rows))
                break;
            ranks |= 1u << outline.rank;
            if (outline.rank != rank || lki_is_needless(band, &outline)) continue;
            if (kind == LK_TEXEL_TOUCHED) lki_claim_touched(band, &outline);
            for (size_t i = 0; kind == LK_TEXEL_COVERED && outline.area != 0 && i < band->samples; i++)
                lki_claim_covered(band, &outline, i);
        }
    }
    return ranks;
}

/* Triangles come rank by rank, to cover samples and then to cross what is left. False if it was cancelled. */
static bool lki_claim_band(lki_band *band, const lk_mesh *mesh, lk_uv_origin origin, lki_stage *stage) {
    memset(band->claims, 0xff, band->rows * band->width * band->samples * sizeof *band->claims);
    memset(band->texels + band->top * band->width, 0, band->rows * band->width);
    unsigned ranks = 1;
    for (unsigned pass = 0; pass < 8; pass++) {
        const lk_texel kind = pass < 4 ? LK_TEXEL_COVERED : LK_TEXEL_TOUCHED;
        const unsigned rank = pass % 4;
        if (rank == 0) lki_open_uncovered(band);
        if (!(ranks >> rank & 1)) continue;
        memset(band->piles, 0, lki_pile_count * sizeof *band->piles);
        for (uint32_t i = 0; band->open_count > 0 && i < mesh->index_count / 3; i++) {
            band->steps = 4;
            ranks |= lki_claim_triangle(band, mesh, origin, i, kind, rank);
            if (!lki_stage_steps(stage, band->steps, band->top, band->height)) return false;
        }
    }
    return true;
}

#endif /* LK_NO_BAKING */

/* ========== src/trace/margins.c ========== */

#ifndef LK_NO_BAKING

/* A texel's place is its row above its column, 16 bits each. LK_PRIVATE_NONE is then further off than any real one. */
LK_PRIVATE_INLINE int64_t lki_squared_steps(uint32_t place, size_t x, size_t y) {
    const int64_t across = (int64_t)(place & 0xffff) - (int64_t)x, down = (int64_t)(place >> 16) - (int64_t)y;
    return across * across + down * down;
}

/* Offers each texel of a row what its neighbours in the row `before` have, and then what those beside it have. */
static void lki_sweep_row(uint32_t *row, const uint32_t *before, const uint8_t *texels, size_t width, size_t y) {
    LK_ASSERT(width > 0);
    for (size_t x = 0; x < width; x++) {
        if (texels[x]) continue;
        const size_t left = x - (x > 0);
        const uint32_t offers[4] = {row[left], before[left], before[x], before[x + (x + 1 < width)]};
        int64_t least = lki_squared_steps(row[x], x, y);
        LK_PRIVATE_UNROLL for (size_t i = 0; i < 4; i++) {
            const int64_t squared = lki_squared_steps(offers[i], x, y);
            row[x] = squared < least ? offers[i] : row[x];
            least = squared < least ? squared : least;
        }
    }
    for (size_t x = width - 1; x-- > 0;)
        if (!texels[x] && lki_squared_steps(row[x + 1], x, y) < lki_squared_steps(row[x], x, y)) row[x] = row[x + 1];
}

/* The place of the nearest baked texel, for each: Danielsson, "Euclidean Distance Mapping" (1980). All rows are swept
 * from the top down, and then from the bottom up. */
static void lki_sweep_down(uint32_t *nearest, const lki_band *map, size_t y) {
    const size_t width = map->width;
    uint32_t *row = nearest + y * width;
    for (size_t x = 0; x < width; x++) row[x] = map->texels[y * width + x] ? (uint32_t)(y << 16 | x) : LK_PRIVATE_NONE;
    lki_sweep_row(row, y > 0 ? row - width : row, map->texels + y * width, width, y);
}

static void lki_sweep_up(uint32_t *nearest, const lki_band *map, size_t y) {
    uint32_t *row = nearest + y * map->width;
    if (y + 1 < map->height) lki_sweep_row(row, row + map->width, map->texels + y * map->width, map->width, y);
}

/* An image without pixels is left alone. */
static void lki_write_texel(const lk_image *image, size_t x, size_t y, lk_vec3 levels) {
    const float channels[4] = {levels.x, levels.y, levels.z, 1};
    for (int i = 0; image->pixels && i < image->channels; i++) lki_write_level(image, x, y, i, channels[i]);
}

static void lki_fill_margin(const lk_image *image, const lki_band *map, size_t y, const uint32_t *nearest, int margin,
                            lk_vec3 plain) {
    const int64_t limit = margin == 0 ? INT64_MAX : margin < 0 ? 0 : (int64_t)margin * margin;
    const size_t size = (size_t)(image->channels * image->bits / 8);
    for (size_t x = 0; image->pixels && x < map->width; x++) {
        const uint32_t place = nearest[y * map->width + x];
        if (map->texels[y * map->width + x]) continue;
        if (place == LK_PRIVATE_NONE || lki_squared_steps(place, x, y) > limit)
            lki_write_texel(image, x, y, plain);
        else
            memcpy(lki_channel_address(image, x, y, 0), lki_channel_address(image, place & 0xffff, place >> 16, 0),
                   size);
    }
}

#endif /* LK_NO_BAKING */

/* ========== src/trace/targets.c ========== */

#ifndef LK_NO_BAKING

/* Rings of equal area on a disc, a golden angle apart, lifted onto the hemisphere: each direction brings equal light. */
static void lki_spread_directions(lk_vec3 *directions, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        const double squared = (i + 0.5) / count, angle = 2.399963229728653 * i;
        directions[i] = lk_vec3_make((float)(sqrt(squared) * cos(angle)), (float)(sqrt(squared) * sin(angle)),
                                     (float)sqrt(1 - squared));
    }
}

/* Start from all zero, and release it whether or not this succeeds. */
static lk_result lki_target_prepare(lki_target *target, const lk_geometry *geometry, const lk_bake_options *options,
                                    lki_stage *stage) {
    lk_result result = lki_check_geometry(&target->geometry, geometry, lki_positions_only);
    if (result != LK_OK) return result;
    if (!lki_is_absent_or_valid(geometry->normals, 3)) return LK_ERROR_ARGUMENT;
    target->direction_count = options->occlusion_rays;
    target->occlusion_distance = options->occlusion_distance;
    target->directions = (lk_vec3 *)lki_allocate(target->direction_count, sizeof(lk_vec3));
    if (!target->directions) return LK_ERROR_MEMORY;
    lki_spread_directions(target->directions, target->direction_count);
    lk_normal_options smooth;
    memset(&smooth, 0, sizeof smooth);
    smooth.jobs = lki_next_jobs(stage, 0.06f, lki_corner_count(geometry));
    if (!geometry->normals.data) {
        target->corner_normals = (lk_vec3 *)lki_allocate(lki_corner_count(geometry), sizeof(lk_vec3));
        result =
            target->corner_normals ? lk_generate_normals(target->corner_normals, geometry, &smooth) : LK_ERROR_MEMORY;
    }
    const lk_bvh_options tree = {lki_next_jobs(stage, 0.15f, lki_corner_count(geometry))};
    return result == LK_OK ? lk_bvh_build(&target->bvh, geometry, &tree) : result;
}

static void lki_target_free(lki_target *target) {
    lk_bvh_free(&target->bvh);
    lki_free(target->corner_normals);
    lki_free(target->directions);
}

static lk_vec3 lki_flat_normal(const lki_target *target, uint32_t triangle) {
    lk_vec3 corners[3];
    lki_fetch_corners(corners, &target->geometry, target->geometry.positions, triangle);
    return lk_triangle_normal(corners[0], corners[1], corners[2]);
}

/* Where the vertices' normals cancel or are no numbers, the triangle's own serves. */
static lk_vec3 lki_smooth_normal(const lki_target *target, lk_hit at) {
    lk_vec3 normals[3];
    if (target->corner_normals)
        memcpy(normals, target->corner_normals + 3 * (size_t)at.triangle, sizeof normals);
    else
        lki_fetch_corners(normals, &target->geometry, target->geometry.normals, at.triangle);
    const lk_vec3 mixed = lki_mix_corners(normals[0], normals[1], normals[2], at.u, at.v);
    const float squared = lk_vec3_length_squared(mixed);
    return lki_is_ordinary(squared) ? lk_vec3_scale(mixed, 1 / sqrtf(squared)) : lki_flat_normal(target, at.triangle);
}

/* Adds the rays that it casts from a point of the target to counts[0], and those that get away to counts[1]. A smooth
 * normal tips some directions under the triangle itself; mirrored back, they leave a convex mesh wholly open. */
static void lki_count_open_rays(uint32_t counts[2], const lki_target *target, lk_hit at, lki_share share) {
    lk_vec3 corners[3];
    lki_fetch_corners(corners, &target->geometry, target->geometry.positions, at.triangle);
    const lk_vec3 normal = lki_smooth_normal(target, at), flat = lki_flat_normal(target, at.triangle);
    const lk_vec3 up = lk_vec3_dot(flat, normal) < 0.0f ? lk_vec3_negate(flat) : flat;
    const lk_bounds box =
        lk_bounds_add_point(lk_bounds_add_point(lk_bounds_make(corners[0], corners[0]), corners[1]), corners[2]);
    const lk_vec3 origin = lk_vec3_add(lki_mix_corners(corners[0], corners[1], corners[2], at.u, at.v),
                                       lk_vec3_scale(up, 2e-6f * lki_largest_coordinate(box)));

    const uint32_t mixed = share.seed * 0x9e3779b1u;
    const float angle = (float)((mixed ^ mixed >> 15) * 0x85ebca6bu >> 8) * (2 * LK_PI / 16777216);
    const lk_vec3 side = lk_vec3_perpendicular(normal);
    const lk_vec3 turned =
        lk_vec3_add(lk_vec3_scale(side, cosf(angle)), lk_vec3_scale(lk_vec3_cross(normal, side), sinf(angle)));
    const lk_mat3 frame = lk_mat3_make(turned, lk_vec3_cross(normal, turned), normal);
    for (uint32_t i = share.first; i < target->direction_count; i += share.step, counts[0]++) {
        const lk_vec3 direction = lk_mat3_mul_vec3(frame, target->directions[i]);
        const lk_vec3 above = lk_vec3_sub(direction, lk_vec3_scale(up, 2 * lk_min(lk_vec3_dot(direction, up), 0)));
        counts[1] += !lk_bvh_any(&target->bvh, lk_ray_make(origin, above), target->occlusion_distance);
    }
}

static float lki_open_share(const uint32_t counts[2]) {
    return counts[0] > 0 ? (float)counts[1] / (float)counts[0] : 1.0f;
}

#endif /* LK_NO_BAKING */

/* ========== src/trace/cages.c ========== */

#ifndef LK_NO_BAKING

/* ---------- Cages ---------- */

static lk_result lki_copy_with_tangents(lk_mesh *mesh, const lk_low_mesh *low) {
    lk_geometry triangles;
    uint32_t *indices = NULL;
    lk_result result = low->faces.count > 0
                           ? lki_check_faces(&triangles, &low->geometry, low->faces, lki_all_attributes)
                           : lki_check_geometry(&triangles, &low->geometry, lki_all_attributes);
    if (result == LK_OK && !lki_stream_is_valid(low->tangents, 4)) result = LK_ERROR_ARGUMENT;
    if (result == LK_OK && low->faces.count > 0) result = lki_cut_faces(&triangles, &indices, low->faces);
    if (result == LK_OK) result = lki_mesh_allocate(mesh, triangles.vertex_count, lki_corner_count(&triangles));
    for (size_t i = 0; result == LK_OK && i < mesh->index_count; i++)
        mesh->indices[i] = lki_corner_vertex(&triangles, i);
    for (size_t i = 0; result == LK_OK && i < mesh->vertex_count; i++) {
        const float *tangent = lki_stream_at(lki_stream_resolve(low->tangents, 4), i);
        const lk_vertex vertex = {lki_stream_vec3(triangles.positions, i),
                                  lki_stream_vec3(triangles.normals, i),
                                  lki_stream_vec2(triangles.uvs, i),
                                  {tangent[0], tangent[1], tangent[2], tangent[3]}};
        mesh->vertices[i] = vertex;
    }
    lki_free(indices);
    return result;
}

static lk_result lki_make_low_mesh(lk_mesh *mesh, const lk_low_mesh *low, lk_uv_origin origin, lki_stage *stage) {
    if (!low || (low->geometry.vertex_count > 0 && !low->geometry.uvs.data)) return LK_ERROR_ARGUMENT;
    if (low->tangents.data) return lki_copy_with_tangents(mesh, low);
    lk_mesh_options options;
    memset(&options, 0, sizeof options);
    options.tangents.uv_origin = origin;
    options.normals.jobs = options.tangents.jobs = lki_next_jobs(stage, 0.02f, lki_corner_count(&low->geometry));
    return low->faces.count > 0 ? lk_mesh_from_faces(mesh, &low->geometry, low->faces, &options)
                                : lk_mesh_from_geometry(mesh, &low->geometry, &options);
}

/* The mean of the normals at a position keeps the cage closed at hard edges, and elsewhere is the normal itself. The two
 * sides of a sheet have no mean, and keep their own. */
static lk_result lki_find_directions(lki_cage *cage, bool is_split, lki_stage *stage) {
    lki_stage_advance(stage, 0.04f);
    const lk_mesh *mesh = &cage->mesh;
    const lk_geometry geometry = lk_mesh_geometry(mesh);
    const size_t floats = 3;
    cage->directions = (lk_vec3 *)lki_allocate(mesh->vertex_count, sizeof(lk_vec3));
    uint32_t *first = (uint32_t *)lki_allocate(mesh->vertex_count, sizeof *first);
    lk_result result = cage->directions && first ? LK_OK : LK_ERROR_MEMORY;
    if (result == LK_OK && mesh->vertex_count > 0)
        result = lki_find_equal_vertices(first, &geometry.positions, &floats, 1, mesh->vertex_count);
    if (result == LK_OK) memset(cage->directions, 0, mesh->vertex_count * sizeof(lk_vec3));
    for (size_t i = 0; result == LK_OK && !is_split && i < mesh->index_count; i++) {
        lk_vec3 *sum = cage->directions + first[mesh->indices[i]];
        const lk_vec3 normal = lk_vec3_normalize_or(mesh->vertices[mesh->indices[i]].normal, lk_vec3_splat(0));
        *sum = lk_vec3_add(*sum,
                           lk_vec3_scale(normal, (float)lki_face_weight(lki_face_at(&geometry, i), LK_WEIGHT_ANGLE)));
        if (!lki_stage_steps(stage, 4, i, mesh->index_count)) result = LK_ERROR_CANCELLED;
    }
    /* Backwards, because a position's sum is at its first vertex. */
    for (size_t i = mesh->vertex_count; result == LK_OK && i-- > 0;) {
        const lk_vec3 own = lk_vec3_normalize_or(mesh->vertices[i].normal, lk_vec3_make(0, 0, 1)),
                      sum = cage->directions[first[i]];
        const bool has_mean = lk_vec3_dot(sum, own) > 0.01f;
        cage->directions[i] = has_mean ? lk_vec3_normalize(sum) : own;
    }
    lki_free(first);
    return result;
}

/* ---------- Measuring a cage ---------- */

/* Points of the low mesh vote. Each owns the space above it, half-way to the next part of the low mesh. It wants the
 * cage above all of the high mesh in that space, and below whatever begins beyond it. */
enum { lki_cage_voters = 20000, lki_cage_choices = 96, lki_choices_an_octave = 8, lki_most_polls = 8 };
enum { lki_voters_at_once = 5000 };

/* Of some of the voters, so that each thread has its own. */
typedef struct lki_poll {
    const lki_cage *cage;
    const lki_target *high;
    double area; /* of the low mesh */
    size_t voters, first_voter, voter_end;
    uint32_t triangle; /* where the search for the next voter begins */
    double passed;     /* the area before it */
    lk_bvh low;
    float largest;                            /* of the choices */
    int32_t complaints[lki_cage_choices + 1]; /* how many more there are against each than against the one before */
    bool has_found_high;
} lki_poll;

/* The first that is at least so large. */
static size_t lki_choice_from(const lki_poll *poll, float distance) {
    const float octaves = log2f(lk_clamp(distance / poll->largest, 1e-9f, 2));
    return lki_ceiling(lki_cage_choices - 1 + (int)lki_choices_an_octave * (double)octaves, 0, lki_cage_choices);
}

static bool lki_faces_along(const lki_target *target, lk_hit hit, lk_vec3 direction) {
    return lk_vec3_dot(lki_smooth_normal(target, hit), direction) > 0.0f;
}

/* Casts at the high mesh. The spike to a stray vertex is no detail that a cage could hold, so it counts as a miss. */
static bool lki_finds_detail(lk_hit *hit, const lki_poll *poll, lk_ray ray, float t_max) {
    if (!lk_bvh_closest(hit, &poll->high->bvh, ray, t_max)) return false;
    lk_vec3 corners[3];
    lki_fetch_corners(corners, &poll->high->geometry, poll->high->geometry.positions, hit->triangle);
    float shortest = LK_PRIVATE_FLOAT_MAX, longest = 0;
    for (size_t i = 0; i < 3; i++) {
        const lk_vec3 half = lk_vec3_sub(lk_vec3_scale(corners[i], 0.5f), lk_vec3_scale(corners[(i + 1) % 3], 0.5f));
        const float length = lki_largest(lk_vec3_max(half, lk_vec3_negate(half)));
        shortest = lk_min(shortest, length);
        longest = lk_max(longest, length);
    }
    return longest / 4096 <= lk_max(shortest, poll->largest);
}

static void lki_vote_on_cage(lki_poll *poll, lk_ray outward) {
    lk_hit hit;
    const lk_ray lifted = lk_ray_make(lk_ray_at(outward, 1e-3f * poll->largest), outward.direction);
    const float owned = lk_bvh_closest(&hit, &poll->low, lifted, 2 * poll->largest) ? 0.5f * hit.t : poll->largest;
    float needed = 0;
    if (lki_finds_detail(&hit, poll, lki_inward_ray(outward, owned), owned + poll->largest) &&
        lki_faces_along(poll->high, hit, outward.direction)) {
        needed = owned - hit.t;
        poll->has_found_high = true;
    }
    if (lki_finds_detail(&hit, poll, lk_ray_make(lk_ray_at(outward, owned), outward.direction),
                         poll->largest - owned)) {
        if (lki_faces_along(poll->high, hit, outward.direction))
            needed = owned + hit.t;
        else
            poll->complaints[lki_choice_from(poll, owned + hit.t)]++;
    }
    poll->complaints[0]++;
    poll->complaints[lki_choice_from(poll, needed)]--;
}

/* Voters are spread evenly by area, and within a triangle by the R2 sequence. */
static void lki_collect_votes(void *polls, size_t index) {
    lki_poll *poll = (lki_poll *)polls + index;
    const lk_mesh *mesh = &poll->cage->mesh;
    for (size_t voter = poll->first_voter; poll->area > 0 && poll->triangle < mesh->index_count / 3; poll->triangle++) {
        const double passed = poll->passed + 0.5 * lki_double3_length(lki_mesh_triangle(mesh, poll->triangle).normal);
        for (; (double)voter + 0.5 < passed / poll->area * (double)poll->voters; voter++) {
            if (voter >= poll->voter_end) return;
            const lki_pixel place = lki_sample((uint32_t)voter, 0, 4096, 4096);
            const float u = ((float)place.x + 0.5f) / 4096, v = ((float)place.y + 0.5f) / 4096;
            const lki_claim at = {poll->triangle, u + v > 1 ? 1 - u : u, u + v > 1 ? 1 - v : v, 0};
            lki_vote_on_cage(poll, lki_outward_ray(poll->cage, at));
        }
        poll->passed = passed;
    }
}

/* False if it was cancelled. */
static bool lki_hold_poll(lki_poll *whole, lki_stage *stage) {
    const size_t count = stage->whole.run ? lki_most_polls : 1;
    lki_poll polls[lki_most_polls];
    for (size_t i = 0; i < count; i++) polls[i] = *whole;
    lki_stage_advance(stage, 0.2f);
    for (size_t first = 0, end = 0; first < whole->voters; first = end) {
        if (!lki_stage_is_at(stage, first, whole->voters)) return false;
        end = lki_block_end(first, lki_voters_at_once, whole->voters);
        for (size_t i = 0; i < count; i++) {
            polls[i].first_voter = first + (end - first) * i / count;
            polls[i].voter_end = first + (end - first) * (i + 1) / count;
        }
        lki_run(&stage->whole, count, lki_collect_votes, polls);
    }
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k <= lki_cage_choices; k++) whole->complaints[k] += polls[i].complaints[k];
        whole->has_found_high |= polls[i].has_found_high;
    }
    return true;
}

/* The smallest with the fewest complaints, and up to a third more for the peaks between voters, if nobody minds. */
static float lki_elect_cage(lki_poll *poll) {
    int32_t *complaints = poll->complaints;
    size_t best = 0;
    for (size_t i = 1; i < lki_cage_choices; i++) {
        complaints[i] += complaints[i - 1];
        if (complaints[i] < complaints[best]) best = i;
    }
    for (const size_t last = best + 3;
         best < last && best + 1 < lki_cage_choices && complaints[best + 1] == complaints[best];)
        best++;
    return poll->largest * exp2f((float)((int)best + 1 - lki_cage_choices) / (float)lki_choices_an_octave);
}

/* That of a triangle's largest coordinate; the last one if it is not finite. */
static size_t lki_triangle_octave(const lk_mesh *mesh, size_t first) {
    uint32_t largest = 0;
    for (size_t i = first; i < first + 3; i++) {
        const uint32_t bits = lki_largest_bits(mesh->vertices[mesh->indices[i]].position);
        largest = bits > largest ? bits : largest;
    }
    return largest >> 23;
}

/* A stray vertex would give its triangles all the votes, and make every choice too large. So those are left out that
 * lie beyond the rest by more octaves than the choices span. Returns how many indices it has written. */
static size_t lki_leave_out_strays(uint32_t *indices, const lk_mesh *mesh) {
    uint32_t octaves[lki_octave_count] = {0};
    for (size_t first = 0; first < mesh->index_count; first += 3) octaves[lki_triangle_octave(mesh, first)]++;
    octaves[0] = octaves[lki_octave_count - 1] = 0;
    size_t last = lki_median_octave(octaves), count = 0;
    for (size_t i = last; i < lki_octave_count && i <= last + lki_cage_choices / lki_choices_an_octave; i++)
        if (octaves[i] > 0) last = i;
    for (size_t first = 0; first < mesh->index_count; first += 3) {
        memcpy(indices + count, mesh->indices + first, 3 * sizeof *indices);
        if (lki_triangle_octave(mesh, first) <= last) count += 3;
    }
    return count;
}

/* Fills in the report's is_apart, and its cage unless it has one. *bounds are those of the low mesh without strays. */
static lk_result lki_measure_cage(lk_bake_report *report, lk_bounds *bounds, const lki_cage *whole,
                                  const lki_target *high, lki_stage *stage) {
    lki_cage cage = *whole;
    cage.mesh.indices = (uint32_t *)lki_allocate(whole->mesh.index_count, sizeof(uint32_t));
    if (!cage.mesh.indices) return LK_ERROR_MEMORY;
    cage.mesh.index_count = lki_leave_out_strays(cage.mesh.indices, &whole->mesh);
    lki_poll poll;
    memset(&poll, 0, sizeof poll);
    const lk_geometry low = lk_mesh_geometry(&cage.mesh);
    const lk_bvh_options tree = {lki_next_jobs(stage, 0.17f, low.index_count)};
    lk_result result = lk_bvh_build(&poll.low, &low, &tree);
    *bounds = poll.low.bounds;
    poll.high = high;
    poll.largest = lk_clamp(lk_max(lk_bounds_radius(*bounds), report->cage), 1e-30f, 1e37f);
    poll.cage = &cage;
    (void)lk_mesh_area(&poll.area, &cage.mesh);
    poll.voters = report->cage > 0.0f ? lki_cage_voters / 10 : lki_cage_voters;
    if (result == LK_OK && !lki_hold_poll(&poll, stage)) result = LK_ERROR_CANCELLED;
    report->is_apart = !poll.has_found_high;
    if (report->cage == 0.0f) report->cage = lk_max(lki_elect_cage(&poll), 4e-6f * lki_largest_coordinate(*bounds));
    lk_bvh_free(&poll.low);
    lki_free(cage.mesh.indices);
    return result;
}

#endif /* LK_NO_BAKING */

/* ========== src/trace/heights.c ========== */

#ifndef LK_NO_BAKING

/* The point of a triangle with those weights, exactly on its plane. */
static lki_double3 lki_point_between(const lk_vec3 corners[3], float u, float v) {
    const double weights[3] = {1 - (double)u - (double)v, (double)u, (double)v};
    lki_double3 sum = {0, 0, 0};
    for (size_t i = 0; i < 3; i++)
        sum = lki_double3_make(sum.x + weights[i] * (double)corners[i].x, sum.y + weights[i] * (double)corners[i].y,
                               sum.z + weights[i] * (double)corners[i].z);
    return sum;
}

/* How far rounding may have moved two surfaces apart along an axis, where their coordinates are that large: by a float's
 * last bits, and by the sixth decimal of a text file. */
static double lki_rounding_at(float lower, float upper, double more) {
    const double largest = lki_within((double)lk_max(upper, -lower), more, (double)LK_PRIVATE_FLOAT_MAX);
    return 3e-7 * largest + 2e-6 * lki_within(largest, 0, 1);
}

/* A ray's own t is rounded by a share of the cage and of every coordinate, which can be more than all the relief. So the
 * height is found again from the two triangles, unless the ray grazes. `bounds` are the low mesh's. */
static lki_height lki_measure_height(const lk_mesh *low, lk_bounds bounds, lki_claim from, const lki_target *high,
                                     lk_hit to, lk_vec3 outward, float rough) {
    const lk_geometry wearer = lk_mesh_geometry(low);
    lk_vec3 below[3], above[3], sizes[3];
    lki_fetch_corners(below, &wearer, wearer.positions, from.triangle);
    lki_fetch_corners(above, &high->geometry, high->geometry.positions, to.triangle);
    const lki_double3 normal = lki_widen(lk_triangle_normal(above[0], above[1], above[2]));
    const lki_double3 step =
        lki_double3_sub(lki_point_between(above, to.u, to.v), lki_point_between(below, from.u, from.v));
    const double across = lki_double3_dot(normal, step), slope = lki_double3_dot(normal, lki_widen(outward));
    for (size_t i = 0; i < 3; i++) sizes[i] = lk_vec3_max(above[i], lk_vec3_negate(above[i]));
    const lki_double3 size = lki_point_between(sizes, to.u, to.v);
    const double rounding = fabs(normal.x) * lki_rounding_at(bounds.lower.x, bounds.upper.x, fabs(size.x)) +
                            fabs(normal.y) * lki_rounding_at(bounds.lower.y, bounds.upper.y, fabs(size.y)) +
                            fabs(normal.z) * lki_rounding_at(bounds.lower.z, bounds.upper.z, fabs(size.z));
    const lki_height height = {fabs(slope) > 0.01 ? lki_narrow(across / slope) : rough, fabs(across) > rounding};
    return height;
}

#endif /* LK_NO_BAKING */

/* ========== src/trace/bake.c ========== */

#ifndef LK_NO_BAKING

/* ---------- Baking ---------- */

/* A band has about so many samples. */
enum { lki_band_samples = 1 << 18 };

/* A texel while it is baked. A piece's texels take each step together, so that the processor can overlap their work. */
typedef struct lki_probe {
    size_t x, y;
    const lki_claim *claims;
    lk_ray outward; /* this and the next two: of one sample */
    lk_hit hit;
    bool has_hit, is_inside, has_relief;
    lk_vec3 normal, object_normal; /* from here on: sums over the samples that have hit */
    float height;
    uint32_t hits, rays[2];
} lki_probe;

typedef struct lki_baker {
    lk_bake_options options; /* with the defaults spelled out */
    lk_bake_maps maps;
    lk_bake_report report;
    lki_stage stage;
    lki_cage cage;
    lk_bounds bounds; /* of the low mesh, if there is a high one */
    lki_target target;
    bool has_high;
    lk_image source; /* when a map is converted */
    void (*bake_texels)(const struct lki_baker *baker, lki_probe *probes, size_t count);
    lki_band band;
    lki_portions portions;
    size_t first, end; /* of the slice, among the band's texels */
    float *heights;
    float relief; /* the greatest height or depth that is more than rounding */
    uint32_t *nearest;
} lki_baker;

/* False for a negative number and NaN. */
static bool lki_is_length(float x) { return lki_bits(x) <= 0x7f800000u || lki_bits(x) == 0x80000000u; }

static float lki_limit_of(float length) {
    return length > 0.0f && lk_is_finite(length) ? length : LK_PRIVATE_FLOAT_MAX;
}

static lk_result lki_check_bake_options(lk_bake_options *checked, const lk_bake_options *options) {
    memset(checked, 0, sizeof *checked);
    if (options) *checked = *options;
    const lk_bake_options given = *checked;
    if ((unsigned)given.uv_origin > LK_UV_BOTTOM_LEFT || (unsigned)given.green > LK_GREEN_DOWN || given.samples > 256 ||
        given.occlusion_rays > 65536 || !lki_is_length(given.cage) || !lki_is_length(given.depth) ||
        !lki_is_length(given.height_range) || !lki_is_length(given.occlusion_distance) || !lk_is_finite(given.cage) ||
        !lk_is_finite(given.height_range))
        return LK_ERROR_ARGUMENT;
    checked->samples = given.samples > 0 ? given.samples : 1;
    checked->occlusion_rays = given.occlusion_rays > 0 ? given.occlusion_rays : 64;
    checked->depth = lki_limit_of(given.depth);
    checked->occlusion_distance = lki_limit_of(given.occlusion_distance);
    return LK_OK;
}

/* The first image that has pixels sets the size. */
static lk_result lki_check_map(lk_image *checked, lki_band *band, const lk_image *image, int fewest_channels) {
    if (!image->pixels) return LK_OK;
    if (band->width > 0 && (image->width != band->width || image->height != band->height)) return LK_ERROR_ARGUMENT;
    band->width = image->width;
    band->height = image->height;
    return image->width > 32768 || image->height > 32768 ? LK_ERROR_TOO_LARGE
                                                         : lki_check_image(checked, image, fewest_channels);
}

/* Release the baker whether or not this succeeds. */
static lk_result lki_baker_begin(lki_baker *baker, const lk_bake_maps *maps, const lk_low_mesh *low,
                                 const lk_bake_options *options) {
    memset(baker, 0, sizeof *baker);
    lki_band *band = &baker->band;
    lk_result result = maps ? lki_check_bake_options(&baker->options, options) : LK_ERROR_ARGUMENT;
    if (result == LK_OK) result = lki_check_map(&baker->maps.normals, band, &maps->normals, 2);
    if (result == LK_OK) result = lki_check_map(&baker->maps.object_normals, band, &maps->object_normals, 3);
    if (result == LK_OK) result = lki_check_map(&baker->maps.heights, band, &maps->heights, 1);
    if (result == LK_OK) result = lki_check_map(&baker->maps.occlusion, band, &maps->occlusion, 1);
    if (result == LK_OK && band->width == 0) result = LK_ERROR_ARGUMENT;
    baker->stage.whole = baker->options.jobs;
    if (result == LK_OK) result = lki_make_low_mesh(&baker->cage.mesh, low, baker->options.uv_origin, &baker->stage);
    if (result != LK_OK) return result;

    const size_t texels = band->width * band->height, row = band->width * baker->options.samples;
    band->samples = baker->options.samples;
    band->rows = lki_block_end(0, lki_band_samples / row + 1, band->height);
    band->claims = (lki_claim *)lki_allocate(band->rows * row, sizeof *band->claims);
    band->gates = (lki_gate *)lki_allocate(band->rows * (band->width + 1), sizeof *band->gates);
    band->piles = (lki_pile *)lki_allocate(lki_pile_count, sizeof *band->piles);
    baker->portions = lki_portions_for(band->samples + (maps->occlusion.pixels ? baker->options.occlusion_rays : 0));
    baker->maps.texels = maps->texels;
    band->texels = maps->texels ? maps->texels : (uint8_t *)lki_allocate(texels, 1);
    baker->nearest = (uint32_t *)lki_allocate(texels, sizeof *baker->nearest);
    baker->heights = (float *)lki_allocate(maps->heights.pixels ? texels : 0, sizeof *baker->heights);
    return band->claims && band->gates && band->piles && band->texels && baker->nearest && baker->heights
               ? LK_OK
               : LK_ERROR_MEMORY;
}

static void lki_baker_free(lki_baker *baker) {
    lk_mesh_free(&baker->cage.mesh);
    lki_free(baker->cage.directions);
    lki_target_free(&baker->target);
    lki_free(baker->band.claims);
    lki_free(baker->band.gates);
    lki_free(baker->band.piles);
    if (!baker->maps.texels) lki_free(baker->band.texels);
    lki_free(baker->nearest);
    lki_free(baker->heights);
}

static void lki_write_normal(const lk_image *image, size_t x, size_t y, lk_vec3 direction, lk_green green) {
    if (!image->pixels) return;
    const lk_vec3 normal = lk_vec3_normalize_or(direction, lk_vec3_make(0, 0, 1));
    lki_write_texel(image, x, y,
                    lk_vec3_make(0.5f + 0.5f * normal.x, 0.5f + (green == LK_GREEN_DOWN ? -0.5f : 0.5f) * normal.y,
                                 0.5f + 0.5f * normal.z));
}

/* A ray most likely ends about where its neighbour did, and a short one is quicker. */
static void lki_cast_probes(const lki_baker *baker, lki_probe *probes, size_t count, size_t sample) {
    const float cage = baker->report.cage, t_max = lki_narrow((double)cage + (double)baker->options.depth);
    const lk_bvh *high = &baker->target.bvh;
    for (lki_probe *probe = probes; probe < probes + count; probe++) {
        const lki_claim at = probe->claims[sample];
        const lk_hit itself = {cage, at.u, at.v, at.triangle};
        probe->hit = itself;
        probe->has_hit = at.triangle != LK_PRIVATE_NONE;
        if (probe->has_hit) probe->outward = lki_outward_ray(&baker->cage, at);
    }
    float guess = t_max;
    for (lki_probe *probe = probes; baker->has_high && probe < probes + count; probe++) {
        if (!probe->has_hit) continue;
        const lk_ray ray = lki_inward_ray(probe->outward, cage);
        probe->has_hit = lk_bvh_closest(&probe->hit, high, ray, guess) ||
                         (guess < t_max && lk_bvh_closest(&probe->hit, high, ray, t_max));
        guess = probe->has_hit ? lk_min(1.05f * probe->hit.t, t_max) : t_max;
    }
}

/* The samples that lie on the low mesh share a texel's occlusion rays. */
static lki_share lki_share_of(const lki_band *band, const lki_probe *probe, size_t sample) {
    lki_share share = {0, 0, (uint32_t)(probe->y * band->width + probe->x)};
    for (size_t i = 0; i < band->samples; i++) {
        share.step += probe->claims[i].triangle != LK_PRIVATE_NONE;
        share.first += probe->claims[i].triangle != LK_PRIVATE_NONE && i < sample;
    }
    return share;
}

/* The direction of lk_to_tangent_space, whose care for any matrix a sound frame does not need. */
LK_PRIVATE_INLINE lk_vec3 lki_direction_in_frame(lk_mat3 frame, lk_vec3 v) {
    const lk_vec3 across = lk_vec3_cross(frame.col[1], frame.col[2]), turned = lk_vec3_cross(frame.col[0], v);
    const float volume = lk_vec3_dot(frame.col[0], across);
    const lk_vec3 scaled = {lk_vec3_dot(across, v), lk_vec3_dot(turned, frame.col[2]),
                            -lk_vec3_dot(turned, frame.col[1])};
    return lk_vec3_normalize_or(fabsf(volume) > 0.01f && fabsf(volume) < 100.0f ? lk_vec3_scale(scaled, volume)
                                                                                : lk_to_tangent_space(frame, v),
                                lk_vec3_make(0, 0, 1));
}

static void lki_add_sample(const lki_baker *baker, lki_probe *probe, size_t sample) {
    const lk_vec3 normal = lki_smooth_normal(&baker->target, probe->hit);
    probe->hits++;
    probe->is_inside |= baker->has_high && lk_vec3_dot(normal, probe->outward.direction) < 0.0f;
    if (baker->maps.heights.pixels && baker->has_high) {
        const lki_height height =
            lki_measure_height(&baker->cage.mesh, baker->bounds, probe->claims[sample], &baker->target, probe->hit,
                               probe->outward.direction, baker->report.cage - probe->hit.t);
        probe->height += height.above;
        probe->has_relief |= height.is_relief;
    }
    probe->object_normal = lk_vec3_add(probe->object_normal, normal);
    if (baker->maps.normals.pixels) {
        const lk_mat3 frame = lki_frame_at(&baker->cage.mesh, probe->claims[sample]);
        probe->normal = lk_vec3_add(probe->normal, lki_direction_in_frame(frame, normal));
    }
    if (baker->maps.occlusion.pixels)
        lki_count_open_rays(probe->rays, &baker->target, probe->hit, lki_share_of(&baker->band, probe, sample));
}

static void lki_write_probe(const lki_baker *baker, lki_probe *probe) {
    const size_t x = probe->x, y = probe->y, index = y * baker->band.width + x;
    for (size_t i = 0; probe->hits == 0 && i < baker->band.samples; i++)
        if (probe->claims[i].triangle != LK_PRIVATE_NONE)
            probe->object_normal = lki_frame_at(&baker->cage.mesh, probe->claims[i]).col[2];
    baker->band.texels[index] |=
        (uint8_t)((probe->hits == 0 ? LK_TEXEL_MISSED : 0) | (probe->is_inside ? LK_TEXEL_INSIDE : 0) |
                  (probe->has_relief ? lki_texel_relief : 0));
    lki_write_normal(&baker->maps.normals, x, y, probe->normal, baker->options.green);
    lki_write_normal(&baker->maps.object_normals, x, y, probe->object_normal, LK_GREEN_UP);
    if (baker->maps.heights.pixels) baker->heights[index] = probe->hits > 0 ? probe->height / (float)probe->hits : 0;
    if (baker->maps.occlusion.pixels)
        lki_write_texel(&baker->maps.occlusion, x, y, lk_vec3_splat(lki_open_share(probe->rays)));
}

static void lki_bake_texels(const lki_baker *baker, lki_probe *probes, size_t count) {
    for (size_t sample = 0; sample < baker->band.samples; sample++) {
        lki_cast_probes(baker, probes, count, sample);
        for (size_t i = 0; i < count; i++)
            if (probes[i].has_hit) lki_add_sample(baker, probes + i, sample);
    }
    for (size_t i = 0; i < count; i++) lki_write_probe(baker, probes + i);
}

static void lki_bake_piece(void *work, size_t piece) {
    const lki_baker *baker = (const lki_baker *)work;
    const lki_band *band = &baker->band;
    const size_t size = baker->portions.piece, first = baker->first + piece * size;
    size_t x = first % band->width, y = band->top + first / band->width, count = 0;
    lki_probe probes[lki_most_in_a_piece];
    memset(probes, 0, size * sizeof *probes);
    for (size_t i = first, end = lki_block_end(first, size, baker->end); i < end; i++) {
        probes[count].x = x;
        probes[count].y = y;
        probes[count].claims = band->claims + i * band->samples;
        count += band->texels[y * band->width + x] != 0;
        if (++x == band->width) x = 0, y++;
    }
    baker->bake_texels(baker, probes, count);
}

/* False if it was cancelled. */
static bool lki_bake_bands(lki_baker *baker) {
    lki_band *band = &baker->band;
    lki_stage *stage = &baker->stage;
    lki_stage_advance(stage, 0.91f);
    for (band->top = 0; band->top < band->height; band->top += band->rows) {
        band->rows = lki_block_end(band->top, band->rows, band->height) - band->top;
        if (!lki_claim_band(band, &baker->cage.mesh, baker->options.uv_origin, stage)) return false;
        for (baker->first = 0; baker->first < band->rows * band->width; baker->first = baker->end) {
            if (!lki_stage_is_at(stage, band->top * band->width + baker->first, band->width * band->height))
                return false;
            baker->end = lki_block_end(baker->first, baker->portions.slice, band->rows * band->width);
            lki_run(&stage->whole, (baker->end - baker->first - 1) / baker->portions.piece + 1, lki_bake_piece, baker);
        }
    }
    return true;
}

/* A ray that hit from behind has gone astray, so it does not widen the range of heights. */
static void lki_survey_row(lki_baker *baker, size_t y) {
    const lki_band *map = &baker->band;
    lk_bake_report *report = &baker->report;
    for (size_t i = y * map->width; i < (y + 1) * map->width; i++) {
        const unsigned texel = map->texels[i], covered = texel & LK_TEXEL_COVERED ? texel : 0;
        report->covered += covered != 0;
        report->overlapped += (covered & LK_TEXEL_OVERLAPPED) != 0;
        report->missed += (covered & LK_TEXEL_MISSED) != 0;
        report->inside += (covered & LK_TEXEL_INSIDE) != 0;
        if (texel & lki_texel_relief && !(texel & LK_TEXEL_INSIDE))
            baker->relief = lk_max(baker->relief, fabsf(baker->heights[i]));
    }
    lki_sweep_down(baker->nearest, map, y);
}

/* Without relief, any range will do that is well above rounding. */
static float lki_height_range(const lki_baker *baker) {
    if (baker->options.height_range > 0.0f) return baker->options.height_range;
    const lk_bounds bounds = baker->has_high ? baker->bounds : baker->target.bvh.bounds;
    return lk_max(baker->relief > 0.0f ? baker->relief : 1e-3f * lki_largest_coordinate(bounds), 1e-30f);
}

/* Surfaces that differ by rounding alone are evenly grey, unless the caller has asked for a range. */
static void lki_finish_row(lki_baker *baker, size_t from_bottom) {
    const lki_band *map = &baker->band;
    const size_t y = map->height - 1 - from_bottom;
    const bool is_flat = baker->relief == 0.0f && baker->options.height_range == 0.0f;
    for (size_t x = 0, i = y * map->width; baker->maps.heights.pixels && x < map->width; x++, i++) {
        if (!map->texels[i]) continue;
        const double height = is_flat && !(map->texels[i] & lki_texel_relief) ? 0 : (double)baker->heights[i];
        const double level = 0.5 + 0.5 * height / (double)baker->report.height_range;
        lki_write_texel(&baker->maps.heights, x, y, lk_vec3_splat(lki_narrow(level)));
        map->texels[i] &= (uint8_t)~lki_texel_relief;
    }
    lki_sweep_up(baker->nearest, map, y);
}

static void lki_fill_margins(lki_baker *baker, size_t y) {
    const lk_bake_maps *maps = &baker->maps;
    const lk_vec3 flat = {0.5f, 0.5f, 1};
    lki_fill_margin(&maps->normals, &baker->band, y, baker->nearest, baker->options.margin, flat);
    lki_fill_margin(&maps->object_normals, &baker->band, y, baker->nearest, baker->options.margin, flat);
    lki_fill_margin(&maps->heights, &baker->band, y, baker->nearest, baker->options.margin, lk_vec3_splat(0.5f));
    lki_fill_margin(&maps->occlusion, &baker->band, y, baker->nearest, baker->options.margin, lk_vec3_splat(1));
}

/* A stage that goes over the whole map. False if it was cancelled. */
static bool lki_for_each_row(lki_baker *baker, float to, void (*work)(lki_baker *baker, size_t row)) {
    lki_stage_advance(&baker->stage, to);
    for (size_t row = 0; row < baker->band.height; row++) {
        if (!lki_stage_steps(&baker->stage, baker->band.width, row, baker->band.height)) return false;
        work(baker, row);
    }
    return true;
}

static lk_result lki_fill_maps(lki_baker *baker) {
    if (!lki_bake_bands(baker) || !lki_for_each_row(baker, 0.94f, lki_survey_row)) return LK_ERROR_CANCELLED;
    if (baker->maps.heights.pixels) baker->report.height_range = lki_height_range(baker);
    return lki_for_each_row(baker, 0.97f, lki_finish_row) && lki_for_each_row(baker, 1, lki_fill_margins)
               ? LK_OK
               : LK_ERROR_CANCELLED;
}

LK_API lk_result lk_bake(const lk_bake_maps *maps, lk_bake_report *report, const lk_low_mesh *low,
                         const lk_geometry *high, const lk_bake_options *options) {
    lki_baker baker;
    lk_result result = lki_baker_begin(&baker, maps, low, options);
    const lk_geometry alone = lk_mesh_geometry(&baker.cage.mesh);
    baker.has_high = high != NULL;
    baker.bake_texels = lki_bake_texels;
    baker.report.cage = high ? baker.options.cage : 0;
    if (result == LK_OK) result = lki_find_directions(&baker.cage, baker.options.split_cage, &baker.stage);
    if (result == LK_OK) result = lki_target_prepare(&baker.target, high ? high : &alone, &baker.options, &baker.stage);
    if (result == LK_OK && high)
        result = lki_measure_cage(&baker.report, &baker.bounds, &baker.cage, &baker.target, &baker.stage);
    if (result == LK_OK) result = lki_fill_maps(&baker);
    if (result == LK_OK && report) *report = baker.report;
    lki_baker_free(&baker);
    return result;
}

/* ---------- Between tangent and object space ---------- */

static void lki_convert_texels(const lki_baker *baker, lki_probe *probes, size_t count) {
    const lk_image *source = &baker->source;
    for (lki_probe *probe = probes; probe < probes + count; probe++) {
        const size_t x = probe->x, y = probe->y;
        const lk_mat3 frame = lki_frame_at(&baker->cage.mesh, probe->claims[0]);
        lk_vec3 read = {lki_read_channel(source, x, y, 0), lki_read_channel(source, x, y, 1), 0};
        read.z = source->channels > 2 ? lki_read_channel(source, x, y, 2) : lki_unit_z(read.x, read.y);
        lki_write_normal(&baker->maps.normals, x, y, lk_to_tangent_space(frame, read), baker->options.green);
        if (baker->options.green == LK_GREEN_DOWN) read.y = -read.y;
        lki_write_normal(&baker->maps.object_normals, x, y, lk_from_tangent_space(frame, read), LK_GREEN_UP);
    }
}

static lk_result lki_convert_map(const lk_image *converted, const lk_image *source, bool to_object,
                                 const lk_low_mesh *mesh, const lk_bake_options *options) {
    if (!converted || !source || !source->pixels) return LK_ERROR_ARGUMENT;
    lk_bake_maps maps;
    lk_bake_options chosen;
    memset(&maps, 0, sizeof maps);
    memset(&chosen, 0, sizeof chosen);
    *(to_object ? &maps.object_normals : &maps.normals) = *converted;
    if (options) chosen = *options;
    chosen.samples = 1;
    lki_baker baker;
    lk_result result = lki_baker_begin(&baker, &maps, mesh, &chosen);
    baker.bake_texels = lki_convert_texels;
    if (result == LK_OK) result = lki_check_map(&baker.source, &baker.band, source, to_object ? 2 : 3);
    if (result == LK_OK) result = lki_fill_maps(&baker);
    lki_baker_free(&baker);
    return result;
}

LK_API lk_result lk_image_tangent_to_object(const lk_image *object_normals, const lk_image *normals,
                                            const lk_low_mesh *mesh, const lk_bake_options *options) {
    return lki_convert_map(object_normals, normals, true, mesh, options);
}

LK_API lk_result lk_image_object_to_tangent(const lk_image *normals, const lk_image *object_normals,
                                            const lk_low_mesh *mesh, const lk_bake_options *options) {
    return lki_convert_map(normals, object_normals, false, mesh, options);
}

/* ---------- Occlusion at vertices ---------- */

/* A vertex lies in the plane of every triangle that it touches, so its corners cast its rays, from just inside theirs. */
typedef struct lki_vertex_baker {
    lki_target target;
    uint32_t *starts, *corners; /* a vertex's corners are those from its start to the next one's */
    float *results;
    lki_portions portions;
    size_t first, end;
} lki_vertex_baker;

static lk_result lki_list_corners(lki_vertex_baker *baker) {
    const lk_geometry *geometry = &baker->target.geometry;
    const size_t count = lki_corner_count(geometry);
    uint32_t *starts = baker->starts = (uint32_t *)lki_allocate(geometry->vertex_count + 1, sizeof *starts);
    baker->corners = (uint32_t *)lki_allocate(count, sizeof *baker->corners);
    if (!starts || !baker->corners) return LK_ERROR_MEMORY;
    memset(starts, 0, (geometry->vertex_count + 1) * sizeof *starts);
    for (size_t i = 0; i < count; i++) starts[lki_corner_vertex(geometry, i)]++;
    for (size_t i = 0; i < geometry->vertex_count; i++) starts[i + 1] += starts[i];
    for (size_t i = count; i-- > 0;) baker->corners[--starts[lki_corner_vertex(geometry, i)]] = (uint32_t)i;
    return LK_OK;
}

static void lki_occlude_vertices(void *work, size_t piece) {
    const lki_vertex_baker *baker = (const lki_vertex_baker *)work;
    const size_t size = baker->portions.piece, first = baker->first + piece * size;
    for (size_t vertex = first, end = lki_block_end(first, size, baker->end); vertex < end; vertex++) {
        uint32_t rays[2] = {0, 0};
        lki_share share = {0, baker->starts[vertex + 1] - baker->starts[vertex], (uint32_t)vertex};
        for (; share.first < share.step; share.first++) {
            const uint32_t corner = baker->corners[baker->starts[vertex] + share.first];
            const lk_hit at = {0, corner % 3 == 1 ? 0.998f : 0.001f, corner % 3 == 2 ? 0.998f : 0.001f, corner / 3};
            if (lki_face_at(&baker->target.geometry, corner).sine != 0.0)
                lki_count_open_rays(rays, &baker->target, at, share);
        }
        baker->results[vertex] = lki_open_share(rays);
    }
}

LK_API lk_result lk_bake_vertex_occlusion(float *per_vertex, const lk_geometry *geometry,
                                          const lk_bake_options *options) {
    lk_bake_options chosen;
    lki_vertex_baker baker;
    memset(&baker, 0, sizeof baker);
    baker.results = per_vertex;
    lk_result result = lki_check_bake_options(&chosen, options);
    lki_stage stage = {chosen.jobs, 0, 0, 0};
    if (result == LK_OK) result = lki_target_prepare(&baker.target, geometry, &chosen, &stage);
    const size_t count = baker.target.geometry.vertex_count;
    if (result == LK_OK) result = per_vertex || count == 0 ? lki_list_corners(&baker) : LK_ERROR_ARGUMENT;
    if (result == LK_OK) baker.portions = lki_portions_for(chosen.occlusion_rays + 1);
    lki_stage_advance(&stage, 1);
    for (; result == LK_OK && baker.first < count; baker.first = baker.end) {
        baker.end = lki_block_end(baker.first, baker.portions.slice, count);
        if (lki_stage_is_at(&stage, baker.first, count))
            lki_run(&chosen.jobs, (baker.end - baker.first - 1) / baker.portions.piece + 1, lki_occlude_vertices,
                    &baker);
        else
            result = LK_ERROR_CANCELLED;
    }
    lki_target_free(&baker.target);
    lki_free(baker.starts);
    lki_free(baker.corners);
    return result;
}

#endif /* LK_NO_BAKING */

#endif /* LK_PRIVATE_SECOND_PASS */
#endif /* LIGHTKIT_IMPLEMENTATION */

/*
 * MIT License
 *
 * Copyright (c) 2026 the lightkit authors
 *
 * Permission is hereby granted, free of charge, to any person obtaining a copy of this software and associated
 * documentation files (the "Software"), to deal in the Software without restriction, including without limitation the
 * rights to use, copy, modify, merge, publish, distribute, sublicense, and/or sell copies of the Software, and to
 * permit persons to whom the Software is furnished to do so, subject to the following conditions:
 *
 * The above copyright notice and this permission notice shall be included in all copies or substantial portions of the
 * Software.
 *
 * THE SOFTWARE IS PROVIDED "AS IS", WITHOUT WARRANTY OF ANY KIND, EXPRESS OR IMPLIED, INCLUDING BUT NOT LIMITED TO THE
 * WARRANTIES OF MERCHANTABILITY, FITNESS FOR A PARTICULAR PURPOSE AND NONINFRINGEMENT. IN NO EVENT SHALL THE AUTHORS OR
 * COPYRIGHT HOLDERS BE LIABLE FOR ANY CLAIM, DAMAGES OR OTHER LIABILITY, WHETHER IN AN ACTION OF CONTRACT, TORT OR
 * OTHERWISE, ARISING FROM, OUT OF OR IN CONNECTION WITH THE SOFTWARE OR THE USE OR OTHER DEALINGS IN THE SOFTWARE.
 */
