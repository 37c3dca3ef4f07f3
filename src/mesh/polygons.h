/* Polygons: triangulating a face of any outline. */
#pragma once

#include "base/results.h"
#include "base/streams.h"

/* Triangulates a polygon of 3 or more corners, concave or not, into corner_count - 2 triangles inside its outline and
 * with its winding, and writes three corner numbers for each. A convex one becomes a fan: 0 1 2, 0 2 3, and so on. It
 * may be bent, repeat corners, and reach holes along doubled edges; one that crosses itself still gets as many
 * triangles. A quad is split as Blender draws and bakes it: where 0 1 2, 0 2 3 would fold it, into 0 1 3, 1 2 3. Time
 * grows as n log n for any outline, and up to 64 corners need no allocation. */
LK_API lk_result lk_triangulate_polygon(uint32_t *triangles, lk_stream positions, size_t corner_count);
