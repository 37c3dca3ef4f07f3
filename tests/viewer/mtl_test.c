#include "obj_support.h"

#include <stdio.h>

#define A_FACE THREE_VERTICES "f 1 2 3\n"

/* Loads a triangle whose material has these statements. */
static const Material *load_material(const char *statements) {
    static const Material none;
    char text[1024];
    snprintf(text, sizeof text, "newmtl paint\n%s", statements);
    temporary_text("obj/paint.mtl", text);
    return CHECK(obj_load("mtllib paint.mtl\nusemtl paint\n" A_FACE)) ? &obj.read.materials[0] : &none;
}

static const char *texture_name(const Material *read, MapSlot slot) {
    return read->maps[slot].texture == NO_TEXTURE ? "none" : obj.read.textures[read->maps[slot].texture].name;
}

static bool has_texture(const Material *read, MapSlot slot, const char *name) {
    return strcmp(texture_name(read, slot), name) == 0;
}

TEST(colours_and_shininess_are_taken_as_written) {
    const Material *read =
        load_material("KD 0.1 0,2 0.3 # blue\n\tks 0.5\nKe 2 0 -1\nNs 96\nillum 2\nNi 1.45\nKa 1 1 1\n");
    CHECK(is_near(read->surface.albedo, 0.1, 0.2, 0.3) && is_near(read->surface.specular, 0.5, 0.5, 0.5));
    CHECK(is_near(read->surface.emissive, 2, 0, 0) && read->surface.shininess == 96);
    CHECK(read->surface.shading == LK_SHADING_BLINN_PHONG && !read->is_default && obj.said.report.warning_count == 0);
    CHECK(obj.read.file_count == 2 && strcmp(obj.read.files[1], temporary_path("obj/paint.mtl")) == 0);
}

TEST(a_map_shows_whether_its_factor_is_black_or_missing) {
    const Material *read = load_material("Kd 0 0 0\nmap_Kd a.png\nmap_Ks b.png\nmap_Ke a.png\nKe 0 0 0\n");
    CHECK(is_near(read->surface.albedo, 1, 1, 1) && is_near(read->surface.specular, 1, 1, 1) &&
          is_near(read->surface.emissive, 1, 1, 1));
    CHECK(obj.read.texture_count == 2 && has_texture(read, MAP_EMISSIVE, "a.png") &&
          has_texture(read, MAP_SPECULAR, "b.png"));
    CHECK(is_near(load_material("map_Kd a.png\nKd 0 0 0.5\n")->surface.albedo, 0, 0, 0.5));
    CHECK(is_near(load_material("Kd 0 0 0\nmap_Kd\nmap_Kd .\nmap_Kd # none\n")->surface.albedo, 0, 0, 0));
}

TEST(no_ks_a_zero_exponent_and_illum_1_each_mean_no_highlight) {
    static const char *const dull[] = {"Ns 10\n", "Ks 1 1 1\nNs 0\n", "Ks 1 1 1\nNs 10\nillum 1\n"};
    for (size_t i = 0; i < 3; i++) {
        const Material *read = load_material(dull[i]);
        CHECK(is_near(read->surface.specular, 0, 0, 0) && read->surface.shininess > 0);
    }
}

TEST(roughness_or_metallic_makes_a_ggx_material) {
    static const struct {
        const char *statements;
        float roughness, metallic;
    } cases[] = {{"Pr 0.25\n", 0.25F, 0}, {"Pm 7\n", 0.5F, 1}, {"map_Pr r.png\n", 1, 0}, {"map_Pm m.png\n", 0.5F, 1}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const lk_material surface = load_material(cases[i].statements)->surface;
        CHECK(surface.shading == LK_SHADING_GGX && surface.roughness == cases[i].roughness &&
              surface.metallic == cases[i].metallic);
    }
}

TEST(d_outranks_tr_and_no_constant_makes_a_surface_vanish) {
    static const struct {
        const char *statements;
        float opacity, cutoff;
    } cases[] = {{"d 0.25\n", 0.25F, 0},
                 {"Tr 0.25\n", 0.75F, 0},
                 {"d 0.5\nTr 0.25\n", 0.5F, 0},
                 {"Tr 0.25\nd 1\n", 1, 0},
                 {"d -halo 0.5\n", 0.5F, 0},
                 {"Tr 1\n", 1, 0},
                 {"d 0\n", 1, 0},
                 {"d 100\n", 1, 0},
                 {"map_d a.png\n", 1, 0.5F},
                 {"d 0.25\nmap_d a.png\n", 0.25F, 0}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        check_context("%s", cases[i].statements);
        const Material *read = load_material(cases[i].statements);
        CHECK(read->opacity == cases[i].opacity && read->alpha_cutoff == cases[i].cutoff);
    }
}

TEST(an_opacity_map_uses_the_channel_asked_for_or_the_alpha_of_the_colour_map) {
    CHECK_EQUAL(load_material("map_Kd a.png\nmap_d a.png\n")->maps[MAP_OPACITY].channel, CHANNEL_ALPHA);
    CHECK_EQUAL(load_material("map_d -imfchan l a.png\n")->maps[MAP_OPACITY].channel, CHANNEL_RED);
    CHECK_EQUAL(load_material("map_d -imfchan g a.png\n")->maps[MAP_OPACITY].channel, CHANNEL_GREEN);
    CHECK_EQUAL(load_material("map_d -imfchan B a.png\n")->maps[MAP_OPACITY].channel, CHANNEL_BLUE);
    CHECK_EQUAL(load_material("map_d -imfchan m a.png\n")->maps[MAP_OPACITY].channel, CHANNEL_ALPHA);
}

TEST(norm_outranks_bump_in_either_order) {
    CHECK(has_texture(load_material("norm n.png\nbump b.png\n"), MAP_NORMAL, "n.png"));
    CHECK(has_texture(load_material("map_Bump b.png\nnorm n.png\n"), MAP_NORMAL, "n.png"));
    CHECK(has_texture(load_material("bump a.png\nmap_bump b.png\n"), MAP_NORMAL, "b.png"));
    CHECK_EQUAL(obj.read.texture_count, 1);
}

TEST(the_file_name_is_found_among_any_options) {
    static const char *const cases[][2] = {
        {"bump -blendu on -blendv off -boost 2 -mm 0 1 -t 1 2 3 -texres 512 -cc off -type sphere -colorspace sRGB -bm -2 a.png",
         "a.png"},
        {"bump -s 2 2.png -bm -2", "2.png"},
        {"bump -BM -2 -o 1 my  old - map.png", "my  old - map.png"},
        {"bump \"a -s b.png\" -bm -2", "\"a -s b.png\""},
        {"bump -bm -2 -dark.png # from the scan", "-dark.png"},
        {"bump -bm -2 Map #12.png", "Map #12.png"},
        {"bump -bm -2 caf\xe9.png", "caf\xc3\xa9.png"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        check_context("%s", cases[i][0]);
        const Material *read = load_material(cases[i][0]);
        CHECK(has_texture(read, MAP_NORMAL, cases[i][1]) && read->maps[MAP_NORMAL].strength == -2);
    }
}

TEST(a_hash_in_a_file_name_is_a_comment_only_if_there_is_no_such_file) {
    temporary_text("obj/wood #a.png", "");
    temporary_text("obj/wood.png", "");
    const Material *read = load_material("map_Kd wood #a.png\nmap_Ks wood.png #a\nmap_Ke wood.png#b\n");
    REQUIRE(obj.read.texture_count == 2 && read->maps[MAP_EMISSIVE].texture == 1);
    CHECK(strcmp(obj.read.textures[0].path, temporary_path("obj/wood #a.png")) == 0);
    CHECK(strcmp(obj.read.textures[1].path, temporary_path("obj/wood.png")) == 0);
}

TEST(scale_and_offset_sample_the_texel_that_the_file_means) {
    static const struct {
        const char *statement;
        double u, v; /* where the file's (0.25, 0.125) lands, with v up */
    } cases[] = {{"map_Kd -s 2 3 1 -o 0.1 0.2 0 a.png", 0.6, 0.575},
                 {"map_Kd -s 2 a.png", 0.5, 0.125},
                 {"map_Kd -o 0.5 a.png", 0.75, 0.125},
                 {"map_Kd -o 0 1 -s 1 -1 a.png", 0.25, 0.875}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const Map read = load_material(cases[i].statement)->maps[MAP_COLOR];
        CHECK_NEAR(0.25 * read.axis_u.x + 0.875 * read.axis_v.x + read.offset.x, cases[i].u, 1e-6);
        CHECK_NEAR(0.25 * read.axis_u.y + 0.875 * read.axis_v.y + read.offset.y, 1 - cases[i].v, 1e-6);
    }
}

TEST(clamp_sets_both_wrap_modes) {
    const Material *read = load_material("map_Kd -clamp on a.png\nmap_Ks -clamp off a.png\n");
    CHECK(read->maps[MAP_COLOR].wrap_u == WRAP_CLAMP && read->maps[MAP_COLOR].wrap_v == WRAP_CLAMP);
    CHECK_EQUAL(read->maps[MAP_SPECULAR].wrap_u, WRAP_REPEAT);
}

TEST(a_bad_material_value_is_a_warning_with_its_line) {
    const Material *read =
        load_material("Kd 1 0 0\nKd 1 1\nKs spectral a.rfl\nNs nan\nbump -bm a.png\nnewmtl paint\nKd 0 1 0\n");
    CHECK(is_near(read->surface.albedo, 1, 0, 0) && has_texture(read, MAP_NORMAL, "a.png"));
    CHECK_CONTAINS(obj.said.warnings,
                   "paint.mtl:3: ignored 'Kd 1 1': it needs one finite number, or three for a colour (and 2 more");
    CHECK_CONTAINS(obj.said.warnings, "paint.mtl:6: ignored the texture option -bm");
    CHECK_CONTAINS(obj.said.warnings, "paint.mtl:7: material 'paint' is defined again");
}

TEST(libraries_are_found_however_they_are_listed) {
    temporary_text("obj/one.mtl", "newmtl a\nKd 1 0 0\n");
    temporary_text("obj/two words.mtl", "newmtl b\nKd 0 1 0\n");
    temporary_text("obj/first", "newmtl a\nKd 1 0 0\n");
    temporary_text("obj/second", "newmtl b\nKd 0 1 0\n");
    static const char *const lists[] = {"one.mtl two words.mtl", "\"two words.mtl\" ONE.MTL # both", "first second",
                                        "./one.mtl\nmtllib C:\\old\\two words.mtl\nmtllib one.mtl\nmtllib"};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        char text[256];
        snprintf(text, sizeof text, "usemtl a\n" A_FACE "usemtl b\nf 1 2 3\nusemtl a\nf 3 2 1\nmtllib %s\n", lists[i]);
        check_context("%s", lists[i]);
        REQUIRE(obj_load_quietly(text) && obj.read.mesh_count == 2);
        CHECK(obj.read.meshes[0].index_count == 6 &&
              is_near(obj.read.materials[obj.read.meshes[0].material].surface.albedo, 1, 0, 0));
        CHECK(obj.read.meshes[1].index_count == 3 &&
              is_near(obj.read.materials[obj.read.meshes[1].material].surface.albedo, 0, 1, 0));
    }
}

TEST(material_names_match_exactly_first_and_then_loosely) {
    temporary_text("obj/names.mtl",
                   "newmtl Material #25\nNs 1\nnewmtl Material #26\nNs 2\nnewmtl red\nNs 3\nnewmtl Red\nNs 4\n"
                   "newmtl old_oak # wood\nNs 5\nnewmtl caf\xe9\nNs 6\n");
    static const char *const names[] = {"Material #25", "Material #26", "red # again",
                                        "Red  ",        "\"Old Oak\"",  "caf\xc3\xa9"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        char text[256];
        snprintf(text, sizeof text, "mtllib names.mtl\nusemtl unused\nusemtl %s\n" A_FACE, names[i]);
        REQUIRE(obj_load_quietly(text) && obj.read.material_count == 1);
        CHECK_EQUAL(obj.read.materials[0].surface.shininess, i + 1);
    }
    REQUIRE(
        obj_load("mtllib names.mtl\nusemtl Material #27\n" A_FACE "usemtl (null)\nf 1 2 3\nusemtl gone\nf 1 2 3\n"));
    CHECK_CONTAINS(
        obj.said.warnings,
        "model.obj:2: material 'Material #27' is not in any material library; using a plain one (and 1 more");
}

TEST(a_missing_or_unreadable_library_is_one_warning) {
    temporary_text("obj/folder.mtl/inside", "");
    temporary_text("obj/binary.mtl", "\1\2\3\4\5\6");
    static const char *const cases[][2] = {
        {"gone.mtl", "gone.mtl: cannot open"}, {"folder.mtl", "is a folder"}, {"binary.mtl", "is not text"}};
    for (size_t i = 0; i < 3; i++) {
        char text[256];
        snprintf(text, sizeof text, "\nmtllib %s\nusemtl a\n" A_FACE, cases[i][0]);
        CHECK(obj_load(text) && obj.said.report.warning_count == 1 && obj.said.report.error[0] == '\0');
        CHECK_CONTAINS(obj.said.warnings, "model.obj:2: material library");
        CHECK_CONTAINS(obj.said.warnings, cases[i][1]);
    }
}

TEST(a_renamed_library_is_found_by_the_name_of_the_model_and_its_only_material_needs_no_usemtl) {
    temporary_text("renamed/scan.mtl", "Kd 0 0 0\nnewmtl only\nKd 0 0 1\n");
    REQUIRE(obj_load_path(temporary_text("renamed/scan.OBJ", "mtllib untitled.mtl\n" A_FACE)));
    CHECK(is_near(obj.read.materials[0].surface.albedo, 0, 0, 1));
    CHECK_CONTAINS(obj.said.warnings, "scan.mtl:1: ignored 'Kd' before any newmtl");
}

TEST(textures_are_looked_for_beside_their_library_and_then_beside_the_model) {
    temporary_text("obj/materials/deep.mtl", "newmtl a\nmap_Kd here.png\nmap_Ks above.png\n");
    const char *here = temporary_text("obj/materials/here.png", ""), *above = temporary_text("obj/above.png", "");
    temporary_text("obj/here.png", "");
    REQUIRE(obj_load_quietly("mtllib materials/deep.mtl\nusemtl a\n" A_FACE) && obj.read.texture_count == 2);
    CHECK(strcmp(obj.read.textures[0].path, here) == 0 && strcmp(obj.read.textures[1].path, above) == 0);
}
