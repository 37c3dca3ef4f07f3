/* SDL's events, in the viewer's own terms. */
#ifndef LKVIEW_APP_EVENTS_H
#define LKVIEW_APP_EVENTS_H

#include "app/window.h"
#include "ui/input.h"

typedef enum EventKind { EVENT_OTHER, EVENT_INPUT, EVENT_DROP, EVENT_EXPOSE, EVENT_QUIT } EventKind;

typedef struct Event {
    EventKind kind;
    Input input;
    char path[PATH_SIZE]; /* of a dropped file */
} Event;

/* Replaces *event with the next one, or returns false. Keep it between calls, starting from all zero: the pointer and
 * Shift carry over, because SDL's own record of them may be ahead of the event in hand. */
bool events_poll(Event *event, const Window *window);

/* Sleeps until there is an event, for at most `seconds`, which may be infinite. */
void events_wait(double seconds);

/* Ends a wait. Any thread may call it. */
void events_wake(void);

#endif
