/* Reading the cards, for the tests of the formats other than OBJ. */
#ifndef TESTS_IMPORT_SUPPORT_H
#define TESTS_IMPORT_SUPPORT_H

#include "viewer/cards.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define CHECK_VEC3(actual, x, y, z) CHECK_NEAR(lk_vec3_distance(actual, lk_vec3_make(x, y, z)), 0, 1e-4)

/* The outcome of the latest read. */
extern Model loaded;
extern test_report said;

/* Assimp runs without a child process here, so that the sanitizers watch the whole of it. */
bool import_path(const char *path);
bool import_text(const char *name, const char *text);
bool import_gltf(gltf_card card);

/* The card's text, with the first `old` in it replaced. */
bool import_edited_gltf(gltf_card card, const char *old, const char *replacement);

void check_refused(bool imported, const char *cause);

/* Two triangles that cover the card and face +Z, with the image's top left at the card's if there are UVs. */
void check_card(bool imported);

/* That each allocation, if it fails, is an error that leaks nothing. */
void check_each_allocation_failure(const char *path);

/* A corner of the triangles of one placement, in the file's coordinates. */
lk_vec3 placed_corner(size_t placement, size_t corner);

/* That the model was read, and that the corners of all its placements have these bounds. */
void check_bounds(bool imported, lk_vec3 lower, lk_vec3 upper);

#endif
