/* The decoders of the image formats. Each takes bytes that have its signature, and gives tightly
 * packed pixels of 8 or 16 bits or floats, top row first, with straight alpha. Two channels are grey and alpha. */
#ifndef LKVIEW_IMAGE_CODECS_H
#define LKVIEW_IMAGE_CODECS_H

#include "base/report.h"
#include "lightkit.h"

/* If not, the decoder says what to install. */
extern const bool webp_is_built_in, tiff_is_built_in;

typedef bool ImageDecoder(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report);

ImageDecoder dds_decode, pnm_decode, radiance_decode, tiff_decode, webp_decode;

/* PNG, JPEG, GIF, BMP, PSD, PIC and TGA. It takes any bytes, and says so if they are none of these. */
ImageDecoder stb_decode;

/* A Radiance file may start with any text. */
bool radiance_has_header(const uint8_t *bytes, size_t size);

#endif
