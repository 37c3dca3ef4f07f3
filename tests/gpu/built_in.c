#include "built_in.h"

#include "frame/from_settings.h"
#include "loading/loader.h"
#include "viewer/app_support.h"

bool show_built_in_scene(Renderer *renderer, Frame *frame) {
    static Loader loader; /* kept, since making the scene takes longer than drawing it */
    const LoadJob *job = &loader.job;
    if (!job->succeeded) {
        loader.job = (LoadJob){.work = WORK_EVERYTHING, .settings = settings_from("--size 1280x720")};
        loader_start(&loader);
        while (!loader_finish(&loader, 1)) continue;
    }
    *frame = frame_from_settings(&job->settings, &job->stats);
    return job->succeeded && renderer_set_sky(renderer, &job->assets.sky) && renderer_prepare(renderer, &frame->look) &&
           renderer_set_scene(renderer, &job->assets.scene, &job->assets.model);
}
