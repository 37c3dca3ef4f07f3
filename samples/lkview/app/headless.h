/* --info and --screenshot: what lkview does without a window. */
#ifndef LKVIEW_HEADLESS_H
#define LKVIEW_HEADLESS_H

#include "app/settings.h"

bool headless_run(const Settings *settings, Report *report);

#endif
