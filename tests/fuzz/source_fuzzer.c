/* The checks that PLY, STL and glTF files pass before Assimp sees them. The input is tried as each. */
#include "base/memory.h"
#include "formats/assimp_source.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    bool (*const checks[])(source_file *, report *) = {source_check_ply, source_check_stl, source_check_gltf};
    for (size_t i = 0; i < sizeof checks / sizeof *checks; i++) {
        source_file source = {.path = "input", .bytes = memory_copy_text((const char *)data, size), .size = size};
        report to = {0};
        const bool passed = checks[i](&source, &to);
        if (passed != (to.error[0] == '\0') || (passed && source.size == 0)) abort();
        source_free(&source);
    }
    return 0;
}
