#include "samples.h"

#include "bench.h"
#include "support.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>

static const double TURN = 6.283185307179586;

static FILE *start_file(const char **path, const char *stem, size_t size, const char *extension) {
    char name[64];
    snprintf(name, sizeof name, "%s-%zu/model.%s", stem, size, extension);
    *path = temporary_path(name);
    FILE *stream = fopen(*path, "w");
    bench_require(stream != NULL, "the temporary folder can be written");
    return stream;
}

static void finish_file(FILE *stream) {
    bench_require(!ferror(stream) && fclose(stream) == 0, "the temporary folder has room");
}

/* From 0 to 1, and the same in every run. */
static double noise(size_t seed) {
    uint64_t mixed = seed * 0x9e3779b97f4a7c15U;
    mixed = (mixed ^ mixed >> 29) * 0xbf58476d1ce4e5b9U;
    return (double)(mixed >> 40) / (1 << 24);
}

static void write_grid_elements(FILE *stream, size_t side, const char *keyword) {
    for (size_t i = 0; i < side * side; i++) {
        const size_t row = i / side;
        const double u = (double)(i % side) / (double)side, v = ((double)row + 0.5) / (double)side;
        const double x = sin(v * TURN / 2) * cos(u * TURN), y = cos(v * TURN / 2),
                     z = sin(v * TURN / 2) * sin(u * TURN);
        const double radius = 10 + noise(i) / (double)side;
        if (keyword[1] == 't') fprintf(stream, "vt %.6f %.6f\n", u, v);
        if (keyword[1] == 'n') fprintf(stream, "vn %.4f %.4f %.4f\n", x, y, z);
        if (keyword[1] == 0) fprintf(stream, "v %.6f %.6f %.6f\n", radius * x, radius * y, radius * z);
    }
}

static void write_face(FILE *stream, const size_t *corners, size_t count, bool with_attributes) {
    fputc('f', stream);
    for (size_t i = 0; i < count; i++) {
        fprintf(stream, " %zu", corners[i]);
        if (with_attributes) fprintf(stream, "/%zu/%zu", corners[i], corners[i]);
    }
    fputc('\n', stream);
}

typedef struct sphere_style {
    const char *name;
    double bytes_per_cell;
    bool quads, scanned;
} sphere_style;

static const char *write_sphere(sphere_style style, size_t megabytes) {
    const size_t side = (size_t)sqrt((double)megabytes * 1e6 / style.bytes_per_cell), cells = (side - 1) * (side - 1);
    const char *path = NULL;
    FILE *stream = start_file(&path, style.name, megabytes, "obj");
    write_grid_elements(stream, side, "v");
    if (!style.scanned) write_grid_elements(stream, side, "vt");
    if (!style.scanned) write_grid_elements(stream, side, "vn");
    for (size_t i = 0; i < cells; i++) {
        /* A step of a large prime visits every cell once. */
        const size_t cell = style.scanned ? (size_t)((uint64_t)i * 1000003 % cells) : i,
                     first = cell + cell / (side - 1) + 1;
        const size_t around[5] = {first, first + 1, first + side + 1, first + side, first};
        write_face(stream, around, style.quads ? 4 : 3, !style.scanned);
        if (!style.quads) write_face(stream, around + 2, 3, !style.scanned);
    }
    finish_file(stream);
    return path;
}

const char *write_triangles(size_t megabytes) {
    return write_sphere((sphere_style){"triangles", 202, false, false}, megabytes);
}
const char *write_quads(size_t megabytes) { return write_sphere((sphere_style){"quads", 160, true, false}, megabytes); }
const char *write_scan(size_t megabytes) { return write_sphere((sphere_style){"scan", 77, false, true}, megabytes); }

typedef struct point {
    double x, y;
} point;

static point polar(double radius, double angle) { return (point){radius * cos(angle), radius * sin(angle)}; }

static point star_corner(size_t i, size_t count) { return polar(1 + 9 * noise(i), TURN * (double)i / (double)count); }

/* Teeth point both ways, so that a sweep in either direction crosses them all at once. */
static point comb_corner(size_t i, size_t count) {
    const double length = i % 2 ? 1 : 2 + 1000 * noise(i);
    return i < count / 2 ? (point){(double)i, -length} : (point){(double)(count - i), length};
}

static point spiral_corner(size_t i, size_t count) {
    const double step = (double)(i < count / 2 ? i : count - 1 - i);
    return polar(step + (i < count / 2 ? 40 : 30), 0.3 * step);
}

static const char *write_outline(const char *name, point (*corner)(size_t i, size_t count), size_t count) {
    const char *path = NULL;
    FILE *stream = start_file(&path, name, count, "obj");
    for (size_t i = 0; i < count; i++) fprintf(stream, "v %.6f %.6f 0\n", corner(i, count).x, corner(i, count).y);
    fputc('f', stream);
    for (size_t i = 0; i < count; i++) fprintf(stream, " %zu", i + 1);
    finish_file(stream);
    return path;
}

const char *write_star(size_t corners) { return write_outline("star", star_corner, corners); }
const char *write_comb(size_t corners) { return write_outline("comb", comb_corner, corners); }
const char *write_spiral(size_t corners) { return write_outline("spiral", spiral_corner, corners); }

const char *write_materials(size_t count) {
    const char *path = NULL;
    FILE *library = start_file(&path, "materials", count, "mtl"),
         *stream = start_file(&path, "materials", count, "obj");
    fputs("mtllib model.mtl\nvt 0 0\n", stream);
    for (size_t i = 0; i < count; i++) {
        char texture[64];
        snprintf(texture, sizeof texture, "materials-%zu/map%zu.png", count, i);
        temporary_text(texture, "");
        fprintf(library, "newmtl paint%zu\nKd %.3f 0.5 0.5\nmap_Kd MAP%zu.PNG\n", i, noise(i), i);
        fprintf(stream, "v %zu 0 0\nv %zu 1 0\nv %zu 0 1\nusemtl paint%zu\nf -3/1 -2/1 -1/1\n", i, i, i, i);
    }
    finish_file(library);
    finish_file(stream);
    return path;
}
