#include "app/widgets.h"

#include "app/lights.h"
#include "scene/generated.h"

#define HEADING(text) .kind = WIDGET_HEADING, .label = (text), .columns = LINE_COLUMNS
#define WIDGET(type, text, width, id) .kind = WIDGET_##type, .label = (text), .columns = (width), .flag = FLAG_##id
#define RANGE(from, to, bend, per_unit) .lowest = (from), .highest = (to), .curve = (bend), .steps = (per_unit)
#define SCALE_SLIDER(text, axis) WIDGET(SLIDER, text, 2, SCALE), RANGE(-2, 2, 1, 10), .component = (axis)
#define COLOR_SLIDER(text, index) WIDGET(SLIDER, text, 2, LIGHT_COLOR), RANGE(0, 1, 1, 100), .component = (index)

static const Widget widgets[] = {
    {HEADING("View")},
    {WIDGET(MENU, "Surface", 6, VIEW)},
    {WIDGET(SLIDER, "Exposure", 3, EXPOSURE), RANGE(0, 8, 2, 100)},
    {WIDGET(SLIDER, "Field of view", 3, FOV), RANGE(10, 120, 1, 1)},
    {WIDGET(TOGGLE, "Wireframe", 2, WIREFRAME)},
    {WIDGET(TOGGLE, "Tone map", 2, TONE_MAP)},
    {WIDGET(TOGGLE, "Fly camera", 2, FLY)},
    {WIDGET(TOGGLE, "Normals", 2, NORMAL_LINES)},
    {WIDGET(TOGGLE, "Tangents", 2, TANGENT_LINES)},
    {WIDGET(TOGGLE, "Bitangents", 2, BITANGENT_LINES)},

    {HEADING("Material")},
    {WIDGET(MENU, "Shading", 6, SHADING), .absent = "material's own"},
    {WIDGET(SLIDER, "Ambient", 3, AMBIENT), RANGE(0, 1, 1, 100)},
    {WIDGET(SLIDER, "Diffuse", 3, DIFFUSE), RANGE(0, 2, 1, 100)},
    {WIDGET(SLIDER, "Specular", 3, SPECULAR), RANGE(0, 2, 1, 100)},
    {WIDGET(SLIDER, "Shininess", 3, SHININESS), RANGE(1, 1000, 3, 1)},
    {WIDGET(SLIDER, "Metallic", 3, METALLIC), RANGE(0, 1, 1, 100)},
    {WIDGET(SLIDER, "Roughness", 3, ROUGHNESS), RANGE(0, 1, 1, 100)},
    {WIDGET(SLIDER, "Normal-map strength", 6, NORMAL_STRENGTH), RANGE(0, 4, 1, 20)},

    {HEADING("Light")},
    {WIDGET(SLIDER, "Power", 6, LIGHT_POWER), RANGE(0, 10, 2, 100)},
    {COLOR_SLIDER("Red", 0)},
    {COLOR_SLIDER("Green", 1)},
    {COLOR_SLIDER("Blue", 2)},
    {WIDGET(SEGMENTS, "Falloff", 6, FALLOFF)},
    {WIDGET(TOGGLE, "Pause orbit", 3, TIME)},
    {WIDGET(TOGGLE, "Markers", 3, NO_MARKERS), .inverted = true},

    {HEADING("Model")},
    {WIDGET(MENU, "Shape", 6, SHAPE), .absent = "built-in scene"},
    {WIDGET(SLIDER, "Refinement", 3, REFINE), RANGE(0, 8, 1, 1), .on_release = true},
    {WIDGET(SLIDER, "Instances", 3, INSTANCES), RANGE(1, 100, 2.5, 1), .on_release = true},
    {SCALE_SLIDER("Scale X", 0)},
    {SCALE_SLIDER("Y", 1)},
    {SCALE_SLIDER("Z", 2)},

    {HEADING("Right way and mistake")},
    {WIDGET(TOGGLE, "Normal map", 6, NO_NORMAL_MAP), .inverted = true},
    {WIDGET(SEGMENTS, "Green", 6, NORMAL_Y)},
    {WIDGET(SEGMENTS, "Map format", 6, NORMAL_FORMAT), .mistake = NORMAL_FORMAT_SRGB},
    {WIDGET(SEGMENTS, "Tangents", 6, TANGENTS), .mistake = TANGENTS_AVERAGED},
    {WIDGET(SEGMENTS, "Normals", 6, NORMALS)},
    {WIDGET(SEGMENTS, "Matrix", 6, NORMAL_MATRIX), .mistake = NORMAL_MATRIX_MODEL},
};

_Static_assert(sizeof widgets / sizeof *widgets == WIDGET_COUNT, "WIDGET_COUNT must match the table");

Widget widget_get(int index, const Settings *settings) {
    const bool is_icosphere =
        setting_given(settings, FLAG_SHAPE) && setting_whole(settings, FLAG_SHAPE, 0) == SHAPE_ICOSPHERE;
    if (widgets[index].flag != FLAG_REFINE || !is_icosphere) return widgets[index];
    return (Widget){WIDGET(SLIDER, "Sphere level", 3, SHAPE), RANGE(0, MAX_ICOSPHERE_LEVEL, 1, 1), .component = 1,
                    .on_release = true};
}

double widget_value(const Widget *slider, const Settings *settings, const Outline *outline) {
    const Setting *value = &settings->values[slider->flag];
    if (value->given) return value->numbers[slider->component];
    switch (slider->flag) {
    case FLAG_SPECULAR: return (double)outline->surface.specular.y;
    case FLAG_SHININESS: return (double)outline->surface.shininess;
    case FLAG_METALLIC: return (double)outline->surface.metallic;
    case FLAG_ROUGHNESS: return (double)outline->surface.roughness;
    case FLAG_LIGHT_COLOR: return lights_color(settings).numbers[slider->component];
    default: return value->numbers[slider->component];
    }
}

double widget_value_at(const Widget *slider, float share) {
    const double bent = pow((double)lk_clamp(share, 0, 1), slider->curve);
    const double stop = round((slider->lowest + bent * (slider->highest - slider->lowest)) * slider->steps);
    return stop == 0 ? 0 : stop / slider->steps; /* never -0 */
}

float widget_share_at(const Widget *slider, double value) {
    const float straight = lk_clamp((float)((value - slider->lowest) / (slider->highest - slider->lowest)), 0, 1);
    return powf(straight, 1 / (float)slider->curve);
}

bool widget_has_effect(const Widget *slider, const Settings *settings, const Outline *outline) {
    const lk_shading shading = content_shading(settings, outline);
    switch (slider->flag) {
    case FLAG_DIFFUSE: return shading != LK_SHADING_GGX;
    case FLAG_SPECULAR:
    case FLAG_SHININESS: return shading == LK_SHADING_PHONG || shading == LK_SHADING_BLINN_PHONG;
    case FLAG_METALLIC:
    case FLAG_ROUGHNESS: return shading == LK_SHADING_GGX;
    case FLAG_NORMAL_STRENGTH: return !setting_given(settings, FLAG_NO_NORMAL_MAP);
    default: return true;
    }
}

static int first_choice(const Widget *chooser) { return chooser->absent ? 1 : 0; }

int widget_option_count(const Widget *chooser) { return first_choice(chooser) + (int)flag_choice_count(chooser->flag); }

int widget_current_option(const Widget *chooser, const Settings *settings) {
    if (chooser->absent && !setting_given(settings, chooser->flag)) return 0;
    return first_choice(chooser) + setting_whole(settings, chooser->flag, 0);
}

const char *widget_option_name(const Widget *chooser, const Settings *settings, int option) {
    if (option >= first_choice(chooser)) return flag_choice(chooser->flag, (size_t)(option - first_choice(chooser)));
    return chooser->flag == FLAG_SHAPE && settings->paths[PATH_MODEL][0] ? "model file" : chooser->absent;
}

Edit widget_choose(const Widget *chooser, int option) {
    const int choice = option - first_choice(chooser);
    return (Edit){.kind = choice < 0 ? EDIT_RESET : EDIT_SET, .flag = chooser->flag, .value = choice};
}

/* An axis of the scale, or the icosphere's level, goes back alone. */
Edit widget_reset(const Widget *any) {
    const bool is_part = any->kind == WIDGET_SLIDER && (any->flag == FLAG_SCALE || any->flag == FLAG_SHAPE);
    return (Edit){is_part ? EDIT_SET : EDIT_RESET, any->flag, any->component,
                  flag_get(any->flag)->initial[any->component]};
}
