#include "window/draft_pace.h"

/* Each level's share of the time of the one before is a guess, which measured frames correct. */
static const struct Level {
    Draft draft;
    double share;
} levels[] = {{{0, false}, 1},       {{1, false}, 0.25},     {{0.75f, false}, 0.65}, {{0.6f, false}, 0.72},
              {{0.5f, false}, 0.8},  {{0.42f, false}, 0.85}, {{0.35f, false}, 0.85}, {{0.42f, true}, 0.65},
              {{0.33f, true}, 0.82}, {{0.25f, true}, 0.85}};

/* A lone slow frame has most likely compiled a shader. */
enum {
    LEVEL_COUNT = sizeof levels / sizeof *levels,
    FIRST_GUESS = 4,
    SLOW_STREAK = 2,
    QUICK_STREAK = 4,
    MOST_SETBACKS = 6
};

static const double slow_seconds = 0.96 * DRAFT_FRAME_SECONDS, aimed_seconds = 0.88 * DRAFT_FRAME_SECONDS;

DraftPace draft_pace_for_slow_device(void) { return (DraftPace){.level = FIRST_GUESS}; }

Draft draft_pace_current(const DraftPace *pace) { return levels[pace->level].draft; }

void draft_pace_note_moving(DraftPace *pace, double seconds) {
    const bool is_slow = seconds > slow_seconds;
    const bool is_quick = pace->level > 0 && seconds / levels[pace->level].share < aimed_seconds;
    if (is_slow)
        pace->streak = pace->streak > 0 ? pace->streak + 1 : 1;
    else
        pace->streak = !is_quick ? 0 : pace->streak < 0 ? pace->streak - 1 : -1;
    if (-pace->streak == QUICK_STREAK << pace->setbacks) *pace = (DraftPace){pace->level - 1, 0, pace->setbacks};
    if (pace->streak < SLOW_STREAK) return;
    pace->setbacks += pace->setbacks < MOST_SETBACKS;
    for (pace->streak = 0; seconds > aimed_seconds && pace->level + 1 < LEVEL_COUNT;)
        seconds *= levels[++pace->level].share;
}

void draft_pace_note_resting(DraftPace *pace, double seconds) {
    if (seconds < aimed_seconds) *pace = (DraftPace){0};
}
