#include "viewer/import_image_support.h"

#include "base/memory.h"
#include "faults.h"
#include "import/image/decode.h"
#include "import/image/pixels.h"
#include "import/image/sky_file.h"

#include <stdarg.h>
#include <stdio.h>

uint8_t image_file[16384];
size_t image_file_size;
Image image_found;
lk_image sky_found;

void put_bytes(const void *bytes, size_t size) {
    REQUIRE(size <= sizeof image_file - image_file_size);
    memcpy(image_file + image_file_size, bytes, size);
    image_file_size += size;
}

void put_hex(const char *digits) { image_file_size += from_hex(image_file + image_file_size, digits); }

void put_format(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    image_file_size +=
        (size_t)vsnprintf((char *)image_file + image_file_size, sizeof image_file - image_file_size, format, arguments);
    va_end(arguments);
}

bool decode_first(size_t size) {
    memory_free(image_found.pixels);
    image_found = (Image){0};
    lk_image decoded = {0};
    uint8_t *exact = memory_copy(image_file, size, 1);
    const bool done = exact ? image_decode(&decoded, exact, size, "map", test_report_start(&said))
                            : report_out_of_memory(test_report_start(&said), "copy");
    memory_free(exact);
    if (!done || image_adopt(&image_found, &decoded)) return done;
    memory_free(decoded.pixels);
    return report_out_of_memory(&said.report, "map");
}

bool read_sky(void) {
    memory_free(sky_found.pixels);
    sky_found = (lk_image){0};
    return sky_file_read(&sky_found, temporary_file("sky", image_file, image_file_size), test_report_start(&said));
}

void check_pixels(const char *expected, int tolerance) {
    uint8_t bytes[64];
    const size_t count = from_hex(bytes, expected);
    const bool decoded = decode_first(image_file_size);
    CHECK_CONTAINS("", said.report.error);
    REQUIRE(decoded && count <= (size_t)4 * image_found.width * image_found.height);
    for (size_t i = 0; i < count; i++) CHECK_NEAR(image_found.pixels[i], bytes[i], tolerance);
}

void check_sky_pixel(size_t x, size_t y, lk_vec3 expected, double tolerance) {
    CHECK_CONTAINS("", said.report.error);
    REQUIRE(sky_found.bits == 32 && x < sky_found.width && y < sky_found.height);
    const size_t first = (y * sky_found.width + x) * (size_t)sky_found.channels, step = sky_found.channels >= 3;
    CHECK_NEAR(pixels_get(&sky_found, first), expected.x, tolerance);
    CHECK_NEAR(pixels_get(&sky_found, first + step), expected.y, tolerance);
    CHECK_NEAR(pixels_get(&sky_found, first + 2 * step), expected.z, tolerance);
}

void check_refused_cheaply(const char *cause) {
    faults_take_peak_bytes();
    check_refused(decode_first(image_file_size), cause);
    CHECK(faults_take_peak_bytes() - faults_live_bytes() < 1000000);
    CHECK(!strstr(said.report.error, "damaged") && !strstr(said.report.error, "orrupt"));
}

void check_cuts_and_failed_allocations(size_t needed) {
    for (size_t size = 0; size < needed; size++) check_refused(decode_first(size), "map: ");
    const size_t live = faults_live_bytes();
    for (size_t successes = 0;; successes++) {
        faults_arm(successes);
        const bool decoded = decode_first(image_file_size), failed = faults_disarm();
        CHECK(decoded != failed && said.report.out_of_memory == failed);
        if (!failed) return;
        CHECK_EQUAL(faults_live_bytes(), live);
    }
}
