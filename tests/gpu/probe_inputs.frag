#version 450
#include "probe.glsl"

#define NUMBERED_INPUT(number) layout(set = SET_INPUTS, binding = number) uniform sampler2DArray image_##number;
NUMBERED_INPUT(0) NUMBERED_INPUT(1) NUMBERED_INPUT(2) NUMBERED_INPUT(3) NUMBERED_INPUT(4) NUMBERED_INPUT(5)

float last_layer(sampler2DArray image) { return texelFetch(image, ivec3(0, 0, textureSize(image, 0).z - 1), 0).r; }

/* In place of layers, it shows the last layer of each of six inputs. */
void main() {
    float values[] = {last_layer(image_0), last_layer(image_1), last_layer(image_2),
                      last_layer(image_3), last_layer(image_4), last_layer(image_5)};
    result = vec4(values[min(layer(), 5)]);
}
