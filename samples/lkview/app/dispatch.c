#include "app/dispatch.h"

#include "app/keymap.h"
#include "app/navigation.h"
#include "ui/overlay.h"

/* A pointer that only passes over the picture must not cause a redraw. */
static bool offer_to_panel(Viewer *viewer, const Input *input) {
    if (viewer->settings.panel_hidden || viewer->drag != DRAG_NONE) return false;
    Panel *panel = &viewer->panel;
    const int hovered = panel->hovered, option = panel->hovered_option;
    WidgetEdit edit;
    controls_update(panel, &viewer->settings, &viewer->summary);
    const bool taken = panel_handle(panel, &edit, input);
    viewer_edit(viewer, controls_translate(edit, &viewer->settings));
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

void dispatch_input(Viewer *viewer, const Input *input) {
    viewer->moves_fast = input->shift;
    if (input->kind == INPUT_FOCUS_LOST) {
        memset(viewer->moving, 0, sizeof viewer->moving);
        viewer->drag = DRAG_NONE;
        panel_release(&viewer->panel);
        viewer->requests |= REQUEST_REDRAW;
    } else if (input->kind != INPUT_KEY_DOWN && input->kind != INPUT_KEY_UP) {
        if (!offer_to_warnings(viewer, input) && !offer_to_panel(viewer, input) && viewer->has_content)
            navigation_handle(viewer, input);
    } else if (input->motion != MOTION_NONE) {
        viewer->moving[input->motion] = input->kind == INPUT_KEY_DOWN;
    } else if (input->kind == INPUT_KEY_DOWN) {
        keymap_press(viewer, input);
    }
}
