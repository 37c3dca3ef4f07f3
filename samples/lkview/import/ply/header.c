/* The header of a PLY file. */
#include "import/ply/ply.h"

#include "base/memory.h"
#include "import/text/number.h"
#include "import/text/words.h"

static const PlyType types[] = {
    {"char", "int8", NUMBER_INT8, 1, false},     {"uchar", "uint8", NUMBER_UINT8, 1, false},
    {"short", "int16", NUMBER_INT16, 2, false},  {"ushort", "uint16", NUMBER_UINT16, 2, false},
    {"int", "int32", NUMBER_INT32, 4, false},    {"uint", "uint32", NUMBER_UINT32, 4, false},
    {"int64", "int64", NUMBER_INT32, 8, false},  {"uint64", "uint64", NUMBER_UINT32, 8, false},
    {"float", "float32", NUMBER_FLOAT, 4, true}, {"double", "float64", NUMBER_DOUBLE, 8, true}};

enum { MOST_SPELLINGS = 4 };

static const char *const role_names[PLY_IGNORED][MOST_SPELLINGS] = {[PLY_X] = {"x"},
                                                                    [PLY_Y] = {"y"},
                                                                    [PLY_Z] = {"z"},
                                                                    [PLY_NORMAL_X] = {"nx", "normal_x"},
                                                                    [PLY_NORMAL_Y] = {"ny", "normal_y"},
                                                                    [PLY_NORMAL_Z] = {"nz", "normal_z"},
                                                                    [PLY_U] = {"u", "s", "tx", "texture_u"},
                                                                    [PLY_V] = {"v", "t", "ty", "texture_v"},
                                                                    [PLY_RED] = {"red", "r", "diffuse_red"},
                                                                    [PLY_GREEN] = {"green", "g", "diffuse_green"},
                                                                    [PLY_BLUE] = {"blue", "b", "diffuse_blue"},
                                                                    [PLY_ALPHA] = {"alpha", "a", "diffuse_alpha"},
                                                                    [PLY_TEXTURE] = {"texnumber"},
                                                                    [PLY_CORNERS] = {"vertex_indices", "vertex_index"},
                                                                    [PLY_CORNER_UVS] = {"texcoord"}};

static bool read_type(PlyType *type, const char **at) {
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        const char *rest = text_after_word(*at, types[i].name);
        if (!rest) rest = text_after_word(*at, types[i].sized_name);
        if (!rest) continue;
        *type = types[i];
        *at = rest;
        return true;
    }
    return false;
}

static PlyRole role_of(const char *name, bool is_list) {
    for (PlyRole role = is_list ? PLY_CORNERS : PLY_X; role < (is_list ? PLY_IGNORED : PLY_CORNERS); role++)
        for (size_t i = 0; i < MOST_SPELLINGS && role_names[role][i]; i++)
            if (text_after_word(name, role_names[role][i])) return role;
    return PLY_IGNORED;
}

static bool read_format(PlyFile *file, const char *at) {
    static const char *const names[] = {NULL, "ascii", "binary_little_endian", "binary_big_endian"};
    for (PlyEncoding encoding = PLY_TEXT; encoding <= PLY_BIG_ENDIAN; encoding++)
        if (text_after_word(at, names[encoding])) file->encoding = encoding;
    return file->encoding != PLY_UNKNOWN || source_error(file->source, at, "the format is not ascii or binary");
}

static bool read_element(PlyFile *file, const char *at) {
    static const char *const names[] = {NULL, "vertex", "face", "tristrips", "edge"};
    if (file->encoding == PLY_UNKNOWN) return source_error(file->source, at, "there is no format line");
    double count = 0;
    const char *cursor = text_skip_word(at);
    if (number_read(&count, 1, &cursor) != 1 || !(count >= 0 && count < UINT32_MAX))
        return source_error(file->source, at, "an element needs a count from 0 to 4294967294");
    PlyElement added = {.name = at, .count = (size_t)count, .first_property = file->properties.count};
    for (PlyKind kind = PLY_VERTICES; kind <= PLY_EDGES; kind++)
        if (text_after_word(at, names[kind])) added.kind = kind;
    if (!PLY_GROW(file->elements)) return source_out_of_memory(file->source);
    file->elements.at[file->elements.count++] = added;
    return true;
}

static bool read_property(PlyFile *file, const char *at) {
    if (file->elements.count == 0) return source_error(file->source, at, "a property comes before any element");
    const char *list = text_after_word(at, "list"), *name = list ? list : at;
    PlyProperty added = {.is_list = list != NULL};
    if ((list && (!read_type(&added.count_type, &name) || added.count_type.is_float)) || !read_type(&added.type, &name))
        return source_error(file->source, at, "a property has an unknown type");
    PlyElement *element = &file->elements.at[file->elements.count - 1];
    added.role = role_of(name, added.is_list);
    if (element->has[added.role]) added.role = PLY_IGNORED;
    element->has[added.role] = true;
    if (added.role == PLY_RED) element->has_float_colors = added.type.is_float;
    if (element->kind == PLY_VERTICES && added.role <= PLY_Z)
        file->has_doubles |= file->encoding == PLY_TEXT || added.type.number != NUMBER_FLOAT;
    if (!PLY_GROW(file->properties)) return source_out_of_memory(file->source);
    file->properties.at[file->properties.count++] = added;
    element->property_count++;
    return true;
}

static bool read_comment(PlyFile *file, const char *at, const char *line_end) {
    const char *name = text_after_word(at, "texturefile");
    if (!name || name >= line_end) return true;
    if (!PLY_GROW(file->texture_names)) return source_out_of_memory(file->source);
    file->texture_names.at[file->texture_names.count++] = name;
    return true;
}

static bool read_line(PlyFile *file, const char *line, const char *line_end) {
    const char *format = text_after_word(line, "format"), *comment = text_after_word(line, "comment");
    const char *element = text_after_word(line, "element"), *property = text_after_word(line, "property");
    if (format && file->encoding == PLY_UNKNOWN) return read_format(file, format);
    if (comment) return read_comment(file, comment, line_end);
    if (element) return read_element(file, element);
    if (property) return read_property(file, property);
    if (!format && !text_after_word(line, "ply") && !text_after_word(line, "obj_info"))
        report_warning(file->source->report, "%s: a line of the header starts with '%.*s', and is ignored",
                       file->source->path, text_quoted_length(line), line);
    return true;
}

bool ply_read_header(PlyFile *file) {
    if (!text_after_word(text_skip_blanks(file->at), "ply"))
        return source_error(file->source, NULL, "not a PLY file: it does not start with 'ply'");
    for (bool uses_bare_cr = false;;) {
        const char *line = text_skip_blanks(file->at), *line_end = line + strcspn(line, "\r\n");
        if (!*line_end)
            return source_error(file->source, line, "%s",
                                line_end == file->end ? "the file is cut short: its header does not end"
                                                      : "the header has a zero byte");
        /* Binary data may start with a line feed, which is no part of the line's end if the others have none. */
        const bool is_last = text_after_word(line, "end_header") != NULL;
        const bool is_crlf = line_end[0] == '\r' && line_end[1] == '\n';
        if (!is_last) uses_bare_cr = line_end[0] == '\r' && !is_crlf;
        file->at = line_end + (is_crlf && !uses_bare_cr ? 2 : 1);
        if (is_last) return true;
        if (!read_line(file, line, line_end)) return false;
    }
}
