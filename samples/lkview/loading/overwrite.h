/* Keeps the files that lkview writes from taking the place of files that matter. An output may replace an empty file, or
 * a PNG that is neither an input nor another output. A bake may also replace the model's map of its own kind. */
#ifndef LKVIEW_LOADING_OVERWRITE_H
#define LKVIEW_LOADING_OVERWRITE_H

#include "settings/settings.h"

/* All that can be told of --screenshot and --bake before anything is loaded. */
bool overwrite_check(const Settings *settings, Report *report);

/* The rest: the files that a model names. Call it before a flag replaces any of its maps. */
bool overwrite_check_model(const Settings *settings, const Model *model, Report *report);

/* The same for the --high mesh, whose maps may be baked over only if they are the model's too. */
bool overwrite_check_high(const Settings *settings, const Model *high, const Model *model, Report *report);

enum { SNAPSHOT_NAME_SIZE = 32 };

/* The first of lkview-001.png and so on that neither exists nor is named by the model. Fails if it cannot be written. */
bool overwrite_name_snapshot(char name[SNAPSHOT_NAME_SIZE], const Model *model, Report *report);

#endif
