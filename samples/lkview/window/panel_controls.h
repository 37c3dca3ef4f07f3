/* What is on the panel, and which setting each widget stands for. */
#ifndef LKVIEW_WINDOW_PANEL_CONTROLS_H
#define LKVIEW_WINDOW_PANEL_CONTROLS_H

#include "loading/model_stats.h"
#include "settings/flags.h"
#include "ui/panel.h"

/* A change to one setting. */
typedef struct Edit {
    EditKind kind;
    SettingId setting;
    size_t component;
    double value;
} Edit;

/* Makes the panel's widgets show the settings. */
void panel_controls_update(Panel *panel, const Settings *settings, const ModelStats *stats);

/* NULL for a heading. */
const Flag *panel_controls_flag(int widget, const Settings *settings);

Edit panel_controls_translate(WidgetEdit edit, const Settings *settings);

#endif
