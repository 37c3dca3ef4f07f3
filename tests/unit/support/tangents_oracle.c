#include "tangents_oracle.h"

#define NONE SIZE_MAX

typedef struct vector {
    double x, y, z;
} vector;

static vector widen(lk_vec3 v) {
    const vector wide = {v.x, v.y, v.z};
    return wide;
}

static vector mix(vector a, double a_share, vector b, double b_share) {
    const vector sum = {a.x * a_share + b.x * b_share, a.y * a_share + b.y * b_share, a.z * a_share + b.z * b_share};
    return sum;
}

static double dot(vector a, vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static double length(vector v) { return sqrt(dot(v, v)); }
static vector unit(vector v) { return length(v) > 0 ? mix(v, 1 / length(v), v, 0) : v; }
static vector flatten(vector v, vector normal) { return unit(mix(v, 1, normal, -dot(v, normal))); }
static double angle(vector a, vector b) { return acos(fmax(-1, fmin(1, dot(unit(a), unit(b))))); }

static size_t step(size_t corner, size_t steps) { return corner - corner % 3 + (corner + steps) % 3; }

static vector edge(const sample *mesh, size_t corner, size_t steps) {
    return mix(widen(sample_corner(mesh, step(corner, steps))->position), 1,
               widen(sample_corner(mesh, corner)->position), -1);
}

static bool is_collapsed(const sample *mesh, size_t corner) {
    return length(edge(mesh, corner, 1)) == 0 || length(edge(mesh, corner, 2)) == 0 ||
           length(edge(mesh, step(corner, 1), 1)) == 0;
}

typedef struct corner_facts {
    size_t vertex; /* the first corner with an equal vertex */
    size_t twin;   /* the corner that starts the same edge in the other direction */
    size_t group;  /* the first corner of its group */
    vector sum;    /* of the group that it starts */
    double weight;
    bool doubtful;
} corner_facts;

static bool same_vertex(const sample *mesh, size_t a, size_t b, bool by_position) {
    const sample_vertex *first = sample_corner(mesh, a), *second = sample_corner(mesh, b);
    return by_position ? vectors_equal(first->position, second->position) : sample_vertices_equal(first, second);
}

static corner_facts *find_neighbors(const sample *mesh, bool by_position) {
    corner_facts *facts = (corner_facts *)sample_allocate(mesh->corner_count, sizeof *facts);
    for (size_t i = 0; i < mesh->corner_count; i++) {
        while (!same_vertex(mesh, facts[i].vertex, i, by_position)) facts[i].vertex++;
        facts[i].twin = facts[i].group = NONE;
    }
    for (size_t i = 0; i < mesh->corner_count; i++) {
        for (size_t j = i + 1; j < mesh->corner_count && facts[i].twin == NONE; j++) {
            if (facts[j].twin != NONE || facts[j].vertex != facts[step(i, 1)].vertex ||
                facts[step(j, 1)].vertex != facts[i].vertex)
                continue;
            if (is_collapsed(mesh, i) || is_collapsed(mesh, j)) continue;
            facts[i].twin = j;
            facts[j].twin = i;
        }
    }
    return facts;
}

/* The corner of the same vertex across the first or the second edge of this one. */
static size_t across(const corner_facts *facts, size_t corner, bool second) {
    const size_t twin = facts[second ? step(corner, 2) : corner].twin;
    return twin == NONE || second ? twin : step(twin, 1);
}

static void add_term(corner_facts *group, vector direction, double weight) {
    group->sum = mix(group->sum, 1, direction, weight);
    group->weight += weight;
}

static lk_vec4 group_result(const corner_facts *group, float w) {
    const vector v = unit(group->sum);
    if (group->doubtful || length(group->sum) <= 1e-3 * group->weight) return lk_vec4_splat(0);
    return lk_vec4_make((float)v.x, (float)v.y, (float)v.z, w);
}

/* Returns the handedness of a corner's triangle, or 0 if it is collapsed or neutral. */
static int triangle_tangent(vector *tangent, const sample *mesh, size_t corner) {
    const size_t first = corner - corner % 3;
    const lk_vec2 uv = sample_corner(mesh, first)->uv;
    const lk_vec2 a = lk_vec2_sub(sample_corner(mesh, first + 1)->uv, uv),
                  b = lk_vec2_sub(sample_corner(mesh, first + 2)->uv, uv);
    /* Products of two floats are exact in double precision, fused or not. */
    const double area = (double)a.x * b.y - (double)a.y * b.x;
    const vector along_u = mix(edge(mesh, first, 1), b.y, edge(mesh, first, 2), -a.y),
                 along_v = mix(edge(mesh, first, 2), a.x, edge(mesh, first, 1), -b.x);
    *tangent = mix(along_u, area < 0 ? -1 : 1, along_u, 0);
    if (area == 0 || is_collapsed(mesh, first) || length(along_u) == 0 || length(along_v) == 0) return 0;
    return area < 0 ? -1 : 1;
}

static void grow_tangent_group(corner_facts *facts, int *hands, const sample *mesh, size_t seed, bool second) {
    const vector normal = unit(widen(sample_corner(mesh, seed)->normal));
    vector tangent;
    for (size_t i = second ? across(facts, seed, true) : seed; i != NONE && facts[i].group == NONE;
         i = across(facts, i, second)) {
        if (hands[i / 3] == -hands[seed / 3]) return;
        hands[i / 3] = hands[seed / 3];
        facts[i].group = seed;
        if (triangle_tangent(&tangent, mesh, i) == 0) continue;
        add_term(&facts[seed], flatten(tangent, normal),
                 angle(flatten(edge(mesh, i, 1), normal), flatten(edge(mesh, i, 2), normal)));
    }
}

/* The group that a collapsed corner copies, if its vertex has just one. */
static size_t only_group(const corner_facts *facts, size_t count, size_t vertex) {
    size_t found = NONE;
    for (size_t i = 0; i < count; i++) {
        if (facts[i].vertex != vertex || facts[i].group == NONE) continue;
        if (found != NONE && found != facts[i].group) return NONE;
        found = facts[i].group;
    }
    return found;
}

lk_vec4 *oracle_tangents(const sample *mesh) {
    const size_t count = mesh->corner_count;
    corner_facts *facts = find_neighbors(mesh, false);
    int *hands = (int *)sample_allocate(count / 3, sizeof *hands);
    lk_vec4 *tangents = (lk_vec4 *)sample_allocate(count, sizeof *tangents);
    vector unused;
    for (size_t i = 0; i < count; i += 3) hands[i / 3] = triangle_tangent(&unused, mesh, i);
    for (size_t i = 0; i < count; i++) {
        if (facts[i].group != NONE || triangle_tangent(&unused, mesh, i) == 0) continue;
        grow_tangent_group(facts, hands, mesh, i, false);
        grow_tangent_group(facts, hands, mesh, i, true);
    }
    for (size_t i = 0; i < count; i++) {
        const size_t group = is_collapsed(mesh, i) ? only_group(facts, count, facts[i].vertex) : facts[i].group;
        if (group != NONE) tangents[i] = group_result(&facts[group], hands[group / 3] < 0 ? -1 : 1);
    }
    free(hands);
    free(facts);
    return tangents;
}

static vector twice_area(const sample *mesh, size_t corner) {
    const vector a = edge(mesh, corner, 1), b = edge(mesh, corner, 2);
    const vector cross = {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
    return mix(cross, !is_collapsed(mesh, corner), cross, 0);
}

static void grow_normal_group(corner_facts *facts, const sample *mesh, const lk_normal_options *options, size_t seed,
                              bool second) {
    const uint32_t *groups = options->smoothing_groups;
    for (size_t i = seed, next; (next = across(facts, i, second)) != NONE && facts[next].group != seed; i = next) {
        if (groups && (groups[i / 3] == 0 || groups[i / 3] != groups[next / 3])) return;
        const double beyond =
            options->crease_angle > 0 ? angle(twice_area(mesh, i), twice_area(mesh, next)) - options->crease_angle : -1;
        facts[seed].doubtful |= fabs(beyond) < 1e-4;
        if (beyond > 0) return;
        facts[next].group = seed;
    }
}

lk_vec4 *oracle_normals(const sample *mesh, const lk_normal_options *options) {
    corner_facts *facts = find_neighbors(mesh, true);
    lk_vec4 *normals = (lk_vec4 *)sample_allocate(mesh->corner_count, sizeof *normals);
    for (size_t i = 0; i < mesh->corner_count; i++) {
        if (options->crease_angle == 0 && !options->smoothing_groups) facts[i].group = facts[i].vertex;
        if (facts[i].group == NONE) {
            facts[i].group = i;
            grow_normal_group(facts, mesh, options, i, false);
            grow_normal_group(facts, mesh, options, i, true);
        }
        const vector area = twice_area(mesh, i);
        const double weights[3] = {angle(edge(mesh, i, 1), edge(mesh, i, 2)), length(area), 1};
        if (length(area) > 0) add_term(&facts[facts[i].group], unit(area), weights[options->weighting]);
    }
    for (size_t i = 0; i < mesh->corner_count; i++) normals[i] = group_result(&facts[facts[i].group], 1);
    free(facts);
    return normals;
}
