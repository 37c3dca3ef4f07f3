/* Every statement of an OBJ file but the face. */
#include "import/obj/obj.h"
#include "import/text/name.h"
#include "import/text/number.h"
#include "import/text/words.h"

#include <stdio.h>

/* x y z w r g b a is the most that anyone writes. */
enum { MOST_NUMBERS = 8 };

static bool is_within_limit(ObjFile *file, size_t count, const char *elements) {
    return count < file->limits.elements ||
           text_error(&file->log, "more %s than the limit of %zu", elements, file->limits.elements);
}

static bool set_color(ObjFile *file, size_t position, lk_vec3 color) {
    if (!OBJ_RESERVE(file, colors, position + 1)) return false;
    while (file->colors.count <= position) file->colors.at[file->colors.count++] = lk_vec3_splat(-1);
    file->colors.at[position] = lk_vec3_max(color, lk_vec3_splat(0));
    return true;
}

static bool parse_position(ObjFile *file, const char *at) {
    double values[MOST_NUMBERS];
    const size_t count = number_read(values, MOST_NUMBERS, &at);
    if (count < 3 && text_ends_data(*at))
        return text_error(&file->log, "a vertex needs 3 coordinates, and this has %zu", count);
    if (count < 3)
        return text_error(&file->log, "vertex coordinate '%.*s' is not a number", text_quoted_length(at), at);
    if (!text_ends_data(*at)) text_warning(&file->log, "ignored '%.*s' after a vertex", text_quoted_length(at), at);
    if (!number_all_fit_float(values)) {
        text_warning(&file->log,
                     "a vertex coordinate is not finite or is too large; triangles that use it are skipped");
        if (file->first_bad_position_line == 0) file->first_bad_position_line = file->log.line;
        values[0] = NAN;
    }
    const size_t position = file->positions.count;
    if (!is_within_limit(file, position, "vertices") || !OBJ_RESERVE(file, positions, position + 1)) return false;
    file->positions.at[file->positions.count++] = (DVec3){values[0], values[1], values[2]};
    const double *color = values + (count == MOST_NUMBERS ? 4 : 3);
    return count < 6 || !number_all_fit_float(color) || set_color(file, position, number_narrow(color));
}

static bool parse_uv(ObjFile *file, const char *at) {
    double values[3] = {0, 0, 0};
    const size_t count = number_read(values, 2, &at);
    if (count == 0 || (count == 1 && !text_ends_data(*at)) || !number_all_fit_float(values)) {
        text_warning(&file->log, "a texture coordinate is not made of finite numbers; using 0 0");
        values[0] = values[1] = 0;
    }
    if (!is_within_limit(file, file->uvs.count, "texture coordinates") || !OBJ_RESERVE(file, uvs, file->uvs.count + 1))
        return false;
    file->uvs.at[file->uvs.count++] = lk_vec2_make((float)values[0], (float)(1 - values[1]));
    return true;
}

static bool parse_normal(ObjFile *file, const char *at) {
    double values[3];
    const bool usable = number_read(values, 3, &at) == 3 && number_all_fit_float(values);
    if (!usable) text_warning(&file->log, "a normal is not 3 finite numbers; it is regenerated");
    if (!is_within_limit(file, file->normals.count, "normals") || !OBJ_RESERVE(file, normals, file->normals.count + 1))
        return false;
    file->normals.at[file->normals.count++] = usable ? number_narrow(values) : lk_vec3_splat(0);
    return true;
}

/* ZBrush lists a mask byte and a colour for each vertex in comments, as MMRRGGBB in hexadecimal. */
static bool parse_polypaint(ObjFile *file, const char *at) {
    while (file->painted_count < file->positions.count) {
        uint32_t paint = 0;
        for (int i = 0; i < 8; i++, at++) {
            if (text_hex_digit(*at) < 0) return true;
            paint = paint << 4 | (uint32_t)text_hex_digit(*at);
        }
        const lk_vec3 bytes = {(float)(paint >> 16 & 255), (float)(paint >> 8 & 255), (float)(paint & 255)};
        if (!set_color(file, file->painted_count++, lk_vec3_scale(bytes, 1.0F / 255))) return false;
    }
    return true;
}

static bool parse_smoothing(ObjFile *file, const char *at) {
    const char *rest = at;
    double group = 0;
    if (number_read(&group, 1, &rest) == 1 && number_fits_float(group)) {
        file->next.smoothing_group = group == 0 ? 0 : (uint32_t)fmod(fabs(group - 1), UINT32_MAX) + 1;
    } else {
        file->next.smoothing_group =
            !text_ends_data(*at) && !text_after_word(at, "off") && !text_after_word(at, "null");
    }
    file->has_smoothing = true;
    return true;
}

static bool parse_material(ObjFile *file, const char *name) {
    const TextEntry *entry = text_table_add(&file->materials, name, file->log.line);
    if (!entry) return text_out_of_memory(&file->log);
    file->next.material = (uint32_t)(entry - file->materials.entries);
    return file->next.material <= file->limits.materials ||
           text_error(&file->log, "more materials than the limit of %zu", file->limits.materials);
}

/* A `g` may list several groups, but more often its one name has blanks. */
static bool parse_name(ObjFile *file, Name *name, const char *at) {
    const size_t length = *at == '#' && !text_is_digit(at[1]) ? 0 : text_length_before_comment(at);
    return text_set_name(name, file->names, at, length) || text_out_of_memory(&file->log);
}

static bool parse_group(ObjFile *file, const char *at) {
    file->group_start = file->corners.count;
    return parse_name(file, &file->next.names.inner, at);
}

/* An object ends the group of the faces before it. Some programs write its own group first. */
static bool parse_object(ObjFile *file, const char *at) {
    if (file->corners.count > file->group_start) file->next.names.inner = NO_NAME;
    return parse_name(file, &file->next.names.outer, at);
}

static bool parse_libraries(ObjFile *file, const char *names) {
    return !*names || text_table_add(&file->libraries, names, file->log.line) || text_out_of_memory(&file->log);
}

static size_t count_words(const char *at) {
    size_t count = 0;
    for (; !text_ends_data(*at); at = text_skip_blanks(text_skip_word(at))) count++;
    return count;
}

static bool skip(ObjFile *file, size_t *total, size_t count) {
    if (file->first_skipped_line == 0) file->first_skipped_line = file->log.line;
    *total += count;
    return true;
}

/* Display settings and the details of curves. */
static bool changes_nothing(const char *line) {
    static const char *const keywords[] = {"vp",       "vw",     "mg",     "lod",        "bevel",     "c_interp",
                                           "d_interp", "maplib", "usemap", "shadow_obj", "trace_obj", "ctech",
                                           "stech",    "cstype", "deg",    "bmat",       "step",      "parm",
                                           "trim",     "hole",   "scrv",   "sp",         "end",       "con"};
    for (size_t i = 0; i < sizeof keywords / sizeof *keywords; i++) {
        if (text_after_word(line, keywords[i])) return true;
    }
    return false;
}

static bool parse_rare_statement(ObjFile *file, const char *line) {
    const char *rest = text_after_word(line, "o");
    if (rest) return parse_object(file, rest);
    if ((rest = text_after_word(line, "g"))) return parse_group(file, rest);
    if ((rest = text_after_word(line, "#mrgb"))) return parse_polypaint(file, rest);
    if (*line == '#' || changes_nothing(line)) return true;
    if ((rest = text_after_word(line, "s"))) return parse_smoothing(file, rest);
    if ((rest = text_after_word(line, "usemtl"))) return parse_material(file, rest);
    if ((rest = text_after_word(line, "mtllib"))) return parse_libraries(file, rest);
    if ((rest = text_after_word(line, "fo"))) return obj_parse_face(file, rest);
    if ((rest = text_after_word(line, "p"))) return skip(file, &file->point_count, count_words(rest));
    if (text_after_word(line, "l")) return skip(file, &file->line_count, 1);
    if (text_after_word(line, "curv") || text_after_word(line, "curv2") || text_after_word(line, "surf"))
        return skip(file, &file->curve_count, 1);
    if (!file->first_unknown[0])
        (void)snprintf(file->first_unknown, sizeof file->first_unknown, "%.*s", text_quoted_length(line), line);
    text_warning(&file->log, "ignored the unknown statement '%.*s'", text_quoted_length(line), line);
    return true;
}

static bool parse_statement(void *context, const char *line) {
    ObjFile *file = context;
    const char first = text_lower(line[0]), second = text_lower(line[1]);
    if (first == 'f' && text_ends_word(second)) return obj_parse_face(file, line + 1);
    if (first == 'v') {
        if (text_ends_word(second)) return parse_position(file, line + 1);
        if (second == 't' && text_ends_word(line[2])) return parse_uv(file, line + 2);
        if (second == 'n' && text_ends_word(line[2])) return parse_normal(file, line + 2);
    }
    return parse_rare_statement(file, line);
}

bool obj_parse(ObjFile *file) {
    return parse_material(file, "") && text_read_lines(&file->log, file->limits.text, parse_statement, file);
}
