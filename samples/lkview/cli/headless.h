/* --info, --screenshot and --bake: what lkview does without a window. */
#ifndef LKVIEW_CLI_HEADLESS_H
#define LKVIEW_CLI_HEADLESS_H

#include "settings/settings.h"

bool headless_has_job(const Settings *settings);
bool headless_run(const Settings *settings, Report *report);

#endif
