/* Reading the cards, for the tests of the formats that go through Assimp. */
#ifndef TESTS_ASSIMP_SUPPORT_H
#define TESTS_ASSIMP_SUPPORT_H

#include "check.h"
#include "viewer/assimp_samples.h"

static Model loaded;
static test_report said;

/* Replaces `loaded`, without a child process, so that the sanitizers watch the whole of it. */
static inline bool import_path(const char *path) {
    model_free(&loaded);
    return assimp_import(&loaded, path, test_report_start(&said));
}

static inline bool import_text(const char *name, const char *text) { return import_path(temporary_text(name, text)); }
static inline bool import_gltf(gltf_card card) { return import_path(write_gltf_card(card)); }

static inline void check_refused(bool imported, const char *cause) {
    CHECK(!imported);
    CHECK_CONTAINS(said.report.error, cause);
}

/* Two triangles that cover the card and face +Z, with the image's top left at the card's if there are UVs. */
static inline void check_card(bool imported) {
    CHECK_CONTAINS("", said.report.error);
    REQUIRE(imported && loaded.mesh_count == 1 && loaded.placement_count == 1 && loaded.meshes[0].index_count == 6);
    const ModelMesh *card = &loaded.meshes[0];
    lk_vec3 corners[6];
    for (size_t i = 0; i < 6; i++) {
        corners[i] = lk_mat4_mul_point(loaded.placements[0].matrix, card->positions[card->indices[i]]);
        CHECK(fabsf(corners[i].x) == 1 && fabsf(corners[i].y) == 1 && corners[i].z == 0);
        if (!card->uvs) continue;
        CHECK_EQUAL(card->uvs[card->indices[i]].x, (1 + corners[i].x) / 2);
        CHECK_EQUAL(card->uvs[card->indices[i]].y, (1 - corners[i].y) / 2);
    }
    for (size_t i = 0; i < 6; i += 3)
        CHECK_EQUAL(lk_vec3_cross(lk_vec3_sub(corners[i + 1], corners[i]), lk_vec3_sub(corners[i + 2], corners[i])).z,
                    4);
}

#endif
