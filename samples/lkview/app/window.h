/* The window, its surface and its events. Nothing else knows of SDL. */
#ifndef LKVIEW_WINDOW_H
#define LKVIEW_WINDOW_H

#include "app/input.h"
#include "app/settings.h"
#include "render/renderer.h"

enum { MAX_WINDOW_EXTENSIONS = 16 };

typedef struct Window {
    struct SDL_Window *handle;
    const char *extensions[MAX_WINDOW_EXTENSIONS];
    unsigned extension_count;
    float chosen_scale; /* from --ui-scale, or 0 */
    lk_vec2 pointer;
    bool shift; /* as of the event in hand, which SDL_GetModState may be ahead of */
} Window;

typedef struct WindowSize {
    uint32_t width, height; /* in pixels; 0 while nothing of the window can be seen */
    float scale;            /* pixels to a point */
} WindowSize;

typedef enum EventKind { EVENT_OTHER, EVENT_INPUT, EVENT_DROP, EVENT_EXPOSE, EVENT_QUIT } EventKind;

typedef struct WindowEvent {
    EventKind kind;
    Input input;
    char path[PATH_SIZE]; /* of a dropped file */
} WindowEvent;

/* It starts hidden, so that a file that cannot be loaded does not flash a window. */
bool window_open(Window *opened, const Settings *settings, Report *report);
void window_close(Window *window);

/* Adds what a renderer needs in order to draw here. */
void window_connect(Window *window, RendererOptions *options);

void window_show(Window *window);
void window_hide(Window *window);
void window_set_title(Window *window, const char *subject);
WindowSize window_measure(const Window *window);

/* Sleeps until there is an event, for at most `seconds`, which may be infinite. */
void window_wait(double seconds);

/* Ends a wait. Any thread may call it. */
void window_wake(void);

/* False when no event is left. */
bool window_poll(Window *window, WindowEvent *event);

#endif
