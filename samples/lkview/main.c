/* lkview: a model viewer and lighting workbench on lightkit.h. */
#include "app/console.h"
#include "app/headless.h"
#include "app/interactive.h"
#include "app/options.h"
#include "base/system.h"
#include "import/assimp/import.h"
#include "import/assimp/isolated.h"

enum { STATUS_SUCCESS, STATUS_FAILURE, STATUS_USAGE };

static bool run(const Settings *settings, const char *program, Report *report) {
    if (setting_given(settings, FLAG_HELP)) {
        flags_print_help(stdout);
        return true;
    }
    if (setting_given(settings, FLAG_VERSION)) {
        (void)puts("lkview " LK_VERSION_STRING);
        return true;
    }
    if (setting_given(settings, FLAG_INFO) || setting_given(settings, FLAG_SCREENSHOT))
        return headless_run(settings, report);
    return interactive_run(settings, program, report);
}

int main(int count, char **arguments) {
    if (!system_start(&count, &arguments)) {
        console_line("out of memory");
        return STATUS_FAILURE;
    }
    isolated_serve(count, arguments, assimp_import);

    Report report = {.on_warning = console_warning};
    Settings settings;
    if (count < 1 || !options_parse(&settings, (size_t)count - 1, (const char *const *)arguments + 1, &report)) {
        console_line(report.error);
        return STATUS_USAGE;
    }
    if (!run(&settings, arguments[0], &report) || !console_flush(&report)) {
        console_line(report.error);
        return STATUS_FAILURE;
    }
    return STATUS_SUCCESS;
}
