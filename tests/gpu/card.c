#include "card.h"

card card_make(void) {
    card made = {.has_uvs = true,
                 .material = material_default(),
                 .placements = {{0, lk_mat4_identity(), {1, 1, 1}}},
                 .instances = {{lk_mat4_identity(), {1, 1, 1}}},
                 .placement_count = 1,
                 .instance_count = 1};
    for (int i = 0; i < 4; i++) {
        const float right = (float)(i & 1), top = (float)(i >> 1);
        made.corners[i] = (lk_vertex){{2 * right - 1, 2 * top - 1, 0}, {0, 0, 1}, {right, 1 - top}, {1, 0, 0, 1}};
        made.extras[i] = vertex_extra_default(&made.corners[i]);
    }
    made.material.surface.albedo = lk_vec3_make(0.8f, 0.4f, 0.2f);
    for (int slot = 0; slot < MAP_SLOT_COUNT; slot++) made.textures[slot].name = "test map";
    return made;
}

void card_set_map(card *subject, MapSlot slot, uint8_t red, uint8_t green, uint8_t blue, uint8_t alpha) {
    subject->material.maps[slot].texture = (int32_t)slot;
    memcpy(subject->texels[slot], (uint8_t[]){red, green, blue, alpha}, 4);
}

card card_with_normal_map(void) {
    card made = card_make();
    card_set_map(&made, MAP_NORMAL, 170, 155, 245, 255);
    return made;
}

card card_with_image(Image color_map) {
    card made = card_make();
    made.material.surface.albedo = lk_vec3_splat(1);
    made.material.maps[MAP_COLOR].texture = MAP_COLOR;
    made.textures[MAP_COLOR].image = color_map;
    return made;
}

Frame card_frame(void) { return frame_looking_at(lk_vec3_make(0.4f, 0.7f, 4), lk_vec3_splat(0)); }

Frame card_filling_frame(float reach) {
    Frame frame = frame_looking_at(lk_vec3_make(0, 0, reach / tanf(lk_radians(22.5f))), lk_vec3_splat(0));
    frame.look.view = VIEW_ALBEDO;
    return frame;
}

SceneMesh card_mesh(card *subject) {
    static uint32_t indices[] = {0, 1, 2, 2, 1, 3};
    return (SceneMesh){.triangles = {subject->corners, 4, indices, 6},
                       .extras = subject->has_extras ? subject->extras : NULL,
                       .has_uvs = subject->has_uvs,
                       .placements = subject->placements,
                       .placement_count = subject->placement_count};
}

bool card_set_scene(Renderer *renderer, const card *subject) {
    card copy = *subject;
    for (int slot = 0; slot < MAP_SLOT_COUNT; slot++)
        if (!copy.textures[slot].image.pixels) copy.textures[slot].image = (Image){copy.texels[slot], 1, 1};
    SceneMesh only = card_mesh(&copy);
    const Model model = {
        .materials = &copy.material, .material_count = 1, .textures = copy.textures, .texture_count = MAP_SLOT_COUNT};
    return renderer_set_scene(renderer, &(Scene){.meshes = &only, .mesh_count = 1}, &model);
}

bool card_upload(Renderer *renderer, const card *subject) {
    return card_set_scene(renderer, subject) &&
           renderer_set_instances(renderer, subject->instances, subject->instance_count);
}

bool card_upload_pair(card *first, card *second) {
    Material materials[] = {first->material, second->material};
    SceneMesh meshes[] = {card_mesh(first), card_mesh(second)};
    meshes[1].material = 1;
    const Model model = {
        .materials = materials, .material_count = 2, .textures = first->textures, .texture_count = MAP_SLOT_COUNT};
    return check_rendered(renderer_set_scene(shared_renderer(), &(Scene){.meshes = meshes, .mesh_count = 2}, &model) &&
                          renderer_set_instances(shared_renderer(), first->instances, 1));
}

snapshot card_snapshot(const card *subject, const Frame *frame) {
    check_rendered(card_upload(shared_renderer(), subject));
    return take_snapshot(frame);
}

/* ---------- Casting rays ---------- */

/* One copy of the card, relative to the eye. */
typedef struct card_copy {
    lk_mat4 model;
    lk_mat3 normal_matrix;
    lk_mat3 from_ray; /* gives the card's own (x, y, 1), divided by the distance along the ray */
    lk_vec3 tint;
    bool from_behind;
} card_copy;

typedef struct card_hit {
    const card_copy *copy; /* NULL if the ray meets nothing */
    lk_vec3 position;
    lk_vec2 across; /* from 0 to 1 between the corners */
} card_hit;

/* Returns how many copies are not culled. */
static size_t find_copies(card_copy *copies, const card *subject, lk_vec3 eye) {
    size_t count = 0;
    for (size_t i = 0; i < subject->instance_count * subject->placement_count; i++) {
        const Instance *outer = &subject->instances[i / subject->placement_count];
        const Placement *inner = &subject->placements[i % subject->placement_count];
        const lk_mat4 m =
            lk_mat4_mul(lk_mat4_mul(lk_mat4_translate(lk_vec3_negate(eye)), outer->matrix), inner->matrix);
        card_copy copy = {
            .model = m, .normal_matrix = lk_normal_matrix(m), .tint = lk_vec3_mul(outer->color, inner->color)};
        const lk_mat3 plane = {{lk_vec3_from_vec4(m.col[0]), lk_vec3_from_vec4(m.col[1]), lk_vec3_from_vec4(m.col[3])}};
        CHECK(lk_mat3_inverse(&copy.from_ray, plane));
        copy.from_behind = lk_vec3_dot(copy.normal_matrix.col[2], plane.col[2]) > 0;
        if (!copy.from_behind || subject->material.double_sided) copies[count++] = copy;
    }
    return count;
}

/* The copies must not overlap in the picture. */
static card_hit cast_ray(const card_copy *copies, size_t count, lk_vec3 ray) {
    for (size_t i = 0; i < count; i++) {
        const lk_vec3 at = lk_mat3_mul_vec3(copies[i].from_ray, ray);
        if (fabsf(at.x) > at.z || fabsf(at.y) > at.z) continue;
        return (card_hit){
            &copies[i], lk_vec3_scale(ray, 1 / at.z), {0.5f * at.x / at.z + 0.5f, 0.5f * at.y / at.z + 0.5f}};
    }
    return (card_hit){0};
}

/* A ray's direction is linear in the pixel, so three corners of the picture give all the others. */
static lk_mat3 pixel_to_ray(const Frame *frame) {
    lk_vec3 corners[3] = {{1, 0, 0.01f}, {0, 1, 0.01f}, {0, 0, 0.01f}};
    for (int i = 0; i < 3; i++)
        CHECK(lk_unproject(&corners[i], corners[i], frame->view_projection, lk_vec4_make(0, 0, 1, 1), LK_CLIP_VULKAN));
    return lk_mat3_make(lk_vec3_scale(lk_vec3_sub(corners[0], corners[2]), 1.0f / PICTURE_SIZE),
                        lk_vec3_scale(lk_vec3_sub(corners[1], corners[2]), 1.0f / PICTURE_SIZE), corners[2]);
}

/* ---------- Shading a hit ---------- */

static lk_vec4 interpolate(const void *first, size_t stride, size_t size, lk_vec2 across) {
    lk_vec4 corners[4] = {{0, 0, 0, 0}};
    for (size_t i = 0; i < 4; i++) memcpy(&corners[i], (const char *)first + i * stride, size);
    return lk_vec4_lerp(lk_vec4_lerp(corners[0], corners[1], across.x), lk_vec4_lerp(corners[2], corners[3], across.x),
                        across.y);
}

#define ATTRIBUTE(subject, name, across)                                                                               \
    interpolate(&(subject)->corners[0].name, sizeof(lk_vertex), sizeof(subject)->corners[0].name, across)

static bool has_map(const card *subject, MapSlot slot) {
    return subject->has_uvs && subject->material.maps[slot].texture != NO_TEXTURE;
}

static float texel_channel(const card *subject, MapSlot slot, Channel which) {
    return has_map(subject, slot) ? (float)subject->texels[subject->material.maps[slot].texture][which] / 255 : 1;
}

static lk_vec3 texel_color(const card *subject, MapSlot slot) {
    return lk_vec3_make(texel_channel(subject, slot, CHANNEL_RED), texel_channel(subject, slot, CHANNEL_GREEN),
                        texel_channel(subject, slot, CHANNEL_BLUE));
}

static float texel_value(const card *subject, MapSlot slot) {
    return texel_channel(subject, slot, subject->material.maps[slot].channel);
}

static float occlusion_of(const card *subject) {
    return lk_lerp(1, texel_value(subject, MAP_OCCLUSION), subject->material.maps[MAP_OCCLUSION].strength);
}

static lk_material surface_at(const card *subject, const Frame *frame, const card_hit *hit) {
    lk_material surface = subject->material.surface;
    const lk_vec4 color = interpolate(&subject->extras->color, sizeof(VertexExtra), sizeof(lk_vec4), hit->across);
    if (subject->has_extras) surface.albedo = lk_vec3_mul(surface.albedo, lk_vec3_from_vec4(color));
    surface.albedo =
        lk_vec3_mul(lk_vec3_mul(surface.albedo, hit->copy->tint), lk_color_from_srgb(texel_color(subject, MAP_COLOR)));
    surface.specular = lk_vec3_mul(surface.specular, lk_color_from_srgb(texel_color(subject, MAP_SPECULAR)));
    surface.emissive = lk_vec3_mul(surface.emissive, lk_color_from_srgb(texel_color(subject, MAP_EMISSIVE)));
    surface.metallic *= texel_value(subject, MAP_METALLIC);
    surface.roughness *= texel_value(subject, MAP_ROUGHNESS);
    surface.ambient = frame->look.ambient * occlusion_of(subject);
    surface.diffuse = frame->look.diffuse;
    return surface;
}

static lk_vec3 normal_at(const card *subject, const Frame *frame, const card_hit *hit) {
    const lk_mat3 matrix =
        frame->look.model_matrix_for_normals ? lk_mat3_from_mat4(hit->copy->model) : hit->copy->normal_matrix;
    const lk_vec3 normal = lk_vec3_from_vec4(ATTRIBUTE(subject, normal, hit->across));
    if (frame->look.view == VIEW_VERTEX_NORMALS || frame->look.no_normal_map || !has_map(subject, MAP_NORMAL))
        return lk_normal_transform(matrix, normal);
    const lk_vec3 stored = texel_color(subject, MAP_NORMAL);
    const bool guessed_down = frame->look.green == GREEN_AUTO && subject->textures[MAP_NORMAL].kind == LK_MAP_Y_DOWN;
    const lk_vec3 decoded =
        lk_normal_map_decode(frame->look.normal_map_as_srgb ? lk_color_from_srgb(stored) : stored,
                             frame->look.normal_strength * subject->material.maps[MAP_NORMAL].strength,
                             frame->look.green == GREEN_DOWN || guessed_down ? LK_GREEN_DOWN : LK_GREEN_UP);
    return lk_normal_map_apply(matrix, normal, ATTRIBUTE(subject, tangent, hit->across), decoded);
}

static lk_terms environment_terms(const card *subject, const Frame *frame, const card_hit *hit, lk_vec3 normal) {
    if (!subject->environment) return (lk_terms){0};
    const lk_mat3 to_sky = lk_mat3_from_mat4(lk_mat4_rotate_y(-lk_radians(frame->look.environment_turn)));
    const lk_vec3 unmapped =
        lk_normal_transform(hit->copy->normal_matrix, lk_vec3_from_vec4(ATTRIBUTE(subject, normal, hit->across)));
    const lk_vec3 surface_normal = lk_vec3_scale(unmapped, hit->copy->from_behind ? -1.0f : 1.0f);
    const lk_vec3 to_eye = lk_vec3_normalize(lk_vec3_negate(hit->position));
    const lk_vec4 visibility =
        lk_vec4_scale(lk_vec4_make(1, 1, 1, occlusion_of(subject)), frame->look.environment_power);
    return lk_shade_environment(surface_at(subject, frame, hit), subject->environment, lk_mat3_mul_vec3(to_sky, normal),
                                lk_mat3_mul_vec3(to_sky, surface_normal), lk_mat3_mul_vec3(to_sky, to_eye), visibility);
}

static lk_vec3 color_view(const card *subject, const Frame *frame, const card_hit *hit) {
    const lk_material surface = surface_at(subject, frame, hit);
    if (frame->look.view == VIEW_ALBEDO) return stored_color(surface.albedo);
    lk_light lights[MAX_LIGHTS];
    for (size_t i = 0; i < frame->light_count; i++) {
        lights[i] = frame->lights[i];
        lights[i].position = lk_vec3_sub(lights[i].position, frame->eye);
    }
    const lk_vec3 normal = lk_vec3_scale(normal_at(subject, frame, hit), hit->copy->from_behind ? -1.0f : 1.0f);
    const lk_terms terms = lk_shade_terms(surface, lights, frame->light_count, hit->position, normal, lk_vec3_splat(0));
    const lk_terms sky = environment_terms(subject, frame, hit, normal);
    const lk_vec3 views[] = {lk_terms_sum(lk_terms_add(terms, sky)),
                             lk_vec3_add(terms.ambient, lk_terms_sum(sky)),
                             terms.diffuse,
                             terms.specular,
                             sky.diffuse,
                             sky.specular};
    const lk_vec3 exposed = lk_vec3_scale(views[frame->look.view], frame->look.exposure);
    return stored_color(lk_tone_curve_apply((lk_tone_curve)frame->look.tone_curve, exposed));
}

static lk_vec3 data_view(const card *subject, const Frame *frame, const card_hit *hit) {
    const lk_vec4 uv = ATTRIBUTE(subject, uv, hit->across), tangent = ATTRIBUTE(subject, tangent, hit->across);
    if (frame->look.view == VIEW_ANGLE) return lk_vec3_make(0, 0, 255); /* there is no high mesh */
    if (frame->look.view == VIEW_UV) return lk_vec3_make(255 * uv.x, 255 * uv.y, 0);
    const lk_mat3 tbn = lk_tbn_matrix(lk_vec3_from_vec4(ATTRIBUTE(subject, normal, hit->across)), tangent);
    const lk_vec3 right = lk_vec3_normalize(lk_mat4_mul_direction(hit->copy->model, tbn.col[0]));
    const lk_vec3 up = lk_vec3_normalize(lk_mat4_mul_direction(hit->copy->model, tbn.col[1]));
    if (frame->look.view == VIEW_SHADOW) {
        const lk_vec3 front = lk_normal_transform(hit->copy->normal_matrix, tbn.col[2]);
        const lk_vec3 to_light = lk_light_incident(frame->lights[0], lk_vec3_add(frame->eye, hit->position)).to_light;
        return lk_vec3_splat((lk_vec3_dot(front, to_light) > 0) != hit->copy->from_behind ? 255 : 0);
    }
    if (frame->look.view == VIEW_HANDEDNESS) {
        const lk_vec3 front = lk_normal_transform(hit->copy->normal_matrix, tbn.col[2]);
        const bool reads_right = (lk_vec3_dot(lk_vec3_cross(right, up), front) > 0) != hit->copy->from_behind;
        return reads_right ? lk_vec3_make(0, 255, 0) : lk_vec3_make(255, 0, 0);
    }
    lk_vec3 direction = normal_at(subject, frame, hit);
    if (frame->look.view == VIEW_TANGENTS) direction = right;
    if (frame->look.view == VIEW_BITANGENTS) direction = up;
    return lk_vec3_add(lk_vec3_scale(direction, hit->copy->from_behind ? -127.5f : 127.5f), lk_vec3_splat(127.5f));
}

static lk_vec3 expected_color(const card *subject, const Frame *frame, const card_hit *hit) {
    if (frame->look.view > VIEW_ALBEDO) return hit->copy ? data_view(subject, frame, hit) : lk_vec3_splat(0);
    return hit->copy ? color_view(subject, frame, hit) : stored_color(BACKGROUND);
}

/* ---------- Comparing ---------- */

typedef struct copy_map {
    const card_copy *at[PICTURE_SIZE + 1][PICTURE_SIZE + 1]; /* the copy that is seen at each corner of each pixel */
} copy_map;

/* A pixel is inside if its own corners are. A tip of the card can enter one that is outside between two corners, so
 * for that the ring of pixels around it must be clear too. */
static bool no_edge_crosses(const copy_map *copies, int x, int y) {
    const card_copy *copy = copies->at[y][x];
    const int ring = !copy;
    for (int row = y - ring; row <= y + 1 + ring; row++) {
        for (int column = x - ring; column <= x + 1 + ring; column++) {
            const bool in_picture = row >= 0 && column >= 0 && row <= PICTURE_SIZE && column <= PICTURE_SIZE;
            if (in_picture && copies->at[row][column] != copy) return false;
        }
    }
    return true;
}

int card_compare(const snapshot *taken, const card *subject, const Frame *frame, float tolerance) {
    const lk_mat3 rays = pixel_to_ray(frame);
    card_copy copies[MAX_CARD_COPIES * MAX_CARD_COPIES];
    const size_t count = find_copies(copies, subject, frame->eye);
    copy_map seen;
    for (int y = 0; y <= PICTURE_SIZE; y++)
        for (int x = 0; x <= PICTURE_SIZE; x++)
            seen.at[y][x] = cast_ray(copies, count, lk_mat3_mul_vec3(rays, lk_vec3_make((float)x, (float)y, 1))).copy;

    int inside = 0, translucent = 0;
    float worst_error = 0;
    for (int y = 0; y < PICTURE_SIZE; y++) {
        for (int x = 0; x < PICTURE_SIZE; x++) {
            translucent += taken->pixels[y][x][3] != 255;
            if (!no_edge_crosses(&seen, x, y)) continue;
            const lk_vec3 ray = lk_mat3_mul_vec3(rays, lk_vec3_make((float)x + 0.5f, (float)y + 0.5f, 1));
            const card_hit hit = cast_ray(copies, count, ray);
            const float error = color_difference(snapshot_at(taken, x, y), expected_color(subject, frame, &hit));
            worst_error = lk_max(worst_error, error);
            inside += hit.copy != NULL;
        }
    }
    CHECK_NEAR(worst_error, 0, tolerance);
    CHECK_EQUAL(translucent, 0);
    return inside;
}

void card_check(const card *subject, const Frame *frame, float tolerance) {
    const snapshot taken = card_snapshot(subject, frame);
    CHECK(card_compare(&taken, subject, frame, tolerance) > PICTURE_SIZE * PICTURE_SIZE / 16);
}
