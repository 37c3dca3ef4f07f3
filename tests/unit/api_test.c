/* The released interface. Users' programs rely on every line here, so lines may be added but never changed. */
#include "unit/support/reference.h"

#include <stdio.h>

#define HAS_TYPE(expression, type) __builtin_types_compatible_p(__typeof__(expression), type)

/* ---------- Functions ---------- */

typedef struct pinned_function {
    const char *name;
    bool has_type;
    void (*address)(void);
} pinned_function;

/* clang-format off */
#define PIN(name, ...) {#name, HAS_TYPE(name, __VA_ARGS__), (void (*)(void))(name)}

static const pinned_function FUNCTIONS[] = {
    PIN(lk_radians, float(float)),
    PIN(lk_degrees, float(float)),
    PIN(lk_min, float(float, float)),
    PIN(lk_max, float(float, float)),
    PIN(lk_clamp, float(float, float, float)),
    PIN(lk_lerp, float(float, float, float)),
    PIN(lk_is_finite, bool(float)),
    PIN(lk_vec2_make, lk_vec2(float, float)),
    PIN(lk_vec3_make, lk_vec3(float, float, float)),
    PIN(lk_vec4_make, lk_vec4(float, float, float, float)),
    PIN(lk_vec2_splat, lk_vec2(float)),
    PIN(lk_vec3_splat, lk_vec3(float)),
    PIN(lk_vec4_splat, lk_vec4(float)),
    PIN(lk_vec3_from_vec4, lk_vec3(lk_vec4)),
    PIN(lk_vec4_from_vec3, lk_vec4(lk_vec3, float)),
    PIN(lk_vec2_add, lk_vec2(lk_vec2, lk_vec2)),
    PIN(lk_vec2_sub, lk_vec2(lk_vec2, lk_vec2)),
    PIN(lk_vec2_mul, lk_vec2(lk_vec2, lk_vec2)),
    PIN(lk_vec2_div, lk_vec2(lk_vec2, lk_vec2)),
    PIN(lk_vec2_scale, lk_vec2(lk_vec2, float)),
    PIN(lk_vec2_negate, lk_vec2(lk_vec2)),
    PIN(lk_vec2_min, lk_vec2(lk_vec2, lk_vec2)),
    PIN(lk_vec2_max, lk_vec2(lk_vec2, lk_vec2)),
    PIN(lk_vec2_lerp, lk_vec2(lk_vec2, lk_vec2, float)),
    PIN(lk_vec2_dot, float(lk_vec2, lk_vec2)),
    PIN(lk_vec3_add, lk_vec3(lk_vec3, lk_vec3)),
    PIN(lk_vec3_sub, lk_vec3(lk_vec3, lk_vec3)),
    PIN(lk_vec3_mul, lk_vec3(lk_vec3, lk_vec3)),
    PIN(lk_vec3_div, lk_vec3(lk_vec3, lk_vec3)),
    PIN(lk_vec3_scale, lk_vec3(lk_vec3, float)),
    PIN(lk_vec3_negate, lk_vec3(lk_vec3)),
    PIN(lk_vec3_min, lk_vec3(lk_vec3, lk_vec3)),
    PIN(lk_vec3_max, lk_vec3(lk_vec3, lk_vec3)),
    PIN(lk_vec3_lerp, lk_vec3(lk_vec3, lk_vec3, float)),
    PIN(lk_vec3_dot, float(lk_vec3, lk_vec3)),
    PIN(lk_vec4_add, lk_vec4(lk_vec4, lk_vec4)),
    PIN(lk_vec4_sub, lk_vec4(lk_vec4, lk_vec4)),
    PIN(lk_vec4_mul, lk_vec4(lk_vec4, lk_vec4)),
    PIN(lk_vec4_div, lk_vec4(lk_vec4, lk_vec4)),
    PIN(lk_vec4_scale, lk_vec4(lk_vec4, float)),
    PIN(lk_vec4_negate, lk_vec4(lk_vec4)),
    PIN(lk_vec4_min, lk_vec4(lk_vec4, lk_vec4)),
    PIN(lk_vec4_max, lk_vec4(lk_vec4, lk_vec4)),
    PIN(lk_vec4_lerp, lk_vec4(lk_vec4, lk_vec4, float)),
    PIN(lk_vec4_dot, float(lk_vec4, lk_vec4)),
    PIN(lk_vec2_cross, float(lk_vec2, lk_vec2)),
    PIN(lk_vec3_cross, lk_vec3(lk_vec3, lk_vec3)),
    PIN(lk_vec3_is_finite, bool(lk_vec3)),
    PIN(lk_vec2_length, float(lk_vec2)),
    PIN(lk_vec3_length, float(lk_vec3)),
    PIN(lk_vec4_length, float(lk_vec4)),
    PIN(lk_vec2_distance, float(lk_vec2, lk_vec2)),
    PIN(lk_vec3_distance, float(lk_vec3, lk_vec3)),
    PIN(lk_vec4_distance, float(lk_vec4, lk_vec4)),
    PIN(lk_vec3_normalize_or, lk_vec3(lk_vec3, lk_vec3)),
    PIN(lk_vec3_normalize, lk_vec3(lk_vec3)),
    PIN(lk_vec2_normalize, lk_vec2(lk_vec2)),
    PIN(lk_vec4_normalize, lk_vec4(lk_vec4)),
    PIN(lk_vec3_perpendicular, lk_vec3(lk_vec3)),
    PIN(lk_vec3_angle, float(lk_vec3, lk_vec3)),
    PIN(lk_vec3_reflect, lk_vec3(lk_vec3, lk_vec3)),
    PIN(lk_vec3_refract, lk_vec3(lk_vec3, lk_vec3, float)),
    PIN(lk_triangle_normal, lk_vec3(lk_vec3, lk_vec3, lk_vec3)),
    PIN(lk_mat3_make, lk_mat3(lk_vec3, lk_vec3, lk_vec3)),
    PIN(lk_mat4_make, lk_mat4(lk_vec4, lk_vec4, lk_vec4, lk_vec4)),
    PIN(lk_mat3_scale, lk_mat3(lk_vec3)),
    PIN(lk_mat3_from_mat4, lk_mat3(lk_mat4)),
    PIN(lk_mat4_from_mat3, lk_mat4(lk_mat3, lk_vec3)),
    PIN(lk_mat3_identity, lk_mat3(void)),
    PIN(lk_mat4_identity, lk_mat4(void)),
    PIN(lk_mat4_translate, lk_mat4(lk_vec3)),
    PIN(lk_mat4_scale, lk_mat4(lk_vec3)),
    PIN(lk_mat3_transpose, lk_mat3(lk_mat3)),
    PIN(lk_mat4_transpose, lk_mat4(lk_mat4)),
    PIN(lk_mat3_mul_vec3, lk_vec3(lk_mat3, lk_vec3)),
    PIN(lk_mat3_mul, lk_mat3(lk_mat3, lk_mat3)),
    PIN(lk_mat4_mul_vec4, lk_vec4(lk_mat4, lk_vec4)),
    PIN(lk_mat4_mul, lk_mat4(lk_mat4, lk_mat4)),
    PIN(lk_mat4_mul_point, lk_vec3(lk_mat4, lk_vec3)),
    PIN(lk_mat4_mul_direction, lk_vec3(lk_mat4, lk_vec3)),
    PIN(lk_mat3_determinant, float(lk_mat3)),
    PIN(lk_mat4_determinant, float(lk_mat4)),
    PIN(lk_mat4_is_mirrored, bool(lk_mat4)),
    PIN(lk_mat4_inverse, bool(lk_mat4 *, lk_mat4)),
    PIN(lk_mat3_inverse, bool(lk_mat3 *, lk_mat3)),
    PIN(lk_mat4_inverse_affine, bool(lk_mat4 *, lk_mat4)),
    PIN(lk_normal_matrix, lk_mat3(lk_mat4)),
    PIN(lk_quat_make, lk_quat(float, float, float, float)),
    PIN(lk_quat_identity, lk_quat(void)),
    PIN(lk_quat_dot, float(lk_quat, lk_quat)),
    PIN(lk_quat_conjugate, lk_quat(lk_quat)),
    PIN(lk_quat_normalize, lk_quat(lk_quat)),
    PIN(lk_quat_mul, lk_quat(lk_quat, lk_quat)),
    PIN(lk_quat_mul_vec3, lk_vec3(lk_quat, lk_vec3)),
    PIN(lk_quat_from_axis_angle, lk_quat(lk_vec3, float)),
    PIN(lk_quat_from_euler, lk_quat(lk_vec3)),
    PIN(lk_quat_from_vectors, lk_quat(lk_vec3, lk_vec3)),
    PIN(lk_quat_from_mat3, lk_quat(lk_mat3)),
    PIN(lk_quat_slerp, lk_quat(lk_quat, lk_quat, float)),
    PIN(lk_mat3_from_quat, lk_mat3(lk_quat)),
    PIN(lk_mat4_from_quat, lk_mat4(lk_quat)),
    PIN(lk_mat4_rotate, lk_mat4(lk_vec3, float)),
    PIN(lk_trs_make, lk_trs(lk_vec3, lk_quat, lk_vec3)),
    PIN(lk_trs_identity, lk_trs(void)),
    PIN(lk_mat4_from_trs, lk_mat4(lk_trs)),
    PIN(lk_trs_from_mat4, lk_trs(lk_mat4)),
    PIN(lk_bounds_make, lk_bounds(lk_vec3, lk_vec3)),
    PIN(lk_bounds_center, lk_vec3(lk_bounds)),
    PIN(lk_bounds_radius, float(lk_bounds)),
    PIN(lk_bounds_merge, lk_bounds(lk_bounds, lk_bounds)),
    PIN(lk_bounds_transform, lk_bounds(lk_bounds, lk_mat4)),
    PIN(lk_mat4_look_at, lk_mat4(lk_vec3, lk_vec3, lk_vec3)),
    PIN(lk_mat4_perspective, lk_mat4(float, float, float, float, lk_clip_space)),
    PIN(lk_mat4_perspective_reversed, lk_mat4(float, float, float, lk_clip_space)),
    PIN(lk_mat4_orthographic, lk_mat4(float, float, float, float, float, float, lk_clip_space)),
    PIN(lk_project, bool(lk_vec3 *, lk_vec3, lk_mat4, lk_vec4, lk_clip_space)),
    PIN(lk_unproject, bool(lk_vec3 *, lk_vec3, lk_mat4, lk_vec4, lk_clip_space)),
    PIN(lk_srgb_to_linear, float(float)),
    PIN(lk_linear_to_srgb, float(float)),
    PIN(lk_color_from_srgb, lk_vec3(lk_vec3)),
    PIN(lk_color_to_srgb, lk_vec3(lk_vec3)),
    PIN(lk_tone_map, lk_vec3(lk_vec3)),
    PIN(lk_bitangent, lk_vec3(lk_vec3, lk_vec4)),
    PIN(lk_tbn_matrix, lk_mat3(lk_vec3, lk_vec4)),
    PIN(lk_from_tangent_space, lk_vec3(lk_mat3, lk_vec3)),
    PIN(lk_to_tangent_space, lk_vec3(lk_mat3, lk_vec3)),
    PIN(lk_normal_map_decode, lk_vec3(lk_vec3, float, lk_green)),
    PIN(lk_normal_transform, lk_vec3(lk_mat3, lk_vec3)),
    PIN(lk_normal_map_apply, lk_vec3(lk_mat3, lk_vec3, lk_vec4, lk_vec3)),
    PIN(lk_light_point, lk_light(lk_vec3, lk_vec3, float)),
    PIN(lk_light_directional, lk_light(lk_vec3, lk_vec3, float)),
    PIN(lk_light_spot, lk_light(lk_vec3, lk_vec3, lk_vec3, float, float, float)),
    PIN(lk_light_incident, lk_incident(lk_light, lk_vec3)),
    PIN(lk_material_make, lk_material(lk_vec3)),
    PIN(lk_lambert, float(lk_vec3, lk_vec3)),
    PIN(lk_phong, float(lk_vec3, lk_vec3, lk_vec3, float)),
    PIN(lk_blinn_phong, float(lk_vec3, lk_vec3, lk_vec3, float)),
    PIN(lk_ggx, float(lk_vec3, lk_vec3, lk_vec3, float)),
    PIN(lk_shade_ambient, lk_terms(lk_material)),
    PIN(lk_shade_light, lk_terms(lk_material, lk_incident, lk_vec3, lk_vec3)),
    PIN(lk_terms_add, lk_terms(lk_terms, lk_terms)),
    PIN(lk_terms_sum, lk_vec3(lk_terms)),
    PIN(lk_shade_terms, lk_terms(lk_material, const lk_light *, size_t, lk_vec3, lk_vec3, lk_vec3)),
    PIN(lk_shade, lk_vec3(lk_material, const lk_light *, size_t, lk_vec3, lk_vec3, lk_vec3)),
    PIN(lk_result_string, const char *(lk_result)),
    PIN(lk_simd_name, const char *(void)),
    PIN(lk_transform_points, lk_result(lk_vec3 *, lk_stream, size_t, lk_mat4)),
    PIN(lk_transform_normals, lk_result(lk_vec3 *, lk_stream, size_t, lk_mat3)),
    PIN(lk_compute_normal_matrices, lk_result(lk_mat3 *, const lk_mat4 *, size_t)),
    PIN(lk_compose_matrices, lk_result(lk_mat4 *, lk_mat3 *, const lk_trs *, size_t)),
    PIN(lk_shade_points,
        lk_result(lk_vec3 *, lk_material, const lk_light *, size_t, lk_stream, lk_stream, size_t, lk_vec3)),
    PIN(lk_scratch_size, size_t(const lk_geometry *)),
    PIN(lk_compute_face_normals, lk_result(lk_vec3 *, const lk_geometry *)),
    PIN(lk_average_normals, lk_result(lk_vec3 *, const lk_geometry *, const lk_normal_options *)),
    PIN(lk_generate_normals, lk_result(lk_vec3 *, const lk_geometry *, const lk_normal_options *)),
    PIN(lk_average_tangents, lk_result(lk_vec4 *, lk_vec3 *, const lk_geometry *, const lk_tangent_options *)),
    PIN(lk_generate_tangents, lk_result(lk_vec4 *, const lk_geometry *, const lk_tangent_options *)),
    PIN(lk_split_normals, lk_result(lk_split *, const lk_geometry *, const lk_normal_options *)),
    PIN(lk_split_tangents, lk_result(lk_split *, const lk_geometry *, const lk_tangent_options *)),
    PIN(lk_split_free, void(lk_split *)),
    PIN(lk_midpoint_cache_init, lk_result(lk_midpoint_cache *, size_t, size_t)),
    PIN(lk_midpoint_cache_get, lk_result(uint32_t *, lk_midpoint_cache *, uint32_t, uint32_t)),
    PIN(lk_midpoint_cache_free, void(lk_midpoint_cache *)),
    PIN(lk_refine_indices, lk_result(uint32_t *, lk_midpoint_cache *, const uint32_t *, size_t)),
    PIN(lk_triangulate_polygon, lk_result(uint32_t *, lk_stream, size_t)),
    PIN(lk_mesh_free, void(lk_mesh *)),
    PIN(lk_mesh_copy, lk_result(lk_mesh *, const lk_mesh *)),
    PIN(lk_mesh_geometry, lk_geometry(const lk_mesh *)),
    PIN(lk_mesh_generate_normals, lk_result(lk_mesh *, const lk_normal_options *)),
    PIN(lk_mesh_generate_tangents, lk_result(lk_mesh *, const lk_tangent_options *)),
    PIN(lk_mesh_from_geometry, lk_result(lk_mesh *, const lk_geometry *, const lk_mesh_options *)),
    PIN(lk_mesh_bounds, lk_result(lk_bounds *, const lk_mesh *)),
    PIN(lk_mesh_area, lk_result(double *, const lk_mesh *)),
    PIN(lk_mesh_indices16, lk_result(uint16_t *, const lk_mesh *)),
    PIN(lk_mesh_transform, lk_result(lk_mesh *, lk_mat4)),
    PIN(lk_mesh_flip, lk_result(lk_mesh *)),
    PIN(lk_mesh_merge, lk_result(lk_mesh *, const lk_mesh *)),
    PIN(lk_mesh_weld, lk_result(lk_mesh *, const lk_weld_options *)),
    PIN(lk_mesh_unweld, lk_result(lk_mesh *)),
    PIN(lk_mesh_refine, lk_result(lk_mesh *)),
    PIN(lk_mesh_icosahedron, lk_result(lk_mesh *)),
    PIN(lk_mesh_icosphere, lk_result(lk_mesh *, int)),
    PIN(lk_mesh_spherize, lk_result(lk_mesh *)),
    PIN(lk_mesh_map_sphere, lk_result(lk_mesh *)),
    PIN(lk_mesh_cube, lk_result(lk_mesh *, const lk_shape_options *)),
    PIN(lk_mesh_plane, lk_result(lk_mesh *, const lk_shape_options *)),
    PIN(lk_mesh_disc, lk_result(lk_mesh *, const lk_shape_options *)),
    PIN(lk_mesh_sphere, lk_result(lk_mesh *, const lk_shape_options *)),
    PIN(lk_mesh_cylinder, lk_result(lk_mesh *, const lk_shape_options *)),
    PIN(lk_mesh_cone, lk_result(lk_mesh *, const lk_shape_options *)),
    PIN(lk_mesh_capsule, lk_result(lk_mesh *, const lk_shape_options *)),
    PIN(lk_mesh_torus, lk_result(lk_mesh *, const lk_shape_options *)),
    PIN(lk_mesh_surface, lk_result(lk_mesh *, lk_surface_function, void *, const lk_shape_options *)),
    PIN(lk_mesh_check, lk_result(lk_mesh_report *, const lk_mesh *, const lk_tangent_options *)),
    PIN(lk_fault_name, const char *(lk_fault)),
    PIN(lk_fault_remedy, const char *(lk_fault)),
    PIN(lk_image_height_to_normal, lk_result(const lk_image *, const lk_image *, const lk_height_options *)),
    PIN(lk_image_flip_green, lk_result(const lk_image *)),
    PIN(lk_image_reconstruct_z, lk_result(const lk_image *)),
    PIN(lk_image_classify, lk_result(lk_map_guess *, const lk_image *)),
    PIN(lk_map_kind_name, const char *(lk_map_kind)),
    PIN(lk_mip_count, uint32_t(uint32_t, uint32_t)),
    PIN(lk_image_downsample, lk_result(const lk_image *, const lk_image *, const lk_downsample_options *)),
    PIN(lk_image_downsample_roughness, lk_result(const lk_image *, const lk_image *, const lk_image *, int)),
    PIN(lk_tone_curve_apply, lk_vec3(lk_tone_curve, lk_vec3)),
    PIN(lk_material_antialias, lk_material(lk_material, lk_vec3, lk_vec3, float)),
    PIN(lk_image_is_sky, bool(const lk_image *)),
    PIN(lk_image_studio, lk_result(const lk_image *)),
    PIN(lk_environment_prepare, lk_result(lk_environment *, const lk_image *, const lk_environment_options *)),
    PIN(lk_environment_free, void(lk_environment *)),
    PIN(lk_shade_environment, lk_terms(lk_material, const lk_environment *, lk_vec3, lk_vec3, lk_vec3, lk_vec4)),
    PIN(lk_cube_map_from_sky, lk_result(lk_cube_map *, const lk_image *, const lk_environment_options *)),
    PIN(lk_cube_map_free, void(lk_cube_map *)),
    PIN(lk_cube_map_face, const uint16_t *(const lk_cube_map *, uint32_t, uint32_t)),
    PIN(lk_cube_map_sample, lk_vec3(const lk_cube_map *, lk_vec3, float)),
    PIN(lk_shadow_fit, lk_result(lk_shadow_map *, size_t *, size_t, lk_light, lk_bounds, lk_mat4, lk_clip_space,
                                 const lk_shadow_options *)),
    PIN(lk_bvh_build, lk_result(lk_bvh *, const lk_geometry *, const lk_bvh_options *)),
    PIN(lk_bvh_free, void(lk_bvh *)),
    PIN(lk_bvh_closest, bool(lk_hit *, const lk_bvh *, lk_ray, float)),
    PIN(lk_bvh_any, bool(const lk_bvh *, lk_ray, float)),
    PIN(lk_bake, lk_result(const lk_bake_maps *, lk_bake_report *, const lk_low_mesh *, const lk_geometry *,
                           const lk_bake_options *)),
    PIN(lk_bake_vertex_occlusion, lk_result(float *, const lk_geometry *, const lk_bake_options *)),
    PIN(lk_image_tangent_to_object, lk_result(const lk_image *, const lk_image *, const lk_low_mesh *,
                                              const lk_bake_options *)),
    PIN(lk_image_object_to_tangent, lk_result(const lk_image *, const lk_image *, const lk_low_mesh *,
                                              const lk_bake_options *)),
    PIN(lk_mesh_join, lk_result(lk_mesh *, const lk_mesh *, size_t)),
    PIN(lk_generate_face_tangents, lk_result(lk_vec4 *, const lk_geometry *, lk_faces, const lk_tangent_options *)),
    PIN(lk_split_face_tangents, lk_result(lk_split *, const lk_geometry *, lk_faces, const lk_tangent_options *)),
    PIN(lk_split_cut_face_tangents, lk_result(lk_split *, const lk_geometry *, lk_faces, const lk_tangent_options *)),
    PIN(lk_mesh_from_faces, lk_result(lk_mesh *, const lk_geometry *, lk_faces, const lk_mesh_options *)),
    PIN(lk_smoothstep, float(float, float, float)),
    PIN(lk_vec2_length_squared, float(lk_vec2)),
    PIN(lk_vec3_length_squared, float(lk_vec3)),
    PIN(lk_vec4_length_squared, float(lk_vec4)),
    PIN(lk_vec2_distance_squared, float(lk_vec2, lk_vec2)),
    PIN(lk_vec3_distance_squared, float(lk_vec3, lk_vec3)),
    PIN(lk_vec4_distance_squared, float(lk_vec4, lk_vec4)),
    PIN(lk_mat4_from_floats, lk_mat4(const float *)),
    PIN(lk_mat4_to_floats, void(float *, lk_mat4)),
    PIN(lk_quat_inverse, lk_quat(lk_quat)),
    PIN(lk_quat_axis, lk_vec3(lk_quat)),
    PIN(lk_quat_angle, float(lk_quat)),
    PIN(lk_quat_to_euler, lk_vec3(lk_quat)),
    PIN(lk_quat_nlerp, lk_quat(lk_quat, lk_quat, float)),
    PIN(lk_mat4_rotate_x, lk_mat4(float)),
    PIN(lk_mat4_rotate_y, lk_mat4(float)),
    PIN(lk_mat4_rotate_z, lk_mat4(float)),
    PIN(lk_trs_lerp, lk_trs(lk_trs, lk_trs, float)),
    PIN(lk_bounds_empty, lk_bounds(void)),
    PIN(lk_bounds_is_empty, bool(lk_bounds)),
    PIN(lk_bounds_size, lk_vec3(lk_bounds)),
    PIN(lk_bounds_add_point, lk_bounds(lk_bounds, lk_vec3)),
    PIN(lk_bounds_grow, lk_bounds(lk_bounds, float)),
    PIN(lk_bounds_intersect, lk_bounds(lk_bounds, lk_bounds)),
    PIN(lk_bounds_overlaps, bool(lk_bounds, lk_bounds)),
    PIN(lk_bounds_contains, bool(lk_bounds, lk_vec3)),
    PIN(lk_sphere_make, lk_sphere(lk_vec3, float)),
    PIN(lk_sphere_contains, bool(lk_sphere, lk_vec3)),
    PIN(lk_sphere_overlaps, bool(lk_sphere, lk_sphere)),
    PIN(lk_sphere_overlaps_bounds, bool(lk_sphere, lk_bounds)),
    PIN(lk_sphere_transform, lk_sphere(lk_sphere, lk_mat4)),
    PIN(lk_plane_make, lk_plane(lk_vec3, float)),
    PIN(lk_plane_from_point, lk_plane(lk_vec3, lk_vec3)),
    PIN(lk_plane_from_triangle, lk_plane(lk_vec3, lk_vec3, lk_vec3)),
    PIN(lk_plane_distance, float(lk_plane, lk_vec3)),
    PIN(lk_ray_make, lk_ray(lk_vec3, lk_vec3)),
    PIN(lk_ray_at, lk_vec3(lk_ray, float)),
    PIN(lk_ray_transform, lk_ray(lk_ray, lk_mat4)),
    PIN(lk_ray_hits_plane, bool(float *, lk_ray, lk_plane, float)),
    PIN(lk_ray_hits_sphere, bool(float *, lk_ray, lk_sphere, float)),
    PIN(lk_ray_hits_bounds, bool(float *, lk_ray, lk_bounds, float)),
    PIN(lk_ray_hits_triangle, bool(lk_hit *, lk_ray, lk_vec3, lk_vec3, lk_vec3, float)),
    PIN(lk_quat_look_rotation, lk_quat(lk_vec3, lk_vec3)),
    PIN(lk_mat4_perspective_infinite, lk_mat4(float, float, float, lk_clip_space)),
    PIN(lk_mat4_perspective_reversed_finite, lk_mat4(float, float, float, float, lk_clip_space)),
    PIN(lk_mat4_perspective_off_center, lk_mat4(float, float, float, float, float, float, lk_clip_space)),
    PIN(lk_ray_from_pixel, bool(lk_ray *, lk_vec2, lk_mat4, lk_mat4, lk_vec4, lk_clip_space)),
    PIN(lk_frustum_from_mat4, lk_frustum(lk_mat4, lk_clip_space)),
    PIN(lk_frustum_corners, bool(lk_vec3 *, lk_frustum)),
    PIN(lk_frustum_overlaps_sphere, bool(lk_frustum, lk_sphere)),
    PIN(lk_frustum_overlaps_bounds, bool(lk_frustum, lk_bounds)),
    PIN(lk_frustum_contains, bool(lk_frustum, lk_vec3)),
    PIN(lk_pack_half, uint16_t(float)),
    PIN(lk_unpack_half, float(uint32_t)),
    PIN(lk_pack_unorm, uint32_t(float, int)),
    PIN(lk_pack_snorm, uint32_t(float, int)),
    PIN(lk_unpack_unorm, float(uint32_t, int)),
    PIN(lk_unpack_snorm, float(uint32_t, int)),
    PIN(lk_pack_octahedral, uint32_t(lk_vec3, int)),
    PIN(lk_unpack_octahedral, lk_vec3(uint32_t, int)),
    PIN(lk_pack_frame, uint32_t(lk_vec3, lk_vec4)),
    PIN(lk_unpack_frame, lk_frame(uint32_t)),
    PIN(lk_cull_bounds, lk_result(bool *, const lk_bounds *, size_t, lk_frustum)),
    PIN(lk_compute_bounds, lk_result(lk_bounds *, lk_stream, size_t)),
    PIN(lk_compute_sphere, lk_result(lk_sphere *, lk_stream, size_t)),
    PIN(lk_pose_vertices, lk_result(lk_vec3 *, lk_vec3 *, lk_vec4 *, const lk_pose *)),
    PIN(lk_weld_vertices,
        lk_result(lk_remap *, const lk_geometry *, const lk_attribute *, size_t, const lk_weld_options *)),
    PIN(lk_remap_free, void(lk_remap *)),
};
/* clang-format on */

TEST(every_public_function_keeps_its_signature) {
    for (size_t i = 0; i < COUNT_OF(FUNCTIONS); i++) {
        check_context("%s", FUNCTIONS[i].name);
        CHECK(FUNCTIONS[i].has_type && FUNCTIONS[i].address);
    }
    CHECK(HAS_TYPE((lk_surface_function)NULL, lk_vec3(*)(lk_vec2, void *)));
}

/* ---------- Structs ---------- */

typedef struct pinned_field {
    const char *owner, *name;
    bool has_type;
    size_t offset, size, alignment;
} pinned_field;

/* clang-format off */
#define FIELD(owner, name, type) \
    {#owner, #name, HAS_TYPE(((owner *)NULL)->name, type), offsetof(owner, name), sizeof(type), __alignof__(type)}

static const pinned_field FIELDS[] = {
    FIELD(lk_vec2, x, float), FIELD(lk_vec2, y, float),
    FIELD(lk_vec3, x, float), FIELD(lk_vec3, y, float), FIELD(lk_vec3, z, float),
    FIELD(lk_vec4, x, float), FIELD(lk_vec4, y, float), FIELD(lk_vec4, z, float), FIELD(lk_vec4, w, float),
    FIELD(lk_quat, x, float), FIELD(lk_quat, y, float), FIELD(lk_quat, z, float), FIELD(lk_quat, w, float),
    FIELD(lk_mat3, col, lk_vec3[3]),
    FIELD(lk_mat4, col, lk_vec4[4]),
    FIELD(lk_trs, translation, lk_vec3), FIELD(lk_trs, rotation, lk_quat), FIELD(lk_trs, scale, lk_vec3),
    FIELD(lk_bounds, lower, lk_vec3), FIELD(lk_bounds, upper, lk_vec3),
    FIELD(lk_stream, data, const float *), FIELD(lk_stream, stride, size_t),
    FIELD(lk_geometry, positions, lk_stream), FIELD(lk_geometry, normals, lk_stream),
    FIELD(lk_geometry, uvs, lk_stream), FIELD(lk_geometry, vertex_count, size_t),
    FIELD(lk_geometry, indices, const uint32_t *), FIELD(lk_geometry, index_count, size_t),
    FIELD(lk_vertex, position, lk_vec3), FIELD(lk_vertex, normal, lk_vec3), FIELD(lk_vertex, uv, lk_vec2),
    FIELD(lk_vertex, tangent, lk_vec4),
    FIELD(lk_mesh, vertices, lk_vertex *), FIELD(lk_mesh, vertex_count, size_t), FIELD(lk_mesh, indices, uint32_t *),
    FIELD(lk_mesh, index_count, size_t),
    FIELD(lk_light, kind, lk_light_kind), FIELD(lk_light, falloff, lk_falloff), FIELD(lk_light, position, lk_vec3),
    FIELD(lk_light, direction, lk_vec3), FIELD(lk_light, color, lk_vec3), FIELD(lk_light, power, float),
    FIELD(lk_light, cos_inner, float), FIELD(lk_light, cos_outer, float),
    FIELD(lk_material, shading, lk_shading), FIELD(lk_material, albedo, lk_vec3), FIELD(lk_material, emissive, lk_vec3),
    FIELD(lk_material, ambient, float), FIELD(lk_material, diffuse, float), FIELD(lk_material, specular, lk_vec3),
    FIELD(lk_material, shininess, float), FIELD(lk_material, metallic, float), FIELD(lk_material, roughness, float),
    FIELD(lk_incident, to_light, lk_vec3), FIELD(lk_incident, radiance, lk_vec3),
    FIELD(lk_terms, ambient, lk_vec3), FIELD(lk_terms, diffuse, lk_vec3), FIELD(lk_terms, specular, lk_vec3),
    FIELD(lk_terms, emissive, lk_vec3),
    FIELD(lk_scratch, data, void *), FIELD(lk_scratch, size, size_t),
    FIELD(lk_normal_options, crease_angle, float), FIELD(lk_normal_options, flat, bool),
    FIELD(lk_normal_options, weighting, lk_weighting), FIELD(lk_normal_options, smoothing_groups, const uint32_t *),
    FIELD(lk_normal_options, scratch, lk_scratch), FIELD(lk_normal_options, jobs, lk_jobs),
    FIELD(lk_tangent_options, uv_origin, lk_uv_origin), FIELD(lk_tangent_options, scratch, lk_scratch),
    FIELD(lk_tangent_options, jobs, lk_jobs),
    FIELD(lk_split, indices, uint32_t *), FIELD(lk_split, index_count, size_t), FIELD(lk_split, sources, uint32_t *),
    FIELD(lk_split, normals, lk_vec3 *), FIELD(lk_split, tangents, lk_vec4 *), FIELD(lk_split, vertex_count, size_t),
    FIELD(lk_edge, a, uint32_t), FIELD(lk_edge, b, uint32_t),
    FIELD(lk_midpoint_cache, vertex_count, size_t), FIELD(lk_midpoint_cache, edges, lk_edge *),
    FIELD(lk_midpoint_cache, edge_count, size_t),
    FIELD(lk_mesh_options, normals, lk_normal_options), FIELD(lk_mesh_options, tangents, lk_tangent_options),
    FIELD(lk_weld_options, position_tolerance, float), FIELD(lk_weld_options, attribute_tolerance, float),
    FIELD(lk_weld_options, positions_only, bool),
    FIELD(lk_shape_options, radius, float), FIELD(lk_shape_options, height, float),
    FIELD(lk_shape_options, tube_radius, float), FIELD(lk_shape_options, segments, int),
    FIELD(lk_shape_options, rings, int),
    FIELD(lk_finding, count, size_t), FIELD(lk_finding, triangle, size_t), FIELD(lk_finding, vertex, size_t),
    FIELD(lk_mesh_report, faults, lk_finding[LK_FAULT_COUNT]),
    FIELD(lk_image, pixels, void *), FIELD(lk_image, width, uint32_t), FIELD(lk_image, height, uint32_t),
    FIELD(lk_image, channels, int), FIELD(lk_image, bits, int), FIELD(lk_image, stride, size_t),
    FIELD(lk_height_options, depth, float), FIELD(lk_height_options, clamp, bool),
    FIELD(lk_height_options, green, lk_green),
    FIELD(lk_height_options, sharp, bool), FIELD(lk_height_options, sphere, bool),
    FIELD(lk_downsample_options, encoding, lk_encoding), FIELD(lk_downsample_options, alpha_is_opacity, bool),
    FIELD(lk_faces, sizes, const uint32_t *), FIELD(lk_faces, count, size_t),
    FIELD(lk_map_guess, kind, lk_map_kind), FIELD(lk_map_guess, lacks_z, bool),
    FIELD(lk_sphere, center, lk_vec3), FIELD(lk_sphere, radius, float),
    FIELD(lk_plane, normal, lk_vec3), FIELD(lk_plane, offset, float),
    FIELD(lk_frustum, planes, lk_plane[6]),
    FIELD(lk_ray, origin, lk_vec3), FIELD(lk_ray, direction, lk_vec3),
    FIELD(lk_hit, t, float), FIELD(lk_hit, u, float), FIELD(lk_hit, v, float), FIELD(lk_hit, triangle, uint32_t),
    FIELD(lk_frame, normal, lk_vec3), FIELD(lk_frame, tangent, lk_vec4),
    FIELD(lk_morph, positions, lk_stream), FIELD(lk_morph, normals, lk_stream), FIELD(lk_morph, tangents, lk_stream),
    FIELD(lk_morph, weight, float),
    FIELD(lk_skin, bones, const lk_mat4 *), FIELD(lk_skin, bone_count, size_t), FIELD(lk_skin, joints, const void *),
    FIELD(lk_skin, joint_stride, size_t), FIELD(lk_skin, joint_bits, int), FIELD(lk_skin, weights, lk_stream),
    FIELD(lk_skin, influences, size_t),
    FIELD(lk_pose, positions, lk_stream), FIELD(lk_pose, normals, lk_stream), FIELD(lk_pose, tangents, lk_stream),
    FIELD(lk_pose, vertex_count, size_t), FIELD(lk_pose, morphs, const lk_morph *), FIELD(lk_pose, morph_count, size_t),
    FIELD(lk_pose, skin, lk_skin),
    FIELD(lk_attribute, data, const void *), FIELD(lk_attribute, stride, size_t), FIELD(lk_attribute, floats, size_t),
    FIELD(lk_attribute, bytes, size_t), FIELD(lk_attribute, tolerance, float),
    FIELD(lk_remap, numbers, uint32_t *), FIELD(lk_remap, sources, uint32_t *), FIELD(lk_remap, positions, lk_vec3 *),
    FIELD(lk_remap, vertex_count, size_t),
    FIELD(lk_jobs, run, void (*)(void *, size_t, void (*)(void *, size_t), void *)),
    FIELD(lk_jobs, progress, bool (*)(void *, float)), FIELD(lk_jobs, user, void *),
    FIELD(lk_cube_map, texels, uint16_t *), FIELD(lk_cube_map, size, uint32_t),
    FIELD(lk_cube_map, level_count, uint32_t), FIELD(lk_cube_map, scale, float),
    FIELD(lk_environment_uniforms, to_light, lk_vec4[3]), FIELD(lk_environment_uniforms, radiance, lk_vec4[3]),
    FIELD(lk_environment_uniforms, scale, float), FIELD(lk_environment_uniforms, size, float),
    FIELD(lk_environment_uniforms, light_count, int32_t),
    FIELD(lk_environment, specular, lk_cube_map), FIELD(lk_environment, diffuse, lk_cube_map),
    FIELD(lk_environment, brdf_table, uint16_t[2048]), FIELD(lk_environment, uniforms, lk_environment_uniforms),
    FIELD(lk_environment, lights, lk_light[3]), FIELD(lk_environment, light_count, size_t),
    FIELD(lk_environment_options, size, uint32_t), FIELD(lk_environment_options, no_lights, bool),
    FIELD(lk_environment_options, jobs, lk_jobs),
    FIELD(lk_shadow_map, view_projection, lk_mat4), FIELD(lk_shadow_map, texel_x, lk_vec3),
    FIELD(lk_shadow_map, rounding, float), FIELD(lk_shadow_map, texel_y, lk_vec3),
    FIELD(lk_shadow_map, depth_rounding, float),
    FIELD(lk_shadow_options, size, uint32_t), FIELD(lk_shadow_options, reversed, bool),
    FIELD(lk_shadow_options, receivers, const lk_bounds *), FIELD(lk_shadow_options, nearest, float),
    FIELD(lk_shadow_options, origin, lk_vec3),
    FIELD(lk_bvh, bounds, lk_bounds), FIELD(lk_bvh, bytes, size_t),
    FIELD(lk_bvh_options, jobs, lk_jobs),
    FIELD(lk_low_mesh, geometry, lk_geometry), FIELD(lk_low_mesh, faces, lk_faces),
    FIELD(lk_low_mesh, tangents, lk_stream),
    FIELD(lk_bake_maps, normals, lk_image), FIELD(lk_bake_maps, object_normals, lk_image),
    FIELD(lk_bake_maps, heights, lk_image), FIELD(lk_bake_maps, occlusion, lk_image),
    FIELD(lk_bake_maps, texels, uint8_t *),
    FIELD(lk_bake_options, uv_origin, lk_uv_origin), FIELD(lk_bake_options, green, lk_green),
    FIELD(lk_bake_options, cage, float), FIELD(lk_bake_options, depth, float), FIELD(lk_bake_options, split_cage, bool),
    FIELD(lk_bake_options, samples, uint32_t), FIELD(lk_bake_options, margin, int),
    FIELD(lk_bake_options, height_range, float), FIELD(lk_bake_options, occlusion_rays, uint32_t),
    FIELD(lk_bake_options, occlusion_distance, float), FIELD(lk_bake_options, jobs, lk_jobs),
    FIELD(lk_bake_report, covered, size_t), FIELD(lk_bake_report, overlapped, size_t),
    FIELD(lk_bake_report, missed, size_t), FIELD(lk_bake_report, inside, size_t), FIELD(lk_bake_report, cage, float),
    FIELD(lk_bake_report, height_range, float), FIELD(lk_bake_report, is_apart, bool),
};
/* clang-format on */

/* New fields may follow the old ones, but one in between would break positional initialisers. */
TEST(every_public_field_keeps_its_type_and_place) {
    for (size_t i = 0; i < COUNT_OF(FIELDS); i++) {
        const pinned_field *field = &FIELDS[i];
        check_context("%s.%s", field->owner, field->name);
        const bool is_first = i == 0 || strcmp(field[-1].owner, field->owner) != 0;
        const size_t earliest = is_first ? 0 : field[-1].offset + field[-1].size;
        CHECK(field->has_type && field->offset >= earliest && field->offset < earliest + field->alignment);
    }
}

TEST(types_that_go_into_gpu_buffers_are_floats_without_padding) {
    CHECK(sizeof(lk_vec2) == 8 && sizeof(lk_vec3) == 12 && sizeof(lk_vec4) == 16 && sizeof(lk_quat) == 16);
    CHECK(sizeof(lk_mat3) == 36 && sizeof(lk_mat4) == 64 && sizeof(lk_vertex) == 48 && sizeof(lk_trs) == 40);
    CHECK(sizeof(lk_environment_uniforms) == 112 && sizeof(lk_shadow_map) == 96);
}

/* ---------- Enumerations and macros ---------- */

#define CHECK_COUNTS_UP(type, ...)                                                                                     \
    do {                                                                                                               \
        const type values[] = {__VA_ARGS__};                                                                           \
        check_context(#type);                                                                                          \
        for (size_t i = 0; i < COUNT_OF(values); i++) CHECK_EQUAL(values[i], i);                                       \
    } while (0)

TEST(every_public_enumerator_keeps_its_value) {
    CHECK_COUNTS_UP(lk_result, LK_OK, LK_ERROR_ARGUMENT, LK_ERROR_INDEX, LK_ERROR_TOO_LARGE, LK_ERROR_MEMORY);
    CHECK_EQUAL(LK_ERROR_CANCELLED, LK_ERROR_MEMORY + 1);
    CHECK(LK_MAX_SKY_LIGHTS == 3 && LK_BRDF_TABLE_SIZE == 32);
    const lk_texel bits[] = {LK_TEXEL_COVERED, LK_TEXEL_TOUCHED, LK_TEXEL_OVERLAPPED, LK_TEXEL_MISSED, LK_TEXEL_INSIDE};
    for (size_t i = 0; i < COUNT_OF(bits); i++) CHECK_EQUAL(bits[i], 1 << i);
    CHECK_COUNTS_UP(lk_tone_curve, LK_TONE_NONE, LK_TONE_REINHARD, LK_TONE_NEUTRAL, LK_TONE_AGX, LK_TONE_ACES);
    CHECK_COUNTS_UP(lk_clip_space, LK_CLIP_VULKAN, LK_CLIP_OPENGL, LK_CLIP_DIRECT3D);
    CHECK_COUNTS_UP(lk_uv_origin, LK_UV_TOP_LEFT, LK_UV_BOTTOM_LEFT);
    CHECK_COUNTS_UP(lk_green, LK_GREEN_UP, LK_GREEN_DOWN);
    CHECK_COUNTS_UP(lk_light_kind, LK_LIGHT_POINT, LK_LIGHT_DIRECTIONAL, LK_LIGHT_SPOT);
    CHECK_COUNTS_UP(lk_falloff, LK_FALLOFF_SQUARE, LK_FALLOFF_NONE);
    CHECK_COUNTS_UP(lk_shading, LK_SHADING_BLINN_PHONG, LK_SHADING_LAMBERT, LK_SHADING_PHONG, LK_SHADING_GGX);
    CHECK_COUNTS_UP(lk_weighting, LK_WEIGHT_ANGLE, LK_WEIGHT_AREA, LK_WEIGHT_NONE);
    CHECK_COUNTS_UP(lk_fault, LK_FAULT_DEGENERATE, LK_FAULT_NO_UV_AREA, LK_FAULT_MIRRORED_UV, LK_FAULT_OPPOSED_NORMAL,
                    LK_FAULT_INCONSISTENT_WINDING, LK_FAULT_INSIDE_OUT, LK_FAULT_OPEN_EDGE, LK_FAULT_NON_MANIFOLD_EDGE,
                    LK_FAULT_NON_UNIT, LK_FAULT_NON_FINITE, LK_FAULT_WRONG_TANGENT, LK_FAULT_COUNT);
    CHECK_COUNTS_UP(lk_encoding, LK_ENCODING_LINEAR, LK_ENCODING_SRGB, LK_ENCODING_NORMALS);
    CHECK_COUNTS_UP(lk_map_kind, LK_MAP_UNDECIDED, LK_MAP_Y_UP, LK_MAP_Y_DOWN, LK_MAP_HEIGHT, LK_MAP_OBJECT_SPACE,
                    LK_MAP_NOT_A_NORMAL_MAP);
}

TEST(public_macros_keep_their_meaning) {
    char spelled[32];
    (void)snprintf(spelled, sizeof spelled, "%d.%d.%d", LK_VERSION_MAJOR, LK_VERSION_MINOR, LK_VERSION_PATCH);
    CHECK(strcmp(spelled, LK_VERSION_STRING) == 0);
    CHECK_EQUAL(LK_VERSION, 10000 + 100 * LK_VERSION_MINOR + LK_VERSION_PATCH); /* a break needs a new major version */
    CHECK_NEAR(LK_PI, PI, 1e-7);
    CHECK_NEAR(LK_MIN_ROUGHNESS, 0.03, 1e-8);
    CHECK_EQUAL(LK_MAX_ICOSPHERE_LEVEL, 12);
    CHECK_EQUAL(LK_UNUSED_VERTEX, UINT32_MAX);
}

#ifndef LK_API
#error "LK_API is part of the interface"
#endif
