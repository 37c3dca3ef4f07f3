/* usage: pixel FILE.png COLUMN ROW. Prints the red, green and blue of one pixel. */
#ifndef __clang_analyzer__ /* stb's own code is not ours to lint */
#define STB_IMAGE_IMPLEMENTATION
#endif
#define STBI_ONLY_PNG
#include <stb/stb_image.h>

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

int main(int count, char **arguments) {
    if (count != 4) return 2;
    int width = 0, height = 0, channels = 0;
    const long column = strtol(arguments[2], NULL, 10), row = strtol(arguments[3], NULL, 10);
    stbi_uc *pixels = stbi_load(arguments[1], &width, &height, &channels, 3);
    const bool is_inside = pixels && column >= 0 && column < width && row >= 0 && row < height;
    for (long k = 0; is_inside && k < 3; k++) printf("%d ", pixels[3 * (row * width + column) + k]);
    stbi_image_free(pixels);
    return !is_inside;
}
