#include "reference.h"

/* ---------- Vectors ---------- */

exact3 exact3_make(double x, double y, double z) { return (exact3){x, y, z}; }
exact3 exact3_from(lk_vec3 v) { return (exact3){v.x, v.y, v.z}; }
exact3 exact3_mix(double s, exact3 a, double t, exact3 b) {
    return (exact3){s * a.x + t * b.x, s * a.y + t * b.y, s * a.z + t * b.z};
}
exact3 exact3_cross(exact3 a, exact3 b) {
    return (exact3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
exact3 exact3_unit(exact3 v) { return exact3_mix(1 / sqrt(exact3_dot(v, v)), v, 0, v); }
double exact3_dot(exact3 a, exact3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

double exact3_distance(exact3 a, exact3 b) {
    const exact3 difference = exact3_mix(1, a, -1, b);
    return sqrt(exact3_dot(difference, difference));
}

exact3 exact3_rotate(exact3 v, exact3 axis, double angle) {
    const exact3 k = exact3_unit(axis);
    return exact3_mix(1, exact3_mix(cos(angle), v, sin(angle), exact3_cross(k, v)), exact3_dot(k, v) * (1 - cos(angle)),
                      k);
}

/* ---------- Matrices ---------- */

exact_matrix exact_from_mat4(lk_mat4 m) {
    float entries[16];
    memcpy(entries, &m, sizeof entries);
    exact_matrix result;
    for (int i = 0; i < 16; i++) result.at[i / 4][i % 4] = entries[i];
    return result;
}

exact_matrix exact_from_mat3(lk_mat3 m) {
    float entries[9];
    memcpy(entries, &m, sizeof entries);
    exact_matrix result = {{{0}}};
    for (int i = 0; i < 9; i++) result.at[i / 3][i % 3] = entries[i];
    result.at[3][3] = 1;
    return result;
}

exact_matrix exact_product(exact_matrix a, exact_matrix b) {
    exact_matrix result = {{{0}}};
    for (int i = 0; i < 16; i++)
        for (int k = 0; k < 4; k++) result.at[i / 4][i % 4] += a.at[k][i % 4] * b.at[i / 4][k];
    return result;
}

static void swap_columns(exact_matrix *m, int a, int b) {
    for (int row = 0; row < 4; row++) {
        const double kept = m->at[a][row];
        m->at[a][row] = m->at[b][row];
        m->at[b][row] = kept;
    }
}

static void combine_columns(exact_matrix *m, int into, double own_share, int from, double share) {
    for (int row = 0; row < 4; row++) m->at[into][row] = own_share * m->at[into][row] + share * m->at[from][row];
}

/* Gauss-Jordan elimination on columns, with pivoting: another method than the header's cofactors. */
exact_matrix exact_inverse(exact_matrix m) {
    exact_matrix result = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
    for (int row = 0; row < 4; row++) {
        int pivot = row;
        for (int column = row + 1; column < 4; column++)
            if (fabs(m.at[column][row]) > fabs(m.at[pivot][row])) pivot = column;
        swap_columns(&result, row, pivot);
        swap_columns(&m, row, pivot);
        combine_columns(&result, row, 1 / m.at[row][row], row, 0);
        combine_columns(&m, row, 1 / m.at[row][row], row, 0);
        for (int column = 0; column < 4; column++) {
            if (column == row) continue;
            combine_columns(&result, column, 1, row, -m.at[column][row]);
            combine_columns(&m, column, 1, row, -m.at[column][row]);
        }
    }
    return result;
}

exact_matrix exact_normal_matrix(lk_mat4 model) {
    const exact_matrix inverse = exact_inverse(exact_from_mat3(lk_mat3_from_mat4(model)));
    exact_matrix result;
    for (int i = 0; i < 16; i++) result.at[i / 4][i % 4] = inverse.at[i % 4][i / 4];
    return result;
}

static exact3 column_of(const exact_matrix *m, int i) { return (exact3){m->at[i][0], m->at[i][1], m->at[i][2]}; }

exact3 exact_apply(exact_matrix m, lk_vec3 v, double w) {
    return exact3_mix(1, exact3_mix(v.x, column_of(&m, 0), v.y, column_of(&m, 1)), 1,
                      exact3_mix(v.z, column_of(&m, 2), w, column_of(&m, 3)));
}

double matrix_error(exact_matrix actual, exact_matrix expected, int size) {
    double error = 0, largest = 0;
    for (int i = 0; i < size * size; i++) {
        const double wanted = expected.at[i / size][i % size], found = actual.at[i / size][i % size];
        if (!lk_is_finite((float)found)) return 1;
        error = fmax(error, fabs(found - wanted));
        largest = fmax(largest, fabs(wanted));
    }
    return largest > 0 ? error / largest : error;
}

double column_error(lk_mat3 actual, exact_matrix expected) {
    double error = 0;
    for (int i = 0; i < 3; i++) {
        if (!lk_vec3_is_finite(actual.col[i])) return 1;
        const exact3 wanted = column_of(&expected, i);
        error = fmax(error, exact3_distance(exact3_from(actual.col[i]), wanted) / sqrt(exact3_dot(wanted, wanted)));
    }
    return error;
}

/* ---------- Shading ---------- */

static double light_share(lk_light light, exact3 offset) {
    if (light.kind == LK_LIGHT_DIRECTIONAL) return light.power;
    const double share = light.power / (light.falloff == LK_FALLOFF_SQUARE ? exact3_dot(offset, offset) : 1);
    if (light.kind == LK_LIGHT_POINT) return share;
    const double cosine = -exact3_dot(exact3_unit(offset), exact3_from(light.direction));
    const double t = fmin(fmax((cosine - light.cos_outer) / ((double)light.cos_inner - light.cos_outer), 0), 1);
    return share * t * t * (3 - 2 * t);
}

typedef struct cosines {
    double n_l, n_v, n_h, v_h, r_v;
} cosines;

typedef struct reflected {
    double diffuse, specular;
} reflected;

/* A mix of a metal and a dielectric, for one colour channel. */
static reflected reflect_ggx(lk_material material, double albedo, cosines c) {
    const double a2 = pow(fmaxf(material.roughness, LK_MIN_ROUGHNESS), 4), schlick = pow(1 - fabs(c.v_h), 5);
    const double distribution = c.n_h > 0 ? a2 / (PI * pow(c.n_h * c.n_h * (a2 - 1) + 1, 2)) : 0;
    const double visibility =
        0.5 / (fabs(c.n_v) * sqrt(a2 + (1 - a2) * c.n_l * c.n_l) + c.n_l * sqrt(a2 + (1 - a2) * c.n_v * c.n_v));
    const double dielectric = 0.04 + 0.96 * schlick, metal = albedo + (1 - albedo) * schlick,
                 metallic = material.metallic;
    return (reflected){(1 - metallic) * (1 - dielectric) * albedo / PI * c.n_l,
                       ((1 - metallic) * dielectric + metallic * metal) * distribution * visibility * c.n_l};
}

static reflected reflect_channel(lk_material material, double albedo, double specular, cosines c) {
    if (c.n_l <= 0) return (reflected){0, 0};
    if (material.shading == LK_SHADING_GGX) return reflect_ggx(material, albedo, c);
    const double highlight = pow(fmax(material.shading == LK_SHADING_PHONG ? c.r_v : c.n_h, 0), material.shininess);
    return (reflected){albedo * material.diffuse * c.n_l,
                       material.shading == LK_SHADING_LAMBERT ? 0 : specular * highlight};
}

lk_terms exact_shade(lk_material material, lk_light light, lk_vec3 position, lk_vec3 normal, lk_vec3 eye) {
    const exact3 point = exact3_from(position), n = exact3_unit(exact3_from(normal));
    const exact3 offset = light.kind == LK_LIGHT_DIRECTIONAL ? exact3_mix(-1, exact3_from(light.direction), 0, point)
                                                             : exact3_mix(1, exact3_from(light.position), -1, point);
    const exact3 l = exact3_unit(offset), v = exact3_unit(exact3_mix(1, exact3_from(eye), -1, point));
    const exact3 h = exact3_unit(exact3_mix(1, l, 1, v)), mirrored = exact3_mix(2 * exact3_dot(n, l), n, -1, l);
    const cosines c = {exact3_dot(n, l), exact3_dot(n, v), exact3_dot(n, h), exact3_dot(v, h), exact3_dot(mirrored, v)};
    const reflected red = reflect_channel(material, material.albedo.x, material.specular.x, c);
    const reflected green = reflect_channel(material, material.albedo.y, material.specular.y, c);
    const reflected blue = reflect_channel(material, material.albedo.z, material.specular.z, c);
    const exact3 radiance = exact3_mix(light_share(light, offset), exact3_from(light.color), 0, point);
    const lk_terms terms = {
        {material.albedo.x * material.ambient, material.albedo.y * material.ambient,
         material.albedo.z * material.ambient},
        {(float)(radiance.x * red.diffuse), (float)(radiance.y * green.diffuse), (float)(radiance.z * blue.diffuse)},
        {(float)(radiance.x * red.specular), (float)(radiance.y * green.specular), (float)(radiance.z * blue.specular)},
        material.emissive};
    return terms;
}

/* ---------- Random input ---------- */

/* One statement for each number, because the order of arguments differs between compilers. */
static lk_vec3 any_between(float lower, float upper) {
    lk_vec3 v;
    v.x = random_between(lower, upper);
    v.y = random_between(lower, upper);
    v.z = random_between(lower, upper);
    return v;
}

lk_vec3 any_point(float reach) { return any_between(-reach, reach); }

lk_vec3 any_direction(void) {
    const exact3 unit = exact3_unit(exact3_from(any_point(1)));
    return lk_vec3_make((float)unit.x, (float)unit.y, (float)unit.z);
}

lk_quat any_rotation(void) {
    const lk_vec3 axis = any_direction();
    return lk_quat_from_axis_angle(axis, random_between(-2 * LK_PI, 2 * LK_PI));
}

lk_vec3 any_scale(float decades) {
    const lk_vec3 powers = any_point(decades), signs = any_point(1);
    return lk_vec3_make(copysignf(powf(10, powers.x), signs.x), copysignf(powf(10, powers.y), signs.y),
                        copysignf(powf(10, powers.z), signs.z));
}

lk_trs any_trs(float decades) {
    const lk_vec3 translation = any_point(10), scale = any_scale(decades);
    return lk_trs_make(translation, any_rotation(), scale);
}

lk_material any_material(lk_shading shading) {
    lk_material material = lk_material_make(any_between(0, 1));
    material.shading = shading;
    material.emissive = any_between(0, 0.2f);
    material.specular = any_between(0, 1);
    material.ambient = random_between(0, 0.3f);
    material.diffuse = random_between(0, 1);
    material.shininess = random_between(1, 100);
    material.metallic = random_between(0, 1);
    material.roughness = random_between(0.2f, 1);
    return material;
}

lk_light any_light(void) {
    const lk_vec3 position = lk_vec3_scale(any_direction(), 4), color = any_between(0, 1);
    const lk_vec3 direction = lk_vec3_sub(any_point(2), position);
    const uint32_t kind = random_below(3);
    lk_light light = kind == 0   ? lk_light_point(position, color, 2)
                     : kind == 1 ? lk_light_directional(direction, color, 2)
                                 : lk_light_spot(position, direction, color, 2, 0.3f, 0.7f);
    light.falloff = random_below(2) ? LK_FALLOFF_NONE : LK_FALLOFF_SQUARE;
    return light;
}

static float from_bits(uint32_t pattern) {
    const volatile uint32_t hidden = pattern;
    const uint32_t bits = hidden;
    float value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

float not_a_number(void) { return from_bits(0x7fc00000u); }
float infinite(void) { return from_bits(0x7f800000u); }

bool same_bytes(const void *a, const void *b, size_t size) { return size == 0 || memcmp(a, b, size) == 0; }
