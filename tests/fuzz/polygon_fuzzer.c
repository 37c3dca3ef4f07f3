/* After a first byte that picks the kind, the input is raw floats, or points of a small grid that often coincide. */
#include "lightkit.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { MOST_CORNERS = 160 };

static size_t read_corners(lk_vec3 *corners, const uint8_t *data, size_t size, bool raw) {
    size_t count = raw ? size / sizeof *corners : size;
    if (count > MOST_CORNERS) count = MOST_CORNERS;
    if (raw) memcpy(corners, data, count * sizeof *corners);
    for (size_t i = 0; !raw && i < count; i++)
        corners[i] = lk_vec3_make((float)(data[i] & 15), (float)(data[i] >> 4), 0);
    return count;
}

/* Whatever the outline, every edge but its own must be run equally often in each direction. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static int8_t runs[MOST_CORNERS][MOST_CORNERS];
    lk_vec3 corners[MOST_CORNERS];
    uint32_t triangles[3 * MOST_CORNERS];
    const size_t count = size > 0 ? read_corners(corners, data + 1, size - 1, data[0] & 1) : 0;
    if (count < 3) return 0;
    memset(triangles, 0xff, sizeof triangles);
    if (lk_triangulate_polygon(triangles, (lk_stream){&corners->x, 0}, count) != LK_OK) abort();

    const size_t end = 3 * (count - 2);
    if (triangles[end] != UINT32_MAX) abort();
    memset(runs, 0, count * sizeof *runs);
    for (size_t i = 0; i < count; i++) runs[i][(i + 1) % count]--;
    for (size_t i = 0; i < end; i++) {
        const uint32_t from = triangles[i], to = triangles[i % 3 == 2 ? i - 2 : i + 1];
        if (from >= count || to >= count) abort();
        runs[from][to]++;
    }
    for (size_t from = 0; from < count; from++) {
        for (size_t to = 0; to < from; to++) {
            if (runs[from][to] != runs[to][from]) abort();
        }
    }
    return 0;
}
