/* What a bake takes and gives: the low-poly mesh, the maps, the options and the report. */
#pragma once

#include "base/jobs.h"
#include "image/pixels.h"
#include "math/tangent_space.h"
#include "mesh/geometry.h"

/* The low-poly mesh, on whose UVs the maps lie. It needs UVs; without normals it is smooth. */
typedef struct lk_low_mesh {
    lk_geometry geometry;
    lk_faces faces;     /* all zero for triangles */
    lk_stream tangents; /* four floats a vertex, beside normals; NULL = those of lk_mesh_from_faces */
} lk_low_mesh;

/* What happened at a texel, as bits. With none it lies between islands. */
typedef enum lk_texel {
    LK_TEXEL_COVERED = 1,    /* a triangle covers one of its samples */
    LK_TEXEL_TOUCHED = 2,    /* one only crosses it, as a sliver does; that one's nearest point is baked */
    LK_TEXEL_OVERLAPPED = 4, /* several cover one sample */
    LK_TEXEL_MISSED = 8,     /* no ray hit the high mesh, so it holds the low mesh's own surface */
    LK_TEXEL_INSIDE = 16     /* a ray hit the high mesh from behind: the cage is too small here, or too large */
} lk_texel;

/* Images of one size, up to 32,768 a side. Those without pixels are not baked. Alpha becomes opaque. */
typedef struct lk_bake_maps {
    lk_image normals;        /* in tangent space; two or more channels */
    lk_image object_normals; /* three or more */
    lk_image heights;        /* grey: 0.5 on the low mesh, and white height_range above it */
    lk_image occlusion;      /* ambient occlusion, grey: the fraction of a uniform sky's light that arrives */
    uint8_t *texels;         /* the lk_texel bits of each, tightly packed; may be NULL */
} lk_bake_maps;

typedef struct lk_bake_options {
    lk_uv_origin uv_origin;
    lk_green green;           /* of tangent-space maps */
    float cage;               /* how far outside the low mesh rays start; 0 = measured from the two meshes */
    float depth;              /* how far inside it they end; 0 = no limit */
    bool split_cage;          /* rays follow the normals at hard edges too: nothing leans, but the edges are missed */
    uint32_t samples;         /* in each texel, up to 256; 0 = one, at its centre */
    int margin;               /* how many texels the islands spread; 0 = until they meet, negative = none */
    float height_range;       /* 0 = the greatest height or depth that is baked, if that is more than rounding */
    uint32_t occlusion_rays;  /* from each texel or vertex, up to 65,536; 0 = 64 */
    float occlusion_distance; /* beyond which nothing occludes; 0 = no limit */
    lk_jobs jobs;
} lk_bake_options;

typedef struct lk_bake_report {
    size_t covered, overlapped, missed, inside; /* counts of texels; all of them are covered ones */
    float cage, height_range;                   /* as they were used */
    bool is_apart;                              /* the high mesh is nowhere near the low one, or faces the other way */
} lk_bake_report;
