/* What an MTL definition means, given what exporters really write. */
#include "base/memory.h"
#include "import/obj/mtl.h"
#include "import/text/encoding.h"
#include "import/text/words.h"

char *mtl_find_file(PathFinder *finder, const char *referrer, const char *name) {
    char *path = path_finder_find(finder, referrer, name);
    const size_t length = text_length_before_comment(name);
    if (!path || !name[length] || file_is_regular(path)) return path;
    memory_free(path);
    char *bare = memory_copy_text(name, length);
    path = bare ? path_finder_find(finder, referrer, bare) : NULL;
    memory_free(bare);
    return path;
}

static bool add_texture(Model *model, const char *written, const char *path) {
    char *name = text_to_utf8(written);
    if (name && !strchr(path_name(path), '#')) name[text_length_before_comment(name)] = '\0';
    const bool added = name && model_add_texture(model, name, path);
    memory_free(name);
    return added;
}

/* Names are meant from the library's folder, but some exporters mean them from the model's. */
static char *find_texture(MtlTextures *textures, const char *library, const char *name) {
    char *path = mtl_find_file(&textures->finder, library, name);
    if (!path || file_is_regular(path)) return path;
    char *beside_model = mtl_find_file(&textures->finder, textures->model_path, name);
    const bool is_better = !beside_model || file_is_regular(beside_model);
    memory_free(is_better ? path : beside_model);
    return is_better ? beside_model : path;
}

static bool add_map(Map *map, Model *model, MtlTextures *textures, const char *library, const MtlMap *written) {
    char *path = find_texture(textures, library, written->file);
    const TextEntry *entry = path ? text_table_add(&textures->paths, path, model->texture_count) : NULL;
    const bool added = entry && (entry->value < model->texture_count || add_texture(model, written->file, path));
    memory_free(path);
    if (!added) return false;
    *map = written->settings;
    map->texture = (int32_t)entry->value;
    return true;
}

static bool is_given(const MtlDefinition *definition, MapSlot slot) {
    return definition->factors[slot].given || definition->maps[slot].file;
}

/* Beside a map, exporters leave the factor out or, as Maya does, write zero. Either way the map is meant to show. */
static void set_factor(Material *material, const MtlDefinition *definition, MapSlot slot) {
    const MtlValue value = definition->factors[slot];
    const bool is_black = value.numbers.x == 0 && value.numbers.y == 0 && value.numbers.z == 0;
    if (is_given(definition, slot))
        material_set_factor(material, slot, definition->maps[slot].file && is_black ? lk_vec3_splat(1) : value.numbers);
}

/* Illumination models 0 and 1 have no highlight. An exponent of 0 would be a highlight over the whole lit side, where
 * exporters mean a dull surface. */
static void set_highlight(lk_material *surface, const MtlDefinition *definition) {
    const MtlValue shininess = definition->values[MTL_SHININESS], illumination = definition->values[MTL_ILLUMINATION];
    const bool dull =
        (illumination.given && illumination.numbers.x < 2) || (shininess.given && shininess.numbers.x == 0);
    if (dull || !is_given(definition, MAP_SPECULAR)) surface->specular = lk_vec3_splat(0);
    if (shininess.numbers.x > 0) surface->shininess = shininess.numbers.x;
}

/* Exporters disagree on which way d and Tr run, so "fully transparent" is nearly always meant as opaque. A map on a
 * material that is otherwise opaque cuts holes. */
static void set_opacity(Material *material, const MtlDefinition *definition) {
    const MtlValue dissolve = definition->values[MTL_DISSOLVE];
    const float opacity = dissolve.given ? dissolve.numbers.x : 1 - definition->values[MTL_TRANSPARENCY].numbers.x;
    material->opacity = opacity > 0 ? lk_min(opacity, 1) : 1;
    material->alpha = ALPHA_UNSTATED;
    Map *holes = &material->maps[MAP_OPACITY];
    if (holes->texture == NO_TEXTURE) return;
    if (material->opacity == 1) material->alpha_cutoff = 0.5F;
    if (holes->texture == material->maps[MAP_COLOR].texture) holes->channel = CHANNEL_ALPHA;
}

bool mtl_add_material(Model *model, MtlTextures *textures, const char *name, const MtlDefinition *definition) {
    Material *material = model_add_material(model, name);
    if (!material) return false;
    for (MapSlot slot = 0; slot < MAP_SLOT_COUNT; slot++) {
        const MtlMap *written = &definition->maps[slot];
        if (written->file && !add_map(&material->maps[slot], model, textures, definition->library, written))
            return false;
        if (slot != MAP_NORMAL) material->maps[slot].strength = 1;
        set_factor(material, definition, slot);
    }
    if (is_given(definition, MAP_ROUGHNESS) || is_given(definition, MAP_METALLIC))
        material->surface.shading = LK_SHADING_GGX;
    set_highlight(&material->surface, definition);
    set_opacity(material, definition);
    return true;
}
