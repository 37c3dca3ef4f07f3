/* The records of an FBX file, binary or text, down to the depth of an object's properties. */
#ifndef LKVIEW_ASSIMP_FBX_RECORDS_H
#define LKVIEW_ASSIMP_FBX_RECORDS_H

#include "import/text/source.h"

enum { FBX_MOST_VALUES = 16, FBX_DEPTHS = 4 };

/* A string or a number. */
typedef struct FbxValue {
    const char *text;
    size_t length;
    double number;
    int64_t whole; /* the same number, if it is an id */
} FbxValue;

typedef struct FbxRecord {
    FbxValue names[FBX_DEPTHS]; /* of the records around it, and at `depth` its own */
    size_t depth;
    FbxValue values[FBX_MOST_VALUES]; /* the first ones, or those of a short array of doubles; the rest are zero */
    size_t count;
    bool is_overstated; /* it has an array whose bytes cannot hold what it counts */
} FbxRecord;

typedef void (*FbxVisitor)(void *context, const FbxRecord *record);

/* Stops quietly at damage, which is for Assimp to name. */
void fbx_visit_records(const SourceFile *source, FbxVisitor visit, void *context);

/* 7400 for FBX 7.4; 0 for a text file, where a record has it. */
uint32_t fbx_binary_version(const SourceFile *source);

static inline bool fbx_is(FbxValue value, const char *text) {
    return value.text && value.length == strlen(text) && memcmp(value.text, text, value.length) == 0;
}

#endif
