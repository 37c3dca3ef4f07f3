/* The choice of drafts, on made-up devices. */
#include "check.h"

#include "window/draft_pace.h"

/* A device whose frames take `whole` seconds at full quality. Some of a draft's time does not depend on its size. */
static double frame_seconds(double whole, Draft draft) {
    const double area = (double)(draft.scale * draft.scale);
    return draft.scale == 0 ? whole : whole * (0.03 + 0.25 * area) * (draft.lacks_shadows ? 0.55 : 1);
}

static DraftPace pace_after(DraftPace pace, double whole, int frames) {
    for (int i = 0; i < frames; i++) draft_pace_note_moving(&pace, frame_seconds(whole, draft_pace_current(&pace)));
    return pace;
}

TEST(a_moving_picture_settles_between_ten_and_twenty_frames_a_second) {
    for (int tenths = 3; tenths <= 30; tenths++) {
        const double whole = 0.1 * tenths;
        DraftPace pace = pace_after(draft_pace_for_slow_device(), whole, 40);
        check_context("%g s", whole);
        for (int i = 0; i < 50; i++, pace = pace_after(pace, whole, 1)) {
            const double seconds = frame_seconds(whole, draft_pace_current(&pace));
            CHECK(seconds <= DRAFT_FRAME_SECONDS && seconds >= DRAFT_FRAME_SECONDS / 2);
        }
    }
}

TEST(a_quick_device_draws_no_drafts) {
    DraftPace moved = pace_after(draft_pace_for_slow_device(), 0.03, 40), rested = draft_pace_for_slow_device();
    draft_pace_note_resting(&rested, 1);
    CHECK(draft_pace_current(&rested).scale > 0);
    draft_pace_note_resting(&rested, 0.03);
    CHECK(draft_pace_current(&moved).scale == 0 && draft_pace_current(&rested).scale == 0);
}

TEST(one_slow_frame_changes_nothing_and_hopeless_ones_end_at_the_coarsest_draft) {
    DraftPace pace = {0};
    draft_pace_note_moving(&pace, 5);
    pace = pace_after(pace, 0.03, 1);
    draft_pace_note_moving(&pace, 5);
    CHECK(draft_pace_current(&pace).scale == 0);
    pace = pace_after(pace, 1000, 10);
    CHECK(draft_pace_current(&pace).scale == 0.25f && draft_pace_current(&pace).lacks_shadows);
}

TEST(a_level_that_is_slower_than_it_looks_is_tried_ever_more_rarely) {
    DraftPace pace = draft_pace_for_slow_device();
    int slow_frames = 0;
    for (int i = 0; i < 1000; i++) {
        const bool is_slow = !draft_pace_current(&pace).lacks_shadows;
        slow_frames += is_slow;
        draft_pace_note_moving(&pace, is_slow ? 0.2 : 0.04);
    }
    CHECK(slow_frames > 2 && slow_frames < 25);
}
