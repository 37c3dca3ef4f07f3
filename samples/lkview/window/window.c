#include "window/window.h"

#include "base/system.h"
#include "settings/flags.h"

#include <SDL.h>
#include <SDL_vulkan.h>
#include <stdio.h>
#include <stdlib.h>

/* ---------- The window ---------- */

static bool report_no_display(Report *report, const char *cause) {
    return report_error(report, "no display to open a window on (%s); --screenshot FILE.png draws without one", cause);
}

/* Left to itself, SDL tries every driver: Wayland's complains on stderr, and the last ones show nothing. */
static bool choose_video_driver(Report *report) {
    if (!system_uses_display_server()) return true;
    const char *x11 = getenv("DISPLAY"), *wayland = getenv("WAYLAND_DISPLAY");
    if (getenv("SDL_VIDEODRIVER") || (wayland && wayland[0])) return true;
    if (!x11 || !x11[0]) return report_no_display(report, "neither DISPLAY nor WAYLAND_DISPLAY is set");
    (void)SDL_setenv("SDL_VIDEODRIVER", "x11", 1);
    return true;
}

static bool start_video(Report *report) {
    (void)SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    (void)SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    (void)SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    if (!choose_video_driver(report)) return false;
    if (SDL_Init(SDL_INIT_VIDEO) != 0) return report_no_display(report, SDL_GetError());
    const char *driver = SDL_GetCurrentVideoDriver();
    if (strcmp(driver, "offscreen") == 0 || strcmp(driver, "dummy") == 0 || strcmp(driver, "evdev") == 0)
        return report_no_display(report, "SDL has only a driver that shows nothing");
    SDL_StopTextInput();
    return true;
}

/* The desktop's scale on X11, as dots to an inch; 0 if it is not set. SDL has no call for it, and has loaded Xlib. */
static float read_xft_dpi(void) {
    void *xlib = SDL_LoadObject("libX11.so.6");
    if (!xlib) return 0;
    const union {
        void *addresses[3];
        struct {
            void *(*open)(const char *name);
            char *(*get_default)(void *display, const char *program, const char *option);
            int (*close)(void *display);
        } call;
    } x = {{SDL_LoadFunction(xlib, "XOpenDisplay"), SDL_LoadFunction(xlib, "XGetDefault"),
            SDL_LoadFunction(xlib, "XCloseDisplay")}};
    void *display = x.call.open && x.call.get_default && x.call.close ? x.call.open(NULL) : NULL;
    const char *text = display ? x.call.get_default(display, "Xft", "dpi") : NULL;
    const float dpi = text ? strtof(text, NULL) : 0;
    if (display) (void)x.call.close(display);
    SDL_UnloadObject(xlib);
    return dpi > 0 ? dpi : 0;
}

static bool is_x11(void) { return strcmp(SDL_GetCurrentVideoDriver(), "x11") == 0; }

/* X11 counts in pixels whatever their size, so there the desktop, or else the monitor, says how large a point is. */
static float density_scale(const Window *window, int display) {
    const float ordinary_dpi = 96;
    float dpi = window->desktop_dpi;
    if (!is_x11() || (dpi == 0 && SDL_GetDisplayDPI(display, NULL, &dpi, NULL) != 0)) return 1;
    return lk_clamp(floorf(4 * dpi / ordinary_dpi) / 4, 1, 4);
}

static SDL_Point first_size(const Window *window, const Settings *settings) {
    const SDL_Point given = {(int)settings->size.width, (int)settings->size.height};
    SDL_Rect usable;
    if (IS_GIVEN(settings, size) || SDL_GetDisplayUsableBounds(0, &usable) != 0) return given;
    const float scale = density_scale(window, 0);
    return (SDL_Point){SDL_min((int)((float)given.x * scale), usable.w),
                       SDL_min((int)((float)given.y * scale), usable.h)};
}

static bool create_window(Window *window, const Settings *settings, Report *report) {
    if (is_x11()) window->desktop_dpi = read_xft_dpi();
    const SDL_Point size = first_size(window, settings);
    window->handle =
        SDL_CreateWindow("lkview", SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED, size.x, size.y,
                         SDL_WINDOW_VULKAN | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI | SDL_WINDOW_HIDDEN);
    if (window->handle &&
        SDL_Vulkan_GetInstanceExtensions(window->handle, &window->extension_count, window->extensions))
        return true;
    return report_error(report,
                        "cannot open a Vulkan window (%s); check that a Vulkan driver is installed, such as "
                        "mesa-vulkan-drivers",
                        SDL_GetError());
}

bool window_open(Window *window, const Settings *settings, Report *report) {
    *window = (Window){.extension_count = MAX_WINDOW_EXTENSIONS, .chosen_scale = (float)settings->ui_scale};
    if (start_video(report) && create_window(window, settings, report)) return true;
    window_close(window);
    return false;
}

void window_close(Window *window) {
    if (window->handle) SDL_DestroyWindow(window->handle);
    SDL_Quit();
}

static bool create_surface(VkSurfaceKHR *surface, VkInstance instance, void *user, Report *report) {
    const Window *window = user;
    return SDL_Vulkan_CreateSurface(window->handle, instance, surface) ||
           report_error(report, "cannot draw to the window: %s", SDL_GetError());
}

GpuOptions window_gpu_options(Window *window) {
    return (GpuOptions){.instance_extensions = window->extensions,
                        .instance_extension_count = window->extension_count,
                        .create_surface = create_surface,
                        .user = window};
}

void window_show(Window *window) { SDL_ShowWindow(window->handle); }
void window_hide(Window *window) { SDL_HideWindow(window->handle); }

void window_set_title(Window *window, const char *model_name) {
    char name[256], title[sizeof name + 16];
    escape_text(name, sizeof name, model_name);
    (void)snprintf(title, sizeof title, "%s - lkview", name);
    if (strcmp(SDL_GetWindowTitle(window->handle), title) != 0) SDL_SetWindowTitle(window->handle, title);
}

/* Above 1 on Wayland and macOS, where SDL's units are larger than pixels. */
static float pixels_per_unit(const Window *window) {
    int units = 0, pixels = 0;
    SDL_GetWindowSize(window->handle, &units, NULL);
    SDL_Vulkan_GetDrawableSize(window->handle, &pixels, NULL);
    return units > 0 && pixels > 0 ? (float)pixels / (float)units : 1;
}

static float pixels_per_point(const Window *window) {
    if (window->chosen_scale > 0) return window->chosen_scale;
    return roundf(4 * pixels_per_unit(window) * density_scale(window, SDL_GetWindowDisplayIndex(window->handle))) / 4;
}

WindowSize window_measure(const Window *window) {
    int width = 0, height = 0;
    if (!(SDL_GetWindowFlags(window->handle) & (SDL_WINDOW_MINIMIZED | SDL_WINDOW_HIDDEN)))
        SDL_Vulkan_GetDrawableSize(window->handle, &width, &height);
    return (WindowSize){{(uint32_t)width, (uint32_t)height}, pixels_per_point(window)};
}

lk_vec2 window_to_points(const Window *window, int x, int y) {
    return lk_vec2_scale(lk_vec2_make((float)x, (float)y), pixels_per_unit(window) / pixels_per_point(window));
}

/* ---------- Events ---------- */

void window_wait(double seconds) {
    if (seconds > 0) (void)SDL_WaitEventTimeout(NULL, isinf(seconds) ? -1 : (int)ceil(1000 * seconds));
}

void window_wake(void) {
    SDL_Event event = {.type = SDL_USEREVENT};
    (void)SDL_PushEvent(&event);
}

static Motion motion_of(SDL_Scancode place) {
    switch (place) {
    case SDL_SCANCODE_W: return MOTION_FORWARD;
    case SDL_SCANCODE_A: return MOTION_LEFT;
    case SDL_SCANCODE_S: return MOTION_BACK;
    case SDL_SCANCODE_D: return MOTION_RIGHT;
    case SDL_SCANCODE_Q: return MOTION_DOWN;
    case SDL_SCANCODE_E: return MOTION_UP;
    default: return MOTION_NONE;
    }
}

static int key_of(SDL_Keysym symbol) {
    if (symbol.sym == SDLK_HOME) return KEY_HOME;
    if (symbol.sym == SDLK_F1) return 'h';
    if (symbol.sym == SDLK_F2) return KEY_F2;
    if (symbol.sym == SDLK_F12) return 'p';
    if (symbol.sym < KEY_HOME) return symbol.sym;
    /* On a keyboard without Latin letters, each key stands for the US letter in its place. */
    const bool is_letter = symbol.scancode >= SDL_SCANCODE_A && symbol.scancode <= SDL_SCANCODE_Z;
    return is_letter ? 'a' + (int)(symbol.scancode - SDL_SCANCODE_A) : 0;
}

static EventKind translate_key(Input *input, const SDL_KeyboardEvent *key) {
    const bool pressed = key->type == SDL_KEYDOWN;
    input->shift = (key->keysym.mod & KMOD_SHIFT) != 0;
    if (key->repeat || (pressed && (key->keysym.mod & (KMOD_CTRL | KMOD_ALT | KMOD_GUI)))) return EVENT_OTHER;
    input->kind = pressed ? INPUT_KEY_DOWN : INPUT_KEY_UP;
    input->key = key_of(key->keysym);
    input->motion = motion_of(key->keysym.scancode);
    return EVENT_INPUT;
}

static EventKind translate_button(Input *input, const SDL_MouseButtonEvent *click, const Window *window) {
    if (click->button > SDL_BUTTON_RIGHT) return EVENT_OTHER;
    input->kind = click->state == SDL_PRESSED ? INPUT_PRESS : INPUT_RELEASE;
    input->pointer = window_to_points(window, click->x, click->y);
    input->is_double = click->clicks == 2;
    input->button = click->button == SDL_BUTTON_LEFT    ? BUTTON_LEFT
                    : click->button == SDL_BUTTON_RIGHT ? BUTTON_RIGHT
                                                        : BUTTON_MIDDLE;
    return EVENT_INPUT;
}

static EventKind translate(Event *event, const SDL_Event *raw, const Window *window) {
    Input *input = &event->input;
    switch (raw->type) {
    case SDL_QUIT: return EVENT_QUIT;
    case SDL_WINDOWEVENT:
        input->kind = INPUT_FOCUS_LOST;
        if (raw->window.event == SDL_WINDOWEVENT_FOCUS_LOST) return EVENT_INPUT;
        return raw->window.event == SDL_WINDOWEVENT_EXPOSED ? EVENT_EXPOSE : EVENT_OTHER;
    case SDL_KEYDOWN:
    case SDL_KEYUP: return translate_key(input, &raw->key);
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP: return translate_button(input, &raw->button, window);
    case SDL_MOUSEMOTION:
        input->kind = INPUT_MOVE;
        input->pointer = window_to_points(window, raw->motion.x, raw->motion.y);
        return EVENT_INPUT;
    case SDL_MOUSEWHEEL:
        input->kind = INPUT_WHEEL;
        input->wheel = (float)raw->wheel.y;
        return EVENT_INPUT;
    case SDL_DROPFILE:
        (void)snprintf(event->path, sizeof event->path, "%s", raw->drop.file);
        SDL_free(raw->drop.file);
        return EVENT_DROP;
    case SDL_DROPTEXT: SDL_free(raw->drop.file); return EVENT_OTHER;
    default: return EVENT_OTHER;
    }
}

bool window_poll(Event *event, const Window *window) {
    SDL_Event raw;
    if (!SDL_PollEvent(&raw)) return false;
    event->input = (Input){.pointer = event->input.pointer, .shift = event->input.shift};
    event->kind = translate(event, &raw, window);
    return true;
}
