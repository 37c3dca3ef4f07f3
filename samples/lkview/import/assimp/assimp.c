#include "base/file.h"
#include "import/assimp/import.h"
#include "import/assimp/isolated.h"
#include "import/formats.h"

/* Many times what a sound file needs. The size of a .gltf says nothing, because its data is in other files. */
static unsigned seconds_allowed(const char *path, uint64_t size) {
    const uint64_t megabytes = size < ASSIMP_MAX_SIZE ? size >> 20 : 0;
    return (path_has_extension(path, "gltf") ? 120 : 10) + 2 * (unsigned)megabytes;
}

bool assimp_read(Model *model, const char *path, Report *report) {
    uint64_t size = 0;
    if (!file_check_readable(path, &size, report)) return false;
    if (!assimp_is_built_in) return assimp_import(model, path, report);
    report_progress(report, "reading", 0);
    return isolated_read(model, path, seconds_allowed(path, size), report);
}
