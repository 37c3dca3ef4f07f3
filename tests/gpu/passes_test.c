/* Lists of passes that the viewer does not have yet: depth alone, layers, cubes, other sizes, two colour targets,
 * many inputs. */
#include "probe.h"

static const float one_step = 1.0f / 255;

/* Each layer gets its own value. The second, farther fill must lose wherever there is depth. */
static void fill_layer(Drawing *drawing) {
    pass_bind_pipeline(drawing, 0);
    draw_fill(drawing->commands, drawing->layout, (float)(drawing->layer + 1) / 16, 0.75f);
    if (drawing->pass->description->depth) draw_fill(drawing->commands, drawing->layout, 0.01f, 0);
}

static void cover(Drawing *drawing) {
    pass_bind_pipeline(drawing, 0);
    vkCmdDraw(drawing->commands, 3, 1, 0, 0);
}

static Pass depth_pass(const Target *target) {
    return (Pass){.name = "depth", .depth = target, .pipelines = {{.vertex = &fill_vert}}, .draw = fill_layer};
}

static Pass probe_pass(const Target *target, const Shader *probe) {
    return (Pass){.name = "probe",
                  .colors = {&output_target},
                  .inputs = {target},
                  .pipelines = {{.vertex = &screen_vert, .fragment = probe}},
                  .draw = cover};
}

/* It draws twice, because a frame must not depend on the state in which the last one left the targets. */
static snapshot draw_passes(const Pass *const *passes) {
    pretend_start((pretended_device){.has_least_bindings = true}, (RendererOptions){.passes = passes});
    const Frame frame = {0};
    const snapshot first = take_snapshot(&frame), second = take_snapshot(&frame);
    pretend_stop();
    CHECK_EQUAL(snapshot_difference(&first, &second), 0);
    return second;
}

TEST(pass_of_depth_alone_fills_each_layer_of_an_array_for_a_later_pass_to_compare) {
    const Target cascades = {.image = {.name = "cascades", .extent = {100, 20}, .array_length = 8},
                             .sampler.compares = true};
    const Pass depth = depth_pass(&cascades), probe = probe_pass(&cascades, &probe_shadow_frag);
    const snapshot taken = draw_passes((const Pass *[]){&depth, &probe, NULL});
    for (uint32_t layer = 0; layer < 8; layer++) {
        for (uint32_t band = 0; band < 4; band++) {
            check_context("layer %u, band %u", layer, band);
            CHECK_EQUAL(probed(&taken, layer, band, 7).x > 0.5f, 4 * band + 2 >= layer + 1);
        }
    }
}

TEST(pass_of_depth_alone_fills_each_face_of_an_array_of_cubes_for_a_later_pass_to_read) {
    const Target cubes = {.image = {.name = "cubes", .extent = {16, 16}, .array_length = 2, .cube = true},
                          .sampler.nearest = true};
    const Pass depth = depth_pass(&cubes), probe = probe_pass(&cubes, &probe_cubes_frag);
    const snapshot taken = draw_passes((const Pass *[]){&depth, &probe, NULL});
    for (uint32_t layer = 0; layer < 12; layer++)
        CHECK_NEAR(probed(&taken, layer % 6, layer / 6, 0).x, (layer + 1) / 16.0, one_step);
}

TEST(pass_draws_to_two_colour_targets_of_a_size_of_their_own) {
    const ImageOptions image = {
        .name = "small", .extent = {8, 3}, .format = VK_FORMAT_R8G8B8A8_UNORM, .array_length = 2};
    const Target targets[] = {{.image = image}, {.image = image}};
    const Pass fill = {.name = "fill",
                       .colors = {&targets[0], &targets[1]},
                       .pipelines = {{.vertex = &fill_vert, .fragment = &fill_frag}},
                       .draw = fill_layer};
    for (int shown = 0; shown < 2; shown++) {
        const Pass probe = probe_pass(&targets[shown], &probe_array_frag);
        const snapshot taken = draw_passes((const Pass *[]){&fill, &probe, NULL});
        for (uint32_t column = 0; column < 8; column++) {
            const lk_vec3 expected = {shown ? 0.75f : 0.125f, shown ? 0.125f : 0.75f, ((float)column + 0.5f) / 8};
            CHECK_NEAR(color_difference(probed(&taken, 1, 0, column), expected), 0, one_step);
        }
    }
}

/* The last layer of the nth target has the depth n / 16. */
TEST(pass_reads_each_of_six_inputs_on_a_device_with_sixteen_samplers) {
    enum { INPUTS = 6 };
    Target targets[INPUTS];
    Pass fills[INPUTS], probe = probe_pass(NULL, &probe_inputs_frag);
    const Pass *list[INPUTS + 2] = {[INPUTS] = &probe};
    for (uint32_t i = 0; i < INPUTS; i++) {
        targets[i] =
            (Target){.image = {.name = "input", .extent = {4, 4}, .array_length = i + 1}, .sampler.nearest = true};
        fills[i] = depth_pass(&targets[i]);
        list[i] = &fills[i];
        probe.inputs[i] = &targets[i];
    }
    const snapshot taken = draw_passes(list);
    for (uint32_t i = 0; i < INPUTS; i++) CHECK_NEAR(probed(&taken, i, 0, 0).x, (i + 1) / 16.0, one_step);
}

static void draw_nothing(Drawing *drawing) { (void)drawing; }

TEST(target_keeps_its_contents_while_another_is_drawn_between_two_of_its_passes) {
    const Target kept = {.image = {.name = "kept", .extent = {4, 4}, .array_length = 1}, .sampler.nearest = true};
    const Target other = {.image.name = "other"};
    const Pass first = depth_pass(&kept), between = depth_pass(&other), probe = probe_pass(&kept, &probe_array_frag);
    const Pass again = {.name = "again", .depth = &kept, .draw = draw_nothing};
    const snapshot taken = draw_passes((const Pass *[]){&first, &between, &again, &probe, NULL});
    CHECK_NEAR(probed(&taken, 0, 0, 0).x, 1 / 16.0, one_step);
}
