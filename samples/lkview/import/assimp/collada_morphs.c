/* A morph blends the arrays that a geometry's <vertices> name with those of its targets. */
#include "import/assimp/collada.h"

#include "base/memory.h"
#include "import/assimp/xml.h"

#include <stdio.h>

static const char *const semantics[] = {"POSITION", "NORMAL"};
enum { SEMANTIC_COUNT = sizeof semantics / sizeof *semantics };

typedef struct Rewrite {
    const char *text, *copied; /* the old text, and how far it has been dealt with */
    TextTable tags;            /* of geometries, sources and controllers, by id; the value is the place in the text */
    TextTable morphed;         /* the ids of sources; the value is the place of the morph that changes one */
    char *bytes;
    size_t size, capacity, misfit_count;
    bool out_of_memory;
} Rewrite;

/* ---------- Following references. Each gives NULL for NULL ---------- */

static const char *tag_in(const Rewrite *rewrite, const TextTable *table, const char *id) {
    const TextEntry *entry = text_table_find(table, id);
    return entry ? rewrite->text + entry->value : NULL;
}

static const char *follow(const Rewrite *rewrite, const char *tag, const char *attribute) {
    char id[XML_VALUE_SIZE];
    return tag && xml_attribute(id, tag, attribute) ? tag_in(rewrite, &rewrite->tags, id) : NULL;
}

/* The <source> of an element's <input> with that semantic. */
static const char *input_of(const Rewrite *rewrite, const char *element, const char *end, const char *semantic) {
    char found[XML_VALUE_SIZE];
    for (const char *input = element; (input = xml_find(input, "input", end));)
        if (xml_attribute(found, input, "semantic") && strcmp(found, semantic) == 0)
            return follow(rewrite, input, "source");
    return NULL;
}

static const char *vertex_source(const Rewrite *rewrite, const char *geometry, const char *semantic) {
    return input_of(rewrite, xml_find(geometry, "vertices", "/geometry"), "/vertices", semantic);
}

static const char *array_of(const char *source) {
    const char *array = xml_find(source, "float_array", "/source");
    if (!array) array = xml_find(source, "IDREF_array", "/source");
    if (!array) array = xml_find(source, "Name_array", "/source");
    return array ? xml_content(array) : "";
}

static const char *morph_of(const char *controller) {
    return controller && xml_is(controller, "controller") ? xml_find(controller, "morph", "/controller") : NULL;
}

static void note_tag(Rewrite *rewrite, TextTable *table, const char *named, const char *tag) {
    char id[XML_VALUE_SIZE];
    if (named && xml_attribute(id, named, "id") && !text_table_add(table, id, (size_t)(tag - rewrite->text)))
        rewrite->out_of_memory = true;
}

static void index_tags(Rewrite *rewrite) {
    for (const char *tag = xml_next_tag(rewrite->text); tag; tag = xml_next_tag(tag + 1))
        if (xml_is(tag, "geometry") || xml_is(tag, "source") || xml_is(tag, "controller"))
            note_tag(rewrite, &rewrite->tags, tag, tag);
    for (const char *morph = rewrite->text; (morph = xml_find(morph, "morph", "/COLLADA"));)
        for (size_t i = 0; i < SEMANTIC_COUNT; i++)
            note_tag(rewrite, &rewrite->morphed, vertex_source(rewrite, follow(rewrite, morph, "source"), semantics[i]),
                     morph);
}

/* ---------- Writing ---------- */

static void append(Rewrite *rewrite, const char *text, size_t size) {
    if (!memory_reserve(&rewrite->bytes, &rewrite->capacity, rewrite->size + size + 1, 1))
        rewrite->out_of_memory = true;
    if (rewrite->out_of_memory) return;
    memcpy(rewrite->bytes + rewrite->size, text, size);
    rewrite->bytes[rewrite->size += size] = '\0';
}

/* Copies the text up to `start`, and drops it from there to `end`. */
static void drop(Rewrite *rewrite, const char *start, const char *end) {
    append(rewrite, rewrite->copied, (size_t)(start - rewrite->copied));
    rewrite->copied = end;
}

static size_t count_numbers(const char *at) {
    size_t count = 0;
    for (double number = 0; xml_read_number(&number, &at);) count++;
    return count;
}

/* Returns the share that the targets take from the base. */
static double add_targets(double *sums, size_t count, Rewrite *rewrite, const char *morph, const char *semantic) {
    const char *ids = array_of(input_of(rewrite, morph, "/morph", "MORPH_TARGET"));
    const char *weights = array_of(input_of(rewrite, morph, "/morph", "MORPH_WEIGHT"));
    char id[XML_VALUE_SIZE], method[XML_VALUE_SIZE];
    double taken = 0;
    for (double weight = 0, number = 0; xml_read_word(id, &ids) && xml_read_number(&weight, &weights);) {
        if (weight == 0) continue;
        const char *at = array_of(vertex_source(rewrite, tag_in(rewrite, &rewrite->tags, id), semantic));
        const bool fits = count_numbers(at) == count;
        for (size_t i = 0; fits && xml_read_number(&number, &at); i++) sums[i] += weight * number;
        taken += fits ? weight : 0;
        rewrite->misfit_count += !fits;
    }
    return xml_attribute(method, morph, "method") && strcmp(method, "RELATIVE") == 0 ? 0 : taken;
}

static void write_morphed(Rewrite *rewrite, const char *source, const char *morph) {
    const bool is_position = source == vertex_source(rewrite, follow(rewrite, morph, "source"), semantics[0]);
    const char *const start = array_of(source), *at = start;
    const size_t count = count_numbers(start);
    double *sums = memory_allocate_zeroed(count, sizeof *sums), number = 0;
    if (!sums) rewrite->out_of_memory = true;
    const double kept = sums ? 1 - add_targets(sums, count, rewrite, morph, semantics[!is_position]) : 0;
    for (size_t i = 0; sums && i < count && xml_read_number(&number, &at); i++) {
        char spelled[32];
        drop(rewrite, i == 0 ? start : rewrite->copied, at);
        append(rewrite, spelled, (size_t)snprintf(spelled, sizeof spelled, "%.9g ", kept * number + sums[i]));
    }
    memory_free(sums);
}

/* What refers to a morph gets its geometry in its place. */
static void write_reference(Rewrite *rewrite, const char *tag, const char *attribute) {
    char id[XML_VALUE_SIZE], geometry[XML_VALUE_SIZE];
    const char *morph = morph_of(follow(rewrite, tag, attribute)), *value = xml_attribute(id, tag, attribute);
    if (!morph || !xml_attribute(geometry, morph, "source")) return;
    drop(rewrite, value, value + strlen(id));
    append(rewrite, geometry, strlen(geometry));
}

static void write_tag(Rewrite *rewrite, const char *tag) {
    char id[XML_VALUE_SIZE];
    const char *end = morph_of(tag) ? xml_find(tag, "/controller", "/COLLADA") : NULL;
    const char *morph =
        xml_is(tag, "source") && xml_attribute(id, tag, "id") ? tag_in(rewrite, &rewrite->morphed, id) : NULL;
    if (end) drop(rewrite, tag, xml_content(end));
    if (morph) write_morphed(rewrite, tag, morph);
    if (xml_is(tag, "skin")) write_reference(rewrite, tag, "source");
    if (xml_is(tag, "instance_controller")) write_reference(rewrite, tag, "url");
}

bool collada_apply_morphs(SourceFile *source) {
    if (!strstr(source->bytes, "<morph")) return true;
    Rewrite rewrite = {.text = source->bytes, .copied = source->bytes};
    index_tags(&rewrite);
    for (const char *tag = xml_next_tag(rewrite.text); tag; tag = xml_next_tag(tag + 1))
        if (tag >= rewrite.copied) write_tag(&rewrite, tag);
    append(&rewrite, rewrite.copied, strlen(rewrite.copied));
    text_table_free(&rewrite.tags);
    text_table_free(&rewrite.morphed);
    memory_free(rewrite.out_of_memory ? rewrite.bytes : source->bytes);
    if (rewrite.out_of_memory) return false;
    source->bytes = rewrite.bytes;
    source->size = rewrite.size;
    source_warn_of(source, rewrite.misfit_count, "morph targets that do not fit their mesh are not applied");
    return true;
}
