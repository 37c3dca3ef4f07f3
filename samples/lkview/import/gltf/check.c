/* glTF: the container, the JSON syntax, and the members and extensions that Assimp cannot take. */
#include "import/assimp/source.h"
#include "import/text/words.h"

enum { GLB_HEADER_SIZE = 20, DEEPEST_NESTING = 256 };

typedef struct Json {
    const SourceFile *source;
    const char *at, *end;
    Report *report;
    size_t skin_count, bound_skin_count; /* the second: those with inverse bind matrices */
    bool hides_skins;
} Json;

/* The next character that is not blank, or 0 at the end. */
static char peek(Json *text) {
    while (text->at < text->end && (*text->at == ' ' || *text->at == '\t' || *text->at == '\n' || *text->at == '\r'))
        text->at++;
    if (text->at == text->end) return '\0';
    return *text->at;
}

static bool accept(Json *text, char wanted) {
    if (peek(text) != wanted) return false;
    text->at++;
    return true;
}

static bool expected(const Json *text, const char *what) {
    const char *path = text->source->path;
    const size_t line = source_line_at(text->source, text->at);
    if (text->at == text->end)
        return report_error(text->report, "%s:%zu: the file is cut short: its JSON ends early", path, line);
    return report_error(text->report, "%s:%zu: not valid JSON: expected %s, found '%.*s'", path, line, what,
                        text_quoted_length(text->at), text->at);
}

static bool skip_string(Json *text) {
    if (!accept(text, '"')) return expected(text, "a name in quotes");
    for (; text->at < text->end && *text->at != '"' && (unsigned char)*text->at >= ' '; text->at++)
        if (*text->at == '\\' && text->at + 1 < text->end) text->at++;
    if (text->at == text->end || *text->at != '"') return expected(text, "a closing quote");
    text->at++;
    return true;
}

static bool skip_digits(Json *text) {
    const char *start = text->at;
    while (text->at < text->end && text_is_digit(*text->at)) text->at++;
    return text->at > start;
}

static bool skip_text(Json *text, const char *wanted) {
    const size_t length = strlen(wanted);
    if ((size_t)(text->end - text->at) < length || memcmp(text->at, wanted, length) != 0) return false;
    text->at += length;
    return true;
}

static bool skip_number(Json *text) {
    skip_text(text, "-");
    if (!skip_text(text, "0") && !skip_digits(text)) return false;
    if (skip_text(text, ".") && !skip_digits(text)) return false;
    if (!skip_text(text, "e") && !skip_text(text, "E")) return true;
    if (!skip_text(text, "+")) skip_text(text, "-");
    return skip_digits(text);
}

static bool skip_scalar(Json *text) {
    if (peek(text) == '"') return skip_string(text);
    return skip_text(text, "true") || skip_text(text, "false") || skip_text(text, "null") || skip_number(text) ||
           expected(text, "a value");
}

/* Assimp ignores these, and would take the bytes for something else or leave objects out. */
static bool check_extension(const Json *text, const char *quoted, bool required) {
    static const struct {
        const char *name, *effect;
    } unread[] = {{"KHR_mesh_quantization", NULL},
                  {"EXT_meshopt_compression", NULL},
                  {"KHR_meshopt_compression", NULL},
                  {"EXT_mesh_gpu_instancing", "each mesh is drawn once"},
                  {"EXT_texture_webp", "only PNG and JPEG textures are drawn"},
                  {"KHR_texture_basisu", "only PNG and JPEG textures are drawn"}};
    for (size_t i = 0; i < sizeof unread / sizeof *unread; i++) {
        const char *path = text->source->path, *name = unread[i].name;
        if (strncmp(quoted + 1, name, strlen(name)) != 0) continue;
        if (required && !unread[i].effect)
            return report_error(text->report, "%s: it needs %s, which is not read; export it without that", path, name);
        if (!required && unread[i].effect)
            report_warning(text->report, "%s: %s is not read, so %s", path, name, unread[i].effect);
    }
    return true;
}

/* Where a walk through the JSON is: the brackets that are open, and the member of the outermost object. */
typedef struct Nesting {
    char closers[DEEPEST_NESTING];
    size_t depth;
    const char *member;
} Nesting;

static bool is_name(const char *at, const char *quoted) { return strncmp(at, quoted, strlen(quoted)) == 0; }
static bool is_in_member(const Nesting *open, const char *quoted) {
    return open->member && is_name(open->member, quoted);
}

/* Assimp refuses valid "extras" that are not objects, and crashes on a valid skin without inverse bind matrices. A
 * member whose name is misspelled is one that it does not see. */
static void visit_member(Json *text, const Nesting *open, const char *name) {
    if (open->depth == 3 && is_in_member(open, "\"skins\"")) {
        text->skin_count += is_name(name, "\"joints\"");
        text->bound_skin_count += is_name(name, "\"inverseBindMatrices\"");
    }
    if (is_name(name, "\"extras\"") || (text->hides_skins && is_name(name, "\"skin\"")))
        text->source->bytes[name + 1 - text->source->bytes] = '_';
}

static bool skip_member_name(Json *text, Nesting *open) {
    if (open->depth == 0 || open->closers[open->depth - 1] != '}') return true;
    peek(text);
    const char *name = text->at;
    if (open->depth == 1) open->member = name;
    if (!skip_string(text)) return false;
    visit_member(text, open, name);
    return accept(text, ':') || expected(text, "a colon");
}

static bool check_scalar(Json *text, const Nesting *open) {
    const char *start = text->at;
    if (!skip_scalar(text)) return false;
    const bool required = is_in_member(open, "\"extensionsRequired\"");
    return !(required || is_in_member(open, "\"extensionsUsed\"")) || check_extension(text, start, required);
}

static bool check_json(Json *text) {
    Nesting open = {0};
    bool has_asset = false;
    if (peek(text) != '{')
        return report_error(text->report, "%s: not a glTF file: it starts with neither JSON nor 'glTF'",
                            text->source->path);
    do {
        if (!skip_member_name(text, &open)) return false;
        has_asset = has_asset || is_in_member(&open, "\"asset\"");
        const char first = peek(text), closer = first == '{' ? '}' : ']';
        if (first == '{' || first == '[') {
            if (open.depth == DEEPEST_NESTING) return expected(text, "less nesting");
            text->at++;
            open.closers[open.depth++] = closer;
            if (peek(text) != closer) continue;
        } else if (!check_scalar(text, &open)) {
            return false;
        }
        while (open.depth > 0 && accept(text, open.closers[open.depth - 1])) open.depth--;
        if (open.depth > 0 && !accept(text, ',')) return expected(text, "a comma or a closing bracket");
    } while (open.depth > 0);
    if (peek(text) != '\0') return expected(text, "the end");
    return has_asset ||
           report_error(text->report, "%s: not a glTF file: its JSON has no \"asset\"", text->source->path);
}

bool source_check_gltf(SourceFile *source, Report *report) {
    Json text = {.source = source, .at = source->bytes, .end = source->bytes + source->size, .report = report};
    source->format = strncmp(source->bytes, "glTF", 4) == 0 ? FORMAT_GLB : FORMAT_GLTF;
    if (source->format == FORMAT_GLB) {
        const bool has_header = source->size >= GLB_HEADER_SIZE;
        const uint64_t total = has_header ? source_read_uint32(source, 8) : 0;
        const uint64_t json_end = GLB_HEADER_SIZE + (uint64_t)(has_header ? source_read_uint32(source, 12) : 0);
        const uint64_t needed = total > json_end ? total : json_end;
        if (needed > source->size)
            return report_error(report, "%s: the file is cut short: it has %zu of %llu bytes", source->path,
                                source->size, (unsigned long long)needed);
        text.at += GLB_HEADER_SIZE;
        text.end = source->bytes + json_end;
    }
    Report repeated = {0};
    Json again = {.source = source, .at = text.at, .end = text.end, .report = &repeated, .hides_skins = true};
    return check_json(&text) && (text.skin_count == text.bound_skin_count || check_json(&again));
}
