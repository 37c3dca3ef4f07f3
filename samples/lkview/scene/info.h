/* The facts that --info prints. */
#ifndef LKVIEW_INFO_H
#define LKVIEW_INFO_H

#include "scene/scene.h"

#include <stdio.h>

/* Prints `key: value` lines. The model's normal maps must have been decoded. */
bool info_print(FILE *stream, const Model *model, const Scene *scene, Report *report);

#endif
