/* The window, its surface and its events. Nothing else knows of SDL. */
#ifndef LKVIEW_WINDOW_H
#define LKVIEW_WINDOW_H

#include "app/input.h"
#include "app/settings.h"
#include "gpu/renderer.h"

enum { MAX_WINDOW_EXTENSIONS = 16 };

typedef struct window {
    struct SDL_Window *handle;
    const char *extensions[MAX_WINDOW_EXTENSIONS];
    unsigned extension_count;
    float chosen_scale; /* from --ui-scale, or 0 */
    lk_vec2 pointer;
    bool shift; /* as of the event in hand, which SDL_GetModState may be ahead of */
} window;

typedef struct window_size {
    uint32_t width, height; /* in pixels; 0 while nothing of the window can be seen */
    float scale;            /* pixels to a point */
} window_size;

typedef enum event_kind { EVENT_OTHER, EVENT_INPUT, EVENT_DROP, EVENT_EXPOSE, EVENT_QUIT } event_kind;

typedef struct window_event {
    event_kind kind;
    input input;
    char path[PATH_SIZE]; /* of a dropped file */
} window_event;

/* It starts hidden, so that a file that cannot be loaded does not flash a window. */
bool window_open(window *opened, const settings *all, report *to);
void window_close(window *unused);

/* Adds what a renderer needs in order to draw here. */
void window_connect(window *shown, renderer_options *options);

void window_show(window *shown);
void window_set_title(window *shown, const char *subject);
window_size window_measure(const window *shown);

/* Sleeps until there is an event, for at most `seconds`, which may be infinite. */
void window_wait(double seconds);

/* Ends a wait. Any thread may call it. */
void window_wake(void);

/* False when no event is left. */
bool window_poll(window *shown, window_event *event);

#endif
