#ifndef HAVE_OPENEXR
typedef int NotEmpty; /* ISO C has no empty files */
#else
#include "import/image/exr_layer.h"

#include "import/text/words.h"

typedef enum Role { RED, GREEN, BLUE, RED_CHROMA, LUMINANCE, BLUE_CHROMA, AXIS_X, ROLE_COUNT } Role;

/* In any case. `word` is in lower case. */
static bool is_word(const char *text, size_t length, const char *word) {
    return strlen(word) == length && text_after_prefix(text, word);
}

/* ROLE_COUNT if it has none. */
static Role role_of(const char *suffix) {
    static const char *const names[ROLE_COUNT][2] = {{"r", "red"}, {"g", "green"}, {"b", "blue"}, {"ry"},
                                                     {"y"},        {"by"},         {"x"}};
    const size_t length = strlen(suffix);
    Role role = RED;
    while (role < ROLE_COUNT && !is_word(suffix, length, names[role][0]) &&
           !(names[role][1] && is_word(suffix, length, names[role][1])))
        role++;
    return role;
}

/* Fills in the layer that channel `member` belongs to, and returns whether that is the first of its colours. The list
 * is sorted, so the names with one prefix lie together. */
static bool gather(ExrLayer *layer, const exr_attr_chlist_t *list, int member) {
    const char *name = list->entries[member].name.str, *dot = strrchr(name, '.');
    const size_t length = dot ? (size_t)(dot + 1 - name) : 0;
    if (role_of(name + length) >= AXIS_X) return false;
    int found[ROLE_COUNT + 1] = {-1, -1, -1, -1, -1, -1, -1}, at = member;
    while (at > 0 && strncmp(list->entries[at - 1].name.str, name, length) == 0) at--;
    for (; at < list->num_channels && strncmp(list->entries[at].name.str, name, length) == 0; at++) {
        const Role role = role_of(list->entries[at].name.str + length);
        if (found[role] < 0) found[role] = at;
    }
    layer->has_prefix = dot != NULL;
    if (dot) layer->name = name, layer->name_length = (int)length - 1;
    /* Beside X, a layer's Y is part of a vector. */
    const bool has_rgb = found[RED] >= 0 && found[GREEN] >= 0 && found[BLUE] >= 0;
    layer->is_luminance = !has_rgb && found[LUMINANCE] >= 0 && (!dot || found[AXIS_X] < 0);
    memcpy(layer->channels, found + (layer->is_luminance ? RED_CHROMA : RED), sizeof layer->channels);
    const int *colors = layer->channels;
    return member == (colors[0] >= 0 ? colors[0] : colors[1] >= 0 ? colors[1] : colors[2]);
}

/* What renderers call the finished picture, as against its passes. */
static bool is_beauty(const ExrLayer *layer) {
    static const char *const names[] = {"", "combined", "beauty", "rgba", "rgb", "c", "image", "finalimage"};
    int start = layer->name_length;
    while (start > 0 && layer->name[start - 1] != '.') start--;
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (is_word(layer->name + start, (size_t)(layer->name_length - start), names[i])) return true;
    return false;
}

static int rank(const ExrLayer *layer) {
    const bool has_three = layer->channels[0] >= 0 && layer->channels[1] >= 0 && layer->channels[2] >= 0;
    return 8 * (has_three || layer->is_luminance) + 4 * is_beauty(layer) + 2 * has_three + !layer->has_prefix;
}

bool exr_part_is_deep(exr_const_context_t context, int part) {
    exr_storage_t storage = EXR_STORAGE_SCANLINE;
    (void)exr_get_storage(context, part, &storage);
    return storage == EXR_STORAGE_DEEP_SCANLINE || storage == EXR_STORAGE_DEEP_TILED;
}

size_t exr_choose_layer(ExrLayer *chosen, exr_const_context_t context) {
    size_t count = 0;
    int part_count = 0;
    (void)exr_get_count(context, &part_count);
    for (int part = 0; part < part_count; part++) {
        const exr_attr_chlist_t *list = NULL;
        const char *name = NULL;
        if (exr_part_is_deep(context, part) || exr_get_channels(context, part, &list) != EXR_ERR_SUCCESS) continue;
        if (exr_get_name(context, part, &name) != EXR_ERR_SUCCESS || !name) name = "";
        for (int i = 0; i < list->num_channels; i++) {
            ExrLayer layer = {part, name, .name_length = (int)strlen(name)};
            if (gather(&layer, list, i) && (count++ == 0 || rank(&layer) > rank(chosen))) *chosen = layer;
        }
    }
    return count;
}

/* By their numbers, or by a name from the Color Interop Forum's list. */
static bool read_primaries(Primaries *primaries, exr_const_context_t context, int part) {
    static const struct {
        const char *name;
        Primaries primaries;
    } spaces[] = {{"lin_ap0_scene", {{0.7347f, 0.2653f}, {0, 1}, {0.0001f, -0.077f}, {0.32168f, 0.33767f}}},
                  {"lin_ap1_scene", {{0.713f, 0.293f}, {0.165f, 0.83f}, {0.128f, 0.044f}, {0.32168f, 0.33767f}}},
                  {"lin_p3d65_scene", {{0.68f, 0.32f}, {0.265f, 0.69f}, {0.15f, 0.06f}, {0.3127f, 0.329f}}},
                  {"lin_rec2020_scene", {{0.708f, 0.292f}, {0.17f, 0.797f}, {0.131f, 0.046f}, {0.3127f, 0.329f}}}};
    exr_attr_chromaticities_t xy;
    if (exr_attr_get_chromaticities(context, part, "chromaticities", &xy) == EXR_ERR_SUCCESS) {
        *primaries = (Primaries){
            {xy.red_x, xy.red_y}, {xy.green_x, xy.green_y}, {xy.blue_x, xy.blue_y}, {xy.white_x, xy.white_y}};
        return true;
    }
    const char *name = NULL;
    int32_t length = 0;
    if (exr_attr_get_string(context, part, "colorInteropID", &length, &name) != EXR_ERR_SUCCESS || !name) return false;
    for (size_t i = 0; i < sizeof spaces / sizeof *spaces; i++)
        if (strcmp(name, spaces[i].name) == 0) *primaries = spaces[i].primaries;
    return true;
}

Primaries exr_part_primaries(exr_const_context_t context, int part) {
    Primaries primaries = primaries_rec709;
    if (!read_primaries(&primaries, context, part)) (void)read_primaries(&primaries, context, 0);
    return primaries;
}
#endif
