#include "viewer/import_support.h"

#include "base/file.h"
#include "faults.h"
#include "import/formats.h"

Model loaded;
test_report said;

bool import_path(const char *path) {
    model_free(&loaded);
    const bool is_assimps = path_has_extension(path, "fbx") || path_has_extension(path, "dae");
    return (is_assimps ? assimp_import : model_read)(&loaded, path, test_report_start(&said));
}

bool import_text(const char *name, const char *text) { return import_path(temporary_text(name, text)); }
bool import_gltf(gltf_card card) { return import_path(write_gltf_card(card)); }

bool import_edited_gltf(gltf_card card, const char *old, const char *replacement) {
    char text[SAMPLE_SIZE];
    write_gltf_card(card);
    gltf_card_text(text, card);
    for (char *quote = text; (quote = strchr(quote, '"'));) *quote = '\'';
    snprintf(text, sizeof text, "%s", edited(text, old, replacement));
    for (char *quote = text; (quote = strchr(quote, '\''));) *quote = '"';
    return import_text("cards/card.gltf", text);
}

void check_refused(bool imported, const char *cause) {
    CHECK(!imported);
    CHECK_CONTAINS(said.report.error, cause);
}

void check_card(bool imported) {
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

void check_each_allocation_failure(const char *path) {
    model_free(&loaded);
    const size_t live = faults_live_bytes();
    for (size_t successes = 0;; successes++) {
        check_context("%s, allocation %zu", path, successes);
        faults_arm(successes);
        const bool imported = import_path(path), failed = faults_disarm();
        if (failed) check_refused(imported, "out of memory");
        CHECK(imported != failed);
        model_free(&loaded);
        CHECK_EQUAL(faults_live_bytes(), live);
        if (!failed) return;
    }
}

lk_vec3 placed_corner(size_t placement, size_t corner) {
    const Placement *placed = &loaded.placements[placement];
    const ModelMesh *mesh = &loaded.meshes[placed->mesh];
    const lk_vec3 origin = {(float)loaded.origin.x, (float)loaded.origin.y, (float)loaded.origin.z};
    return lk_vec3_add(origin, lk_mat4_mul_point(placed->matrix, mesh->positions[mesh->indices[corner]]));
}

void check_bounds(bool imported, lk_vec3 lower, lk_vec3 upper) {
    CHECK_CONTAINS("", said.report.error);
    REQUIRE(imported);
    lk_vec3 least = placed_corner(0, 0), most = least;
    for (size_t i = 0; i < loaded.placement_count; i++) {
        for (size_t k = 0; k < loaded.meshes[loaded.placements[i].mesh].index_count; k++) {
            least = lk_vec3_min(least, placed_corner(i, k));
            most = lk_vec3_max(most, placed_corner(i, k));
        }
    }
    CHECK_VEC3(least, lower.x, lower.y, lower.z);
    CHECK_VEC3(most, upper.x, upper.y, upper.z);
}
