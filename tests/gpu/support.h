/* What the GPU tests share: one renderer with validation on, a plain frame, and ways to look at pictures. */
#ifndef TESTS_GPU_SUPPORT_H
#define TESTS_GPU_SUPPORT_H

#include "check.h"
#include "driver.h"
#include "render/renderer.h"

enum { PICTURE_SIZE = 64, MIDDLE = PICTURE_SIZE / 2, QUARTER = PICTURE_SIZE / 4 };

/* Made on first use. If that fails, the program ends with the reason. */
Renderer *shared_renderer(void);

/* Between these two, the shared renderer is a new one on a pretended device. The first returns the last warning
 * from starting it. */
const char *pretend_start(pretended_device device, RendererOptions options);
void pretend_stop(void);

/* Checks a call on the shared renderer: it succeeded, and nothing has warned since the last check. */
bool check_rendered(bool succeeded);

/* The last error of the shared renderer, which is then cleared. */
const char *take_render_error(void);

/* Between these two, warnings are no failure. The second returns the last one, or "". */
void expect_warnings(void);
const char *take_warning(void);

/* Builds the model's scene and gives it to the shared renderer, with one instance. Its textures must be decoded. */
bool show_model(const Model *model, lk_mat4 matrix);

/* The lit view through a 45 degree lens, with the default switches and one point light up and to the right. */
Frame frame_looking_at(lk_vec3 eye, lk_vec3 target);

/* A capture of PICTURE_SIZE pixels a side by the shared renderer. */
typedef struct snapshot {
    uint8_t pixels[PICTURE_SIZE][PICTURE_SIZE][4];
} snapshot;

/* A failure is a failed check and a picture of zeros. */
snapshot take_snapshot(const Frame *frame);

/* Red, green and blue, from 0 to 255. */
lk_vec3 snapshot_at(const snapshot *taken, int x, int y);
float color_difference(lk_vec3 a, lk_vec3 b);
float snapshot_difference(const snapshot *a, const snapshot *b);

/* Checks that a pixel of a colour view shows a linear colour. */
bool shows(const snapshot *taken, int x, int y, lk_vec3 linear);

/* What a colour view stores for a linear colour, from 0 to 255. */
lk_vec3 stored_color(lk_vec3 linear);

#endif
