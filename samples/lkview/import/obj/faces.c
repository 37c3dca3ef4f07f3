/* From `f` statements to triangles whose indices are in range. */
#include "base/compiler.h"
#include "import/obj/obj.h"
#include "import/text/words.h"

#include <inttypes.h>

enum { INDEX_DIGITS = 18, INDEX_CEILING = INT32_MAX };

#define OUT_OF_RANGE " index %" PRId64 " is out of range: %s %zu"

/* A bad position is an error. A face can do without its other attributes. */
static bool report_bad_index(ObjFile *file, ObjAttribute attribute, int64_t index) {
    TextLog *log = &file->log;
    const char *reason = index == 0 ? "indices start at" : index < 0 ? "the lines before it have" : "the file has";
    const size_t count = index == 0 ? 1 : obj_element_count(file, attribute);
    if (attribute == OBJ_POSITION) return text_error(log, "vertex" OUT_OF_RANGE, index, reason, count);
    if (attribute == OBJ_UV) {
        text_warning(log, "texture coordinate (UV)" OUT_OF_RANGE "; the face is drawn without UVs", index, reason,
                     count);
    } else {
        text_warning(log, "normal" OUT_OF_RANGE "; the normal is regenerated", index, reason, count);
    }
    return true;
}

/* Returns `at` if there is no index. Too many digits for 64 bits count as none. */
static const char *read_any_index(int64_t *index, const char *at) {
    const char *first = at + (*at == '-' || *at == '+'), *end = first;
    uint64_t size = 0;
    for (; text_is_digit(*end); end++) size = size * 10 + (uint64_t)(*end - '0');
    if (end == first || end - first > INDEX_DIGITS) return at;
    *index = *at == '-' ? -(int64_t)size : (int64_t)size;
    return end;
}

/* Indices are half of a file, and a loop over their digits keeps guessing wrong where they end. So one of up to seven
 * digits is read from a 64-bit word: neighbouring digits are joined into pairs, those into fours, and those into one. */
static inline const char *read_index(int64_t *index, const char *at) {
    const uint64_t each_byte = 0x0101010101010101U, word = text_eight_bytes(at);
    /* The next index waits for this one's length, so that is found from one bit, which digits have and separators
     * lack. Whether they really are digits is checked on the side. */
    const uint64_t separators = ~word & 0x10 * each_byte;
    if (separators == 0 || (separators & 0x10)) return read_any_index(index, at);
    const unsigned length = count_trailing_zeros(separators) / 8;
    uint64_t digits = (word ^ '0' * each_byte) << (64 - 8 * length);
    if ((digits | (digits + (0x80 - 10) * each_byte)) & 0x80 * each_byte) return read_any_index(index, at);
    digits = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ffU;
    digits = (digits * 100 + (digits >> 16)) & 0x0000ffff0000ffffU;
    *index = (int64_t)((digits * 10000 + (digits >> 32)) & 0xffffffffU);
    return at + length;
}

/* An index beyond what has been read so far is kept, and marks the face as early. */
static bool resolve_unusual_index(ObjFile *file, uint32_t *resolved, bool *early, ObjAttribute attribute,
                                  int64_t index) {
    const int64_t count = (int64_t)obj_element_count(file, attribute);
    if (index == 0 || index < -count || index > INDEX_CEILING) return report_bad_index(file, attribute, index);
    *resolved = (uint32_t)(index < 0 ? count + index : index - 1);
    *early |= index > 0;
    return true;
}

/* Reads v, v/vt, v//vn or v/vt/vn. Returns its end, or NULL after an error. */
static const char *parse_corner(ObjFile *file, ObjCorner *corner, bool *early, const char *start) {
    const size_t counts[OBJ_ATTRIBUTE_COUNT] = {file->positions.count, file->uvs.count, file->normals.count};
    *corner = (ObjCorner){{OBJ_ABSENT, OBJ_ABSENT, OBJ_ABSENT}};
    const char *at = start;
#ifdef __GNUC__
#pragma GCC unroll 3
#endif
    for (int attribute = 0; attribute < OBJ_ATTRIBUTE_COUNT; attribute++) {
        int64_t index = 0;
        const char *end = read_index(&index, at);
        if ((uint64_t)index - 1 < counts[attribute]) {
            corner->index[attribute] = (uint32_t)(index - 1);
        } else if (end != at &&
                   !resolve_unusual_index(file, &corner->index[attribute], early, (ObjAttribute)attribute, index)) {
            return NULL;
        }
        at = end;
        if (*at != '/') break;
        at++;
    }
    if (corner->index[OBJ_POSITION] != OBJ_ABSENT && text_ends_word(*at)) return at;
    text_error(&file->log, "face corner '%.*s' is not an index of the form v, v/vt, v//vn or v/vt/vn",
               text_quoted_length(start), start);
    return NULL;
}

static bool start_run_if_needed(ObjFile *file) {
    if (file->runs.at && memcmp(&file->runs.at[file->runs.count - 1], &file->next, sizeof file->next) == 0) return true;
    if (!OBJ_RESERVE(file, runs, file->runs.count + 1)) return false;
    file->next.first_corner = (uint32_t)file->corners.count;
    file->runs.at[file->runs.count++] = file->next;
    return true;
}

static size_t triangle_corner_count(ObjFace face) { return 3 * ((size_t)face.corner_count - 2); }

static bool note_quad(ObjFile *file, size_t triangle) {
    if (!OBJ_RESERVE(file, quad_starts, triangle + 2)) return false;
    while (file->quad_starts.count < triangle + 2) file->quad_starts.at[file->quad_starts.count++] = false;
    file->quad_starts.at[triangle] = true;
    return true;
}

/* Positions are taken relative to the first, so that a small face far from the origin keeps its shape as floats.
 * Halving keeps the difference of two floats a float. */
static bool cut_face(ObjFile *file, ObjFace face) {
    if (face.corner_count == 3) return true;
    const size_t count = triangle_corner_count(face);
    if (!OBJ_RESERVE(file, outline, face.corner_count) || !OBJ_RESERVE(file, cut, count)) return false;
    ObjCorner *corners = &file->corners.at[face.first_corner];
    ObjOutlineCorner *outline = file->outline.at;
    const DVec3 first = file->positions.at[corners[0].index[OBJ_POSITION]];
    for (size_t i = 0; i < face.corner_count; i++) {
        const DVec3 at = file->positions.at[corners[i].index[OBJ_POSITION]];
        outline[i].corner = corners[i];
        outline[i].position =
            lk_vec3_make((float)((at.x - first.x) / 2), (float)((at.y - first.y) / 2), (float)((at.z - first.z) / 2));
    }
    const lk_stream positions = {&outline->position.x, sizeof *outline};
    if (lk_triangulate_polygon(file->cut.at, positions, face.corner_count) != LK_OK)
        return text_out_of_memory(&file->log);
    for (size_t i = 0; i < count; i++) corners[i] = outline[file->cut.at[i]].corner;
    return face.corner_count != 4 || note_quad(file, face.first_corner / 3);
}

/* A face is cut at once, while it is in the cache, unless it has to wait for its vertices. */
static bool add_face(ObjFile *file, ObjFace face, bool early) {
    const size_t end = face.first_corner + triangle_corner_count(face);
    if (end > 3 * file->limits.triangles)
        return text_error(&file->log, "more triangles than the limit of %zu", file->limits.triangles);
    if (!start_run_if_needed(file) || !OBJ_RESERVE(file, corners, end)) return false;
    file->corners.count = end;
    if (!early) return cut_face(file, face);
    if (!OBJ_RESERVE(file, early_faces, file->early_faces.count + 1)) return false;
    file->early_faces.at[file->early_faces.count++] = (ObjEarlyFace){face, file->log.line};
    return true;
}

bool obj_parse_face(ObjFile *file, const char *at) {
    ObjFace face = {(uint32_t)file->corners.count, 0};
    bool early = false;
    for (at = text_skip_blanks(at); !text_ends_data(*at); at = text_skip_blanks(at)) {
        if (face.corner_count == file->limits.face_corners)
            return text_error(&file->log, "the face has more corners than the limit of %zu", file->limits.face_corners);
        const size_t corner = (size_t)face.first_corner + face.corner_count++;
        if (!OBJ_RESERVE(file, corners, corner + 1)) return false;
        at = parse_corner(file, &file->corners.at[corner], &early, at);
        if (!at) return false;
    }
    if (face.corner_count >= 3) return add_face(file, face, early);
    text_warning(&file->log, "skipped a face with fewer than 3 corners");
    file->short_face_count++;
    return true;
}

static bool check_early_face(ObjFile *file, ObjEarlyFace early) {
    file->log.line = early.line;
    ObjCorner *corner = &file->corners.at[early.face.first_corner];
    for (const ObjCorner *end = corner + early.face.corner_count; corner < end; corner++) {
        for (int attribute = 0; attribute < OBJ_ATTRIBUTE_COUNT; attribute++) {
            const uint32_t index = corner->index[attribute];
            if (index == OBJ_ABSENT || index < obj_element_count(file, (ObjAttribute)attribute)) continue;
            if (!report_bad_index(file, (ObjAttribute)attribute, (int64_t)index + 1)) return false;
            corner->index[attribute] = OBJ_ABSENT;
        }
    }
    return true;
}

static bool has_bad_position(const ObjFile *file, const ObjCorner triangle[3]) {
    for (int i = 0; i < 3; i++) {
        if (isnan(file->positions.at[triangle[i].index[OBJ_POSITION]].x)) return true;
    }
    return false;
}

static bool drop_triangles_without_positions(ObjFile *file) {
    size_t kept = 0;
    for (size_t run = 0; run < file->runs.count; run++) {
        size_t corner = file->runs.at[run].first_corner;
        file->runs.at[run].first_corner = (uint32_t)kept;
        for (; corner < obj_run_end(file, run); corner += 3) {
            if (has_bad_position(file, &file->corners.at[corner])) continue;
            if (kept / 3 < file->quad_starts.count)
                file->quad_starts.at[kept / 3] =
                    obj_starts_quad(file, corner / 3) && !has_bad_position(file, &file->corners.at[corner + 3]);
            memmove(&file->corners.at[kept], &file->corners.at[corner], 3 * sizeof *file->corners.at);
            kept += 3;
        }
    }
    file->corners.count = kept;
    file->log.line = file->first_bad_position_line;
    return kept > 0 ||
           text_error(&file->log, "a vertex coordinate is not finite or is too large, and no face is without one");
}

bool obj_finish_faces(ObjFile *file) {
    for (size_t i = 0; i < file->early_faces.count; i++) {
        const ObjEarlyFace early = file->early_faces.at[i];
        if (!check_early_face(file, early) || !cut_face(file, early.face)) return false;
    }
    return file->first_bad_position_line == 0 || drop_triangles_without_positions(file);
}
