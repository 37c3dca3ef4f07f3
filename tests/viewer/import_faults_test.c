/* What every format but OBJ must stand: truncation, failed allocations and limits. */
#include "faults.h"
#include "import/formats.h"
#include "viewer/import_support.h"

typedef struct sample {
    const char *name;
    char bytes[2 * SAMPLE_SIZE];
    size_t size;
} sample;

/* The last two need Assimp. */
enum { OWN_SAMPLE_COUNT = 6, FBX_SAMPLE = 7 };

static size_t sample_count(void) { return OWN_SAMPLE_COUNT + (assimp_is_built_in ? 2 : 0); }

/* It uses every part of the reader that allocates, and still is the card: the weights and offsets are zero. */
static const gltf_card busy_card = {
    .more = "'skins':[{'joints':[0]}],'extensionsUsed':['KHR_materials_unlit'],",
    .nodes = "{'mesh':0,'skin':0,'weights':[1]}",
    .attributes = ",'NORMAL':1,'TEXCOORD_0':2,'TEXCOORD_1':2,'TANGENT':3,'COLOR_0':12,'JOINTS_0':11,'WEIGHTS_0':11",
    .indices = "'indices':9,'targets':[{'POSITION':11}]",
    .material =
        "'name':'paint','normalTexture':{'index':1},'emissiveTexture':{'index':0,'texCoord':1},'occlusionTexture':{'index':3}",
    .images = "{'uri':'data:image/png;base64,YWJj'},{'uri':'lost%20one.ktx2'},{'bufferView':9}",
    .textures = ",{'source':2}",
    .accessors =
        ",{'componentType':5126,'count':4,'type':'VEC4'},{'componentType':5121,'count':4,'type':'VEC3','sparse':{'count':1,"
        "'indices':{'bufferView':9,'componentType':5123},'values':{'bufferView':9}}}"};

static const sample *sample_number(size_t number) {
    static const char *const names[] = {"cards/a.ply",  "cards/a.stl", "cards/b.ply", "cards/b.stl",
                                        "cards/a.gltf", "cards/a.glb", "cards/a.dae", "cards/a.fbx"};
    const char *const texts[] = {ply_card, stl_card, [OWN_SAMPLE_COUNT] = collada_card, fbx_card};
    static sample made;
    made.name = names[number];
    write_gltf_card(busy_card);
    if (texts[number]) made.size = (size_t)sprintf(made.bytes, "%s", texts[number]);
    if (number == 2) made.size = binary_ply_card(made.bytes, false, "\n");
    if (number == 3) made.size = binary_stl_card(made.bytes, "solid");
    if (number == 4) made.size = gltf_card_text(made.bytes, busy_card);
    if (number == 5) made.size = glb_card_bytes(made.bytes, busy_card);
    return &made;
}

/* Assimp is slow to refuse an FBX file, so it is cut at every 16th byte. */
TEST(a_file_cut_at_any_byte_is_refused_by_name_unless_nothing_or_only_its_ending_is_lost) {
    for (size_t number = 0; number < sample_count(); number++) {
        const sample *whole = sample_number(number);
        for (size_t size = 0; size < whole->size; size += number == FBX_SAMPLE ? 16 : 1) {
            check_context("%s, %zu bytes", whole->name, size);
            if (!import_path(temporary_file(whole->name, whole->bytes, size))) {
                CHECK_CONTAINS(said.report.error, whole->name);
            } else if (said.report.warning_count > 0) {
                CHECK_CONTAINS(said.warnings, "may be cut short");
            } else {
                check_card(true);
            }
        }
    }
}

TEST(each_failed_allocation_of_an_import_is_an_error_and_leaks_nothing) {
    for (size_t number = 0; number < sample_count(); number++) {
        const sample *whole = sample_number(number);
        check_each_allocation_failure(temporary_file(whole->name, whole->bytes, whole->size));
    }
    check_each_allocation_failure(
        write_gltf_card((gltf_card){.attributes = "",
                                    .indices = "'indices':11",
                                    .more = "'extensionsUsed':['A'],",
                                    .accessors = ",{'bufferView':9,'componentType':5123,'count':3,'type':'SCALAR'}"}));
    check_each_allocation_failure(temporary_text(
        "full.ply",
        "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float nx\n"
        "property float u\nproperty uchar red\nelement tristrips 1\nproperty list uchar int vertex_indices\nproperty uchar red\nend_header\n"
        "0 0 0 0\n1 1 1 1\n2 2 2 2\n3 0 1 2 9\n"));
    char bytes[SAMPLE_SIZE] = "\xff\xfe";
    for (size_t i = 0; stl_card[i]; i++) bytes[2 + 2 * i] = stl_card[i];
    check_each_allocation_failure(temporary_file("wide.stl", bytes, 2 + 2 * strlen(stl_card)));
    const size_t size = binary_stl_card(bytes, "");
    bytes[size - 1] = (char)0x81;
    check_each_allocation_failure(temporary_file("colors.stl", bytes, size));
}

static bool read_within(const sample *whole, SourceLimits limits) {
    const SourceReader reader = strstr(whole->name, ".ply")   ? ply_read
                                : strstr(whole->name, ".stl") ? stl_read
                                                              : gltf_read;
    model_free(&loaded);
    return source_read(&loaded, temporary_file(whole->name, whole->bytes, whole->size), reader, &limits,
                       test_report_start(&said));
}

TEST(a_file_at_the_limits_is_read_and_one_past_any_is_refused_by_name) {
    for (size_t number = 0; number < OWN_SAMPLE_COUNT; number++) {
        const sample *whole = sample_number(number);
        const bool is_ply = strstr(whole->name, ".ply"), is_gltf = strstr(whole->name, ".gl");
        const SourceLimits exact = {whole->size, .vertices = is_ply ? 4 : 6, .triangles = 2, .face_corners = 4,
                                    .placements = 1};
        SourceLimits tight[] = {exact, exact, exact, exact, exact};
        tight[0].file_bytes--, tight[1].triangles--, tight[2].vertices--, tight[3].face_corners--,
            tight[4].placements--;
        check_context("%s", whole->name);
        check_card(read_within(whole, exact));
        check_refused(read_within(whole, tight[0]), "is too large");
        check_refused(read_within(whole, tight[1]), "more triangles than the limit of 1");
        if (is_ply || is_gltf)
            check_refused(read_within(whole, tight[2]),
                          is_ply ? "more vertices than the limit of 3" : "more elements than the limit of 5");
        if (is_ply) check_refused(read_within(whole, tight[3]), "more corners in one face than the limit of 3");
        if (is_gltf) check_refused(read_within(whole, tight[4]), "more placed meshes than the limit of 0");
    }
}

TEST(a_header_that_promises_billions_takes_no_memory_for_them) {
    char bytes[SAMPLE_SIZE];
    const size_t size = binary_stl_card(bytes, "");
    bytes[83] = 0x7f;
    faults_take_peak_bytes();
    check_card(import_path(temporary_file("card.stl", bytes, size)));
    CHECK_CONTAINS(said.warnings, "cut short");
    check_refused(import_text("card.ply", edited(ply_card, "face 1", "face 4000000000")), "cut short");
    check_refused(import_edited_gltf((gltf_card){0}, "'count':4", "'count':500000000"), "its view has room for 4");
    CHECK(faults_take_peak_bytes() - faults_live_bytes() < 1000000);
}

/* The file is the start, and then zeros. */
static bool check_start(SourceCheck check, const char *start, size_t start_size, SourceLimits limits) {
    static char bytes[84 + 50 * 1000];
    memset(bytes, 0, sizeof bytes);
    memcpy(bytes, start, start_size);
    limits.file_bytes = sizeof bytes;
    return source_check_start(temporary_file("large", bytes, sizeof bytes), check, &limits, test_report_start(&said));
}

TEST(the_start_of_a_large_file_tells_that_it_is_past_a_limit) {
    CHECK(check_start(stl_check_start, "part", 4, (SourceLimits){.triangles = 1000}));
    check_refused(check_start(stl_check_start, "part", 4, (SourceLimits){.triangles = 999}), "limit of 999");
    CHECK(check_start(stl_check_start, stl_card, strlen(stl_card), (SourceLimits){.triangles = 2}));

    const size_t size = strlen(ply_card);
    CHECK(check_start(ply_check_start, ply_card, size, (SourceLimits){.vertices = 4, .triangles = 1}));
    check_refused(check_start(ply_check_start, ply_card, size, (SourceLimits){.vertices = 3, .triangles = 1}),
                  "more vertices than the limit of 3");
    check_refused(check_start(ply_check_start, ply_card, size, (SourceLimits){.vertices = 4}), "more triangles");

    CHECK(check_start(gltf_check_start, "{", 1, (SourceLimits){0}));
    char glb[20000] = "glTF\2\0\0\0\0\0\0\x90\0\0\0\x80JSON";
    check_refused(import_path(temporary_file("large.glb", glb, sizeof glb)), "larger than the limit of 2 GiB");
}
