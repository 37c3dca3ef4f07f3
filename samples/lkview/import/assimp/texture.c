/* The images that Assimp's materials name: embedded in the model, or files beside it. */
#include "import/assimp/convert.h"

#ifdef HAVE_ASSIMP
#include "base/memory.h"

#include <assimp/scene.h>
#include <stdio.h>
#include <stdlib.h>

/* glTF 1 refers to an embedded image as "*3", and FBX and COLLADA by the name of the file that it came from. */
static const struct aiTexture *find_embedded(const Conversion *conversion, const char *name) {
    const struct aiScene *scene = conversion->scene;
    if (name[0] == '*') {
        const unsigned long index = strtoul(name + 1, NULL, 10);
        return index < scene->mNumTextures ? scene->mTextures[index] : NULL;
    }
    for (unsigned i = 0; i < scene->mNumTextures; i++)
        if (strcmp(scene->mTextures[i]->mFilename.data, name) == 0) return scene->mTextures[i];
    return NULL;
}

/* These formats embed whole image files, whose size Assimp keeps in mWidth. */
static bool add_embedded(Conversion *conversion, const struct aiTexture *embedded, const char *name) {
    char label[REPORT_LINE_SIZE];
    (void)snprintf(label, sizeof label, "%s#%s", path_name(conversion->source->file->path),
                   embedded->mFilename.length > 0 ? embedded->mFilename.data : name + (name[0] == '*'));
    Texture *added = model_add_texture(conversion->model, label, NULL);
    if (!added) return false;
    added->encoded_size = embedded->mWidth;
    added->encoded = memory_copy(embedded->pcData, added->encoded_size, 1);
    return added->encoded != NULL;
}

static bool add_file(Conversion *conversion, const char *name) {
    char *path = path_finder_find_uri(&conversion->finder, conversion->source->file->path, name);
    const bool added = path && model_add_texture(conversion->model, name, path);
    memory_free(path);
    return added;
}

int32_t assimp_convert_texture(Conversion *conversion, const char *name) {
    const size_t next = conversion->model->texture_count;
    const TextEntry *entry = text_table_add(&conversion->textures, name, next);
    if (!entry) return NO_TEXTURE;
    if (entry->value != next) return (int32_t)entry->value;
    const struct aiTexture *embedded = find_embedded(conversion, name);
    return (embedded ? add_embedded(conversion, embedded, name) : add_file(conversion, name)) ? (int32_t)next
                                                                                              : NO_TEXTURE;
}
#endif
