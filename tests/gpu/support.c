#include "support.h"

#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>

static char last_warning[REPORT_LINE_SIZE];
static bool warnings_are_expected;

static void keep_warning(void *user, const char *line) {
    (void)user;
    (void)snprintf(last_warning, sizeof last_warning, "%s", line);
    if (!warnings_are_expected) puts(line);
}

static Report shared_report = {.on_warning = keep_warning};
static Renderer *real_renderer, *pretended_renderer;

static Renderer *create_or_exit(RendererOptions options) {
    options.gpu.validate = true;
    Renderer *renderer = renderer_create(&options, &shared_report);
    if (renderer) return renderer;
    puts(shared_report.error);
    exit(EXIT_FAILURE);
}

Renderer *shared_renderer(void) {
    if (pretended_renderer) return pretended_renderer;
    if (!real_renderer) real_renderer = create_or_exit((RendererOptions){0});
    return real_renderer;
}

void expect_warnings(void) {
    last_warning[0] = '\0';
    warnings_are_expected = true;
}

const char *take_warning(void) {
    warnings_are_expected = false;
    shared_report.warning_count = 0;
    return last_warning;
}

const char *pretend_start(pretended_device device, RendererOptions options) {
    driver.devices[0] = device;
    if (!device.name) driver.devices[0].name = "pretended";
    driver.most_bytes = driver.refused_allocations = driver.subset_violations = 0;
    expect_warnings();
    pretended_renderer = create_or_exit(options);
    return take_warning();
}

void pretend_stop(void) {
    CHECK_EQUAL(renderer_destroy(pretended_renderer), 0);
    pretended_renderer = NULL;
    driver.devices[0] = (pretended_device){0};
    driver.taken_by_others = 0;
}

const char *take_render_error(void) {
    static char error[REPORT_LINE_SIZE];
    memcpy(error, shared_report.error, sizeof error);
    shared_report.error[0] = '\0';
    return error;
}

bool check_rendered(bool succeeded) {
    if (shared_report.error[0]) puts(take_render_error());
    const bool clean = CHECK(succeeded) && CHECK_EQUAL(shared_report.warning_count, 0);
    shared_report.warning_count = 0;
    return clean;
}

bool show_model(const Model *model, lk_mat4 matrix) {
    Scene scene = {0};
    const bool shown = scene_build(&scene, model, &(SceneOptions){0}, &shared_report) &&
                       renderer_set_scene(shared_renderer(), &scene, model) &&
                       renderer_set_instances(shared_renderer(), &(Instance){matrix, {1, 1, 1}}, 1);
    scene_free(&scene);
    return check_rendered(shown);
}

Frame frame_looking_at(lk_vec3 eye, lk_vec3 target) {
    const lk_vec3 ahead = lk_vec3_sub(target, eye);
    const float distance = lk_vec3_length(ahead);
    const lk_mat4 view = lk_mat4_look_at(lk_vec3_splat(0), ahead, lk_vec3_make(0, 1, 0));
    const lk_mat4 projection = lk_mat4_perspective_reversed(lk_radians(45), 1, distance / 100, LK_CLIP_VULKAN);
    const lk_vec3 lamp = lk_vec3_add(target, lk_vec3_scale(lk_vec3_make(0.3f, 0.2f, 0.5f), distance));
    return (Frame){.eye = eye,
                   .view_projection = lk_mat4_mul(projection, view),
                   .lights = {lk_light_point(lamp, lk_vec3_make(1, 0.9f, 0.8f), 0.2f * distance * distance)},
                   .light_count = 1,
                   .look = {.exposure = 1, .ambient = 0.1f, .diffuse = 1, .normal_strength = 1}};
}

snapshot take_snapshot(const Frame *frame) {
    snapshot taken = {0};
    Image captured = {0};
    if (check_rendered(renderer_capture(shared_renderer(), &captured, frame, PICTURE_SIZE, PICTURE_SIZE)))
        memcpy(taken.pixels, captured.pixels, sizeof taken.pixels);
    memory_free(captured.pixels);
    return taken;
}

lk_vec3 snapshot_at(const snapshot *taken, int x, int y) {
    const uint8_t *pixel = taken->pixels[y][x];
    return lk_vec3_make(pixel[0], pixel[1], pixel[2]);
}

float color_difference(lk_vec3 a, lk_vec3 b) {
    if (!lk_vec3_is_finite(a) || !lk_vec3_is_finite(b)) return 255;
    return lk_max(fabsf(a.x - b.x), lk_max(fabsf(a.y - b.y), fabsf(a.z - b.z)));
}

float snapshot_difference(const snapshot *a, const snapshot *b) {
    float largest = 0;
    for (int y = 0; y < PICTURE_SIZE; y++)
        for (int x = 0; x < PICTURE_SIZE; x++)
            largest = lk_max(largest, color_difference(snapshot_at(a, x, y), snapshot_at(b, x, y)));
    return largest;
}

lk_vec3 stored_color(lk_vec3 linear) { return lk_vec3_scale(lk_color_to_srgb(linear), 255); }

bool shows(const snapshot *taken, int x, int y, lk_vec3 linear) {
    return CHECK_NEAR(color_difference(snapshot_at(taken, x, y), stored_color(linear)), 0, 3);
}
