#include "import/image/decode.h"

#include "base/memory.h"
#include "import/image/codecs.h"
#include "import/image/exr.h"
#include "import/image/pixels.h"
#include "import/image/refusal.h"

typedef struct Format {
    size_t offset;
    const char *signature;
    ImageDecoder *decode;
    const char *unread; /* its name, if it has no decoder */
} Format;

static Format format_of(const uint8_t *bytes, size_t size) {
    static const Format formats[] = {{0, "DDS ", .decode = dds_decode},
                                     {8, "WEBP", .decode = webp_decode},
                                     {0, "II*", .decode = tiff_decode},
                                     {0, "II+", .decode = tiff_decode},
                                     {0, "MM", .decode = tiff_decode},
                                     {0, "#?", .decode = radiance_decode},
                                     {1, "KTX ", .unread = "KTX files"},
                                     {0, "sB", .unread = "Basis files"},
                                     {0, EXR_SIGNATURE, .unread = "as textures, OpenEXR files"},
                                     {4, "ftypavi", .unread = "AVIF files"},
                                     {4, "ftyp", .unread = "HEIF and video files"},
                                     {4, "jP  ", .unread = "JPEG 2000 files"},
                                     {0, "\xff\x4f\xff\x51", .unread = "JPEG 2000 files"},
                                     {4, "JXL ", .unread = "JPEG XL files"},
                                     {0, "\xff\x0a", .unread = "JPEG XL files"},
                                     {0, "II\xbc", .unread = "JPEG XR files"},
                                     {0, "P7", .unread = "PAM files"},
                                     {0, "PF", .unread = "PFM files"},
                                     {0, "Pf", .unread = "PFM files"},
                                     {0, "version https://git-lfs", .unread = "Git LFS pointer files"}};
    for (const Format *format = formats; format < formats + sizeof formats / sizeof *formats; format++) {
        const size_t length = strlen(format->signature);
        if (size >= format->offset + length && memcmp(bytes + format->offset, format->signature, length) == 0)
            return *format;
    }
    if (size >= 2 && bytes[0] == 'P' && bytes[1] >= '1' && bytes[1] <= '6') return (Format){.decode = pnm_decode};
    return (Format){.decode = radiance_has_header(bytes, size) ? radiance_decode : stb_decode};
}

/* In the header, two channels mean red and green, so grey with alpha becomes RGBA. */
static void copy_pixels(const lk_image *to, const lk_image *from, bool applies_gamma) {
    const size_t channels = (size_t)to->channels;
    for (size_t i = 0; i < pixels_count(from); i++) {
        for (size_t k = 0; k < channels; k++) {
            const float value = pixels_get(from, from->channels == 2 ? 2 * i + k / 3 : i * channels + k);
            pixels_set(to, i * channels + k, applies_gamma ? powf(value, 1 / 2.2f) : value);
        }
    }
}

static bool decode(lk_image *decoded, const uint8_t *bytes, size_t size, bool keeps_floats, const char *name,
                   Report *report) {
    if (size == 0) return report_error(report, "%s: the file is empty", name);
    if (size > IMAGE_MAX_FILE_SIZE) return report_error(report, "%s: an image file must be smaller than 2 GiB", name);
    const Format format = format_of(bytes, size);
    if (format.unread) return refuse_variant(format.unread, name, report);
    lk_image found = {0};
    if (!format.decode(&found, bytes, size, name, report)) return false;

    const int channels = found.channels == 2 ? 4 : found.channels;
    const int bits = found.bits == 32 && !keeps_floats ? 16 : found.bits;
    if (channels == found.channels && bits == found.bits) {
        *decoded = found;
        return true;
    }
    const bool done = image_allocate(decoded, found.width, found.height, channels, bits, name, report);
    if (done) copy_pixels(decoded, &found, format.decode == radiance_decode);
    memory_free(found.pixels);
    return done;
}

bool image_decode(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report) {
    return decode(decoded, bytes, size, false, name, report);
}

bool image_decode_light(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report) {
    return decode(decoded, bytes, size, true, name, report);
}
