/* STL, binary and text. Its normals are per facet at best, and often zero, stale or not numbers, so none is read. */
#include "base/bytes.h"
#include "base/memory.h"
#include "import/formats.h"
#include "import/text/number.h"
#include "import/text/words.h"
#include "model/placing.h"

enum { TITLE_SIZE = 80, HEADER_SIZE = 84, FACET_SIZE = 50, FACET_VERTICES = 12, FACET_COLOR = 48, TOP_BIT = 0x8000 };

/* A mesh of separate triangles that waits for its positions. NULL after a failure, which has been reported. */
static ModelMesh *add_mesh(Model *model, const SourceFile *source, size_t triangles) {
    if (triangles == 0) {
        source_error(source, NULL, "there are no faces to draw; it holds no facets");
        return NULL;
    }
    Material *material = model_add_material(model, "");
    ModelMesh *mesh = material && model_add_placement(model, 0) ? model_add_mesh(model, 0) : NULL;
    if (mesh) {
        material->is_default = material->double_sided = true;
        mesh->crease_angle = lk_radians(25);
        mesh->vertex_count = mesh->index_count = 3 * triangles;
        mesh->positions = memory_allocate(mesh->vertex_count, sizeof *mesh->positions);
        mesh->indices = memory_allocate(mesh->index_count, sizeof *mesh->indices);
    }
    if (!mesh || !mesh->positions || !mesh->indices) {
        source_out_of_memory(source);
        return NULL;
    }
    for (size_t i = 0; i < mesh->index_count; i++) mesh->indices[i] = (uint32_t)i;
    return mesh;
}

/* ---------- Binary ---------- */

/* A facet's last two bytes may hold five bits of each colour. Most programs put blue lowest, and set the top bit if
 * there is a colour. Magics writes "COLOR=" and the whole object's into the title, puts red lowest, and sets the top bit
 * if there is none, although MeshLab sets it there too. */
typedef struct Palette {
    bool is_magics, has_object_color;
    lk_vec3 object_color;
} Palette;

static Palette read_palette(const uint8_t *title) {
    Palette palette = {.object_color = lk_vec3_splat(0.6f)};
    for (const uint8_t *at = title; at + 10 <= title + TITLE_SIZE && !palette.is_magics; at++) {
        palette.is_magics = memcmp(at, "COLOR=", 6) == 0;
        palette.has_object_color = palette.is_magics && at[9] > ' ';
        if (palette.has_object_color)
            palette.object_color = lk_vec3_scale(lk_vec3_make(at[6], at[7], at[8]), 1.0f / 255);
    }
    return palette;
}

static bool has_own_color(Palette palette, unsigned bits) {
    return palette.is_magics ? bits != TOP_BIT && bits != UINT16_MAX : bits >= TOP_BIT;
}

static lk_vec3 facet_color(Palette palette, unsigned bits) {
    if (!has_own_color(palette, bits)) return palette.object_color;
    const float low = (float)(bits & 31) / 31, middle = (float)(bits >> 5 & 31) / 31,
                high = (float)(bits >> 10 & 31) / 31;
    return palette.is_magics ? lk_vec3_make(low, middle, high) : lk_vec3_make(high, middle, low);
}

static bool read_colors(Model *model, ModelMesh *mesh, const uint8_t *bytes) {
    const Palette palette = read_palette(bytes);
    const uint8_t *first = bytes + HEADER_SIZE + FACET_COLOR;
    bool has_colors = false;
    for (size_t i = 0; i < mesh->vertex_count / 3 && !has_colors; i++) {
        const unsigned bits = bytes_uint16(first + i * FACET_SIZE);
        has_colors = bits != 0 && has_own_color(palette, bits);
    }
    if (palette.has_object_color) model->materials->surface.albedo = lk_color_from_srgb(palette.object_color);
    if (!has_colors) return true;
    model->materials->surface.albedo = lk_vec3_splat(1);
    mesh->colors = memory_allocate(mesh->vertex_count, sizeof *mesh->colors);
    for (size_t i = 0; mesh->colors && i < mesh->vertex_count; i += 3) {
        const lk_vec3 color = lk_color_from_srgb(facet_color(palette, bytes_uint16(first + i / 3 * FACET_SIZE)));
        mesh->colors[i] = mesh->colors[i + 1] = mesh->colors[i + 2] = lk_vec4_from_vec3(color, 1);
    }
    return mesh->colors != NULL;
}

static bool read_binary(Model *model, const SourceFile *source) {
    if (source->size < HEADER_SIZE)
        return source_error(source, NULL, "not an STL file, or one cut short: it has only %zu bytes", source->size);
    const uint8_t *bytes = (const uint8_t *)source->bytes;
    const size_t promised = bytes_uint32(bytes + TITLE_SIZE), present = (source->size - HEADER_SIZE) / FACET_SIZE;
    if (promised > present)
        return source_error(source, NULL, "not an STL file, or one cut short: it has room for %zu of %zu triangles",
                            present, promised);
    if (promised < present)
        report_warning(source->report, "%s: the header counts %zu triangles; the data after them is ignored",
                       source->path, promised);
    if (!source_check_limit(source, promised, source->limits.triangles, "triangles")) return false;
    ModelMesh *mesh = add_mesh(model, source, promised);
    if (!mesh) return false;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        const uint8_t *at = bytes + HEADER_SIZE + i / 3 * FACET_SIZE + FACET_VERTICES + i % 3 * sizeof(lk_vec3);
        mesh->positions[i] = lk_vec3_make(bytes_float(at), bytes_float(at + 4), bytes_float(at + 8));
        if (!lk_vec3_is_finite(mesh->positions[i]))
            return source_error(source, NULL, "facet %zu has a vertex whose position is not finite", i / 3);
    }
    return read_colors(model, mesh, bytes) || source_out_of_memory(source);
}

/* ---------- Text ---------- */

typedef struct TextStl {
    const SourceFile *source;
    DVec3 *positions;
    size_t count, capacity, finished_count; /* the last: up to the last "endfacet" */
    DBounds bounds;
    bool in_facet, ended;
} TextStl;

/* A name runs to the end of its line, or to the first facet in a file without line breaks. */
static const char *skip_name(const char *at) {
    while (*at && *at != '\n' && *at != '\r' && !text_after_prefix(at, "facet normal")) at++;
    return at;
}

/* This and read_word return where to go on, or NULL after an error. */
static const char *read_vertex(TextStl *file, const char *at) {
    const SourceFile *source = file->source;
    double values[3];
    const char *end = at;
    if (number_read(values, 3, &end) != 3) {
        if (!*text_skip_word(end)) return text_skip_word(end);
        source_error(source, end, "a vertex needs three numbers, and '%.*s' is none", text_quoted_length(end), end);
    } else if (!number_all_fit_float(values)) {
        source_error(source, at, "a vertex's position is not finite");
    } else if (!memory_reserve(&file->positions, &file->capacity, file->count + 1, sizeof(DVec3))) {
        source_out_of_memory(source);
    } else {
        file->positions[file->count] = (DVec3){values[0], values[1], values[2]};
        dbounds_add(&file->bounds, file->positions[file->count++]);
        return end;
    }
    return NULL;
}

static bool end_facet(TextStl *file, const char *at) {
    const size_t corners = file->count - file->finished_count;
    file->in_facet = false;
    file->finished_count = file->count;
    if (corners != 3) return source_error(file->source, at, "a facet has %zu vertices, not 3", corners);
    return source_check_limit(file->source, file->count / 3, file->source->limits.triangles, "triangles");
}

static const char *read_word(TextStl *file, const char *word) {
    const char *rest = text_after_word(word, "vertex");
    if (rest) return read_vertex(file, rest);
    if (text_after_word(word, "facet")) {
        if (file->in_facet && !end_facet(file, word)) return NULL;
        file->in_facet = true;
        file->ended = false;
    } else if (text_after_word(word, "endfacet")) {
        if (!end_facet(file, word)) return NULL;
    } else if (text_after_prefix(word, "solid") || text_after_prefix(word, "endsolid")) {
        file->ended = text_lower(*word) == 'e';
        return !file->in_facet || end_facet(file, word) ? skip_name(word) : NULL;
    }
    return text_skip_word(word);
}

static bool parse_text(TextStl *file) {
    const SourceFile *source = file->source;
    const char *at = source->bytes;
    while (at && *(at = text_skip_blanks(at))) at = read_word(file, at);
    if (!at) return false;
    if (file->in_facet || file->count > file->finished_count)
        return source_error(source, at, "the file is cut short: it ends inside a facet");
    if (!file->ended && file->count > 0)
        report_warning(source->report, "%s: there is no 'endsolid', so the file may be cut short", source->path);
    return true;
}

static bool read_text(Model *model, const SourceFile *source) {
    TextStl file = {.source = source, .bounds = dbounds_empty()};
    ModelMesh *mesh = parse_text(&file) ? add_mesh(model, source, file.count / 3) : NULL;
    if (mesh) model->origin = dbounds_origin(file.bounds);
    for (size_t i = 0; mesh && i < file.count; i++) mesh->positions[i] = dvec3_offset(file.positions[i], model->origin);
    memory_free(file.positions);
    return mesh != NULL;
}

/* The title of a binary file is free text or zeros, and often starts with "solid". So its size tells first, and then the
 * zero byte in its count of triangles. */
bool stl_read(Model *model, SourceFile *source) {
    if (source->size >= HEADER_SIZE &&
        HEADER_SIZE + FACET_SIZE * (uint64_t)bytes_uint32(source->bytes + TITLE_SIZE) <= source->size)
        return read_binary(model, source);
    if (!source_decode_text(source)) return false;
    const bool has_zero = memchr(source->bytes, 0, source->size < HEADER_SIZE ? source->size : HEADER_SIZE) != NULL;
    const bool is_text = !has_zero && text_after_prefix(text_skip_blanks(source->bytes), "solid");
    return is_text ? read_text(model, source) : read_binary(model, source);
}
