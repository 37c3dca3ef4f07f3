#include "window/panel_controls.h"

#include "frame/lights.h"
#include "settings/flags.h"

typedef struct Control {
    Widget widget;
    SettingId setting;
    size_t component;
    bool inverted;      /* a toggle that is lit while its flag is absent */
    const char *absent; /* a menu's first option, which stands for leaving the flag out */
} Control;

#define HEADING(text) .widget.kind = WIDGET_HEADING, .widget.label = (text), .widget.columns = LINE_COLUMNS
#define WIDGET(type, text, width, member)                                                                              \
    .widget.kind = WIDGET_##type, .widget.label = (text), .widget.columns = (width), .setting = SETTING(member)
#define RANGE(from, to, bend, per_unit)                                                                                \
    .widget.lowest = (from), .widget.highest = (to), .widget.curve = (bend), .widget.steps = (per_unit)
#define SCALE_SLIDER(text, axis) WIDGET(SLIDER, text, 2, scale), RANGE(-2, 2, 1, 10), .component = (axis)
#define COLOR_SLIDER(text, index) WIDGET(SLIDER, text, 2, light_color), RANGE(0, 1, 1, 100), .component = (index)

static const Control controls[] = {
    {HEADING("View")},
    {WIDGET(MENU, "Surface", 6, look.view)},
    {WIDGET(SLIDER, "Exposure", 3, look.exposure), RANGE(0, 8, 2, 100)},
    {WIDGET(SLIDER, "Field of view", 3, fov), RANGE(10, 120, 1, 1)},
    {WIDGET(TOGGLE, "Wireframe", 2, look.wireframe)},
    {WIDGET(TOGGLE, "Ground", 2, look.ground)},
    {WIDGET(TOGGLE, "Fly camera", 2, fly)},
    {WIDGET(TOGGLE, "Normals", 2, look.normal_lines)},
    {WIDGET(TOGGLE, "Tangents", 2, look.tangent_lines)},
    {WIDGET(TOGGLE, "Bitangents", 2, look.bitangent_lines)},

    {HEADING("Material")},
    {WIDGET(MENU, "Shading", 6, look.shading), .absent = "material's own"},
    {WIDGET(SLIDER, "Ambient", 3, look.ambient), RANGE(0, 1, 1, 100)},
    {WIDGET(SLIDER, "Diffuse", 3, look.diffuse), RANGE(0, 2, 1, 100)},
    {WIDGET(SLIDER, "Specular", 3, look.specular), RANGE(0, 2, 1, 100)},
    {WIDGET(SLIDER, "Shininess", 3, look.shininess), RANGE(1, 1000, 3, 1)},
    {WIDGET(SLIDER, "Metallic", 3, look.metallic), RANGE(0, 1, 1, 100)},
    {WIDGET(SLIDER, "Roughness", 3, look.roughness), RANGE(0, 1, 1, 100)},
    {WIDGET(SLIDER, "Normal-map strength", 6, look.normal_strength), RANGE(0, 4, 1, 20)},

    {HEADING("Light")},
    {WIDGET(SLIDER, "Power", 6, light_power), RANGE(0, 10, 2, 100)},
    {COLOR_SLIDER("Red", 0)},
    {COLOR_SLIDER("Green", 1)},
    {COLOR_SLIDER("Blue", 2)},
    {WIDGET(SEGMENTS, "Falloff", 6, falloff)},
    {WIDGET(TOGGLE, "Pause orbit", 3, time)},
    {WIDGET(TOGGLE, "Markers", 3, no_markers), .inverted = true},

    {HEADING("Environment and shadows")},
    {WIDGET(SEGMENTS, "Rig", 6, rig)},
    {WIDGET(MENU, "Environment", 6, environment)},
    {WIDGET(SLIDER, "Sky power", 3, look.environment_power), RANGE(0, 8, 2, 100)},
    {WIDGET(SLIDER, "Turn", 3, look.environment_turn), RANGE(-180, 180, 1, 1)},
    {WIDGET(MENU, "Background", 6, look.background)},
    {WIDGET(SEGMENTS, "Shadows", 6, look.shadows)},
    {WIDGET(MENU, "Tone curve", 6, look.tone_curve)},
    {WIDGET(SEGMENTS, "Specular AA", 6, look.specular_aa)},

    {HEADING("Model")},
    {WIDGET(MENU, "Shape", 6, shape), .absent = "built-in scene"},
    {WIDGET(SLIDER, "Refinement", 3, geometry.refinement), RANGE(0, 8, 1, 1), .widget.on_release = true},
    {WIDGET(SLIDER, "Instances", 3, instances), RANGE(1, 100, 2.5, 1), .widget.on_release = true,
     .widget.is_grid = true},
    {SCALE_SLIDER("Scale X", 0)},
    {SCALE_SLIDER("Y", 1)},
    {SCALE_SLIDER("Z", 2)},

    {HEADING("Right way and mistake")},
    {WIDGET(TOGGLE, "Normal map", 6, look.no_normal_map), .inverted = true},
    {WIDGET(SEGMENTS, "Green", 6, look.green)},
    {WIDGET(SEGMENTS, "Map format", 6, look.normal_map_as_srgb), .widget.mistake = true},
    {WIDGET(SEGMENTS, "Tangents", 6, geometry.tangents), .widget.mistake = TANGENTS_AVERAGED},
    {WIDGET(SEGMENTS, "Normals", 6, geometry.normals)},
    {WIDGET(SEGMENTS, "Matrix", 6, look.model_matrix_for_normals), .widget.mistake = true},
};

enum { CONTROL_COUNT = sizeof controls / sizeof *controls };
_Static_assert(CONTROL_COUNT <= (int)MAX_WIDGETS, "raise MAX_WIDGETS");

/* For the icosphere, the refinement slider sets its level instead. */
static const Control *control_at(int index, const Settings *settings) {
    static const Control sphere_level = {WIDGET(SLIDER, "Sphere level", 3, shape), RANGE(0, MAX_ICOSPHERE_LEVEL, 1, 1),
                                         .component = 1, .widget.on_release = true};
    const bool is_icosphere = IS_GIVEN(settings, shape) && settings->shape.kind == SHAPE_ICOSPHERE;
    return is_icosphere && controls[index].setting == SETTING(geometry.refinement) ? &sphere_level : &controls[index];
}

/* While nothing overrides the materials, their sliders show the model's main one. */
static double slider_value(const Control *slider, const Settings *settings, const lk_material *surface) {
    const double value = flag_get(settings, slider->setting, slider->component);
    if (flag_is_given(settings, slider->setting)) return value;
    const DVec3 color = lights_color(settings);
    switch (slider->setting) {
    case SETTING(look.specular): return (double)surface->specular.y;
    case SETTING(look.shininess): return (double)surface->shininess;
    case SETTING(look.metallic): return (double)surface->metallic;
    case SETTING(look.roughness): return (double)surface->roughness;
    case SETTING(light_color): return (const double[]){color.x, color.y, color.z}[slider->component];
    default: return value;
    }
}

static bool has_effect(SettingId setting, const Settings *settings, const ModelStats *stats) {
    const lk_shading shading = model_stats_shading(stats, settings);
    switch (setting) {
    case SETTING(look.diffuse): return shading != LK_SHADING_GGX;
    case SETTING(look.specular):
    case SETTING(look.shininess): return shading == LK_SHADING_PHONG || shading == LK_SHADING_BLINN_PHONG;
    case SETTING(look.metallic):
    case SETTING(look.roughness): return shading == LK_SHADING_GGX;
    case SETTING(look.normal_strength): return !settings->look.no_normal_map;
    case SETTING(look.environment_power):
    case SETTING(look.environment_turn): return settings->environment.kind != ENVIRONMENT_NONE;
    case SETTING(look.ground): return settings->look.shadows || !IS_GIVEN(settings, look.shadows);
    default: return true;
    }
}

static void list_options(Widget *widget, const Control *control, const Settings *settings) {
    const Flag *flag = flag_of(control->setting);
    const bool leads_to_file = control->setting == SETTING(shape) && settings->model[0];
    if (control->absent) widget->options[widget->option_count++] = leads_to_file ? "model file" : control->absent;
    if (flag_is_given(settings, control->setting) || !control->absent)
        widget->value = widget->option_count + flag_get(settings, control->setting, 0);
    for (size_t i = 0; i < flag_choice_count(flag) && widget->option_count < MAX_OPTIONS; i++)
        widget->options[widget->option_count++] = flag_choice(flag, i);
    if (flag->kind == VALUE_CHOICE_OR_PATH && flag_path(settings, control->setting)[0])
        widget->options[widget->option_count++] = "file";
}

void panel_controls_update(Panel *panel, const Settings *settings, const ModelStats *stats) {
    panel->widget_count = CONTROL_COUNT;
    for (int i = 0; i < CONTROL_COUNT; i++) {
        const Control *control = control_at(i, settings);
        Widget *widget = &panel->widgets[i];
        *widget = control->widget;
        widget->greyed = !has_effect(control->setting, settings, stats);
        if (widget->kind == WIDGET_SLIDER) widget->value = slider_value(control, settings, &stats->surface);
        if (widget->kind == WIDGET_TOGGLE)
            widget->value = flag_is_given(settings, control->setting) != control->inverted;
        if (widget->kind == WIDGET_SEGMENTS || widget->kind == WIDGET_MENU) list_options(widget, control, settings);
    }
}

const Flag *panel_controls_flag(int widget, const Settings *settings) {
    const Control *control = control_at(widget, settings);
    return control->widget.kind == WIDGET_HEADING ? NULL : flag_of(control->setting);
}

Edit panel_controls_translate(WidgetEdit edit, const Settings *settings) {
    const Control *control = control_at(edit.widget, settings);
    const SettingId setting = control->setting;
    if (edit.kind == EDIT_SET && control->absent)
        return (Edit){.kind = edit.value == 0 ? EDIT_RESET : EDIT_SET, .setting = setting, .value = edit.value - 1};
    /* An axis of the scale, or the icosphere's level, goes back alone. */
    if (edit.kind == EDIT_RESET && (setting == SETTING(scale) || (setting == SETTING(shape) && control->component > 0)))
        return (Edit){EDIT_SET, setting, control->component, flag_of(setting)->initial[control->component]};
    return (Edit){edit.kind, setting, control->component, edit.value};
}
