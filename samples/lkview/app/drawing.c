#include "app/drawing.h"

#include "app/arrangement.h"
#include "app/flag_values.h"
#include "base/memory.h"
#include "base/system.h"
#include "import/image/png.h"

Renderer *drawing_create_renderer(const Settings *settings, GpuOptions gpu, Report *report) {
    gpu.choose_device = IS_GIVEN(settings, device);
    gpu.device = settings->device;
    gpu.validate = settings->validate;
    const RendererOptions options = {.gpu = gpu, .samples = IS_GIVEN(settings, msaa) ? 1u << settings->msaa : 0};
    return renderer_create(&options, report);
}

bool drawing_destroy_renderer(Renderer *renderer, Report *report) {
    const size_t count = renderer_destroy(renderer);
    return count == 0 || report_error(report, "--validate: the validation layer reported %zu problems", count);
}

bool drawing_place_instances(Renderer *renderer, const Settings *settings, const ModelSummary *summary,
                             Report *report) {
    const Arrangement arrangement = arrangement_make(settings, summary);
    const size_t count = (size_t)arrangement.grid * (size_t)arrangement.grid;
    Instance *instances = memory_allocate(count, sizeof *instances);
    if (!instances) return report_out_of_memory(report, "--instances");
    for (size_t i = 0; i < count; i++) instances[i] = arrangement_instance(&arrangement, i);
    const bool placed = renderer_set_instances(renderer, instances, count);
    memory_free(instances);
    return placed;
}

bool drawing_prepare_canvas(Canvas *canvas, Renderer *renderer, float scale, Report *report) {
    canvas_free(canvas);
    return canvas_create(canvas, system_font_paths(), scale, report) &&
           renderer_set_atlas(renderer, canvas->font.coverage, canvas->font.width, canvas->font.height);
}

bool drawing_save(Renderer *renderer, const Frame *frame, PixelSize size, const char *path, FileExisting existing,
                  Report *report) {
    Image captured = {0};
    const bool saved = renderer_capture(renderer, &captured, frame, size.width, size.height) &&
                       png_write(path, &captured, existing, report);
    memory_free(captured.pixels);
    return saved;
}
