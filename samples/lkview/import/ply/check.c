/* PLY: every row is checked against the header, and the vertices and faces are copied under a plain header. Assimp
 * loses its place at comments, blank lines and unknown elements, and invents the rows that a short file lacks. */
#include "base/memory.h"
#include "import/assimp/source.h"
#include "import/text/number.h"
#include "import/text/words.h"

#include <stdio.h>

typedef struct ValueType {
    const char *name, *sized_name;
    size_t size;
    bool is_float;
} ValueType;

static const ValueType value_types[] = {{"char", "int8", 1, false},    {"uchar", "uint8", 1, false},
                                        {"short", "int16", 2, false},  {"ushort", "uint16", 2, false},
                                        {"int", "int32", 4, false},    {"uint", "uint32", 4, false},
                                        {"float", "float32", 4, true}, {"double", "float64", 8, true}};

typedef struct Property {
    const ValueType *count_type; /* NULL unless it is a list */
    const ValueType *type;
    bool is_corner_uvs;
} Property;

typedef struct Element {
    const char *name; /* NULL if it is left out */
    uint32_t count;
    size_t first_property, property_count;
} Element;

typedef enum PlyEncoding { PLY_UNKNOWN, PLY_TEXT, PLY_LITTLE_ENDIAN, PLY_BIG_ENDIAN } PlyEncoding;

typedef struct Ply {
    SourceFile *source;
    Report *report;
    const char *at, *end;
    PlyEncoding encoding;
    Element *elements;
    Property *properties;
    char *copy;
    size_t element_count, property_count, copy_size;
    size_t element_capacity, property_capacity, copy_capacity, corner_uv_capacity;
    const char *texture; /* what follows "comment TextureFile" */
    size_t texture_count;
} Ply;

static bool fail(const Ply *file, const char *at, const char *cause) {
    if (file->encoding > PLY_TEXT && at == file->end)
        return report_error(file->report, "%s: %s", file->source->path, cause);
    return report_error(file->report, "%s:%zu: %s", file->source->path, source_line_at(file->source, at), cause);
}

static bool out_of_memory(const Ply *file) { return report_out_of_memory(file->report, file->source->path); }

static bool put(Ply *file, const char *bytes, size_t size) {
    if (!memory_reserve(&file->copy, &file->copy_capacity, file->copy_size + size + 1, 1)) return out_of_memory(file);
    memcpy(file->copy + file->copy_size, bytes, size);
    file->copy_size += size;
    file->copy[file->copy_size] = '\0';
    return true;
}

static bool put_text(Ply *file, const char *text) { return put(file, text, strlen(text)); }
static bool put_word(Ply *file, const char *at) { return put(file, at, (size_t)(text_skip_word(at) - at)); }

/* ---------- The header ---------- */

static const ValueType *read_type(const char **at) {
    for (size_t i = 0; i < sizeof value_types / sizeof *value_types; i++) {
        const char *rest = text_after_word(*at, value_types[i].name);
        if (!rest) rest = text_after_word(*at, value_types[i].sized_name);
        if (!rest) continue;
        *at = rest;
        return &value_types[i];
    }
    return NULL;
}

static bool read_format(Ply *file, const char *at) {
    static const char *const names[] = {NULL, "ascii", "binary_little_endian", "binary_big_endian"};
    for (PlyEncoding encoding = PLY_TEXT; encoding <= PLY_BIG_ENDIAN; encoding++)
        if (text_after_word(at, names[encoding])) file->encoding = encoding;
    if (file->encoding == PLY_UNKNOWN) return fail(file, at, "the format is not ascii or binary");
    /* Assimp drops a first data byte that equals a line feed, so one byte of ours goes first. */
    return put_text(file, "ply\nformat ") && put_text(file, names[file->encoding]) &&
           put_text(file, " 1.0\nelement edge 1\nproperty uchar padding\n");
}

static bool read_element(Ply *file, const char *at) {
    double count = 0;
    const char *cursor = text_skip_blanks(text_skip_word(at));
    if (number_read(&count, 1, &cursor) != 1 || !(count >= 0 && count < UINT32_MAX))
        return fail(file, at, "an element needs a count from 0 to 4294967294");
    if (count > 0 && text_after_word(at, "tristrips"))
        return fail(file, at, "triangle strips are not read; save the file with faces");
    if (!memory_reserve(&file->elements, &file->element_capacity, file->element_count + 1, sizeof(Element)))
        return out_of_memory(file);
    const char *name = text_after_word(at, "vertex") ? "vertex" : text_after_word(at, "face") ? "face" : NULL;
    file->elements[file->element_count++] = (Element){name, (uint32_t)count, file->property_count, 0};
    if (!name) return true;
    char line[40];
    (void)snprintf(line, sizeof line, "element %s %u\n", name, (uint32_t)count);
    return put_text(file, line);
}

static bool read_property(Ply *file, const char *at) {
    if (file->element_count == 0) return fail(file, at, "a property comes before any element");
    Element *element = &file->elements[file->element_count - 1];
    const char *list = text_after_word(at, "list"), *name = list ? list : at;
    Property added = {.count_type = list ? read_type(&name) : NULL};
    added.type = read_type(&name);
    if (!added.type || (list && (!added.count_type || added.count_type->is_float)))
        return fail(file, at, "a property has an unknown type");
    added.is_corner_uvs = list && element->name && text_after_word(name, "texcoord");
    if (!memory_reserve(&file->properties, &file->property_capacity, file->property_count + 1, sizeof added))
        return out_of_memory(file);
    file->properties[file->property_count++] = added;
    element->property_count++;
    if (!element->name) return true;
    char types[40];
    (void)snprintf(types, sizeof types, "property %s%s %s ", list ? "list " : "", list ? added.count_type->name : "",
                   added.type->name);
    return put_text(file, types) && put_word(file, name) && put_text(file, "\n");
}

static bool read_header_line(Ply *file, const char *line) {
    const char *format = text_after_word(line, "format"), *comment = text_after_word(line, "comment");
    const char *element_name = text_after_word(line, "element"), *property_type = text_after_word(line, "property");
    const char *texture_name = comment ? text_after_word(comment, "texturefile") : NULL;
    if (texture_name && file->texture_count++ == 0) file->texture = texture_name;
    if (format && file->encoding == PLY_UNKNOWN) return read_format(file, format);
    if (element_name)
        return file->encoding == PLY_UNKNOWN ? fail(file, line, "there is no format line")
                                             : read_element(file, element_name);
    return !property_type || read_property(file, property_type);
}

static bool end_header(Ply *file) {
    if (file->texture_count > 1)
        report_warning(file->report, "%s: only the first of its %zu textures is used", file->source->path,
                       file->texture_count);
    if (file->texture) {
        file->source->texture_name = memory_copy_text(file->texture, strcspn(file->texture, "\r\n"));
        if (!file->source->texture_name) return out_of_memory(file);
    }
    return put_text(file, file->encoding == PLY_TEXT ? "end_header\n0\n" : "end_header\n0");
}

static bool read_header(Ply *file) {
    if (!text_after_word(text_skip_blanks(file->at), "ply"))
        return report_error(file->report, "%s: not a PLY file: it does not start with 'ply'", file->source->path);
    for (bool uses_crlf = false;;) {
        const char *line = text_skip_blanks(file->at), *line_end = line + strcspn(line, "\r\n");
        if (!*line_end)
            return fail(file, line,
                        line_end == file->end ? "the file is cut short: its header does not end"
                                              : "the header has a zero byte");
        /* Binary data may start with a line feed, so one counts as part of a line's end only if the others have it. */
        const bool is_last = text_after_word(line, "end_header") != NULL,
                   is_crlf = line_end[0] == '\r' && line_end[1] == '\n';
        if (!is_last) uses_crlf = is_crlf;
        file->at = line_end + (is_crlf && uses_crlf ? 2 : 1);
        if (is_last) return end_header(file);
        if (!read_header_line(file, line)) return false;
    }
}

/* ---------- The rows ---------- */

static const char cut_short[] = "the file is cut short: it has fewer vertices or faces than its header says";

static bool read_binary_value(double *value, Ply *file, const ValueType *type) {
    if ((size_t)(file->end - file->at) < type->size) return fail(file, file->end, cut_short);
    uint64_t bits = 0;
    for (size_t i = 0; i < type->size; i++)
        bits = bits << 8 | (uint8_t)file->at[file->encoding == PLY_BIG_ENDIAN ? i : type->size - 1 - i];
    file->at += type->size;
    const uint32_t narrow_bits = (uint32_t)bits;
    float narrow = 0;
    memcpy(&narrow, &narrow_bits, sizeof narrow);
    memcpy(value, &bits, sizeof *value);
    if (type->size < sizeof *value) *value = type->is_float ? (double)narrow : (double)bits;
    return true;
}

static bool is_plain(const char *word, const char *end, const ValueType *type) {
    return end - word < 19 && word + strspn(word, type->is_float ? "0123456789.-" : "0123456789") == end;
}

static bool read_text_value(double *value, Ply *file, const ValueType *type, bool kept) {
    const char *word = text_skip_blanks(file->at), *end = text_skip_word(word), *cursor = word;
    if (!*word) return fail(file, word, cut_short);
    if (number_read(value, 1, &cursor) != 1 ||
        (!type->is_float && (*value != floor(*value) || fabs(*value) > UINT32_MAX)))
        return report_error(file->report, "%s:%zu: '%.*s' is not a value of type %s", file->source->path,
                            source_line_at(file->source, word), text_quoted_length(word), word, type->name);
    file->at = end;
    if (!kept) return true;
    if (is_plain(word, end, type)) return put_word(file, word) && put_text(file, " ");
    char plain[32];
    (void)snprintf(plain, sizeof plain, "%.10g ", *value);
    return put_text(file, plain);
}

static bool read_value(double *value, Ply *file, const ValueType *type, bool kept) {
    return file->encoding == PLY_TEXT ? read_text_value(value, file, type, kept) : read_binary_value(value, file, type);
}

static bool add_corner_uv(Ply *file, double u, double v) {
    SourceFile *source = file->source;
    if (!memory_reserve(&source->corner_uvs, &file->corner_uv_capacity, source->corner_uv_count + 1, sizeof(lk_vec2)))
        return out_of_memory(file);
    source->corner_uvs[source->corner_uv_count++] = lk_vec2_make((float)u, (float)v);
    return true;
}

static bool read_field(Ply *file, const Property *field, bool kept) {
    double count = 1, previous = 0;
    if (field->count_type && !read_value(&count, file, field->count_type, kept)) return false;
    if (count < 0) return fail(file, file->at, "a list has a negative length");
    for (size_t i = 0; i < (size_t)count; i++) {
        double value = 0;
        if (!read_value(&value, file, field->type, kept)) return false;
        if (field->is_corner_uvs && i % 2 == 1 && !add_corner_uv(file, previous, value)) return false;
        previous = value;
    }
    return true;
}

static bool read_rows(Ply *file, const Element *rows) {
    const char *start = file->at;
    const bool kept = rows->name != NULL;
    for (size_t row = 0; row < rows->count && rows->property_count > 0; row++) {
        for (size_t i = 0; i < rows->property_count; i++)
            if (!read_field(file, &file->properties[rows->first_property + i], kept)) return false;
        if (file->encoding != PLY_TEXT) continue;
        /* Some exporters add values that the header does not name. */
        file->at += strcspn(file->at, "\r\n");
        if (kept && !put_text(file, "\n")) return false;
    }
    return !kept || file->encoding == PLY_TEXT || put(file, start, (size_t)(file->at - start));
}

static bool read_body(Ply *file) {
    size_t vertex_count = 0, face_count = 0;
    for (size_t i = 0; i < file->element_count; i++) {
        const Element *rows = &file->elements[i];
        if (!read_rows(file, rows)) return false;
        if (rows->name && rows->property_count > 0)
            *(rows->name[0] == 'v' ? &vertex_count : &face_count) += rows->count;
    }
    return face_count > 0 || report_error(file->report, "%s: there are no faces to draw; it holds %zu points",
                                          file->source->path, vertex_count);
}

bool source_check_ply(SourceFile *source, Report *report) {
    Ply file = {.source = source, .report = report, .at = source->bytes, .end = source->bytes + source->size};
    const bool checked = read_header(&file) && read_body(&file);
    memory_free(file.elements);
    memory_free(file.properties);
    memory_free(source->bytes);
    source->bytes = file.copy;
    source->size = file.copy_size;
    return checked;
}
