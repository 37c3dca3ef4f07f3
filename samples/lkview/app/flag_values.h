/* Reading and changing any setting through its row of the flag table. */
#ifndef LKVIEW_APP_FLAG_VALUES_H
#define LKVIEW_APP_FLAG_VALUES_H

#include "app/flags.h"

/* Every flag absent, and at its default. */
void flag_reset_all(Settings *settings);
void flag_reset(Settings *settings, SettingId setting);

/* Whether it was on the command line or has been set since. That is all there is to a switch. */
bool flag_is_given(const Settings *settings, SettingId setting);
void flag_set_given(Settings *settings, SettingId setting, bool given);
#define IS_GIVEN(settings, member) flag_is_given(settings, SETTING(member))

/* One of its numbers. Setting one gives the flag. */
double flag_get(const Settings *settings, SettingId setting, size_t component);
void flag_set(Settings *settings, SettingId setting, size_t component, double value);
void flag_set_triple(Settings *settings, SettingId setting, DVec3 value);

/* Changes only a flag that is not given, and does not give it. */
void flag_set_default(Settings *settings, SettingId setting, double value);

/* True for a path, and where the path is chosen. */
bool flag_means_path(const Settings *settings, SettingId setting);

/* For the model's path too. Setting fails, and changes nothing, if the path is too long. */
const char *flag_path(const Settings *settings, SettingId setting);
bool flag_set_path(Settings *settings, SettingId setting, const char *path, Report *report);

/* For any kind of value but a list. */
bool flag_differs(const Settings *a, const Settings *b, SettingId setting);
void flag_copy(Settings *to, const Settings *from, SettingId setting);

#endif
