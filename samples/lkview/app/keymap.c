#include "app/keymap.h"

#include "app/navigation.h"

#define EXPLAIN(shown, text) .name = (shown), .help = (text)
#define KEY(shown, code, text, what) EXPLAIN(shown, text), .key = (code), .action = ACTION_##what

const Shortcut keymap[] = {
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
static void cycle(Workbench *workbench, FlagId id, int step) {
    const int count = (int)flag_choice_count(id);
    const int current = id == FLAG_SHADING ? (int)content_shading(&workbench->wanted, &workbench->subject)
                                           : setting_whole(&workbench->wanted, id, 0);
    const int next = (current + step + count) % count;
    workbench_edit(workbench, (Edit){.kind = EDIT_SET, .flag = id, .value = next});
    panel_let_go(&workbench->controls);
    if (id != FLAG_PANEL && !workbench_panel_is_shown(workbench))
        workbench_notify(workbench, NOTICE_NEWS, "%s %s", flag_get(id)->name, flag_choice(id, (size_t)next));
}

static void dismiss(Workbench *workbench) {
    const bool has_complaint = workbench->message.kind == NOTICE_REFUSAL || workbench->message.kind == NOTICE_FAILURE;
    if (!workbench->keys_shown && !has_complaint && workbench->controls.open_menu == NO_WIDGET)
        workbench->requests |= REQUEST_QUIT;
    workbench->keys_shown = false;
    workbench->message = (Notice){0};
    panel_let_go(&workbench->controls);
}

static void press_key(Workbench *workbench, const Input *event) {
    const Shortcut *bound = keymap;
    while (bound->name && bound->key != event->key) bound++;
    switch (bound->action) {
    case ACTION_NONE: return;
    case ACTION_TOGGLE: workbench_edit(workbench, (Edit){.kind = EDIT_TOGGLE, .flag = bound->flag}); break;
    case ACTION_CYCLE: cycle(workbench, bound->flag, event->shift ? -1 : 1); break;
    case ACTION_REQUEST: workbench->requests |= bound->request; break;
    case ACTION_FRAME: workbench_frame(workbench); break;
    case ACTION_RESET_CAMERA: workbench_reset_camera(workbench); break;
    case ACTION_SHOW_KEYS: workbench->keys_shown = !workbench->keys_shown; break;
    case ACTION_DISMISS: dismiss(workbench); break;
    }
    workbench->requests |= REQUEST_REDRAW;
}

/* A pointer that only passes over the picture must not cause a redraw. */
static bool offer_to_panel(Workbench *workbench, const Input *event) {
    if (!workbench_panel_is_shown(workbench) || workbench->drag != DRAG_NONE) return false;
    Panel *controls = &workbench->controls;
    const int hovered = controls->hovered, option = controls->hovered_option;
    Edit change;
    const bool taken = panel_handle(controls, &change, &workbench->wanted, event);
    workbench_edit(workbench, change);
    if (controls->hovered != hovered || controls->hovered_option != option || controls->dragged != NO_WIDGET ||
        controls->holds_scroll_bar || (taken && event->kind != INPUT_MOVE))
        workbench->requests |= REQUEST_REDRAW;
    return taken;
}

void keymap_handle(Workbench *workbench, const Input *event) {
    workbench->hurrying = event->shift;
    if (event->kind == INPUT_FOCUS_LOST) {
        memset(workbench->moving, 0, sizeof workbench->moving);
        workbench->drag = DRAG_NONE;
        panel_let_go(&workbench->controls);
        workbench->requests |= REQUEST_REDRAW;
    } else if (event->kind != INPUT_KEY_DOWN && event->kind != INPUT_KEY_UP) {
        if (!offer_to_panel(workbench, event) && workbench->has_content) navigation_handle(workbench, event);
    } else if (event->motion != MOTION_NONE) {
        workbench->moving[event->motion] = event->kind == INPUT_KEY_DOWN;
    } else if (event->kind == INPUT_KEY_DOWN) {
        press_key(workbench, event);
    }
}
