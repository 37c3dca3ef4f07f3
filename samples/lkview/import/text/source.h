/* A model file that is read whole, and the messages about it. */
#ifndef LKVIEW_TEXT_SOURCE_H
#define LKVIEW_TEXT_SOURCE_H

#include "model/model.h"

typedef struct SourceLimits {
    uint64_t file_bytes; /* of the model, and of each file with its data */
    size_t vertices;     /* in one mesh */
    size_t triangles;    /* in all meshes */
    size_t face_corners;
    size_t placements;
} SourceLimits;

extern const SourceLimits source_default_limits;

typedef struct SourceFile {
    const char *path;
    char *bytes; /* with a zero byte after them */
    size_t size;
    SourceLimits limits;
    Report *report;
    size_t point_count, line_count, repaired_count, dropped_map_count; /* for one warning each */
} SourceFile;

/* Fills an empty model, which the caller frees whether or not it succeeds. */
typedef bool (*SourceReader)(Model *model, SourceFile *source);

/* Loads the file and runs the reader on it. A model without triangles is an error. */
bool source_read(Model *model, const char *path, SourceReader reader, const SourceLimits *limits, Report *report);

/* Holds what the start of a file says against the limits. `start` has only those first bytes. */
typedef bool (*SourceCheck)(SourceFile *start, uint64_t file_size);

/* Runs a check before a large file is loaded, which might take all memory. */
bool source_check_start(const char *path, SourceCheck check, const SourceLimits *limits, Report *report);

/* As source_read, for bytes that are already there. */
bool source_run(Model *model, SourceFile *source, SourceReader reader);

/* Turns UTF-16 and UTF-32 into UTF-8, and drops a byte-order mark. */
bool source_decode_text(SourceFile *source);

/* Both return false. The error names the line of `at`, unless that is NULL. */
bool source_error(const SourceFile *source, const char *at, const char *format, ...) PRINTF_LIKE(3);
bool source_out_of_memory(const SourceFile *source);

/* "FILE: WHAT: COUNT", unless the count is 0. */
void source_warn_of(const SourceFile *source, size_t count, const char *what);

/* An error if `count` is above `limit`. */
bool source_check_limit(const SourceFile *source, uint64_t count, size_t limit, const char *things);

/* Nodes with several parents can double a tree at every level, so what they add to it is limited. */
enum { MOST_REPEATS = 1000000 };

/* An error if a walk through so many nodes has made over MOST_REPEATS visits more. */
bool source_check_repeats(const SourceFile *source, size_t visits, size_t node_count);

/* Replaces and counts the numbers that are not finite, and brings colours between 0 and 1. Positions that triangles use
 * must be finite already. */
void source_repair_mesh(SourceFile *source, ModelMesh *mesh);

#endif
