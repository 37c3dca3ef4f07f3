/* Small pairs of meshes for the tests of --high, --bake and picking. Each function writes a file and returns its path. */
#ifndef TESTS_VIEWER_BAKE_SUPPORT_H
#define TESTS_VIEWER_BAKE_SUPPORT_H

#include "viewer/support.h"

#include <stdio.h>
#include <string.h>

/* From -1 to 1, facing +Z, with an upright image. */
static inline const char *low_card(void) {
    return temporary_text("bake/low.obj", "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n"
                                          "f 1/1 2/2 3/3 4/4\n");
}

/* The plane z = -0.75 y, whose normal is 0, 0.6, 0.8. It has no UVs, and x runs from -2 to 0.5. */
static inline const char *high_slope(void) {
    return temporary_text("bake/high.obj", "v -2 -2 1.5\nv 0.5 -2 1.5\nv 0.5 2 -1.5\nv -2 2 -1.5\nf 1 2 3 4\n");
}

/* A card as above for each half of the map, at z = 0, whose two nodes have these glTF members. Each one's normals lean
 * outward along x. */
static inline const char *placed_cards(const char *left, const char *right) {
    float floats[2][4][8];
    for (int i = 0; i < 8; i++) {
        const float x = i % 2 ? 1 : -1, y = i % 4 < 2 ? -1 : 1, half = i < 4 ? 0 : 0.5f;
        const float vertex[8] = {x, y, 0, 0.6f * x, 0, 0.8f, half + 0.25f * (x + 1), 0.5f - 0.5f * y};
        memcpy(floats[i / 4][i % 4], vertex, sizeof vertex);
    }
    temporary_file("bake/cards.bin", floats, sizeof floats);
    char text[2048];
    (void)snprintf(
        text, sizeof text,
        "{'asset':{'version':'2.0'},'scenes':[{'nodes':[0,1]}],'nodes':[{'mesh':0,%s},{'mesh':1,%s}],"
        "'meshes':[{'primitives':[{'mode':5,'attributes':{'POSITION':0,'NORMAL':1,'TEXCOORD_0':2}}]},"
        "{'primitives':[{'mode':5,'attributes':{'POSITION':0,'NORMAL':1,'TEXCOORD_0':3}}]}],"
        "'buffers':[{'uri':'cards.bin','byteLength':256}],'bufferViews':[{'buffer':0,'byteLength':256,'byteStride':32}],"
        "'accessors':[{'bufferView':0,'componentType':5126,'count':4,'type':'VEC3','min':[-1,-1,0],'max':[1,1,0]},"
        "{'bufferView':0,'byteOffset':12,'componentType':5126,'count':4,'type':'VEC3'},"
        "{'bufferView':0,'byteOffset':24,'componentType':5126,'count':4,'type':'VEC2'},"
        "{'bufferView':0,'byteOffset':152,'componentType':5126,'count':4,'type':'VEC2'}]}",
        left, right);
    for (char *quote = text; (quote = strchr(quote, '\'')) != NULL;) *quote = '"';
    return temporary_text("bake/cards.gltf", text);
}

/* The plane z = -0.75 y again, without an edge nearby. */
static inline const char *wide_slope(void) {
    return temporary_text("bake/wide.obj", "v -40 -40 30\nv 40 -40 30\nv 0 40 -30\nf 1 2 3\n");
}

#endif
