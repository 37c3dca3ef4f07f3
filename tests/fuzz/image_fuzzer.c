/* The outlines of stb_image's formats, and the readers of PNM and Radiance. */
#include "base/memory.h"
#include "import/image/codecs.h"
#include "import/image/outline.h"
#include "import/text/words.h"
#include "model_check.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void decode(ImageDecoder *decoder, const uint8_t *data, size_t size) {
    lk_image image = {0};
    Report report = {0};
    require(decoder(&image, data, size, "input", &report) == (report.error[0] == '\0'));
    memory_free(image.pixels);
}

/* Runs let a few bytes be a sound picture of gigabytes. */
static bool has_only_small_numbers(const uint8_t *data, size_t size) {
    size_t digits = 0;
    for (size_t i = 0; i < size && digits < 4; i++) digits = text_is_digit((char)data[i]) ? digits + 1 : 0;
    return digits < 4;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    (void)image_outline(&(ImageOutline){0}, data, size);
    if (size >= 2 && data[1] >= '1' && data[1] <= '6') decode(pnm_decode, data, size);
    if (has_only_small_numbers(data, size)) decode(radiance_decode, data, size);
    return 0;
}
