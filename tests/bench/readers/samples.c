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

/* ---------- The other formats, for a little-endian machine ---------- */

typedef struct sheet {
    size_t side, vertices, triangles;
} sheet;

static sheet sheet_of(size_t triangles) {
    const size_t cells = (size_t)sqrt((double)triangles / 2);
    return (sheet){cells + 1, (cells + 1) * (cells + 1), 2 * cells * cells};
}

static uint32_t sheet_corner(sheet grid, size_t corner) {
    const size_t cell = corner / 6, steps[] = {0, 1, grid.side + 1, 0, grid.side + 1, grid.side};
    return (uint32_t)(cell + cell / (grid.side - 1) + steps[corner % 6]);
}

/* `prefix` is NULL for binary. */
static void write_position(FILE *stream, sheet grid, size_t vertex, const char *prefix) {
    const size_t row = vertex / grid.side;
    const float position[] = {(float)(vertex % grid.side), (float)row, (float)noise(vertex)};
    if (prefix) fprintf(stream, "%s%f %f %f\n", prefix, position[0], position[1], position[2]);
    if (!prefix) fwrite(position, sizeof position, 1, stream);
}

static const char *write_ply(size_t triangles, bool is_text) {
    const sheet grid = sheet_of(triangles);
    const char *path = NULL;
    FILE *stream = start_file(&path, is_text ? "text" : "binary", triangles, "ply");
    fprintf(stream,
            "ply\nformat %s 1.0\nelement vertex %zu\nproperty float x\nproperty float y\nproperty float z\n"
            "element face %zu\nproperty list uchar int vertex_indices\nend_header\n",
            is_text ? "ascii" : "binary_little_endian", grid.vertices, grid.triangles);
    for (size_t i = 0; i < grid.vertices; i++) write_position(stream, grid, i, is_text ? "" : NULL);
    for (size_t i = 0; i < 3 * grid.triangles; i++) {
        const uint32_t vertex = sheet_corner(grid, i);
        if (i % 3 == 0) fputc(is_text ? '3' : 3, stream);
        if (is_text) fprintf(stream, i % 3 == 2 ? " %u\n" : " %u", vertex);
        if (!is_text) fwrite(&vertex, sizeof vertex, 1, stream);
    }
    finish_file(stream);
    return path;
}

const char *write_binary_ply(size_t triangles) { return write_ply(triangles, false); }
const char *write_text_ply(size_t triangles) { return write_ply(triangles, true); }

const char *write_binary_stl(size_t triangles) {
    static const char zeros[80];
    const sheet grid = sheet_of(triangles);
    const char *path = NULL;
    FILE *stream = start_file(&path, "binary", triangles, "stl");
    fwrite(zeros, 1, sizeof zeros, stream);
    fwrite(&(uint32_t){(uint32_t)grid.triangles}, sizeof(uint32_t), 1, stream);
    for (size_t i = 0; i < 3 * grid.triangles; i++) {
        if (i % 3 == 0) fwrite(zeros, 1, 12, stream);
        write_position(stream, grid, sheet_corner(grid, i), NULL);
        if (i % 3 == 2) fwrite(zeros, 1, 2, stream);
    }
    finish_file(stream);
    return path;
}

const char *write_text_stl(size_t triangles) {
    const sheet grid = sheet_of(triangles);
    const char *path = NULL;
    FILE *stream = start_file(&path, "text", triangles, "stl");
    fputs("solid sheet\n", stream);
    for (size_t i = 0; i < 3 * grid.triangles; i++) {
        if (i % 3 == 0) fputs("facet normal 0 0 1\nouter loop\n", stream);
        write_position(stream, grid, sheet_corner(grid, i), "vertex ");
        if (i % 3 == 2) fputs("endloop\nendfacet\n", stream);
    }
    fputs("endsolid sheet\n", stream);
    finish_file(stream);
    return path;
}

/* Its positions serve as normals too. */
static const char *write_gltf_parts(const char *stem, sheet grid, size_t parts) {
    const char *path = NULL;
    FILE *data = start_file(&path, stem, grid.triangles, "bin"),
         *stream = start_file(&path, stem, grid.triangles, "gltf");
    for (size_t i = 0; i < grid.vertices; i++) write_position(data, grid, i, NULL);
    for (size_t i = 0; i < 3 * grid.triangles; i++)
        fwrite(&(uint32_t){sheet_corner(grid, i)}, sizeof(uint32_t), 1, data);
    finish_file(data);
    const size_t size = 12 * (grid.vertices + grid.triangles), corners = 3 * (grid.triangles / parts);
    fprintf(
        stream,
        "{\"asset\":{\"version\":\"2.0\"},\"scene\":0,\"scenes\":[{\"nodes\":[0]}],"
        "\"buffers\":[{\"uri\":\"model.bin\",\"byteLength\":%zu}],\"bufferViews\":[{\"buffer\":0,\"byteLength\":%zu}],\n"
        "\"accessors\":[{\"bufferView\":0,\"componentType\":5126,\"count\":%zu,\"type\":\"VEC3\"}",
        size, size, grid.vertices);
    for (size_t i = 0; i < parts; i++)
        fprintf(stream,
                ",\n{\"bufferView\":0,\"byteOffset\":%zu,\"componentType\":5125,\"count\":%zu,\"type\":\"SCALAR\"}",
                12 * grid.vertices + 4 * corners * i, corners);
    for (size_t i = 0; i < parts; i++)
        fprintf(
            stream,
            "%s\n{\"primitives\":[{\"attributes\":{\"POSITION\":0,\"NORMAL\":0},\"indices\":%zu,\"material\":%zu}]}",
            i ? "," : "],\"meshes\":[", i + 1, i);
    for (size_t i = 0; i < parts; i++) fprintf(stream, "%s\n{\"name\":\"paint%zu\"}", i ? "," : "],\"materials\":[", i);
    for (size_t i = 0; i < parts; i++)
        fprintf(stream, "%s\n{\"mesh\":%zu,\"children\":[%zu]}", i ? "," : "],\"nodes\":[", i, i + 1);
    fputs(",{}]}\n", stream);
    finish_file(stream);
    return path;
}

const char *write_gltf(size_t triangles) { return write_gltf_parts("sheet", sheet_of(triangles), 1); }
const char *write_gltf_nodes(size_t count) {
    return write_gltf_parts("nodes", sheet_of(count), sheet_of(count).triangles);
}
