/* The studio: a built-in environment map, which needs no file. */
#pragma once

#include "image/pixels.h"

/* Draws a photographer's studio into a float sky of three or four channels. */
LK_API lk_result lk_image_studio(const lk_image *sky);
