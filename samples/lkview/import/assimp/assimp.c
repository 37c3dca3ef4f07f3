#include "base/file.h"
#include "import/assimp/import.h"
#include "import/assimp/isolated.h"
#include "import/formats.h"
#include "import/text/path.h"

#ifdef HAVE_ASSIMP
/* Many times what a sound file needs. The size of a .gltf says nothing, because its data is in other files. */
static unsigned seconds_allowed(const char *path, uint64_t size) {
    const uint64_t megabytes = size < ASSIMP_MAX_FILE_SIZE ? size >> 20 : 0;
    return (path_has_extension(path, "gltf") ? 120 : 10) + 2 * (unsigned)megabytes;
}
#endif

bool assimp_read(Model *model, const char *path, Report *report) {
    uint64_t size = 0;
    FILE *stream = file_open(path, &size, report);
    if (!stream) return false;
    (void)fclose(stream);
#ifdef HAVE_ASSIMP
    report_progress(report, "reading", 0);
    return isolated_read(model, path, assimp_import, seconds_allowed(path, size), report);
#else
    (void)model;
    return report_error(
        report,
        "%s: this lkview was built without Assimp, which reads .%s files; install libassimp-dev (`make deps` does) and build again",
        path, path_extension(path));
#endif
}
