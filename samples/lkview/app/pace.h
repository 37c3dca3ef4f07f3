/* How finely a software device may draw, so that a moving picture keeps up and a resting one is whole. */
#ifndef LKVIEW_APP_PACE_H
#define LKVIEW_APP_PACE_H

#include "render/frame.h"

#define PACE_FRAME_SECONDS 0.1 /* the most that a moving picture's frame should take */

/* All zero draws no drafts until it has seen slow frames. */
typedef struct Pace {
    size_t level; /* 0 is full quality */
    int streak;   /* frames in a row that were too slow, or if negative, that had time to spare */
    int setbacks; /* each doubles the wait for a finer level, so that a wrong guess is not tried again and again */
} Pace;

/* For a device that is expected to be slow. */
Pace pace_for_slow_device(void);

/* What a moving picture is drawn as. */
Draft pace_draft(const Pace *pace);

/* Takes the time of a frame that was drawn as pace_draft said, and of a resting one at full quality. */
void pace_note_moving(Pace *pace, double seconds);
void pace_note_resting(Pace *pace, double seconds);

#endif
