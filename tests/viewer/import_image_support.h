/* Writing image files in memory, and checking what is read from them. */
#ifndef TESTS_IMPORT_IMAGE_SUPPORT_H
#define TESTS_IMPORT_IMAGE_SUPPORT_H

#include "viewer/import_support.h"

/* The file being written, and the outcome of the latest read. */
extern uint8_t image_file[16384];
extern size_t image_file_size;
extern Image image_found;
extern lk_image sky_found;

void put_bytes(const void *bytes, size_t size);
void put_hex(const char *digits);
void put_format(const char *format, ...) PRINTF_LIKE(1);
#define PUT_WORDS(...) put_bytes((int32_t[]){__VA_ARGS__}, sizeof((int32_t[]){__VA_ARGS__}))

/* The first `size` bytes as a texture called "map", and all of them as a sky. */
bool decode_first(size_t size);
bool read_sky(void);

/* Two hex digits for each channel of each pixel, from the first. */
void check_pixels(const char *expected, int tolerance);
void check_sky_pixel(size_t x, size_t y, lk_vec3 expected, double tolerance);

/* That the file is refused as a texture for this cause, at no cost in memory, and is not called damaged. */
void check_refused_cheaply(const char *cause);

/* That the file is refused if it is cut to fewer than `needed` bytes, and that each allocation may fail. */
void check_cuts_and_failed_allocations(size_t needed);

#endif
