/* What every stage of lkview is given. */
#include "shared.h"

layout(constant_id = CONSTANT_SAMPLES) const int SAMPLES = 1;
layout(constant_id = CONSTANT_ANISOTROPIC) const bool SAMPLERS_ARE_ANISOTROPIC = true;
layout(constant_id = CONSTANT_SRGB_TARGET) const bool TARGET_IS_SRGB = false;
layout(constant_id = CONSTANT_FEATURES) const int FEATURES = 0;

#define HAS_FEATURE(feature) ((FEATURES & feature) != 0)

layout(set = SET_SHARED, binding = BINDING_FRAME, scalar) uniform frame_block { FrameBlock frame; };
layout(set = SET_MATERIAL, binding = BINDING_MATERIAL, scalar) uniform material_block { MaterialBlock material; };
layout(push_constant, scalar) uniform draw_block { DrawBlock draw; };
