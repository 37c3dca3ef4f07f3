/* The studio: a sky that needs no file. */
#pragma once

#include "image/pixels.h"

/* Draws a photographer's studio into a float sky of three or four channels. */
LK_API lk_result lk_image_studio(const lk_image *sky);
