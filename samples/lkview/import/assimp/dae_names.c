#include "import/assimp/dae_names.h"

#include "base/memory.h"
#include "import/assimp/xml.h"
#include "import/text/encoding.h"
#include "import/text/name.h"

#include <stdlib.h>
#include <string.h>

/* The character that the text at a & stands for, or 0. */
static uint32_t referenced_character(const char *at) {
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
    for (size_t i = 0; i < sizeof entities / sizeof *entities; i++)
        if (strncmp(at, entities[i], strlen(entities[i])) == 0) return (uint32_t) "&<>\"'"[i];
    if (at[1] != '#') return 0;
    char *end = NULL;
    const unsigned long code = at[2] == 'x' ? strtoul(at + 3, &end, 16) : strtoul(at + 2, &end, 10);
    return *end == ';' && code <= 0x10ffff ? (uint32_t)code : 0;
}

/* An attribute's value as text, or else "". No character is longer than a reference to it. */
static void read_attribute(char text[XML_VALUE_SIZE + 1], const char *tag, const char *attribute) {
    char written[XML_VALUE_SIZE] = "";
    const char *start = xml_attribute(written, tag, attribute);
    if (start && start[-1] == '#') *text++ = '#';
    for (const char *at = written; *at; at++) {
        const uint32_t code = *at == '&' ? referenced_character(at) : 0;
        if (code == 0) {
            *text++ = *at;
            continue;
        }
        const uint8_t wide[4] = {(uint8_t)code, (uint8_t)(code >> 8), (uint8_t)(code >> 16), 0};
        text += text_from_wide(text, wide, sizeof wide, (TextEncoding){.unit = 4});
        at = strchr(at, ';');
    }
    *text = '\0';
}

static bool add_element(DaeNames *found, uint32_t parent) {
    if (!memory_reserve(&found->elements, &found->capacity, found->count + 1, sizeof *found->elements)) return false;
    const uint32_t index = (uint32_t)found->count++;
    found->elements[index] = (DaeElement){.parent = parent};
    if (parent == 0) return true;
    DaeElement *owner = &found->elements[parent];
    *(owner->last_child ? &found->elements[owner->last_child].next_sibling : &owner->first_child) = index;
    owner->last_child = index;
    return true;
}

static bool read_element(DaeNames *found, TextTable *ids, Names *names, const char *tag, uint32_t parent) {
    char id[XML_VALUE_SIZE + 1], name[XML_VALUE_SIZE + 1];
    read_attribute(id, tag, "id");
    read_attribute(name, tag, "name");
    const char *text = name[0] ? name : id;
    const size_t index = found->count;
    return add_element(found, parent) && (!id[0] || text_table_add(ids, id, index)) &&
           text_set_name(&found->elements[index].name, names, text, strlen(text));
}

bool dae_read_names(DaeNames *found, Names *names, const char *text) {
    bool has_memory = add_element(found, 0);
    uint32_t open = 0;
    for (const char *tag = xml_next_tag(text); tag && has_memory; tag = xml_next_tag(tag + 1)) {
        if (xml_is(tag, "geometry")) {
            has_memory = read_element(found, &found->geometries, names, tag, 0);
        } else if (xml_is(tag, "node") || xml_is(tag, "node/") || xml_is(tag, "visual_scene")) {
            has_memory = read_element(found, &found->nodes, names, tag, open);
            if (tag[strcspn(tag + 1, "<>")] != '/') open = (uint32_t)found->count - 1;
        } else if (xml_is(tag, "/node") || xml_is(tag, "/visual_scene")) {
            open = found->elements[open].parent;
        }
    }
    return has_memory;
}

void dae_free_names(DaeNames *found) {
    memory_free(found->elements);
    text_table_free(&found->nodes);
    text_table_free(&found->geometries);
}
