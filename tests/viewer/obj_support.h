/* Reading small OBJ and MTL files that a test spells out. */
#ifndef TESTS_OBJ_SUPPORT_H
#define TESTS_OBJ_SUPPORT_H

#include "check.h"
#include "import/formats.h"
#include "support.h"

#define THREE_VERTICES "v 0 0 0\nv 1 0 0\nv 0 1 0\n"

/* The outcome of the latest read. */
typedef struct obj_outcome {
    Model read;
    test_report said;
} obj_outcome;

extern obj_outcome obj;

/* Each frees the previous model. The file is obj/model.obj in the temporary folder. */
bool obj_load_path(const char *path);
bool obj_load_bytes(const void *bytes, size_t size);
bool obj_load(const char *text);
void obj_forget(void);

/* True if it loads without a warning. */
bool obj_load_quietly(const char *text);

size_t obj_triangle_count(void);
double obj_area(void);
bool is_near(lk_vec3 actual, double x, double y, double z);

#endif
