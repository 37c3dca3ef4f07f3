/* The names of a COLLADA file's nodes and geometries. Assimp passes on their ids instead. It can be asked for names,
 * but then knows joints by name too, and names need not be unique. */
#ifndef LKVIEW_ASSIMP_DAE_NAMES_H
#define LKVIEW_ASSIMP_DAE_NAMES_H

#include "import/text/table.h"
#include "model/names.h"

/* A visual scene, a node or a geometry. Links are indices, and 0 is none. */
typedef struct DaeElement {
    Name name; /* without one, its id */
    uint32_t parent, first_child, last_child, next_sibling;
} DaeElement;

typedef struct DaeNames {
    DaeElement *elements; /* the first stands for none */
    size_t count, capacity;
    TextTable nodes, geometries; /* by id; the value is the index in `elements`. Visual scenes count as nodes */
} DaeNames;

/* Start from all zero, and free it whether or not this succeeds. False if memory runs out. */
bool dae_read_names(DaeNames *found, Names *names, const char *text);
void dae_free_names(DaeNames *found);

#endif
