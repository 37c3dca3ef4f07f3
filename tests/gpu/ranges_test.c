/* No shader reads outside a buffer or an image, not even in a helper invocation. Lavapipe answers such a read with zeros,
 * so no picture would show it. */
#include "probe.h"

#include "base/memory.h"

#include <stdlib.h>

static void cover(Drawing *drawing) {
    pass_bind_pipeline(drawing, 0);
    vkCmdDraw(drawing->commands, 3, 1, 0, 0);
}

TEST(helper_invocations_beyond_an_odd_side_take_a_pixel_inside_the_picture) {
    const Pass probe = {.name = "probe",
                        .colors = {&output_target},
                        .pipelines = {{.vertex = &screen_vert, .fragment = &probe_pixel_frag}},
                        .draw = cover};
    pretend_start((pretended_device){0}, (RendererOptions){.passes = (const Pass *[]){&probe, NULL}});
    for (uint32_t i = 0; i < 16; i++) {
        const uint32_t width = 1 + i % 4, height = 1 + i / 4;
        check_context("%ux%u", width, height);
        Image captured = {0};
        if (!check_rendered(renderer_capture(shared_renderer(), &captured, &(Frame){0}, width, height))) break;
        const uint8_t *corner = captured.pixels + (size_t)4 * (width * height - 1);
        CHECK_EQUAL(corner[0], width % 2 || height % 2 ? 255 : 0);
        CHECK(corner[1] == 0 && corner[2] == 0);
        memory_free(captured.pixels);
    }
    pretend_stop();
}

/* ---------- Following values through SPIR-V; the numbers are those of its specification ---------- */

enum {
    OP_EXT_INST = 12,
    OP_LOAD = 61,
    OP_ACCESS_CHAIN = 65,
    OP_DECORATE = 71,
    OP_VECTOR_SHUFFLE = 79,
    OP_COMPOSITE_CONSTRUCT = 80,
    OP_COMPOSITE_EXTRACT = 81,
    OP_IMAGE_FETCH = 95,
    OP_FIRST_CONVERSION = 109,
    OP_LAST_ARITHMETIC = 152,
    OP_ATOMIC_EXCHANGE = 229,
    OP_ATOMIC_ADD = 234,
    OP_PHI = 245,
    GLSL_F_MIN = 37,
    GLSL_U_MIN = 38,
    DECORATION_BUILT_IN = 11,
    BUILT_IN_FRAG_COORD = 15,
    HEADER_WORDS = 5
};

/* Where a value comes from. The fragment's position and an atomic's result are unbounded until they pass a min. */
typedef enum origin { ORIGIN_OTHER, ORIGIN_BOUNDED, ORIGIN_UNBOUNDED, ORIGIN_COUNT } origin;

static origin worst_of(const origin *origins, const uint32_t *ids, uint32_t first, uint32_t end) {
    origin worst = ORIGIN_OTHER;
    for (uint32_t i = first; i < end; i++)
        if (origins[ids[i]] > worst) worst = origins[ids[i]];
    return worst;
}

static void follow(origin *origins, size_t *indices, const uint32_t *words) {
    const uint32_t op = words[0] & 0xffff, end = words[0] >> 16;
    if (op == OP_DECORATE && words[2] == DECORATION_BUILT_IN && words[3] == BUILT_IN_FRAG_COORD)
        origins[words[1]] = ORIGIN_UNBOUNDED;
    if (op == OP_ATOMIC_EXCHANGE || op == OP_ATOMIC_ADD) origins[words[2]] = ORIGIN_UNBOUNDED;
    if (op == OP_LOAD || op == OP_ACCESS_CHAIN || op == OP_COMPOSITE_EXTRACT) origins[words[2]] = origins[words[3]];
    if (op == OP_VECTOR_SHUFFLE) origins[words[2]] = worst_of(origins, words, 3, 5);
    if (op == OP_COMPOSITE_CONSTRUCT || op == OP_PHI || (op >= OP_FIRST_CONVERSION && op <= OP_LAST_ARITHMETIC))
        origins[words[2]] = worst_of(origins, words, 3, end);
    if (op == OP_EXT_INST) {
        const origin worst = worst_of(origins, words, 5, end);
        origins[words[2]] = worst && (words[4] == GLSL_F_MIN || words[4] == GLSL_U_MIN) ? ORIGIN_BOUNDED : worst;
    }
    if (op == OP_ACCESS_CHAIN) indices[worst_of(origins, words, 4, end)]++;
    if (op == OP_IMAGE_FETCH) indices[origins[words[4]]]++;
}

/* Counts a shader's indices by their origin. */
static void count_indices(size_t *indices, const Shader *shader) {
    origin *origins = calloc(shader->words[3], sizeof *origins);
    if (!origins) abort();
    for (size_t at = HEADER_WORDS; at < shader->size / 4; at += shader->words[at] >> 16)
        follow(origins, indices, shader->words + at);
    free(origins);
}

#define PASS(name) extern const Pass name##_pass;
#include "render/pass_list.h"
#undef PASS

TEST(no_shader_makes_an_index_from_its_position_or_an_atomic_without_bounding_it) {
    const Pass *const passes[] = {
#define PASS(name) &name##_pass,
#include "render/pass_list.h"
    };
    size_t bounded = 0;
    for (size_t i = 0; i < COUNT_OF(passes) * MAX_PASS_PIPELINES; i++) {
        const Pass *pass = passes[i / MAX_PASS_PIPELINES];
        const Shader *shader = pass->pipelines[i % MAX_PASS_PIPELINES].fragment;
        size_t indices[ORIGIN_COUNT] = {0};
        if (shader) count_indices(indices, shader);
        check_context("%s", pass->name);
        CHECK_EQUAL(indices[ORIGIN_UNBOUNDED], 0);
        bounded += indices[ORIGIN_BOUNDED] > 0;
    }
    CHECK(bounded >= 6); /* opaque, cover, sort, blended, and two for the output */
}
