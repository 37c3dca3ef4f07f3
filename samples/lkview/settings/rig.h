/* The two rigs, each a set of defaults. */
#ifndef LKVIEW_SETTINGS_RIG_H
#define LKVIEW_SETTINGS_RIG_H

#include "settings/settings.h"

/* The rig of a command line that has these flags but no --rig. The window keeps its rig when it gives such flags. */
Rig rig_implied(const Settings *settings);

enum { RIG_NOTE_SIZE = 160 };

/* If a flag for lights has chosen the rig of this command line, says so in `note` and returns true. */
bool rig_explain(char note[RIG_NOTE_SIZE], const Settings *settings);

/* Call it after any change. */
void rig_set_defaults(Settings *settings);

#endif
