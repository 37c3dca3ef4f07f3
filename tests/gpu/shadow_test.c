/* Shadows against geometry. */
#include "card.h"

#include "base/memory.h"
#include "scene/generated.h"

#include <stdlib.h>

enum { SIDE = 160, EDGE_PIXELS = 2 };

static const lk_vec3 white = {1, 1, 1}, up = {0, 1, 0};

/* A floor at y = 0, and copies of a card that stand on it or hover over it. */
typedef struct yard {
    card floor, caster;
    float scale;
    lk_vec3 eye;
    bool (*is_solid)(lk_vec3 on_card); /* NULL = all of it */
} yard;

static lk_mat4 lying(lk_vec3 center, lk_vec3 size) {
    return lk_mat4_mul(lk_mat4_translate(center), lk_mat4_mul(lk_mat4_rotate_x(-LK_PI / 2), lk_mat4_scale(size)));
}

static yard yard_make(float scale, float floor_size) {
    yard made = {card_make(), card_make(), scale, {1, 3.5f, 4}, NULL};
    made.floor.material.surface.shading = LK_SHADING_LAMBERT;
    made.floor.placements[0].matrix = lying(lk_vec3_splat(0), lk_vec3_make(floor_size, floor_size, 1));
    made.caster.placements[0].matrix = lying(lk_vec3_make(0, 1, 0), lk_vec3_make(0.6f, 0.4f, 1));
    made.floor.instances[0].matrix = lk_mat4_scale(lk_vec3_splat(scale));
    return made;
}

static Frame yard_frame(const yard *scene, lk_light light) {
    Frame frame = frame_looking_at(lk_vec3_scale(scene->eye, scene->scale), lk_vec3_splat(0));
    light.position = lk_vec3_scale(light.position, scene->scale);
    light.falloff = LK_FALLOFF_NONE;
    frame.lights[0] = light;
    frame.look.shadows = true;
    frame.focus = lk_vec3_length(frame.eye);
    const lk_bounds square = {{-1, -1, 0}, {1, 1, 0}};
    frame.bounds = lk_bounds_transform(square, scene->floor.placements[0].matrix);
    for (size_t i = 0; i < scene->caster.placement_count; i++)
        frame.bounds = lk_bounds_merge(frame.bounds, lk_bounds_transform(square, scene->caster.placements[i].matrix));
    frame.bounds = lk_bounds_transform(frame.bounds, scene->floor.instances[0].matrix);
    return frame;
}

static bool meets_card(const card *subject, bool (*is_solid)(lk_vec3), lk_ray ray, float t_max) {
    for (size_t i = 0; i < subject->placement_count; i++) {
        lk_mat4 to_card;
        float t = 0;
        if (!lk_mat4_inverse(&to_card, subject->placements[i].matrix)) continue;
        const lk_ray local = lk_ray_transform(ray, to_card);
        if (!lk_ray_hits_plane(&t, local, lk_plane_make(lk_vec3_make(0, 0, 1), 0), t_max)) continue;
        const lk_vec3 at = lk_ray_at(local, t);
        if (fabsf(at.x) <= 1 && fabsf(at.y) <= 1 && (!is_solid || is_solid(at))) return true;
    }
    return false;
}

typedef enum sight { SEES_OTHER, SEES_LIT_FLOOR, SEES_SHADOW } sight;

typedef struct floor_pixel {
    sight seen;
    lk_vec3 point; /* before the scale */
} floor_pixel;

static floor_pixel trace(const yard *scene, const Frame *frame, float x, float y) {
    lk_vec3 ahead = {0, 0, 0};
    float t = 0;
    lk_unproject(&ahead, lk_vec3_make(x, y, 0.5f), frame->view_projection, lk_vec4_make(0, 0, SIDE, SIDE),
                 LK_CLIP_VULKAN);
    const lk_ray ray = {scene->eye, lk_vec3_normalize(ahead)};
    if (!meets_card(&scene->floor, NULL, ray, 1e9f) || !lk_ray_hits_plane(&t, ray, lk_plane_make(up, 0), 1e9f) ||
        meets_card(&scene->caster, scene->is_solid, ray, t))
        return (floor_pixel){SEES_OTHER, {0, 0, 0}};
    const lk_vec3 point = lk_ray_at(ray, t);
    const lk_light light = frame->lights[0];
    const bool is_sun = light.kind == LK_LIGHT_DIRECTIONAL;
    const lk_vec3 to_light =
        is_sun ? lk_vec3_negate(light.direction) : lk_vec3_sub(lk_vec3_scale(light.position, 1 / scene->scale), point);
    const bool is_blocked = meets_card(&scene->caster, scene->is_solid, (lk_ray){point, to_light}, is_sun ? 1e9f : 1);
    return (floor_pixel){is_blocked ? SEES_SHADOW : SEES_LIT_FLOOR, point};
}

static bool is_far_from_edges(floor_pixel (*pixels)[SIDE], int x, int y) {
    for (int row = y - EDGE_PIXELS; row <= y + EDGE_PIXELS; row++)
        for (int column = x - EDGE_PIXELS; column <= x + EDGE_PIXELS; column++)
            if (pixels[row][column].seen != pixels[y][x].seen) return false;
    return pixels[y][x].seen != SEES_OTHER;
}

static lk_vec3 captured_at(const Image *image, int x, int y) {
    const uint8_t *pixel = image->pixels + 4 * ((size_t)y * image->width + (size_t)x);
    return lk_vec3_make(pixel[0], pixel[1], pixel[2]);
}

static Image capture(const Frame *frame) {
    Image image = {0};
    if (!check_rendered(renderer_capture(shared_renderer(), &image, frame, SIDE, SIDE))) abort();
    return image;
}

/* In the shadow, `through` of the light is left. */
static void check_yard(yard scene, lk_light light, float through) {
    static floor_pixel pixels[SIDE][SIDE];
    REQUIRE(card_upload_pair(&scene.floor, &scene.caster));
    const Frame frame = yard_frame(&scene, light);
    const Image image = capture(&frame);
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++) pixels[y][x] = trace(&scene, &frame, (float)x + 0.5f, (float)y + 0.5f);
    int counts[3] = {0};
    float worst = 0;
    for (int y = EDGE_PIXELS; y < SIDE - EDGE_PIXELS; y++) {
        for (int x = EDGE_PIXELS; x < SIDE - EDGE_PIXELS; x++) {
            if (!is_far_from_edges(pixels, x, y)) continue;
            lk_light left = frame.lights[0];
            left.power *= pixels[y][x].seen == SEES_SHADOW ? through : 1;
            const lk_vec3 point = lk_vec3_scale(pixels[y][x].point, scene.scale);
            const lk_vec3 right = stored_color(lk_shade(scene.floor.material.surface, &left, 1, point, up, frame.eye));
            worst = lk_max(worst, color_difference(captured_at(&image, x, y), right));
            counts[pixels[y][x].seen]++;
        }
    }
    CHECK_NEAR(worst, 0, 2);
    CHECK(counts[SEES_SHADOW] > 40 && counts[SEES_LIT_FLOOR] > 1000);
    memory_free(image.pixels);
}

static lk_light light_number(int number) {
    const lk_vec3 lamp = {-1, 3, -1.5f};
    const lk_light lights[] = {lk_light_directional(lk_vec3_make(0.6f, -1, 0.8f), white, 1),
                               lk_light_point(lamp, white, 1),
                               lk_light_spot(lamp, lk_vec3_negate(lamp), white, 1, 0.4f, 0.7f),
                               lk_light_point(lk_vec3_make(0.1f, 1.5f, -0.3f), white, 1),
                               lk_light_directional(lk_vec3_make(1, -0.45f, 0.2f), white, 2)};
    return lights[number];
}

enum { LIGHT_COUNT = 5 };

TEST(cards_shadow_is_exact_two_pixels_from_its_edge_for_every_light_from_a_millimetre_to_ten_kilometres) {
    for (int i = 0; i < 2 * LIGHT_COUNT; i++) {
        check_context("light %d, %s", i / 2, i % 2 ? "large" : "small");
        check_yard(yard_make(i % 2 ? 1e4f : 1e-3f, 4), light_number(i / 2), 0);
    }
}

TEST(small_cards_shadow_is_as_exact_on_a_floor_that_reaches_the_horizon) {
    for (int i = 0; i < 3; i++) {
        yard scene = yard_make(1, 1000);
        scene.eye = lk_vec3_make(1, 1.8f, 5);
        check_context("light %d", i);
        check_yard(scene, light_number(i), 0);
    }
}

TEST(shadow_reaches_the_foot_of_a_one_sided_sheet_that_is_mirrored_or_faces_away_from_the_light) {
    for (int i = 0; i < 3; i++) {
        yard scene = yard_make(1, 4);
        scene.caster.placements[0].matrix =
            lk_mat4_mul(lk_mat4_translate(up), lk_mat4_scale(lk_vec3_make(i == 1 ? -1 : 1, 1, 1)));
        check_context("light %d", i);
        check_yard(scene, light_number(i), 0);
    }
}

static bool is_right_half(lk_vec3 on_card) { return on_card.x > 0; }

TEST(cut_out_casts_the_shadow_of_what_is_left_and_glass_lets_its_share_through) {
    uint8_t texels[] = {255, 255, 255, 0, 255, 255, 255, 255};
    yard scene = yard_make(1, 4);
    scene.floor.textures[MAP_COLOR].image = (Image){texels, 2, 1};
    scene.caster.material.maps[MAP_COLOR] =
        (Map){MAP_COLOR, WRAP_CLAMP, WRAP_CLAMP, .axis_u = {1, 0}, .axis_v = {0, 1}};
    scene.caster.material.alpha_cutoff = 0.5f;
    scene.is_solid = is_right_half;
    check_yard(scene, light_number(1), 0);
    scene = yard_make(1, 4);
    scene.caster.material.opacity = 0.75f;
    check_yard(scene, light_number(0), 0.25f);
}

TEST(sixteen_lamps_each_cast_their_shadow) {
    yard scene = yard_make(1, 4);
    REQUIRE(card_upload_pair(&scene.floor, &scene.caster));
    Frame one = yard_frame(&scene, light_number(3)), many = one;
    many.light_count = MAX_LIGHTS;
    for (size_t i = 0; i < MAX_LIGHTS; i++) {
        many.lights[i] = one.lights[0];
        many.lights[i].power /= MAX_LIGHTS;
    }
    const snapshot a = take_snapshot(&one), b = take_snapshot(&many);
    one.look.shadows = false;
    const snapshot without = take_snapshot(&one);
    CHECK(snapshot_difference(&a, &without) > 50);
    /* With fewer cascades each, the edges differ, but not the middle of the shadow. */
    CHECK_NEAR(color_difference(snapshot_at(&a, MIDDLE, 40), snapshot_at(&b, MIDDLE, 40)), 0, 1);
    CHECK(color_difference(snapshot_at(&b, MIDDLE, 40), snapshot_at(&without, MIDDLE, 40)) > 50);
}

TEST(last_of_ten_thousand_instances_casts_its_shadow) {
    enum { COUNT = 10000 };
    static Instance instances[COUNT];
    yard scene = yard_make(1, 4);
    REQUIRE(card_upload_pair(&scene.floor, &scene.caster));
    Frame frame = yard_frame(&scene, light_number(0));
    const snapshot alone = take_snapshot(&frame);
    for (int i = 0; i < COUNT; i++)
        instances[i] = (Instance){lk_mat4_translate(lk_vec3_make(0, 0, 20 * (float)(COUNT - 1 - i))), white};
    REQUIRE(check_rendered(renderer_set_instances(shared_renderer(), instances, COUNT)));
    const snapshot among = take_snapshot(&frame);
    CHECK_EQUAL(snapshot_difference(&alone, &among), 0);
}

TEST(convex_ball_looks_the_same_with_shadows_on_and_off) {
    static const struct {
        ShapeKind kind;
        int level;
        lk_vec3 scale;
    } balls[] = {{SHAPE_SPHERE, 0, {1, 1, 1}},
                 {SHAPE_ICOSPHERE, 1, {-1, 0.5f, 1}},
                 {SHAPE_ICOSPHERE, 4, {1e-3f, 1e-3f, 1e-3f}},
                 {SHAPE_CUBE, 0, {1, 1, 1}}};
    for (size_t i = 0; i < 2 * COUNT_OF(balls); i++) {
        Model model = {0};
        const lk_vec3 scale = balls[i / 2].scale;
        REQUIRE(model_from_shape(&model, balls[i / 2].kind, balls[i / 2].level, &(Report){0}));
        show_model(&model, lk_mat4_scale(scale));
        model_free(&model);
        Frame frame = frame_looking_at(lk_vec3_scale(lk_vec3_make(0.5f, 1, 3), scale.z), lk_vec3_splat(0));
        const lk_vec3 toward = {2, 1.1f, 0.2f};
        frame.lights[0] = i % 2 ? lk_light_directional(lk_vec3_negate(toward), white, 2)
                                : lk_light_point(lk_vec3_scale(toward, scale.z), white, 6 * scale.z * scale.z);
        frame.bounds = lk_bounds_transform(lk_bounds_make(lk_vec3_splat(-1), white), lk_mat4_scale(scale));
        frame.look.ambient = 0;
        const snapshot off = take_snapshot(&frame);
        frame.look.shadows = true;
        const snapshot on = take_snapshot(&frame);
        check_context("ball %zu, light %zu", i / 2, i % 2);
        CHECK_NEAR(snapshot_difference(&on, &off), 0, 1);
    }
}

TEST(ground_shows_only_the_share_of_its_light_that_a_shadow_takes) {
    yard scene = yard_make(1, 0);
    scene.caster.placements[0].matrix = lying(lk_vec3_make(-1.2f, 2, -1.6f), white);
    REQUIRE(card_upload_pair(&scene.floor, &scene.caster));
    Frame frame = yard_frame(&scene, light_number(0));
    frame.ground = (Ground){{0, 0, 0}, 10, 1};
    frame.look.ground = true;
    frame.look.background = BACKGROUND_CLEAR;
    const snapshot taken = take_snapshot(&frame);
    CHECK_NEAR(taken.pixels[MIDDLE][MIDDLE][3], 255 * sqrt(0.5) / (sqrt(0.5) + 0.1), 1);
    CHECK(taken.pixels[MIDDLE][MIDDLE][0] == 0 && taken.pixels[PICTURE_SIZE - 2][2][3] == 0);
}

/* The card hovers at a height of 1 under a sun at the zenith, so the middle of the floor is in its shadow. */
TEST(a_draft_has_the_same_light_and_shadow_unless_it_lacks_shadows) {
    yard scene = yard_make(1, 4);
    REQUIRE(card_upload_pair(&scene.floor, &scene.caster));
    Frame frame = yard_frame(&scene, lk_light_directional(lk_vec3_negate(up), white, 0.5f));
    const lk_material floor = scene.floor.material.surface;
    const lk_vec3 lit = lk_shade(floor, frame.lights, 1, lk_vec3_splat(0), up, frame.eye);
    const lk_vec3 unlit = lk_shade(floor, frame.lights, 0, lk_vec3_splat(0), up, frame.eye);
    for (int lacks = 0; lacks < 2; lacks++) {
        frame.draft = (Draft){0.5f, lacks};
        const snapshot taken = take_snapshot(&frame);
        CHECK(shows(&taken, MIDDLE, MIDDLE, lacks ? lit : unlit));
        CHECK(shows(&taken, MIDDLE, PICTURE_SIZE - 4, lit));
    }
}

/* ---------- Light leaks ---------- */

/* The walls of a room from (-2, 0, -2) to (2, 3, 2) are the caster. A floor wider than 2 has them pass through it. */
static yard room_make(float floor_size, lk_mat4 to_world) {
    yard made = yard_make(1, floor_size);
    made.floor.placements[1] = made.floor.placements[0];
    made.floor.placements[1].matrix = lying(lk_vec3_make(0, 3, 0), lk_vec3_make(2, 2, 1));
    made.floor.placement_count = 2;
    const float depth = floor_size > 2 ? 0.5f : 0;
    const lk_mat4 wall = lk_mat4_mul(lk_mat4_translate(lk_vec3_make(0, 1.5f - depth, 2)),
                                     lk_mat4_scale(lk_vec3_make(2, 1.5f + depth, 1)));
    for (int i = 0; i < 4; i++) {
        made.caster.placements[i] = made.floor.placements[0];
        made.caster.placements[i].matrix = lk_mat4_mul(lk_mat4_rotate_y((float)i * LK_PI / 2), wall);
    }
    made.caster.placement_count = 4;
    made.floor.material.double_sided = made.caster.material.double_sided = true;
    made.floor.instances[0].matrix = to_world;
    return made;
}

/* The view is white where all the light arrives, and black where none does. */
static Frame shadow_view(const yard *scene, lk_vec3 eye, lk_vec3 target, lk_light light) {
    Frame frame = frame_looking_at(eye, target);
    const Frame whole = yard_frame(scene, light);
    frame.bounds = whole.bounds;
    frame.focus = lk_vec3_distance(eye, target);
    frame.lights[0] = whole.lights[0];
    frame.look.shadows = true;
    frame.look.view = VIEW_SHADOW;
    return frame;
}

static lk_vec3 random_in_box(float x, float y, float z) {
    const float first = random_between(-x, x), second = random_between(-y, y);
    return lk_vec3_make(first, second, random_between(-z, z));
}

/* Of every pixel of a shadow view, from the share of the light that should arrive. */
static float worst_error(const Frame *frame, float share) {
    const Image image = capture(frame);
    float worst = 0;
    for (int i = 0; i < SIDE * SIDE; i++)
        worst = lk_max(worst, fabsf(captured_at(&image, i % SIDE, i / SIDE).x - 255 * share));
    memory_free(image.pixels);
    return worst;
}

static void check_sealed_rooms(void) {
    const lk_vec3 middle = {0, 1.5f, 0};
    for (int i = 0; i < 24; i++) {
        const float scale = (float[]){1, 1, 1e-3f, 1e3f}[i / 2 % 4];
        lk_mat4 to_world = lk_mat4_scale(lk_vec3_splat(scale));
        if (i >= 12) {
            const lk_mat4 turn = lk_mat4_mul(lk_mat4_rotate_x((float)i), lk_mat4_rotate_y(2 * (float)i));
            to_world = lk_mat4_mul(to_world, lk_mat4_mul(lk_mat4_translate(lk_vec3_make(900, 0, -400)), turn));
        }
        yard room = room_make(i % 2 ? 2 : 4, to_world);
        REQUIRE(card_upload_pair(&room.floor, &room.caster));
        /* The camera looks at a corner where walls that face the light meet one that does not. */
        const lk_vec3 away = lk_vec3_normalize(random_in_box(1, 1, 1));
        const lk_vec3 corner = {copysignf(2, -away.x), 1.5f + copysignf(1.5f, away.y), copysignf(2, -away.z)};
        const lk_vec3 eye = lk_vec3_add(middle, random_in_box(1.9f, 1.4f, 1.9f));
        const lk_vec3 lamp = lk_mat4_mul_point(to_world, lk_vec3_sub(middle, lk_vec3_scale(away, 4)));
        const lk_vec3 travel = lk_vec3_sub(lk_mat4_mul_point(to_world, middle), lamp);
        const lk_light lights[] = {lk_light_directional(travel, white, 1), lk_light_point(lamp, white, 1),
                                   lk_light_spot(lamp, travel, white, 1, 0.8f, 0.9f)};
        const Frame frame =
            shadow_view(&room, lk_mat4_mul_point(to_world, eye), lk_mat4_mul_point(to_world, corner), lights[i % 3]);
        check_context("room %d", i);
        CHECK_EQUAL(worst_error(&frame, 0), 0);
    }
}

TEST(no_pixel_is_lit_in_a_sealed_room_whose_walls_have_no_thickness_with_msaa_or_without) {
    check_sealed_rooms();
    pretend_start((pretended_device){0}, (RendererOptions){.samples = 1});
    check_sealed_rooms();
    pretend_stop();
}

TEST(lamp_just_outside_an_edge_of_a_room_lights_nothing_where_its_maps_overlap) {
    yard room = room_make(4, lk_mat4_identity());
    REQUIRE(card_upload_pair(&room.floor, &room.caster));
    for (int i = 0; i < 4; i++) {
        const Frame frame = shadow_view(&room, lk_vec3_make(-0.8f, 2.6f, -0.4f), lk_vec3_make(2, 0, 2),
                                        lk_light_point(lk_vec3_make(2.95f - 0.05f * (float)i, 4.15f, 0.5f), white, 1));
        check_context("lamp %d", i);
        CHECK_EQUAL(worst_error(&frame, 0), 0);
    }
}

TEST(lamp_in_a_room_lights_a_wall_evenly_where_its_maps_meet) {
    yard room = room_make(2, lk_mat4_identity());
    REQUIRE(card_upload_pair(&room.floor, &room.caster));
    for (int i = 0; i < 12; i++) {
        const lk_vec3 target = {0, 1.5f, 2},
                      eye = lk_vec3_add(lk_vec3_make(0, 1.5f, 0.8f), random_in_box(0.6f, 0.4f, 0.4f));
        const lk_vec3 lamp = lk_vec3_add(lk_vec3_make(0, 1.5f, 1), random_in_box(1.5f, 1.2f, 0.6f));
        const Frame frame = shadow_view(&room, eye, target, lk_light_point(lamp, white, 1));
        check_context("view %d", i);
        CHECK_NEAR(worst_error(&frame, 1), 0, 2);
    }
}

/* The sun is nearly overhead, so the camera too is in the glass's shadow. */
TEST(glass_roof_lets_its_share_of_light_through_to_a_camera_under_it) {
    yard scene = yard_make(1, 4);
    scene.caster.placements[0].matrix = lying(lk_vec3_make(0, 3, 0), lk_vec3_make(4, 4, 1));
    for (int quarters = 1; quarters < 4; quarters++) {
        scene.caster.material.opacity = 1 - 0.25f * (float)quarters;
        REQUIRE(card_upload_pair(&scene.floor, &scene.caster));
        const Frame frame = shadow_view(&scene, lk_vec3_make(0.5f, 2, 1), lk_vec3_splat(0),
                                        lk_light_directional(lk_vec3_make(0.1f, -1, 0.2f), white, 1));
        check_context("%d quarters", quarters);
        CHECK_NEAR(worst_error(&frame, 0.25f * (float)quarters), 0, 2);
    }
}

/* The camera stands in the sun, and the wall's shadow is too short to reach far towards it. */
TEST(no_light_shows_along_the_foot_of_a_sheet_outdoors) {
    yard scene = yard_make(1, 4);
    scene.caster.placements[0].matrix = lk_mat4_scale(lk_vec3_make(4, 1, 1));
    REQUIRE(card_upload_pair(&scene.floor, &scene.caster));
    const Frame frame = shadow_view(&scene, lk_vec3_make(0.4f, 3, 5), lk_vec3_splat(0),
                                    lk_light_directional(lk_vec3_make(0.3f, -1, 1), white, 1));
    const Image image = capture(&frame);
    float brightest = 0;
    for (int i = 0; i < 6 * SIDE; i++)
        brightest = lk_max(brightest, captured_at(&image, i % SIDE, SIDE / 2 - 3 + i / SIDE).x);
    CHECK_EQUAL(brightest, 0);
    CHECK_EQUAL(captured_at(&image, SIDE / 2, SIDE - 1).x, 255);
    memory_free(image.pixels);
}
