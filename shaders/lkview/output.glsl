/* The final target. An sRGB format encodes whatever it is given, so values that are already encoded are decoded
 * first: every format then stores the same bits. */
#include "blocks.glsl"
#include "hdr.glsl"
#include "pixel.glsl"

layout(location = 0) out vec4 result;

void store(vec3 encoded, float alpha) { result = vec4(TARGET_IS_SRGB ? lk_color_from_srgb(encoded) : encoded, alpha); }

void store_scene(vec4 shown) {
    vec3 value = shown.rgb / max(shown.a, 1e-6);
    store(VIEW_IS_COLOR(frame.look.view) ? lk_color_to_srgb(value) : value, shown.a);
}
