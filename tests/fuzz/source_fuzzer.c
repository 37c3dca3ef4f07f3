/* Whatever lkview reads from memory with its own code: glTF, PLY, STL, DDS, and the outlines of FBX and COLLADA. The
 * input is tried as each. */
#include "base/memory.h"
#include "import/assimp/collada.h"
#include "import/assimp/dae_names.h"
#include "import/assimp/fbx.h"
#include "import/formats.h"
#include "import/image/codecs.h"
#include "model_check.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Arrays without data cost the file nothing, so the limits are what keeps each run small. */
static SourceFile source_of(const uint8_t *data, size_t size, Report *report) {
    return (SourceFile){.path = "/nonexistent/input",
                        .bytes = memory_copy_text((const char *)data, size),
                        .size = size,
                        .limits = {.vertices = 10000, .triangles = 10000, .face_corners = 1000, .placements = 10000},
                        .report = report};
}

static void read_outlines(const uint8_t *data, size_t size) {
    Report report = {0};
    SourceFile source = source_of(data, size, &report);
    FbxOutline fbx = {0};
    if (fbx_read_outline(&fbx, &source))
        for (size_t i = 0; i < fbx.count; i++) require(lk_is_finite(fbx_shape_weight(&fbx, &fbx.objects[i], "a", 0)));
    fbx_free_outline(&fbx);
    ColladaOutline collada = {0};
    if (collada_read_outline(&collada, &source)) require(source.bytes[source.size] == '\0');
    collada_free_outline(&collada);
    DaeNames found = {0};
    Names names = {0};
    require(dae_read_names(&found, &names, source.bytes));
    dae_free_names(&found);
    memory_free(names.text);
    memory_free(source.bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const SourceReader readers[] = {gltf_read, ply_read, stl_read};
    for (size_t i = 0; i < sizeof readers / sizeof *readers; i++) {
        Report report = {0};
        SourceFile source = source_of(data, size, &report);
        Model model = {0};
        const bool done = source_run(&model, &source, readers[i]);
        check_model(&model, done, &report);
        model_free(&model);
        memory_free(source.bytes);
    }
    read_outlines(data, size);
    lk_image image = {0};
    Report report = {0};
    const bool is_decoded = dds_decode(&image, data, size, "input", &report);
    require(is_decoded == (report.error[0] == '\0'));
    memory_free(image.pixels);
    return 0;
}
