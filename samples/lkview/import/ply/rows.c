/* The rows of a PLY file, as arrays of vertices, faces and corners. */
#include "import/ply/ply.h"

#include "base/memory.h"
#include "import/text/number.h"
#include "import/text/words.h"

enum { ROWS_PER_PROGRESS = 1 << 16, STRIP_END = -1 };

typedef struct Row {
    PlyFile *file;
    const PlyElement *element;
    size_t number, vertex_total;
    const char *start; /* for the line of an error; NULL in a binary file */
    double values[PLY_ROLE_COUNT];
    PLY_ARRAY(double) corners, corner_uvs;
} Row;

/* ---------- Values ---------- */

static bool cut_short(const PlyFile *file, const char *at) {
    return source_error(file->source, at, "the file is cut short: it has fewer vertices or faces than its header says");
}

/* The conversion spares nearly all of them a call of floor. */
static inline bool is_whole(double value, size_t size) {
    if (fabs(value) <= UINT32_MAX) return (double)(int64_t)value == value;
    return size == 8 && fabs(value) <= 0x1p64 && value == floor(value);
}

static bool read_text_value(double *value, PlyFile *file, const PlyType *type) {
    const char *word = text_skip_blanks(file->at), *cursor = word;
    if (!*word) return cut_short(file, word);
    if (number_read(value, 1, &cursor) != 1 || (!type->is_float && !is_whole(*value, type->size)))
        return source_error(file->source, word, "'%.*s' is not a value of type %s", text_quoted_length(word), word,
                            type->name);
    while (text_is_blank(cursor[-1])) cursor--;
    file->at = cursor;
    return true;
}

static double read_halves(const PlyFile *file, NumberType upper) {
    const char *at = file->at;
    if (file->encoding == PLY_BIG_ENDIAN)
        return bytes_big_endian_number(at, upper) * 0x1p32 + bytes_big_endian_number(at + 4, NUMBER_UINT32);
    return bytes_number(at + 4, upper) * 0x1p32 + bytes_uint32(at);
}

static inline bool read_value(double *value, PlyFile *file, const PlyType *type) {
    if (file->encoding == PLY_TEXT) return read_text_value(value, file, type);
    if ((size_t)(file->end - file->at) < type->size) return cut_short(file, NULL);
    *value = type->size == 8 && !type->is_float ? read_halves(file, type->number)
             : file->encoding == PLY_BIG_ENDIAN ? bytes_big_endian_number(file->at, type->number)
                                                : bytes_number(file->at, type->number);
    file->at += type->size;
    return true;
}

static bool read_list(Row *row, const PlyProperty *list) {
    PlyFile *file = row->file;
    double count = 0, value = 0;
    if (!read_value(&count, file, &list->count_type)) return false;
    /* Some exporters call the length a char, and mean up to 255. */
    if (count < 0 && list->count_type.number == NUMBER_INT8 && !row->start) count += 256;
    if (count < 0) return source_error(file->source, row->start, "a list has a negative length");
    if (count > (double)(file->end - file->at)) return cut_short(file, row->start);
    const size_t most_corners = file->source->limits.face_corners;
    if (count > (double)most_corners && list->role == PLY_CORNERS && row->element->kind == PLY_FACES)
        return source_check_limit(file->source, (size_t)count, most_corners, "corners in one face");
    for (int64_t left = (int64_t)count; left > 0; left--) {
        if (!read_value(&value, file, &list->type)) return false;
        if (list->role == PLY_CORNERS) {
            if (!PLY_GROW(row->corners)) return source_out_of_memory(file->source);
            row->corners.at[row->corners.count++] = value;
        } else if (list->role == PLY_CORNER_UVS) {
            if (!PLY_GROW(row->corner_uvs)) return source_out_of_memory(file->source);
            row->corner_uvs.at[row->corner_uvs.count++] = value;
        }
    }
    return true;
}

static bool read_row(Row *row) {
    PlyFile *file = row->file;
    const PlyProperty *first = &file->properties.at[row->element->first_property];
    row->start = file->encoding == PLY_TEXT ? text_skip_blanks(file->at) : NULL;
    row->corners.count = row->corner_uvs.count = 0;
    for (const PlyProperty *property = first; property < first + row->element->property_count; property++)
        if (property->is_list ? !read_list(row, property)
                              : !read_value(&row->values[property->role], file, &property->type))
            return false;
    /* Some exporters add values that the header does not name. */
    while (row->start && *file->at && *file->at != '\n' && *file->at != '\r') file->at++;
    return true;
}

/* ---------- Keeping them ---------- */

static lk_vec2 flipped_uv(const double values[2]) { return lk_vec2_make((float)values[0], 1 - (float)values[1]); }

/* Exporters that do not care for alpha fill it with 0, or with what stands for 1. */
static bool keep_color(PlyColors *colors, const Row *row) {
    if (!row->element->has[PLY_RED]) return true;
    const double alpha = row->values[PLY_ALPHA];
    row->file->translucent_count += alpha != 0 && alpha != 1 && alpha != UINT8_MAX && alpha != UINT16_MAX;
    if (!PLY_GROW(colors->values)) return false;
    colors->values.at[colors->values.count++] = number_narrow(&row->values[PLY_RED]);
    colors->are_floats = row->element->has_float_colors;
    return true;
}

static bool keep_vertex(const Row *row) {
    PlyFile *file = row->file;
    const double *values = row->values;
    const bool has_normals = row->element->has[PLY_NORMAL_X], has_uvs = row->element->has[PLY_U];
    if (!PLY_GROW(file->positions) || (has_normals && !PLY_GROW(file->normals)) || (has_uvs && !PLY_GROW(file->uvs)) ||
        !keep_color(&file->vertex_colors, row))
        return source_out_of_memory(file->source);
    file->positions.at[file->positions.count++] = (DVec3){values[PLY_X], values[PLY_Y], values[PLY_Z]};
    if (has_normals) file->normals.at[file->normals.count++] = number_narrow(&values[PLY_NORMAL_X]);
    if (has_uvs) file->uvs.at[file->uvs.count++] = flipped_uv(&values[PLY_U]);
    return source_check_limit(file->source, file->positions.count, file->source->limits.vertices, "vertices");
}

static bool keep_corner(const Row *row, double vertex, lk_vec2 uv) {
    PlyFile *file = row->file;
    const bool has_uvs = row->element->has[PLY_CORNER_UVS];
    if (!(vertex >= 0 && vertex < (double)row->vertex_total))
        return source_error(file->source, row->start, "face %zu uses vertex %.0f, but there are %zu", row->number,
                            vertex, row->vertex_total);
    if (!PLY_GROW(file->corners) || (has_uvs && !PLY_GROW(file->corner_uvs))) return source_out_of_memory(file->source);
    file->corners.at[file->corners.count++] = (uint32_t)vertex;
    if (has_uvs) file->corner_uvs.at[file->corner_uvs.count++] = uv;
    return true;
}

static bool keep_face(const Row *row, const double *vertices, size_t size) {
    PlyFile *file = row->file;
    SourceFile *source = file->source;
    source->point_count += size == 1;
    source->line_count += size == 2;
    if (size < 3) return true;
    file->triangle_count += size - 2;
    if (!source_check_limit(source, file->triangle_count, source->limits.triangles, "triangles")) return false;
    const bool has_uvs = row->corner_uvs.count >= 2 * size;
    for (size_t i = 0; i < size; i++)
        if (!keep_corner(row, vertices[i], has_uvs ? flipped_uv(&row->corner_uvs.at[2 * i]) : lk_vec2_splat(0)))
            return false;
    const double texture = row->values[PLY_TEXTURE];
    const bool is_bare = !(texture >= 0) || (row->element->has[PLY_CORNER_UVS] && !has_uvs);
    if (!PLY_GROW(file->faces) || !keep_color(&file->face_colors, row)) return source_out_of_memory(source);
    file->faces.at[file->faces.count++] =
        (PlyFace){(uint32_t)size, is_bare ? NO_TEXTURE : (int32_t)fmin(texture, INT32_MAX)};
    return true;
}

/* Every second triangle of a strip runs the other way. A repeated vertex only joins two strips. */
static bool keep_strips(const Row *row) {
    for (size_t i = 0, length = 0; i < row->corners.count; i++) {
        const double *last = &row->corners.at[i];
        length = *last == STRIP_END ? 0 : length + 1;
        if (length < 3 || last[-2] == last[-1] || last[-1] == last[0] || last[0] == last[-2]) continue;
        const double triangle[] = {last[length % 2 ? -2 : -1], last[length % 2 ? -1 : -2], last[0]};
        if (!keep_face(row, triangle, 3)) return false;
    }
    return true;
}

/* ---------- Rows that the header does not count ---------- */

/* Editors and transfers leave these at the end of a file. */
bool ply_has_data_left(const PlyFile *file) {
    const char *at = file->at;
    while (at < file->end && (!*at || strchr(" \t\r\n\x1a", *at))) at++;
    return at < file->end;
}

static size_t count_words(const char *line) {
    size_t count = 0;
    for (const char *end = line + strcspn(line, "\r\n"); line < end; line = text_skip_blanks(text_skip_word(line)))
        count++;
    return count;
}

/* Whether a line of text has as many words as the row just read, and cannot be a face. */
static bool looks_like_vertex(const Row *row, const char *line) {
    const size_t words = count_words(line);
    double size = 0;
    return words == count_words(row->start) && number_read(&size, 1, &line) == 1 &&
           !(size >= 3 && size < (double)words && size == floor(size));
}

/* How many more lines of text are left than the later elements need. */
static size_t count_spare_lines(const Row *row) {
    const PlyFile *file = row->file;
    uint64_t lines = 0, needed = 0;
    for (const char *at = file->at; *(at = text_skip_blanks(at)); at += strcspn(at, "\r\n")) lines++;
    for (const PlyElement *later = row->element + 1; later < file->elements.at + file->elements.count; later++)
        needed += later->property_count > 0 ? later->count : 0;
    return lines > needed ? (size_t)(lines - needed) : 0;
}

static bool read_further_vertices(Row *row) {
    PlyFile *file = row->file;
    if (!row->start || !looks_like_vertex(row, text_skip_blanks(file->at))) return true;
    for (size_t spare = count_spare_lines(row); spare > 0 && looks_like_vertex(row, text_skip_blanks(file->at));
         spare--) {
        if (!read_row(row) || !keep_vertex(row)) return false;
        row->vertex_total++;
        file->uncounted_rows++;
    }
    return true;
}

/* Reads a row without reporting a fault, and goes back unless it is a sound face. */
static bool try_face(Row *row) {
    PlyFile *file = row->file;
    const char *start = file->at;
    bool is_face = read_row(row) && row->corners.count >= 3;
    for (size_t i = 0; is_face && i < row->corners.count; i++)
        is_face = row->corners.at[i] >= 0 && row->corners.at[i] < (double)row->vertex_total;
    if (!is_face) file->at = start;
    return is_face;
}

static bool read_further_faces(Row *row) {
    PlyFile *file = row->file;
    Report *report = file->source->report, quiet = {0};
    for (;; file->uncounted_rows++) {
        file->source->report = &quiet;
        const bool is_face = try_face(row);
        file->source->report = report;
        if (!is_face) return !quiet.out_of_memory || source_out_of_memory(file->source);
        if (!keep_face(row, row->corners.at, row->corners.count)) return false;
    }
}

/* ---------- Elements ---------- */

static bool is_last_with_rows(const PlyFile *file, const PlyElement *element) {
    while (++element < file->elements.at + file->elements.count)
        if (element->count > 0) return false;
    return true;
}

static bool read_element(Row *row) {
    const PlyFile *file = row->file;
    const PlyKind kind = row->element->kind;
    memset(row->values, 0, sizeof row->values);
    for (row->number = 0; row->number < row->element->count && row->element->property_count > 0; row->number++) {
        if (!read_row(row) || (kind == PLY_VERTICES && !keep_vertex(row)) ||
            (kind == PLY_FACES && !keep_face(row, row->corners.at, row->corners.count)) ||
            (kind == PLY_STRIPS && !keep_strips(row)))
            return false;
        file->source->line_count += kind == PLY_EDGES;
        if (row->number % ROWS_PER_PROGRESS == 0)
            report_progress(file->source->report, "reading",
                            (double)(file->at - file->source->bytes) / (double)file->source->size);
    }
    if (kind == PLY_VERTICES && row->number > 0) return read_further_vertices(row);
    const bool has_faces = kind == PLY_FACES && row->element->has[PLY_CORNERS];
    return !has_faces || !is_last_with_rows(file, row->element) || !ply_has_data_left(file) || read_further_faces(row);
}

/* Where an element comes twice with different properties, only what every row has can be kept. */
static void drop_partial_attributes(PlyFile *file) {
    if (file->normals.count != file->positions.count) file->normals.count = 0;
    if (file->uvs.count != file->positions.count) file->uvs.count = 0;
    if (file->vertex_colors.values.count != file->positions.count) file->vertex_colors.values.count = 0;
    if (file->face_colors.values.count != file->faces.count) file->face_colors.values.count = 0;
    if (file->corner_uvs.count != file->corners.count) file->corner_uvs.count = 0;
}

bool ply_read_rows(PlyFile *file) {
    Row row = {.file = file};
    for (size_t i = 0; i < file->elements.count; i++) {
        const PlyElement *element = &file->elements.at[i];
        if (element->kind == PLY_VERTICES && element->property_count > 0) row.vertex_total += element->count;
    }
    bool good = true;
    for (size_t i = 0; good && i < file->elements.count; i++) {
        row.element = &file->elements.at[i];
        good = read_element(&row);
    }
    memory_free(row.corners.at);
    memory_free(row.corner_uvs.at);
    drop_partial_attributes(file);
    return good;
}
