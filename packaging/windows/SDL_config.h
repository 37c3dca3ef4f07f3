/* Stands in for the one header of SDL's that is made for each system, when the Makefile builds lkview.exe. */
#ifndef SDL_config_h_
#define SDL_config_h_

#include "SDL_platform.h"

#include <math.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#endif
