#include "app/headless.h"

#include "app/overlay.h"
#include "app/picture.h"
#include "scene/info.h"

static bool add_panel(frame *picture, canvas *overlay, renderer *gpu, const settings *all, const outline *subject,
                      report *to) {
    if (!setting_given(all, FLAG_PANEL) || setting_whole(all, FLAG_PANEL, 0) != PANEL_SHOWN) return true;
    const float scale = setting_given(all, FLAG_UI_SCALE) ? setting_number(all, FLAG_UI_SCALE) : 1;
    if (!picture_prepare_canvas(overlay, gpu, scale, to)) return false;
    workbench bench;
    workbench_init(&bench, all);
    workbench_accept(&bench, all, subject);
    workbench_resize(&bench, (uint32_t)setting_whole(all, FLAG_SIZE, 0), (uint32_t)setting_whole(all, FLAG_SIZE, 1),
                     scale);
    overlay_draw(picture, overlay, &bench, &(activity){0});
    return true;
}

static bool write_screenshot(renderer *gpu, const settings *all, const content *loaded, report *to) {
    const outline subject = content_outline(&loaded->source, &loaded->geometry);
    frame picture = picture_frame(all, &subject);
    canvas overlay = {0};
    const bool written = renderer_set_scene(gpu, &loaded->geometry, &loaded->source) &&
                         picture_place_instances(gpu, all, &subject, to) &&
                         add_panel(&picture, &overlay, gpu, all, &subject, to) &&
                         picture_save(gpu, &picture, all, all->paths[PATH_SCREENSHOT], FILE_REPLACE, to);
    canvas_free(&overlay);
    return written;
}

/* `gpu` is NULL when there is no screenshot to take. */
static bool load_and_show(renderer *gpu, const settings *all, report *to) {
    content loaded;
    if (!content_load(&loaded, all, gpu ? renderer_max_image_size(gpu) : 0, to)) return false;
    const bool done = (!setting_given(all, FLAG_INFO) || info_print(stdout, &loaded.source, &loaded.geometry, to)) &&
                      (!gpu || write_screenshot(gpu, all, &loaded, to));
    content_free(&loaded);
    return done;
}

bool headless_run(const settings *all, report *to) {
    if (setting_given(all, FLAG_FRAMES)) report_warning(to, "--frames has no effect with --screenshot or --info");
    if (!setting_given(all, FLAG_SCREENSHOT)) return load_and_show(NULL, all, to);
    const renderer_options options = picture_renderer_options(all);
    renderer *gpu = renderer_create(&options, to);
    if (!gpu) return false;
    const bool done = load_and_show(gpu, all, to);
    return picture_close_renderer(gpu, to) && done;
}
