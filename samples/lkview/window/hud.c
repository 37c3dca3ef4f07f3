#include "window/hud.h"

#include "base/system.h"
#include "frame/lights.h"
#include "ui/overlay.h"
#include "window/input.h"

enum { TEXT_SIZE = 256 };

bool hud_prepare_canvas(Canvas *canvas, Renderer *renderer, float scale, Report *report) {
    canvas_free(canvas);
    return canvas_create(canvas, system_font_paths(), scale, report) &&
           renderer_set_atlas(renderer, canvas->font.coverage, canvas->font.width, canvas->font.height);
}

static void write_statistics(char *text, uint64_t triangles, double frame_seconds, bool is_draft) {
    uint64_t unit = 1;
    while (triangles / unit >= 1000) unit *= 1000;
    int used = snprintf(text, TEXT_SIZE, "%u", (unsigned)(triangles / unit));
    for (unit /= 1000; unit > 0; unit /= 1000)
        used += snprintf(text + used, TEXT_SIZE - (size_t)used, ",%03u", (unsigned)(triangles / unit % 1000));
    (void)snprintf(text + used, TEXT_SIZE - (size_t)used, frame_seconds > 0 ? " triangles, %.1f ms a %s" : " triangles",
                   1e3 * frame_seconds, is_draft ? "draft" : "frame");
}

static void add_warnings(Overlay *overlay, char *badge, char *heading, const Viewer *viewer) {
    const size_t count = viewer->warnings.count;
    const size_t first = viewer->first_warning_shown < count ? viewer->first_warning_shown : 0;
    (void)snprintf(badge, TEXT_SIZE, "%zu warning%s (F2)", count, count == 1 ? "" : "s");
    if (count > 0 || viewer->warnings_shown) overlay->badge = badge;
    if (!viewer->warnings_shown) return;
    (void)snprintf(heading, TEXT_SIZE, "From warning %zu of %zu. The wheel scrolls, and Esc closes.", first + 1, count);
    overlay->list_heading = count > 0 ? heading : "There are no warnings.";
    for (size_t i = first; i < count && overlay->listed_count < MAX_LISTED; i++)
        overlay->listed[overlay->listed_count++] = viewer->warnings.at[i].text;
}

void hud_draw(Frame *frame, Canvas *canvas, Viewer *viewer, const Progress *progress, double frame_seconds) {
    const Settings *settings = &viewer->settings;
    panel_controls_update(&viewer->panel, settings, &viewer->stats);

    char title[TEXT_SIZE], statistics[TEXT_SIZE], hint[TEXT_SIZE] = "H lists the keys", loading[TEXT_SIZE];
    const uint64_t grid = (uint64_t)settings->instances;
    const Flag *hovered =
        viewer->panel.hovered == NO_WIDGET ? NULL : panel_controls_flag(viewer->panel.hovered, settings);
    const bool shows_high = viewer->stats.high_triangle_count > 0 && look_shows_high(&settings->look);
    escape_text(title, sizeof title, shows_high ? path_name(viewer->loaded.high) : assets_name(&viewer->loaded));
    write_statistics(statistics,
                     grid * grid * (shows_high ? viewer->stats.high_triangle_count : viewer->stats.triangle_count),
                     frame_seconds, frame->draft.scale > 0);
    if (lights_orbit(settings) && IS_GIVEN(settings, time))
        (void)snprintf(hint, sizeof hint, "Space starts the light; H lists the keys");
    if (hovered) (void)snprintf(hint, sizeof hint, "%s: %s", hovered->name, hovered->help);
    (void)snprintf(loading, sizeof loading, "Loading: %s, %.0f%%", progress->step, 100 * progress->fraction);

    KeyHelp keys[MAX_SHORTCUTS];
    int key_count = 0;
    for (const Shortcut *shortcut = keymap; shortcut->name; shortcut++)
        keys[key_count++] = (KeyHelp){shortcut->name, shortcut->help};

    Overlay overlay = {.window = viewer->window,
                       .panel = settings->panel_hidden ? NULL : &viewer->panel,
                       .title = title,
                       .statistics = statistics,
                       .hint = hint,
                       .progress = progress->step[0] ? loading : NULL,
                       .progress_fraction = (float)progress->fraction,
                       .note = viewer->note.kind == MESSAGE_NONE ? NULL : viewer->note.text,
                       .message = viewer->message.kind == MESSAGE_NONE ? NULL : viewer->message.text,
                       .message_is_problem = viewer->message.kind != MESSAGE_NEWS,
                       .keys = viewer->keys_shown ? keys : NULL,
                       .key_count = key_count};
    char badge[TEXT_SIZE], heading[TEXT_SIZE];
    add_warnings(&overlay, badge, heading, viewer);
    overlay_draw(canvas, &overlay);
    frame->overlay = canvas->quads;
    frame->overlay_count = canvas->quad_count;
}
