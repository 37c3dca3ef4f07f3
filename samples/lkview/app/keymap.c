#include "app/keymap.h"

#include "app/navigation.h"

#define EXPLAIN(shown, text) .name = (shown), .help = (text)
#define KEY(shown, code, text, what) EXPLAIN(shown, text), .key = (code), .action = ACTION_##what

const shortcut keymap[] = {
    {EXPLAIN("Drag", "orbit, or look when flying")},
    {EXPLAIN("Right drag", "pan")},
    {EXPLAIN("Wheel", "zoom, or set flying speed")},
    {EXPLAIN("Shift drag", "move the nearest light")},
    {EXPLAIN("Right click", "reset a panel control")},
    {EXPLAIN("W A S D", "move; Shift is faster")},
    {EXPLAIN("Q E", "move down and up")},
    {KEY("G", 'g', "orbit or fly camera", TOGGLE), .flag = FLAG_FLY},
    {KEY("F", 'f', "frame the model", FRAME)},
    {KEY("Home", KEY_HOME, "default camera and light", RESET_CAMERA)},
    {KEY("Space", ' ', "pause the light", TOGGLE), .flag = FLAG_TIME},
    {KEY("Tab", KEY_TAB, "show or hide the panel", CYCLE), .flag = FLAG_PANEL},
    {KEY("H", 'h', "show or hide this list", SHOW_KEYS)},
    {KEY("Esc", KEY_ESCAPE, "close a message, or quit", DISMISS)},
    {KEY("V", 'v', "next view; Shift goes back", CYCLE), .flag = FLAG_VIEW},
    {KEY("M", 'm', "next shading model", CYCLE), .flag = FLAG_SHADING},
    {KEY("X", 'x', "wireframe", TOGGLE), .flag = FLAG_WIREFRAME},
    {KEY("J", 'j', "normal lines", TOGGLE), .flag = FLAG_NORMAL_LINES},
    {KEY("K", 'k', "tangent lines", TOGGLE), .flag = FLAG_TANGENT_LINES},
    {KEY("L", 'l', "bitangent lines", TOGGLE), .flag = FLAG_BITANGENT_LINES},
    {KEY("N", 'n', "normal map on or off", TOGGLE), .flag = FLAG_NO_NORMAL_MAP},
    {KEY("Y", 'y', "green up, down or auto", CYCLE), .flag = FLAG_NORMAL_Y},
    {KEY("U", 'u', "read map as UNORM or sRGB", CYCLE), .flag = FLAG_NORMAL_FORMAT},
    {KEY("T", 't', "exact or averaged tangents", CYCLE), .flag = FLAG_TANGENTS},
    {KEY("O", 'o', "file, smooth or flat normals", CYCLE), .flag = FLAG_NORMALS},
    {KEY("I", 'i', "normal or model matrix", CYCLE), .flag = FLAG_NORMAL_MATRIX},
    {KEY("R", 'r', "reload", REQUEST), .request = REQUEST_RELOAD},
    {KEY("P", 'p', "save a screenshot", REQUEST), .request = REQUEST_SCREENSHOT},
    {KEY("C", 'c', "print the command line", REQUEST), .request = REQUEST_COMMAND_LINE},
    {0},
};

/* With the panel hidden, nothing else would say what a key has done. */
static void cycle(workbench *bench, flag_id id, int step) {
    const int count = (int)flag_choice_count(id);
    const int current = id == FLAG_SHADING ? (int)content_shading(&bench->wanted, &bench->subject)
                                           : setting_whole(&bench->wanted, id, 0);
    const int next = (current + step + count) % count;
    workbench_edit(bench, (edit){.kind = EDIT_SET, .flag = id, .value = next});
    panel_let_go(&bench->controls);
    if (id != FLAG_PANEL && !workbench_panel_is_shown(bench))
        workbench_notify(bench, NOTICE_NEWS, "%s %s", flag_get(id)->name, flag_choice(id, (size_t)next));
}

static void dismiss(workbench *bench) {
    const bool has_complaint = bench->message.kind == NOTICE_REFUSAL || bench->message.kind == NOTICE_FAILURE;
    if (!bench->keys_shown && !has_complaint && bench->controls.open_menu == NO_WIDGET) bench->requests |= REQUEST_QUIT;
    bench->keys_shown = false;
    bench->message = (notice){0};
    panel_let_go(&bench->controls);
}

static void press_key(workbench *bench, const input *event) {
    const shortcut *bound = keymap;
    while (bound->name && bound->key != event->key) bound++;
    switch (bound->action) {
    case ACTION_NONE: return;
    case ACTION_TOGGLE: workbench_edit(bench, (edit){.kind = EDIT_TOGGLE, .flag = bound->flag}); break;
    case ACTION_CYCLE: cycle(bench, bound->flag, event->shift ? -1 : 1); break;
    case ACTION_REQUEST: bench->requests |= bound->request; break;
    case ACTION_FRAME: workbench_frame(bench); break;
    case ACTION_RESET_CAMERA: workbench_reset_camera(bench); break;
    case ACTION_SHOW_KEYS: bench->keys_shown = !bench->keys_shown; break;
    case ACTION_DISMISS: dismiss(bench); break;
    }
    bench->requests |= REQUEST_REDRAW;
}

/* A pointer that only passes over the picture must not cause a redraw. */
static bool offer_to_panel(workbench *bench, const input *event) {
    if (!workbench_panel_is_shown(bench) || bench->drag != DRAG_NONE) return false;
    panel *controls = &bench->controls;
    const int hovered = controls->hovered, option = controls->hovered_option;
    edit change;
    const bool taken = panel_handle(controls, &change, &bench->wanted, event);
    workbench_edit(bench, change);
    if (controls->hovered != hovered || controls->hovered_option != option || controls->dragged != NO_WIDGET ||
        controls->holds_scroll_bar || (taken && event->kind != INPUT_MOVE))
        bench->requests |= REQUEST_REDRAW;
    return taken;
}

void keymap_handle(workbench *bench, const input *event) {
    bench->hurrying = event->shift;
    if (event->kind == INPUT_FOCUS_LOST) {
        memset(bench->moving, 0, sizeof bench->moving);
        bench->drag = DRAG_NONE;
        panel_let_go(&bench->controls);
        bench->requests |= REQUEST_REDRAW;
    } else if (event->kind != INPUT_KEY_DOWN && event->kind != INPUT_KEY_UP) {
        if (!offer_to_panel(bench, event) && bench->has_content) navigation_handle(bench, event);
    } else if (event->motion != MOTION_NONE) {
        bench->moving[event->motion] = event->kind == INPUT_KEY_DOWN;
    } else if (event->kind == INPUT_KEY_DOWN) {
        press_key(bench, event);
    }
}
