/* The state of the window, and the rules for changing it. It knows nothing of SDL or Vulkan. */
#ifndef LKVIEW_WORKBENCH_H
#define LKVIEW_WORKBENCH_H

#include "app/panel.h"
#include "app/stage.h"

/* What the user has asked of whoever owns the window and the files. They are bits. */
enum { REQUEST_REDRAW = 1, REQUEST_QUIT = 2, REQUEST_RELOAD = 4, REQUEST_SCREENSHOT = 8, REQUEST_COMMAND_LINE = 16 };

typedef enum DragKind { DRAG_NONE, DRAG_TURN, DRAG_PAN, DRAG_LIGHT } DragKind;

/* News and refusals go after a few seconds. A failure stays until it is mended, replaced or dismissed. */
typedef enum NoticeKind { NOTICE_NONE, NOTICE_NEWS, NOTICE_REFUSAL, NOTICE_FAILURE } NoticeKind;

typedef struct Notice {
    NoticeKind kind;
    char text[REPORT_LINE_SIZE];
    double seconds_left;
} Notice;

typedef struct Workbench {
    Settings wanted;
    Settings shown; /* as they were when the content on show was loaded */
    bool has_content;
    Outline subject;

    lk_vec2 window; /* in points */
    Panel controls;
    bool keys_shown;
    Notice message;
    unsigned requests;

    lk_vec2 pointer;
    DragKind drag;
    size_t dragged_light;
    bool moving[MOTION_COUNT], hurrying;
    float fly_speed; /* in stage radii a second */
} Workbench;

void workbench_init(Workbench *workbench, const Settings *settings);

/* The size is in pixels, and `scale` is pixels to a point. */
void workbench_resize(Workbench *workbench, uint32_t width, uint32_t height, float scale);

/* Makes the edit and what goes with it, or refuses it with a message. */
void workbench_edit(Workbench *workbench, Edit change);

/* Asks for a model file in place of the current model and its replaced maps. */
void workbench_open(Workbench *workbench, const char *path);

/* The outcome of loading what `loaded` names. After a failure the settings go back to what is on show. */
void workbench_accept(Workbench *workbench, const Settings *settings, const Outline *outline);
void workbench_reject(Workbench *workbench, const Settings *settings);

void workbench_notify(Workbench *workbench, NoticeKind kind, const char *format, ...) PRINTF_LIKE(3);
void workbench_age_message(Workbench *workbench, double seconds);

/* How long until the message goes by itself; it may be infinite. */
double workbench_message_seconds(const Workbench *workbench);

bool workbench_panel_is_shown(const Workbench *workbench);
Stage workbench_stage(const Workbench *workbench);
Camera workbench_camera(const Workbench *workbench);

/* From here on the camera no longer follows the model, nor the lights the camera. */
void workbench_set_camera(Workbench *workbench, Camera moved);

/* Back to the camera and light that follow the model. */
void workbench_reset_camera(Workbench *workbench);

/* Frames the model from the side that the camera is on. */
void workbench_frame(Workbench *workbench);

#endif
