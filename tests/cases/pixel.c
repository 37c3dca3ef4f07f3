/* usage: pixel FILE.png COLUMN ROW. Prints the red, green and blue of one pixel. */
#define STB_IMAGE_IMPLEMENTATION
#define STBI_ONLY_PNG
#include <stb/stb_image.h>

#include <stdio.h>
#include <stdlib.h>

int main(int count, char **arguments) {
    if (count != 4) return 2;
    int width = 0, height = 0, channels = 0;
    const long column = strtol(arguments[2], NULL, 10), row = strtol(arguments[3], NULL, 10);
    stbi_uc *pixels = stbi_load(arguments[1], &width, &height, &channels, 3);
    if (!pixels || column < 0 || column >= width || row < 0 || row >= height) return 1;
    const stbi_uc *pixel = pixels + 3 * (row * width + column);
    printf("%d %d %d\n", pixel[0], pixel[1], pixel[2]);
    stbi_image_free(pixels);
    return 0;
}
