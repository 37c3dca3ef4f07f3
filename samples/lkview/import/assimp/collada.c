#include "import/assimp/collada.h"

#include "base/memory.h"
#include "import/assimp/xml.h"
#include "import/text/words.h"

/* Assimp refuses a number that does not follow its tag at once, so "<color> 1" becomes "<color >1". */
static void move_blanks_into_tags(char *text) {
    for (char *tag = strchr(text, '<'); tag; tag = strchr(tag + 1, '<')) {
        char *end = tag + 1 + strcspn(tag + 1, "<>");
        if (*end != '>' || strchr("/!?", tag[1]) || end[-1] == '/') continue;
        const size_t blanks = (size_t)(text_skip_blanks(end + 1) - (end + 1));
        if (end[blanks + 1] == '<') continue;
        memmove(end, end + 1, blanks);
        end[blanks] = '>';
    }
}

typedef struct Scan {
    ColladaOutline *outline;
    const char **nodes; /* the tags of those that are open */
    size_t depth, capacity;
} Scan;

/* Visibility is an <extra> of Maya's, Max's and Cinema 4D's exporters. Assimp names a node by its id or its sid. */
static bool note_visibility(const Scan *scan, const char *tag) {
    const char *content = xml_content(tag), *node = scan->nodes[scan->depth - 1];
    char id[XML_VALUE_SIZE];
    double value = 1;
    const bool is_hidden = text_after_prefix(content, "false") || (xml_read_number(&value, &content) && value == 0);
    if (!is_hidden || (!xml_attribute(id, node, "id") && !xml_attribute(id, node, "sid"))) return true;
    return text_table_add(&scan->outline->hidden, id, 0) != NULL;
}

static bool scan_tag(Scan *scan, const char *tag) {
    if (xml_is(tag, "node") && tag[strcspn(tag + 1, "<>")] != '/') {
        if (!memory_reserve(&scan->nodes, &scan->capacity, scan->depth + 1, sizeof *scan->nodes)) return false;
        scan->nodes[scan->depth++] = tag;
    }
    if (xml_is(tag, "/node")) scan->depth -= scan->depth > 0;
    if (xml_is(tag, "channel")) scan->outline->is_animated = true;
    if (xml_is(tag, "up_axis"))
        scan->outline->is_z_up |= scan->depth == 0 && text_after_prefix(xml_content(tag), "z_up");
    return !xml_is(tag, "visibility") || scan->depth == 0 || note_visibility(scan, tag);
}

bool collada_read_outline(ColladaOutline *outline, SourceFile *source) {
    if (!strstr(source->bytes, "<COLLADA"))
        return source_error(source, NULL, "not a COLLADA file: it has no <COLLADA> element");
    if (!strstr(source->bytes, "</COLLADA"))
        return source_error(source, source->bytes + source->size, "the file is cut short: it ends before </COLLADA>");
    if (!collada_check_sizes(source)) return false;
    move_blanks_into_tags(source->bytes);
    Scan scan = {.outline = outline};
    bool has_memory = collada_apply_morphs(source);
    for (const char *tag = xml_next_tag(source->bytes); tag && has_memory; tag = xml_next_tag(tag + 1))
        has_memory = scan_tag(&scan, tag);
    memory_free(scan.nodes);
    return has_memory || source_out_of_memory(source);
}

void collada_free_outline(ColladaOutline *outline) { text_table_free(&outline->hidden); }
