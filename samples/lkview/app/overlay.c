#include "app/overlay.h"

#include "app/keymap.h"
#include "app/panel_draw.h"
#include "app/text.h"

enum { PADDING = 10, NARROWEST_AREA = 220, WIDEST_BUBBLE = 640, KEY_NAME_WIDTH = 78, KEY_COLUMN_WIDTH = 270 };

static void append_grouped(char *text, size_t size, uint64_t number) {
    uint64_t unit = 1;
    while (number / unit >= 1000) unit *= 1000;
    text_append(text, size, "%u", (unsigned)(number / unit));
    for (unit /= 1000; unit > 0; unit /= 1000) text_append(text, size, ",%03u", (unsigned)(number / unit % 1000));
}

static void draw_panel(Canvas *canvas, const Workbench *workbench, const Activity *now) {
    char title[256], statistics[96] = "";
    escape_text(title, sizeof title, content_name(&workbench->shown));
    const uint64_t grid = (uint64_t)setting_whole(&workbench->wanted, FLAG_INSTANCES, 0);
    append_grouped(statistics, sizeof statistics, grid * grid * workbench->subject.triangle_count);
    text_append(statistics, sizeof statistics, " triangles");
    if (now->frame_seconds > 0)
        text_append(statistics, sizeof statistics, ", %.1f ms a frame", 1e3 * now->frame_seconds);
    panel_draw(canvas, &workbench->controls, &workbench->wanted, &workbench->subject, title, statistics);
}

/* Draws text on a sheet at the bottom left of the area, and takes that room from the area. */
static Box draw_bubble(Canvas *canvas, Box *area, Ink sheet, const char *text) {
    const float width = lk_min(canvas_text_width(canvas, text), lk_min(box_width(*area), WIDEST_BUBBLE) - 2 * PADDING);
    const float height = canvas_paragraph(canvas, box_sized(0, 0, width, 0), 0, text);
    const float top = lk_max(area->bottom - height - PADDING, area->top);
    const Box bubble = box_sized(area->left, top, width + 2 * PADDING, height + PADDING);
    canvas_fill_rounded(canvas, bubble, sheet);
    (void)canvas_paragraph(canvas, box_inset(bubble, PADDING, PADDING / 2.0f), INK_TEXT, text);
    area->bottom = bubble.top - PADDING / 2.0f;
    return bubble;
}

static void draw_progress(Canvas *canvas, Box *area, const Activity *now) {
    char text[sizeof now->stage + 32];
    (void)snprintf(text, sizeof text, "Loading: %s, %.0f%%", now->stage, 100 * now->fraction);
    Box bar = box_inset(draw_bubble(canvas, area, INK_SHEET, text), 3, 0);
    bar.top = bar.bottom - 3;
    canvas_fill(canvas, box_slice(bar, 0, lk_clamp((float)now->fraction, 0, 1)), INK_HEADING);
}

/* Names the flag behind the widget under the pointer. */
static void draw_hint(Canvas *canvas, Box *area, const Workbench *workbench) {
    char text[256] = "H lists the keys";
    if (workbench->controls.hovered != NO_WIDGET) {
        const Widget hovered = widget_get(workbench->controls.hovered, &workbench->wanted);
        const Flag *about = flag_get(hovered.flag);
        if (hovered.kind != WIDGET_HEADING) (void)snprintf(text, sizeof text, "%s: %s", about->name, about->help);
    }
    (void)draw_bubble(canvas, area, INK_SHEET, text);
}

/* In two columns where they fit, and in more where a short window needs them. */
static void draw_keys(Canvas *canvas, Box window) {
    int count = 0;
    while (keymap[count].name) count++;
    const int fitting = (int)lk_max((box_width(window) - PADDING) / KEY_COLUMN_WIDTH, 1);
    const int needed = (int)ceilf((float)(count * LINE_HEIGHT) / lk_max(box_height(window) - 2 * PADDING, 1));
    const int wanted = needed > 2 ? needed : 2, columns = wanted < fitting ? wanted : fitting;
    const int rows = (count + columns - 1) / columns;
    const float pitch = lk_min(LINE_HEIGHT + 2, (box_height(window) - PADDING) / (float)rows);
    const float width = (float)(columns * KEY_COLUMN_WIDTH), height = (float)rows * pitch;
    const Box list = box_sized(lk_max((window.left + window.right - width) / 2, PADDING),
                               (window.top + window.bottom - height) / 2, width, height);
    canvas_fill_rounded(canvas, box_inset(list, -2 * PADDING, -PADDING), INK_WELL);
    for (int i = 0; i < count; i++) {
        const int column = i / rows, row = i % rows;
        Box line = box_sized(list.left + (float)(column * KEY_COLUMN_WIDTH), list.top + (float)row * pitch,
                             KEY_COLUMN_WIDTH, pitch);
        canvas_text(canvas, line, ALIGN_LEFT, INK_HEADING, keymap[i].name);
        line.left += KEY_NAME_WIDTH;
        canvas_text(canvas, line, ALIGN_LEFT, INK_TEXT, keymap[i].help);
    }
}

void overlay_draw(Frame *picture, Canvas *canvas, const Workbench *workbench, const Activity *now) {
    const Box window = box_sized(0, 0, workbench->window.x, workbench->window.y);
    Box area = box_inset(window, PADDING, PADDING);
    canvas->quad_count = 0;
    canvas->clip = window;
    if (workbench_panel_is_shown(workbench)) {
        draw_panel(canvas, workbench, now);
        if (box_width(area) - PANEL_WIDTH >= NARROWEST_AREA) {
            area.left += PANEL_WIDTH;
            draw_hint(canvas, &area, workbench);
        }
    }
    if (now->stage[0]) draw_progress(canvas, &area, now);
    if (workbench->message.kind != NOTICE_NONE)
        (void)draw_bubble(canvas, &area, workbench->message.kind == NOTICE_NEWS ? INK_ACCENT : INK_MISTAKE,
                          workbench->message.text);
    if (workbench->keys_shown) draw_keys(canvas, window);
    picture->overlay = canvas->quads;
    picture->overlay_count = canvas->quad_count;
}
