#include "check.h"
#include "unit/support/tangents_samples.h"

typedef struct frames {
    lk_vec4 *tangents;
    lk_vec3 *bitangents;
} frames;

/* Also checks that every frame is orthonormal, with the bitangent that its w implies. */
static frames average(const sample *mesh, lk_uv_origin origin) {
    const lk_geometry geometry = sample_geometry(mesh);
    const lk_tangent_options options = {.uv_origin = origin};
    const frames result = {(lk_vec4 *)sample_allocate(mesh->vertex_count, sizeof(lk_vec4)),
                           (lk_vec3 *)sample_allocate(mesh->vertex_count, sizeof(lk_vec3))};
    CHECK(lk_average_tangents(result.tangents, result.bitangents, &geometry, &options) == LK_OK);
    size_t invalid = 0;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        const lk_vec3 normal = mesh->vertices[i].normal;
        invalid += !is_valid_tangent(result.tangents[i], normal) || !is_unit_vector(result.bitangents[i]);
        invalid += lk_vec3_length(normal) > 0 &&
                   degrees_apart(result.bitangents[i], lk_bitangent(normal, result.tangents[i])) > 0.001f;
    }
    CHECK_EQUAL(invalid, 0);
    return result;
}

static void frames_free(frames result) {
    free(result.tangents);
    free(result.bitangents);
}

/* The sum of dP/du over the triangles of one vertex, in double precision, less its part along the normal. */
static lk_vec3 summed_slope(const sample *mesh, const sample_vertex *vertex) {
    double sum[3] = {0, 0, 0};
    for (size_t i = 0; i < mesh->corner_count; i++) {
        if (sample_corner(mesh, i) != vertex) continue;
        const sample_vertex *b = sample_corner(mesh, i - i % 3 + (i + 1) % 3),
                            *c = sample_corner(mesh, i - i % 3 + (i + 2) % 3);
        const lk_vec2 p = lk_vec2_sub(b->uv, vertex->uv), q = lk_vec2_sub(c->uv, vertex->uv);
        const lk_vec3 e = lk_vec3_sub(b->position, vertex->position), f = lk_vec3_sub(c->position, vertex->position);
        const double area = (double)p.x * q.y - (double)p.y * q.x, e_share = q.y / area, f_share = -p.y / area;
        sum[0] += e.x * e_share + f.x * f_share;
        sum[1] += e.y * e_share + f.y * f_share;
        sum[2] += e.z * e_share + f.z * f_share;
    }
    const lk_vec3 slope = {(float)sum[0], (float)sum[1], (float)sum[2]};
    return lk_vec3_sub(slope, lk_vec3_scale(vertex->normal, lk_vec3_dot(slope, vertex->normal)));
}

TEST(averaged_tangents_are_the_summed_slopes_made_perpendicular) {
    sample meshes[3] = {sample_grid(11), sample_torus(11)};
    meshes[2] = sample_unindexed(&meshes[0]);
    for (size_t m = 0; m < 3; m++) {
        const frames result = average(&meshes[m], LK_UV_BOTTOM_LEFT);
        for (size_t i = 0; i < meshes[m].vertex_count; i++) {
            const lk_vec4 expected = lk_vec4_from_vec3(summed_slope(&meshes[m], &meshes[m].vertices[i]), 1);
            CHECK_NEAR(worst_tangent_degrees(&result.tangents[i], &expected, 1), 0, 0.002);
        }
        frames_free(result);
        sample_free(&meshes[m]);
    }
}

/* Copies of the card, enough of them for both the lanes and the code for the remainder. */
static sample make_cards(void) {
    sample card = sample_mirrored_card();
    const sample cards = sample_copies(&card, 9);
    sample_free(&card);
    return cards;
}

TEST(averaged_bitangents_point_to_the_top_of_the_image_even_where_mirrored_halves_cancel) {
    sample cards = make_cards();
    const frames bottom = average(&cards, LK_UV_BOTTOM_LEFT), top = average(&cards, LK_UV_TOP_LEFT);
    for (size_t i = 0; i < cards.vertex_count; i++) {
        CHECK_NEAR(bottom.bitangents[i].y, 1, 1e-6);
        CHECK_NEAR(top.bitangents[i].y, -1, 1e-6);
        if (i % 3 != 1) CHECK_NEAR(top.tangents[i].x, i % 3 == 0 ? 1 : -1, 1e-6);
    }
    frames_free(bottom);
    frames_free(top);
    sample_free(&cards);
}

TEST(averaged_tangents_ignore_triangles_without_uv_area) {
    sample cards = make_cards();
    /* Vertex 6 of each card belongs to one triangle, with 3 and 7. */
    for (size_t i = 0; i < cards.vertex_count; i += 9) cards.vertices[i + 6].uv = cards.vertices[i + 3].uv;
    const frames result = average(&cards, LK_UV_BOTTOM_LEFT);
    for (size_t i = 0; i < cards.vertex_count; i += 9) CHECK_NEAR(result.tangents[i + 3].x, 1, 1e-6);
    frames_free(result);
    sample_free(&cards);
}

TEST(averaged_tangents_keep_their_direction_when_no_float_can_hold_the_slope) {
    for (int sign = -1; sign <= 1; sign += 2) {
        sample cards = make_cards();
        sample_scale(&cards, sign * 100, -sign * 100);
        const frames result = average(&cards, LK_UV_BOTTOM_LEFT);
        for (size_t i = 0; i < cards.vertex_count; i += 3) CHECK_NEAR(result.tangents[i].x, 1, 1e-6);
        frames_free(result);
        sample_free(&cards);
    }
}

TEST(averaged_frames_are_valid_for_unused_vertices_and_zero_or_long_normals) {
    sample cards = make_cards();
    cards.corner_count -= 24;
    for (size_t i = 0; i < cards.vertex_count; i++) cards.vertices[i].normal.z = (float)(i % 4) * 7;
    const frames result = average(&cards, LK_UV_BOTTOM_LEFT);
    CHECK_NEAR(result.tangents[0].x, 1, 1e-6);
    CHECK_NEAR(result.bitangents[0].y, 1, 1e-6);
    frames_free(result);
    sample_free(&cards);
}
