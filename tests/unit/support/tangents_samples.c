#include "tangents_samples.h"

static uint32_t next_below(uint32_t *state, size_t limit) {
    *state = *state * 1664525u + 1013904223u;
    const uint32_t mixed = (*state ^ *state >> 15) * 0x85ebca6bu;
    return (uint32_t)((uint64_t)mixed * limit >> 32);
}

static float next_offset(uint32_t *state) { return (float)next_below(state, 2001) / 1000 - 1; }

static void cut_square(uint32_t *corners, const uint32_t square[4], unsigned diagonal) {
    static const unsigned order[6] = {0, 1, 2, 0, 2, 3};
    for (size_t i = 0; i < 6; i++) corners[i] = square[(order[i] + diagonal) % 4];
}

/* With a NULL state all diagonals run the same way. */
static sample make_lattice(size_t side, sample_vertex (*vertex_at)(size_t, size_t, size_t), uint32_t *state) {
    const sample mesh = sample_make((side + 1) * (side + 1), 6 * side * side);
    const uint32_t step = (uint32_t)side + 1;
    for (size_t i = 0; i < mesh.vertex_count; i++) mesh.vertices[i] = vertex_at(i % step, i / step, side);
    for (size_t i = 0; i < side * side; i++) {
        const uint32_t first = (uint32_t)(i + i / side), square[4] = {first, first + 1, first + step + 1, first + step};
        cut_square(mesh.indices + 6 * i, square, state ? next_below(state, 2) : 0);
    }
    return mesh;
}

static sample_vertex sheet_vertex(size_t column, size_t row, size_t side) {
    const float x = (float)column, y = (float)row;
    const lk_vec3 slope = {0.45f * cosf(0.9f * x) * cosf(0.7f * y), -0.35f * sinf(0.9f * x) * sinf(0.7f * y), -1};
    const sample_vertex vertex = {{x, y, 0.5f * sinf(0.9f * x) * cosf(0.7f * y)},
                                  lk_vec3_normalize(lk_vec3_negate(slope)),
                                  {(x + 0.3f * sinf(y)) / (float)side, (y + 0.2f * sinf(x)) / (float)side}};
    return vertex;
}

static sample_vertex torus_vertex(size_t column, size_t row, size_t side) {
    const float around = 2 * LK_PI * (float)(column % side) / (float)side,
                tube = 2 * LK_PI * (float)(row % side) / (float)side;
    const lk_vec3 outward = {cosf(around), sinf(around), 0};
    const lk_vec3 normal = {outward.x * cosf(tube), outward.y * cosf(tube), sinf(tube)};
    const sample_vertex vertex = {lk_vec3_add(outward, lk_vec3_scale(normal, 0.4f)),
                                  normal,
                                  {(float)column / (float)side, (float)row / (float)side}};
    return vertex;
}

static sample_vertex card_vertex(size_t column, size_t row, size_t side) {
    const sample_vertex vertex = {{(float)column, (float)row, 0}, {0, 0, 1}, {(float)(column % side), (float)row}};
    return vertex;
}

sample sample_mirrored_card(void) { return make_lattice(2, card_vertex, NULL); }
sample sample_grid(size_t side) { return make_lattice(side, sheet_vertex, NULL); }
sample sample_torus(size_t side) { return make_lattice(side, torus_vertex, NULL); }

sample sample_irregular(size_t side, uint32_t seed) {
    const sample mesh = make_lattice(side, sheet_vertex, &seed);
    const size_t fold = side / 2;
    for (size_t i = 0; i < mesh.vertex_count; i++) {
        sample_vertex *vertex = &mesh.vertices[i];
        vertex->uv.x = (fabsf(vertex->position.x - (float)fold) + 0.2f * next_offset(&seed)) / (float)side;
        vertex->position.x += 0.2f * next_offset(&seed);
        vertex->position.y += 0.2f * next_offset(&seed);
    }
    return mesh;
}

sample sample_fan(size_t triangle_count) {
    const sample mesh = sample_make(triangle_count + 1, 3 * triangle_count);
    const sample_vertex tip = {{0, 0, 0.5f}, {0, 0, 1}, {0, 0}};
    mesh.vertices[0] = tip;
    for (size_t i = 0; i < triangle_count; i++) {
        const double angle = 2 * (double)LK_PI * (double)i / (double)triangle_count;
        const float x = (float)cos(angle), y = (float)sin(angle);
        const sample_vertex rim = {{x, y, 0}, lk_vec3_normalize(lk_vec3_make(x, y, 2)), {x + 0.5f * y, y}};
        mesh.vertices[i + 1] = rim;
        mesh.indices[3 * i + 1] = (uint32_t)(i + 1);
        mesh.indices[3 * i + 2] = (uint32_t)((i + 1) % triangle_count + 1);
    }
    return mesh;
}

sample sample_cube(unsigned diagonals) {
    static const uint32_t faces[6][4] = {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4},
                                         {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}};
    const sample mesh = sample_make(8, 36);
    for (size_t i = 0; i < 8; i++)
        mesh.vertices[i].position = lk_vec3_make(i & 1 ? 1 : -1, i & 2 ? 1 : -1, i & 4 ? 1 : -1);
    for (size_t f = 0; f < 6; f++) cut_square(mesh.indices + 6 * f, faces[f], diagonals >> f & 1);
    return mesh;
}

/* Spoils the triangle whose corners start at `own`, possibly by making it overlap the one at `other`. */
static void damage_triangle(sample_vertex *own, const sample_vertex *other, uint32_t *state) {
    const sample_vertex a = other[0], b = other[1], c = other[2];
    switch (next_below(state, 8)) {
    case 0: own[1] = own[0]; break;
    case 1: own[2].position = own[0].position; break;
    case 2: own[0] = a, own[1] = b, own[2] = c; break;
    case 3: own[0] = b, own[1] = a, own[2] = c; break;
    case 4: own[0] = b, own[1] = a, own[2].position.z += 3; break;
    case 5: own[0].uv.y += 0.01f; break;
    case 6: own[0] = a, own[1].position.z += 2; break;
    default: own[0].normal = lk_vec3_normalize(lk_vec3_make(next_offset(state), next_offset(state), 1)); break;
    }
}

sample sample_damaged(uint32_t seed) {
    sample sheet = sample_irregular(3 + next_below(&seed, 6), seed);
    for (size_t i = next_below(&seed, 4); i > 0; i--) {
        const size_t first = 3 * (size_t)next_below(&seed, sheet.corner_count / 3);
        sample_corner(&sheet, first)->uv = sample_corner(&sheet, first + 1)->uv;
    }
    sample mesh = sample_unindexed(&sheet);
    sample_free(&sheet);
    const size_t triangle_count = mesh.corner_count / 3;
    for (size_t i = next_below(&seed, triangle_count / 3); i > 0; i--) {
        sample_vertex *own = mesh.vertices + 3 * (size_t)next_below(&seed, triangle_count);
        damage_triangle(own, mesh.vertices + 3 * (size_t)next_below(&seed, triangle_count), &seed);
    }
    /* Most corners share the first vertex that is equal to theirs, and the others keep a copy. */
    mesh.indices = (uint32_t *)sample_allocate(mesh.corner_count, sizeof *mesh.indices);
    for (size_t i = 0; i < mesh.corner_count; i++) {
        uint32_t shared = next_below(&seed, 8) ? 0 : (uint32_t)i;
        while (!sample_vertices_equal(&mesh.vertices[shared], &mesh.vertices[i])) shared++;
        mesh.indices[i] = shared;
    }
    return mesh;
}

lk_faces sample_equal_faces(size_t count, uint32_t size) {
    uint32_t *sizes = (uint32_t *)sample_allocate(count, sizeof *sizes);
    for (size_t i = 0; i < count; i++) sizes[i] = size;
    const lk_faces faces = {sizes, count};
    return faces;
}

sample sample_copies(const sample *mesh, size_t count) {
    const sample copies = sample_make(count * mesh->vertex_count, count * mesh->corner_count);
    for (size_t copy = 0; copy < count; copy++) {
        const size_t first = copy * mesh->vertex_count, row = copy / 32;
        const lk_vec3 offset = {(float)(copy % 32), (float)row, 0};
        for (size_t i = 0; i < mesh->vertex_count; i++) {
            copies.vertices[first + i] = mesh->vertices[i];
            copies.vertices[first + i].position = lk_vec3_add(mesh->vertices[i].position, lk_vec3_scale(offset, 0.37f));
        }
        for (size_t i = 0; i < mesh->corner_count; i++)
            copies.indices[copy * mesh->corner_count + i] = (uint32_t)first + mesh->indices[i];
    }
    return copies;
}

sample sample_unindexed(const sample *mesh) {
    const sample soup = {(sample_vertex *)sample_allocate(mesh->corner_count, sizeof(sample_vertex)),
                         mesh->corner_count, NULL, mesh->corner_count};
    for (size_t i = 0; i < mesh->corner_count; i++) soup.vertices[i] = *sample_corner(mesh, i);
    return soup;
}

sample sample_faceted(const sample *mesh) {
    const sample soup = sample_unindexed(mesh);
    for (size_t i = 0; i < soup.corner_count; i += 3) {
        sample_vertex *v = soup.vertices + i;
        v[0].normal = v[1].normal = v[2].normal = lk_triangle_normal(v[0].position, v[1].position, v[2].position);
    }
    return soup;
}

static uint32_t *make_permutation(size_t count, uint32_t seed) {
    uint32_t *places = (uint32_t *)sample_allocate(count, sizeof *places);
    for (size_t i = 0; i < count; i++) {
        const size_t other = next_below(&seed, i + 1);
        places[i] = places[other];
        places[other] = (uint32_t)i;
    }
    return places;
}

void sample_shuffle_vertices(sample *mesh, uint32_t seed) {
    uint32_t *places = make_permutation(mesh->vertex_count, seed);
    const sample shuffled = sample_make(mesh->vertex_count, mesh->corner_count);
    for (size_t i = 0; i < mesh->vertex_count; i++) shuffled.vertices[places[i]] = mesh->vertices[i];
    for (size_t i = 0; i < mesh->corner_count; i++) shuffled.indices[i] = places[mesh->indices[i]];
    free(places);
    sample_free(mesh);
    *mesh = shuffled;
}

void sample_shuffle_triangles(sample *mesh, uint32_t seed) {
    uint32_t *places = make_permutation(mesh->corner_count / 3, seed);
    uint32_t *indices = (uint32_t *)sample_allocate(mesh->corner_count, sizeof *indices);
    for (size_t i = 0; i < mesh->corner_count; i++) indices[3 * (size_t)places[i / 3] + i % 3] = mesh->indices[i];
    free(places);
    free(mesh->indices);
    mesh->indices = indices;
}

size_t sample_turned_corner(size_t corner, bool mirrors) {
    return mirrors ? corner - corner % 3 + (3 - corner % 3) % 3 : corner;
}

void sample_turn(sample *mesh, lk_mat3 matrix, bool mirrors) {
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        mesh->vertices[i].position = lk_mat3_mul_vec3(matrix, mesh->vertices[i].position);
        mesh->vertices[i].normal = lk_mat3_mul_vec3(matrix, mesh->vertices[i].normal);
    }
    for (size_t i = 0; mirrors && i < mesh->corner_count; i += 3) {
        const uint32_t second = mesh->indices[i + 1];
        mesh->indices[i + 1] = mesh->indices[i + 2];
        mesh->indices[i + 2] = second;
    }
}

void sample_scale(sample *mesh, int position_exponent, int uv_exponent) {
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        mesh->vertices[i].position = lk_vec3_scale(mesh->vertices[i].position, ldexpf(1, position_exponent));
        mesh->vertices[i].uv = lk_vec2_scale(mesh->vertices[i].uv, ldexpf(1, uv_exponent));
    }
}
