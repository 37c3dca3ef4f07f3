/* The final target. An sRGB format encodes whatever it is given, so values that are already encoded are decoded
 * first: every format then stores the same bits. */
#include "blocks.glsl"

layout(constant_id = 0) const bool TARGET_IS_SRGB = false;

layout(location = 0) out vec4 result;

void store(vec3 encoded, float alpha) { result = vec4(TARGET_IS_SRGB ? lk_color_from_srgb(encoded) : encoded, alpha); }
