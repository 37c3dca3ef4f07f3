/* The state of the window, and the rules for changing it. It knows nothing of SDL or Vulkan. */
#ifndef LKVIEW_WINDOW_VIEWER_H
#define LKVIEW_WINDOW_VIEWER_H

#include "frame/arrangement.h"
#include "loading/assets.h"
#include "loading/loader.h"
#include "window/panel_controls.h"

/* What the user has asked of whoever owns the window and the files. They are bits. */
enum {
    REQUEST_REDRAW = 1,
    REQUEST_QUIT = 2,
    REQUEST_RELOAD = 4,
    REQUEST_SCREENSHOT = 8,
    REQUEST_COMMAND_LINE = 16,
    REQUEST_PICK = 32
};

typedef enum DragKind { DRAG_NONE, DRAG_TURN, DRAG_PAN, DRAG_LIGHT } DragKind;

/* News and refusals go after a few seconds. A failure stays until it is mended, replaced or dismissed. */
typedef enum MessageKind { MESSAGE_NONE, MESSAGE_NEWS, MESSAGE_REFUSAL, MESSAGE_FAILURE } MessageKind;

typedef struct Message {
    MessageKind kind;
    char text[REPORT_LINE_SIZE];
    double seconds_left;
} Message;

typedef struct Viewer {
    Settings settings;
    Settings loaded; /* as they were when the assets on show were loaded */
    bool has_assets;
    ModelStats stats;
    bool instances_changed; /* since the renderer was given them */

    lk_vec2 window; /* in points */
    float scale;    /* pixels to a point */
    Panel panel;
    bool margin_follows_panel; /* from the time that the viewer, and not the command line, has framed the model */
    bool keys_shown;
    Message message;
    Message note;      /* about the way the window started; no other message replaces it */
    Warnings warnings; /* whoever adds to them frees them */
    bool warnings_shown;
    size_t first_warning_shown;
    unsigned requests;

    lk_vec2 pointer;
    DragKind drag;
    size_t dragged_light;
    bool moving[MOTION_COUNT], moves_fast;
    float fly_speed; /* in scene radii a second */
} Viewer;

void viewer_init(Viewer *viewer, const Settings *settings);

/* `scale` is pixels to a point. */
void viewer_resize(Viewer *viewer, PixelSize size, float scale);

/* Makes the edit and what goes with it, or refuses it with a message. */
void viewer_edit(Viewer *viewer, Edit edit);

/* Asks for a model file in place of the current model, its replaced maps and its detailed mesh; and for an environment. */
void viewer_open(Viewer *viewer, const char *path);
void viewer_open_sky(Viewer *viewer, const char *path);

/* The outcome of loading what `settings` name. After a failure the settings go back to what is on show. */
void viewer_accept(Viewer *viewer, const Settings *settings, const ModelStats *stats);
void viewer_reject(Viewer *viewer, const Settings *settings);

void viewer_notify(Viewer *viewer, MessageKind kind, const char *format, ...) PRINTF_LIKE(3);
void viewer_add_note(Viewer *viewer, const char *text);
void viewer_age_messages(Viewer *viewer, double seconds);

/* How long until the message or the note goes by itself; it may be infinite. */
double viewer_message_seconds(const Viewer *viewer);

/* Opens the list of warnings at its top, or closes it. */
void viewer_toggle_warnings(Viewer *viewer);

Arrangement viewer_arrangement(const Viewer *viewer);

/* From here on the camera no longer follows the model, nor the lights the camera. */
void viewer_set_camera(Viewer *viewer, Camera moved);

/* Back to the camera and light that follow the model. */
void viewer_reset_camera(Viewer *viewer);

/* Frames the model from the side that the camera is on. */
void viewer_frame(Viewer *viewer);

#endif
