/* The statements of an MTL file. */
#include "import/obj/mtl.h"

#include "base/memory.h"
#include "import/text/encoding.h"
#include "import/text/number.h"
#include "import/text/words.h"

typedef struct MtlParser {
    MtlLibrary *library;
    TextLog log;
    size_t most_definitions;
    MtlDefinition *current; /* NULL where statements belong to no material that counts */
    bool has_started;
} MtlParser;

static const char *const value_keywords[MTL_KEY_COUNT] = {
    [MTL_SHININESS] = "ns", [MTL_DISSOLVE] = "d", [MTL_TRANSPARENCY] = "tr", [MTL_ILLUMINATION] = "illum"};

static bool add_definition(MtlParser *parser, const char *name) {
    MtlLibrary *library = parser->library;
    const size_t number = library->names.count;
    const TextEntry *earlier = text_table_find(&library->names, name);
    if (earlier) {
        if (library->definitions[earlier->value].library == parser->log.path)
            text_warning(&parser->log, "material '%s' is defined again; the first definition counts", name);
        return true;
    }
    if (number == parser->most_definitions)
        return text_error(&parser->log, "more materials than the limit of %zu", parser->most_definitions);
    if (!memory_reserve(&library->definitions, &library->capacity, number + 1, sizeof *library->definitions) ||
        !text_table_add(&library->names, name, number))
        return text_out_of_memory(&parser->log);
    parser->current = &library->definitions[number];
    *parser->current = (MtlDefinition){.library = parser->log.path};
    return true;
}

static bool parse_name(MtlParser *parser, const char *written) {
    parser->current = NULL;
    parser->has_started = true;
    char *name = text_to_utf8(written);
    const bool added = name ? add_definition(parser, name) : text_out_of_memory(&parser->log);
    memory_free(name);
    return added;
}

static void parse_value(MtlParser *parser, MtlValue *value, bool is_color, const char *line, const char *at) {
    const char *after_option = text_after_word(at, "-halo");
    if (after_option) at = after_option;
    double numbers[3] = {0, 0, 0};
    const size_t count = number_read(numbers, is_color ? 3 : 1, &at);
    if (count == 1) numbers[1] = numbers[2] = numbers[0];
    const bool complete = count == 3 || (count == 1 && (!is_color || text_ends_data(*at)));
    if (complete && number_all_fit_float(numbers)) {
        *value = (MtlValue){true, lk_vec3_max(number_narrow(numbers), lk_vec3_splat(0))};
    } else {
        text_warning(&parser->log, "ignored '%.80s': it needs one finite number, or three for a colour", line);
    }
}

static bool parse_map(MtlParser *parser, MapSlot slot, bool is_bump, const char *at) {
    MtlMap parsed = {.is_bump = is_bump}, *kept = &parser->current->maps[slot];
    size_t length = 0;
    const char *name = mtl_parse_map(&parsed.settings, &length, at, &parser->log);
    /* Blender writes "." for an image that has no file. */
    if (length == 0 || (length == 1 && name[0] == '.') || (kept->file && parsed.is_bump && !kept->is_bump)) return true;
    parsed.file = memory_copy_text(name, length);
    if (!parsed.file) return text_out_of_memory(&parser->log);
    memory_free(kept->file);
    *kept = parsed;
    return true;
}

/* Every exporter has statements of its own, so unknown ones pass without a word. */
static bool parse_property(MtlParser *parser, const char *line) {
    const char *rest = NULL;
    for (int key = 0; key < MTL_KEY_COUNT; key++) {
        if ((rest = text_after_word(line, value_keywords[key])))
            parse_value(parser, &parser->current->values[key], false, line, rest);
    }
    for (MapSlot slot = 0; slot < MAP_SLOT_COUNT; slot++) {
        const Parameter *row = &map_table[slot];
        if (row->mtl.factor && (rest = text_after_word(line, row->mtl.factor)))
            parse_value(parser, &parser->current->factors[slot], parameter_is_color(slot), line, rest);
        for (size_t i = 0; i < MAX_MTL_SPELLINGS && row->mtl.maps[i]; i++)
            if ((rest = text_after_word(line, row->mtl.maps[i]))) return parse_map(parser, slot, false, rest);
    }
    const bool is_bump = (rest = text_after_word(line, "bump")) || (rest = text_after_word(line, "map_bump"));
    return !is_bump || parse_map(parser, MAP_NORMAL, true, rest);
}

static bool parse_statement(void *context, const char *line) {
    MtlParser *parser = context;
    const char *rest = text_after_word(line, "newmtl");
    if (rest) return parse_name(parser, rest);
    if (!parser->has_started && *line != '#')
        text_warning(&parser->log, "ignored '%.*s' before any newmtl", text_quoted_length(line), line);
    return !parser->current || parse_property(parser, line);
}

MtlOutcome mtl_read(MtlLibrary *library, const char *path, TextLimits limits, size_t most_definitions,
                    TextLog *referrer) {
    Report failure = {0};
    MtlParser parser = {
        .library = library, .log = {.path = path, .report = &failure}, .most_definitions = most_definitions};
    const bool done = text_read_lines(&parser.log, limits, parse_statement, &parser);
    if (failure.out_of_memory) return MTL_OUT_OF_MEMORY;
    parser.log.report = referrer->report;
    text_flush_warnings(&parser.log);
    if (!done) text_warning(referrer, "material library %s", failure.error);
    return done ? MTL_READ : MTL_UNREADABLE;
}

void mtl_library_free(MtlLibrary *library) {
    for (size_t i = 0; i < library->names.count; i++) {
        for (size_t slot = 0; slot < MAP_SLOT_COUNT; slot++) memory_free(library->definitions[i].maps[slot].file);
    }
    memory_free(library->definitions);
    text_table_free(&library->names);
}
