/* Radiance pictures (.hdr, .pic): lines of text, then three bytes and a shared exponent for each pixel. */
#include "import/image/codecs.h"

#include "base/memory.h"
#include "import/image/image.h"
#include "import/image/pixels.h"
#include "import/image/primaries.h"
#include "import/image/refusal.h"
#include "import/text/number.h"
#include "import/text/words.h"

#include <stdlib.h>

typedef struct Picture {
    const uint8_t *at, *end;
    uint64_t line_count, line_length;
    ScanOrder order;
    Primaries primaries;
    bool is_xyz, has_other_format;
} Picture;

/* ---------- The header ---------- */

enum { LINE_SIZE = 256 };

/* Cut to fit. False if the file ends first. */
static bool read_text_line(char line[LINE_SIZE], Picture *picture) {
    size_t length = 0;
    for (; picture->at < picture->end && *picture->at != '\n'; picture->at++)
        if (length < LINE_SIZE - 1) line[length++] = (char)*picture->at;
    line[length] = '\0';
    return picture->at < picture->end && picture->at++;
}

/* Like "-Y 512". It returns the axis, or 0. Y grows upward. */
static char read_axis(uint64_t *count, ScanOrder *order, const char **cursor) {
    const char *at = text_skip_blanks(*cursor);
    if ((at[0] != '+' && at[0] != '-') || (at[1] != 'X' && at[1] != 'Y') || !text_is_digit(*text_skip_blanks(at + 2)))
        return 0;
    if (at[1] == 'X') order->from_right = at[0] == '-';
    if (at[1] == 'Y') order->from_bottom = at[0] == '+';
    char *end = NULL;
    *count = strtoull(at + 2, &end, 10);
    *cursor = end;
    return at[1];
}

static bool read_resolution(Picture *picture, const char *line) {
    const char slow = read_axis(&picture->line_count, &picture->order, &line);
    const char fast = read_axis(&picture->line_length, &picture->order, &line);
    picture->order.in_columns = slow == 'X';
    return slow && fast && slow != fast;
}

/* EXPOSURE and COLORCORR record what has been done to the pixels, and are not undone. */
static void read_variable(Picture *picture, const char *line) {
    const char *format = text_after_prefix(line, "format="), *numbers = text_after_prefix(line, "primaries=");
    if (format) {
        format = text_skip_blanks(format);
        picture->is_xyz = text_after_word(format, "32-bit_rle_xyze") != NULL;
        picture->has_other_format = !picture->is_xyz && !text_after_word(format, "32-bit_rle_rgbe");
    }
    double xy[8];
    if (!numbers || number_read(xy, 8, &numbers) < 8) return;
    lk_vec2 points[4];
    for (size_t i = 0; i < 4; i++) {
        if (!number_fits_float(xy[2 * i]) || !number_fits_float(xy[2 * i + 1])) return;
        points[i] = lk_vec2_make((float)xy[2 * i], (float)xy[2 * i + 1]);
    }
    picture->primaries = (Primaries){points[0], points[1], points[2], points[3]};
}

static bool read_header(Picture *picture, const uint8_t *bytes, size_t size) {
    *picture = (Picture){bytes, bytes + size, .primaries = primaries_rec709};
    for (char line[LINE_SIZE]; read_text_line(line, picture);) {
        if (read_resolution(picture, line)) return true;
        read_variable(picture, line);
    }
    return false;
}

bool radiance_has_header(const uint8_t *bytes, size_t size) {
    const uint8_t *zero = memchr(bytes, 0, size);
    Picture picture;
    return read_header(&picture, bytes, zero ? (size_t)(zero - bytes) : size);
}

/* ---------- Scan lines ---------- */

typedef uint8_t Rgbe[4];
typedef enum Outcome { WHOLE, CUT_SHORT, OVERRUN } Outcome;

/* One channel of a line. A count above 128 repeats the next byte, and any other is followed by as many bytes. */
static Outcome read_channel(Rgbe *line, size_t channel, Picture *picture) {
    const uint8_t *at = picture->at;
    for (size_t x = 0; x < picture->line_length;) {
        if (at == picture->end) return CUT_SHORT;
        const size_t code = *at++, step = code <= 128, count = step ? code : code - 128, size = step ? count : 1;
        if (size > (size_t)(picture->end - at)) return CUT_SHORT;
        if (count > picture->line_length - x) return OVERRUN;
        for (size_t i = 0; i < count; i++) line[x++][channel] = at[i * step];
        at += size;
    }
    picture->at = at;
    return WHOLE;
}

/* Whole pixels, among which (1, 1, 1, n) repeats the one before n times. Several of those in a row are the bytes of a
 * larger count. `line` still holds the line before. */
static Outcome read_pixels_and_old_runs(Rgbe *line, Picture *picture) {
    const size_t length = (size_t)picture->line_length;
    unsigned shift = 0;
    for (size_t x = 0; x < length; picture->at += sizeof *line) {
        if ((size_t)(picture->end - picture->at) < sizeof *line) return CUT_SHORT;
        if (memcmp(picture->at, "\1\1\1", 3) != 0) {
            memcpy(line[x++], picture->at, sizeof *line);
            shift = 0;
            continue;
        }
        const uint64_t count = (uint64_t)picture->at[3] << shift;
        if (shift > 24 || count > length - x) return OVERRUN;
        for (const size_t end = x + (size_t)count; x < end; x++)
            memmove(line[x], line[(x ? x : length) - 1], sizeof *line);
        shift += 8;
    }
    return WHOLE;
}

/* A line that is packed channel by channel starts with 2, 2 and its length. */
static Outcome read_scan_line(Rgbe *line, Picture *picture) {
    const uint8_t *start = picture->at;
    if (picture->end - start < 4 || start[0] != 2 || start[1] != 2 || start[2] >= 128 ||
        (uint64_t)(start[2] << 8 | start[3]) != picture->line_length)
        return read_pixels_and_old_runs(line, picture);
    picture->at += 4;
    Outcome outcome = WHOLE;
    for (size_t channel = 0; outcome == WHOLE && channel < 4; channel++) outcome = read_channel(line, channel, picture);
    return outcome;
}

/* With no pixels to fill, it only checks the lines. */
static bool read_scan_lines(const lk_image *image, Rgbe *line, Picture picture, const char *name, Report *report) {
    float scales[256] = {0};
    for (int exponent = 1; exponent < 256; exponent++) scales[exponent] = ldexpf(1, exponent - 136);
    memset(line, 0, (size_t)picture.line_length * sizeof *line);
    for (size_t i = 0; i < picture.line_count; i++) {
        const Outcome outcome = read_scan_line(line, &picture);
        if (outcome == CUT_SHORT) return refuse_cut_short(name, report);
        if (outcome == OVERRUN) return refuse_broken("a run is longer than its scan line", name, report);
        for (size_t x = 0; image->pixels && x < picture.line_length; x++)
            ((lk_vec3 *)image->pixels)[pixels_locate(image, picture.order, i, x)] =
                lk_vec3_scale(lk_vec3_make(line[x][0], line[x][1], line[x][2]), scales[line[x][3]]);
    }
    return true;
}

bool radiance_decode(lk_image *decoded, const uint8_t *bytes, size_t size, const char *name, Report *report) {
    Picture picture;
    const bool has_resolution = read_header(&picture, bytes, size);
    if (picture.has_other_format) return refuse_variant("Radiance files other than RGBE and XYZE", name, report);
    if (!has_resolution) return refuse_broken("it ends before a line like \"-Y 512 +X 1024\"", name, report);
    const uint64_t width = picture.order.in_columns ? picture.line_count : picture.line_length;
    const uint64_t height = picture.order.in_columns ? picture.line_length : picture.line_count;
    if (!image_check_size(width, height, name, report)) return false;
    Rgbe *line = memory_allocate((size_t)picture.line_length, sizeof *line);
    if (!line) return report_out_of_memory(report, name);

    /* A file with less than a byte for each pixel must show that it is whole before it gets the memory for them. */
    lk_image image = {0};
    const bool done = (size >= width * height || read_scan_lines(&image, line, picture, name, report)) &&
                      image_allocate(&image, (uint32_t)width, (uint32_t)height, 3, 32, name, report) &&
                      read_scan_lines(&image, line, picture, name, report);
    memory_free(line);
    if (!done) {
        memory_free(image.pixels);
        return false;
    }
    primaries_convert(&image, picture.is_xyz ? &primaries_xyz : &picture.primaries);
    *decoded = image;
    return true;
}
