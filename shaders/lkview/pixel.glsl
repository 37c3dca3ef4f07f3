/* Fragments are shaded in quads of 2 by 2, and helper invocations fill those that a triangle covers only in part. */

/* False for a helper invocation. Lavapipe 22.3 crashes on gl_HelperInvocation. */
bool is_covered() { return gl_SampleMaskIn[0] != 0; }

/* The fragment's pixel, for use as an index. Where a side of the target is odd, the last quads reach past it. */
ivec2 pixel_inside(vec2 size) { return ivec2(min(gl_FragCoord.xy, size - 0.5)); }
