/* What every stage of lkview is given. */
#include "shared.h"

layout(set = 0, binding = 0, scalar) uniform frame_block { FrameBlock frame; };
layout(set = 1, binding = 0, scalar) uniform material_block { MaterialBlock material; };
layout(push_constant, scalar) uniform draw_block { DrawBlock draw; };
