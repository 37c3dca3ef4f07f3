/* Netpbm's PBM, PGM and PPM, as text (P1 to P3) or bytes (P4 to P6). */
#include "import/image/codecs.h"

#include "base/memory.h"
#include "import/image/image.h"
#include "import/image/pixels.h"
#include "import/image/refusal.h"
#include "import/text/words.h"

typedef struct Pnm {
    const char *at, *end;
    bool is_text, is_bitmap;
    uint32_t width, height, maximum;
} Pnm;

static void skip_comment(Pnm *pnm) {
    if (pnm->at == pnm->end || *pnm->at != '#') return;
    while (pnm->at < pnm->end && *pnm->at != '\n' && *pnm->at != '\r') pnm->at++;
}

/* One that is too large comes out as UINT32_MAX. */
static bool read_number(uint32_t *number, Pnm *pnm, size_t most_digits) {
    for (skip_comment(pnm); pnm->at < pnm->end && text_is_blank(*pnm->at); skip_comment(pnm)) pnm->at++;
    size_t digits = 0;
    for (*number = 0; digits < most_digits && pnm->at < pnm->end && text_is_digit(*pnm->at); digits++, pnm->at++)
        *number = *number < UINT32_MAX / 10 ? *number * 10 + (uint32_t)(*pnm->at - '0') : UINT32_MAX;
    return digits > 0;
}

static bool refuse_number(const Pnm *pnm, const char *name, Report *report) {
    return pnm->at == pnm->end ? refuse_cut_short(name, report)
                               : refuse_broken("it has other text in the place of a whole number", name, report);
}

/* As text, they need more. */
static uint64_t size_of_samples(const Pnm *pnm, int channels) {
    if (pnm->is_bitmap) return ((uint64_t)pnm->width + 7) / 8 * pnm->height;
    return (uint64_t)pnm->width * pnm->height * (uint64_t)channels *
           (pnm->maximum > UINT8_MAX && !pnm->is_text ? 2 : 1);
}

static bool read_header(Pnm *pnm, int channels, const char *name, Report *report) {
    if (!read_number(&pnm->width, pnm, SIZE_MAX) || !read_number(&pnm->height, pnm, SIZE_MAX) ||
        (!pnm->is_bitmap && !read_number(&pnm->maximum, pnm, SIZE_MAX)))
        return refuse_number(pnm, name, report);
    if (!image_check_size(pnm->width, pnm->height, name, report)) return false;
    if (pnm->maximum == 0 || pnm->maximum > UINT16_MAX)
        return refuse_broken("its maximum is not from 1 to 65535", name, report);
    skip_comment(pnm);
    /* One blank ends the header. After CR, an LF is a sample unless the file has just that byte to spare. */
    const uint64_t left = (uint64_t)(pnm->end - pnm->at), needed = size_of_samples(pnm, channels);
    if (left <= needed) return refuse_cut_short(name, report);
    pnm->at += left == needed + 2 && memcmp(pnm->at, "\r\n", 2) == 0 ? 2 : 1;
    return true;
}

static uint32_t binary_sample(const Pnm *pnm, size_t index) {
    const uint8_t *bytes = (const uint8_t *)pnm->at;
    if (!pnm->is_bitmap)
        return pnm->maximum > UINT8_MAX ? (uint32_t)bytes[2 * index] << 8 | bytes[2 * index + 1] : bytes[index];
    const size_t x = index % pnm->width, y = index / pnm->width;
    return (uint32_t)bytes[y * ((pnm->width + 7) / 8) + x / 8] >> (7 - x % 8) & 1;
}

/* In a bitmap, 1 is black, and digits need no blanks between them. */
static bool read_samples(const lk_image *image, Pnm *pnm) {
    const size_t count = pixels_count(image) * (size_t)image->channels;
    if (!pnm->is_text && pnm->maximum == UINT8_MAX) return memcpy(image->pixels, pnm->at, count), true;
    for (size_t i = 0; i < count; i++) {
        uint32_t sample = pnm->is_text ? 0 : binary_sample(pnm, i);
        if (pnm->is_text && !read_number(&sample, pnm, pnm->is_bitmap ? 1 : SIZE_MAX)) return false;
        pixels_set(image, i, (float)(pnm->is_bitmap ? !sample : sample) / (float)pnm->maximum);
    }
    return true;
}

bool pnm_decode(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report) {
    const int kind = bytes[1] - '0', channels = kind % 3 == 0 ? 3 : 1;
    Pnm pnm = {(const char *)bytes + 2, (const char *)bytes + size, kind <= 3, kind % 3 == 1, .maximum = 1};
    lk_image image;
    if (!read_header(&pnm, channels, name, report) ||
        !image_allocate(&image, pnm.width, pnm.height, channels, pnm.maximum > UINT8_MAX ? 16 : 8, name, report))
        return false;
    if (!read_samples(&image, &pnm)) {
        memory_free(image.pixels);
        return refuse_number(&pnm, name, report);
    }
    *decoded = image;
    return true;
}
