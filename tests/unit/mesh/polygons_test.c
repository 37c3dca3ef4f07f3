#include "check.h"
#include "faults.h"
#include "lightkit.h"

enum { MOST_CORNERS = 4096 };

typedef struct outline {
    lk_vec3 corners[MOST_CORNERS];
    size_t count;
} outline;

static outline shape;
static uint32_t triangles[3 * MOST_CORNERS];

static void add(double x, double y) { shape.corners[shape.count++] = lk_vec3_make((float)x, (float)y, 0); }

static void set_shape(const float *pairs, size_t floats) {
    shape.count = 0;
    for (size_t i = 0; i < floats; i += 2) add((double)pairs[i], (double)pairs[i + 1]);
}

static lk_result cut(const lk_vec3 *corners) {
    const lk_stream stream = {&corners->x, 0};
    return lk_triangulate_polygon(triangles, stream, shape.count);
}

static double twice_area(lk_vec3 a, lk_vec3 b, lk_vec3 c) {
    return ((double)b.x - (double)a.x) * ((double)c.y - (double)a.y) -
           ((double)b.y - (double)a.y) * ((double)c.x - (double)a.x);
}

static double twice_triangle_area(size_t triangle) {
    const uint32_t *corner = &triangles[3 * triangle];
    return twice_area(shape.corners[corner[0]], shape.corners[corner[1]], shape.corners[corner[2]]);
}

static uint64_t edge_mark(uint64_t from, uint64_t to) {
    return (from * from * 0x9e3779b97f4a7c15u + from) * (to * 0xc2b2ae3d27d4eb4fu + 1);
}
static uint64_t signed_edge_mark(uint64_t from, uint64_t to) { return edge_mark(from, to) - edge_mark(to, from); }

/* Each inner edge is run both ways and cancels, which must leave just the outline. */
static bool triangles_fit_together(void) {
    uint64_t sum = 0;
    for (size_t i = 0; i < 3 * (shape.count - 2); i++) {
        if (triangles[i] >= shape.count) return false;
        sum += signed_edge_mark(triangles[i], triangles[i % 3 == 2 ? i - 2 : i + 1]);
    }
    for (size_t i = 0; i < shape.count; i++) sum -= signed_edge_mark(i, (i + 1) % shape.count);
    return sum == 0;
}

static double twice_reversed_area(void) {
    double sum = 0;
    for (size_t i = 0; i < shape.count - 2; i++) sum -= twice_triangle_area(i) < 0 ? twice_triangle_area(i) : 0;
    return sum;
}

/* Triangles that fit together and all keep the winding cover the inside exactly once, and nothing else. */
static bool covers_the_inside(void) { return triangles_fit_together() && twice_reversed_area() == 0; }

/* The shape lies in each of the axis planes, facing both ways, at each quarter turn. */
static bool is_cut_right_from_every_side(void) {
    static lk_vec3 placed[MOST_CORNERS];
    for (int view = 0; view < 24; view++) {
        for (size_t i = 0; i < shape.count; i++) {
            const float x = view & 1 ? -shape.corners[i].x : shape.corners[i].x;
            const float y = view & 2 ? -shape.corners[i].y : shape.corners[i].y;
            const float u = view & 4 ? y : x, v = view & 4 ? x : y;
            placed[i] = view < 8 ? lk_vec3_make(u, v, 3) : view < 16 ? lk_vec3_make(u, 3, v) : lk_vec3_make(3, u, v);
        }
        if (cut(placed) != LK_OK || !covers_the_inside()) return false;
    }
    return true;
}

static void start_at_next_corner(void) {
    const lk_vec3 first = shape.corners[0];
    memmove(shape.corners, shape.corners + 1, (shape.count - 1) * sizeof first);
    shape.corners[shape.count - 1] = first;
}

static void check_from_every_start(const float *pairs, size_t floats) {
    set_shape(pairs, floats);
    for (size_t start = 0; start < shape.count; start++, start_at_next_corner()) {
        check_context("%u corners, from corner %u", (unsigned)shape.count, (unsigned)start);
        CHECK(is_cut_right_from_every_side());
    }
}

#define CHECK_OUTLINE(pairs) check_from_every_start(pairs, sizeof(pairs) / sizeof(float))

static void make_star(size_t count) {
    shape.count = 0;
    for (size_t i = 0; i < count; i++) {
        const double angle = 6.283185307179586 * (double)i / (double)count, radius = (double)random_between(1e4f, 1e6f);
        add(floor(radius * cos(angle)), floor(radius * sin(angle)));
    }
}

TEST(convex_polygons_become_a_fan_from_the_first_corner) {
    static const float pentagon[] = {0, 0, 4, 0, 5, 3, 2, 5, -1, 3};
    static const uint32_t fan[] = {0, 1, 2, 0, 2, 3, 0, 3, 4};
    for (size_t count = 3; count <= 5; count++) {
        set_shape(pentagon, 2 * count);
        REQUIRE(cut(shape.corners) == LK_OK);
        CHECK(memcmp(triangles, fan, 3 * (count - 2) * sizeof *fan) == 0);
    }
}

TEST(a_quad_is_cut_along_0_2_unless_that_folds_it_or_leaves_a_half_without_area) {
    static const uint32_t cuts[2][6] = {{0, 1, 2, 0, 2, 3}, {0, 1, 3, 1, 2, 3}};
    /* Corner 1: in place, bent by 80, 90 and 100 degrees, on corner 0, dented in, and on the diagonal. */
    static const lk_vec3 seconds[7] = {{0, -1, 0}, {0, -0.17f, 1}, {0, 0, 1}, {0, 0.17f, 1},
                                       {-1, 0, 0}, {0, 0.5f, 0},   {0, 0, 0}};
    static const bool along_1_3[7] = {false, false, false, true, false, true, true};
    for (int i = 0; i < 7; i++) {
        const lk_vec3 quad[4] = {{-1, 0, 0}, seconds[i], {1, 0, 0}, {0, 1, 0}};
        check_context("case %d", i);
        CHECK(lk_triangulate_polygon(triangles, (lk_stream){&quad->x, 0}, 4) == LK_OK);
        CHECK(memcmp(triangles, cuts[along_1_3[i]], sizeof *cuts) == 0);
    }
}

TEST(concave_polygons_are_cut_inside_their_outline) {
    static const float dart[] = {0, 0, 2, 1, 4, 0, 2, 4};
    static const float letter_h[] = {0, 0, 1, 0, 1, 2, 2, 2, 2, 0, 3, 0, 3, 5, 2, 5, 2, 3, 1, 3, 1, 5, 0, 5};
    CHECK_OUTLINE(dart);
    CHECK_OUTLINE(letter_h);
}

TEST(corners_in_line_give_no_triangle_without_area) {
    static const float square[] = {0, 0, 1, 0, 2, 0, 3, 0, 3, 1, 3, 2, 3, 3, 2, 3, 1, 3, 0, 3, 0, 2, 0, 1};
    CHECK_OUTLINE(square);
    REQUIRE(cut(shape.corners) == LK_OK);
    for (size_t i = 0; i < shape.count - 2; i++) CHECK(twice_triangle_area(i) > 0);
}

TEST(repeated_corners_spikes_and_slits_cover_nothing_extra) {
    static const float repeated[] = {0, 0, 0, 0, 4, 0, 2, 1, 2, 1, 2, 1, 4, 4, 0, 4, 0, 0};
    static const float spike_and_slit[] = {0, 0, 4, 0, 6, -2, 4, 0, 4, 4, 2, 4, 2, 1, 2, 4, 0, 4};
    static const float only_a_line[] = {0, 0, 1, 1, 2, 2, 3, 3, 1, 1};
    static const float only_a_point[] = {1, 1, 1, 1, 1, 1, 1, 1};
    CHECK_OUTLINE(repeated);
    CHECK_OUTLINE(spike_and_slit);
    CHECK_OUTLINE(only_a_line);
    CHECK_OUTLINE(only_a_point);
}

TEST(holes_reached_by_a_doubled_edge_stay_open) {
    static const float keyhole[] = {0, 0, 6, 0, 6, 6, 0, 6, 0, 0, 2, 2, 2, 4, 4, 4, 4, 2, 2, 2};
    static const float two_windows[] = {0, 0, 9, 0, 9, 4, 0, 4, 0, 1, 1, 1, 1, 3, 3, 3, 3,
                                        1, 5, 1, 5, 3, 7, 3, 7, 1, 5, 1, 3, 1, 1, 1, 0, 1};
    static const float hole_at_the_edge[] = {0, 0, 3, 0, 2, 2, 4, 2, 3, 0, 6, 0, 6, 4, 0, 4};
    static const float hole_touching_an_edge[] = {0, 0, 6, 0, 6, 6, 0, 6, 0, 3, 2, 3, 4, 4, 3, 0, 2, 3, 0, 3};
    CHECK_OUTLINE(keyhole);
    CHECK_OUTLINE(two_windows);
    CHECK_OUTLINE(hole_at_the_edge);
    CHECK_OUTLINE(hole_touching_an_edge);
}

TEST(islands_joined_at_a_point_or_by_a_doubled_edge_stay_apart) {
    static const float hourglass[] = {0, 0, 4, 0, 2, 2, 4, 4, 0, 4, 2, 2};
    static const float dumbbell[] = {0, 0, 2, 0, 2, 1, 5, 2, 5, 1, 7, 1, 7, 3, 5, 3, 5, 2, 2, 1, 2, 2, 0, 2};
    CHECK_OUTLINE(hourglass);
    CHECK_OUTLINE(dumbbell);
}

/* Grows a disc one triangle at a time over a grid, never taking a triangle twice. Its outline soon touches itself, at
 * points and along edges, in every way that it can. */
static void grow_over_a_grid(size_t attempts) {
    enum { SIDE = 8 };
    static const int steps[6][2] = {{1, 0}, {1, 1}, {0, 1}, {-1, 0}, {-1, -1}, {0, -1}};
    static const float seed[] = {4, 4, 5, 4, 5, 5};
    bool taken[3 * SIDE + 1][3 * SIDE + 1] = {{false}};
    taken[14][13] = true;
    set_shape(seed, 6);
    while (attempts-- > 0) {
        start_at_next_corner();
        const lk_vec3 from = shape.corners[shape.count - 1], to = shape.corners[0];
        int way = 0;
        while (steps[way][0] != (int)(to.x - from.x) || steps[way][1] != (int)(to.y - from.y)) way++;
        const int x = (int)from.x + steps[(way + 5) % 6][0], y = (int)from.y + steps[(way + 5) % 6][1];
        if (x < 0 || y < 0 || x > SIDE || y > SIDE || random_below(2) == 0) continue;
        bool *cell = &taken[x + (int)(from.x + to.x)][y + (int)(from.y + to.y)];
        if (!*cell) add(x, y);
        *cell = true;
    }
}

TEST(outlines_that_touch_themselves_are_cut_inside) {
    for (unsigned round = 0; round < 150; round++) {
        grow_over_a_grid(4 * round);
        check_context("round %u", round);
        CHECK(is_cut_right_from_every_side());
    }
}

TEST(stars_combs_and_spirals_of_many_corners_are_cut_inside) {
    make_star(1000);
    CHECK(is_cut_right_from_every_side());

    shape.count = 0;
    for (int tooth = 0; tooth < 500; tooth++) add(tooth, tooth % 2 ? -1 : -2.0 - random_below(50));
    for (int tooth = 499; tooth >= 0; tooth--) add(tooth, tooth % 2 ? 1 : 2.0 + random_below(50));
    CHECK(is_cut_right_from_every_side());

    shape.count = 0;
    for (int i = 0; i < 1000; i++) {
        const int step = i < 500 ? i : 999 - i;
        const double radius = 100.0 * step + (i < 500 ? 2000 : 1500);
        add(floor(radius * cos(0.3 * step)), floor(radius * sin(0.3 * step)));
    }
    CHECK(is_cut_right_from_every_side());
}

TEST(tilted_bent_huge_and_tiny_polygons_are_cut_as_flat_ones_are) {
    static const float scales[] = {1e-30f, 1, 1e30f};
    lk_vec3 placed[40];
    for (unsigned round = 0; round < 60; round++) {
        make_star(40);
        /* A steep polygon is seen from its side, where bending it would change its outline. */
        const float slope = random_between(-3, 3), bend = fabsf(slope) < 0.8f ? 1000.0f : 0.0f;
        for (size_t i = 0; i < shape.count; i++) {
            const lk_vec3 flat = shape.corners[i];
            const float height = slope * flat.x + bend * random_between(-1, 1);
            placed[i] = lk_vec3_scale(lk_vec3_make(flat.x, flat.y, height), scales[round % 3]);
        }
        check_context("round %u", round);
        CHECK(cut(placed) == LK_OK && covers_the_inside());
    }
}

TEST(outlines_that_cross_themselves_still_get_triangles_that_fit_together) {
    for (unsigned round = 0; round < 600; round++) {
        const uint32_t grid = round % 2 ? 4 : 1000;
        shape.count = 0;
        for (size_t i = 4 + random_below(round % 10 ? 12 : 100); i > 0; i--)
            add(random_below(grid), random_below(grid));
        check_context("round %u", round);
        CHECK(cut(shape.corners) == LK_OK && triangles_fit_together());
    }
}

TEST(a_small_twist_in_an_outline_spoils_only_its_surroundings) {
    static const float letter_u[] = {0, 0, 300, 0, 300, 300, 200, 300, 200, 100, 100, 100, 100, 300, 0, 300};
    for (size_t corner = 0; corner < 8; corner++) {
        set_shape(letter_u, 16);
        for (size_t i = 0; i < corner; i++) start_at_next_corner();
        /* The last corner becomes two that each overshoot it by one unit, so that their edges cross. */
        const lk_vec3 at = shape.corners[7];
        shape.corners[7] = lk_vec3_add(at, lk_vec3_normalize(lk_vec3_sub(at, shape.corners[6])));
        shape.corners[shape.count++] = lk_vec3_add(at, lk_vec3_normalize(lk_vec3_sub(at, shape.corners[0])));
        check_context("corner %u", (unsigned)corner);
        CHECK(cut(shape.corners) == LK_OK && triangles_fit_together());
        CHECK(twice_reversed_area() <= 2 * 300); /* at most a sliver, one unit wide, along one side */
    }
}

TEST(a_polygon_with_a_corner_that_is_not_finite_still_gets_its_triangles) {
    const uint32_t nan_bits = 0x7fc00000u;
    make_star(9);
    memcpy(&shape.corners[4].y, &nan_bits, sizeof nan_bits);
    CHECK(cut(shape.corners) == LK_OK && triangles_fit_together());
}

TEST(polygon_corners_are_read_through_their_stride) {
    static const float dart[] = {0, 0, 2, 1, 4, 0, 2, 4};
    lk_vertex vertices[4];
    memset(vertices, 0, sizeof vertices);
    set_shape(dart, 8);
    for (size_t i = 0; i < 4; i++) vertices[i].position = shape.corners[i];
    const lk_stream stream = {&vertices[0].position.x, sizeof *vertices};
    CHECK(lk_triangulate_polygon(triangles, stream, 4) == LK_OK && covers_the_inside());
}

TEST(polygons_up_to_64_corners_allocate_nothing_and_larger_ones_fail_cleanly) {
    const size_t live = faults_live_bytes();
    for (size_t count = 64; count <= 65; count++) {
        shape.count = 0;
        for (size_t i = 0; i + 2 < count; i++) add((double)i, i % 2 ? 1 : 0);
        add(70, 5);
        add(0, 5);
        triangles[0] = 777;
        faults_arm(0);
        CHECK_EQUAL(cut(shape.corners), count == 64 ? LK_OK : LK_ERROR_MEMORY);
        CHECK_EQUAL(faults_disarm(), count == 65);
        CHECK(count == 64 ? covers_the_inside() : triangles[0] == 777);
    }
    CHECK(cut(shape.corners) == LK_OK && covers_the_inside());
    CHECK_EQUAL(faults_live_bytes(), live);
}

TEST(triangulation_refuses_bad_arguments) {
    const lk_stream good = {&shape.corners[0].x, 0}, missing = {NULL, 0}, narrow = {&shape.corners[0].x, 8};
    CHECK_EQUAL(lk_triangulate_polygon(NULL, good, 3), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_triangulate_polygon(triangles, missing, 3), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_triangulate_polygon(triangles, narrow, 3), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_triangulate_polygon(triangles, good, 2), LK_ERROR_ARGUMENT);
    CHECK_EQUAL(lk_triangulate_polygon(triangles, good, SIZE_MAX), LK_ERROR_TOO_LARGE);
}
