#include "settings/rig.h"

#include "settings/flags.h"

#include <stdio.h>

static const Flag *first_light_flag(const Settings *settings) {
    for (const Flag *flag = flag_table; flag->name; flag++)
        if (flag->sets_light && flag_is_given(settings, flag->setting)) return flag;
    return NULL;
}

Rig rig_implied(const Settings *settings) { return first_light_flag(settings) ? RIG_CLASSIC : RIG_STUDIO; }

bool rig_explain(char note[RIG_NOTE_SIZE], const Settings *settings) {
    const Flag *flag = first_light_flag(settings);
    if (!flag || IS_GIVEN(settings, rig)) return false;
    (void)snprintf(note, RIG_NOTE_SIZE,
                   "%s selects the classic rig; add --rig studio to keep the studio's sky, shadows and tone curve.",
                   flag->name);
    return true;
}

void rig_set_defaults(Settings *settings) {
    const bool is_studio = settings->rig == RIG_STUDIO;
    flag_set_default(settings, SETTING(environment), is_studio ? ENVIRONMENT_STUDIO : ENVIRONMENT_NONE);
    flag_set_default(settings, SETTING(look.ambient), settings->environment.kind == ENVIRONMENT_NONE ? 0.1 : 0);
    flag_set_default(settings, SETTING(look.shadows), is_studio || settings->look.ground);
    flag_set_default(settings, SETTING(look.specular_aa), is_studio);
    flag_set_default(settings, SETTING(look.tone_curve), is_studio ? LK_TONE_NEUTRAL : LK_TONE_NONE);
}
