/* Sends each input to the panel, the keys or the camera. */
#ifndef LKVIEW_APP_DISPATCH_H
#define LKVIEW_APP_DISPATCH_H

#include "app/viewer.h"

void dispatch_input(Viewer *viewer, const Input *input);

#endif
