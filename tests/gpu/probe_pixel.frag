#version 450
#define LIST_ACCESS readonly
#include "lkview/blocks.glsl"
#include "lkview/pixel.glsl"
#include "lkview/lists.glsl"

layout(location = 0) out vec4 result;

/* A helper invocation draws nothing, but its neighbours see its values in their derivatives. */
float in_any_of_quad(bool fact) { return float(fact) + fwidth(float(fact)); }

/* Red: an invocation is outside the picture. Green: so is its pixel. Blue: so is its place in the lists. */
void main() {
    result = vec4(in_any_of_quad(any(greaterThan(gl_FragCoord.xy, frame.size))),
                  in_any_of_quad(any(greaterThanEqual(pixel_inside(frame.size), ivec2(frame.size)))),
                  in_any_of_quad(pixel_index() >= uint(frame.size.x * frame.size.y)), 1.0);
}
