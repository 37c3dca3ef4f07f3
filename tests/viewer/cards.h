/* One card, 2 by 2 in the XY plane and facing +Z, in each format but OBJ. */
#ifndef TESTS_CARDS_H
#define TESTS_CARDS_H

#include "check.h"
#include "import/assimp/import.h"
#include "viewer/support.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define ASSIMP_TEST(name) TEST_IF(assimp_is_built_in, "built without Assimp", name)

enum { SAMPLE_SIZE = 8192 };

/* Accessors 0 to 9 of every glTF card, in this order. Accessor 10 is the tangents as a matrix. */
typedef struct card_buffer {
    float positions[4][3], normals[4][3], uvs[4][2], tangents[4][4], mirrored_uvs[4][2], mirrored_tangents[4][4];
    float colors[4][3];
    uint16_t short_uvs[4][2];
    uint8_t byte_uvs[4][4];
    uint16_t indices[6];
} card_buffer;

card_buffer card_data(void);

/* Pieces of JSON, with ' for ". NULL gives the plain card. Textures 0 and 1 are "card color.png" and "card-normal.png". */
typedef struct gltf_card {
    const char *attributes, *indices, *primitives, *mesh, *nodes, *material, *images, *buffer, *more;
    const char *textures, *samplers, *views, *accessors; /* these come after the card's own: 3, 1, 11 and 11 */
    const void *data;                                    /* buffer 1, and view 10 */
    size_t data_size;
} gltf_card;

#define DATA(array) .data = (array), .data_size = sizeof(array)

/* An accessor of view 10; `more` starts with a comma. */
#define ACCESSOR(offset, component, count, type, more)                                                                 \
    ",{'bufferView':10,'byteOffset':" #offset ",'componentType':" #component ",'count':" #count ",'type':'" #type      \
    "'" more "}"

size_t gltf_card_text(char text[SAMPLE_SIZE], gltf_card card);
size_t glb_card_bytes(char bytes[2 * SAMPLE_SIZE], gltf_card card);

/* cards/card.gltf and cards/card.bin. Returns the path of the first. */
const char *write_gltf_card(gltf_card card);

extern const char ply_card[], stl_card[], collada_card[], fbx_card[];

/* The first data byte is a line feed. */
size_t binary_ply_card(char *bytes, bool big_endian, const char *newline);
size_t binary_stl_card(char *bytes, const char *title);

/* A copy of the text with the first `old` in it replaced. It lasts until the call after the next. */
const char *edited(const char *text, const char *old, const char *replacement);

/* Returns the number of bytes. */
size_t from_hex(uint8_t *bytes, const char *digits);

static inline const char *text_or(const char *text, const char *fallback) { return text ? text : fallback; }

#endif
