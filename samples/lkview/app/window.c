#include "app/window.h"

#include "base/system.h"

#include <SDL.h>
#include <SDL_vulkan.h>
#include <stdlib.h>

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

/* X11 counts in pixels whatever their size, so there the display's density has to say how large a point is. */
static float density_scale(int display) {
    const float ordinary_density = 96;
    float density = 0;
    if (strcmp(SDL_GetCurrentVideoDriver(), "x11") != 0 || SDL_GetDisplayDPI(display, NULL, &density, NULL) != 0)
        return 1;
    return lk_clamp(floorf(4 * density / ordinary_density) / 4, 1, 4);
}

static SDL_Point first_size(const Settings *settings) {
    const SDL_Point given = {setting_whole(settings, FLAG_SIZE, 0), setting_whole(settings, FLAG_SIZE, 1)};
    SDL_Rect usable;
    if (setting_given(settings, FLAG_SIZE) || SDL_GetDisplayUsableBounds(0, &usable) != 0) return given;
    const float scale = density_scale(0);
    return (SDL_Point){SDL_min((int)((float)given.x * scale), usable.w),
                       SDL_min((int)((float)given.y * scale), usable.h)};
}

static bool create_window(Window *opened, const Settings *settings, Report *report) {
    const SDL_Point size = first_size(settings);
    opened->handle =
        SDL_CreateWindow("lkview", SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED, size.x, size.y,
                         SDL_WINDOW_VULKAN | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI | SDL_WINDOW_HIDDEN);
    if (opened->handle &&
        SDL_Vulkan_GetInstanceExtensions(opened->handle, &opened->extension_count, opened->extensions))
        return true;
    return report_error(report,
                        "cannot open a Vulkan window (%s); check that a Vulkan driver is installed, such as "
                        "mesa-vulkan-drivers",
                        SDL_GetError());
}

bool window_open(Window *opened, const Settings *settings, Report *report) {
    *opened =
        (Window){.extension_count = MAX_WINDOW_EXTENSIONS, .chosen_scale = setting_number(settings, FLAG_UI_SCALE)};
    if (start_video(report) && create_window(opened, settings, report)) return true;
    window_close(opened);
    return false;
}

void window_close(Window *window) {
    if (window->handle) SDL_DestroyWindow(window->handle);
    window->handle = NULL;
    SDL_Quit();
}

static bool create_surface(VkSurfaceKHR *surface, VkInstance vulkan, void *user, Report *report) {
    const Window *window = user;
    return SDL_Vulkan_CreateSurface(window->handle, vulkan, surface) ||
           report_error(report, "cannot draw to the window: %s", SDL_GetError());
}

void window_connect(Window *window, RendererOptions *options) {
    options->gpu.instance_extensions = window->extensions;
    options->gpu.instance_extension_count = window->extension_count;
    options->gpu.create_surface = create_surface;
    options->gpu.user = window;
}

void window_show(Window *window) { SDL_ShowWindow(window->handle); }
void window_hide(Window *window) { SDL_HideWindow(window->handle); }

void window_set_title(Window *window, const char *subject) {
    char name[256], title[sizeof name + 16];
    escape_text(name, sizeof name, subject);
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
    return roundf(4 * pixels_per_unit(window) * density_scale(SDL_GetWindowDisplayIndex(window->handle))) / 4;
}

WindowSize window_measure(const Window *window) {
    int width = 0, height = 0;
    if (!(SDL_GetWindowFlags(window->handle) & (SDL_WINDOW_MINIMIZED | SDL_WINDOW_HIDDEN)))
        SDL_Vulkan_GetDrawableSize(window->handle, &width, &height);
    return (WindowSize){(uint32_t)width, (uint32_t)height, pixels_per_point(window)};
}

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
    if (symbol.sym == SDLK_F12) return 'p';
    if (symbol.sym < KEY_HOME) return symbol.sym;
    /* On a keyboard without Latin letters, each key stands for the US letter in its place. */
    const bool is_letter = symbol.scancode >= SDL_SCANCODE_A && symbol.scancode <= SDL_SCANCODE_Z;
    return is_letter ? 'a' + (int)(symbol.scancode - SDL_SCANCODE_A) : 0;
}

static EventKind translate_key(Window *window, Input *input, const SDL_KeyboardEvent *key) {
    const bool pressed = key->type == SDL_KEYDOWN;
    window->shift = (key->keysym.mod & KMOD_SHIFT) != 0;
    if (key->repeat || (pressed && (key->keysym.mod & (KMOD_CTRL | KMOD_ALT | KMOD_GUI)))) return EVENT_OTHER;
    input->kind = pressed ? INPUT_KEY_DOWN : INPUT_KEY_UP;
    input->key = key_of(key->keysym);
    input->motion = motion_of(key->keysym.scancode);
    return EVENT_INPUT;
}

static EventKind translate_pointer(Window *window, Input *input, InputKind kind, int x, int y) {
    window->pointer =
        lk_vec2_scale(lk_vec2_make((float)x, (float)y), pixels_per_unit(window) / pixels_per_point(window));
    input->kind = kind;
    return EVENT_INPUT;
}

static EventKind translate_button(Window *window, Input *input, const SDL_MouseButtonEvent *click) {
    if (click->button > SDL_BUTTON_RIGHT) return EVENT_OTHER;
    input->button = click->button == SDL_BUTTON_LEFT    ? BUTTON_LEFT
                    : click->button == SDL_BUTTON_RIGHT ? BUTTON_RIGHT
                                                        : BUTTON_MIDDLE;
    return translate_pointer(window, input, click->state == SDL_PRESSED ? INPUT_PRESS : INPUT_RELEASE, click->x,
                             click->y);
}

static EventKind translate_window(Input *input, const SDL_WindowEvent *change) {
    input->kind = INPUT_FOCUS_LOST;
    if (change->event == SDL_WINDOWEVENT_FOCUS_LOST) return EVENT_INPUT;
    return change->event == SDL_WINDOWEVENT_EXPOSED ? EVENT_EXPOSE : EVENT_OTHER;
}

static EventKind translate(Window *window, WindowEvent *window_event, const SDL_Event *event) {
    switch (event->type) {
    case SDL_QUIT: return EVENT_QUIT;
    case SDL_WINDOWEVENT: return translate_window(&window_event->input, &event->window);
    case SDL_KEYDOWN:
    case SDL_KEYUP: return translate_key(window, &window_event->input, &event->key);
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP: return translate_button(window, &window_event->input, &event->button);
    case SDL_MOUSEMOTION:
        return translate_pointer(window, &window_event->input, INPUT_MOVE, event->motion.x, event->motion.y);
    case SDL_MOUSEWHEEL:
        window_event->input = (Input){.kind = INPUT_WHEEL, .wheel = (float)event->wheel.y};
        return EVENT_INPUT;
    case SDL_DROPFILE:
        (void)snprintf(window_event->path, sizeof window_event->path, "%s", event->drop.file);
        SDL_free(event->drop.file);
        return EVENT_DROP;
    case SDL_DROPTEXT: SDL_free(event->drop.file); return EVENT_OTHER;
    default: return EVENT_OTHER;
    }
}

bool window_poll(Window *window, WindowEvent *event) {
    SDL_Event raw;
    if (!SDL_PollEvent(&raw)) return false;
    event->input = (Input){0};
    event->kind = translate(window, event, &raw);
    event->input.pointer = window->pointer;
    event->input.shift = window->shift;
    return true;
}
