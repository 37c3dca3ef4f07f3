/* Views, projections, pixels and frusta. */
#include "unit/support/reference.h"

static const lk_clip_space CLIP_SPACES[] = {LK_CLIP_VULKAN, LK_CLIP_OPENGL, LK_CLIP_DIRECT3D};
static const double TOP[] = {-1, 1, 1}, LOWEST_DEPTH[] = {0, -1, 0};

static lk_vec3 device_point(lk_mat4 projection, float x, float y, float z) {
    const lk_vec4 clipped = lk_mat4_mul_vec4(projection, lk_vec4_make(x, y, z, 1));
    CHECK(clipped.w > 0);
    return lk_vec3_scale(lk_vec3_from_vec4(clipped), 1 / clipped.w);
}

static void check_view(lk_vec3 eye, lk_vec3 target, lk_vec3 up) {
    const lk_mat4 view = lk_mat4_look_at(eye, target, up);
    const lk_mat3 rotation = lk_mat3_from_mat4(view);
    CHECK_NEAR(column_error(lk_mat3_mul(rotation, lk_mat3_transpose(rotation)), exact_from_mat3(lk_mat3_identity())), 0,
               1e-6);
    CHECK_NEAR(lk_mat4_determinant(view), 1, 1e-6);
    CHECK_XYZ(lk_mat4_mul_point(view, eye), 0, 0, 0, 1e-5);
    CHECK_XYZ(lk_mat4_mul_point(view, target), 0, 0, -lk_vec3_distance(eye, target), 1e-5);
}

TEST(a_view_matrix_looks_down_minus_z_with_up_above) {
    for (int i = 0; i < 100; i++) {
        const lk_vec3 eye = any_point(5), target = any_point(5), up = any_direction();
        check_view(eye, target, up);
        const lk_vec3 seen = lk_mat4_mul_direction(lk_mat4_look_at(eye, target, up), up);
        CHECK(fabsf(seen.x) < 1e-6f && seen.y > 0);
    }
}

TEST(a_view_matrix_is_rigid_when_looking_along_up_or_at_itself) {
    for (int i = 0; i < 120; i++) {
        const lk_vec3 up = i < 6 ? lk_mat3_identity().col[i / 2] : any_direction();
        const lk_vec3 eye = lk_vec3_scale(up, i % 2 ? 3 : -3);
        check_view(eye, any_point(i < 6 ? 0 : powf(10, (float)(-i % 9))), up);
        check_view(eye, eye, up);
        check_view(eye, any_point(1), lk_vec3_splat(0));
    }
}

TEST(projections_take_their_frustum_to_each_clip_space) {
    const float fov = 2 * atanf(0.5f);
    for (int i = 0; i < 3; i++) {
        check_context("clip space %d", i);
        const lk_mat4 perspective = lk_mat4_perspective(fov, 3, 2, 50, CLIP_SPACES[i]);
        CHECK_XYZ(device_point(perspective, 3, 1, -2), 1, TOP[i], LOWEST_DEPTH[i], 1e-6);
        CHECK_XYZ(device_point(perspective, -75, -25, -50), -1, -TOP[i], 1, 1e-6);
        const lk_mat4 reversed = lk_mat4_perspective_reversed(fov, 3, 2, CLIP_SPACES[i]);
        CHECK_XYZ(device_point(reversed, 3, 1, -2), 1, TOP[i], 1, 1e-6);
        CHECK_XYZ(device_point(reversed, 0, 0, -4), 0, 0, (1 + LOWEST_DEPTH[i]) / 2, 1e-6);
        CHECK_XYZ(device_point(reversed, 0, -1e20f, -2e20f), 0, -TOP[i], LOWEST_DEPTH[i], 1e-6);
        const lk_mat4 box = lk_mat4_orthographic(-1, 5, 2, 4, -3, 7, CLIP_SPACES[i]);
        CHECK_XYZ(device_point(box, 5, 4, 3), 1, TOP[i], LOWEST_DEPTH[i], 1e-6);
        CHECK_XYZ(device_point(box, -1, 2, -7), -1, -TOP[i], 1, 1e-6);
    }
}

TEST(a_perspective_has_its_limit_at_infinite_planes_and_reverses_with_exchanged_ones) {
    const float fov = 2 * atanf(0.5f), endless = infinite();
    for (int i = 0; i < 3; i++) {
        check_context("clip space %d", i);
        const lk_clip_space clip = CLIP_SPACES[i];
        const lk_mat4 plain = lk_mat4_perspective_infinite(fov, 3, 2, clip);
        CHECK_XYZ(device_point(plain, 3, 1, -2), 1, TOP[i], LOWEST_DEPTH[i], 1e-6);
        CHECK_XYZ(device_point(plain, 0, 0, -4), 0, 0, (1 + LOWEST_DEPTH[i]) / 2, 1e-6);
        CHECK_XYZ(device_point(plain, 0, 0, -2e20f), 0, 0, 1, 1e-6);
        CHECK_MAT4(lk_mat4_perspective(fov, 3, 2, endless, clip), exact_from_mat4(plain), 1e-7);
        CHECK_MAT4(lk_mat4_perspective(fov, 3, 2, 3.4e38f, clip), exact_from_mat4(plain), 1e-7);
        CHECK_MAT4(lk_mat4_perspective_off_center(-3, 3, -1, 1, 2, endless, clip), exact_from_mat4(plain), 2e-7);

        const exact_matrix reversed = exact_from_mat4(lk_mat4_perspective_reversed(fov, 3, 2, clip));
        CHECK_MAT4(lk_mat4_perspective(fov, 3, endless, 2, clip), reversed, 1e-7);
        CHECK_MAT4(lk_mat4_perspective_reversed_finite(fov, 3, 2, endless, clip), reversed, 1e-7);
        CHECK_MAT4(lk_mat4_perspective_off_center(-3, 3, -1, 1, endless, 2, clip), reversed, 2e-7);

        const lk_mat4 finite = lk_mat4_perspective_reversed_finite(fov, 3, 2, 50, clip);
        CHECK_XYZ(device_point(finite, 3, 1, -2), 1, TOP[i], 1, 1e-6);
        CHECK_XYZ(device_point(finite, -75, -25, -50), -1, -TOP[i], LOWEST_DEPTH[i], 1e-6);
        CHECK_MAT4(lk_mat4_perspective(fov, 3, 50, 2, clip), exact_from_mat4(finite), 1e-7);
    }
}

TEST(an_orthographic_projection_has_its_limit_at_infinite_planes) {
    for (int i = 0; i < 3; i++) {
        const float planes[4][2] = {{2, infinite()}, {infinite(), 2}, {-infinite(), infinite()}, {7, -3}};
        const double depths[4] = {LOWEST_DEPTH[i], 1, (1 + LOWEST_DEPTH[i]) / 2, LOWEST_DEPTH[i]};
        for (int k = 0; k < 4; k++) {
            check_context("clip space %d, planes %d", i, k);
            const lk_mat4 box = lk_mat4_orthographic(-1, 5, 2, 4, planes[k][0], planes[k][1], CLIP_SPACES[i]);
            CHECK_XYZ(device_point(box, 5, 4, -7), 1, TOP[i], depths[k], 1e-6);
        }
    }
}

TEST(an_off_centre_projection_takes_its_four_sides_to_the_edges) {
    for (int i = 0; i < 3; i++) {
        const lk_mat4 lens = lk_mat4_perspective_off_center(1, 4, -3, 0.5f, 2, 20, CLIP_SPACES[i]);
        CHECK_XYZ(device_point(lens, 4, 0.5f, -2), 1, TOP[i], LOWEST_DEPTH[i], 1e-6);
        CHECK_XYZ(device_point(lens, 10, -30, -20), -1, -TOP[i], 1, 1e-6);
    }
}

TEST(pixels_count_from_the_top_except_in_opengl) {
    const lk_vec4 viewport = {10, 20, 600, 200};
    for (int i = 0; i < 3; i++) {
        check_context("clip space %d", i);
        const lk_mat4 projection = lk_mat4_perspective(2 * atanf(0.5f), 3, 2, 50, CLIP_SPACES[i]);
        lk_vec3 pixel;
        REQUIRE(lk_project(&pixel, lk_vec3_make(3, 1, -2), projection, viewport, CLIP_SPACES[i]));
        CHECK_XYZ(pixel, 610, CLIP_SPACES[i] == LK_CLIP_OPENGL ? 220 : 20, pixel.z, 1e-3);
        CHECK_NEAR(pixel.z, 0, 1e-6);
        REQUIRE(lk_project(&pixel, lk_vec3_make(0, 0, -50), projection, viewport, CLIP_SPACES[i]));
        CHECK_NEAR(pixel.z, 1, 1e-6);
    }
}

TEST(unprojecting_undoes_projecting) {
    const lk_vec4 viewport = {10, 20, 640, 480};
    for (int i = 0; i < 90; i++) {
        const lk_clip_space clip = CLIP_SPACES[i % 3];
        const lk_mat4 lenses[3] = {lk_mat4_perspective(1, 1.5f, 1, 100, clip),
                                   lk_mat4_perspective_reversed(1, 1.5f, 1, clip),
                                   lk_mat4_orthographic(-3, 2, -2, 4, 0, 10, clip)};
        const lk_mat4 view =
            lk_mat4_look_at(lk_vec3_scale(any_direction(), 5), lk_vec3_splat(0), lk_vec3_make(0, 1, 0));
        const lk_mat4 camera = lk_mat4_mul(lenses[i / 3 % 3], view);
        const lk_vec3 point = any_point(1);
        lk_vec3 pixel, back;
        REQUIRE(lk_project(&pixel, point, camera, viewport, clip) &&
                lk_unproject(&back, pixel, camera, viewport, clip));
        CHECK_VEC3(back, point, 2e-5);
    }
}

TEST(points_without_a_pixel_and_pixels_without_a_point_are_refused) {
    const lk_mat4 lens = lk_mat4_perspective_reversed(1, 1, 1, LK_CLIP_VULKAN);
    const lk_vec4 viewport = {0, 0, 64, 64}, empty = {0, 0, 0, 64};
    lk_vec3 result = {7, 7, 7};
    CHECK(!lk_project(&result, lk_vec3_make(0, 0, 1), lens, viewport, LK_CLIP_VULKAN));
    CHECK(!lk_project(&result, lk_vec3_splat(0), lens, viewport, LK_CLIP_VULKAN));
    CHECK(!lk_project(&result, lk_vec3_make(1e30f, 0, -1e-30f), lens, viewport, LK_CLIP_VULKAN));
    CHECK(!lk_unproject(&result, lk_vec3_make(5, 5, 0), lens, viewport, LK_CLIP_VULKAN));
    CHECK(!lk_unproject(&result, lk_vec3_make(5, 5, 1), lens, empty, LK_CLIP_VULKAN));
    CHECK(!lk_unproject(&result, lk_vec3_make(5, 5, 1), lk_mat4_scale(lk_vec3_splat(0)), viewport, LK_CLIP_VULKAN));
    CHECK_XYZ(result, 7, 7, 7, 0);
}

/* ---------- Rays from pixels, and frusta ---------- */

enum { LENS_COUNT = 8, FIRST_ORTHOGRAPHIC = 6 };

/* All show x from -3 to 3 (off centre, from -1) and y from -1 to 1 at their near plane, 2 away. The far one is at 50. */
static lk_mat4 lens_of_kind(int kind, lk_clip_space clip) {
    const float fov = 2 * atanf(0.5f);
    const lk_mat4 lenses[LENS_COUNT] = {lk_mat4_perspective(fov, 3, 2, 50, clip),
                                        lk_mat4_perspective_reversed_finite(fov, 3, 2, 50, clip),
                                        lk_mat4_perspective_off_center(-1, 3, -1, 1, 2, 50, clip),
                                        lk_mat4_perspective_off_center(-1, 3, -1, 1, 50, 2, clip),
                                        lk_mat4_perspective_infinite(fov, 3, 2, clip),
                                        lk_mat4_perspective_reversed(fov, 3, 2, clip),
                                        lk_mat4_orthographic(-3, 3, -1, 1, 2, 50, clip),
                                        lk_mat4_orthographic(-3, 3, -1, 1, 50, 2, clip)};
    check_context("lens %d, clip space %d", kind, (int)clip);
    return lenses[kind];
}

static bool is_endless(int kind) { return kind == 4 || kind == 5; }

/* In view space: a point at shares of the picture from its left and its bottom, and at some distance. */
static lk_vec3 point_in_lens(int kind, float right, float up, float distance) {
    const float spread = kind < FIRST_ORTHOGRAPHIC ? distance / 2 : 1, left = kind == 2 || kind == 3 ? -1 : -3;
    return lk_vec3_make(spread * lk_lerp(left, 3, right), spread * lk_lerp(-1, 1, up), -distance);
}

static lk_mat4 any_view(float reach) { return lk_mat4_look_at(any_point(reach), any_point(reach), any_direction()); }

static lk_vec3 in_world(lk_mat4 view, lk_vec3 point) {
    const exact3 p = exact_apply(exact_inverse(exact_from_mat4(view)), point, 1);
    return lk_vec3_make((float)p.x, (float)p.y, (float)p.z);
}

TEST(a_pixels_ray_starts_on_the_near_plane_and_runs_through_what_the_pixel_shows) {
    const lk_vec4 viewport = {10, 20, 600, 200};
    for (int i = 0; i < 30 * LENS_COUNT; i++) {
        const int kind = i / 3 % LENS_COUNT;
        const lk_clip_space clip = CLIP_SPACES[i % 3];
        const lk_mat4 view = lk_mat4_mul(any_view(5), lk_mat4_scale(lk_vec3_make(i % 2 ? -1 : 1, 1, 1)));
        const float right = random_between(0, 1), up = random_between(0, 1);
        const lk_vec2 pixel = {10 + 600 * right, 20 + 200 * (clip == LK_CLIP_OPENGL ? up : 1 - up)};
        const lk_vec3 start = in_world(view, point_in_lens(kind, right, up, 2)),
                      later = in_world(view, point_in_lens(kind, right, up, 30));
        lk_ray ray;
        REQUIRE(lk_ray_from_pixel(&ray, pixel, view, lens_of_kind(kind, clip), viewport, clip));
        CHECK_VEC3(ray.origin, start, 1e-5);
        CHECK_VEC3(ray.direction, lk_vec3_normalize(lk_vec3_sub(later, start)), 2e-6);
    }
}

TEST(a_pixels_ray_stays_under_half_a_pixel_off_10000_units_out) {
    const lk_vec4 viewport = {0, 0, 1920, 1080};
    const double focal_pixels = 540 / tan(0.5 * 0.9);
    for (int i = 0; i < 600; i++) {
        const lk_vec3 eye = lk_vec3_scale(any_direction(), 10000);
        const lk_mat4 view = lk_mat4_look_at(eye, lk_vec3_add(eye, any_point(9)), lk_vec3_make(0, 1, 0));
        const lk_mat4 lens = i % 2 ? lk_mat4_perspective(0.9f, 16.0f / 9, 0.1f, 1000, LK_CLIP_VULKAN)
                                   : lk_mat4_perspective_reversed(0.9f, 16.0f / 9, 0.1f, LK_CLIP_VULKAN);
        const lk_vec2 pixel = {random_between(0, 1920), random_between(0, 1080)};
        lk_ray ray;
        REQUIRE(lk_ray_from_pixel(&ray, pixel, view, lens, viewport, LK_CLIP_VULKAN));
        /* Floats are 0.001 apart there, which is half a pixel on anything nearer than 3. */
        const exact3 seen = exact3_mix(1, exact_apply(exact_from_mat4(view), ray.origin, 1), 3 * pow(10, i % 5),
                                       exact_apply(exact_from_mat4(view), ray.direction, 0));
        CHECK_NEAR(
            hypot(960 - focal_pixels * seen.x / seen.z - pixel.x, 540 + focal_pixels * seen.y / seen.z - pixel.y), 0,
            0.5);
    }
}

TEST(a_pixels_ray_needs_a_view_and_a_viewport_but_no_depth) {
    const lk_mat4 endless = lk_mat4_orthographic(0, 64, 64, 0, -infinite(), infinite(), LK_CLIP_VULKAN),
                  view = lk_mat4_identity(), nothing = lk_mat4_scale(lk_vec3_splat(0));
    const lk_vec4 viewport = {0, 0, 64, 64};
    const lk_vec2 pixel = {5, 9};
    lk_ray ray;
    REQUIRE(lk_ray_from_pixel(&ray, pixel, view, endless, viewport, LK_CLIP_VULKAN));
    CHECK(!lk_ray_from_pixel(&ray, pixel, nothing, endless, viewport, LK_CLIP_VULKAN));
    CHECK(!lk_ray_from_pixel(&ray, pixel, view, nothing, viewport, LK_CLIP_VULKAN));
    CHECK(!lk_ray_from_pixel(&ray, pixel, view, endless, lk_vec4_make(0, 0, 64, 0), LK_CLIP_VULKAN));
    CHECK(!lk_ray_from_pixel(&ray, pixel, lk_mat4_translate(lk_vec3_splat(not_a_number())), endless, viewport,
                             LK_CLIP_VULKAN));
    const lk_mat4 beyond_floats = lk_mat4_from_mat3(lk_mat3_scale(lk_vec3_splat(1e-5f)), lk_vec3_splat(1e38f));
    CHECK(!lk_ray_from_pixel(&ray, pixel, beyond_floats, endless, viewport, LK_CLIP_VULKAN));
    CHECK_XYZ(ray.origin, 5, 9, 0, 1e-6);
    CHECK_XYZ(ray.direction, 0, 0, -1, 0);
}

TEST(unprojecting_finds_no_point_on_a_plane_at_infinity_from_any_view) {
    for (int i = 0; i < 120; i++) {
        const lk_clip_space clip = CLIP_SPACES[i % 3];
        const lk_mat4 camera = lk_mat4_mul(lens_of_kind(4 + i % 2, clip), any_view(100));
        lk_vec3 point;
        CHECK(!lk_unproject(&point, lk_vec3_make(5, 9, i % 2 ? 0 : 1), camera, lk_vec4_make(0, 0, 64, 64), clip));
        CHECK(lk_unproject(&point, lk_vec3_make(5, 9, i % 2 ? 1.0f : 0.0f), camera, lk_vec4_make(0, 0, 64, 64), clip));
    }
}

TEST(a_frustum_has_the_corners_of_its_projection_in_every_clip_space) {
    for (int i = 0; i < 9 * LENS_COUNT; i++) {
        const int kind = i / 3 % LENS_COUNT;
        const lk_mat4 view = any_view(5);
        lk_frustum frustum =
            lk_frustum_from_mat4(lk_mat4_mul(lens_of_kind(kind, CLIP_SPACES[i % 3]), view), CLIP_SPACES[i % 3]);
        lk_vec3 corners[8];
        if (is_endless(kind)) {
            CHECK(!lk_frustum_corners(corners, frustum));
            CHECK(lk_frustum_contains(frustum, in_world(view, lk_vec3_make(0, 0, -1e30f))));
            frustum.planes[5] =
                lk_plane_from_point(in_world(view, lk_vec3_make(0, 0, -50)), lk_vec3_negate(frustum.planes[4].normal));
        }
        REQUIRE(lk_frustum_corners(corners, frustum));
        for (int k = 0; k < 8; k++) {
            const bool is_far = (k >= 4) != (kind == LENS_COUNT - 1);
            CHECK_VEC3(corners[k],
                       in_world(view, point_in_lens(kind, (float)(k % 2), (float)(k / 2 % 2), is_far ? 50 : 2)),
                       is_far ? 1e-3 : 2e-5);
        }
    }
}

TEST(a_frustum_keeps_what_reaches_into_it_and_culls_what_lies_beyond_a_side) {
    static const float outside[6][3] = {{-0.1f, 0.5f, 20}, {1.1f, 0.5f, 20},   {0.5f, -0.1f, 20},
                                        {0.5f, 1.1f, 20},  {0.5f, 0.5f, 1.8f}, {0.5f, 0.5f, 51}};
    for (int i = 0; i < 3 * LENS_COUNT; i++) {
        const int kind = i / 3;
        const lk_mat4 view = any_view(5);
        const lk_frustum frustum =
            lk_frustum_from_mat4(lk_mat4_mul(lens_of_kind(kind, CLIP_SPACES[i % 3]), view), CLIP_SPACES[i % 3]);
        const lk_vec3 middle = in_world(view, point_in_lens(kind, 0.5f, 0.5f, 20));
        CHECK(lk_frustum_contains(frustum, middle) && !lk_frustum_overlaps_bounds(frustum, lk_bounds_empty()));
        for (int side = 0; side < (is_endless(kind) ? 5 : 6); side++) {
            const lk_vec3 point =
                in_world(view, point_in_lens(kind, outside[side][0], outside[side][1], outside[side][2]));
            const lk_bounds dot = lk_bounds_make(point, point);
            CHECK(!lk_frustum_contains(frustum, point) &&
                  !lk_frustum_overlaps_sphere(frustum, lk_sphere_make(point, 0.15f)));
            CHECK(!lk_frustum_overlaps_bounds(frustum, lk_bounds_grow(dot, 0.1f)));
            CHECK(lk_frustum_overlaps_sphere(frustum, lk_sphere_make(point, 6.1f)));
            CHECK(lk_frustum_overlaps_bounds(frustum, lk_bounds_add_point(dot, middle)));
            CHECK(lk_frustum_overlaps_bounds(frustum, lk_bounds_grow(dot, 1000)));
        }
    }
}

/* How far the corner that lies furthest in is inside the plane that it is furthest outside of. */
static double depth_inside(lk_frustum frustum, lk_bounds box) {
    double least = 1e300;
    for (int p = 0; p < 6; p++) {
        double most = -1e300;
        for (int k = 0; k < 8; k++) {
            const exact3 corner = {k & 1 ? box.upper.x : box.lower.x, k & 2 ? box.upper.y : box.lower.y,
                                   k & 4 ? box.upper.z : box.lower.z};
            most = fmax(most, exact3_dot(exact3_from(frustum.planes[p].normal), corner) + frustum.planes[p].offset);
        }
        least = fmin(least, most);
    }
    return least;
}

TEST(culling_an_array_agrees_with_trying_every_corner_at_every_length) {
    enum { MOST = 99 };
    size_t kept = 0, culled = 0;
    for (size_t count = 0; count <= MOST; count++) {
        const lk_clip_space clip = CLIP_SPACES[count % 3];
        const lk_frustum frustum =
            lk_frustum_from_mat4(lk_mat4_mul(lens_of_kind((int)count % LENS_COUNT, clip), any_view(5)), clip);
        lk_bounds boxes[MOST], *const first = boxes + MOST - count; /* so that a sanitizer sees any read past them */
        bool visible[MOST + 1];
        visible[count] = true;
        for (size_t i = 0; i < count; i++)
            first[i] = lk_bounds_add_point(lk_bounds_add_point(lk_bounds_empty(), any_point(30)), any_point(30));
        if (count > 9) first[9] = lk_bounds_empty();
        REQUIRE(lk_cull_bounds(visible, first, count, frustum) == LK_OK && visible[count]);
        for (size_t i = 0; i < count; i++) {
            const double depth = i == 9 ? -1 : depth_inside(frustum, first[i]);
            CHECK(fabs(depth) < 1e-4 || visible[i] == (depth > 0));
            ++*(visible[i] ? &kept : &culled);
        }
        CHECK(count == 0 || (lk_cull_bounds(NULL, first, count, frustum) == LK_ERROR_ARGUMENT &&
                             lk_cull_bounds(visible, NULL, count, frustum) == LK_ERROR_ARGUMENT));
    }
    CHECK(kept > 200 && culled > 200);
}
