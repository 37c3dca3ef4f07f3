/* How finely a software device may draw, so that a moving picture keeps up and a resting one is whole. */
#ifndef LKVIEW_WINDOW_DRAFT_PACE_H
#define LKVIEW_WINDOW_DRAFT_PACE_H

#include "render/frame.h"

#define DRAFT_FRAME_SECONDS 0.1 /* the most that a moving picture's frame should take */

/* All zero draws no drafts until it has seen slow frames. */
typedef struct DraftPace {
    size_t level; /* 0 is full quality */
    int streak;   /* frames in a row that were too slow, or if negative, that had time to spare */
    int setbacks; /* each doubles the wait for a finer level, so that a wrong guess is not tried again and again */
} DraftPace;

/* For a device that is expected to be slow. */
DraftPace draft_pace_for_slow_device(void);

/* What a moving picture is drawn as. */
Draft draft_pace_current(const DraftPace *pace);

/* Takes the time of a frame that was drawn as draft_pace_current said, and of a resting one at full quality. */
void draft_pace_note_moving(DraftPace *pace, double seconds);
void draft_pace_note_resting(DraftPace *pace, double seconds);

#endif
