#include "loading/image_kind.h"

#include "import/image/textures.h"

bool image_kind_guess(lk_map_kind *kind, const char *path) {
    Model holder = {0};
    Report quiet = {0};
    const TextureOptions options = {0};
    const bool decoded = model_add_material(&holder, "") && textures_replace(&holder, MAP_NORMAL, path, &quiet) &&
                         textures_decode(&holder, &options, &quiet) && holder.textures[0].image.pixels;
    if (decoded) *kind = holder.textures[0].kind;
    model_free(&holder);
    return decoded;
}
