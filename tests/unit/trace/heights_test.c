/* The range of a height map: that of the relief, and never that of rounding. */
#include "unit/support/bake_support.h"

static baked maps;

/* A grid from 0 to `size` along x and y, whose z rises to `relief` along x. */
static lk_mesh wall(int segments, float size, float relief, lk_mat4 placement) {
    lk_mesh mesh;
    CHECK_EQUAL(lk_mesh_plane(&mesh, &(lk_shape_options){.segments = segments}), LK_OK);
    for (lk_vertex *vertex = mesh.vertices; vertex < mesh.vertices + mesh.vertex_count; vertex++) {
        vertex->position = lk_vec3_make(size * vertex->uv.x, size * (1 - vertex->uv.y), relief * vertex->uv.x);
        vertex->normal = lk_vec3_make(0, 0, 1);
    }
    CHECK_EQUAL(lk_mesh_transform(&mesh, placement), LK_OK);
    return mesh;
}

static lk_mat4 placed(lk_vec3 offset, bool is_turned) {
    return lk_mat4_mul(lk_mat4_translate(offset), is_turned ? lk_mat4_from_quat(any_rotation()) : lk_mat4_identity());
}

/* The error that is allowed is what a float's last bit leaves of the relief along the wall's normal. */
TEST(low_relief_spans_the_greys_wherever_the_wall_lies_and_however_large_it_is) {
    const struct {
        float size, relief;
        lk_vec3 offset;
        bool is_turned;
        double error;
    } walls[] = {{100, 0.002f, {0, 0, 0}, false, 1e-5},     {100, 0.002f, {0, 0, 0}, true, 0.01},
                 {1e5f, 0.002f, {0, 0, 0}, false, 1e-5},    {100, 0.002f, {1e5f, -1e5f, 0}, false, 1e-3},
                 {1, 0.002f, {900, 900, 900}, false, 0.03}, {1e-6f, 1e-11f, {0, 0, 0}, false, 1e-5}};
    for (size_t i = 0; i < COUNT_OF(walls); i++) {
        const lk_mat4 placement = placed(walls[i].offset, walls[i].is_turned);
        lk_mesh low = wall(1, walls[i].size, 0, placement), high = wall(4, walls[i].size, walls[i].relief, placement);
        check_context("wall %u", (unsigned)i);
        bake_into(&maps, &low, &high, (lk_bake_options){.cage = i % 2 ? 0 : walls[i].size / 10});
        CHECK_NEAR(maps.report.height_range / walls[i].relief, (BAKED_SIDE - 0.5) / BAKED_SIDE, walls[i].error);
        for (int x = 0; x < BAKED_SIDE; x++) {
            CHECK_NEAR(maps.heights[9][x], 0.5 + 0.5 * (x + 0.5) / (BAKED_SIDE - 0.5), walls[i].error);
            CHECK_EQUAL(maps.texels[9][x], LK_TEXEL_COVERED);
        }
        lk_mesh_free(&low);
        lk_mesh_free(&high);
    }
}

static float in_six_decimals(float x) { return (float)(floor((double)x * 1e6 + 0.5) / 1e6); }

TEST(a_flat_bake_is_evenly_grey_however_its_vertices_were_rounded) {
    const float sizes[] = {1, 100, 1e6f}, offsets[] = {0, -0.5f, 1000};
    for (size_t i = 0; i < 9; i++) {
        const lk_mat4 placement = placed(lk_vec3_splat(offsets[i % 3] * sizes[i / 3]), true);
        lk_mesh low = wall(3, sizes[i / 3], 0, placement), high = wall(17, sizes[i / 3], 0, placement);
        for (lk_vertex *vertex = high.vertices; vertex < high.vertices + high.vertex_count; vertex++) {
            const lk_vec3 p = vertex->position;
            vertex->position = lk_vec3_make(in_six_decimals(p.x), in_six_decimals(p.y), in_six_decimals(p.z));
        }
        check_context("size %g, offset %g", (double)sizes[i / 3], (double)offsets[i % 3]);
        bake_into(&maps, &low, &high, (lk_bake_options){.cage = sizes[i / 3]});
        size_t uneven = 0;
        for (int texel = 0; texel < BAKED_TEXELS; texel++)
            uneven += maps.heights[texel / BAKED_SIDE][texel % BAKED_SIDE] != 0.5f;
        CHECK(uneven == 0 && maps.report.missed == 0 && maps.report.height_range > 0);
        lk_mesh_free(&low);
        lk_mesh_free(&high);
    }
}

TEST(a_stray_vertex_in_either_mesh_spoils_neither_the_cage_nor_the_range) {
    const float distances[] = {1e10f, 1e30f, 3e38f};
    for (size_t i = 0; i < 3 * COUNT_OF(distances); i++) {
        lk_mesh low = wall(8, 1, 0, lk_mat4_identity()), high = wall(16, 1, 0.01f, lk_mat4_identity());
        /* A corner of the low mesh, the high one or both becomes a thin spike that leans over the wall. */
        for (lk_mesh *mesh = &low; mesh; mesh = mesh == &low ? &high : NULL)
            for (lk_vertex *vertex = mesh->vertices; vertex < mesh->vertices + mesh->vertex_count; vertex++)
                if (vertex->uv.x == 0 && vertex->uv.y == 0 && i % 3 != (mesh == &low))
                    vertex->position = lk_vec3_scale(lk_vec3_make(1, -1, 0.5f), distances[i / 3]);
        check_context("case %u", (unsigned)i);
        bake_into(&maps, &low, &high, (lk_bake_options){.occlusion_rays = 16});
        CHECK(maps.report.cage > 0.0099f && maps.report.cage < 0.015f && !maps.report.is_apart);
        CHECK(maps.report.height_range > 0.0098f && maps.report.height_range <= maps.report.cage);
        CHECK_NEAR(height_at(&maps, 4, 28), 0.01 * 4.5 / BAKED_SIDE, 1e-7);
        double open = 0;
        for (int x = 0; x < BAKED_SIDE; x++) open += (double)maps.occlusion[28][x] / BAKED_SIDE;
        CHECK(i % 3 > 0 ? open > 0.9 && open < 1 : open == 1);
        lk_mesh_free(&low);
        lk_mesh_free(&high);
    }
}
