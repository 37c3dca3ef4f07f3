/* Checking meshes: finds the faults that make lighting look wrong. */
#pragma once

#include "mesh/mesh.h"
#include "mesh/tangents.h"

/* What can make lighting look wrong. Some are often intended, such as mirrored UVs and open edges. Edges are compared
 * by position, so UV seams are not open. */
typedef enum lk_fault {
    LK_FAULT_DEGENERATE,           /* triangles without area */
    LK_FAULT_NO_UV_AREA,           /* triangles */
    LK_FAULT_MIRRORED_UV,          /* triangles */
    LK_FAULT_OPPOSED_NORMAL,       /* triangles whose normals point behind them */
    LK_FAULT_INCONSISTENT_WINDING, /* edges that two triangles run in the same direction */
    LK_FAULT_INSIDE_OUT,           /* 1 if the mesh is closed and faces inward */
    LK_FAULT_OPEN_EDGE,            /* edges with one triangle */
    LK_FAULT_NON_MANIFOLD_EDGE,    /* edges with more than two */
    LK_FAULT_NON_UNIT,             /* vertices whose normal, tangent or w is not of length 1 */
    LK_FAULT_NON_FINITE,           /* vertices */
    LK_FAULT_WRONG_TANGENT,        /* triangles whose tangents or handedness disagree with their UVs */
    LK_FAULT_COUNT
} lk_fault;

typedef struct lk_finding {
    size_t count;
    size_t triangle, vertex; /* the first example: a triangle, and its vertex that is at fault or starts the edge */
} lk_finding;

typedef struct lk_mesh_report {
    lk_finding faults[LK_FAULT_COUNT];
} lk_mesh_report;

/* Looks at every triangle, and the vertices that they use. The options say how the tangents were made. */
LK_API lk_result lk_mesh_check(lk_mesh_report *report, const lk_mesh *mesh, const lk_tangent_options *options);

/* A short name such as "open-edges", and a sentence with the usual remedy. Never NULL. */
LK_API const char *lk_fault_name(lk_fault fault);
LK_API const char *lk_fault_remedy(lk_fault fault);
