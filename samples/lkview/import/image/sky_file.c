#include "import/image/sky_file.h"

#include "base/file.h"
#include "base/memory.h"
#include "import/image/decode.h"
#include "import/image/exr.h"

static bool is_exr(const char *path) {
    char start[4] = {0};
    Report ignored = {0};
    FILE *stream = file_open(path, NULL, &ignored);
    if (!stream) return false;
    (void)file_read_some(start, &(size_t){sizeof start}, stream, path, &ignored);
    (void)fclose(stream);
    return memcmp(start, EXR_SIGNATURE, sizeof start) == 0;
}

static bool read_pixels(lk_image *pixels, const char *path, Report *report) {
    if (is_exr(path)) return exr_read(pixels, path, report);
    uint8_t *bytes = NULL;
    size_t size = 0;
    const bool done = file_read(&bytes, &size, path, IMAGE_MAX_FILE_SIZE, report) &&
                      image_decode_light(pixels, bytes, size, path, report);
    memory_free(bytes);
    return done;
}

bool sky_file_read(lk_image *sky, const char *path, Report *report) {
    lk_image pixels = {0};
    if (!read_pixels(&pixels, path, report)) return false;
    if (lk_image_is_sky(&pixels)) {
        *sky = pixels;
        return true;
    }
    memory_free(pixels.pixels);
    return report_error(report,
                        "%s: an environment is an equirectangular picture, twice as wide as high (2:1), not %ux%u",
                        path, pixels.width, pixels.height);
}

bool sky_file_has_name(const char *path) { return path_has_extension(path, "hdr") || path_has_extension(path, "exr"); }
