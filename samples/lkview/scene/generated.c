#include "scene/generated.h"

#include "base/memory.h"
#include "scene/patterns.h"

/* ---------- Shapes ---------- */

static const struct {
    const char *name;
    lk_result (*make)(lk_mesh *mesh, const lk_shape_options *options); /* NULL for the icospheres */
} SHAPES[SHAPE_COUNT] = {
    [SHAPE_CUBE] = {"cube", lk_mesh_cube},
    [SHAPE_PLANE] = {"plane", lk_mesh_plane},
    [SHAPE_DISC] = {"disc", lk_mesh_disc},
    [SHAPE_SPHERE] = {"sphere", lk_mesh_sphere},
    [SHAPE_CYLINDER] = {"cylinder", lk_mesh_cylinder},
    [SHAPE_CONE] = {"cone", lk_mesh_cone},
    [SHAPE_CAPSULE] = {"capsule", lk_mesh_capsule},
    [SHAPE_TORUS] = {"torus", lk_mesh_torus},
    [SHAPE_ICOSAHEDRON] = {"icosahedron", NULL},
    [SHAPE_ICOSPHERE] = {"icosphere", NULL},
};

const char *shape_name(ShapeKind kind) { return SHAPES[kind].name; }

static bool take_mesh(ModelMesh *added, lk_mesh *mesh) {
    const size_t count = mesh->vertex_count;
    added->positions = memory_allocate(count, sizeof *added->positions);
    added->normals = memory_allocate(count, sizeof *added->normals);
    added->uvs = memory_allocate(count, sizeof *added->uvs);
    added->tangents = memory_allocate(count, sizeof *added->tangents);
    if (!added->positions || !added->normals || !added->uvs || !added->tangents) return false;
    for (size_t i = 0; i < count; i++) {
        added->positions[i] = mesh->vertices[i].position;
        added->normals[i] = mesh->vertices[i].normal;
        added->uvs[i] = mesh->vertices[i].uv;
        added->tangents[i] = mesh->vertices[i].tangent;
    }
    added->vertex_count = count;
    added->index_count = mesh->index_count;
    added->indices = mesh->indices;
    mesh->indices = NULL;
    return true;
}

/* Adds it to the model, standing once, and frees it. Everything here can fail only for want of memory. */
static ModelMesh *add_mesh(Model *model, lk_mesh *mesh, lk_result made, uint32_t material_index, lk_mat4 matrix) {
    ModelMesh *added = made == LK_OK ? model_add_mesh(model, material_index) : NULL;
    Placement *placed =
        added && take_mesh(added, mesh) ? model_add_placement(model, (uint32_t)model->mesh_count - 1) : NULL;
    lk_mesh_free(mesh);
    if (!placed) return NULL;
    placed->matrix = matrix;
    return added;
}

static ModelMesh *add_icosphere(Model *model, int level, uint32_t material_index, lk_mat4 matrix) {
    lk_mesh mesh = {0};
    lk_result result = lk_mesh_icosphere(&mesh, level);
    if (result == LK_OK) result = lk_mesh_map_sphere(&mesh);
    ModelMesh *added = add_mesh(model, &mesh, result, material_index, matrix);
    if (added) added->is_sphere = true;
    return added;
}

static bool add_shape(Model *model, ShapeKind kind, int level) {
    if (!model_add_material(model, shape_name(kind))) return false;
    if (!SHAPES[kind].make) return add_icosphere(model, kind == SHAPE_ICOSPHERE ? level : 0, 0, lk_mat4_identity());
    lk_mesh mesh = {0};
    const lk_result result = SHAPES[kind].make(&mesh, NULL);
    return add_mesh(model, &mesh, result, 0, lk_mat4_identity());
}

static bool hand_over(Model *made, Model *draft, bool complete, const char *name, Report *report) {
    if (!complete) {
        model_free(draft);
        return report_out_of_memory(report, name);
    }
    *made = *draft;
    return true;
}

bool model_from_shape(Model *made, ShapeKind kind, int level, Report *report) {
    if (kind == SHAPE_ICOSPHERE && (level < 0 || level > MAX_ICOSPHERE_LEVEL))
        return report_error(report, "icosphere level %d: use a level from 0 to %d", level, MAX_ICOSPHERE_LEVEL);
    Model draft = {0};
    const bool complete = add_shape(&draft, kind, level);
    return hand_over(made, &draft, complete, shape_name(kind), report);
}

/* ---------- The showcase ---------- */

/* The materials: the gems, which have no maps and show their facets, and then the patterns. */
enum {
    GEM,
    PLANET = 1 + PATTERN_PLANET,
    DIMPLES = 1 + PATTERN_DIMPLES,
    SCALES = 1 + PATTERN_SCALES,
    SPIRAL = 1 + PATTERN_SPIRAL,
    PAVING = 1 + PATTERN_PAVING
};

typedef struct Ball {
    uint32_t material;
    int level;
    float x, z;
    lk_vec3 scale; /* a negative X mirrors it */
    lk_vec3 tint;
} Ball;

static const Ball BALLS[] = {
    {PLANET, 5, 0, -0.5f, {1.3f, 1.3f, 1.3f}, {1, 1, 1}},
    {SPIRAL, 4, -2.15f, -0.9f, {0.56f, 0.95f, 0.56f}, {1, 1, 1}},
    {SPIRAL, 4, 2.15f, -0.9f, {-0.56f, 0.95f, 0.56f}, {1, 1, 1}},
    {SCALES, 4, -1.75f, 1.05f, {0.8f, 0.44f, 0.8f}, {1, 1, 1}},
    {DIMPLES, 3, 1.8f, 1, {-0.64f, 0.64f, 0.64f}, {1, 1, 1}},
    {GEM, 0, -0.8f, 2.15f, {0.34f, 0.34f, 0.34f}, {0.75f, 0.06f, 0.16f}},
    {GEM, 1, 0, 1.95f, {0.34f, 0.34f, 0.34f}, {0.42f, 0.16f, 0.85f}},
    {GEM, 2, 0.8f, 2.15f, {0.34f, 0.34f, 0.34f}, {0.08f, 0.36f, 0.95f}},
};

enum { BALL_COUNT = sizeof BALLS / sizeof *BALLS };

static bool add_ball(Model *model, const Ball *ball) {
    const lk_trs trs = {{ball->x, ball->scale.y, ball->z}, lk_quat_identity(), ball->scale};
    ModelMesh *added = add_icosphere(model, ball->level, ball->material, lk_mat4_from_trs(trs));
    if (!added) return false;
    model->placements[model->placement_count - 1].color = ball->tint;
    if (ball->material == GEM) {
        memory_free(added->normals);
        added->normals = NULL;
        added->crease_angle = lk_radians(0.5f);
    }
    return true;
}

static bool add_floor(Model *model) {
    const float repeats = 2;
    lk_mesh mesh = {0};
    const lk_result result = lk_mesh_disc(&mesh, &(lk_shape_options){.radius = 3.1f, .segments = 128});
    ModelMesh *added = add_mesh(model, &mesh, result, PAVING, lk_mat4_identity());
    for (size_t i = 0; added && i < added->vertex_count; i++) added->uvs[i] = lk_vec2_scale(added->uvs[i], repeats);
    return added != NULL;
}

static bool add_showcase(Model *model) {
    for (size_t i = 0; i < BALL_COUNT; i++)
        if (!add_ball(model, &BALLS[i])) return false;
    if (!add_floor(model) || !model_add_material(model, "gem") || !patterns_add_materials(model)) return false;
    model->materials[GEM].surface.albedo = lk_vec3_splat(1);
    model->materials[PAVING].double_sided = true;
    return true;
}

static void make_physical(Model *model) {
    static const struct {
        float metallic, roughness;
    } finishes[] = {[GEM] = {1, 0.12f},    [PLANET] = {0, 0.45f}, [DIMPLES] = {1, 0.2f},
                    [SCALES] = {0, 0.25f}, [SPIRAL] = {1, 0.28f}, [PAVING] = {0, 0.7f}};
    for (size_t i = 0; i < sizeof finishes / sizeof *finishes; i++) {
        lk_material *surface = &model->materials[i].surface;
        surface->shading = LK_SHADING_GGX;
        surface->metallic = finishes[i].metallic;
        surface->roughness = finishes[i].roughness;
    }
}

bool model_showcase(Model *made, bool physical, Report *report) {
    Model draft = {0};
    const bool complete = add_showcase(&draft);
    if (complete && physical) make_physical(&draft);
    return hand_over(made, &draft, complete, "the built-in scene", report);
}
