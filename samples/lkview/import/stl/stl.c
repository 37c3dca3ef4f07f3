/* STL, binary and text. Its normals are per facet at best, and often zero, stale or not numbers, so none is read. */
#include "base/bytes.h"
#include "base/memory.h"
#include "import/formats.h"
#include "import/text/name.h"
#include "import/text/number.h"
#include "import/text/words.h"
#include "model/placing.h"

enum { TITLE_SIZE = 80, HEADER_SIZE = 84, FACET_SIZE = 50, FACET_VERTICES = 12, FACET_COLOR = 48, TOP_BIT = 0x8000 };

/* How far a file is searched for the words of the text form. */
enum { SAMPLED_SIZE = 4096 };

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

static size_t room_for_facets(uint64_t file_size) {
    return file_size < HEADER_SIZE ? 0 : (size_t)((file_size - HEADER_SIZE) / FACET_SIZE);
}

static bool is_padding(const uint8_t *facet) { return memcmp(facet, facet + 1, FACET_SIZE - 1) == 0; }

/* Text is none, and other data soon gives a coordinate that no model has. */
static bool looks_like_facet(const uint8_t *facet) {
    for (size_t at = FACET_VERTICES; at < FACET_COLOR; at += sizeof(float))
        if (!(fabsf(bytes_float(facet + at)) < 1e12f)) return false;
    for (size_t at = 0; at < FACET_SIZE; at++)
        if (facet[at] < '\t' || facet[at] > '~') return true;
    return false;
}

/* Programs that write as they go may never fill in the count, and others append padding or notes. So where the count
 * and the size disagree, the bytes in doubt decide. */
static bool count_facets(size_t *count, const SourceFile *source) {
    const uint8_t *facets = (const uint8_t *)source->bytes + HEADER_SIZE;
    const size_t promised = bytes_uint32(source->bytes + TITLE_SIZE), room = room_for_facets(source->size);
    const size_t certain = promised <= room ? promised : 0;
    size_t end = room;
    while (end > certain && is_padding(facets + (end - 1) * FACET_SIZE)) end--;
    for (*count = certain; *count < end && looks_like_facet(facets + *count * FACET_SIZE);) ++*count;
    if (promised > room && (*count == 0 || *count + 1 < end))
        return source_error(source, NULL, "not an STL file, or one cut short: it has room for %zu of %zu triangles",
                            room, promised);
    if (*count != promised) {
        report_warning(source->report, "%s: the header counts %zu triangles, but the file holds %zu, which are drawn%s",
                       source->path, promised, *count, *count < promised ? "; it may be cut short" : "");
    } else if (*count > 0 && *count < room) {
        report_warning(source->report, "%s: the header counts %zu triangles; the data after them is ignored",
                       source->path, promised);
    }
    return source_check_limit(source, *count, source->limits.triangles, "triangles");
}

static bool read_binary(Model *model, const SourceFile *source) {
    if (source->size < HEADER_SIZE)
        return source_error(source, NULL, "not an STL file, or one cut short: it has only %zu bytes", source->size);
    const uint8_t *bytes = (const uint8_t *)source->bytes;
    size_t count = 0;
    ModelMesh *mesh = count_facets(&count, source) ? add_mesh(model, source, count) : NULL;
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
    Names *names;
    Name solid;
    size_t solid_start; /* in `positions` */
    ModelMesh named;    /* holds only the parts, until there is a mesh */
} TextStl;

/* A name runs to the end of its line, or to the first facet in a file without line breaks. */
static const char *skip_name(const char *at) {
    while (*at && *at != '\n' && *at != '\r' && !text_after_prefix(at, "facet normal")) at++;
    return at;
}

/* False if memory runs out. */
static bool name_solid(TextStl *file) {
    const size_t triangles = (file->finished_count - file->solid_start) / 3;
    file->solid_start = file->finished_count;
    return triangles == 0 || mesh_name_triangles(&file->named, triangles, (PartNames){.outer = file->solid});
}

/* These two and read_word return where to go on, or NULL after an error. */
static const char *read_name(TextStl *file, const char *at) {
    const char *const end = skip_name(at), *last = end;
    while (at < last && text_is_blank(*at)) at++;
    while (at < last && text_is_blank(last[-1])) last--;
    if (name_solid(file) && text_set_name(&file->solid, file->names, at, (size_t)(last - at))) return end;
    source_out_of_memory(file->source);
    return NULL;
}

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

/* What follows "end", which a blank, a hyphen or an underscore may part from it. NULL for any other word. */
static const char *after_end(const char *word) {
    const char *rest = text_after_prefix(word, "end");
    while (rest && (*rest == ' ' || *rest == '\t' || *rest == '_' || *rest == '-')) rest++;
    return rest;
}

static const char *read_word(TextStl *file, const char *word) {
    const char *rest = text_after_word(word, "vertex");
    if (rest) return read_vertex(file, rest);
    const char first = text_lower(*word);
    if (first != 'e' && first != 'f' && first != 's') return text_skip_word(word);
    const char *ending = after_end(word), *keyword = ending ? ending : word;
    if (text_after_word(keyword, "facet") || text_after_word(word, "facetnormal")) {
        if ((file->in_facet || ending) && !end_facet(file, word)) return NULL;
        file->in_facet = !ending;
        file->ended = false;
    } else if (text_after_prefix(keyword, "solid")) {
        file->ended = ending != NULL;
        if (file->in_facet && !end_facet(file, word)) return NULL;
        return ending ? skip_name(keyword) : read_name(file, keyword + strlen("solid"));
    } else {
        return text_skip_word(word);
    }
    return text_skip_word(keyword);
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
    return name_solid(file) || source_out_of_memory(source);
}

/* Some programs pad a name with zero bytes. */
static bool read_text(Model *model, SourceFile *source) {
    for (char *zero = source->bytes; (zero += strlen(zero)) < source->bytes + source->size;) *zero = ' ';
    TextStl file = {.source = source, .bounds = dbounds_empty(), .names = &model->names};
    model->names.kind = NAMES_SOLID;
    ModelMesh *mesh = parse_text(&file) ? add_mesh(model, source, file.count / 3) : NULL;
    if (mesh) {
        model->origin = dbounds_origin(file.bounds);
        mesh->parts = file.named.parts;
        mesh->part_count = file.named.part_count;
    } else {
        memory_free(file.named.parts);
    }
    for (size_t i = 0; mesh && i < file.count; i++) mesh->positions[i] = dvec3_offset(file.positions[i], model->origin);
    memory_free(file.positions);
    return mesh != NULL;
}

/* ---------- Telling them apart ---------- */

static bool has_vertex_line(const char *text) {
    for (; *text; text++) {
        const char *rest = text_after_word(text, "vertex");
        double values[3];
        if (rest && number_read(values, 3, &rest) == 3) return true;
    }
    return false;
}

/* The title of a binary file is free text or zeros, and often starts with "solid". So its size tells first, and then
 * what follows. Without its zero bytes, UTF-16 reads as ASCII. */
static bool is_text(const SourceFile *source, uint64_t file_size) {
    if (source->size >= HEADER_SIZE &&
        HEADER_SIZE + FACET_SIZE * (uint64_t)bytes_uint32(source->bytes + TITLE_SIZE) == file_size)
        return false;
    char sample[SAMPLED_SIZE + 1] = "";
    const size_t size = source->size < SAMPLED_SIZE ? source->size : SAMPLED_SIZE;
    size_t length = 0;
    for (size_t i = 0; i < size; i++)
        if (source->bytes[i]) sample[length++] = source->bytes[i];
    const char *after_mark = text_after_prefix(sample, "\xef\xbb\xbf");
    return has_vertex_line(sample) ||
           (length == size && text_after_prefix(text_skip_blanks(after_mark ? after_mark : sample), "solid"));
}

bool stl_check_start(SourceFile *start, uint64_t file_size) {
    return is_text(start, file_size) ||
           source_check_limit(start, room_for_facets(file_size), start->limits.triangles, "triangles");
}

bool stl_read(Model *model, SourceFile *source) {
    if (!is_text(source, source->size)) return read_binary(model, source);
    return source_decode_text(source) && read_text(model, source);
}
