/* What a COLLADA file says and Assimp does not pass on: which nodes are hidden, its morphs, and which way is up. */
#ifndef LKVIEW_ASSIMP_COLLADA_H
#define LKVIEW_ASSIMP_COLLADA_H

#include "import/text/source.h"
#include "import/text/table.h"

typedef struct ColladaOutline {
    TextTable hidden; /* the ids of nodes */
    bool is_z_up, is_animated;
} ColladaOutline;

/* Also checks that the file is whole, and respells what Assimp would refuse. Start from all zero, and free it whether
 * or not this succeeds. */
bool collada_read_outline(ColladaOutline *outline, SourceFile *source);
void collada_free_outline(ColladaOutline *outline);

/* An error if the file counts more than it can hold, or uses its nodes too often. */
bool collada_check_sizes(const SourceFile *source);

/* Assimp refuses every file that has a morph. This replaces the text by one that has none, and whose geometries are in
 * their morphed shapes. False if memory runs out. */
bool collada_apply_morphs(SourceFile *source);

#endif
