/* Generated files. Each function writes one in a temporary folder and returns its path. */
#ifndef BENCH_READERS_SAMPLES_H
#define BENCH_READERS_SAMPLES_H

#include <stddef.h>

/* ---------- OBJ ---------- */

/* A bumpy sphere of about `megabytes`: triangles or quads with v/vt/vn, or shuffled triangles with positions alone. */
const char *write_triangles(size_t megabytes);
const char *write_quads(size_t megabytes);
const char *write_scan(size_t megabytes);

/* One face. */
const char *write_star(size_t corners);
const char *write_comb(size_t corners);
const char *write_spiral(size_t corners);

/* One triangle and one texture file for each material. The library spells each texture's name in the wrong case. */
const char *write_materials(size_t count);

/* ---------- The other formats ---------- */

/* A bumpy sheet of about so many triangles. */
const char *write_binary_ply(size_t triangles);
const char *write_text_ply(size_t triangles);
const char *write_binary_stl(size_t triangles);
const char *write_text_stl(size_t triangles);
const char *write_gltf(size_t triangles);

/* A chain of nodes, each with a mesh, an accessor and a material of its own: one triangle of a shared array. */
const char *write_gltf_nodes(size_t count);

#endif
