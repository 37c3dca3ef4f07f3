/* A square card from -1 to 1 in X and Y that faces +Z, and the picture of it that the header predicts. */
#ifndef TESTS_GPU_CARD_H
#define TESTS_GPU_CARD_H

#include "support.h"

enum { MAX_CARD_COPIES = 4 };

typedef struct card {
    lk_vertex corners[4]; /* bottom left, bottom right, top left, top right; attributes must be linear across it */
    VertexExtra extras[4];
    bool has_extras, has_uvs;
    Material material;
    Texture textures[MAP_SLOT_COUNT]; /* those without pixels of their own are one texel from `texels` */
    uint8_t texels[MAP_SLOT_COUNT][4];
    Placement placements[MAX_CARD_COPIES];
    Instance instances[MAX_CARD_COPIES];
    size_t placement_count, instance_count;
    const lk_environment *environment; /* that the renderer has been given, or NULL */
} card;

/* Orange, without maps, and standing once at the origin. */
card card_make(void);

/* Gives a slot a map of one texel. */
void card_set_map(card *subject, MapSlot slot, uint8_t red, uint8_t green, uint8_t blue, uint8_t alpha);

/* card_make with a normal map that leans well away from both axes. */
card card_with_normal_map(void);

/* White, with a colour map. */
card card_with_image(Image color_map);

/* Gives the shared renderer a scene of two cards, each with its own material, and the textures of the first. */
bool card_upload_pair(card *first, card *second);

/* Sees the whole card from the front, a little from above and from the side. */
Frame card_frame(void);

/* The albedo view from straight ahead, with the picture's sides at -reach and reach. */
Frame card_filling_frame(float reach);

/* The mesh points into the card. card_upload is card_set_scene and then the instances. */
SceneMesh card_mesh(card *subject);
bool card_set_scene(Renderer *renderer, const card *subject);
bool card_upload(Renderer *renderer, const card *subject);
snapshot card_snapshot(const card *subject, const Frame *frame);

/* Compares every pixel that no edge crosses with the header's result, and returns how many show the card. */
int card_compare(const snapshot *taken, const card *subject, const Frame *frame, float tolerance);

/* Draws and compares, and checks that the card covers a fair part of the picture. */
void card_check(const card *subject, const Frame *frame, float tolerance);

#endif
