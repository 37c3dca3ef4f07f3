/* Where the settings put the model, its copies and the camera. */
#ifndef LKVIEW_STAGE_H
#define LKVIEW_STAGE_H

#include "app/camera.h"
#include "app/content.h"

/* Stage space is the file's coordinates less `origin`. It is what the renderer sees, and small enough for floats. */
typedef struct Stage {
    DVec3 origin;      /* the model's origin after --scale and --rotate */
    lk_mat4 transform; /* --scale and --rotate */
    int grid;          /* copies along each side */
    float spacing;     /* between copies */
    lk_bounds bounds;  /* of all copies */
    float radius;      /* of the bounds; never zero */
    float reach;       /* of the farthest point from their centre, at most */
    lk_vec3 backward;  /* the side from which the model is best seen */
} Stage;

Stage stage_make(const Settings *settings, const Outline *outline);

/* The middle of the bounds, in the file's coordinates. */
DVec3 stage_center(const Stage *stage);

/* Copy number `index` of grid * grid. */
Instance stage_instance(const Stage *stage, size_t index);

/* The camera that the settings give. What they leave open is chosen to frame the stage. */
Camera stage_camera(const Stage *stage, const Settings *settings);

/* The camera that looks the same way as `from`, and frames the stage. */
Camera stage_frame(const Stage *stage, Camera from);

#endif
