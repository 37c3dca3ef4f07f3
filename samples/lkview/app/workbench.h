/* The state of the window, and the rules for changing it. It knows nothing of SDL or Vulkan. */
#ifndef LKVIEW_WORKBENCH_H
#define LKVIEW_WORKBENCH_H

#include "app/panel.h"
#include "app/stage.h"

/* What the user has asked of whoever owns the window and the files. They are bits. */
enum { REQUEST_REDRAW = 1, REQUEST_QUIT = 2, REQUEST_RELOAD = 4, REQUEST_SCREENSHOT = 8, REQUEST_COMMAND_LINE = 16 };

typedef enum drag_kind { DRAG_NONE, DRAG_TURN, DRAG_PAN, DRAG_LIGHT } drag_kind;

/* News and refusals go after a few seconds. A failure stays until it is mended, replaced or dismissed. */
typedef enum notice_kind { NOTICE_NONE, NOTICE_NEWS, NOTICE_REFUSAL, NOTICE_FAILURE } notice_kind;

typedef struct notice {
    notice_kind kind;
    char text[REPORT_LINE_SIZE];
    double seconds_left;
} notice;

typedef struct workbench {
    settings wanted;
    settings shown; /* as they were when the content on show was loaded */
    bool has_content;
    outline subject;

    lk_vec2 window; /* in points */
    panel controls;
    bool keys_shown;
    notice message;
    unsigned requests;

    lk_vec2 pointer;
    drag_kind drag;
    size_t dragged_light;
    bool moving[MOTION_COUNT], hurrying;
    float fly_speed; /* in stage radii a second */
} workbench;

void workbench_init(workbench *bench, const settings *all);

/* The size is in pixels, and `scale` is pixels to a point. */
void workbench_resize(workbench *bench, uint32_t width, uint32_t height, float scale);

/* Makes the edit and what goes with it, or refuses it with a message. */
void workbench_edit(workbench *bench, edit change);

/* Asks for a model file in place of the current model and its replaced maps. */
void workbench_open(workbench *bench, const char *path);

/* The outcome of loading what `loaded` names. After a failure the settings go back to what is on show. */
void workbench_accept(workbench *bench, const settings *loaded, const outline *subject);
void workbench_reject(workbench *bench, const settings *loaded);

void workbench_notify(workbench *bench, notice_kind kind, const char *format, ...) PRINTF_LIKE(3);
void workbench_age_message(workbench *bench, double seconds);

/* How long until the message goes by itself; it may be infinite. */
double workbench_message_seconds(const workbench *bench);

bool workbench_panel_is_shown(const workbench *bench);
stage workbench_stage(const workbench *bench);
camera workbench_camera(const workbench *bench);

/* From here on the camera no longer follows the model, nor the lights the camera. */
void workbench_set_camera(workbench *bench, camera moved);

/* Back to the camera and light that follow the model. */
void workbench_reset_camera(workbench *bench);

/* Frames the model from the side that the camera is on. */
void workbench_frame(workbench *bench);

#endif
