#include "check.h"
#include "unit/support/tangents_reference.h"

static void check_model(const sample *mesh, const lk_vec4 *reference) {
    const lk_geometry geometry = sample_geometry(mesh);
    const lk_tangent_options options = {.uv_origin = LK_UV_BOTTOM_LEFT};
    lk_split split;
    REQUIRE(lk_split_tangents(&split, &geometry, &options) == LK_OK);
    lk_vec4 *tangents = sample_allocate(mesh->corner_count, sizeof *tangents);
    CHECK(lk_generate_tangents(tangents, &geometry, &options) == LK_OK);
    CHECK_NEAR(worst_tangent_degrees(tangents, reference, mesh->corner_count), 0, 0.02);
    CHECK_EQUAL(count_invalid_tangents(tangents, mesh), 0);
    for (size_t i = 0; i < mesh->corner_count; i++) tangents[i] = split.tangents[split.indices[i]];
    CHECK_NEAR(worst_tangent_degrees(tangents, reference, mesh->corner_count), 0, 0.02);
    free(tangents);
    lk_split_free(&split);
}

TEST(generated_and_split_tangents_match_mikktspace_on_real_models) {
    static const char *const names[] = {"tangents/models/brick-cube", "tangents/models/character",
                                        "tangents/models/spot", "tangents/models/suzanne"};
    const char *corpus = getenv("CORPUS");
    REQUIRE(corpus != NULL);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        sample mesh;
        check_context("%s", names[i]);
        lk_vec4 *reference = reference_load(&mesh, corpus, names[i]);
        REQUIRE(reference != NULL);
        check_model(&mesh, reference);
        free(reference);
        sample_free(&mesh);
    }
}

TEST(face_tangents_match_blenders_on_a_real_quad_model) {
    const char *corpus = getenv("CORPUS");
    REQUIRE(corpus != NULL);
    sample mesh;
    lk_faces faces;
    lk_vec4 *reference = reference_load_faces(&mesh, &faces, corpus, "baked/suzanne/tangents");
    REQUIRE(reference != NULL);
    const lk_geometry geometry = sample_geometry(&mesh);
    lk_vec4 *tangents = sample_allocate(mesh.corner_count, sizeof *tangents);
    CHECK(lk_generate_face_tangents(tangents, &geometry, faces,
                                    &(lk_tangent_options){.uv_origin = LK_UV_BOTTOM_LEFT}) == LK_OK);
    CHECK_NEAR(worst_tangent_degrees(tangents, reference, mesh.corner_count), 0, 0.02);
    CHECK_EQUAL(count_invalid_tangents(tangents, &mesh), 0);
    free(tangents);
    free(reference);
    free((void *)faces.sizes);
    sample_free(&mesh);
}
