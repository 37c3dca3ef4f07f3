/* The CPU time that a frame costs the viewer's own thread, as the number of instances grows. The driver's threads,
 * which on lavapipe do the drawing, are not counted. It needs a display; xvfb-run will do. */
#include "base/memory.h"
#include "bench.h"
#include "gpu/renderer.h"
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

static bool create_surface(VkSurfaceKHR *surface, VkInstance vulkan, void *window, report *to) {
    return SDL_Vulkan_CreateSurface(window, vulkan, surface) || report_error(to, "%s", SDL_GetError());
}

static renderer *open_with_cube(SDL_Window *window, report *to) {
    const char *extensions[MAX_EXTENSIONS];
    unsigned count = MAX_EXTENSIONS;
    bench_require(SDL_Vulkan_GetInstanceExtensions(window, &count, extensions), "the window's extensions");
    const renderer_options options = {.instance_extensions = extensions,
                                      .instance_extension_count = count,
                                      .create_surface = create_surface,
                                      .user = window};
    renderer *gpu = renderer_create(&options, to);
    model cube = {0};
    scene built = {0};
    bench_require(gpu && model_from_shape(&cube, SHAPE_CUBE, 0, to) &&
                      scene_build(&built, &cube, &(scene_options){0}, to) && renderer_set_scene(gpu, &built, &cube),
                  to->error);
    scene_free(&built);
    model_free(&cube);
    return gpu;
}

static bool set_grid(renderer *gpu, size_t side) {
    instance *grid = memory_allocate(side * side, sizeof *grid);
    if (!grid) return false;
    for (size_t y = 0; y < side; y++) {
        for (size_t x = 0; x < side; x++) {
            const lk_vec3 at = {3 * (float)x - 1.5f * (float)(side - 1), 3 * (float)y - 1.5f * (float)(side - 1), 0};
            grid[y * side + x] = (instance){lk_mat4_translate(at), {1, 1, 1}};
        }
    }
    const bool set = renderer_set_instances(gpu, grid, side * side);
    memory_free(grid);
    return set;
}

static double best_frame_seconds(renderer *gpu, size_t side, const report *to) {
    const frame picture = {.eye = {0, 0, 4 * (float)side},
                           .view_projection =
                               lk_mat4_perspective_reversed(0.8f, (float)WIDTH / HEIGHT, 0.1f, LK_CLIP_VULKAN),
                           .lights = {lk_light_directional(lk_vec3_make(-1, -1, -2), lk_vec3_splat(1), 1)},
                           .light_count = 1,
                           .diffuse = 1,
                           .exposure = 1};
    double best = INFINITY;
    for (int shown = 0; shown < WARM_UP_FRAMES + FRAMES;) {
        SDL_PumpEvents();
        const double start = thread_seconds();
        const present_result result = renderer_present(gpu, &picture, WIDTH, HEIGHT);
        bench_require(result != PRESENT_FAILED, to->error);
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
    static report to;
    renderer *gpu = open_with_cube(window, &to);
    printf("One %dx%d frame of cubes on %s, best of %d\n\n", WIDTH, HEIGHT, renderer_device_name(gpu), FRAMES);
    printf("| instances | CPU time of the viewer's thread, ms |\n| --- | --- |\n");
    for (size_t side = 1; side <= 100; side *= 10) {
        bench_require(set_grid(gpu, side), "the grid of instances");
        printf("| %zu | %.3f |\n", side * side, 1e3 * best_frame_seconds(gpu, side, &to));
    }
    renderer_destroy(gpu);
    SDL_DestroyWindow(window);
    SDL_Quit();
    return 0;
}
