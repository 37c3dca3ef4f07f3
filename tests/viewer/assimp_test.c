/* FBX and COLLADA. */
#include "base/memory.h"
#include "import/assimp/fbx.h"
#include "import/formats.h"
#include "viewer/import_support.h"

#include <stdlib.h>

/* Assimp leaks when it gives up on a file, which in the viewer ends with the child process. What the readers allocate
 * is counted by faults_live_bytes. */
const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void) { return "leak:libassimp.so"; }

/* ---------- Materials ---------- */

ASSIMP_TEST(fbx_and_collada_cards_keep_their_own_units_and_axes_and_a_map_replaces_its_colour) {
    temporary_text("cards/card color.png", "");
    for (int i = 0; i < 2; i++) {
        check_context("%s", i ? "FBX" : "COLLADA");
        check_card(i ? import_text("cards/card.FBX", fbx_card) : import_text("cards/card.dae", collada_card));
        REQUIRE(loaded.material_count == 1 && loaded.texture_count == 2 && loaded.meshes[0].uvs);
        const Material *paint = &loaded.materials[0];
        CHECK(paint->surface.albedo.x == 1 && paint->surface.specular.x == 0.25f && paint->surface.shininess == 20);
        CHECK(paint->surface.shading == LK_SHADING_BLINN_PHONG && paint->opacity == 1 &&
              paint->maps[MAP_NORMAL].texture == 1 && paint->alpha == ALPHA_UNSTATED);
        CHECK_CONTAINS(loaded.textures[0].path, "cards/card color.png");
    }
}

ASSIMP_TEST(fbx_maps_are_moved_from_the_bottom_left_and_embedded_ones_are_found_by_name) {
    const char *moved = edited(
        fbx_card, "normal.png\"\n}\n",
        "normal.png\"\nModelUVTranslation: 0.25,0.5\nModelUVScaling: 2,3\n}\n"
        "Video: 6, \"Video::n\", \"Clip\" {\nType: \"Clip\"\nRelativeFilename: \"card-normal.png\"\nContent: \"YWJj\"\n}\n");
    REQUIRE(import_text("card.fbx", edited(moved, "C: \"OO\",2,0\n", "C: \"OO\",2,0\nC: \"OO\",6,5\n")));
    const Map bumps = loaded.materials[0].maps[MAP_NORMAL];
    /* The bottom edge, v = 1 from the top, is sampled 0.5 above the image's bottom. */
    CHECK(bumps.axis_u.x == 2 && bumps.offset.x == 0.25f && bumps.axis_v.y == 3 &&
          bumps.axis_v.y + bumps.offset.y == 0.5f);
    CHECK(loaded.textures[1].encoded_size == 3 && !loaded.textures[1].path);
}

ASSIMP_TEST(each_kind_of_fbx_map_takes_effect) {
    REQUIRE(import_text("card.fbx", edited(fbx_card, "5,3, \"NormalMap", "4,3, \"TransparentColor")));
    CHECK(loaded.materials[0].alpha_cutoff == 0.5f && loaded.materials[0].maps[MAP_OPACITY].channel == CHANNEL_ALPHA);
    REQUIRE(import_text("card.fbx", edited(fbx_card, "NormalMap", "EmissiveColor")));
    CHECK_EQUAL(loaded.materials[0].surface.emissive.x, 1);
    REQUIRE(import_text("card.fbx", edited(fbx_card, "NormalMap", "SpecularColor")));
    CHECK_EQUAL(loaded.materials[0].surface.specular.x, 0.5);
    REQUIRE(import_text("card.fbx", edited(fbx_card, "NormalMap", "Maya|TEX_metallic_map")));
    CHECK(loaded.materials[0].surface.shading == LK_SHADING_GGX && loaded.materials[0].surface.metallic == 1);
    REQUIRE(import_text("card.fbx", edited(fbx_card, "NormalMap", "Maya|TEX_roughness_map")));
    CHECK(loaded.materials[0].surface.roughness == 1 && loaded.materials[0].surface.metallic == 0);
    REQUIRE(import_text("card.fbx", edited(fbx_card, "C: \"OO\",3,2\n", "")));
    CHECK(loaded.materials[0].is_default);
}

ASSIMP_TEST(collada_numbers_may_stand_apart_from_their_tags) {
    check_card(import_text("card.dae", edited(collada_card, "<color>0.25", "<!-- a > b --> <color>\n  0.25")));
    CHECK(loaded.material_count == 1 && loaded.materials[0].surface.specular.x == 0.25f);
}

ASSIMP_TEST(a_collada_lambert_material_is_matte_and_a_fully_transparent_one_is_taken_as_opaque) {
    REQUIRE(import_text("card.dae", edited(edited(collada_card, "<blinn>", "<lambert>"), "</blinn>", "</lambert>")));
    CHECK_EQUAL(loaded.materials[0].surface.specular.x, 0);
    const char *glass = edited(
        collada_card, "</blinn>",
        "<transparent><color>1 1 1 1</color></transparent><transparency><float>0.75</float></transparency></blinn>");
    REQUIRE(import_text("card.dae", glass));
    CHECK_EQUAL(loaded.materials[0].opacity, 0.75);
    REQUIRE(import_text("card.dae", edited(glass, "0.75", "0")));
    CHECK_EQUAL(loaded.materials[0].opacity, 1);
}

ASSIMP_TEST(collada_uvs_are_found_whatever_the_number_of_their_set) {
    const char *const sets[] = {" set='1'", " set='2'", " set='5'"};
    for (size_t i = 0; i < COUNT(sets); i++) {
        check_card(import_text("card.dae", edited(collada_card, " set='0'", sets[i])));
        CHECK(loaded.mesh_count == 1 && loaded.meshes[0].uvs && loaded.texture_count == 2);
    }
}

/* ---------- Scenes ---------- */

/* The FBX card, whose geometry is 1 and whose node is 2, with more objects and connections. */
static const char *fbx_with(const char *objects, const char *connections) {
    static char text[SAMPLE_SIZE];
    const char *end = strstr(fbx_card, "}\nConnections: {\n");
    snprintf(text, sizeof text, "%.*s%s}\nConnections: {\n%s%s", (int)(end - fbx_card), fbx_card, objects, connections,
             strstr(end, "C: "));
    return text;
}

#define NODE(id, class, properties)                                                                                    \
    "Model: " #id ", \"Model::n" #id "\", \"" class "\" {\nProperties70: {\n" properties "}\n}\n"
#define AT(x, y, z) "P: \"Lcl Translation\", \"Lcl Translation\", \"\", \"A\"," #x "," #y "," #z "\n"
#define FLAG(name, value) "P: \"" name "\", \"bool\", \"\", \"\"," #value "\n"
#define LINK(child, parent) "C: \"OO\"," #child "," #parent "\n"
#define PIVOTS                                                                                                         \
    "P: \"RotationPivot\", \"Vector3D\", \"Vector\", \"\",1,2,3\nP: \"GeometricTranslation\", \"Vector3D\", \"Vector\", \"\",1,0,0\n"

ASSIMP_TEST(fbx_and_collada_say_which_way_is_up) {
    const char *z_up = edited(fbx_card, "P: \"Unit", FLAG("UpAxis", 2) FLAG("UpAxisSign", 1) "P: \"Unit");
    check_card(import_text("card.fbx", z_up));
    CHECK(loaded.is_z_up);
    CHECK(import_text("card.fbx", edited(z_up, "\"\",1\n", "\"\",-1\n")) && !loaded.is_z_up);
    CHECK(import_text("card.fbx", fbx_card) && !loaded.is_z_up);
    CHECK(import_text("card.dae", collada_card) && loaded.is_z_up);
    CHECK(import_text("card.dae", edited(collada_card, "Z_UP", "Y_UP")) && !loaded.is_z_up);
}

ASSIMP_TEST(a_hidden_fbx_node_hides_the_children_that_inherit_from_it) {
    const char *text =
        fbx_with(NODE(10, "Mesh", PIVOTS FLAG("Visibility", 0)) NODE(11, "Mesh", AT(9, 0, 0))
                     NODE(12, "Mesh", AT(0, 4, 0) FLAG("Visibility Inheritance", 0))
                         NODE(13, "Mesh", AT(0, 0, 9) FLAG("Show", 0)),
                 LINK(10, 0) LINK(11, 10) LINK(12, 10) LINK(13, 0) LINK(1, 10) LINK(1, 11) LINK(1, 12) LINK(1, 13));
    check_bounds(import_text("card.fbx", text), (lk_vec3){-1, -1, 0}, (lk_vec3){1, 5, 0});
    CHECK_CONTAINS(said.warnings, "meshes of hidden nodes are not drawn: 3");
    check_card(import_text(
        "card.fbx", edited(fbx_card, "\"Mesh\" {\n}", "\"Mesh\" {\nProperties70: {\n" FLAG("Visibility", 0) "}\n}")));
    CHECK_CONTAINS(said.warnings, "hidden meshes are drawn, since there are no others");
}

ASSIMP_TEST(only_the_finest_level_of_an_fbx_lod_group_is_drawn_wherever_it_stands_and_even_if_hidden) {
    const char *text = fbx_with(
        NODE(10, "LodGroup", "") NODE(11, "Mesh", "") NODE(
            12, "Mesh",
            AT(0, 4, 0) FLAG(
                "Visibility",
                0)) "Geometry: 20, \"Geometry::\", \"Mesh\" {\nVertices: *9 {\na: 0,0,0,9,0,0,0,9,0\n}\nPolygonVertexIndex: *3 {\na: 0,1,-3\n}\n}\n"
                    "Geometry: 21, \"Geometry::\", \"Mesh\" {\nVertices: *9 {\na: 0,0,0,2,0,0,0,2,0\n}\nPolygonVertexIndex: *6 {\na: 0,1,-3,0,2,-2\n}\n}\n",
        LINK(10, 0) LINK(11, 10) LINK(12, 10) LINK(20, 11) LINK(21, 12));
    check_bounds(import_text("card.fbx", text), (lk_vec3){-1, -1, 0}, (lk_vec3){2, 6, 0});
    CHECK_CONTAINS(said.warnings, "meshes of coarser levels of detail are not drawn: 1");
}

/* A shape that lifts corner 2. */
#define SHAPE(id, lift)                                                                                                \
    "Geometry: " #id ", \"Geometry::s" #id "\", \"Shape\" {\nIndexes: *1 {\na: 2\n}\nVertices: *3 {\na: 0," #lift      \
    ",0\n}\nNormals: *3 {\na: 0,0,0\n}\n}\n"
#define CHANNEL(stops)                                                                                                                                      \
    "Deformer: 10, \"Deformer::b\", \"BlendShape\" {\n}\nDeformer: 11, \"SubDeformer::c\", \"BlendShapeChannel\" {\nDeformPercent: 25\nFullWeights: " stops \
    "\n}\n}\n"

ASSIMP_TEST(fbx_blend_shapes_apply_at_their_percentage_and_between_their_stops) {
    const char *text = fbx_with(CHANNEL("*1 {\na: 100") SHAPE(12, 4), LINK(10, 1) LINK(11, 10) LINK(12, 11));
    check_bounds(import_text("card.fbx", text), (lk_vec3){-1, -1, 0}, (lk_vec3){1, 2, 0});
    check_card(import_text("card.fbx", edited(text, "Percent: 25", "Percent: 0")));
    text = fbx_with(CHANNEL("*2 {\na: 20,100") SHAPE(12, 4) SHAPE(13, 20),
                    LINK(10, 1) LINK(11, 10) LINK(12, 11) LINK(13, 11));
    check_bounds(import_text("card.fbx", text), (lk_vec3){-1, -1, 0}, (lk_vec3){1, 6, 0});
    check_bounds(import_text("card.fbx", edited(text, "Percent: 25", "Percent: 10")), (lk_vec3){-1, -1, 0},
                 (lk_vec3){1, 3, 0});
}

/* The upper corners were bound to a joint at (0, 1, 0), which is now at (0, 3, 0). The lower ones have no weights. */
#define SKIN                                                                                                                  \
    "Deformer: 10, \"Deformer::\", \"Skin\" {\nSkinningType: \"Linear\"\n}\nDeformer: 11, \"SubDeformer::\", \"Cluster\" {\n" \
    "Indexes: *2 {\na: 2,3\n}\nWeights: *2 {\na: 1,1\n}\nTransform: *16 {\na: 1,0,0,0,0,1,0,0,0,0,1,0,0,-1,0,1\n}\n"          \
    "TransformLink: *16 {\na: 1,0,0,0,0,1,0,0,0,0,1,0,0,1,0,1\n}\n}\n" NODE(12, "LimbNode", AT(0, 3, 0))
#define SKIN_LINKS LINK(12, 0) LINK(10, 1) LINK(11, 10) LINK(12, 11)

ASSIMP_TEST(an_fbx_skin_is_posed_and_a_second_node_carries_a_copy_of_the_pose) {
    const char *text = fbx_with(SKIN, SKIN_LINKS);
    check_bounds(import_text("card.fbx", text), (lk_vec3){-1, -1, 0}, (lk_vec3){1, 3, 0});
    CHECK_EQUAL(said.report.warning_count, 0);
    REQUIRE(import_text("card.fbx", edited(text, "Linear", "DualQuaternion")));
    CHECK_CONTAINS(said.warnings, "skins for dual quaternions are posed by blending matrices: 1");
    text = fbx_with(SKIN NODE(13, "Mesh", AT(5, 0, 0)), SKIN_LINKS LINK(13, 2) LINK(1, 13));
    check_bounds(import_text("card.fbx", text), (lk_vec3){-1, -1, 0}, (lk_vec3){6, 3, 0});
}

ASSIMP_TEST(the_geometric_transform_of_an_fbx_node_moves_its_skinned_vertices_too) {
    const char *moved =
        "\"Mesh\" {\nProperties70: {\nP: \"GeometricTranslation\", \"Vector3D\", \"Vector\", \"\",5,0,0\n}\n}";
    check_bounds(import_text("card.fbx", edited(fbx_with(SKIN, SKIN_LINKS), "\"Mesh\" {\n}", moved)),
                 (lk_vec3){4, -1, 0}, (lk_vec3){6, 3, 0});
}

ASSIMP_TEST(fbx_6_is_refused_with_its_version_and_what_to_export) {
    const char *advice = "this is FBX 6.1 (version 6100), which is too old to be read; export it as FBX 2011";
    check_refused(import_text("old.fbx", edited(fbx_card, "7400", "6100")), advice);
    const char binary[60] = "Kaydara FBX Binary  \0\x1a\0\xd4\x17";
    check_refused(import_path(temporary_file("old.fbx", binary, sizeof binary)), advice);
}

/* ---------- Binary FBX, which the test makes from text ---------- */

typedef struct fbx_writer {
    uint8_t bytes[2 * SAMPLE_SIZE];
    size_t size, width;
    const char *at;
} fbx_writer;

static void put(fbx_writer *file, const void *bytes, size_t size) {
    memcpy(file->bytes + file->size, bytes, size);
    file->size += size;
}

static void put_array(fbx_writer *file, bool is_whole) {
    char *end = NULL;
    const uint32_t count = (uint32_t)strtoul(file->at + 1, &end, 10), header[] = {count, 0, count * (is_whole ? 4 : 8)};
    put(file, is_whole ? "i" : "d", 1);
    put(file, header, sizeof header);
    end = strchr(end, ':');
    for (uint32_t i = 0; i < count; i++) {
        const double value = strtod(end + 1, &end);
        is_whole ? put(file, &(int32_t){(int32_t)value}, 4) : put(file, &value, 8);
    }
    file->at = end + 2;
}

/* "Class::name" becomes the name, two marks and the class. */
static void put_string(fbx_writer *file) {
    const char *start = file->at + 1, *end = strchr(start, '"'), *colons = strstr(start, "::");
    const bool has_class = colons && colons < end;
    put(file, "S", 1);
    put(file, &(uint32_t){(uint32_t)(end - start)}, 4);
    if (has_class) put(file, colons + 2, (size_t)(end - colons - 2));
    if (has_class) put(file, "\0\1", 2);
    put(file, start, (size_t)((has_class ? colons : end) - start));
    file->at = end + 1;
}

static void put_number(fbx_writer *file, const char *line) {
    char *end = NULL;
    const double value = strtod(file->at, &end);
    const bool is_id = line[0] == 'C' || (end[0] == ',' && end[1] == ' ');
    const bool is_real =
        line[0] == 'P' ? !strstr(line, "bool") || strstr(line, "bool") > end : strncmp(line, "DeformP", 7) == 0;
    put(file, is_id ? "L" : is_real ? "D" : "I", 1);
    is_id     ? put(file, &(int64_t){(int64_t)value}, 8)
    : is_real ? put(file, &value, 8)
              : put(file, &(int32_t){(int32_t)value}, 4);
    file->at = end;
}

/* Returns whether the record has children. */
static bool put_record(fbx_writer *file) {
    const char *line = file->at;
    const size_t start = file->size, length = strcspn(line, ":");
    file->size += 3 * file->width;
    put(file, &(uint8_t){(uint8_t)length}, 1);
    put(file, line, length);
    const size_t values = file->size;
    for (file->at += length + 1; !strchr("{\n", *(file->at += strspn(file->at, ", ")));
         file->bytes[start + file->width]++) {
        if (*file->at == '*')
            put_array(file, strchr("PMI", line[0]));
        else
            *file->at == '"' ? put_string(file) : put_number(file, line);
    }
    memcpy(file->bytes + start + 2 * file->width, &(uint32_t){(uint32_t)(file->size - values)}, 4);
    return *file->at == '{';
}

static void write_binary_fbx(fbx_writer *file, const char *text, uint32_t version) {
    *file = (fbx_writer){.width = version >= 7500 ? 8 : 4, .at = strchr(text, '\n') + 1};
    put(file, "Kaydara FBX Binary  \0\x1a", 23);
    put(file, &version, 4);
    for (size_t starts[8] = {0}, depth = 0; *file->at; file->at = strchr(file->at, '\n') + 1) {
        if (*file->at == '}') {
            file->size += 3 * file->width + 1;
            depth--;
        } else {
            starts[depth] = file->size;
            depth += put_record(file);
        }
        if (*file->at != '{') memcpy(file->bytes + starts[depth], &(uint32_t){(uint32_t)file->size}, 4);
    }
    file->size += 3 * file->width + 1;
}

ASSIMP_TEST(a_binary_fbx_has_the_same_hidden_nodes_and_blend_shapes_and_no_cut_of_it_does_harm) {
    const char *text = fbx_with(NODE(20, "Mesh", AT(9, 0, 0) FLAG("Visibility", 0)) CHANNEL("*2 {\na: 20,100")
                                    SHAPE(12, 4) SHAPE(13, 20),
                                LINK(20, 2) LINK(1, 20) LINK(10, 1) LINK(11, 10) LINK(12, 11) LINK(13, 11));
    static fbx_writer file;
    for (uint32_t version = 7400; version <= 7500; version += 100) {
        write_binary_fbx(&file, text, version);
        check_bounds(import_path(temporary_file("card.fbx", file.bytes, file.size)), (lk_vec3){-1, -1, 0},
                     (lk_vec3){1, 6, 0});
    }
    for (size_t size = 0; size < file.size; size++) {
        const SourceFile source = {
            .bytes = memory_copy_text((const char *)file.bytes, size), .size = size, .report = &said.report};
        FbxOutline outline = {0};
        CHECK(fbx_read_outline(&outline, &source) && outline.count <= 8);
        fbx_free_outline(&outline);
        memory_free(source.bytes);
    }
}

ASSIMP_TEST(counts_that_fbx_and_collada_have_no_data_for_are_refused_before_assimp_sees_them) {
    check_refused(import_text("card.dae", edited(collada_card, "count='12'", "count='2000000000'")),
                  "card.dae:8: an element has a count of 2000000000, but the file has only");
    check_refused(import_text("card.dae", edited(collada_card, "<vcount>4", "<vcount>4 90000")), "a count of 90004");
    check_refused(import_text("card.fbx", edited(fbx_card, "*8", "*2000000000")), "its array 'UV' counts more numbers");
    static fbx_writer file;
    write_binary_fbx(&file, fbx_card, 7400);
    uint8_t *name = file.bytes;
    while (memcmp(name, "Verticesd", 9) != 0) name++;
    memcpy(name + 9, &(uint32_t){300000000}, 4);
    check_refused(import_path(temporary_file("card.fbx", file.bytes, file.size)),
                  "its array 'Vertices' counts more numbers");
}

/* Each node has the next one twice, and the last has the card. */
static bool import_doubling_tree(bool is_fbx, int levels) {
    char nodes[4096] = "", links[2048] = "";
    for (int id = 100; id < 100 + levels; id++) {
        const int next = id + 1 < 100 + levels ? id + 1 : 2;
        if (is_fbx) sprintf(strchr(nodes, 0), "Model: %d, \"Model::n\", \"Null\" {\n}\n", id);
        if (is_fbx) sprintf(strchr(links, 0), "C: \"OO\",%d,%d\nC: \"OO\",%d,%d\n", next, id, next, id);
        if (!is_fbx)
            sprintf(strchr(nodes, 0), "<node id='n%d'><instance_node url='#n%d'/><instance_node url='#n%d'/></node>",
                    id, next, next);
    }
    if (is_fbx) {
        sprintf(strchr(nodes, 0), "Material: 3");
        sprintf(strchr(links, 0), "C: \"OO\",100,0");
        return import_text("tree.fbx", edited(edited(fbx_card, "Material: 3", nodes), "C: \"OO\",2,0", links));
    }
    char library[SAMPLE_SIZE];
    sprintf(library,
            "<library_nodes>%s<node id='n2'><instance_geometry url='#g'/></node></library_nodes><library_visual",
            nodes);
    return import_text("tree.dae", edited(edited(collada_card, "<node>", "<node><instance_node url='#n100'/>"),
                                          "<library_visual", library));
}

ASSIMP_TEST(fbx_and_collada_nodes_may_have_several_parents_up_to_a_limit) {
    for (int is_fbx = 0; is_fbx < 2; is_fbx++) {
        CHECK(import_doubling_tree(is_fbx, 3));
        CHECK_EQUAL(loaded.placement_count, is_fbx ? 8 : 9);
        check_refused(import_doubling_tree(is_fbx, 30), "used again more often than the limit of 1000000");
    }
}

/* ---------- COLLADA's scenes ---------- */

#define SOURCE(id, kind, values, count, stride, params)                                                                \
    "<source id='" id "'><" kind "_array id='" id "a' count='" values "</" kind                                        \
    "_array><technique_common><accessor source='#" id "a' count='" #count "' stride='" #stride "'>" params             \
    "</accessor></technique_common></source>"
#define PARAM(name, type) "<param name='" name "' type='" type "'/>"

static bool import_collada_with(const char *libraries, const char *nodes) {
    char text[SAMPLE_SIZE];
    snprintf(text, sizeof text, "%.*s%s<library_visual_scenes><visual_scene id='w'>%s%s",
             (int)(strstr(collada_card, "<library_visual") - collada_card), collada_card, libraries, nodes,
             strstr(collada_card, "</visual_scene>"));
    return import_text("card.dae", text);
}

ASSIMP_TEST(a_hidden_collada_node_hides_its_children_and_animations_are_named) {
    check_card(import_collada_with(
        "<!-- <channel source='a'/> -->",
        "<node id='shown'><instance_geometry url='#g'/><node id='empty'/><extra><technique profile='MAYA'><visibility>1</visibility></technique></extra></node>"
        "<node id='parent'><node id='child'><instance_geometry url='#g'/></node><extra><technique profile='MAYA'><visibility>0</visibility></technique></extra></node>"
        "<node sid=\"other\"><instance_geometry url='#g'/><extra><technique profile='MAYA'><visibility>false</visibility></technique></extra></node>"));
    CHECK(strstr(said.warnings, "meshes of hidden nodes are not drawn: 2") && said.report.warning_count == 1);
    REQUIRE(import_collada_with("<extra><channel source='a' target='b'/></extra>",
                                "<node><instance_geometry url='#g'/></node>"));
    CHECK_CONTAINS(said.warnings, "animations are not played");
}

/* clang-format off */
/* It doubles x. Corner 2 then follows the arm up by 2, and corner 3 half as far. */
#define COLLADA_SKIN(source) \
    "<library_controllers><controller id='skin'><skin source='" source "'>" \
    "<bind_shape_matrix>2 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1</bind_shape_matrix>" \
    SOURCE("j", "Name", "2'>hip arm", 2, 1, PARAM("JOINT", "name")) \
    SOURCE("i", "float", "32'>1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1 1 0 0 0 0 1 0 -1 0 0 1 0 0 0 0 1", 2, 16, \
           PARAM("TRANSFORM", "float4x4")) \
    SOURCE("z", "float", "1'>1", 1, 1, PARAM("WEIGHT", "float")) \
    "<joints><input semantic='JOINT' source='#j'/><input semantic='INV_BIND_MATRIX' source='#i'/></joints>" \
    "<vertex_weights count='4'><input semantic='JOINT' source='#j' offset='0'/>" \
    "<input semantic='WEIGHT' source='#z' offset='1'/><vcount>1 1 1 2</vcount><v>0 0 0 0 1 0 1 0 0 0</v>" \
    "</vertex_weights></skin></controller></library_controllers>"

#define COLLADA_SKELETON \
    "<node id='a' sid='hip' type='JOINT'><node id='b' sid='arm' type='JOINT'><translate>0 3 0</translate></node></node>" \
    "<node><instance_controller url='#skin'><skeleton>#a</skeleton></instance_controller></node>"

/* None and a quarter of a target that lifts corner 2 by 4. */
#define COLLADA_MORPH \
    "<library_geometries><geometry id='h' name='lifted'><mesh>" \
    SOURCE("q", "float", "12'>-1 -1 0 1 -1 0 1 5 0 -1 1 0", 4, 3, \
           PARAM("X", "float") PARAM("Y", "float") PARAM("Z", "float")) \
    "<vertices id='y'><input semantic='POSITION' source='#q'/></vertices>" \
    "<polylist count='1'><input semantic='VERTEX' source='#y' offset='0'/><vcount>4</vcount><p>0 1 2 3</p></polylist>" \
    "</mesh></geometry></library_geometries>" \
    "<library_controllers><controller id='morph'><morph source='#g' method='NORMALIZED'>" \
    SOURCE("t", "IDREF", "2'>h h", 2, 1, PARAM("IDREF", "IDREF")) \
    SOURCE("x", "float", "2'>0 0.25", 2, 1, PARAM("MORPH_WEIGHT", "float")) \
    "<targets><input semantic='MORPH_TARGET' source='#t'/><input semantic='MORPH_WEIGHT' source='#x'/></targets>" \
    "</morph></controller></library_controllers>"
/* clang-format on */

ASSIMP_TEST(a_collada_skin_is_posed_also_over_a_morph) {
    check_bounds(import_collada_with(COLLADA_SKIN("#g"), COLLADA_SKELETON), (lk_vec3){-2, -1, 0}, (lk_vec3){2, 3, 0});
    check_bounds(import_collada_with(COLLADA_SKIN("#morph") COLLADA_MORPH, COLLADA_SKELETON), (lk_vec3){-2, -1, 0},
                 (lk_vec3){2, 4, 0});
}

ASSIMP_TEST(collada_morph_targets_apply_at_their_weights_even_if_those_are_zero) {
    const char *const nodes[] = {"<node><instance_controller url='#morph'/></node>",
                                 "<node><instance_geometry url='#g'/></node>"};
    for (size_t i = 0; i < COUNT(nodes); i++)
        check_bounds(import_collada_with(COLLADA_MORPH, nodes[i]), (lk_vec3){-1, -1, 0}, (lk_vec3){1, 2, 0});
    check_bounds(import_collada_with(edited(COLLADA_MORPH, "NORMALIZED", "RELATIVE"), nodes[0]),
                 (lk_vec3){-1.25f, -1.25f, 0}, (lk_vec3){1.25f, 2.25f, 0});
    check_card(import_collada_with(edited(COLLADA_MORPH, ">h h<", ">h gone<"), nodes[0]));
    CHECK_CONTAINS(said.warnings, "morph targets that do not fit their mesh are not applied: 1");
}

ASSIMP_TEST(each_failed_allocation_in_posing_is_an_error_and_leaks_nothing) {
    const char *fbx = fbx_with(
        SKIN SHAPE(
            22,
            4) "Deformer: 20, \"\", \"BlendShape\" {\n}\nDeformer: 21, \"\", \"BlendShapeChannel\" {\nDeformPercent: 25\n}\n",
        SKIN_LINKS LINK(20, 1) LINK(21, 20) LINK(22, 21));
    check_bounds(import_text("card.fbx", fbx), (lk_vec3){-1, -1, 0}, (lk_vec3){1, 4, 0});
    check_each_allocation_failure(temporary_path("card.fbx"));
    REQUIRE(import_collada_with(COLLADA_SKIN("#morph") COLLADA_MORPH, COLLADA_SKELETON));
    check_each_allocation_failure(temporary_path("card.dae"));
}

/* ---------- The child process ---------- */

ASSIMP_TEST(fbx_and_collada_reach_the_viewer_through_the_child_process) {
    for (int i = 0; i < 2; i++) {
        model_free(&loaded);
        check_card(model_read(&loaded, temporary_text(i ? "a.fbx" : "a.dae", i ? fbx_card : collada_card),
                              test_report_start(&said)));
        CHECK(loaded.is_z_up == !i);
    }
    model_free(&loaded);
    check_refused(model_read(&loaded, temporary_path("absent.fbx"), test_report_start(&said)), "absent.fbx");
}

TEST_IF(!assimp_is_built_in, "built with Assimp", without_assimp_its_formats_are_refused_with_what_to_install) {
    Model model = {0};
    Report report = {0};
    CHECK(!model_read(&model, temporary_text("card.fbx", fbx_card), &report));
    CHECK_CONTAINS(report.error, "install libassimp-dev");
}
