/* --high and --bake: from the settings to maps, and what there is to say about them. */
#ifndef LKVIEW_LOADING_BAKING_H
#define LKVIEW_LOADING_BAKING_H

#include "settings/settings.h"

/* Bakes a normal map for all the model's materials. A larger one is made that size; 0 is no limit. */
bool baking_give_normal_map(Model *model, const Scene *scene, const Settings *settings, uint32_t max_size,
                            Report *report);

/* Writes the files of --bake. */
bool baking_write_files(lk_bake_report *facts, const Model *model, const Scene *scene, const Settings *settings,
                        Report *report);

#endif
