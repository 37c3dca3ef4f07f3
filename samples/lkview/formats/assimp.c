#include "base/file.h"
#include "formats/assimp_import.h"
#include "formats/formats.h"
#include "formats/isolated.h"
#include "formats/path.h"

#include <strings.h>

#ifdef HAVE_ASSIMP
/* Many times what a sound file needs. The size of a .gltf says nothing, because its data is in other files. */
static unsigned seconds_allowed(const char *path, uint64_t size) {
    const uint64_t megabytes = size < ASSIMP_MAX_FILE_SIZE ? size >> 20 : 0;
    return (strcasecmp(path_extension(path), "gltf") == 0 ? 120 : 10) + 2 * (unsigned)megabytes;
}
#endif

bool assimp_read(model *loaded, const char *path, report *to) {
    uint64_t size = 0;
    FILE *stream = file_open(path, &size, to);
    if (!stream) return false;
    (void)fclose(stream);
#ifdef HAVE_ASSIMP
    report_progress(to, "reading", 0);
    return isolated_read(loaded, path, assimp_import, seconds_allowed(path, size), to);
#else
    (void)loaded;
    return report_error(
        to,
        "%s: this lkview was built without Assimp, which reads .%s files; install libassimp-dev (`make deps` does) and build again",
        path, path_extension(path));
#endif
}
