#include "import/image/codecs.h"

#ifdef HAVE_WEBP
#include "base/memory.h"
#include "import/image/image.h"
#include "import/image/refusal.h"

#include <webp/decode.h>

const bool webp_is_built_in = true;

bool webp_decode(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report) {
    WebPDecoderConfig config;
    if (!WebPInitDecoderConfig(&config))
        return report_error(report, "%s: libwebp is not the one that lkview was built for", name);
    VP8StatusCode status = WebPGetFeatures(bytes, size, &config.input);
    if (config.input.has_animation) return refuse_variant("animated WebP files", name, report);
    if (status == VP8_STATUS_OK) {
        lk_image image;
        if (!image_allocate(&image, (uint32_t)config.input.width, (uint32_t)config.input.height, 4, 8, name, report))
            return false;
        config.output.colorspace = MODE_RGBA;
        config.output.is_external_memory = 1;
        config.output.u.RGBA =
            (WebPRGBABuffer){image.pixels, 4 * config.input.width, (size_t)4 * image.width * image.height};
        status = WebPDecode(bytes, size, &config);
        if (status == VP8_STATUS_OK) {
            *decoded = image;
            return true;
        }
        memory_free(image.pixels);
    }
    if (status == VP8_STATUS_OUT_OF_MEMORY) return report_out_of_memory(report, name);
    return status == VP8_STATUS_NOT_ENOUGH_DATA ? refuse_cut_short(name, report)
                                                : refuse_broken("it is damaged", name, report);
}
#else
const bool webp_is_built_in = false;

bool webp_decode(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report) {
    (void)decoded, (void)bytes, (void)size;
    return report_error(report, "%s: this lkview was built without WebP; install libwebp-dev and build again", name);
}
#endif
