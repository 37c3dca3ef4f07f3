/* The CPU time that a frame costs the viewer's own thread, as the number of instances grows. The driver's threads,
 * which on lavapipe do the drawing, are not counted. It needs a display; xvfb-run will do. */
#include "base/memory.h"
#include "bench.h"
#include "render/renderer.h"
#include "scene/generated.h"

#include <SDL.h>
#include <SDL_vulkan.h>
#include <stdio.h>
#include <time.h>

enum { WIDTH = 1280, HEIGHT = 720, WARM_UP_FRAMES = 4, FRAMES = 21, MAX_EXTENSIONS = 16 };

static double thread_seconds(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static bool create_surface(VkSurfaceKHR *surface, VkInstance vulkan, void *window, Report *report) {
    return SDL_Vulkan_CreateSurface(window, vulkan, surface) || report_error(report, "%s", SDL_GetError());
}

static Renderer *open_with_cube(SDL_Window *window, Report *report) {
    const char *extensions[MAX_EXTENSIONS];
    unsigned count = MAX_EXTENSIONS;
    bench_require(SDL_Vulkan_GetInstanceExtensions(window, &count, extensions), "the window's extensions");
    const RendererOptions options = {.gpu.instance_extensions = extensions,
                                     .gpu.instance_extension_count = count,
                                     .gpu.create_surface = create_surface,
                                     .gpu.user = window};
    Renderer *renderer = renderer_create(&options, report);
    Model cube = {0};
    Scene scene = {0};
    bench_require(renderer && model_from_shape(&cube, SHAPE_CUBE, 0, report) &&
                      scene_build(&scene, &cube, &(SceneOptions){0}, report) &&
                      renderer_set_scene(renderer, &scene, &cube),
                  report->error);
    scene_free(&scene);
    model_free(&cube);
    return renderer;
}

static bool set_grid(Renderer *renderer, size_t side) {
    Instance *grid = memory_allocate(side * side, sizeof *grid);
    if (!grid) return false;
    for (size_t y = 0; y < side; y++) {
        for (size_t x = 0; x < side; x++) {
            const lk_vec3 at = {3 * (float)x - 1.5f * (float)(side - 1), 3 * (float)y - 1.5f * (float)(side - 1), 0};
            grid[y * side + x] = (Instance){lk_mat4_translate(at), {1, 1, 1}};
        }
    }
    const bool set = renderer_set_instances(renderer, grid, side * side);
    memory_free(grid);
    return set;
}

static double best_frame_seconds(Renderer *renderer, size_t side, const Report *report) {
    const Frame frame = {.eye = {0, 0, 4 * (float)side},
                         .view_projection =
                             lk_mat4_perspective_reversed(0.8f, (float)WIDTH / HEIGHT, 0.1f, LK_CLIP_VULKAN),
                         .lights = {lk_light_directional(lk_vec3_make(-1, -1, -2), lk_vec3_splat(1), 1)},
                         .light_count = 1,
                         .look = {.diffuse = 1, .exposure = 1}};
    double best = INFINITY;
    for (int shown = 0; shown < WARM_UP_FRAMES + FRAMES;) {
        SDL_PumpEvents();
        const double start = thread_seconds();
        const PresentResult result = renderer_present(renderer, &frame, WIDTH, HEIGHT);
        bench_require(result != PRESENT_FAILED, report->error);
        if (result == PRESENT_DONE && shown++ >= WARM_UP_FRAMES) best = fmin(best, thread_seconds() - start);
    }
    return best;
}

int main(void) {
    SDL_Window *window = SDL_CreateWindow("lightkit benchmark", 0, 0, WIDTH, HEIGHT, SDL_WINDOW_VULKAN);
    if (!window) {
        printf("Not measured, because there is no Vulkan window (%s). Try: xvfb-run make bench-drawing\n",
               SDL_GetError());
        return 0;
    }
    static Report report;
    Renderer *renderer = open_with_cube(window, &report);
    printf("One %dx%d frame of cubes on %s, best of %d\n\n", WIDTH, HEIGHT, renderer_device_name(renderer), FRAMES);
    printf("| instances | CPU time of the viewer's thread, ms |\n| --- | --- |\n");
    for (size_t side = 1; side <= 100; side *= 10) {
        bench_require(set_grid(renderer, side), "the grid of instances");
        printf("| %zu | %.3f |\n", side * side, 1e3 * best_frame_seconds(renderer, side, &report));
    }
    renderer_destroy(renderer);
    SDL_DestroyWindow(window);
    SDL_Quit();
    return 0;
}
