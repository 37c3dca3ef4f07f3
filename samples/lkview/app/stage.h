/* Where the settings put the model, its copies and the camera. */
#ifndef LKVIEW_STAGE_H
#define LKVIEW_STAGE_H

#include "app/camera.h"
#include "app/content.h"

/* Stage space is the file's coordinates less `origin`. It is what the renderer sees, and small enough for floats. */
typedef struct stage {
    dvec3 origin;      /* the model's origin after --scale and --rotate */
    lk_mat4 transform; /* --scale and --rotate */
    int grid;          /* copies along each side */
    float spacing;     /* between copies */
    lk_bounds bounds;  /* of all copies */
    float radius;      /* of the bounds; never zero */
    float reach;       /* of the farthest point from their centre, at most */
    lk_vec3 backward;  /* the side from which the model is best seen */
} stage;

stage stage_make(const settings *all, const outline *subject);

/* The middle of the bounds, in the file's coordinates. */
dvec3 stage_center(const stage *set);

/* Copy number `index` of grid * grid. */
instance stage_instance(const stage *set, size_t index);

/* The camera that the settings give. What they leave open is chosen to frame the stage. */
camera stage_camera(const stage *set, const settings *all);

/* The camera that looks the same way as `from`, and frames the stage. */
camera stage_frame(const stage *set, camera from);

#endif
