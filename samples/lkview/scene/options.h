/* What the user can choose about a scene's geometry. */
#ifndef LKVIEW_SCENE_OPTIONS_H
#define LKVIEW_SCENE_OPTIONS_H

#include <stdbool.h>

typedef enum TangentMode { TANGENTS_EXACT, TANGENTS_AVERAGED } TangentMode;
typedef enum NormalMode { NORMALS_FILE, NORMALS_SMOOTH, NORMALS_FLAT } NormalMode;

/* Refinement that would draw more than this is refused. A model that is larger by itself is not. */
enum { MAX_REFINED_TRIANGLES = 50000000 };

typedef struct SceneOptions {
    TangentMode tangents;    /* exact: the file's own where it has them, else MikkTSpace */
    NormalMode normals;      /* file: the file's own where it has them, else generated */
    int refinement;          /* times that every triangle is split into four */
    bool keeps_object_space; /* no mesh has its placement applied to its vertices */
} SceneOptions;

#endif
