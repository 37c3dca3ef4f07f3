/* The images that Assimp's materials name: embedded in the model, or files beside it. */
#include "import/assimp/convert.h"

#ifdef HAVE_ASSIMP
#include "base/memory.h"
#include "import/text/words.h"

#include <assimp/scene.h>
#include <stdio.h>
#include <stdlib.h>

static int hexadecimal_digit(char c) {
    if (text_is_digit(c)) return c - '0';
    return text_lower(c) >= 'a' && text_lower(c) <= 'f' ? text_lower(c) - 'a' + 10 : -1;
}

static void decode_uri(char *text) {
    for (const char *from = text; *from; from++) {
        const int high = *from == '%' ? hexadecimal_digit(from[1]) : -1;
        const int low = high < 0 ? -1 : hexadecimal_digit(from[2]);
        *text++ = (char)(low < 0 ? *from : 16 * high + low);
        if (low >= 0) from += 2;
    }
    *text = '\0';
}

/* glTF names files by URI, where a space is %20, but not every exporter knows that. */
char *assimp_find_file(PathFinder *finder, const SourceFile *source_file, const char *name) {
    char *path = path_finder_find(finder, source_file->path, name);
    if (!path || !strchr(name, '%') || file_is_regular(path)) return path;
    memory_free(path);
    char *decoded = memory_copy_text(name, strlen(name));
    if (!decoded) return NULL;
    decode_uri(decoded);
    path = path_finder_find(finder, source_file->path, decoded);
    memory_free(decoded);
    return path;
}

/* glTF refers to an embedded image as "*3", and FBX and COLLADA by the name of the file that it came from. */
static const struct aiTexture *find_embedded(const Conversion *work, const char *name) {
    const struct aiScene *scene = work->scene;
    if (name[0] == '*') {
        const unsigned long index = strtoul(name + 1, NULL, 10);
        return index < scene->mNumTextures ? scene->mTextures[index] : NULL;
    }
    for (unsigned i = 0; i < scene->mNumTextures && !source_is_gltf(work->source); i++)
        if (strcmp(scene->mTextures[i]->mFilename.data, name) == 0) return scene->mTextures[i];
    return NULL;
}

/* These formats embed whole image files, whose size Assimp keeps in mWidth. */
static bool add_embedded(Conversion *work, const struct aiTexture *embedded, const char *name) {
    char label[REPORT_LINE_SIZE];
    (void)snprintf(label, sizeof label, "%s#%s", path_name(work->source->path),
                   embedded->mFilename.length > 0 ? embedded->mFilename.data : name + (name[0] == '*'));
    Texture *added = model_add_texture(work->loaded, label, NULL);
    if (!added) return false;
    added->encoded_size = embedded->mWidth;
    added->encoded = memory_copy(embedded->pcData, added->encoded_size, 1);
    return added->encoded != NULL;
}

static bool add_file(Conversion *work, const char *name) {
    char *path = assimp_find_file(&work->finder, work->source, name);
    const bool added = path && model_add_texture(work->loaded, name, path);
    memory_free(path);
    return added;
}

int32_t assimp_convert_texture(Conversion *work, const char *name) {
    const size_t next = work->loaded->texture_count;
    const TextEntry *entry = text_table_add(&work->textures, name, next);
    if (!entry) return NO_TEXTURE;
    if (entry->value != next) return (int32_t)entry->value;
    const struct aiTexture *embedded = find_embedded(work, name);
    return (embedded ? add_embedded(work, embedded, name) : add_file(work, name)) ? (int32_t)next : NO_TEXTURE;
}
#endif
