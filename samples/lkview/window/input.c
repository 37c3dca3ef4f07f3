#include "window/input.h"

#include "ui/overlay.h"
#include "window/navigation.h"

/* ---------- Keys ---------- */

#define EXPLAIN(shown, text) .name = (shown), .help = (text)
#define KEY(shown, code, text, what) EXPLAIN(shown, text), .key = (code), .action = ACTION_##what

const Shortcut keymap[] = {
    {EXPLAIN("Drag", "orbit, or look when flying")},
    {EXPLAIN("Right drag", "pan")},
    {EXPLAIN("Wheel", "zoom, or set flying speed")},
    {EXPLAIN("Shift drag", "move the nearest light")},
    {EXPLAIN("Double click", "orbit around that point")},
    {EXPLAIN("Right click", "reset a panel control")},
    {EXPLAIN("W A S D", "move; Shift is faster")},
    {EXPLAIN("Q E", "move down and up")},
    {KEY("G", 'g', "orbit or fly camera", TOGGLE), .setting = SETTING(fly)},
    {KEY("F", 'f', "frame the model", FRAME)},
    {KEY("Home", KEY_HOME, "default camera and light", RESET_CAMERA)},
    {KEY("Space", ' ', "start or pause the light", TOGGLE), .setting = SETTING(time)},
    {KEY("Tab", KEY_TAB, "show or hide the panel", CYCLE), .setting = SETTING(panel_hidden)},
    {KEY("H", 'h', "show or hide this list", SHOW_KEYS)},
    {KEY("F2", KEY_F2, "show or hide the warnings", SHOW_WARNINGS)},
    {KEY("Esc", KEY_ESCAPE, "close a message, or quit", DISMISS)},
    {KEY("V", 'v', "next view; Shift goes back", CYCLE), .setting = SETTING(look.view)},
    {KEY("M", 'm', "next shading model", CYCLE), .setting = SETTING(look.shading)},
    {KEY("X", 'x', "wireframe", TOGGLE), .setting = SETTING(look.wireframe)},
    {KEY("J", 'j', "normal lines", TOGGLE), .setting = SETTING(look.normal_lines)},
    {KEY("K", 'k', "tangent lines", TOGGLE), .setting = SETTING(look.tangent_lines)},
    {KEY("L", 'l', "bitangent lines", TOGGLE), .setting = SETTING(look.bitangent_lines)},
    {KEY("N", 'n', "normal map on or off", TOGGLE), .setting = SETTING(look.no_normal_map)},
    {KEY("Y", 'y', "green up, down or auto", CYCLE), .setting = SETTING(look.green)},
    {KEY("U", 'u', "read map as UNORM or sRGB", CYCLE), .setting = SETTING(look.normal_map_as_srgb)},
    {KEY("T", 't', "exact or averaged tangents", CYCLE), .setting = SETTING(geometry.tangents)},
    {KEY("O", 'o', "file, smooth or flat normals", CYCLE), .setting = SETTING(geometry.normals)},
    {KEY("I", 'i', "normal or model matrix", CYCLE), .setting = SETTING(look.model_matrix_for_normals)},
    {KEY("B", 'b', "baked or high mesh", CYCLE), .setting = SETTING(look.shows_high)},
    {KEY("R", 'r', "reload", REQUEST), .request = REQUEST_RELOAD},
    {KEY("P", 'p', "save a screenshot", REQUEST), .request = REQUEST_SCREENSHOT},
    {KEY("C", 'c', "print the command line", REQUEST), .request = REQUEST_COMMAND_LINE},
    {0},
};

_Static_assert(sizeof keymap / sizeof *keymap <= MAX_SHORTCUTS, "raise MAX_SHORTCUTS");

/* With the panel hidden, nothing else would say what a key has done. */
static void cycle(Viewer *viewer, SettingId setting, int step) {
    const Flag *flag = flag_of(setting);
    const int count = (int)flag_choice_count(flag);
    const int current = setting == SETTING(look.shading) ? (int)model_stats_shading(&viewer->stats, &viewer->settings)
                                                         : (int)flag_get(&viewer->settings, setting, 0);
    int next = (current + step + count) % count;
    const bool has_high = viewer->settings.high[0] != '\0';
    if (setting == SETTING(look.view) && next == VIEW_ANGLE && !has_high) next = (next + step + count) % count;
    if (setting == SETTING(look.shows_high) && !has_high) {
        viewer_notify(viewer, MESSAGE_NEWS, "there is no --high mesh to show");
        return;
    }
    viewer_edit(viewer, (Edit){.kind = EDIT_SET, .setting = setting, .value = next});
    panel_release(&viewer->panel);
    if (setting != SETTING(panel_hidden) && viewer->settings.panel_hidden)
        viewer_notify(viewer, MESSAGE_NEWS, "%s %s", flag->name, flag_choice(flag, (size_t)next));
}

static void dismiss(Viewer *viewer) {
    const bool has_complaint = viewer->message.kind == MESSAGE_REFUSAL || viewer->message.kind == MESSAGE_FAILURE;
    const bool has_list = viewer->keys_shown || viewer->warnings_shown || viewer->panel.open_menu != NO_WIDGET;
    if (!has_list && !has_complaint) viewer->requests |= REQUEST_QUIT;
    viewer->keys_shown = viewer->warnings_shown = false;
    viewer->message = (Message){0};
    panel_release(&viewer->panel);
}

static void press_key(Viewer *viewer, const Input *input) {
    const Shortcut *shortcut = keymap;
    while (shortcut->name && shortcut->key != input->key) shortcut++;
    switch (shortcut->action) {
    case ACTION_NONE: return;
    case ACTION_TOGGLE: viewer_edit(viewer, (Edit){.kind = EDIT_TOGGLE, .setting = shortcut->setting}); break;
    case ACTION_CYCLE: cycle(viewer, shortcut->setting, input->shift ? -1 : 1); break;
    case ACTION_REQUEST: viewer->requests |= shortcut->request; break;
    case ACTION_FRAME: viewer_frame(viewer); break;
    case ACTION_RESET_CAMERA: viewer_reset_camera(viewer); break;
    case ACTION_SHOW_KEYS: viewer->keys_shown = !viewer->keys_shown; break;
    case ACTION_SHOW_WARNINGS: viewer_toggle_warnings(viewer); break;
    case ACTION_DISMISS: dismiss(viewer); break;
    }
    viewer->requests |= REQUEST_REDRAW;
}

/* ---------- Dispatch ---------- */

/* A pointer that only passes over the picture must not cause a redraw. */
static bool offer_to_panel(Viewer *viewer, const Input *input) {
    if (viewer->settings.panel_hidden || viewer->drag != DRAG_NONE) return false;
    Panel *panel = &viewer->panel;
    const int hovered = panel->hovered, option = panel->hovered_option;
    WidgetEdit edit;
    panel_controls_update(panel, &viewer->settings, &viewer->stats);
    const bool taken = panel_handle(panel, &edit, input);
    viewer_edit(viewer, panel_controls_translate(edit, &viewer->settings));
    if (panel->hovered != hovered || panel->hovered_option != option || panel->dragged != NO_WIDGET ||
        panel->holds_scroll_bar || (taken && input->kind != INPUT_MOVE))
        viewer->requests |= REQUEST_REDRAW;
    return taken;
}

static bool offer_to_warnings(Viewer *viewer, const Input *input) {
    if (input->kind == INPUT_PRESS && (viewer->warnings.count > 0 || viewer->warnings_shown) &&
        box_contains(overlay_badge_box(viewer->window), input->pointer)) {
        viewer_toggle_warnings(viewer);
        return true;
    }
    if (input->kind != INPUT_WHEEL || !viewer->warnings_shown) return false;
    const double last = (double)viewer->warnings.count - 1, first = (double)viewer->first_warning_shown;
    viewer->first_warning_shown = (size_t)fmax(fmin(first - (double)input->wheel, last), 0);
    viewer->requests |= REQUEST_REDRAW;
    return true;
}

void input_dispatch(Viewer *viewer, const Input *input) {
    viewer->moves_fast = input->shift;
    if (input->kind == INPUT_FOCUS_LOST) {
        memset(viewer->moving, 0, sizeof viewer->moving);
        viewer->drag = DRAG_NONE;
        panel_release(&viewer->panel);
        viewer->requests |= REQUEST_REDRAW;
    } else if (input->kind != INPUT_KEY_DOWN && input->kind != INPUT_KEY_UP) {
        if (!offer_to_warnings(viewer, input) && !offer_to_panel(viewer, input) && viewer->has_assets)
            navigation_handle(viewer, input);
    } else if (input->motion != MOTION_NONE) {
        viewer->moving[input->motion] = input->kind == INPUT_KEY_DOWN;
    } else if (input->kind == INPUT_KEY_DOWN) {
        press_key(viewer, input);
    }
}
