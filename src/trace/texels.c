#include "trace/texels.h"

#include "trace/bake_types.h"
#include "trace/progress.h"

/* Of the triangles that cross a texel which none covers, so many are compared. */
enum { lki_most_crossings = 16 };

/* A triangle as it lies on one repeat of the map, in texels. */
typedef struct lki_outline {
    lki_point corners[3], sorted[3]; /* the second: from the top down */
    double area;
    uint32_t triangle;
    unsigned rank; /* the lowest wins: 2 if it is on a repeat, plus 1 if it is mirrored */
} lki_outline;

static double lki_point_cross(lki_point origin, lki_point a, lki_point b) {
    return (a.x - origin.x) * (b.y - origin.y) - (a.y - origin.y) * (b.x - origin.x);
}

static size_t lki_ceiling(double x, size_t lower, size_t upper) {
    const double kept = lki_within(x, (double)lower, (double)upper);
    return (size_t)(int32_t)kept + ((double)(int32_t)kept < kept);
}

/* Where a line at that height enters and leaves the triangle. Neighbours compute their shared edge alike, from its
 * upper end, so each sample on it goes to exactly one of them. */
static void lki_span_at(double span[2], const lki_outline *outline, double y) {
    const lki_point *corners = outline->sorted;
    LK_ASSERT(corners[0].y <= corners[1].y && corners[1].y <= corners[2].y);
    double x[2];
    for (size_t i = 0; i < 2; i++) {
        const lki_point from = corners[i == 1 && y >= corners[1].y], to = corners[i == 1 && y < corners[1].y ? 1 : 2];
        x[i] = to.y > from.y ? from.x + (y - from.y) * (to.x - from.x) / (to.y - from.y) : from.x;
    }
    span[0] = x[0] < x[1] ? x[0] : x[1];
    span[1] = x[0] < x[1] ? x[1] : x[0];
}

/* Between two heights that it reaches, a triangle is widest at one of them or at one of its corners. */
LK_PRIVATE_INLINE void lki_span_between(double widest[2], const lki_outline *outline, double top, double bottom) {
    const lki_point *sorted = outline->sorted;
    widest[0] = (double)LK_PRIVATE_FLOAT_MAX;
    widest[1] = -(double)LK_PRIVATE_FLOAT_MAX;
    for (size_t i = 0; i < 3; i++) {
        double span[2] = {sorted[i].x, sorted[i].x};
        if (sorted[i].y < top || sorted[i].y > bottom) lki_span_at(span, outline, lki_within(sorted[i].y, top, bottom));
        widest[0] = span[0] < widest[0] ? span[0] : widest[0];
        widest[1] = span[1] > widest[1] ? span[1] : widest[1];
    }
}

/* A lattice whose mean is the texel's centre, and of which each sample has a column to itself. */
static lki_point lki_sample_offset(size_t sample, size_t count) {
    const double turns = 0.5 + 0.6180339887498949 * ((double)sample - 0.5 * (double)(count - 1));
    const lki_point offset = {((double)sample + 0.5) / (double)count, turns - floor(turns)};
    return offset;
}

static lki_gate *lki_gates_of(const lki_band *band, size_t y) {
    return band->gates + (y - band->top) * (band->width + 1);
}

/* The first open texel of a row from x on, or else its width. The way there is halved for the next time. */
LK_PRIVATE_INLINE size_t lki_next_open(lki_gate *gates, size_t x) {
    for (; gates[x].skip > 0; x += gates[x].skip)
        gates[x].skip = (uint16_t)(gates[x].skip + gates[x + gates[x].skip].skip);
    return x;
}

static void lki_close_texel(lki_band *band, lki_gate *gate) {
    gate->skip = 1;
    band->open_count--;
}

/* Opens the texels that no triangle covers, and closes the others. */
static void lki_open_uncovered(lki_band *band) {
    band->open_count = band->rows * band->width;
    memset(band->gates, 0, band->rows * (band->width + 1) * sizeof *band->gates);
    for (size_t y = band->top; y < band->top + band->rows; y++)
        for (size_t x = 0; x < band->width; x++)
            if (band->texels[y * band->width + x]) lki_close_texel(band, lki_gates_of(band, y) + x);
}

/* The first triangle to cover a sample keeps it. */
static void lki_claim_covered(lki_band *band, const lki_outline *outline, size_t sample) {
    const lki_point offset = lki_sample_offset(sample, band->samples), *corners = outline->corners;
    const size_t bottom = band->top + band->rows, end = lki_ceiling(outline->sorted[2].y - offset.y, band->top, bottom);
    const double scale = 1 / outline->area;
    for (size_t y = lki_ceiling(outline->sorted[0].y - offset.y, band->top, bottom); y < end; y++, band->steps++) {
        lki_gate *gates = lki_gates_of(band, y);
        if (lki_next_open(gates, 0) == band->width) continue;
        double span[2];
        lki_span_at(span, outline, (double)y + offset.y);
        const size_t right = lki_ceiling(span[1] - offset.x, 0, band->width);
        for (size_t x = lki_ceiling(span[0] - offset.x, 0, band->width); (x = lki_next_open(gates, x)) < right;
             x++, band->steps++) {
            lki_claim *claim = band->claims + ((y - band->top) * band->width + x) * band->samples + sample;
            uint8_t *texel = band->texels + y * band->width + x;
            LK_ASSERT(gates[x].claims <= band->samples);
            *texel |= claim->triangle == LK_PRIVATE_NONE ? LK_TEXEL_COVERED : LK_TEXEL_OVERLAPPED;
            if (claim->triangle == LK_PRIVATE_NONE) {
                const lki_point at = {(double)x + offset.x, (double)y + offset.y};
                const lki_claim made = {
                    outline->triangle, (float)lki_within(lki_point_cross(corners[0], at, corners[2]) * scale, 0, 1),
                    (float)lki_within(lki_point_cross(corners[0], corners[1], at) * scale, 0, 1), 0};
                *claim = made;
                gates[x].claims++;
            }
            if (*texel & LK_TEXEL_OVERLAPPED && gates[x].claims == band->samples) lki_close_texel(band, gates + x);
        }
    }
}

/* The point of a triangle's outline that is nearest to `at`, but just inside it: a ray at the very edge could as well
 * hit the face around the corner. */
static lki_claim lki_nearest_claim(const lki_outline *outline, lki_point at) {
    const float inset = 3e-4f;
    lki_claim nearest = {outline->triangle, 0, 0, LK_PRIVATE_FLOAT_MAX};
    for (size_t i = 0; i < 3; i++) {
        const lki_point from = outline->corners[i], to = outline->corners[(i + 1) % 3];
        const double dx = to.x - from.x, dy = to.y - from.y, x = at.x - from.x, y = at.y - from.y;
        const double share = dx * dx + dy * dy > 0 ? lki_within((x * dx + y * dy) / (dx * dx + dy * dy), 0, 1) : 0;
        const double squared = (x - share * dx) * (x - share * dx) + (y - share * dy) * (y - share * dy);
        float weights[3] = {inset, inset, inset};
        weights[i] += (1 - 3 * inset) * (float)(1 - share);
        weights[(i + 1) % 3] += (1 - 3 * inset) * (float)share;
        const lki_claim claim = {outline->triangle, weights[1], weights[2], (float)outline->rank + (float)squared};
        if (claim.distance < nearest.distance) nearest = claim;
    }
    return nearest;
}

static void lki_claim_touched(lki_band *band, const lki_outline *outline) {
    const lki_point *sorted = outline->sorted;
    const size_t bottom = band->top + band->rows, end = lki_ceiling(sorted[2].y, band->top, bottom);
    for (size_t y = lki_ceiling(floor(sorted[0].y), band->top, bottom); y < end; y++, band->steps++) {
        lki_gate *gates = lki_gates_of(band, y);
        if (lki_next_open(gates, 0) == band->width) continue;
        double span[2];
        lki_span_between(span, outline, (double)y, (double)y + 1);
        const size_t right = lki_ceiling(span[1], 0, band->width);
        for (size_t x = lki_ceiling(floor(span[0]), 0, band->width); (x = lki_next_open(gates, x)) < right;
             x++, band->steps++) {
            lki_claim *claim = band->claims + ((y - band->top) * band->width + x) * band->samples;
            LK_ASSERT(gates[x].claims < lki_most_crossings);
            const lki_point centre = {(double)x + 0.5, (double)y + 0.5};
            const lki_claim nearest = lki_nearest_claim(outline, centre);
            if (gates[x].claims == 0 || nearest.distance < claim->distance) *claim = nearest;
            band->texels[y * band->width + x] = LK_TEXEL_TOUCHED;
            if (++gates[x].claims == lki_most_crossings) lki_close_texel(band, gates + x);
        }
    }
}

/* `uvs` have their origin at the top left. */
static lki_outline lki_outline_make(const lki_band *band, const lki_point uvs[3], uint32_t triangle, int column,
                                    int row) {
    lki_outline made;
    for (size_t i = 0; i < 3; i++) {
        const lki_point corner = {(uvs[i].x - column) * (double)band->width, (uvs[i].y - row) * (double)band->height};
        size_t place = i;
        for (; place > 0 && made.sorted[place - 1].y > corner.y; place--) made.sorted[place] = made.sorted[place - 1];
        made.corners[i] = made.sorted[place] = corner;
    }
    made.area = lki_point_cross(made.corners[0], made.corners[1], made.corners[2]);
    made.triangle = triangle;
    made.rank = (column != 0 || row != 0 ? 2u : 0u) + (made.area > 0 ? 1u : 0u);
    return made;
}

/* The repeats of the map that three coordinates reach: at most three, as near to the first as can be. */
static void lki_repeats_of(int range[2], double a, double b, double c) {
    const double least = a < b ? (a < c ? a : c) : b < c ? b : c, most = a > b ? (a > c ? a : c) : b > c ? b : c;
    const double first = floor(least), last = ceil(most) - 1 > first ? ceil(most) - 1 : first;
    range[0] = (int)lki_within(-1, first, last - 2 > first ? last - 2 : first);
    range[1] = (int)lki_within(last, range[0], range[0] + 2);
}

/* Whether a tall outline is not worth going through row by row: it passes beside the band, or is the third of a pile,
 * which can neither win a texel nor show a new overlap. */
static bool lki_is_needless(const lki_band *band, const lki_outline *outline) {
    const lki_point *sorted = outline->sorted;
    if (sorted[2].y - sorted[0].y < (int)lki_tall_rows) return false;
    double span[2];
    lki_span_between(span, outline, (double)band->top, (double)(band->top + band->rows));
    if (span[1] < 0 || span[0] > (double)band->width) return true;
    uint64_t hash = 0;
    for (size_t i = 0; i < 3; i++)
        hash = lki_hash_more(lki_hash_more(hash, lki_bits((float)sorted[i].x)), lki_bits((float)sorted[i].y));
    lki_pile *pile = band->piles + hash % lki_pile_count;
    for (size_t i = 0; i < 3; i++) {
        if (pile->corners[i].x != sorted[i].x || pile->corners[i].y != sorted[i].y) pile->count = 0;
        pile->corners[i] = sorted[i];
    }
    return ++pile->count > 2;
}

/* Claims for those of a triangle's outlines that have this rank, and returns a bit for each rank in the band. */
static unsigned lki_claim_triangle(lki_band *band, const lk_mesh *mesh, lk_uv_origin origin, uint32_t triangle,
                                   lk_texel kind, unsigned rank) {
    lki_point uvs[3];
    for (size_t i = 0; i < 3; i++) {
        const lk_vertex *vertex = mesh->vertices + mesh->indices[3 * (size_t)triangle + i];
        if (!lk_vec3_is_finite(vertex->position) ||
            lki_largest_bits(lk_vec3_make(vertex->uv.x, vertex->uv.y, 0)) > lki_plain_bits(1e7f))
            return 0;
        uvs[i].x = (double)vertex->uv.x;
        uvs[i].y = origin == LK_UV_TOP_LEFT ? (double)vertex->uv.y : 1 - (double)vertex->uv.y;
    }
    int columns[2], rows[2];
    unsigned ranks = 0;
    lki_repeats_of(columns, uvs[0].x, uvs[1].x, uvs[2].x);
    lki_repeats_of(rows, uvs[0].y, uvs[1].y, uvs[2].y);
    for (int row = rows[0]; row <= rows[1]; row++) {
        for (int column = columns[0]; column <= columns[1]; column++) {
            const lki_outline outline = lki_outline_make(band, uvs, triangle, column, row);
            if (outline.sorted[2].y < (double)band->top || outline.sorted[0].y > (double)(band->top + band->rows))
                break;
            ranks |= 1u << outline.rank;
            if (outline.rank != rank || lki_is_needless(band, &outline)) continue;
            if (kind == LK_TEXEL_TOUCHED) lki_claim_touched(band, &outline);
            for (size_t i = 0; kind == LK_TEXEL_COVERED && outline.area != 0 && i < band->samples; i++)
                lki_claim_covered(band, &outline, i);
        }
    }
    return ranks;
}

static bool lki_claim_band(lki_band *band, const lk_mesh *mesh, lk_uv_origin origin, lki_stage *stage) {
    memset(band->claims, 0xff, band->rows * band->width * band->samples * sizeof *band->claims);
    memset(band->texels + band->top * band->width, 0, band->rows * band->width);
    unsigned ranks = 1;
    for (unsigned pass = 0; pass < 8; pass++) {
        const lk_texel kind = pass < 4 ? LK_TEXEL_COVERED : LK_TEXEL_TOUCHED;
        const unsigned rank = pass % 4;
        if (rank == 0) lki_open_uncovered(band);
        if (!(ranks >> rank & 1)) continue;
        memset(band->piles, 0, lki_pile_count * sizeof *band->piles);
        for (uint32_t i = 0; band->open_count > 0 && i < mesh->index_count / 3; i++) {
            band->steps = 4;
            ranks |= lki_claim_triangle(band, mesh, origin, i, kind, rank);
            if (!lki_stage_steps(stage, band->steps, band->top, band->height)) return false;
        }
    }
    return true;
}
