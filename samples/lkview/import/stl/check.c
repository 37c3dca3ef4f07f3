/* STL: binary files of the right length, and text files in the one spelling that Assimp knows. */
#include "import/assimp/source.h"
#include "import/text/words.h"

enum { HEADER_SIZE = 84, FACET_SIZE = 50 };

static bool check_binary(SourceFile *source, Report *report) {
    if (source->size < HEADER_SIZE)
        return report_error(report, "%s: not an STL file, or one cut short: it has only %zu bytes", source->path,
                            source->size);
    const size_t promised = source_read_uint32(source, 80), present = (source->size - HEADER_SIZE) / FACET_SIZE;
    if (promised > present)
        return report_error(report, "%s: not an STL file, or one cut short: it has room for %zu of %zu triangles",
                            source->path, present, promised);
    if (promised < present)
        report_warning(report, "%s: the header counts %zu triangles; the data after them is ignored", source->path,
                       promised);
    /* Assimp knows a binary file by its exact size, and converts any file whose start looks like a byte-order mark. */
    source->size = HEADER_SIZE + promised * FACET_SIZE;
    if ((unsigned char)source->bytes[0] >= 0x80 || source->bytes[0] == '\0') source->bytes[0] = ' ';
    return true;
}

/* Blanks the rest of a line, up to a facet in a file without line breaks, so that no name is taken for a keyword. */
static char *erase_name(char *at) {
    for (; *at && *at != '\n' && *at != '\r' && strncmp(at, "facet normal", 12) != 0; at++) *at = ' ';
    if (*at == 'f') at[-1] = '\n';
    return at;
}

/* Normals are generated, and exporters write "nan" and "-1.#IND" for those of thin triangles. */
static char *erase_normal(char *at) {
    for (int i = 0; i < 3; i++) {
        while (*at == ' ') at++;
        for (; (unsigned char)*at > ' '; at++) *at = '0';
    }
    return at;
}

static bool is_word(const char *at, const char *word) { return text_after_word(at, word) != NULL; }

static bool check_text(SourceFile *source, Report *report) {
    for (char *c = source->bytes; *c; c++) {
        *c = text_lower(*c);
        if (text_is_blank(*c) && *c != '\n' && *c != '\r') *c = ' ';
    }
    const size_t indent = (size_t)(text_skip_blanks(source->bytes) - source->bytes);
    size_t corners = 0;
    bool in_facet = false, ended = false;
    for (char *at = source->bytes + indent; *at; at += text_skip_blanks(at) - at) {
        const char *word = at;
        at += text_skip_word(at) - at;
        if (is_word(word, "vertex")) {
            corners++;
        } else if (is_word(word, "normal")) {
            at = erase_normal(at);
        } else if (is_word(word, "facet")) {
            in_facet = true;
            corners = 0;
        } else if (is_word(word, "endfacet")) {
            in_facet = false;
            if (corners != 3)
                return report_error(report, "%s:%zu: a facet has %zu vertices, not 3", source->path,
                                    source_line_at(source, word), corners);
        } else if (word == source->bytes + indent || is_word(word, "solid") || is_word(word, "endsolid")) {
            ended = *word == 'e';
            at = erase_name(at);
        }
    }
    if (in_facet)
        return report_error(report, "%s:%zu: the file is cut short: it ends inside a facet", source->path,
                            source_line_at(source, source->bytes + source->size));
    if (!ended) report_warning(report, "%s: there is no 'endsolid', so the file may be cut short", source->path);
    memset(source->bytes, ' ', indent);
    return true;
}

/* Many binary files start with "solid" too, but the triangle count in them has a zero byte. */
bool source_check_stl(SourceFile *source, Report *report) {
    const bool has_zero = memchr(source->bytes, 0, source->size < HEADER_SIZE ? source->size : HEADER_SIZE) != NULL;
    const bool fits_count = source->size >= HEADER_SIZE &&
                            HEADER_SIZE + FACET_SIZE * (uint64_t)source_read_uint32(source, 80) == source->size;
    const bool is_text = !has_zero && !fits_count && text_after_prefix(text_skip_blanks(source->bytes), "solid");
    return is_text ? check_text(source, report) : check_binary(source, report);
}
