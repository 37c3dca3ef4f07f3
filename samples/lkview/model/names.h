/* The names that a file gives to the parts of its model. */
#ifndef LKVIEW_MODEL_NAMES_H
#define LKVIEW_MODEL_NAMES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { NO_NAME = 0, LONGEST_NAME = 1024 };

/* One of the Names, or NO_NAME. Two that differ may have the same text. */
typedef uint32_t Name;

/* What a format calls a part's outer and inner name. */
typedef enum NameKind { NAMES_NODE_AND_MESH, NAMES_OBJECT_AND_GROUP, NAMES_SOLID } NameKind;

/* Their text, end to end. Start from all zero, and release `text` with memory_free. */
typedef struct Names {
    char *text;
    size_t size, capacity;
    NameKind kind;
} Names;

typedef struct PartNames {
    Name outer, inner;
} PartNames;

/* Consecutive triangles of a mesh, in consecutive ones of that mesh's own placements. A node or object may have several
 * parts, such as one for each material. */
typedef struct Part {
    uint32_t first_triangle, triangle_count;
    uint32_t first_placement, placement_count;
    PartNames names;
} Part;

/* Copies up to LONGEST_NAME bytes; none give NO_NAME. False if memory runs out, as it does at 4 GiB of names. */
bool names_add(Name *name, Names *names, const char *text, size_t length);

/* As the file has it, so escape it before printing. It is empty for NO_NAME, and lasts until the next name is added. */
static inline const char *names_text(const Names *names, Name name) {
    return name == NO_NAME ? "" : names->text + name - 1;
}

static inline bool part_names_equal(PartNames a, PartNames b) { return a.outer == b.outer && a.inner == b.inner; }

/* Such as `node "wheel", mesh "tyre"`, with long names cut short. It is empty if the part has neither name. */
void names_describe(char *text, size_t size, const Names *names, PartNames part);

#endif
