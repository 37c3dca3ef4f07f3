/* What is on the panel, and which setting each widget stands for. */
#ifndef LKVIEW_APP_CONTROLS_H
#define LKVIEW_APP_CONTROLS_H

#include "app/flags.h"
#include "app/summary.h"
#include "ui/panel.h"

/* A change to one setting. */
typedef struct Edit {
    EditKind kind;
    SettingId setting;
    size_t component;
    double value;
} Edit;

/* Makes the panel's widgets show the settings. */
void controls_update(Panel *panel, const Settings *settings, const ModelSummary *summary);

/* NULL for a heading. */
const Flag *controls_flag(int widget, const Settings *settings);

Edit controls_translate(WidgetEdit edit, const Settings *settings);

#endif
