#include "base/file.h"

#include "base/memory.h"

#include <inttypes.h>

bool file_check_readable(const char *path, uint64_t *size, Report *report) {
    FILE *stream = file_open(path, size, report);
    if (stream) (void)fclose(stream);
    return stream != NULL;
}

bool file_check_size(uint64_t size, uint64_t limit, const char *path, Report *report) {
    return size <= limit ||
           report_error(report, "%s: is too large: %" PRIu64 " bytes, and the limit is %" PRIu64, path, size, limit);
}

bool file_read_some(void *bytes, size_t *size, FILE *stream, const char *path, Report *report) {
    *size = fread(bytes, 1, *size, stream);
    return !ferror(stream) || report_system_error(report, path, "read");
}

static bool read_all(uint8_t **bytes, size_t *size, size_t expected, FILE *stream, const char *path, Report *report) {
    uint8_t *contents = memory_allocate(expected + 1, 1);
    if (!contents) return report_out_of_memory(report, path);
    if (!file_read_some(contents, &expected, stream, path, report)) {
        memory_free(contents);
        return false;
    }
    contents[expected] = 0;
    *bytes = contents;
    *size = expected;
    return true;
}

bool file_read(uint8_t **bytes, size_t *size, const char *path, uint64_t limit, Report *report) {
    uint64_t expected = 0;
    FILE *stream = file_open(path, &expected, report);
    if (!stream) return false;
    const bool done = file_check_size(expected, limit < SIZE_MAX / 2 ? limit : SIZE_MAX / 2, path, report) &&
                      read_all(bytes, size, (size_t)expected, stream, path, report);
    (void)fclose(stream);
    return done;
}
