/* Every function of shaders/lightkit.glsl, run on the device, against its twin in the header. */
#include "support.h"

#include "viewer/support.h"
#include "vk/buffer.h"
#include "vk/commands.h"

#include <stdalign.h>

enum { CASE_COUNT = 600, MAX_RESULTS = 96 };

/* In a std430 block, every vec3 starts at a multiple of 16 bytes. */
typedef struct LampBlock {
    int32_t kind, falloff;
    alignas(16) lk_vec3 position;
    alignas(16) lk_vec3 direction;
    alignas(16) lk_vec3 color;
    float power, cos_inner, cos_outer;
} LampBlock;

typedef struct SurfaceBlock {
    int32_t shading;
    alignas(16) lk_vec3 albedo;
    alignas(16) lk_vec3 emissive;
    float ambient, diffuse;
    alignas(16) lk_vec3 specular;
    float shininess, metallic, roughness;
} SurfaceBlock;

static inline LampBlock light_block_make(lk_light light) {
    return (LampBlock){.kind = (int32_t)light.kind,
                       .falloff = (int32_t)light.falloff,
                       .position = light.position,
                       .direction = light.direction,
                       .color = light.color,
                       .power = light.power,
                       .cos_inner = light.cos_inner,
                       .cos_outer = light.cos_outer};
}

static inline SurfaceBlock surface_block_make(lk_material surface) {
    return (SurfaceBlock){.shading = (int32_t)surface.shading,
                          .albedo = surface.albedo,
                          .emissive = surface.emissive,
                          .ambient = surface.ambient,
                          .diffuse = surface.diffuse,
                          .specular = surface.specular,
                          .shininess = surface.shininess,
                          .metallic = surface.metallic,
                          .roughness = surface.roughness};
}

/* As twin.comp lays it out. */
typedef struct twin_case {
    lk_mat4 model;
    SurfaceBlock material;
    LampBlock lights[2];
    lk_vec4 tangent;
    alignas(16) lk_vec3 normal, to_light, to_eye, position, eye, color;
    float strength;
    int32_t green;
    uint32_t word;
    int32_t bits;
    alignas(16) lk_vec4 results[MAX_RESULTS];
} twin_case;

typedef struct twin_input {
    twin_case block;
    lk_material material;
    lk_light lights[2];
} twin_input;

/* ---------- Cases ---------- */

static lk_vec3 random_vector(float lower, float upper) {
    const float x = random_between(lower, upper), y = random_between(lower, upper);
    return lk_vec3_make(x, y, random_between(lower, upper));
}

static lk_vec3 random_direction(void) { return lk_vec3_normalize(random_vector(-1, 1)); }
static float random_scale(void) { return powf(10, (float)random_below(31) - 15); }
static float sometimes_zero(float x) { return random_below(8) ? x : 0; }
static lk_vec3 sometimes_zero_vector(lk_vec3 v) { return lk_vec3_scale(v, sometimes_zero(1)); }

/* Scales from 1e-15 to 1e15, some mirrored or zero, before or after a rotation; or a flattened parent's child. */
static lk_mat4 random_model(void) {
    float sizes[3];
    for (int i = 0; i < 3; i++) sizes[i] = random_below(2) ? random_between(-3, 3) : sometimes_zero(random_scale());
    const lk_mat4 scale = lk_mat4_scale(lk_vec3_make(sizes[0], sizes[1], sizes[2]));
    const lk_mat4 rotation = lk_mat4_rotate(random_direction(), random_between(0.3f, 3));
    const lk_mat4 child = lk_mat4_rotate(random_direction(), random_between(0.3f, 3));
    if (random_below(4) == 0)
        return lk_mat4_mul(rotation, lk_mat4_mul(lk_mat4_mul(lk_mat4_scale(lk_vec3_make(1, 0, 1)), child), child));
    return random_below(2) ? lk_mat4_mul(rotation, scale) : lk_mat4_mul(scale, rotation);
}

static lk_light random_light(lk_vec3 lit, float scale) {
    const lk_vec3 offset = sometimes_zero_vector(random_vector(-2, 2)),
                  at = lk_vec3_add(lit, lk_vec3_scale(offset, scale));
    const lk_vec3 aim = lk_vec3_sub(random_vector(-1, 1), offset);
    lk_light light =
        lk_light_spot(at, aim, random_vector(0, 1), random_between(0, 3), 0.2f, random_below(8) ? 1 : 0.2f);
    light.kind = (lk_light_kind)random_below(3);
    light.falloff = (lk_falloff)random_below(2);
    return light;
}

static twin_input random_input(void) {
    const float scale = random_below(2) ? 1 : random_scale();
    twin_input input = {.material = lk_material_make(random_vector(0, 1))};
    input.material.shading = (lk_shading)random_below(4);
    input.material.emissive = random_vector(0, 0.1f);
    input.material.specular = random_vector(0, 1);
    input.material.diffuse = random_between(0, 1);
    input.material.shininess = sometimes_zero(random_between(1, 100));
    input.material.metallic = random_between(-0.2f, 1.2f);
    input.material.roughness = sometimes_zero(random_between(0, 1.2f));

    twin_case *block = &input.block;
    block->model = random_model();
    block->material = surface_block_make(input.material);
    block->normal = sometimes_zero_vector(random_direction());
    const lk_vec3 tangent = lk_vec3_add(lk_vec3_perpendicular(block->normal), random_vector(-0.3f, 0.3f));
    block->tangent = lk_vec4_from_vec3(sometimes_zero_vector(tangent), random_below(2) ? 1.0f : -1.0f);
    block->to_light = random_direction();
    block->to_eye = random_below(8) ? random_direction() : lk_vec3_negate(block->to_light);
    block->position = sometimes_zero_vector(random_vector(-scale, scale));
    block->eye = sometimes_zero_vector(random_vector(-4 * scale, 4 * scale));
    block->color = lk_vec3_scale(random_vector(-0.1f, 1.2f), random_below(4) ? 1 : sometimes_zero(0.01f));
    block->strength = sometimes_zero(random_between(0, 2));
    block->green = (int32_t)random_below(2);
    block->word = random_below(65536) << 16 | random_below(0x7c00) | random_below(2) << 15; /* a finite half */
    block->bits = 2 + (int32_t)random_below(15);
    for (int i = 0; i < 2; i++) {
        input.lights[i] = random_light(block->position, scale);
        block->lights[i] = light_block_make(input.lights[i]);
    }
    return input;
}

/* ---------- Comparing ---------- */

typedef struct comparison {
    const twin_case *done;
    size_t case_number, result_count;
    const char *call;
} comparison;

/* Vulkan allows a cosine to be off by 2^-11, and a power by about as much at these exponents. */
static void expect(comparison *next, lk_vec3 expected) {
    const lk_vec3 actual = lk_vec3_from_vec4(next->done->results[next->result_count++]);
    const float tolerance = 5e-4f * lk_vec3_length(expected) + 1e-33f;
    const float error = lk_vec3_is_finite(actual) ? lk_vec3_distance(actual, expected) : INFINITY;
    if (error > tolerance) check_context("case %zu, %s", next->case_number, next->call);
    CHECK_NEAR(error, 0, tolerance);
}

static void expect_float(comparison *next, float x) { expect(next, lk_vec3_splat(x)); }

static void expect_matrix(comparison *next, lk_mat3 m) {
    for (int i = 0; i < 3; i++) expect(next, m.col[i]);
}

static void expect_all(comparison *next, const lk_vec3 *rows, size_t count) {
    for (size_t i = 0; i < count; i++) expect(next, rows[i]);
}

static void expect_frame(comparison *next, lk_frame frame) {
    expect_all(next, (lk_vec3[]){frame.normal, lk_vec3_from_vec4(frame.tangent), lk_vec3_splat(frame.tangent.w)}, 3);
}

static void expect_terms(comparison *next, lk_terms terms) {
    expect_all(next, (lk_vec3[]){terms.ambient, terms.diffuse, terms.specular, terms.emissive}, 4);
}

static void expect_light(comparison *next, lk_light light) {
    const lk_vec3 first = {(float)light.kind, (float)light.falloff, light.power},
                  last = {light.cos_inner, light.cos_outer, 1};
    expect_all(next, (lk_vec3[]){first, light.position, light.direction, light.color, last}, 5);
}

static void expect_material(comparison *next, lk_material m) {
    const lk_vec3 first = {(float)m.shading, m.ambient, m.diffuse}, last = {m.shininess, m.metallic, m.roughness};
    expect_all(next, (lk_vec3[]){first, m.albedo, m.emissive, m.specular, last}, 5);
}

/* clang-format off */
#define EXPECT(value)                                                                                                  \
    (next->call = #value, _Generic((value), float: expect_float, lk_vec3: expect, lk_mat3: expect_matrix,              \
                                   lk_terms: expect_terms, lk_light: expect_light, lk_material: expect_material,       \
                                   lk_frame: expect_frame)(next, value))
/* clang-format on */

static void evaluate(comparison *next, const twin_input *input) {
    const twin_case *given = &input->block;
    const lk_vec3 n = given->normal, l = given->to_light, v = given->to_eye, color = given->color;
    const lk_material surface = input->material;
    const lk_mat3 normal_matrix = lk_normal_matrix(given->model), tbn = lk_tbn_matrix(n, given->tangent);
    const lk_vec3 decoded = lk_normal_map_decode(color, given->strength, (lk_green)given->green);
    const lk_incident incident = lk_light_incident(input->lights[0], given->position);
    const lk_terms ambient = lk_shade_ambient(surface), lit = lk_shade_light(surface, incident, n, v);

    EXPECT(lk_vec3_normalize(given->position));
    EXPECT(lk_vec3_normalize_or(given->position, color));
    EXPECT(normal_matrix);
    EXPECT(lk_srgb_to_linear(color.x));
    EXPECT(lk_linear_to_srgb(color.y));
    EXPECT(lk_color_from_srgb(color));
    EXPECT(lk_color_to_srgb(color));
    EXPECT(lk_tone_map(color));
    for (int curve = 0; curve <= LK_TONE_ACES; curve++)
        EXPECT(lk_vec3_add(lk_tone_curve_apply((lk_tone_curve)curve, lk_vec3_scale(color, given->strength)),
                           lk_vec3_splat(0.01f)));
    EXPECT(lk_bitangent(n, given->tangent));
    EXPECT(tbn);
    EXPECT(lk_from_tangent_space(tbn, l));
    EXPECT(lk_to_tangent_space(tbn, l));
    EXPECT(decoded);
    EXPECT(lk_normal_transform(normal_matrix, n));
    EXPECT(lk_normal_map_apply(normal_matrix, n, given->tangent, decoded));
    EXPECT(lk_unpack_half(given->word));
    EXPECT(lk_unpack_unorm(given->word, given->bits));
    EXPECT(lk_unpack_snorm(given->word, given->bits));
    EXPECT(lk_unpack_octahedral(given->word, given->bits));
    EXPECT(lk_unpack_frame(given->word));
    EXPECT(lk_light_point(given->position, color, given->strength));
    EXPECT(lk_light_directional(given->position, color, given->strength));
    EXPECT(lk_light_spot(given->eye, given->position, color, given->strength, surface.metallic, surface.roughness));
    EXPECT(incident.to_light);
    EXPECT(incident.radiance);
    EXPECT(lk_material_make(color));
    EXPECT(lk_material_antialias(surface, lk_vec3_scale(l, surface.metallic), lk_vec3_scale(v, 0.1f), surface.ambient));
    EXPECT(lk_lambert(n, l));
    EXPECT(lk_phong(n, l, v, surface.shininess));
    EXPECT(lk_blinn_phong(n, l, v, surface.shininess));
    EXPECT(lk_ggx(n, l, v, surface.roughness));
    EXPECT(ambient);
    EXPECT(lit);
    EXPECT(lk_terms_sum(lk_terms_add(ambient, lit)));
    EXPECT(lk_shade_terms(surface, input->lights, 1, given->position, n, given->eye));
    EXPECT(lk_shade(surface, input->lights, 2, given->position, n, given->eye));
}

/* ---------- Running the shader ---------- */

static const uint32_t twin_comp[] =
#include "tests/gpu/twin.comp.inc"
    ;

typedef struct computer {
    GpuInstance vulkan;
    GpuDevice device;
    GpuCommands commands;
    GpuBuffer cases;
    VkShaderModule shader;
    VkDescriptorSetLayout set_layout;
    VkPipelineLayout layout;
    VkPipeline pipeline;
    VkDescriptorPool pool;
} computer;

static bool create_pipeline(computer *c) {
    VkDevice device = c->device.handle;
    const VkShaderModuleCreateInfo shader = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = sizeof twin_comp, .pCode = twin_comp};
    const VkDescriptorSetLayoutBinding binding = {0, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1, VK_SHADER_STAGE_COMPUTE_BIT,
                                                  NULL};
    const VkDescriptorSetLayoutCreateInfo set = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .bindingCount = 1, .pBindings = &binding};
    const VkPipelineLayoutCreateInfo layout = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, .setLayoutCount = 1, .pSetLayouts = &c->set_layout};
    if (vkCreateShaderModule(device, &shader, NULL, &c->shader) ||
        vkCreateDescriptorSetLayout(device, &set, NULL, &c->set_layout) ||
        vkCreatePipelineLayout(device, &layout, NULL, &c->layout))
        return false;
    const VkComputePipelineCreateInfo pipeline = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage = {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                  .stage = VK_SHADER_STAGE_COMPUTE_BIT,
                  .module = c->shader,
                  .pName = "main"},
        .layout = c->layout};
    return vkCreateComputePipelines(device, VK_NULL_HANDLE, 1, &pipeline, NULL, &c->pipeline) == VK_SUCCESS;
}

static bool dispatch(computer *c) {
    const VkDescriptorPoolSize size = {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1};
    const VkDescriptorPoolCreateInfo pool = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, .maxSets = 1, .poolSizeCount = 1, .pPoolSizes = &size};
    if (vkCreateDescriptorPool(c->device.handle, &pool, NULL, &c->pool)) return false;
    const VkDescriptorSetAllocateInfo allocation = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                                    .descriptorPool = c->pool,
                                                    .descriptorSetCount = 1,
                                                    .pSetLayouts = &c->set_layout};
    const VkDescriptorBufferInfo buffer = {c->cases.handle, 0, VK_WHOLE_SIZE};
    VkWriteDescriptorSet write = {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                  .descriptorCount = 1,
                                  .descriptorType = size.type,
                                  .pBufferInfo = &buffer};
    if (vkAllocateDescriptorSets(c->device.handle, &allocation, &write.dstSet) || !gpu_commands_begin(&c->commands))
        return false;
    vkUpdateDescriptorSets(c->device.handle, 1, &write, 0, NULL);
    vkCmdBindPipeline(c->commands.handle, VK_PIPELINE_BIND_POINT_COMPUTE, c->pipeline);
    vkCmdBindDescriptorSets(c->commands.handle, VK_PIPELINE_BIND_POINT_COMPUTE, c->layout, 0, 1, &write.dstSet, 0,
                            NULL);
    vkCmdDispatch(c->commands.handle, CASE_COUNT, 1, 1);
    return gpu_commands_finish(&c->commands);
}

static bool start_computer(computer *c, Report *report) {
    const GpuOptions options = {.validate = true};
    const BufferOptions cases = {"cases", CASE_COUNT * sizeof(twin_case), VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
                                 MEMORY_UPLOAD, NULL};
    return gpu_instance_create(&c->vulkan, &options, report) &&
           gpu_device_create(&c->device, &c->vulkan, VK_NULL_HANDLE, &options) &&
           gpu_commands_create(&c->commands, &c->device) && gpu_buffer_create(&c->cases, &c->device, &cases) &&
           create_pipeline(c);
}

static void stop_computer(computer *c) {
    gpu_commands_destroy(&c->commands);
    vkDestroyDescriptorPool(c->device.handle, c->pool, NULL);
    vkDestroyPipeline(c->device.handle, c->pipeline, NULL);
    vkDestroyPipelineLayout(c->device.handle, c->layout, NULL);
    vkDestroyDescriptorSetLayout(c->device.handle, c->set_layout, NULL);
    vkDestroyShaderModule(c->device.handle, c->shader, NULL);
    gpu_buffer_destroy(&c->cases, &c->device);
    gpu_device_destroy(&c->device);
    gpu_instance_destroy(&c->vulkan);
}

TEST(every_glsl_function_agrees_with_the_header_at_zero_and_at_every_scale) {
    static twin_input inputs[CASE_COUNT];
    static test_report log;
    static computer c;
    REQUIRE(start_computer(&c, test_report_start(&log)));
    twin_case *cases = c.cases.mapped;
    for (size_t i = 0; i < CASE_COUNT; i++) {
        inputs[i] = random_input();
        cases[i] = inputs[i].block;
    }
    CHECK(dispatch(&c));
    for (size_t i = 0; i < CASE_COUNT; i++) evaluate(&(comparison){.done = &cases[i], .case_number = i}, &inputs[i]);
    stop_computer(&c);
    check_context("%s", log.warnings);
    CHECK_EQUAL(c.vulkan.validation_count, 0);
}
