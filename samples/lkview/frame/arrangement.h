/* Where the settings put the model, its copies and the camera. */
#ifndef LKVIEW_FRAME_ARRANGEMENT_H
#define LKVIEW_FRAME_ARRANGEMENT_H

#include "frame/camera.h"
#include "loading/model_stats.h"
#include "render/frame.h"

/* The renderer sees the file's coordinates less `origin`, which are small enough for floats. */
typedef struct Arrangement {
    DVec3 origin;      /* the model's origin after --scale, --up and --rotate */
    lk_mat4 transform; /* --scale, --up and --rotate */
    int grid;          /* copies along each side */
    float spacing;     /* between copies */
    lk_bounds whole;   /* around all copies */
    lk_bounds bounds;  /* the part of that to frame */
    float radius;      /* of the bounds; never zero */
    float reach;       /* of the farthest point from their centre, at most */
    Camera camera;     /* what the settings leave open is chosen to frame all copies */
} Arrangement;

Arrangement arrangement_make(const Settings *settings, const ModelStats *stats);

/* The middle of the bounds, in the file's coordinates. */
DVec3 arrangement_center(const Arrangement *arrangement);

/* Copy number `index` of grid * grid. */
Instance arrangement_instance(const Arrangement *arrangement, size_t index);

/* Its camera, still looking the same way, moved to frame all copies. */
Camera arrangement_frame(const Arrangement *arrangement);

#endif
