#ifndef BENCH_FRAMES_QUADS_H
#define BENCH_FRAMES_QUADS_H

/* Prints what lk_generate_face_tangents costs beside lk_generate_tangents on the same mesh, cut into triangles. */
void report_quads(void);

#endif
