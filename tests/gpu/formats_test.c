/* One normal-mapped card, saved in each format, gives one picture. */
#include "check.h"

#include "gpu/support.h"
#include "import/formats.h"
#include "import/image/png.h"
#include "import/image/textures.h"
#include "viewer/cards.h"

static const char obj_card[] = "mtllib card.mtl\nusemtl paint\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\n"
                               "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nvn 0 0 1\nf 1/1/1 2/2/1 3/3/1 4/4/1\n";
static const char gltf_material[] =
    "'normalTexture':{'index':1},'pbrMetallicRoughness':{'baseColorTexture':{'index':0}}";
static const char mirrored_node[] = "{'mesh':0,'scale':[-1,1,1]}";

/* The quarters, from the top left, differ so that no flip or turn maps the image onto itself. */
static const uint8_t colors[4][4] = {{255, 0, 0, 255}, {0, 255, 0, 255}, {0, 0, 255, 255}, {255, 255, 0, 255}};
static const uint8_t bumps[4][4] = {
    {191, 159, 234, 255}, {96, 204, 225, 255}, {160, 70, 237, 255}, {60, 110, 234, 255}};

static void write_quarters(const char *name, const uint8_t quarters[4][4]) {
    uint8_t pixels[16][16][4];
    for (int y = 0; y < 16; y++)
        for (int x = 0; x < 16; x++) memcpy(pixels[y][x], quarters[y / 8 * 2 + x / 8], 4);
    Report report = {0};
    CHECK(png_write(temporary_path(name), &(Image){&pixels[0][0][0], 16, 16}, FILE_REPLACE, &report));
}

typedef struct pictures {
    snapshot albedo, normals, lit;
} pictures;

static pictures draw_file(const char *path) {
    write_quarters("cards/card color.png", colors);
    write_quarters("cards/card-normal.png", bumps);
    Model model = {0};
    Report report = {0};
    CHECK(model_read(&model, path, &report) && textures_decode(&model, &(TextureOptions){0}, &report) &&
          show_model(&model, lk_mat4_identity()));
    CHECK_EQUAL(report.warning_count, 0);
    model_free(&model);

    Frame frame = frame_looking_at(lk_vec3_make(0, 0, 3), lk_vec3_splat(0));
    frame.look.shading = (OptionalInt){true, LK_SHADING_LAMBERT};
    pictures drawn = {.lit = take_snapshot(&frame)};
    frame.look.view = VIEW_ALBEDO;
    drawn.albedo = take_snapshot(&frame);
    frame.look.view = VIEW_NORMALS;
    drawn.normals = take_snapshot(&frame);
    return drawn;
}

/* The OBJ card, held against the maps themselves: seen from the front, tangent space is world space. */
static pictures draw_obj_card(bool mirrored) {
    temporary_text("cards/card.mtl", "newmtl paint\nKd 1 1 1\nmap_Kd card color.png\nnorm card-normal.png\n");
    const char *text = mirrored ? edited(obj_card, "1/1/1 2/2/1 3/3/1 4/4/1", "1/2/1 2/1/1 3/4/1 4/3/1") : obj_card;
    const pictures drawn = draw_file(temporary_text("cards/card.obj", text));
    for (int quarter = 0; quarter < 4; quarter++) {
        const uint8_t *color = colors[quarter ^ mirrored], *bump = bumps[quarter ^ mirrored];
        const int x = 20 + 24 * (quarter % 2), y = 20 + 24 * (quarter / 2);
        const lk_vec3 normal = {(float)(mirrored ? 255 - bump[0] : bump[0]), bump[1], bump[2]};
        CHECK_NEAR(color_difference(snapshot_at(&drawn.albedo, x, y), lk_vec3_make(color[0], color[1], color[2])), 0,
                   1);
        CHECK_NEAR(color_difference(snapshot_at(&drawn.normals, x, y), normal), 0, 2);
    }
    return drawn;
}

static void check_same_pictures(const char *path, const pictures *expected) {
    const pictures drawn = draw_file(path);
    CHECK_NEAR(snapshot_difference(&drawn.albedo, &expected->albedo), 0, 2);
    CHECK_NEAR(snapshot_difference(&drawn.normals, &expected->normals), 0, 2);
    CHECK_NEAR(snapshot_difference(&drawn.lit, &expected->lit), 0, 2);
}

static void check_gltf(const char *attributes, const char *nodes, const pictures *expected) {
    check_context("%s under %s", attributes, text_or(nodes, "a plain node"));
    check_same_pictures(
        write_gltf_card((gltf_card){.attributes = attributes, .nodes = nodes, .material = gltf_material}), expected);
}

ASSIMP_TEST(a_card_gives_one_picture_as_obj_fbx_and_collada) {
    const pictures expected = draw_obj_card(false);
    check_same_pictures(temporary_text("cards/card.fbx", fbx_card), &expected);
    check_same_pictures(temporary_text("cards/card.dae", collada_card), &expected);
}

TEST(a_card_gives_one_picture_as_obj_and_gltf) {
    const pictures expected = draw_obj_card(false);
    check_gltf(",'NORMAL':1,'TEXCOORD_0':2", NULL, &expected);
    check_gltf(",'NORMAL':1,'TEXCOORD_0':2,'TANGENT':3", NULL, &expected);
    check_gltf(",'NORMAL':1,'TEXCOORD_0':4,'TANGENT':5", mirrored_node, &expected);
}

TEST(a_mirrored_node_gives_the_picture_of_mirrored_uvs_with_or_without_own_tangents) {
    const pictures expected = draw_obj_card(true);
    check_gltf(",'NORMAL':1,'TEXCOORD_0':2", mirrored_node, &expected);
    check_gltf(",'NORMAL':1,'TEXCOORD_0':2,'TANGENT':3", mirrored_node, &expected);
    check_gltf(",'NORMAL':1,'TEXCOORD_0':4,'TANGENT':5", NULL, &expected);
}

/* The colour map is on the first set, which is the mirror image of the second. */
TEST(a_normal_map_on_the_second_set_of_uvs_is_drawn_with_tangents_from_that_set) {
    const pictures expected = draw_obj_card(false);
    const gltf_card card = {
        .attributes = ",'NORMAL':1,'TEXCOORD_0':4,'TEXCOORD_1':2",
        .material = "'normalTexture':{'index':1,'texCoord':1},'pbrMetallicRoughness':{'baseColorTexture':{'index':0}}"};
    const pictures drawn = draw_file(write_gltf_card(card)), mirrored = draw_obj_card(true);
    CHECK_NEAR(snapshot_difference(&drawn.normals, &expected.normals), 0, 2);
    CHECK_NEAR(snapshot_difference(&drawn.albedo, &mirrored.albedo), 0, 2);
}

TEST(a_files_own_tangents_are_used_even_where_they_disagree_with_its_uvs) {
    const gltf_card card = {.attributes = ",'NORMAL':1,'TEXCOORD_0':2,'TANGENT':5", .material = gltf_material};
    const pictures drawn = draw_file(write_gltf_card(card));
    const lk_vec3 expected = {(float)(255 - bumps[0][0]), bumps[0][1], bumps[0][2]};
    CHECK_NEAR(color_difference(snapshot_at(&drawn.normals, 20, 20), expected), 0, 2);
}
