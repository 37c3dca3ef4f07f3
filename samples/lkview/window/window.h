/* The window, its surface, its scale and its events. Only window.c knows of SDL. */
#ifndef LKVIEW_WINDOW_WINDOW_H
#define LKVIEW_WINDOW_WINDOW_H

#include "render/renderer.h"
#include "settings/settings.h"
#include "ui/input.h"

/* ---------- The window ---------- */

enum { MAX_WINDOW_EXTENSIONS = 16 };

typedef struct Window {
    struct SDL_Window *handle;
    const char *extensions[MAX_WINDOW_EXTENSIONS];
    unsigned extension_count;
    float chosen_scale; /* from --ui-scale, or 0 */
    float desktop_dpi;  /* from Xft.dpi, or 0 */
} Window;

typedef struct WindowSize {
    PixelSize pixels; /* 0 while nothing of the window can be seen */
    float scale;      /* pixels to a point */
} WindowSize;

/* It starts hidden, so that a file that cannot be loaded does not flash a window. */
bool window_open(Window *window, const Settings *settings, Report *report);
void window_close(Window *window);

/* What a renderer needs in order to draw here. */
GpuOptions window_gpu_options(Window *window);

void window_show(Window *window);
void window_hide(Window *window);
void window_set_title(Window *window, const char *model_name);
WindowSize window_measure(const Window *window);

/* From the position that SDL gives for the pointer. */
lk_vec2 window_to_points(const Window *window, int x, int y);

/* ---------- Events ---------- */

typedef enum EventKind { EVENT_OTHER, EVENT_INPUT, EVENT_DROP, EVENT_EXPOSE, EVENT_QUIT } EventKind;

typedef struct Event {
    EventKind kind;
    Input input;
    char path[PATH_SIZE]; /* of a dropped file */
} Event;

/* Replaces *event with the next one, or returns false. Keep it between calls, starting from all zero: the pointer and
 * Shift carry over, because SDL's own record of them may be ahead of the event in hand. */
bool window_poll(Event *event, const Window *window);

/* Sleeps until there is an event, for at most `seconds`, which may be infinite. */
void window_wait(double seconds);

/* Ends a wait. Any thread may call it. */
void window_wake(void);

#endif
