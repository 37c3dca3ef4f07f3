/* The checks that PLY, STL and glTF files pass before Assimp sees them. The input is tried as each. */
#include "base/memory.h"
#include "import/assimp/source.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    bool (*const checks[])(SourceFile *, Report *) = {source_check_ply, source_check_stl, source_check_gltf};
    for (size_t i = 0; i < sizeof checks / sizeof *checks; i++) {
        SourceFile source_file = {.path = "input", .bytes = memory_copy_text((const char *)data, size), .size = size};
        Report report = {0};
        const bool passed = checks[i](&source_file, &report);
        if (passed != (report.error[0] == '\0') || (passed && source_file.size == 0)) abort();
        source_free(&source_file);
    }
    return 0;
}
