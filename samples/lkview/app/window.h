/* The window, its surface and its scale. Only this and events.c know of SDL. */
#ifndef LKVIEW_APP_WINDOW_H
#define LKVIEW_APP_WINDOW_H

#include "app/settings.h"
#include "render/renderer.h"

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
void window_set_title(Window *window, const char *content_name);
WindowSize window_measure(const Window *window);

/* From the position that SDL gives for the pointer. */
lk_vec2 window_to_points(const Window *window, int x, int y);

#endif
