/* What lkview's stages are given. samples/lkview/gpu/blocks.h lays out the same blocks in C. */
#include "lightkit.glsl"

const int VIEW_LIT = 0, VIEW_AMBIENT = 1, VIEW_DIFFUSE = 2, VIEW_SPECULAR = 3, VIEW_ALBEDO = 4, VIEW_NORMALS = 5,
          VIEW_VERTEX_NORMALS = 6, VIEW_TANGENTS = 7, VIEW_BITANGENTS = 8, VIEW_HANDEDNESS = 9, VIEW_UV = 10;

layout(set = 0, binding = 0, std140) uniform frame_block {
    mat4 view_projection; /* for positions relative to the eye */
    vec3 eye;
    int view;
    float exposure, marker_radius, line_length;
    uint line_mask; /* bits 0 to 2: tangents, bitangents, normals */
    bool tone_map, normal_map_as_srgb, model_matrix_for_normals;
    int light_count;
    vec2 size;
    lk_light lights[LK_MAX_LIGHTS]; /* relative to the eye */
} frame;

layout(push_constant, std430) uniform draw_block {
    lk_material surface;
    float opacity, alpha_cutoff, normal_strength;
    int green;
    uint first_placement, placement_count;
    bool has_colors, double_sided;
} draw;

bool view_is_color() { return frame.view <= VIEW_ALBEDO; }
