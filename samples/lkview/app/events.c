#include "app/events.h"

#include <SDL.h>
#include <stdio.h>

void events_wait(double seconds) {
    if (seconds > 0) (void)SDL_WaitEventTimeout(NULL, isinf(seconds) ? -1 : (int)ceil(1000 * seconds));
}

void events_wake(void) {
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

bool events_poll(Event *event, const Window *window) {
    SDL_Event raw;
    if (!SDL_PollEvent(&raw)) return false;
    event->input = (Input){.pointer = event->input.pointer, .shift = event->input.shift};
    event->kind = translate(event, &raw, window);
    return true;
}
